//! How a learner came to its hypothesis.

use leptos::prelude::*;
use rulesmith_protocol::{KernelClause, KernelLiteral, Round, counted};

use super::answers::atoms;
use super::parts::{code, empty, icon, pager};
use super::{programs, stream};
use crate::browser::Bench;

pub fn steps(bench: Bench) -> AnyView {
    let run = bench.run.read();
    let Some(learning) = run.learning() else {
        let text = "After a run this shows the learner's working: XHAIL's kernel, ASPAL's program, or how the theory of a stream changed at each step.";
        return view! { {empty("No steps yet", text, ())} {programs::comparison(bench)} }.into_any();
    };
    let is_bare = learning.steps.is_empty() && learning.rounds.is_empty() && learning.top_theory.is_none();
    let search = "The search grounds only the rules that could beat its best, and has no working to show. Options also offers XHAIL and ASPAL, which have.";
    view! {
        {is_bare.then(|| view! { <p class="soft">{search}</p> })}
        {(!learning.steps.is_empty()).then(|| stream::stream(bench, &learning.steps))}
        {(!learning.rounds.is_empty() && !learning.steps.is_empty()).then(|| view! { <h2>"XHAIL's working at the last step"</h2> })}
        {(!learning.rounds.is_empty()).then(|| rounds(learning.rounds.clone()))}
        {learning.top_theory.as_ref().map(programs::top_theory)}
        {learning.generation.as_ref().map(programs::generation)}
        {programs::comparison(bench)}
    }
    .into_any()
}

fn rounds(rounds: Vec<Round>) -> AnyView {
    let (count, place) = (rounds.len(), RwSignal::new(rounds.len() - 1));
    let rounds_note = (count > 1).then(
        || view! { <p class="soft">{format!("It took {count} rounds, each with another explanation.")}</p> },
    );
    view! { {rounds_note} {pager("round", place, count)} {move || round(&rounds[place.get()])} }.into_any()
}

fn round(round: &Round) -> impl IntoView + use<> {
    let is_kept = |it: &&KernelLiteral| it.kept;
    let kept = round
        .kernel
        .iter()
        .flat_map(|clause| clause.body.iter().chain([&clause.head]))
        .filter(is_kept)
        .count();
    let induced = match round.cost {
        Some(cost) => format!(
            "The cheapest choice that makes the examples right keeps the {} marked above, at a cost of {cost}.",
            counted(kept as u64, "literal")
        ),
        None => "No choice of these literals makes all the examples right.".to_owned(),
    };
    view! {
        <ol class="steps">
            <li>
                <h2>"Abduce"</h2>
                <p>"Ground atoms that would make the examples right."</p>
                {atoms(&round.abduced)}
            </li>
            <li>
                <h2>"Build the kernel"</h2>
                <p>"Each atom gets every true literal that the modes link to it. Then its terms become variables. Clauses that come out the same are shown once."</p>
                {round.kernel.iter().map(clause).collect_view()}
                {(round.omitted > 0).then(|| view! { <p>{format!("And {}.", counted(round.omitted, "more unused clause"))}</p> })}
            </li>
            <li><h2>"Induce"</h2><p>{induced}</p></li>
        </ol>
    }
}

fn clause(clause: &KernelClause) -> impl IntoView + use<> {
    let row = |literal: &KernelLiteral, part: &'static str| {
        let verdict =
            literal.kept.then(|| view! { <span class="verdict right">{icon("right")} "kept"</span> });
        view! { <tr class:kept=literal.kept><th scope="row">{part}</th><td>{code(&literal.ground)}</td><td>{code(&literal.general)}</td><td>{verdict}</td></tr> }
    };
    let body = clause
        .body
        .iter()
        .enumerate()
        .map(|(place, literal)| row(literal, if place == 0 { "if" } else { "and" }));
    view! {
        <table class="kernel">
            <thead><tr><th><span class="unseen">"Part"</span></th><th>"Ground"</th><th>"General"</th><th><span class="unseen">"Use"</span></th></tr></thead>
            <tbody>
                {row(&clause.head, "head")}
                {body.collect_view()}
                {(clause.omitted > 0).then(|| view! { <tr><td></td><td colspan="3" class="soft">{format!("and {}", counted(clause.omitted, "more literal"))}</td></tr> })}
            </tbody>
        </table>
    }
}
