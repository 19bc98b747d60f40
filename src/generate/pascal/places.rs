//! Variables, and the parts of them that can be read or assigned.

use super::Generator;
use super::types::{Family, LONG_ARRAY, Ordinal, Shape, TypeId, WIDE, field_name};

#[derive(Clone)]
pub(super) struct Variable {
    pub name: String,
    pub ty: TypeId,
    pub is_writable: bool,
    /// The values of a loop's counter.
    pub range: Option<Ordinal>,
}

impl Variable {
    pub fn new(name: String, ty: TypeId) -> Self {
        Self { name, ty, is_writable: true, range: None }
    }

    pub fn counter(name: String, ty: TypeId, range: Ordinal) -> Self {
        Self { name, ty, is_writable: false, range: Some(range) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
    /// For a `var` parameter or `with`, which keep the address while other statements run.
    Reference,
}

type Test<'a> = &'a dyn Fn(&Generator, TypeId) -> bool;

impl Generator {
    /// Brings about this many globals into scope, among them one of the usual integer, and gives their declarations.
    pub fn declare_variables(&mut self, count: u64) -> String {
        let mut types = vec![WIDE, self.types.len() - 1];
        types.extend((2..=count).map(|_| self.pick_type(|_, _| true)));
        self.globals = types.len();
        types.into_iter().map(|ty| self.declare_variable("g", ty)).collect()
    }

    pub fn declare_variable(&mut self, prefix: &str, ty: TypeId) -> String {
        let name = self.fresh_name(prefix);
        let declaration = format!("  {name}: {};\n", self.types[ty].name);
        self.variables.push(Variable::new(name, ty));
        declaration
    }

    /// The name of a variable of this block that no enclosing loop counts with.
    pub fn counter(&mut self, ty: TypeId) -> String {
        let name = format!("i{}t{ty}", self.block.loops);
        let declaration = format!("  {name}: {};\n", self.types[ty].name);
        if !self.block.counters.contains(&declaration) {
            self.block.counters.push(declaration);
        }
        name
    }

    /// The types of the parts that may be reached in this way from a value of type `ty`.
    fn parts(&self, ty: TypeId, access: Access) -> &[TypeId] {
        let may_leave_variable = access == Access::Read || !self.block.is_function;
        match &self.types[ty].shape {
            Shape::Array { is_packed: true, .. } | Shape::Dynamic(_) if access == Access::Reference => &[],
            Shape::Array { element, .. } => std::slice::from_ref(element),
            Shape::Record(fields) => fields,
            Shape::Pointer(part) | Shape::Dynamic(part) if may_leave_variable => std::slice::from_ref(part),
            _ => &[],
        }
    }

    fn offers(&self, ty: TypeId, access: Access, test: Test<'_>) -> bool {
        test(self, ty) || self.parts(ty, access).iter().any(|&part| self.offers(part, access, test))
    }

    /// A variable or a part of one whose type passes the test. `depth` bounds the expressions of its indexes.
    pub fn place(&mut self, access: Access, depth: u32, test: Test<'_>) -> Option<Variable> {
        let first =
            if access != Access::Read && self.block.is_function { self.block.first_variable } else { 0 };
        let suits = |variable: &&Variable| {
            (access == Access::Read || variable.is_writable) && self.offers(variable.ty, access, test)
        };
        let candidates = self.variables[first..].iter().filter(suits).cloned().collect::<Vec<_>>();
        let mut place = self.random.choose(candidates)?;
        loop {
            let parts = self.parts(place.ty, access).iter().copied().enumerate();
            let parts: Vec<_> = parts.filter(|&(_, part)| self.offers(part, access, test)).collect();
            if parts.is_empty() || test(self, place.ty) && self.random.one_in(4) {
                return Some(place);
            }
            let (number, part) = self.random.pick(&parts);
            place.name += &match self.shape(place.ty) {
                Shape::Array { index, .. } => format!("[{}]", self.index(self.index_range(index), depth)),
                Shape::Record(_) => format!(".{}", field_name(place.ty, number)),
                Shape::Dynamic(_) => format!("[{}]", self.dynamic_index(&place.name, depth)),
                _ => "^".into(),
            };
            place.ty = part;
        }
    }

    pub fn place_of(&mut self, ty: TypeId, access: Access, depth: u32) -> Option<String> {
        Some(self.place(access, depth, &|_, other| other == ty)?.name)
    }

    fn index(&mut self, range: Ordinal, depth: u32) -> String {
        let fits = |variable: &&Variable| variable.range.is_some_and(|own| range.contains(own));
        match self.variables.iter().rev().find(fits).map(|counter| counter.name.clone()) {
            Some(counter) if range.family == Family::Integer && self.slips() => format!("{counter} + 1"),
            Some(counter) if !self.random.one_in(4) => counter,
            _ if depth == 0 => range.literal(self.random.between(range.low, range.high)),
            _ => self.checked_ordinal(range, depth - 1),
        }
    }

    fn dynamic_index(&mut self, array: &str, depth: u32) -> String {
        if depth == 0 {
            return if self.random.one_in(2) { "0".into() } else { format!("high({array})") };
        }
        let index = self.integer_within(0, 2 * LONG_ARRAY, depth - 1);
        if self.slips() { index } else { format!("{index} mod length({array})") }
    }
}
