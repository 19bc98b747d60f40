//! What the directives do: switches, modes, conditions and included files.

use rustc_hash::FxHashMap;

use super::Scanner;
use super::conditions::{is_predefined, value_of};
use crate::language::PascalMode;
use crate::messages::pascal::syntax::{SyntaxError, SyntaxHelp, Unsupported};
use crate::source::{Mistake, Span, quoted};
use crate::syntax::pascal::token::Keywords;
use crate::syntax::pascal::{Dialect, Switches};

/// A file that includes itself stops here.
const DEEPEST_INCLUDE: usize = 32;

/// Each switch with its letter and its long name.
const SWITCHES: [(Switches, &str, &str); 8] = [
    (Switches::RANGE_CHECKS, "r", "rangechecks"),
    (Switches::OVERFLOW_CHECKS, "q", "overflowchecks"),
    (Switches::IO_CHECKS, "i", "iochecks"),
    (Switches::COMPLETE_BOOLEANS, "b", "booleval"),
    (Switches::LONG_STRINGS, "h", "longstrings"),
    (Switches::ASSERTIONS, "c", "assertions"),
    (Switches::WRITABLE_CONSTANTS, "j", "writeableconst"),
    (Switches::STRICT_VAR_STRINGS, "v", "varstringchecks"),
];

#[derive(Debug, Default)]
pub(super) struct Directives {
    /// The `{$if}` directives that have not ended, outermost first.
    conditions: Vec<OpenCondition>,
    /// Whether each name, in lower case, was last defined or undefined.
    definitions: FxHashMap<String, bool>,
    pushed: Vec<Switches>,
    has_macros: bool,
}

#[derive(Debug)]
struct OpenCondition {
    span: Span,
    branch: Branch,
    has_else: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Branch {
    Active,
    /// A later branch may be active.
    Waiting,
    /// An earlier branch was active, or the whole lies in text that is left out.
    Finished,
}

impl Directives {
    pub fn is_active(&self) -> bool {
        self.conditions.last().is_none_or(|condition| condition.branch == Branch::Active)
    }
}

/// The first word of a text in lower case, and what follows it.
fn split_word(text: &str) -> (String, &str) {
    let length = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    (text[..length].to_ascii_lowercase(), &text[length..])
}

fn switch_named(name: &str) -> Option<Switches> {
    SWITCHES.iter().find(|(_, letter, long)| name == *letter || name == *long).map(|row| row.0)
}

/// `"+" | "-" | "on" | "off"`
fn state(text: &str) -> Option<bool> {
    let text = text.trim_start();
    match (text.bytes().next(), split_word(text).0.as_str()) {
        (Some(b'+'), _) | (_, "on") => Some(true),
        (Some(b'-'), _) | (_, "off") => Some(false),
        _ => None,
    }
}

impl Scanner<'_, '_> {
    /// Obeys the directive whose text follows the `$`. One that is not known changes nothing here.
    pub(super) fn directive(&mut self, text: &str, span: Span) {
        let (name, rest) = split_word(text);
        let argument = rest.trim();
        match name.as_str() {
            "if" | "ifdef" | "ifndef" | "ifopt" => {
                let is_active = self.directives.is_active();
                let branch = if is_active { self.branch(&name, argument, span) } else { Branch::Finished };
                self.directives.conditions.push(OpenCondition { span, branch, has_else: false });
            }
            "else" | "elseif" => self.next_branch(&name, argument, span),
            "endif" | "ifend" => {
                if self.directives.conditions.pop().is_none() {
                    self.unmatched(span);
                }
            }
            _ if !self.directives.is_active() => {}
            _ if name.len() == 1 && rest.starts_with(['+', '-']) => {
                for (letter, sign) in text.split(',').map(|switch| split_word(switch.trim_start())) {
                    self.set_switch(&letter, sign);
                }
            }
            "i" | "include" => self.include(argument, span),
            "define" | "undef" => {
                let (defined, value) = split_word(argument);
                if self.directives.has_macros && value.trim_start().starts_with(":=") {
                    self.stop(span, SyntaxError::Unsupported(Unsupported::Macros));
                }
                self.directives.definitions.insert(defined, name == "define");
            }
            "macro" => self.directives.has_macros = state(argument).unwrap_or(false),
            "push" => self.directives.pushed.push(self.switches),
            "pop" => self.switches = self.directives.pushed.pop().unwrap_or(self.switches),
            "mode" if self.takes_mode => self.set_mode(&split_word(argument).0, span),
            "modeswitch" if self.takes_mode => self.set_mode_switch(argument),
            "error" | "fatal" | "stop" => self.stop(span, SyntaxError::Requested(quoted(argument))),
            _ => self.set_switch(&name, argument),
        }
    }

