//! Spans: open, conformant and dynamic arrays, and any other array whose size an instruction takes from the stack.

use super::Generator;
use super::interval::Interval;
use super::places::{Intent, Place};
use super::storage::{Class, bounds, is_byte};
use super::temporaries::TemporaryKind;
use crate::compile::pascal::tree::{Constant, Conversion, Expr, ExprKind, Intrinsic, VariableId};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::compile::CompileError;
use crate::pcode::{Layout, Op, cells_for_bytes};
use crate::source::Span;

const CELL_BYTES: i64 = 8;
/// No array has more elements, since none is larger than the machine's memory.
pub(super) const LENGTHS: Interval = Interval { low: 0, high: 1 << 40 };

impl<'a> Generator<'a> {
    /// Pushes the span of an array or a string without calls. That of a short string starts with its length.
    pub(super) fn span(&mut self, array: &Expr<'a>, intent: Intent) {
        let at = array.span.start;
        match (array.kind, self.types.kind(array.ty)) {
            (ExprKind::Convert { conversion: Conversion::ArrayToOpen, operand, .. }, _) => {
                self.span_as_open(operand, array.ty, intent);
            }
            (ExprKind::Array(elements), _) => self.span_of_list(elements, array.ty, array.span),
            (ExprKind::Constant(constant), TypeKind::OpenArray { .. } | TypeKind::DynamicArray { .. }) => {
                let elements = self.constant_elements(constant, array);
                self.span_of_list(elements, array.ty, array.span);
            }
            (_, TypeKind::OpenArray { .. } | TypeKind::ConformantArray { .. }) => {
                self.place(array, intent);
            }
            (_, TypeKind::LongString) if intent == Intent::Write => {
                self.address(array);
                self.op(Op::LongUnique, at);
                self.op(Op::SpanCounted, at);
            }
            _ if Class::of(self.types, array.ty) == Class::Counted => {
                self.value(array);
                self.op(Op::SpanCounted, at);
            }
            _ => {
                self.address(array);
                self.span_at_address(array.ty, at);
            }
        }
    }

    /// Turns the address of an array or a short string into its span.
    pub(super) fn span_at_address(&mut self, ty: TypeId, at: u32) {
        let bytes = self.span_bytes(ty, at);
        self.op_with(Op::SpanOf, bytes, at);
    }

    fn span_bytes(&mut self, ty: TypeId, at: u32) -> i64 {
        let cells = self.cells(ty, at);
        let holds_bytes = self.types.is_string(ty)
            || self.types.element(ty).is_some_and(|element| is_byte(self.types, element));
        if holds_bytes {
            self.types[ty].size.min(8 * u64::from(cells)) as i64
        } else {
            CELL_BYTES * i64::from(cells)
        }
    }

    /// The argument of an open or conformant array, which may be a lone element.
    fn span_as_open(&mut self, operand: &Expr<'a>, open: TypeId, intent: Intent) {
        let (at, element) = (operand.span.start, self.element_type(open));
        let is_conformant = matches!(self.types.kind(open), TypeKind::ConformantArray { .. });
        if self.types.is_string(operand.ty) && is_byte(self.types, element) {
            let text = if intent == Intent::Write { *operand } else { self.as_long_string(operand) };
            self.span(&text, intent);
        } else if is_conformant || (self.dimensions(operand.ty) > self.dimensions(element)) {
            self.span(operand, intent);
        } else if intent == Intent::Write {
            self.address(operand);
            let cells = self.cells(element, at);
            self.op_with(Op::SpanOf, CELL_BYTES * i64::from(cells), at);
        } else {
            self.span_of_list(std::slice::from_ref(operand), open, operand.span);
        }
    }

    fn dimensions(&self, ty: TypeId) -> usize {
        std::iter::successors(self.types.element(ty), |&element| self.types.element(element)).count()
    }

