//! `search` for a task of definite clauses over a Prolog background.
//!
//! The task's properties choose the method. Rules that call only the background are searched by `flat`. Where the
//! bias allows recursion or invention, `programs` takes turns with it, and each bounds the other. Whatever either
//! finds goes to the `referee`, which judges it on all the examples.

mod base;
mod conjoin;
mod constraints;
mod datalog;
mod diagnose;
mod drafts;
mod family;
mod features;
mod flat;
mod groundable;
mod join;
mod language;
mod outlook;
mod pool;
mod programs;
mod referee;
mod rule;
mod tabling;

use rulesmith_logic::task::clausal::{Clausal, Clause};
use rulesmith_logic::{Budget, Diagnostic, Limit, Severity, Span, Terms};

use base::Base;
pub use diagnose::lint;
use family::Family;
use flat::Flat;
pub use groundable::{groundable, literal};
use programs::Programs;
use referee::Referee;

/// One call of the background may take this many steps. After that it has no more answers.
const STEPS_FOR_A_PROOF: u64 = 100_000;
/// At effort 1 the search ends after this many steps, some tens of seconds.
const STEPS_FOR_AN_EFFORT: u64 = 1_000_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// A multiple of the default number of steps. 0 is no limit.
    pub effort: Option<u32>,
    pub stop_at_cost: Option<u64>,
    pub threads: Option<u32>,
}

/// A hypothesis that has been judged on all the examples.
#[derive(Clone, Debug)]
pub struct Found {
    pub clauses: Vec<Clause>,
    pub cost: u64,
    /// For each example, whether the hypothesis gets it right.
    pub right: Vec<bool>,
}

#[derive(Debug)]
pub enum Claim {
    Smallest,
    /// The search ended without a proof: at the cost that was asked for, at the end of its effort, or because part of
    /// the bias cannot be searched.
    Unproved,
    /// With the likely causes.
    NoneWithinBias(Vec<Diagnostic>),
    Unfinished(Limit),
}

#[derive(Debug)]
pub struct Learned {
    pub best: Option<Found>,
    pub claim: Claim,
    pub warnings: Vec<Diagnostic>,
    /// Positive examples that no rule was found for.
    pub uncovered: Vec<usize>,
}

/// What every part of the search works on.
struct Setting<'a> {
    task: &'a Clausal,
    options: Options,
    base: Base,
    families: Vec<Family>,
}

/// Gives `improved` each hypothesis that is cheaper than those before it.
pub fn learn(
    task: &Clausal,
    options: Options,
    terms: &mut Terms,
    budget: &Budget,
    improved: &mut dyn FnMut(&Found, &Terms),
) -> Learned {
    if let Some(error) = diagnose::contradiction(task, terms).filter(|_| task.penalty.is_none()) {
        return Learned {
            best: None,
            claim: Claim::NoneWithinBias(vec![error]),
            warnings: Vec::new(),
            uncovered: Vec::new(),
        };
    }
    let steps = match options.effort.unwrap_or(1) {
        0 => u64::MAX,
        effort => STEPS_FOR_AN_EFFORT * u64::from(effort),
    };
    let mut learned = budget.within(steps, |budget| search(task, options, terms, budget, improved));
    match &mut learned.claim {
        Claim::Unfinished(_) | Claim::Unproved if budget.check().is_ok() => {
            learned.claim = Claim::Unproved;
            if learned.best.is_none() {
                let hints = diagnose::explain(task, &[], options, terms, budget).into_iter().flatten();
                let soften = |it: Diagnostic| Diagnostic {
                    severity: Severity::Warning,
                    message: it.message.replace(" is too", " may be too"),
                    ..it
                };
                learned.warnings.extend(hints.map(soften));
            }
        }
        Claim::NoneWithinBias(causes) => {
            *causes = diagnose::explain(task, &learned.uncovered, options, terms, budget).unwrap_or_default()
        }
        _ => {}
    }
    learned
}

