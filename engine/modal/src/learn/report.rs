//! A learned list as a definition, and as people read it.

use std::rc::Rc;

use rulesmith_logic::Span;
use rulesmith_protocol::Location;
use rulesmith_protocol::modal::{self as protocol, List, OldNode, Reuse};

use super::{Example, Learner, unfold};
use crate::Map;
use crate::beliefs::{Definition, Source};
use crate::limits::Halt;
use crate::machine::Machine;
use crate::predicates::Shape;
use crate::print::BINDER;
use crate::program::{Clause, Constant, Kind, Prefix, Program, Term};
use crate::types::Type;
use crate::values::Value;

/// The most bytes of an individual that are shown.
const INDIVIDUAL: usize = 2000;

/// A name for the individual that no constant has.
pub fn variable(program: &Program) -> Rc<str> {
    let mut name = "x".to_owned();
    while program.constant_named.contains_key(&name[..]) {
        name.push('\'');
    }
    name.into()
}

/// A local definition under the viewpoint, from tests and values in turn and then the default.
pub fn declaration(machine: &Machine, target: Constant, parts: &[String]) -> String {
    let (program, viewpoint) =
        (&machine.program, machine.beliefs.show(machine.beliefs.start(), &machine.program));
    let mut text = format!(
        "local {viewpoint}{}({} {} =",
        if viewpoint.is_empty() { "" } else { " " },
        program[target].name,
        variable(program)
    );
    for node in parts.chunks(2) {
        text += &match node {
            [test, value] => format!("\n  if {test} then {value} else"),
            _ => format!("{}{})", if parts.len() == 1 { " " } else { "\n  " }, node[0]),
        };
    }
    text
}

impl Example {
    /// `answer` is what a definition says of it.
    pub fn show(
        &self,
        answer: Value,
        program: &Program,
        locate: &dyn Fn(Span) -> Option<Location>,
    ) -> protocol::Example {
        let [individual, value] =
            [self.individual, self.value].map(|it| program.show_value_within(it, INDIVIDUAL).text);
        let mistaken_for = (answer != self.value).then(|| program.show_value_within(answer, INDIVIDUAL).text);
        protocol::Example {
            individual,
            value,
            location: mistaken_for.as_ref().and_then(|_| locate(self.span)),
            mistaken_for,
        }
    }
}

