//! The routines that search, compare and transform texts of any kind. Positions start at 1, and letters are ASCII's.

use std::borrow::Cow;
use std::cmp::Ordering;

use memchr::memmem;

use super::long::assign_composed;
use super::{Variable, View, amount, index_of};
use crate::runtime::{Problem, Runtime};

/// Most texts that are compared are short or differ early, and for those a call costs more than the comparison.
#[inline(always)]
fn order(left: &[u8], right: &[u8]) -> Ordering {
    match (left.first(), right.first()) {
        (first, other) if first != other => first.cmp(&other),
        _ => left.cmp(right),
    }
}

#[inline]
pub fn text_compare(_: &Runtime<'_>, left: &[u8], right: &[u8]) -> Result<i64, Problem> {
    Ok(order(left, right) as i64)
}

#[inline]
pub fn text_equal(_: &Runtime<'_>, left: &[u8], right: &[u8]) -> Result<i64, Problem> {
    Ok((left.len() == right.len() && order(left, right).is_eq()).into())
}

pub fn text_collate(_: &Runtime<'_>, left: &[u8], right: &[u8], case: i64) -> Result<i64, Problem> {
    let fold = |byte: &u8| match case {
        0 => i64::from(*byte),
        1 => byte.to_ascii_uppercase().into(),
        _ => byte.to_ascii_lowercase().into(),
    };
    let difference =
        left.iter().zip(right).map(|(left, right)| fold(left) - fold(right)).find(|&gap| gap != 0);
    Ok(difference.unwrap_or(left.len().cmp(&right.len()) as i64))
}

#[inline]
pub fn text_part<'a>(
    _: &Runtime<'_>,
    text: View<'a>,
    position: i64,
    count: i64,
) -> Result<View<'a>, Problem> {
    let start = index_of(position);
    Ok(text.part(start..start.saturating_add(amount(count))))
}

pub fn text_first<'a>(_: &Runtime<'_>, text: View<'a>, count: i64) -> Result<View<'a>, Problem> {
    Ok(text.part(0..amount(count)))
}

pub fn text_last<'a>(_: &Runtime<'_>, text: View<'a>, count: i64) -> Result<View<'a>, Problem> {
    Ok(text.part(text.len().saturating_sub(amount(count))..text.len()))
}

pub fn text_until_zero<'a>(_: &Runtime<'_>, text: &'a [u8]) -> Result<View<'a>, Problem> {
    Ok(text[..memchr::memchr(0, text).unwrap_or(text.len())].into())
}

pub fn text_trim<'a>(_: &Runtime<'_>, mut text: &'a [u8], sides: i64) -> Result<View<'a>, Problem> {
    while let ([..=b' ', rest @ ..], 1) = (text, sides & 1) {
        text = rest;
    }
    while let ([rest @ .., ..=b' '], 2) = (text, sides & 2) {
        text = rest;
    }
    Ok(text.into())
}

pub fn choose_text<'a>(
    _: &Runtime<'_>,
    condition: i64,
    if_true: View<'a>,
    if_false: View<'a>,
) -> Result<View<'a>, Problem> {
    Ok(if condition != 0 { if_true } else { if_false })
}

pub fn path_part<'a>(_: &Runtime<'_>, path: &'a [u8], part: i64) -> Result<View<'a>, Problem> {
    let (folder, name) = path.split_at(memchr::memrchr2(b'/', b'\\', path).map_or(0, |last| last + 1));
    let extension = memchr::memrchr(b'.', name).filter(|&point| point > 0).unwrap_or(name.len());
    Ok(match part {
        0 => folder.into(),
        1 => name.into(),
        _ => name[extension..].into(),
    })
}

/// Nothing is found of an empty text.
#[inline(always)]
fn find(wanted: &[u8], text: &[u8]) -> Option<usize> {
    const SHORT: usize = 256;
    match *wanted {
        [] => None,
        [byte] => memchr::memchr(byte, text),
        // A searcher takes longer to set up than a short text takes to try at each first byte.
        [first, second, ..] if text.len() < SHORT => memchr::memchr_iter(first, text)
            .find(|&at| text.get(at + 1) == Some(&second) && text[at..].starts_with(wanted)),
        _ => memmem::find(text, wanted),
    }
}

pub fn text_find(_: &Runtime<'_>, wanted: &[u8], text: &[u8], position: i64) -> Result<i64, Problem> {
    let rest = if position < 1 { None } else { text.get(index_of(position)..) };
    Ok(rest.and_then(|rest| find(wanted, rest)).map_or(0, |index| position + index as i64))
}

