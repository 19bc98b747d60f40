//! The predeclared names, and the routines among them that take values of many types.

mod files;
mod memory;
mod names;
mod numbers;
mod ordinals;
mod strings;
mod transfers;

pub(crate) use names::StandardRoutine;
pub(super) use names::{integer_type, is_predeclared, is_required, routines_of_unit};

use super::statements::NOTHING;
use super::{Checker, erroneous};
use crate::compile::pascal::tree::{Expr, ExprKind, Intrinsic, IntrinsicCall, Statement, StatementKind};
use crate::compile::pascal::types::{OrdinalClass, TypeId};
use crate::messages::pascal::rules::{Needs, RuleError, RuleHelp};
use crate::source::Span;
use crate::syntax::pascal::{Switches, ast};
use names::{Function, Procedure};

/// A call of a standard routine, as the source has it. It has a permitted number of arguments.
#[derive(Clone, Copy)]
struct Site<'a> {
    name: Span,
    arguments: &'a [ast::Argument<'a>],
}

impl<'a> Checker<'a, '_> {
    fn site(
        &mut self,
        routine: StandardRoutine,
        arguments: &'a [ast::Argument<'a>],
        name: Span,
    ) -> Option<Site<'a>> {
        let (least, most) = routine.argument_counts(self.is_standard());
        if !(least..=most).contains(&arguments.len()) {
            self.error(
                name,
                RuleError::ArgumentCount { callee: self.quoted(name), least, most, given: arguments.len() },
            );
            self.skip_arguments(arguments, name);
            return None;
        }
        if !routine.takes_widths() {
            arguments.iter().for_each(|argument| self.forbid_width(argument));
        }
        Some(Site { name, arguments })
    }

    pub(super) fn standard_function(
        &mut self,
        routine: StandardRoutine,
        arguments: &'a [ast::Argument<'a>],
        name: Span,
        span: Span,
    ) -> Expr<'a> {
        use Function::*;
        let StandardRoutine::Function(function) = routine else {
            self.error(name, RuleError::NoValue(self.quoted(name)));
            return self.skip_arguments(arguments, span);
        };
        let Some(site) = self.site(routine, arguments, name) else { return erroneous(span) };
        let value = match function {
            Abs => self.absolute_value(site),
            Sqr => self.square(site),
            Sqrt => self.square_root(site),
            Trunc | Round => self.whole_part(site, function == Round),
            Odd => self.odd(site),
            Min | Max => self.extreme(site, function == Max),
            Lo | Hi | Swap => self.half(site, function),
            Pi => Expr::new(ExprKind::Real(std::f64::consts::PI), TypeId::EXTENDED, span),
            Ord => self.ord(site),
            Chr => self.chr(site),
            Succ | Pred => self.neighbour(site, function == Succ),
            Low | High => self.bound(site, usize::from(function == High)),
            SizeOf => self.size_of(site),
            Default => self.default_value(site),
            Assigned => self.assigned(site),
            Length => self.length(site),
            Copy => self.copy(site),
            Concat => self.concat(site),
            Format => self.format(site),
            Eof | Eoln | SeekEof | SeekEoln | FilePos | FileSize => self.file_function(site, function),
        };
        Expr { span, ..value }
    }

    pub(super) fn standard_procedure(
        &mut self,
        routine: StandardRoutine,
        arguments: &'a [ast::Argument<'a>],
        name: Span,
    ) -> StatementKind<'a> {
        use Procedure::*;
        let (StandardRoutine::Procedure(procedure), Some(site)) =
            (routine, self.site(routine, arguments, name))
        else {
            return NOTHING;
        };
        let parts = &mut Vec::new();
        match procedure {
            Break | Continue if self.enclosing_loops == 0 => {
                _ = self.error(name, RuleError::OutsideLoop(self.quoted(name)))
            }
            Break => return StatementKind::Break,
            Continue => return StatementKind::Continue,
            Exit => self.exit(site, parts),
            Halt | RunError => self.halt(site, parts),
            Assert => self.assert(site, parts),
            Inc | Dec => self.step(site, procedure == Inc, parts),
            Include | Exclude => self.change_set(site, procedure == Include, parts),
            Write | Writeln => self.write(site, procedure == Writeln, parts),
            Read | Readln => self.read(site, procedure == Readln, parts),
            Assign | Reset | Rewrite | Append | Close | Flush | Erase | Rename | Seek | Truncate | Get
            | Put | Page | SetTextBuf => self.file_procedure(site, procedure, parts),
            BlockRead | BlockWrite => self.transfer_blocks(site, procedure == BlockRead, parts),
            SetLength => self.set_length(site, parts),
            Insert => self.insert(site, parts),
            Delete => self.delete(site, parts),
            Str => self.str(site, parts),
            Val => self.val(site, parts),
            New | Dispose => self.allocation(site, procedure == New, parts),
            Fill(bytes) => self.fill(site, bytes, parts),
            Move => self.move_bytes(site, parts),
            Pack | Unpack => self.repack(site, procedure == Pack, parts),
        }
        self.sequence(parts)
    }

    fn intrinsic(
        &self,
        intrinsic: Intrinsic<'a>,
        arguments: &[Expr<'a>],
        ty: TypeId,
        name: Span,
    ) -> Expr<'a> {
        let (arguments, checks_io) =
            (self.arena.alloc_slice_copy(arguments), self.switches.has(Switches::IO_CHECKS));
        let call = self.arena.alloc(IntrinsicCall { intrinsic, arguments, name, checks_io });
        Expr::new(ExprKind::Intrinsic(call), ty, name)
    }

    fn perform(&self, intrinsic: Intrinsic<'a>, arguments: &[Expr<'a>], name: Span) -> Statement<'a> {
        self.evaluation(self.intrinsic(intrinsic, arguments, TypeId::NOTHING, name))
    }

    fn argument(&mut self, site: Site<'a>, position: usize) -> Expr<'a> {
        self.expression(&site.arguments[position].value)
    }

    /// An argument whose type must pass a test.
    fn argument_of(
        &mut self,
        site: Site<'a>,
        position: usize,
        needed: Needs,
        test: impl Fn(&Self, TypeId) -> bool,
    ) -> Expr<'a> {
        let value = self.argument(site, position);
        if test(self, value.ty) { value } else { self.needs(site.name, needed, &value) }
    }

    /// An argument that the routine changes.
    fn place_argument(
        &mut self,
        site: Site<'a>,
        position: usize,
        needed: Needs,
        test: impl Fn(&Self, TypeId) -> bool,
    ) -> Expr<'a> {
        let place = self.argument_of(site, position, needed, test);
        if self.change(&place, &site.arguments[position].value) { place } else { erroneous(place.span) }
    }

    /// A count, a position or a width, as a signed integer.
    fn whole_number(&mut self, source: &'a ast::Expression<'a>, name: Span) -> Expr<'a> {
        let value = self.expression(source);
        if self.is_integer(value.ty) {
            self.narrow(value, TypeId::INT64, value.span.start)
        } else {
            self.needs(name, Needs::Integer, &value)
        }
    }

    fn integer_argument(&mut self, site: Site<'a>, position: usize) -> Expr<'a> {
        self.whole_number(&site.arguments[position].value, site.name)
    }

    fn string_argument(&mut self, site: Site<'a>, position: usize) -> Expr<'a> {
        let text = self.argument_of(site, position, Needs::String, Self::is_text);
        self.as_string(text)
    }

    fn exit(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        match (site.arguments.first(), self.program[self.routine].result) {
            (None, _) => {}
            (Some(argument), None) => {
                _ = self.error_with_help(argument.value.span, RuleError::ExitWithValue, RuleHelp::PlainExit)
            }
            (Some(argument), Some(result)) => {
                let place = self.variable(result, site.name);
                let value = self.expression_for(&argument.value, place.ty);
                let value = self.assigned_value(value, place.ty, argument.value.span);
                self.note_change(&place);
                parts.push(self.store(place, value, argument.value.span.start));
            }
        }
        parts.push(Statement { kind: StatementKind::Exit, start: site.name.start });
    }

    fn halt(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let status = if site.arguments.is_empty() {
            self.integer_constant(0, site.name)
        } else {
            self.integer_argument(site, 0)
        };
        parts.push(self.perform(Intrinsic::Halt, &[status], site.name));
    }

    fn assert(&mut self, site: Site<'a>, parts: &mut Vec<Statement<'a>>) {
        let mut arguments =
            vec![self.argument_of(site, 0, Needs::Boolean, |this, ty| {
                this.class(ty) == Some(OrdinalClass::Boolean)
            })];
        if site.arguments.len() > 1 {
            arguments.push(self.string_argument(site, 1));
        }
        if self.switches.has(Switches::ASSERTIONS) {
            parts.push(self.perform(Intrinsic::Assert, &arguments, site.name));
        }
    }
}
