//! Calls, and the choice of which to inline.

use std::rc::Rc;

use super::frames::class_of;
use super::{Frame, Lowering, Operand, base_case};
use crate::jit::ir::*;
use crate::jit::plan;
use crate::jit::region::CodeRegion;
use crate::pcode::{Control, Instruction, Param, Procedure, Signature};

/// The most bytes of P-code that are inlined into one function. Only a callee's region counts, not its cold code.
pub(super) const INLINING_BUDGET: u32 = 2000;
/// The largest region that is inlined anywhere, and the largest that is inlined in a loop, in bytes.
const SMALL: u32 = 150;
const SMALL_IN_LOOP: u32 = 600;
/// A region that is no larger than a call is inlined at any call, outside the budget.
const TINY: u32 = 32;
/// A call that is made less often than this, each time that the function is entered, is not worth inlining.
const RARE: f32 = 1.0 / 64.0;
/// A recursive procedure is inlined into itself as deep as keeps the copies within these bytes.
const RECURSION_BUDGET: u32 = 1000;
/// What an instruction that uses the heap counts for there, in bytes. Its checks are slow to compile.
const HEAP_COST: u32 = 16;
const DEEPEST_RECURSION: u32 = 3;
const DEEPEST: u32 = 8;

/// How much of a callee takes the place of its call.
enum Inlining {
    Nothing,
    Whole(Rc<CodeRegion>),
    BaseCase(CodeRegion),
}

