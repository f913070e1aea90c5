//! Small random tasks in each dialect, with their rules and costs spelled out.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::ground::{Atoms, Ground, accepts, atom, instances, parts};

const BACKGROUNDS: [&str; 10] = [
    "g :- q.",
    "g :- p(1), not q.",
    "g :- f(V1), not p(V1).",
    "g :- p(1), p(2).",
    "h :- not g.",
    "0 { c } 1.",
    "c :- q, not h.",
    ":- q, p(2), not a.",
    "q :- c.",
    "p(V2) :- p(V1), e(V1,V2).",
];
const LISTED: [&str; 6] = [
    "0 { p(V1) } 1 :- f(V1).",
    ":- c, not q.",
    "q :- not c.",
    "p(V2) :- e(V1,V2), not p(V1).",
    "p(2).",
    "h :- a, g.",
];
/// `_` is a variable.
const MODES: [&str; 9] = ["a", "c", "g", "q", "f(_)", "f(_)", "p(_)", "e(_,_)", "_ != _"];
/// What a rule costs beyond its length, given its head and body. `None` forbids it.
type Extra = fn(&str, &[&str]) -> Option<i64>;
const SCORES: [(&str, Extra); 6] = [
    ("", |_, _| Some(0)),
    ("", |_, _| Some(0)),
    ("penalty(2, naf) :- in_body(neg(_)).", |_, body| {
        Some(if body.iter().any(|it| it.starts_with("not")) { 2 } else { 0 })
    }),
    ("penalty(-2, gift) :- in_body(f(_)).", |_, body| {
        Some(if body.iter().any(|it| it.starts_with("f(")) { -2 } else { 0 })
    }),
    (":- in_head(q), not in_body(f(_)).", |head, body| {
        (head != "q" || body.iter().any(|it| it.starts_with("f("))).then_some(0)
    }),
    (":- 2 { in_body(X) : in_body(X) }.", |_, body| (body.len() < 2).then_some(0)),
];

pub struct Candidate {
    text: String,
    pub cost: u64,
    ground: Vec<Ground>,
}

impl Candidate {
    fn new(text: String, cost: u64) -> Self {
        Self { ground: instances(&text), text, cost }
    }

    pub fn is_spelled(&self, text: &str) -> bool {
        let plain = |it: &str| it.replace("<=", "").replace(' ', "");
        let ((head, body), (other_head, other_body)) = (parts(&self.text), parts(text));
        plain(head) == plain(other_head) && body == other_body
    }

    fn has_negation(&self) -> bool {
        self.text.contains("not ")
    }
}

/// The cheapest of each set of candidates that no task can tell apart.
pub fn distinct(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut seen = BTreeSet::new();
    candidates.sort_by_key(|it| it.cost);
    candidates.retain(|it| !it.ground.is_empty() && seen.insert((it.ground.clone(), it.has_negation())));
    candidates
}

struct Example {
    is_positive: bool,
    weight: Option<u64>,
    sets: [Atoms; 2],
    /// With the background.
    rules: Vec<Ground>,
}

pub struct Puzzle {
    pub text: String,
    is_ilasp: bool,
    must_be_safe: bool,
    heads: Vec<&'static str>,
    /// For each mode and sign, its literals and its recall.
    modes: Vec<(Vec<String>, usize)>,
    listed: Vec<(&'static str, u64)>,
    extra: Extra,
    /// What the final bias charges once if any rule has `not`.
    negation_charge: u64,
    examples: Vec<Example>,
}

impl Puzzle {
    pub fn random(rng: &mut ChaCha8Rng) -> Self {
        let (dialect, mut lines) = (rng.random_range(0..4), vec!["t(1..2). #maxv(2).".to_owned()]);
        let (is_ilasp, must_be_safe) = (dialect >= 2, dialect >= 1);
        let count = rng.random_range(0..4);
        let background = Vec::from_iter(BACKGROUNDS.choose_multiple(rng, count).copied());
        lines.extend(background.iter().map(|it| it.to_string()));
        let mut heads = [&["p(V1)"][..], &["q"], &["p(V1)", "q"]].choose(rng).unwrap().to_vec();
        lines.extend(heads.iter().map(|it| format!("#modeh({}).", it.replace("V1", "var(t)"))));
        let (mut modes, mut shuffled, mut listed) = (Vec::<(Vec<String>, usize)>::new(), MODES, Vec::new());
        shuffled.shuffle(rng);
        for mode in BTreeSet::from_iter(shuffled.into_iter().take(3)) {
            let fill = |text: &String| ["V1", "V2"].map(|it| text.replacen('_', it, 1));
            let plain = BTreeSet::from_iter(fill(&mode.to_owned()).iter().flat_map(fill));
            let signs = *[&[""][..], &[""], &["not "], &["", "not "]].choose(rng).unwrap();
            if modes.iter().map(|it| it.0.len()).sum::<usize>() + signs.len() * plain.len() > 7 {
                continue;
            }
            let (recall, scheme) = (rng.random_range(1..4), mode.replace('_', "var(t)"));
            for sign in signs {
                modes.push((
                    plain.iter().map(|it| format!("{sign}{it}")).collect(),
                    if is_ilasp { recall } else { 7 },
                ));
                lines.extend((!is_ilasp).then(|| format!("#modeb({recall}, {sign}{scheme}).")));
            }
            let option = if signs.len() == 2 {
                ""
            } else if signs == [""] {
                ", (positive)"
            } else {
                ", (negative)"
            };
            lines.extend(is_ilasp.then(|| format!("#modeb({recall}, {scheme}{option}).")));
        }
        let (score, extra) = if is_ilasp { SCORES[0] } else { *SCORES.choose(rng).unwrap() };
        let negation_charge = if !is_ilasp && rng.random_bool(0.2) { 2 } else { 0 };
        if is_ilasp {
            heads.push("");
            if rng.random_bool(0.3) {
                heads.extend(["0 { q } 1", "1 { q } 1"]);
                lines.push("#modeha(q).".to_owned());
            }
            listed = LISTED.iter().map(|&it| (it, rng.random_range(1..16))).filter(|it| it.1 < 4).collect();
            lines.extend(listed.iter().map(|(rule, cost)| format!("{cost} ~ {rule}")));
        } else {
            lines.push(format!("#bias(\"penalty(1, head). penalty(1, body(X)) :- in_body(X). {score}\")."));
            lines.extend(must_be_safe.then(|| "#constant(t, 1).".to_owned()));
            lines.extend((negation_charge > 0).then(|| {
                "#bias(\"intermediate(naf) :- in_body(neg(_)).\"). #final_bias(\"penalty(2, X) :- intermediate(X).\").".to_owned()
            }));
        }
        let derived = background.iter().map(|it| parts(it).0).filter(|it| ["g", "h", "c"].contains(it));
        let learned = heads.iter().flat_map(|&it| match it {
            "p(V1)" => &["p(1)", "p(2)"][..],
            "q" => &["q"],
            _ => &[],
        });
        let asked = BTreeSet::from_iter(
            derived.chain(learned.copied()).chain(background.contains(&"0 { c } 1.").then_some("c")),
        );
        let examples = (0..rng.random_range(2..5))
            .map(|number| example(number, &background, &asked, &mut lines, rng))
            .collect();
        Self {
            text: lines.join("\n") + "\n",
            is_ilasp,
            must_be_safe,
            heads,
            modes,
            listed,
            extra,
            negation_charge,
            examples,
        }
    }

