//! Compiles the C runtime for every target, into archives and bitcode that the compiler embeds.

#[path = "src/codegen/stack_note.rs"]
mod stack_note;

use std::error::Error;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, thread};

use ar_archive_writer::{ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

struct Target {
    triple: &'static str,
    folders: &'static [&'static str],
    flags: &'static str,
}

const LINUX: &[&str] = &["core", "data", "posix"];
const BARE_METAL: &[&str] = &["core", "bare"];

const TARGETS: [Target; 5] = [
    Target { triple: "x86_64-unknown-linux-gnu", folders: LINUX, flags: "-march=x86-64 -funwind-tables" },
    Target {
        triple: "aarch64-unknown-linux-gnu",
        folders: LINUX,
        flags: "-march=armv8-a -mno-outline-atomics -funwind-tables",
    },
    Target {
        triple: "armv7-unknown-linux-gnueabihf",
        folders: LINUX,
        flags: "-march=armv7-a -mfpu=vfpv3-d16 -mfloat-abi=hard",
    },
    Target {
        triple: "thumbv7em-none-eabihf",
        folders: BARE_METAL,
        flags: "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard",
    },
    Target { triple: "thumbv6m-none-eabi", folders: BARE_METAL, flags: "-mcpu=cortex-m0 -mfloat-abi=soft" },
];

const COMMON_FLAGS: &str = "-std=c11 -ffreestanding -nostdlibinc -Wall -Wextra -ffp-contract=off \
    -ffunction-sections -fdata-sections -fno-strict-aliasing -fno-stack-protector -fno-addrsig -fno-ident";
const LINUX_FLAGS: &str = "-O2 -fPIC";
const BARE_METAL_FLAGS: &str = "-Oz -fomit-frame-pointer -meabi gnu";

fn main() {
    println!("cargo::rerun-if-env-changed=FERRULE_CLANG");
    println!("cargo::rerun-if-env-changed=CI");
    for folder in ["include", "core", "data", "posix", "bare"] {
        println!("cargo::rerun-if-changed=runtime-c/{folder}");
    }
    if let Err(error) = build() {
        eprintln!("error: cannot build the C runtime: {error}");
        std::process::exit(1);
    }
}

fn build() -> Result<()> {
    let clang = find_clang()?;
    // The tests compile the runtime again, with sanitizers.
    println!("cargo::rustc-env=FERRULE_CLANG={clang}");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let waiting = Mutex::new(TARGETS.iter());
    let work = || -> Result<()> {
        while let Some(target) = waiting.lock().ok().and_then(|mut targets| targets.next()) {
            write_archive(&clang, target, &out)?;
            write_bitcode(&clang, target, &out)?;
        }
        Ok(())
    };
    let jobs = env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok()).unwrap_or(1);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..TARGETS.len().min(jobs)).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().map_err(|_| "a build thread panicked")?)
    })
}

fn find_clang() -> Result<String> {
    let works = |name: &str| Command::new(name).arg("--version").output().is_ok_and(|o| o.status.success());
    match env::var("FERRULE_CLANG") {
        Ok(name) if works(&name) => Ok(name),
        Ok(name) => Err(format!("FERRULE_CLANG names `{name}`, which does not run").into()),
        Err(_) => {
            ["clang-22", "clang"].into_iter().find(|name| works(name)).map(str::to_owned).ok_or_else(|| {
                "clang was not found; install it (`apt install clang-22`), or set FERRULE_CLANG to its path"
                    .into()
            })
        }
    }
}

fn compiler(clang: &str, target: &Target) -> Command {
    let system_flags = if target.folders == LINUX { LINUX_FLAGS } else { BARE_METAL_FLAGS };
    let mut command = Command::new(clang);
    command.arg(format!("--target={}", target.triple));
    command
        .args([COMMON_FLAGS, system_flags, target.flags].iter().flat_map(|flags| flags.split_whitespace()));
    // A newer clang's new warning must not stop a user's build.
    if env::var_os("CI").is_some() {
        command.arg("-Werror");
    }
    command
}

fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{messages}").into());
    }
    messages.lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(output.stdout)
}

/// One member for each source file, so that a program links only what it uses.
fn write_archive(clang: &str, target: &Target, out: &Path) -> Result<()> {
    let object = out.join(format!("{}.o", target.triple));
    let mut members = Vec::new();
    for folder in target.folders {
        let entries = fs::read_dir(Path::new("runtime-c").join(folder))?;
        let mut sources = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
        sources.sort();
        for source in sources {
            run(compiler(clang, target).args(["-fvisibility=hidden", "-c", "-o"]).arg(&object).arg(&source))?;
            let name = format!("ferrule_{folder}_{}.o", source.file_stem().unwrap_or_default().display());
            let mut bytes = fs::read(&object)?;
            if target.folders == BARE_METAL {
                stack_note::disown(&mut bytes);
            }
            members.push(NewArchiveMember::new(bytes, &DEFAULT_OBJECT_READER, name));
        }
    }
    let mut archive = Cursor::new(Vec::new());
    write_archive_to_stream(&mut archive, &members, ArchiveKind::Gnu, false, None)?;
    Ok(fs::write(out.join(format!("{}.a", target.triple)), archive.into_inner())?)
}

fn write_bitcode(clang: &str, target: &Target, out: &Path) -> Result<()> {
    let flags = ["-O2", "-DFERRULE_BITCODE", "-fno-vectorize", "-S", "-emit-llvm", "-o", "-"];
    let text = run(compiler(clang, target).args(flags).arg("runtime-c/core/text_fast.c"))?;
    let neutral = out.join(format!("{}.ll", target.triple));
    fs::write(&neutral, without_settings(&String::from_utf8(text)?))?;
    let mut assemble = Command::new(clang);
    assemble.arg(format!("--target={}", target.triple));
    assemble.args(["-c", "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-Wno-override-module", "-o"]);
    run(assemble.arg(neutral.with_extension("bc")).arg(&neutral))?;
    Ok(())
}

/// Drops the module's flags and the quoted attributes (processor, features, `no-builtins`), which
/// would clash with a program's own or stop these functions from being inlined into it.
fn without_settings(module: &str) -> String {
    let edits = [
        ("nobuiltin ", ""),
        ("uwtable ", ""),
        ("uwtable(sync) ", ""),
        // C cannot say that a pure function reads only what its arguments point to.
        ("memory(read)", "memory(argmem: read)"),
        ("memory(read, argmem: readwrite)", "memory(argmem: readwrite)"),
    ];
    let mut neutral = String::from("source_filename = \"ferrule runtime\"\n");
    for line in module.lines() {
        if line.starts_with("attributes #") {
            // The quoted ones come last. Nothing here unwinds, and a group may not be empty.
            let plain = line.split(['"', '}']).next().unwrap_or(line).to_owned();
            neutral += &edits.iter().fold(plain, |text, (from, to)| text.replace(from, to));
            neutral += " nounwind }\n";
        } else if !line.starts_with("!llvm.") && !line.starts_with("source_filename") {
            neutral += line;
            neutral.push('\n');
        }
    }
    neutral
}
