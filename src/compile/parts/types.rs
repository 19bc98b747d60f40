//! The table of types and their layout in cells.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::Span;
use crate::syntax::{BasicType, Symbol};

/// An index into [`Types`]. Each constructor in the source makes a new type; equivalence is by structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeId(u32);

impl TypeId {
    pub const INT: Self = Self(0);
    pub const REAL: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const NULL: Self = Self(3);
    /// The type of whatever holds an error. It fits anywhere, and is never part of another type.
    pub const ERROR: Self = Self(4);

    #[inline(always)]
    pub const fn is_basic(self) -> bool {
        matches!(self, Self::INT | Self::REAL | Self::BOOL)
    }

    #[inline(always)]
    pub const fn of_basic(basic: BasicType) -> Self {
        match basic {
            BasicType::Int => Self::INT,
            BasicType::Real => Self::REAL,
            BasicType::Bool => Self::BOOL,
        }
    }

    #[inline(always)]
    pub const fn basic(self) -> Option<BasicType> {
        match self {
            Self::INT => Some(BasicType::Int),
            Self::REAL => Some(BasicType::Real),
            Self::BOOL => Some(BasicType::Bool),
            _ => None,
        }
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) enum TypeStructure {
    Int,
    Real,
    Bool,
    Null,
    Error,
    /// Stands for a name in a pointer's base until its section ends.
    Forward,
    Pointer(TypeId),
    Array {
        low: i64,
        high: i64,
        element: TypeId,
    },
    /// A range of the table of fields.
    Struct(Range<usize>),
}

/// The types that every table starts with.
const BUILT_IN: [(TypeId, TypeStructure); 5] = [
    (TypeId::INT, TypeStructure::Int),
    (TypeId::REAL, TypeStructure::Real),
    (TypeId::BOOL, TypeStructure::Bool),
    (TypeId::NULL, TypeStructure::Null),
    (TypeId::ERROR, TypeStructure::Error),
];

#[derive(Clone, Debug)]
pub(crate) struct TypeEntry {
    pub structure: TypeStructure,
    pub cells: u32,
    /// The constructor's keyword.
    pub span: Span,
    /// The first name that was declared for it.
    pub name: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: Symbol,
    pub span: Span,
    pub ty: TypeId,
    pub offset: u32,
}

/// A type or frame of 2^32 cells or more.
#[derive(Debug)]
pub(crate) struct TooLarge;

#[derive(Debug)]
pub(crate) struct Types {
    types: Vec<TypeEntry>,
    fields: Vec<Field>,
    /// Where a name is among the fields of the struct whose fields start at some index.
    field_index: FxHashMap<(usize, Symbol), usize>,
}

impl Default for Types {
    fn default() -> Self {
        let blank =
            TypeEntry { structure: TypeStructure::Error, cells: 1, span: Span::default(), name: None };
        let mut types = vec![blank; BUILT_IN.len()];
        for (ty, structure) in BUILT_IN {
            types[ty.index()].structure = structure;
        }
        Self { types, fields: Vec::new(), field_index: FxHashMap::default() }
    }
}

impl std::ops::Index<TypeId> for Types {
    type Output = TypeEntry;

    fn index(&self, ty: TypeId) -> &TypeEntry {
        &self.types[ty.index()]
    }
}

impl Types {
    /// The id that the next type will get.
    pub fn next_id(&self) -> TypeId {
        TypeId(self.types.len() as u32)
    }

    /// The types from an index on, in the order in which they were added.
    pub fn ids_from(&self, index: usize) -> impl Iterator<Item = TypeId> + use<> {
        (index as u32..self.types.len() as u32).map(TypeId)
    }

    /// Adds a type, or gives [`TypeId::ERROR`] if one of its parts is that.
    pub fn add(&mut self, structure: TypeStructure, span: Span) -> Result<TypeId, TooLarge> {
        if self.parts(&structure).any(|part| part == TypeId::ERROR) {
            return Ok(TypeId::ERROR);
        }
        let cells = self.lay_out(&structure)?;
        self.types.push(TypeEntry { structure, cells, span, name: None });
        Ok(TypeId(self.types.len() as u32 - 1))
    }

    /// Adds the fields of a struct, and gives its structure. `repeated` hears of each later field of an earlier name.
    pub fn add_fields(&mut self, fields: &[Field], mut repeated: impl FnMut(Span, Span)) -> TypeStructure {
        let first = self.fields.len();
        for field in fields {
            let index = *self.field_index.entry((first, field.name)).or_insert(self.fields.len());
            match self.fields.get(index) {
                Some(earlier) => repeated(field.span, earlier.span),
                None => self.fields.push(*field),
            }
        }
        TypeStructure::Struct(first..self.fields.len())
    }

