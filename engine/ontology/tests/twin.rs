//! Scores and queries against a slow twin that tries every assignment, on random rules over random facts.

mod common;

use common::{OBJECTS, assert_both_forms_agree, base, facts, kif, pick, source};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_logic::Budget;
use rulesmith_ontology::{Rule, score};

/// The value of `?x`, and then those of `?v1`, `?v2` and so on.
type Assignment = [&'static str; 10];

fn number(term: &str) -> Option<usize> {
    term.starts_with('?').then(|| term[2..].parse().unwrap_or(0))
}

enum Formula {
    Atom(&'static str, Vec<String>),
    Compare(&'static str, String, String),
    /// With the variables that are its own.
    Not(Vec<String>, Vec<Formula>),
    /// It counts the first of its own variables.
    AtLeast(usize, Vec<String>, Vec<Formula>),
}

struct Generator {
    rng: ChaCha8Rng,
    variables: usize,
}

impl Generator {
    fn known(&mut self, known: &[String]) -> String {
        known[self.rng.random_range(0..known.len())].clone()
    }

    /// Conditions, and the variables that they bring in: one at least, and `most` at most.
    fn conjunction(&mut self, outer: &[String], most: usize, depth: u32) -> (Vec<String>, Vec<Formula>) {
        let (mut known, mut body) = (outer.to_vec(), Vec::new());
        for _ in 0..self.rng.random_range(1..=most) {
            self.variables += 1;
            let (old, new) = (self.known(&known), format!("?v{}", self.variables));
            body.push(match self.rng.random_range(0..6) {
                0 | 1 => Formula::Atom("size", vec![old, new.clone()]),
                2 => Formula::Atom("gave", vec![old, new.clone(), "4".into()]),
                3 => Formula::Atom("near", vec![new.clone(), old]),
                _ => Formula::Atom(pick(&mut self.rng, &["near", "part-of"]), vec![old, new.clone()]),
            });
            known.push(new);
        }
        for _ in 0..self.rng.random_range(0..3) {
            let (a, b) = (self.known(&known), self.known(&known));
            let test = match self.rng.random_range(0..if depth > 0 { 8 } else { 5 }) {
                0 => Formula::Atom(pick(&mut self.rng, &["Left", "Right", "Both"]), vec![a]),
                1 => Formula::Not(Vec::new(), vec![Formula::Atom("near", vec![a, b])]),
                2 => Formula::Compare(pick(&mut self.rng, &["/=", "/=", "=", "<", ">="]), a, b),
                3 | 4 => Formula::Compare(
                    pick(&mut self.rng, &[">=", "=<", ">"]),
                    known[known.len() - 1].clone(),
                    "2.5".into(),
                ),
                5 | 6 => {
                    let (own, inner) = self.conjunction(&known, 1, depth - 1);
                    Formula::Not(own, inner)
                }
                _ => {
                    let (own, inner) = self.conjunction(&known, 1, depth - 1);
                    Formula::AtLeast(self.rng.random_range(0..3), own, inner)
                }
            };
            body.insert(self.rng.random_range(0..=body.len()), test);
        }
        (known.split_off(outer.len()), body)
    }
}

fn text(body: &[Formula]) -> String {
    let one = |formula: &Formula| match formula {
        Formula::Atom(name, arguments) => format!("({name} {})", arguments.join(" ")),
        Formula::Compare(sign, left, right) => format!("({sign} {left} {right})"),
        Formula::Not(_, inner) => format!("(not {})", text(inner)),
        Formula::AtLeast(least, own, inner) => format!("(at-least {least} {} {})", own[0], text(inner)),
    };
    format!("(and {})", Vec::from_iter(body.iter().map(one)).join(" "))
}

fn solutions(own: &[String], body: &[Formula], outer: &Assignment, facts: &[Vec<&str>]) -> Vec<Assignment> {
    let mut all = vec![*outer];
    for variable in own {
        let values = OBJECTS.into_iter().chain(["1", "2.5", "-3", "4", "big"]);
        let with = |(known, value): (&Assignment, _)| {
            let mut more = *known;
            more[number(variable).unwrap()] = value;
            more
        };
        all = values.flat_map(|value| all.iter().map(move |known| (known, value))).map(with).collect();
    }
    all.retain(|assignment| body.iter().all(|formula| holds(formula, assignment, facts)));
    all
}

fn holds<'a>(formula: &'a Formula, assignment: &Assignment, facts: &[Vec<&str>]) -> bool {
    let value = |term: &'a String| number(term).map_or(&term[..], |it| assignment[it]);
    match formula {
        Formula::Atom(name, arguments) => facts.iter().any(|fact| {
            let is_under = fact.len() == 2 && (*name == "Thing" || fact[0] == "Both" && arguments.len() == 1);
            (fact[0] == *name || is_under) && fact[1..].iter().copied().eq(arguments.iter().map(value))
        }),
        Formula::Compare(sign, left, right) => {
            match (*sign, value(left).parse::<f64>(), value(right).parse::<f64>()) {
                ("=" | "/=", ..) => (value(left) == value(right)) == (*sign == "="),
                (_, Ok(a), Ok(b)) => {
                    sign.contains('<') && a < b || sign.contains('>') && a > b || sign.contains('=') && a == b
                }
                _ => false,
            }
        }
        Formula::Not(own, inner) => solutions(own, inner, assignment, facts).is_empty(),
        Formula::AtLeast(least, own, inner) => solutions(own, inner, assignment, facts).len() >= *least,
    }
}

#[test]
fn scores_agree_with_trying_every_assignment_and_with_the_solver() {
    let (budget, mut fired) = (Budget::unlimited(), 0);
    for seed in 0..150 {
        let mut generator = Generator { rng: ChaCha8Rng::seed_from_u64(seed), variables: 0 };
        let facts = facts(&mut generator.rng);
        let (mut own, mut body) = generator.conjunction(&["?x".to_owned()], 2, 2);
        body.push(Formula::Atom("Thing", vec!["?x".into()]));
        own.insert(0, "?x".into());
        let hidden = own.pop_if(|_| seed % 2 == 0);
        let written =
            format!("(=> (exists ({}) {}) (Left ?x))", hidden.clone().unwrap_or_default(), text(&body));
        let mut all =
            solutions(&[&own[..], hidden.as_slice()].concat(), &body, &Assignment::default(), &facts);
        all.iter_mut().for_each(|it| it[own.len()..].fill(""));
        all.sort();
        all.dedup();
        let is_true = |it: &&Assignment| holds(&Formula::Atom("Left", vec!["?x".into()]), it, &facts);
        let expected = (all.len() as u128, all.iter().filter(is_true).count() as u128);

        let mut base = base("twin.kif", &kif(&facts));
        let rule = Rule::read(&source("rule", &written), &mut base, &budget).unwrap();
        let reread = Rule::read(&source("rule", &rule.to_kif(&base)), &mut base, &budget).unwrap();
        for rule in [&rule, &reread] {
            let scores = score(rule, &mut base, &budget).unwrap();
            assert_eq!((scores.frequency(), scores.confirmed), expected, "seed {seed}: {written}");
        }
        fired += usize::from(assert_both_forms_agree(&rule, &mut base) > 0);
    }
    assert!(fired > 45, "only {fired} rules concluded anything");
}
