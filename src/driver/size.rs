//! `ferrule size`: links the program as `build` would, and measures the result.

use super::analysis::Analysis;
use super::build::read_linked;
use super::cleanup::Temporary;
use super::{Emit, Failure, Session, link_errors, output};
use crate::ir::{Entry, Linkage};
use crate::link::{self, OutputKind};
use crate::size;
use crate::source::{Origin, Span};

impl Session {
    /// `ferrule size`: prints the flash, RAM and stack that the program needs.
    pub fn size(&self, json: bool) -> Result<(), Failure> {
        let runtime = self.runtime()?;
        let analysis = self.analyse(false)?;
        let is_library = matches!(analysis.program.entry, Entry::None { .. })
            && !self.linker(&analysis, OutputKind::Executable)?.has_entry();
        let exported = if is_library { exported_functions(&analysis) } else { Vec::new() };
        let subject = size::Subject {
            executable: &self.link_without_externals(&analysis, &exported)?,
            program: &analysis.program,
            runtime,
            exported: &exported,
            has_inlined_objects: self.options.lto && !analysis.inputs.objects.is_empty(),
        };
        let report = self.progress.step("measure", || size::measure(&subject));
        let report = report.map_err(|error| match error {
            size::Error::Stripped => {
                Failure::new("the executable has no symbols, so its functions cannot be found")
                    .help("give `--linker` a C driver that does not strip its output")
            }
            size::Error::Unreadable(error) => {
                Failure::new(format!("the linker's output is no ELF executable: {error}"))
            }
        })?;
        output::print(if json { report.json() } else { report.text() }.as_bytes())?;
        analysis.write_stamp(&self.options)
    }

    /// Links an executable that keeps `exported`, even if the code behind `{external}` is not given.
    fn link_without_externals(&self, analysis: &Analysis, exported: &[String]) -> Result<Vec<u8>, Failure> {
        let explain = |error| link_errors::explain(error, analysis, &self.options.link);
        let folder = Temporary::folder()?;
        let mut linker = self.linker(analysis, OutputKind::Executable)?;
        if !exported.is_empty() || self.options.emit != Emit::Executable {
            linker.export_all(exported);
        }
        linker.prepare_for_measuring();
        self.add_sources(analysis, &mut linker)?;
        let mut linked = self.run_linker(&linker, folder.path());
        if let Err(link::Error::Undefined(undefined)) = &linked {
            let symbols = undefined.iter().map(|each| each.symbol.as_str());
            let missing: Vec<&str> = symbols.filter(|symbol| is_external(analysis, symbol)).collect();
            if !missing.is_empty() {
                linker.allow_undefined(&missing).map_err(explain)?;
                linked = self.run_linker(&linker, folder.path());
            }
        }
        read_linked(&linked.map_err(explain)?)
    }
}

fn exported_functions(analysis: &Analysis) -> Vec<String> {
    let exported = analysis
        .program
        .functions
        .iter()
        .filter(|each| each.linkage == Linkage::Exported && each.body.is_some());
    exported.map(|function| function.symbol.clone()).collect()
}

/// Whether `symbol` is declared `{external}`, rather than defined in a file that is only included.
fn is_external(analysis: &Analysis, symbol: &str) -> bool {
    let is_included =
        |span: Span| analysis.sources.file(span.file).origin == Origin::Included && symbol.starts_with("st_");
    link_errors::imported(&analysis.program, symbol).is_some_and(|(_, span)| !is_included(span))
}
