//! What holds of every learned rule: it covers what it claims to, and the same in KIF as in clingo's syntax.

mod common;

use common::{OBJECTS, assert_both_forms_agree, base, facts, kif, source};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::Budget;
use rulesmith_ontology::{Base, Learned, Learner, Options, Problem, Rule, Wish, learn, score, targets};

fn ways() -> [Options; 3] {
    let way = |learner, simplifies| Options {
        learner: Some(learner),
        simplifies,
        verbosity: 0,
        ..Options::default()
    };
    [way(Learner::Lgg, false), way(Learner::Lgg, true), way(Learner::Foil, false)]
}

fn learn_and_verify(
    base: &mut Base,
    target: &str,
    is_open_world: bool,
    options: &Options,
) -> (Problem, Learned) {
    let (budget, wish) = (Budget::unlimited(), Wish { is_open_world, ..Wish::default() });
    let target = targets(Some(&source("target", target)), base).unwrap().remove(0);
    let problem = Problem::new(&target, wish, base, &budget).unwrap();
    let learned = learn(&problem, base, options, &budget, &mut |_, _| {}).unwrap();
    for found in &learned.rules {
        assert!(assert_both_forms_agree(&found.rule, base) > 0);
        // The claim was made before redundant conditions were removed, and from another form of the rule.
        for text in [found.rule.to_kif(base), found.rule.to_clingo(base)] {
            let reread = Rule::read(&source("rule", &text), base, &budget).unwrap();
            let scores = score(&reread, base, &budget).unwrap();
            assert_eq!(
                problem.covered_by(&scores, base),
                [found.positives.len(), found.negatives.len()],
                "{text}"
            );
        }
        assert!(found.negatives.len() as f64 <= options.noise * problem.negatives.len() as f64);
    }
    (problem, learned)
}

fn fits((problem, learned): &(Problem, Learned)) -> bool {
    problem.labels.iter().zip(&learned.covered).all(|(label, covered)| label.is_none_or(|it| it == *covered))
}

#[test]
fn the_clingo_form_of_each_rule_of_each_lesson_covers_what_its_kif_does() {
    for (file, target) in [
        ("roadways/roadways.kif", "SupportsConvoy"),
        ("roadways-turtle/roadways.ttl", "SupportsConvoy"),
        ("airfields/airfields.kif", "AirfieldSuitableForMilitaryUse"),
        ("units/units.kif", "Platoon"),
        ("vehicles/vehicles.kif", "MayEnterOldTown"),
        ("routes/routes.kif", "AllWeatherRoute"),
        ("towns/towns.kif", "DroughtReady"),
    ] {
        let text =
            std::fs::read_to_string(format!("{}/../../public/lessons/{file}", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        for options in ways() {
            let result = learn_and_verify(&mut base(file, &text), target, file.starts_with("road"), &options);
            assert!(fits(&result), "{file}: {options:?}");
        }
    }
}

#[test]
fn the_clingo_form_of_each_rule_for_random_labels_covers_what_its_kif_does() {
    let mut all = String::new();
    for seed in 0..16 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut facts = facts(rng);
        for object in &OBJECTS[..rng.random_range(2..5)] {
            let other = (seed % 3 == 0).then(|| OBJECTS[rng.random_range(0..OBJECTS.len())]);
            facts.push(["Goal", object].into_iter().chain(other).collect());
        }
        for options in ways() {
            let options =
                Options { seed, depth: Some(3), noise: if seed % 4 == 1 { 0.3 } else { 0.0 }, ..options };
            let base = &mut base("random.kif", &kif(&facts));
            let (_, learned) = learn_and_verify(base, "Goal", false, &options);
            all.extend(learned.rules.iter().map(|it| it.rule.to_clingo(base)));
        }
    }
    for construct in ["not ", "#count", " >= ", " < ()", "_goal(X,Y)"] {
        assert!(all.contains(construct), "no rule had `{construct}`");
    }
}

/// The sample of negative examples that `lgg` starts with is every other one, and lacks the few that matter.
#[test]
fn a_rare_negative_example_is_heeded() {
    let fact = |it: u32| match it {
        _ if it < 1500 && it % 500 != 1 => format!("(Item i{it}) (weight i{it} 1000)\n"),
        ..1500 => format!("(Item i{it}) (weight i{it} 20.5)\n"),
        _ => format!("(Item i{it}) (weight i{it} {}) (Goal i{it})\n", it - 1500),
    };
    let mut base = base("rare.kif", &String::from_iter((0..1540).map(fact)));
    let result = learn_and_verify(&mut base, "Goal", false, &ways()[0]);
    assert!(fits(&result));
    assert!(result.1.rules.len() > 1);
}
