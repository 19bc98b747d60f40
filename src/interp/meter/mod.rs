//! Keeps a run's limits in the fast loop.
//!
//! A run with a limit has a second set of handlers, each of which first pays for its form's instructions out of the
//! fuel. So a run without limits does no work for them.

#[cfg(test)]
mod tests;

use super::cpu::{Cpu, Exit, Flow, Registers};
use super::threaded::{Handler, run_form, unused_opcode};
use crate::pcode::form::{ByOpcode, Form, Opcode, for_each_opcode};
use crate::pcode::{Control, HeapUse, Reach};

/// The most instructions between two looks at the interrupt flag, which is some tens of microseconds.
const FULL_TANK: u64 = 1 << 14;

pub(super) static METERED_HANDLERS: ByOpcode<Handler> =
    for_each_opcode!(metered_handler, unused: unused_opcode, prefix: long_opcode);

/// Whether a form's time has no small bound, so that the flag is looked at before each.
const fn may_take_long(form: &Form) -> bool {
    let mut parts = form.parts();
    while let [part, rest @ ..] = parts {
        let effects = part.op.effects();
        if part.op.is_routine()
            || matches!(effects.control, Control::Call | Control::CallValue)
            || matches!(effects.writes, Some(Reach::Block(_)))
            || matches!(effects.heap, Some(HeapUse::Allocates))
        {
            return true;
        }
        parts = rest;
    }
    false
}

unsafe fn metered_handler<const OPCODE: Opcode>(
    ip: *const u8,
    sp: *mut u64,
    fp: *mut u64,
    top: u64,
    cpu: &mut Cpu<'_>,
) -> Exit {
    let (fuel, is_empty) = cpu.fuel.overflowing_sub(const { Form::of(OPCODE).count as u64 });
    if is_empty || (const { may_take_long(Form::of(OPCODE)) } && cpu.runtime.limits.is_interrupted()) {
        std::hint::cold_path();
        cpu.registers = Registers { ip, sp, fp, top };
        return Exit::Checkpoint;
    }
    cpu.fuel = fuel;
    // SAFETY: the state is the one before this form.
    unsafe { run_form::<OPCODE, true>(Registers { ip, sp, fp, top }, cpu) }
}

unsafe fn long_opcode(ip: *const u8, sp: *mut u64, fp: *mut u64, top: u64, cpu: &mut Cpu<'_>) -> Exit {
    // SAFETY: `ip` is at a prefix, which the verifier has seen with the rest of its form.
    unsafe { METERED_HANDLERS.get(Opcode::from_be_bytes(*ip.cast()))(ip, sp, fp, top, cpu) }
}

impl Cpu<'_> {
    /// Fills the tank, or else runs up to the limit and fails there. Gives the exit, if the run ends.
    ///
    /// # Safety
    /// The fast loop must have just left with [`Exit::Checkpoint`].
    #[cold]
    pub(super) unsafe fn pass_checkpoint(&mut self) -> Option<Exit> {
        let (runtime, mut registers) = (self.runtime, self.registers);
        self.refund_fuel();
        // A form of the interpreter's own has no address to fail at, and only ends what another engine has counted.
        if !runtime.module.code.as_ptr_range().contains(&registers.ip) {
            self.fuel = 1;
            return None;
        }
        if !runtime.limits.is_interrupted() {
            self.fuel = runtime.limits.grant_steps(FULL_TANK);
        }
        // SAFETY: `ip` is at the start of a verified form.
        let (form, bytes) = unsafe { form_at(registers.ip) };
        if self.fuel >= form.count.into() {
            return None;
        }
        let mut at = registers.ip;
        for part in &form.parts()[..self.fuel as usize] {
            self.fuel -= 1;
            // SAFETY: the parts run in order. Only a form's last part can jump, and the fuel does not reach it.
            let flow = unsafe { self.execute_any(&mut registers, part.decode(bytes), at) };
            if let Flow::Leave(exit, culprit) = flow {
                self.event = (at, culprit);
                return Some(exit);
            }
            at = at.wrapping_add(1);
        }
        runtime.stops_at_limit();
        self.event = (at, 0);
        Some(Exit::Failed)
    }

    /// Takes back the payment for what comes after the instruction that failed, in its form.
    ///
    /// # Safety
    /// A handler must have just left with [`Exit::Failed`], in a run with limits.
    #[cold]
    pub(super) unsafe fn refund_rest_of_form(&mut self) {
        // SAFETY: a handler that fails leaves `ip` at the start of its form.
        let (form, _) = unsafe { form_at(self.registers.ip) };
        self.fuel += u64::from(form.count) - 1 - (self.event.0 as u64 - self.registers.ip as u64);
    }

    pub(super) fn refund_fuel(&mut self) {
        self.runtime.limits.refund_steps(std::mem::take(&mut self.fuel));
    }
}

/// The form at `ip`, which may be one of the interpreter's own and so lie outside the module's code.
///
/// # Safety
/// `ip` must be at the start of a whole form that outlives `'a`.
unsafe fn form_at<'a>(ip: *const u8) -> (&'static Form, &'a [u8]) {
    // SAFETY: the second byte is read only if the first is a prefix, and then only the form's own bytes.
    unsafe {
        let form = Form::at(&[*ip]).unwrap_or_else(|| Form::of(Opcode::from_be_bytes(*ip.cast())));
        (form, std::slice::from_raw_parts(ip, form.size.into()))
    }
}
