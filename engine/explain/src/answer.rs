//! Picks the answer set to explain.

use std::borrow::Cow;
use std::ops::ControlFlow::{Break, Continue};

use rulesmith_ground::{Grounded, Truth};
use rulesmith_learn::Stopped;
use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rulesmith_logic::syntax::{Atom, Literal, Sign};
use rulesmith_logic::task::{Case, Example};
use rulesmith_logic::{Budget, Diagnostic, Limit, Span, Terms, Value};
use rulesmith_solve::{Model, Optimum, Solver};
use rustc_hash::FxHashSet;

use crate::probe::Prober;
use crate::rewrite::is_single;
use crate::{Setting, within};

/// About a second.
const STEPS_FOR_THE_OPPOSITE: u64 = 30_000_000;

/// With none of these, it is the answer set that `solve` ends with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wish<'a> {
    /// It gets as many of them right as any does.
    pub examples: &'a [Example],
    /// Ground literals that hold in it.
    pub given: &'a [Literal],
    /// All that it shows. If there is no such answer set, this is ignored.
    pub shown: Option<&'a [String]>,
    /// Its number among those that are as good, from 1.
    pub number: Option<u64>,
}

#[derive(Debug)]
pub struct AnswerSet {
    grounded: Grounded,
    solver: Solver,
    always: Lit,
    truths: Vec<bool>,
    /// Whether it shows just the atoms that were wished for.
    pub is_as_shown: bool,
}

/// The examples that the answer set of a case should get right.
pub fn wanted(case: &Case) -> Cow<'_, [Example]> {
    let Some(joint) = &case.joint else { return Cow::Borrowed(&case.examples) };
    joint
        .atoms()
        .map(|(atom, positive)| Example { atom: atom.clone(), positive, penalty: None, span: atom.span })
        .collect()
}

/// The literal of a ground atom. One that has no value never holds.
fn literal(grounded: &Grounded, always: Lit, atom: Option<Value>, terms: &Terms) -> Lit {
    match atom.and_then(|it| terms.as_atom(it)).map_or(Truth::False, |(it, row)| grounded.truth(it, row)) {
        Truth::True => always,
        Truth::False => !always,
        Truth::Open(atom) => atom.positive(),
    }
}

/// Missing the fewest mandatory examples comes first, and then the weights of the others.
fn charge(program: &mut GroundProgram, examples: &[(&Example, Lit)]) {
    program.objectives.clear();
    for (example, covered) in examples {
        let (priority, amount) = example.penalty.map_or((i32::MAX, 1), |it| (it.priority, it.amount));
        program.objectives.entry(priority).or_default().literals.push((!*covered, amount.into()));
    }
}

/// The literals that fix what is shown. `None` if no answer set can show just that.
fn showing(
    grounded: &Grounded,
    shown: &[String],
    terms: &Terms,
    budget: &Budget,
) -> Result<Option<Vec<Lit>>, Limit> {
    let (wanted, mut lits, mut text) =
        (FxHashSet::from_iter(shown.iter().map(String::as_str)), Vec::new(), String::new());
    let longest = shown.iter().map(String::len).max().unwrap_or(0);
    let mut missing = wanted.clone();
    for it in grounded.shown(terms) {
        budget.charge(4)?;
        text.clear();
        let is_wanted = it.write_at_most(terms, &mut text, longest) && wanted.contains(&text[..]);
        missing.remove(&text[..]);
        match it.atom {
            Some(atom) => lits.push(if is_wanted { atom.positive() } else { atom.negative() }),
            None if is_wanted => {}
            None => return Ok(None),
        }
    }
    Ok(missing.is_empty().then_some(lits))
}

fn refusal(code: &'static str, span: Span, message: String) -> Stopped {
    Stopped::Invalid(vec![Diagnostic::error(code, span, message)])
}

