//! Offering hot loops and calls to other engines, and going on after them.

use super::cpu::{Cpu, Registers};
use super::{CALL_SIZE, Interpreter, RETURN, RETURN_RESULT, STOP};
use crate::pcode::{Address, Op};
use crate::runtime::{Handover, Profile, Resumed};

/// Whoever may run hot code faster. An offer gives `None` to leave the code to the interpreter for another period.
pub(crate) trait Tiers {
    /// How many turns of a loop, or calls of a procedure, pass between two offers. At least 1.
    fn period(&self) -> u16;

    /// Where to count which way jumps go, while that is wanted.
    fn profile(&self) -> Option<&Profile>;

    /// Offers the loop that starts at `head`, where the operand stack is empty.
    ///
    /// # Safety
    /// `running` must be an activation of this run that has reached `head`.
    unsafe fn hot_loop(&self, head: Address, running: Handover) -> Option<Resumed>;

    /// Offers a call, whose arguments are in the new frame. Tells whether it returned.
    ///
    /// # Safety
    /// `new` must be the frame of a verified call of `procedure` in this run.
    unsafe fn hot_call(&self, procedure: u32, new: Handover) -> Option<bool>;
}

/// The heat of a loop whose next turn makes an offer, and of one that makes it after a whole period.
const HOT_LOOP: u16 = u16::MAX;
const COLD_LOOP: u16 = 1;

/// A procedure's heat after an offer. Code that was taken is offered again at once.
fn heat_after(was_taken: bool, tiers: &dyn Tiers) -> u16 {
    if was_taken { tiers.period() - 1 } else { 0 }
}

impl Interpreter<'_> {
    /// Offers a loop, and sets the registers to where the run goes on. Tells whether it does.
    ///
    /// # Safety
    /// `cpu` must have just left with `Exit::HotLoop`.
    pub(super) unsafe fn continue_loop(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
        let head = cpu.address_of(cpu.event.1 as *const u8);
        // SAFETY: `head` is a loop's in this code. Other tiers leave values on the stack as the interpreter does.
        unsafe {
            let resumed =
                tiers.hot_loop(head, Handover { frame: cpu.registers.fp, calls_left: cpu.calls_left() });
            *cpu.heat_at(cpu.code.add(head as usize)) = if resumed.is_some() { HOT_LOOP } else { COLD_LOOP };
            match resumed.unwrap_or(Resumed::At(head, 0)) {
                Resumed::At(address, depth) => cpu.skip_to(address, depth),
                Resumed::Ended(Op::Return) => cpu.registers.ip = &raw const RETURN,
                Resumed::Ended(Op::ReturnInt | Op::ReturnReal) => {
                    (cpu.registers.ip, cpu.registers.top) = (&raw const RETURN_RESULT, *cpu.registers.fp);
                }
                Resumed::Ended(_) => cpu.registers.ip = &raw const STOP,
                Resumed::Failed => return false,
            }
        }
        true
    }

    /// Offers a call, or else makes it. Tells whether the run goes on.
    ///
    /// # Safety
    /// `cpu` must have just left with `Exit::HotCall`.
    pub(super) unsafe fn continue_call(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
        let (call, procedure) = (cpu.event.0, cpu.event.1 as u32);
        let callee = &self.callees[procedure as usize];
        // SAFETY: the call's arguments end at `sp`, and it is a form of its own.
        let returned = unsafe {
            let (frame, resume) = (cpu.registers.sp.add(1).sub(callee.params as usize), call.add(CALL_SIZE));
            let outcome = tiers.hot_call(procedure, Handover { frame, calls_left: cpu.calls_left() - 1 });
            callee.heat.set(heat_after(outcome.is_some(), tiers));
            if let Some(returned) = outcome {
                let has_result = self.runtime.module.procedure(procedure).result.is_some();
                let sp = if has_result { frame } else { frame.sub(1) };
                cpu.registers = Registers { ip: resume, sp, top: *sp, ..cpu.registers };
                returned
            } else {
                cpu.call_from(procedure, resume)
            }
        };
        if !returned {
            self.runtime.fail(cpu.address_of(call), 0);
        }
        returned
    }
}

