//! The generator's own picture of a program, which shares nothing with the compiler's.

use std::ops;

/// A program is its globals, its subprograms, its main statements and its end, in that order.
pub(super) enum ProgramPart {
    Globals { types: Vec<TypeExpr>, variables: Vec<VariableDeclaration> },
    Subprogram(Subprogram),
    Statement(Statement),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub stem: &'static str,
    pub number: u32,
}

/// An index into the program's table of types, which starts with the basic ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ModelType(pub usize);

impl ModelType {
    pub const INT: Self = Self(0);
    pub const REAL: Self = Self(1);
    pub const BOOL: Self = Self(2);

    pub fn is_basic(self) -> bool {
        self <= Self::BOOL
    }
}

/// Only a pointer may refer to a later type.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum TypeExpr {
    Int,
    Real,
    Bool,
    Pointer(ModelType),
    Array { low: i64, length: i64, element: ModelType },
    Struct(Vec<ModelType>),
}

#[derive(Clone, Copy)]
pub(super) struct VariableDeclaration {
    pub name: Name,
    pub ty: ModelType,
}

#[derive(Clone, Copy)]
pub(super) struct FormalParameter {
    pub name: Name,
    pub ty: ModelType,
    pub by_reference: bool,
}

pub(super) struct Subprogram {
    pub name: Name,
    pub parameters: Vec<FormalParameter>,
    pub variables: Vec<VariableDeclaration>,
    pub subprograms: Vec<Subprogram>,
    pub body: Vec<Statement>,
}

pub(super) enum Statement {
    Assign(Designator, Expr),
    /// calc's only statement.
    Evaluate(Expr),
    Block(Vec<Statement>),
    If(Vec<Arm>),
    /// minipascal has one case in each.
    Do(Vec<Arm>),
    Call(Name, Vec<Argument>),
    Read(Designator),
    Write(Expr),
    New(Designator),
    Delete(Designator),
}

pub(super) struct Arm {
    pub condition: Expr,
    pub body: Vec<Statement>,
}

pub(super) enum Argument {
    Value(Expr),
    Reference(Designator),
}

#[derive(Clone)]
pub(super) struct Designator {
    pub variable: Name,
    pub selectors: Vec<Selector>,
}

#[derive(Clone)]
pub(super) enum Selector {
    Index(Box<Expr>),
    /// A field by its position in a struct type.
    Field(ModelType, usize),
    Follow,
}

/// Literals are finite and never negative.
#[derive(Clone)]
pub(super) enum Expr {
    Int(i64),
    Real(f64),
    Bool(bool),
    Null,
    Designator(Designator),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Assign(Name, Box<Expr>),
    In(Name),
    Out(Box<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnaryOp {
    Minus,
    Plus,
    Not,
    ToInt,
    ToReal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

impl UnaryOp {
    pub fn of(self, operand: impl Into<Expr>) -> Expr {
        Expr::Unary(self, Box::new(operand.into()))
    }
}

impl BinaryOp {
    pub fn of(self, left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
        Expr::Binary(self, Box::new(left.into()), Box::new(right.into()))
    }
}

impl Statement {
    pub fn assign(target: impl Into<Designator>, value: impl Into<Expr>) -> Self {
        Self::Assign(target.into(), value.into())
    }

    pub fn when(condition: Expr, body: Vec<Self>) -> Self {
        Self::If(vec![Arm { condition, body }])
    }

    /// How many statements these are, with those inside them.
    pub fn count(statements: &[Self]) -> u64 {
        let inside = |statement: &Self| match statement {
            Self::Block(body) => Self::count(body),
            Self::If(cases) | Self::Do(cases) => cases.iter().map(|case| Self::count(&case.body)).sum(),
            _ => 0,
        };
        statements.iter().map(|statement| 1 + inside(statement)).sum()
    }
}

impl Argument {
    pub fn new(designator: Designator, by_reference: bool) -> Self {
        if by_reference { Self::Reference(designator) } else { Self::Value(designator.into()) }
    }
}

impl Subprogram {
    /// A subprogram that declares nothing but its parameters.
    pub fn plain(name: Name, parameters: Vec<FormalParameter>, body: Vec<Statement>) -> Self {
        Self { name, parameters, variables: Vec::new(), subprograms: Vec::new(), body }
    }

    pub fn statement_count(&self) -> u64 {
        Statement::count(&self.body) + self.subprograms.iter().map(Self::statement_count).sum::<u64>()
    }
}

impl Designator {
    pub fn then(mut self, selector: Selector) -> Self {
        self.selectors.push(selector);
        self
    }

    pub fn at(self, index: impl Into<Expr>) -> Self {
        self.then(Selector::Index(Box::new(index.into())))
    }
}

impl From<Name> for Designator {
    fn from(variable: Name) -> Self {
        Self { variable, selectors: Vec::new() }
    }
}

impl From<Designator> for Expr {
    fn from(designator: Designator) -> Self {
        Self::Designator(designator)
    }
}

impl From<Name> for Expr {
    fn from(variable: Name) -> Self {
        Self::Designator(variable.into())
    }
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        match value {
            i64::MIN => Self::from(-i64::MAX) - 1,
            0.. => Self::Int(value),
            _ => UnaryOp::Minus.of(-value),
        }
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        if value.is_sign_negative() { UnaryOp::Minus.of(-value) } else { Self::Real(value) }
    }
}

/// Lets the builder write arithmetic on expressions as arithmetic.
macro_rules! operators {
    ($($trait:ident $method:ident $operator:ident),*) => {$(
        impl<Right: Into<Expr>> ops::$trait<Right> for Expr {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                BinaryOp::$operator.of(self, right)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide, Rem rem Remainder);
