//! The habits that each course language knows. The first row that matches gives the help.

use super::HabitRow;
use super::When::{self, *};
use crate::language::Language;
use crate::messages::compile::Habit::{self, *};
use crate::messages::compile::NameClass::{Procedure, Subprogram, Type, Variable};

/// A habit that has no counterpart.
const fn rule(when: When, pattern: &'static str, habit: Habit) -> HabitRow {
    HabitRow { when, pattern, habit, rewrite: None, separator: "; " }
}

const fn rewrite(when: When, pattern: &'static str, habit: Habit, rewrite: &'static str) -> HabitRow {
    HabitRow { rewrite: Some(rewrite), ..rule(when, pattern, habit) }
}

pub(super) fn rows_of(language: Language) -> &'static [&'static [HabitRow]] {
    match language {
        Language::Calc => &[CALC, WITHOUT_CONTROL, C_SIGNS, ALL],
        Language::Guarded => &[GUARDED, STRUCTURED, C_SIGNS, LOGIC_WORDS, ALL],
        Language::MiniPascal => &[MINIPASCAL, STRUCTURED, LOGIC_WORDS, ALL],
        Language::Tiny => &[TINY, WITHOUT_CONTROL, C_SIGNS, LOGIC_WORDS, ALL],
        Language::Pascal | Language::IsoPascal => &[],
    }
}

const ALL: &[HabitRow] = &[
    rewrite(Unreadable, "« D ++ » ;¦}¦end¦$", NoShorthand, "$1 := $1 + 1"),
    rewrite(Unreadable, "« D -- » ;¦}¦end¦$", NoShorthand, "$1 := $1 - 1"),
    rewrite(Unreadable, "« ‸++ D » ;¦}¦end¦$", NoShorthand, "$1 := $1 + 1"),
    rewrite(Unreadable, "D ‸+= E", NoShorthand, "$1 := $1 + $(2)"),
    rewrite(Unreadable, "D ‸-= E", NoShorthand, "$1 := $1 - $(2)"),
    rewrite(Unreadable, "D ‸*= E", NoShorthand, "$1 := $1 * $(2)"),
    rewrite(Unreadable, "D ‸/= E", NoShorthand, "$1 := $1 / $(2)"),
    rule(Unreadable, "‸++", NoShorthand),
    rewrite(Unreadable, "‸=<", OtherSign, "<="),
    rewrite(Unreadable, "‸=>", OtherSign, ">="),
    rule(Unreadable, "‸**", NoPowers),
    rewrite(Undeclared(Type), "‸F", OtherTypeName, "$1"),
    rule(Undeclared(Type), "‸U", BasicTypes),
];

/// For the languages with `=`, `!=` and reals.
const C_SIGNS: &[HabitRow] = &[
    rewrite(Unreadable, "‸:=", Assignment, "="),
    rewrite(Unreadable, "‸<>", OtherSign, "!="),
    rewrite(Unreadable, "‸div", OtherSign, "/"),
    rewrite(Unreadable, "0 ‸, 0", DecimalPoint, "$1.$2"),
    rewrite(Unreadable, "‸. 0", DigitBeforePoint, "0.$1"),
];

/// For the languages with `and`, `or` and `not`.
const LOGIC_WORDS: &[HabitRow] = &[
    rewrite(Unreadable, "O ‸&&¦& O", OtherLogic, "$(1) and $(2)"),
    rewrite(Unreadable, "O ‸||¦| O", OtherLogic, "$(1) or $(2)"),
    rewrite(Unreadable, "‸!", OtherLogic, "not"),
];

const WITHOUT_CONTROL: &[HabitRow] = &[
    rule(Unreadable, "if¦while¦for¦do¦else¦repeat¦switch¦begin¦program ?", NoControl),
    rule(Unreadable, "def¦function¦procedure¦void¦main¦return ?", NoControl),
    rule(Unreadable, "‸{¦}", NoControl),
    rule(Unreadable, "U N", BasicTypes),
    rule(Unreadable, "‸[", BasicTypes),
    rule(Unreadable, "‸^", NoPowers),
    rule(Unreadable, "N ‸(", NoFunctions),
];

const STRUCTURED: &[HabitRow] = &[
    rewrite(WantingName, "‸T L", TypeAfterName, "$*: $1"),
    rewrite(WantingName, "‸T N", TypeAfterName, "$2: $1"),
    rewrite(Wanting(":"), "T ‸N", TypeAfterName, "$2: $1"),
    rule(Unreadable, "N : W ‸=¦:=", NoInitialValue),
    rule(Unreadable, "T N ;¦=¦,¦:=", DeclarationsBeforeBlock),
    rule(Unreadable, "return ?", NoResults),
    rule(Unreadable, ") ‸: T", NoResults),
    rewrite(Wanting("]"), "N « [ E ‸, E ] »", OneIndex, "[$2][$3]"),
];

