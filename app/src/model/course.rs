//! The course, and the work that answers an exercise.

pub mod authoring;
pub mod markdown;

use rulesmith_protocol::attempt::Attempt;
use rulesmith_protocol::classes::Place;
use rulesmith_protocol::exercise::{Exercise, Kind};
use rulesmith_protocol::{Command, File, Session};
use serde::Deserialize;

/// Reads `course/index.json`.
pub fn read_index(json: &str) -> Option<Vec<Exercise>> {
    #[derive(Deserialize)]
    struct Folder {
        name: String,
        files: Vec<File>,
    }
    let folders: Vec<Folder> = serde_json::from_str(json).ok()?;
    folders.iter().map(|folder| Exercise::from_files(&folder.name, &folder.files).ok()).collect()
}

/// A lesson's name in an address: its folder's without the number, so that lessons can be put between others.
pub fn address(exercise: &Exercise) -> &str {
    exercise.id.trim_start_matches(|it: char| it.is_ascii_digit()).trim_start_matches('-')
}

/// A lesson's first paragraph says what it is about.
pub fn summary(exercise: &Exercise) -> String {
    let lines = exercise.text.trim_start().lines().take_while(|line| !line.trim().is_empty());
    Vec::from_iter(lines).join(" ")
}

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Rules => "Write the rules",
        Kind::Bias => "Write the bias",
        Kind::Examples => "Choose the examples",
        Kind::Repair => "Repair the theory",
    }
}

pub fn answers(session: &Session, id: &str, place: Option<&Place>) -> bool {
    session.attempt.as_ref().is_some_and(|it| it.exercise.id == id && it.place.as_ref() == place)
}

/// New work on an exercise.
pub fn begin(exercise: Exercise, place: Option<Place>, answer: Option<Vec<File>>) -> Session {
    let files = exercise.workspace(answer.as_deref().unwrap_or(&exercise.starter));
    let command = if exercise.kind.learns() { Command::Learn } else { Command::Solve };
    let session = Session::new(exercise.title.clone(), files);
    Session {
        command: Some(command),
        options: exercise.options.clone(),
        attempt: Some(Attempt { exercise, place, hints: 0, checks: 0 }),
        ..session
    }
}

/// Earlier work, on an exercise that may have been corrected since. What the student wrote stays.
pub fn resume(mut session: Session, exercise: Exercise) -> Session {
    let Some(Attempt { exercise: old, .. }) = session.attempt.as_mut().filter(|it| it.exercise != exercise)
    else {
        return session;
    };
    let mut answer = Vec::from_iter(session.files.iter().filter(|file| !old.is_locked(&file.name)).cloned());
    // A file of the student's own may have the name of one that is now locked.
    let mut names = Vec::from_iter(exercise.workspace(&answer).into_iter().map(|file| file.name));
    for file in answer.iter_mut().filter(|file| exercise.is_locked(&file.name)) {
        file.name = super::names::unique(&file.name, &names);
        names.push(file.name.clone());
    }
    let is_new = |file: &&File| old.starter.iter().chain(&answer).all(|it| it.name != file.name);
    answer.extend(Vec::from_iter(exercise.starter.iter().filter(is_new).cloned()));
    if old.options != exercise.options {
        session.options = exercise.options.clone();
    }
    (session.files, session.result) = (exercise.workspace(&answer), None);
    *old = exercise;
    session
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(all: &[(&str, &str)]) -> Vec<File> {
        all.iter().map(|&(name, text)| File { name: name.into(), text: text.into() }).collect()
    }

    fn exercise(more: &[(&str, &str)]) -> Exercise {
        let common = [
            ("exercise.md", "---\nkind: rules\n---\n# Birds\n\nWho\nflies?\n\nSay so.\n"),
            ("starter/mine.lp", "% Here."),
            ("reference/mine.lp", "flies(X) :- bird(X)."),
            ("visible/test.lp", "% expect: flies(a)"),
        ];
        Exercise::from_files("07-the-birds", &files(&[&common, more].concat())).unwrap()
    }

    #[test]
    fn a_lesson_has_an_address_and_a_summary() {
        assert_eq!((address(&exercise(&[])), &summary(&exercise(&[]))[..]), ("the-birds", "Who flies?"));
    }

    #[test]
    fn a_correction_replaces_the_locked_files_and_keeps_what_the_student_wrote() {
        let answer = files(&[("mine.lp", "flies(a)."), ("notes.lp", "% Mine.")]);
        let mut work = begin(exercise(&[("locked/birds.lp", "bird(a).")]), None, Some(answer));
        work.attempt.as_mut().unwrap().hints = 2;
        let corrected = exercise(&[
            ("locked/birds.lp", "bird(a;b)."),
            ("locked/notes.lp", "% Theirs."),
            ("starter/more.lp", "% More."),
            ("reference/more.lp", ""),
        ]);
        let work = resume(work, corrected.clone());
        let mut texts = Vec::from_iter(work.files.iter().map(|file| &file.text[..]));
        texts.sort_unstable();
        assert_eq!(
            texts,
            ["% Mine.", "% More.", "% Theirs.", "% expect: flies(a)", "bird(a;b).", "flies(a)."]
        );
        assert_eq!(work.attempt, Some(Attempt { exercise: corrected, place: None, hints: 2, checks: 0 }));
    }
}
