//! Reads a job's options, which are the command's long flags.
//!
//! The protocol reads them leniently, so that old releases can open new sessions. A job is read strictly, since
//! a misspelt limit must not be passed over.

use rulesmith_protocol::Options;
use serde::Deserialize;
use serde_json::{Map, Value, json};

/// Flags that only lay out what a terminal shows.
const OF_PRINTING: [&str; 8] = ["json", "out_atomf", "out_ifs", "outf", "stats", "steps", "verbose", "warn"];

/// An error is a clause that names the option.
pub fn read(given: Map<String, Value>) -> Result<Options, String> {
    let mut all = Map::new();
    for (name, value) in given.into_iter().filter(|(name, _)| !OF_PRINTING.contains(&&name[..])) {
        let shown: String = name.chars().take(100).collect();
        let wrong = |cause: String| {
            format!("the option `{shown}` is wrong: {}", cause.chars().take(200).collect::<String>())
        };
        let (is_flag, fields) = (name == "quiet", fields(&name, value).map_err(|it| wrong(it.to_owned()))?);
        // An option exists if a value that suits none is refused for it.
        if !is_flag && Options::deserialize(json!({ name: [[[{}]]] })).is_ok() {
            return Err(format!("there is no option `{shown}`"));
        }
        Options::deserialize(&fields).map_err(|error| wrong(error.to_string()))?;
        all.extend(fields.as_object().cloned().unwrap_or_default());
    }
    Options::deserialize(all).map_err(|error| error.to_string())
}

/// The protocol's fields for a flag. A few of clingo's flags have shapes of their own.
fn fields(name: &str, value: Value) -> Result<Value, &'static str> {
    Ok(match (name, &value) {
        ("quiet", _) => match value.to_string().trim_matches('"') {
            "0" | "false" => json!({"print": "all"}),
            "1" => json!({"print": "last"}),
            "2" | "true" => json!({"print": "none"}),
            _ => return Err("it is 0, 1 or 2"),
        },
        ("project", &Value::Bool(is_on)) => json!({"project": if is_on { "auto" } else { "no" }}),
        ("const", Value::String(_)) => json!({"const": [value]}),
        ("opt_mode", Value::String(text)) if text.contains(',') => {
            let mut parts = text.split(',');
            let mode = parts.next();
            let bounds: Result<Vec<i64>, _> = parts.map(str::parse).collect();
            json!({"opt_mode": mode, "opt_bound": bounds.map_err(|_| "its bounds are integers")?})
        }
        ("time_limit", _) if value.as_f64().is_some_and(|it| it < 0.0) => {
            return Err("it is 0 or more seconds");
        }
        _ => json!({ name: value }),
    })
}

#[cfg(test)]
mod tests {
    use rulesmith_protocol::{OptMode, Print, Project};

    use super::*;

    fn of(options: Value) -> Result<Options, String> {
        read(serde_json::from_value(options).unwrap())
    }

    #[test]
    fn flags_are_read_as_the_command_line_has_them() {
        let flags =
            json!({"quiet": 1, "project": true, "opt_mode": "optN,3,-4", "const": "n=5", "stats": true});
        let (print, project, opt_mode) = (Print::Last, Project::Auto, OptMode::OptN);
        let (opt_bound, constants) = (vec![3, -4], vec!["n=5".to_owned()]);
        let expected = Options { print, project, opt_mode, opt_bound, constants, ..Options::default() };
        assert_eq!(of(flags).as_ref(), Ok(&expected));
        assert_eq!(of(json!(expected)), Ok(expected));
    }

    #[test]
    fn a_wrong_option_is_named() {
        for (name, value) in
            [("timelimit", json!(1)), ("time_limit", json!(-1)), ("models", json!("x")), ("quiet", json!(3))]
        {
            assert!(of(json!({ name: value })).unwrap_err().contains(&format!("option `{name}`")), "{name}");
        }
    }
}
