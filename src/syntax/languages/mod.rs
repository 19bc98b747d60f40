//! Each language's table and the rules of its declarations and statements.

mod calc;
mod guarded;
mod minipascal;
mod parts;
mod tiny;

pub(crate) use parts::Progress;

use super::grammar::Grammar;
use super::node::{Node, Sink};
use super::parser::Parser;
use super::token::TokenKind;
use crate::language::Language;
use crate::messages::compile::CompileError;
use crate::source::{Mistake, Parsed, Span};

/// The table of a course language.
pub(crate) fn grammar_of(language: Language) -> &'static Grammar {
    match language {
        Language::Calc => &calc::GRAMMAR,
        Language::Guarded => &guarded::GRAMMAR,
        Language::MiniPascal => &minipascal::GRAMMAR,
        Language::Tiny => &tiny::GRAMMAR,
        Language::Pascal | Language::IsoPascal => unreachable!("Pascal has a parser of its own"),
    }
}

impl<S: Sink> Parser<'_, S> {
    /// `program`. If the language has only simple statements, `statements` must parse those, with
    /// [`Self::simple_statements`].
    pub fn program(&mut self, statements: fn(&mut Self) -> Parsed<Progress>) -> Parsed {
        if self.at(TokenKind::EndOfText) {
            let message =
                if self.lexer.text.is_empty() { CompileError::EmptyFile } else { CompileError::BlankFile };
            return Err(Box::new(Mistake::new(Span::default(), message)));
        }
        match self.grammar().language {
            Language::Guarded => return self.guarded_program(),
            Language::MiniPascal => return self.pascal_program(),
            Language::Calc => self.calc_declarations()?,
            Language::Tiny => self.tiny_declarations()?,
            Language::Pascal | Language::IsoPascal => unreachable!("no table is Pascal's"),
        }
        self.emit(Node::OpenBody, self.span());
        statements(self)?;
        self.emit(Node::CloseBody, self.previous_span());
        Ok(())
    }

    /// `statement {statement}` of calc or tiny, to the end of the text or until a `;` ends at the offset `pause`.
    pub fn simple_statements(&mut self, pause: Option<u32>) -> Parsed<Progress> {
        match self.grammar().language {
            Language::Calc => self.calc_statements(pause),
            Language::Tiny => self.tiny_assignments(pause),
            _ => unreachable!("their programs have other statements too"),
        }
    }
}
