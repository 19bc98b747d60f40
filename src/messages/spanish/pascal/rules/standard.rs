//! The rules that only ISO 7185 has, in Spanish.

use crate::messages::pascal::rules::StandardRule;

pub(super) fn standard_rule(rule: &StandardRule) -> String {
    match rule {
        StandardRule::NoSuchName(name) => format!("{name} no forma parte de Pascal estándar"),
        StandardRule::NoCasts => {
            "Pascal estándar no tiene conversiones de tipo: no se puede llamar al nombre de un tipo"
                .to_owned()
        }
        StandardRule::UsedBeforeDefinition(name) => format!(
            "{name} se usa antes de su definición, que vale para todo su bloque, registro o lista de \
             parámetros"
        ),
        StandardRule::RepeatedInHeading(name) => {
            format!("los parámetros del programa deben ser distintos, y {name} se repite")
        }
        StandardRule::HeadingNeedsVariable(name) => {
            format!("el parámetro {name} del programa debe declararse como variable del programa")
        }
        StandardRule::FileNotInHeading(name) => format!(
            "un programa que usa {name} debe nombrarlo en su cabecera, como en `program p(input, \
             output)`"
        ),
        StandardRule::VariantMissing(value) => {
            format!("cada valor del tipo del selector debe tener una variante, y {value} no la tiene")
        }
        StandardRule::VariantOutsideTag(label) => format!(
            "la constante de una variante debe ser un valor del tipo del selector, y {label} no lo es"
        ),
        StandardRule::ResultType(ty) => {
            format!("el resultado de una función debe ser un ordinal, un real o un puntero, no {ty}")
        }
        StandardRule::ResultNeverAssigned(name) => {
            format!("una función debe contener una asignación a su resultado, y {name} no tiene ninguna")
        }
        StandardRule::HeadingRepeated(name) => format!(
            "{name} se declaró `forward`, así que su cuerpo no debe repetir sus parámetros ni su \
             resultado"
        ),
        StandardRule::FunctionAsStatement(name) => {
            format!("{name} es una función, y solo un procedimiento se puede llamar como instrucción")
        }
        StandardRule::SelectsFromValue(text) => {
            format!("solo una variable puede ir seguida de un índice, un campo o `^`, y {text} no lo es")
        }
        StandardRule::RoutineNameNeeded => {
            "el argumento de un parámetro procedimiento o función debe ser solo un nombre".to_owned()
        }
        StandardRule::TagNotPlain => {
            "un selector de `new` o `dispose` debe ser un literal o el nombre de una constante".to_owned()
        }
        StandardRule::TagAsReference => {
            "el selector de una parte variante no se puede pasar a un parámetro `var`".to_owned()
        }
        StandardRule::PackedAsReference => {
            "un componente de una variable `packed` no se puede pasar a un parámetro `var`".to_owned()
        }
        StandardRule::ConformantGroup => {
            "los argumentos de arrays conformantes declarados juntos deben tener el mismo tipo".to_owned()
        }
        StandardRule::ConformantByValue => {
            "un array conformante no se puede pasar a su vez a un parámetro por valor".to_owned()
        }
        StandardRule::ControlNotLocal(name) => format!(
            "la variable de control de `for` debe declararse en la parte `var` del mismo bloque, y \
             {name} no lo está"
        ),
        StandardRule::ControlThreatened(name) => format!(
            "{name} controla un `for` que rodea esto, así que no se puede asignar, leer, pasar como \
             `var` ni controlar otro"
        ),
        StandardRule::ControlThreatenedByRoutine(name) => format!(
            "{name} no puede controlar un `for`, porque un procedimiento o función del mismo bloque \
             puede modificarla"
        ),
        StandardRule::LabelUnused(label) => {
            format!("cada etiqueta declarada debe preceder a una instrucción, y {label} no precede a ninguna")
        }
        StandardRule::JumpIntoStatement => {
            "`goto` no puede entrar en una instrucción desde fuera de ella".to_owned()
        }
        StandardRule::JumpFromInnerRoutine => {
            "un `goto` que sale de un procedimiento o función debe llevar a las instrucciones más \
             externas de un bloque"
                .to_owned()
        }
        StandardRule::NothingToTransfer(name) => {
            format!("{name} necesita al menos un argumento además del archivo")
        }
        StandardRule::WrittenType(ty) => format!(
            "solo se pueden escribir como texto enteros, reales, caracteres, booleanos y cadenas \
             (`packed array[1..n] of char`), no {ty}"
        ),
        StandardRule::ReadType(ty) => {
            format!("de un texto solo se pueden leer enteros, reales y caracteres, no {ty}")
        }
    }
}