    pub(super) fn element_type(&self, array: TypeId) -> TypeId {
        self.types.element(array).unwrap_or(TypeId::CHAR)
    }

    /// Puts the elements of `[a, b, c]` in a temporary, and pushes its span.
    fn span_of_list(&mut self, elements: &[Expr<'a>], array: TypeId, span: Span) {
        let (at, element, count) = (span.start, self.element_type(array), elements.len() as u32);
        if elements.is_empty() {
            self.push(0, at);
            return self.op(Op::SpanCounted, at);
        } else if is_byte(self.types, element) {
            let list = self.borrow_cells(TemporaryKind::Block(cells_for_bytes(count.into()) as u32), at);
            for (index, value) in (0..count).zip(elements) {
                self.address_of_variable(list, at);
                self.push(index, at);
                self.value(value);
                self.instruction(Op::StoreByte, &[0, i64::from(count) - 1], at);
            }
            self.address_of_variable(list, at);
            return self.op_with(Op::SpanOf, count, at);
        }
        let stride = self.cells(element, at);
        let Some(cells) = stride.checked_mul(count) else {
            return self.too_large(CompileError::ArgumentTooLarge, at);
        };
        let kind = if self.types[element].holds_counted {
            let element = self.layout(element, at);
            TemporaryKind::Counted(self.add_layout(Layout::Array { element, count }, at))
        } else {
            TemporaryKind::Block(cells)
        };
        let list = self.borrow_cells(kind, at);
        for (index, value) in (0..count).zip(elements) {
            let part = self.part_of(list, index * stride, element, value.span);
            self.assign(&part, value, value.span.start);
        }
        self.address_of_variable(list, at);
        self.op_with(Op::SpanOf, CELL_BYTES * i64::from(cells), at);
    }

    /// An element of an open, conformant or dynamic array.
    pub(super) fn span_element(&mut self, array: &Expr<'a>, index: &Expr<'a>, at: u32) -> Place {
        let element = self.element_type(array.ty);
        self.span(array, Intent::Read);
        let first = self.span_index(array.ty, index, at);
        if is_byte(self.types, element) {
            return Place::SpanByte { first, at };
        } else if Class::of(self.types, element) == Class::Open {
            self.push_cells(element, at);
            self.op(Op::MulChecked, at);
            self.push_bytes(element, at);
            self.op(Op::SpanPart, at);
            return Place::Span;
        }
        let cells = self.cells(element, at);
        self.op_with(Op::SpanIndex, cells, at);
        Place::Address { offset: 0 }
    }

    /// Pushes an index into the span of an array or a string, and gives the index of its first element.
    pub(super) fn span_index(&mut self, array: TypeId, index: &Expr<'a>, at: u32) -> i64 {
        self.value(index);
        match *self.types.kind(array) {
            TypeKind::Array { index, .. } => bounds(self.types, index).0,
            TypeKind::LongString => 1,
            TypeKind::ConformantArray { low, .. } => {
                self.load_bound(low, at);
                self.op(Op::SubChecked, at);
                0
            }
            _ => 0,
        }
    }

    fn load_bound(&mut self, bound: VariableId, at: u32) {
        let place = self.variable(bound, at);
        self.load_from(place, TypeId::INT64, at);
    }

    /// Pushes the size of a type that may be a conformant array, in the bytes of its span.
    fn push_bytes(&mut self, ty: TypeId, at: u32) {
        let TypeKind::ConformantArray { low, high, element, .. } = *self.types.kind(ty) else {
            let bytes = self.span_bytes(ty, at);
            return self.push(bytes, at);
        };
        self.load_bound(high, at);
        self.load_bound(low, at);
        self.op(Op::SubInt, at);
        self.apply(Op::AddInt, 1, at);
        if !is_byte(self.types, element) {
            self.push_cells(element, at);
            self.op(Op::MulInt, at);
            self.apply(Op::MulInt, CELL_BYTES, at);
        }
    }

    fn push_cells(&mut self, ty: TypeId, at: u32) {
        if Class::of(self.types, ty) != Class::Open {
            let cells = self.cells(ty, at);
            return self.push(cells, at);
        }
        self.push_bytes(ty, at);
        self.apply(Op::AddInt, CELL_BYTES - 1, at);
        self.apply(Op::ShiftRight, CELL_BYTES.ilog2(), at);
    }

    /// Pushes the number of elements of a dynamic or open array.
    pub(super) fn array_length(&mut self, array: &Expr<'a>, at: u32) -> Interval {
        if Class::of(self.types, array.ty) == Class::Counted {
            self.value(array);
            self.op(Op::CountedSize, at);
        } else {
            self.span(array, Intent::Read);
            self.op(Op::SpanSize, at);
        }
        let element = self.element_type(array.ty);
        if !is_byte(self.types, element) {
            let bytes = CELL_BYTES * i64::from(self.cells(element, at));
            match bytes.count_ones() {
                1 => self.apply(Op::ShiftRight, bytes.ilog2(), at),
                _ => self.apply(Op::DivInt, bytes, at),
            }
        }
        LENGTHS
    }

    /// Both operands are without calls, but for those in the arguments of `copy`.
    pub(super) fn assign_dynamic_array(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        match value.kind {
            ExprKind::Constant(Constant::Nil | Constant::Array([])) | ExprKind::Array([]) => {
                self.address(target);
                self.op_on(Op::Release, target.ty, at);
            }
            ExprKind::Intrinsic(call) if call.intrinsic == Intrinsic::Copy => {
                let arguments = self.settle_arguments(call.arguments);
                self.address(target);
                self.span(&arguments[0], Intent::Read);
                self.values(&arguments[1..]);
                self.op_on(Op::ArrayCopy, target.ty, at);
            }
            ExprKind::Concatenation(parts) => {
                let joined = self.temporary(target.ty, value.span);
                self.release(&joined, at);
                for part in *parts {
                    self.address(&joined);
                    self.span(part, Intent::Read);
                    self.push(i64::MAX, at);
                    self.op_on(Op::ArrayInsert, target.ty, at);
                }
                self.assign_dynamic_array(target, &joined, at);
            }
            ExprKind::Constant(_) | ExprKind::Array(_) => {
                self.address(target);
                self.span(value, Intent::Read);
                self.copy_whole_span(self.element_type(target.ty), at);
            }
            _ => {
                self.address(target);
                self.value(value);
                self.op_on(Op::Share, target.ty, at);
            }
        }
    }

    /// Assigns all the elements of the top span to the dynamic array whose address is under it.
    pub(super) fn copy_whole_span(&mut self, element: TypeId, at: u32) {
        self.push(0, at);
        self.push(i64::MAX, at);
        let layout = self.span_layout(element, at);
        self.op_with(Op::ArrayCopy, layout, at);
    }

    /// What the span of an open or conformant array is made of: the outermost part whose size is known.
    pub(super) fn fixed_element(&self, array: TypeId) -> TypeId {
        let element = self.element_type(array);
        if Class::of(self.types, element) == Class::Open { self.fixed_element(element) } else { element }
    }

    pub(super) fn resize_array(&mut self, array: &Expr<'a>, lengths: &[Expr<'a>], at: u32) {
        self.address(array);
        if let [length] = lengths {
            self.value(length);
            return self.op_on(Op::ArrayResize, array.ty, at);
        }
        let list = self.borrow_cells(TemporaryKind::Block(lengths.len() as u32), at);
        for (index, length) in (0..).zip(lengths) {
            let part = self.part_of(list, index, TypeId::INT64, length.span);
            self.assign(&part, length, at);
        }
        self.address_of_variable(list, at);
        self.op_with(Op::SpanOf, CELL_BYTES * lengths.len() as i64, at);
        self.op_on(Op::ArrayShape, array.ty, at);
    }
}
