//! Words a failed check with what the debug section knows: the variable's name, its type, and Pascal's terms.

use crate::messages::Locale;
use crate::messages::pascal::checks::FailedCheck;
use crate::messages::run::Cause;
use crate::messages::watch::checks::{NamedCheck, PointerUse};
use crate::pcode::debug::{CheckSubject, DebugInfo, Position, Type, TypeIndex, Vocabulary};
use crate::source::{escaped, quoted};

/// The facts of a cause that the debug section can say more about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameableCheck {
    Index { index: i64, low: i64, high: i64 },
    Value { value: i64, low: i64, high: i64 },
    IndexOfEmpty(i64),
    NullPointer(PointerUse),
    DeadPointer(PointerUse),
}

impl NameableCheck {
    pub fn of(cause: &Cause) -> Option<Self> {
        Some(match *cause {
            Cause::IndexOutOfBounds { index, low, high } => Self::Index { index, low, high },
            Cause::Check(FailedCheck::OutOfRange { value, low, high }) => {
                Self::Value { value: value.try_into().ok()?, low, high }
            }
            Cause::IndexOfEmptyArray(index) => Self::IndexOfEmpty(index),
            Cause::FollowingNull => Self::NullPointer(PointerUse::Following),
            Cause::DeletingNull => Self::NullPointer(PointerUse::Disposing),
            Cause::FollowingDeleted => Self::DeadPointer(PointerUse::Following),
            Cause::DeletingDeleted => Self::DeadPointer(PointerUse::Disposing),
            _ => return None,
        })
    }

    /// A better message than the cause's own, if there is one. Several checks may share a position, so a subject
    /// counts only if its type fits the failure.
    pub fn message(self, debug: &DebugInfo, position: Option<Position>, locale: Locale) -> Option<String> {
        let mut subjects = debug.subjects.iter().filter(|subject| Some(subject.position) == position);
        let is_pointer = |subject: &&CheckSubject| matches!(debug.ty(subject.ty), Type::Pointer(_));
        let check = match self {
            Self::Index { index, low, high } => subjects.find_map(|subject| {
                // The machine counts such an array's indexes from 0, which the program does not.
                if let Type::OpenArray { first_index_cell: Some(_), .. } = debug.ty(subject.ty) {
                    return Some(NamedCheck::ConformantIndex {
                        is_below: index < low,
                        array: name_of(subject)?,
                    });
                }
                let index_type = index_type(debug, subject.ty, low, high)?;
                let [index, low, high] = [index, low, high].map(|it| ordinal(debug, index_type, it));
                Some(NamedCheck::Index { index, low, high, array: name_of(subject)? })
            })?,
            Self::IndexOfEmpty(index) => {
                NamedCheck::IndexOfEmpty { index, array: subjects.find_map(name_of)? }
            }
            Self::Value { value, low, high } => {
                let subject = subjects.find(|subject| bounds(debug, subject.ty) == Some((low, high)))?;
                let type_name = debug.type_names.get(&subject.ty);
                let wider = type_name.and_then(|name| wider_integer(name, value));
                let [value, low, high] = [value, low, high].map(|it| ordinal(debug, Some(subject.ty), it));
                let (name, ty) = (name_of(subject), type_name.map(|name| quoted(name)));
                NamedCheck::Value { value, low, high, name, ty, wider }
            }
            _ if debug.vocabulary == Vocabulary::Course => return None,
            Self::NullPointer(how) => NamedCheck::Nil(how, subjects.find(is_pointer).and_then(name_of)),
            Self::DeadPointer(how) => NamedCheck::Disposed(how, subjects.find(is_pointer).and_then(name_of)),
        };
        Some(check.text(locale))
    }
}

fn name_of(subject: &CheckSubject) -> Option<String> {
    if subject.name.is_empty() { None } else { Some(quoted(&subject.name)) }
}

fn bounds(debug: &DebugInfo, ty: TypeIndex) -> Option<(i64, i64)> {
    match debug.ty(ty) {
        &Type::Subrange { low, high, .. } => Some((low, high)),
        Type::Bool => Some((0, 1)),
        Type::Char => Some((0, u8::MAX.into())),
        Type::Enumeration(values) => Some((values.first()?.1, values.last()?.1)),
        _ => None,
    }
}

/// The standard type to suggest for a value that does not fit in another standard one.
fn wider_integer(type_name: &str, value: i64) -> Option<&'static str> {
    let is_standard =
        ["integer", "shortint", "smallint", "longint"].iter().any(|it| it.eq_ignore_ascii_case(type_name));
    if is_standard { Some(if i32::try_from(value).is_ok() { "longint" } else { "int64" }) } else { None }
}

/// The type of an array's indexes, if the array can have these bounds. The inner `None` stands for integers.
fn index_type(debug: &DebugInfo, array: TypeIndex, low: i64, high: i64) -> Option<Option<TypeIndex>> {
    match *debug.ty(array) {
        Type::IndexedArray { index, low: first, high: last, .. } if (first, last) == (low, high) => {
            Some(Some(index))
        }
        Type::Array { low: first, high: last, .. } if (first, last) == (low, high) => Some(None),
        Type::ShortString { .. } | Type::LongString | Type::DynamicArray(_) | Type::OpenArray { .. } => {
            Some(None)
        }
        _ => None,
    }
}

fn ordinal(debug: &DebugInfo, ty: Option<TypeIndex>, value: i64) -> String {
    ty.map_or_else(|| value.to_string(), |ty| escaped(&debug.ordinal_text(ty, value)).into_owned())
}
