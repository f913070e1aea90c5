//! Why a rule was not learned.

use leptos::prelude::*;
use rulesmith_protocol::explaining::{Expectation, Fate};
use rulesmith_protocol::{Diagnostic, ExampleVerdict};

use super::super::examples::example_button;
use super::super::inquiring::Viewpoint;
use super::super::parts::{code, pager, prose};
use super::super::problems::problem_list;
use super::super::result::headline;
use crate::browser::{Bench, Inquiry};

const PAGE: usize = 50;

fn rules(title: &'static str, rules: &[String], cost: Option<u64>) -> AnyView {
    let cost = cost.map(|cost| view! { <span class="badge">{format!("cost {cost}")}</span> });
    let list = rules.iter().map(|rule| view! { <li>{code(rule)}</li> }).collect_view();
    view! { <div class="card-head"><h3>{title}</h3>{cost}</div> <ul class="statements" aria-label=title>{list}</ul> }.into_any()
}

fn obstacle(bench: Bench, inquiry: Inquiry, obstacle: &Diagnostic) -> AnyView {
    // The typed rule is in no file that a link could open.
    let location = obstacle.location.clone().filter(|it| !it.file.starts_with('<'));
    let problem = Diagnostic { location, fix: None, ..obstacle.clone() };
    let fix = obstacle.fix.clone().map(|fix| {
        let title = prose(&fix.title);
        view! { <p class="remedy"><button disabled=move || !inquiry.is_current() on:click=move |_| bench.mend(&fix)><span>{title}</span></button></p> }
    });
    view! { <div>{problem_list(bench, [problem].iter())} {fix}</div> }.into_any()
}

fn wrong(bench: Bench, examples: Vec<ExampleVerdict>, theory: Vec<String>) -> AnyView {
    let (viewpoint, page) =
        (Viewpoint { name: "With your rule".to_owned(), step: None, rules: Some(theory) }, RwSignal::new(0));
    let pages = pager("examples", page, examples.len().div_ceil(PAGE));
    let listed = move || {
        let item = |it| view! { <li>{example_button(bench, it, Some(viewpoint.clone()))}</li> };
        examples.iter().skip(page.get() * PAGE).take(PAGE).map(item).collect_view()
    };
    view! { <h3>"Examples that it gets wrong"</h3> {pages} <ul class="statements" aria-label="Wrong examples">{listed}</ul> }.into_any()
}

pub fn expectation(bench: Bench, inquiry: Inquiry, it: &Expectation) -> AnyView {
    let kind = match it.verdict {
        Fate::Learned => "right",
        Fate::OutsideBias | Fate::Wrong => "error",
        _ => "warning",
    };
    let (own_cost, total) = if it.completion.is_empty() { (it.cost, None) } else { (None, it.cost) };
    let answer = it.answer_cost.filter(|_| it.verdict != Fate::Learned).map(|cost| {
        view! { <article class="card">{rules("The answer", &it.answer, Some(cost))}</article> }
    });
    view! {
        {headline(kind, it.verdict.title().to_owned(), it.summary.clone())}
        {it.obstacles.iter().map(|it| obstacle(bench, inquiry, it)).collect_view()}
        <article class="card">
            {rules("Your rule", &it.rules, own_cost)}
            {(!it.wrong.is_empty()).then(|| wrong(bench, it.wrong.clone(), it.theory.clone()))}
            {(!it.completion.is_empty()).then(|| rules("Further rules that it needs", &it.completion, total))}
        </article>
        {answer}
    }
    .into_any()
}
