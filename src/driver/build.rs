//! `ferrule build`: from a checked program to the file that was asked for.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::cleanup::{self, Temporary};
use super::{Emit, Failure, Session, link_errors, output, progress};
use crate::codegen::{self, Exports, Format};
use crate::diagnostics::{CodegenProblem, Diagnostic};
use crate::ir::Function;
use crate::link::{self, Linker, Object, OutputKind};
use crate::runtime;

impl Session {
    /// `ferrule build`: writes what `--emit` asks for to `path`, or to a default name.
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
        self.options.cpu()?;
        let analysis = self.analyse(false)?;
        analysis.inputs.protect_from(&path)?;
        let contents = match emit {
            Emit::Executable => self.link_and_read(&analysis, OutputKind::Executable, None)?,
            Emit::SharedLibrary => {
                self.link_and_read(&analysis, OutputKind::SharedLibrary, self.soname(&path))?
            }
            Emit::StaticLibrary => self.static_library(&analysis)?,
            Emit::Object => self.object(&analysis)?,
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

    /// What `--soname` asks for: its value, or else the name of the output.
    fn soname(&self, output: &Path) -> Option<OsString> {
        self.options.soname.clone()?.or_else(|| output.file_name().map(Into::into))
    }

    /// The archive that suits the processor.
    pub(super) fn runtime(&self) -> Result<&'static [u8], Failure> {
        Ok(runtime::archive(self.options.link.target, self.options.cpu()?.cortex_m()))
    }

    fn object(&self, analysis: &Analysis) -> Result<Vec<u8>, Failure> {
        let object = self.single_file(analysis, Format::Object)?;
        link::refer_to_port(object, self.runtime()?, self.options.link.target)
            .map_err(|error| link_errors::explain(error, analysis, &self.options.link))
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
        let whole = if parts.len() == 1 {
            parts.swap_remove(0)
        } else {
            let merged = self.progress.step("merge objects", || link::merge(&parts));
            merged.map_err(|error| Failure::internal(&format!("cannot merge the objects: {error}")))?
        };
        if format == Format::Object && self.options.lto {
            self.with_bitcode(analysis, whole)
        } else {
            Ok(whole)
        }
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
        let runtime = self.runtime()?;
        self.progress.step("archive", || link::static_library(members, runtime, target)).map_err(explain)
    }

    fn link_and_read(
        &self,
        analysis: &Analysis,
        kind: OutputKind,
        soname: Option<OsString>,
    ) -> Result<Vec<u8>, Failure> {
        let mut linker = self.linker(analysis, kind)?;
        soname.into_iter().for_each(|name| linker.set_soname(name));
        let folder = Temporary::folder()?;
        read_linked(&self.link(analysis, linker, folder.path())?)
    }

    /// A link of the given objects, to which [`Self::link`] adds the sources.
    pub(super) fn linker<'a>(
        &'a self,
        analysis: &'a Analysis,
        kind: OutputKind,
    ) -> Result<Linker<'a>, Failure> {
        let options = &self.options.link;
        Linker::new(options, self.options.cpu()?.cortex_m(), kind, &analysis.inputs.objects)
            .map_err(|error| link_errors::explain(error, analysis, options))
    }

    /// Compiles the sources and links in `folder`. Returns the output's path.
    pub(super) fn link(
        &self,
        analysis: &Analysis,
        mut linker: Linker<'_>,
        folder: &Path,
    ) -> Result<PathBuf, Failure> {
        self.add_sources(analysis, &mut linker)?;
        self.run_linker(&linker, folder)
            .map_err(|error| link_errors::explain(error, analysis, &self.options.link))
    }

    /// Compiles the sources into the link. With `--lto` it then optimises the objects together.
    pub(super) fn add_sources(&self, analysis: &Analysis, linker: &mut Linker<'_>) -> Result<(), Failure> {
        let is_optimized_together = self.options.lto && linker.has_bitcode();
        if analysis.inputs.has_sources() {
            let parts = if is_optimized_together {
                vec![self.compile_whole(analysis, Format::Object)?]
            } else {
                let exports = linker.symbols_used_outside().map_or(Exports::All, Exports::Only);
                self.compile(analysis, Format::Object, exports, linker.has_other_objects())?
            };
            linker
                .add_program(&self.sources_label(analysis), parts)
                .map_err(|error| link_errors::explain(error, analysis, &self.options.link))?;
        }
        if is_optimized_together { self.optimize_together(analysis, linker) } else { Ok(()) }
    }

    pub(super) fn run_linker(&self, linker: &Linker<'_>, folder: &Path) -> Result<PathBuf, link::Error> {
        let linked = self.progress.step("link", || linker.link(folder, &cleanup::run_tool))?;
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

    /// The code generator's options, for an object that exports all and perhaps has version marks.
    pub(super) fn codegen_options(
        &self,
        analysis: &Analysis,
        is_marked: bool,
    ) -> Result<codegen::Options, Failure> {
        let current_folder =
            || std::env::current_dir().map_or_else(|_| ".".to_owned(), |folder| folder.display().to_string());
        Ok(codegen::Options {
            format: Format::Object,
            optimization: self.options.optimization,
            debug_directory: self.options.debug.then(current_folder),
            debug_prefix_map: self.options.debug_prefix_map.clone(),
            cpu: self.options.cpu()?,
            exports: Exports::All,
            assembly: if is_marked { link::version_marks(&analysis.program) } else { String::new() },
        })
    }

    fn compile(
        &self,
        analysis: &Analysis,
        format: Format,
        exports: Exports,
        is_marked: bool,
    ) -> Result<Vec<Vec<u8>>, Failure> {
        let options = codegen::Options { format, exports, ..self.codegen_options(analysis, is_marked)? };
        let compile =
            || codegen::compile(&analysis.program, &analysis.sources, &options, &progress::set_parts);
        let compiled = self.progress.step("generate code", compile);
        let compiled = compiled.map_err(|codegen::Error::Internal(reason)| Failure::internal(&reason))?;
        self.progress.detail(&compiled.timings);
        let unoptimized = compiled.unoptimized.iter().map(|&id| analysis.program.function(id));
        let warn = |function: &Function| {
            Diagnostic::new(function.span, CodegenProblem::NotOptimized { name: function.name.clone() })
        };
        self.report(&analysis.sources, unoptimized.map(warn).collect())?;
        Ok(compiled.parts)
    }
}

pub(super) fn read_linked(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path).map_err(|_| Failure::new("the linker reported success, but wrote no output"))
}
