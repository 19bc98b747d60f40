//! Calls and their arguments.

use std::ops::Range;

use super::messages::{self, Wanted};
use super::relations::Fit;
use super::scopes::Declaration;
use super::translator::Translator;
use super::types::TypeId;
use super::widening::Operands;
use crate::pcode::Op;
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug)]
pub(super) struct Parameter {
    pub span: Span,
    pub ty: TypeId,
    pub by_reference: bool,
}

/// The parameters of every subprogram.
#[derive(Debug, Default)]
pub(super) struct Signatures {
    parameters: Vec<Parameter>,
    by_procedure: Vec<Range<usize>>,
}

impl Signatures {
    /// Adds a parameter to the last subprogram.
    pub fn add(&mut self, procedure: u32, parameter: Parameter) {
        let first = self.parameters.len();
        self.by_procedure.resize(procedure as usize + 1, first..first);
        self.by_procedure[procedure as usize].end += 1;
        self.parameters.push(parameter);
    }

    pub fn of(&self, procedure: u32) -> &[Parameter] {
        self.by_procedure.get(procedure as usize).map_or(&[], |range| &self.parameters[range.clone()])
    }
}

/// An argument that does not suit its parameter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Misfit {
    pub parameter: Parameter,
    pub span: Span,
    pub ty: TypeId,
    pub is_designator: bool,
}

/// The call that is being translated. Calls are statements, so they never nest.
#[derive(Debug, Default)]
pub(super) struct Call {
    callee: Option<Declaration>,
    arguments: usize,
    /// They are errors only if the number of arguments turns out right.
    misfits: Vec<Misfit>,
    /// The cells that widened copies of its arguments take.
    temporaries: u32,
}

impl Translator<'_> {
    pub(super) fn open_call(&mut self, name: Symbol, span: Span) {
        self.call = Call { callee: self.look_up(name, span, Wanted::Subprogram), ..Call::default() };
    }

    pub(super) fn argument(&mut self, is_designator: bool, span: Span) {
        let parameters = self.call.callee.map_or(&[][..], |callee| self.signatures.of(callee.address));
        let parameter = parameters.get(self.call.arguments).copied();
        self.call.arguments += 1;
        let by_reference = parameter.is_some_and(|parameter| parameter.by_reference);
        let ty = if is_designator && by_reference {
            let place = self.pop_place();
            self.push_address(place);
            place.ty
        } else {
            if is_designator {
                self.value();
            }
            self.pop_value()
        };
        let Some(parameter) = parameter.filter(|_| ty != TypeId::ERROR) else { return };
        let fits = if by_reference {
            is_designator
                && (parameter.ty == TypeId::ERROR || self.relations.equivalent(&self.types, ty, parameter.ty))
        } else {
            let fit = self.relations.fit(&self.types, ty, parameter.ty);
            if fit == Fit::Widened {
                self.widen_argument(ty, parameter.ty, span);
            }
            fit != Fit::Not
        };
        if !fits {
            self.call.misfits.push(Misfit { parameter, span, ty, is_designator });
        }
    }

    /// An aggregate is passed by its address, so its widened copy needs cells in the caller's frame.
    fn widen_argument(&mut self, value: TypeId, target: TypeId, span: Span) {
        if target == TypeId::REAL {
            return self.code.op(Op::ToReal, span);
        }
        let (first, cells) = (self.frame.cells + self.call.temporaries, self.types[target].cells);
        if first.checked_add(cells).is_none() {
            return self
                .report(span, |_| messages::too_large("with a copy of this argument the frame", span));
        }
        self.call.temporaries += cells;
        self.frame.temporaries = self.frame.temporaries.max(self.call.temporaries);
        let copy = [first.into(), cells.into()];
        self.code.instruction(Op::AddressLocal, &copy, span);
        self.call_widening(value, target, Operands::ValueThenTarget, span);
        self.code.instruction(Op::AddressLocal, &copy, span);
    }

    pub(super) fn close_call(&mut self, name: Span) {
        let Call { callee: Some(callee), arguments, misfits, .. } = std::mem::take(&mut self.call) else {
            return;
        };
        if arguments != self.signatures.of(callee.address).len() {
            return self.report(name, |this| this.bad_argument_count(name, callee, arguments));
        }
        for misfit in misfits {
            self.report(misfit.span, |this| this.bad_argument(misfit));
        }
        self.code.op_with(Op::Call, callee.address, name);
    }
}
