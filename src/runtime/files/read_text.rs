//! The routines that read text.

use std::cell::Cell;

use super::encoding::{decoded, quoted_bytes};
use super::failure::Failure;
use super::lookahead::Lookahead;
use super::numerals::{self, Numeral};
use super::table::{Access, PascalFile};
use super::{Dialect, World, attempt, perform};
use crate::messages::pascal::files::FileProblem;
use crate::messages::run::Cause;
use crate::runtime::routines::Span;
use crate::runtime::strings::numbers::{parse_integer, parse_real, value_of};
use crate::runtime::{Problem, Runtime, Wanted, explain, strings};

/// What Free Pascal reads at the end of a text.
pub(super) const CTRL_Z: u8 = 0x1a;

/// What a routine that reads gives when its error is left for `ioresult`.
const NOTHING_READ: i64 = -1;

/// A text that is being read, with all that a routine needs for that.
pub(super) struct Reader<'a> {
    pub text: &'a mut Lookahead,
    pub dialect: Dialect,
    pub tolerates_failure: bool,
    /// Where the bytes of a string go.
    pub bytes: &'a mut Vec<u8>,
}

impl World {
    #[inline(always)]
    pub(super) fn reader(&mut self, handle: i64) -> Result<Reader<'_>, FileProblem> {
        let file = &mut self.table[handle];
        file.is_buffer_filled = false;
        let text = match file {
            PascalFile { access: Access::Input, .. } => &mut self.input,
            PascalFile { access: Access::ReadingText(text), .. } => text,
            file => return Err(file.not_readable()),
        };
        let (dialect, tolerates_failure) = (self.dialect, self.tolerates_failure);
        Ok(Reader { text, dialect, tolerates_failure, bytes: &mut self.bytes })
    }

    /// Looks at a text without moving in it, so that its buffer variable stays as it is.
    #[inline(always)]
    pub(super) fn look<T>(
        &mut self,
        handle: i64,
        look: impl FnOnce(Reader<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let was_filled = self.table[handle].is_buffer_filled;
        let seen = self.reader(handle).map_err(Failure::from).and_then(look);
        self.table[handle].is_buffer_filled = was_filled;
        seen
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Reader<'_> {
    pub fn is_at_end(&mut self, runtime: &Runtime<'_>) -> Result<bool, Failure> {
        Ok(self.text.peek(runtime, 0)?.is_none_or(|byte| byte == CTRL_Z && self.dialect == Dialect::IsoMode))
    }

    #[inline(always)]
    pub fn read_char(&mut self, runtime: &Runtime<'_>) -> Result<u8, Failure> {
        match (self.text.peek(runtime, 0)?, self.dialect) {
            (None, Dialect::FreePascal) => Ok(CTRL_Z),
            (None, Dialect::IsoMode) => Ok(b' '),
            (None, Dialect::Standard) => Err(FileProblem::PastEnd.into()),
            (Some(b'\n' | b'\r'), Dialect::IsoMode | Dialect::Standard) => {
                self.text.pass_line_end(runtime).map(|()| b' ')
            }
            (Some(byte), dialect) => {
                self.text.pass(1);
                Ok(if byte == CTRL_Z && dialect == Dialect::IsoMode { b' ' } else { byte })
            }
        }
    }

    /// Reads up to `most` bytes of the current line, and gives how many they are.
    fn read_string(&mut self, runtime: &Runtime<'_>, most: usize) -> Result<i64, Failure> {
        let length = self.text.rest_of_line(runtime, most)?;
        self.bytes.clear();
        self.bytes.extend_from_slice(&self.text.arrived()[..length]);
        self.text.pass(length);
        Ok(length as i64)
    }

    /// Passes blanks and control characters, and tells whether anything follows.
    #[inline(always)]
    fn find_word(&mut self, runtime: &Runtime<'_>) -> Result<bool, Failure> {
        Ok(self.text.pass_while(runtime, |byte| byte <= b' ')?.is_some())
    }

    /// A file's byte-order mark is text like any other, but no word starts with one.
    fn pass_byte_order_mark(&mut self, runtime: &Runtime<'_>) -> Result<bool, Failure> {
        const MARK: &[u8] = b"\xef\xbb\xbf";
        if self.text.arrived().starts_with(MARK) && self.text.is_at_start_of_file() {
            self.text.pass(MARK.len());
        }
        self.find_word(runtime)
    }

    /// Passes a word of `length` bytes that has a value. One that has none is passed only under `{$I-}`.
    fn take<T>(&mut self, length: usize, value: Result<T, FileProblem>) -> Result<T, Failure> {
        if value.is_ok() || self.tolerates_failure {
            self.text.pass(length);
        }
        Ok(value?)
    }

    #[inline(always)]
    fn read_integer(&mut self, runtime: &Runtime<'_>, numeral: Numeral) -> Result<i64, Failure> {
        if self.find_word(runtime)?
            && let Some((value, length)) = numerals::plain_integer(self.text.arrived(), numeral)
        {
            self.text.pass(length);
            return Ok(value);
        }
        self.read_number(runtime, numeral)
    }

    /// Gives the bits of the number's cell.
    #[inline(never)]
    fn read_number(&mut self, runtime: &Runtime<'_>, numeral: Numeral) -> Result<i64, Failure> {
        let wanted = if numeral == Numeral::Real { Wanted::Real } else { Wanted::Int };
        let was_at_end = self.text.peek(runtime, 0)?.is_none();
        if !self.find_word(runtime)? || !self.pass_byte_order_mark(runtime)? {
            // Free Pascal reads 0 at the end, but for a real that not even a blank comes before.
            let is_zero = self.dialect == Dialect::FreePascal && !(was_at_end && numeral == Numeral::Real);
            return if is_zero { Ok(0) } else { Err(FileProblem::EndBefore(wanted.into()).into()) };
        }
        let extent = numerals::extent(self.text, runtime, numeral, self.dialect)?;
        let word = &self.text.arrived()[..extent.length];
        let value = match numeral {
            _ if !extent.is_whole => None,
            Numeral::Signed => parse_integer(word, -8).ok(),
            Numeral::Unsigned => parse_integer(word, 8).ok(),
            Numeral::Real => parse_real(word)
                .ok()
                .filter(|value| value.is_finite() || !word.iter().any(u8::is_ascii_digit))
                .map(|value| value.to_bits().cast_signed()),
        };
        let value = value.ok_or_else(|| self.invalid_number(numeral, wanted));
        self.take(extent.length, value)
    }

    #[cold]
    fn invalid_number(&self, numeral: Numeral, wanted: Wanted) -> FileProblem {
        if self.text.is_at_start_of_file()
            && matches!(self.text.arrived(), [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
        {
            return FileProblem::InUtf16;
        }
        let word = self.text.arrived().split(|&byte| byte <= b' ').next().unwrap_or_default();
        let is_negative = matches!(word, [b'-', digits @ ..] if parse_integer(digits, 8).is_ok());
        if numeral == Numeral::Unsigned && is_negative {
            return FileProblem::NegativeForUnsigned { word: quoted_bytes(word) };
        }
        FileProblem::InvalidNumber(explain::invalid_input(&decoded(word), wanted))
    }
}

pub fn read_text_char(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| world.reader(handle)?.read_char(runtime).map(i64::from))
}

pub fn read_text_int(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| world.reader(handle)?.read_integer(runtime, Numeral::Signed))
}

pub fn read_text_unsigned(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| world.reader(handle)?.read_integer(runtime, Numeral::Unsigned))
}

