//! Spanish for run-time errors and a run's statistics.

use crate::messages::run::{
    Cause, ChainLine, CodePlace, InputMistake, InputType, Obstacle, ProcedureName, StatsLine,
};

pub(in crate::messages) fn cause(cause: &Cause) -> String {
    match cause {
        Cause::DivisionByZero => "división por cero".into(),
        Cause::DivisorNotPositive(divisor) => {
            format!("el operando derecho de `%` es {divisor}, que no es positivo")
        }
        Cause::NoSuchInteger(real) => format!("{real:?} no cabe en un entero"),
        Cause::IndexOutOfBounds { index, low, high } => {
            format!("el índice {index} está fuera del rango {low}..{high}")
        }
        Cause::IndexOfEmptyArray(index) => {
            format!("el índice {index} está fuera de rango: el array tiene longitud 0")
        }
        Cause::FollowingNull => "se accede a través de un puntero nulo".into(),
        Cause::DeletingNull => "se libera un puntero nulo".into(),
        Cause::FollowingDeleted => "se accede a través de un puntero a un objeto ya liberado".into(),
        Cause::DeletingDeleted => "se libera un puntero a un objeto ya liberado".into(),
        Cause::EndOfInput(InputType::Integer) => "fin de la entrada donde se esperaba un entero".into(),
        Cause::EndOfInput(InputType::Real) => "fin de la entrada donde se esperaba un real".into(),
        Cause::EndOfInput(InputType::Boolean) => "fin de la entrada donde se esperaba un booleano".into(),
        Cause::InvalidInput { word, mistake } => invalid_input(word, *mistake),
        Cause::Check(check) => super::pascal::checks::failed_check(check),
        Cause::Library(failure) => super::pascal::library::failure(failure),
        Cause::StackOverflow => {
            "desbordamiento de pila: hay demasiadas llamadas anidadas o sus marcos son demasiado grandes"
                .into()
        }
        Cause::HeapFull { budget } => {
            format!("memoria agotada: en los {budget} bytes de la máquina no queda sitio para este objeto")
        }
        Cause::GlobalsTooLarge { bytes, budget } => {
            format!(
                "memoria agotada: las variables globales ocupan {bytes} bytes y la máquina tiene {budget}"
            )
        }
        Cause::NoRoomForMemory(error) => {
            format!("memoria agotada: el sistema no tiene sitio para la memoria de la máquina: {error}")
        }
        Cause::NoRoomForInterpreter(error) => {
            format!("memoria agotada: el sistema no tiene sitio para el intérprete: {error}")
        }
        Cause::NoRoomForNativeStack(error) => {
            format!("memoria agotada: el sistema no tiene sitio para una pila: {error}")
        }
        Cause::TimeLimit(limit) => {
            format!("límite de tiempo superado: el programa sigue en marcha tras {} s", limit.as_secs_f64())
        }
        Cause::StepLimit(1) => {
            "límite de pasos superado: el programa sigue en marcha tras 1 instrucción".into()
        }
        Cause::StepLimit(limit) => {
            format!("límite de pasos superado: el programa sigue en marcha tras {limit} instrucciones")
        }
        Cause::Cancelled => "se ha cancelado la ejecución".into(),
    }
}

fn invalid_input(word: &str, mistake: InputMistake) -> String {
    match mistake {
        InputMistake::NotAnInteger => format!("entrada no válida: {word} no es un entero"),
        InputMistake::NotAReal => format!("entrada no válida: {word} no es un real"),
        InputMistake::NotABoolean => {
            format!("entrada no válida: {word} no es un booleano; escribe `true` o `false`")
        }
        InputMistake::CommaInInteger => {
            format!(
                "entrada no válida: {word} no es un entero; lleva coma decimal, y un entero solo tiene cifras"
            )
        }
        InputMistake::CommaInReal => {
            format!("entrada no válida: {word} no es un real; escribe un punto decimal, no una coma")
        }
        InputMistake::DashInInteger => {
            format!("entrada no válida: {word} no es un entero; escribe el signo menos con el `-` de ASCII")
        }
        InputMistake::DashInReal => {
            format!("entrada no válida: {word} no es un real; escribe el signo menos con el `-` de ASCII")
        }
        InputMistake::HugeInteger => {
            format!("entrada no válida: {word} no es un entero que quepa en 64 bits")
        }
        InputMistake::HugeReal => format!("entrada no válida: {word} no es un real que quepa en 64 bits"),
    }
}

pub(in crate::messages) fn procedure(name: &ProcedureName) -> String {
    match name {
        ProcedureName::Main => "el programa principal".into(),
        ProcedureName::Named(name) => name.clone(),
        ProcedureName::Numbered(index) => format!("el procedimiento {index}"),
    }
}

pub(in crate::messages) fn place(place: &CodePlace<'_>) -> String {
    match place {
        CodePlace::Source { file, line, column } => format!("{file}:{line}:{column}"),
        CodePlace::Address(address) => format!("dirección {address}"),
    }
}

pub(in crate::messages) fn chain_line(line: &ChainLine<'_>) -> String {
    match line {
        ChainLine::In(name) => format!("en {}", procedure(name)),
        ChainLine::CalledFrom(name, CodePlace::Address(address)) => {
            format!("llamado desde {} en la dirección {address}", procedure(name))
        }
        ChainLine::CalledFrom(name, call) => format!("llamado desde {} en {}", procedure(name), place(call)),
        ChainLine::Omitted { calls } => format!("... {calls} llamadas más ..."),
    }
}

pub(in crate::messages) fn obstacle(obstacle: &Obstacle<'_>) -> String {
    match obstacle {
        Obstacle::Input(error) => format!("no se puede leer la entrada del programa: {error}"),
        Obstacle::Output(error) => format!("no se puede escribir la salida del programa: {error}"),
        Obstacle::NativeCode(error) => format!("no se puede compilar a código nativo: {error}"),
        Obstacle::Timer(error) => {
            format!("no se puede iniciar el hilo que vigila el límite de tiempo: {error}")
        }
        Obstacle::NoNativeBackEnd => {
            "no se puede compilar a código nativo: esta versión de Pila no incluye el JIT".into()
        }
        Obstacle::StepLimitOnNativeCode => {
            "solo el intérprete cuenta los pasos, así que el motor `jit` no admite un límite de pasos".into()
        }
    }
}

pub(in crate::messages) fn stats_line(line: &StatsLine) -> String {
    match line {
        StatsLine::Steps(1) => "se ha ejecutado 1 instrucción".into(),
        StatsLine::Steps(steps) => format!("se han ejecutado {steps} instrucciones"),
        StatsLine::CannotCompile(cause) => format!("no se ha podido compilar a código nativo: {cause}"),
        StatsLine::AfterExits { continuations, recompiled } => {
            format!("tras salidas laterales: continuaciones {continuations}, recompilaciones {recompiled}")
        }
        StatsLine::CompiledNothing => "no se ha compilado nada a código nativo".into(),
        StatsLine::Compiled { bytes, procedures, loops } => {
            format!(
                "se han generado {bytes} bytes de código nativo: procedimientos {procedures}, bucles {loops}"
            )
        }
        StatsLine::Procedure(name) => procedure(name),
        StatsLine::Loop { address, procedure: name } => {
            format!("el bucle de la dirección {address}, en {}", procedure(name))
        }
        StatsLine::More(count) => format!("y {count} más"),
    }
}
