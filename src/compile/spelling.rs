//! Types written as the program's language writes them.

use super::translator::Translator;
use super::types::{Shape, TypeId};
use crate::Language;
use crate::syntax::{Grammar, Kind};

/// A longer spelling is cut short, which also ends that of a huge or recursive type.
const LONGEST: usize = 120;

/// What is still to be written, last first.
enum Piece {
    Text(String),
    Type(TypeId),
}

impl Translator<'_> {
    /// A type for a message, in backquotes: its structure, after its name if it has one.
    pub(super) fn described(&self, ty: TypeId) -> String {
        match self.types[ty].name {
            Some(name) => format!("{} (`{}`)", self.quoted(name), self.spelt(ty)),
            None => format!("`{}`", self.spelt(ty)),
        }
    }

    pub(super) fn keyword(&self, kind: Kind) -> &'static str {
        Grammar::of(self.language).spelling(kind)
    }

    /// The structure of a type, with its parts by name where they have one.
    pub(super) fn spelt(&self, ty: TypeId) -> String {
        let (mut text, mut ahead) = (String::new(), Vec::new());
        self.expand(ty, &mut ahead);
        while let Some(piece) = ahead.pop() {
            match piece {
                Piece::Text(piece) => text += &piece,
                Piece::Type(part) => match self.types[part].name {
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

    fn expand(&self, ty: TypeId, ahead: &mut Vec<Piece>) {
        let first = ahead.len();
        let text = |text: &str| Piece::Text(text.to_owned());
        let pascal = self.language == Language::MiniPascal;
        match self.types[ty].shape {
            Shape::Builtin | Shape::Forward => {
                let keyword = [Kind::IntType, Kind::RealType, Kind::BoolType, Kind::Null].get(ty.index());
                ahead.push(text(keyword.map_or("?", |&kind| self.keyword(kind))));
            }
            Shape::Pointer(base) => {
                ahead.extend([text(if pascal { "^" } else { "pointer " }), Piece::Type(base)])
            }
            Shape::Array { low, high, element } if pascal => {
                ahead.extend([Piece::Text(format!("array[{low}..{high}] of ")), Piece::Type(element)]);
            }
            Shape::Array { high, element, .. } => {
                ahead.extend([text("array "), Piece::Type(element), Piece::Text(format!("[{}]", high + 1))]);
            }
            Shape::Struct(_) => {
                // Each field takes several characters, so later ones would be cut anyway.
                for (index, field) in self.types.fields(ty).iter().take(LONGEST / 4).enumerate() {
                    let before = if index == 0 { "struct {" } else { ";" };
                    ahead.extend([
                        Piece::Text(format!("{before} {}: ", field.span.of(self.text))),
                        Piece::Type(field.ty),
                    ]);
                }
                ahead.push(text(" }"));
            }
        }
        ahead[first..].reverse();
    }
}
