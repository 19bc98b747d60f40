//! Reads an instruction's operands, and finds the cells that its names stand for.

use super::declare::Declarations;
use super::typing::FrameCell;
use super::words::Words;
use crate::messages::assembler::{AssemblyError, WordClass};
use crate::messages::compile::Help;
use crate::pcode::{Instruction, Op, Role};
use crate::source::Parsed;

impl<'a> Declarations<'a> {
    /// The instruction, and the cell that it names. `ancestors` is its procedure and those that enclose it, by level.
    pub(super) fn operands(
        &mut self,
        op: Op,
        ancestors: &[u32],
        words: &mut Words<'a>,
    ) -> Parsed<(Instruction, Option<FrameCell>)> {
        let mut instruction = Instruction::new(op, &[]);
        for (index, &role) in op.describe().operands.iter().enumerate() {
            instruction.operands[index] = self.operand(role, instruction.operands[0], ancestors, words)?;
        }
        let cell = instruction.cell((ancestors.len() - 1) as u8);
        let cell = cell.and_then(|(level, cell)| Some((*ancestors.get(usize::from(level))?, cell)));
        if let Some((procedure, cell)) = cell {
            self.grow(procedure, cell.saturating_add(instruction.exposed_cells().unwrap_or(1)));
        }
        Ok((instruction, cell))
    }

    /// Reads an operand. `first` is the instruction's first one, if this is a later one.
    fn operand(&mut self, role: Role, first: i64, ancestors: &[u32], words: &mut Words<'a>) -> Parsed<i64> {
        let wanted = match role {
            Role::Int => WordClass::Integer,
            Role::Real => WordClass::Real,
            Role::Local | Role::Global | Role::Outer => WordClass::Cell,
            Role::Level => WordClass::Level,
            Role::Cells => WordClass::CellCount,
            Role::Bound => WordClass::Bound,
            Role::Target => WordClass::Label,
            Role::Procedure => WordClass::Procedure,
            Role::Text => WordClass::Text,
            Role::Bytes | Role::Capacity => WordClass::ByteCount,
            Role::Bits => WordClass::BitCount,
            Role::Data => WordClass::Data,
            Role::Layout => WordClass::Layout,
            Role::Signature => WordClass::Signature,
        };
        let word = words.expect(wanted)?;
        Ok(match role {
            Role::Int | Role::Bound | Role::Bytes => word.number(wanted)?,
            Role::Real if word.text.starts_with("0x") => word.number::<u64>(wanted)? as i64,
            Role::Real => word.text.parse::<f64>().map_err(|_| word.is_not(wanted))?.to_bits() as i64,
            Role::Level => word.number::<u8>(wanted)?.into(),
            Role::Procedure => self.procedure(word)?.into(),
            Role::Text if word.is_string() => {
                self.module.texts.push(word.name()?.into_owned());
                self.module.texts.len() as i64 - 1
            }
            Role::Data if word.is_string() => {
                self.module.data.push(word.bytes()?);
                self.module.data.len() as i64 - 1
            }
            Role::Local | Role::Global | Role::Outer if !word.is_numeral() => {
                let level = match role {
                    Role::Local => ancestors.len() - 1,
                    Role::Global => 0,
                    _ => first as usize,
                };
                let name = word.name()?;
                let cell = ancestors.get(level).and_then(|&it| self.variables.get(&(it, name)));
                (*cell
                    .ok_or_else(|| word.error(AssemblyError::UnknownVariable).help(Help::DeclareVariable))?)
                .into()
            }
            _ => word.number::<u32>(wanted)?.into(),
        })
    }
}
