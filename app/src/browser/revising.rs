//! Accepting a revision, and answering a question.

use leptos::prelude::*;
use rulesmith_protocol::{ANSWERS_FILE, Act, Change, File, Location, Question, rewrite};

use super::{Bench, Job, json};
use crate::model::history;
use crate::model::text::difference;

impl Bench {
    /// Shows a file with a new text.
    pub fn set_text(self, file: &File) {
        self.file_named(&file.name).into_iter().for_each(|id| self.show_file(id));
        self.replace_text(file);
    }

    /// Changes only the part of a file that differs, as one step of the editor's history.
    fn replace_text(self, file: &File) {
        let Some(id) = self.file_named(&file.name) else { return };
        let old = self.editor().text(id);
        let (start, end, insert) = difference(&old, &file.text);
        let location = Location {
            file: file.name.clone(),
            line: start.0,
            column: start.1,
            end_line: end.0,
            end_column: end.1,
        };
        self.editor().replace(id, &json(&location), insert);
    }

    pub fn accept(self, changes: &[Change]) {
        let before = self.files();
        let Some(changed) = rewrite(&before, changes).filter(|_| !self.stale.get_untracked()) else {
            return self
                .say("The text has changed since this revision was found. Learn again, and then accept it.");
        };
        if let Some(refusal) = self.lock_among(changed.iter().map(|it| &it.name)) {
            return self.say(refusal);
        }
        changed.iter().for_each(|file| self.set_text(file));
        self.record(history::accepted(changes));
        let after = self.files();
        self.offer("The revision is now in your rules.".to_owned(), "Undo".to_owned(), move || {
            if self.files() != after {
                return self.say("The text has changed since. Ctrl+Z in the editor goes back step by step.");
            }
            before.iter().filter(|file| !after.contains(file)).for_each(|file| self.set_text(file));
            self.record(Act::Undone);
        });
    }

    /// Makes the answer an example, and learns again. The editor stays on the rules, and the focus on the result.
    pub fn answer(self, question: &Question, holds: bool) {
        match self.files().into_iter().find(|file| file.name == ANSWERS_FILE) {
            Some(file) => self.replace_text(&File { text: question.answered(holds, &file.text), ..file }),
            None => {
                self.attach(&File { name: ANSWERS_FILE.to_owned(), text: question.answered(holds, "") });
                self.changed();
            }
        }
        self.record(Act::Answered { literal: question.literal.clone(), holds });
        self.begin(Job::Main);
    }
}
