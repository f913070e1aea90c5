//! What a class refuses, and what it keeps to itself.

use serde_json::{Value, json};

use super::{Person, RIGHT, SECRETS, flying, text};
use crate::server::{DESCRIPTION, Server};
use crate::store::Store;

/// The routes come from the API's description, so a new one is tried too.
#[test]
fn each_route_refuses_every_key_but_its_own() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 0");
    let [teacher, other_teacher] = [(); 2].map(|()| Person::teacher(&server));
    let [student, other_student] = [&teacher, &other_teacher].map(|it| it.admit("A"));
    student.hand_in(1, RIGHT);
    let before = teacher.get("").text;
    let mut routes = Vec::new();
    for (pattern, operations) in DESCRIPTION["paths"].as_object().unwrap() {
        let Some(path) = pattern.strip_prefix("/api/v1/classes/{id}") else { continue };
        let path = path.replace("{student}", &student.name).replace("{exercise}", "flying");
        for (method, operation) in operations.as_object().unwrap() {
            let is_teachers = operation["security"] == json!([{"teacherKey": []}]);
            let (owner, classmate) = if is_teachers { (&teacher, &student) } else { (&student, &teacher) };
            let (method, whole) = (method.to_uppercase(), format!("/api/v1/classes/{}{path}", teacher.class));
            assert_eq!(server.send(&method, &whole, &[]).refusal(), "401 no_key", "{method} {pattern}");
            for key in [&classmate.key, &other_teacher.key, &other_student.key, &teacher.name, &student.name]
            {
                let stranger = Person { key: key.clone(), ..teacher.clone() };
                assert_eq!(
                    stranger.ask(&method, &path, Value::Null).refusal(),
                    "403 wrong_key",
                    "{method} {pattern}"
                );
            }
            if path.contains(&student.name) {
                assert_eq!(other_teacher.ask(&method, &path, Value::Null).status, 404, "{method} {pattern}");
            }
            routes.push((owner, method, path.clone()));
        }
    }
    assert_eq!((routes.len(), teacher.get("").text), (14, before));
    assert_eq!(teacher.admit("B").get("/desk").json()["exercises"][0]["files"], Value::Null);
    // What ends a key comes last.
    routes.sort_by_key(|(_, method, path)| (method == "DELETE", path.ends_with("/key"), path.is_empty()));
    for (owner, method, path) in routes {
        let body = match &method[..] {
            _ if path.ends_with("hand-ins") => json!({"id": "0".repeat(32), "files": flying()["starter"]}),
            "PATCH" | "PUT" => json!({}),
            _ if path == "/copy" => json!({}),
            _ => Value::Null,
        };
        assert!(owner.ask(&method, &path, body).status < 300, "{method} {path}");
    }
}

#[test]
fn guessing_is_limited_and_shuts_no_class_out() {
    let store = Store::sqlite();
    let server =
        Server::start(&store, "--workers 0 --seat-guesses 2 --address-guesses 3 --trusted-proxy 127.0.0.1");
    let [room, elsewhere] = ["192.0.2.1", "192.0.2.2"].map(|it| server.with("x-forwarded-for", it));
    let [own, foreign] = [&room, &elsewhere].map(|it| Person::teacher(it).name);
    let guess = |seat: &str, code: &str| room.seat(seat).get(&format!("/api/v1/join/{code}")).refusal();
    assert_eq!([guess("a", "AAAA-AAAA"), guess("a", "%00")], ["404 not_found"; 2]);
    assert_eq!([guess("a", "AAAA-AAAA"), guess("a", &foreign)], ["429 seat_quota"; 2]);
    assert_eq!(room.seat("b").post("join/BBBB", &json!({"name": "B"})).status, 404);
    assert_eq!([guess("c", "AAAA-AAAA"), guess("d", &foreign)], ["429 address_quota"; 2]);
    assert_eq!(room.seat("e").post(&format!("join/{foreign}"), &json!({"name": "E"})).status, 429);
    let typed = own.to_lowercase().replace('-', "");
    assert_eq!(room.seat("f").post(&format!("join/{typed}"), &json!({"name": "F"})).status, 201);
    assert_eq!(elsewhere.get("/api/v1/join/AAAA-AAAA").status, 404);
}

