//! Writes instances of modes as literals and rules.

use rulesmith_logic::syntax::{Atom, Literal, Rule, TermKind};
use rulesmith_logic::task::{Mode, Task};
use rulesmith_logic::{Name, Terms, Value};

use super::kernel::{Filler, Instance};
use crate::compose::{guard, instance, rule, variable};

fn name(variable: usize, terms: &mut Terms) -> Name {
    terms.name(&format!("V{}", variable + 1))
}

pub(super) fn atom(general: &Instance, modes: &[Mode], terms: &mut Terms) -> Atom {
    let kind = |filler: &Filler| match *filler {
        Filler::Variable(variable) => TermKind::Variable(name(variable, terms)),
        Filler::Constant(value) => TermKind::Value(value),
    };
    let kinds: Vec<TermKind> = general.fillers.iter().map(kind).collect();
    instance(&modes[general.mode], |place| kinds[place].clone())
}

pub(super) fn literal(general: &Instance, modes: &[Mode], terms: &mut Terms) -> Literal {
    Literal::new(modes[general.mode].scheme.sign, atom(general, modes, terms))
}

/// An instance with the ground terms that its variables replace.
pub(super) fn grounded(general: &Instance, replaced: &[Value]) -> Instance {
    let filler = |filler: &Filler| match *filler {
        Filler::Variable(variable) => Filler::Constant(replaced[variable]),
        constant => constant,
    };
    Instance { mode: general.mode, fillers: general.fillers.iter().map(filler).collect() }
}

/// The type guards of one rule, each given out once.
#[derive(Clone, Default)]
pub(super) struct Guards(Vec<(usize, Name)>);

impl Guards {
    pub fn new_for(&mut self, general: &Instance, modes: &[Mode], terms: &mut Terms) -> Vec<Literal> {
        let mut guards = Vec::new();
        for (filler, place) in general.fillers.iter().zip(&modes[general.mode].places) {
            if let Filler::Variable(number) = *filler
                && !self.0.contains(&(number, place.type_name))
            {
                self.0.push((number, place.type_name));
                guards.push(guard(place, variable(name(number, terms), place.span)));
            }
        }
        guards
    }
}

/// A rule with its guards last, and the guards that it has.
pub(super) fn guarded_rule(
    task: &Task,
    head: &Instance,
    body: &[&Instance],
    terms: &mut Terms,
) -> (Rule, Guards) {
    let mut guards = Guards::default();
    let mut types = guards.new_for(head, &task.head_modes, terms);
    let mut literals = Vec::new();
    for general in body {
        literals.push(literal(general, &task.body_modes, terms));
        types.extend(guards.new_for(general, &task.body_modes, terms));
    }
    (rule(atom(head, &task.head_modes, terms), literals.into_iter().chain(types)), guards)
}
