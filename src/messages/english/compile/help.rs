//! The help, labels and notes of compile errors in English.

use super::noun;
use crate::messages::compile::{DiagnosticNote, Help, Label, PascalRemedy, Setting};
use crate::messages::english::pascal;

pub(in crate::messages) fn help(help: &Help) -> String {
    match help {
        Help::DidYouMean(word) => format!("did you mean {word}?"),
        Help::Write(fixed) => format!("write {fixed}"),
        Help::Add(token) => format!("add `{token}`"),
        Help::Remove(token) => format!("remove the {token}"),
        Help::DecimalPoint => "a real is written with a point, as in `3.5`".to_owned(),
        Help::Choose(Setting::Language(language)) => format!("translate the program as {language}, which allows this"),
        Help::Choose(Setting::Mode(mode)) => format!("start the program with `{{$mode {mode}}}`, which allows this"),
        Help::Habit { habit, language, fixed } => super::habit::habit(*habit, *language, fixed.as_deref()),
        Help::DeclareAs(example) => format!("declare it first, as in {example}"),
        Help::PascalSyntax(help) => pascal::syntax::help(help),
        Help::PascalRule(help) => pascal::rules::help(help),

        Help::TypeAscii(ascii) => format!("type the ASCII `{ascii}` instead"),
        Help::SpellingOfAnd { language, and } => format!("{language} writes \"and\" as `{and}`"),
        Help::SpellingOfOr { language, or } => format!("{language} writes \"or\" as `{or}`"),
        Help::SpellingOfNot { language, not, differs } => {
            format!("{language} writes \"not\" as `{not}`, and \"differs\" as `{differs}`")
        }
        Help::SpellingOfRemainder { language, remainder } => {
            format!("{language} writes the remainder as `{remainder}`")
        }
        Help::NoStrings(language) => format!("{language} has no strings"),
        Help::NoComments(language) => format!("{language} has no comments"),
        Help::CommentOpening(opening) => format!("a comment starts with `{opening}`"),
        Help::CommentClosing(closing) => format!("end it with `{closing}`"),
        Help::NameStartsWithLetter => "a name starts with a letter".to_owned(),
        Help::NameCharacters => "names are made of the letters a to z, digits and `_`".to_owned(),
        Help::DigitsAroundPoint => "a real has digits on both sides of its point, as in `0.5`".to_owned(),
        Help::EndMarkComesLast(mark) => format!("`{mark}` may only end the program"),
        Help::BinaryFile => {
            "this looks like a binary file or damaged UTF-16; save it as plain text in UTF-8".to_owned()
        }
        Help::ByteOrderMark => "this is a byte-order mark, left by joining two files; delete it".to_owned(),
        Help::NumberWithoutIdleZeros(legal) => {
            format!("write {legal}: no part has an idle zero, a point needs digits after it, and `e` takes no `+`")
        }
        Help::NumberWithoutLeadingZeros(legal) => {
            format!("write {legal}: a number has no leading zero, and a point needs digits after it")
        }
        Help::NumberWithDecimals(legal) => format!("write {legal}: a point needs digits after it"),

        Help::SpareSemicolon => {
            "remove the `;` before this: it separates, and none follows the last item".to_owned()
        }
        Help::SemicolonBetweenSubprograms => "put a `;` between two subprograms".to_owned(),
        Help::SubprogramsSection => {
            "the section starts with `subprograms`, and no `;` comes before that".to_owned()
        }
        Help::OrderOfSections => "each section comes once: types, variables, subprograms".to_owned(),
        Help::ProgramHeading => {
            "a program in guarded has no name, and one in minipascal has no parameters".to_owned()
        }
        Help::SpellingOfAssignment(assign) => format!("an assignment is written with `{assign}`"),
        Help::SpellingOfEquality(equal) => format!("equality is written `{equal}`"),
        Help::SingleEqualsSign => "equality is written with one `=`".to_owned(),
        Help::ElseWithoutIf => {
            "this `else` has no `if`: put several statements between `begin` and `end`".to_owned()
        }
        Help::DeclarationsBeforeStatements => "all declarations come before the first statement".to_owned(),
        Help::DeclarationsBefore(separator) => format!("all declarations come before the `{separator}`"),
        Help::KeywordAsName(word) => format!("{word} is a keyword, so it cannot be a name"),
        Help::BareTarget => {
            "only a bare name, with no parentheses or operator, stands left of `=`".to_owned()
        }
        Help::BareTargetAsIn(fixed) => {
            format!("only a bare name, with no parentheses or operator, stands left of `=`: write {fixed}")
        }
        Help::EncloseWithOperand => "put it and its operand in parentheses".to_owned(),
        Help::EncloseLeftOperand => "put its left operand in parentheses".to_owned(),
        Help::DotAfterArrow(fixed) => format!("`->` only follows the pointer: write {fixed}"),
        Help::InsteadOfPascal(remedy) => pascal_remedy(*remedy).to_owned(),

        Help::CaseIsIgnored => "letter case does not tell names apart in this language".to_owned(),
        Help::DeclareBeforeUse(class) => format!("a {} must be declared before it is used", noun(*class)),
        Help::FollowPointerFirst(follow) => format!("follow the pointer first, with `{follow}`"),
        Help::CompareWithZero(differs) => format!("compare it: `... {differs} 0`"),
        Help::SumsBindLoosest { language, fixed } => {
            format!("`+` and `-` bind loosest in {language}, so add parentheses: {fixed}")
        }
        Help::ComparisonsBindLoosest { language, fixed } => {
            format!("comparisons bind loosest in {language}, so add parentheses: {fixed}")
        }
        Help::Truncate(conversion) => {
            format!("`{conversion}` turns a real into an integer, dropping its fraction")
        }
        Help::PointerWouldMixNumbers => {
            "pointers must point to equivalent types: otherwise a real could be stored in an integer".to_owned()
        }
        Help::PointerConvertsNothing => {
            "pointers must point to equivalent types, since nothing is copied or converted".to_owned()
        }
        Help::ReferenceWouldMixNumbers => {
            "a reference argument must have an equivalent type: otherwise a real could be stored in an integer".to_owned()
        }
        Help::ReferenceConvertsNothing => {
            "a reference argument must have an equivalent type, since nothing is copied or converted".to_owned()
        }
        Help::PassVariable => "pass a variable or a part of one, with no parentheses around it".to_owned(),

        Help::DefineLabel(label) => format!("start a line of this procedure with {label}"),
        Help::DeclareVariable => {
            "a `.variable NAME TYPE` line of that frame's procedure declares one".to_owned()
        }
    }
}

