//! Converts between cells and the bytes that Free Pascal holds for the same value, by its layout.
//!
//! Any range of those bytes can be read or written. Only the cells that it touches are visited.

use std::cell::Cell;
use std::ops::Range;
use std::slice;

use super::scalars;
use crate::pcode::{Layout, LayoutFacts, Variant};
use crate::runtime::routines::Span;
use crate::runtime::{CELL, Runtime};

fn bytes_of(cells: &[Cell<u64>]) -> &[Cell<u8>] {
    // SAFETY: any byte of an integer is a valid byte, and both are shared and mutable.
    unsafe { slice::from_raw_parts(cells.as_ptr().cast(), size_of_val(cells)) }
}

/// The two may overlap.
fn copy<T: Copy>(from: &[Cell<T>], to: &[Cell<T>]) {
    assert_eq!(from.len(), to.len());
    // SAFETY: both have that length, and cells may be written through a shared reference.
    unsafe { from.as_ptr().cast::<T>().copy_to(to.as_ptr().cast::<T>().cast_mut(), to.len()) };
}

/// Values that lie one after another.
#[derive(Clone, Copy)]
pub(super) struct Elements<'a> {
    cells: &'a [Cell<u64>],
    /// Without one they are packed bytes.
    layout: Option<u32>,
    count: u64,
    bytes_each: u64,
}

impl Elements<'_> {
    pub fn bytes(self) -> u64 {
        self.count.saturating_mul(self.bytes_each).min(1 << 60)
    }
}

/// The bytes that are written over a range.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Bytes(&'a [u8]),
    /// An item again and again, for `count` bytes.
    Repeated {
        item: &'a [u8],
        count: u64,
    },
}

impl Source<'_> {
    fn length(self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::Repeated { count, .. } => count,
        }
    }

    /// Writes the bytes from `first` on.
    fn copy_to(self, first: u64, target: &[Cell<u8>]) {
        let first = first as usize;
        match self {
            Self::Bytes(bytes) => target.iter().zip(&bytes[first..]).for_each(|(cell, &byte)| cell.set(byte)),
            Self::Repeated { item: &[byte], .. } => target.iter().for_each(|cell| cell.set(byte)),
            Self::Repeated { item, .. } => {
                let bytes = item.iter().cycle().skip(first % item.len());
                target.iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
            }
        }
    }
}

/// The range of bytes that is read or written, as seen from the start of one value. It may reach out of that value.
#[derive(Clone, Copy)]
struct Window {
    start: i64,
    length: u64,
}

impl Window {
    fn seen_from(self, offset: u64) -> Self {
        Self { start: self.start - offset.cast_signed(), ..self }
    }

    /// The bytes that it has of a value of this size.
    fn within(self, size: u64) -> Range<u64> {
        let clamp = |byte: i64| byte.clamp(0, size.cast_signed()).cast_unsigned();
        clamp(self.start)..clamp(self.start + self.length.cast_signed())
    }

    /// Which of its own bytes lies at this byte of the value.
    fn index_of(self, byte: u64) -> u64 {
        (byte.cast_signed() - self.start).cast_unsigned()
    }
}

/// The quotient and the remainder. Most sizes are powers of two, and a division would be much of a short `move`.
#[inline(always)]
fn divide(amount: u64, size: u64) -> (u64, u64) {
    if size.is_power_of_two() {
        (amount >> size.ilog2(), amount & (size - 1))
    } else {
        (amount / size, amount % size)
    }
}

/// The elements of this size that a range of bytes touches, and those that it covers whole.
#[inline(always)]
fn elements_in(bytes: &Range<u64>, size: u64) -> (Range<u64>, Range<u64>) {
    let [(first, before), (end, after)] = [bytes.start, bytes.end].map(|byte| divide(byte, size));
    (first..end + u64::from(after > 0), first + u64::from(before > 0)..end)
}

