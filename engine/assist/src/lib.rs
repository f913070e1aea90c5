//! An editor's help, from the engine's own parser; and tables in and out.
//!
//! A text that is being typed is mostly broken. So [`Workspace`] starts from tokens, takes the part that each name
//! plays from the parser, and guesses it only in statements that the parser refused.

mod complete;
mod describe;
mod directives;
mod examples;
pub mod export;
mod fix;
mod format;
pub mod graph;
pub mod import;
mod mentions;
mod rename;
mod statements;
mod workspace;

pub use fix::fix;
pub use format::format;
use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::Location;
pub use workspace::Workspace;

/// Gives the lines and columns of a span.
pub type Locate<'a> = &'a dyn Fn(Span) -> Option<Location>;

/// Why something cannot be done.
pub type Refusal = Box<Diagnostic>;

/// Whether a source is a library or an option, which nobody can edit.
pub fn is_built_in(name: &str) -> bool {
    name.starts_with('<')
}
