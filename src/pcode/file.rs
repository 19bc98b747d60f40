//! The object file: a checksummed header and its sections. `docs/object-file.md` gives the layout.

use std::io::{self, Write};

use super::debug::DebugInfo;
use super::wire::{Reader, Writer};
use super::{Layout, Module, Param, Procedure, Section, Signature, StackType, Verified};
pub(crate) use crate::messages::object::FormatError;

const MAGIC: [u8; 8] = *b"\x89PILA\0\x1a\n";
/// The newest format version. A file gets the lowest one that can hold it.
const VERSION: u32 = 3;

const VERSION_AT: usize = 8;
const CHECKSUM_AT: usize = 12;
const SECTION_COUNT_AT: usize = 16;
const DIRECTORY_AT: usize = 20;
/// A directory entry is a tag and a size.
const ENTRY_SIZE: usize = 8;

type Tag = [u8; 4];
const CODE: Tag = *b"code";
const PROCEDURES: Tag = *b"proc";
const TEXTS: Tag = *b"text";
const DATA: Tag = *b"data";
const LAYOUTS: Tag = *b"layo";
const SIGNATURES: Tag = *b"sign";
const DEBUG: Tag = *b"dbug";

/// Whether these bytes are meant as an object file, even one that is cut short or whose magic number is hurt.
pub(crate) fn is_object(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(MAGIC.len())];
    let edits = strsim::generic_levenshtein::<Vec<u8>, Vec<u8>, _, _>(&start.to_vec(), &MAGIC.to_vec());
    !bytes.is_empty() && (MAGIC.starts_with(start) || edits <= 2)
}

/// The CRC-32 of a whole file, leaving out the field that holds it.
fn checksum<'a>(header: &[u8], rest: impl IntoIterator<Item = &'a [u8]>) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&header[..CHECKSUM_AT]);
    hasher.update(&header[SECTION_COUNT_AT..]);
    rest.into_iter().for_each(|piece| hasher.update(piece));
    hasher.finalize()
}

/// Makes the checksum of a changed file right again, so that tests reach the checks behind it.
#[cfg(any(test, fuzzing))]
pub(crate) fn repair_checksum(file: &mut [u8]) {
    if file.len() >= SECTION_COUNT_AT {
        let sum = checksum(file, []);
        file[CHECKSUM_AT..SECTION_COUNT_AT].copy_from_slice(&sum.to_le_bytes());
    }
}

pub(crate) fn write(module: &Verified, mut out: impl Write) -> io::Result<()> {
    let mut procedures = Writer::default();
    procedures.list(&module.procedures, write_procedure);
    let mut texts = Writer::default();
    texts.list(&module.texts, |out, text| out.text(text));
    let optional_tables = [
        (DATA, write_optional_table(&module.data, |out, data| out.bytes(data))),
        (LAYOUTS, write_optional_table(&module.layouts, Layout::write)),
        (
            SIGNATURES,
            write_optional_table(&module.signatures, |out, it| write_signature(out, &it.params, it.result)),
        ),
    ];
    let debug_version = module.debug.as_ref().map_or(1, DebugInfo::format_version);
    let version = module.features().format_version.max(debug_version);
    let debug = module.debug.as_ref().map(|debug| (debug.write_names(version), debug.positions.bytes()));

    let mut sections: Vec<(Tag, [&[u8]; 2])> =
        vec![(CODE, [&module.code, &[]]), (PROCEDURES, [&procedures.0, &[]]), (TEXTS, [&texts.0, &[]])];
    for (tag, table) in &optional_tables {
        sections.extend(table.as_ref().map(|table| (*tag, [&table[..], &[]])));
    }
    if let Some((names, positions)) = &debug {
        sections.push((DEBUG, [names, positions]));
    }

    let mut header = MAGIC.to_vec();
    header.extend([version, 0, sections.len() as u32].map(u32::to_le_bytes).as_flattened());
    for (tag, [first, second]) in &sections {
        let size = u32::try_from(first.len() + second.len()).map_err(|_| io::ErrorKind::FileTooLarge)?;
        header.extend(tag);
        header.extend(size.to_le_bytes());
    }
    let pieces = || sections.iter().flat_map(|(_, pieces)| *pieces);
    let sum = checksum(&header, pieces());
    header[CHECKSUM_AT..SECTION_COUNT_AT].copy_from_slice(&sum.to_le_bytes());
    out.write_all(&header)?;
    pieces().try_for_each(|piece| out.write_all(piece))
}

/// Reads a module, whose code stays in place in `file`.
pub(crate) fn read(file: &Section) -> Result<Module, FormatError> {
    let (version, sections) = read_directory(file)?;
    let [(CODE, code), (PROCEDURES, procedures), (TEXTS, texts), optional @ ..] = &sections[..] else {
        return Err(FormatError::MalformedSectionList);
    };
    let mut optional = optional.iter().peekable();
    let [data, layouts, signatures, debug] = [DATA, LAYOUTS, SIGNATURES, DEBUG]
        .map(|wanted| optional.next_if(|(tag, _)| *tag == wanted).map(|(_, section)| section));
    if optional.next().is_some() {
        return Err(FormatError::MalformedSectionList);
    }
    Ok(Module {
        code: code.clone(),
        procedures: read_table(procedures, read_procedure).ok_or(FormatError::MalformedProcedureTable)?,
        texts: read_table(texts, Reader::text).ok_or(FormatError::MalformedTextTable)?,
        data: read_optional_table(data, Reader::bytes).ok_or(FormatError::MalformedDataTable)?,
        layouts: read_optional_table(layouts, Layout::read).ok_or(FormatError::MalformedLayoutTable)?,
        signatures: read_optional_table(signatures, read_signature)
            .ok_or(FormatError::MalformedSignatureTable)?,
        debug: debug
            .map(|debug| DebugInfo::read(debug, version, code).ok_or(FormatError::MalformedDebugSection))
            .transpose()?,
    })
}

