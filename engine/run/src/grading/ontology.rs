//! Exercises in KIF. A test asks a base in which the `defrule`s have been applied.

use rulesmith_logic::source::Source;
use rulesmith_logic::{Sources, Span};
use rulesmith_ontology::{Format, Statement, outline};
use rulesmith_protocol::exercise::{Check, Kind};
use rulesmith_protocol::ontology::Report as Own;
use rulesmith_protocol::{Command, File, Options, Report};

use super::{Grader, Judged, Method, Problems, Theory, expectations, nothing_learned, sources, wording};

pub const METHOD: Method = Method { theories, test };

fn statements(sources: &Sources) -> Vec<Statement> {
    let is_kif = |it: &&Source| Format::of(&it.name, &it.text) == Format::Kif;
    sources.files().iter().filter(is_kif).flat_map(outline).collect()
}

fn theories(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let exercise = grader.exercise;
    if exercise.kind == Kind::Bias {
        return Err(grader.unsupported("an ontology"));
    }
    if let Some(file) = answer.iter().find(|it| Format::of(&it.name, &it.text) != Format::Kif) {
        return Err(Problems::new(
            "unsupported",
            format!("an answer on an ontology is KIF, and `{}` is not", file.name),
        ));
    }
    grader.run(Command::Analyse, exercise.around(answer), exercise.options.clone())?;
    let sources = sources(answer)?;
    let statements = statements(&sources);
    if exercise.kind == Kind::Examples {
        let target = exercise.options.ontology.target.as_deref().unwrap_or_default();
        let target = target.split(['(', ' ', ')']).find(|it| !it.is_empty());
        let is_label = |it: &Statement| it.about.as_deref() == target;
        let is_allowed = |it: &Statement| {
            is_label(it) || it.about.as_ref().is_some_and(|it| exercise.defines.contains(it))
        };
        let strays = statements.iter().filter(|it| it.is_rule || !is_allowed(it));
        Problems::none(&sources, strays.map(|it| grader.out_of_place(it.span)).collect())?;
        grader.count(statements.iter().filter(|it| is_label(it)).count(), "example")?;
        return learn(grader, answer);
    }
    // A concept may be declared, but not placed in the hierarchy, which would be a rule of another kind.
    let is_declaration = |span: Span| {
        let words = Vec::from_iter(
            sources.text(span).unwrap_or_default().split(['(', ')', ' ', '\n']).filter(|it| !it.is_empty()),
        );
        matches!(words[..], ["defconcept", _] | ["defrelation", ..])
    };
    let strays =
        statements.iter().filter(|it| !(it.is_rule && it.about.is_some() || is_declaration(it.span)));
    Problems::none(&sources, strays.map(|it| grader.out_of_place(it.span)).collect())?;
    let rules = |sources: &Sources| {
        wording(sources, self::statements(sources).iter().filter(|it| it.is_rule).map(|it| it.span))
    };
    grader.count_rules(&rules(&sources), || Ok(rules(&super::sources(&exercise.starter)?)))?;
    Ok(Theory::written(answer))
}

fn learn(grader: &Grader, answer: &[File]) -> Judged<Vec<Theory>> {
    let report =
        grader.run(Command::Learn, grader.exercise.around(answer), grader.exercise.options.clone())?;
    let Report::Ontology(report) = report else {
        return Err(nothing_learned("it did not finish", Vec::new()));
    };
    let Own::Learning(learning) = *report else {
        return Err(nothing_learned("it did not finish", Vec::new()));
    };
    let Some(hypothesis) = learning.hypotheses.into_iter().next() else {
        return Err(nothing_learned(&learning.claim, learning.diagnosis));
    };
    let text =
        hypothesis.kif.iter().zip(1..).map(|(rule, number)| format!("(defrule learned-{number} {rule})\n"));
    let files = vec![File { name: "<learned>.kif".to_owned(), text: text.collect() }];
    Ok(vec![Theory { files, learned: hypothesis.kif }])
}

/// Refuses a rule that concludes what is given: a fact of the exercise, or with `defines` anything else that it names.
fn check_heads(grader: &Grader, answer: &[File], tests: &[File]) -> Judged<()> {
    let (own, given) = (&grader.exercise.defines, [&grader.exercise.locked[..], tests].concat());
    let (stated, answer) = (statements(&sources(&given)?), sources(answer)?);
    let is_locked = |name: &String| match own.is_empty() {
        true => stated.iter().any(|it| it.about.as_ref() == Some(name)),
        false => {
            let mut words = given
                .iter()
                .flat_map(|it| it.text.split(|it: char| it.is_whitespace() || "():".contains(it)));
            !own.contains(name) && words.any(|word| word == name)
        }
    };
    let errors = statements(&answer)
        .into_iter()
        .filter_map(|it| Some(grader.locked(&it.about.filter(is_locked)?, it.span)));
    Problems::none(&answer, errors.collect())
}

fn test(grader: &Grader, theory: &Theory, tests: &[File]) -> Judged<Vec<Check>> {
    if !grader.exercise.kind.learns() {
        check_heads(grader, &theory.files, tests)?;
    }
    let (sources, files) = (sources(tests)?, [&grader.exercise.around(&theory.files), tests].concat());
    let mut checks = Vec::new();
    for line in expectations::read(sources.files(), &["", "not"], &sources)? {
        let options = Options {
            goal: Some(line.goal.to_owned()),
            print_limit: Some(1),
            ..grader.exercise.options.clone()
        };
        let follows = match grader.run(Command::Query, files.clone(), options)? {
            Report::Ontology(report) => matches!(*report, Own::Answers(answers) if answers.rows.count > 0),
            _ => return Err(Problems::new("limit", "the query did not finish")),
        };
        checks.push(match line.manner {
            "" => line.check(line.goal.to_owned(), (!follows).then(|| "it does not follow".to_owned())),
            _ => line.check(
                format!("not {}", line.goal),
                follows.then(|| "it follows, and should not".to_owned()),
            ),
        });
    }
    Ok(checks)
}
