//! The objects that a run never deleted.

use std::collections::BTreeMap;
use std::fmt;

use crate::messages::Locale;
use crate::messages::run::CodePlace;
use crate::messages::watch::Finding;
use crate::pcode::Address;
use crate::pcode::debug::{Position, shown_file_name};
use crate::runtime::Runtime;
use crate::source::escaped;

/// The objects that one `new` made and nothing deleted. It displays as `FILE:LINE:COLUMN: leak: MESSAGE`, in the
/// run's locale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leak {
    file: String,
    further_file: Option<String>,
    address: Address,
    position: Option<Position>,
    objects: u64,
    is_pascal: bool,
    locale: Locale,
}

impl Leak {
    /// Where the `new` is in the source, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The unit or included file that the position is in, by its path from the main file's folder. It is `None` in
    /// the main file.
    pub fn further_file(&self) -> Option<&str> {
        self.further_file.as_deref()
    }

    /// How many objects there are.
    pub fn objects(&self) -> u64 {
        self.objects
    }

    /// Names the main file for the report.
    pub(crate) fn set_file(&mut self, name: &str) {
        name.clone_into(&mut self.file);
    }
}

impl fmt::Display for Leak {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = &*shown_file_name(&escaped(&self.file), self.further_file());
        let place = match self.position {
            Some(Position { line, column }) => CodePlace::Source { file, line, column },
            None => CodePlace::Address(self.address),
        };
        if self.position.is_none() && !file.is_empty() {
            write!(f, "{file}: ")?;
        }
        let objects = self.objects;
        let finding =
            if self.is_pascal { Finding::PascalLeak { objects } } else { Finding::Leak { objects } };
        write!(f, "{}: {}", place.text(self.locale), finding.text(self.locale))
    }
}

/// Counts live objects by the `new` that made each, in the order of the source.
pub(super) fn gather(
    runtime: &Runtime<'_>,
    made_at: impl Iterator<Item = Address>,
    is_pascal: bool,
) -> Vec<Leak> {
    let mut counts = BTreeMap::new();
    made_at.for_each(|address| *counts.entry(address).or_default() += 1);
    let (addresses, debug) = (Vec::from_iter(counts.keys().copied()), runtime.module.debug.as_ref());
    let positions =
        debug.map_or_else(|| vec![None; addresses.len()], |debug| debug.positions.find(&addresses));
    let mut found: Vec<_> = positions.into_iter().zip(counts).collect();
    found.sort();
    let leak = |(position, (address, objects))| {
        let place = debug.zip(position).map(|(debug, position)| debug.file_of(position));
        Leak {
            file: debug.map(|debug| debug.source_name.clone()).unwrap_or_default(),
            further_file: place.and_then(|(file, _)| Some(file?.name.clone())),
            address,
            position: place.map(|(_, position)| position),
            objects,
            is_pascal,
            locale: runtime.locale,
        }
    };
    found.into_iter().map(leak).collect()
}
