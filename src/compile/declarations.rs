//! Declarations: building types, declaring names, and laying out frames.

use rustc_hash::FxHashMap;

use super::calls::Parameter;
use super::messages::{self, Wanted};
use super::scopes::{Declaration, Meaning};
use super::translator::{EndedScope, Translator};
use super::types::{Field, Shape, TooLarge, TypeId};
use crate::pcode::{MAX_LEVEL, Op, Param, Procedure};
use crate::source::{Code, Problem, Span};
use crate::syntax::{Basic, Bounds, Role, Symbol};

/// The parts of the declarations that are being read.
#[derive(Debug, Default)]
pub(super) struct Unfinished {
    names: Vec<(Symbol, Span)>,
    types: Vec<TypeId>,
    fields: Vec<Field>,
    /// Where the fields of each open struct start.
    structs: Vec<usize>,
    open_pointers: usize,
    /// Inside a section of types: its first type and its first declaration.
    section: Option<(TypeId, usize)>,
    /// The names in that section's pointers that are looked up when it ends, and what stands for each.
    forwards: Vec<(Symbol, Span, TypeId)>,
}

impl Unfinished {
    pub fn name(&mut self, name: Symbol, span: Span) {
        self.names.push((name, span));
    }

    pub fn basic(&mut self, basic: Basic) {
        self.types.push(match basic {
            Basic::Int => TypeId::INT,
            Basic::Real => TypeId::REAL,
            Basic::Bool => TypeId::BOOL,
        });
    }

    pub fn open_pointer(&mut self) {
        self.open_pointers += 1;
    }

    pub fn open_struct(&mut self) {
        self.structs.push(self.fields.len());
    }

    fn pop_type(&mut self) -> TypeId {
        self.types.pop().expect("a type comes before what uses it")
    }
}

/// A procedure that is being translated. Its cells hold the parameters, the scalar variables, the arrays and
/// structs, and last the temporaries of calls: scalars come early so that their instructions are short.
#[derive(Debug, Default)]
pub(super) struct Frame {
    pub procedure: u32,
    pub level: u32,
    name: Option<Span>,
    first_declaration: usize,
    /// The cells that have been given out.
    placed: u32,
    /// Those, and the cells of the aggregates that wait for theirs.
    pub cells: u32,
    /// The most cells that a call has needed past `cells`.
    pub temporaries: u32,
    /// The declarations of the aggregates that wait.
    unplaced: Vec<usize>,
    /// Each aggregate value parameter: its declaration, and the cell that holds the argument's address.
    copies: Vec<(usize, u32)>,
}

