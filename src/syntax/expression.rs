//! The expression and designator parser of all four languages: operator precedence with an explicit stack.
//!
//! Each operator has a level, and a loosest level for each operand. Checking those gives exactly the
//! languages' grammars, operators that do not chain included.

use super::grammar::{ASSIGNMENT, ATOM, EFFECT, Level, NO_OPERATOR, UNARY};
use super::token::Token;
use super::{BinaryOp, Kind, Node, Parsed, Parser, Sink, UnaryOp};
use crate::Language;
use crate::source::Span;

/// An operator or a bracket that waits for the operand being parsed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    action: Action,
    /// The level of the result.
    level: Level,
    /// The loosest level that the operand may have. Brackets take any.
    operand: Level,
    span: Span,
    /// Where the operand starts, for the actions whose errors point there.
    operand_start: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Binary(BinaryOp),
    Unary(UnaryOp),
    Assign,
    Write,
    /// minipascal's `^` before a designator.
    Follow,
    Parenthesis,
    Index,
    /// The bottom of the stack.
    Goal(Goal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    Value,
    Designator,
    /// A designator if nothing else is there, and else a value.
    Argument,
}

/// What the parser looks for next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Operand,
    /// More of a designator.
    Suffix,
    /// What follows an operand of this level.
    Operator(Level),
    Done {
        designator: bool,
    },
}

