//! Conditions that the person writes: `north=wall, south=wall`.

use rulesmith_table::{Problem, same_name};

use crate::data::UNKNOWN;
use crate::finding::listed;
use crate::{Data, IndexSet};

/// Splits at commas and at the first `=` of each part. Double quotes protect either, and are doubled inside.
pub(crate) fn pairs(text: &str) -> Result<Vec<(String, String)>, Problem> {
    let (mut parts, mut is_quoted, mut last) = (vec![vec![String::new()]], false, ' ');
    for character in text.chars() {
        let Some(part) = parts.last_mut() else { break };
        let is_doubled = character == '"' && last == '"' && !is_quoted;
        is_quoted ^= character == '"';
        last = character;
        match character {
            '"' if !is_doubled => {}
            ',' if !is_quoted => parts.push(vec![String::new()]),
            '=' if !is_quoted && part.len() == 1 => part.push(String::new()),
            _ => part.last_mut().into_iter().for_each(|word| word.push(character)),
        }
    }
    let pair = |part: &Vec<String>| {
        match &part[..] {
        [name, value] if !is_quoted && !name.ends_with(['!', '<', '>']) => Ok((name.trim().to_owned(), value.trim().to_owned())),
        _ => Err(Problem::new("bad-pattern", format!("`{text}` is not a list of conditions"))
            .help("write `column=value`, with no other sign, commas between several, and double quotes around a value that has a comma")),
    }
    };
    let pairs: Vec<(String, String)> = parts.iter().map(pair).collect::<Result<_, _>>()?;
    let mut names = IndexSet::default();
    match pairs.iter().find(|(name, _)| name != "*" && !names.insert(name)) {
        Some((name, _)) => Err(Problem::new("bad-pattern", format!("`{text}` names `{name}` twice"))
            .help("all the conditions of a list must hold together; for either of two, give two lists")),
        None => Ok(pairs),
    }
}

/// The slot of a variable or of the action.
pub(crate) fn slot(data: &Data, name: &str) -> Result<usize, Problem> {
    let names = || (0..=data.width()).map(|slot| &data.column(slot).name[..]);
    names().position(|it| it == name).or_else(|| names().position(|it| same_name(it, name))).ok_or_else(
        || {
            Problem::new("unknown-column", format!("the model has no column `{name}`"))
                .help(format!("its columns are {}", listed(names())))
        },
    )
}

/// Conditions that hold together. `*=agent` holds of any one variable, and each `*` needs a variable of its own.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Slots and their values.
    pub fixed: Vec<(usize, u32)>,
    /// How many variables must have a value, and that value's number in each.
    pub counted: Vec<(usize, Vec<u32>)>,
}

impl Pattern {
    /// A value that the log never shows is more often a slip than meant, so it is refused.
    pub fn read(data: &Data, text: &str) -> Result<Self, Problem> {
        let mut pattern = Self { fixed: Vec::new(), counted: Vec::new() };
        let pairs = pairs(text)?;
        for (name, value) in pairs.iter().filter(|(name, _)| name != "*") {
            let slot = slot(data, name)?;
            let column = data.column(slot);
            if column.code(value) == UNKNOWN {
                let values = listed(column.values.iter().map(String::as_str));
                return Err(Problem::new(
                    "unseen-value",
                    format!("the log never shows `{value}` under `{name}`"),
                )
                .help(format!("it shows {values}")));
            }
            pattern.fixed.push((slot, column.code(value)));
        }
        for (_, value) in pairs.iter().filter(|(name, _)| name == "*") {
            let mut codes = Vec::from_iter(data.variables().iter().map(|column| column.code(value)));
            if codes.iter().all(|&code| code == UNKNOWN) {
                return Err(Problem::new("unseen-value", format!("no variable has the value `{value}`")));
            }
            for &(slot, _) in pattern.fixed.iter().filter(|&&(slot, _)| slot < data.width()) {
                codes[slot] = UNKNOWN;
            }
            match pattern.counted.iter_mut().find(|(_, other)| *other == codes) {
                Some((count, _)) => *count += 1,
                None => pattern.counted.push((1, codes)),
            }
        }
        Ok(pattern)
    }

    /// Whether it holds already of the first values of a state, or of a state and an action.
    pub fn matches(&self, values: &[u32]) -> bool {
        self.fixed.iter().all(|(slot, value)| values.get(*slot) == Some(value))
            && self.counted.iter().all(|(count, codes)| {
                codes.iter().zip(values).filter(|&(code, value)| code == value && *code != UNKNOWN).count()
                    >= *count
            })
    }
}