impl Translator<'_> {
    pub(super) fn type_name(&mut self, name: Symbol, span: Span) {
        let may_come_later = self.unfinished.section.is_some()
            && self.unfinished.open_pointers > 0
            && self.scopes.find(name).is_none_or(|found| found.level != self.frame.level);
        if may_come_later {
            self.unfinished.forwards.push((name, span, self.types.next_id()));
            self.push_type(Shape::Forward, span);
        } else {
            let ty = self.named_type(name, span);
            self.unfinished.types.push(ty);
        }
    }

    fn named_type(&mut self, name: Symbol, span: Span) -> TypeId {
        self.look_up(name, span, Wanted::Type).map_or(TypeId::ERROR, |found| found.ty)
    }

    pub(super) fn pointer_type(&mut self, span: Span) {
        self.unfinished.open_pointers -= 1;
        let base = self.unfinished.pop_type();
        self.push_type(Shape::Pointer(base), span);
    }

    pub(super) fn array_type(&mut self, bounds: Option<Bounds>, span: Span) {
        let element = self.unfinished.pop_type();
        match bounds {
            Some(Bounds { low, high, low_span: Some(low_span) }) if low > high => {
                let message = format!("the lower bound {low} is above the upper bound {high}");
                self.report(low_span, |_| Problem::new(Code::ReversedBounds, low_span, message));
            }
            Some(Bounds { low, high, .. }) => {
                return self.push_type(Shape::Array { low, high, element }, span);
            }
            None => {}
        }
        self.unfinished.types.push(TypeId::ERROR);
    }

    pub(super) fn struct_type(&mut self, span: Span) {
        let first = self.unfinished.structs.pop().expect("a struct opens before it closes");
        let shape = self.types.struct_shape(&self.unfinished.fields[first..], |later, earlier| {
            self.pending
                .report(later, || messages::duplicate(Code::DuplicateField, self.text, later, earlier));
        });
        self.unfinished.fields.truncate(first);
        self.push_type(shape, span);
    }

    fn push_type(&mut self, shape: Shape, span: Span) {
        let ty = self.types.add(shape, span).unwrap_or_else(|TooLarge| {
            self.report(span, |_| messages::too_large("this type", span));
            TypeId::ERROR
        });
        self.unfinished.types.push(ty);
    }

    pub(super) fn open_types(&mut self) {
        self.unfinished.section = Some((self.types.next_id(), self.scopes.open().len()));
    }

    pub(super) fn close_types(&mut self) {
        let (first_type, first_declaration) = self.unfinished.section.take().expect("the section was opened");
        let forwards: FxHashMap<TypeId, TypeId> = std::mem::take(&mut self.unfinished.forwards)
            .into_iter()
            .map(|(name, span, stand_in)| (stand_in, self.named_type(name, span)))
            .collect();
        let broken = self.types.settle(first_type, &forwards, |span| {
            self.pending.report(span, || messages::too_large("this type", span));
        });
        for declaration in &mut self.scopes.open_mut()[first_declaration..] {
            if declaration.ty >= first_type && broken[declaration.ty.index() - first_type.index()] {
                declaration.ty = TypeId::ERROR;
            }
        }
    }

    pub(super) fn declare(&mut self, role: Role, names: u32) {
        let ty = self.unfinished.pop_type();
        let first = self.unfinished.names.len() - names as usize;
        for index in first..self.unfinished.names.len() {
            let (name, span) = self.unfinished.names[index];
            match role {
                Role::Field => self.unfinished.fields.push(Field { name, span, ty, offset: 0 }),
                Role::Type => {
                    self.types.set_name(ty, span);
                    self.add_declaration(name, span, Meaning::Type, ty, 0);
                }
                Role::Variable => {
                    if let Some(index) = self.add_declaration(name, span, Meaning::Variable, ty, 0) {
                        self.reserve(index);
                    }
                }
                Role::ValueParameter | Role::ReferenceParameter => {
                    self.declare_parameter(
                        name,
                        Parameter { span, ty, by_reference: role != Role::ValueParameter },
                    );
                }
            }
        }
        self.unfinished.names.truncate(first);
    }

    fn add_declaration(
        &mut self,
        name: Symbol,
        span: Span,
        meaning: Meaning,
        ty: TypeId,
        address: u32,
    ) -> Option<usize> {
        let declared =
            self.scopes.declare(Declaration { name, span, meaning, ty, address, level: self.frame.level });
        if let Err(earlier) = declared {
            self.report(span, |this| messages::duplicate(Code::DuplicateName, this.text, span, earlier));
        }
        declared.ok()
    }

    fn declare_parameter(&mut self, name: Symbol, parameter: Parameter) {
        let Parameter { span, ty, by_reference } = parameter;
        let is_copied = !by_reference && self.types.is_aggregate(ty);
        self.signatures.add(self.frame.procedure, parameter);
        self.procedures[self.frame.procedure as usize].params.push(match ty {
            _ if by_reference || is_copied => Param::Reference { extent: self.types[ty].cells },
            TypeId::REAL => Param::Real,
            _ => Param::Int,
        });
        let cell = self.frame.placed;
        if self.grow_frame(1, span) {
            self.frame.placed += 1;
        }
        let meaning = if by_reference { Meaning::ReferenceParameter } else { Meaning::ValueParameter };
        if let Some(index) = self.add_declaration(name, span, meaning, ty, cell).filter(|_| is_copied) {
            self.reserve(index);
            self.frame.copies.push((index, cell));
        }
    }

    /// Finds room in the frame for a declared variable.
    fn reserve(&mut self, index: usize) {
        let Declaration { ty, span, .. } = self.scopes.open()[index];
        if !self.grow_frame(self.types[ty].cells, span) {
            self.scopes.open_mut()[index].ty = TypeId::ERROR;
        } else if self.types.is_aggregate(ty) {
            self.frame.unplaced.push(index);
        } else {
            self.place(index);
        }
    }

    fn grow_frame(&mut self, cells: u32, span: Span) -> bool {
        let total = self.frame.cells.checked_add(cells);
        match total {
            Some(total) => self.frame.cells = total,
            None => self.report(span, |_| messages::too_large("with this variable the frame", span)),
        }
        total.is_some()
    }

    fn place(&mut self, index: usize) {
        let declaration = &mut self.scopes.open_mut()[index];
        declaration.address = self.frame.placed;
        self.frame.placed += self.types[declaration.ty].cells;
    }

    /// Runs when no more variables can come.
    fn place_aggregates(&mut self) {
        for index in std::mem::take(&mut self.frame.unplaced) {
            self.place(index);
        }
    }

    pub(super) fn open_subprogram(&mut self, name: Symbol, span: Span) {
        self.place_aggregates();
        if self.frame.level == u32::from(MAX_LEVEL) {
            let message = format!("subprograms nest more than {MAX_LEVEL} deep");
            self.report(span, |_| Problem::new(Code::TooDeep, span, message));
        }
        let procedure = self.procedures.len() as u32;
        self.procedures.push(Procedure { parent: self.frame.procedure, ..Procedure::default() });
        self.add_declaration(name, span, Meaning::Subprogram, TypeId::ERROR, procedure);
        let (level, first_declaration) = (self.frame.level + 1, self.scopes.open().len());
        let frame = Frame { procedure, level, name: Some(span), first_declaration, ..Frame::default() };
        self.outer_frames.push(std::mem::replace(&mut self.frame, frame));
        self.add_declaration(name, span, Meaning::Subprogram, TypeId::ERROR, procedure);
    }

    pub(super) fn open_body(&mut self) {
        self.place_aggregates();
        self.procedures[self.frame.procedure as usize].code.start = self.code.label();
        for &(index, argument) in &self.frame.copies {
            let Declaration { address, ty, span, .. } = self.scopes.open()[index];
            let cells = self.types[ty].cells;
            self.code.instruction(Op::AddressLocal, &[address.into(), cells.into()], span);
            self.code.op_with(Op::Reference, argument, span);
            self.code.op_with(Op::Copy, cells, span);
        }
    }

    pub(super) fn close_body(&mut self, span: Span) {
        if self.rules.lists_variables {
            self.list_variables();
        }
        let outer = self.outer_frames.pop();
        self.code.op(if outer.is_some() { Op::Return } else { Op::Stop }, span);
        let frame = std::mem::replace(&mut self.frame, outer.unwrap_or_default());
        let procedure = &mut self.procedures[frame.procedure as usize];
        procedure.code.end = self.code.label();
        procedure.cells = frame.cells + frame.temporaries;
        if !self.code.is_stripped() {
            // A subprogram's first declaration is its own name, which its parent holds too.
            let declarations =
                self.scopes.open()[frame.first_declaration + usize::from(frame.name.is_some())..].to_vec();
            self.ended_scopes.push(EndedScope { procedure: frame.procedure, name: frame.name, declarations });
        }
        self.scopes.close(frame.first_declaration);
    }

    fn list_variables(&mut self) {
        for variable in self.scopes.open() {
            let op = if variable.ty == TypeId::REAL { Op::ListReal } else { Op::ListBool };
            self.code.instruction(op, &[variable.address.into(), self.texts.len() as i64], variable.span);
            self.texts.push(variable.span.of(self.text).to_owned());
        }
    }
}
