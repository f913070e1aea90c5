//! Applications and quantifiers, in the translation to formulas.

use std::rc::Rc;

use super::formula::{Formula, Head};
use super::ground::{Env, Grounder, Translated};
use super::symbols::{Function, Symbol};
use crate::beliefs::Context;
use crate::domains::{Sizes, Unlisted};
use crate::program::{Clause, Constant, Primitive, Role, Term};
use crate::text::syntax::Op;
use crate::types::{Bindings, Type};
use crate::values::{Tag, Value};

impl Grounder<'_, '_> {
    pub fn apply_all(&mut self, function: Symbol, arguments: Vec<Symbol>) -> Translated<Symbol> {
        let mut result = function;
        for argument in arguments {
            result = self.apply(&result, argument)?;
        }
        Ok(result)
    }

    pub fn apply(&mut self, function: &Symbol, argument: Symbol) -> Translated<Symbol> {
        self.enter()?;
        let with = |arguments: &[Symbol]| [arguments, std::slice::from_ref(&argument)].concat();
        let result = match function {
            Symbol::Known(table) => self.in_each_way(&[argument], &mut |this, values| {
                Ok(Symbol::Known(this.machine.call(*table, values[0])?))
            })?,
            Symbol::Cases(cases) => {
                let mut results = Vec::new();
                for (condition, case) in cases.iter() {
                    results.push((*condition, self.apply(case, argument.clone())?));
                }
                self.merge(results)
            }
            Symbol::Function(function, ty) => {
                let ty = self.machine.program.types.as_function(*ty).map_or(Type::ANY, |sides| sides.1);
                match &**function {
                    Function::Closure(lambda, env) => {
                        let parts = self.machine.program[*lambda].parts.clone();
                        let clause =
                            Clause { patterns: vec![parts[0]], body: parts[1], span: Default::default() };
                        self.first_fitting(&[&clause], &[argument], env, None)?
                    }
                    Function::Constant(constant, types, place, before) => {
                        self.call(*constant, *types, *place, with(before), ty)?
                    }
                    Function::Construct(number, before)
                        if before.len() + 1 == self.machine.program.constructors[*number as usize].arity =>
                    {
                        self.build(Tag::Constructor(*number), with(before))
                    }
                    Function::Construct(number, before) => {
                        Symbol::Function(Rc::new(Function::Construct(*number, with(before))), ty)
                    }
                    Function::Section(op, right) => self.operate(*op, argument, right.clone())?,
                    Function::Compose(stages) => {
                        stages.iter().try_fold(argument, |so_far, stage| self.apply(stage, so_far))?
                    }
                    Function::Prefixed(term, env, before) => self.prefixed(*term, env, with(before), ty)?,
                    Function::Set(elements) => {
                        let ways = elements
                            .iter()
                            .map(|it| self.equal(it, &argument))
                            .collect::<Translated<Vec<_>>>()?;
                        Symbol::Truth(self.formulas.or(ways))
                    }
                    Function::Evaluated(_) => Symbol::gap(),
                }
            }
            _ => Symbol::gap(),
        };
        self.leave(result)
    }

    /// The value by the first clause that fits. Where none does, a rigid `owner` has some value of its own.
    pub fn first_fitting(
        &mut self,
        clauses: &[&Clause],
        arguments: &[Symbol],
        env: &Env,
        owner: Option<Constant>,
    ) -> Translated<Symbol> {
        let (mut cases, mut otherwise) = (Vec::new(), Formula::TRUE);
        for clause in clauses {
            let (mut env, mut fits) = (env.clone(), Formula::TRUE);
            for (&pattern, argument) in clause.patterns.iter().zip(arguments) {
                let this = self.fits(pattern, argument, &mut env.bound)?;
                fits = self.formulas.and([fits, this]);
            }
            let condition = self.formulas.and([otherwise, fits]);
            if condition != Formula::FALSE && clause.patterns.len() <= arguments.len() {
                let body = self.symbol(clause.body, &env)?;
                cases.push((condition, self.apply_all(body, arguments[clause.patterns.len()..].to_vec())?));
                otherwise = self.formulas.and([otherwise, !fits]);
            }
        }
        let rest = match owner.filter(|_| otherwise != Formula::FALSE) {
            Some(owner) => self.in_each_way(arguments, &mut |this, values| {
                let fits = |clause: &&Clause| {
                    clause
                        .patterns
                        .iter()
                        .zip(values)
                        .all(|it| this.machine.program.fits(*it.0, *it.1, &mut |_| {}) == Ok(true))
                };
                if clauses.iter().any(fits) {
                    Ok(Symbol::gap())
                } else {
                    this.unknown(owner, values, env.place)
                }
            })?,
            None => Symbol::gap(),
        };
        cases.push((otherwise, rest));
        Ok(self.merge(cases))
    }

