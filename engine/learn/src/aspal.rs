//! ASPAL, as Athakravi gives it: the modes become a *top theory*, and learning becomes abduction.
//!
//! One ground program holds the whole hypothesis space. Each abduced atom is a head or a condition of a rule, written
//! `(Mode, Constants, Links)`, where a link is the place of an input among the rule's variables.

mod bias;
mod declaration;
mod double_negation;
mod list;
mod original;
mod text;

use std::ops::ControlFlow::{Break, Continue};

use rulesmith_logic::print::Print;
use rulesmith_logic::propositional::Lit;
use rulesmith_logic::task::{Role, Task, Weight};
use rulesmith_logic::{Budget, Diagnostic, Limit, Signature, Span, Terms, Value};
use rulesmith_solve::{Model, Solver};

use crate::compose::Vocabulary;
use crate::digest::digest;
use crate::instance::Skeleton;
use crate::revision::defeasible::Defeasible;
use crate::revision::{Claim, Reach, Reviser, Theory};
use crate::world::World;
use crate::{Reader, Stopped, diagnose};
use bias::{Bias, DEFAULT_LIMIT};

/// How the top theory represents a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// One atom for each literal, with its rule and its level (section 4.2).
    Original,
    /// One atom for each whole rule (section 4.3).
    List,
    /// A rule holds unless one of its chosen literals fails (section 4.4).
    #[default]
    DoubleNegation,
}

/// A generated program, and how large it is when it is ground with the background.
#[derive(Clone, Debug)]
pub struct TopTheory {
    pub encoding: Encoding,
    /// With the background, it is a program whose optimal answer sets are the hypotheses.
    pub lines: Vec<String>,
    /// Atoms, facts included, and rules. `None` if a limit came first.
    pub size: Option<(u64, u64)>,
}

/// The abduced atoms of an answer set: for each abducible predicate, their arguments.
type Abduced = Vec<Vec<Vec<Value>>>;

/// What sets one encoding apart.
struct Scheme {
    write: fn(&Bias, &mut Terms) -> Vec<String>,
    abducibles: &'static [(&'static str, u32)],
    /// The literals of each rule, head first.
    read: fn(&Bias, &Abduced, &Terms) -> Vec<Skeleton>,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Original, Self::List, Self::DoubleNegation];

    fn scheme(self) -> Scheme {
        match self {
            Self::Original => original::SCHEME,
            Self::List => list::SCHEME,
            Self::DoubleNegation => double_negation::SCHEME,
        }
    }
}

/// The generated rules. `cost(Weight,Priority,Key)` is what the abduced atoms cost.
fn generate(bias: &Bias, encoding: Encoding, terms: &mut Terms) -> Vec<String> {
    let lines = [(encoding.scheme().write)(bias, terms), bias.deletions(terms)].concat();
    lines.iter().map(|line| bias.spell(line, terms)).collect()
}

/// All that is not the background, as text that a solver can run.
fn listing(
    defeasible: &Defeasible,
    bias: &Bias,
    encoding: Encoding,
    generated: &[String],
    terms: &Terms,
) -> Vec<String> {
    let mut lines = Vec::from_iter(defeasible.rules.first().map(|_| "% The revisable rules".to_owned()));
    lines.extend(defeasible.rules.iter().map(|rule| rule.show(terms)));
    lines.extend(generated.iter().cloned());
    lines.push(bias.spell(":~ @cost(W,P,K). [W@P,K]", terms));
    for case in defeasible.task.cases.iter().filter(|case| case.name.is_none()) {
        lines.push("% The examples".to_owned());
        for (number, example) in case.examples.iter().enumerate() {
            let wrong = format!("{}{}", if example.positive { "not " } else { "" }, example.atom.show(terms));
            lines.push(match example.penalty {
                Some(Weight { amount, priority }) => format!(":~ {wrong}. [{amount}@{priority},{number}]"),
                None => format!(":- {wrong}."),
            });
        }
    }
    let shown = encoding.scheme().abducibles.iter().chain(&[("deletes", 1)]);
    lines.extend(shown.map(|(name, arity)| bias.spell(&format!("#show @{name}/{arity}."), terms)));
    lines
}

