//! The tables of predeclared names.

use crate::compile::pascal::check::Checker;
use crate::compile::pascal::check::scopes::{Binding, Entity, UnitId};
use crate::compile::pascal::tree::{Expr, ExprKind, VariableId};
use crate::compile::pascal::types::{Ordinal, TypeId};
use crate::source::Span;
use crate::syntax::pascal::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StandardRoutine {
    Function(Function),
    Procedure(Procedure),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Function {
    Abs, Sqr, Sqrt, Trunc, Round, Odd, Min, Max, Lo, Hi, Swap, Pi,
    Ord, Chr, Succ, Pred, Low, High, SizeOf, Default, Assigned,
    Length, Copy, Concat, Format,
    Eof, Eoln, SeekEof, SeekEoln, FilePos, FileSize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Procedure {
    Break, Continue, Exit, Halt, RunError, Assert,
    Inc, Dec, Include, Exclude,
    Write, Writeln, Read, Readln, BlockRead, BlockWrite,
    Assign, Reset, Rewrite, Append, Close, Flush, Erase, Rename, Seek, Truncate, Get, Put, Page, SetTextBuf,
    SetLength, Insert, Delete, Str, Val,
    New, Dispose, Move, Pack, Unpack,
    /// `fillchar` and its kin, with the bytes of their unit.
    Fill(u8),
}

#[rustfmt::skip]
const FUNCTIONS: &[(&str, Function)] = {
    use Function::*;
    &[
        ("abs", Abs), ("sqr", Sqr), ("sqrt", Sqrt), ("trunc", Trunc), ("round", Round), ("odd", Odd),
        ("lo", Lo), ("hi", Hi), ("swap", Swap), ("pi", Pi),
        ("ord", Ord), ("chr", Chr), ("succ", Succ), ("pred", Pred), ("low", Low), ("high", High),
        ("sizeof", SizeOf), ("default", Default), ("assigned", Assigned),
        ("length", Length), ("copy", Copy), ("concat", Concat),
        ("eof", Eof), ("eoln", Eoln), ("seekeof", SeekEof), ("seekeoln", SeekEoln),
        ("filepos", FilePos), ("filesize", FileSize),
    ]
};

#[rustfmt::skip]
const PROCEDURES: &[(&str, Procedure)] = {
    use Procedure::*;
    &[
        ("break", Break), ("continue", Continue), ("exit", Exit), ("halt", Halt), ("runerror", RunError),
        ("assert", Assert), ("inc", Inc), ("dec", Dec), ("include", Include), ("exclude", Exclude),
        ("write", Write), ("writeln", Writeln), ("read", Read), ("readln", Readln),
        ("blockread", BlockRead), ("blockwrite", BlockWrite), ("settextbuf", SetTextBuf),
        ("assign", Assign), ("assignfile", Assign), ("reset", Reset), ("rewrite", Rewrite), ("append", Append),
        ("close", Close), ("closefile", Close), ("flush", Flush), ("erase", Erase), ("rename", Rename),
        ("seek", Seek), ("truncate", Truncate),
        ("setlength", SetLength), ("insert", Insert), ("delete", Delete), ("str", Str), ("val", Val),
        ("new", New), ("dispose", Dispose), ("move", Move), ("pack", Pack), ("unpack", Unpack),
        ("fillchar", Fill(1)), ("fillbyte", Fill(1)), ("fillword", Fill(2)), ("filldword", Fill(4)),
        ("fillqword", Fill(8)),
    ]
};

/// Those that exist only where files have buffers.
const ISO_PROCEDURES: &[(&str, Procedure)] =
    &[("get", Procedure::Get), ("put", Procedure::Put), ("page", Procedure::Page)];

/// Each type, with its names.
const TYPES: &[(TypeId, &str)] = &[
    (TypeId::SHORTINT, "shortint int8"),
    (TypeId::BYTE, "byte uint8"),
    (TypeId::SMALLINT, "smallint int16"),
    (TypeId::WORD, "word uint16"),
    (TypeId::LONGINT, "longint int32"),
    (TypeId::LONGWORD, "longword cardinal dword uint32"),
    (TypeId::INT64, "int64 sizeint nativeint ptrint intptr"),
    (TypeId::QWORD, "qword uint64 sizeuint nativeuint ptruint uintptr"),
    (TypeId::BOOLEAN, "boolean"),
    (TypeId::CHAR, "char ansichar"),
    (TypeId::SINGLE, "single"),
    (TypeId::DOUBLE, "real double"),
    (TypeId::EXTENDED, "extended valreal"),
    (TypeId::SHORT_STRING, "shortstring"),
    (TypeId::LONG_STRING, "ansistring rawbytestring utf8string"),
    (TypeId::POINTER, "pointer"),
    (TypeId::TEXT, "text textfile"),
];

const FILES: [(&str, VariableId); 5] = [
    ("input", VariableId::INPUT),
    ("output", VariableId::OUTPUT),
    ("stdout", VariableId::OUTPUT),
    ("stderr", VariableId::ERROR_OUTPUT),
    ("erroutput", VariableId::ERROR_OUTPUT),
];

const LIMITS: [(&str, i64); 2] = [("maxlongint", i32::MAX as i64), ("maxsmallint", i16::MAX as i64)];

/// Whether the standard has a name. `input` and `output` come with the program's heading.
#[rustfmt::skip]
pub(crate) fn is_required(name: &str) -> bool {
    matches!(
        name,
        "abs" | "arctan" | "boolean" | "char" | "chr" | "cos" | "dispose" | "eof" | "eoln" | "exp" | "false" | "get"
            | "integer" | "ln" | "maxint" | "new" | "odd" | "ord" | "pack" | "page" | "pred" | "put" | "read"
            | "readln" | "real" | "reset" | "rewrite" | "round" | "sin" | "sqr" | "sqrt" | "succ" | "text" | "true"
            | "trunc" | "unpack" | "write" | "writeln"
    )
}

/// Whether a name is one of the commoner ones that only Free Pascal predeclares.
pub(crate) fn is_predeclared(name: &str) -> bool {
    name == "string"
        || FUNCTIONS.iter().any(|row| row.0 == name)
        || PROCEDURES.iter().any(|row| row.0 == name)
        || TYPES.iter().any(|row| row.1.split(' ').any(|own| own == name))
}

pub(crate) fn routines_of_unit(unit: &str) -> &'static [(&'static str, Function)] {
    match unit {
        "math" => &[("min", Function::Min), ("max", Function::Max)],
        "sysutils" => &[("format", Function::Format)],
        _ => &[],
    }
}

