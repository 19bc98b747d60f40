//! Failed checks, told with the names of the debug section. Users' text in them is already escaped and quoted.

use crate::messages::{Locale, english, spanish};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PointerUse {
    Following,
    Disposing,
}

#[derive(Clone, Debug)]
pub(crate) enum NamedCheck {
    Index {
        index: String,
        low: String,
        high: String,
        array: String,
    },
    IndexOfEmpty {
        index: i64,
        array: String,
    },
    ConformantIndex {
        is_below: bool,
        array: String,
    },
    /// `name` is what the value is for, and `wider` a type that would hold it.
    Value {
        value: String,
        low: String,
        high: String,
        name: Option<String>,
        ty: Option<String>,
        wider: Option<&'static str>,
    },
    /// Each of these two has the pointer's name, if that is known.
    Nil(PointerUse, Option<String>),
    Disposed(PointerUse, Option<String>),
}

impl NamedCheck {
    pub fn text(&self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::checks::named(self),
            Locale::Spanish => spanish::watch::checks::named(self),
        }
    }
}
