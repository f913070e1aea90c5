//! Text to logic: clingo's language, its gringo 3 dialect, XHAIL's directives, and the tasks of ILASP and FastLAS.

mod clingo;
mod lint;
pub mod prolog;
mod read;
pub mod tokens;

pub use clingo::las::is_las;
pub use clingo::{Dialect, read_constant, read_goal, read_rules};
pub use lint::lint;
pub use read::{Includes, NoIncludes, Reading, read, read_las, read_text};
