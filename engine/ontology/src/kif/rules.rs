//! Formulas to conditions and rules.

use rulesmith_ground::query::{Argument, Condition, Variable};
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Budget, Diagnostic, Name, Span};
use rustc_hash::FxHashSet;

use super::{Form, Forms, Kind, Word};
use crate::base::relation;
use crate::read::Reader;
use crate::rule::Named;
use crate::{Atom, Base, Rule};

/// How deep `not` and `at-least` may nest, and how many conditions and variables a rule may have.
const MOST_LEVELS: usize = 16;
const MOST_PARTS: usize = 2000;

type Parsed<T> = Result<T, Box<Diagnostic>>;

fn mistake<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error("syntax", span, message).into())
}

/// The one form of a text.
pub(crate) fn parse_one(text: &str, start: u32) -> Parsed<Form<'_>> {
    let mut forms = Forms::new(text, start);
    match (forms.next().transpose()?, forms.next().transpose()?) {
        (Some(form), None) => Ok(form),
        (None, _) => mistake(Span::new(start, start), "expected a formula"),
        (_, Some(second)) => mistake(second.span, "expected one formula: join several with `(and ...)`"),
    }
}

/// Reads formulas that share their variables.
pub(crate) struct Formulas<'a> {
    reader: Reader<'a>,
    pub variables: Vec<Named>,
    first_seen: Vec<Span>,
    /// The variables that a name may mean, innermost last.
    visible: Vec<Variable>,
    parts: usize,
}

impl<'a> Formulas<'a> {
    pub fn new(base: &'a mut Base, budget: &'a Budget<'a>) -> Self {
        let reader = Reader::new(base, budget);
        Self { reader, variables: Vec::new(), first_seen: Vec::new(), visible: Vec::new(), parts: 0 }
    }

    /// `(=> antecedent consequent)`, perhaps inside a `forall`.
    pub fn rule(mut self, mut form: &Form<'_>) -> Parsed<Rule> {
        while let (Some(Word::Forall), Some([_, _, inner])) = (form.word(), form.items()) {
            form = inner;
        }
        let (antecedent, consequent) = match (form.word(), form.items()) {
            (Some(Word::Implies), Some([_, antecedent, consequent])) => (antecedent, consequent),
            (Some(Word::Compare(Relation::LessOrEqual)), Some([_, then, when])) => (when, then),
            _ => return mistake(form.span, "expected a rule: `(=> ANTECEDENT CONSEQUENT)`"),
        };
        let head = self.head(consequent)?;
        self.finish(head, antecedent)
    }

    /// An atom that is read before anything else, so that its variables come first.
    pub fn head(&mut self, form: &Form<'_>) -> Parsed<Atom> {
        let mut conditions = Vec::new();
        self.formula(form, &mut conditions, 0)?;
        match (conditions.pop(), conditions.is_empty()) {
            (Some(Condition::Atom(signature, arguments)), true) => Ok(Atom { signature, arguments }),
            _ => mistake(form.span, "expected one atom, such as `(Platoon ?x)`"),
        }
    }

    /// Shows each mistake in the variables so far at one place: they came from another text than what follows.
    pub fn place_variables(&mut self, span: Span) {
        self.first_seen.fill(span);
    }

    /// How many variables have been met.
    pub fn count(&self) -> Variable {
        self.variables.len() as Variable
    }

    pub fn finish(mut self, head: Atom, antecedent: &Form<'_>) -> Parsed<Rule> {
        let (given, mut body) = (self.count(), Vec::new());
        self.formula(antecedent, &mut body, 0)?;
        let bound = self.check(&body, &FxHashSet::default())?;
        if let Some(variable) = (0..given).find(|it| !bound.contains(it)) {
            return self.unbound(variable, "no atom outside `not` and `at-least` gives it a value");
        }
        Ok(Rule { head, given, body, variables: self.variables })
    }

    /// Gives the variables that have values.
    fn check(&self, conditions: &[Condition], outer: &FxHashSet<Variable>) -> Parsed<FxHashSet<Variable>> {
        let mut bound = outer.clone();
        bound.extend(conditions.iter().filter(|it| it.is_atom()).flat_map(Condition::variables));
        for condition in conditions {
            let missing = match condition {
                Condition::Atom(..) => None,
                Condition::Compare(..) => condition.variables().into_iter().find(|it| !bound.contains(it)),
                Condition::Not(inner) => self.check(inner, &bound).map(|_| None)?,
                Condition::AtLeast(_, it, inner) => (!self.check(inner, &bound)?.contains(it)).then_some(*it),
            };
            if let Some(variable) = missing {
                return self.unbound(variable, "it is compared or counted, but no atom gives it a value");
            }
        }
        Ok(bound)
    }

