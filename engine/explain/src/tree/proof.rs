//! Why an atom holds.

use rulesmith_logic::syntax::BodyItem;
use rulesmith_logic::{Limit, Value};
use rulesmith_protocol::explaining::Basis;

use super::Builder;
use crate::definitions::Kind;
use crate::rewrite::Bindings;

/// Of so many instances of a recursive rule, the one with the shortest proof is shown.
const INSTANCES_COMPARED: usize = 32;

/// Which conditions must rest on atoms that come earlier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rigour {
    All,
    /// An aggregate that is not monotone may need atoms that come later.
    Literals,
    None,
}

impl Builder<'_, '_> {
    /// Finds an instance of a rule that gives the atom, and that does not rest on it. A choice is the last resort.
    pub(super) fn prove(&mut self, place: usize, atom: Value) -> Result<(), Limit> {
        let (rank, definitions) = (self.rank(atom)?, self.definitions);
        let Some((signature, row)) = self.prober.terms.as_atom(atom) else { return Ok(()) };
        let (row, mut ways) =
            (row.to_vec(), definitions.0.get(&signature).map_or(Vec::new(), |it| it.ways_to(atom)));
        ways.sort_by_key(|way| (way.kind, !way.body.items.is_empty()));
        for (rigour, way) in [Rigour::All, Rigour::Literals, Rigour::None]
            .into_iter()
            .flat_map(|it| std::iter::repeat(it).zip(&ways))
        {
            let body = way.towards_values(&row);
            let mut all = body.all();
            if let Some(rank) = rank.filter(|_| rigour != Rigour::None) {
                let is_bound =
                    |item: &&BodyItem| rigour == Rigour::All || matches!(item, BodyItem::Literal(_));
                all.extend(self.earlier(body.items.iter().filter(is_bound), rank));
            }
            let found = self.prober.solutions(all, if rank.is_some() { INSTANCES_COMPARED } else { 1 })?;
            let terms = &*self.prober.terms;
            let latest = |bindings: &Bindings| {
                bindings
                    .iter()
                    .filter(|it| terms.text(it.0).starts_with("#r"))
                    .map(|it| terms.as_integer(it.1))
                    .max()
            };
            let Some(bindings) = found.into_iter().min_by_key(latest) else { continue };
            let (basis, note) = match way.kind {
                Kind::Rule if body.items.is_empty() => (Basis::Fact, "a fact"),
                Kind::Rule => (Basis::Derived, ""),
                Kind::Shown => (Basis::Derived, "it is shown"),
                Kind::Choice => (Basis::Chosen, "a choice allows it, and this answer set takes it"),
                Kind::Disjunction => {
                    (Basis::Chosen, "one of the heads must hold, and this answer set takes this one")
                }
                Kind::External => (Basis::Chosen, "it is external, and true in this answer set"),
            };
            (self.nodes[place].basis, self.nodes[place].note) = (basis, note.to_owned());
            self.nodes[place].rule = self.cite(way);
            return self.all_hold(place, &body, &bindings, Some(atom));
        }
        (self.nodes[place].basis, self.nodes[place].note) =
            (Basis::Chosen, "it is in this answer set".to_owned());
        Ok(())
    }
}
