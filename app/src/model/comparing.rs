//! How two versions of a piece of work differ, line by line.

use std::collections::HashSet;

use rulesmith_protocol::File;
use similar::{Algorithm, ChangeTag, DiffOp};

/// Unchanged lines on each side of a change.
const CONTEXT: usize = 2;
/// The search for the shortest difference takes quadratic time, so past this many changed lines it is not made.
const MOST_COMPARED: usize = 4000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// Starts a run of changes: the file, and the number of the line in its later version.
    Place(String, usize),
    Same(String),
    Removed(String),
    Added(String),
}

fn operations(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    // Lines that one side lacks, and neighbours that have parted, bound the length of the difference roughly.
    let neighbours: HashSet<&[&str]> = new.windows(2).collect();
    let parted = old.windows(2).filter(|pair| !neighbours.contains(pair)).count();
    if parted + old.len().abs_diff(new.len()) > MOST_COMPARED && parted > MOST_COMPARED / 10 {
        return vec![DiffOp::Replace { old_index: 0, old_len: old.len(), new_index: 0, new_len: new.len() }];
    }
    similar::capture_diff_slices(Algorithm::Myers, old, new)
}

pub fn compare(earlier: &[File], later: &[File]) -> Vec<Line> {
    fn lines<'a>(files: &'a [File], name: &str) -> Vec<&'a str> {
        files.iter().filter(|it| it.name == name).flat_map(|it| it.text.lines()).collect()
    }
    let gone = earlier.iter().filter(|file| later.iter().all(|it| it.name != file.name));
    let mut all = Vec::new();
    for File { name, .. } in later.iter().chain(gone) {
        let (old, new) = (lines(earlier, name), lines(later, name));
        for group in similar::group_diff_ops(operations(&old, &new), CONTEXT) {
            all.push(Line::Place(name.clone(), group[0].new_range().start + 1));
            all.extend(group.iter().flat_map(|it| it.iter_changes(&old, &new)).map(
                |change| match change.tag() {
                    ChangeTag::Equal => Line::Same(change.value().to_owned()),
                    ChangeTag::Delete => Line::Removed(change.value().to_owned()),
                    ChangeTag::Insert => Line::Added(change.value().to_owned()),
                },
            ));
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changed_added_and_removed_files_are_listed_and_equal_ones_are_not() {
        let files =
            |all: [(&str, &str); 3]| all.map(|(name, text)| File { name: name.into(), text: text.into() });
        let earlier = files([("same", "x\n"), ("a", "1\n2\n3\n4\n5"), ("gone", "g")]);
        let later = files([("same", "x\n"), ("a", "1\n2\n3\n4\nfive"), ("new", "n")]);
        let [same, removed, added] =
            [Line::Same, Line::Removed, Line::Added].map(|line| move |it: &str| line(it.into()));
        let place = |name: &str, line| Line::Place(name.into(), line);
        let expected = [
            vec![place("a", 3), same("3"), same("4"), removed("5"), added("five")],
            vec![place("new", 1), added("n"), place("gone", 1), removed("g")],
        ];
        assert_eq!(compare(&earlier, &later), expected.concat());
    }
}
