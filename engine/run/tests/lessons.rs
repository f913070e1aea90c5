//! Each lesson gives what its text promises, before and after the change that it suggests.

use std::fs;

use rulesmith_protocol::{Event, File, Report, Request};
use rulesmith_run::{Recorder, run};
use serde_json::{Value, json};

/// Each hypothesis or answer set on a line, or why there is none. The edits are replacements in the files.
fn lesson(name: &str, edits: &[(&str, &str)]) -> Vec<String> {
    let read = |path: &str| {
        fs::read_to_string(format!("{}/../../public/lessons/{path}", env!("CARGO_MANIFEST_DIR")))
    };
    let entry: Value = serde_json::from_str(&read(&format!("{name}/lesson.json")).unwrap()).unwrap();
    let blank = json!({ "command": entry["command"], "options": entry["options"], "files": [] });
    let mut request: Request = serde_json::from_value(blank).unwrap();
    for file in entry["files"].as_array().unwrap().iter().filter_map(Value::as_str) {
        request.files.push(File { name: file.into(), text: read(&format!("{name}/{file}")).unwrap() });
    }
    for (old, new) in edits {
        let file = request.files.iter_mut().find(|file| file.text.contains(old)).expect(old);
        file.text = file.text.replacen(old, new, 1);
    }
    request.options.all = true;
    let recorder = Recorder::default();
    let outcome = run(request, &recorder);
    assert!(!edits.is_empty() || outcome.diagnostics.is_empty(), "{:?}", outcome.diagnostics);
    match outcome.report {
        Report::Learning(it) if it.hypotheses.is_empty() => {
            it.diagnosis.into_iter().map(|it| it.code).collect()
        }
        Report::Learning(it) => {
            let mut all = Vec::from_iter(it.hypotheses.iter().map(|hypothesis| hypothesis.rules.join(" ")));
            all.sort();
            all
        }
        Report::Solving(_) => {
            let atoms =
                |event| if let Event::AnswerSet(it) = event { Some(it.atoms.join(" ")) } else { None };
            recorder.events.take().into_iter().filter_map(atoms).collect()
        }
        _ => panic!("{:?}", outcome.diagnostics),
    }
}

#[test]
fn birds_gains_a_second_exception() {
    assert_eq!(lesson("birds", &[]), ["flies(V1) :- not penguin(V1), bird(V1)."]);
    assert_eq!(
        lesson("birds", &[("flies(rocky)", "not flies(rocky)")]),
        ["flies(V1) :- not penguin(V1), not injured(V1), bird(V1)."]
    );
}

#[test]
fn a_grandmother_is_female_only_because_of_bert() {
    let rule = |last| {
        format!(
            "grandmother(V1,V2) :- parent(V1,V3), parent(V3,V2), {last}person(V1), person(V2), person(V3)."
        )
    };
    assert_eq!(lesson("family", &[]), [rule("female(V1), ")]);
    assert_eq!(lesson("family", &[("#example not grandmother(bert,finn).", "")]), [rule("")]);
}

#[test]
fn only_the_constraint_keeps_the_classes_apart() {
    let rules = |bodies: [&str; 4]| {
        let classes = ["bird", "fish", "mammal", "reptile"].into_iter().zip(bodies);
        Vec::from_iter(classes.map(|(class, body)| format!("is_a(V1,{class}) :- {body}animal(V1).")))
            .join(" ")
    };
    let reptile = "covered(V1,scales), not has_gills(V1), ";
    assert_eq!(
        lesson("animals", &[]),
        [rules(["covered(V1,feathers), ", "has_gills(V1), ", "gives_milk(V1), ", reptile])]
    );
    assert_eq!(lesson("animals", &[(":- is_a(A,C), is_a(A,D), C != D.", "")]), [rules([""; 4])]);
}

#[test]
fn noise_is_borne_until_the_examples_are_mandatory() {
    assert_eq!(lesson("noise", &[]), ["spam(V1) :- has_link(V1), not known_sender(V1), message(V1)."]);
    assert_eq!(lesson("noise", &[("(m4) =2", "(m4)"), ("(m5) =2", "(m5)")]), ["no-generalisation"]);
}

#[test]
fn one_example_fells_two_rivals() {
    assert_eq!(lesson("rivals", &[]).len(), 3);
    assert_eq!(
        lesson("rivals", &[("#example not", "#example not poisonous(m5). #example not")]),
        ["poisonous(V1) :- white_spots(V1), mushroom(V1)."]
    );
}

