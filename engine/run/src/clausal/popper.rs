//! Popper's `bias.pl`: an answer set program whose atoms are the declarations.

use rulesmith_formats::prolog::{Reader, capitalised};
use rulesmith_formats::{Dialect, NoIncludes};
use rulesmith_ground::Grounded;
use rulesmith_learn::Stopped;
use rulesmith_logic::source::Source;
use rulesmith_logic::syntax::{Head, Program, Rule, TermKind};
use rulesmith_logic::task::Role;
use rulesmith_logic::task::clausal::{Bias, Bound, Clausal, MOST_PLACES, MOST_VARIABLES, Template, Words};
use rulesmith_logic::{Budget, Diagnostic, Name, Signature, Sources, Span, Terms, Value};

use super::shortcuts::Shortcuts;

/// The ground declarations, and the statements that they may be written in.
pub(super) struct Declared<'a> {
    grounded: Grounded,
    rules: &'a [Rule],
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The task of the files that `reader` has consulted, with this bias. Its diagnostics stay with the reader.
pub(super) fn read(
    source: Option<&Source>,
    reader: &mut Reader,
    is_noisy: bool,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<Clausal, Stopped> {
    let default = |name, most| Bound { most, name, written: (most, Span::NOWHERE) };
    let bias = Bias {
        length: default("max_body", 10),
        variables: Some(default("max_vars", 6)),
        layers: None,
        noise: None,
        least_positives: 1,
        least_precision: 0.0,
        type_limits: Vec::new(),
        required: u64::MAX,
        has_free_heads: false,
        is_directed: false,
        helpers: 1,
        invents: false,
        is_tabled: true,
        constraints: None,
    };
    let (words, examples, penalty) =
        (reader.words, std::mem::take(&mut reader.found.examples), is_noisy.then_some(1));
    let mut task = Clausal {
        words,
        clauses: Vec::new(),
        examples,
        heads: Vec::new(),
        conditions: Vec::new(),
        bias,
        penalty,
    };
    match source.map(|source| declare(source, &mut task, &mut reader.found.diagnostics, terms, budget)) {
        Some(Err(Stopped::Invalid(errors))) => reader.found.diagnostics.extend(errors),
        Some(Err(limit)) => return Err(limit),
        _ => {}
    }
    Ok(task)
}

fn declare(
    source: &Source,
    task: &mut Clausal,
    diagnostics: &mut Vec<Diagnostic>,
    terms: &mut Terms,
    budget: &Budget,
) -> Result<(), Stopped> {
    let mut alone = Sources::starting_with(source.clone());
    let reading =
        rulesmith_formats::read(&mut alone, &mut NoIncludes, Some(Dialect::Clingo5), terms, budget)?;
    let (program, mut errors) = (reading.task.background, reading.diagnostics);
    for rule in program.rules.iter().filter(|it| it.body.is_empty()) {
        let Head::Atom(fact) = &rule.head else { continue };
        fact.terms().for_each(|term| {
            term.walk(&mut |part| {
                errors.extend(part.variable().map(|name| capitalised(terms.text(name), part.span)))
            })
        });
    }
    if errors.iter().any(Diagnostic::is_error) {
        return Err(Stopped::Invalid(errors));
    }
    diagnostics.append(&mut errors);
    let (constraints, rules): (Vec<_>, Vec<_>) =
        program.rules.iter().cloned().partition(|it| it.head == Head::Empty);
    rulesmith_ground::check(&program, [], terms, budget)?;
    let shortcuts = Shortcuts::of(constraints, &rules, terms);
    let mut program = Program { rules, ..program };
    let safe = rulesmith_ground::check(&program, shortcuts.rules(), terms, budget)?;
    let grounded = rulesmith_ground::ground(&safe, terms, budget)?;
    let mut declared = Declared { grounded, rules: &program.rules, diagnostics };
    declared.fill(task, source, terms);
    let mut left = shortcuts.apply(task, &declared, terms);
    if !left.is_empty() {
        program.rules.append(&mut left);
        task.bias.constraints = Some(program);
    }
    Ok(())
}

impl Declared<'_> {
    pub fn rows(&self, name: &str, arity: u32, terms: &Terms) -> Vec<Vec<Value>> {
        let signature = terms.find_name(name).map(|name| Signature { name, arity, negated: false });
        signature.into_iter().flat_map(|it| self.grounded.atoms(it)).map(|(row, _)| row.to_vec()).collect()
    }

    /// The statement of a declaration: the fact with that first argument, or else a rule that may derive it.
    fn span(&self, name: &str, first: Value, terms: &Terms) -> Span {
        let heads = || {
            self.rules
                .iter()
                .filter_map(|rule| if let Head::Atom(atom) = &rule.head { Some((atom, rule)) } else { None })
                .filter(|it| terms.text(it.0.name) == name)
        };
        let is_first = |kind: &TermKind| match kind {
            TermKind::Function(name, _) => terms.find_function(*name, false, &[]) == Some(first),
            kind => *kind == TermKind::Value(first),
        };
        let fact = heads().find(|(atom, _)| atom.terms().next().is_some_and(|it| is_first(&it.kind)));
        fact.or_else(|| heads().find(|it| !it.1.body.is_empty())).map_or(Span::NOWHERE, |it| it.1.span)
    }

    fn refuse(&mut self, name: &str, first: Value, message: String, terms: &Terms) {
        self.diagnostics.push(Diagnostic::error("declaration", self.span(name, first, terms), message));
    }

    fn bound(&mut self, name: &'static str, terms: &Terms) -> Option<Bound> {
        let rows = self.rows(name, 1, terms);
        let (value, most) =
            (rows.first()?[0], terms.as_integer(rows[0][0]).and_then(|it| u32::try_from(it).ok()));
        match (most, rows.get(1)) {
            (_, Some(second)) => self.refuse(name, second[0], format!("`{name}` is given twice"), terms),
            (None, _) => {
                self.refuse(name, value, format!("`{name}` must be a whole number, and not negative"), terms)
            }
            _ => {}
        }
        most.map(|most| Bound {
            most: most.min(MOST_VARIABLES),
            name,
            written: (most, self.span(name, value, terms)),
        })
    }

    fn fill(&mut self, task: &mut Clausal, source: &Source, terms: &mut Terms) {
        let is_on = |name| !self.rows(name, 0, terms).is_empty();
        let (mut recurs, bias) = (is_on("enable_recursion"), &mut task.bias);
        (bias.invents, bias.required) = (is_on("enable_pi"), if is_on("non_datalog") { 0 } else { u64::MAX });
        bias.is_directed = !self.rows("direction", 2, terms).is_empty();
        bias.length = self.bound("max_body", terms).unwrap_or(bias.length);
        bias.variables = self.bound("max_vars", terms).or(bias.variables);
        bias.helpers = self.bound("max_clauses", terms).map_or(1, |it| it.most.saturating_sub(1));
        let (heads, mut bodies) = (self.rows("head_pred", 2, terms), self.rows("body_pred", 2, terms));
        let Some(head) = heads.first() else {
            let error = Diagnostic::error(
                "no-head-mode",
                Span::new(source.start, source.start),
                "no `head_pred` names the predicate to learn",
            );
            return self
                .diagnostics
                .push(error.note("declare it with its arity, as in `head_pred(grandparent,2).`"));
        };
        if let Some(second) = heads.get(1) {
            self.refuse(
                "head_pred",
                second[0],
                "a task has one `head_pred`, and this is a second".to_owned(),
                terms,
            );
        }
        recurs |= bodies.extract_if(.., |it| it == head).count() > 0;
        let labels = ["type", "direction"].map(|name| self.rows(name, 2, terms));
        let mut template = |name, row: &Vec<Value>| self.template(name, row, &labels, task.words, terms);
        task.heads.extend(template("head_pred", head));
        task.conditions.extend(bodies.iter().filter_map(|row| template("body_pred", row)));
        for head in &task.heads {
            let places = head
                .places
                .iter()
                .map(|&(role, kind)| (if bias.is_directed { role } else { Role::Output }, kind));
            task.conditions.extend(recurs.then(|| Template { places: places.collect(), ..head.clone() }));
            if let Some(Bound { written: (most, span), .. }) =
                bias.variables.filter(|it| head.places.len() > it.most as usize)
            {
                let message =
                    format!("`max_vars` is {most}, but the head alone has {} variables", head.places.len());
                self.diagnostics.push(Diagnostic::error(
                    "declaration",
                    if span == Span::NOWHERE { head.span } else { span },
                    message,
                ));
            }
        }
    }

    fn template(
        &mut self,
        declaration: &str,
        row: &[Value],
        labels: &[Vec<Vec<Value>>; 2],
        words: Words,
        terms: &mut Terms,
    ) -> Option<Template> {
        let arity =
            terms.as_integer(row[1]).and_then(|it| usize::try_from(it).ok()).filter(|&it| it <= MOST_PLACES);
        let name = terms.as_atom(row[0]).filter(|it| it.1.is_empty()).map(|it| it.0.name);
        let (Some(name), Some(arity)) = (name, arity) else {
            self.refuse(
                declaration,
                row[0],
                format!("`{declaration}` takes a name and an arity of at most {MOST_PLACES}"),
                terms,
            );
            return None;
        };
        let (span, text) = (self.span(declaration, row[0], terms), terms.text(name).to_owned());
        let [types, directions] = [("type", &labels[0]), ("direction", &labels[1])].map(|(kind, rows)| {
            let tuples = || {
                rows.iter()
                    .filter(|it| it[0] == row[0])
                    .map(|it| terms.as_atom(it[1]).filter(|it| it.0.name == Name::TUPLE).map(|it| it.1))
            };
            let tuple = tuples().flatten().find(|it| it.len() == arity).map(<[Value]>::to_vec);
            if tuple.is_none() && tuples().next().is_some() {
                let comma = if arity == 1 { "; a tuple of one needs a comma, as in `(a,)`" } else { "" };
                self.refuse(
                    kind,
                    row[0],
                    format!("the `{kind}` of `{text}` must be a tuple of {arity}{comma}"),
                    terms,
                );
            } else if tuple.is_none() && !rows.is_empty() && arity > 0 {
                let effect = if kind == "type" {
                    "it shares no variable with them"
                } else {
                    "it may be called in any way"
                };
                self.diagnostics.push(Diagnostic::warning(
                    "undeclared",
                    span,
                    format!("`{text}` has no `{kind}` though others have, so {effect}"),
                ));
            }
            tuple
        });
        let mut places = Vec::new();
        for place in 0..arity {
            let role = match directions.as_ref().map(|it| terms.show(it[place])).as_deref() {
                None if declaration == "head_pred" => Role::Input,
                Some("in") => Role::Input,
                None | Some("out") => Role::Output,
                Some(other) => {
                    self.refuse(
                        "direction",
                        row[0],
                        format!("a direction is `in` or `out`, and not `{other}`"),
                        terms,
                    );
                    return None;
                }
            };
            let label = types.as_ref().map_or(String::new(), |it| terms.show(it[place]));
            places.push((role, terms.name(&label)));
        }
        let variables = Vec::from_iter((0..arity as u32).map(|it| words.variable(it, terms)));
        Some(Template { goal: terms.function(name, &variables), places, cost: 1, most_uses: None, span })
    }
}
