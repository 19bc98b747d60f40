//! The survey of a source in a course language.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::repair::{Repaired, repaired};
use super::{Declared, EVERYWHERE, FieldRegion, Mention, NameClass, Survey};
use crate::compile::analysis::{Analysis, Uses};
use crate::compile::options::CompileOptions;
use crate::compile::parts::{Declaration, EndedScope, Entity, TypeId};
use crate::compile::pass;
use crate::source::{CompileErrors, Source, Span};
use crate::syntax::TokenKind;

pub(super) fn survey(source: &Source, options: &CompileOptions, focus: Option<u32>) -> Survey {
    let language = options.first_language(source);
    let options = CompileOptions { language: Some(language), ..options.clone() };
    let Repaired { source: mended, mut mistakes } = repaired(source.text(), &options, focus);
    pass::advise(&mut mistakes, source.text(), language);
    let analysis = Analysis::of(&mended, &options, Uses::Recorded);

    let mut declarations = Vec::<Declared>::new();
    let (mut by_offset, mut record_types) = (FxHashMap::default(), FxHashMap::default());
    let extents: FxHashMap<_, _> = analysis.extents.iter().map(|extent| (extent.start, *extent)).collect();
    let subprograms = analysis
        .scopes
        .iter()
        .flat_map(|scope| &scope.declarations)
        .filter(|it| it.entity == Entity::Subprogram);
    let names: FxHashMap<_, _> =
        subprograms.map(|subprogram| (subprogram.address, subprogram.span)).collect();
    let name_of = |scope: &EndedScope| names.get(&scope.procedure);
    for scope in &analysis.scopes {
        let holder = name_of(scope).and_then(|name| by_offset.get(&name.start).copied());
        let end = name_of(scope).and_then(|name| extents.get(&name.start)).unwrap_or(&EVERYWHERE).end;
        for declaration in &scope.declarations {
            let Declaration { span, entity, ty, .. } = *declaration;
            by_offset.insert(span.start, declarations.len());
            if entity != Entity::Subprogram {
                record_types.entry(ty).or_insert(declarations.len());
            }
            let (class, summary) = describe(&analysis, declaration);
            let (name, extent) = (span.of(analysis.text).to_owned(), extents.get(&span.start).copied());
            let region = Span { start: span.start, end };
            declarations.push(Declared { name, class, summary, span: Some(span), extent, holder, region });
        }
    }
    let mut fields_of = FxHashMap::<TypeId, Rc<[usize]>>::default();
    for ty in analysis.types.ids_from(0).filter(|&ty| !analysis.types.fields(ty).is_empty()) {
        let fields = analysis.types.fields(ty).iter().map(|field| {
            *by_offset.entry(field.span.start).or_insert_with(|| {
                let name = field.span.of(analysis.text).to_owned();
                let summary = format!("{name}: {}", type_text(&analysis, field.ty));
                let (span, holder) = (Some(field.span), record_types.get(&ty).copied());
                let (class, region) = (NameClass::Field, Span::default());
                declarations.push(Declared { name, class, summary, span, extent: None, holder, region });
                declarations.len() - 1
            })
        });
        fields_of.insert(ty, fields.collect());
    }
    let mention =
        |span, declared: Span| Some(Mention { span, declaration: *by_offset.get(&declared.start)? });
    let field_region = |&(span, ty)| Some(FieldRegion { span, fields: fields_of.get(&ty)?.clone() });
    Survey {
        language,
        errors: CompileErrors::new(source, mistakes, Some(language), options.locale),
        files: Vec::new(),
        mentions: analysis.uses.iter().filter_map(|found| mention(found.span, found.declaration)).collect(),
        field_regions: analysis.selections.iter().filter_map(field_region).collect(),
        declarations,
        keywords: analysis.grammar.keywords().collect(),
        ignores_case: analysis.grammar.ignores_case(),
    }
}

fn type_text(analysis: &Analysis, ty: TypeId) -> String {
    analysis.types[ty]
        .name
        .map_or_else(|| analysis.type_speller().spelt(ty), |name| name.of(analysis.text).to_owned())
}

fn describe(analysis: &Analysis, declaration: &Declaration) -> (NameClass, String) {
    let (name, grammar) = (declaration.span.of(analysis.text), analysis.grammar);
    let reference = if grammar.is_part_of_pascal { "var " } else { "&" };
    let typed = |prefix: &str, name: &str, ty| {
        grammar.declaration_with_type(&format!("{prefix}{name}"), &type_text(analysis, ty))
    };
    match declaration.entity {
        Entity::Variable => (NameClass::Variable, typed("", name, declaration.ty)),
        Entity::ValueParameter => (NameClass::Parameter, typed("", name, declaration.ty)),
        Entity::ReferenceParameter => (NameClass::Parameter, typed(reference, name, declaration.ty)),
        Entity::Type => {
            let sign = if grammar.is_part_of_pascal { " =" } else { ":" };
            (NameClass::Type, format!("{name}{sign} {}", analysis.type_speller().spelt(declaration.ty)))
        }
        Entity::Subprogram => {
            let parameters = analysis.frames.parameters(declaration.address).iter();
            let parameters: Vec<_> = parameters
                .map(|it| {
                    typed(if it.by_reference { reference } else { "" }, it.span.of(analysis.text), it.ty)
                })
                .collect();
            let list = parameters.join(if grammar.is_part_of_pascal { "; " } else { ", " });
            (NameClass::Routine, format!("{} {name}({list})", grammar.spelling(TokenKind::Subprogram)))
        }
    }
}
