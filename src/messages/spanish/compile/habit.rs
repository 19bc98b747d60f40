//! The rules that people break out of habit, in Spanish.

use crate::language::Language;
use crate::messages::compile::{Habit, Vocabulary};

pub(super) fn habit(habit: Habit, language: Language, fixed: Option<&str>) -> String {
    let Vocabulary { types, integer, reference, logic } = Vocabulary::of(language);
    let rule = match habit {
        Habit::NoShorthand => format!("{language} no tiene abreviaturas para modificar una variable"),
        Habit::Assignment => "la asignación se escribe con `=`".to_owned(),
        Habit::OtherSign => format!("{language} tiene otro signo para esto"),
        Habit::OtherKeyword => format!("{language} tiene otra palabra para esto"),
        Habit::OtherLogic => format!("los operadores lógicos de {language} son {logic}, de más prioridad que las comparaciones"),
        Habit::OtherComment => format!("{language} marca los comentarios de otra forma"),
        Habit::OtherTypeName => format!("{language} tiene otro nombre para este tipo"),
        Habit::BasicTypes => format!("los tipos básicos de {language} son {types}"),
        Habit::DecimalPoint => "un real lleva punto, no coma".to_owned(),
        Habit::DigitBeforePoint => "un real lleva dígitos a ambos lados del punto".to_owned(),
        Habit::TruthIsNumber => format!("en {language} un valor de verdad es un número"),
        Habit::Cast => "una conversión es su tipo entre paréntesis, delante del valor".to_owned(),
        Habit::NoPowers => format!("{language} no tiene operador de potencia, así que multiplica"),
        Habit::NoFunctions => format!("{language} no tiene funciones"),
        Habit::NoComments => format!("{language} no tiene comentarios"),
        Habit::NoControl => format!("{language} no tiene condicionales, bucles, bloques ni subprogramas: cada instrucción se ejecuta una vez, en orden"),
        Habit::NoInputOrOutput => format!("{language} no tiene entrada ni salida: al terminar se escriben todas las variables"),
        Habit::Heading => format!("un programa de {language} empieza por su propia cabecera"),
        Habit::Separator => "las declaraciones van primero, y `&&` las termina".to_owned(),
        Habit::OneNameEach => "cada nombre tiene su propia declaración".to_owned(),
        Habit::NoInitialValue => "una declaración no da valor, así que asígnalo tras todas las declaraciones".to_owned(),
        Habit::TypeBeforeName => "el tipo va delante del nombre".to_owned(),
        Habit::TypeAfterName => "el tipo va detrás del nombre".to_owned(),
        Habit::DeclarationsBeforeBlock => "las variables se declaran en su sección, antes de las instrucciones, cada una como `nombre: tipo`".to_owned(),
        Habit::ArrayForm => "el tipo de un array es `array`, el tipo de sus elementos y su longitud, como en `array int[10]`".to_owned(),
        Habit::OneIndex => "un array tiene un solo índice, y una matriz es un array de arrays".to_owned(),
        Habit::PointerForm => "el tipo de un puntero es `pointer T`, y `p->` es aquello a lo que apunta".to_owned(),
        Habit::SubprogramForm => "tras la palabra `subprograms`, cada uno se escribe `subprogram nombre(a: int) { ... }`".to_owned(),
        Habit::EmptyParentheses => "un subprograma lleva paréntesis aunque no tenga parámetros".to_owned(),
        Habit::NoResults => format!("en {language} una llamada es una instrucción y no tiene valor: el resultado se devuelve en un parámetro como `{reference} r: {integer}`"),
        Habit::BlockInBraces => "las instrucciones se agrupan entre `{` y `}`, aunque tras una condición haya solo una".to_owned(),
        Habit::GuardedCases => "cada caso es `condición: { ... }`, con `[]` entre cada dos, y no hay `else`".to_owned(),
        Habit::GuardedLoop => "el único bucle es `do condición: { ... } enddo`".to_owned(),
        Habit::NoParentheses => "esta instrucción no lleva paréntesis".to_owned(),
        Habit::OneValueEach => "cada valor necesita su propia instrucción".to_owned(),
        Habit::InAndOut => "`in x` lee una variable, y `out x` escribe un valor".to_owned(),
        Habit::ReadAndWrite => "`read` lee una variable, y `write` escribe un valor".to_owned(),
    };
    match fixed {
        Some(fixed) if !rule.contains(fixed) => format!("{rule}: escribe {fixed}"),
        _ => rule,
    }
}
