//! The errors of Pascal's syntax and their help, in English.

use crate::messages::english::compile::described;
use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp, Unsupported};

pub(in crate::messages) fn error(error: &SyntaxError) -> String {
    match error {
        SyntaxError::UnclosedString => "this string does not end on its line".to_owned(),
        SyntaxError::ForeignQuotes(quote) => format!("a string cannot start with {}", described(quote)),
        SyntaxError::NumberTouchesWord(number) => format!("a word touches the number {number}"),
        SyntaxError::UnmatchedDirective(directive) => {
            format!("{directive} belongs to no open `{{$if}}` or `{{$ifdef}}`")
        }
        SyntaxError::UnendedCondition(directive) => format!("{directive} has no `{{$endif}}`"),
        SyntaxError::UnknownCondition(condition) => format!("the condition {condition} cannot be evaluated"),
        SyntaxError::Requested(text) => format!("the program stops its own translation: {text}"),
        SyntaxError::MissingInclude(file) => format!("the included file {file} is not beside the program"),
        SyntaxError::UnreadableFile(file) => format!("the file {file} cannot be read as text"),
        SyntaxError::IncludesTooDeep(limit) => format!("included files nest more than {limit} deep"),
        SyntaxError::TooManyFiles => "the program's files are too many or too large".to_owned(),
        SyntaxError::TypeNeedsName => "only the name of a type may stand here".to_owned(),
        SyntaxError::SharedInitialValue => "several variables cannot share an initial value".to_owned(),
        SyntaxError::RoutineParameter => {
            "in this mode a parameter cannot be written as a routine's heading".to_owned()
        }
        SyntaxError::UnitIsNoProgram => "this is a unit, not a program".to_owned(),
        SyntaxError::Unsupported(feature) => format!("Pila does not have {}", unsupported(*feature)),
        SyntaxError::Extension(form) => format!("standard Pascal {}", extension(*form)),
    }
}

fn unsupported(feature: Unsupported) -> &'static str {
    match feature {
        Unsupported::Classes => "classes and objects",
        Unsupported::Generics => "generics",
        Unsupported::Exceptions => "exceptions",
        Unsupported::OperatorOverloading => "operator overloading",
        Unsupported::Assembler => "assembler code",
        Unsupported::Absolute => "`absolute` variables",
        Unsupported::Segments => "the segments of MS-DOS memory",
        Unsupported::External => "external routines",
        Unsupported::Libraries => "shared libraries",
        Unsupported::Macros => "macros",
        Unsupported::CompilerInformation => "the information of `{$I %...%}`",
        Unsupported::Mode => "this mode",
    }
}

fn extension(form: Extension) -> String {
    let rule = match form {
        Extension::Word(word) => return format!("has no `{word}`"),
        Extension::Underscore => "has no `_` in names",
        Extension::LineComment => "has no `//` comments",
        Extension::Hexadecimal => "has only decimal numbers",
        Extension::CharacterCode => "has no character codes with `#`",
        Extension::EmptyString => "has no empty string",
        Extension::NoHeading => "starts a program with its heading, as in `program name(input, output);`",
        Extension::SectionOrder => {
            "takes each section once and in this order: `label`, `const`, `type`, `var`, routines"
        }
        Extension::NamedLabel => "has only numbers as labels",
        Extension::LargeLabel => "has no label above 9999",
        Extension::TypedConstant => "has no typed constants",
        Extension::ConstantExpression => {
            "needs a number, a string or a constant's name here, not an expression"
        }
        Extension::InitialValue => "gives variables no initial value",
        Extension::EnumerationValue => "does not let an enumeration choose its values",
        Extension::DynamicArray => "has no array without bounds",
        Extension::ProceduralType => "has no procedural types",
        Extension::UnnamedTagType => "needs the name of a type for a variant's tag",
        Extension::Modifier => "has no directive but `forward`",
        Extension::EmptyParentheses => "has no empty list of parameters or arguments",
        Extension::ConstParameter => "has no `const` parameters",
        Extension::OpenArray => "has no open arrays",
        Extension::SecondLabel => "gives a statement at most one label",
        Extension::CompoundAssignment => "assigns only with `:=`",
        Extension::CaseElse => "has no `else` in a `case`",
        Extension::CaseRange => "has no ranges among the constants of a `case`",
        Extension::ForIn => "has no `for ... in`",
        Extension::ChainedRelation => "needs parentheses between two comparisons",
        Extension::SignAfterOperator => "needs parentheses around a sign that follows an operator",
        Extension::SelectorAfterValue => "takes `[`, `.` and `^` only after a variable",
    };
    rule.to_owned()
}

