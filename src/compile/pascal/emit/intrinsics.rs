//! The standard routines that take arguments of many types, but for those on files and bytes.

use super::Generator;
use super::interval::Interval;
use super::places::Intent;
use super::storage::Class;
use super::temporaries::TemporaryKind;
use crate::compile::pascal::tree::{BinaryOp, Expr, Intrinsic, IntrinsicCall, Relation};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::pcode::Op;

/// How `format` is told what each of its arguments is.
#[derive(Clone, Copy)]
enum Formatted {
    Integer = 0,
    Int64 = 1,
    Qword = 2,
    Real = 3,
    String = 4,
    Char = 5,
    Boolean = 6,
}

impl<'a> Generator<'a> {
    /// A procedure, or a function whose result has the scalar type `ty`.
    pub(super) fn intrinsic(&mut self, call: &IntrinsicCall<'a>, ty: TypeId) -> Interval {
        let at = call.name.start;
        match call.intrinsic {
            Intrinsic::Length => {
                let whole = self.settle(&call.arguments[0]);
                let is_array = self.types.element(whole.ty).is_some();
                return if is_array { self.array_length(&whole, at) } else { self.string_length(&whole, at) };
            }
            Intrinsic::Min | Intrinsic::Max => return self.extreme(call, ty),
            Intrinsic::Val => return self.val(call, ty),
            Intrinsic::Assert => self.assert(call.arguments, at),
            Intrinsic::SetLength
            | Intrinsic::Insert
            | Intrinsic::Delete
            | Intrinsic::Str
            | Intrinsic::New(_)
            | Intrinsic::Dispose(_)
            | Intrinsic::FillChar
            | Intrinsic::FillUnits(_)
            | Intrinsic::Move
            | Intrinsic::Include
            | Intrinsic::Exclude
            | Intrinsic::Halt => {
                let mut arguments = call.arguments.to_vec();
                arguments.iter_mut().rev().for_each(|argument| *argument = self.settle(argument));
                self.procedure_intrinsic(call.intrinsic, &arguments, at);
            }
            _ => {
                self.file_intrinsic(call, ty);
                self.round_to(ty, at);
            }
        }
        Interval::of_type(self.types, ty)
    }