    fn unbound<T>(&self, variable: Variable, why: &str) -> Parsed<T> {
        let (name, span) = (&self.variables[variable as usize].name, self.first_seen[variable as usize]);
        let error = Diagnostic::error("unsafe-variable", span, format!("nothing says what `{name}` can be"));
        Err(error.label(why).note(format!("add a condition such as `(instance {name} SomeClass)`")).into())
    }

    fn count_part(&mut self, span: Span) -> Parsed<()> {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            let message = format!("a rule may have {MOST_PARTS} conditions and variables");
            return Err(Diagnostic::error("too-large", span, message).into());
        }
        Ok(())
    }

    fn fresh(&mut self, name: &str, is_hidden: bool, span: Span) -> Parsed<Variable> {
        self.count_part(span)?;
        self.variables.push(Named { name: name.to_owned(), is_hidden });
        self.first_seen.push(span);
        Ok(self.variables.len() as Variable - 1)
    }

    fn variable(&mut self, name: &str, span: Span) -> Parsed<Variable> {
        if let Some(&known) = self.visible.iter().rfind(|&&it| self.variables[it as usize].name == name) {
            return Ok(known);
        }
        let variable = self.fresh(name, false, span)?;
        self.visible.insert(0, variable);
        Ok(variable)
    }

    fn formula(&mut self, form: &Form<'_>, out: &mut Vec<Condition>, level: usize) -> Parsed<()> {
        let Some([head, rest @ ..]) = form.items() else {
            return mistake(form.span, "expected a formula in brackets, such as `(Road ?x)`");
        };
        if level > MOST_LEVELS {
            let message = format!("`not` and `at-least` may nest {MOST_LEVELS} deep");
            return Err(Diagnostic::error("too-deep", form.span, message).into());
        }
        self.count_part(form.span)?;
        let mut inner = Vec::new();
        let condition = match (form.word(), rest) {
            (Some(Word::And), _) => return rest.iter().try_for_each(|it| self.formula(it, out, level)),
            (Some(Word::Exists), [names, body]) => return self.exists(names, body, out, level),
            (Some(Word::Not), [body]) => {
                self.formula(body, &mut inner, level + 1).map(|()| Condition::Not(inner))?
            }
            (Some(Word::AtLeast), [least, counted, body]) => {
                let number = if let Kind::Symbol(text) = least.kind { text.parse().ok() } else { None };
                let (Some(number), Some(name)) = (number, counted.variable()) else {
                    return mistake(
                        form.span,
                        "expected `(at-least N ?variable FORMULA)`, with a whole number N",
                    );
                };
                let counted = self.variable(name, counted.span)?;
                self.formula(body, &mut inner, level + 1)
                    .map(|()| Condition::AtLeast(number, counted, inner))?
            }
            (Some(Word::Compare(comparison)), [left, right]) => {
                self.comparison(comparison, [left, right], out)?
            }
            (Some(Word::Instance), [_, _]) => {
                Condition::Atom(self.reader.base.instance, self.terms(rest, out)?)
            }
            (Some(Word::Subclass), [_, _]) => {
                Condition::Atom(self.reader.base.relation("subclass", 2), self.terms(rest, out)?)
            }
            (Some(Word::Exists | Word::Not | Word::AtLeast | Word::Compare(_) | Word::Instance), _) => {
                let word = head.name().unwrap_or_default();
                return mistake(form.span, format!("`{word}` has the wrong number of arguments"));
            }
            (Some(_), _) => {
                let message = format!("`{}` cannot stand in a condition", head.name().unwrap_or_default());
                let known = "a condition is an atom, a comparison, `and`, `exists`, `not` or `at-least`";
                return Err(Diagnostic::error("unsupported", head.span, message).note(known).into());
            }
            (None, [object]) => {
                Condition::Atom(self.reader.base.instance, self.terms(&[object.clone(), head.clone()], out)?)
            }
            (None, _) => {
                let Some(name) = head.name() else {
                    return mistake(head.span, "expected the name of a relation");
                };
                let name = if name == "disjointWith" { "disjoint" } else { name };
                Condition::Atom(self.reader.base.relation(name, rest.len()), self.terms(rest, out)?)
            }
        };
        out.push(condition);
        Ok(())
    }

    fn exists(
        &mut self,
        names: &Form<'_>,
        body: &Form<'_>,
        out: &mut Vec<Condition>,
        level: usize,
    ) -> Parsed<()> {
        let declared = names.items().unwrap_or(std::slice::from_ref(names));
        for form in declared {
            // PowerLoom gives a variable its type as in `(?r Runway)`.
            let (name, class) = match form.items() {
                Some([name, class]) => (name, Some(class)),
                _ => (form, None),
            };
            let Some(name) = name.variable() else { return mistake(form.span, "expected a variable") };
            let variable = self.fresh(name, true, form.span)?;
            self.visible.push(variable);
            let class = class.map(|it| self.reader.value(it));
            out.extend(class.map(|class| self.reader.base.is_a(Argument::Variable(variable), class)));
        }
        self.formula(body, out, level)?;
        self.visible.truncate(self.visible.len() - declared.len());
        Ok(())
    }

    fn comparison(
        &mut self,
        how: Relation,
        sides: [&Form<'_>; 2],
        out: &mut Vec<Condition>,
    ) -> Parsed<Condition> {
        for side in [0, 1].into_iter().filter(|_| how == Relation::Equal) {
            if let Some((name, arguments)) = self.call(sides[side], true) {
                let mut arguments = self.terms(arguments, out)?;
                arguments.push(self.term(sides[1 - side], false, out)?);
                return Ok(Condition::Atom(relation(name, arguments.len()), arguments));
            }
        }
        let terms = [self.term(sides[0], true, out)?, self.term(sides[1], true, out)?];
        for (term, form) in
            terms.iter().zip(sides).filter(|_| !matches!(how, Relation::Equal | Relation::NotEqual))
        {
            if let &Argument::Value(value) = term
                && self.reader.base.terms.as_number(value).is_none()
            {
                let message = format!(
                    "`{}` is no number, and only numbers have an order",
                    self.reader.base.show(value)
                );
                return Err(Diagnostic::error("not-a-number", form.span, message).into());
            }
        }
        let [left, right] = terms;
        Ok(Condition::Compare(left, how, right))
    }

    /// The function that a term calls. In a comparison, any relation with one more place will do.
    fn call<'f, 't>(&mut self, form: &'f Form<'t>, is_compared: bool) -> Option<(Name, &'f [Form<'t>])> {
        let (name, arguments) = self.reader.application(form.items()?);
        let base = &*self.reader.base;
        let has_facts = base.facts.count(relation(name, arguments.len() + 1)) > 0;
        (base.functions.contains_key(&name) || is_compared && has_facts).then_some((name, arguments))
    }

    fn terms(&mut self, forms: &[Form<'_>], out: &mut Vec<Condition>) -> Parsed<Vec<Argument>> {
        forms.iter().map(|it| self.term(it, false, out)).collect()
    }

    /// A call of a function becomes an atom, which gives its value to a hidden variable.
    fn term(&mut self, form: &Form<'_>, is_compared: bool, out: &mut Vec<Condition>) -> Parsed<Argument> {
        if let Some(name) = form.variable() {
            return self.variable(name, form.span).map(Argument::Variable);
        }
        if let Some((name, arguments)) = self.call(form, is_compared) {
            let mut arguments = self.terms(arguments, out)?;
            let signature = relation(name, arguments.len() + 1);
            let is_functional = self.reader.base.functions.get(&name) == Some(&true);
            let earlier = out.iter().filter(|_| is_functional).find_map(|it| match it {
                Condition::Atom(its, known) if *its == signature && known.starts_with(&arguments) => {
                    known.last()
                }
                _ => None,
            });
            if let Some(&Argument::Variable(value)) = earlier
                && self.variables[value as usize].name.is_empty()
            {
                return Ok(Argument::Variable(value));
            }
            let value = Argument::Variable(self.fresh("", true, form.span)?);
            arguments.push(value.clone());
            out.push(Condition::Atom(signature, arguments));
            return Ok(value);
        }
        let Some(items) = form.items() else { return Ok(Argument::Value(self.reader.value(form))) };
        let (name, arguments) = self.reader.application(items);
        let term = Argument::Function(name, self.terms(arguments, out)?);
        let mut is_ground = true;
        term.each_variable(&mut |_| is_ground = false);
        if is_compared && !is_ground {
            let message = format!("no function is called `{}`", self.reader.base.terms.text(name));
            return Err(Diagnostic::error("unknown-function", form.span, message).into());
        }
        Ok(if is_ground { Argument::Value(term.value(&[], &mut self.reader.base.terms)) } else { term })
    }
}
