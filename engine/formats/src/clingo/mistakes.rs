//! Words for syntax errors, and fixes for the common ones.

use rulesmith_logic::{Diagnostic, Span};

use super::GRINGO3_SYNTAX;
use super::lexer::{Kind, Token};
use super::parser::{COLON, COMMA, Parser, STOP};

/// What people type from Prolog, from mathematics or from other languages, and what it is here.
const HABITS: &[(&str, &str)] = &[
    ("\\+", "not "),
    ("\\==", "!="),
    ("\\=", "!="),
    ("=\\=", "!="),
    ("=:=", "="),
    ("=<", "<="),
    ("=>", ">="),
    ("<-", ":-"),
    ("&&", ","),
    ("//", "%"),
    ("is ", "= "),
    ("and ", ", "),
    ("if ", ":- "),
    ("←", ":-"),
    ("⟵", ":-"),
    ("⇐", ":-"),
    ("¬", "not "),
    ("∧", ","),
    ("∨", ";"),
    ("≥", ">="),
    ("≤", "<="),
    ("≠", "!="),
    ("−", "-"),
    ("–", "-"),
    ("×", "*"),
    ("…", ".."),
    ("∼", "not "),
    ("⊥", "#false"),
    ("⊤", "#true"),
    ("⩾", ">="),
    ("≧", ">="),
    ("⩽", "<="),
    ("≦", "<="),
    ("—", "-"),
    ("‐", "-"),
    ("‑", "-"),
    ("∗", "*"),
    ("·", "*"),
    ("÷", "/"),
    ("′", "'"),
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
    ("ℎ", "h"),
];

/// A slide's bullets, a soft hyphen, and marks that join words or set their direction.
const LITTER: [char; 11] =
    ['•', '◦', '▪', '‣', '\u{f0b7}', '\u{ad}', '\u{200c}', '\u{200d}', '\u{200e}', '\u{200f}', '\u{2060}'];

/// The ASCII character that a typeset one stands for: a mathematical letter, a subscript or a wide form.
fn plain(character: char) -> Option<char> {
    let from = |first: char| character as u32 - first as u32;
    char::from_u32(match character {
        '𝐀'..='𝚣' if from('𝐀') % 52 < 26 => 'A' as u32 + from('𝐀') % 52,
        '𝐀'..='𝚣' => 'a' as u32 + from('𝐀') % 52 - 26,
        '₀'..='₉' => '0' as u32 + from('₀'),
        '！'..='～' => '!' as u32 + from('！'),
        _ => return None,
    })
}

/// Opening and closing quotation marks that are not the language's.
const QUOTES: [(char, char); 6] = [('“', '”'), ('”', '”'), ('‘', '’'), ('„', '“'), ('«', '»'), ('\'', '\'')];

