//! The standard routines that work on files.

use super::Generator;
use super::places::Intent;
use super::storage::{Class, bounds, is_byte};
use crate::compile::pascal::tree::{Expr, ExprKind, Intrinsic, IntrinsicCall, VariableId};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::pcode::Op;
use crate::pcode::routines::files::{ERROR_OUTPUT, INPUT, NO_WIDTH, OUTPUT};

fn standard_handle(file: &Expr) -> Option<i64> {
    match file.kind {
        ExprKind::Variable(VariableId::INPUT) => Some(INPUT),
        ExprKind::Variable(VariableId::OUTPUT) => Some(OUTPUT),
        ExprKind::Variable(VariableId::ERROR_OUTPUT) => Some(ERROR_OUTPUT),
        _ => None,
    }
}

impl<'a> Generator<'a> {
    /// `ty` is the type of the result.
    pub(super) fn file_intrinsic(&mut self, call: &IntrinsicCall<'a>, ty: TypeId) {
        let at = call.name.start;
        let is_plain_write =
            call.intrinsic == Intrinsic::Write && call.arguments.len() == 2 && !call.arguments[0].has_call;
        let arguments = if is_plain_write { call.arguments } else { self.settle_all(call.arguments) };
        let (file, others) = (&arguments[0], &arguments[1..]);
        match call.intrinsic {
            Intrinsic::Assign | Intrinsic::Reset | Intrinsic::Rewrite => self.address(file),
            _ => self.handle(file),
        }
        let op = match call.intrinsic {
            Intrinsic::Write => self.written(others, at),
            Intrinsic::Read => self.reading(ty, at),
            Intrinsic::ReadString => self.string_to_read(&others[0], at),
            Intrinsic::WriteComponent => return self.write_component(call, file, &others[0]),
            Intrinsic::ReadComponent => return self.read_component(call, file, &others[0]),
            Intrinsic::BlockRead { exact } => {
                let layout = self.bytes_from(&others[0], Intent::Write);
                self.value(&others[1]);
                self.push(exact, at);
                self.allow_failure(call);
                return self.op_with(Op::ReadBlocks, layout, at);
            }
            Intrinsic::BlockWrite { .. } => {
                let layout = self.bytes_from(&others[0], Intent::Read);
                self.value(&others[1]);
                self.allow_failure(call);
                return self.op_with(Op::WriteBlocks, layout, at);
            }
            Intrinsic::Put => {
                let buffer = self.buffer(file);
                self.address_of(buffer, at);
                return self.on_component(call, Op::PutComponent, file);
            }
            Intrinsic::Assign | Intrinsic::Rename => {
                self.view(&others[0]);
                if call.intrinsic == Intrinsic::Assign { Op::AssignFile } else { Op::RenameFile }
            }
            Intrinsic::Reset | Intrinsic::Rewrite => {
                match (others.first(), *self.types.kind(file.ty)) {
                    (Some(block_size), _) => _ = self.value(block_size),
                    (None, TypeKind::File { component, .. }) => {
                        self.push(self.types[component].size.max(1) as i64, at)
                    }
                    (None, _) => self.push(0, at),
                }
                if call.intrinsic == Intrinsic::Reset { Op::ResetFile } else { Op::RewriteFile }
            }
            Intrinsic::Seek => {
                self.value(&others[0]);
                Op::SeekComponent
            }
            Intrinsic::WriteLine => Op::WriteTextLine,
            Intrinsic::ReadLine => Op::ReadTextLine,
            Intrinsic::Append => Op::AppendFile,
            Intrinsic::Close => Op::CloseFile,
            Intrinsic::Flush => Op::FlushFile,
            Intrinsic::Erase => Op::EraseFile,
            Intrinsic::Eof => Op::IsAtFileEnd,
            Intrinsic::Eoln => Op::IsAtLineEnd,
            Intrinsic::SeekEof => Op::SeekFileEnd,
            Intrinsic::SeekEoln => Op::SeekLineEnd,
            Intrinsic::FilePos => Op::FilePosition,
            Intrinsic::FileSize => Op::FileSize,
            Intrinsic::Truncate => Op::TruncateFile,
            Intrinsic::Get => Op::GetComponent,
            Intrinsic::Page => Op::WriteTextPage,
            other => unreachable!("{other:?} works on no file"),
        };
        if op != Op::AssignFile {
            self.allow_failure(call);
        }
        self.op(op, at);
    }

    fn allow_failure(&mut self, call: &IntrinsicCall<'a>) {
        if !call.checks_io {
            self.op(Op::TolerateFailure, call.name.start);
        }
    }

    fn handle(&mut self, file: &Expr<'a>) {
        match standard_handle(file) {
            Some(handle) => self.push(handle, file.span.start),
            None => {
                let place = self.place(file, Intent::Read);
                self.load_from(place, TypeId::INT64, file.span.start);
            }
        }
    }

