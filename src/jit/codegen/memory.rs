//! Variables, addresses, loads and stores.

use std::mem::offset_of;

use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{self as clif, AliasRegionData, InstBuilder, MemFlagsData, Type};

use super::Codegen;
use crate::jit::ir::*;
use crate::jit::registers::{self, Slots};
use crate::jit::survey::Exposure;
use crate::pcode::MAIN;
use crate::runtime::{CELL, Shared};

/// Copies and zeroings of up to this many cells are made in line.
pub(super) const SHORT_BLOCK: u32 = 16;

/// Kinds of memory that never overlap, so that a store to one does not hide what Cranelift knows of another.
///
/// Every load of such memory must name its region. One that names none does not see the stores that do.
#[derive(Clone, Copy)]
pub(super) struct Regions {
    /// Whatever an address can reach, and the frames of inlined calls, whose cells are used in many ways.
    pub data: MemFlagsData,
    /// The same memory, two cells at a time, which are not aligned as one value.
    pub pairs: MemFlagsData,
    /// The same memory, for loading the length of a counted object. If the function changes none, Cranelift may merge such
    /// loads and move them out of any loop: their address is always in the heap.
    pub lengths: MemFlagsData,
    /// Variables whose address is never taken.
    hidden: MemFlagsData,
    /// The headers of heap objects, and the bitmap of former ones.
    pub headers: MemFlagsData,
    pub shared: MemFlagsData,
}

impl Regions {
    pub fn declare(function: &mut clif::Function, lengths_are_fixed: bool) -> Self {
        let mut user_id = 0;
        let [data, hidden, headers, shared] =
            ["data", "hidden variables", "headers", "machine"].map(|name| {
                user_id += 1;
                let region =
                    function.dfg.alias_regions.insert(AliasRegionData { user_id, description: name.into() });
                MemFlagsData::trusted().with_alias_region(Some(region))
            });
        let pairs = MemFlagsData::new().with_notrap().with_alias_region(data.alias_region());
        let lengths = if lengths_are_fixed { data.with_readonly().with_can_move() } else { data };
        Self { data, pairs, lengths, hidden, headers, shared }
    }
}

/// The word at `index` of the field of [`Shared`] that starts at byte `field`.
pub(super) fn shared(field: usize, index: u32) -> Place {
    let offset = (field as i64 - size_of::<Shared>() as i64) / CELL as i64 + i64::from(index);
    Place::new(Pointer::GLOBALS, offset, Object::Any)
}

pub(super) fn display(level: u8) -> Place {
    shared(offset_of!(Shared, display), level.into())
}

