//! A table as facts, or as a whole task: facts, examples, and the modes that its columns suggest.

mod cuts;
mod names;
mod roles;
mod sheet;
mod writing;

use rulesmith_logic::source::Source;
use rulesmith_logic::{Budget, Diagnostic, Limit, Span};
use rulesmith_protocol::importing::{Column, ColumnKind, Plan, Report, Shape};

use crate::Refusal;
use roles::Roles;
use sheet::Sheet;

const PREVIEW_ROWS: usize = 5;
const MOST_VALUES: usize = 50;

#[derive(Debug)]
pub enum Failure {
    Refused(Refusal),
    Limit(Limit),
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error.into())
    }
}

/// The files, and the warnings that go with them.
pub fn import(table: &Source, plan: &Plan, budget: &Budget) -> Result<(Report, Vec<Diagnostic>), Failure> {
    let mut warnings = Vec::new();
    let mut sheet =
        Sheet::read(table, plan.target.as_deref(), plan.header != Some(false), &mut warnings, budget)?;
    let names_columns = plan.target.is_some() || plan.key.is_some() || !plan.skip.is_empty();
    if plan.header.is_none() && !names_columns && sheet.lacks_header(plan.shape == Shape::Rows) {
        let message = "the first row looks like data, so the columns are numbered";
        warnings = vec![Diagnostic::warning("no-header", Span::new(table.start, table.start), message)];
        sheet = Sheet::read(table, None, false, &mut warnings, budget)?;
    }
    let roles = Roles::assign(&sheet, plan).map_err(Failure::Refused)?;
    if roles.target.is_some() && roles.shape == Shape::Columns {
        let texts =
            roles.features.iter().map(|&it| &sheet.columns[it]).filter(|it| it.kind == ColumnKind::Text);
        warnings.extend(texts.filter_map(|column| {
            let message = format!(
                "no rule can use `{}`: its values are text, or numbers beyond 32 bits, and hardly repeat",
                column.name
            );
            let first = column.values.iter().find(|it| it.number.is_none())?;
            Some(Diagnostic::warning("unused-column", first.span, message))
        }));
    }
    let (files, summary) = writing::write(&sheet, &roles, budget)?;
    let column = |it: &sheet::Column| Column {
        name: it.name.clone(),
        kind: it.kind,
        is_unique: it.is_unique(),
        values: it
            .commonest()
            .into_iter()
            .take(MOST_VALUES)
            .map(|value| it.values[value].text.clone())
            .collect(),
        missing: it.missing() as u64,
    };
    let row = |row: usize| {
        Vec::from_iter(sheet.columns.iter().map(|it| it.at(row).map_or(String::new(), |it| it.text.clone())))
    };
    let report = Report {
        plan: roles.plan(&sheet, plan),
        columns: sheet.columns.iter().map(column).collect(),
        rows: (0..sheet.rows.min(PREVIEW_ROWS)).map(row).collect(),
        summary,
        is_task: files.len() == 3,
        files,
    };
    Ok((report, warnings))
}
