//! Spells the values in a running program's cells, in bounded room however large they are.

use std::collections::VecDeque;

use super::inspect::{Frame, Inspector, Item, distance};
use crate::interp::Stepper;
use crate::pcode::StackType;
use crate::pcode::debug::Type;
use crate::runtime::{GENERATION, Location, Runtime};

/// How deep arrays and structs are opened.
const DEEPEST: usize = 4;

/// Runs of cells that were just written, the latest last.
pub(super) type Changes = [(Location, u32)];

/// A value in words.
#[derive(Debug, Default)]
pub(super) struct Spelt {
    /// Each piece of text, and whether it stands for something that has just changed.
    pub pieces: Vec<(String, bool)>,
    /// The objects that the pointers among the pieces point to.
    pub objects: Vec<Item>,
    length: usize,
}

impl Spelt {
    fn push(&mut self, text: impl Into<String>, changed: bool) {
        let text = text.into();
        self.length += text.len();
        self.pieces.push((text, changed));
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|(text, _)| text.as_str()).collect()
    }
}

/// What spells values as they are now.
#[derive(Clone, Copy)]
pub(super) struct Values<'v, 'a> {
    pub inspector: &'v Inspector<'a>,
    pub runtime: &'v Runtime<'a>,
    pub changes: &'v Changes,
    /// No further element or field is started past this many characters.
    pub room: usize,
}

impl Values<'_, '_> {
    pub fn spell(self, item: &Item) -> Spelt {
        let mut spelt = Spelt::default();
        self.add(item, 0, &mut spelt);
        spelt
    }

    /// The objects that the first `most` variables of these frames lead to, nearest first, up to as many.
    pub fn reachable(self, frames: &[Frame], most: usize) -> Vec<Item> {
        let variables = frames.iter().flat_map(|&frame| {
            let indexes = 0..self.inspector.variable_count(frame.procedure);
            indexes.map(move |index| self.inspector.variable(self.runtime, frame, index))
        });
        let mut waiting: VecDeque<Item> =
            variables.take(most).flat_map(|it| self.spell(&it).objects).collect();
        let mut found: Vec<Item> = Vec::new();
        while found.len() < most
            && let Some(object) = waiting.pop_front()
        {
            if found.iter().all(|known| known.place != object.place) {
                waiting.extend(self.spell(&object).objects);
                found.push(object);
            }
        }
        found
    }

    /// The first cell of the latest change within an item.
    pub fn latest_change(self, item: &Item) -> Option<Location> {
        let cells = self.inspector.cells_of(item).into();
        self.changes.iter().rev().find_map(|&(start, count)| match distance(item.place, start) {
            Some(offset) => (offset < cells).then_some(start),
            None => {
                distance(start, item.place).is_some_and(|offset| offset < count.into()).then_some(item.place)
            }
        })
    }

    fn add(self, item: &Item, depth: usize, spelt: &mut Spelt) {
        let Some(bits) = self.runtime.peek(item.place) else { return spelt.push("?", false) };
        let text = match self.inspector.type_of(item) {
            Some(Type::Array { .. }) => return self.add_parts(item, ["[", "]"], depth, spelt),
            Some(Type::Struct(_)) => return self.add_parts(item, ["{", "}"], depth, spelt),
            Some(Type::Int) => number(StackType::Int, bits),
            Some(Type::Real) => number(StackType::Real, bits),
            Some(Type::Bool) => (bits != 0).to_string(),
            Some(Type::Pointer(_)) if bits == 0 => "null".to_owned(),
            Some(&Type::Pointer(base)) => match self.inspector.pointee(self.runtime, bits, base) {
                Some(object) => spelt.objects.push_mut(object).name.clone(),
                None => format!("@{} (deleted)", bits % GENERATION),
            },
            // A real of everyday size would be an integer of 19 digits, which is far rarer.
            None if (1e-30..1e30).contains(&f64::from_bits(bits).abs()) => number(StackType::Real, bits),
            None => number(StackType::Int, bits),
        };
        spelt.push(text, self.latest_change(item).is_some());
    }

    fn add_parts(self, item: &Item, [open, close]: [&str; 2], depth: usize, spelt: &mut Spelt) {
        /// About the room that an element takes.
        const ELEMENT_WIDTH: usize = 6;
        let (count, is_array) = (self.inspector.part_count(item), open == "[");
        // A change that would lie past the room is shown, and what is well before it is not.
        let changed = self.latest_change(item).and_then(|place| self.inspector.part_at(item, place));
        let first = changed.map_or(0, |index| {
            let is_flat = self.inspector.part_count(&self.inspector.part(item, index)) == 0;
            match is_flat {
                true if (index + 1) * ELEMENT_WIDTH < self.room.saturating_sub(spelt.length) => 0,
                true if is_array => index.saturating_sub(1),
                _ => index,
            }
        });
        spelt.push(if first > 0 { format!("{open}...") } else { open.to_owned() }, false);
        for index in first..count {
            spelt.push(if index > 0 { ", " } else { "" }, false);
            if spelt.length > self.room || depth == DEEPEST {
                spelt.push("...", changed.is_some_and(|changed| changed >= index));
                break;
            }
            let part = self.inspector.part(item, index);
            if !is_array || index == first && first > 0 {
                spelt.push(format!("{}: ", part.name.trim_matches(['.', '[', ']'])), false);
            }
            self.add(&part, depth + 1, spelt);
        }
        spelt.push(close, false);
    }
}

pub(super) fn number(kind: StackType, bits: u64) -> String {
    if kind == StackType::Real { format!("{:?}", f64::from_bits(bits)) } else { (bits as i64).to_string() }
}

/// A value on the operand stack. An address is `&` and the name of what is there.
pub(super) fn operand(
    inspector: &Inspector<'_>,
    stepper: &Stepper<'_>,
    (kind, bits): (StackType, u64),
) -> String {
    match kind {
        StackType::Address => {
            format!("&{}", inspector.find(stepper, stepper.runtime().place(bits), None, true).name)
        }
        _ => number(kind, bits),
    }
}
