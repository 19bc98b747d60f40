//! The routines of Pascal's strings, dynamic arrays and library units.

mod arrays;
mod conversions;
pub(crate) mod counted;
mod dates;
mod format;
mod long;
mod mathematics;
pub(crate) mod numbers;
mod owners;
mod random;
mod real_formats;
mod short;
#[cfg(test)]
mod tests;
mod text;

use std::cell::{Cell, OnceCell};

pub(super) use arrays::*;
pub(super) use conversions::*;
pub(super) use dates::*;
pub(super) use format::*;
pub(super) use long::*;
pub(super) use mathematics::*;
pub(super) use owners::*;
pub(super) use random::*;
pub(super) use short::*;
pub(super) use text::*;

use super::{Problem, Runtime, Span, View};
use crate::messages::pascal::library::Failure;
use crate::messages::run::Cause;

/// What the library keeps between calls.
#[derive(Default)]
pub(crate) struct State {
    random: random::Generator,
    pointer_lists: OnceCell<owners::PointerLists>,
    /// Where a text is put together before it is assigned.
    scratch: Cell<Vec<u8>>,
}

/// The cells at an address that a routine pops. There is at least one.
type Variable<'a> = &'a [Cell<u64>];

fn store(runtime: &Runtime<'_>, variable: Variable<'_>, value: i64) {
    runtime.memory.journal.set(&variable[0], value.cast_unsigned());
}

#[cold]
fn failure(failure: Failure) -> Problem {
    Problem::Fault(Cause::Library(failure))
}

#[cold]
fn out_of_memory(runtime: &Runtime<'_>) -> Problem {
    Problem::Fault(Cause::HeapFull { budget: runtime.memory.budget() })
}

/// A program's text, for a message.
fn shown(text: &[u8]) -> String {
    crate::source::quoted(&String::from_utf8_lossy(text))
}

/// A length or a count, of which a negative one means none.
#[inline(always)]
fn amount(count: i64) -> usize {
    usize::try_from(count.max(0)).unwrap_or(usize::MAX)
}

/// The index of a position in a string, where anything before the first means the first.
#[inline(always)]
fn index_of(position: i64) -> usize {
    amount(position.saturating_sub(1))
}
