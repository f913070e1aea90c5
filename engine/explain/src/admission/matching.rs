//! Matches the literals of a rule with modes.

use std::collections::{BTreeMap, BTreeSet};

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Literal, LiteralKind, Sign, Term, TermKind};
use rulesmith_logic::task::{BiasLimits, Cost, Mode, Role, Task, Weight};
use rulesmith_logic::{Diagnostic, Limit, Name, Terms};

use crate::probe::Prober;
use crate::proposals::{Universe, marker, mode_text, with_new_modes};
use crate::rewrite::{is_open, signature, variables};

/// The variables that a rule has so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scope {
    pub types: BTreeMap<Name, Name>,
    /// Those that may be inputs.
    pub ready: BTreeSet<Name>,
}

/// The best way to see a rule as modes give it.
pub(super) struct Reading {
    pub scope: Scope,
    pub cost: Cost,
    pub head_obstacle: Option<Diagnostic>,
    /// The conditions that no mode gives.
    pub unread: Vec<Literal>,
}

pub(super) struct Matcher<'a> {
    pub task: &'a Task,
    pub universe: &'a Universe,
    pub prober: Prober<'a>,
}

fn fill<'r>(scheme: &Term, term: &'r Term, fillers: &mut Vec<&'r Term>, terms: &Terms) -> bool {
    match (&scheme.kind, &term.kind) {
        (TermKind::Variable(_), _) => {
            fillers.push(term);
            true
        }
        (TermKind::Function(f, a), TermKind::Function(g, b)) => {
            (f, a.len()) == (g, b.len()) && a.iter().zip(b).all(|(a, b)| fill(a, b, fillers, terms))
        }
        _ => scheme.show(terms) == term.show(terms),
    }
}

/// What a literal has in each place of a mode, if it has the mode's shape.
fn fillers<'r>(mode: &Mode, literal: &'r Literal, terms: &Terms) -> Option<Vec<&'r Term>> {
    let mut own = Vec::from_iter(literal.terms());
    match (&mode.scheme.kind, &literal.kind) {
        (LiteralKind::Atom(a), LiteralKind::Atom(b))
            if mode.scheme.sign == literal.sign && a.signatures().eq(b.signatures()) => {}
        (LiteralKind::Comparison(_, a), LiteralKind::Comparison(_, b)) if a.len() == 1 && b.len() == 1 => {
            let relation = if literal.sign == Sign::Not { b[0].relation.opposite() } else { b[0].relation };
            if relation != a[0].relation {
                (relation.flipped() == a[0].relation).then(|| own.reverse())?;
            }
        }
        _ => return None,
    }
    let mut fillers = Vec::new();
    mode.scheme
        .terms()
        .zip(own)
        .all(|(scheme, term)| fill(scheme, term, &mut fillers, terms))
        .then_some(fillers)
}

