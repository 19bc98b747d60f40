//! Expressions and designators, with the parentheses that each language's priorities need, and some more.

use super::Printer;
use crate::Language;
use crate::generate::model::{BinaryOp, Designator, Expr, Selector, UnaryOp};

/// Priorities run from 0, the loosest, to that of an operand.
const PREFIX: u8 = 5;
const OPERAND: u8 = 6;

/// The priority of an operator, and the least that its left and right operands may have.
fn priorities(language: Language, operator: BinaryOp) -> [u8; 3] {
    use BinaryOp::{Add, And, Divide, Multiply, Or, Remainder, Subtract};
    match (language, operator) {
        (Language::Tiny, Add | Subtract) => [1, 1, 2],
        (Language::Tiny, And) => [2, 3, 2],
        (Language::Tiny, Or) => [2, 3, 3],
        (_, Add | Subtract | Or) => [3, 3, 4],
        (_, Multiply | Divide | Remainder | And) => [4, 4, PREFIX],
        (Language::Tiny, _) => [3, 4, 4],
        (Language::MiniPascal, _) => [2, 2, 3],
        _ => [2, 3, 3],
    }
}

impl Printer {
    pub(super) fn expression(&mut self, expression: &Expr) -> &mut Self {
        self.operand(expression, 0)
    }

    fn operand(&mut self, expression: &Expr, least: u8) -> &mut Self {
        let priority = match expression {
            Expr::In(_) | Expr::Out(_) => 0,
            Expr::Assign(..) => 1,
            Expr::Binary(operator, ..) => priorities(self.language, *operator)[0],
            Expr::Unary(..) => PREFIX,
            _ => OPERAND,
        };
        if priority < least || self.random.one_in(self.style.parentheses) {
            return self.put("(").expression(expression).put(")");
        }
        match expression {
            Expr::Int(value) => self.leading_zeros().show(value),
            Expr::Real(value) => self.real(*value),
            Expr::Bool(value) => self.keyword(if *value { "true" } else { "false" }),
            Expr::Null => self.keyword(if self.language == Language::Guarded { "null" } else { "nil" }),
            Expr::Designator(designator) => self.designator(designator),
            Expr::Unary(operator, operand) => self.site(expression).unary(*operator, operand),
            Expr::Binary(operator, left, right) => {
                let [_, left_least, right_least] = priorities(self.language, *operator);
                let spelling = self.spelling(*operator);
                let gap = if spelling.starts_with(char::is_alphabetic) { " " } else { self.gap() };
                self.operand(left, left_least).put(gap).site(expression).keyword(spelling).put(gap);
                self.operand(right, right_least)
            }
            Expr::Assign(target, value) => self.name(*target).sign("=").operand(value, 1),
            Expr::In(target) => self.site(expression).keyword("in ").name(*target),
            Expr::Out(value) => self.keyword("out ").operand(value, 1),
        }
    }

    fn unary(&mut self, operator: UnaryOp, operand: &Expr) -> &mut Self {
        let (spelling, least) = match (operator, self.language) {
            (UnaryOp::Minus, _) => ("-", PREFIX),
            (UnaryOp::Plus, _) => ("+", PREFIX),
            (UnaryOp::Not, Language::Calc) => ("!", PREFIX),
            (UnaryOp::Not, Language::Tiny) => ("not ", OPERAND),
            (UnaryOp::Not, _) => ("not ", PREFIX),
            (UnaryOp::ToInt, Language::Calc) => (self.random.pick(&["(int)", "(int) ", "( int )"]), OPERAND),
            (UnaryOp::ToReal, Language::Calc) => ("(real)", OPERAND),
            (UnaryOp::ToInt, _) => ("toint ", PREFIX),
            (UnaryOp::ToReal, _) => ("todouble ", PREFIX),
        };
        self.keyword(spelling).operand(operand, least)
    }

    fn spelling(&mut self, operator: BinaryOp) -> &'static str {
        match (operator, self.language) {
            (BinaryOp::Add, _) => "+",
            (BinaryOp::Subtract, _) => "-",
            (BinaryOp::Multiply, _) => "*",
            (BinaryOp::Divide, Language::MiniPascal) => self.random.pick(&["/", "div"]),
            (BinaryOp::Divide, _) => "/",
            (BinaryOp::Remainder, Language::MiniPascal) => "mod",
            (BinaryOp::Remainder, _) => "%",
            (BinaryOp::And, Language::Calc) => "&&",
            (BinaryOp::And, _) => "and",
            (BinaryOp::Or, Language::Calc) => "||",
            (BinaryOp::Or, _) => "or",
            (BinaryOp::Equal, Language::MiniPascal) => "=",
            (BinaryOp::Equal, _) => "==",
            (BinaryOp::NotEqual, Language::MiniPascal) => "<>",
            (BinaryOp::NotEqual, _) => "!=",
            (BinaryOp::Less, _) => "<",
            (BinaryOp::LessEqual, _) => "<=",
            (BinaryOp::Greater, _) => ">",
            (BinaryOp::GreaterEqual, _) => ">=",
        }
    }

    fn leading_zeros(&mut self) -> &mut Self {
        let zeros = match self.language {
            Language::MiniPascal if self.random.one_in(30) => "00",
            Language::Tiny if self.random.one_in(10) => self.random.pick(&["0", "+", "+00"]),
            _ => "",
        };
        self.put(zeros)
    }

    fn real(&mut self, value: f64) -> &mut Self {
        let plain = format!("{value:?}");
        let scientific = format!("{value:e}");
        let text = match (self.language, self.random.below(8)) {
            (_, 0) => scientific,
            (Language::Calc, _) if plain.ends_with(".0") => scientific,
            (Language::Calc, _) => plain,
            (_, 1) if !scientific.contains("e-") => scientific.replace('e', "E+0"),
            (_, 2) if !plain.contains('e') => plain + "0",
            (Language::Tiny, _) => plain.strip_suffix(".0").unwrap_or(&plain).to_owned(),
            _ => plain,
        };
        self.leading_zeros().keyword(&text)
    }

    pub(super) fn designator(&mut self, designator: &Designator) -> &mut Self {
        let mut selectors = &designator.selectors[..];
        while let (Language::MiniPascal, [rest @ .., last @ Selector::Follow]) = (self.language, selectors)
            && self.random.one_in(3)
        {
            self.site(last).put("^");
            selectors = rest;
        }
        self.name(designator.variable);
        for selector in selectors {
            self.site(selector);
            match selector {
                Selector::Index(index) => self.put("[").expression(index).put("]"),
                Selector::Field(ty, at) => self.put(".").field_name(*ty, *at),
                Selector::Follow => self.put(if self.language == Language::Guarded { "->" } else { "^" }),
            };
        }
        self
    }
}
