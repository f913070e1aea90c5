//! A knowledge base: ground facts, closed under a class hierarchy, and what is known to be false.

use indexmap::IndexMap;
use rulesmith_ground::query::{Argument, Condition, Facts};
use rulesmith_logic::{Budget, Limit, Name, Signature, Span, Terms, Value, View};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::hierarchy::Hierarchy;

/// What an open world knows of a ground atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    Unknown,
}

/// Every one-place predicate is a class: `(C x)` is kept as the fact that `x` is an instance of `C`.
#[derive(Debug)]
pub struct Base {
    pub terms: Terms,
    pub(crate) facts: Facts,
    pub(crate) denied: Facts,
    pub(crate) hierarchy: Hierarchy,
    /// An object and one of its classes. No text can spell this predicate.
    pub(crate) instance: Signature,
    /// The declared relations, with the type of each place that has one.
    pub(crate) declared: IndexMap<Name, Vec<Option<Value>>, FxBuildHasher>,
    /// The relations whose last place is a value, and whether the facts do give it at most one.
    pub(crate) functions: FxHashMap<Name, bool>,
    /// The columns of tables, in which one value rules out the others.
    pub(crate) columns: Vec<Name>,
    /// Relations that hold text for people, such as `documentation`, which no learner looks at.
    pub(crate) annotations: FxHashSet<Signature>,
    /// Names from a program that are the spelling of no other name, and so are printed as they are.
    pub(crate) verbatim: FxHashSet<Name>,
    /// The formula of each `defrule`, and its place.
    pub(crate) rules: Vec<(String, Span)>,
    /// The predicate of a program's first `#example`.
    pub(crate) exemplified: Option<Signature>,
    /// How many facts were told, not counting those that follow from the hierarchy.
    pub(crate) told: u64,
    /// How many of the first memberships were told.
    pub(crate) told_memberships: usize,
    /// For each predicate of a program, those that its rules derive from it.
    pub(crate) consequences: FxHashMap<Name, Vec<Name>>,
    /// The columns that were taken to name the rows of a table.
    pub(crate) keys: Vec<String>,
    pub(crate) disjoint: FxHashMap<Value, Vec<Value>>,
}

impl Base {
    pub(crate) fn new() -> Self {
        let mut terms = Terms::default();
        let instance = Signature { name: terms.name("#instance"), arity: 2, negated: true };
        Self {
            terms,
            facts: Facts::default(),
            denied: Facts::default(),
            hierarchy: Hierarchy::default(),
            instance,
            declared: IndexMap::default(),
            functions: FxHashMap::default(),
            columns: Vec::new(),
            annotations: FxHashSet::default(),
            verbatim: FxHashSet::default(),
            rules: Vec::new(),
            exemplified: None,
            told: 0,
            told_memberships: 0,
            consequences: FxHashMap::default(),
            keys: Vec::new(),
            disjoint: FxHashMap::default(),
        }
    }

    pub fn fact_count(&self) -> u64 {
        self.told
    }

    /// Whether it has the rows of a table.
    pub fn has_table(&self) -> bool {
        !self.columns.is_empty()
    }

    pub(crate) fn symbol(&mut self, text: &str) -> Value {
        let name = self.terms.name(text);
        self.terms.function(name, &[])
    }

    /// The name of a constant.
    pub(crate) fn name_of(&self, value: Value) -> Option<Name> {
        match self.terms.view(value) {
            View::Function { name, negated: false, arguments: [] } => Some(name),
            _ => None,
        }
    }

    pub(crate) fn relation(&mut self, text: &str, arity: usize) -> Signature {
        relation(self.terms.name(text), arity)
    }

    /// Records that a relation holds of some values, or that it does not.
    pub(crate) fn tell(&mut self, name: Name, row: &[Value], holds: bool) {
        match *row {
            [object] => {
                let class = self.terms.function(name, &[]);
                self.tell_atom(self.instance, &[object, class], holds);
            }
            _ => self.tell_atom(relation(name, row.len()), row, holds),
        }
    }

    pub(crate) fn tell_atom(&mut self, signature: Signature, row: &[Value], holds: bool) {
        let store = if holds { &mut self.facts } else { &mut self.denied };
        self.told += u64::from(store.insert(signature, row));
    }

    pub(crate) fn tell_subclass(&mut self, class: Value, parent: Value, span: Span) {
        let subclass = self.relation("subclass", 2);
        if !self.facts.contains(subclass, &[class, parent]) {
            self.tell_atom(subclass, &[class, parent], true);
            self.hierarchy.add(class, parent, span);
        }
    }

