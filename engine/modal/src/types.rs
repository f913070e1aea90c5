//! Types, each stored once.

use std::rc::Rc;

use rulesmith_logic::Span;

use crate::Table;
use crate::limits::NESTING;
use crate::program::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(u32);

impl Type {
    pub const BOOL: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const STRING: Self = Self(2);
    /// The type of something whose type nothing settles. It behaves as an abstract type.
    pub const ANY: Self = Self(3);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Bool,
    Int,
    String,
    Any,
    Data(u32),
    Function,
    Tuple,
    Parameter(Name),
    /// Not yet inferred.
    Variable(u32),
}

#[derive(Debug)]
pub struct DataType {
    pub name: Rc<str>,
    pub parameters: Vec<Type>,
    pub constructors: Vec<u32>,
    pub span: Span,
}

/// What each of some parameters stands for: a tuple of parameters and types in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bindings(Type);

impl Bindings {
    pub const NONE: Self = Self(Type(4));
}

#[derive(Debug)]
pub struct Types {
    table: Table<(Head, Rc<[Type]>)>,
    /// For each type, the size of its tree, its depth, and whether it has a parameter or a variable.
    measures: Vec<(u32, u32, bool)>,
    pub data: Vec<DataType>,
    pub synonyms: Vec<(Rc<str>, Type)>,
}

/// The most nodes in a type's tree. It can double with each function that is applied.
pub const TYPE_SIZE: u32 = 100_000;

impl Default for Types {
    fn default() -> Self {
        let mut types =
            Self { table: Table::default(), measures: Vec::new(), data: Vec::new(), synonyms: Vec::new() };
        for head in [Head::Bool, Head::Int, Head::String, Head::Any, Head::Tuple] {
            types.make(head, &[]);
        }
        types
    }
}

impl Types {
    pub fn make(&mut self, head: Head, parts: &[Type]) -> Type {
        let (number, is_new) = self.table.insert_full((head, parts.into()));
        if is_new {
            let own = (1u32, 0, matches!(head, Head::Parameter(_) | Head::Variable(_)));
            let measure = parts.iter().map(|part| self.measures[part.0 as usize]).fold(own, |sum, part| {
                (sum.0.saturating_add(part.0), sum.1.max(part.1 + 1), sum.2 || part.2)
            });
            self.measures.push(measure);
        }
        Type(number as u32)
    }

    pub fn function(&mut self, from: Type, to: Type) -> Type {
        self.make(Head::Function, &[from, to])
    }

    pub fn predicate(&mut self, of: Type) -> Type {
        self.function(of, Type::BOOL)
    }

    pub fn head(&self, ty: Type) -> Head {
        self.table[ty.0 as usize].0
    }

    pub fn parts(&self, ty: Type) -> Rc<[Type]> {
        self.table[ty.0 as usize].1.clone()
    }

    pub fn is_too_large(&self, ty: Type) -> bool {
        let (size, depth, _) = self.measures[ty.0 as usize];
        size > TYPE_SIZE || depth > NESTING
    }

    /// Whether it has a parameter or a variable.
    pub fn is_open(&self, ty: Type) -> bool {
        self.measures[ty.0 as usize].2
    }

    pub fn as_function(&self, ty: Type) -> Option<(Type, Type)> {
        let (head, parts) = &self.table[ty.0 as usize];
        (*head == Head::Function).then(|| (parts[0], parts[1]))
    }

    /// The types of all the arguments that it takes, and of the result.
    pub fn spine(&self, mut ty: Type) -> (Vec<Type>, Type) {
        let mut arguments = Vec::new();
        while let Some((from, to)) = self.as_function(ty) {
            arguments.push(from);
            ty = to;
        }
        (arguments, ty)
    }

    pub fn arity(&self, ty: Type) -> usize {
        std::iter::successors(self.as_function(ty), |&(_, to)| self.as_function(to)).count()
    }

    /// Replaces each parameter and variable.
    pub fn map(&mut self, ty: Type, replace: &mut dyn FnMut(&mut Self, Type) -> Type) -> Type {
        match self.head(ty) {
            _ if !self.is_open(ty) => ty,
            Head::Parameter(_) | Head::Variable(_) => replace(self, ty),
            head => {
                let mut parts = self.parts(ty).to_vec();
                for part in &mut parts {
                    *part = self.map(*part, replace);
                }
                self.make(head, &parts)
            }
        }
    }

    /// What the parameters of `general` are in its instance `special`.
    pub fn bind(&mut self, general: Type, special: Type) -> Bindings {
        let (mut pairs, mut left) = (Vec::new(), vec![(general, special)]);
        while let Some((general, special)) = left.pop() {
            match self.head(general) {
                Head::Parameter(_) => pairs.extend([general, special]),
                head if self.is_open(general) && head == self.head(special) => {
                    left.extend(self.parts(general).iter().copied().zip(self.parts(special).iter().copied()));
                }
                _ => {}
            }
        }
        Bindings(self.make(Head::Tuple, &pairs))
    }

    /// A type that would grow too large, as it can in a recursion, becomes [`Type::ANY`].
    pub fn substitute(&mut self, ty: Type, bindings: Bindings) -> Type {
        if bindings == Bindings::NONE {
            return ty;
        }
        let pairs = self.parts(bindings.0);
        let ty =
            self.map(ty, &mut |_, it| pairs.chunks(2).find(|pair| pair[0] == it).map_or(it, |pair| pair[1]));
        if self.is_too_large(ty) { Type::ANY } else { ty }
    }
}