#[test]
fn the_button_needs_power() {
    assert_eq!(lesson("event-calculus", &[]), ["initiates(press,lit,V1) :- holds(powered,V1), time(V1)."]);
    let fewer = [("#example not holds(lit,5).", ""), ("#example not holds(lit,7).", "")];
    assert_eq!(lesson("event-calculus", &fewer), ["initiates(press,lit,V1) :- time(V1)."]);
}

#[test]
fn each_use_case_accounts_for_a_condition() {
    let rule = |first| {
        format!(
            "may_borrow(V1,V2) :- {first}not owes_fine(V1), not reference_only(V2), reader(V1), book(V2)."
        )
    };
    assert_eq!(lesson("use-cases", &[]), [rule("member(V1), ")]);
    assert_eq!(
        lesson("use-cases", &[("#case visitor.", ""), ("#example not may_borrow(ann,novel).", "")]),
        [rule("")]
    );
}

#[test]
fn rain_takes_an_answer_set_away() {
    assert_eq!(lesson("defaults", &[]).len(), 2);
    assert_eq!(lesson("defaults", &[("% rain.", "rain.")]), ["bus dry rain"]);
}

#[test]
fn the_map_needs_four_colours() {
    assert_eq!(lesson("colouring", &[]).len(), 5);
    assert_eq!(lesson("colouring", &[("; yellow", "")]).len(), 0);
}

#[test]
fn a_larger_rucksack_takes_more() {
    let best = |edits| lesson("rucksack", edits).pop().unwrap();
    assert_eq!(best(&[]), "pack(camera) pack(fuel) pack(map) pack(sleeping_bag) pack(stove) pack(water)");
    assert_eq!(
        best(&[("limit = 50", "limit = 60")]),
        "pack(book) pack(camera) pack(map) pack(sleeping_bag) pack(tent) pack(water)"
    );
}

#[test]
fn beans_need_a_third_variable() {
    assert_eq!(
        lesson("beans", &[]),
        ["in(V1,V2) :- bagcolour(V1,V3), beancolour(V2,V3), bag(V1), bean(V2), colour(V3)."]
    );
    assert_eq!(lesson("beans", &[("#maxvars 3", "#maxvars 2")]), ["nothing-fits", "bound-too-tight"]);
}

#[test]
fn even_and_odd_call_each_other() {
    let rule = |head, other| format!("{head}(V1) :- V1 = s(V2), {other}(V2), nat(V1), nat(V2).");
    assert_eq!(lesson("even-odd", &[]), [rule("odd", "even") + " " + &rule("even", "odd")]);
    assert_eq!(lesson("even-odd", &[("#maxrules 2", "#maxrules 1")]), ["nothing-fits", "bound-too-tight"]);
}

#[test]
fn the_library_has_one_smallest_revision() {
    let revisions = lesson("library", &[]);
    let parts = ["not staff(M)", "reference(B)", "occurred(fine(M),I), member(M)", "occurred(pay(V1),V3)"];
    assert!(revisions.len() == 1 && parts.iter().all(|part| revisions[0].contains(part)), "{revisions:?}");
}

#[test]
fn the_third_day_of_calls_has_five_revisions() {
    assert_eq!(lesson("phone", &[]).len(), 5);
}

#[test]
fn one_answer_about_the_third_bean_rejects_a_candidate_either_way() {
    let left = |answer: &str| lesson("bean-questions", &[("#show in/2.", answer)]).len();
    assert_eq!(["", "#example in(whitebag,b3).", "#example not in(whitebag,b3)."].map(left), [3, 2, 2]);
}

#[test]
fn only_a_window_lets_the_habit_change() {
    assert_eq!(lesson("drift", &[]), ["cycles(V1) :- short(V1), trip(V1)."]);
    assert_eq!(lesson("drift", &[("#window 2.", "")]), ["nothing-fits"]);
}

#[test]
fn a_second_use_case_keeps_the_revisions_that_it_agrees_with() {
    let second = "#case polite. observed(start,i00). observed(download(bob,alice,x1),i01). #example not early_violation.
        #case greedy. observed(start,i00).";
    let revisions = lesson("file-sharing", &[]);
    assert_eq!(revisions.len(), 3);
    assert!(revisions.iter().all(|it| it.contains("occurred(download(X,Y,B),I)")), "{revisions:?}");
    let shared = "early_violation :- occurred(viol(myDownload(_,_)),I), I != i06.";
    let cases = format!("{shared} {second}");
    assert_eq!(lesson("file-sharing", &[(shared, ""), ("observed(start,i00).", &cases)]), revisions);

    let second = "#case late. observed(open,0). observed(scan(ben,novel),1). observed(due_day,2).
        #example occurred(fine(ben),2). #case term. observed(open,0).";
    assert_eq!(lesson("library", &[("observed(open,0).", second)]), lesson("library", &[]));
}
