//! Make rules, as `cc -MD -MP` writes them.

use std::ffi::{CStr, CString};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Target,
    Prerequisite,
}

/// Make takes a first prerequisite that holds `=` for an assignment. This expands to nothing, and
/// Ninja skips it too, but it counts as the first.
const EMPTY_WORD: &[u8] = b" $^ ";

/// The rules that say `output` depends on `dependencies`, in a spelling that Make and Ninja both read.
pub fn rules(output: &Path, dependencies: &[&Path]) -> Result<Vec<u8>, Failure> {
    let mut text = escape(output, Side::Target)?;
    text.push(b':');
    for (index, path) in dependencies.iter().enumerate() {
        if index == 0 {
            text.extend(if path.as_os_str().as_bytes().contains(&b'=') { EMPTY_WORD } else { b" " });
        } else {
            text.extend(b" \\\n  ");
        }
        text.extend(escape(path, Side::Prerequisite)?);
    }
    text.push(b'\n');
    // An empty rule for each file lets Make carry on when one is deleted.
    for path in dependencies {
        text.push(b'\n');
        text.extend(escape(path, Side::Target)?);
        text.extend(b":\n");
    }
    Ok(text)
}

/// Whether Make, which reads a path as a pattern, would find other files by it. If it finds none,
/// it takes the path as it is.
fn matches_other_files(path: &[u8]) -> bool {
    let Ok(pattern) = CString::new(path) else { return true };
    // SAFETY: all zero is a valid `glob_t`. Its list holds `gl_pathc` strings until it is freed.
    unsafe {
        let mut found: libc::glob_t = std::mem::zeroed();
        libc::glob(pattern.as_ptr(), 0, None, &mut found);
        let is_other = |index| CStr::from_ptr(*found.gl_pathv.add(index)) != pattern.as_c_str();
        let has_others = (0..found.gl_pathc).any(is_other);
        libc::globfree(&mut found);
        has_others
    }
}

fn escape(path: &Path, side: Side) -> Result<Vec<u8>, Failure> {
    let bytes = path.as_os_str().as_bytes();
    let is_archive_member = bytes.ends_with(b")") && bytes.contains(&b'(');
    if bytes.iter().any(|byte| b"\n\r\t;".contains(byte)) || bytes.ends_with(b"\\") || is_archive_member {
        return Err(Failure::new(format!(
            "Make cannot spell the path {path:?}, so it cannot go in a dependency file"
        ))
        .help("rename the file"));
    }
    // Ninja does not know these escapes, so they are written only where Make needs them.
    let escapes_wildcards = bytes.iter().any(|byte| b"*?[".contains(byte)) && matches_other_files(bytes);
    // After another word, Make would take a leading `=` or `+=` for an operator.
    let starts_as_operator = path.is_relative() && bytes.iter().take(2).any(|&byte| byte == b'=');
    let mut text = if starts_as_operator { b"./".to_vec() } else { Vec::new() };
    for (index, &byte) in bytes.iter().enumerate() {
        let needs_backslash = match byte {
            b' ' | b'#' | b':' => true,
            b'*' | b'?' | b'[' => escapes_wildcards,
            b'%' => side == Side::Target,
            b'|' => side == Side::Prerequisite,
            _ => false,
        };
        if needs_backslash {
            // Backslashes are literal, except in a run that ends at a special character.
            let run = bytes[..index].iter().rev().take_while(|&&before| before == b'\\').count();
            text.extend(std::iter::repeat_n(b'\\', run + 1));
        }
        match byte {
            b'$' => text.extend(b"$$"),
            // Bare, it would make the line an assignment. Ninja's `deps = gcc` ignores targets.
            b'=' if side == Side::Target => text.extend(b"$(strip =)"),
            _ => text.push(byte),
        }
    }
    Ok(text)
}
