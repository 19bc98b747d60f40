//! Counted objects: the heap objects behind long strings and dynamic arrays.
//!
//! ```text
//! | header | owners | length in bytes | size in cells | data ... | spare
//! ```
//!
//! A variable holds a pointer to one, or 0 while it is empty. An object is changed in place only while it has one owner.
//! Hand-written code can forge any of these cells, so each use starts with [`Object::at`], which keeps it within the heap.

use std::cell::Cell;
use std::ops::Range;

use super::owners::{Elements, drop_owner};
use super::{View, out_of_memory};
use crate::runtime::{CELL, Journal, Problem, Runtime, SMALL_OBJECT};

/// The cells of an object, counted from the one after its header.
pub(crate) const OWNERS: usize = 0;
pub(crate) const LENGTH: usize = 1;
pub(crate) const SIZE: usize = 2;
pub(crate) const DATA: usize = 3;

const CELL_BYTES: usize = CELL as usize;

/// A live object.
#[derive(Clone, Copy)]
pub(super) struct Object<'a> {
    pub pointer: u64,
    pub owners: &'a Cell<u64>,
    length: &'a Cell<u64>,
    data: &'a [Cell<u64>],
}

/// The count of owners of a live object. It is quicker to find than the whole [`Object`].
#[inline(always)]
pub(super) fn owners_of<'a>(runtime: &'a Runtime<'_>, pointer: u64) -> Option<&'a Cell<u64>> {
    let first = if pointer == 0 { None } else { runtime.memory.shared().follow(pointer, DATA as u32) }?;
    // SAFETY: it is one of the first cells of a small object in the heap's region.
    Some(unsafe { &*first.add(OWNERS).cast() })
}

/// The cells of an object with room for these bytes. There are few different sizes, since a deleted object is reused at
/// once only for its own size.
fn size_for(bytes: usize) -> Option<u32> {
    let cells = bytes.div_ceil(CELL_BYTES) + DATA;
    let step = match cells {
        ..16 => 2,
        16..0x2_0000 => 1 << (cells.ilog2() - 2),
        _ => 1 << (cells.ilog2() - 6),
    };
    u32::try_from(cells.next_multiple_of(step)).ok()
}

impl<'a> Object<'a> {
    /// Anything but a pointer to a live object with a possible size counts as empty.
    #[inline(always)]
    pub fn at(runtime: &'a Runtime<'_>, pointer: u64) -> Option<Self> {
        if pointer == 0 {
            return None;
        }
        let shared = runtime.memory.shared();
        let first = shared.follow(pointer, DATA as u32)?.cast::<Cell<u64>>();
        // SAFETY: these are the first cells of a small object in the heap's region.
        let [owners, length, size] = [OWNERS, LENGTH, SIZE].map(|cell| unsafe { &*first.add(cell) });
        let room = shared.heap_end.get().saturating_sub(pointer & shared.heap_mask.get()) / CELL;
        if size.get() < DATA as u64 || size.get() >= room.min(u32::MAX.into()) {
            return None;
        }
        // SAFETY: the cells end before the heap does.
        let data = unsafe { std::slice::from_raw_parts(first.add(DATA), size.get() as usize - DATA) };
        Some(Self { pointer, owners, length, data })
    }

    /// A zeroed object of this length with one owner, and with room for `wanted` bytes if memory allows.
    #[inline]
    fn new(runtime: &'a Runtime<'_>, length: usize, wanted: usize) -> Result<Self, Problem> {
        let allocate =
            |cells: u32| Some((runtime.heap.allocate(&runtime.memory, cells, runtime.stack_use())?, cells));
        let (pointer, cells) = size_for(wanted.max(length))
            .and_then(allocate)
            .or_else(|| allocate(u32::try_from(length.div_ceil(CELL_BYTES) + DATA).ok()?))
            .ok_or_else(|| out_of_memory(runtime))?;
        let first =
            runtime.heap.base().wrapping_add((pointer & runtime.heap.mask()) as usize).cast::<Cell<u64>>();
        // SAFETY: the heap has just given these cells, after their header.
        let (fields, data) =
            unsafe { std::slice::from_raw_parts(first.add(1), cells as usize) }.split_at(DATA);
        for (cell, value) in [(OWNERS, 1), (LENGTH, length as u64), (SIZE, cells.into())] {
            runtime.memory.journal.set(&fields[cell], value);
        }
        Ok(Self { pointer, owners: &fields[OWNERS], length: &fields[LENGTH], data })
    }

