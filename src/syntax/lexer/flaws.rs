//! The messages and help of lexical errors.

use super::batch::{Flaw, FlawKind};
use super::number::legal_spelling;
use crate::messages::compile::{Character, CompileError, Help, PascalFeature, PascalRemedy, Quoted};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::characters::{described, lookalike};
use crate::syntax::grammar::{Grammar, NumberSyntax};
use crate::syntax::token::TokenKind;

pub(super) fn mistake(Flaw { kind, span }: Flaw, text: &str, grammar: &Grammar) -> Mistake {
    let (found, language) = (span.of(text), grammar.language);
    let (message, help) = match kind {
        FlawKind::Strays => return strays(grammar, span, found),
        FlawKind::String if grammar.is_part_of_pascal && found.starts_with('\'') => {
            let help = Help::InsteadOfPascal(PascalRemedy::WriteTakesNoStrings);
            (CompileError::StandardPascal(PascalFeature::Strings), Some(help))
        }
        FlawKind::String => {
            (CompileError::StrayString { string: quoted(found), language }, Some(Help::NoStrings(language)))
        }
        FlawKind::NonAsciiLetter { word } => {
            let letter = described(found.chars().next().unwrap_or_default());
            (CompileError::NonAsciiLetter { name: quoted(word.of(text)), letter }, Some(Help::NameCharacters))
        }
        FlawKind::MalformedNumber => {
            let (error, legal) =
                (CompileError::MalformedNumber(quoted(found)), legal_spelling(grammar.numbers, found));
            return Mistake::new(span, error)
                .help(number_help(grammar.numbers, quoted(&legal)))
                .replacing(span, legal);
        }
        FlawKind::IntegerOutOfRange => (CompileError::IntegerOutOfRange(quoted(found)), None),
        FlawKind::RealOutOfRange => (CompileError::RealOutOfRange(quoted(found)), None),
        FlawKind::UnclosedComment => {
            let closing =
                grammar.comments.iter().find(|comment| comment.0 == found).and_then(|comment| comment.1);
            (CompileError::UnclosedComment, closing.map(Help::CommentClosing))
        }
    };
    Mistake::new(span, message).help(help)
}

fn number_help(syntax: NumberSyntax, legal: Quoted) -> Help {
    match syntax {
        NumberSyntax::NoIdleZeros => Help::NumberWithoutIdleZeros(legal),
        NumberSyntax::NoLeadingZeros => Help::NumberWithoutLeadingZeros(legal),
        NumberSyntax::SignedReals | NumberSyntax::Naturals => Help::NumberWithDecimals(legal),
    }
}

fn strays(grammar: &Grammar, span: Span, run: &str) -> Mistake {
    let language = grammar.language;
    if let Some((c, (name, ascii))) =
        run.chars().find_map(|c| Some((c, lookalike(c, grammar.spelling(TokenKind::NotEqual))?)))
    {
        let message = CompileError::PastedCharacter { name, character: described(c), language };
        return Mistake::new(span, message)
            .replacing(span, run.replace(c, &ascii))
            .help(Help::TypeAscii(ascii));
    }
    let first = run.chars().next().unwrap_or_default();
    let character = if first.is_ascii_graphic() { Character::Plain(quoted(run)) } else { described(first) };
    Mistake::new(span, CompileError::StrayCharacter { character, language }).help(stray_help(grammar, first))
}

fn stray_help(grammar: &Grammar, first: char) -> Option<Help> {
    let (language, spelling) = (grammar.language, |kind| grammar.spelling(kind));
    Some(match first {
        '&' => Help::SpellingOfAnd { language, and: spelling(TokenKind::And) },
        '|' => Help::SpellingOfOr { language, or: spelling(TokenKind::Or) },
        '!' => Help::SpellingOfNot {
            language,
            not: spelling(TokenKind::Not),
            differs: spelling(TokenKind::NotEqual),
        },
        '%' if grammar.has(TokenKind::Remainder) => {
            Help::SpellingOfRemainder { language, remainder: spelling(TokenKind::Remainder) }
        }
        '\'' | '"' => Help::NoStrings(language),
        '_' => Help::NameStartsWithLetter,
        '.' => Help::DigitsAroundPoint,
        '#' | '@' => match grammar.comments.first() {
            Some((opening, _)) => Help::CommentOpening(opening),
            None => Help::NoComments(language),
        },
        '\0' => Help::BinaryFile,
        '\u{feff}' => Help::ByteOrderMark,
        _ if Some(first) == grammar.end_mark => Help::EndMarkComesLast(first),
        _ => return None,
    })
}
