//! Counts the owners of counted objects, wherever a layout says that a variable holds one.

use std::cell::Cell;

use super::Variable;
use super::counted::{Object, Room, owners_of, replace};
use crate::pcode::{Layout, LayoutIndex, Verified};
use crate::runtime::{CELL, Problem, Runtime};

/// What a long string or a dynamic array holds.
#[derive(Clone, Copy)]
pub(super) struct Elements {
    /// The bytes that each takes here.
    pub bytes: usize,
    /// Their layout, if they hold counted pointers themselves.
    pub counted: Option<LayoutIndex>,
}

impl Elements {
    pub const BYTES: Self = Self { bytes: 1, counted: None };

    /// Those of an object of this layout.
    #[inline(always)]
    pub fn of(runtime: &Runtime<'_>, layout: LayoutIndex) -> Self {
        let Layout::DynamicArray { element: Some(element) } = runtime.module.layouts[layout as usize] else {
            return Self::BYTES;
        };
        let facts = runtime.module.layout_facts()[element as usize];
        let bytes = (facts.cells as usize).saturating_mul(CELL as usize);
        Self { bytes, counted: if facts.holds_counted { Some(element) } else { None } }
    }

    /// Visits each counted pointer in these elements that is not null.
    #[inline(always)]
    fn visit(
        self,
        runtime: &Runtime<'_>,
        cells: &[Cell<u64>],
        visit: &mut impl FnMut(&Cell<u64>, LayoutIndex),
    ) {
        if let Some(layout) = self.counted {
            for element in cells.chunks_exact(self.bytes / CELL as usize) {
                visit_pointers(runtime, layout, element, visit);
            }
        }
    }

    pub fn retain(self, runtime: &Runtime<'_>, cells: &[Cell<u64>]) {
        self.visit(runtime, cells, &mut |cell, _| add_owner(runtime, cell.get()));
    }

    /// Leaves the cells as they are, for the caller to overwrite.
    pub fn release(self, runtime: &Runtime<'_>, cells: &[Cell<u64>]) {
        self.visit(runtime, cells, &mut |cell, layout| {
            drop_owner(runtime, cell.get(), Self::of(runtime, layout))
        });
    }
}

/// For each layout with only a few counted pointers, their cells and layouts. Walking those is quicker than the layout.
pub(super) struct PointerLists(Vec<Option<Vec<(usize, LayoutIndex)>>>);

impl PointerLists {
    #[cold]
    fn of(module: &Verified) -> Self {
        const MOST: usize = 16;
        let (mut lists, facts) = (Vec::<Option<Vec<_>>>::new(), module.layout_facts());
        for (index, layout) in module.layouts.iter().enumerate() {
            let join = |parts: &mut dyn Iterator<Item = (usize, LayoutIndex)>| {
                let mut list = Vec::new();
                for (start, part) in parts {
                    list.extend(
                        lists[part as usize].as_ref()?.iter().map(|&(cell, layout)| (start + cell, layout)),
                    );
                    if list.len() > MOST {
                        return None;
                    }
                }
                Some(list)
            };
            let list = match layout {
                _ if !facts[index].holds_counted => Some(Vec::new()),
                &Layout::Array { element, count } => {
                    let cells = facts[element as usize].cells as usize;
                    join(&mut (0..count as usize).map(|index| (index * cells, element)))
                }
                Layout::Record { fields, .. } => {
                    join(&mut fields.iter().map(|field| (field.cell as usize, field.layout)))
                }
                _ => Some(vec![(0, index as LayoutIndex)]),
            };
            lists.push(list);
        }
        Self(lists)
    }
}

/// Visits each counted pointer in a variable that is not null, with its layout.
#[inline(always)]
fn visit_pointers(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    cells: &[Cell<u64>],
    visit: &mut impl FnMut(&Cell<u64>, LayoutIndex),
) {
    let lists = runtime.library.pointer_lists.get_or_init(|| PointerLists::of(runtime.module));
    let Some(list) = &lists.0[layout as usize] else { return visit_parts(runtime, layout, cells, visit) };
    for &(cell, layout) in list {
        if cells[cell].get() != 0 {
            visit(&cells[cell], layout);
        }
    }
}

