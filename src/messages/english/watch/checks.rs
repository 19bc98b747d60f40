//! English for failed checks that the debug section has names for.

use crate::messages::watch::checks::{NamedCheck, PointerUse};

pub(in crate::messages) fn named(check: &NamedCheck) -> String {
    let verb = |how: &PointerUse| match how {
        PointerUse::Following => "following",
        PointerUse::Disposing => "disposing of",
    };
    match check {
        NamedCheck::Index { index, low, high, array } => {
            format!("index {index} is out of range {low}..{high} of {array}")
        }
        NamedCheck::IndexOfEmpty { index, array } => {
            format!("index {index} is out of range: {array} is empty")
        }
        NamedCheck::ConformantIndex { is_below: true, array } => {
            format!("the index is out of range: it is below the lower bound of {array}")
        }
        NamedCheck::ConformantIndex { is_below: false, array } => {
            format!("the index is out of range: it is above the upper bound of {array}")
        }
        NamedCheck::Value { value, low, high, name, ty, wider } => {
            let target = match (name, ty) {
                (Some(name), Some(ty)) => format!(" for {name}, of type {ty}"),
                (Some(name), None) => format!(" for {name}"),
                (None, Some(ty)) => format!(" of the type {ty}"),
                (None, None) => String::new(),
            };
            let advice = wider.map(|wider| format!("; `{wider}` would hold it")).unwrap_or_default();
            format!("value {value} is out of range {low}..{high}{target}{advice}")
        }
        NamedCheck::Nil(how, None) => format!("{} a nil pointer", verb(how)),
        NamedCheck::Nil(how, Some(name)) => format!("{} a nil pointer: {name} is nil", verb(how)),
        NamedCheck::Disposed(how, None) => format!("{} a pointer to a disposed variable", verb(how)),
        NamedCheck::Disposed(how, Some(name)) => {
            format!("{} {name}, a pointer to a disposed variable", verb(how))
        }
    }
}