impl Learner<'_> {
    pub(super) fn rule(&mut self, node: super::Node, program: &mut Program) -> String {
        let predicate = self.space.term(program, node.predicate);
        let [predicate, label] =
            [predicate, self.scorer.labels[node.label].term].map(|it| program.show(it).at(BINDER + 1));
        if node.predicate == self.top {
            format!("else {label}")
        } else {
            format!("if {predicate} then {label}")
        }
    }

    pub fn rules(&mut self, program: &mut Program) -> Vec<String> {
        (0..self.nodes.len()).map(|place| self.rule(self.nodes[place].0, program)).collect()
    }

    /// The list as a local definition of the target: now, and under the viewpoint.
    pub fn definition(&mut self, machine: &mut Machine, span: Span) -> Definition {
        let program = &mut machine.program;
        let (sides, name, mut parts) =
            (program.types.parts(program[self.target].ty), program.name(&variable(program)), Vec::new());
        let [binder, individual] =
            [Kind::Binder(name), Kind::Variable(0, name)].map(|kind| program.add(kind, &[], sides[0], span));
        for (node, _) in &self.nodes {
            if node.predicate != self.top {
                let predicate = self.space.term(program, node.predicate);
                parts.push(program.add(Kind::Apply, &[predicate, individual], Type::BOOL, span));
            }
            let label = &self.scorer.labels[node.label];
            parts.push(if label.answers.is_some() {
                program.add(Kind::Apply, &[label.term, individual], sides[1], span)
            } else {
                label.term
            });
        }
        let body = if parts.len() == 1 { parts[0] } else { program.add(Kind::If, &parts, sides[1], span) };
        Definition {
            constant: self.target,
            clause: Rc::new(Clause { patterns: vec![binder], body, span }),
            source: Source::Learned,
            prefixes: machine.beliefs.prefixes(machine.beliefs.viewpoint),
            horizon: None,
            born: machine.beliefs.now,
        }
    }

    /// What the labels say of the examples that their nodes take.
    pub fn answers(&self) -> Vec<Value> {
        let mut answers = Vec::from_iter(self.examples.iter().map(|it| it.value));
        for (node, taken) in &self.nodes {
            let label = &self.scorer.labels[node.label];
            taken.ones().for_each(|example| {
                answers[example] = label.answers.as_ref().map_or(label.value, |it| it.0[example])
            });
        }
        answers
    }

    pub fn list(
        &mut self,
        machine: &mut Machine,
        definition: &Definition,
        answers: &[Value],
        locate: &dyn Fn(Span) -> Option<Location>,
    ) -> List {
        let (rules, program, body) =
            (self.rules(&mut machine.program), &machine.program, definition.clause.body);
        let parts = if program[body].kind == Kind::If && self.nodes.len() > 1 {
            &program[body].parts[..]
        } else {
            &[body][..]
        };
        let parts = Vec::from_iter(parts.iter().map(|&part| program.show(part).at(BINDER + 1)));
        let examples = Vec::from_iter(
            self.examples.iter().zip(answers).map(|(it, &answer)| it.show(answer, program, locate)),
        );
        List {
            time: machine.beliefs.now,
            target: program[self.target].name.to_string(),
            rules,
            accuracy: examples.iter().filter(|it| it.mistaken_for.is_none()).count() as f64
                / examples.len() as f64,
            definition: declaration(machine, self.target, &parts),
            takes: self.nodes.iter().map(|(_, taken)| taken.ones().map(|it| it as u32).collect()).collect(),
            examples,
            tested: self.scorer.tested,
            location: locate(definition.clause.span),
            ..List::default()
        }
    }

    /// Adds which parts of which old definitions the list reuses, and if `unfolds`, the list without them.
    pub fn trace_origins(
        &mut self,
        machine: &mut Machine,
        definition: &Definition,
        list: &mut List,
        unfolds: bool,
    ) -> Result<(), Halt> {
        let mut reuses = Map::default();
        for (number, (node, taken)) in (1..).zip(&self.nodes) {
            let mut left = vec![node.predicate];
            while let Some(part) = left.pop() {
                match self.space.shape(part) {
                    Shape::Covered(Some(from), Some(to)) => {
                        let old = self.space.term(&mut machine.program, self.space.parts(part)[0]);
                        let nodes = old_list(&mut reuses, machine, old)?.map_or(&mut [][..], |it| it.1);
                        let tests = nodes.len().saturating_sub(1);
                        let named = (1..).zip(&mut nodes[..tests]).filter(|it| (from..=to).contains(&it.0));
                        named.for_each(|(_, old)| {
                            old.tested_by.extend((!old.tested_by.contains(&number)).then_some(number))
                        });
                    }
                    Shape::Call(_) | Shape::Prefix(Prefix::Not) => {
                        left.extend(self.space.parts(part).iter().rev())
                    }
                    _ => {}
                }
            }
            let label = &self.scorer.labels[node.label];
            let is_old = label.answers.is_some() && machine.program.non_rigid(label.term).next().is_some();
            let Some((old, nodes)) =
                is_old.then(|| old_list(&mut reuses, machine, label.term)).transpose()?.flatten()
            else {
                continue;
            };
            for example in taken.ones() {
                let passage = machine.passage(old, self.examples[example].individual)?;
                let Some(&Value::Int(passed)) =
                    machine.program.values.view(passage).and_then(|it| it.1.last())
                else {
                    continue;
                };
                let old = &mut nodes[(passed as usize).checked_sub(1).unwrap_or(nodes.len() - 1)];
                old.answers_for.extend((!old.answers_for.contains(&number)).then_some(number));
                old.examples += 1;
            }
        }
        list.reuses = reuses.into_iter().map(|(name, (_, nodes))| Reuse { name, nodes }).collect();
        if machine.program.non_rigid(definition.clause.body).any(|it| it.1 == self.target) {
            let unfolded =
                if unfolds { unfold::unfold(machine, self.target)? } else { Err(unfold::Obstacle::TooOld) };
            list.not_unfolded = unfolded.as_ref().err().map(ToString::to_string);
            list.unfolded = unfolded.ok().map(|parts| declaration(machine, self.target, &parts));
        }
        Ok(())
    }
}

/// The function that a term names and its nodes, if it is a list.
fn old_list<'r>(
    known: &'r mut Map<String, (Value, Vec<OldNode>)>,
    machine: &mut Machine,
    term: Term,
) -> Result<Option<(Value, &'r mut [OldNode])>, Halt> {
    let name = machine.program.show(term).text;
    if !known.contains_key(&name) {
        let function = machine.evaluate(term, machine.beliefs.start())?;
        let (Some(chain), program) = (machine.chain(function), &machine.program) else { return Ok(None) };
        let parts = if chain.tests > 0 { &program[chain.body].parts[..] } else { &[chain.body][..] };
        let rule =
            |node: &[Term]| match Vec::from_iter(node.iter().map(|&it| program.show(it).at(BINDER + 1)))
                .as_slice()
            {
                [test, value] => format!("if {test} then {value}"),
                rest => format!("else {}", rest[0]),
            };
        known.insert(
            name.clone(),
            (function, parts.chunks(2).map(|it| OldNode { rule: rule(it), ..OldNode::default() }).collect()),
        );
    }
    Ok(known.get_mut(&name).map(|it| (it.0, &mut it.1[..])))
}
