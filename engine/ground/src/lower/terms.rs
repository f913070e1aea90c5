//! Terms to expressions. An interval becomes a new slot, and a goal that gives it its values.

use rulesmith_logic::syntax::{Binary, Relation, Step, Term, TermKind, Unary};
use rulesmith_logic::{Name, Span};

use super::Lowering;
use crate::arithmetic;
use crate::clause::{Chain, Expr, Goal, Link, Slot};
use crate::evaluate::Row;

impl Lowering<'_> {
    pub(super) fn new_slot(&mut self, span: Span, name: Option<Name>) -> Slot {
        self.scope.origins.push((span, name));
        self.scope.origins.len() - 1
    }

    pub(super) fn variable(&mut self, name: Name, span: Span) -> Slot {
        self.scope.slots.get(&name).copied().unwrap_or_else(|| {
            let slot = self.new_slot(span, Some(name));
            self.scope.slots.insert(name, slot);
            slot
        })
    }

    /// Runs `work` with variables of its own, which start at the slot that it is given.
    pub(super) fn locally<T>(&mut self, work: impl FnOnce(&mut Self, Slot) -> T) -> T {
        let first_local = self.scope.origins.len();
        let result = work(self, first_local);
        for name in self.scope.origins[first_local..].iter().filter_map(|(_, name)| name.as_ref()) {
            self.scope.slots.remove(name);
        }
        result
    }

    pub(super) fn expr(&mut self, term: &Term, goals: &mut Vec<Goal>) -> Expr {
        match &term.kind {
            TermKind::Value(value) => Expr::Value(*value),
            TermKind::Variable(name) => Expr::Slot(self.variable(*name, term.span)),
            TermKind::Anonymous => {
                let name = self.terms.name("_");
                Expr::Slot(self.new_slot(term.span, Some(name)))
            }
            TermKind::Function(name, arguments) => {
                match self.constants.get(name).filter(|_| arguments.is_empty()) {
                    Some(&value) => Expr::Value(value),
                    None => {
                        let arguments = self.exprs(arguments, goals);
                        self.function(*name, false, arguments)
                    }
                }
            }
            TermKind::Operation(steps) => self.operation(steps, term.span, goals),
            TermKind::Pool(_) => unreachable!("pools are multiplied out first"),
        }
    }

    pub(super) fn exprs(&mut self, terms: &[Term], goals: &mut Vec<Goal>) -> Box<[Expr]> {
        terms.iter().map(|term| self.expr(term, goals)).collect()
    }

    pub(super) fn function(&mut self, name: Name, negated: bool, arguments: Box<[Expr]>) -> Expr {
        match arguments.iter().map(Expr::as_value).collect::<Option<Row>>() {
            Some(values) => Expr::Value(self.terms.signed_function(name, negated, &values)),
            None => Expr::Function { name, negated, arguments },
        }
    }

    fn operation(&mut self, steps: &[Step], span: Span, goals: &mut Vec<Goal>) -> Expr {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<Expr>| stack.pop().expect("each operator follows its operands");
        for step in steps {
            let result = match step {
                Step::Operand(term) => self.expr(term, goals),
                Step::Unary(operator) => self.link(pop(&mut stack), Link::Unary(*operator), span),
                Step::Binary(Binary::Interval) => {
                    let (high, low, slot) = (pop(&mut stack), pop(&mut stack), self.new_slot(span, None));
                    goals.push(Goal::Range { slot, low, high, span });
                    Expr::Slot(slot)
                }
                Step::Binary(operator) => {
                    let right = pop(&mut stack);
                    self.link(pop(&mut stack), Link::Binary(*operator, right), span)
                }
            };
            stack.push(result);
        }
        pop(&mut stack)
    }

    /// Applies an operator now if that needs no variable and no warning.
    fn link(&mut self, left: Expr, link: Link, span: Span) -> Expr {
        let folded = match (&left, &link) {
            (Expr::Value(a), Link::Unary(operator)) => arithmetic::unary(*operator, *a, self.terms).ok(),
            (Expr::Value(a), Link::Binary(operator, Expr::Value(b))) => {
                arithmetic::binary(*operator, *a, *b, self.terms).ok()
            }
            _ => None,
        };
        match (folded, left, link) {
            (Some(value), ..) => Expr::Value(value),
            (_, Expr::Function { name, negated, arguments }, Link::Unary(Unary::Minus)) => {
                Expr::Function { name, negated: !negated, arguments }
            }
            (_, Expr::Chain(mut chain), link) => {
                chain.links.push(link);
                Expr::Chain(Box::new(Chain { span, ..*chain }))
            }
            (_, first, link) => Expr::Chain(Box::new(Chain { first, links: vec![link], span })),
        }
    }

    /// A value or a slot that is equal to an expression.
    pub(super) fn simple(&mut self, expr: Expr, goals: &mut Vec<Goal>) -> Expr {
        if matches!(expr, Expr::Value(_) | Expr::Slot(_)) {
            return expr;
        }
        let slot = Expr::Slot(self.new_slot(self.scope.span, None));
        goals.push(Goal::Compare(slot.clone(), Relation::Equal, expr));
        slot
    }

    /// Moves the arithmetic out of terms that will be matched.
    pub(super) fn make_patterns(&mut self, exprs: &mut [Expr], goals: &mut Vec<Goal>) {
        for expr in exprs {
            match expr {
                Expr::Function { arguments, .. } => self.make_patterns(arguments, goals),
                Expr::Chain(_) => *expr = self.simple(std::mem::replace(expr, Expr::Slot(0)), goals),
                Expr::Value(_) | Expr::Slot(_) => {}
            }
        }
    }
}
