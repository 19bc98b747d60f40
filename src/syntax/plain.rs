//! The quick way through plain stretches: literals, scalar variables and elements, operators and assignments.
//!
//! Most of a large program is such stretches. This loop calls nothing and reports nothing, so its state and its sink's
//! stay in registers. It stops before whatever else comes, errors included, and `handover.rs` gives what still waits to
//! the general parser. Both ways give the same code.

use std::hint::cold_path;
use std::ops::ControlFlow;

use super::grammar::Grammar;
use super::lexer::TokenCursor;
use super::operators::{BasicType, BinaryOp, UnaryOp};
use super::precedence::{ASSIGNMENT, ATOM, Infix, Level, NO_OPERATOR, UNARY};
use super::token::{Symbol, TokenKind};
use super::waiting::{Action, Goal};
use crate::source::Span;

/// How many operators and brackets may wait within a stretch, with the entry below them.
pub(super) const PLAIN_DEPTH: usize = 16;

/// Takes the parts of a plain stretch in postfix order, each with the offset of its token, and gives their types.
/// A method that gives `None` has done nothing, and the part then arrives as a node.
pub(crate) trait PlainSink {
    fn int(&mut self, value: i64, at: u32) -> Option<BasicType>;
    fn real(&mut self, value: f64, at: u32) -> Option<BasicType>;
    fn boolean(&mut self, value: bool, at: u32) -> Option<BasicType>;
    fn variable(&mut self, name: Symbol, at: u32) -> Option<BasicType>;
    /// The name of an array whose element is used for its value, before the index.
    fn open_element(&mut self, array: Symbol, at: u32) -> Option<()>;
    /// The element, after its index. The token at `at` is the `[`.
    fn element(&mut self, array: Symbol, index: BasicType, name_at: u32, at: u32) -> Option<BasicType>;
    fn unary(&mut self, op: UnaryOp, operand: BasicType, at: u32) -> Option<BasicType>;
    /// Whether the sink must hear of this operator between its operands, which ends a stretch.
    fn needs_infix(&self, op: BinaryOp) -> bool;
    fn binary(&mut self, op: BinaryOp, left: BasicType, right: BasicType, at: u32) -> Option<BasicType>;
    fn is_plain_target(&self, name: Symbol) -> bool;
    /// A plain target, before the value that it is assigned. Where assignments are expressions this does nothing.
    fn target(&mut self, name: Symbol, at: u32) -> Option<()>;
    /// An assignment to a plain target.
    fn assign(&mut self, target: Symbol, value: BasicType, at: u32) -> Option<BasicType>;
    /// The `;` between two assignments.
    fn next_statement(&mut self, at: u32) -> Option<()>;
}

/// An operator or bracket that waits within a stretch.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct PlainWaiting {
    pub action: Action,
    pub level: Level,
    /// The loosest level that the operand may have.
    pub operand: Level,
    /// The offset of the operator.
    pub at: u32,
    /// The type of the left operand, if this is a binary operator.
    pub left: BasicType,
    /// The variable of an assignment or of an index, and for an index its offset.
    pub name: Symbol,
    pub name_at: u32,
}

impl PlainWaiting {
    /// The bottom of the stack, which stands for whatever waits in the general parser.
    pub const BOTTOM: Self = Self {
        action: Action::Finish(Goal::Value),
        level: ATOM,
        operand: NO_OPERATOR,
        at: 0,
        left: BasicType::Int,
        name: Symbol(0),
        name_at: 0,
    };
}

/// How far a stretch may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PlainReach {
    Expression,
    Assignment,
    /// Assignments with `;` between them, but not past a `;` that ends at this offset.
    Assignments {
        pause: Option<u32>,
    },
}

/// A stretch that starts at an operand or at an assignment. Once it is fed, it says how far it came.
pub(crate) struct PlainStretch<'p> {
    pub(super) grammar: &'static Grammar,
    pub(super) reach: PlainReach,
    pub(super) cursor: TokenCursor<'p>,
    pub(super) numbers: &'p [u64],
    /// The first entry is the bottom.
    pub(super) waiting: &'p mut [PlainWaiting; PLAIN_DEPTH],
    /// How many entries wait above the bottom.
    pub(super) depth: usize,
    /// The first token of the current statement.
    pub(super) first: &'p mut Span,
}

/// Where a stretch ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PlainEnd {
    BeforeOperand,
    AfterOperand { ty: BasicType, level: Level },
}

impl PlainStretch<'_> {
    /// `{opener} atom {closer} {(binary_operator | ";") {opener} atom {closer}}`, or any start of that.
    #[inline(always)]
    pub fn feed(&mut self, sink: &mut impl PlainSink) -> PlainEnd {
        let mut parser = PlainParser { cursor: self.cursor, depth: 0, stretch: self };
        let end = loop {
            let Some(atom) = parser.openers_and_atom(sink) else { break PlainEnd::BeforeOperand };
            if let ControlFlow::Break(end) = parser.closers_and_operator(sink, atom) {
                break end;
            }
        };
        (self.cursor, self.depth) = (parser.cursor, parser.depth);
        end
    }
}