    pub fn candidates(&self) -> Vec<Candidate> {
        let mut candidates =
            Vec::from_iter(self.listed.iter().map(|&(text, cost)| Candidate::new(text.to_owned(), cost)));
        let literals = Vec::from_iter(self.modes.iter().flat_map(|it| &it.0).map(String::as_str));
        for (head, subset) in
            self.heads.iter().flat_map(|&head| (0..1 << literals.len()).map(move |it| (head, it)))
        {
            let body =
                Vec::from_iter((0..literals.len()).filter(|it| subset >> it & 1 == 1).map(|it| literals[it]));
            let text = format!("{head} :- {}.", body.join(", "));
            let binds = |name: &str| {
                body.iter().any(|it| it.contains(name) && !it.starts_with("not") && !it.contains("!="))
            };
            let is_safe = ["V1", "V2"].iter().all(|name| !text.contains(name) || binds(name));
            let is_recalled = self
                .modes
                .iter()
                .all(|(own, recall)| own.iter().filter(|it| body.contains(&it.as_str())).count() <= *recall);
            let length = body.len() as i64 + i64::from(!head.is_empty());
            if let Some(extra) = (self.extra)(head, &body)
                .filter(|_| length > 0 && is_recalled && (is_safe || !self.must_be_safe))
            {
                candidates.push(Candidate::new(text, (length + extra).max(0) as u64));
            }
        }
        candidates
    }

    /// `None` if a mandatory example is not covered.
    pub fn cost(&self, chosen: &[&Candidate]) -> Option<u64> {
        let mut cost = chosen.iter().map(|it| it.cost).sum::<u64>();
        cost += if !self.is_ilasp && chosen.iter().any(|it| it.has_negation()) {
            self.negation_charge
        } else {
            0
        };
        for example in &self.examples {
            let mut rules = example.rules.clone();
            chosen.iter().for_each(|it| rules.extend_from_slice(&it.ground));
            if accepts(&rules, example.sets[0], example.sets[1]) != example.is_positive {
                cost += example.weight?;
            }
        }
        Some(cost)
    }
}

fn example(
    number: u32,
    background: &[&str],
    asked: &BTreeSet<&str>,
    lines: &mut Vec<String>,
    rng: &mut ChaCha8Rng,
) -> Example {
    let facts = ["a.", "f(1).", "f(2).", "e(1,1).", "e(1,2).", "e(2,1).", "e(2,2)."];
    let mut context = Vec::from_iter(facts.into_iter().filter(|_| rng.random_bool(0.5)));
    context.extend(rng.random_bool(0.1).then(|| *BACKGROUNDS.choose(rng).unwrap()));
    let mut sets = [Vec::new(), Vec::new(), Vec::new()];
    asked.iter().for_each(|&it| sets[rng.random_range(0..3)].push(it));
    let (is_positive, weight) = (rng.random_bool(0.75), rng.random_bool(0.7).then(|| rng.random_range(2..9)));
    lines.push(format!(
        "#{}(e{number}{}, {{{}}}, {{{}}}, {{ {} }}).",
        if is_positive { "pos" } else { "neg" },
        weight.map_or(String::new(), |it| format!("@{it}")),
        sets[0].join(", "),
        sets[1].join(", "),
        context.join(" ")
    ));
    let rules = background.iter().chain(&context).flat_map(|it| instances(it)).collect();
    Example {
        is_positive,
        weight,
        sets: [0, 1].map(|side| sets[side].iter().map(|it| atom(it)).sum()),
        rules,
    }
}
