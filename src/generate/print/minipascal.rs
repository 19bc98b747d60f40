//! The declarations and statements of minipascal.

use super::{Printer, ProgramSection};
use crate::generate::model::{
    Arm, Expr, ModelType, ProgramPart, Selector, Statement, Subprogram, TypeExpr, VariableDeclaration,
};

impl Printer {
    pub(super) fn minipascal_part(&mut self, part: &ProgramPart) {
        match part {
            ProgramPart::Globals { variables, .. } => {
                self.keyword("program").put(" random;").pascal_sections(variables, true)
            }
            ProgramPart::Subprogram(subprogram) => self.procedure(subprogram),
            ProgramPart::Statement(statement) => {
                let is_first = self.section != ProgramSection::Main;
                if is_first {
                    self.line().keyword("begin");
                }
                self.indented(|printer| printer.block_member(statement, is_first));
            }
            ProgramPart::End => {
                let close = self.random.pick(&[".\n", ".\n", "\n", ". The rest is not read: ?"]);
                self.line().keyword("end").put(close);
            }
        }
    }

    fn pascal_sections(&mut self, variables: &[VariableDeclaration], is_global: bool) {
        let types = self.declared_types(is_global);
        if !types.is_empty() {
            self.line().keyword("type");
        }
        for ty in types {
            self.line().put("  ").type_name(ty).put(" = ").pascal_definition(ty, ty).put(";");
        }
        if !variables.is_empty() {
            self.line().keyword("var");
        }
        for group in variables.chunk_by(|one, next| one.ty == next.ty).flat_map(|run| run.chunks(8)) {
            self.line().put("  ").separated(group, ", ", |printer, variable| {
                printer.name(variable.name);
            });
            self.put(": ").pascal_type(group[0].ty, ModelType(usize::MAX)).put(";");
        }
    }

    fn pascal_type(&mut self, ty: ModelType, within: ModelType) -> &mut Self {
        if self.names_type(ty, within) { self.type_name(ty) } else { self.pascal_definition(ty, within) }
    }

    fn pascal_definition(&mut self, ty: ModelType, within: ModelType) -> &mut Self {
        match self.types[ty.0] {
            TypeExpr::Int => self.keyword("integer"),
            TypeExpr::Bool => self.keyword("boolean"),
            TypeExpr::Pointer(target) => self.put("^").pascal_type(target, within),
            TypeExpr::Array { low, length, element } => {
                self.keyword("array [").show(low).put("..").show(low + length - 1);
                self.keyword("] of ").pascal_type(element, within)
            }
            TypeExpr::Real | TypeExpr::Struct(_) => unreachable!("minipascal has no reals or structs"),
        }
    }

    fn procedure(&mut self, subprogram: &Subprogram) {
        self.line().keyword("procedure ").name(subprogram.name);
        if !subprogram.parameters.is_empty() || self.random.one_in(2) {
            let groups = subprogram
                .parameters
                .chunk_by(|one, next| (one.ty, one.by_reference) == (next.ty, next.by_reference));
            self.put("(").separated(groups, "; ", |printer, group| {
                if group[0].by_reference {
                    printer.keyword("var ");
                }
                printer.separated(group, ", ", |printer, parameter| {
                    printer.name(parameter.name);
                });
                printer.put(": ").pascal_type(group[0].ty, ModelType(usize::MAX));
            });
            self.put(")");
        }
        self.put(";").pascal_sections(&subprogram.variables, false);
        self.indented(|printer| subprogram.subprograms.iter().for_each(|nested| printer.procedure(nested)));
        self.line().pascal_block(&subprogram.body).put(";");
    }

    fn pascal_block(&mut self, statements: &[Statement]) -> &mut Self {
        self.keyword("begin").indented(|printer| {
            for (at, statement) in statements.iter().enumerate() {
                printer.block_member(statement, at == 0);
            }
        });
        let last = self.random.pick(&["", "", ";"]);
        self.put(last).line().keyword("end")
    }

    fn block_member(&mut self, statement: &Statement, is_first: bool) {
        // A leading `^` would be taken as the suffix of the designator before it.
        let may_lead_with_caret = match statement {
            Statement::Assign(target, _) => matches!(target.selectors.last(), Some(Selector::Follow)),
            _ => false,
        };
        let omits = self.may_omit_separator && !may_lead_with_caret && self.random.one_in(8);
        self.put(if is_first || omits { "" } else { ";" }).statement_line().pascal_statement(statement);
        self.may_omit_separator = matches!(
            statement,
            Statement::Assign(..) | Statement::New(_) | Statement::Delete(_) | Statement::Block(_)
        );
    }

    fn pascal_statement(&mut self, statement: &Statement) -> &mut Self {
        match statement {
            Statement::Assign(target, value) => self.designator(target).sign(":=").expression(value),
            Statement::Block(body) => self.pascal_block(body),
            Statement::If(cases) => self.pascal_if(cases),
            Statement::Do(cases) => self
                .keyword("while ")
                .expression(&cases[0].condition)
                .keyword(" do ")
                .branch(&cases[0].body, true),
            Statement::Call(name, arguments) => {
                self.site(statement).name(*name);
                if arguments.is_empty() && self.random.one_in(2) { self } else { self.arguments(arguments) }
            }
            Statement::Read(target) => self.site(statement).keyword("read(").designator(target).put(")"),
            Statement::Write(value) => self.keyword("write(").expression(value).put(")"),
            Statement::New(pointer) => self.site(statement).keyword("new(").designator(pointer).put(")"),
            Statement::Delete(pointer) => {
                self.site(statement).keyword("dispose(").designator(pointer).put(")")
            }
            Statement::Evaluate(_) => unreachable!("only calc has expression statements"),
        }
    }

    fn pascal_if(&mut self, cases: &[Arm]) -> &mut Self {
        let (first, rest) = cases.split_first().expect("an `if` has a case");
        self.keyword("if ")
            .expression(&first.condition)
            .keyword(" then ")
            .branch(&first.body, rest.is_empty());
        if rest.is_empty() {
            return self;
        }
        let separator = self.random.pick(&["", ";"]);
        self.put(separator).line().keyword("else ");
        match rest {
            [Arm { condition: Expr::Bool(true), body }] => self.branch(body, true),
            _ => self.pascal_if(rest),
        }
    }

    /// The body of an `if` or `while`. Before an `else`, it must not end in an `if` that would take it.
    fn branch(&mut self, body: &[Statement], may_end_in_if: bool) -> &mut Self {
        match body {
            [Statement::If(_) | Statement::Do(_)] if !may_end_in_if => self.pascal_block(body),
            [only] if !self.random.one_in(4) => self.pascal_statement(only),
            _ => self.pascal_block(body),
        }
    }
}
