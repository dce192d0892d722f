//! `ferrule.toml`, which says for a folder what would otherwise be said on each command line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::triple::{self, Triple};
use super::values;
use crate::check::Dialect;
use crate::driver::{self, Failure};
use crate::source::{Origin, Sources, Span};

const FILE_NAME: &str = "ferrule.toml";

/// The settings of one `ferrule.toml`. Its paths are joined to its folder.
#[derive(Default)]
pub struct Project {
    pub sources: Vec<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
    pub target: Option<Triple>,
    pub defines: Vec<(String, Option<String>)>,
    pub lint: bool,
}

/// What is wrong, and where in the file.
type Mistake = (Range<usize>, String);

impl Project {
    /// Reads the file in `folder`, or else the nearest above it. The empty path is the current folder.
    pub fn find(folder: &Path) -> Result<Option<Self>, Failure> {
        let whole =
            std::path::absolute(folder.join(".")).map_err(|error| Failure::io("read", folder, &error))?;
        let Some((height, above)) =
            whole.ancestors().enumerate().find(|(_, it)| it.join(FILE_NAME).is_file())
        else {
            return Ok(None);
        };
        // Messages and debugging information keep short paths.
        let home = if folder.is_absolute() { above.to_owned() } else { folder.join("../".repeat(height)) };
        let path = home.join(FILE_NAME);
        let text = driver::read_text(&path)?;
        Self::parse(&text, &home).map(Some).map_err(|(range, message)| {
            let mut sources = Sources::default();
            let file = sources.add(path.display().to_string(), text.clone(), Origin::Source);
            Failure::new(message)
                .at(&sources, Span { file, start: range.start as u32, end: range.end as u32 })
        })
    }

    fn parse(text: &str, home: &Path) -> Result<Self, Mistake> {
        let table = DeTable::parse(text)
            .map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()))?;
        let mut project = Self::default();
        project.sources.push(if home.as_os_str().is_empty() { ".".into() } else { home.to_owned() });
        for (key, value) in table.get_ref() {
            let paths = || Ok(strings(value)?.into_iter().map(|path| home.join(path)).collect::<Vec<_>>());
            let wrong = |message: &str| (value.span(), message.to_owned());
            match key.get_ref().as_ref() {
                "sources" => {
                    let listed = Some(paths()?).filter(|paths| !paths.is_empty());
                    project.sources = listed.ok_or_else(|| wrong("the list of sources is empty"))?;
                }
                "includes" => project.includes = paths()?,
                "dialect" => {
                    project.dialect = Some(match string(value)? {
                        "iec" => Dialect::Iec,
                        "codesys" => Dialect::Codesys,
                        _ => return Err(wrong("the dialect is \"iec\" or \"codesys\"")),
                    });
                }
                "target" => {
                    project.target =
                        Some(triple::parse(string(value)?).map_err(|why| wrong(&why.to_string()))?);
                }
                "defines" => {
                    let defines =
                        strings(value)?.into_iter().map(|define| values::define(define).map_err(wrong));
                    project.defines = defines.collect::<Result<_, _>>()?;
                }
                "lint" => {
                    project.lint =
                        value.get_ref().as_bool().ok_or_else(|| wrong("expected `true` or `false`"))?;
                }
                other => {
                    let known = "`sources`, `includes`, `dialect`, `defines`, `target` and `lint`";
                    return Err((key.span(), format!("there is no setting `{other}`; there are {known}")));
                }
            }
        }
        Ok(project)
    }
}

fn string<'v>(value: &'v Spanned<DeValue>) -> Result<&'v str, Mistake> {
    value.get_ref().as_str().ok_or_else(|| (value.span(), "expected a string in quotes".to_owned()))
}

fn strings<'v>(value: &'v Spanned<DeValue>) -> Result<Vec<&'v str>, Mistake> {
    let list = value.get_ref().as_array();
    list.ok_or_else(|| (value.span(), "expected a list, as in [\"a\", \"b\"]".to_owned()))?
        .iter()
        .map(string)
        .collect()
}
