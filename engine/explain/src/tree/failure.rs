//! Why an atom does not hold: for each rule that could give it, the instances that come nearest.

use rulesmith_logic::syntax::{Atom, BodyItem, Sign, Term, TermKind};
use rulesmith_logic::{Limit, Name, Signature, Value};
use rulesmith_protocol::counted;
use rulesmith_protocol::explaining::{Basis, Node};

use super::{Builder, Goal};
use crate::definitions::{Kind, Way};
use crate::probe::Attempt;
use crate::rewrite::{Bindings, Body, condition, constant, signature};

/// How many instances of one rule are shown, and how many in all.
const MOST_OF_A_RULE: usize = 3;
const MOST_MISSES: usize = 12;
/// So many rules whose heads fit are compared.
const MOST_RULES: usize = 100;
pub(super) const MOST_INSTANCES: usize = 20;

impl Builder<'_, '_> {
    /// A pattern may hold after all.
    pub(super) fn refute(&mut self, place: usize, goal: Goal) -> Result<(), Limit> {
        let definitions = self.definitions;
        let (predicate, arguments, ways): (_, Vec<Term>, Vec<&Way>) = match &goal {
            Goal::Ground(atom) => {
                let Some((predicate, row)) = self.prober.terms.as_atom(*atom) else { return Ok(()) };
                let ways = definitions.0.get(&predicate).map_or(Vec::new(), |it| it.ways_to(*atom));
                (predicate, row.iter().copied().map(constant).collect(), ways)
            }
            Goal::Pattern(atom) if self.list_instances(place, atom)? => return Ok(()),
            Goal::Pattern(atom) => {
                let ways = definitions.0.get(&signature(atom)).into_iter().flat_map(|it| &it.ways);
                (signature(atom), self.renamed_apart(atom), ways.collect())
            }
        };
        let (mut attempts, mut is_cut) = (Vec::new(), false);
        for way in ways {
            if attempts.len() == MOST_RULES {
                is_cut = true;
                break;
            }
            let body = way.towards(&arguments);
            attempts.extend(self.prober.attempt(&body, MOST_OF_A_RULE + 1)?.map(|it| (way, body, it)));
        }
        attempts.sort_by_key(|(.., it)| it.verdicts.iter().filter(|&&it| it != Some(true)).count());
        let each = attempts
            .iter()
            .flat_map(|it| std::iter::repeat(it).zip(it.2.witnesses.iter().take(MOST_OF_A_RULE)));
        let misses = Vec::from_iter(each.take(MOST_MISSES));
        is_cut |= misses.len() < attempts.iter().map(|it| it.2.witnesses.len()).sum();
        self.nodes[place].holds = Some(false);
        match misses[..] {
            [] => {
                let note = self.absence(predicate, &goal)?;
                (self.nodes[place].basis, self.nodes[place].note) = (Basis::Undefined, note);
            }
            [((way, body, attempt), bindings)] => self.miss(place, way, body, attempt, bindings)?,
            _ => {
                for ((way, body, attempt), bindings) in misses {
                    let text = self.cite(way).map_or(String::new(), |it| it.text);
                    let child = self.add(Node::new(text, Some(false), Basis::Fails));
                    self.miss(child, way, body, attempt, bindings)?;
                    self.nodes[place].children.push(child);
                }
                let nearest = if is_cut { "; these come nearest" } else { "" };
                self.nodes[place].basis = Basis::RulesFail;
                self.nodes[place].note = format!("no way to it succeeds{nearest}");
            }
        }
        Ok(())
    }

    /// Gives whether any instance holds.
    fn list_instances(&mut self, place: usize, atom: &Atom) -> Result<bool, Limit> {
        let body = Body::new(vec![condition(Sign::Plain, atom.clone())], self.prober.terms);
        let found = self.prober.solutions(body.all(), MOST_INSTANCES + 1)?;
        for bindings in found.iter().take(MOST_INSTANCES) {
            let child = self.instances([(&body.items[0], Some(true))], bindings, None)?;
            self.nodes[place].children.extend(child);
        }
        if !found.is_empty() {
            (self.nodes[place].holds, self.nodes[place].basis) = (Some(true), Basis::Instances);
            self.nodes[place].note = tally(found.len(), "instance");
        }
        Ok(!found.is_empty())
    }

