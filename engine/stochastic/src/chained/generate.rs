//! Answers the chain's questions in every way that is likely enough.

use rulesmith_logic::{Budget, Limit};

use super::{Chain, Node, Question};
use crate::data::UNKNOWN;
use crate::rule::Literal;
use crate::{Data, Next, Prediction};

/// A branch is abandoned below this, unless it has taken the likelier answer every time.
const FLOOR: f64 = 1e-4;

impl Question {
    /// The probability of yes, and the leaf that gives it. `visit` gets each test on the way there.
    pub(super) fn ask(
        &self,
        data: &Data,
        (query, next): (&[u32], &[u32]),
        backs_off: bool,
        mut visit: impl FnMut(Literal),
    ) -> (f64, &Node) {
        let (mut node, mut p) = (&self.tree, self.tree.p(0.5, backs_off));
        while let Some(split) = &node.split {
            let holds = data.holds(split.item, query, next);
            visit(Literal { item: split.item, holds });
            node = if holds { &split.holds } else { &split.fails };
            p = node.p(p, backs_off);
        }
        (p, node)
    }
}

impl Chain {
    pub fn generate(
        &self,
        data: &Data,
        query: &[u32],
        backs_off: bool,
        budget: &Budget,
    ) -> Result<Prediction, Limit> {
        let start =
            self.orders.iter().map(|order| if order.len() == 1 { order[0] } else { UNKNOWN }).collect();
        let (mut open, mut finished) = (vec![(0, Next { state: start, p: 1.0 }, true)], Vec::new());
        while let Some((at, mut next, is_likeliest)) = open.pop() {
            budget.charge(2)?;
            let is_open = |(_, question): &(usize, &Question)| next.state[question.variable] == UNKNOWN;
            let Some((at, question)) = self.questions.iter().enumerate().skip(at).find(is_open) else {
                finished.push(next);
                continue;
            };
            let (yes, _) = question.ask(data, (query, &next.state), backs_off, |_| {});
            let rest = &self.orders[question.variable][question.round..];
            let [likelier, other] = {
                let answers = [(rest[0], yes), (if rest.len() == 2 { rest[1] } else { UNKNOWN }, 1.0 - yes)];
                if yes >= 0.5 { answers } else { [answers[1], answers[0]] }
            };
            if next.p * other.1 >= FLOOR {
                let mut branch = Next { state: next.state.clone(), p: next.p * other.1 };
                branch.state[question.variable] = other.0;
                open.push((at + 1, branch, false));
            }
            // Kept above 0, so that a thousand uncertain variables still leave one state.
            (next.state[question.variable], next.p) =
                (likelier.0, (next.p * likelier.1).max(f64::MIN_POSITIVE));
            if is_likeliest || next.p >= FLOOR {
                open.push((at + 1, next, is_likeliest));
            }
        }
        let is_partial = finished.iter().map(|it| it.p).sum::<f64>() < 0.9;
        Ok(Prediction { is_partial, ..Prediction::new(finished) })
    }
}
