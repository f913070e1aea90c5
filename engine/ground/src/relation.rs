//! The ground atoms of one predicate, as flat rows, with indexes built on demand.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rulesmith_logic::propositional::AtomId;
use rulesmith_logic::terms::hash_values;
use rulesmith_logic::{Budget, Limit, Name, Terms, Value, View};

use crate::evaluate::Row;

/// The end of a chain of rows, and the state of a fact.
pub(crate) const NONE: u32 = u32::MAX;

/// A set of rows, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    arity: usize,
    values: Vec<Value>,
    table: HashTable<u32>,
    /// How many columns are hashed. It is only the first for as long as that tells all rows apart,
    /// so that a table of facts in the order of its keys is filled and read in sequence.
    hashed: usize,
}

/// Rows often come in the order of their last column, so near values there get near places in the table.
#[inline]
fn local_hash(row: &[Value]) -> u64 {
    let Some((last, others)) = row.split_last() else { return 0 };
    let (run, place) = (u64::from(last.bits() >> 4), u64::from(last.bits() & 15));
    // The table takes its tags from the top bits of a `usize`.
    hash_values(run, others.iter().copied().chain([Value::SUPREMUM])).wrapping_add(place >> 1)
        ^ (place << 60 | place << 28)
}

/// Rows are too short for a call of `memcmp` to pay.
#[inline]
fn same(stored: &[Value], row: &[Value]) -> bool {
    stored.iter().zip(row).all(|(a, b)| a == b)
}

impl Rows {
    pub fn new(arity: usize) -> Self {
        Self { arity, hashed: arity.min(1), ..Self::default() }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.table.len() as u32
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[Value] {
        &self.values[number as usize * self.arity..][..self.arity]
    }

    #[inline]
    pub fn find(&self, row: &[Value]) -> Option<u32> {
        self.table.find(local_hash(&row[..self.hashed]), |&number| same(self.get(number), row)).copied()
    }

    /// The row's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[Value]) -> (u32, bool) {
        let (part, number) = (&row[..self.hashed], self.len());
        let key = local_hash(part);
        if let Some(&known) = self.table.find(key, |&known| same(self.get(known), part)) {
            return if same(&self.get(known)[part.len()..], &row[part.len()..]) {
                (known, false)
            } else {
                self.insert_by_all(row)
            };
        }
        if self.is_full() {
            self.grow(0, &Budget::unlimited()).expect("the budget has no limit");
        }
        self.values.extend(row.iter().copied());
        self.table.insert_unique(key, number, |_| unreachable!("the table has room"));
        (number, true)
    }

    /// Inserts the first row that shares its first column with another.
    #[cold]
    fn insert_by_all(&mut self, row: &[Value]) -> (u32, bool) {
        self.hashed = self.arity;
        self.grow(self.table.capacity(), &Budget::unlimited()).expect("the budget has no limit");
        self.insert(row)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.table.len() == self.table.capacity()
    }

    /// Makes room for twice the rows, or for `least`. At a limit, some rows are lost.
    ///
    /// It rebuilds the table from the rows in their order, which reads memory in sequence and never holds two tables.
    #[cold]
    pub fn grow(&mut self, least: usize, budget: &Budget) -> Result<(), Limit> {
        let count = self.len();
        self.table = HashTable::new();
        self.table = HashTable::with_capacity(least.max(2 * count as usize).max(1));
        for number in 0..count {
            // These steps are not counted, since the capacity of a table depends on the platform.
            if number % 0x10000 == 0xffff {
                budget.check()?;
            }
            let key = local_hash(&self.get(number)[..self.hashed]);
            self.table.insert_unique(key, number, |_| unreachable!("the table has room"));
        }
        Ok(())
    }
}

/// The parts of an argument that an index looks at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Key,
    Any,
    Function { name: Name, negated: bool, arguments: Box<[Shape]> },
}

/// Appends the key of some values, unless they lack the shapes.
fn extract(shapes: &[Shape], values: &[Value], terms: &Terms, key: &mut Row) -> bool {
    shapes.iter().zip(values).all(|(shape, &value)| match shape {
        Shape::Key => {
            key.push(value);
            true
        }
        Shape::Any => true,
        Shape::Function { name, negated, arguments: inner } => match terms.view(value) {
            View::Function { name: its_name, negated: its_sign, arguments } => {
                (its_name, its_sign, arguments.len()) == (*name, *negated, inner.len())
                    && extract(inner, arguments, terms, key)
            }
            _ => false,
        },
    })
}

