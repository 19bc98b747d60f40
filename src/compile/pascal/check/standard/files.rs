//! The standard routines that open, move in and ask about files.

use super::Site;
use super::names::{Function, Procedure};
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Expr, Intrinsic, Statement, VariableId};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::pascal::rules::{Needs, RuleError, StandardRule};
use crate::source::{Span, quoted};
use crate::syntax::pascal::ast;

impl<'a> Checker<'a, '_> {
    /// `input` or `output`, for a call that names no file.
    pub(super) fn default_file(&mut self, file: VariableId, name: Span) -> Expr<'a> {
        // One error says it for all calls.
        if !std::mem::replace(&mut self.has_standard_file[file.index()], true) {
            self.breaks(name, StandardRule::FileNotInHeading(quoted(self.program[file].name)));
        }
        self.variable(file, name)
    }

    /// A file as a routine's argument, which must be a variable.
    pub(super) fn used_file(&mut self, file: Expr<'a>, source: &ast::Expression) -> Expr<'a> {
        if file.ty != TypeId::ERROR && !self.is_variable_access(&file, source) {
            return self.error(source.span, RuleError::NotAVariable(self.quoted(source.span)));
        }
        self.note_change(&file);
        file
    }

    /// The first argument, a file of the kind that is needed, or else the default.
    fn file_argument(&mut self, site: Site<'a>, needed: Needs, default: VariableId) -> Expr<'a> {
        let Some(source) = site.arguments.first() else { return self.default_file(default, site.name) };
        let file = self.argument_of(site, 0, needed, |this, ty| match needed {
            Needs::TextFile => ty == TypeId::TEXT,
            Needs::BinaryFile => matches!(this.kind(ty), TypeKind::File { .. }),
            Needs::UntypedFile => ty == TypeId::UNTYPED_FILE,
            Needs::BufferedFile => this.types().is_file(ty) && ty != TypeId::UNTYPED_FILE,
            _ => this.types().is_file(ty),
        });
        self.used_file(file, &source.value)
    }

    pub(super) fn file_function(&mut self, site: Site<'a>, function: Function) -> Expr<'a> {
        let (intrinsic, needed, ty) = match function {
            Function::Eoln => (Intrinsic::Eoln, Needs::TextFile, TypeId::BOOLEAN),
            Function::SeekEof => (Intrinsic::SeekEof, Needs::TextFile, TypeId::BOOLEAN),
            Function::SeekEoln => (Intrinsic::SeekEoln, Needs::TextFile, TypeId::BOOLEAN),
            Function::FilePos => (Intrinsic::FilePos, Needs::BinaryFile, TypeId::INT64),
            Function::FileSize => (Intrinsic::FileSize, Needs::BinaryFile, TypeId::INT64),
            _ => (Intrinsic::Eof, Needs::File, TypeId::BOOLEAN),
        };
        let file = self.file_argument(site, needed, VariableId::INPUT);
        self.intrinsic(intrinsic, &[file], ty, site.name)
    }

    pub(super) fn file_procedure(
        &mut self,
        site: Site<'a>,
        procedure: Procedure,
        parts: &mut Vec<Statement<'a>>,
    ) {
        let (intrinsic, needed) = match procedure {
            Procedure::Assign => (Intrinsic::Assign, Needs::File),
            Procedure::Rename => (Intrinsic::Rename, Needs::File),
            Procedure::Reset => (Intrinsic::Reset, Needs::File),
            Procedure::Rewrite => (Intrinsic::Rewrite, Needs::File),
            Procedure::Close => (Intrinsic::Close, Needs::File),
            Procedure::Erase => (Intrinsic::Erase, Needs::File),
            Procedure::Get => (Intrinsic::Get, Needs::BufferedFile),
            Procedure::Put => (Intrinsic::Put, Needs::BufferedFile),
            Procedure::Seek => (Intrinsic::Seek, Needs::BinaryFile),
            Procedure::Truncate => (Intrinsic::Truncate, Needs::BinaryFile),
            Procedure::Append => (Intrinsic::Append, Needs::TextFile),
            Procedure::Page => (Intrinsic::Page, Needs::TextFile),
            _ => (Intrinsic::Flush, Needs::TextFile),
        };
        let mut arguments = vec![self.file_argument(site, needed, VariableId::OUTPUT)];
        let (is_untyped, has_second) = (arguments[0].ty == TypeId::UNTYPED_FILE, site.arguments.len() > 1);
        match procedure {
            // Pila's own buffers are large enough.
            Procedure::SetTextBuf => {
                self.skip_arguments(&site.arguments[1..], site.name);
                return;
            }
            Procedure::Assign | Procedure::Rename => arguments.push(self.string_argument(site, 1)),
            _ if has_second && (is_untyped || procedure == Procedure::Seek) => {
                arguments.push(self.integer_argument(site, 1))
            }
            Procedure::Reset | Procedure::Rewrite if is_untyped => {
                arguments.push(self.integer_constant(128, site.name))
            }
            _ if has_second && self.dialect.is_iso() => {
                arguments[0] = self.frozen(arguments[0], parts);
                let path = self.string_argument(site, 1);
                parts.push(self.perform(Intrinsic::Assign, &[arguments[0], path], site.name));
            }
            _ if has_second && arguments[0].ty != TypeId::ERROR => {
                self.error(
                    site.name,
                    RuleError::ArgumentCount { callee: self.quoted(site.name), least: 1, most: 1, given: 2 },
                );
            }
            _ => {}
        }
        parts.push(self.perform(intrinsic, &arguments, site.name));
    }

    /// `blockread` and `blockwrite`.
    pub(super) fn transfer_blocks(&mut self, site: Site<'a>, reads: bool, parts: &mut Vec<Statement<'a>>) {
        let file = self.file_argument(site, Needs::UntypedFile, VariableId::INPUT);
        let arguments = [file, self.raw_memory(site, 1, reads, parts), self.integer_argument(site, 2)];
        let exact = site.arguments.len() == 3;
        let intrinsic = if reads { Intrinsic::BlockRead { exact } } else { Intrinsic::BlockWrite { exact } };
        let count = self.intrinsic(intrinsic, &arguments, TypeId::INT64, site.name);
        if exact {
            return parts.push(self.evaluation(count));
        }
        let place = self.place_argument(site, 3, Needs::Integer, Self::is_integer);
        let count = if place.ty == TypeId::ERROR {
            erroneous(site.name)
        } else {
            self.narrow(count, place.ty, place.span.start)
        };
        parts.push(self.store(place, count, place.span.start));
    }
}
