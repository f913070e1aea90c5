//! Chained rules: the next state is decided by a chain of yes-or-no questions, each answered by a tree whose tests may
//! use the answers before it. So effects that go together are not multiplied as if they did not.

mod generate;
mod grow;
mod leaves;
mod narrating;
mod trim;

use rulesmith_logic::{Budget, Limit};
use serde::{Deserialize, Serialize};

use grow::Grower;
pub(crate) use leaves::Leaf;
pub(crate) use trim::Trimmer;

use crate::Data;

const MOST_DEPTH: usize = 14;

/// The steps that reach a place in a tree, by their answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Node {
    no: u64,
    yes: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    split: Option<Box<Split>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Split {
    item: u32,
    fails: Node,
    holds: Node,
}

/// "Does the variable take this value?" It is asked only if the variable's earlier questions were answered no.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Question {
    variable: usize,
    /// Which of the variable's values this is about, by its place in [`Chain::orders`].
    round: usize,
    tree: Node,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Chain {
    /// For each variable, the values that it is seen to take, in the order they are asked for. The last is what is left.
    orders: Vec<Vec<u32>>,
    questions: Vec<Question>,
}

/// The questions in the order they are asked: every variable's first, then every second, and so on.
fn rounds(orders: &[Vec<u32>]) -> Vec<(usize, usize)> {
    let of_variable =
        |(variable, order): (usize, &Vec<u32>)| (1..order.len()).map(move |it| (it - 1, variable));
    let mut rounds = Vec::from_iter(orders.iter().enumerate().flat_map(of_variable));
    rounds.sort_unstable();
    rounds
}

impl Chain {
    /// At a limit the trees stop growing, and what they have is given with that limit.
    pub fn learn(data: &Data, budget: &Budget) -> (Self, Option<Limit>) {
        let mut grower = Grower::new(data, budget);
        let orders = Vec::from_iter((0..data.width()).map(|variable| order(&mut grower, variable)));
        let mut questions = Vec::new();
        for (round, variable) in rounds(&orders) {
            let order = &orders[variable];
            let (tree, _) = grower.tree(variable, order[round], &order[..round]);
            questions.push(Question { variable, round, tree });
            grower.allow(data.item(data.next_slot(variable), order[round]));
            if order.len() > 2 && round + 2 == order.len() {
                grower.allow(data.item(data.next_slot(variable), order[round + 1]));
            }
        }
        let chain = Self { orders, questions };
        chain.questions.iter().for_each(|question| chain.narrate(data, question, budget));
        (chain, grower.limit)
    }

    /// Whether a loaded chain fits its log.
    pub fn is_sound(&self, data: &Data) -> bool {
        let is_order = |(order, column): (&Vec<u32>, &crate::Column)| {
            let values = std::collections::BTreeSet::from_iter(order);
            values.len() == order.len()
                && values.last().is_some_and(|&&it| (it as usize) < column.values.len())
        };
        self.orders.len() == data.width()
            && self.orders.iter().zip(data.variables()).all(is_order)
            && self.questions.iter().map(|it| (it.round, it.variable)).eq(rounds(&self.orders))
            && self.questions.iter().all(|question| question.tree.is_sound(data, MOST_DEPTH))
    }
}

/// A variable's values, the one that the present predicts best first.
fn order(grower: &mut Grower, variable: usize) -> Vec<u32> {
    let values = grower.values(variable);
    if values.len() <= 2 {
        return values.into_iter().rev().collect();
    }
    let mut ranked =
        Vec::from_iter(values.into_iter().map(|value| (grower.tree(variable, value, &[]).1, value)));
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, value)| value).collect()
}

impl Node {
    fn is_sound(&self, data: &Data, depth: usize) -> bool {
        (1..=data.total()).contains(&self.yes.saturating_add(self.no))
            && self.split.as_ref().is_none_or(|split| {
                depth > 0
                    && split.item < data.item_count()
                    && [&split.fails, &split.holds].iter().all(|child| child.is_sound(data, depth - 1))
            })
    }

    /// The probability of yes, given that of the parent. Backing off leaves no answer impossible.
    fn p(&self, parent: f64, backs_off: bool) -> f64 {
        let (yes, all) = (self.yes as f64, (self.yes + self.no) as f64);
        if backs_off { (yes + parent) / (all + 1.0) } else { yes / all }
    }
}
