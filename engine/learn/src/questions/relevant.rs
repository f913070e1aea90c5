//! Algorithm 1 of the thesis: the sets of literals by which answer sets reject a hypothesis.
//!
//! An answer set has each atom or its negation, so it is a row of bits, and the difference of two is their XOR.

use std::collections::BTreeSet;

use rulesmith_logic::{Budget, Limit};

pub(super) type Bits = Vec<u64>;

/// Which atoms a set has, and which of those are true in it.
pub(super) type Literals = (Bits, Bits);

fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small & !large == 0)
}

/// `rejecting` and `keeping` are the answer sets with `-hyp`, and without. An empty set is left out.
pub(super) fn relevant_sets(
    rejecting: &[&Bits],
    keeping: &[&Bits],
    budget: &Budget,
) -> Result<BTreeSet<Literals>, Limit> {
    let mut relevant = BTreeSet::new();
    for &answer in rejecting {
        let (mut smallest, mut difference): (Vec<Bits>, _) = (Vec::new(), answer.clone());
        for &other in keeping {
            difference.iter_mut().zip(answer.iter().zip(other)).for_each(|(bits, (a, b))| *bits = a ^ b);
            if !smallest.iter().any(|known| is_subset(known, &difference)) {
                smallest.retain(|known| !is_subset(&difference, known));
                smallest.push(difference.clone());
            }
        }
        budget.charge(1 + (keeping.len() * answer.len() * (1 + smallest.len()) / 16) as u64)?;
        let atoms =
            Bits::from_iter((0..answer.len()).map(|word| smallest.iter().fold(0, |all, it| all | it[word])));
        if atoms.iter().any(|&word| word != 0) {
            let truths = atoms.iter().zip(answer).map(|(atoms, truths)| atoms & truths).collect();
            relevant.insert((atoms, truths));
        }
    }
    Ok(relevant)
}
