//! Reads the values of options.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::check::{Checks, Dialect};
use crate::codegen::Optimization;
use crate::diagnostics::{
    CheckProblem, CodegenProblem, Format, LintProblem, Problem, ProjectProblem, SyntaxProblem, TaskProblem,
};
use crate::driver::Emit;
use crate::ir::Check;
use crate::link::CommandLine;

fn one_of<T: Copy + Send + Sync>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| *name)).try_map(|given| {
        choices.iter().find(|(name, _)| *name == given).map(|(_, value)| *value).ok_or("unknown value")
    })
}

pub fn emit() -> impl TypedValueParser<Value = Emit> {
    one_of(&[
        ("exe", Emit::Executable),
        ("obj", Emit::Object),
        ("staticlib", Emit::StaticLibrary),
        ("shared", Emit::SharedLibrary),
        ("asm", Emit::Assembly),
        ("llvm-ir", Emit::LlvmIr),
        ("llvm-bc", Emit::Bitcode),
    ])
}

pub fn optimization() -> impl TypedValueParser<Value = Optimization> {
    use Optimization::*;
    one_of(&[("0", O0), ("1", O1), ("2", O2), ("3", O3), ("s", Size)])
}

pub fn dialect() -> impl TypedValueParser<Value = Dialect> {
    one_of(&[("iec", Dialect::Iec), ("codesys", Dialect::Codesys)])
}

/// A list of changes to the default checks, which apply from left to right.
pub fn checks(list: &str) -> Result<Checks, &'static str> {
    list.split(',').try_fold(Checks::DEFAULT, |checks, word| {
        let (name, is_on) = word.strip_prefix("no-").map_or((word, true), |name| (name, false));
        Ok(match name {
            "default" if is_on => Checks::DEFAULT,
            "all" if is_on => Checks::ALL,
            "none" if is_on => Checks::NONE,
            "bounds" => checks.with(Check::Bounds, is_on),
            "subrange" => checks.with(Check::Subrange, is_on).with(Check::TwinCatSubrange, is_on),
            "null" => checks.with(Check::Null, is_on),
            "division" => checks.with(Check::Division, is_on),
            "value" => checks.with(Check::Value, is_on),
            "overflow" => checks.with(Check::Overflow, is_on),
            _ => {
                return Err("the possible values are default, all, none, and with or without `no-`: \
                            bounds, subrange, null, division, value, overflow");
            }
        })
    })
}

/// `NAME` or `NAME=TEXT`.
pub fn define(given: &str) -> Result<(String, Option<String>), &'static str> {
    let (name, text) = given.split_once('=').map_or((given, None), |(name, text)| (name, Some(text)));
    if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return Err("a name is made of letters, digits and `_`");
    }
    Ok((name.to_owned(), text.map(str::to_owned)))
}

pub fn message_format() -> impl TypedValueParser<Value = Format> {
    one_of(&[("human", Format::Human), ("short", Format::Short), ("json", Format::Json)])
}

/// `OLD=NEW`, split at the last `=`, since it is the real folder whose name the user cannot choose.
pub fn prefix_mapping(text: &str) -> Result<(PathBuf, PathBuf), &'static str> {
    let (old, new) = text.rsplit_once('=').ok_or("it must be OLD=NEW")?;
    if old.is_empty() { Err("the folder before the `=` is missing") } else { Ok((old.into(), new.into())) }
}

pub fn soname(text: &str) -> Result<OsString, &'static str> {
    if text.is_empty() { Err("the name is empty") } else { Ok(text.into()) }
}

/// A program's path, or a program and its first arguments, quoted as for a shell.
pub fn command(text: &str) -> Result<CommandLine, &'static str> {
    if Path::new(text).is_file() {
        return Ok(CommandLine::new(text));
    }
    let words = shlex::split(text).ok_or("a quote is not closed")?;
    let (program, arguments) = words.split_first().ok_or("the command is empty")?;
    Ok(CommandLine { program: program.clone(), arguments: arguments.to_vec() })
}

/// A diagnostic's code, in any letter case and with or without its leading zeros.
pub fn code(text: &str) -> Result<String, &'static str> {
    let parts =
        text.split_at_checked(1).and_then(|(letter, number)| Some((letter, number.parse::<u16>().ok()?)));
    let code = parts.map(|(letter, number)| format!("{}{number:04}", letter.to_ascii_uppercase()));
    code.filter(|code| {
        [
            SyntaxProblem::CODES,
            CheckProblem::CODES,
            TaskProblem::CODES,
            LintProblem::CODES,
            CodegenProblem::CODES,
            ProjectProblem::CODES,
        ]
        .concat()
        .contains(&code.as_str())
    })
    .ok_or("there is no such code; a message shows its code in brackets, as in `error[E0101]`")
}

pub fn warning(text: &str) -> Result<String, &'static str> {
    let code = code(text)?;
    if code.starts_with('W') { Ok(code) } else { Err("this is an error's code; a warning's starts with W") }
}
