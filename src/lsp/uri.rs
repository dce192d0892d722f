//! `file:` URIs and paths.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

/// The path of a local file's URI.
pub fn to_path(uri: &str) -> Option<PathBuf> {
    let rest =
        uri.strip_prefix("file://localhost").or(uri.strip_prefix("file://")).or(uri.strip_prefix("file:"))?;
    let mut parts = rest.split('%');
    let mut bytes = parts.next().filter(|first| first.starts_with('/'))?.as_bytes().to_vec();
    for part in parts {
        let (digits, plain) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.as_bytes());
    }
    Some(OsString::from_vec(bytes).into())
}

/// The URI of an absolute path.
pub fn from_path(path: &Path) -> String {
    let mut uri = "file://".to_owned();
    for &byte in path.as_os_str().as_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
