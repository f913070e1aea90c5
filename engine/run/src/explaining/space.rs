//! The size of the hypothesis space, and its rules.

use std::ops::ControlFlow::{Break, Continue};

use rulesmith_explain::within;
use rulesmith_learn::Stopped;
use rulesmith_learn::survey::Survey;
use rulesmith_logic::print::Print;
use rulesmith_logic::task::{BiasLimits, Task};
use rulesmith_logic::{Budget, Terms};
use rulesmith_protocol::explaining::{Candidate, Precision, Space, Type};
use rulesmith_protocol::{Phase, counted};

use crate::Run;
use crate::inspecting::refusal;

/// For each of counting and listing: about a second.
const STEPS_FOR_A_SURVEY: u64 = 20_000_000;
/// While the text is typed.
const STEPS_FOR_A_GLANCE: u64 = 200_000;
const RULES_LISTED: u64 = 20;
const MOST_MEMBERS: usize = 12;

/// Counts by formula, and one by one where that may count a rule twice, for as long as `steps` last.
fn size(
    survey: &mut Survey,
    limits: BiasLimits,
    steps: u64,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<(f64, Precision), Stopped> {
    let has_outputs = survey.has_outputs(terms, budget)?;
    if has_outputs && limits.body.is_none() && limits.variables.is_none() {
        return Ok((0.0, Precision::Endless));
    }
    let most = within(steps, budget, |budget| Ok(survey.most(terms, budget)?))?;
    match most {
        Some(most) if !most.is_finite() => return Ok((f64::MAX, Precision::AtLeast)),
        Some(most) if !has_outputs => return Ok((most, Precision::Exact)),
        Some(most) if most > steps as f64 / 100.0 => return Ok((most, Precision::AtMost)),
        _ => {}
    }
    let mut count = 0.0;
    let tally = |_, _: &Terms| {
        count += 1.0;
        Continue(())
    };
    Ok(match (within(steps, budget, |budget| Ok(survey.each(terms, budget, tally)?))?, most) {
        (Some(()), _) => (count, Precision::Exact),
        (None, Some(most)) => (most, Precision::AtMost),
        (None, None) => (count, Precision::AtLeast),
    })
}

fn words((size, precision): (f64, Precision)) -> String {
    let (mut leading, mut exponent) = (size, 0);
    while leading >= 100.0 {
        (leading, exponent) = (leading / 10.0, exponent + 1);
    }
    let count = match size < 1e12 {
        true => counted(size as u64, "candidate rule"),
        false => {
            format!("{}.{} × 10^{} candidate rules", leading as u32 / 10, leading as u32 % 10, exponent + 1)
        }
    };
    match precision {
        Precision::Exact => count,
        Precision::AtMost => format!("at most {count}"),
        Precision::AtLeast => format!("over {count}"),
        Precision::Endless => "endlessly many candidate rules".to_owned(),
    }
}

fn bounds(limits: BiasLimits, precision: Precision) -> String {
    let of_a_rule = [(limits.body, "condition"), (limits.variables, "variable")];
    let parts =
        Vec::from_iter(of_a_rule.into_iter().filter_map(|(most, noun)| Some(counted(most?.into(), noun))));
    let rule = match precision {
        Precision::Endless => {
            "An output can always bring in another variable. `#maxbody` or `#maxvars` would end the space."
                .to_owned()
        }
        _ if parts.is_empty() => "A rule may have any number of conditions.".to_owned(),
        _ => format!("A rule has at most {}.", parts.join(" and ")),
    };
    let rules = limits
        .rules
        .map_or("any number of rules".to_owned(), |most| format!("at most {}", counted(most.into(), "rule")));
    format!("{rule} A hypothesis adds {rules}.")
}

impl Run<'_> {
    /// What a task with modes holds, with the size of its space if that is quickly known.
    pub(crate) fn summary(&mut self, whole: &Task) -> Option<String> {
        let (rules, modes) = (
            whole.background.rules.len() + whole.other_rules().count(),
            whole.head_modes.len() + whole.body_modes.len(),
        );
        if modes == 0 || whole.space.is_some() || rules as u64 > STEPS_FOR_A_GLANCE / 20 {
            return None;
        }
        let (task, terms) = (whole.after_steps(whole.steps.len()), &mut self.terms);
        let size = within(4 * STEPS_FOR_A_GLANCE, self.budget, |budget| {
            size(&mut Survey::new(&task, terms, budget)?, task.limits, STEPS_FOR_A_GLANCE, terms, budget)
        });
        let counts = [(rules, "rule"), (whole.examples().count(), "example"), (modes, "mode")];
        let parts = counts.into_iter().filter(|it| it.0 > 0).map(|(count, noun)| counted(count as u64, noun));
        Some(Vec::from_iter(parts.chain([words(size.ok()??)])).join(" · "))
    }

    pub(super) fn space(&mut self, whole: &Task) -> Result<Space, Stopped> {
        if whole.head_modes.is_empty() && whole.revisable.is_empty() {
            return Err(refusal(
                "no-head-mode",
                "there is no `#modeh`, so no rule can be learned",
                "add one, such as `#modeh flies(+bird).`",
            ));
        }
        self.reporter.phase(Phase::Counting);
        let (task, steps) = (whole.after_steps(whole.steps.len()), self.allowance(STEPS_FOR_A_SURVEY));
        let (options, terms) = (&self.options.explaining, &mut self.terms);
        let mut survey = Survey::new(&task, terms, self.budget)?;
        let (size, precision) = size(&mut survey, task.limits, steps, terms, self.budget)?;
        let (mut to_skip, wanted, mut rules) =
            (options.skip.unwrap_or(0), options.list.unwrap_or(RULES_LISTED), Vec::new());
        let plain = |text: &str| text.replace(' ', "");
        let (containing, mut has_more) =
            (options.containing.as_deref().map(plain).unwrap_or_default(), false);
        let ended = within(
            steps.saturating_add(to_skip.saturating_add(wanted).saturating_mul(5000)),
            self.budget,
            |budget| {
                Ok(survey.each(terms, budget, |candidate, terms| {
                    let rule = candidate.rule.show(terms);
                    match plain(&rule).contains(&containing) {
                        false => {}
                        true if to_skip > 0 => to_skip -= 1,
                        true if rules.len() as u64 == wanted => has_more = true,
                        true => rules.push(Candidate {
                            rule,
                            cost: candidate.cost.total(),
                            is_exception: candidate.is_exception,
                        }),
                    }
                    if has_more { Break(()) } else { Continue(()) }
                })?)
            },
        )?;
        if ended.is_none() {
            let message =
                "the listing ended before it had met every rule; a higher `effort` looks further".to_owned();
            self.limit = Some(rulesmith_protocol::LimitReached {
                kind: rulesmith_protocol::LimitKind::Steps,
                message,
            });
        }
        let listed = |(&name, members): (_, &Vec<_>)| Type {
            name: terms.text(name).to_owned(),
            count: members.len() as u64,
            members: members.iter().take(MOST_MEMBERS).map(|&it| terms.show_briefly(it)).collect(),
        };
        let types = survey.types.iter().map(listed).collect();
        Ok(Space {
            size,
            precision,
            summary: words((size, precision)),
            bounds: bounds(task.limits, precision),
            types,
            rules,
            has_more,
        })
    }
}
