//! The types on the operand stack, and a cheap name for each shape that it has at a jump.

use rustc_hash::FxHashMap;

use crate::pcode::Param;

/// A value's type is what a parameter would need to take it.
pub(super) type Value = Param;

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

    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.layers[self.base.0 as usize].depth + self.recent.len() as u32
    }

    pub fn is_empty(&self) -> bool {
        self.recent.is_empty() && self.base == Shape::EMPTY
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        self.recent.push(value);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Value> {
        if self.recent.is_empty() { self.pop_layer() } else { self.recent.pop() }
    }

    #[cold]
    fn pop_layer(&mut self) -> Option<Value> {
        let layer = self.layers[self.base.0 as usize];
        self.base = layer.below;
        (layer.depth > 0).then_some(layer.top)
    }

    #[inline]
    pub fn shape(&mut self) -> Shape {
        if self.recent.is_empty() { self.base } else { self.add_layers() }
    }

    #[cold]
    fn add_layers(&mut self) -> Shape {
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
