//! The help, labels and notes of compile errors in Spanish.

use super::indefinite;
use crate::messages::compile::{DiagnosticNote, Help, Label, PascalRemedy, Setting};
use crate::messages::spanish::pascal;

pub(in crate::messages) fn help(help: &Help) -> String {
    match help {
        Help::DidYouMean(word) => format!("¿querías decir {word}?"),
        Help::Write(fixed) => format!("escribe {fixed}"),
        Help::Add(token) => format!("añade `{token}`"),
        Help::Remove(token) => format!("quita {token}"),
        Help::DecimalPoint => "un real se escribe con punto, como en `3.5`".to_owned(),
        Help::Choose(Setting::Language(language)) => format!("traduce el programa como {language}, que lo permite"),
        Help::Choose(Setting::Mode(mode)) => format!("empieza el programa con `{{$mode {mode}}}`, que lo permite"),
        Help::Habit { habit, language, fixed } => super::habit::habit(*habit, *language, fixed.as_deref()),
        Help::DeclareAs(example) => format!("declárala antes, como en {example}"),
        Help::PascalSyntax(help) => pascal::syntax::help(help),
        Help::PascalRule(help) => pascal::rules::help(help),

        Help::TypeAscii(ascii) => format!("escribe en su lugar `{ascii}`, en ASCII"),
        Help::SpellingOfAnd { language, and } => format!("en {language}, «y» se escribe `{and}`"),
        Help::SpellingOfOr { language, or } => format!("en {language}, «o» se escribe `{or}`"),
        Help::SpellingOfNot { language, not, differs } => {
            format!("en {language}, «no» se escribe `{not}`, y «distinto», `{differs}`")
        }
        Help::SpellingOfRemainder { language, remainder } => {
            format!("en {language}, el resto se escribe `{remainder}`")
        }
        Help::NoStrings(language) => format!("{language} no tiene cadenas"),
        Help::NoComments(language) => format!("{language} no tiene comentarios"),
        Help::CommentOpening(opening) => format!("los comentarios empiezan por `{opening}`"),
        Help::CommentClosing(closing) => format!("ciérralo con `{closing}`"),
        Help::NameStartsWithLetter => "los nombres empiezan por una letra".to_owned(),
        Help::NameCharacters => {
            "los nombres se forman con letras de la a a la z (sin ñ ni tildes), dígitos y `_`".to_owned()
        }
        Help::DigitsAroundPoint => "un real lleva dígitos a ambos lados del punto, como en `0.5`".to_owned(),
        Help::EndMarkComesLast(mark) => format!("`{mark}` solo puede ir al final del programa"),
        Help::BinaryFile => {
            "parece un archivo binario o UTF-16 dañado; guárdalo como texto sin formato en UTF-8".to_owned()
        }
        Help::ByteOrderMark => {
            "es una marca de orden de bytes, que ha quedado al unir dos archivos; bórrala".to_owned()
        }
        Help::NumberWithoutIdleZeros(legal) => {
            format!("escribe {legal}: ninguna parte lleva ceros superfluos, tras el punto van dígitos y `e` no admite `+`")
        }
        Help::NumberWithoutLeadingZeros(legal) => {
            format!("escribe {legal}: un número no lleva ceros a la izquierda, y tras el punto van dígitos")
        }
        Help::NumberWithDecimals(legal) => format!("escribe {legal}: tras el punto van dígitos"),

        Help::SpareSemicolon => {
            "quita el `;` anterior: es un separador, y no se pone tras el último elemento".to_owned()
        }
        Help::SemicolonBetweenSubprograms => "pon un `;` entre cada dos subprogramas".to_owned(),
        Help::SubprogramsSection => "la sección empieza por `subprograms`, sin `;` delante".to_owned(),
        Help::OrderOfSections => {
            "cada sección aparece una sola vez: tipos, variables y subprogramas".to_owned()
        }
        Help::ProgramHeading => {
            "en guarded un programa no lleva nombre, y en minipascal no lleva parámetros".to_owned()
        }
        Help::SpellingOfAssignment(assign) => format!("la asignación se escribe con `{assign}`"),
        Help::SpellingOfEquality(equal) => format!("la igualdad se escribe `{equal}`"),
        Help::SingleEqualsSign => "la igualdad se escribe con un solo `=`".to_owned(),
        Help::ElseWithoutIf => {
            "este `else` no tiene `if`: agrupa varias instrucciones entre `begin` y `end`".to_owned()
        }
        Help::DeclarationsBeforeStatements => {
            "todas las declaraciones van antes de la primera instrucción".to_owned()
        }
        Help::DeclarationsBefore(separator) => format!("todas las declaraciones van antes de `{separator}`"),
        Help::KeywordAsName(word) => {
            format!("{word} es una palabra reservada, así que no sirve como nombre")
        }
        Help::BareTarget => {
            "a la izquierda de `=` solo puede ir un nombre, sin paréntesis ni operadores".to_owned()
        }
        Help::BareTargetAsIn(fixed) => {
            format!("a la izquierda de `=` solo puede ir un nombre, sin paréntesis ni operadores: escribe {fixed}")
        }
        Help::EncloseWithOperand => "ponlo entre paréntesis junto con su operando".to_owned(),
        Help::EncloseLeftOperand => "pon su operando izquierdo entre paréntesis".to_owned(),
        Help::DotAfterArrow(fixed) => format!("`->` solo sigue el puntero: escribe {fixed}"),
        Help::InsteadOfPascal(remedy) => pascal_remedy(*remedy).to_owned(),

        Help::CaseIsIgnored => {
            "este lenguaje no distingue mayúsculas de minúsculas en los nombres".to_owned()
        }
        Help::DeclareBeforeUse(class) => format!("{} debe declararse antes de usarse", indefinite(*class)),
        Help::FollowPointerFirst(follow) => format!("sigue antes el puntero, con `{follow}`"),
        Help::CompareWithZero(differs) => format!("haz una comparación: `... {differs} 0`"),
        Help::SumsBindLoosest { language, fixed } => {
            format!("en {language}, `+` y `-` tienen la menor prioridad, así que añade paréntesis: {fixed}")
        }
        Help::ComparisonsBindLoosest { language, fixed } => {
            format!("en {language}, las comparaciones tienen la menor prioridad, así que añade paréntesis: {fixed}")
        }
        Help::Truncate(conversion) => {
            format!("`{conversion}` convierte un real en entero, descartando sus decimales")
        }
        Help::PointerWouldMixNumbers => {
            "los punteros deben apuntar a tipos equivalentes: si no, se podría guardar un real en un entero".to_owned()
        }
        Help::PointerConvertsNothing => {
            "los punteros deben apuntar a tipos equivalentes, porque no se copia ni se convierte nada".to_owned()
        }
        Help::ReferenceWouldMixNumbers => {
            "un argumento por referencia debe tener un tipo equivalente: si no, se podría guardar un real en un entero".to_owned()
        }
        Help::ReferenceConvertsNothing => {
            "un argumento por referencia debe tener un tipo equivalente, porque no se copia ni se convierte nada".to_owned()
        }
        Help::PassVariable => "pasa una variable o una parte de ella, sin paréntesis alrededor".to_owned(),

        Help::DefineLabel(label) => format!("empieza una línea de este procedimiento con {label}"),
        Help::DeclareVariable => {
            "se declara con una línea `.variable NOMBRE TIPO` en el procedimiento de ese marco".to_owned()
        }
    }
}

