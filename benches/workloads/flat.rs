//! Straight-line calc: assignments of randomly shaped int and real expressions.
//!
//! The generator evaluates the program as it goes, and keeps to values on which calc, C and both Luas
//! agree: nothing overflows, and nothing negative is truncated or divided as an integer.

use std::io::{self, Write};

use super::{Dialect, Random};

/// Variables of each type. Lua allows a function 200 locals.
const PER_TYPE: usize = 90;
const STATEMENTS_PER_OUTPUT: usize = 1000;
/// C multiplies two literals in 32 bits.
const LARGEST_PART: f64 = 2e9;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Real,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

enum Shape {
    Literal,
    Variable(usize),
    Negation(Box<Expression>),
    Cast(Box<Expression>),
    Binary(Box<Expression>, Operator, Box<Expression>),
}

struct Expression {
    shape: Shape,
    ty: Type,
    /// Integers stay far below 2^53, so a real holds them exactly.
    value: f64,
}

struct Variable {
    name: String,
    ty: Type,
    value: f64,
}

struct Generator {
    random: Random,
    /// The integers, then the reals.
    variables: Vec<Variable>,
}

/// Writes a program of `statements` assignments. It prints now and then, and every variable at the end.
pub fn write(dialect: Dialect, statements: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut generator = Generator::new();
    let (opening, end, closing) = match dialect {
        Dialect::Pila => ("", ";", ""),
        Dialect::C => ("#include <stdio.h>\nint main(void) {\n", ";", "return 0;\n}\n"),
        Dialect::Lua | Dialect::LuaJit => ("local floor, format = math.floor, string.format\n", "", ""),
    };
    out.write_all(opening.as_bytes())?;
    for Variable { name, ty, .. } in &generator.variables {
        writeln!(out, "{} {name}{end}", type_name(dialect, *ty))?;
    }
    for Variable { name, value, .. } in &generator.variables {
        writeln!(out, "{name} = {value}{end}")?;
    }
    let mut line = String::new();
    for number in 1..=statements {
        let (target, expression) = generator.assignment();
        let target = &generator.variables[target];
        line.clear();
        Printer { dialect, variables: &generator.variables, text: &mut line }.expression(&expression);
        writeln!(out, "{} = {line}{end}", target.name)?;
        if number % STATEMENTS_PER_OUTPUT == 0 {
            write_output(dialect, target, out)?;
        }
    }
    generator.variables.iter().try_for_each(|variable| write_output(dialect, variable, out))?;
    out.write_all(closing.as_bytes())
}

/// Reals are printed as their truncated squares, since each language formats a real in its own way.
fn write_output(
    dialect: Dialect,
    Variable { name, ty, .. }: &Variable,
    out: &mut dyn Write,
) -> io::Result<()> {
    let value = match (ty, dialect) {
        (Type::Int, _) => name.clone(),
        (Type::Real, Dialect::Pila | Dialect::C) => {
            format!("({})({name} * {name})", type_name(dialect, Type::Int))
        }
        (Type::Real, Dialect::Lua | Dialect::LuaJit) => format!("floor({name} * {name})"),
    };
    match dialect {
        Dialect::Pila => writeln!(out, "out {value};"),
        Dialect::C => writeln!(out, "printf(\"%ld\\n\", {value});"),
        Dialect::Lua | Dialect::LuaJit => writeln!(out, "print(format(\"%d\", {value}))"),
    }
}

fn type_name(dialect: Dialect, ty: Type) -> &'static str {
    match (dialect, ty) {
        (Dialect::Pila, Type::Int) => "int",
        (Dialect::Pila, Type::Real) => "real",
        (Dialect::C, Type::Int) => "long",
        (Dialect::C, Type::Real) => "double",
        (Dialect::Lua | Dialect::LuaJit, _) => "local",
    }
}

impl Generator {
    fn new() -> Self {
        let mut generator = Self { random: Random::new(1), variables: Vec::new() };
        for (ty, stems) in [(Type::Int, ["num", "count", "index"]), (Type::Real, ["avg", "rate", "price"])] {
            for number in 0..PER_TYPE {
                let name = format!("{}{}", stems[number % stems.len()], number / stems.len());
                let value = generator.literal(ty).value;
                generator.variables.push(Variable { name, ty, value });
            }
        }
        generator
    }

    /// Draws expressions until one gives a value of moderate size, so that variables neither grow nor die out.
    fn assignment(&mut self) -> (usize, Expression) {
        let target = self.random.below(self.variables.len());
        let operators = 1 + self.random.below(8);
        loop {
            let expression = self.expression(self.variables[target].ty, operators);
            if (1.0..1e5).contains(&expression.value.abs()) {
                self.variables[target].value = expression.value;
                return (target, expression);
            }
        }
    }

