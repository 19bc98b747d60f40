//! The types of a program.

use super::Generator;

pub(super) type TypeId = usize;

/// Two of the types that every program has. The first is its usual integer, of 32 bits.
pub(super) const WIDE: TypeId = 0;
pub(super) const CHAR: TypeId = 2;

/// The most bytes that a long string gets.
pub(super) const LONG_STRING: usize = 300;
/// The most elements that a dynamic array gets.
pub(super) const LONG_ARRAY: i64 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Integer,
    Boolean,
    Character,
    Enumeration(TypeId),
}

/// The values that an ordinal may have.
#[derive(Clone, Copy)]
pub(super) struct Ordinal {
    pub family: Family,
    pub low: i64,
    pub high: i64,
}

impl Ordinal {
    pub fn integers(low: i64, high: i64) -> Self {
        Self { family: Family::Integer, low, high }
    }

    pub fn contains(self, other: Self) -> bool {
        self.family == other.family && self.low <= other.low && other.high <= self.high
    }

    pub fn count(self) -> u64 {
        self.high.abs_diff(self.low) + 1
    }

    pub fn literal(self, value: i64) -> String {
        match self.family {
            Family::Integer if value < 0 => format!("({value})"),
            Family::Integer => value.to_string(),
            Family::Boolean => (value != 0).to_string(),
            Family::Character if value == i64::from(b'\'') => "''''".into(),
            Family::Character if (32..127).contains(&value) => format!("'{}'", value as u8 as char),
            Family::Character => format!("chr({value})"),
            Family::Enumeration(id) => format!("e{id}v{value}"),
        }
    }

    /// A literal where the standard allows no parentheses.
    pub fn constant(self, value: i64) -> String {
        if self.family == Family::Integer { value.to_string() } else { self.literal(value) }
    }
}

#[derive(Clone)]
pub(super) enum Shape {
    Ordinal(Ordinal),
    Real,
    Text { capacity: usize },
    Set(Ordinal),
    Array { index: TypeId, element: TypeId, is_packed: bool },
    Record(Vec<TypeId>),
    Pointer(TypeId),
    Dynamic(TypeId),
}

pub(super) struct Type {
    pub name: String,
    pub shape: Shape,
}

pub(super) fn field_name(record: TypeId, index: usize) -> String {
    format!("f{record}x{index}")
}

impl Generator {
    pub fn shape(&self, id: TypeId) -> Shape {
        self.types[id].shape.clone()
    }

    pub fn ordinal(&self, id: TypeId) -> Option<Ordinal> {
        if let Shape::Ordinal(ordinal) = self.types[id].shape { Some(ordinal) } else { None }
    }

    pub fn index_range(&self, index: TypeId) -> Ordinal {
        self.ordinal(index).expect("an index is an ordinal")
    }

    /// How many scalars a value holds at most.
    pub fn weight(&self, id: TypeId) -> u64 {
        match &self.types[id].shape {
            &Shape::Array { index, element, .. } => self.index_range(index).count() * self.weight(element),
            Shape::Record(fields) => fields.iter().map(|&field| self.weight(field)).sum(),
            &Shape::Pointer(target) => self.weight(target),
            &Shape::Dynamic(element) => LONG_ARRAY as u64 * self.weight(element),
            _ => 1,
        }
    }

    /// Whether zero bytes are a value of the type, as the elements that `setlength` adds must be.
    fn admits_zero(&self, id: TypeId) -> bool {
        match &self.types[id].shape {
            Shape::Ordinal(ordinal) => (ordinal.low..=ordinal.high).contains(&0),
            &Shape::Array { element, .. } => self.admits_zero(element),
            Shape::Record(fields) => fields.iter().all(|&field| self.admits_zero(field)),
            Shape::Pointer(_) | Shape::Dynamic(_) => false,
            Shape::Real | Shape::Text { .. } | Shape::Set(_) => true,
        }
    }

    /// One of the types that pass the test, more likely a late one. The first types must offer one.
    pub fn pick_type(&mut self, test: impl Fn(&Self, TypeId) -> bool) -> TypeId {
        let ids: Vec<TypeId> = (0..self.types.len()).filter(|&id| test(self, id)).collect();
        self.random.pick(&ids).max(self.random.pick(&ids))
    }

    fn add_type(&mut self, name: &str, shape: Shape) -> TypeId {
        self.types.push(Type { name: name.into(), shape });
        self.types.len() - 1
    }

    fn define(&mut self, section: &mut String, spelling: &str, shape: Shape) -> TypeId {
        let name = format!("T{}", self.types.len());
        *section += &format!("  {name} = {spelling};\n");
        self.add_type(&name, shape)
    }

