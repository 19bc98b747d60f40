//! The meaning of each instruction.
//!
//! The verifier has checked every operand, cell, extent and stack effect, so nothing here does again.

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};

use super::CALL_SIZE;
use super::threaded::Handler;
use crate::pcode::{Address, Instruction, Op, Role, any_routine};
use crate::runtime::{CELL, Edge, MOST_ARGUMENTS, Runtime, Shared, StackUse, routine, zero_cells};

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

pub(super) struct Cpu<'a> {
    /// Valid while the fast loop is not running.
    pub registers: Registers,
    /// What the fast loop jumps to for each first byte of a form.
    pub handlers: &'static [Handler; 256],
    /// In a run with limits, how many instructions the fast loop may run before the next checkpoint.
    pub fuel: u64,
    pub code: *const u8,
    pub globals: *mut u64,
    pub callees: *const Callee,
    /// The running call's link. It moves down toward `links` with each call.
    pub link: *mut Link,
    pub links: *mut Link,
    pub loop_heat: *mut u16,
    /// Heat that reaches this causes an exit. Above `u16::MAX` it never does.
    pub threshold: u32,
    /// The counters of the run's profile, or null while it has none.
    pub counters: *const AtomicU32,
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
    /// A backward jump is to be taken. The value is its target.
    HotLoop,
    /// A call is to be made, and the top of the stack is in memory. The value is the procedure.
    HotCall,
    /// A call is past the present limit of frames or links, and changed nothing. The value is the procedure.
    NoRoom,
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

fn refuse(operand: u64) -> Flow {
    std::hint::cold_path();
    Flow::Leave(Exit::Failed, operand)
}

impl Registers {
    #[inline(always)]
    unsafe fn push(&mut self, value: u64) {
        // SAFETY: the frame has room for the deepest stack of its procedure.
        unsafe {
            *self.sp = self.top;
            self.sp = self.sp.add(1);
        }
        self.top = value;
    }

    #[inline(always)]
    unsafe fn pop(&mut self) -> u64 {
        let value = self.top;
        // SAFETY: the stack is not empty, and a spare cell lies under its first value.
        self.top = unsafe { self.take_under() };
        value
    }

    /// Takes the value under the top, and leaves its cell to the top.
    #[inline(always)]
    unsafe fn take_under(&mut self) -> u64 {
        // SAFETY: as for `pop`.
        unsafe {
            self.sp = self.sp.sub(1);
            *self.sp
        }
    }

    #[inline(always)]
    unsafe fn ints(&mut self, operation: impl FnOnce(i64, i64) -> i64) {
        // SAFETY: the stack holds two values.
        self.top = operation(unsafe { self.take_under() } as i64, self.top as i64) as u64;
    }

    #[inline(always)]
    unsafe fn reals(&mut self, operation: impl FnOnce(f64, f64) -> u64) {
        // SAFETY: the stack holds two values.
        self.top = operation(f64::from_bits(unsafe { self.take_under() }), f64::from_bits(self.top));
    }
}

fn to_real(integer: u64) -> u64 {
    (integer as i64 as f64).to_bits()
}