/// Chains together, newest first, the rows whose keys have one hash. A join matches each row anyway.
#[derive(Debug)]
pub(crate) struct Index {
    shapes: Box<[Shape]>,
    /// A hash, and the newest row that has it.
    newest: HashTable<(u32, u32)>,
    older: Vec<u32>,
}

#[inline]
fn spread(short_hash: u32) -> u64 {
    u64::from(short_hash) << 32 | u64::from(short_hash)
}

impl Index {
    #[inline]
    pub fn first(&self, key: &[Value]) -> u32 {
        let short = local_hash(key) as u32;
        self.newest.find(spread(short), |entry| entry.0 == short).map_or(NONE, |entry| entry.1)
    }

    #[inline]
    pub fn after(&self, row: u32) -> u32 {
        self.older[row as usize]
    }
}

/// Rows before `settled` have been joined with one another, so a round needs only the joins that touch
/// the rows from there to `visible`. Later rows wait for the next round.
#[derive(Debug, Default)]
pub(crate) struct Relation {
    pub rows: Rows,
    pub settled: u32,
    pub visible: u32,
    /// The atom of each row that is no fact. It may be shorter than the rows.
    atoms: Vec<u32>,
    pub indexes: Vec<Index>,
    /// Atoms that were met under `not` before any rule derived them.
    awaited: Rows,
    awaited_atoms: Vec<AtomId>,
}

impl Relation {
    pub fn new(arity: usize) -> Self {
        Self { rows: Rows::new(arity), awaited: Rows::new(arity), ..Self::default() }
    }

    /// `None` for a fact.
    #[inline]
    pub fn atom(&self, row: u32) -> Option<AtomId> {
        self.atoms.get(row as usize).filter(|&&atom| atom != NONE).map(|&atom| AtomId(atom))
    }

    #[inline]
    pub fn set_atom(&mut self, row: u32, atom: Option<AtomId>) {
        if atom.is_some() && self.atoms.len() <= row as usize {
            self.atoms.resize(row as usize + 1, NONE);
        }
        if let Some(state) = self.atoms.get_mut(row as usize) {
            *state = atom.map_or(NONE, |atom| atom.0);
        }
    }

    /// The rows that are no facts, with their atoms.
    pub fn open_rows(&self) -> impl Iterator<Item = (u32, AtomId)> {
        (0..self.atoms.len() as u32).filter_map(|row| Some((row, self.atom(row)?)))
    }

    #[inline]
    pub fn awaited(&self, row: &[Value]) -> Option<AtomId> {
        if self.awaited_atoms.is_empty() {
            return None;
        }
        self.awaited.find(row).map(|number| self.awaited_atoms[number as usize])
    }

    pub fn await_atom(&mut self, row: &[Value], new_atom: impl FnOnce() -> AtomId) -> AtomId {
        let (number, is_new) = self.awaited.insert(row);
        self.awaited_atoms.extend(is_new.then(new_atom));
        self.awaited_atoms[number as usize]
    }

    /// The number of the index for some shapes.
    pub fn index_for(&mut self, shapes: Box<[Shape]>) -> usize {
        self.indexes.iter().position(|index| index.shapes == shapes).unwrap_or_else(|| {
            self.indexes.push(Index { shapes, newest: HashTable::new(), older: Vec::new() });
            self.indexes.len() - 1
        })
    }

    /// Brings an index up to the visible rows. Gives how many it lacked.
    #[inline]
    pub fn update_index(&mut self, index: usize, terms: &Terms) -> u32 {
        let start = self.indexes[index].older.len() as u32;
        if start < self.visible {
            self.extend_index(index, start, terms);
        }
        self.visible - start
    }

    fn extend_index(&mut self, index: usize, start: u32, terms: &Terms) {
        let (index, mut key) = (&mut self.indexes[index], Row::new());
        for row in start..self.visible {
            key.clear();
            let mut older = NONE;
            if extract(&index.shapes, self.rows.get(row), terms, &mut key) {
                let short = local_hash(&key) as u32;
                match index.newest.entry(spread(short), |entry| entry.0 == short, |entry| spread(entry.0)) {
                    Entry::Occupied(mut entry) => older = std::mem::replace(&mut entry.get_mut().1, row),
                    Entry::Vacant(entry) => drop(entry.insert((short, row))),
                }
            }
            index.older.push(older);
        }
    }
}
