//! The operators of SWI-Prolog, of its `clpfd` library and of Aleph, and those that a file declares.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub(super) struct Operator {
    pub priority: u32,
    /// The highest priorities of its operands.
    pub left: u32,
    pub right: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Operators {
    pub prefix: FxHashMap<String, Operator>,
    pub infix: FxHashMap<String, Operator>,
}

const STANDARD: [(u32, &str, &str); 18] = [
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization multifile table module_transparent meta_predicate"),
    (1100, "xfy", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+ not"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as"),
    (700, "xfx", "#= #\\= #< #> #=< #>= in ins"),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (500, "fy", "#"),
    (450, "xfx", ".."),
    (400, "yfx", "* / // mod rem div rdiv << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "xfy", ":"),
    (200, "fy", "- + \\"),
    (1, "fx", "$"),
];

impl Default for Operators {
    fn default() -> Self {
        let mut operators = Self { prefix: FxHashMap::default(), infix: FxHashMap::default() };
        for (priority, kind, names) in STANDARD {
            names.split(' ').for_each(|name| _ = operators.declare(priority, kind, name));
        }
        operators
    }
}

impl Operators {
    /// `op/3`. Gives `false` for a kind that is not prefix or infix.
    pub fn declare(&mut self, priority: u32, kind: &str, name: &str) -> bool {
        let table = match kind {
            "fx" | "fy" => &mut self.prefix,
            "xfx" | "xfy" | "yfx" => &mut self.infix,
            _ => return false,
        };
        let side = |may_equal: bool| priority - u32::from(!may_equal);
        match priority {
            0 => table.remove(name),
            _ => table.insert(
                name.to_owned(),
                Operator { priority, left: side(kind.starts_with('y')), right: side(kind.ends_with('y')) },
            ),
        };
        true
    }
}
