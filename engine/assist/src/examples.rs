//! The examples as rows, and edits of those rows as edits of the text.

use std::collections::BTreeSet;

use rulesmith_formats::read_text;
use rulesmith_formats::tokens::{Kind, tokens};
use rulesmith_logic::{Diagnostic, Span, Terms};
use rulesmith_protocol::File;
use rulesmith_protocol::assisting::{Example, ExampleEdit, ExamplePage, ListedExample};

use crate::mentions::Statement;
use crate::statements::word;
use crate::workspace::edited;
use crate::{Refusal, Workspace, is_built_in};

const PAGE: usize = 20;

fn refusal(message: impl Into<String>) -> Refusal {
    Diagnostic::error("bad-example", Span::NOWHERE, message).into()
}

/// The statement for a row, if that is one example and nothing more.
fn written(example: &Example) -> Result<String, Refusal> {
    let (atom, weight) = (example.atom.trim().trim_end_matches('.'), example.weight.trim());
    let is_extra =
        |kind| matches!(kind, Kind::Comment | Kind::Not | Kind::Relation(_) | Kind::Mark(b'.' | b'@'));
    if atom.is_empty() || tokens(atom).any(|it| is_extra(it.kind)) {
        return Err(refusal("write one atom, such as `flies(tweety)`"));
    }
    if !weight.chars().all(|it| it.is_ascii_digit() || "@- ".contains(it)) {
        return Err(refusal("a weight is a whole number, such as `2`"));
    }
    let (sign, equals) =
        (if example.positive { "" } else { "not " }, if weight.is_empty() { "" } else { " =" });
    let text = format!("#example {sign}{atom}{equals}{weight}.");
    match read_text(&text, &mut Terms::default()).diagnostics.into_iter().find(Diagnostic::is_error) {
        Some(error) => Err(refusal(error.message)),
        None => Ok(text),
    }
}

/// The tokens of part of a statement, as they are spaced but with no comment.
fn joined(statement: &Statement<'_, '_>, places: std::ops::Range<usize>) -> String {
    let piece = |place: usize| {
        let is_apart =
            place > places.start && statement.tokens[place - 1].end < statement.tokens[place].start;
        [if is_apart { " " } else { "" }, statement.word(place)]
    };
    places.clone().flat_map(piece).collect()
}

