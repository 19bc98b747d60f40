//! The quick paths of the commonest routines on strings, in line. They keep to the layout that
//! `runtime::strings::counted` describes, and leave every other case to the routine.
//!
//! None asks whether a counted object is alive: compiled code holds no stale pointer to one, and what a made-up pointer
//! finds is unspecified. Each stays within the heap whatever it finds.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use crate::jit::ir::*;
use crate::runtime::CELL;
use crate::runtime::strings::counted::{DATA, LENGTH, OWNERS, SIZE};

/// The displacement of a counted object's cell from its header.
const fn field(cell: usize) -> i32 {
    (1 + cell as i32) * CELL as i32
}

impl Codegen<'_> {
    /// Gives what the routine would push, or else goes to `slow` with nothing changed.
    pub(super) fn take_quick_path(
        &mut self,
        path: QuickPath,
        words: &[Value],
        slow: clif::Block,
    ) -> Vec<clif::Value> {
        let data = self.regions.data;
        match (path, words) {
            (QuickPath::Retain, &[_, variable]) => {
                let (pointer, _) = self.owned_by(variable);
                self.add_owner(pointer);
            }
            (QuickPath::Share, &[_, variable, pointer]) => {
                self.release_shared(variable, slow);
                let (variable, pointer) = (self.int(variable), self.int(pointer));
                self.add_owner(pointer);
                self.builder.ins().store(data, pointer, variable, 0);
            }
            (QuickPath::Release, &[_, variable]) => self.release_shared(variable, slow),
            (QuickPath::Unique, &[variable]) => return vec![self.solely_owned_by(variable, slow).0],
            (QuickPath::AppendToLong, &[variable, character, _]) => {
                let (_, header) = self.solely_owned_by(variable, slow);
                let (length, size) = (self.field(header, LENGTH), self.field(header, SIZE));
                let cells = self.builder.ins().iadd_imm_s(size, -(DATA as i64));
                let capacity = self.builder.ins().imul_imm_s(cells, CELL as i64);
                let capacity = self.bytes_in_heap(capacity, header);
                let longer = self.append(header, field(DATA), length, capacity, character, slow);
                self.builder.ins().store(data, longer, header, field(LENGTH));
            }
            (QuickPath::AppendToShort { capacity }, &[string, _, character, _]) => {
                let (string, capacity) = (self.int(string), self.constant(capacity));
                let length = self.builder.ins().uload8(I64, data, string, 0);
                let longer = self.append(string, 1, length, capacity, character, slow);
                self.builder.ins().istore8(data, longer, string, 0);
            }
            (QuickPath::Unequal, &[_, left, _, right]) => {
                let [left, right] = [left, right].map(|size| self.int(size));
                let differ = self.builder.ins().icmp(IntCC::NotEqual, left, right);
                self.go_on_if(differ, slow);
                return vec![self.constant(0)];
            }
            _ => unreachable!("{path:?} is for a routine with other words"),
        }
        Vec::new()
    }

    /// The pointer in a variable, and the header that it leads to.
    fn owned_by(&mut self, variable: Value) -> (clif::Value, clif::Value) {
        let variable = self.int(variable);
        let pointer = self.builder.ins().load(I64, self.regions.data, variable, 0);
        (pointer, self.header(pointer))
    }

    /// The same, if the object has no other owner.
    fn solely_owned_by(&mut self, variable: Value, otherwise: clif::Block) -> (clif::Value, clif::Value) {
        let (pointer, header) = self.owned_by(variable);
        let owners = self.field(header, OWNERS);
        let is_unshared = self.builder.ins().icmp_imm_s(IntCC::Equal, owners, 1);
        self.go_on_if(is_unshared, otherwise);
        (pointer, header)
    }

    fn field(&mut self, header: clif::Value, cell: usize) -> clif::Value {
        self.builder.ins().load(I64, self.regions.data, header, field(cell))
    }

    fn add_owner(&mut self, pointer: clif::Value) {
        // The null object's count stays 0.
        let (header, is_object) =
            (self.header(pointer), self.builder.ins().icmp_imm_s(IntCC::NotEqual, pointer, 0));
        let (added, owners) = (self.builder.ins().uextend(I64, is_object), self.field(header, OWNERS));
        let owners = self.builder.ins().iadd(owners, added);
        self.builder.ins().store(self.regions.data, owners, header, field(OWNERS));
    }

    /// Empties a variable, unless it is its object's last owner.
    fn release_shared(&mut self, variable: Value, slow: clif::Block) {
        let (pointer, header) = self.owned_by(variable);
        let done = self.builder.create_block();
        self.go_on_if(pointer, done);
        let owners = self.field(header, OWNERS);
        let is_shared = self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, owners, 1);
        self.go_on_if(is_shared, slow);
        let (fewer, null, variable) =
            (self.builder.ins().iadd_imm_s(owners, -1), self.constant(0), self.int(variable));
        self.builder.ins().store(self.regions.data, fewer, header, field(OWNERS));
        self.builder.ins().store(self.regions.data, null, variable, 0);
        self.go_to(done, &[]);
        self.enter(done);
    }

    /// Copies the byte at the address `character` to the end of a text that starts `first` bytes after `base`, if there is
    /// room. Gives the new length.
    fn append(
        &mut self,
        base: clif::Value,
        first: i32,
        length: clif::Value,
        capacity: clif::Value,
        character: Value,
        otherwise: clif::Block,
    ) -> clif::Value {
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, length, capacity);
        self.go_on_if(has_room, otherwise);
        let (end, character) = (self.builder.ins().iadd(base, length), self.int(character));
        let byte = self.builder.ins().uload8(I64, self.regions.data, character, 0);
        self.builder.ins().istore8(self.regions.data, byte, end, first);
        self.builder.ins().iadd_imm_s(length, 1)
    }
}
