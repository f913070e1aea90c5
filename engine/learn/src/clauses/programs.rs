//! Hypotheses with recursion or invented predicates.
//!
//! Such a hypothesis has a few *helpers*, which recur or define an invented predicate, and any number of other rules
//! for the target. Given the helpers, a proof mostly uses just one of those others, so choosing them is a covering
//! problem. Sets of helpers are tried by their size plus that of the largest other rule.

mod trial;

use std::rc::Rc;

use rulesmith_logic::task::Role;
use rulesmith_logic::task::clausal::Template;
use rulesmith_logic::trail::{Mark, Step};
use rulesmith_logic::{Budget, Limit, Name, Span, Terms};

use super::Setting;
use super::base::Source;
use super::drafts::Drafts;
use super::family::{Head, Sample};
use super::referee::Referee;
use super::rule::{Literal, Rule, first};
use trial::{Bench, Trials};

/// The most predicates that are invented, and the most lists of their types that are tried.
const MOST_INVENTED: usize = 2;
const MOST_SCENARIOS: usize = 400;

/// The hypotheses with some invented predicates.
struct Scenario {
    invented: Vec<Head>,
    /// The target's rules for each family, then the definitions of each invented predicate.
    drafts: Vec<Drafts>,
    /// With nothing invented, the target's rules that apply to a positive example. One recursive rule must.
    applying: Vec<Drafts>,
}

pub(super) struct Programs {
    scenarios: Vec<Scenario>,
    sample: Sample,
    trials: Trials,
    /// The next total size, and the next scenario at that size.
    next: (usize, usize),
    /// No proof covers a hypothesis of this cost or more.
    unproved_from: u64,
    pub spent: u64,
    /// Once there is nothing left to try, whether that is a proof.
    pub ending: Option<bool>,
}

impl Programs {
    /// `None` if the bias allows no such hypothesis. Only the constants that have been seen by now are used.
    pub fn new(setting: &mut Setting, terms: &mut Terms) -> Option<Self> {
        let (task, conditions) = (setting.task, setting.task.conditions.len());
        let recurs = setting.base.forms[..conditions].iter().any(|form| form.is_learned());
        if !(recurs || task.bias.invents) || task.bias.helpers == 0 {
            return None;
        }
        for family in setting.families.iter().filter(|_| recurs) {
            let (head, constants) = setting.base.parts(family.head.literal.symbol);
            let (goal, constants) = (setting.base.forms[head].template.goal, constants.to_vec());
            let is_alike = |it: &Template| {
                it.goal == goal
                    && it.places.iter().filter(|it| it.0 == Role::Constant).count() == constants.len()
            };
            (0..conditions)
                .filter(|&it| is_alike(&task.conditions[it]))
                .for_each(|form| _ = setting.base.symbol(form, &constants));
        }
        let is_filled = |(form, constants): &(u32, super::base::Row)| {
            (*form as usize) < conditions
                && setting.base.forms[*form as usize].has_constants() != constants.is_empty()
        };
        let symbols =
            Vec::from_iter(setting.base.symbols.keys().zip(0..).filter(|it| is_filled(it.0)).map(|it| it.1));
        let background = Vec::from_iter(
            symbols.iter().copied().filter(|&it| !setting.base.forms[setting.base.parts(it).0].is_learned()),
        );
        let (lists, is_all) = signatures(setting, recurs);
        let scenarios = Vec::from_iter(lists.into_iter().map(|list| {
            let invented = Vec::from_iter(
                list.into_iter().enumerate().map(|(number, types)| invent(number, types, setting, terms)),
            );
            let with = |known: &[u32], from: usize| {
                Vec::from_iter(
                    known.iter().copied().chain(invented[from..].iter().map(|it| it.literal.symbol)),
                )
            };
            let families = || setting.families.iter().enumerate();
            let targets =
                families().map(|(_, it)| Drafts::new(it.head.clone(), with(&symbols, 0), None, setting));
            let definitions = invented.iter().enumerate().map(|(at, head)| {
                Drafts::new(head.clone(), with(&background, at + usize::from(!recurs)), None, setting)
            });
            let applying = families()
                .filter(|_| invented.is_empty())
                .map(|(at, it)| Drafts::new(it.head.clone(), symbols.clone(), Some(at), setting));
            Scenario { drafts: targets.chain(definitions).collect(), applying: applying.collect(), invented }
        }));
        let is_plain = setting.base.forms[..conditions]
            .iter()
            .all(|form| !form.has_constants() && form.template.cost == 1);
        let unproved_from = match () {
            () if !is_plain || !is_all => 0,
            // An invented predicate never calls the target, nor one that was invented before it.
            () if recurs && task.bias.invents => 6,
            () if task.bias.invents && task.bias.helpers as usize > MOST_INVENTED => {
                2 * (MOST_INVENTED as u64 + 2)
            }
            () => u64::MAX,
        };
        let sample = Sample::new((0..task.examples.len()).collect(), task, &setting.families);
        Some(Self {
            scenarios,
            trials: Trials::new(setting, &sample, terms),
            sample,
            next: (3, 0),
            unproved_from,
            spent: 0,
            ending: None,
        })
    }

