//! The meaning of each instruction.
//!
//! The verifier has checked every operand, cell, extent and stack effect, so nothing here does again.

use std::sync::atomic::{AtomicU32, Ordering};

use super::cpu::{Cpu, Exit, Flow, Registers, refuse};
use crate::pcode::{Address, HeapUse, Instruction, Op, Role, any_pascal_instruction, any_routine};
use crate::runtime::{MOST_ARGUMENTS, StackUse, routine};

fn to_real(integer: u64) -> u64 {
    (integer as i64 as f64).to_bits()
}

impl Cpu<'_> {
    /// Runs one instruction, whose address in the code is `at`.
    ///
    /// The fast loop calls this with a constant `op`, so that only one arm remains. As an argument of its own, it
    /// lets the optimiser copy only that arm into each handler, which shortens the build.
    ///
    /// # Safety
    /// `r` and `self` must be the state that a run of verified code has before this instruction.
    #[cfg_attr(tail_calls, inline(always))]
    pub unsafe fn execute(&mut self, r: &mut Registers, op: Op, operands: [i64; 3], at: *const u8) -> Flow {
        let [a, b, c] = operands;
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

                any_pascal_instruction!() => return self.execute_pascal(r, op, operands, at),
                any_routine!() => return self.call_routine(r, Instruction { op, operands }),

                Op::Jump => return self.jump(at, a as Address),
                Op::JumpIfFalse | Op::JumpIfTrue => {
                    if (r.pop() != 0) == (op == Op::JumpIfTrue) {
                        return self.jump(at, a as Address);
                    }
                    self.count(at, false);
                }
                Op::Call => return self.call(r, a as u64, at),
                Op::Return => return Flow::Goto(self.leave(r)),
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
            match self.execute(r, instruction.op, instruction.operands, at) {
                Flow::Leave(Exit::SlowCall, value) => self.call_slowly(r, value, at),
                flow => flow,
            }
        }
    }

    /// # Safety
    /// As for [`Self::execute`].
    #[inline(always)]
    pub unsafe fn call_routine(&self, r: &mut Registers, instruction: Instruction) -> Flow {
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
            if description.effects.heap == Some(HeapUse::Manages) {
                self.shared().stack_end.set(r.sp as u64);
                self.shared().calls_left.set(self.calls_left());
            }
            if !routine(instruction.op)(self.runtime, words.as_mut_ptr()) {
                return refuse(0);
            }
            for &word in &words[..description.pushes.len()] {
                after.push(word);
            }
        }
        *r = after;
        Flow::Next
    }

    #[inline(always)]
    unsafe fn jump(&mut self, at: *const u8, target: Address) -> Flow {
        // SAFETY: `at` and the target lie in the code.
        unsafe {
            self.count(at, true);
            let to = self.code.add(target as usize);
            if to <= at {
                let counter = self.heat_at(to);
                let (heat, ends_period) = (*counter).overflowing_add(self.heat_per_turn);
                *counter = heat;
                if ends_period {
                    std::hint::cold_path();
                    return Flow::Leave(Exit::HotLoop, to as u64);
                }
            }
            Flow::Goto(to)
        }
    }

    /// Notes in the profile, if there is one, which way the jump at `at` goes.
    #[inline(always)]
    unsafe fn count(&self, at: *const u8, taken: bool) {
        if self.counters.exists() {
            // SAFETY: the profile has a counter for each edge of the code.
            let counter = unsafe {
                &*std::ptr::with_exposed_provenance::<AtomicU32>(self.counters.counter(at.addr(), taken))
            };
            counter.store(counter.load(Ordering::Relaxed).wrapping_add(1), Ordering::Relaxed);
        }
    }

    #[inline(always)]
    pub fn heat_at(&self, head: *const u8) -> *mut u16 {
        self.loop_heat.wrapping_add(head.addr() / 4)
    }
}
