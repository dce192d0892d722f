//! Compiles the C runtime for every target, into archives and bitcode that the compiler embeds.

#[path = "src/codegen/stack_note.rs"]
mod stack_note;

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, thread};

use ar_archive_writer::{ArchiveKind, DEFAULT_OBJECT_READER, NewArchiveMember, write_archive_to_stream};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// One build of the runtime. `src/runtime.rs` says which targets it serves.
struct Variant {
    name: &'static str,
    triple: &'static str,
    /// They ask no more of the processor than `src/codegen/cpu` does.
    flags: &'static str,
}

const VARIANTS: [Variant; 8] = [
    Variant { name: "x86_64", triple: "x86_64-unknown-linux-gnu", flags: "-march=x86-64" },
    Variant {
        name: "aarch64",
        triple: "aarch64-unknown-linux-gnu",
        flags: "-march=armv8-a -mno-outline-atomics -ffixed-x18",
    },
    Variant {
        name: "armv7",
        triple: "armv7-unknown-linux-gnueabihf",
        flags: "-march=armv7-a -mfpu=vfpv3-d16 -mfloat-abi=hard -ffixed-r9",
    },
    Variant { name: "v6m", triple: "thumbv6m-none-eabi", flags: "-mcpu=cortex-m0 -mfloat-abi=soft" },
    Variant { name: "v7m", triple: "thumbv7m-none-eabi", flags: "-mcpu=cortex-m3 -mfloat-abi=soft" },
    Variant {
        name: "v7em-hard",
        triple: "thumbv7em-none-eabihf",
        flags: "-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard",
    },
    Variant {
        name: "v8m-hard",
        triple: "thumbv8m.main-none-eabihf",
        flags: "-march=armv8-m.main -mfpu=fpv5-sp-d16 -mfloat-abi=hard",
    },
    Variant {
        name: "v7m-hard-aligned",
        triple: "thumbv7m-none-eabihf",
        flags: "-march=armv7-m -mfpu=fpv4-sp-d16 -mfloat-abi=hard -mno-unaligned-access",
    },
];

const LINUX_FOLDERS: &[&str] = &["core", "data", "posix"];
const BARE_METAL_FOLDERS: &[&str] = &["core", "bare"];

const COMMON_FLAGS: &str = "-std=c11 -ffreestanding -nostdlibinc -Wall -Wextra -ffp-contract=off \
    -ffunction-sections -fdata-sections -fno-strict-aliasing -fno-stack-protector -fno-addrsig -fno-ident";
const LINUX_FLAGS: &str = "-O2 -fPIC -funwind-tables";
const BARE_METAL_FLAGS: &str = "-Oz -fomit-frame-pointer -meabi gnu -ffixed-r9";

impl Variant {
    fn is_bare_metal(&self) -> bool {
        !self.triple.contains("linux")
    }

    /// Whether it is for the processor that the compiler will run on.
    fn is_host(&self) -> bool {
        env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|processor| self.name.starts_with(&processor))
    }

    fn sources(&self) -> Result<Vec<PathBuf>> {
        let mut all = Vec::new();
        for folder in if self.is_bare_metal() { BARE_METAL_FOLDERS } else { LINUX_FOLDERS } {
            let entries = fs::read_dir(Path::new("runtime-c").join(folder))?;
            let mut sources = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            sources.retain(|path| path.extension().is_some_and(|extension| extension == "c"));
            sources.sort();
            all.extend(sources);
        }
        Ok(all)
    }
}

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
    let builder = Builder {
        clang_version: Command::new(&clang).arg("--version").output()?.stdout,
        clang,
        out: PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?),
    };
    let waiting = Mutex::new(VARIANTS.iter());
    let work = || -> Result<()> {
        while let Some(variant) = waiting.lock().ok().and_then(|mut variants| variants.next()) {
            fs::create_dir_all(builder.out.join(variant.name))?;
            builder.write_archive(variant)?;
            builder.write_bitcode(variant)?;
        }
        Ok(())
    };
    let jobs = env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok()).unwrap_or(1);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..VARIANTS.len().min(jobs)).map(|_| scope.spawn(work)).collect();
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

struct Builder {
    clang: String,
    clang_version: Vec<u8>,
    out: PathBuf,
}

