//! A table's words as the language spells them.

use rulesmith_logic::print::spell;
use rustc_hash::FxHashSet;

const ACCENTS: [(&str, &str); 14] = [
    ("àáâãäå", "a"),
    ("çč", "c"),
    ("èéêëě", "e"),
    ("ìíîï", "i"),
    ("ł", "l"),
    ("ñń", "n"),
    ("òóôõöø", "o"),
    ("śš", "s"),
    ("ùúûü", "u"),
    ("ýÿ", "y"),
    ("žź", "z"),
    ("ß", "ss"),
    ("æ", "ae"),
    ("œ", "oe"),
];

pub(super) fn is_plain(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_lowercase())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        && name != "not"
}

/// A cell's text, exactly: as a constant if it can be one, and else as a string.
pub(super) fn term(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// `Soil type` is `soil_type`. A heading in another script keeps its one reversible spelling.
pub(super) fn predicate(heading: &str) -> String {
    if is_plain(heading) {
        return heading.to_owned();
    }
    let (mut name, mut last) = (String::new(), ' ');
    for character in heading.chars() {
        if character.is_alphanumeric() {
            let starts_word =
                !last.is_alphanumeric() || last.is_lowercase() && character.is_uppercase() && name.len() > 1;
            name.extend((starts_word && !name.is_empty()).then_some('_'));
            for small in character.to_lowercase() {
                match ACCENTS.iter().find(|it| it.0.contains(small)) {
                    Some((_, plain)) => name.push_str(plain),
                    None => name.push(small),
                }
            }
        }
        last = character;
    }
    [name.clone(), format!("c_{name}")]
        .into_iter()
        .find(|it| is_plain(it) && !name.is_empty())
        .unwrap_or_else(|| spell(heading))
}

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut numbered = std::iter::once(wanted.to_owned()).chain((2..).map(|it| format!("{wanted}_{it}")));
        numbered.find(|it| self.0.insert(it.clone())).unwrap_or_default()
    }
}

/// Text for a comment, which a line break would end.
pub(super) fn on_one_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_become_readable_predicates() {
        let headings =
            ["Soil type", "pH (%)", "surfaceType", "SepalLength", "Größe", "2024 yield", "not", "雨", "%"];
        let names = "soil_type ph surfaceType sepal_length grosse c_2024_yield c_not __x'_96e8_ __x'_25_";
        assert_eq!(headings.map(predicate).join(" "), names);
    }
}
