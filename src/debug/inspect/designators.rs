//! Finds the cells that a designator typed by the user stands for, such as `a[i, 2].next^`.

use super::{Extent, Inspector, NamedCells, ProcedureFrame};
use crate::pcode::debug::{Type, Variable};
use crate::runtime::Runtime;

/// How deep indexes may lie within indexes.
const DEEPEST: usize = 16;

struct Designator<'d, 'a> {
    inspector: &'d Inspector<'a>,
    runtime: &'d Runtime<'d>,
    frames: &'d [ProcedureFrame],
    rest: &'d str,
}

impl Inspector<'_> {
    /// Names are looked up in `frames`, innermost first.
    pub fn designated(
        &self,
        runtime: &Runtime<'_>,
        frames: &[ProcedureFrame],
        text: &str,
    ) -> Option<NamedCells> {
        let mut designator = Designator { inspector: self, runtime, frames, rest: text };
        designator.variable(0).filter(|_| designator.rest.trim().is_empty())
    }

    /// The part of an item that selectors without variables lead to, such as `[3].x`.
    #[cfg(feature = "cli")]
    pub fn selected(&self, runtime: &Runtime<'_>, item: NamedCells, selectors: &str) -> Option<NamedCells> {
        Designator { inspector: self, runtime, frames: &[], rest: selectors }.selectors(item, 0)
    }
}

impl<'d> Designator<'d, '_> {
    fn take(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'d str {
        let text = self.rest.trim_start();
        let word;
        (word, self.rest) =
            text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        word
    }

    /// The first with exactly this name, or else with the name in another letter case.
    fn index_of(name: &str, declared: &[Variable]) -> Option<usize> {
        let exact = declared.iter().position(|it| it.name == name);
        exact.or_else(|| declared.iter().position(|it| it.name.eq_ignore_ascii_case(name)))
    }

    /// variable = name selectors
    fn variable(&mut self, depth: usize) -> Option<NamedCells> {
        let (inspector, runtime, name) = (self.inspector, self.runtime, self.word());
        let item = self.frames.iter().find_map(|&frame| {
            Some(inspector.variable(
                runtime,
                frame,
                Self::index_of(name, inspector.declared(frame.procedure)?)?,
            ))
        })?;
        self.selectors(item, depth)
    }

    /// selectors = { "." name | "^" | "->" | "[" index { "," index } "]" }
    fn selectors(&mut self, mut item: NamedCells, depth: usize) -> Option<NamedCells> {
        let (inspector, runtime) = (self.inspector, self.runtime);
        loop {
            if self.take(".") {
                item = inspector.part(runtime, &item, Self::index_of(self.word(), inspector.fields(&item)?)?);
            } else if self.take("^") || self.take("->") {
                item = inspector.target(runtime, &item).or_else(|| inspector.buffer(&item))?;
            } else if self.take("[") {
                item = self.element(&item, depth)?;
                while !self.take("]") {
                    item = if self.take(",") { self.element(&item, depth)? } else { return None };
                }
            } else {
                return Some(item);
            }
        }
    }

    fn element(&mut self, array: &NamedCells, depth: usize) -> Option<NamedCells> {
        let run = self.inspector.elements(self.runtime, array)?;
        let debug = self.runtime.module.debug.as_ref()?;
        let index = self.index(run.index.map_or(&Type::Int, |ty| debug.host_of(ty)), depth)?;
        let offset = u64::try_from(index.checked_sub(run.low)?).ok().filter(|&offset| offset < run.count)?;
        Some(self.inspector.part(self.runtime, array, usize::try_from(offset).ok()?))
    }

    /// index = [ "-" ] digits | "'" character "'" | constant of the index's type | variable
    fn index(&mut self, ty: &Type, depth: usize) -> Option<i64> {
        if self.take("'") {
            let (character, rest) = self.rest.split_at_checked(1)?;
            self.rest = rest.strip_prefix('\'')?;
            return Some(character.as_bytes()[0].into());
        }
        if self.take("-") {
            return self.word().parse::<i64>().ok().map(|value| -value);
        }
        let (start, word) = (self.rest, self.word());
        let constant = match ty {
            Type::Enumeration(values) => {
                values.iter().find(|it| it.0.eq_ignore_ascii_case(word)).map(|it| it.1)
            }
            Type::Bool => word.to_ascii_lowercase().parse::<bool>().ok().map(i64::from),
            _ => None,
        };
        if let Some(value) = constant.or_else(|| word.parse().ok()) {
            return Some(value);
        }
        self.rest = start;
        let item = if depth < DEEPEST { self.variable(depth + 1)? } else { return None };
        let bits = self.runtime.peek(item.place)?;
        Some(match item.extent {
            Extent::Byte(byte) => bits.to_le_bytes()[usize::from(byte)].into(),
            Extent::OfType | Extent::Open { .. } => bits.cast_signed(),
        })
    }
}
