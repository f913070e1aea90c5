//! The files of Popper and Aleph, on disk.

use std::fs;

use crate::{rulesmith, rulesmith_in};

#[test]
fn a_folder_or_any_of_its_files_names_the_whole_task() {
    for (path, cost) in [
        ("list-sum", 8),
        ("list-sum/exs.pl", 8),
        ("ripe-fruit", 4),
        ("ripe-fruit/fruit.b", 4),
        ("ripe-fruit/fruit.f", 4),
    ] {
        let ran = rulesmith(&format!("learn {path} --json --stop-at-cost {cost} --threads 2"), "");
        assert_eq!(
            (ran.status, ran.json()["hypotheses"][0]["cost"].as_u64(), &ran.errors[..]),
            (0, Some(cost), ""),
            "{path}"
        );
    }
}

#[test]
fn a_consulted_file_lies_beside_the_one_that_names_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("task")).unwrap();
    let modes = ":- [facts].\r\n:- modeh(1,f(+t)). :- modeb(1,p(+t)). :- determination(f/1,p/1).";
    for (name, text) in [
        ("task/T.B", modes),
        ("task/T.F", "f(a). f(b). f(c)."),
        ("task/T.N", "f(d)."),
        ("task/facts.pl", "p(a). p(b). p(c)."),
        ("facts.pl", "p(d)."),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    assert!(rulesmith_in(folder.path(), "learn task/T.B", "").out.contains("\nf(A) :- p(A).\n"));
    let refused = rulesmith_in(folder.path(), "learn task --write", "");
    assert!(refused.status == 65 && refused.errors.contains("no place for a theory"), "{}", refused.errors);
    assert_eq!(fs::read_to_string(folder.path().join("task/T.B")).unwrap(), modes);

    fs::write(folder.path().join("task/facts.pl"), "p(a).\nP(b).").unwrap();
    let checked = rulesmith_in(folder.path(), "check task", "");
    assert!(
        checked.status == 65
            && checked.errors.contains("facts.pl:2:1")
            && checked.errors.contains("lower case"),
        "{}",
        checked.errors
    );
}

#[test]
fn a_pl_file_with_no_sign_of_either_is_an_answer_set_program() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("choice.pl"), "{ a }.").unwrap();
    assert_eq!(rulesmith_in(folder.path(), "solve choice.pl 0", "").status, 30);
}
