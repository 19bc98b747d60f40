//! Paths as `file:` URIs.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

use lsp_types::Uri;

/// The path of a local file's URI.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let is_local = uri.authority().is_none_or(|authority| matches!(authority.as_str(), "" | "localhost"));
    if !is_local || !uri.scheme()?.eq_lowercase("file") {
        return None;
    }
    Some(OsString::from_vec(uri.path().as_estr().decode().into_bytes().into_owned()).into())
}

/// The URI of an absolute path.
pub(super) fn uri_of(path: &str) -> Option<Uri> {
    let encoded = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!("file://{}", path.bytes().map(encoded).collect::<String>()).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spaces_and_accents_are_encoded_both_ways() {
        let uri = uri_of("/a b/año.pas").unwrap();
        assert_eq!(uri.as_str(), "file:///a%20b/a%C3%B1o.pas");
        assert_eq!(path_of(&uri), Some("/a b/año.pas".into()));
        assert_eq!(path_of(&"untitled:1".parse().unwrap()), None);
    }
}
