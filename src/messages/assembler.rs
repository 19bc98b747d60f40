//! The assembler's errors. Their help is among that of compile errors.

use super::compile::Quoted;

#[derive(Clone, Debug)]
pub(crate) enum AssemblyError {
    Unexpected { wanted: WordClass, found: Quoted },
    Missing(WordClass),
    OutOfRange { wanted: WordClass, found: Quoted },
    UnknownEscape,
    UnclosedString,
    UnknownInstruction(Quoted),
    UnknownLabel(Quoted),
    UnknownVariable(Quoted),
    UnknownProcedure(Quoted),
    UnknownType(Quoted),
    DeclaredTwice(Quoted),
    ProcedureNumbers { last: usize },
    FieldOutsideStruct,
    PartOutsideRecord,
    MainInPieces,
    OperandTooLarge,
}

/// What a word of P-code text should be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WordClass {
    Integer,
    Real,
    Cell,
    Level,
    CellCount,
    ByteCount,
    BitCount,
    Data,
    Layout,
    LayoutKind,
    Signature,
    ResultKind,
    Bound,
    LowerBound,
    UpperBound,
    Label,
    Procedure,
    ProcedureName,
    ProcedureNumber,
    Text,
    String,
    Name,
    FileName,
    Checksum,
    Type,
    TypeName,
    Position,
    EndOfLine,
    Directive,
    ParameterKind,
    TypeConstructor,
}
