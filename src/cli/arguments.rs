//! The commands and their options. The spellings are a public contract.

use std::ffi::OsString;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::project::Project;
use super::triple::{self, Triple};
use super::values;
use crate::check::{Checks, Dialect};
use crate::codegen::{Optimization, PrefixMap};
use crate::diagnostics::Format;
use crate::driver::{self, Emit};
use crate::link;
use crate::source::Defines;
use crate::types::Target;

/// An ahead-of-time compiler for IEC 61131-3 Structured Text
#[derive(Parser)]
#[command(name = "ferrule", version, args_override_self = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile and link
    Build {
        /// The file to write; `-` prints the text forms
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        compile: Compile,
    },
    /// Report errors and warnings, without compiling
    Check {
        #[command(flatten)]
        compile: Compile,
    },
    /// Build in a temporary folder and run
    Run {
        #[command(flatten)]
        runner: Runner,
        #[command(flatten)]
        compile: Compile,
        #[command(flatten)]
        runtime: Runtime,
    },
    /// Run the TEST blocks
    Test {
        /// Run only the tests whose title holds this text, in any letter case
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
        filter: Option<String>,
        /// Also write the results as JUnit XML
        #[arg(long, value_name = "FILE")]
        junit: Option<PathBuf>,
        /// Fail a test that runs for longer than this
        #[arg(long, value_name = "SECONDS", default_value = "60")]
        timeout: NonZeroU64,
        #[command(flatten)]
        runner: Runner,
        #[command(flatten)]
        compile: Compile,
    },
    /// Draw a type's bytes, bits, padding and overlaps
    Layout {
        /// The type, block or program to draw
        #[arg(long = "type", value_name = "NAME")]
        name: String,
        /// Print JSON instead of a drawing
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        compile: Compile,
    },
    /// Report the flash, the RAM and the worst-case stack that the program needs
    Size {
        /// Print JSON instead of tables
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        compile: Compile,
    },
    /// Write the C header
    Header {
        /// The file to write, or `-` to print it
        #[arg(short, long, value_name = "FILE", default_value = "-")]
        output: PathBuf,
        #[command(flatten)]
        compile: Compile,
    },
    /// Write libferrule_rt.a and ferrule_rt.h, for linking with your own C toolchain
    Runtime {
        /// The folder to write them to
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
        /// The system to run on [default: this one]
        #[arg(long, value_name = "TRIPLE", value_parser = triple::parse)]
        target: Option<Triple>,
        /// The processor that it must run on, as for `build`
        #[arg(long, value_name = "NAME")]
        cpu: Option<String>,
        /// That processor's features, as for `build`
        #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
        features: Vec<String>,
    },
    /// Format source files in place
    Fmt {
        /// Change nothing; list the files that are not formatted, and fail if there are any
        #[arg(long)]
        check: bool,
        /// Files, folders of .st files, or `-` for standard input [default: the sources of ferrule.toml]
        paths: Vec<PathBuf>,
    },
    /// Serve an editor through the Language Server Protocol
    Lsp {
        /// Changes nothing, but some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Explain an error or warning code, with a wrong and a right example
    Explain {
        /// Such as E0101
        #[arg(value_parser = values::code)]
        code: String,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man {
        /// Write it, and a page for each command, to this folder instead
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct Runner {
    /// Start the executable through this command [default for a foreign target: qemu-user]
    #[arg(long, value_name = "CMD", value_parser = values::command)]
    pub runner: Option<link::CommandLine>,
}

#[derive(Args)]
#[command(next_help_heading = "Runtime options")]
pub struct Runtime {
    /// Stop after N scans
    #[arg(long, value_name = "N")]
    cycles: Option<u64>,
    /// Start the clock at 0 and jump to the next scan without sleeping
    #[arg(long)]
    virtual_time: bool,
    /// After each scan, print a CSV row of these variables
    #[arg(long, value_name = "PATHS")]
    trace: Vec<OsString>,
    /// Write a waveform, for GTKWave and its kind
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Set variables from a CSV file of timed rows
    #[arg(long, value_name = "FILE")]
    inputs: Option<PathBuf>,
    /// Keep RETAIN variables in this file across restarts
    #[arg(long, value_name = "FILE")]
    retain: Option<PathBuf>,
    /// How often to save the RETAIN variables
    #[arg(long, value_name = "DURATION")]
    retain_interval: Option<OsString>,
    /// Make a scan that takes longer than this a fault
    #[arg(long, value_name = "DURATION")]
    watchdog: Option<OsString>,
    /// Let a task interrupt those of lower priority
    #[arg(long)]
    preempt: bool,
    /// Scan under SCHED_FIFO at this priority (1 to 99), with locked memory
    #[arg(long, value_name = "PRIORITY")]
    realtime: Option<OsString>,
    /// At the end, print each task's runs, missed periods, run time and lateness
    #[arg(long)]
    stats: bool,
    /// Switch the outputs off at a clean stop too
    #[arg(long)]
    clear_outputs: bool,
    /// Passed to the program as they are
    #[arg(last = true, value_name = "ARGUMENTS")]
    rest: Vec<OsString>,
}

impl Runtime {
    /// The same options as the program's command line.
    pub fn into_arguments(self) -> Vec<OsString> {
        let trace = (!self.trace.is_empty()).then(|| self.trace.join(",".as_ref()));
        let valued = [
            ("--cycles", self.cycles.map(|cycles| cycles.to_string().into())),
            ("--trace", trace),
            ("--vcd", self.vcd.map(Into::into)),
            ("--inputs", self.inputs.map(Into::into)),
            ("--retain", self.retain.map(Into::into)),
            ("--retain-interval", self.retain_interval),
            ("--watchdog", self.watchdog),
            ("--realtime", self.realtime),
        ];
        let switches = [
            ("--virtual-time", self.virtual_time),
            ("--preempt", self.preempt),
            ("--stats", self.stats),
            ("--clear-outputs", self.clear_outputs),
        ];
        let switches = switches.into_iter().filter(|&(_, is_on)| is_on).map(|(name, _)| name.into());
        let given = valued.into_iter().filter_map(|(name, value)| Some([name.into(), value?]));
        given.flatten().chain(switches).chain(self.rest).collect()
    }
}

// What every command that reads sources accepts.
#[derive(Parser)]
#[command(next_help_heading = "Compile options")]
pub struct Compile {
    /// Files, TwinCAT projects, or folders of .st files; .o, .a and .so files go to the linker [default: those of ferrule.toml]
    #[arg(value_name = "SOURCES", help_heading = None)]
    sources: Vec<PathBuf>,
    /// Read declarations from a file or folder that is compiled elsewhere
    #[arg(short, long, value_name = "PATH")]
    include: Vec<PathBuf>,
    /// Write one relocatable object; the same as `--emit obj`
    #[arg(short = 'c')]
    object: bool,
    /// What `build` writes [default: exe]
    #[arg(long, value_name = "KIND", value_parser = values::emit())]
    emit: Option<Emit>,
    /// Write Make rules for the output
    #[arg(long, value_name = "FILE")]
    dep_file: Option<PathBuf>,
    /// How hard to optimise; `s` is for size
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = values::optimization())]
    optimization: Optimization,
    /// Add DWARF debugging information
    #[arg(short = 'g')]
    debug: bool,
    /// In debugging information, write NEW for the folder OLD
    #[arg(long, value_name = "OLD=NEW", value_parser = values::prefix_mapping)]
    debug_prefix_map: Vec<(PathBuf, PathBuf)>,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The rules of the language [default: iec]
    #[arg(long, value_parser = values::dialect())]
    dialect: Option<Dialect>,
    /// Define a name for conditional pragmas
    #[arg(short = 'D', long, value_name = "NAME[=TEXT]", value_parser = values::define)]
    define: Vec<(String, Option<String>)>,
    /// The faults to look for at run time: default, all or none, and kinds such as overflow or no-bounds
    #[arg(long, default_value = "default", value_parser = values::checks)]
    checks: Checks,
    /// Optimise across objects; give it both when compiling them and when linking
    #[arg(long)]
    lto: bool,

    /// Report where the time went
    #[arg(long)]
    time_passes: bool,

    /// The system to run on [default: this one]
    #[arg(long, value_name = "TRIPLE", value_parser = triple::parse, help_heading = "Target options")]
    target: Option<Triple>,
    /// The processor to compile for, by LLVM's name, or `native`
    #[arg(long, value_name = "NAME", help_heading = "Target options")]
    cpu: Option<String>,
    /// Processor features to switch on or off, such as +neon,-crc
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help_heading = "Target options")]
    features: Vec<String>,
    /// The folder that holds the target's libraries
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Target options")]
    sysroot: Option<PathBuf>,

    /// The C driver to link with [default: the target's gcc]
    #[arg(long, value_name = "CMD", value_parser = values::command, help_heading = "Link options")]
    linker: Option<link::CommandLine>,
    /// Look for libraries in this folder
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Link options")]
    library_folders: Vec<PathBuf>,
    /// Link with this library
    #[arg(short = 'l', value_name = "NAME", help_heading = "Link options")]
    libraries: Vec<OsString>,
    /// Pass one argument to the C driver
    #[arg(long, value_name = "ARG", allow_hyphen_values = true, help_heading = "Link options")]
    link_arg: Vec<OsString>,
    /// Make an executable that needs no shared library
    #[arg(long = "static", help_heading = "Link options")]
    is_static: bool,
    /// Give a shared library a SONAME [default NAME: the output's file name]
    #[arg(long, value_name = "NAME", require_equals = true, help_heading = "Link options")]
    #[arg(value_parser = values::soname)]
    soname: Option<Option<OsString>>,

    /// How to print errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human", value_parser = values::message_format())]
    #[arg(help_heading = "Messages")]
    pub message_format: Format,
    /// Also warn of unused variables, `=` on reals, and outputs that are written in two places
    #[arg(long, help_heading = "Messages")]
    lint: bool,
    /// Make every warning an error, but those of --allow and --warn
    #[arg(long, help_heading = "Messages")]
    deny_warnings: bool,
    /// Switch these warnings off
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = values::warning)]
    #[arg(help_heading = "Messages")]
    allow: Vec<String>,
    /// Leave these warnings as warnings, whatever --deny-warnings and -w say
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = values::warning)]
    #[arg(help_heading = "Messages")]
    warn: Vec<String>,
    /// Make these warnings errors
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = values::warning)]
    #[arg(help_heading = "Messages")]
    deny: Vec<String>,
    /// Switch every warning off, but those of --warn and --deny
    #[arg(short = 'w', long, help_heading = "Messages")]
    no_warnings: bool,
}

