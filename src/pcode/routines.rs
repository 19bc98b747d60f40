//! The routine table: instructions whose work is a function of the runtime, which every engine calls in the same way.
//!
//! A row is an opcode, the name of the function in `runtime/routines.rs`, and then a row of the instruction table.
//! Each operand is stored as a `u32`. Opcodes are part of the file format, so a row is never changed, only added.

/// Calls the macro `$then` with `$before`, the word `routines`, and the rows.
macro_rules! with_routines {
    ($then:ident { $($before:tt)* }) => {
        $crate::pcode::routines::with_test_routines! { $then $($before)* routines
            0x5d read_int: ReadInt "read.i" "lee" [] (-> Int) {does(Input) fails(Reported)}
                "Reads an integer. Fails on another word or at the end of the input."
                "Lee un entero. Falla ante otra palabra o al final de la entrada.";
            0x5e read_real: ReadReal "read.r" "lee.r" [] (-> Real) {does(Input) fails(Reported)}
                "Reads a real. Fails on another word or at the end of the input."
                "Lee un real. Falla ante otra palabra o al final de la entrada.";
            0x5f read_bool: ReadBool "read.b" "lee.b" [] (-> Int) {does(Input) fails(Reported)}
                "Reads a boolean. Fails on another word or at the end of the input."
                "Lee un booleano. Falla ante otra palabra o al final de la entrada.";
            0x60 write_int: WriteInt "write.i" "imprime" [] (Int ->) {does(Output) fails(Reported)}
                "Writes an integer and a line end."
                "Escribe un entero y un fin de línea.";
            0x61 write_real: WriteReal "write.r" "imprime.r" [] (Real ->) {does(Output) fails(Reported)}
                "Writes a real and a line end."
                "Escribe un real y un fin de línea.";
            0x62 write_bool: WriteBool "write.b" "imprime.b" [] (Int ->) {does(Output) fails(Reported)}
                "Writes a boolean and a line end."
                "Escribe un booleano y un fin de línea.";
            0x63 list_real: ListReal "list.r" "lista.r" [Local Text] (->) {reads(Named) does(Output) fails(Reported)}
                "Writes a text, an equals sign between spaces, the real in a cell and a line end."
                "Escribe un texto, un signo igual entre espacios, el real de una celda y un fin de línea.";
            0x64 list_bool: ListBool "list.b" "lista.b" [Local Text] (->) {reads(Named) does(Output) fails(Reported)}
                "Writes a text, an equals sign between spaces, the boolean in a cell and a line end."
                "Escribe un texto, un signo igual entre espacios, el booleano de una celda y un fin de línea.";
        }
    };
}

#[cfg(not(test))]
macro_rules! with_test_routines {
    ($then:ident $($rows:tt)*) => { $then! { $($rows)* } };
}

/// Unit tests get one more routine, with what no released one has: a long opcode, and an address to write through.
#[cfg(test)]
macro_rules! with_test_routines {
    ($then:ident $($rows:tt)*) => {
        $then! { $($rows)*
            0xffff fill_for_tests: FillForTests "fill.test" "rellena.test" [Cells] (Address Int -> Int) {writes(Block(1))}
                "Stores an integer in each cell at an address, and pushes the sum of what they held."
                "Guarda un entero en cada celda de una dirección, y apila la suma de lo que contenían.";
        }
    };
}

pub(crate) use {with_routines, with_test_routines};
