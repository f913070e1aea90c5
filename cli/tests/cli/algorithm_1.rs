//! Algorithm 1 on the thesis's bean programs. `W1` stands for `in(whitebag,b1)`, and `B1` for `in(blackbag,b1)`.

use serde_json::Value;

use crate::rulesmith;

fn short(literal: &Value) -> String {
    literal.as_str().unwrap().replace("in(whitebag,b", "W").replace("in(blackbag,b", "B").replace(')', "")
}

fn sorted(mut parts: Vec<String>, separator: &str) -> String {
    parts.sort();
    parts.join(separator)
}

/// The number of answer sets, the sets that reject each candidate, and the scores.
fn assert_gives(candidates: &str, method: &str, expected: (u64, &str, &str)) {
    let result =
        rulesmith(&format!("ask --json --questions {method} bean-questions/beans.lp -"), candidates).json();
    let list = |value: &Value| value.as_array().unwrap().clone();
    let sets_of = |candidate: usize| {
        let own =
            list(&result["generation"]["relevant"]).into_iter().filter(|set| set["candidate"] == candidate);
        let text = sorted(
            own.map(|set| sorted(list(&set["literals"]).iter().map(short).collect(), " ")).collect(),
            ", ",
        );
        if text.is_empty() { "none".to_owned() } else { text }
    };
    let sets = Vec::from_iter((0..list(&result["candidates"]).len()).map(sets_of)).join(" / ");
    let scores = list(&result["questions"])
        .iter()
        .map(|it| format!("{} {}", short(&it["literal"]), it["score"]))
        .collect();
    assert_eq!(
        (result["generation"]["answer_sets"].as_u64().unwrap(), &sets[..], &sorted(scores, ", ")[..]),
        expected
    );
}

#[test]
fn three_new_rules_of_section_3_3() {
    let candidates = "#candidate 1 in(blackbag,B) :- beancolour(B,black).
        #candidate 2 in(blackbag,B) :- special(B). #candidate 3 in(blackbag,B) :- poisonous(B).";
    assert_gives(
        candidates,
        "thesis",
        (
            8,
            "none / -B1, -B1 B3, -B1 B3 W1, -B1 W1 / -B3, -B3 B1, -B3 B1 W3, -B3 W3",
            "B1 0.5, B3 0.5, W1 0, W3 0",
        ),
    );
    assert_gives(
        candidates,
        "thesis-relaxed",
        (9, "none / -B1, -B1 W1 / -B3, -B3 W3", "B1 0, B3 0, W1 0, W3 0"),
    );
}

#[test]
fn the_changed_rule_of_section_3_4() {
    let candidates = "#candidate 1 in(whitebag,B) :- special(B). #candidate 2 in(whitebag,B) :- poisonous(B).
        #candidate 2 in(whitebag,B) :- special(B), beancolour(B,white).";
    assert_gives(candidates, "thesis", (2, "none / none", ""));
    assert_gives(candidates, "thesis-relaxed", (3, "none / -W3, -W3 B3", "B3 0, W3 0"));
}

#[test]
fn the_same_without_the_old_rule() {
    let candidates =
        "#candidate 1 in(whitebag,B) :- special(B). #candidate 2 in(whitebag,B) :- poisonous(B).";
    assert_gives(
        candidates,
        "thesis",
        (4, "-W1 B1 W3, -W1 W3 / -W3 B3 W1, -W3 W1", "B1 0, B3 0, W1 0.5, W3 0.5"),
    );
    assert_gives(candidates, "thesis-relaxed", (5, "-W1, -W1 B1 / -W3, -W3 B3", "B1 0, B3 0, W1 0, W3 0"));
}

#[test]
fn the_nested_rules_of_section_3_5() {
    let candidates = "#candidate 1 in(whitebag,B) :- beancolour(B,white).
        #candidate 2 in(whitebag,B) :- beancolour(B,white), special(B).";
    assert_gives(candidates, "thesis", (6, "none / none", ""));
    assert_gives(candidates, "thesis-relaxed", (9, "-W3, -W3 B3 / none", "B3 0, W3 0"));
}

