//! The quick paths of the heap, in line. They keep to the layout that `runtime::heap` describes.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use super::memory::{SHORT_BLOCK, shared};
use crate::jit::ir::{Place, Site, Value};
use crate::runtime::{CELL, GENERATION, SMALL_OBJECT, Shared};

const GENERATION_BITS: i64 = -(GENERATION as i64);

fn free_list(cells: u32) -> Place {
    shared(offset_of!(Shared, free_lists), cells)
}

impl Codegen<'_> {
    fn offset_of(&mut self, pointer: clif::Value) -> clif::Value {
        self.builder.ins().band_imm_s(pointer, self.env.layout.heap_mask as i64)
    }

    fn header_at(&mut self, offset: clif::Value) -> clif::Value {
        self.builder.ins().iadd_imm_s(offset, self.env.layout.heap as i64)
    }

    /// Where a pointer's header is, and the conditions for a live object of so many cells to be there.
    fn look_up(&mut self, pointer: Value, cells: u32) -> (clif::Value, Vec<clif::Value>) {
        let bits = self.int(pointer);
        let offset = self.offset_of(bits);
        let header = self.header_at(offset);
        let found = self.builder.ins().load(I64, self.regions.headers, header, 0);
        let mut conditions = vec![self.builder.ins().icmp(IntCC::Equal, found, bits)];
        if cells > SMALL_OBJECT {
            let last_offset = self.env.layout.heap_mask as i64 - i64::from(cells) * CELL as i64;
            conditions.push(self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, offset, last_offset));
        }
        (header, conditions)
    }

    /// The address of a live object's header.
    pub(super) fn follow(&mut self, pointer: Value, cells: u32, site: Site) -> clif::Value {
        let (header, conditions) = self.look_up(pointer, cells);
        conditions.into_iter().for_each(|holds| self.require(holds, site, Some(pointer)));
        header
    }

    pub(super) fn can_follow(&mut self, pointer: Value, cells: u32) -> clif::Value {
        let (_, conditions) = self.look_up(pointer, cells);
        let all = conditions.into_iter().reduce(|both, next| self.builder.ins().band(both, next));
        self.builder.ins().uextend(I64, all.expect("there is a condition"))
    }

    pub(super) fn allocate(&mut self, cells: u32, stack_top: Place, _depth: u32, site: Site) -> clif::Value {
        let ask_runtime = |this: &mut Self| {
            let arguments = [this.constant(cells.into()), this.address(stack_top)];
            let pointer = this.call_host(this.env.layout.allocate, &arguments, I64);
            this.require(pointer, site, None);
            pointer
        };
        if cells > SHORT_BLOCK {
            return ask_runtime(self);
        }
        let [reuse, fresh, join] = [(); 3].map(|()| self.builder.create_block());
        let head = self.load(free_list(cells), I64, self.regions.shared);
        self.builder.ins().brif(head, reuse, &[], fresh, &[]);

        self.builder.switch_to_block(reuse);
        self.builder.seal_block(reuse);
        let pointer = self.reuse(head, cells);
        self.builder.ins().jump(join, &[pointer.into()]);

        self.builder.switch_to_block(fresh);
        self.builder.seal_block(fresh);
        let next_place = shared(offset_of!(Shared, heap_next), 0);
        let next = self.load(next_place, I64, self.regions.shared);
        let limit = self.load(shared(offset_of!(Shared, heap_end), 0), I64, self.regions.shared);
        let end = self.builder.ins().iadd_imm_s(next, (i64::from(cells) + 1) * CELL as i64);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let take = |this: &mut Self| {
            this.store(next_place, end, this.regions.shared);
            let header = this.header_at(next);
            this.builder.ins().store(this.regions.headers, next, header, 0);
            next
        };
        let pointer = self.either(fits, take, ask_runtime);
        self.builder.ins().jump(join, &[pointer.into()]);

        self.builder.switch_to_block(join);
        self.builder.seal_block(join);
        self.builder.append_block_param(join, I64)
    }

    /// Takes the deleted object at `offset` off its free list.
    fn reuse(&mut self, offset: clif::Value, cells: u32) -> clif::Value {
        let header = self.header_at(offset);
        let link = self.builder.ins().load(I64, self.regions.headers, header, 0);
        let next = self.offset_of(link);
        self.store(free_list(cells), next, self.regions.shared);
        let generation = self.builder.ins().band_imm_s(link, GENERATION_BITS);
        let pointer = self.builder.ins().bor(generation, offset);
        self.builder.ins().store(self.regions.headers, pointer, header, 0);
        self.zero_at(header, CELL as i32, cells);
        pointer
    }

    pub(super) fn delete(&mut self, pointer: Value, cells: u32, site: Site) {
        let bits = self.int(pointer);
        if cells > SMALL_OBJECT {
            let cells = self.constant(cells.into());
            let deleted = self.call_host(self.env.layout.delete, &[bits, cells], I8);
            self.require(deleted, site, Some(pointer));
        } else {
            let header = self.follow(pointer, cells, site);
            let head = self.load(free_list(cells), I64, self.regions.shared);
            let generation = self.builder.ins().band_imm_s(bits, GENERATION_BITS);
            let generation = self.builder.ins().iadd_imm_s(generation, GENERATION as i64);
            let link = self.builder.ins().bor(generation, head);
            self.builder.ins().store(self.regions.headers, link, header, 0);
            // An object whose generations are used up stays off the list.
            let offset = self.offset_of(bits);
            let head = self.builder.ins().select(generation, offset, head);
            self.store(free_list(cells), head, self.regions.shared);
        }
    }
}
