//! What the four parsers share: the token cursor, syntax errors, calls, and the end of a parse.

use super::expression::Waiting;
use super::lexer::Lexer;
use super::token::Token;
use super::{Basic, Grammar, Kind, Node, Role, Sink};
use crate::Language;
use crate::source::{Code, Problem, Problems, Span, quoted};

/// How many brackets, operators, statements or type constructors may be open at once. Nothing recurses, so
/// this only keeps a file of nothing but `(` from taking all memory.
const MAX_NESTING: usize = 1 << 22;

/// The first syntax error ends the parse.
pub(crate) type Parsed<T = ()> = Result<T, Box<Problem>>;

/// How a parse ended.
#[derive(Debug)]
pub(crate) enum Ending {
    Complete,
    SyntaxError(Box<Problem>),
    /// At a syntax error that is not listed, since the stray character or string there is the mistake.
    AfterStray,
    /// Too soon, in a comment that is never closed.
    InComment,
}

/// How far a run over the statements of calc or tiny came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Paused,
    Ended,
}

pub(crate) struct Parser<'a, S> {
    pub(super) lexer: Lexer<'a>,
    pub sink: S,
    /// The operators and brackets of the current expression that still wait for an operand.
    pub(super) waiting: Vec<Waiting>,
    /// The first token of the current declaration, statement or condition.
    pub(super) first: Span,
}

impl<'a, S: Sink> Parser<'a, S> {
    pub fn new(text: &'a str, language: Language, max_errors: usize, sink: S) -> Self {
        let lexer = Lexer::new(text, Grammar::of(language), 0, max_errors);
        Self { first: lexer.token().span, lexer, sink, waiting: Vec::new() }
    }

    /// Parses a whole program. In calc and tiny, whose statements do not depend on each other,
    /// `statements` must parse those, with [`Self::statements`].
    pub fn program(&mut self, statements: impl FnOnce(&mut Self) -> Parsed<Progress>) -> Parsed {
        if self.at(Kind::EndOfText) {
            return Err(self.empty());
        }
        match self.language() {
            Language::Guarded => return self.guarded_program(),
            Language::MiniPascal => return self.pascal_program(),
            Language::Calc => self.calc_declarations()?,
            Language::Tiny => self.tiny_declarations()?,
        }
        self.emit(Node::OpenBody, self.span());
        statements(self)?;
        self.emit(Node::CloseBody, self.lexer.previous_span);
        Ok(())
    }

    /// Parses calc or tiny statements to the end of the text, or until a `;` ends at the offset `pause`.
    pub fn statements(&mut self, pause: Option<u32>) -> Parsed<Progress> {
        let calc = self.language() == Language::Calc;
        while if calc { self.calc_statement()? } else { self.tiny_statement()? } {
            if Some(self.lexer.previous_span.end) == pause {
                return Ok(Progress::Paused);
            }
        }
        Ok(Progress::Ended)
    }

    /// The part of the text that is not parsed yet.
    pub fn unparsed(&self) -> std::ops::Range<usize> {
        self.span().start as usize..self.lexer.text.len()
    }

    /// The offset after a `;` token of calc or tiny at or after `from`.
    pub fn statement_boundary(&self, mut from: usize) -> Option<u32> {
        let bytes = self.lexer.text.as_bytes();
        loop {
            let semicolon = from + memchr::memchr(b';', &bytes[from..])?;
            // Only calc has comments, and they run from an `@` to the end of the line.
            if memchr::memrchr3(b'@', b'\n', b'\r', &bytes[..semicolon]).is_none_or(|at| bytes[at] != b'@') {
                return Some(semicolon as u32 + 1);
            }
            from = semicolon + memchr::memchr2(b'\n', b'\r', &bytes[semicolon..])?;
        }
    }

    /// A second parser that knows the same names and starts at a statement boundary.
    pub fn fork(&self, boundary: u32, sink: S) -> Self {
        let mut lexer = self.lexer.clone();
        lexer.restart_at(boundary);
        Self { first: lexer.token().span, lexer, sink, waiting: Vec::new() }
    }

