//! Judges a hypothesis on all the examples, as the task defines that, and keeps the best.

use std::ops::ControlFlow;

use rulesmith_logic::task::clausal::{Clausal, Clause};
use rulesmith_logic::trail::{Mark, Step};
use rulesmith_logic::{Budget, Limit, Span, Terms, Value};
use rulesmith_prolog::Machine;

use super::family::Sample;
use super::join::Query;
use super::rule::Rule;
use super::tabling::{Compiled, Panel, Tabler};
use super::{Found, STEPS_FOR_A_PROOF, Setting, constraints};
use crate::bits::Bits;

pub(super) struct Referee<'a> {
    pub best: Option<Found>,
    improved: &'a mut dyn FnMut(&Found, &Terms),
    everything: Sample,
}

pub(super) struct Ruling {
    /// For each rule, the examples that it proves.
    pub proved: Vec<Bits>,
    /// Whether the constraints allow the rules together.
    pub is_allowed: bool,
}

impl<'a> Referee<'a> {
    pub fn new(setting: &Setting, improved: &'a mut dyn FnMut(&Found, &Terms)) -> Self {
        let everything =
            Sample::new((0..setting.task.examples.len()).collect(), setting.task, &setting.families);
        Self { best: None, improved, everything }
    }

    /// The cost to beat.
    pub fn upper(&self) -> u64 {
        self.best.as_ref().map_or(u64::MAX, |best| best.cost)
    }

    /// Whether the best is as cheap as was asked for.
    pub fn is_enough(&self, setting: &Setting) -> bool {
        self.best.as_ref().zip(setting.options.stop_at_cost).is_some_and(|(best, enough)| best.cost <= enough)
    }

