//! The routines of typed and untyped files, and of the buffer variables of ISO 7185.

use std::cell::Cell;
use std::mem;

use super::failure::Failure;
use super::image::{Image, Source};
use super::table::{Access, Components, PascalFile};
use super::{Dialect, World, attempt, bytes, perform};
use crate::messages::pascal::files::FileProblem;
use crate::runtime::routines::Span;
use crate::runtime::{CELL, Problem, Runtime};

/// What a routine's first half has read.
const NOTHING: i64 = 0;
/// A component in Free Pascal's layout.
const IMAGE: i64 = 1;
/// The cells of a component. A temporary file holds those, so that it keeps every variant of a record as it is.
const CELLS: i64 = 2;

impl World {
    fn positions(&mut self, handle: i64) -> Result<(&mut Components, u64), FileProblem> {
        match &mut self.table[handle] {
            PascalFile { access: Access::Components(open), component, .. } => Ok((open, *component as u64)),
            PascalFile { access: Access::Closed, .. } => Err(FileProblem::NotOpen),
            _ => Err(FileProblem::NoPositions),
        }
    }

    /// Copies the next `count` bytes of a file to [`World::bytes`], or as many as it has, without passing them.
    fn peek_bytes(&mut self, runtime: &Runtime<'_>, handle: i64, count: usize) -> Result<usize, Failure> {
        bytes::check_room(runtime, count as u64)?;
        self.bytes.clear();
        match &mut self.table[handle] {
            PascalFile { access: Access::Components(open), .. } if open.can_read => {
                self.bytes.resize(count, 0);
                let count = open.storage.read_at(open.position, &mut self.bytes)?;
                self.bytes.truncate(count);
            }
            PascalFile { access: Access::Input, .. } => {
                while self.input.arrived().len() < count && self.input.fetch(runtime)? {}
                let arrived = self.input.arrived();
                self.bytes.extend_from_slice(&arrived[..count.min(arrived.len())]);
            }
            file => return Err(file.not_readable().into()),
        }
        Ok(self.bytes.len())
    }

    /// Passes the bytes that [`Self::peek_bytes`] gave.
    fn pass_bytes(&mut self, handle: i64) {
        let file = &mut self.table[handle];
        file.is_buffer_filled = false;
        match &mut file.access {
            Access::Components(open) => open.position += self.bytes.len() as u64,
            _ => self.input.pass(self.bytes.len()),
        }
    }

    /// Fails if the file ends before `count` bytes. Under `{$I-}` the fewer bytes are passed all the same.
    fn read_bytes(&mut self, runtime: &Runtime<'_>, handle: i64, count: usize) -> Result<(), Failure> {
        let is_whole = self.peek_bytes(runtime, handle, count)? == count;
        if is_whole || self.tolerates_failure {
            self.pass_bytes(handle);
        }
        if is_whole { Ok(()) } else { Err(FileProblem::PastEnd.into()) }
    }

    fn write_bytes(&mut self, runtime: &Runtime<'_>, handle: i64, bytes: &[u8]) -> Result<(), Failure> {
        match &mut self.table[handle] {
            PascalFile { access: Access::Components(open), is_buffer_filled, .. } if open.can_write => {
                open.storage.write_at(open.position, bytes)?;
                open.position += bytes.len() as u64;
                *is_buffer_filled = false;
                Ok(())
            }
            _ => self.send(runtime, handle, bytes),
        }
    }

    fn write_cells(
        &mut self,
        runtime: &Runtime<'_>,
        handle: i64,
        layout: u32,
        cells: &[Cell<u64>],
    ) -> Result<(), Failure> {
        let file = &mut self.table[handle];
        let mut bytes = mem::take(&mut self.bytes);
        bytes.clear();
        if file.component == 0 {
            bytes.push(cells[0].get() as u8);
        } else if file.is_temporary() {
            bytes.extend(cells.iter().flat_map(|cell| cell.get().to_le_bytes()));
            file.component = cells.len() * CELL as usize;
        } else {
            bytes::check_room(runtime, file.component as u64)?;
            bytes.resize(file.component, 0);
            let image = Image::of(runtime);
            image.encode(image.array(layout, cells), 0, &mut bytes);
        }
        let written = self.write_bytes(runtime, handle, &bytes);
        bytes.clear();
        self.bytes = bytes;
        written
    }

    fn form_of_components(&self, handle: i64) -> i64 {
        if self.table[handle].is_temporary() { CELLS } else { IMAGE }
    }

    /// Copies the next component to [`World::bytes`], and tells its form. At the end of the file there is none.
    fn peek_component(&mut self, runtime: &Runtime<'_>, handle: i64) -> Result<i64, Failure> {
        let component = self.table[handle].component;
        if component > 0 {
            let is_there = self.peek_bytes(runtime, handle, component)? == component;
            return Ok(if is_there { self.form_of_components(handle) } else { NOTHING });
        }
        let reader = self.reader(handle)?;
        let character = match reader.text.peek(runtime, 0)? {
            None => return Ok(NOTHING),
            Some(b'\n' | b'\r') if reader.dialect == Dialect::Standard => b' ',
            Some(byte) => byte,
        };
        reader.bytes.clear();
        reader.bytes.extend(u64::from(character).to_le_bytes());
        Ok(CELLS)
    }
}

fn store_component(runtime: &Runtime<'_>, form: i64, layout: u32, cells: &[Cell<u64>]) {
    let (image, bytes) = (Image::of(runtime), runtime.files.bytes_read());
    match form {
        IMAGE => image.decode(image.array(layout, cells), 0, Source::Bytes(&bytes)),
        CELLS => {
            for (cell, &word) in cells.iter().zip(bytes.as_chunks().0) {
                runtime.memory.journal.set(cell, u64::from_le_bytes(word));
            }
        }
        _ => {}
    }
}

