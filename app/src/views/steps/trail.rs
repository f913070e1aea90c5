//! The steps that a learner told of as it went.

use leptos::prelude::*;
use rulesmith_protocol::{Mark, Step, Trail, counted};

use super::Slide;
use crate::views::parts::{code, icon, prose};

/// A line of a program, with its comment set apart.
pub fn commented(line: &str) -> AnyView {
    let start = if line.starts_with('%') { 0 } else { line.find(" % ").unwrap_or(line.len()) };
    let (text, comment) = line.split_at(start);
    view! { {code(text)}<code class="logic comment">{comment.to_owned()}</code> }.into_any()
}

pub fn slides(trail: &Trail, code: fn(&str) -> AnyView) -> Vec<Slide> {
    let slide = |step: &Step| {
        let step = step.clone();
        Slide::new(step.action.clone(), move || body(&step, code))
    };
    let omitted = (trail.omitted > 0).then(|| {
        let text = format!(
            "This run was too long to record whole. {} left out.",
            match trail.omitted {
                1 => "1 step is".to_owned(),
                count => format!("{} are", counted(count, "step")),
            }
        );
        Slide::new("Go on in the same way", move || view! { <p>{text.clone()}</p> })
    });
    trail.steps.iter().map(slide).chain(omitted).collect()
}

fn body(step: &Step, code: fn(&str) -> AnyView) -> AnyView {
    let same = step.rules.iter().map(|it| view! { <li class="slide-same">{code(it)}</li> });
    let removed = step
        .removed
        .iter()
        .map(|it| view! { <li><del><span class="unseen">"Dropped: "</span>{code(it)}</del></li> });
    let added = step
        .added
        .iter()
        .map(|it| view! { <li><ins><span class="unseen">"Added: "</span>{code(it)}</ins></li> });
    let has_rules = step.rules.len() + step.removed.len() + step.added.len() > 0;
    let mark = match step.mark {
        Mark::Note => None,
        Mark::Refused => Some(icon("wrong")),
        Mark::Kept => Some(icon("right")),
    };
    let wrong = (!step.wrong.is_empty()).then(|| {
        view! { <h3>"Wrong"</h3><ul class="atoms">{step.wrong.iter().map(|it| view! { <li>{it.clone()}</li> }).collect_view()}</ul> }
    });
    view! {
        {has_rules.then(|| view! { <div class="change"><ul class="rules">{same.collect_view()}{removed.collect_view()}{added.collect_view()}</ul></div> })}
        <p class="slide-effect">{mark}<span>{prose(&step.effect)}</span></p>
        {wrong}
    }
    .into_any()
}
