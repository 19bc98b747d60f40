//! Renames a declaration and its uses, and refuses if that would change what any name means.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};

use super::document::Document;
use crate::compile::CompileOptions;
use crate::compile::survey::{Mention, NameClass, Survey};
use crate::messages::compile::{ErrorCode, Refusal};
use crate::source::{Span, quoted};

/// The name at a position, if the user's own program declares it.
fn renamable(document: &Document, asked: &TextDocumentPositionParams) -> Result<Option<Mention>, Refusal> {
    let Some(mention) = document.mention_at(asked.position) else { return Ok(None) };
    let declared = &document.survey().declarations[mention.declaration];
    // A unit's name is its file's too.
    if declared.span.is_none() || declared.class == NameClass::Unit {
        return Err(Refusal::NotRenamable(quoted(&declared.name)));
    }
    Ok(Some(mention))
}

pub(super) fn prepare(
    document: &Document,
    asked: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, Refusal> {
    Ok(renamable(document, &asked)?
        .map(|mention| PrepareRenameResponse::Range(document.positions().range(mention.span))))
}

pub(super) fn rename(
    document: &Document,
    asked: RenameParams,
    open: &BTreeMap<String, Document>,
) -> Result<Option<WorkspaceEdit>, Refusal> {
    let Some(mention) = renamable(document, &asked.text_document_position)? else { return Ok(None) };
    let (survey, name) = (document.survey(), asked.new_name.as_str());
    let is_same = |other: &str| other == name || survey.ignores_case && other.eq_ignore_ascii_case(name);
    let is_word = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let is_number = name.starts_with(|c: char| c.is_ascii_digit())
        && survey.declarations[mention.declaration].class != NameClass::Label;
    if !is_word || is_number || survey.keywords.iter().any(|keyword| is_same(keyword)) {
        return Err(Refusal::NoName(quoted(name)));
    }
    // The uses in a statement that could not be read are not known.
    if survey.errors.diagnostics().iter().any(|error| error.code() == ErrorCode::Syntax.as_str()) {
        return Err(Refusal::SyntaxErrors);
    }
    let spans: Vec<_> = survey.mentions_of(mention.declaration).collect();
    let is_safe = if spans.iter().all(|&span| document.holds(span)) {
        keeps_meanings(document, &spans, name)
    } else {
        require_saved(survey, open)?;
        survey
            .declarations
            .iter()
            .enumerate()
            .all(|(index, other)| index == mention.declaration || !is_same(&other.name))
    };
    if !is_safe {
        return Err(Refusal::NameIsTaken(quoted(name)));
    }
    #[expect(clippy::mutable_key_type, reason = "the protocol's own type, and no key changes")]
    let mut changes = HashMap::<_, Vec<_>>::new();
    for location in document.locations(spans.into_iter()) {
        let (edits, edit) =
            (changes.entry(location.uri).or_default(), TextEdit::new(location.range, name.to_owned()));
        // A file that is included twice has each name twice.
        if edits.last().is_none_or(|last: &TextEdit| edit.range.start > last.range.start) {
            edits.push(edit);
        }
    }
    Ok(Some(WorkspaceEdit::new(changes)))
}

/// The survey has read the other files from the disk, so its positions hold only for what is saved.
fn require_saved(survey: &Survey, open: &BTreeMap<String, Document>) -> Result<(), Refusal> {
    for file in &survey.files {
        if open
            .values()
            .any(|other| other.path.as_deref() == Some(Path::new(&file.path)) && other.text() != file.text)
        {
            return Err(Refusal::Unsaved(quoted(&file.path)));
        }
    }
    Ok(())
}

/// Whether, with the new name at the spans, every name leads to the declaration that it did, and no error is new.
fn keeps_meanings(document: &Document, spans: &[Span], name: &str) -> bool {
    let (mut text, mut copied) = (String::new(), 0);
    for span in spans {
        text.extend([&document.text()[copied..span.start as usize], name]);
        copied = span.end as usize;
    }
    text += &document.text()[copied..];
    let before = document.survey();
    let options = CompileOptions { language: Some(before.language), ..document.options.clone() };
    let after = Survey::of(&document.source_with(text), &options, None);
    let meanings =
        |survey: &Survey| survey.mentions.iter().map(|mention| mention.declaration).collect::<Vec<_>>();
    meanings(before) == meanings(&after)
        && after.errors.diagnostics().len() <= before.errors.diagnostics().len()
}
