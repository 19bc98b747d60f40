//! The state of a translation, and what each node does to it.
//!
//! Its stacks mirror the machine's: one holds the type of each value that the code so far leaves, and one
//! the designators that are not used yet. After an error it goes on emitting, and the code is thrown away.

use std::cell::Cell;

use super::calls::{Call, Signatures};
use super::control::Control;
use super::declarations::{Frame, Unfinished};
use super::emitter::Emitter;
use super::messages::SUGGESTION_BUDGET;
use super::places::Place;
use super::relations::Relations;
use super::rules::Rules;
use super::scopes::{Declaration, Scopes};
use super::types::{TypeId, Types};
use super::widening::Helpers;
use crate::Language;
use crate::pcode::{Address, Module, Op, Procedure};
use crate::source::{Code, Locator, Problem, Problems, Source, Span};
use crate::syntax::{Node, Sink};

pub(super) struct Translator<'a> {
    pub text: &'a str,
    pub language: Language,
    pub rules: &'static Rules,

    pub types: Types,
    pub relations: Relations,
    pub scopes: Scopes,
    pub unfinished: Unfinished,
    /// The innermost procedure, and those that enclose it.
    pub frame: Frame,
    pub outer_frames: Vec<Frame>,
    pub signatures: Signatures,

    pub values: Vec<TypeId>,
    pub places: Vec<Place>,
    pub control: Control,
    pub call: Call,
    /// The first token of the current statement or condition.
    pub statement: Span,

    pub code: Emitter<'a>,
    pub procedures: Vec<Procedure>,
    pub texts: Vec<String>,
    pub helpers: Helpers,
    /// The scopes that have ended, unless the code is stripped.
    pub ended_scopes: Vec<EndedScope>,

    /// The errors of what is complete.
    pub problems: Problems,
    /// The errors that a syntax error would still hide.
    pub pending: Problems,
    /// How many more names may be compared in search of a suggestion.
    pub suggestion_budget: Cell<usize>,
}

pub(super) struct EndedScope {
    pub procedure: u32,
    /// The main program has none.
    pub name: Option<Span>,
    pub declarations: Vec<Declaration>,
}

impl<'a> Translator<'a> {
    pub fn new(text: &'a str, language: Language, max_errors: usize, locator: Option<Locator<'a>>) -> Self {
        Self {
            text,
            language,
            rules: Rules::of(language),
            types: Types::default(),
            relations: Relations::default(),
            scopes: Scopes::default(),
            unfinished: Unfinished::default(),
            frame: Frame::default(),
            outer_frames: Vec::new(),
            signatures: Signatures::default(),
            values: Vec::new(),
            places: Vec::new(),
            control: Control::default(),
            call: Call::default(),
            statement: Span::default(),
            code: Emitter::new(locator),
            procedures: vec![Procedure::default()],
            texts: Vec::new(),
            helpers: Helpers::default(),
            ended_scopes: Vec::new(),
            problems: Problems::new(max_errors),
            pending: Problems::new(max_errors),
            suggestion_budget: Cell::new(SUGGESTION_BUDGET),
        }
    }

    /// A translator for later statements of a main program whose variables all have basic types.
    pub fn fork(&self) -> Self {
        Self {
            scopes: self.scopes.clone(),
            code: self.code.fork(),
            ..Self::new(self.text, self.language, 1, None)
        }
    }

    /// Ends the translation of a program that has no syntax error.
    pub fn finish(&mut self) {
        self.emit_helpers();
        if self.code.size() > Address::MAX as usize {
            let message = "the program is too large: its P-code must be under 4 GiB";
            self.pending.push(Problem::new(Code::TooLarge, self.statement, message));
        }
        self.problems.take_from(&mut self.pending);
    }

    pub fn into_module(self, source: &Source) -> Module {
        let names = (!self.code.is_stripped()).then(|| self.debug_names(source));
        let (code, positions) = self.code.finish();
        let debug = names.zip(positions).map(|(mut debug, positions)| {
            debug.positions = positions;
            debug
        });
        Module { code: code.into(), procedures: self.procedures, texts: self.texts, debug }
    }