/// Checks the header, the size and the checksum, and gives the format version and the sections.
fn read_directory(file: &Section) -> Result<(u32, Vec<(Tag, Section)>), FormatError> {
    let field = |at: usize| -> Result<[u8; 4], FormatError> {
        file.get(at..).and_then(|rest| rest.first_chunk().copied()).ok_or(FormatError::TruncatedHeader)
    };
    let number = |at: usize| field(at).map(u32::from_le_bytes);
    if file.is_empty() {
        return Err(FormatError::Empty);
    } else if !is_object(file) {
        return Err(FormatError::NotPcode);
    } else if !file.starts_with(&MAGIC) && !MAGIC.starts_with(file) {
        return Err(FormatError::Magic);
    }
    let version = number(VERSION_AT)?;
    let intact = number(CHECKSUM_AT)? == checksum(file, []);
    if version > VERSION {
        return Err(if intact {
            FormatError::TooNew { version, newest: VERSION }
        } else {
            FormatError::DamagedOrTooNew { version, newest: VERSION }
        });
    }

    let entries = (0..number(SECTION_COUNT_AT)? as usize)
        .map(|entry| DIRECTORY_AT + entry * ENTRY_SIZE)
        .map(|at| Ok((field(at)?, number(at + 4)? as usize)))
        .collect::<Result<Vec<_>, FormatError>>()?;
    let mut start = DIRECTORY_AT + entries.len() * ENTRY_SIZE;
    let expected = entries.iter().fold(start as u64, |sum, &(_, size)| sum.saturating_add(size as u64));
    let found = file.len() as u64;
    if found < expected {
        return Err(FormatError::Truncated { found, expected });
    } else if found > expected {
        return Err(FormatError::Extended { found, expected });
    } else if !intact {
        return Err(FormatError::Checksum);
    } else if version == 0 {
        return Err(FormatError::MalformedVersion);
    }
    let cut = |(tag, size): (Tag, usize)| {
        start += size;
        (tag, file.slice(start - size..start))
    };
    Ok((version, entries.into_iter().map(cut).collect()))
}

/// Reads a section that is one list and nothing more.
fn read_table<'a, T>(section: &'a [u8], read: impl FnMut(&mut Reader<'a>) -> Option<T>) -> Option<Vec<T>> {
    let mut input = Reader(section);
    let list = input.list(read)?;
    if input.0.is_empty() { Some(list) } else { None }
}

fn read_optional_table<'a, T>(
    section: Option<&'a Section>,
    read: impl FnMut(&mut Reader<'a>) -> Option<T>,
) -> Option<Vec<T>> {
    section.map_or(Some(Vec::new()), |section| read_table(section, read))
}

/// An empty table gets no section, so that a module without the later tables can have an earlier version.
fn write_optional_table<T>(items: &[T], write: impl FnMut(&mut Writer, &T)) -> Option<Vec<u8>> {
    if items.is_empty() {
        return None;
    }
    let mut out = Writer::default();
    out.list(items, write);
    Some(out.0)
}

fn write_procedure(out: &mut Writer, procedure: &Procedure) {
    for number in [procedure.parent, procedure.code.start, procedure.code.len() as u32, procedure.cells] {
        out.number(number);
    }
    write_signature(out, &procedure.params, procedure.result);
}

/// A result is one more item after the parameters, so that a procedure without one is written as in every version.
fn write_signature(out: &mut Writer, params: &[Param], result: Option<StackType>) {
    out.number(params.len() as u64 + u64::from(result.is_some()));
    for param in params {
        match *param {
            Param::Int => out.number(0u8),
            Param::Real => out.number(1u8),
            Param::Reference { extent } => {
                out.number(2u8);
                out.number(extent);
            }
            Param::Span => out.number(3u8),
            Param::Size => out.number(4u8),
        }
    }
    if let Some(result) = result {
        out.number(if result == StackType::Real { 6u8 } else { 5 });
    }
}

fn read_procedure(input: &mut Reader<'_>) -> Option<Procedure> {
    let parent = input.number()?;
    let start: u32 = input.number()?;
    let code = start..start.checked_add(input.number()?)?;
    let cells = input.number()?;
    let Signature { params, result } = read_signature(input)?;
    Some(Procedure { parent, code, cells, params, result })
}

fn read_signature(input: &mut Reader<'_>) -> Option<Signature> {
    let mut signature = Signature::default();
    for later_items in (0..input.number::<u32>()?).rev() {
        match input.number::<u8>()? {
            0 => signature.params.push(Param::Int),
            1 => signature.params.push(Param::Real),
            2 => signature.params.push(Param::Reference { extent: input.number()? }),
            3 => signature.params.push(Param::Span),
            4 => signature.params.push(Param::Size),
            5 if later_items == 0 => signature.result = Some(StackType::Int),
            6 if later_items == 0 => signature.result = Some(StackType::Real),
            _ => return None,
        }
    }
    Some(signature)
}
