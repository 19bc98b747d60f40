//! The declarations of a program and the uses of its names, for the tools that show them.

use super::Checker;
use super::scopes::Entity;
use crate::compile::pascal::tree::RoutineId;
use crate::compile::pascal::types::TypeId;
use crate::source::Span;
use crate::syntax::Symbol;

#[derive(Debug, Default)]
pub(crate) struct Outline<'a> {
    /// In the order of the source, the library's included. Fields are in the table of types.
    pub declarations: Vec<Declaration<'a>>,
    /// In the order of the source. A name that is not declared has no entry.
    pub uses: Vec<NameUse>,
    /// The type of each designator that is followed by a field, or that a `with` opens, with the text that sees its
    /// fields: the field's name, or the statement.
    pub records: Vec<(Span, TypeId)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration<'a> {
    pub symbol: Symbol,
    /// It is empty for a name that is predeclared.
    pub span: Span,
    pub entity: Entity<'a>,
    /// The routine that declares it.
    pub routine: RoutineId,
    /// The text in which it holds. That of a unit's or a program's own names is everything.
    pub region: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NameUse {
    pub span: Span,
    /// The name in its declaration. It is empty for a name that is predeclared.
    pub declaration: Span,
}

impl Outline<'_> {
    pub(super) fn sorted(mut self) -> Self {
        self.declarations.sort_by_key(|declaration| declaration.span.start);
        // A later entry for the same name is the overload that was chosen.
        self.uses.reverse();
        self.uses.sort_by_key(|found| found.span.start);
        self.uses.dedup_by_key(|found| found.span);
        self
    }
}

impl<'a> Checker<'a, '_> {
    #[inline]
    pub(super) fn outline_use(&mut self, span: Span, declaration: Span) {
        if let Some(outline) = &mut self.outline {
            outline.uses.push(NameUse { span, declaration });
        }
    }

    pub(super) fn outline_declaration(&mut self, symbol: Symbol, span: Span, entity: Entity<'a>) {
        if let Some(outline) = &mut self.outline {
            let (routine, region) = (self.routine, self.scopes.region());
            outline.declarations.push(Declaration { symbol, span, entity, routine, region });
        }
    }

    pub(super) fn outline_record(&mut self, region: Span, record: TypeId) {
        if let Some(outline) = &mut self.outline {
            outline.records.push((region, record));
        }
    }
}
