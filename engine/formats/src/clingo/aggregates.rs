//! Aggregates, and the statements that optimise.

use rulesmith_logic::Span;
use rulesmith_logic::syntax::{
    Aggregate, BodyItem, Element, Function, Guard, Relation, Step, Term, TermKind, Unary, WeakConstraint,
};

use super::lexer::Kind;
use super::parser::{AT, COLON, COMMA, Parsed, Parser, SEMICOLON};

const CLOSE: Kind = Kind::Mark(b'}');

impl Parser<'_> {
    fn function(&self) -> Option<Function> {
        Some(match (self.token.kind, self.keyword()) {
            (Kind::Mark(b'{'), _) => Function::Braces,
            (Kind::Mark(b'['), _) if self.is_gringo3() => Function::Sum,
            (_, "#count") => Function::Count,
            (_, "#sum") => Function::Sum,
            (_, "#sum+") => Function::SumPlus,
            (_, "#min") => Function::Min,
            (_, "#max") => Function::Max,
            _ => return None,
        })
    }

    pub fn at_aggregate(&self) -> bool {
        self.function().is_some()
    }

    pub fn aggregate(&mut self, left: Option<Guard>, in_head: bool, first: Span) -> Parsed<Aggregate> {
        let mut function = self.function().unwrap_or(Function::Braces);
        self.eat(Kind::Keyword);
        let elements = if self.is_gringo3() {
            function = if function == Function::Count { Function::Braces } else { function };
            self.gringo3_elements(function, in_head)?
        } else {
            self.braced(|parser| parser.element(function, in_head))?
        };
        let mut guards = Vec::from_iter(left);
        let relation = self.relation();
        let ends_statement = self.at(Kind::Identifier) && self.after(self.token).kind == Kind::Mark(b'(');
        if relation.is_some() || self.at_term() && !(ends_statement && self.missing_stop().is_some()) {
            guards.push(Guard { relation: relation.unwrap_or(Relation::LessOrEqual), bound: self.term()? });
        }
        Ok(Aggregate { function, elements, guards, span: self.since(first) })
    }

    fn braced<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.open(b'{')?;
        let items = if self.at(CLOSE) { Vec::new() } else { self.separated(SEMICOLON, item)? };
        self.close(b'}')?;
        Ok(items)
    }

    fn element(&mut self, function: Function, in_head: bool) -> Parsed<Element> {
        let has_tuple = function != Function::Braces && !self.at(COLON);
        let tuple = if has_tuple { self.separated(COMMA, Self::term)? } else { Vec::new() };
        if function != Function::Braces && in_head {
            self.expect(COLON, "`:` and the atom to choose")?;
        }
        let literal = if function == Function::Braces || in_head { Some(self.literal()?) } else { None };
        Ok(Element { tuple, literal, condition: self.condition()? })
    }

    pub fn integer_term(&mut self, integer: i32, span: Span) -> Term {
        Term { kind: TermKind::Value(self.terms.integer(integer)), span }
    }

    /// `weight@priority,tuple`, with the body left empty.
    fn weighted_tuple(&mut self) -> Parsed<WeakConstraint> {
        let weight = self.term()?;
        let priority = if self.eat(AT) { self.term()? } else { self.integer_term(0, weight.span) };
        let tuple = if self.eat(COMMA) { self.separated(COMMA, Self::term)? } else { Vec::new() };
        Ok(WeakConstraint { span: weight.span, weight, priority, tuple, body: Vec::new() })
    }

    pub fn weak_constraint(&mut self) -> Parsed<()> {
        let first = self.here();
        self.advance();
        let body = self.body()?;
        self.stop("`,` or `.`")?;
        self.open(b'[')?;
        let weighted = self.weighted_tuple()?;
        self.close(b']')?;
        let constraint = WeakConstraint { body, span: self.since(first), ..weighted };
        self.out.task.background.weak_constraints.push(constraint);
        Ok(())
    }

    /// What follows `#minimize` or `#maximize`.
    pub fn optimisation(&mut self, maximise: bool) -> Parsed<()> {
        let mut constraints = if self.is_gringo3() {
            self.gringo3_costs()?
        } else {
            self.braced(|parser| {
                let weighted = parser.weighted_tuple()?;
                let body = parser.condition()?.into_iter().map(BodyItem::Literal).collect();
                Ok(WeakConstraint { body, span: parser.since(weighted.span), ..weighted })
            })?
        };
        self.stop("`.`")?;
        for WeakConstraint { weight, .. } in constraints.iter_mut().filter(|_| maximise) {
            weight.kind =
                TermKind::Operation([Step::Operand(weight.clone()), Step::Unary(Unary::Minus)].into());
        }
        self.out.task.background.weak_constraints.append(&mut constraints);
        Ok(())
    }
}
