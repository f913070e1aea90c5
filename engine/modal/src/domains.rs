//! The values of finite types.

use std::collections::BTreeMap;

use crate::limits::VALUES;
use crate::program::Program;
use crate::types::{Head, Type};
use crate::values::{Tag, Value};

/// Why the values of a type cannot be listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unlisted {
    Infinite,
    TooMany,
    /// Nobody has said how many individuals this type has.
    Abstract(Type),
}

/// How many individuals each abstract type is taken to have.
pub type Sizes = BTreeMap<Type, u32>;

/// A type that is met this deep within itself is taken to be recursive.
const DEPTH: usize = 64;

/// Each way to take one value from each list, with the last changing fastest.
fn product(lists: &[Vec<Value>], mut each: impl FnMut(&[Value])) -> Result<(), Unlisted> {
    let count = lists.iter().fold(1u64, |count, list| count.saturating_mul(list.len() as u64));
    if count > VALUES {
        return Err(Unlisted::TooMany);
    }
    let mut row = vec![Value::Bool(false); lists.len()];
    for mut number in 0..count as usize {
        for (item, list) in row.iter_mut().zip(lists).rev() {
            (*item, number) = (list[number % list.len()], number / list.len());
        }
        each(&row);
    }
    Ok(())
}

impl Program {
    pub fn is_abstract(&self, ty: Type) -> bool {
        match self.types.head(ty) {
            Head::Data(number) => self.types.data[number as usize].constructors.is_empty(),
            Head::Any | Head::Parameter(_) => true,
            _ => false,
        }
    }

    /// Whether a type has finitely many values once its abstract types have.
    pub fn is_finite(&mut self, ty: Type) -> bool {
        self.leaves(ty).is_some()
    }

    /// How many values a type has, if it is made of tuples and plain constructors, and has at most `most`.
    pub fn count_up_to(&self, ty: Type, most: usize) -> Option<usize> {
        let count = match self.types.head(ty) {
            Head::Bool => 2,
            Head::Tuple => self
                .types
                .parts(ty)
                .iter()
                .try_fold(1usize, |count, &part| count.checked_mul(self.count_up_to(part, most)?))?,
            Head::Data(number) => {
                let all = &self.types.data[number as usize].constructors;
                all.iter().all(|&it| self.constructors[it as usize].arity == 0).then_some(all.len())?
            }
            _ => 0,
        };
        (1..=most).contains(&count).then_some(count)
    }

    /// At most how many individuals of abstract types one value of a type is made of.
    pub fn abstract_parts(&mut self, ty: Type) -> u32 {
        self.leaves(ty).unwrap_or(0)
    }

    /// How often an abstract type occurs in a type that is spelt out. `None` if it is infinite.
    fn leaves(&mut self, ty: Type) -> Option<u32> {
        let (mut left, mut count, mut visits) = (vec![(ty, 0)], 0, 0..crate::types::TYPE_SIZE);
        while let Some((ty, depth)) = left.pop() {
            visits.next().filter(|_| depth <= DEPTH)?;
            let parts = match self.types.head(ty) {
                Head::Int | Head::String => return None,
                Head::Data(number) => {
                    let constructors = self.types.data[number as usize].constructors.clone();
                    constructors.into_iter().flat_map(|it| self.fields(it, ty)).collect()
                }
                _ => self.types.parts(ty).to_vec(),
            };
            count += u32::from(self.is_abstract(ty));
            left.extend(parts.into_iter().map(|part| (part, depth + 1)));
        }
        Some(count)
    }

    /// The types of a constructor's fields, in a value of type `ty`.
    pub fn fields(&mut self, constructor: u32, ty: Type) -> Vec<Type> {
        let (fields, result) = self.types.spine(self.constructors[constructor as usize].ty);
        let bindings = self.types.bind(result, ty);
        fields.into_iter().map(|field| self.types.substitute(field, bindings)).collect()
    }

    /// All the values of a type, in order. A predicate is a listed set, and any other function a graph.
    pub fn domain(&mut self, ty: Type, sizes: &Sizes) -> Result<Vec<Value>, Unlisted> {
        self.domain_within(ty, sizes, DEPTH, &mut BTreeMap::new())
    }

    fn domain_within(
        &mut self,
        ty: Type,
        sizes: &Sizes,
        depth: usize,
        met: &mut BTreeMap<Type, Option<Vec<Value>>>,
    ) -> Result<Vec<Value>, Unlisted> {
        // A type that is met again before its values are known contains itself.
        if let Some(known) = met.get(&ty) {
            return known.clone().ok_or(Unlisted::Infinite);
        }
        let depth = depth.checked_sub(1).ok_or(Unlisted::Infinite)?;
        met.insert(ty, None);
        let mut lists = |program: &mut Self, parts: &[Type]| {
            parts
                .iter()
                .map(|&part| program.domain_within(part, sizes, depth, met))
                .collect::<Result<Vec<_>, _>>()
        };
        let (mut all, parts) = (Vec::new(), self.types.parts(ty));
        match self.types.head(ty) {
            _ if self.is_abstract(ty) => {
                let size = *sizes.get(&ty).ok_or(Unlisted::Abstract(ty))?;
                all.extend((0..size).map(|number| self.values.make(Tag::Individual(ty, number), &[])));
            }
            Head::Bool => all.extend([Value::Bool(false), Value::Bool(true)]),
            Head::Tuple => product(&lists(self, &parts)?, |row| all.push(self.values.make(Tag::Tuple, row)))?,
            Head::Data(number) => {
                for constructor in self.types.data[number as usize].constructors.clone() {
                    let fields = self.fields(constructor, ty);
                    let tag = Tag::Constructor(constructor);
                    product(&lists(self, &fields)?, |row| all.push(self.values.make(tag, row)))?;
                    if all.len() as u64 > VALUES {
                        return Err(Unlisted::TooMany);
                    }
                }
            }
            Head::Function => {
                let sides = lists(self, &parts)?;
                if sides[0].len() > 64 {
                    return Err(Unlisted::TooMany);
                }
                product(&vec![sides[1].clone(); sides[0].len()], |row| {
                    all.push(self.tabulate(&sides[0], row))
                })?;
            }
            _ => return Err(Unlisted::Infinite),
        }
        met.insert(ty, Some(all.clone()));
        Ok(all)
    }

    /// The function that gives these results on these arguments, which are all there are.
    pub fn tabulate(&mut self, arguments: &[Value], results: &[Value]) -> Value {
        let pairs = arguments.iter().copied().zip(results.iter().copied());
        if let Some(Value::Bool(_)) = results.first() {
            let elements = pairs.filter(|pair| pair.1 == Value::Bool(true)).map(|pair| pair.0);
            self.values.set(elements.collect(), &self.names)
        } else {
            self.values.make(Tag::Graph, &Vec::from_iter(pairs.flat_map(<[Value; 2]>::from)))
        }
    }
}
