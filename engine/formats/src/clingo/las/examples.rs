//! `#pos`, `#neg` and `#predict`.

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Atom, Term, TermKind};
use rulesmith_logic::task::{Case, Example, Joint, Weight};
use rulesmith_logic::{Diagnostic, Span};

use super::KNOWN;
use crate::clingo::lexer::Kind;
use crate::clingo::parser::{AT, COMMA, Parsed, Parser, STOP};

const OPEN: Kind = Kind::Mark(b'{');
const CLOSE: Kind = Kind::Mark(b'}');
/// A label names this many of its example's atoms.
const MOST_IN_A_LABEL: usize = 8;

impl Parser<'_> {
    /// `[id[@weight],] {included}, {excluded} [, {context}]`
    pub(super) fn joint_case(&mut self, positive: bool, first: Span) -> Parsed<Case> {
        let (mut name, mut penalty) = (None, None);
        if !self.at(OPEN) {
            if !self.at_term() {
                return Err(self.unexpected("the example's name, or `{`"));
            }
            let term = self.term()?;
            self.require_single(&term, "the name of an example")?;
            name = Some(term.show(self.terms));
            if self.eat(AT) {
                penalty =
                    Some(Weight { amount: self.natural("a weight from 0 to 2147483647")?, priority: 1 });
            }
            self.expect(COMMA, "`@` or `,`")?;
        }
        let span = self.since(first);
        let included = self.atom_set()?;
        self.expect(COMMA, "`,` and the excluded atoms, such as `{}`")?;
        let joint = Joint { included, excluded: self.atom_set()? };
        let mut context = Vec::new();
        if self.eat(COMMA) {
            self.open(b'{')?;
            while !self.at(CLOSE) && !self.at(Kind::End) {
                match self.at(Kind::WeakIf) || self.keyword() == "#show" {
                    true => self.statement()?,
                    false => context.push(self.rule()?),
                }
            }
            self.close(b'}')?;
        }
        let name = name.or_else(|| Some(format!("example {}", self.out.task.cases.len() + 1)));
        let example = Example { atom: self.label(&joint, span), positive, penalty, span };
        Ok(Case { name, context, examples: vec![example], joint: Some(joint), span })
    }

    fn atom_set(&mut self) -> Parsed<Vec<Atom>> {
        self.open(b'{')?;
        let atoms = if self.at(CLOSE) { Vec::new() } else { self.separated(COMMA, Self::atom)? };
        let is_variable = |term: &Term| matches!(term.kind, TermKind::Variable(_) | TermKind::Anonymous);
        if let Some(term) = atoms.iter().flat_map(Atom::terms).find(|term| term.any(is_variable)) {
            return Err(
                Diagnostic::error("not-ground", term.span, "an example cannot hold a variable").into()
            );
        }
        self.close(b'}')?;
        Ok(atoms)
    }

    /// An atom that prints as what the example asks for.
    fn label(&mut self, joint: &Joint, span: Span) -> Atom {
        if let ([only], []) = (&joint.included[..], &joint.excluded[..]) {
            return only.clone();
        }
        let mut parts = Vec::from_iter(joint.literals().take(MOST_IN_A_LABEL).map(|it| it.show(self.terms)));
        parts.extend((joint.atoms().count() > MOST_IN_A_LABEL).then(|| "…".to_owned()));
        let text = if parts.is_empty() { "any answer set".to_owned() } else { parts.join(", ") };
        Atom::new(self.terms.name(&text), [], span)
    }

    /// Skips the rest of an example that has an error. Its context has full stops of its own.
    pub(super) fn leave_example(&mut self) {
        self.brackets.clear();
        let mut last = [Kind::End, Kind::End, self.previous.kind];
        while last != [CLOSE, Kind::Mark(b')'), STOP]
            && !self.at(Kind::End)
            && !KNOWN.contains(&self.keyword())
        {
            last = [last[1], last[2], self.advance().kind];
        }
    }
}
