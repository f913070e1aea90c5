//! The goal and the assumptions, as formulas.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::atoms::Subject;
use super::formula::{Formula, Head};
use super::ground::{Env, Grounder, Refusal, SIZE, Translated};
use super::symbols::Symbol;
use super::{Given, Goal, Origin};
use crate::beliefs::{Beliefs, Context, Definition, Source, lasts};
use crate::machine::Machine;
use crate::program::{Constant, Kind, Prefix};
use crate::text::syntax::Logic;
use crate::types::Head as TypeHead;
use crate::values::Value;

/// The most arguments at which the definitions of a constant are used, if it has infinitely many.
const INSTANCES: usize = 300;
/// The most instances that a constant's definitions may have, to be shown whole in a countermodel.
const SMALL: usize = 32;

/// The constants whose definitions can be true whatever else is: no two compete, and none leans on itself.
/// A model of the instances that the other formulas touch extends to all the rest, so those can be left out.
fn harmless(machine: &Machine) -> BTreeSet<Constant> {
    let Machine { beliefs, program, .. } = machine;
    let mut waiting = BTreeMap::new();
    for constant in beliefs.defined().filter(|&it| !program[it].is_rigid) {
        let mut needs = BTreeSet::new();
        for one in beliefs.of(constant) {
            let competes = |other: &Rc<Definition>| {
                let are_ordered = one.source == Source::Equation && other.source == Source::Equation;
                !Rc::ptr_eq(one, other) && !are_ordered && Beliefs::compete(one, other, program)
            };
            needs.extend((!one.is_local() && beliefs.of(constant).any(competes)).then_some(constant));
            // Only a belief is sure to have a world in which a horizon can be true.
            needs.extend(one.horizon.flatten().filter(|it| it.0 != Logic::Belief).map(|_| constant));
            let mut left = vec![one.clause.body];
            while let Some(term) = left.pop() {
                match program[term].kind {
                    Kind::Constant(other) if !program[other].is_rigid => drop(needs.insert(other)),
                    Kind::Prefix(Prefix::Last(1..)) if !one.is_lasting() => {}
                    _ => left.extend(&program[term].parts),
                }
            }
        }
        waiting.insert(constant, needs);
    }
    let mut harmless = BTreeSet::new();
    loop {
        let is_ready = |needs: &BTreeSet<Constant>| needs.iter().all(|it| !waiting.contains_key(it));
        let ready = Vec::from_iter(waiting.iter().filter(|it| is_ready(it.1)).map(|it| *it.0));
        if ready.is_empty() {
            return harmless;
        }
        ready.iter().for_each(|it| drop(waiting.remove(it)));
        harmless.extend(ready);
    }
}

impl Grounder<'_, '_> {
    pub fn translate(&mut self, goal: &Goal) -> Translated<()> {
        let (beliefs, program) = (&self.machine.beliefs, &self.machine.program);
        let (assumptions, now) = (beliefs.assumptions.clone(), beliefs.now);
        let defined = Vec::from_iter(beliefs.defined().filter(|&it| !program[it].is_rigid));
        let prefixes = beliefs.prefixes(goal.context.path);
        std::iter::once(goal.term)
            .chain(assumptions.iter().map(|it| it.formula))
            .for_each(|it| self.mention(it));
        let formula = self.under(&prefixes, Some(goal.context), &mut |this, env| {
            Ok(this.formula(goal.term, env)?.negated_if(goal.is_negated))
        })?;
        self.premises.push(Given { formula: !formula, is_global: false, origin: Origin::Goal });
        for assumption in assumptions {
            let steps = if assumption.is_global { 0 } else { now - assumption.born };
            let context = (!assumption.is_global).then(|| Context::default().earlier(steps));
            let formula = self.under(&[Prefix::Last(steps)], context, &mut |this, env| {
                this.formula(assumption.formula, env)
            })?;
            self.premises.push(Given {
                formula,
                is_global: assumption.is_global,
                origin: Origin::Line(assumption.span),
            });
        }
        let (harmless, mut allowances) = (harmless(self.machine), BTreeMap::new());
        for constant in defined {
            let types = &mut self.machine.program.types;
            let ty = self.machine.program.constants[constant.0 as usize].ty;
            let (arguments, is_open) = (types.make(TypeHead::Tuple, &types.spine(ty).0), types.is_open(ty));
            if harmless.contains(&constant) {
                let size = self.machine.program.count_up_to(arguments, SMALL);
                let is_small =
                    size.is_some_and(|size| size * self.machine.beliefs.of(constant).count() <= SMALL);
                if !(self.is_thorough && is_small) {
                    let is_finite = self.machine.program.is_finite(arguments);
                    allowances.insert(constant, if is_finite { usize::MAX } else { INSTANCES });
                    self.spared.push((constant, size, is_small));
                    continue;
                }
            }
            let domain = self.domain(arguments).filter(|_| !is_open);
            self.is_partial |= domain.is_none();
            allowances.insert(constant, if domain.is_some() { usize::MAX } else { INSTANCES });
            for row in domain.into_iter().flat_map(|it| it.0) {
                let row = self.machine.program.values.view(row).map_or(Vec::new(), |it| it.1.to_vec());
                self.enter()?;
                self.unknown(constant, &row, 0).and_then(|it| self.leave(it))?;
            }
        }
        // An instance may touch further subjects, which join the end of the list.
        for next in 0.. {
            let Some((subject, _)) = self.atoms.subjects.get_index(next) else { break };
            let Subject::Call(constant, arguments) = subject.clone() else { continue };
            match allowances.get_mut(&constant) {
                None => {}
                Some(0) => self.is_partial = true,
                Some(allowance) => {
                    *allowance -= 1;
                    self.instantiate(constant, &arguments)?;
                }
            }
        }
        let subjects = &self.atoms.subjects;
        let touched = |constant| {
            subjects.keys().filter(|it| matches!(it, Subject::Call(other, _) if *other == constant)).count()
        };
        self.spared.retain(|&(constant, size, _)| size != Some(touched(constant)));
        Ok(())
    }

