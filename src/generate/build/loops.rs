//! Counted loops in many shapes, and indexes made from their counters.

use super::Builder;
use super::expressions::offset;
use super::scope::Role;
use crate::Language;
use crate::generate::model::{
    Argument, Binary, Case, Expr, Name, Parameter, Shape, Statement, Subprogram, Type,
};

/// The values that a counter takes in the body of its loop.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    counter: Name,
    low: i64,
    high: i64,
}

/// A subprogram that adds to a counter, so that a loop's body does not visibly change it.
#[derive(Clone, Copy)]
pub(super) struct Stepper {
    name: Name,
    /// The counter that it names. Without one, it takes the counter by reference.
    counter: Option<Name>,
}

/// How a counter goes from `start` until it is `stop`.
#[derive(Clone, Copy)]
struct Course {
    counter: Name,
    start: i64,
    stop: i64,
    step: i64,
    /// Whether the step comes before the body.
    steps_first: bool,
}

impl Builder {
    /// Perhaps a stepper for the current body.
    pub(super) fn stepper(&mut self) -> Option<Subprogram> {
        let outermost = *self.body.counters.last().filter(|_| self.random.one_in(6))?;
        let stepper =
            Stepper { name: self.name("step"), counter: self.random.one_in(2).then_some(outermost) };
        self.body.stepper = Some(stepper);
        let amount = self.name("by");
        let mut parameters = vec![Parameter { name: amount, ty: Type::INT, by_reference: false }];
        let counter = stepper.counter.unwrap_or_else(|| {
            let name = self.name("i");
            parameters.push(Parameter { name, ty: Type::INT, by_reference: true });
            name
        });
        let body = vec![Statement::assign(counter, Expr::from(counter) + amount)];
        Some(Subprogram::plain(stepper.name, parameters, body))
    }

    /// A loop whose counter takes every value in `low..=high`, if there is a counter and time for it.
    pub(super) fn full_loop(
        &mut self,
        low: i64,
        high: i64,
        body: impl FnOnce(&mut Self, Name) -> Vec<Statement>,
    ) -> Option<Vec<Statement>> {
        self.with_counter(low, high, 1, 2, |builder, course| {
            let condition = builder.goes_on(course, true);
            let body = body(builder, course.counter);
            vec![builder.turn(course, condition, body)]
        })
    }

    /// A loop of about `size` statements, often over the indexes of some array, that may also stop early.
    pub(super) fn random_loop(&mut self, size: u64) -> Option<Vec<Statement>> {
        let array = self.find_variable(|builder, variable| {
            variable.role == Role::Free
                && matches!(builder.types.shape(variable.ty), Shape::Array { length: 1.., .. })
        });
        let (low, count) = match array.map(|array| self.types.shape(array.ty)) {
            Some(&Shape::Array { low, length, .. }) if !self.random.one_in(3) => (low, length),
            _ => (
                self.random.pick(&[0, 0, 0, 1, 1, -2, 126, (1 << 31) - 2]),
                self.random.pick(&[1, 2, 3, 4, 6, 9, 40]),
            ),
        };
        let stride = self.random.pick(&[1, 1, 1, 1, 2, 3]);
        self.with_counter(low, low + count - 1, stride, size, |builder, course| {
            let is_shared = builder.language == Language::Guarded && size > 1 && builder.random.one_in(5);
            let sizes = if is_shared { vec![size / 2; 2] } else { vec![size] };
            let oversteps = builder.slips();
            let case = |(at, size)| {
                // What is known of this loop's counter holds only inside the body.
                let own = builder.facts.pop();
                let condition = builder.unguarded(|builder| {
                    let condition = builder.loose_condition(course, !oversteps);
                    let has_more = (is_shared && at == 0) || builder.random.one_in(10);
                    if has_more { Binary::And.of(condition, builder.boolean(1)) } else { condition }
                });
                builder.facts.extend(own);
                let mut body = builder.statements(size);
                if oversteps {
                    body.insert(builder.random.index(body.len()), builder.advance(course));
                }
                builder.turn(course, condition, body)
            };
            sizes.into_iter().enumerate().map(case).collect()
        })
    }

