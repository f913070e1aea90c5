//! The facts that a learner may see, arranged by the objects that they are about.

use indexmap::{IndexMap, IndexSet};
use rulesmith_ground::query::{Argument, Condition};
use rulesmith_logic::{Budget, Limit, Lists, Name, Signature, Value, View};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Base;
use crate::problem::Hidden;

/// How deep the structure of a term is looked at.
const MOST_STRUCTURE: usize = 4;
/// A column is crowded if a typical value of it stands in more rows than this.
const CROWD: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Column {
    /// Whether its numbers and strings name objects. Other terms always do.
    links: bool,
    /// Whether its values only sort things into large groups, as colours do. No search goes on from one of them
    /// to all else that has it.
    pub is_closed: bool,
    /// Whether its values come often enough to be worth naming in a rule.
    pub is_categorical: bool,
    /// Whether no value comes twice.
    pub is_key: bool,
}

/// The facts that have the same structure (Russ, Figure 5): one predicate, and the same functions in its arguments.
#[derive(Debug)]
pub(crate) struct Shape {
    signature: Signature,
    /// The arguments, with the number of a column at each leaf.
    template: Vec<Argument>,
    pub columns: Vec<Column>,
    values: Vec<Value>,
}

impl Shape {
    pub fn row(&self, row: u32) -> &[Value] {
        &self.values[row as usize * self.columns.len()..][..self.columns.len()]
    }

    fn column(&self, place: usize) -> impl Iterator<Item = Value> + Clone {
        self.values.iter().copied().skip(place).step_by(self.columns.len())
    }

    pub fn atom(&self, leaves: &[Argument]) -> Condition {
        let fill = |it: &Argument| it.map(&mut |column| leaves[column as usize].clone());
        Condition::Atom(self.signature, self.template.iter().map(fill).collect())
    }
}

/// A fact, seen from the object in one of its places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub shape: u32,
    pub place: u32,
    pub row: u32,
}

#[derive(Debug)]
pub(crate) struct Network {
    pub shapes: Vec<Shape>,
    objects: IndexSet<Value, FxBuildHasher>,
    /// For each object, by shape and then by place.
    edges: Lists<Edge>,
    classes: Lists<Value>,
    /// All numbers, from the least.
    numbers: IndexSet<Value, FxBuildHasher>,
    /// Numbers and strings.
    literals: FxHashSet<Value>,
    unmentionable: FxHashSet<Value>,
}

impl Network {
    /// With `variables_match_functions`, a fact with a compound term is also seen with that term as a whole.
    pub fn new(
        base: &Base,
        hidden: &Hidden,
        variables_match_functions: bool,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let memberships = base.facts.rows(base.instance).filter(|row| !hidden.has_class(row[1]));
        let mut objects: IndexSet<Value, FxBuildHasher> = memberships.clone().map(|row| row[0]).collect();
        let mut signatures = base.relations();
        signatures.retain(|&it| it.arity > 0 && !hidden.has_relation(it, base));
        signatures.sort_by_key(|it| (base.terms.text(it.name), it.arity));
        let mut shapes = Vec::new();
        for signature in signatures {
            // A term is not taken apart if it is an object, or if its name cannot stand in a rule.
            let is_leaf = |term: Option<Value>, name| {
                term.is_some_and(|it| objects.contains(&it))
                    || base.functions.contains_key(&name)
                    || hidden.has_name(name, base)
            };
            shapes.extend(shapes_of(signature, base, variables_match_functions, &is_leaf, budget)?);
        }
        let (mut literals, mut numbers, mut unmentionable) =
            (FxHashSet::default(), Vec::new(), hidden.names.clone());
        for &value in shapes.iter().flat_map(|it| &it.values) {
            match base.terms.view(value) {
                View::Function { arguments: [], .. } => {}
                View::Function { name, .. } => unmentionable.extend(
                    (base.functions.contains_key(&name) || hidden.has_name(name, base)).then_some(value),
                ),
                View::Number(number) if literals.insert(value) => numbers.push((number, value)),
                _ => _ = literals.insert(value),
            }
        }
        budget.charge(4 * numbers.len() as u64)?;
        numbers.sort_unstable();
        let mut subjects = FxHashSet::default();
        shapes.iter().filter(|it| it.columns.len() > 1).for_each(|it| subjects.extend(it.column(0)));
        let mut edges = Vec::new();
        for (number, shape) in (0..).zip(&mut shapes) {
            budget.charge(4 * shape.values.len() as u64)?;
            for place in 0..shape.columns.len() {
                let is_object = |it: &Value| subjects.contains(it) || objects.contains(it);
                let named = shape.column(place).filter(|it| literals.contains(it));
                let links = 4 * named.clone().filter(is_object).count() >= named.count();
                let is_cell = place > 0 && base.columns.contains(&shape.signature.name);
                shape.columns[place] =
                    Column { links, ..survey(shape.column(place), is_cell, &subjects, &literals) };
                let followed =
                    (0..).zip(shape.column(place)).filter(|(_, it)| links || !literals.contains(it));
                edges
                    .extend(followed.map(|(row, it)| (it, Edge { shape: number, place: place as u32, row })));
            }
        }
        let edges = Vec::from_iter(edges.into_iter().map(|(it, edge)| (objects.insert_full(it).0, edge)));
        let mut memberships =
            Vec::from_iter(memberships.filter_map(|row| Some((objects.get_index_of(&row[0])?, row[1]))));
        memberships.sort_unstable();
        Ok(Self {
            shapes,
            edges: Lists::grouped(objects.len(), edges.iter().copied()),
            classes: Lists::grouped(objects.len(), memberships.iter().copied()),
            objects,
            numbers: numbers.into_iter().map(|it| it.1).collect(),
            literals,
            unmentionable,
        })
    }

