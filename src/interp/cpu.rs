//! The interpreter's state while it runs, and the ways in which an instruction can end.

use super::calls::{Callee, Link};
use crate::pcode::Address;
use crate::runtime::{CounterMap, Runtime, Shared};

/// What the fast loop keeps in the processor's registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Registers {
    /// The start of the form that is running.
    pub ip: *const u8,
    /// The cell that belongs to `top`. It is written when another value is pushed.
    pub sp: *mut u64,
    pub fp: *mut u64,
    pub top: u64,
}

impl Registers {
    #[inline(always)]
    pub unsafe fn push(&mut self, value: u64) {
        // SAFETY: the frame has room for the deepest stack of its procedure.
        unsafe {
            *self.sp = self.top;
            self.sp = self.sp.add(1);
        }
        self.top = value;
    }

    #[inline(always)]
    pub unsafe fn pop(&mut self) -> u64 {
        let value = self.top;
        // SAFETY: the stack is not empty, and a spare cell lies under its first value.
        self.top = unsafe { self.take_under() };
        value
    }

    /// Takes the value under the top, and leaves its cell to the top.
    #[inline(always)]
    pub unsafe fn take_under(&mut self) -> u64 {
        // SAFETY: as for `pop`.
        unsafe {
            self.sp = self.sp.sub(1);
            *self.sp
        }
    }

    #[inline(always)]
    pub unsafe fn ints(&mut self, operation: impl FnOnce(i64, i64) -> i64) {
        // SAFETY: the stack holds two values.
        self.top = operation(unsafe { self.take_under() } as i64, self.top as i64) as u64;
    }

    #[inline(always)]
    pub unsafe fn reals(&mut self, operation: impl FnOnce(f64, f64) -> u64) {
        // SAFETY: the stack holds two values.
        self.top = operation(f64::from_bits(unsafe { self.take_under() }), f64::from_bits(self.top));
    }
}

pub(super) struct Cpu<'a> {
    /// Valid while the fast loop is not running.
    pub registers: Registers,
    /// In a run with limits, how many instructions the fast loop may run before the next checkpoint.
    pub fuel: u64,
    pub code: *const u8,
    pub globals: *mut u64,
    pub callees: *const Callee,
    /// The running call's link. It moves down toward `links` with each call.
    pub link: *mut Link,
    pub links: *mut Link,
    /// Where the heat of a loop whose head is at address 0 in memory would be, wrapping.
    pub loop_heat: *mut u16,
    /// What a turn adds to its loop's heat. A carry causes an exit.
    pub heat_per_turn: u16,
    /// A procedure's heat that reaches this causes an exit. Above `u16::MAX` it never does.
    pub threshold: u32,
    pub counters: CounterMap,
    pub runtime: &'a Runtime<'a>,
    /// The instruction that caused the last exit, and a value that [`Exit`] describes.
    pub event: (*const u8, u64),
}

/// Why the fast loop was left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Exit {
    Stopped,
    /// An instruction failed, and changed no memory. The value is the operand that it refused.
    Failed,
    /// A backward jump is to be taken. The value is the address of its target in memory.
    HotLoop,
    /// A call is to be made, and the top of the stack is in memory. The value is the procedure.
    HotCall,
    /// A call is past the present limit of frames or links, or involves an environment, and changed nothing. The value is
    /// that of the procedure.
    SlowCall,
    /// A call that involves an environment has returned.
    SlowReturn,
    /// The run's limits must be looked at before the next form.
    Checkpoint,
    /// A handler did not jump to the next one.
    Paused,
}

/// What comes after an instruction.
pub(super) enum Flow {
    Next,
    Goto(*const u8),
    Leave(Exit, u64),
}

/// Fails on this operand.
pub(super) fn refuse(operand: u64) -> Flow {
    std::hint::cold_path();
    Flow::Leave(Exit::Failed, operand)
}

impl Cpu<'_> {
    #[inline(always)]
    pub fn shared(&self) -> &Shared {
        // SAFETY: it lies right before the globals. Reaching it from there saves two loads.
        unsafe { &*self.globals.cast::<Shared>().sub(1) }
    }

    /// The frame of the procedure of this nesting level that is or encloses the running one.
    #[inline(always)]
    pub fn frame_of(&self, level: u8) -> *mut u64 {
        self.shared().display[usize::from(level)].get()
    }

    pub fn address_of(&self, instruction: *const u8) -> Address {
        (instruction as usize - self.code as usize) as Address
    }

    /// Goes on at `address` instead of where the operand stack is empty. Another engine has left `depth` values on it.
    ///
    /// # Safety
    /// The running activation must have reached that address.
    pub unsafe fn skip_to(&mut self, address: Address, depth: u32) {
        // SAFETY: the address lies in the code, and the frame has room for the deepest stack.
        unsafe {
            self.registers.ip = self.code.add(address as usize);
            self.registers.sp = self.registers.sp.add(depth as usize);
            self.registers.top = *self.registers.sp;
        }
    }
}
