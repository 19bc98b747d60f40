//! Spells one instruction, and finds the names behind its numbers.

use std::cell::OnceCell;
use std::fmt::{self, Display};

use super::Mnemonics;
use crate::pcode::debug::Variable;
use crate::pcode::{Instruction, Role, Verified};

/// The width that instructions' names are padded to. A few are longer.
const NAME_WIDTH: usize = 12;

pub(crate) struct Speller<'a> {
    pub module: &'a Verified,
    mnemonics: Mnemonics,
    /// The indexes of each procedure's variables in the order of their cells, once someone has asked for one.
    by_cell: Vec<OnceCell<Vec<usize>>>,
}

impl<'a> Speller<'a> {
    pub fn new(module: &'a Verified, mnemonics: Mnemonics) -> Self {
        Self { module, mnemonics, by_cell: vec![OnceCell::new(); module.procedures.len()] }
    }

    /// An instruction as the assembler reads it. A jump's target is the label `L` with the address.
    /// The alternate form, `{:#}`, does not pad the name.
    pub fn instruction(&self, instruction: Instruction) -> impl Display {
        let name = self.mnemonics.of(instruction.op);
        fmt::from_fn(move |f| {
            let roles = instruction.op.describe().operands;
            write!(f, "{name:0$}", if roles.is_empty() || f.alternate() { 0 } else { NAME_WIDTH })?;
            roles.iter().zip(instruction.operands).try_for_each(|(role, operand)| match role {
                // Only its bits tell one NaN from another.
                Role::Real if f64::from_bits(operand as u64).is_nan() => write!(f, " {operand:#x}"),
                Role::Real => write!(f, " {:?}", f64::from_bits(operand as u64)),
                Role::Target => write!(f, " L{operand}"),
                _ => write!(f, " {operand}"),
            })
        })
    }

    /// The name of the variable or procedure that an instruction of `procedure` uses. It is not escaped.
    pub fn subject(&self, procedure: u32, instruction: Instruction) -> Option<&'a str> {
        let scopes = &self.module.debug.as_ref()?.scopes;
        if instruction.op.describe().operands == [Role::Procedure] {
            return Some(&scopes[instruction.operands[0] as usize].name);
        }
        let (level, cell) = instruction.cell(self.module.facts(procedure).level)?;
        Some(&self.variable_at(self.module.ancestor(procedure, level), cell)?.name)
    }

    /// The variable that a cell of a procedure's frame belongs to.
    pub fn variable_at(&self, procedure: u32, cell: u32) -> Option<&'a Variable> {
        let debug = self.module.debug.as_ref()?;
        let variables = &debug.scopes[procedure as usize].variables;
        let sorted = self.by_cell[procedure as usize].get_or_init(|| {
            let mut indexes = Vec::from_iter(0..variables.len());
            indexes.sort_by_key(|&index| variables[index].cell);
            indexes
        });
        let variable =
            &variables[*sorted[..sorted.partition_point(|&index| variables[index].cell <= cell)].last()?];
        let is_parameter = (variable.cell as usize) < self.module.procedure(procedure).params.len();
        let cells = if is_parameter { 1 } else { debug.cells_of(variable.ty) };
        if cell - variable.cell < cells { Some(variable) } else { None }
    }
}