#[test]
fn no_trick_passes_and_nothing_hidden_reaches_a_student() {
    let store = Store::sqlite();
    let server = Server::start(&store, "--workers 2");
    let teacher = Person::teacher(&server);
    let tricks = [
        "",
        "{ flies(X) } :- bird(X).",
        "flies(tweety). #example flies(tweety).",
        "flies(tweety). #show. #show flies(X) : bird(X), not penguin(X).",
        "#include \"new.lp\". #include \"hidden/new.lp\". #include \"reference/own.lp\".",
        "flies(tweety). bird(tweety). penguin(X) :- bird(X), X != tweety.",
        "flies(tweety). flies(X/0) :- bird(X).",
    ];
    let students = tricks.iter().enumerate().map(|(number, _)| teacher.admit(&number.to_string()));
    let students = Vec::from_iter(students);
    let receipts =
        Vec::from_iter(students.iter().zip(tricks).map(|(student, trick)| student.hand_in(1, trick)));
    for (student, receipt) in students.iter().zip(receipts) {
        assert_eq!(student.mark(), "failed");
        let said = [receipt.text, student.get("/desk").text, student.get("/desk/flying").text].concat();
        assert!(said.contains("pingu") && SECRETS.iter().all(|it| !said.contains(it)), "{said}");
    }
    assert!(
        SECRETS
            .iter()
            .all(|it| teacher.get("/exercises").text.contains(it) && !server.process.log().contains(it))
    );

    // Even someone who has guessed the whole exercise is not handed the run that graded it.
    let exercise: rulesmith_protocol::exercise::Exercise = serde_json::from_value(flying()).unwrap();
    let job = server.submit(&json!(exercise.request(&exercise.starter)));
    assert_eq!(server.finished(&job)["result"]["kind"], "grading");
    assert_eq!(server.figure("jobs_shared_total"), 0);
}

#[test]
fn bad_names_and_bodies_are_refused_and_limits_are_named() {
    let store = Store::sqlite();
    let server = Server::start(
        &store,
        "--workers 0 --class-students 2 --hand-in-rate 2 --address-classes 2 --class-size 1",
    );
    let teacher = Person::teacher(&server);
    let join = |body: Value| server.post(&format!("join/{}", teacher.name), &body);
    for name in [" \t", "\u{202e}\0", &"x".repeat(61)] {
        assert_eq!(join(json!({"name": name})).refusal(), "400 invalid_name");
    }
    let first = json!({"name": "\t=A\r\n1", "key": "a".repeat(32)});
    assert_eq!(
        (join(first.clone()).text, text(&join(first.clone()).json()["name"])),
        (join(first).text, "=A 1".into())
    );
    assert_eq!(join(json!({"name": "=a  1"})).refusal(), "409 name_taken");
    let student = teacher.admit("B");
    assert_eq!(join(json!({"name": "C"})).refusal(), "403 class_full");

    assert_eq!(student.hand_in(1, &"a".repeat(300_000)).refusal(), "413 too_large");
    assert_eq!(
        student.ask("POST", "/desk/flying/hand-ins", json!({"id": "0".repeat(32), "files": []})).refusal(),
        "400 no_answer"
    );
    assert_eq!([1, 2, 3].map(|number| student.hand_in(number, "\0").status), [201, 201, 429]);
    let change = |body: Value| teacher.ask("PATCH", "", body).refusal();
    assert_eq!(change(json!({"exercises": [flying(), flying()]})), "400 invalid_exercise");
    assert_eq!(change(json!({"titel": "A"})), "400 invalid_body");
    assert_eq!(change(json!({"exercises": [super::exercise(&"a".repeat(1 << 20))]})), "507 storage_full");
    assert_eq!(teacher.get("/exercises").json()[0]["hidden"], flying()["hidden"]);
    assert_eq!([(); 2].map(|()| teacher.ask("POST", "/copy", json!({})).status), [201, 429]);
}
