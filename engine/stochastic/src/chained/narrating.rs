//! The steps of growing the trees, in words.

use std::collections::VecDeque;

use rulesmith_logic::Budget;
use rulesmith_logic::trail::{Mark, Step};

use super::{Chain, Node, Question};
use crate::Data;
use crate::rule::{Literal, Speller};

/// How many of a tree's splits are steps of their own.
const MOST_SPLITS: usize = 8;

impl Chain {
    /// Tells of a tree that has been grown: the splits that paid for themselves, from the root down.
    pub(super) fn narrate(&self, data: &Data, question: &Question, budget: &Budget) {
        let rule = |node: &Node, path: &[Literal], speller: &Speller| {
            let leaf = self.leaf(data, question, node, path.to_vec(), node.p(0.5, false));
            leaf.rule(data, speller, true).with_support()
        };
        budget.narrate(Mark::Note, || {
            let speller = &Speller::new(data);
            let asked =
                data.item(data.next_slot(question.variable), self.orders[question.variable][question.round]);
            let effect = match question.tree.size() {
                1 => "No test predicts the answer well enough to pay for a split, so one rule serves."
                    .to_owned(),
                leaves => format!("With no conditions there is one rule. Splits will make it {leaves}."),
            };
            let action = format!("Ask whether `{}`", speller.spell_items(&[asked]));
            Step { rules: vec![rule(&question.tree, &[], speller)], ..Step::new(action, effect) }
        });
        let (mut open, mut told) = (VecDeque::from([(&question.tree, Vec::new())]), 0);
        while let Some((node, path)) = open.pop_front().filter(|_| told < MOST_SPLITS) {
            let Some(split) = &node.split else { continue };
            let children = [(&split.holds, true), (&split.fails, false)]
                .map(|(child, holds)| (child, [&path[..], &[Literal { item: split.item, holds }]].concat()));
            told += 1;
            budget.narrate(Mark::Kept, || {
                let speller = &Speller::new(data);
                let effect = match split.item >= data.first_effect() {
                    true => "This test is on an earlier answer, so the two effects are not taken to be independent.",
                    false => "With any splits below it, this one explains the log well enough to pay for the further rules.",
                };
                Step {
                    removed: vec![rule(node, &path, speller)],
                    added: children.iter().map(|(child, path)| rule(child, path, speller)).collect(),
                    ..Step::new(format!("Split on `{}`", speller.spell_items(&[split.item])), effect)
                }
            });
            open.extend(children);
        }
    }
}

impl Node {
    /// How many leaves it has.
    fn size(&self) -> usize {
        self.split.as_ref().map_or(1, |split| split.fails.size() + split.holds.size())
    }
}
