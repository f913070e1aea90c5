//! A table in memory, a column at a time, and what kind of values each column has.

use std::cmp::Reverse;

use rulesmith_logic::source::Source;
use rulesmith_logic::{Budget, Diagnostic, Number, Severity, Span};
use rulesmith_protocol::importing::ColumnKind;
use rulesmith_table::{Place, Problem, Reading, Table, is_missing};
use rustc_hash::FxHashMap;

use super::Failure;
use super::names::term;

const YES_AND_NO: [(&str, &str); 9] = [
    ("yes", "no"),
    ("true", "false"),
    ("y", "n"),
    ("t", "f"),
    ("1", "0"),
    ("ja", "nein"),
    ("wahr", "falsch"),
    ("oui", "non"),
    ("positive", "negative"),
];

pub(super) struct Value {
    pub text: String,
    /// As the language writes it.
    pub term: String,
    pub number: Option<Number>,
    /// In a column of yes and no, which it is.
    pub truth: Option<bool>,
    pub count: usize,
    /// Where it first stands.
    span: Span,
}

pub(super) struct Column {
    pub name: String,
    pub is_unnamed: bool,
    pub kind: ColumnKind,
    /// In the order in which they come.
    pub values: Vec<Value>,
    /// For each row, the place of its value.
    pub cells: Vec<Option<u32>>,
}

pub(super) struct Sheet {
    /// The file's name, without its folder.
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: usize,
}

impl Column {
    pub fn at(&self, row: usize) -> Option<&Value> {
        self.cells[row].map(|it| &self.values[it as usize])
    }

    pub fn missing(&self) -> usize {
        self.cells.iter().filter(|it| it.is_none()).count()
    }

    pub fn is_unique(&self) -> bool {
        self.values.len() == self.cells.len()
    }

    /// The places of the values, commonest first.
    pub fn commonest(&self) -> Vec<usize> {
        let mut places = Vec::from_iter(0..self.values.len());
        places.sort_by_key(|&it| Reverse(self.values[it].count));
        places
    }

    fn classify(&mut self, warnings: &mut Vec<Diagnostic>) {
        let count = |test: fn(&Value) -> bool| {
            self.values.iter().filter(|it| test(it)).map(|it| it.count).sum::<usize>()
        };
        let (numbers, filled) = (count(|it| it.number.is_some()), count(|_| true));
        let fits = |(yes, no): &&(&str, &str)| {
            self.values.iter().all(|it| it.text.eq_ignore_ascii_case(yes) || it.text.eq_ignore_ascii_case(no))
        };
        self.kind = if filled == 0 {
            ColumnKind::Empty
        } else if let Some((yes, _)) = YES_AND_NO.iter().find(fits) {
            self.values.iter_mut().for_each(|it| it.truth = Some(it.text.eq_ignore_ascii_case(yes)));
            ColumnKind::YesNo
        } else if 5 * numbers >= 4 * filled {
            if let Some(odd) = self.values.iter().find(|it| it.number.is_none()) {
                let message =
                    format!("`{}` is no number of the language, as most of `{}` is", odd.text, self.name);
                warnings.push(
                    Diagnostic::warning("mixed-column", odd.span, message).label("it passes no threshold"),
                );
            }
            ColumnKind::Number
        } else if self.values.len() > 6 && (2 * self.values.len() > filled || self.values.len() > 200) {
            ColumnKind::Text
        } else {
            warnings.extend(self.slip_of_case());
            ColumnKind::Category
        };
    }

    /// `Aa` and `aa` may be two genotypes, so they stay apart. More often they are a slip.
    fn slip_of_case(&self) -> Option<Diagnostic> {
        let mut seen = FxHashMap::default();
        let (first, second) =
            self.values.iter().find_map(|it| Some((seen.insert(it.text.to_lowercase(), it)?, it)))?;
        let message =
            format!("`{}` and `{}` are different values of `{}`", first.text, second.text, self.name);
        Some(
            Diagnostic::warning("letter-case", second.span, message)
                .note("if they mean the same, spell them alike"),
        )
    }
}

impl Sheet {
    pub fn read(
        file: &Source,
        wanted: Option<&str>,
        warnings: &mut Vec<Diagnostic>,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let span =
            |it: &Place| Span::new(file.start + it.bytes.start as u32, file.start + it.bytes.end as u32);
        let message = |severity, it: Problem| {
            let place = it.place.as_ref().map_or(Span::new(file.start, file.start), span);
            Diagnostic {
                notes: Vec::from_iter(it.help),
                ..Diagnostic::new(severity, it.code, place, it.message)
            }
        };
        let error = |problem| message(Severity::Error, problem);
        let mut table = Table::open(file.text.as_bytes(), wanted.as_slice()).map_err(error)?;
        let mut columns = Vec::from_iter(table.columns().iter().enumerate().map(|(place, it)| Column {
            name: if it.name.is_empty() { format!("column {}", place + 1) } else { it.name.clone() },
            is_unnamed: it.name.is_empty(),
            kind: ColumnKind::Empty,
            values: Vec::new(),
            cells: Vec::new(),
        }));
        let (mark, mut rows) = (table.decimal_mark(), 0);
        let mut known = vec![FxHashMap::<String, u32>::default(); columns.len()];
        while let Some(row) = table.next_row().map_err(error)? {
            budget.charge(4 * columns.len() as u64)?;
            rows += 1;
            for ((cell, column), known) in
                row.cells().map_err(error)?.iter().zip(&mut columns).zip(&mut known)
            {
                let text = &cell.text[..];
                if is_missing(text) {
                    column.cells.push(None);
                    continue;
                }
                let number = match mark.read(text) {
                    Reading::Number(number) => {
                        Number::parse_datum(&number).and_then(|it| Number::new(it.0.digits(), it.0.places()))
                    }
                    Reading::Text => None,
                    Reading::Ambiguous => {
                        let message = format!("nothing shows whether the comma of `{text}` groups thousands");
                        let error = Diagnostic::error("ambiguous-number", span(&row.place(cell)), message);
                        return Err(error.note("write it with a decimal point, or with no comma").into());
                    }
                };
                let term = number.map_or_else(|| term(text), |it| it.to_string());
                let place = *known.entry(term).or_insert_with_key(|term| {
                    let (text, term, span) = (text.to_owned(), term.clone(), span(&row.place(cell)));
                    column.values.push(Value { text, term, number, truth: None, count: 0, span });
                    column.values.len() as u32 - 1
                });
                column.values[place as usize].count += 1;
                column.cells.push(Some(place));
            }
        }
        if rows == 0 {
            return Err(error(Problem::new(
                "empty-table",
                "the table has the names of its columns, but no rows",
            ))
            .into());
        }
        warnings.extend(table.take_notes().into_iter().map(|it| message(Severity::Warning, it)));
        columns.iter_mut().for_each(|it| it.classify(warnings));
        Ok(Self { name: file.name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(), columns, rows })
    }
}
