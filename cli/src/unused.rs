//! Warns of flags that mean nothing for the files at hand. `learn` has those of every subject.

use rulesmith_protocol::{Command, Diagnostic, Options, Request, Severity, Subject};
use serde::Serialize;
use serde_json::json;

use crate::messages;
use crate::tasks::Wishes;

/// The names of the options that differ from their defaults.
fn given<T: Default + Serialize>(options: &T) -> Vec<String> {
    let (options, usual) = (json!(options), json!(T::default()));
    let all = options.as_object().into_iter().flatten();
    all.filter(|&(name, value)| usual[name] != *value).map(|(name, _)| name.clone()).collect()
}

fn those(options: &Options, names: &[&str]) -> Vec<String> {
    given(options).into_iter().filter(|name| names.contains(&&name[..])).collect()
}

pub fn warn(request: &Request, wishes: &Wishes) {
    let (options, subject) = (&request.options, request.subject());
    let (mut unused, reason) = match (request.command, subject) {
        (Command::Simulate, _) if options.stochastic.policy => (Vec::new(), "on a log"),
        (Command::Simulate, _) if options.stochastic.standard_queries => {
            let mut unused = given(options);
            unused.retain(|name| {
                !["world", "standard_queries", "time_limit", "memory_limit"].contains(&&name[..])
            });
            (unused, "with `--standard-queries`")
        }
        (Command::Simulate, _) => {
            let mut unused = [given(&options.stochastic), those(options, &["learner", "effort"])].concat();
            unused.retain(|name| !["world", "moves", "compare"].contains(&&name[..]));
            (unused, if options.stochastic.compare { "with `--compare`" } else { "without `--policy`" })
        }
        (_, Subject::Logic) => return,
        (_, Subject::Ontology) => {
            ([given(&options.stochastic), given(&options.modal)].concat(), "on a knowledge base")
        }
        (_, Subject::Stochastic) => (
            [given(&options.ontology), given(&options.modal), those(options, &["seed"])].concat(),
            "on a log",
        ),
        (_, Subject::Modal) => (
            [given(&options.ontology), given(&options.stochastic), those(options, &["seed"])].concat(),
            "on a modal theory",
        ),
    };
    unused.extend(those(options, &["all", "iter", "stop_at_cost", "noisy", "encoding", "questions"]));
    unused.extend(wishes.write.then(|| "write".to_owned()));
    // A knowledge base may have programs among its files, and it has `--verbosity` for its steps.
    match subject {
        Subject::Ontology => unused.extend(wishes.steps.then(|| "steps".to_owned())),
        _ => unused.extend(those(options, &["const", "dialect"])),
    }
    unused.sort();
    unused.dedup();
    for name in unused {
        messages::print(
            &warning(format!("`--{}` has no effect {reason}", name.replace('_', "-"))),
            &Default::default(),
        );
    }
}

fn warning(message: String) -> Diagnostic {
    let (location, label, related, notes, fix) = Default::default();
    let (severity, code) = (Severity::Warning, "unused-option".to_owned());
    Diagnostic { severity, code, message, location, label, related, notes, fix }
}