/// The verifier bounds the depth of this recursion.
#[inline(never)]
fn visit_parts(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    cells: &[Cell<u64>],
    visit: &mut impl FnMut(&Cell<u64>, LayoutIndex),
) {
    let size = |layout: LayoutIndex| runtime.module.layout_facts()[layout as usize].cells as usize;
    match &runtime.module.layouts[layout as usize] {
        &Layout::Array { element, .. } => {
            cells
                .chunks_exact(size(element))
                .for_each(|cells| visit_pointers(runtime, element, cells, visit));
        }
        Layout::Record { fields, .. } => {
            for field in fields {
                visit_pointers(
                    runtime,
                    field.layout,
                    &cells[field.cell as usize..][..size(field.layout)],
                    visit,
                );
            }
        }
        _ => {}
    }
}

#[inline(always)]
fn add_owner(runtime: &Runtime<'_>, pointer: u64) {
    if let Some(owners) = owners_of(runtime, pointer) {
        runtime.memory.journal.set(owners, owners.get().wrapping_add(1));
    }
}

/// Counts an owner less, and gives the object if that was its last and it is now deleted.
#[inline(always)]
fn count_down<'a>(runtime: &'a Runtime<'_>, pointer: u64) -> Option<Object<'a>> {
    let owners = owners_of(runtime, pointer)?;
    runtime.memory.journal.set(owners, owners.get().checked_sub(1)?);
    if owners.get() > 0 {
        return None;
    }
    Object::at(runtime, pointer).inspect(|object| object.delete(runtime))
}

#[inline(always)]
pub(super) fn drop_owner(runtime: &Runtime<'_>, pointer: u64, elements: Elements) {
    if let Some(deleted) = count_down(runtime, pointer)
        && elements.counted.is_some()
    {
        release_contents(runtime, deleted, elements);
    }
}

/// A record can hold an array of its own type, so objects may lie within each other to any depth.
#[inline(never)]
fn release_contents(runtime: &Runtime<'_>, deleted: Object<'_>, elements: Elements) {
    let (mut next, mut waiting) = (Some((deleted, elements)), Vec::new());
    while let Some((deleted, elements)) = next {
        elements.visit(runtime, deleted.cells(0..deleted.len()), &mut |cell, layout| {
            let elements = Elements::of(runtime, layout);
            if let Some(deleted) = count_down(runtime, cell.get())
                && elements.counted.is_some()
            {
                waiting.push((deleted, elements));
            }
        });
        next = waiting.pop();
    }
}

#[inline]
pub fn retain(runtime: &Runtime<'_>, layout: LayoutIndex, variable: Variable<'_>) -> Result<(), Problem> {
    visit_pointers(runtime, layout, variable, &mut |cell, _| add_owner(runtime, cell.get()));
    Ok(())
}

#[inline]
pub fn release(runtime: &Runtime<'_>, layout: LayoutIndex, variable: Variable<'_>) -> Result<(), Problem> {
    visit_pointers(runtime, layout, variable, &mut |cell, layout| {
        replace(runtime, cell, Elements::of(runtime, layout), 0);
    });
    Ok(())
}

#[inline]
pub fn share(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    target: Variable<'_>,
    pointer: i64,
) -> Result<(), Problem> {
    add_owner(runtime, pointer.cast_unsigned());
    replace(runtime, &target[0], Elements::of(runtime, layout), pointer.cast_unsigned());
    Ok(())
}

pub fn copy_counted(
    runtime: &Runtime<'_>,
    layout: LayoutIndex,
    target: Variable<'_>,
    source: Variable<'_>,
) -> Result<(), Problem> {
    retain(runtime, layout, source)?;
    // The source may lie in an object that this deletes, whose cells keep their values for now.
    visit_pointers(runtime, layout, target, &mut |cell, layout| {
        drop_owner(runtime, cell.get(), Elements::of(runtime, layout));
    });
    let source = Room(source).view();
    Room(target).write(&runtime.memory.journal, 0, source);
    Ok(())
}
