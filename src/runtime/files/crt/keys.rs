//! Turns what a terminal sends for each key into what `readkey` gives: a character, or 0 and then a PC's scan code.

use std::collections::VecDeque;

const ESCAPE: u8 = 0x1b;

/// Appends the codes of all the keys in `bytes`. It gives the cursor's column and row if the terminal reported them.
pub(super) fn decode(mut bytes: &[u8], codes: &mut VecDeque<u8>) -> Option<(usize, usize)> {
    let mut cursor = None;
    while let [first, rest @ ..] = bytes {
        if let (ESCAPE, [b'[' | b'O', sequence @ ..]) = (*first, rest)
            && let Some(end) = sequence.iter().position(ends_sequence)
        {
            let number = |digits| str::from_utf8(digits).ok()?.parse::<usize>().ok();
            let mut numbers = sequence[..end].split(|&byte| byte == b';').map(number);
            match (numbers.next().flatten(), numbers.next().flatten(), sequence[end]) {
                (Some(row), Some(column), b'R') => cursor = Some((column, row)),
                (number, _, last) => {
                    codes.extend(scan_code(number, last).into_iter().flat_map(|code| [0, code]))
                }
            }
            bytes = &sequence[end + 1..];
            continue;
        }
        codes.push_back(match *first {
            b'\n' => b'\r',
            0x7f => 8,
            other => other,
        });
        bytes = rest;
    }
    cursor
}

fn ends_sequence(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || *byte == b'~'
}

/// Whether the bytes end within an escape sequence, or in the Escape key, which looks the same.
pub(super) fn may_go_on(bytes: &[u8]) -> bool {
    match memchr::memrchr(ESCAPE, bytes).map(|start| &bytes[start + 1..]) {
        Some([]) => true,
        Some([b'[' | b'O', sequence @ ..]) => !sequence.iter().any(ends_sequence),
        _ => false,
    }
}

fn scan_code(number: Option<usize>, last: u8) -> Option<u8> {
    const F1: u8 = 59;
    Some(match (last, number) {
        (b'A', _) => 72,
        (b'B', _) => 80,
        (b'C', _) => 77,
        (b'D', _) => 75,
        (b'H', _) | (b'~', Some(1 | 7)) => 71,
        (b'F', _) | (b'~', Some(4 | 8)) => 79,
        (b'Z', _) => 15,
        (b'P'..=b'S', _) => F1 + (last - b'P'),
        (b'~', Some(2)) => 82,
        (b'~', Some(3)) => 83,
        (b'~', Some(5)) => 73,
        (b'~', Some(6)) => 81,
        (b'~', Some(number @ 11..=15)) => F1 + (number - 11) as u8,
        (b'~', Some(number @ 17..=21)) => F1 + (number - 12) as u8,
        (b'~', Some(23)) => 133,
        (b'~', Some(24)) => 134,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_have_the_codes_of_free_pascal() {
        let mut codes = VecDeque::new();
        let cursor = decode(b"a\n\x7f\x1b[A\x1b[3~\x1b[12;40R\x1bOP\x1b[15~\x1b[21~\x1b[99~\x1b", &mut codes);
        assert_eq!(codes, [97, 13, 8, 0, 72, 0, 83, 0, 59, 0, 63, 0, 68, 27]);
        assert_eq!(cursor, Some((40, 12)));
    }
}