impl AnswerSet {
    /// `None` if the setting has no answer set at all.
    pub fn find(
        setting: &Setting,
        wish: Wish,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let mut grounded = setting.ground(terms, budget)?;
        let mut program = std::mem::take(&mut grounded.program);
        let always = program.new_atom();
        program.add(GroundRule::Disjunctive { head: &[always], body: &[] });
        let (always, mut prober) =
            (always.positive(), Prober::new(&setting.background.constants, terms, budget));
        let mut lit = |atom: &Atom, is_positive: bool| {
            let lit = literal(&grounded, always, prober.atom_value(atom)?, prober.terms);
            Ok::<_, Limit>(if is_positive { lit } else { !lit })
        };
        let (mut assumed, mut examples) = (Vec::new(), Vec::new());
        for given in wish.given {
            let not_ground = || {
                refusal(
                    "not-ground",
                    given.span,
                    "only ground atoms and their negations can be given".to_owned(),
                )
            };
            assumed.push(lit(
                given.atom().filter(|it| is_single(it)).ok_or_else(not_ground)?,
                given.sign != Sign::Not,
            )?);
        }
        for example in wish.examples {
            examples.push((example, lit(&example.atom, example.positive)?));
        }
        if !examples.is_empty() {
            charge(&mut program, &examples);
        }
        let mut solver = Solver::new(&program, budget)?;
        let read = |model: Model<'_>| {
            Vec::from_iter((0..program.atom_count() as u32).map(|it| model.holds(AtomId(it).positive())))
        };
        if let Some(shown) = wish.shown
            && let Some(lits) = showing(&grounded, shown, terms, budget)?
            && let Some(truths) = solver.find(&lits, budget)?.map(read)
        {
            return Ok(Some(Self { grounded, solver, always, truths, is_as_shown: true }));
        }
        let mut truths = Vec::new();
        let best = solver.optimise(&assumed, budget, |model| {
            truths = read(model);
            Continue(())
        })?;
        let Optimum::Proved(costs) = best else {
            let Some(first) = wish.given.first().filter(|_| !assumed.is_empty()) else { return Ok(None) };
            return match solver.find(&[], budget)? {
                Some(_) => Err(refusal(
                    "no-such-answer",
                    first.span,
                    "no answer set has all that is given".to_owned(),
                )),
                None => Ok(None),
            };
        };
        if let Some(number) = wish.number.filter(|&it| it > 1) {
            let (mut listing, mut count) = (Solver::new(&program, budget)?, 0);
            listing.bound_costs(&costs);
            listing.enumerate(&assumed, None, budget, |model| {
                count += 1;
                if count < number {
                    return Continue(());
                }
                truths = read(model);
                Break(())
            })?;
            if count < number {
                return Err(refusal(
                    "no-such-answer",
                    Span::NOWHERE,
                    format!("there is no answer set {number}, only {count}"),
                ));
            }
        }
        Ok(Some(Self { grounded, solver, always, truths, is_as_shown: false }))
    }

    fn has(&self, atom: Option<AtomId>) -> bool {
        atom.is_none_or(|atom| self.truths[atom.index()])
    }

    pub fn warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.grounded.warnings)
    }

    pub(crate) fn fill(&self, prober: &mut Prober) -> Result<(), Limit> {
        for signature in self.grounded.signatures() {
            for (row, _) in self.grounded.atoms(signature).filter(|it| self.has(it.1)) {
                prober.budget.charge(1)?;
                prober.atoms.insert(signature, row);
            }
        }
        Ok(())
    }

    /// The terms of `#show` that it shows.
    pub(crate) fn shown_terms(&self, terms: &Terms) -> Vec<Value> {
        let shown = self.grounded.shown(terms).filter(|it| it.signature.is_none() && self.has(it.atom));
        shown.map(|it| it.arguments[0]).collect()
    }

    /// Whether grounding leaves it to the solver to say if a ground atom holds.
    pub fn leaves_open(&self, atom: Value, terms: &Terms) -> bool {
        literal(&self.grounded, self.always, Some(atom), terms).atom() != self.always.atom()
    }

    /// Whether another answer set says the opposite of a ground atom. `None` if that is hard to tell.
    pub fn differs_elsewhere(
        &mut self,
        atom: Value,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Option<bool>, Stopped> {
        let lit = literal(&self.grounded, self.always, Some(atom), terms);
        let opposite = if self.has(Some(lit.atom())) { lit.atom().negative() } else { lit.atom().positive() };
        within(STEPS_FOR_THE_OPPOSITE, budget, |budget| Ok(self.solver.find(&[opposite], budget)?.is_some()))
    }
}