impl Codegen<'_> {
    /// Cranelift moves a computation out of a loop, but not a constant. So an anchored one is worked out from the
    /// globals' address.
    pub(super) fn real(&mut self, bits: u64) -> clif::Value {
        if !self.anchor.is_some_and(|anchor| anchor.reals.contains(&bits)) {
            return self.builder.ins().f64const(f64::from_bits(bits));
        }
        let seed = self.builder.use_var(self.real_seed);
        let difference = self.builder.ins().f64const(Ieee64::with_bits(bits ^ self.env.layout.globals));
        self.builder.ins().bxor(seed, difference)
    }

    /// Loads the frame addresses that a loop keeps, if the edge between these blocks leads into one.
    pub(super) fn set_anchor(&mut self, from: BlockId, to: BlockId) {
        let Some(anchor) = self.anchors.entered(from, to) else { return };
        if !anchor.reals.is_empty() {
            let seed = self.load(display(0), F64, self.regions.shared);
            self.builder.def_var(self.real_seed, seed);
        }
        for &level in &anchor.levels {
            let variable = *self.frames.entry(level).or_insert_with(|| self.builder.declare_var(I64));
            let frame = self.frame_address(level);
            self.builder.def_var(variable, frame);
        }
    }

    fn anchored_frame(&mut self, level: u8) -> Option<clif::Value> {
        if !self.anchor?.levels.contains(&level) {
            return None;
        }
        let variable = *self.frames.entry(level).or_insert_with(|| self.builder.declare_var(I64));
        Some(self.builder.use_var(variable))
    }

    /// Calls restore the display, so the function always finds the same frames there.
    pub(super) fn frame_address(&mut self, level: u8) -> clif::Value {
        self.anchored_frame(level).unwrap_or_else(|| {
            let globals = self.constant(self.env.layout.globals as i64);
            let offset = display(level).offset as i32;
            self.builder.ins().load(I64, self.regions.shared, globals, offset)
        })
    }

    fn pointer(&mut self, pointer: Pointer) -> clif::Value {
        match pointer {
            // A value that is at hand takes less compiling than a constant for each use.
            Pointer::GLOBALS
                if !self.env.unit.tier.is_optimised() && self.env.unit.region.procedure == MAIN =>
            {
                self.params[0]
            }
            Pointer::GLOBALS => {
                self.anchored_frame(0).unwrap_or_else(|| self.constant(self.env.layout.globals as i64))
            }
            Pointer::Display(level) => self.frame_address(level),
            Pointer::Frame => self.params[0],
            Pointer::Computed(value) => self.int(value),
        }
    }

    pub(super) fn address(&mut self, place: Place) -> clif::Value {
        let pointer = self.pointer(place.pointer);
        self.builder.ins().iadd_imm_s(pointer, place.offset)
    }

    /// A place as a register and a displacement.
    fn addressing(&mut self, place: Place) -> (clif::Value, i32) {
        match i32::try_from(place.offset) {
            Ok(bytes) => (self.pointer(place.pointer), bytes),
            Err(_) => (self.address(place), 0),
        }
    }

    pub(super) fn element(&mut self, array: Pointer, index: Value, bytes: u64) -> clif::Value {
        let (array, index) = (self.pointer(array), self.int(index));
        let offset = if bytes.is_power_of_two() {
            self.builder.ins().ishl_imm_u(index, i64::from(bytes.ilog2()))
        } else {
            self.builder.ins().imul_imm_s(index, bytes as i64)
        };
        self.builder.ins().iadd(array, offset)
    }

    pub(super) fn load(&mut self, place: Place, ty: Type, flags: MemFlagsData) -> clif::Value {
        let (base, bytes) = self.addressing(place);
        self.builder.ins().load(ty, flags, base, bytes)
    }

    pub(super) fn store(&mut self, place: Place, value: clif::Value, flags: MemFlagsData) {
        let (base, bytes) = self.addressing(place);
        self.builder.ins().store(flags, value, base, bytes);
    }

    pub(super) fn load_byte(&mut self, place: Place) -> clif::Value {
        let (base, bytes) = self.addressing(place);
        self.builder.ins().uload8(I64, self.regions.data, base, bytes)
    }

    pub(super) fn store_byte(&mut self, place: Place, value: Value) {
        let ((base, bytes), value) = (self.addressing(place), self.int(value));
        self.builder.ins().istore8(self.regions.data, value, base, bytes);
    }

    /// Where a variable is kept when it is not in a register, and as what.
    fn home(&self, cell: CellId) -> (Place, Type, MemFlagsData) {
        let Cell { home, class, exposure, scope, .. } = self.graph.cells[cell];
        // A frame with nested procedures is zeroed as data, and arguments arrive in a frame as data.
        let is_hidden = exposure == Exposure::Hidden
            && (home.pointer != Pointer::Frame && !matches!(scope, Scope::Inlined(_)));
        (home, class.map_or(I64, Class::ty), if is_hidden { self.regions.hidden } else { self.regions.data })
    }

    pub(super) fn get(&mut self, cell: CellId) -> clif::Value {
        let (home, ty, flags) = self.home(cell);
        match self.registers.slots[cell] {
            Some(slot) => self.builder.use_var(self.variables[slot]),
            None => self.load(home, ty, flags),
        }
    }

    pub(super) fn set(&mut self, cell: CellId, value: Value) {
        let (home, ty, flags) = self.home(cell);
        match self.registers.slots[cell] {
            Some(slot) => {
                let value = self.typed(value, ty);
                self.builder.def_var(self.variables[slot], value);
            }
            None => self.store(home, self.any(value), flags),
        }
    }

    pub(super) fn load_variables(&mut self, slots: Slots) {
        for slot in registers::each(slots) {
            let (home, ty, flags) = self.home(self.registers.cells[slot]);
            let value = self.load(home, ty, flags);
            self.builder.def_var(self.variables[slot], value);
        }
    }

    pub(super) fn store_variables(&mut self, slots: Slots) {
        for slot in registers::each(slots) {
            let (home, _, flags) = self.home(self.registers.cells[slot]);
            let value = self.builder.use_var(self.variables[slot]);
            self.store(home, value, flags);
        }
    }

    pub(super) fn copy(&mut self, to: Place, from: Place, cells: u32) {
        if cells > SHORT_BLOCK {
            let bytes = self.constant(i64::from(cells) * CELL as i64);
            return self.copy_bytes(to, from, bytes);
        }
        // All is read before any is written, as if the two could overlap.
        let data = self.regions.data;
        let values: Vec<_> = (0..cells).map(|cell| self.load(from.moved(cell.into()), I64, data)).collect();
        for (cell, value) in (0..).zip(values) {
            self.store(to.moved(cell), value, data);
        }
    }

    pub(super) fn copy_bytes(&mut self, to: Place, from: Place, bytes: clif::Value) {
        let arguments = [self.address(to), self.address(from), bytes];
        self.call_address(self.env.layout.copy, &arguments, I8);
    }

    pub(super) fn zero(&mut self, place: Place, cells: u32) {
        let (base, bytes) = self.addressing(place);
        self.zero_at(base, bytes, cells);
    }

    pub(super) fn zero_at(&mut self, base: clif::Value, bytes: i32, cells: u32) {
        if cells > SHORT_BLOCK || bytes.checked_add((SHORT_BLOCK * CELL as u32) as i32).is_none() {
            let arguments =
                [self.builder.ins().iadd_imm_s(base, i64::from(bytes)), self.constant(cells.into())];
            self.call_address(self.env.layout.zero, &arguments, I8);
            return;
        }
        let zero = self.constant(0);
        for cell in 0..cells as i32 {
            self.builder.ins().store(self.regions.data, zero, base, bytes + cell * CELL as i32);
        }
    }
}
