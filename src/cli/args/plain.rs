//! Recognises the commonest command lines, which are only a file to run, without clap.
//!
//! Setting clap up takes longer than compiling and running a small program.

use std::ffi::OsString;

use clap::Parser;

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
