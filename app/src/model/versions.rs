//! The files of each entry of a history. The newest are kept whole, and the others as differences from the next.
//! So the oldest can always be dropped, and a hundred runs on a large text take little more room than one.

use std::collections::HashMap;

use rulesmith_protocol::{EarlierFile, Entry, File};

/// A shorter run of lines takes more room to point at than to repeat.
const SHORTEST_RUN: usize = 16;

fn lines_of<'a>(files: &'a [File], name: &str) -> Vec<&'a str> {
    files.iter().find(|it| it.name == name).map_or(Vec::new(), |it| it.text.split_inclusive('\n').collect())
}

fn told_by(file: &File, later: &[File]) -> EarlierFile {
    let (lines, later) = (Vec::from_iter(file.text.split_inclusive('\n')), lines_of(later, &file.name));
    let (mut pieces, mut text, mut places) = (Vec::new(), String::new(), None);
    let (mut place, mut expected) = (0, 0);
    while let Some(&line) = lines.get(place) {
        let start = if later.get(expected) == Some(&line) {
            expected
        } else {
            let places: &HashMap<&str, usize> =
                places.get_or_insert_with(|| later.iter().copied().zip(0..later.len()).rev().collect());
            places.get(line).copied().unwrap_or(later.len())
        };
        let count = lines[place..].iter().zip(&later[start..]).take_while(|(a, b)| a == b).count();
        if later[start..start + count].iter().map(|it| it.len()).sum::<usize>() < SHORTEST_RUN {
            text.push_str(line);
            place += 1;
        } else {
            pieces.push((std::mem::take(&mut text), start as u32, count as u32));
            (place, expected) = (place + count, start + count);
        }
    }
    pieces.extend((!text.is_empty()).then_some((text, 0, 0)));
    EarlierFile { name: file.name.clone(), pieces }
}

/// `None` if the document is damaged.
fn rebuilt(files: &[EarlierFile], later: &[File]) -> Option<Vec<File>> {
    let mut room = rulesmith_protocol::SIZE_LIMIT;
    let rebuild = |file: &EarlierFile| {
        let (later, mut text) = (lines_of(later, &file.name), String::new());
        for (own, start, count) in &file.pieces {
            for part in [&own[..]].iter().chain(later.get(*start as usize..)?.get(..*count as usize)?) {
                room = room.checked_sub(part.len())?;
                text.push_str(part);
            }
        }
        Some(File { name: file.name.clone(), text })
    };
    files.iter().map(rebuild).collect()
}

/// The files of the entry at `place`, if it has them.
pub fn files_at(history: &[Entry], place: usize) -> Option<Vec<File>> {
    history.get(place).filter(|entry| !entry.files.is_empty())?;
    let mut entries = history[place..].iter().rev().filter(|entry| !entry.files.is_empty());
    entries.try_fold(Vec::new(), |later, entry| rebuilt(&entry.files, &later))
}

pub fn newest(history: &[Entry]) -> Option<Vec<File>> {
    files_at(history, history.iter().rposition(|entry| !entry.files.is_empty())?)
}

/// Gives `files` to the last entry, which has none.
pub fn keep(history: &mut [Entry], files: &[File]) {
    let earlier = newest(history).unwrap_or_default();
    if let Some(entry) = history.iter_mut().rfind(|entry| !entry.files.is_empty()) {
        entry.files = earlier.iter().map(|file| told_by(file, files)).collect();
    }
    let whole = |it: &File| EarlierFile { name: it.name.clone(), pieces: vec![(it.text.clone(), 0, 0)] };
    history.last_mut().into_iter().for_each(|last| last.files = files.iter().map(whole).collect());
}

/// Drops the files of the older half of the entries that have any. Gives `false` if none has.
pub fn forget_some(history: &mut [Entry]) -> bool {
    let mut kept = Vec::from_iter(history.iter_mut().filter(|entry| !entry.files.is_empty()));
    let count = kept.len().div_ceil(2);
    kept[..count].iter_mut().for_each(|entry| entry.files.clear());
    count > 0
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rulesmith_protocol::Act;

    use super::*;

    fn add(history: &mut Vec<Entry>, files: &[File]) {
        history.push(Entry { at: 0, act: Act::Edited, files: Vec::new() });
        keep(history, files);
    }

    fn file(name: &str, lines: &[String]) -> File {
        File { name: name.into(), text: lines.join("\n") }
    }

    #[test]
    fn every_version_comes_back_after_random_edits() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let (mut history, mut versions, mut lines) = (Vec::new(), Vec::new(), Vec::<String>::new());
        for _ in 0..100 {
            for _ in 0..random.random_range(0..6) {
                let start = random.random_range(0..=lines.len());
                let end = random.random_range(start..=lines.len().min(start + 2));
                let new =
                    (0..random.random_range(0..4)).map(|_| "é(fact). ".repeat(random.random_range(0..5)));
                lines.splice(start..end, new.collect::<Vec<_>>());
            }
            let name = ["b.lp", "c.lp"][usize::from(random.random_ratio(1, 8))];
            let files = vec![file("a.lp", &lines), file(name, &lines[..lines.len() / 2])];
            if random.random_ratio(1, 5) {
                history.push(Entry { at: 0, act: Act::Undone, files: Vec::new() });
                versions.push(None);
            }
            add(&mut history, &files);
            versions.push(Some(files));
        }
        let all = |history: &[Entry]| Vec::from_iter((0..history.len()).map(|it| files_at(history, it)));
        assert_eq!(all(&history), versions);
        assert!(forget_some(&mut history));
        versions.iter_mut().filter(|it| it.is_some()).take(50).for_each(|it| *it = None);
        assert_eq!(all(&history), versions);
    }

    #[test]
    fn many_versions_of_a_large_text_take_the_room_of_one() {
        let (mut history, mut lines) =
            (Vec::new(), Vec::from_iter((0..2000).map(|it| format!("edge({it},a)."))));
        for round in 0..20 {
            (lines[round], lines[1999 - round]) = (format!("p({round})."), format!("q({round})."));
            add(&mut history, &[file("a.lp", &lines)]);
        }
        assert!(serde_json::to_string(&history).unwrap().len() < file("a.lp", &lines).text.len() * 5 / 4);
    }

    #[test]
    fn a_version_that_points_past_the_next_is_refused() {
        let mut history = Vec::new();
        (0..2).for_each(|_| add(&mut history, &[file("a.lp", &["a.".into()])]));
        history[0].files[0].pieces = vec![(String::new(), u32::MAX, u32::MAX)];
        assert_eq!(files_at(&history, 0), None);
    }
}
