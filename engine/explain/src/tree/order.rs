//! An order of the atoms of a recursive definition, in which each has a reason among those before it.
//!
//! It is the order in which the grounder derives them from the reduct: the rules, with all that lies outside the
//! recursion read off the answer set.

use rulesmith_logic::syntax::{Atom, BodyItem, Conditional, Literal, Relation, Sign};
use rulesmith_logic::{Limit, Terms, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use crate::definitions::Definitions;
use crate::rewrite::{comparison, condition, constant, helper, items, plain_atom, rule, signature, variable};

#[derive(Debug, Default)]
pub(super) struct Order {
    components: FxHashSet<u32>,
    ranks: FxHashMap<Value, Value>,
}

/// Where an atom stands in the order of its component.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rank {
    component: u32,
    number: Value,
}

fn is_in(component: u32, atom: &Atom, definitions: &Definitions) -> bool {
    atom.alternatives().len() == 1
        && definitions.0.get(&signature(atom)).is_some_and(|it| it.component == component)
}

/// More conditions, which demand `more` of each plain atom of a condition. The last literal that it gives is the
/// demand, and the others only find values.
fn demands(item: &BodyItem, more: &mut dyn FnMut(&Atom) -> Vec<Literal>) -> Vec<BodyItem> {
    let mut of = |literal: &Literal| {
        literal.atom().filter(|_| literal.sign == Sign::Plain).map_or(Vec::new(), &mut *more)
    };
    match item {
        BodyItem::Literal(literal) => items(of(literal)),
        BodyItem::Conditional(Conditional { literal, condition }) => {
            let mut finders = of(literal);
            let demand = finders.pop();
            let condition = [condition.clone(), finders].concat();
            Vec::from_iter(demand.map(|literal| BodyItem::Conditional(Conditional { literal, condition })))
        }
        BodyItem::Aggregate(Sign::Plain, aggregate) => {
            let mut copy = aggregate.clone();
            for element in &mut copy.elements {
                let added =
                    Vec::from_iter(element.literal.iter().chain(&element.condition).flat_map(&mut of));
                element.condition.extend(added);
            }
            Vec::from_iter((copy != *aggregate).then_some(BodyItem::Aggregate(Sign::Plain, copy)))
        }
        BodyItem::Aggregate(..) => Vec::new(),
    }
}

fn derived(atom: &Atom, terms: &mut Terms) -> Atom {
    helper("derived", [atom.to_term()], terms)
}

impl Builder<'_, '_> {
    /// `None` if the atom's definition is not recursive.
    pub(super) fn rank(&mut self, atom: Value) -> Result<Option<Rank>, Limit> {
        let definition = self.prober.terms.as_atom(atom).and_then(|(it, _)| self.definitions.0.get(&it));
        let Some(component) = definition.filter(|it| it.is_recursive).map(|it| it.component) else {
            return Ok(None);
        };
        if self.order.components.insert(component) {
            self.sort(component)?;
        }
        Ok(self.order.ranks.get(&atom).map(|&number| Rank { component, number }))
    }

    fn sort(&mut self, component: u32) -> Result<(), Limit> {
        let (definitions, terms, mut rules) = (self.definitions, &mut *self.prober.terms, Vec::new());
        self.prober.budget.charge(definitions.0.len() as u64 / 8)?;
        for definition in definitions.0.values().filter(|it| it.component == component) {
            rules.extend(
                definition
                    .facts
                    .keys()
                    .map(|&fact| rule(helper("derived", [constant(fact)], terms), Vec::new())),
            );
            for way in &definition.ways {
                let mut body = way.body.all();
                let mut more = |atom: &Atom| {
                    Vec::from_iter(
                        is_in(component, atom, definitions)
                            .then(|| Literal::new(Sign::Plain, derived(atom, terms))),
                    )
                };
                // What is derived holds, so the plain atom need not be joined as well.
                body.retain(|item| !plain_atom(item).is_some_and(|atom| is_in(component, atom, definitions)));
                body.extend(way.body.items.iter().flat_map(|item| demands(item, &mut more)));
                body.extend(way.is_optional().then(|| condition(Sign::Plain, way.head.clone())));
                rules.push(rule(derived(&way.head, terms), body));
            }
        }
        let rows = self.prober.derive(&rules, None)?.unwrap_or_default();
        let ranked = signature(&helper("rank", [Value::INFIMUM; 2].map(constant), self.prober.terms));
        for (number, row) in (0..).zip(rows) {
            let number = self.prober.terms.integer(number);
            self.order.ranks.insert(row[0], number);
            self.prober.atoms.insert(ranked, &[row[0], number]);
        }
        Ok(())
    }

    /// Conditions that say that the recursive atoms of some others come before a rank. Their variables start with `#r`.
    pub(super) fn earlier<'i>(
        &mut self,
        body: impl IntoIterator<Item = &'i BodyItem>,
        rank: Rank,
    ) -> Vec<BodyItem> {
        let (definitions, terms, mut count) = (self.definitions, &mut *self.prober.terms, 0);
        let mut more = |atom: &Atom| {
            if !is_in(rank.component, atom, definitions) {
                return Vec::new();
            }
            count += 1;
            let number = variable(terms.name(&format!("#r{count}")));
            let ranked = Literal::new(Sign::Plain, helper("rank", [atom.to_term(), number.clone()], terms));
            vec![ranked, comparison(number, Relation::Less, constant(rank.number))]
        };
        body.into_iter().flat_map(|item| demands(item, &mut more)).collect()
    }
}
