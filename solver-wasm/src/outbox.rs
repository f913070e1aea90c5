//! Batches events, so that no run floods the page.

use std::mem;

use rulesmith_protocol::Event;

/// The most atoms that one run sends, its last answer set aside. The print limit counts whole answer sets,
/// and a thousand large ones would be more than a page can hold.
const MOST_ATOMS: usize = 2_000_000;

#[derive(Default)]
pub struct Outbox {
    waiting: Vec<Event>,
    atoms: usize,
    /// The latest answer set past [`MOST_ATOMS`]. It may turn out to be the best.
    held: Option<Event>,
}

impl Outbox {
    /// Gives the events to post now. Progress comes ten times a second, so nothing waits longer than that.
    pub fn push(&mut self, event: Event) -> Option<Vec<Event>> {
        if let Event::AnswerSet(answer) = &event {
            if self.atoms >= MOST_ATOMS {
                self.held = Some(event);
                return None;
            }
            self.atoms += answer.atoms.len();
        }
        let due = matches!(event, Event::Progress(_) | Event::Best(_));
        self.waiting.push(event);
        due.then(|| mem::take(&mut self.waiting))
    }

    /// Gives the events that are left.
    pub fn finish(mut self) -> Vec<Event> {
        self.waiting.extend(self.held);
        self.waiting
    }
}

#[cfg(test)]
mod tests {
    use rulesmith_protocol::{AnswerSet, Progress};

    use super::*;

    fn answer(number: u64, atoms: usize) -> Event {
        Event::AnswerSet(AnswerSet { number, atoms: vec![String::new(); atoms], ..AnswerSet::default() })
    }

    #[test]
    fn answer_sets_leave_with_the_next_progress() {
        let mut outbox = Outbox::default();
        let progress = Event::Progress(Progress::default());
        assert_eq!(outbox.push(answer(1, 1)), None);
        assert_eq!(outbox.push(progress.clone()), Some(vec![answer(1, 1), progress]));
        assert_eq!(outbox.finish(), []);
    }

    #[test]
    fn past_the_most_atoms_only_the_last_answer_set_is_sent() {
        let mut outbox = Outbox::default();
        for event in [answer(1, MOST_ATOMS), answer(2, 1), answer(3, 1)] {
            outbox.push(event);
        }
        assert!(outbox.finish() == [answer(1, MOST_ATOMS), answer(3, 1)]);
    }
}
