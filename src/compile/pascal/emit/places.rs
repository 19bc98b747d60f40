//! Variables and their parts: finding them, loading from them and storing to them.

use super::Generator;
use super::storage::{Access, Class, Home, bounds, is_byte};
use super::temporaries::TemporaryKind;
use crate::compile::pascal::tree::{Constant, Conversion, Expr, ExprKind, VariableId};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::pcode::{Op, cells_for_bytes};

/// A place that has been found, with what the stack holds for it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// Nothing.
    Frame(Home),
    /// An address, so many cells before the place.
    Address { offset: u32 },
    /// The address of some bytes, and an index that has not been checked.
    Byte { low: i64, high: i64, at: u32 },
    /// A span of bytes, and an index that has not been checked.
    SpanByte { first: i64, at: u32 },
    /// The span of an open or conformant array.
    Span,
}

impl Place {
    const ADDRESS: Self = Self::Address { offset: 0 };

    fn moved_on(self, cells: u32) -> Self {
        match self {
            Self::Frame(home) => Self::Frame(Home { offset: home.offset.saturating_add(cells), ..home }),
            Self::Address { offset } => Self::Address { offset: offset.saturating_add(cells) },
            Self::Byte { .. } | Self::SpanByte { .. } | Self::Span => unreachable!("only cells have fields"),
        }
    }
}

/// A long string gets bytes of its own before one of them is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Intent {
    Read,
    Write,
}

impl<'a> Generator<'a> {
    /// Finds a place. Any other value is first put in a temporary.
    pub(super) fn place(&mut self, expression: &Expr<'a>, intent: Intent) -> Place {
        match expression.kind {
            ExprKind::Variable(variable) => self.variable(variable, expression.span.start),
            ExprKind::Index { operands: [_, index], .. } if index.has_call => {
                let settled = self.settle(expression);
                self.place(&settled, intent)
            }
            ExprKind::Index { at, operands: [whole, index] } => self.element(whole, index, intent, at),
            ExprKind::Field { field, record } => {
                let place = self.place(record, intent);
                self.mark_field(place, field, expression.span.start).moved_on(self.storage.offset(field))
            }
            ExprKind::Follow { at, pointer } => {
                self.value(pointer);
                let cells = self.cells(expression.ty, at);
                self.subjects.add(at, Some(pointer.span), pointer.ty);
                self.op_with(Op::Deref, cells, at);
                Place::ADDRESS
            }
            ExprKind::Buffer { at, file } => {
                let file = self.settle(file);
                self.fill_buffer(&file, at);
                self.buffer(&file)
            }
            ExprKind::Convert { conversion: Conversion::Retype, operand, .. } => self.place(operand, intent),
            _ => {
                let temporary = self.spill(expression);
                self.place(&temporary, intent)
            }
        }
    }

    /// The cells after a file's handle.
    pub(super) fn buffer(&mut self, file: &Expr<'a>) -> Place {
        self.place(file, Intent::Write).moved_on(1)
    }

    #[inline]
    pub(super) fn variable(&mut self, variable: VariableId, at: u32) -> Place {
        let home = self.storage.home(variable);
        if home.access == Access::Direct { Place::Frame(home) } else { self.indirect_variable(home, at) }
    }

    pub(super) fn indirect_variable(&mut self, home: Home, at: u32) -> Place {
        match home.access {
            Access::Direct => Place::Frame(home),
            Access::Reference => {
                self.name_parameter([Op::Reference, Op::ReferenceOuter], home, at);
                Place::ADDRESS
            }
            Access::ByteReference => {
                self.name_parameter([Op::Reference, Op::ReferenceOuter], home, at);
                self.load_from(Place::Frame(Home { offset: 1, ..home }), TypeId::INT64, at);
                Place::Byte { low: 0, high: 7, at }
            }
            Access::Span => {
                self.name_parameter([Op::SpanParameter, Op::SpanOuter], home, at);
                Place::Span
            }
            Access::CopiedSpan => {
                self.load_from(Place::Frame(home), TypeId::INT64, at);
                self.op(Op::SpanCounted, at);
                Place::Span
            }
        }
    }

    fn name_parameter(&mut self, [own, outer]: [Op; 2], home: Home, at: u32) {
        if home.level == self.level {
            self.op_with(own, home.cell, at);
        } else {
            self.instruction(outer, &[home.level.into(), home.cell.into()], at);
        }
    }

    fn element(&mut self, whole: &Expr<'a>, index: &Expr<'a>, intent: Intent, at: u32) -> Place {
        let place = match *self.types.kind(whole.ty) {
            TypeKind::Array { index: index_type, element, .. } => {
                let (low, high) = bounds(self.types, index_type);
                self.address(whole);
                self.value(index);
                if is_byte(self.types, element) {
                    Place::Byte { low, high, at }
                } else {
                    let cells = self.cells(element, at);
                    self.instruction(Op::Index, &[low, high, cells.into()], at);
                    Place::ADDRESS
                }
            }
            TypeKind::ShortString { capacity } => {
                self.address(whole);
                self.value(index);
                Place::Byte { low: 0, high: capacity.into(), at }
            }
            TypeKind::StringConstant if let ExprKind::Constant(Constant::String(text)) = whole.kind => {
                let cells = cells_for_bytes(text.len() as u64).max(1) as u32;
                let copy = self.borrow_cells(TemporaryKind::Block(cells), at);
                self.address_of_variable(copy, at);
                self.copy_data(cells, text, at);
                self.address_of_variable(copy, at);
                self.value(index);
                Place::Byte { low: 1, high: text.len() as i64, at }
            }
            TypeKind::LongString | TypeKind::StringConstant => {
                self.span(whole, intent);
                self.value(index);
                Place::SpanByte { first: 1, at }
            }
            _ => self.span_element(whole, index, at),
        };
        self.subjects.add(at, Some(whole.span), whole.ty);
        place
    }

