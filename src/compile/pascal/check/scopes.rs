//! Which declaration each name stands for.

use super::standard::StandardRoutine;
use crate::compile::pascal::tree::{Expr, LabelId, RoutineId, VariableId};
use crate::compile::pascal::types::TypeId;
use crate::source::Span;
use crate::syntax::Symbol;

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entity<'a> {
    Constant(&'a Expr<'a>),
    Type(TypeId),
    Variable(VariableId),
    Routine(RoutineId),
    Standard(StandardRoutine),
    Label(LabelId),
    Unit(UnitId),
    /// A parameter within its own list, where it hides other names and cannot be used.
    Parameter,
}

/// A unit or the main program, in the order in which they are first met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct UnitId(pub(super) usize);

impl UnitId {
    pub(super) const SYSTEM: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binding<'a> {
    pub symbol: Symbol,
    pub entity: Entity<'a>,
    /// The name in its declaration. It is empty for one that is predeclared.
    pub span: Span,
    pub unit: UnitId,
}

/// A binding in an open scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BindingId(u32);

#[derive(Clone, Copy, Debug)]
struct Entry<'a> {
    binding: Binding<'a>,
    hides: Option<BindingId>,
    /// The index of its scope.
    scope: u32,
    last_use: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
struct Scope {
    first_entry: usize,
    /// The text in which its names hold.
    region: Span,
}

#[derive(Debug, Default)]
pub(super) struct Scopes<'a> {
    /// The bindings of the open scopes, outermost first.
    entries: Vec<Entry<'a>>,
    /// The innermost binding of each symbol.
    innermost: Vec<Option<BindingId>>,
    open: Vec<Scope>,
    /// The offset after the last use of any name.
    end_of_uses: u32,
    /// The unit that is being checked.
    pub unit: UnitId,
}

impl<'a> std::ops::Index<BindingId> for Scopes<'a> {
    type Output = Binding<'a>;

    #[inline]
    fn index(&self, id: BindingId) -> &Binding<'a> {
        &self.entries[id.0 as usize].binding
    }
}

impl<'a> Scopes<'a> {
    pub fn open(&mut self, region: Span) {
        self.open.push(Scope { first_entry: self.entries.len(), region });
    }

    pub fn close(&mut self) {
        let first = self.open.pop().map_or(0, |scope| scope.first_entry);
        for entry in self.entries.drain(first..).rev() {
            self.innermost[entry.binding.symbol.index()] = entry.hides;
        }
    }

    pub fn close_all(&mut self) {
        while !self.open.is_empty() {
            self.close();
        }
    }

    pub fn region(&self) -> Span {
        self.open.last().map_or(Span::default(), |scope| scope.region)
    }

    /// Adds a binding to the innermost scope, where it hides any other.
    pub fn bind(&mut self, binding: Binding<'a>) {
        let symbol = binding.symbol.index();
        if self.innermost.len() <= symbol {
            self.innermost.resize(symbol + 256, None);
        }
        let hides = self.innermost[symbol].replace(BindingId(self.entries.len() as u32));
        self.entries.push(Entry { binding, hides, scope: self.open.len() as u32, last_use: None });
    }

    #[inline]
    pub fn find(&self, symbol: Symbol) -> Option<BindingId> {
        *self.innermost.get(symbol.index())?
    }

    /// A binding and all that it hides, innermost first.
    pub fn outwards(&self, first: Option<BindingId>) -> impl Iterator<Item = BindingId> {
        std::iter::successors(first, |id| self.entries[id.0 as usize].hides)
    }

    /// What `unit.name` stands for.
    pub fn find_in_unit(&self, unit: UnitId, symbol: Symbol) -> Option<BindingId> {
        let outermost = self.outwards(self.find(symbol)).filter(|&id| self[id].unit == unit).last()?;
        self.outwards(self.find(symbol)).find(|&id| self.share_scope(id, outermost))
    }

    pub fn is_in_innermost_scope(&self, id: BindingId) -> bool {
        self.entries[id.0 as usize].scope as usize == self.open.len()
    }

    pub fn share_scope(&self, one: BindingId, other: BindingId) -> bool {
        self.entries[one.0 as usize].scope == self.entries[other.0 as usize].scope
    }

    #[inline]
    pub fn note_use(&mut self, id: BindingId, span: Span) {
        self.end_of_uses = span.end;
        let last = &mut self.entries[id.0 as usize].last_use;
        // A pointer's target is looked up only when its section ends.
        if last.is_none_or(|last| last.start < span.start) {
            *last = Some(span);
        }
    }

    pub fn end_of_uses(&self) -> u32 {
        self.end_of_uses
    }

    /// A use of a symbol in its present meaning that lies at or after an offset.
    pub fn use_since(&self, symbol: Symbol, start: u32) -> Option<Span> {
        self.entries[self.find(symbol)?.0 as usize].last_use.filter(|span| span.start >= start)
    }

    pub fn innermost_bindings(&self) -> impl Iterator<Item = Binding<'a>> {
        self.entries[self.open.last().map_or(0, |scope| scope.first_entry)..]
            .iter()
            .map(|entry| entry.binding)
    }

    /// The bindings of all open scopes, innermost first.
    pub fn visible(&self) -> impl ExactSizeIterator<Item = &Binding<'a>> {
        self.entries.iter().rev().map(|entry| &entry.binding)
    }
}
