//! The agreement between native code and Rust: signatures, results, and the functions that native code calls.
//!
//! Every argument is a 64-bit word, in the platform's C convention.
//! - A procedure takes its frame, the calls left to it and its first arguments, and tells whether it returned. A
//!   function gives its result as a second word.
//! - Any other function takes the frame, the calls left and the address to start at, and tells how it ended.
//! - Everywhere else, a function's result is passed in the first cell of its frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{AbiParam, Signature, Type};
use cranelift_codegen::isa::CallConv;

use super::ir::{Constants, REGISTER_ARGUMENTS};
use super::zeroed_part::ZeroedPart;
use super::{FunctionEnding, Native};
use crate::pcode::{Address, Op, Verified};
use crate::runtime::{CounterMap, EVERY_BYTE, Handover, Profile, StackUse, routine, zero_cells};

pub(super) const FAILED: u64 = 0;
pub(super) const RETURNED: u64 = 1;
pub(super) const STOPPED: u64 = 2;
/// The result for side exit 0. The others follow.
pub(super) const FIRST_EXIT: u64 = 3;

pub(super) fn ending(result: u64) -> FunctionEnding {
    match result {
        FAILED => FunctionEnding::Failed,
        RETURNED => FunctionEnding::Returned,
        STOPPED => FunctionEnding::Stopped,
        FIRST_EXIT.. => FunctionEnding::Left((result - FIRST_EXIT) as usize),
    }
}

pub(super) fn signature(call_conv: CallConv, arity: usize, results: &[Type]) -> Signature {
    let returns = results.iter().copied().map(AbiParam::new).collect();
    Signature { params: vec![AbiParam::new(I64); arity], returns, call_conv }
}

pub(super) fn procedure_results(has_result: bool) -> &'static [Type] {
    if has_result { &[I8, I64] } else { &[I8] }
}

/// What a function gives, in the two registers that C uses for such a struct.
#[repr(C)]
pub(super) struct Outcome {
    pub returned: bool,
    pub result: u64,
}

pub(super) fn procedure_arity(module: &Verified, procedure: u32) -> usize {
    2 + module.procedure(procedure).params.len().min(REGISTER_ARGUMENTS)
}

/// The owner of a run's native code, which that code calls back. Each method tells whether the procedure returned.
pub(crate) trait Host {
    fn native(&self) -> &Native<'_>;

    /// Runs a call that native code does not make through the table.
    ///
    /// # Safety
    /// `new` must be the frame of a verified call of `procedure` in this run, with its arguments in place.
    unsafe fn call(&self, procedure: u32, new: Handover) -> bool;

    /// Runs a call for which the procedure's function has found no room.
    ///
    /// # Safety
    /// As for [`Self::call`].
    unsafe fn interpret(&self, procedure: u32, new: Handover) -> bool;

    /// Runs the rest of a call whose function has taken a side exit.
    ///
    /// # Safety
    /// The function with this id must just have taken that exit, in the activation `running`.
    unsafe fn finish_call(&self, function: u32, exit: usize, running: Handover) -> bool;
}

/// The addresses that are built into one run's code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(super) globals: u64,
    pub(super) heap: u64,
    pub(super) heap_mask: u64,
    /// The table of each procedure's native function, or 0.
    pub(super) entries: u64,
    /// That table itself, which is empty for code that is only shown.
    linked: Arc<[AtomicUsize]>,
    /// The table of the signature that each procedure's plain value can be called with.
    pub(super) callable_as: u64,
    pub(super) counters: CounterMap,
    /// The byte that tells the run to stop, if anything can.
    pub(super) interrupt: Option<u64>,
    pub(super) runtime: u64,
    pub(super) host: u64,
    pub(super) fail: u64,
    pub(super) fail_with: u64,
    pub(super) call: u64,
    pub(super) call_value: u64,
    pub(super) closure: u64,
    pub(super) jump_out: u64,
    pub(super) interpret: u64,
    pub(super) finish_call: u64,
    pub(super) allocate: u64,
    pub(super) delete: u64,
    pub(super) copy: u64,
    pub(super) zero: u64,
    pub(super) extend_zeroed_part: u64,
    /// For code that is only shown, what each routine's made-up address is counted from.
    made_up_routines: Option<u64>,
    made_up_constants: Option<u64>,
}

impl Layout {
    /// Code that is compiled against this may run only while `host` stays where it is.
    pub fn of<H: Host>(host: &H, profile: &Profile) -> Self {
        let native = host.native();
        let address = |function: *const ()| function as u64;
        Self {
            globals: native.runtime.memory.globals() as u64,
            heap: native.runtime.heap.base() as u64,
            heap_mask: native.runtime.heap.mask(),
            entries: native.entries.as_ptr() as u64,
            linked: Arc::clone(&native.entries),
            callable_as: native.runtime.module.callable_as().as_ptr() as u64,
            counters: profile.map(),
            interrupt: native.runtime.interrupt_flag().map(|flag| flag.as_ptr() as u64),
            runtime: std::ptr::from_ref(native.runtime) as u64,
            host: std::ptr::from_ref(host) as u64,
            fail: address(fail::<H> as _),
            fail_with: address(fail_with::<H> as _),
            call: address(call::<H> as _),
            call_value: address(call_value::<H> as _),
            closure: address(closure::<H> as _),
            jump_out: address(jump_out::<H> as _),
            interpret: address(interpret::<H> as _),
            finish_call: address(finish_call::<H> as _),
            allocate: address(allocate::<H> as _),
            delete: address(delete::<H> as _),
            copy: address(copy as _),
            zero: address(zero as _),
            extend_zeroed_part: address(ZeroedPart::extend as _),
            made_up_routines: None,
            made_up_constants: None,
        }
    }