fn pascal_remedy(remedy: PascalRemedy) -> &'static str {
    match remedy {
        PascalRemedy::WhileLoop => "usa un bucle `while`",
        PascalRemedy::IfAndElse => "usa `if` y `else`",
        PascalRemedy::IfAndWhile => "usa `if` y `while`",
        PascalRemedy::ResultParameter => "usa un procedimiento con un parámetro `var` para el resultado",
        PascalRemedy::NestProcedures => "anida un procedimiento dentro del otro",
        PascalRemedy::ArrayOrVariables => "usa un array, o una variable para cada campo",
        PascalRemedy::VariableOrNumber => "usa una variable, o escribe el número directamente",
        PascalRemedy::BasicTypes => "los tipos básicos son `integer` y `boolean`",
        PascalRemedy::RemoveWord => "quítalo",
        PascalRemedy::Write => "usa `write`, que recibe un solo valor y termina la línea",
        PascalRemedy::Read => "usa `read`, que recibe una sola variable",
        PascalRemedy::LargestInteger => "escribe 9223372036854775807",
        PascalRemedy::Integer => "usa `integer`, que tiene 64 bits",
        PascalRemedy::AddOrSubtract => "suma o resta 1",
        PascalRemedy::NoFunctions => "no hay funciones predefinidas",
        PascalRemedy::OnlyIntegers => "todos los números son enteros",
        PascalRemedy::RemoveParameters => "quítalos",
        PascalRemedy::OneStatementEach => "usa una instrucción para cada valor",
        PascalRemedy::RemoveWidth => "quita la anchura",
        PascalRemedy::WriteTakesNoStrings => "`write` recibe un entero o un booleano",
    }
}

pub(in crate::messages) fn label(label: &Label) -> String {
    match label {
        Label::StillOpen(opening) => format!("este {opening} sigue abierto"),
        Label::MissingHere(token) => format!("aquí falta `{token}`"),
        Label::EndsTheIf => "esto termina el `if`".to_owned(),
        Label::NoEndAtItsIndentation(opening) => format!("según la sangría, este {opening} no tiene `end`"),
        Label::NoBeginAtItsIndentation => "según la sangría, este `end` no tiene `begin`".to_owned(),
        Label::NotKeyword => "esto no es una palabra reservada".to_owned(),
        Label::UsedHere => "se usa aquí".to_owned(),
        Label::DeclaredHere => "se declara aquí".to_owned(),
        Label::FirstDeclaredHere => "la primera declaración está aquí".to_owned(),
    }
}

pub(in crate::messages) fn note(note: &DiagnosticNote) -> String {
    match note {
        DiagnosticNote::PascalStopsSooner { place, error, help: advice } => {
            let advice = advice.as_ref().map_or(String::new(), |advice| format!("; {}", help(advice)));
            format!(
                "se ha supuesto minipascal, porque como Pascal el texto falla antes, en {place}: {}{advice}",
                super::error(error)
            )
        }
        DiagnosticNote::AssumedLanguage(language) => {
            format!("se ha supuesto que el lenguaje es {language}, por cómo empieza el texto")
        }
    }
}
