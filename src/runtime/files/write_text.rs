//! The routines that write text.

use std::mem;

use super::failure::Failure;
use super::table::Access;
use super::{Dialect, World, encoding, perform};
use crate::messages::pascal::files::FileProblem;
use crate::pcode::routines::files::NO_WIDTH;
use crate::runtime::strings::numbers::{Notation, Precision, default_width, format_real, name_of};
use crate::runtime::{Problem, RunError, Runtime};

const ISO_INTEGER_WIDTH: i64 = 11;
const ISO_BOOLEAN_WIDTH: i64 = 5;

impl World {
    /// Writes bytes to a file that is open for text, or to the standard stream that it stands for.
    #[inline(always)]
    pub(super) fn send(&mut self, runtime: &Runtime<'_>, handle: i64, bytes: &[u8]) -> Result<(), Failure> {
        let is_plain = !self.converts_output && self.echo.is_none() && !self.crt.draws();
        let file = &mut self.table[handle];
        if let Some(&last) = bytes.last() {
            file.is_within_line = last != b'\n';
        }
        match &mut file.access {
            Access::Output if is_plain => Ok(runtime.console.write_bytes(bytes)?),
            Access::Output => Ok(self.show(runtime, bytes)?),
            Access::WritingText(writer) => Ok(writer.write_all(bytes)?),
            Access::ErrorOutput => Ok(Problem::guard(RunError::Output, || runtime.host.write_errors(bytes))?),
            _ => Err(file.not_writable().into()),
        }
    }

    /// Writes to the output in a way that a person or the debugger sees.
    #[inline(never)]
    fn show(&mut self, runtime: &Runtime<'_>, bytes: &[u8]) -> Result<(), Problem> {
        let converted = if self.converts_output { Some(encoding::to_utf8(bytes)) } else { None };
        let bytes = converted.as_deref().map_or(bytes, str::as_bytes);
        if self.crt.draws() {
            return self.draw(runtime, |screen| screen.write(bytes));
        }
        if let Some(echo) = &mut self.echo {
            echo.extend_from_slice(bytes);
        }
        runtime.console.write_bytes(bytes)
    }

    #[inline(never)]
    fn send_spaces(&mut self, runtime: &Runtime<'_>, handle: i64, mut count: i64) -> Result<(), Failure> {
        const SPACES: &[u8] = &[b' '; 256];
        while count > SPACES.len() as i64 {
            if let Some(cause) = runtime.limits.interruption() {
                return Err(Problem::Fault(cause).into());
            }
            self.send(runtime, handle, SPACES)?;
            count -= SPACES.len() as i64;
        }
        self.send(runtime, handle, &SPACES[..count.max(0) as usize])
    }

    /// Writes a text at the right of a field that is at least as wide as it.
    #[inline(always)]
    fn send_padded(
        &mut self,
        runtime: &Runtime<'_>,
        handle: i64,
        text: &[u8],
        width: i64,
    ) -> Result<(), Failure> {
        if width > text.len() as i64 {
            self.send_spaces(runtime, handle, width.min(i32::MAX.into()) - text.len() as i64)?;
        }
        self.send(runtime, handle, text)
    }

    /// The width of a field, where the ISO dialects take `default` for none.
    #[inline(always)]
    fn field_width(&self, width: i64, default: i64) -> Result<i64, FileProblem> {
        match (self.dialect, width) {
            (Dialect::FreePascal, _) => Ok(width),
            (_, NO_WIDTH) | (Dialect::IsoMode, -1) => Ok(default),
            (Dialect::Standard, ..=0) => Err(FileProblem::WidthNotPositive(width)),
            _ => Ok(width),
        }
    }

    /// Writes a string, which the ISO dialects cut to its field.
    #[inline(always)]
    fn send_string(
        &mut self,
        runtime: &Runtime<'_>,
        handle: i64,
        mut text: &[u8],
        width: i64,
    ) -> Result<(), Failure> {
        let width = self.field_width(width, text.len() as i64)?;
        if self.dialect != Dialect::FreePascal {
            text = &text[..width.clamp(0, text.len() as i64) as usize];
        }
        self.send_padded(runtime, handle, text, width)
    }
}

pub fn write_text(runtime: &Runtime<'_>, handle: i64, text: &[u8], width: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| world.send_string(runtime, handle, text, width))
}

pub fn write_text_char(
    runtime: &Runtime<'_>,
    handle: i64,
    character: i64,
    width: i64,
) -> Result<(), Problem> {
    write_text(runtime, handle, &[character as u8], width)
}

pub fn write_text_int(runtime: &Runtime<'_>, handle: i64, value: i64, width: i64) -> Result<(), Problem> {
    write_digits(runtime, handle, itoa::Buffer::new().format(value), width)
}

pub fn write_text_unsigned(
    runtime: &Runtime<'_>,
    handle: i64,
    value: i64,
    width: i64,
) -> Result<(), Problem> {
    write_digits(runtime, handle, itoa::Buffer::new().format(value.cast_unsigned()), width)
}

fn write_digits(runtime: &Runtime<'_>, handle: i64, digits: &str, width: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let width = world.field_width(width, ISO_INTEGER_WIDTH)?;
        world.send_padded(runtime, handle, digits.as_bytes(), width)
    })
}

pub fn write_text_bool(runtime: &Runtime<'_>, handle: i64, value: i64, width: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let words = if world.dialect == Dialect::FreePascal { ["FALSE", "TRUE"] } else { ["false", "true"] };
        let width = world.field_width(width, ISO_BOOLEAN_WIDTH)?;
        world.send_string(runtime, handle, words[usize::from(value != 0)].as_bytes(), width)
    })
}

pub fn write_text_real(
    runtime: &Runtime<'_>,
    handle: i64,
    value: f64,
    width: i64,
    decimals: i64,
    bytes: i64,
) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let precision = Precision::of_bytes(bytes);
        let notation = match world.dialect {
            Dialect::FreePascal => Notation::FreePascal,
            Dialect::IsoMode => Notation::IsoMode,
            Dialect::Standard if width != NO_WIDTH && width < 1 => {
                return Err(FileProblem::WidthNotPositive(width).into());
            }
            Dialect::Standard if decimals != NO_WIDTH && decimals < 1 => {
                return Err(FileProblem::DecimalsNotPositive(decimals).into());
            }
            Dialect::Standard => Notation::Standard,
        };
        let mut text = mem::take(&mut world.bytes);
        text.clear();
        format_real(&mut text, value, width, decimals, precision, notation);
        let width = if width == NO_WIDTH && decimals < 0 { default_width(precision) } else { width };
        let sent = world.send_padded(runtime, handle, &text, width);
        text.clear();
        world.bytes = text;
        sent
    })
}

/// Unlike every other value, a name stands at the left of its field.
pub fn write_text_name(
    runtime: &Runtime<'_>,
    handle: i64,
    value: i64,
    width: i64,
    names: &[u8],
) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let name = name_of(names, value).ok_or(FileProblem::ValueWithoutName(value))?;
        world.send(runtime, handle, name)?;
        world.send_spaces(runtime, handle, width.clamp(0, i32::MAX.into()) - name.len() as i64)
    })
}

pub fn write_text_line(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| world.send(runtime, handle, b"\n"))
}

pub fn write_text_page(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let ends_line = world.dialect == Dialect::Standard && world.table[handle].is_within_line;
        world.send(runtime, handle, if ends_line { b"\n\x0c" } else { b"\x0c" })?;
        world.table[handle].is_within_line = false;
        Ok(())
    })
}
