//! Aleph's modes, determinations and settings.

use rulesmith_logic::task::Role;
use rulesmith_logic::task::clausal::{
    Bias, Bound, Clausal, MOST_PLACES, MOST_VARIABLES, Shape, Template, Words,
};
use rulesmith_logic::{Diagnostic, Name, Span, Terms, Value};

use super::consult::{Reader, indicated};

/// The predicates through which a background steers Aleph's own search.
const HOOKS: [(&str, usize); 5] =
    [("prune", 1), ("refine", 2), ("cost", 3), ("false", 0), ("aleph_false", 0)];

type Predicate = (Name, usize);

#[derive(Default)]
struct Declarations {
    heads: Vec<Template>,
    conditions: Vec<Template>,
    determinations: Vec<(Predicate, Predicate, Span)>,
}

/// The task of the files that `reader` has consulted. Its diagnostics stay with the reader.
pub fn read_aleph(reader: &mut Reader, terms: &mut Terms) -> Clausal {
    let default = |name, written: u32, most| Bound { most, name, written: (written, Span::NOWHERE) };
    let mut bias = Bias {
        length: default("clauselength", 4, 3),
        variables: None,
        layers: Some(default("i", 2, 2)),
        noise: Some(default("noise", 0, 0)),
        least_positives: 1,
        least_precision: 0.0,
        type_limits: Vec::new(),
        required: 0,
        has_free_heads: true,
        is_directed: true,
        helpers: 2,
        invents: false,
        is_tabled: false,
        constraints: None,
    };
    let (words, mut declared) = (reader.words, Declarations::default());
    for (goal, span) in std::mem::take(&mut reader.found.directives) {
        let (name, arguments) = words
            .callable(goal, terms)
            .map_or((String::new(), Vec::new()), |it| (terms.text(it.0).to_owned(), it.1.to_vec()));
        let outcome = match (&name[..], &arguments[..]) {
            ("modeh" | "modeb" | "mode", &[_, scheme]) => {
                template(scheme, span, words, terms).map(|template| {
                    declared.heads.extend((name != "modeb").then(|| template.clone()));
                    declared.conditions.extend((name != "modeh").then_some(template));
                })
            }
            ("modeh" | "modeb" | "mode", _) => {
                Err(format!("a mode has a recall and a scheme, as in `{name}(1, p(+thing))`"))
            }
            ("determination", &[target, body]) => (indicated(target, words, terms)
                .zip(indicated(body, words, terms)))
            .map(|(target, body)| declared.determinations.push((target, body, span)))
            .ok_or_else(|| {
                "a determination names two predicates, as in `determination(p/1, q/2)`".to_owned()
            }),
            ("set" | "aleph_set", &[setting, value]) => {
                set(&mut bias, &words.show(setting, terms), words.shape(value, terms), span)
            }
            ("noset" | "commutative" | "symmetric", [_]) => Ok(()),
            _ => {
                reader.found.directives.push((goal, span));
                Ok(())
            }
        };
        reader.found.diagnostics.extend(outcome.err().map(|why| Diagnostic::error("declaration", span, why)));
    }
    reader.ignore_directives(terms);
    for (name, arity) in HOOKS {
        let Some(hook) = terms.find_name(name).map(|name| (name, arity)) else { continue };
        let is_condition = declared.conditions.iter().any(|it| words.predicate(it.goal, terms) == Some(hook));
        let clause = reader
            .found
            .clauses
            .iter()
            .find(|it| !is_condition && words.predicate(it.head, terms) == Some(hook));
        let message = format!("Aleph's hook `{name}/{arity}` is not called, so it rules out no clause");
        reader
            .found
            .diagnostics
            .extend(clause.map(|it| Diagnostic::warning("hook-ignored", it.span, message)));
    }
    // A directive that could not be read may be the very mode that seems to be missing.
    if !reader.found.diagnostics.iter().any(Diagnostic::is_error) {
        declared.determine(reader, terms);
    }
    Clausal {
        words,
        clauses: Vec::new(),
        examples: std::mem::take(&mut reader.found.examples),
        heads: declared.heads,
        conditions: declared.conditions,
        bias,
        penalty: Some(1),
    }
}

