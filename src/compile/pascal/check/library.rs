//! The units that come with Pila, and what Free Pascal's have beyond them.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::syntax::Symbol;
use crate::syntax::pascal::ast;

pub(super) struct LibraryUnit {
    pub name: &'static str,
    /// Its declarations, in Pascal.
    pub text: &'static str,
    /// The names of Free Pascal's unit that this one lacks, in lower case, between white space.
    missing: &'static str,
}

macro_rules! library_unit {
    ($name:literal) => {
        LibraryUnit {
            name: $name,
            text: include_str!(concat!("../units/", $name, ".pas")),
            missing: include_str!(concat!("../units/", $name, ".missing")),
        }
    };
}

pub(super) const SYSTEM: LibraryUnit = library_unit!("system");

const OTHERS: [LibraryUnit; 4] =
    [library_unit!("crt"), library_unit!("sysutils"), library_unit!("math"), library_unit!("strutils")];

/// Units that only adapt a program to its platform. They declare nothing here.
const IDLE_UNITS: &str = "cmem cthreads cwstring heaptrc lineinfo objpas iso7185";

/// Units of Free Pascal, Lazarus and Delphi that Pila does not have.
const FOREIGN_UNITS: &str = "baseunix character classes contnrs controls ctypes custapp dateutils dialogs dos fgl \
    fileutil forms fpjson garrayutils generics getopts gmap graph graphabc graphics gset gvector inifiles interfaces \
    keyboard lazutf8 messages mmsystem mouse objects printer process ptccrt ptcgraph regexpr sockets strings syncobjs \
    types typinfo unix variants video wincrt windos windows wingraph winmouse";

pub(super) fn library_unit(name: &str) -> Option<&'static LibraryUnit> {
    OTHERS.iter().find(|unit| unit.name == name)
}

pub(super) fn is_idle_unit(name: &str) -> bool {
    lists(IDLE_UNITS, name)
}

pub(super) fn is_foreign_unit(name: &str) -> bool {
    lists(FOREIGN_UNITS, name)
}

fn lists(words: &str, name: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == name)
}

/// What a library unit has to do with a name.
#[derive(Clone, Copy, Debug)]
pub(super) enum Provision {
    Declares(&'static str),
    Lacks(&'static str),
}

/// Every name of every library unit. Only an undeclared name needs it.
pub(super) struct LibraryNames(FxHashMap<Symbol, Provision>);

impl Checker<'_, '_> {
    pub(super) fn provision_of(&mut self, symbol: Symbol) -> Option<Provision> {
        let names = self.library_names.take().unwrap_or_else(|| self.gather_library_names());
        self.library_names.insert(names).0.get(&symbol).copied()
    }

    fn gather_library_names(&mut self) -> LibraryNames {
        let mut names = FxHashMap::default();
        for unit in OTHERS.iter().rev().chain([&SYSTEM]) {
            for word in unit.missing.split_ascii_whitespace() {
                names.insert(self.reader.names.intern(word), Provision::Lacks(unit.name));
            }
        }
        for unit in OTHERS.iter().rev().chain([&SYSTEM]) {
            let ast::ModuleKind::Unit(parsed) = self.reader.library(unit.name, unit.text).kind else {
                continue;
            };
            let mut add = |name: ast::Name| _ = names.insert(name.symbol, Provision::Declares(unit.name));
            for declaration in parsed.interface.declarations {
                match declaration {
                    ast::Declaration::Constants(all) => all.iter().for_each(|constant| add(constant.name)),
                    ast::Declaration::Types(all) => all.iter().for_each(|ty| add(ty.name)),
                    ast::Declaration::Routine(routine) => add(routine.name),
                    ast::Declaration::Labels(_) | ast::Declaration::Variables(_) => {}
                }
            }
            for &(name, _) in super::standard::routines_of_unit(unit.name) {
                names.insert(self.reader.names.intern(name), Provision::Declares(unit.name));
            }
        }
        LibraryNames(names)
    }
}
