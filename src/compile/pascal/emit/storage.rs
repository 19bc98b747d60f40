//! Which cells each type takes, and where each variable lives.
//!
//! A frame holds the parameters, the variables of one cell, a few temporaries, the larger variables, and then any other
//! temporaries. Small things come early so that their instructions are short.

use std::ops::Range;

use super::disturbance::Disturbances;
use crate::compile::pascal::tree::{Body, Program, RoutineId, Variable, VariableId, VariableKind};
use crate::compile::pascal::types::{
    FieldId, FieldList, ParameterMode, SignatureId, TypeId, TypeKind, Types,
};
use crate::messages::compile::CompileError;
use crate::pcode::{MAIN, MAX_LEVEL, Param, SET_CELLS, Signature, StackType, cells_for_bytes};
use crate::source::Mistake;

/// The cells from this one on are too far for the shortest instructions.
const NEAR_CELLS: u64 = 240;
const NEAR_TEMPORARIES: u32 = 12;

/// How the machine handles the values of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// An ordinal, a pointer, a procedure value, or a set within 0 to 63.
    Int,
    Real,
    /// A long string or a dynamic array: a pointer whose owners are counted.
    Counted,
    /// Cells that are reached by their address.
    Block,
    /// An open or conformant array, which is reached by its span.
    Open,
}

impl Class {
    #[inline]
    pub fn of(types: &Types, ty: TypeId) -> Self {
        match *types.kind(ty) {
            TypeKind::Error
            | TypeKind::Nothing
            | TypeKind::Ordinal(_)
            | TypeKind::Set { high: ..64, .. }
            | TypeKind::Pointer { .. }
            | TypeKind::UntypedPointer
            | TypeKind::Procedure(_) => Self::Int,
            TypeKind::Real(_) => Self::Real,
            TypeKind::LongString | TypeKind::StringConstant | TypeKind::DynamicArray { .. } => Self::Counted,
            TypeKind::Set { .. }
            | TypeKind::Array { .. }
            | TypeKind::Record { .. }
            | TypeKind::ShortString { .. }
            | TypeKind::Text
            | TypeKind::File { .. } => Self::Block,
            TypeKind::OpenArray { .. } | TypeKind::ConformantArray { .. } => Self::Open,
        }
    }

    pub fn is_scalar(self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }
}

/// Whether an array holds eight values of this type in a cell.
pub(super) fn is_byte(types: &Types, ty: TypeId) -> bool {
    types.ordinal(ty).is_some_and(|ordinal| ordinal.bytes == 1 && !ordinal.signed)
}

/// The bounds of an array's index type, as cells hold them.
pub(super) fn bounds(types: &Types, index: TypeId) -> (i64, i64) {
    types.ordinal(index).map_or((0, 0), |ordinal| (ordinal.low as i64, ordinal.high as i64))
}

/// How a variable is reached from its first cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Access {
    #[default]
    Direct,
    Reference,
    /// A reference to a cell, and then which of its bytes.
    ByteReference,
    Span,
    /// The routine's own copy of an open array, held as a dynamic array is.
    CopiedSpan,
}

impl Access {
    /// How an argument arrives.
    pub fn of_argument(types: &Types, mode: ParameterMode, ty: TypeId) -> Self {
        match Class::of(types, ty) {
            Class::Open => Self::Span,
            Class::Block => Self::Reference,
            _ if !mode.needs_variable() => Self::Direct,
            _ if is_byte(types, ty) => Self::ByteReference,
            _ => Self::Reference,
        }
    }

