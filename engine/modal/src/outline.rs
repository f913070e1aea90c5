//! What part each declaration of a text plays, without checking its types.

use rulesmith_logic::source::Source;
use rulesmith_logic::{Budget, Limit, Span};

use crate::text::syntax::Says;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A type or a signature.
    Declaration,
    /// An equation or an assumption.
    Definition,
    /// `step` or `viewpoint`, which change what later lines mean.
    Context,
    Rewrite,
    /// A label or the bound.
    Language,
    Example,
    Learn,
    Question,
}

/// The declarations that can be read. One with a `for` is there once for each repetition.
pub fn outline(source: &Source, budget: &Budget) -> Result<Vec<(Part, Span)>, Limit> {
    let part = |says: &Says| match says {
        Says::Data { .. } | Says::Synonym { .. } | Says::Signature { .. } => Part::Declaration,
        Says::Equation { .. } | Says::Formula { .. } | Says::Equality { .. } => Part::Definition,
        Says::Viewpoint(_) | Says::Step => Part::Context,
        Says::Rewrite(_) => Part::Rewrite,
        Says::Label(_) | Says::Bound(_) => Part::Language,
        Says::Example { .. } => Part::Example,
        Says::Learn(_) => Part::Learn,
        Says::Query(_) | Says::Eval(_) | Says::Prove(_) | Says::Count { .. } | Says::Path { .. } => {
            Part::Question
        }
    };
    let declarations = crate::text::read(&source.text, source.start, budget, &mut Vec::new())?;
    Ok(declarations.iter().map(|it| (part(&it.says), it.span)).collect())
}
