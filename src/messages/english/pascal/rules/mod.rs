//! The errors of Pascal's names and types, in English.

mod help;
mod standard;

pub(in crate::messages) use help::help;

use crate::messages::pascal::rules::{NameKind, Needs, Operands, RuleError, Unsupported};
use standard::standard_rule;

pub(in crate::messages) fn error(error: &RuleError) -> String {
    match error {
        RuleError::Undeclared(name) => format!("{name} is not declared"),
        RuleError::WrongKindOfName { name, found, needed } => {
            format!("{name} is {}, not {}", name_kind(*found), name_kind(*needed))
        }
        RuleError::DuplicateField(name) => format!("{name} is already declared in this record"),
        RuleError::Unsupported(feature) => format!("Pila does not have {}", unsupported(*feature)),
        RuleError::MissingFromPila { name, unit } => {
            format!("{name}, of Free Pascal's unit `{unit}`, is missing from Pila")
        }
        RuleError::ForeignUnit(name) => format!("Pila does not have the unit {name}"),
        RuleError::UnitNotFound(name) => format!("the unit {name} was not found"),
        RuleError::NotAUnit(name) => format!("the file of {name} holds a program, not a unit"),
        RuleError::CircularUnit(name) => format!("the unit {name} depends on itself through this `uses`"),
        RuleError::UnitsTooDeep(limit) => format!("more than {limit} units each use the next"),

        RuleError::NoBody(name) => format!("{name} is declared here, but its body never follows"),
        RuleError::HeadingDiffers(name) => {
            format!("this heading of {name} differs from the earlier one, in its parameters or its result")
        }
        RuleError::ResultTypeNeeded(name) => format!("the function {name} needs the type of its result"),
        RuleError::DefaultNeeded(name) => {
            format!("{name} needs a default value, since the parameter before it has one")
        }
        RuleError::DefaultOfReference => {
            "a parameter that is passed by reference cannot have a default value".to_owned()
        }
        RuleError::TooManyOverloads(limit) => format!("more than {limit} routines have this name"),

        RuleError::LabelNotSet(label) => format!("the label {label} stands before no statement"),
        RuleError::LabelSetTwice(label) => format!("the label {label} already stands before a statement"),
        RuleError::LabelOfOuterBlock(label) => {
            format!("the label {label} can stand only in the block that declares it")
        }
        RuleError::JumpOutOfRoutine => "`goto` cannot leave a procedure or function in this mode".to_owned(),

        RuleError::NotOrdinalType(ty) => format!(
            "an ordinal type is needed here, such as a range of integers or characters, but this is {ty}"
        ),
        RuleError::BoundTypes { low, high } => {
            format!("the bounds of a range must be of one type, not {low} and {high}")
        }
        RuleError::ReversedRange { low, high } => {
            format!("the lower bound {low} is above the upper bound {high}")
        }
        RuleError::StringCapacity => {
            "the capacity of a string must be a whole number from 1 to 255".to_owned()
        }
        RuleError::SetTooWide(ty) => {
            format!("the members of a set have ordinals from 0 to 255, and {ty} has others")
        }
        RuleError::FileOfFiles => "the components of a file cannot be files or contain them".to_owned(),
        RuleError::CountedInFile => "a file cannot hold long strings or dynamic arrays".to_owned(),
        RuleError::CountedInVariant => "a variant cannot hold long strings or dynamic arrays".to_owned(),

        RuleError::NotConstant(text) => {
            format!("a constant is needed here, and {text} is not known before the program runs")
        }
        RuleError::ElementCount { needed, given } => {
            format!("the array has {needed} elements, but its value has {given}")
        }
        RuleError::FieldOrder(name) => format!("the field {name} is repeated or out of order"),
        RuleError::MisplacedList => {
            "a list in parentheses is only the value of an array or a record".to_owned()
        }
        RuleError::OutOfRange { value, low, high } => format!("{value} is outside the range {low}..{high}"),
        RuleError::ConstantOverflow => "this constant does not fit in 64 bits".to_owned(),
        RuleError::DivisionByZero => "this divides by zero".to_owned(),
        RuleError::IndexZero => {
            "a long string has no character 0; `length` and `setlength` deal with its length".to_owned()
        }

        RuleError::Needs { subject, needed, found } => {
            format!("{subject} needs {}, but this is {found}", needs(*needed))
        }
        RuleError::OperandTypes { operator, needed, left, right } => {
            format!("{operator} needs {}, not {left} and {right}", operands(*needed))
        }
        RuleError::BindsTighter(operator) => format!(
            "{operator} binds more tightly than a comparison, so each comparison beside it needs \
             parentheses"
        ),
        RuleError::MixedSet { first, other } => {
            format!("the members of a set must be of one type, not {first} and {other}")
        }
        RuleError::RangeInArray => "a range can be part of a set, but not of an array".to_owned(),
        RuleError::SymmetricDifference => "Pila has `><` only between constants and variables".to_owned(),
        RuleError::BadCast { from, to } => format!("{from} cannot be cast to {to}"),
        RuleError::NoFileBuffers => "a file has no buffer variable in this mode".to_owned(),
        RuleError::NoValue(name) => format!("{name} is a procedure, so it has no value"),
        RuleError::RoutineAsValue(name) => format!("in this mode {name} is a call, not the routine itself"),
        RuleError::PredeclaredAsValue(name) => {
            format!("{name} is predeclared, so it cannot be passed or stored")
        }

        RuleError::ArgumentCount { callee, least, most, given } => {
            format!("{callee} takes {}, but the call gives {given}", argument_count(*least, *most))
        }
        RuleError::NoOverloadTakes { name, given } => {
            format!("no routine named {name} takes {}", argument_count(*given, *given))
        }
        RuleError::NoOverloadSuits { name, types } => format!("no routine named {name} takes {types}"),
        RuleError::MisplacedWidth => {
            "only the values of `write`, `writeln` and `str` can have a width, and only as text".to_owned()
        }
        RuleError::DecimalsOfNonReal(ty) => {
            format!("only a real is written with decimals, and the value is {ty}")
        }
        RuleError::NoSuchVariant(tag) => format!("the record has no variant here that {tag} selects"),
        RuleError::ElementsDiffer { one, other } => {
            format!("both arrays must have elements of one type, not {one} and {other}")
        }

        RuleError::NotAVariable(text) => format!("a variable is needed here, and {text} is not one"),
        RuleError::ReadOnly(name) => format!("{name} is declared `const`, so it cannot be changed"),
        RuleError::ResultOutsideFunction(name) => {
            format!("the result of {name} can be assigned only within that function")
        }
        RuleError::FileCopied => "a file cannot be copied, nor can anything that contains one".to_owned(),
        RuleError::ControlChanged(name) => {
            format!("{name} counts a `for` loop around this, so it cannot be changed here")
        }
        RuleError::ControlNotPlain(text) => {
            format!("`for` counts with a local or global variable, and {text} is neither")
        }
        RuleError::LabelType { needed, found } => format!("this label must be {needed}, but it is {found}"),
        RuleError::RepeatedLabel(value) => format!("the value {value} has a label already"),
        RuleError::OutsideLoop(name) => format!("{name} is outside any loop"),
        RuleError::ExitWithValue => "`exit` takes a value only in a function".to_owned(),

        RuleError::Standard(rule) => standard_rule(rule),
    }
}

