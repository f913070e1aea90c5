//! The bodies that the modes allow, factored into frames.
//!
//! A frame fixes a spine: the literals of a body that bring in a variable. Any other literal over those variables
//! is optional. So a frame of `n` optional literals stands for `2^n` bodies, and grounds to little more than one.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Atom, Literal, Sign, TermKind};
use rulesmith_logic::task::{Cost, Mode, Role, Task, Weight};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};

use super::theory::{Clause, Theory, Typed, variables};
use crate::compose::{instance, literal_instance};
use crate::world::World;

/// What a deletion costs, and the head of an exception.
pub(super) const ONE_EDIT: Weight = Weight { amount: 1, priority: 1 };

#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub literal: Literal,
    pub weight: Weight,
}

/// The variables that a body has so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Scope {
    types: Vec<Typed>,
    /// Outputs of the head that no literal has given a value, so that they cannot be inputs yet.
    awaited: Vec<Name>,
    /// Variables of a revisable rule that have no type, and that no mode can use.
    untyped: Vec<Name>,
}

impl Scope {
    fn names(&self) -> BTreeSet<Name> {
        self.types.iter().map(|typed| typed.variable).chain(self.untyped.iter().copied()).collect()
    }

    fn of_type(&self, type_name: Name) -> impl Iterator<Item = Name> {
        self.types.iter().filter(move |it| it.type_name == type_name).map(|it| it.variable)
    }

    fn add(&mut self, type_name: Name, terms: &mut Terms) -> Name {
        let (names, mut number) = (self.names(), 1);
        while names.contains(&terms.name(&format!("V{number}"))) {
            number += 1;
        }
        let variable = terms.name(&format!("V{number}"));
        self.types.push(Typed { variable, type_name });
        variable
    }
}

#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// The clause that its bodies are exceptions to. With none, they are the bodies of new rules.
    pub exception_to: Option<usize>,
    pub head: Atom,
    pub weight: Weight,
    pub spine: Vec<Condition>,
    pub optional: Vec<Condition>,
    /// How many of the types are of variables that it had before its spine.
    pub given: usize,
    scope: Scope,
}

impl Frame {
    pub fn types(&self) -> &[Typed] {
        &self.scope.types
    }

    /// The head with one of the frame's bodies.
    pub fn clause(&self, optional: &[usize]) -> Clause {
        let conditions = self.conditions(optional).map(|it| it.literal.clone()).collect();
        Clause {
            head: self.head.clone(),
            conditions,
            anchors: Vec::new(),
            types: self.types().to_vec(),
            origin: None,
        }
    }

    fn conditions(&self, optional: &[usize]) -> impl Iterator<Item = &Condition> {
        self.spine.iter().chain(optional.iter().map(|&place| &self.optional[place]))
    }

    pub fn cost(&self, optional: &[usize]) -> Cost {
        let mut cost = Cost::default();
        self.conditions(optional)
            .map(|it| it.weight)
            .chain([self.weight])
            .for_each(|weight| cost.add(weight));
        cost
    }

    /// Whether a body needs an optional literal. An exception without one would be a deletion.
    pub fn needs_a_literal(&self) -> bool {
        self.exception_to.is_some() && self.spine.is_empty()
    }

    /// No more than any `count` different bodies cost.
    fn least_cost(&self, count: usize) -> Cost {
        let mut cost = Cost::default();
        let cheapest = (0..self.optional.len()).map(|place| self.cost(&[place])).min();
        for copy in 0..count {
            let is_bare = copy == 0 && !self.needs_a_literal();
            cost.merge(&cheapest.clone().filter(|_| !is_bare).unwrap_or_else(|| self.cost(&[])));
        }
        cost
    }
}

/// One stage's part of the hypothesis space.
#[derive(Clone)]
pub(super) struct Space<'t> {
    task: &'t Task,
    members: Rc<BTreeMap<Name, Vec<Value>>>,
    /// Each frame, and how many of its bodies one revision may use.
    pub frames: Vec<(Rc<Frame>, usize)>,
    /// The length of the longest spines.
    depth: usize,
}

