//! A task as one ground program, with a copy of the background for each case.

use std::collections::BTreeMap;

use rulesmith_ground::{Grounded, Truth, check, ground};
use rulesmith_logic::propositional::{AtomId, GroundProgram, GroundRule, Lit};
use rulesmith_logic::syntax::{Atom, Rule, Term, TermKind};
use rulesmith_logic::task::{Case, Cost, Example, Role, Task, Weight};
use rulesmith_logic::{Budget, Diagnostic, Name, Signature, Span, Terms, Value};
use rulesmith_solve::{Model, Solver};

use crate::Stopped;
use crate::asked;
use crate::compose::{helper, plain, rule};

/// One case's part of the program.
#[derive(Debug)]
pub(crate) struct Scene {
    grounded: Grounded,
    offset: u32,
    /// A literal that always holds.
    truth: Lit,
}

impl Scene {
    fn literal(&self, atom: Option<AtomId>) -> Lit {
        atom.map_or(self.truth, |atom| AtomId(atom.0 + self.offset).positive())
    }

    /// The literal that holds when an atom does.
    pub fn find(&self, signature: Signature, arguments: &[Value]) -> Lit {
        match self.grounded.truth(signature, arguments) {
            Truth::True => self.truth,
            Truth::False => !self.truth,
            Truth::Open(atom) => self.literal(Some(atom)),
        }
    }

    pub fn is_fact(&self, lit: Lit) -> bool {
        lit == self.truth
    }

    /// The atoms that an answer set may show.
    pub fn shown(&self, terms: &Terms) -> Vec<(Signature, &[Value], Lit)> {
        self.grounded
            .shown(terms)
            .filter_map(|it| Some((it.signature?, it.arguments, self.literal(it.atom))))
            .collect()
    }

    /// The atoms of a predicate that may hold.
    pub fn atoms(&self, signature: Signature) -> impl Iterator<Item = (&[Value], Lit)> {
        self.grounded.atoms(signature).map(|(arguments, atom)| (arguments, self.literal(atom)))
    }
}

#[derive(Debug)]
pub(crate) struct World<'t> {
    /// It has no objective: the background's own `#minimize` takes no part in learning.
    pub program: GroundProgram,
    pub scenes: Vec<Scene>,
    /// Each example, and the literal that holds when it is covered.
    pub examples: Vec<(&'t Example, Lit)>,
    pub warnings: Vec<Diagnostic>,
    cases: &'t [Case],
}

impl<'t> World<'t> {
    /// Grounds the task with some more rules.
    pub fn new(task: &'t Task, more: &[Rule], terms: &mut Terms, budget: &Budget) -> Result<Self, Stopped> {
        Self::of(task, &task.cases, more, terms, budget)
    }

    /// The same, with other cases in the place of the task's own.
    pub fn of(
        task: &Task,
        cases: &'t [Case],
        more: &[Rule],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        static NO_CASE: Case =
            Case { name: None, context: Vec::new(), examples: Vec::new(), joint: None, span: Span::NOWHERE };
        let mut world = Self {
            program: GroundProgram::default(),
            scenes: vec![],
            examples: vec![],
            warnings: vec![],
            cases,
        };
        let holds = helper("example", 0, 1, terms);
        let is_restricted = asked::is_used_by(more, terms);
        for case in cases.iter().chain(cases.is_empty().then_some(&NO_CASE)) {
            let numbers: Vec<Value> = (0..case.examples.len()).map(|it| terms.integer(it as i32)).collect();
            let probe = |(example, &number): (&Example, &Value)| {
                let number = Term { kind: TermKind::Value(number), span: example.span };
                rule(Atom::new(holds.name, [number], example.span), [plain(example.atom.clone())])
            };
            let mut probes: Vec<Rule> = case.examples.iter().zip(&numbers).map(probe).collect();
            probes.extend(
                case.examples
                    .iter()
                    .filter(|_| is_restricted)
                    .map(|it| rule(asked::atom(&it.atom, terms), [])),
            );
            let safe =
                check(&task.background, case.context.iter().chain(more).chain(&probes), terms, budget)?;
            let mut grounded = ground(&safe, terms, budget)?;
            for warning in std::mem::take(&mut grounded.warnings) {
                if world.warnings.iter().all(|known| (known.span, known.code) != (warning.span, warning.code))
                {
                    world.warnings.push(warning);
                }
            }
            let offset = world.program.append(std::mem::take(&mut grounded.program));
            let truth = world.program.new_atom();
            world.program.add(GroundRule::Disjunctive { head: &[truth], body: &[] });
            let scene = Scene { grounded, offset, truth: truth.positive() };
            for (example, number) in case.examples.iter().zip(numbers) {
                let lit = scene.find(holds, &[number]);
                world.examples.push((example, if example.positive { lit } else { !lit }));
            }
            world.scenes.push(scene);
        }
        Ok(world)
    }

