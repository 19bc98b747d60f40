//! The instruction table: every plain instruction with its names, operands, stack effect and meaning.
//!
//! How instructions become bytes is the job of [`super::form`].

/// Where an instruction is: the offset of its form in the code, plus its index within that form.
pub(crate) type Address = u32;

/// The type of a value on the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StackType {
    /// An integer, a boolean (0 is false) or a heap pointer (0 is null).
    Int,
    Real,
    /// The place of some cells. The verifier knows how many: the address's extent.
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
    pub pushes: &'static [StackType],
    pub meaning: &'static str,
}

macro_rules! instructions {
    ($($op:ident $mnemonic:literal $spanish:literal [$($role:ident)*] ($($pop:ident)* -> $($push:ident)*) $meaning:literal;)*) => {
        /// A plain instruction, without its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Op { $(#[doc = $meaning] $op,)* }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$op,)*];

            #[inline(always)]
            pub const fn describe(self) -> &'static Description {
                const TABLE: &[Description] = &[$(Description {
                    mnemonic: $mnemonic,
                    spanish: $spanish,
                    operands: &[$(Role::$role),*],
                    pops: &[$(StackType::$pop),*],
                    pushes: &[$(StackType::$push),*],
                    meaning: $meaning,
                },)*];
                &TABLE[self as usize]
            }
        }
    };
}

