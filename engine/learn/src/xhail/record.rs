//! Each round's work, in a form that can be shown.

use std::collections::BTreeSet;

use rulesmith_logic::Terms;
use rulesmith_logic::syntax::Literal;
use rulesmith_logic::task::{Cost, Mode, Task};

use super::kernel::KernelClause;
use crate::instance::{Instance, grounded, literal};

/// How many unused clauses of a kernel, and unused literals of a clause, are listed.
const MOST_UNUSED: usize = 40;

/// One pass of abduction, kernel and induction.
#[derive(Clone, Debug)]
pub struct Round {
    pub abduced: Vec<Literal>,
    /// This round's clauses, and any earlier ones that its hypothesis uses.
    pub kernel: Vec<ShownClause>,
    pub omitted: usize,
    /// The cost of the best hypothesis after this round.
    pub cost: Option<Cost>,
}

#[derive(Clone, Debug)]
pub struct ShownClause {
    pub head: ShownLiteral,
    pub body: Vec<ShownLiteral>,
    pub omitted: usize,
}

#[derive(Clone, Debug)]
pub struct ShownLiteral {
    pub ground: Literal,
    pub general: Literal,
    pub kept: bool,
}

/// Kernel clauses, and literals of them, that a hypothesis is made of. `None` is the head.
pub(super) type Kept = BTreeSet<(usize, Option<usize>)>;

pub(super) struct Recorder<'a> {
    pub task: &'a Task,
    pub clauses: &'a [KernelClause],
    pub kept: &'a Kept,
}

impl Recorder<'_> {
    /// `own` are the numbers of this round's clauses.
    pub fn round(
        &self,
        abduced: &[KernelClause],
        own: &BTreeSet<usize>,
        cost: Option<Cost>,
        terms: &mut Terms,
    ) -> Round {
        let used: BTreeSet<usize> = self.kept.iter().map(|&(clause, _)| clause).collect();
        let unused = own.difference(&used);
        let listed: BTreeSet<usize> = unused.clone().take(MOST_UNUSED).chain(&used).copied().collect();
        let head = |it: &KernelClause| literal(&grounded(&it.head, &it.terms), &self.task.head_modes, terms);
        Round {
            abduced: abduced.iter().map(head).collect(),
            kernel: listed.into_iter().map(|number| self.clause(number, terms)).collect(),
            omitted: unused.count().saturating_sub(MOST_UNUSED),
            cost,
        }
    }

    fn clause(&self, number: usize, terms: &mut Terms) -> ShownClause {
        let (clause, is_kept) = (&self.clauses[number], |place| self.kept.contains(&(number, place)));
        let mut show = |general: &Instance, modes: &[Mode], place| ShownLiteral {
            ground: literal(&grounded(general, &clause.terms), modes, terms),
            general: literal(general, modes, terms),
            kept: is_kept(place),
        };
        let head = show(&clause.head, &self.task.head_modes, None);
        let listed =
            clause.body.iter().enumerate().filter(|&(place, _)| place < MOST_UNUSED || is_kept(Some(place)));
        let body: Vec<_> = listed.map(|(place, it)| show(it, &self.task.body_modes, Some(place))).collect();
        ShownClause { head, omitted: clause.body.len() - body.len(), body }
    }
}