impl Cpu<'_> {
    /// Runs one instruction, whose address in the code is `at`.
    ///
    /// The fast loop calls this with a constant `op`, so that only one arm remains.
    ///
    /// # Safety
    /// `r` and `self` must be the state that a run of verified code has before this instruction.
    #[cfg_attr(tail_calls, inline(always))]
    pub unsafe fn execute(&mut self, r: &mut Registers, instruction: Instruction, at: *const u8) -> Flow {
        let Instruction { op, operands: [a, b, c] } = instruction;
        let runtime = self.runtime;
        // SAFETY: the verifier has shown that the stack holds the operands, that each named cell is in its
        // frame, and that each access lies within the extent of its address. `index` and `deref` are what
        // makes those extents true, and they check here.
        unsafe {
            match op {
                Op::PushInt | Op::PushReal => r.push(a as u64),
                Op::Pop => drop(r.pop()),
                Op::Dup => r.push(r.top),

                Op::LoadInt | Op::LoadReal | Op::Reference => r.push(*r.fp.add(a as usize)),
                Op::StoreInt | Op::StoreReal => {
                    *r.fp.add(a as usize) = r.top;
                    r.pop();
                }
                Op::KeepInt | Op::KeepReal => *r.fp.add(a as usize) = r.top,
                Op::LoadGlobalInt | Op::LoadGlobalReal => r.push(*self.globals.add(a as usize)),
                Op::StoreGlobalInt | Op::StoreGlobalReal => *self.globals.add(a as usize) = r.pop(),
                Op::LoadOuterInt | Op::LoadOuterReal | Op::ReferenceOuter => {
                    r.push(*self.frame_of(a as u8).add(b as usize));
                }
                Op::StoreOuterInt | Op::StoreOuterReal => *self.frame_of(a as u8).add(b as usize) = r.pop(),

                Op::AddressLocal => r.push(r.fp.add(a as usize) as u64),
                Op::AddressGlobal => r.push(self.globals.add(a as usize) as u64),
                Op::AddressOuter => r.push(self.frame_of(a as u8).add(b as usize) as u64),
                Op::Field => r.top = (r.top as *mut u64).add(a as usize) as u64,
                Op::Index => {
                    let index = r.top as i64;
                    if index < a || index > b {
                        return refuse(r.top);
                    }
                    let cells = (index.wrapping_sub(a) as usize).wrapping_mul(c as usize);
                    r.top = (r.take_under() as *mut u64).add(cells) as u64;
                }
                Op::LoadIndirectInt | Op::LoadIndirectReal => r.top = *(r.top as *const u64),
                Op::StoreIndirectInt | Op::StoreIndirectReal => {
                    let value = r.pop();
                    *(r.pop() as *mut u64) = value;
                }
                Op::Copy => {
                    let from = r.pop() as *const u64;
                    from.copy_to(r.pop() as *mut u64, a as usize);
                }
                Op::Widen => {
                    let cell = r.pop() as *mut u64;
                    *cell = to_real(*cell);
                }

                Op::New => {
                    let stack = StackUse { end: r.sp as u64, calls_left: self.calls_left() };
                    match runtime.heap.allocate(&runtime.memory, a as u32, stack) {
                        Some(pointer) => r.push(pointer),
                        None => return refuse(0),
                    }
                }
                Op::Delete => match runtime.heap.delete(&runtime.memory, r.top, a as u32) {
                    Some(()) => drop(r.pop()),
                    None => return refuse(r.top),
                },
                Op::Deref => match self.shared().follow(r.top, a as u32) {
                    Some(cells) => r.top = cells as u64,
                    None => return refuse(r.top),
                },

                Op::AddInt => r.ints(i64::wrapping_add),
                Op::SubInt => r.ints(i64::wrapping_sub),
                Op::MulInt => r.ints(i64::wrapping_mul),
                Op::DivInt | Op::Rem if r.top == 0 => return refuse(r.top),
                Op::Mod if r.top as i64 <= 0 => return refuse(r.top),
                Op::DivInt => r.ints(i64::wrapping_div),
                Op::Rem | Op::Mod => r.ints(i64::wrapping_rem),
                Op::NegInt => r.top = r.top.wrapping_neg(),
                Op::AddReal => r.reals(|x, y| (x + y).to_bits()),
                Op::SubReal => r.reals(|x, y| (x - y).to_bits()),
                Op::MulReal => r.reals(|x, y| (x * y).to_bits()),
                Op::DivReal if f64::from_bits(r.top) == 0.0 => return refuse(r.top),
                Op::DivReal => r.reals(|x, y| (x / y).to_bits()),
                Op::NegReal => r.top = (-f64::from_bits(r.top)).to_bits(),
                Op::ToReal => r.top = to_real(r.top),
                Op::ToRealUnder => *r.sp.sub(1) = to_real(*r.sp.sub(1)),
                Op::ToInt => {
                    const LEAST: f64 = i64::MIN as f64;
                    let real = f64::from_bits(r.top);
                    if !(LEAST..-LEAST).contains(&real) {
                        return refuse(r.top);
                    }
                    r.top = real.to_int_unchecked::<i64>() as u64;
                }

                Op::EqInt => r.ints(|x, y| (x == y).into()),
                Op::NeInt => r.ints(|x, y| (x != y).into()),
                Op::LtInt => r.ints(|x, y| (x < y).into()),
                Op::LeInt => r.ints(|x, y| (x <= y).into()),
                Op::GtInt => r.ints(|x, y| (x > y).into()),
                Op::GeInt => r.ints(|x, y| (x >= y).into()),
                Op::EqReal => r.reals(|x, y| (x == y).into()),
                Op::NeReal => r.reals(|x, y| (x != y).into()),
                Op::LtReal => r.reals(|x, y| (x < y).into()),
                Op::LeReal => r.reals(|x, y| (x <= y).into()),
                Op::GtReal => r.reals(|x, y| (x > y).into()),
                Op::GeReal => r.reals(|x, y| (x >= y).into()),
                Op::And => r.ints(|x, y| ((x != 0) & (y != 0)).into()),
                Op::Or => r.ints(|x, y| (x | y != 0).into()),
                Op::Not => r.top = (r.top == 0).into(),

                any_routine!() => return self.call_routine(r, instruction),

                Op::Jump => return self.jump(at, a as Address),
                Op::JumpIfFalse | Op::JumpIfTrue => {
                    if (r.pop() != 0) == (op == Op::JumpIfTrue) {
                        return self.jump(at, a as Address);
                    }
                    self.count(at, false);
                }
                Op::Call => {
                    let callee = &*self.callees.add(a as usize);
                    *r.sp = r.top;
                    let heat = u32::from(callee.heat.get()) + 1;
                    if heat >= self.threshold {
                        std::hint::cold_path();
                        return Flow::Leave(Exit::HotCall, a as u64);
                    }
                    callee.heat.set(heat as u16);
                    if !self.has_room(r.sp, callee) {
                        std::hint::cold_path();
                        return Flow::Leave(Exit::NoRoom, a as u64);
                    }
                    self.enter(r, callee, at.add(CALL_SIZE));
                    return Flow::Goto(callee.entry);
                }
                Op::Return => {
                    let link = self.link.read();
                    self.link = self.link.add(1);
                    (*link.display).set(link.hidden_frame);
                    r.sp = r.fp.sub(1);
                    r.top = *r.sp;
                    r.fp = link.fp;
                    return Flow::Goto(link.resume);
                }
                Op::Stop => return Flow::Leave(Exit::Stopped, 0),
            }
        }
        Flow::Next
    }

    /// The one copy of [`Self::execute`] for an instruction that is not a constant. A call makes its own room.
    ///
    /// # Safety
    /// As for [`Self::execute`].
    #[inline(never)]
    pub unsafe fn execute_any(&mut self, r: &mut Registers, instruction: Instruction, at: *const u8) -> Flow {
        // SAFETY: the caller vouches for the state.
        unsafe {
            match self.execute(r, instruction, at) {
                Flow::Leave(Exit::NoRoom, procedure) => self.call_making_room(r, procedure, at),
                flow => flow,
            }
        }
    }

    /// Makes the call at `at`, or fails. Kept out of its handler, this costs the usual call no registers.
    ///
    /// # Safety
    /// That call must have just left with [`Exit::NoRoom`], and with these registers.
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

    /// # Safety
    /// As for [`Self::execute`].
    #[inline(always)]
    unsafe fn call_routine(&self, r: &mut Registers, instruction: Instruction) -> Flow {
        let description = instruction.op.describe();
        let mut words = [0; MOST_ARGUMENTS];
        let (operands, popped) = words.split_at_mut(description.operands.len());
        let mut after = *r;
        // SAFETY: the verifier has checked the named cell, and that the stack holds what the routine takes.
        unsafe {
            for ((word, role), operand) in
                operands.iter_mut().zip(description.operands).zip(instruction.operands)
            {
                *word = if *role == Role::Local { *r.fp.add(operand as usize) } else { operand as u64 };
            }
            for word in popped[..description.pops.len()].iter_mut().rev() {
                *word = after.pop();
            }
            if !routine(instruction.op)(self.runtime, words.as_mut_ptr()) {
                return refuse(0);
            }
            if !description.pushes.is_empty() {
                after.push(words[0]);
            }
        }
        *r = after;
        Flow::Next
    }

    #[inline(always)]
    fn shared(&self) -> &Shared {
        // SAFETY: it lies right before the globals. Reaching it from there saves two loads.
        unsafe { &*self.globals.cast::<Shared>().sub(1) }
    }

    /// The frame of the procedure of this nesting level that is or encloses the running one.
    #[inline(always)]
    pub fn frame_of(&self, level: u8) -> *mut u64 {
        self.shared().display[usize::from(level)].get()
    }

    #[inline(always)]
    unsafe fn jump(&mut self, at: *const u8, target: Address) -> Flow {
        // SAFETY: `at` and the target lie in the code.
        unsafe {
            self.count(at, true);
            let to = self.code.add(target as usize);
            if to <= at {
                let counter = self.heat_of(target);
                let heat = u32::from(*counter) + 1;
                if heat >= self.threshold {
                    std::hint::cold_path();
                    return Flow::Leave(Exit::HotLoop, target.into());
                }
                *counter = heat as u16;
            }
            Flow::Goto(to)
        }
    }

    /// Notes in the profile, if there is one, which way the jump at `at` goes.
    #[inline(always)]
    unsafe fn count(&self, at: *const u8, taken: bool) {
        if !self.counters.is_null() {
            // SAFETY: the profile has a counter for each edge of the code.
            let counter = unsafe { &*self.counters.add(Edge { jump: self.address_of(at), taken }.index()) };
            counter.store(counter.load(Ordering::Relaxed).wrapping_add(1), Ordering::Relaxed);
        }
    }

    #[inline(always)]
    pub fn heat_of(&self, head: Address) -> *mut u16 {
        self.loop_heat.wrapping_add(head as usize / 4)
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

    /// Whether a call whose arguments end at `sp` is within the present limits of frames and links.
    #[inline(always)]
    fn has_room(&self, sp: *mut u64, callee: &Callee) -> bool {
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
    unsafe fn enter(&mut self, r: &mut Registers, callee: &Callee, resume: *const u8) {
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

    pub fn address_of(&self, instruction: *const u8) -> Address {
        (instruction as usize - self.code as usize) as Address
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
