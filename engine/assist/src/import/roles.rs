//! Which column names the rows, which is predicted, and which describe them: as the plan says, or as proposed.

use rulesmith_logic::{Diagnostic, Number, Span};
use rulesmith_protocol::importing::{ColumnKind, Plan, Shape};
use rulesmith_table::same_name;

use super::names::{is_plain, predicate};
use super::sheet::{Column, Sheet, Value};
use crate::Refusal;

/// The headings of a column that names or numbers the rows, and that say nothing of what a row is.
const KEYS: [&str; 10] = ["id", "no", "no.", "nr", "#", "index", "row", "name", "key", "number"];
const TARGETS: [&str; 6] = ["class", "label", "target", "outcome", "result", "decision"];
const MOST_CLASSES: usize = 12;

/// What makes a row a positive example.
#[derive(Clone, Copy)]
pub(super) enum Question {
    Truth(bool),
    /// The value at this place.
    Is(usize),
    AtLeast(Number),
    /// Each row is a positive example of its value, and a negative one of the others.
    Which,
}

pub(super) struct Roles {
    pub shape: Shape,
    /// The type of the rows, or their predicate.
    pub name: String,
    pub key: Option<usize>,
    pub target: Option<(usize, Question)>,
    /// The other columns that are kept.
    pub features: Vec<usize>,
    pub exact: bool,
}

fn refusal(message: String) -> Diagnostic {
    Diagnostic::error("bad-import", Span::NOWHERE, message)
}

fn listed<'a>(words: impl Iterator<Item = &'a String>) -> String {
    Vec::from_iter(words.take(20).map(|it| format!("`{it}`"))).join(", ")
}

fn find(sheet: &Sheet, name: &str) -> Result<usize, Refusal> {
    let exact = sheet.columns.iter().position(|it| it.name == name);
    exact.or_else(|| sheet.columns.iter().position(|it| same_name(&it.name, name))).ok_or_else(|| {
        let columns = listed(sheet.columns.iter().map(|it| &it.name));
        refusal(format!("the table has no column `{name}`")).note(format!("its columns are {columns}")).into()
    })
}

/// `customer` for `Customer ID`.
fn named_by_key(column: &Column) -> Option<String> {
    let name = predicate(&column.name);
    ["_id", "Id", "_no", "_name", "_number"].iter().find_map(|it| name.strip_suffix(it)).map(str::to_owned)
}

fn is_generic_key(column: &Column) -> bool {
    column.is_unnamed || KEYS.iter().any(|it| same_name(&column.name, it))
}

fn propose_key(sheet: &Sheet, free: &[usize]) -> Option<usize> {
    let unique = || free.iter().copied().filter(|&it| sheet.columns[it].is_unique());
    let is_headed =
        |&it: &usize| is_generic_key(&sheet.columns[it]) || named_by_key(&sheet.columns[it]).is_some();
    let counts_rows =
        |column: &Column| column.values.iter().zip(1..).all(|(it, number)| it.number == Some(number.into()));
    let is_first_name = |&it: &usize| {
        let column = &sheet.columns[it];
        it == 0 && (matches!(column.kind, ColumnKind::Text | ColumnKind::Category) || counts_rows(column))
    };
    unique().find(is_headed).or_else(|| unique().find(is_first_name))
}

/// One that is headed like a label, or the last if it has numbers, or else the last that could be a label.
fn propose_target(sheet: &Sheet, free: &[usize]) -> Option<usize> {
    let varied = || free.iter().copied().filter(|&it| sheet.columns[it].values.len() > 1);
    let is_label = |&it: &usize| match sheet.columns[it].kind {
        ColumnKind::YesNo => true,
        ColumnKind::Category | ColumnKind::Number => {
            sheet.columns[it].values.len() <= MOST_CLASSES && !sheet.columns[it].is_unique()
        }
        _ => false,
    };
    let is_headed = |&it: &usize| TARGETS.iter().any(|name| same_name(&sheet.columns[it].name, name));
    let is_number = |&it: &usize| sheet.columns[it].kind == ColumnKind::Number;
    let last = varied().next_back().filter(is_number);
    varied()
        .find(is_headed)
        .or(last)
        .or_else(|| varied().rfind(is_label))
        .or_else(|| varied().rfind(is_number))
}

