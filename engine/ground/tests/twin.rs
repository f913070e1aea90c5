//! The grounder against plain substitution of every value for every variable, on small random programs.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::Continue;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_formats::read_text;
use rulesmith_ground::{SafeProgram, check, ground, ground_to_text};
use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rulesmith_logic::{Budget, Terms};
use rulesmith_solve::Solver;

const VALUES: i64 = 3;
const PREDICATES: [(&str, usize); 5] = [("a", 0), ("p", 1), ("q", 1), ("r", 2), ("s", 2)];
/// The last is local to an aggregate.
const VARIABLES: [&str; 4] = ["X", "Y", "Z", "L"];
const LOCAL: usize = 3;

type Binding = [i64; 4];
type AnswerSets = BTreeSet<BTreeSet<String>>;

#[derive(Clone, Copy)]
enum Term {
    Number(i64),
    Variable(usize),
    /// The value after a variable's, round the clock.
    Next(usize),
}

impl Term {
    fn random(rng: &mut ChaCha8Rng, bound: &[usize]) -> Self {
        match (bound.choose(rng), rng.random_range(0..6)) {
            (None, _) | (_, 0) => Self::Number(rng.random_range(0..VALUES)),
            (Some(&variable), 1) => Self::Next(variable),
            (Some(&variable), _) => Self::Variable(variable),
        }
    }

    fn value(self, binding: &Binding) -> i64 {
        match self {
            Self::Number(number) => number,
            Self::Variable(variable) => binding[variable],
            Self::Next(variable) => (binding[variable] + 1) % VALUES,
        }
    }

    /// With a binding, its value.
    fn text(self, binding: Option<&Binding>) -> String {
        match (self, binding) {
            (_, Some(binding)) => self.value(binding).to_string(),
            (Self::Number(number), _) => number.to_string(),
            (Self::Variable(variable), _) => VARIABLES[variable].to_owned(),
            (Self::Next(variable), _) => format!("({}+1)\\{VALUES}", VARIABLES[variable]),
        }
    }
}

struct Atom(&'static str, Vec<Term>);

impl Atom {
    fn random(rng: &mut ChaCha8Rng, mut term: impl FnMut(&mut ChaCha8Rng) -> Term) -> Self {
        let &(name, arity) = PREDICATES.choose(rng).unwrap();
        Self(name, (0..arity).map(|_| term(rng)).collect())
    }

    fn text(&self, binding: Option<&Binding>) -> String {
        let arguments: Vec<String> = self.1.iter().map(|term| term.text(binding)).collect();
        if arguments.is_empty() { self.0.to_owned() } else { format!("{}({})", self.0, arguments.join(",")) }
    }
}

enum Goal {
    Holds(Atom),
    Fails(Atom),
    Less(Term, Term),
    /// At least so many values of the local variable make the atom true.
    AtLeast(Term, Atom),
}

struct Rule {
    is_choice: bool,
    head: Vec<Atom>,
    body: Vec<Goal>,
}

impl Rule {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let (mut bound, mut body) = (Vec::new(), Vec::new());
        for _ in 0..rng.random_range(0..4) {
            body.push(Goal::Holds(Atom::random(rng, |rng| match rng.random_range(0..5) {
                variable @ ..LOCAL => {
                    bound.push(variable);
                    Term::Variable(variable)
                }
                _ => Term::random(rng, &bound),
            })));
        }
        let mut term = |rng: &mut ChaCha8Rng| Term::random(rng, &bound);
        let with_local = [&bound[..], &[LOCAL, LOCAL]].concat();
        for _ in 0..rng.random_range(0..3) {
            let goal = match rng.random_range(0..4) {
                0 => Goal::Less(term(rng), term(rng)),
                1 => Goal::AtLeast(term(rng), Atom::random(rng, |rng| Term::random(rng, &with_local))),
                _ => Goal::Fails(Atom::random(rng, &mut term)),
            };
            body.insert(rng.random_range(0..=body.len()), goal);
        }
        let heads = *[usize::from(body.len() < 2), 1, 1, 1, 1, 1, 2].choose(rng).unwrap();
        let head = (0..heads).map(|_| Atom::random(rng, &mut term)).collect();
        Self { is_choice: heads > 0 && rng.random_bool(0.2), head, body }
    }

    fn text(&self) -> String {
        let head = self.head.iter().map(|atom| atom.text(None)).collect::<Vec<_>>().join("; ");
        let goal = |goal: &Goal| match goal {
            Goal::Holds(atom) => atom.text(None),
            Goal::Fails(atom) => format!("not {}", atom.text(None)),
            Goal::Less(left, right) => format!("{} < {}", left.text(None), right.text(None)),
            Goal::AtLeast(least, atom) => {
                format!("#count{{ L : L = 0..{}, {} }} >= {}", VALUES - 1, atom.text(None), least.text(None))
            }
        };
        let body = self.body.iter().map(goal).collect::<Vec<_>>().join(", ");
        if self.is_choice { format!("{{ {head} }} :- {body}.\n") } else { format!("{head} :- {body}.\n") }
    }
}

