//! The libraries that the compiler carries. Each is a folder of `libraries`, named as its namespace.

use include_dir::{Dir, include_dir};

use crate::source::Sources;

static FOLDERS: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/twincat/libraries");

/// What TwinCAT's compiler declares by itself. Every project references it.
pub const SYSTEM: &str = "TwinCAT_System";
pub const TCUNIT: &str = "TcUnit";

/// Its functions make every `__NEW` and `__DELETE` slower, so it is read only where this name stands.
const HEAP_BLOCKS: (&str, &str) = ("Tc2_System/HeapBlocks.st", "F_CHECKMEMORYAREA");

/// Whether these sources could need a library's file.
pub fn is_wanted(file: &str, sources: &Sources) -> bool {
    file != HEAP_BLOCKS.0
        || sources.iter().any(|(_, each)| each.text.to_ascii_uppercase().contains(HEAP_BLOCKS.1))
}

/// A built-in library.
pub struct Library {
    pub namespace: &'static str,
    /// What references call it, if not by its namespace.
    titles: &'static [&'static str],
    /// The other libraries that it uses.
    pub needs: &'static [&'static str],
}

pub const ALL: [Library; 12] = [
    Library { namespace: SYSTEM, titles: &[], needs: &[] },
    Library { namespace: "Tc2_System", titles: &[], needs: &[] },
    Library { namespace: "Tc2_Utilities", titles: &[], needs: &["Tc2_System"] },
    Library { namespace: "Tc2_Math", titles: &[], needs: &[] },
    Library { namespace: "Tc3_Module", titles: &[], needs: &[] },
    Library { namespace: "Tc3_DynamicMemory", titles: &[], needs: &[] },
    Library { namespace: "SysTypes", titles: &["SysTypes Interfaces", "SysTypes2 Interfaces"], needs: &[] },
    Library { namespace: "CmpErrors", titles: &["CmpErrors2 Interfaces"], needs: &[] },
    Library { namespace: "SysFile", titles: &[], needs: &["SysTypes", "CmpErrors"] },
    Library { namespace: "SysDir", titles: &[], needs: &["SysTypes", "CmpErrors"] },
    Library { namespace: "IBaseLibrary", titles: &["Base Interfaces"], needs: &[] },
    Library { namespace: TCUNIT, titles: &[], needs: &["Tc2_System"] },
];

/// The library that a reference means by this title.
pub fn find(title: &str) -> Option<&'static Library> {
    let is_title = |known: &&str| known.eq_ignore_ascii_case(title);
    ALL.iter().find(|library| is_title(&library.namespace) || library.titles.iter().any(is_title))
}

impl Library {
    /// Each file's name and text. A file's globals are a list of its name.
    pub fn files(&self) -> Vec<(String, &'static str)> {
        let files = FOLDERS.get_dir(self.namespace).into_iter().flat_map(Dir::files);
        files.filter_map(|file| Some((file.path().display().to_string(), file.contents_utf8()?))).collect()
    }
}
