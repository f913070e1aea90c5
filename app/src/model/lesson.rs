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
    /// A permalink, by its id.
    Link(String),
    /// The same, inside another site's page.
    Embed(String),
    /// A session that is compressed into the address.
    Packed(String),
    /// The contents of the course.
    Course,
    /// One of its lessons, with this browser's answer so far.
    Topic(String),
    /// A class, by its join code, which may be empty.
    Join(String),
    /// A teacher's view of a class, by its id; or with an empty one, of all that this browser teaches.
    Teach(String),
}

impl Route {
    /// Reads a path from the root of the site, with its fragment.
    pub fn parse(path: &str) -> Self {
        let (path, fragment) = path.split_once('#').unwrap_or((path, ""));
        // The full stop or bracket after a link in a sentence is often taken along.
        let letters = |text: &str| {
            let is_part = |it: &char| it.is_ascii_alphanumeric() || "-_".contains(*it);
            text.chars().take_while(is_part).collect()
        };
        match path.trim_matches('/').split('/').collect::<Vec<_>>()[..] {
            ["lessons"] => Self::Gallery,
            ["lessons", name] => Self::Lesson(name.to_owned()),
            ["course"] => Self::Course,
            ["course", name] => Self::Topic(letters(name)),
            ["join"] => Self::Join(String::new()),
            ["join", code] => Self::Join(letters(code)),
            ["teach"] => Self::Teach(String::new()),
            ["teach", id] => Self::Teach(letters(id)),
            ["s", id] => Self::Link(letters(id)),
            ["embed", id] => Self::Embed(letters(id)),
            _ => fragment.strip_prefix("s=").map_or(Self::Home, |packed| Self::Packed(letters(packed))),
        }
    }

    /// Whether it is a page of its own, which hides the editor.
    pub fn is_page(&self) -> bool {
        matches!(self, Self::Gallery | Self::Course | Self::Join(_) | Self::Teach(_))
    }

    pub fn path(&self) -> String {
        match self {
            Self::Home => "./".to_owned(),
            Self::Gallery => "lessons".to_owned(),
            Self::Lesson(name) => format!("lessons/{name}"),
            Self::Course => "course".to_owned(),
            Self::Topic(name) => format!("course/{name}"),
            Self::Join(code) => format!("join/{code}").trim_end_matches('/').to_owned(),
            Self::Teach(id) => format!("teach/{id}").trim_end_matches('/').to_owned(),
            Self::Link(id) => format!("s/{id}"),
            Self::Embed(id) => format!("embed/{id}"),
            Self::Packed(packed) => format!("./#s={packed}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_route_is_read_from_its_own_path() {
        let named = [Route::Lesson, Route::Topic, Route::Link, Route::Embed, Route::Packed]
            .map(|route| route("a-1".into()));
        for route in [Route::Home, Route::Gallery, Route::Course].into_iter().chain(named) {
            assert_eq!(Route::parse(&route.path()), route);
        }
    }

    #[test]
    fn the_punctuation_after_a_link_is_no_part_of_it() {
        assert_eq!(Route::parse("s/12ab)."), Route::Link("12ab".into()));
        assert_eq!(Route::parse("#s=x_y-z%3E"), Route::Packed("x_y-z".into()));
    }
}
