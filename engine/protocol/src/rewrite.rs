//! Writes a revision back into the person's files.

use std::ops::Range;

use crate::{Change, File, Location};

/// The files that change, with their new text. Each revised statement is replaced, and all else stays as it was.
/// New rules follow the last revised one, or else go before the first case or step.
///
/// `None` if a change names a statement that the files do not have.
pub fn rewrite(files: &[File], changes: &[Change]) -> Option<Vec<File>> {
    let statements = |change: &Change| {
        let directive = if change.auxiliary { "" } else { "#revisable " };
        Vec::from_iter(change.added.iter().map(|rule| format!("{directive}{rule}")))
    };
    let mut edits: Vec<(usize, Range<usize>, Vec<String>)> = Vec::new();
    for change in changes {
        let Some(location) = &change.location else { continue };
        let file = files.iter().position(|file| file.name == location.file)?;
        let range = range(&files[file].text, location)?;
        let old = files[file].text.get(range.clone()).filter(|text| text.starts_with("#revisable"))?;
        let mut lines = [comments(old), statements(change)].concat();
        // What follows a deleted rule must not end up in its last comment.
        lines.extend((change.added.is_empty() && !lines.is_empty()).then(String::new));
        edits.push((file, range, lines));
    }
    // An auxiliary rule inside a case or a step would belong to that alone, so new rules go before the first.
    let new: Vec<String> =
        changes.iter().filter(|change| change.location.is_none()).flat_map(statements).collect();
    if !new.is_empty() {
        let file = edits.last().map_or_else(
            || files.iter().position(|it| it.text.contains("#revisable")).unwrap_or(0),
            |it| it.0,
        );
        let text = &files.get(file)?.text;
        let end = first_section(text);
        match edits.last_mut().filter(|(_, range, _)| range.end <= end) {
            Some((_, _, lines)) => lines.extend(new),
            None => {
                let gap = (!text[..end].is_empty() && !text[..end].ends_with('\n')).then(String::new);
                edits.push((file, end..end, gap.into_iter().chain(new).chain([String::new()]).collect()));
            }
        }
    }
    edits.sort_by_key(|(file, range, _)| std::cmp::Reverse((*file, range.start, range.end)));
    let mut changed: Vec<File> = Vec::new();
    for group in edits.chunk_by(|a, b| a.0 == b.0) {
        let mut file = files[group[0].0].clone();
        group.iter().for_each(|(_, range, lines)| file.text.replace_range(range.clone(), &lines.join("\n")));
        changed.insert(0, file);
    }
    Some(changed)
}

fn range(text: &str, location: &Location) -> Option<Range<usize>> {
    let offset = |line: u32, column: u32| {
        let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)? as usize).map(str::len).sum();
        let mut places = text[start..].char_indices().map(|(place, _)| start + place).chain([text.len()]);
        places.nth(column.checked_sub(1)? as usize)
    };
    Some(offset(location.line, location.column)?..offset(location.end_line, location.end_column)?)
}

/// Where the first `#case` or `#step` starts, or else the end.
fn first_section(text: &str) -> usize {
    let (comments, strings) = comments_and_strings(text);
    let is_code = |place: &usize| !comments.iter().chain(&strings).any(|it| it.contains(place));
    let starts = |keyword| text.match_indices(keyword).map(|(place, _)| place).find(is_code);
    ["#case", "#step"].into_iter().filter_map(starts).min().unwrap_or(text.len())
}

fn comments(statement: &str) -> Vec<String> {
    comments_and_strings(statement).0.into_iter().map(|range| statement[range].to_owned()).collect()
}

fn comments_and_strings(text: &str) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
    let (mut comments, mut strings, mut characters) = (Vec::new(), Vec::new(), text.char_indices());
    while let Some((start, character)) = characters.next() {
        let rest = &text[start..];
        if character == '"' {
            while let Some((_, inner)) = characters.next().filter(|(_, inner)| *inner != '"') {
                characters.by_ref().take(usize::from(inner == '\\')).for_each(drop);
            }
            strings.push(start..characters.offset());
        } else if character == '%' {
            let mut depth = 0;
            let closes_block = |place: &usize| {
                depth += i32::from(rest.as_bytes()[*place..].starts_with(b"%*"));
                depth -= i32::from(rest.as_bytes()[..*place].ends_with(b"*%"));
                depth == 0
            };
            let length =
                if rest.starts_with("%*") { (0..=rest.len()).find(closes_block) } else { rest.find('\n') };
            let comment = &rest[..length.unwrap_or(rest.len())];
            characters.by_ref().take(comment.chars().count() - 1).for_each(drop);
            comments.push(start..start + comment.len());
        }
    }
    (comments, strings)
}
