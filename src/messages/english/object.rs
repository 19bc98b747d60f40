//! English for the refusals of object files and modules.

use crate::messages::object::{Defect, FormatError, OperandType, Refusal, VerifyError};

pub(in crate::messages) fn format_error(error: &FormatError) -> String {
    match error {
        FormatError::Empty => "the file is empty, so it is no P-code file".into(),
        FormatError::NotPcode => "not a P-code file: it does not start with Pila's magic number".into(),
        FormatError::Magic => "damaged P-code file: its magic number has changed".into(),
        FormatError::TooNew { version, newest } => {
            format!(
                "P-code format version {version} is newer than this Pila, which reads up to version {newest}"
            )
        }
        FormatError::DamagedOrTooNew { version, newest } => format!(
            "damaged P-code file, or one of the newer format version {version}: this Pila reads up to version {newest}"
        ),
        FormatError::TruncatedHeader => "damaged P-code file: it is truncated within its header".into(),
        FormatError::Truncated { found, expected } => {
            format!(
                "damaged P-code file: it is truncated, with {found} of the {expected} bytes that its header gives"
            )
        }
        FormatError::Extended { found, expected } => {
            format!("damaged P-code file: it has extra bytes, {found} where its header gives {expected}")
        }
        FormatError::Checksum => "damaged P-code file: its checksum does not match its contents".into(),
        FormatError::MalformedVersion => "invalid P-code file: its format version is malformed".into(),
        FormatError::MalformedSectionList => "invalid P-code file: its list of sections is malformed".into(),
        FormatError::MalformedProcedureTable => {
            "invalid P-code file: its procedure table is malformed".into()
        }
        FormatError::MalformedTextTable => "invalid P-code file: its text table is malformed".into(),
        FormatError::MalformedDataTable => "invalid P-code file: its data table is malformed".into(),
        FormatError::MalformedLayoutTable => "invalid P-code file: its layout table is malformed".into(),
        FormatError::MalformedSignatureTable => {
            "invalid P-code file: its signature table is malformed".into()
        }
        FormatError::MalformedDebugSection => "invalid P-code file: its debug section is malformed".into(),
        FormatError::Invalid(error) => format!("invalid P-code file: {}", verify_error(error)),
    }
}

pub(in crate::messages) fn verify_error(error: &VerifyError) -> String {
    let cause = defect(&error.cause);
    match (error.address, error.procedure) {
        (Some(address), _) => format!("at address {address}, {cause}"),
        (None, Some(procedure)) => format!("in procedure {procedure}, {cause}"),
        (None, None) => cause,
    }
}

pub(in crate::messages) fn defect(defect: &Defect) -> String {
    match *defect {
        Defect::NoMainProgram => "there is no main program".into(),
        Defect::MainIsNotOutermost => {
            "the main program has parameters or a result, or lies within a procedure".into()
        }
        Defect::FewerCellsThanParameters => "the frame has fewer cells than there are parameters".into(),
        Defect::ParentComesLater => "the enclosing procedure does not come earlier in the table".into(),
        Defect::NestedTooDeep { deepest } => format!("procedures nest more than {deepest} deep"),
        Defect::NoInstruction => "there is no instruction".into(),
        Defect::CodeNotContiguous => "the code does not start where the one before it ends".into(),
        Defect::CodeNotCovered => "the procedures do not end where the code does".into(),
        Defect::InconsistentDebugSection => {
            "the debug section names a type or procedure that does not exist".into()
        }
        Defect::UnsoundLayout(index) => format!(
            "layout {index} is empty, too large or too deep, names a later layout, or has parts that do not fit in it"
        ),
        Defect::UnsoundSignature => {
            "a span parameter lacks one of its two cells, or a result is no number".into()
        }
        Defect::UnknownOpcode(opcode) => format!("the opcode {opcode:#04x} is unknown"),
        Defect::OperandsPastEnd => "the operands run past the procedure's end".into(),
        Defect::NoPlaceToLand(target) => {
            format!("the jump's target {target} is no place to land in this procedure")
        }
        Defect::StacksDiffer => "the stack differs between the ways that lead here".into(),
        Defect::RunsOffEnd => "control runs off the end: `stop`, `return` or `jump` must be last".into(),
        Defect::Instruction { ref mnemonic, refusal } => instruction(mnemonic, refusal),
    }
}

