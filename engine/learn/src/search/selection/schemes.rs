//! The modes with their constants filled in, and the ways to give them variables.

use std::collections::BTreeSet;

use rulesmith_logic::task::{Mode, Place, Role};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};

use super::language::{Language, MOST_VARIABLES, Part};
use super::scenes::Scenes;
use super::table::{Expr, Test};
use crate::instance::{Filler, Instance};

/// The type of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Sort {
    pub name: Name,
    pub is_numeric: bool,
}

impl Sort {
    pub fn of(place: &Place) -> Self {
        Self { name: place.type_name, is_numeric: place.is_numeric }
    }
}

/// Each mode with each list of constants that can make a difference in `scenes`, or without them, with every list. Their variables mean nothing yet.
pub(super) fn schemes(
    language: &Language,
    scenes: Option<&Scenes>,
    terms: &Terms,
    budget: &Budget,
) -> Result<Vec<Instance>, Limit> {
    let mut schemes = Vec::new();
    for (number, mode) in language.modes.iter().enumerate() {
        let places =
            Vec::from_iter((0..mode.places.len()).filter(|&it| mode.places[it].role == Role::Constant));
        let mut lists = match language.parts[number] {
            _ if places.is_empty() => vec![Vec::new()],
            Part::Bound(_) => numbers(mode.places[0].type_name, language, scenes, terms),
            _ => constants(number, &places, language, scenes, terms, budget)?,
        };
        let order = |(&a, &b): (&Value, &Value)| terms.compare(a, b);
        lists.sort_by(|a, b| {
            a.iter().zip(b).map(order).find(|it| it.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        for list in lists {
            let mut fillers = vec![Filler::Variable(0); mode.places.len()];
            places.iter().zip(list).for_each(|(&place, value)| fillers[place] = Filler::Constant(value));
            schemes.push(Instance { mode: number, fillers });
        }
    }
    Ok(schemes)
}

/// What the atoms of a mode have at some places, in any setting. `None` unless each is a column of its table.
fn seen(
    mode: usize,
    places: &[usize],
    language: &Language,
    scenes: Option<&Scenes>,
) -> Option<BTreeSet<Vec<Value>>> {
    let condition = &language.conditions[mode];
    let Test::Member(shape) = condition.test else { return None };
    let column = |&place: &usize| {
        condition.arguments.iter().position(|it| matches!(it, Expr::Variable(it) if *it == place))
    };
    let columns = places.iter().map(column).collect::<Option<Vec<_>>>()?;
    let rows = scenes?
        .settings
        .iter()
        .map(|it| &it.tables[shape])
        .flat_map(|table| (0..table.len()).map(|row| table.row(row)));
    Some(rows.map(|row| columns.iter().map(|&column| row[column]).collect()).collect())
}

fn constants(
    mode: usize,
    places: &[usize],
    language: &Language,
    scenes: Option<&Scenes>,
    terms: &Terms,
    budget: &Budget,
) -> Result<Vec<Vec<Value>>, Limit> {
    let members = Vec::from_iter(
        places.iter().map(|&it| &language.members[&language.modes[mode].places[it].type_name]),
    );
    if let Some(seen) = seen(mode, places, language, scenes) {
        let is_member = |(&value, members): (&Value, &&Vec<Value>)| {
            members.binary_search_by(|&it| terms.compare(it, value)).is_ok()
        };
        return Ok(seen.into_iter().filter(|list| list.iter().zip(&members).all(is_member)).collect());
    }
    let mut lists = vec![Vec::new()];
    for members in members {
        budget.reserve(64 * lists.len() as u64 * members.len() as u64)?;
        lists = lists
            .iter()
            .flat_map(|list| members.iter().map(move |&it| [&list[..], &[it]].concat()))
            .collect();
    }
    Ok(lists)
}

/// The numbers that a numeric variable of some type has in the examples.
fn numbers(type_name: Name, language: &Language, scenes: Option<&Scenes>, terms: &Terms) -> Vec<Vec<Value>> {
    let mut numbers = BTreeSet::new();
    for (number, mode) in language.modes_of(|part| part == Part::Body) {
        for (place, _) in
            mode.places.iter().enumerate().filter(|(_, it)| it.is_numeric && it.type_name == type_name)
        {
            numbers.extend(seen(number, &[place], language, scenes).into_iter().flatten());
        }
    }
    numbers.into_iter().filter(|list| terms.as_number(list[0]).is_some()).collect()
}

/// Whether a rule with variables of these sorts may have one more. It has one numeric variable of a type at most.
pub(super) fn has_room(sorts: &[Sort], sort: Sort, most: usize) -> bool {
    let is_free = if sort.is_numeric {
        !sorts.contains(&sort)
    } else {
        sorts.iter().filter(|it| !it.is_numeric).count() < most
    };
    is_free && sorts.len() < MOST_VARIABLES
}

/// Each way to give a scheme the variables of a rule and new ones, with the sorts of all variables then.
pub(super) fn fillings(
    scheme: &Instance,
    mode: &Mode,
    sorts: &[Sort],
    most: usize,
    budget: &Budget,
) -> Result<Vec<(Instance, Vec<Sort>)>, Limit> {
    let mut ways = vec![(scheme.clone(), sorts.to_vec())];
    for (number, place) in mode.places.iter().enumerate().filter(|(_, place)| place.role != Role::Constant) {
        let sort = Sort::of(place);
        for (instance, sorts) in std::mem::take(&mut ways) {
            budget.charge(4 + sorts.len() as u64)?;
            let known = (0..sorts.len()).filter(|&variable| sorts[variable] == sort);
            for variable in known.chain(has_room(&sorts, sort, most).then_some(sorts.len())) {
                if mode.is_irreflexive && instance.fillers[..number].contains(&Filler::Variable(variable)) {
                    continue;
                }
                let (mut instance, mut sorts) = (instance.clone(), sorts.clone());
                instance.fillers[number] = Filler::Variable(variable);
                sorts.extend((variable == sorts.len()).then_some(sort));
                ways.push((instance, sorts));
            }
        }
    }
    Ok(ways)
}

/// The head of a generated rule: no atom for a constraint, and with bounds, a choice.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Heading {
    pub atoms: Vec<Instance>,
    pub bounds: Option<(usize, usize)>,
}

/// Every head, with the sorts of its variables.
pub(super) fn headings(
    language: &Language,
    schemes: &[Instance],
    budget: &Budget,
) -> Result<Vec<(Heading, Vec<Sort>)>, Limit> {
    let of_part = |part| Vec::from_iter(schemes.iter().filter(move |it| language.parts[it.mode] == part));
    let filled = |scheme: &Instance, sorts: &[Sort]| {
        fillings(scheme, &language.modes[scheme.mode], sorts, language.most_variables, budget)
    };
    let mut headings = Vec::new();
    for scheme in of_part(Part::Head) {
        headings.extend(
            filled(scheme, &[])?
                .into_iter()
                .map(|(it, sorts)| (Heading { atoms: vec![it], bounds: None }, sorts)),
        );
    }
    if language.space.has_constraints && !of_part(Part::Body).is_empty() {
        headings.push(Default::default());
    }
    let (choices, (least, most)) = (of_part(Part::Choice), language.space.choice_sizes);
    // Each with the first scheme that may come next.
    let mut sets: Vec<(Vec<Instance>, Vec<Sort>, usize)> = vec![Default::default()];
    for size in 1..=most as usize {
        for (atoms, sorts, first) in std::mem::take(&mut sets) {
            for (number, scheme) in choices.iter().enumerate().skip(first) {
                let new = filled(scheme, &sorts)?
                    .into_iter()
                    .filter(|(it, _)| atoms.last().is_none_or(|last| last < it || number > first));
                sets.extend(new.map(|(it, sorts)| ([&atoms[..], &[it]].concat(), sorts, number)));
            }
        }
        if sets.is_empty() {
            break;
        }
        for (atoms, sorts, _) in sets.iter().filter(|_| size >= least as usize) {
            budget.charge((size * size) as u64)?;
            let bounds = (0..=size).flat_map(|low| (low.max(1)..=size).rev().map(move |high| (low, high)));
            headings
                .extend(bounds.map(|it| (Heading { atoms: atoms.clone(), bounds: Some(it) }, sorts.clone())));
        }
    }
    Ok(headings)
}
