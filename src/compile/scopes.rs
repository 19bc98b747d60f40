//! Which declaration each name stands for.

use super::types::TypeId;
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Variable,
    ValueParameter,
    /// Its cell holds the address of the value.
    ReferenceParameter,
    Type,
    Subprogram,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Declaration {
    pub name: Symbol,
    pub span: Span,
    pub meaning: Meaning,
    /// A subprogram has none, and holds [`TypeId::ERROR`].
    pub ty: TypeId,
    /// A variable's first cell, or a subprogram's index in the procedure table.
    pub address: u32,
    /// The nesting level of the scope that holds it.
    pub level: u32,
}

/// No declaration has this index.
const UNDECLARED: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Scopes {
    /// The declarations of the open scopes, outermost first.
    open: Vec<Declaration>,
    /// For each of those, the one that it hides.
    hidden: Vec<u32>,
    /// For each symbol, its visible declaration.
    visible: Vec<u32>,
}

impl Scopes {
    #[inline(always)]
    pub fn find(&self, name: Symbol) -> Option<&Declaration> {
        self.open.get(*self.visible.get(name.index())? as usize)
    }

    /// Adds a declaration to the innermost scope and gives its index, or gives the place of the earlier one.
    pub fn declare(&mut self, declaration: Declaration) -> Result<usize, Span> {
        if let Some(earlier) =
            self.find(declaration.name).filter(|earlier| earlier.level == declaration.level)
        {
            return Err(earlier.span);
        }
        let (name, index) = (declaration.name.index(), self.open.len());
        if self.visible.len() <= name {
            self.visible.resize(name + 1, UNDECLARED);
        }
        self.hidden.push(std::mem::replace(&mut self.visible[name], index as u32));
        self.open.push(declaration);
        Ok(index)
    }

    /// The declarations of the open scopes, outermost first.
    pub fn open(&self) -> &[Declaration] {
        &self.open
    }

    pub fn open_mut(&mut self) -> &mut [Declaration] {
        &mut self.open
    }

    /// Ends the scope whose declarations start at `first`.
    pub fn close(&mut self, first: usize) {
        for (declaration, hidden) in self.open.drain(first..).zip(self.hidden.drain(first..)) {
            self.visible[declaration.name.index()] = hidden;
        }
    }
}
