//! `fillchar`, `move` and their kin, which see a variable as the bytes that Free Pascal would hold.

use super::Generator;
use super::interval::Interval;
use super::places::{Intent, Place};
use super::storage::{Class, bounds, is_byte};
use crate::compile::pascal::tree::{Conversion, Expr, ExprKind};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::pcode::{Layout, LayoutIndex, Op};

impl<'a> Generator<'a> {
    /// `arguments` are the place, the count of units and their value.
    pub(super) fn fill(&mut self, arguments: &[Expr<'a>], unit_bytes: u8, at: u32) {
        let (place, ty) = (&arguments[0], &self.types[arguments[0].ty]);
        if let [ExprKind::Ordinal(count), ExprKind::Ordinal(0)] = [arguments[1].kind, arguments[2].kind]
            && u64::try_from(count).ok().and_then(|count| count.checked_mul(unit_bytes.into()))
                == Some(ty.size)
            && Class::of(self.types, place.ty) == Class::Block
        {
            let cells = self.cells(place.ty, at);
            self.release(place, at);
            self.address(place);
            return self.op_with(Op::Zero, cells, at);
        }
        let layout = self.bytes_from(place, Intent::Write);
        self.values(&arguments[1..]);
        self.push(unit_bytes, at);
        self.op_with(Op::FillBytes, layout, at);
    }

    /// `arguments` are the source, the target and the count.
    pub(super) fn move_bytes(&mut self, arguments: &[Expr<'a>], at: u32) {
        let source = self.bytes_from(&arguments[0], Intent::Read);
        let target = self.bytes_from(&arguments[1], Intent::Write);
        self.value(&arguments[2]);
        self.instruction(Op::MoveBytes, &[source.into(), target.into()], at);
    }

    /// Pushes the span of the outermost array that a place is an element of, or else of the place alone, and then the
    /// place's first byte in it. Gives the layout of the span.
    pub(super) fn bytes_from(&mut self, place: &Expr<'a>, intent: Intent) -> LayoutIndex {
        let (at, mut whole, mut indexes) = (place.span.start, place, Vec::new());
        while let ExprKind::Convert { conversion: Conversion::Retype, operand, .. } = whole.kind {
            whole = operand;
        }
        while let ExprKind::Index { at, operands: [array, index] } = whole.kind {
            indexes.push((array.ty, index, at));
            whole = array;
            if Class::of(self.types, array.ty) != Class::Block {
                break;
            }
        }
        let has_elements =
            matches!(self.types.kind(whole.ty), TypeKind::Array { .. } | TypeKind::ShortString { .. })
                || Class::of(self.types, whole.ty) == Class::Open;
        if indexes.is_empty() && !has_elements {
            return self.bytes_of_lone_value(whole, intent);
        }
        self.span(whole, intent);
        self.push(0, at);
        for (array, index, at) in indexes {
            self.add_offset(array, index, at);
        }
        // Rows of whole cells follow each other without a gap, so the span may as well be one of their elements.
        let mut element = self.element_type(whole.ty);
        while let TypeKind::Array { element: inner, .. } = *self.types.kind(element)
            && !is_byte(self.types, inner)
        {
            element = inner;
        }
        self.span_layout(element, at)
    }

    fn bytes_of_lone_value(&mut self, value: &Expr<'a>, intent: Intent) -> LayoutIndex {
        let at = value.span.start;
        let place = self.place(value, intent);
        if let Place::Byte { .. } = place {
            let byte = self.pop_to_temporary(TypeId::INT64, value.span);
            self.op_with(Op::SpanOf, 8, at);
            self.value(&byte);
            return self.span_layout(TypeId::BYTE, at);
        }
        self.address_of(place, at);
        let cells = self.cells(value.ty, at);
        self.op_with(Op::SpanOf, 8 * i64::from(cells), at);
        self.push(0, at);
        let element = Some(self.layout(value.ty, at));
        self.add_layout(Layout::DynamicArray { element }, at)
    }

    /// Adds to the top the bytes of an array that come before an element.
    fn add_offset(&mut self, array: TypeId, index: &Expr<'a>, at: u32) {
        let value = self.value(index);
        let first = match *self.types.kind(array) {
            TypeKind::Array { index, .. } => {
                let (low, high) = bounds(self.types, index);
                self.check_bounds(value, Interval { low, high }, at);
                low
            }
            TypeKind::LongString | TypeKind::StringConstant => 1,
            _ => 0,
        };
        self.apply(Op::SubChecked, first, at);
        self.apply(Op::MulChecked, self.types[self.element_type(array)].size as i64, at);
        self.op(Op::AddChecked, at);
    }
}
