//! Statements that go through a whole variable: to give it its first value, and to write its last.

use super::Generator;
use super::types::{Family, Ordinal, Shape, TypeId, WIDE, field_name};

impl Generator {
    pub fn initialise_globals(&mut self) {
        for variable in self.variables.clone() {
            self.initialise(&variable.name, variable.ty, "");
        }
    }

    pub fn write_globals(&mut self) {
        for variable in self.variables.clone() {
            self.write_whole(&variable.name, variable.ty);
        }
    }

    /// Loops over the elements of an array. `body` gets an element's designator and its index.
    fn each_element(&mut self, array: &str, ty: TypeId, body: impl FnOnce(&mut Self, &str, &str)) {
        let (index, first, last) = match self.shape(ty) {
            Shape::Array { index, .. } => {
                let range = self.index_range(index);
                (index, range.literal(range.low), range.literal(range.high))
            }
            _ => (WIDE, "0".into(), format!("high({array})")),
        };
        self.each(index, &first, &last, |this, counter| body(this, &format!("{array}[{counter}]"), counter));
    }

    fn each(&mut self, ty: TypeId, first: &str, last: &str, body: impl FnOnce(&mut Self, &str)) {
        let counter = self.counter(ty);
        self.block.loops += 1;
        self.enclose(format!("for {counter} := {first} to {last} do begin"), "end;", |this| {
            body(this, &counter)
        });
        self.block.loops -= 1;
    }

    /// Uses no variable but the counter `index`, if that is not empty.
    fn initialise(&mut self, place: &str, ty: TypeId, index: &str) {
        let value = match self.shape(ty) {
            Shape::Ordinal(range) if range.family == Family::Integer && !index.is_empty() => {
                let (low, high) = (range.low.max(-500), range.high.min(500));
                format!(
                    "sqr(ord({index}) + {}) mod {} + {}",
                    self.random.below(9),
                    high - low + 1,
                    range.literal(low)
                )
            }
            Shape::Ordinal(range) => {
                let values = [
                    range.low,
                    range.high,
                    self.random.between(range.low, range.high),
                    7.clamp(range.low, range.high),
                ];
                range.literal(self.random.pick(&values))
            }
            Shape::Real => format!("{:?}", self.random.between(-800, 800) as f64 / 16.0),
            Shape::Text { capacity } => format!("'{}'", &"abcabde"[..self.random.index(8).min(capacity)]),
            Shape::Set(base) => format!("[{}]", base.literal(self.random.between(base.low, base.high))),
            Shape::Record(fields) => {
                return fields.into_iter().enumerate().for_each(|(number, field)| {
                    self.initialise(&format!("{place}.{}", field_name(ty, number)), field, index);
                });
            }
            Shape::Pointer(target) => {
                self.line(format!("new({place});"));
                return self.initialise(&format!("{place}^"), target, index);
            }
            shape @ (Shape::Array { element, .. } | Shape::Dynamic(element)) => {
                if let Shape::Dynamic(_) = shape {
                    let length = self.random.between(1, 9);
                    self.line(format!("setlength({place}, {length});"));
                }
                return self
                    .each_element(place, ty, |this, part, index| this.initialise(part, element, index));
            }
        };
        self.line(format!("{place} := {value};"));
    }

    /// Writes the scalars outside arrays, and adds the others to the checksum.
    fn write_whole(&mut self, place: &str, ty: TypeId) {
        let is_alone = self.block.loops == 0;
        match self.shape(ty) {
            Shape::Ordinal(_) if is_alone => self.line(format!("writeln(ord({place}): 1);")),
            Shape::Ordinal(_) => self.line(format!("Mix(ord({place}));")),
            // The standard and Free Pascal differ on the sign of zero.
            Shape::Real if is_alone && self.is_standard => {
                self.line(format!("writeln({place} < 0: 5, abs({place}));"))
            }
            Shape::Real if is_alone => self.line(format!("writeln({place});")),
            Shape::Real => self.line(format!("Mix(trunc({place} * 1024));")),
            Shape::Text { .. } => self.line(format!("writeln({place});")),
            Shape::Set(base) => self.mix_members(place, base),
            Shape::Record(fields) => fields.into_iter().enumerate().for_each(|(number, field)| {
                self.write_whole(&format!("{place}.{}", field_name(ty, number)), field);
            }),
            Shape::Pointer(target) => self.write_whole(&format!("{place}^"), target),
            Shape::Array { element, .. } | Shape::Dynamic(element) => {
                self.each_element(place, ty, |this, part, _| this.write_whole(part, element));
            }
        }
    }

    fn mix_members(&mut self, set: &str, base: Ordinal) {
        let ty = self.pick_type(|this, ty| this.ordinal(ty).is_some_and(|range| range.contains(base)));
        self.each(ty, &base.literal(base.low), &base.literal(base.high), |this, member| {
            this.line(format!("if {member} in {set} then Mix(ord({member}));"));
        });
    }
}
