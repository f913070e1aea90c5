//! One step of a specialisation: something that is said of one variable, and the conditions that say it.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::syntax::Relation;

use crate::Base;
use crate::features::{Features, HERE, Test};

/// The numbers are those of [`Features`]. A variable here is one of the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Claim {
    Has(u32),
    Lacks(u32),
    /// The feature holds through at least so many first steps.
    AtLeast(u32, u32),
    /// Some number at the end of the path is at least, or at most, the one of this rank. Or none is.
    Bound {
        path: u32,
        rank: u32,
        is_lower: bool,
        holds: bool,
    },
    /// The path leads to the variable.
    Meets(u32, Variable),
    Differs(Variable),
    /// The path leads from both to the same object.
    Shares(u32, Variable),
    /// The path leads to a greater number than it does from the variable, or to a smaller one.
    Exceeds {
        path: u32,
        other: Variable,
        is_greater: bool,
    },
}

/// Conditions that are being written, and the variables that they bring in.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub conditions: Vec<Condition>,
    /// Each with the number of hops that lead to it, and the shape and the place where it stands.
    pub variables: Vec<(Variable, i32, (u32, u32))>,
    pub next: Variable,
}

impl Draft {
    /// Writes the atoms of a path, with `end` at its end if that is given. Gives its first step, and its end.
    fn walk(
        &mut self,
        features: &Features<'_>,
        start: Variable,
        path: u32,
        end: Option<Argument>,
    ) -> [Argument; 2] {
        let (mut here, mut first, length) =
            (Argument::Variable(start), None, features.hops(path).count() as i32);
        for (distance, hop) in (1..).zip(features.hops(path)) {
            let shape = &features.network.shapes[hop.shape as usize];
            let leaf = |place| match end.clone().filter(|_| place == hop.to && distance == length) {
                _ if place == hop.from => here.clone(),
                Some(end) => end,
                None => {
                    self.variables.push((self.next, distance, (hop.shape, place)));
                    self.next += 1;
                    Argument::Variable(self.next - 1)
                }
            };
            let leaves = Vec::from_iter((0..shape.columns.len() as u32).map(leaf));
            self.conditions.push(shape.atom(&leaves));
            here = leaves[hop.to as usize].clone();
            first.get_or_insert(here.clone());
        }
        [first.unwrap_or(here.clone()), here]
    }

    /// Gives the first step.
    fn feature(&mut self, features: &Features<'_>, start: Variable, feature: u32, base: &Base) -> Argument {
        let (path, test) = features.feature(feature);
        let constant = if let Test::Is(value) = test { Some(Argument::Value(value)) } else { None };
        let [first, end] = self.walk(features, start, path, constant);
        match test {
            Test::In(class) => self.conditions.push(base.is_a(end, class)),
            Test::Other => self.compare(end, Relation::NotEqual, Argument::Variable(start)),
            Test::Any | Test::Is(_) => {}
        }
        first
    }

    fn compare(&mut self, left: Argument, relation: Relation, right: Argument) {
        self.conditions.push(Condition::Compare(left, relation, right));
    }

    pub fn add(&mut self, claim: Claim, about: Variable, features: &Features<'_>, base: &Base) {
        let (mut inner, variable) = (Self { next: self.next, ..Self::default() }, Argument::Variable);
        match claim {
            Claim::Has(feature) => _ = self.feature(features, about, feature, base),
            Claim::Lacks(feature) => {
                inner.feature(features, about, feature, base);
                self.conditions.push(Condition::Not(inner.conditions));
            }
            Claim::AtLeast(feature, least) => {
                if let Argument::Variable(counted) = inner.feature(features, about, feature, base) {
                    self.conditions.push(Condition::AtLeast(least, counted, inner.conditions));
                }
            }
            Claim::Bound { path, rank, is_lower, holds } => {
                let draft = if holds { &mut *self } else { &mut inner };
                let [_, end] = draft.walk(features, about, path, None);
                let relation = if is_lower { Relation::GreaterOrEqual } else { Relation::LessOrEqual };
                draft.compare(end, relation, Argument::Value(features.network.number(rank)));
                self.conditions.extend((!holds).then_some(Condition::Not(inner.conditions)));
            }
            Claim::Meets(HERE, other) => self.compare(variable(about), Relation::Equal, variable(other)),
            Claim::Meets(path, other) => _ = self.walk(features, about, path, Some(variable(other))),
            Claim::Differs(other) => {
                self.compare(variable(about.min(other)), Relation::NotEqual, variable(about.max(other)))
            }
            Claim::Shares(path, other) => {
                let [_, end] = self.walk(features, about, path, None);
                self.walk(features, other, path, Some(end));
            }
            Claim::Exceeds { path, other, is_greater } => {
                let [[_, own], [_, its]] = [about, other].map(|it| self.walk(features, it, path, None));
                self.compare(own, if is_greater { Relation::Greater } else { Relation::Less }, its);
            }
        }
        self.next = self.next.max(inner.next);
    }
}

impl Claim {
    /// How far-fetched it is. A longer claim is one of more, so more of them fit by chance.
    pub fn cost(self, features: &Features<'_>) -> u32 {
        let path = |path| features.hops(path).map(|hop| 2 + u32::from(hop.from > 0)).sum::<u32>();
        let feature = |feature| {
            let (its, test) = features.feature(feature);
            path(its) + u32::from(test != Test::Any)
        };
        match self {
            Self::Has(it) => feature(it),
            Self::Lacks(it) => feature(it) + 2,
            Self::AtLeast(it, _) => feature(it) + 3,
            Self::Bound { path: it, holds, .. } => path(it) + if holds { 0 } else { 3 },
            Self::Meets(it, _) => path(it) + 1,
            Self::Differs(_) => 1,
            Self::Shares(it, _) | Self::Exceeds { path: it, .. } => 2 * path(it),
        }
    }
}
