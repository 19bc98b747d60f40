//! Checks names and types, and builds the typed tree.
//!
//! It never stops at an error. Whatever holds one gets [`TypeId::ERROR`], which fits anywhere, so that one mistake
//! gives one message. Outside the standard its rules are those of Free Pascal 3.2.2 on x86-64.

mod declarations;
mod explain;
mod expressions;
mod library;
mod modules;
mod outline;
mod scopes;
mod standard;
mod statements;
#[cfg(test)]
mod tests;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Expr, ExprKind, Program, RoutineId, Variable, VariableId, VariableKind};
use super::types::{FieldId, Ordinal, OrdinalClass, TypeId, TypeKind, Types};
use crate::messages::pascal::rules::Unsupported;
use crate::source::{Mistakes, Span};
use crate::syntax::Symbol;
use crate::syntax::pascal::{Dialect, Reader, Switches, ast};
use declarations::{ForwardPointer, Heading};
use modules::UnitState;
pub(crate) use outline::{Declaration, Outline};
pub(crate) use scopes::Entity;
use scopes::Scopes;
use statements::LabelState;

/// What is known of a program, whether or not it has errors.
pub(crate) struct Checked<'a> {
    pub program: Program<'a>,
    /// It is empty unless it was asked for.
    pub outline: Outline<'a>,
}

/// Checks a program or a unit, together with the units that it uses.
pub(crate) fn check<'a>(
    reader: &mut Reader<'a>,
    main: &'a ast::Module<'a>,
    keeps_outline: bool,
    mistakes: &mut Mistakes,
) -> Checked<'a> {
    let mut checker = Checker::new(reader, main.dialect, mistakes);
    checker.outline = if keeps_outline { Some(Outline::default()) } else { None };
    checker.main_module(main);
    Checked { program: checker.program, outline: checker.outline.unwrap_or_default().sorted() }
}

struct Checker<'a, 'r> {
    reader: &'r mut Reader<'a>,
    arena: &'a Bump,
    mistakes: &'r mut Mistakes,
    program: Program<'a>,
    outline: Option<Outline<'a>>,

    scopes: Scopes<'a>,
    units: Vec<UnitState<'a>>,
    /// What the tree does not keep about each routine, variable and label.
    headings: Vec<Heading<'a>>,
    variable_states: Vec<VariableState>,
    label_states: Vec<LabelState>,
    fields: FxHashMap<(TypeId, Symbol), FieldId>,
    /// The types of set values, by their element, bounds, packing and the constructor that they stem from.
    set_types: FxHashMap<(TypeId, u8, u8, bool, u32), TypeId>,

    // Where the checker is.
    dialect: Dialect,
    switches: Switches,
    routine: RoutineId,
    /// The records of the enclosing `with` statements, outermost first.
    open_records: Vec<Expr<'a>>,
    enclosing_loops: u32,
    /// The pointers of the current type section, if there is one.
    forward_pointers: Option<Vec<ForwardPointer<'a>>>,
    /// Whether the expression must be constant, so that even `sin` is worked out.
    needs_constant: bool,
    /// Whether the standard's heading names `input` and `output`.
    has_standard_file: [bool; 2],

