//! The words that could go on from what has been typed.

use std::cmp::Reverse;

use rulesmith_formats::tokens::Kind;
use rulesmith_logic::Span;
use rulesmith_protocol::assisting::{Completion, Completions, Cursor};
use rustc_hash::FxHashMap;

use crate::Workspace;
use crate::directives::{DIRECTIVES, KEYWORDS};
use crate::mentions::{Mention, Sort, Statement, Symbol};
use crate::statements::{OPEN, STOP, enclosures};

const MOST_OPTIONS: usize = 50;

/// What can stand at the cursor.
#[derive(Clone, Copy, PartialEq)]
enum Slot<'a> {
    Literal,
    /// An argument of this name, at this place.
    Argument(&'a str, u32),
    Operand,
    /// After `+`, `-`, `$` or `#` in a mode.
    Type,
    /// `name/arity`
    Signature,
}

/// How well a word fits what was typed: 0 if it starts so, 1 if a later part of it does.
fn fit(word: &str, typed: &str) -> Option<u8> {
    let is_later_part = || typed.len() > 1 && word.split('_').any(|part| part.starts_with(typed));
    if word.starts_with(typed) { Some(0) } else { is_later_part().then_some(1) }
}

fn plain(text: &str, detail: &str) -> Completion {
    Completion { text: text.to_owned(), arguments: Vec::new(), detail: detail.to_owned() }
}

fn slot<'a>(statement: &Statement<'a, '_>, place: usize, typed: &str) -> Slot<'a> {
    if statement.is_type(place) || statement.is_mode() && typed.starts_with('#') {
        return Slot::Type;
    }
    match enclosures(statement.tokens).nth(place).flatten() {
        Some((open, argument)) => Slot::Argument(statement.word(open.wrapping_sub(1)), argument),
        None if place == 1 && matches!(statement.word(0), "#show" | "#display" | "#defined" | "#project") => {
            Slot::Signature
        }
        None if matches!(
            statement.kind(place - 1),
            Kind::Relation(_) | Kind::Dots | Kind::Mark(b'+' | b'*' | b'/')
        ) =>
        {
            Slot::Operand
        }
        None => Slot::Literal,
    }
}

impl<'a> Workspace<'a> {
    /// `None` in a comment, a string or a number.
    pub fn complete(&self, cursor: &Cursor) -> Option<Completions> {
        let position = self.position(cursor)?;
        let document = self.document(position);
        let (text, end) = (&document.source.text[..], (position - document.source.start) as usize);
        let is_text = |kind| {
            matches!(kind, Kind::Comment | Kind::UnclosedString | Kind::UnclosedComment | Kind::Number)
        };
        let mut around =
            document.comments.iter().chain(&document.code).filter(|it| it.start < end && end <= it.end);
        if around.any(|it| is_text(it.kind) || it.kind == Kind::String) {
            return None;
        }
        let before =
            text[..end].trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_' || it == '\'');
        let start = before.strip_suffix('#').unwrap_or(before).len();
        let mut replaces = Span::new(document.source.start + start as u32, position);
        let mut typed = &text[start..end];

        let statement = self.statement_from(replaces.start).and_then(|statement| {
            let place = statement.tokens.partition_point(|it| it.start < start);
            let has_ended = place == statement.tokens.len()
                && matches!(statement.kind(place - 1), STOP | Kind::Mark(b']'));
            (place > 0 && !has_ended).then_some((statement, place))
        });
        let slot = statement.as_ref().map_or(Slot::Literal, |(it, place)| slot(it, *place, typed));
        if slot == Slot::Type && typed.starts_with('#') {
            (typed, replaces.start) = (&typed[1..], replaces.start + 1);
        }
        let words: &[_] = match &statement {
            None if typed.starts_with('#') => &DIRECTIVES,
            Some(_) if typed.starts_with('#') || slot == Slot::Literal => &KEYWORDS,
            _ => &[],
        };
        let words = words.iter().filter(|it| it.0.starts_with(typed) && (it.0 == "not" || !typed.is_empty()));
        let mut options = Vec::from_iter(words.map(|(word, meaning)| plain(word, meaning)));

