//! Guesses what the examples are drawn from, when nobody says.

use indexmap::IndexMap;
use rulesmith_ground::query::{Argument, Variable};
use rulesmith_logic::{Signature, Value};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::problem::Hidden;
use crate::write::symbol;
use crate::{Atom, Base};

/// A condition in KIF on one variable of the target that all of `known` meet. It is the declared type of the place,
/// or the parents of a class, or the largest class that has them all, or the largest column of a relation that does.
pub(crate) fn guess(
    base: &Base,
    head: &Atom,
    (variable, name): (Variable, &str),
    known: &FxHashSet<Value>,
    hidden: &Hidden,
) -> Option<String> {
    let place = head.arguments.iter().position(|it| *it == Argument::Variable(variable));
    let class = base.membership(head.signature, &head.arguments).map(|it| it.1);
    let types = base.declared.get(&class.and_then(|it| base.name_of(it)).unwrap_or(head.signature.name));
    let mut stated = Vec::from_iter(types.zip(place).and_then(|(types, place)| *types.get(place)?));
    stated.extend(class.into_iter().flat_map(|class| base.parents(class)));
    let mut held: IndexMap<Value, (usize, usize), FxBuildHasher> = IndexMap::default();
    for row in base.facts.rows(base.instance).filter(|row| !hidden.names.contains(&row[1])) {
        let (size, found) = held.entry(row[1]).or_default();
        (*size, *found) = (*size + 1, *found + usize::from(known.contains(&row[0])));
    }
    held.retain(|_, (_, found)| *found == known.len());
    let largest =
        || held.iter().min_by_key(|(_, (size, _))| std::cmp::Reverse(*size)).map(|(&class, _)| class);
    if let Some(class) = stated.into_iter().find(|class| held.contains_key(class)).or_else(largest) {
        return Some(format!("(instance {name} {})", base.show(class)));
    }
    let size = |&(signature, place): &(Signature, usize)| {
        let values = FxHashSet::from_iter(base.facts.rows(signature).map(|row| row[place]));
        values.is_superset(known).then_some((std::cmp::Reverse(values.len()), signature, place))
    };
    let relations = base.relations().into_iter().filter(|&it| !hidden.has_relation(it, base));
    let columns = relations.flat_map(|it| (0..it.arity as usize).map(move |place| (it, place)));
    let (_, signature, place) = columns.filter_map(|it| size(&it)).min()?;
    let argument = |it: usize| if it == place { name.to_owned() } else { format!("{name}{}", it + 1) };
    let mut arguments = Vec::from_iter((0..signature.arity as usize).map(argument));
    let atom = format!("({} {})", symbol(base.terms.text(signature.name), true), arguments.join(" "));
    arguments.remove(place);
    Some(format!("(exists ({}) {atom})", arguments.join(" ")))
}