    /// Its cells keep their values until the next allocation.
    #[inline(always)]
    pub fn delete(self, runtime: &Runtime<'_>) {
        runtime.heap.delete(&runtime.memory, self.pointer, (self.data.len() + DATA) as u32);
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.data.len() * CELL_BYTES
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.length.get().min(self.capacity() as u64) as usize
    }

    #[inline(always)]
    pub fn room(self) -> Room<'a> {
        Room(self.data)
    }

    #[inline(always)]
    pub fn view(self) -> View<'a> {
        self.room().view().part(0..self.len())
    }

    /// The cells that hold these of its bytes.
    pub fn cells(self, bytes: Range<usize>) -> &'a [Cell<u64>] {
        self.data.get(bytes.start / CELL_BYTES..bytes.end / CELL_BYTES).unwrap_or_default()
    }

    /// Whether it can take this length where it is. A large object is not kept for a small part of its room.
    #[inline(always)]
    fn suits(self, length: usize) -> bool {
        self.owners.get() == 1
            && (1..=self.capacity()).contains(&length)
            && (self.data.len() <= SMALL_OBJECT as usize || length >= self.capacity() / 4)
    }

    /// Writes `text` at `start` and ends the object there, if that needs no other object.
    #[inline(always)]
    pub fn try_to_end_with(self, journal: &Journal, start: usize, text: View<'_>) -> bool {
        let length = start.saturating_add(text.len());
        if !self.suits(length) {
            return false;
        }
        self.room().write(journal, start, text);
        journal.set(self.length, length as u64);
        true
    }

    /// Adds zeros up to this length, if that needs no other object.
    #[inline(always)]
    pub fn try_to_grow(self, journal: &Journal, length: usize) -> bool {
        let Some(more) = length.checked_sub(self.len()).filter(|_| self.suits(length)) else { return false };
        match [0; 32].get(..more) {
            Some(zeros) => self.room().write(journal, self.len(), zeros.into()),
            None => self.room().fill(journal, self.len(), more, 0),
        }
        journal.set(self.length, length as u64);
        true
    }
}

/// Cells that are written as bytes. What would pass their end is left out.
#[derive(Clone, Copy)]
pub(super) struct Room<'a>(pub &'a [Cell<u64>]);

impl<'a> Room<'a> {
    #[inline(always)]
    pub fn view(self) -> View<'a> {
        // SAFETY: they are the bytes of the cells.
        unsafe { View::from_raw_parts(self.0.as_ptr().cast(), size_of_val(self.0)) }
    }

    #[inline(always)]
    pub fn overlaps(self, text: View<'_>) -> bool {
        let start = self.0.as_ptr() as usize;
        (text.as_ptr() as usize) < start + size_of_val(self.0) && start < text.as_ptr() as usize + text.len()
    }

    /// The part of these bytes that there is, after noting it in the journal.
    #[inline(always)]
    fn about_to_write(self, journal: &Journal, start: usize, count: usize) -> (*mut u8, usize) {
        let start = start.min(size_of_val(self.0));
        let count = count.min(size_of_val(self.0) - start);
        if journal.is_on() {
            journal.save_cells(&self.0[start / CELL_BYTES..(start + count).div_ceil(CELL_BYTES)]);
        }
        (self.0.as_ptr().cast::<u8>().cast_mut().wrapping_add(start), count)
    }

    /// The text may overlap its new place.
    #[inline(always)]
    pub fn write(self, journal: &Journal, start: usize, text: View<'_>) {
        let (place, count) = self.about_to_write(journal, start, text.len());
        // SAFETY: the place lies within the cells, and the text has at least this many bytes.
        unsafe {
            match count {
                0 => {}
                1 => *place = *text.as_ptr(),
                2..4 => copy_ends::<u16>(text.as_ptr(), place, count),
                4..8 => copy_ends::<u32>(text.as_ptr(), place, count),
                8..16 => copy_ends::<u64>(text.as_ptr(), place, count),
                16..=32 => copy_ends::<u128>(text.as_ptr(), place, count),
                _ => place.copy_from(text.as_ptr(), count),
            }
        }
    }

    #[inline(always)]
    pub fn fill(self, journal: &Journal, start: usize, count: usize, byte: u8) {
        let (place, count) = self.about_to_write(journal, start, count);
        // SAFETY: the place lies within the cells.
        unsafe { place.write_bytes(byte, count) };
    }
}

