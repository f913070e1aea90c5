//! Examples, `learn`, and looking into a predicate space.

use std::rc::Rc;

use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::modal::{self as protocol, Expand, Expansion, Hypothesis};
use rulesmith_protocol::{Phase, counted};

use super::{Session, Stop};
use crate::beliefs::{Definition, Source};
use crate::learn::{Example, Learner, unfold};
use crate::limits::Halt;
use crate::predicates::{Predicate, Space};
use crate::program::{Clause, Constant, Kind, Term};
use crate::types::{Bindings, Type};
use crate::values::Value;
use crate::{Depth, error};

/// The most children of a predicate that are listed.
const CHILDREN: usize = 500;
/// The most nodes of a list that are reported while it grows.
const NODES: usize = 100;

impl Session<'_> {
    pub(super) fn example(
        &mut self,
        target: Constant,
        individual: Term,
        value: Term,
        span: Span,
    ) -> Result<(), Stop> {
        // It may rest on a list that only a full run learns.
        let is_open =
            |term| self.settings.depth != Depth::Run && self.machine.program.non_rigid(term).next().is_some();
        let may_fail = is_open(individual) || is_open(value);
        let sides = self
            .data(individual, "an example's individual")
            .and_then(|it| Ok((it, self.data(value, "an example's value")?)));
        let examples = self.examples.entry(target).or_default();
        match sides {
            Ok((individual, value)) => examples.push(Example { individual, value, span }),
            Err(Stop::Error(_)) if may_fail => {}
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// What the beliefs say of some examples.
    fn predict(&mut self, target: Constant, examples: &[Example]) -> Result<Vec<Value>, Halt> {
        let function =
            self.machine.call_constant(target, Bindings::NONE, self.machine.beliefs.start(), &[])?;
        examples.iter().map(|example| self.machine.call(function, example.individual)).collect()
    }

    pub(super) fn drop_examples(&mut self) -> Result<(), Stop> {
        for (target, examples) in std::mem::take(&mut self.examples) {
            if self.settings.depth == Depth::Check {
                let (answers, locate) = (self.predict(target, &examples)?, |span| self.observer.locate(span));
                let shown = examples
                    .iter()
                    .zip(answers)
                    .map(|(example, answer)| example.show(answer, &self.machine.program, &locate));
                self.report.checked.get_or_insert_default().extend(shown);
            } else if let Some(first) = examples.first()
                && self.machine.beliefs.applying(target, self.machine.beliefs.start()).is_empty()
                && !self
                    .machine
                    .beliefs
                    .of(target)
                    .any(|it| it.source == Source::Learned && it.born == self.machine.beliefs.now)
            {
                let name = &self.machine.program[target].name;
                let warning = Diagnostic::warning(
                    "unused-examples",
                    first.span,
                    format!("nothing is learned from the examples of `{name}`"),
                );
                self.diagnostics
                    .push(warning.note(format!("write `learn {name}` below them, before any `step`")));
            }
        }
        Ok(())
    }

    pub(super) fn learn(&mut self, target: Constant, span: Span) -> Result<(), Stop> {
        let (name, machine) = (self.machine.program[target].name.clone(), &mut self.machine);
        self.lists -= 1;
        let Some(examples) = self.examples.get(&target).cloned() else {
            let error =
                error("no-examples", span, format!("there are no examples of `{name}` to learn from"));
            return Err(error
                .note(format!(
                    "write `example {name} individual = value` above this line; a `step` forgets the examples"
                ))
                .into());
        };
        machine.beliefs.unlearn(target);
        machine.forget();
        let (body, beliefs) = (machine.program.add(Kind::Hole, &[], Type::ANY, span), &machine.beliefs);
        let clause = Rc::new(Clause { patterns: Vec::new(), body, span });
        let prefixes = beliefs.prefixes(beliefs.viewpoint);
        let unknown = Definition {
            constant: target,
            clause,
            source: Source::Learned,
            prefixes,
            horizon: None,
            born: beliefs.now,
        };
        self.require_no_rival(&unknown)?;
        if self.settings.depth != Depth::Run {
            self.machine.beliefs.define(unknown);
            return Ok(());
        }
        self.observer.phase(Phase::Searching);
        let Some(mut learner) = Learner::new(&mut self.machine, target, &examples, &self.language)? else {
            let error = error("no-labels", span, format!("no label applies to `{name}` here"));
            return Err(error.note("a label that mentions a definition is left out until there is one; add `label constants`").into());
        };
        let (now, bound) = (self.machine.beliefs.now, self.language.bound);
        let title = if now == 0 { format!("learn {name}") } else { format!("learn {name}, at time {now}") };
        if let Some(expand) =
            self.announce(protocol::Space { title, bound, list: Some(self.report.steps.len() as u32) })
        {
            let children = self.expand(&mut learner.space, learner.top, bound, expand)?;
            for (child, shown) in
                children.into_iter().zip(self.report.expansion.iter_mut().flat_map(|it| &mut it.children))
            {
                let node = learner.score(&mut self.machine, child)?;
                shown.covers = Some((node.covers as u32, node.right as u32));
            }
            return Err(Stop::Done);
        }
        let mut reports = 0..NODES;
        let halt =
            learner.learn(&mut self.machine, !self.settings.options.no_prune, &mut |learner, machine| {
                reports.next().inspect(|_| self.observer.learning(learner.rules(&mut machine.program)));
            });
        self.adopt(learner, &examples, span, halt)
    }

    /// Makes a list a belief, checks it against its examples by plain evaluation, and reports it.
    fn adopt(
        &mut self,
        mut learner: Learner,
        examples: &[Example],
        span: Span,
        halt: Option<Halt>,
    ) -> Result<(), Stop> {
        let definition = learner.definition(&mut self.machine, span);
        let (definition, expected) = (self.machine.beliefs.define(definition), learner.answers());
        self.machine.forget();
        let checked = self.predict(definition.constant, examples);
        let answers = checked.as_ref().unwrap_or(&expected);
        let mut list =
            learner.list(&mut self.machine, &definition, answers, &|span| self.observer.locate(span));
        let unsettled = Vec::from_iter(answers.iter().filter_map(|&answer| self.machine.reason(answer)));
        if let Some(&reason) = unsettled.first() {
            let message = format!("the list is `unknown` on {}", counted(unsettled.len() as u64, "example"));
            let warning =
                Diagnostic::warning("unknown-test", span, message).label(self.machine.explain(reason));
            self.diagnostics.push(
                warning
                    .note("a test that is `unknown` leaves the whole list so; the past may need a horizon"),
            );
        }
        let origins =
            learner.trace_origins(&mut self.machine, &definition, &mut list, self.lists < unfold::LISTS);
        list.is_cut = halt.is_some();
        list.answers_before = (self.report.results.len() + self.report.predictions.len()) as u32;
        self.texts.insert(span, list.rules.join("\n"));
        self.report.hypotheses = vec![Hypothesis {
            cost: list.rules.len() as u64,
            rules: list.rules.clone(),
            accuracy: list.accuracy,
        }];
        self.report.steps.push(list);
        halt.or(checked.err()).or(origins.err()).map_or(Ok(()), |halt| Err(halt.into()))
    }

    /// Lists a space, and gives the request to look into it if there is one.
    pub(super) fn announce(&mut self, space: protocol::Space) -> Option<Expand> {
        self.report.spaces.push(space);
        self.settings.options.expand.clone().filter(|it| it.space as usize + 1 == self.report.spaces.len())
    }

    /// Reports the children of the predicate that a request names.
    pub(super) fn expand(
        &mut self,
        space: &mut Space,
        top: Predicate,
        bound: u32,
        of: Expand,
    ) -> Result<Vec<Predicate>, Halt> {
        let (machine, depth) = (&mut self.machine, of.path.len() as u32);
        let mut children = if depth < bound { space.children(machine, top)? } else { Rc::from([]) };
        for &place in &of.path {
            children = children
                .get(place as usize)
                .map_or(Ok(Rc::from([])), |&child| space.children(machine, child))?;
        }
        let (listed, mut shown) = (&children[..children.len().min(CHILDREN)], Vec::new());
        for &child in listed {
            let (term, has_children) = (
                space.term(&mut machine.program, child),
                depth + 1 < bound && space.can_grow(machine, child, true)?,
            );
            shown.push(protocol::Predicate {
                text: machine.program.show(term).text,
                has_children,
                covers: None,
            });
        }
        self.report.expansion =
            Some(Expansion { of, children: shown, omitted: (children.len() - listed.len()) as u32 });
        Ok(listed.to_vec())
    }
}
