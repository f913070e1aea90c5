//! Ground terms, stored once each in an arena that the run owns.

use std::cmp::Ordering;
use std::fmt::Write;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::names::Names;
use crate::{Budget, Limit, Name, Number};

/// A predicate, such as `flies/1` or `-flies/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signature {
    pub name: Name,
    pub arity: u32,
    /// Classical negation.
    pub negated: bool,
}

/// A ground term. Two values of one [`Terms`] are equal exactly when their terms are.
///
/// An odd value holds a 31-bit integer itself; an even one points into the arena.
/// `Ord` is an arbitrary order, for sets and sorting out duplicates: [`Terms::compare`] is the language's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

impl Value {
    pub const INFIMUM: Self = Self(0);
    pub const SUPREMUM: Self = Self(2);

    /// The value of an integer that needs no arena.
    #[inline]
    pub const fn small(integer: i32) -> Option<Self> {
        if integer << 1 >> 1 == integer { Some(Self((integer << 1 | 1) as u32)) } else { None }
    }

    /// The integer, if this is one that needs no arena.
    #[inline]
    pub fn as_small(self) -> Option<i32> {
        (self.0 & 1 == 1).then_some(self.0 as i32 >> 1)
    }

    /// The bits, for hashing.
    #[inline]
    pub fn bits(self) -> u32 {
        self.0
    }
}

/// The top of a ground term. A constant is a function without arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View<'a> {
    Infimum,
    Number(Number),
    String(Name),
    Function { name: Name, negated: bool, arguments: &'a [Value] },
    Supremum,
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Infimum,
    Number(u32),
    String(Name),
    Function { name: Name, negated: bool, start: u32, arity: u32 },
    Supremum,
}

#[derive(Clone, Debug)]
struct Arena {
    nodes: Vec<Node>,
    arguments: Vec<Value>,
    numbers: Vec<Number>,
}

impl Arena {
    #[inline]
    fn view(&self, value: Value) -> View<'_> {
        if let Some(integer) = value.as_small() {
            return View::Number(integer.into());
        }
        match self.nodes[(value.0 >> 1) as usize] {
            Node::Infimum => View::Infimum,
            Node::Number(index) => View::Number(self.numbers[index as usize]),
            Node::String(text) => View::String(text),
            Node::Function { name, negated, start, arity } => View::Function {
                name,
                negated,
                arguments: &self.arguments[start as usize..][..arity as usize],
            },
            Node::Supremum => View::Supremum,
        }
    }

    fn push(&mut self, view: View<'_>) -> Value {
        let node = match view {
            View::Infimum => Node::Infimum,
            View::Number(number) => {
                self.numbers.push(number);
                Node::Number(self.numbers.len() as u32 - 1)
            }
            View::String(text) => Node::String(text),
            View::Function { name, negated, arguments } => {
                let start = self.arguments.len() as u32;
                self.arguments.extend_from_slice(arguments);
                Node::Function { name, negated, start, arity: arguments.len() as u32 }
            }
            View::Supremum => Node::Supremum,
        };
        self.nodes.push(node);
        Value((self.nodes.len() as u32 - 1) << 1)
    }
}

/// Every name and ground term of a run. Nothing here recurses, so a term may be of any depth.
#[derive(Clone, Debug)]
pub struct Terms {
    names: Names,
    /// For each name, its constant, which is not in the table.
    constants: Vec<Option<Value>>,
    arena: Arena,
    table: HashTable<Value>,
}

impl Default for Terms {
    fn default() -> Self {
        let arena = Arena { nodes: vec![Node::Infimum, Node::Supremum], arguments: vec![], numbers: vec![] };
        Self { names: Names::default(), constants: Vec::new(), arena, table: HashTable::new() }
    }
}

