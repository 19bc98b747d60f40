//! The errors of ISO 7185 that need books of their own: variants, references, disposed pointers and file buffers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assignments::{Assignments, moves};
use super::naming::Named;
use super::origins::{Origin, Origins, Run};
use super::references::References;
use super::variants::Variants;
use super::{Mistake, Next, SanitizerCheck};
use crate::interp::Stepper;
use crate::messages::watch::Finding;
use crate::pcode::routines::files::conventions::ISO_STANDARD;
use crate::pcode::{Address, HeapUse, Op, Reach, StackType};
use crate::runtime::Location;

/// How many disposed pointers are remembered.
const MOST_DISPOSED: usize = 1 << 20;

/// The description's index and the variant, for each tag that `new` or `dispose` is given.
type Tags = Vec<(i64, i64)>;

/// A file's buffer variable.
struct Buffer {
    start: Location,
    cells: u32,
    /// Whether the file has not moved since the buffer was last used.
    is_current: bool,
}

#[derive(Default)]
pub(super) struct Standard {
    /// Whether the program has said that it is standard Pascal.
    applies: bool,
    variants: Variants,
    references: References,
    /// By the pointer, for each variable that `new` made with tags.
    tags_of_new: FxHashMap<u64, Tags>,
    /// Those of the `dispose` that is about to run.
    tags_of_dispose: Tags,
    disposed: FxHashSet<u64>,
    /// The instructions that were found to read no pointer variable.
    reading_no_pointer: FxHashSet<Address>,
    /// By the file's handle.
    buffers: FxHashMap<u64, Buffer>,
    /// The handle that the last instruction was given, if it was about a buffer.
    handle: u64,
}

/// Whether an instruction changes the value of the file that is its deepest argument.
fn alters_file(op: Op) -> bool {
    use Op::*;
    let moves_on = matches!(
        op,
        ResetFile | RewriteFile | GetComponent | PutComponent | ReadTextLine | WriteTextLine | WriteTextPage
    );
    let reads = matches!(op, ReadTextChar | ReadTextInt | ReadTextUnsigned | ReadTextReal);
    let writes = matches!(
        op,
        WriteText | WriteTextChar | WriteTextInt | WriteTextUnsigned | WriteTextBool | WriteTextReal
    );
    moves_on || reads || writes
}

impl Standard {
    /// Nothing is known of the variants in a new frame or object.
    pub fn begin(&mut self, start: Location, cells: u32) {
        self.variants.forget(start, cells, &Origin::default());
    }

    pub fn enter(&mut self, stepper: &Stepper<'_>, procedure: u32, origins: &Origins) {
        if self.applies {
            let module = stepper.runtime().module;
            self.begin(stepper.frame_of(module.facts(procedure).level), module.procedure(procedure).cells);
            self.references.enter(stepper, procedure, origins);
        }
    }

    /// If the next instruction marks the use of a variant, this gives the origin of the field's address.
    pub fn judge(
        &mut self,
        next: &Next<'_, '_>,
        assignments: &mut Assignments,
    ) -> Result<Option<Origin>, Mistake> {
        let (stepper, op, flags) = (next.stepper, next.instruction.op, &mut assignments.flags);
        if op == Op::UseConventions {
            self.applies = stepper.operand(0).cast_signed() & ISO_STANDARD != 0;
            assignments.copies_are_uses = self.applies;
            return Ok(None);
        }
        if !self.applies {
            return Ok(None);
        }
        let tag = || (next.instruction.operands[0], stepper.operand(0).cast_signed());
        match (op, next.reads, next.writes) {
            (Op::MarkVariant, [record], _) => {
                return self.variants.access(next, record, flags, &self.references);
            }
            (Op::MarkNewVariant, ..) if let Some(record) = stepper.runtime().object(stepper.operand(1)) => {
                self.variants.choose(next, record, tag().1);
                self.tags_of_new.entry(stepper.operand(1)).or_default().push(tag());
            }
            (Op::MarkDisposeVariant, ..) => self.tags_of_dispose.push(tag()),
            (Op::MarkWhole, [record], _) if self.tags_of_new.contains_key(&record.origin.pointer) => {
                next.report(SanitizerCheck::Variants, Finding::WholeOfChosenVariants)?;
            }
            (Op::MarkWith, [record], _) => {
                self.references.begin_with(stepper, record.start, record.origin.clone())
            }
            (Op::FillBuffer, ..) => self.handle = stepper.operand(1),
            _ if op.effects().heap == Some(HeapUse::Deletes) => self.judge_dispose(next)?,
            _ if alters_file(op) => self.judge_file_change(next)?,
            (_, [from], [to]) if moves(op) => self.variants.judge_copy(next, from, to, &self.references)?,
            _ if op.is_routine() => {}
            (_, [], [cell]) if matches!(op.effects().writes, Some(Reach::Named | Reach::Indirect(_))) => {
                self.variants.store(next, cell, flags, &self.references)?;
            }
            (_, [cell], []) if matches!(op.effects().reads, Some(Reach::Named | Reach::Indirect(_))) => {
                self.judge_load(next, cell)?;
            }
            _ => {}
        }
        Ok(None)
    }

