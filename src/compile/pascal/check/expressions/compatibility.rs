//! Which types are the same, and which values fit which types.

use crate::compile::pascal::check::Checker;
use crate::compile::pascal::tree::{Constant, Expr, ExprKind};
use crate::compile::pascal::types::{
    Ordinal, OrdinalClass, Parameter, Precision, Signature, TypeId, TypeKind,
};
use crate::syntax::pascal::ast::MAX_NESTING;

/// How many pairs of parts the comparison of two types looks at. It ends that of pointers that lead back to themselves.
const MAX_STEPS: usize = 4 * MAX_NESTING;

/// How well a value suits a type, best first. Overloads are chosen by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Exact,
    Widened,
    Converted,
    Narrowed,
    IntegerToSingle,
    Remote,
}

impl<'a> Checker<'a, '_> {
    /// Whether two types are the same. The standard goes by name, and Free Pascal by structure, except for records.
    #[inline]
    pub(crate) fn are_equal(&self, one: TypeId, other: TypeId) -> bool {
        one == other || self.have_one_structure(one, other, &mut { MAX_STEPS })
    }

    fn have_one_structure(&self, one: TypeId, other: TypeId, steps: &mut usize) -> bool {
        use TypeKind::*;
        if one == other || one == TypeId::ERROR || other == TypeId::ERROR {
            return true;
        }
        let Some(left) = steps.checked_sub(1) else { return false };
        *steps = left;
        let mut equal = |one, other| self.have_one_structure(one, other, steps);
        match (self.types().kind(one), self.types().kind(other)) {
            (&Procedure(a), &Procedure(b)) => self.signatures_agree(self.types()[a], self.types()[b], steps),
            _ if self.is_standard() => false,
            (Ordinal(a), Ordinal(b)) => {
                (a.class, a.low, a.high, a.bytes) == (b.class, b.low, b.high, b.bytes)
            }
            (&Set { element, .. }, &Set { element: other_element, .. }) => {
                self.bounds_of(element) == self.bounds_of(other_element)
            }
            (&Array { index, element, .. }, &Array { index: other_index, element: other_element, .. }) => {
                let ends = |index| self.bounds_of(index).map(|(_, low, high)| (low, high));
                ends(index) == ends(other_index) && equal(element, other_element)
            }
            (&DynamicArray { element: a }, &DynamicArray { element: b })
            | (&OpenArray { element: a }, &OpenArray { element: b })
            | (&Pointer { target: a }, &Pointer { target: b })
            | (&File { component: a, .. }, &File { component: b, .. }) => equal(a, b),
            (ShortString { capacity: a }, ShortString { capacity: b }) => a == b,
            _ => false,
        }
    }

    fn bounds_of(&self, ty: TypeId) -> Option<(OrdinalClass, i128, i128)> {
        self.ordinal(ty).map(|ordinal| (ordinal.class, ordinal.low, ordinal.high))
    }

    /// Whether a routine of one signature can stand for one of the other.
    pub(crate) fn are_congruent(&self, one: Signature, other: Signature) -> bool {
        self.signatures_agree(one, other, &mut { MAX_STEPS })
    }

    fn signatures_agree(&self, one: Signature, other: Signature, steps: &mut usize) -> bool {
        one.parameters.len() == other.parameters.len()
            && self.have_one_structure(one.result, other.result, steps)
            && one.parameters.iter().zip(other.parameters).all(|(one, other)| {
                (one.mode, one.is_bound) == (other.mode, other.is_bound)
                    && (one.continues_group == other.continues_group || !self.is_standard())
                    && self.parameter_types_agree(one.ty, other.ty, steps)
            })
    }

    /// Two conformant arrays are never the same type, but their schemas may be equivalent.
    fn parameter_types_agree(&self, mut one: TypeId, mut other: TypeId, steps: &mut usize) -> bool {
        while let (
            TypeKind::ConformantArray { index, element, packed, .. },
            TypeKind::ConformantArray {
                index: other_index,
                element: other_element,
                packed: other_packed,
                ..
            },
        ) = (self.kind(one), self.kind(other))
        {
            if packed != other_packed || !self.have_one_structure(index, other_index, steps) {
                return false;
            }
            (one, other) = (element, other_element);
        }
        self.have_one_structure(one, other, steps)
    }

    /// Whether no call could tell two signatures apart.
    pub(crate) fn overloads_clash(&self, one: Signature, other: Signature) -> bool {
        let agree = |(one, other): (&Parameter, &Parameter)| {
            self.parameter_types_agree(one.ty, other.ty, &mut { MAX_STEPS })
        };
        one.parameters.len() == other.parameters.len()
            && one.parameters.iter().zip(other.parameters).all(agree)
    }

    /// The whole type of which an ordinal type may be a subrange.
    pub(crate) fn host_type(&self, ty: TypeId) -> TypeId {
        match self.class(ty) {
            Some(OrdinalClass::Integer) => TypeId::INT64,
            Some(OrdinalClass::Boolean) => TypeId::BOOLEAN,
            Some(OrdinalClass::Char) => TypeId::CHAR,
            Some(OrdinalClass::Enumeration(id)) => self.types()[id].ty,
            None => ty,
        }
    }

    pub(crate) fn is_copyable(&self, ty: TypeId) -> bool {
        !(self.types().is_file(ty) || self.program.iso_files && self.types()[ty].holds_file)
    }

    /// The length of an array of characters that can hold a string. The standard calls it a string type.
    pub(crate) fn char_count(&self, ty: TypeId) -> Option<u128> {
        let TypeKind::Array { index, element: TypeId::CHAR, packed } = self.kind(ty) else { return None };
        let index = self.ordinal(index)?;
        let is_string_type =
            packed && index.class == OrdinalClass::Integer && index.low == 1 && index.high > 1;
        if is_string_type || !self.is_standard() { Some(index.count()) } else { None }
    }

    /// Whether a value of a type can serve as a string.
    pub(crate) fn is_text(&self, ty: TypeId) -> bool {
        match self.kind(ty) {
            TypeKind::ShortString { .. } | TypeKind::LongString | TypeKind::StringConstant => true,
            TypeKind::Array { .. } => self.char_count(ty).is_some(),
            _ if self.is_standard() => false,
            TypeKind::OpenArray { element } | TypeKind::ConformantArray { element, .. } => {
                element == TypeId::CHAR
            }
            _ => self.class(ty) == Some(OrdinalClass::Char),
        }
    }

    /// The length of a value of one of the standard's string types.
    pub(super) fn standard_length(&self, value: &Expr) -> Option<u128> {
        match value.kind {
            ExprKind::Constant(Constant::String(text)) => Some(text.len() as u128),
            _ => self.char_count(value.ty),
        }
    }

    /// Whether two set types have compatible members. In the standard both are packed or neither, and a constructor,
    /// whose type the source does not spell, is either.
    pub(super) fn sets_are_compatible(&self, one: TypeId, other: TypeId) -> bool {
        let (
            TypeKind::Set { element, packed, .. },
            TypeKind::Set { element: other_element, packed: other_packed, .. },
        ) = (self.kind(one), self.kind(other))
        else {
            return false;
        };
        let is_constructed = |ty: TypeId| self.types()[ty].span == Default::default();
        (element == TypeId::ERROR
            || other_element == TypeId::ERROR
            || self.class(element) == self.class(other_element))
            && (packed == other_packed || !self.is_standard() || is_constructed(one) || is_constructed(other))
    }

    /// How well a value suits a type, if it can be assigned to it.
    pub(crate) fn fit(&self, value: &Expr, target: TypeId) -> Option<Fit> {
        use TypeKind::*;
        if self.are_equal(value.ty, target) {
            return Some(Fit::Exact);
        }
        let is_nil = matches!(value.kind, ExprKind::Constant(Constant::Nil)) && value.ty == TypeId::POINTER;
        let (fit, holds) = match (self.types().kind(value.ty), self.types().kind(target)) {
            (Ordinal(from), Ordinal(to)) => (self.ordinal_fit(value, from, to), from.class == to.class),
            (Ordinal(from), &Real(to)) => (
                if to == Precision::Single { Fit::IntegerToSingle } else { Fit::Remote },
                from.class == OrdinalClass::Integer,
            ),
            (Real(from), Real(to)) => (if from <= to { Fit::Widened } else { Fit::Narrowed }, true),
            (Set { .. }, Set { .. }) => (Fit::Converted, self.sets_are_compatible(value.ty, target)),
            (UntypedPointer, Pointer { .. }) | (Pointer { .. }, UntypedPointer) => (Fit::Widened, true),
            (UntypedPointer, Procedure(_) | DynamicArray { .. }) => (Fit::Converted, is_nil),
            (_, Array { .. }) if self.is_standard() => (
                Fit::Exact,
                self.char_count(target).is_some_and(|count| self.standard_length(value) == Some(count)),
            ),
            (Array { .. }, Array { .. }) => return None,
            (_, Array { .. }) => (Fit::Remote, self.char_count(target).is_some() && self.is_text(value.ty)),
            (StringConstant, ShortString { .. } | LongString) => {
                (if self.string_type() == target { Fit::Exact } else { Fit::Widened }, true)
            }
            (ShortString { .. }, ShortString { .. }) => (Fit::Widened, true),
            (ShortString { .. }, LongString) => (Fit::Converted, true),
            (_, ShortString { .. } | LongString) => (Fit::Narrowed, self.is_text(value.ty)),
            _ => return None,
        };
        if holds { Some(fit) } else { None }
    }

    fn ordinal_fit(&self, value: &Expr, from: &Ordinal, to: &Ordinal) -> Fit {
        match self.constant_ordinal(value) {
            _ if to.low <= from.low && from.high <= to.high => Fit::Widened,
            Some(constant) if to.contains(constant) => Fit::Converted,
            _ => Fit::Narrowed,
        }
    }

    /// Whether only the standard's stricter rules keep a value from a type.
    pub(crate) fn fits_in_free_pascal(&mut self, value: &Expr, target: TypeId) -> bool {
        let was_standard = std::mem::replace(&mut self.dialect.is_standard, false);
        let fits =
            self.fit(value, target).is_some() && self.ordinal(target).is_none() && !self.is_real(target);
        self.dialect.is_standard = was_standard;
        fits
    }
}
