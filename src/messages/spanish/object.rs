//! Spanish for the refusals of object files and modules.

use crate::messages::object::{Defect, FormatError, OperandType, Refusal, VerifyError};

pub(in crate::messages) fn format_error(error: &FormatError) -> String {
    match error {
        FormatError::Empty => "el archivo está vacío, así que no es un archivo de código P".into(),
        FormatError::NotPcode => {
            "no es un archivo de código P: no empieza por el número mágico de Pila".into()
        }
        FormatError::Magic => "archivo de código P dañado: su número mágico ha cambiado".into(),
        FormatError::TooNew { version, newest } => format!(
            "la versión {version} del formato de código P es más reciente que este Pila, que lee hasta la {newest}"
        ),
        FormatError::DamagedOrTooNew { version, newest } => format!(
            "archivo de código P dañado, o de la versión {version} del formato, más reciente: este Pila lee hasta la {newest}"
        ),
        FormatError::TruncatedHeader => {
            "archivo de código P dañado: está truncado dentro de su cabecera".into()
        }
        FormatError::Truncated { found, expected } => format!(
            "archivo de código P dañado: está truncado, con {found} de los {expected} bytes que indica su cabecera"
        ),
        FormatError::Extended { found, expected } => {
            format!(
                "archivo de código P dañado: le sobran bytes, pues tiene {found} y su cabecera indica {expected}"
            )
        }
        FormatError::Checksum => {
            "archivo de código P dañado: su suma de comprobación no coincide con su contenido".into()
        }
        FormatError::MalformedVersion => {
            "archivo de código P no válido: su versión de formato es incorrecta".into()
        }
        FormatError::MalformedSectionList => {
            "archivo de código P no válido: su lista de secciones está mal formada".into()
        }
        FormatError::MalformedProcedureTable => {
            "archivo de código P no válido: su tabla de procedimientos está mal formada".into()
        }
        FormatError::MalformedTextTable => {
            "archivo de código P no válido: su tabla de textos está mal formada".into()
        }
        FormatError::MalformedDataTable => {
            "archivo de código P no válido: su tabla de datos está mal formada".into()
        }
        FormatError::MalformedLayoutTable => {
            "archivo de código P no válido: su tabla de disposiciones está mal formada".into()
        }
        FormatError::MalformedSignatureTable => {
            "archivo de código P no válido: su tabla de firmas está mal formada".into()
        }
        FormatError::MalformedDebugSection => {
            "archivo de código P no válido: su sección de depuración está mal formada".into()
        }
        FormatError::Invalid(error) => format!("archivo de código P no válido: {}", verify_error(error)),
    }
}

fn verify_error(error: &VerifyError) -> String {
    let cause = defect(&error.cause);
    match (error.address, error.procedure) {
        (Some(address), _) => format!("en la dirección {address}, {cause}"),
        (None, Some(procedure)) => format!("en el procedimiento {procedure}, {cause}"),
        (None, None) => cause,
    }
}

pub(in crate::messages) fn defect(defect: &Defect) -> String {
    match *defect {
        Defect::NoMainProgram => "no hay programa principal".into(),
        Defect::MainIsNotOutermost => {
            "el programa principal tiene parámetros o resultado, o está dentro de un procedimiento".into()
        }
        Defect::FewerCellsThanParameters => "el marco tiene menos celdas que parámetros".into(),
        Defect::ParentComesLater => "el procedimiento que lo contiene no aparece antes en la tabla".into(),
        Defect::NestedTooDeep { deepest } => {
            format!("los procedimientos se anidan a más de {deepest} niveles")
        }
        Defect::NoInstruction => "no hay ninguna instrucción".into(),
        Defect::CodeNotContiguous => "el código no empieza donde termina el anterior".into(),
        Defect::CodeNotCovered => "los procedimientos no terminan donde termina el código".into(),
        Defect::InconsistentDebugSection => {
            "la sección de depuración nombra un tipo o un procedimiento que no existe".into()
        }
        Defect::UnsoundLayout(index) => format!(
            "la disposición {index} está vacía, es demasiado grande o profunda, nombra una posterior o tiene partes que no caben en ella"
        ),
        Defect::UnsoundSignature => {
            "a un parámetro de tramo le falta una de sus dos celdas, o un resultado no es un número".into()
        }
        Defect::UnknownOpcode(opcode) => format!("el código de operación {opcode:#04x} es desconocido"),
        Defect::OperandsPastEnd => "los operandos se salen del final del procedimiento".into(),
        Defect::NoPlaceToLand(target) => {
            format!("{target} no es un destino de salto válido en este procedimiento")
        }
        Defect::StacksDiffer => "la pila no es igual por todos los caminos que llegan aquí".into(),
        Defect::RunsOffEnd => {
            "la ejecución se sale por el final: la última instrucción debe ser `stop`, `return` o `jump`"
                .into()
        }
        Defect::Instruction { ref mnemonic, refusal } => instruction(mnemonic, refusal),
    }
}

