//! XHAIL against a search of every hypothesis, on small random tasks about one property of some things.
//!
//! The kernel of such a task holds a smallest hypothesis of the whole bias, so the two costs must be equal.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_formats::read_text;
use rulesmith_learn::Found;
use rulesmith_learn::xhail::{Observer, Options, Phase, learn};
use rulesmith_logic::{Budget, Terms};

/// One bit for each thing.
type Things = u32;

struct Concept {
    things: u32,
    /// Each `#modeb`: its literal, its cost, and what it is true of.
    conditions: Vec<(String, u64, Things)>,
    features: Vec<Things>,
    positive: Things,
    /// For each thing, the cost of getting it wrong, unless it is mandatory.
    penalties: Vec<Option<u64>>,
}

impl Concept {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let (things, is_noisy) = (rng.random_range(2..7), rng.random_bool(0.5));
        let features: Vec<Things> = (0..4).map(|_| rng.random_range(0..1 << things)).collect();
        let mut conditions = Vec::new();
        for (number, &holders) in features.iter().enumerate() {
            for (sign, holders) in [("", holders), ("not ", !holders)] {
                if rng.random_bool(0.8) {
                    conditions.push((format!("{sign}f{number}"), rng.random_range(1..3), holders));
                }
            }
        }
        let penalties =
            (0..things).map(|_| (is_noisy && rng.random_bool(0.8)).then(|| rng.random_range(1..6))).collect();
        Self { things, conditions, features, positive: rng.random_range(0..1 << things), penalties }
    }

    fn text(&self) -> String {
        let mut lines = vec![format!("thing(0..{}).\n#modeh target(+thing).", self.things - 1)];
        lines.extend(
            self.conditions.iter().map(|(literal, cost, _)| format!("#modeb {literal}(+thing) ={cost}.")),
        );
        for (thing, penalty) in self.penalties.iter().enumerate() {
            let held = self.features.iter().enumerate().filter(|(_, holders)| *holders >> thing & 1 == 1);
            lines.extend(held.map(|(number, _)| format!("f{number}({thing}).")));
            let sign = if self.positive >> thing & 1 == 1 { "" } else { "not " };
            let weight = penalty.map_or(String::new(), |amount| format!(" ={amount}"));
            lines.push(format!("#example {sign}target({thing}){weight}."));
        }
        lines.join("\n")
    }

    fn least_cost(&self) -> Option<u64> {
        let everything: Things = (1 << self.things) - 1;
        // The cheapest set of rules that concludes the target for just these things.
        let mut cheapest = vec![None; 1 << self.things];
        cheapest[0] = Some(0);
        for body in 0..1 << self.conditions.len() {
            let chosen = self.conditions.iter().enumerate().filter(|(place, _)| body >> place & 1 == 1);
            let (cost, covered) =
                chosen.fold((1, everything), |(cost, set), (_, it)| (cost + it.1, set & it.2));
            for set in 0..cheapest.len() {
                let (more, union) = (cheapest[set].map(|it| it + cost), set | covered as usize);
                cheapest[union] = cheapest[union].into_iter().chain(more).min();
            }
        }
        let total = |(set, cost): (Things, Option<u64>)| {
            let wrong = (0..self.things).filter(|thing| (set ^ self.positive) >> thing & 1 == 1);
            wrong.map(|thing| self.penalties[thing as usize]).chain([cost]).sum::<Option<u64>>()
        };
        (0..).zip(cheapest).filter_map(total).min()
    }
}

struct Unobserved;

impl Observer for Unobserved {
    fn phase(&mut self, _: Phase) {}
    fn improved(&mut self, _: &Found, _: &Terms) {}
}

#[test]
fn the_hypothesis_costs_the_least_that_any_does() {
    let rounds = std::env::var("RULESMITH_ROUNDS").map_or(300, |text| text.parse().unwrap());
    let mut learnable = 0;
    for seed in 0..rounds {
        let concept = Concept::random(&mut ChaCha8Rng::seed_from_u64(seed));
        let (text, terms) = (concept.text(), &mut Terms::default());
        let task = read_text(&text, terms).task;
        let learned = learn(&task, Options::default(), terms, &Budget::unlimited(), &mut Unobserved).unwrap();
        let cost = learned.hypotheses.first().map(|found| found.hypothesis.cost.total());
        assert_eq!(cost, concept.least_cost(), "seed {seed}:\n{text}");
        learnable += u64::from(cost.is_some());
    }
    assert!(rounds / 2 < learnable && learnable < rounds, "{learnable} tasks had a hypothesis");
}