pub(crate) fn integer_type(dialect: Dialect) -> TypeId {
    match dialect.integer_bytes {
        2 => TypeId::SMALLINT,
        4 => TypeId::LONGINT,
        _ => TypeId::INT64,
    }
}

impl StandardRoutine {
    pub(crate) fn is_function(self) -> bool {
        matches!(self, Self::Function(_))
    }

    pub(super) fn takes_widths(self) -> bool {
        matches!(self, Self::Procedure(Procedure::Write | Procedure::Writeln | Procedure::Str))
    }

    /// The fewest and the most arguments that it takes.
    pub(super) fn argument_counts(self, is_standard: bool) -> (usize, usize) {
        use {Function::*, Procedure::*};
        const ANY: usize = usize::MAX;
        match self {
            Self::Function(Pi) | Self::Procedure(Break | Continue) => (0, 0),
            Self::Function(Eof | Eoln | SeekEof | SeekEoln)
            | Self::Procedure(Exit | Halt | RunError | Page) => (0, 1),
            Self::Function(Min | Max | Format)
            | Self::Procedure(Include | Exclude | Assign | Rename | Seek | Str) => (2, 2),
            Self::Function(Copy) => (1, 3),
            Self::Function(Concat) | Self::Procedure(New | Dispose) => (1, ANY),
            Self::Function(_) | Self::Procedure(Append | Close | Flush | Erase | Truncate | Get | Put) => {
                (1, 1)
            }
            Self::Procedure(Write | Read) => (is_standard.into(), ANY),
            Self::Procedure(Writeln | Readln) => (0, ANY),
            Self::Procedure(Reset | Rewrite) if is_standard => (1, 1),
            Self::Procedure(Assert | Inc | Dec | Reset | Rewrite) => (1, 2),
            Self::Procedure(Val | SetTextBuf) => (2, 3),
            Self::Procedure(SetLength) => (2, ANY),
            Self::Procedure(Insert | Delete | Move | Pack | Unpack | Fill(_)) => (3, 3),
            Self::Procedure(BlockRead | BlockWrite) => (3, 4),
        }
    }
}

