//! The list top theory (section 4.3): `rule(List)` is a whole rule, so every possible rule is ground.

use rulesmith_logic::Terms;
use rulesmith_logic::print::Print;
use rulesmith_logic::task::Role;

use super::bias::Bias;
use super::text::{clause, numbered, parts, tuple};
use super::{Abduced, Scheme};
use crate::instance::Skeleton;

pub(super) const SCHEME: Scheme = Scheme { write, abducibles: &[("rule", 1)], read };

fn write(bias: &Bias, terms: &mut Terms) -> Vec<String> {
    let mut lines = vec!["% The top theory".to_owned()];
    for head in &bias.heads {
        let body = format!("@body({},({},))", tuple(head.variables(Role::Output)), head.term());
        lines.push(clause(&head.literal(terms).show(terms), [head.guards(terms), body]));
    }
    lines.push("@body(In,P) :- @partial_rule(P,S), @vars(S,In), @rule(P).".to_owned());
    for body in &bias.bodies {
        let (conditions, next) = Bias::step(body, terms);
        let rest = vec![
            format!("@partial_rule(P,S), @append_body({},P,Q)", body.term()),
            format!("@body({next},Q)"),
        ];
        lines.push(clause("@body(In,P)", [conditions, rest].concat()));
    }
    lines.extend(bias.sequences(terms));
    lines.push("% Partial rules, each of a fixed length".to_owned());
    lines.push("@partial_rule((B0,),S) :- @head(B0,S).".to_owned());
    for last in 1..=bias.most_body as usize {
        let [old, new] = [last, last + 1].map(|length| tuple(numbered('B', 0..length)));
        let before = last - 1;
        lines.extend([
            format!("@partial_rule({new},T) :- @partial_rule({old},S), @literal(S,B{last},T), not @out_of_order(B{before},B{last})."),
            format!("@append_body(B{last},{old},{new}) :- @partial_rule({new},_)."),
        ]);
    }
    lines.push("% The abducibles".to_owned());
    lines.push(format!("{{ @rule(P) : @partial_rule(P,_) }} {}.", bias.most_rules));
    for length in 1..=1 + bias.most_body as usize {
        let literals = numbered('B', 0..length);
        let levels = Vec::from_iter(literals.iter().enumerate().map(|(level, it)| format!("({level},{it})")))
            .join(";");
        let list = tuple(&literals);
        lines.push(format!(
            "@cost(W,P,({list},L)) :- @rule({list}), (L,(Id,_,_)) = ({levels}), @weight(Id,W,P)."
        ));
    }
    lines
}

fn read(bias: &Bias, abduced: &Abduced, terms: &Terms) -> Vec<Skeleton> {
    abduced[0].iter().filter_map(|row| bias.sequence(parts(row[0], terms), terms)).collect()
}
