//! Random programs over the numbers 1 to 3, and what their conditions mean.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_ground::{check, ground};
use rulesmith_logic::{Budget, Terms};
use rulesmith_solve::Solver;

pub type Atoms = BTreeSet<String>;
pub const NUMBERS: [&str; 3] = ["1", "2", "3"];

/// Atoms are text, in which `X` and `Y` are global variables, and `Z` is local.
#[derive(Clone, Debug)]
pub enum Condition {
    Atom(String),
    Not(String),
    Less(String, String),
    AtLeast(usize, String),
    AtMost(usize, String),
    /// The first holds wherever the second does.
    Each(String, String),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// None for a constraint, and two for a disjunction.
    pub heads: Vec<String>,
    pub is_choice: bool,
    pub body: Vec<Condition>,
}

impl Condition {
    pub fn text(&self) -> String {
        match self {
            Self::Atom(atom) => atom.clone(),
            Self::Not(atom) => format!("not {atom}"),
            Self::Less(left, right) => format!("{left} < {right}"),
            Self::AtLeast(bound, atom) => format!("#count{{ Z : {atom} }} >= {bound}"),
            Self::AtMost(bound, atom) => format!("#count{{ Z : {atom} }} <= {bound}"),
            Self::Each(atom, condition) => format!("{atom} : {condition}"),
        }
    }

    pub fn with(&self, fill: &impl Fn(&String) -> String) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(fill(atom)),
            Self::Not(atom) => Self::Not(fill(atom)),
            Self::Less(left, right) => Self::Less(fill(left), fill(right)),
            Self::AtLeast(bound, atom) => Self::AtLeast(*bound, fill(atom)),
            Self::AtMost(bound, atom) => Self::AtMost(*bound, fill(atom)),
            Self::Each(atom, condition) => Self::Each(fill(atom), fill(condition)),
        }
    }

    /// Positive atoms are looked up in `known`, and all else in `model`. It has no global variable.
    pub fn holds(&self, known: &Atoms, model: &Atoms) -> bool {
        let count = |atom: &str, set: &Atoms| {
            NUMBERS.iter().filter(|it| set.contains(&atom.replace('Z', it))).count()
        };
        match self {
            Self::Atom(atom) => known.contains(atom),
            Self::Not(atom) => !model.contains(atom),
            Self::Less(left, right) => left < right,
            Self::AtLeast(bound, atom) => count(atom, known) >= *bound,
            Self::AtMost(bound, atom) => count(atom, model) <= *bound,
            Self::Each(atom, condition) => NUMBERS.iter().all(|it| {
                !model.contains(&condition.replace('Z', it)) || known.contains(&atom.replace('Z', it))
            }),
        }
    }
}

impl Rule {
    pub fn text(&self) -> String {
        let head = if self.is_choice { format!("{{ {} }}", self.heads[0]) } else { self.heads.join("; ") };
        let body = Vec::from_iter(self.body.iter().map(Condition::text)).join("; ");
        if body.is_empty() {
            format!("{head}.")
        } else {
            format!("{head} :- {body}.").trim_start().to_owned()
        }
    }
}

pub fn atom(random: &mut ChaCha8Rng, arguments: &[&str]) -> String {
    let [first, second] = [(); 2].map(|()| *arguments.choose(random).unwrap());
    match random.random_range(0..8) {
        0 => "a".to_owned(),
        1 | 2 => format!("e({first},{second})"),
        other => format!("{}({first})", ["p", "p", "q", "q", "r"][other - 3]),
    }
}

fn condition(random: &mut ChaCha8Rng, arguments: &[&str]) -> Condition {
    let other = *arguments.choose(random).unwrap();
    let local =
        ["p(Z)".to_owned(), "q(Z)".to_owned(), format!("e({other},Z)")].choose(random).unwrap().clone();
    match random.random_range(0..12) {
        0..5 => Condition::Atom(atom(random, arguments)),
        5..8 => Condition::Not(atom(random, arguments)),
        8 => Condition::Less(other.to_owned(), (*arguments.choose(random).unwrap()).to_owned()),
        9 => Condition::AtLeast(random.random_range(1..3), local),
        10 => Condition::AtMost(random.random_range(0..3), local),
        _ => Condition::Each(local, "s(Z)".to_owned()),
    }
}

/// Its first two statements are the facts of `d` and `s`, which no rule concludes.
pub fn program(random: &mut ChaCha8Rng, rules: usize, constraints: usize) -> Vec<Rule> {
    let fact = |text: &str| Rule { heads: vec![text.to_owned()], is_choice: false, body: Vec::new() };
    let mut all = vec![fact("d(1..3)"), fact("s(1..2)")];
    for number in 0..rules + constraints {
        let arguments: &[&str] = if number < 2 { &NUMBERS } else { &["X", "X", "X", "Y", "Y", "1", "2"] };
        let kind = if number < rules { random.random_range(0..8) } else { 8 };
        let heads = Vec::from_iter((0..[1, 1, 1, 1, 1, 1, 1, 2, 0][kind]).map(|_| atom(random, arguments)));
        let length = if number < 2 { 0 } else { random.random_range(1..3) };
        let body = Vec::from_iter((0..length).map(|_| condition(random, arguments)));
        let mut rule = Rule { heads, is_choice: kind == 5 || kind == 6, body };
        for variable in ["X", "Y"] {
            if rule.text().contains(variable) {
                rule.body.push(Condition::Atom(format!("d({variable})")));
            }
        }
        rule.body.shuffle(random);
        if all.iter().all(|known| known.text() != rule.text()) {
            all.push(rule);
        }
    }
    all
}

pub fn text<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> String {
    rules.into_iter().map(|rule| rule.text() + "\n").collect()
}

pub fn answer_sets(text: &str, most: usize) -> Vec<Atoms> {
    let (mut terms, budget, mut all) = (Terms::default(), Budget::unlimited(), Vec::new());
    let program = rulesmith_formats::read_text(text, &mut terms).task.background;
    let grounded = ground(&check(&program, [], &mut terms, &budget).unwrap(), &mut terms, &budget).unwrap();
    let each = |model: rulesmith_solve::Model<'_>| {
        let holding =
            grounded.shown(&terms).filter(|it| it.atom.is_none_or(|atom| model.holds(atom.positive())));
        all.push(Atoms::from_iter(holding.map(|it| {
            let mut text = String::new();
            it.write_at_most(&terms, &mut text, usize::MAX);
            text
        })));
        if all.len() == most { Break(()) } else { Continue(()) }
    };
    Solver::new(&grounded.program, &budget).unwrap().enumerate(&[], None, &budget, each).unwrap();
    all
}

pub fn rounds(default: u64) -> impl Iterator<Item = ChaCha8Rng> {
    (0..std::env::var("RULESMITH_ROUNDS").map_or(default, |it| it.parse().unwrap()))
        .map(ChaCha8Rng::seed_from_u64)
}