impl Terms {
    pub fn name(&mut self, text: &str) -> Name {
        self.names.intern(text)
    }

    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.names.find(text)
    }

    pub fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }

    #[inline]
    pub fn view(&self, value: Value) -> View<'_> {
        self.arena.view(value)
    }

    #[inline]
    pub fn integer(&mut self, integer: i32) -> Value {
        Value::small(integer).unwrap_or_else(|| self.intern(View::Number(integer.into())))
    }

    pub fn number(&mut self, number: Number) -> Value {
        number.integer().and_then(Value::small).unwrap_or_else(|| self.intern(View::Number(number)))
    }

    pub fn string(&mut self, text: &str) -> Value {
        let text = self.name(text);
        self.intern(View::String(text))
    }

    pub fn function(&mut self, name: Name, arguments: &[Value]) -> Value {
        self.signed_function(name, false, arguments)
    }

    #[inline]
    pub fn signed_function(&mut self, name: Name, negated: bool, arguments: &[Value]) -> Value {
        let (view, place) = (View::Function { name, negated, arguments }, name.0 as usize);
        if negated || !arguments.is_empty() {
            return self.intern(view);
        }
        if self.constants.len() <= place {
            self.constants.resize(place + 1, None);
        }
        *self.constants[place].get_or_insert_with(|| self.arena.push(view))
    }

    /// The value of a function term, if that term has been made.
    #[inline]
    pub fn find_function(&self, name: Name, negated: bool, arguments: &[Value]) -> Option<Value> {
        if !negated && arguments.is_empty() {
            return *self.constants.get(name.0 as usize)?;
        }
        let view = View::Function { name, negated, arguments };
        self.table.find(hash(view), |&value| self.arena.view(value) == view).copied()
    }

    #[inline]
    fn intern(&mut self, view: View<'_>) -> Value {
        let (arena, key) = (&mut self.arena, hash(view));
        if let Some(&value) = self.table.find(key, |&value| arena.view(value) == view) {
            return value;
        }
        let value = arena.push(view);
        self.table.insert_unique(key, value, |&value| hash(arena.view(value)));
        value
    }

    #[inline]
    pub fn as_integer(&self, value: Value) -> Option<i32> {
        value.as_small().or_else(|| self.as_number(value)?.integer())
    }

    pub fn as_number(&self, value: Value) -> Option<Number> {
        match self.view(value) {
            View::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A value read as a ground atom: its predicate and arguments.
    pub fn as_atom(&self, value: Value) -> Option<(Signature, &[Value])> {
        match self.view(value) {
            View::Function { name, negated, arguments } => {
                Some((Signature { name, arity: arguments.len() as u32, negated }, arguments))
            }
            _ => None,
        }
    }

    /// clingo's total order: `#inf`, numbers, constants, strings, compound terms, `#sup`.
    #[inline]
    pub fn compare(&self, left: Value, right: Value) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_stored(left, right),
        }
    }

    fn compare_stored(&self, mut left: Value, mut right: Value) -> Ordering {
        let rank = |view: View<'_>| match view {
            View::Infimum => (0, false, 0),
            View::Number(_) => (1, false, 0),
            View::Function { negated, arguments: [], .. } => (2, negated, 0),
            View::String(_) => (3, false, 0),
            View::Function { negated, arguments, .. } => (4, negated, arguments.len()),
            View::Supremum => (5, false, 0),
        };
        // Equal terms are equal values, so the first pair of different arguments decides.
        while left != right {
            match (self.view(left), self.view(right)) {
                (a, b) if rank(a) != rank(b) => return rank(a).cmp(&rank(b)),
                (View::Number(a), View::Number(b)) => return a.cmp(&b),
                (
                    View::Function { arguments: a, name: f, .. },
                    View::Function { arguments: b, name: g, .. },
                ) if f == g => {
                    let Some((&a, &b)) = a.iter().zip(b).find(|(a, b)| a != b) else { break };
                    (left, right) = (a, b);
                }
                (View::String(a), View::String(b))
                | (View::Function { name: a, .. }, View::Function { name: b, .. }) => {
                    return self.text(a).cmp(self.text(b));
                }
                _ => break,
            }
        }
        Ordering::Equal
    }

    /// A value in clingo's syntax.
    pub fn show(&self, value: Value) -> String {
        let mut text = String::new();
        self.write(value, &mut text);
        text
    }

    /// A value for a message: cut short with `…` where it is long.
    pub fn show_briefly(&self, value: Value) -> String {
        let mut text = String::new();
        if !self.write_at_most(value, &mut text, 80) {
            text.truncate(text.floor_char_boundary(80));
            text.push('…');
        }
        text
    }

    /// Appends a value in clingo's syntax.
    pub fn write(&self, value: Value, out: &mut String) {
        self.write_at_most(value, out, usize::MAX);
    }

    /// Appends a value, but gives up, with `false`, once `out` is longer than `most` bytes.
    ///
    /// Shared subterms let a small arena hold a term whose text is astronomically long.
    pub fn write_at_most(&self, value: Value, out: &mut String, most: usize) -> bool {
        let mut open: Vec<(&[Value], &str)> = Vec::new();
        let mut next = value;
        while out.len() <= most {
            match self.view(next) {
                View::Infimum => out.push_str("#inf"),
                View::Supremum => out.push_str("#sup"),
                View::Number(number) => write!(out, "{number}").unwrap_or_default(),
                View::String(text) => write_quoted(self.text(text), out),
                View::Function { name, negated, arguments } => {
                    out.push_str(if negated { "-" } else { "" });
                    out.push_str(self.text(name));
                    if let [first, rest @ ..] = arguments {
                        out.push('(');
                        open.push((rest, if name == Name::TUPLE && rest.is_empty() { ",)" } else { ")" }));
                        next = *first;
                        continue;
                    }
                    out.push_str(if name == Name::TUPLE { "()" } else { "" });
                }
            }
            while let Some(([], closer)) = open.last() {
                out.push_str(closer);
                open.pop();
            }
            let Some((rest, _)) = open.last_mut() else { return out.len() <= most };
            out.push(',');
            (next, *rest) = (rest[0], &rest[1..]);
        }
        false
    }

    /// A value in clingo's syntax, unless its text would pass a limit, or 1 GB whatever the limits.
    pub fn show_within(&self, value: Value, budget: &Budget) -> Result<String, Limit> {
        const LONGEST: usize = 1 << 30;
        let (mut text, mut most) = (String::new(), 1 << 16);
        while !self.write_at_most(value, &mut text, most) {
            text = String::new();
            most *= 2;
            // A growing string holds its old and its new buffer at once.
            budget.reserve(3 * most as u64)?;
            if most >= LONGEST {
                return Err(Limit::Memory { bytes: LONGEST as u64 });
            }
        }
        budget.charge(1 + text.len() as u64 / 16)?;
        Ok(text)
    }

    /// A predicate as `name/arity`.
    pub fn show_signature(&self, signature: Signature) -> String {
        let sign = if signature.negated { "-" } else { "" };
        format!("{sign}{}/{}", self.text(signature.name), signature.arity)
    }
}

