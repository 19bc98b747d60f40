//! Words a failed check with what the debug section knows: the variable's name, its type, and Pascal's terms.

use crate::messages::Locale;
use crate::messages::run::Cause;
use crate::messages::watch::checks::{NamedCheck, PointerUse};
use crate::pcode::debug::{CheckSubject, DebugInfo, Position, Type, TypeIndex, Vocabulary};
use crate::source::{escaped, quoted};

/// The facts of a cause that the debug section can say more about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FailedCheck {
    Index { index: i64, low: i64, high: i64 },
    NullPointer(PointerUse),
    DeadPointer(PointerUse),
}

impl FailedCheck {
    pub fn of(cause: &Cause) -> Option<Self> {
        Some(match *cause {
            Cause::IndexOutOfBounds { index, low, high } => Self::Index { index, low, high },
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
                let index_type = index_type(debug, subject.ty, low, high)?;
                let [index, low, high] = [index, low, high].map(|it| ordinal(debug, index_type, it));
                Some(NamedCheck::Index { index, low, high, array: name_of(subject)? })
            })?,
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
