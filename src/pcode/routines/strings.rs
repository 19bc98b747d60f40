//! The routines of counted objects and strings, and `str` and `val`.
//!
//! A position in a string starts at 1, and an index of an array at 0. A layout is that of the variable at the address.

pub(crate) mod library;
pub(crate) mod mathematics;

macro_rules! string_routines {
    ([$($later:path,)*] $($before:tt)*) => {
        $crate::pcode::routines::strings::library::library_routines! {
            [$crate::pcode::routines::strings::mathematics::mathematics_routines, $($later,)*]
            $($before)*

            // Counted objects.
            0xfd00 strings::retain: Retain "retain" "retiene" [Layout] (Address ->)
                {reads(Arguments(&[0])) heap(Manages)}
                "Counts one more owner for each long string and dynamic array in a variable."
                "Cuenta un dueño más para cada cadena larga y array dinámico de una variable.";
            0xfd01 strings::release: Release "release" "suelta" [Layout] (Address ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages)}
                "Empties each long string and dynamic array in a variable, and deletes those that have no other owner."
                "Vacía cada cadena larga y array dinámico de una variable, y borra los que no tienen otro dueño.";
            0xfd02 strings::share: Share "share" "comparte" [Layout] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages)}
                "Makes a cell one more owner of a long string or dynamic array, and releases what it held."
                "Hace a una celda dueña también de una cadena larga o un array dinámico, y suelta lo que tenía.";
            0xfd03 strings::copy_counted: CopyCounted "copy.counted" "copia.contado" [Layout] (Address Address ->)
                {reads(Arguments(&[0, 1])) writes(Arguments(&[0])) heap(Manages)}
                "Copies the upper variable to the lower, and counts the owners of what both hold."
                "Copia la variable superior en la inferior, y cuenta los dueños de lo que ambas contienen.";
            0xfd04 strings::array_resize: ArrayResize "array.resize" "array.redimensiona" [Layout] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Gives a dynamic array a length, and elements that it shares with no other. Fails on a negative length."
                "Da a un array dinámico una longitud, y elementos que no comparte con otro. Falla si es negativa.";
            0xfd05 strings::array_shape: ArrayShape "array.shape" "array.forma" [Layout] (Address Span ->)
                {reads(Arguments(&[0, 1])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Resizes a dynamic array and those within it, to the lengths in a span."
                "Redimensiona un array dinámico y los que contiene, con las longitudes de un tramo.";
            0xfd06 strings::array_copy: ArrayCopy "array.copy" "array.copia" [Layout] (Address Span Int Int ->)
                {reads(Arguments(&[0, 1])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns to a dynamic array the elements of a span from an index on, at most a number of them."
                "Asigna a un array dinámico los elementos de un tramo desde un índice, hasta un número de ellos.";
            0xfd07 strings::array_insert: ArrayInsert "array.insert" "array.inserta" [Layout] (Address Span Int ->)
                {reads(Arguments(&[0, 1])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Inserts the elements of a span in a dynamic array, before an index or at the nearer end."
                "Inserta los elementos de un tramo en un array dinámico, ante un índice o en el extremo más cercano.";
            0xfd08 strings::array_delete: ArrayDelete "array.delete" "array.borra" [Layout] (Address Int Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Deletes from a dynamic array, from an index on, at most a number of elements."
                "Borra de un array dinámico, desde un índice, hasta un número de elementos.";

            // Long strings.
            0xfd09 strings::long_assign: LongAssign "long.assign" "larga.asigna" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string."
                "Asigna un texto a una cadena larga.";
            0xfd0a strings::long_join: LongJoin "long.join" "larga.une" [] (Address View View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns two texts, one after the other, to a long string."
                "Asigna dos textos, uno tras otro, a una cadena larga.";
            0xfd0b strings::long_append: LongAppend "long.append" "larga.agrega" [] (Address View ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Appends a text to a long string."
                "Añade un texto al final de una cadena larga.";
            0xfd0c strings::long_insert: LongInsert "long.insert" "larga.inserta" [] (Address View Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Inserts a text in a long string, before a position or at the nearer end."
                "Inserta un texto en una cadena larga, ante una posición o en el extremo más cercano.";
            0xfd0d strings::long_delete: LongDelete "long.delete" "larga.borra" [] (Address Int Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Deletes from a long string, from a position on, at most a number of bytes."
                "Borra de una cadena larga, desde una posición, hasta un número de bytes.";
            0xfd0e strings::long_resize: LongResize "long.resize" "larga.redimensiona" [] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Gives a long string a length, and bytes that it shares with no other."
                "Da a una cadena larga una longitud, y bytes que no comparte con otra.";
            0xfd0f strings::long_unique: LongUnique "long.unique" "larga.unica" [] (Address -> Int)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Gives a long string bytes that it shares with no other, and pushes its pointer."
                "Da a una cadena larga bytes que no comparte con otra, y apila su puntero.";

            // Short strings, whose span starts with the length, and arrays of characters.
            0xfd10 strings::short_assign: ShortAssign "short.assign" "corta.asigna" [] (Span View ->)
                {writes(Arguments(&[0]))}
                "Assigns to a short string as much of a text as fits."
                "Asigna a una cadena corta lo que quepa de un texto.";
            0xfd11 strings::short_append: ShortAppend "short.append" "corta.agrega" [] (Span View ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Appends to a short string as much of a text as fits."
                "Añade a una cadena corta lo que quepa de un texto.";
            0xfd12 strings::short_insert: ShortInsert "short.insert" "corta.inserta" [] (Span View Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Inserts a text in a short string, before a position or at the nearer end."
                "Inserta un texto en una cadena corta, ante una posición o en el extremo más cercano.";
            0xfd13 strings::short_delete: ShortDelete "short.delete" "corta.borra" [] (Span Int Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Deletes from a short string, from a position on, at most a number of bytes."
                "Borra de una cadena corta, desde una posición, hasta un número de bytes.";
            0xfd14 strings::short_resize: ShortResize "short.resize" "corta.redimensiona" [] (Span Int ->)
                {writes(Arguments(&[0]))}
                "Sets a short string's length."
                "Fija la longitud de una cadena corta.";
            0xfd15 strings::chars_assign: CharsAssign "chars.assign" "caracteres.asigna" [] (Span View ->)
                {writes(Arguments(&[0]))}
                "Assigns to an array of characters as much of a text as fits, and zeros after it."
                "Asigna a un array de caracteres lo que quepa de un texto, y ceros tras él.";

            // Any text.
            0xfd16 strings::text_compare: TextCompare "text.compare" "texto.compara" [] (View View -> Int) {}
                "-1, 0 or 1 as the lower text comes before the upper, equals it or comes after it."
                "-1, 0 o 1 según el texto inferior vaya antes que el superior, sea igual o vaya después.";
            0xfd17 strings::text_equal: TextEqual "text.equal" "texto.igual" [] (View View -> Int) {}
                "Whether two texts are equal."
                "Si dos textos son iguales.";
            0xfd18 strings::text_part: TextPart "text.part" "texto.parte" [] (View Int Int -> View) {}
                "The part of a text from a position on, of at most a number of bytes."
                "La parte de un texto desde una posición, de hasta un número de bytes.";
            0xfd19 strings::text_until_zero: TextUntilZero "text.until.zero" "texto.hasta.cero" [] (View -> View) {}
                "The part of a text before its first zero byte."
                "La parte de un texto anterior a su primer byte cero.";
            0xfd1a strings::text_find: TextFind "text.find" "texto.busca" [] (View View Int -> Int) {}
                "The first position of the lower text in the upper, from a position on, or 0."
                "La primera posición del texto inferior en el superior, desde una posición, o 0.";
            0xfd1b strings::text_upper: TextUpper "text.upper" "texto.mayusculas" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, with its ASCII letters in upper case."
                "Asigna un texto a una cadena larga, con sus letras ASCII en mayúsculas.";
            0xfd1c strings::text_lower: TextLower "text.lower" "texto.minusculas" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, with its ASCII letters in lower case."
                "Asigna un texto a una cadena larga, con sus letras ASCII en minúsculas.";

            // `str` and `val`.
            0xfd1d strings::str_int: StrInt "str.i" "cadena.e" [] (Address Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns an integer, in a width, to a long string."
                "Asigna a una cadena larga un entero, con un ancho.";
            0xfd1e strings::str_unsigned: StrUnsigned "str.u" "cadena.n" [] (Address Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns an unsigned integer, in a width, to a long string."
                "Asigna a una cadena larga un entero sin signo, con un ancho.";
            0xfd1f strings::val_int: ValInt "val.i" "valor.e" [] (Address View Int -> Int) {writes(Arguments(&[0]))}
                "The integer of a number of bytes, negative if signed, that a text spells. A cell gets the position of its first mistake, or 0."
                "El entero de un número de bytes, negativo si tiene signo, que un texto expresa. Una celda recibe la posición de su primer error, o 0.";
            0xfd20 strings::val_real: ValReal "val.r" "valor.r" [] (Address View -> Real)
                {writes(Arguments(&[0])) fails(Reported)}
                "The real that a text spells. A cell gets the position of its first mistake, or 0."
                "El real que un texto expresa. Una celda recibe la posición de su primer error, o 0.";
            0xfd21 strings::str_real: StrReal "str.r" "cadena.r" [] (Address Real Int Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a real to a long string. It pops the width, the decimals and the bytes of its type."
                "Asigna un real a una cadena larga. Desapila el ancho, los decimales y los bytes de su tipo.";
            0xfd22 strings::str_name: StrName "str.name" "cadena.nombre" [] (Address Int View Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a value of an enumeration to a long string, given the names and a width."
                "Asigna a una cadena larga un valor de una enumeración, dados los nombres y un ancho.";
            0xfd23 strings::val_name: ValName "val.name" "valor.nombre" [] (Address View View -> Int)
                {writes(Arguments(&[0]))}
                "The value of an enumeration that a text names, given the names. A cell gets the position of its mistake, or 0."
                "El valor de una enumeración que un texto nombra, dados los nombres. Una celda recibe la posición de su error, o 0.";
        }
    };
}

pub(crate) use string_routines;
