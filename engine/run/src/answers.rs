//! Counts answer sets, and sends those that were asked for.

use std::ops::ControlFlow::{self, Break, Continue};

use rulesmith_ground::{Grounded, Shown};
use rulesmith_logic::propositional::AtomId;
use rulesmith_logic::{Budget, Limit, Terms};
use rulesmith_protocol::{AnswerSet, EnumMode, Event, Options, Print, Solving};
use rulesmith_solve::Model;

use crate::reporter::Reporter;

/// More shown atoms than this are left in the order of grounding, as nobody reads them through.
const MOST_SORTED: usize = 100_000;
const LONGEST_ATOM: usize = 1 << 28;

pub(crate) struct Answers<'a> {
    options: &'a Options,
    reporter: &'a Reporter<'a>,
    budget: &'a Budget<'a>,
    terms: &'a Terms,
    pub shown: Vec<Shown<'a>>,
    pub solving: Solving,
    /// The number of the last answer set.
    pub number: u64,
    sent: u64,
    /// The last answer set if it was not sent, with the shown atoms that it has.
    withheld: Option<(AnswerSet, Vec<bool>)>,
    pub began: f64,
    pub last_found: f64,
    pub failure: Option<Limit>,
}

impl<'a> Answers<'a> {
    pub fn new(grounded: &'a Grounded, run: &'a crate::Run<'a>) -> Self {
        let (options, terms, began) = (run.options, &run.terms, run.reporter.host.elapsed().as_secs_f64());
        let needs_atoms = options.print != Print::None || options.enum_mode != EnumMode::Auto;
        let mut shown: Vec<Shown> = if needs_atoms { grounded.shown(terms).collect() } else { Vec::new() };
        if shown.len() <= MOST_SORTED {
            shown.sort_by(|a, b| a.compare(b, terms));
        }
        Self {
            options,
            reporter: run.reporter,
            budget: run.budget,
            terms,
            shown,
            solving: Solving::default(),
            number: 0,
            sent: 0,
            withheld: None,
            began,
            last_found: began,
            failure: None,
        }
    }

    /// The atoms that decide what is shown.
    pub fn open_atoms(&self) -> Vec<AtomId> {
        self.shown.iter().filter_map(|shown| shown.atom).collect()
    }

    /// Notes an answer set. With `verdicts` for the open atoms, it shows those in place of the model's own.
    /// Breaks once `most` have been found, unless that is 0.
    pub fn found(
        &mut self,
        model: Model<'_>,
        verdicts: Option<&[bool]>,
        optimal: bool,
        most: u64,
    ) -> ControlFlow<()> {
        self.solving.models += 1;
        self.solving.optimal_models += u64::from(optimal);
        self.number += 1;
        self.reporter.count_answer_set();
        self.solving.costs = model.costs();
        // Reading the clock would cost more than finding the next of millions of answer sets.
        if self.solving.models < 1000 || self.solving.models.is_multiple_of(1000) {
            self.last_found = self.reporter.host.elapsed().as_secs_f64();
        }
        if self.solving.models == 1 {
            self.solving.statistics.first_model_seconds = self.last_found - self.began;
        }
        if self.options.print != Print::None {
            self.failure = self.print(model, verdicts, optimal).err();
        }
        if self.number == most || self.failure.is_some() { Break(()) } else { Continue(()) }
    }

    fn print(&mut self, model: Model<'_>, verdicts: Option<&[bool]>, optimal: bool) -> Result<(), Limit> {
        let is_asked = self.options.print == Print::All || optimal && verdicts.is_none();
        let has_room = self.options.print_limit.is_none_or(|most| self.sent < most);
        let improves = verdicts.is_some() || !optimal && !self.solving.costs.is_empty();
        if is_asked && !has_room && !improves {
            return Ok(());
        }
        self.budget.charge(self.shown.len() as u64 / 4)?;
        let mut verdicts = verdicts.map(<[bool]>::iter);
        let mut holds = |atom: AtomId| {
            verdicts
                .as_mut()
                .and_then(Iterator::next)
                .copied()
                .unwrap_or_else(|| model.holds(atom.positive()))
        };
        let truths = self.shown.iter().map(|shown| shown.atom.is_none_or(&mut holds)).collect();
        let (costs, unsettled) = (self.solving.costs.clone(), self.solving.unsettled);
        self.withheld =
            Some((AnswerSet { number: self.number, atoms: Vec::new(), costs, optimal, unsettled }, truths));
        if is_asked && has_room { self.flush(self.budget) } else { Ok(()) }
    }

    /// Sends the last answer set, if it has not been sent.
    pub fn flush(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Some((mut answer, truths)) = self.withheld.take() else { return Ok(()) };
        for (shown, _) in self.shown.iter().zip(truths).filter(|(_, holds)| *holds) {
            let (mut text, mut most) = (String::with_capacity(24), 1 << 16);
            while !shown.write_at_most(self.terms, &mut text, most) {
                (text, most) = (String::new(), 4 * most);
                budget.reserve(3 * most as u64)?;
                if most > LONGEST_ATOM {
                    return Err(Limit::Memory { bytes: LONGEST_ATOM as u64 });
                }
            }
            budget.charge(1 + text.len() as u64 / 16)?;
            answer.atoms.push(text);
        }
        self.sent += 1;
        self.reporter.host.emit(Event::AnswerSet(answer));
        Ok(())
    }
}
