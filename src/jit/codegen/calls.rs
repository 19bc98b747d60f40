//! Entering and leaving a procedure, and calling another.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{
    self as clif, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Type, UserExternalName,
};

use super::Codegen;
use super::memory::{display, shared};
use crate::jit::abi;
use crate::jit::ir::*;
use crate::runtime::{CELL, Shared};

pub(super) const OWN_FRAME: Place =
    Place { pointer: Pointer::Frame, offset: 0, target: Target::Memory(Object::Operands) };

impl Codegen<'_> {
    /// Leaves the call to the interpreter if it is too deep, or if the frames or the native stack have no room for it.
    /// The interpreter then finds room, or reports the overflow.
    pub(super) fn prologue(&mut self) {
        let (module, procedure) = (self.env.module, self.env.unit.region.procedure);
        let level = module.facts(procedure).level;
        let callee_level = |node: &Node| match &node.operation {
            Operation::Call(call) if let Callee::Procedure(callee) = call.callee => {
                Some(module.facts(callee).level)
            }
            // A value brings its own display.
            Operation::Call(_) => Some(0),
            _ => None,
        };
        let deepest_callee = self.graph.nodes.iter().filter_map(callee_level).max();

        let no_room = self.builder.create_block();
        self.builder.set_cold_block(no_room);
        let has_depth = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, self.params[1], 0);
        self.go_on_if(has_depth, no_room);
        if deepest_callee.is_some() {
            let stack = self.builder.ins().get_stack_pointer(I64);
            let limit = self.load(shared(offset_of!(Shared, native_limit), 0), I64, self.regions.shared);
            let has_stack = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, stack, limit);
            self.go_on_if(has_stack, no_room);
        }
        let end =
            self.address(OWN_FRAME.moved(module.span(procedure).max(self.graph.room_for_inlined()) as i64));
        let limit = self.load(shared(offset_of!(Shared, frame_limit), 0), I64, self.regions.shared);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let body = self.builder.create_block();
        self.builder.ins().brif(has_room, body, &[], no_room, &[]);

        self.enter(no_room);
        let (procedure, params) = (self.constant(procedure.into()), self.params.clone());
        let returned = self.call_through_host(self.env.layout.interpret, &[procedure], OWN_FRAME, &params);
        let results = self.with_result(returned, OWN_FRAME, self.gives_result());
        self.builder.ins().return_(&results);

        self.enter(body);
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

    /// Whether the function that is being made returns a result in a register.
    pub(super) fn gives_result(&self) -> bool {
        self.builder.func.signature.returns.len() > 1
    }

    /// What a procedure's function would give, from what the host tells of a call with this frame.
    pub(super) fn with_result(
        &mut self,
        returned: clif::Value,
        frame: Place,
        has_result: bool,
    ) -> Vec<clif::Value> {
        if has_result { vec![returned, self.load(frame, I64, self.regions.data)] } else { vec![returned] }
    }

    /// Gives the result, if there is one.
    pub(super) fn call(&mut self, call: &Call, site: Site) -> Option<clif::Value> {
        let mut arguments = vec![self.address(call.frame), self.calls_left(call.depth)];
        arguments.extend(call.arguments.iter().map(|&argument| self.int(argument)));
        let (unit, layout, results) =
            (self.env.unit, self.env.layout, abi::procedure_results(call.has_result));
        let through_host = |this: &mut Self| {
            let (function, callee) = match call.callee {
                Callee::Procedure(procedure) => (layout.call, vec![this.constant(procedure.into())]),
                Callee::Value { value, signature } => {
                    (layout.call_value, vec![this.int(value), this.constant(signature.into())])
                }
            };
            let returned = this.call_through_host(function, &callee, call.frame, &arguments);
            this.with_result(returned, call.frame, call.has_result)
        };
        let through_table = |this: &mut Self, slow: clif::Block| {
            let entry = match call.callee {
                Callee::Procedure(procedure) => this.entry_of(procedure),
                Callee::Value { value, signature } => this.entry_of_value(value, signature, slow),
            };
            this.go_on_if(entry, slow);
            this.call_indirect(entry, &arguments, results)
        };

        let is_recursive =
            unit.tier.is_procedure() && call.callee == Callee::Procedure(unit.region.procedure);
        let outcome = match call.callee {
            _ if !unit.tier.is_optimised() => through_host(self),
            // With no side exit, this function is never replaced.
            _ if is_recursive && self.graph.exits.is_empty() => self.call_itself(&arguments, results),
            Callee::Procedure(procedure) if is_recursive || layout.is_linked(procedure) => {
                let entry = self.entry_of(procedure);
                self.call_indirect(entry, &arguments, results)
            }
            Callee::Procedure(_) | Callee::Value { .. } => self.quick_or_slow(through_table, through_host),
        };
        self.require(outcome[0], site, None);
        outcome.get(1).copied()
    }

    fn entry_of(&mut self, procedure: u32) -> clif::Value {
        let entry = self.constant((self.env.layout.entries + u64::from(procedure) * CELL) as i64);
        self.builder.ins().load(I64, MemFlagsData::trusted(), entry, 0)
    }

    /// The table's entry for a value, if that has no environment and has this signature. Otherwise it goes to `slow`.
    fn entry_of_value(&mut self, value: Value, signature: u32, slow: clif::Block) -> clif::Value {
        let (module, value) = (self.env.module, self.int(value));
        let is_plain =
            self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, value, module.callable_as().len() as i64);
        self.go_on_if(is_plain, slow);
        let mut look_up = |table: u64, ty: Type| {
            let offset = self.builder.ins().imul_imm_s(value, i64::from(ty.bytes()));
            let address = self.builder.ins().iadd_imm_s(offset, table as i64);
            self.builder.ins().load(ty, MemFlagsData::trusted(), address, 0)
        };
        let (class, entry) =
            (look_up(self.env.layout.callable_as, clif::types::I32), look_up(self.env.layout.entries, I64));
        let fits =
            self.builder.ins().icmp_imm_u(IntCC::Equal, class, i64::from(module.signature_class(signature)));
        self.go_on_if(fits, slow);
        entry
    }

    pub(super) fn closure(&mut self, procedure: u32) -> clif::Value {
        let procedure = self.constant(procedure.into());
        self.call_host(self.env.layout.closure, &[procedure], I64)
    }

    /// How many more calls can be made from `depth` calls deeper than the function's own procedure.
    pub(super) fn calls_left(&mut self, depth: u32) -> clif::Value {
        self.builder.ins().iadd_imm_s(self.params[1], -i64::from(depth))
    }

    /// The only call that needs a relocation.
    fn call_itself(&mut self, arguments: &[clif::Value], results: &'static [Type]) -> Vec<clif::Value> {
        let name =
            ExternalName::user(self.builder.func.declare_imported_user_function(UserExternalName::new(0, 0)));
        let signature = self.signature(arguments.len(), results);
        let itself =
            self.builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
        let call = self.builder.ins().call(itself, arguments);
        self.builder.inst_results(call).to_vec()
    }

    /// Has the host's `function` make a call of `callee`. `arguments` are the frame, the calls left, and those for
    /// registers, which it needs in the frame.
    fn call_through_host(
        &mut self,
        function: u64,
        callee: &[clif::Value],
        frame: Place,
        arguments: &[clif::Value],
    ) -> clif::Value {
        for (cell, &argument) in (0..).zip(&arguments[2..]) {
            self.store(frame.moved(cell), argument, self.regions.data);
        }
        self.call_host(function, &[callee, &arguments[..2]].concat(), I8)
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

    /// Calls a function that gives a `bool` or a word.
    pub(super) fn call_address(
        &mut self,
        function: u64,
        arguments: &[clif::Value],
        result: Type,
    ) -> clif::Value {
        let function = self.constant(function as i64);
        self.call_indirect(function, arguments, if result == I8 { &[I8] } else { &[I64] })[0]
    }

    fn call_indirect(
        &mut self,
        function: clif::Value,
        arguments: &[clif::Value],
        results: &'static [Type],
    ) -> Vec<clif::Value> {
        let signature = self.signature(arguments.len(), results);
        let call = self.builder.ins().call_indirect(signature, function, arguments);
        self.builder.inst_results(call).to_vec()
    }

    fn signature(&mut self, arity: usize, results: &'static [Type]) -> clif::SigRef {
        let convention = self.builder.func.signature.call_conv;
        let import = || self.builder.import_signature(abi::signature(convention, arity, results));
        *self.signatures.entry((arity, results)).or_insert_with(import)
    }
}