fn pascal_remedy(remedy: PascalRemedy) -> &'static str {
    match remedy {
        PascalRemedy::WhileLoop => "use a `while` loop",
        PascalRemedy::IfAndElse => "use `if` and `else`",
        PascalRemedy::IfAndWhile => "use `if` and `while`",
        PascalRemedy::ResultParameter => "use a procedure with a `var` parameter for the result",
        PascalRemedy::NestProcedures => "nest one procedure inside the other",
        PascalRemedy::ArrayOrVariables => "use an array, or one variable for each field",
        PascalRemedy::VariableOrNumber => "use a variable, or write the number itself",
        PascalRemedy::BasicTypes => "the basic types are `integer` and `boolean`",
        PascalRemedy::RemoveWord => "remove it",
        PascalRemedy::Write => "use `write`, which takes one value and ends the line",
        PascalRemedy::Read => "use `read`, which takes one variable",
        PascalRemedy::LargestInteger => "write 9223372036854775807",
        PascalRemedy::Integer => "use `integer`, which has 64 bits",
        PascalRemedy::AddOrSubtract => "add or subtract 1",
        PascalRemedy::NoFunctions => "there are no built-in functions",
        PascalRemedy::OnlyIntegers => "all numbers are integers",
        PascalRemedy::RemoveParameters => "remove them",
        PascalRemedy::OneStatementEach => "use one statement for each",
        PascalRemedy::RemoveWidth => "remove the width",
        PascalRemedy::WriteTakesNoStrings => "`write` takes an integer or a boolean",
    }
}

pub(in crate::messages) fn label(label: &Label) -> String {
    match label {
        Label::StillOpen(opening) => format!("this {opening} is still open"),
        Label::MissingHere(token) => format!("`{token}` is missing here"),
        Label::EndsTheIf => "this ends the `if`".to_owned(),
        Label::NoEndAtItsIndentation(opening) => format!("by the indentation, this {opening} has no `end`"),
        Label::NoBeginAtItsIndentation => "by the indentation, this `end` has no `begin`".to_owned(),
        Label::NotKeyword => "this is not a keyword".to_owned(),
        Label::UsedHere => "used here".to_owned(),
        Label::DeclaredHere => "declared here".to_owned(),
        Label::FirstDeclaredHere => "first declared here".to_owned(),
    }
}

pub(in crate::messages) fn note(note: &DiagnosticNote) -> String {
    match note {
        DiagnosticNote::PascalStopsSooner { place, error, help: advice } => {
            let advice = advice.as_ref().map_or(String::new(), |advice| format!("; {}", help(advice)));
            format!(
                "minipascal was assumed, since as Pascal the text stops sooner, at {place}: {}{advice}",
                super::error(error)
            )
        }
        DiagnosticNote::AssumedLanguage(language) => {
            format!("{language} was assumed from how the text starts")
        }
    }
}
