//! Whole procedures: what the main program and each routine do before and after their statements.

use super::Generator;
use super::places::Place;
use super::storage::{Access, Class, Home};
use super::temporaries::Temporaries;
use crate::compile::pascal::tree::{
    Body, Expr, ExprKind, Routine, RoutineId, Statement, VariableId, VariableKind,
};
use crate::compile::pascal::types::TypeId;
use crate::pcode::routines::files::conventions;
use crate::pcode::{MAIN, Op, Procedure, Signature};
use crate::source::Files;

impl<'a> Generator<'a> {
    /// Emits each routine before those within it, so that a jump out of a procedure always knows its target.
    pub(super) fn procedures(&mut self, files: &Files) -> Vec<Procedure> {
        let mut procedures = Vec::new();
        for (index, routine) in self.program.routines.iter().enumerate() {
            if let Body::Statements { begin, statements, end } = routine.body {
                let id = RoutineId::at(index);
                let start = self.code.label();
                let frame = self.storage.frame(id);
                let extra_cells = u32::from(id == RoutineId::MAIN && !self.program.finalization.is_empty());
                self.temporaries =
                    Temporaries::new(frame.near_temporaries.clone(), frame.cells.saturating_add(extra_cells));
                self.level = routine.level as u8;
                self.code.start_statement();
                if id == RoutineId::MAIN {
                    self.prepare_files(files, begin.start);
                }
                self.body(id, statements, [begin.start, end.start]);
                let Signature { params, result } = self.storage.signature(self.types, routine.signature);
                let (parent, cells) = (self.procedure_index(routine.parent), self.temporaries.frame_cells());
                procedures.push(Procedure { parent, code: start..self.code.label(), cells, params, result });
            }
        }
        if let Some(first) = self.program.finalization.first() {
            procedures.push(self.finalization(first.start));
        }
        procedures
    }

    fn body(&mut self, id: RoutineId, statements: &[Statement<'a>], [begin, end]: [u32; 2]) {
        let (routine, variables) = (&self.program[id], self.storage.frame(id).variables.clone());
        self.copy_parameters(routine, begin);
        self.clear_result(routine, begin);
        for &variable in &variables {
            let declared = &self.program[variable];
            if let Some(constant) = declared.initial {
                self.initialise(variable, constant, declared.ty, declared.span);
                self.temporaries.take_back(0);
            }
        }
        self.routine_statements(id, statements);
        self.code.start_statement();
        if id == RoutineId::MAIN {
            self.finalize_units(end);
            return self.op(Op::Stop, end);
        }
        for variable in variables {
            self.release_variable(variable, end);
        }
        self.release_temporaries(end);
        let result = routine.result.map(|result| self.named(result, end));
        match result.map(|result| (result, Class::of(self.types, result.ty))) {
            Some((result, class)) if class.is_scalar() => {
                self.value(&result);
                self.op(if class == Class::Real { Op::ReturnReal } else { Op::ReturnInt }, end);
            }
            _ => self.op(Op::Return, end),
        }
    }

    fn named(&self, variable: VariableId, at: u32) -> Expr<'a> {
        Expr::new(ExprKind::Variable(variable), self.program[variable].ty, super::point(at))
    }

    fn prepare_files(&mut self, files: &Files, at: u32) {
        let uses_crt = files.iter().any(|file| file.is_library && file.name.starts_with("crt"));
        let chosen = [
            (self.program.iso_files && !self.program.is_standard, conventions::ISO_MODE),
            (self.program.is_standard, conventions::ISO_STANDARD),
            (files.main_is_windows_1252(), conventions::WINDOWS_1252),
            (uses_crt, conventions::CRT),
        ];
        let bits: i64 = chosen.into_iter().map(|(holds, bit)| if holds { bit } else { 0 }).sum();
        if bits != 0 {
            self.push(bits, at);
            self.op(Op::UseConventions, at);
        }
        for (number, &file) in (1..).zip(&self.program.heading_files) {
            self.address_of_variable(file, at);
            self.push(number, at);
            self.view_data(self.program[file].name.as_bytes(), at);
            self.op(Op::BindFile, at);
        }
    }

