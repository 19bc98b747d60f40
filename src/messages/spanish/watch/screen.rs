//! Spanish for the debugger's screen.

use crate::messages::run::InputType;
use crate::messages::watch::screen::{Badge, Hint, KeyCommand, Note, ScreenText, Spot, StatusLine};

pub(in crate::messages) fn text(text: ScreenText<'_>) -> String {
    match text {
        ScreenText::SourceTitle { file } => format!("Fuente: {file}"),
        ScreenText::CodeTitle => "Código P".into(),
        ScreenText::VariablesTitle { procedure } => format!("Variables: {procedure}"),
        ScreenText::PartsTitle { whole } => format!("Variables: dentro de {whole}"),
        ScreenText::FramesTitle => "Marcos".into(),
        ScreenText::Display(entries) => format!("display  {entries}"),
        ScreenText::FrameHeading { procedure, level, start } => {
            format!("{procedure}: nivel {level}, marco en {start}")
        }
        ScreenText::Links { return_address, caller_frame } => {
            format!("  vuelve a L{return_address}, marco {caller_frame}")
        }
        ScreenText::NoLinks => "  no tiene llamador".into(),
        ScreenText::StackTitle => "Pila".into(),
        ScreenText::CallsTitle => "Llamadas".into(),
        ScreenText::ConsoleTitle => "Consola".into(),
        ScreenText::HelpTitle => "Ayuda".into(),
        ScreenText::HelpFooter => "cualquier tecla la cierra".into(),
        ScreenText::ProcedureHeading(name) => format!("en {name}:"),
        ScreenText::HeapHeading => "en la memoria dinámica:".into(),
        ScreenText::SourceMissing { line, column } => {
            format!("En {line}:{column}.\nEl código fuente falta o ha cambiado.")
        }
        ScreenText::Stripped => {
            "El fichero no trae datos de depuración:\nno tiene nombres ni posiciones.".into()
        }
        ScreenText::Badge(state) => badge(state).into(),
        ScreenText::Status(state) => status(state),
    }
}

fn badge(badge: Badge) -> &'static str {
    match badge {
        Badge::GoTo => "ir a",
        Badge::Paused => "en pausa",
        Badge::Running => "en marcha",
        Badge::Input => "entrada",
        Badge::Finished => "terminado",
    }
}

fn status(status: StatusLine<'_>) -> String {
    match status {
        StatusLine::AskingForLine { typed } => format!("línea: {typed}"),
        StatusLine::AskingForAddress { typed } => format!("dirección: {typed}"),
        StatusLine::Meaning { steps, meaning } => format!("paso {steps}. {meaning}"),
        StatusLine::Paused { at, steps, note: None } => format!("{}, paso {steps}", spot(at)),
        StatusLine::Paused { at, steps, note: Some(why) } => {
            format!("{}, paso {steps}: {}", spot(at), note(why))
        }
        StatusLine::Running { steps } => format!("paso {steps}; Esc interrumpe"),
        StatusLine::AskingForInput { wanted: Some(InputType::Integer), typed } => {
            format!("escribe un entero: {typed}")
        }
        StatusLine::AskingForInput { wanted: Some(InputType::Real), typed } => {
            format!("escribe un real: {typed}")
        }
        StatusLine::AskingForInput { wanted: Some(InputType::Boolean), typed } => {
            format!("escribe un booleano: {typed}")
        }
        StatusLine::WaitingForInput(Some(InputType::Integer)) => {
            "a la espera de un entero; Esc interrumpe".into()
        }
        StatusLine::WaitingForInput(Some(InputType::Real)) => "a la espera de un real; Esc interrumpe".into(),
        StatusLine::WaitingForInput(Some(InputType::Boolean)) => {
            "a la espera de un booleano; Esc interrumpe".into()
        }
        StatusLine::AskingForInput { wanted: None, typed } => format!("escribe una línea: {typed}"),
        StatusLine::WaitingForInput(None) => "a la espera de la entrada; Esc interrumpe".into(),
        StatusLine::Finished { steps: 1 } => "el programa ha terminado tras 1 paso".into(),
        StatusLine::Finished { steps } => format!("el programa ha terminado tras {steps} pasos"),
        StatusLine::Failed { at, message } => format!("{}: {message}", spot(at)),
    }
}