impl<'a> Checker<'a, '_> {
    fn predeclare_one(&mut self, name: &'static str, entity: Entity<'a>, unit: UnitId) {
        let symbol = self.reader.names.intern(name);
        self.scopes.bind(Binding { symbol, entity, span: Span::default(), unit });
        self.outline_declaration(symbol, Span::default(), entity);
    }

    fn predeclare_constant(&mut self, name: &'static str, value: Expr<'a>) {
        self.predeclare_one(name, Entity::Constant(self.arena.alloc(value)), UnitId::SYSTEM);
    }

    /// Declares what `system` has beside the declarations in its text.
    pub(crate) fn predeclare(&mut self, main: Dialect) {
        let iso_procedures = if main.is_iso() { ISO_PROCEDURES } else { &[] };
        let entities = (TYPES
            .iter()
            .flat_map(|&(ty, names)| names.split(' ').map(move |name| (name, Entity::Type(ty)))))
        .chain(
            FUNCTIONS
                .iter()
                .map(|&(name, function)| (name, Entity::Standard(StandardRoutine::Function(function)))),
        )
        .chain(
            PROCEDURES
                .iter()
                .chain(iso_procedures)
                .map(|&(name, procedure)| (name, Entity::Standard(StandardRoutine::Procedure(procedure)))),
        )
        .chain(FILES.map(|(name, file)| (name, Entity::Variable(file))));
        entities.for_each(|(name, entity)| self.predeclare_one(name, entity, UnitId::SYSTEM));
        let ordinal = |value, ty| Expr::new(ExprKind::Ordinal(value), ty, Span::default());
        self.predeclare_constant("false", ordinal(0, TypeId::BOOLEAN));
        self.predeclare_constant("true", ordinal(1, TypeId::BOOLEAN));
        for name in ["lineending", "slinebreak"] {
            self.predeclare_constant(name, ordinal(b'\n'.into(), TypeId::CHAR));
        }
        for (name, value) in LIMITS {
            let value = self.integer_constant(value.into(), Span::default());
            self.predeclare_constant(name, value);
        }
    }

    /// Declares `integer` and `maxint`, which each unit's mode decides.
    pub(crate) fn predeclare_integer(&mut self) {
        let integer = integer_type(self.dialect);
        let largest = Ordinal::range_of_width(self.dialect.integer_bytes, true).1 as i64;
        self.predeclare_one("integer", Entity::Type(integer), UnitId::SYSTEM);
        self.predeclare_constant("maxint", Expr::new(ExprKind::Ordinal(largest), integer, Span::default()));
    }

    /// Declares the routines of a library unit that no heading can describe.
    pub(crate) fn predeclare_routines(&mut self, unit: &str) {
        for &(name, function) in routines_of_unit(unit) {
            self.predeclare_one(
                name,
                Entity::Standard(StandardRoutine::Function(function)),
                self.scopes.unit,
            );
        }
    }
}