    fn stop(&mut self, span: Span, error: SyntaxError) {
        self.reader.errors.stop_at(span, Mistake::new(span, error.into()));
    }

    fn unmatched(&mut self, span: Span) {
        self.stop(span, SyntaxError::UnmatchedDirective(quoted(self.reader.files.text(span))));
    }

    fn set_switch(&mut self, name: &str, argument: &str) {
        if let (Some(switch), Some(is_on)) = (switch_named(name), state(argument)) {
            self.switches = self.switches.with(switch, is_on);
        }
    }

    fn set_mode(&mut self, name: &str, span: Span) {
        let mode = match name {
            "default" => PascalMode::Fpc,
            "delphiunicode" => PascalMode::Delphi,
            "macpas" | "extendedpascal" => {
                return self.stop(span, SyntaxError::Unsupported(Unsupported::Mode));
            }
            _ if let Some(mode) = PascalMode::ALL.into_iter().find(|mode| mode.name() == name) => mode,
            _ => return,
        };
        self.dialect = Dialect::of(mode);
        self.keywords = Keywords::of(self.dialect);
        self.switches = self.switches.in_mode(mode);
    }

    fn set_mode_switch(&mut self, argument: &str) {
        let (name, rest) = split_word(argument);
        let (is_on, dialect) = (state(rest).unwrap_or(true), &mut self.dialect);
        match name.as_str() {
            "result" => dialect.has_result = is_on,
            "out" => dialect.has_out_parameters = is_on,
            "defaultparameters" => dialect.has_default_parameters = is_on,
            "nestedprocvars" => dialect.has_routine_parameters = is_on,
            "nestedcomments" => dialect.has_nested_comments = is_on,
            "classicprocvars" => dialect.has_bare_routine_values = is_on,
            "repeatforward" => dialect.has_short_bodies = !is_on,
            "ansistrings" => self.switches = self.switches.with(Switches::LONG_STRINGS, is_on),
            _ => {}
        }
    }

    fn include(&mut self, argument: &str, span: Span) {
        if argument.starts_with('%') {
            return self.stop(span, SyntaxError::Unsupported(Unsupported::CompilerInformation));
        }
        if self.includers.len() == DEEPEST_INCLUDE {
            self.stop(span, SyntaxError::IncludesTooDeep(DEEPEST_INCLUDE));
            return self.abandon();
        }
        let name = match argument.strip_prefix(['\'', '"']) {
            Some(enclosed) => enclosed.split(['\'', '"']).next(),
            None => argument.split_whitespace().next(),
        };
        let Some(file) = self.reader.include(name.unwrap_or_default(), span) else { return self.abandon() };
        self.includers.push((self.file, self.at));
        (self.file, self.at) = (file, 0);
    }

    fn branch(&mut self, directive: &str, argument: &str, span: Span) -> Branch {
        let is_defined = |name: &str| {
            let definition = self.directives.definitions.get(name).copied();
            definition.unwrap_or_else(|| is_predefined(name, self.dialect.mode))
        };
        let (name, rest) = split_word(argument);
        let holds = match directive {
            "ifdef" => Some(is_defined(&name)),
            "ifndef" => Some(!is_defined(&name)),
            "ifopt" => {
                let is_on = switch_named(&name).is_some_and(|switch| self.switches.has(switch));
                state(rest).map(|wanted| wanted == is_on)
            }
            _ => value_of(argument, &is_defined),
        };
        if holds.is_none() {
            let error = Mistake::new(span, SyntaxError::UnknownCondition(quoted(argument)).into());
            self.reader.errors.stop_at(span, error.help(SyntaxHelp::ConditionParts));
        }
        if holds == Some(true) { Branch::Active } else { Branch::Waiting }
    }

    fn next_branch(&mut self, directive: &str, argument: &str, span: Span) {
        let Some(open) = self.directives.conditions.pop_if(|open| !open.has_else) else {
            return self.unmatched(span);
        };
        let has_else = directive == "else";
        let branch = match open.branch {
            Branch::Waiting if has_else => Branch::Active,
            Branch::Waiting => self.branch(directive, argument, span),
            Branch::Active | Branch::Finished => Branch::Finished,
        };
        self.directives.conditions.push(OpenCondition { branch, has_else, ..open });
    }

    /// Reports a condition that is still open where the text ends.
    pub fn end_conditions(&mut self) {
        if let Some(OpenCondition { span, .. }) = std::mem::take(&mut self.directives.conditions).pop() {
            self.stop(span, SyntaxError::UnendedCondition(quoted(self.reader.files.text(span))));
        }
    }
}
