//! The leaves of the trees, as rules.

use super::{Chain, Node, Question};
use crate::rule::{Literal, Speller};
use crate::{Data, Rule};

pub(crate) struct Leaf {
    /// The tests on the way to it, and the earlier values that the variable did not take.
    pub conditions: Vec<Literal>,
    /// What no and yes say of the variable.
    pub effects: [Literal; 2],
    /// The probability of yes.
    pub p: f64,
    supports: [u64; 2],
}

impl Leaf {
    pub(super) fn rule(&self, data: &Data, speller: &Speller, is_yes: bool) -> Rule {
        Rule {
            p: if is_yes { self.p } else { 1.0 - self.p },
            effect: speller.spell([self.effects[usize::from(is_yes)]].into_iter()),
            conditions: speller.spell(simplified(data, &self.conditions).into_iter()),
            support: self.supports[usize::from(is_yes)],
            body_support: self.supports[0] + self.supports[1],
            standing: None,
        }
    }
}

/// Names a slot's value where only one is left, and then drops the values that it is not.
fn simplified(data: &Data, conditions: &[Literal]) -> Vec<Literal> {
    let mut conditions = conditions.to_vec();
    conditions.sort_unstable();
    let slot = |literal: &Literal| data.slot_and_value(literal.item).0;
    let of_slot = |literals: &[Literal]| {
        let mut others =
            data.items(slot(&literals[0])).filter(|&item| literals.iter().all(|it| it.item != item));
        match (literals.iter().find(|it| it.holds), others.next(), others.next()) {
            (Some(&named), ..) => vec![named],
            (None, Some(only), None) => vec![Literal::of(only)],
            _ => literals.to_vec(),
        }
    };
    conditions.chunk_by(|a, b| slot(a) == slot(b)).flat_map(of_slot).collect()
}

impl Chain {
    pub(super) fn leaf(
        &self,
        data: &Data,
        question: &Question,
        node: &Node,
        mut conditions: Vec<Literal>,
        p: f64,
    ) -> Leaf {
        let item = |&value: &u32| data.item(data.next_slot(question.variable), value);
        let (denied, rest) = self.orders[question.variable].split_at(question.round);
        conditions.extend(denied.iter().map(|value| Literal { item: item(value), holds: false }));
        let no = match rest {
            [_, left] => Literal::of(item(left)),
            _ => Literal { item: item(&rest[0]), holds: false },
        };
        Leaf { conditions, effects: [no, Literal::of(item(&rest[0]))], p, supports: [node.no, node.yes] }
    }

    /// The rule of a variable that only ever takes one value.
    fn constant(&self, data: &Data, variable: usize) -> Option<Leaf> {
        let &[value] = &self.orders[variable][..] else { return None };
        let item = data.item(data.next_slot(variable), value);
        let effects = [false, true].map(|holds| Literal { item, holds });
        Some(Leaf { conditions: Vec::new(), effects, p: 1.0, supports: [0, data.total()] })
    }

    /// In the order that the questions are asked.
    pub fn leaves(&self, data: &Data, backs_off: bool) -> Vec<Leaf> {
        let mut leaves =
            Vec::from_iter((0..data.width()).filter_map(|variable| self.constant(data, variable)));
        for question in &self.questions {
            let mut open = vec![(&question.tree, Vec::new(), 0.5)];
            while let Some((node, path, parent)) = open.pop() {
                let p = node.p(parent, backs_off);
                let Some(split) = &node.split else {
                    leaves.push(self.leaf(data, question, node, path, p));
                    continue;
                };
                for (child, holds) in [(&split.fails, false), (&split.holds, true)] {
                    open.push((child, [&path[..], &[Literal { item: split.item, holds }]].concat(), p));
                }
            }
        }
        leaves
    }

    /// A no that names no value is left to the later questions, unless it is certain.
    pub fn rules(&self, data: &Data, backs_off: bool) -> Vec<Rule> {
        let (speller, mut rules) = (Speller::new(data), Vec::new());
        for leaf in self.leaves(data, backs_off) {
            let answers =
                [(true, leaf.p > 0.0), (false, leaf.p == 0.0 || (leaf.p < 1.0 && leaf.effects[0].holds))];
            let shown = answers.into_iter().filter(|&(_, is_shown)| is_shown);
            rules.extend(shown.map(|(is_yes, _)| leaf.rule(data, &speller, is_yes)));
        }
        rules
    }

    /// The rules whose product is the probability that the chain gives one next state.
    pub fn reasons(
        &self,
        data: &Data,
        speller: &Speller,
        step: (&[u32], &[u32]),
        backs_off: bool,
    ) -> Vec<Rule> {
        let constants = (0..data.width()).filter_map(|variable| self.constant(data, variable));
        let mut rules = Vec::from_iter(constants.map(|leaf| leaf.rule(data, speller, true)));
        for question in &self.questions {
            let (order, value) = (&self.orders[question.variable], step.1[question.variable]);
            if !order[..question.round].contains(&value) {
                let mut path = Vec::new();
                let (p, node) = question.ask(data, step, backs_off, |test| path.push(test));
                rules.push(self.leaf(data, question, node, path, p).rule(
                    data,
                    speller,
                    order[question.round] == value,
                ));
            }
        }
        rules
    }
}
