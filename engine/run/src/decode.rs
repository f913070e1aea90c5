//! Bytes to text, as people's editors save it.

use std::fmt;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes are those of a picture, an archive or the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotText;

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it is not a text file")
    }
}

impl std::error::Error for NotText {}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Each line ends in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let is_mostly_zero = |offset: usize| {
        let sample = bytes.iter().skip(offset).step_by(2).take(500);
        2 * sample.clone().filter(|&&byte| byte == 0).count() > sample.count()
    };
    let text = match (Encoding::for_bom(bytes), str::from_utf8(bytes)) {
        (_, Ok(text)) if !text.contains('\0') => text.strip_prefix('\u{feff}').unwrap_or(text).into(),
        // The decoders bring the tables of every other encoding with them.
        _ if !cfg!(feature = "whole") => return Err(NotText),
        (Some((encoding, _)), _) => encoding.decode_with_bom_removal(bytes).0,
        _ if is_mostly_zero(1) => UTF_16LE.decode_without_bom_handling(bytes).0,
        _ if is_mostly_zero(0) => UTF_16BE.decode_without_bom_handling(bytes).0,
        _ => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    if text.contains('\0') {
        return Err(NotText);
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(with_plain_lines(text.trim_end_matches('\u{1a}').to_owned()))
}

pub(crate) fn with_plain_lines(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_way_to_save_a_text_reads_the_same() {
        let (clean, saved) = ("p(\"café\").\nq.\n", "p(\"café\").\r\nq.\r");
        let wide = |bytes: fn(u16) -> [u8; 2], mark: &str| {
            format!("{mark}{saved}").encode_utf16().flat_map(bytes).collect()
        };
        let ways: [Vec<u8>; 7] = [
            saved.into(),
            format!("\u{feff}{saved}").into(),
            WINDOWS_1252.encode(saved).0.into(),
            wide(u16::to_le_bytes, "\u{feff}"),
            wide(u16::to_be_bytes, "\u{feff}"),
            wide(u16::to_le_bytes, ""),
            wide(u16::to_be_bytes, ""),
        ];
        for bytes in ways {
            assert_eq!(decode(&bytes).as_deref(), Ok(clean), "{bytes:?}");
        }
    }

    #[test]
    fn a_picture_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), Err(NotText));
    }
}
