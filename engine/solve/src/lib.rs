//! A conflict-driven answer set solver. It reads ground programs, and knows nothing of terms.
//!
//! ```
//! use rulesmith_logic::Budget;
//! use rulesmith_logic::propositional::{GroundProgram, GroundRule};
//! use rulesmith_solve::Solver;
//!
//! let (mut program, budget) = (GroundProgram::default(), Budget::unlimited());
//! let (tea, coffee) = (program.new_atom(), program.new_atom());
//! program.add(GroundRule::Disjunctive { head: &[tea, coffee], body: &[] });
//! let mut solver = Solver::new(&program, &budget)?;
//! let model = solver.find(&[tea.negative()], &budget)?;
//! assert!(model.is_some_and(|model| model.holds(coffee.positive())));
//! # Ok::<(), rulesmith_logic::Limit>(())
//! ```

mod inequality;
mod literal;
mod optimise;
mod prepare;
mod search;
mod solver;

pub use solver::{Ending, Model, Optimum, Reasoning, Solver, Statistics};
