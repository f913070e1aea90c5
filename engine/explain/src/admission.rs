//! Whether the modes and the bounds allow a rule, what it costs, and if not, what keeps it out.

mod matching;

use std::collections::{BTreeMap, BTreeSet};

use rulesmith_learn::Stopped;
use rulesmith_learn::survey::is_guard;
use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Atom, BodyItem, Head, Literal, LiteralKind, Rule, Sign, TermKind};
use rulesmith_logic::task::{BiasLimits, Cost, Task, Weight};
use rulesmith_logic::{Budget, Diagnostic, Name, Span, Terms};

use crate::probe::Prober;
use crate::proposals::Universe;
use crate::rewrite::{condition, variable, variables, walk_mut};
use matching::{Matcher, Scope};

/// What a deletion costs, and the head of an exception.
const ONE_EDIT: Weight = Weight { amount: 1, priority: 1 };

/// The directives of [`Task::limit_spans`].
pub const BOUNDS: [&str; 3] = ["#maxbody", "#maxrules", "#maxvars"];

pub fn bounds(limits: &mut BiasLimits) -> [&mut Option<u32>; 3] {
    [&mut limits.body, &mut limits.rules, &mut limits.variables]
}

#[derive(Debug, Default)]
pub struct Admission {
    /// With a guard for each variable whose type is known.
    pub rules: Vec<Rule>,
    /// The places of the revisable rules that they are edits of.
    pub replaced: Vec<usize>,
    /// How many new rules and exceptions they take, and what those and any deletions cost.
    pub additions: u32,
    pub cost: Cost,
    pub obstacles: Vec<Diagnostic>,
}

/// A normal rule, taken apart.
struct Parts {
    head: Literal,
    conditions: Vec<Literal>,
    guards: Vec<Literal>,
}

impl Parts {
    fn of(rule: &Rule, task: &Task) -> Option<Self> {
        let Head::Atom(head) = &rule.head else { return None };
        let literal = |item: &BodyItem| {
            if let BodyItem::Literal(literal) = item { Some(literal.clone()) } else { None }
        };
        let body: Vec<Literal> = rule.body.iter().map(literal).collect::<Option<_>>()?;
        let (guards, conditions) = body.into_iter().partition(|it| is_guard(it, task));
        Some(Self { head: Literal::new(Sign::Plain, head.clone()), conditions, guards })
    }
}

/// The variable and the type of a guard.
fn typed(guard: &Literal) -> Option<(Name, Name)> {
    Some((guard.terms().next()?.variable()?, guard.atom()?.name))
}

