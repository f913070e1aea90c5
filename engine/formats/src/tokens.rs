//! The words of a text, with its comments, as the parser's own lexer splits them.

pub use crate::clingo::lexer::{Kind, Token};
use crate::clingo::lexer::{comment_length, token_at};

/// Every token and comment of a text, however broken it is. Only blanks lie between them.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let (mut place, mut next) = (0, token_at(text, 0));
    std::iter::from_fn(move || {
        let token = match text[place..next.start].find(['%', '#']).map(|blanks| place + blanks) {
            Some(start) => {
                let end = start + comment_length(&text.as_bytes()[start..])?;
                Token { kind: Kind::Comment, start, end }
            }
            None if next.kind == Kind::End => return None,
            None => {
                let after = token_at(text, next.end);
                std::mem::replace(&mut next, after)
            }
        };
        place = token.end;
        Some(token)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_tokens_and_strings_hide_them() {
        let text = "#!x\np(\"%\")%* a %* b *% *%\u{a0}. % c\n% d";
        let words = Vec::from_iter(tokens(text).map(|token| &text[token.start..token.end]));
        assert_eq!(words, ["#!x", "p", "(", "\"%\"", ")", "%* a %* b *% *%", ".", "% c", "% d"]);
    }
}
