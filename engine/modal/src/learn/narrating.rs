//! The steps of learning a list, in words.

use rulesmith_logic::trail::{Mark, Step};

use super::{Learner, Node};
use crate::machine::Machine;

impl Learner<'_> {
    pub(super) fn narrate_start(&self, machine: &Machine) {
        machine.budget.narrate(Mark::Note, || {
            let (name, time) = (&machine.program[self.target].name, machine.beliefs.now);
            let effect = format!("The list is empty. Examples to take: {}.", self.examples.len());
            Step::new(format!("Learn `{name}` at time {time}"), effect)
        });
    }

    /// `leaders` are the nodes that were in turn the best of one search. The last of them joins the list.
    pub(super) fn narrate_search(&mut self, machine: &mut Machine, leaders: &[Node]) {
        let (budget, remaining) = (machine.budget, self.scorer.remaining.count_ones(..));
        for (place, &node) in leaders.iter().enumerate() {
            let is_last = place + 1 == leaders.len();
            budget.narrate(if is_last { Mark::Kept } else { Mark::Note }, || {
                let (rule, rules) = (self.rule(node, &mut machine.program), self.rules(&mut machine.program));
                let score = format!(
                    "Examples left: {remaining}. It takes {}, and is right on {}.",
                    node.covers, node.right
                );
                let (action, reason) = match (is_last, node.predicate == self.top) {
                    (true, true) => ("End the list", " No test does better."),
                    (true, false) => ("Add the best rule", " No other test within the bound does better."),
                    (false, true) => ("Try ending the list here", ""),
                    (false, false) => ("Find a better rule", ""),
                };
                Step { rules, added: vec![rule], ..Step::new(action, score + reason) }
            });
        }
    }
}