impl Workspace<'_> {
    /// The examples that could be read, in the order of the text.
    pub(crate) fn rows(&self) -> Vec<(Span, Example)> {
        let cases = self
            .task
            .cases
            .iter()
            .map(|it| (it.name.as_ref().map(|name| format!("case {name}")), &it.examples));
        let steps = self.task.steps.iter().map(|it| (Some(format!("step {}", it.name)), &it.examples));
        let mut rows = Vec::new();
        for (section, examples) in cases.chain(steps) {
            rows.extend(examples.iter().filter_map(|example| {
                let statement = self.statement_from(example.span.start)?;
                let from = |at: u32| {
                    statement.tokens.partition_point(|it| statement.offset + (it.start as u32) < at)
                };
                let (atom, end) =
                    (from(example.atom.span.start)..from(example.atom.span.end), from(example.span.end));
                let weight =
                    (atom.end + 1..end).filter(|_| example.penalty.is_some()).map(|it| statement.word(it));
                let weight = weight.filter(|&it| it != ".").collect();
                let (atom, section) = (joined(&statement, atom), section.clone().unwrap_or_default());
                Some((example.span, Example { atom, positive: example.positive, weight, section }))
            }));
        }
        rows.sort_by_key(|it| it.0);
        rows
    }

    /// Past the last page, the last.
    pub fn examples(&self, filter: &str, page: usize) -> ExamplePage {
        let (rows, filter) = (self.rows(), filter.trim().to_lowercase());
        let fits =
            |it: &Example| [&it.atom, &it.section].iter().any(|it| it.to_lowercase().contains(&filter));
        let fitting = Vec::from_iter(rows.iter().enumerate().filter(|(_, row)| fits(&row.1)));
        let pages = fitting.len().div_ceil(PAGE);
        let listed = |&(place, (span, example)): &(usize, &(Span, Example))| {
            Some(ListedExample { place, example: example.clone(), location: (self.locate)(*span)? })
        };
        let sections = BTreeSet::from_iter(rows.iter().map(|it| &it.1.section).filter(|it| !it.is_empty()));
        ExamplePage {
            rows: fitting
                .iter()
                .skip(page.min(pages.saturating_sub(1)) * PAGE)
                .take(PAGE)
                .filter_map(listed)
                .collect(),
            pages,
            counts: [false, true].map(|sign| rows.iter().filter(|it| it.1.positive == sign).count() as u64),
            sections: sections.into_iter().cloned().collect(),
        }
    }

    pub fn edit_example(&self, edit: &ExampleEdit) -> Result<Vec<File>, Refusal> {
        let rows = self.rows();
        let (span, text) = match edit {
            ExampleEdit::Change { place, was, becomes } => {
                let alike = rows.iter().enumerate().filter(|(_, row)| row.1 == *was);
                let nearest = alike.min_by_key(|it| it.0.abs_diff(*place));
                let (_, &(span, _)) =
                    nearest.ok_or_else(|| refusal("that example has changed in the text"))?;
                match becomes {
                    Some(example) => (span, self.comments_in(span) + &written(example)?),
                    None => self.removal(span),
                }
            }
            ExampleEdit::Add { example, files } => {
                let is_open = |span: Span| files.contains(&self.document(span.start).source.name);
                let last = rows.iter().rfind(|(span, it)| it.section == example.section && is_open(*span));
                let text = written(example)?;
                match last {
                    Some((span, _)) => self.after(span.end, text),
                    None if example.section.is_empty() => self.before_sections(files, text)?,
                    None => {
                        return Err(refusal(format!(
                            "`{}` is in no file that can be changed",
                            example.section
                        )));
                    }
                }
            }
        };
        Ok(edited(self.sources, &[(span, &text)]))
    }

    /// The comments inside a statement, each on a line.
    fn comments_in(&self, span: Span) -> String {
        let text = self.sources.text(span).unwrap_or_default();
        tokens(text).filter(|it| it.kind == Kind::Comment).flat_map(|it| [word(text, it), "\n"]).collect()
    }

    /// The text of a position's line before it, and after it.
    fn line_around(&self, position: u32) -> (&str, &str) {
        let source = self.document(position).source;
        let (before, after) = source.text.split_at((position - source.start) as usize);
        (
            before.rsplit('\n').next().unwrap_or_default(),
            after.split_inclusive('\n').next().unwrap_or_default(),
        )
    }

    /// A line that has nothing else goes too.
    fn removal(&self, span: Span) -> (Span, String) {
        let (before, after) = (self.line_around(span.start).0, self.line_around(span.end).1);
        let (left, right) = match (before.trim().is_empty(), after.trim().is_empty()) {
            (true, true) => (before.len(), after.len()),
            (false, true) => (before.len() - before.trim_end().len(), 0),
            _ => (0, after.len() - after.trim_start().len()),
        };
        (Span::new(span.start - left as u32, span.end + right as u32), self.comments_in(span))
    }

    /// A new line after a statement, and after the comment that belongs to it.
    fn after(&self, end: u32, text: String) -> (Span, String) {
        let rest = self.line_around(end).1.trim_end_matches('\n');
        let is_remark = rest.trim().is_empty() || rest.trim_start().starts_with('%') && !rest.contains("%*");
        let position = end + if is_remark { rest.len() as u32 } else { 0 };
        (Span::new(position, position), format!("\n{text}"))
    }

    fn before_sections(&self, files: &[String], text: String) -> Result<(Span, String), Refusal> {
        let named =
            |name: &String| self.sources.files().iter().find(|it| it.name == *name && !is_built_in(name));
        let source = files.iter().find_map(named).ok_or_else(|| refusal("no file can take an example"))?;
        let mut starts = self
            .statements()
            .filter(|it| it.offset == source.start && matches!(it.word(0), "#case" | "#step"));
        let position = starts.next().map_or(source.start + source.text.len() as u32, |it| it.span().start);
        let gap = if self.line_around(position).0.is_empty() { "" } else { "\n" };
        Ok((Span::new(position, position), format!("{gap}{text}\n")))
    }
}
