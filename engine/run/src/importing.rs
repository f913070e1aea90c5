//! Tables, made into facts and examples.

use rulesmith_assist::import::{Failure, import};
use rulesmith_learn::Stopped;
use rulesmith_logic::{Diagnostic, Span};
use rulesmith_protocol::{File, Report};

use crate::Run;
use crate::reading::sources;

impl Run<'_> {
    pub(crate) fn import(&mut self, files: Vec<File>) -> Result<Report, Stopped> {
        let sources = sources(files)?;
        let [table] = sources.files() else {
            let error = Diagnostic::error("bad-import", Span::NOWHERE, "import one table at a time");
            return Err(Stopped::Invalid(vec![error]));
        };
        let imported = import(table, &self.options.import.clone().unwrap_or_default(), self.budget);
        self.reporter.set_sources(sources);
        match imported {
            Ok((report, warnings)) => {
                self.reporter.diagnose(warnings);
                Ok(Report::Importing(report.into()))
            }
            Err(Failure::Refused(error)) => Err(Stopped::Invalid(vec![*error])),
            Err(Failure::Limit(limit)) => Err(limit.into()),
        }
    }
}
