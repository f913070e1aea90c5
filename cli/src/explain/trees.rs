//! Trees and conflicts as indented text.

use std::io::{self, Write};

use rulesmith_protocol::Location;
use rulesmith_protocol::explaining::{Basis, Conflict, Node, Statement, Why};

use crate::terminal::Out;

/// A deeper line is indented no further, and gives its depth.
const DEEPEST_INDENT: usize = 30;

pub fn place(location: Option<&Location>) -> String {
    location.map_or(String::new(), |it| format!("  [{}:{}]", it.file, it.line))
}

fn origin(statement: &Statement) -> String {
    if statement.location.is_some() { place(statement.location.as_ref()) } else { "  [learned]".to_owned() }
}

/// Prints each node's reason once, and leaves out the proofs of what is beside the point.
fn print_tree(nodes: &[Node], out: &mut Out) -> io::Result<()> {
    let (mut waiting, mut is_told, mut has_folds) = (vec![(0, 0, false)], vec![false; nodes.len()], false);
    while let Some((place, depth, is_aside)) = waiting.pop() {
        let node = &nodes[place];
        let indent = "  ".repeat(depth.min(DEEPEST_INDENT))
            + &if depth > DEEPEST_INDENT { format!("({depth}) ") } else { String::new() };
        let mark = node.holds.map_or('?', |holds| if holds { '+' } else { '-' });
        write!(out, "{indent}{mark} {}", node.text)?;
        if !node.children.is_empty() && (is_aside || std::mem::replace(&mut is_told[place], true)) {
            writeln!(out, "{}", if is_aside { "" } else { "  % as above" })?;
            continue;
        }
        has_folds |= node.basis == Basis::Folded && !is_aside;
        match (node.basis, &node.note[..]) {
            (Basis::Folded, _) if !is_aside => write!(out, "  % ...")?,
            (_, "") => {}
            (_, note) => write!(out, "  % {}", note.replace('`', ""))?,
        }
        if let Some(text) = node.rule_text() {
            write!(out, "\n{indent}  {} {text}", if node.holds == Some(true) { "by" } else { "tried" })?;
        }
        let values =
            if node.bindings.is_empty() { String::new() } else { format!("  with {}", node.values()) };
        writeln!(out, "{}{values}", node.rule.as_ref().map_or(String::new(), origin))?;
        waiting.extend(
            node.children.iter().rev().map(|&child| (child, depth + 1, node.sets_aside(&nodes[child]))),
        );
    }
    if has_folds {
        writeln!(out, "\nAn atom with ... is folded. Ask about it with --atom, or unfold more with --levels.")
    } else {
        Ok(())
    }
}

fn print_statements(conflict: &Conflict, out: &mut Out) -> io::Result<()> {
    conflict.statements.iter().try_for_each(|it| writeln!(out, "  {}{}", it.text, origin(it)))
}

pub fn print_why(why: &Why, out: &mut Out) -> io::Result<()> {
    writeln!(out, "{} {}.\n", why.title().replace('`', ""), why.standing())?;
    print_tree(&why.nodes, out)?;
    let Some(conflict) = &why.forced_by else { return Ok(()) };
    writeln!(out, "\nThe opposite is ruled out by:")?;
    print_statements(conflict, out)
}

pub fn print_conflict(conflict: &Conflict, out: &mut Out) -> io::Result<()> {
    writeln!(out, "{}. {}\n", conflict.title().replace('`', ""), conflict.claim())?;
    print_statements(conflict, out)?;
    if conflict.breach.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nOne way in which it shows:\n")?;
    print_tree(&conflict.breach, out)
}
