//! The types on the operand stack, and a cheap name for each shape that it has at a jump.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::pcode::Param;

/// A value's type is what a parameter would need to take it.
pub(super) type Value = Param;

/// Spells a type for an error message.
pub(super) struct Named(pub Value);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Int => f.write_str("an integer"),
            Value::Real => f.write_str("a real"),
            Value::Reference { extent: 1 } => f.write_str("the address of 1 cell"),
            Value::Reference { extent } => write!(f, "the address of {extent} cells"),
        }
    }
}

/// Two stacks hold the same types exactly when their shapes are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Shape(u32);

impl Shape {
    pub const EMPTY: Self = Self(0);
}

/// A shape is a value on top of a shorter shape.
#[derive(Clone, Copy)]
struct Layer {
    below: Shape,
    top: Value,
    depth: u32,
}

/// Saving, comparing and restoring a shape take constant time however deep the stack is, which
/// keeps the verifier linear.
pub(super) struct Stack {
    /// The lower part of the stack.
    base: Shape,
    /// The values pushed since a shape was last taken.
    recent: Vec<Value>,
    layers: Vec<Layer>,
    known: FxHashMap<(Shape, Value), Shape>,
}

impl Stack {
    pub fn new() -> Self {
        let empty = Layer { below: Shape::EMPTY, top: Value::Int, depth: 0 };
        Self { base: Shape::EMPTY, recent: Vec::new(), layers: vec![empty], known: FxHashMap::default() }
    }

    pub fn depth(&self) -> u32 {
        self.layers[self.base.0 as usize].depth + self.recent.len() as u32
    }

    pub fn is_empty(&self) -> bool {
        self.recent.is_empty() && self.base == Shape::EMPTY
    }

    pub fn push(&mut self, value: Value) {
        self.recent.push(value);
    }

    pub fn pop(&mut self) -> Option<Value> {
        self.recent.pop().or_else(|| {
            let layer = self.layers[self.base.0 as usize];
            self.base = layer.below;
            (layer.depth > 0).then_some(layer.top)
        })
    }

    pub fn shape(&mut self) -> Shape {
        for top in self.recent.drain(..) {
            let below = self.base;
            self.base = *self.known.entry((below, top)).or_insert_with(|| {
                let depth = self.layers[below.0 as usize].depth + 1;
                self.layers.push(Layer { below, top, depth });
                Shape(self.layers.len() as u32 - 1)
            });
        }
        self.base
    }

    pub fn restore(&mut self, shape: Shape) {
        self.recent.clear();
        self.base = shape;
    }
}
