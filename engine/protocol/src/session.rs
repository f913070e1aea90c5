use std::fmt;

use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::{AnswerSet, Command, Entry, File, Options, Outcome};

/// The newest version of the session document that this release reads, and the one that it writes.
pub const SESSION_VERSION: u64 = 1;

/// The most bytes of text in a request or a session.
pub const SIZE_LIMIT: usize = 32 << 20;

/// A piece of work, as it is stored. Only `version`, `title` and `files` are required.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub version: u64,
    pub title: String,
    pub files: Vec<File>,
    /// What the text last called for.
    pub command: Option<Command>,
    #[serde(default)]
    pub options: Options,
    pub result: Option<LastResult>,
    /// The release that wrote the document.
    pub engine_version: Option<String>,
    /// The name of the lesson from which the work began.
    pub lesson: Option<String>,
    /// Milliseconds since 1970.
    pub saved_at: Option<u64>,
    /// Oldest first.
    #[serde(default)]
    pub history: Vec<Entry>,
    /// The id of the permalink from which the work was forked.
    pub parent: Option<String>,
    /// The exercise that the work answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attempt: Option<Attempt>,
}

/// The last run that came to an outcome.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LastResult {
    pub outcome: Outcome,
    /// The answer sets, or as many as were worth storing.
    #[serde(default)]
    pub answer_sets: Vec<AnswerSet>,
    /// Whether the files or options have changed since.
    #[serde(default)]
    pub stale: bool,
    #[serde(default)]
    pub ran_in: Venue,
}

/// Where a run took place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Venue {
    /// The browser that wrote the document.
    #[default]
    Browser,
    Server,
    /// That of a link's author.
    OtherBrowser,
}

/// Why a document was refused. Whoever holds it should leave it as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SessionError {
    Newer { version: u64 },
    Damaged { cause: String },
}

impl fmt::Display for SessionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Newer { version } => write!(f, "it was saved by a newer Rulesmith (format {version})"),
            Self::Damaged { cause } => write!(f, "it is damaged ({cause})"),
        }
    }
}

impl std::error::Error for SessionError {}

impl Session {
    /// The smallest document.
    pub fn new(title: String, files: Vec<File>) -> Self {
        Self {
            version: SESSION_VERSION,
            title,
            files,
            command: None,
            options: Options::default(),
            result: None,
            engine_version: None,
            lesson: None,
            saved_at: None,
            history: Vec::new(),
            parent: None,
            attempt: None,
        }
    }

    /// Reads a document. The version is read first, since a newer one may have any shape.
    pub fn from_json(json: &str) -> Result<Self, SessionError> {
        #[derive(Deserialize)]
        struct Header {
            version: std::num::NonZeroU64,
        }
        let damaged = |error: serde_json::Error| SessionError::Damaged { cause: error.to_string() };
        let version = serde_json::from_str::<Header>(json).map_err(damaged)?.version.get();
        if version > SESSION_VERSION {
            return Err(SessionError::Newer { version });
        }
        serde_json::from_str(json).map_err(damaged)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smallest_document_is_read() {
        let json = r#"{"version": 1, "title": "Birds", "files": [{"name": "a.lp", "text": "a."}]}"#;
        let files = vec![File { name: "a.lp".into(), text: "a.".into() }];
        assert_eq!(Session::from_json(json), Ok(Session::new("Birds".into(), files)));
    }

    #[test]
    fn a_newer_document_is_refused_whatever_its_shape() {
        let json = r#"{"version": 2, "files": {"a.lp": "a."}}"#;
        assert_eq!(Session::from_json(json), Err(SessionError::Newer { version: 2 }));
    }

    #[test]
    fn a_damaged_document_is_refused() {
        for json in ["", "{", r#"{"version": 1}"#, r#"{"version": 0, "title": "", "files": []}"#] {
            assert!(matches!(Session::from_json(json), Err(SessionError::Damaged { .. })), "{json}");
        }
    }
}
