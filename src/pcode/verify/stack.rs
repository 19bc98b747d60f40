//! The types on the operand stack, and a cheap name for what it holds at a jump.

use rustc_hash::FxHashMap;

use crate::messages::object::OperandType;

/// Two stacks hold the same types exactly when their maps are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct StackMap(u32);

impl StackMap {
    pub const EMPTY: Self = Self(0);
}

/// A map is a type on top of a shorter map.
#[derive(Clone, Copy)]
struct Layer {
    below: StackMap,
    top: OperandType,
    depth: u32,
}

/// Saving, comparing and restoring a map take constant time however deep the stack is, which
/// keeps the verifier linear.
pub(super) struct TypeStack {
    /// The lower part of the stack.
    base: StackMap,
    base_depth: u32,
    /// The types pushed since a map was last taken.
    recent: Vec<OperandType>,
    layers: Vec<Layer>,
    known: FxHashMap<(StackMap, OperandType), StackMap>,
}

impl TypeStack {
    pub fn new() -> Self {
        let layers = vec![Layer { below: StackMap::EMPTY, top: OperandType::Int, depth: 0 }];
        Self { base: StackMap::EMPTY, base_depth: 0, recent: Vec::new(), layers, known: FxHashMap::default() }
    }

    #[inline(always)]
    pub fn depth(&self) -> u32 {
        self.base_depth + self.recent.len() as u32
    }

    #[inline(always)]
    pub fn push(&mut self, ty: OperandType) {
        self.recent.push(ty);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<OperandType> {
        if self.recent.is_empty() { self.pop_layer() } else { self.recent.pop() }
    }

    #[cold]
    #[inline(never)]
    fn pop_layer(&mut self) -> Option<OperandType> {
        self.base_depth = self.base_depth.checked_sub(1)?;
        let layer = self.layers[self.base.0 as usize];
        self.base = layer.below;
        Some(layer.top)
    }

    pub fn map(&mut self) -> StackMap {
        for top in self.recent.drain(..) {
            self.base_depth += 1;
            let layer = Layer { below: self.base, top, depth: self.base_depth };
            self.base = *self.known.entry((layer.below, top)).or_insert_with(|| {
                self.layers.push(layer);
                StackMap(self.layers.len() as u32 - 1)
            });
        }
        self.base
    }

    #[inline(always)]
    pub fn restore(&mut self, map: StackMap) {
        self.recent.clear();
        self.base = map;
        self.base_depth = if map == StackMap::EMPTY { 0 } else { self.layers[map.0 as usize].depth };
    }
}
