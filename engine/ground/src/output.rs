//! Where ground rules go: into a program for the solver, or out as text.

use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rustc_hash::FxHashMap;

/// What the grounder can tell of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    True,
    False,
    /// It holds when the literal does.
    Open(Lit),
}

impl From<bool> for Status {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

/// Prints rules. Every atom has a text, which for a helper atom is the formula that it stands for.
pub(crate) struct Printer<'a> {
    names: FxHashMap<AtomId, String>,
    pub line: &'a mut dyn FnMut(String),
}

impl<'a> Printer<'a> {
    pub fn new(line: &'a mut dyn FnMut(String)) -> Self {
        Self { names: FxHashMap::default(), line }
    }

    pub fn name(&self, atom: AtomId) -> &str {
        self.names.get(&atom).map_or("", String::as_str)
    }

    pub fn literal(&self, lit: Lit) -> String {
        format!("{}{}", if lit.is_negative() { "not " } else { "" }, self.name(lit.atom()))
    }

    pub fn conjunction(&self, lits: &[Lit]) -> String {
        let mut text = String::new();
        for (place, &lit) in lits.iter().enumerate() {
            // After a conditional literal, a comma would continue its condition.
            let after_condition = place > 0 && self.name(lits[place - 1].atom()).contains(" : ");
            text += if after_condition {
                "; "
            } else if place > 0 {
                ", "
            } else {
                ""
            };
            text += &self.literal(lit);
        }
        text
    }

    /// `subject`, with its condition if it has one.
    pub fn given(&self, subject: &str, separator: &str, condition: &[Lit]) -> String {
        match condition {
            [] => subject.to_owned(),
            _ => format!("{subject} {separator} {}", self.conjunction(condition)).trim_start().to_owned(),
        }
    }

    pub fn rule(&mut self, head: &str, body: &[Lit]) {
        // The printed `#edge` statements already say what the constraint against cycles does.
        if body.iter().any(|lit| {
            self.name(lit.atom()).starts_with("#sorted(") || self.name(lit.atom()).starts_with("#node(")
        }) {
            return;
        }
        let head = if head.is_empty() && body.is_empty() { "#false" } else { head };
        let text = self.given(head, ":-", body) + ".";
        (self.line)(text);
    }
}

#[derive(Default)]
pub(crate) struct Output<'a> {
    pub program: GroundProgram,
    pub printer: Option<Printer<'a>>,
    /// For an atom `a`, the helper that holds when `not a` does.
    absences: FxHashMap<AtomId, AtomId>,
}

impl<'a> Output<'a> {
    pub fn new(printer: Option<Printer<'a>>) -> Self {
        Self { printer, ..Self::default() }
    }

    /// A new atom. `name` is called only for printing.
    #[inline]
    pub fn atom(&mut self, name: impl FnOnce(&Printer) -> String) -> AtomId {
        let atom = self.program.new_atom();
        if let Some(printer) = &mut self.printer {
            printer.names.insert(atom, name(printer));
        }
        atom
    }

    /// Adds a rule that is never printed.
    #[inline]
    pub fn define(&mut self, head: &[AtomId], body: &[Lit]) {
        self.program.add(GroundRule::Disjunctive { head, body });
    }

    /// `not` a literal, with no positive dependency on its atom.
    pub fn negate(&mut self, lit: Lit) -> Lit {
        if !lit.is_negative() {
            return !lit;
        }
        if let Some(absence) = self.absences.get(&lit.atom()) {
            return absence.negative();
        }
        let absence = self.atom(|printer| printer.literal(lit));
        self.define(&[absence], &[lit]);
        self.absences.insert(lit.atom(), absence);
        absence.negative()
    }

    pub fn not(&mut self, status: Status) -> Status {
        match status {
            Status::Open(lit) => Status::Open(self.negate(lit)),
            decided => (decided == Status::False).into(),
        }
    }

    /// A disjunction of conjunctions.
    pub fn any_of<'l>(&mut self, conjunctions: impl Iterator<Item = &'l [Lit]> + Clone) -> Status {
        let mut first_two = conjunctions.clone();
        match (first_two.next(), first_two.next()) {
            (None, _) => Status::False,
            (Some(&[only]), None) => Status::Open(only),
            _ if conjunctions.clone().any(<[Lit]>::is_empty) => Status::True,
            _ => {
                let helper = self.program.new_atom();
                conjunctions.for_each(|body| self.define(&[helper], body));
                Status::Open(helper.positive())
            }
        }
    }

    pub fn all(&mut self, parts: &[Status]) -> Status {
        let lits = open_literals(parts);
        self.any_of((!parts.contains(&Status::False)).then_some(&lits[..]).into_iter())
    }

    pub fn any(&mut self, parts: &[Status]) -> Status {
        if parts.contains(&Status::True) { Status::True } else { self.any_of(open_literals(parts).chunks(1)) }
    }

    /// Whether the positive weights of the parts that hold reach a bound.
    pub fn weight(&mut self, parts: impl IntoIterator<Item = (Status, i64)>, mut bound: i64) -> Status {
        let (mut body, mut weights) = (Vec::new(), Vec::new());
        for (status, weight) in parts {
            match status {
                Status::True => bound -= weight,
                Status::False => {}
                Status::Open(lit) => {
                    body.push(lit);
                    weights.push(weight);
                }
            }
        }
        let total: i64 = weights.iter().sum();
        if bound <= 0 || bound > total {
            return (bound <= 0).into();
        }
        if weights.iter().all(|&weight| weight >= bound) {
            return self.any_of(body.chunks(1));
        }
        if weights.iter().all(|&weight| total - weight < bound) {
            return self.any_of(std::iter::once(&body[..]));
        }
        let head = self.program.new_atom();
        self.program.add(GroundRule::Weight { head, bound, body: &body, weights: &weights });
        Status::Open(head.positive())
    }
}

fn open_literals(parts: &[Status]) -> Vec<Lit> {
    parts.iter().filter_map(|part| if let Status::Open(lit) = part { Some(*lit) } else { None }).collect()
}

/// Lets a formula that is neither monotone nor convex take part in a positive loop
/// (Alviano, Faber and Gebser, 2015).
///
/// The formula is written monotonically, with a twin for the falsity of each atom. Once the formula holds,
/// all twins do, and a smaller model must refute it by choosing between each atom and its twin.
pub(crate) struct Saturation {
    holds: AtomId,
    twins: FxHashMap<AtomId, AtomId>,
}

impl Saturation {
    pub fn new(output: &mut Output) -> Self {
        Self { holds: output.program.new_atom(), twins: FxHashMap::default() }
    }

    /// That some literal of a conjunction is false.
    pub fn fails(&mut self, conjunction: &[Lit], output: &mut Output) -> Status {
        let parts: Vec<Status> =
            conjunction.iter().map(|&lit| Status::Open(self.falsity(lit, output))).collect();
        output.any(&parts)
    }

    fn falsity(&mut self, lit: Lit, output: &mut Output) -> Lit {
        if lit.is_negative() {
            return output.negate(lit);
        }
        let twin = self.twins.entry(lit.atom()).or_insert_with(|| {
            let (twin, assumed) = (output.program.new_atom(), output.negate(self.holds.negative()));
            output.define(&[twin], &[!lit]);
            output.define(&[twin], &[self.holds.positive()]);
            output.define(&[lit.atom(), twin], &[assumed]);
            twin
        });
        twin.positive()
    }

    pub fn finish(self, formula: Status, output: &mut Output) -> Status {
        let Status::Open(lit) = formula else { return formula };
        output.define(&[self.holds], &[lit]);
        Status::Open(self.holds.positive())
    }
}