    pub fn charge(&mut self, lit: Lit, weight: Weight) {
        let objective = self.program.objectives.entry(weight.priority).or_default();
        objective.literals.push((lit, weight.amount.into()));
    }

    /// Charges for each example that may be left uncovered, if it is.
    pub fn charge_penalties(&mut self) {
        for (example, covered) in self.examples.clone() {
            example.penalty.into_iter().for_each(|penalty| self.charge(!covered, penalty));
        }
    }

    pub fn share_a_case(&self, examples: [&Example; 2]) -> bool {
        self.cases.iter().any(|case| {
            examples.iter().all(|&it| case.examples.as_ptr_range().contains(&std::ptr::from_ref(it)))
        })
    }

    /// The examples that must be covered.
    pub fn mandatory(&self) -> impl Iterator<Item = (&'t Example, Lit)> {
        self.examples.iter().copied().filter(|(example, _)| example.penalty.is_none())
    }

    /// The literals that say that the mandatory examples are covered.
    pub fn demands(&self) -> Vec<Lit> {
        self.mandatory().map(|(_, lit)| lit).collect()
    }

    /// Makes a solver of this program rule out what costs more than `most`, and without `ties`, as much.
    pub fn bound(&self, solver: &mut Solver, most: &Cost, ties: bool) {
        let levels: BTreeMap<i32, u64> = most.levels().collect();
        // A level that this program cannot spend on leaves all lower levels free.
        let spare = levels.keys().rev().find(|it| !self.program.objectives.contains_key(it));
        let bounded = self.program.objectives.keys().rev().take_while(|&priority| Some(priority) > spare);
        let mut costs = Vec::from_iter(bounded.map(|it| levels.get(it).map_or(0, |&it| it as i64)));
        match costs.last_mut() {
            _ if ties || spare.is_some() => {}
            Some(lowest) => *lowest -= 1,
            None => solver.forbid(&[]),
        }
        solver.bound_costs(&costs);
    }

    /// The weights of the examples that an answer set leaves uncovered.
    pub fn penalty(&self, model: Model<'_>) -> Cost {
        let mut cost = Cost::default();
        let uncovered = self.examples.iter().filter(|&&(_, covered)| !model.holds(covered));
        uncovered.filter_map(|(example, _)| example.penalty).for_each(|weight| cost.add(weight));
        cost
    }

    pub fn forbid(&mut self, body: &[Lit]) {
        self.program.add(GroundRule::Disjunctive { head: &[], body });
    }

    /// A literal that holds when one of these does.
    pub fn any(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let atom = self.program.new_atom();
        lits.into_iter()
            .for_each(|lit| self.program.add(GroundRule::Disjunctive { head: &[atom], body: &[lit] }));
        atom.positive()
    }

    pub fn at_most(&mut self, body: &[Lit], most: Option<i64>) {
        if let Some(most) = most.filter(|&most| most < body.len() as i64) {
            let head = self.program.new_atom();
            self.program.add(GroundRule::Weight {
                head,
                bound: most + 1,
                body,
                weights: &vec![1; body.len()],
            });
            self.forbid(&[head.positive()]);
        }
    }

    /// How many ground atoms there are, facts included.
    pub fn atom_count(&self) -> u64 {
        self.scenes.iter().map(|scene| scene.grounded.atom_count()).sum()
    }

    /// The terms that a one-place predicate may hold of in some case, in order.
    pub fn members(&self, signature: Signature, terms: &Terms) -> Vec<Value> {
        let mut members: Vec<Value> =
            self.scenes.iter().flat_map(|it| it.atoms(signature)).map(|(row, _)| row[0]).collect();
        members.sort_by(|&a, &b| terms.compare(a, b));
        members.dedup();
        members
    }

    /// The members of each type that a mode takes a constant from.
    pub fn constants(&self, task: &Task, terms: &Terms) -> BTreeMap<Name, Vec<Value>> {
        let places = task.places();
        let constants = places.filter(|place| place.role == Role::Constant);
        constants.map(|place| (place.type_name, self.members(place.type_signature(), terms))).collect()
    }

    /// The literal of an atom that each case has a copy of. The copies are made to agree.
    pub fn shared(&mut self, signature: Signature, arguments: &[Value]) -> Lit {
        let first = self.scenes[0].find(signature, arguments);
        for copy in self.scenes[1..].iter().map(|scene| scene.find(signature, arguments)) {
            self.program.add(GroundRule::Disjunctive { head: &[], body: &[first, !copy] });
            self.program.add(GroundRule::Disjunctive { head: &[], body: &[!first, copy] });
        }
        first
    }
}
