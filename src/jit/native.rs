//! A run's native code, and the ways into it.

use std::cell::{Cell, RefCell};
use std::mem::transmute;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use corosensei::stack::{DefaultStack, Stack};
use rustc_hash::FxHashMap;

use super::store::Arena;
use super::{Task, abi};
use crate::messages::run::Cause;
use crate::pcode::{Address, MAIN};
use crate::runtime::{CELL, Handover, Resumed, RunError, Runtime, reserve_shrinking, zero_cells};

/// The native code of one task.
#[derive(Debug)]
pub(super) enum Code {
    /// The address of a function that is a whole procedure.
    Procedure(usize),
    /// The P-code of each piece, in order, with the address of its function.
    Pieces(Vec<(Range<Address>, usize)>),
}

/// Native code that is ready to be installed.
pub(crate) struct Batch {
    pub(super) code: Vec<(Task, Code)>,
    /// Keeps the code in memory.
    pub(super) arena: Arc<Arena>,
    /// The size of the machine code.
    pub bytes: usize,
}

impl Batch {
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        self.code.iter().map(|(task, _)| *task)
    }
}

type Pieces = Rc<[(Range<Address>, usize)]>;

pub(crate) struct Native<'a> {
    pub(super) runtime: &'a Runtime<'a>,
    /// For each procedure, its function or 0. Native code calls through this.
    pub(super) entries: Vec<Cell<usize>>,
    pieces: RefCell<FxHashMap<Task, Pieces>>,
    arena: Cell<Option<Arc<Arena>>>,
}

impl<'a> Native<'a> {
    pub fn new(runtime: &'a Runtime<'a>) -> Self {
        let entries = vec![Cell::new(0); runtime.module.procedures.len()];
        Self { runtime, entries, pieces: RefCell::default(), arena: Cell::default() }
    }

    /// Runs `body` on a stack with room for the deepest recursion. Native code may run only within it.
    pub fn with_stack<T>(&self, body: impl FnOnce() -> T) -> Result<T, RunError> {
        /// What lies past the limit: the largest native frame, and then the runtime and the caller's streams.
        const RESERVE: u64 = 4 << 20;
        const BYTES_PER_CALL: u64 = 512;
        let calls = if self.runtime.module.features().calls { self.runtime.memory.max_depth() } else { 0 };
        let wanted = 2 * RESERVE + calls * BYTES_PER_CALL;
        let mut stack = reserve_shrinking(wanted, 2 * RESERVE, |bytes| DefaultStack::new(bytes as usize))
            .map_err(|error| self.runtime.cannot_start(&Cause::NoRoomForNativeStack(error.to_string())))?;
        self.runtime.memory.shared().native_limit.set(stack.limit().get() as u64 + RESERVE);
        Ok(corosensei::on_stack(&mut stack, body))
    }

    /// Whether the stack has room for another call.
    pub(super) fn has_stack(&self) -> bool {
        let here = 0u8;
        &raw const here as u64 >= self.runtime.memory.shared().native_limit.get()
    }

    /// Takes in code that was compiled against the layout of this run's host, in the order of its making.
    pub fn install(&self, batch: Batch) {
        self.arena.set(Some(batch.arena));
        for (task, code) in batch.code {
            match (task, code) {
                (Task::Procedure(procedure), Code::Procedure(entry)) => {
                    self.entries[procedure as usize].set(entry)
                }
                (_, Code::Pieces(pieces)) => drop(self.pieces.borrow_mut().insert(task, pieces.into())),
                (Task::Loop(_), Code::Procedure(_)) => unreachable!("a loop is compiled as pieces"),
            }
        }
    }

    /// Runs the main program, if it is compiled. Tells whether it reached its end.
    ///
    /// # Safety
    /// This must be within [`Self::with_stack`], and the program must not have started.
    pub unsafe fn run_main(&self) -> Option<bool> {
        let memory = &self.runtime.memory;
        let main = Handover { frame: memory.globals(), calls_left: memory.max_depth() as i64 };
        let start = self.runtime.module.procedure(MAIN).code.start;
        // SAFETY: the globals are the main program's frame, and they start as zero.
        Some(!matches!(
            unsafe { run_pieces(&self.pieces_of(Task::Procedure(MAIN))?, start, main) },
            Resumed::Failed
        ))
    }

