//! Spanish for failed checks that the debug section has names for.

use crate::messages::watch::checks::{NamedCheck, PointerUse};

pub(in crate::messages) fn named(check: &NamedCheck) -> String {
    let verb = |how: &PointerUse| match how {
        PointerUse::Following => "se sigue",
        PointerUse::Disposing => "se libera",
    };
    match check {
        NamedCheck::Index { index, low, high, array } => {
            format!("el índice {index} está fuera del rango {low}..{high} de {array}")
        }
        NamedCheck::IndexOfEmpty { index, array } => {
            format!("el índice {index} está fuera de rango: {array} no tiene elementos")
        }
        NamedCheck::ConformantIndex { is_below: true, array } => {
            format!("el índice está fuera de rango: es menor que el límite inferior de {array}")
        }
        NamedCheck::ConformantIndex { is_below: false, array } => {
            format!("el índice está fuera de rango: es mayor que el límite superior de {array}")
        }
        NamedCheck::Value { value, low, high, name, ty, wider } => {
            let target = match (name, ty) {
                (Some(name), Some(ty)) => format!(" de {name}, de tipo {ty}"),
                (Some(name), None) => format!(" de {name}"),
                (None, Some(ty)) => format!(" del tipo {ty}"),
                (None, None) => String::new(),
            };
            let advice = wider.map(|wider| format!("; cabría en un `{wider}`")).unwrap_or_default();
            format!("el valor {value} está fuera del rango {low}..{high}{target}{advice}")
        }
        NamedCheck::Nil(how, None) => format!("{} un puntero nil", verb(how)),
        NamedCheck::Nil(how, Some(name)) => format!("{} un puntero nil: {name} es nil", verb(how)),
        NamedCheck::Disposed(how, None) => format!("{} un puntero a una variable ya liberada", verb(how)),
        NamedCheck::Disposed(how, Some(name)) => {
            format!("{} {name}, un puntero a una variable ya liberada", verb(how))
        }
    }
}
