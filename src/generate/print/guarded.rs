//! The declarations and statements of guarded.

use super::{Printer, ProgramSection};
use crate::generate::model::{
    Arm, ModelType, ProgramPart, Statement, Subprogram, TypeExpr, VariableDeclaration,
};

impl Printer {
    pub(super) fn guarded_part(&mut self, part: &ProgramPart) {
        match part {
            ProgramPart::Globals { variables, .. } => {
                self.keyword("program").guarded_sections(variables, true)
            }
            ProgramPart::Subprogram(subprogram) => {
                self.guarded_subprogram(subprogram, self.section == ProgramSection::Globals)
            }
            ProgramPart::Statement(statement) => {
                self.put(if self.section == ProgramSection::Main { ";" } else { "\n{" });
                self.indented(|printer| printer.guarded_statement(statement));
            }
            ProgramPart::End => self.text.push_str("\n}\n"),
        }
    }

    fn guarded_sections(&mut self, variables: &[VariableDeclaration], is_global: bool) {
        let types = self.declared_types(is_global);
        self.guarded_section("types", &types, |printer, &ty| {
            printer.type_name(ty).put(": ").guarded_definition(ty, ty);
        });
        self.guarded_section("variables", variables, |printer, variable| {
            printer.name(variable.name).put(": ").guarded_type(variable.ty, ModelType(usize::MAX));
        });
    }

    fn guarded_section<T>(&mut self, keyword: &str, items: &[T], print: impl Fn(&mut Self, &T)) {
        if !items.is_empty() {
            self.line().keyword(keyword).indented(|printer| {
                printer.separated(items, ";", |printer, item| print(printer.line(), item));
            });
        }
    }

    fn guarded_type(&mut self, ty: ModelType, within: ModelType) -> &mut Self {
        if self.names_type(ty, within) { self.type_name(ty) } else { self.guarded_definition(ty, within) }
    }

    fn guarded_definition(&mut self, ty: ModelType, within: ModelType) -> &mut Self {
        match self.types[ty.0].clone() {
            TypeExpr::Int => self.keyword("int"),
            TypeExpr::Real => self.keyword("double"),
            TypeExpr::Bool => self.keyword("boolean"),
            TypeExpr::Pointer(target) => self.keyword("pointer ").guarded_type(target, within),
            TypeExpr::Array { length, element, .. } => {
                self.keyword("array ").guarded_type(element, within).put("[").show(length).put("]")
            }
            TypeExpr::Struct(fields) => {
                self.keyword("struct { ").separated(
                    fields.into_iter().enumerate(),
                    "; ",
                    |printer, (at, field)| {
                        printer.field_name(ty, at).put(": ").guarded_type(field, within);
                    },
                );
                self.put(" }")
            }
        }
    }

    /// Equivalent structs get different names for their fields.
    pub(super) fn field_name(&mut self, ty: ModelType, at: usize) -> &mut Self {
        self.put(["f", "g", "F"][ty.0 % 3]).show(at)
    }

    fn guarded_subprogram(&mut self, subprogram: &Subprogram, is_first: bool) {
        if is_first {
            self.line().keyword("subprograms");
        } else {
            self.put(";");
        }
        self.indented(|printer| {
            printer.line().keyword("subprogram ").name(subprogram.name).put("(");
            printer.separated(&subprogram.parameters, ", ", |printer, parameter| {
                printer.put(if parameter.by_reference { "&" } else { "" }).name(parameter.name);
                printer.put(": ").guarded_type(parameter.ty, ModelType(usize::MAX));
            });
            printer.put(")").guarded_sections(&subprogram.variables, false);
            for (at, nested) in subprogram.subprograms.iter().enumerate() {
                printer.guarded_subprogram(nested, at == 0);
            }
            printer.line().guarded_block(&subprogram.body);
        });
    }

    fn guarded_block(&mut self, statements: &[Statement]) -> &mut Self {
        self.put("{").indented(|printer| {
            printer.separated(statements, ";", Self::guarded_statement);
        });
        self.line().put("}")
    }

    fn guarded_statement(&mut self, statement: &Statement) {
        self.statement_line();
        match statement {
            Statement::Assign(target, value) => self.designator(target).sign("=").expression(value),
            Statement::Block(body) => self.guarded_block(body),
            Statement::If(cases) => self.keyword("if ").guarded_cases(cases).keyword(" endif"),
            Statement::Do(cases) => self.keyword("do ").guarded_cases(cases).keyword(" enddo"),
            Statement::Call(name, arguments) => self.site(statement).name(*name).arguments(arguments),
            Statement::Read(target) => self.site(statement).keyword("read ").designator(target),
            Statement::Write(value) => self.keyword("write ").expression(value),
            Statement::New(pointer) => self.site(statement).keyword("new ").designator(pointer),
            Statement::Delete(pointer) => self.site(statement).keyword("delete ").designator(pointer),
            Statement::Evaluate(_) => unreachable!("only calc has expression statements"),
        };
    }

    fn guarded_cases(&mut self, cases: &[Arm]) -> &mut Self {
        let separator = self.random.pick(&[" [] ", " [] ", " [ ] "]);
        self.separated(cases, separator, |printer, case| {
            printer.expression(&case.condition).put(": ").guarded_block(&case.body);
        })
    }
}