    /// A constant at some arguments, where it has the type `ty`.
    pub fn call(
        &mut self,
        constant: Constant,
        types: Bindings,
        place: u32,
        arguments: Vec<Symbol>,
        ty: Type,
    ) -> Translated<Symbol> {
        let (signature, sides) =
            (&self.machine.program[constant], self.machine.program.types.as_function(ty));
        let (role, is_open) = (signature.role, self.machine.program.types.is_open(signature.ty));
        let definitions = if signature.is_rigid {
            self.machine.beliefs.applying(constant, Context::default())
        } else {
            Vec::new()
        };
        let evaluate = |this: &mut Self, values: &[Value]| -> Translated<_> {
            let value = this.machine.call_constant(constant, types, Context::default(), values)?;
            Ok(this.known(value))
        };
        if let Some((_, result)) = sides {
            // It may be a listed set.
            let known =
                arguments.iter().map(|it| if let Symbol::Known(value) = it { Some(*value) } else { None });
            let known =
                known.collect::<Option<Vec<_>>>().filter(|_| result == Type::BOOL && !definitions.is_empty());
            let set = known.map(|values| evaluate(self, &values)).transpose()?.flatten();
            return Ok(set.unwrap_or_else(|| {
                Symbol::Function(Rc::new(Function::Constant(constant, types, place, arguments)), ty)
            }));
        }
        let (clauses, env) =
            (Vec::from_iter(definitions.iter().map(|it| &*it.clause)), Env { types, ..Env::at(place, None) });
        let owner = (role == Role::Own && !is_open).then_some(constant);
        match role {
            Role::Primitive(Primitive::Covered) => self.covered(&arguments),
            Role::Primitive(how @ (Primitive::Exists | Primitive::All | Primitive::Card)) => {
                self.sweep(how, &arguments[0], &arguments[1])
            }
            Role::Own if clauses.is_empty() && is_open => Ok(Symbol::gap()),
            Role::Own if clauses.is_empty() => {
                self.in_each_way(&arguments, &mut |this, values| this.unknown(constant, values, place))
            }
            Role::Own | Role::Primitive(_)
                if !arguments.iter().any(|it| matches!(it, Symbol::Function(..) | Symbol::Truth(_)))
                    && (role != Role::Own || self.ways(&arguments)?.iter().all(|way| way.1.is_some())) =>
            {
                self.in_each_way(&arguments, &mut |this, values| match evaluate(this, values)? {
                    Some(value) => Ok(value),
                    None => this.first_fitting(
                        &clauses,
                        &Vec::from_iter(values.iter().copied().map(Symbol::Known)),
                        &env,
                        owner,
                    ),
                })
            }
            _ => self.first_fitting(&clauses, &arguments, &env, owner),
        }
    }

    fn covered(&mut self, arguments: &[Symbol]) -> Translated<Symbol> {
        let [from, to, Symbol::Function(list, _), individual] = arguments else { return Ok(Symbol::gap()) };
        let Function::Evaluated(list) = **list else { return Ok(Symbol::gap()) };
        self.in_each_way(&[from.clone(), to.clone(), individual.clone()], &mut |this, values| {
            let (Value::Int(from), Value::Int(to)) = (values[0], values[1]) else { return Ok(Symbol::gap()) };
            let passage = this.machine.passage(list, values[2])?;
            Ok(this
                .machine
                .is_covered(passage, from, to)
                .map_or_else(Symbol::gap, |truth| Symbol::Known(Value::Bool(truth))))
        })
    }

    /// The elements of a listed set.
    fn listed(&self, set: &Symbol) -> Option<Vec<Symbol>> {
        match set {
            Symbol::Known(set) => {
                Some(self.machine.program.values.elements(*set)?.iter().copied().map(Symbol::Known).collect())
            }
            Symbol::Function(function, _) if let Function::Set(elements) = &**function => {
                Some(elements.clone())
            }
            _ => None,
        }
    }

    /// `setExists1`, `setAll` or `domCard`.
    fn sweep(&mut self, how: Primitive, predicate: &Symbol, set: &Symbol) -> Translated<Symbol> {
        let mut cases = Vec::new();
        for (condition, set) in set.cases() {
            let (elements, all) = (self.listed(&set), how == Primitive::All);
            // Whether an individual is in the set, and is what the sweep looks for.
            let mut counts = |this: &mut Self, individual: Symbol| {
                let sides = [this.apply(&set, individual.clone())?, this.apply(predicate, individual)?];
                let [is_in, passes] = sides.map(|side| this.truth(&side));
                Ok(this.formulas.and([is_in, passes.negated_if(all)]))
            };
            let result = match (elements, &set) {
                (Some(elements), _) if how != Primitive::Card => {
                    let ways =
                        elements.into_iter().map(|it| counts(self, it)).collect::<Translated<Vec<_>>>()?;
                    Symbol::Truth(self.formulas.or(ways).negated_if(all))
                }
                (Some(elements), _) => self.count(&elements, &mut counts)?,
                (None, Symbol::Function(_, ty)) if !self.needs_lists && how != Primitive::Card => {
                    let from = self.machine.program.types.parts(*ty)[0];
                    Symbol::Truth(
                        self.every(from, &mut |this, it| counts(this, it).map(|it| !it))?.negated_if(!all),
                    )
                }
                (None, Symbol::Function(_, ty))
                    if !self.needs_lists
                        && let Some(domain) = self.arguments_of(*ty) =>
                {
                    self.count(&Vec::from_iter(domain.into_iter().map(Symbol::Known)), &mut counts)?
                }
                _ => Symbol::gap(),
            };
            cases.push((condition, result));
        }
        Ok(self.merge(cases))
    }