fn spot(spot: Spot) -> String {
    match spot {
        Spot::Source { line, column } => format!("línea {line}, columna {column}"),
        Spot::Address(address) => format!("dirección {address}"),
    }
}

fn note(note: &Note) -> String {
    match note {
        Note::AtStart => "al principio".into(),
        Note::AtBreakpoint => "en un punto de parada".into(),
        Note::HistoryEnds => "el historial no llega más atrás".into(),
        Note::Interrupted => "interrumpido".into(),
        Note::BreakpointSetAtLine(line) => format!("punto de parada puesto en la línea {line}"),
        Note::BreakpointSetAtAddress(address) => format!("punto de parada puesto en la dirección {address}"),
        Note::BreakpointClearedAtLine(line) => format!("punto de parada quitado de la línea {line}"),
        Note::BreakpointClearedAtAddress(address) => {
            format!("punto de parada quitado de la dirección {address}")
        }
        Note::Changed(name) => format!("`{name}` ha cambiado"),
        Note::WatchpointSet(name) => format!("se vigila `{name}`"),
        Note::WatchpointCleared(name) => format!("ya no se vigila `{name}`"),
        Note::NoVariableSelected => "elige antes una variable".into(),
        Note::NoStatementFromHere => "de esta línea en adelante no empieza ninguna sentencia".into(),
    }
}

pub(in crate::messages) fn command(command: KeyCommand) -> (&'static str, &'static str) {
    match command {
        KeyCommand::Instruction => ("i  Derecha", "ejecuta una instrucción"),
        KeyCommand::Statement => ("s  Espacio", "ejecuta una sentencia, entrando en las llamadas"),
        KeyCommand::Over => ("n", "ejecuta una sentencia, sin entrar en las llamadas"),
        KeyCommand::Out => ("o", "ejecuta hasta salir de este procedimiento"),
        KeyCommand::Continue => ("c", "continúa hasta un punto de parada o el final"),
        KeyCommand::Backwards => ("I S N O C  Izquierda", "lo mismo, hacia atrás"),
        KeyCommand::Interrupt => ("Esc  Ctrl-C", "interrumpe el programa en marcha"),
        KeyCommand::Breakpoint => ("b", "pone o quita un punto de parada en la fila elegida"),
        KeyCommand::Watchpoint => ("w", "vigila la variable elegida, o deja de hacerlo"),
        KeyCommand::Restart => ("r", "vuelve a empezar el programa"),
        KeyCommand::Frames => ("f", "muestra los marcos y el display, o las variables"),
        KeyCommand::GoTo => ("g", "va a una línea o, en el código P, a una dirección"),
        KeyCommand::ChoosePane => ("Tab  Mayús-Tab", "elige un panel"),
        KeyCommand::Zoom => ("z", "amplía ese panel a toda la pantalla, o lo reduce"),
        KeyCommand::SelectRow => ("Arriba  Abajo", "elige una fila; también RePág, AvPág, Inicio y Fin"),
        KeyCommand::OpenOrClose => ("Intro  Retroceso", "abre o cierra un array, un registro o un puntero"),
        KeyCommand::EndInput => ("Ctrl-D", "termina la entrada que se está escribiendo"),
        KeyCommand::Help => ("?  h", "muestra esta ayuda"),
        KeyCommand::Quit => ("q", "sale"),
    }
}

pub(in crate::messages) fn hint(hint: Hint) -> (&'static str, &'static str) {
    match hint {
        Hint::Instruction => ("i", "instr."),
        Hint::Statement => ("s", "sentencia"),
        Hint::Over => ("n", "saltar"),
        Hint::Continue => ("c", "seguir"),
        Hint::Backwards => ("ISNC", "atrás"),
        Hint::Breakpoint => ("b", "parada"),
        Hint::Help => ("?", "ayuda"),
        Hint::Quit => ("q", "salir"),
        Hint::Send => ("Intro", "enviar"),
        Hint::EndInput => ("Ctrl-D", "terminar la entrada"),
        Hint::StopTyping => ("Esc", "volver al depurador"),
    }
}