pub fn read_text_real(runtime: &Runtime<'_>, handle: i64) -> Result<f64, Problem> {
    attempt(runtime, handle, 0, |world| world.reader(handle)?.read_number(runtime, Numeral::Real))
        .map(|bits| f64::from_bits(bits.cast_unsigned()))
}

pub fn read_text_name(runtime: &Runtime<'_>, handle: i64, names: &[u8]) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| {
        let mut reader = world.reader(handle)?;
        if !reader.find_word(runtime)? || !reader.pass_byte_order_mark(runtime)? {
            return Err(FileProblem::EndBeforeName.into());
        }
        let length = numerals::word_length(reader.text, runtime)?;
        let word = &reader.text.arrived()[..length];
        let value =
            value_of(names, word).ok_or_else(|| FileProblem::UnknownName { word: quoted_bytes(word) });
        reader.take(length, value)
    })
}

/// Stores bytes in a span, from its byte `first` on.
fn store(runtime: &Runtime<'_>, span: Span<'_>, first: usize, bytes: &[u8]) {
    let end = first + bytes.len();
    runtime.memory.journal.save_cells(&span.cells()[first / 8..end.div_ceil(8)]);
    span.bytes()[first..end].iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
}

pub fn read_text_short(runtime: &Runtime<'_>, handle: i64, string: Span<'_>) -> Result<(), Problem> {
    let Some(capacity) = string.len().min(256).checked_sub(1) else { return Ok(()) };
    let length = attempt(runtime, handle, 0, |world| world.reader(handle)?.read_string(runtime, capacity))?;
    store(runtime, string, 0, &[length as u8]);
    store(runtime, string, 1, &runtime.files.bytes_read());
    Ok(())
}

