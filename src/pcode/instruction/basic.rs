//! The rows of the instructions that every language uses.

macro_rules! basic_instructions {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)* {
            PushInt "push.i" "apilaEnt" [Int] (-> Int) {}
                "Pushes an integer."
                "Apila un entero.";
            PushReal "push.r" "apilaReal" [Real] (-> Real) {}
                "Pushes a real."
                "Apila un real.";
            Pop "pop" "vacia-pila" [] (Any ->) {}
                "Drops the top value."
                "Descarta el valor de la cima.";
            Dup "dup" "copia" [] (Any -> Any Any) {}
                "Pushes the top value again."
                "Apila otra vez el valor de la cima.";

            LoadInt "load.i" "apila-dir" [Local] (-> Int) {reads(Named)}
                "Pushes the integer in a cell of this frame."
                "Apila el entero de una celda de este marco.";
            LoadReal "load.r" "apila-dir.r" [Local] (-> Real) {reads(Named)}
                "Pushes the real in a cell of this frame."
                "Apila el real de una celda de este marco.";
            StoreInt "store.i" "desapila-dir" [Local] (Int ->) {writes(Named)}
                "Pops an integer into a cell of this frame."
                "Desapila un entero en una celda de este marco.";
            StoreReal "store.r" "desapila-dir.r" [Local] (Real ->) {writes(Named)}
                "Pops a real into a cell of this frame."
                "Desapila un real en una celda de este marco.";
            KeepInt "keep.i" "cima-dir" [Local] (Int -> Int) {writes(Named)}
                "Stores the top integer in a cell of this frame, and keeps it."
                "Guarda el entero de la cima en una celda de este marco, sin desapilarlo.";
            KeepReal "keep.r" "cima-dir.r" [Local] (Real -> Real) {writes(Named)}
                "Stores the top real in a cell of this frame, and keeps it."
                "Guarda el real de la cima en una celda de este marco, sin desapilarlo.";
            LoadGlobalInt "load.global.i" "apila-global" [Global] (-> Int) {reads(Named)}
                "Pushes the integer in a global cell."
                "Apila el entero de una celda global.";
            LoadGlobalReal "load.global.r" "apila-global.r" [Global] (-> Real) {reads(Named)}
                "Pushes the real in a global cell."
                "Apila el real de una celda global.";
            StoreGlobalInt "store.global.i" "desapila-global" [Global] (Int ->) {writes(Named)}
                "Pops an integer into a global cell."
                "Desapila un entero en una celda global.";
            StoreGlobalReal "store.global.r" "desapila-global.r" [Global] (Real ->) {writes(Named)}
                "Pops a real into a global cell."
                "Desapila un real en una celda global.";
            LoadOuterInt "load.outer.i" "apila-nivel" [Level Outer] (-> Int) {reads(Named)}
                "Pushes the integer in a cell of an enclosing frame."
                "Apila el entero de una celda de un marco exterior.";
            LoadOuterReal "load.outer.r" "apila-nivel.r" [Level Outer] (-> Real) {reads(Named)}
                "Pushes the real in a cell of an enclosing frame."
                "Apila el real de una celda de un marco exterior.";
            StoreOuterInt "store.outer.i" "desapila-nivel" [Level Outer] (Int ->) {writes(Named)}
                "Pops an integer into a cell of an enclosing frame."
                "Desapila un entero en una celda de un marco exterior.";
            StoreOuterReal "store.outer.r" "desapila-nivel.r" [Level Outer] (Real ->) {writes(Named)}
                "Pops a real into a cell of an enclosing frame."
                "Desapila un real en una celda de un marco exterior.";

            AddressLocal "addr" "direccion" [Local Cells] (-> Address) {address(Variable)}
                "Pushes the address of some cells of this frame."
                "Apila la dirección de unas celdas de este marco.";
            AddressGlobal "addr.global" "direccion-global" [Global Cells] (-> Address) {address(Variable)}
                "Pushes the address of some global cells."
                "Apila la dirección de unas celdas globales.";
            AddressOuter "addr.outer" "direccion-nivel" [Level Outer Cells] (-> Address) {address(Variable)}
                "Pushes the address of some cells of an enclosing frame."
                "Apila la dirección de unas celdas de un marco exterior.";
            Reference "ref" "referencia" [Local] (-> Address) {address(Parameter)}
                "Pushes the address that a reference parameter holds."
                "Apila la dirección que guarda un parámetro por referencia.";
            ReferenceOuter "ref.outer" "referencia-nivel" [Level Outer] (-> Address) {address(Parameter)}
                "Pushes the address that an enclosing procedure's reference parameter holds."
                "Apila la dirección que guarda un parámetro por referencia de un procedimiento exterior.";
            Field "field" "campo" [Cells] (Address -> Address) {address(Field)}
                "Moves an address on by some cells."
                "Avanza una dirección varias celdas.";
            Index "index" "indice" [Bound Bound Cells] (Address Int -> Address) {address(Element) fails(IndexOutOfBounds)}
                "Selects an array's element, given both bounds and the element's size. Fails outside the bounds."
                "Elige un elemento de un array, dados sus dos límites y el tamaño del elemento. Falla fuera de los límites.";
            LoadIndirectInt "load.ind.i" "apila-ind" [] (Address -> Int) {reads(Indirect(0))}
                "Pushes the integer at an address."
                "Apila el entero que hay en una dirección.";
            LoadIndirectReal "load.ind.r" "apila-ind.r" [] (Address -> Real) {reads(Indirect(0))}
                "Pushes the real at an address."
                "Apila el real que hay en una dirección.";
            StoreIndirectInt "store.ind.i" "desapila-ind" [] (Address Int ->) {writes(Indirect(1))}
                "Stores an integer at an address."
                "Guarda un entero en una dirección.";
            StoreIndirectReal "store.ind.r" "desapila-ind.r" [] (Address Real ->) {writes(Indirect(1))}
                "Stores a real at an address."
                "Guarda un real en una dirección.";
            Copy "copy" "mueve" [Cells] (Address Address ->) {reads(Block(0)) writes(Block(1))}
                "Copies cells from the top address to the one under it."
                "Copia celdas de la dirección de la cima a la de la subcima.";
            Widen "widen" "ensancha" [] (Address ->) {reads(Indirect(0)) writes(Indirect(0))}
                "Turns the integer at an address into a real, in place."
                "Convierte en real el entero que hay en una dirección, sin moverlo.";

            New "new" "reservar" [Cells] (-> Int) {heap(Allocates) fails(HeapFull)}
                "Makes a zeroed heap object and pushes its pointer. Fails when memory runs out."
                "Crea un objeto dinámico, puesto a cero, y apila su puntero. Falla si se agota la memoria.";
            Delete "delete" "liberar" [Cells] (Int ->) {heap(Deletes) fails(DeadPointer)}
                "Deletes a heap object. Fails if the pointer is null or the object deleted."
                "Libera un objeto dinámico. Falla si el puntero es nulo o el objeto ya está liberado.";
            Deref "deref" "sigue" [Cells] (Int -> Address) {address(Object) heap(Follows) fails(DeadPointer)}
                "Follows a pointer. Fails if it is null or its object deleted."
                "Sigue un puntero. Falla si es nulo o su objeto ya está liberado.";

            AddInt "add.i" "suma" [] (Int Int -> Int) {wraps(Sum)}
                "Adds, wrapping."
                "Suma, con desbordamiento circular.";
            SubInt "sub.i" "resta" [] (Int Int -> Int) {wraps(Difference)}
                "Subtracts, wrapping."
                "Resta, con desbordamiento circular.";
            MulInt "mul.i" "multiplica" [] (Int Int -> Int) {wraps(Product)}
                "Multiplies, wrapping."
                "Multiplica, con desbordamiento circular.";
            DivInt "div.i" "divide" [] (Int Int -> Int) {wraps(Quotient) fails(ZeroDivisor)}
                "Divides toward zero, wrapping. Fails on zero."
                "Divide truncando hacia cero, con desbordamiento circular. Falla si el divisor es cero.";
            Rem "rem" "resto" [] (Int Int -> Int) {fails(ZeroDivisor)}
                "The remainder, with the dividend's sign. Fails on zero."
                "El resto, con el signo del dividendo. Falla si el divisor es cero.";
            Mod "mod" "modulo" [] (Int Int -> Int) {fails(DivisorNotPositive)}
                "The remainder, with the dividend's sign. Fails unless the divisor is positive."
                "El resto, con el signo del dividendo. Falla si el divisor no es positivo.";
            NegInt "neg.i" "menosUnario" [] (Int -> Int) {wraps(Negation)}
                "Negates, wrapping."
                "Cambia el signo, con desbordamiento circular.";
            AddReal "add.r" "suma.r" [] (Real Real -> Real) {}
                "Adds."
                "Suma.";
            SubReal "sub.r" "resta.r" [] (Real Real -> Real) {}
                "Subtracts."
                "Resta.";
            MulReal "mul.r" "multiplica.r" [] (Real Real -> Real) {}
                "Multiplies."
                "Multiplica.";
            DivReal "div.r" "divide.r" [] (Real Real -> Real) {fails(ZeroDivisor)}
                "Divides. Fails on zero."
                "Divide. Falla si el divisor es cero.";
            NegReal "neg.r" "menosUnario.r" [] (Real -> Real) {}
                "Negates."
                "Cambia el signo.";
            ToReal "to.real" "castReal" [] (Int -> Real) {}
                "Converts the top integer to a real."
                "Convierte en real el entero de la cima.";
            ToRealUnder "to.real.under" "castRealSubcima" [] (Int Real -> Real Real) {}
                "Converts the integer under the top real to a real."
                "Convierte en real el entero de la subcima.";
            ToInt "to.int" "castInt" [] (Real -> Int) {fails(NoSuchInteger)}
                "Truncates a real. Fails if the result is no 64-bit integer."
                "Trunca un real. Falla si el resultado no es un entero de 64 bits.";

            EqInt "eq.i" "igual" [] (Int Int -> Int) {}
                "1 if equal, else 0."
                "1 si son iguales; si no, 0.";
            NeInt "ne.i" "distinto" [] (Int Int -> Int) {}
                "1 if not equal, else 0."
                "1 si son distintos; si no, 0.";
            LtInt "lt.i" "menor" [] (Int Int -> Int) {}
                "1 if less, else 0."
                "1 si es menor; si no, 0.";
            LeInt "le.i" "menorOIgual" [] (Int Int -> Int) {}
                "1 if less or equal, else 0."
                "1 si es menor o igual; si no, 0.";
            GtInt "gt.i" "mayor" [] (Int Int -> Int) {}
                "1 if greater, else 0."
                "1 si es mayor; si no, 0.";
            GeInt "ge.i" "mayorOIgual" [] (Int Int -> Int) {}
                "1 if greater or equal, else 0."
                "1 si es mayor o igual; si no, 0.";
            EqReal "eq.r" "igual.r" [] (Real Real -> Int) {}
                "1 if equal, else 0."
                "1 si son iguales; si no, 0.";
            NeReal "ne.r" "distinto.r" [] (Real Real -> Int) {}
                "1 if not equal or either is NaN, else 0."
                "1 si son distintos o alguno es NaN; si no, 0.";
            LtReal "lt.r" "menor.r" [] (Real Real -> Int) {}
                "1 if less, else 0."
                "1 si es menor; si no, 0.";
            LeReal "le.r" "menorOIgual.r" [] (Real Real -> Int) {}
                "1 if less or equal, else 0."
                "1 si es menor o igual; si no, 0.";
            GtReal "gt.r" "mayor.r" [] (Real Real -> Int) {}
                "1 if greater, else 0."
                "1 si es mayor; si no, 0.";
            GeReal "ge.r" "mayorOIgual.r" [] (Real Real -> Int) {}
                "1 if greater or equal, else 0."
                "1 si es mayor o igual; si no, 0.";
            And "and" "and" [] (Int Int -> Int) {}
                "1 if neither is 0, else 0."
                "1 si ninguno es 0; si no, 0.";
            Or "or" "or" [] (Int Int -> Int) {}
                "0 if both are 0, else 1."
                "0 si los dos son 0; si no, 1.";
            Not "not" "negacion" [] (Int -> Int) {}
                "1 if 0, else 0."
                "1 si es 0; si no, 0.";

            Jump "jump" "ir-a" [Target] (->) {control(Jump)}
                "Goes on at the target."
                "Salta al destino.";
            JumpIfFalse "jump.false" "ir-f" [Target] (Int ->) {control(Branch)}
                "Goes on at the target if the top is 0."
                "Salta al destino si la cima es 0.";
            JumpIfTrue "jump.true" "ir-v" [Target] (Int ->) {control(Branch)}
                "Goes on at the target unless the top is 0."
                "Salta al destino si la cima no es 0.";
            Call "call" "llama" [Procedure] (->) {control(Call) fails(StackFull)}
                "Pops the arguments into a new frame, zeroes its other cells, and runs the procedure. Fails when the stack is full."
                "Desapila los argumentos en un marco nuevo, pone a cero sus demás celdas y ejecuta el procedimiento. Falla si la pila está llena.";
            Return "return" "vuelve" [] (->) {control(Return)}
                "Ends a procedure. The stack must be empty."
                "Termina un procedimiento. La pila debe estar vacía.";
            Stop "stop" "stop" [] (->) {control(Stop)}
                "Ends the main program."
                "Termina el programa principal.";
        }}
    };
}

pub(super) use basic_instructions;
