//! The pieces of declarations and statements that several languages share.

use super::node::{Declared, Node, Sink};
use super::operators::BasicType;
use super::parser::Parser;
use super::token::{Token, TokenKind};
use crate::messages::compile::Expected;
use crate::source::Parsed;

impl<S: Sink> Parser<'_, S> {
    /// `[basic_type]`. Tells whether there was one.
    pub(super) fn eat_basic_type(&mut self) -> bool {
        let basic = match self.kind() {
            TokenKind::IntType => BasicType::Int,
            TokenKind::RealType => BasicType::Real,
            TokenKind::BoolType => BasicType::Bool,
            _ => return false,
        };
        let span = self.take().span;
        self.emit(Node::Basic(basic), span);
        true
    }

    /// `simple_type = basic_type | name`
    pub(super) fn simple_type(&mut self) -> Parsed {
        if self.at(TokenKind::Name) {
            let name = self.take();
            self.emit(Node::TypeName(name.symbol()), name.span);
        } else if !self.eat_basic_type() {
            return Err(self.unexpected(Expected::Type));
        }
        Ok(())
    }

    /// `name`, where it is being declared.
    pub(super) fn declared_name(&mut self) -> Parsed {
        let name = self.expect(TokenKind::Name)?;
        self.emit(Node::Name(name.symbol()), name.span);
        Ok(())
    }

    /// Declares the last so many names, with the last type.
    pub(super) fn declare(&mut self, role: Declared, names: u32) {
        self.emit(Node::Declare { role, names }, self.previous_span());
    }

    /// `("subprogram" | "procedure") name`
    pub(super) fn subprogram_name(&mut self) -> Parsed {
        self.first = self.span();
        self.expect(TokenKind::Subprogram)?;
        let name = self.expect(TokenKind::Name)?;
        self.emit(Node::OpenSubprogram(name.symbol()), name.span);
        Ok(())
    }

    /// `natural`. Gives its value, unless the lexer refused it.
    pub(super) fn natural(&mut self) -> Parsed<Option<i64>> {
        let value = match self.kind() {
            TokenKind::Natural => Some(self.lexer.number() as i64),
            TokenKind::BadLiteral => None,
            _ => return Err(self.expected(&[TokenKind::Natural])),
        };
        self.lexer.advance();
        Ok(value)
    }

    /// `call = … ["(" [argument {"," argument}] ")"]`, after the name.
    pub(super) fn call(&mut self, name: Token) -> Parsed {
        self.emit(Node::OpenCall(name.symbol()), name.span);
        let opening = self.span();
        if self.eat(TokenKind::OpenParen) {
            let mut more = !self.at(TokenKind::CloseParen);
            while more {
                self.argument()?;
                more = self.eat(TokenKind::Comma);
            }
            self.close(opening, &[TokenKind::Comma, TokenKind::CloseParen])?;
        }
        self.emit(Node::CloseCall, name.span);
        Ok(())
    }

    /// `assignment = … ("=" | ":=") expression`, after the designator.
    #[inline(always)]
    pub(super) fn assignment(&mut self) -> Parsed {
        let operator = self.expect(TokenKind::Assign)?.span;
        self.emit(Node::Target, operator);
        self.expression()?;
        self.emit(Node::Assign, operator);
        Ok(())
    }

    /// `expression` after `write`, and `designator` after `read`, `new` or `delete`.
    pub(super) fn keyword_operand(&mut self, keyword: Token) -> Parsed {
        let operand = if keyword.kind == TokenKind::Write { self.expression()? } else { self.designator()? };
        match keyword.kind {
            TokenKind::Read => self.emit(Node::Read { operand }, keyword.span),
            TokenKind::Write => self.emit(Node::Write { operand }, keyword.span),
            TokenKind::New => self.emit(Node::New { operand }, keyword.span),
            _ => self.emit(Node::Delete { operand }, keyword.span),
        }
        Ok(())
    }

    /// `guard = expression follower`
    pub(super) fn guard(&mut self, follower: TokenKind) -> Parsed {
        self.start();
        let condition = self.expression()?;
        self.emit(Node::Guard, condition);
        // Before a stray `=` the condition is only the left half of a comparison.
        if !self.at(TokenKind::Assign) {
            self.complete();
        }
        self.expect(follower).map(drop)
    }
}
