//! What sets a revised rule apart from the old one, and a hypothesis from its rivals.

use rulesmith_protocol::{Change, Hypothesis};

/// A rule as its head and its literals, each with the punctuation after it.
pub fn parts(rule: &str) -> Vec<(&str, &str)> {
    let (mut parts, mut start, mut depth, mut in_string, mut is_escaped) = (Vec::new(), 0, 0, false, false);
    for (place, character) in rule.char_indices() {
        match character {
            _ if in_string => {
                (in_string, is_escaped) = (is_escaped || character != '"', !is_escaped && character == '\\')
            }
            '"' => in_string = true,
            '(' | '{' => depth += 1,
            ')' | '}' => depth -= 1,
            _ if depth > 0 || place < start => {}
            _ => {
                let is_last = character == '.' && place + 1 == rule.len();
                if let Some(gap) = [" :- ", ", "]
                    .into_iter()
                    .find(|it| rule[place..].starts_with(it))
                    .or(is_last.then_some("."))
                {
                    parts.push((&rule[start..place], gap));
                    start = place + gap.len();
                }
            }
        }
    }
    parts.extend((start < rule.len()).then(|| (&rule[start..], "")));
    parts
}

/// Whether a literal is missing from one of the rules on the other side of a change.
pub fn is_changed(literal: &str, others: &[String]) -> bool {
    others.iter().any(|rule| parts(rule).iter().all(|(it, _)| *it != literal))
}

fn changed_literals<'a>(rules: &'a [String], others: &[String]) -> Vec<&'a str> {
    let mut literals = Vec::new();
    for (literal, _) in rules.iter().flat_map(|rule| parts(rule)) {
        literals.extend((is_changed(literal, others) && !literals.contains(&literal)).then_some(literal));
    }
    literals
}

fn quoted<T: AsRef<str>>(texts: &[T], separator: &str) -> String {
    Vec::from_iter(texts.iter().map(|it| format!("`{}`", it.as_ref()))).join(separator)
}

/// The literals that a change brings into a rule, and those that it takes out.
fn gains_and_losses(change: &Change) -> [Vec<&str>; 2] {
    [changed_literals(&change.added, &change.removed), changed_literals(&change.removed, &change.added)]
}

/// A change in words, less what each of `all` does to the same rule. `None` if nothing is left.
fn describe(change: &Change, all: &[Hypothesis]) -> Option<String> {
    let Some(location) = &change.location else {
        return Some(format!("new rule {}", quoted(&change.added, " ")));
    };
    let alike = Vec::from_iter(
        all.iter()
            .map(|it| it.changes.iter().find(|it| it.location == change.location).map(gains_and_losses)),
    );
    let [new, old] = [0, 1].map(|side| {
        let is_shared =
            |literal: &&str| alike.iter().all(|it| it.as_ref().is_some_and(|it| it[side].contains(literal)));
        Vec::from_iter(gains_and_losses(change)[side].iter().copied().filter(|it| !is_shared(it)))
    });
    let separator = if change.added.len() > 1 { " or " } else { " and " };
    let gains = (!new.is_empty()).then(|| format!("gains {}", quoted(&new, separator)));
    let loses = (!old.is_empty()).then(|| format!("loses {}", quoted(&old, " and ")));
    let what = if change.added.is_empty() {
        "goes".to_owned()
    } else {
        Vec::from_iter(gains.into_iter().chain(loses)).join(", and ")
    };
    (!what.is_empty()).then(|| format!("line {} {what}", location.line))
}

/// For each hypothesis, a line on what it has and some rival lacks. Program text stands between backticks.
pub fn summaries(hypotheses: &[Hypothesis]) -> Vec<String> {
    let summary = |hypothesis: &Hypothesis| {
        let own =
            hypothesis.changes.iter().filter(|it| hypotheses.iter().any(|other| !other.changes.contains(it)));
        let rules =
            hypothesis.rules.iter().filter(|it| hypotheses.iter().any(|other| !other.rules.contains(it)));
        match hypothesis.changes.iter().any(|it| it.location.is_some()) {
            true => Vec::from_iter(own.filter_map(|it| describe(it, hypotheses))).join("; "),
            false => quoted(&Vec::from_iter(rules), " "),
        }
    };
    hypotheses
        .iter()
        .map(summary)
        .map(|it| if it.is_empty() { "nothing more than the others".to_owned() } else { it })
        .collect()
}

#[cfg(test)]
mod tests {
    use rulesmith_protocol::Location;

    use super::*;

    #[test]
    fn a_rule_is_cut_only_between_its_literals() {
        let cut = parts(r#"p(X,"a, \" :- b") :- q(X, 1.5), X >= 2.5."#);
        assert_eq!(cut, [(r#"p(X,"a, \" :- b")"#, " :- "), ("q(X, 1.5)", ", "), ("X >= 2.5", ".")]);
    }

    #[test]
    fn a_summary_leaves_out_what_all_rivals_share() {
        let change = |line, removed: &str, added: &[&str]| Change {
            location: Some(Location { file: "a.lp".into(), line, column: 1, end_line: line, end_column: 2 }),
            removed: vec![removed.into()],
            added: added.iter().map(|it| it.to_string()).collect(),
            auxiliary: false,
        };
        let with = |own| Hypothesis { changes: vec![change(1, "z.", &[]), own], ..Hypothesis::default() };
        let rivals =
            [with(change(2, "p :- a, b.", &["p :- a, c.", "p :- a, not d."])), with(change(3, "q.", &[]))];
        assert_eq!(summaries(&rivals), ["line 2 gains `c` or `not d`, and loses `b`", "line 3 goes"]);
        let rivals = [with(change(2, "p :- a.", &["p :- b, c."])), with(change(2, "p :- a.", &["p :- b."]))];
        assert_eq!(summaries(&rivals), ["line 2 gains `c`", "nothing more than the others"]);
    }
}
