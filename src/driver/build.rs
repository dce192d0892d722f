//! `ferrule build`: from a checked program to the file that was asked for.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::cleanup::Temporary;
use super::{Emit, Failure, Session, link_errors, output, progress};
use crate::codegen::{self, Exports, Format};
use crate::link::{self, Linker, Object, Product};
use crate::runtime;
use crate::types::Target;

impl Session {
    pub fn build(&self, path: Option<PathBuf>) -> Result<(), Failure> {
        let emit = self.options.emit;
        let path = path.unwrap_or_else(|| self.default_output(emit));
        if output::is_standard_output(&path) && !matches!(emit, Emit::Assembly | Emit::LlvmIr) {
            return Err(Failure::usage("`-o -` prints only the text forms")
                .help("add `--emit asm` or `--emit llvm-ir`"));
        }
        if emit == Emit::SharedLibrary && self.options.link.target.is_bare_metal() {
            let triple = self.options.link.target.triple();
            return Err(
                Failure::usage(format!("{triple} has no shared libraries")).help("use `--emit staticlib`")
            );
        }
        if emit == Emit::SharedLibrary && self.options.link.is_static {
            return Err(Failure::usage("`--static` is for executables, and cannot go with `--emit shared`"));
        }
        let analysis = self.analyse(false)?;
        analysis.inputs.protect_from(&path)?;
        let contents = match emit {
            Emit::Executable => self.link_and_read(&analysis, Product::Executable)?,
            Emit::SharedLibrary => self.link_and_read(&analysis, Product::SharedLibrary)?,
            Emit::StaticLibrary => self.static_library(&analysis)?,
            Emit::Object => self.single_file(&analysis, Format::Object)?,
            Emit::Assembly => self.single_file(&analysis, Format::Assembly)?,
            Emit::LlvmIr => self.single_file(&analysis, Format::LlvmIr)?,
            Emit::Bitcode => self.single_file(&analysis, Format::Bitcode)?,
        };
        let is_executable = matches!(emit, Emit::Executable | Emit::SharedLibrary);
        let file = output::File { path: &path, contents: &contents, is_executable };
        self.progress.step("write", || analysis.write(file, &self.options))
    }

    /// A name in the current folder, after the first source.
    pub(super) fn default_output(&self, emit: Emit) -> PathBuf {
        let (prefix, suffix) = match emit {
            Emit::Executable => ("", ""),
            Emit::Object => ("", ".o"),
            Emit::StaticLibrary => ("lib", ".a"),
            Emit::SharedLibrary => ("lib", ".so"),
            Emit::Assembly => ("", ".s"),
            Emit::LlvmIr => ("", ".ll"),
            Emit::Bitcode => ("", ".bc"),
        };
        let first = self.options.sources.first().and_then(|path| std::path::absolute(path).ok());
        let stem = first.as_deref().and_then(Path::file_stem).unwrap_or("a".as_ref());
        let name = PathBuf::from(OsString::from_iter([prefix.as_ref(), stem, suffix.as_ref()]));
        if name.is_dir() { PathBuf::from("a.out") } else { name }
    }

    fn single_file(&self, analysis: &Analysis, format: Format) -> Result<Vec<u8>, Failure> {
        if let Some(object) = analysis.inputs.objects.first() {
            return Err(Failure::usage(format!(
                "`{}` is for the linker, and this build does not link",
                object.display()
            ))
            .help("leave it out, or build an executable or a library"));
        }
        self.compile_whole(analysis, format)
    }

    fn compile_whole(&self, analysis: &Analysis, format: Format) -> Result<Vec<u8>, Failure> {
        // Joining LLVM modules pastes their assembler text together, which would repeat the marks.
        let is_marked = matches!(format, Format::Object | Format::Assembly);
        let mut parts = self.compile(analysis, format, Exports::All, is_marked)?;
        if parts.len() == 1 {
            return Ok(parts.swap_remove(0));
        }
        let merged = self.progress.step("merge objects", || link::merge(&parts));
        merged.map_err(|error| Failure::internal(&format!("cannot merge the objects: {error}")))
    }

