//! The course says what the product does, and each learner's steps are those of its run.

mod lessons;
mod steps;

use std::fs;
use std::path::Path;

use rulesmith_protocol::exercise::{Exercise, Grade};
use rulesmith_protocol::{Command, Event, File, Options, Outcome, Report, Request};
use rulesmith_run::{Recorder, run};

/// A lesson as a student has it open.
struct Work {
    exercise: Exercise,
    files: Vec<File>,
    options: Options,
}

fn files_under(folder: &Path, prefix: &str) -> Vec<File> {
    let file = |entry: fs::DirEntry| {
        let name = format!("{prefix}{}", entry.file_name().to_str().unwrap());
        match entry.path() {
            path if path.is_dir() => files_under(&path, &format!("{name}/")),
            path => vec![File { name, text: fs::read_to_string(path).unwrap() }],
        }
    };
    fs::read_dir(folder).unwrap().map(Result::unwrap).flat_map(file).collect()
}

fn lesson(id: &str) -> Work {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../public/course").join(id);
    let exercise = Exercise::from_files(id, &files_under(&folder, "")).unwrap();
    Work { files: exercise.workspace(&exercise.starter), options: exercise.options.clone(), exercise }
}

impl Work {
    fn solved(self) -> Self {
        Self { files: self.exercise.workspace(&self.exercise.reference_answer()), ..self }
    }

    fn own(&mut self) -> &mut String {
        &mut self.files.iter_mut().find(|file| !self.exercise.is_locked(&file.name)).unwrap().text
    }

    /// Adds lines that the lesson's text must quote.
    fn adding(mut self, lines: &[&str]) -> Self {
        for line in lines {
            assert!(self.exercise.text.contains(line), "the lesson does not say `{line}`");
            *self.own() += &format!("\n{line}\n");
        }
        self
    }

    fn changing(mut self, old: &str, new: &str) -> Self {
        assert!(self.own().contains(old), "the starter has no `{old}`");
        *self.own() = self.own().replace(old, new);
        self
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }

    fn run(&self, command: Command) -> Outcome {
        run(
            Request { command, files: self.files.clone(), options: self.options.clone() },
            &Recorder::default(),
        )
    }

    fn answer_sets(&self) -> Vec<Vec<String>> {
        let host = Recorder::default();
        run(
            Request { command: Command::Solve, files: self.files.clone(), options: self.options.clone() },
            &host,
        );
        let atoms = |event| if let Event::AnswerSet(it) = event { Some(it.atoms) } else { None };
        host.events.take().into_iter().filter_map(atoms).collect()
    }

    /// The rules of each hypothesis on a line, in order of their text. Every subject's JSON has them.
    fn learned(&self) -> Vec<String> {
        let json = serde_json::json!(self.run(Command::Learn));
        let rules = |it: &serde_json::Value| {
            let mut rules =
                Vec::from_iter(it["rules"].as_array().unwrap().iter().filter_map(|it| it.as_str()));
            rules.sort_unstable();
            rules.join(" ")
        };
        let mut all =
            Vec::from_iter(json["hypotheses"].as_array().expect("a run that learns").iter().map(rules));
        all.sort();
        all
    }

    fn grade(&self) -> Grade {
        match run(self.exercise.request(&self.files), &Recorder::default()).report {
            Report::Grading(grade) => *grade,
            other => panic!("{other:?}"),
        }
    }
}
