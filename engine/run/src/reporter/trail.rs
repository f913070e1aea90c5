//! Keeps as much of a learner's steps as a person would look through.

use rulesmith_logic::trail::{Mark, Step};
use rulesmith_protocol::{self as protocol, Trail};

/// Past these, only the steps that change the result are kept, up to twice as much.
const MOST_STEPS: usize = 150;
const MOST_BYTES: usize = 60_000;
const MOST_LINES: usize = 12;
const LONGEST_LINE: usize = 600;

#[derive(Default)]
pub(super) struct Recorder {
    pub trail: Trail,
    bytes: usize,
}

impl Recorder {
    pub fn record(&mut self, mark: Mark, describe: &mut dyn FnMut() -> Step) {
        let room = if mark == Mark::Kept { 2 } else { 1 };
        if self.trail.steps.len() >= room * MOST_STEPS || self.bytes >= room * MOST_BYTES {
            self.trail.omitted += 1;
            return;
        }
        let Step { action, effect, rules, removed, added, wrong } = describe();
        let mark = match mark {
            Mark::Note => protocol::Mark::Note,
            Mark::Refused => protocol::Mark::Refused,
            Mark::Kept => protocol::Mark::Kept,
        };
        let [action, effect] = [action, effect].map(|text| self.line(text));
        let [rules, removed, added, wrong] = [rules, removed, added, wrong].map(|lines| self.lines(lines));
        self.trail.steps.push(protocol::Step { mark, action, effect, rules, removed, added, wrong });
    }

    fn lines(&mut self, lines: Vec<String>) -> Vec<String> {
        let rest = (lines.len() > MOST_LINES).then(|| "…".to_owned());
        lines.into_iter().take(MOST_LINES).map(|line| self.line(line)).chain(rest).collect()
    }

    fn line(&mut self, mut text: String) -> String {
        if text.len() > LONGEST_LINE {
            text.replace_range(text.floor_char_boundary(LONGEST_LINE).., "…");
        }
        self.bytes += text.len();
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_its_first_steps_and_then_only_its_improvements() {
        let (mut recorder, mut described) = (Recorder::default(), 0);
        for number in 0..10_000 {
            recorder.record(if number % 1000 == 999 { Mark::Kept } else { Mark::Refused }, &mut || {
                described += 1;
                Step::new(number.to_string(), "")
            });
        }
        let Trail { steps, omitted } = recorder.trail;
        assert_eq!((steps.len(), described, omitted), (160, 160, 9840));
        assert_eq!([&steps[149].action, &steps[150].action, &steps[159].action], ["149", "999", "9999"]);
    }

    #[test]
    fn large_steps_are_cut_short() {
        let mut recorder = Recorder::default();
        for _ in 0..100 {
            recorder
                .record(Mark::Kept, &mut || Step { rules: vec!["é".repeat(999); 99], ..Step::default() });
        }
        assert_eq!(recorder.trail.steps.len(), 17);
        assert_eq!(recorder.trail.steps[0].rules[11..], ["é".repeat(300) + "…", "…".to_owned()]);
    }
}
