//! Finds units and included files, in any letter case.

use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// The first file in one of the folders, or below it, that is called `name` with one of the endings.
///
/// A path that would leave a folder, or that is not there, is looked for by its last part alone.
pub(super) fn find(folders: &[PathBuf], name: &str, endings: &[&str]) -> Option<PathBuf> {
    let name = name.replace('\\', "/");
    let last_part = name.rsplit_once('/').map(|(_, last)| last);
    std::iter::once(name.as_str()).chain(last_part).find_map(|name| {
        folders.iter().find_map(|folder| {
            endings.iter().find_map(|ending| below(folder, Path::new(&format!("{name}{ending}"))))
        })
    })
}

fn below(folder: &Path, relative: &Path) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for component in relative.components() {
        match component {
            Component::CurDir => {}
            Component::Normal(name) => path = entry(&path, name)?,
            Component::ParentDir | Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    // Opening a named pipe would wait.
    if path.is_file() { Some(path) } else { None }
}

fn entry(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?;
    let names = entries.filter_map(|entry| Some(entry.ok()?.file_name()));
    Some(folder.join(names.filter(|found| found.eq_ignore_ascii_case(name)).min()?))
}
