//! Expressions of ordinal types. Each is a factor, so it can be any operator's operand.

use super::Generator;
use super::places::Access;
use super::types::{CHAR, Family, Ordinal, Shape};

/// Operands are kept within this, so that a sum cannot overflow.
const LARGE: i64 = 1 << 60;

/// An integer expression, with the bounds of its value.
pub(super) struct Integer {
    pub text: String,
    low: i64,
    high: i64,
}

impl Integer {
    fn new(text: String, low: i64, high: i64) -> Self {
        Self { text, low, high }
    }

    /// Free Pascal may take a sum or product that cannot be negative as a `qword`, and then whatever is computed from it.
    /// Negating it gives an `int64`.
    fn signed(&self) -> String {
        let may_be_qword = self.low >= 0 && (self.text.contains(" + ") || self.text.contains(" * "));
        if may_be_qword { format!("(-(-{}))", self.text) } else { self.text.clone() }
    }

    /// The result of an operator, which lies between these bounds.
    fn joined(&self, operator: &str, other: &Self, low: i64, high: i64) -> Self {
        let [left, right] = [self, other].map(|operand| {
            if low.min(self.low).min(other.low) < 0 { operand.signed() } else { operand.text.clone() }
        });
        Self::new(format!("({left} {operator} {right})"), low, high)
    }

    pub fn magnitude(&self) -> i64 {
        self.high.max(-self.low)
    }
}

impl Generator {
    fn literal(&mut self) -> Integer {
        const EDGES: [i64; 12] =
            [127, 128, 255, 256, 1000, 32_767, 32_768, 65_535, 65_536, 1_000_003, -129, 2_147_483_647];
        let value =
            if self.random.one_in(4) { self.random.pick(&EDGES) } else { self.random.between(-3, 16) };
        // Free Pascal folds a product with zero, and would then find a slip while it compiles.
        let value = if value == 0 && self.slips { 2 } else { value };
        Integer::new(Ordinal::integers(0, 0).literal(value), value, value)
    }

    /// An integer that no compiler knows.
    fn unknown(&mut self, depth: u32) -> Integer {
        let place = self.place(Access::Read, depth, &|this, ty| this.ordinal(ty).is_some());
        let place = place.expect("a global is an integer");
        let Ordinal { family, low, high } = place.range.unwrap_or_else(|| self.index_range(place.ty));
        Integer::new(
            if family == Family::Integer { place.name } else { format!("ord({})", place.name) },
            low,
            high,
        )
    }

    pub fn integer(&mut self, depth: u32) -> Integer {
        let Some(depth) = depth.checked_sub(1) else { return self.unknown(0) };
        let derived = match self.random.below(if self.is_standard { 12 } else { 16 }) {
            0..=5 => Some(self.arithmetic(depth)),
            6 => Some(self.unary(depth)),
            7 | 8 => self.call(depth, &|this, ty| this.ordinal(ty).is_some()).map(|(call, ty)| {
                let Ordinal { low, high, .. } = self.index_range(ty);
                Integer::new(format!("ord({call})"), low, high)
            }),
            9 => {
                let real = self.real(depth);
                let bound = real.bound as i64 + 1;
                Some(Integer::new(
                    format!("{}({})", self.random.pick(&["trunc", "round"]), real.text),
                    -bound,
                    bound,
                ))
            }
            10 => Some(Integer::new(format!("ord({})", self.condition(depth)), 0, 1)),
            12..=14 => Some(self.bitwise(depth)),
            15 => self.text_place(depth).map(|text| match self.random.below(2) {
                0 => Integer::new(format!("length({})", text.text), 0, text.most as i64),
                _ => Integer::new(format!("pos({}, {})", self.text(0).text, text.text), 0, text.most as i64),
            }),
            _ => None,
        };
        let result = derived.unwrap_or_else(|| self.unknown(depth + 1));
        self.fit(result, -LARGE, LARGE)
    }

    /// Free Pascal may take a left operand that cannot be negative as a `qword`, and then refuses a negative constant.
    fn operand_after(&mut self, left: &Integer, depth: u32) -> Integer {
        match self.literal() {
            literal if self.random.one_in(2) && (literal.low >= 0 || left.low < 0) => literal,
            _ => self.integer(depth),
        }
    }

