//! The conditions of `{$if}`, and the names that are defined from the start.

use crate::language::PascalMode;

/// Those of Free Pascal 3.2.2 on x86-64 Linux that programs ask for.
const PREDEFINED: &str = "fpc ver3 ver3_2 ver3_2_2 linux unix hasunix console cpu64 cpux86_64 cpuamd64 cpux64 \
    endian_little fpc_little_endian fpc_has_type_single fpc_has_type_double fpc_has_type_extended";

const VERSION: [(&str, i64); 4] =
    [("fpc_version", 3), ("fpc_release", 2), ("fpc_patch", 2), ("fpc_fullversion", 30202)];

/// A longer condition is refused, which bounds the recursion.
const MOST_TOKENS: usize = 200;

/// The name is in lower case.
pub(super) fn is_predefined(name: &str, mode: PascalMode) -> bool {
    PREDEFINED.split(' ').any(|known| known == name)
        || VERSION.iter().any(|(known, _)| *known == name)
        || mode != PascalMode::Fpc && name.strip_prefix("fpc_") == Some(mode.name())
}

/// Whether a condition holds, if it is made only of what is known before anything is declared.
pub(super) fn value_of(condition: &str, is_defined: &dyn Fn(&str) -> bool) -> Option<bool> {
    let condition = condition.to_ascii_lowercase();
    let (mut tokens, mut rest) = (Vec::new(), condition.trim_start());
    while let Some(first) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = run(|c| c.is_ascii_alphanumeric() || c == '_').max(run(|c| "<=>".contains(c)));
        let (token, after) = rest.split_at(length.max(first.len_utf8()));
        tokens.push(token);
        rest = after.trim_start();
    }
    if tokens.len() > MOST_TOKENS {
        return None;
    }
    let mut evaluator = Evaluator { tokens: &tokens, is_defined };
    let value = evaluator.comparison()?;
    if evaluator.tokens.is_empty() { Some(value != 0) } else { None }
}

/// Truth values are 0 and 1.
struct Evaluator<'a> {
    tokens: &'a [&'a str],
    is_defined: &'a dyn Fn(&str) -> bool,
}

impl<'a> Evaluator<'a> {
    fn take(&mut self) -> Option<&'a str> {
        self.tokens.split_off_first().copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.first() == Some(&token) && self.take().is_some()
    }

    /// `disjunction [relation disjunction]`
    fn comparison(&mut self) -> Option<i64> {
        let left = self.disjunction()?;
        let Some(relation) = ["=", "<>", "<", "<=", ">", ">="].into_iter().find(|sign| self.eat(sign)) else {
            return Some(left);
        };
        let outcome = match left.cmp(&self.disjunction()?) {
            std::cmp::Ordering::Less => '<',
            std::cmp::Ordering::Equal => '=',
            std::cmp::Ordering::Greater => '>',
        };
        Some(relation.contains(outcome).into())
    }

    /// `conjunction {"or" conjunction}`
    fn disjunction(&mut self) -> Option<i64> {
        let mut value = self.conjunction()?;
        while self.eat("or") {
            value |= self.conjunction()?;
        }
        Some(value)
    }

    /// `factor {"and" factor}`
    fn conjunction(&mut self) -> Option<i64> {
        let mut value = self.factor()?;
        while self.eat("and") {
            value &= self.factor()?;
        }
        Some(value)
    }

    /// `"not" factor | "(" comparison ")" | "defined" "(" name ")" | "undefined" name | name | number`
    fn factor(&mut self) -> Option<i64> {
        match self.take()? {
            "not" => Some((self.factor()? == 0).into()),
            "(" => {
                let value = self.comparison();
                if self.eat(")") { value } else { None }
            }
            test @ ("defined" | "undefined") => {
                let is_enclosed = self.eat("(");
                let holds = (self.is_defined)(self.take()?) == (test == "defined");
                if is_enclosed && !self.eat(")") { None } else { Some(holds.into()) }
            }
            "true" => Some(1),
            "false" => Some(0),
            word => VERSION.iter().find(|row| row.0 == word).map(|row| row.1).or_else(|| word.parse().ok()),
        }
    }
}