    fn expression(&mut self, ty: Type, operators: usize) -> Expression {
        if self.random.one_in(24) {
            let operand = self.expression(if ty == Type::Int { Type::Real } else { Type::Int }, operators);
            if operand.value >= 0.0 && !operand.is_literal() {
                return Expression {
                    ty,
                    value: operand.value.trunc(),
                    shape: Shape::Cast(Box::new(operand)),
                };
            }
        }
        if operators == 0 {
            return if self.random.one_in(4) { self.literal(ty) } else { self.variable(ty) };
        }
        let right_operators = self.random.below(operators).min(self.random.below(operators));
        let left = self.expression(ty, operators - 1 - right_operators);
        // Some real operations take an integer, which is converted.
        let right_type = if self.random.one_in(8) { Type::Int } else { ty };
        let mut right = self.expression(right_type, right_operators);
        if left.is_literal() && right.is_literal() {
            // tcc would fold the two in extended precision.
            right = self.variable(right_type);
        }
        loop {
            let operator = self.random.pick(&Operator::WEIGHTED);
            if let Some(value) = operator.apply(ty, left.value, right.value) {
                return Expression {
                    ty,
                    value,
                    shape: Shape::Binary(Box::new(left), operator, Box::new(right)),
                };
            }
        }
    }

    fn literal(&mut self, ty: Type) -> Expression {
        let value = match ty {
            Type::Int => (2 + self.random.below(998)) as f64,
            // calc allows no zero at the end of a fraction.
            Type::Real => (10 * self.random.below(1000) + 1 + self.random.below(9)) as f64 / 100.0,
        };
        Expression { shape: Shape::Literal, ty, value }
    }

    fn variable(&mut self, ty: Type) -> Expression {
        let index = ty as usize * PER_TYPE + self.random.below(PER_TYPE);
        let variable = Expression { shape: Shape::Variable(index), ty, value: self.variables[index].value };
        if self.random.one_in(30) {
            return Expression { ty, value: -variable.value, shape: Shape::Negation(Box::new(variable)) };
        }
        variable
    }
}

impl Operator {
    const WEIGHTED: [Self; 8] = {
        use Operator::*;
        [Add, Add, Subtract, Subtract, Multiply, Multiply, Divide, Remainder]
    };

    /// The result, if every language gives the same one. A sum or a difference always qualifies.
    fn apply(self, ty: Type, left: f64, right: f64) -> Option<f64> {
        let natural = left >= 0.0 && right > 0.0;
        let value = match (self, ty) {
            (Self::Add, _) => left + right,
            (Self::Subtract, _) => left - right,
            (Self::Multiply, _) => left * right,
            (Self::Divide, Type::Real) => left / right,
            (Self::Divide, Type::Int) if natural => (left / right).trunc(),
            (Self::Remainder, Type::Int) if natural => left % right,
            _ => return None,
        };
        if value.abs() < LARGEST_PART { Some(value) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Prefix,
    Atom,
}

impl Expression {
    fn is_literal(&self) -> bool {
        matches!(self.shape, Shape::Literal)
    }

    fn binding(&self) -> Binding {
        match self.shape {
            Shape::Binary(_, Operator::Add | Operator::Subtract, _) => Binding::Sum,
            Shape::Binary(..) => Binding::Product,
            Shape::Negation(_) | Shape::Cast(_) => Binding::Prefix,
            Shape::Literal | Shape::Variable(_) => Binding::Atom,
        }
    }
}

struct Printer<'a> {
    dialect: Dialect,
    variables: &'a [Variable],
    text: &'a mut String,
}

impl Printer<'_> {
    fn expression(&mut self, expression: &Expression) {
        match &expression.shape {
            Shape::Literal => self.text.push_str(&expression.value.to_string()),
            Shape::Variable(index) => self.text.push_str(&self.variables[*index].name),
            Shape::Negation(operand) => {
                self.text.push('-');
                self.expression(operand);
            }
            Shape::Cast(operand) => self.cast(expression.ty, operand),
            Shape::Binary(left, operator, right) => {
                let divides_integers = *operator == Operator::Divide && expression.ty == Type::Int;
                let floored = divides_integers && self.dialect == Dialect::LuaJit;
                self.text.push_str(if floored { "floor(" } else { "" });
                self.operand(left, left.binding() < expression.binding());
                self.text.push_str(match operator {
                    Operator::Add => " + ",
                    Operator::Subtract => " - ",
                    Operator::Multiply => " * ",
                    Operator::Divide if divides_integers && self.dialect == Dialect::Lua => " // ",
                    Operator::Divide => " / ",
                    Operator::Remainder => " % ",
                });
                self.operand(right, right.binding() <= expression.binding());
                self.text.push_str(if floored { ")" } else { "" });
            }
        }
    }

    fn cast(&mut self, to: Type, operand: &Expression) {
        let lua = matches!(self.dialect, Dialect::Lua | Dialect::LuaJit);
        match (lua, to) {
            (false, _) => self.text.extend(["(", type_name(self.dialect, to), ")"]),
            (true, Type::Int) => self.text.push_str("floor"),
            // Lua converts an integer where it needs to.
            (true, Type::Real) => {}
        }
        self.operand(operand, operand.binding() < Binding::Atom || (lua && to == Type::Int));
    }

    fn operand(&mut self, operand: &Expression, parenthesised: bool) {
        self.text.push_str(if parenthesised { "(" } else { "" });
        self.expression(operand);
        self.text.push_str(if parenthesised { ")" } else { "" });
    }
}
