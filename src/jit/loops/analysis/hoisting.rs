//! Moves a loop's checks and loads in front of it, as far as guards can vouch for them.

use super::InductionAnalysis;
use crate::jit::ir::*;
use crate::jit::loops::affine::{Affine, Invariant};
use crate::jit::loops::guards::{FAR_FROM_WRAPPING, MODEST};
use crate::jit::loops::plan::{Rewrite, writers};
use crate::jit::survey::Exposure;

/// The most loads that are hoisted from one loop. More would not stay in registers.
const MOST_HOISTED_LOADS: usize = 10;
const MOST_ALIAS_GUARDS: usize = 12;

impl InductionAnalysis<'_, '_> {
    /// Leaves it to the guards that the operands are too small to overflow, if they can show that.
    pub(super) fn hoist_overflow_check(
        &mut self,
        node: Value,
        op: BinaryOp,
        operands: [Value; 2],
    ) -> Option<()> {
        let small =
            if op == BinaryOp::MulInt { Bounds { low: -MODEST, high: MODEST } } else { FAR_FROM_WRAPPING };
        let forms = [self.form(operands[0])?, self.form(operands[1])?];
        if forms.iter().any(|form| !(small.low..=small.high).contains(&form.offset)) {
            return None;
        }
        forms.into_iter().try_for_each(|form| self.hoist_check(form, small))?;
        self.rewrites.insert(node, Rewrite::Unchecked);
        Some(())
    }

    /// Gives a load's form, if it is hoisted. `is_safe` is whether the guards make all the checks of its address.
    pub(super) fn load(&mut self, node: Value, place: Place, is_safe: bool) -> Option<Affine> {
        let pointer = self.pointer(place.pointer)?;
        self.pointers.push((node, pointer));
        if !is_safe || place.object() == Object::Operands {
            return None;
        }
        let may_hoist = pointer.is_invariant() && self.hoisted_loads < MOST_HOISTED_LOADS;
        if writers(&self.writes, place.object()).next().is_some() {
            if !may_hoist || !self.guardable.contains(&node) {
                self.written_loads.push(node);
                return None;
            }
            let address = self.preheader.intercept(pointer.moved(place.offset));
            self.guarded.push((address, place.object()));
        } else if !may_hoist {
            return None;
        }
        // A counted object's pointer and length mostly serve the guards, and take no register in the loop.
        self.hoisted_loads +=
            usize::from(!self.guardable.contains(&node) && place.object() != Object::Length);
        let pointer = self.preheader.intercept(pointer);
        let loaded = self.preheader.load_through(pointer, node);
        Some(self.hoist(node, loaded))
    }

    /// Pairs each guarded load with the stores that may reach it. Gives nothing if a guard cannot tell where one goes.
    pub(super) fn stores_to_rule_out(&self) -> Option<Vec<(Invariant, Affine)>> {
        let mut pairs = Vec::new();
        for &(address, object) in &self.guarded {
            for store in writers(&self.writes, object) {
                let (Operation::Store(place, _) | Operation::StoreByte(place, _)) =
                    *self.preheader.graph.operation(store)
                else {
                    return None;
                };
                let &(_, pointer) = self.pointers.iter().find(|(node, _)| *node == store)?;
                if !matches!(pointer.line.slope, Invariant::Constant(slope) if (-MODEST / 2..=MODEST / 2).contains(&slope))
                {
                    return None;
                }
                pairs.push((address, pointer.moved(place.offset)));
            }
        }
        if pairs.len() <= MOST_ALIAS_GUARDS { Some(pairs) } else { None }
    }

    pub(super) fn hoist(&mut self, node: Value, result: Value) -> Affine {
        self.rewrites.insert(node, Rewrite::Hoisted(result));
        Invariant::Value(result).into()
    }

    pub(super) fn unassigned_variable(&mut self, node: Value, cell: CellId) -> Option<Affine> {
        let variable = &self.preheader.graph.cells[cell];
        if variable.in_register {
            return Some(self.preheader.get(cell).into());
        } else if variable.exposure != Exposure::Hidden
            && writers(&self.writes, variable.object()).next().is_some()
        {
            return None;
        }
        let value = self.preheader.get(cell);
        if self.hoisted_loads < MOST_HOISTED_LOADS {
            self.hoisted_loads += 1;
            self.rewrites.insert(node, Rewrite::Hoisted(self.preheader.value(value)));
        }
        Some(value.into())
    }

    /// Leaves a check to the guards, if they can make it.
    pub(super) fn hoist_check(&mut self, index: Affine, bounds: Bounds) -> Option<()> {
        if !(0..1 << 62).contains(&bounds.high.checked_sub(bounds.low)?) {
            return None;
        }
        if index.is_invariant() {
            let index = self.preheader.intercept(index);
            self.preheader.require_within(index, bounds);
            return Some(());
        }
        let (low, high) = (bounds.low.checked_sub(index.offset)?, bounds.high.checked_sub(index.offset)?);
        match self.ranges.iter_mut().find(|(line, _)| *line == index.line) {
            Some((_, known)) => *known = Bounds { low: known.low.max(low), high: known.high.min(high) },
            None => self.ranges.push((index.line, Bounds { low, high })),
        }
        Some(())
    }
}
