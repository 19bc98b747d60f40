//! The parts that a translation is made of. Each keeps its state private, and none knows a language or a parser.

mod control;
mod emitter;
mod frames;
mod positions;
mod relations;
mod reporter;
mod scopes;
mod spelling;
mod types;
mod widening;

pub(super) use control::ControlFlow;
pub(super) use emitter::{Emitter, Jumps, QuickEmitter};
pub(super) use frames::{Frames, Parameter};
pub(super) use relations::{Assignability, TypeRelations};
pub(super) use reporter::Reporter;
pub(super) use scopes::{Binding, Declaration, EndedScope, Entity, NameKind, ScalarHome, Scopes};
pub(super) use spelling::TypeSpeller;
pub(super) use types::{Field, TooLarge, TypeId, TypeStructure, Types};
pub(super) use widening::{Widening, WideningOperands, Widenings};
