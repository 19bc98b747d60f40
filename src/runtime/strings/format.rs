//! `Format` of `sysutils`. A specifier is `%[index:][-][width][.precision]letter`, where `*` takes a number from the list.

use super::long::{Draft, assign_composed};
use super::numbers::Precision;
use super::real_formats::{Style, push_styled};
use super::{Span, Variable, View, amount, failure, shown};
use crate::messages::pascal::library::{Failure, Wanted};
use crate::runtime::{Problem, Runtime};

#[derive(Clone, Copy)]
enum Argument<'a> {
    /// With the bits of its type.
    Integer(i64, u32),
    Real(f64),
    Text(View<'a>),
    Character(u8),
    Other,
}

struct Formatter<'a> {
    runtime: &'a Runtime<'a>,
    /// Two cells for each: a kind and a value.
    arguments: Span<'a>,
    next: usize,
    format: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Formatter<'a> {
    fn take(&mut self, byte: u8) -> bool {
        let Some(rest) = self.rest.strip_prefix(&[byte]) else { return false };
        self.rest = rest;
        true
    }

    fn argument(&mut self) -> Result<Argument<'a>, Problem> {
        let pairs = self.arguments.cells().as_chunks().0;
        let Some([kind, value]) = pairs.get(self.next) else {
            return Err(failure(Failure::FormatLacksArgument {
                format: shown(self.format),
                given: pairs.len(),
            }));
        };
        self.next += 1;
        Ok(match (kind.get(), value.get()) {
            (0, value) => Argument::Integer((value as i32).into(), 32),
            (1 | 2, value) => Argument::Integer(value.cast_signed(), 64),
            (3, bits) => Argument::Real(f64::from_bits(bits)),
            (4, _) => Argument::Text(super::counted::contents(self.runtime, value)),
            (5, byte) => Argument::Character(byte as u8),
            _ => Argument::Other,
        })
    }

    fn mismatch(&self, wanted: Wanted) -> Problem {
        failure(Failure::FormatMismatch { format: shown(self.format), argument: self.next, wanted })
    }

    fn integer(&mut self) -> Result<(i64, u32), Problem> {
        match self.argument()? {
            Argument::Integer(value, bits) => Ok((value, bits)),
            _ => Err(self.mismatch(Wanted::Integer)),
        }
    }

    fn number(&mut self) -> Result<Option<i64>, Problem> {
        if self.take(b'*') {
            return Ok(Some(self.integer()?.0));
        }
        let digits;
        (digits, self.rest) =
            self.rest.split_at(self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let values = digits.iter().map(|digit| i64::from(digit - b'0'));
        Ok(values.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit)))
    }

    /// Formats the specifier whose `%` has been taken.
    fn specifier(&mut self, draft: &mut Draft<'_>) -> Result<(), Problem> {
        let mut width = self.number()?;
        if self.take(b':') {
            self.next = amount(width.take().unwrap_or(0));
        }
        let is_left = width.is_none() && self.take(b'-');
        if width.is_none() {
            width = self.number()?;
        }
        let precision = if self.take(b'.') { Some(self.number()?.unwrap_or(0)) } else { None };
        let Some((letter, rest)) = self.rest.split_first() else { return Ok(()) };
        self.rest = rest;
        let start = draft.bytes.len();
        self.value(draft, letter.to_ascii_lowercase(), precision)?;
        draft.pad(
            start,
            if is_left { draft.bytes.len() } else { start },
            width.unwrap_or(0).saturating_abs(),
            b' ',
        )
    }

    fn value(&mut self, draft: &mut Draft<'_>, letter: u8, precision: Option<i64>) -> Result<(), Problem> {
        let style = match letter {
            b'%' => return draft.push(b"%"),
            b'd' | b'u' | b'x' => return self.whole_number(draft, letter, precision.unwrap_or(0)),
            b's' => {
                let most = precision.map_or(usize::MAX, amount);
                return match self.argument()? {
                    // SAFETY: only the draft is written meanwhile.
                    Argument::Text(text) => draft.push(unsafe { text.part(0..most).bytes() }),
                    Argument::Character(byte) => draft.push(&[byte][..most.min(1)]),
                    _ => Err(self.mismatch(Wanted::Text)),
                };
            }
            b'e' => Style::Exponent,
            b'f' => Style::Fixed,
            b'g' => Style::General,
            b'm' => Style::Currency,
            b'n' => Style::Number,
            _ => return Ok(()),
        };
        let Argument::Real(value) = self.argument()? else { return Err(self.mismatch(Wanted::Real)) };
        let precision = precision.unwrap_or(-1);
        let places = if style == Style::Exponent { 3 } else { precision };
        push_styled(&mut draft.bytes, value, Precision::Widened, style, precision, places);
        Ok(())
    }

    fn whole_number(&mut self, draft: &mut Draft<'_>, letter: u8, least_digits: i64) -> Result<(), Problem> {
        let (value, bits) = self.integer()?;
        let unsigned = value.cast_unsigned() & u64::MAX >> (64 - bits);
        if letter == b'd' && value < 0 {
            draft.push(b"-")?;
        }
        let start = draft.bytes.len();
        match letter {
            b'd' => draft.push(itoa::Buffer::new().format(value.unsigned_abs()).as_bytes())?,
            b'u' => draft.push(itoa::Buffer::new().format(unsigned).as_bytes())?,
            _ => draft.push(format!("{unsigned:X}").as_bytes())?,
        }
        draft.pad(start, start, least_digits, b'0')
    }
}

pub fn format_list(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    format: View<'_>,
    arguments: Span<'_>,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [format], |draft, [format]| {
        let mut formatter = Formatter { runtime, arguments, next: 0, format, rest: format };
        while let Some(index) = memchr::memchr(b'%', formatter.rest) {
            draft.push(&formatter.rest[..index])?;
            formatter.rest = &formatter.rest[index + 1..];
            formatter.specifier(draft)?;
        }
        draft.push(formatter.rest)
    })
}
