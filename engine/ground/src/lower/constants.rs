//! Gives each `#const` its value.

use indexmap::IndexMap;
use rulesmith_logic::Diagnostic;
use rulesmith_logic::graph::Graph;
use rulesmith_logic::syntax::{Constant, TermKind};
use rustc_hash::FxBuildHasher;

use super::Lowering;
use crate::evaluate::Bindings;

impl Lowering<'_> {
    pub(super) fn define_constants(&mut self, all: &[Constant]) {
        let mut chosen: IndexMap<_, &Constant, FxBuildHasher> = IndexMap::default();
        for constant in all {
            let earlier = *chosen.entry(constant.name).or_insert(constant);
            if constant.overrides && !earlier.overrides {
                chosen.insert(constant.name, constant);
            } else if constant.overrides == earlier.overrides && constant.span != earlier.span {
                let error = self.constant_error(constant, "is defined twice");
                self.errors.push(error.related(earlier.span, "it is first defined here").into());
            }
        }
        let mut edges = Vec::new();
        for (number, constant) in (0u32..).zip(chosen.values()) {
            constant.value.walk(&mut |term| match &term.kind {
                TermKind::Function(name, arguments) if arguments.is_empty() => {
                    edges.extend(chosen.get_index_of(name).map(|used| (number, used as u32)));
                }
                _ => {}
            });
        }
        let component = Graph::new(chosen.len(), &edges).components().of;
        if let Some(&(looping, _)) =
            edges.iter().find(|&&(a, b)| component[a as usize] == component[b as usize])
        {
            return self
                .errors
                .push(self.constant_error(chosen[looping as usize], "is defined by itself").into());
        }
        let mut order: Vec<usize> = (0..chosen.len()).collect();
        order.sort_by_key(|&number| component[number]);
        for constant in order.into_iter().map(|number| chosen[number]) {
            let expr = self.expr(&constant.value, &mut Vec::new());
            let mut bindings = Bindings::new(self.terms);
            let (value, mut warnings) = (bindings.value(&expr), bindings.warnings);
            self.constants.extend(value.map(|value| (constant.name, value)));
            if let Some(warning) = warnings.pop() {
                self.errors.push(
                    self.constant_error(constant, &format!("has no sound value: {}", warning.message)).into(),
                );
            }
        }
    }

    fn constant_error(&self, constant: &Constant, problem: &str) -> Diagnostic {
        let message = format!("the constant `{}` {problem}", self.terms.text(constant.name));
        Diagnostic::error("constant", constant.span, message)
    }
}