impl<S: Sink> Parser<'_, S> {
    /// Parses an expression and gives its span.
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Parsed<Span> {
        let first = self.span();
        self.run(Goal::Value, Step::Operand)?;
        Ok(first.to(self.lexer.previous_span))
    }

    /// Parses a designator and gives its span.
    pub(super) fn designator(&mut self) -> Parsed<Span> {
        let first = self.span();
        if self.at_prefix_follow() {
            self.run(Goal::Designator, Step::Operand)?;
        } else {
            let name = self.expect(Kind::Name)?;
            self.designator_after(name)?;
        }
        Ok(first.to(self.lexer.previous_span))
    }

    /// Parses the rest of a designator whose name has been passed.
    #[inline(always)]
    pub(super) fn designator_after(&mut self, name: Token) -> Parsed {
        self.emit(Node::Variable(name.symbol()), name.span);
        if self.at_suffix() {
            self.run(Goal::Designator, Step::Suffix)?;
        }
        Ok(())
    }

    pub(super) fn argument(&mut self) -> Parsed {
        let first = self.span();
        let designator = self.run(Goal::Argument, Step::Operand)?;
        self.emit(Node::Argument { designator }, first.to(self.lexer.previous_span));
        Ok(())
    }

    /// Tells whether what it parsed is a bare designator.
    #[inline(never)]
    fn run(&mut self, goal: Goal, mut step: Step) -> Parsed<bool> {
        self.waiting.clear();
        self.wait(Action::Goal(goal), ATOM, NO_OPERATOR, Span::default());
        loop {
            while step == Step::Operand {
                self.limit_nesting(self.waiting.len())?;
                step = self.operand()?;
            }
            if step == Step::Suffix {
                step = self.suffixes()?;
            }
            while let Step::Operator(level) = step {
                step = self.operator(level)?;
            }
            if let Step::Done { designator } = step {
                return Ok(designator);
            }
        }
    }

    #[inline(always)]
    fn wait(&mut self, action: Action, level: Level, operand: Level, span: Span) -> Step {
        self.waiting.push(Waiting { action, level, operand, span, operand_start: self.span().start });
        Step::Operand
    }

    #[inline(always)]
    fn top(&self) -> &Waiting {
        self.waiting.last().expect("the goal stays at the bottom")
    }

    #[inline(always)]
    fn operand(&mut self) -> Parsed<Step> {
        let token = self.lexer.token;
        if token.kind == Kind::Name {
            self.lexer.advance_inline();
            return Ok(self.after_name(token));
        } else if token.kind == Kind::Natural {
            self.emit(Node::Int(token.value as i64), token.span);
        } else if token.kind == Kind::Real {
            self.emit(Node::Real(f64::from_bits(token.value)), token.span);
        } else if token.kind == Kind::OpenParen {
            self.lexer.advance_inline();
            if self.kind().is_basic_type() && self.language() == Language::Calc {
                return self.cast(token.span);
            }
            return Ok(self.wait(Action::Parenthesis, ATOM, NO_OPERATOR, token.span));
        } else {
            return self.rarer_operand();
        }
        self.lexer.advance_inline();
        Ok(Step::Operator(ATOM))
    }

    #[inline(always)]
    fn after_name(&mut self, name: Token) -> Step {
        let assigns =
            self.at(Kind::Assign) && self.language() == Language::Calc && self.top().operand <= ASSIGNMENT;
        if !(assigns || self.at_suffix() || self.at_bare_argument()) {
            self.emit(Node::Load(name.symbol()), name.span);
            return Step::Operator(ATOM);
        }
        self.emit(Node::Variable(name.symbol()), name.span);
        if !assigns {
            return Step::Suffix;
        }
        let operator = self.take().span;
        self.wait(Action::Assign, ASSIGNMENT, ASSIGNMENT, operator)
    }

    /// calc's `(int)` or `(real)`, from after its `(`.
    fn cast(&mut self, opening: Span) -> Parsed<Step> {
        if self.top().operand > UNARY {
            return Err(self.operand_needs_parentheses(opening, "a cast"));
        }
        let op = if self.take().kind == Kind::IntType { UnaryOp::ToInt } else { UnaryOp::ToReal };
        self.close(opening, &[Kind::CloseParen])?;
        Ok(self.wait(Action::Unary(op), UNARY, ATOM, opening.to(self.lexer.previous_span)))
    }

    fn rarer_operand(&mut self) -> Parsed<Step> {
        let Token { kind, span, .. } = self.lexer.token;
        if let Some(&(_, op, operand)) = self.lexer.grammar.prefix.iter().find(|prefix| prefix.0 == kind) {
            self.pass_prefix(UNARY)?;
            return Ok(self.wait(Action::Unary(op), UNARY, operand, span));
        }
        let calc = self.language() == Language::Calc;
        match kind {
            Kind::True | Kind::False => self.emit(Node::Bool(kind == Kind::True), span),
            Kind::Null => self.emit(Node::Null, span),
            Kind::BadLiteral => self.emit(Node::BadLiteral, span),
            Kind::Write if calc => {
                self.pass_prefix(EFFECT)?;
                return Ok(self.wait(Action::Write, EFFECT, ASSIGNMENT, span));
            }
            Kind::Read if calc => {
                self.pass_prefix(EFFECT)?;
                let name = self.expect(Kind::Name)?;
                self.emit(Node::Variable(name.symbol()), name.span);
                self.emit(Node::Read { operand: name.span }, span);
                return Ok(Step::Operator(EFFECT));
            }
            _ if self.at_prefix_follow() => {
                while self.at(Kind::Follow) {
                    self.limit_nesting(self.waiting.len())?;
                    let span = self.take().span;
                    self.wait(Action::Follow, ATOM, ATOM, span);
                }
                let name = self.expect(Kind::Name)?;
                self.emit(Node::Variable(name.symbol()), name.span);
                return Ok(Step::Suffix);
            }
            _ => return Err(self.unexpected("an expression")),
        }
        self.lexer.advance();
        Ok(Step::Operator(ATOM))
    }

    /// Passes a prefix operator, if one of this level may stand here.
    fn pass_prefix(&mut self, level: Level) -> Parsed {
        if self.top().operand > level {
            let operator = format!("`{}`", self.lexer.grammar.spelling(self.kind()));
            return Err(self.operand_needs_parentheses(self.span(), &operator));
        }
        self.lexer.advance();
        Ok(())
    }

    fn at_prefix_follow(&self) -> bool {
        self.at(Kind::Follow) && self.language() == Language::MiniPascal
    }

    #[inline(always)]
    pub(super) fn at_suffix(&self) -> bool {
        matches!(self.kind(), Kind::OpenBracket | Kind::Follow | Kind::Dot)
    }

    #[inline(always)]
    fn at_bare_argument(&self) -> bool {
        // The goal is tested first because it is the same for a whole expression, and so well predicted.
        self.waiting[0].action == Action::Goal(Goal::Argument)
            && self.waiting.len() == 1
            && matches!(self.kind(), Kind::Comma | Kind::CloseParen)
    }

    fn suffixes(&mut self) -> Parsed<Step> {
        let has_fields = self.language() == Language::Guarded;
        loop {
            let span = self.span();
            if self.eat(Kind::OpenBracket) {
                self.emit(Node::OpenIndex, span);
                return Ok(self.wait(Action::Index, ATOM, NO_OPERATOR, span));
            } else if self.eat(Kind::Follow) {
                if has_fields && self.at(Kind::Name) && !self.at_line_start() {
                    return Err(self.field_needs_dot());
                }
                self.emit(Node::Follow, span);
            } else if has_fields && self.eat(Kind::Dot) {
                let name = self.expect(Kind::Name)?;
                self.emit(Node::Field { name: name.symbol(), name_span: name.span }, span);
            } else {
                break;
            }
        }
        while let Some(prefix) = self.waiting.pop_if(|waiting| waiting.action == Action::Follow) {
            self.emit(Node::Follow, prefix.span);
        }
        if self.top().action == Action::Goal(Goal::Designator) || self.at_bare_argument() {
            return Ok(Step::Done { designator: true });
        }
        self.emit(Node::Value, self.lexer.previous_span);
        Ok(Step::Operator(ATOM))
    }

    /// After an operand: applies the operators that it completes, then passes an operator or a bracket.
    #[inline(always)]
    fn operator(&mut self, mut level: Level) -> Parsed<Step> {
        let infix = self.lexer.grammar.infix[self.kind() as usize];
        while let Some(done) = self.waiting.pop_if(|waiting| waiting.operand > infix.level) {
            level = done.level;
            match done.action {
                Action::Binary(op) => self.emit(Node::Binary(op), done.span),
                Action::Assign => self.emit(Node::Assign, done.span),
                Action::Unary(op) => self.emit(Node::Unary(op), done.span),
                _ => self.emit(Node::Write { operand: self.operand_of(done) }, done.span),
            }
        }
        if infix.level != NO_OPERATOR {
            if level < infix.left {
                return Err(self.operator_needs_parentheses(level));
            }
            let span = self.span();
            self.emit(Node::Infix(infix.op), span);
            self.wait(Action::Binary(infix.op), infix.level, infix.right, span);
            self.lexer.advance_inline();
            return Ok(Step::Operand);
        }
        let bracket = self.waiting.pop().expect("the goal stays at the bottom");
        match bracket.action {
            Action::Parenthesis => {
                self.close(bracket.span, &[Kind::CloseParen])?;
                Ok(Step::Operator(ATOM))
            }
            Action::Index => {
                let index = self.operand_of(bracket);
                self.close(bracket.span, &[Kind::CloseBracket])?;
                self.emit(Node::Index { index }, bracket.span);
                Ok(Step::Suffix)
            }
            _ => Ok(Step::Done { designator: false }),
        }
    }

    fn operand_of(&self, waiting: Waiting) -> Span {
        Span { start: waiting.operand_start, end: self.lexer.previous_span.end }
    }
}