impl Declarations {
    /// Keeps the modes of the first target, and those that a determination offers it.
    fn determine(&mut self, reader: &mut Reader, terms: &Terms) {
        let (words, diagnostics) = (reader.words, &mut reader.found.diagnostics);
        let of = |goal: Value| words.predicate(goal, terms);
        let show = |(name, arity): Predicate| format!("{}/{arity}", terms.text(name));
        let first = self.determinations.first().map(|it| it.0);
        let target = first.or_else(|| of(reader.found.examples.first()?.atom));
        self.heads.retain(|head| target.is_none() || of(head.goal) == target);
        let Some(target) = target.or_else(|| of(self.heads.first()?.goal)).filter(|_| !self.heads.is_empty())
        else {
            let (span, name) = (
                self.determinations.first().map_or(Span::NOWHERE, |it| it.2),
                target.map_or("the target".to_owned(), |it| format!("`{}`", show(it))),
            );
            let error = Diagnostic::error("no-head-mode", span, format!("no `modeh` declares {name}"));
            return diagnostics.push(error.note("declare it as in `:- modeh(1, active(+drug)).`"));
        };
        if let Some(&(other, _, span)) = self.determinations.iter().find(|it| it.0 != target) {
            let message =
                format!("only the first target, `{}`, is learned, and not `{}`", show(target), show(other));
            diagnostics.push(Diagnostic::warning("target-ignored", span, message));
        }
        let mut kept: Vec<Template> = Vec::new();
        for mode in std::mem::take(&mut self.conditions) {
            let Some(body) = of(mode.goal) else { continue };
            if self.determinations.iter().any(|it| (it.0, it.1) == (target, body)) {
                let is_new = kept.iter().all(|it| (it.goal, &it.places) != (mode.goal, &mode.places));
                kept.extend(is_new.then_some(mode));
            } else if body != target && self.determinations.iter().all(|it| it.1 != body) {
                let warning = Diagnostic::warning(
                    "no-determination",
                    mode.span,
                    format!("`{}` has a mode but no determination, so no rule uses it", show(body)),
                );
                let line = format!("\n:- determination({}, {}).", show(target), show(body));
                diagnostics.push(warning.fix(
                    "Add the determination",
                    Span::new(mode.span.end, mode.span.end),
                    line,
                ));
            }
        }
        self.conditions = kept;
    }
}

fn template(scheme: Value, span: Span, words: Words, terms: &mut Terms) -> Result<Template, String> {
    let (mut places, mut has_variable) = (Vec::new(), false);
    let goal = words.rewrite(scheme, terms, |part, terms| {
        has_variable |= matches!(words.shape(part, terms), Shape::Variable(_));
        let (marker, &[kind]) = words.callable(part, terms)? else { return None };
        let role = match terms.text(marker) {
            "+" => Role::Input,
            "-" => Role::Output,
            "#" => Role::Constant,
            _ => return None,
        };
        has_variable |= matches!(words.shape(kind, terms), Shape::Variable(_));
        let label = words.show(kind, terms);
        places.push((role, terms.name(&label)));
        Some(words.variable(places.len() as u32 - 1, terms))
    });
    match words.callable(goal, terms) {
        _ if has_variable => {
            Err("a scheme may have no variable: write `+type`, `-type` or `#type`, in lower case".to_owned())
        }
        _ if places.len() > MOST_PLACES => {
            Err(format!("a scheme may have at most {MOST_PLACES} placemarkers"))
        }
        Some((name, _)) => {
            Ok(Template { goal, places, cost: u32::from(terms.text(name) != "="), most_uses: None, span })
        }
        None => Err("a scheme must start with the name of a predicate".to_owned()),
    }
}

/// The other settings steer Aleph's search, and do not say what a hypothesis is.
fn set(bias: &mut Bias, name: &str, value: Shape, span: Span) -> Result<(), String> {
    let count = match value {
        Shape::Integer(count @ 0..) => Ok(u32::try_from(count).unwrap_or(u32::MAX)),
        Shape::Compound(_, []) if ["noise", "clauselength", "i"].contains(&name) => Ok(u32::MAX),
        _ => Err(format!("`{name}` must be a whole number, and not negative")),
    };
    let bound = |name, most: u32, written: u32| Bound { most, name, written: (written, span) };
    match (name, value) {
        ("clauselength", _) => {
            bias.length =
                count.map(|it| bound("clauselength", it.saturating_sub(1).min(MOST_VARIABLES), it))?
        }
        ("i", _) => bias.layers = Some(count.map(|it| bound("i", it, it))?),
        ("noise", _) => bias.noise = Some(count.map(|it| bound("noise", it, it))?),
        ("minpos", _) => bias.least_positives = count?,
        ("minacc", Shape::Float(share @ 0.0..=1.0)) => bias.least_precision = share,
        ("minacc", Shape::Integer(share @ 0..=1)) => bias.least_precision = share as f64,
        ("minacc", _) => return Err("`minacc` must be a number from 0 to 1".to_owned()),
        _ => {}
    }
    Ok(())
}
