//! Constants that are no ordinals or reals, and the first values of variables.

use super::storage::{Class, is_byte};
use super::{Generator, point};
use crate::compile::pascal::tree::{Constant, Expr, ExprKind, VariableId};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::pcode::Op;
use crate::source::Span;

/// A constant as the bytes of its cells.
#[derive(Default)]
struct Image<'a> {
    /// What is left out at the end is zero.
    bytes: Vec<u8>,
    /// The long strings, dynamic arrays and procedure values, which only code can make, each with its cell.
    others: Vec<(u32, TypeId, &'a Constant<'a>)>,
}

impl Image<'_> {
    fn put(&mut self, offset: usize, bytes: &[u8]) {
        if bytes.iter().any(|&byte| byte != 0) {
            self.bytes.resize(self.bytes.len().max(offset + bytes.len()), 0);
            self.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
        }
    }
}

pub(super) fn constant_expression<'a>(constant: &'a Constant<'a>, ty: TypeId, span: Span) -> Expr<'a> {
    let kind = match *constant {
        Constant::Ordinal(value) => ExprKind::Ordinal(value),
        Constant::Real(value) => ExprKind::Real(value),
        _ => ExprKind::Constant(constant),
    };
    Expr::new(kind, ty, span)
}

impl<'a> Generator<'a> {
    /// Pushes a constant of one cell, and tells whether that was possible without a temporary.
    pub(super) fn push_constant(&mut self, constant: &Constant, at: u32) -> bool {
        match *constant {
            Constant::Ordinal(value) => self.push(value, at),
            Constant::Real(value) => self.push_real(value, at),
            Constant::Nil | Constant::String([]) | Constant::Array([]) => self.push(0, at),
            Constant::Set([members, ..]) => self.push(members as i64, at),
            Constant::Routine(routine) => self.op_with(Op::PushProcedure, self.procedure_index(routine), at),
            Constant::String(_) | Constant::Array(_) | Constant::Record(_) => return false,
        }
        true
    }

    /// The elements of a constant dynamic or open array.
    pub(super) fn constant_elements(&mut self, constant: &Constant<'a>, array: &Expr<'a>) -> &'a [Expr<'a>] {
        let (ty, span) = (self.element_type(array.ty), array.span);
        match *constant {
            Constant::Array(elements) => self
                .arena
                .alloc_slice_fill_iter(elements.iter().map(|element| constant_expression(element, ty, span))),
            Constant::String(text) => self.arena.alloc_slice_fill_iter(
                text.iter().map(|&byte| Expr::new(ExprKind::Ordinal(byte.into()), ty, span)),
            ),
            _ => &[],
        }
    }

    /// Gives its first value to a direct variable, which is still zero.
    pub(super) fn initialise(
        &mut self,
        variable: VariableId,
        constant: &'a Constant<'a>,
        ty: TypeId,
        span: Span,
    ) {
        if Class::of(self.types, ty) != Class::Block {
            let target = Expr::new(ExprKind::Variable(variable), ty, span);
            return self.assign(&target, &constant_expression(constant, ty, span), span.start);
        }
        let (mut image, cells) = (Image::default(), self.cells(ty, span.start));
        self.draw(&mut image, constant, ty, 0);
        self.address_of_variable(variable, span.start);
        self.copy_data(cells, &image.bytes, span.start);
        for (cell, ty, constant) in image.others {
            let (part, mark) = (self.part_of(variable, cell, ty, span), self.temporaries.mark());
            self.assign(&part, &constant_expression(constant, ty, span), span.start);
            self.temporaries.take_back(mark);
        }
    }

    /// Assigns a constant array, record or large set.
    pub(super) fn assign_constant(&mut self, target: &Expr<'a>, constant: &'a Constant<'a>, at: u32) {
        let (mut image, cells) = (Image::default(), self.cells(target.ty, at));
        self.draw(&mut image, constant, target.ty, 0);
        if image.others.is_empty() && !self.types[target.ty].holds_counted {
            self.address(target);
            return self.copy_data(cells, &image.bytes, at);
        }
        let temporary = self.temporary(target.ty, point(at));
        let ExprKind::Variable(variable) = temporary.kind else { unreachable!("a temporary is a variable") };
        self.release(&temporary, at);
        self.initialise(variable, constant, target.ty, point(at));
        self.assign(target, &temporary, at);
    }

    /// Fills the cells at the top address with some bytes, and then with zeros.
    pub(super) fn copy_data(&mut self, cells: u32, bytes: &[u8], at: u32) {
        match bytes.iter().rposition(|&byte| byte != 0) {
            Some(last) => {
                let data = self.tables.data(&bytes[..=last]);
                self.instruction(Op::CopyData, &[cells.into(), data.into()], at);
            }
            None => self.op_with(Op::Zero, cells, at),
        }
    }

    fn draw(&self, image: &mut Image<'a>, constant: &'a Constant<'a>, ty: TypeId, cell: u32) {
        let offset = 8 * cell as usize;
        match (*constant, self.types.kind(ty)) {
            (Constant::Nil, _) => {}
            (Constant::Routine(_), _) | (_, TypeKind::LongString | TypeKind::DynamicArray { .. }) => {
                image.others.push((cell, ty, constant));
            }
            (Constant::Ordinal(value), _) => image.put(offset, &value.to_le_bytes()),
            (Constant::Real(value), _) => image.put(offset, &value.to_le_bytes()),
            (Constant::Set(words), _) => {
                image.put(
                    offset,
                    words.map(u64::to_le_bytes)[..self.storage.cells(ty) as usize].as_flattened(),
                );
            }
            (Constant::String(text), TypeKind::ShortString { .. }) => {
                image.put(offset, &[text.len() as u8]);
                image.put(offset + 1, text);
            }
            (Constant::String(text), _) => image.put(offset, text),
            (Constant::Array(elements), _) => {
                let element = self.element_type(ty);
                let stride = self.storage.cells(element) as u32;
                for (index, constant) in elements.iter().enumerate() {
                    match *constant {
                        Constant::Ordinal(value) if is_byte(self.types, element) => {
                            image.put(offset + index, &[value as u8]);
                        }
                        _ => self.draw(image, constant, element, cell + index as u32 * stride),
                    }
                }
            }
            (Constant::Record(fields), _) => {
                for (field, constant) in fields {
                    self.draw(image, constant, self.types[*field].ty, cell + self.storage.offset(*field));
                }
            }
        }
    }
}