    pub fn set_name(&mut self, ty: TypeId, name: Span) {
        if BUILT_IN.iter().all(|(built_in, _)| *built_in != ty) {
            self.types[ty.index()].name.get_or_insert(name);
        }
    }

    /// Whether values of this type are handled by their address.
    #[inline(always)]
    pub fn is_aggregate(&self, ty: TypeId) -> bool {
        !ty.is_basic() && matches!(self[ty].structure, TypeStructure::Array { .. } | TypeStructure::Struct(_))
    }

    /// What a pointer type points to.
    pub fn base(&self, ty: TypeId) -> Option<TypeId> {
        if let TypeStructure::Pointer(base) = self[ty].structure { Some(base) } else { None }
    }

    /// The fields of a struct; other types have none.
    pub fn fields(&self, ty: TypeId) -> &[Field] {
        self.fields_of(&self[ty].structure)
    }

    pub fn field(&self, ty: TypeId, name: Symbol) -> Option<Field> {
        let TypeStructure::Struct(range) = &self[ty].structure else { return None };
        self.field_index.get(&(range.start, name)).map(|&index| self.fields[index])
    }

    /// The types that a structure is directly made of.
    pub fn parts(&self, structure: &TypeStructure) -> impl Iterator<Item = TypeId> + use<'_> {
        let single = match *structure {
            TypeStructure::Pointer(part) | TypeStructure::Array { element: part, .. } => Some(part),
            _ => None,
        };
        single.into_iter().chain(self.fields_of(structure).iter().map(|field| field.ty))
    }

    /// Ends a section whose types start at `first`: puts each forward name's type in its place, and lays the
    /// types out again. Gives those that turned out to hold an error.
    pub fn settle(
        &mut self,
        first: TypeId,
        forwards: &FxHashMap<TypeId, TypeId>,
        mut too_large: impl FnMut(Span),
    ) -> FxHashSet<TypeId> {
        let section = first.index()..self.types.len();
        let mut broken = Vec::new();
        // A named type's size was final from the start, since forward names occur only behind pointers.
        for index in section.clone() {
            let resolve = |part: &mut TypeId| *part = forwards.get(part).copied().unwrap_or(*part);
            match &mut self.types[index].structure {
                TypeStructure::Pointer(part) | TypeStructure::Array { element: part, .. } => resolve(part),
                TypeStructure::Struct(range) => {
                    self.fields[range.clone()].iter_mut().for_each(|field| resolve(&mut field.ty))
                }
                _ => {}
            }
            let structure = self.types[index].structure.clone();
            let holds_error = self.parts(&structure).any(|part| part == TypeId::ERROR);
            let cells = if holds_error { None } else { self.lay_out(&structure).ok() };
            if cells.is_none() {
                broken.push(index);
                if !holds_error {
                    too_large(self.types[index].span);
                }
            }
            self.types[index].cells = cells.unwrap_or(0);
        }
        self.holders(section, broken)
    }

    /// Which types of a section are or hold one of `found`, through any number of steps.
    fn holders(&self, section: Range<usize>, mut found: Vec<usize>) -> FxHashSet<TypeId> {
        let mut holders = FxHashSet::default();
        if found.is_empty() {
            return holders;
        }
        let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for user in section {
            for part in self.parts(&self.types[user].structure) {
                users.entry(part.index()).or_default().push(user);
            }
        }
        while let Some(index) = found.pop() {
            holders.insert(TypeId(index as u32));
            found.extend(users.remove(&index).unwrap_or_default());
        }
        holders
    }

    fn fields_of(&self, structure: &TypeStructure) -> &[Field] {
        if let TypeStructure::Struct(range) = structure { &self.fields[range.clone()] } else { &[] }
    }

    /// Sets the offsets of a structure's fields, and gives its size.
    fn lay_out(&mut self, structure: &TypeStructure) -> Result<u32, TooLarge> {
        match structure {
            TypeStructure::Forward => Ok(0),
            TypeStructure::Int | TypeStructure::Real | TypeStructure::Bool | TypeStructure::Pointer(_) => {
                Ok(1)
            }
            TypeStructure::Null | TypeStructure::Error => Ok(1),
            &TypeStructure::Array { low, high, element } => {
                let length = i128::from(high) - i128::from(low) + 1;
                u32::try_from(length * i128::from(self[element].cells)).map_err(|_| TooLarge)
            }
            TypeStructure::Struct(range) => {
                self.fields[range.clone()].iter_mut().try_fold(0, |offset: u32, field| {
                    field.offset = offset;
                    offset.checked_add(self.types[field.ty.index()].cells).ok_or(TooLarge)
                })
            }
        }
    }
}
