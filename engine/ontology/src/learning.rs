//! Runs the learners at ever greater depths, and keeps the best of what they find.

use std::cmp::Reverse;

use rulesmith_ground::query::{Condition, Variable};
use rulesmith_learn::Stopped;
use rulesmith_logic::{Budget, Diagnostic, Limit, Severity};
use rustc_hash::FxHashMap;

use crate::features::Features;
use crate::network::Network;
use crate::rule::{Named, bound, renamed};
use crate::study::{Attempt, Found, Study};
use crate::subsume::reduce;
use crate::{Base, Move, Problem, Rule, Step, foil, lgg};

/// With no depth given, the search starts at the report's default and goes on to here while examples are left.
const DEPTHS: std::ops::RangeInclusive<u32> = 3..=5;
/// What one attempt may spend at an effort of 1: so many steps, and so many more for each fact and example.
const STEPS: (u64, u64) = (60_000_000, 1000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Learner {
    Lgg,
    Foil,
}

/// With [`crate::Wish`], the control parameters of section 3.5, and their defaults.
#[derive(Clone, Debug)]
pub struct Options {
    /// `None` runs both.
    pub learner: Option<Learner>,
    pub simplifies: bool,
    pub variables_match_functions: bool,
    /// Whether to learn from a single positive example.
    pub allows_singleton: bool,
    pub depth: Option<u32>,
    pub iterations: u32,
    /// The share of all negative examples that one rule may cover.
    pub noise: f64,
    /// From 0, which records no step, to 3.
    pub verbosity: u8,
    pub seed: u64,
    /// Keeps `lgg` to the language of the report.
    pub is_faithful: bool,
    /// How long one attempt may take, as a multiple of the default. 0 is for ever.
    pub effort: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            learner: None,
            simplifies: false,
            variables_match_functions: false,
            allows_singleton: false,
            depth: None,
            iterations: 100,
            noise: 0.0,
            verbosity: 3,
            seed: 0,
            is_faithful: false,
            effort: 1,
        }
    }
}

#[derive(Clone, Debug)]
pub struct LearnedRule {
    pub rule: Rule,
    /// The examples that it covers.
    pub positives: Vec<u32>,
    pub negatives: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Learned {
    pub learner: Learner,
    pub depth: u32,
    pub rules: Vec<LearnedRule>,
    /// For each example, whether some rule covers it. Those with no label were not tested.
    pub covered: Vec<bool>,
    pub steps: Vec<Step>,
    /// Why positive examples are left uncovered, if any are.
    pub diagnostics: Vec<Diagnostic>,
    /// The limit that ended the search. The rules are then the best so far.
    pub limit: Option<Limit>,
}

/// Errors, then literals.
type Rank = (usize, usize);

/// `better` hears of each set of rules that beats those before it.
pub fn learn(
    problem: &Problem,
    base: &mut Base,
    options: &Options,
    budget: &Budget,
    better: &mut dyn FnMut(&Learned, &Base),
) -> Result<Learned, Stopped> {
    problem.check(base)?;
    let network = Network::new(base, &problem.hidden, options.variables_match_functions, budget)?;
    let depths = options.depth.map_or(DEPTHS, |depth| depth..=depth);
    let mut study =
        Study { base, problem, features: Features::new(&network), options, depth: *depths.start() };
    let mut ways = vec![(Learner::Foil, false), (Learner::Lgg, false), (Learner::Lgg, true)];
    ways.retain(|it| options.learner.is_none_or(|wanted| wanted == it.0) && !(it.1 && options.is_faithful));
    let (mut best, mut extent) = (study.conclude(ways[0].0, &Attempt::default(), budget), None);
    if problem.positives.len() == 1 && !options.allows_singleton {
        let target = problem.domain.consequent(study.base);
        let message = format!("`{target}` has one positive example, which allows no generalisation");
        let warning = Diagnostic::warning("one-example", problem.span, message);
        best.1
            .diagnostics
            .push(warning.note("add another, or ask for a rule anyway with `--singleton-rules`"));
        return Ok(best.1);
    }
    let mut kept = Attempt::default();
    'depths: for depth in depths {
        study.depth = depth;
        if extent.replace(lgg::extent(&study)) == extent {
            break;
        }
        // The report's own language is preferred wherever it is enough.
        let mut is_settled = false;
        for &(learner, goes_beyond) in &ways {
            if goes_beyond && is_settled {
                continue;
            }
            let attempt = study.attempt(learner, goes_beyond, budget);
            let (rank, learned) = study.conclude(learner, &attempt, budget);
            is_settled = learner == Learner::Lgg && rank.0 + attempt.singletons == 0;
            // A deeper search is there to cover more, and not to find a shorter way through remoter facts.
            let is_deeper = depth > best.1.depth;
            let improves = if is_deeper {
                rank.0 + attempt.singletons < best.0.0 + kept.singletons
            } else {
                rank < best.0
            };
            if improves || best.1.rules.is_empty() && (!learned.rules.is_empty() || !is_deeper) {
                (best, kept) = ((rank, learned), attempt);
                better(&best.1, study.base);
            }
            if budget.check().is_err() {
                break 'depths;
            }
        }
        let is_enough =
            if study.allowed() > 0 { !best.1.rules.is_empty() } else { best.0.0 + kept.singletons == 0 };
        if is_enough || kept.is_cut_short {
            break;
        }
    }
    let mut learned = best.1;
    learned.limit = budget.check().err();
    learned.steps = study.steps(&kept, budget);
    learned.diagnostics = study.diagnose(&learned, &kept, budget);
    Ok(learned)
}

