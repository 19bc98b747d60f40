//! The survey of a Pascal source.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Declared, FieldRegion, Mention, NameClass, OtherFile, Survey};
use crate::compile::options::CompileOptions;
use crate::compile::pascal::tree::{Body, Program, RoutineId, VariableKind};
use crate::compile::pascal::types::{FieldId, TypeId, TypeKind};
use crate::compile::pascal::{Declaration, Entity};
use crate::compile::pascal_pass::Pass;
use crate::compile::symbols;
use crate::source::{Files, Span};

pub(super) fn survey(pass: &Pass, options: &CompileOptions) -> Survey {
    let (files, outline) = (&pass.reader.files, &pass.checked.outline);
    let mut table = Table::new(pass);
    outline.declarations.iter().for_each(|declaration| table.declare(declaration));
    table.declare_fields();
    let mentions = outline.uses.iter().filter(|found| is_users(files, found.span)).filter_map(|found| {
        let (word, declared) = (files.text(found.span), found.declaration);
        // `Result` stands for the function, and is not its name.
        let by_offset =
            table.by_offset.get(&declared.start).filter(|_| files.text(declared).eq_ignore_ascii_case(word));
        let declaration = by_offset.or_else(|| {
            table
                .predeclared
                .get(word.to_ascii_lowercase().as_str())
                .filter(|_| declared.start == declared.end)
        });
        Some(Mention { span: found.span, declaration: *declaration? })
    });
    let mentions = mentions.collect();
    let field_regions =
        outline.records.iter().map(|&(span, ty)| FieldRegion { span, fields: table.fields_of(ty) }).collect();
    let others = files.iter().skip(1).filter(|file| !file.is_library);
    Survey {
        language: pass.main.dialect.language(),
        errors: pass.all_errors(options),
        files: others
            .map(|file| OtherFile {
                path: file.name.to_owned(),
                text: file.text.to_owned(),
                start: file.start,
            })
            .collect(),
        declarations: table.declarations,
        mentions,
        field_regions,
        keywords: pass.main.dialect.keywords(),
        ignores_case: true,
    }
}

/// Whether a span is a name in one of the user's files.
fn is_users(files: &Files, span: Span) -> bool {
    span.start < span.end && !files.file_at(span.start).is_library
}

struct Table<'p, 'a> {
    pass: &'p Pass<'a>,
    program: &'p Program<'a>,
    declarations: Vec<Declared>,
    by_offset: FxHashMap<u32, usize>,
    predeclared: FxHashMap<&'a str, usize>,
    /// The first name that was declared with each type.
    by_type: FxHashMap<TypeId, usize>,
    fields: FxHashMap<TypeId, Rc<[usize]>>,
}

impl<'p, 'a> Table<'p, 'a> {
    fn new(pass: &'p Pass<'a>) -> Self {
        let (declarations, by_offset, predeclared, by_type, fields) = Default::default();
        Self { pass, program: &pass.checked.program, declarations, by_offset, predeclared, by_type, fields }
    }

    fn declare(&mut self, &Declaration { symbol, span, entity, routine, region }: &Declaration<'a>) {
        let (program, reader, index) = (self.program, &self.pass.reader, self.declarations.len());
        let (spelling, is_predeclared) = (reader.names.spelling(symbol), span.start == span.end);
        if is_predeclared {
            if spelling.is_empty() || *self.predeclared.entry(spelling).or_insert(index) != index {
                return;
            }
        } else if self.by_offset.contains_key(&span.start)
            && reader.files.text(span).eq_ignore_ascii_case(spelling)
        {
            return;
        }
        // `Result` is declared at the function's name.
        let is_written = !is_predeclared && reader.files.text(span).eq_ignore_ascii_case(spelling);
        let name = if is_written { reader.files.text(span) } else { spelling };
        if is_written {
            self.by_offset.insert(span.start, index);
        }
        let described = symbols::type_or_value(program, entity);
        let (class, summary) = match entity {
            Entity::Constant(_) => (NameClass::Constant, format!("const {name} = {described}")),
            Entity::Type(ty) => {
                self.by_type.entry(ty).or_insert(index);
                (
                    NameClass::Type,
                    if described == name {
                        format!("type {name}")
                    } else {
                        format!("type {name} = {described}")
                    },
                )
            }
            Entity::Variable(variable) => {
                self.by_type.entry(program[variable].ty).or_insert(index);
                let is_parameter = matches!(program[variable].kind, VariableKind::Parameter(_));
                (
                    if is_parameter { NameClass::Parameter } else { NameClass::Variable },
                    format!("{name}: {described}"),
                )
            }
            Entity::Routine(_) => {
                (NameClass::Routine, format!("{} {name}{described}", symbols::kind(program, entity)))
            }
            Entity::Standard(_) => (NameClass::Routine, name.to_owned()),
            Entity::Label(_) => (NameClass::Label, format!("label {name}")),
            Entity::Unit(_) => (NameClass::Unit, name.to_owned()),
            Entity::Parameter => (NameClass::Parameter, name.to_owned()),
        };
        let extent = match entity {
            Entity::Routine(routine) if let Body::Statements { end, .. } = program[routine].body => {
                Some(span.to(end))
            }
            _ => None,
        };
        let holder = if routine == RoutineId::MAIN {
            None
        } else {
            self.by_offset.get(&program[routine].span.start).copied()
        };
        let span = if is_written && is_users(&reader.files, span) { Some(span) } else { None };
        self.declarations.push(Declared {
            name: name.to_owned(),
            class,
            summary,
            span,
            extent,
            holder,
            region,
        });
    }

    fn declare_fields(&mut self) {
        let (types, files) = (&self.program.types, &self.pass.reader.files);
        for field in (0..types.field_count()).map(|index| &types[FieldId::at(index)]) {
            self.by_offset.insert(field.span.start, self.declarations.len());
            self.declarations.push(Declared {
                name: field.name.to_owned(),
                class: NameClass::Field,
                summary: format!("{}: {}", field.name, types.spelt(field.ty)),
                span: if is_users(files, field.span) { Some(field.span) } else { None },
                extent: None,
                holder: None,
                region: Span::default(),
            });
        }
        for (ty, holder) in std::mem::take(&mut self.by_type) {
            self.fields_of(ty).iter().for_each(|&field| self.declarations[field].holder = Some(holder));
        }
    }

    fn fields_of(&mut self, ty: TypeId) -> Rc<[usize]> {
        let (types, by_offset) = (&self.program.types, &self.by_offset);
        let TypeKind::Record { fields, .. } = *types.kind(ty) else { return Rc::default() };
        let listed = || {
            types
                .all_fields(fields)
                .iter()
                .filter_map(|&field| by_offset.get(&types[field].span.start).copied())
                .collect()
        };
        self.fields.entry(ty).or_insert_with(listed).clone()
    }
}
