//! Turns a parser's nodes into constructs, keeping on stacks what a recursive parser would keep in its variables.

use super::constructs::calls::OpenCall;
use super::constructs::designators::{self, Designator};
use super::constructs::type_expressions::{self, TypeSection};
use super::constructs::{declarations, operators, plain, statements};
use super::context::Context;
use super::parts::{Field, Parameter, TypeId};
use crate::pcode::Op;
use crate::source::Span;
use crate::syntax::{
    ArgumentForm, BinaryOp, Declared, Node, ParseEnding, PlainEnd, PlainStretch, Sink, Symbol,
};

pub(super) struct Translator<'a> {
    context: Context<'a>,
    /// The type of each value that the code so far leaves on the machine's stack, or else of each type expression.
    types: Vec<TypeId>,
    /// The designators that are not used yet.
    designators: Vec<Designator>,
    /// Calls are statements, so they never nest.
    call: Option<OpenCall>,
    /// The names that await their type.
    names: Vec<(Symbol, Span)>,
    /// The fields of the open structs, and where those of each start.
    fields: Vec<Field>,
    structs: Vec<usize>,
    open_pointers: usize,
    section: Option<TypeSection>,
}

impl<'a> Translator<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let (types, designators, names, fields, structs) = Default::default();
        Self {
            context,
            types,
            designators,
            call: None,
            names,
            fields,
            structs,
            open_pointers: 0,
            section: None,
        }
    }

    pub fn context(&self) -> &Context<'a> {
        &self.context
    }

    /// The type of the designator that the next suffix applies to.
    pub fn designator_type(&self) -> Option<TypeId> {
        Some(self.designators.last()?.ty)
    }

    pub fn type_section(&self) -> Option<&TypeSection> {
        self.section.as_ref()
    }

    /// A translator for the simple statements from an offset on.
    pub fn fork(&self, offset: u32) -> Self {
        Self::new(self.context.fork(offset))
    }

    pub fn append(&mut self, fork: Self) {
        self.context.code.append(fork.context.code);
    }

    pub fn finish(mut self, ending: &ParseEnding) -> Context<'a> {
        match ending {
            ParseEnding::Complete => declarations::finish_program(&mut self.context),
            _ => declarations::abandon_program(&mut self.context),
        }
        self.context
    }

    #[inline(always)]
    fn pop_type(&mut self) -> TypeId {
        self.types.pop().expect("operands come before their operator")
    }

    #[inline(always)]
    fn pop_designator(&mut self) -> Designator {
        self.designators.pop().expect("a designator comes before its use")
    }

    /// Pushes what a construct gives.
    #[inline(always)]
    fn push_type(&mut self, construct: impl FnOnce(&mut Context<'a>) -> TypeId) {
        let ty = construct(&mut self.context);
        self.types.push(ty);
    }

    /// Replaces the top type by what a construct makes of it.
    #[inline(always)]
    fn map_type(&mut self, construct: impl FnOnce(&mut Context<'a>, TypeId) -> TypeId) {
        let top = self.types.last_mut().expect("operands come before their operator");
        *top = construct(&mut self.context, *top);
    }

    /// Replaces the top designator by what a construct makes of it.
    #[inline(always)]
    fn map_designator(&mut self, construct: impl FnOnce(&mut Context<'a>, Designator) -> Designator) {
        let top = self.designators.last_mut().expect("a designator comes before its use");
        *top = construct(&mut self.context, *top);
    }

    /// Pushes the value of an assignment, a read or a write, if the language's effects yield one.
    #[inline(always)]
    fn effect(&mut self, construct: impl FnOnce(&mut Context<'a>) -> TypeId) {
        let ty = construct(&mut self.context);
        if self.context.rules.effects_yield {
            self.types.push(ty);
        }
    }

    #[inline(always)]
    fn constant(&mut self, value: i64, ty: TypeId, span: Span) {
        self.context.code.op_with(Op::PushInt, value, span);
        self.types.push(ty);
    }

    #[inline(always)]
    fn binary(&mut self, op: BinaryOp, span: Span) {
        let [.., left, right] = &mut self.types[..] else {
            unreachable!("operands come before their operator")
        };
        *left = operators::binary(&mut self.context, op, *left, *right, span);
        self.types.pop();
    }

    fn variable(&mut self, name: Symbol, span: Span) {
        let designator = designators::variable(&mut self.context, name, span);
        self.designators.push(designator);
    }

    fn assign(&mut self, operator: Span) {
        let (value, target) = (self.pop_type(), self.pop_designator());
        self.effect(|context| statements::assign(context, target, value, operator));
    }

    fn argument(&mut self, form: ArgumentForm, span: Span) {
        const ORDER: &str = "an argument comes after its call opens, and after its own parts";
        let (call, context) = (self.call.as_mut().expect(ORDER), &mut self.context);
        match form {
            ArgumentForm::Designator => {
                call.pass_designator(context, self.designators.pop().expect(ORDER), span)
            }
            ArgumentForm::Value => call.pass_value(context, self.types.pop().expect(ORDER), span),
        }
    }

    fn type_name(&mut self, name: Symbol, span: Span) {
        let ty = match &mut self.section {
            Some(section) if self.open_pointers > 0 => {
                section.named_behind_pointer(&mut self.context, name, span)
            }
            _ => type_expressions::named(&mut self.context, name, span),
        };
        self.types.push(ty);
    }

    fn close_struct(&mut self, span: Span) {
        let first = self.structs.pop().expect("a struct opens before it closes");
        self.types.push(type_expressions::structure(&mut self.context, &self.fields[first..], span));
        self.fields.truncate(first);
    }

    fn declare(&mut self, role: Declared, names: u32) {
        let (ty, first) = (self.pop_type(), self.names.len() - names as usize);
        let context = &mut self.context;
        for &(name, span) in &self.names[first..] {
            match role {
                Declared::Field => self.fields.push(Field { name, span, ty, offset: 0 }),
                Declared::Type => declarations::declare_type(context, name, span, ty),
                Declared::Variable => declarations::declare_variable(context, name, span, ty),
                Declared::ValueParameter | Declared::ReferenceParameter => {
                    let by_reference = role == Declared::ReferenceParameter;
                    declarations::declare_parameter(context, name, Parameter { span, ty, by_reference });
                }
            }
        }
        self.names.truncate(first);
    }
}

impl Sink for Translator<'_> {
    #[inline(always)]
    fn plain_stretch(&mut self, stretch: &mut PlainStretch) -> PlainEnd {
        plain::translate(&mut self.context, stretch)
    }

    // Parsers name the node at each call, so once this is inlined no dispatch is left. Without
    // optimisation it would only copy the whole match to each of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, node: Node, span: Span) {
        let context = &mut self.context;
        match node {
            Node::Int(value) => self.constant(value, TypeId::INT, span),
            Node::Bool(value) => self.constant(value.into(), TypeId::BOOL, span),
            Node::Null => self.constant(0, TypeId::NULL, span),
            Node::Plain(basic) => self.types.push(TypeId::of_basic(basic)),
            Node::PlainTarget(name) => self.designators.push(designators::plain_target(context, name, span)),
            Node::PlainArray(name) => self.designators.push(designators::plain_array(context, name, span)),
            Node::BadLiteral => self.types.push(TypeId::ERROR),
            Node::Real(value) => {
                context.code.real(value, span);
                self.types.push(TypeId::REAL);
            }
            Node::Load(name) => self.types.push(designators::variable_value(context, name, span)),
            Node::Variable(name) => self.variable(name, span),
            Node::OpenIndex => self.map_designator(designators::addressed),
            Node::Index { index } => {
                let ty = self.pop_type();
                self.map_designator(|context, array| designators::element(context, array, ty, index, span));
            }
            Node::Field { name, name_span } => {
                self.map_designator(|context, whole| {
                    designators::field(context, whole, name, name_span, span)
                });
            }
            Node::Follow => {
                self.map_designator(|context, pointer| designators::follow(context, pointer, span))
            }
            Node::Value => {
                let designator = self.pop_designator();
                self.push_type(|context| designators::value(context, designator));
            }
            Node::Unary(op) => self.map_type(|context, operand| operators::unary(context, op, operand, span)),
            Node::Infix(op) => operators::between_operands(context, op, span),
            Node::Binary(op) => self.binary(op, span),

            Node::Start => context.start_statement(span),
            Node::Started => context.set_statement(span),
            Node::Complete => context.errors.confirm(),
            Node::Target => {
                let target = self.designators.last_mut().expect("a designator comes before its use");
                statements::prepare_target(context, target);
            }
            Node::Assign => self.assign(span),
            Node::Read { operand } => {
                let target = self.pop_designator();
                self.effect(|context| statements::read(context, target, operand, span));
            }
            Node::Write { operand } => {
                let value = self.pop_type();
                self.effect(|context| statements::write(context, value, operand, span));
            }
            Node::New { operand } => {
                let pointer = self.pop_designator();
                statements::allocate(&mut self.context, pointer, operand, span);
            }
            Node::Delete { operand } => {
                let pointer = self.pop_designator();
                statements::delete(&mut self.context, pointer, operand, span);
            }
            Node::Discard => {
                self.types.pop();
                statements::discard(context, span);
            }
            Node::OpenCall(name) => self.call = Some(OpenCall::new(context, name, span)),
            Node::Argument(form) => self.argument(form, span),
            Node::CloseCall => self.call.take().expect("the call was opened").close(context),

            Node::OpenBlock | Node::CloseBlock => {}
            Node::OpenCases { repeat } => context.control.open_cases(&mut context.code, repeat),
            Node::Guard => {
                let ty = self.pop_type();
                statements::guard(&mut self.context, ty, span);
            }
            Node::NextCase => context.control.next_case(&mut context.code, span),
            Node::CloseCases => context.control.close_cases(&mut context.code, span),

            Node::Name(name) => self.names.push((name, span)),
            Node::Declare { role, names } => self.declare(role, names),
            Node::Basic(basic) => self.types.push(TypeId::of_basic(basic)),
            Node::TypeName(name) => self.type_name(name, span),
            Node::OpenPointer => self.open_pointers += 1,
            Node::Pointer => {
                self.open_pointers -= 1;
                self.map_type(|context, base| type_expressions::pointer(context, base, span));
            }
            Node::Array(bounds) => {
                self.map_type(|context, element| type_expressions::array(context, bounds, element, span))
            }
            Node::OpenStruct => self.structs.push(self.fields.len()),
            Node::CloseStruct => self.close_struct(span),
            Node::OpenTypes => self.section = Some(TypeSection::open(context)),
            Node::CloseTypes => self.section.take().expect("the section was opened").close(context),
            Node::OpenSubprogram(name) => declarations::open_subprogram(context, name, span),
            Node::OpenBody => declarations::open_body(context),
            Node::CloseBody => declarations::close_body(context, span),
        }
    }
}
