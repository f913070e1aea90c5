//! A request's files and options to a model.

use std::io::{BufRead, BufReader, Read};

use rulesmith_protocol::stochastic as wire;
use rulesmith_protocol::{File, Learner, Phase, has_extension};
use rulesmith_stochastic::{Constraints, Data, Failure, Method, Model, Problem, Saved, Settings};

use crate::{Run, decode};

const LARGEST_MODEL: u64 = 1 << 30;

pub(super) const LEARNERS: [(Learner, Method); 4] = [
    (Learner::Map, Method::Map),
    (Learner::Asdd, Method::Asdd),
    (Learner::Msdd, Method::Msdd),
    (Learner::Chained, Method::Chained),
];

pub(super) fn learner_of(model: &Model) -> Learner {
    LEARNERS.into_iter().find(|it| it.1 == model.settings().method).map_or(Learner::Chained, |it| it.0)
}

pub(super) fn bad_option(message: impl Into<String>) -> Failure {
    Problem::new("bad-option", message).into()
}

impl Run<'_> {
    /// The bytes of a file: from the host if it streams them, or else from the request.
    pub(super) fn open<'f>(&self, file: &'f File) -> Box<dyn Read + 'f> {
        self.reporter.host.stream(&file.name).unwrap_or_else(|| Box::new(file.text.as_bytes()))
    }

    /// The file that `queries` names, or else one beside a log whose own name says so.
    pub(super) fn queries_among<'f>(&self, files: &'f [File]) -> Option<&'f File> {
        let says_so = |file: &&File| {
            let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
            files.len() > 1 && name.to_lowercase().starts_with("queries")
        };
        match &self.options.stochastic.queries {
            Some(name) => files.iter().rfind(|file| file.name == *name),
            None => files.iter().find(says_so),
        }
    }

    /// The saved model, if there is one, with the rows of every log and the settings that the options ask for.
    fn load_logs(&self, files: &[File]) -> Result<Saved, Failure> {
        let (mut saved, mut logs) = (None, Vec::new());
        let queries = self.queries_among(files);
        if let Some(file) = queries.filter(|_| self.options.stochastic.queries.is_none()) {
            let message = format!("by its name `{}` holds queries, so it is not learned from", file.name);
            self.note(Problem::new("queries-file", message).help("if it is a log, give it another name"));
        }
        for file in files.iter().filter(|&file| !queries.is_some_and(|it| std::ptr::eq(it, file))) {
            let mut source = BufReader::new(self.open(file));
            let is_json = source.fill_buf().is_ok_and(|bytes| bytes.starts_with(b"{\""));
            if !is_json && !has_extension(&file.name, &["model", "json"]) {
                logs.push((&file.name, source));
            } else if saved.replace(self.load_model(&file.name, source)?).is_some() {
                return Err(bad_option("only one saved model can be given, with any logs to add to it"));
            }
        }
        if saved.is_none() && logs.is_empty() {
            return Err(bad_option("there is no log to learn from"));
        }
        let (options, has_model) = (&self.options.stochastic, saved.is_some());
        let mut saved = saved.unwrap_or_else(Saved::empty);
        saved.settings = self.settings(saved.settings)?;
        for (number, (name, source)) in logs.into_iter().enumerate() {
            if !options.join.unwrap_or(has_model && number == 0) {
                saved.log.end_episode();
            } else if options.join.is_none() {
                let problem = Problem::new(
                    "joined",
                    format!("`{name}` goes on from the model's last row, unless it starts an episode"),
                );
                let problem =
                    problem.help("`--join no` takes it as a run of its own, and `--join yes` confirms it");
                self.note(problem);
            }
            let ignore = &saved.settings.preparation.ignore;
            self.telling(|findings| saved.log.read(name, source, ignore, self.budget, findings))?;
        }
        Ok(saved)
    }

    fn load_model(&self, name: &str, source: impl Read) -> Result<Saved, Failure> {
        let unreadable = |why: String| Problem::new("unreadable", format!("cannot read `{name}`: {why}"));
        let (mut source, mut bytes) = (source.take(LARGEST_MODEL), Vec::new());
        while source
            .by_ref()
            .take(1 << 20)
            .read_to_end(&mut bytes)
            .map_err(|it| unreadable(it.to_string()))?
            > 0
        {
            // Parsed, it takes several times the room of its text.
            self.budget.reserve(4 * bytes.len() as u64)?;
        }
        Saved::load(name, &decode(&bytes).map_err(|error| unreadable(error.to_string()))?)
    }

    pub(super) fn prepared(&self, files: &[File]) -> Result<Data, Failure> {
        let Saved { log, settings, .. } = self.load_logs(files)?;
        self.telling(|findings| Data::prepare(&log, &settings.preparation, self.budget, findings))
    }

    pub(super) fn model(&mut self, files: &[File]) -> Result<Model, Failure> {
        let saved = self.load_logs(files)?;
        self.reporter.phase(Phase::Counting);
        let model = self.telling(|findings| saved.into_model(self.budget, findings))?;
        model.limit().inspect(|&limit| self.reach(limit));
        Ok(model)
    }

    /// Naming a learner starts its settings afresh.
    fn settings(&self, old: Settings) -> Result<Settings, Failure> {
        let (options, preparation) = (&self.options.stochastic, old.preparation.clone());
        let method = self.options.learner.map(|learner| {
            let known = LEARNERS.into_iter().find(|it| it.0 == learner).map(|it| it.1);
            known.ok_or_else(|| {
                bad_option(format!(
                    "`{}` does not learn from a log: use `chained`, `asdd`, `msdd` or `map`",
                    learner.name()
                ))
            })
        });
        let mut settings = match (method.transpose()?, options.faithful) {
            (Some(Method::Chained), true) => {
                return Err(bad_option(
                    "`--faithful` is the paper's method, so it goes with `asdd` or `msdd`",
                ));
            }
            (method, true) => Settings { preparation, ..Settings::faithful(method.unwrap_or(Method::Asdd)) },
            (Some(method), false) => Settings { method, preparation, ..Settings::default() },
            (None, false) => old,
        };
        let is_threshold = |it: &Option<f64>| it.is_none_or(|it| it.is_finite() && it >= 0.0);
        if !is_threshold(&options.filter) || !is_threshold(&options.apriori_filter) {
            return Err(bad_option("a threshold for G is a number, 0 or more"));
        }
        if options.minsup == Some(0) || options.bins.is_some_and(|bins| !(2..=1000).contains(&bins)) {
            return Err(bad_option("`--minsup` is at least 1, and `--bins` is from 2 to 1000"));
        }
        self.warn_of_unused(settings.method);
        settings.minsup = options.minsup.unwrap_or(settings.minsup);
        settings.filter = options.filter.unwrap_or(settings.filter);
        settings.apriori_filter = options.apriori_filter.unwrap_or(settings.apriori_filter);
        settings.max_conditions = options.max_conditions.or(settings.max_conditions);
        settings.max_nodes = options.max_nodes.or(settings.max_nodes);
        settings.effort = self.options.effort.unwrap_or(settings.effort);
        settings.untrimmed |= options.untrimmed;
        if !options.impossible.is_empty() {
            (settings.impossible, settings.constraints) = (options.impossible.clone(), Constraints::None);
        }
        settings.constraints =
            options.constraints.map_or(settings.constraints, |constraints| match constraints {
                wire::Constraints::None => Constraints::None,
                wire::Constraints::Pairs => Constraints::Pairs,
                wire::Constraints::States => Constraints::States,
            });
        let preparation = &mut settings.preparation;
        for (all, more) in
            [(&mut preparation.ignore, &options.ignore), (&mut preparation.symbols, &options.symbols)]
        {
            all.extend(more.iter().cloned());
            all.sort();
            all.dedup();
        }
        preparation.bins = options.bins.or(preparation.bins);
        preparation.keep_missing |= options.keep_missing;
        Ok(settings)
    }

    fn warn_of_unused(&self, method: Method) {
        const SEARCHES: &[Method] = &[Method::Asdd, Method::Msdd];
        let options = &self.options.stochastic;
        if options.discount.is_some() && options.reward.is_empty() {
            self.warn(Problem::new("unused-option", "`--discount` has no effect without `--reward`"));
        }
        let uses: [(bool, &str, &[Method]); 7] = [
            (options.minsup.is_some(), "minsup", SEARCHES),
            (options.filter.is_some(), "filter", SEARCHES),
            (options.max_conditions.is_some(), "max-conditions", SEARCHES),
            (options.constraints.is_some(), "constraints", SEARCHES),
            (options.apriori_filter.is_some_and(|it| it > 0.0), "apriori-filter", &[Method::Asdd]),
            (options.max_nodes.is_some(), "max-nodes", &[Method::Msdd]),
            (options.untrimmed, "untrimmed", &[Method::Chained]),
        ];
        for (_, flag, methods) in
            uses.into_iter().filter(|(is_given, _, methods)| *is_given && !methods.contains(&method))
        {
            let learners = LEARNERS.into_iter().filter(|it| methods.contains(&it.1));
            let names =
                Vec::from_iter(learners.map(|it| format!("`--learner {}`", it.0.name()))).join(" or ");
            self.warn(Problem::new("unused-option", format!("`--{flag}` has no effect without {names}")));
        }
    }
}
