//! The meaning of the instructions that Pascal needs besides the basic ones.

use super::cpu::{Cpu, Exit, Flow, Registers, refuse};
use crate::pcode::{Address, Op, SET_CELLS, any_basic_instruction, any_routine};
use crate::runtime::{CELL, EVERY_BYTE};

type Set = [u64; SET_CELLS as usize];

impl Registers {
    /// Replaces the top two addresses' sets by a new one at the lower address.
    #[inline(always)]
    unsafe fn combine_sets(&mut self, combine: impl Fn(u64, u64) -> u64) {
        // SAFETY: the stack holds the addresses of two sets, which may overlap.
        unsafe {
            let (other, set) = (*(self.pop() as *const Set), self.pop() as *mut Set);
            let own = *set;
            *set = [
                combine(own[0], other[0]),
                combine(own[1], other[1]),
                combine(own[2], other[2]),
                combine(own[3], other[3]),
            ];
        }
    }

    /// Replaces the top two addresses by whether `difference` is 0 for all cells of their sets.
    #[inline(always)]
    unsafe fn compare_sets(&mut self, difference: impl Fn(u64, u64) -> u64) {
        // SAFETY: the stack holds the addresses of two sets.
        let (own, other) = unsafe { (&*(self.take_under() as *const Set), &*(self.top as *const Set)) };
        self.top = (own.iter().zip(other).fold(0, |all, (&x, &y)| all | difference(x, y)) == 0).into();
    }

    #[inline(always)]
    unsafe fn unsigned(&mut self, operation: impl FnOnce(u64, u64) -> u64) {
        // SAFETY: the stack holds two values.
        self.top = operation(unsafe { self.take_under() }, self.top);
    }
}

