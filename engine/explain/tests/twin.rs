//! Trees and conflicts of random programs, checked against the plain meaning of their rules.

mod programs;

use std::collections::HashMap;

use programs::{Atoms, Condition, NUMBERS, Rule, answer_sets, atom, program, rounds, text};
use rulesmith_explain::Setting;
use rulesmith_explain::answer::{AnswerSet, Wish};
use rulesmith_explain::conflict::conflict;
use rulesmith_explain::tree::{Reach, explain};
use rulesmith_formats::{read_goal, read_text};
use rulesmith_logic::source::Source;
use rulesmith_logic::{Budget, Span, Terms};
use rulesmith_protocol::explaining::{Basis, Node, Statement};

fn quote(text: &str, span: Span) -> Option<Statement> {
    Some(Statement {
        text: text.get(span.start.checked_sub(1)? as usize..span.end as usize - 1)?.to_owned(),
        location: None,
    })
}

struct Checker<'a> {
    rules: &'a [Rule],
    model: &'a Atoms,
    nodes: &'a [Node],
}

impl Checker<'_> {
    /// The rule that a node cites, with its values filled in.
    fn instance(&self, node: &Node) -> Rule {
        let cited = &node.rule.as_ref().unwrap().text;
        let rule =
            self.rules.iter().find(|it| it.text() == *cited).expect("the rule is one of the program's");
        let fill = |text: &String| {
            node.bindings.iter().fold(text.clone(), |text, (name, value)| text.replace(name, value))
        };
        Rule {
            heads: rule.heads.iter().map(fill).collect(),
            body: rule.body.iter().map(|it| it.with(&fill)).collect(),
            ..*rule
        }
    }

    /// Whether some values of the variables that are left make a condition hold.
    fn may_hold(&self, condition: &Condition) -> bool {
        let each = NUMBERS.iter().flat_map(|x| {
            NUMBERS.iter().map(move |y| condition.with(&|it| it.replace('X', x).replace('Y', y)))
        });
        each.into_iter().any(|it| it.holds(self.model, self.model))
    }

    /// The children are the rule's conditions, each with the right verdict.
    fn check_conditions(&self, node: &Node) -> Rule {
        let (rule, children) =
            (self.instance(node), Vec::from_iter(node.children.iter().map(|&it| &self.nodes[it])));
        assert_eq!(
            Vec::from_iter(children.iter().map(|it| it.text.clone())),
            Vec::from_iter(rule.body.iter().map(Condition::text))
        );
        for (child, condition) in children.iter().zip(&rule.body).filter(|it| it.0.holds.is_some()) {
            assert_eq!(child.holds, Some(self.may_hold(condition)), "{child:?}");
        }
        assert_eq!(children.iter().all(|it| it.holds == Some(true)), node.basis != Basis::Fails, "{node:?}");
        assert_eq!(children.iter().any(|it| it.holds == Some(false)), node.basis == Basis::Fails, "{node:?}");
        rule
    }

    /// Derives the tree's atoms from the bottom up, each by its own rule and from its own children alone.
    fn check_derivation(&self) {
        let (mut known, proofs) = (
            Atoms::new(),
            self.nodes.iter().filter(|it| matches!(it.basis, Basis::Fact | Basis::Derived | Basis::Chosen)),
        );
        for _ in 0..self.nodes.len() {
            for node in proofs.clone().filter(|it| !known.contains(&it.text)).collect::<Vec<_>>() {
                let below = node.children.iter().flat_map(|&it| {
                    let inner = if self.nodes[it].basis == Basis::Aggregate {
                        &self.nodes[it].children[..]
                    } else {
                        &[]
                    };
                    inner.iter().copied().chain([it])
                });
                let cited = Atoms::from_iter(
                    below.map(|it| self.nodes[it].text.clone()).filter(|it| known.contains(it)),
                );
                let is_fact = || {
                    node.text.starts_with(['d', 's'])
                        || self.rules.iter().any(|it| it.text() == format!("{}.", node.text))
                };
                if if node.basis == Basis::Fact {
                    is_fact()
                } else {
                    self.instance(node).body.iter().all(|it| it.holds(&cited, self.model))
                } {
                    known.insert(node.text.clone());
                }
            }
        }
        proofs.for_each(|node| assert!(known.contains(&node.text), "{node:?} rests on itself"));
    }

    /// Each rule whose head fits a false atom is accounted for.
    fn check_failure(&self, node: &Node) {
        let misses = if node.basis == Basis::RulesFail {
            node.children.iter().map(|&it| &self.nodes[it]).collect()
        } else {
            vec![node]
        };
        let cited = Atoms::from_iter(misses.iter().filter_map(|it| Some(it.rule.as_ref()?.text.clone())));
        let fits = |head: &String| {
            NUMBERS.iter().any(|x| NUMBERS.iter().any(|y| head.replace('X', x).replace('Y', y) == node.text))
        };
        let fitting =
            Atoms::from_iter(self.rules.iter().filter(|rule| rule.heads.iter().any(fits)).map(Rule::text));
        assert!(cited == fitting || node.note.contains("nearest") && cited.is_subset(&fitting), "{node:?}");
    }

    fn check(&self) {
        for node in self.nodes {
            let is_ground_atom =
                node.text.starts_with(char::is_lowercase) && !node.text.contains([' ', 'X', 'Y', 'Z', '.']);
            if is_ground_atom && node.holds.is_some() {
                assert_eq!(node.holds, Some(self.model.contains(&node.text)), "{node:?}");
                (node.holds == Some(false)).then(|| self.check_failure(node));
            }
            match node.basis {
                Basis::Derived | Basis::Chosen | Basis::LeftOut => {
                    let rule = self.check_conditions(node);
                    assert_eq!(rule.is_choice || rule.heads.len() > 1, node.basis != Basis::Derived);
                    assert!(node.basis == Basis::LeftOut || rule.heads.contains(&node.text), "{node:?}");
                }
                Basis::Fails => drop(self.check_conditions(node)),
                Basis::Negation => assert_eq!(self.nodes[node.children[0]].holds.map(|it| !it), node.holds),
                basis => assert_ne!(basis, Basis::Folded),
            }
        }
        self.check_derivation();
    }
}

