//! Rules as text: in KIF, in clingo's syntax, and in English.

mod clingo;
mod english;
mod kif;

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::rule::{chosen, drop_dangling, size};
use crate::{Base, Rule};
pub(crate) use kif::{comparison, quoted, symbol};

/// One conjunct of a rule's antecedent, as it is printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub kif: String,
    pub english: String,
}

/// A rule as it is printed. An atom that only gives a function's value to comparisons is written inside them.
struct Layout<'a> {
    base: &'a Base,
    rule: &'a Rule,
    /// For each such value, the function and its arguments.
    calls: FxHashMap<Variable, (Name, &'a [Argument])>,
    /// A different name for each variable, without its `?`.
    names: Vec<String>,
}

impl<'a> Layout<'a> {
    fn new(rule: &'a Rule, base: &'a Base) -> Self {
        let mut layout = Self { base, rule, calls: FxHashMap::default(), names: Vec::new() };
        let mut uses = vec![0; rule.variables.len()];
        rule.body.iter().for_each(|it| it.each_variable(&mut |it| uses[it as usize] += 1));
        layout.find_calls(&rule.body, &uses);
        let mut taken = FxHashSet::default();
        let written =
            |it: &'a crate::rule::Named| it.name.get(1..).filter(|it| !it.is_empty() && taken.insert(*it));
        let written = Vec::from_iter(rule.variables.iter().map(written));
        let mut spare = (1..).map(|number| format!("x{number}")).filter(|it| !taken.contains(&it[..]));
        for (variable, name) in (0..).zip(written) {
            let is_printed = !layout.calls.contains_key(&variable);
            let made = || is_printed.then(|| spare.next()).flatten().unwrap_or_default();
            layout.names.push(name.map_or_else(made, str::to_owned));
        }
        layout
    }

    fn find_calls(&mut self, conditions: &'a [Condition], uses: &[usize]) {
        for condition in conditions {
            match condition {
                Condition::Not(inner) => self.find_calls(inner, uses),
                Condition::AtLeast(_, counted, inner) => {
                    self.find_calls(inner, uses);
                    self.calls.remove(counted);
                }
                Condition::Atom(signature, arguments) => {
                    let Some((value @ Argument::Variable(variable), inputs @ [_, ..])) =
                        arguments.split_last()
                    else {
                        continue;
                    };
                    let mut compared = 0;
                    for condition in conditions {
                        if let Condition::Compare(left, how, right) = condition {
                            // `(= (f a) v)` would read back as an atom, which is the same, but is no longer a call.
                            let is_plain = *how != rulesmith_logic::syntax::Relation::Equal;
                            compared += [left, right].iter().filter(|it| is_plain && **it == value).count();
                        }
                    }
                    let is_exact =
                        self.base.functions.get(&signature.name).is_some_and(|&it| it || compared == 1);
                    let is_unnamed = self.rule.variables[*variable as usize].name.is_empty();
                    if is_exact && is_unnamed && compared > 0 && uses[*variable as usize] == compared + 1 {
                        self.calls.insert(*variable, (signature.name, inputs));
                    }
                }
                Condition::Compare(..) => {}
            }
        }
    }

    fn is_call(&self, condition: &Condition) -> bool {
        let Condition::Atom(_, arguments) = condition else { return false };
        matches!(arguments.last(), Some(Argument::Variable(value)) if self.calls.contains_key(value))
    }

    fn printed<'c>(&self, conditions: &'c [Condition]) -> impl Iterator<Item = &'c Condition> {
        conditions.iter().filter(|it| !self.is_call(it))
    }
}

impl Rule {
    /// The conjuncts of the antecedent.
    pub fn parts(&self, base: &Base) -> Vec<Part> {
        let (layout, outer) = (Layout::new(self, base), crate::rule::bound(&self.body, self.given));
        let part = |it| Part { kif: layout.kif(it, &outer), english: layout.english(it) };
        layout.printed(&self.body).map(part).collect()
    }

    /// How many atoms and comparisons its KIF has.
    pub fn literals(&self, base: &Base) -> usize {
        size(&self.body) - Layout::new(self, base).calls.len()
    }

    /// Hides the variables that stand for a function's value, and so are not printed.
    pub(crate) fn hide_calls(&mut self, base: &Base) {
        let calls = Vec::from_iter(Layout::new(self, base).calls.into_keys());
        calls.into_iter().for_each(|variable| self.variables[variable as usize].is_hidden = true);
    }

    /// The rule without some of its [parts](Self::parts) and without the tests that then lack a value, and
    /// for each part whether it is still there. An error is the name of a variable of the head that has no atom left.
    pub fn without(&self, off: &[usize], base: &Base) -> Result<(Self, Vec<bool>), String> {
        let layout = Layout::new(self, base);
        let places = Vec::from_iter((0..self.body.len()).filter(|&it| !layout.is_call(&self.body[it])));
        let mut is_on = vec![true; self.body.len()];
        off.iter().filter_map(|&part| places.get(part)).for_each(|&place| is_on[place] = false);
        drop_dangling(&self.body, self.given, &mut is_on);
        let mut used = FxHashSet::default();
        places.iter().filter(|&&it| is_on[it]).for_each(|&it| used.extend(self.body[it].variables()));
        for (condition, is_on) in self.body.iter().zip(&mut is_on).filter(|(it, _)| layout.is_call(it)) {
            *is_on = condition.variables().last().is_some_and(|value| used.contains(value));
        }
        drop_dangling(&self.body, self.given, &mut is_on);
        let body = chosen(&self.body, &is_on);
        let bound = crate::rule::bound(&body, 0);
        match (0..self.given).find(|it| !bound.contains(it)) {
            Some(lost) => Err(format!("?{}", layout.names[lost as usize])),
            None => Ok((Self { body, ..self.clone() }, places.iter().map(|&it| is_on[it]).collect())),
        }
    }
}
