//! Recognises what the language lacks: other languages' operators, Object Pascal, and extensions of the standard.

use super::{Site, Wanted};
use crate::messages::compile::{Character, CompileError, Help};
use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp, Unsupported};
use crate::source::{Mistake, Span};
use crate::syntax::characters::first_word;
use crate::syntax::pascal::token::{Token, TokenKind};

const UNSUPPORTED_WORDS: [(&str, Unsupported); 7] = [
    ("class object constructor destructor inherited property private public is as", Unsupported::Classes),
    ("generic specialize", Unsupported::Generics),
    ("try except finally raise", Unsupported::Exceptions),
    ("operator", Unsupported::OperatorOverloading),
    ("asm assembler", Unsupported::Assembler),
    ("absolute", Unsupported::Absolute),
    ("library exports", Unsupported::Libraries),
];

/// The keywords of Free Pascal that are names in the standard.
const EXTENSION_WORDS: [&str; 7] = ["uses", "unit", "string", "otherwise", "xor", "shl", "shr"];

impl Site<'_, '_> {
    /// The error for a token that is an operator or a comment in C or Python.
    pub(super) fn foreign_operator(&self) -> Option<Mistake> {
        let Token { kind: TokenKind::Foreign, span, .. } = self.current() else { return None };
        let language = self.scanner.dialect.language();
        let character = Character::Plain(self.quoted(span));
        let error = Mistake::new(span, CompileError::StrayCharacter { character, language });
        let not = Help::SpellingOfNot { language, not: "not", differs: "<>" };
        let (help, word) = match self.text(span) {
            "&" | "&&" => (Help::SpellingOfAnd { language, and: "and" }, "and"),
            "|" | "||" => (Help::SpellingOfOr { language, or: "or" }, "or"),
            "%" => (Help::SpellingOfRemainder { language, remainder: "mod" }, "mod"),
            "!" => (not, "not"),
            "!=" => (not, "<>"),
            "#" if self.scanner.is_before_word("include") => {
                return Some(error.help(SyntaxHelp::UsesInsteadOfInclude));
            }
            "#" if self.scanner.dialect.is_standard => return Some(error.help(Help::CommentOpening("{"))),
            "#" => (Help::CommentOpening("//"), "//"),
            _ => return Some(error.help(SyntaxHelp::BracesAreComments)),
        };
        Some(error.help(help).replacing(span, word))
    }

    /// The error for a word near the current token that brings in something that is not there.
    pub(super) fn absent_feature(&self) -> Option<Mistake> {
        let suspects =
            [self.current(), self.previous(), self.first, self.start_of_bound().unwrap_or(self.first)];
        suspects
            .into_iter()
            .filter(|&token| !self.is_used_as_name(token))
            .find_map(|token| {
                let word = self.word(token);
                if self.scanner.dialect.is_standard
                    && let Some(word) = EXTENSION_WORDS.into_iter().find(|known| *known == word)
                {
                    let error = SyntaxError::Extension(Extension::Word(word));
                    return Some(Mistake::new(token.span, error.into()).help(Help::USE_PASCAL));
                }
                let (_, feature) =
                    UNSUPPORTED_WORDS.iter().find(|(words, _)| words.split(' ').any(|it| it == word))?;
                Some(Mistake::new(token.span, SyntaxError::Unsupported(*feature).into()))
            })
            .or_else(|| self.absent_form())
    }

    /// The name that starts what was taken for a lower bound, as in `class(parent)` and `string[9]`.
    fn start_of_bound(&self) -> Option<Token> {
        let Wanted::UpperBound(bound) = self.wanted else { return None };
        let word = first_word(self.text(bound));
        let (symbol, span) = (self.scanner.reader.names.find(word)?, bound.before().grown(word.len() as u32));
        Some(Token { kind: TokenKind::Name, symbol, span, ..self.first })
    }

    pub(super) fn is_used_as_name(&self, token: Token) -> bool {
        let file = self.scanner.reader.files.file_at(token.span.start);
        let after = file.text[file.local(token.span).end as usize..].trim_start();
        let is_wanted = token.span == self.current().span && self.wants(TokenKind::Name);
        is_wanted || after.starts_with([':', ',', '=', ')']) && self.word(token) != "operator"
    }

    /// The features that no word of their own brings in.
    fn absent_form(&self) -> Option<Mistake> {
        use TokenKind::*;
        let in_record = matches!(self.wanted, Wanted::Closing(opening, _) if self.is_word(opening, "record"));
        let feature = match self.current().kind {
            Interface if self.previous().kind == Equal => Unsupported::Classes,
            Dot if matches!(self.first.kind, Procedure | Function) && self.previous().kind == Name => {
                Unsupported::Classes
            }
            Colon if self.wants(CloseBracket) && self.is_in_segment() => Unsupported::Segments,
            Less if self.is_at_second_token() && self.wants(Equal) => Unsupported::Generics,
            Procedure | Function if in_record && self.scanner.dialect.has_object_keywords => {
                Unsupported::Classes
            }
            _ => return None,
        };
        Some(Mistake::new(self.current().span, SyntaxError::Unsupported(feature).into()))
    }

    /// Whether the open bracket is that of Turbo Pascal's `mem[segment:offset]`.
    fn is_in_segment(&self) -> bool {
        let Wanted::Closing(bracket, _) = self.wanted else { return false };
        let before =
            self.text(Span { start: self.first.span.start, end: bracket.start }).to_ascii_lowercase();
        ["mem", "memw", "meml"].iter().any(|array| before.ends_with(array))
    }

    fn is_word(&self, span: Span, word: &str) -> bool {
        self.text(span).eq_ignore_ascii_case(word)
    }
}