instructions! {
    PushInt "push.i" "apilaEnt" [Int] (-> Int) "Pushes an integer.";
    PushReal "push.r" "apilaReal" [Real] (-> Real) "Pushes a real.";
    Pop "pop" "vacia-pila" [] (Any ->) "Drops the top value.";
    Dup "dup" "copia" [] (Any -> Any Any) "Pushes the top value again.";

    LoadInt "load.i" "apila-dir" [Local] (-> Int) "Pushes the integer in a cell of this frame.";
    LoadReal "load.r" "apila-dir.r" [Local] (-> Real) "Pushes the real in a cell of this frame.";
    StoreInt "store.i" "desapila-dir" [Local] (Int ->) "Pops an integer into a cell of this frame.";
    StoreReal "store.r" "desapila-dir.r" [Local] (Real ->) "Pops a real into a cell of this frame.";
    KeepInt "keep.i" "cima-dir" [Local] (Int -> Int) "Stores the top integer in a cell of this frame, and keeps it.";
    KeepReal "keep.r" "cima-dir.r" [Local] (Real -> Real) "Stores the top real in a cell of this frame, and keeps it.";
    LoadGlobalInt "load.global.i" "apila-global" [Global] (-> Int) "Pushes the integer in a global cell.";
    LoadGlobalReal "load.global.r" "apila-global.r" [Global] (-> Real) "Pushes the real in a global cell.";
    StoreGlobalInt "store.global.i" "desapila-global" [Global] (Int ->) "Pops an integer into a global cell.";
    StoreGlobalReal "store.global.r" "desapila-global.r" [Global] (Real ->) "Pops a real into a global cell.";
    LoadOuterInt "load.outer.i" "apila-nivel" [Level Outer] (-> Int) "Pushes the integer in a cell of an enclosing frame.";
    LoadOuterReal "load.outer.r" "apila-nivel.r" [Level Outer] (-> Real) "Pushes the real in a cell of an enclosing frame.";
    StoreOuterInt "store.outer.i" "desapila-nivel" [Level Outer] (Int ->) "Pops an integer into a cell of an enclosing frame.";
    StoreOuterReal "store.outer.r" "desapila-nivel.r" [Level Outer] (Real ->) "Pops a real into a cell of an enclosing frame.";

    AddressLocal "addr" "direccion" [Local Cells] (-> Address) "Pushes the address of some cells of this frame.";
    AddressGlobal "addr.global" "direccion-global" [Global Cells] (-> Address) "Pushes the address of some global cells.";
    AddressOuter "addr.outer" "direccion-nivel" [Level Outer Cells] (-> Address) "Pushes the address of some cells of an enclosing frame.";
    Reference "ref" "referencia" [Local] (-> Address) "Pushes the address that a reference parameter holds.";
    ReferenceOuter "ref.outer" "referencia-nivel" [Level Outer] (-> Address) "Pushes the address that an enclosing procedure's reference parameter holds.";
    Field "field" "campo" [Cells] (Address -> Address) "Moves an address on by some cells.";
    Index "index" "indice" [Bound Bound Cells] (Address Int -> Address) "Selects an array's element, given both bounds and the element's size. Fails outside the bounds.";
    LoadIndirectInt "load.ind.i" "apila-ind" [] (Address -> Int) "Pushes the integer at an address.";
    LoadIndirectReal "load.ind.r" "apila-ind.r" [] (Address -> Real) "Pushes the real at an address.";
    StoreIndirectInt "store.ind.i" "desapila-ind" [] (Address Int ->) "Stores an integer at an address.";
    StoreIndirectReal "store.ind.r" "desapila-ind.r" [] (Address Real ->) "Stores a real at an address.";
    Copy "copy" "mueve" [Cells] (Address Address ->) "Copies cells from the top address to the one under it.";
    Widen "widen" "ensancha" [] (Address ->) "Turns the integer at an address into a real, in place.";

    New "new" "reservar" [Cells] (-> Int) "Makes a zeroed heap object and pushes its pointer. Fails when memory runs out.";
    Delete "delete" "liberar" [Cells] (Int ->) "Deletes a heap object. Fails if the pointer is null or the object deleted.";
    Deref "deref" "sigue" [Cells] (Int -> Address) "Follows a pointer. Fails if it is null or its object deleted.";

    AddInt "add.i" "suma" [] (Int Int -> Int) "Adds, wrapping.";
    SubInt "sub.i" "resta" [] (Int Int -> Int) "Subtracts, wrapping.";
    MulInt "mul.i" "multiplica" [] (Int Int -> Int) "Multiplies, wrapping.";
    DivInt "div.i" "divide" [] (Int Int -> Int) "Divides toward zero, wrapping. Fails on zero.";
    Rem "rem" "resto" [] (Int Int -> Int) "The remainder, with the dividend's sign. Fails on zero.";
    Mod "mod" "modulo" [] (Int Int -> Int) "The remainder, with the dividend's sign. Fails unless the divisor is positive.";
    NegInt "neg.i" "menosUnario" [] (Int -> Int) "Negates, wrapping.";
    AddReal "add.r" "suma.r" [] (Real Real -> Real) "Adds.";
    SubReal "sub.r" "resta.r" [] (Real Real -> Real) "Subtracts.";
    MulReal "mul.r" "multiplica.r" [] (Real Real -> Real) "Multiplies.";
    DivReal "div.r" "divide.r" [] (Real Real -> Real) "Divides. Fails on zero.";
    NegReal "neg.r" "menosUnario.r" [] (Real -> Real) "Negates.";
    ToReal "to.real" "castReal" [] (Int -> Real) "Converts the top integer to a real.";
    ToRealUnder "to.real.under" "castRealSubcima" [] (Int Real -> Real Real) "Converts the integer under the top real to a real.";
    ToInt "to.int" "castInt" [] (Real -> Int) "Truncates a real. Fails if the result is no 64-bit integer.";

    EqInt "eq.i" "igual" [] (Int Int -> Int) "1 if equal, else 0.";
    NeInt "ne.i" "distinto" [] (Int Int -> Int) "1 if not equal, else 0.";
    LtInt "lt.i" "menor" [] (Int Int -> Int) "1 if less, else 0.";
    LeInt "le.i" "menorOIgual" [] (Int Int -> Int) "1 if less or equal, else 0.";
    GtInt "gt.i" "mayor" [] (Int Int -> Int) "1 if greater, else 0.";
    GeInt "ge.i" "mayorOIgual" [] (Int Int -> Int) "1 if greater or equal, else 0.";
    EqReal "eq.r" "igual.r" [] (Real Real -> Int) "1 if equal, else 0.";
    NeReal "ne.r" "distinto.r" [] (Real Real -> Int) "1 if not equal or either is NaN, else 0.";
    LtReal "lt.r" "menor.r" [] (Real Real -> Int) "1 if less, else 0.";
    LeReal "le.r" "menorOIgual.r" [] (Real Real -> Int) "1 if less or equal, else 0.";
    GtReal "gt.r" "mayor.r" [] (Real Real -> Int) "1 if greater, else 0.";
    GeReal "ge.r" "mayorOIgual.r" [] (Real Real -> Int) "1 if greater or equal, else 0.";
    And "and" "and" [] (Int Int -> Int) "1 if neither is 0, else 0.";
    Or "or" "or" [] (Int Int -> Int) "0 if both are 0, else 1.";
    Not "not" "negacion" [] (Int -> Int) "1 if 0, else 0.";

    ReadInt "read.i" "lee" [] (-> Int) "Reads an integer. Fails on another word or at the end of the input.";
    ReadReal "read.r" "lee.r" [] (-> Real) "Reads a real. Fails on another word or at the end of the input.";
    ReadBool "read.b" "lee.b" [] (-> Int) "Reads a boolean. Fails on another word or at the end of the input.";
    WriteInt "write.i" "imprime" [] (Int ->) "Writes an integer and a line end.";
    WriteReal "write.r" "imprime.r" [] (Real ->) "Writes a real and a line end.";
    WriteBool "write.b" "imprime.b" [] (Int ->) "Writes a boolean and a line end.";
    ListReal "list.r" "lista.r" [Local Text] (->) "Writes a text, an equals sign between spaces, the real in a cell and a line end.";
    ListBool "list.b" "lista.b" [Local Text] (->) "Writes a text, an equals sign between spaces, the boolean in a cell and a line end.";

    Jump "jump" "ir-a" [Target] (->) "Goes on at the target.";
    JumpIfFalse "jump.false" "ir-f" [Target] (Int ->) "Goes on at the target if the top is 0.";
    JumpIfTrue "jump.true" "ir-v" [Target] (Int ->) "Goes on at the target unless the top is 0.";
    Call "call" "llama" [Procedure] (->) "Pops the arguments into a new frame, zeroes its other cells, and runs the procedure. Fails when the stack is full.";
    Return "return" "vuelve" [] (->) "Ends a procedure. The stack must be empty.";
    Stop "stop" "stop" [] (->) "Ends the main program.";
}

impl Op {
    pub const fn is_jump(self) -> bool {
        matches!(self, Self::Jump | Self::JumpIfFalse | Self::JumpIfTrue)
    }

    /// Whether control can pass from this instruction to the one after it.
    pub const fn falls_through(self) -> bool {
        !matches!(self, Self::Jump | Self::Return | Self::Stop)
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
        self.op.is_jump().then_some(self.operands[0] as Address)
    }

    /// The level of the frame and the cell that this names, if any, within a procedure of `own_level`.
    #[inline(always)]
    pub fn cell(&self, own_level: u8) -> Option<(u8, u32)> {
        let [first, second, _] = self.operands;
        match self.op.describe().operands.first()? {
            Role::Local => Some((own_level, first as u32)),
            Role::Global => Some((0, first as u32)),
            Role::Level => Some((first as u8, second as u32)),
            _ => None,
        }
    }

    /// How many cells this exposes, if it takes the address of a variable.
    #[inline]
    pub fn exposed_cells(&self) -> Option<u32> {
        match self.op {
            Op::AddressLocal | Op::AddressGlobal => Some(self.operands[1] as u32),
            Op::AddressOuter => Some(self.operands[2] as u32),
            _ => None,
        }
    }
}