    fn arithmetic(&mut self, depth: u32) -> Integer {
        let mut left = self.integer(depth);
        let mut right = self.operand_after(&left, depth);
        let mut operator = self.random.pick(&["+", "+", "-", "-", "*", "*", "div", "mod"]);
        let (low, high) = match operator {
            "+" => (left.low + right.low, left.high + right.high),
            "-" => (left.low - right.high, left.high - right.low),
            "*" => {
                if !self.slips() || self.is_standard {
                    let most = (LARGE / right.magnitude().max(1)).max(1 << 20);
                    left = self.fit(left, -most, most);
                    right =
                        self.fit(right, -LARGE / left.magnitude().max(1), LARGE / left.magnitude().max(1));
                }
                let bound = left.magnitude().saturating_mul(right.magnitude());
                (if left.low >= 0 && right.low >= 0 { 0 } else { -bound }, bound)
            }
            _ => {
                let is_negative = right.high < 0 && !(self.is_standard && operator == "mod");
                if self.slips && self.random.one_in(8) {
                    let divisor = self.unknown(depth);
                    right = self.fit(divisor, if operator == "mod" && self.is_standard { 1 } else { 0 }, 6);
                    right = if right.high == 0 { Integer::new("7".into(), 7, 7) } else { right };
                } else if !is_negative {
                    right = self.fit(right, 1, 1_000_003);
                }
                // Free Pascal folds `x mod 1`, and with it any failure of `x`.
                if right.magnitude() == 1 {
                    operator = "div";
                }
                match operator {
                    "div" => (
                        if left.low >= 0 && right.low >= 0 { 0 } else { -left.magnitude() },
                        left.magnitude(),
                    ),
                    _ => (
                        if left.low >= 0 || self.is_standard { 0 } else { -right.magnitude() },
                        right.magnitude(),
                    ),
                }
            }
        };
        left.joined(operator, &right, low, high)
    }

    fn unary(&mut self, depth: u32) -> Integer {
        let operand = self.integer(depth);
        if self.random.one_in(3) {
            return Integer::new(format!("(-{})", operand.text), -operand.high, -operand.low);
        }
        // Free Pascal computes these in 32 bits if the operand has no more.
        let operand = self.fit(operand, -40_000, 40_000);
        match self.random.below(2) {
            0 if operand.low < 0 => Integer::new(format!("abs({})", operand.text), 0, operand.magnitude()),
            _ => Integer::new(format!("sqr({})", operand.text), 0, operand.magnitude().pow(2)),
        }
    }

    fn bitwise(&mut self, depth: u32) -> Integer {
        const CASTS: [(&str, i64, i64); 6] = [
            ("byte", 0, 255),
            ("shortint", -128, 127),
            ("word", 0, 65_535),
            ("smallint", -32_768, 32_767),
            ("longint", i32::MIN as i64, i32::MAX as i64),
            ("cardinal", 0, u32::MAX as i64),
        ];
        let (left, (cast, low, high)) = (self.integer(depth), self.random.pick(&CASTS));
        let inner = match self.random.below(7) {
            0 => left.text,
            // Free Pascal loses a cast of `not` that changes only the sign.
            1 => format!("not {} div 2", left.text),
            2 => format!("{} shl {}", left.text, self.integer_within(0, 31, 0)),
            3 => format!("{} shr {}", left.text, self.random.between(1, 31)),
            _ => {
                let (right, operator) =
                    (self.operand_after(&left, depth), self.random.pick(&["and", "or", "xor"]));
                let bound = (left.magnitude().max(right.magnitude()).cast_unsigned() + 1)
                    .next_power_of_two()
                    .cast_signed();
                let low = if left.low >= 0 && right.low >= 0 { 0 } else { -bound };
                return left.joined(operator, &right, low, bound - 1);
            }
        };
        Integer::new(format!("{cast}({inner})"), low, high)
    }

    /// Brings an integer into a range, unless it is there.
    pub fn fit(&mut self, integer: Integer, low: i64, high: i64) -> Integer {
        let Integer { text, .. } = &integer;
        let literal = |value: i64| Ordinal::integers(0, 0).literal(value);
        if low <= integer.low && integer.high <= high {
            return integer;
        } else if integer.low == integer.high || low == high {
            let value = low + integer.low.rem_euclid(high - low + 1);
            return Integer::new(literal(value), value, value);
        } else if low < 0 && high > 0 {
            let bound = high.min(-low);
            let low = if integer.low >= 0 { 0 } else { -bound };
            return Integer::new(format!("({text} mod {})", bound + 1), low, bound);
        }
        let count = high - low + 1;
        let offset = match integer.low {
            _ if !self.is_standard && count.count_ones() == 1 && count < 1 << 30 => {
                format!("({text} and {})", count - 1)
            }
            ..0 if !self.is_standard => format!("abs({text} mod {count})"),
            _ => format!("({text} mod {count})"),
        };
        match low {
            ..0 => Integer::new(offset, 0, count - 1).joined(
                "-",
                &Integer::new(literal(-low), -low, -low),
                low,
                high,
            ),
            0 => Integer::new(offset, low, high),
            1.. => Integer::new(format!("({offset} + {low})"), low, high),
        }
    }

