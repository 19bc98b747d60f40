//! The rules that people break out of habit, in English.

use crate::language::Language;
use crate::messages::compile::{Habit, Vocabulary};

pub(super) fn habit(habit: Habit, language: Language, fixed: Option<&str>) -> String {
    let Vocabulary { types, integer, reference, logic } = Vocabulary::of(language);
    let rule = match habit {
        Habit::NoShorthand => format!("{language} has no shorthand for changing a variable"),
        Habit::Assignment => "an assignment is written with `=`".to_owned(),
        Habit::OtherSign => format!("{language} has another sign for this"),
        Habit::OtherKeyword => format!("{language} has another word for this"),
        Habit::OtherLogic => {
            format!("the logical operators of {language} are {logic}, and bind more tightly than comparisons")
        }
        Habit::OtherComment => format!("{language} marks a comment in another way"),
        Habit::OtherTypeName => format!("{language} has another name for this type"),
        Habit::BasicTypes => format!("the basic types of {language} are {types}"),
        Habit::DecimalPoint => "a real has a point, not a comma".to_owned(),
        Habit::DigitBeforePoint => "a real has digits on both sides of its point".to_owned(),
        Habit::TruthIsNumber => format!("in {language} a truth value is a number"),
        Habit::Cast => "a conversion is its type in parentheses, before the value".to_owned(),
        Habit::NoPowers => format!("{language} has no operator for powers, so multiply"),
        Habit::NoFunctions => format!("{language} has no functions"),
        Habit::NoComments => format!("{language} has no comments"),
        Habit::NoControl => format!(
            "{language} has no conditions, loops, blocks or subprograms: its statements run once each, in order"
        ),
        Habit::NoInputOrOutput => {
            format!("{language} has no input or output: a run ends by writing every variable")
        }
        Habit::Heading => format!("a program in {language} starts with its own heading"),
        Habit::Separator => "the declarations come first, and `&&` ends them".to_owned(),
        Habit::OneNameEach => "each name has a declaration of its own".to_owned(),
        Habit::NoInitialValue => {
            "a declaration gives no value, so assign it after all the declarations".to_owned()
        }
        Habit::TypeBeforeName => "the type comes before the name".to_owned(),
        Habit::TypeAfterName => "the type follows the name".to_owned(),
        Habit::DeclarationsBeforeBlock => {
            "variables are declared in their section before the statements, each as `name: type`".to_owned()
        }
        Habit::ArrayForm => {
            "an array's type is `array`, its element's type and its length, as in `array int[10]`".to_owned()
        }
        Habit::OneIndex => "an array has one index, and a matrix is an array of arrays".to_owned(),
        Habit::PointerForm => "a pointer's type is `pointer T`, and `p->` is what it points to".to_owned(),
        Habit::SubprogramForm => {
            "after the word `subprograms`, each is written `subprogram name(a: int) { ... }`".to_owned()
        }
        Habit::EmptyParentheses => "a subprogram has parentheses even with no parameters".to_owned(),
        Habit::NoResults => format!(
            "in {language} a call is a statement and has no value: a result comes back through a parameter such as `{reference} r: {integer}`"
        ),
        Habit::BlockInBraces => {
            "statements are grouped between `{` and `}`, even a single one after a condition".to_owned()
        }
        Habit::GuardedCases => {
            "each case is `condition: { ... }`, with `[]` between two, and there is no `else`".to_owned()
        }
        Habit::GuardedLoop => "the only loop is `do condition: { ... } enddo`".to_owned(),
        Habit::NoParentheses => "this statement takes no parentheses".to_owned(),
        Habit::OneValueEach => "each value takes a statement of its own".to_owned(),
        Habit::InAndOut => "`in x` reads a variable, and `out x` writes a value".to_owned(),
        Habit::ReadAndWrite => "`read` reads a variable, and `write` writes a value".to_owned(),
    };
    match fixed {
        Some(fixed) if !rule.contains(fixed) => format!("{rule}: write {fixed}"),
        _ => rule,
    }
}
