//! Rules and facts in clingo's syntax, built as the engine's own syntax trees.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::print::{Print, spell};
use rulesmith_logic::syntax::{
    self, Aggregate, BodyItem, Element, Function, Guard, Head, Literal, LiteralKind, Relation, Sign, Term,
    TermKind,
};
use rulesmith_logic::{Budget, Limit, Name, Signature, Span, Terms, Value, View};
use rustc_hash::FxHashSet;

use super::Layout;
use crate::rule::{bound, each_atom};
use crate::{Base, Rule};

struct Writer<'a> {
    base: &'a Base,
    /// The spelt names.
    terms: Terms,
    variables: Vec<TermKind>,
    /// For each variable, whether the facts can give it only numbers.
    is_numeric: Vec<bool>,
    /// Rules for conditions that lie too deep for an aggregate, and what their names start with.
    helpers: Vec<syntax::Rule>,
    stem: String,
}

fn term(kind: TermKind) -> Term {
    Term { kind, span: Span::NOWHERE }
}

fn compare(left: Term, relation: Relation, bound: Term) -> Literal {
    let kind = LiteralKind::Comparison(left, vec![Guard { relation, bound }]);
    Literal { sign: Sign::Plain, kind, span: Span::NOWHERE }
}

impl<'a> Writer<'a> {
    fn new(base: &'a Base) -> Self {
        let (variables, is_numeric, helpers) = Default::default();
        Self { base, terms: Terms::default(), variables, is_numeric, helpers, stem: String::new() }
    }

    fn name(&mut self, name: Name) -> Name {
        let text = self.base.terms.text(name);
        let is_verbatim = name == Name::TUPLE || self.base.verbatim.contains(&name);
        if is_verbatim { self.terms.name(text) } else { self.terms.name(&spell(text)) }
    }

    fn term(&mut self, argument: &Argument) -> Term {
        term(match argument {
            Argument::Variable(variable) => self.variables[*variable as usize].clone(),
            Argument::Value(value) => TermKind::Value(self.value(*value, &mut Default::default())),
            Argument::Function(name, inner) => {
                TermKind::Function(self.name(*name), inner.iter().map(|it| self.term(it)).collect())
            }
        })
    }

    fn value(&mut self, value: Value, copied: &mut rustc_hash::FxHashMap<Value, Value>) -> Value {
        match (self.base.terms.view(value), copied.get(&value)) {
            (_, Some(&copy)) => copy,
            (View::Number(number), _) => self.terms.number(number),
            (View::String(text), _) => self.terms.string(self.base.terms.text(text)),
            (View::Function { name, arguments, .. }, _) => {
                let arguments = Vec::from_iter(arguments.iter().map(|&it| self.value(it, copied)));
                let name = self.name(name);
                *copied.entry(value).or_insert(self.terms.function(name, &arguments))
            }
            (View::Infimum | View::Supremum, _) => value,
        }
    }

    fn atom(&mut self, signature: Signature, arguments: &[Argument]) -> syntax::Atom {
        let class = self.base.membership(signature, arguments).and_then(|it| self.base.name_of(it.1));
        let (name, arguments) = match class {
            Some(class) => (self.name(class), &arguments[..1]),
            None if signature == self.base.instance => (self.terms.name("instance"), arguments),
            None => (self.name(signature.name), arguments),
        };
        syntax::Atom::new(name, Vec::from_iter(arguments.iter().map(|it| self.term(it))), Span::NOWHERE)
    }

    /// `context` are the atoms outside, which give the outer variables their values.
    fn body(&mut self, conditions: &[Condition], context: &[Condition]) -> Vec<BodyItem> {
        let context = Vec::from_iter(context.iter().chain(conditions).filter(|it| it.is_atom()).cloned());
        let (outer, mut items) = (bound(&context, 0), Vec::new());
        for condition in conditions {
            let (inner, counted, relation, least) = match condition {
                Condition::Atom(signature, arguments) => {
                    items
                        .push(BodyItem::Literal(Literal::new(Sign::Plain, self.atom(*signature, arguments))));
                    continue;
                }
                Condition::Compare(left, relation, right) => {
                    items.extend(self.comparison(left, *relation, right).into_iter().map(BodyItem::Literal));
                    continue;
                }
                Condition::Not(inner) => (inner, None, Relation::Equal, 0),
                Condition::AtLeast(least, counted, inner) => {
                    (inner, Some(*counted), Relation::GreaterOrEqual, *least)
                }
            };
            let is_plain =
                |it: &Variable| outer.contains(it) || self.variables[*it as usize] == TermKind::Anonymous;
            if let ([atom @ Condition::Atom(signature, arguments)], None) = (&inner[..], counted)
                && atom.variables().iter().all(is_plain)
            {
                items.push(BodyItem::Literal(Literal::new(Sign::Not, self.atom(*signature, arguments))));
                continue;
            }
            let own =
                || condition.variables().into_iter().find(|it| !is_plain(it) && bound(inner, 0).contains(it));
            let tuple =
                counted.or_else(own).map_or(TermKind::Value(Value::small(1).expect("1 is small")), |it| {
                    self.variables[it as usize].clone()
                });
            let element =
                Element { tuple: vec![term(tuple)], literal: None, condition: self.flat(inner, &context) };
            let bound = term(TermKind::Value(self.terms.integer(least.min(i32::MAX as u32) as i32)));
            let (elements, guards) = (vec![element], vec![Guard { relation, bound }]);
            let aggregate = Aggregate { function: Function::Count, elements, guards, span: Span::NOWHERE };
            items.push(BodyItem::Aggregate(Sign::Plain, aggregate));
        }
        items
    }

