//! The files that a table becomes.

use rulesmith_logic::{Budget, Limit};
use rulesmith_protocol::importing::{ColumnKind, Shape};
use rulesmith_protocol::{File, counted};

use super::cuts::cuts;
use super::names::{Names, on_one_line, predicate};
use super::roles::{Question, Roles};
use super::sheet::{Column, Sheet};

/// What stands for an empty cell among the arguments of a row.
const MISSING: &str = "missing";

struct Writer<'a> {
    sheet: &'a Sheet,
    roles: &'a Roles,
    budget: &'a Budget<'a>,
    names: Names,
    /// The term for each row.
    rows: Vec<String>,
    /// What the files hold, for the summary.
    facts: u64,
    examples: [u64; 2],
    modes: u64,
}

/// The files, and what they hold in words.
pub(super) fn write<'a>(
    sheet: &'a Sheet,
    roles: &'a Roles,
    budget: &'a Budget<'a>,
) -> Result<(Vec<File>, String), Limit> {
    let name = |row: usize| match roles.key.and_then(|key| sheet.columns[key].at(row)) {
        Some(value) => value.term.clone(),
        None => format!("r{}", row + 1),
    };
    let rows = (0..sheet.rows).map(name).collect();
    let mut writer =
        Writer { sheet, roles, budget, names: Names::default(), rows, facts: 0, examples: [0; 2], modes: 0 };
    writer.names.fresh(&roles.name);
    let files = if roles.shape == Shape::Rows { writer.by_rows()? } else { writer.by_columns()? };
    let [negative, positive] = writer.examples;
    let parts = [
        (writer.facts, "fact"),
        (positive, "positive example"),
        (negative, "negative example"),
        (writer.modes, "mode"),
    ];
    let parts = Vec::from_iter(parts.iter().filter(|it| it.0 > 0).map(|it| counted(it.0, it.1)));
    Ok((files, format!("{}: {}", counted(sheet.rows as u64, "row"), parts.join(", "))))
}

/// Whether a column is one predicate of one argument. With an empty cell, `not` would say more than is known.
fn is_flag(column: &Column) -> bool {
    column.kind == ColumnKind::YesNo
        && column.missing() == 0
        && column.values.iter().any(|it| it.truth == Some(true))
}

