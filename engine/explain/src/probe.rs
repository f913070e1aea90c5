//! Questions about the bodies of rules, in one answer set.

use rulesmith_ground::{Interpretation, Refusal};
use rulesmith_logic::syntax::{Atom, BodyItem, Constant, Rule, Term, TermKind};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};

use crate::rewrite::{Bindings, Body, globals, helper, rule, signature, variable, variables};

pub(crate) struct Prober<'a> {
    pub atoms: Interpretation,
    constants: Vec<Name>,
    pub terms: &'a mut Terms,
    pub budget: &'a Budget<'a>,
}

/// How near a body comes to holding.
#[derive(Debug)]
pub(crate) struct Attempt {
    /// For each hidden equation and then each condition, whether it holds. `None` if it was not reached.
    pub verdicts: Vec<Option<bool>>,
    /// Values for which the verdicts are right.
    pub witnesses: Vec<Bindings>,
}

impl<'a> Prober<'a> {
    /// At first no atom holds.
    pub fn new(constants: &[Constant], terms: &'a mut Terms, budget: &'a Budget<'a>) -> Self {
        let names = constants.iter().map(|it| it.name).collect();
        Self { atoms: Interpretation::new(constants), constants: names, terms, budget }
    }

    /// `None` if a variable gets no value.
    pub fn derive(&mut self, rules: &[Rule], most: Option<usize>) -> Result<Option<Vec<Vec<Value>>>, Limit> {
        let Some(rulesmith_logic::syntax::Head::Atom(head)) = rules.first().map(|it| &it.head) else {
            return Ok(Some(Vec::new()));
        };
        self.budget.charge(100)?;
        match self.atoms.derive(rules, signature(head), most, self.terms, self.budget) {
            Ok(rows) => Ok(Some(rows)),
            Err(Refusal::Errors(_)) => Ok(None),
            Err(Refusal::Limit(limit)) => Err(limit),
        }
    }

    /// The first values of some variables that make a body hold. `None` if it leaves one without a value.
    fn solve(
        &mut self,
        names: &[Name],
        body: Vec<BodyItem>,
        most: usize,
    ) -> Result<Option<Vec<Bindings>>, Limit> {
        let head = helper("probe", Vec::from_iter(names.iter().copied().map(variable)), self.terms);
        let rows = self.derive(&[rule(head, body)], Some(most))?;
        Ok(rows.map(|rows| rows.into_iter().map(|row| names.iter().copied().zip(row).collect()).collect()))
    }

    /// The first instances of a whole body that hold.
    pub fn solutions(&mut self, body: Vec<BodyItem>, most: usize) -> Result<Vec<Bindings>, Limit> {
        Ok(self.solve(&globals(&body), body, most)?.unwrap_or_default())
    }

    /// The value of a term that has no variable and nothing to compute.
    fn plain_value(&mut self, term: &Term) -> Option<Value> {
        match &term.kind {
            TermKind::Value(value) => Some(*value),
            TermKind::Function(name, arguments) if !self.constants.contains(name) => {
                let arguments: Vec<Value> =
                    arguments.iter().map(|it| self.plain_value(it)).collect::<Option<_>>()?;
                Some(self.terms.function(*name, &arguments))
            }
            _ => None,
        }
    }

    pub fn plain_atom(&mut self, atom: &Atom) -> Option<Value> {
        let [arguments] = atom.alternatives() else { return None };
        let arguments: Vec<Value> = arguments.iter().map(|it| self.plain_value(it)).collect::<Option<_>>()?;
        Some(self.terms.signed_function(atom.name, atom.negated, &arguments))
    }

    /// The values of terms that have no variables, unless some arithmetic is undefined.
    pub fn values(&mut self, list: &[Term]) -> Result<Option<Vec<Value>>, Limit> {
        if let Some(plain) = list.iter().map(|it| self.plain_value(it)).collect() {
            return Ok(Some(plain));
        }
        let fact = rule(helper("probe", list, self.terms), Vec::new());
        Ok(self.derive(&[fact], Some(1))?.and_then(|rows| rows.into_iter().next()))
    }

    pub fn atom_value(&mut self, atom: &Atom) -> Result<Option<Value>, Limit> {
        let arguments = self.values(&atom.alternatives()[0])?;
        Ok(arguments.map(|it| self.terms.signed_function(atom.name, atom.negated, &it)))
    }

    pub fn holds(&self, atom: Value) -> bool {
        self.terms.as_atom(atom).is_some_and(|(signature, row)| self.atoms.contains(signature, row))
    }

    /// Takes the conditions one by one, and keeps each that can hold together with those kept so far. A variable that
    /// a failed one should have given a value gets none. `None` if the hidden equations fail by themselves.
    pub fn attempt(&mut self, body: &Body, most: usize) -> Result<Option<Attempt>, Limit> {
        let all = body.all();
        let outer = globals(&all);
        let needs = Vec::from_iter(
            all.iter().map(|it| Vec::from_iter(variables(it).into_iter().filter(|it| outer.contains(it)))),
        );
        let mut attempt = Attempt { verdicts: vec![None; all.len()], witnesses: vec![Vec::new()] };
        let (mut kept, mut bound, mut lost) = (Vec::new(), Vec::new(), Vec::new());
        'conditions: loop {
            self.budget.charge(all.len() as u64)?;
            let is_settled = |place: usize| needs[place].iter().all(|it| bound.contains(it));
            let mut waiting = Vec::from_iter((0..all.len()).filter(|&it| attempt.verdicts[it].is_none()));
            waiting.retain(|&place| needs[place].iter().all(|it| !lost.contains(it)));
            // What is tied to known values says more than a list of all values of a type.
            let is_tied = |place: usize| needs[place].iter().any(|it| bound.contains(it));
            waiting.sort_by_key(|&place| (place >= body.hidden.len(), !is_settled(place), !is_tied(place)));
            for place in waiting {
                let mut names = bound.clone();
                names.extend(needs[place].iter().filter(|it| !bound.contains(it)));
                let trial = [&kept[..], &all[place..=place]].concat();
                let Some(witnesses) = self.solve(&names, trial.clone(), most)? else { continue };
                let is_first = attempt.verdicts[body.hidden.len()..].iter().all(Option::is_none);
                attempt.verdicts[place] = Some(!witnesses.is_empty());
                match witnesses.is_empty() {
                    true if place < body.hidden.len() && is_first => return Ok(None),
                    true => lost.extend(names.split_off(bound.len())),
                    false => (kept, bound, attempt.witnesses) = (trial, names, witnesses),
                }
                continue 'conditions;
            }
            return Ok(Some(attempt));
        }
    }
}
