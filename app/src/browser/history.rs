//! Adds to the history of the open work, and goes back in it.

use leptos::prelude::*;
use rulesmith_protocol::{Act, File, Session};

use super::Bench;
use crate::model::{history, versions};

impl Bench {
    pub(super) fn record(self, act: Act) {
        // The text may have changed while a run was under way.
        let is_known = !(matches!(act, Act::Ran { .. }) && self.stale.get_untracked());
        let files = is_known.then(|| self.files());
        history::record(&mut self.history.write(), act, js_sys::Date::now() as u64, files.as_deref());
    }

    /// Brings back the files of an entry. Those that they replace stay in the history.
    pub fn restore(self, place: usize) {
        let entry = self.history.with_untracked(|all| Some((versions::files_at(all, place)?, all[place].at)));
        let Some((files, from)) = entry else {
            return self.say("That version is damaged, and cannot be restored.");
        };
        let before = self.files();
        if self.history.with_untracked(|all| versions::newest(all)).as_ref() != Some(&before) {
            self.record(Act::Edited);
        }
        if self.replace_files(files) {
            self.record(Act::Restored { from });
            self.say("The earlier text is back. The one that it replaced is in History.");
        }
    }

    fn replace_files(self, files: Vec<File>) -> bool {
        let tabs = self.tabs.get_untracked();
        if !tabs.iter().map(|tab| &tab.name).eq(files.iter().map(|file| &file.name)) {
            self.save_now();
            let place = self.machinery.read_value().place.clone();
            return self.open(Session { files, result: None, ..self.session() }, place) && {
                self.changed();
                true
            };
        }
        // In place, so that the editor can undo it too.
        let before = self.files();
        files.iter().filter(|file| !before.contains(file)).for_each(|file| self.set_text(file));
        self.save_soon();
        true
    }
}
