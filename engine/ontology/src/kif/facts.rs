//! The forms of a file to declarations and facts.

use rulesmith_logic::source::Source;
use rulesmith_logic::syntax::Relation;
use rulesmith_logic::{Diagnostic, Limit, Name, Value};

use super::{Form, Forms, Kind, Word};
use crate::base::relation;
use crate::read::Reader;

/// Whether a fact has the form in which SUMO and Cyc keep text for people.
fn is_annotation(name: &str, arguments: &[Form<'_>]) -> bool {
    let place = match (name, arguments.len()) {
        ("names", 2) => 0,
        ("documentation" | "comment" | "externalImage", 2) => 1,
        ("documentation" | "termFormat" | "format", 3) => 2,
        _ => return false,
    };
    matches!(arguments[place].kind, Kind::String(_))
}

type Told = Result<(), Box<Diagnostic>>;

fn mistake(form: &Form<'_>, message: &str) -> Box<Diagnostic> {
    Diagnostic::error("syntax", form.span, message).into()
}

impl Reader<'_> {
    pub(crate) fn kif(&mut self, file: &Source) -> Result<(), Limit> {
        let mut was_stray = false;
        for form in Forms::new(&file.text, file.start) {
            self.budget
                .charge(form.as_ref().map_or(1, |it| 1 + u64::from(it.span.end - it.span.start) / 4))?;
            // A sentence that is no comment is one mistake, not one for each word.
            let is_stray = form.as_ref().is_ok_and(|it| it.items().is_none());
            if !(std::mem::replace(&mut was_stray, is_stray) && is_stray)
                && let Err(error) = form.and_then(|form| self.statement(&form, file))
            {
                self.complain(*error);
            }
        }
        Ok(())
    }

    fn statement(&mut self, form: &Form<'_>, file: &Source) -> Told {
        let Some([head, rest @ ..]) = form.items() else {
            let error = mistake(form, "expected a statement in brackets, such as `(Road road-1)`");
            return Err(error.note("a comment starts with `;`").into());
        };
        match (form.word(), rest) {
            (Some(Word::And | Word::Assert), _) => {
                rest.iter().try_for_each(|part| self.statement(part, file))
            }
            (Some(Word::Command), _) => Ok(()),
            (Some(word @ (Word::Concept | Word::Relation | Word::Function)), _) => {
                self.define(word, form, rest)
            }
            (Some(Word::Rule), [_, rule, ..]) if rule.items().is_some() => {
                let range = (rule.span.start - file.start) as usize..(rule.span.end - file.start) as usize;
                self.base.rules.push((file.text[range].to_owned(), rule.span));
                Ok(())
            }
            (Some(Word::Not | Word::Deny), [denied]) => self.fact(denied, false),
            (Some(Word::Not | Word::Deny), _) => Err(mistake(form, "`not` takes one formula")),
            // Cyc says in which microtheory a fact holds. Here all are one.
            (None, [_, fact]) if head.name() == Some("ist") && fact.items().is_some() => {
                self.statement(fact, file)
            }
            (None, _) if head.name().is_some_and(|it| it.eq_ignore_ascii_case("retract")) => {
                let warning = Diagnostic::warning("unsupported", form.span, "`retract` is not applied");
                self.complain(warning.note("remove the statement that asserts the fact"));
                Ok(())
            }
            _ => self.fact(form, true),
        }
    }

    fn fact(&mut self, form: &Form<'_>, holds: bool) -> Told {
        let Some([head, arguments @ ..]) = form.items() else {
            return Err(mistake(form, "expected a fact in brackets, such as `(Road road-1)`"));
        };
        match (form.word(), arguments) {
            _ if form.has_variable() => self.skipped.add(form.span),
            (Some(Word::Instance), [object, class]) => {
                let row = [self.value(object), self.value(class)];
                self.base.hierarchy.declare(row[1]);
                self.base.tell_atom(self.base.instance, &row, holds);
            }
            (Some(Word::Subclass), [class, parent]) if holds => {
                let (class, parent) = (self.value(class), self.value(parent));
                self.base.tell_subclass(class, parent, form.span);
            }
            (Some(Word::Instance), _) => return Err(mistake(form, "expected an object and its class")),
            (Some(Word::Subclass), _) if holds => {
                return Err(mistake(form, "expected a class and its parent"));
            }
            (Some(Word::Compare(Relation::Equal)), [left, right]) => {
                self.equation(form, [left, right], holds)
            }
            (Some(_), _) => self.skipped.add(form.span),
            (None, [object]) if head.items().is_some() => {
                let row = [self.value(object), self.value(head)];
                self.base.tell_atom(self.base.instance, &row, holds);
            }
            (None, _) if head.items().is_some() => self.skipped.add(form.span),
            (None, _) => {
                let text =
                    head.name().ok_or_else(|| mistake(head, "a fact starts with the name of a relation"))?;
                let name = self.base.terms.name(if text == "disjointWith" { "disjoint" } else { text });
                if is_annotation(text, arguments) {
                    self.base.annotations.insert(relation(name, arguments.len()));
                }
                if arguments.iter().any(|it| it.items().is_some()) {
                    self.nested.entry(relation(name, arguments.len())).or_insert(form.span);
                }
                let row = Vec::from_iter(arguments.iter().map(|it| self.value(it)));
                self.base.tell(name, &row, holds);
            }
        }
        Ok(())
    }

    /// `(= (f a) v)` is the fact `(f a v)`, and shows that `f` is a function.
    fn equation(&mut self, form: &Form<'_>, sides: [&Form<'_>; 2], holds: bool) {
        let calls = [0, 1].map(|side| match sides[side].items()? {
            [head, arguments @ ..] if !arguments.is_empty() => {
                Some((self.base.terms.name(head.name()?), arguments, sides[1 - side]))
            }
            _ => None,
        });
        let best = calls.into_iter().flatten().min_by_key(|call| !self.base.functions.contains_key(&call.0));
        let Some((name, arguments, value)) = best else { return self.skipped.add(form.span) };
        self.base.functions.entry(name).or_insert(true);
        let row = Vec::from_iter(arguments.iter().chain([value]).map(|it| self.value(it)));
        self.base.tell(name, &row, holds);
    }

    fn define(&mut self, word: Word, form: &Form<'_>, rest: &[Form<'_>]) -> Told {
        let text =
            rest.first().and_then(Form::name).ok_or_else(|| mistake(form, "a definition needs a name"))?;
        let name = self.base.terms.name(text);
        let after = |keyword: &str| {
            rest.windows(2)
                .filter(move |it| it[0].name().is_some_and(|it| it.eq_ignore_ascii_case(keyword)))
                .count()
        };
        (0..[":<=>", ":=>", ":<=", ":axioms"].map(after).iter().sum())
            .for_each(|_| self.skipped.add(form.span));
        let parameters = rest.get(1).and_then(Form::items).unwrap_or_default();
        if word == Word::Concept {
            let class = self.base.terms.function(name, &[]);
            self.base.hierarchy.declare(class);
            // `((?x Parent))` means what `(?x Parent)` does.
            let typed = |it: &&Form<'_>| it.items().and_then(|it| it.first()?.variable()).is_some();
            let parents = parameters.first().filter(typed).and_then(Form::items).unwrap_or(parameters);
            for parent in parents.iter().filter(|it| !it.has_variable()) {
                let parent = self.value(parent);
                self.base.tell_subclass(class, parent, form.span);
            }
            return Ok(());
        }
        let type_of = |parameter: &Form<'_>| parameter.items()?.get(1).map(|it| self.value(it));
        let mut types = Vec::from_iter(parameters.iter().map(type_of));
        if word == Word::Function {
            self.base.functions.entry(name).or_insert(true);
            types.extend((after(":->") > 0).then_some(None));
        }
        self.base.declared.insert(name, types);
        Ok(())
    }

    /// A form with no variable, as a term. A list that starts with no name is a tuple.
    pub(crate) fn value(&mut self, form: &Form<'_>) -> Value {
        match &form.kind {
            Kind::Symbol(text) => self.number(text, form.span).unwrap_or_else(|| self.base.symbol(text)),
            Kind::Variable(text) => self.base.symbol(text),
            Kind::Quoted(text) => self.base.symbol(text),
            Kind::String(text) => self.base.terms.string(text),
            Kind::List(items) => {
                let (name, arguments) = self.application(items);
                let arguments = Vec::from_iter(arguments.iter().map(|it| self.value(it)));
                self.base.terms.function(name, &arguments)
            }
        }
    }

    /// The name and the arguments of a compound term.
    pub(crate) fn application<'f, 't>(&mut self, items: &'f [Form<'t>]) -> (Name, &'f [Form<'t>]) {
        match items.first().and_then(Form::name).filter(|_| items.len() > 1) {
            Some(name) => (self.base.terms.name(name), &items[1..]),
            None => (Name::TUPLE, items),
        }
    }
}
