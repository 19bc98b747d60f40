//! The instruction table: every plain instruction with its names, operands, stack effect, other effects and meaning.
//!
//! The instructions that the runtime carries out are in [`super::routines`]. How instructions become bytes is the job
//! of [`super::form`].

use super::effects::{AddressSource, Control, Effects, Reach};
use super::routines::with_routines;

/// Where an instruction is: the offset of its form in the code, plus its index within that form.
pub(crate) type Address = u32;

/// The type of a value on the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackType {
    /// An integer, a boolean (0 is false) or a heap pointer (0 is null).
    Int,
    Real,
    /// The place of some cells. The verifier knows how many, and calls that the address's extent.
    Address,
    /// Whatever is there.
    Any,
}

/// What an operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Int,
    /// The bits of a real.
    Real,
    /// A cell of the running procedure's frame. The main program's frame holds the globals.
    Local,
    /// A cell of the main program's frame.
    Global,
    /// The nesting level of an enclosing procedure. The main program is level 0.
    Level,
    /// A cell of the frame that the level before it names.
    Outer,
    /// A number of cells.
    Cells,
    /// An array's lower or upper bound.
    Bound,
    /// The address of an instruction.
    Target,
    /// An index into the procedure table.
    Procedure,
    /// An index into the text table.
    Text,
}

/// One row of the instruction table.
#[derive(Debug)]
pub(crate) struct Description {
    pub mnemonic: &'static str,
    /// The name that the course uses, or one in its style.
    pub spanish: &'static str,
    pub operands: &'static [Role],
    /// What it takes from the stack, deepest first. `call` also takes its arguments.
    pub pops: &'static [StackType],
    /// A value of type `Any` is a copy of the one that it popped.
    pub pushes: &'static [StackType],
    pub effects: Effects,
    /// What it does, as the reference and the debugger say it.
    pub meaning: &'static str,
    pub spanish_meaning: &'static str,
}

impl Description {
    /// The index of the operand that has this role.
    #[inline(always)]
    pub const fn operand(&self, role: Role) -> Option<usize> {
        let mut index = 0;
        while index < self.operands.len() {
            if self.operands[index] as u8 == role as u8 {
                return Some(index);
            }
            index += 1;
        }
        None
    }

    /// Whether the operands start with a cell of a frame, or with a level and a cell.
    #[inline(always)]
    pub const fn names_a_cell(&self) -> bool {
        matches!(self.operands, [Role::Local | Role::Global, ..] | [Role::Level, Role::Outer, ..])
    }

    /// Whether it reads or writes through the address that lies `depth` values under the top of the stack.
    const fn reaches_through(&self, depth: usize) -> bool {
        const fn goes_through(reach: Option<Reach>, depth: usize) -> bool {
            matches!(reach, Some(Reach::Indirect(at) | Reach::Block(at)) if at as usize == depth)
        }
        goes_through(self.effects.reads, depth) || goes_through(self.effects.writes, depth)
    }

    /// Stops the build if the effects leave out something that the operands or the stack effect imply.
    const fn checked(self) -> Self {
        let Effects { reads, writes, address, control, .. } = self.effects;
        let uses_named_cell = matches!(reads, Some(Reach::Named))
            || matches!(writes, Some(Reach::Named))
            || matches!(address, Some(AddressSource::Variable | AddressSource::Parameter));
        assert!(
            uses_named_cell == self.names_a_cell(),
            "a row must say what it does with the cell that it names"
        );
        assert!(
            address.is_some() == matches!(self.pushes, [StackType::Address]),
            "a row must say where the address that it pushes comes from"
        );
        assert!(
            matches!(control, Control::Jump | Control::Branch) == matches!(self.operands, [Role::Target]),
            "a jump has a target and no other operand"
        );
        assert!(matches!(control, Control::Call) == matches!(self.operands, [Role::Procedure]));
        let reaches_one_cell =
            matches!(reads, Some(Reach::Indirect(_))) || matches!(writes, Some(Reach::Indirect(_)));
        assert!(
            !reaches_one_cell || self.operand(Role::Cells).is_none(),
            "a row with a size reaches a `Block`"
        );
        let mut index = if matches!(self.operands, [Role::Level, Role::Outer, ..]) {
            2
        } else {
            self.names_a_cell() as usize
        };
        while index < self.operands.len() {
            let role = self.operands[index];
            assert!(
                !matches!(role, Role::Local | Role::Global | Role::Level | Role::Outer),
                "only the first operands name a cell"
            );
            index += 1;
        }
        let narrows = matches!(address, Some(AddressSource::Field | AddressSource::Element));
        let mut depth = 0;
        while depth < self.pops.len() {
            let is_address = matches!(self.pops[self.pops.len() - 1 - depth], StackType::Address);
            assert!(
                narrows || is_address == self.reaches_through(depth),
                "a row must say what it does through each address that it pops"
            );
            depth += 1;
        }
        self
    }
}