pub fn text_find_last(_: &Runtime<'_>, wanted: &[u8], text: &[u8]) -> Result<i64, Problem> {
    Ok(if wanted.is_empty() { 0 } else { memmem::rfind(text, wanted).map_or(0, |index| index as i64 + 1) })
}

fn folded(text: &[u8], ignores_case: bool) -> Cow<'_, [u8]> {
    if ignores_case { text.to_ascii_uppercase().into() } else { text.into() }
}

pub fn text_contains(_: &Runtime<'_>, text: &[u8], wanted: &[u8], ignores_case: i64) -> Result<i64, Problem> {
    Ok(find(&folded(wanted, ignores_case != 0), &folded(text, ignores_case != 0)).is_some().into())
}

pub fn text_starts(_: &Runtime<'_>, wanted: &[u8], text: &[u8], ignores_case: i64) -> Result<i64, Problem> {
    let start = &text[..wanted.len().min(text.len())];
    Ok((start == wanted || ignores_case != 0 && start.eq_ignore_ascii_case(wanted)).into())
}

pub fn text_ends(
    runtime: &Runtime<'_>,
    wanted: &[u8],
    text: &[u8],
    ignores_case: i64,
) -> Result<i64, Problem> {
    text_starts(runtime, wanted, &text[text.len().saturating_sub(wanted.len())..], ignores_case)
}

pub fn char_upper(_: &Runtime<'_>, byte: i64) -> Result<i64, Problem> {
    Ok((byte as u8).to_ascii_uppercase().into())
}

pub fn char_lower(_: &Runtime<'_>, byte: i64) -> Result<i64, Problem> {
    Ok((byte as u8).to_ascii_lowercase().into())
}

fn assign_changed(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    change: impl FnOnce(&mut Vec<u8>),
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        draft.push(text).map(|()| change(&mut draft.bytes))
    })
}

pub fn text_upper(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    assign_changed(runtime, string, text, |bytes| bytes.make_ascii_uppercase())
}

pub fn text_lower(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    assign_changed(runtime, string, text, |bytes| bytes.make_ascii_lowercase())
}

pub fn text_reverse(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    assign_changed(runtime, string, text, |bytes| bytes.reverse())
}

pub fn text_without(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    byte: i64,
) -> Result<(), Problem> {
    assign_changed(runtime, string, text, |bytes| bytes.retain(|&kept| kept != byte as u8))
}

pub fn text_squeeze(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    assign_changed(runtime, string, text, |bytes| bytes.dedup_by(|next, last| [*last, *next] == *b"  "))
}

pub fn text_quote(runtime: &Runtime<'_>, string: Variable<'_>, text: View<'_>) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        text.split(|&byte| byte == b'\'')
            .try_for_each(|part| [b"'", part, b"'"].into_iter().try_for_each(|part| draft.push(part)))
    })
}

pub fn text_repeat(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    count: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        let length = text.len().saturating_mul(amount(count));
        draft.reserve(length)?;
        draft.bytes.extend(text.iter().cycle().take(length));
        Ok(())
    })
}

pub fn text_replace(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    old: View<'_>,
    new: View<'_>,
    flags: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text, old, new], |draft, [text, old, new]| {
        let (replaces_all, ignores_case) = (flags & 1 != 0, flags & 2 != 0);
        let (searched, old, mut done) = (folded(text, ignores_case), folded(old, ignores_case), 0);
        let most = if old.is_empty() {
            0
        } else if replaces_all {
            usize::MAX
        } else {
            1
        };
        for index in memmem::find_iter(&searched, &old).take(most) {
            draft.push(&text[done..index])?;
            draft.push(new)?;
            done = index + old.len();
        }
        draft.push(&text[done..])
    })
}

pub fn pad_left(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    width: i64,
    byte: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        draft.push(text)?;
        draft.pad(0, 0, width, byte as u8)
    })
}

pub fn pad_right(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    width: i64,
    byte: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        draft.push(text)?;
        draft.pad(0, text.len(), width, byte as u8)
    })
}

pub fn pad_center(
    runtime: &Runtime<'_>,
    string: Variable<'_>,
    text: View<'_>,
    width: i64,
) -> Result<(), Problem> {
    assign_composed(runtime, string, [text], |draft, [text]| {
        draft.push(text)?;
        draft.pad(
            0,
            0,
            width / 2 + text.len().div_ceil(2) as i64 * i64::from(width > text.len() as i64),
            b' ',
        )?;
        draft.pad(0, draft.bytes.len(), width, b' ')
    })
}
