//! The lessons, and the work that this browser has stored.

use leptos::prelude::*;

use super::parts::follow;
use super::works::works;
use crate::browser::Bench;
use crate::model::lesson::{Lesson, Route};

pub fn gallery(bench: Bench) -> impl IntoView {
    let topic = move |lessons: &[Lesson]| {
        let card = |lesson: &Lesson| {
            let route = Route::Lesson(lesson.name.clone());
            view! { <li><a href=route.path() on:click=follow(bench, route)><h3>{lesson.title.clone()}</h3><p>{lesson.summary.clone()}</p></a></li> }
        };
        view! { <h2>{lessons[0].topic.clone()}</h2><ul class="lessons">{lessons.iter().map(card).collect_view()}</ul> }
    };
    view! {
        <div class="gallery">
            <div>
                <p class="lead">"Each lesson is a small task that is ready to run, with something to try."</p>
                {move || bench.lessons.read().chunk_by(|a, b| a.topic == b.topic).map(topic).collect_view()}
                {works(bench)}
            </div>
        </div>
    }
}
