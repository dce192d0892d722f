//! `--debug-prefix-map`: the paths that debugging information records.

use std::path::{Path, PathBuf};

/// Pairs of a folder and what to write in its place. The last pair that matches counts, as in GCC.
#[derive(Clone, Debug, Default)]
pub struct PrefixMap(pub Vec<(PathBuf, PathBuf)>);

impl PrefixMap {
    pub(super) fn apply(&self, path: &str) -> String {
        let mapped = self.0.iter().rev().find_map(|(old, new)| {
            let rest = Path::new(path).strip_prefix(old).ok()?;
            Some(if rest.as_os_str().is_empty() { new.clone() } else { new.join(rest) })
        });
        mapped.map_or_else(|| path.to_owned(), |path| path.display().to_string())
    }
}
