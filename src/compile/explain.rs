//! Builds the errors of names and types, with their help. None of this runs for a correct program.

use std::cell::Cell;

use super::parts::{Declaration, NameKind, Parameter, Scopes, TypeId, TypeSpeller, Types};
use super::rules::Rules;
use crate::messages::compile::{CompileError, Help, Label, NameClass, Needed, NeededOperands, Quoted};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::{self, ArgumentForm, BinaryOp, Grammar, Symbol, TokenKind, UnaryOp};

/// How many names one translation may compare in search of suggestions, and one error from each end of a list.
pub(super) const SUGGESTION_BUDGET: usize = 200_000;
const CANDIDATES_FROM_EACH_END: usize = 1000;

/// What an error may look at.
pub(crate) struct Explainer<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub rules: &'static Rules,
    pub types: &'a Types,
    pub scopes: &'a Scopes,
    /// The first token of the current statement or condition.
    pub statement: Span,
    pub suggestion_budget: &'a Cell<usize>,
}

/// An argument that does not suit its parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnsuitableArgument {
    pub parameter: Parameter,
    pub span: Span,
    pub ty: TypeId,
    pub form: ArgumentForm,
}

impl Explainer<'_> {
    fn quoted(&self, span: Span) -> Quoted {
        quoted(span.of(self.text))
    }

    fn described(&self, ty: TypeId) -> Quoted {
        TypeSpeller { text: self.text, grammar: self.grammar, types: self.types }.described(ty)
    }

    fn class(&self, kind: NameKind) -> NameClass {
        match kind {
            NameKind::Variable => NameClass::Variable,
            NameKind::Type => NameClass::Type,
            NameKind::Subprogram => self.grammar.subprogram_class,
        }
    }

    pub fn duplicate(&self, message: fn(Quoted) -> CompileError, later: Span, earlier: Span) -> Mistake {
        let mistake =
            Mistake::new(later, message(self.quoted(later))).related(earlier, Label::FirstDeclaredHere);
        if later.of(self.text) == earlier.of(self.text) { mistake } else { mistake.help(Help::CaseIsIgnored) }
    }

    pub fn bad_name(&self, symbol: Symbol, span: Span, kind: NameKind) -> Mistake {
        let (word, name, needed) = (span.of(self.text), self.quoted(span), self.class(kind));
        if let Some(found) = self.scopes.find(symbol) {
            let message =
                CompileError::WrongKindOfName { name, needed, found: self.class(found.entity.kind()) };
            return Mistake::new(span, message).related(found.span, Label::DeclaredHere);
        }
        if self.grammar.is_part_of_pascal
            && let Some(mistake) = syntax::standard_pascal(word, span)
        {
            return mistake;
        }
        let declared =
            self.candidates(self.scopes.declarations()).filter(|found| found.entity.kind() == kind);
        let names = declared.map(|found| found.span.of(self.text));
        let keywords = self.grammar.keywords_like(needed).map(|keyword| -> &str { keyword });
        let error = Mistake::new(span, CompileError::Undeclared { name, needed });
        match syntax::closest(word, names.chain(keywords)) {
            Some(meant) => suggesting(error, meant),
            None if kind == NameKind::Variable => {
                error.help(Help::DeclareAs(quoted(&self.grammar.declaration_of(word))))
            }
            None => error.help(Help::DeclareBeforeUse(needed)),
        }
    }

    /// The last and the first items of a list, the latest first: the innermost names, and the globals.
    fn candidates<'t, T>(&self, all: &'t [T]) -> impl Iterator<Item = &'t T> {
        let count = all.len().min(2 * CANDIDATES_FROM_EACH_END).min(self.suggestion_budget.get());
        self.suggestion_budget.update(|budget| budget - count);
        all[..count / 2].iter().chain(&all[all.len() - count.div_ceil(2)..]).rev()
    }

    pub fn unknown_field(&self, name: Span, whole: TypeId) -> Mistake {
        let fields = self.candidates(self.types.fields(whole)).map(|field| field.span.of(self.text));
        let message = CompileError::UnknownField { whole: self.described(whole), field: self.quoted(name) };
        match syntax::closest(name.of(self.text), fields) {
            Some(meant) => suggesting(Mistake::new(name, message), meant),
            None => Mistake::new(name, message),
        }
    }

    pub fn bad_suffix(&self, operator: Span, needed: Needed, found: TypeId) -> Mistake {
        let help = self
            .types
            .base(found)
            .map(|_| Help::FollowPointerFirst(self.grammar.spelling(TokenKind::Follow)));
        self.operand_error(operator, needed, found).help(help)
    }

    pub fn bad_operand(&self, op: UnaryOp, operator: Span, found: TypeId) -> Mistake {
        let needed = match op {
            UnaryOp::Plus | UnaryOp::Negate => Needed::Number,
            UnaryOp::Not => Needed::Type(self.described(TypeId::of_basic(self.rules.truth))),
            UnaryOp::ToInt => Needed::Type(self.described(TypeId::REAL)),
            UnaryOp::ToReal => Needed::Type(self.described(TypeId::INT)),
        };
        self.operand_error(operator, needed, found)
    }

    fn operand_error(&self, operator: Span, needed: Needed, found: TypeId) -> Mistake {
        let message = CompileError::OperandType {
            operator: self.quoted(operator),
            needed,
            found: self.described(found),
        };
        Mistake::new(operator, message)
    }

    pub fn bad_operands(&self, op: BinaryOp, operator: Span, operands: [TypeId; 2]) -> Mistake {
        use BinaryOp::*;
        let needed = match op {
            Remainder => NeededOperands::OfType(self.described(TypeId::INT)),
            And | Or => NeededOperands::OfType(self.described(TypeId::of_basic(self.rules.truth))),
            Equal | NotEqual if self.grammar.has(TokenKind::Null) => {
                NeededOperands::NumbersBooleansOrPointers
            }
            Equal | NotEqual => NeededOperands::OfOneType,
            Less | Greater | LessEqual | GreaterEqual if self.rules.ordered_booleans => {
                NeededOperands::NumbersOrBooleans
            }
            _ => NeededOperands::Numbers,
        };
        let [left, right] = operands.map(|ty| self.described(ty));
        let message = CompileError::OperandTypes { operator: self.quoted(operator), needed, left, right };
        let error = Mistake::new(operator, message);
        syntax::regrouped_operands(self.text, self.grammar, self.statement, &error).unwrap_or(error)
    }

    pub fn bad_index(&self, index: Span, found: TypeId) -> Mistake {
        let message =
            CompileError::IndexType { needed: self.described(TypeId::INT), found: self.described(found) };
        Mistake::new(index, message).help(self.conversion_help(found, TypeId::INT))
    }

    pub fn bad_condition(&self, condition: Span, found: TypeId) -> Mistake {
        let message = CompileError::ConditionType {
            needed: self.described(TypeId::BOOL),
            found: self.described(found),
        };
        let mistake = Mistake::new(condition, message);
        if found == TypeId::INT {
            mistake.help(Help::CompareWithZero(self.grammar.spelling(TokenKind::NotEqual)))
        } else {
            mistake
        }
    }

    pub fn bad_keyword_operand(
        &self,
        keyword: Span,
        needed: Needed,
        operand: Span,
        found: TypeId,
    ) -> Mistake {
        let (keyword, found) = (self.quoted(keyword), self.described(found));
        Mistake::new(operand, CompileError::StatementOperand { keyword, needed, found })
    }

    pub fn bad_assignment(&self, operator: Span, value: TypeId, target: TypeId) -> Mistake {
        let message =
            CompileError::AssignmentTypes { value: self.described(value), target: self.described(target) };
        Mistake::new(operator, message).help(self.conversion_help(value, target))
    }

    fn conversion_help(&self, value: TypeId, target: TypeId) -> Option<Help> {
        if (value, target) == (TypeId::REAL, TypeId::INT) {
            return Some(Help::Truncate(self.grammar.truncation()));
        }
        Some(match (self.types.base(value)?, self.types.base(target)?) {
            (TypeId::INT, TypeId::REAL) => Help::PointerWouldMixNumbers,
            _ => Help::PointerConvertsNothing,
        })
    }

    pub fn bad_argument_count(
        &self,
        name: Span,
        callee: Declaration,
        needed: usize,
        given: usize,
    ) -> Mistake {
        let message = CompileError::ArgumentCount { callee: self.quoted(name), needed, given };
        Mistake::new(name, message).related(callee.span, Label::DeclaredHere)
    }

    pub fn bad_argument(
        &self,
        UnsuitableArgument { parameter, span, ty, form }: UnsuitableArgument,
    ) -> Mistake {
        let name = self.quoted(parameter.span);
        let mistake = if parameter.by_reference && form == ArgumentForm::Value {
            Mistake::new(span, CompileError::ArgumentNotVariable { parameter: name }).help(Help::PassVariable)
        } else {
            let help = match (ty, parameter.ty) {
                _ if !parameter.by_reference => self.conversion_help(ty, parameter.ty),
                (TypeId::INT, TypeId::REAL) => Some(Help::ReferenceWouldMixNumbers),
                _ => Some(Help::ReferenceConvertsNothing),
            };
            let (needed, found) = (self.described(parameter.ty), self.described(ty));
            Mistake::new(span, CompileError::ArgumentType { parameter: name, needed, found }).help(help)
        };
        mistake.related(parameter.span, Label::DeclaredHere)
    }
}

fn suggesting(error: Mistake, meant: &str) -> Mistake {
    let span = error.span;
    error.help(Help::DidYouMean(quoted(meant))).replacing(span, meant)
}
