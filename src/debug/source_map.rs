//! Finds the source position of any address quickly, although the position table can only be read from its start.

use crate::pcode::debug::{DebugInfo, FurtherFile, Mark, Marks, Position};
use crate::pcode::{Address, Verified};

/// How many marks lie between two from which reading can resume.
const SPACING: usize = 64;

#[derive(Default)]
pub(super) struct SourceMap<'a> {
    debug: Option<&'a DebugInfo>,
    /// The address of a mark, and the table from that mark on.
    checkpoints: Vec<(Address, Marks<'a>)>,
    /// One bit for each address, set where a statement of the program's own starts.
    statements: Vec<u64>,
}

impl<'a> SourceMap<'a> {
    pub fn new(module: &'a Verified) -> Self {
        let Some(debug) = &module.debug else { return Self::default() };
        let statements = vec![0; module.code.len().div_ceil(64)];
        let mut map = Self { debug: Some(debug), checkpoints: Vec::new(), statements };
        let mut marks = debug.positions.marks();
        for index in 0.. {
            let here = marks.clone();
            let Some(mark) = marks.next() else { break };
            if index % SPACING == 0 {
                map.checkpoints.push((mark.address, here));
            }
            if mark.starts_statement
                && !debug.file_of(mark.position).0.is_some_and(FurtherFile::is_library)
                && let Some(word) = map.statements.get_mut(mark.address as usize / 64)
            {
                *word |= 1 << (mark.address % 64);
            }
        }
        map
    }

    pub fn is_empty(&self) -> bool {
        self.checkpoints.is_empty()
    }

    /// Its line is numbered on through all the files.
    pub fn position(&self, address: Address) -> Option<Position> {
        let (_, marks) =
            self.checkpoints[..self.checkpoints.partition_point(|(at, _)| *at <= address)].last()?;
        marks.clone().take_while(|mark| mark.address <= address).last().map(|mark| mark.position)
    }

    pub fn starts_statement(&self, address: Address) -> bool {
        self.statements.get(address as usize / 64).is_some_and(|word| word >> (address % 64) & 1 == 1)
    }

    /// The further file that a position lies in, if any, and the position within its own file.
    pub fn in_file(&self, position: Position) -> (Option<&'a FurtherFile>, Position) {
        self.debug.map_or((None, position), |debug| debug.file_of(position))
    }

    pub fn further_files(&self) -> &'a [FurtherFile] {
        self.debug.map_or(&[], |debug| &debug.further_files)
    }

    /// The first statement of the first line, from `line` on and in the same file, where one starts.
    pub fn statement_from(&self, line: u32) -> Option<Mark> {
        let (_, marks) = self.checkpoints.first()?;
        let statements = marks.clone().filter(|mark| mark.starts_statement && mark.position.line >= line);
        let (file, _) = self.in_file(Position { line, column: 1 });
        statements.min_by_key(|mark| mark.position.line).filter(|mark| self.in_file(mark.position).0 == file)
    }
}