fn size(world: &World) -> (u64, u64) {
    (world.atom_count(), world.program.rule_count() as u64)
}

/// Each encoding's top theory for a task that has no steps. One that takes more than `steps` to ground has no size.
pub fn compare(
    task: &Task,
    theory: &Theory,
    read: Reader,
    steps: u64,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<TopTheory>, Stopped> {
    let (taken, rules) = (Vocabulary::of(task), theory.rules());
    let task = &*digest(task, &rules, terms, budget)?.0;
    let world = World::new(task, &rules, terms, budget)?;
    let defeasible = Defeasible::new(task, theory, &taken, terms);
    let bias = Bias::new(&defeasible, &world, &taken, terms, budget)?;
    let measure = |encoding| {
        let generated = generate(&bias, encoding, terms);
        let rules = read(&generated.join("\n"), terms);
        let size = match budget.within(steps, |part| World::new(&defeasible.task, &rules, terms, part)) {
            Err(Stopped::Limit(Limit::Steps(_), _)) => None,
            world => Some(size(&world?)),
        };
        Ok(TopTheory { encoding, lines: listing(&defeasible, &bias, encoding, &generated, terms), size })
    };
    Encoding::ALL.into_iter().map(measure).collect()
}

/// `before` is the task with the theory as it is.
pub(crate) fn revise(
    reviser: &mut Reviser,
    before: &World,
    encoding: Encoding,
    read: Reader,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Claim, Stopped> {
    if !reviser.task.limits.is_finite() {
        let message = format!(
            "ASPAL needs `#maxbody` and `#maxrules`, so it takes {DEFAULT_LIMIT} for any that is missing"
        );
        reviser.revised.warnings.push(Diagnostic::warning("limit-assumed", Span::NOWHERE, message));
    }
    let defeasible = Defeasible::new(reviser.task, reviser.theory, reviser.vocabulary, terms);
    let bias = Bias::new(&defeasible, before, reviser.vocabulary, terms, budget)?;
    let generated = generate(&bias, encoding, terms);
    let lines = listing(&defeasible, &bias, encoding, &generated, terms);
    let shown = reviser.revised.working.top_theory.insert(TopTheory { encoding, lines, size: None });
    let world = World::new(&defeasible.task, &read(&generated.join("\n"), terms), terms, budget)?;
    shown.size = Some(size(&world));
    let (mut solver, abducer) = Abducer::new(world, &bias, encoding.scheme(), terms, budget)?;
    let (demands, is_whole) = (abducer.world.demands(), is_whole(reviser, encoding));
    let reach = if is_whole { Reach::Bias } else { Reach::TopTheory };
    let offer = |reviser: &mut Reviser, model: Model<'_>, terms: &mut Terms| {
        let edits = defeasible.edits(&abducer.read(model, terms), terms);
        let mut cost = abducer.world.penalty(model);
        cost.merge(&edits.cost());
        Ok(reviser.offer(&edits, terms, budget)?.cost.is_some_and(|real| real <= cost))
    };

    // An answer set is only a claim, which double negation can get wrong. A false one is ruled out, and the search goes on.
    let mut has_refuted = false;
    loop {
        reviser.best().inspect(|best| abducer.world.bound(&mut solver, best, true));
        let (mut choice, mut outcome) = (Vec::new(), Ok::<_, Stopped>(true));
        let searched = solver.optimise(&demands, budget, |model| {
            (choice, outcome) = (abducer.choice(model), offer(reviser, model, terms));
            if outcome.is_err() || reviser.is_satisfied() { Break(()) } else { Continue(()) }
        });
        let is_borne_out = outcome?;
        searched?;
        if reviser.is_satisfied() {
            return Ok(Claim::GoodEnough);
        } else if is_borne_out {
            break;
        }
        has_refuted = true;
        solver.forbid(&choice);
    }
    let Some(best) = reviser.best() else {
        let why = diagnose::nothing_fits(&abducer.world, &mut solver, "top theory", terms, budget)?;
        return Ok(Claim::NoneWithin(reach, Some(why).filter(|it| !has_refuted || it.span != Span::NOWHERE)));
    };
    if reviser.wants_rivals() {
        abducer.world.bound(&mut solver, best, true);
        let (atoms, mut outcome) = (Vec::from_iter(abducer.lits().map(Lit::atom)), Ok(true));
        solver.enumerate(&demands, Some(&atoms), budget, |model| {
            outcome = offer(reviser, model, terms);
            if outcome.is_ok() && reviser.wants_rivals() { Continue(()) } else { Break(()) }
        })?;
        outcome?;
    }
    Ok(Claim::Smallest(reach))
}

/// Whether the top theory has every hypothesis of the bias. It lacks some ways to share outputs, and an exception
/// that is encoded may differ from its revised rule within a loop.
fn is_whole(reviser: &Reviser, encoding: Encoding) -> bool {
    let Task { head_modes, body_modes, limits, .. } = reviser.task;
    let has_outputs =
        head_modes.iter().chain(body_modes).flat_map(|mode| &mode.places).any(|it| it.role == Role::Output);
    limits.is_finite()
        && !has_outputs
        && encoding != Encoding::DoubleNegation
        && reviser.theory.rules().is_empty()
}

struct Abducer<'a> {
    world: World<'a>,
    bias: &'a Bias<'a>,
    scheme: Scheme,
    /// The ground atoms of each abducible predicate, and last those of `deletes`.
    atoms: Vec<Vec<(Vec<Value>, Lit)>>,
}