fn name_kind(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Constant => "a constant",
        NameKind::Type => "a type",
        NameKind::Variable => "a variable",
        NameKind::Value => "a value",
        NameKind::Procedure => "a procedure",
        NameKind::Function => "a function",
        NameKind::Label => "a label",
        NameKind::Unit => "a unit",
    }
}

fn needs(needed: Needs) -> &'static str {
    match needed {
        Needs::Integer => "an integer",
        Needs::Longint => "an integer of at most 32 bits",
        Needs::Real => "a real",
        Needs::Number => "a number",
        Needs::NumberVariable => "a variable that holds a number",
        Needs::Boolean => "a boolean",
        Needs::Ordinal => "an integer, a character, a boolean or an enumeration",
        Needs::OrdinalVariable => "a variable of an integer, character, boolean or enumeration type",
        Needs::String => "a string",
        Needs::StringOrArray => "a string or an array",
        Needs::StringOrDynamicArray => "a string or a dynamic array",
        Needs::Array => "an array",
        Needs::PackedArray => "a packed array here",
        Needs::UnpackedArray => "an array here that is not packed",
        Needs::Record => "a record",
        Needs::Set => "a set",
        Needs::Pointer => "a pointer",
        Needs::Bounded => "an ordinal, an array, a string or a set",
        Needs::Collection => "an array, a string, a set or an ordinal type after `in`",
        Needs::Copyable => "a type whose values can be copied",
        Needs::File => "a file",
        Needs::TextFile => "a text file",
        Needs::BinaryFile => "a file that is not a text",
        Needs::UntypedFile => "an untyped file",
        Needs::BufferedFile => "a text or a typed file",
        Needs::Writable => "a number, a character, a string, a boolean or an enumeration",
        Needs::Readable => "a number, a character, a string or an enumeration",
    }
}

fn operands(needed: Operands) -> &'static str {
    match needed {
        Operands::Integers => "two integers",
        Operands::Numbers => "two numbers",
        Operands::NumbersOrSets => "two numbers or two sets of one kind",
        Operands::NumbersStringsOrSets => "two numbers, two strings or two sets of one kind",
        Operands::Sets => "two sets of one kind",
        Operands::Booleans => "two booleans",
        Operands::BooleansOrIntegers => "two booleans or two integers",
        Operands::Comparable => "two numbers, or two ordinals, strings, sets or pointers of one kind",
        Operands::Ordered => "two numbers, or two ordinals or strings of one kind",
        Operands::MemberAndSet => "an ordinal and a set of such ordinals",
    }
}

fn unsupported(feature: Unsupported) -> &'static str {
    match feature {
        Unsupported::Addresses => "the addresses of variables",
        Unsupported::PointerArithmetic => "arithmetic on pointers",
        Unsupported::UntypedMemory => "memory without a type, as `getmem` gives it",
        Unsupported::UntypedParameters => "parameters without a type",
        Unsupported::ArrayOfConst => "`array of const`, except as the list of `format`",
        Unsupported::TypeHelpers => "the methods of strings, numbers and types, such as `s.Trim`",
        Unsupported::Classes => "classes and objects",
        Unsupported::Exceptions => "exceptions",
        Unsupported::Threads => "threads",
    }
}

fn argument_count(least: usize, most: usize) -> String {
    match (least, most) {
        (1, 1) => "1 argument".to_owned(),
        (1, usize::MAX) => "at least 1 argument".to_owned(),
        (_, usize::MAX) => format!("at least {least} arguments"),
        _ if least == most => format!("{least} arguments"),
        _ => format!("{least} to {most} arguments"),
    }
}
