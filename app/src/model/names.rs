//! Names for files and pieces of work.

/// `wanted`, or if that is taken, the first of `name-2.lp`, `name-3.lp` and so on that is not.
pub fn unique(wanted: &str, taken: &[String]) -> String {
    let (stem, extension) = wanted.split_at(wanted.rfind('.').filter(|&dot| dot > 0).unwrap_or(wanted.len()));
    let numbered = (2..).map(|number| format!("{stem}-{number}{extension}"));
    std::iter::once(wanted.to_owned()).chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}

/// A file's name without its extension.
pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| if stem.is_empty() { name } else { stem })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_taken_name_gets_a_number_before_its_extension() {
        let taken = ["a.lp", "a-2.lp", "notes"].map(String::from);
        assert_eq!(["a.lp", "b.lp", "notes"].map(|name| unique(name, &taken)), ["a-3.lp", "b.lp", "notes-2"]);
    }
}
