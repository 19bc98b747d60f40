//! Views and spans, as routines get them and as instructions make them.
//!
//! Either may overlap any other argument of a routine, so they are slices of cells.

use std::cell::Cell;
use std::ops::Range;

use crate::runtime::{CELL, Shared};

/// What `view.char` points into: byte `i` is `i`.
pub(crate) static EVERY_BYTE: [u8; 256] = {
    let (mut bytes, mut byte) = ([0; 256], 0);
    while byte < bytes.len() {
        bytes[byte] = byte as u8;
        byte += 1;
    }
    bytes
};

/// Bytes that a routine may read.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    start: *const u8,
    size: usize,
    memory: std::marker::PhantomData<&'a [Cell<u8>]>,
}

impl<'a> View<'a> {
    /// # Safety
    /// The bytes must be readable for `'a`.
    #[inline(always)]
    pub unsafe fn from_raw_parts(start: *const u8, size: usize) -> Self {
        Self { start, size, memory: std::marker::PhantomData }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.size
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *const u8 {
        self.start
    }

    /// As much of this range as the view has.
    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Self {
        let end = range.end.min(self.size);
        let start = range.start.min(end);
        Self { start: self.start.wrapping_add(start), size: end - start, ..self }
    }

    /// # Safety
    /// Nothing may write these bytes while the result is in use.
    #[inline(always)]
    pub unsafe fn bytes(self) -> &'a [u8] {
        // SAFETY: the bytes are readable, and the caller vouches that they stay as they are.
        unsafe { std::slice::from_raw_parts(self.start, self.size) }
    }

    pub fn to_vec(self) -> Vec<u8> {
        // SAFETY: nothing is written meanwhile.
        unsafe { self.bytes() }.to_vec()
    }
}

impl<'a> From<&'a [u8]> for View<'a> {
    #[inline(always)]
    fn from(bytes: &'a [u8]) -> Self {
        // SAFETY: it is a reference.
        unsafe { Self::from_raw_parts(bytes.as_ptr(), bytes.len()) }
    }
}

/// Bytes that a routine may write. They start on a cell, and the rest of their last cell is the machine's too.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    start: *mut u64,
    size: usize,
    memory: std::marker::PhantomData<&'a [Cell<u64>]>,
}

impl<'a> Span<'a> {
    /// # Safety
    /// The cells that hold these bytes must be the machine's for `'a`.
    #[inline(always)]
    pub unsafe fn from_raw_parts(start: *mut u64, size: usize) -> Self {
        Self { start, size, memory: std::marker::PhantomData }
    }

    /// In bytes.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.size
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *mut u8 {
        self.start.cast()
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [Cell<u8>] {
        // SAFETY: the bytes are the machine's, which is reached only through pointers and cells.
        unsafe { std::slice::from_raw_parts(self.start.cast(), self.size) }
    }

    /// Every cell that holds one of its bytes.
    #[inline(always)]
    pub fn cells(self) -> &'a [Cell<u64>] {
        // SAFETY: as for `bytes`.
        unsafe { std::slice::from_raw_parts(self.start.cast(), self.size.div_ceil(CELL as usize)) }
    }

    #[inline(always)]
    pub fn view(self) -> View<'a> {
        // SAFETY: what can be written can be read.
        unsafe { View::from_raw_parts(self.as_ptr(), self.size) }
    }
}

impl Shared {
    /// The data of a counted object: after its header, its count, its length in bytes and its size in cells.
    ///
    /// The pointer and the length may be forged, so both are kept within the heap. Null finds a length of 0, since no
    /// object takes the heap's first cells. The program must be one that uses the heap.
    #[inline(always)]
    pub fn counted_span(&self, pointer: u64) -> Span<'_> {
        let offset = pointer & self.heap_mask.get();
        let header = (self.heap_base.get() + offset) as *mut u64;
        // SAFETY: the region ends with room for a small object after any masked offset.
        unsafe {
            Span::from_raw_parts(header.add(4), (*header.add(2)).min(self.heap_mask.get() - offset) as usize)
        }
    }
}
