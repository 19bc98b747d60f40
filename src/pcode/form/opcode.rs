//! Opcodes of one byte and of two, and tables that they index.

use super::table::SINGLE;

/// A short opcode is one byte. A long one is a prefix and one more byte, and its number is the two read big-endian.
pub(crate) type Opcode = u16;

/// The bytes from this one up are prefixes, which makes room for 1,024 long opcodes.
const FIRST_PREFIX: u8 = 0xfc;
const FIRST_LONG: Opcode = Opcode::from_be_bytes([FIRST_PREFIX, 0]);

/// How many long opcodes there are up to the last that is in use.
const LONG_OPCODES: usize = {
    let (mut count, mut rows) = (0, SINGLE);
    while let [(opcode, _), rest @ ..] = rows {
        if *opcode >= FIRST_LONG && (*opcode - FIRST_LONG) as usize >= count {
            count = (*opcode - FIRST_LONG) as usize + 1;
        }
        rows = rest;
    }
    count
};

/// The first format version that has an opcode. Opcodes that are added after a release need a version of their own.
pub(crate) const fn format_version(opcode: Opcode) -> u32 {
    match opcode {
        ..0xf8 => 1,
        0xf8.. => 3,
    }
}

/// In bytes.
pub(crate) const fn opcode_size(opcode: Opcode) -> u8 {
    if opcode < FIRST_LONG { 1 } else { 2 }
}

/// The opcode that `code` starts with, unless the code ends within it.
#[inline(always)]
pub(crate) fn opcode_at(code: &[u8]) -> Option<Opcode> {
    match *code {
        [short @ ..FIRST_PREFIX, ..] => Some(short.into()),
        [prefix, second, ..] => Some(Opcode::from_be_bytes([prefix, second])),
        _ => None,
    }
}

/// Something for each opcode.
#[derive(Clone, Copy)]
pub(crate) struct ByOpcode<T> {
    /// Indexed by the first byte of a form, so that an interpreter needs no test for a prefix.
    pub short: [T; 256],
    long: [T; LONG_OPCODES],
    unused: T,
}

impl<T: Copy> ByOpcode<T> {
    /// `prefix` is what [`Self::short`] holds for the bytes that start a long opcode.
    pub const fn new(unused: T, prefix: T, mut entries: &[(Opcode, T)]) -> Self {
        let mut table = Self { short: [unused; 256], long: [unused; LONG_OPCODES], unused };
        let mut byte = FIRST_PREFIX as usize;
        while byte < 256 {
            table.short[byte] = prefix;
            byte += 1;
        }
        while let [(opcode, entry), rest @ ..] = entries {
            table.set(*opcode, *entry);
            entries = rest;
        }
        table
    }

    pub(super) const fn set(&mut self, opcode: Opcode, entry: T) {
        if opcode >= FIRST_LONG {
            self.long[(opcode - FIRST_LONG) as usize] = entry;
        } else {
            assert!(opcode < FIRST_PREFIX as Opcode, "an opcode is below 0xfc, or from 0xfc00 up");
            self.short[opcode as usize] = entry;
        }
    }

    #[inline(always)]
    pub const fn get(&self, opcode: Opcode) -> &T {
        if opcode < FIRST_PREFIX as Opcode {
            return &self.short[opcode as usize];
        }
        match self.long.split_at_checked(opcode.wrapping_sub(FIRST_LONG) as usize) {
            Some((_, [entry, ..])) => entry,
            _ => &self.unused,
        }
    }
}
