//! Instances of modes, and the literals and rules that they spell.

use rulesmith_logic::syntax::{Atom, Literal, Rule, TermKind};
use rulesmith_logic::task::{Mode, Role, Task};
use rulesmith_logic::{Name, Terms, Value};

use crate::compose::{guard, instance, literal_instance, rule, variable};

/// What fills a place of a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Filler {
    Variable(usize),
    Constant(Value),
}

/// A mode, by its number among the head modes or the body modes, with its places filled.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Instance {
    pub mode: usize,
    pub fillers: Vec<Filler>,
}

impl Instance {
    /// The variables in the places of one role.
    pub fn variables<'a>(&'a self, modes: &'a [Mode], role: Role) -> impl Iterator<Item = usize> + 'a {
        self.fillers.iter().zip(&modes[self.mode].places).filter_map(move |(filler, place)| match filler {
            Filler::Variable(variable) if place.role == role => Some(*variable),
            _ => None,
        })
    }
}

/// A head and its conditions.
pub(crate) type Skeleton = (Instance, Vec<Instance>);

pub(crate) fn name(variable: usize, terms: &mut Terms) -> Name {
    terms.name(&format!("V{}", variable + 1))
}

fn kinds(general: &Instance, terms: &mut Terms) -> Vec<TermKind> {
    let kind = |filler: &Filler| match *filler {
        Filler::Variable(variable) => TermKind::Variable(name(variable, terms)),
        Filler::Constant(value) => TermKind::Value(value),
    };
    general.fillers.iter().map(kind).collect()
}

pub(crate) fn atom(general: &Instance, modes: &[Mode], terms: &mut Terms) -> Atom {
    let kinds = kinds(general, terms);
    instance(&modes[general.mode], |place| kinds[place].clone())
}

pub(crate) fn literal(general: &Instance, modes: &[Mode], terms: &mut Terms) -> Literal {
    let kinds = kinds(general, terms);
    literal_instance(&modes[general.mode], |place| kinds[place].clone())
}

/// An instance with the ground terms that its variables replace.
pub(crate) fn grounded(general: &Instance, replaced: &[Value]) -> Instance {
    let filler = |filler: &Filler| match *filler {
        Filler::Variable(variable) => Filler::Constant(replaced[variable]),
        constant => constant,
    };
    Instance { mode: general.mode, fillers: general.fillers.iter().map(filler).collect() }
}

/// The type guards of one rule, each given out once.
#[derive(Clone, Default)]
pub(crate) struct Guards(Vec<(usize, Name)>);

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
pub(crate) fn guarded_rule(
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
