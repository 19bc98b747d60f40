//! What a Pascal program may reach besides its input and output.

use std::ffi::OsString;
use std::path::PathBuf;

/// The files, arguments and seed of a Pascal program. By default it has none of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Environment {
    /// The folders whose files it may read, write and delete, with all that lies below them. Relative names start from
    /// the first. The temporary files of ISO 7185 are kept in memory, and need no folder.
    pub folders: Vec<PathBuf>,
    /// What `paramstr` gives from 1 on. In ISO Pascal they name the files of the program's header.
    pub arguments: Vec<OsString>,
    /// What `randomize` chooses. Without it, each run gets another seed.
    pub seed: Option<u32>,
    /// What `paramstr(0)` gives.
    pub(crate) program_name: OsString,
    pub(super) changes_stay_in_memory: bool,
    pub(super) has_fixed_clock: bool,
}

impl Environment {
    /// Lets the program read the files of its folders, but change only copies of them in memory. With no folder, it
    /// gets an empty one in memory.
    pub(crate) fn keep_changes_in_memory(&mut self) {
        self.changes_stay_in_memory = true;
    }

    /// Makes every run alike: no file changes, the seed is fixed, and the clock moves only when it is used.
    pub(crate) fn make_repeatable(&mut self) {
        self.keep_changes_in_memory();
        self.seed.get_or_insert(0);
        self.has_fixed_clock = true;
    }
}
