//! Literals, conditionals and aggregates to goals.

use std::collections::BTreeSet;
use std::rc::Rc;

use rulesmith_logic::syntax::{
    self, Atom, BodyItem, Conditional, Element, Function, Literal, LiteralKind, Relation, Sign, Term,
    TermKind,
};
use rulesmith_logic::{Limit, Signature, Value};

use super::Lowering;
use super::unpool::Unpool;
use crate::clause::{
    Aggregate, AtomExpr, Clause, Conjunction, Expr, Goal, Head, Predicate, PredicateId, SetGoal, SetKind,
    Slot,
};

fn is_anonymous(term: &Term) -> bool {
    term.kind == TermKind::Anonymous
}

impl Lowering<'_> {
    pub(super) fn predicate_of(&mut self, atom: &Atom) -> PredicateId {
        let arity = atom.alternatives()[0].len() as u32;
        self.predicate(Predicate::Named(Signature { name: atom.name, arity, negated: atom.negated }))
    }

    pub(super) fn atom(&mut self, atom: &Atom, goals: &mut Vec<Goal>) -> AtomExpr {
        AtomExpr { predicate: self.predicate_of(atom), arguments: self.exprs(&atom.alternatives()[0], goals) }
    }

    fn push_atom(&mut self, sign: Sign, mut atom: AtomExpr, goals: &mut Vec<Goal>) -> Box<[Expr]> {
        if sign == Sign::Plain {
            self.make_patterns(&mut atom.arguments, goals);
        }
        let arguments = atom.arguments.clone();
        goals.push(Goal::Atom { sign, atom, occurrence: self.new_id() });
        arguments
    }

    pub(super) fn literal(&mut self, literal: &Literal, goals: &mut Vec<Goal>) {
        match &literal.kind {
            LiteralKind::Atom(atom) => {
                let projects = atom.terms().any(|term| term.any(is_anonymous));
                let atom = if projects { self.project(atom, goals) } else { self.atom(atom, goals) };
                self.push_atom(literal.sign, atom, goals);
            }
            LiteralKind::Boolean(truth) if *truth == (literal.sign != Sign::Not) => {}
            LiteralKind::Boolean(_) => {
                goals.push(Goal::Compare(
                    Expr::Value(Value::INFIMUM),
                    Relation::Equal,
                    Expr::Value(Value::SUPREMUM),
                ));
            }
            LiteralKind::Comparison(first, guards) => {
                let mut left = self.side(first, goals);
                for guard in guards {
                    let relation =
                        if literal.sign == Sign::Not { guard.relation.opposite() } else { guard.relation };
                    let right = self.side(&guard.bound, goals);
                    goals.push(Goal::Compare(std::mem::replace(&mut left, right.clone()), relation, right));
                }
            }
        }
    }

    fn side(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Expr {
        let mut expr = self.expr(term, goals);
        if let Expr::Function { arguments, .. } = &mut expr {
            self.make_patterns(arguments, goals);
        }
        expr
    }

    /// `p(X,_)` becomes an atom of a new predicate, which holds when some `p(X,Y)` does.
    fn project(&mut self, atom: &Atom, goals: &mut Vec<Goal>) -> AtomExpr {
        let mut kept = Vec::new();
        let arguments = self.template(&atom.alternatives()[0], &mut kept, goals);
        let (arity, before) = (kept.len(), self.out.predicates.len());
        let template =
            Expr::Function { name: atom.name, negated: atom.negated, arguments: arguments.clone() };
        let predicate = self.predicate(Predicate::Projection(template, arity));
        if predicate == before {
            let mut slots = arity;
            let arguments = arguments.into_iter().map(|it| fill_blanks(it, &mut slots)).collect();
            let source = AtomExpr { predicate: self.predicate_of(atom), arguments };
            let goals = vec![self.plain_goal(source)];
            let head = Head::Atom(AtomExpr { predicate, arguments: (0..arity).map(Expr::Slot).collect() });
            let clause = Clause { head, body: self.conjunction(goals, 0), slots, span: self.scope.span };
            self.out.clauses.push(clause);
        }
        AtomExpr { predicate, arguments: kept.into() }
    }

    /// Terms with a slot for each largest part without `_`, which is `kept`, and the constant `_` for each blank.
    fn template(&mut self, terms: &[Term], kept: &mut Vec<Expr>, goals: &mut Vec<Goal>) -> Box<[Expr]> {
        let part = |term: &Term| match &term.kind {
            TermKind::Anonymous => {
                let blank = self.terms.name("_");
                Expr::Value(self.terms.function(blank, &[]))
            }
            TermKind::Function(name, inner) if term.any(is_anonymous) => {
                Expr::Function { name: *name, negated: false, arguments: self.template(inner, kept, goals) }
            }
            _ => {
                kept.push(self.expr(term, goals));
                Expr::Slot(kept.len() - 1)
            }
        };
        terms.iter().map(part).collect()
    }

    pub(super) fn literals(&mut self, literals: &[Literal], goals: &mut Vec<Goal>) {
        literals.iter().for_each(|literal| self.literal(literal, goals));
    }

    pub(super) fn item(&mut self, item: &BodyItem, goals: &mut Vec<Goal>) -> Result<(), Limit> {
        match item {
            BodyItem::Literal(literal) => self.literal(literal, goals),
            BodyItem::Conditional(conditional) => self.conditional(conditional, goals)?,
            BodyItem::Aggregate(sign, aggregate) => {
                let guards = self.guards(aggregate, goals);
                goals.push(self.aggregate(*sign, aggregate, guards));
            }
        }
        Ok(())
    }

    pub(super) fn conditional(
        &mut self,
        conditional: &Conditional,
        goals: &mut Vec<Goal>,
    ) -> Result<(), Limit> {
        let literals = Unpool(self.budget).literal(&conditional.literal)?;
        for condition in Unpool(self.budget).conditions(&conditional.condition)? {
            let (first_local, kind) = self.locally(|this, first_local| {
                let condition = this.inner(first_local, |this, goals| this.literals(&condition, goals));
                let alternative = |literal| {
                    this.locally(|it, first| it.inner(first, |it, goals| it.literal(literal, goals)))
                };
                (
                    first_local,
                    SetKind::Conditional {
                        alternatives: literals.iter().map(alternative).collect(),
                        condition,
                    },
                )
            });
            goals.push(self.set_goal(kind, first_local));
        }
        Ok(())
    }

    /// The goals that `work` gives, checked to bind the slots from `first_local` on.
    pub(super) fn inner(
        &mut self,
        first_local: Slot,
        work: impl FnOnce(&mut Self, &mut Vec<Goal>),
    ) -> Conjunction {
        let mut goals = Vec::new();
        work(self, &mut goals);
        let mut conjunction = self.conjunction(goals, first_local);
        self.require_safe(&mut conjunction, first_local..self.scope.origins.len());
        conjunction
    }

    pub(super) fn guards(
        &mut self,
        aggregate: &syntax::Aggregate,
        goals: &mut Vec<Goal>,
    ) -> Vec<(Relation, Expr)> {
        let guard = |guard: &syntax::Guard| {
            let bound = self.side(&guard.bound, goals);
            (guard.relation, self.simple(bound, goals))
        };
        aggregate.guards.iter().map(guard).collect()
    }

    pub(super) fn aggregate(
        &mut self,
        sign: Sign,
        aggregate: &syntax::Aggregate,
        guards: Vec<(Relation, Expr)>,
    ) -> Goal {
        let (first_local, function, span) = (self.scope.origins.len(), aggregate.function, aggregate.span);
        let elements = aggregate.elements.iter().map(|element| self.element(element, function)).collect();
        self.set_goal(SetKind::Aggregate(Aggregate { sign, function, elements, guards, span }), first_local)
    }

    fn element(&mut self, element: &Element, function: Function) -> (Box<[Expr]>, Conjunction) {
        self.locally(|this, first_local| {
            let mut tuple = Box::default();
            let condition = this.inner(first_local, |this, goals| {
                tuple = this.exprs(&element.tuple, goals);
                match &element.literal {
                    Some(literal) if function == Function::Braces => tuple = this.counted(literal, goals),
                    literal => this.literals(literal.as_slice(), goals),
                }
                this.literals(&element.condition, goals);
            });
            (tuple, condition)
        })
    }

    /// Lowers a literal between braces, and gives the tuple that stands for it.
    fn counted(&mut self, literal: &Literal, goals: &mut Vec<Goal>) -> Box<[Expr]> {
        let sign = Expr::Value(self.terms.integer(literal.sign as i32));
        match literal.atom() {
            Some(atom) if literal.sign == Sign::Plain || !atom.terms().any(|term| term.any(is_anonymous)) => {
                let lowered = self.atom(atom, goals);
                let arguments = self.push_atom(literal.sign, lowered, goals);
                let term = self.function(atom.name, atom.negated, arguments);
                if literal.sign == Sign::Plain { [term].into() } else { [sign, term].into() }
            }
            _ => {
                let (start, id) = (goals.len(), self.new_id());
                self.literal(literal, goals);
                let mut tuple = vec![sign, Expr::Value(self.terms.integer(id as i32))];
                goals[start..]
                    .iter()
                    .for_each(|goal| goal.each_slot(&mut |slot| tuple.push(Expr::Slot(slot))));
                tuple.into()
            }
        }
    }

    fn set_goal(&mut self, kind: SetKind, first_local: Slot) -> Goal {
        let mut globals = BTreeSet::new();
        let mut note = |slot: Slot| globals.extend((slot < first_local).then_some(slot));
        let conjunctions: Vec<&Conjunction> = match &kind {
            SetKind::Matches(matches) => vec![&matches.condition],
            SetKind::Aggregate(aggregate) => {
                aggregate.elements.iter().flat_map(|(tuple, _)| tuple).for_each(|it| it.each_slot(&mut note));
                aggregate.elements.iter().map(|(_, condition)| condition).collect()
            }
            SetKind::Conditional { condition, alternatives } => {
                alternatives.iter().chain([condition]).collect()
            }
        };
        conjunctions.iter().flat_map(|it| &it.goals).for_each(|goal| goal.each_slot(&mut note));
        Goal::Set(Rc::new(SetGoal { id: self.new_id(), globals: globals.into_iter().collect(), kind }))
    }
}

/// Puts a new slot in each blank of a template.
fn fill_blanks(expr: Expr, slots: &mut usize) -> Expr {
    match expr {
        Expr::Value(_) => {
            *slots += 1;
            Expr::Slot(*slots - 1)
        }
        Expr::Function { name, negated, arguments } => Expr::Function {
            name,
            negated,
            arguments: arguments.into_iter().map(|it| fill_blanks(it, slots)).collect(),
        },
        kept => kept,
    }
}
