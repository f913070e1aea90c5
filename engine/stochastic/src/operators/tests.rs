//! The paper's worked examples, and the searches against a twin that lists every set.

use std::collections::{BTreeMap, BTreeSet};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::lattice::ROOT;
use super::significance::Contingency;
use super::*;
use crate::{Constraints, Log, Preparation, World};

fn prepared(log: &Log) -> Data {
    Data::prepare(log, &Preparation::default(), &Budget::unlimited(), &mut Vec::new()).unwrap()
}

fn predator_prey() -> Data {
    prepared(&World::PredatorPrey.log(3000, 1, &Budget::unlimited()).unwrap())
}

fn set(variable: usize, outcomes: &[(u32, u64)]) -> RuleSet {
    RuleSet { variable, body: Vec::new(), body_support: 100, outcomes: outcomes.into() }
}

const AGENT: u32 = 0;
const EMPTY: u32 = 1;
const WALL: u32 = 2;

#[test]
fn g_has_its_known_values() {
    for (cells, g) in
        [([18, 2, 42, 38], 10.895549), ([5, 0, 5, 10], 8.630462), ([3, 1, 6, 2], 0.0), ([4, 2, 0, 0], 0.0)]
    {
        assert!((Contingency(cells).g() - g).abs() < 1e-6, "{cells:?}");
    }
    assert_eq!(Contingency::new((60, 100), (18, 20)).0, [18, 2, 42, 38]);
}

#[test]
fn the_bounds_on_g_decide_as_g_does() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let most = [3, 30, 3000][random.random_range(0..3)];
        let table = Contingency(std::array::from_fn(|_| random.random_range(0..most)));
        for threshold in [0.0, 0.1, 1.17, 3.84] {
            assert_eq!(table.is_below(threshold), table.g() < threshold, "{table:?}");
        }
    }
}

/// With the effect last, the join gives the paper's two candidates and one more, which the prune also drops.
#[test]
fn join_and_prune_follow_the_papers_example() {
    let data = predator_prey();
    let [move_north, empty_east, wall_south, wall_north, agent_north] = [1, 2, 3, 4, data.first_effect()];
    let mut lattice = Lattice::new(&data);
    let large: [(&[u32], &[u32]); 6] = [
        (&[], &[move_north, empty_east]),
        (&[move_north], &[empty_east, wall_south]),
        (&[empty_east], &[wall_south]),
        (&[move_north, empty_east], &[wall_south, wall_north, agent_north]),
        (&[move_north, wall_south], &[agent_north]),
        (&[empty_east, wall_south], &[agent_north]),
    ];
    let find = |lattice: &Lattice, items: &[u32]| {
        items.iter().fold(ROOT, |node, &it| lattice.child(node, it).unwrap())
    };
    for (start, ends) in large {
        lattice.extend(
            find(&lattice, start),
            start.len() + 1,
            &Vec::from_iter(ends.iter().map(|&it| (it, 1))),
        );
    }
    let candidates = |body: [u32; 3]| {
        let joined = asdd::join(&lattice, find(&lattice, &body));
        let mut pruned = joined.clone();
        asdd::prune(&lattice, &body, &mut pruned);
        (joined, pruned)
    };
    assert_eq!(
        candidates([move_north, empty_east, wall_south]),
        (vec![wall_north, agent_north], vec![agent_north])
    );
    assert_eq!(candidates([move_north, empty_east, wall_north]), (vec![agent_north], vec![]));
}

#[test]
fn table_2_has_precedence_over_table_1_by_table_3() {
    let table_1 = set(0, &[(AGENT, 10), (EMPTY, 60), (WALL, 30)]);
    let (table_2, table_3) = (set(0, &[(EMPTY, 70), (WALL, 30)]), [0, 75, 25]);
    assert!((precedence::error(&table_1, &table_3, 100) - 0.7).abs() < 1e-12);
    assert!((precedence::error(&table_2, &table_3, 100) - 0.1).abs() < 1e-12);
    assert_eq!(precedence::is_first_superior(&table_1, &table_2, &table_3), Some(false));
    assert_eq!(precedence::is_first_superior(&table_2, &table_1, &table_3), Some(true));
    assert_eq!(precedence::is_first_superior(&table_1, &table_2, &[0; 3]), None);
}

