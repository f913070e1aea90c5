//! Small random knowledge bases, and our own solver as the judge of a rule's clingo form.

use std::collections::BTreeSet;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rulesmith_ground::{check, ground};
use rulesmith_logic::source::Source;
use rulesmith_logic::syntax::Head;
use rulesmith_logic::{Budget, Terms};
use rulesmith_ontology::{Base, Rule, read, score};
use rulesmith_solve::Solver;

pub const OBJECTS: [&str; 7] = ["a", "b", "C-3", "d", "1st", "f", "G"];

pub fn source(name: &str, text: &str) -> Source {
    Source { name: name.to_owned(), text: text.to_owned(), start: 1 }
}

pub fn base(name: &str, text: &str) -> Base {
    let (base, diagnostics) = read(&[source(name, text)], None, None, &Budget::unlimited()).unwrap();
    assert!(!diagnostics.iter().any(|it| it.is_error()), "{diagnostics:?}");
    base
}

pub fn pick<T: Copy>(rng: &mut ChaCha8Rng, all: &[T]) -> T {
    all[rng.random_range(0..all.len())]
}

/// Each fact as its words. `Left` and `Right` lie under `Thing`, and `Both` under the two. Some sizes are no numbers.
pub fn facts(rng: &mut ChaCha8Rng) -> Vec<Vec<&'static str>> {
    let mut facts = Vec::new();
    for object in OBJECTS {
        facts.push(vec![pick(rng, &["Thing", "Left", "Right", "Both"]), object]);
        facts.extend(
            rng.random_bool(0.8).then(|| vec!["size", object, pick(rng, &["1", "2.5", "-3", "4", "big"])]),
        );
        for _ in 0..rng.random_range(0..4) {
            facts.push(vec![pick(rng, &["near", "part-of"]), object, pick(rng, &OBJECTS)]);
        }
        facts.extend(
            rng.random_bool(0.4).then(|| vec!["gave", object, pick(rng, &OBJECTS), pick(rng, &["1", "4"])]),
        );
    }
    facts
}

pub fn kif(facts: &[Vec<&str>]) -> String {
    let classes = "(defconcept Left (?x Thing)) (genls Right Thing) (defconcept Both (Left Right))";
    let facts = String::from_iter(facts.iter().map(|it| format!("({})\n", it.join(" "))));
    format!("{classes} (deffunction size (?x) :-> ?v)\n{facts}")
}

/// The printed KIF, read back and answered by the joins, against the printed clingo form, grounded and solved.
/// Gives how many atoms both conclude.
pub fn assert_both_forms_agree(rule: &Rule, base: &mut Base) -> usize {
    let (budget, kif, clingo) = (Budget::unlimited(), rule.to_kif(base), rule.to_clingo(base));
    let reread = Rule::read(&source("rule", &kif), base, &budget).unwrap();
    let conclusions = score(&reread, base, &budget).unwrap().conclusions;
    let expected =
        BTreeSet::from_iter(conclusions.iter().map(|it| base.show_fact(reread.head.signature, &it.0)));

    // The head gets a name of its own, so that the labels among the facts are not taken for conclusions.
    let (mut program, mut terms) = (format!("concluded'{clingo}\n"), Terms::default());
    base.to_clingo(&budget, |line| program += &line).unwrap();
    let reading = rulesmith_formats::read_text(&program, &mut terms);
    assert_eq!(reading.errors(), 0, "{clingo}: {:?}", reading.diagnostics);
    let Head::Atom(head) = &reading.task.background.rules[0].head else { panic!("{clingo}") };
    let signature = head.signatures().next().unwrap();
    let safe = check(&reading.task.background, [], &mut terms, &budget)
        .unwrap_or_else(|it| panic!("{clingo}: {it:?}"));
    let grounded = ground(&safe, &mut terms, &budget).unwrap();
    let mut solver = Solver::new(&grounded.program, &budget).unwrap();
    let model = solver.find(&[], &budget).unwrap().expect("there is an answer set");
    let name = terms.text(signature.name).strip_prefix("concluded'").unwrap();
    let atoms =
        grounded.atoms(signature).filter(|(_, atom)| atom.is_none_or(|it| model.holds(it.positive())));
    let as_kif = |(row, _): (&[_], _)| {
        let fact = format!("{name}({})", Vec::from_iter(row.iter().map(|&it| terms.show(it))).join(","));
        Rule::read(&source("fact", &fact), base, &budget).unwrap().consequent(base)
    };
    let found = BTreeSet::from_iter(atoms.map(as_kif));
    assert_eq!(found, expected, "\n{kif}\n{clingo}");
    found.len()
}