    /// Tries one scenario at one size.
    pub fn round(
        &mut self,
        setting: &mut Setting,
        referee: &mut Referee,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let ((total, number), bias, start) = (self.next, &setting.task.bias, budget.steps());
        let longest = bias.length.most as usize + 1;
        if total as u64 >= referee.upper() || total > longest.saturating_mul(bias.helpers as usize + 2) {
            let drafts = self.scenarios.iter().flat_map(|it| it.drafts.iter().chain(&it.applying));
            self.ending = Some(
                referee.upper() <= self.unproved_from
                    && self.trials.is_complete
                    && drafts.into_iter().all(|it| it.is_complete),
            );
            return Ok(());
        }
        if number == 0 {
            let kind = if bias.invents { "invented predicates" } else { "recursion" };
            budget.narrate(Mark::Note, || {
                Step::new(
                    format!("Try {kind} at size {total}"),
                    "Each set of helper rules is run with all the smaller rules for the target at once.",
                )
            });
        }
        self.next = if number + 1 < self.scenarios.len() { (total, number + 1) } else { (total + 1, 0) };
        let (scenario, sample) = (&mut self.scenarios[number], &mut self.sample);
        let families = setting.families.len();
        let mut others: Vec<Rule> = Vec::new();
        for size in 1..=total - 2 * scenario.invented.len().max(1).min(total / 2) {
            let known = others.len();
            for family in 0..families {
                for rule in scenario.drafts[family].of_size(size, setting, sample, terms, budget)?.iter() {
                    if calls_target(rule, setting) == 0
                        && self.trials.is_harmless(rule, family, setting, sample, terms, budget)?
                    {
                        others.push(rule.clone());
                    }
                }
            }
            if others.is_empty() {
                continue;
            }
            let mut bench = Bench::new(&others, size, others.len() > known);
            let mut each = |helpers: &[&Rule], setting: &mut Setting, terms: &mut Terms| {
                self.trials.run(helpers, &mut bench, setting, referee, terms, budget)
            };
            scenario.each_set(total - size, setting, sample, terms, budget, &mut each)?;
            if referee
                .best
                .as_ref()
                .zip(setting.options.stop_at_cost)
                .is_some_and(|(best, enough)| best.cost <= enough)
            {
                break;
            }
        }
        self.spent += 1 + budget.steps() - start;
        Ok(())
    }
}

fn calls_target(rule: &Rule, setting: &Setting) -> usize {
    let is_target =
        |form: usize| form < setting.task.conditions.len() && setting.base.forms[form].is_learned();
    rule.body.iter().filter(|it| is_target(setting.base.parts(it.symbol).0)).count()
}

/// Gives `false` once no more sets are wanted.
type Visit<'v> = dyn FnMut(&[&Rule], &mut Setting, &mut Terms) -> Result<bool, Limit> + 'v;

impl Scenario {
    /// Visits each set of helpers that has `total` literals.
    fn each_set(
        &mut self,
        total: usize,
        setting: &mut Setting,
        sample: &mut Sample,
        terms: &mut Terms,
        budget: &Budget,
        visit: &mut Visit,
    ) -> Result<(), Limit> {
        let (most, families) = (setting.task.bias.helpers as usize, setting.families.len());
        let mut list = |drafts: &mut [Drafts], largest: usize, setting: &mut Setting| {
            let mut lists: Vec<(Rc<[Rule]>, bool)> = Vec::new();
            for size in 2..=largest {
                for (place, drafts) in drafts.iter_mut().enumerate() {
                    lists.push((drafts.of_size(size, setting, sample, terms, budget)?, place >= families));
                }
            }
            Ok::<_, Limit>(lists)
        };
        let leading = list(&mut self.applying, total, setting)?;
        let spare = if self.invented.is_empty() { 2 } else { 2 * self.invented.len() - 2 };
        let largest = if self.invented.is_empty() && most == 1 { 0 } else { total.saturating_sub(spare) };
        let recurs = setting.base.forms[..setting.task.conditions.len()].iter().any(|form| form.is_learned());
        let skipped = if recurs { 0 } else { families };
        let following = Vec::from_iter(
            list(&mut self.drafts[skipped..], largest, setting)?
                .into_iter()
                .map(|it| (it.0, it.1 || !recurs)),
        );
        fn helpers<'r>(lists: &'r [(Rc<[Rule]>, bool)], setting: &Setting) -> Vec<&'r Rule> {
            lists
                .iter()
                .flat_map(|(rules, defines)| {
                    rules.iter().filter(|it| *defines || calls_target(it, setting) > 0)
                })
                .collect()
        }
        let (leading, following) = (helpers(&leading, setting), helpers(&following, setting));
        budget.charge((leading.len() + following.len()) as u64)?;
        let mut check = |chosen: &[&Rule], setting: &mut Setting, terms: &mut Terms| {
            let is_defined = |head: &Head| {
                chosen.iter().any(|it| {
                    it.head == head.literal && it.body.iter().all(|it| it.symbol != head.literal.symbol)
                })
            };
            budget.charge(1)?;
            if self.invented.iter().all(is_defined) { visit(chosen, setting, terms) } else { Ok(true) }
        };
        if !self.invented.is_empty() {
            return subsets(&following, &mut Vec::new(), total, most, setting, terms, &mut check).map(drop);
        }
        // A rule that has led needs to follow no other.
        let mut rest =
            Vec::from_iter(following.iter().map(|rule| (setting.base.key(&rule.head, &rule.body), *rule)));
        for rule in leading {
            let (key, left) = (setting.base.key(&rule.head, &rule.body), total - 1 - rule.body.len());
            let mut small = Vec::new();
            if left > 0 {
                budget.charge(1 + rest.len() as u64 / 4)?;
                rest.retain(|it| it.0 != key && it.1.body.len() < left);
                small.extend(rest.iter().map(|it| it.1));
            }
            if !subsets(&small, &mut vec![rule], left, most, setting, terms, &mut check)? {
                break;
            }
        }
        Ok(())
    }
}

