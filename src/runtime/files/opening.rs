//! The routines that name, open, close, erase and rename files.

use std::cell::Cell;

use super::failure::Failure;
use super::folders::{EntryKind, Purpose};
use super::lookahead::Lookahead;
use super::storage::{MemoryFile, Storage};
use super::table::{Access, Components, Name, PascalFile};
use super::{Dialect, World, attempt, once, perform};
use crate::messages::pascal::files::{FileError, FileName, FileProblem};
use crate::runtime::routines::View;
use crate::runtime::{Problem, Runtime};

/// No system takes a longer one.
const LONGEST_NAME: usize = 4096;

/// The cell of a file variable, which holds its handle.
#[derive(Clone, Copy)]
struct Variable<'a>(&'a Cell<u64>);

impl Variable<'_> {
    fn handle(self) -> i64 {
        self.0.get().cast_signed()
    }

    fn address(self) -> usize {
        self.0.as_ptr().addr()
    }

    fn set(self, runtime: &Runtime<'_>, handle: i64) {
        runtime.memory.journal.set(self.0, handle.cast_unsigned());
    }
}

impl World {
    /// Gives a variable a name, and a handle if it has none. Its file is closed first.
    fn name_file(&mut self, variable: Variable<'_>, name: Name) -> Result<i64, Problem> {
        let handle = variable.handle();
        if self.table.has(handle) {
            self.table[handle].flush_finally().map_err(|error| Problem::File(Box::new(error)))?;
            self.table[handle] = PascalFile::new(name, Access::Closed);
            return Ok(handle);
        }
        let refuse = |problem| Problem::File(Box::new(FileError { file: FileName::Unnamed, problem }));
        self.table.add(variable.address(), name).map_err(refuse)
    }

    /// Opens a variable's file, and gives its handle. In the ISO dialects, one without a name gets a temporary file.
    fn open_variable(
        &mut self,
        runtime: &Runtime<'_>,
        variable: Variable<'_>,
        purpose: Purpose,
        component: usize,
    ) -> Result<i64, Failure> {
        let mut handle = variable.handle();
        if !self.table.has(handle) && self.dialect != Dialect::FreePascal {
            if purpose != Purpose::Create {
                return Err(FileProblem::NeverWritten.into());
            }
            handle = self.name_file(variable, Name::Temporary { contents: None, header_identifier: None })?;
        }
        self.open(runtime, handle, purpose, component).map(|()| handle)
    }

    fn open(
        &mut self,
        runtime: &Runtime<'_>,
        handle: i64,
        purpose: Purpose,
        component: usize,
    ) -> Result<(), Failure> {
        self.table[handle].close()?;
        let writes = matches!(purpose, Purpose::Create | Purpose::Append);
        if writes && !self.table[handle].is_temporary() {
            // Another variable may have been left open on this file. Its text must not come after the new one.
            self.table.flush_early();
        }
        let file = &mut self.table[handle];
        // The components of a temporary file keep the size that they were written in.
        if writes || !file.is_temporary() || (component == 0) != (file.component == 0) {
            file.component = component;
        }
        let storage = match &mut file.name {
            Name::None => return Err(FileProblem::NotAssigned.into()),
            Name::Given(name) if name == b"/dev/null" => {
                Storage::Memory(MemoryFile::new(&self.folders.allowance))
            }
            Name::Given(name) => match standard_stream(name, writes) {
                Some(access) => {
                    file.access = access;
                    return Ok(());
                }
                None => self.folders.open(name, purpose)?,
            },
            Name::Temporary { contents, .. } => {
                if purpose == Purpose::Create {
                    *contents = Some(MemoryFile::new(&self.folders.allowance));
                }
                Storage::Memory(contents.clone().ok_or(FileProblem::NeverWritten)?)
            }
        };
        file.access = access_to(runtime, storage, purpose, component, self.dialect);
        Ok(())
    }

    /// The name of a file that is about to be erased or renamed.
    fn name_of_closed(&self, handle: i64) -> Result<Vec<u8>, FileProblem> {
        match &self.table[handle] {
            PascalFile { name: Name::Given(name), access: Access::Closed, .. } => Ok(name.clone()),
            PascalFile { name: Name::Given(_), .. } => Err(FileProblem::StillOpen),
            _ => Err(FileProblem::NotAssigned),
        }
    }
}

fn standard_stream(name: &[u8], writes: bool) -> Option<Access> {
    match (name, writes) {
        (b"" | b"/dev/stdin", false) => Some(Access::Input),
        (b"" | b"/dev/stdout", true) => Some(Access::Output),
        (b"/dev/stderr", true) => Some(Access::ErrorOutput),
        _ => None,
    }
}