#[derive(Default)]
struct Substitution {
    program: GroundProgram,
    atoms: BTreeMap<String, AtomId>,
}

impl Substitution {
    fn atom(&mut self, atom: &Atom, binding: &Binding) -> AtomId {
        *self.atoms.entry(atom.text(Some(binding))).or_insert_with(|| self.program.new_atom())
    }

    fn add(&mut self, rule: &Rule, binding: Binding) {
        let mut body = Vec::new();
        for goal in &rule.body {
            match goal {
                Goal::Holds(atom) => body.push(self.atom(atom, &binding).positive()),
                Goal::Fails(atom) => body.push(self.atom(atom, &binding).negative()),
                Goal::Less(left, right) if left.value(&binding) < right.value(&binding) => {}
                Goal::Less(..) => return,
                Goal::AtLeast(least, atom) => {
                    let [x, y, z, _] = binding;
                    let counted: Vec<Lit> =
                        (0..VALUES).map(|local| self.atom(atom, &[x, y, z, local]).positive()).collect();
                    let (head, bound) = (self.program.new_atom(), least.value(&binding));
                    let weights = &[1; VALUES as usize];
                    self.program.add(GroundRule::Weight { head, bound, body: &counted, weights });
                    body.push(head.positive());
                }
            }
        }
        let head: Vec<AtomId> = rule.head.iter().map(|atom| self.atom(atom, &binding)).collect();
        let (head, body) = (&head[..], &body[..]);
        self.program.add(match rule.is_choice {
            true => GroundRule::Choice { head, body },
            false => GroundRule::Disjunctive { head, body },
        });
    }
}

/// An atom with no number is a fact.
fn answer_sets(program: &GroundProgram, atoms: &[(String, Option<AtomId>)]) -> AnswerSets {
    let (budget, mut sets) = (Budget::unlimited(), AnswerSets::new());
    let listing = Solver::new(program, &budget).unwrap().enumerate(&[], None, &budget, |model| {
        let held = atoms.iter().filter(|(_, atom)| atom.is_none_or(|atom| model.holds(atom.positive())));
        assert!(sets.insert(held.map(|(name, _)| name.clone()).collect()), "an answer set came twice");
        Continue(())
    });
    listing.unwrap();
    sets
}

fn by_substitution(rules: &[Rule]) -> AnswerSets {
    let mut all = Substitution::default();
    for rule in rules {
        (0..VALUES.pow(3))
            .for_each(|n| all.add(rule, [n % VALUES, n / VALUES % VALUES, n / VALUES.pow(2), 0]));
    }
    answer_sets(&all.program, &Vec::from_iter(all.atoms.into_iter().map(|(name, atom)| (name, Some(atom)))))
}

fn checked(text: &str, terms: &mut Terms) -> SafeProgram {
    let reading = read_text(text, terms);
    assert_eq!(reading.errors(), 0, "{text}{:?}", reading.diagnostics);
    check(&reading.task.background, [], terms, &Budget::unlimited())
        .unwrap_or_else(|why| panic!("{text}{why:?}"))
}

fn by_grounding(text: &str) -> AnswerSets {
    let terms = &mut Terms::default();
    let grounded = ground(&checked(text, terms), terms, &Budget::unlimited()).unwrap();
    let named = grounded.shown(terms).map(|shown| {
        let mut name = String::new();
        shown.write_at_most(terms, &mut name, usize::MAX);
        (name, shown.atom)
    });
    answer_sets(&grounded.program, &Vec::from_iter(named))
}

fn ground_text(text: &str) -> String {
    let (terms, mut lines) = (&mut Terms::default(), Vec::new());
    ground_to_text(&checked(text, terms), terms, &Budget::unlimited(), &mut |line| lines.push(line)).unwrap();
    lines.join("\n")
}

#[test]
fn a_program_and_its_ground_text_have_the_answer_sets_of_plain_substitution() {
    let rounds = std::env::var("RULESMITH_ROUNDS").map_or(600, |text| text.parse().unwrap());
    let mut with_choices = 0;
    for seed in 0..rounds {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut rules: Vec<Rule> = (0..rng.random_range(2..9)).map(|_| Rule::random(rng)).collect();
        for _ in 0..5 {
            let head = vec![Atom::random(rng, |rng| Term::random(rng, &[]))];
            rules.push(Rule { is_choice: rng.random_bool(0.3), head, body: Vec::new() });
        }
        let (text, expected) = (String::from_iter(rules.iter().map(Rule::text)), by_substitution(&rules));
        assert_eq!(by_grounding(&text), expected, "seed {seed}:\n{text}");
        assert_eq!(by_grounding(&ground_text(&text)), expected, "seed {seed}, as ground text:\n{text}");
        with_choices += u64::from(expected.len() > 1);
    }
    assert!(with_choices > rounds / 2, "only {with_choices} programs had several answer sets");
}