    /// Reports an error, and words it only if it will be shown.
    #[cold]
    pub fn report(&mut self, span: Span, problem: impl FnOnce(&Self) -> Problem) {
        if self.pending.admit(span) {
            let problem = problem(self);
            self.pending.push(problem);
        }
    }

    /// Takes the type of the top value, which from here on is really on the machine's stack.
    #[inline(always)]
    pub fn pop_value(&mut self) -> TypeId {
        self.settle_test();
        self.pop_type()
    }

    /// Takes the type of the top value, which may still be a test.
    #[inline(always)]
    pub fn pop_type(&mut self) -> TypeId {
        self.values.pop().expect("operands come before their operator")
    }

    #[inline(always)]
    fn constant(&mut self, value: i64, ty: TypeId, span: Span) {
        self.code.op_with(Op::PushInt, value, span);
        self.values.push(ty);
    }
}

impl Sink for Translator<'_> {
    // Parsers name the node at each call, so once this is inlined no dispatch is left. Without
    // optimisation it would only copy the whole match to each of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, node: Node, span: Span) {
        match node {
            Node::Int(value) => self.constant(value, TypeId::INT, span),
            Node::Bool(value) => self.constant(value.into(), TypeId::BOOL, span),
            Node::Null => self.constant(0, TypeId::NULL, span),
            Node::BadLiteral => self.values.push(TypeId::ERROR),
            Node::Real(value) => {
                self.code.real(value, span);
                self.values.push(TypeId::REAL);
            }
            Node::Load(name) => self.load_variable(name, span),
            Node::Variable(name) => self.variable(name, span),
            Node::OpenIndex => self.push_top_address(),
            Node::Index { index } => self.index(index, span),
            Node::Field { name, name_span } => self.field(name, name_span, span),
            Node::Follow => self.follow(span),
            Node::Value => self.value(),
            Node::Unary(op) => self.unary(op, span),
            Node::Infix(op) => self.infix(op, span),
            Node::Binary(op) => self.binary(op, span),

            Node::Start => {
                self.statement = span;
                self.code.start_statement();
            }
            Node::Complete if self.pending.is_empty() => {}
            Node::Complete => self.problems.take_from(&mut self.pending),
            Node::Target => self.target(),
            Node::Assign => self.assign(span),
            Node::Read { operand } => self.read(operand, span),
            Node::Write { operand } => self.write(operand, span),
            Node::New { operand } => self.allocate(operand, span),
            Node::Delete { operand } => self.delete(operand, span),
            Node::Discard => {
                self.pop_value();
                self.code.op(Op::Pop, span);
            }
            Node::OpenCall(name) => self.open_call(name, span),
            Node::Argument { designator } => self.argument(designator, span),
            Node::CloseCall => self.close_call(span),

            Node::OpenBlock | Node::CloseBlock => {}
            Node::OpenCases { repeat } => self.open_cases(repeat),
            Node::Guard => self.guard(span),
            Node::NextCase => self.next_case(span),
            Node::CloseCases => self.close_cases(span),

            Node::Name(name) => self.unfinished.name(name, span),
            Node::Declare { role, names } => self.declare(role, names),
            Node::Basic(basic) => self.unfinished.basic(basic),
            Node::TypeName(name) => self.type_name(name, span),
            Node::OpenPointer => self.unfinished.open_pointer(),
            Node::Pointer => self.pointer_type(span),
            Node::Array(bounds) => self.array_type(bounds, span),
            Node::OpenStruct => self.unfinished.open_struct(),
            Node::CloseStruct => self.struct_type(span),
            Node::OpenTypes => self.open_types(),
            Node::CloseTypes => self.close_types(),
            Node::OpenSubprogram(name) => self.open_subprogram(name, span),
            Node::OpenBody => self.open_body(),
            Node::CloseBody => self.close_body(span),
        }
    }
}
