//! One set of atoms, such as an answer set, against which the bodies of rules are joined.
//!
//! An explanation asks hundreds of small questions of one large answer set. So its relations and their indexes
//! stay, and are only lent to the grounder.

use rulesmith_logic::syntax::{Constant, Program, Rule};
use rulesmith_logic::{Budget, Signature, Terms, Value};
use rustc_hash::FxHashMap;

use crate::clause::{Head, Predicate};
use crate::instantiate::ground_over;
use crate::lower::{Refusal, check};
use crate::relation::Relation;

#[derive(Debug)]
pub struct Interpretation {
    /// It has nothing but constants.
    program: Program,
    relations: FxHashMap<Signature, Relation>,
}

impl Interpretation {
    pub fn new(constants: &[Constant]) -> Self {
        Self {
            program: Program { constants: constants.to_vec(), ..Program::default() },
            relations: FxHashMap::default(),
        }
    }

    pub fn insert(&mut self, signature: Signature, row: &[Value]) {
        let relation = self.relations.entry(signature).or_insert_with(|| Relation::new(row.len()));
        relation.rows.insert(row);
        (relation.settled, relation.visible) = (relation.rows.len(), relation.rows.len());
    }

    pub fn contains(&self, signature: Signature, row: &[Value]) -> bool {
        self.relations.get(&signature).is_some_and(|it| it.rows.find(row).is_some())
    }

    pub fn rows(&self, signature: Signature) -> impl Iterator<Item = &[Value]> {
        self.relations.get(&signature).into_iter().flat_map(crate::grounded::rows).map(|(row, _)| row)
    }

    /// What some rules derive for `wanted`, in the order of derivation. It must be their only head, and have no atoms
    /// here. With `most` the search ends after that many, and then no body may mention `wanted`.
    pub fn derive(
        &mut self,
        rules: &[Rule],
        wanted: Signature,
        most: Option<usize>,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<Vec<Vec<Value>>, Refusal> {
        let mut program = check(&self.program, rules, terms, budget)?;
        let Some(wanted) = program.predicates.get_index_of(&Predicate::Named(wanted)) else {
            return Ok(Vec::new());
        };
        let is_wanted = |head: &Head| matches!(head, Head::Atom(atom) if atom.predicate == wanted);
        let last = Vec::from_iter(program.clauses.extract_if(.., |it| most.is_some() && is_wanted(&it.head)));
        let mut relations = Vec::from_iter(program.predicates.iter().map(|it| Relation::new(it.arity())));
        let mut exchange = |relations: &mut [Relation]| {
            for (predicate, relation) in program.predicates.iter().zip(relations) {
                if let Predicate::Named(signature) = predicate
                    && let Some(own) = self.relations.get_mut(signature)
                {
                    std::mem::swap(own, relation);
                }
            }
        };
        exchange(&mut relations);
        let outcome =
            ground_over(&program, &mut relations, &last, (wanted, most.unwrap_or(0)), terms, budget);
        exchange(&mut relations);
        outcome?;
        Ok(crate::grounded::rows(&relations[wanted]).map(|(row, _)| row.to_vec()).collect())
    }
}
