//! Follows the types on the stack, so that a name such as `suma` can stand for the instruction on reals.
//!
//! This is only a guess. The verifier has the last word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declare::{Declarations, Origin};
use crate::pcode::debug::Type;
use crate::pcode::{Instruction, Module, Op, Param, StackType};

/// How many of the top types are carried along a jump. A bound keeps the work linear.
const CARRIED: usize = 16;

/// A procedure, and a cell of its frame.
pub(super) type FrameCell = (u32, u32);

#[derive(Default)]
pub(super) struct Typing<'a> {
    stack: Vec<StackType>,
    /// The stack at the labels that a jump has gone to with something on it.
    landings: FxHashMap<&'a str, Vec<StackType>>,
    /// The cells that are declared real, or that a real was last stored in. In a listing `apila-dir` always
    /// means an integer, so there this is `None`.
    real_cells: Option<FxHashSet<FrameCell>>,
    /// The parameters and variables that are declared as numbers.
    declared: FxHashMap<FrameCell, StackType>,
}

impl<'a> Typing<'a> {
    pub fn new(declared: &Declarations<'_>) -> Self {
        if declared.origin != Origin::Text {
            return Self::default();
        }
        let mut types = FxHashMap::default();
        for (index, (procedure, scope)) in
            (0..).zip(declared.module.procedures.iter().zip(&declared.debug.scopes))
        {
            for variable in &scope.variables {
                match declared.debug.ty(variable.ty) {
                    Type::Int | Type::Bool => types.insert((index, variable.cell), StackType::Int),
                    Type::Real => types.insert((index, variable.cell), StackType::Real),
                    _ => None,
                };
            }
            let reals = (0..).zip(&procedure.params).filter(|(_, param)| **param == Param::Real);
            types.extend(reals.map(|(cell, _)| ((index, cell), StackType::Real)));
        }
        let reals = types.iter().filter(|(_, ty)| **ty == StackType::Real).map(|(cell, _)| *cell);
        Self { real_cells: Some(reals.collect()), declared: types, ..Self::default() }
    }

    pub fn stack(&self) -> &[StackType] {
        &self.stack
    }

    pub fn declared_type(&self, cell: FrameCell) -> Option<StackType> {
        self.declared.get(&cell).copied()
    }

    /// Whether the integer instruction `op`, which names `cell`, would meet a real.
    pub fn wants_real(&self, op: Op, cell: Option<FrameCell>) -> bool {
        match op.describe().pops {
            [] => cell.zip(self.real_cells.as_ref()).is_some_and(|(cell, reals)| reals.contains(&cell)),
            [.., top] => *top == StackType::Int && self.stack.last() == Some(&StackType::Real),
        }
    }

    pub fn apply(&mut self, instruction: Instruction, cell: Option<FrameCell>, module: &Module) {
        let description = instruction.op.describe();
        if let (Some(cell), Some(reals), [stored]) = (cell, &mut self.real_cells, description.pops) {
            let _ = if *stored == StackType::Real { reals.insert(cell) } else { reals.remove(&cell) };
        }
        let pops = if instruction.op.falls_through() { module.pops(instruction) } else { usize::MAX };
        let top = self.stack.last().copied().unwrap_or(StackType::Any);
        self.stack.truncate(self.stack.len().saturating_sub(pops));
        self.stack.extend(
            module.pushes(instruction).iter().map(|&kind| if kind == StackType::Any { top } else { kind }),
        );
    }

    pub fn jump(&mut self, op: Op, label: &'a str) {
        if op == Op::JumpOut {
            return self.stack.clear();
        } else if op != Op::Jump {
            self.stack.pop();
        }
        if !self.stack.is_empty() {
            self.landings.insert(label, self.stack[self.stack.len().saturating_sub(CARRIED)..].to_vec());
        }
        if op == Op::Jump {
            self.stack.clear();
        }
    }

    pub fn land(&mut self, label: &str) {
        if let Some(stack) = self.landings.remove(label)
            && self.stack.is_empty()
        {
            self.stack = stack;
        }
    }

    pub fn end_procedure(&mut self) {
        (self.stack, self.landings) = Default::default();
    }
}
