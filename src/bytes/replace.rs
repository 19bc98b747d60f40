//! Writes a file so that nobody sees it half written or changing.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// As many links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// Writes a file under a temporary name and renames it.
///
/// A link is followed, even to a file that does not exist yet. A device, a pipe, or a name for an open
/// descriptor such as `/dev/stdout` cannot be replaced, and is written as it is.
pub(crate) fn replace_file(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // This fails for a loop of links, and for a link that the system forbids us to follow.
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let names = chain_of_links(std::path::absolute(path)?);
    #[cfg(unix)]
    if let Some(file) = names.iter().find_map(|name| unix::open_descriptor(name)) {
        return write(&mut file?);
    }
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return write(&mut File::options().write(true).open(path)?);
    }
    write_and_rename(&names[names.len() - 1], existing.as_ref(), write)
}

/// The path, and then the target of each link that it leads through.
fn chain_of_links(path: PathBuf) -> Vec<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path), follow).take(MOST_LINKS + 1).collect()
}

fn write_and_rename(
    path: &Path,
    existing: Option<&Metadata>,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut options = File::options();
    options.write(true).create_new(true);
    // Whoever opens the temporary can go on reading it after its permissions are narrowed.
    #[cfg(unix)]
    if existing.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let folder = path.parent().unwrap_or(path);
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| options.open(name))?;
    write(temporary.as_file_mut())?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        unix::keep_owners(temporary.as_file(), existing);
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::os::fd::{FromRawFd, RawFd};
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    /// The open file that `path` stands for, if it is an entry in a process's folder of descriptors.
    pub(super) fn open_descriptor(path: &Path) -> Option<io::Result<File>> {
        let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(path.parent()?).ok()?;
        let own_folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
        if own_folders.iter().any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder)) {
            return Some(duplicate(number));
        }
        if folder.starts_with("/proc") && folder.ends_with("fd") {
            return Some(File::options().append(true).open(path));
        }
        None
    }

    /// Opening the file again would lose the descriptor's offset, and cannot be done for a socket.
    fn duplicate(descriptor: RawFd) -> io::Result<File> {
        // SAFETY: the call only fails for a descriptor that is not open, and nothing else owns the copy.
        unsafe {
            match libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) {
                -1 => Err(io::Error::last_os_error()),
                copy => Ok(File::from_raw_fd(copy)),
            }
        }
    }

    /// Gives a file the owner and group of the one that it replaces, as far as this user may.
    pub(super) fn keep_owners(file: &File, replaced: &Metadata) {
        let _ = fchown(file, None, Some(replaced.gid()));
        let _ = fchown(file, Some(replaced.uid()), None);
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::PermissionsExt;

    use super::replace_file;

    #[test]
    fn a_private_file_is_private_while_it_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("private");
        for mode in [0o600, 0o640] {
            fs::write(&path, "old").unwrap();
            fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
            let write = |file: &mut fs::File| {
                assert_eq!(file.metadata()?.permissions().mode() & 0o077, 0);
                file.write_all(b"new")
            };
            replace_file(&path, write).unwrap();
            assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, mode);
            assert_eq!(fs::read(&path).unwrap(), b"new");
        }
    }
}
