//! The help with errors of Pascal's names and types, in English.

use crate::messages::pascal::rules::RuleHelp;

pub(in crate::messages) fn help(help: &RuleHelp) -> String {
    match help {
        RuleHelp::AddUses(unit) => {
            format!("it belongs to the unit `{unit}`: add `uses {unit};` after the program's heading")
        }
        RuleHelp::Units => {
            "Pila has `crt`, `math`, `strutils` and `sysutils`, and looks for other units beside the \
             program"
                .to_owned()
        }
        RuleHelp::UseInImplementation => {
            "two units can use each other if one does so in its `implementation`".to_owned()
        }
        RuleHelp::DeclareFirst => "a name must be declared before it is used".to_owned(),
        RuleHelp::DeclareLabel => "declare it in a `label` section".to_owned(),
        RuleHelp::AssignToFunction(name) => {
            format!("in this mode a function gives its result by assigning to its own name, {name}")
        }
        RuleHelp::SayOverload => "in this mode, routines that share a name must say `overload;`".to_owned(),
        RuleHelp::PlainConstant => "declare it in a `const` section, without a type".to_owned(),
        RuleHelp::DeclareAsVariable => "a constant cannot change: declare it in a `var` section".to_owned(),
        RuleHelp::Longint => "`integer` has 16 bits in this mode; `longint` has 32".to_owned(),
        RuleHelp::LongString => "`ansistring` has no limit on its length".to_owned(),
        RuleHelp::ShortString => "give the string a capacity, as in `string[80]`".to_owned(),
        RuleHelp::PassFileAsVar => "declare the parameter with `var`".to_owned(),
        RuleHelp::RoundOrTrunc => "`round` and `trunc` turn a real into an integer".to_owned(),
        RuleHelp::DivForIntegers => "`/` always gives a real; `div` divides integers".to_owned(),
        RuleHelp::OrdOfCharacter => {
            "`ord` gives the code of a character, and `ord(c) - ord('0')` the value of a digit".to_owned()
        }
        RuleHelp::TextToNumber => "`val(text, number, code)` reads a number from a string".to_owned(),
        RuleHelp::NumberToText => "`str(number, text)` turns a number into a string".to_owned(),
        RuleHelp::QuoteDigit => {
            "a number and a text are different things: `1` is a number, and `'1'` a character".to_owned()
        }
        RuleHelp::OneCharacter => {
            "a `char` holds exactly one byte; `s[1]` is the first of a string".to_owned()
        }
        RuleHelp::NameTheType => {
            "two records have the same type only if they are declared with the same name of a type".to_owned()
        }
        RuleHelp::SameType => {
            "in standard Pascal each type that is spelt out is a new one, and sets must be both \
             packed or both not"
                .to_owned()
        }
        RuleHelp::StringLengths => {
            "in standard Pascal a string is a `packed array[1..n] of char`, with n above 1, and both \
             must have the same length"
                .to_owned()
        }
        RuleHelp::ParenthesizeComparisons => {
            "`not`, `and` and `or` bind more tightly than a comparison: write `(a > 0) and (b > 0)`"
                .to_owned()
        }
        RuleHelp::CompareEach => {
            "compare on each side of `and` and `or`, as in `(a = 1) or (a = 2)`".to_owned()
        }
        RuleHelp::TwoComparisons => "write `(a < b) and (b < c)` for `a < b < c`".to_owned(),
        RuleHelp::CompareParts => "compare arrays and records part by part".to_owned(),
        RuleHelp::FollowFirst(pointer) => {
            format!("{pointer} is a pointer: add `^` to reach what it points to")
        }
        RuleHelp::IndexFirst => "choose an element first, as in `a[i].field`".to_owned(),
        RuleHelp::NoPowerOperator => "`^` is no power: `sqr(x)` squares a number".to_owned(),
        RuleHelp::SquareBrackets => "an index goes in square brackets, as in `a[i]`".to_owned(),
        RuleHelp::WriteAt => "write `@` before its name".to_owned(),
        RuleHelp::WrapRoutine => "declare a routine of your own that calls it".to_owned(),
        RuleHelp::Congruent => {
            "the routine must have parameters and a result of the same types, passed and grouped in \
             the same way"
                .to_owned()
        }
        RuleHelp::Conformable => {
            "the array must have a compatible index, the same type of element and the same packing".to_owned()
        }
        RuleHelp::ReferenceNeedsSameType => {
            "a variable that is passed by reference must have exactly the parameter's type".to_owned()
        }
        RuleHelp::OnePartAtATime => "take its elements or fields one at a time".to_owned(),
        RuleHelp::WritePrompt => "show a prompt with `write`, and then read".to_owned(),
        RuleHelp::WhileOrBreak => {
            "`for` steps its counter by itself; use `while` to step otherwise, or `break` to leave".to_owned()
        }
        RuleHelp::CountWithWhile => "use `while` to count with a real".to_owned(),
        RuleHelp::LocalCounter => "declare a counter in the `var` section of this routine".to_owned(),
        RuleHelp::PlainExit => "write `exit` alone, or `halt(n)` to end the program with a status".to_owned(),
    }
}
