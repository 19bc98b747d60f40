//! The rows of the instructions that Pascal needs besides the basic ones.

macro_rules! pascal_instructions {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)* {
            Check "check" "comprueba" [Bound Bound] (Int -> Int) {fails(OutOfRange)}
                "Fails unless the top is within both bounds."
                "Falla si la cima no está entre los dos límites.";
            CheckSign "check.sign" "comprueba-signo" [] (Int -> Int) {fails(TooLargeForSigned)}
                "Fails unless the top, as an unsigned integer, is a signed one too."
                "Falla si la cima, como entero sin signo, no cabe en un entero con signo.";
            AddChecked "add.c" "suma.c" [] (Int Int -> Int) {fails(Overflow(Sum))}
                "Adds. Fails on overflow."
                "Suma. Falla si hay desbordamiento.";
            SubChecked "sub.c" "resta.c" [] (Int Int -> Int) {fails(Overflow(Difference))}
                "Subtracts. Fails on overflow."
                "Resta. Falla si hay desbordamiento.";
            MulChecked "mul.c" "multiplica.c" [] (Int Int -> Int) {fails(Overflow(Product))}
                "Multiplies. Fails on overflow."
                "Multiplica. Falla si hay desbordamiento.";
            DivChecked "div.c" "divide.c" [] (Int Int -> Int) {fails(Overflow(Quotient))}
                "Divides toward zero. Fails on zero and on overflow."
                "Divide truncando hacia cero. Falla si el divisor es cero o hay desbordamiento.";
            NegChecked "neg.c" "menosUnario.c" [] (Int -> Int) {fails(Overflow(Negation))}
                "Negates. Fails on overflow."
                "Cambia el signo. Falla si hay desbordamiento.";
            AbsInt "abs.i" "absoluto" [] (Int -> Int) {}
                "The absolute value. The least integer stays as it is."
                "El valor absoluto. El menor entero queda como está.";
            FloorMod "mod.floor" "modulo-positivo" [] (Int Int -> Int) {fails(DivisorNotPositive)}
                "The remainder that is not negative. Fails unless the divisor is positive."
                "El resto no negativo. Falla si el divisor no es positivo.";
            AddUnsigned "add.u" "suma.n" [] (Int Int -> Int) {fails(UnsignedOverflow(Sum))}
                "Adds unsigned integers. Fails on overflow."
                "Suma enteros sin signo. Falla si hay desbordamiento.";
            SubUnsigned "sub.u" "resta.n" [] (Int Int -> Int) {fails(UnsignedOverflow(Difference))}
                "Subtracts unsigned integers. Fails below 0."
                "Resta enteros sin signo. Falla por debajo de 0.";
            MulUnsigned "mul.u" "multiplica.n" [] (Int Int -> Int) {fails(UnsignedOverflow(Product))}
                "Multiplies unsigned integers. Fails on overflow."
                "Multiplica enteros sin signo. Falla si hay desbordamiento.";
            DivUnsigned "div.u" "divide.n" [] (Int Int -> Int) {fails(ZeroDivisor)}
                "Divides unsigned integers. Fails on zero."
                "Divide enteros sin signo. Falla si el divisor es cero.";
            RemUnsigned "rem.u" "resto.n" [] (Int Int -> Int) {fails(ZeroDivisor)}
                "The remainder of unsigned integers. Fails on zero."
                "El resto de enteros sin signo. Falla si el divisor es cero.";
            LtUnsigned "lt.u" "menor.n" [] (Int Int -> Int) {}
                "1 if less, as unsigned integers, else 0."
                "1 si es menor, como enteros sin signo; si no, 0.";
            UnsignedToReal "to.real.u" "castReal.n" [] (Int -> Real) {}
                "Converts an unsigned integer to a real."
                "Convierte en real un entero sin signo.";

            Wrap "wrap" "recorta" [Bits] (Int -> Int) {}
                "Keeps so many of the lowest bits, and extends the sign of the last."
                "Conserva tantos bits bajos, y extiende el signo del último.";
            BitAnd "bit.and" "bits.y" [] (Int Int -> Int) {}
                "The bits that both have."
                "Los bits que tienen los dos.";
            BitOr "bit.or" "bits.o" [] (Int Int -> Int) {}
                "The bits that either has."
                "Los bits que tiene alguno.";
            BitXor "bit.xor" "bits.o-exclusiva" [] (Int Int -> Int) {}
                "The bits that only one has."
                "Los bits que tiene solo uno.";
            BitNot "bit.not" "bits.no" [] (Int -> Int) {}
                "Inverts every bit."
                "Invierte todos los bits.";
            ShiftLeft "shift.left" "desplaza-izquierda" [] (Int Int -> Int) {}
                "Shifts left by the top, modulo 64."
                "Desplaza a la izquierda tantos bits como diga la cima, módulo 64.";
            ShiftRight "shift.right" "desplaza-derecha" [] (Int Int -> Int) {}
                "Shifts right by the top, modulo 64, and fills with zeros."
                "Desplaza a la derecha tantos bits como diga la cima, módulo 64, y rellena con ceros.";
            BitHas "bit.has" "bits.tiene" [] (Int Int -> Int) {}
                "The bit whose number is the top, or 0 outside 0 to 63."
                "El bit cuyo número es la cima, o 0 fuera de 0 a 63.";

            AbsReal "abs.r" "absoluto.r" [] (Real -> Real) {}
                "The absolute value."
                "El valor absoluto.";
            Sqrt "sqrt" "raiz" [] (Real -> Real) {fails(NegativeRoot)}
                "The square root. Fails below 0."
                "La raíz cuadrada. Falla por debajo de 0.";
            Round "round" "redondea" [] (Real -> Int) {fails(NoSuchInteger)}
                "Rounds a real, with halves to even. Fails if the result is no 64-bit integer."
                "Redondea un real, con las mitades al par. Falla si el resultado no es un entero de 64 bits.";
            ToSingle "to.single" "castSimple" [] (Real -> Real) {}
                "Rounds a real to single precision."
                "Redondea un real a precisión simple.";

            LoadByte "load.byte" "apila-byte" [Bound Bound] (Address Int -> Int) {reads(Byte) fails(IndexOutOfBounds)}
                "Pushes an element of an array of bytes, given both bounds. Fails outside them."
                "Apila un elemento de un array de bytes, dados sus dos límites. Falla fuera de ellos.";
            StoreByte "store.byte" "desapila-byte" [Bound Bound] (Address Int Int ->)
                {writes(Byte) fails(IndexOutOfBounds)}
                "Stores the top's lowest byte in an array of bytes, given both bounds. Fails outside them."
                "Guarda el byte bajo de la cima en un array de bytes, dados sus dos límites. Falla fuera de ellos.";
            Zero "zero" "pone-a-cero" [Cells] (Address ->) {writes(Block(0))}
                "Zeroes the cells at an address."
                "Pone a cero las celdas de una dirección.";
            CopyData "copy.data" "mueve-datos" [Cells Data] (Address ->) {writes(Block(0))}
                "Fills the cells at an address with constant data, and then zeros."
                "Rellena las celdas de una dirección con datos constantes, y luego ceros.";

            SetHas "set.has" "conjunto.tiene" [] (Address Int -> Int) {extent(SET_CELLS) reads(Arguments(&[0]))}
                "1 if the top is in a set, else 0."
                "1 si la cima está en un conjunto; si no, 0.";
            SetAdd "set.add" "conjunto.incluye" [] (Address Int ->)
                {extent(SET_CELLS) reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Adds the top, modulo 256, to a set."
                "Añade la cima, módulo 256, a un conjunto.";
            SetRemove "set.remove" "conjunto.excluye" [] (Address Int ->)
                {extent(SET_CELLS) reads(Arguments(&[0])) writes(Arguments(&[0]))}
                "Removes the top, modulo 256, from a set."
                "Quita la cima, módulo 256, de un conjunto.";
            SetUnion "set.union" "conjunto.union" [] (Address Address ->)
                {extent(SET_CELLS) reads(Arguments(&[0, 1])) writes(Arguments(&[0]))}
                "Adds the top set's members to the set under it."
                "Añade los elementos del conjunto de la cima al de la subcima.";
            SetIntersect "set.intersect" "conjunto.interseccion" [] (Address Address ->)
                {extent(SET_CELLS) reads(Arguments(&[0, 1])) writes(Arguments(&[0]))}
                "Leaves only the top set's members in the set under it."
                "Deja en el conjunto de la subcima solo los elementos del de la cima.";
            SetSubtract "set.subtract" "conjunto.diferencia" [] (Address Address ->)
                {extent(SET_CELLS) reads(Arguments(&[0, 1])) writes(Arguments(&[0]))}
                "Removes the top set's members from the set under it."
                "Quita los elementos del conjunto de la cima del de la subcima.";
            SetEqual "set.equal" "conjunto.igual" [] (Address Address -> Int)
                {extent(SET_CELLS) reads(Arguments(&[0, 1]))}
                "1 if two sets are equal, else 0."
                "1 si dos conjuntos son iguales; si no, 0.";
            SetSubset "set.subset" "conjunto.contenido" [] (Address Address -> Int)
                {extent(SET_CELLS) reads(Arguments(&[0, 1]))}
                "1 if the top set has every member of the one under it, else 0."
                "1 si el conjunto de la cima contiene al de la subcima; si no, 0.";

            ViewData "view.data" "vista.datos" [Data] (-> View) {}
                "Pushes a view of constant data."
                "Apila una vista de datos constantes.";
            ViewShort "view.short" "vista.corta" [Capacity] (Address -> View) {reads(Arguments(&[0]))}
                "Views a short string's characters: as many as its first byte says, up to its capacity."
                "Ve los caracteres de una cadena corta: tantos como diga su primer byte, hasta su capacidad.";
            ViewBytes "view.bytes" "vista.bytes" [Bytes] (Address -> View) {borrows(Arguments(&[0]))}
                "Views so many bytes at an address."
                "Ve tantos bytes de una dirección.";
            ViewChar "view.char" "vista.caracter" [] (Int -> View) {}
                "Views the top's lowest byte."
                "Ve el byte bajo de la cima.";
            ViewLong "view.long" "vista.larga" [] (Int -> View) {heap(Reads)}
                "Views the bytes of a counted object."
                "Ve los bytes de un objeto contado.";
            ViewSpan "view.span" "vista.tramo" [] (Span -> View) {borrows(Arguments(&[0]))}
                "Views the bytes of a span."
                "Ve los bytes de un tramo.";
            ViewLength "view.length" "vista.longitud" [] (View -> Int) {}
                "How many bytes a view has."
                "Cuántos bytes tiene una vista.";
            CountedSize "counted.size" "contado.longitud" [] (Int -> Int) {heap(Reads)}
                "How many bytes a counted object has."
                "Cuántos bytes tiene un objeto contado.";

            SpanOf "span" "tramo" [Bytes] (Address -> Span) {borrows(Arguments(&[0]))}
                "Makes a span of so many bytes at an address."
                "Forma un tramo con tantos bytes de una dirección.";
            SpanParameter "span.param" "tramo.parametro" [Local] (-> Span) {address(Parameter)}
                "Pushes the span that a parameter holds."
                "Apila el tramo que guarda un parámetro.";
            SpanOuter "span.outer" "tramo.nivel" [Level Outer] (-> Span) {address(Parameter)}
                "Pushes the span that an enclosing procedure's parameter holds."
                "Apila el tramo que guarda un parámetro de un procedimiento exterior.";
            SpanCounted "span.counted" "tramo.contado" [] (Int -> Span) {heap(Reads)}
                "Makes a span of the bytes of a counted object."
                "Forma un tramo con los bytes de un objeto contado.";
            SpanSize "span.size" "tramo.longitud" [] (Span -> Int) {borrows(Arguments(&[0]))}
                "How many bytes a span has."
                "Cuántos bytes tiene un tramo.";
            SpanIndex "span.index" "tramo.indice" [Cells] (Span Int -> Address) {address(Span) fails(OutsideSpan)}
                "Selects an element, counted from 0, given its size. Fails unless all of it is in the span."
                "Elige un elemento, contado desde 0, dado su tamaño. Falla si no está entero en el tramo.";
            SpanPart "span.part" "tramo.parte" [] (Span Int Int -> Span) {borrows(Arguments(&[0])) fails(OutsideSpan)}
                "Selects a part, given its first cell and its bytes. Fails unless all of it is in the span."
                "Elige una parte, dadas su primera celda y sus bytes. Falla si no está entera en el tramo.";
            SpanLoadByte "span.load.byte" "tramo.apila-byte" [Bound] (Span Int -> Int)
                {reads(Byte) fails(OutsideSpan)}
                "Pushes a byte of a span, given the first one's index. Fails outside the span."
                "Apila un byte de un tramo, dado el índice del primero. Falla fuera del tramo.";
            SpanStoreByte "span.store.byte" "tramo.desapila-byte" [Bound] (Span Int Int ->)
                {writes(Byte) fails(OutsideSpan)}
                "Stores the top's lowest byte in a span, given the first one's index. Fails outside the span."
                "Guarda el byte bajo de la cima en un tramo, dado el índice del primero. Falla fuera del tramo.";
            SpanCellOfByte "span.cell" "tramo.celda" [Bound] (Span Int -> Address) {address(Span) fails(OutsideSpan)}
                "Selects the cell that holds a byte of a span, given the first one's index. Fails outside the span."
                "Elige la celda que contiene un byte de un tramo, dado el índice del primero. Falla fuera del tramo.";

            ReturnInt "return.i" "devuelve" [] (Int ->) {control(Return)}
                "Ends a function with an integer, which must be all that the stack holds."
                "Termina una función con un entero, que debe ser lo único que hay en la pila.";
            ReturnReal "return.r" "devuelve.r" [] (Real ->) {control(Return)}
                "Ends a function with a real, which must be all that the stack holds."
                "Termina una función con un real, que debe ser lo único que hay en la pila.";
            PushProcedure "push.procedure" "apilaProc" [Procedure] (-> Int) {}
                "Pushes a procedure's value. That of a nested one has the enclosing frames in it."
                "Apila el valor de un procedimiento. El de uno anidado incluye los marcos que lo rodean.";
            CallValue "call.value" "llama-valor" [Signature] (Int ->) {control(CallValue) fails(StackFull)}
                "Calls the procedure whose value is the top. Fails on 0, on another signature, if its enclosing call has ended, or when the stack is full."
                "Llama al procedimiento cuyo valor es la cima. Falla con 0, con otra firma, si la llamada que lo rodea ha terminado o si la pila está llena.";
            JumpOut "jump.out" "ir-fuera" [Level Target] (->) {control(JumpOut)}
                "Ends calls up to the enclosing procedure of a level, and goes on at a `landing` there."
                "Termina las llamadas hasta el procedimiento exterior de un nivel, y sigue en un `landing` suyo.";
            Landing "landing" "aterrizaje" [] (->) {}
                "Does nothing. A jump out of a procedure may land here. The stack must be empty."
                "No hace nada. Aquí puede llegar un salto desde otro procedimiento. La pila debe estar vacía.";
        }}
    };
}

pub(super) use pascal_instructions;
