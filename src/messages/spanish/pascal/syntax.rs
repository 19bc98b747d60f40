//! The errors of Pascal's syntax and their help, in Spanish.

use crate::messages::pascal::syntax::{Extension, SyntaxError, SyntaxHelp, Unsupported};
use crate::messages::spanish::compile::described;

pub(in crate::messages) fn error(error: &SyntaxError) -> String {
    match error {
        SyntaxError::UnclosedString => "esta cadena no termina en su línea".to_owned(),
        SyntaxError::ForeignQuotes(quote) => format!("una cadena no puede empezar por {}", described(quote)),
        SyntaxError::NumberTouchesWord(number) => format!("hay una palabra pegada al número {number}"),
        SyntaxError::UnmatchedDirective(directive) => {
            format!("{directive} no corresponde a ningún `{{$if}}` o `{{$ifdef}}` abierto")
        }
        SyntaxError::UnendedCondition(directive) => format!("{directive} no tiene su `{{$endif}}`"),
        SyntaxError::UnknownCondition(condition) => format!("no se puede evaluar la condición {condition}"),
        SyntaxError::Requested(text) => format!("el programa detiene su propia traducción: {text}"),
        SyntaxError::MissingInclude(file) => format!("el archivo incluido {file} no está junto al programa"),
        SyntaxError::UnreadableFile(file) => format!("el archivo {file} no se puede leer como texto"),
        SyntaxError::IncludesTooDeep(limit) => {
            format!("los archivos incluidos se anidan más de {limit} niveles")
        }
        SyntaxError::TooManyFiles => {
            "los archivos del programa son demasiados o demasiado grandes".to_owned()
        }
        SyntaxError::TypeNeedsName => "aquí solo puede ir el nombre de un tipo".to_owned(),
        SyntaxError::SharedInitialValue => "varias variables no pueden compartir un valor inicial".to_owned(),
        SyntaxError::RoutineParameter => {
            "en este modo un parámetro no puede escribirse como la cabecera de una rutina".to_owned()
        }
        SyntaxError::UnitIsNoProgram => "esto es una unidad, no un programa".to_owned(),
        SyntaxError::Unsupported(feature) => format!("Pila no tiene {}", unsupported(*feature)),
        SyntaxError::Extension(form) => format!("Pascal estándar {}", extension(*form)),
    }
}

fn unsupported(feature: Unsupported) -> &'static str {
    match feature {
        Unsupported::Classes => "clases ni objetos",
        Unsupported::Generics => "genéricos",
        Unsupported::Exceptions => "excepciones",
        Unsupported::OperatorOverloading => "sobrecarga de operadores",
        Unsupported::Assembler => "código ensamblador",
        Unsupported::Absolute => "variables `absolute`",
        Unsupported::Segments => "los segmentos de la memoria de MS-DOS",
        Unsupported::External => "rutinas externas",
        Unsupported::Libraries => "bibliotecas compartidas",
        Unsupported::Macros => "macros",
        Unsupported::CompilerInformation => "la información de `{$I %...%}`",
        Unsupported::Mode => "este modo",
    }
}

fn extension(form: Extension) -> String {
    let rule = match form {
        Extension::Word(word) => return format!("no tiene `{word}`"),
        Extension::Underscore => "no admite `_` en los nombres",
        Extension::LineComment => "no tiene comentarios con `//`",
        Extension::Hexadecimal => "solo tiene números decimales",
        Extension::CharacterCode => "no tiene códigos de carácter con `#`",
        Extension::EmptyString => "no tiene cadena vacía",
        Extension::NoHeading => {
            "empieza un programa por su cabecera, como en `program nombre(input, output);`"
        }
        Extension::SectionOrder => {
            "admite cada sección una vez y en este orden: `label`, `const`, `type`, `var`, rutinas"
        }
        Extension::NamedLabel => "solo admite números como etiquetas",
        Extension::LargeLabel => "no tiene etiquetas mayores que 9999",
        Extension::TypedConstant => "no tiene constantes con tipo",
        Extension::ConstantExpression => {
            "necesita aquí un número, una cadena o el nombre de una constante, no una expresión"
        }
        Extension::InitialValue => "no da valor inicial a las variables",
        Extension::EnumerationValue => "no deja que una enumeración elija sus valores",
        Extension::DynamicArray => "no tiene arrays sin límites",
        Extension::ProceduralType => "no tiene tipos procedimentales",
        Extension::UnnamedTagType => "necesita el nombre de un tipo para el selector de las variantes",
        Extension::Modifier => "no tiene más directiva que `forward`",
        Extension::EmptyParentheses => "no tiene listas vacías de parámetros o de argumentos",
        Extension::ConstParameter => "no tiene parámetros `const`",
        Extension::OpenArray => "no tiene arrays abiertos",
        Extension::SecondLabel => "da a cada instrucción una etiqueta como mucho",
        Extension::CompoundAssignment => "solo asigna con `:=`",
        Extension::CaseElse => "no tiene `else` en un `case`",
        Extension::CaseRange => "no admite rangos entre las constantes de un `case`",
        Extension::ForIn => "no tiene `for ... in`",
        Extension::ChainedRelation => "necesita paréntesis entre dos comparaciones",
        Extension::SignAfterOperator => "necesita paréntesis en torno a un signo que sigue a un operador",
        Extension::SelectorAfterValue => "solo admite `[`, `.` y `^` tras una variable",
    };
    rule.to_owned()
}

