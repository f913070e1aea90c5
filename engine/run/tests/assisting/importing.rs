//! A table becomes a task that learns.

use rulesmith_protocol::importing::{self, Plan, Shape};
use rulesmith_protocol::{Command, File, Hypothesis, Options, Report};

use crate::{answer_sets, file, outcome};

const HARVEST: &str = include_str!("../../../../public/lessons/harvest/harvest.csv");

/// The report and the codes of its warnings, or the refusal.
fn import(name: &str, table: &str, plan: Plan) -> Result<(importing::Report, Vec<String>), String> {
    let outcome =
        outcome(Command::Import, &[file(name, table)], Options { import: Some(plan), ..Options::default() });
    match outcome.report {
        Report::Importing(report) => {
            Ok((*report, outcome.diagnostics.into_iter().map(|it| it.code).collect()))
        }
        _ => Err(outcome.diagnostics[0].message.clone()),
    }
}

fn learn(files: &[File]) -> Hypothesis {
    let outcome = outcome(Command::Learn, files, Options::default());
    assert_eq!(outcome.diagnostics, [], "{files:?}");
    let Report::Learning(mut learning) = outcome.report else { panic!("{:?}", outcome.report) };
    learning.hypotheses[0].rules.sort();
    learning.hypotheses.remove(0)
}

fn rules(table: &str, plan: Plan) -> Vec<String> {
    learn(&import("t.csv", table, plan).unwrap().0.files).rules
}

#[test]
fn the_lesson_learns_two_rules_and_predicts_an_unlabelled_plot() {
    let (mut report, warnings) = import("harvest.csv", HARVEST, Plan::default()).unwrap();
    assert_eq!(
        (report.summary.as_str(), warnings.len()),
        ("24 rows: 130 facts, 9 positive examples, 13 negative examples, 10 modes", 0)
    );
    let found = learn(&report.files);
    let expected = [
        "good_harvest(V1) :- soil(V1,loam), rain_at_least(V1,400), plot(V1).",
        "good_harvest(V1) :- soil(V1,sand), irrigated(V1), plot(V1).",
    ];
    assert_eq!(found.rules, expected);
    assert_eq!(
        ["west5", "west6"].map(|plot| found.displayed.iter().any(|it| it.contains(plot))),
        [true, false]
    );
    report.files[1].text += "#example good_harvest(west6) =5.";
    assert!(learn(&report.files).cost > found.cost);
}

#[test]
fn a_table_as_a_german_spreadsheet_saves_it_learns_each_class() {
    let table = "\u{feff}Pflanzen;;\r\n\r\nNr;Höhe (m);Art\r\n1;0,4;Kraut\r\n2;0,8;Kraut\r\n3;2,5;Strauch\r\n4;3,5;Strauch\r\n5;12;Baum\r\n6;21;Baum\r\n";
    let expected = [
        "art(V1,\"Baum\") :- hohe_m_at_least(V1,10), row(V1).",
        "art(V1,\"Kraut\") :- hohe_m_below(V1,2), row(V1).",
        "art(V1,\"Strauch\") :- hohe_m_at_least(V1,2), hohe_m_below(V1,10), row(V1).",
    ];
    assert_eq!(rules(table, Plan::default()), expected);
}

#[test]
fn the_plan_chooses_the_target_its_value_and_the_columns() {
    let table = "price\tcolour\ttwin\n10\tred\ta\n20\tred\ta\n30\tblue\tb\n40\tblue\tb\n";
    let some = |text: &str| Some(text.to_owned());
    let plan = Plan {
        target: some("PRICE"),
        positive: some("25"),
        skip: vec!["twin".to_owned()],
        name: some("Used car"),
        ..Plan::default()
    };
    assert_eq!(rules(table, plan.clone()), ["price_at_least(V1,25) :- colour(V1,blue), used_car(V1)."]);
    let refusal = |plan| import("t.tsv", table, plan).unwrap_err();
    assert_eq!(refusal(Plan { target: some("cost"), ..plan.clone() }), "the table has no column `cost`");
    assert_eq!(refusal(Plan { target: some("colour"), ..plan.clone() }), "no row has `25` in `colour`");
    assert!(refusal(Plan { key: some("colour"), ..plan }).contains("a value is repeated"));
}