    fn static_library(&self, analysis: &Analysis) -> Result<Vec<u8>, Failure> {
        let target = self.options.link.target;
        let explain = |error| link_errors::explain(error, analysis, &self.options.link);
        let mut members = Vec::new();
        if analysis.inputs.has_sources() {
            // One member, or the linker would leave out the parts that hold only constructors.
            let bytes = self.compile_whole(analysis, Format::Object)?;
            members.push(Object::of_program(self.sources_label(analysis), bytes, target).map_err(explain)?);
        }
        members.extend(link::read_objects(&analysis.inputs.objects, target).map_err(explain)?);
        self.progress
            .step("archive", || link::static_library(members, runtime::archive(target), target))
            .map_err(explain)
    }

    fn link_and_read(&self, analysis: &Analysis, product: Product) -> Result<Vec<u8>, Failure> {
        let folder = Temporary::folder()?;
        let linked = self.link(analysis, product, folder.path())?;
        fs::read(&linked).map_err(|_| Failure::new("the linker reported success, but wrote no output"))
    }

    /// Makes the product in `folder`, and returns its path.
    pub(super) fn link(
        &self,
        analysis: &Analysis,
        product: Product,
        folder: &Path,
    ) -> Result<PathBuf, Failure> {
        let options = &self.options.link;
        let explain = |error| link_errors::explain(error, analysis, options);
        let mut linker = Linker::new(options, product, &analysis.inputs.objects).map_err(explain)?;
        if analysis.inputs.has_sources() {
            let exports = linker.symbols_used_outside().map_or(Exports::All, Exports::Only);
            let parts = self.compile(analysis, Format::Object, exports, linker.has_other_objects())?;
            linker.add_program(&self.sources_label(analysis), parts).map_err(explain)?;
        }
        let linked = self.progress.step("link", || linker.link(runtime::archive(options.target), folder));
        let linked = linked.map_err(explain)?;
        output::print_error(&linked.warnings);
        Ok(linked.path)
    }

    /// What messages call the object that is made from the sources.
    fn sources_label(&self, analysis: &Analysis) -> String {
        let given = self.options.sources.iter().filter(|path| !analysis.inputs.objects.contains(path));
        match given.collect::<Vec<_>>()[..] {
            [only] => format!("`{}`", only.display()),
            _ => "the sources of this build".to_owned(),
        }
    }

    fn compile(
        &self,
        analysis: &Analysis,
        format: Format,
        exports: Exports,
        is_marked: bool,
    ) -> Result<Vec<Vec<u8>>, Failure> {
        let target = self.options.link.target;
        if self.options.cpu.as_deref() == Some("native") && target != Target::HOST {
            return Err(Failure::usage(format!(
                "`--cpu native` means this processor, which is not one for {}",
                target.triple()
            )));
        }
        let current_folder =
            || std::env::current_dir().map_or_else(|_| ".".to_owned(), |folder| folder.display().to_string());
        let options = codegen::Options {
            format,
            optimization: self.options.optimization,
            debug_directory: self.options.debug.then(current_folder),
            cpu: self.options.cpu.clone(),
            features: self.options.features.clone(),
            exports,
            assembly: if is_marked {
                link::version_marks(&analysis.program.declarations)
            } else {
                String::new()
            },
        };
        let compile = || codegen::compile(analysis.program, analysis.sources, &options, &progress::set_parts);
        let compiled = self.progress.step("generate code", compile).map_err(|error| {
            let unknown = |what: &str, name: &str, listing: &str| {
                Failure::usage(format!("unknown {what} `{name}` for {}", target.triple()))
                    .help(format!("it must suit the target's ABI, and be one that `llc-22 -mtriple={} {listing}=help` lists", target.triple()))
            };
            match error {
                codegen::Error::UnknownCpu(name) => unknown("CPU", &name, "-mcpu"),
                codegen::Error::UnknownFeature(name) => unknown("feature", &name, "-mattr"),
                codegen::Error::Internal(reason) => Failure::internal(&reason),
            }
        })?;
        self.progress.detail(&compiled.timings);
        Ok(compiled.parts)
    }
}
