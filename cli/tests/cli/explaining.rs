//! `explain`, `coverage`, `space` and `learn --folds`, as text and as JSON.

use crate::rulesmith;

#[test]
fn each_explanation_is_printed_as_text() {
    let unsatisfiable = "rain. cold.\nwet :- rain, not umbrella.\n:- wet.";
    let printed = [
        ("explain refunds --atom refund(lamp)", ""),
        ("explain timetable --atom at(logic,noon)", ""),
        ("explain - --atom n(9) --levels 2", "n(0). n(X+1) :- n(X), X < 9."),
        ("explain -", unsatisfiable),
        ("explain birds", ""),
        ("explain birds --rule flies(X):-injured(X)", ""),
        ("explain refunds --rule refund(O):-opened(O)", ""),
        ("coverage refunds", ""),
        ("space birds --skip 1 --list 2", ""),
    ]
    .map(|(words, input)| {
        let ran = rulesmith(words, input);
        format!("$ rulesmith {words}\n{}exit status {}\n", ran.out, ran.status)
    });
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("explanations", printed.join("\n"));
    });
}

#[test]
fn a_tree_is_a_list_of_nodes_in_json() {
    let json = rulesmith("explain birds --atom flies(pingu) --json", "").json();
    let nodes = &json["why"]["nodes"];
    let first = &nodes[nodes[0]["children"][0].as_u64().unwrap() as usize];
    assert_eq!(
        [&json["kind"], &nodes[0]["basis"], &first["text"]],
        ["explaining", "fails", "not penguin(pingu)"]
    );
    assert_eq!(nodes[first["children"][0].as_u64().unwrap() as usize]["rule"]["location"]["line"], 5);
}

#[test]
fn a_mistake_in_the_atom_is_shown_in_its_place() {
    let ran = rulesmith("explain birds --atom flies(pingu", "");
    assert!(ran.status == 65 && ran.errors.contains("<atom>:1:"), "{}", ran.errors);
    assert_eq!(rulesmith("explain birds --atom a --rule b.", "").status, 2);
}

#[test]
fn folds_print_a_confusion_matrix_and_leave_the_output_a_program() {
    let ran = rulesmith("learn noise --folds 2 --seed 3", "");
    assert!(
        ran.out.contains("% Held out (2 folds, seed 3): ") && ran.out.contains("not concluded"),
        "{}",
        ran.out
    );
    assert_eq!(rulesmith("check -", &ran.out).status, 0);
    let held_out = &rulesmith("learn noise --holdout 0.3 --json", "").json()["validation"]["held_out"];
    assert_eq!(held_out.as_object().unwrap().values().filter_map(|it| it.as_u64()).sum::<u64>(), 3);
    assert_eq!(rulesmith("learn noise --folds 1", "").status, 2);
    let refused = rulesmith("learn gripper --folds 2", "");
    assert!(refused.status == 65 && refused.errors.contains("only on logic programs"), "{}", refused.errors);
}
