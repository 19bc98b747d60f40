//! Pascal's tokens and syntax tree as text, for people who study the translation.

use std::io::{self, Write};

use super::Reader;
use super::ast::*;
use super::token::TokenKind;
use crate::source::{Places, Span, escaped};
use crate::syntax::show::{Branch, TokenClass, Tree, plain, quoting};

/// The tokens of the main source and of what it includes. The lexical errors stay in the reader.
pub(crate) fn classified_tokens(reader: &mut Reader) -> Vec<(Span, TokenClass)> {
    let (mut scanner, mut tokens) = (reader.scan_main(), Vec::new());
    while scanner.token.kind != TokenKind::EndOfText {
        let class = match (scanner.token.kind, scanner.literal) {
            (TokenKind::Name, _) => TokenClass::Identifier,
            (TokenKind::Literal, ExpressionKind::Integer(_) | ExpressionKind::Unsigned(_)) => {
                TokenClass::Integer
            }
            (TokenKind::Literal, ExpressionKind::Real(_)) => TokenClass::Real,
            (TokenKind::Literal, ExpressionKind::String(_)) => TokenClass::String,
            (TokenKind::Literal | TokenKind::Foreign, _) => TokenClass::Invalid,
            (kind, _) if kind.is_keyword() => TokenClass::Keyword,
            (kind, _) if ["(", ")", "[", "]", ".", "..", ",", ":", ";"].contains(&kind.spelling()) => {
                TokenClass::Punctuation
            }
            _ => TokenClass::Operator,
        };
        tokens.push((scanner.token.span, class));
        if (scanner.previous.kind, scanner.token.kind) == (TokenKind::End, TokenKind::Dot) {
            break;
        }
        scanner.advance();
    }
    tokens
}

/// Writes each token's position, class and text.
pub(crate) fn write_tokens(reader: &mut Reader, out: &mut dyn Write) -> io::Result<()> {
    let tokens = classified_tokens(reader);
    let mut places = Places::new(&reader.files);
    tokens.into_iter().try_for_each(|(span, class)| {
        writeln!(
            out,
            "{:<9} {:<11} {}",
            places.label(span.start),
            class.name(),
            escaped(reader.files.text(span))
        )
    })
}

pub(crate) fn tree_of(module: &Module) -> Tree {
    let mut builder = Builder(Tree::empty());
    let heading = |label| module.name.map_or(plain(label, Span::default()), |name| quoting(label, name.span));
    match module.kind {
        ModuleKind::Program(program) => builder.branch(heading("program"), |it| {
            it.names("file", program.parameters);
            it.uses(program.uses);
            it.block(&program.block);
        }),
        ModuleKind::Unit(unit) => builder.branch(heading("unit"), |it| {
            for (label, part) in [("interface", unit.interface), ("implementation", unit.implementation)] {
                it.branch(plain(label, heading(label).span), |it| {
                    it.uses(part.uses);
                    it.declarations(part.declarations);
                });
            }
            for (label, statements) in
                [("initialization", unit.initialization), ("finalization", unit.finalization)]
            {
                if let Some(first) = statements.first() {
                    it.branch(plain(label, first.span), |it| it.statements(statements));
                }
            }
        }),
    }
    builder.0
}

struct Builder(Tree);

impl Builder {
    fn branch(&mut self, branch: Branch, children: impl FnOnce(&mut Self)) {
        self.0.open(branch);
        children(self);
        self.0.close();
    }

    fn leaf(&mut self, label: &'static str, span: Span) {
        self.0.add(quoting(label, span), 0);
    }

    fn names(&mut self, label: &'static str, names: &[Name]) {
        names.iter().for_each(|name| self.leaf(label, name.span));
    }

    fn uses(&mut self, units: &[UsedUnit]) {
        units.iter().for_each(|unit| self.leaf("uses", unit.name.span));
    }

    fn block(&mut self, block: &Block) {
        self.declarations(block.declarations);
        self.branch(plain("body", block.begin), |it| it.statements(block.statements));
    }

