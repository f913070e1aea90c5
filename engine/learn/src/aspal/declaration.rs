//! One mode, in the notation of section 4.1.

use rulesmith_logic::print::Print;
use rulesmith_logic::syntax::{Literal, TermKind};
use rulesmith_logic::task::{Mode, Role};
use rulesmith_logic::{Name, Terms};

use super::bias::Scope;
use super::text::tuple;
use crate::compose::literal_instance;

/// A mode, with each output taken either as a new variable or as one more input.
pub(super) struct Declaration<'a> {
    pub id: String,
    pub number: usize,
    pub mode: &'a Mode,
    /// A head's variables all count as outputs.
    pub roles: Vec<Role>,
}

impl Declaration<'_> {
    fn places(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&place| self.roles[place] == role)
    }

    /// The variables in the places of one role.
    pub fn variables(&self, role: Role) -> Vec<String> {
        self.places(role).map(|place| format!("X{place}")).collect()
    }

    pub fn types(&self, role: Role) -> Scope {
        self.places(role).map(|place| self.mode.places[place].type_name).collect()
    }

    pub fn links(&self) -> Vec<String> {
        self.places(Role::Input).map(|place| format!("I{place}")).collect()
    }

    /// `(id, Constants, Links)`
    pub fn term(&self) -> String {
        format!("({},{},{})", self.id, tuple(self.variables(Role::Constant)), tuple(self.links()))
    }

    /// The scheme with a variable in each place.
    pub fn literal(&self, terms: &mut Terms) -> Literal {
        let names = Vec::from_iter((0..self.roles.len()).map(|place| terms.name(&format!("X{place}"))));
        literal_instance(self.mode, |place| TermKind::Variable(names[place]))
    }

    /// An input needs none, since its link is typed.
    pub fn guards(&self, terms: &Terms) -> String {
        let guard = |place: usize| format!("{}(X{place})", terms.text(self.mode.places[place].type_name));
        Vec::from_iter(self.places(Role::Output).map(guard)).join(", ")
    }

    /// Takes each input from a list of variables.
    pub fn linking(&self, list: &str) -> String {
        Vec::from_iter(self.places(Role::Input).map(|place| format!("@link(X{place},{list},I{place})")))
            .join(", ")
    }

    /// Gives the constants their values, and each link a variable of its type in the scope `S`.
    pub fn domain(&self, terms: &Terms) -> String {
        let name = |place: usize| terms.text(self.mode.places[place].type_name);
        let constants =
            self.places(Role::Constant).map(|place| format!("@constant({},X{place})", name(place)));
        let links = self.places(Role::Input).map(|place| format!("@typed(S,I{place},{})", name(place)));
        Vec::from_iter(constants.chain(links)).join(", ")
    }

    pub fn fits(&self, scope: &[Name]) -> bool {
        self.types(Role::Input).iter().all(|it| scope.contains(it))
    }

    pub fn comment(&self, terms: &mut Terms) -> String {
        let marker = |place: usize| match self.roles[place] {
            Role::Constant => '$',
            Role::Output if self.mode.places[place].role == Role::Output => '-',
            _ => '+',
        };
        let texts = (0..self.roles.len())
            .map(|place| format!("{}{}", marker(place), terms.text(self.mode.places[place].type_name)));
        let names = Vec::from_iter(Vec::from_iter(texts).iter().map(|text| terms.name(text)));
        format!(
            "% {}: {}",
            self.id,
            literal_instance(self.mode, |place| TermKind::Variable(names[place])).show(terms)
        )
    }
}
