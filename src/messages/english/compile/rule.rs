//! The rule behind each error code, in English.

use crate::messages::compile::ErrorCode;

pub(in crate::messages) fn rule(code: ErrorCode) -> &'static str {
    match code {
        ErrorCode::StrayCharacter => {
            "Every character outside strings and comments must belong to a token of the language. Quotes \
             and operators of other languages do not, and nor do the dashes and curly quotes that come with \
             text pasted from a document."
        }
        ErrorCode::NonAsciiLetter => {
            "A name is made of the letters a to z, digits and `_`. Other letters may stand only in strings \
             and comments."
        }
        ErrorCode::MalformedNumber => {
            "Each language says how a number is written. Calc allows no idle zero, and a point needs digits \
             after it everywhere but in Free Pascal's modes."
        }
        ErrorCode::NumberOutOfRange => {
            "An integer has 64 bits, and a real is below 1.8e308. A larger whole number can be written as a \
             real."
        }
        ErrorCode::UnclosedComment => {
            "A comment that starts with `{` or `(*` needs its `}` or `*)`. In the modes fpc and objfpc \
             comments nest, so each opening inside one needs an end too."
        }
        ErrorCode::UnclosedString => {
            "A string ends with a quote on the line where it starts. A quote inside it is written twice."
        }
        ErrorCode::Directive => {
            "Each `{$if}` or `{$ifdef}` has one `{$endif}`, and a condition that can be evaluated. The file \
             of an `{$I}` lies in the program's folder or below it."
        }
        ErrorCode::Syntax => {
            "The tokens must follow the language's grammar. The error is at the first one that cannot \
             continue the program, so the cause is often just before it. A translation ends there."
        }
        ErrorCode::EmptyProgram => {
            "The file must hold a program. White space and comments are none, and a Pascal unit can be \
             checked but not run."
        }
        ErrorCode::StandardPascal => {
            "Minipascal is a small part of Pascal. It has no `for`, `repeat`, `case`, functions, records, \
             constants, reals or strings."
        }
        ErrorCode::Unsupported => {
            "Pila has the Pascal of console programs. It leaves out classes and objects, generics, \
             exceptions, operator overloading, addresses of variables, assembler, threads and most of Free \
             Pascal's units."
        }
        ErrorCode::Extension => {
            "Iso-pascal is the standard with no extension. What Free Pascal adds belongs to the language \
             pascal."
        }
        ErrorCode::Undeclared => {
            "A name must be declared before it is used, in its own routine or in one around it."
        }
        ErrorCode::WrongKindOfName => {
            "A name stands for one kind of thing: a variable, a constant, a type or a routine. It cannot be \
             used as another."
        }
        ErrorCode::DuplicateName => {
            "A name is declared once in each scope. In Pascal, minipascal and calc, letter case does not \
             tell names apart."
        }
        ErrorCode::DuplicateField => {
            "The fields of one record or struct have different names, in all its variants together."
        }
        ErrorCode::UnknownField => {
            "The name after a point must be a field of the record or struct before it."
        }
        ErrorCode::Unit => {
            "A unit is one of Pila's own, or a file of that name beside the program. The interfaces of \
             units cannot use each other in a circle."
        }
        ErrorCode::Heading => {
            "A routine that is declared `forward` or in an interface needs a body later, with the same \
             heading. Parameters with a default value come last."
        }
        ErrorCode::Label => {
            "A label that a `goto` names stands before exactly one statement of the block that declares it. \
             Only the mode iso and the standard allow a jump out of a routine."
        }
        ErrorCode::OperandTypes => {
            "Each operator takes operands of certain types. `and` and `or` bind more tightly than \
             comparisons, so comparisons beside them need parentheses."
        }
        ErrorCode::AssignmentTypes => {
            "A value must suit the type of its target. An integer becomes a real by itself, but a real \
             never becomes an integer."
        }
        ErrorCode::ConditionType => {
            "A condition is a boolean. A number is neither true nor false, so compare it."
        }
        ErrorCode::IndexType => {
            "An index has the type of the array's bounds, which in the course languages is the integers."
        }
        ErrorCode::ArgumentType => {
            "An argument must be assignable to a value parameter, and must have the very type of a \
             reference parameter."
        }
        ErrorCode::ArgumentCount => "A call gives one argument for each parameter that has no default value.",
        ErrorCode::ArgumentNotVariable => {
            "A routine may change a reference parameter, so its argument is a variable or a part of one."
        }
        ErrorCode::StatementOperand => {
            "Input, output and the other built-in routines take only certain types. An array or a record is \
             read and written part by part."
        }
        ErrorCode::ReversedBounds => {
            "The lower bound of a range comes first, and is not above the upper one."
        }
        ErrorCode::TypeDefinition => {
            "Indexes and the members of sets are of ordinal types, and members lie in 0..255. A short \
             string holds up to 255 characters. A file holds no file, long string or dynamic array."
        }
        ErrorCode::Constant => {
            "Bounds, case labels and initial values must be known before the program runs. An initial value \
             lists all the elements of an array, and a record's fields in their order."
        }
        ErrorCode::OutOfRange => {
            "A constant must lie in the range of the type that takes it, and working it out must not \
             overflow or divide by zero. In the modes fpc and tp an `integer` ends at 32767."
        }
        ErrorCode::NotAssignable => {
            "Only a variable or a part of one can be changed. Constants and `const` parameters cannot, and \
             a file is never copied."
        }
        ErrorCode::ControlVariable => {
            "A `for` loop counts in a plain variable of an ordinal type, and its body must not change that \
             variable."
        }
        ErrorCode::CaseLabel => {
            "The labels of a `case` have the type of its selector, and no value is among them twice."
        }
        ErrorCode::MisplacedStatement => {
            "`break` and `continue` stand inside a loop, and `exit` gives a value only in a function."
        }
        ErrorCode::TooLarge => {
            "A type, and the variables of one routine together, take fewer than 4294967296 cells of 8 \
             bytes. A program's text and its P-code are each under 4 GiB."
        }
        ErrorCode::TooDeep => {
            "In Pascal, statements, expressions, types and routines nest at most 200 deep, all counted \
             together. In the course languages, subprograms nest at most 255 deep."
        }
        ErrorCode::Assembly => {
            "Each line of P-code text is a directive, a label, or a known instruction with its operands. \
             Every label that it names must be defined."
        }
        ErrorCode::Unverifiable => {
            "The verifier follows every path through the code. On each, an instruction must find operands \
             of its types on the stack, and must stay within its variables."
        }
        ErrorCode::StandardRule => {
            "ISO 7185 forbids some programs that Free Pascal takes. The error's message states the rule \
             that was broken."
        }
    }
}