    pub fn parameter_cells(self) -> u32 {
        if matches!(self, Self::ByteReference | Self::Span) { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Home {
    pub level: u8,
    pub access: Access,
    /// Whether no statement of the program changes it.
    pub is_fixed: bool,
    /// Whether it is a value parameter that the routine copies or retains. Otherwise it uses the caller's.
    pub is_own_copy: bool,
    pub cell: u32,
    /// The cells of the whole variable, if it is direct.
    pub cells: u32,
    /// Where a part starts within the whole variable.
    pub offset: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    /// Its index in the module's table, unless it is a library routine.
    pub procedure: Option<u32>,
    pub variables: Vec<VariableId>,
    pub near_temporaries: Range<u32>,
    pub cells: u32,
}

#[derive(Debug)]
pub(crate) struct Storage {
    /// For each type. They saturate.
    cells: Vec<u64>,
    offsets: Vec<u32>,
    /// For each variable of the program, and then for each temporary.
    homes: Vec<Home>,
    frames: Vec<Frame>,
    excess: Option<Mistake>,
}

impl Storage {
    pub fn new(program: &Program) -> Self {
        let mut storage = Self {
            cells: Vec::with_capacity(program.types.count()),
            offsets: vec![0; program.types.field_count()],
            homes: vec![Home::default(); program.variables.len()],
            frames: vec![Frame::default(); program.routines.len()],
            excess: None,
        };
        for index in 0..program.types.count() {
            let cells = storage.measure(program, TypeId::at(index));
            storage.cells.push(cells.max(1));
        }
        for (index, variable) in program.variables.iter().enumerate() {
            storage.frames[variable.owner.index()].variables.push(VariableId::at(index));
        }
        let disturbances = Disturbances::new(program);
        let mut procedure = MAIN;
        for (index, routine) in program.routines.iter().enumerate() {
            if !matches!(routine.body, Body::External(_)) {
                storage.frames[index].procedure = Some(procedure);
                storage.lay_out_frame(program, RoutineId::at(index), &disturbances);
                procedure += 1;
            }
        }
        storage
    }

    pub fn cells(&self, ty: TypeId) -> u64 {
        self.cells[ty.index()]
    }

    /// In cells from the start of its record.
    pub fn offset(&self, field: FieldId) -> u32 {
        self.offsets[field.index()]
    }

    pub fn first_cell(&self, variable: VariableId) -> u32 {
        self.home(variable).cell
    }

    #[inline]
    pub(super) fn home(&self, variable: VariableId) -> Home {
        self.homes[variable.index()]
    }

    /// Makes some cells a variable that expressions can name.
    pub(super) fn add_home(&mut self, home: Home) -> VariableId {
        self.homes.push(home);
        VariableId::at(self.homes.len() - 1)
    }

    pub(super) fn frame(&self, routine: RoutineId) -> &Frame {
        &self.frames[routine.index()]
    }

    /// The first variable or routine that does not fit the machine.
    pub(super) fn excess(&self) -> Option<&Mistake> {
        self.excess.as_ref()
    }

    /// A result that is no scalar goes through a reference, which comes first.
    pub(super) fn signature(&self, types: &Types, signature: SignatureId) -> Signature {
        let signature = types[signature];
        let reference = |ty| Param::Reference { extent: self.cells(ty).try_into().unwrap_or(u32::MAX) };
        let mut params = Vec::with_capacity(signature.parameters.len());
        let result = match Class::of(types, signature.result) {
            _ if signature.result == TypeId::NOTHING => None,
            Class::Int => Some(StackType::Int),
            Class::Real => Some(StackType::Real),
            Class::Counted | Class::Block | Class::Open => {
                params.push(reference(signature.result));
                None
            }
        };
        for parameter in signature.parameters {
            match Access::of_argument(types, parameter.mode, parameter.ty) {
                Access::Direct if Class::of(types, parameter.ty) == Class::Real => params.push(Param::Real),
                Access::Direct => params.push(Param::Int),
                Access::Reference => params.push(reference(parameter.ty)),
                Access::ByteReference => params.extend([reference(parameter.ty), Param::Int]),
                Access::Span | Access::CopiedSpan => params.extend([Param::Span, Param::Size]),
            }
        }
        Signature { params, result }
    }

    fn measure(&mut self, program: &Program, ty: TypeId) -> u64 {
        let types = &program.types;
        match *types.kind(ty) {
            TypeKind::Set { high: 64.., .. } => SET_CELLS.into(),
            TypeKind::Array { index, element, .. } => {
                let count =
                    types.ordinal(index).map_or(0, |index| index.count()).try_into().unwrap_or(u64::MAX);
                if is_byte(types, element) {
                    cells_for_bytes(count)
                } else {
                    self.cells(element).saturating_mul(count)
                }
            }
            TypeKind::Record { fields, .. } => self.place_fields(types, fields, 0),
            TypeKind::ShortString { capacity } => cells_for_bytes(u64::from(capacity) + 1),
            TypeKind::Text if program.iso_files => 2,
            TypeKind::File { component, .. } if program.iso_files => self.cells(component).saturating_add(1),
            _ => 1,
        }
    }

    /// Gives the fields their cells from `start` on, and gives the cell after them. Variants share cells.
    fn place_fields(&mut self, types: &Types, list: FieldList, start: u64) -> u64 {
        let mut end = start;
        for &field in list.fields {
            self.offsets[field.index()] = end.try_into().unwrap_or(0);
            end = end.saturating_add(self.cells(types[field].ty));
        }
        let variants = list.variant_part.map_or(&[][..], |part| types[part].variants);
        variants
            .iter()
            .map(|&variant| self.place_fields(types, types[variant].fields, end))
            .max()
            .unwrap_or(end)
    }

    fn lay_out_frame(&mut self, program: &Program, id: RoutineId, disturbances: &Disturbances) {
        let (routine, types) = (&program[id], &program.types);
        let level = u8::try_from(routine.level).unwrap_or_else(|_| {
            self.excess
                .get_or_insert(Mistake::new(routine.span, CompileError::SubprogramsTooDeep(MAX_LEVEL)));
            MAX_LEVEL
        });
        let variables = std::mem::take(&mut self.frames[id.index()].variables);
        for &variable in &variables {
            self.homes[variable.index()] =
                Home { level, is_fixed: !program[variable].is_changed, ..Home::default() };
        }
        let mut next = 0;
        let hidden_result =
            routine.result.filter(|&result| !Class::of(types, program[result].ty).is_scalar());
        if let Some(result) = hidden_result {
            self.homes[result.index()].access = Access::Reference;
            next += 1;
        }
        let mut own_cells = Vec::new();
        for (&variable, parameter) in routine.parameters.iter().zip(types[routine.signature].parameters) {
            let access = Access::of_argument(types, parameter.mode, parameter.ty);
            let home = &mut self.homes[variable.index()];
            (home.access, home.cell, home.cells) = (access, next, 1);
            next += access.parameter_cells();
            home.is_own_copy = parameter.mode == ParameterMode::Value
                && !Class::of(types, parameter.ty).is_scalar()
                && (program[variable].is_changed || disturbances.may_change(id, types, parameter.ty));
            if home.is_own_copy && access != Access::Direct {
                home.access = if access == Access::Span { Access::CopiedSpan } else { Access::Direct };
                own_cells.push(variable);
            }
        }
        own_cells.extend(variables.iter().filter(|&&variable| {
            Some(variable) != hidden_result && !matches!(program[variable].kind, VariableKind::Parameter(_))
        }));

        let (small, large): (Vec<_>, Vec<_>) = own_cells
            .into_iter()
            .partition(|&variable| Class::of(types, program[variable].ty) != Class::Block);
        for variable in small {
            self.place_variable(variable, &program[variable], &mut next);
        }
        let large_cells =
            large.iter().map(|&variable| self.cells(program[variable].ty)).fold(0, u64::saturating_add);
        let spare = if large_cells > NEAR_CELLS { NEAR_TEMPORARIES } else { 0 };
        let near_temporaries = next..next + spare;
        next += spare;
        for variable in large {
            self.place_variable(variable, &program[variable], &mut next);
        }
        let frame = &mut self.frames[id.index()];
        (frame.variables, frame.near_temporaries, frame.cells) = (variables, near_temporaries, next);
    }

    fn place_variable(&mut self, id: VariableId, variable: &Variable, next: &mut u32) {
        let end =
            u32::try_from(self.cells(variable.ty).saturating_add((*next).into())).unwrap_or_else(|_| {
                self.excess.get_or_insert(Mistake::new(variable.span, CompileError::VariableTooLarge));
                *next
            });
        let home = &mut self.homes[id.index()];
        (home.cell, home.cells) = (*next, end - *next);
        *next = end;
    }
}
