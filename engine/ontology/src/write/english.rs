//! A rule as a sentence. The wording of each name is guessed from its spelling.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Name, Signature, Value};

use super::Layout;
use crate::{Base, Rule};

const VERBS: [&str; 10] = ["has", "is", "may", "can", "must", "should", "will", "was", "does", "holds"];
const PREPOSITIONS: [&str; 10] = ["by", "in", "at", "to", "with", "on", "from", "for", "than", "near"];
const ADJECTIVE_ENDINGS: [&str; 11] =
    ["ed", "ic", "nant", "able", "ible", "ous", "ive", "ful", "less", "ready", "open"];

/// The words of a name in camel case, or with hyphens or underscores. An abbreviation keeps its capitals.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for piece in name.split(['-', '_', ' ']).filter(|it| !it.is_empty()) {
        let (mut start, mut previous) = (0, ' ');
        for (place, character) in piece.char_indices() {
            if character.is_uppercase() && previous.is_lowercase() && place - start > 1 {
                words.push(&piece[start..place]);
                start = place;
            }
            previous = character;
        }
        words.push(&piece[start..]);
    }
    let plain = |word: &str| {
        if word.chars().skip(1).any(char::is_uppercase) { word.to_owned() } else { word.to_lowercase() }
    };
    words.into_iter().map(plain).collect()
}

fn is_verb(word: &str) -> bool {
    VERBS.contains(&word)
        || word.len() > 3 && word.ends_with('s') && !["ss", "us", "is"].iter().any(|it| word.ends_with(it))
}

/// `a`, `a and b`, or `a, b, and c`.
fn list(parts: &[String]) -> String {
    match parts {
        [] => "always".to_owned(),
        [one] => one.clone(),
        [first, second] => format!("{first} and {second}"),
        [others @ .., last] => format!("{}, and {last}", others.join(", ")),
    }
}

