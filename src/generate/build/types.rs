//! A program's table of types, and which of them fit each other.

use crate::Language;
use crate::generate::Random;
use crate::generate::model::{ModelType, TypeExpr};

/// The most cells in a type that is part of another, or that a pointer leads to.
pub(super) const PART_CELLS: u64 = 40;

pub(super) struct ModelTypes {
    language: Language,
    pub definitions: Vec<TypeExpr>,
    /// The types that were asked for, as opposed to the parts of a twin.
    pub chosen: Vec<ModelType>,
    /// A pointer to a node that holds two such pointers, last among its parts.
    pub tree: Option<ModelType>,
}

impl ModelTypes {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            definitions: vec![TypeExpr::Int, TypeExpr::Real, TypeExpr::Bool],
            chosen: Vec::new(),
            tree: None,
        }
    }

    pub fn definition(&self, ty: ModelType) -> &TypeExpr {
        &self.definitions[ty.0]
    }

    pub fn add(&mut self, shape: TypeExpr) -> ModelType {
        self.definitions.push(shape);
        ModelType(self.definitions.len() - 1)
    }

    /// The first type that is a pointer to an integer.
    pub fn int_pointer(&self) -> ModelType {
        let found = self.definitions.iter().position(|it| *it == TypeExpr::Pointer(ModelType::INT));
        ModelType(found.expect("a language with pointers has declared one"))
    }

    pub fn basic(&self, random: &mut Random) -> ModelType {
        random.pick(match self.language {
            Language::Calc => &[ModelType::INT, ModelType::INT, ModelType::REAL],
            Language::Guarded => &[
                ModelType::INT,
                ModelType::INT,
                ModelType::INT,
                ModelType::INT,
                ModelType::REAL,
                ModelType::REAL,
                ModelType::BOOL,
            ],
            Language::MiniPascal | Language::Pascal | Language::IsoPascal => {
                &[ModelType::INT, ModelType::INT, ModelType::INT, ModelType::BOOL]
            }
            Language::Tiny => &[ModelType::REAL, ModelType::REAL, ModelType::BOOL],
        })
    }

    /// A basic type, or a small one of those chosen so far.
    pub fn part(&self, random: &mut Random) -> ModelType {
        let small = self.chosen.iter().copied().filter(|&ty| self.cells(ty) <= PART_CELLS);
        match random.choose(small) {
            Some(ty) if random.one_in(2) => ty,
            _ => self.basic(random),
        }
    }

    /// Adds one more type to those chosen.
    pub fn invent(&mut self, random: &mut Random) {
        let guarded = self.language == Language::Guarded;
        let part = self.part(random);
        let ty = match random.below(12) {
            0 | 1 => self.add(TypeExpr::Pointer(part)),
            2 if self.tree.is_none() => self.add_tree(),
            3..=5 if guarded => {
                let fields = (0..=random.below(4)).map(|_| self.part(random)).collect();
                self.add(TypeExpr::Struct(fields))
            }
            6..=8 if self.chosen.last().is_some_and(|&last| self.is_aggregate(last)) => {
                self.twin(self.chosen[self.chosen.len() - 1], random)
            }
            _ => {
                let length = random.pick(&[i64::from(!guarded), 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 16, 33]);
                self.array(length, part, random)
            }
        };
        self.chosen.push(ty);
    }

    /// Chooses a type whose size, and perhaps stride, needs an operand of more than one or two bytes.
    pub fn invent_large(&mut self, random: &mut Random) {
        let length = random.pick(&[130, 255, 256, 300, 300, 33_000, 66_000]);
        let mut ty = self.array(length, self.basic(random), random);
        if random.one_in(3) {
            ty = self.array(2, ty, random);
        }
        self.chosen.push(ty);
    }

    pub fn array(&mut self, length: i64, element: ModelType, random: &mut Random) -> ModelType {
        // Loops run a few steps past either bound, and must not wrap.
        const FAR: i64 = i64::MAX - 100_000;
        let low = match self.language {
            Language::MiniPascal if random.one_in(4) => {
                random.pick(&[127, -128, -129, 255, 32_767, -70_000, 1 << 31, -(1 << 31) - 1, FAR, -FAR])
            }
            Language::MiniPascal => random.pick(&[0, 1, 1, -1, -3, 5]),
            _ => 0,
        };
        self.add(TypeExpr::Array { low, length, element })
    }

    fn add_tree(&mut self) -> ModelType {
        let pointer = self.add(TypeExpr::Pointer(ModelType(self.definitions.len() + 1)));
        self.add(match self.language {
            Language::Guarded => TypeExpr::Struct(vec![ModelType::INT, pointer, pointer]),
            _ => TypeExpr::Array { low: 1, length: 2, element: pointer },
        });
        self.tree = Some(pointer);
        pointer
    }

    /// Another type that `ty` is assignable to: the same but for names, and some integers made real.
    fn twin(&mut self, ty: ModelType, random: &mut Random) -> ModelType {
        let shape = match self.definition(ty).clone() {
            TypeExpr::Int if self.language == Language::Guarded && !random.one_in(3) => {
                return ModelType::REAL;
            }
            TypeExpr::Int | TypeExpr::Real | TypeExpr::Bool => return ty,
            TypeExpr::Pointer(target) => TypeExpr::Pointer(target),
            TypeExpr::Array { low, length, element } => {
                TypeExpr::Array { low, length, element: self.twin(element, random) }
            }
            TypeExpr::Struct(fields) => {
                TypeExpr::Struct(fields.iter().map(|&ty| self.twin(ty, random)).collect())
            }
        };
        self.add(shape)
    }

    pub fn cells(&self, ty: ModelType) -> u64 {
        match self.definition(ty) {
            TypeExpr::Array { length, element, .. } => length.unsigned_abs() * self.cells(*element),
            TypeExpr::Struct(fields) => fields.iter().map(|&field| self.cells(field)).sum(),
            _ => 1,
        }
    }

    pub fn is_aggregate(&self, ty: ModelType) -> bool {
        matches!(self.definition(ty), TypeExpr::Array { .. } | TypeExpr::Struct(_))
    }

    /// What a pointer type points to.
    pub fn target(&self, ty: ModelType) -> Option<ModelType> {
        match self.definition(ty) {
            TypeExpr::Pointer(target) => Some(*target),
            _ => None,
        }
    }

    pub fn equivalent(&self, one: ModelType, other: ModelType) -> bool {
        self.fits(one, other, false)
    }

    pub fn assignable(&self, value: ModelType, target: ModelType) -> bool {
        self.fits(value, target, true)
    }

    /// Pointers fit only if they name one target. That misses some equivalent pairs, and always ends.
    fn fits(&self, value: ModelType, target: ModelType, widening: bool) -> bool {
        match (self.definition(value), self.definition(target)) {
            (TypeExpr::Int, TypeExpr::Real) => widening,
            (
                TypeExpr::Array { low, length, element },
                TypeExpr::Array { low: to_low, length: to_length, element: to },
            ) => (low, length) == (to_low, to_length) && self.fits(*element, *to, widening),
            (TypeExpr::Struct(fields), TypeExpr::Struct(to)) => {
                fields.len() == to.len()
                    && fields.iter().zip(to).all(|(&field, &to)| self.fits(field, to, widening))
            }
            (value, target) => value == target,
        }
    }

    /// Whether `ty` is wanted or has a wanted part, behind at most `follows` pointers.
    pub fn reaches(&self, ty: ModelType, wanted: &impl Fn(&Self, ModelType) -> bool, follows: u32) -> bool {
        wanted(self, ty) || self.has_inside(ty, wanted, follows)
    }

    pub fn has_inside(
        &self,
        ty: ModelType,
        wanted: &impl Fn(&Self, ModelType) -> bool,
        follows: u32,
    ) -> bool {
        match self.definition(ty) {
            TypeExpr::Pointer(target) => follows > 0 && self.reaches(*target, wanted, follows - 1),
            TypeExpr::Array { length, element, .. } => *length > 0 && self.reaches(*element, wanted, follows),
            TypeExpr::Struct(fields) => fields.iter().any(|&field| self.reaches(field, wanted, follows)),
            _ => false,
        }
    }
}
