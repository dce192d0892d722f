//! Make rules, as `cc -MD -MP` writes them.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Target,
    Prerequisite,
}

pub fn rules(output: &Path, dependencies: &[&Path]) -> Result<Vec<u8>, Failure> {
    let mut text = escape(output, Side::Target)?;
    text.push(b':');
    for (index, path) in dependencies.iter().enumerate() {
        text.extend(if index == 0 { " " } else { " \\\n  " }.bytes());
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

fn escape(path: &Path, side: Side) -> Result<Vec<u8>, Failure> {
    let bytes = path.as_os_str().as_bytes();
    let is_archive_member = bytes.ends_with(b")") && bytes.contains(&b'(');
    if bytes.iter().any(|byte| b"\n\r\t;".contains(byte)) || bytes.ends_with(b"\\") || is_archive_member {
        return Err(Failure::new(format!(
            "Make cannot spell the path {path:?}, so it cannot go in a dependency file"
        ))
        .help("rename the file"));
    }
    let mut text = Vec::new();
    for (index, &byte) in bytes.iter().enumerate() {
        let needs_backslash = match byte {
            b' ' | b'#' | b':' | b'*' | b'?' | b'[' => true,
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
            // Bare, it would make the line an assignment.
            b'=' => text.extend(b"$(strip =)"),
            _ => text.push(byte),
        }
    }
    Ok(text)
}
