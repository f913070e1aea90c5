//! The prover against a search through all small models. Nothing here is shared with the engine.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rulesmith_protocol::modal::Countermodel;

use crate::run;

#[derive(Debug)]
enum Formula {
    Atom(usize),
    Not(Box<Formula>),
    Both(Box<Formula>, Box<Formula>),
    /// The place of a modality among those of the test.
    Every(usize, Box<Formula>),
    Always(usize, Box<Formula>),
}

/// For each modality and each world, the worlds that it sees.
type Frame = Vec<Vec<Vec<usize>>>;

impl Formula {
    fn random(random: &mut ChaCha8Rng, modalities: &[&str], depth: u32) -> Self {
        let (choice, modality) = (random.random_range(0..10), random.random_range(0..modalities.len()));
        let (is_negated, is_lasting) = (random.random(), modalities[modality] == "last" && random.random());
        let mut part = || Box::new(Self::random(random, modalities, depth - 1));
        let formula = match choice {
            _ if depth == 0 || choice == 0 => Self::Atom(usize::from(choice % 3 == 1)),
            1..5 => Self::Both(part(), part()),
            _ if is_lasting => Self::Always(modality, part()),
            _ => Self::Every(modality, part()),
        };
        if is_negated { Self::Not(Box::new(formula)) } else { formula }
    }

    fn text(&self, modalities: &[&str]) -> String {
        match self {
            Self::Atom(atom) => ["p", "q"][*atom].to_owned(),
            Self::Not(part) => format!("not {}", part.text(modalities)),
            Self::Both(one, other) => format!("({} && {})", one.text(modalities), other.text(modalities)),
            Self::Every(modality, part) => format!("{} {}", modalities[*modality], part.text(modalities)),
            Self::Always(_, part) => format!("always {}", part.text(modalities)),
        }
    }

    /// Whether it holds in a world, under 64 valuations at once.
    fn holds(&self, frame: &Frame, atoms: &[[u64; 2]], world: usize) -> u64 {
        match self {
            Self::Atom(atom) => atoms[world][*atom],
            Self::Not(part) => !part.holds(frame, atoms, world),
            Self::Both(one, other) => one.holds(frame, atoms, world) & other.holds(frame, atoms, world),
            Self::Every(modality, part) => {
                frame[*modality][world].iter().fold(!0, |all, &it| all & part.holds(frame, atoms, it))
            }
            Self::Always(time, part) => {
                let past =
                    std::iter::successors(Some(world), |&it| Some(frame[*time][it][0])).take(atoms.len());
                past.fold(!0, |all, it| all & part.holds(frame, atoms, it))
            }
        }
    }
}

fn obeys(modality: &str, sees: &[Vec<usize>]) -> bool {
    let is_introspective =
        || (0..sees.len()).all(|one| sees[one].iter().all(|&other| sees[other] == sees[one]));
    match &modality[..1] {
        "B" => is_introspective() && sees.iter().all(|it| !it.is_empty()),
        "K" => is_introspective() && (0..sees.len()).all(|it| sees[it].contains(&it)),
        "l" => sees.iter().all(|it| it.len() == 1),
        _ => true,
    }
}

fn is_lawful(modalities: &[&str], frame: &Frame) -> bool {
    let recalls = |sees: &[Vec<usize>], time: &[Vec<usize>]| {
        (0..sees.len()).all(|one| sees[one].iter().all(|&other| sees[time[one][0]].contains(&time[other][0])))
    };
    let time = modalities.iter().position(|&it| it == "last");
    modalities.iter().zip(frame).all(|(modality, sees)| {
        obeys(modality, sees)
            && time.is_none_or(|time| !modality.starts_with(['B', 'K']) || recalls(sees, &frame[time]))
    })
}

fn frames(modalities: &[&str], worlds: usize) -> Vec<Frame> {
    let relation =
        |bits: usize| {
            Vec::from_iter((0..worlds).map(|one| {
                Vec::from_iter((0..worlds).filter(|other| bits >> (one * worlds + other) & 1 == 1))
            }))
        };
    let mut frames = vec![Frame::new()];
    for modality in modalities {
        let lawful =
            Vec::from_iter((0..1 << (worlds * worlds)).map(relation).filter(|it| obeys(modality, it)));
        frames = frames
            .iter()
            .flat_map(|frame| lawful.iter().map(|it| [&frame[..], std::slice::from_ref(it)].concat()))
            .collect();
    }
    frames.into_iter().filter(|frame| is_lawful(modalities, frame)).collect()
}