impl<'t> Space<'t> {
    /// The first stage: one body for each head and each clause, without new variables.
    pub fn new(
        task: &'t Task,
        theory: &Theory,
        world: &World,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let places = task.head_modes.iter().chain(&task.body_modes).flat_map(|mode| &mode.places);
        let constants = places.filter(|place| place.role == Role::Constant);
        let members = constants.map(|place| (place.type_name, world.members(place.type_signature(), terms)));
        let mut space = Self { task, members: Rc::new(members.collect()), frames: Vec::new(), depth: 0 };
        let mut roots = Vec::new();
        for (number, clause) in theory.clauses.iter().enumerate() {
            let scope = Scope {
                types: clause.types.clone(),
                awaited: Vec::new(),
                untyped: variables(&clause.anchors),
            };
            roots.push((Some(number), clause.head.clone(), ONE_EDIT, scope));
        }
        for mode in &task.head_modes {
            for (fillers, scope) in space.heads(mode, terms, budget)? {
                let head = instance(mode, |place| fillers[place].clone());
                roots.extend(space.has_room(&scope).then_some((None, head, mode.weight, scope)));
            }
        }
        for (exception_to, head, weight, scope) in roots.into_iter().filter(|_| task.limits.rules != Some(0))
        {
            let given = scope.types.len();
            let frame =
                Frame { exception_to, head, weight, spine: Vec::new(), optional: Vec::new(), given, scope };
            let frame = space.with_optional(frame, terms, budget)?;
            space.frames.push((frame, 1));
        }
        Ok(space)
    }

    /// The next stage, or `None` if it would add nothing that is worthwhile.
    pub fn widened(
        &self,
        is_worthwhile: &dyn Fn(&Cost) -> bool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        let (mut wider, mut has_grown) =
            (Self { frames: Vec::new(), depth: self.depth + 1, ..self.clone() }, false);
        let mut seen = BTreeSet::new();
        for (frame, count) in &self.frames {
            let bodies = 1usize.checked_shl(frame.optional.len() as u32).unwrap_or(usize::MAX);
            let most =
                (2 * count).min(bodies).min(self.task.limits.rules.map_or(usize::MAX, |it| it as usize));
            let next = (1..=most).rev().find(|&count| is_worthwhile(&frame.least_cost(count)));
            has_grown |= next > Some(*count);
            wider.frames.extend(next.map(|count| (frame.clone(), count)));
            if frame.spine.len() < self.depth
                || self.task.limits.body.is_some_and(|it| self.depth >= it as usize)
            {
                continue;
            }
            for longer in self.lengthened(frame, terms, budget)? {
                let fixed: Vec<Name> = frame.types()[..frame.given].iter().map(|it| it.variable).collect();
                let key = (frame.exception_to, longer.cost(&[]), longer.clause(&[]).canonical(&fixed, terms));
                if is_worthwhile(&key.1) && seen.insert(key) {
                    wider.frames.push((self.with_optional(longer, terms, budget)?, 1));
                    has_grown = true;
                }
            }
        }
        Ok(has_grown.then_some(wider))
    }

    fn has_room(&self, scope: &Scope) -> bool {
        self.task.limits.variables.is_none_or(|most| scope.names().len() <= most as usize)
    }

    /// The frames whose spines have one more literal. They have no optional literals yet.
    fn lengthened(&self, frame: &Frame, terms: &mut Terms, budget: &Budget) -> Result<Vec<Frame>, Limit> {
        let mut frames = Vec::new();
        for mode in self.task.body_modes.iter().filter(|mode| mode.scheme.sign == Sign::Plain) {
            for (condition, scope) in self.conditions(mode, &frame.scope, true, terms, budget)? {
                let adds_variable = scope.types.len() > frame.scope.types.len();
                if scope != frame.scope && (!adds_variable || self.has_room(&scope)) {
                    budget.charge(200)?;
                    let (head, spine) = (frame.head.clone(), [&frame.spine[..], &[condition]].concat());
                    frames.push(Frame { head, spine, optional: Vec::new(), scope, ..*frame });
                }
            }
        }
        Ok(frames)
    }

