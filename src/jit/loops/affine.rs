//! Values as affine functions of a loop's counter, and the code before the loop that computes their invariant parts.
//!
//! All arithmetic wraps, as the machine's does, so it can be regrouped freely.

use rustc_hash::FxHashMap;

use crate::jit::ir::*;

/// A value that is the same in every turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Invariant {
    Constant(i64),
    Value(Value),
}

/// `base + slope * counter + offset`, for the value that the counter has at the loop's head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Affine {
    pub line: Line,
    pub offset: i64,
}

/// What values that differ only by a constant have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Line {
    /// The constant 0, or else a value.
    pub base: Invariant,
    pub slope: Invariant,
}

impl Invariant {
    pub const ZERO: Self = Self::Constant(0);
    pub const ONE: Self = Self::Constant(1);
}

impl Affine {
    pub const COUNTER: Self = Self { line: Line { base: Invariant::ZERO, slope: Invariant::ONE }, offset: 0 };

    pub fn is_invariant(self) -> bool {
        self.line.slope == Invariant::ZERO
    }

    /// An address, so many bytes on.
    pub fn moved(self, bytes: i64) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }
}

impl From<Invariant> for Affine {
    fn from(invariant: Invariant) -> Self {
        let (base, offset) = match invariant {
            Invariant::Constant(constant) => (Invariant::ZERO, constant),
            Invariant::Value(_) => (invariant, 0),
        };
        Self { line: Line { base, slope: Invariant::ZERO }, offset }
    }
}

pub(super) enum PreheaderStep {
    Compute(Value),
    /// Goes on only if the value is not 0, and otherwise to the original loop.
    Guard(Value),
}

/// What tells one hoisted computation from another.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Int(i64),
    Get(CellId),
    Frame(Pointer),
    Within(Value, Bounds),
    Below(Value, Value),
    Unary(UnaryOp, Value),
    Load(Pointer, i64, Class),
    Binary(BinaryOp, Value, Value),
}

/// The code in front of a fast loop. Its nodes are in no block until the loop is built.
pub(super) struct Preheader<'a> {
    pub graph: &'a mut Graph,
    pub steps: Vec<PreheaderStep>,
    computed: FxHashMap<Key, Value>,
}

impl<'a> Preheader<'a> {
    pub fn new(graph: &'a mut Graph) -> Self {
        Self { graph, steps: Vec::new(), computed: FxHashMap::default() }
    }

    /// Adds an operation, which the guards before it must keep from failing.
    pub fn compute(&mut self, operation: Operation) -> Value {
        let value = self.graph.new_node(operation, Site::default());
        self.steps.push(PreheaderStep::Compute(value));
        value
    }

    fn compute_once(&mut self, key: Key, operation: Operation) -> Value {
        if let Some(&value) = self.computed.get(&key) {
            return value;
        }
        let value = self.compute(operation);
        self.computed.insert(key, value);
        value
    }

    pub fn guard(&mut self, condition: Operation) {
        let condition = self.compute(condition);
        self.steps.push(PreheaderStep::Guard(condition));
    }

    /// Guards that an invariant lies within bounds, and gives it as a value that is known to.
    pub fn require_within(&mut self, invariant: Invariant, bounds: Bounds) -> Invariant {
        if matches!(invariant, Invariant::Constant(constant) if (bounds.low..=bounds.high).contains(&constant))
        {
            return invariant;
        }
        let value = self.value(invariant);
        if !self.computed.contains_key(&Key::Within(value, bounds)) {
            self.guard(Operation::IsWithin(value, bounds));
        }
        Invariant::Value(self.compute_once(Key::Within(value, bounds), Operation::Assume(value, bounds)))
    }

    /// Guards that an index is at least 0 and below a limit.
    pub fn require_below(&mut self, index: Invariant, limit: Invariant) {
        let (index, limit) = (self.value(index), self.value(limit));
        if self.computed.insert(Key::Below(index, limit), index).is_none() {
            self.guard(Operation::Binary(BinaryOp::IsBelow, index, limit));
        }
    }

    pub fn unary(&mut self, op: UnaryOp, operand: Invariant) -> Value {
        let operand = self.value(operand);
        self.compute_once(Key::Unary(op, operand), Operation::Unary(op, operand))
    }