/// Mixes values into a hash that is good in both its high and its low bits, at any width of `usize`.
#[inline]
pub fn hash_values(seed: u64, values: impl IntoIterator<Item = Value>) -> u64 {
    let mix = |hash: u64, value: Value| (hash.rotate_left(26) ^ u64::from(value.0)).wrapping_mul(MULTIPLIER);
    let hash = values.into_iter().fold(seed.wrapping_mul(MULTIPLIER), mix);
    hash ^ hash >> 32
}

/// 2^64 divided by the golden ratio.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn hash(view: View<'_>) -> u64 {
    match view {
        View::Function { name, negated, arguments } => {
            hash_values(u64::from(name.0) << 1 | u64::from(negated), arguments.iter().copied())
        }
        _ => FxBuildHasher.hash_one(view),
    }
}

fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            _ => out.push(character),
        }
    }
    out.push('"');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_order_and_print_as_in_clingo() {
        let mut terms = Terms::default();
        let (f, a, one) = (terms.name("f"), terms.name("a"), terms.integer(1));
        let values = [
            Value::INFIMUM,
            terms.integer(i32::MIN),
            one,
            terms.number(Number::parse("1.5").unwrap()),
            terms.function(Name::TUPLE, &[]),
            terms.function(a, &[]),
            terms.function(f, &[]),
            terms.signed_function(a, true, &[]),
            terms.string("a\"\n"),
            terms.function(Name::TUPLE, &[one]),
            terms.function(f, &[one]),
            terms.function(a, &[one, one]),
            terms.signed_function(a, true, &[one]),
            Value::SUPREMUM,
        ];
        let shown = values.map(|value| terms.show(value)).join(" ");
        assert_eq!(shown, r#"#inf -2147483648 1 1.5 () a f -a "a\"\n" (1,) f(1) a(1,1) -a(1) #sup"#);
        for (i, j) in (0..values.len()).flat_map(|i| (0..values.len()).map(move |j| (i, j))) {
            assert_eq!(terms.compare(values[i], values[j]), i.cmp(&j));
        }
    }

    #[test]
    fn deep_terms_need_no_stack_and_huge_ones_are_cut_short() {
        let mut terms = Terms::default();
        let (s, zero, one) = (terms.name("s"), terms.integer(0), terms.integer(1));
        let [low, high] = [zero, one].map(|seed| (0..200_000).fold(seed, |t, _| terms.function(s, &[t])));
        assert_eq!(terms.compare(low, high), Ordering::Less);
        assert_eq!(terms.show(low).len(), 600_001);
        let huge = (0..100).fold(zero, |t, _| terms.function(s, &[t, t]));
        assert_eq!(terms.show_briefly(huge), "s(".repeat(40) + "…");
    }
}
