//! Calls: entering a frame, and choosing which calls are inlined.

use std::collections::BTreeSet;

use super::{Frame, Lowering, Operand, base_case};
use crate::jit::ir::*;
use crate::pcode::{Address, Param};
use crate::runtime::FRAME_SLACK;

/// The most bytes of P-code that are inlined into one function.
pub(super) const INLINING_BUDGET: u32 = 2000;
/// The largest procedure that is inlined anywhere, and the largest that is inlined in a loop, in bytes.
const SMALL: u32 = 150;
const SMALL_IN_LOOP: u32 = 600;
/// A recursive procedure is inlined into itself as deep as keeps the copies within these bytes.
const RECURSION_BUDGET: u32 = 800;
const DEEPEST_RECURSION: u32 = 3;
const DEEPEST: u32 = 8;
/// What inlining only a base case takes from the budget.
const BASE_CASE_COST: u32 = 30;
/// Inlined frames are not checked for room, so together they must fit in the slack after the last frame.
const LARGEST_FRAME: u32 = FRAME_SLACK / DEEPEST;

impl Lowering<'_> {
    /// Sets up the frame of the procedure that the function is.
    pub(super) fn enter_own_procedure(&mut self) {
        let (procedure, facts) =
            (self.module.procedure(self.frame.procedure), self.module.facts(self.frame.procedure));
        let params = procedure.params.len() as u32;
        if facts.has_children {
            self.add(Kind::Zero(self.frame.start.moved(params.into()), procedure.cells - params));
        }
        self.split();
        for (number, &param) in procedure.params.iter().take(REGISTER_ARGUMENTS).enumerate() {
            let (place, value) = (self.cell(facts.level, number as u32), self.add(Kind::Argument(number)));
            self.store(place, value, Some(class_of(param)));
        }
        self.zero_variables();
    }

    /// Zeroes the variables that the current frame's own code can see the value of.
    fn zero_variables(&mut self) {
        let index = self.frame.procedure;
        let facts = self.module.facts(index);
        if !facts.has_children {
            for range in &self.survey.summary(index).aggregates {
                self.add(Kind::Zero(self.frame.start.moved(range.start.into()), range.len() as u32));
            }
        }
        let params = self.module.procedure(index).params.len() as u32;
        let named: BTreeSet<u32> = (self.module.instructions(index))
            .filter(|(_, instruction)| instruction.exposed_cells().is_none_or(|cells| cells == 1))
            .filter_map(|(_, instruction)| instruction.cell(facts.level))
            .filter_map(|(level, number)| (level == facts.level && number >= params).then_some(number))
            .collect();
        let zero = self.add(Kind::Int(0));
        for number in named {
            let place = self.cell(facts.level, number);
            self.store(place, zero, None);
        }
    }

    pub(super) fn call(&mut self, procedure: u32) {
        let module = self.module;
        let pop = |param: &Param| match *param {
            Param::Reference { .. } => Operand::Place(self.pop_place()),
            value => Operand::Value(self.pop(class_of(value))),
        };
        let mut arguments: Vec<Operand> = module.procedure(procedure).params.iter().rev().map(pop).collect();
        arguments.reverse();
        let frame = self.next_operand_cell();
        let summary = self.survey.summary(procedure);
        // Its arrays would be zeroed twice.
        let splits = summary.self_calls > 0 && summary.aggregates.is_empty();
        if !self.can_inline(procedure) {
            self.real_call(procedure, frame, &arguments);
        } else if self.inlining_pays(procedure) {
            self.inlining_budget -= module.procedure(procedure).code.len() as u32;
            let after = self.inline(procedure, frame, &arguments, None);
            self.begin(after);
        } else if let Some(rest) = base_case::start_of_work(module, procedure).filter(|_| splits) {
            self.inlining_budget = self.inlining_budget.saturating_sub(BASE_CASE_COST);
            let (call, address) = (self.new_block(), self.address);
            let after = self.inline(procedure, frame, &arguments, Some((rest, call)));
            self.address = address;
            self.begin(call);
            self.real_call(procedure, frame, &arguments);
            self.end(Exit::Jump(after));
            self.begin(after);
        } else {
            self.real_call(procedure, frame, &arguments);
        }
    }

    fn real_call(&mut self, procedure: u32, frame: Place, arguments: &[Operand]) {
        let mut call =
            Call { procedure, frame, depth: self.frame.depth + 1, arguments: vec![], references: vec![] };
        for (number, &argument) in arguments.iter().enumerate() {
            if let Operand::Place(place) = argument {
                call.references.push(place.target);
            }
            let value = self.bits(argument);
            if number < REGISTER_ARGUMENTS {
                call.arguments.push(value);
            } else {
                self.add(Kind::Store(frame.moved(number as i64), value));
            }
        }
        self.add(Kind::Call(Box::new(call)));
    }

    fn in_loop(&self) -> bool {
        self.frame.called_in_loop || self.address < self.frame.loop_end
    }

    fn can_inline(&self, index: u32) -> bool {
        let procedure = self.module.procedure(index);
        procedure.code.len() <= self.inlining_budget as usize
            && !self.module.facts(index).has_children
            && self.frame.depth < DEEPEST
            && self.module.span(index) <= LARGEST_FRAME.into()
    }

    fn inlining_pays(&self, index: u32) -> bool {
        let (size, summary) = (self.module.procedure(index).code.len() as u32, self.survey.summary(index));
        if summary.self_calls == 0 {
            return size <= if self.in_loop() { SMALL_IN_LOOP } else { SMALL };
        }
        let copies = (1..=self.frame.recursion + 1).map(|depth| summary.self_calls.saturating_pow(depth));
        index == self.frame.procedure
            && self.frame.recursion < if summary.has_loop { 0 } else { DEEPEST_RECURSION }
            && copies.fold(0, u32::saturating_add).saturating_mul(size) <= RECURSION_BUDGET
    }

    /// Lowers a procedure's code in place of a call, and gives the block that its `return` goes to.
    fn inline(
        &mut self,
        index: u32,
        start: Place,
        arguments: &[Operand],
        rest: Option<(Address, BlockId)>,
    ) -> BlockId {
        let procedure = self.module.procedure(index);
        self.graph.instances.push(Some(self.site()));
        // The caller's values must not be in a block that ends in a branch, since such a block may be copied.
        self.split();
        let after = self.new_block();
        let place =
            |argument: &Operand| if let Operand::Place(place) = argument { Some(*place) } else { None };
        let callee = Frame {
            instance: self.graph.instances.len() - 1,
            depth: self.frame.depth + 1,
            recursion: if index == self.frame.procedure { self.frame.recursion + 1 } else { 0 },
            called_in_loop: self.in_loop(),
            references: arguments.iter().map(place).collect(),
            after: Some(after),
            rest,
            ..Frame::new(index, start, procedure.code.clone())
        };
        let caller = std::mem::replace(&mut self.frame, callee);
        for (number, (argument, &param)) in (0..).zip(arguments.iter().zip(&procedure.params)) {
            if let Operand::Value(value) = *argument {
                let place = self.cell(self.module.facts(index).level, number);
                self.store(place, value, Some(class_of(param)));
            }
        }
        self.zero_variables();
        self.body();
        self.frame = caller;
        after
    }
}

fn class_of(param: Param) -> Class {
    if param == Param::Real { Class::Real } else { Class::Int }
}
