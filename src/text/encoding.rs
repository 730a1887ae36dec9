//! Reads bytes as editors and spreadsheets save them.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The UTF-16 flavour that a file's first bytes show, by a byte-order mark or by the zero byte
/// beside each ASCII character.
pub(crate) fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, _, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes UTF-16, or else as [`narrow`] does, and drops any byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16(bytes) {
        return encoding.decode_with_bom_removal(bytes).0.into_owned();
    }
    narrow(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))
}

/// Decodes UTF-8, reading any invalid bytes as Windows-1252, so a file may mix the two.
pub(crate) fn narrow(bytes: &[u8]) -> String {
    bytes.utf8_chunks().fold(String::with_capacity(bytes.len()), |text, chunk| {
        text + chunk.valid() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    })
}