/// What changes at every token of a stretch.
struct PlainParser<'s, 'p> {
    stretch: &'s mut PlainStretch<'p>,
    cursor: TokenCursor<'p>,
    depth: usize,
}

impl<'p> PlainParser<'_, 'p> {
    /// `{opener} atom`, where `opener = "(" | cast | prefix_operator | name ("=" | "[")` and `atom = name | literal`.
    #[inline(always)]
    fn openers_and_atom(&mut self, sink: &mut impl PlainSink) -> Option<BasicType> {
        loop {
            let (kind, token) = (self.cursor.kind(), self.cursor.token());
            if kind == TokenKind::Name {
                let next = self.cursor.next();
                if next.kind().is_suffix() || matches!(next.kind(), TokenKind::Assign | TokenKind::EndOfBatch)
                {
                    if next.kind() == TokenKind::OpenBracket {
                        self.index_opener(sink, next)?;
                    } else {
                        self.assignment_opener(sink, next)?;
                    }
                    continue;
                }
                let ty = sink.variable(token.symbol(), token.span.start)?;
                self.cursor = next;
                return Some(ty);
            }
            // This only keeps the test for a name apart from a table of jumps for the other kinds.
            cold_path();
            let ty = match kind {
                TokenKind::Natural => sink.int(self.number()? as i64, token.span.start)?,
                TokenKind::Real => sink.real(f64::from_bits(self.number()?), token.span.start)?,
                TokenKind::True | TokenKind::False => {
                    sink.boolean(kind == TokenKind::True, token.span.start)?
                }
                TokenKind::OpenParen => {
                    self.parenthesis_or_cast()?;
                    continue;
                }
                _ => {
                    self.prefix_operator()?;
                    continue;
                }
            };
            self.cursor = self.cursor.next();
            return Some(ty);
        }
    }

    /// `name "="`
    #[inline(always)]
    fn assignment_opener(&mut self, sink: &mut impl PlainSink, operator: TokenCursor<'p>) -> Option<()> {
        let is_allowed = if self.stretch.grammar.effects_are_expressions {
            self.top().operand <= ASSIGNMENT
        } else {
            self.depth == 0 && self.stretch.reach != PlainReach::Expression
        };
        if operator.kind() != TokenKind::Assign
            || !is_allowed
            || !sink.is_plain_target(self.cursor.token().symbol())
        {
            return None;
        }
        self.wait_for_value(sink, self.cursor, operator)
    }

    #[inline(always)]
    fn wait_for_value(
        &mut self,
        sink: &mut impl PlainSink,
        target: TokenCursor<'p>,
        operator: TokenCursor<'p>,
    ) -> Option<()> {
        // An assignment that is a statement starts on an empty stack, so once its target is taken it finds room.
        sink.target(target.token().symbol(), target.token().span.start)?;
        self.wait(Action::Assign, ASSIGNMENT, ASSIGNMENT, operator)?.name = target.token().symbol();
        self.cursor = operator.next();
        Some(())
    }

    /// `name "["`
    #[inline(always)]
    fn index_opener(&mut self, sink: &mut impl PlainSink, bracket: TokenCursor<'p>) -> Option<()> {
        cold_path();
        let (name, index) = (self.cursor.token(), bracket.next());
        if index.kind() == TokenKind::EndOfBatch || self.depth + 1 == PLAIN_DEPTH {
            return None;
        }
        sink.open_element(name.symbol(), name.span.start)?;
        let waiting = self.wait(Action::CloseIndex, ATOM, NO_OPERATOR, bracket)?;
        (waiting.name, waiting.name_at) = (name.symbol(), name.span.start);
        self.cursor = index;
        Some(())
    }

    /// `"(" | cast`, where `cast = "(" ("int" | "real") ")"`.
    #[inline(always)]
    fn parenthesis_or_cast(&mut self) -> Option<()> {
        let next = self.cursor.next();
        if !next.kind().is_basic_type() && next.kind() != TokenKind::EndOfBatch {
            self.wait(Action::CloseParenthesis, ATOM, NO_OPERATOR, self.cursor)?;
            self.cursor = next;
            return Some(());
        }
        let closing = next.next();
        if closing.kind() != TokenKind::CloseParen
            || !self.stretch.grammar.has_casts
            || self.top().operand > UNARY
        {
            return None;
        }
        let op = if next.kind() == TokenKind::IntType { UnaryOp::ToInt } else { UnaryOp::ToReal };
        self.wait(Action::Unary(op), UNARY, ATOM, self.cursor)?;
        self.cursor = closing.next();
        Some(())
    }

    /// `prefix_operator`
    #[inline(always)]
    fn prefix_operator(&mut self) -> Option<()> {
        let &(_, op, operand) =
            self.stretch.grammar.prefix.iter().find(|prefix| prefix.0 == self.cursor.kind())?;
        if self.top().operand > UNARY {
            return None;
        }
        self.wait(Action::Unary(op), UNARY, operand, self.cursor)?;
        self.cursor = self.cursor.next();
        Some(())
    }

    /// `{closer} (binary_operator | ";" name "=")`, after an atom.
    #[inline(always)]
    fn closers_and_operator(
        &mut self,
        sink: &mut impl PlainSink,
        mut ty: BasicType,
    ) -> ControlFlow<PlainEnd> {
        let mut level = ATOM;
        let passed = loop {
            let infix = &self.stretch.grammar.infix[self.cursor.kind() as usize];
            while self.top().operand > infix.level {
                let top = self.top();
                let Some(result) = Self::apply(top, sink, ty) else {
                    return ControlFlow::Break(PlainEnd::AfterOperand { ty, level });
                };
                (ty, level) = (result, top.level);
                self.depth -= 1;
            }
            if infix.level != NO_OPERATOR {
                break self.binary_operator(sink, infix, ty, level);
            } else if self.depth == 0 {
                break self.next_assignment(sink);
            }
            let Some(enclosed) = self.closer(sink, ty) else { break None };
            (ty, level) = (enclosed, ATOM);
        };
        match passed {
            Some(()) => ControlFlow::Continue(()),
            None => ControlFlow::Break(PlainEnd::AfterOperand { ty, level }),
        }
    }

    /// `closer = ")" | "]"`, after an operand of this type. Gives the type of the whole.
    #[inline(always)]
    fn closer(&mut self, sink: &mut impl PlainSink, inner: BasicType) -> Option<BasicType> {
        let (top, next) = (self.top(), self.cursor.next());
        let ty = match (top.action, self.cursor.kind()) {
            (Action::CloseParenthesis, TokenKind::CloseParen) => inner,
            (Action::CloseIndex, TokenKind::CloseBracket)
                if !next.kind().is_suffix() && next.kind() != TokenKind::EndOfBatch =>
            {
                cold_path();
                sink.element(top.name, inner, top.name_at, top.at)?
            }
            _ => return None,
        };
        (self.cursor, self.depth) = (next, self.depth - 1);
        Some(ty)
    }

    /// `binary_operator`, after an operand of this type and level.
    #[inline(always)]
    fn binary_operator(
        &mut self,
        sink: &impl PlainSink,
        infix: &Infix,
        left: BasicType,
        level: Level,
    ) -> Option<()> {
        if level < infix.left || sink.needs_infix(infix.op) {
            cold_path();
            return None;
        }
        self.wait(Action::Binary(infix.op), infix.level, infix.right, self.cursor)?.left = left;
        self.cursor = self.cursor.next();
        Some(())
    }

    /// `";" name "="`
    #[inline(always)]
    fn next_assignment(&mut self, sink: &mut impl PlainSink) -> Option<()> {
        let PlainReach::Assignments { pause } = self.stretch.reach else { return None };
        if self.cursor.kind() != TokenKind::Semicolon {
            return None;
        }
        let (semicolon, target) = (self.cursor.token().span, self.cursor.next());
        if target.kind() != TokenKind::Name || target.next().kind() != TokenKind::Assign {
            return None;
        }
        let (name, operator) = (target.token(), target.next());
        if pause == Some(semicolon.end) || !sink.is_plain_target(name.symbol()) {
            return None;
        }
        sink.next_statement(semicolon.start)?;
        self.wait_for_value(sink, target, operator)?;
        *self.stretch.first = name.span;
        Some(())
    }

    /// Gives the type of a waiting operator's result.
    #[inline(always)]
    fn apply(waiting: &PlainWaiting, sink: &mut impl PlainSink, operand: BasicType) -> Option<BasicType> {
        if let Action::Binary(op) = waiting.action {
            return sink.binary(op, waiting.left, operand, waiting.at);
        }
        cold_path();
        match waiting.action {
            Action::Assign => sink.assign(waiting.name, operand, waiting.at),
            Action::Unary(op) => sink.unary(op, operand, waiting.at),
            _ => None,
        }
    }

    /// Makes an operator wait, if there is room.
    #[inline(always)]
    fn wait(
        &mut self,
        action: Action,
        level: Level,
        operand: Level,
        operator: TokenCursor,
    ) -> Option<&mut PlainWaiting> {
        let entry = self.stretch.waiting.get_mut(self.depth + 1)?;
        (entry.action, entry.level, entry.operand, entry.at) =
            (action, level, operand, operator.token().span.start);
        self.depth += 1;
        Some(entry)
    }

    #[inline(always)]
    fn top(&self) -> &PlainWaiting {
        // The remainder only spares the check of the index.
        &self.stretch.waiting[self.depth % PLAIN_DEPTH]
    }

    #[inline(always)]
    fn number(&self) -> Option<u64> {
        self.stretch.numbers.get(self.cursor.token().index as usize).copied()
    }
}