macro_rules! define_ops {
    ($($op:ident $mnemonic:literal $spanish:literal [$($role:ident)*] ($($pop:ident)* -> $($push:ident)*)
        {$($effect:ident($detail:expr))*} $meaning:literal $spanish_meaning:literal;)*) => {
        /// A plain instruction, without its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Op { $(#[doc = $meaning] $op,)* }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$op,)*];

            #[inline(always)]
            pub const fn describe(self) -> &'static Description {
                use super::effects::words::*;
                const TABLE: &[Description] = &[$(Description {
                    mnemonic: $mnemonic,
                    spanish: $spanish,
                    operands: &[$(Role::$role),*],
                    pops: &[$(StackType::$pop),*],
                    pushes: &[$(StackType::$push),*],
                    effects: Effects::NONE$(.$effect($detail))*,
                    meaning: $meaning,
                    spanish_meaning: $spanish_meaning,
                }.checked(),)*];
                &TABLE[self as usize]
            }
        }
    };
}

macro_rules! instructions_and_routines {
    ({$($instructions:tt)*} routines $($opcode:literal $function:ident: $op:ident $mnemonic:tt $spanish:tt $roles:tt
        $stack:tt $effects:tt $meaning:tt $spanish_meaning:tt;)*) => {
        define_ops! { $($instructions)* $($op $mnemonic $spanish $roles $stack $effects $meaning $spanish_meaning;)* }

        /// The pattern that every routine matches, so that an exhaustive `match` needs no arm for a new one.
        macro_rules! any_routine {
            () => { $($crate::pcode::Op::$op)|* };
        }
        pub(crate) use any_routine;
    };
}

with_routines! { instructions_and_routines {{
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
}}}

impl Op {
    #[inline(always)]
    pub const fn effects(self) -> Effects {
        self.describe().effects
    }

    /// Whether a function of the runtime does its work.
    #[inline(always)]
    pub const fn is_routine(self) -> bool {
        matches!(self, any_routine!())
    }

    #[inline(always)]
    pub const fn is_jump(self) -> bool {
        matches!(self.effects().control, Control::Jump | Control::Branch)
    }

    /// Whether control can pass from this instruction to the one after it.
    #[inline(always)]
    pub const fn falls_through(self) -> bool {
        match self.effects().control {
            Control::Next | Control::Branch | Control::Call => true,
            Control::Jump | Control::Return | Control::Stop => false,
        }
    }
}

/// A plain instruction with its operands, in the order of [`Description::operands`]. Unused ones are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub op: Op,
    pub operands: [i64; 3],
}

impl Instruction {
    pub fn new(op: Op, given: &[i64]) -> Self {
        let mut operands = [0; 3];
        operands[..given.len()].copy_from_slice(given);
        Self { op, operands }
    }

    /// Where this goes, if it is a jump.
    pub fn target(&self) -> Option<Address> {
        if self.op.is_jump() { Some(self.operands[0] as Address) } else { None }
    }

    /// The level of the frame and the cell that this names, if any, within a procedure of `own_level`.
    #[inline(always)]
    pub fn cell(&self, own_level: u8) -> Option<(u8, u32)> {
        let [first, second, _] = self.operands;
        match self.op.describe().operands.first()? {
            Role::Local => Some((own_level, first as u32)),
            Role::Global => Some((0, first as u32)),
            Role::Level => Some((first as u8, second as u32)),
            Role::Int
            | Role::Real
            | Role::Outer
            | Role::Cells
            | Role::Bound
            | Role::Target
            | Role::Procedure
            | Role::Text => None,
        }
    }

    /// Its `cells` operand, or 1 if it has none.
    #[inline(always)]
    pub fn cells(&self) -> u32 {
        self.op.describe().operand(Role::Cells).map_or(1, |index| self.operands[index] as u32)
    }

    /// How many cells this exposes, if it takes the address of a variable.
    #[inline(always)]
    pub fn exposed_cells(&self) -> Option<u32> {
        if self.op.effects().address == Some(AddressSource::Variable) { Some(self.cells()) } else { None }
    }
}
