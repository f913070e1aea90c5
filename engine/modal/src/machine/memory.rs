//! Environments and function values. They are numbers in arenas, so nothing is freed by recursion.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::beliefs::{Context, Definition};
use crate::domains::Unlisted;
use crate::program::{Constant, Prefix, Term};
use crate::text::syntax::Op;
use crate::types::{Bindings, Type};
use crate::values::Value;

/// A list of values, newest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells(u32);

impl Cells {
    pub const NONE: Self = Self(u32::MAX);
}

/// All that the meaning of a term depends on.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub cells: Cells,
    pub context: Context,
    pub types: Bindings,
}

impl Scope {
    pub fn of(context: Context) -> Self {
        Self { cells: Cells::NONE, context, types: Bindings::NONE }
    }
}

/// A constant, with its arguments so far in the cells of `scope`.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub constant: Constant,
    pub definitions: u32,
    pub scope: Scope,
}

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Closure(Term, Scope),
    Partial(Call),
    Construct(u32, Cells),
    Section(Op, Value),
    /// The newest is applied last.
    Compose(Cells),
    /// One that was made in the context given, and has left it through a prefix.
    Under(Prefix, Context, Value),
    Pointwise(Term, Scope, Cells),
    /// One whose results are stored. That keeps a list that leans on its own past from taking exponential time.
    Stored(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Constant(Constant, Context, Bindings),
    Call(u32, Value),
    Scan(Term, Context, Value),
    Tests(u32, Value),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    cells: u32,
    functions: u32,
}

#[derive(Debug, Default)]
pub struct Memory {
    cells: Vec<(Value, Cells)>,
    functions: Vec<Function>,
    /// What lies below this is never freed, because a stored result may refer to it.
    pinned: Mark,
    pub definitions: Vec<Rc<[Rc<Definition>]>>,
    pub results: FxHashMap<Key, Value>,
    pub instances: FxHashMap<(Term, Bindings), Bindings>,
    pub domains: FxHashMap<Type, Result<Value, Unlisted>>,
}

impl Memory {
    pub fn clear(&mut self) {
        *self = Self { instances: std::mem::take(&mut self.instances), ..Self::default() };
    }

    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len() as u32, functions: self.functions.len() as u32 }
    }

    pub fn release(&mut self, mark: Mark) {
        self.cells.truncate(mark.cells.max(self.pinned.cells) as usize);
        self.functions.truncate(mark.functions.max(self.pinned.functions) as usize);
    }

    pub fn pin(&mut self) {
        self.pinned = self.mark();
    }

    pub fn is_pinned(&self, function: u32) -> bool {
        function < self.pinned.functions
    }

    pub fn push(&mut self, cells: Cells, value: Value) -> Cells {
        self.cells.push((value, cells));
        Cells(self.cells.len() as u32 - 1)
    }

    pub fn newest_first(&self, mut cells: Cells) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let &(value, older) = self.cells.get(cells.0 as usize)?;
            cells = older;
            Some(value)
        })
    }

    /// Oldest first.
    pub fn list(&self, cells: Cells) -> SmallVec<[Value; 4]> {
        let mut list = SmallVec::from_iter(self.newest_first(cells));
        list.reverse();
        list
    }

    pub fn nth(&self, cells: Cells, place: u32) -> Value {
        self.newest_first(cells).nth(place as usize).expect("the checker has seen that the variable is bound")
    }

    pub fn function(&mut self, function: Function) -> Value {
        self.functions.push(function);
        Value::Function(self.functions.len() as u32 - 1)
    }

    pub fn view(&self, value: Value) -> Option<Function> {
        if let Value::Function(number) = value { Some(self.functions[number as usize]) } else { None }
    }
}
