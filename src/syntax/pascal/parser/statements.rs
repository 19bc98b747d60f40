//! Statements.

use bumpalo::collections::Vec as ArenaVec;

use super::{Parser, finish_list};
use crate::messages::pascal::syntax::Extension;
use crate::source::Span;
use crate::syntax::pascal::ast::{
    self, Assignment, BinaryOperator, CaseArm, Expression, ExpressionKind, ForIn, IfArm, Range, Statement,
    StatementKind,
};
use crate::syntax::pascal::errors::{Pair, Wanted};
use crate::syntax::pascal::token::Token;
use crate::syntax::pascal::token::TokenKind::{self, *};

/// Whether an `else` right after a statement would belong to it.
fn takes_else(statement: &Statement) -> bool {
    match statement.kind {
        StatementKind::If { otherwise, .. } => otherwise.is_none_or(takes_else),
        StatementKind::While { body, .. }
        | StatementKind::With { body, .. }
        | StatementKind::For(ast::For { body, .. })
        | StatementKind::ForIn(ForIn { body, .. })
        | StatementKind::Labelled { statement: body, .. } => takes_else(body),
        _ => false,
    }
}

impl<'a> Parser<'_, 'a> {
    /// `statement {";" statement}`, up to one of `closers`. An error names the last of those.
    pub(super) fn statements(&mut self, opening: Span, closers: &[TokenKind]) -> &'a [Statement<'a>] {
        let first = self.statements.len();
        loop {
            let statement = self.statement();
            if !matches!(statement.kind, StatementKind::Empty) {
                self.statements.push(statement);
            }
            if self.eat(Semicolon) {
                self.is_lost = false;
            } else if closers.contains(&self.kind()) || !self.resume_statements(opening, closers, first) {
                return finish_list(self.arena, &mut self.statements, first);
            }
        }
    }

    /// Reports the token that neither continues nor ends a list of statements. Whether the list goes on.
    #[cold]
    fn resume_statements(&mut self, opening: Span, closers: &[TokenKind], first: usize) -> bool {
        let last = self.statements[first..].last();
        if self.at(Else) && last.is_some_and(takes_else) {
            self.missing(Wanted::StatementInsteadOfElse);
        } else {
            self.missing(Wanted::Closing(opening, &[Semicolon, closers[closers.len() - 1]]));
        }
        let ends_list = |parser: &Self| {
            matches!(parser.kind(), End | Until | Procedure | Function)
                || parser.kind().ends_part()
                || parser.at(Dot) && parser.scanner.previous.kind == End
        };
        self.find_way(|it| {
            ends_list(it)
                || it.kind().opens_statement()
                || matches!(it.kind(), Semicolon | Then | Do | Else)
                || it.is_at_next_line()
        });
        if matches!(self.kind(), Then | Do | Else) {
            self.take();
        }
        !ends_list(self)
    }

    /// `"end"`, which closes `opening`.
    pub(super) fn end(&mut self, opening: Span) -> Span {
        if self.at(End) {
            self.pairs.push(Pair { opening, end: self.span() });
        }
        self.close(opening, &[End])
    }

    /// `[label ":"] [simple-statement | compound | if | case | while | repeat | for | with | "goto" label]`
    fn statement(&mut self) -> Statement<'a> {
        let Token { span, switches, .. } = self.scanner.token;
        let kind = self.nested(Self::statement_kind);
        Statement { kind, span: self.span_from(span), switches }
    }

    fn statement_kind(&mut self) -> StatementKind<'a> {
        let parse = match self.kind() {
            Name if self.named_labels.is_empty()
                || !self.named_labels.contains(&self.scanner.token.symbol) =>
            {
                Self::simple_statement
            }
            Name | Literal if self.scanner.is_before_colon() => Self::labelled_statement,
            Name => Self::simple_statement,
            OpenParen if !self.is_standard() => Self::simple_statement,
            Begin => Self::compound_statement,
            If => Self::if_statement,
            Case => Self::case_statement,
            While => Self::while_statement,
            Repeat => Self::repeat_statement,
            For => Self::for_statement,
            With => Self::with_statement,
            Goto => Self::goto_statement,
            _ => return StatementKind::Empty,
        };
        self.start();
        parse(self)
    }

    fn boxed_statement(&mut self) -> &'a Statement<'a> {
        let statement = self.statement();
        self.boxed(statement)
    }

    /// `label ":" statement`
    fn labelled_statement(&mut self) -> StatementKind<'a> {
        let label = self.label();
        self.expect(Colon);
        let statement = self.boxed_statement();
        if let StatementKind::Labelled { label, .. } = statement.kind {
            self.extension(Extension::SecondLabel, label.span);
        }
        StatementKind::Labelled { label, statement }
    }

    /// `"goto" label`
    fn goto_statement(&mut self) -> StatementKind<'a> {
        self.take();
        StatementKind::Goto(self.label())
    }

    /// `designator [(":=" | "+=" | "-=" | "*=" | "/=") expression]`
    fn simple_statement(&mut self) -> StatementKind<'a> {
        let target = self.designator();
        let operator = match self.kind() {
            Assign => None,
            PlusAssign => Some(BinaryOperator::Add),
            MinusAssign => Some(BinaryOperator::Subtract),
            StarAssign => Some(BinaryOperator::Multiply),
            SlashAssign => Some(BinaryOperator::Divide),
            Equal | Colon => {
                self.missing(Wanted::Tokens(&[Assign]));
                return StatementKind::Empty;
            }
            _ => return StatementKind::Call(self.boxed(target)),
        };
        let sign = self.take();
        if operator.is_some() {
            self.extension(Extension::CompoundAssignment, sign);
        }
        let value = self.expression();
        StatementKind::Assignment(self.boxed(Assignment { target, operator, sign, value }))
    }

    /// `"begin" statements "end"`
    fn compound_statement(&mut self) -> StatementKind<'a> {
        let begin = self.take();
        let statements = self.statements(begin, &[End]);
        self.end(begin);
        StatementKind::Compound(statements)
    }

    /// `"if" expression "then" statement {"else" "if" expression "then" statement} ["else" statement]`
    fn if_statement(&mut self) -> StatementKind<'a> {
        let mut arms = ArenaVec::new_in(self.arena);
        let otherwise = loop {
            self.start();
            let (keyword, condition) = (self.take(), self.expression());
            self.expect(Then);
            arms.push(IfArm { keyword, condition, body: self.statement() });
            if !self.eat(Else) {
                break None;
            } else if !self.at(If) {
                break Some(self.boxed_statement());
            }
        };
        StatementKind::If { arms: arms.into_bump_slice(), otherwise }
    }

    /// `"case" expression "of" arm {";" arm} [";"] [("else" | "otherwise") statements] "end"`, where an arm is
    /// `case-labels ":" statement`
    fn case_statement(&mut self) -> StatementKind<'a> {
        let (keyword, selector) = (self.take(), self.expression());
        self.expect(Of);
        let mut arms = ArenaVec::new_in(self.arena);
        loop {
            self.start();
            let labels = self.case_labels();
            self.expect(Colon);
            arms.push(CaseArm { labels, body: self.statement() });
            if !matches!(self.kind(), Semicolon | Else | Otherwise | End) {
                self.missing(Wanted::Closing(keyword, &[Semicolon, End]));
                self.find_way(|it| {
                    matches!(it.kind(), Semicolon | Else | End | Begin | Procedure | Function)
                });
                if self.at(Begin) {
                    self.statement();
                }
            }
            if !self.eat(Semicolon) || matches!(self.kind(), Else | Otherwise | End | Procedure | Function) {
                break;
            }
            self.is_lost = false;
        }
        let mut otherwise = None;
        if self.eat_extension(Else, Extension::CaseElse) || self.eat(Otherwise) {
            otherwise = Some(self.statements(keyword, &[End]));
        }
        self.end(keyword);
        StatementKind::Case(self.boxed(ast::Case { selector, arms: arms.into_bump_slice(), otherwise }))
    }

    /// `constant [".." constant] {"," constant [".." constant]}`
    pub(super) fn case_labels(&mut self) -> &'a [Range<'a>] {
        self.list(Comma, |parser| {
            let low = parser.constant();
            let is_range = parser.eat_extension(DotDot, Extension::CaseRange);
            Range { low, high: if is_range { Some(parser.boxed_expression()) } else { None } }
        })
    }

    /// `"while" expression "do" statement`
    fn while_statement(&mut self) -> StatementKind<'a> {
        self.take();
        let condition = self.boxed_expression();
        self.expect(Do);
        StatementKind::While { condition, body: self.boxed_statement() }
    }

    /// `"repeat" statements "until" expression`
    fn repeat_statement(&mut self) -> StatementKind<'a> {
        let keyword = self.take();
        let body = self.statements(keyword, &[Until]);
        self.start();
        self.close(keyword, &[Until]);
        StatementKind::Repeat { body, condition: self.boxed_expression() }
    }

    /// `"for" designator (":=" expression ("to" | "downto") expression | "in" expression) "do" statement`
    fn for_statement(&mut self) -> StatementKind<'a> {
        self.take();
        let variable = self.control_variable();
        if self.eat_extension(In, Extension::ForIn) {
            let collection = self.expression();
            self.expect(Do);
            let body = self.statement();
            return StatementKind::ForIn(self.boxed(ForIn { variable, collection, body }));
        }
        let (sign, first) = (self.expect(Assign), self.expression());
        let is_downward = self.eat(Downto);
        if !is_downward && !self.eat(To) {
            self.missing(Wanted::Tokens(&[To, Downto]));
        }
        let last = self.expression();
        self.expect(Do);
        let body = self.statement();
        StatementKind::For(self.boxed(ast::For { variable, sign, first, is_downward, last, body }))
    }

    /// `designator`, which in the standard is a name.
    fn control_variable(&mut self) -> Expression<'a> {
        if self.at(Name) && !self.is_standard() {
            return self.designator();
        }
        let ast::Name { symbol, span } = self.name();
        Expression { kind: ExpressionKind::Name(symbol), span, switches: self.scanner.previous.switches }
    }

    /// `"with" expression {"," expression} "do" statement`
    fn with_statement(&mut self) -> StatementKind<'a> {
        self.take();
        let records = self.list(Comma, Self::expression);
        self.expect(Do);
        let body = self.nested_by(records.len() - 1, Self::boxed_statement);
        StatementKind::With { records: &records[..records.len().min(ast::MAX_NESTING)], body }
    }
}
