//! The directives of a learning task: examples, modes and use cases.

use rulesmith_logic::syntax::{Atom, Guard, Literal, LiteralKind, Sign, Term, TermKind};
use rulesmith_logic::task::{Case, Example, Mode, Place, Role, Weight};
use rulesmith_logic::{Diagnostic, Name, Span};

use super::lexer::Kind;
use super::parser::{AT, COLON, COMMA, EQUALS, MINUS, Parsed, Parser, Section};

impl Parser<'_> {
    pub fn example(&mut self, first: Span) -> Parsed<()> {
        let (positive, atom) = (!self.eat(Kind::Not), self.atom()?);
        if atom.alternatives().len() > 1 {
            return Err(Diagnostic::error("not-ground", atom.span, "an example cannot hold a pool").into());
        }
        atom.terms().try_for_each(|term| self.require_single(term, "an example"))?;
        let weighted = self.at(EQUALS);
        let weight = self.weight()?;
        self.stop("`=`, `@` or `.`")?;
        let example =
            Example { atom, positive, penalty: weighted.then_some(weight), span: self.since(first) };
        match self.section {
            Section::Step(step) => self.out.task.steps[step].examples.push(example),
            Section::Case(case) => self.out.task.cases[case].examples.push(example),
            Section::Shared => self.out.examples.push(example),
        }
        Ok(())
    }

    /// `[=amount] [@priority]`
    fn weight(&mut self) -> Parsed<Weight> {
        let amount = if self.eat(EQUALS) { self.natural("a weight from 0 to 2147483647")? } else { 1 };
        if !self.eat(AT) {
            return Ok(Weight { amount, priority: 1 });
        }
        let sign = if self.eat(MINUS) { -1 } else { 1 };
        Ok(Weight { amount, priority: sign * self.natural("a priority")? as i32 })
    }

    pub fn head_mode(&mut self, first: Span) -> Parsed<()> {
        if self.at(Kind::Not) {
            return Err(
                Diagnostic::error("syntax", self.here(), "the head of a rule cannot have `not`").into()
            );
        }
        let mode = self.mode(Sign::Plain, false, first)?;
        self.out.task.head_modes.push(mode);
        Ok(())
    }

    pub fn body_mode(&mut self, first: Span) -> Parsed<()> {
        let sign = if self.eat(Kind::Not) { Sign::Not } else { Sign::Plain };
        let mode = self.mode(sign, true, first)?;
        self.out.task.body_modes.push(mode);
        Ok(())
    }

    /// A scheme such as `+time >= $hour`, if one is next. `p(+t) =2` is an atom with a weight.
    fn comparison_scheme(&mut self, sign: Sign, places: &mut Vec<Place>) -> Parsed<Option<Literal>> {
        let (first, before, depth) = (self.here(), (self.token, self.previous), self.brackets.len());
        let starts_like_atom = self.at(Kind::Identifier) || self.at(MINUS);
        if let Ok(left) = self.scheme_term(places)
            && !(starts_like_atom && self.at(EQUALS) && self.after(self.token).kind == Kind::Number)
            && let Some(relation) = self.relation()
        {
            let relation = if sign == Sign::Not { relation.opposite() } else { relation };
            let kind =
                LiteralKind::Comparison(left, vec![Guard { relation, bound: self.scheme_term(places)? }]);
            return Ok(Some(Literal { sign: Sign::Plain, kind, span: self.since(first) }));
        }
        (self.token, self.previous) = before;
        self.brackets.truncate(depth);
        places.clear();
        Ok(None)
    }

    fn atom_scheme(&mut self, sign: Sign, places: &mut Vec<Place>) -> Parsed<Literal> {
        let (start, negated) = (self.here(), self.eat(MINUS));
        let name = self.name(Kind::Identifier, "a scheme, such as `flies(+bird)`")?;
        let arguments = self.scheme_arguments(places)?;
        Ok(Literal::new(sign, Atom { negated, ..Atom::new(name, arguments, self.since(start)) }))
    }

    fn mode(&mut self, sign: Sign, may_compare: bool, first: Span) -> Parsed<Mode> {
        let mut places = Vec::new();
        let comparison = if may_compare { self.comparison_scheme(sign, &mut places)? } else { None };
        let scheme = comparison.map_or_else(|| self.atom_scheme(sign, &mut places), Ok)?;
        let (mut at_least, mut at_most) = (0, None);
        if self.eat(COLON) {
            let (start, mut most) = (self.here(), self.natural("a bound")?);
            if self.eat(MINUS) {
                (at_least, most) = (most, self.natural("an upper bound")?);
            }
            if at_least > most {
                let message = "the lower bound is above the upper bound";
                return Err(Diagnostic::error("empty-bounds", self.since(start), message).into());
            }
            at_most = Some(most);
        }
        let weight = self.weight()?;
        self.stop("`:`, `=`, `@` or `.`")?;
        Ok(Mode { scheme, places, weight, at_least, at_most, is_irreflexive: false, span: self.since(first) })
    }

    fn scheme_arguments(&mut self, places: &mut Vec<Place>) -> Parsed<Vec<Term>> {
        if !self.at(Kind::Mark(b'(')) {
            return Ok(Vec::new());
        }
        self.open(b'(')?;
        let arguments = self.separated(COMMA, |parser| parser.scheme_term(places))?;
        self.close(b')')?;
        Ok(arguments)
    }

    fn scheme_term(&mut self, places: &mut Vec<Place>) -> Parsed<Term> {
        let first = self.here();
        let kind = if let Some((role, type_name)) = self.placemarker()? {
            let variable = self.terms.name(&format!("V{}", places.len() + 1));
            places.push(Place { variable, role, type_name, is_numeric: false, span: self.since(first) });
            TermKind::Variable(variable)
        } else if self.at(Kind::Identifier) {
            TermKind::Function(self.name(Kind::Identifier, "a name")?, self.scheme_arguments(places)?.into())
        } else if self.at(Kind::Mark(b'(')) {
            let mut arguments = self.scheme_arguments(places)?;
            match arguments.len() {
                1 => arguments.remove(0).kind,
                _ => TermKind::Function(Name::TUPLE, arguments.into()),
            }
        } else if self.at(Kind::Variable) || self.at(Kind::Anonymous) {
            return Err(Diagnostic::error("syntax", first, "a mode has placemarkers, not variables")
                .label("write `+type` for an input, `-type` for an output or `#type` for a constant")
                .into());
        } else {
            self.leaf()?
        };
        Ok(Term { kind, span: self.since(first) })
    }

    fn placemarker(&mut self) -> Parsed<Option<(Role, Name)>> {
        let role = match self.token.kind {
            Kind::Keyword => {
                let token = self.advance();
                return Ok(Some((Role::Constant, self.terms.name(&self.text_of(token)[1..]))));
            }
            Kind::Mark(b'+') => Role::Input,
            Kind::Mark(b'$') => Role::Constant,
            MINUS if self.after(self.token).kind != Kind::Number => Role::Output,
            _ => return Ok(None),
        };
        self.advance();
        Ok(Some((role, self.name(Kind::Identifier, "the name of a type")?)))
    }

    pub fn display(&mut self, _: Span) -> Parsed<()> {
        let (signature, _) = self.signature()?;
        self.out.task.displayed.push(signature);
        Ok(())
    }

    pub fn section_name(&mut self, what: &str) -> Parsed<String> {
        let start = self.token.start;
        let term = self.term()?;
        self.require_single(&term, what)?;
        let name = self.text[start..self.previous.end].to_owned();
        self.stop("`.`")?;
        Ok(name)
    }

    /// `#case name.` takes the facts, rules and examples up to the next case or step, or to the end of the file.
    pub fn use_case(&mut self, first: Span) -> Parsed<()> {
        let name = self.section_name("the name of a case")?;
        let (span, cases) = (self.since(first), &mut self.out.task.cases);
        self.section = Section::Case(*self.out.case_numbers.entry(name.clone()).or_insert_with(|| {
            cases.push(Case { name: Some(name), span, ..Case::default() });
            cases.len() - 1
        }));
        Ok(())
    }
}