    /// A formula that is translated in a place of its own, under some prefixes.
    fn under(
        &mut self,
        prefixes: &[Prefix],
        context: Option<Context>,
        body: &mut dyn FnMut(&mut Self, &Env) -> Translated<Formula>,
    ) -> Translated<Formula> {
        if u64::from(lasts(prefixes)) > SIZE / 10 {
            return Err(Refusal::TooLarge);
        }
        let env = Env::at(self.new_place(), context);
        let formula = body(self, &env)?;
        self.close(env.place, formula, &|formulas, it| {
            prefixes.iter().rfold(it, |it, &prefix| Self::prefix(formulas, prefix, it))
        })
    }

    /// Adds what the definitions of a constant say of some arguments.
    fn instantiate(&mut self, constant: Constant, arguments: &[Value]) -> Translated<()> {
        let (symbols, mut has_equation) =
            (Vec::from_iter(arguments.iter().copied().map(Symbol::Known)), false);
        let types = &self.machine.program.types;
        let ty = self.machine.program[constant].ty;
        let variables =
            types.spine(ty).0.into_iter().map(|it| self.machine.program.abstract_parts(it)).sum::<u32>();
        for definition in Vec::from_iter(self.machine.beliefs.of(constant).cloned()) {
            let (program, clause) = (&self.machine.program, &*definition.clause);
            let fits = clause
                .patterns
                .iter()
                .zip(arguments)
                .all(|(&pattern, &it)| program.fits(pattern, it, &mut |_| {}) == Ok(true));
            if !fits || definition.source == Source::Equation && std::mem::replace(&mut has_equation, true) {
                continue;
            }
            let age = if definition.is_local() { self.machine.beliefs.now - definition.born } else { 0 };
            let mut prefixes = [&[Prefix::Last(age)], &definition.prefixes[..]].concat();
            if let Some(modality) = definition.horizon {
                prefixes.extend(
                    [Prefix::Not, Prefix::Sometime]
                        .into_iter()
                        .chain(modality.map(|it| Prefix::Modal(it.0, it.1))),
                );
            }
            let context = (!definition.is_lasting()).then(|| self.machine.beliefs.home(&definition));
            let nesting = &mut self.individuals.nesting;
            *nesting = (variables, nesting.1.max(variables));
            let mut formula = self.under(&prefixes, context, &mut |this, env| {
                let left = this.unknown(constant, arguments, env.place)?;
                if definition.horizon.is_some() {
                    return Ok(this.truth(&left));
                }
                let right = this.first_fitting(&[clause], &symbols, env, None)?;
                this.equal(&left, &right)
            })?;
            if variables > 0 {
                formula = self.formulas.unary(Head::Every, formula);
            }
            self.premises.push(Given {
                formula,
                is_global: !definition.is_local(),
                origin: Origin::Line(clause.span),
            });
        }
        Ok(())
    }
}
