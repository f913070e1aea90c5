//! Why no mode gives a literal, and which would.

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Literal, Sign, TermKind};
use rulesmith_logic::task::Role;
use rulesmith_logic::{Diagnostic, Limit, Name};

use super::matching::{Matcher, Scope, fillers};
use crate::proposals::{marker, mode_text, with_new_modes};
use crate::rewrite::{signature, undefined};

impl Matcher<'_> {
    /// Says why no mode gives a literal, and offers one that would. The scope becomes what that would leave.
    pub fn obstacle(
        &mut self,
        literal: &Literal,
        is_head: bool,
        scope: &mut Scope,
        guards: &[(Name, Name)],
    ) -> Result<Diagnostic, Limit> {
        let task = self.task;
        let (directive, modes) =
            if is_head { ("#modeh", &task.head_modes) } else { ("#modeb", &task.body_modes) };
        let message = format!("no `{directive}` allows `{}`", literal.show(self.prober.terms));
        let mut error = Diagnostic::error("missing-mode", literal.span, message);
        let learned = task.head_modes.iter().filter_map(|it| it.scheme.atom()).map(signature);
        let known = self.universe.predicates().chain(learned);
        if let Some(typed) =
            literal.atom().map(signature).filter(|&it| !is_head && known.clone().all(|other| other != it))
        {
            return Ok(error.note(undefined(typed, known, self.prober.terms)));
        }
        for mode in modes {
            let other_sign = Literal { sign: mode.scheme.sign, ..literal.clone() };
            let why = match self.apply(mode, literal, is_head, scope)? {
                Some(outcome) => outcome.err(),
                None => fillers(mode, &other_sign, self.prober.terms)
                    .map(|_| "a literal and its negation each need a mode".to_owned()),
            };
            if let Some(why) = why {
                error = error
                    .related(mode.span, format!("`{}` does not: {why}", mode_text(mode, self.prober.terms)));
            }
        }
        Ok(match self.proposal(literal, is_head, scope, guards) {
            Some(scheme) if modes.iter().all(|mode| mode_text(mode, self.prober.terms) != scheme) => {
                with_new_modes(error, task, &[format!("{directive} {scheme}.")])
            }
            _ => error,
        })
    }

    /// The scheme of a literal, if each of its variables has a known type and nothing in it is computed.
    fn proposal(
        &mut self,
        literal: &Literal,
        is_head: bool,
        scope: &mut Scope,
        guards: &[(Name, Name)],
    ) -> Option<String> {
        let (mut scheme, before) = (literal.clone(), scope.ready.clone());
        let mut is_sound =
            literal.sign != Sign::NotNot && literal.atom().is_none_or(|it| it.alternatives().len() == 1);
        for (place, term) in scheme.terms_mut().enumerate() {
            let is_whole = term.variable().is_some() && is_sound;
            let likely = literal
                .atom()
                .filter(|_| is_whole)
                .and_then(|it| self.universe.type_at(signature(it), place, self.task));
            term.walk_mut(&mut |part| {
                let Some(name) = part.variable() else {
                    return is_sound &= matches!(part.kind, TermKind::Value(_) | TermKind::Function(..));
                };
                let role = if is_head || before.contains(&name) { Role::Input } else { Role::Output };
                let guard = guards.iter().find(|it| it.0 == name).map(|it| it.1);
                let Some(type_name) = scope.types.get(&name).copied().or(guard).or(likely) else {
                    return is_sound = false;
                };
                is_sound &= role == Role::Input || literal.sign == Sign::Plain && literal.atom().is_some();
                scope.types.insert(name, type_name);
                scope.ready.insert(name);
                let text = format!("{}{}", marker(role), self.prober.terms.text(type_name));
                part.kind = TermKind::Variable(self.prober.terms.name(&text));
            });
        }
        is_sound.then(|| scheme.show(self.prober.terms))
    }
}
