//! Exercises on stochastic rules: the student writes a log, and a test asks what is predicted from it.

use std::ops::RangeInclusive;

use rulesmith_logic::Diagnostic;
use rulesmith_protocol::exercise::{Check, Kind};
use rulesmith_protocol::stochastic::{Next, Report as Own};
use rulesmith_protocol::{Command, File, Report};

use super::{Grader, Judged, Method, Problems, Theory, expectations, sources};

pub const METHOD: Method = Method { theories, test };

/// `lamp=off, action=press -> lamp=on 0.7..0.9`
struct Forecast<'a> {
    query: &'a str,
    next: Vec<(&'a str, &'a str)>,
    range: RangeInclusive<f64>,
}

impl<'a> Forecast<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let (query, rest) = text.split_once("->")?;
        let (next, range) = rest.trim().rsplit_once(' ')?;
        let (least, most) = range.split_once("..")?;
        let next =
            next.split(',').map(|it| it.split_once('=').map(|(name, value)| (name.trim(), value.trim())));
        Some(Self {
            query: query.trim(),
            next: next.collect::<Option<_>>()?,
            range: least.parse().ok()?..=most.parse().ok()?,
        })
    }

    fn fault(&self, states: &[Next]) -> Option<String> {
        let fits = |it: &&Next| {
            self.next.iter().all(|&(name, value)| it.state.get(name).is_some_and(|it| it == value))
        };
        // Sums of rounded shares may pass a bound such as 1 by a hair.
        let p = (states.iter().filter(fits).fold(0.0, |sum, it| sum + it.p) * 1e6).round() / 1e6;
        match states {
            [] => Some("the model does not know".to_owned()),
            _ => (!self.range.contains(&p)).then(|| format!("its probability is {p:.3}")),
        }
    }
}

fn theories(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let exercise = grader.exercise;
    if exercise.kind != Kind::Examples {
        return Err(grader.unsupported("stochastic rules"));
    }
    // A saved model would bring counts that no row bears out.
    if let Some(file) = answer
        .iter()
        .find(|it| it.text.trim_start_matches(['\u{feff}', ' ', '\n', '\r', '\t']).starts_with('{'))
    {
        return Err(Problems::new(
            "not-allowed",
            format!("this exercise asks for a log, and `{}` is none", file.name),
        ));
    }
    let rows = |file: &File| {
        file.text.split(['\n', '\r']).filter(|it| !it.trim().is_empty()).count().saturating_sub(1)
    };
    grader.count(answer.iter().map(rows).sum(), "row")?;
    let mut learned = Vec::new();
    if let Report::Stochastic(report) =
        grader.run(Command::Learn, exercise.around(answer), exercise.options.clone())?
        && let Own::Model(model) = *report
    {
        learned.extend(model.hypotheses.into_iter().flat_map(|it| it.rules));
    }
    Ok(vec![Theory { files: answer.to_vec(), learned }])
}

fn test(grader: &Grader, theory: &Theory, tests: &[File]) -> Judged<Vec<Check>> {
    let sources = sources(tests)?;
    let lines = expectations::read(sources.files(), &[""], &sources)?;
    let mut forecasts = Vec::new();
    for line in &lines {
        let advice = "expected a line such as `expect: lamp=off, action=press -> lamp=on 0.7..0.9`";
        let wrong = || Problems::at(&sources, vec![Diagnostic::error("expectation", line.span, advice)]);
        forecasts.push(Forecast::read(line.goal).ok_or_else(wrong)?);
    }
    if forecasts.is_empty() {
        return Ok(Vec::new());
    }
    let mut options = grader.exercise.options.clone();
    (options.stochastic.query, options.stochastic.queries) =
        (forecasts.iter().map(|it| it.query.to_owned()).collect(), None);
    let mut predictions = Vec::new();
    if let Report::Stochastic(report) =
        grader.run(Command::Predict, grader.exercise.around(&theory.files), options)?
        && let Own::Predictions(all) = *report
    {
        predictions = all.predictions;
    }
    // A table of queries among the answer's files is answered first, so the tests' own are counted from the end.
    let own = predictions.split_off(predictions.len().saturating_sub(lines.len()));
    let checks = lines.iter().zip(forecasts).enumerate().map(|(place, (line, forecast))| {
        line.check(line.goal.to_owned(), forecast.fault(own.get(place).map_or(&[], |it| &it.next)))
    });
    Ok(checks.collect())
}