fn question(column: &Column, positive: Option<&str>, shape: Shape) -> Result<Question, Refusal> {
    let values = || format!("its values are {}", listed(column.values.iter().map(|it| &it.text)));
    match (column.kind, positive) {
        (ColumnKind::Empty, _) => {
            Err(refusal(format!("`{}` is empty, so it gives no examples", column.name)).into())
        }
        (ColumnKind::Number, Some(least)) => {
            let written = column.values.iter().find(|it| it.text == least).and_then(|it| it.number);
            let least = written
                .or_else(|| Number::parse(least.trim()))
                .ok_or_else(|| refusal(format!("`{least}` is no number")))?;
            Ok(Question::AtLeast(least))
        }
        (_, Some(wanted)) => {
            let place = column.values.iter().position(|it| it.text == wanted);
            let place = place.or_else(|| column.values.iter().position(|it| same_name(&it.text, wanted)));
            let place = place.ok_or_else(|| {
                refusal(format!("no row has `{wanted}` in `{}`", column.name)).note(values())
            })?;
            Ok(column.values[place].truth.map_or(Question::Is(place), Question::Truth))
        }
        (ColumnKind::YesNo, None) => Ok(Question::Truth(true)),
        (ColumnKind::Number, None)
            if column.values.len() > 6 || column.values.len() == 2 || shape == Shape::Rows =>
        {
            let mut numbers =
                Vec::from_iter((0..column.cells.len()).filter_map(|row| column.at(row)?.number));
            numbers.sort_unstable();
            let above_least = numbers.partition_point(|it| *it == numbers[0]);
            Ok(Question::AtLeast(numbers[(numbers.len() / 2).max(above_least).min(numbers.len() - 1)]))
        }
        _ if (3..=MOST_CLASSES).contains(&column.values.len()) && shape == Shape::Columns => {
            Ok(Question::Which)
        }
        // Of two values, the rarer is the one that needs a reason.
        _ => Ok(Question::Is(column.commonest()[usize::from(column.values.len() == 2)])),
    }
}

impl Question {
    /// The class of a cell. Unless the question is `Which`, 1 is positive and 0 negative.
    pub fn class(self, column: &Column, row: usize) -> Option<usize> {
        let (place, value) = (column.cells[row]? as usize, column.at(row)?);
        Some(match self {
            Self::Truth(truth) => usize::from(value.truth == Some(truth)),
            Self::Is(wanted) => usize::from(place == wanted),
            Self::AtLeast(least) => usize::from(value.number? >= least),
            Self::Which => place,
        })
    }

    fn positive(self, column: &Column) -> Option<String> {
        let text = |it: &Value| it.text.clone();
        match self {
            Self::Truth(truth) => column.values.iter().find(|it| it.truth == Some(truth)).map(text),
            Self::Is(place) => Some(text(&column.values[place])),
            Self::AtLeast(least) => Some(least.to_string()),
            Self::Which => None,
        }
    }
}

impl Roles {
    pub fn assign(sheet: &Sheet, plan: &Plan) -> Result<Self, Refusal> {
        let chosen = |name: &Option<String>| name.as_ref().map(|it| find(sheet, it)).transpose();
        let skipped = plan.skip.iter().map(|it| find(sheet, it)).collect::<Result<Vec<_>, _>>()?;
        let has_key = plan.shape == Shape::Columns && !plan.numbered;
        let (key, target) =
            (chosen(&plan.key)?.filter(|_| has_key), chosen(&plan.target)?.filter(|_| !plan.facts_only));
        if let Some(column) = key.map(|it| &sheet.columns[it]).filter(|it| !it.is_unique()) {
            return Err(refusal(format!(
                "`{}` cannot name the rows: a value is repeated or missing",
                column.name
            ))
            .into());
        }
        if key.is_some() && key == target {
            return Err(refusal("one column cannot both name the rows and be predicted".to_owned()).into());
        }
        let is_free = |it: &usize| !skipped.contains(it) && ![key, target].contains(&Some(*it));
        let mut features = Vec::from_iter((0..sheet.columns.len()).filter(is_free));
        features.retain(|&it| sheet.columns[it].kind != ColumnKind::Empty);
        let key = key.or_else(|| propose_key(sheet, &features).filter(|_| has_key));
        features.retain(|&it| Some(it) != key);
        // Which argument of a relation is a label, only a column of yes and no suggests.
        let is_clear =
            |&it: &usize| plan.shape == Shape::Columns || sheet.columns[it].kind == ColumnKind::YesNo;
        let proposes = !plan.facts_only && features.len() > 1;
        let target =
            target.or_else(|| propose_target(sheet, &features).filter(|it| proposes && is_clear(it)));
        features.retain(|&it| Some(it) != target);
        let asked = |it: usize| {
            Ok::<_, Refusal>((it, question(&sheet.columns[it], plan.positive.as_deref(), plan.shape)?))
        };
        let name = match (&plan.name, plan.shape) {
            (Some(name), _) if is_plain(name) => name.clone(),
            (Some(name), _) => predicate(name),
            (None, Shape::Rows) => predicate(sheet.name.rsplit_once('.').map_or("row", |it| it.0)),
            (None, Shape::Columns) => key
                .map(|it| &sheet.columns[it])
                .filter(|it| !is_generic_key(it))
                .map_or("row".to_owned(), |it| {
                    named_by_key(it).filter(|it| is_plain(it)).unwrap_or_else(|| predicate(&it.name))
                }),
        };
        Ok(Self {
            shape: plan.shape,
            name,
            key,
            target: target.map(asked).transpose()?,
            features,
            exact: plan.exact,
        })
    }

    /// A plan that leaves nothing open.
    pub fn plan(&self, sheet: &Sheet, given: &Plan) -> Plan {
        Plan {
            header: Some(sheet.has_header),
            facts_only: self.target.is_none(),
            target: self.target.map(|it| sheet.columns[it.0].name.clone()),
            positive: self.target.and_then(|(column, question)| question.positive(&sheet.columns[column])),
            key: self.key.map(|it| sheet.columns[it].name.clone()),
            numbered: self.key.is_none(),
            name: Some(self.name.clone()),
            ..given.clone()
        }
    }
}
