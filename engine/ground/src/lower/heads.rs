//! Whole rules to clauses.

use rulesmith_logic::Limit;
use rulesmith_logic::syntax::{self, Atom, BodyItem, Conditional, Literal, Rule, Sign, Term};
use rulesmith_logic::visit::Visit;

use super::unpool::Unpool;
use super::{Lowering, Purpose};
use crate::clause::{AtomExpr, Clause, Disjunct, Expr, Goal, Head};

impl Lowering<'_> {
    pub(super) fn unpooled(&mut self, rule: &Rule, purpose: Purpose) -> Result<(), Limit> {
        self.scope.slots.clear();
        self.scope.origins.clear();
        self.scope.span = rule.span;
        self.declare_globals(rule);
        let globals = self.scope.origins.len();
        let mut goals = Vec::new();
        for item in &rule.body {
            self.budget.charge(4)?;
            self.item(item, &mut goals)?;
        }
        let head = match &rule.head {
            syntax::Head::Empty => Head::Disjunction(Vec::new(), Vec::new()),
            syntax::Head::Atom(atom) => self.single_head(atom, purpose, &mut goals),
            syntax::Head::Disjunction(elements) => self.disjunction(elements, &mut goals)?,
            syntax::Head::Aggregate(aggregate) => return self.choice(aggregate, goals, globals),
        };
        match head {
            Head::Atom(AtomExpr { predicate, arguments })
                if goals.is_empty()
                    && matches!(purpose, Purpose::Rule)
                    && arguments.iter().all(|it| it.as_value().is_some()) =>
            {
                let (count, values) = &mut self.out.facts[predicate];
                *count += 1;
                values.extend(arguments.iter().filter_map(Expr::as_value));
            }
            head => self.add_clause(head, goals, 0..globals),
        }
        Ok(())
    }

    /// A variable is global if it stands anywhere outside the elements of aggregates and conditionals.
    fn declare_globals(&mut self, rule: &Rule) {
        let mut declare = |term: &Term| {
            term.walk(&mut |part| _ = part.variable().map(|name| self.variable(name, part.span)));
        };
        match &rule.head {
            syntax::Head::Empty | syntax::Head::Atom(_) => rule.head.each_term(&mut declare),
            syntax::Head::Aggregate(aggregate) => aggregate.guards.iter().for_each(|it| declare(&it.bound)),
            syntax::Head::Disjunction(elements) => {
                elements
                    .iter()
                    .filter(|it| it.condition.is_empty())
                    .for_each(|it| it.literal.each_term(&mut declare));
            }
        }
        for item in &rule.body {
            match item {
                BodyItem::Literal(literal) => literal.each_term(&mut declare),
                BodyItem::Aggregate(_, aggregate) => {
                    aggregate.guards.iter().for_each(|it| declare(&it.bound))
                }
                BodyItem::Conditional(_) => {}
            }
        }
    }

    fn add_clause(&mut self, head: Head, goals: Vec<Goal>, required: std::ops::Range<usize>) {
        let (body, slots) = (self.conjunction(goals, 0), self.scope.origins.len());
        let mut clause = Clause { head, body, slots, span: self.scope.span };
        let mut required: Vec<usize> = required.collect();
        if let Head::Atom(atom) | Head::Choice(atom) | Head::External(atom, _) = &clause.head {
            atom.arguments.iter().for_each(|it| it.each_slot(&mut |slot| required.push(slot)));
        }
        if let Head::Disjunction(atoms, _) = &clause.head {
            atoms
                .iter()
                .flat_map(|it| &it.arguments)
                .for_each(|it| it.each_slot(&mut |slot| required.push(slot)));
        }
        self.require_safe(&mut clause.body, required);
        self.out.clauses.push(clause);
    }

    fn single_head(&mut self, atom: &Atom, purpose: Purpose, goals: &mut Vec<Goal>) -> Head {
        match purpose {
            Purpose::Rule => Head::Atom(self.atom(atom, goals)),
            Purpose::External(value) => {
                Head::External(self.atom(atom, goals), self.variable(value, atom.span))
            }
            Purpose::Directive(predicate) => {
                let predicate = self.predicate(predicate.clone());
                Head::Atom(AtomExpr { predicate, arguments: self.exprs(&atom.alternatives()[0], goals) })
            }
        }
    }

    /// Whatever in a disjunction is not a plain atom moves to the body, negated.
    fn disjunction(&mut self, elements: &[Conditional], goals: &mut Vec<Goal>) -> Result<Head, Limit> {
        let (mut atoms, mut disjuncts) = (Vec::new(), Vec::new());
        for Conditional { literal, condition } in elements {
            match literal.atom().filter(|_| literal.sign == Sign::Plain) {
                Some(atom) if condition.is_empty() => atoms.push(self.atom(atom, goals)),
                Some(atom) => disjuncts.push(self.disjunct(&Unpool(self.budget).atom(atom)?, condition)),
                None => {
                    let literal = Literal { sign: literal.sign.opposite(), ..literal.clone() };
                    self.conditional(&Conditional { literal, condition: condition.clone() }, goals)?;
                }
            }
        }
        Ok(match atoms.pop() {
            Some(only) if atoms.is_empty() && disjuncts.is_empty() => Head::Atom(only),
            last => Head::Disjunction(atoms.into_iter().chain(last).collect(), disjuncts),
        })
    }

    fn disjunct(&mut self, atoms: &[Atom], condition: &[Literal]) -> Disjunct {
        self.locally(|this, first_local| {
            let condition = this.inner(first_local, |this, goals| this.literals(condition, goals));
            let expand = |atom| {
                this.locally(|this, first_local| {
                    let mut lowered = None;
                    let expansion =
                        this.inner(first_local, |this, goals| lowered = Some(this.atom(atom, goals)));
                    lowered.map(|atom| (atom, expansion))
                })
            };
            Disjunct { atoms: atoms.iter().filter_map(expand).collect(), condition }
        })
    }

    /// An aggregate in a head is a free choice of each element, and a constraint for the guards.
    fn choice(
        &mut self,
        aggregate: &syntax::Aggregate,
        mut goals: Vec<Goal>,
        globals: usize,
    ) -> Result<(), Limit> {
        let guards = self.guards(aggregate, &mut goals);
        let mut body = self.conjunction(goals, 0);
        self.require_safe(&mut body, 0..globals);
        for element in &aggregate.elements {
            self.budget.charge(4 + body.goals.len() as u64)?;
            let Some(atom) =
                element.literal.iter().filter(|it| it.sign == Sign::Plain).find_map(Literal::atom)
            else {
                continue;
            };
            self.locally(|this, first_local| {
                let mut goals = body.goals.clone();
                let head = Head::Choice(this.atom(atom, &mut goals));
                this.literals(&element.condition, &mut goals);
                for expr in this.exprs(&element.tuple, &mut goals) {
                    this.simple(expr, &mut goals);
                }
                this.add_clause(head, goals, first_local..this.scope.origins.len());
            });
        }
        if !guards.is_empty() {
            body.goals.push(self.aggregate(Sign::Not, aggregate, guards));
            self.add_clause(Head::Disjunction(Vec::new(), Vec::new()), body.goals, 0..0);
        }
        Ok(())
    }
}