const CALC: &[HabitRow] = &[
    rewrite(Unreadable, "‸//¦#", OtherComment, "@"),
    rewrite(Unreadable, "« T L » ;", OneNameEach, "$1 $*"),
    rewrite(Unreadable, "« T N ‸=¦:= E » ; ~T", NoInitialValue, "$1 $2; $2 = $3"),
    rule(Unreadable, "T N ‸=¦:=", NoInitialValue),
    rewrite(Unreadable, "« F » ‸N", OtherTypeName, "$1"),
    rewrite(Unreadable, "var N : T", TypeBeforeName, "$2 $1"),
    rewrite(Unreadable, "N ‸: T", TypeBeforeName, "$2 $1"),
    rewrite(Unreadable, "in¦read¦readln¦input¦scanf ‸( N )", InAndOut, "in $1"),
    rewrite(Unreadable, "read¦input ‸N", InAndOut, "in $1"),
    rewrite(Unreadable, "N = input ( )", InAndOut, "in $1"),
    rewrite(Unreadable, "cin > > N", InAndOut, "in $1"),
    rewrite(Unreadable, "print¦println¦printf¦write¦writeln ‸( E )", InAndOut, "out $1"),
    rewrite(Unreadable, "print¦write ‸E", InAndOut, "out $1"),
    rewrite(Unreadable, "cout < < E", InAndOut, "out $1"),
    rewrite(Unreadable, "out L", OneValueEach, "out $*"),
    rewrite(Unreadable, "in L", OneValueEach, "in $*"),
    rule(Unreadable, "print¦println¦printf¦scanf¦input¦write¦writeln¦read¦readln ‸(", InAndOut),
    rewrite(Unreadable, "‸T ( E )", Cast, "($1)$(2)"),
    rewrite(Unreadable, "F ‸( E )", Cast, "($1)$(2)"),
    rewrite(Unreadable, "O ‸and¦& O", OtherLogic, "$(1) && $(2)"),
    rewrite(Unreadable, "O ‸or¦| O", OtherLogic, "$(1) || $(2)"),
    rewrite(Unreadable, "« not » ‸?", OtherLogic, "!"),
    rewrite(Unreadable, "‸mod", OtherSign, "%"),
    rewrite(Undeclared(Variable), "‸true", TruthIsNumber, "1"),
    rewrite(Undeclared(Variable), "‸false", TruthIsNumber, "0"),
];

const GUARDED: &[HabitRow] = &[
    rewrite(Unreadable, "‸//", OtherComment, "#"),
    rewrite(Wanting("program"), "« » ‸variables¦types¦subprograms¦{", Heading, "program "),
    rewrite(Unreadable, "« program ‸N ; »", Heading, "program"),
    rewrite(Unreadable, "program « ‸var »", OtherKeyword, "variables"),
    rewrite(Unreadable, "program « ‸type »", OtherKeyword, "types"),
    rewrite(Unreadable, "(¦,¦; « var¦ref » ‸N :", OtherKeyword, "&"),
    HabitRow { separator: ", ", ..rewrite(Wanting(":"), "( « L : W »", OneNameEach, "$*: $2") },
    rewrite(Wanting(":"), "L : W", OneNameEach, "$*: $2"),
    rewrite(Wanting(","), "« ‸; » ? ?¦: ?", OtherSign, ","),
    rewrite(Wanting("("), "subprogram N « » ‸{¦variables¦types", EmptyParentheses, "() "),
    rule(Unreadable, "procedure¦function¦void¦def N", SubprogramForm),
    rule(Unreadable, "‸begin", BlockInBraces),
    rewrite(Unreadable, "array ‸[ 0 ] of W", ArrayForm, "array $2[$1]"),
    rewrite(Unreadable, "array ‸[ 0 ] W", ArrayForm, "array $2[$1]"),
    rewrite(Unreadable, ": « W ‸[ 0 ] »", ArrayForm, "array $1[$2]"),
    rewrite(Unreadable, "N ‸[ 0 ] : W", ArrayForm, "$1: array $3[$2]"),
    rule(Unreadable, "array ‸[¦of", ArrayForm),
    rewrite(Unreadable, ": « ‸^¦* W »", PointerForm, "pointer $1"),
    rewrite(Unreadable, ": « W ‸* »", PointerForm, "pointer $1"),
    rewrite(Unreadable, "D ‸^", PointerForm, "$1->"),
    rewrite(Unreadable, "} « ‸else if E : »", GuardedCases, "[] $1:"),
    rewrite(Unreadable, "} « ‸elif¦elsif E : »", GuardedCases, "[] $1:"),
    rewrite(Unreadable, "} « ‸else : »", GuardedCases, "[] true:"),
    rewrite(Unreadable, "} « ‸else » {", GuardedCases, "[] true:"),
    rule(Unreadable, "else¦elif¦elsif ?", GuardedCases),
    rewrite(Wanting("endif"), "} « ‸E : »", GuardedCases, "[] $1:"),
    rewrite(Wanting("enddo"), "} « ‸E : »", GuardedCases, "[] $1:"),
    rewrite(Unreadable, "} « ‸; E : » {", GuardedCases, " [] $1:"),
    rewrite(Wanting("endif"), "‸fi¦end", OtherKeyword, "endif"),
    rewrite(Wanting("enddo"), "‸od¦end¦done", OtherKeyword, "enddo"),
    rewrite(Wanting(":"), "‸then¦do¦->", GuardedCases, ":"),
    rewrite(Unreadable, "while E :¦do B", GuardedLoop, "do $1: $2 enddo"),
    rewrite(Unreadable, "while E B", GuardedLoop, "do $1: $2 enddo"),
    rule(Unreadable, "while¦for¦repeat ?", GuardedLoop),
    rule(Unreadable, "for ( ? ? ?", GuardedLoop),
    rule(Wanting("{"), "if¦do¦] E : ‸?", BlockInBraces),
    rewrite(Unreadable, "read ‸( D )", NoParentheses, "read $1"),
    rewrite(Unreadable, "new ‸( D )", NoParentheses, "new $1"),
    rewrite(Unreadable, "delete ‸( D )", NoParentheses, "delete $1"),
    rewrite(Unreadable, "write L", OneValueEach, "write $*"),
    rewrite(Unreadable, "write ( L )", OneValueEach, "write $*"),
    rewrite(Unreadable, "read L", OneValueEach, "read $*"),
    rewrite(Unreadable, "print¦out¦writeln ‸E", ReadAndWrite, "write $1"),
    rewrite(Undeclared(Subprogram), "‸print¦println¦printf¦writeln ( E )", ReadAndWrite, "write $1"),
    rewrite(Undeclared(Subprogram), "‸input¦scanf¦readln ( D )", ReadAndWrite, "read $1"),
    rewrite(Undeclared(Subprogram), "‸free¦dispose ( D )", OtherKeyword, "delete $1"),
    rewrite(Undeclared(Variable), "‸nil¦none¦nullptr", OtherKeyword, "null"),
    rewrite(Unreadable, "‸mod", OtherSign, "%"),
    rule(Wanting(";"), "N ‸(", NoResults),
];

