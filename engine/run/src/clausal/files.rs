//! Which file of a task is which.

use rulesmith_formats::Includes;
use rulesmith_formats::prolog::{Reader, Section, read_aleph};
use rulesmith_learn::{Stopped, clauses};
use rulesmith_logic::task::clausal::Clausal;
use rulesmith_logic::{Diagnostic, Sources, Span};
use rulesmith_protocol::{File, has_extension};

use super::popper;
use crate::Run;
use crate::reading::{Files, sources};

fn last_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

fn is_poppers(name: &str) -> bool {
    ["bias.pl", "bk.pl", "exs.pl"].iter().any(|it| it.eq_ignore_ascii_case(last_name(name)))
}

/// Whether a text has one of Aleph's directives at the start of a line.
fn declares(text: &str, directives: &[&str]) -> bool {
    let mut goals =
        text.lines().filter_map(|line| line.trim_start_matches(['\u{feff}', ' ', '\t']).strip_prefix(":-"));
    goals.any(|goal| directives.iter().any(|it| goal.trim_start().starts_with(it)))
}

fn is_alephs(name: &str, text: &str) -> bool {
    has_extension(name, &["b"])
        || (has_extension(name, &["pl"]) || !last_name(name).contains('.'))
            && declares(text, &["modeh(", "determination(", "begin_in_pos"])
}

/// Whether the files are a task of Popper or Aleph. Any other `.pl` file is an answer set program.
pub fn claims(files: &[File]) -> bool {
    files.iter().any(|it| {
        is_poppers(&it.name) || has_extension(&it.name, &["f", "n"]) || is_alephs(&it.name, &it.text)
    })
}

/// The place among the sources of a file that lies beside another.
fn beside(known: usize, name: &str, sources: &mut Sources, includes: &mut Files) -> Option<usize> {
    let given = sources.files().iter().position(|it| last_name(&it.name).eq_ignore_ascii_case(name));
    given.or_else(|| {
        let (name, text) = includes.open(&sources.files()[known].name, name).ok()??;
        sources.add(name, text)?;
        Some(sources.files().len() - 1)
    })
}

fn missing(name: &str, note: &str) -> Diagnostic {
    Diagnostic::error("missing-file", Span::NOWHERE, format!("the task has no `{name}`")).note(note)
}

impl Run<'_> {
    /// The task, and whether it has no error.
    pub(super) fn read_clausal(&mut self, files: Vec<File>) -> Result<(Clausal, bool), Stopped> {
        let mut includes =
            Files { host: self.reporter.host, names: files.iter().map(|it| it.name.clone()).collect() };
        let (mut sources, mut reader) = (sources(files)?, Reader::new(&mut self.terms));
        let first = |test: &dyn Fn(&str, &str) -> bool| {
            sources.files().iter().position(|it| test(&it.name, &it.text))
        };
        let aleph = first(&|name, _| has_extension(name, &["b"]))
            .or_else(|| first(&|_, text| declares(text, &["begin_in_pos"])));
        let task = match (
            aleph,
            first(&|name, _| is_poppers(name)),
            first(&is_alephs).or_else(|| first(&|name, _| has_extension(name, &["f", "n"]))),
        ) {
            (None, Some(known), _) => self.popper(known, &mut reader, &mut sources, &mut includes),
            (main, _, other) => {
                self.aleph(main.or(other).unwrap_or(0), &mut reader, &mut sources, &mut includes)
            }
        };
        let mut is_whole = !reader.found.diagnostics.iter().any(Diagnostic::is_error);
        let unused =
            sources.files().iter().enumerate().filter(|(place, _)| is_whole && !reader.done.contains(place));
        let unused = Vec::from_iter(unused.map(|(_, file)| {
            Diagnostic::warning(
                "unused-file",
                Span::new(file.start, file.start),
                format!("`{}` is no part of the task, and no file consults it", file.name),
            )
        }));
        self.reporter.set_sources(sources);
        let mut task = task?;
        reader.add_library(&mut self.terms, self.budget)?;
        task.clauses = reader.found.clauses;
        self.reporter.diagnose(reader.found.diagnostics.into_iter().chain(unused));
        // A clause that could not be read may be the very one that defines a predicate.
        is_whole &= !task.heads.is_empty();
        if is_whole {
            let warnings = clauses::lint(&task, &self.terms).into_iter();
            self.reporter.diagnose(warnings.take(50));
        }
        Ok((task, is_whole))
    }

    fn popper(
        &mut self,
        known: usize,
        reader: &mut Reader,
        sources: &mut Sources,
        includes: &mut Files,
    ) -> Result<Clausal, Stopped> {
        let mut bias = None;
        for (name, section) in
            [("bk.pl", Some(Section::Background)), ("exs.pl", Some(Section::Labelled)), ("bias.pl", None)]
        {
            match (beside(known, name, sources, includes), section) {
                (Some(place), Some(section)) => {
                    reader.consult(place, section, sources, includes, &mut self.terms, self.budget)?
                }
                (Some(place), None) => bias = Some(place),
                (None, _) => reader
                    .found
                    .diagnostics
                    .push(missing(name, "a task of Popper is `bias.pl`, `bk.pl` and `exs.pl`")),
            }
        }
        reader.ignore_directives(&self.terms);
        reader.done.extend(bias);
        popper::read(
            bias.map(|place| &sources.files()[place]),
            reader,
            self.options.noisy,
            &mut self.terms,
            self.budget,
        )
    }

    fn aleph(
        &mut self,
        known: usize,
        reader: &mut Reader,
        sources: &mut Sources,
        includes: &mut Files,
    ) -> Result<Clausal, Stopped> {
        let name = last_name(&sources.files()[known].name).to_owned();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let is_split = has_extension(&name, &["b", "f", "n"]);
        for (letter, section) in
            [("b", Section::Background), ("f", Section::Positive), ("n", Section::Negative)]
        {
            let name = format!(
                "{stem}.{}",
                if extension.contains(char::is_uppercase) {
                    letter.to_uppercase()
                } else {
                    letter.to_owned()
                }
            );
            let place = if section == Section::Background && !is_split {
                Some(known)
            } else {
                beside(known, &name, sources, includes)
            };
            match place {
                Some(place) => reader.consult(place, section, sources, includes, &mut self.terms, self.budget)?,
                None if section == Section::Negative || !reader.found.examples.is_empty() => {}
                None => reader.found.diagnostics.push(missing(&name, "a task of Aleph is a `.b` file, with its examples in a `.f` and perhaps a `.n` of the same name")),
            }
        }
        Ok(read_aleph(reader, &mut self.terms))
    }
}
