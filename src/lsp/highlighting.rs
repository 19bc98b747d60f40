//! Semantic tokens. They cover keywords, literals and comments too, so that an editor needs no grammar.

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, SemanticTokensResult,
};

use super::document::{Document, Positions};
use crate::compile::survey::{self, NameClass, Survey, TokenClass};
use crate::source::Span;

/// A token is sent with its type's index in this list.
const TYPES: [SemanticTokenType; 12] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::TYPE,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::NAMESPACE,
];

/// The bits of the modifiers, in the legend's order.
const DECLARATION: u32 = 1;
const DEFAULT_LIBRARY: u32 = 2;

pub(super) fn options() -> SemanticTokensOptions {
    let token_modifiers = vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY];
    let legend = SemanticTokensLegend { token_types: TYPES.to_vec(), token_modifiers };
    SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() }
}

pub(super) fn tokens(document: &Document) -> SemanticTokensResult {
    let (survey, text) = (document.survey(), document.text());
    let mut encoder =
        Encoder { text, positions: document.positions(), latest: Position::default(), data: Vec::new() };
    let mut passed = Span::default();
    for (span, class) in survey::tokens(&document.source, &document.options, survey.language) {
        encoder.comments(passed.after().to(span.before()));
        passed = span;
        let (ty, modifiers) = match class {
            TokenClass::Identifier => name(survey, span),
            TokenClass::Keyword => (SemanticTokenType::KEYWORD, 0),
            TokenClass::String => (SemanticTokenType::STRING, 0),
            TokenClass::Integer | TokenClass::Real => (SemanticTokenType::NUMBER, 0),
            TokenClass::Operator => (SemanticTokenType::OPERATOR, 0),
            TokenClass::Punctuation | TokenClass::Invalid => continue,
        };
        encoder.add(span, &ty, modifiers);
    }
    encoder.comments(Span::new(passed.end as usize, text.len()));
    SemanticTokens { result_id: None, data: encoder.data }.into()
}

fn name(survey: &Survey, span: Span) -> (SemanticTokenType, u32) {
    let Some(mention) = survey.mention_at(span.start).filter(|mention| mention.span.end >= span.end) else {
        return (SemanticTokenType::VARIABLE, 0);
    };
    let declared = &survey.declarations[mention.declaration];
    let ty = match declared.class {
        NameClass::Constant | NameClass::Label => SemanticTokenType::ENUM_MEMBER,
        NameClass::Type => SemanticTokenType::TYPE,
        NameClass::Variable => SemanticTokenType::VARIABLE,
        NameClass::Parameter => SemanticTokenType::PARAMETER,
        NameClass::Field => SemanticTokenType::PROPERTY,
        NameClass::Routine => SemanticTokenType::FUNCTION,
        NameClass::Unit => SemanticTokenType::NAMESPACE,
    };
    (ty, declared.span.map_or(DEFAULT_LIBRARY, |own| if own == span { DECLARATION } else { 0 }))
}

/// Writes each token's place as its distance from the one before.
struct Encoder<'a> {
    text: &'a str,
    positions: Positions<'a>,
    latest: Position,
    data: Vec<SemanticToken>,
}

impl Encoder<'_> {
    fn add(&mut self, span: Span, ty: &SemanticTokenType, token_modifiers_bitset: u32) {
        let start = self.positions.position(span.start);
        let delta_line = start.line - self.latest.line;
        self.data.push(SemanticToken {
            delta_line,
            delta_start: start.character - if delta_line == 0 { self.latest.character } else { 0 },
            length: span.of(self.text).encode_utf16().count() as u32,
            token_type: TYPES.iter().take_while(|known| *known != ty).count() as u32,
            token_modifiers_bitset,
        });
        self.latest = start;
    }

    /// Whatever lies between two tokens is a comment, or is left out like one. No token may cover two lines.
    fn comments(&mut self, gap: Span) {
        let mut start = gap.start as usize;
        for line in gap.of(self.text).split_inclusive(['\n', '\r']) {
            let words =
                Span::new(start + line.len() - line.trim_start().len(), start + line.trim_end().len());
            if words.start < words.end {
                self.add(words, &SemanticTokenType::COMMENT, 0);
            }
            start += line.len();
        }
    }
}
