//! The examples of the README and the tutorial do what they say, and the manual's links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The lines of a page's code blocks in one language.
fn blocks(page: &str, language: &str) -> String {
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    text.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Runs a shell command in a folder, with the three programs on the path, and gives all that it prints.
fn shell(folder: &Path, command: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_pila")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path)
        .env_remove("PILA_MESSAGES");
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

fn check_console_session(page: &str, folder: &str) {
    let folder = Path::new(ROOT).join(folder);
    let session = format!("\n{}", blocks(page, "console"));
    let steps: Vec<&str> = session.split("\n$ ").skip(1).collect();
    assert!(steps.len() > 3);
    for step in steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        assert_eq!(shell(&folder, command).trim_end(), expected.trim_end(), "{command}");
    }
}

#[test]
fn the_readmes_console_session_is_true() {
    check_console_session("README.md", "corpus/pascal/incorrect");
}

#[test]
fn the_tutorials_console_session_is_true() {
    check_console_session("docs/tutorial.md", "corpus/pascal/correct");
}

#[test]
fn the_first_command_runs_a_program() {
    let commands = blocks("README.md", "sh");
    let arguments = commands.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    // The eight queens can be placed in 92 ways.
    assert!(shell(Path::new(ROOT), &format!("pila {arguments}")).ends_with("\n92\n"));
}

fn pages(folder: PathBuf) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = entries.flat_map(|path| if path.is_dir() { pages(path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages(Path::new(ROOT).join("docs")).into_iter().chain([Path::new(ROOT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(
                page.with_file_name(link).exists() || link.is_empty(),
                "{} links to {link}",
                page.display()
            );
        }
    }
}