#[test]
fn the_three_rules_of_section_3_6() {
    let candidates = "#candidate 1 in(whitebag,B) :- bean(B), not beancolour(B,white).
        #candidate 2 in(whitebag,B) :- poisonous(B). #candidate 3 -in(whitebag,B) :- beancolour(B,white).";
    assert_gives(
        candidates,
        "thesis",
        (
            17,
            "-W2, -W2 B2 / -W2 -W3, -W2 -W3 B2, -W2 -W3 B2 B3, -W2 -W3 B3, -W3, -W3 B3 / W1, W1 W3, W3",
            "B2 0, B3 0, W1 0, W2 0, W3 1",
        ),
    );
    assert_gives(
        candidates,
        "thesis-relaxed",
        (
            17,
            "-W2, -W2 B2 / -W2 -W3, -W2 -W3 B2, -W2 -W3 B2 B3, -W2 -W3 B3, -W3, -W3 B3 / W1, W1 W3, W3",
            "B2 0, B3 0, W1 0, W2 0, W3 1",
        ),
    );
}

#[test]
fn the_same_without_the_first_not() {
    let candidates = "#candidate 1 in(whitebag,B) :- beancolour(B,white).
        #candidate 2 in(whitebag,B) :- poisonous(B). #candidate 3 -in(whitebag,B) :- beancolour(B,white).";
    assert_gives(
        candidates,
        "thesis",
        (
            17,
            "-W1, -W1 -W3, -W1 -W3 B1, -W1 -W3 B1 B3, -W1 -W3 B3, -W1 B1 / -W2, -W2 -W3, -W2 -W3 B2, -W2 -W3 B2 B3, -W2 -W3 B3, -W2 B2, -W3, -W3 B3 / W1 W3, W3",
            "B1 0, B2 0, B3 0, W1 0.5, W2 0, W3 1",
        ),
    );
    assert_gives(
        candidates,
        "thesis-relaxed",
        (
            17,
            "-W1, -W1 -W3, -W1 -W3 B1, -W1 -W3 B1 B3, -W1 -W3 B3, -W1 B1 / -W2, -W2 -W3, -W2 -W3 B2, -W2 -W3 B2 B3, -W2 -W3 B3, -W2 B2, -W3, -W3 B3 / W1 W3, W3",
            "B1 0, B2 0, B3 0, W1 0.5, W2 0, W3 1",
        ),
    );
}

#[test]
fn only_changed_heads_are_abduced_and_only_under_their_common_conditions() {
    let task = "t(a;b;c). f(a;b). g(a;c). h(a;b;c). shared(a). #example p(a).
        #candidate 1 p(X) :- t(X), f(X), h(X). #candidate 2 p(Y) :- h(Y), t(Y), g(Y).
        #candidate 1 q(X) :- shared(X). #candidate 2 q(X) :- shared(X).";
    let result = rulesmith("ask --json --questions thesis -", task).json();
    let program = result["generation"]["program"].as_array().unwrap().iter().filter_map(Value::as_str);
    let open = Vec::from_iter(program.filter(|rule| rule.starts_with(['{', 'q'])));
    assert_eq!(open, ["q(X) :- shared(X).", "{ p(V1) } :- t(V1), h(V1)."]);
}

#[test]
fn an_explosion_of_answer_sets_ends_with_advice() {
    let task =
        "t(1..60). f(1..40). g(20..60). #candidate 1 p(X) :- t(X), f(X). #candidate 2 p(X) :- t(X), g(X).";
    let ran = rulesmith("ask --questions thesis-relaxed -", task);
    assert!(
        ran.errors.contains("too many answer sets") && ran.out.contains("Candidate 2 of 2"),
        "{}",
        ran.errors
    );
}