    /// The conditions inside an aggregate. Aggregates do not nest, so each inner one gets a rule of its own.
    fn flat(&mut self, conditions: &[Condition], context: &[Condition]) -> Vec<Literal> {
        let atoms = Vec::from_iter(context.iter().chain(conditions).filter(|it| it.is_atom()).cloned());
        let mut outer = Vec::from_iter(bound(&atoms, 0));
        outer.retain(|&it| self.variables[it as usize] != TermKind::Anonymous);
        outer.sort_unstable();
        let mut literals = Vec::new();
        for item in self.body(conditions, context) {
            if let BodyItem::Literal(literal) = item {
                literals.push(literal);
                continue;
            }
            let name = self.terms.name(&format!("{}'{}", self.stem, self.helpers.len() + 1));
            let arguments = Vec::from_iter(outer.iter().map(|&it| term(self.variables[it as usize].clone())));
            let head = syntax::Atom::new(name, arguments, Span::NOWHERE);
            let body = self.body(&atoms, &[]).into_iter().chain([item]).collect();
            self.helpers.push(syntax::Rule { head: Head::Atom(head.clone()), body, span: Span::NOWHERE });
            literals.push(Literal::new(Sign::Plain, head));
        }
        literals
    }

    /// clingo puts every name above every number. `V < ()` holds only of numbers, and is added where that matters.
    fn comparison(&mut self, left: &Argument, relation: Relation, right: &Argument) -> Vec<Literal> {
        let greater = match relation {
            Relation::Less | Relation::LessOrEqual => Some(right),
            Relation::Greater | Relation::GreaterOrEqual => Some(left),
            Relation::Equal | Relation::NotEqual => None,
        };
        let doubtful = greater.filter(|it| match it {
            Argument::Variable(variable) => !self.is_numeric[*variable as usize],
            Argument::Value(value) => self.base.terms.as_number(*value).is_none(),
            Argument::Function(..) => true,
        });
        let above = term(TermKind::Function(Name::TUPLE, Box::default()));
        let guard = doubtful.map(|it| compare(self.term(it), Relation::Less, above));
        [compare(self.term(left), relation, self.term(right))].into_iter().chain(guard).collect()
    }
}

impl Rule {
    /// One rule, and after it a helper for each `not` or `at-least` that lies inside another.
    pub fn to_clingo(&self, base: &Base) -> String {
        let (mut writer, layout, mut taken) =
            (Writer::new(base), Layout::new(self, base), FxHashSet::default());
        let (mut uses, mut counted) = (vec![0; self.variables.len()], Vec::from_iter(&self.body));
        self.body.iter().for_each(|it| it.each_variable(&mut |it| uses[it as usize] += 1));
        while let Some(condition) = counted.pop() {
            match condition {
                Condition::AtLeast(_, variable, inner) => {
                    uses[*variable as usize] += 1;
                    counted.extend(inner);
                }
                Condition::Not(inner) => counted.extend(inner),
                _ => {}
            }
        }
        let mut spare = (1..).map(|number| format!("V{number}"));
        for (variable, name) in layout.names.iter().enumerate() {
            let mut name = String::from_iter(name.chars().filter(char::is_ascii_alphanumeric));
            name.get_mut(..1).map(str::make_ascii_uppercase);
            while !name.starts_with(|it: char| it.is_ascii_uppercase()) || !taken.insert(name.clone()) {
                name = spare.next().unwrap_or_default();
            }
            let is_alone = variable >= self.given as usize && uses[variable] == 1;
            writer.variables.push(if is_alone {
                TermKind::Anonymous
            } else {
                TermKind::Variable(writer.terms.name(&name))
            });
        }
        writer.is_numeric = vec![true; self.variables.len()];
        each_atom(&self.body, |signature, arguments| {
            for (place, argument) in arguments.iter().enumerate() {
                let is_number = |row: &[Value]| base.terms.as_number(row[place]).is_some();
                let is_numeric =
                    matches!(argument, Argument::Variable(_)) && base.facts.rows(signature).all(is_number);
                argument.each_variable(&mut |it| writer.is_numeric[it as usize] &= is_numeric);
            }
        });
        let head = writer.atom(self.head.signature, &self.head.arguments);
        writer.stem = format!("{}'part", writer.terms.text(head.name));
        let rule =
            syntax::Rule { head: Head::Atom(head), body: writer.body(&self.body, &[]), span: Span::NOWHERE };
        Vec::from_iter([&rule].into_iter().chain(&writer.helpers).map(|it| it.show(&writer.terms))).join(" ")
    }
}

impl Base {
    /// Gives each fact in clingo's syntax, with those that follow from the hierarchy. A denial of `p` is `-p`.
    pub fn to_clingo(&self, budget: &Budget, mut line: impl FnMut(String)) -> Result<(), Limit> {
        let mut writer = Writer::new(self);
        for (facts, negated) in [(&self.facts, false), (&self.denied, true)] {
            for (signature, row) in facts.signatures().flat_map(|it| facts.rows(it).map(move |row| (it, row)))
            {
                budget.charge(16)?;
                let atom = writer.atom(signature, &Vec::from_iter(row.iter().copied().map(Argument::Value)));
                line(syntax::Atom { negated, ..atom }.show(&writer.terms) + ".");
            }
        }
        Ok(())
    }
}
