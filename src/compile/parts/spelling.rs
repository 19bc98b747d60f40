//! Types written as the program's language writes them.

use super::types::{TypeId, TypeStructure, Types};
use crate::source::quoted;
use crate::syntax::{Grammar, TokenKind, TypeNotation};

/// A longer spelling is cut short, which also ends that of a huge or recursive type.
const LONGEST: usize = 120;

/// What is still to be written, last first.
enum TypePiece {
    Text(String),
    Type(TypeId),
}

#[derive(Clone, Copy)]
pub(crate) struct TypeSpeller<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub types: &'a Types,
}

impl TypeSpeller<'_> {
    /// A type for a message, in backquotes: its structure, after its name if it has one.
    pub fn described(&self, ty: TypeId) -> String {
        match self.types[ty].name {
            Some(name) => format!("{} (`{}`)", quoted(name.of(self.text)), self.spelt(ty)),
            None => format!("`{}`", self.spelt(ty)),
        }
    }

    /// The structure of a type, with its parts by name where they have one.
    pub fn spelt(&self, ty: TypeId) -> String {
        let (mut text, mut ahead) = (String::new(), Vec::new());
        self.expand(ty, &mut ahead);
        while let Some(piece) = ahead.pop() {
            match piece {
                TypePiece::Text(piece) => text += &piece,
                TypePiece::Type(part) => match self.types[part].name {
                    Some(name) => text += name.of(self.text),
                    None => self.expand(part, &mut ahead),
                },
            }
            if text.len() > LONGEST {
                return format!("{}...", &text[..text.floor_char_boundary(LONGEST)]);
            }
        }
        text
    }

    fn expand(&self, ty: TypeId, ahead: &mut Vec<TypePiece>) {
        let first = ahead.len();
        let text = |text: &str| TypePiece::Text(text.to_owned());
        let pascal = self.grammar.type_notation == TypeNotation::Pascal;
        match self.types[ty].structure {
            TypeStructure::Int => ahead.push(text(self.grammar.spelling(TokenKind::IntType))),
            TypeStructure::Real => ahead.push(text(self.grammar.spelling(TokenKind::RealType))),
            TypeStructure::Bool => ahead.push(text(self.grammar.spelling(TokenKind::BoolType))),
            TypeStructure::Null => ahead.push(text(self.grammar.spelling(TokenKind::Null))),
            TypeStructure::Error | TypeStructure::Forward => ahead.push(text("?")),
            TypeStructure::Pointer(base) => {
                ahead.extend([text(if pascal { "^" } else { "pointer " }), TypePiece::Type(base)])
            }
            TypeStructure::Array { low, high, element } if pascal => {
                ahead
                    .extend([TypePiece::Text(format!("array[{low}..{high}] of ")), TypePiece::Type(element)]);
            }
            TypeStructure::Array { high, element, .. } => {
                ahead.extend([
                    text("array "),
                    TypePiece::Type(element),
                    TypePiece::Text(format!("[{}]", high + 1)),
                ]);
            }
            TypeStructure::Struct(_) => {
                // Each field takes several characters, so later ones would be cut anyway.
                for (index, field) in self.types.fields(ty).iter().take(LONGEST / 4).enumerate() {
                    let before = if index == 0 { "struct {" } else { ";" };
                    ahead.extend([
                        TypePiece::Text(format!("{before} {}: ", field.span.of(self.text))),
                        TypePiece::Type(field.ty),
                    ]);
                }
                ahead.push(text(" }"));
            }
        }
        ahead[first..].reverse();
    }
}
