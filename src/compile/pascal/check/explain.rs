//! Builds errors, with their help. None of this runs for a correct program.

use super::library::Provision;
use super::scopes::{Binding, Entity};
use super::{Checker, erroneous, standard};
use crate::compile::pascal::tree::{Expr, ExprKind};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::compile::{CompileError, Help, Label, Quoted};
use crate::messages::pascal::rules::{NameKind, Needs, RuleError, RuleHelp, StandardRule, Unsupported};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::closest;
use crate::syntax::pascal::ast;

/// How many names one translation may compare in search of suggestions, and how many one error may.
pub(super) const SUGGESTION_BUDGET: usize = 200_000;
const CANDIDATES: usize = 2000;

/// What can follow an error as its help.
pub(super) trait Advice {
    fn into_help(self) -> Option<Help>;
}

impl<T: Into<Help>> Advice for Option<T> {
    fn into_help(self) -> Option<Help> {
        self.map(Into::into)
    }
}

impl Advice for RuleHelp {
    fn into_help(self) -> Option<Help> {
        Some(self.into())
    }
}

pub(super) fn mistake(span: Span, error: RuleError) -> Mistake {
    Mistake::new(span, CompileError::PascalRule(error))
}

/// Adds the place of a declaration, unless the name is predeclared.
fn with_place(mistake: Mistake, declaration: Span, label: Label) -> Mistake {
    if declaration.start == declaration.end { mistake } else { mistake.related(declaration, label) }
}

fn did_you_mean(mistake: Mistake, name: &str) -> Mistake {
    let span = mistake.span;
    mistake.help(Help::DidYouMean(quoted(name))).replacing(span, name)
}

