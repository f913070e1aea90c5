//! The search against trying every hypothesis, on small random tasks. `TWIN_ROUNDS` multiplies their number.

use std::collections::BTreeMap;
use std::fmt::Write;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_protocol::{LearnStatus, Options};

use crate::learning;

const THINGS: usize = 4;
const VARIABLES: usize = 3;

/// Bit `a + 4b` says whether it holds of `a` and `b`.
type Relation = u16;

#[derive(Clone, Copy, PartialEq)]
enum Argument {
    Variable(usize),
    Constant(usize),
}

#[derive(Clone)]
struct Predicate {
    /// `+`, `-` or `#` for each argument.
    modes: Vec<char>,
    facts: Relation,
}

type Literal = (usize, Vec<Argument>);

fn tuple(bit: usize, arity: usize) -> String {
    Vec::from_iter([bit % THINGS, bit / THINGS][..arity].iter().map(|it| format!("c{it}"))).join(",")
}

fn bits(relation: Relation) -> impl Iterator<Item = usize> {
    (0..16).filter(move |bit| relation >> bit & 1 == 1)
}

fn random_relation(random: &mut ChaCha8Rng, arity: usize, share: f64) -> Relation {
    (0..THINGS.pow(arity as u32)).filter(|_| random.random_bool(share)).fold(0, |all, bit| all | 1 << bit)
}

fn rounds(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    (0..count * std::env::var("TWIN_ROUNDS").map_or(1, |it| it.parse().unwrap()))
        .map(ChaCha8Rng::seed_from_u64)
}

/// As facts, or as a rule that only the prover can run.
fn background(predicates: &[Predicate], is_proved: bool) -> String {
    let mut text = String::new();
    for (number, it) in predicates.iter().enumerate() {
        let tuples = Vec::from_iter(bits(it.facts).map(|bit| tuple(bit, it.modes.len())));
        let variables = ["A", "A,B"][it.modes.len() - 1];
        match is_proved {
            true => writeln!(
                text,
                "p{number}({variables}) :- member([{variables}], [{}]).",
                Vec::from_iter(tuples.iter().map(|it| format!("[{it}]"))).join(",")
            )
            .unwrap(),
            false => tuples.iter().for_each(|it| writeln!(text, "p{number}({it}).").unwrap()),
        }
    }
    text
}

fn variables(literal: &Literal) -> impl Iterator<Item = usize> {
    literal
        .1
        .iter()
        .filter_map(|it| if let Argument::Variable(variable) = it { Some(*variable) } else { None })
}

/// Every body of at most `length` literals that is linked to the head, and binds its inputs within `layers`.
fn bodies(predicates: &[Predicate], head: &[char], length: usize, layers: usize) -> Vec<Vec<Literal>> {
    let mut literals: Vec<Literal> = Vec::new();
    for (number, predicate) in predicates.iter().enumerate() {
        let options = |mode| {
            Vec::from_iter(if mode == '#' {
                (0..THINGS).map(Argument::Constant as fn(_) -> _)
            } else {
                (0..VARIABLES).map(Argument::Variable as _)
            })
        };
        let longer = |all: Vec<Vec<Argument>>, &mode: &char| {
            all.iter()
                .flat_map(|so_far| options(mode).into_iter().map(move |it| [&so_far[..], &[it]].concat()))
                .collect()
        };
        literals.extend(predicate.modes.iter().fold(vec![vec![]], longer).into_iter().map(|it| (number, it)));
    }
    let (mut sets, mut next) = (vec![Vec::<usize>::new()], 0);
    while let Some(set) = sets.get(next).filter(|it| it.len() < length).cloned() {
        sets.extend((set.last().map_or(0, |it| it + 1)..literals.len()).map(|it| [&set[..], &[it]].concat()));
        next += 1;
    }
    let reaches = |body: &[Literal],
                   mut known: Vec<usize>,
                   rounds: usize,
                   is_ready: &dyn Fn(&Literal, &[usize]) -> bool| {
        for _ in 1..rounds {
            known.extend(Vec::from_iter(body.iter().filter(|it| is_ready(it, &known)).flat_map(variables)));
        }
        body.iter().all(|it| is_ready(it, &known))
    };
    let has_inputs = |literal: &Literal, known: &[usize]| {
        literal
            .1
            .iter()
            .zip(&predicates[literal.0].modes)
            .all(|(it, &mode)| mode != '+' || known.iter().any(|&known| *it == Argument::Variable(known)))
    };
    let is_valid = |body: &Vec<Literal>| {
        reaches(body, (0..head.len()).collect(), length, &|literal, known| {
            variables(literal).any(|it| known.contains(&it))
        }) && reaches(body, (0..head.len()).filter(|&it| head[it] == '+').collect(), layers, &has_inputs)
    };
    sets.into_iter()
        .map(|set| set.into_iter().map(|it| literals[it].clone()).collect())
        .filter(is_valid)
        .collect()
}

