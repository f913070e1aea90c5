//! The constructs that only gringo 3 has, read into their meaning in clingo 5.

use rulesmith_logic::syntax::{
    Arguments, Atom, BodyItem, Element, Function, Guard, Head, Literal, LiteralKind, Relation, Rule,
    ShownTerm, Sign, Term, TermKind, WeakConstraint,
};
use rulesmith_logic::{Diagnostic, Span};

use super::lexer::Kind;
use super::parser::{AT, COLON, COMMA, EQUALS, Parsed, Parser, STOP};

/// `literal = weight@priority : condition`
struct Weighted {
    literal: Literal,
    condition: Vec<Literal>,
    weight: Term,
    priority: Term,
    /// What tells this element's instances from all others, as weights form a multiset.
    identity: Vec<Term>,
}

impl Parser<'_> {
    pub fn old_directive(&self) -> Box<Diagnostic> {
        let what = format!("`{}`", self.keyword());
        Box::new(match self.keyword() {
            "#hide" if self.after(self.token).kind == STOP => {
                self.gringo3_only(&what, "`#show.`").fix("Write `#show`", self.here(), "#show")
            }
            "#hide" => self.gringo3_only(&what, "`#show name/arity.` for each predicate to keep"),
            "#domain" => self.gringo3_only(&what, "the type, such as `time(T)`, in each rule's body"),
            _ => self.gringo3_only(&what, "a constraint, such as `:- not a.`"),
        })
    }

    /// The elements between `{ }` or `[ ]`.
    fn weighted_list(&mut self, weighs: bool) -> Parsed<Vec<Weighted>> {
        let (open, close) = if self.at(Kind::Mark(b'[')) { (b'[', b']') } else { (b'{', b'}') };
        self.open(open)?;
        let list = if self.at(Kind::Mark(close)) {
            Vec::new()
        } else {
            self.separated(COMMA, |it| it.weighted(weighs))?
        };
        self.close(close)?;
        Ok(list)
    }

    fn weighted(&mut self, weighs: bool) -> Parsed<Weighted> {
        let first = self.here();
        let (mut weight, mut priority) = (self.integer_term(1, first), self.integer_term(0, first));
        let mut literals = self.separated(COLON, |parser| {
            let (first, sign, term) = (parser.here(), parser.sign(), parser.term()?);
            let at_weight = parser.at(EQUALS) && parser.text_of(parser.token) == "=";
            let literal = match term.kind {
                TermKind::Variable(_) => parser.literal_from(sign, term, first)?,
                _ if at_weight => Literal::new(sign, parser.atom_from(term)?),
                _ => parser.literal_from(sign, term, first)?,
            };
            if parser.eat(EQUALS) {
                weight = parser.term()?;
            }
            if parser.eat(AT) {
                priority = parser.term()?;
            }
            Ok(literal)
        })?;
        self.out.weighted_elements += 1;
        let mut identity = vec![self.integer_term(self.out.weighted_elements, first)];
        let mut literal = literals.remove(0);
        if weighs {
            self.name_ranges(&mut literal, &mut literals);
        }
        for term in literals.iter().chain([&literal]).flat_map(Literal::terms) {
            term.walk(&mut |part| {
                if matches!(part.kind, TermKind::Variable(_))
                    && identity.iter().all(|it| it.kind != part.kind)
                {
                    identity.push(part.clone());
                }
            });
        }
        Ok(Weighted { literal, condition: literals, weight, priority, identity })
    }

    /// Gives a variable to each argument that stands for several values, so that each counts.
    fn name_ranges(&mut self, literal: &mut Literal, condition: &mut Vec<Literal>) {
        for (place, term) in literal.terms_mut().enumerate() {
            if term.any(|part| part.is_pool() || part.has_interval()) {
                let variable =
                    Term { kind: TermKind::Variable(self.terms.name(&format!("#{place}"))), span: term.span };
                let guard =
                    Guard { relation: Relation::Equal, bound: std::mem::replace(term, variable.clone()) };
                let kind = LiteralKind::Comparison(variable, vec![guard]);
                condition.push(Literal { sign: Sign::Plain, kind, span: term.span });
            }
        }
    }

    pub fn gringo3_elements(&mut self, function: Function, in_head: bool) -> Parsed<Vec<Element>> {
        let element = |Weighted { literal, mut condition, weight, mut identity, .. }| {
            if function == Function::Braces {
                return Element { tuple: Vec::new(), literal: Some(literal), condition };
            }
            identity.insert(0, weight);
            if in_head {
                return Element { tuple: identity, literal: Some(literal), condition };
            }
            condition.push(literal);
            Element { tuple: identity, literal: None, condition }
        };
        Ok(self.weighted_list(function != Function::Braces)?.into_iter().map(element).collect())
    }

    pub fn gringo3_costs(&mut self) -> Parsed<Vec<WeakConstraint>> {
        let is_set = self.at(Kind::Mark(b'{'));
        let list = self.weighted_list(true)?;
        let constraint = |Weighted { literal, condition, weight, priority, identity }| {
            let sign =
                Term { kind: TermKind::Value(self.terms.integer(literal.sign as i32)), span: literal.span };
            let tuple = literal.atom().filter(|_| is_set).map_or(identity, |atom| vec![sign, atom.to_term()]);
            let span = literal.span;
            let body = condition.into_iter().chain([literal]).map(BodyItem::Literal).collect();
            WeakConstraint { weight, priority, tuple, body, span }
        };
        Ok(list.into_iter().map(constraint).collect())
    }

    /// `#domain time(T;T1), place(P).`
    pub fn domain(&mut self, _: Span) -> Parsed<()> {
        for atom in self.separated(COMMA, Self::atom)? {
            let mut terms = atom.terms();
            let variables = match (terms.next(), terms.next()) {
                (Some(Term { kind: TermKind::Pool(several), .. }), None) => &several[..],
                (Some(one), None) => std::slice::from_ref(one),
                _ => &[],
            };
            if variables.is_empty() || variables.iter().any(|it| !matches!(it.kind, TermKind::Variable(_))) {
                let message = "`#domain` gives variables a type, as in `#domain time(T;T1).`";
                return Err(Diagnostic::error("syntax", atom.span, message).into());
            }
            let typed = |it: &Term| Atom { arguments: Arguments::Plain([it.clone()].into()), ..atom.clone() };
            self.out.domains.extend(variables.iter().map(typed));
        }
        self.stop("`,` or `.`")
    }

    pub fn hide(&mut self, first: Span) -> Parsed<()> {
        if self.eat(STOP) {
            self.out.hides_all = true;
        } else if self.at_signature() {
            let (signature, _) = self.signature()?;
            self.out.hidden.push(signature);
        } else {
            let hidden = self.declaration(first)?;
            let general = |term: &Term| matches!(term.kind, TermKind::Variable(_) | TermKind::Anonymous);
            if !hidden.body.is_empty() || !hidden.atom.terms().all(general) {
                let message = "Rulesmith hides whole predicates only, as in `#hide p/1.`";
                return Err(Diagnostic::error("unsupported", hidden.span, message).into());
            }
            self.out.hidden.extend(hidden.atom.signatures());
        }
        Ok(())
    }

    /// In gringo 3, `#show` only makes exceptions to `#hide`.
    pub fn gringo3_show(&mut self, first: Span) -> Parsed<()> {
        if self.at_signature() {
            let shown = self.signature()?;
            self.out.task.background.shown_predicates.get_or_insert_default().push(shown);
        } else if !self.eat(STOP) {
            let mut shown = self.declaration(first)?;
            let term = shown.atom.to_term();
            shown.body.push(BodyItem::Literal(Literal::new(Sign::Plain, shown.atom)));
            self.out.task.background.shown_terms.push(ShownTerm { term, body: shown.body, span: shown.span });
        }
        Ok(())
    }

    /// `#compute { a, not b }.` demands each literal.
    pub fn compute(&mut self, first: Span) -> Parsed<()> {
        self.eat(Kind::Number);
        let list = self.weighted_list(false)?;
        self.stop("`.`")?;
        for Weighted { literal, condition, .. } in list {
            let opposite = Literal { sign: literal.sign.opposite(), ..literal };
            let body = condition.into_iter().chain([opposite]).map(BodyItem::Literal).collect();
            self.out.computed.push(Rule { head: Head::Empty, body, span: self.since(first) });
        }
        Ok(())
    }
}
