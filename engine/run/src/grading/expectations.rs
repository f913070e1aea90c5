//! The lines of a test that say what should be so: `% expect not: flies(pingu)`, behind any language's comment mark.

use rulesmith_logic::source::Source;
use rulesmith_logic::{Diagnostic, Sources, Span};
use rulesmith_protocol::exercise::Check;

use super::{Judged, Problems};

#[derive(Clone, Copy, Debug)]
pub struct Expectation<'a> {
    /// What stands between `expect` and the colon.
    pub manner: &'a str,
    pub goal: &'a str,
    /// The goal's.
    pub span: Span,
    pub file: &'a str,
}

impl Expectation<'_> {
    /// `wrong` is what came instead, if anything did.
    pub fn check(&self, text: String, wrong: Option<String>) -> Check {
        Check { text, file: self.file.to_owned(), hidden: false, passed: wrong.is_none(), detail: wrong }
    }
}

/// Those of some of the `sources`. A manner that is not listed is an error, since its check would never be made.
pub fn read<'a>(tests: &'a [Source], manners: &[&str], sources: &Sources) -> Judged<Vec<Expectation<'a>>> {
    let mut found = Vec::new();
    for test in tests {
        for line in test.text.lines() {
            let rest = line.trim_start_matches([' ', '\t', '%', ';', '-', '#']).strip_prefix("expect");
            let Some((manner, goal)) =
                rest.filter(|it| it.starts_with([' ', ':'])).and_then(|it| it.split_once(':'))
            else {
                continue;
            };
            let (manner, goal) = (manner.trim(), goal.trim());
            let start = test.start + (goal.as_ptr().addr() - test.text.as_ptr().addr()) as u32;
            let span = Span::new(start, start + goal.len() as u32);
            if !manners.contains(&manner) {
                let known =
                    Vec::from_iter(manners.iter().map(|it| format!("`{}:`", format!("expect {it}").trim())));
                let error =
                    Diagnostic::error("expectation", span, format!("there is no `expect {manner}:` here"));
                return Err(Problems::at(
                    sources,
                    vec![error.note(format!("write one of {}", known.join(", ")))],
                ));
            }
            found.push(Expectation { manner, goal, span, file: &test.name });
        }
    }
    Ok(found)
}
