//! The names of instructions, in both directions.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::pcode::Op;

/// A set of names for the instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mnemonics {
    #[default]
    English,
    Spanish,
}

impl Mnemonics {
    pub const ALL: [Self; 2] = [Self::English, Self::Spanish];

    pub fn of(self, op: Op) -> &'static str {
        match self {
            Self::English => op.describe().mnemonic,
            Self::Spanish => op.describe().spanish,
        }
    }
}

impl fmt::Display for Mnemonics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::English => "en",
            Self::Spanish => "es",
        })
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mnemonic {
    pub op: Op,
    /// If the name says no type, the instruction to use instead on reals.
    pub on_reals: Option<Op>,
}

/// Every name that the assembler takes.
pub(super) struct Dictionary(FxHashMap<String, Mnemonic>);

impl Dictionary {
    pub fn new() -> Self {
        let mut names = FxHashMap::default();
        for &op in Op::ALL {
            let (english, spanish) = (Mnemonics::English.of(op), Mnemonics::Spanish.of(op));
            let typed = Mnemonic { op, on_reals: None };
            names.extend([(english.to_owned(), typed), (spanish.to_owned(), typed)]);
        }
        for &op in Op::ALL {
            let (english, spanish) = (Mnemonics::English.of(op), Mnemonics::Spanish.of(op));
            let typed = Mnemonic { op, on_reals: None };
            // `apilaEnt` has its type in its name, and the other Spanish names for integers have none.
            if let Some(stem) = english.strip_suffix(".i")
                && !spanish.contains('.')
            {
                let real =
                    Op::ALL.iter().find(|real| real.describe().mnemonic.strip_suffix(".r") == Some(stem));
                let untyped = Mnemonic { op, on_reals: real.copied() };
                names.entry(stem.to_owned()).or_insert(untyped);
                if op != Op::PushInt {
                    names.extend([(spanish.to_owned(), untyped), (format!("{spanish}.i"), typed)]);
                }
            }
        }
        Self(names)
    }

    /// Letter case does not matter, and `_` is as good as `-`.
    pub fn get(&self, name: &str) -> Option<Mnemonic> {
        let loosely = || {
            let name = name.replace('_', "-");
            self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|(_, meaning)| meaning)
        };
        self.0.get(name).or_else(loosely).copied()
    }

    /// The name that a wrong one is most like, if any is near.
    pub fn nearest(&self, name: &str) -> Option<&str> {
        let alike = self.0.keys().filter(|known| known.len().abs_diff(name.len()) <= 2);
        let (edits, known) = alike.map(|known| (strsim::osa_distance(known, name), known)).min()?;
        if edits <= 2 && edits < name.len() { Some(known) } else { None }
    }
}
