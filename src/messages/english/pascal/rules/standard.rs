//! The rules that only ISO 7185 has, in English.

use crate::messages::pascal::rules::StandardRule;

pub(super) fn standard_rule(rule: &StandardRule) -> String {
    match rule {
        StandardRule::NoSuchName(name) => format!("{name} is not part of standard Pascal"),
        StandardRule::NoCasts => {
            "standard Pascal has no casts: the name of a type cannot be called".to_owned()
        }
        StandardRule::UsedBeforeDefinition(name) => format!(
            "{name} is used before its definition, which holds for the whole of its block, record or \
             parameter list"
        ),
        StandardRule::RepeatedInHeading(name) => {
            format!("the program's parameters must be distinct, and {name} is repeated")
        }
        StandardRule::HeadingNeedsVariable(name) => {
            format!("the program's parameter {name} must be declared as a variable of the program")
        }
        StandardRule::FileNotInHeading(name) => format!(
            "a program that uses {name} must name it in its heading, as in `program p(input, output)`"
        ),
        StandardRule::VariantMissing(value) => {
            format!("each value of the tag's type must have a variant, and {value} has none")
        }
        StandardRule::VariantOutsideTag(label) => {
            format!("a variant's constant must be a value of the tag's type, and {label} is not")
        }
        StandardRule::ResultType(ty) => {
            format!("a function's result must be an ordinal, a real or a pointer, not {ty}")
        }
        StandardRule::ResultNeverAssigned(name) => {
            format!("a function must contain an assignment to its result, and {name} has none")
        }
        StandardRule::HeadingRepeated(name) => {
            format!("{name} was declared `forward`, so its body must not repeat its parameters or result")
        }
        StandardRule::FunctionAsStatement(name) => {
            format!("{name} is a function, and only a procedure can be called as a statement")
        }
        StandardRule::SelectsFromValue(text) => {
            format!("only a variable can be followed by an index, a field or `^`, and {text} is not one")
        }
        StandardRule::RoutineNameNeeded => {
            "the argument for a procedure or function parameter must be just a name".to_owned()
        }
        StandardRule::TagNotPlain => {
            "a tag for `new` or `dispose` must be a literal or a constant's name".to_owned()
        }
        StandardRule::TagAsReference => {
            "the tag of a variant part cannot be passed to a `var` parameter".to_owned()
        }
        StandardRule::PackedAsReference => {
            "a component of a packed variable cannot be passed to a `var` parameter".to_owned()
        }
        StandardRule::ConformantGroup => {
            "the arguments for conformant arrays that are declared together must have the same type"
                .to_owned()
        }
        StandardRule::ConformantByValue => {
            "a conformant array cannot be passed on to a value parameter".to_owned()
        }
        StandardRule::ControlNotLocal(name) => format!(
            "the control variable of `for` must be declared in the `var` part of the same block, and \
             {name} is not"
        ),
        StandardRule::ControlThreatened(name) => format!(
            "{name} controls a `for` around this, so it cannot be assigned, read, passed as `var` or \
             control another"
        ),
        StandardRule::ControlThreatenedByRoutine(name) => format!(
            "{name} cannot control a `for`, since a procedure or function of the same block may \
             change it"
        ),
        StandardRule::LabelUnused(label) => {
            format!("each declared label must stand before one statement, and {label} stands before none")
        }
        StandardRule::JumpIntoStatement => "`goto` cannot lead into a statement from outside it".to_owned(),
        StandardRule::JumpFromInnerRoutine => {
            "a `goto` out of a procedure or function must lead to the outermost statements of a block"
                .to_owned()
        }
        StandardRule::NothingToTransfer(name) => {
            format!("{name} needs at least one argument beside the file")
        }
        StandardRule::WrittenType(ty) => format!(
            "only integers, reals, characters, booleans and strings (`packed array[1..n] of char`) \
             can be written as text, not {ty}"
        ),
        StandardRule::ReadType(ty) => {
            format!("only integers, reals and characters can be read from a text, not {ty}")
        }
    }
}
