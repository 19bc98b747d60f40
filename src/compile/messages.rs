//! The words of the errors about names and types. None of this runs for a correct program.

use super::calls::Misfit;
use super::scopes::{Declaration, Meaning};
use super::translator::Translator;
use super::types::TypeId;
use crate::Language;
use crate::source::{Code, Problem, Span, quoted};
use crate::syntax::{self, BinaryOp, Grammar, Kind, Symbol, UnaryOp};

/// How many names one translation may compare in search of suggestions, and one error from each end of a list.
pub(super) const SUGGESTION_BUDGET: usize = 200_000;
const CANDIDATES_FROM_EACH_END: usize = 1000;

/// The kind of name that a place in the program needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Variable,
    Type,
    Subprogram,
}

impl Wanted {
    #[inline(always)]
    pub fn accepts(self, meaning: Meaning) -> bool {
        self == Self::of(meaning)
    }

    #[inline(always)]
    fn of(meaning: Meaning) -> Self {
        match meaning {
            Meaning::Variable | Meaning::ValueParameter | Meaning::ReferenceParameter => Self::Variable,
            Meaning::Type => Self::Type,
            Meaning::Subprogram => Self::Subprogram,
        }
    }
}

pub(super) fn duplicate(code: Code, text: &str, later: Span, earlier: Span) -> Problem {
    let (name, first_name) = (later.of(text), earlier.of(text));
    let place = if code == Code::DuplicateField { "struct" } else { "scope" };
    let help =
        (name != first_name).then(|| "letter case does not tell names apart in this language".to_owned());
    Problem::new(code, later, format!("{} is already declared in this {place}", quoted(name)))
        .related(earlier, "first declared here")
        .help(help)
}

pub(super) fn too_large(what: &str, span: Span) -> Problem {
    let message =
        format!("{what} is too large: it must take fewer than {} cells of 8 bytes", 1u64 << u32::BITS);
    Problem::new(Code::TooLarge, span, message)
}