    /// Skips to where a fork has come, and gives its sink.
    pub fn join(&mut self, fork: Self) -> S {
        self.lexer.catch_up_with(&fork.lexer);
        fork.sink
    }

    pub fn has_lexical_problems(&self) -> bool {
        !self.lexer.problems.is_empty()
    }

    /// Gives the sink, the lexical errors to report, and how the parse ended.
    pub fn finish(mut self, parsed: Parsed) -> (S, Problems, Ending) {
        let ending = match parsed {
            Ok(()) => Ending::Complete,
            Err(_) if self.lexer.unclosed_comment => Ending::InComment,
            Err(error) => {
                self.lexer.forget_problem_ahead();
                if error.code != Code::TooDeep && self.lexer.is_at_or_after_stray() {
                    Ending::AfterStray
                } else {
                    Ending::SyntaxError(error)
                }
            }
        };
        (self.sink, self.lexer.problems, ending)
    }

    pub(super) fn language(&self) -> Language {
        self.lexer.grammar.language
    }

    #[inline(always)]
    pub(super) fn emit(&mut self, node: Node, span: Span) {
        self.sink.node(node, span);
    }

    #[inline(always)]
    pub(super) fn kind(&self) -> Kind {
        self.lexer.token().kind
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span {
        self.lexer.token().span
    }

    #[inline(always)]
    pub(super) fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    /// Passes the current token and gives it.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Token {
        let token = self.lexer.token();
        self.lexer.advance();
        token
    }

