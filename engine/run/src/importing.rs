//! Tables, made into facts and examples.

use rulesmith_learn::Stopped;
use rulesmith_protocol::{File, Report};

use crate::Run;

impl Run<'_> {
    pub(crate) fn import(&mut self, _files: Vec<File>) -> Result<Report, Stopped> {
        Ok(Report::Unfinished)
    }
}