    fn declarations(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match *declaration {
                Declaration::Labels(labels) => self.names("label", labels),
                Declaration::Constants(constants) => {
                    for ConstantDeclaration { name, ty, value } in constants {
                        self.declaration("constant declaration", &[*name], *ty, Some(value));
                    }
                }
                Declaration::Types(types) => {
                    for TypeDeclaration { name, ty, .. } in types {
                        self.declaration("type declaration", &[*name], Some(ty), None);
                    }
                }
                Declaration::Variables(variables) => {
                    for VariableDeclaration { names, ty, value } in variables {
                        self.declaration("variable declaration", names, Some(ty), *value);
                    }
                }
                Declaration::Routine(routine) => self.routine(routine),
            }
        }
    }

    fn declaration(
        &mut self,
        label: &'static str,
        names: &[Name],
        ty: Option<&Type>,
        value: Option<&Expression>,
    ) {
        self.branch(plain(label, names[0].span), |it| {
            it.names("name", names);
            ty.into_iter().for_each(|ty| it.ty(ty));
            it.expressions(value);
        });
    }

    fn routine(&mut self, routine: &Routine) {
        let label = if routine.signature.is_function { "function" } else { "procedure" };
        self.branch(quoting(label, routine.name.span), |it| {
            it.signature(&routine.signature);
            match &routine.body {
                RoutineBody::Block(block) => it.block(block),
                RoutineBody::Forward | RoutineBody::External(_) => {
                    it.0.add(plain("forward", routine.span), 0)
                }
            }
        });
    }

    fn signature(&mut self, signature: &Signature) {
        for group in signature.parameters.unwrap_or_default() {
            let label = match group.passing {
                Passing::Value => "value parameter",
                Passing::Var => "var parameter",
                Passing::Const => "const parameter",
                Passing::Out => "out parameter",
            };
            self.declaration(label, group.names, group.ty, group.default);
        }
        if let Some(result) = signature.result {
            self.branch(plain("result", result.span), |it| it.ty(result));
        }
    }

    fn ty(&mut self, ty: &Type) {
        let labelled =
            |label: &str| plain(format!("{}{label}", if ty.is_packed { "packed " } else { "" }), ty.span);
        match ty.kind {
            TypeKind::Named { .. }
            | TypeKind::String(None)
            | TypeKind::ArrayOfConst
            | TypeKind::File(None)
            | TypeKind::Error => {
                self.leaf("type", ty.span);
            }
            TypeKind::String(capacity) => self.branch(labelled("string"), |it| it.expressions(capacity)),
            TypeKind::Enumeration(values) => self.branch(labelled("enumeration"), |it| {
                for value in values {
                    it.branch(quoting("name", value.name.span), |it| it.expressions(value.value));
                }
            }),
            TypeKind::Subrange { low, high } => {
                self.branch(labelled("subrange"), |it| it.expressions([low, high]))
            }
            TypeKind::Pointer(base) => self.branch(labelled("pointer"), |it| it.ty(base)),
            TypeKind::Array { indexes, element } => {
                self.branch(labelled("array"), |it| {
                    indexes.iter().chain([element]).for_each(|part| it.ty(part))
                });
            }
            TypeKind::DynamicArray(element) => self.branch(labelled("dynamic array"), |it| it.ty(element)),
            TypeKind::OpenArray(element) => self.branch(labelled("open array"), |it| it.ty(element)),
            TypeKind::ConformantArray { bounds, element } => {
                self.branch(labelled("conformant array"), |it| {
                    bounds.iter().for_each(|bounds| it.leaf("bounds", bounds.low.span.to(bounds.ty.span)));
                    it.ty(element);
                })
            }
            TypeKind::Record(fields) => self.branch(labelled("record"), |it| it.fields(fields)),
            TypeKind::Set(base) => self.branch(labelled("set"), |it| it.ty(base)),
            TypeKind::File(Some(component)) => self.branch(labelled("file"), |it| it.ty(component)),
            TypeKind::Routine { signature, .. } => {
                self.branch(labelled("procedural type"), |it| it.signature(signature))
            }
        }
    }

    fn fields(&mut self, fields: &Fields) {
        for FieldGroup { names, ty } in fields.fixed {
            self.declaration("field declaration", names, Some(ty), None);
        }
        let Some(VariantPart { tag, tag_type, variants }) = fields.variant_part else { return };
        self.branch(plain("variant part", tag.map_or(tag_type.span, |tag| tag.span)), |it| {
            it.names("name", tag.as_slice());
            it.ty(tag_type);
            for Variant { labels, fields } in *variants {
                it.branch(plain("variant", labels[0].low.span), |it| {
                    it.ranges(labels);
                    it.fields(fields);
                });
            }
        });
    }

    fn statements(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    /// A branch with some expressions, and then a statement.
    fn governed<'e>(
        &mut self,
        branch: Branch,
        head: impl IntoIterator<Item = &'e Expression<'e>>,
        body: &Statement,
    ) {
        self.branch(branch, |it| {
            it.expressions(head);
            it.statement(body);
        });
    }

    fn statement(&mut self, statement: &Statement) {
        let labelled = |label| plain(label, statement.span);
        match statement.kind {
            StatementKind::Empty => self.0.add(labelled("empty"), 0),
            StatementKind::Assignment(Assignment { target, sign, value, .. }) => {
                self.branch(quoting("assign", *sign), |it| it.expressions([target, value]));
            }
            StatementKind::Call(call @ Expression { kind: ExpressionKind::Call { .. }, .. }) => {
                self.expression(call)
            }
            StatementKind::Call(callee) => self.branch(labelled("call"), |it| it.expression(callee)),
            StatementKind::Compound(statements) => {
                self.branch(labelled("block"), |it| it.statements(statements))
            }
            StatementKind::If { arms, otherwise } => self.branch(labelled("if"), |it| {
                arms.iter()
                    .for_each(|arm| it.governed(plain("arm", arm.keyword), [&arm.condition], &arm.body));
                otherwise.into_iter().for_each(|body| it.governed(plain("else", body.span), [], body));
            }),
            StatementKind::Case(case) => self.branch(labelled("case"), |it| it.case(case)),
            StatementKind::While { condition, body } => self.governed(labelled("while"), [condition], body),
            StatementKind::Repeat { body, condition } => self.branch(labelled("repeat"), |it| {
                it.statements(body);
                it.branch(plain("until", condition.span), |it| it.expression(condition));
            }),
            StatementKind::For(For { variable, first, is_downward, last, body, .. }) => {
                self.governed(
                    labelled(if *is_downward { "for downto" } else { "for to" }),
                    [variable, first, last],
                    body,
                );
            }
            StatementKind::ForIn(ForIn { variable, collection, body }) => {
                self.governed(labelled("for in"), [variable, collection], body);
            }
            StatementKind::With { records, body } => self.governed(labelled("with"), records, body),
            StatementKind::Goto(label) => self.leaf("goto", label.span),
            StatementKind::Labelled { label, statement } => {
                self.governed(quoting("label", label.span), [], statement)
            }
        }
    }

    fn case(&mut self, case: &Case) {
        self.expression(&case.selector);
        for CaseArm { labels, body } in case.arms {
            self.branch(plain("arm", labels[0].low.span), |it| {
                it.ranges(labels);
                it.statement(body);
            });
        }
        if let Some(statements @ [first, ..]) = case.otherwise {
            self.branch(plain("else", first.span), |it| it.statements(statements));
        }
    }

    fn ranges(&mut self, ranges: &[Range]) {
        for Range { low, high } in ranges {
            match high {
                Some(high) => self.branch(plain("range", low.span), |it| it.expressions([low, high])),
                None => self.expression(low),
            }
        }
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression<'e>>) {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, expression: &Expression) {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Integer(_) | ExpressionKind::Unsigned(_) => self.leaf("integer", span),
            ExpressionKind::Real(_) => self.leaf("real", span),
            ExpressionKind::String(_) => self.leaf("string", span),
            ExpressionKind::Nil | ExpressionKind::Error => self.leaf("constant", span),
            ExpressionKind::Name(_) | ExpressionKind::StringType => self.leaf("name", span),
            ExpressionKind::Field { base, field } => {
                self.branch(quoting("field", field.span), |it| it.expression(base))
            }
            ExpressionKind::Index { base, index } => {
                self.branch(plain("index", span), |it| it.expressions([base, index]))
            }
            ExpressionKind::Dereference(pointer) => {
                self.branch(plain("follow", span), |it| it.expression(pointer))
            }
            ExpressionKind::Call { callee, arguments } => self.branch(plain("call", span), |it| {
                it.expression(callee);
                arguments.iter().for_each(|argument| it.argument(argument));
            }),
            ExpressionKind::AddressOf(operand) => {
                self.branch(plain("address", span), |it| it.expression(operand))
            }
            ExpressionKind::Unary { operator, operand } => {
                self.branch(plain(format!("unary {}", operator.spelling()), span), |it| {
                    it.expression(operand)
                });
            }
            ExpressionKind::Chain { first, rest } => {
                self.expression(first);
                for operation in rest {
                    self.expression(&operation.right);
                    self.0.add(quoting("binary", operation.span), 2);
                }
            }
            ExpressionKind::Parenthesized(inner) => self.expression(inner),
            ExpressionKind::Set(elements) => self.branch(plain("set", span), |it| it.ranges(elements)),
            ExpressionKind::List(values) => self.branch(plain("list", span), |it| it.expressions(values)),
            ExpressionKind::Record(fields) => self.branch(plain("record", span), |it| {
                for FieldValue { field, value } in fields {
                    it.branch(quoting("field", field.span), |it| it.expression(value));
                }
            }),
        }
    }

    fn argument(&mut self, Argument { value, width, decimals }: &Argument) {
        match width {
            Some(width) => self.branch(plain("format", value.span), |it| {
                it.expressions([value, width].into_iter().chain(*decimals))
            }),
            None => self.expression(value),
        }
    }
}
