//! Turns the bytes of a file into UTF-8, copying only when they are in another encoding.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::bytes::Bytes;
use crate::messages::compile::ForeignFormat;

/// How much of a file's start decides whether it is text.
const SAMPLE: usize = 4096;

/// The signatures of files that people hand in instead of plain text.
const SIGNATURES: [(&[u8], ForeignFormat); 6] = [
    (b"%PDF-", ForeignFormat::Pdf),
    (b"PK\x03\x04", ForeignFormat::Zip),
    (b"\xd0\xcf\x11\xe0", ForeignFormat::WordProcessor),
    (b"{\\rtf", ForeignFormat::RichText),
    (b"\xff\xfe\0\0", ForeignFormat::Utf32),
    (b"\0\0\xfe\xff", ForeignFormat::Utf32),
];

pub(super) struct Decoded {
    pub bytes: Bytes,
    /// The part of `bytes` that is the text, in valid UTF-8.
    pub text: Range<usize>,
    pub legacy_bytes: Vec<LegacyByte>,
}

/// A byte of a file that was no UTF-8, and so became a character of Windows-1252.
#[derive(Clone, Copy, Debug)]
pub(super) struct LegacyByte {
    /// Of the character, in the text.
    pub offset: usize,
    pub byte: u8,
}

/// Gives the text, or else says what the file is.
pub(super) fn to_utf8(bytes: Bytes) -> Result<Decoded, ForeignFormat> {
    if let Some(&(_, format)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(format);
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let (encoding, mark) = detect_encoding(sample);
    let body = &bytes[mark..];
    let mut legacy_bytes = Vec::new();
    let text = if encoding != UTF_8 {
        encoding.decode_without_bom_handling(body).0.into_owned()
    } else if is_binary(sample) {
        return Err(ForeignFormat::Binary);
    } else if Encoding::utf8_valid_up_to(body) == body.len() {
        let text = mark..bytes.len();
        return Ok(Decoded { bytes, text, legacy_bytes });
    } else {
        with_windows_1252(body, &mut legacy_bytes)
    };
    let range = 0..text.len();
    Ok(Decoded { bytes: Bytes::Owned(text.into_bytes()), text: range, legacy_bytes })
}

/// The encoding of a text that starts with these bytes, and the length of its byte-order mark.
///
/// UTF-16 shows from two bytes on. UTF-8 stands for Windows-1252 too, since only an invalid byte tells them apart.
pub(crate) fn detect_encoding(start: &[u8]) -> (&'static Encoding, usize) {
    let sample = &start[..start.len().min(SAMPLE)];
    Encoding::for_bom(sample).unwrap_or_else(|| (unmarked_encoding(sample), 0))
}

/// Programs and their input are mostly ASCII, so UTF-16 shows as a zero byte on the same side of most pairs.
fn unmarked_encoding(sample: &[u8]) -> &'static Encoding {
    let pairs = sample.as_chunks::<2>().0;
    let mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let ascii = pairs.iter().filter(|&&pair| matches!(unit(pair), 8..=13 | 26 | 32..=126)).count();
        ascii * 2 > pairs.len()
    };
    if !sample.contains(&0) {
        UTF_8
    } else if mostly_ascii(u16::from_le_bytes) {
        UTF_16LE
    } else if mostly_ascii(u16::from_be_bytes) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// A few control characters are a slip, which the lexer reports by position. One byte in twenty is data.
fn is_binary(sample: &[u8]) -> bool {
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=7 | 14..=31)).count();
    controls >= 8 && controls * 20 >= sample.len()
}

/// Keeps what is valid UTF-8, since files edited on several systems mix the two encodings.
fn with_windows_1252(bytes: &[u8], legacy_bytes: &mut Vec<LegacyByte>) -> String {
    let high_bytes: Vec<u8> = (0x80..=0xff).collect();
    let high_characters: Vec<char> =
        WINDOWS_1252.decode_without_bom_handling(&high_bytes).0.chars().collect();
    let mut text = String::with_capacity(bytes.len() + bytes.len() / 8);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            legacy_bytes.push(LegacyByte { offset: text.len(), byte });
            text.push(high_characters[usize::from(byte - 0x80)]);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::source::{Source, SourceError};

    fn text(bytes: &[u8]) -> String {
        Source::new("test", bytes).unwrap().text().to_owned()
    }

    #[test]
    fn invalid_bytes_are_windows_1252_beside_valid_utf8() {
        assert_eq!(text(b"a\xf1o \x80 a\xc3\xb1o"), "año € año");
    }

    #[test]
    fn marks_and_a_final_ctrl_z_are_dropped() {
        assert_eq!(text(b"\xef\xbb\xbfout 1;\x1a"), "out 1;");
        assert_eq!(text(b"\xff\xfea\0\xf1\0\x1a\0"), "añ");
        assert_eq!(text(b"\xfe\xff\0a\0\xf1"), "añ");
    }

    #[test]
    fn utf16_needs_no_mark() {
        assert_eq!(text(b"o\0u\0t\0"), "out");
        assert_eq!(text(b"7\0"), "7");
        assert_eq!(text(b"\0o\0u\0t"), "out");
    }

    #[test]
    fn data_is_refused_but_one_control_character_is_text() {
        let data: Vec<u8> = (0..=255).collect();
        assert!(matches!(Source::new("x", data), Err(SourceError::NotText { kind: "a binary file", .. })));
        assert!(Source::new("x", "%PDF-1.7").unwrap_err().to_string().contains("PDF"));
        let spanish = Source::new("x", "{\\rtf1").unwrap_err().message(crate::Locale::Spanish);
        assert!(spanish.starts_with("x es un documento de texto enriquecido (RTF), no texto fuente"));
        assert_eq!(text(b"out 1;\0"), "out 1;\0");
    }
}
