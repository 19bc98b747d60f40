//! Which declaration each name stands for.

use super::types::TypeId;
use crate::source::Span;
use crate::syntax::Symbol;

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

/// No declaration has this index.
const UNDECLARED: u32 = u32::MAX;

/// The main program's scope is open from the start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    /// The declarations of the open scopes, outermost first.
    declarations: Vec<Declaration>,
    /// For each of the declarations, the index of the one that it hides.
    hidden: Vec<u32>,
    /// For each symbol, the index of its visible declaration.
    visible: Vec<u32>,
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
        self.declarations.get(*self.visible.get(name.index())? as usize)
    }

    /// Adds a declaration to the innermost scope and gives its index, or gives the place of the earlier one.
    #[inline]
    pub fn declare(&mut self, declaration: Declaration) -> Result<usize, Span> {
        if let Some(earlier) = self.find(declaration.name)
            && earlier.level == declaration.level
        {
            return Err(earlier.span);
        }
        let (name, index) = (declaration.name.index(), self.declarations.len());
        if self.visible.len() <= name {
            self.visible.resize((name + 1).next_power_of_two(), UNDECLARED);
        }
        self.hidden.push(std::mem::replace(&mut self.visible[name], index as u32));
        self.declarations.push(declaration);
        Ok(index)
    }

    /// The declarations of the open scopes, outermost first.
    pub fn declarations(&self) -> &[Declaration] {
        &self.declarations
    }

    pub fn set_address(&mut self, index: usize, address: u32) {
        self.declarations[index].address = address;
    }

    /// Gives up on a declaration's type, so that its uses raise no further error.
    pub fn discard_type(&mut self, index: usize) {
        self.declarations[index].ty = TypeId::ERROR;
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
        for (declaration, hidden) in self.declarations.drain(first..).zip(self.hidden.drain(first..)) {
            self.visible[declaration.name.index()] = hidden;
        }
    }

    /// The scopes that have ended, if they are kept, in the order of their procedures.
    pub fn take_ended(&mut self) -> Option<Vec<EndedScope>> {
        let mut ended = self.ended.take()?;
        ended.sort_by_key(|scope| scope.procedure);
        Some(ended)
    }
}
