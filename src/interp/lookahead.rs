//! Runs the straight arithmetic that starts a large main program, up to its first other instruction.
//!
//! Code that runs only once defeats the processor's guess of nearly every jump between handlers. The processor then
//! learns where to go only after loading the opcode and its handler. Here each handler is handed the next one, and looks
//! up the one after that, so those loads are done while the processor recovers. In a loop that would be wasted work.

use super::cpu::{Cpu, Exit, Flow, Registers};
use super::threaded::uses_runtime;
use crate::pcode::form::{ByOpcode, Form, Opcode, for_each_opcode, for_each_part};
use crate::pcode::{Control, Role};

/// A main program of fewer bytes is done before these handlers would repay being paged in.
pub(super) const LEAST_CODE: usize = 64 << 10;

/// It takes the usual arguments, and the next form's handler.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Successor(StraightHandler);

type StraightHandler = unsafe fn(*const u8, *mut u64, *mut u64, u64, &mut Cpu<'_>, Successor) -> Exit;

static STRAIGHT_HANDLERS: ByOpcode<StraightHandler> =
    for_each_opcode!(straight_handler, unused: leave, prefix: leave);

/// The size of each form that is run here, and 0 for the others, after which there may be no code to look at.
static SIZES: [u8; 256] = {
    let mut sizes = [0; 256];
    let mut opcode = 0;
    while opcode < sizes.len() {
        let form = Form::of(opcode as Opcode);
        if is_straight(form) {
            sizes[opcode] = form.size;
        }
        opcode += 1;
    }
    sizes
};

/// Compilers give the main program no use for other frames' cells, so those instructions get no handler here.
pub(super) const fn is_straight(form: &Form) -> bool {
    let mut parts = form.parts();
    while let [part, rest @ ..] = parts {
        let effects = part.op.effects();
        if matches!(part.op.describe().operands, [Role::Level | Role::Global, ..])
            || !matches!(effects.control, Control::Next)
            || effects.address.is_some()
            || effects.heap.is_some()
        {
            return false;
        }
        parts = rest;
    }
    form.count > 0
}

/// Runs from `cpu.registers` as far as the code is straight. Tells whether the usual handlers can go on from there: if
/// not, an instruction has failed.
///
/// # Safety
/// `cpu` must be the state that a run of verified code, with no limits, has at the start of a form in the module's code.
pub(super) unsafe fn run(cpu: &mut Cpu<'_>) -> bool {
    // SAFETY: the caller vouches for the state, and each handler leaves such a state.
    unsafe {
        while SIZES[usize::from(*cpu.registers.ip)] != 0 {
            let Registers { ip, sp, fp, top } = cpu.registers;
            if STRAIGHT_HANDLERS.short[usize::from(*ip)](ip, sp, fp, top, cpu, successor(ip)) == Exit::Failed
            {
                return false;
            }
        }
    }
    true
}

/// # Safety
/// `ip` must be at the start of a verified form. Control never runs off the end, so a straight one has a successor.
#[inline(always)]
unsafe fn successor(ip: *const u8) -> Successor {
    // SAFETY: the caller vouches for the form.
    let opcode = unsafe { *ip.add(SIZES[usize::from(*ip)].into()) };
    Successor(STRAIGHT_HANDLERS.short[usize::from(opcode)])
}

unsafe fn leave(
    ip: *const u8,
    sp: *mut u64,
    fp: *mut u64,
    top: u64,
    cpu: &mut Cpu<'_>,
    _: Successor,
) -> Exit {
    cpu.registers = Registers { ip, sp, fp, top };
    Exit::Paused
}

unsafe fn straight_handler<const OPCODE: Opcode>(
    ip: *const u8,
    sp: *mut u64,
    fp: *mut u64,
    top: u64,
    cpu: &mut Cpu<'_>,
    next: Successor,
) -> Exit {
    // SAFETY: the verifier has seen this whole form and the next, and its parts run in order.
    unsafe {
        if const { OPCODE > u8::MAX as Opcode || !is_straight(Form::of(OPCODE)) } {
            leave(ip, sp, fp, top, cpu, next)
        } else {
            let bytes = std::slice::from_raw_parts(ip, const { Form::of(OPCODE).size as usize });
            let (mut r, end) = (Registers { ip, sp, fp, top }, ip.add(bytes.len()));
            let after_next = successor(end);
            for_each_part!(OPCODE, |index, part, op| {
                if let Flow::Leave(exit, culprit) =
                    cpu.execute(&mut r, op, part.decode(bytes).operands, ip.add(index))
                {
                    cpu.event = (ip.add(index), culprit);
                    return exit;
                }
            });
            if const { cfg!(tail_calls) && !uses_runtime(Form::of(OPCODE)) } {
                return next.0(end, r.sp, r.fp, r.top, cpu, after_next);
            }
            leave(end, r.sp, r.fp, r.top, cpu, next)
        }
    }
}
