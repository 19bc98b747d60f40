//! Offers plain stretches to the sink, and takes over what they leave.

use super::node::{Node, Sink};
use super::parser::{MAX_NESTING, Parser};
use super::plain::{PLAIN_DEPTH, PlainEnd, PlainReach, PlainStretch, PlainWaiting};
use super::precedence::{Level, NO_OPERATOR};
use super::token::TokenKind;
use super::waiting::{Action, Next, Waiting};

/// What a sink has taken of a stretch. The parser has not passed its tokens yet.
#[derive(Clone, Copy)]
pub(super) struct TakenStretch {
    pub tokens: usize,
    /// How many operators it has left waiting.
    depth: usize,
    end: PlainEnd,
    /// The kind of the token after it.
    following: TokenKind,
}

impl<S: Sink> Parser<'_, S> {
    /// Offers the stretch at the current token, whose first operand may have the level `loosest`.
    #[inline(always)]
    pub(super) fn offer_stretch(&mut self, reach: PlainReach, loosest: Level) -> TakenStretch {
        let start = self.lexer.cursor();
        if matches!(start.next().kind(), TokenKind::Follow | TokenKind::Dot)
            && start.kind() == TokenKind::Name
        {
            // This would end the stretch at once.
            return TakenStretch {
                tokens: 0,
                depth: 0,
                end: PlainEnd::BeforeOperand,
                following: TokenKind::Name,
            };
        }
        self.plain_waiting[0].operand = loosest;
        let mut stretch = PlainStretch {
            grammar: self.lexer.grammar,
            reach,
            cursor: start,
            numbers: self.lexer.numbers(),
            waiting: &mut self.plain_waiting,
            depth: 0,
            first: &mut self.first,
        };
        let end = self.sink.plain_stretch(&mut stretch);
        TakenStretch {
            tokens: stretch.cursor.distance_from(start),
            depth: stretch.depth,
            end,
            following: stretch.cursor.kind(),
        }
    }

    /// Passes a stretch if it is a whole expression or assignment, and tells whether it was.
    #[inline(always)]
    pub(super) fn pass_if_whole(&mut self, taken: TakenStretch, yields_value: bool) -> bool {
        let PlainEnd::AfterOperand { ty, .. } = taken.end else { return false };
        if taken.depth > 0 || self.grammar().infix[taken.following as usize].level != NO_OPERATOR {
            return false;
        }
        self.lexer.advance_by(taken.tokens);
        if yields_value {
            self.emit(Node::Plain(ty), self.previous_span());
        }
        true
    }

    /// As much of `expression`, from an operand on, as is plain and as the sink takes that way.
    #[inline(always)]
    pub(super) fn plain_operands(&mut self, loosest: Level) -> Next {
        if self.waiting.len() + PLAIN_DEPTH > MAX_NESTING {
            return Next::Operand;
        }
        let taken = self.offer_stretch(PlainReach::Expression, loosest);
        self.take_over(taken)
    }

    /// Passes a stretch, and takes over the operators and operands that it has left.
    #[inline(always)]
    pub(super) fn take_over(&mut self, taken: TakenStretch) -> Next {
        if taken.depth > 0 {
            self.take_over_operators(taken.depth, taken.tokens);
        } else {
            self.lexer.advance_by(taken.tokens);
        }
        let PlainEnd::AfterOperand { ty, level } = taken.end else { return Next::Operand };
        self.emit(Node::Plain(ty), self.previous_span());
        Next::Operator(level)
    }

    /// Passes so many tokens, among which so many operators wait.
    #[inline(never)]
    fn take_over_operators(&mut self, depth: usize, mut tokens: usize) {
        for index in 1..=depth {
            let PlainWaiting { action, level, operand, at, left, name, .. } = self.plain_waiting[index];
            let before = self.lexer.tokens_before(at, tokens);
            self.lexer.advance_by(before);
            tokens -= before;
            let (mut span, operand_start) = (self.span(), self.lexer.cursor().next().token().span.start);
            match action {
                Action::Assign => self.emit(Node::PlainTarget(name), self.previous_span()),
                Action::CloseIndex => self.emit(Node::PlainArray(name), self.previous_span()),
                Action::Binary(_) => self.emit(Node::Plain(left), span),
                Action::Unary(_) if self.at(TokenKind::OpenParen) => {
                    span = span.to(self.lexer.cursor().next().next().token().span)
                }
                _ => {}
            }
            self.waiting.push(Waiting { action, level, operand, span, operand_start });
        }
        self.lexer.advance_by(tokens);
    }
}
