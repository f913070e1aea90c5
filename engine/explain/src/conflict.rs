//! A minimal set of statements that leaves no answer set.
//!
//! Dropping a fact can make a program with `not` inconsistent, so a part that merely has no answer set may have
//! nothing to do with the fault: `:- not a.` is such a part of any program that it stands in. A conflict here is
//! *strongly* inconsistent: it has no answer set whichever of the other statements are kept. Each statement gets a
//! switch, and the conflict is a minimal core of the assumptions that the switches are on.

use std::borrow::Cow;

use rulesmith_ground::{Truth, unpooled};
use rulesmith_learn::Stopped;
use rulesmith_logic::print::Print;
use rulesmith_logic::propositional::Lit;
use rulesmith_logic::syntax::{Head, Literal, Rule, Sign};
use rulesmith_logic::task::Task;
use rulesmith_logic::{Budget, Limit, Span, Terms};
use rulesmith_protocol::explaining::{Conflict, Node, Statement, Suspects};
use rulesmith_solve::Solver;
use rustc_hash::FxHashSet;

use crate::answer::{AnswerSet, Wish};
use crate::rewrite::{choice, condition, constant, helper, items, signature, variable};
use crate::{Quote, Setting, statement, tree, within};

/// Each try may take this many steps, and this many times what it took to find that there is no answer set.
const STEPS_FOR_A_TRY: u64 = 10_000_000;
const TIMES_THE_PROOF: u64 = 20;

/// A statement that may be to blame. A fact with a pool is one for each alternative.
struct Suspect<'t> {
    written: &'t Rule,
    rule: Cow<'t, Rule>,
}

impl Suspect<'_> {
    fn statement(&self, quote: Quote, terms: &Terms) -> Statement {
        let (Cow::Owned(fact), Head::Atom(atom)) = (&self.rule, &self.rule.head) else {
            return statement(self.written, quote, terms);
        };
        let span = atom.terms().map(|it| it.span).reduce(Span::to).unwrap_or(fact.span);
        Statement {
            text: fact.show(terms),
            location: quote(fact.span).and(quote(span)).and_then(|it| it.location),
        }
    }
}

/// Rules that allow all that any hypothesis could conclude.
pub fn free_heads(task: &Task) -> Vec<Rule> {
    let modes = task.head_modes.iter().filter_map(|mode| {
        let guard = |place: &rulesmith_logic::task::Place| {
            condition(
                Sign::Plain,
                rulesmith_logic::syntax::Atom::new(
                    place.type_name,
                    [variable(place.variable)],
                    Span::NOWHERE,
                ),
            )
        };
        Some(choice(mode.scheme.atom()?.clone(), mode.places.iter().map(guard).collect()))
    });
    let revisable = task.revisable.iter().filter_map(|rule| match &rule.head {
        Head::Atom(head) => Some(choice(head.clone(), rule.body.clone())),
        _ => None,
    });
    modes.chain(revisable).collect()
}

/// The constraint that a literal holds.
pub fn demand(literal: &Literal) -> Rule {
    Rule {
        head: Head::Empty,
        body: items([Literal { sign: literal.sign.opposite(), ..literal.clone() }]),
        span: Span::NOWHERE,
    }
}

