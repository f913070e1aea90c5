//! Clauses and inequalities on their way to the search.

use rulesmith_logic::Lists;

use crate::inequality::Inequality;
use crate::literal::{Literal, tidy_clause};

/// "At most one" of up to this many literals is cheaper as binary clauses than as a counter.
const WIDEST_PAIRWISE: usize = 6;

#[derive(Debug, Default)]
pub(crate) struct Formula {
    pub variables: usize,
    pub clauses: Lists<Literal>,
    pub inequalities: Vec<Inequality>,
    scratch: Vec<Literal>,
}

impl Formula {
    pub fn new(variables: usize) -> Self {
        Self { variables, ..Self::default() }
    }

    pub fn new_literal(&mut self) -> Literal {
        self.variables += 1;
        Literal::positive(self.variables - 1)
    }

    #[inline]
    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.scratch.clear();
        self.scratch.extend(literals);
        if tidy_clause(&mut self.scratch) {
            self.clauses.push(self.scratch.iter().copied());
        }
    }

    /// Adds an inequality, as clauses where a few say the same.
    pub fn add_inequality(&mut self, mut inequality: Inequality) {
        inequality.normalise();
        let slack = inequality.slack();
        if slack < 0 {
            return self.add_clause([]);
        }
        let forced = inequality.terms.partition_point(|&(_, weight)| weight > slack);
        for (literal, weight) in inequality.terms.drain(..forced) {
            self.add_clause([literal]);
            inequality.bound -= weight;
        }
        if inequality.bound <= 0 {
            return;
        }
        // A literal that meets the bound alone is a way out of what the others must do.
        let terms = &inequality.terms;
        let (exits, rest) = terms.split_at(terms.partition_point(|&(_, weight)| weight >= inequality.bound));
        let exits = exits.iter().map(|&(literal, _)| literal);
        let spare = rest.iter().map(|(_, weight)| weight).sum::<i64>() - inequality.bound;
        match rest {
            _ if spare < 0 => self.add_clause(exits),
            [.., (_, lightest)] if spare < *lightest && exits.len() == 1 => {
                for &(literal, _) in rest {
                    self.add_clause(exits.clone().chain([literal]));
                }
            }
            [(_, heaviest), .., (_, lightest)]
                if exits.len() == 0
                    && rest.len() <= WIDEST_PAIRWISE
                    && (*heaviest..2 * lightest).contains(&spare) =>
            {
                for (index, &(first, _)) in rest.iter().enumerate() {
                    for &(second, _) in &rest[index + 1..] {
                        self.add_clause([first, second]);
                    }
                }
            }
            _ => self.inequalities.push(inequality),
        }
    }
}
