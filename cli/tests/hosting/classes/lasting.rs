//! What a class survives, and what is left of it once it is deleted.

use std::fs;

use serde_json::Value;

use super::{Person, RIGHT, SECRETS};
use crate::server::{Server, rulesmith};
use crate::store::Store;
use crate::until;

#[test]
fn a_hand_in_survives_a_crash_and_a_move_to_either_database() {
    let stores = [Store::sqlite(), Store::postgres(), Store::sqlite()];
    let server = Server::start(&stores[0], "--workers 0");
    let teacher = Person::teacher(&server);
    let [right, wrong] = ["Right", "Wrong"].map(|name| teacher.admit(name));
    let receipt = right.hand_in(1, RIGHT).json();
    wrong.hand_in(1, "");
    drop(server);
    for pair in stores.windows(2) {
        let backup = || rulesmith("backup", &pair[0]).arg(&pair[1].flags()[1]).output().unwrap();
        assert!(String::from_utf8(backup().stdout).unwrap().starts_with("Copied 0 links and 1 class from"));
        assert!(String::from_utf8(backup().stderr).unwrap().contains("it holds classes already"));
    }
    for store in &stores {
        let server = Server::start(store, "--workers 1");
        assert_eq!([right.at(&server).mark(), wrong.at(&server).mark()], ["passed", "failed"]);
        assert_eq!(right.at(&server).get("/desk/flying").json()["receipt"], receipt);
        assert!(
            rulesmith(&format!("delete-class {}", teacher.name), store).output().unwrap().status.success()
        );
        assert_eq!(teacher.at(&server).get("").status, 404);
    }
}

#[test]
fn no_key_is_stored_and_a_deleted_class_leaves_nothing() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0 --keep-results 1");
    let teacher = Person::teacher(&server);
    let student = teacher.admit("A rare name");
    student.hand_in(1, "a_rare_fact.");
    until("its job", || (server.figure("runs_queued") == 1).then_some(()));
    let is_stored = |word: &str| {
        let mut files = fs::read_dir(store.path()).unwrap().map(|it| fs::read(it.unwrap().path()).unwrap());
        files.any(|bytes| String::from_utf8_lossy(&bytes).contains(word))
    };
    let words = ["A rare name", "a_rare_fact", SECRETS[0], SECRETS[1], &teacher.class];
    assert!(words.into_iter().all(is_stored) && !is_stored(&teacher.key) && !is_stored(&student.key));
    teacher.ask("DELETE", "", Value::Null);
    until("its job's end", || (server.figure("runs_queued") == 0).then_some(()));
    until("the logs to be emptied", || (!words.into_iter().any(is_stored)).then_some(()));
}

#[test]
fn two_stores_cannot_be_named_at_once() {
    let output =
        rulesmith("backup nowhere --database postgres:///unused", &Store::sqlite()).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8(output.stderr).unwrap().contains("cannot be used with")
    );
}
