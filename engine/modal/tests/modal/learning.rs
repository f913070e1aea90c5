use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::Budget;
use rulesmith_modal::Halt;
use rulesmith_protocol::modal::{Expand, List, Options, Report};

use crate::{attempt, run, run_with};

const WORLD: &str = "data V = A | B | C
type I = (Int, V, {Int})
size :: I -> Int
size (n, _, _) = n
kind :: I -> V
kind (_, v, _) = v
bag :: I -> {Int}
bag (_, _, s) = s
odd :: (a -> Bool) -> {a} -> Bool
odd p s = mod (domCard p s) 2 == 1
nonrigid f :: I -> V
nonrigid hot :: I -> Bool
viewpoint B[m]
local last always B[m] (hot x = size x == 1)
local last always B[m] (f (n, v, _) = if n == 0 then A else if hot (n, v, {}) then B else if v == B then C else v)
top >-> size >>> top
top >-> kind >>> (== v) for v in A, B
top >-> (>= 1)
";

/// Some of these narrow, and some only seem to.
const REWRITES: [&str; 13] = [
    "top >-> and2 top top",
    "top >-> or2 top top",
    "top >-> not top",
    "top >-> sometime hot",
    "top >-> last hot",
    "top >-> covered _ _ (last f)",
    "top >-> covered _ _ (last^2 f)",
    "top >-> bag >>> setExists1 top",
    "top >-> bag >>> odd top",
    "top >-> bag >>> domCard top >>> (== 1)",
    "(>= 1) >-> (>= 3)",
    "(>= 1) >-> (<= 2)",
    "and2 (kind >>> (== A)) top >-> kind >>> (== C)",
];

fn individuals() -> Vec<String> {
    let each = |number: usize| {
        format!(
            "({}, {}, {})",
            number % 4,
            ["A", "B", "C"][number / 4 % 3],
            ["{}", "{0}", "{1, 3}", "{0, 2}"][number / 12]
        )
    };
    (0..48).map(each).collect()
}

/// A history of one to three `learn`s, up to the last of them.
fn task(seed: u64) -> String {
    let (mut random, individuals) = (ChaCha8Rng::seed_from_u64(seed), individuals());
    let mut text = WORLD.to_owned() + "label last^k f for k in 1..2\nlabel constants\n";
    text.extend(REWRITES.iter().filter(|_| random.random_bool(0.4)).map(|it| format!("{it}\n")));
    for time in 0..random.random_range(1..=3) {
        text += if time > 0 { "learn f\nstep\n" } else { "" };
        text += &format!("local B[m] (hot x = size x == {})\n", random.random_range(0..4));
        let values = [(); 12].map(|()| *["A", "B", "C"].choose(&mut random).unwrap());
        for number in [(); 14].map(|()| random.random_range(0..48)) {
            let place = if seed.is_multiple_of(2) { number % 12 } else { number / 4 };
            text += &format!("example f {} = {}\n", individuals[number], values[place]);
        }
    }
    text
}

fn predictions(text: &str) -> (Vec<String>, Report) {
    let report = run(
        &(text.to_owned() + &String::from_iter(individuals().iter().map(|it| format!("\nquery f {it}"))))
    );
    (report.predictions.iter().map(|it| it.value.clone()).collect(), report)
}

/// How many examples a node takes, and how many of those it gets right.
fn merit(list: &List, node: usize) -> (usize, usize) {
    let taken = &list.takes[node];
    (taken.len(), taken.iter().filter(|&&it| list.examples[it as usize].mistaken_for.is_none()).count())
}

#[test]
fn pruned_and_unpruned_search_choose_equally_good_nodes() {
    let mut tested = [0, 0];
    for seed in 0..60 {
        let text = task(seed) + "learn f";
        let [pruned, whole] =
            [false, true].map(|no_prune| run_with(&text, Options { no_prune, ..Options::default() }).steps);
        'lists: for (pruned, whole) in pruned.iter().zip(&whole) {
            tested = [tested[0] + pruned.tested, tested[1] + whole.tested];
            for node in 0..pruned.rules.len() {
                assert_eq!(merit(pruned, node), merit(whole, node), "{text}");
                // After a tie that was broken another way, the two have other examples left.
                if pruned.rules[node] != whole.rules[node] && pruned.takes[node] != whole.takes[node] {
                    break 'lists;
                }
            }
            if pruned.rules != whole.rules {
                break;
            }
        }
    }
    assert!(tested[0] < tested[1] * 9 / 10, "{tested:?}");
}