fn instruction(name: &str, refusal: Refusal) -> String {
    match refusal {
        Refusal::WrongType { wanted, found } => {
            format!("`{name}` needs {}, but finds {}", operand(wanted), operand(found))
        }
        Refusal::Missing(wanted) => format!("`{name}` needs {}, but the stack is empty", operand(wanted)),
        Refusal::EmptyStack => format!("`{name}` needs a value, but the stack is empty"),
        Refusal::HugeArray => format!("`{name}` spans more cells than an address can"),
        Refusal::ReturnInMain => format!("`{name}` is in the main program, which ends with `stop`"),
        Refusal::ReturnWithValues => format!("`{name}` leaves values on the stack"),
        Refusal::StopInProcedure => format!("`{name}` is in a procedure, which ends with `return`"),
        Refusal::NoText(text) => format!("`{name}` names text {text}, which does not exist"),
        Refusal::WrongResult(Some(result)) => {
            format!("`{name}` is in a function that returns {}", operand(result))
        }
        Refusal::WrongResult(None) => format!("`{name}` is in a procedure that has no result"),
        Refusal::SplitsPair => format!("`{name}` cannot take a view or a span"),
        Refusal::OperandOutOfRange { operand, least, most } => {
            format!("`{name}` takes a number from {least} to {most}, not {operand}")
        }
        Refusal::NoData(index) => format!("`{name}` names data {index}, which does not exist"),
        Refusal::DataTooLong(index) => format!("`{name}` has too few cells for data {index}"),
        Refusal::NoLayout(index) => format!("`{name}` names layout {index}, which does not exist"),
        Refusal::NoSignature(index) => format!("`{name}` names signature {index}, which does not exist"),
        Refusal::NoSpan(cell) => format!("`{name}` names cell {cell}, where no span parameter starts"),
        Refusal::IsSpan(cell) => {
            format!("`{name}` names cell {cell} of a span parameter, which only `span.param` may do")
        }
        Refusal::NoLanding(target) => {
            format!("`{name}` goes to {target}, which is no `landing` of the procedure of that level")
        }
        Refusal::LandingWithValues => format!("`{name}` finds values on the stack"),
        Refusal::NoLevel(level) => format!("`{name}` names level {level}, which does not enclose it"),
        Refusal::NoReference(cell) => format!("`{name}` names cell {cell}, which is no reference parameter"),
        Refusal::PastFrame { cell, cells } => {
            format!("`{name}` reaches past the frame's {cells} cells, from cell {cell}")
        }
        Refusal::IsReference(cell) => {
            format!("`{name}` names cell {cell}, a reference parameter, which only `ref` may do")
        }
        Refusal::PastParameter(cell) => format!("`{name}` spans more than the parameter in cell {cell}"),
        Refusal::NoProcedure(index) => {
            format!("`{name}` names procedure {index}, which is not there to call")
        }
        Refusal::OutOfScope(index) => {
            format!("`{name}` names procedure {index}, which is nested in another and out of scope here")
        }
        Refusal::LoopWithValues => format!("`{name}` goes backward with values on the stack"),
        Refusal::NoLoopHead(target) => {
            format!(
                "`{name}` goes back to {target}, where no form of this procedure starts with an empty stack"
            )
        }
    }
}

fn operand(ty: OperandType) -> String {
    match ty {
        OperandType::Int => "an integer".into(),
        OperandType::Real => "a real".into(),
        OperandType::View => "a view".into(),
        OperandType::Span => "a span".into(),
        OperandType::Size => "a view or a span".into(),
        OperandType::Address { extent: 1 } => "the address of 1 cell".into(),
        OperandType::Address { extent } => format!("the address of {extent} cells"),
    }
}
