//! The routines of dynamic arrays. Indexes start at 0.

use std::cell::Cell;
use std::ops::Range;

use super::counted::{Insertion, Object, contents, splice};
use super::owners::Elements;
use super::{Span, Variable, amount, failure};
use crate::messages::pascal::library::Failure;
use crate::pcode::{Layout, LayoutIndex};
use crate::runtime::{Problem, Runtime};

impl Elements {
    fn bytes_of(self, count: i64) -> usize {
        amount(count).saturating_mul(self.bytes)
    }

    /// The bytes of `count` elements from `index` on.
    fn range(self, index: i64, count: i64) -> Range<usize> {
        self.bytes_of(index)..self.bytes_of(index.saturating_add(count.max(0)))
    }
}

/// Cuts a string or array to this many bytes, or adds zeros.
#[inline(always)]
pub(super) fn resize(
    runtime: &Runtime<'_>,
    owner: &Cell<u64>,
    elements: Elements,
    bytes: usize,
) -> Result<(), Problem> {
    if Object::at(runtime, owner.get())
        .is_some_and(|object| object.try_to_grow(&runtime.memory.journal, bytes))
    {
        return Ok(());
    }
    let zeros = Insertion::Repeated { byte: 0, count: bytes.saturating_sub(contents(runtime, owner).len()) };
    splice(runtime, owner, elements, bytes..usize::MAX, zeros)
}

pub fn array_resize(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    array: Variable<'_>,
    length: i64,
) -> Result<(), Problem> {
    if length < 0 {
        return Err(failure(Failure::NegativeLength(length)));
    }
    let elements = Elements::of(runtime, layout);
    resize(runtime, &array[0], elements, elements.bytes_of(length))
}

pub fn array_shape(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    array: Variable<'_>,
    lengths: Span<'_>,
) -> Result<(), Problem> {
    // For each dimension so far, its layout and the arrays that still wait for their length.
    let mut waiting = vec![(layout, array[..1].iter())];
    while let Some((layout, arrays)) = waiting.last_mut() {
        let (layout, array) = (*layout, arrays.next());
        let (Some(array), Some(length)) = (array, lengths.cells().get(waiting.len() - 1)) else {
            waiting.pop();
            continue;
        };
        array_resize(runtime, layout, std::slice::from_ref(array), length.get().cast_signed())?;
        if let Some(inner) = Elements::of(runtime, layout).counted
            && matches!(runtime.module.layouts[inner as usize], Layout::DynamicArray { .. })
            && let Some(object) = Object::at(runtime, array.get())
        {
            waiting.push((inner, object.cells(0..object.len()).iter()));
        }
    }
    Ok(())
}

pub fn array_copy(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    array: Variable<'_>,
    source: Span<'_>,
    index: i64,
    count: i64,
) -> Result<(), Problem> {
    let elements = Elements::of(runtime, layout);
    let part = source.view().part(elements.range(index, count));
    splice(runtime, &array[0], elements, 0..usize::MAX, Insertion::Bytes(part))
}

pub fn array_insert(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    array: Variable<'_>,
    source: Span<'_>,
    index: i64,
) -> Result<(), Problem> {
    let elements = Elements::of(runtime, layout);
    if source.len() == 0 {
        return Ok(());
    }
    splice(runtime, &array[0], elements, elements.range(index, 0), Insertion::Bytes(source.view()))
}

pub fn array_delete(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    array: Variable<'_>,
    index: i64,
    count: i64,
) -> Result<(), Problem> {
    let elements = Elements::of(runtime, layout);
    if index < 0 || count <= 0 || elements.bytes_of(index) >= contents(runtime, &array[0]).len() {
        return Ok(());
    }
    splice(runtime, &array[0], elements, elements.range(index, count), Insertion::NOTHING)
}
