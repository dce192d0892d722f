//! Writes a static library: a GNU archive with a symbol index, and with no dates or owners.

use super::objects::{self, Object, Role};
use super::{Error, versions};
use crate::types::Target;

const MAGIC: &[u8] = b"!<arch>\n";
const HEADER_SIZE: usize = 60;

/// An archive of `members` and of the runtime's.
pub fn static_library(mut members: Vec<Object>, runtime: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    if let Some(member) = members.iter().find(|member| member.role == Role::SharedLibrary || member.is_opaque)
    {
        return Err(Error::NotArchivable { object: member.label.clone() });
    }
    let all: Vec<&Object> = members.iter().collect();
    versions::check(&all)?;
    objects::check_duplicates(&all)?;

    // A library that we made earlier brings the runtime's members with it.
    let runtime = objects::runtime_members(runtime, target)?;
    members.retain(|member| !runtime.iter().any(|each| each.bytes == member.bytes));
    members.extend(runtime);
    Ok(write(&members))
}

fn write(members: &[Object]) -> Vec<u8> {
    let mut long_names = String::new();
    let mut body = Vec::new();
    let mut symbol_names = Vec::new();
    let mut symbol_offsets = Vec::new();
    for member in members {
        for symbol in member.definitions() {
            symbol_names.extend(symbol.name.bytes().chain([0]));
            symbol_offsets.push(body.len());
        }
        append(&mut body, &format!("/{}", long_names.len()), &member.bytes);
        long_names += &format!("{}/\n", member.file_name.replace('\n', " "));
    }

    symbol_names.resize(symbol_names.len().next_multiple_of(2), 0);
    long_names += &"\n".repeat(long_names.len() % 2);
    let index_size = 4 + 4 * symbol_offsets.len() + symbol_names.len();
    let body_start = MAGIC.len() + HEADER_SIZE + index_size + HEADER_SIZE + long_names.len();
    let numbers =
        [symbol_offsets.len()].into_iter().chain(symbol_offsets.iter().map(|offset| body_start + offset));
    let index: Vec<u8> =
        numbers.flat_map(|number| (number as u32).to_be_bytes()).chain(symbol_names).collect();

    let mut archive = MAGIC.to_vec();
    append(&mut archive, "/", &index);
    append(&mut archive, "//", long_names.as_bytes());
    archive.extend(body);
    archive
}

fn append(archive: &mut Vec<u8>, name: &str, contents: &[u8]) {
    let (date, owner, group, mode) = (0, 0, 0, 644);
    archive.extend(
        format!("{name:<16}{date:<12}{owner:<6}{group:<6}{mode:<8}{:<10}`\n", contents.len()).bytes(),
    );
    archive.extend(contents);
    archive.resize(archive.len().next_multiple_of(2), b'\n');
}