pub fn is_at_file_end(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 1, |world| {
        let is_at_end = match &world.table[handle].access {
            // A part of a component at the end does not count.
            Access::Components(open) => {
                let component = world.table[handle].component as u64;
                open.position / component >= open.storage.length()? / component
            }
            Access::Output | Access::WritingText(_) if world.dialect == Dialect::Standard => true,
            _ => world.look(handle, |mut reader| reader.is_at_end(runtime))?,
        };
        Ok(is_at_end.into())
    })
}

pub fn read_component(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    cells: &[Cell<u64>],
) -> Result<(), Problem> {
    let form = attempt(runtime, handle, NOTHING, |world| {
        world.read_bytes(runtime, handle, world.table[handle].component)?;
        Ok(world.form_of_components(handle))
    });
    form.map(|form| store_component(runtime, form, layout, cells))
}

pub fn write_component(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    cells: &[Cell<u64>],
) -> Result<(), Problem> {
    perform(runtime, handle, |world| world.write_cells(runtime, handle, layout, cells))
}

pub fn read_blocks(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    span: Span<'_>,
    first: i64,
    blocks: i64,
    needs_all: i64,
) -> Result<i64, Problem> {
    let (image, blocks) = (Image::of(runtime), blocks.max(0));
    let elements = image.elements(layout, span);
    let blocks_read = attempt(runtime, handle, 0, |world| {
        let block = world.table[handle].component.max(1);
        let wanted = i128::from(blocks) * block as i128;
        // Programs often ask for more than their variable holds, knowing that the file is shorter.
        let most = wanted.min(i128::from(bytes::room_from(elements, first)) + 1);
        let count = world.peek_bytes(runtime, handle, usize::try_from(most).unwrap_or(usize::MAX))?;
        bytes::check_within(elements, first, if count as i128 == most { wanted } else { count as i128 })?;
        if needs_all != 0 {
            world.read_bytes(runtime, handle, usize::try_from(wanted).unwrap_or(usize::MAX))?;
        } else {
            world.pass_bytes(handle);
        }
        Ok((count / block) as i64)
    })?;
    image.decode(elements, first.max(0).cast_unsigned(), Source::Bytes(&runtime.files.bytes_read()));
    Ok(blocks_read)
}

pub fn write_blocks(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    span: Span<'_>,
    first: i64,
    blocks: i64,
) -> Result<i64, Problem> {
    let (image, blocks) = (Image::of(runtime), blocks.max(0));
    attempt(runtime, handle, 0, |world| {
        let count = i128::from(blocks) * world.table[handle].component as i128;
        let bytes = bytes::copy_of(runtime, image.elements(layout, span), first, count)?;
        world.write_bytes(runtime, handle, &bytes).map(|()| blocks)
    })
}

pub fn seek_component(runtime: &Runtime<'_>, handle: i64, position: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let (open, component) = world.positions(handle)?;
        let position = u64::try_from(position).map_err(|_| FileProblem::NegativePosition(position))?;
        open.position = position.saturating_mul(component).min(i64::MAX.cast_unsigned());
        world.table[handle].is_buffer_filled = false;
        Ok(())
    })
}

pub fn file_position(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| {
        let (open, component) = world.positions(handle)?;
        Ok((open.position / component).cast_signed())
    })
}

pub fn file_size(runtime: &Runtime<'_>, handle: i64) -> Result<i64, Problem> {
    attempt(runtime, handle, 0, |world| {
        let (open, component) = world.positions(handle)?;
        Ok((open.storage.length()? / component).cast_signed())
    })
}

pub fn truncate_file(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| match world.positions(handle)? {
        (open, _) if open.can_write => Ok(open.storage.set_length(open.position)?),
        _ => Err(FileProblem::NotOpenForWriting.into()),
    })
}

/// It reads only now, so that a program can prompt for input that it has yet to look at.
pub fn fill_buffer(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    buffer: &[Cell<u64>],
) -> Result<(), Problem> {
    let form = attempt(runtime, handle, NOTHING, |world| {
        let file = &world.table[handle];
        let is_being_read = match &file.access {
            Access::Input | Access::ReadingText(_) => true,
            Access::Components(open) => open.can_read,
            Access::Closed | Access::Output | Access::ErrorOutput | Access::WritingText(_) => false,
        };
        if file.is_buffer_filled || !is_being_read {
            return Ok(NOTHING);
        }
        let form = world.peek_component(runtime, handle)?;
        world.table[handle].is_buffer_filled = true;
        Ok(form)
    });
    runtime.files.has_just_filled_buffer.set(form.as_ref().is_ok_and(|&form| form != NOTHING));
    form.map(|form| store_component(runtime, form, layout, buffer))
}

pub fn get_component(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| match (world.table[handle].component, world.dialect) {
        (0, Dialect::Standard) => world.reader(handle)?.read_char(runtime).map(drop),
        (0, _) => {
            let text = world.reader(handle)?.text;
            let count = usize::from(text.peek(runtime, 0)?.is_some());
            text.pass(count);
            Ok(())
        }
        (component, Dialect::Standard) => world.read_bytes(runtime, handle, component),
        (component, _) => world.peek_bytes(runtime, handle, component).map(|_| world.pass_bytes(handle)),
    })
}

pub fn put_component(
    runtime: &Runtime<'_>,
    layout: u32,
    handle: i64,
    buffer: &[Cell<u64>],
) -> Result<(), Problem> {
    write_component(runtime, layout, handle, buffer)
}
