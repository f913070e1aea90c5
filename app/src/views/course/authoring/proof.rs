//! Tries a new exercise while it is written, and hands it over.

use std::time::Duration;

use leptos::prelude::*;
use rulesmith_protocol::exercise::Exercise;
use rulesmith_protocol::{Command, File};

use super::super::feedback::{feedback, graded};
use crate::browser::classes::offer;
use crate::browser::course::{download_bytes, try_exercise};
use crate::browser::{Bench, Inquiry};
use crate::model::course::authoring::archive;
use crate::views::parts::{icon, prose};

const PAUSE: Duration = Duration::from_millis(400);

pub fn proof(bench: Bench, exercise: Memo<Result<Exercise, String>>) -> AnyView {
    let [reference, starter] = [(); 2].map(|()| Inquiry::new(bench));
    Effect::new(move || {
        for inquiry in [reference, starter] {
            inquiry.cancel();
            inquiry.reply.set(None);
        }
        let Ok(exercise) = exercise.get() else { return };
        let grade = move || {
            let send = |inquiry: Inquiry, answer: &[File]| {
                inquiry.send(Command::Grade, |it| *it = exercise.request(answer))
            };
            send(reference, &exercise.reference_answer());
            send(starter, &exercise.starter);
        };
        let timer = set_timeout_with_handle(grade, PAUSE);
        on_cleanup(move || timer.iter().for_each(TimeoutHandle::clear));
    });
    let line = |kind: &'static str, text: &str| view! { <li>{icon(kind)}<span>{prose(text)}</span></li> };
    let findings = move || {
        match (exercise.get(), graded(reference), graded(starter)) {
        (Err(why), ..) | (_, Some(Err(why)), _) | (_, _, Some(Err(why))) => {
            view! { <ul class="feedback feedback-checks">{line("warning", &why)}</ul> }.into_any()
        }
        (Ok(exercise), Some(Ok(reference)), Some(Ok(starter))) => view! {
            <ul class="feedback feedback-checks">
                {if reference.passed { line("right", "Your answer passes.") } else { line("wrong", "Your answer does not pass.") }}
                {if starter.passed { line("wrong", "The starter passes as it is.") } else { line("right", "The starter fails, as it should.") }}
                {exercise.hidden.is_empty().then(|| line("warning", "With no hidden test, a student may pass by listing the visible ones."))}
            </ul>
            {(!reference.passed).then(|| feedback(bench, &reference))}
        }
        .into_any(),
        _ => view! { <p class="soft">"Trying your answer and the starter…"</p> }.into_any(),
    }
    };
    let action = move |class: &'static str, label: &'static str, act: fn(Bench, Exercise)| {
        let click = move |_| exercise.get_untracked().into_iter().for_each(|exercise| act(bench, exercise));
        view! { <button class=class disabled=move || exercise.read().is_err() on:click=click>{label}</button> }
    };
    view! {
        <div class="authoring-proof" aria-live="polite">{findings}</div>
        <div class="authoring-actions">
            {action("primary", "Download the files", download)}
            {action("", "Try it as a student", |bench, exercise| leave(bench, exercise, try_exercise))}
            {action("", "Add to a class", |bench, exercise| leave(bench, exercise, offer))}
        </div>
    }
    .into_any()
}

fn download(bench: Bench, exercise: Exercise) {
    match archive(&exercise) {
        Ok(bytes) => download_bytes(&format!("{}.zip", exercise.id), &bytes),
        Err(why) => bench.say(format!("The archive could not be made: {why}.")),
    }
}

fn leave(bench: Bench, exercise: Exercise, go: fn(Bench, Exercise)) {
    bench.course.is_authoring.set(false);
    // What it sets up must outlive the dialog, and so is not done in the dialog's own handler.
    queue_microtask(move || go(bench, exercise));
}