    fn with_counter(
        &mut self,
        low: i64,
        high: i64,
        stride: i64,
        work: u64,
        cases: impl FnOnce(&mut Self, Course) -> Vec<Case>,
    ) -> Option<Vec<Statement>> {
        let turns = (high - low) / stride + 1;
        if turns.unsigned_abs() * (work + 1) > self.body.allowance() {
            return None;
        }
        let counter = self.body.counters.pop()?;
        let (first, step) = if self.random.one_in(3) { (high, -stride) } else { (low, stride) };
        let steps_first = self.random.one_in(4);
        let start = if steps_first { first - step } else { first };
        let course = Course { counter, start, stop: start + turns * step, step, steps_first };

        self.facts.push(Fact { counter, low, high });
        self.body.repeats *= turns.unsigned_abs();
        self.body.spend(1);
        let cases = cases(self, course);
        self.body.repeats /= turns.unsigned_abs();
        self.facts.pop();
        self.body.counters.push(counter);
        Some(vec![Statement::assign(counter, start), Statement::Do(cases)])
    }

    fn turn(&mut self, course: Course, condition: Expr, mut body: Vec<Statement>) -> Case {
        body.insert(if course.steps_first { 0 } else { body.len() }, self.advance(course));
        Case { condition, body }
    }

    fn advance(&mut self, Course { counter, step, .. }: Course) -> Statement {
        let amount = Argument::Value(step.into());
        match self.body.stepper.filter(|_| self.random.one_in(2)) {
            Some(Stepper { name, counter: None }) => {
                Statement::Call(name, vec![amount, Argument::Reference(counter.into())])
            }
            Some(Stepper { name, counter: named }) if named == Some(counter) => {
                Statement::Call(name, vec![amount])
            }
            _ => Statement::assign(counter, offset(counter.into(), step)),
        }
    }

    /// True until the counter is at its stop. Unless it `lands` there exactly, also false beyond.
    fn goes_on(&mut self, course: Course, lands: bool) -> Expr {
        match self.random.below(6) {
            0 if lands => Binary::NotEqual.of(course.counter, course.stop),
            1 | 2 => self.before(course, Binary::LessEqual, (course.stop - course.step.signum()).into()),
            _ => self.before(course, Binary::Less, course.stop.into()),
        }
    }

    /// Like `goes_on`, but the limit may be nearer, and may change while the loop runs.
    fn loose_condition(&mut self, course: Course, lands: bool) -> Expr {
        if !self.random.one_in(4) {
            return self.goes_on(course, lands);
        }
        let middle = course.start.midpoint(course.stop);
        let limit = self.int_between(middle.min(course.stop), middle.max(course.stop), 1);
        self.before(course, Binary::Less, limit)
    }

    fn before(&mut self, course: Course, relation: Binary, limit: Expr) -> Expr {
        if course.step > 0 {
            self.ordered(course.counter.into(), relation, limit)
        } else {
            self.ordered(limit, relation, course.counter.into())
        }
    }

    /// Whether an enclosing loop counts with this variable.
    pub(super) fn counts(&self, variable: Name) -> bool {
        self.facts.iter().any(|fact| fact.counter == variable)
    }

    /// Often, an integer in `low..=high` that is made from the counters of the enclosing loops.
    pub(super) fn counted_between(&mut self, low: i64, high: i64) -> Option<Expr> {
        if self.facts.is_empty() || self.random.one_in(5) {
            return None;
        }
        let [fact, other] = [(); 2].map(|()| self.random.pick(&self.facts));
        let counter = Expr::from(fact.counter);
        let (span, other_span, room) = (fact.high - fact.low, other.high - other.low, high - low);
        let from_zero = || offset(counter.clone(), -fact.low);
        // Each value is in `least..=least + span`, but for wrapping, which the shift below undoes.
        let (value, least, span) = match self.random.below(8) {
            0 if span * 2 <= room => (counter * 2, fact.low.wrapping_mul(2), span * 2),
            1 if span + other_span <= room => {
                (counter + other.counter, fact.low.wrapping_add(other.low), span + other_span)
            }
            2 if span + other_span <= room => {
                (counter - other.counter, fact.low.wrapping_sub(other.high), span + other_span)
            }
            3 if span <= room => return Some(Expr::from(high.wrapping_add(fact.low)) - counter),
            _ if span <= room => (counter, fact.low, span),
            0..=3 => {
                let divisor = span / (room + 1) + 1;
                (from_zero() / divisor, 0, span / divisor)
            }
            _ => (from_zero() % (room + 1), 0, room),
        };
        Some(offset(value, self.random.pick(&[low, high - span]).wrapping_sub(least)))
    }
}
