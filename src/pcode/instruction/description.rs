//! What one row of the instruction table holds, and what it must say to be complete.

use crate::pcode::effects::{AddressSource, Control, Effects, Reach};

/// The type of a value on the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackType {
    /// An integer, a boolean (0 is false) or a heap pointer (0 is null).
    Int,
    Real,
    /// The place of some cells. The verifier knows how many, and calls that the address's extent.
    Address,
    /// Where some bytes start that may only be read. A `Size` always lies on it.
    View,
    /// Where some cells start whose size is known only in the run. A `Size` always lies on it.
    Span,
    /// How many bytes the view or span under it has. A row does not write it.
    Size,
    /// Whatever is there, if that takes one slot.
    Any,
}

/// The slots of the stack that the values of a row take.
pub(super) struct Slots {
    types: [StackType; 12],
    count: usize,
}

impl Slots {
    pub const fn of(mut values: &[StackType]) -> Self {
        let mut slots = Self { types: [StackType::Size; _], count: 0 };
        while let [value, rest @ ..] = values {
            slots.types[slots.count] = *value;
            slots.count += if matches!(value, StackType::View | StackType::Span) { 2 } else { 1 };
            values = rest;
        }
        slots
    }

    pub const fn as_slice(&self) -> &[StackType] {
        self.types.split_at(self.count).0
    }
}

/// What an operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Int,
    /// The bits of a real.
    Real,
    /// A cell of the running procedure's frame. The main program's frame holds the globals.
    Local,
    /// A cell of the main program's frame.
    Global,
    /// The nesting level of an enclosing procedure. The main program is level 0.
    Level,
    /// A cell of the frame that the level before it names.
    Outer,
    /// A number of cells.
    Cells,
    /// A number of bytes.
    Bytes,
    /// The most characters of a short string, which has its length in one more byte before them. At most 255.
    Capacity,
    /// The width of an integer, from 1 to 63.
    Bits,
    /// The lower or upper bound of an array or a range.
    Bound,
    /// The address of an instruction.
    Target,
    /// An index into the procedure table.
    Procedure,
    /// An index into the text table.
    Text,
    /// An index into the table of constant data.
    Data,
    /// An index into the table of layouts.
    Layout,
    /// An index into the table of signatures.
    Signature,
}

/// One row of the instruction table.
#[derive(Debug)]
pub(crate) struct Description {
    pub mnemonic: &'static str,
    /// The name that the course uses, or one in its style.
    pub spanish: &'static str,
    pub operands: &'static [Role],
    /// The slots that it takes from the stack, deepest first. A call also takes its arguments, from under these.
    pub pops: &'static [StackType],
    /// A value of type `Any` is a copy of the one that it popped. A call pushes its procedure's result.
    pub pushes: &'static [StackType],
    pub effects: Effects,
    /// What it does, as the reference and the debugger say it.
    pub meaning: &'static str,
    pub spanish_meaning: &'static str,
}

impl Description {
    /// The index of the operand that has this role.
    #[inline(always)]
    pub const fn operand(&self, role: Role) -> Option<usize> {
        let mut index = 0;
        while index < self.operands.len() {
            if self.operands[index] as u8 == role as u8 {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    /// Whether the operands start with a cell of a frame, or with a level and a cell.
    #[inline(always)]
    pub const fn names_a_cell(&self) -> bool {
        matches!(self.operands, [Role::Local | Role::Global, ..] | [Role::Level, Role::Outer, ..])
    }

    /// Whether this reach goes through the address or span at this index of [`Self::pops`].
    pub const fn goes_through(&self, reach: Option<Reach>, slot: usize) -> bool {
        match reach {
            None | Some(Reach::Named) => false,
            Some(Reach::Indirect(depth) | Reach::Block(depth)) => {
                slot + depth as usize + 1 == self.pops.len()
            }
            Some(Reach::Byte) => slot == 0,
            Some(Reach::Arguments(mut positions)) => {
                while let [position, rest @ ..] = positions {
                    if self.slot_of(*position) == slot {
                        return true;
                    }
                    positions = rest;
                }
                false
            }
        }
    }

    /// The index in [`Self::pops`] of the value at this position in the row, where a view or a span is one value.
    pub const fn slot_of(&self, mut position: u8) -> usize {
        let mut slot = 0;
        while position > 0 {
            slot += if matches!(self.pops[slot], StackType::View | StackType::Span) { 2 } else { 1 };
            position -= 1;
        }
        slot
    }

    /// Stops the build if the effects leave out something that the operands or the stack effect imply.
    pub(super) const fn checked(self) -> Self {
        let Effects { reads, writes, borrows, address, control, .. } = self.effects;
        let uses_named_cell = matches!(reads, Some(Reach::Named))
            || matches!(writes, Some(Reach::Named))
            || matches!(address, Some(AddressSource::Variable | AddressSource::Parameter));
        assert!(
            uses_named_cell == self.names_a_cell(),
            "a row must say what it does with the cell that it names"
        );
        assert!(
            address.is_some() == matches!(self.pushes, [StackType::Address])
                || matches!((address, self.pushes), (Some(AddressSource::Parameter), [StackType::Span, _])),
            "a row must say where the address that it pushes comes from"
        );
        assert!(
            matches!(control, Control::Jump | Control::Branch) == matches!(self.operands, [Role::Target]),
            "a jump has a target and no other operand"
        );
        assert!(!matches!(control, Control::Call) || matches!(self.operands, [Role::Procedure]));
        assert!(matches!(control, Control::CallValue) == matches!(self.operands, [Role::Signature]));
        assert!(matches!(control, Control::JumpOut) == matches!(self.operands, [Role::Level, Role::Target]));
        let reaches_one_cell =
            matches!(reads, Some(Reach::Indirect(_))) || matches!(writes, Some(Reach::Indirect(_)));
        assert!(
            !reaches_one_cell || self.operand(Role::Cells).is_none(),
            "a row with a size reaches a `Block`"
        );
        let mut index = if matches!(self.operands, [Role::Level, Role::Outer | Role::Target, ..]) {
            2
        } else {
            self.names_a_cell() as usize
        };
        while index < self.operands.len() {
            let role = self.operands[index];
            assert!(
                !matches!(role, Role::Local | Role::Global | Role::Level | Role::Outer),
                "only the first operands name a cell"
            );
            index += 1;
        }
        let narrows =
            matches!(address, Some(AddressSource::Field | AddressSource::Element | AddressSource::Span));
        let mut slot = 0;
        while slot < self.pops.len() {
            let is_reached = self.goes_through(reads, slot)
                || self.goes_through(writes, slot)
                || self.goes_through(borrows, slot);
            assert!(
                narrows || is_reached == matches!(self.pops[slot], StackType::Address | StackType::Span),
                "a row must say what it does through each address and span that it pops, and through nothing else"
            );
            slot += 1;
        }
        self
    }
}
