//! Entering and leaving procedures.

use std::cell::Cell;

use super::CALL_SIZE;
use super::cpu::{Cpu, Exit, Flow, Registers, refuse};
use crate::pcode::Address;
use crate::runtime::{CELL, StackUse, zero_cells};

/// Where a call that involves an environment returns to. No form has this opcode, and its handler leaves with
/// [`Exit::SlowReturn`]. So other returns need no test.
pub(super) static SLOW_RETURN: u8 = 0;

/// A span that no memory has room for.
pub(super) const ENDLESS_SPAN: u64 = 1 << 56;

/// What a call needs to know of a procedure.
pub(super) struct Callee {
    pub entry: *const u8,
    pub display: *const Cell<*mut u64>,
    /// Its [span](Self::span), or [`ENDLESS_SPAN`] if it has an environment. So other calls need no test for one.
    pub quick_span: u64,
    pub params: u32,
    pub cells: u32,
    pub max_stack: u32,
    pub heat: Cell<u16>,
}

impl Callee {
    /// The cells of the frame, the spare one and the operands.
    fn span(&self) -> u64 {
        u64::from(self.cells) + 1 + u64::from(self.max_stack)
    }

    /// The frame of a call whose arguments end at `sp`.
    #[inline(always)]
    fn frame(&self, sp: *mut u64) -> *mut u64 {
        sp.wrapping_add(1).wrapping_sub(self.params as usize)
    }

