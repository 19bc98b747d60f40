//! The expression and designator parser of all four languages: operator precedence with an explicit stack.
//!
//! Each operator has a level, and a loosest level for each operand. Checking those gives exactly the
//! languages' grammars, operators that do not chain included. So one rule serves for every level:
//!
//! ```text
//! expression = {opener} atom {closer} {binary_operator {opener} atom {closer}}
//! opener     = prefix_operator | "(" | cast | "out" | name "="
//! closer     = ")" | "]" {suffix}
//! ```

use super::characters::first_word;
use super::handover::TakenStretch;
use super::node::{Node, Sink};
use super::operators::{ArgumentForm, UnaryOp};
use super::parser::Parser;
use super::plain::PlainReach;
use super::precedence::{ASSIGNMENT, ATOM, EFFECT, Level, NO_OPERATOR, UNARY};
use super::token::{Token, TokenKind};
use super::waiting::{Action, Goal, Next, Waiting};
use crate::messages::compile::Expected;
use crate::source::{Parsed, Span};

impl<S: Sink> Parser<'_, S> {
    /// `expression`. Gives its span.
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Parsed<Span> {
        let first = self.span();
        let taken = self.offer_stretch(PlainReach::Expression, NO_OPERATOR);
        if !self.pass_if_whole(taken, true) {
            self.rest_of_expression(taken)?;
        }
        Ok(first.to(self.previous_span()))
    }

    /// `[name "=" expression {";" name "=" expression}]`, as far as the sink takes the targets as plain and `reach`
    /// allows. Tells whether there was an assignment. The last one still needs its end.
    #[inline(always)]
    pub(super) fn plain_assignments(&mut self, reach: PlainReach) -> Parsed<bool> {
        if !self.at(TokenKind::Name) || self.lexer.cursor().next().kind() != TokenKind::Assign {
            return Ok(false);
        }
        let taken = self.offer_stretch(reach, NO_OPERATOR);
        if taken.tokens == 0 {
            return Ok(false);
        }
        self.emit(Node::Started, self.first);
        if !self.pass_if_whole(taken, self.grammar().effects_are_expressions) {
            self.rest_of_expression(taken)?;
        }
        Ok(true)
    }

    /// `expression = …`, after a plain stretch at its start.
    #[inline(never)]
    fn rest_of_expression(&mut self, taken: TakenStretch) -> Parsed {
        self.begin(Goal::Value);
        let next = self.take_over(taken);
        self.operands_and_operators(next).map(drop)
    }

    /// `designator = {"^"} name {suffix}`. Gives its span.
    pub(super) fn designator(&mut self) -> Parsed<Span> {
        let first = self.span();
        if self.at_prefix_follow() {
            self.begin(Goal::Designator);
            self.operands_and_operators(Next::Operand)?;
        } else {
            let name = self.expect(TokenKind::Name)?;
            self.designator_after(name)?;
        }
        Ok(first.to(self.previous_span()))
    }

    /// `designator = … {suffix}`, after the name.
    #[inline(always)]
    pub(super) fn designator_after(&mut self, name: Token) -> Parsed {
        self.emit(Node::Variable(name.symbol()), name.span);
        if self.at_suffix() {
            self.begin(Goal::Designator);
            if self.suffixes()? == Next::Operand {
                let next = self.plain_operands(self.top().operand);
                self.operands_and_operators(next)?;
            }
        }
        Ok(())
    }

    /// `argument = designator | expression`
    pub(super) fn argument(&mut self) -> Parsed {
        let first = self.span();
        self.begin(Goal::Argument);
        let form = self.operands_and_operators(Next::Operand)?;
        self.emit(Node::Argument(form), first.to(self.previous_span()));
        Ok(())
    }

    /// `expression`, from any point within it up to the goal.
    #[inline(never)]
    fn operands_and_operators(&mut self, mut next: Next) -> Parsed<ArgumentForm> {
        loop {
            next = match next {
                Next::Operand => self.opener_or_atom()?,
                Next::Operator(level) => self.operator_or_closer(level)?,
                Next::Done(form) => return Ok(form),
            };
            if next == Next::Operand {
                next = self.plain_operands(self.top().operand);
            }
        }
    }

    /// `opener | atom`, where `atom = literal | designator | "in" name`.
    #[inline(always)]
    fn opener_or_atom(&mut self) -> Parsed<Next> {
        self.limit_nesting(self.waiting.len())?;
        let token = self.lexer.token();
        if token.kind == TokenKind::Name {
            self.lexer.advance();
            if self.at_suffix()
                || self.at(TokenKind::Assign)
                || self.top().action == Action::Finish(Goal::Argument)
            {
                return self.after_name();
            }
            self.emit(Node::Load(token.symbol()), token.span);
            Ok(Next::Operator(ATOM))
        } else if token.kind == TokenKind::OpenParen {
            self.lexer.advance();
            if self.kind().is_basic_type() && self.grammar().has_casts {
                return self.cast();
            }
            Ok(self.wait(Action::CloseParenthesis, ATOM, NO_OPERATOR, token.span))
        } else if token.kind == TokenKind::Natural {
            self.emit(Node::Int(self.lexer.number() as i64), token.span);
            self.lexer.advance();
            Ok(Next::Operator(ATOM))
        } else {
            self.rarer_opener_or_atom()
        }
    }

    /// `[binary_operator | closer]`, after an operand of this level.
    #[inline(always)]
    fn operator_or_closer(&mut self, level: Level) -> Parsed<Next> {
        let infix = self.grammar().infix[self.kind() as usize];
        let level = self.reduce(level, infix.level);
        if infix.level == NO_OPERATOR {
            return self.closer();
        }
        if level < infix.left {
            return Err(self.error_site().operator_needs_parentheses(level));
        }
        let span = self.take().span;
        self.emit(Node::Infix(infix.op), span);
        Ok(self.wait(Action::Binary(infix.op), infix.level, infix.right, span))
    }

    /// Applies the waiting operators whose operands end before an operator of the level `next`. Takes the level
    /// of the last operand, and gives that of the result.
    #[inline(always)]
    fn reduce(&mut self, mut level: Level, next: Level) -> Level {
        while let Some(done) = self.waiting.pop_if(|waiting| waiting.operand > next) {
            level = done.level;
            if let Action::Binary(op) = done.action {
                self.emit(Node::Binary(op), done.span);
            } else {
                self.apply_opener(done.action, done.span, done.operand_start);
            }
        }
        level
    }

    #[inline(never)]
    fn apply_opener(&mut self, action: Action, span: Span, operand_start: u32) {
        match action {
            Action::Assign => self.emit(Node::Assign, span),
            Action::Unary(op) => self.emit(Node::Unary(op), span),
            Action::Write => self.emit(Node::Write { operand: self.since(operand_start) }, span),
            _ => unreachable!("brackets take operands of any level, and `^` ends with its designator"),
        }
    }

    /// The `closer` of the innermost bracket, or nothing if none is open.
    #[inline(always)]
    fn closer(&mut self) -> Parsed<Next> {
        let bracket = self.waiting.pop().expect("the goal stays at the bottom");
        match bracket.action {
            Action::CloseParenthesis => {
                self.close(bracket.span, &[TokenKind::CloseParen])?;
                Ok(Next::Operator(ATOM))
            }
            Action::CloseIndex => self.close_index(bracket.span, bracket.operand_start),
            _ => Ok(Next::Done(ArgumentForm::Value)),
        }
    }

    /// `… "=" | … {suffix}`, after a name.
    #[inline(never)]
    fn after_name(&mut self) -> Parsed<Next> {
        let name = self.lexer.previous();
        self.emit(Node::Variable(name.symbol()), name.span);
        if self.at(TokenKind::Assign)
            && self.grammar().effects_are_expressions
            && self.top().operand <= ASSIGNMENT
        {
            let operator = self.take().span;
            return Ok(self.wait(Action::Assign, ASSIGNMENT, ASSIGNMENT, operator));
        }
        self.suffixes()
    }

    /// `cast = … ("int" | "real") ")"`, after the `(`.
    #[inline(never)]
    fn cast(&mut self) -> Parsed<Next> {
        if self.top().operand > UNARY {
            return Err(self.error_site().cast_needs_parentheses());
        }
        let opening = self.previous_span();
        let op = if self.take().kind == TokenKind::IntType { UnaryOp::ToInt } else { UnaryOp::ToReal };
        self.close(opening, &[TokenKind::CloseParen])?;
        Ok(self.wait(Action::Unary(op), UNARY, ATOM, opening.to(self.previous_span())))
    }

    /// `real | "true" | "false" | "null" | rare_opener`
    #[inline(never)]
    fn rarer_opener_or_atom(&mut self) -> Parsed<Next> {
        let Token { kind, span, .. } = self.lexer.token();
        match kind {
            TokenKind::Real => self.emit(Node::Real(f64::from_bits(self.lexer.number())), span),
            TokenKind::True | TokenKind::False => self.emit(Node::Bool(kind == TokenKind::True), span),
            TokenKind::Null => self.emit(Node::Null, span),
            TokenKind::BadLiteral => self.emit(Node::BadLiteral, span),
            _ => return self.rare_opener(),
        }
        self.lexer.advance();
        Ok(Next::Operator(ATOM))
    }

    /// `rare_opener = "out" | "in" name | "^" {"^"} name {suffix} | prefix_operator`
    #[inline(never)]
    fn rare_opener(&mut self) -> Parsed<Next> {
        let (Token { kind, span, .. }, grammar) = (self.lexer.token(), self.grammar());
        match kind {
            TokenKind::Write if grammar.effects_are_expressions => {
                self.pass_prefix(EFFECT)?;
                Ok(self.wait_noting_operand(Action::Write, EFFECT, ASSIGNMENT, span))
            }
            TokenKind::Read if grammar.effects_are_expressions => {
                self.pass_prefix(EFFECT)?;
                let operand = self.variable()?;
                self.emit(Node::Read { operand }, span);
                Ok(Next::Operator(EFFECT))
            }
            TokenKind::Follow if grammar.has_prefix_follow => {
                while self.eat(TokenKind::Follow) {
                    self.limit_nesting(self.waiting.len())?;
                    self.wait(Action::Follow, ATOM, ATOM, self.previous_span());
                }
                self.variable()?;
                self.suffixes()
            }
            _ => {
                let Some(&(_, op, operand)) = grammar.prefix.iter().find(|prefix| prefix.0 == kind) else {
                    return Err(self.unexpected(Expected::Expression));
                };
                self.pass_prefix(UNARY)?;
                Ok(self.wait(Action::Unary(op), UNARY, operand, span))
            }
        }
    }

    /// `name`, as the start of a designator. Gives its span.
    fn variable(&mut self) -> Parsed<Span> {
        let name = self.expect(TokenKind::Name)?;
        self.emit(Node::Variable(name.symbol()), name.span);
        Ok(name.span)
    }

    /// `prefix_operator`, if one of this level may stand here.
    fn pass_prefix(&mut self, level: Level) -> Parsed {
        if self.top().operand > level {
            return Err(self.error_site().prefix_needs_parentheses());
        }
        self.lexer.advance();
        Ok(())
    }

    /// `"]" {suffix}`
    #[inline(never)]
    fn close_index(&mut self, bracket: Span, index_start: u32) -> Parsed<Next> {
        let index = self.since(index_start);
        self.close(bracket, &[TokenKind::CloseBracket])?;
        self.emit(Node::Index { index }, bracket);
        self.suffixes()
    }

    /// `{suffix}`, where `suffix = "[" … | "." name | "->" | "^"`. It stops where an index starts.
    fn suffixes(&mut self) -> Parsed<Next> {
        let has_fields = self.grammar().has_fields;
        loop {
            let span = self.span();
            match self.kind() {
                TokenKind::OpenBracket => {
                    self.lexer.advance();
                    self.emit(Node::OpenIndex, span);
                    return Ok(self.wait_noting_operand(Action::CloseIndex, ATOM, NO_OPERATOR, span));
                }
                TokenKind::Follow if !self.at_next_designator() => {
                    self.lexer.advance();
                    if has_fields && self.at(TokenKind::Name) && !self.error_site().is_at_line_start() {
                        return Err(self.error_site().field_needs_dot());
                    }
                    self.emit(Node::Follow, span);
                }
                TokenKind::Dot if has_fields => {
                    self.lexer.advance();
                    let name = self.expect(TokenKind::Name)?;
                    self.emit(Node::Field { name: name.symbol(), name_span: name.span }, span);
                }
                _ => return Ok(self.end_designator()),
            }
        }
    }

    /// Applies the `^`s before a designator, and takes its value unless it is the goal itself.
    fn end_designator(&mut self) -> Next {
        while let Some(prefix) = self.waiting.pop_if(|waiting| waiting.action == Action::Follow) {
            self.emit(Node::Follow, prefix.span);
        }
        match (self.top().action, self.kind()) {
            (Action::Finish(Goal::Designator), _)
            | (Action::Finish(Goal::Argument), TokenKind::Comma | TokenKind::CloseParen) => {
                Next::Done(ArgumentForm::Designator)
            }
            _ => {
                self.emit(Node::Value, self.previous_span());
                Next::Operator(ATOM)
            }
        }
    }

    #[inline(always)]
    pub(super) fn at_suffix(&self) -> bool {
        self.kind().is_suffix()
    }

    fn at_prefix_follow(&self) -> bool {
        self.at(TokenKind::Follow) && self.grammar().has_prefix_follow
    }

    /// Whether this `^` starts the next statement: it is first on its line, and a name touches it.
    fn at_next_designator(&self) -> bool {
        if !self.at_prefix_follow() || !self.error_site().is_at_line_start() {
            return false;
        }
        let word = first_word(self.lexer.text[self.span().start as usize..].trim_start_matches('^'));
        word.starts_with(char::is_alphabetic) && self.grammar().keyword(word.as_bytes()).is_none()
    }

    #[inline(always)]
    fn begin(&mut self, goal: Goal) {
        self.waiting.clear();
        self.wait(Action::Finish(goal), ATOM, NO_OPERATOR, Span::default());
    }

    #[inline(always)]
    fn wait(&mut self, action: Action, level: Level, operand: Level, span: Span) -> Next {
        self.waiting.push(Waiting { action, level, operand, span, operand_start: 0 });
        Next::Operand
    }

    /// Waits for an operand that starts at the current token, and that an error may point at.
    fn wait_noting_operand(&mut self, action: Action, level: Level, operand: Level, span: Span) -> Next {
        self.waiting.push(Waiting { action, level, operand, span, operand_start: self.span().start });
        Next::Operand
    }

    #[inline(always)]
    fn top(&self) -> &Waiting {
        self.waiting.last().expect("the goal stays at the bottom")
    }

    /// From an offset to the end of the last token passed.
    fn since(&self, start: u32) -> Span {
        Span { start, end: self.previous_span().end }
    }
}
