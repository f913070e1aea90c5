//! The options of a run, which are the command line's flags, and the look of the page.

use std::str::FromStr;

use leptos::prelude::*;
use rulesmith_protocol::{
    Command, Dialect, Encoding, EnumMode, Learner, OptMode, Options, Project, QuestionMethod, Subject,
};

use super::{modal, ontology, stochastic};
use crate::browser::{Bench, setting, store_setting};

/// Reads and writes one option.
pub type Field<T> = (fn(&Options) -> T, fn(&mut Options, T));

pub fn change(bench: Bench, edit: impl FnOnce(&mut Options)) {
    bench.options.update(edit);
    bench.changed();
}

pub fn tick(bench: Bench, label: &'static str, (get, set): Field<bool>) -> impl IntoView {
    let edit = move |event| change(bench, |options| set(options, event_target_checked(&event)));
    view! { <label class="tick"><input type="checkbox" prop:checked=move || bench.options.with(get) on:change=edit />{label}</label> }
}

/// A number that may be left empty.
pub fn number<T: FromStr + ToString + 'static>(
    bench: Bench,
    label: &'static str,
    hint: &'static str,
    (get, set): Field<Option<T>>,
) -> impl IntoView {
    let value = move || bench.options.with(get).map(|it| it.to_string()).unwrap_or_default();
    let edit = move |event| {
        change(bench, |options| set(options, event_target_value(&event).trim_start_matches('-').parse().ok()))
    };
    view! { <label>{label}<input type="number" min="0" step="any" placeholder=hint prop:value=value on:change=edit /></label> }
}

pub fn choice<T: Copy + PartialEq + Send + Sync + 'static>(
    bench: Bench,
    label: &'static str,
    choices: &'static [(T, &'static str)],
    (get, set): Field<T>,
) -> impl IntoView {
    let edit = move |event| {
        let chosen = choices.iter().find(|(_, name)| *name == event_target_value(&event));
        chosen.inspect(|&&(value, _)| change(bench, |options| set(options, value)));
    };
    let option = |&(value, name): &(T, &'static str)| view! { <option prop:selected=move || bench.options.with(get) == value>{name}</option> };
    view! { <label>{label}<select on:change=edit>{choices.iter().map(option).collect_view()}</select></label> }
}

/// The styles read a setting of the page from the root element.
pub fn apply_look(name: &str, value: &str) {
    document().document_element().map(|root| root.set_attribute(&format!("data-{name}"), value));
}

fn look(label: &'static str, name: &'static str, choices: &'static [&'static str]) -> impl IntoView {
    let current = setting(name).unwrap_or_default();
    let edit = move |event| {
        store_setting(name, &event_target_value(&event));
        apply_look(name, &event_target_value(&event));
    };
    let option = |&choice: &&'static str| view! { <option selected=choice == current>{choice}</option> };
    view! { <label>{label}<select on:change=edit>{choices.iter().map(option).collect_view()}</select></label> }
}

pub fn options(bench: Bench) -> impl IntoView {
    const OPTIMISATION: [(OptMode, &str); 4] = [
        (OptMode::Opt, "One optimum"),
        (OptMode::OptN, "All optima"),
        (OptMode::Enum, "List with costs"),
        (OptMode::Ignore, "Ignore costs"),
    ];
    const REASONING: [(EnumMode, &str); 3] = [
        (EnumMode::Auto, "Answer sets"),
        (EnumMode::Brave, "True in some (brave)"),
        (EnumMode::Cautious, "True in all (cautious)"),
    ];
    const PROJECTION: Field<bool> = (
        |it| it.project != Project::No,
        |it, merge| it.project = if merge { Project::Auto } else { Project::No },
    );
    const DIALECTS: [(Option<Dialect>, &str); 3] =
        [(None, "From the text"), (Some(Dialect::Clingo5), "clingo 5"), (Some(Dialect::Gringo3), "gringo 3")];
    type Method = (Option<Learner>, Option<Encoding>);
    const LEARNERS: [(Method, &str); 6] = [
        ((None, None), "As the task calls for"),
        ((Some(Learner::Search), None), "Search"),
        ((Some(Learner::Xhail), None), "XHAIL"),
        ((Some(Learner::Aspal), Some(Encoding::DoubleNegation)), "ASPAL, double negation"),
        ((Some(Learner::Aspal), Some(Encoding::Original)), "ASPAL, original"),
        ((Some(Learner::Aspal), Some(Encoding::List)), "ASPAL, list"),
    ];
    const QUESTIONS: [(QuestionMethod, &str); 3] = [
        (QuestionMethod::Exact, "Exact"),
        (QuestionMethod::Thesis, "Algorithm 1"),
        (QuestionMethod::ThesisRelaxed, "Algorithm 1, relaxed"),
    ];
    let define = move |event| {
        let text = event_target_value(&event);
        change(bench, |options| {
            options.constants =
                text.split(';').map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned).collect()
        });
    };
    let is_logic = move || bench.subject.get() == Subject::Logic;
    let own = move || match bench.subject.get() {
        Subject::Logic => ().into_any(),
        Subject::Ontology => ontology::options(bench),
        Subject::Stochastic => stochastic::options(bench),
        Subject::Modal => modal::options(bench),
    };
    view! {
        {own}
        <fieldset hidden=move || !is_logic() || bench.command.get() != Command::Learn>
            <legend>"Learning"</legend>
            {choice(bench, "Learner", &LEARNERS, (|it| (it.learner, it.encoding), |it, chosen| (it.learner, it.encoding) = chosen))}
            {choice(bench, "Questions", &QUESTIONS, (|it| it.questions, |it, method| it.questions = method))}
            {tick(bench, "All equally small hypotheses", (|it| it.all, |it, all| it.all = all))}
            {tick(bench, "Noisy examples (Popper)", (|it| it.noisy, |it, noisy| it.noisy = noisy))}
            {number(bench, "Explanations to try", "as needed", (|it| it.iter, |it, count| it.iter = count))}
            {number(bench, "Effort (0 for no limit)", "1", (|it| it.effort, |it, effort| it.effort = effort))}
        </fieldset>
        <fieldset hidden=move || !is_logic()>
            <legend>"Solving"</legend>
            {number(bench, "Answer sets (0 for all)", "1, or the best", (|it| it.models, |it, count| it.models = count))}
            {choice(bench, "Show", &REASONING, (|it| it.enum_mode, |it, mode| it.enum_mode = mode))}
            {choice(bench, "Optimisation", &OPTIMISATION, (|it| it.opt_mode, |it, mode| it.opt_mode = mode))}
            {tick(bench, "Merge answer sets that show the same", PROJECTION)}
        </fieldset>
        <fieldset>
            <legend>"Every run"</legend>
            <label>"Constants"<input placeholder="n=8; k=3" prop:value=move || bench.options.read().constants.join("; ") on:change=define /></label>
            {number(bench, "Time limit in seconds", "none", (|it| it.time_limit, |it, seconds| it.time_limit = seconds))}
            {choice(bench, "Dialect", &DIALECTS, (|it| it.dialect, |it, dialect| it.dialect = dialect))}
        </fieldset>
        <fieldset>
            <legend>"This browser"</legend>
            {super::offloading::settings(bench)}
            {look("Theme", "theme", &["System", "Light", "Dark"])}
            {look("Size", "size", &["Normal", "Presenter"])}
        </fieldset>
    }
}