#[test]
fn any_text_in_a_cell_or_a_heading_stays_one_term() {
    let table = "Name,not,Soil type,soil_type,雨,\"a\n%* b\"\n\"O\"\"Neil\\\",not,\"x). evil. p(\",007,3000000000,\"l1\nl2\"\nbob,,Sand,1e2,-0.50,=1\n";
    let (report, _) =
        import("dir/Examples.csv", table, Plan { facts_only: true, header: Some(true), ..Plan::default() })
            .unwrap();
    assert_eq!(report.files[0].name, "facts.lp");
    let atoms = [
        r#"__x'_96e8_("O\"Neil\\","3000000000")"#,
        r#"__x'_96e8_(bob,-0.5)"#,
        r#"a_b("O\"Neil\\","l1\nl2")"#,
        r#"a_b(bob,"=1")"#,
        r#"c_not("O\"Neil\\","not")"#,
        r#"row("O\"Neil\\")"#,
        r#"row(bob)"#,
        r#"soil_type("O\"Neil\\","x). evil. p(")"#,
        r#"soil_type(bob,"Sand")"#,
        r#"soil_type_2("O\"Neil\\","007")"#,
        r#"soil_type_2(bob,100)"#,
    ];
    assert_eq!(answer_sets(&report.files)[0].0, atoms);
}

#[test]
fn a_row_can_be_one_fact_or_one_example() {
    let rows = |table| {
        import("Parent.csv", table, Plan { shape: Shape::Rows, ..Plan::default() })
            .unwrap()
            .0
            .files
            .remove(0)
            .text
    };
    assert_eq!(
        rows("of,child\nann,bob\nann,\n"),
        "% From Parent.csv: parent(of,child)\nparent(ann,bob).\nparent(ann,missing).\n"
    );
    assert!(
        rows("of,child,holds\nann,bob,TRUE\nbob,ann,FALSE\n")
            .ends_with("#example parent(ann,bob) =5.\n#example not parent(bob,ann) =5.\n")
    );
}

#[test]
fn doubtful_cells_are_pointed_out_and_pass_no_threshold() {
    let table = "size,kind,ok\n1,A,no\n2,a,no\n8,a,yes\n9,A,yes\nlots,a,no\n";
    let (report, warnings) = import("t.csv", table, Plan { exact: true, ..Plan::default() }).unwrap();
    assert_eq!(warnings, ["mixed-column", "letter-case"]);
    assert_eq!(learn(&report.files).rules, ["ok(V1) :- size_at_least(V1,5), row(V1)."]);
    assert!(import("t.csv", "a,b\n", Plan::default()).unwrap_err().contains("no rows"));
}

#[test]
fn money_and_percentages_are_numbers_and_a_column_that_no_rule_can_use_is_named() {
    let row = |n: u32| {
        let (region, label) = (["NA", "EU", "US"][n as usize % 3], ["No", "N", "yes", "Y"][n as usize / 2]);
        format!("\"${},000\",{}%,2024-05-0{n},{region},{label}\n", 10 + 5 * n, 7 * n % 4)
    };
    let table = format!("Income,Debt,Applied,Region,Approved\n{}", String::from_iter((0..8).map(row)));
    let (report, warnings) = import("t.csv", &table, Plan::default()).unwrap();
    assert_eq!(warnings, ["ambiguous-number", "missing-value", "unused-column"]);
    assert!(report.files[0].text.contains("\"Debt\", in %.\ndebt(r1,0).\ndebt(r2,3)."));
    assert_eq!(learn(&report.files).rules, ["approved(V1) :- income_at_least(V1,30000), row(V1)."]);
}

#[test]
fn a_first_row_of_data_is_kept() {
    let facts = |table, header| {
        let (report, _) =
            import("p.csv", table, Plan { shape: Shape::Rows, header, ..Plan::default() }).unwrap();
        answer_sets(&report.files).remove(0).0.join(" ")
    };
    assert_eq!(facts("ann,bob\nbob,cy\n", None), "p(ann,bob) p(bob,cy)");
    assert_eq!(facts("ann,bob\nbob,cy\n", Some(true)), "p(bob,cy)");
    assert_eq!(facts("5.1,a\n4.9,b\n", None), "p(4.9,b) p(5.1,a)");
    assert_eq!(facts("a,a\nb,c\n", Some(false)), "p(a,a) p(b,c)");
}
