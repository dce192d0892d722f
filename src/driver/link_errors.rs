//! Words a failed link in terms of the program.

use super::Failure;
use super::analysis::Analysis;
use super::failure::reason;
use crate::ir::{Entry, Linkage, Program};
use crate::link::{self, Error, Toolchain, Undefined};
use crate::source::{Origin, Span};

/// The most undefined symbols that are listed.
const MAX_SHOWN: usize = 100;

/// The messages for a failed link.
pub fn explain(error: Error, analysis: &Analysis, options: &link::Options) -> Failure {
    let triple = options.target.triple();
    let toolchain = Toolchain::of(options.target);
    match error {
        Error::Io { verb, path, error } => Failure::io(verb, &path, &error),
        Error::NotAnObject { object } => {
            Failure::new(format!("{object} is not an ELF object or an archive of them"))
        }
        Error::WrongTarget { object, processor } => {
            Failure::new(format!("{object} was compiled for {processor}, and this build is for {triple}"))
                .help("give every step of the build the same target")
        }
        Error::NotArchivable { object } => {
            Failure::usage(format!("{object} cannot go into a static library"))
        }
        Error::Archive(error) => Failure::new(format!("cannot make the static library: {}", reason(&error))),
        Error::NoLinker { program, error } if options.linker.is_some() => {
            Failure::new(format!("cannot run the linker `{program}`: {}", reason(&error)))
                .help("`--linker` takes a C driver, such as gcc or clang")
        }
        Error::NoLinker { program, error } => Failure::new(format!(
            "cannot run `{program}`, the linker for {triple}: {}",
            reason(&error)
        ))
        .help(format!(
            "install it (on Debian, `apt install {} {}`), or name another with `--linker`; `-c` needs none",
            toolchain.compiler_package, toolchain.library_package
        )),
        Error::NoSysroot { path } => {
            Failure::new(format!("the sysroot `{}` is not a folder", path.display()))
        }
        Error::NoCLibrary { missing } => match &options.sysroot {
            Some(path) => Failure::new(format!(
                "the sysroot `{}` has no C library for {triple}: `{missing}` is missing",
                path.display()
            )),
            None => {
                Failure::new(format!("the C library for {triple} is not installed: `{missing}` is missing"))
                    .help(format!(
                        "on Debian, run `apt install {}`; or give `--sysroot`",
                        toolchain.library_package
                    ))
            }
        },
        Error::NoLibrary { name } => Failure::new(format!("the linker cannot find the library `-l{name}`"))
            .help("give its folder with `-L`"),
        Error::FloatAbi { line } => {
            let convention = if options.target.is_hard_float() { "hard" } else { "soft" };
            Failure::new(format!(
                "{triple} has the {convention}-float ABI, and not all that is linked does: {line}"
            ))
            .help("the target, the C objects and the C library must agree on `-mfloat-abi`")
        }
        Error::Internal(reason) => Failure::internal(&format!("cannot rewrite an object: {reason}")),
        Error::Versions(conflicts) => conflicts
            .into_iter()
            .take(MAX_SHOWN)
            .map(|link::Conflict { declaration, objects }| {
                let objects =
                    objects.map_or_else(|| "two objects".to_owned(), |[a, b]| format!("{a} and {b}"));
                Failure::new(match declaration.ends_with(".ENO") {
 true => format!("of {objects}, one reads `{declaration}` and the other does not keep it: compile that one with `-i` and the file that reads it"),
 false => format!("{objects} were compiled against different versions of `{declaration}`"),
})
            })
            .collect::<Failure>()
            .help("compile the older one again; `--dep-file` lets Make do that"),
        Error::NothingToRun => nothing_to_run(analysis),
        Error::SeveralPrograms { objects: [first, second] } => Failure::new(format!(
            "{first} and {second} each hold a PROGRAM, and no CONFIGURATION says which to run"
        ))
        .help("add a CONFIGURATION that gives each program a task"),
        Error::Duplicate { symbol, objects: [first, second] } => {
            Failure::new(format!("`{symbol}` is defined twice: in {first} and in {second}"))
                .help("compile each file into one object only, and let the others read it with `-i`")
        }
        Error::Undefined(mut symbols) => {
            // A block's tables are missing along with its code, which has a name that the user knows.
            if !symbols.iter().all(is_table) {
                symbols.retain(|each| !is_table(each));
            }
            symbols.into_iter().take(MAX_SHOWN).map(|symbol| undefined(symbol, analysis, options)).collect()
        }
        Error::NotADriver { program } => Failure::new(format!("`{program}` is a linker, not a C driver"))
            .help(
                "`--linker` takes gcc or clang, which can choose the linker: `--linker 'gcc -fuse-ld=gold'`",
            ),
        Error::Failed { program, output } => {
            Failure::new(format!("linking with `{program}` failed:\n{}", output.trim_end()))
        }
    }
}

fn nothing_to_run(analysis: &Analysis) -> Failure {
    match &analysis.program.entry {
        Entry::None { programs } if programs.len() > 1 => {
            let names: Vec<String> = programs.iter().take(5).map(|name| format!("`{name}`")).collect();
            let more = if programs.len() > names.len() { ", …" } else { "" };
            Failure::new(format!(
                "there are {} programs ({}{more}), and no CONFIGURATION says which to run",
                programs.len(),
                names.join(", ")
            ))
            .help("add a CONFIGURATION that gives each program a task, or a `FUNCTION main` that calls them")
        }
        _ => Failure::new("there is nothing to run: no `FUNCTION main`, PROGRAM or CONFIGURATION")
            .help("add one, or build a part of a program with `-c` or `--emit staticlib`"),
    }
}

fn is_table(undefined: &Undefined) -> bool {
    undefined.symbol.starts_with("st_") && undefined.symbol.contains('.')
}

fn undefined(Undefined { symbol, user }: Undefined, analysis: &Analysis, options: &link::Options) -> Failure {
    if let Some((name, span)) = imported(&analysis.program, &symbol) {
        let file = analysis.sources.file(span.file);
        let failure = if file.origin == Origin::Included && symbol.starts_with("st_") {
            Failure::new(format!(
                "`{name}` is undefined: `-i` reads only its declaration, and no object defines `{symbol}`"
            ))
            .help(format!("add `{}`, or the object made from it, to the sources", file.name))
        } else {
            Failure::new(format!(
                "`{name}` is declared {{external}}, but is undefined: no object or library defines `{symbol}`"
            ))
            .help(
                "add the .o or .a file that defines it, or its library with `-l`; C names are case-sensitive",
            )
        };
        return failure.at(&analysis.sources, span);
    }
    let used = user.map_or_else(String::new, |user| format!(", which {user} uses,"));
    let failure = Failure::new(format!("`{symbol}`{used} is undefined"));
    if options.target.is_bare_metal() && ["stdout", "stderr", "stdin", "_exit"].contains(&symbol.as_str()) {
        failure
            .help("define it for your board, or use a debugger's console with `--link-arg=--oslib=semihost`")
    } else {
        failure.help("add the source, object or library that defines it")
    }
}

/// The name and place of the declaration that is defined elsewhere under this symbol.
pub fn imported(program: &Program, symbol: &str) -> Option<(String, Span)> {
    let function =
        program.functions.iter().find(|each| each.linkage == Linkage::Imported && each.symbol == symbol);
    let function = function.filter(|function| function.span != Span::default());
    function.map(|function| (function.name.clone(), function.span)).or_else(|| {
        let global =
            program.globals.iter().find(|each| each.linkage == Linkage::Imported && each.symbol == symbol)?;
        global.name.map(|(name, span)| (name.to_string(), span))
    })
}