    /// A pointer whose variable has been disposed of is undefined.
    fn judge_load(&mut self, next: &Next<'_, '_>, cell: &Run) -> Result<(), Mistake> {
        let (stepper, value) = (next.stepper, next.stepper.runtime().peek(cell.start).unwrap_or_default());
        if !self.disposed.contains(&value)
            || !next.looks_for(SanitizerCheck::Deleted)
            || stepper.runtime().object(value).is_some()
            || self.reading_no_pointer.contains(&stepper.address())
        {
            return Ok(());
        }
        let named = Named::find(stepper, cell);
        if named.is_pointer() {
            return next.report(SanitizerCheck::Deleted, Finding::DisposedPointer(&named.name));
        }
        self.reading_no_pointer.insert(stepper.address());
        Ok(())
    }

    fn judge_dispose(&mut self, next: &Next<'_, '_>) -> Result<(), Mistake> {
        let (pointer, given) = (next.stepper.operand(0), std::mem::take(&mut self.tags_of_dispose));
        let Some(start) = next.stepper.runtime().object(pointer) else { return Ok(()) };
        let cells = next.instruction.cells();
        if self.references.within(start, cells).any(|reference| reference.pointer == pointer) {
            next.report(SanitizerCheck::References, Finding::DisposedUnderReference)?;
        }
        if self.tags_of_new.remove(&pointer).unwrap_or_default() != given {
            next.report(SanitizerCheck::Variants, Finding::OtherTagsThanNew)?;
        }
        if self.disposed.len() == MOST_DISPOSED {
            self.disposed.clear();
        }
        self.disposed.insert(pointer);
        self.begin(start, cells);
        Ok(())
    }

    fn judge_file_change(&mut self, next: &Next<'_, '_>) -> Result<(), Mistake> {
        let (runtime, pops) = (next.stepper.runtime(), next.instruction.op.describe().pops);
        let mut handle = next.stepper.operand(pops.len() - 1);
        if pops[0] == StackType::Address {
            handle = runtime.peek(runtime.place(handle)).unwrap_or_default();
        }
        let Some(buffer) = self.buffers.get_mut(&handle) else { return Ok(()) };
        buffer.is_current = false;
        // The handle lies right before the buffer, for as long as the variable exists.
        let before = match buffer.start {
            Location::Frames(cell) => Location::Frames(cell.wrapping_sub(1)),
            Location::Heap(cell) => Location::Heap(cell.wrapping_sub(1)),
        };
        if runtime.peek(before) == Some(handle)
            && self.references.within(buffer.start, buffer.cells).next().is_some()
        {
            next.report(SanitizerCheck::References, Finding::FileChangedUnderReference)?;
        }
        Ok(())
    }

    /// Keeps up with an instruction that has run.
    pub fn follow(
        &mut self,
        stepper: &Stepper<'_>,
        op: Op,
        reads: &[Run],
        writes: &[Run],
        assignments: &mut Assignments,
    ) {
        match (op, reads, writes) {
            // All the files that were never opened have the handle 0, and nothing fills their buffers.
            (Op::FillBuffer, ..) if self.applies && self.handle == 0 => {}
            (Op::FillBuffer, _, [buffer]) => self.fill(stepper, buffer, assignments),
            _ if !self.applies => {}
            (Op::PutComponent, [buffer], _) => {
                assignments.flags.clear(buffer.start, buffer.cells);
                self.begin(buffer.start, buffer.cells);
            }
            (_, [from], [to]) if moves(op) => self.variants.copy(from, to),
            _ => {}
        }
        self.references.drop_ended(stepper);
    }

    /// A buffer has a value only where its file has a component, or once the program has assigned it.
    fn fill(
        &mut self,
        stepper: &Stepper<'_>,
        &Run { start, cells, .. }: &Run,
        assignments: &mut Assignments,
    ) {
        let before = self.buffers.insert(self.handle, Buffer { start, cells, is_current: true });
        if !self.applies || stepper.runtime().has_just_filled_buffer() {
            self.begin(start, cells);
            assignments.flags.set_all(start, cells);
        } else if !before.is_some_and(|buffer| buffer.is_current && buffer.start == start) {
            self.begin(start, cells);
            assignments.flags.clear(start, cells);
        }
    }
}
