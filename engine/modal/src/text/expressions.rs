//! Expressions. A pattern is read as an expression, and told apart by the checker.

use std::rc::Rc;

use rulesmith_logic::Span;

use super::lexer::Sort;
use super::parser::{Parser, too_deep};
use super::syntax::{Expr, Form, Logic, Op, Prefix};
use crate::limits::{NESTING, STEPS_BACK};
use crate::{Checked, error};

fn node(form: Form, parts: Vec<Expr>, span: Span) -> Checked<Expr> {
    let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
    if depth > NESTING { Err(too_deep(span)) } else { Ok(Expr { form, parts, span, depth }) }
}

/// Joins operands by their operators, the tightest first.
fn join(mut first: Expr, mut rest: Vec<(Op, Span, Expr)>) -> Checked<Expr> {
    while let Some(level) = rest.iter().map(|(op, ..)| op.level()).max() {
        let (mut looser, mut items) = (Vec::<(Op, Span, Expr)>::new(), rest.into_iter().peekable());
        while let Some((op, span, operand)) = items.next() {
            if op.level() < level {
                looser.push((op, span, operand));
                continue;
            }
            let left = looser.last_mut().map_or(&mut first, |it| &mut it.2);
            let hole = Expr { form: Form::Hole, parts: Vec::new(), span, depth: 0 };
            let (mut ops, mut parts) = (vec![op], vec![std::mem::replace(left, hole), operand]);
            while let Some((next, span, operand)) = items.next_if(|it| it.0.level() == level) {
                if op.is_comparison() || op.is_lazy() && next != op {
                    let message = format!("`{}` cannot follow `{}`", next.spelling(), op.spelling());
                    return Err(error("syntax", span, message)
                        .note("add brackets, or join the two with `&&`")
                        .into());
                }
                ops.push(next);
                parts.push(operand);
            }
            let span = parts[0].span.to(parts[ops.len()].span);
            *left = node(Form::Chain(ops), parts, span)?;
        }
        rest = looser;
    }
    Ok(first)
}

fn unescape(quoted: &str, span: Span) -> Checked<Rc<str>> {
    let (mut text, mut characters) = (String::new(), quoted[1..quoted.len() - 1].chars());
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some('n') => '\n',
            Some('t') => '\t',
            Some(plain @ ('"' | '\\')) => plain,
            Some(other) => {
                let error = error("syntax", span, format!("`\\{other}` means nothing in a string"));
                return Err(error.note("the escapes are `\\\"`, `\\\\`, `\\n` and `\\t`").into());
            }
        });
    }
    Ok(text.into())
}