/// Copies a few bytes as their first and their last word, which is much quicker than a call. The places may overlap.
///
/// # Safety
/// Both places must have `count` bytes, which must be from one to two words.
#[inline(always)]
unsafe fn copy_ends<Word>(from: *const u8, to: *mut u8, count: usize) {
    let offset = count - size_of::<Word>();
    // SAFETY: both words lie within the bytes.
    unsafe {
        let (first, last) =
            (from.cast::<Word>().read_unaligned(), from.add(offset).cast::<Word>().read_unaligned());
        to.cast::<Word>().write_unaligned(first);
        to.add(offset).cast::<Word>().write_unaligned(last);
    }
}

/// What an edit puts in.
#[derive(Clone, Copy)]
pub(super) enum Insertion<'a> {
    Bytes(View<'a>),
    Repeated { byte: u8, count: usize },
}

impl Insertion<'_> {
    pub const NOTHING: Self = Self::Repeated { byte: 0, count: 0 };

    fn len(self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Repeated { count, .. } => count,
        }
    }
}

/// The bytes of the string or array in this cell.
#[inline(always)]
pub(super) fn contents<'a>(runtime: &'a Runtime<'_>, owner: &Cell<u64>) -> View<'a> {
    Object::at(runtime, owner.get()).map_or(View::from(&[][..]), Object::view)
}

/// Replaces as much of `removed` as there is in the string or array that `owner` holds, which then shares its object with
/// no other. All lengths are in bytes.
pub(super) fn splice(
    runtime: &Runtime<'_>,
    owner: &Cell<u64>,
    elements: Elements,
    removed: Range<usize>,
    inserted: Insertion<'_>,
) -> Result<(), Problem> {
    let (journal, old, before) =
        (&runtime.memory.journal, Object::at(runtime, owner.get()), contents(runtime, owner));
    let (head, tail) =
        (before.part(0..removed.start), before.part(removed.end.max(removed.start)..usize::MAX));
    let (removed, added) =
        (head.len()..before.len() - tail.len(), head.len()..head.len().saturating_add(inserted.len()));
    let length = added.end.saturating_add(tail.len());

    // What is inserted may lie in the object, or in one that a removed element owns.
    let is_safe_in_place = |old: &Object<'_>| match inserted {
        Insertion::Bytes(bytes) => {
            !old.room().overlaps(bytes) && (removed.is_empty() || elements.counted.is_none())
        }
        Insertion::Repeated { .. } => true,
    };
    if let Some(object) = old.filter(|old| old.suits(length)).filter(is_safe_in_place) {
        elements.release(runtime, object.cells(removed));
        if added.end != before.len() - tail.len() {
            object.room().write(journal, added.end, tail);
        }
        match inserted {
            Insertion::Bytes(bytes) => object.room().write(journal, added.start, bytes),
            Insertion::Repeated { byte, count } => object.room().fill(journal, added.start, count, byte),
        }
        elements.retain(runtime, object.cells(added));
        journal.set(object.length, length as u64);
        return Ok(());
    }

    let mut pointer = 0;
    if length > 0 {
        // Room to spare makes growing step by step take linear time.
        let grows = removed.is_empty() && !added.is_empty();
        let new = Object::new(runtime, length, if grows { before.len() + before.len() / 2 + 16 } else { 0 })?;
        new.room().write(journal, 0, head);
        match inserted {
            Insertion::Bytes(bytes) => new.room().write(journal, added.start, bytes),
            Insertion::Repeated { byte: 0, .. } => {}
            Insertion::Repeated { byte, count } => new.room().fill(journal, added.start, count, byte),
        }
        new.room().write(journal, added.end, tail);
        elements.retain(runtime, new.cells(0..length));
        pointer = new.pointer;
    }
    replace(runtime, owner, elements, pointer);
    Ok(())
}

/// Gives `owner` a new object that holds `first` and then `second`, which may both lie in its old one.
pub(super) fn replace_with_pair(
    runtime: &Runtime<'_>,
    owner: &Cell<u64>,
    first: View<'_>,
    second: View<'_>,
) -> Result<(), Problem> {
    let new = Object::new(runtime, first.len().saturating_add(second.len()), 0)?;
    new.room().write(&runtime.memory.journal, 0, first);
    new.room().write(&runtime.memory.journal, first.len(), second);
    replace(runtime, owner, Elements::BYTES, new.pointer);
    Ok(())
}

/// Stores a pointer whose object counts this owner already.
#[inline(always)]
pub(super) fn replace(runtime: &Runtime<'_>, owner: &Cell<u64>, elements: Elements, pointer: u64) {
    let old = owner.get();
    runtime.memory.journal.set(owner, pointer);
    drop_owner(runtime, old, elements);
}
