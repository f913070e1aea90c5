//! Answer sets by their definition, over a few atoms and the things 1 and 2.

const ATOMS: [&str; 13] =
    ["a", "c", "g", "h", "q", "p(1)", "p(2)", "f(1)", "f(2)", "e(1,1)", "e(1,2)", "e(2,1)", "e(2,2)"];

/// A set of atoms.
pub type Atoms = u32;

pub fn atom(text: &str) -> Atoms {
    1 << ATOMS.iter().position(|it| *it == text).unwrap_or_else(|| panic!("no atom `{text}`"))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ground {
    /// Empty in a constraint.
    head: Atoms,
    is_choice: bool,
    positive: Atoms,
    negative: Atoms,
}

/// The head and the conditions of a rule, without guards.
pub fn parts(rule: &str) -> (&str, Vec<&str>) {
    let rule = rule.trim_end_matches('.');
    let (head, body) = rule.split_once(":-").unwrap_or((rule, ""));
    let mut body =
        Vec::from_iter(body.split(", ").map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("t(")));
    body.sort_unstable();
    (head.trim(), body)
}

/// The instances of a rule whose variables are `V1` and `V2`.
pub fn instances(rule: &str) -> Vec<Ground> {
    let instance = |[first, second]: [&str; 2]| {
        let text = rule.replace("V1", first).replace("V2", second);
        let (head, body) = parts(&text);
        let inner = head.split(['{', '}']).nth(1).map(str::trim);
        let head_atom = Some(inner.unwrap_or(head)).filter(|it| !it.is_empty()).map_or(0, atom);
        let mut ground =
            Ground { head: head_atom, is_choice: head.starts_with('0'), positive: 0, negative: 0 };
        for literal in body {
            let (is_negated, plain) = literal.strip_prefix("not ").map_or((false, literal), |it| (true, it));
            match plain.split_once(" != ") {
                Some((left, right)) if (left != right) == is_negated => return None,
                Some(_) => {}
                None if is_negated => ground.negative |= atom(plain),
                None => ground.positive |= atom(plain),
            }
        }
        Some(ground).filter(|it| it.positive & it.negative == 0)
    };
    let mut all =
        Vec::from_iter([["1", "1"], ["1", "2"], ["2", "1"], ["2", "2"]].into_iter().filter_map(instance));
    all.sort_unstable();
    all.dedup();
    all
}

/// Whether some answer set has all of `included` and none of `excluded`.
pub fn accepts(rules: &[Ground], included: Atoms, excluded: Atoms) -> bool {
    let (mut heads, mut guessed, mut facts) = (0, 0, 0);
    for rule in rules {
        heads |= rule.head;
        guessed |= rule.negative | if rule.is_choice { rule.head } else { 0 };
        facts |= if !rule.is_choice && rule.positive | rule.negative == 0 { rule.head } else { 0 };
    }
    let open = guessed & heads & !facts;
    let mut guess = open;
    loop {
        let (assumed, mut model, mut last, mut is_broken) = (guess | facts, 0, !0, false);
        while std::mem::replace(&mut last, model) != model {
            for rule in rules {
                if rule.positive & !model == 0 && rule.negative & assumed == 0 {
                    model |= if rule.is_choice { rule.head & assumed } else { rule.head };
                    is_broken |= rule.head == 0;
                }
            }
        }
        if !is_broken && model & open == guess && included & !model == 0 && excluded & model == 0 {
            return true;
        } else if guess == 0 {
            return false;
        }
        guess = (guess - 1) & open;
    }
}