    /// The facts about an object, in runs of one shape and place.
    pub fn edges(&self, object: Value) -> impl Iterator<Item = &[Edge]> {
        let edges = self.objects.get_index_of(&object).map_or(&[][..], |it| &self.edges[it]);
        // A run may be very long, and is often passed over.
        let mut rest = edges;
        std::iter::from_fn(move || {
            let first = *rest.first()?;
            let run;
            (run, rest) =
                rest.split_at(rest.partition_point(|it| (it.shape, it.place) == (first.shape, first.place)));
            Some(run)
        })
    }

    /// The classes of an object, with those above them, in the order of their values.
    pub fn classes(&self, object: Value) -> &[Value] {
        self.objects.get_index_of(&object).map_or(&[], |it| &self.classes[it])
    }

    pub fn column(&self, shape: u32, place: u32) -> Column {
        self.shapes[shape as usize].columns[place as usize]
    }

    /// Whether a value in a column is an object, and not a measure or a text.
    pub fn is_object(&self, shape: u32, place: u32, value: Value) -> bool {
        self.column(shape, place).links || !self.literals.contains(&value)
    }

    /// Whether the numbers and texts of a column are no objects.
    pub fn is_measure(&self, shape: u32, place: u32) -> bool {
        let first = self.shapes[shape as usize].row(0)[place as usize];
        !self.is_object(shape, place, first)
    }

    /// The place of a number among all numbers.
    pub fn rank(&self, value: Value) -> Option<u32> {
        self.numbers.get_index_of(&value).map(|it| it as u32)
    }

    pub fn number(&self, rank: u32) -> Value {
        self.numbers[rank as usize]
    }

    pub fn may_mention(&self, value: Value) -> bool {
        !self.unmentionable.contains(&value)
    }
}

fn survey(
    values: impl Iterator<Item = Value>,
    is_cell: bool,
    subjects: &FxHashSet<Value>,
    literals: &FxHashSet<Value>,
) -> Column {
    let mut counts: FxHashMap<Value, u64> = FxHashMap::default();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    let (rows, distinct) = (counts.values().sum::<u64>(), counts.len() as u64);
    let is_crowded = counts.values().map(|it| it * it).sum::<u64>() > CROWD as u64 * rows;
    let is_plain = !counts.keys().any(|it| subjects.contains(it));
    let is_measure = distinct > 12 && counts.keys().all(|it| literals.contains(it));
    Column {
        links: false,
        is_closed: is_cell || is_crowded || is_plain && distinct <= 4 && rows >= 3 * distinct,
        is_categorical: !is_measure && (is_plain || rows >= 4 * distinct) && (rows > distinct || is_cell),
        is_key: rows == distinct,
    }
}

fn shapes_of(
    signature: Signature,
    base: &Base,
    keeps_whole: bool,
    is_leaf: &dyn Fn(Option<Value>, Name) -> bool,
    budget: &Budget,
) -> Result<Vec<Shape>, Limit> {
    let flat = Vec::from_iter((0..signature.arity).map(Argument::Variable));
    let mut shapes: IndexMap<Vec<Argument>, (usize, Vec<Value>), FxBuildHasher> = IndexMap::default();
    shapes.insert(flat.clone(), (flat.len(), Vec::new()));
    let (mut template, mut leaves) = (Vec::new(), Vec::new());
    for row in base.facts.rows(signature) {
        template.clear();
        leaves.clear();
        template.extend(row.iter().map(|&it| take_apart(it, base, is_leaf, &mut leaves, 0)));
        budget.charge(leaves.len() as u64)?;
        if template != flat {
            shapes.entry(template.clone()).or_insert((leaves.len(), Vec::new())).1.extend(&leaves);
        }
        if template == flat || keeps_whole {
            shapes[0].1.extend(row);
        }
    }
    let shape = |(template, (width, values))| Shape {
        signature,
        template,
        columns: vec![Column::default(); width],
        values,
    };
    Ok(shapes.into_iter().map(shape).filter(|it| !it.values.is_empty()).collect())
}

fn take_apart(
    value: Value,
    base: &Base,
    is_leaf: &dyn Fn(Option<Value>, Name) -> bool,
    leaves: &mut Vec<Value>,
    depth: usize,
) -> Argument {
    match base.terms.view(value) {
        View::Function { name, arguments: arguments @ [_, ..], .. }
            if depth < MOST_STRUCTURE && !is_leaf(Some(value), name) =>
        {
            // The names beside a number are its unit, and amounts of different units have nothing in common.
            let is_amount = arguments.iter().any(|&it| base.terms.as_number(it).is_some());
            let part = |&it: &Value| match base.name_of(it) {
                Some(unit) if is_amount && !is_leaf(None, unit) => Argument::Value(it),
                _ => take_apart(it, base, is_leaf, leaves, depth + 1),
            };
            Argument::Function(name, arguments.iter().map(part).collect())
        }
        _ => {
            leaves.push(value);
            Argument::Variable(leaves.len() as u32 - 1)
        }
    }
}
