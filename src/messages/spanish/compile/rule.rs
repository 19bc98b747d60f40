//! The rule behind each error code, in Spanish.

use crate::messages::compile::ErrorCode;

pub(in crate::messages) fn rule(code: ErrorCode) -> &'static str {
    match code {
        ErrorCode::StrayCharacter => {
            "Fuera de las cadenas y los comentarios, cada carácter debe formar parte de un símbolo del \
             lenguaje. No lo son las comillas y los operadores de otros lenguajes, ni las rayas y comillas \
             tipográficas que llegan al pegar texto de un documento."
        }
        ErrorCode::NonAsciiLetter => {
            "Un nombre se forma con las letras de la a a la z, dígitos y `_`. Las demás letras solo pueden \
             ir en cadenas y comentarios."
        }
        ErrorCode::MalformedNumber => {
            "Cada lenguaje fija cómo se escribe un número. Calc no admite ceros superfluos, y tras el punto \
             van dígitos salvo en los modos de Free Pascal."
        }
        ErrorCode::NumberOutOfRange => {
            "Un entero tiene 64 bits, y un real es menor que 1.8e308. Un número entero mayor puede \
             escribirse como real."
        }
        ErrorCode::UnclosedComment => {
            "Un comentario que empieza por `{` o `(*` necesita su `}` o su `*)`. En los modos fpc y objfpc \
             los comentarios se anidan, así que cada apertura interior necesita también su cierre."
        }
        ErrorCode::UnclosedString => {
            "Una cadena termina con una comilla en la línea en que empieza. Una comilla dentro de ella se \
             escribe dos veces."
        }
        ErrorCode::Directive => {
            "Cada `{$if}` o `{$ifdef}` tiene un `{$endif}` y una condición que se puede evaluar. El archivo \
             de un `{$I}` está en la carpeta del programa o por debajo de ella."
        }
        ErrorCode::Syntax => {
            "Los símbolos deben seguir la gramática del lenguaje. El error señala el primero con el que el \
             programa no puede continuar, así que la causa suele estar justo antes. La traducción termina \
             ahí."
        }
        ErrorCode::EmptyProgram => {
            "El archivo debe contener un programa. Los espacios y los comentarios no lo son, y una unidad \
             de Pascal se puede comprobar pero no ejecutar."
        }
        ErrorCode::StandardPascal => {
            "Minipascal es una parte pequeña de Pascal. No tiene `for`, `repeat`, `case`, funciones, \
             registros, constantes, reales ni cadenas."
        }
        ErrorCode::Unsupported => {
            "Pila tiene el Pascal de los programas de consola. No incluye clases ni objetos, genéricos, \
             excepciones, sobrecarga de operadores, direcciones de variables, ensamblador, hilos ni la \
             mayoría de las unidades de Free Pascal."
        }
        ErrorCode::Extension => {
            "Iso-pascal es el estándar sin ninguna extensión. Lo que añade Free Pascal pertenece al \
             lenguaje pascal."
        }
        ErrorCode::Undeclared => {
            "Un nombre debe declararse antes de usarse, en su propia rutina o en una que la contenga."
        }
        ErrorCode::WrongKindOfName => {
            "Un nombre designa una sola clase de cosa: una variable, una constante, un tipo o una rutina. \
             No puede usarse como otra."
        }
        ErrorCode::DuplicateName => {
            "Un nombre se declara una sola vez en cada ámbito. En Pascal, minipascal y calc, las mayúsculas \
             no distinguen los nombres."
        }
        ErrorCode::DuplicateField => {
            "Los campos de un registro tienen nombres distintos, contando todas sus variantes."
        }
        ErrorCode::UnknownField => {
            "El nombre que sigue a un punto debe ser un campo del registro que lo precede."
        }
        ErrorCode::Unit => {
            "Una unidad es una de las de Pila, o un archivo con ese nombre junto al programa. Las \
             interfaces de las unidades no pueden usarse unas a otras en círculo."
        }
        ErrorCode::Heading => {
            "Una rutina declarada con `forward` o en una interfaz necesita después su cuerpo, con la misma \
             cabecera. Los parámetros con valor por omisión van al final."
        }
        ErrorCode::Label => {
            "La etiqueta que nombra un `goto` va delante de una sola instrucción del bloque que la declara. \
             Solo el modo iso y el estándar permiten saltar fuera de una rutina."
        }
        ErrorCode::OperandTypes => {
            "Cada operador admite operandos de ciertos tipos. `and` y `or` tienen más prioridad que las \
             comparaciones, así que estas necesitan paréntesis junto a ellos."
        }
        ErrorCode::AssignmentTypes => {
            "Un valor debe ser adecuado al tipo de su destino. Un entero se convierte solo en real, pero un \
             real nunca en entero."
        }
        ErrorCode::ConditionType => {
            "Una condición es un booleano. Un número no es verdadero ni falso, así que hay que compararlo."
        }
        ErrorCode::IndexType => {
            "Un índice tiene el tipo de los límites del array, que en los lenguajes del curso son los \
             enteros."
        }
        ErrorCode::ArgumentType => {
            "Un argumento debe ser asignable a un parámetro por valor, y tener el mismo tipo que un \
             parámetro por referencia."
        }
        ErrorCode::ArgumentCount => {
            "Una llamada pasa un argumento por cada parámetro que no tiene valor por omisión."
        }
        ErrorCode::ArgumentNotVariable => {
            "Una rutina puede modificar un parámetro por referencia, así que su argumento es una variable o \
             una parte de ella."
        }
        ErrorCode::StatementOperand => {
            "La entrada, la salida y las demás rutinas predefinidas solo admiten ciertos tipos. Un array o \
             un registro se lee y se escribe parte por parte."
        }
        ErrorCode::ReversedBounds => {
            "El límite inferior de un rango va primero, y no es mayor que el superior."
        }
        ErrorCode::TypeDefinition => {
            "Los índices y los elementos de un conjunto son de tipos ordinales, y los elementos están en \
             0..255. Una cadena corta admite hasta 255 caracteres. Un archivo no contiene archivos, cadenas \
             largas ni arrays dinámicos."
        }
        ErrorCode::Constant => {
            "Los límites, las etiquetas de un `case` y los valores iniciales deben conocerse antes de \
             ejecutar el programa. Un valor inicial enumera todos los elementos de un array, y los campos \
             de un registro en su orden."
        }
        ErrorCode::OutOfRange => {
            "Una constante debe estar en el rango del tipo que la recibe, y su cálculo no puede desbordarse \
             ni dividir por cero. En los modos fpc y tp un `integer` llega hasta 32767."
        }
        ErrorCode::NotAssignable => {
            "Solo se puede modificar una variable o una parte de ella. Las constantes y los parámetros \
             `const` no, y un archivo nunca se copia."
        }
        ErrorCode::ControlVariable => {
            "Un bucle `for` cuenta con una variable simple de tipo ordinal, y su cuerpo no puede \
             modificarla."
        }
        ErrorCode::CaseLabel => {
            "Las etiquetas de un `case` tienen el tipo de su selector, y ningún valor aparece dos veces."
        }
        ErrorCode::MisplacedStatement => {
            "`break` y `continue` van dentro de un bucle, y `exit` solo da un valor en una función."
        }
        ErrorCode::TooLarge => {
            "Un tipo, y todas las variables de una rutina juntas, ocupan menos de 4294967296 celdas de 8 \
             bytes. El texto de un programa y su código P miden cada uno menos de 4 GiB."
        }
        ErrorCode::TooDeep => {
            "En Pascal, las instrucciones, las expresiones, los tipos y las rutinas se anidan 200 niveles \
             como mucho, contados en conjunto. En los lenguajes del curso, los subprogramas se anidan 255 \
             niveles como mucho."
        }
        ErrorCode::Assembly => {
            "Cada línea de un texto de código P es una directiva, una etiqueta o una instrucción conocida \
             con sus operandos. Toda etiqueta que nombre debe estar definida."
        }
        ErrorCode::Unverifiable => {
            "El verificador sigue todos los caminos del código. En cada uno, toda instrucción debe \
             encontrar en la pila operandos de sus tipos, y no salirse de sus variables."
        }
        ErrorCode::StandardRule => {
            "ISO 7185 prohíbe algunos programas que Free Pascal acepta. El mensaje del error enuncia la \
             regla incumplida."
        }
    }
}
