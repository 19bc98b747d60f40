//! The expression and designator parser of all four languages: operator precedence with an explicit stack.
//!
//! Each operator has a level, and a loosest level for each operand. Checking those gives exactly the
//! languages' grammars, operators that do not chain included.

use super::grammar::{ASSIGNMENT, ATOM, EFFECT, Level, NO_OPERATOR, UNARY};
use super::irregular::continues_word;
use super::token::Token;
use super::{BinaryOp, Kind, Node, Parsed, Parser, Sink, Symbol, UnaryOp};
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
}

/// Those whose errors point at their operand hold the offset where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Binary(BinaryOp),
    Unary(UnaryOp),
    Assign,
    Write(u32),
    /// minipascal's `^` before a designator.
    Follow,
    Parenthesis,
    Index(u32),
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
    /// What follows an operand of this level.
    Operator(Level),
    /// Nothing: a bare designator was the goal.
    Done,
}

impl<S: Sink> Parser<'_, S> {
    /// Parses an expression and gives its span.
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Parsed<Span> {
        let first = self.span();
        self.begin(Goal::Value);
        self.run(Goal::Value)?;
        Ok(first.to(self.lexer.previous_span))
    }

    /// Parses a designator and gives its span.
    pub(super) fn designator(&mut self) -> Parsed<Span> {
        let first = self.span();
        if self.at_prefix_follow() {
            self.begin(Goal::Designator);
            self.run(Goal::Designator)?;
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
            self.begin(Goal::Designator);
            if self.suffixes()? != Step::Done {
                self.run(Goal::Designator)?;
            }
        }
        Ok(())
    }

    pub(super) fn argument(&mut self) -> Parsed {
        let first = self.span();
        self.begin(Goal::Argument);
        let designator = self.run(Goal::Argument)?;
        self.emit(Node::Argument { designator }, first.to(self.lexer.previous_span));
        Ok(())
    }

    #[inline(always)]
    fn begin(&mut self, goal: Goal) {
        self.waiting.clear();
        self.wait(Action::Goal(goal), ATOM, NO_OPERATOR, Span::default());
    }

    /// Parses from an operand to the goal, and tells whether that is a bare designator.
    ///
    /// Large programs spend most of their time here, so the commonest tokens are handled in place, with
    /// few enough cases at each step for plain branches.
    #[inline(never)]
    fn run(&mut self, goal: Goal) -> Parsed<bool> {
        'operand: loop {
            self.limit_nesting(self.waiting.len())?;
            let (token, mut level) = (self.lexer.token(), ATOM);
            let unusual = if token.kind == Kind::Name {
                self.lexer.advance_inline();
                if self.at_suffix() || self.at(Kind::Assign) || goal == Goal::Argument {
                    Some(self.after_name(token.symbol(), token.span)?)
                } else {
                    self.emit(Node::Load(token.symbol()), token.span);
                    None
                }
            } else if token.kind == Kind::Natural {
                self.emit(Node::Int(token.value as i64), token.span);
                self.lexer.advance_inline();
                None
            } else if token.kind == Kind::OpenParen {
                self.lexer.advance_inline();
                if self.kind().is_basic_type() && self.language() == Language::Calc {
                    self.cast(token.span)?;
                } else {
                    self.wait(Action::Parenthesis, ATOM, NO_OPERATOR, token.span);
                }
                continue;
            } else {
                Some(self.rarer_operand()?)
            };
            match unusual {
                None => {}
                Some(Step::Operand) => continue,
                Some(Step::Operator(loose)) => level = loose,
                Some(Step::Done) => return Ok(true),
            }
            while !self.operator(level)? {
                let bracket = self.waiting.pop().expect("the goal stays at the bottom");
                match bracket.action {
                    Action::Parenthesis => self.close(bracket.span, &[Kind::CloseParen])?,
                    Action::Index(start) => match self.close_index(bracket.span, start)? {
                        Step::Operand => continue 'operand,
                        Step::Operator(_) => {}
                        Step::Done => return Ok(true),
                    },
                    _ => return Ok(false),
                }
                level = ATOM;
            }
        }
    }

    #[inline(always)]
    fn wait(&mut self, action: Action, level: Level, operand: Level, span: Span) -> Step {
        self.waiting.push(Waiting { action, level, operand, span });
        Step::Operand
    }

    #[inline(always)]
    fn top(&self) -> &Waiting {
        self.waiting.last().expect("the goal stays at the bottom")
    }

    /// After an operand of this level: applies the operators that it completes, and passes a binary
    /// operator if one comes next.
    #[inline(always)]
    fn operator(&mut self, mut level: Level) -> Parsed<bool> {
        let infix = &self.lexer.grammar.infix[self.kind() as usize];
        while let Some(done) = self.waiting.pop_if(|waiting| waiting.operand > infix.level) {
            level = done.level;
            match done.action {
                Action::Binary(op) => self.emit(Node::Binary(op), done.span),
                Action::Assign => self.emit(Node::Assign, done.span),
                action => self.apply_prefix(action, done.span),
            }
        }
        if infix.level == NO_OPERATOR {
            return Ok(false);
        } else if level < infix.left {
            return Err(self.operator_needs_parentheses(level));
        }
        let span = self.span();
        self.emit(Node::Infix(infix.op), span);
        self.wait(Action::Binary(infix.op), infix.level, infix.right, span);
        self.lexer.advance_inline();
        Ok(true)
    }

    #[inline(never)]
    fn apply_prefix(&mut self, action: Action, span: Span) {
        match action {
            Action::Unary(op) => self.emit(Node::Unary(op), span),
            Action::Write(start) => self.emit(Node::Write { operand: self.since(start) }, span),
            _ => unreachable!("brackets take operands of any level, and `^` ends with its designator"),
        }
    }

    #[inline(never)]
    fn after_name(&mut self, name: Symbol, span: Span) -> Parsed<Step> {
        self.emit(Node::Variable(name), span);
        if self.at(Kind::Assign) && self.language() == Language::Calc && self.top().operand <= ASSIGNMENT {
            self.wait(Action::Assign, ASSIGNMENT, ASSIGNMENT, self.span());
            self.lexer.advance();
            return Ok(Step::Operand);
        }
        self.suffixes()
    }

    /// calc's `(int)` or `(real)`, from after its `(`.
    #[inline(never)]
    fn cast(&mut self, opening: Span) -> Parsed {
        if self.top().operand > UNARY {
            return Err(self.operand_needs_parentheses(opening, "a cast"));
        }
        let op = if self.take().kind == Kind::IntType { UnaryOp::ToInt } else { UnaryOp::ToReal };
        self.close(opening, &[Kind::CloseParen])?;
        self.wait(Action::Unary(op), UNARY, ATOM, opening.to(self.lexer.previous_span));
        Ok(())
    }

    #[inline(never)]
    fn rarer_operand(&mut self) -> Parsed<Step> {
        let Token { kind, span, value } = self.lexer.token();
        let calc = self.language() == Language::Calc;
        match kind {
            Kind::Real => self.emit(Node::Real(f64::from_bits(value)), span),
            Kind::True | Kind::False => self.emit(Node::Bool(kind == Kind::True), span),
            Kind::Null => self.emit(Node::Null, span),
            Kind::BadLiteral => self.emit(Node::BadLiteral, span),
            Kind::Write if calc => {
                self.pass_prefix(EFFECT)?;
                return Ok(self.wait(Action::Write(self.span().start), EFFECT, ASSIGNMENT, span));
            }
            Kind::Read if calc => {
                self.pass_prefix(EFFECT)?;
                let operand = self.variable()?;
                self.emit(Node::Read { operand }, span);
                return Ok(Step::Operator(EFFECT));
            }
            _ if self.at_prefix_follow() => {
                while self.eat(Kind::Follow) {
                    self.limit_nesting(self.waiting.len())?;
                    self.wait(Action::Follow, ATOM, ATOM, self.lexer.previous_span);
                }
                self.variable()?;
                return self.suffixes();
            }
            _ => {
                let prefix = self.lexer.grammar.prefix.iter().find(|prefix| prefix.0 == kind);
                let &(_, op, operand) = prefix.ok_or_else(|| self.unexpected("an expression"))?;
                self.pass_prefix(UNARY)?;
                return Ok(self.wait(Action::Unary(op), UNARY, operand, span));
            }
        }
        self.lexer.advance();
        Ok(Step::Operator(ATOM))
    }

    fn variable(&mut self) -> Parsed<Span> {
        let name = self.expect(Kind::Name)?;
        self.emit(Node::Variable(name.symbol()), name.span);
        Ok(name.span)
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

    /// Whether this `^` starts the next statement: it is first on its line, and a name touches it.
    fn at_next_designator(&self) -> bool {
        if !self.at_prefix_follow() || !self.at_line_start() {
            return false;
        }
        let rest = self.lexer.text[self.span().start as usize..].trim_start_matches('^');
        let word = &rest[..rest.find(|c| !continues_word(c)).unwrap_or(rest.len())];
        word.starts_with(char::is_alphabetic) && self.lexer.grammar.keyword(word.as_bytes()).is_none()
    }

    #[inline(always)]
    pub(super) fn at_suffix(&self) -> bool {
        matches!(self.kind(), Kind::Follow | Kind::Dot | Kind::OpenBracket)
    }

    #[inline(never)]
    fn close_index(&mut self, bracket: Span, start: u32) -> Parsed<Step> {
        let index = self.since(start);
        self.close(bracket, &[Kind::CloseBracket])?;
        self.emit(Node::Index { index }, bracket);
        self.suffixes()
    }

    /// Goes on with a designator, up to its end or to an index.
    fn suffixes(&mut self) -> Parsed<Step> {
        let has_fields = self.language() == Language::Guarded;
        loop {
            let span = self.span();
            if self.eat(Kind::OpenBracket) {
                self.emit(Node::OpenIndex, span);
                return Ok(self.wait(Action::Index(self.span().start), ATOM, NO_OPERATOR, span));
            } else if !self.at_next_designator() && self.eat(Kind::Follow) {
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
        Ok(match (self.top().action, self.kind()) {
            (Action::Goal(Goal::Designator), _)
            | (Action::Goal(Goal::Argument), Kind::Comma | Kind::CloseParen) => Step::Done,
            _ => {
                self.emit(Node::Value, self.lexer.previous_span);
                Step::Operator(ATOM)
            }
        })
    }

    /// From an offset to the end of the last token passed.
    fn since(&self, start: u32) -> Span {
        Span { start, end: self.lexer.previous_span.end }
    }
}
