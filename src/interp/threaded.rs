//! The fast loop: one handler for each opcode, which ends by jumping to the next one.
//!
//! That jump is a call that the optimiser turns into one. Builds without it (see `build.rs`) return to a loop
//! after each handler instead. A run with limits has handlers of its own, in [`meter`](super::meter).

use super::cpu::{Cpu, Exit, Flow, Registers};
use super::meter::METERED_HANDLERS;
use crate::pcode::form::{ByOpcode, Form, Opcode, for_each_opcode, for_each_part};
use crate::pcode::{HeapUse, Instruction, Op};

/// Five integer arguments, so that all are in registers.
pub(super) type Handler = unsafe fn(*const u8, *mut u64, *mut u64, u64, &mut Cpu<'_>) -> Exit;

static HANDLERS: ByOpcode<Handler> = for_each_opcode!(handler, unused: unused_opcode, prefix: long_opcode);

/// Runs from `cpu.registers` to the next exit.
///
/// # Safety
/// `cpu` must be the state that a run of verified code has at the start of a form.
pub(super) unsafe fn run(cpu: &mut Cpu<'_>) -> Exit {
    let is_metered = !cpu.runtime.limits.is_unlimited();
    let exit = loop {
        // SAFETY: the caller vouches for the state, and each handler and checkpoint leaves such a state.
        unsafe {
            match if is_metered { run_on::<true>(cpu) } else { run_on::<false>(cpu) } {
                Exit::Paused => {}
                Exit::SlowReturn => cpu.registers.ip = cpu.return_slowly(),
                Exit::SlowCall => {
                    let (mut registers, (call, value)) = (cpu.registers, cpu.event);
                    let Flow::Goto(ip) = cpu.call_slowly(&mut registers, value, call) else {
                        break Exit::Failed;
                    };
                    cpu.registers = Registers { ip, ..registers };
                }
                Exit::Checkpoint => {
                    if let Some(exit) = cpu.pass_checkpoint() {
                        break exit;
                    }
                }
                Exit::Failed if is_metered => {
                    cpu.refund_rest_of_form();
                    break Exit::Failed;
                }
                exit @ (Exit::HotLoop | Exit::HotCall) => return exit,
                exit @ (Exit::Stopped | Exit::Failed) => break exit,
            }
        }
    };
    cpu.refund_fuel();
    exit
}

#[inline(always)]
unsafe fn run_on<const METERED: bool>(cpu: &mut Cpu<'_>) -> Exit {
    loop {
        // SAFETY: as for `run`.
        let exit = unsafe { dispatch::<METERED>(cpu.registers, cpu) };
        if exit != Exit::Paused {
            return exit;
        }
    }
}

#[inline(always)]
unsafe fn dispatch<const METERED: bool>(r: Registers, cpu: &mut Cpu<'_>) -> Exit {
    let handlers = if METERED { &METERED_HANDLERS } else { &HANDLERS };
    // SAFETY: `ip` is at the start of a form, and the state is the one before it.
    unsafe { handlers.short[usize::from(*r.ip)](r.ip, r.sp, r.fp, r.top, cpu) }
}

#[inline(always)]
unsafe fn go_on<const OPCODE: Opcode, const METERED: bool>(r: Registers, cpu: &mut Cpu<'_>) -> Exit {
    if const { cfg!(tail_calls) && !uses_runtime(Form::of(OPCODE)) } {
        // SAFETY: as for `dispatch`.
        return unsafe { dispatch::<METERED>(r, cpu) };
    }
    cpu.registers = r;
    Exit::Paused
}

/// The runtime's code may be inlined into a handler and take the address of a local variable there, after which
/// the last call stays a call. So such a handler always returns to the loop.
pub(super) const fn uses_runtime(form: &Form) -> bool {
    let mut parts = form.parts();
    while let [part, rest @ ..] = parts {
        if part.op.is_routine()
            || matches!(part.op, Op::PushProcedure | Op::CallValue)
            || !matches!(part.op.effects().heap, None | Some(HeapUse::Follows | HeapUse::Reads))
        {
            return true;
        }
        parts = rest;
    }
    false
}

/// The verifier refuses an unknown opcode, so this is [`SLOW_RETURN`](super::calls::SLOW_RETURN).
pub(super) unsafe fn unused_opcode(
    ip: *const u8,
    sp: *mut u64,
    fp: *mut u64,
    top: u64,
    cpu: &mut Cpu<'_>,
) -> Exit {
    cpu.registers = Registers { ip, sp, fp, top };
    Exit::SlowReturn
}

unsafe fn long_opcode(ip: *const u8, sp: *mut u64, fp: *mut u64, top: u64, cpu: &mut Cpu<'_>) -> Exit {
    // SAFETY: `ip` is at a prefix, which the verifier has seen with the rest of its form.
    unsafe { HANDLERS.get(Opcode::from_be_bytes(*ip.cast()))(ip, sp, fp, top, cpu) }
}

unsafe fn handler<const OPCODE: Opcode>(
    ip: *const u8,
    sp: *mut u64,
    fp: *mut u64,
    top: u64,
    cpu: &mut Cpu<'_>,
) -> Exit {
    // SAFETY: the state is the one before this form.
    unsafe { run_form::<OPCODE, false>(Registers { ip, sp, fp, top }, cpu) }
}

/// # Safety
/// The state must be the one before a verified form with this opcode.
#[inline(always)]
pub(super) unsafe fn run_form<const OPCODE: Opcode, const METERED: bool>(
    mut r: Registers,
    cpu: &mut Cpu<'_>,
) -> Exit {
    let ip = r.ip;
    // SAFETY: the verifier has seen this whole form, and its parts run in order. No address of a local
    // variable outlives its use here, or the last call could not become a jump.
    unsafe {
        let bytes = std::slice::from_raw_parts(ip, const { Form::of(OPCODE).size as usize });
        for_each_part!(OPCODE, |index, part, op| {
            let operands = part.decode(bytes).operands;
            // Going round `execute` spares the optimiser a copy of it for each of the many routines.
            let flow = if const { Form::of(OPCODE).parts[0].op.is_routine() } {
                cpu.call_routine(&mut r, Instruction { op, operands })
            } else {
                cpu.execute(&mut r, op, operands, ip.add(index))
            };
            match flow {
                Flow::Next => {}
                Flow::Goto(ip) => return go_on::<OPCODE, METERED>(Registers { ip, ..r }, cpu),
                Flow::Leave(exit, value) => {
                    cpu.registers = r;
                    cpu.event = (ip.add(index), value);
                    return exit;
                }
            }
        });
        go_on::<OPCODE, METERED>(Registers { ip: ip.add(bytes.len()), ..r }, cpu)
    }
}
