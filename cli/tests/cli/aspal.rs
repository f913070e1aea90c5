//! ASPAL's three top theories, and revision by XHAIL.

use serde_json::{Value, json};

use crate::rulesmith;

const ENCODINGS: [&str; 3] = ["original", "list", "double-negation"];

fn learned(words: &str, input: &str) -> Value {
    rulesmith(&format!("learn --json {words}"), input).json()
}

/// Each hypothesis as its sorted rules.
fn theories(result: &Value) -> Vec<Vec<String>> {
    let sorted = |hypothesis: &Value| {
        let mut rules: Vec<String> = serde_json::from_value(hypothesis["rules"].clone()).unwrap();
        rules.sort();
        rules
    };
    result["hypotheses"].as_array().unwrap().iter().map(sorted).collect()
}

#[test]
fn each_encoding_solves_beans() {
    for encoding in ENCODINGS {
        let result = learned(&format!("beans --all --learner aspal --encoding {encoding}"), "");
        let rule = "in(V1,V2) :- bagcolour(V1,V3), beancolour(V2,V3), bag(V1), bean(V2), colour(V3).";
        assert_eq!(theories(&result), [[rule]], "{encoding}");
        assert_eq!(
            (&result["learner"], &result["top_theory"]["encoding"]),
            (&json!("aspal"), &json!(encoding))
        );
    }
}

#[test]
fn each_generated_program_runs_as_it_is_shown() {
    for theory in rulesmith("encodings beans --json", "").json()["encodings"].as_array().unwrap() {
        let lines: Vec<String> = serde_json::from_value(theory["program"].clone()).unwrap();
        let solved = rulesmith("solve beans/theory.lp - --json", &lines.join("\n")).json();
        assert_eq!(solved["Models"]["Costs"], json!([3]), "{}", theory["encoding"]);
    }
}

#[test]
fn double_negation_finds_the_three_revisions_of_file_sharing() {
    let result = learned("file-sharing --all --encoding double-negation", "");
    assert_eq!(theories(&result).len(), 3);
    assert_eq!(theories(&result), theories(&learned("file-sharing --all", "")));
}

#[test]
fn double_negation_is_not_believed_when_a_rule_supports_itself() {
    let task = "t(a;b). q(a). #modeh p(+t). #modeb p(+t). #modeb q(+t) =3. #maxbody 1. #maxrules 1.
        #example p(a). #example not p(b).";
    assert_eq!(theories(&learned("- --all --encoding double-negation", task)), [["p(V1) :- q(V1), t(V1)."]]);
    let hopeless = learned("- --encoding double-negation", &task.replace("#modeb q(+t) =3.", ""));
    assert_eq!(hopeless["claim"], "Nothing within the top theory fits");
}

#[test]
fn only_double_negation_lacks_the_second_output_of_a_mode() {
    let task = "person(a;b;c). parent(a,b;b,c). #modeh elder(+person). #modeb parent(+person,-person).
        #maxbody 2. #maxrules 1. #example elder(a). #example not elder(b).";
    let costs =
        ENCODINGS.map(|it| learned(&format!("- --encoding {it}"), task)["hypotheses"][0]["cost"].as_u64());
    assert_eq!(costs, [Some(3), Some(3), None]);
}

#[test]
fn a_task_may_use_the_names_of_the_top_theory() {
    let task = r#"body(a;b). rule(a,"@rule"). link("@rule";x). cost(1,2,3). del(1). #const last = 1. #const b1 = 1.
        #revisable try(X) :- body(X). #modeb not rule(+body,$link). #maxbody 1. #maxrules 1.
        #example try(a). #example not try(b)."#;
    for learner in
        ENCODINGS.map(|it| format!("--encoding {it}")).into_iter().chain(["--learner xhail".into()])
    {
        assert_eq!(
            theories(&learned(&format!("- {learner}"), task)),
            [[r#"try(X) :- rule(X,"@rule"), body(X)."#]],
            "{learner}"
        );
    }
}

#[test]
fn an_encoding_that_is_too_large_is_over_the_limit() {
    let task =
        "t(1). c(1..150). #modeh p(+t). #modeb q(+t,$c). q(1,1). #maxbody 4. #maxrules 1. #example p(1).";
    let lines = rulesmith("encodings -", task).out;
    assert_eq!(
        Vec::from_iter(lines.lines().map(|line| line.ends_with("over the limit"))),
        [false, true, false],
        "{lines}"
    );
}

#[test]
fn xhail_takes_the_phone_theory_through_its_three_days() {
    let result = learned("phone --learner xhail", "");
    let firsts =
        Vec::from_iter(result["steps"].as_array().unwrap().iter().map(|step| &step["hypotheses"][0]));
    assert_eq!(Vec::from_iter(firsts.iter().map(|it| it["cost"].clone())), [2, 3, 3]);
    assert_eq!(firsts[1]["rules"], learned("phone", "")["steps"][1]["hypotheses"][0]["rules"]);
    assert_eq!(result["learner"], "xhail");
}

#[test]
fn xhail_tells_two_variables_apart_even_where_they_have_one_value() {
    let task = "t(a;b). f(a). #revisable p(X,Y) :- t(X), t(Y). #modeb f(+t). #maxbody 1. #maxrules 1.
        #example not p(a,a). #example p(a,b).";
    let result = learned("- --learner xhail", task);
    assert_eq!(theories(&result), [["p(X,Y) :- not f(Y), t(X), t(Y)."]]);
}
