//! The bytes of growing code, and the fusing of each instruction with the form before it.

use std::hint::{assert_unchecked, select_unpredictable};

use super::shortest::{self, FusibleForms, FusibleOp, IntegerOperand, SingleForm};
use crate::pcode::Instruction;
use crate::pcode::form::{self, FUSIBLE_LIMIT};

/// The most bytes that one call of a cursor writes: two opcodes and three words.
const CURSOR_ROOM: usize = 2 + 3 * size_of::<u64>();

#[derive(Debug)]
pub(super) struct CodeBuffer {
    /// Only the memory. `tail` says how much of it is code.
    memory: Vec<u8>,
    tail: Tail,
}

/// The end of the code. The pointers lead into the buffer's memory.
#[derive(Clone, Copy, Debug)]
struct Tail {
    /// All before this is written.
    end: *mut u8,
    /// Where the last form starts, which is not past `end`.
    last_form: *mut u8,
    /// [`CURSOR_ROOM`] bytes before the end of the memory.
    limit: *mut u8,
    /// The opcode of the last form if the next instruction may join it, or else 0.
    open: u8,
}

// SAFETY: the pointers lead only into the buffer's own memory, which moves with it.
unsafe impl Send for CodeBuffer {}

impl Default for CodeBuffer {
    fn default() -> Self {
        let mut memory = Vec::with_capacity(256);
        Self { tail: Tail::after(&mut memory, 0, 0), memory }
    }
}

impl Tail {
    /// The tail of the bytes in a vector that has room for a cursor.
    fn after(memory: &mut Vec<u8>, last_form: usize, open: u8) -> Self {
        assert!(last_form <= memory.len() && memory.len() + CURSOR_ROOM <= memory.capacity());
        let start = memory.as_mut_ptr();
        let [end, last_form, limit] =
            [memory.len(), last_form, memory.capacity() - CURSOR_ROOM].map(|at| start.wrapping_add(at));
        Self { end, last_form, limit, open }
    }
}

impl CodeBuffer {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.tail.end.addr() - self.memory.as_ptr().addr()
    }

    /// Where the last form starts, and its opcode unless it is closed.
    #[inline(always)]
    pub fn last_form(&self) -> (usize, u8) {
        (self.tail.last_form.addr() - self.memory.as_ptr().addr(), self.tail.open)
    }

    /// Keeps the next instruction from joining the last form.
    #[inline(always)]
    pub fn close_form(&mut self) {
        self.tail.open = 0;
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: so many bytes of the memory are written.
        unsafe { std::slice::from_raw_parts_mut(self.memory.as_mut_ptr(), self.len()) }
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        // SAFETY: so many bytes of the memory are written.
        unsafe { self.memory.set_len(self.len()) };
        self.memory
    }

    pub fn extend(&mut self, bytes: &[u8]) {
        self.reserve(bytes.len());
        // SAFETY: there is room for the bytes, which are another's.
        unsafe {
            self.tail.end.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            self.tail.end = self.tail.end.add(bytes.len());
        }
    }

    /// Adds the lowest bytes of a word to the last form.
    #[inline(always)]
    pub fn extend_by_word(&mut self, word: u64, size: u8) {
        assert!(usize::from(size) <= size_of::<u64>());
        self.reserve(0);
        // SAFETY: there is room for a cursor, so for a word.
        unsafe { self.tail.write_operand(word, size) };
    }

    /// Adds a single form, whose opcode must be fusible.
    #[inline(always)]
    pub fn add(&mut self, form: SingleForm<u8>) {
        assert!(u16::from(form.opcode) < FUSIBLE_LIMIT);
        self.reserve(0);
        let mut tail = self.tail;
        // SAFETY: there is room for a cursor, and the opcode was just checked.
        unsafe { tail.write_form(form) };
        self.tail = tail;
    }

    #[inline(always)]
    pub fn cursor(&mut self) -> CodeCursor<'_> {
        CodeCursor { tail: self.tail, home: &mut self.tail }
    }

    /// Makes room for so many bytes, and for a cursor after them.
    #[inline(always)]
    fn reserve(&mut self, bytes: usize) {
        if self.tail.end.addr() + bytes > self.tail.limit.addr() {
            self.grow(bytes);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, bytes: usize) {
        let (last_form, open) = self.last_form();
        // SAFETY: so many bytes of the memory are written.
        unsafe { self.memory.set_len(self.len()) };
        self.memory.reserve(bytes + CURSOR_ROOM);
        self.tail = Tail::after(&mut self.memory, last_form, open);
    }
}

