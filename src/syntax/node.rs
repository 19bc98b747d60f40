//! The syntax tree of every language, flattened: parsers hand its nodes to a [`Sink`] one at a time.
//!
//! Expressions and types come in postfix order. Constructs with a list inside come as an opening node, the
//! list, and a closing node.

use super::operators::{ArgumentForm, BasicType, BinaryOp, UnaryOp};
use super::plain::{PlainEnd, PlainStretch};
use super::token::Symbol;
use crate::source::Span;

/// What a parser feeds: the translator, or the builder of a tree to show.
pub(crate) trait Sink {
    /// Takes the next node. The span is that of its own token, unless the node says otherwise.
    fn node(&mut self, node: Node, span: Span);

    /// Offers to take a plain stretch without nodes. By default a sink takes nothing of it.
    fn plain_stretch(&mut self, _stretch: &mut PlainStretch) -> PlainEnd {
        PlainEnd::BeforeOperand
    }
}

/// Lets every sink whose speed does not matter share one copy of the parsers.
impl Sink for &mut (dyn Sink + '_) {
    fn node(&mut self, node: Node, span: Span) {
        (**self).node(node, span);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Node {
    Int(i64),
    Real(f64),
    Bool(bool),
    Null,
    BadLiteral,
    /// An operand that the sink has already taken, in a plain stretch.
    Plain(BasicType),
    /// The target of an assignment that the sink has already taken, in a plain stretch.
    PlainTarget(Symbol),
    /// An array whose index the sink has already opened, in a plain stretch.
    PlainArray(Symbol),
    /// A name used for its value: short for `Variable`, `Value`.
    Load(Symbol),
    /// The name that starts a designator.
    Variable(Symbol),
    /// A `[`, before its index.
    OpenIndex,
    Index {
        index: Span,
    },
    Field {
        name: Symbol,
        name_span: Span,
    },
    Follow,
    /// The designator before it is used for its value. The span is that of its last token.
    Value,
    Unary(UnaryOp),
    /// Between the operands of a binary operator.
    Infix(BinaryOp),
    Binary(BinaryOp),

    /// The first token of a simple statement or of a condition.
    Start,
    /// The first token of the last statement that a plain stretch began.
    Started,
    /// A declaration, condition or simple statement ended, so its errors are listed even if a syntax error follows.
    Complete,
    /// Between the designator and the value of an assignment statement.
    Target,
    /// After a designator and a value. In calc this and the next two are expressions.
    Assign,
    Read {
        operand: Span,
    },
    Write {
        operand: Span,
    },
    New {
        operand: Span,
    },
    Delete {
        operand: Span,
    },
    /// The end of an expression statement.
    Discard,
    OpenCall(Symbol),
    /// The span is the whole argument's.
    Argument(ArgumentForm),
    CloseCall,

    OpenBlock,
    CloseBlock,
    /// An `if`, or a loop that repeats until no guard holds. Each case is a guard and a statement.
    OpenCases {
        repeat: bool,
    },
    /// After a condition. The span is the whole condition's.
    Guard,
    /// Between two cases. An `else` is a case without a guard.
    NextCase,
    CloseCases,

    /// One of the names that the next `Declare` declares.
    Name(Symbol),
    /// After a type and so many names.
    Declare {
        role: Declared,
        names: u32,
    },
    Basic(BasicType),
    TypeName(Symbol),
    /// Before the base of a pointer type.
    OpenPointer,
    Pointer,
    /// After the element type. There are no bounds if the lexer refused one of them.
    Array(Option<Bounds>),
    OpenStruct,
    CloseStruct,
    OpenTypes,
    CloseTypes,
    /// A subprogram's name. Its parameters, sections and body follow, and `CloseBody` ends it.
    OpenSubprogram(Symbol),
    /// The statements of a subprogram or of the program.
    OpenBody,
    CloseBody,
}

/// What a declaration declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declared {
    Type,
    Variable,
    Field,
    ValueParameter,
    ReferenceParameter,
}

/// The least and greatest index of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub low: i64,
    pub high: i64,
    /// The lower bound, where the language writes one; it must then not exceed the upper one.
    pub low_span: Option<Span>,
}
