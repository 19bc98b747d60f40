//! Which declaration each name stands for.

use super::types::TypeId;
use crate::pcode::{IntegerOperand, MAX_LEVEL};
use crate::source::Span;
use crate::syntax::{BasicType, Symbol};

/// What a declaration declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entity {
    Variable,
    ValueParameter,
    /// Its cell holds the address of the value.
    ReferenceParameter,
    Type,
    Subprogram,
}

/// The kind of name that a place in the program needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Variable,
    Type,
    Subprogram,
}

impl Entity {
    #[inline(always)]
    pub fn kind(self) -> NameKind {
        match self {
            Self::Variable | Self::ValueParameter | Self::ReferenceParameter => NameKind::Variable,
            Self::Type => NameKind::Type,
            Self::Subprogram => NameKind::Subprogram,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration {
    pub name: Symbol,
    pub span: Span,
    pub entity: Entity,
    /// A subprogram has none, and holds [`TypeId::ERROR`].
    pub ty: TypeId,
    /// A variable's first cell, or a subprogram's index in the procedure table.
    pub address: u32,
    /// The nesting level of the scope that holds it.
    pub level: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct EndedScope {
    pub procedure: u32,
    /// The main program has none.
    name: Option<Span>,
    pub declarations: Vec<Declaration>,
}

impl EndedScope {
    pub fn name<'a>(&self, text: &'a str) -> &'a str {
        // The parentheses keep it apart from every subprogram's name.
        self.name.map_or("(main)", |name| name.of(text))
    }
}

/// What a symbol stands for. It repeats what the code of a scalar variable needs, so that one look-up finds all.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(crate) struct Binding {
    declaration: u32,
    pub home: ScalarHome,
    pub scalar_type: BasicType,
    pub cell: IntegerOperand<u32>,
}

/// Where a variable of a basic type is, as one number that is quick to compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScalarHome(u16);

impl ScalarHome {
    pub const GLOBAL: Self = Self::cell_at(0);
    /// The name is no such variable.
    const NOWHERE: Self = Self(u16::MAX);
    const BY_REFERENCE: u16 = 1 << 15;

    /// In a cell of the frame at a level. The levels past the deepest have been reported, and count as one.
    #[inline(always)]
    pub const fn cell_at(level: u32) -> Self {
        Self(if level > MAX_LEVEL as u32 { MAX_LEVEL as u16 + 1 } else { level as u16 })
    }

    /// Where a reference parameter in such a cell points.
    #[inline(always)]
    pub fn by_reference(self) -> Self {
        Self(self.0 | Self::BY_REFERENCE)
    }
}

impl Binding {
    fn unbound() -> Self {
        Self {
            declaration: u32::MAX,
            home: ScalarHome::NOWHERE,
            scalar_type: BasicType::Int,
            cell: IntegerOperand::default(),
        }
    }

    #[inline]
    fn of(index: usize, declaration: &Declaration) -> Self {
        let other = Self { declaration: index as u32, ..Self::unbound() };
        let Some(scalar_type) = declaration.ty.basic() else { return other };
        let home = match declaration.entity {
            Entity::Variable | Entity::ValueParameter => ScalarHome::cell_at(declaration.level),
            Entity::ReferenceParameter => ScalarHome::cell_at(declaration.level).by_reference(),
            Entity::Type | Entity::Subprogram => return other,
        };
        Self { home, scalar_type, cell: IntegerOperand::new(declaration.address), ..other }
    }
}

/// The main program's scope is open from the start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    /// The declarations of the open scopes, outermost first.
    declarations: Vec<Declaration>,
    /// For each of the declarations, the binding that it hides.
    hidden: Vec<Binding>,
    bindings: Vec<Binding>,
    /// For each open subprogram, the index of the first declaration in its scope, which is its own name.
    subprograms: Vec<usize>,
    ended: Option<Vec<EndedScope>>,
}

impl Scopes {
    /// Scopes that remember their declarations after they end.
    pub fn keeping_ended() -> Self {
        Self { ended: Some(Vec::new()), ..Self::default() }
    }

    #[inline(always)]
    pub fn find(&self, name: Symbol) -> Option<&Declaration> {
        self.declarations.get(self.bindings.get(name.index())?.declaration as usize)
    }

    /// The binding of each symbol, by its index. Those past the end have none.
    #[inline(always)]
    pub fn bindings(&self) -> &[Binding] {
        &self.bindings
    }

    /// Adds a declaration to the innermost scope and gives its index, or gives the place of the earlier one.
    #[inline(always)]
    pub fn declare(&mut self, declaration: Declaration) -> Result<usize, Span> {
        if let Some(earlier) = self.find(declaration.name)
            && earlier.level == declaration.level
        {
            return Err(earlier.span);
        }
        let (name, index) = (declaration.name.index(), self.declarations.len());
        if self.bindings.len() <= name {
            self.bindings.resize(name + 64, Binding::unbound());
        }
        self.hidden.push(std::mem::replace(&mut self.bindings[name], Binding::of(index, &declaration)));
        self.declarations.push(declaration);
        Ok(index)
    }

    /// The declarations of the open scopes, outermost first.
    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    /// The declaration must be in the innermost scope.
    #[inline]
    pub fn set_address(&mut self, index: usize, address: u32) {
        self.declarations[index].address = address;
        self.rebind(index);
    }

    /// Gives up on the type of a declaration in the innermost scope, so that its uses raise no further error.
    pub fn discard_type(&mut self, index: usize) {
        self.declarations[index].ty = TypeId::ERROR;
        self.rebind(index);
    }

    #[inline]
    fn rebind(&mut self, index: usize) {
        let declaration = &self.declarations[index];
        self.bindings[declaration.name.index()] = Binding::of(index, declaration);
    }

    /// Opens a subprogram's scope, and declares the subprogram in it.
    pub fn open(&mut self, subprogram: Declaration) {
        let first = self.declare(subprogram).expect("a new scope is empty");
        self.subprograms.push(first);
    }

    /// Ends the innermost scope, which is that of this procedure.
    pub fn close(&mut self, procedure: u32) {
        let own_name = self.subprograms.pop();
        if let Some(ended) = &mut self.ended {
            ended.push(EndedScope {
                procedure,
                name: own_name.map(|index| self.declarations[index].span),
                declarations: self.declarations[own_name.map_or(0, |index| index + 1)..].to_vec(),
            });
        }
        let first = own_name.unwrap_or(0);
        for (declaration, &hidden) in self.declarations[first..].iter().zip(&self.hidden[first..]) {
            self.bindings[declaration.name.index()] = hidden;
        }
        self.declarations.truncate(first);
        self.hidden.truncate(first);
    }

    /// The scopes that have ended, if they are kept, in the order of their procedures.
    pub fn take_ended(&mut self) -> Option<Vec<EndedScope>> {
        let mut ended = self.ended.take()?;
        ended.sort_by_key(|scope| scope.procedure);
        Some(ended)
    }
}
