//! Labels, and where a `goto` may lead.

use super::NOTHING;
use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::scopes::Entity;
use crate::compile::pascal::tree::{Label, LabelId, Statement, StatementKind};
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::rules::{NameKind, RuleError, StandardRule};
use crate::source::Span;
use crate::syntax::pascal::ast;

#[derive(Debug, Default)]
pub(crate) struct LabelState {
    /// Where it stands before a statement.
    site: Option<Span>,
    /// The text from which the standard lets a `goto` of its own routine reach it.
    reach: Span,
    /// Whether it stands before one of its block's own statements, where inner routines may reach it.
    is_outermost: bool,
    jumps: Vec<Jump>,
}

#[derive(Clone, Copy, Debug)]
struct Jump {
    span: Span,
    is_from_inner: bool,
}

impl<'a> Checker<'a, '_> {
    pub(crate) fn declare_label(&mut self, name: ast::Name) {
        self.program.labels.push(Label {
            span: name.span,
            owner: self.routine,
            is_reached_from_inner: false,
        });
        self.label_states.push(LabelState::default());
        self.declare(name, Entity::Label(LabelId::at(self.program.labels.len() - 1)));
    }

    fn label(&mut self, name: ast::Name) -> Option<LabelId> {
        let id = self.look_up(name, NameKind::Label)?;
        let Entity::Label(label) = self.scopes[id].entity else {
            self.wrong_kind(name.span, self.scopes[id], NameKind::Label);
            return None;
        };
        Some(label)
    }

    pub(super) fn goto_statement(&mut self, name: ast::Name) -> StatementKind<'a> {
        let Some(label) = self.label(name) else { return NOTHING };
        let is_from_inner = self.program[label].owner != self.routine;
        if is_from_inner && !self.dialect.is_iso() {
            self.error_with_help(name.span, RuleError::JumpOutOfRoutine, Some(Help::USE_ISO_MODE));
            return NOTHING;
        }
        self.program[label].is_reached_from_inner |= is_from_inner;
        self.label_states[label.index()].jumps.push(Jump { span: name.span, is_from_inner });
        StatementKind::Goto(label)
    }

    pub(super) fn labelled_statement(
        &mut self,
        name: ast::Name,
        source: &'a ast::Statement<'a>,
        reach: Span,
    ) -> StatementKind<'a> {
        let label = self.label(name);
        if let Some(label) = label {
            let state = &mut self.label_states[label.index()];
            let earlier = state.site.replace(name.span);
            state.reach = reach;
            if self.program[label].owner != self.routine {
                self.error(name.span, RuleError::LabelOfOuterBlock(self.quoted(name.span)));
                self.label_states[label.index()].reach = Span { start: 0, end: u32::MAX };
                self.label_states[label.index()].site = earlier.or(Some(Span::default()));
            } else if let Some(earlier) = earlier.filter(|&site| site != Span::default()) {
                self.duplicate(
                    CompileError::PascalRule(RuleError::LabelSetTwice(self.quoted(name.span))),
                    name.span,
                    earlier,
                );
            }
        }
        let statement = self.statement(source);
        label.map_or(statement.kind, |label| StatementKind::Labelled {
            label,
            statement: self.arena.alloc(statement),
        })
    }

    pub(super) fn mark_outermost_labels(&mut self, statements: &[Statement]) {
        for statement in statements {
            if let StatementKind::Labelled { label, .. } = statement.kind {
                self.label_states[label.index()].is_outermost = true;
            }
        }
    }

    /// Checks the jumps to a label once its block has ended.
    pub(crate) fn check_jumps_to(&mut self, label: LabelId) {
        let LabelState { site, reach, is_outermost, jumps } =
            std::mem::take(&mut self.label_states[label.index()]);
        let declaration = self.program[label].span;
        match (site, jumps.first()) {
            (None, Some(jump)) => _ = self.error(jump.span, RuleError::LabelNotSet(self.quoted(declaration))),
            (None, None) if self.is_standard() => {
                self.breaks(declaration, StandardRule::LabelUnused(self.quoted(declaration)))
            }
            (Some(site), _) if self.is_standard() && site != Span::default() => {
                for Jump { span, is_from_inner } in jumps {
                    if is_from_inner && !is_outermost {
                        self.breaks(span, StandardRule::JumpFromInnerRoutine);
                    } else if !is_from_inner && !(reach.start..reach.end).contains(&span.start) {
                        self.breaks(span, StandardRule::JumpIntoStatement);
                    }
                }
            }
            _ => {}
        }
    }
}
