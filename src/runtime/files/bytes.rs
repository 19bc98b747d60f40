//! `fillchar` and `move`, which see variables as the bytes that Free Pascal would hold.

use super::image::{Elements, Image, Source};
use crate::messages::pascal::files::PastVariable;
use crate::messages::run::Cause;
use crate::runtime::routines::Span;
use crate::runtime::{Problem, Runtime};

/// How many bytes the elements have from the byte `first` on.
pub(super) fn room_from(elements: Elements<'_>, first: i64) -> u64 {
    u64::try_from(first).map_or(0, |first| elements.bytes().saturating_sub(first))
}

pub(super) fn check_within(elements: Elements<'_>, first: i64, count: i128) -> Result<(), Problem> {
    let room = room_from(elements, first);
    if count > room.into() { Err(Problem::PastVariable(PastVariable { count, room })) } else { Ok(()) }
}

/// Refuses a copy that is larger than the machine. A layout may claim any number of bytes for a cell.
pub(super) fn check_room(runtime: &Runtime<'_>, count: u64) -> Result<(), Problem> {
    let budget = runtime.memory.budget();
    // Free Pascal takes 32 bytes for a set that has one cell here.
    let is_too_large = count / 4 > budget || isize::try_from(count).is_err();
    if is_too_large { Err(Problem::Fault(Cause::HeapFull { budget })) } else { Ok(()) }
}

pub(super) fn copy_of(
    runtime: &Runtime<'_>,
    elements: Elements<'_>,
    first: i64,
    count: i128,
) -> Result<Vec<u8>, Problem> {
    check_within(elements, first, count)?;
    check_room(runtime, count as u64)?;
    let mut bytes = vec![0; count as usize];
    Image::of(runtime).encode(elements, first.max(0).cast_unsigned(), &mut bytes);
    Ok(bytes)
}

pub fn fill_bytes(
    runtime: &Runtime<'_>,
    layout: u32,
    span: Span<'_>,
    first: i64,
    items: i64,
    value: i64,
    item_bytes: i64,
) -> Result<(), Problem> {
    let image = Image::of(runtime);
    let (elements, item_bytes) = (image.elements(layout, span), item_bytes.clamp(1, 8));
    let count = i128::from(items) * i128::from(item_bytes);
    if count > 0 {
        check_within(elements, first, count)?;
        let item = &value.to_le_bytes()[..item_bytes as usize];
        image.decode(elements, first.cast_unsigned(), Source::Repeated { item, count: count as u64 });
    }
    Ok(())
}

#[expect(clippy::too_many_arguments, reason = "they are those of its row")]
pub fn move_bytes(
    runtime: &Runtime<'_>,
    source_layout: u32,
    target_layout: u32,
    source: Span<'_>,
    source_first: i64,
    target: Span<'_>,
    target_first: i64,
    count: i64,
) -> Result<(), Problem> {
    if count <= 0 {
        return Ok(());
    }
    let image = Image::of(runtime);
    let (source, target) = (image.elements(source_layout, source), image.elements(target_layout, target));
    check_within(source, source_first, count.into())?;
    check_within(target, target_first, count.into())?;
    let [from, to, length] = [source_first, target_first, count].map(i64::cast_unsigned);
    if !image.copy_directly((source, from), (target, to), length) {
        let bytes = copy_of(runtime, source, source_first, count.into())?;
        image.decode(target, to, Source::Bytes(&bytes));
    }
    Ok(())
}
