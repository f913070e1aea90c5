//! One reversible spelling in clingo's syntax for every name.

/// What stands before a name that starts with no letter of ASCII, and before the keyword `not`.
const LEAD: &str = "__x";

/// A name as an identifier. A leading capital becomes `_` and the small letter. Before a letter or a digit, a
/// hyphen becomes `'` and a space `''`. Any other character is its code in hexadecimal, as in `'_2e_`.
pub fn spell(name: &str) -> String {
    let mut out = String::with_capacity(name.len() + 1);
    let mut rest = name.chars().peekable();
    match rest.next_if(char::is_ascii_uppercase) {
        Some(capital) => out.extend(['_', capital.to_ascii_lowercase()]),
        None if name != "not" && rest.peek().is_some_and(char::is_ascii_lowercase) => {}
        None => out.push_str(LEAD),
    }
    while let Some(character) = rest.next() {
        let joins = rest.peek().is_some_and(char::is_ascii_alphanumeric);
        match character {
            '-' if joins => out.push('\''),
            ' ' if joins => out.push_str("''"),
            _ if character.is_ascii_alphanumeric() || character == '_' => out.push(character),
            _ => out.push_str(&format!("'_{:x}_", u32::from(character))),
        }
    }
    out
}

/// The name that [`spell`] spells so, if there is one.
pub fn unspell(identifier: &str) -> Option<String> {
    let (mut name, mut rest) = match (identifier.strip_prefix(LEAD), identifier.strip_prefix('_')) {
        (Some(rest), _) => (String::new(), rest),
        (_, Some(rest)) => (rest.get(..1)?.to_ascii_uppercase(), &rest[1..]),
        _ => (String::new(), identifier),
    };
    while let Some((plain, escape)) = rest.split_once('\'') {
        name.push_str(plain);
        let (character, after) = match (escape.strip_prefix('_'), escape.strip_prefix('\'')) {
            (Some(code), _) => {
                let (code, after) = code.split_once('_')?;
                (char::from_u32(u32::from_str_radix(code, 16).ok()?)?, after)
            }
            (_, Some(after)) => (' ', after),
            _ => ('-', escape),
        };
        name.push(character);
        rest = after;
    }
    name.push_str(rest);
    (spell(&name) == identifier).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_names_stay_readable() {
        let names = ["surfaceType", "Roadway", "road-1", "Soil type", "1-1st-Infantry", "not", "pH (%)"];
        let spelt = "surfaceType _roadway road'1 _soil''type __x1'1st'Infantry __xnot pH'_20_'_28_'_25_'_29_";
        assert_eq!(names.map(spell).join(" "), spelt);
        assert_eq!(["a'", "_1", "__a"].map(unspell), [None, None, None]);
    }

    #[test]
    fn every_short_name_reads_back() {
        let alphabet = ["", "a", "x", "X", "_", "-", " ", "'", "2", "é"];
        for number in 0..100_000usize {
            let name = String::from_iter((0..5).map(|place| alphabet[number / 10usize.pow(place) % 10]));
            assert_eq!(unspell(&spell(&name)), Some(name));
        }
    }
}
