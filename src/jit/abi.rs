//! The agreement between native code and Rust: signatures, results, and the functions that native code calls.
//!
//! Every argument is a 64-bit word, in the platform's C convention.
//! - A procedure takes its frame, the calls left to it and its first arguments, and tells whether it returned.
//! - A piece takes the frame, the calls left and the address to start at, and tells how it ended.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature, Type};
use cranelift_codegen::isa::CallConv;

use super::Native;
use super::ir::REGISTER_ARGUMENTS;
use crate::pcode::{Address, Op, Verified};
use crate::runtime::{Handover, Resumed, Wanted, zero_cells};

pub(super) const FAILED: u64 = 0;
pub(super) const RETURNED: u64 = 1;
pub(super) const STOPPED: u64 = 2;

/// The result of a piece that goes on at `address`, with `depth` values on the operand stack.
pub(super) fn left_for(address: Address, depth: u32) -> u64 {
    (u64::from(depth) + 1) << Address::BITS | u64::from(address)
}

pub(super) fn piece_result(result: u64) -> Resumed {
    match result {
        FAILED => Resumed::Failed,
        RETURNED => Resumed::Ended(Op::Return),
        STOPPED => Resumed::Ended(Op::Stop),
        _ => Resumed::At(result as Address, (result >> Address::BITS) as u32 - 1),
    }
}

pub(super) fn signature(call_conv: CallConv, arity: usize, result: Type) -> Signature {
    Signature { params: vec![AbiParam::new(I64); arity], returns: vec![AbiParam::new(result)], call_conv }
}

pub(super) fn procedure_arity(module: &Verified, procedure: u32) -> usize {
    2 + module.procedure(procedure).params.len().min(REGISTER_ARGUMENTS)
}

/// The owner of a run's native code, which that code calls back.
pub(crate) trait Host {
    fn native(&self) -> &Native<'_>;

    /// Runs a call to a procedure that has no native code. Tells whether it returned.
    ///
    /// # Safety
    /// `new` must be the frame of a verified call of `procedure` in this run, with its arguments in place.
    unsafe fn call_uncompiled(&self, procedure: u32, new: Handover) -> bool;
}

/// The addresses that are built into one run's code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(super) globals: u64,
    pub(super) heap: u64,
    pub(super) heap_mask: u64,
    /// The table of each procedure's native function, or 0.
    pub(super) entries: u64,
    pub(super) host: u64,
    pub(super) fail: u64,
    pub(super) call: u64,
    pub(super) read: u64,
    pub(super) write: u64,
    pub(super) allocate: u64,
    pub(super) delete: u64,
    pub(super) copy: u64,
    pub(super) zero: u64,
}

impl Layout {
    /// Code that is compiled against this may run only while `host` stays where it is.
    pub fn of<H: Host>(host: &H) -> Self {
        let native = host.native();
        let address = |function: *const ()| function as u64;
        Self {
            globals: native.runtime.memory.globals() as u64,
            heap: native.runtime.heap.base() as u64,
            heap_mask: native.runtime.heap.mask(),
            entries: native.entries.as_ptr() as u64,
            host: std::ptr::from_ref(host) as u64,
            fail: address(fail::<H> as _),
            call: address(call::<H> as _),
            read: address(read::<H> as _),
            write: address(write::<H> as _),
            allocate: address(allocate::<H> as _),
            delete: address(delete::<H> as _),
            copy: address(copy as _),
            zero: address(zero as _),
        }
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
            host: named("the running machine"),
            fail: named("report a run-time error"),
            call: named("call a procedure that is in pieces"),
            read: named("read"),
            write: named("write"),
            allocate: named("make a heap object"),
            delete: named("delete a large heap object"),
            copy: named("copy many cells"),
            zero: named("zero many cells"),
        };
        (layout, legend)
    }
}

extern "C" fn fail<H: Host>(host: &H, address: u64, culprit: u64) -> bool {
    host.native().runtime.fail(address as Address, culprit);
    false
}

unsafe extern "C" fn call<H: Host>(host: &H, procedure: u64, frame: *mut u64, calls_left: i64) -> bool {
    let (native, procedure, new) = (host.native(), procedure as u32, Handover { frame, calls_left });
    // SAFETY: native code passes a frame with its arguments in place.
    native.has_stack()
        && unsafe { native.call(procedure, new).unwrap_or_else(|| host.call_uncompiled(procedure, new)) }
}

unsafe extern "C" fn read<H: Host>(host: &H, op: usize, into: *mut u64) -> bool {
    // SAFETY: native code passes a cell of the operand stack.
    host.native().runtime.read(Wanted::by(Op::ALL[op])).map(|value| unsafe { *into = value }).is_some()
}

extern "C" fn write<H: Host>(host: &H, op: usize, text: u64, value: u64) -> bool {
    let runtime = host.native().runtime;
    match Op::ALL[op] {
        op @ (Op::ListReal | Op::ListBool) => runtime.list(op, text as u32, value).is_some(),
        op => runtime.write(op, value).is_some(),
    }
}

/// Gives null if there is no room.
extern "C" fn allocate<H: Host>(host: &H, cells: u64, stack_top: *mut u64) -> u64 {
    let runtime = host.native().runtime;
    runtime.heap.allocate(&runtime.memory, cells as u32, stack_top).unwrap_or(0)
}

extern "C" fn delete<H: Host>(host: &H, pointer: u64, cells: u64) -> bool {
    let runtime = host.native().runtime;
    runtime.heap.delete(&runtime.memory, pointer, cells as u32).is_some()
}

unsafe extern "C" fn copy(to: *mut u64, from: *const u64, cells: usize) -> bool {
    // SAFETY: the verifier has shown that both addresses span these cells.
    unsafe { from.copy_to(to, cells) };
    true
}

unsafe extern "C" fn zero(start: *mut u64, cells: usize) -> bool {
    // SAFETY: the cells are part of a frame that there is room for.
    unsafe { zero_cells(start, cells) };
    true
}
