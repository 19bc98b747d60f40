//! Writes a module as text, an instruction at a time.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::iter::Peekable;

use super::debug_listing::{DebugListing, word};
use super::tables::{signature, string, write_tables};
use super::{Excerpts, Mnemonics, Speller};
use crate::pcode::debug::{Mark, Marks};
use crate::pcode::{Address, MAIN, Op, Role, Verified};

/// The most characters of a source line that are shown.
const SOURCE_WIDTH: usize = 120;
/// The most bytes of data that a comment shows.
const LONGEST_SHOWN_DATA: usize = 80;
/// Where an instruction's positions start, and where its comment does.
const POSITION_COLUMN: usize = 36;
const COMMENT_COLUMN: usize = 48;

/// Writes all that the object file holds. `source` must be the text that the module was compiled from.
pub(crate) fn write_listing(
    module: &Verified,
    source: Option<&str>,
    mnemonics: Mnemonics,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut listing = Listing {
        speller: Speller::new(module, mnemonics),
        names: module.debug.as_ref().map(DebugListing::new),
        marks: module.debug.as_ref().map(|debug| debug.positions.marks().peekable()),
        source: source.map(Excerpts::new),
        shown_line: 0,
        line: String::new(),
        out,
    };
    listing.tables()?;
    for &procedure in module.code_order() {
        listing.header(procedure)?;
        listing.code(procedure)?;
    }
    Ok(())
}

struct Listing<'a, W> {
    speller: Speller<'a>,
    names: Option<DebugListing<'a>>,
    marks: Option<Peekable<Marks<'a>>>,
    source: Option<Excerpts<'a>>,
    shown_line: u32,
    /// The instruction's line that is being put together.
    line: String,
    out: &'a mut W,
}

impl<W: Write> Listing<'_, W> {
    fn tables(&mut self) -> io::Result<()> {
        let module = self.speller.module;
        if let Some(names) = &self.names {
            names.tables(self.out)?;
        } else {
            writeln!(self.out, ".stripped")?;
        }
        write_tables(module, self.out)
    }

    fn header(&mut self, index: u32) -> io::Result<()> {
        let module = self.speller.module;
        let procedure = module.procedure(index);
        let scope = module.debug.as_ref().map(|debug| &debug.scopes[index as usize]);
        match index {
            MAIN => write!(self.out, "\n.main")?,
            _ => write!(self.out, "\n.procedure {index}")?,
        }
        if let Some(scope) = scope {
            write!(self.out, " {:?}", scope.name)?;
        }
        if procedure.parent != MAIN {
            write!(self.out, " in {}", procedure.parent)?;
        }
        writeln!(self.out, " cells {}{}", procedure.cells, signature(&procedure.params, procedure.result))?;
        let Some((names, scope)) = self.names.as_ref().zip(scope) else { return Ok(()) };
        names.variables(".variable", &scope.variables, self.out)
    }

    fn code(&mut self, procedure: u32) -> io::Result<()> {
        let instructions = self.speller.module.instructions(procedure);
        let mut targets: Vec<Address> = instructions.clone().filter_map(|(_, it)| it.target()).collect();
        targets.sort_unstable_by(|a, b| b.cmp(a));
        targets.dedup();
        self.shown_line = 0;
        for (address, instruction) in instructions {
            self.line.clear();
            let _ = write!(self.line, "{address:>6}  {}", self.speller.instruction(instruction));
            while let Some(mark) =
                self.marks.as_mut().and_then(|marks| marks.next_if(|it| it.address <= address))
            {
                self.source_line(mark)?;
                self.pad_to(POSITION_COLUMN);
                let _ =
                    write!(self.line, "@{}{}", mark.position, if mark.starts_statement { "*" } else { "" });
            }
            if let Some(name) = self.speller.subject(procedure, instruction) {
                self.pad_to(COMMENT_COLUMN);
                let _ = write!(self.line, "; {}", word(name));
            } else if let Some(index) = instruction.op.describe().operand(Role::Data) {
                let data = &self.speller.module.data[instruction.operands[index] as usize];
                if data.len() <= LONGEST_SHOWN_DATA {
                    self.pad_to(COMMENT_COLUMN);
                    let _ = write!(self.line, "; {}", string(data));
                }
            }
            if targets.pop_if(|target| *target == address).is_some() || instruction.op == Op::Landing {
                writeln!(self.out, "L{address}:")?;
            }
            writeln!(self.out, "{}", self.line)?;
        }
        Ok(())
    }

    fn pad_to(&mut self, column: usize) {
        self.line.extend(std::iter::repeat_n(' ', column.saturating_sub(self.line.len()).max(1)));
    }

    /// Shows a line where the code reaches it, and a very long one at each statement.
    fn source_line(&mut self, Mark { position, starts_statement, .. }: Mark) -> io::Result<()> {
        let Some(source) = &self.source else { return Ok(()) };
        let is_due = match starts_statement {
            true => position.line != self.shown_line || !source.fits(position.line, SOURCE_WIDTH),
            false => position.line > self.shown_line,
        };
        if is_due && let Some(text) = source.line(position, SOURCE_WIDTH) {
            self.shown_line = position.line;
            writeln!(self.out, "; {} | {text}", position.line)?;
        }
        Ok(())
    }
}