    /// Passes the current token if it is of this kind.
    #[inline(always)]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.lexer.advance();
        }
        found
    }

    #[inline(always)]
    pub(super) fn expect(&mut self, kind: Kind) -> Parsed<Token> {
        if self.at(kind) { Ok(self.take()) } else { Err(self.expected(&[kind])) }
    }

    /// Passes the token that closes `opening`. The last of `choices` is that token.
    #[inline(always)]
    pub(super) fn close(&mut self, opening: Span, choices: &[Kind]) -> Parsed {
        if self.eat(choices[choices.len() - 1]) { Ok(()) } else { Err(self.unclosed(opening, choices)) }
    }

    /// Fails if so many open constructs are too many.
    #[inline(always)]
    pub(super) fn limit_nesting(&self, open: usize) -> Parsed {
        if open <= MAX_NESTING { Ok(()) } else { Err(self.too_deep()) }
    }

    #[cold]
    fn too_deep(&self) -> Box<Problem> {
        let message = format!("the program nests more than {MAX_NESTING} deep here");
        Box::new(Problem::new(Code::TooDeep, self.span(), message))
    }

    /// Notes that a simple statement or a condition starts here.
    #[inline(always)]
    pub(super) fn start(&mut self) {
        self.first = self.span();
        self.emit(Node::Start, self.first);
    }

    #[inline(always)]
    pub(super) fn complete(&mut self) {
        self.emit(Node::Complete, self.lexer.previous_span);
    }

    /// Passes the name of a basic type, if one stands here.
    pub(super) fn basic_type(&mut self) -> bool {
        let basic = match self.kind() {
            Kind::IntType => Basic::Int,
            Kind::RealType => Basic::Real,
            Kind::BoolType => Basic::Bool,
            _ => return false,
        };
        let span = self.take().span;
        self.emit(Node::Basic(basic), span);
        true
    }

    /// A basic type or the name of a type.
    pub(super) fn simple_type(&mut self) -> Parsed {
        if self.at(Kind::Name) {
            let name = self.take();
            self.emit(Node::TypeName(name.symbol()), name.span);
        } else if !self.basic_type() {
            return Err(self.unexpected("a type"));
        }
        Ok(())
    }

    /// A name that is being declared.
    pub(super) fn declared_name(&mut self) -> Parsed {
        let name = self.expect(Kind::Name)?;
        self.emit(Node::Name(name.symbol()), name.span);
        Ok(())
    }

    pub(super) fn declare(&mut self, role: Role, names: u32) {
        self.emit(Node::Declare { role, names }, self.lexer.previous_span);
    }

    /// The keyword and the name of a subprogram.
    pub(super) fn subprogram_name(&mut self) -> Parsed {
        self.first = self.span();
        self.expect(Kind::Subprogram)?;
        let name = self.expect(Kind::Name)?;
        self.emit(Node::OpenSubprogram(name.symbol()), name.span);
        Ok(())
    }

    /// An array bound's digits: their value, unless the lexer refused them.
    pub(super) fn natural(&mut self) -> Parsed<Option<i64>> {
        if self.eat(Kind::BadLiteral) { Ok(None) } else { Ok(Some(self.expect(Kind::Natural)?.value as i64)) }
    }

    /// A call, from after its name. The parentheses may be missing.
    pub(super) fn call(&mut self, name: Token) -> Parsed {
        self.emit(Node::OpenCall(name.symbol()), name.span);
        let opening = self.span();
        if self.eat(Kind::OpenParen) {
            let mut more = !self.at(Kind::CloseParen);
            while more {
                self.argument()?;
                more = self.eat(Kind::Comma);
            }
            self.close(opening, &[Kind::Comma, Kind::CloseParen])?;
        }
        self.emit(Node::CloseCall, name.span);
        Ok(())
    }

    /// An assignment, from after its target.
    pub(super) fn assignment(&mut self) -> Parsed {
        let operator = self.expect(Kind::Assign)?.span;
        self.emit(Node::Target, operator);
        self.expression()?;
        self.emit(Node::Assign, operator);
        Ok(())
    }

    /// What follows the keyword `read`, `write`, `new` or `delete`, inside any parentheses.
    pub(super) fn keyword_operand(&mut self, keyword: Token) -> Parsed {
        let operand = if keyword.kind == Kind::Write { self.expression()? } else { self.designator()? };
        match keyword.kind {
            Kind::Read => self.emit(Node::Read { operand }, keyword.span),
            Kind::Write => self.emit(Node::Write { operand }, keyword.span),
            Kind::New => self.emit(Node::New { operand }, keyword.span),
            _ => self.emit(Node::Delete { operand }, keyword.span),
        }
        Ok(())
    }

    /// A condition, and the token that must follow it.
    pub(super) fn guard(&mut self, follower: Kind) -> Parsed {
        self.start();
        let condition = self.expression()?;
        self.emit(Node::Guard, condition);
        // Before a stray `=` the condition is only the left half of a comparison.
        if !self.at(Kind::Assign) {
            self.complete();
        }
        self.expect(follower).map(drop)
    }

    #[cold]
    pub(super) fn expected(&self, choices: &[Kind]) -> Box<Problem> {
        let describe = |&kind: &Kind| match kind {
            Kind::Name => "a name".to_owned(),
            Kind::Natural => "a whole number".to_owned(),
            Kind::EndOfText => "the end of the text".to_owned(),
            _ => format!("`{}`", self.lexer.grammar.spelling(kind)),
        };
        let mut error = self.unexpected(&choices.iter().map(describe).collect::<Vec<_>>().join(" or "));
        error.help = error.help.take().or_else(|| self.advice_on_expected(choices));
        error
    }

    #[cold]
    fn unclosed(&self, opening: Span, choices: &[Kind]) -> Box<Problem> {
        let error = self.expected(choices);
        if error.related.is_some() || error.code != Code::Syntax {
            return error;
        }
        Box::new(
            error.related(opening, format!("this {} is still open", quoted(opening.of(self.lexer.text)))),
        )
    }

    /// The error for a current token that cannot continue the program.
    #[cold]
    pub(super) fn unexpected(&self, wanted: &str) -> Box<Problem> {
        let (span, found) = match self.kind() {
            Kind::EndOfText => (self.lexer.previous_span.after(), "the end of the text".to_owned()),
            _ => (self.span(), quoted(self.span().of(self.lexer.text))),
        };
        Box::new(self.with_advice(Problem::new(
            Code::Syntax,
            span,
            format!("expected {wanted}, found {found}"),
        )))
    }

    fn empty(&self) -> Box<Problem> {
        let message = match self.lexer.text {
            "" => "the file is empty",
            _ => "the file is empty but for white space and comments",
        };
        Box::new(Problem::new(Code::EmptyProgram, Span::default(), message))
    }
}
