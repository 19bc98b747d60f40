//! Tokens and the syntax tree as text, for people who study the translation.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use super::grammar::Grammar;
use super::lexer::Lexer;
use super::node::{Declared, Node, Sink};
use super::token::TokenKind;
use crate::source::{Files, Locator, Mistakes, Places, Span, escaped};

/// Deeper nodes show their depth as a number, so that the text stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenClass {
    Identifier,
    Keyword,
    Integer,
    Real,
    String,
    Operator,
    Punctuation,
    Invalid,
}

impl TokenClass {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Identifier => "identifier",
            Self::Keyword => "keyword",
            Self::Integer => "integer",
            Self::Real => "real",
            Self::String => "string",
            Self::Operator => "operator",
            Self::Punctuation => "punctuation",
            Self::Invalid => "invalid",
        }
    }
}

fn class_of(kind: TokenKind, word: &str) -> TokenClass {
    match kind {
        TokenKind::Name => TokenClass::Identifier,
        TokenKind::Natural => TokenClass::Integer,
        TokenKind::Real => TokenClass::Real,
        TokenKind::BadLiteral => TokenClass::Invalid,
        _ if word.starts_with(char::is_alphabetic) => TokenClass::Keyword,
        _ if kind.is_operator() => TokenClass::Operator,
        _ => TokenClass::Punctuation,
    }
}

pub(crate) fn classified_tokens(text: &str, grammar: &'static Grammar) -> Vec<(Span, TokenClass)> {
    let (mut lexer, mut tokens) = (Lexer::new(text, grammar, 0, 1), Vec::new());
    while lexer.token().kind != TokenKind::EndOfText {
        tokens.push((lexer.token().span, class_of(lexer.token().kind, lexer.token().span.of(text))));
        lexer.advance();
    }
    tokens
}

