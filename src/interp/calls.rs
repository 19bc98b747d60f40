//! Entering and leaving procedures.

use std::cell::Cell;

use super::CALL_SIZE;
use super::cpu::{Cpu, Flow, Registers, refuse};
use crate::pcode::Address;
use crate::runtime::{CELL, StackUse, zero_cells};

/// What a call needs to know of a procedure.
pub(super) struct Callee {
    pub entry: *const u8,
    pub display: *const Cell<*mut u64>,
    /// The cells of the frame with its operands.
    pub span: u64,
    pub params: u32,
    pub cells: u32,
    pub heat: Cell<u16>,
}

impl Callee {
    /// The address after the frame and operands of a call whose arguments end at `sp`.
    #[inline(always)]
    fn frame_end(&self, sp: *mut u64) -> u64 {
        sp.wrapping_add(1).wrapping_sub(self.params as usize) as u64 + CELL * self.span
    }
}

/// What `return` restores. Links lie apart from the frames, where no program can reach them.
#[repr(C)]
pub(super) struct Link {
    resume: *const u8,
    fp: *mut u64,
    pub display: *const Cell<*mut u64>,
    hidden_frame: *mut u64,
}

/// A call zeroes at least this many cells, since a few fixed stores are quicker than a loop.
pub(super) const LEAST_ZEROED: usize = 8;

impl Cpu<'_> {
    /// Whether a call whose arguments end at `sp` is within the present limits of frames and links.
    #[inline(always)]
    pub fn has_room(&self, sp: *mut u64, callee: &Callee) -> bool {
        let shared = self.shared();
        callee.frame_end(sp) <= shared.frame_limit.get() && self.link as u64 > shared.link_limit.get()
    }

    /// Tells whether such a call has room, once the limits are moved if need be.
    fn make_room(&self, sp: *mut u64, callee: &Callee) -> bool {
        self.has_room(sp, callee) || self.runtime.make_room_for_call(self.stack_with_call(sp, callee))
    }

    pub fn stack_with_call(&self, sp: *mut u64, callee: &Callee) -> StackUse {
        StackUse { end: callee.frame_end(sp), calls_left: self.calls_left() - 1 }
    }

    /// Makes the arguments that end at `r.sp`, in memory, into a new frame.
    ///
    /// # Safety
    /// The call must have room.
    #[inline(always)]
    pub unsafe fn enter(&mut self, r: &mut Registers, callee: &Callee, resume: *const u8) {
        // SAFETY: the frame ends below the limit, which has slack behind it.
        unsafe {
            let locals = r.sp.add(1);
            self.link_frame(r, callee, resume);
            match (callee.cells - callee.params) as usize {
                ..=LEAST_ZEROED => locals.cast::<[u64; LEAST_ZEROED]>().write([0; LEAST_ZEROED]),
                count => zero_cells(locals, count),
            }
        }
    }

    /// As [`Self::enter`], but it leaves the frame's variables as they are.
    #[inline(always)]
    unsafe fn link_frame(&mut self, r: &mut Registers, callee: &Callee, resume: *const u8) {
        // SAFETY: the frame ends below the limit, and the link is not below the first.
        unsafe {
            let (frame, link) = (r.sp.add(1).sub(callee.params as usize), self.link.sub(1));
            self.link = link;
            let hidden_frame = (*callee.display).replace(frame);
            link.write(Link { resume, fp: r.fp, display: callee.display, hidden_frame });
            r.fp = frame;
            r.sp = frame.add(callee.cells as usize);
        }
    }

    /// Ends the running call, and gives where its caller goes on.
    ///
    /// # Safety
    /// A procedure must be running, with no operands.
    #[inline(always)]
    pub unsafe fn leave(&mut self, r: &mut Registers) -> *const u8 {
        // SAFETY: its link is written, and its caller's top lies right under its frame.
        unsafe {
            let link = self.link.read();
            self.link = self.link.add(1);
            (*link.display).set(link.hidden_frame);
            r.sp = r.fp.sub(1);
            r.top = *r.sp;
            r.fp = link.fp;
            link.resume
        }
    }

    /// Makes the call at `at`, or fails. Kept out of its handler, this costs the usual call no registers.
    ///
    /// # Safety
    /// That call must have just left with [`Exit::NoRoom`](super::cpu::Exit::NoRoom), and with these registers.
    #[cold]
    pub unsafe fn call_making_room(&mut self, r: &mut Registers, procedure: u64, at: *const u8) -> Flow {
        // SAFETY: the call is a verified one, whose arguments are in memory.
        unsafe {
            let callee = &*self.callees.add(procedure as usize);
            if !self.make_room(r.sp, callee) {
                return refuse(0);
            }
            self.enter(r, callee, at.add(CALL_SIZE));
            Flow::Goto(callee.entry)
        }
    }

    /// Takes over a call that another engine has begun. Tells whether there was room.
    ///
    /// # Safety
    /// As for [`Self::call_from`].
    #[cfg(feature = "jit")]
    pub unsafe fn adopt_frame(&mut self, callee: &Callee, resume: *const u8) -> bool {
        let mut registers = self.registers;
        if !self.make_room(registers.sp, callee) {
            return false;
        }
        // SAFETY: the caller vouches for the arguments.
        unsafe { self.link_frame(&mut registers, callee, resume) };
        self.registers = registers;
        true
    }

    /// Enters a procedure from outside the fast loop. Tells whether there was room.
    ///
    /// # Safety
    /// The arguments must end at `sp`, in memory, and `resume` must be code that can follow the call.
    pub unsafe fn call_from(&mut self, callee: &Callee, resume: *const u8) -> bool {
        let mut registers = Registers { ip: callee.entry, ..self.registers };
        if !self.make_room(registers.sp, callee) {
            return false;
        }
        // SAFETY: the caller vouches for the arguments.
        unsafe { self.enter(&mut registers, callee, resume) };
        self.registers = registers;
        true
    }

    pub fn calls_left(&self) -> i64 {
        ((self.link as usize - self.links as usize) / size_of::<Link>()) as i64
    }

    /// The address and the caller's frame of each call whose link is below `outer`, innermost first.
    pub fn calls_below(&self, outer: *mut Link) -> impl Iterator<Item = (Address, *mut u64)> {
        let count = (outer as usize).saturating_sub(self.link as usize) / size_of::<Link>();
        (0..count).map(|index| {
            // SAFETY: the interpreter wrote the links from the running call's up to `outer`.
            let link = unsafe { &*self.link.add(index) };
            (self.address_of(link.resume.wrapping_sub(CALL_SIZE)), link.fp)
        })
    }
}
