//! Chooses the human language of this process's messages.

use std::env;
use std::sync::OnceLock;

use super::system::Descriptor;
use super::{EarlyExit, Outcome};
use crate::Locale;
use crate::messages::command::Message;
use crate::source::escaped;

pub(super) const ALL: [Locale; 2] = [Locale::English, Locale::Spanish];

static CHOSEN: OnceLock<Locale> = OnceLock::new();

/// What a command line says about its messages.
pub(super) struct Preference {
    /// The value of `--messages`.
    pub flag: Option<Locale>,
    /// The language that the command was typed in, if it shows.
    pub spoken: Option<Locale>,
    /// Where the messages go.
    pub destination: Descriptor<'static>,
}

pub(super) fn choose(preference: Preference) -> Outcome {
    let locale = match preference.flag.map_or_else(from_variable, |flag| Ok(Some(flag)))? {
        Some(stated) => stated,
        None if preference.destination.is_terminal() => preference.spoken.unwrap_or_else(of_user),
        // A script that reads the messages must not depend on who runs it.
        None => Locale::English,
    };
    CHOSEN.get_or_init(|| locale);
    Ok(())
}

/// English until one is chosen. A signal handler may call it.
pub(super) fn current() -> Locale {
    CHOSEN.get().copied().unwrap_or_default()
}

fn from_variable() -> Outcome<Option<Locale>> {
    let Some(value) = variable("PILA_MESSAGES") else { return Ok(None) };
    match ALL.into_iter().find(|locale| locale.to_string().eq_ignore_ascii_case(&value)) {
        Some(locale) => Ok(Some(locale)),
        None => Err(EarlyExit::usage(Message::UnknownMessageLanguage { value: &escaped(&value) })),
    }
}

/// Follows gettext: the first of three variables names the locale, and unless that is `C`, the list in `LANGUAGE`
/// comes before it.
fn of_user() -> Locale {
    let name = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable).unwrap_or_default();
    if matches!(language_code(&name), "" | "C" | "POSIX") {
        return Locale::English;
    }
    let preferred = variable("LANGUAGE").unwrap_or_default();
    let known = |name| ALL.into_iter().find(|locale| locale.to_string() == language_code(name));
    preferred.split(':').chain([name.as_str()]).find_map(known).unwrap_or_default()
}

/// The `es` of `es_MX.UTF-8`.
fn language_code(locale_name: &str) -> &str {
    locale_name.split(['_', '-', '.', '@']).next().unwrap_or_default()
}

/// An empty variable counts as unset.
fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into_owned())
}