impl Compile {
    /// As if only these sources had been given.
    pub fn of_sources(sources: Vec<PathBuf>) -> Self {
        Self { sources, ..Self::parse_from(["ferrule"]) }
    }

    /// Whether the command line names any sources.
    pub fn has_sources(&self) -> bool {
        !self.sources.is_empty()
    }

    /// Takes from the project what the command line leaves open.
    pub fn within(mut self, project: Project) -> Self {
        self.sources = project.sources;
        self.include.extend(project.includes);
        self.dialect = self.dialect.or(project.dialect);
        self.target = self.target.or(project.target);
        self.define.splice(0..0, project.defines);
        self.lint |= project.lint;
        self
    }
}

impl From<Compile> for driver::Options {
    fn from(given: Compile) -> Self {
        let mut defines = Defines::default();
        given.define.iter().for_each(|(name, text)| defines.add(name, text.as_deref()));
        Self {
            defines,
            sources: given.sources,
            includes: given.include,
            emit: given.emit.unwrap_or(if given.object { Emit::Object } else { Emit::Executable }),
            dep_file: given.dep_file,
            optimization: given.optimization,
            debug: given.debug,
            debug_prefix_map: PrefixMap(given.debug_prefix_map),
            jobs: given.jobs,
            dialect: given.dialect.unwrap_or(Dialect::Iec),
            checks: given.checks,
            lto: given.lto,
            time_passes: given.time_passes,
            cpu: given.cpu,
            features: (!given.features.is_empty()).then(|| given.features.join(",")),
            link: link::Options {
                target: given.target.as_ref().map_or(Target::HOST, |triple| triple.target),
                tool_prefix: given.target.and_then(|triple| triple.tool_prefix),
                linker: given.linker,
                sysroot: given.sysroot,
                library_folders: given.library_folders,
                libraries: given.libraries,
                arguments: given.link_arg,
                is_static: given.is_static,
            },
            soname: given.soname,
            message_format: given.message_format,
            warnings: driver::Warnings {
                lint: given.lint,
                allow_all: given.no_warnings,
                deny_all: given.deny_warnings,
                allow: given.allow,
                warn: given.warn,
                deny: given.deny,
            },
        }
    }
}
