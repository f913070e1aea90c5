//! Replaces the variables of a program by all values that matter.
//!
//! [`check`] rewrites a program into simple clauses and proves them safe. [`ground`] then joins their
//! bodies, stage by stage in the order of dependency. What is certain becomes a fact, and never
//! reaches the solver. [`query`] lends the same joins to those who have only facts to ask about.

pub mod arithmetic;
mod clause;
mod evaluate;
mod grounded;
mod instantiate;
mod interpretation;
mod lower;
mod order;
mod output;
mod plan;
pub mod query;
mod relation;
mod stages;
mod tally;

pub use clause::SafeProgram;
pub use grounded::{Grounded, Shown, Truth};
pub use instantiate::{Unfinished, ground, ground_to_text};
pub use interpretation::Interpretation;
pub use lower::{Refusal, check, unpooled};
