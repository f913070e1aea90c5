//! The texts of identifiers, variables and strings, stored once each.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The text of an identifier, a variable or a string. Names order by first use, not by spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

impl Name {
    /// The empty name, which tuples have.
    pub const TUPLE: Self = Self(0);
}

/// A short text itself, then its length; or the hash of a long one, then [`LONG`].
/// So among many names, finding a short one misses the cache only in the table.
type Key = [u8; 12];
const LAST: usize = size_of::<Key>() - 1;
const LONG: u8 = u8::MAX;

#[inline]
fn key(text: &str) -> Key {
    let mut key = Key::default();
    if text.len() <= LAST {
        key[..text.len()].copy_from_slice(text.as_bytes());
        key[LAST] = text.len() as u8;
    } else {
        key[..8].copy_from_slice(&FxBuildHasher.hash_one(text).to_le_bytes());
        key[LAST] = LONG;
    }
    key
}

#[derive(Clone, Debug)]
pub(crate) struct Names {
    texts: Vec<Box<str>>,
    table: HashTable<(Key, Name)>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { texts: Vec::new(), table: HashTable::new() };
        names.intern("");
        names
    }
}

impl Names {
    #[inline]
    pub fn find(&self, text: &str) -> Option<Name> {
        let wanted = key(text);
        let is_it =
            |&(key, name): &(Key, Name)| key == wanted && (key[LAST] != LONG || self.text(name) == text);
        self.table.find(FxBuildHasher.hash_one(wanted), is_it).map(|&(_, name)| name)
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Name {
        self.find(text).unwrap_or_else(|| {
            let (entry, hash) =
                ((key(text), Name(self.texts.len() as u32)), |it: &(Key, Name)| FxBuildHasher.hash_one(it.0));
            self.texts.push(text.into());
            self.table.insert_unique(hash(&entry), entry, hash);
            entry.1
        })
    }

    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_of_every_length_keep_apart() {
        let texts =
            Vec::from_iter((0..30).flat_map(|length| ["", "\0", "é"].map(|end| "a".repeat(length) + end)));
        let mut names = Names::default();
        let first = Vec::from_iter(texts.iter().map(|text| names.intern(text)));
        assert_eq!(first, Vec::from_iter((0..90).map(Name)));
        for (text, name) in texts.iter().zip(first) {
            assert_eq!((names.intern(text), names.text(name)), (name, &text[..]));
        }
    }
}
