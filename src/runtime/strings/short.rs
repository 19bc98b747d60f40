//! The routines that change a short string or an array of characters. A short string's span starts with its length.

use super::counted::Room;
use super::{Span, View, amount, index_of};
use crate::runtime::{Journal, Problem, Runtime};

const MOST_LENGTH: usize = u8::MAX as usize;

#[inline(always)]
fn capacity(string: Span<'_>) -> usize {
    string.len().saturating_sub(1).min(MOST_LENGTH)
}

#[inline(always)]
fn contents(string: Span<'_>) -> View<'_> {
    let length = string.bytes().first().map_or(0, |length| length.get().into());
    string.view().part(1..length + 1)
}

#[inline(always)]
fn set_length(journal: &Journal, string: Span<'_>, length: usize) {
    if let Some(byte) = string.bytes().first() {
        journal.save_cells(&string.cells()[..1]);
        byte.set(length as u8);
    }
}

/// Keeps the first `start` bytes, which fit, and puts as much of `text` after them as fits.
#[inline(always)]
fn end_with(runtime: &Runtime<'_>, string: Span<'_>, start: usize, text: View<'_>) {
    let text = text.part(0..capacity(string).saturating_sub(start));
    Room(string.cells()).write(&runtime.memory.journal, 1 + start, text);
    set_length(&runtime.memory.journal, string, start + text.len());
}

#[inline]
pub fn short_assign(runtime: &Runtime<'_>, string: Span<'_>, text: View<'_>) -> Result<(), Problem> {
    end_with(runtime, string, 0, text);
    Ok(())
}

#[inline]
pub fn short_append(runtime: &Runtime<'_>, string: Span<'_>, text: View<'_>) -> Result<(), Problem> {
    end_with(runtime, string, contents(string).len(), text);
    Ok(())
}

pub fn short_insert(
    runtime: &Runtime<'_>,
    string: Span<'_>,
    text: View<'_>,
    position: i64,
) -> Result<(), Problem> {
    let index = index_of(position).min(contents(string).len());
    let (room, tail) = (Room(string.cells()), contents(string).part(index..MOST_LENGTH));
    if index + text.len() <= capacity(string) && !room.overlaps(text) {
        end_with(runtime, string, index + text.len(), tail);
        room.write(&runtime.memory.journal, 1 + index, text);
    } else {
        end_with_both(runtime, string, index, [text.part(0..MOST_LENGTH), tail]);
    }
    Ok(())
}

/// As [`end_with`], for two texts of no more than the most length, which may lie anywhere.
#[cold]
fn end_with_both(runtime: &Runtime<'_>, string: Span<'_>, start: usize, parts: [View<'_>; 2]) {
    let (mut rest, mut length) = ([0; 2 * MOST_LENGTH], 0);
    for part in parts {
        // SAFETY: only the array is written meanwhile.
        rest[length..][..part.len()].copy_from_slice(unsafe { part.bytes() });
        length += part.len();
    }
    end_with(runtime, string, start, rest[..length].into());
}

pub fn short_delete(
    runtime: &Runtime<'_>,
    string: Span<'_>,
    position: i64,
    count: i64,
) -> Result<(), Problem> {
    let (index, text) = (index_of(position), contents(string));
    if position >= 1 && index < text.len() {
        end_with(runtime, string, index, text.part(index.saturating_add(amount(count))..MOST_LENGTH));
    }
    Ok(())
}

pub fn short_resize(runtime: &Runtime<'_>, string: Span<'_>, length: i64) -> Result<(), Problem> {
    set_length(&runtime.memory.journal, string, amount(length).min(capacity(string)));
    Ok(())
}

pub fn chars_assign(runtime: &Runtime<'_>, array: Span<'_>, text: View<'_>) -> Result<(), Problem> {
    let (room, text) = (Room(array.cells()), text.part(0..array.len()));
    room.write(&runtime.memory.journal, 0, text);
    room.fill(&runtime.memory.journal, text.len(), array.len() - text.len(), 0);
    Ok(())
}