impl Cpu<'_> {
    /// As [`Self::execute`], for these instructions.
    ///
    /// # Safety
    /// As for [`Self::execute`].
    #[cfg_attr(tail_calls, inline(always))]
    pub(super) unsafe fn execute_pascal(
        &mut self,
        r: &mut Registers,
        op: Op,
        [a, b, _]: [i64; 3],
        at: *const u8,
    ) -> Flow {
        let (module, real) = (self.runtime.module, f64::from_bits(r.top));
        // SAFETY: the verifier has checked the operands and the stack, and keeps each view and span with its size. Every
        // index is compared with its bounds or that size here.
        unsafe {
            match op {
                Op::Check if (r.top as i64) < a || r.top as i64 > b => return refuse(r.top),
                Op::CheckSign if (r.top as i64) < 0 => return refuse(r.top),
                Op::Check | Op::CheckSign | Op::Landing => {}
                Op::AddChecked => return self.signed_or_fail(r, i64::checked_add),
                Op::SubChecked => return self.signed_or_fail(r, i64::checked_sub),
                Op::MulChecked => return self.signed_or_fail(r, i64::checked_mul),
                Op::DivChecked => return self.signed_or_fail(r, i64::checked_div),
                Op::NegChecked if r.top as i64 == i64::MIN => return refuse(r.top),
                Op::NegChecked => r.top = r.top.wrapping_neg(),
                Op::AbsInt => r.top = (r.top as i64).unsigned_abs(),
                Op::FloorMod if r.top as i64 <= 0 => return refuse(r.top),
                Op::FloorMod => r.ints(i64::wrapping_rem_euclid),
                Op::AddUnsigned => return self.unsigned_or_fail(r, u64::checked_add),
                Op::SubUnsigned => return self.unsigned_or_fail(r, u64::checked_sub),
                Op::MulUnsigned => return self.unsigned_or_fail(r, u64::checked_mul),
                Op::DivUnsigned | Op::RemUnsigned if r.top == 0 => return refuse(r.top),
                Op::DivUnsigned => r.unsigned(|x, y| x / y),
                Op::RemUnsigned => r.unsigned(|x, y| x % y),
                Op::LtUnsigned => r.unsigned(|x, y| (x < y).into()),
                Op::UnsignedToReal => r.top = (r.top as f64).to_bits(),

                Op::Wrap => r.top = ((r.top as i64) << (64 - a) >> (64 - a)) as u64,
                Op::BitAnd => r.unsigned(|x, y| x & y),
                Op::BitOr => r.unsigned(|x, y| x | y),
                Op::BitXor => r.unsigned(|x, y| x ^ y),
                Op::BitNot => r.top = !r.top,
                Op::ShiftLeft => r.unsigned(|x, y| x << (y % 64)),
                Op::ShiftRight => r.unsigned(|x, y| x >> (y % 64)),
                Op::BitHas => r.unsigned(|x, y| if y < 64 { x >> y & 1 } else { 0 }),

                Op::AbsReal => r.top = real.abs().to_bits(),
                Op::Sqrt if real < 0.0 => return refuse(r.top),
                Op::Sqrt => r.top = real.sqrt().to_bits(),
                // Reals near the ends of the range are whole already.
                Op::Round if !(i64::MIN as f64..-(i64::MIN as f64)).contains(&real) => return refuse(r.top),
                Op::Round => r.top = real.round_ties_even() as i64 as u64,
                Op::ToSingle => r.top = f64::from(real as f32).to_bits(),

                Op::LoadByte | Op::StoreByte => {
                    let value = if op == Op::StoreByte { r.pop() } else { 0 };
                    if (r.top as i64) < a || r.top as i64 > b {
                        return refuse(r.top);
                    }
                    let byte = (r.take_under() as *mut u8).add(r.top.wrapping_sub(a as u64) as usize);
                    if op == Op::StoreByte {
                        *byte = value as u8;
                        r.pop();
                    } else {
                        r.top = (*byte).into();
                    }
                }
                Op::Zero => (r.pop() as *mut u64).write_bytes(0, a as usize),
                Op::CopyData => {
                    let (data, to) = (&module.data[b as usize], r.pop() as *mut u8);
                    to.copy_from_nonoverlapping(data.as_ptr(), data.len());
                    to.add(data.len()).write_bytes(0, a as usize * CELL as usize - data.len());
                }

                Op::SetHas => r.unsigned(|set, member| match member {
                    ..256 => (*(set as *const Set))[member as usize / 64] >> (member % 64) & 1,
                    _ => 0,
                }),
                Op::SetAdd | Op::SetRemove => {
                    let member = r.pop() as u8;
                    let (cell, bit) =
                        ((r.pop() as *mut u64).add(usize::from(member / 64)), 1 << (member % 64));
                    *cell = if op == Op::SetAdd { *cell | bit } else { *cell & !bit };
                }
                Op::SetUnion => r.combine_sets(|x, y| x | y),
                Op::SetIntersect => r.combine_sets(|x, y| x & y),
                Op::SetSubtract => r.combine_sets(|x, y| x & !y),
                Op::SetEqual => r.compare_sets(|x, y| x ^ y),
                Op::SetSubset => r.compare_sets(|x, y| x & !y),

                Op::ViewData => {
                    r.push(module.data[a as usize].as_ptr() as u64);
                    r.push(module.data[a as usize].len() as u64);
                }
                Op::ViewShort => {
                    let length = *(r.top as *const u8);
                    r.top += 1;
                    r.push(length.min(a as u8).into());
                }
                Op::ViewBytes | Op::SpanOf => r.push(a as u64),
                Op::ViewChar => {
                    r.top = EVERY_BYTE.as_ptr().add(usize::from(r.top as u8)) as u64;
                    r.push(1);
                }
                Op::ViewLong | Op::SpanCounted => {
                    let span = self.shared().counted_span(r.top);
                    r.top = span.as_ptr() as u64;
                    r.push(span.len() as u64);
                }
                Op::ViewSpan => {}
                Op::ViewLength | Op::SpanSize => drop(r.take_under()),
                Op::CountedSize => r.top = self.shared().counted_span(r.top).len() as u64,

                Op::SpanParameter | Op::SpanOuter => {
                    let cells = if op == Op::SpanOuter {
                        self.frame_of(a as u8).add(b as usize)
                    } else {
                        r.fp.add(a as usize)
                    };
                    r.push(*cells);
                    r.push(*cells.add(1));
                }
                Op::SpanIndex => {
                    let (size, element) = (r.take_under(), a as u64 * CELL);
                    if r.top >= size / element {
                        return self.refuse_both(r.top, size);
                    }
                    r.top = r.take_under() + r.top * element;
                }
                Op::SpanPart => {
                    let (first, size) = (r.take_under(), r.take_under());
                    if first > size / CELL || r.top > size - first * CELL {
                        return self.refuse_both(first, size);
                    }
                    *r.sp.sub(1) += first * CELL;
                }
                Op::SpanLoadByte | Op::SpanStoreByte | Op::SpanCellOfByte => {
                    let value = if op == Op::SpanStoreByte { r.pop() } else { 0 };
                    let (offset, size) = (r.top.wrapping_sub(a as u64), r.take_under());
                    if offset >= size {
                        return self.refuse_both(r.top, size);
                    }
                    let byte = (r.take_under() + offset) as *mut u8;
                    match op {
                        Op::SpanLoadByte => r.top = (*byte).into(),
                        Op::SpanCellOfByte => r.top = byte as u64 - offset % CELL,
                        _ => {
                            *byte = value as u8;
                            r.pop();
                        }
                    }
                }

                Op::ReturnInt | Op::ReturnReal => {
                    let result = r.top;
                    let resume = self.leave(r);
                    r.sp = r.sp.add(1);
                    // Another engine that made the call finds it in memory.
                    (r.top, *r.sp) = (result, result);
                    return Flow::Goto(resume);
                }
                Op::PushProcedure => r.push(self.runtime.procedure_value(a as u32)),
                Op::CallValue => {
                    let value = r.pop();
                    if module.callable_as().get(value as u32 as usize)
                        == Some(&module.signature_class(a as u32))
                        && value >> 32 == 0
                    {
                        return self.call(r, value, at);
                    }
                    if self.runtime.callable(value, a as u32).is_none() {
                        return refuse(0);
                    }
                    return Flow::Leave(Exit::SlowCall, value);
                }
                Op::JumpOut => {
                    self.runtime.jump_out(self.frame_of(a as u8), b as Address);
                    return refuse(0);
                }

                any_basic_instruction!() | any_routine!() => unreachable!("`execute` has the others"),
            }
        }
        Flow::Next
    }

    fn refuse_both(&self, first: u64, second: u64) -> Flow {
        self.runtime.note_second_culprit(second);
        refuse(first)
    }

    #[inline(always)]
    unsafe fn unsigned_or_fail(
        &self,
        r: &mut Registers,
        operation: impl FnOnce(u64, u64) -> Option<u64>,
    ) -> Flow {
        // SAFETY: the stack holds two values.
        let left = unsafe { r.take_under() };
        let Some(result) = operation(left, r.top) else { return self.refuse_both(left, r.top) };
        r.top = result;
        Flow::Next
    }

    #[inline(always)]
    unsafe fn signed_or_fail(
        &self,
        r: &mut Registers,
        operation: impl FnOnce(i64, i64) -> Option<i64>,
    ) -> Flow {
        // SAFETY: the stack holds two values.
        unsafe { self.unsigned_or_fail(r, |x, y| operation(x as i64, y as i64).map(i64::cast_unsigned)) }
    }
}
