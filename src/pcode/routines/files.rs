//! The routines of Pascal's files, and of all else that a program reaches outside its memory.
//!
//! A file is an integer, its handle: 1 is `input`, 2 is `output`, 3 is `stderr`, and 0 a variable that has no file yet.
//! It is the deepest value that a routine pops. The routines that may make a handle take the variable's address.
//!
//! Where a routine sees a variable as bytes, they are those that Free Pascal would hold. It takes a span, and the
//! layout of a dynamic array or a long string with the span's elements.

pub(crate) const INPUT: i64 = 1;
pub(crate) const OUTPUT: i64 = 2;
pub(crate) const ERROR_OUTPUT: i64 = 3;

/// The width or the number of decimals of a value that is written without one.
pub(crate) const NO_WIDTH: i64 = i32::MIN as i64;

/// The bits of what `io.conventions` pops.
pub(crate) mod conventions {
    pub const ISO_MODE: i64 = 1;
    pub const ISO_STANDARD: i64 = 2;
    pub const WINDOWS_1252: i64 = 4;
    pub const CRT: i64 = 8;
}

macro_rules! file_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            // How files behave.
            0xfe00 files::use_conventions: UseConventions "io.conventions" "es.convenios" [] (Int ->)
                {does(Files) fails(Reported)}
                "Chooses how files behave: 1 as in ISO mode, 2 as the ISO standard says, plus 4 for Windows-1252 text and 8 for `crt`."
                "Elige cómo se comportan los ficheros: 1 como en el modo ISO, 2 como dice la norma ISO, más 4 para texto Windows-1252 y 8 para `crt`.";
            0xfe01 files::tolerate_failure: TolerateFailure "io.try" "es.intenta" [] (->)
                {does(Files) fails(Reported)}
                "Lets the next routine on a file leave its error for `io.result`, instead of failing."
                "Hace que la siguiente rutina sobre un fichero deje su error para `io.result`, en vez de fallar.";
            0xfe02 files::io_result: IoResult "io.result" "es.resultado" [] (-> Int) {does(Files) fails(Reported)}
                "The number of the error that was left, or 0. It clears the error."
                "El número del error que quedó, o 0. Borra el error.";
            // Writing text.
            0xfe03 files::write_text: WriteText "text.write" "texto.escribe" [] (Int View Int ->)
                {does(Files) fails(Reported)}
                "Writes a string to a text file, in a width."
                "Escribe una cadena en un fichero de texto, con una anchura.";
            0xfe04 files::write_text_char: WriteTextChar "text.write.c" "texto.escribe.c" [] (Int Int Int ->)
                {does(Files) fails(Reported)}
                "Writes a character to a text file, in a width."
                "Escribe un carácter en un fichero de texto, con una anchura.";
            0xfe05 files::write_text_int: WriteTextInt "text.write.i" "texto.escribe.e" [] (Int Int Int ->)
                {does(Files) fails(Reported)}
                "Writes an integer to a text file, in a width."
                "Escribe un entero en un fichero de texto, con una anchura.";
            0xfe06 files::write_text_unsigned: WriteTextUnsigned "text.write.u" "texto.escribe.n" [] (Int Int Int ->)
                {does(Files) fails(Reported)}
                "Writes an unsigned integer to a text file, in a width."
                "Escribe un entero sin signo en un fichero de texto, con una anchura.";
            0xfe07 files::write_text_bool: WriteTextBool "text.write.b" "texto.escribe.b" [] (Int Int Int ->)
                {does(Files) fails(Reported)}
                "Writes a boolean to a text file, in a width."
                "Escribe un booleano en un fichero de texto, con una anchura.";
            0xfe08 files::write_text_real: WriteTextReal "text.write.r" "texto.escribe.r" [] (Int Real Int Int Int ->)
                {does(Files) fails(Reported)}
                "Writes a real to a text file, given a width, a number of decimals and the size of its type: 4, 8 or 10."
                "Escribe un real en un fichero de texto, dados una anchura, un número de decimales y el tamaño de su tipo: 4, 8 o 10.";
            0xfe09 files::write_text_name: WriteTextName "text.write.name" "texto.escribe.nombre" [] (Int Int Int View ->)
                {does(Files) fails(Reported)}
                "Writes a value of an enumeration to a text file, given a width and the names."
                "Escribe un valor de una enumeración en un fichero de texto, dados una anchura y los nombres.";
            0xfe0a files::write_text_line: WriteTextLine "text.write.line" "texto.escribe.linea" [] (Int ->)
                {does(Files) fails(Reported)}
                "Ends a line of a text file."
                "Termina una línea de un fichero de texto.";
            0xfe0b files::write_text_page: WriteTextPage "text.write.page" "texto.escribe.pagina" [] (Int ->)
                {does(Files) fails(Reported)}
                "Starts a page of a text file."
                "Empieza una página de un fichero de texto.";
            // Reading text.
            0xfe0c files::read_text_char: ReadTextChar "text.read.c" "texto.lee.c" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Reads a character from a text file."
                "Lee un carácter de un fichero de texto.";
            0xfe0d files::read_text_int: ReadTextInt "text.read.i" "texto.lee.e" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Reads an integer from a text file."
                "Lee un entero de un fichero de texto.";
            0xfe0e files::read_text_unsigned: ReadTextUnsigned "text.read.u" "texto.lee.n" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Reads an unsigned integer from a text file."
                "Lee un entero sin signo de un fichero de texto.";
            0xfe0f files::read_text_real: ReadTextReal "text.read.r" "texto.lee.r" [] (Int -> Real)
                {does(Files) fails(Reported)}
                "Reads a real from a text file."
                "Lee un real de un fichero de texto.";
            0xfe10 files::read_text_name: ReadTextName "text.read.name" "texto.lee.nombre" [] (Int View -> Int)
                {does(Files) fails(Reported)}
                "Reads a value of an enumeration from a text file, given the names."
                "Lee un valor de una enumeración de un fichero de texto, dados los nombres.";
            0xfe11 files::read_text_short: ReadTextShort "text.read.short" "texto.lee.corta" [] (Int Span ->)
                {writes(Arguments(&[1])) does(Files) fails(Reported)}
                "Reads from a text file into a short string, until it is full or the line ends."
                "Lee de un fichero de texto a una cadena corta, hasta que se llena o termina la línea.";
            0xfe12 files::read_text_chars: ReadTextChars "text.read.chars" "texto.lee.caracteres" [] (Int Span Int ->)
                {writes(Arguments(&[1])) does(Files) fails(Reported)}
                "Reads from a text file into an array of characters, until it is full or the line ends. A zero byte follows if it fits, or after 1 replaces the last."
                "Lee de un fichero de texto a un array de caracteres, hasta que se llena o termina la línea. Le sigue un byte cero si cabe, o tras 1 sustituye al último.";
            0xfe13 files::read_text_long: ReadTextLong "text.read.long" "texto.lee.larga" [] (Int Address ->)
                {reads(Arguments(&[1])) writes(Arguments(&[1])) heap(Manages) does(Files) fails(Reported)}
                "Reads the rest of a line of a text file into a long string."
                "Lee el resto de una línea de un fichero de texto a una cadena larga.";
            0xfe14 files::read_text_line: ReadTextLine "text.read.line" "texto.lee.linea" [] (Int ->)
                {does(Files) fails(Reported)}
                "Passes the end of a line of a text file."
                "Pasa el final de una línea de un fichero de texto.";
            0xfe15 files::is_at_line_end: IsAtLineEnd "text.eoln" "texto.fin-linea" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Whether a text file is at the end of a line."
                "Si un fichero de texto está al final de una línea.";
            0xfe16 files::seek_line_end: SeekLineEnd "text.seek.eoln" "texto.busca.fin-linea" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Passes blanks, and tells whether a text file is at the end of a line."
                "Pasa los blancos, y dice si un fichero de texto está al final de una línea.";
            0xfe17 files::seek_file_end: SeekFileEnd "text.seek.eof" "texto.busca.fin" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Passes blanks and line ends, and tells whether a text file is at its end."
                "Pasa los blancos y los fines de línea, y dice si un fichero de texto está al final.";
            // Any file.
            0xfe18 files::assign_file: AssignFile "file.assign" "fichero.asigna" [] (Address View ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) does(Files) fails(Reported)}
                "Gives a name to the file variable at an address."
                "Da un nombre a la variable de fichero de una dirección.";
            0xfe19 files::bind_file: BindFile "file.bind" "fichero.vincula" [] (Address Int View ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) does(Files) fails(Reported)}
                "Names a file variable of the program's header, given its number among them and its identifier."
                "Da nombre a una variable de fichero de la cabecera del programa, dados su número entre ellas y su identificador.";
            0xfe1a files::file_mode: FileMode "file.mode" "fichero.modo" [] (-> Int) {does(Files) fails(Reported)}
                "How `file.reset` opens a typed file: 0 to read, 1 to write, 2 for both."
                "Cómo abre `file.reset` un fichero con tipo: 0 para leer, 1 para escribir, 2 para ambas cosas.";
            0xfe1b files::set_file_mode: SetFileMode "file.mode.set" "fichero.modo.fija" [] (Int ->)
                {does(Files) fails(Reported)}
                "Sets how `file.reset` opens a typed file."
                "Fija cómo abre `file.reset` un fichero con tipo.";
            0xfe1c files::reset_file: ResetFile "file.reset" "fichero.abre" [] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) does(Files) fails(Reported)}
                "Opens a file at its start, given the bytes of a component, or 0 for text."
                "Abre un fichero por su principio, dados los bytes de un componente, o 0 para texto.";
            0xfe1d files::rewrite_file: RewriteFile "file.rewrite" "fichero.crea" [] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) does(Files) fails(Reported)}
                "Opens a file empty, given the bytes of a component, or 0 for text."
                "Abre un fichero vacío, dados los bytes de un componente, o 0 para texto.";
            0xfe1e files::append_file: AppendFile "file.append" "fichero.prolonga" [] (Int ->)
                {does(Files) fails(Reported)}
                "Opens a text file for writing at its end."
                "Abre un fichero de texto para escribir a su final.";
            0xfe1f files::close_file: CloseFile "file.close" "fichero.cierra" [] (Int ->)
                {does(Files) fails(Reported)}
                "Closes a file."
                "Cierra un fichero.";
            0xfe20 files::flush_file: FlushFile "file.flush" "fichero.vuelca" [] (Int ->)
                {does(Files) fails(Reported)}
                "Passes on what was written to a file."
                "Entrega lo que se escribió en un fichero.";
            0xfe21 files::is_at_file_end: IsAtFileEnd "file.eof" "fichero.fin" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "Whether a file is at its end."
                "Si un fichero está al final.";
            0xfe22 files::erase_file: EraseFile "file.erase" "fichero.borra" [] (Int ->) {does(Files) fails(Reported)}
                "Deletes a closed file."
                "Borra un fichero cerrado.";
            0xfe23 files::rename_file: RenameFile "file.rename" "fichero.renombra" [] (Int View ->)
                {does(Files) fails(Reported)}
                "Gives a closed file another name."
                "Da otro nombre a un fichero cerrado.";
            // Typed and untyped files.
            0xfe24 files::read_component: ReadComponent "file.read" "fichero.lee" [Layout] (Int Address ->)
                {writes(Arguments(&[1])) does(Files) fails(Reported)}
                "Reads a component of a file to an address."
                "Lee un componente de un fichero a una dirección.";
            0xfe25 files::write_component: WriteComponent "file.write" "fichero.escribe" [Layout] (Int Address ->)
                {reads(Arguments(&[1])) does(Files) fails(Reported)}
                "Writes the component at an address to a file."
                "Escribe en un fichero el componente de una dirección.";
            0xfe26 files::read_blocks: ReadBlocks "file.read.blocks" "fichero.lee.bloques" [Layout] (Int Span Int Int Int -> Int)
                {writes(Arguments(&[1])) does(Files) fails(Reported)}
                "Reads blocks of a file over an array's bytes, given the first byte, their number, and whether all must be there. Pushes how many it read."
                "Lee bloques de un fichero sobre los bytes de un array, dados el primer byte, su número y si deben estar todos. Apila cuántos leyó.";
            0xfe27 files::write_blocks: WriteBlocks "file.write.blocks" "fichero.escribe.bloques" [Layout] (Int Span Int Int -> Int)
                {reads(Arguments(&[1])) does(Files) fails(Reported)}
                "Writes blocks of a file from an array's bytes, given the first byte and their number. Pushes how many it wrote."
                "Escribe bloques de un fichero con los bytes de un array, dados el primer byte y su número. Apila cuántos escribió.";
            0xfe28 files::seek_component: SeekComponent "file.seek" "fichero.busca" [] (Int Int ->)
                {does(Files) fails(Reported)}
                "Moves to a component of a file, counted from 0."
                "Va a un componente de un fichero, contando desde 0.";
            0xfe29 files::file_position: FilePosition "file.position" "fichero.posicion" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "The number of a file's next component."
                "El número del siguiente componente de un fichero.";
            0xfe2a files::file_size: FileSize "file.size" "fichero.longitud" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "How many components a file has."
                "Cuántos componentes tiene un fichero.";
            0xfe2b files::truncate_file: TruncateFile "file.truncate" "fichero.trunca" [] (Int ->)
                {does(Files) fails(Reported)}
                "Drops a file's components from the next one on."
                "Descarta los componentes de un fichero desde el siguiente.";
            // The buffer variables of ISO 7185.
            0xfe2c files::fill_buffer: FillBuffer "buffer.fill" "ventana.llena" [Layout] (Int Address ->)
                {writes(Arguments(&[1])) does(Files) fails(Reported)}
                "Copies the next component of a file that is being read to its buffer variable, unless it is there already."
                "Copia el siguiente componente de un fichero en lectura a su variable de ventana, salvo que ya esté allí.";
            0xfe2d files::get_component: GetComponent "buffer.get" "ventana.avanza" [] (Int ->)
                {does(Files) fails(Reported)}
                "Passes the next component of a file that is being read."
                "Pasa el siguiente componente de un fichero en lectura.";
            0xfe2e files::put_component: PutComponent "buffer.put" "ventana.pone" [Layout] (Int Address ->)
                {reads(Arguments(&[1])) does(Files) fails(Reported)}
                "Appends a buffer variable to its file."
                "Añade una variable de ventana a su fichero.";
            // Variables as bytes.
            0xfe2f files::fill_bytes: FillBytes "bytes.fill" "bytes.rellena" [Layout] (Span Int Int Int Int ->)
                {writes(Arguments(&[0])) fails(Reported)}
                "Fills an array's bytes, given the first byte, a count of items, an item's value and its size."
                "Rellena los bytes de un array, dados el primer byte, un número de elementos, el valor de uno y su tamaño.";
            0xfe30 files::move_bytes: MoveBytes "bytes.move" "bytes.mueve" [Layout Layout] (Span Int Span Int Int ->)
                {reads(Arguments(&[0, 2])) writes(Arguments(&[2])) fails(Reported)}
                "Copies bytes from one array to another, given the first byte of each and their number."
                "Copia bytes de un array a otro, dados el primer byte de cada uno y su número.";
            // Folders, arguments and the clock.
            0xfe31 files::file_exists: FileExists "path.is.file" "ruta.es.fichero" [] (View -> Int)
                {does(Files) fails(Reported)}
                "Whether a file has this name."
                "Si hay un fichero con este nombre.";
            0xfe32 files::folder_exists: FolderExists "path.is.folder" "ruta.es.carpeta" [] (View -> Int)
                {does(Files) fails(Reported)}
                "Whether a folder has this name."
                "Si hay una carpeta con este nombre.";
            0xfe33 files::delete_path: DeletePath "path.delete" "ruta.borra" [] (View -> Int)
                {does(Files) fails(Reported)}
                "Deletes a file, and tells whether it could."
                "Borra un fichero, y dice si pudo.";
            0xfe34 files::rename_path: RenamePath "path.rename" "ruta.renombra" [] (View View -> Int)
                {does(Files) fails(Reported)}
                "Renames a file, and tells whether it could."
                "Renombra un fichero, y dice si pudo.";
            0xfe35 files::create_folder: CreateFolder "folder.create" "carpeta.crea" [] (View -> Int)
                {does(Files) fails(Reported)}
                "Makes a folder, and tells whether it could."
                "Crea una carpeta, y dice si pudo.";
            0xfe36 files::remove_folder: RemoveFolder "folder.remove" "carpeta.borra" [] (View -> Int)
                {does(Files) fails(Reported)}
                "Deletes an empty folder, and tells whether it could."
                "Borra una carpeta vacía, y dice si pudo.";
            0xfe37 files::argument_count: ArgumentCount "arguments.count" "argumentos.cuenta" [] (-> Int)
                {does(Files) fails(Reported)}
                "How many arguments the program has."
                "Cuántos argumentos tiene el programa.";
            0xfe38 files::argument_text: ArgumentText "arguments.text" "argumentos.texto" [] (Address Int ->)
                {reads(Arguments(&[0])) writes(Arguments(&[0])) heap(Manages) does(Files) fails(Reported)}
                "Stores an argument in a long string. Argument 0 is the program's name."
                "Guarda un argumento en una cadena larga. El argumento 0 es el nombre del programa.";
            0xfe39 files::clock_now: ClockNow "clock.now" "reloj.ahora" [] (-> Real) {does(Files) fails(Reported)}
                "The local time, in days since 30 December 1899."
                "La hora local, en días desde el 30 de diciembre de 1899.";
            0xfe3a files::clock_ticks: ClockTicks "clock.ticks" "reloj.tics" [] (-> Int) {does(Files) fails(Reported)}
                "The milliseconds since some moment."
                "Los milisegundos desde algún momento.";
            0xfe3b files::clock_sleep: ClockSleep "clock.sleep" "reloj.espera" [] (Int ->)
                {does(Files) fails(Reported)}
                "Waits some milliseconds."
                "Espera unos milisegundos.";
            0xfe3c files::choose_seed: ChooseSeed "clock.seed" "reloj.semilla" [] (-> Int)
                {does(Files) fails(Reported)}
                "A seed of 32 bits for random numbers."
                "Una semilla de 32 bits para números aleatorios.";
            0xfe3d files::exit_code: ExitCode "exit.code" "salida.codigo" [] (-> Int) {does(Files) fails(Reported)}
                "The status that the program will end with."
                "El estado con el que terminará el programa.";
            0xfe3e files::set_exit_code: SetExitCode "exit.code.set" "salida.codigo.fija" [] (Int ->)
                {does(Files) fails(Reported)}
                "Sets the status that the program will end with."
                "Fija el estado con el que terminará el programa.";
            // The screen and the keyboard.
            0xfe3f files::clear_screen: ClearScreen "crt.clear" "crt.limpia" [] (->) {does(Files) fails(Reported)}
                "Clears the window."
                "Limpia la ventana.";
            0xfe40 files::clear_line_end: ClearLineEnd "crt.clear.line" "crt.limpia.linea" [] (->)
                {does(Files) fails(Reported)}
                "Clears from the cursor to the end of its line."
                "Limpia desde el cursor hasta el final de su línea.";
            0xfe41 files::insert_line: InsertLine "crt.insert.line" "crt.inserta.linea" [] (->)
                {does(Files) fails(Reported)}
                "Inserts a line at the cursor."
                "Inserta una línea en el cursor.";
            0xfe42 files::delete_line: DeleteLine "crt.delete.line" "crt.borra.linea" [] (->)
                {does(Files) fails(Reported)}
                "Deletes the cursor's line."
                "Borra la línea del cursor.";
            0xfe43 files::move_cursor: MoveCursor "crt.goto" "crt.ve" [] (Int Int ->) {does(Files) fails(Reported)}
                "Moves the cursor to a column and a row of the window."
                "Lleva el cursor a una columna y una fila de la ventana.";
            0xfe44 files::cursor_column: CursorColumn "crt.column" "crt.columna" [] (-> Int)
                {does(Files) fails(Reported)}
                "The cursor's column in the window."
                "La columna del cursor en la ventana.";
            0xfe45 files::cursor_row: CursorRow "crt.row" "crt.fila" [] (-> Int) {does(Files) fails(Reported)}
                "The cursor's row in the window."
                "La fila del cursor en la ventana.";
            0xfe46 files::show_cursor: ShowCursor "crt.cursor" "crt.cursor" [] (Int ->) {does(Files) fails(Reported)}
                "Hides the cursor after 0, and otherwise shows it."
                "Oculta el cursor tras 0, y si no lo muestra.";
            0xfe47 files::set_window: SetWindow "crt.window" "crt.ventana" [] (Int Int Int Int ->)
                {does(Files) fails(Reported)}
                "Confines the output to a window, given its left, top, right and bottom."
                "Limita la salida a una ventana, dados sus bordes izquierdo, superior, derecho e inferior.";
            0xfe48 files::screen_measure: ScreenMeasure "crt.measure" "crt.medida" [] (Int -> Int)
                {does(Files) fails(Reported)}
                "After 0 to 3 an edge of the window, as `crt.window` takes them; after 4 the screen's width, and after 5 its height."
                "Tras 0 a 3 un borde de la ventana, como los toma `crt.window`; tras 4 la anchura de la pantalla, y tras 5 su altura.";
            0xfe49 files::set_colours: SetColours "crt.colours.set" "crt.colores.fija" [] (Int ->)
                {does(Files) fails(Reported)}
                "Sets the colours of what is written, as a `TextAttr`."
                "Fija los colores de lo que se escribe, como un `TextAttr`.";
            0xfe4a files::colours: Colours "crt.colours" "crt.colores" [] (-> Int) {does(Files) fails(Reported)}
                "The colours of what is written, as a `TextAttr`."
                "Los colores de lo que se escribe, como un `TextAttr`.";
            0xfe4b files::set_foreground: SetForeground "crt.foreground" "crt.tinta" [] (Int ->)
                {does(Files) fails(Reported)}
                "Sets the colour of the letters."
                "Fija el color de las letras.";
            0xfe4c files::set_background: SetBackground "crt.background" "crt.fondo" [] (Int ->)
                {does(Files) fails(Reported)}
                "Sets the colour behind the letters."
                "Fija el color tras las letras.";
            0xfe4d files::set_brightness: SetBrightness "crt.brightness" "crt.brillo" [] (Int ->)
                {does(Files) fails(Reported)}
                "Makes the letters dim after 0, and otherwise bright."
                "Atenúa las letras tras 0, y si no las hace brillantes.";
            0xfe4e files::read_key: ReadKey "crt.key" "crt.tecla" [] (-> Int) {does(Files) fails(Reported)}
                "Reads a key, unseen."
                "Lee una tecla, sin mostrarla.";
            0xfe4f files::is_key_pressed: IsKeyPressed "crt.pressed" "crt.pulsada" [] (-> Int)
                {does(Files) fails(Reported)}
                "Whether a key is waiting."
                "Si hay una tecla esperando.";
            0xfe50 files::delay: Delay "crt.delay" "crt.pausa" [] (Int ->) {does(Files) fails(Reported)}
                "Waits some milliseconds, on a terminal."
                "Espera unos milisegundos, en un terminal.";
        }
    };
}

pub(crate) use file_routines;
