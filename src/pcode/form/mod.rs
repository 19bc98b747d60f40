//! Forms: how instructions are laid out as bytes.
//!
//! A form is an opcode and then operands. It holds one instruction, with operands of some width,
//! or a common run of instructions that the interpreter then executes with one dispatch. Everything
//! else sees only the plain instructions, so fusing never shows in a listing or a trace.

mod encoding;
mod opcode;
mod table;

pub(crate) use encoding::Encoding;
pub(crate) use opcode::{ByOpcode, Opcode, format_version, opcode_at, opcode_size};
pub(crate) use table::for_each_opcode;

use super::{Control, Op};

/// The most instructions in one form.
pub(crate) const MAX_PARTS: usize = 5;

/// Runs `$body` for each part of the form of the constant `$opcode`, with the part, its index and its `Op` as constants.
macro_rules! for_each_part {
    ($opcode:ident, |$index:ident, $part:ident, $op:ident| $body:block) => {
        for_each_part!($opcode, |$index, $part, $op| $body, 0 1 2 3 4)
    };
    ($opcode:ident, |$index:ident, $part:ident, $op:ident| $body:block, $($number:literal)*) => {{
        use $crate::pcode::form::{Form, MAX_PARTS};
        const { assert!([$($number),*].len() == MAX_PARTS) };
        $(if const { $number < Form::of($opcode).count } {
            let ($index, $part) = ($number, const { Form::of($opcode).parts[$number] });
            let $op = const { Form::of($opcode).parts[$number].op };
            $body
        })*
    }};
}

pub(crate) use for_each_part;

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

    const fn of_routine(op: Op) -> Self {
        Self::new(op, [Encoding::U32; 3].split_at(op.describe().operands.len()).0)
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

    #[inline(always)]
    pub const fn of(opcode: Opcode) -> &'static Self {
        FORMS.get(opcode)
    }

    /// The form that `code` starts with, unless the code ends within the opcode.
    #[inline(always)]
    pub fn at(code: &[u8]) -> Option<&'static Self> {
        opcode_at(code).map(Self::of)
    }

    pub const fn parts(&self) -> &[Part] {
        self.parts.split_at(self.count as usize).0
    }

    const fn followed_by(mut self, mut part: Part) -> Self {
        if let Some(last) = self.parts().last() {
            assert!(matches!(last.op.effects().control, Control::Next));
        }
        // The interpreter finds a call's address from where it returns to.
        assert!(self.count == 0 || !matches!(part.op.effects().control, Control::Call | Control::CallValue));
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

/// Only a single form whose opcode is below this can join the form before it.
pub(super) const FUSIBLE_LIMIT: Opcode = 128;

type Fusions = [[u8; FUSIBLE_LIMIT as usize]; 256];

const TABLES: (ByOpcode<Form>, Fusions) = {
    let mut forms = ByOpcode::new(Form::UNUSED, Form::UNUSED, &[]);
    let mut fusions = [[0; FUSIBLE_LIMIT as usize]; 256];
    let mut row = 0;
    while row < table::SINGLE.len() {
        let (opcode, part) = table::SINGLE[row];
        assert!(forms.get(opcode).count == 0, "two rows have one opcode");
        forms.set(opcode, Form { size: opcode_size(opcode), ..Form::UNUSED }.followed_by(part));
        row += 1;
    }
    row = 0;
    while row < table::FUSED.len() {
        let (opcode, [first, middle @ .., last]) = table::FUSED[row] else { panic!("a run is too short") };
        let (mut start, mut rest) = (*first as usize, middle);
        while let [next, later @ ..] = rest {
            (start, rest) = (fusions[start][*next as usize] as usize, later);
        }
        assert!(start != 0, "a run comes before the run that it starts with");
        assert!(forms.get(opcode as Opcode).count == 0, "two rows have one opcode");
        assert!(fusions[start][*last as usize] == 0, "two rows have one run");
        forms.set(opcode as Opcode, forms.get(start as Opcode).followed_by(forms.get(*last).parts[0]));
        fusions[start][*last as usize] = opcode;
        row += 1;
    }
    (forms, fusions)
};

static FORMS: ByOpcode<Form> = TABLES.0;

/// The opcode for form `first` followed by the single form `second`, or 0 if there is none. `second` must be below
/// [`FUSIBLE_LIMIT`].
#[inline]
pub(super) fn fuse(first: u8, second: u8) -> u8 {
    static FUSIONS: Fusions = TABLES.1;
    FUSIONS[usize::from(first)][usize::from(second) % usize::from(FUSIBLE_LIMIT)]
}

/// The opcodes that hold `op` alone, shortest form first.
#[inline]
pub(crate) const fn opcodes_of(op: Op) -> std::ops::RangeInclusive<Opcode> {
    const RANGES: [(Opcode, Opcode); Op::ALL.len()] = {
        let mut ranges = [(0, 0); Op::ALL.len()];
        let mut row = 0;
        while row < table::SINGLE.len() {
            let (opcode, part) = table::SINGLE[row];
            let (first, last) = ranges[part.op as usize];
            assert!(first == 0 || last + 1 == opcode, "an instruction's opcodes must be consecutive");
            ranges[part.op as usize] = (if first == 0 { opcode } else { first }, opcode);
            row += 1;
        }
        let mut op = 0;
        while op < ranges.len() {
            assert!(ranges[op].0 != 0, "an instruction has no opcode");
            op += 1;
        }
        ranges
    };
    let (first, last) = RANGES[op as usize];
    first..=last
}
