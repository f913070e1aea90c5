//! Linear constraints over literals, and their normal form.

use crate::literal::Literal;

/// The weights of the true literals add up to at least `bound`.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub terms: Vec<(Literal, i64)>,
    pub bound: i64,
}

/// Rewrites a sum to have positive weights, no constant literal and each variable once.
/// Gives the constant that must be added to it to keep its value.
pub(crate) fn merge_terms(terms: &mut Vec<(Literal, i64)>) -> i64 {
    let mut constant = 0;
    for (literal, weight) in terms.iter_mut().filter(|(literal, _)| literal.is_negative()) {
        constant += *weight;
        (*literal, *weight) = (!*literal, -*weight);
    }
    terms.sort_unstable();
    terms.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    terms.retain_mut(|(literal, weight)| {
        if *literal == Literal::TRUE || *weight < 0 {
            constant += *weight;
            (*literal, *weight) = (!*literal, -*weight);
        }
        *weight != 0 && *literal != Literal::FALSE
    });
    constant
}

impl Inequality {
    /// The weights of the true literals add up to at most `most`.
    pub fn at_most(terms: &[(Literal, i64)], most: i64) -> Self {
        let terms = terms.iter().map(|&(literal, weight)| (literal, -weight)).collect();
        Self { terms, bound: -most }
    }

    /// Merges the terms, caps each weight at the bound, and puts the heaviest first.
    pub fn normalise(&mut self) {
        self.bound -= merge_terms(&mut self.terms);
        if self.bound <= 0 {
            (self.terms, self.bound) = (Vec::new(), 0);
        }
        for (_, weight) in &mut self.terms {
            *weight = self.bound.min(*weight);
        }
        self.terms.sort_by_key(|&(_, weight)| -weight);
    }

    /// How much weight may be false. Negative if the constraint cannot hold.
    pub fn slack(&self) -> i64 {
        self.terms.iter().map(|(_, weight)| weight).sum::<i64>() - self.bound
    }

    /// The constraint that holds exactly when this one does not.
    pub fn negated(&self) -> Self {
        Self::at_most(&self.terms, self.bound - 1)
    }

    /// The constraint that this one holds if `condition` does.
    pub fn given(mut self, condition: Literal) -> Self {
        self.normalise();
        self.terms.push((!condition, self.bound));
        self
    }
}