impl Writer<'_> {
    fn facts_file(&self, text: String) -> File {
        let stem = self.sheet.name.rsplit_once('.').map_or("facts", |it| it.0);
        let stem = if ["", "examples", "bias"].contains(&&stem.to_lowercase()[..]) { "facts" } else { stem };
        File { name: format!("{stem}.lp"), text }
    }

    /// With few rows, a rule must be worth its length even if it explains only one of them.
    fn weight(&self) -> &'static str {
        match self.sheet.rows {
            _ if self.roles.exact => "",
            0..=30 => " =5",
            31..=100 => " =2",
            _ => " =1",
        }
    }

    fn example(&mut self, atom: &str, is_positive: bool) -> String {
        self.examples[usize::from(is_positive)] += 1;
        format!("#example {}{atom}{}.\n", if is_positive { "" } else { "not " }, self.weight())
    }

    fn examples_file(&self, column: &Column, examples: &str) -> File {
        let mut text = format!("% From the column \"{}\".\n", on_one_line(&column.name));
        if !self.roles.exact {
            text +=
                &format!("% With \"{}\" an example may be left wrong, at that cost.\n", self.weight().trim());
        }
        File { name: "examples.lp".to_owned(), text: text + examples }
    }

    fn by_rows(&mut self) -> Result<Vec<File>, Limit> {
        let (sheet, roles) = (self.sheet, self.roles);
        let columns = Vec::from_iter(roles.features.iter().map(|&it| &sheet.columns[it]));
        let atom = |arguments: Vec<&str>| match arguments.join(",") {
            list if list.is_empty() => roles.name.clone(),
            list => format!("{}({list})", roles.name),
        };
        let headings = on_one_line(&atom(columns.iter().map(|it| &it.name[..]).collect()));
        let mut text = format!("% From {}: {headings}\n", on_one_line(&sheet.name));
        for row in 0..sheet.rows {
            self.budget.charge(columns.len() as u64)?;
            let atom = atom(columns.iter().map(|it| it.at(row).map_or(MISSING, |it| &it.term)).collect());
            match roles.target {
                Some((target, question)) => text.extend(
                    question.class(&sheet.columns[target], row).map(|class| self.example(&atom, class == 1)),
                ),
                None => {
                    self.facts += 1;
                    text.extend([&atom, ".\n"]);
                }
            }
        }
        Ok(vec![match roles.target {
            Some((target, _)) => self.examples_file(&sheet.columns[target], &text),
            None => self.facts_file(text),
        }])
    }

    fn by_columns(&mut self) -> Result<Vec<File>, Limit> {
        let (sheet, roles) = (self.sheet, self.roles);
        let target = roles.target.map(|(it, question)| {
            (&sheet.columns[it], question, self.names.fresh(&predicate(&sheet.columns[it].name)))
        });
        let features = roles.features.iter().map(|&it| &sheet.columns[it]);
        let features = Vec::from_iter(features.map(|it| (it, self.names.fresh(&predicate(&it.name)))));
        let facts = self.facts(&features)?;
        let Some((column, question, name)) = target else { return Ok(vec![facts]) };
        let (examples, head) = self.labels(column, question, &name)?;
        let labelled = (0..sheet.rows).filter_map(|row| Some((row, question.class(column, row)?))).collect();
        let text = head + &self.conditions(&features, labelled)?;
        Ok(vec![facts, examples, File { name: "bias.lp".to_owned(), text }])
    }

    fn facts(&mut self, features: &[(&Column, String)]) -> Result<File, Limit> {
        let mut text =
            format!("% From {}. Each row is one {}.\n", on_one_line(&self.sheet.name), self.roles.name);
        text.extend(self.rows.iter().map(|row| format!("{}({row}).\n", self.roles.name)));
        self.facts += self.rows.len() as u64;
        for (column, name) in features {
            self.budget.charge(self.rows.len() as u64)?;
            let unit = column.unit.map_or(String::new(), |unit| format!(", in {unit}"));
            text += &format!("\n% The column \"{}\"{unit}.\n", on_one_line(&column.name));
            let is_flag = is_flag(column);
            for (row, value) in
                self.rows.iter().enumerate().filter_map(|(place, row)| Some((row, column.at(place)?)))
            {
                text += &match value.truth {
                    Some(false) if is_flag => continue,
                    Some(true) if is_flag => format!("{name}({row}).\n"),
                    Some(truth) => format!("{name}({row},{}).\n", if truth { "yes" } else { "no" }),
                    None => format!("{name}({row},{}).\n", value.term),
                };
                self.facts += 1;
            }
        }
        Ok(self.facts_file(text))
    }

    /// The examples, and the start of the bias.
    fn labels(&mut self, column: &Column, question: Question, name: &str) -> Result<(File, String), Limit> {
        let (name, rests) = match question {
            Question::Truth(true) => (name.to_owned(), vec![String::new()]),
            Question::Truth(false) => (name.to_owned(), vec![",no".to_owned()]),
            Question::Is(place) => (name.to_owned(), vec![format!(",{}", column.values[place].term)]),
            Question::AtLeast(least) => {
                (self.names.fresh(&format!("{name}_at_least")), vec![format!(",{least}")])
            }
            Question::Which => {
                (name.to_owned(), column.values.iter().map(|it| format!(",{}", it.term)).collect())
            }
        };
        let mut examples = String::new();
        for (row, class) in (0..self.rows.len()).filter_map(|row| Some((row, question.class(column, row)?))) {
            self.budget.charge(rests.len() as u64)?;
            for (place, rest) in rests.iter().enumerate() {
                let is_positive = class == if matches!(question, Question::Which) { place } else { 1 };
                examples += &self.example(&format!("{name}({}{rest})", self.rows[row]), is_positive);
            }
        }
        let mut head = "% What a rule may conclude.\n".to_owned();
        rests.iter().for_each(|rest| head += &self.mode("h", &name, rest));
        if column.missing() > 0 {
            head += "\n% Show what follows, also for rows with no label.\n";
            head += &format!("#display {name}/{}.\n", 1 + usize::from(!rests[0].is_empty()));
        }
        Ok((self.examples_file(column, &examples), head))
    }

    fn mode(&mut self, part: &str, name: &str, rest: &str) -> String {
        self.modes += 1;
        format!("#mode{part} {name}(+{}{rest}).\n", self.roles.name)
    }

    fn conditions(
        &mut self,
        features: &[(&Column, String)],
        labelled: Vec<(usize, usize)>,
    ) -> Result<String, Limit> {
        let varies = |it: &Column| it.values.len() + usize::from(it.missing() > 0) > 1;
        let useful =
            Vec::from_iter(features.iter().filter(|it| it.0.kind != ColumnKind::Text && varies(it.0)));
        let cuts = cuts(&Vec::from_iter(useful.iter().map(|it| it.0)), labelled, self.budget)?;
        let (mut modes, mut rules) = ("\n% The conditions that it may have.\n".to_owned(), String::new());
        for ((column, name), cuts) in useful.into_iter().zip(cuts) {
            if is_flag(column) {
                modes.extend([self.mode("b", name, ""), self.mode("b", &format!("not {name}"), "")]);
            } else if column.kind != ColumnKind::Number {
                let value = self.names.fresh(&format!("{name}_value"));
                rules += &format!("\n{value}(V) :- {name}(_,V).\n");
                modes += &self.mode("b", name, &format!(",${value}"));
                if column.values.len() > 2 && column.missing() == 0 {
                    modes += &self.mode("b", &format!("not {name}"), &format!(",${value}"));
                }
            } else if !cuts.is_empty() {
                let cut = self.names.fresh(&format!("{name}_cut"));
                rules += &format!(
                    "\n{cut}({}).\n",
                    Vec::from_iter(cuts.iter().map(ToString::to_string)).join("; ")
                );
                // Text is greater than every number, so it would pass each threshold.
                let has_text = column.values.iter().any(|it| it.number.is_none());
                let most = column.values.iter().filter_map(|it| it.number).max().filter(|_| has_text);
                let guard = most.map_or(String::new(), |most| format!(", V <= {most}"));
                for (side, test) in [("at_least", format!("V >= C{guard}")), ("below", "V < C".to_owned())] {
                    let side = self.names.fresh(&format!("{name}_{side}"));
                    rules += &format!("{side}(R,C) :- {name}(R,V), {cut}(C), {test}.\n");
                    modes += &self.mode("b", &side, &format!(",${cut}"));
                }
            }
        }
        let limits = "\n% How long a rule may be.\n#maxbody 3.\n";
        let heading =
            if rules.is_empty() { "" } else { "\n% The values and thresholds that \"$\" stands for." };
        Ok([&modes, limits, heading, &rules].concat())
    }
}
