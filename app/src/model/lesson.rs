//! The gallery's index, and the addresses of the page.

use rulesmith_protocol::{Command, Options};
use serde::Deserialize;

/// An entry of `lessons/index.json`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Lesson {
    pub name: String,
    pub title: String,
    pub summary: String,
    pub topic: String,
    pub command: Command,
    pub files: Vec<String>,
    pub options: Options,
    pub about: Vec<String>,
    #[serde(rename = "try")]
    pub exercise: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// The last work, or the first lesson.
    Home,
    Gallery,
    Lesson(String),
}

impl Route {
    /// Reads a path from the root of the site.
    pub fn parse(path: &str) -> Self {
        match path.trim_matches('/').split('/').collect::<Vec<_>>()[..] {
            ["lessons"] => Self::Gallery,
            ["lessons", name] => Self::Lesson(name.to_owned()),
            _ => Self::Home,
        }
    }

    pub fn path(&self) -> String {
        match self {
            Self::Home => "./".to_owned(),
            Self::Gallery => "lessons".to_owned(),
            Self::Lesson(name) => format!("lessons/{name}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_route_is_read_from_its_own_path() {
        for route in [Route::Home, Route::Gallery, Route::Lesson("birds".into())] {
            assert_eq!(Route::parse(&route.path()), route);
        }
    }
}