impl Lowering<'_> {
    pub(super) fn call(&mut self, procedure: u32) {
        let Procedure { params, result, .. } = self.module.procedure(procedure);
        let (callee, arguments) = (Callee::Procedure(procedure), self.pop_arguments(params));
        let after = match self.choose_inlining(procedure) {
            Inlining::Nothing => {
                let value = self.real_call(callee, &arguments, result.is_some());
                return self.frame.stack.extend(result.map(|_| Operand::Value(value)));
            }
            Inlining::Whole(region) => self.inline(&region, &arguments, None),
            Inlining::BaseCase(region) => {
                let call = self.graph.new_block(self.weight() / 2.0);
                let after = self.inline(&region, &arguments, Some(call));
                self.begin(call);
                let value = self.real_call(callee, &arguments, result.is_some());
                if let Some(carrier) = self.result_carrier(procedure) {
                    self.add(Operation::Set(carrier, value));
                }
                self.end(Terminator::Jump(after));
                after
            }
        };
        self.begin(after);
        if let Some(carrier) = self.result_carrier(procedure) {
            self.push(Operation::Get(carrier));
        }
    }

    pub(super) fn call_value(&mut self, signature: u32) {
        let Signature { params, result } = &self.module.signatures[signature as usize];
        let callee = Callee::Value { value: self.pop(Class::Int), signature };
        let arguments = self.pop_arguments(params);
        let value = self.real_call(callee, &arguments, result.is_some());
        self.frame.stack.extend(result.map(|_| Operand::Value(value)));
    }

    pub(super) fn return_from_call(&mut self) {
        let result =
            self.module.procedure(self.frame.procedure).result.map(|result| self.pop(Class::of(result)));
        let Some(after) = self.frame.after else { return self.end(Terminator::Return(result)) };
        if let Some((carrier, value)) = self.result_carrier(self.frame.procedure).zip(result) {
            self.add(Operation::Set(carrier, value));
        }
        self.end(Terminator::Jump(after));
    }

    /// The temporary in which an inlined function leaves its result.
    fn result_carrier(&mut self, procedure: u32) -> Option<CellId> {
        Some(self.carrier(0, Class::of(self.module.procedure(procedure).result?)))
    }

    fn pop_arguments(&mut self, params: &[Param]) -> Vec<Operand> {
        let pop = |param: &Param| match *param {
            Param::Reference { .. } | Param::Span => Operand::Place(self.pop_place()),
            Param::Int | Param::Real | Param::Size => Operand::Value(self.pop(class_of(*param))),
        };
        let mut arguments: Vec<Operand> = params.iter().rev().map(pop).collect();
        arguments.reverse();
        arguments
    }

    /// How many inlined calls lead to the current frame.
    pub(super) fn depth(&self) -> u32 {
        self.callers.len() as u32
    }

    fn real_call(&mut self, callee: Callee, arguments: &[Operand], has_result: bool) -> Value {
        self.poll();
        let frame = self.next_operand_cell();
        let mut call = Call {
            callee,
            has_result,
            frame,
            depth: self.depth() + 1,
            arguments: vec![],
            references: vec![],
        };
        for (number, &argument) in arguments.iter().enumerate() {
            if let Operand::Place(place) = argument {
                call.references.push(place.target);
            }
            let value = self.bits(argument);
            if number < REGISTER_ARGUMENTS {
                call.arguments.push(value);
            } else {
                self.add(Operation::Store(frame.moved(number as i64), value));
            }
        }
        self.add(Operation::Call(Box::new(call)))
    }

    fn choose_inlining(&mut self, callee: u32) -> Inlining {
        if !self.unit.tier.is_optimised()
            || self.depth() == DEEPEST
            || !plan::is_called_natively(self.module, callee)
        {
            return Inlining::Nothing;
        }
        let (module, selector) = (self.module, self.selector);
        let choose = || {
            Rc::new(selector.hot(callee, plan::start_of(module, callee), module.procedure(callee).code.end))
        };
        let region = Rc::clone(self.callee_regions.entry(callee).or_insert_with(choose));
        if region.size > INLINING_BUDGET {
            return Inlining::Nothing;
        }
        let calls =
            || region.instructions(module).filter(|(_, call)| call.op.effects().control == Control::Call);
        if region.size <= TINY && calls().next().is_none() {
            return Inlining::Whole(region);
        } else if self.weight() < RARE {
            return Inlining::Nothing;
        }
        let self_calls = calls().filter(|(_, call)| call.operands[0] == i64::from(callee)).count() as u32;
        if self.inlining_pays(&region, self_calls) && !self.calls_nested(&region) {
            return Inlining::Whole(region);
        }
        match base_case::find(module, callee) {
            Some(base_case) if self_calls > 0 && base_case.size <= self.inlining_budget => {
                Inlining::BaseCase(base_case)
            }
            _ => Inlining::Nothing,
        }
    }

    fn inlining_pays(&self, region: &CodeRegion, self_calls: u32) -> bool {
        if region.size > self.inlining_budget {
            return false;
        } else if self_calls == 0 {
            return region.size <= if self.weight() > 1.0 { SMALL_IN_LOOP } else { SMALL };
        }
        let recursion =
            self.callers.iter().rev().take_while(|caller| caller.procedure == region.procedure).count()
                as u32;
        let has_loop = region.blocks.iter().any(|block| block.turns > 0.0);
        let uses_heap = |(_, instruction): &(_, Instruction)| instruction.op.effects().heap.is_some();
        let cost =
            region.size + HEAP_COST * region.instructions(self.module).filter(uses_heap).count() as u32;
        let copies = (1..=recursion + 1).map(|depth| self_calls.saturating_pow(depth));
        region.procedure == self.frame.procedure
            && !has_loop
            && recursion < DEEPEST_RECURSION
            && copies.fold(0, u32::saturating_add).saturating_mul(cost) <= RECURSION_BUDGET
    }

    /// Lowers a callee's region in place of its call, and gives the block that its `return` goes to. The region is left
    /// for `real_call` if there is one, and otherwise by side exits.
    fn inline(&mut self, region: &CodeRegion, arguments: &[Operand], real_call: Option<BlockId>) -> BlockId {
        self.inlining_budget = self.inlining_budget.saturating_sub(region.size);
        let start = self.next_operand_cell();
        self.graph.reach = self.graph.reach.max(start.frame_offset() + self.module.span(region.procedure));
        self.graph.inlined_at.push(Some(self.site()));
        let after = self.graph.new_block(self.weight());
        let place =
            |argument: &Operand| if let Operand::Place(place) = argument { Some(*place) } else { None };
        let callee = Frame {
            instance: self.graph.inlined_at.len() - 1,
            weight: self.weight(),
            references: arguments.iter().map(place).collect(),
            after: Some(after),
            real_call,
            ..Frame::new(region, start)
        };
        self.callers.push(std::mem::replace(&mut self.frame, callee));
        let params = &self.module.procedure(region.procedure).params;
        for (number, (argument, &param)) in (0..).zip(arguments.iter().zip(params)) {
            if let Operand::Value(value) = *argument {
                let place = self.cell(self.level(), number);
                self.store(place, value, Some(class_of(param)));
            }
        }
        self.zero_variables(region, Vec::new());
        self.body(region);
        self.frame = self.callers.pop().expect("it was pushed above");
        after
    }
}