    pub fn offer(
        &mut self,
        rules: &[Rule],
        setting: &mut Setting,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Ruling, Limit> {
        let (task, count) = (setting.task, setting.task.examples.len());
        let mut clauses = Vec::from_iter(rules.iter().map(|rule| setting.base.clause(rule, terms)));
        let proved = self.prove(rules, &clauses, setting, terms, budget)?;
        let positive = Bits::from_places(count, (0..count).filter(|&it| task.examples[it].positive));
        let keeps_limits = |proved: &Bits| {
            let (right, all) = (proved.count_common(&positive), proved.count());
            task.bias.noise.is_none_or(|noise| {
                all - right <= noise.most as usize
                    && right >= task.bias.least_positives as usize
                    && right as f64 >= task.bias.least_precision * all as f64
            })
        };
        let mut covered = Bits::empty(count);
        proved.iter().for_each(|it| covered.union_with(it));
        let right = Vec::from_iter((0..count).map(|it| covered.contains(it) == positive.contains(it)));
        let wrong = right.iter().filter(|&&it| !it).count() as u64;
        let size: u64 = rules.iter().map(|rule| 1 + u64::from(setting.base.cost(&rule.body))).sum();
        let cost = task.penalty.or((wrong == 0).then_some(0)).map(|penalty| size + penalty * wrong);
        let cost = cost.filter(|&cost| cost < self.upper() && proved.iter().all(keeps_limits));
        let is_allowed = cost.is_none() || constraints::arrange(task, &mut clauses, terms, budget)?;
        let cost = cost.filter(|_| is_allowed);
        budget.narrate(if cost.is_some() { Mark::Kept } else { Mark::Refused }, || {
            let effect = match cost {
                Some(cost) => format!(
                    "It gets {} of {count} examples right. At a cost of {cost}, it is the best so far.",
                    count as u64 - wrong
                ),
                None if is_allowed => format!("It gets {wrong} of {count} examples wrong."),
                None => "A constraint of the bias forbids it.".to_owned(),
            };
            let mistakes = task.examples.iter().zip(&right).filter(|it| !it.1).take(8);
            Step {
                added: clauses.iter().map(|clause| task.words.show_clause(clause, terms)).collect(),
                wrong: mistakes
                    .map(|(it, _)| {
                        format!(
                            "{}{}",
                            if it.positive { "" } else { "not " },
                            task.words.show(it.atom, terms)
                        )
                    })
                    .collect(),
                ..Step::new(format!("Try a hypothesis of size {size}"), effect)
            }
        });
        if let Some(cost) = cost {
            (self.improved)(self.best.insert(Found { clauses, cost, right }), terms);
        }
        Ok(Ruling { proved, is_allowed })
    }

    fn prove(
        &mut self,
        rules: &[Rule],
        clauses: &[Clause],
        setting: &mut Setting,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Vec<Bits>, Limit> {
        let Setting { task, base, families, .. } = setting;
        let (count, literals) = (task.examples.len(), || rules.iter().flat_map(|rule| &rule.body));
        if literals().all(|it| base.form(it).is_table()) {
            let cover = |rule: &Rule| {
                let Some(family) = families.iter().position(|it| it.head.literal == rule.head) else {
                    return Ok(Bits::empty(count));
                };
                let query = Query::new(&rule.body, family, families, &mut self.everything, base);
                let all = &self.everything;
                let covers = query.covers(families, all, &mut &base.accesses[..], budget)?;
                Ok(Bits::from_places(count, covers.places().map(|it| all.members[it])))
            };
            return rules.iter().map(cover).collect();
        } else if !base.has_least_models(task) {
            return prove(task, clauses, false, &mut base.machine, terms, budget);
        }
        let compiled = Vec::from_iter(rules.iter().map(|rule| Compiled::new(rule, base, terms)));
        let (helpers, mut panel, mut tabler) =
            (Vec::from_iter(&compiled), Panel::single(), Tabler::default());
        let mut proved = Bits::empty(count);
        for (place, example) in task.examples.iter().enumerate() {
            if !tabler.prove(example.atom, None, &helpers, &mut panel, base, terms, budget)?.is_empty() {
                proved.insert(place);
            }
        }
        Ok(vec![proved; rules.len()])
    }
}

/// For each clause, the examples that a top-down proof can start from it. The clauses call only one another for what
/// they define, and an error in a condition fails that condition. With `notes`, the machine notes what holds on the way.
pub(super) fn prove(
    task: &Clausal,
    clauses: &[Clause],
    notes: bool,
    machine: &mut Machine,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Vec<Bits>, Limit> {
    let words = task.words;
    let [rule, catch, fail, note] = ["\0rule", "catch", "fail", "$note"].map(|name| terms.name(name));
    let defined = Vec::from_iter(clauses.iter().map(|clause| words.predicate(clause.head, terms)));
    let goals =
        |clause: &Clause, terms: &Terms| clause.body.map_or(Vec::new(), |body| words.members(body, terms));
    let mut order = Vec::from_iter(0..clauses.len());
    order.sort_by_key(|&it| {
        goals(&clauses[it], terms).iter().any(|&goal| defined.contains(&words.predicate(goal, terms)))
    });
    let wrapped = Vec::from_iter(order.into_iter().map(|number| {
        let (clause, mut body) = (&clauses[number], Vec::<Value>::new());
        let mut variables = clause.variables;
        for goal in goals(clause, terms) {
            let (any, fail) = (words.variable(variables, terms), terms.function(fail, &[]));
            variables += 1;
            if defined.contains(&words.predicate(goal, terms)) {
                body.push(terms.function(rule, &[any, goal]));
            } else {
                body.push(terms.function(catch, &[goal, any, fail]));
                body.extend(notes.then(|| terms.function(note, &[goal])));
            }
        }
        body.extend(notes.then(|| terms.function(note, &[clause.head])));
        let (number, body) = (
            terms.integer(number as i32),
            body.into_iter().rev().reduce(|rest, goal| terms.function(words.comma, &[goal, rest])),
        );
        Clause { head: terms.function(rule, &[number, clause.head]), body, variables, span: Span::NOWHERE }
    }));
    machine.define(&wrapped, terms);
    let places = [0, 1].map(|it| words.variable(it, terms));
    let goal = terms.function(rule, &places);
    let goal = machine.prepare(goal, 2, terms);
    let mut proved = vec![Bits::empty(task.examples.len()); clauses.len()];
    for (number, proved) in proved.iter_mut().enumerate() {
        for (place, example) in task.examples.iter().enumerate() {
            let given = [Value::small(number as i32), Some(example.atom)];
            machine.solve(goal, &given, 4 * STEPS_FOR_A_PROOF, terms, budget, &mut |_| {
                (proved.insert(place), ControlFlow::Break(())).1
            })?;
        }
    }
    Ok(proved)
}