    fn with_optional(
        &self,
        mut frame: Frame,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Rc<Frame>, Limit> {
        let is_full = self.task.limits.body.is_some_and(|most| frame.spine.len() >= most as usize);
        for mode in self.task.body_modes.iter().filter(|_| !is_full) {
            frame.optional.extend(
                self.conditions(mode, &frame.scope, false, terms, budget)?.into_iter().map(|it| it.0),
            );
        }
        // Of two modes that give one literal, the cheaper counts.
        let mut cheapest = BTreeMap::new();
        for (place, condition) in frame.optional.iter().enumerate() {
            let offer = (frame.cost(&[place]), place);
            cheapest
                .entry(condition.literal.show(terms))
                .and_modify(|it| *it = offer.clone().min(Clone::clone(it)))
                .or_insert(offer);
        }
        frame.spine.iter().for_each(|condition| drop(cheapest.remove(&condition.literal.show(terms))));
        let kept: BTreeSet<usize> = cheapest.into_values().map(|(_, place)| place).collect();
        frame.optional = kept.into_iter().map(|place| frame.optional[place].clone()).collect();
        Ok(Rc::new(frame))
    }

    /// Each way to fill a head's places. Every input and output is a variable of its own.
    fn heads(
        &self,
        mode: &Mode,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Vec<(Vec<TermKind>, Scope)>, Limit> {
        self.fillings(mode, &Scope::default(), budget, |role, type_name, scope| {
            let mut scope = scope.clone();
            let name = scope.add(type_name, terms);
            scope.awaited.extend((role == Role::Output).then_some(name));
            vec![(name, scope)]
        })
    }

    /// Each literal that a mode gives in a scope, with the scope after it.
    fn conditions(
        &self,
        mode: &Mode,
        before: &Scope,
        may_bring_in: bool,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Vec<(Condition, Scope)>, Limit> {
        let fillings = self.fillings(mode, before, budget, |role, type_name, scope| {
            if role == Role::Input || !may_bring_in {
                let ready = before.of_type(type_name).filter(|name| !before.awaited.contains(name));
                return ready.map(|name| (name, scope.clone())).collect();
            }
            let mut fresh = scope.clone();
            let fresh = (fresh.add(type_name, terms), fresh);
            let given = |name| {
                let awaited = scope.awaited.iter().copied().filter(|&it| it != name).collect();
                (name, Scope { awaited, ..scope.clone() })
            };
            scope.of_type(type_name).map(given).chain([fresh]).collect()
        })?;
        let condition = |fillers: Vec<TermKind>| Condition {
            literal: literal_instance(mode, |place| fillers[place].clone()),
            weight: mode.weight,
        };
        Ok(fillings.into_iter().map(|(fillers, scope)| (condition(fillers), scope)).collect())
    }

    /// `choices` gives the variables that can fill an input or an output, each with the scope that it leaves.
    fn fillings(
        &self,
        mode: &Mode,
        scope: &Scope,
        budget: &Budget,
        mut choices: impl FnMut(Role, Name, &Scope) -> Vec<(Name, Scope)>,
    ) -> Result<Vec<(Vec<TermKind>, Scope)>, Limit> {
        let mut fillings = vec![(Vec::new(), scope.clone())];
        for place in &mode.places {
            for (fillers, scope) in std::mem::take(&mut fillings) {
                let next: Vec<(TermKind, Scope)> = match place.role {
                    Role::Constant => self.members[&place.type_name]
                        .iter()
                        .map(|&it| (TermKind::Value(it), scope.clone()))
                        .collect(),
                    role => {
                        let names = choices(role, place.type_name, &scope).into_iter();
                        names.map(|(name, scope)| (TermKind::Variable(name), scope)).collect()
                    }
                };
                budget.charge(20 * next.len() as u64)?;
                fillings.extend(
                    next.into_iter().map(|(filler, scope)| ([&fillers[..], &[filler]].concat(), scope)),
                );
            }
        }
        Ok(fillings)
    }
}
