//! Answer sets and examples as CSV, with an atom's arguments in columns of their own.

use rulesmith_formats::tokens::{Kind, tokens};
use rulesmith_protocol::AnswerSet;
use rulesmith_table::export_row;

use crate::Workspace;
use crate::mentions::Statement;
use crate::statements::CLOSE;

/// A string loses its quotes.
fn cell(term: &str) -> String {
    let is_string = tokens(term).next().is_some_and(|it| it.kind == Kind::String && it.end == term.len());
    if !is_string {
        return term.to_owned();
    }
    let parts = term[1..term.len() - 1].split("\\\\");
    Vec::from_iter(parts.map(|it| it.replace("\\n", "\n").replace("\\\"", "\""))).join("\\")
}

/// The predicate, then each argument. A shown term that is no atom is one cell.
fn cells(atom: &str) -> Vec<String> {
    let all = Vec::from_iter(tokens(atom));
    let statement = Statement { text: atom, tokens: &all, offset: 0, number: 0 };
    let name = usize::from(statement.word(0) == "-");
    if statement.kind(name) != Kind::Identifier || statement.kind(all.len() - 1) != CLOSE {
        return vec![cell(atom)];
    }
    std::iter::once(&atom[..all[name].end]).chain(statement.arguments(name)).map(cell).collect()
}

/// Each row has the cells of `heading`, and then an atom.
fn table<'a>(heading: &[&str], rows: impl Iterator<Item = (Vec<String>, &'a str)>) -> String {
    let rows = Vec::from_iter(rows.map(|(first, atom)| [first, cells(atom)].concat()));
    let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(heading.len() + 1);
    let arguments = Vec::from_iter((1..width - heading.len()).map(|number| format!("argument {number}")));
    let mut out = String::new();
    export_row(
        &mut out,
        heading.iter().copied().chain(["predicate"]).chain(arguments.iter().map(String::as_str)),
    );
    for row in &rows {
        export_row(&mut out, row.iter().map(String::as_str).chain(std::iter::repeat("")).take(width));
    }
    out
}

/// An answer set with no atoms has one row, with no predicate.
pub fn answer_sets(all: &[AnswerSet]) -> String {
    let heading = &["answer set", "cost"][..1 + usize::from(all.iter().any(|it| !it.costs.is_empty()))];
    let rows = all.iter().flat_map(|it| {
        let cost = Vec::from_iter(it.costs.iter().map(i64::to_string)).join(" ");
        let first = [it.number.to_string(), cost][..heading.len()].to_vec();
        let atoms = it.atoms.iter().map(String::as_str).chain(it.atoms.is_empty().then_some(""));
        atoms.map(move |atom| (first.clone(), atom))
    });
    table(heading, rows)
}

pub fn examples(workspace: &Workspace<'_>) -> String {
    let all = workspace.rows();
    let rows = all.iter().map(|(_, it)| {
        let holds = if it.positive { "yes" } else { "no" };
        (vec![holds.to_owned(), it.weight.clone(), it.section.clone()], &it.atom[..])
    });
    table(&["holds", "weight", "section"], rows)
}
