//! The steps of the search that lie between its candidates.

use rulesmith_logic::print::Print;
use rulesmith_logic::task::Case;
use rulesmith_logic::trail::{Mark, Step};
use rulesmith_logic::{Budget, Terms};

use super::frame::Frame;
use super::space::Space;

/// More than a step shows.
const MOST_LISTED: usize = 30;

pub(super) fn sample_grew(cases: &[Case], budget: &Budget) {
    budget.narrate(Mark::Note, || {
        let count: usize = cases.iter().map(|case| case.examples.len()).sum();
        let effect = format!(
            "That candidate did better on the sample than on all the examples. The sample grows to {count} of them."
        );
        Step::new("Take in more examples", effect)
    });
}

pub(super) fn space_grew(space: &Space, has_best: bool, terms: &Terms, budget: &Budget) {
    budget.narrate(Mark::Note, || {
        let reason = match has_best {
            true => "A rule that has not been searched might still do as well as the best so far.",
            false => "Nothing that has been searched fits the examples.",
        };
        let effect = format!("{reason} The solver now chooses among rules of these shapes, each with any of the conditions in its braces.");
        let mut step = Step::new("Widen the search", effect);
        for ground in space.families.iter().flat_map(|family| &family.frames) {
            let listed = if ground.count > ground.searched { &mut step.added } else { &mut step.rules };
            if listed.len() < MOST_LISTED {
                let copies = if ground.count > 1 { format!("  % up to {} such rules", ground.count) } else { String::new() };
                listed.push(shape(&ground.frame, terms) + &copies);
            }
        }
        step
    });
}

fn shape(frame: &Frame, terms: &Terms) -> String {
    let mut body = Vec::from_iter(frame.spine.iter().map(|it| it.literal.show(terms)));
    let optional = Vec::from_iter(frame.optional.iter().take(MOST_LISTED).map(|it| it.literal.show(terms)));
    let rest = if frame.optional.len() > MOST_LISTED { "; …" } else { "" };
    body.push(format!("{{ {}{rest} }}", optional.join("; ")));
    let sign = if frame.exception_to.is_some() { "unless" } else { ":-" };
    format!("{} {sign} {}", frame.head.show(terms), body.join(", "))
}
