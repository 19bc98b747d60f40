//! Expressions of the types that are not ordinal.

use super::Generator;
use super::places::Access;
use super::types::{LONG_ARRAY, Ordinal, Shape, TypeId};

/// No real variable is larger than this.
const LARGE_REAL: f64 = 4096.0;

pub(super) struct Real {
    pub text: String,
    /// The greatest magnitude of its value.
    pub bound: f64,
}

pub(super) struct Text {
    pub text: String,
    /// The greatest length of its value.
    pub most: usize,
}

/// Free Pascal's `copy` goes wrong if its result is assigned to another name for its argument, so there are two.
pub(super) fn copy_of(array: &str, count: impl std::fmt::Display) -> String {
    format!("copy(copy({array}), 0, {count})")
}

impl Generator {
    /// A value that may be assigned to a variable of the type. One of a structured type needs such a variable in scope.
    pub fn value(&mut self, ty: TypeId, depth: u32) -> String {
        match self.shape(ty) {
            Shape::Ordinal(range) => self.checked_ordinal(range, depth),
            Shape::Real => self.small_real(depth).text,
            Shape::Set(base) => self.set(ty, base, depth),
            Shape::Text { capacity } => match self.text(depth) {
                // A short string cuts the value by itself.
                Text { text, most } if most > capacity && capacity >= 255 => {
                    format!("copy({text}, 1, {capacity})")
                }
                Text { text, .. } => text,
            },
            _ if depth > 0
                && self.random.one_in(2)
                && let Some((call, _)) = self.call(depth - 1, &|_, result| result == ty) =>
            {
                call
            }
            shape => {
                let place = self.place_of(ty, Access::Read, depth).expect("a variable holds the type");
                if matches!(shape, Shape::Dynamic(_)) && self.random.one_in(2) {
                    copy_of(&place, LONG_ARRAY)
                } else {
                    place
                }
            }
        }
    }

    /// Its constants have few bits, and it has no function that Free Pascal computes as an `extended`.
    pub fn real(&mut self, depth: u32) -> Real {
        let is_real = |this: &Self, ty: TypeId| matches!(this.types[ty].shape, Shape::Real);
        let choice = self.random.below(if depth == 0 { 3 } else { 10 });
        let depth = depth.saturating_sub(1);
        let (text, bound) = match choice {
            0 | 1 if let Some(place) = self.place(Access::Read, depth, &is_real) => (place.name, LARGE_REAL),
            3 if let Some((call, _)) = self.call(depth, &is_real) => (call, LARGE_REAL),
            4..=8 => {
                let (left, operator) = (self.small_real(depth), self.random.pick(&["+", "-", "*", "/"]));
                let right = match self.random.below(4) {
                    0 => Real { text: format!("{:?}", self.random.between(1, 99) as f64 / 8.0), bound: 13.0 },
                    1 if operator != "/" => Real { text: self.integer_within(-99, 99, depth), bound: 99.0 },
                    _ => self.small_real(depth),
                };
                match operator {
                    // Free Pascal computes `abs` of a constant as an `extended`.
                    "/" if right.text.parse::<f64>().is_ok() => {
                        (format!("({} / {})", left.text, right.text), left.bound * 8.0)
                    }
                    "/" => (format!("({} / (abs({}) + 1))", left.text, right.text), left.bound),
                    "*" => (format!("({} * {})", left.text, right.text), left.bound * right.bound),
                    _ => (format!("({} {operator} {})", left.text, right.text), left.bound + right.bound),
                }
            }
            9 => match (self.small_real(depth), self.random.below(3)) {
                (Real { text, bound }, 0) => (format!("sqrt(abs({text}))"), bound.max(1.0)),
                (Real { text, bound }, 1) => (format!("sqr({text})"), bound * bound),
                (Real { text, bound }, _) => (format!("(-{text})"), bound),
            },
            _ => {
                let integer = self.integer(0);
                let integer = self.fit(integer, -4000, 4000);
                (format!("({} / {})", integer.text, self.random.pick(&[1, 2, 8])), 4000.0)
            }
        };
        Real { text, bound }
    }

