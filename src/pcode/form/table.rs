//! The opcodes. Their numbers are part of the file format, so a row is never changed, only added.
//!
//! A routine has its opcode in the routine table. Instructions have the long opcodes below 0xfc80.

use super::{Encoding, Opcode, Part};
use crate::pcode::Op;
use crate::pcode::routines::with_routines;

macro_rules! forms {
    (
        single { $($single:literal $name:ident = $op:ident($($encoding:ident)*);)* }
        fused { $($fused:literal = $($part:ident)+;)* }
        routines $($routine:literal $($function:ident)::+: $routine_op:ident $mnemonic:tt $spanish:tt $roles:tt $stack:tt
            $effects:tt $meaning:tt $spanish_meaning:tt;)*
    ) => {
        #[derive(Clone, Copy)]
        #[repr(u16)]
        enum Single { $($name = $single,)* }

        /// The opcodes that hold one instruction. An instruction's opcodes are consecutive, shortest form first.
        pub(super) const SINGLE: &[(Opcode, Part)] = &[
            $((Single::$name as Opcode, Part::new(Op::$op, &[$(Encoding::$encoding),*])),)*
            $(($routine, Part::of_routine(Op::$routine_op)),)*
        ];

        /// The opcodes that hold a run of single forms. Every run but for its last form has an opcode too.
        pub(super) const FUSED: &[(u8, &[Opcode])] = &[$(($fused, &[$(Single::$part as Opcode),+]),)*];

        /// A [`ByOpcode`](super::ByOpcode) with the instances of a function that is generic over an opcode.
        ///
        /// Each instance knows its form as a constant, so the optimiser leaves it only the work for that form.
        macro_rules! for_each_opcode {
            ($instantiated:ident, unused: $unused:expr, prefix: $prefix:expr) => {
                $crate::pcode::form::ByOpcode::new($unused, $prefix, &[
                    $(($single, $instantiated::<$single>),)*
                    $(($fused, $instantiated::<$fused>),)*
                    $(($routine, $instantiated::<$routine>),)*
                ])
            };
        }
        pub(crate) use for_each_opcode;
    };
}

