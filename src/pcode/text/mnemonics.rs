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
    /// Only such a name can have another meaning in the course.
    pub is_spanish: bool,
}

/// Every name that the assembler takes.
pub(super) struct Dictionary {
    names: FxHashMap<String, Mnemonic>,
    by_letters: FxHashMap<String, Mnemonic>,
}

impl Dictionary {
    pub fn new() -> Self {
        let mut names = FxHashMap::default();
        let typed = |op, is_spanish| Mnemonic { op, on_reals: None, is_spanish };
        for &op in Op::ALL {
            names.insert(Mnemonics::English.of(op).to_owned(), typed(op, false));
            names.insert(Mnemonics::Spanish.of(op).to_owned(), typed(op, true));
        }
        for &op in Op::ALL {
            let spanish = Mnemonics::Spanish.of(op);
            let Some(stem) = Mnemonics::English.of(op).strip_suffix(".i") else { continue };
            if spanish.contains('.') {
                continue;
            }
            let on_reals = names.get(&format!("{stem}.r")).map(|real| real.op);
            names.entry(stem.to_owned()).or_insert(Mnemonic { on_reals, ..typed(op, false) });
            // `apilaEnt` has its type in its name, and the other Spanish names for integers have none.
            if op != Op::PushInt {
                names.insert(spanish.to_owned(), Mnemonic { on_reals, ..typed(op, true) });
                names.insert(format!("{spanish}.i"), typed(op, true));
            }
        }
        let by_letters = names.iter().map(|(name, &meaning)| (letters(name), meaning)).collect();
        Self { names, by_letters }
    }

    /// Letter case, accents, `_` and `-` do not matter.
    pub fn get(&self, name: &str) -> Option<Mnemonic> {
        self.names.get(name).or_else(|| self.by_letters.get(&letters(name))).copied()
    }

    /// The name that a wrong one is most like, if any is near.
    pub fn nearest(&self, name: &str) -> Option<&str> {
        let name = letters(name);
        let alike = self.names.keys().filter(|known| known.len().abs_diff(name.len()) <= 4);
        let (edits, known) =
            alike.map(|known| (strsim::osa_distance(&letters(known), &name), known)).min()?;
        if edits <= 2 && edits < name.len() { Some(known) } else { None }
    }
}

/// What is left of a name without letter case, accents, `_` and `-`.
fn letters(name: &str) -> String {
    let plain = |letter| match letter {
        '_' | '-' | '\u{300}'..='\u{36f}' => None,
        'á' | 'à' => Some('a'),
        'é' | 'è' => Some('e'),
        'í' | 'ì' => Some('i'),
        'ó' | 'ò' => Some('o'),
        'ú' | 'ù' | 'ü' => Some('u'),
        _ => Some(letter),
    };
    name.chars().flat_map(char::to_lowercase).filter_map(plain).collect()
}

#[test]
fn names_differ_in_their_letters() {
    let dictionary = Dictionary::new();
    assert_eq!(dictionary.by_letters.len(), dictionary.names.len());
}
