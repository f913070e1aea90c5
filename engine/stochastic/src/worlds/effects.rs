//! The worlds that are seen whole, in which an action has a list of independent effects.

use std::collections::BTreeMap;

use super::{Dice, Percept, Simulation, Truth, Variables, World};

const ANSWER: &[&str] = &["no", "yes"];
const BIT: &[&str] = &["off", "on"];

pub const GRIPPER: Variables =
    &[("painted", ANSWER), ("clean", ANSWER), ("dry", ANSWER), ("holding", ANSWER)];

#[rustfmt::skip]
pub const FACTORED: Variables = &[
    ("switch0", BIT), ("switch1", BIT), ("switch2", BIT), ("switch3", BIT),
    ("switch4", BIT), ("switch5", BIT), ("switch6", BIT), ("switch7", BIT),
    ("belt0", BIT), ("belt1", BIT), ("belt2", BIT), ("belt3", BIT),
    ("belt4", BIT), ("belt5", BIT), ("belt6", BIT), ("belt7", BIT),
    ("lamp", BIT), ("buzzer", BIT), ("coin", BIT), ("mirror", BIT),
    ("door", &["shut", "open"]), ("tank", &["low", "mid", "high"]),
    ("dial", &["a", "b", "c", "d"]), ("weather", &["sun", "cloud", "rain"]),
];

const BELT: usize = 8;
const LAMP: usize = 16;
const BUZZER: usize = 17;
const COIN: usize = 18;
const MIRROR: usize = 19;
const DOOR: usize = 20;
const TANK: usize = 21;
const DIAL: usize = 22;
const WEATHER: usize = 23;

/// Outcomes of which exactly one happens: each is a probability, and the values that variables then take.
type Effect = Vec<(f64, Vec<(usize, u8)>)>;

fn chance(p: f64, then: &[(usize, u8)], otherwise: &[(usize, u8)]) -> Effect {
    vec![(p, then.into()), (1.0 - p, otherwise.into())]
}

fn surely(changes: &[(usize, u8)]) -> Effect {
    vec![(1.0, changes.into())]
}

fn gripper(now: &[u8], action: &str) -> Vec<Effect> {
    let (painted, clean, dry, holding) = (0, 1, 2, 3);
    match action {
        "dry" => vec![chance(0.8, &[(dry, 1)], &[])],
        "pickup" => vec![chance(if now[dry] == 1 { 0.95 } else { 0.5 }, &[(holding, 1)], &[])],
        "paint" if now[holding] == 1 => vec![surely(&[(painted, 1)]), surely(&[(clean, 0)])],
        "paint" => vec![surely(&[(painted, 1)]), chance(0.2, &[(clean, 0)], &[])],
        _ => vec![surely(&[(painted, 0), (clean, 1), (holding, 0)]), chance(0.3, &[(dry, 1)], &[(dry, 0)])],
    }
}

fn factored(now: &[u8], action: &str) -> Vec<Effect> {
    let lit = now[0] ^ now[3];
    let mut effects = vec![
        chance(0.9, &[(LAMP, lit)], &[(LAMP, 1 - lit)]),
        chance(0.5, &[(BELT, 1)], &[(BELT, 0)]),
        surely(&Vec::from_iter((BELT + 1..LAMP).map(|belt| (belt, now[belt - 1])))),
        [0.5, 0.3, 0.2].into_iter().zip(0..).map(|(p, value)| (p, vec![(WEATHER, value)])).collect(),
    ];
    let toggle = |p, switch: usize| chance(p, &[(switch, 1 - now[switch])], &[]);
    effects.extend(match (action, action.strip_prefix("flip").and_then(|pair| pair.parse::<usize>().ok())) {
        (_, Some(pair)) => vec![toggle(0.9, 2 * pair), toggle(0.5, 2 * pair + 1)],
        ("probe", _) => vec![surely(&[(BUZZER, now[2] ^ now[5])])],
        ("push", _) if now[6] & now[7] == 1 => vec![chance(0.8, &[(DOOR, 1)], &[])],
        ("push", _) => vec![surely(&[(DOOR, 0)])],
        ("pump", _) => vec![chance(0.7, &[(TANK, (now[TANK] + 1) % 3)], &[])],
        _ => vec![
            surely(&[(DIAL, (now[DIAL] + 1) % 4)]),
            chance(0.5, &[(COIN, 1), (MIRROR, 1)], &[(COIN, 0), (MIRROR, 0)]),
        ],
    });
    effects
}

fn effects(world: World, now: &[u8], action: u8) -> Vec<Effect> {
    let action = world.actions()[usize::from(action)];
    if world == World::Gripper { gripper(now, action) } else { factored(now, action) }
}

fn changed(mut state: Percept, changes: &[(usize, u8)]) -> Percept {
    changes.iter().for_each(|&(variable, value)| state[variable] = value);
    state
}

pub fn start(world: World, dice: &mut Dice) -> Percept {
    if world == World::Gripper {
        return vec![0, 1, 0, 0];
    }
    let mut state = Vec::from_iter(FACTORED.iter().map(|(_, values)| dice.below(values.len())));
    state[MIRROR] = state[COIN];
    state
}

pub fn step(world: World, now: &[u8], action: u8, dice: &mut Dice) -> Percept {
    effects(world, now, action).iter().fold(now.to_vec(), |state, effect| {
        let mut draw = dice.fraction();
        let is_drawn = |(p, _): &&(f64, _)| {
            draw -= p;
            draw < 0.0
        };
        changed(state, &effect.iter().find(is_drawn).unwrap_or(&effect[effect.len() - 1]).1)
    })
}

fn exactly(world: World, now: &[u8], action: u8) -> BTreeMap<Percept, f64> {
    effects(world, now, action).iter().fold(BTreeMap::from([(now.to_vec(), 1.0)]), |before, effect| {
        let mut after = BTreeMap::new();
        for (state, p) in before {
            for (q, changes) in effect {
                *after.entry(changed(state.clone(), changes)).or_default() += p * q;
            }
        }
        after
    })
}

/// The gripper is asked about every state that it can reach; the factored world about every 50th row of one run.
pub fn truth(world: World) -> Truth {
    let (mut truth, mut simulation) = (Truth::new(), Simulation::new(world, 987_654_321));
    if world == World::Gripper {
        let mut open = vec![simulation.hidden];
        while let Some(state) = open.pop() {
            for action in 0..4 {
                truth.entry((state.clone(), action)).or_insert_with(|| {
                    let next = exactly(world, &state, action);
                    open.extend(next.keys().cloned());
                    next
                });
            }
        }
        return truth;
    }
    for row in 0..=10_000 {
        let (state, action) = (simulation.hidden.clone(), simulation.random_action());
        if row > 0 && row % 50 == 0 {
            truth.insert((state.clone(), action as u8), exactly(world, &state, action as u8));
        }
        simulation.act(action);
    }
    truth
}