    /// Whether a procedure has an entry in the table, which it then has for good.
    pub(super) fn is_linked(&self, procedure: u32) -> bool {
        self.linked.get(procedure as usize).is_none_or(|entry| entry.load(Ordering::Relaxed) != 0)
    }

    pub(super) fn routine(&self, op: Op) -> u64 {
        self.made_up_routines.map_or(routine(op) as *const () as u64, |first| first + op as u64)
    }

    pub(super) fn constants(&self, module: &Verified, constants: Constants) -> u64 {
        let (number, bytes) = match constants {
            Constants::EveryByte => (0, EVERY_BYTE.as_ptr()),
            Constants::Data(index) => (u64::from(index) + 1, module.data[index as usize].as_ptr()),
        };
        self.made_up_constants.map_or(bytes as u64, |first| first + (number << u8::BITS))
    }

    /// Made-up addresses for code that is only shown, and what each stands for.
    pub(super) fn for_display() -> (Self, Vec<(&'static str, u64)>) {
        let mut legend = Vec::new();
        let mut named = |name| {
            legend.push((name, (legend.len() as u64 + 1) << 40));
            legend[legend.len() - 1].1
        };
        let layout = Self {
            globals: named("the globals, with the machine's own state before them"),
            heap: named("the heap"),
            heap_mask: (1 << 30) - 8,
            entries: named("the table of compiled procedures"),
            linked: Arc::default(),
            counters: CounterMap::default(),
            interrupt: None,
            runtime: named("the runtime"),
            host: named("the running machine"),
            fail: named("report a run-time error"),
            call: named("call a procedure that is not in the table"),
            interpret: named("interpret a call, for want of room"),
            finish_call: named("finish a call after a side exit"),
            allocate: named("make a heap object"),
            delete: named("delete a large heap object"),
            copy: named("copy many cells"),
            zero: named("zero many cells"),
            extend_zeroed_part: named("zero more of a local array"),
            made_up_routines: Some(named("the routines, such as read and write, from here on")),
            made_up_constants: Some(named("constant bytes, from here on")),
            callable_as: named("the table of the signatures of procedure values"),
            fail_with: named("report a run-time error with two operands"),
            call_value: named("call a procedure value that is not in the table"),
            closure: named("make the value of a nested procedure"),
            jump_out: named("start a jump out of a procedure"),
        };
        (layout, legend)
    }
}

extern "C" fn fail<H: Host>(host: &H, address: u64, culprit: u64) -> bool {
    host.native().runtime.fail(address as Address, culprit);
    false
}

extern "C" fn fail_with<H: Host>(host: &H, address: u64, culprit: u64, second: u64) -> bool {
    host.native().runtime.fail_with(address as Address, culprit, second);
    false
}

extern "C" fn jump_out<H: Host>(host: &H, frame: *mut u64, target: u64) -> bool {
    host.native().runtime.jump_out(frame, target as Address);
    false
}

extern "C" fn closure<H: Host>(host: &H, procedure: u64) -> u64 {
    host.native().runtime.procedure_value(procedure as u32)
}

unsafe extern "C" fn call_value<H: Host>(
    host: &H,
    value: u64,
    signature: u64,
    frame: *mut u64,
    calls_left: i64,
) -> bool {
    // SAFETY: native code passes a frame with the arguments of this signature, which the procedure is found to have.
    let call = |procedure: u32| unsafe { host.call(procedure, Handover { frame, calls_left }) };
    host.native().runtime.with_environment(value, signature as u32, frame, call).unwrap_or(false)
}

unsafe extern "C" fn call<H: Host>(host: &H, procedure: u64, frame: *mut u64, calls_left: i64) -> bool {
    // SAFETY: native code passes a frame with its arguments in place.
    unsafe { host.call(procedure as u32, Handover { frame, calls_left }) }
}

unsafe extern "C" fn interpret<H: Host>(host: &H, procedure: u64, frame: *mut u64, calls_left: i64) -> bool {
    // SAFETY: as for `call`.
    unsafe { host.interpret(procedure as u32, Handover { frame, calls_left }) }
}

unsafe extern "C" fn finish_call<H: Host>(
    host: &H,
    function: u64,
    exit: usize,
    frame: *mut u64,
    calls_left: i64,
) -> bool {
    // SAFETY: a function passes its own id and activation, and the exit that it has taken.
    unsafe { host.finish_call(function as u32, exit, Handover { frame, calls_left }) }
}

/// Gives null if there is no room.
extern "C" fn allocate<H: Host>(host: &H, cells: u64, stack_top: u64, calls_left: i64) -> u64 {
    let runtime = host.native().runtime;
    runtime.heap.allocate(&runtime.memory, cells as u32, StackUse { end: stack_top, calls_left }).unwrap_or(0)
}

extern "C" fn delete<H: Host>(host: &H, pointer: u64, cells: u64) -> bool {
    let runtime = host.native().runtime;
    runtime.heap.delete(&runtime.memory, pointer, cells as u32).is_some()
}

unsafe extern "C" fn copy(to: *mut u8, from: *const u8, bytes: usize) -> bool {
    // SAFETY: the verifier has shown that both addresses span these bytes.
    unsafe { from.copy_to(to, bytes) };
    true
}

unsafe extern "C" fn zero(start: *mut u64, cells: usize) -> bool {
    // SAFETY: the cells are part of a frame that there is room for, or of what a verified address spans.
    unsafe { zero_cells(start, cells) };
    true
}
