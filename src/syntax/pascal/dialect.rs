//! The differences between Free Pascal's modes and the standard, and the switches that directives set.

use super::token::Keywords;
use crate::language::{Language, PascalMode};

/// What holds for a whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// [`PascalMode::Iso`] for the standard too.
    pub mode: PascalMode,
    /// ISO 7185 with no extension.
    pub is_standard: bool,
    pub integer_bytes: u8,
    /// Whether a function has the variable `Result`.
    pub has_result: bool,
    /// Whether the name of a routine is a procedure value without `@`.
    pub has_bare_routine_values: bool,
    /// Whether a body may leave out the parameters and result that its earlier heading has.
    pub has_short_bodies: bool,
    /// Whether routines of one name must say `overload`.
    pub needs_overload: bool,
    pub has_out_parameters: bool,
    pub has_default_parameters: bool,
    /// Whether a parameter may be written as the heading of a routine.
    pub has_routine_parameters: bool,
    pub has_nested_comments: bool,
    /// Whether `class`, `try` and their kin are keywords.
    pub has_object_keywords: bool,
}

impl Dialect {
    pub const STANDARD: Self = Self { is_standard: true, integer_bytes: 8, ..Self::of(PascalMode::Iso) };

    pub const fn of(mode: PascalMode) -> Self {
        use PascalMode::{Delphi, Fpc, Iso, ObjFpc, Tp};
        let is_object_pascal = matches!(mode, ObjFpc | Delphi);
        Self {
            mode,
            is_standard: false,
            integer_bytes: if matches!(mode, Fpc | Tp) { 2 } else { 4 },
            has_result: is_object_pascal,
            has_bare_routine_values: matches!(mode, Delphi | Tp | Iso),
            has_short_bodies: matches!(mode, Delphi | Tp | Iso),
            needs_overload: matches!(mode, Delphi | Tp | Iso),
            has_out_parameters: is_object_pascal,
            has_default_parameters: is_object_pascal,
            has_routine_parameters: matches!(mode, Iso),
            has_nested_comments: matches!(mode, Fpc | ObjFpc),
            has_object_keywords: is_object_pascal,
        }
    }

    /// Whether enumerations and sets take no more bytes than their values need.
    pub fn has_tight_types(self) -> bool {
        matches!(self.mode, PascalMode::Tp | PascalMode::Delphi)
    }

    /// Whether a function's bare name, within it, is its result and not a call.
    pub fn has_result_by_name(self) -> bool {
        matches!(self.mode, PascalMode::Fpc | PascalMode::ObjFpc)
    }

    /// Whether the body of a `for` may assign its variable.
    pub fn has_free_counters(self) -> bool {
        self.mode == PascalMode::Tp
    }

    pub fn keywords(self) -> Vec<&'static str> {
        Keywords::of(self).words().collect()
    }

    pub fn language(self) -> Language {
        if self.is_standard { Language::IsoPascal } else { Language::Pascal }
    }

    /// Whether this is the mode `iso` or the standard.
    pub fn is_iso(self) -> bool {
        self.mode == PascalMode::Iso
    }
}

/// The switches that may change from one token to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Switches(u8);

impl Switches {
    /// `{$R+}`.
    pub const RANGE_CHECKS: Self = Self(1);
    /// `{$Q+}`.
    pub const OVERFLOW_CHECKS: Self = Self(2);
    /// `{$I+}`.
    pub const IO_CHECKS: Self = Self(4);
    /// `{$B+}`: `and` and `or` evaluate both operands.
    pub const COMPLETE_BOOLEANS: Self = Self(8);
    /// `{$H+}`: `string` is a long string.
    pub const LONG_STRINGS: Self = Self(16);
    /// `{$C+}`: `assert` does something.
    pub const ASSERTIONS: Self = Self(32);
    /// `{$J+}`: a typed constant may be assigned.
    pub const WRITABLE_CONSTANTS: Self = Self(64);
    /// `{$V+}`: a short string that is passed as `var` must have the parameter's capacity.
    pub const STRICT_VAR_STRINGS: Self = Self(128);

    /// Those at the start of a file that is checked in full.
    pub fn at_start(dialect: Dialect) -> Self {
        let checks = Self::RANGE_CHECKS.0 | Self::OVERFLOW_CHECKS.0 | Self::IO_CHECKS.0;
        Self(checks | Self::WRITABLE_CONSTANTS.0).in_mode(dialect.mode)
    }

    /// The same, but for those that `{$mode}` sets.
    pub fn in_mode(self, mode: PascalMode) -> Self {
        self.with(Self::LONG_STRINGS, mode == PascalMode::Delphi)
            .with(Self::STRICT_VAR_STRINGS, matches!(mode, PascalMode::Delphi | PascalMode::Tp))
    }

    #[inline(always)]
    pub fn has(self, switch: Self) -> bool {
        self.0 & switch.0 != 0
    }

    pub fn with(self, switch: Self, is_on: bool) -> Self {
        Self(if is_on { self.0 | switch.0 } else { self.0 & !switch.0 })
    }
}
