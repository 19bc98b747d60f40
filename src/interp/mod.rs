//! The interpreter, which runs verified P-code in place: at full speed, or a step at a time.
//!
//! [`execute`] holds each instruction's meaning, once. [`threaded`] and [`Stepper`] drive it.

mod execute;
mod history;
#[cfg(test)]
mod pairs;
mod stepper;
#[cfg(test)]
mod tests;
mod threaded;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

pub(crate) use history::Rewinder;
pub(crate) use stepper::{Access, Activation, Step, Stepper};

use crate::pcode::form::{FORMS, single_forms};
use crate::pcode::{Address, Instructions, MAIN, Op};
use crate::runtime::{Handover, Region, Resumed, RunError, Runtime};
use execute::{Callee, Cpu, Exit, Link, Registers};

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

/// What the interpreter keeps for one run.
pub(crate) struct Interpreter<'a> {
    runtime: &'a Runtime<'a>,
    callees: Vec<Callee>,
    /// One [`Link`] for each active call, at the index of how many more calls it may make.
    links: Region,
    /// A `u16` for each four bytes of code, and so at least one for each jump.
    loop_heat: Region,
    /// For each loop that other tiers have run, the heat of the loop or procedure around it.
    enclosers: RefCell<FxHashMap<Address, Option<*mut u16>>>,
}

static STOP: u8 = single_forms(Op::Stop).start;
static RETURN: u8 = single_forms(Op::Return).start;
const CALL_SIZE: usize = FORMS[single_forms(Op::Call).start as usize].size as usize;

impl<'a> Interpreter<'a> {
    pub fn new(runtime: &'a Runtime<'a>) -> Result<Self, RunError> {
        let module = runtime.module;
        let features = module.features();
        let reserve = |needed: bool, bytes: u64| {
            Region::new(if needed { bytes } else { 0 }).map_err(|error| {
                RunError::no_room(module, &format!("the system has no room for the interpreter: {error}"))
            })
        };
        let callee = |index: u32| {
            let (procedure, facts) = (module.procedure(index), module.facts(index));
            Callee {
                entry: &raw const module.code[procedure.code.start as usize],
                display: &raw const runtime.memory.shared().display[usize::from(facts.level)],
                span: module.span(index),
                params: procedure.params.len() as u32,
                cells: procedure.cells,
                heat: Cell::new(0),
            }
        };
        Ok(Self {
            runtime,
            callees: (0..module.procedures.len() as u32).map(callee).collect(),
            links: reserve(features.calls, runtime.memory.max_depth() * size_of::<Link>() as u64)?,
            loop_heat: reserve(features.loops, module.code.len() as u64 / 2 + 2)?,
            enclosers: RefCell::default(),
        })
    }

    /// Runs the main program. Tells whether it reached its end: if not, the runtime knows why.
    pub fn run_main(&self, tiers: Option<&dyn Tiers>) -> bool {
        let mut cpu = self.cpu_at_start();
        let outermost = cpu.link;
        self.run(&mut cpu, outermost, tiers)
    }

    /// Runs a call that another engine makes. Tells whether it returned.
    ///
    /// # Safety
    /// `new` must be the frame of a verified call of `procedure` in this run, with its arguments in place.
    pub unsafe fn run_call(&self, procedure: u32, new: Handover, tiers: &dyn Tiers) -> bool {
        let callee = &self.callees[procedure as usize];
        let mut cpu = self.cpu_at_start();
        cpu.link = cpu.links.wrapping_add((new.calls_left + 1).max(0) as usize);
        cpu.registers.sp = new.frame.wrapping_add(callee.params as usize).wrapping_sub(1);
        let outer = cpu.link;
        // SAFETY: the caller vouches for the frame.
        if let Some(returned) = unsafe { self.offer_call(procedure, new, tiers) } {
            return returned;
        }
        // The callee returns to a `stop`, which no procedure has of its own.
        // SAFETY: the caller vouches for the arguments, which end at `sp`.
        unsafe {
            cpu.call_from(callee, &raw const STOP) && self.run(&mut cpu, outer.wrapping_sub(1), Some(tiers))
        }
    }

    /// Counts a call, and offers it to the tiers if that makes it hot.
    ///
    /// # Safety
    /// As for [`Tiers::hot_call`].
    unsafe fn offer_call(&self, procedure: u32, new: Handover, tiers: &dyn Tiers) -> Option<bool> {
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

    fn cpu_at_start(&self) -> Cpu<'_> {
        let (main, memory) = (&self.callees[MAIN as usize], &self.runtime.memory);
        let links = self.links.start::<Link>();
        Cpu {
            registers: Registers {
                ip: main.entry,
                sp: memory.globals().wrapping_add(main.cells as usize),
                fp: memory.globals(),
                top: 0,
            },
            code: self.runtime.module.code.as_ptr(),
            globals: memory.globals(),
            callees: self.callees.as_ptr(),
            link: links.wrapping_add(memory.max_depth() as usize),
            links,
            loop_heat: self.loop_heat.start(),
            threshold: u32::MAX,
            runtime: self.runtime,
            event: (std::ptr::null(), 0),
        }
    }

    /// Runs until a `stop` or a failure. The links below `own` are those of calls that this run made.
    fn run(&self, cpu: &mut Cpu<'_>, own: *mut Link, tiers: Option<&dyn Tiers>) -> bool {
        cpu.threshold = tiers.map_or(u32::MAX, |tiers| tiers.threshold().into());
        loop {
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
            if !goes_on {
                cpu.calls_below(own).for_each(|(address, _)| self.runtime.fail(address, 0));
                return false;
            }
        }
    }

    /// # Safety
    /// `cpu` must have just left with [`Exit::HotLoop`].
    unsafe fn continue_loop(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
        let (jump, head) = (cpu.event.0, cpu.event.1 as Address);
        // SAFETY: `jump` is a jump of this code. Other tiers leave values on the stack as the interpreter does.
        unsafe {
            let resumed =
                tiers.hot_loop(head, Handover { frame: cpu.registers.fp, calls_left: cpu.calls_left() });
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

    /// # Safety
    /// `cpu` must have just left with [`Exit::HotCall`].
    unsafe fn continue_call(&self, cpu: &mut Cpu<'_>, tiers: &dyn Tiers) -> bool {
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
