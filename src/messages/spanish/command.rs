//! The command line's reports in Spanish.

use std::io::{self, ErrorKind};

use crate::messages::command::{Account, EngineFailure, Fatal, Message, OutputSummary, Phase};
use crate::messages::compile::Setting;
use crate::messages::run::InputType;

pub(in crate::messages) fn message(message: &Message<'_>) -> String {
    match *message {
        Message::CannotRead { file, cause } => format!("no se puede leer {file}: {}", system_error(cause)),
        Message::NoSuchErrorCode(code) => {
            format!("ningún error de compilación tiene el código `{code}`; un código es como E301")
        }
        Message::CannotReadStandardInput(cause) => {
            format!("no se puede leer la entrada estándar: {}", system_error(cause))
        }
        Message::CannotWrite { file, cause } => format!("no se puede escribir {file}: {}", system_error(cause)),
        Message::CannotWriteOutput(cause) => format!("no se puede escribir la salida: {}", system_error(cause)),
        Message::CannotUseTerminal(cause) => format!("no se puede usar el terminal: {}", system_error(cause)),
        Message::UnknownMessageLanguage { value } => {
            format!("PILA_MESSAGES vale `{value}`, pero los idiomas de los mensajes son `en` y `es`")
        }
        Message::OutputNeedsName => "la entrada estándar no tiene nombre: dale uno a la salida con `-o`".into(),
        Message::BinaryOnTerminal => "el código P es binario, así que no se escribe en un terminal".into(),
        Message::OutputIsSource { file } => format!("la salida {file} es el propio archivo fuente: elige otra"),
        Message::ObjectInsteadOfText { file } => format!("{file} es un archivo de código P, y esta orden lee texto"),
        Message::NoMagicNumber => "no es un archivo de código P: no empieza por el número mágico de Pila".into(),
        Message::SourceInsteadOfObject => {
            "no es un archivo de código P: parece código fuente; tradúcelo con `pilac` o ejecútalo con `pila run`".into()
        }
        Message::DotOnlyForTree => "solo `show tree` admite `--format dot`".into(),
        Message::TraceNeedsInterpreter => "la traza usa el intérprete, así que no admite `--engine jit`".into(),
        Message::SanitizerNeedsInterpreter => "`--sanitize` usa el intérprete, así que no admite `--engine jit`".into(),
        Message::StepLimitNeedsInterpreter => {
            "`--max-steps` usa el intérprete, así que no admite `--engine jit`".into()
        }
        Message::DebuggerNeedsTerminal => "el depurador necesita un terminal; `pila run --trace`, no".into(),
        Message::NoNativeCode => {
            "esta versión de Pila se compiló sin la opción `jit`, así que no genera código nativo".into()
        }
        Message::ImpossibleEnding { language, ending } => {
            format!("un programa en {language} no puede terminar en `{ending}`")
        }
        Message::LanguageAssumed(language) => {
            format!("se ha supuesto {language} por cómo empieza el texto; `--lang` elige el lenguaje")
        }
        Message::ErrorsOmitted(1) | Message::JsonErrorsOmitted(1) => {
            "hay 1 error más que no se muestra; --max-errors fija cuántos se muestran".into()
        }
        Message::ErrorsOmitted(count) | Message::JsonErrorsOmitted(count) => {
            format!("hay {count} errores más que no se muestran; --max-errors fija cuántos se muestran")
        }
        Message::MoreMemoryForData { message } => format!("{message}; `--memory` da más memoria"),
        Message::MoreMemoryForCalls { message } => format!("{message}; `--memory` les da más sitio"),
        Message::MoreFolders { message } => format!("{message}; `--dir` añade una carpeta"),
        Message::AlsoPascal { file } => format!(
"nota: {file} se toma como minipascal; con `--lang pascal` es Pascal, y escribe otra cosa"),
        Message::AllowedBy(Setting::Language(language)) => format!("añade `--lang {language}`, que lo permite"),
        Message::AllowedBy(Setting::Mode(mode)) => format!("añade `--mode {mode}`, o empieza el programa con `{{$mode {mode}}}`"),
        Message::TryCourse => "esto es código P como lo escribe el curso: ensámblalo con `--course`".into(),
        Message::WaitingFor(InputType::Integer) => "(esperando un entero)".into(),
        Message::WaitingFor(InputType::Real) => "(esperando un real)".into(),
        Message::WaitingFor(InputType::Boolean) => "(esperando un booleano)".into(),
        Message::TracePrompt => "(cualquier tecla avanza, c sigue hasta el final, q sale)".into(),
        Message::ProgressTemplate => "{wide_bar} {pos}/{len} programas, quedan {eta}".into(),
        Message::EnginesAgree { programs: 1 } => "los motores coinciden en 1 programa".into(),
        Message::EnginesAgree { programs } => format!("los motores coinciden en {programs} programas"),
        Message::ProgramsOutOfTime { programs: 1, limit } => format!(
            "1 programa agotó el tiempo en el intérprete, así que solo se comparó el principio de su salida; \
             `--time-limit` concede más de {limit:?}"
        ),
        Message::ProgramsOutOfTime { programs, limit } => format!(
            "{programs} programas agotaron el tiempo en el intérprete, así que solo se comparó el principio de su \
             salida; `--time-limit` concede más de {limit:?}"
        ),
        Message::EnginesDisagree { program } => format!("los motores discrepan en {program}"),
        Message::RepeatWith { command } => {
            format!("para repetirlo con el programa más pequeño que se ha encontrado:\n  {command}")
        }
        Message::CannotSaveDisagreement(cause) => {
            format!("no se puede escribir el programa en la carpeta actual: {}", system_error(cause))
        }
        Message::CannotStartWorker(cause) => {
            format!("no se puede iniciar un proceso en el que ejecutar los motores: {}", system_error(cause))
        }
    }
}

