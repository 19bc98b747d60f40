//! A program's input: words between white space, in any encoding that a source may have.

use std::io::{ErrorKind, Read};

use encoding_rs::{Decoder, UTF_8, WINDOWS_1252};

use super::{Problem, RunError};
use crate::messages::run::InputType;
use crate::pcode::Op;
use crate::source::detect_encoding;

const BUFFER: usize = 64 << 10;
/// No number needs a longer word, and an endless one must not hang the run.
const LONGEST_WORD: usize = 1 << 20;
const CTRL_Z: u8 = 0x1a;

/// The type of value that a program asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Int,
    Real,
    Bool,
}

impl From<Wanted> for InputType {
    fn from(wanted: Wanted) -> Self {
        match wanted {
            Wanted::Int => Self::Integer,
            Wanted::Real => Self::Real,
            Wanted::Bool => Self::Boolean,
        }
    }
}

impl Wanted {
    /// What the `read` instruction `op` asks for.
    pub fn by(op: Op) -> Self {
        match op {
            Op::ReadInt => Self::Int,
            Op::ReadReal => Self::Real,
            Op::ReadBool => Self::Bool,
            _ => unreachable!("{op:?} reads no value"),
        }
    }

    /// The bits of the value that `word` spells.
    fn parse(self, word: &[u8]) -> Option<u64> {
        let word = str::from_utf8(word).ok()?;
        match self {
            Self::Int => word.parse::<i64>().ok().map(|value| value as u64),
            // Rust also reads `infinity` and `nan` in any case, and rounds `1e999` up.
            Self::Real => word
                .parse::<f64>()
                .ok()
                .filter(|value| value.is_finite() || matches!(word, "inf" | "-inf" | "NaN"))
                .map(f64::to_bits),
            Self::Bool if word.eq_ignore_ascii_case("false") => Some(0),
            Self::Bool if word.eq_ignore_ascii_case("true") => Some(1),
            Self::Bool => None,
        }
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | 0x0c | 0x08)
}

type BeforeWaiting<'a> = &'a dyn Fn() -> Result<(), Problem>;

pub(super) struct Input<'a> {
    source: &'a mut dyn Read,
    /// Empty until the first read.
    buffer: Vec<u8>,
    /// The part of the buffer that is still to be read.
    next: usize,
    end: usize,
    /// Set if the input is UTF-16, which the buffer then holds as UTF-8.
    decoder: Option<Decoder>,
    /// A terminal can be read again after its end, so the end is remembered.
    ended: bool,
    /// Whether the encoding is known.
    started: bool,
    /// The start of a word whose end could not be read, for when the read is tried again.
    unfinished: Vec<u8>,
}

