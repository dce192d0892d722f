//! What the runtime assumes of the systems that it runs on.

use std::collections::BTreeSet;

use super::{CLANG, add_runtime_sources};
use crate::support::{BARE_METAL, LINUX, Project, every_platform};

#[test]
fn the_declared_libc_compiles_to_the_same_code_as_the_real_headers() {
    let project = Project::new(&[]);
    add_runtime_sources(&project);
    for platform in &LINUX {
        let flags = "-std=c11 -ffreestanding -funwind-tables -Werror -O0 -c";
        let compile = format!("{CLANG} --target={} {flags}", platform.triple);
        let script = format!(
            "mkdir -p declared real
            for file in runtime-c/posix/*.c runtime-c/data/{{buffer,inputs}}.c runtime-c/tests/libc_sizes.c; do
                {compile} -nostdlibinc $file -o declared/$(basename $file).o
                {compile} -include runtime-c/tests/system_libc.h $file -o real/$(basename $file).o
            done
            diff -r declared real"
        );
        project.shell(&script).succeeds();
    }
}

/// glibc keeps each function under the version that first had it.
#[test]
fn linux_needs_nothing_newer_than_glibc_2_17() {
    let project = Project::new(&[]);
    for platform in &LINUX {
        let (triple, cc) = (platform.triple, platform.cc);
        let needed =
            project.shell(&format!("ferrule runtime --target {triple} -o .; llvm-nm-22 -uj *.a")).succeeds();
        let offered = project.shell(&format!("llvm-nm-22 -Dj $({cc} -print-file-name=libc.so.6)")).succeeds();
        let versions_of = |name: &str| {
            let lines = offered.lines().filter(|line| line.split('@').next() == Some(name));
            lines
                .filter_map(|line| line.split("GLIBC_2.").nth(1)?.split('.').next()?.parse::<u32>().ok())
                .min()
        };
        let oldest: Vec<_> = needed.lines().filter_map(|name| Some((name, versions_of(name)?))).collect();
        assert!(oldest.len() > 50, "{triple}: {oldest:?}");
        assert_eq!(
            Vec::from_iter(oldest.iter().filter(|(_, version)| *version > 17)),
            Vec::<&(&str, u32)>::new()
        );
    }
}

#[test]
fn bare_metal_needs_almost_nothing_from_the_c_library() {
    let project = Project::new(&[]);
    for platform in &BARE_METAL {
        let script = format!("ferrule runtime --target {} -o .; arm-none-eabi-nm -u *.a", platform.triple);
        let listing = project.shell(&script).succeeds();
        let undefined = listing.lines().filter_map(|line| line.trim().strip_prefix("U "));
        let allowed = ["ferrule_", "__aeabi_", "__clz"];
        let needed: BTreeSet<_> =
            undefined.filter(|name| !allowed.iter().any(|each| name.starts_with(each))).collect();
        assert_eq!(Vec::from_iter(needed), ["exit", "memcpy", "memmove", "memset", "putchar"]);
    }
}

#[test]
fn the_header_is_clean_c_and_cpp() {
    let project = Project::new(&[]);
    project.ferrule(&["runtime", "-o", "."]).succeeds();
    let flags = "-Wall -Wextra -Wpedantic -Werror -fsyntax-only ferrule_rt.h";
    for compiler in every_platform().map(|platform| platform.cc).chain([CLANG]) {
        project.shell(&format!("{compiler} -x c -std=c11 {flags}")).succeeds();
    }
    for compiler in ["g++", CLANG] {
        project.shell(&format!("{compiler} -x c++ -std=c++17 {flags}")).succeeds();
    }
}
