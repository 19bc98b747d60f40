//! The help with errors of Pascal's names and types, in Spanish.

use crate::messages::pascal::rules::RuleHelp;

pub(in crate::messages) fn help(help: &RuleHelp) -> String {
    match help {
        RuleHelp::AddUses(unit) => {
            format!("pertenece a la unidad `{unit}`: añade `uses {unit};` tras la cabecera del programa")
        }
        RuleHelp::Units => {
            "Pila tiene `crt`, `math`, `strutils` y `sysutils`, y busca las demás unidades junto al \
             programa"
                .to_owned()
        }
        RuleHelp::UseInImplementation => {
            "dos unidades pueden usarse mutuamente si una lo hace en su `implementation`".to_owned()
        }
        RuleHelp::DeclareFirst => "un nombre debe declararse antes de usarse".to_owned(),
        RuleHelp::DeclareLabel => "declárala en una sección `label`".to_owned(),
        RuleHelp::AssignToFunction(name) => {
            format!("en este modo, una función da su resultado asignándolo a su propio nombre, {name}")
        }
        RuleHelp::SayOverload => {
            "en este modo, las rutinas que comparten nombre deben decir `overload;`".to_owned()
        }
        RuleHelp::PlainConstant => "decláralo en una sección `const`, sin tipo".to_owned(),
        RuleHelp::DeclareAsVariable => {
            "una constante no puede cambiar: declárala en una sección `var`".to_owned()
        }
        RuleHelp::Longint => "`integer` tiene 16 bits en este modo; `longint` tiene 32".to_owned(),
        RuleHelp::LongString => "`ansistring` no tiene límite de longitud".to_owned(),
        RuleHelp::ShortString => "da a la cadena una capacidad, como en `string[80]`".to_owned(),
        RuleHelp::PassFileAsVar => "declara el parámetro con `var`".to_owned(),
        RuleHelp::RoundOrTrunc => "`round` y `trunc` convierten un real en entero".to_owned(),
        RuleHelp::DivForIntegers => "`/` siempre da un real; `div` divide enteros".to_owned(),
        RuleHelp::OrdOfCharacter => {
            "`ord` da el código de un carácter, y `ord(c) - ord('0')` el valor de un dígito".to_owned()
        }
        RuleHelp::TextToNumber => "`val(texto, numero, codigo)` lee un número de una cadena".to_owned(),
        RuleHelp::NumberToText => "`str(numero, texto)` convierte un número en cadena".to_owned(),
        RuleHelp::QuoteDigit => {
            "un número y un texto son cosas distintas: `1` es un número, y `'1'` un carácter".to_owned()
        }
        RuleHelp::OneCharacter => {
            "un `char` contiene exactamente un byte; `s[1]` es el primero de una cadena".to_owned()
        }
        RuleHelp::NameTheType => {
            "dos registros solo tienen el mismo tipo si se declaran con el mismo nombre de tipo".to_owned()
        }
        RuleHelp::SameType => {
            "en Pascal estándar cada tipo que se escribe es uno nuevo, y dos conjuntos deben ser \
             ambos `packed` o ninguno"
                .to_owned()
        }
        RuleHelp::StringLengths => {
            "en Pascal estándar una cadena es un `packed array[1..n] of char`, con n mayor que 1, y \
             ambas deben tener la misma longitud"
                .to_owned()
        }
        RuleHelp::ParenthesizeComparisons => {
            "`not`, `and` y `or` tienen más prioridad que una comparación: escribe `(a > 0) and (b > 0)`"
                .to_owned()
        }
        RuleHelp::CompareEach => {
            "compara a cada lado de `and` y `or`, como en `(a = 1) or (a = 2)`".to_owned()
        }
        RuleHelp::TwoComparisons => "escribe `(a < b) and (b < c)` en lugar de `a < b < c`".to_owned(),
        RuleHelp::CompareParts => "compara los arrays y los registros parte por parte".to_owned(),
        RuleHelp::FollowFirst(pointer) => {
            format!("{pointer} es un puntero: añade `^` para llegar a lo que apunta")
        }
        RuleHelp::IndexFirst => "elige antes un elemento, como en `a[i].campo`".to_owned(),
        RuleHelp::NoPowerOperator => "`^` no es la potencia: `sqr(x)` eleva un número al cuadrado".to_owned(),
        RuleHelp::SquareBrackets => "un índice va entre corchetes, como en `a[i]`".to_owned(),
        RuleHelp::WriteAt => "escribe `@` delante de su nombre".to_owned(),
        RuleHelp::WrapRoutine => "declara una rutina propia que lo llame".to_owned(),
        RuleHelp::Congruent => {
            "la rutina debe tener parámetros y resultado de los mismos tipos, pasados y agrupados de \
             la misma forma"
                .to_owned()
        }
        RuleHelp::Conformable => {
            "el array debe tener un índice compatible, el mismo tipo de elemento y ser igual en \
             cuanto a `packed`"
                .to_owned()
        }
        RuleHelp::ReferenceNeedsSameType => {
            "una variable que se pasa por referencia debe tener exactamente el tipo del parámetro".to_owned()
        }
        RuleHelp::OnePartAtATime => "trata sus elementos o campos de uno en uno".to_owned(),
        RuleHelp::WritePrompt => "muestra el mensaje con `write`, y después lee".to_owned(),
        RuleHelp::WhileOrBreak => {
            "`for` avanza solo su contador; usa `while` para avanzar de otra forma, o `break` para salir"
                .to_owned()
        }
        RuleHelp::CountWithWhile => "usa `while` para contar con un real".to_owned(),
        RuleHelp::LocalCounter => "declara un contador en la sección `var` de esta rutina".to_owned(),
        RuleHelp::PlainExit => {
            "escribe `exit` a secas, o `halt(n)` para terminar el programa con un estado".to_owned()
        }
    }
}
