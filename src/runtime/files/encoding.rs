//! Converts between a program's Windows-1252 and a terminal's UTF-8.

use std::borrow::Cow;

use encoding_rs::{EncoderResult, WINDOWS_1252};

use crate::source::quoted;

pub(super) fn to_utf8(bytes: &[u8]) -> Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// A character that Windows-1252 lacks becomes `?`. Bytes that are no UTF-8 stay.
pub(super) fn to_windows_1252(bytes: &[u8]) -> Vec<u8> {
    let mut converted = Vec::with_capacity(bytes.len());
    let mut encoder = WINDOWS_1252.new_encoder();
    for chunk in bytes.utf8_chunks() {
        let mut rest = chunk.valid();
        while !rest.is_empty() {
            let (result, read) =
                encoder.encode_from_utf8_to_vec_without_replacement(rest, &mut converted, false);
            rest = &rest[read..];
            match result {
                EncoderResult::Unmappable(_) => converted.push(b'?'),
                EncoderResult::OutputFull => converted.reserve(rest.len()),
                EncoderResult::InputEmpty => {}
            }
        }
        converted.extend_from_slice(chunk.invalid());
    }
    converted
}

/// A program's bytes as text, in whichever of the two encodings they are.
pub(super) fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| to_utf8(bytes), Cow::Borrowed)
}

pub(super) fn quoted_bytes(bytes: &[u8]) -> String {
    quoted(&decoded(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_text_becomes_one_byte_a_character() {
        assert_eq!(to_windows_1252("año € λ!".as_bytes()), b"a\xf1o \x80 ?!");
        assert_eq!(to_windows_1252(b"a\xf1o"), b"a\xf1o");
    }
}
