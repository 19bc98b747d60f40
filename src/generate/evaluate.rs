//! Runs the model directly, by the rules of the languages. It shares no code with the compiler or the
//! engines, so it notices a mistake that they would all make together.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::ptr;
use std::rc::Rc;
use std::str::SplitWhitespace;

use super::model::{
    Argument, Arm, BinaryOp, Designator, Expr, Name, ProgramPart, Selector, Statement, TypeExpr,
    VariableDeclaration,
};
use super::model::{ModelType, Subprogram, UnaryOp};
use crate::Language;

/// Far more than any generated program needs, unless it is meant to run out.
const MAX_CALLS: u32 = 200;
const MAX_HEAP_CELLS: usize = 300_000;
/// No loop of a generated program takes more turns.
const MAX_TURNS: u64 = 1_000;

/// A run-time error: words that its message must contain, and the address of the node that failed.
#[derive(Debug)]
pub(super) struct PredictedFault {
    pub words: &'static str,
    pub site: *const (),
}

pub(super) struct Evaluation {
    pub output: String,
    pub failure: Option<PredictedFault>,
    /// How many statements ran.
    pub steps: u64,
    /// What became of each arm and each right operand of a short circuit, by the address of its condition.
    pub branches: HashMap<*const Expr, BranchCounts>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct BranchCounts {
    /// How often it was passed over before it first ran.
    pub skipped_at_first: u64,
    pub taken: u64,
    /// How many calls were running when it first ran.
    pub calls: u32,
}

/// The parts of an array or struct are consecutive cells. No cell is ever used twice.
#[derive(Clone, Copy)]
enum ModelValue {
    Int(i64),
    Real(f64),
    Bool(bool),
    /// The cell of the object, and the type of a new one.
    Pointer(Option<usize>, ModelType),
    Parts {
        low: i64,
        first: usize,
        count: usize,
    },
    Deleted,
}

struct Environment<'a> {
    cells: HashMap<Name, usize>,
    subprograms: Vec<&'a Subprogram>,
    outer: Option<Rc<Environment<'a>>>,
}

struct Evaluator<'a> {
    language: Language,
    types: &'a [TypeExpr],
    cells: Vec<ModelValue>,
    scope: Rc<Environment<'a>>,
    calls: u32,
    heap_cells: usize,
    input: SplitWhitespace<'a>,
    output: String,
    steps: u64,
    branches: HashMap<*const Expr, BranchCounts>,
}

type Attempt<T = ()> = Result<T, PredictedFault>;

fn fail<T, Node>(words: &'static str, node: &Node) -> Attempt<T> {
    Err(PredictedFault { words, site: ptr::from_ref(node).cast() })
}

pub(super) fn evaluate(language: Language, parts: &[ProgramPart], input: &str) -> Evaluation {
    let [ProgramPart::Globals { types, variables }, rest @ ..] = parts else {
        panic!("the globals come first")
    };
    let mut evaluator = Evaluator {
        language,
        types,
        cells: Vec::new(),
        scope: Rc::new(Environment { cells: HashMap::new(), subprograms: Vec::new(), outer: None }),
        calls: 0,
        heap_cells: 0,
        input: input.split_whitespace(),
        output: String::new(),
        steps: 0,
        branches: HashMap::new(),
    };
    let subprograms =
        rest.iter().filter_map(|part| if let ProgramPart::Subprogram(it) = part { Some(it) } else { None });
    let mut statements =
        rest.iter().filter_map(|part| if let ProgramPart::Statement(it) = part { Some(it) } else { None });
    let cells = evaluator.declare(variables);
    evaluator.scope = Rc::new(Environment { cells, subprograms: subprograms.collect(), outer: None });
    let failure = statements.try_for_each(|statement| evaluator.run(statement)).err();
    if language == Language::Tiny && failure.is_none() {
        for &VariableDeclaration { name, .. } in variables {
            evaluator.output += &format!("{}{} = ", name.stem, name.number);
            evaluator.write(evaluator.cells[evaluator.variable(name)]);
        }
    }
    Evaluation { output: evaluator.output, failure, steps: evaluator.steps, branches: evaluator.branches }
}

impl<'a> Evaluator<'a> {
    fn declare(&mut self, variables: &[VariableDeclaration]) -> HashMap<Name, usize> {
        variables.iter().map(|variable| (variable.name, self.create(variable.ty))).collect()
    }

    fn create(&mut self, ty: ModelType) -> usize {
        let value = self.zero(ty);
        self.cells.push(value);
        self.cells.len() - 1
    }