const MINIPASCAL: &[HabitRow] = &[
    rewrite(Unreadable, "‸//¦# R", OtherComment, "{ $1 }"),
    rewrite(Wanting("program"), "« » ‸var¦type¦procedure¦begin", Heading, "program p; "),
    rewrite(Unreadable, "array [ E .. E ‸, E .. E ] of", OneIndex, "array[$1..$2] of array[$3..$4] of"),
    rewrite(Unreadable, "write¦writeln ( L )", OneValueEach, "write($*)"),
    rewrite(Unreadable, "read¦readln ( L )", OneValueEach, "read($*)"),
    rewrite(Unreadable, "‸inc ( D )", NoShorthand, "$1 := $1 + 1"),
    rewrite(Unreadable, "‸dec ( D )", NoShorthand, "$1 := $1 - 1"),
    rewrite(Undeclared(Procedure), "‸print¦println¦printf ( E )", ReadAndWrite, "write($1)"),
    rewrite(Undeclared(Procedure), "‸input¦scanf ( D )", ReadAndWrite, "read($1)"),
    rewrite(Undeclared(Procedure), "« ‸free¦delete » (", OtherKeyword, "dispose"),
    rewrite(Undeclared(Variable), "‸null¦none", OtherKeyword, "nil"),
    rewrite(Wanting("("), "write ‸E", ReadAndWrite, "write($1)"),
    rewrite(Wanting("("), "read ‸D", ReadAndWrite, "read($1)"),
    rewrite(Unreadable, "« elif¦elsif¦elseif » ?", OtherKeyword, "else if"),
    rewrite(Unreadable, "‸!=", OtherSign, "<>"),
    rewrite(Unreadable, "‸%", OtherSign, "mod"),
];

const TINY: &[HabitRow] = &[
    rule(Unreadable, "‸//¦/*", NoComments),
    rewrite(Unreadable, "T L", OneNameEach, "$1 $*"),
    rewrite(Wanting("num"), "« ‸F » N", OtherTypeName, "$1"),
    rewrite(Wanting("num"), "‸N : T", TypeBeforeName, "$2 $1"),
    rule(Unreadable, "T N ‸=¦:=", NoInitialValue),
    rewrite(Wanting("num"), "« ; » ‸N =¦:=", Separator, " &&"),
    rewrite(Wanting("&&"), "« » ‸N =¦:=", Separator, "&& "),
    rule(Wanting("num"), "‸N =¦:=", Separator),
    rule(Unreadable, "print¦write¦writeln¦out¦read¦readln¦input¦in¦printf¦scanf ?", NoInputOrOutput),
];
