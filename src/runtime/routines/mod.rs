//! The functions of the basic routines, and in [`entry`] the one way in which every engine calls any routine.

mod entry;
mod slices;

use std::cell::Cell;

pub(crate) use entry::{MOST_ARGUMENTS, routine};
pub(crate) use slices::{EVERY_BYTE, Span, View};

use super::output::Printed;
use super::{Problem, Runtime, Wanted};
use crate::messages::pascal::checks::{FailedCheck, Violation};
use crate::messages::run::Cause;
use crate::source::quoted;

fn read_int(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    runtime.next_input(Wanted::Int).map(u64::cast_signed)
}

fn read_real(runtime: &Runtime<'_>) -> Result<f64, Problem> {
    runtime.next_input(Wanted::Real).map(f64::from_bits)
}

fn read_bool(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    runtime.next_input(Wanted::Bool).map(u64::cast_signed)
}

fn write_int(runtime: &Runtime<'_>, value: i64) -> Result<(), Problem> {
    runtime.console.write(Printed::Int(value))
}

fn write_real(runtime: &Runtime<'_>, value: f64) -> Result<(), Problem> {
    runtime.console.write(Printed::Real(value))
}

fn write_bool(runtime: &Runtime<'_>, value: i64) -> Result<(), Problem> {
    runtime.console.write(Printed::Bool(value != 0))
}

fn list_real(runtime: &Runtime<'_>, bits: u64, label: &str) -> Result<(), Problem> {
    runtime.console.list(label, Printed::Real(f64::from_bits(bits)))
}

fn list_bool(runtime: &Runtime<'_>, bits: u64, label: &str) -> Result<(), Problem> {
    runtime.console.list(label, Printed::Bool(bits != 0))
}

fn halt(_: &Runtime<'_>, status: i64) -> Result<(), Problem> {
    Err(Problem::Halt(status.min(255) as u8))
}

fn fail(_: &Runtime<'_>, rule: i64, value: i64) -> Result<(), Problem> {
    Err(Problem::Fault(Cause::Check(FailedCheck::Violation(Violation::numbered(rule), value))))
}

fn fail_assertion(_: &Runtime<'_>, text: &[u8]) -> Result<(), Problem> {
    let text = if text.is_empty() { None } else { Some(quoted(&String::from_utf8_lossy(text))) };
    Err(Problem::Fault(Cause::Check(FailedCheck::Assertion(text))))
}

fn set_add_range(runtime: &Runtime<'_>, set: &[Cell<u64>], low: i64, high: i64) -> Result<(), Problem> {
    for (first, cell) in (0..).step_by(64).zip(set) {
        let (low, high) = (low.max(first), high.min(first + 63));
        if low <= high {
            let members = u64::MAX >> (63 - (high - low)) << (low - first);
            runtime.memory.journal.set(cell, cell.get() | members);
        }
    }
    Ok(())
}

fn span_copy(runtime: &Runtime<'_>, to: Span<'_>, from: Span<'_>) -> Result<(), Problem> {
    let count = to.len().min(from.len());
    // SAFETY: both spans are the machine's, and have that many bytes.
    unsafe {
        runtime.memory.journal.save(to.as_ptr().cast(), count.div_ceil(size_of::<u64>()));
        from.as_ptr().copy_to(to.as_ptr(), count);
    }
    Ok(())
}

#[cfg(test)]
fn fill_for_tests(_: &Runtime<'_>, _count: u32, cells: &[Cell<u64>], value: i64) -> Result<i64, Problem> {
    Ok(cells.iter().map(|cell| cell.replace(value.cast_unsigned())).fold(0, u64::wrapping_add).cast_signed())
}
