//! The joint cases of a task, each distinct context once, over a background that is worked out once.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rulesmith_ground::{Grounded, Truth, check, ground};
use rulesmith_logic::print::Print;
use rulesmith_logic::propositional::Lit;
use rulesmith_logic::syntax::{Atom, BodyItem, Declaration, Head, Literal, Program, Rule, Sign};
use rulesmith_logic::tables::atom_value;
use rulesmith_logic::task::{Case, Joint, Task};
use rulesmith_logic::visit::Visit;
use rulesmith_logic::{Budget, Diagnostic, Name, Signature, Terms, Value};
use rulesmith_solve::Solver;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::compose::plain;
use crate::digest::{digest, open_predicates};
use crate::{Stopped, Verdict};

/// Ground atoms, each with whether an accepting answer set has it.
pub(crate) type Goal = Vec<(Value, bool)>;

#[derive(Default)]
pub(crate) struct Context {
    /// In order, and only those that something reads.
    facts: Vec<Value>,
    /// With a constraint for each atom of an example that has something to compute.
    pub rules: Vec<Rule>,
    /// The places of the cases that have this context, by what they ask of it.
    pub goals: IndexMap<Goal, Vec<usize>, FxBuildHasher>,
}

pub(crate) struct Contexts {
    /// The background, without its rules.
    base: Program,
    rules: Vec<Rule>,
    pub list: Vec<Context>,
    /// The predicates that may differ from one case, answer set or hypothesis to another.
    pub varying: FxHashSet<Signature>,
    pub warnings: Vec<Diagnostic>,
}

impl Contexts {
    /// Ready for any hypothesis from the task's space, and for `more`.
    pub fn of(task: &Task, more: &[Rule], terms: &mut Terms, budget: &Budget) -> Result<Self, Stopped> {
        let constants = Vec::from_iter(task.background.constants.iter().map(|it| it.name));
        // One fact of each predicate, and one goal, stand for all when the background is digested.
        let (mut facts, mut asked) = (BTreeMap::new(), BTreeMap::new());
        let mut parts = Vec::with_capacity(task.cases.len());
        for case in &task.cases {
            budget.charge(4 + 2 * case.context.len() as u64)?;
            parts.push(split(case, &constants, &mut facts, &mut asked, terms));
        }
        let mut rules = Vec::from_iter(task.listed().iter().map(|it| &it.rule).chain(more).cloned());
        let mut texts = FxHashSet::default();
        for (_, named, _) in &parts {
            rules.extend(named.iter().filter(|(text, _)| texts.insert(text)).map(|(_, rule)| rule.clone()));
        }
        rules.extend(asked.into_values().map(|atom| constraint(plain(atom.clone()))));
        let outline = Task {
            background: task.background.clone(),
            head_modes: [&task.head_modes, task.choice_modes()].concat(),
            body_modes: task.body_modes.clone(),
            ..Task::default()
        };
        let mut read = FxHashSet::from_iter(outline.places().map(|place| place.type_signature()));
        let mut note = |atom: &Atom, _| {
            read.extend(atom.signatures().flat_map(|it| [it, Signature { negated: !it.negated, ..it }]))
        };
        outline.each_atom(&mut note);
        rules.each_atom(&mut note);
        read.extend(
            facts.keys().filter(|it| it.negated).flat_map(|&it| [it, Signature { negated: false, ..it }]),
        );
        rules.extend(facts.into_values().cloned());
        let (digested, warnings) = digest(&outline, &rules, terms, budget)?;
        let mut base = Program { weak_constraints: Vec::new(), ..digested.background.clone() };

        let mut list: IndexMap<(Vec<Value>, Vec<String>), Context, FxBuildHasher> = IndexMap::default();
        for (place, (mut facts, named, goal)) in parts.into_iter().enumerate() {
            facts.retain(|&fact| terms.as_atom(fact).is_some_and(|(signature, _)| read.contains(&signature)));
            facts.sort_unstable();
            let (texts, rules) = named.into_iter().unzip();
            let context =
                list.entry((facts, texts)).or_insert_with(|| Context { rules, ..Context::default() });
            context.goals.entry(goal).or_default().push(place);
        }
        let list = list.into_iter().map(|((facts, _), context)| Context { facts, ..context }).collect();
        let varying = open_predicates(&outline, &rules);
        Ok(Self { rules: std::mem::take(&mut base.rules), base, list, varying, warnings })
    }

