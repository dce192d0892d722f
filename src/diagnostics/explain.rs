//! The text of `ferrule explain`: a Markdown file for each code, in `explanations/`.

use include_dir::{Dir, include_dir};

static EXPLANATIONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/diagnostics/explanations");

/// What a code such as `E0001` means, with a wrong and a right program. Letter case is ignored.
pub fn explain(code: &str) -> Option<&'static str> {
    EXPLANATIONS.get_file(format!("{}.md", code.to_ascii_uppercase()))?.contents_utf8()
}
