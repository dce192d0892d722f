//! The pointers to functions in an image: where a stack can start, and where an indirect call can go.

use std::collections::{BTreeMap, BTreeSet};

use super::image::{FunctionIndex, Image};

/// A task of the image's configuration.
pub struct Task {
    pub name: String,
    /// Its body, and its trigger if it has one.
    pub functions: Vec<FunctionIndex>,
}

/// The functions that an image's data points to, by where the pointer lies.
pub struct Pointers {
    pub tasks: Vec<Task>,
    /// In `.init_array`.
    pub constructors: BTreeSet<FunctionIndex>,
    /// In a Cortex-M's vector table.
    pub handlers: BTreeSet<FunctionIndex>,
    /// In the tables of compiled Structured Text.
    pub in_program: BTreeSet<FunctionIndex>,
    /// Anywhere else.
    pub in_c: BTreeSet<FunctionIndex>,
}

/// On Linux, these hold addresses for the loader and the unwinder, and none that the program calls.
const LOADER_SECTIONS: [&str; 5] = [".rel", ".dyn", ".eh_frame", ".note", ".fini_array"];

impl Pointers {
    /// `is_programs` says whether a data symbol is compiled Structured Text.
    pub fn find(image: &Image, is_programs: impl Fn(&str) -> bool) -> Self {
        let vectors = vector_table(image);
        let mut pointers = Self {
            tasks: tasks(image),
            constructors: constructors(image),
            handlers: BTreeSet::new(),
            in_program: BTreeSet::new(),
            in_c: BTreeSet::new(),
        };
        let variables = image.variables.iter().filter(|variable| is_programs(&variable.name));
        let program: BTreeMap<u64, u64> =
            variables.map(|each| (each.address, each.address + each.size)).collect();
        let is_for_loader = |name: &str| {
            !image.target.is_bare_metal() && LOADER_SECTIONS.iter().any(|start| name.starts_with(start))
        };
        for section in image.sections.iter().filter(|section| !is_for_loader(&section.name)) {
            for address in image.word_addresses(section.address, section.address + section.bytes.len() as u64)
            {
                // What lies within a function is found by the code that loads it.
                let stored = image.function_stored_at(address);
                let Some(function) = stored.filter(|_| image.function_around(address).is_none()) else {
                    continue;
                };
                let set = if vectors.contains(&address) {
                    &mut pointers.handlers
                } else if program.range(..=address).next_back().is_some_and(|(_, &end)| address < end) {
                    &mut pointers.in_program
                } else {
                    &mut pointers.in_c
                };
                set.insert(function);
            }
        }
        pointers
    }
}

/// Reads `ferrule_configuration`, which `ferrule_abi.h` lays out.
fn tasks(image: &Image) -> Vec<Task> {
    const TASK_WORDS: u64 = 6;
    const NAME: u64 = 0;
    const TRIGGER: u64 = 3;
    const RUN: u64 = 4;
    let word = |base: u64, index: u64| image.word(base + index * image.target.pointer_size());
    let schedule = image.symbol("ferrule_configuration");
    let Some((table, count)) = schedule.and_then(|at| word(at, 0).zip(word(at, 1))) else {
        return Vec::new();
    };
    let task = |index: u64| {
        let field = |field| word(table, index * TASK_WORDS + field);
        let functions = [RUN, TRIGGER].into_iter().filter_map(|each| image.function_behind(field(each)?));
        Some(Task { name: image.text(field(NAME)?), functions: functions.collect() })
    };
    (0..count).map_while(task).collect()
}

fn constructors(image: &Image) -> BTreeSet<FunctionIndex> {
    let by_symbols = ["preinit", "init"].into_iter().filter_map(|kind| {
        image.symbol(&format!("__{kind}_array_start")).zip(image.symbol(&format!("__{kind}_array_end")))
    });
    let sections = image.sections.iter().filter(|section| section.name.ends_with("init_array"));
    let ranges = by_symbols.chain(sections.map(|section| (section.address, section.address + section.size)));
    let addresses = ranges.flat_map(|(start, end)| image.word_addresses(start, end));
    addresses.filter_map(|address| image.function_behind(image.word(address)?)).collect()
}

/// The addresses of a Cortex-M's vectors, which start with that of the reset.
fn vector_table(image: &Image) -> std::ops::Range<u64> {
    let sections = image.sections.iter().filter(|_| image.target.is_bare_metal());
    let mut addresses =
        sections.flat_map(|each| image.word_addresses(each.address, each.address + each.bytes.len() as u64));
    let Some(start) = addresses.find(|&address| image.word(address) == Some(image.entry)) else {
        return 0..0;
    };
    let is_vector = |address: &u64| {
        let is_other_data =
            image.variables.iter().any(|variable| variable.address == *address && *address > start);
        !is_other_data
            && image.word(*address).is_some_and(|word| word == 0 || image.function_behind(word).is_some())
    };
    start..image.word_addresses(start, u64::MAX).find(|address| !is_vector(address)).unwrap_or(start)
}
