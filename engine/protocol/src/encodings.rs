use serde::{Deserialize, Serialize};

/// How ASPAL's top theory represents a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Encoding {
    Original,
    List,
    #[default]
    DoubleNegation,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Original, Self::List, Self::DoubleNegation];

    /// As `--encoding` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Original => "original",
            Self::List => "list",
            Self::DoubleNegation => "double-negation",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TopTheory {
    pub encoding: Encoding,
    /// The lines of the generated program, which is to be run with the background.
    pub program: Vec<String>,
    /// `None` if it is over the limit.
    pub ground: Option<GroundSize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GroundSize {
    /// Facts included.
    pub atoms: u64,
    pub rules: u64,
}

impl TopTheory {
    /// Its ground size in words.
    pub fn size(&self) -> String {
        self.ground.map_or("over the limit".to_owned(), |GroundSize { atoms, rules }| {
            format!("{}, {}", crate::counted(atoms, "ground atom"), crate::counted(rules, "ground rule"))
        })
    }
}
