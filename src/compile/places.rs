//! Designators: where a value is, and the code that loads it, stores it or takes its address.

use std::hint::select_unpredictable;

use super::messages::Wanted;
use super::scopes::{Declaration, Meaning};
use super::translator::Translator;
use super::types::{Shape, TypeId};
use crate::pcode::{MAX_LEVEL, Op};
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub ty: TypeId,
    pub home: Home,
    /// The name that the designator starts with.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    /// Known now, so no code has been emitted for it, and the engines may keep it in a register.
    Frame { level: u32, cell: u32 },
    /// Its address is on the machine's stack.
    Stack,
}

/// The instructions of one kind of access, each for an integer and for a real.
struct Access {
    local: [Op; 2],
    global: [Op; 2],
    outer: [Op; 2],
    indirect: [Op; 2],
}

const LOAD: Access = Access {
    local: [Op::LoadInt, Op::LoadReal],
    global: [Op::LoadGlobalInt, Op::LoadGlobalReal],
    outer: [Op::LoadOuterInt, Op::LoadOuterReal],
    indirect: [Op::LoadIndirectInt, Op::LoadIndirectReal],
};

const STORE: Access = Access {
    local: [Op::StoreInt, Op::StoreReal],
    global: [Op::StoreGlobalInt, Op::StoreGlobalReal],
    outer: [Op::StoreOuterInt, Op::StoreOuterReal],
    indirect: [Op::StoreIndirectInt, Op::StoreIndirectReal],
};

/// The one of an integer's and a real's instruction that suits a type.
#[inline(always)]
pub(super) fn typed(ty: TypeId, [for_int, for_real]: [Op; 2]) -> Op {
    select_unpredictable(ty == TypeId::REAL, for_real, for_int)
}

/// A deeper level has been reported, and must only be encodable.
fn level_operand(level: u32) -> i64 {
    level.min(MAX_LEVEL.into()).into()
}

