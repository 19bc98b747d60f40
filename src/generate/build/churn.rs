//! Objects of several sizes that are made and deleted in turn, so that each size reuses the space of others.

use super::Builder;
use super::expressions::offset;
use super::scope::{VariableRole, bulk_work};
use super::tables::Dimension;
use crate::generate::model::{
    Arm, BinaryOp, Designator, Expr, ModelType, Name, Selector, Statement, TypeExpr,
};

const MOST_SLOTS: i64 = 4;
/// After so many turns, every slot has made an object and deleted it.
const FULL_CYCLE: i64 = 2 * MOST_SLOTS;

/// Globals for the objects of one size, which are arrays of integers.
#[derive(Clone, Copy)]
pub(super) struct SizeClass {
    /// An array of the only live pointers to the objects. Each is null or live between statements.
    slots: Name,
    slot_indexes: Dimension,
    /// Points to the object that was deleted last.
    stale: Name,
    cells: Dimension,
}

impl Builder {
    pub(super) fn declare_size_classes(&mut self) {
        for _ in 0..self.random.between(2, 4) {
            let length = match self.random.below(12) {
                0..=5 => self.random.between(1, 9),
                6..=8 => self.random.between(10, 70),
                9 | 10 => self.random.pick(&[126, 254, 510, 1_022]) + self.random.between(0, 3),
                _ => self.random.between(2_000, 9_000),
            };
            let object = self.types.array(length, ModelType::INT, &mut self.random);
            let pointer = self.types.add(TypeExpr::Pointer(object));
            let slots = self.types.array(self.random.between(1, MOST_SLOTS), pointer, &mut self.random);
            let class = SizeClass {
                slots: self.declare("slots", slots, VariableRole::Reserved),
                slot_indexes: self.dimensions(slots)[0],
                stale: self.declare("stale", pointer, VariableRole::Reserved),
                cells: self.dimensions(object)[0],
            };
            self.size_classes.push(class);
        }
    }

    /// A loop that makes and deletes objects of two or three sizes, if there is time for it.
    pub(super) fn churn(&mut self) -> Option<Vec<Statement>> {
        let classes = self.some_size_classes();
        let work: u64 = classes.iter().map(|class| 6 + bulk_work(class.cells.length.unsigned_abs())).sum();
        let turns = self.random.pick(&[9, 14, 25, 40]).min(self.body.allowance() / work).cast_signed();
        if turns < 3 {
            return None;
        }
        let uses_stale_pointer = self.slips() || self.slips();
        self.churn_loop(&classes, turns, uses_stale_pointer)
    }

    /// A loop that makes and deletes objects, and in its last turn uses one that it has deleted.
    pub(super) fn failing_churn(&mut self) -> Option<Vec<Statement>> {
        let classes = self.some_size_classes();
        let turns = FULL_CYCLE + self.random.between(0, 12);
        self.churn_loop(&classes, turns, true)
    }

    fn some_size_classes(&mut self) -> Vec<SizeClass> {
        let mut classes = self.size_classes.clone();
        self.random.shuffle(&mut classes);
        classes.truncate(self.random.pick(&[2, 2, 3]));
        classes
    }

    fn churn_loop(
        &mut self,
        classes: &[SizeClass],
        turns: i64,
        uses_stale_pointer: bool,
    ) -> Option<Vec<Statement>> {
        self.repeat(turns, |builder, counter| {
            let mut body: Vec<_> = classes.iter().map(|&class| builder.toggle_slot(class, counter)).collect();
            if uses_stale_pointer {
                let class = builder.random.pick(classes);
                let misuse = if builder.random.one_in(3) {
                    Statement::Delete(class.stale.into())
                } else {
                    builder.touch(Designator::from(class.stale).then(Selector::Follow).at(class.cells.low))
                };
                body.push(Statement::Write(counter.into()));
                body.push(Statement::when(BinaryOp::Equal.of(counter, turns - 1), vec![misuse]));
            }
            body
        })
    }

    /// Deletes the object in this turn's slot, or makes one if the slot is empty.
    fn toggle_slot(&mut self, class: SizeClass, counter: Name) -> Statement {
        let SizeClass { slots, slot_indexes, stale, cells } = class;
        self.body.spend(6 + bulk_work(cells.length.unsigned_abs()));
        let index = offset(Expr::from(counter) % slot_indexes.length, slot_indexes.low);
        let slot = Designator::from(slots).at(index);
        let cell = |index: Expr| slot.clone().then(Selector::Follow).at(index);
        let (low, high) = (cells.low, cells.low + cells.length - 1);
        let inner = self.random.between(low, high);
        // Read from a new object, these must be zero. Read from an old one, they must be what was stored.
        let samples =
            || Expr::from(cell(low.into())) + Expr::from(cell(inner.into())) * 3 + cell(high.into());

        let deletion = vec![
            self.add_to_checksum(samples()),
            Statement::assign(stale, slot.clone()),
            Statement::Delete(slot.clone()),
            Statement::assign(slot.clone(), Expr::Null),
        ];
        let mut creation = vec![Statement::New(slot.clone()), self.add_to_checksum(samples())];
        // Small integers are the likeliest to pass for an object's header.
        let filling = if self.random.one_in(2) { Expr::from(counter) % 4 } else { self.checksum.into() };
        let fill = |index| Statement::assign(cell(index), filling.clone());
        let fill_all = self.full_loop(low, high, |_, index| vec![fill(index.into())]);
        creation.extend(fill_all.unwrap_or_else(|| vec![fill(inner.into()), fill(high.into())]));
        if self.random.one_in(2) {
            creation.push(Statement::Write(BinaryOp::Equal.of(slot.clone(), stale)));
        }
        Statement::If(vec![
            Arm { condition: BinaryOp::NotEqual.of(slot.clone(), Expr::Null), body: deletion },
            Arm { condition: Expr::Bool(true), body: creation },
        ])
    }
}