    /// The arguments of a pattern, with variables that no rule has. One that stands only once becomes `_`.
    fn renamed_apart(&mut self, atom: &Atom) -> Vec<Term> {
        let (mut arguments, mut uses) = (Vec::from_iter(atom.terms().cloned()), Vec::<Name>::new());
        atom.terms().for_each(|term| term.walk(&mut |it| uses.extend(it.variable())));
        let computes = atom.terms().any(|term| term.any(|it| matches!(it.kind, TermKind::Operation(_))));
        for term in &mut arguments {
            term.walk_mut(&mut |it| {
                let Some(name) = it.variable() else { return };
                let hidden = format!("#g{}", self.prober.terms.text(name));
                let is_alone = !computes && uses.iter().filter(|&&it| it == name).count() == 1;
                it.kind = if is_alone {
                    TermKind::Anonymous
                } else {
                    TermKind::Variable(self.prober.terms.name(&hidden))
                };
            });
        }
        arguments
    }

    fn miss(
        &mut self,
        place: usize,
        way: &Way,
        body: &Body,
        attempt: &Attempt,
        bindings: &Bindings,
    ) -> Result<(), Limit> {
        let (basis, note) = match way.kind {
            _ if attempt.verdicts.contains(&Some(false)) => (Basis::Fails, ""),
            Kind::Choice => (Basis::LeftOut, "a choice allows it, but this answer set leaves it out"),
            Kind::Disjunction => {
                (Basis::LeftOut, "one of the heads must hold, but this answer set takes another")
            }
            Kind::External => (Basis::LeftOut, "it is external, and false in this answer set"),
            Kind::Rule | Kind::Shown => (Basis::Fails, "the head does not fit"),
        };
        (self.nodes[place].basis, self.nodes[place].note) = (basis, note.to_owned());
        self.nodes[place].rule = self.cite(way);
        self.near_miss(place, body, attempt, bindings)
    }

    /// Gives a node the conditions of an attempt, and then any hidden equation that failed.
    fn near_miss(
        &mut self,
        place: usize,
        body: &Body,
        attempt: &Attempt,
        bindings: &Bindings,
    ) -> Result<(), Limit> {
        self.bind(place, bindings);
        let (hidden, written) = attempt.verdicts.split_at(body.hidden.len());
        let failed = body.hidden.iter().zip(hidden.iter().copied()).filter(|it| it.1 == Some(false));
        let verdicts = body.items.iter().zip(written.iter().copied()).chain(failed);
        self.nodes[place].children = self.instances(verdicts, bindings, None)?;
        Ok(())
    }

    /// A node for several conditions: an instance that holds, or else the nearest miss.
    pub(super) fn conjunction(&mut self, text: String, conditions: Vec<BodyItem>) -> Result<usize, Limit> {
        let body = Body::new(conditions, self.prober.terms);
        let place = self.add(Node::new(text, Some(false), Basis::Conjunction));
        if let Some(attempt) = self.prober.attempt(&body, 1)? {
            self.nodes[place].holds = Some(attempt.verdicts.iter().all(|&it| it == Some(true)));
            self.near_miss(place, &body, &attempt, &attempt.witnesses[0])?;
        }
        Ok(place)
    }

    /// Says that nothing gives an atom, and names an atom that holds and differs from it in one argument.
    fn absence(&self, predicate: Signature, goal: &Goal) -> Result<String, Limit> {
        let terms = &*self.prober.terms;
        if !self.definitions.0.contains_key(&predicate) {
            return Ok(format!("nothing defines `{}`", terms.show_signature(predicate)));
        }
        let wanted: &[Value] = match goal {
            Goal::Ground(atom) => terms.as_atom(*atom).map_or(&[], |it| it.1),
            Goal::Pattern(_) => &[],
        };
        // The first argument is as a rule the thing that the fact is about.
        let is_near = |row: &&[Value]| {
            row[0] == wanted[0] && row.iter().zip(wanted).filter(|(a, b)| a != b).count() == 1
        };
        let rows = self.prober.atoms.rows(predicate).take(if wanted.len() > 1 { 100_000 } else { 0 });
        let (mut looked_at, mut near) = (0, Vec::new());
        for row in rows.inspect(|_| looked_at += 1).filter(is_near).take(3) {
            let arguments = Vec::from_iter(row.iter().map(|&it| terms.show_briefly(it))).join(",");
            near.push(format!(
                "{}{}({arguments})",
                if predicate.negated { "-" } else { "" },
                terms.text(predicate.name)
            ));
        }
        self.prober.budget.charge(looked_at / 8)?;
        Ok(match &near[..] {
            [] => "no fact or rule gives it".to_owned(),
            near => format!("no fact or rule gives it, unlike `{}`", near.join("`, `")),
        })
    }
}

/// "2 instances", of a list that is cut after [`MOST_INSTANCES`].
pub(super) fn tally(count: usize, noun: &str) -> String {
    match count > MOST_INSTANCES {
        true => format!("the first {}", counted(MOST_INSTANCES as u64, noun)),
        false => counted(count as u64, noun),
    }
}
