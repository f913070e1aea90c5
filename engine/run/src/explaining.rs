//! `explain`, `coverage` and `space`.

use rulesmith_learn::Stopped;
use rulesmith_protocol::{Command, File, Report};

use crate::Run;

impl Run<'_> {
    pub(crate) fn explain(&mut self, _command: Command, _files: Vec<File>) -> Result<Report, Stopped> {
        Ok(Report::Unfinished)
    }
}
