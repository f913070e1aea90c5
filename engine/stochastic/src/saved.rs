//! A model as a JSON document.

use rulesmith_logic::Budget;
use rulesmith_table::{Place, Problem};
use serde::{Deserialize, Serialize};

use crate::model::Learned;
use crate::operators::Impossible;
use crate::{Data, Failure, Finding, Log, Method, Model, Settings};

const FORMAT: &str = "rulesmith-stochastic-model";
/// Rules name items by number, so a change in how a log is prepared needs a new version.
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Document<S, L, R> {
    format: String,
    version: u64,
    settings: S,
    log: L,
    /// `None` if learning was cut short, so that it is done again.
    rules: Option<R>,
}

/// A loaded model. Its log may take more rows, and its settings may change, before it is made a [`Model`] again.
#[derive(Clone, Debug)]
pub struct Saved {
    pub log: Log,
    pub settings: Settings,
    /// The rules, with the number of steps and the settings that they are for.
    learned: Option<(Learned, u64, Settings)>,
}

fn damaged(cause: &str) -> Problem {
    Problem::new("bad-model", format!("the saved model is damaged: {cause}"))
        .help("learn it from its log again")
}

fn malformed(error: &serde_json::Error, text: &str) -> Problem {
    let message = error.to_string();
    let problem = damaged(message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause));
    let Some(line) = text.lines().nth(error.line().saturating_sub(1)) else { return problem };
    let column = line.char_indices().take_while(|&(at, _)| at + 1 < error.column()).count() as u32 + 1;
    let line_number = error.line().max(1) as u32;
    problem.at(Place { line: line_number, column, end_column: column, bytes: 0..0, text: line.into() })
}

impl Model {
    pub fn save(&self) -> String {
        let (format, rules) = (FORMAT.to_owned(), self.limit.is_none().then_some(&self.learned));
        let document = Document { format, version: VERSION, settings: &self.settings, log: &self.log, rules };
        serde_json::to_string(&document).expect("a model is plain data") + "\n"
    }
}

impl Saved {
    /// What a run starts from when no model is given.
    pub fn empty() -> Self {
        Self { log: Log::default(), settings: Settings::default(), learned: None }
    }

    /// The version is read first, since a newer document may have any shape.
    pub fn load(file: &str, text: &str) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<String>,
            version: Option<u64>,
        }
        let load = || {
            let header: Header = serde_json::from_str(text).map_err(|error| malformed(&error, text))?;
            if header.format.as_deref() != Some(FORMAT) {
                let problem = Problem::new("bad-model", "this JSON is not a saved model");
                return Err(problem.help("a model is written by `learn --save`"));
            }
            if let Some(version) = header.version.filter(|&version| version > VERSION) {
                let message = format!("the model was saved by a newer Rulesmith (format {version})");
                return Err(Problem::new("bad-model", message));
            }
            let Document::<Settings, Log, Learned> { settings, log, rules, .. } =
                serde_json::from_str(text).map_err(|error| malformed(&error, text))?;
            if !log.is_sound() {
                return Err(damaged("its counts name values that it does not have"));
            }
            Ok(Self { learned: rules.map(|rules| (rules, log.total(), settings.clone())), log, settings })
        };
        load().map_err(|problem| Failure::from(problem).in_file(file))
    }

    /// Learns only if the rows or the settings call for other rules than the saved ones.
    pub fn into_model(self, budget: &Budget, findings: &mut Vec<Finding>) -> Result<Model, Failure> {
        let Self { log, settings, learned } = self;
        let Some((learned, ..)) =
            learned.filter(|(_, total, old)| *total == log.total() && old.learn_alike(&settings))
        else {
            return Model::learn(log, settings, budget, findings);
        };
        // What there is to say of the columns was said when they were learned.
        let data = Data::prepare(&log, &settings.preparation, budget, &mut Vec::new())?;
        Impossible::given(&data, &settings)?;
        let is_sound = match (&learned, settings.method) {
            (Learned::Map, Method::Map) => true,
            (Learned::Operators(operators), Method::Asdd | Method::Msdd) => operators.is_sound(&data),
            (Learned::Chain(chain), Method::Chained) => chain.is_sound(&data),
            _ => false,
        };
        if !is_sound {
            return Err(damaged("its rules do not fit its counts").into());
        }
        Ok(Model { log, data, settings, learned, limit: None })
    }
}