#[test]
fn each_tree_is_a_valid_derivation_or_accounts_for_every_rule() {
    let (budget, mut seen) = (Budget::unlimited(), HashMap::<String, usize>::new());
    for mut random in rounds(300) {
        let rules = program(&mut random, 9, 1);
        let (text, mut terms) = (text(&rules), Terms::default());
        let background = read_text(&text, &mut terms).task.background;
        let setting = Setting::new(&background, None, &[]);
        for model in answer_sets(&text, 9).iter().rev().step_by(5) {
            let shown = Vec::from_iter(model.iter().cloned());
            let answer = AnswerSet::find(
                &setting,
                Wish { shown: Some(&shown), ..Wish::default() },
                &mut terms,
                &budget,
            )
            .unwrap()
            .unwrap();
            assert!(answer.is_as_shown);
            // One tree has all that holds, and others an atom that may not.
            for asked in [shown.join(", "), atom(&mut random, &NUMBERS), atom(&mut random, &NUMBERS)] {
                let goal = read_goal(
                    &Source { name: String::new(), text: asked.clone(), start: 1 << 20 },
                    &mut terms,
                )
                .unwrap();
                let nodes = explain(
                    &setting,
                    &answer,
                    &goal,
                    Reach::WHOLE,
                    &|span| quote(&text, span),
                    &mut terms,
                    &budget,
                )
                .unwrap()
                .nodes;
                let checker = Checker { rules: &rules, model, nodes: &nodes };
                assert!(
                    std::panic::catch_unwind(|| checker.check()).is_ok(),
                    "{asked} in {model:?} of\n{text}"
                );
                nodes.iter().for_each(|node| *seen.entry(format!("{:?}", node.basis)).or_default() += 1);
            }
        }
    }
    for basis in [
        "Derived",
        "Chosen",
        "LeftOut",
        "Undefined",
        "Fails",
        "RulesFail",
        "Negation",
        "Comparison",
        "Aggregate",
    ] {
        assert!(seen.get(basis) > Some(&50), "{basis} in {seen:?}");
    }
}

#[test]
fn each_conflict_is_unsatisfiable_and_minimal() {
    let (budget, mut sizes) = (Budget::unlimited(), Vec::new());
    for mut random in rounds(200) {
        let rules = program(&mut random, 5, 2);
        let (whole, mut terms) = (text(&rules), Terms::default());
        let background = read_text(&whole, &mut terms).task.background;
        let found = conflict(
            &Setting::new(&background, None, &[]),
            &[],
            &|span| quote(&whole, span),
            &mut terms,
            &budget,
        )
        .unwrap();
        assert_eq!(found.is_none(), !answer_sets(&whole, 1).is_empty(), "{whole}");
        let Some(found) = found else { continue };
        let bit = |it: &Statement| 1u32 << rules.iter().position(|rule| rule.text() == it.text).unwrap();
        let mut known = HashMap::new();
        // Whether a part, with any of the other statements, has an answer set.
        let mut can_be_mended = |part: u32| {
            (0..1u32 << rules.len()).filter(|it| it & part == part).any(|kept| {
                let kept_rules = rules.iter().enumerate().filter(|it| kept >> it.0 & 1 == 1).map(|it| it.1);
                *known.entry(kept).or_insert_with(|| !answer_sets(&text(kept_rules), 1).is_empty())
            })
        };
        let all = found.statements.iter().map(bit).sum();
        assert!(found.is_minimal && !can_be_mended(all), "{found:?} of\n{whole}");
        found
            .statements
            .iter()
            .for_each(|it| assert!(can_be_mended(all - bit(it)), "{it:?} is spare in\n{whole}"));
        sizes.push(found.statements.len());
    }
    assert!(sizes.len() > 50 && sizes.iter().any(|&it| it > 3), "{sizes:?}");
}