impl Translator<'_> {
    pub(super) fn quoted(&self, span: Span) -> String {
        quoted(span.of(self.text))
    }

    fn noun(&self, wanted: Wanted) -> &'static str {
        match wanted {
            Wanted::Variable => "variable",
            Wanted::Type => "type",
            Wanted::Subprogram => self.keyword(Kind::Subprogram),
        }
    }

    pub(super) fn bad_name(&self, name: Symbol, span: Span, wanted: Wanted) -> Problem {
        let (word, noun) = (span.of(self.text), self.noun(wanted));
        if let Some(found) = self.scopes.find(name) {
            let message =
                format!("{} is a {}, not a {noun}", quoted(word), self.noun(Wanted::of(found.meaning)));
            return Problem::new(Code::WrongKindOfName, span, message).related(found.span, "declared here");
        }
        if self.language == Language::MiniPascal
            && let Some(problem) = syntax::standard_pascal(word, span)
        {
            return problem;
        }
        let declared = self.candidates(self.scopes.open()).filter(|found| wanted.accepts(found.meaning));
        let names = declared.map(|found| found.span.of(self.text));
        let keywords = Grammar::of(self.language).keywords().map(|keyword| -> &str { keyword });
        let help = self.suggestion(word, names.chain(keywords)).or_else(|| {
            (wanted != Wanted::Variable).then(|| format!("a {noun} must be declared before it is used"))
        });
        Problem::new(Code::Undeclared, span, format!("the {noun} {} is not declared", quoted(word)))
            .help(help)
    }

    /// The last and the first items of a list, the latest first: the innermost names, and the globals.
    fn candidates<'t, T>(&self, all: &'t [T]) -> impl Iterator<Item = &'t T> {
        let count = all.len().min(2 * CANDIDATES_FROM_EACH_END).min(self.suggestion_budget.get());
        self.suggestion_budget.update(|budget| budget - count);
        all[..count / 2].iter().chain(&all[all.len() - count.div_ceil(2)..]).rev()
    }

    fn suggestion<'t>(&self, word: &str, candidates: impl Iterator<Item = &'t str>) -> Option<String> {
        syntax::closest(word, candidates).map(|name| format!("did you mean {}?", quoted(name)))
    }

    pub(super) fn unknown_field(&self, name: Span, whole: TypeId) -> Problem {
        let fields = self.candidates(self.types.fields(whole)).map(|field| field.span.of(self.text));
        let message = format!("{} has no field {}", self.described(whole), self.quoted(name));
        Problem::new(Code::UnknownField, name, message).help(self.suggestion(name.of(self.text), fields))
    }

    fn mismatch(&self, code: Code, span: Span, needs: String, found: TypeId) -> Problem {
        Problem::new(code, span, format!("{needs}, but this is {}", self.described(found)))
    }

    pub(super) fn bad_suffix(&self, operator: Span, wanted: &str, found: TypeId) -> Problem {
        let help = self
            .types
            .base(found)
            .map(|_| format!("follow the pointer first, with `{}`", self.keyword(Kind::Follow)));
        let message = format!("{} needs {wanted}, not {}", self.quoted(operator), self.described(found));
        Problem::new(Code::OperandTypes, operator, message).help(help)
    }

    pub(super) fn bad_index(&self, index: Span, found: TypeId) -> Problem {
        self.mismatch(
            Code::IndexType,
            index,
            format!("an index must be {}", self.described(TypeId::INT)),
            found,
        )
        .help(self.conversion_help(found, TypeId::INT))
    }

    pub(super) fn bad_condition(&self, condition: Span, found: TypeId) -> Problem {
        let needs = format!("a condition must be {}", self.described(TypeId::BOOL));
        let help =
            (found == TypeId::INT).then(|| format!("compare it: `... {} 0`", self.keyword(Kind::NotEqual)));
        self.mismatch(Code::ConditionType, condition, needs, found).help(help)
    }

    pub(super) fn bad_keyword_operand(
        &self,
        keyword: Span,
        wanted: &str,
        operand: Span,
        found: TypeId,
    ) -> Problem {
        self.mismatch(
            Code::StatementOperand,
            operand,
            format!("{} needs {wanted}", self.quoted(keyword)),
            found,
        )
    }

    pub(super) fn bad_operand(&self, op: UnaryOp, operator: Span, found: TypeId) -> Problem {
        let wanted = match op {
            UnaryOp::Plus | UnaryOp::Negate => "a number".to_owned(),
            UnaryOp::Not => self.described(self.rules.truth),
            UnaryOp::ToInt => self.described(TypeId::REAL),
            UnaryOp::ToReal => self.described(TypeId::INT),
        };
        let message = format!("{} needs {wanted}, not {}", self.quoted(operator), self.described(found));
        Problem::new(Code::OperandTypes, operator, message)
    }

    pub(super) fn bad_operands(&self, op: BinaryOp, operator: Span, [left, right]: [TypeId; 2]) -> Problem {
        use BinaryOp::*;
        let two = |ty| format!("two operands of type {}", self.described(ty));
        let wanted = match op {
            Remainder => two(TypeId::INT),
            And | Or => two(self.rules.truth),
            Equal | NotEqual if self.keyword(Kind::Null).is_empty() => "two operands of one type".to_owned(),
            Equal | NotEqual => "two numbers, two booleans or two equivalent pointers".to_owned(),
            Less | Greater | LessEqual | GreaterEqual if self.rules.ordered_booleans => {
                "two numbers or two booleans".to_owned()
            }
            _ => "two numbers".to_owned(),
        };
        let (left, right) = (self.described(left), self.described(right));
        let message = format!("{} needs {wanted}, not {left} and {right}", self.quoted(operator));
        let help = syntax::regrouped_operands(self.text, self.language, self.statement, operator);
        Problem::new(Code::OperandTypes, operator, message).help(help)
    }

    pub(super) fn bad_assignment(&self, operator: Span, value: TypeId, target: TypeId) -> Problem {
        let message = format!("cannot assign {} to {}", self.described(value), self.described(target));
        Problem::new(Code::AssignmentTypes, operator, message).help(self.conversion_help(value, target))
    }

    fn conversion_help(&self, value: TypeId, target: TypeId) -> Option<String> {
        if (value, target) == (TypeId::REAL, TypeId::INT) {
            let cast = if self.language == Language::Calc { "(int)" } else { self.keyword(Kind::ToInt) };
            return Some(format!("`{cast}` turns a real into an integer, dropping its fraction"));
        }
        let bases = self.types.base(value).zip(self.types.base(target))?;
        Some(self.sharing_help("pointers must point to equivalent types", bases))
    }

    /// Why an integer does not widen when two names would share its cell.
    fn sharing_help(&self, rule: &str, types: (TypeId, TypeId)) -> String {
        match types {
            (TypeId::INT, TypeId::REAL) => format!("{rule}: otherwise a real could be stored in an integer"),
            _ => format!("{rule}, since nothing is copied or converted"),
        }
    }

    pub(super) fn bad_argument_count(&self, name: Span, callee: Declaration, given: usize) -> Problem {
        let wanted = self.signatures.of(callee.address).len();
        let plural = if wanted == 1 { "" } else { "s" };
        let message =
            format!("{} takes {wanted} argument{plural}, but the call gives {given}", self.quoted(name));
        Problem::new(Code::ArgumentCount, name, message).related(callee.span, "declared here")
    }

    pub(super) fn bad_argument(&self, Misfit { parameter, span, ty, is_designator }: Misfit) -> Problem {
        let name = self.quoted(parameter.span);
        let problem = if parameter.by_reference && !is_designator {
            let message =
                format!("the parameter {name} is passed by reference, so its argument must be a variable");
            let help = "pass a variable or a part of one, with no parentheses around it";
            Problem::new(Code::ArgumentNotVariable, span, message).help(help.to_owned())
        } else {
            let help =
                match parameter.by_reference {
                    true => Some(self.sharing_help(
                        "a reference argument must have an equivalent type",
                        (ty, parameter.ty),
                    )),
                    false => self.conversion_help(ty, parameter.ty),
                };
            let needs = format!("the parameter {name} needs {}", self.described(parameter.ty));
            self.mismatch(Code::ArgumentType, span, needs, ty).help(help)
        };
        problem.related(parameter.span, "declared here")
    }
}