    /// Runs the loop at `head` until control leaves it, if it is compiled.
    ///
    /// # Safety
    /// This must be within [`Self::with_stack`], and `running` must have reached `head`.
    pub unsafe fn run_loop(&self, head: Address, running: Handover) -> Option<Resumed> {
        // SAFETY: a loop's head is an entry of its first piece.
        Some(unsafe { run_pieces(&self.pieces_of(Task::Loop(head))?, head, running) })
    }

    /// Runs a call, if its procedure is compiled. Tells whether it returned.
    ///
    /// # Safety
    /// This must be within [`Self::with_stack`], and `new` must be the frame of a verified call of `procedure`,
    /// with its arguments in place.
    pub unsafe fn call(&self, procedure: u32, new: Handover) -> Option<bool> {
        let entry = self.entries[procedure as usize].get() as *const ();
        if entry.is_null() {
            // SAFETY: the caller vouches for the frame.
            return Some(unsafe {
                self.call_pieces(procedure, &self.pieces_of(Task::Procedure(procedure))?, new)
            });
        }
        // SAFETY: the function has this signature, and the frame holds the arguments.
        unsafe {
            macro_rules! call {
                ($($cell:literal: $word:ty),*) => {
                    transmute::<*const (), extern "C" fn(*mut u64, i64 $(, $word)*) -> bool>(entry)(
                        new.frame, new.calls_left $(, *new.frame.add($cell))*
                    )
                };
            }
            Some(match abi::procedure_arity(self.runtime.module, procedure) - 2 {
                0 => call!(),
                1 => call!(0: u64),
                2 => call!(0: u64, 1: u64),
                3 => call!(0: u64, 1: u64, 2: u64),
                _ => call!(0: u64, 1: u64, 2: u64, 3: u64),
            })
        }
    }

    /// Does for a long procedure what a short one's own function does on entry and on return.
    unsafe fn call_pieces(&self, index: u32, pieces: &Pieces, new: Handover) -> bool {
        let (module, shared) = (self.runtime.module, self.runtime.memory.shared());
        if new.calls_left < 0 || new.frame as u64 + module.span(index) * CELL > shared.frame_limit.get() {
            return false;
        }
        let (procedure, display) =
            (module.procedure(index), &shared.display[usize::from(module.facts(index).level)]);
        let hidden_frame = display.replace(new.frame);
        // SAFETY: there is room for the frame, and a procedure's start is an entry of its first piece.
        let ending = unsafe {
            zero_cells(
                new.frame.add(procedure.params.len()),
                procedure.cells as usize - procedure.params.len(),
            );
            run_pieces(pieces, procedure.code.start, new)
        };
        display.set(hidden_frame);
        !matches!(ending, Resumed::Failed)
    }

    fn pieces_of(&self, task: Task) -> Option<Pieces> {
        self.pieces.borrow().get(&task).cloned()
    }
}

/// Goes from piece to piece until control leaves them all.
///
/// # Safety
/// `running` must have reached `address`, which must be an entry of one of the pieces.
unsafe fn run_pieces(pieces: &Pieces, mut address: Address, running: Handover) -> Resumed {
    let code = pieces[0].0.start..pieces[pieces.len() - 1].0.end;
    loop {
        let (_, function) = pieces[pieces.partition_point(|(code, _)| code.end <= address)];
        // SAFETY: a piece has this signature, and each address that one leaves for is an entry of the next.
        let piece = unsafe { transmute::<usize, extern "C" fn(*mut u64, i64, u64) -> u64>(function) };
        match abi::piece_result(piece(running.frame, running.calls_left, address.into())) {
            Resumed::At(next, _) if code.contains(&next) => address = next,
            ending => return ending,
        }
    }
}