pub fn read_text_chars(
    runtime: &Runtime<'_>,
    handle: i64,
    array: Span<'_>,
    is_terminated: i64,
) -> Result<(), Problem> {
    let length = attempt(runtime, handle, NOTHING_READ, |world| {
        world.reader(handle)?.read_string(runtime, array.len())
    })?;
    let Ok(length) = usize::try_from(length) else { return Ok(()) };
    store(runtime, array, 0, &runtime.files.bytes_read());
    let end = if is_terminated == 0 { length } else { length.min(array.len().saturating_sub(1)) };
    if end < array.len() {
        store(runtime, array, end, &[0]);
    }
    Ok(())
}

pub fn read_text_long(runtime: &Runtime<'_>, handle: i64, string: &[Cell<u64>]) -> Result<(), Problem> {
    attempt(runtime, handle, 0, |world| {
        let (mut reader, budget) = (world.reader(handle)?, runtime.memory.budget());
        let most = usize::try_from(budget).unwrap_or(usize::MAX);
        match reader.text.rest_of_line(runtime, most)? {
            length if length == most => Err(Problem::Fault(Cause::HeapFull { budget }).into()),
            length => reader.read_string(runtime, length),
        }
    })?;
    strings::assign_long(runtime, &string[0], &runtime.files.bytes_read())
}

pub fn read_text_line(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let Reader { text, dialect, .. } = world.reader(handle)?;
        let ends_text = |byte| byte == CTRL_Z && dialect == Dialect::IsoMode;
        match text.pass_while(runtime, |byte| !is_line_end(byte) && !ends_text(byte))? {
            Some(CTRL_Z) => Ok(()),
            Some(_) => text.pass_line_end(runtime),
            None if dialect == Dialect::Standard => Err(FileProblem::PastEnd.into()),
            None => Ok(()),
        }
    })
}

pub fn is_at_line_end(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 1, |world| {
        world.look(handle, |reader| match (reader.text.peek(runtime, 0)?, reader.dialect) {
            (None, Dialect::Standard) => Err(FileProblem::NoLineAtEnd.into()),
            (None, _) | (Some(CTRL_Z), Dialect::IsoMode) => Ok(1),
            (Some(byte), _) => Ok(is_line_end(byte).into()),
        })
    })
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | CTRL_Z)
}

pub fn seek_line_end(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 1, |world| {
        Ok(world.reader(handle)?.text.pass_while(runtime, is_blank)?.is_none_or(is_line_end).into())
    })
}

pub fn seek_file_end(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 1, |world| {
        let next =
            world.reader(handle)?.text.pass_while(runtime, |byte| is_blank(byte) || is_line_end(byte))?;
        Ok(next.is_none().into())
    })
}
