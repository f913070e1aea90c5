//! Logs as people keep them, and models that are saved, extended and planned with.

use rulesmith_logic::Budget;
use rulesmith_stochastic::{Failure, Finding, Log, Method, Model, Preparation, Reward, Saved, Settings};

fn said(Finding { problem, .. }: &Finding) -> String {
    problem.to_string()
}

fn refusal<T: std::fmt::Debug>(result: Result<T, Failure>) -> String {
    match result {
        Err(Failure::Invalid(finding)) => said(&finding),
        other => panic!("{other:?}"),
    }
}

fn learn(text: &str, settings: Settings) -> Result<(Model, Vec<String>), Failure> {
    let (mut log, budget, mut findings) = (Log::default(), &Budget::unlimited(), Vec::new());
    log.read("log.csv", text.as_bytes(), &settings.preparation.ignore, budget, &mut findings)?;
    Ok((Model::learn(log, settings, budget, &mut findings)?, findings.iter().map(said).collect()))
}

/// The state map's rules, and what was said.
fn counts(text: &str, preparation: Preparation) -> (Vec<String>, Vec<String>) {
    let (model, said) =
        learn(text, Settings { method: Method::Map, preparation, ..Settings::default() }).unwrap();
    (model.rules(&Budget::unlimited()).unwrap().iter().map(ToString::to_string).collect(), said)
}

fn plain(text: &str) -> (Vec<String>, Vec<String>) {
    counts(text, Preparation::default())
}

fn rows(header: &str, count: usize, row: impl Fn(usize) -> String) -> String {
    format!("{header}\n{}", String::from_iter((0..count).map(|at| row(at) + "\n")))
}

#[test]
fn no_step_joins_two_episodes() {
    let expected = ["1.0000: next x = b <- action = go, x = a", "1.0000: next x = d <- action = go, x = c"];
    for text in [
        "episode,x,action\n1,a,go\n1,b,\n2,c,go\n2,d,\n",
        "x;ACTION;Episode\na;go;1\nb;go;\nc;go;2\nd;go;\n",
        "x,action\na,go\nb,go\nx,action\nc,go\nd,go\n",
    ] {
        assert_eq!(plain(text), (expected.map(String::from).into(), vec![]), "{text}");
    }
}

#[test]
fn a_missing_value_costs_its_steps_and_is_reported() {
    let text = "x,action\na,go\nb,go\nN/A,go\na,go\nb,go\n";
    let (rules, said) = plain(text);
    assert_eq!(rules, ["1.0000: next x = b <- action = go, x = a"]);
    assert_eq!(said, ["4:1: 2 of 4 steps are left out for a missing value in `x`"]);
    let (rules, said) = counts(text, Preparation { keep_missing: true, ..Preparation::default() });
    assert!(said.is_empty() && rules.contains(&"1.0000: next x = ? <- action = go, x = b".to_owned()));
    let (_, said) = plain("episode,x,action\n1,a,go\n1,b,\n2,a,go\n2,b,\n2,a,go\n");
    assert_eq!(said, ["5:5: 1 of 3 steps is left out for a missing value in `action`"]);
}

#[test]
fn measurements_are_cut_into_ranges_that_queries_fall_into() {
    let text = rows("heat;action", 401, |at| format!("{},5;wait", at % 40));
    let (model, said) = learn(&text, Settings::default()).unwrap();
    let ranges = "`<10.5`, `10.5..20.5`, `20.5..30.5`, `30.5+`";
    assert_eq!(said, [format!("1:1: `heat` holds measurements, so its 40 numbers are read as {ranges}")]);
    let codes = ["-3", "10,5", "20.49", "1e3", "30.5+"].map(|value| model.data().code([value])[0]);
    assert_eq!(codes, [0, 1, 1, 3, 3]);
    let (rules, said) = counts(&text, Preparation { bins: Some(2), ..Preparation::default() });
    assert_eq!((rules.len(), said.len()), (4, 0));
    assert_eq!(
        counts(&text, Preparation { symbols: vec!["HEAT".into()], ..Preparation::default() }).0.len(),
        40
    );
}

#[test]
fn a_number_is_one_value_however_it_is_spelled() {
    let (rules, _) = plain("x,action\n1.0,go\n1,go\n1.0,go\n1e0,go\n");
    assert_eq!(rules, ["1.0000: next x = 1.0 <- action = go, x = 1.0"]);
}

#[test]
fn counters_clocks_and_remarks_are_left_out_with_a_warning() {
    let text = rows(",step,time,remark,x,action", 50, |at| {
        format!("{at},{at}0,09:{at:02},{},{},go", if at == 7 { "odd" } else { "" }, ["wall", "Wall"][at % 2])
    });
    let (rules, said) = plain(&text);
    assert_eq!(rules[0], "1.0000: next x = wall <- action = go, x = Wall");
    let expected = [
        "1:1: a column with no name is left out",
        "1:2: the column `step` is left out: it rises from row to row, like a counter or a clock",
        "1:7: the column `time` is left out: it has 50 different values, like a column of times or identifiers",
        "1:12: the column `remark` is left out: most of its values are missing",
        "1:19: `x` has both `Wall` and `wall`, which count as two values",
    ];
    assert_eq!(said, expected);
}

