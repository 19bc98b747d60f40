//! The names, fields and keywords that may be written at a place.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse};
use rustc_hash::FxHashSet;

use super::document::Document;
use crate::compile::CompileOptions;
use crate::compile::survey::{Declared, NameClass, Survey};
use crate::source::Span;

/// It stands in for a field that has not been typed yet, so that the designator before it gets its type.
const PLACEHOLDER: &str = "x";

fn covers(region: Span, offset: u32) -> bool {
    (region.start..=region.end).contains(&offset) && region.start < region.end
}

pub(super) fn at(document: &Document, asked: CompletionParams) -> CompletionResponse {
    let (text, offset) =
        (document.text(), document.positions().offset(asked.text_document_position.position));
    let (before, after) = text.split_at(offset as usize);
    let before_word = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
    CompletionResponse::Array(if before_word.ends_with('.') && !before_word.ends_with("..") {
        let source = document.source_with(format!("{before}{PLACEHOLDER}{after}"));
        let options =
            CompileOptions { language: Some(document.survey().language), ..document.options.clone() };
        let start = before_word.len() as u32;
        fields(&Survey::of(&source, &options, Some(start)), start)
    } else {
        names(document.survey(), offset)
    })
}

/// The fields that may start at an offset, after a point.
fn fields(survey: &Survey, start: u32) -> Vec<CompletionItem> {
    let region = survey.field_regions.iter().find(|region| region.span.start == start);
    region
        .iter()
        .flat_map(|region| region.fields.iter())
        .map(|&field| item(&survey.declarations[field]))
        .collect()
}

/// The fields that a `with` opens, the declarations from the innermost on, and the keywords.
fn names(survey: &Survey, offset: u32) -> Vec<CompletionItem> {
    let withs = survey.field_regions.iter().rev().filter(|region| covers(region.span, offset));
    let fields = withs.flat_map(|region| region.fields.iter()).map(|&field| &survey.declarations[field]);
    let is_visible = |declared: &&Declared| {
        let is_later = declared.span.is_some_and(|span| {
            offset <= span.end && survey.files.iter().all(|file| span.start < file.start)
        });
        covers(declared.region, offset) && !is_later && declared.class != NameClass::Label
    };
    let mut visible: Vec<_> = survey.declarations.iter().filter(is_visible).collect();
    visible.sort_by_key(|declared| (declared.span.is_none(), std::cmp::Reverse(declared.region.start)));
    let mut seen = FxHashSet::default();
    let key = |name: &str| if survey.ignores_case { name.to_lowercase() } else { name.to_owned() };
    let declared = fields.chain(visible).filter(|declared| seen.insert(key(&declared.name))).map(item);
    let keyword = |word: &&str| CompletionItem {
        label: (*word).to_owned(),
        kind: Some(CompletionItemKind::KEYWORD),
        ..Default::default()
    };
    declared.chain(survey.keywords.iter().map(keyword)).collect()
}

fn item(declared: &Declared) -> CompletionItem {
    let kind = match declared.class {
        NameClass::Constant | NameClass::Label => CompletionItemKind::CONSTANT,
        NameClass::Type => CompletionItemKind::STRUCT,
        NameClass::Variable | NameClass::Parameter => CompletionItemKind::VARIABLE,
        NameClass::Field => CompletionItemKind::FIELD,
        NameClass::Routine => CompletionItemKind::FUNCTION,
        NameClass::Unit => CompletionItemKind::MODULE,
    };
    CompletionItem {
        label: declared.name.clone(),
        kind: Some(kind),
        detail: Some(declared.summary.clone()),
        ..Default::default()
    }
}
