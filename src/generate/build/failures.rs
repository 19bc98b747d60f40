//! The last statements of a program that is to end in a given run-time error.
//!
//! Where the language has loops, the error comes in the middle of one, perhaps inside subprograms.

use super::constructs::Construct;
use super::designators::Usage;
use super::expressions::offset;
use super::scope::{ScopedVariable, VariableRole};
use super::tables::Table;
use super::traversals::Fit;
use super::{Builder, MAIN_BUDGET};
use crate::Language;
use crate::generate::Ending;
use crate::generate::model::{
    Argument, Arm, BinaryOp, Designator, Expr, FormalParameter, ModelType, Name, Selector, Statement,
    Subprogram, TypeExpr, UnaryOp,
};

/// Two globals of the type that the error needs, which nothing else touches.
pub(super) type FailureOperands = Option<[ScopedVariable; 2]>;

impl Builder {
    pub(super) fn declare_failure_operands(&mut self) -> FailureOperands {
        let length = self.random.between(1, 6);
        let ty = match self.ending {
            Ending::OutOfRange => {
                let length = self.random.pick(&[length, length, 12, 20]);
                let element = if self.random.one_in(4) {
                    self.types.array(3, ModelType::INT, &mut self.random)
                } else {
                    ModelType::INT
                };
                self.types.array(length, element, &mut self.random)
            }
            Ending::NullPointer | Ending::Deleted => self.types.add(TypeExpr::Pointer(ModelType::INT)),
            Ending::OutOfMemory => {
                let large = self.types.array(length * 3_000, ModelType::INT, &mut self.random);
                self.types.add(TypeExpr::Pointer(large))
            }
            _ => return None,
        };
        Some([(); 2].map(|()| ScopedVariable {
            name: self.declare("operand", ty, VariableRole::Reserved),
            ty,
            role: VariableRole::Reserved,
        }))
    }

    /// The subprograms that the failure needs, and the statements that end the main block.
    pub(super) fn failure(&mut self, operands: FailureOperands) -> (Vec<Subprogram>, Vec<Statement>) {
        match (self.ending, self.language) {
            (Ending::Normal | Ending::Chance, _) => (Vec::new(), Vec::new()),
            (_, Language::Calc) => {
                (Vec::new(), self.failing_operation(Expr::from(self.checksum) - self.checksum))
            }
            (_, Language::Tiny) => {
                let zero = Expr::from(self.real_constant()) * 0.0;
                let quotient = self.real(1) / zero;
                (Vec::new(), vec![self.observe(quotient, ModelType::REAL)])
            }
            _ => {
                let levels = self.random.pick(&[0, 0, 1, 2]);
                self.failure_inside(levels, operands)
            }
        }
    }

    fn failure_inside(
        &mut self,
        levels: u32,
        operands: FailureOperands,
    ) -> (Vec<Subprogram>, Vec<Statement>) {
        if levels == 0 {
            self.start_afresh();
            self.body.budget = MAIN_BUDGET;
            if self.ending == Ending::StackOverflow {
                let endless = self.endless_subprogram();
                let statements = self.failing_loop(operands, Some(endless.name));
                return (vec![endless], statements);
            }
            let statements =
                self.failing_theme(operands).unwrap_or_else(|| self.failing_loop(operands, None));
            return (Vec::new(), statements);
        }
        let name = self.name("fail");
        let (subprogram, _) = self.in_scope(name, Vec::new(), |builder, _| {
            builder.declare_variables(vec![ModelType::INT], 2);
            builder.failure_inside(levels - 1, operands)
        });
        (vec![subprogram], vec![Statement::Call(name, Vec::new())])
    }

    /// Often, the construct of a theme that fails as asked.
    fn failing_theme(&mut self, operands: FailureOperands) -> Option<Vec<Statement>> {
        let [operand, _] = operands?;
        match self.ending {
            Ending::OutOfRange if self.dimensions(operand.ty).len() > 1 || !self.random.one_in(3) => {
                let table = Table { array: operand.name.into(), ty: operand.ty, numbers: &[ModelType::INT] };
                let size = self.random.below(3);
                Some(self.traverse(&table, Fit::Overruns, size).expect("a fresh body has spares and time"))
            }
            Ending::Deleted if self.uses(Construct::Churn) => self.failing_churn(),
            _ => None,
        }
    }

    fn endless_subprogram(&mut self) -> Subprogram {
        let [name, depth] = ["endless", "n"].map(|stem| self.name(stem));
        let mut body = vec![Statement::Call(name, vec![Argument::Value(Expr::from(depth) + 1)])];
        if self.random.one_in(2) {
            body.push(Statement::Write(depth.into()));
        }
        Subprogram::plain(
            name,
            vec![FormalParameter { name: depth, ty: ModelType::INT, by_reference: false }],
            body,
        )
    }