fn indexes(range: &Range<u64>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn cells_holding(bytes: &Range<u64>) -> Range<usize> {
    indexes(&(bytes.start / CELL..bytes.end.div_ceil(CELL)))
}

#[derive(Clone, Copy)]
pub(super) struct Image<'a, 'run> {
    runtime: &'a Runtime<'run>,
}

impl<'a, 'run> Image<'a, 'run> {
    pub fn of(runtime: &'a Runtime<'run>) -> Self {
        Self { runtime }
    }

    fn layout(self, index: u32) -> &'a Layout {
        &self.runtime.module.layouts[index as usize]
    }

    fn facts(self, index: u32) -> LayoutFacts {
        self.runtime.module.layout_facts()[index as usize]
    }

    /// The elements in a span, given the layout of a dynamic array or a long string that has such elements.
    #[inline]
    pub fn elements<'c>(self, layout: u32, span: Span<'c>) -> Elements<'c> {
        match *self.layout(layout) {
            Layout::DynamicArray { element: Some(element) } => self.array(element, span.cells()),
            _ => Elements { cells: span.cells(), layout: None, count: span.len() as u64, bytes_each: 1 },
        }
    }

    /// As many values of a layout as the cells hold.
    #[inline]
    pub fn array<'c>(self, element: u32, cells: &'c [Cell<u64>]) -> Elements<'c> {
        let facts = self.facts(element);
        let (count, _) = divide(cells.len() as u64, facts.cells.into());
        Elements { cells, layout: Some(element), count, bytes_each: facts.bytes }
    }

    /// Reads bytes from `first` on. Those that no field holds are left as they are.
    pub fn encode(self, elements: Elements<'_>, first: u64, bytes: &mut [u8]) {
        self.encode_elements(
            elements,
            Window { start: first.cast_signed(), length: bytes.len() as u64 },
            bytes,
        );
    }

    /// Writes bytes from `first` on, as far as the elements reach.
    pub fn decode(self, elements: Elements<'_>, first: u64, source: Source<'_>) {
        if source.length() > 0 {
            self.decode_elements(
                elements,
                Window { start: first.cast_signed(), length: source.length() },
                source,
            );
        }
    }

    /// Copies `count` bytes if they are packed, or whole elements of one layout. Each pair has the first byte.
    #[inline]
    pub fn copy_directly(self, source: (Elements<'_>, u64), target: (Elements<'_>, u64), count: u64) -> bool {
        let ((source, from), (target, to)) = (source, target);
        let [(from, 0), (to, 0), (count, 0)] =
            [from, to, count].map(|bytes| divide(bytes, source.bytes_each))
        else {
            return false;
        };
        if source.layout != target.layout {
            return false;
        }
        let (from, to) = (from..from + count, to..to + count);
        if let Some(layout) = source.layout {
            let width = u64::from(self.facts(layout).cells);
            let cells = |elements: Range<u64>| indexes(&(elements.start * width..elements.end * width));
            let target = &target.cells[cells(to)];
            self.runtime.memory.journal.save_cells(target);
            copy(&source.cells[cells(from)], target);
        } else {
            self.runtime.memory.journal.save_cells(&target.cells[cells_holding(&to)]);
            copy(&bytes_of(source.cells)[indexes(&from)], &bytes_of(target.cells)[indexes(&to)]);
        }
        true
    }

    /// The cells of a value that starts at the cell `first`.
    fn part(self, cells: &[Cell<u64>], first: u64, layout: u32) -> &[Cell<u64>] {
        &cells[first as usize..][..self.facts(layout).cells as usize]
    }

    /// The variant that a record's tag selects. Where nothing tells, the largest keeps the most.
    fn active(self, variants: &'a [Variant], cells: &[Cell<u64>]) -> Option<&'a Variant> {
        let is_selected = |variant: &&Variant| {
            let tag = variant.tag_cell.map(|cell| cells[cell as usize].get().cast_signed());
            tag.is_some_and(|tag| variant.labels.iter().any(|labels| labels.contains(&tag)))
        };
        let size = |variant: &&Variant| self.facts(variant.layout).bytes;
        variants.iter().find(is_selected).or_else(|| variants.iter().rev().max_by_key(size))
    }

    fn encode_elements(self, elements: Elements<'_>, window: Window, out: &mut [u8]) {
        let range = window.within(elements.bytes());
        if range.is_empty() {
            return;
        }
        let Some(layout) = elements.layout else {
            let out = &mut out[window.index_of(range.start) as usize..];
            out.iter_mut()
                .zip(&bytes_of(elements.cells)[indexes(&range)])
                .for_each(|(byte, cell)| *byte = cell.get());
            return;
        };
        let (size, width) = (elements.bytes_each, u64::from(self.facts(layout).cells));
        for index in elements_in(&range, size).0 {
            let cells = self.part(elements.cells, index * width, layout);
            self.encode_value(layout, cells, window.seen_from(index * size), out);
        }
    }

    fn encode_value(self, layout: u32, cells: &[Cell<u64>], window: Window, out: &mut [u8]) {
        let range = window.within(self.facts(layout).bytes);
        match *self.layout(layout) {
            _ if range.is_empty() => {}
            Layout::Bytes { count } => {
                self.encode_elements(Elements { cells, layout: None, count, bytes_each: 1 }, window, out);
            }
            Layout::Array { element, .. } => self.encode_elements(self.array(element, cells), window, out),
            Layout::Record { ref fields, ref variants, .. } => {
                for field in fields {
                    let cells = self.part(cells, field.cell.into(), field.layout);
                    self.encode_value(field.layout, cells, window.seen_from(field.byte), out);
                }
                if let Some(variant) = self.active(variants, cells) {
                    self.encode_value(variant.layout, self.part(cells, 0, variant.layout), window, out);
                }
            }
            ref scalar => {
                let bytes = &scalars::encode(scalar, cells)[indexes(&range)];
                out[window.index_of(range.start) as usize..][..bytes.len()].copy_from_slice(bytes);
            }
        }
    }

    fn decode_elements(self, elements: Elements<'_>, window: Window, source: Source<'_>) {
        let range = window.within(elements.bytes());
        if range.is_empty() {
            return;
        }
        let Some(layout) = elements.layout else {
            self.runtime.memory.journal.save_cells(&elements.cells[cells_holding(&range)]);
            return source.copy_to(window.index_of(range.start), &bytes_of(elements.cells)[indexes(&range)]);
        };
        let (size, width) = (elements.bytes_each, u64::from(self.facts(layout).cells));
        let decode = |index: u64| {
            let cells = self.part(elements.cells, index * width, layout);
            self.decode_value(layout, cells, window.seen_from(index * size), source);
        };
        let (touched, whole) = elements_in(&range, size);
        match source {
            // Every whole element gets the same bytes, so one is decoded and the others are copies.
            Source::Repeated { item, .. } if divide(size, item.len() as u64).1 == 0 && !whole.is_empty() => {
                (touched.start..=whole.start).chain(whole.end..touched.end).for_each(decode);
                let cells = &elements.cells[indexes(&(whole.start * width..whole.end * width))];
                self.repeat_first(cells, width as usize);
            }
            _ => touched.for_each(decode),
        }
    }

    /// Copies the first `width` cells over all the others.
    fn repeat_first(self, cells: &[Cell<u64>], width: usize) {
        let (first, others) = cells.split_at(width);
        self.runtime.memory.journal.save_cells(others);
        if let [only] = first {
            let value = only.get();
            others.iter().for_each(|cell| cell.set(value));
        } else {
            others.chunks_exact(width).for_each(|element| copy(first, element));
        }
    }

    fn decode_value(self, layout: u32, cells: &[Cell<u64>], window: Window, source: Source<'_>) {
        let size = self.facts(layout).bytes;
        let range = window.within(size);
        match *self.layout(layout) {
            _ if range.is_empty() => {}
            Layout::Bytes { count } => {
                self.decode_elements(Elements { cells, layout: None, count, bytes_each: 1 }, window, source);
            }
            Layout::Array { element, .. } => self.decode_elements(self.array(element, cells), window, source),
            Layout::Record { ref variants, .. } => {
                // The cells that only other variants have would otherwise keep their old values.
                if !variants.is_empty() && range == (0..size) {
                    cells.iter().for_each(|cell| self.runtime.memory.journal.set(cell, 0));
                }
                self.decode_fields(layout, cells, window, source);
            }
            ref scalar => {
                let mut bytes = scalars::encode(scalar, cells);
                let changed = Cell::from_mut(&mut bytes[indexes(&range)]).as_slice_of_cells();
                source.copy_to(window.index_of(range.start), changed);
                self.runtime.memory.journal.save_cells(cells);
                scalars::decode(scalar, &bytes, cells);
            }
        }
    }

    /// Decodes a record's own fields, and then the variant that its new tag selects.
    fn decode_fields(self, layout: u32, cells: &[Cell<u64>], window: Window, source: Source<'_>) {
        let Layout::Record { fields, variants, .. } = self.layout(layout) else {
            return self.decode_value(layout, cells, window, source);
        };
        for field in fields {
            let cells = self.part(cells, field.cell.into(), field.layout);
            self.decode_value(field.layout, cells, window.seen_from(field.byte), source);
        }
        if let Some(variant) = self.active(variants, cells) {
            self.decode_fields(variant.layout, self.part(cells, 0, variant.layout), window, source);
        }
    }
}