impl Layout<'_> {
    fn words(&self, name: Name) -> Vec<String> {
        words(self.base.terms.text(name))
    }

    fn variable(&self, variable: Variable) -> String {
        let name = &self.names[variable as usize];
        let has_twin = self.names.iter().any(|it| it != name && it.eq_ignore_ascii_case(name));
        if has_twin { name.clone() } else { name.to_uppercase() }
    }

    fn thing(&self, argument: &Argument) -> String {
        let things =
            |arguments: &[Argument]| list(&Vec::from_iter(arguments.iter().map(|it| self.thing(it))));
        match argument {
            Argument::Variable(variable) => match self.calls.get(variable) {
                Some(&(name, inputs)) => {
                    let attribute = self.words(name).join(" ");
                    format!("{}’s {}", things(inputs), attribute.strip_prefix("has ").unwrap_or(&attribute))
                }
                None => self.variable(*variable),
            },
            Argument::Value(value) => match self.base.name_of(*value) {
                Some(name) => self.base.terms.text(name).to_owned(),
                None => self.base.show(*value),
            },
            Argument::Function(name, inner) if self.base.terms.text(*name) == "MeasureFn" => {
                Vec::from_iter(inner.iter().map(|it| self.thing(it))).join(" ")
            }
            Argument::Function(name, inner) => {
                format!("the {} of {}", self.words(*name).join(" "), things(inner))
            }
        }
    }

    fn member(&self, object: &str, class: Value, holds: bool) -> String {
        let words = self.base.name_of(class).map_or_else(|| vec![self.base.show(class)], |it| self.words(it));
        let (text, is) = (words.join(" "), if holds { "is" } else { "is not" });
        let (first, last) = (words.first().map_or("", |it| it), words.last().map_or("", |it| it));
        let is_kind = self.base.hierarchy.contains(class);
        let has_verb = VERBS.contains(&first) || !is_kind && is_verb(first);
        if has_verb && holds {
            format!("{object} {text}")
        } else if has_verb || !is_kind && (words.len() > 3 || words.len() > 2 && last == "open") {
            format!("“{text}” {} for {object}", if holds { "holds" } else { "does not hold" })
        } else if !is_kind && ADJECTIVE_ENDINGS.iter().any(|it| last.ends_with(it)) {
            format!("{object} {is} {text}")
        } else {
            let has_vowel = text.starts_with(['a', 'e', 'i', 'o', 'u']) && !text.starts_with("uni");
            format!("{object} {is} {} {text}", if has_vowel { "an" } else { "a" })
        }
    }

    fn statement(&self, signature: Signature, arguments: &[Argument]) -> String {
        if let Some((object, class)) = self.base.membership(signature, arguments) {
            return self.member(&self.thing(object), class, true);
        }
        let (things, words) =
            (Vec::from_iter(arguments.iter().map(|it| self.thing(it))), self.words(signature.name));
        let (first, last) = (words.first().map_or("", |it| it), words.last().map_or("", |it| it));
        let text = words.join(" ");
        match &things[..] {
            [] => format!("“{text}” holds"),
            [a, b] if signature == self.base.instance => format!("{a} is an instance of {b}"),
            [a, b] if self.base.columns.contains(&signature.name) => format!("{a}’s {text} is {b}"),
            [a, b] if text == "subclass" => format!("{a} is a subclass of {b}"),
            [a, b] if is_verb(first) => format!("{a} {text} {b}"),
            [a, b] if PREPOSITIONS.contains(&last) => format!("{a} is {text} {b}"),
            // Which of the two is the part, or the commander? Both conventions are common.
            [a, b] if last == "of" || last.ends_with("ed") => format!("“{text}” links {a} to {b}"),
            [a, b] => format!("{a} has {text} {b}"),
            _ => format!("“{text}” holds for {}", list(&things)),
        }
    }

    pub(super) fn english(&self, condition: &Condition) -> String {
        let all = |inner| Vec::from_iter(self.printed(inner).map(|it| self.english(it))).join(" and ");
        match condition {
            Condition::Atom(signature, arguments) => self.statement(*signature, arguments),
            Condition::Compare(left, relation, right) => {
                let verb = match relation {
                    Relation::Equal => "is",
                    Relation::NotEqual => "is not",
                    Relation::Less => "is less than",
                    Relation::LessOrEqual => "is at most",
                    Relation::Greater => "is more than",
                    Relation::GreaterOrEqual => "is at least",
                };
                format!("{} {verb} {}", self.thing(left), self.thing(right))
            }
            Condition::Not(inner) => {
                let outer = crate::rule::bound(&self.rule.body, self.rule.given);
                let mut own = condition.variables();
                own.retain(|it| !outer.contains(it) && !self.calls.contains_key(it));
                let names = Vec::from_iter(own.iter().map(|&it| self.variable(it)));
                let member = match &inner[..] {
                    [Condition::Atom(signature, arguments)] => self.base.membership(*signature, arguments),
                    _ => None,
                };
                let is_plain = |it: Name| !self.words(it).iter().any(|word| word == "is");
                let is_cell = matches!(&inner[..], [Condition::Atom(it, _)] if self.base.columns.contains(&it.name) && is_plain(it.name));
                match member {
                    _ if !names.is_empty() => {
                        format!("there is no {} such that {}", list(&names), all(inner))
                    }
                    Some((object, class)) => self.member(&self.thing(object), class, false),
                    None if is_cell => all(inner).replacen(" is ", " is not ", 1),
                    None => format!("it is not so that {}", all(inner)),
                }
            }
            Condition::AtLeast(least, counted, inner) => {
                format!(
                    "there are at least {least} different {} such that {}",
                    self.variable(*counted),
                    all(inner)
                )
            }
        }
    }
}

impl Rule {
    pub fn to_english(&self, base: &Base) -> String {
        let layout = Layout::new(self, base);
        let parts = Vec::from_iter(layout.printed(&self.body).map(|it| layout.english(it)));
        // A condition that has an "and" of its own must not seem to end early.
        let conditions = match &parts[..] {
            [others @ .., last] if others.iter().any(|it| it.contains(" that ")) => {
                format!("{}; and {last}", others.join("; "))
            }
            _ => list(&parts),
        };
        format!("If {conditions}, then {}.", layout.statement(self.head.signature, &self.head.arguments))
    }
}