/// The system words its errors in English, so the common ones are worded here.
pub(in crate::messages) fn system_error(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no existe el archivo o la carpeta".into(),
        ErrorKind::PermissionDenied => "permiso denegado".into(),
        ErrorKind::IsADirectory => "es una carpeta, no un archivo".into(),
        ErrorKind::NotADirectory => "una parte de la ruta no es una carpeta".into(),
        ErrorKind::FileTooLarge => "el archivo es demasiado grande".into(),
        ErrorKind::StorageFull => "no queda espacio en el dispositivo".into(),
        ErrorKind::ReadOnlyFilesystem => "el sistema de archivos es de solo lectura".into(),
        ErrorKind::TimedOut => "se agotó el tiempo de espera".into(),
        _ => error.to_string(),
    }
}

pub(in crate::messages) fn phase(phase: Phase) -> &'static str {
    match phase {
        Phase::Read => "leer",
        Phase::Compile => "compilar",
        Phase::Verify => "verificar",
        Phase::Jit => "jit",
        Phase::Run => "ejecutar",
        Phase::Total => "total",
    }
}

pub(in crate::messages) fn fatal(cause: Fatal) -> &'static str {
    match cause {
        Fatal::FileCutShort => "no se puede leer un archivo que se acortó mientras Pila lo usaba",
        Fatal::TerminalGone => "no se puede usar el terminal: se ha desconectado",
        Fatal::OutOfMemory => {
            "memoria agotada: el sistema no le da más a Pila; `ulimit -v` muestra su límite"
        }
    }
}

pub(in crate::messages) fn account(account: &Account) -> String {
    match account {
        Account::Wrote { text, line } => format!("escribió `{text}` como línea {line}"),
        Account::Finished(summary) => format!("terminó con normalidad, con {}", output(*summary)),
        Account::Stopped { output: summary, report } => {
            format!("se detuvo, con {}, en {report}", output(*summary))
        }
        Account::StillRunning(time) => format!("seguía en marcha después de {time:.1?}"),
        Account::Broke(EngineFailure::Error(cause)) => format!("falló: {cause}"),
        Account::Broke(EngineFailure::Panic(cause)) => format!("entró en pánico: {cause}"),
        Account::Broke(EngineFailure::Crash(status)) => format!("terminó de forma anómala ({status})"),
    }
}

fn output(OutputSummary { bytes, checksum }: OutputSummary) -> String {
    match checksum {
        Some(checksum) => format!("{bytes} bytes de salida (suma de control {checksum:08x})"),
        None => format!("{bytes} bytes de salida"),
    }
}
