//! Which variable to decide next: the one most active in recent conflicts, with the value that it last had.

use super::trail::Trail;
use crate::literal::Literal;

const DECAY: f64 = 0.95;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Entry {
    activity: f64,
    variable: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Order {
    activities: Vec<f64>,
    /// Holds every open variable, and some assigned ones.
    heap: Vec<Entry>,
    places: Vec<u32>,
    negative: Vec<bool>,
    increment: f64,
}

impl Default for Order {
    fn default() -> Self {
        Self { activities: vec![], heap: vec![], places: vec![], negative: vec![], increment: 1.0 }
    }
}

impl Order {
    /// `activity` is below 1, so that it only breaks ties.
    pub fn add_variable(&mut self, activity: f64) {
        self.activities.push(activity);
        self.places.push(ABSENT);
        self.negative.push(true);
        self.restore(self.places.len() - 1);
    }

    #[inline]
    pub fn prefer(&mut self, literal: Literal) {
        self.negative[literal.variable()] = literal.is_negative();
    }

    /// Makes a variable a candidate again.
    #[inline]
    pub fn restore(&mut self, variable: usize) {
        if self.places[variable] == ABSENT {
            let entry = Entry { activity: self.activities[variable], variable: variable as u32 };
            self.heap.push(entry);
            self.raise(self.heap.len() - 1, entry);
        }
    }

    #[inline]
    pub fn bump(&mut self, variable: usize) {
        self.activities[variable] += self.increment;
        let entry = Entry { activity: self.activities[variable], variable: variable as u32 };
        if self.places[variable] != ABSENT {
            self.raise(self.places[variable] as usize, entry);
        }
    }

    /// Makes later bumps count for more than earlier ones.
    pub fn decay(&mut self) {
        const CEILING: f64 = 1e100;
        self.increment /= DECAY;
        if self.increment > CEILING {
            self.increment /= CEILING;
            self.activities.iter_mut().for_each(|activity| *activity /= CEILING);
            self.heap.iter_mut().for_each(|entry| entry.activity /= CEILING);
        }
    }

    /// The literal to decide, or `None` if every variable is assigned.
    #[inline]
    pub fn next(&mut self, trail: &Trail) -> Option<Literal> {
        if trail.literals.len() == self.places.len() {
            return None;
        }
        loop {
            let variable = self.heap.first()?.variable as usize;
            let literal = Literal::positive(variable);
            if trail.is_open(literal) {
                return Some(literal.negated_if(self.negative[variable]));
            }
            self.places[variable] = ABSENT;
            let last = self.heap.pop()?;
            if !self.heap.is_empty() {
                self.sink(last);
            }
        }
    }

    pub fn activity(&self, literal: Literal) -> f64 {
        self.activities[literal.variable()]
    }

    #[inline]
    fn put(&mut self, place: usize, entry: Entry) {
        self.heap[place] = entry;
        self.places[entry.variable as usize] = place as u32;
    }

    #[inline]
    fn raise(&mut self, mut place: usize, entry: Entry) {
        while place > 0 && self.heap[(place - 1) / 2].activity < entry.activity {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, entry);
    }

    fn sink(&mut self, entry: Entry) {
        let mut place = 0;
        while let Some(left) = self.heap.get(2 * place + 1) {
            let right_is_greater = self.heap.get(2 * place + 2).is_some_and(|it| it.activity > left.activity);
            let child = 2 * place + 1 + usize::from(right_is_greater);
            if self.heap[child].activity <= entry.activity {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, entry);
    }
}
