//! The nodes of a rule's conditions: atoms, negations, comparisons, aggregates and conditional literals.

use rulesmith_logic::syntax::{
    Aggregate, Atom, BodyItem, Conditional, Element, Function, Guard, Literal, LiteralKind, Relation, Sign,
};
use rulesmith_logic::{Limit, Value};
use rulesmith_protocol::explaining::{Basis, Node};

use super::failure::{MOST_INSTANCES, tally};
use super::{Builder, Goal};
use crate::rewrite::{Body, condition, constant, is_open, is_single, item_text, items, value_text, variable};

impl Builder<'_, '_> {
    /// The node of a condition whose rule's variables are filled in. `head` is the atom that it supports.
    pub(super) fn condition(
        &mut self,
        item: &BodyItem,
        holds: Option<bool>,
        head: Option<Value>,
    ) -> Result<usize, Limit> {
        let mut node = Node::new(item_text(item, self.prober.terms), holds, Basis::Comparison);
        let Some(holds) = holds else {
            return Ok(self.add(Node { basis: Basis::NotReached, note: "not reached".to_owned(), ..node }));
        };
        let literal = match item {
            BodyItem::Literal(literal) => literal,
            BodyItem::Aggregate(sign, aggregate) => {
                let place = self.add(Node { basis: Basis::Aggregate, ..node });
                return self
                    .aggregate(place, aggregate, head.filter(|_| *sign == Sign::Plain))
                    .map(|()| place);
            }
            BodyItem::Conditional(conditional) => {
                let place = self.add(Node { basis: Basis::Aggregate, ..node });
                return self.conditional(place, conditional, holds).map(|()| place);
            }
        };
        match &literal.kind {
            LiteralKind::Atom(atom) if atom.alternatives().len() == 1 => {
                return self.literal(node, literal.sign, atom);
            }
            LiteralKind::Comparison(..) => node.note = self.worked_out(literal, &node.text)?,
            _ => {}
        }
        Ok(self.add(node))
    }

    fn literal(&mut self, mut node: Node, sign: Sign, atom: &Atom) -> Result<usize, Limit> {
        let atom = match is_single(atom) {
            false => self.pattern(atom, (node.holds == Some(true)) == (sign != Sign::Not)),
            true => match self.prober.atom_value(atom)? {
                Some(value) => self.ground_atom(value),
                None => return Ok(self.add(Node { note: "its arithmetic is undefined".to_owned(), ..node })),
            },
        };
        if sign == Sign::Plain {
            return Ok(atom);
        }
        node.text = format!("{}{}", sign.prefix(), self.nodes[atom].text);
        Ok(self.add(Node { basis: Basis::Negation, children: vec![atom], ..node }))
    }

    fn pattern(&mut self, atom: &Atom, holds: bool) -> usize {
        let text = item_text(&condition(Sign::Plain, atom.clone()), self.prober.terms);
        if let Some(&known) = self.atoms.get(&Err(text.clone())) {
            return known;
        }
        self.folded.insert(self.nodes.len(), Goal::Pattern(atom.clone()));
        self.atoms.insert(Err(text.clone()), self.nodes.len());
        self.add(Node::new(text, Some(holds), Basis::Folded))
    }

    /// What a comparison comes to once its sides are computed, if that says more than its text.
    fn worked_out(&mut self, comparison: &Literal, text: &str) -> Result<String, Limit> {
        if comparison.terms().any(|term| term.any(is_open)) {
            return Ok(String::new());
        }
        let Some(values) = self.prober.values(&Vec::from_iter(comparison.terms().cloned()))? else {
            return Ok("its arithmetic is undefined".to_owned());
        };
        let mut computed = comparison.clone();
        computed.terms_mut().zip(values).for_each(|(term, value)| *term = constant(value));
        let computed = item_text(&BodyItem::Literal(computed), self.prober.terms);
        Ok(if computed == text { String::new() } else { format!("that is, `{computed}`") })
    }