fn search(
    task: &Clausal,
    options: Options,
    terms: &mut Terms,
    budget: &Budget,
    improved: &mut dyn FnMut(&Found, &Terms),
) -> Learned {
    let prepared = Base::new(task, terms, budget)
        .and_then(|mut base| Ok((Family::all(task, &mut base, terms, budget)?, base)));
    let mut setting = match prepared {
        Ok((families, base)) => Setting { task, options, base, families },
        Err(limit) => {
            return Learned {
                best: None,
                claim: Claim::Unfinished(limit),
                warnings: Vec::new(),
                uncovered: Vec::new(),
            };
        }
    };
    let (mut referee, mut flat) = (Referee::new(&setting, improved), Flat::new(&setting));
    let claim = match take_turns(&mut flat, &mut setting, &mut referee, terms, budget) {
        Ok(true) if referee.best.is_some() => Claim::Smallest,
        Ok(true) if setting.base.unbound.is_none() => Claim::NoneWithinBias(Vec::new()),
        Ok(_) => Claim::Unproved,
        Err(limit) => Claim::Unfinished(limit),
    };
    let runaway = setting.base.runaway.map(|form| {
        let message = format!(
            "a call of this condition did not end within {STEPS_FOR_A_PROOF} steps, and counted as failed"
        );
        let warning = Diagnostic::warning("proof-cut-short", setting.base.forms[form].template.span, message);
        warning.note(
            "it may have been called with too few arguments bound; a direction or a mode can prevent that",
        )
    });
    let at = |form: usize| setting.base.forms[form].template.span;
    let faulty = setting.base.faulty.map(|form| {
        let warning = Diagnostic::warning(
            "error-in-proof",
            at(form),
            "a call of this condition ended in an error, and counted as failed",
        );
        warning.note(
            "an argument may be no number, or an integer may pass 64 bits; a Prolog system would stop there",
        )
    });
    let unbound = setting.base.unbound.filter(|_| !matches!(claim, Claim::Smallest)).map(|form| {
        let warning = Diagnostic::warning(
            "unbound-answer",
            at(form),
            "an answer of this condition left a variable unbound, and was not used",
        );
        warning.note("give its facts a value in each place, or declare that place as an input")
    });
    let is_foreseen = |predicate| {
        lint(task, terms)
            .iter()
            .any(|it| it.message == diagnose::unknown(predicate, Span::NOWHERE, terms).message)
    };
    let unknown = setting
        .base
        .machine
        .unknown
        .filter(|&it| !is_foreseen(it))
        .map(|it| diagnose::unknown(it, Span::NOWHERE, terms));
    Learned {
        best: referee.best,
        claim,
        warnings: [runaway, faulty, unbound, unknown].into_iter().flatten().collect(),
        uncovered: flat.uncovered(),
    }
}

/// Gives whether it is proved that nothing is cheaper than the referee's best.
fn take_turns(
    flat: &mut Flat,
    setting: &mut Setting,
    referee: &mut Referee,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<bool, Limit> {
    if setting.task.penalty.is_some() || setting.task.examples.iter().all(|it| !it.positive) {
        referee.offer(&[], setting, terms, budget)?;
    }
    flat.round(setting, referee, terms, budget)?;
    let mut programs = Programs::new(setting, terms);
    loop {
        let waiting = programs.as_mut().filter(|it| it.ending.is_none());

        match (flat.ending, waiting) {
            (Some(is_proof), None) => {
                return Ok(is_proof && programs.is_none_or(|it| it.ending == Some(true)));
            }
            _ if referee.is_enough(setting) => return Ok(false),
            // Until there is a hypothesis, nothing bounds the search for flat rules, and it seldom ends.
            (ending, Some(programs))
                if ending.is_some()
                    || programs.spent < flat.spent * if referee.best.is_some() { 1 } else { 3 } =>
            {
                programs.round(setting, referee, terms, budget)?;
            }
            _ => flat.round(setting, referee, terms, budget)?,
        }
    }
}
