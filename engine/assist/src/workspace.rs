//! The files of a task, with every name in them.

use std::ops::Range;

use rulesmith_formats::tokens::{Kind, Token, tokens};
use rulesmith_logic::source::Source;
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Diagnostic, Limit, Sources, Span};
use rulesmith_protocol::File;
use rulesmith_protocol::assisting::{Cursor, Target};

use crate::mentions::{Mention, Sort, Statement, parts};
use crate::statements::statements;
use crate::{Locate, Refusal};

pub(crate) struct Document<'a> {
    pub source: &'a Source,
    pub code: Vec<Token>,
    pub comments: Vec<Token>,
}

pub struct Workspace<'a> {
    pub(crate) sources: &'a Sources,
    pub(crate) task: &'a Task,
    pub(crate) locate: Locate<'a>,
    pub(crate) documents: Vec<Document<'a>>,
    /// Each statement's document, and the places of its tokens there.
    statements: Vec<(usize, Range<usize>)>,
    /// In the order of the text.
    pub(crate) mentions: Vec<Mention<'a>>,
}

impl std::fmt::Debug for Workspace<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Workspace").field("mentions", &self.mentions).finish()
    }
}

impl<'a> Workspace<'a> {
    /// `task` is what the parser could read of `sources`.
    pub fn new(
        sources: &'a Sources,
        task: &'a Task,
        locate: Locate<'a>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (mut documents, mut all, mut mentions) = (Vec::new(), Vec::new(), Vec::new());
        let parts = parts(task);
        for source in sources.files() {
            let (comments, code): (Vec<_>, Vec<_>) =
                tokens(&source.text).partition(|it| it.kind == Kind::Comment);
            for places in statements(&source.text, &code) {
                budget.charge(places.len() as u64)?;
                let tokens = &code[places.clone()];
                Statement { text: &source.text, tokens, offset: source.start, number: all.len() }
                    .mentions(&parts, &mut mentions);
                all.push((documents.len(), places));
            }
            documents.push(Document { source, code, comments });
        }
        Ok(Self { sources, task, locate, documents, statements: all, mentions })
    }

    pub(crate) fn statement(&self, number: usize) -> Statement<'a, '_> {
        let (document, places) = &self.statements[number];
        let Document { source, code, .. } = &self.documents[*document];
        Statement { text: &source.text, tokens: &code[places.clone()], offset: source.start, number }
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = Statement<'a, '_>> {
        (0..self.statements.len()).map(|number| self.statement(number))
    }

    /// The last statement of a position's file that starts at or before it.
    pub(crate) fn statement_from(&self, position: u32) -> Option<Statement<'a, '_>> {
        let start = |(document, places): &(usize, Range<usize>)| {
            let document = &self.documents[*document];
            document.source.start + document.code[places.start].start as u32
        };
        let number = self.statements.partition_point(|it| start(it) <= position).checked_sub(1)?;
        Some(self.statement(number)).filter(|it| it.offset == self.document(position).source.start)
    }

    pub(crate) fn document(&self, position: u32) -> &Document<'a> {
        &self.documents[self.documents.partition_point(|it| it.source.start <= position).saturating_sub(1)]
    }

    pub(crate) fn position(&self, cursor: &Cursor) -> Option<u32> {
        let source = self.sources.files().iter().find(|it| it.name == cursor.file)?;
        let lines = source.text.split_inclusive('\n').take(cursor.line.checked_sub(1)? as usize);
        let start: usize = lines.map(str::len).sum();
        let characters = source.text[start..].chars().take_while(|&it| it != '\n');
        let within: usize = characters.take(cursor.column.checked_sub(1)? as usize).map(char::len_utf8).sum();
        Some(source.start + (start + within) as u32)
    }

    /// The mention that a target picks. A cursor between names picks none.
    pub(crate) fn find(&self, target: &Target) -> Result<Option<&Mention<'a>>, Refusal> {
        let wanted = match target {
            Target::At(cursor) => {
                let touches =
                    |at: u32| self.mentions.iter().find(|it| it.span.start <= at && at <= it.span.end);
                return Ok(self.position(cursor).and_then(touches));
            }
            Target::Named(wanted) => wanted,
        };
        let (name, arity) = wanted.split_once('/').map_or((&wanted[..], None), |it| (it.0, Some(it.1)));
        let fits = |it: &&Mention<'_>| {
            it.symbol.name == name
                && !matches!(it.symbol.sort, Sort::Variable(_))
                && arity.is_none_or(|arity| arity.parse() == Ok(it.symbol.arity))
        };
        let mut fitting = Vec::from_iter(self.mentions.iter().filter(fits));
        fitting.sort_by_key(|it| it.symbol);
        fitting.dedup_by_key(|it| it.symbol);
        let place = "`FILE:LINE:COLUMN` picks the name that stands there";
        match fitting[..] {
            [] => {
                let message = format!("the files have no predicate or constant `{wanted}`");
                Err(Diagnostic::error("unknown-name", Span::NOWHERE, message).note(place).into())
            }
            [only] => Ok(Some(only)),
            // `bird/1` is how a predicate is named, so it means that before a function.
            [first, ..] if arity.is_some() => Ok(Some(first)),
            [first, second, ..] => {
                let message = format!("`{name}` could be `{}` or `{}`", first.symbol, second.symbol);
                let error = Diagnostic::error("ambiguous-name", first.span, message);
                Err(error
                    .related(second.span, "this is the other")
                    .note(format!("`NAME/ARITY` or {place}"))
                    .into())
            }
        }
    }
}

/// The files that some replacements change. They are in the order of the text, and one that overlaps the last is dropped.
pub(crate) fn edited(sources: &Sources, edits: &[(Span, &str)]) -> Vec<File> {
    let located = Vec::from_iter(edits.iter().filter_map(|&(span, new)| Some((sources.locate(span)?, new))));
    let files = located.chunk_by(|a, b| a.0.0.start == b.0.0.start).map(|edits| {
        let source = edits[0].0.0;
        let (mut text, mut done) = (String::with_capacity(source.text.len()), 0);
        for ((_, range), new) in edits {
            if range.start >= done {
                text.extend([&source.text[done..range.start], new]);
                done = range.end;
            }
        }
        File { name: source.name.clone(), text: text + &source.text[done..] }
    });
    files.collect()
}
