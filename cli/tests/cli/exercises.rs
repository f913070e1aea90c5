//! `class check`.

use std::fs;

use crate::{Ran, rulesmith, rulesmith_in};

const SOUND: [(&str, &str); 5] = [
    ("exercise.md", "---\nkind: rules\n---\n# Birds\n"),
    ("starter/a.lp", ""),
    ("reference/a.lp", "flies(X) :- bird(X)."),
    ("visible/b.lp", "bird(a). #example flies(a)."),
    ("hidden/c.lp", "bird(b). #example flies(b)."),
];

/// Checks a sound exercise, with one file changed.
fn check_with(name: &str, text: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in SOUND.map(|it| (it.0, it.1.as_bytes())).into_iter().chain([(name, text.as_ref())]) {
        let path = folder.path().join("birds").join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }
    rulesmith_in(&folder.path().join("birds"), "class check .", "")
}

#[test]
fn sound_exercises_are_listed() {
    let ran = rulesmith("class check ../../e2e/exercises --json", "");
    let first = &ran.json()["exercises"][0];
    assert_eq!((ran.status, first["id"].as_str(), first["hidden"].as_u64()), (0, Some("1-flying"), Some(2)));
    let wide =
        Vec::from_iter("\u{feff}flies(X) :-\r\n bird(X).\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    for ran in
        [check_with("reference/a.lp", wide), check_with("figure.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")]
    {
        assert!(ran.out.starts_with("ok   birds: 1 visible check, 1 hidden"), "{}{}", ran.out, ran.errors);
    }
}

#[test]
fn the_course_is_sound() {
    let ran = rulesmith("class check ../course", "");
    assert!(ran.status == 0 && !ran.out.contains("warning"), "{}{}", ran.out, ran.errors);
    assert!(ran.out.lines().filter(|line| line.starts_with("ok ")).count() >= 13, "{}", ran.out);
}

#[test]
fn each_way_to_be_unsound_is_named() {
    let hasty = "---\nkind: rules\noptions: {\"time_limit\": 0.000001}\n---\n# Birds\n";
    for (name, text, expected) in [
        ("starter/a.lp", SOUND[2].1, "the starter passes"),
        ("reference/a.lp", "flies(a).", "the reference fails `flies(b)` in hidden/c.lp: it does not follow"),
        ("reference/a.lp", "flies(X).", "the reference fails: a.lp:1:7: "),
        ("hidden/c.lp", SOUND[3].1, "listing the visible examples passes"),
        ("hidden/d.lp", "bird(c).", "hidden/d.lp checks nothing"),
        ("exercise.md", hasty, "the reference does not fit a browser's budget"),
    ] {
        let ran = check_with(name, text);
        assert!(ran.status == 1 && ran.out.contains(expected), "{expected}: {}", ran.out);
    }
}

#[test]
fn a_folder_that_is_no_exercise_is_bad_input() {
    for (ran, expected) in [
        (check_with("exercise.md", "---\nkind: essay\n---"), "birds/exercise.md:2: the kind is"),
        (rulesmith("class check birds", ""), "there is no exercise"),
        (rulesmith("class check nowhere", ""), "cannot read `nowhere`"),
    ] {
        assert!(ran.status == 65 && ran.errors.contains(expected), "{}", ran.errors);
    }
}