pub(in crate::messages) fn help(help: &SyntaxHelp) -> String {
    match help {
        SyntaxHelp::CloseString => "ciérrala con `'`; una comilla dentro de una cadena se escribe dos veces, como en `'l''eau'`".to_owned(),
        SyntaxHelp::SingleQuotes(fixed) => format!("las cadenas van entre comillas simples rectas: escribe {fixed}"),
        SyntaxHelp::DoubleTheQuote => "una comilla dentro de una cadena se escribe dos veces, como en `'l''eau'`".to_owned(),
        SyntaxHelp::Separate => "pon un espacio entre ambos".to_owned(),
        SyntaxHelp::CommentsNest(opening) => format!("en este modo los comentarios se anidan, así que cada `{opening}` que este contenga necesita su propio cierre"),
        SyntaxHelp::BracesAreComments => "`{` y `}` encierran un comentario; las instrucciones se agrupan con `begin` y `end`".to_owned(),
        SyntaxHelp::ConditionParts => "una condición se forma con `defined(NOMBRE)`, números, `FPC_FULLVERSION`, comparaciones, `not`, `and` y `or`".to_owned(),
        SyntaxHelp::UsesInsteadOfInclude => "la entrada y la salida no necesitan incluir nada, y una unidad se nombra con `uses`, como en `uses math;`".to_owned(),
        SyntaxHelp::UsesComesFirst => "hay un solo `uses`, justo tras la cabecera, con comas entre sus unidades".to_owned(),
        SyntaxHelp::VariablesFollowVar => "las variables se declaran tras la palabra `var`".to_owned(),
        SyntaxHelp::TypeAfterName(fixed) => format!("el tipo sigue al nombre, como en {fixed}, y las variables se declaran tras `var`, antes de `begin`"),
        SyntaxHelp::DeclarationTakesEquals => "una declaración da su valor o su tipo con `=`".to_owned(),
        SyntaxHelp::DeclareEach => "declara cada una por separado".to_owned(),
        SyntaxHelp::NameTheType(ty) => format!("da un nombre a {ty} en una sección `type`, y escribe aquí ese nombre"),
        SyntaxHelp::BothBounds(fixed) => format!("un array tiene un primer y un último índice: escribe {fixed}"),
        SyntaxHelp::SquareBrackets => "los límites y las longitudes van entre `[` y `]`".to_owned(),
        SyntaxHelp::SemicolonBetweenParameters => "tras el tipo de un parámetro va un `;`, como en `(a, b: integer; c: real)`".to_owned(),
        SyntaxHelp::ProcedureHasNoResult => "una rutina con resultado es una `function`".to_owned(),
        SyntaxHelp::FunctionNeedsResult => "la cabecera de una función termina con su tipo, como en `: integer`; una rutina sin resultado es un `procedure`".to_owned(),
        SyntaxHelp::StatementsFollowBegin => "si las instrucciones empiezan aquí, pon `begin` delante".to_owned(),
        SyntaxHelp::AddBegin => "añade el `begin` al que cierra, o quítalo".to_owned(),
        SyntaxHelp::AddEnd => "cada `begin`, `case` y `record` necesita su propio `end`".to_owned(),
        SyntaxHelp::FinalPoint => "el último `end` del programa, y solo ese, lleva un punto".to_owned(),
        SyntaxHelp::ProgramEndsHere => "el `end` anterior cierra el programa principal: falta un `begin` o sobra un `end`".to_owned(),
        SyntaxHelp::SemicolonBeforeElse => "quita el `;` que hay antes de `else`".to_owned(),
        SyntaxHelp::FormOfFor => "un bucle se escribe `for i := 1 to n do`, o con `downto`; para otro paso usa `while`".to_owned(),
        SyntaxHelp::ResultByAssignment => "una función da su resultado asignándolo a su propio nombre, como en `f := 1`".to_owned(),
        SyntaxHelp::ArgumentsInParentheses => "los argumentos van entre paréntesis, como en `writeln(x)`".to_owned(),
        SyntaxHelp::NotIn => "escribe `not (x in s)`".to_owned(),
        SyntaxHelp::UseTheUnit => "traduce el programa que la usa".to_owned(),
    }
}
