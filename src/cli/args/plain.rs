//! Recognises the commonest command lines, which are only a file to run, without clap.
//!
//! Setting clap up takes longer than compiling and running a small program.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::Path;

use clap::{Parser, Subcommand};

use super::{Command, MessageArgs, Mode, Pila, Pilac, Pilavm, RunArgs, SourceArgs};

/// A program's arguments.
pub(in crate::cli) trait Arguments: Parser {
    /// `words` are without the program's name.
    fn without_options(_words: &[OsString]) -> Option<Self> {
        None
    }
}

impl Arguments for Pila {
    fn without_options(words: &[OsString]) -> Option<Self> {
        match words {
            [command, file] if command == "run" && is_file_name(file) => Some(Self {
                command: Command::Run {
                    file: file.into(),
                    run: RunArgs::default(),
                    source: SourceArgs::default(),
                },
                messages: MessageArgs::default(),
            }),
            _ => None,
        }
    }
}

impl Arguments for Pilac {}

impl Arguments for Pilavm {
    fn without_options(words: &[OsString]) -> Option<Self> {
        match words {
            [object] if is_file_name(object) => Some(Self {
                object: object.into(),
                mode: Mode::default(),
                run: RunArgs::default(),
                messages: MessageArgs::default(),
            }),
            _ => None,
        }
    }
}

/// `pila`'s name and arguments, with `run` put in if they name a file and no command.
pub(in crate::cli) fn with_implied_command(arguments: &[OsString]) -> Cow<'_, [OsString]> {
    let Some((name, words)) = arguments.split_first() else { return arguments.into() };
    let is_command = |word: &OsString| word == "help" || word.to_str().is_some_and(Command::has_subcommand);
    // Any other word is left for clap, which suggests the command that was meant.
    let is_file = |word: &OsString| {
        let has_sign_of_path = word.as_encoded_bytes().iter().any(|byte| b"./".contains(byte));
        word == "-" || is_file_name(word) && (has_sign_of_path || Path::new(word).is_file())
    };
    let names_file = match words.first() {
        Some(first) if is_file_name(first) => !is_command(first) && is_file(first),
        _ => words.iter().take_while(|word| *word != "--" && !is_command(word)).any(is_file),
    };
    if names_file {
        [name.clone(), "run".into()].into_iter().chain(words.to_vec()).collect()
    } else {
        arguments.into()
    }
}

fn is_file_name(word: &OsString) -> bool {
    word.as_encoded_bytes().first().is_some_and(|&first| first != b'-')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_recognised_without_clap_means_what_clap_says() {
        fn check<Args: Arguments + std::fmt::Debug>(line: &[&str]) -> bool {
            let words: Vec<OsString> = line.iter().map(OsString::from).collect();
            let Some(recognised) = Args::without_options(&words[1..]) else { return false };
            assert_eq!(format!("{recognised:?}"), format!("{:?}", Args::parse_from(words)));
            true
        }
        for (word, is_file) in
            [("a.calc", true), ("help", true), ("", false), ("-", false), ("--help", false)]
        {
            assert_eq!(check::<Pila>(&["pila", "run", word]), is_file);
            assert_eq!(check::<Pilavm>(&["pilavm", word]), is_file);
        }
    }
}