#[test]
fn a_word_that_is_typed_in_two_ways_is_pointed_out() {
    for other in ["café.", "CAFÉ", "cafe\u{301}", "ｃａｆé"] {
        let (_, said) = plain(&format!("x,action\ncafé,go\n{other},go\nbar,go\n"));
        assert!(said.len() == 1 && said[0].contains(other), "{said:?}");
    }
}

#[test]
fn the_numbers_of_squares_that_are_often_visited_stay_symbols() {
    let (rules, said) = plain(&rows("square,action", 2000, |at| format!("{},go", at % 64)));
    assert_eq!(
        (rules.len(), &said[0][..]),
        (64, "1:1: each of the 64 values of `square` is taken as a symbol")
    );
}

#[test]
fn a_log_that_cannot_be_used_says_why() {
    for (text, why) in [
        ("x,y\na,b\n", "1:1: the log has no column named `action`"),
        ("x,action\na,go\n", "the log has no steps"),
        ("action\ngo\ngo\n", "the log has no usable column that describes the state"),
        ("x,action\na,\nb,\n", "the log has no usable actions"),
        ("x,action\na,go\n,go\nb,go\n", "every step of the log has a missing value"),
    ] {
        assert_eq!(refusal(learn(text, Settings::default())), why);
    }
}

fn walk() -> String {
    rows("episode,at,light,action", 120, |at| {
        format!("{},p{},{},a{}", at / 50, at * at % 7, at * at % 11 % 2, at % 3)
    })
}

#[test]
fn a_model_that_takes_more_rows_ends_as_one_learned_at_once() {
    let (text, budget) = (walk(), &Budget::unlimited());
    let lines = Vec::from_iter(text.split_inclusive('\n'));
    for settings in [Method::Map, Method::Asdd, Method::Msdd, Method::Chained].map(Settings::faithful) {
        let whole = learn(&text, settings.clone()).unwrap().0.save();
        for cut in [3, 30, 51, 120, 121] {
            let first = learn(&lines[..cut].concat(), settings.clone()).unwrap().0.save();
            let (mut saved, rest) =
                (Saved::load("m", &first).unwrap(), lines[0].to_owned() + &lines[cut..].concat());
            saved.log.read("more.csv", rest.as_bytes(), &[], budget, &mut Vec::new()).unwrap();
            assert_eq!(saved.into_model(budget, &mut Vec::new()).unwrap().save(), whole, "{cut}");
        }
    }
}

#[test]
fn a_saved_model_keeps_its_meaning() {
    let text = r#"{"format":"rulesmith-stochastic-model","version":1,"settings":{"method":"chained"},
        "log":{"columns":[{"name":"lamp","values":["on","off"]},{"name":"action","values":["press"]}],
        "states":[[0],[1]],"steps":[[[0,0,1],3],[[1,0,0],2]],"last":[1,0],"episode":null},
        "rules":{"chain":{"orders":[[1,0]],"questions":[{"variable":0,"round":0,"tree":{"no":3,"yes":2}}]}}}"#;
    let budget = &Budget::unlimited();
    let model = Saved::load("m", text).unwrap().into_model(budget, &mut Vec::new()).unwrap();
    let rules = Vec::from_iter(model.rules(budget).unwrap().iter().map(ToString::to_string));
    assert_eq!(rules, ["0.4000: next lamp = on", "0.6000: next lamp = off"]);
    let newer = text.replace("\"version\":1", "\"version\":2").replace("settings", "other");
    assert_eq!(refusal(Saved::load("m", &newer)), "the model was saved by a newer Rulesmith (format 2)");
    assert_eq!(refusal(Saved::load("m", "{}")), "this JSON is not a saved model");
    assert!(refusal(Saved::load("m", &text[..120])).starts_with("2:"));
}

#[test]
fn a_damaged_model_is_refused_or_still_works() {
    let budget = &Budget::unlimited();
    for method in [Method::Asdd, Method::Chained] {
        let settings = Settings { max_conditions: Some(1), ..Settings::faithful(method) };
        let text =
            learn(&rows("x,action", 30, |at| format!("p{},a{}", at % 3, at % 2)), settings).unwrap().0.save();
        let mut refused = 0;
        for (at, digit) in
            text.match_indices(|it: char| it.is_ascii_digit()).flat_map(|(at, _)| [(at, "0"), (at, "9")])
        {
            let saved = Saved::load("m", &[&text[..at], digit, &text[at + 1..]].concat());
            let Ok(model) = saved.and_then(|saved| saved.into_model(budget, &mut Vec::new())) else {
                refused += 1;
                continue;
            };
            let predictor = model.predictor(budget).unwrap();
            let next = predictor.predict(&[0, 0]).unwrap().next;
            assert!(next.iter().all(|it| it.p > 0.0 && it.p <= 1.0));
            assert!(
                predictor.reasons(&[0, 0], &next).is_ok()
                    && model.rules(budget).is_ok()
                    && model.problog(budget).is_ok()
            );
        }
        assert!(refused > 20, "{refused}");
    }
}