impl Parser<'_> {
    pub fn expr(&mut self) -> Checked<Expr> {
        self.enter()?;
        let (first, mut rest) = (self.operand()?, Vec::new());
        while let Some(op) = self.operator() {
            rest.push((op, self.take().span, self.operand()?));
        }
        self.leave();
        join(first, rest)
    }

    fn operator(&self) -> Option<Op> {
        (self.peek().sort == Sort::Symbol).then(|| Op::spelt(&self.peek().text))?
    }

    fn operand(&mut self) -> Checked<Expr> {
        if self.peek().is("if") {
            return self.conditional();
        } else if ["\\", "forall", "exists"].iter().any(|it| self.peek().is(it)) {
            return self.binder();
        } else if self.peek().is("-") && self.ahead(1).sort == Sort::Int {
            let start = self.peek().span;
            return node(Form::Int(self.integer()?), Vec::new(), self.since(start));
        }
        let mut parts = vec![self.term()?];
        while self.starts_term() {
            parts.push(self.term()?);
        }
        let span = self.since(parts[0].span);
        if parts.len() == 1 { Ok(parts.remove(0)) } else { node(Form::Apply, parts, span) }
    }

    fn conditional(&mut self) -> Checked<Expr> {
        let (start, mut parts) = (self.peek().span, Vec::new());
        while self.accept("if") {
            for word in ["then", "else"] {
                parts.push(self.expr()?);
                self.expect(word)?;
            }
        }
        match self.expr()? {
            Expr { form: Form::If, parts: more, .. } => parts.extend(more),
            default => parts.push(default),
        }
        node(Form::If, parts, self.since(start))
    }

    fn binder(&mut self) -> Checked<Expr> {
        let word = self.take();
        let mut heads = Vec::new();
        if &*word.text == "\\" {
            while heads.is_empty() || !self.accept("->") {
                if !heads.is_empty() && !self.starts_term() {
                    return Err(self.expected("`->`"));
                }
                heads.push((Form::Lambda, vec![self.term()?]));
            }
        } else {
            let mut variables = vec![self.word(Sort::Lower, "a variable")?];
            while self.peek().sort == Sort::Lower {
                variables.push(self.take());
            }
            let domain = if self.accept("::") { Some(Rc::new(self.type_expr()?)) } else { None };
            self.expect(".")?;
            let all = &*word.text == "forall";
            let head = |variable| (Form::Quantifier { all, variable, domain: domain.clone() }, Vec::new());
            heads.extend(variables.into_iter().map(head));
        }
        let body = self.expr()?;
        heads.into_iter().try_rfold(body, |body, (form, mut parts)| {
            parts.push(body);
            node(form, parts, self.since(word.span))
        })
    }

    pub fn starts_term(&self) -> bool {
        let openers = ["(", "{", "_", "box", "dia", "last", "always", "sometime", "not"];
        matches!(self.peek().sort, Sort::Lower | Sort::Upper | Sort::Int | Sort::Text)
            || openers.iter().any(|it| self.peek().is(it))
    }

    pub fn prefixes(&mut self) -> Checked<Vec<(Prefix<Rc<str>>, Span)>> {
        let mut prefixes = Vec::new();
        loop {
            let (start, word) = (self.peek().span, self.peek().text.clone());
            let prefix = match (self.peek().sort, &word[..]) {
                (Sort::Upper, "B") if self.ahead(1).is("[") => Prefix::Modal(Logic::Belief, self.agent()?),
                (Sort::Upper, "K") if self.ahead(1).is("[") => Prefix::Modal(Logic::Knowledge, self.agent()?),
                (Sort::Symbol, "box") => Prefix::Modal(Logic::Necessity, self.agent()?),
                (Sort::Symbol, "dia") => Prefix::Dia(self.agent()?),
                _ if self.accept("last") => {
                    Prefix::Last(if self.accept("^") { self.count(STEPS_BACK)? } else { 1 })
                }
                _ if self.accept("always") => Prefix::Always,
                _ if self.accept("sometime") => Prefix::Sometime,
                _ if self.accept("not") => Prefix::Not,
                _ => return Ok(prefixes),
            };
            prefixes.push((prefix, self.since(start)));
            if prefixes.len() > NESTING as usize {
                return Err(too_deep(start));
            }
        }
    }

    fn agent(&mut self) -> Checked<Rc<str>> {
        self.place += 1;
        self.expect("[")?;
        let agent = self.word(Sort::Lower, "an agent, whose name starts with a small letter")?;
        self.expect("]").map(|()| agent.text)
    }

    pub fn term(&mut self) -> Checked<Expr> {
        let prefixes = self.prefixes()?;
        let (start, mut parts) = (self.peek().span, Vec::new());
        let form = if self.accept("{") {
            while !self.peek().is("}") && parts.is_empty() || self.accept(",") {
                parts.push(self.expr()?);
            }
            self.close("}", start)?;
            Some(Form::Set)
        } else if self.accept("(") {
            let section = self.operator().filter(|op| op.is_comparison());
            self.place += usize::from(section.is_some());
            while parts.is_empty() || section.is_none() && self.accept(",") {
                parts.push(self.expr()?);
            }
            self.close(")", start)?;
            section.map(Form::Section).or((parts.len() > 1).then_some(Form::Tuple))
        } else {
            Some(self.leaf()?)
        };
        let span = self.since(start);
        let atom = match form {
            Some(form) => node(form, parts, span)?,
            None => Expr { span, ..parts.remove(0) },
        };
        prefixes.into_iter().try_rfold(atom, |operand, (prefix, start)| {
            node(Form::Prefix(prefix), vec![operand], start.to(span))
        })
    }

    fn leaf(&mut self) -> Checked<Form> {
        let sort = self.peek().sort;
        Ok(match sort {
            Sort::Lower => Form::Name(self.take().text),
            Sort::Upper => Form::Constructor(self.take().text),
            Sort::Int => Form::Int(self.integer()?),
            Sort::Text => {
                let word = self.take();
                Form::Text(unescape(&word.text, word.span)?)
            }
            _ if self.accept("_") => Form::Hole,
            _ => return Err(self.expected("an expression")),
        })
    }
}
