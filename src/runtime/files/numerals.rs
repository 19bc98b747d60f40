//! Where a number in a text ends. Free Pascal takes a whole word, and the ISO dialects as much as can be a number.

use super::Dialect;
use super::failure::Failure;
use super::lookahead::Lookahead;
use crate::runtime::Runtime;

/// Free Pascal leaves the rest of a longer word for the next read.
const LONGEST_WORD: usize = 255;
/// The standard has no limit, but an endless number must not hang the run.
const LONGEST_NUMERAL: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numeral {
    Signed,
    Unsigned,
    Real,
}

pub(super) struct Extent {
    pub length: usize,
    /// Whether no part that must have digits lacks them.
    pub is_whole: bool,
}

/// The value and the length of the commonest integer: a few decimal digits, with a blank after them that has arrived.
#[inline(always)]
pub(super) fn plain_integer(text: &[u8], numeral: Numeral) -> Option<(i64, usize)> {
    const MOST_DIGITS: usize = 18;
    let sign = usize::from(text.first() == Some(&b'-') && numeral == Numeral::Signed);
    let mut value = 0;
    for (count, &byte) in text[sign..].iter().enumerate() {
        match byte {
            b'0'..=b'9' if count < MOST_DIGITS => value = 10 * value + i64::from(byte - b'0'),
            ..=b' ' if count > 0 => return Some((if sign == 0 { value } else { -value }, sign + count)),
            _ => break,
        }
    }
    None
}

pub(super) fn word_length(text: &mut Lookahead, runtime: &Runtime<'_>) -> Result<usize, Failure> {
    let mut length = 0;
    while length < LONGEST_WORD && text.peek(runtime, length)?.is_some_and(|byte| byte > b' ') {
        length += 1;
    }
    Ok(length)
}

/// The number that starts at the text's next byte.
pub(super) fn extent(
    text: &mut Lookahead,
    runtime: &Runtime<'_>,
    numeral: Numeral,
    dialect: Dialect,
) -> Result<Extent, Failure> {
    if dialect == Dialect::FreePascal {
        return Ok(Extent { length: word_length(text, runtime)?, is_whole: true });
    }
    let mut scanner = Scanner { text, runtime, length: 0 };
    scanner.one_of(b"+-")?;
    let is_whole = match (numeral, dialect) {
        (Numeral::Real, _) => scanner.real(dialect)?,
        (_, Dialect::IsoMode) => scanner.integer_in_any_base()?,
        _ => scanner.digits(10)?,
    };
    Ok(Extent { length: scanner.length, is_whole: is_whole && scanner.length < LONGEST_NUMERAL })
}

struct Scanner<'a, 'run> {
    text: &'a mut Lookahead,
    runtime: &'a Runtime<'run>,
    length: usize,
}

impl Scanner<'_, '_> {
    fn take(&mut self, is_wanted: impl Fn(u8) -> bool) -> Result<bool, Failure> {
        let is_there = self.length < LONGEST_NUMERAL
            && self.text.peek(self.runtime, self.length)?.is_some_and(is_wanted);
        self.length += usize::from(is_there);
        Ok(is_there)
    }

    fn one_of(&mut self, bytes: &[u8]) -> Result<bool, Failure> {
        self.take(|byte| bytes.contains(&byte))
    }

    /// Tells whether there were any.
    fn digits(&mut self, base: u32) -> Result<bool, Failure> {
        let start = self.length;
        while self.take(|byte| char::from(byte).is_digit(base))? {}
        Ok(self.length > start)
    }

    fn integer_in_any_base(&mut self) -> Result<bool, Failure> {
        for (prefixes, base) in [(&b"$xX"[..], 16), (b"%", 2), (b"&", 8)] {
            if self.one_of(prefixes)? {
                return self.digits(base);
            }
        }
        let has_zero = self.one_of(b"0")?;
        if has_zero && self.one_of(b"xX")? { self.digits(16) } else { Ok(self.digits(10)? || has_zero) }
    }

    /// The standard wants digits on both sides of a point, and Free Pascal on neither.
    fn real(&mut self, dialect: Dialect) -> Result<bool, Failure> {
        let mut has_digits = self.digits(10)?;
        if self.one_of(b".")? {
            let has_fraction = self.digits(10)?;
            has_digits = has_digits && has_fraction || dialect != Dialect::Standard;
        }
        if has_digits && self.one_of(b"eE")? {
            self.one_of(b"+-")?;
            return self.digits(10);
        }
        Ok(has_digits)
    }
}
