//! `rulesmith graph`.

use std::io::{self, Write};

use rulesmith_protocol::assisting::{Ask, Edge, Graph};

use super::{Ended, Input, bad_input};
use crate::terminal::Out;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Only this predicate, what it depends on, and what depends on it
    #[arg(long, value_name = "NAME/ARITY")]
    around: Option<String>,
    /// Print the picture
    #[arg(long, conflicts_with = "json")]
    svg: bool,
    /// Print it for Graphviz
    #[arg(long, conflicts_with_all = ["json", "svg"])]
    dot: bool,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(arguments: &Arguments, out: &mut Out) -> Result<(), Ended> {
    let graph =
        arguments.input.ask(Ask::Graph { around: arguments.around.clone() }, out)?.graph.unwrap_or_default();
    match &graph.picture {
        _ if arguments.input.common.json => {}
        _ if arguments.dot => print_dot(&graph, out)?,
        _ if !arguments.svg => print_text(&graph, out)?,
        Some(picture) => out.write_all(picture.as_bytes())?,
        None if graph.nodes.is_empty() => return Err(bad_input("there is no predicate to draw".to_owned())),
        None => {
            return Err(bad_input("the graph is too large to draw; use `--around` or `--dot`".to_owned()));
        }
    }
    Ok(())
}

fn print_text(graph: &Graph, out: &mut Out) -> io::Result<()> {
    for (node, conditions) in graph.nodes.iter().zip(graph.conditions()) {
        let arrow = if conditions.is_empty() { "" } else { " <- " };
        writeln!(out, "{} ({}){arrow}{}", node.name, node.kind.words(), conditions.join(", "))?;
    }
    for cycle in &graph.cycles {
        let names = Vec::from_iter(cycle.nodes.iter().map(|&it| &graph.nodes[it].name[..]));
        writeln!(
            out,
            "Cycle{}: {}",
            if cycle.through_negation { " through negation" } else { "" },
            names.join(", ")
        )?;
    }
    Ok(())
}

fn print_dot(graph: &Graph, out: &mut Out) -> io::Result<()> {
    writeln!(out, "digraph dependencies {{\n  rankdir=LR;\n  node [shape=box];")?;
    for (number, node) in graph.nodes.iter().enumerate() {
        let name = node.name.replace('\\', "\\\\").replace('"', "\\\"");
        writeln!(out, "  n{number} [label=\"{name}\\n{}\"];", node.kind.words())?;
    }
    for &Edge { from, to, negative, possible, in_cycle } in &graph.edges {
        let marks =
            [(negative, "style=dashed label=not"), (possible, "style=dotted"), (in_cycle, "penwidth=2.5")];
        writeln!(
            out,
            "  n{from} -> n{to} [{}];",
            Vec::from_iter(marks.iter().filter(|it| it.0).map(|it| it.1)).join(" ")
        )?;
    }
    writeln!(out, "}}")
}