/// Writes each token's position, class and text, and gives the lexical errors.
pub(crate) fn write_tokens(mut lexer: Lexer, out: &mut dyn Write) -> io::Result<Mistakes> {
    let text = lexer.text;
    let mut locator = Locator::new(text);
    while lexer.token().kind != TokenKind::EndOfText {
        let (kind, word) = (lexer.token().kind, lexer.token().span.of(text));
        let class = class_of(kind, word).name();
        let position = locator.locate(lexer.token().span.start).to_string();
        writeln!(out, "{position:<9} {class:<11} {}", escaped(word))?;
        if lexer.grammar.ends_at_dot
            && (lexer.previous().kind, kind) == (TokenKind::CloseBlock, TokenKind::Dot)
        {
            break;
        }
        lexer.advance();
    }
    Ok(lexer.finish().mistakes)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeFormat {
    Indented,
    /// For Graphviz.
    Dot,
}

#[derive(Debug)]
pub(super) struct Branch {
    label: Cow<'static, str>,
    pub span: Span,
    /// Whether the text of the span follows the label.
    quotes_span: bool,
    /// A range of [`Tree::children`].
    children: Range<usize>,
}

/// Gathers a parser's nodes into a tree.
#[derive(Debug)]
pub(crate) struct Tree {
    branches: Vec<Branch>,
    children: Vec<usize>,
    /// The branches that have no parent yet.
    loose: Vec<usize>,
    /// The branches whose lists are not closed, each with the place in `loose` of its first child.
    open: Vec<(Branch, usize)>,
}

impl Default for Tree {
    fn default() -> Self {
        let mut tree = Self::empty();
        tree.open(plain("program", Span::default()));
        tree
    }
}

pub(super) fn plain(label: impl Into<Cow<'static, str>>, span: Span) -> Branch {
    Branch { label: label.into(), span, quotes_span: false, children: 0..0 }
}

pub(super) fn quoting(label: &'static str, span: Span) -> Branch {
    Branch { quotes_span: true, ..plain(label, span) }
}

impl Sink for Tree {
    fn node(&mut self, node: Node, span: Span) {
        match node {
            Node::Int(_) => self.add(quoting("integer", span), 0),
            Node::Real(_) => self.add(quoting("real", span), 0),
            Node::Bool(_) | Node::Null | Node::BadLiteral => self.add(quoting("constant", span), 0),
            Node::Load(_) | Node::Variable(_) | Node::Name(_) => self.add(quoting("name", span), 0),
            Node::Basic(_) | Node::TypeName(_) => self.add(quoting("type", span), 0),
            Node::Index { .. } => self.add(plain("index", span), 2),
            Node::Field { name_span, .. } => self.add(quoting("field", name_span), 1),
            Node::Follow => self.add(plain("follow", span), 1),
            Node::Unary(_) => self.add(quoting("unary", span), 1),
            Node::Binary(_) => self.add(quoting("binary", span), 2),
            Node::Assign => self.add(plain("assign", span), 2),
            Node::Read { .. } => self.add(plain("read", span), 1),
            Node::Write { .. } => self.add(plain("write", span), 1),
            Node::New { .. } => self.add(plain("new", span), 1),
            Node::Delete { .. } => self.add(plain("delete", span), 1),
            Node::Guard => self.add(plain("condition", span), 1),
            Node::Pointer => self.add(plain("pointer", span), 1),
            Node::Array(bounds) => {
                let bounds =
                    bounds.map_or(String::new(), |bounds| format!(" {}..{}", bounds.low, bounds.high));
                self.add(plain(format!("array{bounds}"), span), 1);
            }
            Node::Declare { role, names } => {
                let label = match role {
                    Declared::Type => "type declaration",
                    Declared::Variable => "variable declaration",
                    Declared::Field => "field declaration",
                    Declared::ValueParameter => "value parameter",
                    Declared::ReferenceParameter => "reference parameter",
                };
                let children = names as usize + 1;
                let first = self.branches[self.loose[self.loose.len() - children]].span;
                self.add(plain(label, first), children);
            }
            Node::OpenCall(_) => self.open(quoting("call", span)),
            Node::OpenSubprogram(_) => self.open(quoting("subprogram", span)),
            Node::OpenBody => self.open(plain("body", span)),
            Node::OpenBlock => self.open(plain("block", span)),
            Node::OpenStruct => self.open(plain("struct", span)),
            Node::OpenCases { .. } => {
                self.open(quoting("statement", span));
                self.open(plain("case", span));
            }
            Node::NextCase => {
                self.close();
                self.open(plain("case", span));
            }
            Node::CloseCall | Node::CloseBlock | Node::CloseStruct => self.close(),
            // A case ends with its statement, and a body with its subprogram or the program.
            Node::CloseCases | Node::CloseBody => (0..2).for_each(|_| self.close()),
            Node::Plain(_) | Node::PlainTarget(_) | Node::PlainArray(_) | Node::Started => {
                unreachable!("a tree takes no plain stretch")
            }
            Node::OpenIndex | Node::Value | Node::Infix(_) | Node::Argument(_) | Node::Target => {}
            Node::Start | Node::Complete | Node::Discard => {}
            Node::OpenPointer | Node::OpenTypes | Node::CloseTypes => {}
        }
    }
}

impl Tree {
    pub(super) fn empty() -> Self {
        Self { branches: Vec::new(), children: Vec::new(), loose: Vec::new(), open: Vec::new() }
    }

    /// Adds a branch over the last `count` loose ones.
    pub(super) fn add(&mut self, branch: Branch, count: usize) {
        let first = self.children.len();
        self.children.extend(self.loose.drain(self.loose.len() - count..));
        self.loose.push(self.branches.len());
        self.branches.push(Branch { children: first..self.children.len(), ..branch });
    }

    pub(super) fn open(&mut self, branch: Branch) {
        self.open.push((branch, self.loose.len()));
    }

    pub(super) fn close(&mut self) {
        let (branch, first) = self.open.pop().expect("parsers close only what they opened");
        self.add(branch, self.loose.len() - first);
    }

    /// Writes the tree of a whole program.
    pub fn write(&self, files: &Files, format: TreeFormat, out: &mut dyn Write) -> io::Result<()> {
        let mut places = Places::new(files);
        if format == TreeFormat::Dot {
            writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=box, fontname=monospace];")?;
        }
        let mut ahead: Vec<(usize, usize)> = self.loose.iter().map(|&root| (root, 0)).collect();
        while let Some((id, depth)) = ahead.pop() {
            let branch = &self.branches[id];
            let children = &self.children[branch.children.clone()];
            ahead.extend(children.iter().rev().map(|&child| (child, depth + 1)));
            let mut label = branch.label.to_string();
            if branch.quotes_span {
                label = format!("{label} {}", escaped(files.text(branch.span)));
            }
            if format == TreeFormat::Dot {
                writeln!(out, "  n{id} [label=\"{}\"];", label.replace('\\', "\\\\").replace('"', "\\\""))?;
                children.iter().try_for_each(|child| writeln!(out, "  n{id} -> n{child};"))?;
            } else {
                let position = places.label(branch.span.start);
                let indent = 2 * depth.min(DEEPEST_INDENT);
                let deep = if depth > DEEPEST_INDENT { format!("[depth {depth}] ") } else { String::new() };
                writeln!(out, "{:indent$}{deep}{label}  @{position}", "")?;
            }
        }
        if format == TreeFormat::Dot { writeln!(out, "}}") } else { Ok(()) }
    }
}
