//! Offering hot loops and calls to other engines, and going on after them.

use super::execute::{Cpu, Registers};
use super::{CALL_SIZE, Interpreter, RETURN, STOP};
use crate::pcode::{Address, Instructions, Op};
use crate::runtime::{Handover, Resumed};

/// Whoever may run hot code faster. Each method gives `None` to leave it to the interpreter for now.
pub(crate) trait Tiers {
    /// How many turns of a loop, or calls of a procedure, pass between two offers.
    fn threshold(&self) -> u16;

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

impl Interpreter<'_> {
    /// Counts a call, and offers it to the tiers if that makes it hot.
    ///
    /// # Safety
    /// As for [`Tiers::hot_call`].
    pub(super) unsafe fn offer_call(&self, procedure: u32, new: Handover, tiers: &dyn Tiers) -> Option<bool> {
        let heat = &self.callees[procedure as usize].heat;
        heat.set(heat.get().saturating_add(1));
        if heat.get() < tiers.threshold() {
            return None;
        }
        // SAFETY: the caller vouches for the frame.
        let outcome = unsafe { tiers.hot_call(procedure, new) };
        heat.set(if outcome.is_some() { tiers.threshold() - 1 } else { 0 });
        outcome
    }

    /// Offers a loop, and sets the registers to where the run goes on. Tells whether it does.
    ///
    /// # Safety
    /// `cpu` must have just left with `Exit::HotLoop`.
    pub(super) unsafe fn continue_loop(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
        let (jump, head) = (cpu.event.0, cpu.event.1 as Address);
        // SAFETY: `jump` is a jump of this code. Other tiers leave values on the stack as the interpreter does.
        unsafe {
            let running = Handover { frame: cpu.registers.fp, calls_left: cpu.calls_left() };
            let resumed =
                if self.prefers_procedure(head, tiers) { None } else { tiers.hot_loop(head, running) };
            *cpu.heat_of(jump) = if resumed.is_some() { tiers.threshold() - 1 } else { 0 };
            let registers = &mut cpu.registers;
            match resumed {
                None => registers.ip = cpu.code.add(head as usize),
                Some(Resumed::At(address, depth)) => {
                    registers.ip = cpu.code.add(address as usize);
                    registers.sp = registers.sp.add(depth as usize);
                    registers.top = *registers.sp;
                    // What runs a hot loop is worth compiling long before its own count says so: it knows
                    // how the loop starts, and so which checks are idle.
                    let mut enclosers = self.enclosers.borrow_mut();
                    if let Some(heat) =
                        enclosers.entry(head).or_insert_with(|| self.heat_around(cpu, head, address))
                    {
                        **heat = tiers.threshold() - 1;
                    }
                }
                Some(Resumed::Ended(Op::Return)) => registers.ip = &raw const RETURN,
                Some(Resumed::Ended(_)) => registers.ip = &raw const STOP,
                Some(Resumed::Failed) => return false,
            }
        }
        true
    }

    /// Whether a loop got hot only because its procedure is called often. That is then made hot instead, which
    /// saves compiling both. If no call follows, the loop's next offer goes through.
    fn prefers_procedure(&self, head: Address, tiers: &dyn Tiers) -> bool {
        const OFTEN: u16 = 8;
        let heat = &self.callees[self.runtime.module.procedure_at(head) as usize].heat;
        let prefers = (OFTEN..tiers.threshold() - 1).contains(&heat.get());
        if prefers {
            heat.set(tiers.threshold() - 1);
        }
        prefers
    }

    /// The heat of the loop or else the procedure that the loop from `head` to `end` lies in, if its end is near.
    fn heat_around(&self, cpu: &Cpu<'_>, head: Address, end: Address) -> Option<*mut u16> {
        const FARTHEST: usize = 1000;
        let module = self.runtime.module;
        let procedure = module.procedure_at(head);
        let mut rest = Instructions::new(&module.code, end..module.procedure(procedure).code.end);
        let goes_round = |target: Address| target < head;
        match rest
            .by_ref()
            .take(FARTHEST)
            .find(|(_, instruction)| instruction.target().is_some_and(goes_round))
        {
            Some((jump, _)) => Some(cpu.heat_of(cpu.code.wrapping_add(jump as usize))),
            None => rest.next().is_none().then(|| self.callees[procedure as usize].heat.as_ptr()),
        }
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
            let new = Handover { frame, calls_left: cpu.calls_left() - 1 };
            if let Some(returned) = self.offer_call(procedure, new, tiers) {
                cpu.registers =
                    Registers { ip: resume, sp: frame.sub(1), top: *frame.sub(1), ..cpu.registers };
                returned
            } else {
                cpu.call_from(callee, resume)
            }
        };
        if !returned {
            self.runtime.fail(cpu.address_of(call), 0);
        }
        returned
    }
}
