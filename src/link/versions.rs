//! Keeps objects that were compiled against different versions of a declaration from linking.
//!
//! For each declaration that it knows, an object has a mark: an empty COMDAT group whose signature
//! is the name and the fingerprint, and which defines a strong symbol made of the name alone.
//! Equal versions fold into one. Different ones define the symbol twice, which any linker refuses.
//!
//! A mark's key joins `type`, `function` or `variable` to the name with a `:`. The first release wrote
//! a `.` and hashed otherwise, so its objects link with ours unchecked.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, Object};
use crate::ir::{Agreement, Declaration, DeclarationKind, Program};

const SIGNATURE: &str = "ferrule.version.";
const SYMBOL: &str = "ferrule.objects_disagree_on_";

/// Two objects that were compiled against different forms of one declaration.
pub struct Conflict {
    pub declaration: String,
    pub objects: Option<[String; 2]>,
}

/// Assembler text, for every target.
pub fn version_marks(program: &Program) -> String {
    let declarations = program.declarations.iter().map(|Declaration { name, kind, fingerprint, .. }| {
        // A variable may have its type's name.
        let space = match kind {
            DeclarationKind::Type(_) | DeclarationKind::Block { .. } => "type",
            DeclarationKind::Function(_) | DeclarationKind::Generic => "function",
            DeclarationKind::Global(_) | DeclarationKind::Located { .. } => "variable",
        };
        (format!("{space}:{name}"), *fingerprint)
    });
    let agreements = program.agreements.iter().map(|agreement| match agreement {
        Agreement::Eno { variable, is_read } => {
            (format!("use:{}.ENO", variable.trim_start_matches("st_")), u64::from(*is_read))
        }
        Agreement::NotFirstRelease(block) => (format!("type.{block}"), 0),
    });
    let (mut text, mut marked) = (String::new(), FxHashSet::default());
    for (key, version) in declarations.chain(agreements).filter(|(key, _)| marked.insert(key.clone())) {
        let symbol = format!("\"{SYMBOL}{key}\"");
        let _ = write!(
            text,
            ".pushsection .rodata.ferrule.version,\"aG\",%progbits,\"{SIGNATURE}{key}.{version:016x}\",comdat\n\
             .globl {symbol}\n.hidden {symbol}\n{symbol}:\n.popsection\n"
        );
    }
    text
}

pub(super) fn is_signature(name: &str) -> bool {
    name.starts_with(SIGNATURE)
}

/// The name of the declaration that this symbol marks, if it is a mark's.
pub(super) fn marked_declaration(symbol: &str) -> Option<&str> {
    Some(symbol.strip_prefix(SYMBOL)?.split_once(['.', ':'])?.1)
}

pub(super) fn check(objects: &[&Object]) -> Result<(), Error> {
    let mut first_seen = FxHashMap::default();
    let mut reported = FxHashSet::default();
    let mut conflicts = Vec::new();
    for object in objects {
        let marks = object
            .versions
            .iter()
            .filter_map(|signature| signature.strip_prefix(SIGNATURE)?.rsplit_once('.'));
        for (key, version) in marks {
            let &mut (first, first_version) =
                first_seen.entry(key.to_ascii_uppercase()).or_insert((&object.label, version));
            if version != first_version && reported.insert(key) {
                let declaration = key.split_once(['.', ':']).map_or(key, |(_, name)| name).to_owned();
                conflicts
                    .push(Conflict { declaration, objects: Some([first.clone(), object.label.clone()]) });
            }
        }
    }
    if conflicts.is_empty() { Ok(()) } else { Err(Error::Versions(conflicts)) }
}