impl<'a> Input<'a> {
    pub fn new(source: &'a mut dyn Read) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            next: 0,
            end: 0,
            decoder: None,
            ended: false,
            started: false,
            unfinished: Vec::new(),
        }
    }

    pub fn value(&mut self, wanted: Wanted, before_waiting: BeforeWaiting<'_>) -> Result<u64, Problem> {
        // Nearly every word is valid and lies whole in the buffer, so it is parsed where it is.
        let rest = &self.buffer[self.next..self.end];
        if let Some(start) = rest.iter().position(|&byte| !is_space(byte))
            && let Some(length) = rest[start..].iter().position(|&byte| is_space(byte))
            && let Some(value) = wanted.parse(&rest[start..start + length])
        {
            self.next += start + length;
            return Ok(value);
        }
        let word = self.word(before_waiting)?;
        if word.is_empty() {
            return Err(Problem::EndOfInput(wanted));
        }
        if word.len() < LONGEST_WORD
            && let Some(value) = wanted.parse(&word)
        {
            return Ok(value);
        }
        let encoding = if str::from_utf8(&word).is_ok() { UTF_8 } else { WINDOWS_1252 };
        Err(Problem::InvalidInput(encoding.decode_without_bom_handling(&word).0.into_owned(), wanted))
    }

    /// Moves all the bytes that have arrived to `bytes`. It waits for one, unless the input has ended.
    pub fn take_bytes(
        &mut self,
        bytes: &mut Vec<u8>,
        before_waiting: BeforeWaiting<'_>,
    ) -> Result<(), Problem> {
        bytes.extend(self.byte(before_waiting)?);
        bytes.extend_from_slice(&self.buffer[self.next..self.end]);
        self.next = self.end;
        Ok(())
    }

    /// Drops what has arrived of the line that the last word was on.
    pub fn discard_line(&mut self) {
        if self.buffer[..self.next].last() != Some(&b'\n') {
            let rest = &self.buffer[self.next..self.end];
            self.next += memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
        }
    }

    /// The next word, which is empty at the end of the input.
    fn word(&mut self, before_waiting: BeforeWaiting<'_>) -> Result<Vec<u8>, Problem> {
        let mut word = std::mem::take(&mut self.unfinished);
        while word.len() < LONGEST_WORD {
            let byte =
                self.byte(before_waiting).inspect_err(|_| self.unfinished = std::mem::take(&mut word))?;
            let Some(byte) = byte else {
                word.pop_if(|last| *last == CTRL_Z);
                break;
            };
            // The no-break space is C2 A0 in UTF-8 and A0 in Windows-1252. After another high byte,
            // A0 belongs to some other character.
            let no_break_space = byte == 0xa0
                && (word.pop_if(|last| *last == 0xc2).is_some() || word.last().is_none_or(u8::is_ascii));
            if !no_break_space && !is_space(byte) {
                word.push(byte);
            } else if !word.is_empty() {
                break;
            }
        }
        Ok(word)
    }

    fn byte(&mut self, before_waiting: BeforeWaiting<'_>) -> Result<Option<u8>, Problem> {
        while self.next == self.end {
            if self.ended {
                return Ok(None);
            }
            before_waiting()?;
            self.refill()?;
        }
        self.next += 1;
        Ok(Some(self.buffer[self.next - 1]))
    }

    fn refill(&mut self) -> Result<(), Problem> {
        self.buffer.resize(BUFFER, 0);
        (self.next, self.end) = (0, 0);
        self.read_more()?;
        if !std::mem::replace(&mut self.started, true) {
            self.choose_decoder()?;
        }
        if let Some(decoder) = &mut self.decoder {
            let raw = &self.buffer[self.next..self.end];
            let mut text = String::with_capacity(2 * BUFFER);
            let _ = decoder.decode_to_string(raw, &mut text, self.ended);
            (self.next, self.end) = (0, text.len());
            self.buffer = text.into_bytes();
            self.buffer.push(0);
        }
        Ok(())
    }

    fn choose_decoder(&mut self) -> Result<(), Problem> {
        // Only what could start a byte-order mark is worth waiting for.
        while !self.ended && matches!(self.buffer[..self.end], [0xef | 0xfe | 0xff] | [0xef, 0xbb]) {
            self.read_more()?;
        }
        let (encoding, mark) = detect_encoding(&self.buffer[..self.end]);
        self.next = mark;
        if encoding != UTF_8 {
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        Ok(())
    }

    fn read_more(&mut self) -> Result<(), Problem> {
        let count = Problem::guard(RunError::Input, || {
            loop {
                match self.source.read(&mut self.buffer[self.end..]) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    outcome => return outcome,
                }
            }
        })?;
        self.end += count;
        self.ended = count == 0;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives a byte at a time, as a slow pipe may.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn integers(source: &mut dyn Read) -> (Vec<i64>, Problem) {
        let (mut input, mut values) = (Input::new(source), Vec::new());
        loop {
            match input.value(Wanted::Int, &|| Ok(())) {
                Ok(value) => values.push(value as i64),
                Err(problem) => return (values, problem),
            }
        }
    }

    #[test]
    fn every_encoding_gives_the_same_words_however_the_bytes_arrive() {
        let text = "\u{feff} +12\r\n-7\u{a0}0\u{8}\u{c}5\u{1a}";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &little, &big, b"+12\r-7\xa0\xa00 5\n\x1a"] {
            for (values, problem) in [integers(&mut &*bytes), integers(&mut Trickle(bytes))] {
                assert_eq!(values, [12, -7, 0, 5]);
                assert!(matches!(problem, Problem::EndOfInput(_)));
            }
        }
    }

    #[test]
    fn a_refused_word_is_decoded() {
        for bytes in ["1 voilà 2".as_bytes(), b"1 voil\xe0 2"] {
            assert!(matches!(integers(&mut &*bytes).1, Problem::InvalidInput(word, _) if word == "voilà"));
        }
    }

    #[test]
    fn an_endless_word_is_refused() {
        assert!(matches!(integers(&mut std::io::repeat(b'0')).1, Problem::InvalidInput(..)));
    }

    #[test]
    fn reals_take_the_listed_forms_only() {
        let real = |word: &str| Wanted::Real.parse(word.as_bytes()).map(f64::from_bits);
        for (word, value) in [("7", 7.0), ("+1.50", 1.5), (".5", 0.5), ("5.", 5.0), ("1E+3", 1e3)] {
            assert_eq!(real(word), Some(value));
        }
        assert_eq!(real("-inf"), Some(f64::NEG_INFINITY));
        assert!(real("NaN").unwrap().is_nan());
        for word in ["1e999", "infinity", "nan", "+inf", ".", "e5", "1e", "12,75", "0x10"] {
            assert_eq!(real(word), None, "{word}");
        }
    }
}
