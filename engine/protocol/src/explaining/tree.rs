//! Proof trees and failure trees.

use serde::{Deserialize, Serialize};

use super::Statement;

/// One line of a tree. An atom has one node however often it is used, so a tree may lead back into itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// An atom, a condition or a rule, with the values of its variables filled in where it is a condition.
    pub text: String,
    /// `None` for a condition that was not reached.
    pub holds: Option<bool>,
    pub basis: Basis,
    /// The reason in words, where the rule and the children do not give it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<Statement>,
    /// Each variable of the rule, and its value.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bindings: Vec<(String, String)>,
    /// Places among the nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Fact,
    /// The children are the conditions of its rule, which all hold.
    Derived,
    /// The same, of a choice, a disjunction or an `#external`, and this answer set takes the atom.
    Chosen,
    /// The same, but this answer set does not.
    LeftOut,
    /// No fact gives the atom, and no rule's head fits it.
    Undefined,
    /// The children are the conditions of its rule, and one fails.
    Fails,
    /// The children are the rules that could give it, nearest miss first.
    RulesFail,
    /// It has variables, and the children are instances that hold.
    Instances,
    /// The only child is the atom under the `not`.
    Negation,
    Comparison,
    /// The children are the elements of an aggregate, or the instances of a conditional literal.
    Aggregate,
    /// The children are its parts.
    Conjunction,
    /// It is a constraint, and the children are its conditions, which all hold.
    Broken,
    NotReached,
    /// An atom that can be asked about next.
    Folded,
}

impl Node {
    pub fn new(text: String, holds: Option<bool>, basis: Basis) -> Self {
        Self {
            text,
            holds,
            basis,
            note: String::new(),
            rule: None,
            bindings: Vec::new(),
            children: Vec::new(),
        }
    }

    /// Whether a child is no part of the reason: a condition that holds in a rule that fails.
    pub fn sets_aside(&self, child: &Self) -> bool {
        self.holds == Some(false)
            && matches!(self.basis, Basis::Fails | Basis::Conjunction)
            && child.holds == Some(true)
    }

    /// Its rule's text, unless that only repeats its own.
    pub fn rule_text(&self) -> Option<&str> {
        let text = &self.rule.as_ref()?.text;
        (*text != self.text && text.strip_suffix('.') != Some(&self.text)).then_some(text)
    }

    /// "X = 1, Y = a"
    pub fn values(&self) -> String {
        Vec::from_iter(self.bindings.iter().map(|(name, value)| format!("{name} = {value}"))).join(", ")
    }
}