        let has_brackets = document.code.iter().any(|it| it.start == end && it.kind == OPEN);
        let own = statement.as_ref().map(|it| it.0.number);
        let in_mode = statement.is_some_and(|it| it.0.is_mode());
        for mention in self.candidates(slot, typed, own, position) {
            let Symbol { sort, name, arity } = mention.symbol;
            options.push(match (slot, sort) {
                (Slot::Signature, _) => plain(&mention.symbol.to_string(), "predicate"),
                (Slot::Type, _) => plain(name, "type"),
                (_, Sort::Variable(_)) => plain(name, "variable"),
                (_, Sort::Term) if arity == 0 => plain(name, "constant"),
                _ => Completion {
                    arguments: if has_brackets {
                        Vec::new()
                    } else {
                        self.argument_names(mention.symbol, in_mode)
                    },
                    ..plain(name, if sort == Sort::Term { "function" } else { "predicate" })
                },
            });
        }
        Some(Completions { replaces: (self.locate)(replaces)?, options })
    }

    /// One mention of each symbol that could stand in a slot, likeliest first.
    fn candidates(
        &self,
        slot: Slot<'_>,
        typed: &str,
        statement: Option<usize>,
        cursor: u32,
    ) -> Vec<&Mention<'a>> {
        let suits = |Symbol { sort, arity, .. }: Symbol<'_>| match (slot, sort) {
            (Slot::Type, _) => sort == Sort::Predicate && arity == 1,
            (Slot::Signature | Slot::Literal, Sort::Predicate) => true,
            (Slot::Signature, _) | (_, Sort::Predicate) | (Slot::Literal, Sort::Term) => false,
            (_, Sort::Term) => true,
            (_, Sort::Variable(number)) => Some(number) == statement,
        };
        let mut ranks = FxHashMap::default();
        for mention in self.mentions.iter().filter(|it| !(it.span.start..=it.span.end).contains(&cursor)) {
            let Some(fit) = fit(mention.symbol.name, typed).filter(|_| suits(mention.symbol)) else {
                continue;
            };
            let is_near = match mention.symbol.sort {
                Sort::Variable(_) => slot != Slot::Literal,
                Sort::Term => mention.within.is_some_and(|(name, place)| slot == Slot::Argument(name, place)),
                Sort::Predicate => mention.defines,
            };
            let rank = ranks.entry(mention.symbol).or_insert((fit, false, mention));
            rank.1 |= is_near;
        }
        let mut ranked = Vec::from_iter(ranks.into_values());
        ranked.sort_unstable_by_key(|&(fit, is_near, it)| {
            (it.symbol.name != typed, fit, Reverse(is_near), it.symbol.name, it.symbol)
        });
        ranked.into_iter().take(MOST_OPTIONS).map(|it| it.2).collect()
    }

    /// The variables that a rule gives the symbol's arguments, or else letters.
    fn argument_names(&self, symbol: Symbol<'_>, in_mode: bool) -> Vec<String> {
        let arity = symbol.arity.min(26) as usize;
        if in_mode {
            return vec!["+type".to_owned(); arity];
        }
        let is_variable = |it: &&str| {
            it.starts_with(|it: char| it.is_ascii_uppercase())
                && it.bytes().all(|it| it.is_ascii_alphanumeric())
        };
        let followed = self.mentions.windows(2).filter(|it| it[0].symbol == symbol);
        let general =
            followed.filter(|it| matches!(it[1].symbol.sort, Sort::Variable(_))).take(20).find_map(|pair| {
                let statement = self.statement(pair[0].statement);
                let place = statement
                    .tokens
                    .iter()
                    .position(|it| statement.offset + it.end as u32 == pair[0].span.end)?;
                Some(statement.arguments(place)).filter(|it| it.len() == arity && it.iter().all(is_variable))
            });
        match general {
            Some(names) => names.into_iter().map(str::to_owned).collect(),
            None => ('X'..='Z').chain('A'..='W').take(arity).map(String::from).collect(),
        }
    }
}