#[test]
fn a_chain_prints_as_annotated_disjunctions() {
    let text = rows("Lamp,action", 41, |at| ["off,press", "on,it's", "on,press", "off,it's"][at % 4].into());
    let program = learn(&text, Settings::default()).unwrap().0.problog(&Budget::unlimited()).unwrap();
    assert!(program.contains("\n1.0::next('Lamp', off) :- now('Lamp', on), action(press).\n"), "{program}");
    let text = "x,action\na,it's\nb,it's\na,it's\na,it's\n";
    let program =
        learn(text, Settings::faithful(Method::Map)).unwrap().0.problog(&Budget::unlimited()).unwrap();
    assert!(
        program.contains("\n0.5::reaches(0); 0.5::reaches(1) :- now(x, a), action('it%27s').\n"),
        "{program}"
    );
}

#[test]
fn value_iteration_gives_the_values_that_can_be_worked_out_by_hand() {
    let text = "at,action\nhome,rest\nhome,walk\nroad,rest\nroad,walk\nshop,rest\nshop,walk\nhome,rest\n";
    let (model, budget) = (learn(text, Settings::faithful(Method::Map)).unwrap().0, &Budget::unlimited());
    let (data, predictor) = (model.data(), model.predictor(budget).unwrap());
    let read = |texts: &[&str]| Reward::read(data, &Vec::from_iter(texts.iter().map(|&it| it.to_owned())));
    let plan = |texts: &[&str]| {
        let policy = predictor.plan(&read(texts).unwrap(), 0.5).unwrap();
        let choices = policy
            .choices()
            .map(|(_, it)| format!("{} {:.3}", data.actions().values[it.action as usize], it.value));
        Vec::from_iter(choices)
    };
    assert_eq!(plan(&["at=shop"]), ["walk 1.000", "walk 2.000", "rest 2.000"]);
    assert_eq!(plan(&["at=shop", "-1.5: action=walk"]), ["rest 0.000", "walk 0.500", "rest 2.000"]);
    assert_eq!(refusal(read(&["at=shpo"])), "the log never shows `shpo` under `at`");
    assert_eq!(refusal(read(&["shop"])), "`shop` is not a list of conditions");
    assert_eq!(refusal(read(&["at!=shop"])), "`at!=shop` is not a list of conditions");
    assert_eq!(refusal(read(&["at=shop, at=home"])), "`at=shop, at=home` names `at` twice");
}

#[test]
fn nothing_is_earned_after_a_state_that_ends_episodes() {
    let runs = [
        &["start,jump", "pit,"][..],
        &["start,walk", "road,walk", "goal,"],
        &["start,walk", "road,jump", "pit,"],
    ];
    let text = rows("episode,at,action", 30, |at| {
        Vec::from_iter(runs[at % 3].iter().map(|row| format!("{at},{row}"))).join("\n")
    });
    let budget = &Budget::unlimited();
    for method in [Method::Chained, Method::Asdd] {
        let model = learn(&text, Settings::faithful(method)).unwrap().0;
        let reward = Reward::read(model.data(), &["0.6: at=pit".into(), "at=goal".into()]).unwrap();
        let policy = model.predictor(budget).unwrap().plan(&reward, 0.9).unwrap();
        let values = Vec::from_iter(policy.choices().map(|(_, it)| format!("{:.2}", it.value)));
        assert_eq!((values.join(" "), policy.terminals), ("0.90 1.00".to_owned(), 2));
    }
}

#[test]
fn a_common_measurement_gets_a_range_of_its_own_and_actions_get_none() {
    let text =
        rows("charge,action", 400, |at| format!("{}%,{}", if at % 8 == 0 { at / 8 } else { 100 }, at % 40));
    let model = learn(&text, Settings::faithful(Method::Map)).unwrap().0;
    assert_eq!(model.data().variables()[0].values, ["<100", "100+"]);
    assert_eq!(model.data().actions().values.len(), 40);
}

#[test]
fn layouts_that_would_teach_nonsense_are_pointed_out() {
    let (_, said) = plain("episode,x,action\nA,a,go\nB,a,go\nA,b,go\nA,a,go\nB,b,go\n");
    assert_eq!(said, ["4:1: episode `A` comes back after another, and no step joins its parts"]);
    let (_, said) = plain("x,action,next_x\na,go,b\na,go,b\n");
    assert!(said[0].starts_with("1:10: `next_x` is taken as a variable of its own"));
}
