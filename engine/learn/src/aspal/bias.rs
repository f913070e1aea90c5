//! The modes, as all three top theories need them.
//!
//! This is where section 4.5 comes in. Every list has a fixed length, and a list of variables has fixed types, its
//! *scope*. So a link never leads to a variable of another type, or past the end.

use std::collections::{BTreeMap, BTreeSet};

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::Sign;
use rulesmith_logic::task::{Role, Task, Weight};
use rulesmith_logic::{Budget, Limit, Name, Terms, Value};

use super::declaration::Declaration;
use super::text::{clause, numbered, parts, tuple};
use crate::compose::Vocabulary;
use crate::instance::{Filler, Instance, Skeleton};
use crate::revision::defeasible::{Defeasible, Effect};
use crate::world::World;

/// What `#maxbody` and `#maxrules` are, unless the task says.
pub(super) const DEFAULT_LIMIT: u32 = 2;

/// The types of a rule's variables, in the order in which they came in.
pub(super) type Scope = Vec<Name>;

pub(super) struct Bias<'a> {
    defeasible: &'a Defeasible<'a>,
    taken: &'a Vocabulary,
    constants: BTreeMap<Name, Vec<Value>>,
    /// Those that have no member in some case.
    empty_types: BTreeSet<Name>,
    pub heads: Vec<Declaration<'a>>,
    pub bodies: Vec<Declaration<'a>>,
    /// Each scope that a rule can have, and the fewest conditions that lead to it.
    pub scopes: BTreeMap<Scope, u32>,
    pub most_body: u32,
    pub most_rules: u32,
    pub most_variables: usize,
}

impl<'a> Bias<'a> {
    pub fn new(
        defeasible: &'a Defeasible,
        world: &World,
        taken: &'a Vocabulary,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let Task { head_modes, body_modes, limits, .. } = &defeasible.task;
        let most_variables = limits.variables.map_or(usize::MAX, |it| it as usize);
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        for (number, (mode, effect)) in head_modes.iter().zip(&defeasible.effects).enumerate() {
            let roles = mode
                .places
                .iter()
                .map(|it| if it.role == Role::Constant { it.role } else { Role::Output })
                .collect();
            let (id, is_exception) =
                (taken.fresh(&format!("h{}", heads.len() + 1), terms), *effect != Effect::AddsRule);
            let head = Declaration { id, number, mode, roles };
            let has_room = is_exception || head.types(Role::Output).len() <= most_variables;
            heads.extend((has_room && !matches!(effect, Effect::Deletes(..))).then_some(head));
        }
        for (number, mode) in body_modes.iter().enumerate() {
            let mut readings = vec![Vec::new()];
            for place in &mode.places {
                let roles = match place.role {
                    Role::Output if mode.scheme.sign == Sign::Plain => &[Role::Output, Role::Input][..],
                    Role::Output => &[Role::Input],
                    _ => std::slice::from_ref(&place.role),
                };
                budget.charge(20 * readings.len() as u64)?;
                readings = readings
                    .iter()
                    .flat_map(|known| roles.iter().map(move |&it| [&known[..], &[it]].concat()))
                    .collect();
            }
            for roles in readings {
                let id = taken.fresh(&format!("b{}", bodies.len() + 1), terms);
                bodies.push(Declaration { id, number, mode, roles });
            }
        }
        let (most_body, most_rules) =
            (limits.body.unwrap_or(DEFAULT_LIMIT), limits.rules.unwrap_or(DEFAULT_LIMIT));
        let (constants, scopes) = (world.constants(&defeasible.task, terms), BTreeMap::new());
        let places = body_modes.iter().flat_map(|mode| &mode.places);
        let empty = places
            .filter(|it| world.scenes.iter().any(|scene| scene.atoms(it.type_signature()).next().is_none()));
        let empty_types = empty.map(|place| place.type_name).collect();
        let mut bias = Self {
            defeasible,
            taken,
            constants,
            empty_types,
            heads,
            bodies,
            scopes,
            most_body,
            most_rules,
            most_variables,
        };
        let mut level = BTreeSet::from_iter(bias.heads.iter().map(|head| head.types(Role::Output)));
        for length in 0..=most_body {
            level.retain(|scope| !bias.scopes.contains_key(scope));
            budget.charge(200 * (1 + level.len() * (1 + bias.bodies.len())) as u64)?;
            bias.scopes.extend(level.iter().map(|scope| (scope.clone(), length)));
            level = level
                .iter()
                .flat_map(|scope| bias.bodies.iter().filter_map(|body| bias.grown(scope, body)))
                .collect();
        }
        // A line is written for each length of body.
        budget.reserve(u64::from(most_body).pow(2) * 64)?;
        Ok(bias)
    }