fn has_head_variables(body: &[Literal], arity: usize) -> bool {
    (0..arity).all(|variable| body.iter().flat_map(variables).any(|it| it == variable))
}

/// What a rule derives from some relations.
fn derive(body: &[Literal], arity: usize, relations: &[Relation]) -> Relation {
    let holds = |values: &usize| {
        let value = |it: &Argument| match *it {
            Argument::Variable(variable) => values >> (2 * variable) & 3,
            Argument::Constant(constant) => constant,
        };
        body.iter().all(|(number, arguments)| {
            relations[*number] >> arguments.iter().rev().fold(0, |bit, it| bit * THINGS + value(it)) & 1 == 1
        })
    };
    (0..THINGS.pow(VARIABLES as u32))
        .filter(holds)
        .fold(0, |all, values| all | 1 << (values % THINGS.pow(arity as u32)))
}

/// The least cost of each union of what some rules cover.
fn unions(rules: impl IntoIterator<Item = (Relation, u64)>) -> BTreeMap<Relation, u64> {
    let (mut cheapest, mut all) = (BTreeMap::new(), BTreeMap::from([(0, 0)]));
    let lower = |table: &mut BTreeMap<Relation, u64>, key, cost: u64| {
        _ = table.entry(key).and_modify(|it| *it = cost.min(*it)).or_insert(cost)
    };
    rules.into_iter().for_each(|(covers, cost)| lower(&mut cheapest, covers, cost));
    for (covers, cost) in cheapest {
        all.clone().into_iter().for_each(|(union, total)| lower(&mut all, union | covers, total + cost));
    }
    all
}

struct Examples {
    positive: Relation,
    negative: Relation,
    arity: usize,
}

impl Examples {
    fn random(random: &mut ChaCha8Rng, arity: usize, positive: f64, negative: f64) -> Self {
        let positive = random_relation(random, arity, positive) | 1;
        Self { positive, negative: random_relation(random, arity, negative) & !positive, arity }
    }

    fn cost(&self, covers: Relation, size: u64, is_noisy: bool) -> Option<u64> {
        let wrong = u64::from((self.positive & !covers | self.negative & covers).count_ones());
        (is_noisy || wrong == 0).then_some(size + wrong)
    }

    fn text(&self, relation: Relation, wrap: &str) -> String {
        bits(relation)
            .map(|bit| wrap.replace('_', &format!("f({})", tuple(bit, self.arity))) + ".\n")
            .collect()
    }
}

fn compare(files: &[(&str, &str)], noisy: bool, expected: Option<u64>) {
    let found = learning(files, Options { noisy, ..Options::default() });
    let status = if expected.is_some() { LearnStatus::Optimal } else { LearnStatus::Unsatisfiable };
    let text = String::from_iter(files.iter().map(|it| format!("\n% {}\n{}", it.0, it.1)));
    assert_eq!(
        (found.status, found.hypotheses.first().map(|it| it.cost)),
        (status, expected),
        "noisy: {noisy}{text}{:?}",
        found.hypotheses
    );
}

fn compare_popper(
    more: &str,
    predicates: &[Predicate],
    is_proved: bool,
    examples: &Examples,
    noisy: bool,
    expected: Option<u64>,
) {
    let declared = String::from_iter(
        predicates
            .iter()
            .enumerate()
            .map(|(number, it)| format!("body_pred(p{number},{}).\n", it.modes.len())),
    );
    let bias = format!("head_pred(f,{}). max_vars({VARIABLES}).\n{declared}{more}", examples.arity);
    let labelled = examples.text(examples.positive, "pos(_)") + &examples.text(examples.negative, "neg(_)");
    compare(
        &[("bias.pl", &bias), ("bk.pl", &background(predicates, is_proved)), ("exs.pl", &labelled)],
        noisy,
        expected,
    );
}

fn random_predicates(random: &mut ChaCha8Rng, modes: &[&str]) -> Vec<Predicate> {
    modes
        .iter()
        .map(|modes| Predicate {
            modes: modes.chars().collect(),
            facts: random_relation(random, modes.len(), 0.45),
        })
        .collect()
}