    /// The value that a variable has before the loop.
    pub fn get(&mut self, cell: CellId) -> Invariant {
        Invariant::Value(self.compute_once(Key::Get(cell), Operation::Get(cell)))
    }

    /// The address that a pointer stands for, unless it is computed.
    pub fn frame(&mut self, pointer: Pointer) -> Invariant {
        let operation = match pointer {
            Pointer::Display(level) => Operation::FrameAddress(level),
            Pointer::Frame | Pointer::Computed(_) => {
                Operation::AddressOf(Place::new(pointer, 0, Object::Any))
            }
        };
        Invariant::Value(self.compute_once(Key::Frame(pointer), operation))
    }

    /// Makes a load of the loop here, with this value for its pointer.
    pub fn load_through(&mut self, pointer: Invariant, load: Value) -> Value {
        let (pointer, mut operation) =
            (Pointer::Computed(self.value(pointer)), self.graph.operation(load).clone());
        operation.for_each_place(|place| place.pointer = pointer);
        match operation {
            Operation::Load(place, class) => {
                self.compute_once(Key::Load(pointer, place.offset, class), operation)
            }
            _ => self.compute(operation),
        }
    }

    pub fn value(&mut self, invariant: Invariant) -> Value {
        match invariant {
            Invariant::Constant(constant) => self.compute_once(Key::Int(constant), Operation::Int(constant)),
            Invariant::Value(value) => value,
        }
    }

    pub fn binary(&mut self, op: BinaryOp, left: Invariant, right: Invariant) -> Invariant {
        use Invariant::Constant;
        match (op, left, right) {
            (BinaryOp::AddInt, Constant(x), Constant(y)) => Constant(x.wrapping_add(y)),
            (BinaryOp::SubInt, Constant(x), Constant(y)) => Constant(x.wrapping_sub(y)),
            (BinaryOp::MulInt, Constant(x), Constant(y)) => Constant(x.wrapping_mul(y)),
            (BinaryOp::MulInt, Constant(0), _) | (BinaryOp::MulInt, _, Constant(0)) => Constant(0),
            (BinaryOp::AddInt, Constant(0), other)
            | (BinaryOp::AddInt | BinaryOp::SubInt, other, Constant(0))
            | (BinaryOp::MulInt, Constant(1), other)
            | (BinaryOp::MulInt | BinaryOp::Divide(Division::Quotient), other, Constant(1)) => other,
            _ => {
                let (left, right) = (self.value(left), self.value(right));
                Invariant::Value(
                    self.compute_once(Key::Binary(op, left, right), Operation::Binary(op, left, right)),
                )
            }
        }
    }

    /// The value for a counter of 0, which is the only value of an invariant.
    pub fn intercept(&mut self, affine: Affine) -> Invariant {
        self.binary(BinaryOp::AddInt, affine.line.base, Invariant::Constant(affine.offset))
    }

    /// The value of a line for some value of the counter.
    pub fn at(&mut self, line: Line, counter: Invariant) -> Invariant {
        let rise = self.binary(BinaryOp::MulInt, line.slope, counter);
        self.binary(BinaryOp::AddInt, line.base, rise)
    }

    /// The sum or the difference, as `op` says.
    pub fn combine(&mut self, op: BinaryOp, left: Affine, right: Affine) -> Affine {
        let base = self.binary(op, left.line.base, right.line.base);
        let slope = self.binary(op, left.line.slope, right.line.slope);
        let added = if op == BinaryOp::SubInt { right.offset.wrapping_neg() } else { right.offset };
        Affine { line: Line { base, slope }, offset: left.offset.wrapping_add(added) }
    }

    pub fn scale(&mut self, affine: Affine, factor: Invariant) -> Affine {
        let slope = self.binary(BinaryOp::MulInt, affine.line.slope, factor);
        let (base, offset) = match factor {
            Invariant::Constant(constant) => (affine.line.base, affine.offset.wrapping_mul(constant)),
            Invariant::Value(_) => (self.intercept(affine), 0),
        };
        Affine { line: Line { base: self.binary(BinaryOp::MulInt, base, factor), slope }, offset }
    }
}
