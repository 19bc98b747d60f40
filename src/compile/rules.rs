//! How the languages differ in meaning.

use crate::language::Language;
use crate::pcode::{FusibleOp, Op};
use crate::syntax::{BasicType, BinaryOp, UnaryOp};

#[derive(Debug)]
pub(crate) struct Rules {
    /// What comparisons give, and what `and`, `or` and `not` take and give.
    pub truth: BasicType,
    /// Whether `and` and `or` skip their right operand when the left one decides.
    pub short_circuit: bool,
    /// Whether assignment, input and output are expressions that yield their value.
    pub effects_yield: bool,
    /// Whether a conversion also takes the type that it gives.
    pub idle_conversions: bool,
    /// Whether `<` and its kin take booleans.
    pub ordered_booleans: bool,
    /// Whether a run ends by writing every variable.
    pub lists_variables: bool,
    remainder: Op,
    /// The code of each binary operator for each pair of operands of basic types.
    binary: BinaryTable,
}

/// It has room for so many operators and basic types. An entry that does not fit fails to compile.
type BinaryTable = [[[Option<BinaryCode>; 4]; 4]; 16];

#[derive(Clone, Copy, Debug)]
#[repr(align(4))]
pub(crate) struct BinaryCode {
    /// What turns the one integer operand into a real first.
    pub conversion: Option<FusibleOp>,
    pub op: FusibleOp,
    pub result: BasicType,
}

/// The rules of guarded, from which the others differ.
const BASE: Rules = Rules {
    truth: BasicType::Bool,
    short_circuit: true,
    effects_yield: false,
    idle_conversions: false,
    ordered_booleans: true,
    lists_variables: false,
    remainder: Op::Rem,
    binary: [[[None; _]; _]; _],
};
const EAGER: Rules = Rules { short_circuit: false, ..BASE };

static GUARDED: Rules = BASE.with_operators();
static MINIPASCAL: Rules = EAGER.with_operators();
static TINY: Rules = Rules { ordered_booleans: false, lists_variables: true, ..EAGER }.with_operators();
static CALC: Rules =
    Rules { truth: BasicType::Int, effects_yield: true, idle_conversions: true, remainder: Op::Mod, ..EAGER }
        .with_operators();

/// Each arithmetic operator and comparison, with its instruction for integers and for reals.
const NUMERIC: [(BinaryOp, Op, Op); 10] = [
    (BinaryOp::Add, Op::AddInt, Op::AddReal),
    (BinaryOp::Subtract, Op::SubInt, Op::SubReal),
    (BinaryOp::Multiply, Op::MulInt, Op::MulReal),
    (BinaryOp::Divide, Op::DivInt, Op::DivReal),
    (BinaryOp::Less, Op::LtInt, Op::LtReal),
    (BinaryOp::Greater, Op::GtInt, Op::GtReal),
    (BinaryOp::LessEqual, Op::LeInt, Op::LeReal),
    (BinaryOp::GreaterEqual, Op::GeInt, Op::GeReal),
    (BinaryOp::Equal, Op::EqInt, Op::EqReal),
    (BinaryOp::NotEqual, Op::NeInt, Op::NeReal),
];

impl Rules {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::Calc => &CALC,
            Language::Guarded => &GUARDED,
            Language::MiniPascal => &MINIPASCAL,
            Language::Tiny => &TINY,
            Language::Pascal | Language::IsoPascal => unreachable!("Pascal has a checker of its own"),
        }
    }

    /// The code for an operator on basic types. Pointers and short circuits have none.
    #[inline(always)]
    pub fn binary(&self, op: BinaryOp, left: BasicType, right: BasicType) -> Option<&BinaryCode> {
        self.binary[op as usize][left as usize][right as usize].as_ref()
    }

    /// Whether an operator may skip its right operand.
    #[inline(always)]
    pub fn short_circuits(&self, op: BinaryOp) -> bool {
        matches!(op, BinaryOp::And | BinaryOp::Or) && self.short_circuit
    }

    /// The instruction of an operator on a basic type, if it needs one, and the type of its result. A `not` that
    /// works by jumps has no entry.
    #[inline(always)]
    pub fn unary(&self, op: UnaryOp, operand: BasicType) -> Option<(Option<FusibleOp>, BasicType)> {
        use BasicType::{Int, Real};
        Some(match (op, operand) {
            (UnaryOp::Negate, Int) => (Some(const { FusibleOp::of(Op::NegInt) }), Int),
            (UnaryOp::Negate, Real) => (Some(const { FusibleOp::of(Op::NegReal) }), Real),
            (UnaryOp::Plus, Int | Real) => (None, operand),
            (UnaryOp::ToInt, Real) => (Some(const { FusibleOp::of(Op::ToInt) }), Int),
            (UnaryOp::ToReal, Int) => (Some(const { FusibleOp::of(Op::ToReal) }), Real),
            (UnaryOp::ToInt, Int) | (UnaryOp::ToReal, Real) if self.idle_conversions => (None, operand),
            (UnaryOp::Not, _) if operand == self.truth && !self.short_circuit => {
                (Some(const { FusibleOp::of(Op::Not) }), operand)
            }
            _ => return None,
        })
    }

    const fn with_operators(mut self) -> Self {
        use BinaryOp::*;
        const INT: BasicType = BasicType::Int;
        const REAL: BasicType = BasicType::Real;
        let mut row = 0;
        while row < NUMERIC.len() {
            let (op, on_ints, on_reals) = NUMERIC[row];
            let compares = !matches!(op, Add | Subtract | Multiply | Divide);
            let (int_result, real_result) = if compares { (self.truth, self.truth) } else { (INT, REAL) };
            self.allow(op, [INT, INT], None, on_ints, int_result);
            self.allow(op, [REAL, REAL], None, on_reals, real_result);
            self.allow(op, [REAL, INT], Some(Op::ToReal), on_reals, real_result);
            self.allow(op, [INT, REAL], Some(Op::ToRealUnder), on_reals, real_result);
            if matches!(op, Equal | NotEqual) || compares && self.ordered_booleans {
                self.allow(op, [BasicType::Bool; 2], None, on_ints, self.truth);
            }
            row += 1;
        }
        self.allow(Remainder, [INT, INT], None, self.remainder, INT);
        if !self.short_circuit {
            self.allow(And, [self.truth; 2], None, Op::And, self.truth);
            self.allow(Or, [self.truth; 2], None, Op::Or, self.truth);
        }
        self
    }

    const fn allow(
        &mut self,
        on: BinaryOp,
        [left, right]: [BasicType; 2],
        conversion: Option<Op>,
        op: Op,
        result: BasicType,
    ) {
        let conversion = match conversion {
            Some(conversion) => Some(FusibleOp::of(conversion)),
            None => None,
        };
        self.binary[on as usize][left as usize][right as usize] =
            Some(BinaryCode { conversion, op: FusibleOp::of(op), result });
    }
}
