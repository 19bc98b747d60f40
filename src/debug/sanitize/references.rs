//! The references that exist now: the variable parameters of active calls, and the records of `with` statements.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::origins::{Origin, Origins};
use crate::interp::Stepper;
use crate::pcode::{Address, Instructions, Op, Param};
use crate::runtime::Location;

struct Reference {
    start: Location,
    origin: Origin,
    /// How many calls were active when it was made.
    depth: usize,
    /// The code of its `with` statement. A `goto` may leave that, so no instruction is sure to run at its end.
    statement: Option<Range<Address>>,
}

#[derive(Default)]
pub(super) struct References {
    /// Oldest first.
    stack: Vec<Reference>,
    /// The first cell of each, with its index in the stack.
    by_place: BTreeSet<(Location, usize)>,
    /// Where the `with` statement ends that starts at an address.
    statement_ends: FxHashMap<Address, Address>,
}

impl References {
    /// Adds the variable parameters of a call that has just been made. A value parameter may be passed by its address
    /// too, but the debug section then names its copy.
    pub fn enter(&mut self, stepper: &Stepper<'_>, procedure: u32, origins: &Origins) {
        let (runtime, module) = (stepper.runtime(), stepper.runtime().module);
        let (params, frame) =
            (&module.procedure(procedure).params, stepper.frame_of(module.facts(procedure).level));
        for variable in module.debug.iter().flat_map(|debug| &debug.scopes[procedure as usize].variables) {
            let cell = frame.offset(variable.cell.into());
            if let Some(Param::Reference { .. } | Param::Span) = params.get(variable.cell as usize) {
                let start = runtime.place(runtime.peek(cell).unwrap_or_default());
                self.push(Reference {
                    start,
                    origin: origins.of_parameter(cell),
                    depth: stepper.depth(),
                    statement: None,
                });
            }
        }
    }

    /// Adds the record of the `with` statement whose mark is the next instruction.
    pub fn begin_with(&mut self, stepper: &Stepper<'_>, start: Location, origin: Origin) {
        let (module, first) = (stepper.runtime().module, stepper.address());
        let end = *self.statement_ends.entry(first).or_insert_with(|| {
            let mut open = 0;
            let mut rest =
                Instructions::new(&module.code, first..module.procedure(module.procedure_at(first)).code.end);
            let end = rest.find(|(_, it)| {
                open += i32::from(it.op == Op::MarkWith) - i32::from(it.op == Op::MarkWithEnd);
                open == 0
            });
            end.map_or(first, |(address, _)| address)
        });
        self.push(Reference { start, origin, depth: stepper.depth(), statement: Some(first + 1..end) });
    }

    fn push(&mut self, reference: Reference) {
        self.by_place.insert((reference.start, self.stack.len()));
        self.stack.push(reference);
    }

    /// Drops those whose call or statement has been left.
    pub fn drop_ended(&mut self, stepper: &Stepper<'_>) {
        let has_ended = |it: &mut Reference| {
            let is_outside = it.statement.as_ref().is_some_and(|code| !code.contains(&stepper.address()));
            it.depth > stepper.depth() || it.depth == stepper.depth() && is_outside
        };
        while let Some(ended) = self.stack.pop_if(has_ended) {
            self.by_place.remove(&(ended.start, self.stack.len()));
        }
    }

    /// The origins of those that start in some cells.
    pub fn within(&self, start: Location, cells: u32) -> impl Iterator<Item = &Origin> {
        let found = self.by_place.range((start, 0)..(start.offset(cells.into()), 0));
        found.map(|&(_, index)| &self.stack[index].origin)
    }
}
