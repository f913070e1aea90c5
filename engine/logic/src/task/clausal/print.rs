//! Terms and clauses in Prolog's syntax.

use std::fmt::Write;

use super::{Clause, Shape, Words};
use crate::{Name, Terms, Value};

const INFIX: [&str; 15] =
    ["=", "\\=", "==", "\\==", "<", ">", "=<", ">=", "=:=", "=\\=", "is", "+", "-", "*", "/"];
/// Shared subterms let a small term have a huge text.
const LONGEST: usize = 1 << 20;

enum Piece<'a> {
    Term(Value),
    /// What follows a member of a list.
    Tail(Value),
    Text(&'a str),
}

impl Words {
    /// Variables are `A`, `B` and so on.
    pub fn show(&self, value: Value, terms: &Terms) -> String {
        let (mut out, mut pending) = (String::new(), vec![Piece::Term(value)]);
        while let Some(piece) = pending.pop().filter(|_| out.len() < LONGEST) {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Tail(tail) => match self.callable(tail, terms) {
                    Some((name, &[first, rest])) if name == self.cons => {
                        pending.extend([Piece::Tail(rest), Piece::Term(first), Piece::Text(",")])
                    }
                    _ if tail == self.nil => out.push(']'),
                    _ => pending.extend([Piece::Text("]"), Piece::Term(tail), Piece::Text("|")]),
                },
                Piece::Term(part) => match self.shape(part, terms) {
                    Shape::Variable(number) => {
                        out.push(char::from(b'A' + (number % 26) as u8));
                        out.extend((number >= 26).then(|| (number / 26).to_string()));
                    }
                    Shape::Integer(integer) => write!(out, "{integer}").unwrap_or_default(),
                    Shape::Float(float) => {
                        let text = format!("{float:?}");
                        out.push_str(&if text.contains('.') { text } else { text.replace('e', ".0e") });
                    }
                    Shape::String(text) => quote(terms.text(text), '"', &mut out),
                    Shape::Compound(name, &[first, rest]) if name == self.cons => {
                        pending.extend([Piece::Tail(rest), Piece::Term(first), Piece::Text("[")])
                    }
                    Shape::Compound(name, &[left, right]) if INFIX.contains(&terms.text(name)) => {
                        let [open, close] =
                            if part == value { ["", ""] } else { ["(", ")"] }.map(Piece::Text);
                        let middle = [" ", terms.text(name), " "].map(Piece::Text);
                        pending.extend(
                            [close, Piece::Term(right)]
                                .into_iter()
                                .chain(middle)
                                .chain([Piece::Term(left), open]),
                        );
                    }
                    Shape::Compound(name, arguments) => {
                        write_name(name, terms, &mut out);
                        pending.extend((!arguments.is_empty()).then_some(Piece::Text(")")));
                        for (place, &argument) in arguments.iter().enumerate().rev() {
                            pending.extend([
                                Piece::Term(argument),
                                Piece::Text(if place == 0 { "(" } else { "," }),
                            ]);
                        }
                    }
                },
            }
        }
        out
    }

    pub fn show_clause(&self, clause: &Clause, terms: &Terms) -> String {
        let goals = clause.body.into_iter().flat_map(|body| self.members(body, terms));
        let body = Vec::from_iter(goals.map(|goal| self.show(goal, terms))).join(", ");
        format!("{}{}{body}.", self.show(clause.head, terms), if body.is_empty() { "" } else { " :- " })
    }
}

fn write_name(name: Name, terms: &Terms, out: &mut String) {
    let text = terms.text(name);
    let is_word = text.starts_with(|it: char| it.is_ascii_lowercase())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_word || ["[]", "\\+"].contains(&text) { out.push_str(text) } else { quote(text, '\'', out) }
}

fn quote(text: &str, mark: char, out: &mut String) {
    out.push(mark);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            _ if character == mark || character == '\\' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out.push(mark);
}