pub(in crate::messages) fn help(help: &SyntaxHelp) -> String {
    match help {
        SyntaxHelp::CloseString => "end it with `'`; a quote inside a string is written twice, as in `'it''s'`".to_owned(),
        SyntaxHelp::SingleQuotes(fixed) => format!("strings go between straight single quotes: write {fixed}"),
        SyntaxHelp::DoubleTheQuote => "a quote inside a string is written twice, as in `'it''s'`".to_owned(),
        SyntaxHelp::Separate => "put a space between them".to_owned(),
        SyntaxHelp::CommentsNest(opening) => format!("comments nest in this mode, so each `{opening}` inside this one needs its own end"),
        SyntaxHelp::BracesAreComments => "`{` and `}` enclose a comment; statements are grouped with `begin` and `end`".to_owned(),
        SyntaxHelp::ConditionParts => "a condition is made of `defined(NAME)`, numbers, `FPC_FULLVERSION`, comparisons, `not`, `and` and `or`".to_owned(),
        SyntaxHelp::UsesInsteadOfInclude => "input and output need nothing included, and a unit is named with `uses`, as in `uses math;`".to_owned(),
        SyntaxHelp::UsesComesFirst => "there is one `uses`, right after the heading, with commas between its units".to_owned(),
        SyntaxHelp::VariablesFollowVar => "variables are declared after the word `var`".to_owned(),
        SyntaxHelp::TypeAfterName(fixed) => format!("the type follows the name, as in {fixed}, and variables are declared after `var`, before `begin`"),
        SyntaxHelp::DeclarationTakesEquals => "a declaration gives its value or type with `=`".to_owned(),
        SyntaxHelp::DeclareEach => "declare each one by itself".to_owned(),
        SyntaxHelp::NameTheType(ty) => format!("give {ty} a name in a `type` section, and write that name here"),
        SyntaxHelp::BothBounds(fixed) => format!("an array has a first and a last index: write {fixed}"),
        SyntaxHelp::SquareBrackets => "bounds and lengths go between `[` and `]`".to_owned(),
        SyntaxHelp::SemicolonBetweenParameters => "a `;` follows a parameter's type, as in `(a, b: integer; c: real)`".to_owned(),
        SyntaxHelp::ProcedureHasNoResult => "a routine with a result is a `function`".to_owned(),
        SyntaxHelp::FunctionNeedsResult => "a function's heading ends with its type, as in `: integer`; a routine with no result is a `procedure`".to_owned(),
        SyntaxHelp::StatementsFollowBegin => "if the statements start here, put `begin` before them".to_owned(),
        SyntaxHelp::AddBegin => "add the `begin` that it closes, or remove it".to_owned(),
        SyntaxHelp::AddEnd => "every `begin`, `case` and `record` needs an `end` of its own".to_owned(),
        SyntaxHelp::FinalPoint => "a point follows the program's last `end`, and no other".to_owned(),
        SyntaxHelp::ProgramEndsHere => "the `end` before this closes the main program: a `begin` is missing, or an `end` is spare".to_owned(),
        SyntaxHelp::SemicolonBeforeElse => "remove the `;` before `else`".to_owned(),
        SyntaxHelp::FormOfFor => "a loop is written `for i := 1 to n do`, or with `downto`; for another step use `while`".to_owned(),
        SyntaxHelp::ResultByAssignment => "a function gives its result by assigning to its own name, as in `f := 1`".to_owned(),
        SyntaxHelp::ArgumentsInParentheses => "arguments go between parentheses, as in `writeln(x)`".to_owned(),
        SyntaxHelp::NotIn => "write `not (x in s)`".to_owned(),
        SyntaxHelp::UseTheUnit => "translate the program that uses it".to_owned(),
    }
}
