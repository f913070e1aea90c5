//! Multiplies out pools.
//!
//! A pool in a rule's own terms gives several rules, and one in an element gives several elements.
//! Pools in the literal before a condition stay, as their meaning depends on where that stands.

use rulesmith_logic::syntax::{
    Aggregate, Arguments, Atom, BodyItem, Conditional, Element, Guard, Head, Literal, LiteralKind, Rule,
    Sign, Term, TermKind,
};
use rulesmith_logic::visit::{Piece, Visit};
use rulesmith_logic::{Budget, Limit};

/// Roughly the memory of one piece of syntax.
const BYTES_FOR_A_PART: u64 = 200;

/// The rules without pools that a rule stands for, or `None` if that is only itself.
pub(super) fn rule(rule: &Rule, budget: &Budget) -> Result<Option<Vec<Rule>>, Limit> {
    let mut is_plain = true;
    rule.each_piece(&mut |piece| {
        is_plain &= match piece {
            Piece::Atom(atom, _) => {
                atom.alternatives().len() == 1 && !atom.terms().any(|it| it.any(Term::is_pool))
            }
            // Any term outside an atom may belong to a negated chain.
            Piece::Term(_) => false,
        };
    });
    if is_plain {
        return Ok(None);
    }
    let unpool = Unpool(budget);
    let (heads, bodies) = (unpool.head(&rule.head)?, unpool.product(&rule.body, Unpool::item)?);
    let pairs = unpool.pairs(&heads, &bodies, rule.body.len())?;
    Ok(Some(pairs.map(|(head, body)| Rule { head, body, span: rule.span }).collect()))
}

pub(super) struct Unpool<'a>(pub &'a Budget<'a>);

type Each<'a, T> = fn(&Unpool<'a>, &T) -> Result<Vec<T>, Limit>;

impl<'a> Unpool<'a> {
    fn afford(&self, parts: u64) -> Result<(), Limit> {
        const MOST_BYTES: u64 = 1 << 31;
        let bytes = parts.saturating_mul(BYTES_FOR_A_PART);
        if parts > 1000 {
            self.0.reserve(bytes)?;
        }
        if bytes > MOST_BYTES { Err(Limit::Memory { bytes: MOST_BYTES }) } else { self.0.charge(parts) }
    }

    fn pairs<A: Clone, B: Clone>(
        &self,
        a: &[A],
        b: &[B],
        size: usize,
    ) -> Result<impl Iterator<Item = (A, B)>, Limit> {
        self.afford((a.len() as u64).saturating_mul(b.len() as u64).saturating_mul(1 + size as u64))?;
        Ok(a.iter().flat_map(move |a| b.iter().map(move |b| (a.clone(), b.clone()))))
    }

    /// Each way to pick one alternative for every item.
    fn product<'i, T: Clone + 'i>(
        &self,
        items: impl IntoIterator<Item = &'i T>,
        each: Each<'a, T>,
    ) -> Result<Vec<Vec<T>>, Limit> {
        let options = items.into_iter().map(|item| each(self, item)).collect::<Result<Vec<_>, _>>()?;
        self.combine(&options)
    }

    fn combine<T: Clone>(&self, options: &[Vec<T>]) -> Result<Vec<Vec<T>>, Limit> {
        let count = options.iter().fold(1u64, |count, it| count.saturating_mul(it.len() as u64));
        self.afford(count.saturating_mul(options.len() as u64))?;
        let pick = |mut number: usize| {
            let mut picked = Vec::with_capacity(options.len());
            for alternatives in options.iter().rev() {
                picked.push(alternatives[number % alternatives.len()].clone());
                number /= alternatives.len();
            }
            picked.reverse();
            picked
        };
        Ok((0..count as usize).map(pick).collect())
    }

    fn union<'i, T: 'i, U>(
        &self,
        items: impl IntoIterator<Item = &'i T>,
        each: impl Fn(&Self, &T) -> Result<Vec<U>, Limit>,
    ) -> Result<Vec<U>, Limit> {
        let mut all = Vec::new();
        for item in items {
            all.extend(each(self, item)?);
        }
        Ok(all)
    }

    fn term(&self, term: &Term) -> Result<Vec<Term>, Limit> {
        if let TermKind::Pool(alternatives) = &term.kind {
            return self.union(alternatives, Self::term);
        }
        if !term.any(Term::is_pool) {
            return Ok(vec![term.clone()]);
        }
        let mut hollow = term.clone();
        hollow.children_mut().for_each(|child| child.kind = TermKind::Anonymous);
        let fill = |children: Vec<Term>| {
            let mut copy = hollow.clone();
            copy.children_mut().zip(children).for_each(|(place, child)| *place = child);
            copy
        };
        Ok(self.product(term.children(), Self::term)?.into_iter().map(fill).collect())
    }

