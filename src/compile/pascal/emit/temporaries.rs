//! Cells that the code of one statement borrows from its frame.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Generator;
use super::storage::{Class, Home};
use crate::compile::pascal::tree::{Expr, ExprKind, VariableId};
use crate::compile::pascal::types::TypeId;
use crate::messages::compile::CompileError;
use crate::pcode::LayoutIndex;
use crate::source::Span;

/// A temporary serves only one kind, so that scalars can live in registers and counted pointers stay valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum TemporaryKind {
    Int,
    Real,
    /// So many cells, whose address may be taken.
    Block(u32),
    /// It owns what it points to until it is assigned again or the routine ends.
    Counted(LayoutIndex),
}

/// Those of one frame.
#[derive(Debug, Default)]
pub(super) struct Temporaries {
    near_cells: Range<u32>,
    frame_cells: u32,
    lent: Vec<(TemporaryKind, VariableId)>,
    free: FxHashMap<TemporaryKind, Vec<VariableId>>,
    counted: Vec<(VariableId, LayoutIndex)>,
}

impl Temporaries {
    pub fn new(near_cells: Range<u32>, frame_cells: u32) -> Self {
        Self { near_cells, frame_cells, ..Self::default() }
    }

    /// A mark for [`Self::take_back`].
    #[inline]
    pub fn mark(&self) -> usize {
        self.lent.len()
    }

    /// Frees those that were lent since a mark.
    #[inline]
    pub fn take_back(&mut self, mark: usize) {
        while self.lent.len() > mark
            && let Some((kind, variable)) = self.lent.pop()
        {
            self.free.entry(kind).or_default().push(variable);
        }
    }

    /// The size of the frame with all its temporaries.
    pub fn frame_cells(&self) -> u32 {
        self.frame_cells
    }

    /// Those that must be released when the routine ends.
    pub fn take_counted(&mut self) -> Vec<(VariableId, LayoutIndex)> {
        std::mem::take(&mut self.counted)
    }

    fn new_cells(&mut self, kind: TemporaryKind, cells: u32) -> Option<u32> {
        if matches!(kind, TemporaryKind::Int | TemporaryKind::Real)
            && let Some(cell) = self.near_cells.next()
        {
            return Some(cell);
        }
        let first = self.frame_cells;
        self.frame_cells = first.checked_add(cells)?;
        Some(first)
    }
}

impl<'a> Generator<'a> {
    /// A variable of this type for the rest of the statement. It may hold any earlier value.
    pub(super) fn temporary(&mut self, ty: TypeId, span: Span) -> Expr<'a> {
        let kind = match Class::of(self.types, ty) {
            Class::Int => TemporaryKind::Int,
            Class::Real => TemporaryKind::Real,
            Class::Counted | Class::Block | Class::Open => return self.addressable_temporary(ty, span),
        };
        Expr::new(ExprKind::Variable(self.borrow_cells(kind, span.start)), ty, span)
    }

    /// A temporary whose address may be taken, even if it is a scalar.
    pub(super) fn addressable_temporary(&mut self, ty: TypeId, span: Span) -> Expr<'a> {
        let ty = if ty == TypeId::STRING_CONSTANT { TypeId::LONG_STRING } else { ty };
        let kind = if self.types[ty].holds_counted {
            TemporaryKind::Counted(self.layout(ty, span.start))
        } else {
            TemporaryKind::Block(self.cells(ty, span.start))
        };
        Expr::new(ExprKind::Variable(self.borrow_cells(kind, span.start)), ty, span)
    }

    pub(super) fn borrow_cells(&mut self, kind: TemporaryKind, at: u32) -> VariableId {
        let reused = self.temporaries.free.get_mut(&kind).and_then(Vec::pop);
        let variable = reused.unwrap_or_else(|| self.new_temporary(kind, at));
        self.temporaries.lent.push((kind, variable));
        variable
    }

    fn new_temporary(&mut self, kind: TemporaryKind, at: u32) -> VariableId {
        let cells = match kind {
            TemporaryKind::Int | TemporaryKind::Real => 1,
            TemporaryKind::Block(cells) => cells,
            TemporaryKind::Counted(layout) => self.tables.cells_of(layout),
        };
        let cell = self.temporaries.new_cells(kind, cells).unwrap_or_else(|| {
            self.too_large(CompileError::ArgumentTooLarge, at);
            0
        });
        let variable =
            self.storage.add_home(Home { level: self.level, is_fixed: true, cell, cells, ..Home::default() });
        if let TemporaryKind::Counted(layout) = kind {
            self.temporaries.counted.push((variable, layout));
        }
        variable
    }

    /// The cells of a direct variable from an offset on, as a variable of their own.
    pub(super) fn part_of(&mut self, whole: VariableId, offset: u32, ty: TypeId, span: Span) -> Expr<'a> {
        let home = self.storage.home(whole);
        let part = self.storage.add_home(Home { offset: home.offset.saturating_add(offset), ..home });
        Expr::new(ExprKind::Variable(part), ty, span)
    }
}
