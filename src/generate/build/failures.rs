//! The last statements of a program that is to end in a given run-time error.
//!
//! Where the language has loops, the error comes in the middle of one, perhaps inside subprograms.

use super::Builder;
use super::expressions::offset;
use super::places::Access;
use super::scope::{Role, Variable};
use crate::Language;
use crate::generate::Ending;
use crate::generate::model::{
    Argument, Binary, Case, Expr, Name, Parameter, Place, Shape, Statement, Step, Subprogram, Type, Unary,
};

/// Two globals of the type that the error needs, which nothing else touches.
pub(super) type Victims = Option<[Variable; 2]>;

impl Builder {
    pub(super) fn declare_victims(&mut self) -> Victims {
        let length = self.random.between(1, 6);
        let ty = match self.ending {
            Ending::OutOfRange => self.types.array(length, Type::INT, &mut self.random),
            Ending::NullPointer | Ending::Deleted => self.types.add(Shape::Pointer(Type::INT)),
            Ending::OutOfMemory => {
                let large = self.types.array(length * 3_000, Type::INT, &mut self.random);
                self.types.add(Shape::Pointer(large))
            }
            _ => return None,
        };
        Some([(); 2].map(|()| Variable {
            name: self.declare("victim", ty, Role::Reserved),
            ty,
            role: Role::Reserved,
        }))
    }

    /// The subprograms that the failure needs, and the statements that end the main block.
    pub(super) fn failure(&mut self, victims: Victims) -> (Vec<Subprogram>, Vec<Statement>) {
        match (self.ending, self.language) {
            (Ending::Normal | Ending::Chance, _) => (Vec::new(), Vec::new()),
            (_, Language::Calc) => {
                (Vec::new(), self.failing_operation(Expr::from(self.checksum) - self.checksum))
            }
            (_, Language::Tiny) => {
                let zero = Expr::from(self.real_constant()) * 0.0;
                let quotient = self.real(1) / zero;
                (Vec::new(), vec![self.observe(quotient, Type::REAL)])
            }
            _ => {
                let levels = self.random.pick(&[0, 0, 1, 2]);
                self.failure_inside(levels, victims)
            }
        }
    }

    fn failure_inside(&mut self, levels: u32, victims: Victims) -> (Vec<Subprogram>, Vec<Statement>) {
        if levels == 0 {
            let endless = (self.ending == Ending::StackOverflow).then(|| self.endless_subprogram());
            let statements = self.failing_loop(victims, endless.as_ref().map(|subprogram| subprogram.name));
            return (Vec::from_iter(endless), statements);
        }
        let name = self.name("fail");
        let (subprogram, _) = self.in_scope(name, Vec::new(), |builder, _| {
            builder.declare_variables(vec![Type::INT], 2);
            builder.failure_inside(levels - 1, victims)
        });
        (vec![subprogram], vec![Statement::Call(name, Vec::new())])
    }

    fn endless_subprogram(&mut self) -> Subprogram {
        let [name, depth] = ["endless", "n"].map(|stem| self.name(stem));
        let mut body = vec![Statement::Call(name, vec![Argument::Value(Expr::from(depth) + 1)])];
        if self.random.one_in(2) {
            body.push(Statement::Write(depth.into()));
        }
        Subprogram::plain(name, vec![Parameter { name: depth, ty: Type::INT, by_reference: false }], body)
    }

    fn failing_loop(&mut self, victims: Victims, endless: Option<Name>) -> Vec<Statement> {
        // An array's loop runs one step past one of its ends.
        let (low, high) = match victims.map(|[victim, _]| self.types.shape(victim.ty)) {
            Some(&Shape::Array { low, length, .. }) => {
                self.random.pick(&[(low - 1, low + length - 1), (low, low + length)])
            }
            _ => (0, self.random.between(0, 8)),
        };
        let fatal = self.random.between(low, high);
        let mut statements = Vec::new();
        if let (Ending::NullPointer | Ending::Deleted, Some([victim, _])) = (self.ending, victims) {
            statements.push(Statement::New(victim.name.into()));
        }
        self.body.work = 0;
        let looped = self.full_loop(low, high, |builder, counter| {
            let at_fatal_turn = |body| Statement::when(Binary::Equal.of(counter, fatal), body);
            let mut body = builder.statements(2);
            body.extend(match (builder.ending, victims, endless) {
                (.., Some(endless)) => {
                    vec![at_fatal_turn(vec![Statement::Call(endless, vec![Argument::Value(0.into())])])]
                }
                (Ending::OutOfRange, Some([array, _]), _) => {
                    vec![builder.touch(Place::from(array.name).at(counter))]
                }
                (Ending::OutOfMemory, Some([pointer, _]), _) => {
                    let endless =
                        Case { condition: Expr::Bool(true), body: vec![Statement::New(pointer.name.into())] };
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

    fn touch(&mut self, integer: Place) -> Statement {
        match self.random.below(3) {
            0 => self.observe(integer.into(), Type::INT),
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
            vec![self.touch(Place::from(pointer).then(Step::Follow))]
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
            (Ending::DoesNotFit, 0) => Unary::ToInt.of(Expr::from(LIMIT) - square() * 1024),
            (Ending::DoesNotFit, 1) => Unary::ToInt.of(Expr::from((-LIMIT).next_down()) + square() * 2048),
            (Ending::DoesNotFit, _) => Unary::ToInt.of(Expr::from(1e308) / (square() + 0.5) * 0.0),
            (_, 0) if has_reals => self.real(1) / gap,
            (_, 1) if self.is_structured() => self.int(1) % gap,
            _ => self.int(1) / gap,
        };
        vec![self.write(value)]
    }

    fn read(&mut self) -> Option<Statement> {
        let ty = self.types.basic(&mut self.random);
        let target =
            self.place_of(ty, Access::Write, 1).or_else(|| self.place_of(Type::INT, Access::Write, 0))?;
        Some(match self.language {
            Language::Calc => self.write(Expr::In(target.variable)),
            _ => Statement::Block(vec![Statement::Read(target.clone()), Statement::Write(target.into())]),
        })
    }
}