    pub fn atom(&self, atom: &Atom) -> Result<Vec<Atom>, Limit> {
        let lists = self.union(atom.alternatives(), |it, list| it.product(list, Self::term))?;
        let (negated, name, span) = (atom.negated, atom.name, atom.span);
        Ok(lists
            .into_iter()
            .map(|list| Atom { negated, name, arguments: Arguments::Plain(list.into()), span })
            .collect())
    }

    /// A negated chain of comparisons fails at one of its links, so it too has alternatives.
    pub fn literal(&self, literal: &Literal) -> Result<Vec<Literal>, Limit> {
        let with = |kind| Literal { sign: literal.sign, kind, span: literal.span };
        let guards = match &literal.kind {
            LiteralKind::Boolean(_) => return Ok(vec![literal.clone()]),
            LiteralKind::Atom(atom) => {
                return Ok(self.atom(atom)?.into_iter().map(LiteralKind::Atom).map(with).collect());
            }
            LiteralKind::Comparison(_, guards) => guards,
        };
        let chain = |sides: &[Term], guards: &[Guard]| {
            let guards = guards
                .iter()
                .zip(&sides[1..])
                .map(|(it, side)| Guard { relation: it.relation, bound: side.clone() });
            with(LiteralKind::Comparison(sides[0].clone(), guards.collect()))
        };
        self.union(&self.product(literal.terms(), Self::term)?, |_, sides| {
            Ok(match literal.sign {
                Sign::Not => {
                    sides.windows(2).zip(guards.chunks(1)).map(|(sides, link)| chain(sides, link)).collect()
                }
                _ => vec![chain(sides, guards)],
            })
        })
    }

    fn conditionals(&self, conditional: &Conditional) -> Result<Vec<Conditional>, Limit> {
        let conditions = self.product(&conditional.condition, Self::literal)?.into_iter();
        Ok(conditions
            .map(|condition| Conditional { literal: conditional.literal.clone(), condition })
            .collect())
    }

    fn element(&self, element: &Element) -> Result<Vec<Element>, Limit> {
        let size = element.tuple.len() + element.condition.len();
        let (tuples, literals) =
            (self.product(&element.tuple, Self::term)?, self.product(&element.literal, Self::literal)?);
        let fronts: Vec<_> = self.pairs(&tuples, &literals, size)?.collect();
        let conditions = self.product(&element.condition, Self::literal)?;
        let all = self.pairs(&fronts, &conditions, size)?;
        Ok(all
            .map(|((tuple, mut literal), condition)| Element { tuple, literal: literal.pop(), condition })
            .collect())
    }

    fn aggregate(&self, aggregate: &Aggregate) -> Result<Vec<Aggregate>, Limit> {
        let elements = [self.union(&aggregate.elements, Self::element)?];
        let bounds = self.product(aggregate.guards.iter().map(|guard| &guard.bound), Self::term)?;
        let rebuild = |(elements, bounds): (_, Vec<Term>)| {
            let guards =
                aggregate.guards.iter().zip(bounds).map(|(it, bound)| Guard { relation: it.relation, bound });
            Aggregate {
                function: aggregate.function,
                elements,
                guards: guards.collect(),
                span: aggregate.span,
            }
        };
        Ok(self.pairs(&elements, &bounds, elements[0].len())?.map(rebuild).collect())
    }

    /// A conditional's pools are left to [`Unpool::conditions`].
    fn item(&self, item: &BodyItem) -> Result<Vec<BodyItem>, Limit> {
        Ok(match item {
            BodyItem::Literal(literal) => self.literal(literal)?.into_iter().map(BodyItem::Literal).collect(),
            BodyItem::Conditional(_) => vec![item.clone()],
            BodyItem::Aggregate(sign, it) => {
                self.aggregate(it)?.into_iter().map(|it| BodyItem::Aggregate(*sign, it)).collect()
            }
        })
    }

    pub fn conditions(&self, condition: &[Literal]) -> Result<Vec<Vec<Literal>>, Limit> {
        self.product(condition, Self::literal)
    }

    fn head(&self, head: &Head) -> Result<Vec<Head>, Limit> {
        Ok(match head {
            Head::Empty => vec![Head::Empty],
            Head::Atom(atom) => self.atom(atom)?.into_iter().map(Head::Atom).collect(),
            Head::Aggregate(it) => {
                self.aggregate(it)?.into_iter().map(Box::new).map(Head::Aggregate).collect()
            }
            Head::Disjunction(elements) => {
                let mut options = Vec::new();
                for element in elements {
                    match element.literal.atom().filter(|_| element.condition.is_empty()) {
                        Some(_) => {
                            let literals = self.literal(&element.literal)?.into_iter();
                            options.push(
                                literals
                                    .map(|literal| Conditional { literal, condition: Vec::new() })
                                    .collect(),
                            );
                        }
                        None => options.extend(self.conditionals(element)?.into_iter().map(|it| vec![it])),
                    }
                }
                self.combine(&options)?.into_iter().map(Head::Disjunction).collect()
            }
        })
    }
}