/// What native code asks of the interpreter. A method that runs a procedure tells whether it returned.
#[cfg(feature = "jit")]
impl Interpreter<'_> {
    /// Runs a call that another engine makes.
    ///
    /// # Safety
    /// `new` must be the frame of a verified call of `procedure` in this run, with its arguments in place.
    pub unsafe fn run_call(&self, procedure: u32, new: Handover, tiers: &dyn Tiers) -> bool {
        let mut cpu = self.cpu_before_call(procedure, new);
        // The callee returns to a `stop`, which no procedure has of its own.
        // SAFETY: the caller vouches for the arguments, which end at `sp`.
        unsafe { cpu.call_from(procedure, &raw const STOP) && self.run_to_return(&mut cpu, tiers) }
    }

    /// Runs the call that `cpu` has entered. However it ends, the display is then the caller's.
    unsafe fn run_to_return(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
        let returned = self.run(cpu, Some(tiers));
        if !returned {
            // SAFETY: the run has ended all later calls.
            unsafe { cpu.abandon_call() };
        }
        returned
    }

    /// Runs the rest of a call that another engine has begun.
    ///
    /// # Safety
    /// `running` must be an activation of `procedure` in this run that has reached `address`, with `depth` operands and
    /// all of its variables in memory. The procedure must have no environment.
    pub unsafe fn finish_call(
        &self,
        procedure: u32,
        running: Handover,
        address: Address,
        depth: u32,
        tiers: &dyn Tiers,
    ) -> bool {
        let callee = &self.callees[procedure as usize];
        let mut cpu = self.cpu_before_call(procedure, running);
        // SAFETY: the caller vouches for the activation.
        unsafe {
            if !cpu.adopt_frame(callee, &raw const STOP) {
                return false;
            }
            cpu.skip_to(address, depth);
            self.run_to_return(&mut cpu, tiers)
        }
    }

    /// Runs the main program from `address` on, where it has `depth` operands in memory.
    ///
    /// # Safety
    /// The main program must have reached that address.
    pub unsafe fn finish_main(&self, address: Address, depth: u32, tiers: &dyn Tiers) -> bool {
        let mut cpu = self.cpu_at_start();
        // SAFETY: the caller vouches for the address.
        unsafe { cpu.skip_to(address, depth) };
        self.run(&mut cpu, Some(tiers))
    }

    /// Counts a call that another engine makes. Tells whether that ends a period.
    pub fn count_call(&self, procedure: u32, tiers: &dyn Tiers) -> bool {
        let heat = &self.callees[procedure as usize].heat;
        heat.set((heat.get() + 1) % tiers.period());
        heat.get() == 0
    }

    pub fn offer_next_call(&self, procedure: u32, tiers: &dyn Tiers) {
        self.callees[procedure as usize].heat.set(heat_after(true, tiers));
    }

    /// Has the next jump back to `head`, if there is any, make an offer.
    pub fn offer_next_turn(&self, head: Address) {
        let module = self.runtime.module;
        if module.features().loops && (head as usize) < module.code.len() {
            // SAFETY: code with loops has a heat for each address.
            unsafe { *self.cpu_at_start().heat_at(&raw const module.code[head as usize]) = HOT_LOOP };
        }
    }

    /// The state of a caller that has pushed the arguments of `new`.
    fn cpu_before_call(&self, procedure: u32, new: Handover) -> Cpu<'_> {
        let mut cpu = self.cpu_at_start();
        cpu.link = cpu.links.wrapping_add((new.calls_left + 1).max(0) as usize);
        cpu.registers.sp =
            new.frame.wrapping_add(self.callees[procedure as usize].params as usize).wrapping_sub(1);
        cpu
    }
}