    pub fn small_real(&mut self, depth: u32) -> Real {
        let real = self.real(depth);
        if real.bound <= LARGE_REAL {
            return real;
        }
        let divisor = ((real.bound / LARGE_REAL).ceil() as u64).next_power_of_two();
        Real { text: format!("({} / {divisor})", real.text), bound: LARGE_REAL }
    }

    pub fn text_place(&mut self, depth: u32) -> Option<Text> {
        let place = self.place(Access::Read, depth, &Self::is_text)?;
        Some(Text { text: place.name, most: self.capacity(place.ty) })
    }

    pub fn is_text(&self, ty: TypeId) -> bool {
        self.capacity(ty) > 0
    }

    /// 0 for any type but a string.
    pub fn capacity(&self, ty: TypeId) -> usize {
        if let Shape::Text { capacity } = self.types[ty].shape { capacity } else { 0 }
    }

    pub fn text(&mut self, depth: u32) -> Text {
        const LITERALS: [&str; 9] =
            ["", "ab", "abc", "cab", "it''s", " Ab c ", "12", "abcdefgh", "a tale of two cities"];
        let choice = self.random.below(if depth == 0 { 4 } else { 11 });
        let depth = depth.saturating_sub(1);
        let (text, most) = match choice {
            0..=2 if let Some(place) = self.text_place(depth) => return place,
            4..=6 => {
                let left = self.text(depth);
                let right = if self.random.one_in(3) {
                    Text { text: self.letter(depth), most: 1 }
                } else {
                    self.text(depth)
                };
                (format!("({} + {})", left.text, right.text), left.most + right.most)
            }
            7 | 8 => {
                let (whole, from) = (self.text(depth), self.integer_within(-1, 9, depth));
                (
                    format!("copy({}, {from}, {})", whole.text, self.integer_within(0, 30, 0)),
                    whole.most.min(30),
                )
            }
            9 if let Some((call, ty)) = self.call(depth, &Self::is_text) => (call, self.capacity(ty)),
            10 if let Some(place) = self.text_place(depth) => (format!("upcase({})", place.text), place.most),
            _ => (format!("'{}'", self.random.pick(&LITERALS)), 20),
        };
        Text { text, most }
    }

    pub fn set(&mut self, ty: TypeId, base: Ordinal, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.below(6) {
            0..=2 if depth > 0 => {
                let (left, operator) = (self.set(ty, base, inner), self.random.pick(&["+", "+", "-", "*"]));
                format!("({left} {operator} {})", self.set(ty, base, inner))
            }
            3 if let Some((call, _)) = self.call(inner, &|_, result| result == ty && depth > 0) => call,
            0..=4 if let Some(place) = self.place_of(ty, Access::Read, inner) => place,
            _ => self.set_constructor(base, inner),
        }
    }

    /// Its constant members differ, since Free Pascal refuses one that is repeated.
    pub fn set_constructor(&mut self, base: Ordinal, depth: u32) -> String {
        let (mut members, mut next) = (Vec::new(), base.low);
        while next <= base.high && members.len() < 3 && !self.random.one_in(5) {
            let first = self.random.between(next, base.high);
            let last = if self.random.one_in(2) { self.random.between(first, base.high) } else { first };
            let spelt = [first, last].map(|value| base.literal(value));
            members.push(if first == last { base.literal(first) } else { spelt.join("..") });
            next = last + 1;
        }
        if self.random.one_in(2) {
            members = vec![self.ordinal_within(base, depth)];
            if self.random.one_in(3) {
                members[0].insert_str(0, &format!("{}..", base.literal(base.low)));
            }
        }
        format!("[{}]", members.join(", "))
    }
}