    // What keeps errors few and cheap.
    named_features: FxHashSet<Unsupported>,
    /// Whether a unit could not be read, so that any unknown name may be one of its own.
    lacks_unit: bool,
    library_names: Option<library::LibraryNames>,
    suggestion_budget: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct VariableState {
    access: Access,
    /// Whether a `for` statement around the current one counts with it.
    is_counting: bool,
    /// The first place where a routine within its owner may change it.
    threat_from_inner: Option<Span>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Access {
    #[default]
    Writable,
    /// A `const` parameter, or a typed constant under `{$J-}`.
    ReadOnly,
    /// A name that is no variable to the programmer: a conformant array's bound, or a procedure parameter.
    Value,
}

impl<'a, 'r> Checker<'a, 'r> {
    fn new(reader: &'r mut Reader<'a>, dialect: Dialect, mistakes: &'r mut Mistakes) -> Self {
        let mut types = Types::new(dialect.has_tight_types());
        let integer = standard::integer_type(dialect);
        types[integer].name = Some("integer");
        let program = Program {
            types,
            variables: Vec::new(),
            routines: Vec::new(),
            labels: Vec::new(),
            finalization: &[],
            heading_files: Vec::new(),
            integer,
            iso_files: dialect.is_iso(),
            is_standard: dialect.is_standard,
        };
        Self {
            arena: reader.arena(),
            reader,
            mistakes,
            program,
            outline: None,
            scopes: Scopes::default(),
            units: Vec::new(),
            headings: Vec::new(),
            variable_states: Vec::new(),
            label_states: Vec::new(),
            fields: FxHashMap::default(),
            set_types: FxHashMap::default(),
            dialect,
            switches: Switches::default(),
            routine: RoutineId::MAIN,
            open_records: Vec::new(),
            enclosing_loops: 0,
            forward_pointers: None,
            needs_constant: false,
            has_standard_file: [!dialect.is_standard; 2],
            named_features: FxHashSet::default(),
            lacks_unit: false,
            library_names: None,
            suggestion_budget: explain::SUGGESTION_BUDGET,
        }
    }

    #[inline]
    fn is_standard(&self) -> bool {
        self.dialect.is_standard
    }

    #[inline]
    fn checks_ranges(&self) -> bool {
        self.switches.has(Switches::RANGE_CHECKS)
    }

    #[inline]
    fn checks_overflow(&self) -> bool {
        self.switches.has(Switches::OVERFLOW_CHECKS)
    }

    fn text(&self, span: Span) -> &'a str {
        self.reader.files.text(span)
    }

    #[inline]
    fn types(&self) -> &Types<'a> {
        &self.program.types
    }

    #[inline]
    fn kind(&self, ty: TypeId) -> TypeKind<'a> {
        *self.types().kind(ty)
    }

    #[inline]
    fn ordinal(&self, ty: TypeId) -> Option<Ordinal> {
        self.types().ordinal(ty).copied()
    }

    #[inline]
    fn class(&self, ty: TypeId) -> Option<OrdinalClass> {
        self.types().class(ty)
    }

    #[inline]
    fn is_integer(&self, ty: TypeId) -> bool {
        self.class(ty) == Some(OrdinalClass::Integer)
    }

    #[inline]
    fn is_real(&self, ty: TypeId) -> bool {
        self.types().precision(ty).is_some()
    }

    fn is_number(&self, ty: TypeId) -> bool {
        self.is_integer(ty) || self.is_real(ty)
    }

    /// Adds a variable, which no routine lists yet.
    fn add_variable(&mut self, name: &'a str, span: Span, ty: TypeId, kind: VariableKind) -> VariableId {
        let owner =
            if matches!(kind, VariableKind::TypedConstant(_)) { RoutineId::MAIN } else { self.routine };
        let variable =
            Variable { name, span, ty, kind, owner, initial: None, is_changed: false, is_captured: false };
        self.program.variables.push(variable);
        self.variable_states.push(VariableState::default());
        VariableId::at(self.program.variables.len() - 1)
    }

    fn add_local(&mut self, name: &'a str, span: Span, ty: TypeId, kind: VariableKind) -> VariableId {
        let variable = self.add_variable(name, span, ty, kind);
        let owner = self.program[variable].owner;
        self.program[owner].locals.push(variable);
        variable
    }

    /// A new variable of the current routine that the source cannot name.
    fn hidden_variable(&mut self, ty: TypeId, span: Span) -> Expr<'a> {
        let variable = self.add_local("", span, ty, VariableKind::Hidden);
        self.program[variable].is_changed = true;
        Expr::new(ExprKind::Variable(variable), ty, span)
    }
}

/// What stands in for an expression whose error has been reported.
fn erroneous<'a>(span: Span) -> Expr<'a> {
    Expr::new(ExprKind::Ordinal(0), TypeId::ERROR, span)
}