fn instruction(name: &str, refusal: Refusal) -> String {
    match refusal {
        Refusal::WrongType { wanted, found } => {
            format!("`{name}` necesita {}, pero encuentra {}", operand(wanted), operand(found))
        }
        Refusal::Missing(wanted) => format!("`{name}` necesita {}, pero la pila está vacía", operand(wanted)),
        Refusal::EmptyStack => format!("`{name}` necesita un valor, pero la pila está vacía"),
        Refusal::HugeArray => format!("`{name}` abarca más celdas de las que admite una dirección"),
        Refusal::ReturnInMain => format!("`{name}` está en el programa principal, que termina con `stop`"),
        Refusal::ReturnWithValues => format!("`{name}` deja valores en la pila"),
        Refusal::StopInProcedure => format!("`{name}` está en un procedimiento, que termina con `return`"),
        Refusal::NoText(text) => format!("`{name}` nombra el texto {text}, que no existe"),
        Refusal::WrongResult(Some(result)) => {
            format!("`{name}` está en una función que devuelve {}", operand(result))
        }
        Refusal::WrongResult(None) => format!("`{name}` está en un procedimiento que no tiene resultado"),
        Refusal::SplitsPair => format!("`{name}` no admite una vista ni un tramo"),
        Refusal::OperandOutOfRange { operand, least, most } => {
            format!("`{name}` admite un número de {least} a {most}, no {operand}")
        }
        Refusal::NoData(index) => format!("`{name}` nombra los datos {index}, que no existen"),
        Refusal::DataTooLong(index) => format!("`{name}` tiene pocas celdas para los datos {index}"),
        Refusal::NoLayout(index) => format!("`{name}` nombra la disposición {index}, que no existe"),
        Refusal::NoSignature(index) => format!("`{name}` nombra la firma {index}, que no existe"),
        Refusal::NoSpan(cell) => {
            format!("`{name}` nombra la celda {cell}, donde no empieza ningún parámetro de tramo")
        }
        Refusal::IsSpan(cell) => format!(
            "`{name}` nombra la celda {cell} de un parámetro de tramo, y eso solo puede hacerlo `span.param`"
        ),
        Refusal::NoLanding(target) => {
            format!("`{name}` salta a {target}, que no es un `landing` del procedimiento de ese nivel")
        }
        Refusal::LandingWithValues => format!("`{name}` encuentra valores en la pila"),
        Refusal::NoLevel(level) => format!("`{name}` nombra el nivel {level}, que no contiene a este código"),
        Refusal::NoReference(cell) => {
            format!("`{name}` nombra la celda {cell}, que no es un parámetro por referencia")
        }
        Refusal::PastFrame { cell, cells } => {
            format!("`{name}`, desde la celda {cell}, se sale de las {cells} celdas del marco")
        }
        Refusal::IsReference(cell) => {
            format!(
                "`{name}` nombra la celda {cell}, un parámetro por referencia, y eso solo puede hacerlo `ref`"
            )
        }
        Refusal::PastParameter(cell) => format!("`{name}` abarca más que el parámetro de la celda {cell}"),
        Refusal::NoProcedure(index) => {
            format!("`{name}` nombra el procedimiento {index}, al que no se puede llamar")
        }
        Refusal::OutOfScope(index) => {
            format!("`{name}` nombra el procedimiento {index}, que está anidado en otro y aquí no es visible")
        }
        Refusal::LoopWithValues => format!("`{name}` salta hacia atrás con valores en la pila"),
        Refusal::NoLoopHead(target) => format!(
            "`{name}` salta hacia atrás a {target}, donde no empieza ninguna forma de este procedimiento con la pila vacía"
        ),
    }
}

fn operand(ty: OperandType) -> String {
    match ty {
        OperandType::Int => "un entero".into(),
        OperandType::Real => "un real".into(),
        OperandType::View => "una vista".into(),
        OperandType::Span => "un tramo".into(),
        OperandType::Size => "una vista o un tramo".into(),
        OperandType::Address { extent: 1 } => "la dirección de 1 celda".into(),
        OperandType::Address { extent } => format!("la dirección de {extent} celdas"),
    }
}