    /// Pushes the address of a value that takes whole cells.
    pub(super) fn address(&mut self, expression: &Expr<'a>) {
        self.prepare_standard_file(expression);
        let place = self.place(expression, Intent::Write);
        self.address_of(place, expression.span.start);
        self.mark_whole(expression);
    }

    pub(super) fn address_of_variable(&mut self, variable: VariableId, at: u32) {
        let place = self.variable(variable, at);
        self.address_of(place, at);
    }

    pub(super) fn address_of(&mut self, place: Place, at: u32) {
        let offset = match place {
            Place::Frame(Home { level, cell, cells, offset, .. }) => {
                let (cell, cells) = (cell.into(), cells.into());
                match level {
                    _ if level == self.level => self.instruction(Op::AddressLocal, &[cell, cells], at),
                    0 => self.instruction(Op::AddressGlobal, &[cell, cells], at),
                    _ => self.instruction(Op::AddressOuter, &[level.into(), cell, cells], at),
                }
                offset
            }
            Place::Address { offset } => offset,
            Place::Byte { .. } | Place::SpanByte { .. } | Place::Span => {
                unreachable!("only cells have an address")
            }
        };
        if offset > 0 {
            self.op_with(Op::Field, offset, at);
        }
    }

    #[inline]
    pub(super) fn load_from(&mut self, place: Place, ty: TypeId, at: u32) {
        let is_real = Class::of(self.types, ty) == Class::Real;
        match place {
            Place::Frame(home) if is_real => {
                self.name_cell([Op::LoadReal, Op::LoadGlobalReal, Op::LoadOuterReal], home, at);
            }
            Place::Frame(home) => {
                self.name_cell([Op::LoadInt, Op::LoadGlobalInt, Op::LoadOuterInt], home, at)
            }
            Place::Byte { low, high, at } => self.instruction(Op::LoadByte, &[low, high], at),
            Place::SpanByte { first, at } => self.op_with(Op::SpanLoadByte, first, at),
            Place::Address { .. } | Place::Span => {
                self.address_of(place, at);
                self.op(if is_real { Op::LoadIndirectReal } else { Op::LoadIndirectInt }, at);
            }
        }
    }

    /// Finds a scalar place, so that the value to store can be pushed next.
    pub(super) fn target(&mut self, expression: &Expr<'a>) -> Place {
        let place = self.place(expression, Intent::Write);
        if let Place::Address { .. } = place {
            self.address_of(place, expression.span.start);
            return Place::ADDRESS;
        }
        place
    }

    /// Stores the top in a place that [`Self::target`] gave.
    #[inline]
    pub(super) fn store_to(&mut self, place: Place, ty: TypeId, at: u32) {
        let is_real = Class::of(self.types, ty) == Class::Real;
        match place {
            Place::Frame(home) if is_real => {
                self.name_cell([Op::StoreReal, Op::StoreGlobalReal, Op::StoreOuterReal], home, at);
            }
            Place::Frame(home) => {
                self.name_cell([Op::StoreInt, Op::StoreGlobalInt, Op::StoreOuterInt], home, at)
            }
            Place::Byte { low, high, at } => self.instruction(Op::StoreByte, &[low, high], at),
            Place::SpanByte { first, at } => self.op_with(Op::SpanStoreByte, first, at),
            Place::Address { .. } | Place::Span => {
                self.op(if is_real { Op::StoreIndirectReal } else { Op::StoreIndirectInt }, at);
            }
        }
    }

    #[inline]
    fn name_cell(&mut self, [local, global, outer]: [Op; 3], home: Home, at: u32) {
        let cell = home.cell.saturating_add(home.offset);
        match home.level {
            level if level == self.level => self.op_with(local, cell, at),
            0 => self.op_with(global, cell, at),
            level => self.instruction(outer, &[level.into(), cell.into()], at),
        }
    }

    /// Pushes a reference to a place of one byte: the address of its cell, and which of that cell's bytes it is.
    pub(super) fn byte_reference(&mut self, expression: &Expr<'a>) {
        let at = expression.span.start;
        match expression.kind {
            ExprKind::Convert { operand, .. } => self.byte_reference(operand),
            ExprKind::Index { at, operands: [whole, index] } => {
                let index = self.repeatable(index).0;
                self.span(whole, Intent::Write);
                let first = self.span_index(whole.ty, &index, at);
                self.subjects.add(at, Some(whole.span), whole.ty);
                self.op_with(Op::SpanCellOfByte, first, at);
                self.span_index(whole.ty, &index, at);
                if first % 8 != 0 {
                    self.apply(Op::SubInt, first, at);
                }
                self.apply(Op::BitAnd, 7, at);
            }
            _ => match self.place(expression, Intent::Write) {
                Place::Byte { .. } => {}
                place => {
                    self.address_of(place, at);
                    self.push(0, at);
                }
            },
        }
    }
}