    fn zero(&mut self, ty: ModelType) -> ModelValue {
        let (low, parts): (i64, Vec<ModelValue>) = match &self.types[ty.0] {
            TypeExpr::Int => return ModelValue::Int(0),
            TypeExpr::Real => return ModelValue::Real(0.0),
            TypeExpr::Bool => return ModelValue::Bool(false),
            &TypeExpr::Pointer(target) => return ModelValue::Pointer(None, target),
            &TypeExpr::Array { low, length, element } => {
                (low, (0..length).map(|_| self.zero(element)).collect())
            }
            TypeExpr::Struct(fields) => (0, fields.iter().map(|&field| self.zero(field)).collect()),
        };
        self.cells.extend(&parts);
        ModelValue::Parts { low, first: self.cells.len() - parts.len(), count: parts.len() }
    }

    fn store(&mut self, cell: usize, value: ModelValue) {
        match (self.cells[cell], value) {
            (ModelValue::Parts { first, count, .. }, ModelValue::Parts { first: source, .. }) => {
                (0..count).for_each(|at| self.store(first + at, self.cells[source + at]));
            }
            (ModelValue::Real(_), ModelValue::Int(integer)) => {
                self.cells[cell] = ModelValue::Real(integer as f64)
            }
            (ModelValue::Pointer(_, ty), ModelValue::Pointer(object, _)) => {
                self.cells[cell] = ModelValue::Pointer(object, ty)
            }
            (old, _) => {
                assert_eq!(std::mem::discriminant(&old), std::mem::discriminant(&value), "types differ");
                self.cells[cell] = value;
            }
        }
    }

    /// Marks every part, so that a use through a reference cannot go unnoticed.
    fn delete(&mut self, cell: usize) {
        if let ModelValue::Parts { first, count, .. } = self.cells[cell] {
            (first..first + count).for_each(|part| self.delete(part));
        }
        self.cells[cell] = ModelValue::Deleted;
        self.heap_cells -= 1;
    }