#[test]
fn a_printed_list_read_back_predicts_the_same_and_so_does_an_unfolded_one() {
    let mut unfolded = 0;
    for seed in 100..160 {
        let text = task(seed);
        let (wanted, report) = predictions(&(text.clone() + "learn f"));
        let list = &report.steps[report.steps.len() - 1];
        assert!(!wanted.contains(&"unknown".to_owned()));
        assert_eq!(predictions(&(text.clone() + &list.definition)).0, wanted, "{text}{}", list.definition);

        let applied =
            |label: &str| if label.contains('f') { format!("({label}) x") } else { label.to_owned() };
        let rules = list.rules.iter().map(|rule| {
            match rule.strip_prefix("if ").and_then(|it| it.split_once(" then ")) {
                Some((test, label)) => format!("if ({test}) x then {} else ", applied(label)),
                None => applied(rule.strip_prefix("else ").unwrap()),
            }
        });
        assert_eq!(
            predictions(&format!("{text}local B[m] (f x = {})", String::from_iter(rules))).0,
            wanted,
            "{text}"
        );

        assert_eq!(list.not_unfolded, None, "{text}");
        if let Some(alone) = &list.unfolded {
            // With every old definition of `f` gone, nothing could answer for it.
            let kept = text.lines().filter(|line| !line.starts_with("learn") && !line.contains("(f "));
            assert_eq!(
                predictions(&(String::from_iter(kept.map(|it| format!("{it}\n"))) + alone)).0,
                wanted,
                "{text}{alone}"
            );
            unfolded += 1;
        }
    }
    assert!(unfolded > 20, "{unfolded}");
}

const SURGERY: &str = "nonrigid f :: Int -> Int
local last (f x = if x < 10 then 1 else if x < 20 then 2 else if x < 30 then 3 else if x < 40 then 4 else 0)
top >-> covered _ _ (last f)
label last f
label constants
example f 5 = 1\nexample f 15 = 0\nexample f 25 = 3\nexample f 26 = 3\nexample f 35 = 4\nexample f 45 = 9\nexample f 46 = 9
learn f";

#[test]
fn a_revision_says_which_old_nodes_it_reuses() {
    let list = run(SURGERY).steps.remove(0);
    assert_eq!(list.rules[0], "if covered 3 4 (last f) then last f");
    let used = Vec::from_iter(
        list.reuses[0]
            .nodes
            .iter()
            .map(|it| (it.tested_by.contains(&1), it.answers_for.contains(&1), it.examples)),
    );
    assert_eq!(
        (&list.reuses[0].name[..], &used[2..]),
        ("last f", &[(true, true, 2), (true, true, 1), (false, false, 0)][..])
    );
    assert!(
        list.unfolded
            .unwrap()
            .starts_with("local (f x =\n  if not (x < 10) && not (x < 20) && x < 30 then 3 else\n")
    );
}

#[test]
fn unfolding_drops_the_nodes_that_nothing_can_reach() {
    let text = "nonrigid f :: (Int, Int) -> Int\na, b :: (Int, Int) -> Int\na (x, _) = x\nb (_, y) = y
local last (f p = if a p == 1 then 1 else if a p == 2 && b p == 0 then 2 else 3)
top >-> a >>> (== 2)\nlabel last f\nlabel constants
example f (2, 0) = 2\nexample f (2, 1) = 3\nexample f (1, 0) = 0\nexample f (5, 0) = 0\nlearn f";
    let wanted = "local (f x =\n  if a x == 2 && b x == 0 then 2 else\n  if a x == 2 then 3 else\n  0)";
    assert_eq!(run(text).steps[0].unfolded.as_deref(), Some(wanted));
}

#[test]
fn a_space_opens_one_predicate_at_a_time() {
    let options = Options { expand: Some(Expand { space: 0, path: Vec::new() }), ..Options::default() };
    let children = run_with(SURGERY, options).expansion.unwrap().children;
    assert_eq!(
        (children.len(), &children[1].text[..], children[1].covers),
        (10, "covered 1 2 (last f)", Some((2, 1)))
    );
}

#[test]
fn a_limit_keeps_the_best_list_so_far() {
    let text = WORLD.to_owned() + "top >-> not top\ntop >-> or3 top top top\nbound 50\n";
    let examples = individuals()
        .into_iter()
        .enumerate()
        .map(|(number, it)| format!("example f {it} = {}\n", ["A", "B"][number % 5 / 3]));
    let ran = attempt(
        &(text + &String::from_iter(examples) + "learn f"),
        Options::default(),
        &Budget::of_steps(100_000),
    )
    .unwrap();
    let list = &ran.report.steps[0];
    assert!(matches!(ran.halt, Some(Halt::Budget(_))) && list.is_cut && list.rules.len() == 2, "{list:?}");
    let deep =
        attempt("top >-> not top\ncount 1000 :: Int -> Bool", Options::default(), &Budget::unlimited());
    assert_eq!(deep.unwrap().halt, Some(Halt::PredicateDepth));
}

#[test]
fn a_test_that_is_unknown_is_reported() {
    let text = "nonrigid f, p :: Int -> Bool\nlocal (p x = x > 0)\ntop >-> sometime p
example f 1 = True\nexample f 0 = False\nlearn f";
    let ran = attempt(text, Options::default(), &Budget::unlimited()).unwrap();
    assert_eq!((ran.report.steps[0].accuracy, ran.diagnostics[0].code), (0.5, "unknown-test"));
    let with_a_choice = text.replace("example f 1", "top >-> p\nexample f 1");
    assert_eq!(run(&with_a_choice).steps[0].rules, ["if p then True", "else False"]);
}
