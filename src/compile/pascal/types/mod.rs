//! Pascal's types, with the sizes and offsets in bytes that Free Pascal gives them. Cells are the emitter's business.
//!
//! Each constructor in the source makes a new type, so two types are the same only if their ids are equal.

mod ordinals;
mod records;
mod sizes;
mod spelling;

pub(crate) use ordinals::{Enumeration, EnumerationId, Ordinal, OrdinalClass};
pub(crate) use records::{Field, FieldId, FieldList, Variant, VariantId, VariantPart, VariantPartId};

use super::tree::{Constant, VariableId};
use crate::source::Span;

/// Declares an index into one of the tables, with the look-up for it.
macro_rules! table_index {
    ($(#[$doc:meta])* $name:ident -> $item:ty, $owner:ident . $table:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<'a> std::ops::Index<$name> for $owner<'a> {
            type Output = $item;

            #[inline]
            fn index(&self, id: $name) -> &$item {
                &self.$table[id.index()]
            }
        }

        impl<'a> std::ops::IndexMut<$name> for $owner<'a> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self.$table[id.index()]
            }
        }
    };
}
pub(super) use table_index;

table_index! {
    /// A type's parts have lower ids than it has, except for what a pointer points to.
    TypeId -> Type<'a>, Types.types
}
table_index!(SignatureId -> Signature<'a>, Types.signatures);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Type<'a> {
    pub kind: TypeKind<'a>,
    /// The first name that was declared for it.
    pub name: Option<&'a str>,
    /// Its constructor in the source. It is empty for a type that the source does not spell.
    pub span: Span,
    /// What `sizeof` gives. It saturates.
    pub size: u64,
    pub alignment: u8,
    /// How many arrays, records and files lie within one another. It is within the limit on nesting.
    pub depth: u16,
    /// Whether it is a file or has one as a part. Such a value is never copied.
    pub holds_file: bool,
    /// Whether it is a long string or a dynamic array, or has one as a part.
    pub holds_counted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeKind<'a> {
    /// The type of whatever holds an error. It fits anywhere, and a program that reaches the emitter has none.
    Error,
    /// What a call of a procedure gives.
    Nothing,
    Ordinal(Ordinal),
    Real(Precision),
    /// Its members lie in `low..=high`. `element` is an ordinal type, which is [`TypeId::ERROR`] for `[]`.
    Set {
        element: TypeId,
        low: u8,
        high: u8,
        packed: bool,
    },
    /// The bounds are those of `index`, an ordinal type. `array[a, b] of t` is `array[a] of array[b] of t`.
    Array {
        index: TypeId,
        element: TypeId,
        packed: bool,
    },
    DynamicArray {
        element: TypeId,
    },
    /// The type of a parameter `array of t`, whose indexes start at 0.
    OpenArray {
        element: TypeId,
    },
    /// The type of a conformant array parameter. `element` may be another. The bounds are value parameters of their
    /// own, of the type `index`, which the checker adds to the signature and to each call.
    ConformantArray {
        index: TypeId,
        low: VariableId,
        high: VariableId,
        element: TypeId,
        packed: bool,
    },
    Record {
        fields: FieldList<'a>,
        packed: bool,
    },
    ShortString {
        capacity: u8,
    },
    LongString,
    /// The type of a string constant, unless it is a character. Only [`Constant::String`] has it.
    StringConstant,
    Pointer {
        target: TypeId,
    },
    /// `pointer`, which is also the type of `nil`.
    UntypedPointer,
    Text,
    /// The component of an untyped file is [`TypeId::NOTHING`].
    File {
        component: TypeId,
        packed: bool,
    },
    /// A procedural type, or the type of a procedure or function parameter.
    Procedure(SignatureId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precision {
    Single,
    Double,
    /// Computed as a double, and written with more digits.
    Extended,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature<'a> {
    pub parameters: &'a [Parameter<'a>],
    /// [`TypeId::NOTHING`] for a procedure.
    pub result: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter<'a> {
    pub name: &'a str,
    pub span: Span,
    pub mode: ParameterMode,
    pub ty: TypeId,
    /// Whether it shares its type with the one before it, as `b` in `a, b: integer`.
    pub continues_group: bool,
    /// Whether it is a bound of the conformant array that follows, so that a call in the source has no argument for it.
    pub is_bound: bool,
    pub default: Option<&'a Constant<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ParameterMode {
    Value,
    /// A value that the routine cannot change, so it need not be copied.
    Const,
    Var,
    /// As `Var`, but the caller first empties the long strings and dynamic arrays in the variable.
    Out,
}

impl ParameterMode {
    pub fn needs_variable(self) -> bool {
        matches!(self, Self::Var | Self::Out)
    }
}

/// Declares the types that every table starts with.
macro_rules! built_in_types {
    ($($id:ident $name:literal = $kind:expr;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum BuiltIn { $($id,)* }

        impl TypeId { $(pub const $id: Self = Self::at(BuiltIn::$id as usize);)* }

        const BUILT_IN: &[(&str, TypeKind<'static>)] = &[$(($name, $kind),)*];
    };
}

built_in_types! {
    ERROR "?" = TypeKind::Error;
    NOTHING "procedure" = TypeKind::Nothing;
    SHORTINT "shortint" = Ordinal::integer(1, true);
    BYTE "byte" = Ordinal::integer(1, false);
    SMALLINT "smallint" = Ordinal::integer(2, true);
    WORD "word" = Ordinal::integer(2, false);
    LONGINT "longint" = Ordinal::integer(4, true);
    LONGWORD "longword" = Ordinal::integer(4, false);
    INT64 "int64" = Ordinal::integer(8, true);
    QWORD "qword" = Ordinal::integer(8, false);
    BOOLEAN "boolean" = Ordinal::byte_sized(OrdinalClass::Boolean, 1);
    CHAR "char" = Ordinal::byte_sized(OrdinalClass::Char, 255);
    SINGLE "single" = TypeKind::Real(Precision::Single);
    DOUBLE "real" = TypeKind::Real(Precision::Double);
    EXTENDED "extended" = TypeKind::Real(Precision::Extended);
    SHORT_STRING "shortstring" = TypeKind::ShortString { capacity: 255 };
    LONG_STRING "ansistring" = TypeKind::LongString;
    STRING_CONSTANT "string" = TypeKind::StringConstant;
    POINTER "pointer" = TypeKind::UntypedPointer;
    TEXT "text" = TypeKind::Text;
    UNTYPED_FILE "file" = TypeKind::File { component: TypeId::NOTHING, packed: false };
    EMPTY_SET "[]" = TypeKind::Set { element: TypeId::ERROR, low: 0, high: 0, packed: false };
}

#[derive(Debug)]
pub(crate) struct Types<'a> {
    types: Vec<Type<'a>>,
    enumerations: Vec<Enumeration<'a>>,
    fields: Vec<Field<'a>>,
    variant_parts: Vec<VariantPart<'a>>,
    variants: Vec<Variant<'a>>,
    signatures: Vec<Signature<'a>>,
    /// Whether a set takes only the bytes that its members need, as in the modes `tp` and `delphi`.
    tight_sets: bool,
}

impl<'a> Types<'a> {
    pub fn new(tight_sets: bool) -> Self {
        let mut types = Self {
            types: Vec::with_capacity(64),
            enumerations: Vec::new(),
            fields: Vec::new(),
            variant_parts: Vec::new(),
            variants: Vec::new(),
            signatures: Vec::new(),
            tight_sets,
        };
        for &(name, kind) in BUILT_IN {
            let ty = types.add(kind, Span::default());
            types[ty].name = Some(name);
        }
        types
    }

    pub fn count(&self) -> usize {
        self.types.len()
    }

    pub fn field_count(&self) -> usize {
        self.fields.len()
    }

    /// Adds a type and measures it. A record's fields get their offsets.
    pub fn add(&mut self, kind: TypeKind<'a>, span: Span) -> TypeId {
        let measured = self.measured(kind, span);
        self.types.push(measured);
        TypeId::at(self.types.len() - 1)
    }

    pub fn add_signature(&mut self, signature: Signature<'a>) -> SignatureId {
        self.signatures.push(signature);
        SignatureId::at(self.signatures.len() - 1)
    }

    #[inline]
    pub fn kind(&self, ty: TypeId) -> &TypeKind<'a> {
        &self[ty].kind
    }

    #[inline]
    pub fn precision(&self, ty: TypeId) -> Option<Precision> {
        if let TypeKind::Real(precision) = *self.kind(ty) { Some(precision) } else { None }
    }

    /// The element of any kind of array.
    pub fn element(&self, ty: TypeId) -> Option<TypeId> {
        match *self.kind(ty) {
            TypeKind::Array { element, .. }
            | TypeKind::DynamicArray { element }
            | TypeKind::OpenArray { element }
            | TypeKind::ConformantArray { element, .. } => Some(element),
            _ => None,
        }
    }

    /// Whether it is a short string, a long string or a string constant.
    pub fn is_string(&self, ty: TypeId) -> bool {
        matches!(
            self.kind(ty),
            TypeKind::ShortString { .. } | TypeKind::LongString | TypeKind::StringConstant
        )
    }

    pub fn is_file(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), TypeKind::Text | TypeKind::File { .. })
    }
}