    fn scopes(&self) -> impl Iterator<Item = &Rc<Environment<'a>>> {
        std::iter::successors(Some(&self.scope), |scope| scope.outer.as_ref())
    }

    fn variable(&self, name: Name) -> usize {
        *self.scopes().find_map(|scope| scope.cells.get(&name)).expect("the variable is declared")
    }

    fn run_all(&mut self, statements: &[Statement]) -> Attempt {
        statements.iter().try_for_each(|statement| self.run(statement))
    }

    fn run(&mut self, statement: &Statement) -> Attempt {
        self.steps += 1;
        match statement {
            Statement::Assign(target, value) => {
                let (cell, value) = (self.locate(target)?, self.value(value)?);
                self.store(cell, value);
            }
            Statement::Evaluate(value) => drop(self.value(value)?),
            Statement::Block(body) => self.run_all(body)?,
            Statement::If(cases) => drop(self.run_first(cases)?),
            Statement::Do(cases) => {
                let mut turns = 0;
                while self.run_first(cases)? {
                    turns += 1;
                    assert!(turns <= MAX_TURNS, "a loop does not end");
                }
            }
            Statement::Call(..) if self.calls == MAX_CALLS => return fail("stack overflow", statement),
            Statement::Call(name, arguments) => self.call(*name, arguments)?,
            Statement::Read(target) => {
                let cell = self.locate(target)?;
                self.read(cell, statement)?;
            }
            Statement::Write(value) => {
                let value = self.value(value)?;
                self.write(value);
            }
            Statement::New(pointer) => {
                let (cell, before) = (self.locate(pointer)?, self.cells.len());
                let ModelValue::Pointer(_, ty) = self.cells[cell] else { panic!("this is no pointer") };
                let object = self.create(ty);
                self.heap_cells += self.cells.len() - before;
                if self.heap_cells > MAX_HEAP_CELLS {
                    return fail("out of memory", statement);
                }
                self.cells[cell] = ModelValue::Pointer(Some(object), ty);
            }
            Statement::Delete(pointer) => {
                let cell = self.locate(pointer)?;
                self.delete(self.follow(cell, statement)?);
            }
        }
        Ok(())
    }

    /// Runs the first case that holds, and tells whether there was one.
    fn run_first(&mut self, cases: &[Arm]) -> Attempt<bool> {
        for case in cases {
            let holds = self.value(&case.condition)?.is_true();
            self.count_branch(&case.condition, holds);
            if holds {
                return self.run_all(&case.body).map(|()| true);
            }
        }
        Ok(false)
    }

    fn count_branch(&mut self, branch: &Expr, is_taken: bool) {
        let counts = self.branches.entry(branch).or_default();
        if counts.taken == 0 {
            counts.skipped_at_first += u64::from(!is_taken);
            counts.calls = self.calls;
        }
        counts.taken += u64::from(is_taken);
    }

    fn call(&mut self, name: Name, arguments: &[Argument]) -> Attempt {
        let declares = |scope: &Rc<Environment<'a>>| {
            scope
                .subprograms
                .iter()
                .find(|subprogram| subprogram.name == name)
                .map(|&found| (found, Rc::clone(scope)))
        };
        let (callee, outer) = self.scopes().find_map(declares).expect("the subprogram is declared");
        let mut cells = self.declare(&callee.variables);
        for (parameter, argument) in callee.parameters.iter().zip(arguments) {
            let cell = match argument {
                Argument::Reference(designator) => self.locate(designator)?,
                Argument::Value(value) => {
                    let (value, cell) = (self.value(value)?, self.create(parameter.ty));
                    self.store(cell, value);
                    cell
                }
            };
            cells.insert(parameter.name, cell);
        }
        let scope =
            Environment { cells, subprograms: callee.subprograms.iter().collect(), outer: Some(outer) };
        let caller = std::mem::replace(&mut self.scope, Rc::new(scope));
        self.calls += 1;
        self.run_all(&callee.body)?;
        self.calls -= 1;
        self.scope = caller;
        Ok(())
    }

    fn locate(&mut self, designator: &Designator) -> Attempt<usize> {
        let mut cell = self.variable(designator.variable);
        for selector in &designator.selectors {
            cell = match (selector, self.cells[cell]) {
                (Selector::Follow, _) => self.follow(cell, selector)?,
                (Selector::Field(_, at), ModelValue::Parts { first, .. }) => first + at,
                (Selector::Index(index), ModelValue::Parts { low, first, count }) => {
                    let ModelValue::Int(index) = self.value(index)? else { panic!("an index is an integer") };
                    match usize::try_from(i128::from(index) - i128::from(low)) {
                        Ok(at) if at < count => first + at,
                        _ => return fail("out of range", selector),
                    }
                }
                _ => panic!("this has no parts"),
            };
        }
        assert!(!matches!(self.cells[cell], ModelValue::Deleted), "a reference outlived its object");
        Ok(cell)
    }

    fn follow<Node>(&self, cell: usize, node: &Node) -> Attempt<usize> {
        match self.cells[cell] {
            ModelValue::Pointer(None, _) => fail("null pointer", node),
            ModelValue::Pointer(Some(object), _) if matches!(self.cells[object], ModelValue::Deleted) => {
                fail("deleted", node)
            }
            ModelValue::Pointer(Some(object), _) => Ok(object),
            _ => panic!("this is no pointer"),
        }
    }

    fn read<Node>(&mut self, cell: usize, node: &Node) -> Attempt<ModelValue> {
        let Some(word) = self.input.next() else { return fail("end of input", node) };
        let value = match self.cells[cell] {
            ModelValue::Int(_) => word.parse().ok().map(ModelValue::Int),
            ModelValue::Real(_) => word.parse().ok().map(ModelValue::Real),
            _ => word.to_lowercase().parse().ok().map(ModelValue::Bool),
        };
        self.cells[cell] = value.map_or_else(|| fail("invalid input", node), Ok)?;
        Ok(self.cells[cell])
    }

    fn write(&mut self, value: ModelValue) {
        self.output += &match value {
            ModelValue::Int(value) => format!("{value}\n"),
            ModelValue::Real(value) => format!("{value:?}\n"),
            ModelValue::Bool(value) => format!("{value}\n"),
            _ => panic!("only basic values are written"),
        };
    }

    fn truth(&self, holds: bool) -> ModelValue {
        if self.language == Language::Calc { ModelValue::Int(holds.into()) } else { ModelValue::Bool(holds) }
    }

    fn value(&mut self, expression: &Expr) -> Attempt<ModelValue> {
        Ok(match expression {
            Expr::Int(value) => ModelValue::Int(*value),
            Expr::Real(value) => ModelValue::Real(*value),
            Expr::Bool(value) => ModelValue::Bool(*value),
            Expr::Null => ModelValue::Pointer(None, ModelType::INT),
            Expr::Designator(designator) => self.locate(designator).map(|cell| self.cells[cell])?,
            Expr::Unary(operator, operand) => match (operator, self.value(operand)?) {
                (UnaryOp::Minus, ModelValue::Int(value)) => ModelValue::Int(value.wrapping_neg()),
                (UnaryOp::Minus, value) => ModelValue::Real(-value.real()),
                (UnaryOp::Not, value) => self.truth(!value.is_true()),
                (UnaryOp::ToReal, value) => ModelValue::Real(value.real()),
                (UnaryOp::ToInt, ModelValue::Real(value)) => match i64::try_from(value as i128) {
                    Ok(whole) if !value.is_nan() => ModelValue::Int(whole),
                    _ => return fail("does not fit", expression),
                },
                (UnaryOp::Plus | UnaryOp::ToInt, value) => value,
            },
            Expr::Binary(operator, left, right) => {
                let left = self.value(left)?;
                let is_decided = matches!(
                    (operator, left),
                    (BinaryOp::And, ModelValue::Bool(false)) | (BinaryOp::Or, ModelValue::Bool(true))
                );
                if self.language == Language::Guarded && matches!(operator, BinaryOp::And | BinaryOp::Or) {
                    self.count_branch(right, !is_decided);
                    if is_decided {
                        return Ok(left);
                    }
                }
                let right = self.value(right)?;
                self.operate(*operator, left, right).or_else(|words| fail(words, expression))?
            }
            Expr::Assign(target, value) => {
                let (cell, value) = (self.variable(*target), self.value(value)?);
                self.store(cell, value);
                self.cells[cell]
            }
            Expr::In(target) => self.read(self.variable(*target), expression)?,
            Expr::Out(value) => self.value(value).inspect(|&value| self.write(value))?,
        })
    }

    fn operate(
        &self,
        operator: BinaryOp,
        left: ModelValue,
        right: ModelValue,
    ) -> Result<ModelValue, &'static str> {
        use ModelValue::{Int, Real};
        let is = |wanted: fn(Ordering) -> bool| left.compare(right).is_some_and(wanted);
        Ok(match (operator, left, right) {
            (BinaryOp::Remainder, _, Int(..=0)) if self.language == Language::Calc => {
                return Err("not positive");
            }
            (BinaryOp::Divide | BinaryOp::Remainder, ..) if right.real() == 0.0 => {
                return Err("division by zero");
            }
            (BinaryOp::Add, Int(left), Int(right)) => Int(left.wrapping_add(right)),
            (BinaryOp::Subtract, Int(left), Int(right)) => Int(left.wrapping_sub(right)),
            (BinaryOp::Multiply, Int(left), Int(right)) => Int(left.wrapping_mul(right)),
            (BinaryOp::Divide, Int(left), Int(right)) => Int(left.wrapping_div(right)),
            (BinaryOp::Remainder, Int(left), Int(right)) => Int(left.wrapping_rem(right)),
            (BinaryOp::Remainder, ..) => panic!("a remainder takes integers"),
            (BinaryOp::Add, ..) => Real(left.real() + right.real()),
            (BinaryOp::Subtract, ..) => Real(left.real() - right.real()),
            (BinaryOp::Multiply, ..) => Real(left.real() * right.real()),
            (BinaryOp::Divide, ..) => Real(left.real() / right.real()),
            (BinaryOp::And, ..) => self.truth(left.is_true() && right.is_true()),
            (BinaryOp::Or, ..) => self.truth(left.is_true() || right.is_true()),
            (BinaryOp::Equal, ..) => self.truth(is(Ordering::is_eq)),
            (BinaryOp::NotEqual, ..) => self.truth(!is(Ordering::is_eq)),
            (BinaryOp::Less, ..) => self.truth(is(Ordering::is_lt)),
            (BinaryOp::LessEqual, ..) => self.truth(is(Ordering::is_le)),
            (BinaryOp::Greater, ..) => self.truth(is(Ordering::is_gt)),
            (BinaryOp::GreaterEqual, ..) => self.truth(is(Ordering::is_ge)),
        })
    }
}

impl ModelValue {
    fn real(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Real(value) => value,
            _ => panic!("this is no number"),
        }
    }

    fn is_true(self) -> bool {
        match self {
            Self::Bool(value) => value,
            Self::Int(value) => value != 0,
            _ => panic!("this is no truth value"),
        }
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(&right)),
            (Self::Bool(left), Self::Bool(right)) => Some(left.cmp(&right)),
            (Self::Pointer(left, _), Self::Pointer(right, _)) => Some(left.cmp(&right)),
            _ => self.real().partial_cmp(&other.real()),
        }
    }
}
