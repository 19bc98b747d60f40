//! Calls and their arguments.

use super::designators::{self, Designator};
use crate::compile::context::Context;
use crate::compile::explain::UnsuitableArgument;
use crate::compile::parts::{
    Assignability, Declaration, NameKind, Parameter, TypeId, Widening, WideningOperands,
};
use crate::messages::compile::CompileError;
use crate::pcode::Op;
use crate::source::{Mistake, Span};
use crate::syntax::{ArgumentForm, Symbol};

/// A call whose arguments are being translated.
#[derive(Debug)]
pub(crate) struct OpenCall {
    callee: Option<Declaration>,
    name: Span,
    arguments: usize,
    /// These are errors only if the number of arguments turns out right.
    unsuitable: Vec<UnsuitableArgument>,
    /// The cells that widened copies of its arguments take.
    temporaries: u32,
}

impl OpenCall {
    pub fn new(context: &mut Context, symbol: Symbol, name: Span) -> Self {
        let callee = context.look_up(symbol, name, NameKind::Subprogram);
        Self { callee, name, arguments: 0, unsuitable: Vec::new(), temporaries: 0 }
    }

    /// The next argument, if it is a bare designator.
    pub fn pass_designator(&mut self, context: &mut Context, designator: Designator, span: Span) {
        if self.next_parameter(context).is_some_and(|parameter| parameter.by_reference) {
            designators::addressed(context, designator);
        } else {
            designators::value(context, designator);
        }
        self.pass(context, designator.ty, ArgumentForm::Designator, span);
    }

    /// The next argument, after the code of its value.
    pub fn pass_value(&mut self, context: &mut Context, ty: TypeId, span: Span) {
        self.pass(context, ty, ArgumentForm::Value, span);
    }

    pub fn close(self, context: &mut Context) {
        let Self { callee: Some(callee), name, arguments, unsuitable, .. } = self else { return };
        let needed = context.frames.parameters(callee.address).len();
        if arguments != needed {
            return context
                .report(name, |explain| explain.bad_argument_count(name, callee, needed, arguments));
        }
        for argument in unsuitable {
            context.report(argument.span, |explain| explain.bad_argument(argument));
        }
        context.code.op_with(Op::Call, callee.address, name);
    }

    fn next_parameter(&self, context: &Context) -> Option<Parameter> {
        context.frames.parameters(self.callee?.address).get(self.arguments).copied()
    }

    fn pass(&mut self, context: &mut Context, ty: TypeId, form: ArgumentForm, span: Span) {
        context.control.materialise(&mut context.code);
        let parameter = self.next_parameter(context);
        self.arguments += 1;
        let Some(parameter) = parameter else { return };
        let fits = if ty == TypeId::ERROR {
            true
        } else if parameter.by_reference {
            form == ArgumentForm::Designator
                && (parameter.ty == TypeId::ERROR
                    || context.relations.equivalent(&context.types, ty, parameter.ty))
        } else {
            let fit = context.relations.fit(&context.types, ty, parameter.ty);
            if fit == Assignability::Widened {
                self.widen(context, ty, parameter.ty, span);
            }
            fit != Assignability::Not
        };
        if !fits {
            self.unsuitable.push(UnsuitableArgument { parameter, span, ty, form });
        }
    }

    /// An aggregate is passed by its address, so its widened copy needs cells in the caller's frame.
    fn widen(&mut self, context: &mut Context, value: TypeId, target: TypeId, span: Span) {
        if target == TypeId::REAL {
            return context.code.op(Op::ToReal, span);
        }
        let cells = context.types[target].cells;
        let Ok(first) = context.frames.temporary(self.temporaries, cells) else {
            return context.report(span, |_| Mistake::new(span, CompileError::ArgumentTooLarge));
        };
        self.temporaries += cells;
        let copy = [first.into(), cells.into()];
        context.code.instruction(Op::AddressLocal, &copy, span);
        let widening = Widening { value, target, operands: WideningOperands::ValueThenTarget };
        context.widenings.call(widening, &mut context.frames, &mut context.code, span);
        context.code.instruction(Op::AddressLocal, &copy, span);
    }
}
