//! Finds each name in a statement, and the part that it plays.

use rulesmith_formats::tokens::{Kind, Token};
use rulesmith_logic::syntax::{Term, TermKind};
use rulesmith_logic::task::Task;
use rulesmith_logic::visit::{Position, Visit};
use rulesmith_logic::{Name, Span};
use rustc_hash::FxHashMap;

use crate::statements::{CLOSE, COMMA, OPEN, STOP, enclosures, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sort {
    Predicate,
    /// A constant or a function.
    Term,
    /// A variable of the statement with this number.
    Variable(usize),
}

/// What mentions of one thing have in common. `p` and `-p` count as one, since they must keep one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol<'a> {
    pub sort: Sort,
    pub name: &'a str,
    pub arity: u32,
}

impl std::fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.sort, self.arity) {
            (Sort::Term | Sort::Variable(_), 0) => f.write_str(self.name),
            _ => write!(f, "{}/{}", self.name, self.arity),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention<'a> {
    pub symbol: Symbol<'a>,
    /// The name alone.
    pub span: Span,
    pub defines: bool,
    pub statement: usize,
    /// The name that it is an argument of, and which argument.
    pub within: Option<(&'a str, u32)>,
}

/// The part that the parser gave a name.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Atom {
        defines: bool,
        arity: u32,
    },
    /// An atom such as `p(1;2,3)`, which is of several predicates.
    Pool {
        defines: bool,
        arities: [u32; 2],
    },
    Term {
        arity: u32,
    },
}

/// The parts, by where each name or the `-` before it starts.
pub(crate) fn parts(task: &Task) -> FxHashMap<u32, Part> {
    let mut parts = FxHashMap::default();
    let mut note = |term: &Term| {
        term.walk(&mut |part| match &part.kind {
            TermKind::Function(name, arguments) if *name != Name::TUPLE => {
                parts.insert(part.span.start, Part::Term { arity: arguments.len() as u32 });
            }
            _ => {}
        })
    };
    let modes = || task.head_modes.iter().chain(&task.body_modes);
    task.background.each_term(&mut note);
    task.background.constants.iter().for_each(|it| note(&it.value));
    task.other_rules().for_each(|rule| rule.each_term(&mut note));
    task.examples().flat_map(|it| it.atom.terms()).for_each(&mut note);
    modes().for_each(|mode| mode.scheme.each_term(&mut note));
    task.each_atom(&mut |atom, position| {
        let defines = position == Position::Head;
        let mut arities = atom.signatures().map(|it| it.arity);
        let arity = arities.next().unwrap_or(0);
        let pool =
            arities.find(|&it| it != arity).map(|other| Part::Pool { defines, arities: [arity, other] });
        // gringo 3's `#domain` copies an atom into bodies, and its `#show` makes one a term as well.
        parts.insert(atom.span.start, pool.unwrap_or(Part::Atom { defines, arity }));
    });
    parts
}

/// A statement's tokens, and where they are.
pub(crate) struct Statement<'a, 't> {
    pub text: &'a str,
    pub tokens: &'t [Token],
    /// Where the text starts among all sources.
    pub offset: u32,
    pub number: usize,
}