impl Study<'_> {
    fn attempt(&mut self, learner: Learner, goes_beyond: bool, budget: &Budget) -> Attempt {
        let size = self.base.told + self.problem.labels.len() as u64;
        let steps = (STEPS.0 + STEPS.1 * size).saturating_mul(self.options.effort.into());
        let mut attempt = Attempt::default();
        let ended = budget.within(if steps == 0 { u64::MAX } else { steps }, |budget| match learner {
            Learner::Lgg => lgg::learn(self, goes_beyond, &mut attempt, budget),
            Learner::Foil => foil::learn(self, &mut attempt, budget),
        });
        if ended.is_err() {
            attempt.is_cut_short = true;
            attempt.abandon();
        }
        attempt
    }

    /// Drops each rule that the others make needless, the narrowest first, and tidies the rest.
    fn conclude(&mut self, learner: Learner, attempt: &Attempt, budget: &Budget) -> (Rank, Learned) {
        let (mut times, mut rules) = (vec![0u32; self.problem.labels.len()], Vec::from_iter(&attempt.rules));
        rules
            .iter()
            .flat_map(|it| it.positives.iter().chain(&it.negatives))
            .for_each(|&it| times[it as usize] += 1);
        rules.sort_by_key(|it| it.positives.len());
        rules.retain(|rule| {
            let is_needed = rule.positives.iter().any(|&it| times[it as usize] == 1);
            rule.positives
                .iter()
                .chain(&rule.negatives)
                .for_each(|&it| times[it as usize] -= u32::from(!is_needed));
            is_needed
        });
        rules.sort_by_key(|it| Reverse(it.positives.len()));
        let tidy = |Found { body, positives, negatives }: &Found| LearnedRule {
            rule: self.finish(body, budget),
            positives: positives.clone(),
            negatives: negatives.clone(),
        };
        let rules = Vec::from_iter(rules.into_iter().map(tidy));
        let covered = Vec::from_iter(times.into_iter().map(|it| it > 0));
        let errors = covered
            .iter()
            .zip(&self.problem.labels)
            .filter(|(covered, label)| **label == Some(!**covered))
            .count();
        let literals = rules.iter().map(|it| it.rule.literals(self.base)).sum();
        let (steps, diagnostics) = Default::default();
        (
            (errors, literals),
            Learned { learner, depth: self.depth, rules, covered, steps, diagnostics, limit: None },
        )
    }

    /// The whole rule: the domain, and then what is not redundant, with each test next to the atom that it is about.
    fn finish(&mut self, body: &[Condition], budget: &Budget) -> Rule {
        let mut rule = self.problem.domain.clone();
        let mut waiting =
            reduce(body, &rule.body, rule.given, self.base, budget).unwrap_or_else(|_| body.to_vec());
        let (outer, first_free) = (bound(&waiting, 0), self.first_free());
        let mut numbers: FxHashMap<Variable, Variable> = (0..first_free).map(|it| (it, it)).collect();
        while !waiting.is_empty() {
            let urgency = |condition: &Condition| {
                let variables = condition.variables();
                let new =
                    variables.iter().filter(|it| outer.contains(it) && !numbers.contains_key(it)).count();
                let latest = variables.iter().filter_map(|it| numbers.get(it)).max().copied();
                let kind = match condition {
                    Condition::Atom(signature, _) => u8::from(*signature != self.base.instance),
                    Condition::Compare(..) => 2,
                    _ => 4,
                };
                // The latest variable is dealt with first, and those of the head in their order.
                let place = latest.map(|it| if it < first_free { (true, it) } else { (false, !it) });
                let is_ready = latest.is_some() && (new == 0 || condition.is_atom());
                (!is_ready, new > 0, place, kind)
            };
            let next = (0..waiting.len()).min_by_key(|&it| urgency(&waiting[it])).unwrap_or_default();
            rule.body.push(renamed(&waiting.remove(next), &mut |variable| {
                let fresh = numbers.len() as Variable;
                *numbers.entry(variable).or_insert(fresh)
            }));
        }
        rule.variables.resize(numbers.len(), Named { name: String::new(), is_hidden: false });
        rule.hide_calls(self.base);
        rule
    }

    /// Verbosity 1 keeps the last step of each rule.
    fn steps(&mut self, attempt: &Attempt, budget: &Budget) -> Vec<Step> {
        let all = &attempt.steps;
        let is_last = |place: usize| all.get(place + 1).is_none_or(|next| next.number != all[place].number);
        let verbosity = self.options.verbosity;
        let shown =
            (0..all.len()).filter(|&it| verbosity > 1 || verbosity == 1 && is_last(it)).map(|it| &all[it]);
        budget.within(STEPS.0 / 20, |budget| {
            let whole = |&Step { number, ref action, ref rule, positives, negatives }: &Step<
                Vec<Condition>,
            >| {
                Step { number, action: action.clone(), rule: self.finish(rule, budget), positives, negatives }
            };
            let mut steps = Vec::from_iter(shown.map(whole));
            // To drop only what was redundant, and so was never shown, is no step.
            steps.dedup_by(|step, before| step.action == Move::Simplify && step.rule == before.rule);
            steps
        })
    }

    fn diagnose(&mut self, learned: &Learned, attempt: &Attempt, budget: &Budget) -> Vec<Diagnostic> {
        let (problem, mut all) = (self.problem, Vec::new());
        if problem.negatives.is_empty() {
            let warning = Diagnostic::warning(
                "no-negatives",
                problem.span,
                "there are no negative examples, so any rule fits",
            );
            all.push(
                warning.note(
                    "widen `--among`, deny the target of something, or list examples with `--negative`",
                ),
            );
        }
        let left =
            Vec::from_iter(problem.positives.iter().copied().filter(|&it| !learned.covered[it as usize]));
        if left.is_empty()
            || learned.limit.is_some()
            || self.allowed() > 0 && !learned.rules.is_empty() && !attempt.is_cut_short
        {
            return all;
        }
        let (target, total) = (problem.domain.consequent(self.base), problem.positives.len());
        let message = format!("no rule covers {} of the {total} positive examples of `{target}`", left.len());
        let mut warning = Diagnostic::new(Severity::Warning, "uncovered", problem.span, message);
        let twins = left.iter().take(20).find_map(|&it| Some([it, lgg::look_alike(self, it, budget).ok()??]));
        if let Some([positive, negative]) =
            twins.map(|it| it.map(|it| self.base.show_example(problem.example(it))))
        {
            warning = warning.note(format!(
                "the negative example `{negative}` has all the facts that the learner sees of `{positive}`"
            ));
        }
        for key in self.base.keys.iter().filter(|it| !it.is_empty()) {
            warning = warning.note(format!("the column `{key}` names the rows, so no rule uses it"));
        }
        all.push(warning.note(if attempt.is_cut_short {
            "the search ended early: raise `--iterations` or `--effort`, or allow exceptions with `--noise`"
        } else if problem.is_open {
            "try `--noise` if some labels are wrong, or a greater `--depth`"
        } else {
            "try `--open-world` if some labels are only unknown, `--noise` if some are wrong, or a greater `--depth`"
        }));
        all
    }
}