#[test]
fn the_rules_of_table_4_generate_table_5() {
    let (data, budget) = (predator_prey(), &Budget::unlimited());
    let table_4 = [
        set(0, &[(WALL, 100)]),
        set(1, &[(EMPTY, 100)]),
        set(2, &[(EMPTY, 100)]),
        set(3, &[(AGENT, 41), (EMPTY, 59)]),
        set(4, &[(AGENT, 37), (EMPTY, 63)]),
    ];
    let generate = |constraints, given: &[&str]| {
        let settings = Settings {
            constraints,
            impossible: given.iter().map(|&it| it.into()).collect(),
            ..Settings::default()
        };
        let impossible = Impossible::new(&data, &settings, budget).unwrap();
        let next = generate::generate(&table_4.each_ref(), &impossible, budget).unwrap().next;
        Vec::from_iter(next.iter().map(|it| format!("{} {:.4}", data.names(&it.state)[3..].join(" "), it.p)))
    };
    let table_5 = ["empty empty 0.3717", "agent empty 0.2583", "empty agent 0.2183", "agent agent 0.1517"];
    assert_eq!(generate(Constraints::None, &[]), table_5);
    let normalised = ["empty empty 0.4382", "agent empty 0.3045", "empty agent 0.2573"];
    assert_eq!(generate(Constraints::None, &["*=agent, *=agent"]), normalised);
    assert_eq!(generate(Constraints::None, &["west=agent, *=agent"]), normalised);
    assert_eq!(generate(Constraints::Pairs, &[]), normalised);
    assert_eq!(generate(Constraints::States, &[]), normalised);
    assert!(generate(Constraints::None, &["north=wall"]).is_empty());
}

fn random_data(random: &mut ChaCha8Rng) -> Data {
    let (mut log, mut row) = (Log::new(["p", "q", "r", "s"]), [0; 5]);
    for _ in 0..random.random_range(2..300) {
        log.push(row.map(|value| ["a", "b", "c"][value]));
        let noise = [3, 2, 2, 2].map(|values| random.random_range(0..values));
        row = [
            noise[0],
            row[2] ^ row[4],
            noise[1] & noise[2],
            usize::from(row[0] == 0) | row[3] & noise[1],
            noise[3],
        ];
    }
    prepared(&log)
}

/// The support of every set with at most one effect, by going through the steps.
fn supports(data: &Data) -> BTreeMap<Vec<u32>, u64> {
    let mut supports = BTreeMap::new();
    for step in &data.steps {
        let items = Vec::from_iter(data.items_of(step));
        let (conditions, effects) = items.split_at(data.next_slot(0));
        for mask in 0..1 << conditions.len() {
            let body = Vec::from_iter(
                (0..conditions.len()).filter(|at| mask >> at & 1 == 1).map(|at| conditions[at]),
            );
            for set in effects.iter().map(|&effect| [&body[..], &[effect]].concat()).chain([body.clone()]) {
                *supports.entry(set).or_insert(0) += step.count;
            }
        }
    }
    supports
}

/// A variable, a body, and the support of each value.
type Found = (usize, Vec<u32>, Vec<(u32, u64)>);

