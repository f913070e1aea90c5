//! Exercises on modal theories. A test's expectations become questions, each in its own line of the text.

use rulesmith_logic::{Sources, Span};
use rulesmith_modal::{Part, outline};
use rulesmith_protocol::exercise::{Check, Kind};
use rulesmith_protocol::{Command, File, Report, modal};

use super::{Grader, Judged, Method, Problems, Theory, expectations, sources, wording};

pub const METHOD: Method = Method { theories, test };

fn parts(grader: &Grader, sources: &Sources) -> Judged<Vec<(Part, Span)>> {
    let mut parts = Vec::new();
    for source in sources.files() {
        parts.extend(outline(source, grader.budget)?);
    }
    parts.dedup();
    Ok(parts)
}

fn run(grader: &Grader, files: Vec<File>) -> Judged<Box<modal::Report>> {
    match grader.run(Command::Learn, files, grader.exercise.options.clone())? {
        Report::Modal(report) if report.status != "timeout" => Ok(report),
        _ => Err(Problems::new("limit", "a definition may never end: the run reached its limit of steps")),
    }
}

/// The language itself keeps an answer from redefining what is locked: the first equation wins, and definitions
/// may not overlap.
fn theories(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let (exercise, sources) = (grader.exercise, sources(answer)?);
    let allowed = match exercise.kind {
        Kind::Rules | Kind::Repair => &[Part::Declaration, Part::Definition, Part::Context][..],
        Kind::Bias => &[Part::Rewrite, Part::Language],
        Kind::Examples => &[Part::Example],
    };
    let all = parts(grader, &sources)?;
    let strays = all.iter().filter(|(part, _)| *part != Part::Question && !allowed.contains(part));
    Problems::none(&sources, strays.map(|it| grader.out_of_place(it.1)).collect())?;
    let spans =
        |all: &[(Part, Span)], part| Vec::from_iter(all.iter().filter(|it| it.0 == part).map(|it| it.1));
    match exercise.kind {
        Kind::Bias => grader.count(spans(&all, Part::Rewrite).len(), "rewrite")?,
        Kind::Examples => grader.count(spans(&all, Part::Example).len(), "example")?,
        Kind::Rules | Kind::Repair => {
            let rules = |sources: &Sources| {
                Ok(wording(sources, spans(&parts(grader, sources)?, Part::Definition).into_iter()))
            };
            grader.count_rules(&rules(&sources)?, || rules(&super::sources(&exercise.starter)?))?;
            return Ok(Theory::written(answer));
        }
    }
    let learned = run(grader, exercise.around(answer))?.hypotheses.into_iter().flat_map(|it| it.rules);
    Ok(vec![Theory { files: answer.to_vec(), learned: learned.collect() }])
}

fn test(grader: &Grader, theory: &Theory, tests: &[File]) -> Judged<Vec<Check>> {
    let (sources, mut files) = (sources(tests)?, grader.exercise.around(&theory.files));
    let (mut lines, mut places) = (Vec::new(), Vec::new());
    for test in sources.files() {
        let mut text = Vec::from_iter(test.text.lines().map(str::to_owned));
        for line in
            expectations::read(std::slice::from_ref(test), &["", "not", "valid", "invalid"], &sources)?
        {
            let number = test.text[..(line.span.start - test.start) as usize].matches('\n').count();
            let keyword = if line.manner.ends_with("valid") { "prove" } else { "query" };
            text[number] = format!("{keyword} {}", line.goal);
            places.push((&test.name, number as u32 + 1));
            lines.push(line);
        }
        files.push(File { name: test.name.clone(), text: text.join("\n") });
    }
    let report = run(grader, files)?;
    let checks = lines.iter().zip(places).map(|(line, place)| {
        let mut answers = report.results.iter().chain(&report.predictions);
        let answer = answers.find(|it| it.location.as_ref().is_some_and(|it| (&it.file, it.line) == place));
        let (value, wanted) = (
            answer.map_or("unknown", |it| &it.value),
            match line.manner {
                "" => "True",
                "not" => "False",
                verdict => verdict,
            },
        );
        line.check(format!("{} is {wanted}", line.goal), (value != wanted).then(|| format!("it is {value}")))
    });
    Ok(checks.collect())
}
