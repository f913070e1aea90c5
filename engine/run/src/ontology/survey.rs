//! What a knowledge base holds: its classes, what might be learned, and the examples of a target.

use rulesmith_learn::Stopped;
use rulesmith_ontology::{self as engine, Base};
use rulesmith_protocol::counted;
use rulesmith_protocol::ontology::{Class, Example, Listing, Survey};

use super::{Loaded, text};
use crate::Run;

const MOST_CLASSES: usize = 20_000;
const MOST_TARGETS: usize = 2000;
const MOST_EXAMPLES: usize = 2000;

pub(super) fn summary(base: &Base) -> String {
    let classes = base.classes().len() as u64;
    let classes = counted(classes, "class").replace("classs", "classes");
    format!("{} · {classes}", counted(base.fact_count(), "fact"))
}

fn classes(base: &Base) -> Listing<Class> {
    let all = base.classes();
    let class = |(&class, &instances)| Class {
        name: base.show(class),
        children: Vec::new(),
        parents: base.parents(class).map(|it| base.show(it)).collect(),
        disjoint: base.rivals(class).iter().map(|&it| base.show(it)).collect(),
        instances,
    };
    let mut first = Vec::from_iter(all.iter().take(MOST_CLASSES).map(class));
    for (child, &class) in (0..).zip(all.keys().take(MOST_CLASSES)) {
        for parent in base.parents(class).filter_map(|it| all.get_index_of(&it)) {
            first.get_mut(parent).into_iter().for_each(|parent| parent.children.push(child));
        }
    }
    Listing { first, count: all.len() as u64 }
}

impl Run<'_> {
    /// A mistake in the target is reported, and leaves the rest of the survey as it is.
    pub(super) fn survey(&mut self, loaded: &mut Loaded) -> Result<Survey, Stopped> {
        let targets = engine::candidates(&loaded.base).into_iter().take(MOST_TARGETS);
        let mut survey = Survey {
            summary: summary(&loaded.base),
            classes: classes(&loaded.base),
            targets: targets.map(|it| (it.text, it.facts)).collect(),
            ..Survey::default()
        };
        let Some(target) = text(&loaded.texts, "<target>") else { return Ok(survey) };
        let problem = match engine::targets(Some(target), &mut loaded.base)
            .and_then(|it| self.problem(&it[0], loaded))
        {
            Err(Stopped::Invalid(errors)) => {
                self.reporter.diagnose(errors);
                return Ok(survey);
            }
            other => other?,
        };
        let base = &loaded.base;
        let examples = problem.examples().zip(&problem.labels).zip(problem.descriptions(MOST_EXAMPLES, base));
        let example =
            |((values, &positive), facts)| Example { name: base.show_example(values), positive, facts };
        survey.examples =
            Listing { first: examples.map(example).collect(), count: problem.labels.len() as u64 };
        (survey.target, survey.among) =
            (Some(problem.domain.consequent(base)), Some(problem.domain.antecedent(base)));
        (survey.positives, survey.negatives) =
            (problem.positives.len() as u64, problem.negatives.len() as u64);
        Ok(survey)
    }
}