    fn aggregate(&mut self, place: usize, aggregate: &Aggregate, head: Option<Value>) -> Result<(), Limit> {
        let guard = Guard { relation: Relation::Equal, bound: variable(self.prober.terms.name("#value")) };
        let assignment =
            BodyItem::Aggregate(Sign::Plain, Aggregate { guards: vec![guard], ..aggregate.clone() });
        let value = self
            .prober
            .solutions(vec![assignment], 1)?
            .pop()
            .map(|it| value_text(it[0].1, self.prober.terms));
        let noun = match aggregate.function {
            Function::Braces | Function::Count => "count",
            Function::Sum | Function::SumPlus => "sum",
            Function::Min => "minimum",
            Function::Max => "maximum",
        };
        let mut note =
            value.map_or(format!("the {noun} overflows"), |value| format!("the {noun} is {value}"));
        // In a recursion, the elements that hold only because of the head are no reason for it.
        let mut rank = head.map(|it| self.rank(it)).transpose()?.flatten();
        if let Some(before) = rank {
            let earlier = self.earlier([&BodyItem::Aggregate(Sign::Plain, aggregate.clone())], before);
            if earlier.is_empty() || self.prober.solutions(earlier, 1)?.is_empty() {
                rank = None;
            }
        }
        let mut children = Vec::new();
        for element in &aggregate.elements {
            let body = Body::new(
                items(element.literal.iter().chain(&element.condition).cloned()),
                self.prober.terms,
            );
            let mut all = body.all();
            all.extend(rank.map_or(Vec::new(), |rank| self.earlier(&body.items, rank)));
            let found = self.prober.solutions(all, MOST_INSTANCES + 1)?;
            if found.is_empty() && rank.is_none() {
                children.push(self.missing_element(element)?);
            }
            for bindings in found.iter().take(MOST_INSTANCES + 1 - children.len()) {
                let parts = self.instances(body.items.iter().map(|it| (it, Some(true))), bindings, None)?;
                children.push(self.group(parts, true));
            }
            if children.len() > MOST_INSTANCES {
                note = format!("{note}; {}", tally(children.len(), "element"));
                children.truncate(MOST_INSTANCES);
                break;
            }
        }
        (self.nodes[place].note, self.nodes[place].children) = (note, children);
        Ok(())
    }

    fn missing_element(&mut self, element: &Element) -> Result<usize, Limit> {
        match &items(element.literal.iter().chain(&element.condition).cloned())[..] {
            [only] => self.condition(only, Some(false), None),
            all => {
                let text = Vec::from_iter(all.iter().map(|it| item_text(it, self.prober.terms))).join(", ");
                self.conjunction(text, all.to_vec())
            }
        }
    }

    /// One node for the parts of an instance.
    fn group(&mut self, parts: Vec<usize>, holds: bool) -> usize {
        if let [only] = parts[..] {
            return only;
        }
        let text = Vec::from_iter(parts.iter().map(|&it| &self.nodes[it].text[..])).join(", ");
        let text = if text.is_empty() { "#true".to_owned() } else { text };
        self.add(Node { children: parts, ..Node::new(text, Some(holds), Basis::Conjunction) })
    }

    /// Its instances if it holds, and else those that make it fail.
    fn conditional(&mut self, place: usize, conditional: &Conditional, holds: bool) -> Result<(), Limit> {
        let (body, literal) =
            (Body::new(items(conditional.condition.clone()), self.prober.terms), &conditional.literal);
        let mut all = body.all();
        all.extend(
            (!holds).then(|| BodyItem::Literal(Literal { sign: literal.sign.opposite(), ..literal.clone() })),
        );
        let (found, literal) =
            (self.prober.solutions(all, MOST_INSTANCES + 1)?, BodyItem::Literal(literal.clone()));
        for bindings in found.iter().take(MOST_INSTANCES) {
            let conditions = body.items.iter().filter(|_| !holds).map(|it| (it, Some(true)));
            let parts =
                self.instances([(&literal, Some(holds))].into_iter().chain(conditions), bindings, None)?;
            let child = self.group(parts, holds);
            self.nodes[place].children.push(child);
        }
        self.nodes[place].note = match (holds, found.len()) {
            (true, 0) => "nothing meets its condition".to_owned(),
            (true, count) => {
                format!("it holds for all that meet its condition: {}", tally(count, "instance"))
            }
            (false, count) => format!("it fails for {}", tally(count, "instance")),
        };
        Ok(())
    }
}
