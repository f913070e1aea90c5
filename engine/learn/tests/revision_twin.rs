//! The learners that revise, against a trial of every set of edits, on small random tasks about one property of some things.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_formats::read_text;
use rulesmith_learn::aspal::Encoding;
use rulesmith_learn::revision::{Claim, Learner, Options, Theory, revise};
use rulesmith_logic::{Budget, Terms};

/// One bit for each thing.
type Things = u64;
/// More than the search takes into its first sample.
const THINGS: u32 = 60;
const ALL: Things = (1 << THINGS) - 1;

#[derive(Clone)]
enum Edit {
    DeleteCondition { rule: usize, place: usize },
    DeleteRule(usize),
    Exception { rule: usize, holds: Things },
    NewRule(Things),
}

struct Trial {
    text: String,
    /// What each condition of each revisable rule is true of.
    rules: Vec<Vec<Things>>,
    /// Each edit, its cost, and whether `#maxrules` counts it.
    edits: Vec<(Edit, u64, bool)>,
    most_rules: usize,
    positive: Things,
}

impl Trial {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let (most_rules, most_body) = (rng.random_range(0..3), rng.random_range(1..3));
        let mut text =
            format!("t(0..{}). #modeh p(+t). #maxrules {most_rules}. #maxbody {most_body}.\n", THINGS - 1);
        let (mut literals, mut modes) = (Vec::new(), Vec::new());
        for feature in 0..3 {
            // Some are rare, so that a sample can miss them.
            let holders = (0..rng.random_range(1..4)).fold(ALL, |all, _| all & rng.random_range(0..=ALL));
            text.extend(
                (0..THINGS).filter(|it| holders >> it & 1 == 1).map(|it| format!("f{feature}({it}). ")),
            );
            for (sign, holders) in [("", holders), ("not ", ALL & !holders)] {
                literals.push((format!("{sign}f{feature}(X)"), holders));
                if rng.random_bool(0.7) {
                    let weight = rng.random_range(1..3);
                    text += &format!("#modeb {sign}f{feature}(+t) ={weight}.\n");
                    modes.push((holders, weight));
                }
            }
        }
        let mut bodies = Vec::new();
        for chosen in (0..1u32 << modes.len()).filter(|it| it.count_ones() <= most_body) {
            let used = modes.iter().enumerate().filter(|(place, _)| chosen >> place & 1 == 1);
            bodies.push(used.fold((ALL, 1), |(holds, cost), (_, mode)| (holds & mode.0, cost + mode.1)));
        }
        let mut edits =
            Vec::from_iter(bodies.iter().map(|&(holds, cost)| (Edit::NewRule(holds), cost, true)));
        let mut rules = Vec::new();
        for rule in 0..rng.random_range(0..3) {
            let features = (0..3).filter(|_| rng.random_bool(0.5)).collect::<Vec<usize>>();
            let conditions =
                Vec::from_iter(features.iter().map(|it| &literals[2 * it + rng.random_range(0..2)]));
            text += &format!(
                "#revisable p(X) :- {}t(X).\n",
                String::from_iter(conditions.iter().map(|it| format!("{}, ", it.0)))
            );
            edits.push((Edit::DeleteRule(rule), 1, false));
            edits
                .extend((0..conditions.len()).map(|place| (Edit::DeleteCondition { rule, place }, 1, false)));
            edits.extend(
                bodies[1..].iter().map(|&(holds, cost)| (Edit::Exception { rule, holds }, cost, true)),
            );
            rules.push(conditions.iter().map(|it| it.1).collect());
        }
        let mut body = || literals[rng.random_range(0..6)].1 & literals[rng.random_range(0..6)].1;
        let positive = body() | body();
        text.extend(
            (0..THINGS)
                .map(|it| format!("#example {}p({it}). ", if positive >> it & 1 == 1 { "" } else { "not " })),
        );
        Self { text, rules, edits, most_rules, positive }
    }

    fn fits(&self, edits: &[&Edit]) -> bool {
        let mut rules = self.rules.clone();
        for edit in edits {
            match **edit {
                Edit::DeleteCondition { rule, place } => rules[rule][place] = ALL,
                Edit::DeleteRule(rule) => rules[rule].push(0),
                Edit::Exception { rule, holds } => rules[rule].push(!holds),
                Edit::NewRule(holds) => rules.push(vec![holds]),
            }
        }
        rules.iter().fold(0, |all, rule| all | rule.iter().fold(ALL, |holds, it| holds & it)) == self.positive
    }

    /// The least cost, below `limit`, of `chosen` and any of the edits from `next` on.
    fn least<'a>(
        &'a self,
        chosen: &mut Vec<&'a Edit>,
        next: usize,
        rules_left: usize,
        spent: u64,
        mut limit: u64,
    ) -> u64 {
        if spent >= limit || self.fits(chosen) {
            return spent.min(limit);
        }
        for (place, (edit, cost, counts)) in self.edits.iter().enumerate().skip(next) {
            if let Some(left) = rules_left.checked_sub(usize::from(*counts)) {
                chosen.push(edit);
                limit = self.least(chosen, place + 1, left, spent + cost, limit);
                chosen.pop();
            }
        }
        limit
    }
}

#[test]
fn the_search_finds_the_least_cost() {
    compare(Learner::Search, 200);
}

#[test]
fn each_top_theory_holds_the_least_cost() {
    for encoding in Encoding::ALL {
        compare(Learner::Aspal(encoding, |text, terms| read_text(text, terms).task.background.rules), 30);
    }
}

fn compare(learner: Learner, rounds: u64) {
    let rounds = std::env::var("RULESMITH_ROUNDS").map_or(rounds, |it| it.parse().unwrap());
    let mut revised_count = 0;
    for seed in 0..rounds {
        let (trial, mut terms, budget) =
            (Trial::random(&mut ChaCha8Rng::seed_from_u64(seed)), Terms::default(), Budget::unlimited());
        let task = read_text(&trial.text, &mut terms).task;
        let theory = Theory::of(&task, &mut terms, &budget).unwrap();
        let options = Options { learner, all: seed % 2 == 0, ..Options::default() };
        let revised = revise(&task, &theory, options, &mut terms, &budget, &mut |_, _| {}).unwrap();
        let expected =
            Some(trial.least(&mut Vec::new(), 0, trial.most_rules, 0, u64::MAX)).filter(|&it| it < u64::MAX);
        assert_eq!(matches!(revised.claim, Claim::Smallest(_)), expected.is_some(), "{}", trial.text);
        assert_eq!(revised.revisions.is_empty(), expected.is_none(), "{}", trial.text);
        for revision in &revised.revisions {
            assert_eq!(Some(revision.found.hypothesis.cost.total()), expected, "{}", trial.text);
        }
        revised_count += u64::from(expected > Some(0));
    }
    assert!(revised_count > rounds / 4, "most tasks are trivial");
}
