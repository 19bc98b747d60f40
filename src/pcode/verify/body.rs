//! One linear pass over a procedure's code, which keeps the types on the stack and checks where jumps land.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forms::check_next_form;
use super::stack::{StackMap, TypeStack};
use super::tables::Crossings;
use super::{Features, ProcedureFacts, VerifyError};
use crate::messages::object::{Defect, Refusal};
use crate::pcode::{Address, Instructions, LayoutFacts, MAIN, Module, Procedure};

/// A jump with values on the stack, to an instruction that the pass has not reached.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LadenJump {
    target: Address,
    from: Address,
    stack: StackMap,
}

pub(super) struct Checker<'a> {
    pub module: &'a Module,
    pub facts: &'a [ProcedureFacts],
    pub layouts: &'a [LayoutFacts],
    pub features: Features,
    pub crossings: Crossings,
    pub procedure: &'a Procedure,
    /// The current procedure and those that enclose it, by level.
    pub ancestors: Vec<u32>,
    pub stack: TypeStack,
    pub max_stack: u32,
    /// The address after the latest instruction that control cannot pass.
    pub after_barrier: Option<Address>,
    /// Where the pass started.
    first: Address,
    /// A bit for each address from `first` on, set if a form starts there with an empty stack.
    empty_starts: Vec<u64>,
    /// The address and target of each forward jump with an empty stack. Nearly all are such, and they can wait to the end.
    forward_jumps: Vec<(Address, Address)>,
    /// Nearest target first.
    laden_jumps: BinaryHeap<Reverse<LadenJump>>,
}

impl<'a> Checker<'a> {
    pub fn new(module: &'a Module, facts: &'a [ProcedureFacts], layouts: &'a [LayoutFacts]) -> Self {
        Self {
            module,
            facts,
            layouts,
            features: Features::NONE,
            crossings: Crossings::default(),
            procedure: &module.procedures[MAIN as usize],
            ancestors: Vec::new(),
            stack: TypeStack::new(),
            max_stack: 0,
            after_barrier: None,
            first: 0,
            empty_starts: Vec::new(),
            forward_jumps: Vec::new(),
            laden_jumps: BinaryHeap::new(),
        }
    }

    /// Checks a procedure but for its first `skipped` bytes, and gives the greatest depth of its stack.
    pub fn check(&mut self, index: u32, skipped: u32) -> Result<u32, Box<VerifyError>> {
        self.enter(index, skipped);
        let end = self.procedure.code.end;
        let (code, mut start) = (&self.module.code[..end as usize], self.first);
        while start < end {
            if !self.laden_jumps.is_empty() {
                self.land_jumps(start)?;
            }
            let offset = (start - self.first) as usize;
            self.empty_starts[offset / 64] |= u64::from(self.stack.depth() == 0) << (offset % 64);
            start += check_next_form(self, &code[start as usize..], start)?;
        }
        if let Some(&(from, target)) =
            self.forward_jumps.iter().find(|jump| !self.starts_with_empty_stack(jump.1))
        {
            return Err(self.refuse_landing(from, target));
        }
        if let Some(Reverse(jump)) = self.laden_jumps.peek() {
            return Err(self.refuse(jump.from, Defect::NoPlaceToLand(jump.target)));
        }
        if self.after_barrier != Some(end) {
            let (last, _) = self.instructions().last().expect("a procedure is not empty");
            return Err(self.refuse(last, Defect::RunsOffEnd));
        }
        Ok(self.max_stack)
    }

    fn enter(&mut self, index: u32, skipped: u32) {
        self.ancestors.resize(usize::from(self.facts[index as usize].level) + 1, MAIN);
        let mut procedure = index;
        for ancestor in self.ancestors.iter_mut().rev() {
            *ancestor = procedure;
            procedure = self.module.procedures[procedure as usize].parent;
        }
        self.procedure = &self.module.procedures[index as usize];
        self.first = self.procedure.code.start + skipped;
        self.stack.restore(StackMap::EMPTY);
        self.max_stack = 0;
        self.after_barrier = None;
        self.empty_starts.clear();
        self.empty_starts.resize((self.procedure.code.end - self.first).div_ceil(64) as usize, 0);
        self.forward_jumps.clear();
        self.laden_jumps.clear();
    }

    /// Notes a jump, whose own operand is off the stack.
    #[inline]
    pub fn jump(&mut self, from: Address, target: Address) -> Result<(), Refusal> {
        if target <= from {
            self.features.loops = true;
            if self.stack.depth() > 0 {
                return Err(Refusal::LoopWithValues);
            } else if !self.starts_with_empty_stack(target) {
                return Err(Refusal::NoLoopHead(target));
            }
        } else if self.stack.depth() == 0 {
            self.forward_jumps.push((from, target));
        } else {
            self.add_laden_jump(from, target);
        }
        Ok(())
    }

    #[cold]
    fn add_laden_jump(&mut self, from: Address, target: Address) {
        self.laden_jumps.push(Reverse(LadenJump { target, from, stack: self.stack.map() }));
    }

    /// Joins the stacks of the laden jumps that land on the form at `start`.
    fn land_jumps(&mut self, start: Address) -> Result<(), Box<VerifyError>> {
        while self.laden_jumps.peek().is_some_and(|jump| jump.0.target <= start) {
            let Reverse(jump) = self.laden_jumps.pop().expect("it was just seen");
            if jump.target < start {
                return Err(self.refuse(jump.from, Defect::NoPlaceToLand(jump.target)));
            } else if self.after_barrier.take() == Some(start) {
                self.stack.restore(jump.stack);
            } else if self.stack.map() != jump.stack {
                return Err(self.refuse(start, Defect::StacksDiffer));
            }
        }
        Ok(())
    }

    #[inline]
    fn starts_with_empty_stack(&self, address: Address) -> bool {
        let Some(offset) = address.checked_sub(self.first) else { return false };
        self.empty_starts.get(offset as usize / 64).is_some_and(|word| word >> (offset % 64) & 1 == 1)
    }

    /// The whole procedure's instructions, once all its forms are known to be whole.
    fn instructions(&self) -> Instructions<'a> {
        Instructions::new(&self.module.code, self.procedure.code.clone())
    }

    /// Explains why a jump with an empty stack cannot land at its target.
    fn refuse_landing(&self, from: Address, target: Address) -> Box<VerifyError> {
        let mut instructions = self.instructions();
        instructions.skip_to(target);
        if target < self.procedure.code.end
            && instructions.address() == target
            && instructions.at_form_start()
        {
            self.refuse(target, Defect::StacksDiffer)
        } else {
            self.refuse(from, Defect::NoPlaceToLand(target))
        }
    }

    #[cold]
    #[inline(never)]
    pub fn refuse(&self, address: Address, cause: Defect) -> Box<VerifyError> {
        Box::new(VerifyError { procedure: self.ancestors.last().copied(), address: Some(address), cause })
    }
}
