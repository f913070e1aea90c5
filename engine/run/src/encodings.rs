//! ASPAL's top theories, and how large each is.

use rulesmith_learn::revision::Theory;
use rulesmith_learn::{Stopped, aspal};
use rulesmith_logic::task::Task;
use rulesmith_protocol::{Encoding, GroundSize, Phase, Report, TopTheory};

use crate::Run;
use crate::reading::generated_rules;

/// What grounding one encoding may take at effort 1: a second or two, which keeps it within the memory of the page.
const STEPS_FOR_AN_ENCODING: u64 = 7_000_000;

pub(crate) fn encoding(encoding: Encoding) -> aspal::Encoding {
    match encoding {
        Encoding::Original => aspal::Encoding::Original,
        Encoding::List => aspal::Encoding::List,
        Encoding::DoubleNegation => aspal::Encoding::DoubleNegation,
    }
}

pub(crate) fn top_theory(theory: aspal::TopTheory) -> TopTheory {
    TopTheory {
        encoding: Encoding::ALL.into_iter().find(|&it| encoding(it) == theory.encoding).unwrap_or_default(),
        program: theory.lines,
        ground: theory.size.map(|(atoms, rules)| GroundSize { atoms, rules }),
    }
}

impl Run<'_> {
    /// A stream is taken at its first step, the one whose theory is known.
    pub(crate) fn compare_encodings(&mut self, task: &Task) -> Result<Report, Stopped> {
        self.reporter.phase(Phase::Grounding);
        let (task, steps) =
            (task.after_steps(task.steps.len().min(1)), self.allowance(STEPS_FOR_AN_ENCODING));
        let theory = Theory::of(&task, &mut self.terms, self.budget)?;
        let all = aspal::compare(&task, &theory, generated_rules, steps, &mut self.terms, self.budget)?;
        Ok(Report::Encodings { encodings: all.into_iter().map(top_theory).collect() })
    }
}