impl Translator<'_> {
    /// The declaration that a name stands for, if it has one of the wanted kind. If not, reports that.
    #[inline(always)]
    pub(super) fn look_up(&mut self, name: Symbol, span: Span, wanted: Wanted) -> Option<Declaration> {
        match self.scopes.find(name) {
            Some(found) if wanted.accepts(found.meaning) => Some(*found),
            _ => {
                self.report(span, |this| this.bad_name(name, span, wanted));
                None
            }
        }
    }

    #[inline(always)]
    pub(super) fn pop_place(&mut self) -> Place {
        self.places.pop().expect("a designator comes before its use")
    }

    #[inline(always)]
    pub(super) fn load_variable(&mut self, name: Symbol, span: Span) {
        match self.scopes.find(name) {
            Some(&Declaration {
                meaning: Meaning::Variable | Meaning::ValueParameter,
                ty,
                address,
                level,
                ..
            }) if level == self.frame.level && ty.is_basic() => {
                self.code.op_with(typed(ty, LOAD.local), address, span);
                self.values.push(ty);
            }
            _ => {
                self.variable(name, span);
                self.value();
            }
        }
    }

    pub(super) fn variable(&mut self, name: Symbol, span: Span) {
        let (ty, home) = match self.look_up(name, span, Wanted::Variable) {
            Some(Declaration { meaning: Meaning::ReferenceParameter, ty, address, level, .. }) => {
                if level == self.frame.level {
                    self.code.op_with(Op::Reference, address, span);
                } else {
                    self.code.instruction(Op::ReferenceOuter, &[level_operand(level), address.into()], span);
                }
                (ty, Home::Stack)
            }
            Some(Declaration { ty, address, level, .. }) => (ty, Home::Frame { level, cell: address }),
            None => (TypeId::ERROR, Home::Stack),
        };
        self.places.push(Place { ty, home, span });
    }

    /// Turns the top designator into a value. That of an array or struct is its address.
    pub(super) fn value(&mut self) {
        let place = self.pop_place();
        if self.types.is_aggregate(place.ty) {
            self.push_address(place);
        } else {
            self.load(place);
        }
        self.values.push(place.ty);
    }

    pub(super) fn load(&mut self, place: Place) {
        self.access(place, &LOAD, place.span);
    }

    pub(super) fn store(&mut self, place: Place, span: Span) {
        self.access(place, &STORE, span);
    }

    #[inline(always)]
    fn access(&mut self, Place { ty, home, .. }: Place, access: &Access, span: Span) {
        match home {
            Home::Frame { level, cell } if level == self.frame.level => {
                self.code.op_with(typed(ty, access.local), cell, span);
            }
            Home::Frame { level: 0, cell } => self.code.op_with(typed(ty, access.global), cell, span),
            Home::Frame { level, cell } => {
                self.code.instruction(typed(ty, access.outer), &[level_operand(level), cell.into()], span);
            }
            Home::Stack => self.code.op(typed(ty, access.indirect), span),
        }
    }

    pub(super) fn push_address(&mut self, Place { ty, home, span }: Place) {
        let Home::Frame { level, cell } = home else { return };
        let operands = [level_operand(level), cell.into(), self.types[ty].cells.into()];
        match level {
            _ if level == self.frame.level => self.code.instruction(Op::AddressLocal, &operands[1..], span),
            0 => self.code.instruction(Op::AddressGlobal, &operands[1..], span),
            _ => self.code.instruction(Op::AddressOuter, &operands, span),
        }
    }

    /// Puts the address of the top designator on the stack now, since other code will come above it.
    pub(super) fn push_top_address(&mut self) {
        let place = self.pop_place();
        self.push_address(place);
        self.places.push(Place { home: Home::Stack, ..place });
    }

    pub(super) fn index(&mut self, index_span: Span, bracket: Span) {
        let (index, array) = (self.pop_value(), self.pop_place());
        let mut ty = TypeId::ERROR;
        if let Shape::Array { low, high, element } = self.types[array.ty].shape {
            self.code.instruction(Op::Index, &[low, high, self.types[element].cells.into()], bracket);
            ty = element;
        } else if array.ty != TypeId::ERROR {
            self.report(bracket, |this| this.bad_suffix(bracket, "an array", array.ty));
        }
        if index != TypeId::INT {
            ty = TypeId::ERROR;
            if index != TypeId::ERROR {
                self.report(index_span, |this| this.bad_index(index_span, index));
            }
        }
        self.places.push(Place { ty, ..array });
    }

    pub(super) fn field(&mut self, name: Symbol, name_span: Span, dot: Span) {
        let mut place = self.pop_place();
        let whole = std::mem::replace(&mut place.ty, TypeId::ERROR);
        if let Some(field) = self.types.field(whole, name) {
            place.ty = field.ty;
            match &mut place.home {
                Home::Frame { cell, .. } => *cell += field.offset,
                Home::Stack if field.offset == 0 => {}
                Home::Stack => self.code.op_with(Op::Field, field.offset, dot),
            }
        } else if matches!(self.types[whole].shape, Shape::Struct(_)) {
            self.report(name_span, |this| this.unknown_field(name_span, whole));
        } else if whole != TypeId::ERROR {
            self.report(dot, |this| this.bad_suffix(dot, "a struct", whole));
        }
        self.places.push(place);
    }

    pub(super) fn follow(&mut self, operator: Span) {
        let pointer = self.pop_place();
        let base = self.types.base(pointer.ty);
        if let Some(base) = base {
            self.load(pointer);
            self.code.op_with(Op::Deref, self.types[base].cells, operator);
        } else if pointer.ty != TypeId::ERROR {
            self.report(operator, |this| this.bad_suffix(operator, "a pointer", pointer.ty));
        }
        self.places.push(Place { ty: base.unwrap_or(TypeId::ERROR), home: Home::Stack, ..pointer });
    }
}