impl<'a> Statement<'a, '_> {
    pub fn word(&self, place: usize) -> &'a str {
        self.tokens.get(place).map_or("", |&token| word(self.text, token))
    }

    pub fn kind(&self, place: usize) -> Kind {
        self.tokens.get(place).map_or(Kind::End, |token| token.kind)
    }

    pub fn is_mode(&self) -> bool {
        matches!(self.word(0), "#modeh" | "#modeb")
    }

    pub fn span(&self) -> Span {
        let (first, last) = (self.tokens[0], self.tokens[self.tokens.len() - 1]);
        Span::new(self.offset + first.start as u32, self.offset + last.end as u32)
    }

    /// Whether the name at `place` follows `+`, `-` or `$` in a mode.
    pub fn is_type(&self, place: usize) -> bool {
        let is_sign = || {
            self.word(place - 1) == "-"
                && (place == 2 || self.kind(place - 2) == Kind::Not)
                && !matches!(self.kind(place + 1), Kind::Relation(_) if self.kind(place + 2) != Kind::Number)
        };
        self.is_mode() && place > 1 && matches!(self.word(place - 1), "+" | "-" | "$") && !is_sign()
    }

    pub fn mentions(&self, parts: &FxHashMap<u32, Part>, found: &mut Vec<Mention<'a>>) {
        if matches!(self.word(0), "#case" | "#step" | "#program" | "#include" | "#script" | "#theory") {
            return;
        }
        let enclosures = Vec::from_iter(enclosures(self.tokens));
        let mut arities = vec![0; self.tokens.len() + 1];
        for (place, enclosure) in enclosures.iter().enumerate() {
            if let Some((open, argument)) = *enclosure
                && !(open + 1 == place && self.kind(place) == CLOSE)
            {
                arities[open] = argument + 1;
            }
        }
        let (mut in_head, mut in_tail) = (!self.word(0).starts_with('#'), false);
        in_head |= matches!(self.word(0), "#revisable" | "#modeh" | "#external");
        for (place, token) in self.tokens.iter().enumerate() {
            in_head &= !matches!(token.kind, Kind::If | Kind::WeakIf | Kind::Not | Kind::Mark(b':'));
            in_tail |= token.kind == STOP;
            let (name, end) = (self.word(place).trim_start_matches('#'), self.offset + token.end as u32);
            let within = enclosures[place].filter(|it| it.0 > 0).map(|it| (self.word(it.0 - 1), it.1));
            let mut add = |sort, arity, defines| {
                let (symbol, span) = (Symbol { sort, name, arity }, Span::new(end - name.len() as u32, end));
                found.push(Mention { symbol, span, defines, statement: self.number, within });
            };
            match token.kind {
                Kind::Variable => add(Sort::Variable(self.number), 0, false),
                Kind::Keyword if place > 0 && self.is_mode() => add(Sort::Predicate, 1, false),
                Kind::Identifier if self.is_type(place) => add(Sort::Predicate, 1, false),
                Kind::Identifier if in_tail && self.is_setting(place) => {}
                Kind::Identifier => {
                    let is_outermost = enclosures[place].is_none() && !in_tail;
                    let guess = || self.guess(place, arities[place + 1], is_outermost, in_head);
                    match self.parsed(place, parts).unwrap_or_else(guess) {
                        Part::Atom { defines, arity } => add(Sort::Predicate, arity, defines),
                        Part::Pool { defines, arities } => {
                            arities.into_iter().for_each(|arity| add(Sort::Predicate, arity, defines))
                        }
                        Part::Term { arity } => {
                            add(Sort::Term, arity, place == 1 && self.word(0) == "#const")
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn parsed(&self, place: usize, parts: &FxHashMap<u32, Part>) -> Option<Part> {
        let at = |place: usize| parts.get(&(self.offset + self.tokens[place].start as u32)).copied();
        let negated = (place > 0 && self.word(place - 1) == "-").then(|| at(place - 1)).flatten();
        negated.or_else(|| at(place))
    }

    /// Whether a word in the square brackets after a full stop is the language's own, such as `override`.
    fn is_setting(&self, place: usize) -> bool {
        let words =
            ["true", "false", "free", "release", "default", "override", "sign", "level", "init", "factor"];
        self.word(0) != ":~" && words.contains(&self.word(place))
    }

    /// For the directives that keep no spans, and for broken statements.
    fn guess(&self, place: usize, arity: u32, is_outermost: bool, in_head: bool) -> Part {
        let takes_signature =
            matches!(self.word(0), "#show" | "#hide" | "#defined" | "#display" | "#project");
        if takes_signature
            && place <= 2
            && self.word(place + 1) == "/"
            && let Ok(arity) = self.word(place + 2).parse()
        {
            return Part::Atom { defines: false, arity };
        }
        let is_operator =
            |kind| matches!(kind, Kind::Relation(_) | Kind::Dots | Kind::Mark(b'+' | b'*' | b'/'));
        let is_operand = place > 0 && is_operator(self.kind(place - 1))
            || is_operator(self.kind(place + 1)) && self.word(0) != "#example";
        if is_outermost && !is_operand && self.word(0) != "#const" {
            Part::Atom { defines: in_head, arity }
        } else {
            Part::Term { arity }
        }
    }

    /// The arguments of the name at `place`, as they are written.
    pub fn arguments(&self, place: usize) -> Vec<&'a str> {
        let tokens = self.tokens.get(place + 1..).filter(|it| it.first().is_some_and(|it| it.kind == OPEN));
        let Some(tokens) = tokens else { return Vec::new() };
        let (mut arguments, mut start) = (Vec::new(), tokens[0].end);
        for (token, enclosure) in tokens.iter().zip(enclosures(tokens)) {
            if enclosure.is_some_and(|it| it.0 == 0) && matches!(token.kind, COMMA | CLOSE) {
                arguments.push(self.text[start..token.start].trim());
                start = token.end;
                if token.kind == CLOSE {
                    break;
                }
            }
        }
        arguments
    }
}
