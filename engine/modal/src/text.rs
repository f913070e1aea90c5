//! Text to syntax trees.

mod declarations;
mod expressions;
mod lexer;
mod parser;
pub mod syntax;

use rulesmith_logic::{Budget, Diagnostic, Limit};

use syntax::Declaration;

/// Reads each declaration that can be read, and gives an error for each of the others.
/// The text's first byte has the offset `start`.
pub fn read(
    text: &str,
    start: u32,
    budget: &Budget,
    errors: &mut Vec<Diagnostic>,
) -> Result<Vec<Declaration>, Limit> {
    let mut declarations = Vec::new();
    for tokens in lexer::Declarations::new(text, start) {
        budget.charge(tokens.len() as u64)?;
        let read = declarations::repetitions(&tokens)
            .map(|repetitions| repetitions.map(|tokens| parser::Parser::new(&tokens).declaration()));
        match read {
            Err(error) => errors.push(*error),
            Ok(repetitions) => {
                for declaration in repetitions {
                    budget.charge(4 * tokens.len() as u64)?;
                    match declaration {
                        Ok(declaration) => declarations.push(declaration),
                        Err(error) => {
                            errors.push(*error);
                            break;
                        }
                    }
                }
            }
        }
    }
    Ok(declarations)
}

/// A piece of source on one line, without its comments.
pub fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in lexer::Declarations::new(text, 0).flatten() {
        if token.span.start > end && !line.is_empty() {
            line.push(' ');
        }
        line += &text[token.span.start as usize..token.span.end as usize];
        end = token.span.end;
    }
    line
}