    /// The arguments have no calls.
    fn procedure_intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expr<'a>], at: u32) {
        let first = &arguments[0];
        let is_string = |argument: &Expr| self.types.is_string(argument.ty);
        match intrinsic {
            Intrinsic::SetLength if is_string(first) => {
                let op = self.changed_string(first, [Op::ShortResize, Op::LongResize]);
                self.value(&arguments[1]);
                self.op(op, at);
            }
            Intrinsic::SetLength => self.resize_array(first, &arguments[1..], at),
            Intrinsic::Insert if is_string(&arguments[1]) => {
                let op = self.changed_string(&arguments[1], [Op::ShortInsert, Op::LongInsert]);
                self.view(first);
                self.value(&arguments[2]);
                self.op(op, at);
            }
            Intrinsic::Insert => {
                self.address(&arguments[1]);
                self.span(first, Intent::Read);
                self.value(&arguments[2]);
                self.op_on(Op::ArrayInsert, arguments[1].ty, at);
            }
            Intrinsic::Delete if is_string(first) => {
                let op = self.changed_string(first, [Op::ShortDelete, Op::LongDelete]);
                self.values(&arguments[1..]);
                self.op(op, at);
            }
            Intrinsic::Delete => {
                self.address(first);
                self.values(&arguments[1..]);
                self.op_on(Op::ArrayDelete, first.ty, at);
            }
            Intrinsic::Str => self.str(first, &arguments[1..], at),
            Intrinsic::New(variants) => {
                let place = self.target(first);
                let cells = self.cells(self.pointee(first.ty), at);
                self.op_with(Op::New, cells, at);
                self.mark_new(variants, at);
                self.store_to(place, first.ty, at);
            }
            Intrinsic::Dispose(variants) => {
                self.mark_dispose(variants, at);
                self.dispose(first, at);
            }
            Intrinsic::FillChar => self.fill(arguments, 1, at),
            Intrinsic::FillUnits(bytes) => self.fill(arguments, bytes, at),
            Intrinsic::Move => self.move_bytes(arguments, at),
            Intrinsic::Include => self.change_member(first, &arguments[1], BinaryOp::Union, at),
            Intrinsic::Exclude => self.change_member(first, &arguments[1], BinaryOp::Difference, at),
            Intrinsic::Halt => {
                self.value(first);
                self.finalize_units(at);
                self.op(Op::Halt, at);
            }
            other => unreachable!("{other:?} is emitted elsewhere"),
        }
    }

    fn pointee(&self, pointer: TypeId) -> TypeId {
        if let TypeKind::Pointer { target } = *self.types.kind(pointer) { target } else { TypeId::BYTE }
    }

    /// Free Pascal lets `nil` be disposed of, and the standard does not.
    fn dispose(&mut self, pointer: &Expr<'a>, at: u32) {
        let (target, value) = (self.pointee(pointer.ty), self.repeatable(pointer).0);
        let (cells, mut is_nil) = (self.cells(target, at), None);
        if !self.program.is_standard {
            is_nil = self.jump_if(&value, false);
        }
        self.subjects.add(at, Some(pointer.span), pointer.ty);
        self.value(&value);
        if self.types[target].holds_counted {
            self.op(Op::Dup, at);
            self.op_with(Op::Deref, cells, at);
            self.op_on(Op::Release, target, at);
        }
        self.op_with(Op::Delete, cells, at);
        self.code.land(is_nil);
    }

    /// `min` or `max`. The second argument wins unless the first is strictly beyond it.
    fn extreme(&mut self, call: &IntrinsicCall<'a>, ty: TypeId) -> Interval {
        let (at, arguments) = (call.name.start, self.settle_arguments(call.arguments));
        let first = self.value(&arguments[0]);
        let result = self.pop_to_temporary(ty, call.name);
        let (other, second) = self.repeatable(&arguments[1]);
        let operands = if call.intrinsic == Intrinsic::Min { [result, other] } else { [other, result] };
        if self.is_qword(ty) {
            self.value(&operands[0]);
            self.compare_unsigned(Relation::Less, &operands[1], at);
        } else {
            self.values(&operands);
            self.op(if Class::of(self.types, ty) == Class::Real { Op::LtReal } else { Op::LtInt }, at);
        }
        let keeps_first = self.jump_forward(Op::JumpIfTrue, None, at);
        self.assign(&result, &other, at);
        self.code.land(keeps_first);
        self.value(&result);
        first.union(second)
    }

    fn assert(&mut self, arguments: &[Expr<'a>], at: u32) {
        let holds = self.jump_if(&arguments[0], true);
        match arguments.get(1) {
            Some(text) => self.view(text),
            None => self.view_data(b"", at),
        }
        self.op(Op::FailAssertion, at);
        self.code.land(holds);
    }

    /// `arguments` are the value, and perhaps a width and decimals.
    fn str(&mut self, target: &Expr<'a>, arguments: &[Expr<'a>], at: u32) {
        let (value, is_long) = (&arguments[0], self.is_long_string(target.ty));
        let class = self.types.class(value.ty);
        let is_padded_later = matches!(class, Some(OrdinalClass::Boolean | OrdinalClass::Char));
        let text = if is_long { *target } else { self.temporary(TypeId::LONG_STRING, target.span) };
        self.address(&text);
        match class {
            None => self.formatted_real(arguments, at),
            Some(OrdinalClass::Char) => self.view(value),
            Some(OrdinalClass::Boolean) => self.view_boolean(value, at),
            Some(OrdinalClass::Integer) => _ = self.value(value),
            Some(OrdinalClass::Enumeration(enumeration)) => {
                self.value(value);
                self.view_names(enumeration, at);
            }
        }
        match arguments.get(1) {
            _ if class.is_none() => {}
            Some(width) => _ = self.value(width),
            None => self.push(0, at),
        }
        if is_padded_later {
            self.push(b' ', at);
        }
        let op = match class {
            None => Op::StrReal,
            Some(OrdinalClass::Boolean | OrdinalClass::Char) => Op::PadLeft,
            Some(OrdinalClass::Enumeration(_)) => Op::StrName,
            Some(OrdinalClass::Integer) if self.is_qword(value.ty) => Op::StrUnsigned,
            Some(OrdinalClass::Integer) => Op::StrInt,
        };
        self.op(op, at);
        if !is_long {
            self.span(target, Intent::Write);
            self.view(&text);
            self.op(if self.types.is_string(target.ty) { Op::ShortAssign } else { Op::CharsAssign }, at);
        }
    }

    /// `FALSE` is the first five bytes of `FALSETRUE`, and `TRUE` what there is of the next five.
    fn view_boolean(&mut self, value: &Expr<'a>, at: u32) {
        self.view_data(b"FALSETRUE", at);
        self.value(value);
        self.apply(Op::NeInt, 0, at);
        self.apply(Op::MulInt, 5, at);
        self.apply(Op::AddInt, 1, at);
        self.push(5, at);
        self.op(Op::TextPart, at);
    }

    fn val(&mut self, call: &IntrinsicCall<'a>, ty: TypeId) -> Interval {
        let (at, arguments) = (call.name.start, self.settle_all(call.arguments));
        self.address(&arguments[1]);
        self.view(&arguments[0]);
        match self.types.ordinal(ty) {
            None => {
                self.op(Op::ValReal, at);
                self.round_to(ty, at);
            }
            Some(ordinal) if let OrdinalClass::Enumeration(enumeration) = ordinal.class => {
                self.view_names(enumeration, at);
                self.op(Op::ValName, at);
            }
            Some(ordinal) => {
                self.push(if ordinal.signed { -i64::from(ordinal.bytes) } else { ordinal.bytes.into() }, at);
                self.op(Op::ValInt, at);
            }
        }
        Interval::ANY
    }

    /// Assigns to a long string what `format` gives. The routine takes two cells for each argument: its kind and its value.
    pub(super) fn format(&mut self, call: &IntrinsicCall<'a>, target: &Expr<'a>) {
        let (at, arguments) = (call.name.start, self.settle_all(call.arguments));
        let cells = 2 * (arguments.len() as u32 - 1);
        let list = self.borrow_cells(TemporaryKind::Block(cells.max(1)), at);
        for (cell, argument) in (0..).step_by(2).zip(&arguments[1..]) {
            let kind = self.formatted_kind(argument.ty);
            let value = if let Formatted::String = kind { self.as_long_string(argument) } else { *argument };
            let [kind_cell, value_cell] = [(cell, TypeId::INT64), (cell + 1, value.ty)]
                .map(|(cell, ty)| self.part_of(list, cell, ty, value.span));
            self.push(kind as i64, at);
            self.pop_to(&kind_cell, at);
            self.value(&value);
            self.pop_to(&value_cell, at);
        }
        self.address(target);
        self.view(&arguments[0]);
        self.address_of_variable(list, at);
        self.op_with(Op::SpanOf, 8 * i64::from(cells), at);
        self.op(Op::Format, at);
    }

    fn formatted_kind(&self, ty: TypeId) -> Formatted {
        match self.types.ordinal(ty) {
            Some(ordinal) => match ordinal.class {
                OrdinalClass::Boolean => Formatted::Boolean,
                OrdinalClass::Char => Formatted::Char,
                _ if ordinal.is_qword() => Formatted::Qword,
                _ if ordinal.bytes == 8 => Formatted::Int64,
                OrdinalClass::Integer | OrdinalClass::Enumeration(_) => Formatted::Integer,
            },
            None if Class::of(self.types, ty) == Class::Real => Formatted::Real,
            None if Class::of(self.types, ty) == Class::Int => Formatted::Int64,
            None => Formatted::String,
        }
    }
}
