//! The routines that change a long string. Positions start at 1.

use std::cell::Cell;

use super::arrays::resize;
use super::counted::{Insertion, Object, contents, replace_with_pair, splice};
use super::owners::Elements;
use super::{Variable, View, amount, index_of, out_of_memory};
use crate::runtime::{Problem, Runtime};

/// Keeps at most `start` bytes of a string, and puts `text` after them.
#[inline(always)]
fn end_with(runtime: &Runtime<'_>, string: &Cell<u64>, start: usize, text: View<'_>) -> Result<(), Problem> {
    match Object::at(runtime, string.get()) {
        Some(object) if object.try_to_end_with(&runtime.memory.journal, start.min(object.len()), text) => {
            Ok(())
        }
        _ => splice(runtime, string, Elements::BYTES, start..usize::MAX, Insertion::Bytes(text)),
    }
}

pub fn assign_long(runtime: &Runtime<'_>, string: &Cell<u64>, text: &[u8]) -> Result<(), Problem> {
    end_with(runtime, string, 0, text.into())
}

/// A text that is being put together outside the machine's memory, and must not outgrow it.
pub(super) struct Draft<'a> {
    pub bytes: Vec<u8>,
    runtime: &'a Runtime<'a>,
}

impl Draft<'_> {
    pub fn reserve(&mut self, more: usize) -> Result<(), Problem> {
        let fits = self.bytes.len().saturating_add(more) as u64 <= self.runtime.memory.budget();
        if fits && self.bytes.try_reserve(more).is_ok() { Ok(()) } else { Err(out_of_memory(self.runtime)) }
    }

    pub fn push(&mut self, text: &[u8]) -> Result<(), Problem> {
        self.reserve(text.len())?;
        self.bytes.extend_from_slice(text);
        Ok(())
    }

    /// Inserts at `index` as many of `byte` as make what follows `start` as long as `width`.
    pub fn pad(&mut self, start: usize, index: usize, width: i64, byte: u8) -> Result<(), Problem> {
        let count = amount(width).saturating_sub(self.bytes.len() - start);
        if count > 0 {
            self.reserve(count)?;
            self.bytes.splice(index..index, std::iter::repeat_n(byte, count));
        }
        Ok(())
    }
}

/// Assigns to a long string what `compose` makes of some texts. That must write none of the machine's memory.
#[inline(always)]
pub(super) fn assign_composed<const COUNT: usize>(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    texts: [View<'_>; COUNT],
    compose: impl FnOnce(&mut Draft<'_>, [&[u8]; COUNT]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    const MOST_KEPT: usize = 64 << 10;
    let mut draft = Draft { bytes: runtime.library.scratch.take(), runtime };
    // SAFETY: `compose` writes only the draft.
    compose(&mut draft, texts.map(|text| unsafe { text.bytes() }))?;
    assign_long(runtime, &string[0], &draft.bytes)?;
    if draft.bytes.capacity() <= MOST_KEPT {
        draft.bytes.clear();
        runtime.library.scratch.set(draft.bytes);
    }
    Ok(())
}

#[inline]
pub fn long_assign(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    end_with(runtime, &string[0], 0, text)
}

#[inline]
pub fn long_append(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    if text.len() == 0 { Ok(()) } else { end_with(runtime, &string[0], usize::MAX, text) }
}

pub fn long_join(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    first: View<'_>,
    second: View<'_>,
) -> Result<(), Problem> {
    if first.len() == 0 {
        return long_assign(runtime, string, second);
    }
    if let Some(object) = Object::at(runtime, string[0].get()) {
        let is_own = |text: View<'_>| (text.as_ptr(), text.len()) == (object.view().as_ptr(), object.len());
        if is_own(first) {
            return long_append(runtime, string, second);
        } else if is_own(second) {
            return long_insert(runtime, string, first, 1);
        } else if !object.room().overlaps(first)
            && object.try_to_end_with(&runtime.memory.journal, first.len(), second)
        {
            object.room().write(&runtime.memory.journal, 0, first);
            return Ok(());
        }
    }
    replace_with_pair(runtime, &string[0], first, second)
}

pub fn long_insert(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    position: i64,
) -> Result<(), Problem> {
    let index = index_of(position);
    splice(runtime, &string[0], Elements::BYTES, index..index, Insertion::Bytes(text))
}

pub fn long_delete(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    position: i64,
    count: i64,
) -> Result<(), Problem> {
    let index = index_of(position);
    if position < 1 || count < 1 || index >= contents(runtime, &string[0]).len() {
        return Ok(());
    }
    splice(
        runtime,
        &string[0],
        Elements::BYTES,
        index..index.saturating_add(amount(count)),
        Insertion::NOTHING,
    )
}

pub fn long_resize(runtime: &Runtime<'_>, string: Variable<'_>, length: i64) -> Result<(), Problem> {
    resize(runtime, &string[0], Elements::BYTES, amount(length))
}

#[inline]
pub fn long_unique(runtime: &Runtime<'_>, string: Variable<'_>) -> Result<i64, Problem> {
    if Object::at(runtime, string[0].get()).is_some_and(|object| object.owners.get() != 1) {
        splice(runtime, &string[0], Elements::BYTES, 0..0, Insertion::NOTHING)?;
    }
    Ok(string[0].get().cast_signed())
}

pub fn char_repeat(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    byte: i64,
    count: i64,
) -> Result<(), Problem> {
    let repeated = Insertion::Repeated { byte: byte as u8, count: amount(count) };
    splice(runtime, &string[0], Elements::BYTES, 0..usize::MAX, repeated)
}

pub fn spaces(runtime: &Runtime<'_>, string: Variable<'_>, count: i64) -> Result<(), Problem> {
    char_repeat(runtime, string, b' '.into(), count)
}
