//! What belongs between two tokens of a statement.

use rulesmith_formats::tokens::Kind::{self, Mark};

use crate::mentions::Statement;
use crate::statements::{CLOSE, COMMA, OPEN, SEMICOLON, STOP};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Tight,
    Space,
    /// A line break where the author made one, and else a space or none.
    Kept(bool),
    /// A line break where the author made one or the line is full, and else a space.
    Slack,
    /// As `Slack`, and a blank line is kept.
    BetweenFacts,
    Statement,
}

#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub gap: Gap,
    /// How far a line that starts here is indented.
    pub level: usize,
}

/// The part of a statement that a token is in.
#[derive(Default)]
struct Context {
    /// The opening brackets, with `|` for an absolute value.
    open: Vec<u8>,
    in_body: bool,
    /// Among the terms before the colon of an aggregate's element, or in a weak constraint's weight.
    in_tuple: bool,
    /// Whether the elements of the open braces start with a tuple.
    has_tuples: bool,
    /// Whether the last token ended an operand.
    after_operand: bool,
}

impl Context {
    fn in_term(&self) -> bool {
        matches!(self.open.last(), Some(b'(' | b'|'))
    }

    fn closes(&self, kind: Kind) -> bool {
        matches!(kind, CLOSE | Mark(b'}' | b']'))
            || kind == Mark(b'|') && self.after_operand && self.open.last() == Some(&b'|')
    }

    fn pass(&mut self, last: Kind, kind: Kind, text: &str) {
        let closes = self.closes(kind);
        match kind {
            _ if closes => {
                self.in_tuple &= !matches!(self.open.pop(), Some(b'{' | b'['));
            }
            Mark(b'|') if !self.after_operand => self.open.push(b'|'),
            OPEN => self.open.push(b'('),
            Mark(bracket @ (b'{' | b'[')) => {
                self.has_tuples = matches!((last, bracket), (Kind::Keyword, b'{') | (STOP, b'['));
                self.in_tuple = self.has_tuples;
                self.open.push(bracket);
            }
            Mark(b':') => self.in_tuple = false,
            SEMICOLON if self.open.last() == Some(&b'{') => self.in_tuple = self.has_tuples,
            Kind::If | Kind::WeakIf => self.in_body = true,
            _ => {}
        }
        self.after_operand = closes
            || matches!(
                kind,
                Kind::Identifier | Kind::Variable | Kind::Anonymous | Kind::Number | Kind::String
            )
            || matches!(text, "#inf" | "#sup" | "#infimum" | "#supremum" | "#true" | "#false");
    }
}

/// What comes before each token of a statement but the first.
pub(super) fn joints(statement: &Statement<'_, '_>) -> Vec<Joint> {
    let mut context = Context::default();
    let joint = |place: usize| {
        context.pass(
            statement.kind(place.wrapping_sub(2)),
            statement.kind(place - 1),
            statement.word(place - 1),
        );
        let closes = context.closes(statement.kind(place));
        let level = context.open.len().saturating_sub(usize::from(closes)) + usize::from(context.in_body);
        Joint { gap: gap(statement, place, &context), level: level.max(usize::from(!closes)) }
    };
    (1..statement.tokens.len()).map(joint).collect()
}

fn gap(statement: &Statement<'_, '_>, place: usize, context: &Context) -> Gap {
    let (last, next, directive) = (statement.kind(place - 1), statement.kind(place), statement.word(0));
    let is_outermost = context.open.is_empty();
    // `:1-2`, `=3` and `@1` after a mode or an example.
    let is_suffix = |place: usize| {
        (statement.is_mode() || directive == "#example")
            && is_outermost
            && matches!(statement.word(place), ":" | "=" | "@")
            && (statement.kind(place + 1) == Kind::Number || statement.word(place) == "@")
    };
    let is_operator = |kind| {
        matches!(kind, Kind::Dots | Kind::Power) || matches!(kind, Mark(it) if b"+-*/\\^?&~@$".contains(&it))
    };
    let opens_absolute = last == Mark(b'|') && !context.after_operand && context.open.last() == Some(&b'|');
    match (last, next) {
        (_, COMMA | SEMICOLON | STOP) => Gap::Tight,
        (Mark(b'{'), Mark(b'}')) => Gap::Space,
        (OPEN, _) | (_, CLOSE) => Gap::Kept(false),
        (Mark(b'{'), _) | (_, Mark(b'}')) => Gap::Kept(true),
        (Mark(b'['), _) | (_, Mark(b']')) => Gap::Tight,
        _ if opens_absolute || context.closes(next) => Gap::Tight,
        (COMMA, _) if context.in_term() || context.in_tuple => Gap::Kept(false),
        (COMMA | SEMICOLON, _) => Gap::Slack,
        (Kind::If | Kind::WeakIf, _) if place == 1 => Gap::Space,
        (Kind::If, _) => Gap::Slack,
        (_, Kind::If) | (Mark(b':'), _) if !is_suffix(place - 1) => Gap::Kept(true),
        _ if is_suffix(place) => Gap::Space,
        _ if is_suffix(place - 1) || directive == "#include" && place > 1 => Gap::Tight,
        (Kind::Identifier, OPEN) => Gap::Tight,
        (Kind::Keyword, OPEN) if statement.word(place - 1) == "#abs" => Gap::Tight,
        (_, Kind::Relation(_)) | (Kind::Relation(_), _) => Gap::Space,
        _ if is_operator(last) => Gap::Tight,
        (Kind::Number, _) if place == 2 && directive == "#candidate" => Gap::Space,
        _ if is_operator(next) && context.after_operand => Gap::Tight,
        _ => Gap::Space,
    }
}