    /// Grounds the background with the context of some number, more rules, and atoms that are left open.
    pub fn ground(
        &mut self,
        number: usize,
        more: &[Rule],
        externals: &[Declaration],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Grounded, Stopped> {
        let (mut program, context) = (self.base.clone(), &self.list[number]);
        for (signature, row) in context.facts.iter().filter_map(|&fact| terms.as_atom(fact)) {
            program.tables.entry(signature).or_default().push(row);
        }
        program.externals.extend_from_slice(externals);
        let safe = check(&program, self.rules.iter().chain(&context.rules).chain(more), terms, budget)?;
        let mut grounded = ground(&safe, terms, budget)?;
        grounded.program.objectives.clear();
        for warning in std::mem::take(&mut grounded.warnings) {
            let is_own = externals
                .iter()
                .any(|it| it.span.start <= warning.span.start && warning.span.end <= it.span.end);
            if !is_own && self.warnings.iter().all(|it| (it.span, it.code) != (warning.span, warning.code)) {
                self.warnings.push(warning);
            }
        }
        Ok(grounded)
    }

    /// How some rules do, by plain grounding and solving of each context.
    pub fn judge(
        &mut self,
        task: &Task,
        rules: &[Rule],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Verdict, Stopped> {
        let mut accepted = vec![false; task.cases.len()];
        for number in 0..self.list.len() {
            let grounded = self.ground(number, rules, &[], terms, budget)?;
            let is_plain = grounded.program.rule_count() == 0 && grounded.program.atom_count() == 0;
            let mut solver = (!is_plain).then(|| Solver::new(&grounded.program, budget)).transpose()?;
            for (goal, cases) in &self.list[number].goals {
                let is_accepted = match (literals(goal, &grounded, terms), &mut solver) {
                    (Some(literals), Some(solver)) => solver.find(&literals, budget)?.is_some(),
                    (literals, _) => literals.is_some(),
                };
                cases.iter().for_each(|&case| accepted[case] = is_accepted);
            }
        }
        Ok(verdict(
            task,
            task.examples().zip(accepted).map(|(it, accepted)| it.positive == accepted).collect(),
        ))
    }
}

/// The verdict on a task of joint cases, given which of them are covered.
pub(crate) fn verdict(task: &Task, covered: Vec<bool>) -> Verdict {
    let mut verdict = Verdict { is_consistent: true, fits: true, ..Verdict::default() };
    for (example, _) in task.examples().zip(&covered).filter(|(_, covered)| !**covered) {
        match example.penalty {
            Some(weight) => verdict.penalty.add(weight),
            None => verdict.fits = false,
        }
    }
    Verdict { covered, ..verdict }
}

/// What a goal asks of a ground program, or `None` if grounding has shown that it fails.
pub(crate) fn literals(goal: &Goal, grounded: &Grounded, terms: &Terms) -> Option<Vec<Lit>> {
    let mut literals = Vec::new();
    for &(atom, holds) in goal {
        let (signature, arguments) = terms.as_atom(atom)?;
        match grounded.truth(signature, arguments) {
            Truth::Open(atom) => literals.push(if holds { atom.positive() } else { atom.negative() }),
            truth if (truth == Truth::True) != holds => return None,
            _ => {}
        }
    }
    Some(literals)
}

fn constraint(literal: Literal) -> Rule {
    Rule { head: Head::Empty, span: literal.span, body: vec![BodyItem::Literal(literal)] }
}

/// A case as its plain facts, its other rules with their texts, and its goal. Notes one fact and one atom of the goal
/// for each predicate.
fn split<'c>(
    case: &'c Case,
    constants: &[Name],
    sample_facts: &mut BTreeMap<Signature, &'c Rule>,
    sample_goals: &mut BTreeMap<Signature, &'c Atom>,
    terms: &mut Terms,
) -> (Vec<Value>, Vec<(String, Rule)>, Goal) {
    let (mut facts, mut rules, mut goal) = (Vec::with_capacity(case.context.len()), Vec::new(), Goal::new());
    for rule in &case.context {
        if let (Head::Atom(atom), []) = (&rule.head, &rule.body[..])
            && let Some(fact) = atom_value(atom, constants, terms)
        {
            facts.push(fact);
            atom.signatures().for_each(|it| _ = sample_facts.entry(it).or_insert(rule));
        } else {
            rules.push(rule.clone());
        }
    }
    for (atom, holds) in case.joint.iter().flat_map(Joint::atoms) {
        if let Some(value) = atom_value(atom, constants, terms) {
            goal.push((value, holds));
            atom.signatures().for_each(|it| _ = sample_goals.entry(it).or_insert(atom));
        } else {
            // The grounder must work this one out.
            rules.push(constraint(Literal::new(if holds { Sign::Not } else { Sign::Plain }, atom.clone())));
        }
    }
    goal.sort_unstable();
    (facts, rules.into_iter().map(|rule| (rule.show(terms), rule)).collect(), goal)
}