with_routines! { forms {
    single {
        0x01 Stop = Stop();
        0x02 Return = Return();
        0x03 Call = Call(U32);
        0x04 Jump = Jump(U32);
        0x05 JumpIfFalse = JumpIfFalse(U32);
        0x06 JumpIfTrue = JumpIfTrue(U32);
        0x07 Pop = Pop();
        0x08 Dup = Dup();
        0x09 Int8 = PushInt(U8);
        0x0a Int16 = PushInt(U16);
        0x0b Int32 = PushInt(U32);
        0x0c Int64 = PushInt(I64);
        0x0d Real16 = PushReal(Decimal16);
        0x0e Real32 = PushReal(Decimal32);
        0x0f Real64 = PushReal(I64);
        0x10 LoadInt8 = LoadInt(U8);
        0x11 LoadInt16 = LoadInt(U16);
        0x12 LoadInt32 = LoadInt(U32);
        0x13 LoadReal8 = LoadReal(U8);
        0x14 LoadReal16 = LoadReal(U16);
        0x15 LoadReal32 = LoadReal(U32);
        0x16 StoreInt8 = StoreInt(U8);
        0x17 StoreInt16 = StoreInt(U16);
        0x18 StoreInt32 = StoreInt(U32);
        0x19 StoreReal8 = StoreReal(U8);
        0x1a StoreReal16 = StoreReal(U16);
        0x1b StoreReal32 = StoreReal(U32);
        0x1c KeepInt8 = KeepInt(U8);
        0x1d KeepInt16 = KeepInt(U16);
        0x1e KeepInt32 = KeepInt(U32);
        0x1f KeepReal8 = KeepReal(U8);
        0x20 KeepReal16 = KeepReal(U16);
        0x21 KeepReal32 = KeepReal(U32);
        0x22 LoadGlobalInt8 = LoadGlobalInt(U8);
        0x23 LoadGlobalInt32 = LoadGlobalInt(U32);
        0x24 LoadGlobalReal8 = LoadGlobalReal(U8);
        0x25 LoadGlobalReal32 = LoadGlobalReal(U32);
        0x26 StoreGlobalInt8 = StoreGlobalInt(U8);
        0x27 StoreGlobalInt32 = StoreGlobalInt(U32);
        0x28 StoreGlobalReal8 = StoreGlobalReal(U8);
        0x29 StoreGlobalReal32 = StoreGlobalReal(U32);
        0x2a LoadOuterInt = LoadOuterInt(U8 U32);
        0x2b LoadOuterReal = LoadOuterReal(U8 U32);
        0x2c StoreOuterInt = StoreOuterInt(U8 U32);
        0x2d StoreOuterReal = StoreOuterReal(U8 U32);
        0x2e AddressLocal = AddressLocal(U32 U32);
        0x2f AddressGlobal = AddressGlobal(U32 U32);
        0x30 AddressOuter = AddressOuter(U8 U32 U32);
        0x31 Reference = Reference(U32);
        0x32 ReferenceOuter = ReferenceOuter(U8 U32);
        0x33 Field = Field(U32);
        0x34 IndexShort = Index(I8 U32 U32);
        0x35 IndexLong = Index(I64 I64 U32);
        0x36 LoadIndirectInt = LoadIndirectInt();
        0x37 LoadIndirectReal = LoadIndirectReal();
        0x38 StoreIndirectInt = StoreIndirectInt();
        0x39 StoreIndirectReal = StoreIndirectReal();
        0x3a Widen = Widen();
        0x3b Copy = Copy(U32);
        0x3c New = New(U32);
        0x3d Delete = Delete(U32);
        0x3e Deref = Deref(U32);
        0x3f AddInt = AddInt();
        0x40 SubInt = SubInt();
        0x41 MulInt = MulInt();
        0x42 DivInt = DivInt();
        0x43 Rem = Rem();
        0x44 Mod = Mod();
        0x45 NegInt = NegInt();
        0x46 AddReal = AddReal();
        0x47 SubReal = SubReal();
        0x48 MulReal = MulReal();
        0x49 DivReal = DivReal();
        0x4a NegReal = NegReal();
        0x4b ToReal = ToReal();
        0x4c ToRealUnder = ToRealUnder();
        0x4d ToInt = ToInt();
        0x4e EqInt = EqInt();
        0x4f NeInt = NeInt();
        0x50 LtInt = LtInt();
        0x51 LeInt = LeInt();
        0x52 GtInt = GtInt();
        0x53 GeInt = GeInt();
        0x54 EqReal = EqReal();
        0x55 NeReal = NeReal();
        0x56 LtReal = LtReal();
        0x57 LeReal = LeReal();
        0x58 GtReal = GtReal();
        0x59 GeReal = GeReal();
        0x5a And = And();
        0x5b Or = Or();
        0x5c Not = Not();

        // Format version 3.
        0xf8 CallValue = CallValue(U32);
        0xf9 ReturnInt = ReturnInt();
        0xfa CheckShort = Check(I32 I32);
        0xfb CheckLong = Check(I64 I64);
        0xfc00 CheckSign = CheckSign();
        0xfc01 AddChecked = AddChecked();
        0xfc02 SubChecked = SubChecked();
        0xfc03 MulChecked = MulChecked();
        0xfc04 DivChecked = DivChecked();
        0xfc05 NegChecked = NegChecked();
        0xfc06 AbsInt = AbsInt();
        0xfc07 FloorMod = FloorMod();
        0xfc08 AddUnsigned = AddUnsigned();
        0xfc09 SubUnsigned = SubUnsigned();
        0xfc0a MulUnsigned = MulUnsigned();
        0xfc0b DivUnsigned = DivUnsigned();
        0xfc0c RemUnsigned = RemUnsigned();
        0xfc0d LtUnsigned = LtUnsigned();
        0xfc0e UnsignedToReal = UnsignedToReal();
        0xfc0f Wrap = Wrap(U8);
        0xfc10 BitAnd = BitAnd();
        0xfc11 BitOr = BitOr();
        0xfc12 BitXor = BitXor();
        0xfc13 BitNot = BitNot();
        0xfc14 ShiftLeft = ShiftLeft();
        0xfc15 ShiftRight = ShiftRight();
        0xfc16 BitHas = BitHas();
        0xfc17 AbsReal = AbsReal();
        0xfc18 Sqrt = Sqrt();
        0xfc19 Round = Round();
        0xfc1a Narrow = ToSingle();
        0xfc1b LoadByteShort = LoadByte(I32 I32);
        0xfc1c LoadByteLong = LoadByte(I64 I64);
        0xfc1d StoreByteShort = StoreByte(I32 I32);
        0xfc1e StoreByteLong = StoreByte(I64 I64);
        0xfc1f Zero = Zero(U32);
        0xfc20 CopyData = CopyData(U32 U32);
        0xfc21 SetHas = SetHas();
        0xfc22 SetAdd = SetAdd();
        0xfc23 SetRemove = SetRemove();
        0xfc24 SetUnion = SetUnion();
        0xfc25 SetIntersect = SetIntersect();
        0xfc26 SetSubtract = SetSubtract();
        0xfc27 SetEqual = SetEqual();
        0xfc28 SetSubset = SetSubset();
        0xfc29 ViewData = ViewData(U32);
        0xfc2a ViewShort = ViewShort(U8);
        0xfc2b ViewBytes = ViewBytes(U32);
        0xfc2c ViewChar = ViewChar();
        0xfc2d ViewLong = ViewLong();
        0xfc2e ViewSpan = ViewSpan();
        0xfc2f ViewLength = ViewLength();
        0xfc30 CountedSize = CountedSize();
        0xfc31 SpanOfShort = SpanOf(U32);
        0xfc32 SpanOfLong = SpanOf(I64);
        0xfc33 SpanParameter = SpanParameter(U32);
        0xfc34 SpanOuter = SpanOuter(U8 U32);
        0xfc35 SpanCounted = SpanCounted();
        0xfc36 SpanSize = SpanSize();
        0xfc37 SpanIndex = SpanIndex(U32);
        0xfc38 SpanPart = SpanPart();
        0xfc39 SpanLoadByte = SpanLoadByte(I64);
        0xfc3a SpanStoreByte = SpanStoreByte(I64);
        0xfc3b SpanCellOfByte = SpanCellOfByte(I64);
        0xfc3c ReturnReal = ReturnReal();
        0xfc3d PushProcedure = PushProcedure(U32);
        0xfc3e JumpOut = JumpOut(U8 U32);
        0xfc3f Landing = Landing();
    }

    fused {
        // An operation on a variable or a constant.
        0x65 = LoadInt8 AddInt;
        0x66 = LoadInt8 SubInt;
        0x67 = LoadInt8 MulInt;
        0x68 = LoadInt8 DivInt;
        0x69 = LoadInt8 Rem;
        0x6a = LoadInt8 Mod;
        0x6b = Int8 AddInt;
        0x6c = Int8 SubInt;
        0x6d = Int8 MulInt;
        0x6e = Int8 DivInt;
        0x6f = Int8 Rem;
        0x70 = Int8 Mod;
        0x71 = Int16 AddInt;
        0x72 = Int16 SubInt;
        0x73 = Int16 MulInt;
        0x74 = Int16 DivInt;
        0x75 = Int16 Rem;
        0x76 = Int16 Mod;
        0x77 = Int32 MulInt;
        0x78 = Int32 Rem;
        0x79 = LoadGlobalInt8 AddInt;
        0x7a = LoadGlobalInt8 MulInt;
        0x7b = LoadReal8 AddReal;
        0x7c = LoadReal8 SubReal;
        0x7d = LoadReal8 MulReal;
        0x7e = LoadReal8 DivReal;
        0x7f = Real16 AddReal;
        0x80 = Real16 SubReal;
        0x81 = Real16 MulReal;
        0x82 = Real16 DivReal;
        0x83 = LoadInt8 ToReal;
        0x84 = Int8 ToReal;
        0x85 = Int16 ToReal;

        // Two operands, and an operation on them.
        0x86 = LoadInt8 LoadInt8;
        0x87 = LoadInt8 LoadInt8 AddInt;
        0x88 = LoadInt8 LoadInt8 SubInt;
        0x89 = LoadInt8 LoadInt8 MulInt;
        0x8a = LoadInt8 Int8;
        0x8b = LoadInt8 Int8 AddInt;
        0x8c = LoadInt8 Int8 SubInt;
        0x8d = LoadInt8 Int8 MulInt;
        0x8e = LoadInt8 Int8 DivInt;
        0x8f = LoadInt8 Int8 Rem;
        0x90 = LoadInt8 Int16;
        0x91 = LoadInt8 Int16 AddInt;
        0x92 = LoadInt8 Int16 SubInt;
        0x93 = LoadInt8 Int16 MulInt;
        0x94 = LoadReal8 LoadReal8;
        0x95 = LoadReal8 LoadReal8 AddReal;
        0x96 = LoadReal8 LoadReal8 SubReal;
        0x97 = LoadReal8 LoadReal8 MulReal;
        0x98 = LoadReal8 LoadReal8 DivReal;
        0x99 = LoadReal8 Real16;
        0x9a = LoadReal8 Real16 AddReal;
        0x9b = LoadReal8 Real16 SubReal;
        0x9c = LoadReal8 Real16 MulReal;
        0x9d = LoadReal8 Real16 DivReal;
        0x9e = Real16 LoadReal8;
        0x9f = Real16 LoadReal8 MulReal;

        // Assignments.
        0xa0 = KeepInt8 Pop;
        0xa1 = KeepReal8 Pop;
        0xa2 = LoadInt8 Int8 AddInt StoreInt8;
        0xa3 = LoadInt8 Int8 AddInt StoreInt8 Jump;
        0xa4 = LoadInt8 Int8 SubInt StoreInt8;
        0xa5 = LoadInt8 LoadInt8 AddInt StoreInt8;
        0xa6 = AddInt StoreInt8;
        0xa7 = SubInt StoreInt8;
        0xa8 = Int8 StoreInt8;
        0xa9 = LoadInt8 StoreInt8;
        0xaa = AddReal StoreReal8;
        0xab = StoreInt8 Jump;
        0xac = LoadGlobalInt8 Int8;
        0xad = LoadGlobalInt8 Int8 AddInt;
        0xae = LoadGlobalInt8 Int8 AddInt StoreGlobalInt8;
        0xaf = Int8 StoreIndirectInt;

        // Conditions.
        0xb0 = EqInt JumpIfFalse;
        0xb1 = NeInt JumpIfFalse;
        0xb2 = LtInt JumpIfFalse;
        0xb3 = LeInt JumpIfFalse;
        0xb4 = GtInt JumpIfFalse;
        0xb5 = GeInt JumpIfFalse;
        0xb6 = LtReal JumpIfFalse;
        0xb7 = LeReal JumpIfFalse;
        0xb8 = GtReal JumpIfFalse;
        0xb9 = GeReal JumpIfFalse;
        0xba = LoadInt8 LoadInt8 LtInt;
        0xbb = LoadInt8 LoadInt8 LtInt JumpIfFalse;
        0xbc = LoadInt8 LoadInt8 LeInt;
        0xbd = LoadInt8 LoadInt8 LeInt JumpIfFalse;
        0xbe = LoadInt8 LoadInt8 GtInt;
        0xbf = LoadInt8 LoadInt8 GtInt JumpIfFalse;
        0xc0 = LoadInt8 LoadInt8 EqInt;
        0xc1 = LoadInt8 LoadInt8 EqInt JumpIfFalse;
        0xc2 = LoadInt8 LoadInt8 NeInt;
        0xc3 = LoadInt8 LoadInt8 NeInt JumpIfFalse;
        0xc4 = LoadInt8 Int8 LtInt;
        0xc5 = LoadInt8 Int8 LtInt JumpIfFalse;
        0xc6 = LoadInt8 Int8 LeInt;
        0xc7 = LoadInt8 Int8 LeInt JumpIfFalse;
        0xc8 = LoadInt8 Int8 GtInt;
        0xc9 = LoadInt8 Int8 GtInt JumpIfFalse;
        0xca = LoadInt8 Int8 GeInt;
        0xcb = LoadInt8 Int8 GeInt JumpIfFalse;
        0xcc = LoadInt8 Int8 EqInt;
        0xcd = LoadInt8 Int8 EqInt JumpIfFalse;
        0xce = LoadInt8 Int8 NeInt;
        0xcf = LoadInt8 Int8 NeInt JumpIfFalse;
        0xd0 = LoadInt8 Int16 LtInt;
        0xd1 = LoadInt8 Int16 LtInt JumpIfFalse;
        0xd2 = LoadInt8 Int32;
        0xd3 = LoadInt8 Int32 LtInt;
        0xd4 = LoadInt8 Int32 LtInt JumpIfFalse;
        0xd5 = LoadInt8 LoadGlobalInt8;
        0xd6 = LoadInt8 LoadGlobalInt8 LtInt;
        0xd7 = LoadInt8 LoadGlobalInt8 LtInt JumpIfFalse;
        0xd8 = Int8 EqInt;
        0xd9 = Int8 EqInt JumpIfFalse;
        0xda = Int8 NeInt;
        0xdb = Int8 NeInt JumpIfFalse;
        0xdc = LoadInt8 LtInt;
        0xdd = LoadInt8 LtInt JumpIfFalse;
        0xde = LoadInt8 GtInt;
        0xdf = LoadInt8 GtInt JumpIfFalse;

        // Designators.
        0xe0 = IndexShort LoadIndirectInt;
        0xe1 = IndexShort LoadIndirectReal;
        0xe2 = LoadInt8 IndexShort;
        0xe3 = LoadInt8 IndexShort LoadIndirectInt;
        0xe4 = LoadInt8 IndexShort LoadIndirectReal;
        0xe5 = AddressGlobal LoadInt8;
        0xe6 = AddressGlobal LoadInt8 IndexShort;
        0xe7 = AddressGlobal LoadInt8 IndexShort LoadIndirectInt;
        0xe8 = AddressGlobal LoadInt8 IndexShort LoadIndirectReal;
        0xe9 = AddressLocal LoadInt8;
        0xea = AddressLocal LoadInt8 IndexShort;
        0xeb = AddressLocal LoadInt8 IndexShort LoadIndirectInt;
        0xec = AddressLocal LoadInt8 IndexShort LoadIndirectReal;
        0xed = Reference LoadInt8;
        0xee = Reference LoadInt8 IndexShort;
        0xef = Reference LoadInt8 IndexShort LoadIndirectInt;
        0xf0 = Reference LoadInt8 IndexShort LoadIndirectReal;
        0xf1 = Reference LoadIndirectInt;
        0xf2 = LoadInt8 Deref;
        0xf3 = LoadInt8 Deref Field;
        0xf4 = LoadInt8 Deref Field LoadIndirectInt;
        0xf5 = Deref Field;
        0xf6 = Field LoadIndirectInt;
        0xf7 = Field LoadIndirectReal;
    }
}}
