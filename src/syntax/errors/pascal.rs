//! Recognises the parts of standard Pascal that minipascal lacks.

use super::error_site::ErrorSite;
use crate::messages::compile::{CompileError, Help, Label, PascalFeature, PascalRemedy};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::token::TokenKind;

/// Words, with what to do instead of using them.
type Lacking = [(&'static str, PascalRemedy)];

/// Reserved words of standard Pascal and its common dialects.
const KEYWORDS: &Lacking = &[
    ("for downto repeat until", PascalRemedy::WhileLoop),
    ("case", PascalRemedy::IfAndElse),
    ("goto label", PascalRemedy::IfAndWhile),
    ("function", PascalRemedy::ResultParameter),
    ("forward", PascalRemedy::NestProcedures),
    ("record with", PascalRemedy::ArrayOrVariables),
    ("const", PascalRemedy::VariableOrNumber),
    ("string file set", PascalRemedy::BasicTypes),
    ("uses packed", PascalRemedy::RemoveWord),
];

/// Names that standard Pascal and its dialects predeclare, which a program may well declare for something else.
const PREDECLARED_NAMES: &Lacking = &[
    ("writeln", PascalRemedy::Write),
    ("readln", PascalRemedy::Read),
    ("exit halt break continue", PascalRemedy::IfAndWhile),
    ("maxint", PascalRemedy::LargestInteger),
    ("real double single char text", PascalRemedy::BasicTypes),
    ("byte word longint shortint int64 cardinal", PascalRemedy::Integer),
    ("inc dec succ pred", PascalRemedy::AddOrSubtract),
    ("abs sqr sqrt odd ord chr trunc round random length", PascalRemedy::NoFunctions),
];

/// The error at `span` for a word of standard Pascal that minipascal lacks, if `word` is one.
pub(crate) fn standard_pascal(word: &str, span: Span) -> Option<Mistake> {
    lacking_word(KEYWORDS, word, span).or_else(|| lacking_word(PREDECLARED_NAMES, word, span))
}

fn lacking_word(table: &Lacking, word: &str, span: Span) -> Option<Mistake> {
    let has_word = |words: &str| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let &(_, remedy) = table.iter().find(|(words, _)| has_word(words))?;
    Some(lacking(PascalFeature::Word(quoted(word)), span, remedy))
}

fn lacking(feature: PascalFeature, span: Span, remedy: PascalRemedy) -> Mistake {
    Mistake::new(span, CompileError::StandardPascal(feature)).help(Help::InsteadOfPascal(remedy))
}

/// What replaces a syntax error at `span`, if standard Pascal is its cause.
pub(super) fn instead_of_syntax_error(site: &ErrorSite, span: Span) -> Option<Mistake> {
    use TokenKind::*;
    let error_for = |word: Span| match site.byte_after(word) {
        b'(' => standard_pascal(word.of(site.text), span),
        _ => lacking_word(KEYWORDS, word.of(site.text), span),
    };
    if let Some((word, error)) = site.suspect_words().find_map(|word| Some((word, error_for(word)?))) {
        return Some(if word == span { error } else { error.related(word, Label::UsedHere) });
    }
    let first = site.grammar.keyword(site.first.of(site.text).as_bytes());
    let (feature, remedy) = match (first, site.previous.kind, site.current.kind) {
        (_, Natural, Dot) if site.byte_after(site.current.span).is_ascii_digit() => {
            (PascalFeature::Reals, PascalRemedy::OnlyIntegers)
        }
        (Some(Program), Name, OpenParen) => {
            (PascalFeature::ProgramParameters, PascalRemedy::RemoveParameters)
        }
        (Some(Read | Write), _, Comma) => (PascalFeature::ValueLists, PascalRemedy::OneStatementEach),
        (Some(Write), _, Colon) => (PascalFeature::FieldWidths, PascalRemedy::RemoveWidth),
        _ => return None,
    };
    Some(lacking(feature, span, remedy))
}