    /// A value parameter arrives borrowed. The routine copies or retains those that it or anything else may change.
    fn copy_parameters(&mut self, routine: &Routine<'a>, at: u32) {
        let signature = self.types[routine.signature];
        let mut cell = u32::from(!Class::of(self.types, signature.result).is_scalar());
        for (&variable, parameter) in routine.parameters.iter().zip(signature.parameters) {
            let (home, access) =
                (self.storage.home(variable), Access::of_argument(self.types, parameter.mode, parameter.ty));
            if home.is_own_copy {
                self.address_of(Place::Frame(home), at);
                self.indirect_variable(Home { cell, access, ..home }, at);
                match access {
                    Access::Direct => self.op_on(Op::Retain, parameter.ty, at),
                    Access::Span => self.copy_whole_span(self.fixed_element(parameter.ty), at),
                    _ => self.copy(parameter.ty, at),
                }
            }
            cell += access.parameter_cells();
        }
    }

    /// A result that is no scalar lies in a temporary of the caller, which may hold an earlier one.
    fn clear_result(&mut self, routine: &Routine<'a>, at: u32) {
        let Some(result) = routine.result.map(|result| self.named(result, at)) else { return };
        self.release(&result, at);
        if Class::of(self.types, result.ty) == Class::Block {
            let cells = self.cells(result.ty, at);
            self.address(&result);
            self.op_with(Op::Zero, cells, at);
            self.mark_unassigned(&result, at);
        }
    }

    /// Empties the long strings and dynamic arrays in a place.
    pub(super) fn release(&mut self, place: &Expr<'a>, at: u32) {
        if self.types[place.ty].holds_counted {
            self.address(place);
            self.op_on(Op::Release, place.ty, at);
        }
    }

    fn release_variable(&mut self, variable: VariableId, at: u32) {
        let (home, declared) = (self.storage.home(variable), &self.program[variable]);
        let is_borrowed = matches!(declared.kind, VariableKind::Parameter(_)) && !home.is_own_copy;
        if home.access == Access::CopiedSpan {
            self.address_of(Place::Frame(home), at);
            let layout = self.span_layout(self.fixed_element(declared.ty), at);
            self.op_with(Op::Release, layout, at);
        } else if home.access == Access::Direct && !is_borrowed {
            self.release(&self.named(variable, at), at);
        }
    }

    fn release_temporaries(&mut self, at: u32) {
        for (temporary, layout) in self.temporaries.take_counted() {
            self.address_of_variable(temporary, at);
            self.op_with(Op::Release, layout, at);
        }
    }

    /// Runs the units' finalization, whose procedure comes after all the routines.
    pub(super) fn finalize_units(&mut self, at: u32) {
        if !self.program.finalization.is_empty() {
            let routines =
                self.program.routines.iter().filter(|routine| !matches!(routine.body, Body::External(_)));
            self.op_with(Op::Call, routines.count() as u32, at);
        }
    }

    /// It runs once, even if it calls `halt`. The global cell after the variables says whether it has started.
    fn finalization(&mut self, at: u32) -> Procedure {
        let start = self.code.label();
        (self.temporaries, self.level) = (Temporaries::default(), 1);
        let has_started =
            Place::Frame(Home { cell: self.storage.frame(RoutineId::MAIN).cells, ..Home::default() });
        self.load_from(has_started, TypeId::BOOLEAN, at);
        let skip = self.jump_forward(Op::JumpIfTrue, None, at);
        self.push(true, at);
        self.store_to(has_started, TypeId::BOOLEAN, at);
        self.routine_statements(RoutineId::MAIN, self.program.finalization);
        self.code.land(skip);
        self.op(Op::Return, at);
        let (code, cells) = (start..self.code.label(), self.temporaries.frame_cells());
        Procedure { parent: MAIN, code, cells, ..Procedure::default() }
    }
}
