//! P-code: the instruction set, modules, their file format and their verifier.
//!
//! This is all that the compiler and the engines share. It knows no source language and no engine.

pub(crate) mod debug;
mod decode;
mod effects;
mod encode;
pub(crate) mod file;
pub(crate) mod form;
pub(crate) mod instruction;
mod layout;
mod module;
#[cfg(test)]
mod reference;
pub(crate) mod routines;
pub(crate) mod text;
mod verify;
mod wire;

pub(crate) use decode::Instructions;
pub(crate) use effects::*;
pub(crate) use encode::{CodeCursor, Encoder, FusibleForms, FusibleOp, IntegerOperand, PendingJump};
pub(crate) use instruction::{
    Address, Instruction, Op, Role, SET_CELLS, StackType, any_basic_instruction, any_pascal_instruction,
    any_routine,
};
pub(crate) use layout::{Field, Layout, LayoutFacts, LayoutIndex, Variant, cells_for_bytes};
pub(crate) use module::{MAIN, MAX_LEVEL, Module, Param, Procedure, Section, Signature};
pub(crate) use verify::{Verified, VerifyError};
