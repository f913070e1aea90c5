//! Cuts a text's tokens into statements, even where a full stop or a bracket is missing.

use std::ops::Range;

use rulesmith_formats::tokens::{Kind, Token};

pub(crate) const OPEN: Kind = Kind::Mark(b'(');
pub(crate) const CLOSE: Kind = Kind::Mark(b')');
pub(crate) const COMMA: Kind = Kind::Mark(b',');
pub(crate) const SEMICOLON: Kind = Kind::Mark(b';');
pub(crate) const STOP: Kind = Kind::Mark(b'.');

pub(crate) fn word(text: &str, token: Token) -> &str {
    &text[token.start..token.end]
}

/// The places of each statement's tokens. `code` has no comments.
pub(crate) fn statements(text: &str, code: &[Token]) -> Vec<Range<usize>> {
    let (mut all, mut start, mut in_tail) = (Vec::new(), 0, false);
    for (place, token) in code.iter().enumerate() {
        let next = code.get(place + 1);
        let has_tail = || {
            matches!(word(text, code[start]), ":~" | "#const" | "#external" | "#heuristic")
                && next.is_some_and(|next| next.kind == Kind::Mark(b'['))
        };
        let ends = match token.kind {
            STOP => {
                in_tail = has_tail();
                !in_tail
            }
            Kind::Mark(b']') if in_tail => true,
            _ => next.is_none_or(|&next| is_cut_off(text, *token, next)),
        };
        if ends {
            all.push(start..place + 1);
            (start, in_tail) = (place + 1, false);
        }
    }
    all
}

/// Whether `next` starts a line, and cannot go on from `last`.
fn is_cut_off(text: &str, last: Token, next: Token) -> bool {
    let goes_on = match next.kind {
        Kind::Identifier => !matches!(last.kind, CLOSE | Kind::Identifier | Kind::Variable | Kind::String),
        Kind::Keyword => {
            !matches!(word(text, next), "#example" | "#modeh" | "#modeb" | "#revisable" | "#show" | "#const")
        }
        _ => true,
    };
    !goes_on && text[..next.start].ends_with('\n')
}

/// For each token, the innermost round bracket that is open before it, and which argument it is in.
pub(crate) fn enclosures(tokens: &[Token]) -> impl Iterator<Item = Option<(usize, u32)>> {
    let mut open: Vec<(usize, u32)> = Vec::new();
    // One more, for a cursor after the last.
    let kinds = tokens.iter().map(|token| token.kind).chain([Kind::End]);
    kinds.enumerate().map(move |(place, kind)| {
        let enclosure = open.last().copied();
        match (kind, open.last_mut()) {
            (OPEN, _) => open.push((place, 0)),
            (CLOSE, _) => drop(open.pop()),
            (COMMA, Some((_, argument))) => *argument += 1,
            (SEMICOLON, Some((_, argument))) => *argument = 0,
            _ => {}
        }
        enclosure
    })
}
