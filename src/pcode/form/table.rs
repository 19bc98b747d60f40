//! The opcodes. Their numbers are part of the file format, so a row is never changed, only added.

use super::{Encoding, Part};
use crate::pcode::Op;

macro_rules! single_forms {
    ($($opcode:literal $name:ident = $op:ident($($encoding:ident)*);)*) => {
        #[derive(Clone, Copy)]
        enum Single { $($name = $opcode,)* }

        /// The opcodes that hold one instruction. An instruction's shortest form comes first.
        pub(super) const SINGLE: &[(u8, Part)] =
            &[$((Single::$name as u8, Part::new(Op::$op, &[$(Encoding::$encoding),*])),)*];
    };
}

macro_rules! fused_forms {
    ($($opcode:literal = $($name:ident)+;)*) => {
        /// The opcodes that hold a run of single forms. Every run but for its last form has an opcode too.
        pub(super) const FUSED: &[(u8, &[u8])] = &[$(($opcode, &[$(Single::$name as u8),+]),)*];
    };
}

single_forms! {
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
    0x5d ReadInt = ReadInt();
    0x5e ReadReal = ReadReal();
    0x5f ReadBool = ReadBool();
    0x60 WriteInt = WriteInt();
    0x61 WriteReal = WriteReal();
    0x62 WriteBool = WriteBool();
    0x63 ListReal = ListReal(U32 U32);
    0x64 ListBool = ListBool(U32 U32);
}

fused_forms! {
    0x68 = KeepInt8 Pop;
    0x69 = KeepReal8 Pop;
    0x6a = LoadInt8 AddInt;
    0x6b = LoadInt8 SubInt;
    0x6c = LoadInt8 MulInt;
    0x6d = Int8 AddInt;
    0x6e = Int8 SubInt;
    0x6f = Int8 MulInt;
    0x70 = Int16 AddInt;
    0x71 = Int16 SubInt;
    0x72 = Int16 MulInt;
    0x73 = LoadReal8 AddReal;
    0x74 = LoadReal8 SubReal;
    0x75 = LoadReal8 MulReal;
    0x76 = LoadReal8 DivReal;
    0x77 = Real16 AddReal;
    0x78 = Real16 SubReal;
    0x79 = Real16 MulReal;
    0x7a = Real16 DivReal;
    0x7b = EqInt JumpIfFalse;
    0x7c = NeInt JumpIfFalse;
    0x7d = LtInt JumpIfFalse;
    0x7e = LeInt JumpIfFalse;
    0x7f = GtInt JumpIfFalse;
    0x80 = GeInt JumpIfFalse;
}
