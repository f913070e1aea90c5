//! Predator and prey move at once. A wall stops a move, the two may pass each other, and a catch resets nothing.

use super::{Percept, Truth, Variables};

const SIDE: u8 = 4;
pub const SQUARES: usize = 16;

const CONTENTS: &[&str] = &["agent", "empty", "wall"];
const AGENT: u8 = 0;
const EMPTY: u8 = 1;
const WALL: u8 = 2;

pub const VARIABLES: Variables = &[
    ("north", CONTENTS),
    ("east", CONTENTS),
    ("south", CONTENTS),
    ("west", CONTENTS),
    ("under", &["agent", "empty"]),
];

/// The square to the north, east, south or west.
fn beside(square: u8, direction: u8) -> Option<u8> {
    let (column, row) = (square / SIDE, square % SIDE);
    match direction {
        0 => (row > 0).then(|| square - 1),
        1 => (column + 1 < SIDE).then(|| square + SIDE),
        2 => (row + 1 < SIDE).then(|| square + 1),
        _ => (column > 0).then(|| square - SIDE),
    }
}

pub fn moved(board: [u8; 2], directions: [u8; 2]) -> [u8; 2] {
    [0, 1].map(|animal| beside(board[animal], directions[animal]).unwrap_or(board[animal]))
}

pub fn percept([predator, prey]: [u8; 2]) -> Percept {
    let squares = (0..4).map(|direction| beside(predator, direction)).chain([Some(predator)]);
    squares.map(|square| square.map_or(WALL, |square| if square == prey { AGENT } else { EMPTY })).collect()
}

/// Under random moves every board is equally likely, so the truth is the mean over the boards behind a percept.
pub fn truth() -> Truth {
    let mut truth = Truth::new();
    for board in (0..=u8::MAX).map(|both| [both / 16, both % 16]) {
        for directions in (0..16).map(|both| [both / 4, both % 4]) {
            let next = truth.entry((percept(board), directions[0])).or_default();
            *next.entry(percept(moved(board, directions))).or_default() += 1.0;
        }
    }
    for next in truth.values_mut() {
        let total: f64 = next.values().sum();
        next.values_mut().for_each(|p| *p /= total);
    }
    truth
}
