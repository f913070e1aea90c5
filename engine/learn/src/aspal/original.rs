//! The original top theory (section 4.2): `rule(Rule,Level,Literal)` builds each rule one level at a time.

use rulesmith_logic::Terms;
use rulesmith_logic::print::Print;
use rulesmith_logic::task::Role;

use super::bias::Bias;
use super::text::{clause, tuple};
use super::{Abduced, Scheme};
use crate::instance::Skeleton;

pub(super) const SCHEME: Scheme = Scheme { write, abducibles: &[("rule", 3)], read };

fn write(bias: &Bias, terms: &mut Terms) -> Vec<String> {
    let mut lines = vec!["% The top theory".to_owned()];
    for head in &bias.heads {
        let (chosen, body) = (
            format!("@rule(R,0,{})", head.term()),
            format!("@body(R,1,{})", tuple(head.variables(Role::Output))),
        );
        lines.push(clause(&head.literal(terms).show(terms), [head.guards(terms), chosen, body]));
    }
    lines.push("@body(R,L,In) :- @level(R,L,S), @vars(S,In), @rule(R,L,@last).".to_owned());
    for body in &bias.bodies {
        let (conditions, next) = Bias::step(body, terms);
        let (chosen, rest) =
            (format!("@level(R,L,S), @rule(R,L,{})", body.term()), format!("@body(R,L+1,{next})"));
        lines.push(clause("@body(R,L,In)", [vec![chosen], conditions, vec![rest]].concat()));
    }
    lines.extend(bias.sequences(terms));
    let Bias { most_body, most_rules, .. } = bias;
    let abducibles = format!(
        "% The abducibles
{{ @rule(R,0,H) : @head(H,_) }} 1 :- R = 1..{most_rules}.
@level(R,1,S) :- @rule(R,0,H), @head(H,S).
1 {{ @rule(R,L,B) : @literal(S,B,_), L <= {most_body}; @rule(R,L,@last) }} 1 :- @level(R,L,S).
@level(R,L+1,T) :- @level(R,L,S), @rule(R,L,B), @literal(S,B,T).
:- @rule(R,L,A), @rule(R,L+1,B), @out_of_order(A,B).
:- @rule(R,0,_), R > 1, not @rule(R-1,0,_).
:- @rule(R,0,A), @rule(R+1,0,B), B < A.
@cost(W,P,(R,L)) :- @rule(R,L,(Id,_,_)), @weight(Id,W,P)."
    );
    lines.extend(abducibles.lines().map(str::to_owned));
    lines
}

fn read(bias: &Bias, abduced: &Abduced, terms: &Terms) -> Vec<Skeleton> {
    let mut rows = Vec::from_iter(&abduced[0]);
    rows.sort_by_key(|row| (terms.as_integer(row[0]), terms.as_integer(row[1])));
    let rules = rows.chunk_by(|a, b| a[0] == b[0]);
    rules.filter_map(|rows| bias.sequence(&Vec::from_iter(rows.iter().map(|row| row[2])), terms)).collect()
}