/// Visits each way to add rules with `left` literals in all. `rules` are in order of size.
fn subsets<'r>(
    rules: &[&'r Rule],
    chosen: &mut Vec<&'r Rule>,
    left: usize,
    most: usize,
    setting: &mut Setting,
    terms: &mut Terms,
    visit: &mut Visit,
) -> Result<bool, Limit> {
    if left == 0 {
        return visit(chosen, setting, terms);
    }
    let below = |size: usize| rules.partition_point(|rule| rule.body.len() + 1 < size);
    let halves = if chosen.len() + 2 <= most { below(left / 2 + 1) } else { 0 };
    for place in
        (0..halves).chain(below(left)..below(left + 1)).filter(|_| chosen.len() < most).collect::<Vec<_>>()
    {
        chosen.push(rules[place]);
        let goes_on = subsets(
            &rules[place + 1..],
            chosen,
            left - 1 - rules[place].body.len(),
            most,
            setting,
            terms,
            visit,
        )?;
        chosen.pop();
        if !goes_on {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For each scenario, the types of each invented predicate; and whether those are all.
fn signatures(setting: &Setting, recurs: bool) -> (Vec<Vec<Vec<Name>>>, bool) {
    let (bias, forms) = (&setting.task.bias, &setting.base.forms);
    let mut types = Vec::from_iter(forms.iter().flat_map(|form| &form.slots).map(|slot| slot.1));
    types.sort_unstable();
    types.dedup();
    let widest = forms
        .iter()
        .map(|form| form.slots.len())
        .max()
        .unwrap_or(0)
        .min(super::language::most_variables(bias));
    let (mut singles, mut last) = (Vec::new(), vec![Vec::new()]);
    for _ in (0..widest).filter(|_| bias.invents) {
        // Without directions, the order of arguments is irrelevant.
        let fits =
            |list: &[Name], kind: &Name| bias.is_directed || list.last().is_none_or(|last| last <= kind);
        let longer = last.iter().flat_map(|list: &Vec<Name>| {
            types.iter().filter(|it| fits(list, it)).map(move |&it| [list, &[it][..]].concat())
        });
        last = longer.take(MOST_SCENARIOS).collect();
        singles.extend(last.iter().cloned());
    }
    let pairs =
        singles.iter().flat_map(|outer| singles.iter().map(move |inner| vec![outer.clone(), inner.clone()]));
    let pairs = pairs.take(if bias.helpers as usize >= MOST_INVENTED { MOST_SCENARIOS } else { 0 });
    let mut lists = Vec::from_iter(
        recurs.then(Vec::new).into_iter().chain(singles.iter().map(|it| vec![it.clone()])).chain(pairs),
    );
    let is_all = lists.len() < MOST_SCENARIOS;
    lists.truncate(MOST_SCENARIOS);
    (lists, is_all)
}

fn invent(number: usize, types: Vec<Name>, setting: &mut Setting, terms: &mut Terms) -> Head {
    let (task, words) = (setting.task, setting.task.words);
    let is_taken = |name: Name, terms: &Terms| {
        task.heads
            .iter()
            .chain(&task.conditions)
            .any(|it| words.predicate(it.goal, terms).is_some_and(|it| it.0 == name))
    };
    let free = (1..)
        .map(|it| format!("inv{it}"))
        .filter(|it| terms.find_name(it).is_none_or(|name| !is_taken(name, terms)));
    let name = Vec::from_iter(free.take(number + 1)).pop().map_or(Name::TUPLE, |text| terms.name(&text));
    let variables = Vec::from_iter((0..types.len() as u32).map(|it| words.variable(it, terms)));
    let places = types.iter().map(|&kind| (Role::Output, kind)).collect();
    let template = Template {
        goal: terms.function(name, &variables),
        places,
        cost: 1,
        most_uses: None,
        span: Span::NOWHERE,
    };
    let (form, all) = (setting.base.add_form(template, Source::Learned), first(types.len()));
    let literal = Literal::new(setting.base.forms[form].open, &Vec::from_iter(0..types.len() as u8));
    Head { literal, types, given: all, required: all }
}
