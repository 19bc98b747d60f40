//! The functions of the marks. Only the sanitizer heeds a mark, so each just takes its row's arguments.

#![allow(clippy::unnecessary_wraps, reason = "every routine has this result")]

use std::cell::Cell;

use super::{Problem, Runtime};

type Done = Result<(), Problem>;

pub(super) fn place(_: &Runtime<'_>) -> Done {
    Ok(())
}

pub(super) fn variable(_: &Runtime<'_>, _variable: &[Cell<u64>]) -> Done {
    Ok(())
}

pub(super) fn cells(_: &Runtime<'_>, _count: u32, _cells: &[Cell<u64>]) -> Done {
    Ok(())
}

pub(super) fn variant(_: &Runtime<'_>, _part: &[u8], _record: &[Cell<u64>], _variant: i64) -> Done {
    Ok(())
}

pub(super) fn tag_of_new(_: &Runtime<'_>, _part: &[u8], _pointer: i64, _variant: i64) -> Done {
    Ok(())
}

pub(super) fn tag_of_dispose(_: &Runtime<'_>, _part: &[u8], _variant: i64) -> Done {
    Ok(())
}