impl<'a> Abducer<'a> {
    fn new(
        mut world: World<'a>,
        bias: &'a Bias,
        scheme: Scheme,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(Solver, Self), Limit> {
        let mut signature = |name: &str, arity| Signature {
            name: terms.name(&bias.spell(&format!("@{name}"), terms)),
            arity,
            negated: false,
        };
        let mut atoms = Vec::new();
        for signature in
            scheme.abducibles.iter().chain(&[("deletes", 1)]).map(|&(name, arity)| signature(name, arity))
        {
            let rows = Vec::from_iter(world.scenes[0].atoms(signature).map(|(row, _)| row.to_vec()));
            atoms.push(Vec::from_iter(
                rows.into_iter().map(|row| (row.clone(), world.shared(signature, &row))),
            ));
        }
        let cost = signature("cost", 3);
        let number = |value| terms.as_integer(value).unwrap_or_default();
        let weight =
            |row: &[Value]| Weight { amount: number(row[0]).unsigned_abs(), priority: number(row[1]) };
        let costs = Vec::from_iter(world.scenes[0].atoms(cost).map(|(row, lit)| (lit, weight(row))));
        costs.into_iter().for_each(|(lit, weight)| world.charge(lit, weight));
        world.charge_penalties();
        Ok((Solver::new(&world.program, budget)?, Self { world, bias, scheme, atoms }))
    }

    fn lits(&self) -> impl Iterator<Item = Lit> {
        self.atoms.iter().flatten().map(|(_, lit)| *lit)
    }

    /// The literals that say just which atoms an answer set abduces.
    fn choice(&self, model: Model<'_>) -> Vec<Lit> {
        self.lits().map(|lit| if model.holds(lit) { lit } else { !lit }).collect()
    }

    fn read(&self, model: Model<'_>, terms: &Terms) -> Vec<Skeleton> {
        let holding = |atoms: &Vec<(Vec<Value>, Lit)>| {
            atoms.iter().filter(|it| model.holds(it.1)).map(|it| it.0.clone()).collect()
        };
        let mut abduced: Abduced = self.atoms.iter().map(holding).collect();
        let deletions =
            abduced.pop().into_iter().flatten().filter_map(|row| self.bias.deletion(row[0], terms));
        (self.scheme.read)(self.bias, &abduced, terms).into_iter().chain(deletions).collect()
    }
}
