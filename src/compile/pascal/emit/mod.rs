//! Turns the typed tree into P-code.
//!
//! The parts have private state and emit nothing: [`storage`] gives out cells, [`temporaries`] lends them, [`tables`]
//! holds the module's data and layouts, and [`debug`] its names. Every other file adds to [`Generator`] the code of one
//! kind of construct.
//!
//! Addresses, views and spans on the operand stack are borrowed, so a call could make them stale. Whatever has several
//! operands therefore lets [`order`] make their calls first.

mod arithmetic;
mod arrays;
mod assignments;
mod bookkeeping;
mod bytes;
mod calls;
mod cases;
mod constants;
mod debug;
mod disturbance;
mod files;
mod interval;
mod intrinsics;
mod library;
mod loops;
mod order;
mod places;
mod routines;
mod sets;
mod statements;
mod storage;
mod strings;
mod tables;
mod temporaries;
#[cfg(test)]
mod tests;
mod values;
mod walk;

use bumpalo::Bump;
pub(crate) use storage::Storage;

use super::tree::{Expr, Program};
use super::types::{TypeId, Types};
use crate::compile::CompileOptions;
use crate::compile::parts::{ControlFlow, Emitter, Jumps};
use crate::messages::compile::CompileError;
use crate::pcode::{Address, Module, Op, Procedure};
use crate::source::{Files, Locator, Mistake, Span};
use debug::Subjects;
use statements::Targets;
use tables::Tables;
use temporaries::Temporaries;

/// The module of a program without errors, unless something in it is too large for the machine.
pub(crate) fn module(
    program: &Program,
    files: &Files,
    options: &CompileOptions,
) -> Result<Module, Box<Mistake>> {
    let storage = Storage::new(program);
    if let Some(mistake) = storage.excess() {
        return Err(Box::new(mistake.clone()));
    }
    let arena = Bump::new();
    let text = if options.strip { None } else { Some(debug::joined_text(files)) };
    let mut generator = Generator {
        program,
        types: &program.types,
        arena: &arena,
        storage,
        temporaries: Temporaries::default(),
        tables: Tables::new(program.types.count()),
        subjects: Subjects::new(files, text.is_some()),
        code: Emitter::new(text.as_deref().map(Locator::new)),
        booleans: ControlFlow::default(),
        targets: Targets::new(program.labels.len()),
        has_marks: options.sanitize,
        level: 0,
        spine: Vec::new(),
        updated: None,
        excess: None,
    };
    let procedures = generator.procedures(files);
    generator.finish(procedures, files, text.as_deref())
}

struct Generator<'a> {
    program: &'a Program<'a>,
    types: &'a Types<'a>,
    /// Holds the expressions that are rewritten to use temporaries.
    arena: &'a Bump,
    storage: Storage,
    temporaries: Temporaries,
    tables: Tables,
    subjects: Subjects<'a>,
    code: Emitter<'a>,
    booleans: ControlFlow,
    targets: Targets,
    /// Whether the code gets the marks of [`bookkeeping`].
    has_marks: bool,
    /// The nesting level of the procedure that is being emitted.
    level: u8,
    /// The operators that wait for their left operands, innermost last.
    spine: Vec<Expr<'a>>,
    /// The target of the current `Update`, unless its value is on the stack already.
    updated: Option<Expr<'a>>,
    /// The first thing that is too large. The code is dropped then.
    excess: Option<Mistake>,
}

impl Generator<'_> {
    fn finish(
        self,
        procedures: Vec<Procedure>,
        files: &Files,
        text: Option<&str>,
    ) -> Result<Module, Box<Mistake>> {
        if let Some(mistake) = self.excess {
            return Err(Box::new(mistake));
        } else if self.code.size() > Address::MAX as usize {
            return Err(Box::new(Mistake::new(Span::default(), CompileError::CodeTooLarge)));
        }
        let (code, texts, positions) = self.code.finish();
        let debug = positions.zip(text).map(|(positions, text)| {
            debug::section(self.program, &self.storage, files, text, self.subjects, positions)
        });
        let (data, layouts, signatures) = self.tables.finish();
        Ok(Module { code, procedures, texts, data, layouts, signatures, debug })
    }

    fn too_large(&mut self, message: CompileError, at: u32) {
        self.excess.get_or_insert_with(|| Mistake::new(point(at), message));
    }

    /// The cells of a type that the code at `at` needs.
    fn cells(&mut self, ty: TypeId, at: u32) -> u32 {
        u32::try_from(self.storage.cells(ty)).unwrap_or_else(|_| {
            self.too_large(CompileError::TypeTooLarge, at);
            1
        })
    }

    fn op(&mut self, op: Op, at: u32) {
        self.op_with(op, 0, at);
    }

    fn op_with(&mut self, op: Op, operand: impl Into<i64>, at: u32) {
        self.emit(op, operand.into(), at);
    }

    #[inline(never)]
    fn emit(&mut self, op: Op, operand: i64, at: u32) {
        self.code.op_with(op, operand, point(at));
    }

    #[inline(never)]
    fn instruction(&mut self, op: Op, operands: &[i64], at: u32) {
        self.code.instruction(op, operands, point(at));
    }

    fn push(&mut self, value: impl Into<i64>, at: u32) {
        self.op_with(Op::PushInt, value, at);
    }

    fn push_real(&mut self, value: f64, at: u32) {
        self.code.real(value, point(at));
    }

    /// Applies a binary instruction to the top of the stack and a constant.
    fn apply(&mut self, op: Op, constant: impl Into<i64>, at: u32) {
        self.push(constant, at);
        self.op(op, at);
    }

    /// Emits a jump whose target is not known yet, and gives it together with `others`.
    #[inline(never)]
    fn jump_forward(&mut self, op: Op, others: Jumps, at: u32) -> Jumps {
        self.code.jump_forward(op, others, point(at))
    }
}

fn point(offset: u32) -> Span {
    Span { start: offset, end: offset }
}