impl Matcher<'_> {
    pub fn has_head_mode(&self, head: &Literal) -> bool {
        self.task.head_modes.iter().any(|mode| fillers(mode, head, self.prober.terms).is_some())
    }

    /// The scope of a revisable rule. A variable has the type of its guard, or else that of any mode that fits.
    pub fn scope_of<'l>(
        &self,
        literals: impl Iterator<Item = &'l Literal>,
        guards: impl Iterator<Item = (Name, Name)>,
    ) -> Scope {
        let mut scope = Scope { types: guards.collect(), ready: BTreeSet::new() };
        scope.ready.extend(scope.types.keys());
        for literal in literals {
            scope.ready.extend(variables(literal));
            for mode in self.task.head_modes.iter().chain(&self.task.body_modes) {
                let filled =
                    fillers(mode, literal, self.prober.terms).into_iter().flatten().zip(&mode.places);
                filled
                    .filter_map(|(term, place)| Some((term.variable()?, place.type_name)))
                    .for_each(|(name, it)| _ = scope.types.entry(name).or_insert(it));
            }
        }
        scope
    }

    /// The scope after a literal, or why the mode does not give it. `None` if it has another shape.
    fn apply(
        &mut self,
        mode: &Mode,
        literal: &Literal,
        is_head: bool,
        before: &Scope,
    ) -> Result<Option<Result<Scope, String>>, Limit> {
        self.prober.budget.charge(20)?;
        let Some(fillers) = fillers(mode, literal, self.prober.terms) else { return Ok(None) };
        // Only XHAIL can learn a head that has one variable twice.
        let (mut scope, is_search) =
            (before.clone(), self.task.revises() || self.task.limits != BiasLimits::default());
        for (term, place) in fillers.into_iter().zip(&mode.places) {
            let is_constant = place.role == Role::Constant;
            let value = if is_constant && !term.any(is_open) {
                self.prober.values(std::slice::from_ref(term))?
            } else {
                None
            };
            let terms = &*self.prober.terms;
            let (text, wanted) = (term.show(terms), terms.text(place.type_name));
            let why = match (term.variable(), value) {
                (_, Some(value)) if self.universe.is_member(value[0], place.type_name) => continue,
                (_, Some(_)) => format!("`{text}` is not a member of `{wanted}`"),
                _ if is_constant => format!("it needs a member of `{wanted}` in the place of `{text}`"),
                (None, _) => format!("it needs a variable in the place of `{text}`"),
                (Some(name), _) => match scope.types.insert(name, place.type_name) {
                    Some(own) if own != place.type_name => {
                        format!("`{text}` has the type `{}`, not `{wanted}`", terms.text(own))
                    }
                    Some(_) if is_head && is_search => {
                        format!("each place of a head has a variable of its own, and `{text}` has two")
                    }
                    _ if is_head && place.role != Role::Input => continue,
                    _ if is_head
                        || place.role != Role::Input
                            && literal.sign == Sign::Plain
                            && literal.atom().is_some() =>
                    {
                        scope.ready.insert(name);
                        continue;
                    }
                    _ if before.ready.contains(&name) => continue,
                    _ => format!("it needs a value for `{text}`, which neither the head nor an output gives"),
                },
            };
            return Ok(Some(Err(why)));
        }
        Ok(Some(Ok(scope)))
    }

    /// The weight of the lightest mode that gives a condition with no new variable.
    pub fn cheapest(&mut self, literal: &Literal, scope: &Scope) -> Result<Option<Weight>, Limit> {
        let mut weights = Vec::new();
        for mode in &self.task.body_modes {
            let fits = self
                .apply(mode, literal, false, scope)?
                .is_some_and(|it| it.is_ok_and(|after| after.ready == scope.ready));
            weights.extend(fits.then_some(mode.weight));
        }
        Ok(weights.into_iter().min_by_key(|&it| Cost::from(it)))
    }

    /// Tries each head mode, and each order in which conditions can bring in the variables.
    pub fn read(
        &mut self,
        head: &Literal,
        conditions: &[Literal],
        guards: &[(Name, Name)],
    ) -> Result<Reading, Limit> {
        let (mut waiting, mut head_obstacle) = (Vec::new(), None);
        for mode in &self.task.head_modes {
            let scope = self.apply(mode, head, true, &Scope::default())?.and_then(Result::ok);
            waiting.extend(scope.map(|scope| (scope, Cost::from(mode.weight), BTreeSet::new())));
        }
        if waiting.is_empty() {
            let mut scope = Scope::default();
            head_obstacle = Some(self.obstacle(head, true, &mut scope, guards)?);
            waiting.push((scope, Cost::default(), BTreeSet::new()));
        }
        let (mut seen, mut best) = (BTreeSet::new(), None);
        while let Some((scope, spine_cost, spine)) = waiting.pop() {
            let (mut cost, mut unread) = (spine_cost.clone(), Vec::new());
            for (place, literal) in conditions.iter().enumerate().filter(|it| !spine.contains(&it.0)) {
                if let Some(weight) = self.cheapest(literal, &scope)? {
                    cost.add(weight);
                    continue;
                }
                unread.push(place);
                for mode in &self.task.body_modes {
                    let Some(Ok(after)) = self.apply(mode, literal, false, &scope)? else { continue };
                    let mut next = (after, spine_cost.clone(), spine.clone());
                    next.1.add(mode.weight);
                    next.2.insert(place);
                    waiting.extend(seen.insert(next.clone()).then_some(next));
                }
            }
            let unguarded = guards.iter().filter(|(name, own)| scope.types.get(name) != Some(own)).count();
            let offer = (unread.len(), unguarded, cost, unread, scope);
            best = best.into_iter().chain([offer]).min();
        }
        let (.., cost, unread, scope) = best.unwrap_or_default();
        Ok(Reading {
            scope,
            cost,
            head_obstacle,
            unread: unread.into_iter().map(|it| conditions[it].clone()).collect(),
        })
    }

    /// Says why no mode gives a literal, and offers one that would. The scope becomes what that would leave.
    pub fn obstacle(
        &mut self,
        literal: &Literal,
        is_head: bool,
        scope: &mut Scope,
        guards: &[(Name, Name)],
    ) -> Result<Diagnostic, Limit> {
        let task = self.task;
        let (directive, modes) =
            if is_head { ("#modeh", &task.head_modes) } else { ("#modeb", &task.body_modes) };
        let message = format!("no `{directive}` allows `{}`", literal.show(self.prober.terms));
        let mut error = Diagnostic::error("missing-mode", literal.span, message);
        for mode in modes {
            let other_sign = Literal { sign: mode.scheme.sign, ..literal.clone() };
            let why = match self.apply(mode, literal, is_head, scope)? {
                Some(outcome) => outcome.err(),
                None => fillers(mode, &other_sign, self.prober.terms)
                    .map(|_| "a literal and its negation each need a mode".to_owned()),
            };
            if let Some(why) = why {
                error = error
                    .related(mode.span, format!("`{}` does not: {why}", mode_text(mode, self.prober.terms)));
            }
        }
        Ok(match self.proposal(literal, is_head, scope, guards) {
            Some(scheme) if modes.iter().all(|mode| mode_text(mode, self.prober.terms) != scheme) => {
                with_new_modes(error, task, &[format!("{directive} {scheme}.")])
            }
            _ => error,
        })
    }

    /// The scheme of a literal, if each of its variables has a known type and nothing in it is computed.
    fn proposal(
        &mut self,
        literal: &Literal,
        is_head: bool,
        scope: &mut Scope,
        guards: &[(Name, Name)],
    ) -> Option<String> {
        let (mut scheme, before) = (literal.clone(), scope.ready.clone());
        let mut is_sound =
            literal.sign != Sign::NotNot && literal.atom().is_none_or(|it| it.alternatives().len() == 1);
        for (place, term) in scheme.terms_mut().enumerate() {
            let is_whole = term.variable().is_some() && is_sound;
            let likely = literal
                .atom()
                .filter(|_| is_whole)
                .and_then(|it| self.universe.type_at(signature(it), place, self.task));
            term.walk_mut(&mut |part| {
                let Some(name) = part.variable() else {
                    return is_sound &= matches!(part.kind, TermKind::Value(_) | TermKind::Function(..));
                };
                let role = if is_head || before.contains(&name) { Role::Input } else { Role::Output };
                let guard = guards.iter().find(|it| it.0 == name).map(|it| it.1);
                let Some(type_name) = scope.types.get(&name).copied().or(guard).or(likely) else {
                    return is_sound = false;
                };
                is_sound &= role == Role::Input || literal.sign == Sign::Plain && literal.atom().is_some();
                scope.types.insert(name, type_name);
                scope.ready.insert(name);
                let text = format!("{}{}", marker(role), self.prober.terms.text(type_name));
                part.kind = TermKind::Variable(self.prober.terms.name(&text));
            });
        }
        is_sound.then(|| scheme.show(self.prober.terms))
    }
}
