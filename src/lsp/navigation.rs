//! Hover, definitions, references and the outline.

use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, DocumentSymbol, DocumentSymbolResponse, GotoDefinitionParams,
    GotoDefinitionResponse, Hover, HoverContents, HoverParams, Location, MarkupContent, MarkupKind,
    ReferenceParams, SymbolKind,
};

use super::document::{Document, Positions};
use crate::compile::survey::{Declared, NameClass};

/// Deeper declarations are left out of the outline, since editors read it by recursion.
const DEEPEST_OUTLINE: usize = 32;

pub(super) fn hover(document: &Document, asked: HoverParams) -> Option<Hover> {
    let (survey, mention) =
        (document.survey(), document.mention_at(asked.text_document_position_params.position)?);
    let fence = if survey.language.extension() == "pas" { "pascal" } else { "" };
    let value = format!("````{fence}\n{}\n````", survey.declarations[mention.declaration].summary);
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(document.positions().range(mention.span)) })
}

pub(super) fn definition(document: &Document, asked: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let mention = document.mention_at(asked.text_document_position_params.position)?;
    let declared = document.survey().declarations[mention.declaration].span;
    document.locations(declared.into_iter()).pop().map(GotoDefinitionResponse::Scalar)
}

pub(super) fn references(document: &Document, asked: ReferenceParams) -> Option<Vec<Location>> {
    let (survey, mention) = (document.survey(), document.mention_at(asked.text_document_position.position)?);
    let declared = survey.declarations[mention.declaration].span;
    let is_wanted = |&span: &_| asked.context.include_declaration || Some(span) != declared;
    Some(document.locations(survey.mentions_of(mention.declaration).filter(is_wanted)))
}

pub(super) fn occurrences(
    document: &Document,
    asked: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (positions, mention) =
        (document.positions(), document.mention_at(asked.text_document_position_params.position)?);
    let spans = document.survey().mentions_of(mention.declaration).filter(|&span| document.holds(span));
    Some(spans.map(|span| DocumentHighlight { range: positions.range(span), kind: None }).collect())
}

pub(super) fn outline(document: &Document) -> DocumentSymbolResponse {
    let declarations = &document.survey().declarations;
    let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); declarations.len()]);
    for (index, declared) in declarations.iter().enumerate() {
        match (declared.class, declared.holder) {
            (NameClass::Unit | NameClass::Label, _) | (NameClass::Field, None) => {}
            (_, Some(holder)) => children[holder].push(index),
            (_, None) => roots.push(index),
        }
    }
    DocumentSymbolResponse::Nested(
        Outline { document, positions: document.positions(), children }.symbols(&roots, 0),
    )
}

struct Outline<'a> {
    document: &'a Document,
    positions: Positions<'a>,
    children: Vec<Vec<usize>>,
}

impl Outline<'_> {
    fn symbols(&self, indexes: &[usize], depth: usize) -> Vec<DocumentSymbol> {
        if depth == DEEPEST_OUTLINE {
            Vec::new()
        } else {
            indexes.iter().filter_map(|&index| self.symbol(index, depth)).collect()
        }
    }

    fn symbol(&self, index: usize, depth: usize) -> Option<DocumentSymbol> {
        let Declared { name, class, summary, span, extent, .. } = &self.document.survey().declarations[index];
        let span = span.filter(|&span| self.document.holds(span))?;
        let selection_range = self.positions.range(span);
        let mut range =
            self.positions.range(extent.filter(|&extent| self.document.holds(extent)).unwrap_or(span));
        let children = self.symbols(&self.children[index], depth + 1);
        range.end = children.iter().map(|child| child.range.end).fold(range.end, Ord::max);
        let kind = match class {
            NameClass::Constant | NameClass::Label => SymbolKind::CONSTANT,
            NameClass::Type => SymbolKind::STRUCT,
            NameClass::Variable | NameClass::Parameter => SymbolKind::VARIABLE,
            NameClass::Field => SymbolKind::FIELD,
            NameClass::Routine => SymbolKind::FUNCTION,
            NameClass::Unit => SymbolKind::MODULE,
        };
        let (name, detail, children) = (name.clone(), Some(summary.clone()), Some(children));
        #[expect(deprecated, reason = "the field must be given")]
        Some(DocumentSymbol {
            name,
            detail,
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range,
            children,
        })
    }
}
