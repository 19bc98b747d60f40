//! Entering and leaving a procedure, calling another, and calling the runtime.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{
    self as clif, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Type, UserExternalName,
};

use super::Codegen;
use super::memory::{display, shared};
use crate::jit::ir::*;
use crate::jit::{Shape, abi};
use crate::pcode::Op;
use crate::runtime::{CELL, Shared};

impl Codegen<'_> {
    /// Returns at once if there is no room for this call. The caller then reports its own `call` as the failure.
    pub(super) fn prologue(&mut self) {
        let module = self.env.module;
        let level = module.facts(self.unit.procedure).level;
        let callees = || {
            self.graph.nodes.iter().filter_map(|node| {
                if let Kind::Call(call) = &node.kind { Some(call.procedure) } else { None }
            })
        };
        let (calls, calls_nested) =
            (callees().next().is_some(), callees().any(|callee| module.facts(callee).level > level));
        let overflow = |this: &mut Self| this.leave(abi::FAILED);

        let has_depth = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, self.params[1], 0);
        self.unless(has_depth, overflow);
        let end = self.address(Place::new(Pointer::Frame, module.span(self.unit.procedure) as i64));
        let limit = self.load(shared(offset_of!(Shared, frame_limit), 0), I64, self.regions.shared);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        self.unless(has_room, overflow);
        if calls {
            let stack = self.builder.ins().get_stack_pointer(I64);
            let limit = self.load(shared(offset_of!(Shared, native_limit), 0), I64, self.regions.shared);
            let has_stack = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, stack, limit);
            self.unless(has_stack, overflow);
        }
        if calls_nested {
            self.hidden_frame = Some(self.load(display(level), I64, self.regions.shared));
            self.store(display(level), self.params[0], self.regions.shared);
        }
    }

    pub(super) fn epilogue(&mut self) {
        if let Some(frame) = self.hidden_frame {
            self.store(display(self.env.module.facts(self.unit.procedure).level), frame, self.regions.shared);
        }
        self.leave(abi::RETURNED);
    }

    pub(super) fn call(&mut self, call: &Call, site: Site) {
        let calls_left = self.builder.ins().iadd_imm_s(self.params[1], -i64::from(call.depth));
        let mut arguments = vec![self.address(call.frame), calls_left];
        arguments.extend(call.arguments.iter().map(|&argument| self.int(argument)));

        let returned = if call.procedure == self.unit.procedure && matches!(self.unit.shape, Shape::Procedure)
        {
            self.call_itself(&arguments)
        } else {
            let table = self.constant((self.env.layout.entries + u64::from(call.procedure) * CELL) as i64);
            let entry = self.builder.ins().load(I64, MemFlagsData::trusted(), table, 0);
            if self.env.linked[call.procedure as usize] {
                self.call_value(entry, &arguments, I8)
            } else {
                let natively = |this: &mut Self| this.call_value(entry, &arguments, I8);
                self.either(entry, natively, |this| this.call_elsewhere(call, &arguments))
            }
        };
        self.require(returned, site, None);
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

    /// Calls a procedure that is not one native function, or not yet. It takes all its arguments in its frame.
    fn call_elsewhere(&mut self, call: &Call, arguments: &[clif::Value]) -> clif::Value {
        for (cell, &argument) in (0..).zip(&arguments[2..]) {
            self.store(call.frame.moved(cell), argument, self.regions.data);
        }
        let procedure = self.constant(call.procedure.into());
        self.call_host(self.env.layout.call, &[procedure, arguments[0], arguments[1]], I8)
    }

    pub(super) fn read(&mut self, op: Op, into: Place, site: Site) {
        let arguments = [self.constant(op as i64), self.address(into)];
        let was_read = self.call_host(self.env.layout.read, &arguments, I8);
        self.require(was_read, site, None);
    }

    pub(super) fn write(&mut self, op: Op, text: u32, value: Value, site: Site) {
        let arguments = [self.constant(op as i64), self.constant(text.into()), self.int(value)];
        let was_written = self.call_host(self.env.layout.write, &arguments, I8);
        self.require(was_written, site, None);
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
