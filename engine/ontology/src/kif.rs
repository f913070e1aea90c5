//! KIF, as PowerLoom, Cyc and SUMO write it.

mod facts;
mod forms;
mod rules;

pub(crate) use forms::{Form, Forms, Kind, Word, is_plain_symbol};
pub(crate) use rules::{Formulas, parse_one};