impl Tail {
    /// Writes an opcode, or turns the open form into the one that ends in it. It takes no branch.
    ///
    /// # Safety
    /// There must be room for a byte, and the opcode must be below [`FUSIBLE_LIMIT`].
    #[inline(always)]
    unsafe fn write_opcode(&mut self, opcode: u8) {
        // SAFETY: the caller vouches for the opcode and for the room, and `last_form` is never past `end`.
        unsafe {
            assert_unchecked(u16::from(opcode) < FUSIBLE_LIMIT);
            let fused = form::fuse(self.open, opcode);
            let joins = fused != 0;
            self.open = select_unpredictable(joins, fused, opcode);
            self.last_form = select_unpredictable(joins, self.last_form, self.end);
            self.last_form.write(self.open);
            self.end = self.end.add(usize::from(!joins));
        }
    }

    /// # Safety
    /// There must be room for a word, and `size` must not pass a word's.
    #[inline(always)]
    unsafe fn write_operand(&mut self, stored: u64, size: u8) {
        // SAFETY: the caller vouches for the room, and the bytes that are passed have just been written.
        unsafe {
            self.end.cast::<[u8; 8]>().write(stored.to_le_bytes());
            self.end = self.end.add(size.into());
        }
    }

    /// # Safety
    /// There must be [`CURSOR_ROOM`], and the opcode must be below [`FUSIBLE_LIMIT`].
    #[inline(always)]
    unsafe fn write_form(&mut self, SingleForm { opcode, stored, size }: SingleForm<u8>) {
        // SAFETY: the caller vouches for the room and the opcode, and a single form's operand fits a word.
        unsafe {
            self.write_opcode(opcode);
            self.write_operand(stored, size);
        }
    }
}

/// The end of some code, in a form that can stay in registers. It never grows the buffer: a method that gives `None`
/// has found no room, and has done nothing.
#[must_use = "the instructions count only once the cursor is finished"]
pub(crate) struct CodeCursor<'b> {
    tail: Tail,
    home: &'b mut Tail,
}

impl CodeCursor<'_> {
    /// Adds an instruction, after another if one is given.
    #[inline(always)]
    pub fn ops(&mut self, first: Option<FusibleOp>, op: FusibleOp) -> Option<()> {
        self.check_room()?;
        // SAFETY: there is room for more than two bytes, and both opcodes are fusible.
        unsafe {
            if let Some(first) = first {
                std::hint::cold_path();
                self.tail.write_opcode(first.opcode());
            }
            self.tail.write_opcode(op.opcode());
        }
        Some(())
    }

    /// Adds an instruction whose operand fits the widest form, and then another if one is given.
    #[inline(always)]
    pub fn op_with(
        &mut self,
        forms: &FusibleForms,
        operand: IntegerOperand<impl Into<u64>>,
        then: Option<FusibleOp>,
    ) -> Option<()> {
        self.check_room()?;
        // SAFETY: there is room for a form and one more opcode, and both are fusible.
        unsafe {
            self.tail.write_form(forms.with(operand));
            if let Some(then) = then {
                self.tail.write_opcode(then.opcode());
            }
        }
        Some(())
    }

    /// Adds any instruction that has a fusible form, and then another if one is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn instruction(&mut self, instruction: Instruction, then: Option<FusibleOp>) -> Option<()> {
        self.check_room()?;
        let (SingleForm { opcode, stored, size }, later_operands) = shortest::any_form(instruction)?;
        if opcode >= FUSIBLE_LIMIT {
            return None;
        }
        // SAFETY: there is room for all of it, both opcodes are fusible, and no encoding is longer than a word.
        unsafe {
            self.tail.write_form(SingleForm { opcode: opcode as u8, stored, size });
            for (stored, size) in later_operands {
                self.tail.write_operand(stored, size);
            }
            if let Some(then) = then {
                self.tail.write_opcode(then.opcode());
            }
        }
        Some(())
    }

    #[inline(always)]
    pub fn push_real(&mut self, value: f64) -> Option<()> {
        self.check_room()?;
        // SAFETY: the room was just checked, and the forms of `push.r` are fusible.
        unsafe { self.tail.write_form(SingleForm::of_real(value)) };
        Some(())
    }

    #[inline(always)]
    pub fn finish(self) {
        (self.home.end, self.home.last_form, self.home.open) =
            (self.tail.end, self.tail.last_form, self.tail.open);
    }

    #[inline(always)]
    fn check_room(&self) -> Option<()> {
        if self.tail.end <= self.home.limit {
            return Some(());
        }
        std::hint::cold_path();
        None
    }
}
