//! Errors as an editor shows them, and the quick fixes that their help stands for.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, NumberOrString, Range, TextEdit, WorkspaceEdit,
};

use super::document::{Document, Positions};
use super::uri::uri_of;
use crate::messages::compile::Caption;
use crate::source::{Diagnostic, Position, Span};

pub(super) fn of(document: &Document) -> Vec<lsp_types::Diagnostic> {
    let positions = document.positions();
    document
        .survey()
        .errors
        .diagnostics()
        .iter()
        .map(|error| converted(document, &positions, error))
        .collect()
}

fn location(document: &Document, positions: &Positions, file: &str, ends: [Position; 2]) -> Option<Location> {
    let range =
        |positions: &Positions| Range::new(positions.converted(ends[0]), positions.converted(ends[1]));
    if file == document.source.name() {
        return Some(Location::new(document.uri.clone(), range(positions)));
    }
    let other = document.survey().files.iter().find(|other| other.path == file)?;
    Some(Location::new(uri_of(file)?, range(&Positions::new(&other.text))))
}

/// An error in a unit or an included file is shown at the start of the document, and leads there.
fn converted(document: &Document, positions: &Positions, error: &Diagnostic) -> lsp_types::Diagnostic {
    let information = |file, ends, message: &str| {
        Some(DiagnosticRelatedInformation {
            location: location(document, positions, file, ends)?,
            message: message.to_owned(),
        })
    };
    let own = information(error.file(), [error.start(), error.end()], error.message());
    let (mut range, mut message, mut related) = (Range::default(), error.message().to_owned(), Vec::new());
    match own {
        Some(own) if own.location.uri == document.uri => range = own.location.range,
        _ => {
            message = format!("{}:{}: {message}", error.file(), error.start());
            related.extend(own);
        }
    }
    related.extend(
        error.related().iter().filter_map(|it| information(it.file(), [it.start(), it.end()], it.message())),
    );
    // A missing token is marked where it belongs, after the last character before it.
    if let Some(missing) =
        error.related().iter().find(|it| it.start() == it.end() && it.file() == document.source.name())
    {
        let before = Position { column: missing.start().column.saturating_sub(1).max(1), ..missing.start() };
        range = Range::new(positions.converted(before), positions.converted(missing.end()));
    }
    for (caption, words) in [(Caption::Help, error.help()), (Caption::Note, error.note())] {
        if let Some(words) = words {
            message += &format!("\n{}: {words}", caption.text(document.options.locale));
        }
    }
    lsp_types::Diagnostic {
        range,
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String(error.code().to_owned())),
        source: Some("pila".to_owned()),
        message,
        related_information: if related.is_empty() { None } else { Some(related) },
        ..Default::default()
    }
}

/// The fixes of the errors on the lines of a range.
pub(super) fn fixes(document: &Document, asked: CodeActionParams) -> CodeActionResponse {
    let (positions, errors) = (document.positions(), document.survey().errors.diagnostics());
    let fixable =
        errors.iter().filter(|error| !error.fix().is_empty() && error.file() == document.source.name());
    let action = |error: &Diagnostic| {
        let diagnostic = converted(document, &positions, error);
        if diagnostic.range.end.line < asked.range.start.line
            || asked.range.end.line < diagnostic.range.start.line
        {
            return None;
        }
        let edits = error.fix().iter().map(|part| {
            TextEdit::new(positions.range(Span::new(part.range.start, part.range.end)), part.text.clone())
        });
        let action = CodeAction {
            title: error.help()?.to_owned(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic]),
            edit: Some(WorkspaceEdit::new(HashMap::from([(document.uri.clone(), edits.collect())]))),
            is_preferred: Some(true),
            ..Default::default()
        };
        Some(action.into())
    };
    fixable.filter_map(action).collect()
}