    pub fn integer_within(&mut self, low: i64, high: i64, depth: u32) -> String {
        let integer = if depth == 0 && self.random.one_in(3) { self.literal() } else { self.integer(depth) };
        self.fit(integer, low, high).text
    }

    /// An ordinal for a place where a value outside the range is a run-time error.
    pub fn checked_ordinal(&mut self, range: Ordinal, depth: u32) -> String {
        if range.family == Family::Integer && range.count() < 1 << 31 && self.slips() {
            let integer = self.unknown(depth);
            return self.fit(integer, range.low - 1, range.high + 1).text;
        }
        self.ordinal_within(range, depth)
    }

    pub fn ordinal_within(&mut self, range: Ordinal, depth: u32) -> String {
        let fits = |this: &Self, ty| this.ordinal(ty).is_some_and(|own| range.contains(own));
        match (range.family, self.random.below(4)) {
            (Family::Integer, _) => self.integer_within(range.low, range.high, depth),
            (Family::Boolean, _) => self.condition(depth),
            (_, 0 | 1) if let Some(place) = self.place(Access::Read, depth, &fits) => place.name,
            (Family::Character, 1 | 2) => {
                format!("chr({})", self.integer_within(range.low, range.high, depth))
            }
            (Family::Enumeration(ty), 2) if !self.is_standard => {
                let value = self.integer_within(range.low, range.high, depth);
                format!("{}({value})", self.types[ty].name)
            }
            _ => range.literal(self.random.between(range.low, range.high)),
        }
    }

    /// A character that can be written as it is.
    pub fn letter(&mut self, depth: u32) -> String {
        self.ordinal_within(Ordinal { low: 97, high: 101, ..self.index_range(CHAR) }, depth)
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let (inner, relation) =
            (depth.saturating_sub(1), self.random.pick(&["=", "<>", "<", "<=", ">", ">="]));
        let is_boolean = |this: &Self, ty| this.ordinal(ty).is_some_and(|own| own.family == Family::Boolean);
        let is_set = |this: &Self, ty: usize| matches!(this.types[ty].shape, Shape::Set(_));
        let is_pointer = |this: &Self, ty: usize| matches!(this.types[ty].shape, Shape::Pointer(_));
        let (left, operator, right) = match self.random.below(14) {
            0 | 1 if depth > 0 => {
                let operators = &["and", "or", "=", "xor"][..if self.is_standard { 3 } else { 4 }];
                (self.condition(inner), self.random.pick(operators), self.condition(inner))
            }
            2 if depth > 0 => return format!("(not {})", self.condition(inner)),
            3 if let Some(place) = self.place(Access::Read, inner, &is_boolean) => return place.name,
            4 => return format!("odd({})", self.integer(inner).text),
            5 => (self.real(inner).text, relation, self.real(inner).text),
            6 if let Some(text) = self.text_place(inner) => (text.text, relation, self.text(inner).text),
            7 | 8
                if let Some(set) = self.place(Access::Read, inner, &is_set)
                    && let Shape::Set(base) = self.shape(set.ty) =>
            {
                match self.random.pick(&["in", "in", "in", "=", "<>", "<=", ">="]) {
                    "in" => (self.ordinal_within(base, inner), "in", set.name),
                    relation => (set.name, relation, self.set(set.ty, base, inner)),
                }
            }
            9 if let Some(pointer) = self.place(Access::Read, inner, &is_pointer) => {
                (pointer.name, self.random.pick(&["=", "<>"]), self.value(pointer.ty, 0))
            }
            10 => {
                let members = Ordinal::integers(0, self.random.pick(&[9, 63, 255]));
                (self.integer_within(-2, members.high + 2, inner), "in", self.set_constructor(members, 0))
            }
            _ => {
                let left = self.integer(inner);
                let right = self.operand_after(&left, inner);
                if left.low.min(right.low) < 0 {
                    (left.signed(), relation, right.signed())
                } else {
                    (left.text, relation, right.text)
                }
            }
        };
        format!("({left} {operator} {right})")
    }
}
