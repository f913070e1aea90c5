//! Which of a folder's files make its task.

use rulesmith_protocol::has_extension;
use rulesmith_protocol::importing::is_table;

const PROGRAMS: [&str; 10] = ["lp", "las", "pl", "b", "f", "n", "kif", "plm", "ttl", "modal"];

/// Keeps the programs and theories of a folder, or its tables if it has none, in the order of their names.
pub fn task_in<T>(mut files: Vec<(String, T)>) -> Vec<(String, T)> {
    files.retain(|(name, _)| !name.starts_with('.'));
    let has_program = files.iter().any(|(name, _)| has_extension(name, &PROGRAMS));
    files.retain(|(name, _)| if has_program { has_extension(name, &PROGRAMS) } else { is_table(name) });
    files.sort_by(|a, b| a.0.cmp(&b.0));
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_count_only_in_a_folder_with_no_program() {
        let kept = |names: &str| {
            let files = task_in(names.split(' ').map(|it| (it.to_owned(), ())).collect());
            Vec::from_iter(files.into_iter().map(|it| it.0)).join(" ")
        };
        assert_eq!(kept("exs.pl BK.PL ._bk.pl results.csv README.md"), "BK.PL exs.pl");
        assert_eq!(kept("b.tsv .x.lp a.csv photo.png"), "a.csv b.tsv");
    }
}
