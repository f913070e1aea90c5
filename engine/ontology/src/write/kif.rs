//! Rules and terms in KIF.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Name, Signature, Value, View};
use rustc_hash::FxHashSet;

use super::Layout;
use crate::kif::{Word, is_plain_symbol};
use crate::rule::bound;
use crate::{Base, Rule};

pub(crate) fn comparison(relation: Relation) -> &'static str {
    match relation {
        Relation::NotEqual => "/=",
        Relation::LessOrEqual => "=<",
        other => other.symbol(),
    }
}

pub(crate) fn quoted(text: &str, mark: char) -> String {
    let mut out = String::from(mark);
    for character in text.chars() {
        let is_special = character == mark || character == '\\' || character == '\n' && mark == '|';
        out.extend(is_special.then_some('\\').into_iter().chain([character]));
    }
    out + mark.encode_utf8(&mut [0; 4])
}

/// A name, between bars if it would read as something else. `leads` says that it starts a list.
pub(crate) fn symbol(text: &str, leads: bool) -> String {
    let is_plain = is_plain_symbol(text) && !(leads && Word::of(text).is_some());
    if is_plain { text.to_owned() } else { quoted(text, '|') }
}

impl Base {
    fn list(&self, name: Name, arguments: impl Iterator<Item = String>) -> String {
        let head = (name != Name::TUPLE).then(|| symbol(self.terms.text(name), true));
        format!("({})", Vec::from_iter(head.into_iter().chain(arguments)).join(" "))
    }

    /// A term in KIF.
    pub fn show(&self, value: Value) -> String {
        self.show_within(value, &mut 4096)
    }

    /// Shared subterms let a program build a term whose text is astronomically long.
    fn show_within(&self, value: Value, room: &mut usize) -> String {
        *room = room.saturating_sub(1);
        match self.terms.view(value) {
            View::String(text) => quoted(self.terms.text(text), '"'),
            View::Function { name, arguments: [], .. } if name != Name::TUPLE => {
                symbol(self.terms.text(name), false)
            }
            View::Function { .. } if *room == 0 => "…".to_owned(),
            View::Function { name, arguments, .. } => {
                self.list(name, arguments.iter().map(|&it| self.show_within(it, room)))
            }
            _ => self.terms.show(value),
        }
    }

    /// The values of an example: `road-1`, or `(ann bob)`.
    pub fn show_example(&self, values: &[Value]) -> String {
        match values {
            [one] => self.show(*one),
            _ => self.list(Name::TUPLE, values.iter().map(|&it| self.show(it))),
        }
    }

    fn atom(
        &self,
        signature: Signature,
        arguments: &[Argument],
        show: impl Fn(&Argument) -> String,
    ) -> String {
        let class = self.membership(signature, arguments).and_then(|(_, class)| self.name_of(class));
        let shown = arguments.iter().map(show);
        match class {
            Some(class) => self.list(class, shown.take(1)),
            None if signature == self.instance => format!("(instance {})", Vec::from_iter(shown).join(" ")),
            None if self.terms.text(signature.name) == "subclass" && signature.arity == 2 => {
                format!("(subclass {})", Vec::from_iter(shown).join(" "))
            }
            None => self.list(signature.name, shown),
        }
    }

    /// A ground atom in KIF.
    pub fn show_fact(&self, signature: Signature, row: &[Value]) -> String {
        let arguments = Vec::from_iter(row.iter().copied().map(Argument::Value));
        self.atom(signature, &arguments, |it| {
            if let Argument::Value(it) = it { self.show(*it) } else { String::new() }
        })
    }
}

impl Layout<'_> {
    fn kif_term(&self, argument: &Argument) -> String {
        let list =
            |name, arguments: &[Argument]| self.base.list(name, arguments.iter().map(|it| self.kif_term(it)));
        match argument {
            Argument::Variable(variable) => match self.calls.get(variable) {
                Some(&(name, arguments)) => list(name, arguments),
                None => format!("?{}", self.names[*variable as usize]),
            },
            Argument::Value(value) => self.base.show(*value),
            Argument::Function(name, arguments) => list(*name, arguments),
        }
    }

    /// `outer` are the variables that have values outside the condition.
    pub(super) fn kif(&self, condition: &Condition, outer: &FxHashSet<Variable>) -> String {
        match condition {
            Condition::Atom(signature, arguments) => {
                self.base.atom(*signature, arguments, |it| self.kif_term(it))
            }
            Condition::Compare(left, relation, right) => {
                format!("({} {} {})", comparison(*relation), self.kif_term(left), self.kif_term(right))
            }
            Condition::Not(inner) => format!("(not {})", self.conjunction(inner, outer, |_| true)),
            Condition::AtLeast(least, counted, inner) => {
                let name = &self.names[*counted as usize];
                format!("(at-least {least} ?{name} {})", self.conjunction(inner, outer, |_| false))
            }
        }
    }

    fn conjunction(
        &self,
        conditions: &[Condition],
        outer: &FxHashSet<Variable>,
        is_quantified: impl Fn(Variable) -> bool,
    ) -> String {
        let mut own = Vec::from_iter(bound(conditions, 0).into_iter().filter(|it| !outer.contains(it)));
        let known = outer.iter().chain(&own).copied().collect();
        let text = match &Vec::from_iter(self.printed(conditions).map(|it| self.kif(it, &known)))[..] {
            [] => "(and)".to_owned(),
            [one] => one.clone(),
            parts => format!("(and {})", parts.join(" ")),
        };
        own.retain(|&it| is_quantified(it) && !self.calls.contains_key(&it));
        own.sort_unstable();
        let names = Vec::from_iter(own.iter().map(|&it| format!("?{}", self.names[it as usize])));
        if own.is_empty() { text } else { format!("(exists ({}) {text})", names.join(" ")) }
    }
}

impl Rule {
    pub fn to_kif(&self, base: &Base) -> String {
        format!("(=> {} {})", self.antecedent(base), self.consequent(base))
    }

    pub fn antecedent(&self, base: &Base) -> String {
        let is_hidden = |variable| self.variables[variable as usize].is_hidden;
        Layout::new(self, base).conjunction(&self.body, &FxHashSet::default(), is_hidden)
    }

    pub fn consequent(&self, base: &Base) -> String {
        let layout = Layout::new(self, base);
        base.atom(self.head.signature, &self.head.arguments, |it| layout.kif_term(it))
    }
}