impl Builder {
    /// One member for each source file, so that a program links only what it uses.
    fn write_archive(&self, variant: &Variant) -> Result<()> {
        let mut members = Vec::new();
        for source in variant.sources()? {
            let name = source.strip_prefix("runtime-c")?.with_extension("o");
            let name = format!("ferrule_{}", name.display()).replace('/', "_");
            let mut bytes = self.compile(variant, &["-fvisibility=hidden", "-c"], &source, &name)?;
            if variant.is_bare_metal() {
                stack_note::disown(&mut bytes);
            }
            members.push(NewArchiveMember::new(bytes, &DEFAULT_OBJECT_READER, name));
        }
        write_members(&self.out.join(format!("{}.a", variant.name)), &members)?;
        if variant.is_host() {
            // Constants are folded by the very code that a program runs, so the two cannot differ.
            let folder = self.out.join("host");
            fs::create_dir_all(&folder)?;
            members.retain(|member| member.member_name.starts_with("ferrule_core_"));
            write_members(&folder.join("libferrule_core.a"), &members)?;
            println!("cargo::rustc-link-search=native={}", folder.display());
            println!("cargo::rustc-link-lib=static=ferrule_core");
        }
        Ok(())
    }

    fn write_bitcode(&self, variant: &Variant) -> Result<()> {
        let flags = ["-O2", "-DFERRULE_BITCODE", "-fno-vectorize", "-S", "-emit-llvm"];
        let text = self.compile(variant, &flags, Path::new("runtime-c/core/text_fast.c"), "text_fast.ll")?;
        let neutral = self.out.join(format!("{}.ll", variant.name));
        fs::write(&neutral, without_settings(&String::from_utf8(text)?))?;
        let mut assemble = Command::new(&self.clang);
        assemble.arg(format!("--target={}", variant.triple));
        assemble.args(["-c", "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-Wno-override-module", "-o"]);
        run(assemble.arg(neutral.with_extension("bc")).arg(&neutral))?;
        Ok(())
    }

    /// Returns what clang makes of `source`. The last build's file `name` serves if no input has changed.
    fn compile(&self, variant: &Variant, flags: &[&str], source: &Path, name: &str) -> Result<Vec<u8>> {
        let output = self.out.join(variant.name).join(name);
        let (dep_file, stamp) = (output.with_extension("d"), output.with_extension("stamp"));
        let mut command = self.compiler(variant);
        command.args(flags).args(["-MMD", "-MT", "inputs", "-MF"]).arg(&dep_file);
        command.arg("-o").arg(&output).arg(source);

        let is_current = self.fingerprint(&command, &dep_file).is_some_and(|now| {
            output.exists() && fs::read_to_string(&stamp).is_ok_and(|before| before == now)
        });
        if !is_current {
            // A file that fails or gets a warning has no stamp, so that the next build says so again.
            fs::write(&stamp, "")?;
            if run(&mut command)?.is_empty() {
                fs::write(&stamp, self.fingerprint(&command, &dep_file).unwrap_or_default())?;
            }
        }
        Ok(fs::read(output)?)
    }

    /// A hash of the compiler, the command, and the contents of the files that `dep_file` lists.
    fn fingerprint(&self, command: &Command, dep_file: &Path) -> Option<String> {
        let mut hasher = DefaultHasher::new();
        self.clang_version.hash(&mut hasher);
        // Without the paths in OUT_DIR, so that a build folder can be moved or restored from a cache.
        let arguments = command.get_args().filter(|each| !Path::new(each).starts_with(&self.out));
        arguments.for_each(|each| each.hash(&mut hasher));
        let rule = fs::read_to_string(dep_file).ok()?;
        for input in rule.strip_prefix("inputs:")?.split_whitespace().filter(|word| *word != "\\") {
            fs::read(input).ok()?.hash(&mut hasher);
        }
        Some(hasher.finish().to_string())
    }

    fn compiler(&self, variant: &Variant) -> Command {
        let system_flags = if variant.is_bare_metal() { BARE_METAL_FLAGS } else { LINUX_FLAGS };
        let mut command = Command::new(&self.clang);
        command.arg(format!("--target={}", variant.triple));
        let flags = [COMMON_FLAGS, system_flags, variant.flags];
        command.args(flags.iter().flat_map(|flags| flags.split_whitespace()));
        // A newer clang's new warning must not stop a user's build.
        if env::var_os("CI").is_some() {
            command.arg("-Werror");
        }
        command
    }
}

fn write_members(path: &Path, members: &[NewArchiveMember<'_>]) -> Result<()> {
    let mut archive = Cursor::new(Vec::new());
    write_archive_to_stream(&mut archive, members, ArchiveKind::Gnu, false, None)?;
    Ok(fs::write(path, archive.into_inner())?)
}

/// Passes the command's warnings on to Cargo, and returns them.
fn run(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{messages}").into());
    }
    messages.lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(messages)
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
