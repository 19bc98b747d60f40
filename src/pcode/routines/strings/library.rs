//! The routines of text and dates that the library units declare.

macro_rules! library_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            // Parts of a text.
            0xfd40 strings::text_first: TextFirst "text.first" "texto.principio" [] (View Int -> View) {}
                "At most a number of bytes from the start of a text."
                "Hasta un número de bytes del principio de un texto.";
            0xfd41 strings::text_last: TextLast "text.last" "texto.final" [] (View Int -> View) {}
                "At most a number of bytes from the end of a text."
                "Hasta un número de bytes del final de un texto.";
            0xfd42 strings::text_trim: TextTrim "text.trim" "texto.recorta" [] (View Int -> View) {}
                "A text without spaces and control characters at its start (1), its end (2) or both (3)."
                "Un texto sin espacios ni caracteres de control al principio (1), al final (2) o en ambos (3).";
            0xfd43 strings::path_part: PathPart "text.path.part" "texto.parte.ruta" [] (View Int -> View) {}
                "The folder (0), the name (1) or the extension (2) in a path."
                "La carpeta (0), el nombre (1) o la extensión (2) de una ruta.";
            0xfd44 strings::choose_text: ChooseText "text.choose" "texto.elige" [] (Int View View -> View) {}
                "The lower text if a condition holds, or else the upper."
                "El texto inferior si se cumple una condición, y si no el superior.";

            // Searching and comparing.
            0xfd45 strings::text_collate: TextCollate "text.collate" "texto.coteja" [] (View View Int -> Int) {}
                "The difference of the first bytes in which two texts differ, as they are (0), in upper case (1) or in lower case (2)."
                "La diferencia de los primeros bytes en que difieren dos textos, tal cual (0), en mayúsculas (1) o en minúsculas (2).";
            0xfd46 strings::text_find_last: TextFindLast "text.find.last" "texto.busca.ultimo" [] (View View -> Int)
                {}
                "The last position of the lower text in the upper, or 0."
                "La última posición del texto inferior en el superior, o 0.";
            0xfd47 strings::text_contains: TextContains "text.contains" "texto.contiene" [] (View View Int -> Int) {}
                "Whether the lower text contains the upper. The top says whether case is ignored."
                "Si el texto inferior contiene al superior. La cima dice si se ignoran las mayúsculas.";
            0xfd48 strings::text_starts: TextStarts "text.starts" "texto.empieza" [] (View View Int -> Int) {}
                "Whether the lower text starts the upper. The top says whether case is ignored."
                "Si el texto inferior empieza el superior. La cima dice si se ignoran las mayúsculas.";
            0xfd49 strings::text_ends: TextEnds "text.ends" "texto.termina" [] (View View Int -> Int) {}
                "Whether the lower text ends the upper. The top says whether case is ignored."
                "Si el texto inferior termina el superior. La cima dice si se ignoran las mayúsculas.";

            // Making texts.
            0xfd4a strings::char_upper: CharUpper "char.upper" "caracter.mayuscula" [] (Int -> Int) {}
                "A character in upper case, if it is an ASCII letter."
                "Un carácter en mayúscula, si es una letra ASCII.";
            0xfd4b strings::char_lower: CharLower "char.lower" "caracter.minuscula" [] (Int -> Int) {}
                "A character in lower case, if it is an ASCII letter."
                "Un carácter en minúscula, si es una letra ASCII.";
            0xfd4c strings::char_repeat: CharRepeat "char.repeat" "caracter.repite" [] (Address Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a character, repeated a number of times, to a long string."
                "Asigna a una cadena larga un carácter repetido un número de veces.";
            0xfd4d strings::spaces: Spaces "text.spaces" "texto.espacios" [] (Address Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a number of spaces to a long string."
                "Asigna un número de espacios a una cadena larga.";
            0xfd4e strings::text_repeat: TextRepeat "text.repeat" "texto.repite" [] (Address View Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text, repeated a number of times, to a long string."
                "Asigna a una cadena larga un texto repetido un número de veces.";
            0xfd4f strings::text_reverse: TextReverse "text.reverse" "texto.invierte" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text, backwards, to a long string."
                "Asigna a una cadena larga un texto al revés.";
            0xfd50 strings::text_without: TextWithout "text.without" "texto.sin" [] (Address View Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text, without a character, to a long string."
                "Asigna a una cadena larga un texto sin un carácter.";
            0xfd51 strings::text_squeeze: TextSqueeze "text.squeeze" "texto.compacta" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, with one space for each run of spaces."
                "Asigna un texto a una cadena larga, con un espacio por cada serie de espacios.";
            0xfd52 strings::text_quote: TextQuote "text.quote" "texto.entrecomilla" [] (Address View ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, spelt as a literal of Pascal."
                "Asigna un texto a una cadena larga, escrito como un literal de Pascal.";
            0xfd53 strings::text_replace: TextReplace "text.replace" "texto.sustituye" [] (Address View View View Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, with a part replaced by another. The top's bits say: every such part (1), in any case (2)."
                "Asigna un texto a una cadena larga, con una parte sustituida por otra. Los bits de la cima dicen: todas (1), sin mirar las mayúsculas (2).";
            0xfd54 strings::pad_left: PadLeft "pad.left" "ajusta.derecha" [] (Address View Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, after as many of a character as bring it to a width."
                "Asigna un texto a una cadena larga, tras las copias de un carácter que completen un ancho.";
            0xfd55 strings::pad_right: PadRight "pad.right" "ajusta.izquierda" [] (Address View Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, before as many of a character as bring it to a width."
                "Asigna un texto a una cadena larga, ante las copias de un carácter que completen un ancho.";
            0xfd56 strings::pad_center: PadCenter "pad.center" "ajusta.centro" [] (Address View Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a text to a long string, between the spaces that bring it to a width."
                "Asigna un texto a una cadena larga, entre los espacios que completen un ancho.";

            // Values as text.
            0xfd57 strings::str_base: StrBase "str.base" "cadena.base" [] (Address Int Int Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns an integer to a long string. It pops the least digits, the base and the bits of its type, negated to cut off further digits."
                "Asigna un entero a una cadena larga. Desapila las cifras mínimas, la base y los bits de su tipo, negados para cortar las cifras que sobren.";
            0xfd58 strings::boolean_to_text: BooleanToText "boolean.to.text" "booleano.a.texto" [] (Int Int -> View)
                {}
                "A boolean as a word if the top says so, or else as -1 or 0."
                "Un booleano como palabra si la cima lo pide, y si no como -1 o 0.";
            0xfd59 strings::real_to_text: RealToText "real.to.text" "real.a.texto" [] (Address Real Int Int Int Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a real to a long string as `FloatToStrF` does. The top is the bytes of its type."
                "Asigna un real a una cadena larga como `FloatToStrF`. La cima son los bytes de su tipo.";
            0xfd5a strings::format_real: FormatReal "format.r" "formatea.r" [] (Address View Real ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a real to a long string, by a picture of `FormatFloat`."
                "Asigna un real a una cadena larga, según un patrón de `FormatFloat`.";
            0xfd5b strings::format_list: Format "format" "formatea" [] (Address View Span ->)
                {reads(Arguments(&[2])) writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns to a long string what `Format` makes of a list, which has a kind and a value for each item."
                "Asigna a una cadena larga lo que `Format` hace de una lista, que tiene una clase y un valor por elemento.";

            // Text as values.
            0xfd5c strings::text_to_int: TextToInt "text.to.int" "texto.a.entero" [] (View Int -> Int)
                {fails(Reported)}
                "The integer that a text spells, of a size as for `val.i`. Fails on another text."
                "El entero que un texto expresa, de un tamaño como el de `valor.e`. Falla ante otro texto.";
            0xfd5d strings::text_to_int_or: TextToIntOr "text.to.int.or" "texto.a.entero.o" [] (View Int Int -> Int)
                {}
                "The integer that a text spells, or else a default. The top is its size."
                "El entero que un texto expresa, o si no otro dado. La cima es su tamaño.";
            0xfd5e strings::try_text_to_int: TryTextToInt "text.try.int" "texto.prueba.entero" [] (View Address Int -> Int)
                {writes(Arguments(&[1]))}
                "Whether a text spells an integer of a size. A cell gets the integer, or 0."
                "Si un texto expresa un entero de un tamaño. Una celda recibe el entero, o 0.";
            0xfd5f strings::text_in_base: TextInBase "text.in.base" "texto.en.base" [] (View Int -> Int)
                {fails(Reported)}
                "The integer that a text spells in a base. Fails on another text."
                "El entero que un texto expresa en una base. Falla ante otro texto.";
            0xfd60 strings::text_to_real: TextToReal "text.to.real" "texto.a.real" [] (View -> Real) {fails(Reported)}
                "The real that a text spells. Fails on another text."
                "El real que un texto expresa. Falla ante otro texto.";
            0xfd61 strings::text_to_real_or: TextToRealOr "text.to.real.or" "texto.a.real.o" [] (View Real -> Real)
                {fails(Reported)}
                "The real that a text spells, or else a default."
                "El real que un texto expresa, o si no otro dado.";
            0xfd62 strings::try_text_to_real: TryTextToReal "text.try.real" "texto.prueba.real" [] (View Address Int -> Int)
                {writes(Arguments(&[1])) fails(Reported)}
                "Whether a text spells a real of a number of bytes. A cell gets the real, or 0."
                "Si un texto expresa un real de un número de bytes. Una celda recibe el real, o 0.";
            0xfd63 strings::text_to_boolean: TextToBoolean "text.to.boolean" "texto.a.booleano" [] (View -> Int)
                {fails(Reported)}
                "The boolean that a word or a number spells. Fails on another text."
                "El booleano que una palabra o un número expresa. Falla ante otro texto.";

            // Dates and times, which are reals.
            0xfd64 strings::leap_year: LeapYear "date.leap" "fecha.bisiesto" [] (Int -> Int) {}
                "Whether a year is a leap year."
                "Si un año es bisiesto.";
            0xfd65 strings::weekday: Weekday "date.weekday" "fecha.dia.semana" [] (Real -> Int) {}
                "A date's day of the week, from 1 for Sunday."
                "El día de la semana de una fecha, desde 1 para el domingo.";
            0xfd66 strings::encode_date: EncodeDate "date.encode" "fecha.compone" [] (Int Int Int -> Real)
                {fails(Reported)}
                "The date of a year, a month and a day. Fails if there is none."
                "La fecha de un año, un mes y un día. Falla si no existe.";
            0xfd67 strings::encode_time: EncodeTime "time.encode" "hora.compone" [] (Int Int Int Int -> Real)
                {fails(Reported)}
                "The time of an hour, a minute, a second and a millisecond. Fails if there is none."
                "El momento de una hora, un minuto, un segundo y un milisegundo. Falla si no existe.";
            0xfd68 strings::decode_date: DecodeDate "date.decode" "fecha.descompone" [] (Real Address Address Address ->)
                {writes(Arguments(&[1, 2, 3]))}
                "Stores a date's year, month and day."
                "Guarda el año, el mes y el día de una fecha.";
            0xfd69 strings::decode_time: DecodeTime "time.decode" "hora.descompone" [] (Real Address Address Address Address ->)
                {writes(Arguments(&[1, 2, 3, 4]))}
                "Stores a time's hour, minute, second and millisecond."
                "Guarda la hora, el minuto, el segundo y el milisegundo de un momento.";
            0xfd6a strings::format_moment: FormatMoment "date.format" "fecha.formatea" [] (Address View Real ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a date and time to a long string, by a picture of `FormatDateTime`."
                "Asigna una fecha y hora a una cadena larga, según un patrón de `FormatDateTime`.";
            0xfd6b strings::moment_to_text: MomentToText "date.to.text" "fecha.a.texto" [] (Address Real Int ->)
                {writes(Arguments(&[0])) heap(Manages) fails(Reported)}
                "Assigns a date (1), a time (2) or both (3) to a long string."
                "Asigna una fecha (1), una hora (2) o ambas (3) a una cadena larga.";
        }
    };
}

pub(crate) use library_routines;
