//! Procedure values, and jumps out of a procedure.
//!
//! A value has the procedure's index in its low half. That of a nested procedure also needs the frames that enclose it, its
//! *environment*. So each call of a procedure whose children's values are taken leaves a copy of the display on a stack
//! here, and the value's high half says where. A forged value can at worst name another call that is still active.

use std::cell::{Cell, RefCell};

use super::{Problem, Runtime};
use crate::messages::pascal::checks::FailedCheck;
use crate::messages::run::Cause;
use crate::pcode::{Address, MAIN};

/// A copy of the display from level 0 on.
type Display = Box<[*mut u64]>;

/// Something to do when a call ends.
struct Entry {
    /// The frame of that call. It never decreases toward the top of the stack.
    frame: *mut u64,
    /// The procedure whose environment `display` is. Without one, the call has displaced `display`, and restores it.
    owner: Option<u32>,
    display: Display,
    /// Where the interpreter goes on after the call, if it made it.
    resume: *const u8,
    /// The memory that this entry and those under it take.
    bytes: u64,
}

#[derive(Default)]
pub(super) struct Environments {
    stack: RefCell<Vec<Entry>>,
    /// The frame and the target of the jump that is ending calls now.
    jump: Cell<Option<(*mut u64, Address)>>,
}

impl Runtime<'_> {
    /// The value of a procedure that is in scope of the running one.
    pub fn procedure_value(&self, procedure: u32) -> u64 {
        let parent_level = self.module.facts(procedure).level - 1;
        if parent_level == 0 {
            return procedure.into();
        }
        let frame = self.memory.shared().display[usize::from(parent_level)].get();
        // Of two entries for one frame, the environment is the later.
        let count = self.environments.stack.borrow().partition_point(|entry| entry.frame <= frame);
        (count as u64) << 32 | u64::from(procedure)
    }

    /// The procedure that `call.value` with this signature may call for a value. If none, the call must fail, and the
    /// runtime knows why.
    #[inline(never)]
    pub fn callable(&self, value: u64, signature: u32) -> Option<u32> {
        let (procedure, place) = (value as u32, (value >> 32) as usize);
        let has_environment = || match (self.module.procedure(procedure).parent, place.checked_sub(1)) {
            (MAIN, None) => true,
            (_, None) => false,
            (parent, Some(index)) => {
                self.environments.stack.borrow().get(index).is_some_and(|entry| entry.owner == Some(parent))
            }
        };
        if self.module.is_callable_as(procedure, signature) && has_environment() {
            return Some(procedure);
        }
        let check = if value == 0 { FailedCheck::CallingNil } else { FailedCheck::NotCallable };
        self.note(Err(Problem::Fault(Cause::Check(check))))
    }

    /// Runs `call`, which makes a call with this frame, in the environment of a value. `None` means that the instruction
    /// must fail.
    #[cfg(feature = "jit")]
    pub fn with_environment(
        &self,
        value: u64,
        signature: u32,
        frame: *mut u64,
        call: impl FnOnce(u32) -> bool,
    ) -> Option<bool> {
        let procedure = self.callable(value, signature)?;
        if !self.has_room_for_environments(value) {
            return None;
        }
        self.enter_environment(value, frame, std::ptr::null());
        let returned = call(procedure);
        self.leave_environments(frame);
        Some(returned)
    }

    /// Whether a call of this value may add its entries. They lie outside the machine's memory, and may take a quarter as much.
    pub fn has_room_for_environments(&self, value: u64) -> bool {
        let adds_none = value >> 32 == 0 && !self.module.facts(value as u32).has_environment;
        adds_none
            || self.environments.stack.borrow().last().is_none_or(|top| top.bytes < self.memory.budget() / 4)
    }

    /// Sets the display for a call of a value that is [callable](Self::callable). Tells whether it has an environment.
    pub fn enter_environment(&self, value: u64, frame: *mut u64, resume: *const u8) -> bool {
        let Some(index) = ((value >> 32) as usize).checked_sub(1) else { return false };
        let levels = self.environments.stack.borrow()[index].display.len();
        self.push_entry(frame, None, levels, resume);
        self.set_display(&self.environments.stack.borrow()[index].display);
        true
    }

    /// Notes the environment of a call that has just begun.
    pub fn open_environment(&self, procedure: u32, frame: *mut u64, resume: *const u8) {
        self.push_entry(frame, Some(procedure), usize::from(self.module.facts(procedure).level) + 1, resume);
    }

    /// Undoes what the calls from this frame on have done to the environments and the display.
    pub fn leave_environments(&self, frame: *mut u64) {
        let stack = &self.environments.stack;
        while let Some(entry) = { stack.borrow_mut().pop_if(|entry| entry.frame >= frame) } {
            if entry.owner.is_none() {
                self.set_display(&entry.display);
            }
            self.undo_environments_by(move |stack| stack.push(entry));
        }
    }

    /// The frame of the latest call that has an entry.
    pub fn latest_environment(&self) -> *mut u64 {
        self.environments.stack.borrow().last().expect("such a call is active").frame
    }

    /// Where the interpreter goes on after the call with this frame, which has an entry.
    pub fn resume_after(&self, frame: *mut u64) -> *const u8 {
        let stack = self.environments.stack.borrow();
        stack[stack.partition_point(|entry| entry.frame <= frame) - 1].resume
    }

    fn push_entry(&self, frame: *mut u64, owner: Option<u32>, levels: usize, resume: *const u8) {
        let display: Display = self.memory.shared().display[..levels].iter().map(Cell::get).collect();
        let mut stack = self.environments.stack.borrow_mut();
        let bytes =
            stack.last().map_or(0, |top| top.bytes) + (size_of::<Entry>() + size_of_val(&*display)) as u64;
        stack.push(Entry { frame, owner, display, resume, bytes });
        self.undo_environments_by(|stack| drop(stack.pop()));
    }

    fn undo_environments_by(&self, undo: impl FnOnce(&mut Vec<Entry>) + 'static) {
        let stack = &raw const self.environments.stack;
        // SAFETY: the runtime does not move while a change can be undone, and the stack is not borrowed between steps.
        self.memory.journal.on_undo(move || undo(&mut unsafe { &*stack }.borrow_mut()));
    }

    fn set_display(&self, frames: &[*mut u64]) {
        self.save_display(frames.len());
        self.memory.shared().display.iter().zip(frames).for_each(|(level, &frame)| level.set(frame));
    }

    /// Notes the first levels of the display in the journal.
    pub fn save_display(&self, levels: usize) {
        let display = &self.memory.shared().display[..levels];
        let words = size_of_val(display).div_ceil(size_of::<u64>());
        // SAFETY: the display starts on a word, and is a whole number of them.
        unsafe { self.memory.journal.save(display.as_ptr().cast_mut().cast(), words) };
    }

    /// Starts a jump to `target` in the activation with this frame. The instruction then fails, and so does each call
    /// until an engine can [land](Self::land).
    pub fn jump_out(&self, frame: *mut u64, target: Address) {
        self.environments.jump.set(Some((frame, target)));
    }

    pub fn is_jumping(&self) -> bool {
        self.environments.jump.get().is_some()
    }

    /// Ends the jump if it is to this frame, and gives its target. The failures that it caused are forgotten.
    pub fn land(&self, frame: *mut u64) -> Option<Address> {
        let (_, target) = self.environments.jump.get().filter(|jump| jump.0 == frame)?;
        self.environments.jump.set(None);
        self.trail.take();
        Some(target)
    }
}