#[test]
fn flat_popper_tasks_have_the_cost_of_an_exhaustive_search() {
    for mut random in rounds(60) {
        let [is_directed, noisy, is_datalog, is_constrained] =
            [0.5, 0.3, 0.7, 0.25].map(|it| random.random_bool(it));
        let mut pick = |options: &[&'static str], plain| {
            if is_directed { options[random.random_range(0..options.len())] } else { plain }
        };
        let (modes, head) = (
            [pick(&["+", "-"], "-"), pick(&["+-", "++"], "--"), pick(&["+-", "-+"], "--")],
            pick(&["+", "++", "+-"], "++"),
        );
        let (predicates, head) = (random_predicates(&mut random, &modes), Vec::from_iter(head.chars()));
        let (length, examples) = (
            random.random_range(2..=3),
            Examples::random(&mut random, head.len(), if noisy { 0.6 } else { 0.25 }, 0.3),
        );
        let mut more = format!("max_body({length}).\n{}", if is_datalog { "" } else { "non_datalog.\n" });
        let named = predicates
            .iter()
            .enumerate()
            .map(|(number, it)| (format!("p{number}"), &it.modes))
            .chain([("f".to_owned(), &head)]);
        for (name, modes) in named.filter(|_| is_directed) {
            writeln!(
                more,
                "direction({name},({})).",
                String::from_iter(modes.iter().map(|&it| if it == '+' { "in," } else { "out," }))
            )
            .unwrap();
        }
        more += if is_constrained { ":- body_literal(C,p1,_,_), not body_literal(C,p0,_,_).\n" } else { "" };
        let uses = |body: &[Literal], number| body.iter().any(|it| it.0 == number);
        let is_allowed = |body: &Vec<Literal>| {
            let is_forbidden = is_constrained && uses(body, 1) && !uses(body, 0);
            !is_forbidden && !body.is_empty() && (!is_datalog || has_head_variables(body, head.len()))
        };
        let relations = Vec::from_iter(predicates.iter().map(|it| it.facts));
        let rate = |body: Vec<Literal>| {
            (
                derive(&body, head.len(), &relations) & (examples.positive | examples.negative),
                1 + body.len() as u64,
            )
        };
        let all = unions(bodies(&predicates, &head, length, length).into_iter().filter(is_allowed).map(rate));
        let expected = all.into_iter().filter_map(|(covers, size)| examples.cost(covers, size, noisy)).min();
        // The diagnosis of such a task searches wider biases under the constraint, which is slow.
        if expected.is_some() || !is_constrained {
            compare_popper(&more, &predicates, random.random_bool(0.3), &examples, noisy, expected);
        }
    }
}

#[test]
fn aleph_tasks_have_the_cost_of_an_exhaustive_search() {
    for mut random in rounds(40) {
        // With two inputs in the head and one output in all, no rule of two conditions needs a fourth variable.
        let predicates = random_predicates(&mut random, &["+", "+#", "++", "+-"]);
        let (noise, least, layers) =
            (random.random_range(0..3), random.random_range(1..5), random.random_range(1..=2));
        let (examples, head) = (Examples::random(&mut random, 2, 0.6, 0.7), ['+', '+']);
        let mut text = format!(
            ":- modeh(1,f(+s,+s)). :- set(clauselength,3). :- set(noise,{noise}). :- set(minpos,{least}). :- set(i,{layers}).\n"
        );
        for (number, it) in predicates.iter().enumerate() {
            let places = Vec::from_iter(it.modes.iter().map(|mode| format!("{mode}s"))).join(",");
            writeln!(
                text,
                ":- modeb(*,p{number}({places})). :- determination(f/2,p{number}/{}).",
                it.modes.len()
            )
            .unwrap();
        }
        let relations = Vec::from_iter(predicates.iter().map(|it| it.facts));
        let single = Vec::from_iter(
            bodies(&predicates, &head, 2, layers)
                .into_iter()
                .map(|body| (derive(&body, 2, &relations), body)),
        );
        let mut rules = Vec::from_iter(single.iter().map(|(covers, body)| (*covers, 1 + body.len() as u64)));
        // What does need one: two conditions with an output each, side by side or in a chain.
        let outward = || single.iter().filter(|(_, body)| body.len() == 1);
        rules.extend(outward().flat_map(|a| outward().map(move |b| (a.0 & b.0, 3))));
        let onward = bits(relations[3])
            .filter(|bit| bits(relations[3]).any(|next| next % THINGS == bit / THINGS))
            .fold(0, |all, bit| all | 1 << (bit % THINGS));
        rules.extend(
            (0..2)
                .filter(|_| layers == 2)
                .map(|it| (derive(&[(0, vec![Argument::Variable(it)])], 2, &[onward]), 3)),
        );
        // A head may also have one variable twice.
        let twice = |(covers, cost): &(Relation, u64)| (covers & 0x8421, *cost);
        rules.extend(Vec::from_iter(rules.iter().map(twice)));
        let keeps_limits = |(covers, _): &(Relation, u64)| {
            (covers & examples.negative).count_ones() <= noise
                && (covers & examples.positive).count_ones() >= least
        };
        let all = unions(
            rules
                .into_iter()
                .filter(keeps_limits)
                .map(|(covers, cost)| (covers & (examples.positive | examples.negative), cost)),
        );
        let expected = all.into_iter().filter_map(|(covers, size)| examples.cost(covers, size, true)).min();
        text += &background(&predicates, random.random_bool(0.3));
        compare(
            &[
                ("t.b", &text),
                ("t.f", &examples.text(examples.positive, "_")),
                ("t.n", &examples.text(examples.negative, "_")),
            ],
            false,
            expected,
        );
    }
}