    /// Draws the one inference: an instance of a class is an instance of its ancestors.
    pub(crate) fn close(&mut self, budget: &Budget) -> Result<(), Limit> {
        let told = Vec::from_iter(self.facts.rows(self.instance).map(|row| (row[0], row[1])));
        let mut above: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
        for (object, class) in told {
            let above = above.entry(class).or_insert_with(|| self.hierarchy.above(&[class]));
            budget.charge(1 + 2 * above.len() as u64)?;
            above.iter().for_each(|&ancestor| _ = self.facts.insert(self.instance, &[object, ancestor]));
        }
        let disjoint = self.relation("disjoint", 2);
        self.disjoint.clear();
        for row in self.facts.rows(disjoint) {
            self.disjoint.entry(row[0]).or_default().push(row[1]);
            self.disjoint.entry(row[1]).or_default().push(row[0]);
        }
        for signature in self.facts.signatures().filter(|it| it.arity > 0) {
            if let Some(is_functional) = self.functions.get_mut(&signature.name) {
                budget.charge(self.facts.count(signature) as u64)?;
                let mut keys = FxHashSet::default();
                *is_functional &= self.facts.rows(signature).all(|row| keys.insert(&row[..row.len() - 1]));
            }
        }
        Ok(())
    }

    /// What is known of each of some ground atoms of one predicate.
    pub(crate) fn truths<'r>(
        &self,
        signature: Signature,
        rows: impl Iterator<Item = &'r [Value]>,
        budget: &Budget,
    ) -> Result<Vec<Truth>, Limit> {
        let is_column = signature.arity == 2 && self.columns.contains(&signature.name);
        let filled =
            FxHashSet::from_iter(self.facts.rows(signature).take_while(|_| is_column).map(|it| it[0]));
        let mut ancestors: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
        let truth = |row: &[Value]| {
            budget.charge(2)?;
            if self.facts.contains(signature, row) {
                return Ok(Truth::True);
            }
            let is_refuted = if signature == self.instance {
                let classes = ancestors.entry(row[1]).or_insert_with(|| self.hierarchy.ancestors(row[1]));
                budget.charge(classes.len() as u64)?;
                classes.iter().any(|class| {
                    let mut rivals = self.disjoint.get(class).into_iter().flatten();
                    self.denied.contains(signature, &[row[0], *class])
                        || rivals.any(|&rival| self.facts.contains(signature, &[row[0], rival]))
                })
            } else {
                self.denied.contains(signature, row) || is_column && filled.contains(&row[0])
            };
            Ok(if is_refuted { Truth::False } else { Truth::Unknown })
        };
        rows.map(truth).collect()
    }

    pub(crate) fn is_a(&self, object: Argument, class: Value) -> Condition {
        Condition::Atom(self.instance, vec![object, Argument::Value(class)])
    }

    /// The object and the class, if an atom puts something in a named class.
    pub(crate) fn membership<'a>(
        &self,
        signature: Signature,
        arguments: &'a [Argument],
    ) -> Option<(&'a Argument, Value)> {
        match arguments {
            [object, Argument::Value(class)] if signature == self.instance => Some((object, *class)),
            _ => None,
        }
    }

    /// Every class, declared or used, and how many instances it has.
    pub fn classes(&self) -> IndexMap<Value, u64, FxBuildHasher> {
        let mut classes: IndexMap<Value, u64, _> = self.hierarchy.classes().map(|it| (it, 0)).collect();
        self.facts.rows(self.instance).for_each(|row| *classes.entry(row[1]).or_default() += 1);
        self.denied.rows(self.instance).for_each(|row| _ = classes.entry(row[1]).or_default());
        classes
    }

    pub fn parents(&self, class: Value) -> impl Iterator<Item = Value> {
        self.hierarchy.parents(class)
    }

    /// The classes that were declared disjoint from this one.
    pub fn rivals(&self, class: Value) -> &[Value] {
        self.disjoint.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Every relation of two or more places, or of none, that has a fact or a denial.
    pub(crate) fn relations(&self) -> Vec<Signature> {
        let denied = self.denied.signatures().filter(|&it| self.facts.count(it) == 0);
        self.facts.signatures().chain(denied).filter(|&it| it != self.instance).collect()
    }
}

pub(crate) fn relation(name: Name, arity: usize) -> Signature {
    Signature { name, arity: arity as u32, negated: false }
}
