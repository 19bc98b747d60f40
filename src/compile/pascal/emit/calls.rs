//! Calls of the program's own routines and of procedure values.

use super::Generator;
use super::order::keep;
use super::places::Intent;
use super::storage::{Access, Class, is_byte};
use crate::compile::pascal::tree::{Call, Callee, Conversion, Expr, ExprKind, RoutineId};
use crate::compile::pascal::types::{Parameter, ParameterMode, TypeId};
use crate::pcode::Op;

/// A variable that was passed as a copy of another type, and gets the copy's value after the call.
pub(super) struct CopyBack<'a> {
    variable: Expr<'a>,
    copy: Expr<'a>,
}

impl<'a> Generator<'a> {
    pub(super) fn procedure_index(&self, routine: RoutineId) -> u32 {
        self.storage.frame(routine).procedure.expect("a library routine is an instruction")
    }

    /// A call as a statement.
    pub(super) fn call_and_drop(&mut self, call: &'a Call<'a>, expression: &Expr<'a>) {
        if !Class::of(self.types, expression.ty).is_scalar() {
            self.spill(expression);
            return;
        }
        self.call(call, None);
        if self.types[call.signature].result != TypeId::NOTHING {
            self.op(Op::Pop, call.name.start);
        }
    }

    /// Calls a function whose result is no scalar. Nothing else may refer to the temporary.
    pub(super) fn call_into(&mut self, call: &'a Call<'a>, temporary: &Expr<'a>) {
        self.call(call, Some(temporary));
    }

    /// Leaves a scalar result on the stack.
    pub(super) fn call(&mut self, call: &'a Call<'a>, result: Option<&Expr<'a>>) {
        if let Some(words) = self.library_words(call) {
            return self.library_call(call, words, result);
        }
        let at = call.name.start;
        let callee = match call.callee {
            Callee::Value(value) => Callee::Value(keep(self.arena, self.settle(value))),
            routine @ Callee::Routine(_) => routine,
        };
        let arguments = self.settle_arguments(call.arguments);
        if let Some(result) = result {
            self.address(result);
        }
        let mut copies = Vec::new();
        for (parameter, argument) in self.types[call.signature].parameters.iter().zip(arguments) {
            self.pass(parameter, argument, &mut copies);
        }
        match callee {
            Callee::Routine(routine) => self.op_with(Op::Call, self.procedure_index(routine), at),
            Callee::Value(value) => {
                self.value(value);
                let signature = self.tables.signature(self.storage.signature(self.types, call.signature));
                self.op_with(Op::CallValue, signature, at);
            }
        }
        self.copy_back(copies, at);
    }

    pub(super) fn pass(
        &mut self,
        parameter: &Parameter<'a>,
        argument: &Expr<'a>,
        copies: &mut Vec<CopyBack<'a>>,
    ) {
        let (at, is_variable) = (argument.span.start, parameter.mode.needs_variable());
        let argument = match argument.kind {
            ExprKind::Convert { conversion: Conversion::String, operand, .. } if is_variable => operand,
            _ => argument,
        };
        match Access::of_argument(self.types, parameter.mode, parameter.ty) {
            Access::Direct if self.is_long_string(parameter.ty) => {
                let text = self.as_long_string(argument);
                self.value(&text);
            }
            Access::Direct => {
                self.value(argument);
                self.subjects.name_check(argument, parameter.span);
            }
            Access::ByteReference => self.byte_reference(argument),
            // A span starts on a cell, and a lone byte may not.
            Access::Span
                if let ExprKind::Convert { operand, .. } = argument.kind
                    && is_variable
                    && is_byte(self.types, operand.ty) =>
            {
                self.pass_copy(&Parameter { ty: operand.ty, ..*parameter }, operand, copies);
                self.op_with(Op::SpanOf, 1, at);
            }
            Access::Span | Access::CopiedSpan => {
                self.span(argument, if is_variable { Intent::Write } else { Intent::Read });
            }
            Access::Reference if self.is_other_string(argument.ty, parameter.ty, is_variable) => {
                self.pass_copy(parameter, argument, copies);
            }
            Access::Reference if self.shows_copy_of(parameter) => self.pass_copy(parameter, argument, copies),
            Access::Reference => {
                self.address(argument);
                if parameter.mode == ParameterMode::Out && self.types[parameter.ty].holds_counted {
                    self.op(Op::Dup, at);
                    self.op_on(Op::Release, parameter.ty, at);
                }
            }
        }
    }

    /// Whether a string cannot stand for a parameter where it is.
    fn is_other_string(&self, argument: TypeId, parameter: TypeId, is_variable: bool) -> bool {
        if !self.types.is_string(parameter) {
            return false;
        }
        let (given, wanted) = (self.capacity(argument), self.capacity(parameter));
        let is_same_kind = Class::of(self.types, argument) == Class::of(self.types, parameter);
        !is_same_kind || given < wanted || (given > wanted && !is_variable)
    }

    /// Pushes the address of a copy that has the parameter's type.
    pub(super) fn pass_copy(
        &mut self,
        parameter: &Parameter<'a>,
        argument: &Expr<'a>,
        copies: &mut Vec<CopyBack<'a>>,
    ) {
        let copy = self.addressable_temporary(parameter.ty, argument.span);
        let mut original = *argument;
        if parameter.mode.needs_variable() {
            original = self.pin(argument);
            copies.push(CopyBack { variable: original, copy });
        }
        self.assign(&copy, &original, argument.span.start);
        self.address(&copy);
    }

    pub(super) fn copy_back(&mut self, copies: Vec<CopyBack<'a>>, at: u32) {
        for CopyBack { variable, copy } in copies {
            self.assign(&variable, &copy, at);
        }
    }
}