impl<'a> Checker<'a, '_> {
    pub(super) fn quoted(&self, span: Span) -> Quoted {
        let text = self.text(span);
        match text.split_once(['\n', '\r']) {
            Some((first_line, _)) => quoted(&format!("{}...", first_line.trim_end())),
            None => quoted(text),
        }
    }

    pub(super) fn described(&self, ty: TypeId) -> Quoted {
        quoted(&self.types().spelt(ty))
    }

    /// The type of a value. That of a whole number which is worked out is simply `integer`.
    pub(super) fn type_of(&self, value: &Expr) -> Quoted {
        match self.kind(value.ty) {
            _ if value.is_place() => self.described(value.ty),
            TypeKind::Real(_) => quoted("real"),
            _ if self.is_integer(value.ty) => quoted("integer"),
            _ => self.described(value.ty),
        }
    }

    #[cold]
    pub(super) fn report(&mut self, mistake: Mistake) {
        self.mistakes.push(mistake);
    }

    #[cold]
    pub(super) fn error(&mut self, span: Span, error: RuleError) -> Expr<'a> {
        self.report(mistake(span, error));
        erroneous(span)
    }

    #[cold]
    pub(super) fn error_with_help(&mut self, span: Span, error: RuleError, help: impl Advice) -> Expr<'a> {
        self.report(mistake(span, error).help(help.into_help()));
        erroneous(span)
    }

    /// Reports an error together with the declaration that it is about.
    #[cold]
    pub(super) fn report_about(&mut self, mistake: Mistake, declaration: Span) {
        let is_library = self.reader.files.file_at(declaration.start).is_library;
        self.report(if is_library { mistake } else { with_place(mistake, declaration, Label::DeclaredHere) });
    }

    /// Reports that a rule of the standard is broken.
    #[cold]
    pub(super) fn breaks(&mut self, span: Span, rule: StandardRule) {
        let help = if rule.is_lifted_by_free_pascal() { Some(Help::USE_PASCAL) } else { None };
        self.error_with_help(span, RuleError::Standard(rule), help);
    }

    /// Names a feature that Pila lacks, the first time that it is met.
    #[cold]
    pub(super) fn unsupported(&mut self, span: Span, feature: Unsupported) -> Expr<'a> {
        if self.named_features.insert(feature) {
            self.error(span, RuleError::Unsupported(feature));
        }
        erroneous(span)
    }

    /// Reports that the word at `subject` cannot work with a value, unless that holds an error.
    #[cold]
    pub(super) fn needs(&mut self, subject: Span, needed: Needs, found: &Expr) -> Expr<'a> {
        if found.ty == TypeId::ERROR {
            return erroneous(found.span);
        }
        let help = match needed {
            Needs::Integer | Needs::Ordinal if self.is_real(found.ty) => Some(RuleHelp::RoundOrTrunc),
            _ => None,
        };
        let error = RuleError::Needs { subject: self.quoted(subject), needed, found: self.type_of(found) };
        self.error_with_help(found.span, error, help)
    }

    #[cold]
    pub(super) fn duplicate(&mut self, message: CompileError, later: Span, earlier: Span) {
        let differ = self.text(later) != self.text(earlier)
            && self.text(later).eq_ignore_ascii_case(self.text(earlier));
        let mistake = with_place(Mistake::new(later, message), earlier, Label::FirstDeclaredHere);
        self.report(if differ { mistake.help(Help::CaseIsIgnored) } else { mistake });
    }

    #[cold]
    pub(super) fn undeclared(&mut self, name: ast::Name, needed: NameKind) {
        let record_is_unknown = self.open_records.iter().any(|record| record.ty == TypeId::ERROR);
        if self.lacks_unit || record_is_unknown || !self.mistakes.admit(name.span) {
            return;
        }
        let (word, shown) = (self.reader.names.spelling(name.symbol), self.quoted(name.span));
        let provision = self.provision_of(name.symbol);
        let help = match (provision, word) {
            (_, "input" | "output") if self.is_standard() => {
                return self.breaks(name.span, StandardRule::FileNotInHeading(quoted(word)));
            }
            _ if self.is_standard()
                && (standard::is_predeclared(word) || matches!(provision, Some(Provision::Declares(_)))) =>
            {
                return self.breaks(name.span, StandardRule::NoSuchName(shown));
            }
            _ if self.is_standard() => None,
            (Some(Provision::Lacks(unit)), _) if self.uses_unit(unit) => {
                match Unsupported::of_name(word) {
                    Some(feature) => self.unsupported(name.span, feature),
                    None => self.error(name.span, RuleError::MissingFromPila { name: shown, unit }),
                };
                return;
            }
            // Whoever writes this without `uses math` means `real`.
            (_, "float") => None,
            (Some(Provision::Declares(unit)), _) => Some(RuleHelp::AddUses(unit)),
            (_, "get" | "put" | "page") => {
                return self
                    .report(mistake(name.span, RuleError::Undeclared(shown)).help(Help::USE_ISO_MODE));
            }
            (_, "result") if self.program[self.routine].result.is_some() => {
                Some(RuleHelp::AssignToFunction(self.quoted(self.program[self.routine].span)))
            }
            _ => None,
        };
        let mistake = mistake(name.span, RuleError::Undeclared(shown));
        let mistake = match (help, needed) {
            (Some(help), _) => mistake.help(help.into_help()),
            _ if let Some(similar) = self.similar_name(name, needed) => did_you_mean(mistake, similar),
            (None, NameKind::Label) => mistake.help(RuleHelp::DeclareLabel.into_help()),
            (None, NameKind::Value) => mistake,
            (None, _) => mistake.help(RuleHelp::DeclareFirst.into_help()),
        };
        self.report(mistake);
    }

    fn similar_name(&mut self, name: ast::Name, needed: NameKind) -> Option<&'a str> {
        let word = self.reader.names.spelling(name.symbol);
        let foreign = match (needed, word) {
            (NameKind::Type, "int") => Some("integer"),
            (NameKind::Type, "float") => Some("real"),
            (NameKind::Type, "bool") => Some("boolean"),
            (NameKind::Type, "long") => Some("int64"),
            (NameKind::Value, "null" | "none") => Some("nil"),
            (NameKind::Procedure, "print" | "printf") => Some("write"),
            (NameKind::Procedure, "println" | "puts") => Some("writeln"),
            (NameKind::Procedure, "scanf") => Some("read"),
            (NameKind::Procedure, "return") if !self.is_standard() => Some("exit"),
            (_, "len" | "strlen") if !self.is_standard() => Some("length"),
            _ => None,
        };
        if foreign.is_some() {
            return foreign;
        }
        let count = self.scopes.visible().len().min(CANDIDATES).min(self.suggestion_budget);
        self.suggestion_budget -= count;
        let suits = |binding: &&Binding| match (needed, self.name_kind(binding.entity)) {
            (NameKind::Type | NameKind::Label, found) => found == needed,
            (NameKind::Procedure, found) => matches!(found, NameKind::Procedure | NameKind::Function),
            (_, found) => !matches!(found, NameKind::Label | NameKind::Unit),
        };
        let spelling = |binding: &Binding| match self.text(binding.span) {
            "" => self.reader.names.spelling(binding.symbol),
            written => written,
        };
        let fields = self.open_records.iter().flat_map(|record| self.field_names(record.ty)).take(count);
        let names = self.scopes.visible().take(count).filter(suits).map(spelling);
        closest(self.text(name.span), fields.chain(names))
    }

    fn field_names(&self, record: TypeId) -> impl Iterator<Item = &'a str> {
        let fields = if let TypeKind::Record { fields, .. } = self.kind(record) {
            self.types().all_fields(fields)
        } else {
            Vec::new()
        };
        fields.into_iter().map(|field| self.types()[field].name)
    }

    #[cold]
    pub(super) fn unknown_field(&mut self, record: TypeId, field: Span) -> Expr<'a> {
        if self.mistakes.admit(field) {
            let similar = closest(self.text(field), self.field_names(record).take(CANDIDATES));
            let message =
                CompileError::UnknownField { whole: self.described(record), field: self.quoted(field) };
            let mistake = Mistake::new(field, message);
            self.report(match similar {
                Some(name) => did_you_mean(mistake, name),
                None => mistake,
            });
        }
        erroneous(field)
    }

    fn name_kind(&self, entity: Entity) -> NameKind {
        match entity {
            Entity::Constant(_) => NameKind::Constant,
            Entity::Type(_) => NameKind::Type,
            Entity::Variable(_) | Entity::Parameter => NameKind::Variable,
            Entity::Routine(routine) if self.signature_of(routine).result != TypeId::NOTHING => {
                NameKind::Function
            }
            Entity::Standard(routine) if routine.is_function() => NameKind::Function,
            Entity::Routine(_) | Entity::Standard(_) => NameKind::Procedure,
            Entity::Label(_) => NameKind::Label,
            Entity::Unit(_) => NameKind::Unit,
        }
    }

    #[cold]
    pub(super) fn wrong_kind(&mut self, span: Span, binding: Binding, needed: NameKind) -> Expr<'a> {
        let error = RuleError::WrongKindOfName {
            name: self.quoted(span),
            found: self.name_kind(binding.entity),
            needed,
        };
        self.report_about(mistake(span, error), binding.span);
        erroneous(span)
    }

    /// Adds how to make a value fit a type that it does not.
    #[cold]
    pub(super) fn with_conversion(&mut self, mistake: Mistake, value: &Expr<'a>, target: TypeId) -> Mistake {
        let help = self.conversion_help(value, target);
        let mistake = match (&help, value.kind) {
            (Some(RuleHelp::DivForIntegers), ExprKind::Binary { at, .. }) => {
                mistake.replacing(Span { start: at, end: at + 1 }, " div ")
            }
            (Some(RuleHelp::RoundOrTrunc), _) => {
                mistake.replacing(value.span, format!("round({})", self.text(value.span)))
            }
            _ => mistake,
        };
        mistake.help(help.into_help())
    }

    fn conversion_help(&mut self, value: &Expr<'a>, target: TypeId) -> Option<RuleHelp> {
        let is_text = self.is_text(value.ty);
        let help = match self.kind(target) {
            TypeKind::Ordinal(_) if self.is_integer(target) && self.is_real(value.ty) => {
                if self.is_quotient_of_integers(value) {
                    RuleHelp::DivForIntegers
                } else {
                    RuleHelp::RoundOrTrunc
                }
            }
            _ if self.is_standard() && self.fits_in_free_pascal(value, target) => {
                if is_text {
                    RuleHelp::StringLengths
                } else {
                    RuleHelp::SameType
                }
            }
            _ if self.is_integer(target) && value.ty == TypeId::CHAR => RuleHelp::OrdOfCharacter,
            _ if self.is_standard() => return None,
            _ if self.is_number(target) && is_text => RuleHelp::TextToNumber,
            _ if self.types().is_string(target) && self.is_number(value.ty) => RuleHelp::NumberToText,
            _ if self.class(target) == Some(OrdinalClass::Char) && is_text => RuleHelp::OneCharacter,
            TypeKind::Record { .. } if matches!(self.kind(value.ty), TypeKind::Record { .. }) => {
                RuleHelp::NameTheType
            }
            _ => return None,
        };
        Some(help)
    }
}