    /// The scope after a literal that brings in variables, if there is room for it.
    fn grown(&self, scope: &Scope, body: &Declaration) -> Option<Scope> {
        let grown = [&scope[..], &body.types(Role::Output)].concat();
        (body.fits(scope) && grown.len() > scope.len() && grown.len() <= self.most_variables).then_some(grown)
    }

    /// Whether the types of a literal's outputs all have members. In a chain, an empty one would block every rule.
    pub fn has_values(&self, body: &Declaration) -> bool {
        body.types(Role::Output).iter().all(|it| !self.empty_types.contains(it))
    }

    /// Gives each `@name` of a generated line a name that the task does not use.
    pub fn spell(&self, line: &str, terms: &Terms) -> String {
        let (mut spelt, mut characters, mut in_string) = (String::new(), line.chars().peekable(), false);
        while let Some(character) = characters.next() {
            if character == '@' && !in_string && characters.peek().is_some_and(char::is_ascii_lowercase) {
                let name = String::from_iter(std::iter::from_fn(|| {
                    characters.next_if(|it| it.is_ascii_lowercase() || *it == '_')
                }));
                spelt += &self.taken.fresh(&name, terms);
                continue;
            }
            in_string ^= character == '"';
            spelt.push(character);
            spelt.extend(characters.next_if(|_| character == '\\' && in_string));
        }
        spelt
    }

    pub fn scope_term(scope: &[Name], terms: &Terms) -> String {
        tuple(scope.iter().map(|&name| terms.text(name)))
    }

    /// The modes and their weights, the constants, and for each scope its types, its lists of values and their links.
    pub fn utilities(&self, scopes: &BTreeSet<&Scope>, terms: &mut Terms) -> Vec<String> {
        let mut lines = vec!["% The modes".to_owned()];
        for declaration in self.heads.iter().chain(&self.bodies) {
            let Weight { amount, priority } = declaration.mode.weight;
            lines.extend([
                declaration.comment(terms),
                format!("@weight({},{amount},{priority}).", declaration.id),
            ]);
        }
        for (&name, members) in self.constants.iter().filter(|(_, members)| !members.is_empty()) {
            let members = Vec::from_iter(members.iter().map(|&it| terms.show(it))).join(";");
            lines.push(format!("@constant({},({members})).", terms.text(name)));
        }
        lines.push("% Lists of variables, each of a fixed length and fixed types".to_owned());
        for scope in scopes {
            let (name, variables) = (Self::scope_term(scope, terms), numbered('V', 0..scope.len()));
            let guards =
                scope.iter().zip(&variables).map(|(&it, variable)| format!("{}({variable})", terms.text(it)));
            lines.push(clause(&format!("@vars({name},{})", tuple(&variables)), guards));
            let typed = scope
                .iter()
                .enumerate()
                .map(|(place, &it)| format!(" @typed({name},{place},{}).", terms.text(it)));
            lines.push(format!("@scope({name}).{}", String::from_iter(typed)));
        }
        for length in BTreeSet::from_iter(scopes.iter().map(|scope| scope.len())) {
            let list = tuple(numbered('V', 0..length));
            lines.extend(
                (0..length).map(|place| format!("@link(V{place},{list},{place}) :- @vars(_,{list}).")),
            );
        }
        lines
    }

