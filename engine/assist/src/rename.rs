//! Renames a predicate, a constant or a variable, or says why that would change what the files mean.

use rulesmith_formats::tokens::{Kind, tokens};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::assisting::{Report, Target};
use rulesmith_protocol::{File, counted};

use crate::mentions::{Mention, Sort, Symbol};
use crate::workspace::edited;
use crate::{Refusal, Workspace, is_built_in};

fn refusal(span: Span, message: String) -> Diagnostic {
    Diagnostic::error("cannot-rename", span, message)
}

fn check_spelling(mention: &Mention<'_>, new: &str) -> Result<(), Refusal> {
    let (kind, rule) = match mention.symbol.sort {
        Sort::Variable(_) => (Kind::Variable, "a variable starts with a capital letter"),
        _ => (Kind::Identifier, "a name starts with a small letter"),
    };
    match tokens(new).next() {
        Some(token) if token.kind == kind && (token.start, token.end) == (0, new.len()) => Ok(()),
        _ if new == "not" => Err(refusal(mention.span, "`not` is a word of the language".to_owned()).into()),
        _ => {
            let message =
                format!("`{new}` will not do: {rule}, and goes on with a to z, A to Z, digits and `_`");
            Err(refusal(mention.span, message).into())
        }
    }
}

impl Workspace<'_> {
    /// `others` are the task's files in other languages.
    pub fn rename(&self, target: &Target, new: &str, others: &[File]) -> Result<Report, Refusal> {
        let nothing =
            || refusal(Span::NOWHERE, "there is no predicate, constant or variable there".to_owned());
        let mention = self.find(target)?.ok_or_else(nothing)?;
        let old = mention.symbol;
        check_spelling(mention, new)?;
        if new == old.name {
            return Ok(Report::default());
        }
        self.check_clashes(old, new)?;
        let has_word = |file: &&File| {
            file.text.split(|it: char| !it.is_alphanumeric() && it != '_').any(|word| word == old.name)
        };
        if let Some(file) = others.iter().filter(|_| !matches!(old.sort, Sort::Variable(_))).find(has_word) {
            let message =
                format!("`{}` is also in `{}`, whose language cannot be renamed in", old.name, file.name);
            return Err(refusal(mention.span, message).into());
        }
        let spans = self.mentions.iter().filter(|it| it.symbol == old).map(|it| it.span);
        let edits = Vec::from_iter(spans.map(|span| (span, new)));
        let files = edited(self.sources, &edits);
        let (places, count) = (counted(edits.len() as u64, "place"), counted(files.len() as u64, "file"));
        let mut summary = format!("Renamed `{old}` to `{new}` in {places} of {count}.");
        if self.changes_order(old, new) {
            summary += " Names compare by their spelling, so check any `<`, `#min` or `#max` that compares this one.";
        }
        Ok(Report { files, summary: Some(summary), ..Report::default() })
    }

    fn check_clashes(&self, old: Symbol<'_>, new: &str) -> Result<(), Refusal> {
        for (place, mention) in self.mentions.iter().enumerate() {
            let Mention { symbol, span, .. } = *mention;
            let (statement, file) =
                (self.statement(mention.statement), &self.document(span.start).source.name);
            let is_variable = |it: Symbol<'_>| matches!(it.sort, Sort::Variable(_));
            let message = if symbol == (Symbol { name: new, ..old }) {
                format!("`{symbol}` is taken, and the two would become one")
            } else if is_variable(old)
                && statement.word(0) == "#domain"
                && [old.name, new].contains(&symbol.name)
            {
                format!("`#domain` gives `{symbol}` a type in every rule")
            } else if symbol != old {
                continue;
            } else if is_built_in(file) {
                format!("`{old}` belongs to `{file}`, which cannot be changed")
            } else if self.mentions[place.saturating_sub(1)..]
                .iter()
                .take(3)
                .filter(|it| it.span == span)
                .count()
                > 1
            {
                format!("this pool is of `{old}` and of another predicate; write them apart first")
            } else if statement.text[..(span.start - statement.offset) as usize].ends_with('#')
                && new.starts_with('_')
            {
                format!("`#{new}` would not be a placemarker; write `$` here first")
            } else {
                continue;
            };
            return Err(refusal(span, message).into());
        }
        Ok(())
    }

    /// Whether a term would pass another in the order of terms, in a text that asks about that order.
    fn changes_order(&self, old: Symbol<'_>, new: &str) -> bool {
        let (low, high) = (old.name.min(new), old.name.max(new));
        let is_between = |it: &Mention<'_>| {
            (it.symbol.sort, it.symbol.arity) == (Sort::Term, old.arity)
                && low < it.symbol.name
                && it.symbol.name < high
        };
        let compares = || {
            self.statements().filter(|it| it.word(0) != "#include").any(|statement| {
                (0..statement.tokens.len()).any(|place| match statement.kind(place) {
                    Kind::Relation(relation) => !matches!(relation, Relation::Equal | Relation::NotEqual),
                    _ => matches!(statement.word(place), "#min" | "#max"),
                })
            })
        };
        old.sort == Sort::Term && self.mentions.iter().any(is_between) && compares()
    }
}
