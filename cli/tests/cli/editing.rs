//! The commands that rewrite or survey text, and that take tables in and out.

use std::fs;

use crate::{rulesmith, rulesmith_in};

#[test]
fn format_checks_prints_and_writes_with_the_files_own_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let (path, run) = (folder.path().join("a.lp"), |words| rulesmith_in(folder.path(), words, ""));
    fs::write(&path, "\u{feff}a:-b,c. % why\r\nb.\r\n").unwrap();
    fs::write(folder.path().join("b.lp"), "c.\n").unwrap();
    let checked = run("format a.lp b.lp --check");
    assert_eq!((checked.status, &checked.out[..]), (1, "a.lp\n"));
    assert_eq!([run("format a.lp").out, run("format b.lp").out], ["a :- b, c. % why\nb.\n", "c.\n"]);
    assert_eq!(run("format . --write").out, "Formatted 1 file.\n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "\u{feff}a :- b, c. % why\r\nb.\r\n");
    assert_eq!(run("format . --check").status, 0);

    let broken = rulesmith("format -", "a :- ,");
    assert_eq!((broken.status, &broken.out[..]), (65, ""));
    assert!(broken.errors.contains("-:1:6"), "{}", broken.errors);
    assert_eq!(rulesmith("fix -", "a ← ¬b").out, "a :- not b.");
}

#[test]
fn rename_follows_includes_and_writes_nothing_when_it_refuses() {
    let folder = tempfile::tempdir().unwrap();
    let read = || ["a.lp", "b.lp"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    fs::write(folder.path().join("a.lp"), "#include \"b.lp\". f(X) :- bird(X).").unwrap();
    fs::write(folder.path().join("b.lp"), "bird(t). % bird").unwrap();
    let (before, run) = (read(), |words| rulesmith_in(folder.path(), words, ""));
    let refused = run("rename bird/1 f a.lp --write");
    assert_eq!((refused.status, read()), (65, before));
    assert_eq!(
        run("rename bird fowl a.lp --write").out,
        "Renamed `bird/1` to `fowl` in 2 places of 2 files.\n"
    );
    assert_eq!(run("rename a.lp:1:20 B a.lp --write").status, 0);
    assert_eq!(read(), ["#include \"b.lp\". f(B) :- fowl(B).", "fowl(t). % bird"]);
}

#[test]
fn uses_completions_and_the_graph_are_printed() {
    let uses = rulesmith("uses penguin/1 birds", "").out;
    assert!(uses.contains("Used:\nbirds/bias.lp:6:8: #modeb penguin(+bird).\n"), "{uses}");
    assert_eq!(rulesmith("uses nothing birds", "").status, 65);
    assert_eq!(rulesmith("complete -- -:1:8 - birds", "a :- pe").out, "penguin(X)\tpredicate\n");

    let text = "a :- not b. b :- not a, c. c.";
    let printed = "a/0 (rules) <- not b/0\nb/0 (rules) <- not a/0, c/0\nc/0 (facts)\nCycle through negation: a/0, b/0\n";
    assert_eq!(rulesmith("graph -", text).out, printed);
    assert!(rulesmith("graph - --dot", text).out.contains("n1 -> n0 [style=dashed label=not penwidth=2.5];"));
    assert!(rulesmith("graph - --svg", text).out.starts_with("<svg xmlns="));
    assert_eq!(rulesmith("graph - --json", text).json()["graph"]["cycles"][0]["through_negation"], true);
}

#[test]
fn an_imported_table_learns_and_overwrites_nothing() {
    let task = rulesmith("import harvest/harvest.csv", "").out;
    assert!(rulesmith("learn -", &task).out.contains("soil(V1,sand), irrigated(V1)"));

    let folder = tempfile::tempdir().unwrap();
    let run = |words| rulesmith_in(folder.path(), words, "a,b\nx,yes\nx,yes\ny,no\n");
    assert_eq!(run("import - --out task").status, 0);
    assert!(run("learn task").out.contains("b(V1) :- a(V1,x), row(V1)."));
    let again = run("import - --out task");
    assert!(again.status == 65 && again.errors.contains("there already"), "{}", again.errors);
}

#[test]
fn answer_sets_and_examples_are_exported() {
    let optimal = rulesmith("export answer-sets - -n 0", "1 { p(\"=1\"); p(2) }. :~ p(2). [1]");
    assert_eq!(optimal.out, "answer set,cost,predicate,argument 1\n1,0,p,\"'=1\"\n");
    assert_eq!(rulesmith("export answer-sets -", "a. :- a.").status, 1);
    assert!(rulesmith("export examples birds", "").out.ends_with("yes,,,flies,rocky\nno,,,flies,pingu\n"));
}