    /// Stores its handle in the variable of a standard file, which matters only once its address is taken.
    pub(super) fn prepare_standard_file(&mut self, file: &Expr<'a>) {
        if let Some(handle) = standard_handle(file) {
            self.push(handle, file.span.start);
            self.pop_to(file, file.span.start);
        }
    }

    /// Pushes a value, its width and its decimals, and gives the routine that writes them.
    fn written(&mut self, arguments: &[Expr<'a>], at: u32) -> Op {
        let value = &arguments[0];
        let Some(class) = self.types.class(value.ty) else {
            if Class::of(self.types, value.ty) == Class::Real {
                self.formatted_real(arguments, at);
                return Op::WriteTextReal;
            }
            self.view(value);
            self.width(arguments.get(1), at);
            return Op::WriteText;
        };
        self.value(value);
        self.width(arguments.get(1), at);
        match class {
            OrdinalClass::Integer if self.is_qword(value.ty) => Op::WriteTextUnsigned,
            OrdinalClass::Integer => Op::WriteTextInt,
            OrdinalClass::Boolean => Op::WriteTextBool,
            OrdinalClass::Char => Op::WriteTextChar,
            OrdinalClass::Enumeration(enumeration) => {
                self.view_names(enumeration, at);
                Op::WriteTextName
            }
        }
    }

    /// Pushes a real, its width, its decimals and the size of its type.
    pub(super) fn formatted_real(&mut self, arguments: &[Expr<'a>], at: u32) {
        self.value(&arguments[0]);
        self.width(arguments.get(1), at);
        self.width(arguments.get(2), at);
        self.push(self.types[arguments[0].ty].size as i64, at);
    }

    fn width(&mut self, width: Option<&Expr<'a>>, at: u32) {
        match width {
            Some(width) => _ = self.value(width),
            None => self.push(NO_WIDTH, at),
        }
    }

    /// The routine that reads a scalar.
    fn reading(&mut self, ty: TypeId, at: u32) -> Op {
        match self.types.class(ty) {
            None => Op::ReadTextReal,
            Some(OrdinalClass::Char) => Op::ReadTextChar,
            Some(OrdinalClass::Enumeration(enumeration)) => {
                self.view_names(enumeration, at);
                Op::ReadTextName
            }
            Some(OrdinalClass::Boolean) => {
                self.view_data(b"FALSE,TRUE", at);
                Op::ReadTextName
            }
            Some(OrdinalClass::Integer) if self.is_qword(ty) => Op::ReadTextUnsigned,
            Some(OrdinalClass::Integer) => Op::ReadTextInt,
        }
    }

    fn string_to_read(&mut self, place: &Expr<'a>, at: u32) -> Op {
        let op = self.changed_string(place, [Op::ReadTextShort, Op::ReadTextLong]);
        if self.types.is_string(place.ty) {
            return op;
        }
        let starts_at_zero = match *self.types.kind(place.ty) {
            TypeKind::Array { index, .. } => bounds(self.types, index).0 == 0,
            _ => true,
        };
        self.push(starts_at_zero, at);
        Op::ReadTextChars
    }

    fn component(&self, file: &Expr<'a>) -> TypeId {
        if let TypeKind::File { component, .. } = *self.types.kind(file.ty) {
            component
        } else {
            TypeId::CHAR
        }
    }

    fn on_component(&mut self, call: &IntrinsicCall<'a>, op: Op, file: &Expr<'a>) {
        self.allow_failure(call);
        self.op_on(op, self.component(file), call.name.start);
    }

    fn write_component(&mut self, call: &IntrinsicCall<'a>, file: &Expr<'a>, value: &Expr<'a>) {
        let component = self.component(file);
        if value.ty == component && Class::of(self.types, component) == Class::Block {
            self.address(value);
        } else {
            let copy = self.addressable_temporary(component, value.span);
            self.assign(&copy, value, value.span.start);
            self.address(&copy);
        }
        self.on_component(call, Op::WriteComponent, file);
    }

    fn read_component(&mut self, call: &IntrinsicCall<'a>, file: &Expr<'a>, place: &Expr<'a>) {
        let component = self.component(file);
        let is_in_place = !is_byte(self.types, component)
            && (place.ty == component
                || self.layout(place.ty, place.span.start) == self.layout(component, place.span.start));
        let buffer = if is_in_place { *place } else { self.addressable_temporary(component, place.span) };
        if !is_in_place && !call.checks_io {
            self.assign(&buffer, place, place.span.start);
        }
        self.address(&buffer);
        self.on_component(call, Op::ReadComponent, file);
        if !is_in_place {
            self.assign(place, &buffer, place.span.start);
        }
    }

    /// Makes a file's buffer variable show the component that is next.
    pub(super) fn fill_buffer(&mut self, file: &Expr<'a>, at: u32) {
        self.handle(file);
        let buffer = self.buffer(file);
        self.address_of(buffer, at);
        self.op_on(Op::FillBuffer, self.component(file), at);
    }
}
