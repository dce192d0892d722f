//! Writes a static library: a GNU archive with a symbol index, and with no dates or owners.

use std::io::{self, Cursor};

use ar_archive_writer::{ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream};

use super::objects::{self, Object, ObjectKind};
use super::{Error, overrides, versions};
use crate::types::Target;

/// An archive of `members` and of the runtime's.
pub fn static_library(mut members: Vec<Object>, runtime: &[u8], target: Target) -> Result<Vec<u8>, Error> {
    if let Some(member) =
        members.iter().find(|member| member.kind == ObjectKind::SharedLibrary || member.is_opaque)
    {
        return Err(Error::NotArchivable { object: member.label.clone() });
    }
    let all: Vec<&Object> = members.iter().collect();
    versions::check(&all)?;
    objects::check_duplicates(&all)?;

    // A library that we made earlier brings the runtime's members with it.
    members.retain(|member| !member.is_from_runtime());
    let mut runtime = objects::runtime_members(runtime, target)?;
    overrides::remove_defaults(&mut runtime, &members)?;
    members.extend(runtime);
    write(&members).map_err(Error::Archive)
}

fn write(members: &[Object]) -> io::Result<Vec<u8>> {
    let members = members.iter().map(|member| {
        // A line break ends a name in the archive's table of names.
        NewArchiveMember::new(&member.bytes, &DEFAULT_OBJECT_READER, member.file_name.replace('\n', " "))
    });
    let mut archive = Cursor::new(Vec::new());
    write_archive_to_stream(&mut archive, &members.collect::<Vec<_>>(), ArchiveKind::Gnu, false, None)?;
    Ok(archive.into_inner())
}
