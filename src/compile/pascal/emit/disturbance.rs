//! Finds what each routine may change outside its own frame, directly or through its calls.
//!
//! A routine that changes neither a value parameter nor anything that the argument could be need not copy it.

use super::storage::{Class, is_byte};
use super::walk::{self, Visitor};
use crate::compile::pascal::tree::{
    Body, Callee, Conversion, Expr, ExprKind, Intrinsic, IntrinsicCall, Program, RoutineId, VariableKind,
};
use crate::compile::pascal::types::{ParameterMode, TypeId, TypeKind, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Disturbance {
    /// At most variables that are scalars themselves.
    Nothing,
    /// Scalars of whole cells, which may lie in arrays and records but in no string.
    Cells,
    Anything,
}

/// For each routine.
pub(super) struct Disturbances(Vec<Disturbance>);

impl Disturbances {
    pub fn new(program: &Program) -> Self {
        let matters = program.variables.iter().any(|variable| {
            variable.kind == VariableKind::Parameter(ParameterMode::Value)
                && !variable.is_changed
                && !Class::of(&program.types, variable.ty).is_scalar()
        });
        if !matters {
            return Self(Vec::new());
        }
        let mut found = vec![Disturbance::Nothing; program.routines.len()];
        let mut callers = vec![Vec::new(); program.routines.len()];
        for (index, routine) in program.routines.iter().enumerate().skip(1) {
            if let Body::Statements { statements, .. } = routine.body {
                let routine = RoutineId::at(index);
                let mut search =
                    Search { program, routine, callers: &mut callers, found: Disturbance::Nothing };
                walk::statements(statements, &mut search);
                found[index] = search.found;
            }
        }
        let mut raised: Vec<usize> = (0..found.len()).collect();
        while let Some(callee) = raised.pop() {
            for caller in &callers[callee] {
                if found[caller.index()] < found[callee] {
                    found[caller.index()] = found[callee];
                    raised.push(caller.index());
                }
            }
        }
        Self(found)
    }

    /// Whether a call of the routine may change or free a variable of this type that lies outside it.
    pub fn may_change(&self, routine: RoutineId, types: &Types, ty: TypeId) -> bool {
        match self.0.get(routine.index()) {
            Some(Disturbance::Nothing) => false,
            Some(Disturbance::Cells) => !types.is_string(ty) && Class::of(types, ty) != Class::Counted,
            Some(Disturbance::Anything) | None => true,
        }
    }
}

struct Search<'s, 'a> {
    program: &'s Program<'a>,
    routine: RoutineId,
    callers: &'s mut [Vec<RoutineId>],
    found: Disturbance,
}

impl<'a> Visitor<'a> for Search<'_, 'a> {
    fn target(&mut self, place: &Expr<'a>) {
        if !self.is_private(place) {
            let types = &self.program.types;
            let is_cell = Class::of(types, place.ty).is_scalar() && !is_byte(types, place.ty);
            self.found = self.found.max(if is_cell { Disturbance::Cells } else { Disturbance::Anything });
        }
    }

    fn expression(&mut self, expression: &Expr<'a>) {
        walk::parts(expression, &mut |part| match part.kind {
            ExprKind::Call(call) => match call.callee {
                Callee::Routine(callee) if matches!(self.program[callee].body, Body::External(_)) => {
                    let parameters = self.program.types[call.signature].parameters;
                    for (parameter, argument) in parameters.iter().zip(call.arguments) {
                        if parameter.mode.needs_variable() {
                            self.target(argument);
                        }
                    }
                }
                Callee::Routine(callee) => self.callers[callee.index()].push(self.routine),
                Callee::Value(_) => self.found = Disturbance::Anything,
            },
            ExprKind::Intrinsic(call) => self.intrinsic(call),
            _ => {}
        });
    }
}

impl<'a> Search<'_, 'a> {
    fn intrinsic(&mut self, call: &IntrinsicCall<'a>) {
        match call.intrinsic {
            Intrinsic::SetLength
            | Intrinsic::Delete
            | Intrinsic::Str
            | Intrinsic::New(_)
            | Intrinsic::Include
            | Intrinsic::Exclude => self.target(&call.arguments[0]),
            Intrinsic::ReadString | Intrinsic::ReadComponent | Intrinsic::Insert | Intrinsic::Val => {
                self.target(&call.arguments[1]);
            }
            // These change a file's buffer variable.
            Intrinsic::Reset | Intrinsic::Rewrite | Intrinsic::Get | Intrinsic::Put | Intrinsic::Seek => {
                self.target(&call.arguments[0]);
            }
            Intrinsic::FillChar | Intrinsic::FillUnits(_) => self.bytes_from(&call.arguments[0]),
            Intrinsic::Move | Intrinsic::BlockRead { .. } => self.bytes_from(&call.arguments[1]),
            Intrinsic::Dispose(_) => self.found = Disturbance::Anything,
            Intrinsic::Write
            | Intrinsic::WriteLine
            | Intrinsic::Read
            | Intrinsic::ReadLine
            | Intrinsic::WriteComponent
            | Intrinsic::BlockWrite { .. }
            | Intrinsic::Assign
            | Intrinsic::Append
            | Intrinsic::Close
            | Intrinsic::Flush
            | Intrinsic::Erase
            | Intrinsic::Rename
            | Intrinsic::Eof
            | Intrinsic::Eoln
            | Intrinsic::SeekEof
            | Intrinsic::SeekEoln
            | Intrinsic::FilePos
            | Intrinsic::FileSize
            | Intrinsic::Truncate
            | Intrinsic::Page
            | Intrinsic::Length
            | Intrinsic::Copy
            | Intrinsic::Format
            | Intrinsic::Min
            | Intrinsic::Max
            | Intrinsic::Halt
            | Intrinsic::Assert => {}
        }
    }

    fn bytes_from(&mut self, target: &Expr<'a>) {
        if !self.is_private(target) {
            self.found = Disturbance::Anything;
        }
    }

    /// Whether a place can be no part of an argument: it lies in the routine's own frame, or in a scalar variable.
    fn is_private(&self, place: &Expr<'a>) -> bool {
        let (types, mut part) = (&self.program.types, place);
        loop {
            part = match part.kind {
                ExprKind::Variable(variable) => {
                    let variable = &self.program[variable];
                    return match variable.kind {
                        VariableKind::Parameter(mode) if mode.needs_variable() => false,
                        _ => variable.owner == self.routine || Class::of(types, variable.ty).is_scalar(),
                    };
                }
                ExprKind::Index { operands: [array, _], .. } => match types.kind(array.ty) {
                    TypeKind::DynamicArray { .. } => return false,
                    _ => array,
                },
                ExprKind::Field { record: whole, .. }
                | ExprKind::Convert { conversion: Conversion::Retype, operand: whole, .. } => whole,
                _ => return false,
            }
        }
    }
}