/// With `as_edits`, a rule that is like a revisable one takes its place. The task has no steps.
pub fn admit(
    task: &Task,
    rules: &[Rule],
    as_edits: bool,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Admission, Stopped> {
    let universe = &Universe::of(task, terms, budget)?;
    let mut matcher =
        Matcher { task, universe, prober: Prober::new(&task.background.constants, terms, budget) };
    let mut admission = Admission::default();
    for rule in rules {
        let mut rule = with_named_blanks(rule, matcher.prober.terms);
        let Some(parts) = Parts::of(&rule, task) else {
            let error = Diagnostic::error("not-normal", rule.span, "modes give only normal rules");
            admission
                .obstacles
                .push(error.note(
                    "a learned rule has one atom as its head, and no aggregate or conditional literal",
                ));
            admission.rules.push(rule);
            continue;
        };
        let scope = match closest_revisable(&parts, &admission.replaced, &mut matcher).filter(|_| as_edits) {
            Some((place, old)) => {
                admission.replaced.push(place);
                admission.edit(&old, &parts, &mut matcher)?
            }
            None => admission.add(&rule, &parts, &mut matcher)?,
        };
        let written = Vec::from_iter(parts.guards.iter().filter_map(typed));
        for name in variables(&rule) {
            let guard = scope.types.get(&name).filter(|&&it| !written.contains(&(name, it)));
            rule.body.extend(
                guard.map(|&it| condition(Sign::Plain, Atom::new(it, [variable(name)], Span::NOWHERE))),
            );
        }
        admission.rules.push(rule);
    }
    admission.bound(task, 1, admission.additions as usize, "that takes {} new rules or exceptions");
    Ok(admission)
}

/// A learner writes each `_` of a plain atom as a variable.
fn with_named_blanks(rule: &Rule, terms: &mut Terms) -> Rule {
    let (mut rule, taken, mut number) = (rule.clone(), variables(rule), 0);
    for item in rule.body.iter_mut().filter(|it| crate::rewrite::plain_atom(it).is_some()) {
        walk_mut(item, &mut |term| {
            while term.kind == TermKind::Anonymous {
                number += 1;
                let name = terms.name(&format!("V{number}"));
                term.kind =
                    if taken.contains(&name) { TermKind::Anonymous } else { TermKind::Variable(name) };
            }
        });
    }
    rule
}

/// The revisable rule with the same head that shares most conditions with a rule, in that rule's variables. One that
/// shares none counts only if no `#modeh` allows a new rule.
fn closest_revisable(new: &Parts, taken: &[usize], matcher: &mut Matcher) -> Option<(usize, Parts)> {
    let (task, may_be_new) = (matcher.task, matcher.has_head_mode(&new.head));
    let terms = &*matcher.prober.terms;
    let texts = BTreeSet::from_iter(new.conditions.iter().map(|it| it.show(terms)));
    let candidate = |(place, rule): (usize, &Rule)| {
        let mut old = Parts::of(rule, task).filter(|_| !taken.contains(&place))?;
        let mut names = BTreeMap::from_iter(variables(&old.head).into_iter().zip(variables(&new.head)));
        for literal in &old.conditions {
            let fits = |other: &&Literal| {
                let mut all = BTreeMap::from_iter(variables(literal).into_iter().zip(variables(*other)));
                all.extend(names.clone());
                renamed(literal, &all).show(terms) == other.show(terms)
            };
            let pairs = new
                .conditions
                .iter()
                .find(fits)
                .map(|other| variables(literal).into_iter().zip(variables(other)));
            pairs.into_iter().flatten().for_each(|(from, to)| _ = names.entry(from).or_insert(to));
        }
        old.conditions
            .iter_mut()
            .chain(&mut old.guards)
            .chain([&mut old.head])
            .for_each(|it| *it = renamed(it, &names));
        let shared = old.conditions.iter().filter(|it| texts.contains(&it.show(terms))).count();
        (old.head.show(terms) == new.head.show(terms) && (shared > 0 || !may_be_new))
            .then_some((shared, place, old))
    };
    let best = task
        .revisable
        .iter()
        .enumerate()
        .filter_map(candidate)
        .max_by_key(|it| (it.0, std::cmp::Reverse(it.2.conditions.len())));
    best.map(|(_, place, old)| (place, old))
}

fn renamed(literal: &Literal, names: &BTreeMap<Name, Name>) -> Literal {
    let mut literal = literal.clone();
    for term in literal.terms_mut() {
        term.walk_mut(&mut |it| {
            it.variable()
                .and_then(|name| names.get(&name))
                .into_iter()
                .for_each(|&name| it.kind = TermKind::Variable(name))
        });
    }
    literal
}

/// The condition of the exception that puts a literal into a rule.
fn exception(literal: &Literal) -> Literal {
    let mut opposite = literal.clone();
    match (literal.sign, &mut opposite.kind) {
        (Sign::Not, _) => opposite.sign = Sign::Plain,
        (Sign::Plain, LiteralKind::Comparison(_, guards)) if guards.len() == 1 => {
            guards[0].relation = guards[0].relation.opposite()
        }
        _ => opposite.sign = Sign::Not,
    }
    opposite
}

impl Admission {
    fn add(&mut self, rule: &Rule, parts: &Parts, matcher: &mut Matcher) -> Result<Scope, Stopped> {
        let (task, guards) = (matcher.task, Vec::from_iter(parts.guards.iter().filter_map(typed)));
        let reading = matcher.read(&parts.head, &parts.conditions, &guards)?;
        let (mut length, mut conditions) = (parts.conditions.len(), reading.unread);
        self.cost.merge(&reading.cost);
        self.obstacles.extend(reading.head_obstacle);
        // A type that is not that of its variable is a condition like any other.
        for guard in parts
            .guards
            .iter()
            .filter(|it| typed(it).is_some_and(|(name, own)| reading.scope.types.get(&name) != Some(&own)))
        {
            length += 1;
            match matcher.cheapest(guard, &reading.scope)? {
                Some(weight) => self.cost.add(weight),
                None => conditions.push(guard.clone()),
            }
        }
        let mut scope = reading.scope;
        for literal in &conditions {
            // Once a missing mode has brought in a variable, that may be all that this one lacked.
            if matcher.cheapest(literal, &scope)?.is_none() {
                self.obstacles.push(matcher.obstacle(literal, false, &mut scope, &guards)?);
            }
        }
        self.additions += 1;
        self.bound(task, 0, length, "the rule has {} conditions");
        self.bound(task, 2, variables(rule).len(), "the rule has {} variables");
        Ok(scope)
    }

    /// Each condition that is gone is a deletion, and each new one an exception.
    fn edit(&mut self, old: &Parts, new: &Parts, matcher: &mut Matcher) -> Result<Scope, Stopped> {
        let mut scope = matcher
            .scope_of([&old.head].into_iter().chain(&old.conditions), old.guards.iter().filter_map(typed));
        let terms = &*matcher.prober.terms;
        let lacking = |all: &[Literal], others: &[Literal]| {
            Vec::from_iter(
                all.iter()
                    .filter(|it| others.iter().all(|other| other.show(terms) != it.show(terms)))
                    .cloned(),
            )
        };
        let (deleted, added) =
            (lacking(&old.conditions, &new.conditions), lacking(&new.conditions, &old.conditions));
        (0..deleted.len() + added.len()).for_each(|_| self.cost.add(ONE_EDIT));
        self.additions += added.len() as u32;
        for literal in added {
            let opposite = exception(&literal);
            if let Some(weight) = matcher.cheapest(&opposite, &scope)? {
                self.cost.add(weight);
                continue;
            }
            let is_new = variables(&literal).iter().any(|it| !scope.ready.contains(it));
            let (text, needed) = (literal.show(matcher.prober.terms), opposite.show(matcher.prober.terms));
            self.obstacles.push(match is_new {
                true => Diagnostic::error(
                    "new-variable",
                    literal.span,
                    format!("a revision cannot add `{text}`, since it has a new variable"),
                ),
                false => matcher
                    .obstacle(&opposite, false, &mut scope, &[])?
                    .note(format!("a revisable rule gains `{text}` through the exception `{needed}`")),
            });
        }
        Ok(scope)
    }

    /// `words` has `{}` in the place of the count.
    fn bound(&mut self, task: &Task, which: usize, count: usize, words: &str) {
        let (name, span) = (BOUNDS[which], task.limit_spans[which]);
        if let Some(most) = bounds(&mut { task.limits })[which].filter(|&most| count > most as usize) {
            let message = format!("{}, and `{name}` allows {most}", words.replace("{}", &count.to_string()));
            let error = Diagnostic::error("bound-too-tight", span, message);
            self.obstacles.push(error.fix(format!("Raise `{name}` to {count}"), span, count.to_string()));
        }
    }
}
