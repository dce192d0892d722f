//! `ferrule fmt`.

use std::io::Read;
use std::path::Path;

use super::inputs::{self, Inputs};
use super::{Failure, Session, output};
use crate::format::{self, Refusal};
use crate::source::{self, Origin, Sources};
use crate::twincat;

impl Session {
    /// Formats the sources in place, or with `check_only` names those that are not formatted.
    pub fn format(&self, check_only: bool) -> Result<(), Failure> {
        if self.options.sources.iter().any(|path| output::is_standard_output(path)) {
            return self.format_standard_input(check_only);
        }
        let inputs = Inputs::find(&self.options)?;
        if let Some(object) = inputs.objects.first() {
            return Err(Failure::usage(format!("`{}` is not Structured Text", object.display())));
        }
        // One file's failure does not keep the others from being formatted.
        let paths = inputs.texts.iter().filter(|(_, origin)| *origin == Origin::Source).map(|(path, _)| path);
        let failures: Vec<_> = paths.filter_map(|path| self.format_file(path, check_only).err()).collect();
        if failures.is_empty() { Ok(()) } else { Err(failures.into_iter().collect()) }
    }

    fn format_file(&self, path: &Path, check_only: bool) -> Result<(), Failure> {
        if twincat::is_project(path) || twincat::is_object(path) {
            return Err(Failure::new(format!(
                "TwinCAT's files, such as `{}`, cannot be formatted",
                path.display()
            )));
        }
        let (name, original) = (path.display().to_string(), inputs::read_source(path)?);
        match self.formatted(&name, &original)? {
            formatted if formatted == original => Ok(()),
            _ if check_only => not_formatted(&name),
            formatted => output::rewrite(path, &formatted),
        }
    }

    fn format_standard_input(&self, check_only: bool) -> Result<(), Failure> {
        const NAME: &str = "<standard input>";
        if self.options.sources.len() > 1 {
            return Err(Failure::usage("`-` cannot be given together with other paths"));
        }
        let mut original = Vec::new();
        let read = std::io::stdin().read_to_end(&mut original);
        read.map_err(|error| Failure::io("read", Path::new(NAME), &error))?;
        match self.formatted(NAME, &original)? {
            formatted if !check_only => output::print(&formatted),
            formatted if formatted == original => Ok(()),
            _ => not_formatted(NAME),
        }
    }

    fn formatted(&self, name: &str, original: &[u8]) -> Result<Vec<u8>, Failure> {
        let mut sources = Sources::default();
        let file = sources.add(name.to_owned(), source::decode(original), Origin::Source);
        match format::format(file, &sources.file(file).text) {
            Ok(text) => source::encode_like(original, &text).ok_or_else(|| {
                Failure::new(format!("`{name}` is left as it is, since its encoding could not be kept"))
                    .help("it may mix two encodings; save it as UTF-8")
            }),
            Err(Refusal::SyntaxErrors(errors)) => self.report(&sources, errors).and(Err(Failure::silent(1))),
            Err(Refusal::WouldChangeMeaning) => {
                Err(Failure::internal(&format!("formatting would change the tokens of `{name}`")))
            }
        }
    }
}

fn not_formatted(name: &str) -> Result<(), Failure> {
    output::print(format!("{name}\n").as_bytes())?;
    Err(Failure::silent(1))
}
