//! The learners on the built-in worlds. The counts of large sets are those that PyFIM 6.28 finds in the same logs.

use rulesmith_logic::{Budget, Limit};
use rulesmith_stochastic::{Accuracy, Level, Method, Model, Settings, World};

fn learn(world: World, moves: u64, settings: Settings) -> Model {
    let budget = &Budget::unlimited();
    Model::learn(world.log(moves, 1, budget).unwrap(), settings, budget, &mut Vec::new()).unwrap()
}

fn accuracy(world: World, moves: u64, settings: Settings) -> Accuracy {
    world.accuracy(&learn(world, moves, settings).predictor(&Budget::unlimited()).unwrap()).unwrap()
}

/// The bodies and the rules of each size.
fn large_sets(world: World, moves: u64, method: Method, minsup: u64) -> [Vec<u64>; 2] {
    let model = learn(world, moves, Settings { minsup, apriori_filter: 0.0, ..Settings::faithful(method) });
    let (levels, _) = model.levels().unwrap();
    assert!(
        levels
            .iter()
            .all(|it| it.candidates == it.bodies + it.rules + it.pruned + it.infrequent + it.filtered)
    );
    let parts: [fn(&Level) -> u64; 2] = [|level| level.bodies, |level| level.rules];
    parts.map(|part| levels.iter().map(part).take_while(|&count| count > 0).collect())
}

const PREY_BODIES: &[u64] = &[18, 122, 400, 669, 542, 168];

#[test]
fn both_searches_count_the_large_sets_of_20_000_moves() {
    for method in [Method::Asdd, Method::Msdd] {
        let rules = &[14, 244, 1528, 4487, 6666, 4819, 1322];
        assert_eq!(large_sets(World::PredatorPrey, 20_000, method, 1), [PREY_BODIES, rules]);
    }
}

#[test]
fn a_million_moves_add_twelve_rules() {
    let rules = &[14, 244, 1528, 4488, 6670, 4824, 1324];
    assert_eq!(large_sets(World::PredatorPrey, 1_000_000, Method::Asdd, 1), [PREY_BODIES, rules]);
}

#[test]
fn the_large_sets_of_the_factored_world_are_counted() {
    let expected: [&[u64]; 2] = [&[60, 1238, 10_830, 3947, 329], &[52, 2532, 34_921, 44_329, 12_043, 725]];
    assert_eq!(large_sets(World::Factored, 20_000, Method::Asdd, 2000), expected);
}

#[test]
fn the_filters_leave_their_known_numbers_of_rules() {
    for (method, sizes) in [(Method::Asdd, (12_205, 2687)), (Method::Msdd, (19_080, 2890))] {
        let model = learn(World::PredatorPrey, 20_000, Settings::faithful(method));
        let (levels, kept) = model.levels().unwrap();
        assert_eq!((levels.iter().map(|level| level.rules).sum(), kept), sizes);
    }
}

#[test]
fn the_papers_rules_lose_to_the_state_map_and_chained_rules_beat_it() {
    let [asdd, map, chained] = [Method::Asdd, Method::Map, Method::Chained]
        .map(|it| accuracy(World::PredatorPrey, 10_000, Settings::faithful(it)));
    assert!(asdd.error > 1.5 * map.error && chained.error < 0.9 * map.error, "{asdd:?} {map:?} {chained:?}");
    assert!(chained.distance < 0.9 * map.distance);
}

#[test]
fn chained_rules_find_an_xor_and_effects_that_go_together() {
    let (model, budget) = (learn(World::Factored, 1500, Settings::default()), &Budget::unlimited());
    let rules = model.rules(budget).unwrap();
    let bodies = |effect: &str| {
        Vec::from_iter(rules.iter().filter(|it| it.effect == effect).map(|it| &it.conditions[..]))
    };
    assert_eq!(bodies("next mirror = on"), ["next coin = on"]);
    assert!(bodies("next lamp = on").len() >= 4);
    assert!(bodies("next lamp = on").iter().all(|body| body.contains("switch0") && body.contains("switch3")));
    assert!(World::Factored.accuracy(&model.predictor(budget).unwrap()).unwrap().distance < 0.08);
}

#[test]
fn an_untrimmed_prediction_is_the_product_of_its_reasons() {
    let model = learn(World::PredatorPrey, 2000, Settings { untrimmed: true, ..Settings::default() });
    let budget = &Budget::unlimited();
    let predictor = model.predictor(budget).unwrap();
    for query in World::PredatorPrey.queries().into_iter().step_by(9).map(|it| model.data().code(it)) {
        let next = predictor.predict(&query).unwrap().next;
        assert!(next.len() > 5);
        for (next, rules) in next.iter().zip(predictor.reasons(&query, &next).unwrap()) {
            let product: f64 = rules.iter().map(|rule| rule.p).product();
            assert!((product / next.p - 1.0).abs() < 0.01, "{product} {next:?}");
        }
    }
}

#[test]
fn a_limit_at_any_moment_leaves_a_model_that_predicts() {
    let log = World::Gripper.log(300, 1, &Budget::unlimited()).unwrap();
    for method in [Method::Asdd, Method::Msdd, Method::Chained] {
        let mut cut_short = 0;
        for steps in (0..40).map(|it| 10 * it * it) {
            let model = Model::learn(
                log.clone(),
                Settings::faithful(method),
                &Budget::of_steps(steps),
                &mut Vec::new(),
            );
            let Ok(model) = model else { continue };
            cut_short += usize::from(model.limit() == Some(Limit::Steps(steps)));
            assert!(
                World::Gripper.accuracy(&model.predictor(&Budget::unlimited()).unwrap()).unwrap().distance
                    < 0.9
            );
        }
        assert!(cut_short > 3, "{method:?}");
    }
}

#[test]
fn msdd_keeps_to_its_budget_of_nodes_and_asdd_to_its_conditions() {
    let model =
        learn(World::Gripper, 300, Settings { max_nodes: Some(100), ..Settings::faithful(Method::Msdd) });
    let nodes: u64 = model.levels().unwrap().0.iter().map(|level| level.bodies + level.rules).sum();
    assert!((100..120).contains(&nodes), "{nodes}");
    let model =
        learn(World::Gripper, 300, Settings { max_conditions: Some(2), ..Settings::faithful(Method::Asdd) });
    let rules = model.rules(&Budget::unlimited()).unwrap();
    assert_eq!(rules.iter().map(|rule| rule.conditions.matches(" = ").count()).max(), Some(2));
}
