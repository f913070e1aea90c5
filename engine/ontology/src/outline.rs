//! What each statement of a KIF text says something about, without building a base.

use rulesmith_logic::Span;
use rulesmith_logic::source::Source;
use rulesmith_logic::syntax::Relation;

use crate::kif::{Form, Forms, Word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub span: Span,
    /// Whether it is a `defrule`.
    pub is_rule: bool,
    /// The class or relation that a fact asserts or denies, or that a rule concludes.
    pub about: Option<String>,
}

/// The statements that can be read, with each `and` and `assert` opened.
pub fn outline(source: &Source) -> Vec<Statement> {
    let mut statements = Vec::new();
    Forms::new(&source.text, source.start).flatten().for_each(|form| add(&form, &mut statements));
    statements
}

fn add(form: &Form<'_>, statements: &mut Vec<Statement>) {
    let (is_rule, subject) = match (form.word(), form.items().unwrap_or_default()) {
        (Some(Word::And | Word::Assert), [_, parts @ ..]) => {
            return parts.iter().for_each(|part| add(part, statements));
        }
        (Some(Word::Command), _) => return,
        (Some(Word::Rule), [_, _, rule, ..]) => (true, consequent(rule)),
        _ => (false, Some(form)),
    };
    statements.push(Statement { span: form.span, is_rule, about: subject.and_then(predicate) });
}

fn consequent<'f>(rule: &'f Form<'f>) -> Option<&'f Form<'f>> {
    match (rule.word()?, rule.items()?) {
        (Word::Forall, [_, _, inner]) => consequent(inner),
        (Word::Implies, [_, _, then]) | (Word::Compare(Relation::LessOrEqual), [_, then, _]) => Some(then),
        _ => None,
    }
}

fn predicate(atom: &Form<'_>) -> Option<String> {
    match (atom.word(), atom.items()?) {
        (Some(Word::Not | Word::Deny | Word::And), [_, inner]) => predicate(inner),
        (Some(Word::Compare(Relation::Equal)), [_, left, right]) => {
            predicate(left).or_else(|| predicate(right))
        }
        (Some(Word::Instance), [_, _, name]) | (None, [name, ..]) => name.name().map(str::to_owned),
        _ => None,
    }
}
