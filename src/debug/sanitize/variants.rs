//! Which variant of each variant part is active, as ISO 7185 has it.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::naming::Named;
use super::origins::{Origin, Run, Within};
use super::references::References;
use super::shadow::Shadow;
use super::{Mistake, Next, SanitizerCheck};
use crate::debug::inspect::distance;
use crate::messages::watch::Finding;
use crate::pcode::routines::marks::VariantPart;
use crate::runtime::Location;

/// One variant part of one variable: its first cell, which is the tag if it has one, and its description's index.
pub(super) type PartKey = (Location, u32);

#[derive(Clone)]
struct PartState {
    part: Rc<VariantPart>,
    active: Option<i64>,
    /// The variant that `new` was given, which is the only one that may become active.
    chosen: Option<i64>,
}

/// A part is known from the first mark about it, or from a copy of its record.
#[derive(Default)]
pub(super) struct Variants {
    states: BTreeMap<PartKey, PartState>,
    descriptions: FxHashMap<u32, Option<Rc<VariantPart>>>,
}

impl Variants {
    /// The part that the next mark is about, in the record that starts at a cell.
    fn marked(&mut self, next: &Next<'_, '_>, record: Location) -> Option<PartKey> {
        let data = next.instruction.operands[0] as u32;
        let decode = || VariantPart::decode(&next.stepper.runtime().module.data[data as usize]).map(Rc::new);
        let part = self.descriptions.entry(data).or_insert_with(decode).clone()?;
        let key = (record.offset(part.first_cell.into()), data);
        self.states.entry(key).or_insert(PartState { part, active: None, chosen: None });
        Some(key)
    }

    /// Notes the variant that the next mark says `new` was given.
    pub fn choose(&mut self, next: &Next<'_, '_>, record: Location, variant: i64) {
        if let Some(state) = self.marked(next, record).and_then(|key| self.states.get_mut(&key)) {
            (state.active, state.chosen) = (Some(variant), Some(variant));
        }
    }

    /// Judges the use of a field of a variant, and gives the origin that the field's address has.
    pub fn access(
        &mut self,
        next: &Next<'_, '_>,
        record: &Run,
        flags: &mut Shadow,
        references: &References,
    ) -> Result<Option<Origin>, Mistake> {
        let (variant, Some(key)) = (next.stepper.operand(0).cast_signed(), self.marked(next, record.start))
        else {
            return Ok(None);
        };
        let PartState { part, chosen, .. } = &self.states[&key];
        let tag_name = || Named::find(next.stepper, &Run { start: key.0, cells: 1, ..record.clone() });
        if part.has_tag && next.looks_for(SanitizerCheck::Variants) {
            let tag = next.stepper.runtime().peek(key.0).unwrap_or_default().cast_signed();
            if flags.get(key.0) == 0 && *chosen != Some(variant) {
                next.report(SanitizerCheck::Variants, Finding::UnassignedTag(&tag_name().name))?;
            } else if flags.get(key.0) != 0 && part.variant_for(tag) != Some(variant) {
                let named = tag_name();
                let finding = Finding::InactiveVariant { tag: &named.name, value: &named.value() };
                next.report(SanitizerCheck::Variants, finding)?;
            }
        }
        self.activate(next, key, Some(variant), &record.origin, flags, references)?;
        let within = Within { part: key, outer: record.origin.within.clone() };
        Ok(Some(Origin { within: Some(Rc::new(within)), ..record.origin.clone() }))
    }

    /// Judges the store of the top of the stack in a cell, which may be a tag.
    pub fn store(
        &mut self,
        next: &Next<'_, '_>,
        cell: &Run,
        flags: &mut Shadow,
        references: &References,
    ) -> Result<(), Mistake> {
        let mut starting_here = self.states.range((cell.start, 0)..=(cell.start, u32::MAX));
        let Some((&key, state)) = starting_here.find(|(_, state)| state.part.has_tag) else { return Ok(()) };
        let variant = state.part.variant_for(next.stepper.operand(0).cast_signed());
        self.activate(next, key, variant, &cell.origin, flags, references)
    }

    /// When another variant becomes active, its fields have no values.
    fn activate(
        &mut self,
        next: &Next<'_, '_>,
        key: PartKey,
        variant: Option<i64>,
        origin: &Origin,
        flags: &mut Shadow,
        references: &References,
    ) -> Result<(), Mistake> {
        let state = self.states[&key].clone();
        if state.active == variant {
            return Ok(());
        }
        if state.chosen.is_some_and(|chosen| Some(chosen) != variant) {
            next.report(SanitizerCheck::Variants, Finding::OtherVariantThanChosen)?;
        }
        if state.active.is_some() {
            if references.within(key.0, state.part.cells).any(|reference| reference.leads_through(key)) {
                next.report(SanitizerCheck::References, Finding::VariantChangedUnderReference)?;
            }
            let tag_cells = u32::from(state.part.has_tag);
            let (start, cells) = (key.0.offset(tag_cells.into()), state.part.cells.saturating_sub(tag_cells));
            if next.looks_for(SanitizerCheck::Variants) {
                flags.clear(start, cells);
            }
            self.forget(start, cells, origin);
        }
        self.states.insert(key, PartState { active: variant, ..state });
        Ok(())
    }

    /// The parts that lie within some cells, but for those that the way to the cells has led through.
    fn inside(&self, start: Location, cells: u32, origin: &Origin) -> Vec<(PartKey, u64)> {
        let starting = self.states.range((start, 0)..(start.offset(cells.into()), 0));
        let with_offsets = starting.filter_map(|(&key, state)| {
            let offset = distance(start, key.0)?;
            let is_inside =
                offset + u64::from(state.part.cells) <= cells.into() && !origin.leads_through(key);
            if is_inside { Some((key, offset)) } else { None }
        });
        with_offsets.collect()
    }

    pub fn forget(&mut self, start: Location, cells: u32, origin: &Origin) {
        self.inside(start, cells, origin).iter().for_each(|(key, _)| drop(self.states.remove(key)));
    }

    /// Judges the assignment of a whole variable, in which other variants may be active than before.
    pub fn judge_copy(
        &self,
        next: &Next<'_, '_>,
        from: &Run,
        to: &Run,
        references: &References,
    ) -> Result<(), Mistake> {
        for (key, offset) in self.inside(to.start, to.cells, &to.origin) {
            let (old, new) = (&self.states[&key], self.states.get(&(from.start.offset(offset), key.1)));
            if new.is_some_and(|new| new.active != old.active)
                && references.within(key.0, old.part.cells).any(|reference| reference.leads_through(key))
            {
                next.report(SanitizerCheck::References, Finding::VariantChangedUnderReference)?;
            }
        }
        Ok(())
    }

    pub fn copy(&mut self, from: &Run, to: &Run) {
        let sources = self.inside(from.start, from.cells.min(to.cells), &from.origin).into_iter();
        let copy = |(key, offset): (PartKey, u64)| {
            ((to.start.offset(offset), key.1), PartState { chosen: None, ..self.states[&key].clone() })
        };
        let copies: Vec<_> = sources.map(copy).collect();
        self.forget(to.start, to.cells, &to.origin);
        self.states.extend(copies);
    }
}