impl Parser<'_> {
    /// The error for finding the current token in the place of `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        Box::new(self.known_mistake().unwrap_or_else(|| {
            if self.at(Kind::End) {
                let message = format!("expected {wanted}, but the text ends");
                return Diagnostic::error("syntax", self.span_of(self.previous), message);
            }
            let found: String = self.text_of(self.token).chars().take(40).collect();
            let error =
                Diagnostic::error("syntax", self.here(), format!("expected {wanted}, found `{found}`"));
            match (self.previous.kind, self.token.kind) {
                (COMMA, STOP) => error.fix("Remove the comma", self.span_of(self.previous), ""),
                (_, Kind::Mark(b'[')) => error.note("there are no lists; a tuple such as `(a,b)` may serve"),
                _ => error,
            }
        }))
    }

    pub fn unclosed(&self, bracket: char) -> Box<Diagnostic> {
        let mut error = self.unexpected(&format!("`{bracket}`"));
        if let Some(&opening) = self.brackets.last().filter(|_| error.code == "syntax") {
            *error = error.related(self.span_of(opening), "this bracket is still open");
            if matches!(self.token.kind, STOP | Kind::If | Kind::End) {
                *error = error.fix(format!("Add `{bracket}`"), self.end_of_previous(), bracket);
            }
        }
        error
    }

    fn end_of_previous(&self) -> Span {
        let end = self.span_of(self.previous).end;
        Span::new(end, end)
    }

    /// The error for a statement that is whole, and ends its line or the text without a full stop.
    pub fn missing_stop(&self) -> Option<Diagnostic> {
        let ends_line = self.text[self.previous.end..self.token.start].contains(['\n', '\r']);
        let starts_statement = matches!(
            self.token.kind,
            Kind::Identifier | Kind::Keyword | Kind::If | Kind::WeakIf | Kind::Number | Kind::Mark(b'{')
        );
        (self.at(Kind::End) || ends_line && starts_statement).then(|| {
            Diagnostic::error(
                "missing-full-stop",
                self.span_of(self.previous),
                "this statement has no full stop",
            )
            .label("a `.` should follow, or a `,` if the body goes on")
            .fix("Add a full stop", self.end_of_previous(), ".")
        })
    }

    /// The error for gringo 3 syntax at the current token, in a text read as clingo 5.
    pub fn gringo3_only(&self, what: &str, modern: &str) -> Diagnostic {
        Diagnostic::error(GRINGO3_SYNTAX, self.here(), format!("{what} is gringo 3 syntax"))
            .note(format!("clingo 5 writes {modern}"))
    }

    fn known_mistake(&self) -> Option<Diagnostic> {
        let error = |message: &str| Some(Diagnostic::error("syntax", self.here(), message));
        match self.token.kind {
            Kind::UnclosedString => return error("this string has no closing `\"` on its line"),
            Kind::UnclosedComment => {
                let opening = Span::new(self.here().start, self.here().start + 2);
                return Some(Diagnostic::error("syntax", opening, "this comment has no closing `*%`"));
            }
            _ => {}
        }
        self.habit()
            .or_else(|| self.typeset())
            .or_else(|| self.foreign_quotes())
            .or_else(|| self.old_spelling())
            .or_else(|| {
                let character = self.text_of(self.token).chars().next().filter(|_| self.at(Kind::Foreign))?;
                if character.is_alphabetic() {
                    let error = error(&format!("a name cannot hold `{character}`"))?;
                    return Some(
                        error.note("names use a to z, digits and `_`; any text can stand in \"quotes\""),
                    );
                }
                error(&format!("the language has no character `{}`", character.escape_debug()))
            })
    }

    fn habit(&self) -> Option<Diagnostic> {
        [self.previous, self.token].into_iter().find_map(|token| {
            let covers = |typed: &str| token.start + typed.trim_end().len() > self.token.start;
            let rest = &self.text[token.start..];
            let (typed, meant) = HABITS.iter().find(|(typed, _)| rest.starts_with(typed) && covers(typed))?;
            let start = self.span_of(token).start;
            let span = Span::new(start, start + typed.len() as u32);
            let message = format!("`{}` is written `{}` here", typed.trim(), meant.trim());
            Some(Diagnostic::error("foreign-syntax", span, message).fix(
                format!("Write `{}`", meant.trim()),
                span,
                *meant,
            ))
        })
    }

    fn typeset(&self) -> Option<Diagnostic> {
        let (rest, start) = (&self.text[self.token.start..], self.here().start);
        if let Some(litter) = rest.chars().next().filter(|it| LITTER.contains(it)) {
            let message = format!("the character `{}` came with pasted text", litter.escape_debug());
            return Some(Diagnostic::error("foreign-syntax", self.here(), message).fix(
                "Remove it",
                self.here(),
                "",
            ));
        }
        let meant: String = rest.chars().map_while(plain).take(40).collect();
        let length: usize = rest.chars().take(meant.len()).map(char::len_utf8).sum();
        let span = Span::new(start, start + length as u32);
        (length > 0).then(|| {
            let message = format!("`{}` is written `{meant}` here", &rest[..length]);
            Diagnostic::error("foreign-syntax", span, message).fix(format!("Write `{meant}`"), span, meant)
        })
    }

    fn foreign_quotes(&self) -> Option<Diagnostic> {
        let line = self.text[self.token.start..].lines().next()?;
        let (opening, closing) = QUOTES.into_iter().find(|&(opening, _)| line.starts_with(opening))?;
        let (inner, _) = line[opening.len_utf8()..].split_once(closing)?;
        let length = opening.len_utf8() + inner.len() + closing.len_utf8();
        let span = Span::new(self.here().start, self.here().start + length as u32);
        let string = format!("\"{}\"", inner.replace('\\', "\\\\").replace('"', "\\\""));
        let error =
            Diagnostic::error("foreign-syntax", span, "a string stands between straight double quotes");
        Some(error.fix("Use straight double quotes", span, string))
    }

    fn old_spelling(&self) -> Option<Diagnostic> {
        if self.is_gringo3() {
            return None;
        }
        let respelled = |modern: &str| {
            let error = self.gringo3_only(&format!("`{}`", self.text_of(self.token)), &format!("`{modern}`"));
            Some(error.fix(format!("Write `{modern}`"), self.here(), modern))
        };
        let in_braces = self.brackets.last().is_some_and(|bracket| bracket.kind == Kind::Mark(b'{'));
        match (self.token.kind, self.keyword()) {
            (Kind::Assign, _) => respelled("="),
            (_, "#mod") => respelled("\\"),
            (_, "#div") => respelled("/"),
            (_, "#pow") => respelled("**"),
            (_, "#abs") => Some(self.gringo3_only("`#abs(X)`", "`|X|`")),
            (COMMA, _) if in_braces => Some(self.gringo3_only("a comma between elements", "`{ a; b }`").fix(
                "Write `;`",
                self.here(),
                ";",
            )),
            (COLON, _)
                if matches!(
                    self.previous.kind,
                    Kind::Identifier | Kind::Variable | Kind::Number | Kind::Mark(b')')
                ) =>
            {
                Some(self.gringo3_only("a colon between conditions", "`a : b, c`").fix(
                    "Write `,`",
                    self.here(),
                    ",",
                ))
            }
            (Kind::Mark(b'['), _)
                if self.brackets.is_empty() && !matches!(self.previous.kind, Kind::Relation(_)) =>
            {
                Some(self.gringo3_only("a list of weights in `[ ]`", "`#sum { 1,a : a; 3,b : b }`"))
            }
            _ => None,
        }
    }

    /// `07:30` as a whole term, of which `hours` has just been taken.
    pub fn clock_time(&self, hours: Token) -> Option<Diagnostic> {
        let minutes = self.at(COLON).then(|| self.after(self.token))?;
        let ends_term = matches!(self.after(minutes).kind, COMMA | STOP | Kind::Mark(b')' | b';'));
        let (hour, minute) =
            self.text[hours.start..minutes.end].split_once(':').filter(|it| ends_term && it.1.len() == 2)?;
        let total = 60 * hour.parse::<u32>().ok().filter(|&it| it <= 24)?
            + minute.parse::<u32>().ok().filter(|&it| it < 60)?;
        let span = self.span_of(hours).to(self.span_of(minutes));
        let error = Diagnostic::error("foreign-syntax", span, "a time of day must be written as one number");
        Some(error.label("count the minutes since midnight").fix(
            format!("Write `{total}`"),
            span,
            total.to_string(),
        ))
    }
}