    fn failing_loop(&mut self, operands: FailureOperands, endless: Option<Name>) -> Vec<Statement> {
        // An array's loop runs one step past one of its ends.
        let (low, high) = match operands.map(|[operand, _]| self.types.definition(operand.ty)) {
            Some(&TypeExpr::Array { low, length, .. }) => {
                self.random.pick(&[(low - 1, low + length - 1), (low, low + length)])
            }
            _ => (0, self.random.between(0, 8)),
        };
        let fatal = self.random.between(low, high);
        let mut statements = Vec::new();
        if let (Ending::NullPointer | Ending::Deleted, Some([operand, _])) = (self.ending, operands) {
            statements.push(Statement::New(operand.name.into()));
        }
        let looped = self.full_loop(low, high, |builder, counter| {
            let at_fatal_turn = |body| Statement::when(BinaryOp::Equal.of(counter, fatal), body);
            let mut body = builder.statements(2);
            body.extend(match (builder.ending, operands, endless) {
                (.., Some(endless)) => {
                    vec![at_fatal_turn(vec![Statement::Call(endless, vec![Argument::Value(0.into())])])]
                }
                (Ending::OutOfRange, Some([array, _]), _) => {
                    vec![builder.touch(Designator::from(array.name).at(counter))]
                }
                (Ending::OutOfMemory, Some([pointer, _]), _) => {
                    let endless =
                        Arm { condition: Expr::Bool(true), body: vec![Statement::New(pointer.name.into())] };
                    vec![at_fatal_turn(vec![Statement::Do(vec![endless])])]
                }
                (_, Some([pointer, other]), _) => {
                    let spoiling = at_fatal_turn(builder.spoil(pointer.name, other.name));
                    [spoiling].into_iter().chain(builder.use_pointer(pointer.name)).collect()
                }
                _ => builder.failing_operation(offset(counter.into(), -fatal)),
            });
            body.push(Statement::Write(counter.into()));
            body
        });
        statements.extend(looped.expect("a fresh body has a counter and time for a short loop"));
        statements
    }

    pub(super) fn touch(&mut self, integer: Designator) -> Statement {
        match self.random.below(3) {
            0 => self.observe(integer.into(), ModelType::INT),
            1 => Statement::assign(integer, self.checksum),
            _ => Statement::assign(integer.clone(), Expr::from(integer) + 1),
        }
    }

    fn spoil(&mut self, pointer: Name, other: Name) -> Vec<Statement> {
        if self.ending == Ending::NullPointer {
            return vec![Statement::assign(pointer, Expr::Null)];
        }
        let mut statements = vec![Statement::assign(other, pointer), Statement::Delete(other.into())];
        if self.random.one_in(2) {
            statements.push(Statement::New(other.into()));
        }
        statements
    }

    fn use_pointer(&mut self, pointer: Name) -> Vec<Statement> {
        if self.random.one_in(3) {
            vec![Statement::Delete(pointer.into()), Statement::New(pointer.into())]
        } else {
            vec![self.touch(Designator::from(pointer).then(Selector::Follow))]
        }
    }

    /// Arithmetic that fails when the small integer `gap` is zero, or reading.
    fn failing_operation(&mut self, gap: Expr) -> Vec<Statement> {
        const LIMIT: f64 = -(i64::MIN as f64);
        let square = || gap.clone() * gap.clone();
        let has_reals = self.language != Language::MiniPascal;
        let value = match (self.ending, self.random.below(3)) {
            (Ending::Input, _) => return (0..3).filter_map(|_| self.read()).collect(),
            (Ending::NotPositive, excess) => self.int(1) % offset(gap, -excess.cast_signed()),
            (Ending::DoesNotFit, 0) => UnaryOp::ToInt.of(Expr::from(LIMIT) - square() * 1024),
            (Ending::DoesNotFit, 1) => UnaryOp::ToInt.of(Expr::from((-LIMIT).next_down()) + square() * 2048),
            (Ending::DoesNotFit, _) => UnaryOp::ToInt.of(Expr::from(1e308) / (square() + 0.5) * 0.0),
            (_, 0) if has_reals => self.real(1) / gap,
            (_, 1) if self.is_structured() => self.int(1) % gap,
            _ => self.int(1) / gap,
        };
        vec![self.write(value)]
    }

    fn read(&mut self) -> Option<Statement> {
        let ty = self.types.basic(&mut self.random);
        let target = self
            .designator_of(ty, Usage::Write, 1)
            .or_else(|| self.designator_of(ModelType::INT, Usage::Write, 0))?;
        Some(match self.language {
            Language::Calc => self.write(Expr::In(target.variable)),
            _ => Statement::Block(vec![Statement::Read(target.clone()), Statement::Write(target.into())]),
        })
    }
}
