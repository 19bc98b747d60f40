//! Forms: how instructions are laid out as bytes.
//!
//! A form is one opcode byte and then operands. It holds one instruction, with operands of some width,
//! or a common run of instructions that the interpreter then executes with one dispatch. Everything
//! else sees only the plain instructions, so fusing never shows in a listing or a trace.

mod encoding;
mod table;

pub(crate) use encoding::Encoding;

use super::Op;

/// The most instructions in one form.
pub(crate) const MAX_PARTS: usize = 5;

/// The 256 instances of a function that is generic over an opcode, in 16 rows.
///
/// Each knows its form as a constant, so the optimiser leaves it only the work for that form.
macro_rules! for_each_opcode {
    ($function:ident) => { for_each_opcode!($function, rows 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) };
    ($function:ident, rows $($row:literal)*) => {
        [$(for_each_opcode!($function, row $row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)),*]
    };
    ($function:ident, row $row:literal: $($column:literal)*) => { [$($function::<{ 16 * $row + $column }>),*] };
}

/// Runs `$body` for each part of the form of the constant `$opcode`, with the part and its index as constants.
macro_rules! for_each_part {
    ($opcode:ident, |$index:ident, $part:ident| $body:block) => {
        for_each_part!($opcode, |$index, $part| $body, 0 1 2 3 4)
    };
    ($opcode:ident, |$index:ident, $part:ident| $body:block, $($number:literal)*) => {{
        use $crate::pcode::form::{FORMS, MAX_PARTS};
        const { assert!([$($number),*].len() == MAX_PARTS) };
        $(if const { $number < FORMS[$opcode].count } {
            let ($index, $part) = ($number, const { FORMS[$opcode].parts[$number] });
            $body
        })*
    }};
}

pub(crate) use {for_each_opcode, for_each_part};

/// One instruction of a form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub op: Op,
    pub encodings: [Encoding; 3],
    /// Where each operand starts, counted from the opcode.
    pub offsets: [u8; 3],
}

impl Part {
    const fn new(op: Op, given: &[Encoding]) -> Self {
        assert!(given.len() == op.describe().operands.len());
        let mut encodings = [Encoding::Absent; 3];
        encodings.split_at_mut(given.len()).0.copy_from_slice(given);
        Self { op, encodings, offsets: [0; 3] }
    }
}

/// The layout that one opcode stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    /// The first `count` are in use.
    pub parts: [Part; MAX_PARTS],
    /// How many parts there are: 0 for an opcode that is not in use.
    pub count: u8,
    /// In bytes, with the opcode.
    pub size: u8,
}

impl Form {
    const UNUSED: Self = Self { parts: [Part::new(Op::Stop, &[]); MAX_PARTS], count: 0, size: 1 };

    pub const fn parts(&self) -> &[Part] {
        self.parts.split_at(self.count as usize).0
    }

    const fn followed_by(mut self, mut part: Part) -> Self {
        if let Some(last) = self.parts().last() {
            assert!(last.op.falls_through() && !last.op.is_jump() && !matches!(last.op, Op::Call));
        }
        // The interpreter finds a call's address from where it returns to.
        assert!(self.count == 0 || !matches!(part.op, Op::Call));
        let mut operand = 0;
        while operand < 3 {
            part.offsets[operand] = self.size;
            self.size += part.encodings[operand].size();
            operand += 1;
        }
        self.parts[self.count as usize] = part;
        self.count += 1;
        // This gives every instruction an address of its own.
        assert!(self.size >= self.count);
        self
    }
}

/// Single forms have opcodes below this.
const SINGLE_LIMIT: usize = 128;

struct Tables {
    forms: [Form; 256],
    fusions: [[u8; SINGLE_LIMIT]; 256],
}

const TABLES: Tables = {
    let mut tables = Tables { forms: [Form::UNUSED; 256], fusions: [[0; SINGLE_LIMIT]; 256] };
    let mut row = 0;
    while row < table::SINGLE.len() {
        let (opcode, part) = table::SINGLE[row];
        assert!((opcode as usize) < SINGLE_LIMIT);
        tables.forms[opcode as usize] = Form::UNUSED.followed_by(part);
        row += 1;
    }
    row = 0;
    while row < table::FUSED.len() {
        let (opcode, [first, middle @ .., last]) = table::FUSED[row] else { panic!("a run is too short") };
        let (mut prefix, mut rest) = (*first as usize, middle);
        while let [next, later @ ..] = rest {
            (prefix, rest) = (tables.fusions[prefix][*next as usize] as usize, later);
        }
        assert!(prefix != 0, "a run comes before its prefix");
        assert!(tables.forms[opcode as usize].count == 0 && tables.fusions[prefix][*last as usize] == 0);
        tables.forms[opcode as usize] =
            tables.forms[prefix].followed_by(tables.forms[*last as usize].parts[0]);
        tables.fusions[prefix][*last as usize] = opcode;
        row += 1;
    }
    tables
};

/// The form of each opcode.
pub(crate) static FORMS: [Form; 256] = TABLES.forms;

/// The opcode for form `first` followed by the single form `second`, or 0 if there is none.
#[inline]
pub(super) fn fuse(first: u8, second: u8) -> u8 {
    static FUSIONS: [[u8; SINGLE_LIMIT]; 256] = TABLES.fusions;
    FUSIONS[usize::from(first)][usize::from(second) % SINGLE_LIMIT]
}

/// The opcodes that hold `op` alone, shortest first.
#[inline]
pub(crate) const fn single_forms(op: Op) -> std::ops::Range<u8> {
    const RANGES: [(u8, u8); Op::ALL.len()] = {
        let mut ranges = [(0, 0); Op::ALL.len()];
        let mut row = 0;
        while row < table::SINGLE.len() {
            let (opcode, part) = table::SINGLE[row];
            let (start, end) = ranges[part.op as usize];
            assert!(start == 0 || end == opcode);
            ranges[part.op as usize] = (if start == 0 { opcode } else { start }, opcode + 1);
            row += 1;
        }
        ranges
    };
    let (start, end) = RANGES[op as usize];
    start..end
}
