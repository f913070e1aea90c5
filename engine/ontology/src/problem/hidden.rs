//! What a learner may not see.

use rulesmith_logic::{Budget, Limit, Name, Signature, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Base;

/// What no rule may mention: the target, the classes under it, and what is taboo.
#[derive(Debug, Default)]
pub(crate) struct Hidden {
    /// As constants.
    pub names: FxHashSet<Value>,
    /// What follows from the target, and so gives it away. Only the domain may use these.
    pub telling: FxHashSet<Value>,
}

impl Hidden {
    pub fn new(target: Value, base: &mut Base, budget: &Budget) -> Result<Self, Limit> {
        let (names, mut telling) = (base.hierarchy.descendants(target), FxHashSet::default());
        let told = || base.facts.rows(base.instance).take(base.told_memberships);
        let mut classes: FxHashMap<Value, Vec<Value>> =
            told().filter(|row| names.contains(&row[1])).map(|row| (row[0], Vec::new())).collect();
        told().for_each(|row| classes.get_mut(&row[0]).into_iter().for_each(|it| it.push(row[1])));
        for classes in FxHashSet::from_iter(classes.into_values()) {
            let (labels, mut others): (Vec<Value>, Vec<Value>) =
                classes.into_iter().partition(|it| names.contains(it));
            others.extend(base.hierarchy.above(&others));
            let implied = base.hierarchy.above(&labels);
            budget.charge((1 + implied.len() * others.len() / 8) as u64)?;
            telling.extend(implied.into_iter().filter(|it| !others.contains(it)));
        }
        let (mut waiting, mut seen) = (Vec::from_iter(base.name_of(target)), FxHashSet::default());
        while let Some(name) = waiting.pop() {
            waiting.extend(base.consequences.get(&name).into_iter().flatten().filter(|&&it| seen.insert(it)));
        }
        telling.extend(
            Vec::from_iter(base.consequences.values().flatten().filter(|it| seen.contains(it)).copied())
                .into_iter()
                .map(|it| base.terms.function(it, &[])),
        );
        Ok(Self { names, telling })
    }

    pub fn has_class(&self, class: Value) -> bool {
        self.names.contains(&class) || self.telling.contains(&class)
    }

    pub fn has_name(&self, name: Name, base: &Base) -> bool {
        base.terms.find_function(name, false, &[]).is_some_and(|it| self.has_class(it))
    }

    pub fn has_relation(&self, signature: Signature, base: &Base) -> bool {
        self.has_name(signature.name, base) || base.annotations.contains(&signature)
    }
}