#[test]
fn recursive_and_inventive_tasks_have_the_cost_of_an_exhaustive_search() {
    for mut random in rounds(16) {
        let (invents, noisy) = (random.random_bool(0.4), random.random_bool(0.2));
        let mut predicates = random_predicates(&mut random, &["--", "--"]);
        predicates.iter_mut().for_each(|it| it.facts &= random_relation(&mut random, 2, 0.6));
        let whole = |predicates: &[Predicate], arity| {
            Vec::from_iter(
                bodies(predicates, &vec!['+'; arity], 2, 2)
                    .into_iter()
                    .filter(|it| has_head_variables(it, arity)),
            )
        };
        let with =
            |arity| [predicates.clone(), vec![Predicate { modes: vec!['-'; arity], facts: 0 }]].concat();
        let (p, q, size) =
            (predicates[0].facts, predicates[1].facts, |body: &[Literal]| 1 + body.len() as u64);
        let close = |helper: &[Literal], mut model: Relation| loop {
            match model | derive(helper, 2, &[p, q, model]) {
                next if next == model => return model,
                next => model = next,
            }
        };
        // The examples follow a hidden program, so that helpers are often worth having.
        let (targets, flat) = (whole(&with(2), 2), whole(&predicates, 2));
        let recursive = Vec::from_iter(targets.iter().filter(|body| body.iter().any(|it| it.0 == 2)));
        let hidden = recursive[random.random_range(0..recursive.len())];
        let truth = if invents {
            derive(hidden, 2, &[p, q, derive(&flat[random.random_range(0..flat.len())], 2, &[p, q])])
        } else {
            close(hidden, p)
        };
        let examples = Examples { positive: truth, negative: !truth, arity: 2 };
        let bases = unions(
            flat.iter()
                .map(|body| (derive(body, 2, &[p, q]), size(body)))
                .filter(|it| noisy || it.0 & !truth == 0),
        );
        let mut costs =
            Vec::from_iter(bases.iter().map(|(&covers, &cost)| examples.cost(covers, cost, noisy)));
        for helper in recursive.iter().filter(|_| !invents) {
            let cheap = bases.iter().filter(|it| !noisy || *it.1 <= u64::from(truth.count_ones()));
            costs.extend(
                cheap.map(|(&covers, cost)| examples.cost(close(helper, covers), cost + size(helper), noisy)),
            );
        }
        for arity in (1..=2).filter(|_| invents) {
            let (tops, mut definitions) = (whole(&with(arity), 2), BTreeMap::new());
            whole(&predicates, arity)
                .iter()
                .for_each(|body| _ = definitions.entry(derive(body, arity, &[p, q])).or_insert(size(body)));
            for (invented, fixed) in definitions {
                let rules = tops.iter().map(|body| (derive(body, 2, &[p, q, invented]), size(body)));
                let all =
                    unions(rules.filter(|it| {
                        it.0 & !truth == 0 || noisy && (it.0 & truth).count_ones() as u64 > it.1
                    }));
                costs
                    .extend(all.into_iter().map(|(covers, cost)| examples.cost(covers, cost + fixed, noisy)));
            }
        }
        let more = format!("max_body(2). {}.", if invents { "enable_pi" } else { "enable_recursion" });
        compare_popper(&more, &predicates, false, &examples, noisy, costs.into_iter().flatten().min());
    }
}