fn access_to(
    runtime: &Runtime<'_>,
    storage: Storage,
    purpose: Purpose,
    component: usize,
    dialect: Dialect,
) -> Access {
    match (storage, purpose) {
        (storage, _) if component > 0 => Access::Components(Box::new(Components {
            storage,
            position: 0,
            can_read: purpose != Purpose::Write && (purpose, dialect) != (Purpose::Create, Dialect::Standard),
            can_write: purpose != Purpose::Read,
        })),
        (Storage::Disk { file, .. }, Purpose::Create | Purpose::Append) => {
            Access::WritingText(runtime.host.buffer_file(file))
        }
        (Storage::Memory(file), Purpose::Create | Purpose::Append) => Access::WritingText(Box::new(file)),
        (storage, _) => {
            let mut text = Lookahead::of_file(storage);
            if dialect == Dialect::Standard {
                text.complete_last_line();
            }
            Access::ReadingText(Box::new(text))
        }
    }
}

fn component_size(bytes: i64) -> usize {
    usize::try_from(bytes).unwrap_or(0)
}

pub fn assign_file(runtime: &Runtime<'_>, variable: &[Cell<u64>], name: View<'_>) -> Result<(), Problem> {
    let variable = Variable(&variable[0]);
    let name = Name::Given(name.part(0..LONGEST_NAME).to_vec());
    once(runtime, variable.handle(), |world| {
        world.tolerates_failure = false;
        world.name_file(variable, name)
    })
    .map(|handle| variable.set(runtime, handle))
}

pub fn bind_file(
    runtime: &Runtime<'_>,
    variable: &[Cell<u64>],
    number: i64,
    identifier: View<'_>,
) -> Result<(), Problem> {
    let variable = Variable(&variable[0]);
    let handle = once(runtime, variable.handle(), |world| {
        let name = match world.surroundings.argument(number) {
            Some(argument) => Name::Given(argument.to_vec()),
            None if world.dialect == Dialect::Standard => {
                let header_identifier = Some(identifier.part(0..LONGEST_NAME).to_vec());
                Name::Temporary { contents: None, header_identifier }
            }
            None => Name::Given(Vec::new()),
        };
        world.name_file(variable, name)
    });
    handle.map(|handle| variable.set(runtime, handle))
}

pub fn file_mode(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, super::NO_FILE, |world| Ok(world.file_mode.into()))
}

pub fn set_file_mode(runtime: &Runtime<'_>, mode: i64) -> Result<(), Problem> {
    super::change(runtime, |world| world.file_mode = mode as u8)
}

pub fn reset_file(runtime: &Runtime<'_>, variable: &[Cell<u64>], component: i64) -> Result<(), Problem> {
    let (variable, component) = (Variable(&variable[0]), component_size(component));
    let handle = attempt(runtime, variable.handle(), variable.handle(), |world| {
        // The higher bits of `filemode` are about sharing the file.
        let purpose = match world.file_mode & 3 {
            _ if component == 0 || world.dialect == Dialect::Standard => Purpose::Read,
            1 => Purpose::Write,
            2 => Purpose::Update,
            _ => Purpose::Read,
        };
        world.open_variable(runtime, variable, purpose, component)
    });
    handle.map(|handle| variable.set(runtime, handle))
}

pub fn rewrite_file(runtime: &Runtime<'_>, variable: &[Cell<u64>], component: i64) -> Result<(), Problem> {
    let variable = Variable(&variable[0]);
    let handle = attempt(runtime, variable.handle(), variable.handle(), |world| {
        world.open_variable(runtime, variable, Purpose::Create, component_size(component))
    });
    handle.map(|handle| variable.set(runtime, handle))
}

pub fn append_file(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| world.open(runtime, handle, Purpose::Append, 0))
}

pub fn close_file(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| match &mut world.table[handle] {
        PascalFile { access: Access::Closed, .. } => Err(FileProblem::NotOpen.into()),
        file => Ok(file.close()?),
    })
}

pub fn flush_file(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        let file = &mut world.table[handle];
        match file.access {
            Access::Output => Ok(runtime.console.flush()?),
            Access::ErrorOutput => Ok(runtime.flush_errors()?),
            Access::WritingText(_) | Access::Components(_) => Ok(file.flush()?),
            Access::Closed | Access::Input | Access::ReadingText(_) => Err(file.not_writable().into()),
        }
    })
}

pub fn erase_file(runtime: &Runtime<'_>, handle: i64) -> Result<(), Problem> {
    perform(runtime, handle, |world| world.folders.remove(&world.name_of_closed(handle)?, EntryKind::File))
}

pub fn rename_file(runtime: &Runtime<'_>, handle: i64, new_name: &[u8]) -> Result<(), Problem> {
    perform(runtime, handle, |world| {
        world.folders.rename(&world.name_of_closed(handle)?, new_name)?;
        world.table[handle].name = Name::Given(new_name.to_vec());
        Ok(())
    })
}