/// A relation that the prover had no need of is the identity.
fn read(model: &Countermodel, modalities: &[&str]) -> (Frame, Vec<[u64; 2]>) {
    let relation = |modality: &&str| match model.relations.iter().find(|it| it.modality == *modality) {
        Some(relation) => {
            relation.sees.iter().map(|sees| sees.iter().map(|&it| it as usize).collect()).collect()
        }
        None => (0..model.worlds.len()).map(|world| vec![world]).collect(),
    };
    let atoms = model
        .worlds
        .iter()
        .map(|world| ["p", "q"].map(|atom| if world.facts.iter().any(|it| it == atom) { !0 } else { 0 }));
    (modalities.iter().map(relation).collect(), atoms.collect())
}

/// Gives how many goals were valid, invalid and unknown.
fn compare(modalities: &[&str], worlds: usize) -> [u32; 3] {
    let (mut random, frames, mut counts) = (ChaCha8Rng::seed_from_u64(7), frames(modalities, worlds), [0; 3]);
    let column =
        |bit: usize| (0..64).filter(|valuation| valuation >> bit & 1 == 1).map(|it| 1u64 << it).sum();
    let valuations = Vec::from_iter((0..worlds).map(|world| [column(2 * world), column(2 * world + 1)]));
    for _ in 0..std::env::var("ROUNDS").map_or(200, |it| it.parse().unwrap()) {
        let mut draw = |counts: &[usize], depth| {
            Vec::from_iter(
                (0..*counts.choose(&mut random).unwrap())
                    .map(|_| Formula::random(&mut random, modalities, depth)),
            )
        };
        let (globals, locals, goal) =
            (draw(&[0, 0, 1, 2], 3), draw(&[0, 1, 2, 3], 4), draw(&[1], 4).remove(0));
        let refutes = |frame: &Frame, atoms: &[[u64; 2]]| {
            let everywhere = globals.iter().flat_map(|it| (0..atoms.len()).map(move |world| (it, world)));
            let mut assumed = everywhere.chain(locals.iter().map(|it| (it, 0)));
            assumed
                .try_fold(!goal.holds(frame, atoms, 0), |all, (it, world)| {
                    Some(all & it.holds(frame, atoms, world)).filter(|&it| it != 0)
                })
                .is_some_and(|it| it != 0)
        };
        let lines = globals
            .iter()
            .map(|it| ("global", it))
            .chain(locals.iter().map(|it| ("local", it)))
            .chain([("prove", &goal)]);
        let text = "nonrigid p, q :: Bool\n".to_owned()
            + &String::from_iter(lines.map(|(word, it)| format!("{word} {}\n", it.text(modalities))));
        let answer = run(&text).results.remove(0);
        if let Some(model) = &answer.countermodel {
            let (frame, atoms) = read(model, modalities);
            assert!(is_lawful(modalities, &frame) && refutes(&frame, &atoms), "{text}{model:?}");
        } else {
            assert!(!frames.iter().any(|frame| refutes(frame, &valuations)), "{text}is not {}", answer.value);
        }
        assert_eq!(answer.value == "invalid", answer.countermodel.is_some());
        counts[["valid", "invalid", "unknown"].iter().position(|it| *it == answer.value).unwrap()] += 1;
    }
    assert!(counts[0] > 20 && counts[1] > 20, "{counts:?}");
    counts
}

#[test]
fn necessity_is_decided() {
    assert_eq!(compare(&["box[a]"], 3)[2], 0);
}

#[test]
fn belief_is_decided() {
    assert_eq!(compare(&["B[a]", "B[b]"], 3)[2], 0);
}

#[test]
fn knowledge_is_decided() {
    assert_eq!(compare(&["K[a]", "K[b]"], 3)[2], 0);
}

#[test]
fn the_three_logics_together_are_decided() {
    assert_eq!(compare(&["K[a]", "B[a]", "box[a]"], 2)[2], 0);
}

#[test]
fn time_is_decided_alone_and_with_necessity() {
    assert_eq!([compare(&["last"], 3)[2], compare(&["last", "box[a]"], 2)[2]], [0, 0]);
}

#[test]
fn time_with_belief_or_knowledge_is_never_wrong_and_seldom_unknown() {
    for modality in ["B[a]", "K[a]"] {
        let [valid, invalid, unknown] = compare(&["last", modality], 3);
        assert!(20 * unknown < valid + invalid);
    }
}
