//! The table of types and their layout in cells.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::syntax::Symbol;

/// An index into [`Types`]. Each constructor in the source makes a new type; equivalence is by structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TypeId(pub u32);

impl TypeId {
    pub const INT: Self = Self(0);
    pub const REAL: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const NULL: Self = Self(3);
    /// The type of whatever holds an error. It fits anywhere, and is never part of another type.
    pub const ERROR: Self = Self(4);

    #[inline(always)]
    pub const fn is_basic(self) -> bool {
        self.0 <= Self::BOOL.0
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// One of the constants of [`TypeId`].
    Builtin,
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

#[derive(Clone, Debug)]
pub(super) struct Type {
    pub shape: Shape,
    pub cells: u32,
    /// The constructor's keyword.
    pub span: Span,
    /// The first name that was declared for it.
    pub name: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub name: Symbol,
    pub span: Span,
    pub ty: TypeId,
    pub offset: u32,
}

/// A type or frame of 2^32 cells or more.
#[derive(Debug)]
pub(super) struct TooLarge;

#[derive(Debug)]
pub(super) struct Types {
    types: Vec<Type>,
    fields: Vec<Field>,
    /// Where a name is among the fields of the struct whose fields start at some index.
    field_index: FxHashMap<(usize, Symbol), usize>,
}

impl Default for Types {
    fn default() -> Self {
        let builtin = Type { shape: Shape::Builtin, cells: 1, span: Span::default(), name: None };
        Self {
            types: vec![builtin; TypeId::ERROR.index() + 1],
            fields: Vec::new(),
            field_index: FxHashMap::default(),
        }
    }
}

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, ty: TypeId) -> &Type {
        &self.types[ty.index()]
    }
}

impl Types {
    /// The id that the next type will get.
    pub fn next_id(&self) -> TypeId {
        TypeId(self.types.len() as u32)
    }

    /// Adds a type, or gives [`TypeId::ERROR`] if one of its parts is that.
    pub fn add(&mut self, shape: Shape, span: Span) -> Result<TypeId, TooLarge> {
        if self.parts(&shape).any(|part| part == TypeId::ERROR) {
            return Ok(TypeId::ERROR);
        }
        let cells = self.lay_out(&shape)?;
        self.types.push(Type { shape, cells, span, name: None });
        Ok(TypeId(self.types.len() as u32 - 1))
    }

    /// The shape of a struct with these fields. `repeated` hears of each later field of an earlier name.
    pub fn struct_shape(&mut self, fields: &[Field], mut repeated: impl FnMut(Span, Span)) -> Shape {
        let first = self.fields.len();
        for field in fields {
            let index = *self.field_index.entry((first, field.name)).or_insert(self.fields.len());
            match self.fields.get(index) {
                Some(earlier) => repeated(field.span, earlier.span),
                None => self.fields.push(*field),
            }
        }
        Shape::Struct(first..self.fields.len())
    }

    pub fn set_name(&mut self, ty: TypeId, name: Span) {
        if ty > TypeId::ERROR {
            self.types[ty.index()].name.get_or_insert(name);
        }
    }

    /// Whether values of this type are handled by their address.
    #[inline(always)]
    pub fn is_aggregate(&self, ty: TypeId) -> bool {
        !ty.is_basic() && matches!(self[ty].shape, Shape::Array { .. } | Shape::Struct(_))
    }

    /// What a pointer type points to.
    pub fn base(&self, ty: TypeId) -> Option<TypeId> {
        if let Shape::Pointer(base) = self[ty].shape { Some(base) } else { None }
    }

    /// The fields of a struct; other types have none.
    pub fn fields(&self, ty: TypeId) -> &[Field] {
        self.fields_of(&self[ty].shape)
    }

    pub fn field(&self, ty: TypeId, name: Symbol) -> Option<Field> {
        let Shape::Struct(range) = &self[ty].shape else { return None };
        self.field_index.get(&(range.start, name)).map(|&index| self.fields[index])
    }

    /// The types that a shape is directly made of.
    pub fn parts(&self, shape: &Shape) -> impl Iterator<Item = TypeId> + use<'_> {
        let single = match *shape {
            Shape::Pointer(part) | Shape::Array { element: part, .. } => Some(part),
            _ => None,
        };
        single.into_iter().chain(self.fields_of(shape).iter().map(|field| field.ty))
    }

    /// Ends a section whose types start at `first`: puts each forward name's type in its place, and lays the
    /// types out again. Gives, for each of them, whether it turned out to hold an error.
    pub fn settle(
        &mut self,
        first: TypeId,
        forwards: &FxHashMap<TypeId, TypeId>,
        mut too_large: impl FnMut(Span),
    ) -> Vec<bool> {
        let section = first.index()..self.types.len();
        let mut broken = Vec::new();
        // A named type's size was final from the start, since forward names occur only behind pointers.
        for index in section.clone() {
            let resolve = |part: &mut TypeId| *part = forwards.get(part).copied().unwrap_or(*part);
            match &mut self.types[index].shape {
                Shape::Pointer(part) | Shape::Array { element: part, .. } => resolve(part),
                Shape::Struct(range) => {
                    self.fields[range.clone()].iter_mut().for_each(|field| resolve(&mut field.ty))
                }
                Shape::Builtin | Shape::Forward => {}
            }
            let shape = self.types[index].shape.clone();
            let holds_error = self.parts(&shape).any(|part| part == TypeId::ERROR);
            let cells = if holds_error { None } else { self.lay_out(&shape).ok() };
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
    fn holders(&self, section: Range<usize>, mut found: Vec<usize>) -> Vec<bool> {
        let mut holds = vec![false; section.len()];
        let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for user in section.clone().filter(|_| !found.is_empty()) {
            self.parts(&self.types[user].shape)
                .for_each(|part| users.entry(part.index()).or_default().push(user));
        }
        while let Some(index) = found.pop() {
            holds[index - section.start] = true;
            found.extend(users.remove(&index).unwrap_or_default());
        }
        holds
    }

    fn fields_of(&self, shape: &Shape) -> &[Field] {
        if let Shape::Struct(range) = shape { &self.fields[range.clone()] } else { &[] }
    }

    /// Sets the offsets of a shape's fields, and gives its size.
    fn lay_out(&mut self, shape: &Shape) -> Result<u32, TooLarge> {
        match shape {
            Shape::Forward => Ok(0),
            Shape::Builtin | Shape::Pointer(_) => Ok(1),
            &Shape::Array { low, high, element } => {
                let length = i128::from(high) - i128::from(low) + 1;
                u32::try_from(length * i128::from(self[element].cells)).map_err(|_| TooLarge)
            }
            Shape::Struct(range) => {
                self.fields[range.clone()].iter_mut().try_fold(0, |offset: u32, field| {
                    field.offset = offset;
                    offset.checked_add(self.types[field.ty.index()].cells).ok_or(TooLarge)
                })
            }
        }
    }
}