    fn count(
        &mut self,
        elements: &[Symbol],
        counts: &mut dyn FnMut(&mut Self, Symbol) -> Translated<Formula>,
    ) -> Translated<Symbol> {
        let mut total = Symbol::Known(Value::Int(0));
        for (place, element) in elements.iter().enumerate() {
            let mut conditions = vec![counts(self, element.clone())?];
            for earlier in &elements[..place] {
                conditions.push(!self.equal(earlier, element)?);
            }
            let (adds, [one, none]) =
                (self.formulas.and(conditions), [1, 0].map(|it| Symbol::Known(Value::Int(it))));
            let step = self.merge(vec![(adds, one), (!adds, none)]);
            total = self.operate(Op::Plus, total, step)?;
        }
        Ok(total)
    }

    pub fn quantifier(&mut self, term: Term, all: bool, env: &Env) -> Translated<Formula> {
        let parts = self.machine.program[self.machine.program[term].parts[0]].parts.clone();
        let with = |more: Vec<Symbol>| Env { bound: [env.bound.clone(), more].concat(), ..env.clone() };
        let mut instance = |this: &mut Self, individual| {
            Ok(this.formula(parts[1], &with(vec![individual]))?.negated_if(!all))
        };
        if let Some((set, bound)) = self.machine.bounding_set(term) {
            let set = self.symbol(set, &with(vec![Symbol::gap(); bound as usize]))?;
            // The instances of all the cases together are at least those that matter in each.
            if let Some(lists) =
                set.cases().iter().map(|case| self.listed(&case.1)).collect::<Option<Vec<_>>>()
            {
                let instances = lists
                    .concat()
                    .into_iter()
                    .map(|it| instance(self, it))
                    .collect::<Translated<Vec<_>>>()?;
                return Ok(self.formulas.and(instances).negated_if(!all));
            }
        }
        let ty = self.type_of(parts[0], env);
        Ok(self.every(ty, &mut instance)?.negated_if(!all))
    }

    /// The values of a type, with as many individuals of each abstract type as this attempt has.
    /// Also says whether that number played a part.
    pub fn domain(&mut self, ty: Type) -> Option<(Vec<Value>, bool)> {
        let mut sizes = &Sizes::new();
        loop {
            match self.machine.program.domain(ty, sizes) {
                Ok(all) => return Some((all, !sizes.is_empty())),
                Err(Unlisted::Abstract(ty)) => drop(self.individuals.sizes.entry(ty).or_insert(1)),
                Err(_) => return None,
            }
            sizes = &self.individuals.sizes;
        }
    }

    /// All that a function of this type can be applied to.
    pub fn arguments_of(&mut self, function: Type) -> Option<Vec<Value>> {
        let (all, is_sized) = self.domain(self.machine.program.types.as_function(function)?.0)?;
        self.individuals.is_unbounded |= is_sized;
        Some(all)
    }

    /// That every value of a type has a property. Of an infinite type some are tried, and the rest are a gap.
    pub fn every(
        &mut self,
        ty: Type,
        instance: &mut dyn FnMut(&mut Self, Symbol) -> Translated<Formula>,
    ) -> Translated<Formula> {
        let (mut instances, domain) = (Vec::new(), self.domain(ty));
        instances.extend(domain.is_none().then(|| self.gap()));
        let (values, is_sized) = domain.unwrap_or_else(|| (self.samples(ty), false));
        let (outer, individuals) = (self.individuals.nesting.0, &mut self.individuals);
        individuals.is_unbounded |= is_sized && !self.machine.program.is_abstract(ty);
        individuals.nesting.0 += u32::from(is_sized);
        individuals.nesting.1 = individuals.nesting.1.max(individuals.nesting.0);
        for value in values {
            let formula = instance(self, Symbol::Known(value))?;
            instances.extend((formula != Formula::TRUE).then_some(formula));
        }
        self.individuals.nesting.0 = outer;
        let all = self.formulas.and(instances);
        Ok(if is_sized { self.formulas.unary(Head::Every, all) } else { all })
    }
}
