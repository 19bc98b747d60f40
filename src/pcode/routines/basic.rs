//! The routines of the course's languages, and those that only complete the instruction set.

macro_rules! basic_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            0x5d routines::read_int: ReadInt "read.i" "lee" [] (-> Int) {does(Input) fails(Reported)}
                "Reads an integer. Fails on another word or at the end of the input."
                "Lee un entero. Falla ante otra palabra o al final de la entrada.";
            0x5e routines::read_real: ReadReal "read.r" "lee.r" [] (-> Real) {does(Input) fails(Reported)}
                "Reads a real. Fails on another word or at the end of the input."
                "Lee un real. Falla ante otra palabra o al final de la entrada.";
            0x5f routines::read_bool: ReadBool "read.b" "lee.b" [] (-> Int) {does(Input) fails(Reported)}
                "Reads a boolean. Fails on another word or at the end of the input."
                "Lee un booleano. Falla ante otra palabra o al final de la entrada.";
            0x60 routines::write_int: WriteInt "write.i" "imprime" [] (Int ->) {does(Output) fails(Reported)}
                "Writes an integer and a line end."
                "Escribe un entero y un fin de línea.";
            0x61 routines::write_real: WriteReal "write.r" "imprime.r" [] (Real ->) {does(Output) fails(Reported)}
                "Writes a real and a line end."
                "Escribe un real y un fin de línea.";
            0x62 routines::write_bool: WriteBool "write.b" "imprime.b" [] (Int ->) {does(Output) fails(Reported)}
                "Writes a boolean and a line end."
                "Escribe un booleano y un fin de línea.";
            0x63 routines::list_real: ListReal "list.r" "lista.r" [Local Text] (->) {reads(Named) does(Output) fails(Reported)}
                "Writes a text, an equals sign between spaces, the real in a cell and a line end."
                "Escribe un texto, un signo igual entre espacios, el real de una celda y un fin de línea.";
            0x64 routines::list_bool: ListBool "list.b" "lista.b" [Local Text] (->) {reads(Named) does(Output) fails(Reported)}
                "Writes a text, an equals sign between spaces, the boolean in a cell and a line end."
                "Escribe un texto, un signo igual entre espacios, el booleano de una celda y un fin de línea.";

            0xfc80 routines::halt: Halt "halt" "detente" [] (Int ->) {does(Files) fails(Reported)}
                "Ends the program, with the top as its exit status: 255 if it is larger, and modulo 256 if negative."
                "Termina el programa, con la cima como estado de salida: 255 si es mayor, y módulo 256 si es negativa.";
            0xfc81 routines::fail: Fail "fail" "falla" [Int] (Int ->) {fails(Reported)}
                "Fails, for the broken rule of this number. The top is the value at fault."
                "Falla por incumplir la regla de este número. La cima es el valor culpable.";
            0xfc82 routines::fail_assertion: FailAssertion "fail.assertion" "falla.aserto" [] (View ->) {fails(Reported)}
                "Fails as an assertion does, with this text."
                "Falla como un aserto, con este texto.";
            0xfc83 routines::set_add_range: SetAddRange "set.add.range" "conjunto.incluye-rango" [] (Address Int Int ->)
                {extent(SET_CELLS) reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Adds a range of members to a set, as far as it lies in 0 to 255."
                "Añade un rango de elementos a un conjunto, en lo que cae entre 0 y 255.";
            0xfc84 routines::span_copy: SpanCopy "span.copy" "tramo.mueve" [] (Span Span ->)
                {reads(Arguments(&[1])) writes(Arguments(&[0]))}
                "Copies the top span to the one under it, as far as both reach."
                "Copia el tramo de la cima al de la subcima, hasta donde llegan los dos.";
        }
    };
}

pub(crate) use basic_routines;