    /// Gives the section of types.
    pub fn declare_types(&mut self) -> String {
        const INTEGERS: [(&str, i64, i64); 6] = [
            ("byte", 0, 255),
            ("shortint", -128, 127),
            ("word", 0, 65_535),
            ("smallint", -32_768, 32_767),
            ("cardinal", 0, u32::MAX as i64),
            ("int64", -1 << 60, 1 << 60),
        ];
        let lowest = if self.is_standard { -i32::MAX } else { i32::MIN };
        self.add_type("Wide", Shape::Ordinal(Ordinal::integers(lowest.into(), i32::MAX.into())));
        self.add_type("boolean", Shape::Ordinal(Ordinal { family: Family::Boolean, low: 0, high: 1 }));
        self.add_type("char", Shape::Ordinal(Ordinal { family: Family::Character, low: 0, high: 255 }));
        self.add_type("real", Shape::Real);
        let mut section =
            format!("type\n  Wide = {};\n", if self.is_standard { "integer" } else { "longint" });
        if !self.is_standard {
            for _ in 0..2 {
                let (name, low, high) = self.random.pick(&INTEGERS);
                self.add_type(name, Shape::Ordinal(Ordinal::integers(low, high)));
            }
        }
        for _ in 0..self.random.between(1, 5) {
            self.declare_type(&mut section);
        }
        section
    }

    fn declare_type(&mut self, section: &mut String) -> TypeId {
        let name = |this: &Self, id: TypeId| this.types[id].name.clone();
        match self.random.below(if self.is_standard { 9 } else { 14 }) {
            0 => self.declare_range(section, -50, 300),
            1 | 2 => {
                let base = self.declare_range(section, 0, 200);
                let base = if self.random.one_in(4) { CHAR } else { base };
                self.define(
                    section,
                    &format!("set of {}", name(self, base)),
                    Shape::Set(self.index_range(base)),
                )
            }
            3..=5 => {
                let element = self.pick_type(|this, id| this.weight(id) <= 20);
                let (index, is_packed) = (self.declare_range(section, -9, 20), self.random.one_in(6));
                let packed = if is_packed { "packed " } else { "" };
                let spelling = format!("{packed}array[{}] of {}", name(self, index), name(self, element));
                self.define(section, &spelling, Shape::Array { index, element, is_packed })
            }
            6 | 7 => {
                let count = self.random.between(1, 4);
                let fields: Vec<_> =
                    (0..count).map(|_| self.pick_type(|this, id| this.weight(id) <= 40)).collect();
                let spell =
                    |(index, &ty)| format!("{}: {}; ", field_name(self.types.len(), index), name(self, ty));
                let spelling =
                    format!("record {}end", fields.iter().enumerate().map(spell).collect::<String>());
                self.define(section, &spelling, Shape::Record(fields))
            }
            8 => {
                let target = self.pick_type(|_, _| true);
                self.define(section, &format!("^{}", name(self, target)), Shape::Pointer(target))
            }
            9 => self.add_type("ansistring", Shape::Text { capacity: LONG_STRING }),
            10 => {
                let capacity = self.random.pick(&[1, 7, 8, 15, 40, 255]);
                self.define(section, &format!("string[{capacity}]"), Shape::Text { capacity })
            }
            11 if self.random.one_in(2) => self.add_type("single", Shape::Real),
            11 => self.add_type("string", Shape::Text { capacity: 255 }),
            _ => {
                let element = self.pick_type(|this, id| match this.types[id].shape {
                    Shape::Dynamic(inner) => this.weight(inner) == 1,
                    _ => this.admits_zero(id) && this.weight(id) <= 20,
                });
                self.define(section, &format!("array of {}", name(self, element)), Shape::Dynamic(element))
            }
        }
    }

    /// An enumeration, or a subrange that starts between `least` and about `most`, and has fewer than `most` values.
    fn declare_range(&mut self, section: &mut String, least: i64, most: i64) -> TypeId {
        let last = self.random.between(0, most.min(20));
        let range = match self.random.below(6) {
            0 => Ordinal { family: Family::Enumeration(self.types.len()), low: 0, high: last.min(8) },
            1 => Ordinal { family: Family::Character, low: 97, high: 97 + last },
            2 | 3 => {
                let low = self.random.between(0, 1);
                Ordinal::integers(low, low + self.random.between(1, most))
            }
            _ => {
                // Free Pascal refuses `x mod 3` if `x` is of an unsigned type that starts above 3.
                let low = self.random.between(least, most.min(100));
                Ordinal::integers(low, low + last)
            }
        };
        let spelling = match range.family {
            Family::Enumeration(_) => {
                format!(
                    "({})",
                    (0..=range.high).map(|value| range.literal(value)).collect::<Vec<_>>().join(", ")
                )
            }
            _ => format!("{}..{}", range.constant(range.low), range.constant(range.high)),
        };
        self.define(section, &spelling, Shape::Ordinal(range))
    }
}
