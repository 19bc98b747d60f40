//! Spells strings and sets as Pascal's source does.

use encoding_rs::WINDOWS_1252;

use crate::source::escaped;

/// A program's bytes as text: UTF-8 if they are that, and else Windows-1252. It is not escaped.
pub(super) fn decoded(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        // The bytes were cut within a character.
        Err(error) if error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii() => {
            String::from_utf8_lossy(bytes).into_owned()
        }
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
    }
}

/// `'it''s'#10`, ready for a terminal.
pub(super) fn string(bytes: &[u8]) -> String {
    let (mut text, mut is_quoted) = (String::new(), false);
    for character in decoded(bytes).chars() {
        if character.is_ascii_control() == is_quoted {
            text.push('\'');
            is_quoted = !is_quoted;
        }
        match character {
            '\'' => text += "''",
            _ if is_quoted => text.push(character),
            _ => text += &format!("#{}", u32::from(character)),
        }
    }
    match (text.is_empty(), is_quoted) {
        (true, _) => text += "''",
        (_, true) => text.push('\''),
        _ => {}
    }
    escaped(&text).into_owned()
}

/// `[1, 3..5]` for members in rising order. No further range is started past `room` characters.
pub(super) fn set(members: &[i64], room: usize, spell: impl Fn(i64) -> String) -> String {
    let mut text = String::from("[");
    for run in members.chunk_by(|first, second| first + 1 == *second) {
        if text.len() > 1 {
            text += ", ";
        }
        if text.len() > room.max(1) {
            text += "...";
            break;
        }
        text += &match *run {
            [first, second] => format!("{}, {}", spell(first), spell(second)),
            [first, .., last] => format!("{}..{}", spell(first), spell(last)),
            _ => spell(run[0]),
        };
    }
    text + "]"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_sets_read_as_source_text() {
        assert_eq!([&b""[..], b"it's\n", b"\0\x1ba"].map(string), ["''", "'it''s'#10", "#0#27'a'"]);
        assert_eq!([&b"a\xf1o"[..], "año".as_bytes()].map(string), ["'año'", "'año'"]);
        let spelt = |members: &[i64], room| set(members, room, |member| member.to_string());
        assert_eq!([spelt(&[], 80), spelt(&[1, 3, 4, 6, 7, 8], 80)], ["[]", "[1, 3, 4, 6..8]"]);
        assert_eq!(spelt(&[1, 3, 5, 7], 4), "[1, 3, ...]");
    }
}
