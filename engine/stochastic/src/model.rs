//! A learned model of any method, and predictions from it.

use rulesmith_logic::{Budget, Limit};
use serde::{Deserialize, Serialize};

use crate::chained::{Chain, Trimmer};
use crate::data::Step;
use crate::operators::{Generator, Impossible, Operators, standings};
use crate::pattern::Pattern;
use crate::rule::Speller;
use crate::{Data, Failure, Finding, Level, Log, Method, Next, Prediction, Rule, Settings};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Learned {
    Map,
    Operators(Operators),
    Chain(Chain),
}

/// Rules, and the counts that they came from: those settle precedence and trimming, and take more rows.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) log: Log,
    pub(crate) data: Data,
    pub(crate) settings: Settings,
    pub(crate) learned: Learned,
    pub(crate) limit: Option<Limit>,
}

impl Model {
    pub fn learn(
        log: Log,
        settings: Settings,
        budget: &Budget,
        findings: &mut Vec<Finding>,
    ) -> Result<Self, Failure> {
        let data = Data::prepare(&log, &settings.preparation, budget, findings)?;
        Impossible::given(&data, &settings)?;
        let (learned, limit) = match settings.method {
            Method::Map => (Learned::Map, None),
            Method::Asdd | Method::Msdd => {
                let (operators, limit) = Operators::learn(&data, &settings, budget, findings)?;
                (Learned::Operators(operators), limit)
            }
            Method::Chained => {
                let (chain, limit) = Chain::learn(&data, budget);
                (Learned::Chain(chain), limit)
            }
        };
        Ok(Self { log, data, settings, learned, limit })
    }

    pub fn data(&self) -> &Data {
        &self.data
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The limit that cut learning short, if one did. The rules are then those that had been found.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// What ASDD or MSDD found of each size, and how many rules Filter then kept.
    pub fn levels(&self) -> Option<(&[Level], u64)> {
        let Learned::Operators(operators) = &self.learned else { return None };
        Some((&operators.levels, operators.kept))
    }

    /// Operators come by variable, the most general first. They have no standing if a limit comes before it is known.
    pub fn rules(&self, budget: &Budget) -> Result<Vec<Rule>, Limit> {
        let (data, speller) = (&self.data, &Speller::new(&self.data));
        Ok(match &self.learned {
            Learned::Map => {
                let queries = data.steps.chunk_by(|a, b| (a.state, a.action) == (b.state, b.action));
                let mut rules = Vec::new();
                for steps in queries {
                    budget.charge((4 * steps.len() * data.width()) as u64)?;
                    rules.append(&mut map_rules(data, speller, steps));
                }
                rules
            }
            Learned::Operators(operators) => {
                let standings = standings(operators, data, budget).ok().flatten();
                let mut order = Vec::from_iter(operators.sets.iter().enumerate());
                order.sort_by_key(|(_, set)| (set.variable, set.body.len()));
                let standing = |at: usize| standings.as_ref().map(|all| all[at]);
                order.into_iter().flat_map(|(at, set)| set.rules(data, speller, standing(at))).collect()
            }
            Learned::Chain(chain) => chain.rules(data, self.settings.untrimmed),
        })
    }

    pub fn predictor<'m>(&'m self, budget: &'m Budget<'m>) -> Result<Predictor<'m>, Failure> {
        let (data, settings) = (&self.data, &self.settings);
        let source = match &self.learned {
            Learned::Map => Source::Map,
            Learned::Operators(operators) => {
                Source::Operators(Generator::new(data, operators, settings, budget)?)
            }
            Learned::Chain(chain) if settings.untrimmed => Source::Chain(chain, None),
            Learned::Chain(chain) => Source::Chain(chain, Some(Trimmer::new(data, budget)?)),
        };
        Ok(Predictor { data, source, impossible: Impossible::given(data, settings)?, budget })
    }
}

/// The state map's entry for one query, as a rule for each next state.
fn map_rules(data: &Data, speller: &Speller, steps: &[Step]) -> Vec<Rule> {
    let body_support: u64 = steps.iter().map(|step| step.count).sum();
    let rule = |step: &Step| {
        let items = Vec::from_iter(data.items_of(step));
        let (body, effects) = items.split_at(data.next_slot(0));
        Rule {
            p: step.count as f64 / body_support as f64,
            effect: speller.spell_items(effects),
            conditions: speller.spell_items(body),
            support: step.count,
            body_support,
            standing: None,
        }
    };
    steps.iter().map(rule).collect()
}

#[derive(Debug)]
enum Source<'m> {
    Map,
    Operators(Generator<'m>),
    Chain(&'m Chain, Option<Trimmer<'m>>),
}

/// A model with the indexes that predicting needs.
#[derive(Debug)]
pub struct Predictor<'m> {
    pub(crate) data: &'m Data,
    source: Source<'m>,
    impossible: Vec<Pattern>,
    pub(crate) budget: &'m Budget<'m>,
}

impl Predictor<'_> {
    pub fn predict(&self, query: &[u32]) -> Result<Prediction, Limit> {
        self.budget.charge(10)?;
        let mut prediction = match &self.source {
            Source::Map => Prediction::from_state_map(self.data, query),
            Source::Operators(generator) => return generator.predict(query, self.budget),
            Source::Chain(chain, None) => chain.generate(self.data, query, true, self.budget)?,
            Source::Chain(chain, Some(trimmer)) => {
                trimmer.trim(query, chain.generate(self.data, query, false, self.budget)?)
            }
        };
        if !self.impossible.is_empty() {
            prediction
                .next
                .retain(|next| !self.impossible.iter().any(|pattern| pattern.matches(&next.state)));
            prediction.next = Prediction::new(prediction.next).next;
        }
        Ok(prediction)
    }

    /// How often the log has the query itself.
    pub fn sightings(&self, query: &[u32]) -> u64 {
        self.data.steps_from(query).iter().map(|step| step.count).sum()
    }

    /// For each of a query's next states, the rules that are responsible for it.
    pub fn reasons(&self, query: &[u32], next: &[Next]) -> Result<Vec<Vec<Rule>>, Limit> {
        let (data, speller) = (self.data, &Speller::new(self.data));
        let (steps, mut reasons) = (data.steps_from(query), Vec::new());
        let sets = match &self.source {
            Source::Operators(generator) => generator.in_force(query, self.budget)?,
            _ => Vec::new(),
        };
        for state in next.iter().map(|next| &next.state) {
            self.budget.charge(50 * state.len() as u64)?;
            reasons.push(match &self.source {
                Source::Map => {
                    let rules = map_rules(data, speller, steps).into_iter().zip(steps);
                    rules
                        .filter(|(_, step)| data.states[step.next as usize] == *state)
                        .map(|it| it.0)
                        .collect()
                }
                Source::Operators(_) => {
                    let rules = sets.iter().zip(state).flat_map(|(set, &value)| {
                        let rules = set.rules(data, speller, None).into_iter().zip(&set.outcomes);
                        rules.filter(move |(_, outcome)| outcome.0 == value).map(|it| it.0)
                    });
                    rules.collect()
                }
                Source::Chain(chain, trimmer) => {
                    chain.reasons(data, speller, (query, state), trimmer.is_none())
                }
            });
        }
        Ok(reasons)
    }
}
