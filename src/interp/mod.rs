//! The interpreter, which runs verified P-code in place: at full speed, or a step at a time.
//!
//! [`execute`] holds each instruction's meaning, once. [`threaded`] and [`Stepper`] drive it.

mod calls;
mod cpu;
mod execute;
mod history;
mod lookahead;
mod meter;
mod offers;
#[cfg(test)]
mod pairs;
mod pascal;
mod stepper;
#[cfg(test)]
mod tests;
mod threaded;

use std::cell::Cell;

pub(crate) use history::Rewinder;
pub(crate) use offers::Tiers;
pub(crate) use stepper::{Activation, Step, Stepper};

use crate::messages::run::Cause;
use crate::pcode::form::{Form, opcodes_of};
use crate::pcode::{MAIN, Op};
use crate::runtime::{CounterMap, Profile, Region, RunError, Runtime};
use calls::{Callee, ENDLESS_SPAN, Link};
use cpu::{Cpu, Exit, Registers};

/// What the interpreter keeps for one run.
pub(crate) struct Interpreter<'a> {
    runtime: &'a Runtime<'a>,
    callees: Vec<Callee>,
    /// A `u16` for each four bytes of code. Loops whose heads are closer than that share one.
    loop_heat: Region,
}

static STOP: u8 = *opcodes_of(Op::Stop).start() as u8;
static RETURN: u8 = *opcodes_of(Op::Return).start() as u8;
static RETURN_RESULT: u8 = *opcodes_of(Op::ReturnInt).start() as u8;
const CALL_SIZE: usize = Form::of(*opcodes_of(Op::Call).start()).size as usize;
const _: () = assert!(Form::of(*opcodes_of(Op::CallValue).start()).size as usize == CALL_SIZE);

impl<'a> Interpreter<'a> {
    pub fn new(runtime: &'a Runtime<'a>) -> Result<Self, RunError> {
        let module = runtime.module;
        let features = module.features();
        let reserve = |needed: bool, bytes: u64| {
            Region::new(if needed { bytes } else { 0 })
                .map_err(|error| runtime.cannot_start(&Cause::NoRoomForInterpreter(error.to_string())))
        };
        let callee = |index: u32| {
            let (procedure, facts) = (module.procedure(index), module.facts(index));
            Callee {
                entry: &raw const module.code[procedure.code.start as usize],
                display: &raw const runtime.memory.shared().display[usize::from(facts.level)],
                quick_span: if facts.has_environment { ENDLESS_SPAN } else { module.span(index) },
                params: procedure.params.len() as u32,
                cells: procedure.cells,
                max_stack: facts.max_stack,
                heat: Cell::new(0),
            }
        };
        Ok(Self {
            runtime,
            callees: (0..module.procedures.len() as u32).map(callee).collect(),
            loop_heat: reserve(features.loops, module.code.len() as u64 / 2 + 4)?,
        })
    }

    /// Runs the main program. Tells whether it reached its end: if not, the runtime knows why.
    pub fn run_main(&self) -> bool {
        self.run(&mut self.cpu_at_start(), None)
    }

    fn cpu_at_start(&self) -> Cpu<'_> {
        let (main, memory) = (&self.callees[MAIN as usize], &self.runtime.memory);
        let links = memory.deepest_link::<Link>();
        Cpu {
            registers: Registers {
                ip: main.entry,
                sp: memory.globals().wrapping_add(main.cells as usize),
                fp: memory.globals(),
                top: 0,
            },
            fuel: 0,
            code: self.runtime.module.code.as_ptr(),
            globals: memory.globals(),
            callees: self.callees.as_ptr(),
            link: links.wrapping_add(memory.max_depth() as usize),
            links,
            loop_heat: self
                .loop_heat
                .start::<u16>()
                .wrapping_sub(self.runtime.module.code.as_ptr().addr() / 4),
            heat_per_turn: 0,
            threshold: u32::MAX,
            counters: CounterMap::default(),
            runtime: self.runtime,
            event: (std::ptr::null(), 0),
        }
    }

    /// Runs until a `stop` or a failure.
    fn run(&self, cpu: &mut Cpu<'_>, tiers: Option<&dyn Tiers>) -> bool {
        let main = &self.runtime.module.procedure(MAIN).code;
        let looks_ahead = cpu.address_of(cpu.registers.ip) == main.start
            && main.len() >= lookahead::LEAST_CODE
            && self.runtime.limits.is_unlimited();
        // SAFETY: the registers are those of this run, at the start of the main program.
        if looks_ahead && !unsafe { lookahead::run(cpu) } {
            self.runtime.fail(cpu.address_of(cpu.event.0), cpu.event.1);
            return false;
        }
        // The links below this one will be those of the calls that this run makes.
        let own = cpu.link;
        if let Some(period) = tiers.map(Tiers::period) {
            (cpu.threshold, cpu.heat_per_turn) = (period.into(), u16::MAX.div_ceil(period));
        }
        loop {
            cpu.counters = tiers.and_then(Tiers::profile).map(Profile::map).unwrap_or_default();
            // SAFETY: the registers are those of this run, at the start of a form of verified code.
            let goes_on = unsafe {
                match (threaded::run(cpu), tiers) {
                    (Exit::Stopped, _) => return true,
                    (Exit::HotLoop, Some(tiers)) => self.continue_loop(cpu, tiers),
                    (Exit::HotCall, Some(tiers)) => self.continue_call(cpu, tiers),
                    _ => {
                        self.runtime.fail(cpu.address_of(cpu.event.0), cpu.event.1);
                        false
                    }
                }
            };
            // SAFETY: this run has made the calls below its own link.
            if !goes_on && !unsafe { cpu.unwind(own) } {
                return false;
            }
        }
    }
}
