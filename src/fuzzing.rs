//! What the targets in `fuzz/` run. Each function panics if a stage breaks a promise.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Mutex, PoisonError};

use crate::check::{self, Checks, Dialect};
use crate::codegen::{self, Exports, Optimization};
use crate::diagnostics::{Diagnostic, Format, render, termcolor::NoColor};
use crate::source::{FileId, Origin, Sources, decode};
use crate::syntax::{self, ast};
use crate::types::Target;
use crate::{describe, ir};

pub fn lex(bytes: &[u8]) {
    let (sources, file) = read(Sources::default(), bytes);
    let text = &sources.file(file).text;
    let lexed = syntax::lex(file, text);
    assert!(lexed.tokens.iter().all(|token| !token.text(text).is_empty()), "a token is empty");
    assert!(lexed.tokens.is_sorted_by(|one, next| one.end <= next.start), "tokens overlap");
    show(&sources, &lexed.diagnostics, bytes);
}

pub fn parse(bytes: &[u8]) {
    let (sources, file) = read(Sources::default(), bytes);
    show(&sources, &syntax::parse(file, &sources.file(file).text).1, bytes);
}

/// Checks in both dialects. What passes must get through code generation and LLVM's verifier.
pub fn compile(bytes: &[u8]) {
    // The library is parsed once: its trees stay at the front.
    static MODULES: Mutex<Vec<ast::Module>> = Mutex::new(Vec::new());
    let (sources, file) = read(check::library(), bytes);
    let mut modules = MODULES.lock().unwrap_or_else(PoisonError::into_inner);
    modules.truncate(file.0 as usize);
    for (id, library) in sources.iter().take(file.0 as usize).skip(modules.len()) {
        modules.push(syntax::parse(id, &library.text).0);
    }
    let (module, syntax_errors) = syntax::parse(file, &sources.file(file).text);
    modules.push(module);
    for dialect in [Dialect::Iec, Dialect::Codesys] {
        let options = check::Options {
            target: choose(&Target::ALL, bytes),
            dialect,
            checks: choose(&[Checks::NONE, Checks::DEFAULT, Checks::ALL], bytes),
            tests: choose(&[false, true], bytes),
        };
        let check::Analysis { program, diagnostics, .. } = check::check(&sources, &modules, options);
        show(&sources, &diagnostics, bytes);
        if !syntax_errors.iter().chain(&diagnostics).any(Diagnostic::is_error) {
            describe::header(&program);
            generate(&program, &sources, bytes);
        }
    }
}

fn generate(program: &ir::Program, sources: &Sources, bytes: &[u8]) {
    let options = codegen::Options {
        format: codegen::Format::Bitcode,
        optimization: Optimization::O0,
        debug_directory: choose(&[None, None, None, Some("/")], bytes).map(str::to_owned),
        debug_prefix_map: codegen::PrefixMap::default(),
        cpu: codegen::Cpu::default_for(program.types.target()),
        exports: Exports::All,
        assembly: String::new(),
    };
    if let Err(error) = codegen::compile(program, sources, &options, &|_, _| ()) {
        panic!("a checked program cannot be compiled: {error:?}");
    }
}

fn read(mut sources: Sources, bytes: &[u8]) -> (Sources, FileId) {
    let file = sources.add("input.st".to_owned(), decode(bytes), Origin::Source);
    (sources, file)
}

fn show(sources: &Sources, diagnostics: &[Diagnostic], bytes: &[u8]) {
    for Diagnostic { code, span, wording, .. } in diagnostics {
        for span in wording.related.iter().map(|(span, _)| span).chain([span]) {
            let text = sources.file(span.file).text.get(span.start as usize..span.end as usize);
            assert!(text.is_some(), "{code} points at {span:?}, which is no text");
        }
    }
    // Drawing is slow, and the first few messages cover it as well as all would.
    let first = &diagnostics[..diagnostics.len().min(3)];
    let format = choose(&[Format::Human, Format::Short, Format::Json], bytes);
    render(&mut NoColor::new(Vec::new()), sources, first, format).expect("messages can be shown");
}

/// An option that depends on the input alone, so that a finding can be repeated.
fn choose<T: Copy>(options: &[T], bytes: &[u8]) -> T {
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one((std::any::type_name::<T>(), bytes));
    options[hash as usize % options.len()]
}