/// The rule sets as the paper defines them, with no index and no order of search.
fn twin(data: &Data, settings: &Settings) -> BTreeSet<Found> {
    let supports = supports(data);
    let counts = |rule: &[u32]| (supports[rule], supports[&rule[..rule.len() - 1]]);
    let subsumes = |general: &[u32], rule: &[u32]| {
        general.last() == rule.last() && general.iter().all(|it| rule.contains(it))
    };
    let g = |general: &[u32], rule: &[u32]| Contingency::new(counts(general), counts(rule)).g();
    let mut rules = Vec::from_iter(supports.keys().filter(|set| set.last() >= Some(&data.first_effect())));
    rules.retain(|rule| supports[*rule] >= settings.minsup);
    rules.sort_by_key(|rule| (rule.last().copied(), rule.len()));
    let mut sets = BTreeSet::from_iter((0..data.width()).map(|variable| (variable, Vec::new())));
    for rules in rules.chunk_by(|a, b| a.last() == b.last()) {
        let (mut filtered, mut kept) = (Vec::<&[u32]>::new(), Vec::<&[u32]>::new());
        for rule in rules {
            let is_covered = |it: &&Vec<u32>| {
                it.len() + 3 == rule.len() && subsumes(it, rule) && g(it, rule) < settings.apriori_filter
            };
            if settings.method == Method::Asdd
                && (filtered.iter().any(|it| subsumes(it, rule)) || rules.iter().any(is_covered))
            {
                filtered.push(rule);
            } else if !kept.iter().any(|it| subsumes(it, rule) && g(it, rule) < settings.filter) {
                kept.push(rule);
                let (effect, body) = rule.split_last().unwrap();
                sets.insert((data.slot_and_value(*effect).0 - data.next_slot(0), body.to_vec()));
            }
        }
    }
    let complete = |(variable, body): (usize, Vec<u32>)| {
        let effects = (0..).zip(data.items(data.next_slot(variable)));
        let outcomes = effects
            .filter_map(|(value, it)| Some((value, *supports.get(&[&body[..], &[it]].concat())?)))
            .collect();
        (variable, body, outcomes)
    };
    sets.into_iter().map(complete).collect()
}

#[test]
fn both_searches_find_the_rule_sets_of_the_twin() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for round in 0..24 {
        let data = random_data(&mut random);
        let (method, minsup) = ([Method::Asdd, Method::Msdd][round % 2], [1, 2, 9][round % 3]);
        let settings =
            Settings { method, minsup, apriori_filter: [0.1, 1.0][round / 12], ..Settings::default() };
        let (operators, _) =
            Operators::learn(&data, &settings, &Budget::unlimited(), &mut Vec::new()).unwrap();
        assert!(operators.is_sound(&data));
        let found = operators.sets.into_iter().map(|set| (set.variable, set.body, set.outcomes));
        assert_eq!(BTreeSet::from_iter(found), twin(&data, &settings), "round {round}");
    }
}

#[test]
fn the_set_in_force_has_the_fewest_defeats_by_plain_counting() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(3), &Budget::unlimited());
    for _ in 0..4 {
        let (data, settings) = (random_data(&mut random), Settings::faithful(Method::Asdd));
        let (operators, _) = Operators::learn(&data, &settings, budget, &mut Vec::new()).unwrap();
        let generator = Generator::new(&data, &operators, &settings, budget).unwrap();
        for sets in operators.by_variable() {
            let (variable, mut expected, mut found) = (sets[0].variable, BTreeSet::new(), BTreeSet::new());
            for (a, b) in (0..sets.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let meets =
                    |step: &&_| sets[a].body.iter().chain(&sets[b].body).all(|&it| data.step_has(step, it));
                let mut combined = [0; 3];
                data.steps
                    .iter()
                    .filter(meets)
                    .for_each(|it| combined[data.next_value(it, variable) as usize] += it.count);
                let winner = precedence::is_first_superior(&sets[a], &sets[b], &combined);
                assert!(
                    winner == Some(true) || !sets[b].body.iter().all(|it| sets[a].body.contains(it)),
                    "the specific wins"
                );
                expected.extend(winner.map(|is_first| if is_first { (a, b) } else { (b, a) }));
            }
            defeats(sets, &data, budget, |winner, loser| _ = found.insert((winner, loser))).unwrap();
            assert_eq!(found, expected);
            for _ in 0..10 {
                let query = [3, 2, 2, 2, 2].map(|values| random.random_range(0..values));
                let matching = Vec::from_iter((0..sets.len()).filter(|&at| sets[at].matches(&data, &query)));
                let losses =
                    |&&at: &&usize| matching.iter().filter(|&&rival| expected.contains(&(rival, at))).count();
                let best = &sets[*matching.iter().min_by_key(losses).unwrap()];
                assert_eq!(generator.in_force(&query, budget).unwrap()[variable], best);
            }
        }
    }
}
