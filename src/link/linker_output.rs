//! Recognises the common failures in the messages of GNU ld, gold and lld.

use super::{CONFIGURATION, Conflict, Error, Object, Undefined, versions};

/// The error that a failed link's output describes, if it is one that we can word better.
pub fn diagnose(output: &str, linked: &[&Object]) -> Option<Error> {
    let missing = names_after(
        output,
        &["cannot find ", "cannot open ", "unable to find library ", "cannot read spec file "],
    );
    let is_c_library = |name: &&&str| {
        ["crt0.o", "crt1.o", "crti.o", "picolibc.specs", "libc.so.6"].iter().any(|file| name.ends_with(file))
            || **name == "-lc"
    };
    if let Some(name) = missing.iter().find(is_c_library) {
        return Some(Error::NoCLibrary { missing: (*name).to_owned() });
    }
    if let Some(name) = missing.iter().find_map(|name| name.strip_prefix("-l")) {
        // "skipping incompatible" explains more than we could.
        return (!output.contains("incompatible")).then(|| Error::NoLibrary { name: name.to_owned() });
    }

    if let Some(line) = output
        .lines()
        .find(|line| line.contains("VFP register arguments") || line.contains("Tag_ABI_VFP_args"))
    {
        let line = line.split_once("error: ").map_or(line, |(_, rest)| rest);
        return Some(Error::FloatAbi { line: line.to_owned() });
    }

    let repeated = names_after(output, &["multiple definition of ", "duplicate symbol: "]);
    let declarations = repeated.iter().filter_map(|symbol| versions::marked_declaration(symbol));
    let conflicts: Vec<_> =
        declarations.map(|name| Conflict { declaration: name.to_owned(), objects: None }).collect();
    if !conflicts.is_empty() {
        return Some(Error::Versions(conflicts));
    }

    let undefined =
        names_after(output, &["undefined reference to ", "undefined symbol: ", "undefined hidden symbol: "]);
    if undefined.contains(&CONFIGURATION) {
        return Some(Error::NothingToRun);
    }
    let with_user = |symbol: &&str| {
        let user = linked.iter().find(|object| object.needs(symbol)).map(|object| object.label.clone());
        Undefined { symbol: (*symbol).to_owned(), user }
    };
    (!undefined.is_empty() && repeated.is_empty())
        .then(|| Error::Undefined(undefined.iter().map(with_user).collect()))
}

/// `-Wl,` is for a C driver to take off, so only a bare linker can stumble on ours.
pub fn rejects_driver_options(output: &str) -> bool {
    let refusals = ["unrecognized option", "unknown option", "unknown argument"];
    output
        .lines()
        .any(|line| line.contains("-Wl,--gc-sections") && refusals.iter().any(|each| line.contains(each)))
}

/// What follows any of these phrases, quoted or bare: each once, in order.
fn names_after<'a>(output: &'a str, phrases: &[&str]) -> Vec<&'a str> {
    let rests =
        output.lines().filter_map(|line| phrases.iter().find_map(|phrase| Some(line.split_once(phrase)?.1)));
    let names = rests.filter_map(|rest| match rest.strip_prefix(['`', '\'']) {
        Some(quoted) => quoted.split('\'').next(),
        None => rest.split(": ").next(),
    });
    let mut seen = rustc_hash::FxHashSet::default();
    names.filter(|name| seen.insert(*name)).collect()
}
