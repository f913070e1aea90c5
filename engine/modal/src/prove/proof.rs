//! What the tableau remembers of its closed branches, and how that reads.

use rulesmith_protocol::modal::{Proof, ProofLine};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::formula::Formula;
use super::tableau::Via;
use crate::program::{Prefix, Program};

/// The most steps that are kept in one search, and the most lines that are listed.
const STEPS: usize = 300_000;
const LINES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Given,
    Global,
    Part,
    Remaining,
    Truth,
    Unfolded,
    Recall,
    Supposed,
    /// Its negation was supposed, in this refutation.
    Refuted(Option<u32>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub formula: Formula,
    pub rule: Rule,
    pub from: SmallVec<[Formula; 2]>,
}

#[derive(Clone, Debug)]
pub enum End {
    Opposite(Formula),
    Lemma(u32),
    /// One step back, a case of the induction holds again.
    Again(Vec<Formula>),
}

#[derive(Debug)]
pub struct Refutation {
    pub steps: Vec<Entry>,
    pub end: End,
}

/// No world has all of `formulas`, because the world that they ask for cannot be.
#[derive(Debug)]
pub struct Lemma {
    pub formulas: Vec<Formula>,
    pub via: Via,
    /// Formulas of that world, each with the one here that it comes from.
    pub origins: Vec<(Formula, Formula)>,
    /// Several are the cases of an induction.
    pub refutations: Vec<Option<u32>>,
}

#[derive(Debug, Default)]
pub struct Record {
    pub lemmas: Vec<Lemma>,
    refutations: Vec<Refutation>,
    steps: usize,
}

/// Where in a proof a refutation stands.
#[derive(Clone, Copy)]
struct Place<'r> {
    refutation: Option<u32>,
    step: usize,
    depth: u32,
    world: u32,
    /// The lemma that it is part of, the world that met the lemma, and which of its refutations this is.
    within: Option<(&'r Lemma, u32, usize)>,
    /// Whether the refutation that the step rests on has been listed.
    is_resumed: bool,
}

pub struct Words<'a> {
    pub program: &'a Program,
    pub formula: &'a dyn Fn(Formula) -> String,
    /// Why a premise holds.
    pub premise: &'a dyn Fn(Formula) -> String,
}

impl Record {
    /// The number of the refutation, unless too many are kept already.
    pub fn keep(&mut self, refutation: Refutation) -> Option<u32> {
        self.steps += refutation.steps.len() + 1;
        (self.steps <= STEPS).then(|| {
            self.refutations.push(refutation);
            self.refutations.len() as u32 - 1
        })
    }

    pub fn proof(&self, refutation: Option<u32>, words: &Words) -> Proof {
        let (mut lines, mut worlds) = (Vec::<ProofLine>::new(), 0);
        // The latest line of each formula in each world, and the first line of each lemma's proof.
        let (mut numbers, mut proved) = (FxHashMap::<(u32, Formula), usize>::default(), FxHashMap::default());
        let mut left =
            vec![Place { refutation, step: 0, depth: 0, world: 0, within: None, is_resumed: false }];
        while let Some(place) = left.pop() {
            let Some(refutation) = place.refutation.filter(|_| lines.len() < LINES) else {
                return Proof { lines, is_cut: true };
            };
            let (Refutation { steps, end }, Place { depth, world, .. }) =
                (&self.refutations[refutation as usize], place);
            let cite = |world, formulas: &[Formula]| {
                let cited = formulas.iter().filter_map(|&it| numbers.get(&(world, it)));
                Vec::from_iter(cited.map(usize::to_string)).join(", ")
            };
            let Some(entry) = steps.get(place.step) else {
                let reason = match end {
                    End::Opposite(formula) if formula.positive() == Formula::TRUE => continue,
                    End::Opposite(formula) => {
                        format!("{} and {} contradict", cite(world, &[!*formula]), cite(world, &[*formula]))
                    }
                    End::Again(case) => {
                        format!("by {}, a case of the induction holds one step back", cite(world, case))
                    }
                    End::Lemma(number) => {
                        let lemma = &self.lemmas[*number as usize];
                        let first = *proved.entry(number).or_insert(lines.len() + 1);
                        if first > lines.len() {
                            worlds += lemma.refutations.len() as u32;
                            for (back, (case, &refutation)) in
                                (0..).zip(lemma.refutations.iter().enumerate().rev())
                            {
                                let within = Some((lemma, world, case));
                                left.push(Place {
                                    refutation,
                                    step: 0,
                                    depth: depth + 1,
                                    world: worlds - back,
                                    within,
                                    is_resumed: false,
                                });
                            }
                            continue;
                        }
                        format!("from {}, as in the lines from {first} on", cite(world, &lemma.formulas))
                    }
                };
                lines.push(ProofLine { depth, world, formula: "False".to_owned(), reason });
                continue;
            };
            if let (Rule::Refuted(refutation), false) = (entry.rule, place.is_resumed) {
                left.extend([
                    Place { is_resumed: true, ..place },
                    Place { refutation, step: 0, depth: depth + 1, ..place },
                ]);
                continue;
            }
            left.push(Place { step: place.step + 1, is_resumed: false, ..place });
            let from = cite(world, &entry.from);
            let reason = match (entry.rule, place.within) {
                _ if entry.formula == Formula::TRUE => continue,
                (Rule::Global, _) | (Rule::Given, None) => (words.premise)(entry.formula),
                (Rule::Given, Some((lemma, asker, case))) => {
                    let origin = lemma.origins.iter().find(|it| it.0 == entry.formula);
                    match (lemma.via, origin.map(|it| cite(asker, &[it.1]))) {
                        (Via::Modal((logic, agent)), Some(from)) => {
                            let modality = words.program.show_prefix(Prefix::Modal(logic, agent));
                            let how =
                                if origin.is_some_and(|it| it.0 == it.1) { " by introspection" } else { "" };
                            format!("from {from}{how}, in a world that `{modality}` sees from w{asker}")
                        }
                        (Via::Last(None), Some(from)) => format!("from {from}, one step before w{asker}"),
                        (_, Some(from)) if case == 0 || case + 1 == lemma.refutations.len() => {
                            format!("from {from}: a case of an induction over the times before w{asker}")
                        }
                        _ => format!("supposed, in a case of an induction over the times before w{asker}"),
                    }
                }
                (Rule::Part, _) => format!("part of {from}"),
                (Rule::Remaining, _) => format!("from {from}: the one case left"),
                (Rule::Truth, _) => format!("from {from}: what is known is true"),
                (Rule::Unfolded, _) => format!("{from}, unfolded once"),
                (Rule::Recall, _) => format!("from {from}, by recall"),
                (Rule::Supposed, _) => "supposed".to_owned(),
                (Rule::Refuted(_), _) => format!("the branch of {} closes", cite(world, &[!entry.formula])),
            };
            lines.push(ProofLine { depth, world, formula: (words.formula)(entry.formula), reason });
            numbers.insert((world, entry.formula), lines.len());
        }
        Proof { lines, is_cut: false }
    }
}