/// `None` if the setting has an answer set with the `granted` rules, which are never to blame.
pub fn conflict(
    setting: &Setting,
    granted: &[Rule],
    quote: Quote,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Option<Conflict>, Stopped> {
    let (start, whole) =
        (budget.steps(), Setting { more: setting.more.iter().copied().chain(granted).collect(), ..*setting });
    if Solver::new(&whole.ground(terms, budget)?.program, budget)?.find(&[], budget)?.is_some() {
        return Ok(None);
    }
    let steps = STEPS_FOR_A_TRY.saturating_add(TIMES_THE_PROOF.saturating_mul(budget.steps() - start));
    for suspects in [Suspects::All, Suspects::Rules, Suspects::Constraints] {
        // Facts that may be missing can make the grounding far larger, or endless.
        let allowance = if suspects == Suspects::Constraints { u64::MAX } else { steps };
        let Some(mut trial) =
            within(allowance, budget, |budget| Trial::new(setting, granted, suspects, terms, budget))?
        else {
            continue;
        };
        let is_minimal =
            within(steps.saturating_mul(10), budget, |budget| Ok(trial.minimise(budget)?))?.is_some();
        let core = FxHashSet::from_iter(trial.core);
        let members = Vec::from_iter(trial.suspects.iter().filter(|it| core.contains(&it.1)).map(|it| &it.0));
        let constraints =
            Vec::from_iter(members.iter().rev().map(|it| it.written).filter(|it| it.head == Head::Empty));
        let breach = match granted {
            [] => within(steps, budget, |budget| breach(setting, &constraints, quote, terms, budget))?,
            _ => None,
        };
        let statements = members.iter().map(|it| it.statement(quote, terms)).collect();
        return Ok(Some(Conflict {
            statements,
            is_minimal,
            suspects,
            case: None,
            breach: breach.unwrap_or_default(),
        }));
    }
    unreachable!("the last try ends only with the run")
}

/// Drops one of the conflict's constraints, or else all that there are, and shows how what is left breaks it.
fn breach(
    setting: &Setting,
    constraints: &[&Rule],
    quote: Quote,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<Node>, Stopped> {
    let (Some(&first), background) = (constraints.first(), &setting.without_rules()) else {
        return Ok(Vec::new());
    };
    for drops_all in [false, true] {
        let is_kept =
            |rule: &&Rule| if drops_all { rule.head != Head::Empty } else { !std::ptr::eq(*rule, first) };
        let relaxed = Setting { background, more: setting.rules().filter(is_kept).collect() };
        if let Some(answer) = AnswerSet::find(&relaxed, Wish::default(), terms, budget)? {
            return Ok(tree::breach(&relaxed, &answer, constraints, quote, terms, budget)?);
        }
    }
    Ok(Vec::new())
}

struct Trial<'t> {
    /// Each with its switch.
    suspects: Vec<(Suspect<'t>, Lit)>,
    solver: Solver,
    /// Switches that leave no answer set.
    core: Vec<Lit>,
}

impl<'t> Trial<'t> {
    fn new(
        setting: &Setting<'t>,
        granted: &[Rule],
        which: Suspects,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (mut suspects, mut others) = (Vec::new(), Vec::from_iter(granted));
        for written in setting.rules() {
            let is_fact = matches!(written.head, Head::Atom(_)) && written.body.is_empty();
            match which {
                Suspects::Rules if is_fact => others.push(written),
                Suspects::Constraints if written.head != Head::Empty => others.push(written),
                _ => match if is_fact { unpooled(written.clone(), budget)? } else { Vec::new() } {
                    few if few.len() < 2 => suspects.push(Suspect { written, rule: Cow::Borrowed(written) }),
                    several => suspects
                        .extend(several.into_iter().map(|it| Suspect { written, rule: Cow::Owned(it) })),
                },
            }
        }
        let mut background = setting.without_rules();
        let numbers = Vec::from_iter((0..suspects.len()).map(|it| terms.integer(it as i32)));
        for (suspect, &number) in suspects.iter().zip(&numbers) {
            let (switch, mut rule) =
                (helper("kept", [constant(number)], terms), suspect.rule.clone().into_owned());
            rule.body.push(condition(Sign::Plain, switch.clone()));
            background.rules.extend([choice(switch, Vec::new()), rule]);
        }
        let grounded = Setting { background: &background, more: others }.ground(terms, budget)?;
        let kept = signature(&helper("kept", [variable(rulesmith_logic::Name::TUPLE)], terms));
        let switch = |(suspect, number)| match grounded.truth(kept, &[number]) {
            Truth::Open(atom) => Some((suspect, atom.positive())),
            _ => None,
        };
        let suspects = Vec::from_iter(suspects.into_iter().zip(numbers).filter_map(switch));
        let (mut solver, all) =
            (Solver::new(&grounded.program, budget)?, Vec::from_iter(suspects.iter().map(|it| it.1)));
        let is_refuted = solver.find(&all, budget)?.is_none();
        Ok(Self { core: if is_refuted { solver.core(&all) } else { all }, suspects, solver })
    }

    /// Tries to do without each switch in turn. At a limit, the core is still one.
    fn minimise(&mut self, budget: &Budget) -> Result<(), Limit> {
        let mut needed = FxHashSet::default();
        while let Some(place) = self.core.iter().rposition(|it| !needed.contains(it)) {
            budget.charge(self.core.len() as u64)?;
            let others = [&self.core[..place], &self.core[place + 1..]].concat();
            match self.solver.find(&others, budget)? {
                Some(_) => drop(needed.insert(self.core[place])),
                None => self.core = self.solver.core(&others),
            }
        }
        Ok(())
    }
}
