//! Integers, booleans, characters, enumerations and their subranges.

use super::{TypeId, TypeKind, Types, table_index};

table_index!(EnumerationId -> Enumeration<'a>, Types.enumerations);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ordinal {
    pub class: OrdinalClass,
    pub low: i128,
    pub high: i128,
    /// The width that Free Pascal stores it in, which is where it wraps: 1, 2, 4 or 8.
    pub bytes: u8,
    pub signed: bool,
}

/// Two ordinal types are compatible if they are of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrdinalClass {
    Integer,
    Boolean,
    Char,
    Enumeration(EnumerationId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Enumeration<'a> {
    /// The whole type, of which others may be subranges.
    pub ty: TypeId,
    /// Each name with its ordinal. They count from 0 unless the source numbers them.
    pub members: &'a [(&'a str, i64)],
}

impl Ordinal {
    pub(super) const fn integer(bytes: u8, signed: bool) -> TypeKind<'static> {
        let (low, high) = Self::range_of_width(bytes, signed);
        TypeKind::Ordinal(Self { class: OrdinalClass::Integer, low, high, bytes, signed })
    }

    pub(super) const fn byte_sized(class: OrdinalClass, high: i128) -> TypeKind<'static> {
        TypeKind::Ordinal(Self { class, low: 0, high, bytes: 1, signed: false })
    }

    /// A range in the narrowest width that holds it.
    pub fn spanning(class: OrdinalClass, low: i128, high: i128) -> Self {
        let signed = low < 0;
        let holds = |&bytes: &u8| {
            Self::range_of_width(bytes, signed).0 <= low && high <= Self::range_of_width(bytes, signed).1
        };
        let bytes = [1, 2, 4].into_iter().find(holds).unwrap_or(8);
        // Free Pascal takes `int64` for a range that it holds.
        Self { class, low, high, bytes, signed: signed || bytes == 8 && high <= i64::MAX.into() }
    }

    pub const fn range_of_width(bytes: u8, signed: bool) -> (i128, i128) {
        let count = 1 << (8 * bytes as u32);
        if signed { (-count / 2, count / 2 - 1) } else { (0, count - 1) }
    }

    /// Whether a cell of this type is read as an unsigned number of 64 bits.
    pub fn is_qword(&self) -> bool {
        self.bytes == 8 && !self.signed
    }

    pub fn contains(&self, value: i128) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn count(&self) -> u128 {
        (self.high - self.low + 1) as u128
    }

    /// The number that a cell of this type stands for.
    pub fn value_of(&self, cell: i64) -> i128 {
        if self.is_qword() { i128::from(cell as u64) } else { i128::from(cell) }
    }

    /// What is left of a number in this type's width.
    pub fn wrapped(&self, value: i128) -> i128 {
        let unused = 128 - 8 * u32::from(self.bytes);
        if self.signed { (value << unused) >> unused } else { ((value << unused) as u128 >> unused) as i128 }
    }
}

impl<'a> Types<'a> {
    #[inline]
    pub fn ordinal(&self, ty: TypeId) -> Option<&Ordinal> {
        if let TypeKind::Ordinal(ordinal) = self.kind(ty) { Some(ordinal) } else { None }
    }

    #[inline]
    pub fn class(&self, ty: TypeId) -> Option<OrdinalClass> {
        self.ordinal(ty).map(|ordinal| ordinal.class)
    }

    /// Adds an enumeration whose type is the next one that is added.
    pub fn add_enumeration(&mut self, members: &'a [(&'a str, i64)]) -> EnumerationId {
        self.enumerations.push(Enumeration { ty: TypeId::at(self.count()), members });
        EnumerationId::at(self.enumerations.len() - 1)
    }
}
