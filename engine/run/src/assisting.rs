//! An editor's help.

use rulesmith_learn::Stopped;
use rulesmith_protocol::{File, Report};

use crate::Run;

impl Run<'_> {
    pub(crate) fn assist(&mut self, _files: Vec<File>) -> Result<Report, Stopped> {
        Ok(Report::Unfinished)
    }
}
