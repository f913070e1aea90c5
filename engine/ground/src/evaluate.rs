//! The values of a clause's variables, and of the terms that are built from them.

use rulesmith_logic::syntax::{Binary, Unary};
use rulesmith_logic::{Diagnostic, Name, Span, Terms, Value, View};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::arithmetic::{self, Fault, wrapping};
use crate::clause::{Chain, Expr, Link, Slot};

const MOST_WARNINGS: usize = 50;

pub(crate) type Row = SmallVec<[Value; 8]>;

/// A term to match, compiled for the slots that are known by then.
#[derive(Debug)]
pub(crate) enum Pattern {
    Bind(Slot),
    Same(Slot),
    Value(Value),
    Function { name: Name, negated: bool, arguments: Box<[Pattern]> },
}

impl Pattern {
    #[inline]
    pub fn matches(&self, value: Value, slots: &mut [Value], terms: &Terms) -> bool {
        match *self {
            Self::Bind(slot) => {
                slots[slot] = value;
                true
            }
            Self::Same(slot) => slots[slot] == value,
            Self::Value(expected) => expected == value,
            Self::Function { .. } => self.matches_function(value, slots, terms),
        }
    }

    fn matches_function(&self, value: Value, slots: &mut [Value], terms: &Terms) -> bool {
        let Self::Function { name, negated, arguments: patterns } = self else { return false };
        let View::Function { name: its_name, negated: its_sign, arguments } = terms.view(value) else {
            return false;
        };
        (its_name, its_sign, arguments.len()) == (*name, *negated, patterns.len())
            && patterns.iter().zip(arguments).all(|(pattern, &value)| pattern.matches(value, slots, terms))
    }
}

#[derive(Debug)]
pub(crate) struct Bindings<'t> {
    pub terms: &'t mut Terms,
    pub slots: Vec<Value>,
    pub warnings: Vec<Diagnostic>,
    warned: FxHashSet<(Span, &'static str)>,
}

impl<'t> Bindings<'t> {
    pub fn new(terms: &'t mut Terms) -> Self {
        Self { terms, slots: Vec::new(), warnings: Vec::new(), warned: FxHashSet::default() }
    }

    /// Gives a warning, once for each place and kind.
    #[cold]
    pub fn warn(
        &mut self,
        code: &'static str,
        span: Span,
        words: impl FnOnce(&Terms) -> (String, &'static str),
    ) {
        if self.warnings.len() < MOST_WARNINGS && self.warned.insert((span, code)) {
            let (message, label) = words(self.terms);
            self.warnings.push(Diagnostic::warning(code, span, message).label(label));
        }
    }

    /// `None` if some arithmetic in it is undefined.
    #[inline]
    pub fn value(&mut self, expr: &Expr) -> Option<Value> {
        match expr {
            Expr::Value(value) => Some(*value),
            Expr::Slot(slot) => Some(self.slots[*slot]),
            Expr::Function { name, negated, arguments } => self.function(*name, *negated, arguments),
            Expr::Chain(chain) => self.chain(chain, chain.links.len()),
        }
    }

    /// Appends the values of some terms, unless one is undefined.
    #[inline]
    pub fn fill(&mut self, exprs: &[Expr], row: &mut Row) -> Option<()> {
        for expr in exprs {
            row.push(self.value(expr)?);
        }
        Some(())
    }

    fn function(&mut self, name: Name, negated: bool, arguments: &[Expr]) -> Option<Value> {
        let mut row = Row::new();
        self.fill(arguments, &mut row)?;
        Some(self.terms.signed_function(name, negated, &row))
    }

    /// The result of a chain's first `length` links.
    fn chain(&mut self, chain: &Chain, length: usize) -> Option<Value> {
        let mut left = self.value(&chain.first)?;
        for link in &chain.links[..length] {
            let (result, right) = match link {
                Link::Unary(operator) => (arithmetic::unary(*operator, left, self.terms), left),
                Link::Binary(operator, operand) => {
                    let right = self.value(operand)?;
                    (arithmetic::binary(*operator, left, right, self.terms), right)
                }
            };
            left =
                result.or_else(|fault| self.report(fault, link, left, right, chain.span).ok_or(())).ok()?;
        }
        Some(left)
    }

    #[cold]
    fn report(&mut self, fault: Fault, link: &Link, left: Value, right: Value, span: Span) -> Option<Value> {
        let text = |terms: &Terms| match (link, terms.show_briefly(left)) {
            (Link::Unary(Unary::Minus), left) => format!("-({left})"),
            (Link::Unary(Unary::Complement), left) => format!("~{left}"),
            (Link::Unary(Unary::Absolute), left) => format!("|{left}|"),
            (Link::Binary(operator, _), left) => {
                format!("{left}{}{}", operator.symbol(), terms.show_briefly(right))
            }
        };
        match fault {
            Fault::Undefined => self.undefined(span, text),
            Fault::Overflow(wrapped) => self.warn("overflow", span, |terms| {
                let message =
                    format!("`{}` overflows 32 bits, and gives {}", text(terms), terms.show(wrapped));
                (message, "integers run from -2147483648 to 2147483647")
            }),
        }
        wrapping(Err(fault))
    }

    pub fn undefined(&mut self, span: Span, text: impl FnOnce(&Terms) -> String) {
        self.warn("undefined-arithmetic", span, |terms| {
            (format!("`{}` is undefined", text(terms)), "each instance where this has no value is left out")
        });
    }

    /// Gives `unknown`, which stands once in `expr`, the value that makes `expr` equal to `target`.
    pub fn solve(&mut self, expr: &Expr, unknown: Slot, mut target: Value) -> Option<()> {
        let Expr::Chain(chain) = expr else {
            self.slots[unknown] = target;
            return Some(());
        };
        for (place, link) in chain.links.iter().enumerate().rev() {
            let Link::Binary(operator, operand) = link else {
                target = wrapping(arithmetic::unary(Unary::Minus, target, self.terms))?;
                continue;
            };
            let mut is_inside = false;
            operand.each_slot(&mut |slot| is_inside |= slot == unknown);
            let known = if is_inside { self.chain(chain, place)? } else { self.value(operand)? };
            let mut apply = |operator, a, b| wrapping(arithmetic::binary(operator, a, b, self.terms));
            target = match operator {
                Binary::Add => apply(Binary::Subtract, target, known)?,
                Binary::Subtract if is_inside => apply(Binary::Subtract, known, target)?,
                Binary::Subtract => apply(Binary::Add, target, known)?,
                _ => {
                    let quotient = apply(Binary::Divide, target, known)?;
                    (apply(Binary::Multiply, quotient, known)? == target).then_some(quotient)?
                }
            };
            if is_inside {
                return self.solve(operand, unknown, target);
            }
        }
        self.solve(&chain.first, unknown, target)
    }
}