    /// The address after that frame and its operands.
    #[inline(always)]
    fn frame_end(&self, sp: *mut u64, span: u64) -> u64 {
        self.frame(sp) as u64 + CELL * span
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
    /// Whether a call whose frame and operands end here is within the present limits of frames and links.
    #[inline(always)]
    fn has_room(&self, frame_end: u64) -> bool {
        let shared = self.shared();
        frame_end <= shared.frame_limit.get() && self.link as u64 > shared.link_limit.get()
    }

    /// Tells whether such a call has room, once the limits are moved if need be.
    fn make_room(&self, sp: *mut u64, callee: &Callee) -> bool {
        self.has_room(callee.frame_end(sp, callee.span()))
            || self.runtime.make_room_for_call(self.stack_with_call(sp, callee))
    }

    pub fn stack_with_call(&self, sp: *mut u64, callee: &Callee) -> StackUse {
        StackUse { end: callee.frame_end(sp, callee.span()), calls_left: self.calls_left() - 1 }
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

    /// Makes the call at `at` of a procedure that needs no environment from its value, or leaves that to the fast loop's caller.
    ///
    /// # Safety
    /// It must be a verified call, whose arguments are on top of the stack.
    #[inline(always)]
    pub unsafe fn call(&mut self, r: &mut Registers, procedure: u64, at: *const u8) -> Flow {
        // SAFETY: the caller vouches for the procedure, and the call has room once that is checked.
        unsafe {
            let callee = &*self.callees.add(procedure as usize);
            *r.sp = r.top;
            let heat = u32::from(callee.heat.get()) + 1;
            if heat >= self.threshold {
                std::hint::cold_path();
                return Flow::Leave(Exit::HotCall, procedure);
            }
            callee.heat.set(heat as u16);
            if !self.has_room(callee.frame_end(r.sp, callee.quick_span)) {
                std::hint::cold_path();
                return Flow::Leave(Exit::SlowCall, procedure);
            }
            self.enter(r, callee, at.add(CALL_SIZE));
            Flow::Goto(callee.entry)
        }
    }

    /// Makes the call at `at`, or fails. Kept out of its handler, this costs the usual call no registers.
    ///
    /// # Safety
    /// That call must have just left with [`Exit::SlowCall`], and with these registers.
    #[cold]
    pub unsafe fn call_slowly(&mut self, r: &mut Registers, value: u64, at: *const u8) -> Flow {
        // SAFETY: the call is a verified one, whose arguments are in memory but for the top.
        unsafe {
            *r.sp = r.top;
            if self.enter_value(r, value, at.add(CALL_SIZE)) { Flow::Goto(r.ip) } else { refuse(0) }
        }
    }

    /// Makes room, and enters the procedure of a value that may be called. Tells whether there was room.
    ///
    /// # Safety
    /// As for [`Self::call_from`].
    unsafe fn enter_value(&mut self, r: &mut Registers, value: u64, resume: *const u8) -> bool {
        let (runtime, procedure) = (self.runtime, value as u32);
        // SAFETY: the caller vouches for the procedure.
        let callee = unsafe { &*self.callees.add(procedure as usize) };
        if !self.make_room(r.sp, callee) || !runtime.has_room_for_environments(value) {
            return false;
        }
        let has_environment = runtime.module.facts(procedure).has_environment;
        let is_slow = runtime.enter_environment(value, callee.frame(r.sp), resume) || has_environment;
        // SAFETY: the caller vouches for the arguments.
        unsafe { self.enter(r, callee, if is_slow { &raw const SLOW_RETURN } else { resume }) };
        if has_environment {
            runtime.open_environment(procedure, r.fp, resume);
        }
        r.ip = callee.entry;
        true
    }

    /// Completes the return that has led to [`SLOW_RETURN`], and gives where the caller goes on.
    #[cold]
    pub fn return_slowly(&self) -> *const u8 {
        let frame = self.runtime.latest_environment();
        let resume = self.runtime.resume_after(frame);
        self.runtime.leave_environments(frame);
        resume
    }

    /// Ends the running call without a result, as a failure or a jump out of it does, and gives where it would return to.
    ///
    /// # Safety
    /// A procedure must be running.
    pub unsafe fn abandon_call(&mut self) -> *const u8 {
        let mut registers = self.registers;
        // SAFETY: its link is written. The operands of its caller are never used again.
        let resume = unsafe { self.leave(&mut registers) };
        self.registers = registers;
        if resume == &raw const SLOW_RETURN { self.return_slowly() } else { resume }
    }

    /// After a failure, ends the calls whose links are below `outer`, and reports each. Tells whether the run goes on
    /// after all, because the failure was a jump to one of the callers.
    ///
    /// # Safety
    /// This interpreter must have made those calls.
    #[cold]
    pub unsafe fn unwind(&mut self, outer: *mut Link) -> bool {
        let runtime = self.runtime;
        // SAFETY: the caller vouches for the links, and the verifier for the target and its empty stack.
        unsafe {
            loop {
                if let Some(target) = runtime.land(self.registers.fp) {
                    let cells = runtime.module.procedure(runtime.module.procedure_at(target)).cells;
                    self.registers.sp = self.registers.fp.add(cells as usize);
                    self.skip_to(target, 0);
                    return true;
                } else if self.link >= outer {
                    return false;
                }
                let resume = self.abandon_call();
                if !runtime.is_jumping() {
                    runtime.fail(self.address_of(resume.sub(CALL_SIZE)), 0);
                }
            }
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
    pub unsafe fn call_from(&mut self, procedure: u32, resume: *const u8) -> bool {
        let mut registers = self.registers;
        // SAFETY: the caller vouches for the arguments.
        let has_entered = unsafe { self.enter_value(&mut registers, procedure.into(), resume) };
        self.registers = registers;
        has_entered
    }

    pub fn calls_left(&self) -> i64 {
        ((self.link as usize - self.links as usize) / size_of::<Link>()) as i64
    }

    /// The address and the caller's frame of each call whose link is below `outer`, innermost first.
    pub fn calls_below(&self, outer: *mut Link) -> impl Iterator<Item = (Address, *mut u64)> {
        let count = (outer as usize).saturating_sub(self.link as usize) / size_of::<Link>();
        let mut frame = self.registers.fp;
        (0..count).map(move |index| {
            // SAFETY: the interpreter wrote the links from the running call's up to `outer`.
            let link = unsafe { &*self.link.add(index) };
            let callee = std::mem::replace(&mut frame, link.fp);
            let resume = if link.resume == &raw const SLOW_RETURN {
                self.runtime.resume_after(callee)
            } else {
                link.resume
            };
            (self.address_of(resume.wrapping_sub(CALL_SIZE)), link.fp)
        })
    }
}