    /// For the encodings that add one literal after another: `head(Literal,Scope)`, `literal(Scope,Literal,Next)`,
    /// `append_vars`, and `out_of_order`, which leaves one order of the literals that bring in no variable.
    pub fn sequences(&self, terms: &mut Terms) -> Vec<String> {
        let (mut lines, mut appends) =
            (self.utilities(&self.scopes.keys().collect(), terms), BTreeSet::new());
        lines.push("% The literals that may come next".to_owned());
        for head in &self.heads {
            let scope = Self::scope_term(&head.types(Role::Output), terms);
            lines.push(clause(&format!("@head({},{scope})", head.term()), [head.domain(terms)]));
        }
        for body in &self.bodies {
            if body.types(Role::Output).is_empty() {
                lines.push(clause(
                    &format!("@literal(S,{},S)", body.term()),
                    ["@scope(S)".to_owned(), body.domain(terms)],
                ));
            }
            for (scope, _) in self.scopes.iter().filter(|(_, length)| **length < self.most_body) {
                let Some(grown) = self.grown(scope, body) else { continue };
                let head = format!("@literal(S,{},{})", body.term(), Self::scope_term(&grown, terms));
                lines.push(clause(
                    &head,
                    [format!("S = {}", Self::scope_term(scope, terms)), body.domain(terms)],
                ));
                appends.insert((scope.len(), grown.len()));
            }
        }
        for (old, all) in appends {
            let [old, new, all] = [0..old, old..all, 0..all].map(|range| tuple(numbered('V', range)));
            lines.push(format!("@append_vars({old},{new},{all}) :- @vars(_,{all})."));
        }
        lines.push("@out_of_order(A,B) :- @literal(S,A,S), @literal(S,B,S), B <= A.".to_owned());
        lines.push("@out_of_order(A,B) :- @literal(S,A,S), @literal(S,B,T), S != T.".to_owned());
        lines
    }

    /// The conditions of a body rule in those encodings, and the list of variables that they leave.
    pub fn step(body: &Declaration, terms: &mut Terms) -> (Vec<String>, &'static str) {
        let mut parts = vec![
            format!("@literal(S,{},_), @vars(S,In)", body.term()),
            body.linking("In"),
            body.guards(terms),
            body.literal(terms).show(terms),
        ];
        let outputs = body.variables(Role::Output);
        parts.extend(outputs.first().map(|_| format!("@append_vars(In,{},Out)", tuple(&outputs))));
        (parts, if outputs.is_empty() { "In" } else { "Out" })
    }

    /// A deletion has no body, so it is abduced as it is. `deletes(N)` has the number of its mode.
    pub fn deletions(&self, terms: &Terms) -> Vec<String> {
        let modes = self.defeasible.task.head_modes.iter().zip(&self.defeasible.effects).enumerate();
        let deleting = modes.filter(|(_, (_, effect))| matches!(effect, Effect::Deletes(..)));
        let mut lines = Vec::from_iter(deleting.map(|(number, (mode, _))| {
            format!("{{ @deletes({number}) }}. {} :- @deletes({number}).", mode.scheme.show(terms))
        }));
        if !lines.is_empty() {
            lines.insert(0, "% Deletions".to_owned());
            lines.push("@cost(1,1,N) :- @deletes(N).".to_owned());
        }
        lines
    }

    pub fn deletion(&self, number: Value, terms: &Terms) -> Option<Skeleton> {
        Some((Instance { mode: terms.as_integer(number)?.try_into().ok()?, fillers: Vec::new() }, Vec::new()))
    }

    /// The declaration of an id.
    pub fn find(&self, id: Value, terms: &Terms) -> Option<&Declaration<'a>> {
        let id = terms.show(id);
        self.heads.iter().chain(&self.bodies).find(|it| it.id == id)
    }

    /// `(id, Constants, Links)` as an instance, whose outputs are the variables from `first_output` on.
    pub fn instance(&self, literal: &[Value], first_output: usize, terms: &Terms) -> Option<Instance> {
        let &[id, constants, links] = literal else { return None };
        let declaration = self.find(id, terms)?;
        let (mut constants, mut links, mut outputs) =
            (parts(constants, terms).iter(), parts(links, terms).iter(), first_output..);
        let filler = |role: &Role| match role {
            Role::Constant => constants.next().copied().map(Filler::Constant),
            Role::Input => Some(Filler::Variable(terms.as_integer(*links.next()?)?.try_into().ok()?)),
            Role::Output => outputs.next().map(Filler::Variable),
        };
        Some(Instance {
            mode: declaration.number,
            fillers: declaration.roles.iter().map(filler).collect::<Option<_>>()?,
        })
    }

    /// A head and conditions, in the order in which they bring in their variables.
    pub fn sequence(&self, literals: &[Value], terms: &Terms) -> Option<Skeleton> {
        let (mut instances, mut count) = (Vec::new(), 0);
        for literal in literals.iter().map(|&it| parts(it, terms)).filter(|it| !it.is_empty()) {
            instances.push(self.instance(literal, count, terms)?);
            count += self.find(literal[0], terms)?.types(Role::Output).len();
        }
        let (head, body) = instances.split_first()?;
        Some((head.clone(), body.to_vec()))
    }
}
