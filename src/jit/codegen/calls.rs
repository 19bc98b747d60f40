//! Entering and leaving a procedure, calling another, and calling the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{
    self as clif, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Type,
    UserExternalName,
};

use super::Codegen;
use super::memory::{display, shared};
use crate::jit::abi;
use crate::jit::ir::*;
use crate::runtime::{CELL, MOST_ARGUMENTS, Shared};

impl Codegen<'_> {
    /// Leaves the call to the interpreter if it is too deep, or if the frames or the native stack have no room for it.
    /// The interpreter then finds room, or reports the overflow.
    pub(super) fn prologue(&mut self) {
        let (module, procedure) = (self.env.module, self.env.unit.region.procedure);
        let level = module.facts(procedure).level;
        let callee_level = |node: &Node| match &node.operation {
            Operation::Call(call) => Some(module.facts(call.procedure).level),
            _ => None,
        };
        let deepest_callee = self.graph.nodes.iter().filter_map(callee_level).max();

        let no_room = self.builder.create_block();
        self.builder.set_cold_block(no_room);
        let require = |this: &mut Self, condition: clif::Value| {
            let next = this.builder.create_block();
            this.builder.ins().brif(condition, next, &[], no_room, &[]);
            this.builder.switch_to_block(next);
            this.builder.seal_block(next);
        };
        let has_depth = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, self.params[1], 0);
        require(self, has_depth);
        if deepest_callee.is_some() {
            let stack = self.builder.ins().get_stack_pointer(I64);
            let limit = self.load(shared(offset_of!(Shared, native_limit), 0), I64, self.regions.shared);
            let has_stack = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, stack, limit);
            require(self, has_stack);
        }
        let frame = Place::new(Pointer::Frame, 0, Object::Operands);
        let end = self.address(frame.moved(module.span(procedure).max(self.graph.room_for_inlined()) as i64));
        let limit = self.load(shared(offset_of!(Shared, frame_limit), 0), I64, self.regions.shared);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let body = self.builder.create_block();
        self.builder.ins().brif(has_room, body, &[], no_room, &[]);

        self.builder.switch_to_block(no_room);
        self.builder.seal_block(no_room);
        let returned =
            self.call_through_host(self.env.layout.interpret, procedure, frame, &self.params.clone());
        self.builder.ins().return_(&[returned]);

        self.builder.switch_to_block(body);
        self.builder.seal_block(body);
        if deepest_callee.is_some_and(|callee| callee > level) {
            self.hidden_frame = Some(self.load(display(level), I64, self.regions.shared));
            self.store(display(level), self.params[0], self.regions.shared);
        }
    }

    pub(super) fn restore_display(&mut self) {
        if let Some(frame) = self.hidden_frame {
            let level = self.env.module.facts(self.env.unit.region.procedure).level;
            self.store(display(level), frame, self.regions.shared);
        }
    }

    pub(super) fn call(&mut self, call: &Call, site: Site) {
        let mut arguments = vec![self.address(call.frame), self.calls_left(call.depth)];
        arguments.extend(call.arguments.iter().map(|&argument| self.int(argument)));
        let through_host = |this: &mut Self| {
            this.call_through_host(this.env.layout.call, call.procedure, call.frame, &arguments)
        };

        let unit = self.env.unit;
        let is_recursive = unit.tier.is_procedure() && call.procedure == unit.region.procedure;
        let returned = if !unit.tier.is_optimised() {
            through_host(self)
        } else if is_recursive && self.graph.exits.is_empty() {
            // With no side exit, this function is never replaced.
            self.call_itself(&arguments)
        } else {
            let table = self.constant((self.env.layout.entries + u64::from(call.procedure) * CELL) as i64);
            let entry = self.builder.ins().load(I64, MemFlagsData::trusted(), table, 0);
            if is_recursive || self.env.layout.is_linked(call.procedure) {
                self.call_value(entry, &arguments, I8)
            } else {
                self.either(entry, |this| this.call_value(entry, &arguments, I8), through_host)
            }
        };
        self.require(returned, site, None);
    }

    /// How many more calls can be made from `depth` calls deeper than the function's own procedure.
    pub(super) fn calls_left(&mut self, depth: u32) -> clif::Value {
        self.builder.ins().iadd_imm_s(self.params[1], -i64::from(depth))
    }

    /// The only call that needs a relocation.
    fn call_itself(&mut self, arguments: &[clif::Value]) -> clif::Value {
        let name =
            ExternalName::user(self.builder.func.declare_imported_user_function(UserExternalName::new(0, 0)));
        let signature = self.signature(arguments.len(), I8);
        let itself =
            self.builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
        let call = self.builder.ins().call(itself, arguments);
        self.builder.inst_results(call)[0]
    }

    /// Has the host's `function` make a call. `arguments` are the frame, the calls left, and those for registers, which
    /// it needs in the frame.
    fn call_through_host(
        &mut self,
        function: u64,
        procedure: u32,
        frame: Place,
        arguments: &[clif::Value],
    ) -> clif::Value {
        for (cell, &argument) in (0..).zip(&arguments[2..]) {
            self.store(frame.moved(cell), argument, self.regions.data);
        }
        let procedure = self.constant(procedure.into());
        self.call_host(function, &[procedure, arguments[0], arguments[1]], I8)
    }

    pub(super) fn routine(&mut self, call: &RoutineCall, site: Site) -> Option<clif::Value> {
        let slot = *self.routine_words.get_or_insert_with(|| {
            let bytes = MOST_ARGUMENTS as u32 * CELL as u32;
            self.builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                bytes,
                CELL.ilog2() as u8,
            ))
        });
        let words = self.builder.ins().stack_addr(I64, slot, 0);
        for (offset, &word) in (0..).step_by(CELL as usize).zip(&call.words) {
            let word = self.any(word);
            self.builder.ins().store(MemFlagsData::trusted(), word, words, offset);
        }
        let arguments = [self.constant(self.env.layout.runtime as i64), words];
        let succeeded = self.call_address(self.env.layout.routine(call.op), &arguments, I8);
        self.require(succeeded, site, None);
        let result = Class::of(*call.op.describe().pushes.first()?);
        Some(self.builder.ins().load(result.ty(), MemFlagsData::trusted(), words, 0))
    }

    /// Calls one of the functions that take the host first.
    pub(super) fn call_host(
        &mut self,
        function: u64,
        arguments: &[clif::Value],
        result: Type,
    ) -> clif::Value {
        let host = self.constant(self.env.layout.host as i64);
        self.call_address(function, &[&[host], arguments].concat(), result)
    }

    pub(super) fn call_address(
        &mut self,
        function: u64,
        arguments: &[clif::Value],
        result: Type,
    ) -> clif::Value {
        let function = self.constant(function as i64);
        self.call_value(function, arguments, result)
    }

    fn call_value(&mut self, function: clif::Value, arguments: &[clif::Value], result: Type) -> clif::Value {
        let signature = self.signature(arguments.len(), result);
        let call = self.builder.ins().call_indirect(signature, function, arguments);
        self.builder.inst_results(call)[0]
    }

    fn signature(&mut self, arity: usize, result: Type) -> clif::SigRef {
        let convention = self.builder.func.signature.call_conv;
        let import = || self.builder.import_signature(abi::signature(convention, arity, result));
        *self.signatures.entry((arity, result)).or_insert_with(import)
    }
}
