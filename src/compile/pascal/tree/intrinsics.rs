//! The standard routines that no Pascal heading can describe.
//!
//! Those with plain headings, such as `sin`, `pos` and `random`, are declared in the library units. Others become
//! operators, conversions or constants: `abs`, `ord`, `succ`, `inc`, `low`, `sizeof`, `assigned`, `concat` and so on.

use super::Expr;
use crate::compile::pascal::types::VariantId;
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct IntrinsicCall<'a> {
    pub intrinsic: Intrinsic<'a>,
    pub arguments: &'a [Expr<'a>],
    /// The routine's name.
    pub name: Span,
    /// Whether `{$I+}` holds.
    pub checks_io: bool,
}

/// Each lists its arguments. A *file* is a place, and is always given. It has no calls if a `read` or `write` repeats
/// it. A *string* is of any kind, and counts, widths and positions are signed integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic<'a> {
    /// Text file, value, then perhaps a width, then perhaps decimals. The value is an ordinal, a real or a string.
    Write,
    /// Text file.
    WriteLine,
    /// Text file. It gives the next `int64`, `qword`, real, character or enumeration, as its own type says.
    Read,
    /// Text file, then a place that is a short string, a long string or an array of characters.
    ReadString,
    /// Text file.
    ReadLine,
    /// Typed file, then a value of its component type. Where files have buffers, `Buffer` and `Put` are used instead.
    WriteComponent,
    /// Typed file, then a place of its component type. Where files have buffers, `Buffer` and `Get` are used instead.
    ReadComponent,
    /// Untyped file, place, count of blocks. The place may run on as for `FillChar`. It gives how many were read, and
    /// fewer than the count is an error if `exact`.
    BlockRead { exact: bool },
    /// As `BlockRead`.
    BlockWrite { exact: bool },
    /// File, string.
    Assign,
    /// File, then for an untyped file the size of a block.
    Reset,
    /// As `Reset`.
    Rewrite,
    /// Text file.
    Append,
    /// File.
    Close,
    /// Text file.
    Flush,
    /// File.
    Erase,
    /// File, string.
    Rename,
    /// File. It gives a boolean.
    Eof,
    /// Text file. It gives a boolean.
    Eoln,
    /// Text file. It gives a boolean.
    SeekEof,
    /// Text file. It gives a boolean.
    SeekEoln,
    /// Typed file, position.
    Seek,
    /// Typed file. It gives an `int64`.
    FilePos,
    /// Typed file. It gives an `int64`.
    FileSize,
    /// Typed file.
    Truncate,
    /// File.
    Get,
    /// File.
    Put,
    /// Text file.
    Page,

    /// A string, or a dynamic or open array. It gives the number of elements. `high` is this less one.
    Length,
    /// A string place and a length, or a dynamic array place and a length for each of its first dimensions.
    SetLength,
    /// A string or dynamic array, a position, a count. It gives a string or array of its own type.
    Copy,
    /// A string, a string place, a position. Or else a dynamic array, a place of its type, a position.
    Insert,
    /// A string or dynamic array place, a position, a count.
    Delete,
    /// String place, value, then perhaps a width, then perhaps decimals. The value is an ordinal or a real.
    Str,
    /// String, then a place of type `int64` for the position of the error, or 0. It gives the number, of its own type.
    /// That is a real, an enumeration, or an integer. An ordinal is not yet within its type.
    Val,
    /// String, then the elements of the list: ordinals, reals and strings. It gives a long string.
    Format,

    /// A pointer place. The variants are those that the call's tags select, outermost first.
    New(&'a [VariantId]),
    /// A pointer, which need not be a place, with variants as for `New`.
    Dispose(&'a [VariantId]),
    /// Place, count of bytes, ordinal whose lowest byte fills them. From an element, it may run on through the array.
    FillChar,
    /// The same with a count of units of this many bytes, which the ordinal fills: `fillword`, `filldword`, `fillqword`.
    FillUnits(u8),
    /// Source place, target place, count of bytes. Either may run on as for `FillChar`.
    Move,
    /// Set place, ordinal. The ordinal has been converted to the set's element type.
    Include,
    /// Set place, ordinal, as for `Include`.
    Exclude,
    /// Two integers or two reals, of its own type.
    Min,
    /// As `Min`.
    Max,
    /// The exit status.
    Halt,
    /// A boolean, then perhaps a string.
    Assert,
}
