//! Pascal's tokens, and the words that each dialect reserves.

use super::{Dialect, Switches};
use crate::language::PascalMode;
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub switches: Switches,
    /// That of a word.
    pub symbol: Symbol,
    pub span: Span,
}

macro_rules! tokens {
    (
        other { $($(#[$doc:meta])* $other:ident,)* }
        signs { $($sign:ident $sign_text:literal,)* }
        keywords { $($($keyword:ident $word:literal)* => $reserved:ident,)* }
    ) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(super) enum TokenKind {
            #[default]
            EndOfText,
            $($(#[$doc])* $other,)*
            $($sign,)*
            $($($keyword,)*)*
        }

        impl TokenKind {
            /// It is empty for a token that has many spellings.
            pub fn spelling(self) -> &'static str {
                match self {
                    Self::EndOfText $(| Self::$other)* => "",
                    $(Self::$sign => $sign_text,)*
                    $($(Self::$keyword => $word,)*)*
                }
            }
        }

        /// The symbol of each of these words is its index.
        pub(super) const KEYWORDS: &[(&str, TokenKind, ReservedIn)] =
            &[$($(($word, TokenKind::$keyword, ReservedIn::$reserved),)*)*];
    };
}

tokens! {
    other {
        Name,
        /// A number or a string, whose value the scanner holds.
        Literal,
        /// An operator of another language, such as `&&`. No rule takes it.
        Foreign,
    }
    signs {
        Plus "+", Minus "-", Star "*", Slash "/", Power "**", SymmetricDifference "><",
        Equal "=", NotEqual "<>", Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=",
        Assign ":=", PlusAssign "+=", MinusAssign "-=", StarAssign "*=", SlashAssign "/=",
        OpenParen "(", CloseParen ")", OpenBracket "[", CloseBracket "]",
        Dot ".", DotDot "..", Comma ",", Colon ":", Semicolon ";", Caret "^", At "@",
    }
    keywords {
        And "and" Array "array" Begin "begin" Case "case" Const "const" Div "div" Do "do" Downto "downto"
        Else "else" End "end" File "file" For "for" Function "function" Goto "goto" If "if" In "in"
        Label "label" Mod "mod" Nil "nil" Not "not" Of "of" Or "or" Packed "packed" Procedure "procedure"
        Program "program" Record "record" Repeat "repeat" Set "set" Then "then" To "to" Type "type"
        Until "until" Var "var" While "while" With "with" => All,
        Xor "xor" => AllModes,
        Asm "asm" Bitpacked "bitpacked" Constructor "constructor" Destructor "destructor" Exports "exports"
        Implementation "implementation" Inherited "inherited" Interface "interface" Library "library"
        Object "object" Otherwise "otherwise" Resourcestring "resourcestring" Shl "shl" Shr "shr"
        String "string" Threadvar "threadvar" Unit "unit" Uses "uses" => AllButIso,
        Finalization "finalization" Initialization "initialization" Property "property" => AfterTurboPascal,
        Operator "operator" => FreePascal,
        As "as" Class "class" Except "except" Finally "finally" Is "is" Raise "raise" Try "try" => ObjectPascal,
    }
}

/// The dialects in which a word is a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReservedIn {
    All,
    AllModes,
    AllButIso,
    AfterTurboPascal,
    FreePascal,
    ObjectPascal,
}

impl ReservedIn {
    fn includes(self, dialect: Dialect) -> bool {
        match self {
            Self::All => true,
            Self::AllModes => !dialect.is_standard,
            Self::AllButIso => !dialect.is_iso(),
            Self::AfterTurboPascal => !matches!(dialect.mode, PascalMode::Iso | PascalMode::Tp),
            Self::FreePascal => matches!(dialect.mode, PascalMode::Fpc | PascalMode::ObjFpc),
            Self::ObjectPascal => dialect.has_object_keywords,
        }
    }
}

/// What each of [`KEYWORDS`] is in one dialect.
#[derive(Clone, Debug)]
pub(super) struct Keywords([TokenKind; KEYWORDS.len()]);

impl Keywords {
    pub fn of(dialect: Dialect) -> Self {
        Self(std::array::from_fn(|index| {
            let (_, kind, reserved) = KEYWORDS[index];
            if reserved.includes(dialect) { kind } else { TokenKind::Name }
        }))
    }

    #[inline(always)]
    pub fn kind(&self, word: Symbol) -> TokenKind {
        self.0.get(word.index()).copied().unwrap_or(TokenKind::Name)
    }

    pub fn words(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().filter(|&&kind| kind != TokenKind::Name).map(|kind| kind.spelling())
    }
}

impl TokenKind {
    pub fn is_keyword(self) -> bool {
        self.spelling().starts_with(char::is_alphabetic)
    }

    /// Whether it starts a statement and nothing else.
    pub fn opens_statement(self) -> bool {
        use TokenKind::*;
        matches!(self, Begin | If | Case | While | Repeat | For | With | Goto)
    }

    /// Whether it starts a section of declarations, or a routine.
    pub fn opens_declaration(self) -> bool {
        use TokenKind::*;
        matches!(self, Label | Const | Resourcestring | Type | Var | Threadvar | Procedure | Function)
    }

    /// Whether the statements or declarations before it have ended, whatever went wrong in them.
    pub fn ends_part(self) -> bool {
        use TokenKind::*;
        matches!(self, Implementation | Initialization | Finalization | EndOfText)
    }

    pub fn ends_operand(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | Literal | Nil | CloseParen | CloseBracket | Caret)
    }
}
