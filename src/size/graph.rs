//! The call graph of an image, with every function that each indirect call may reach.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::Frame;
use super::image::{FunctionIndex, Image};
use super::source::Source;
use crate::ir::FunctionId;

/// The runtime's functions that call a task through its pointer, and those that so call `FUNCTION main`.
const TASK_CALLERS: [&str; 2] = ["ferrule_run_due_tasks", "ferrule_run_task"];
const MAIN_CALLERS: [&str; 2] = ["ferrule_run_guarded", "ferrule_run_main"];
/// The runtime calls no hook unless one of these is linked.
const HOOK_SETTERS: [&str; 3] = ["ferrule_set_io", "ferrule_set_clock", "ferrule_set_fault_handler"];
/// The C library's function that calls the constructors.
const CONSTRUCTOR_CALLER: &str = "__libc_init_array";

/// Who wrote a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// It is compiled Structured Text, with its IR if its source was given.
    Program(Option<FunctionId>),
    Runtime,
    /// The C library, or the user's C.
    Foreign,
}

/// One function in the graph.
pub struct Node {
    pub name: String,
    pub origin: Origin,
    /// The size of its frame.
    pub frame: u64,
    /// Each callee, with the depth in this frame at which it starts.
    pub calls: Vec<(FunctionIndex, u64)>,
    /// What keeps its own use of the stack from being known in full.
    pub gaps: Vec<Gap>,
    /// The names in a cycle that it leads to in the source, whatever the optimiser made of that.
    pub recursion: Option<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    DynamicFrame,
    /// It makes a dynamic call, and some classes have no IR.
    UnknownTargets,
    UnknownCode,
    /// It calls a shared library.
    OutsideCall,
}

/// A task of the image's configuration.
pub struct Task {
    pub name: String,
    /// Its body, and its trigger if it has one.
    pub functions: Vec<FunctionIndex>,
}

pub struct Graph {
    /// In the order of the image's functions.
    pub nodes: Vec<Node>,
    pub tasks: Vec<Task>,
    /// Where a stack starts.
    pub roots: Vec<FunctionIndex>,
    /// C functions that lead to the program, and that only an interrupt or a pointer leads to.
    pub callbacks: Vec<FunctionIndex>,
}

impl Graph {
    /// `runtime` has the names of the runtime's functions, and `externals` those that are not followed.
    pub fn new(
        image: &Image,
        frames: &[Frame],
        source: &Source<'_>,
        runtime: &FxHashSet<String>,
        externals: &FxHashSet<&str>,
    ) -> Self {
        let nodes = image.functions.iter().zip(frames).map(|(function, frame)| {
            let (name, origin) = identify(&function.names, source, runtime);
            let gaps = [(frame.calls_outside, Gap::OutsideCall), (frame.has_unknown_code, Gap::UnknownCode)];
            let gaps = gaps.into_iter().filter(|&(is_there, _)| is_there).map(|(_, gap)| gap).collect();
            Node { name, origin, frame: frame.size, calls: frame.calls.clone(), gaps, recursion: None }
        });
        let mut graph =
            Self { nodes: nodes.collect(), tasks: tasks(image), roots: Vec::new(), callbacks: Vec::new() };
        graph.complete_program(image, frames, source);
        let is_external = |callee: FunctionIndex| {
            image.functions[callee].names.iter().any(|name| externals.contains(&**name))
        };
        for node in graph.nodes.iter_mut().filter(|node| node.is_program()) {
            node.calls.retain(|&(callee, _)| !is_external(callee));
        }
        graph.complete_c(image, frames);
        graph
    }

    /// Adds the dynamic calls and the dynamic frames of compiled Structured Text.
    fn complete_program(&mut self, image: &Image, frames: &[Frame], source: &Source<'_>) {
        let mut compiled: FxHashMap<FunctionId, Vec<FunctionIndex>> = FxHashMap::default();
        for (index, function) in image.functions.iter().enumerate() {
            for id in function.names.iter().filter_map(|name| source.function(name)) {
                compiled.entry(id).or_default().push(index);
            }
        }
        let is_unknown_class = |name: &str| {
            name.starts_with("st_")
                && name.ends_with(".class")
                && source.global(name).is_none_or(|id| source.program.global(id).symbol != name)
        };
        let has_unknown_classes = image.variables.iter().any(|variable| is_unknown_class(&variable.name));

        let recursion = source.recursion(|method| compiled.contains_key(&method));

        for (node, frame) in self.nodes.iter_mut().zip(frames) {
            let id = node.source_function();
            let cycle = id.and_then(|id| recursion.cycle_from(id));
            node.recursion = cycle
                .map(|cycle| cycle.iter().map(|&each| source.program.function(each).name.clone()).collect());
            match id.filter(|_| frame.is_dynamic).and_then(|id| source.copied_array_bound(id)) {
                Some(bytes) => node.frame += bytes,
                None => node.gaps.extend(frame.is_dynamic.then_some(Gap::DynamicFrame)),
            }
            let Some(depth) = frame.indirect_call.filter(|_| node.is_program()) else { continue };
            let targets = id.into_iter().flat_map(|id| source.dynamic_targets(id));
            let targets = targets.flat_map(|target| compiled.get(&target)).flatten();
            // With `+long-calls`, a direct call goes through a register too.
            node.add_calls(targets.chain(&frame.pointers).copied(), depth);
            node.gaps.extend((id.is_none() || has_unknown_classes).then_some(Gap::UnknownTargets));
        }
        for (node, frame) in self.nodes.iter_mut().zip(frames) {
            let copies = node.frame - frame.size;
            node.calls.iter_mut().for_each(|(_, depth)| *depth += copies);
        }
    }

    /// Adds the indirect calls of the runtime and of C, and finds the roots.
    fn complete_c(&mut self, image: &Image, frames: &[Frame]) {
        let (constructors, handlers, taken) =
            (constructors(image), interrupt_handlers(image), address_taken(image, frames));
        let main = image.function_named("ferrule.main");
        let tasks: Vec<FunctionIndex> = self.tasks.iter().flat_map(|task| task.functions.clone()).collect();
        let entries: BTreeSet<FunctionIndex> = tasks.iter().copied().chain(main).collect();
        // What the program hands to the runtime besides, it hands over to be called at the start.
        let starters = taken.iter().copied().filter(|&each| {
            self.nodes[each].is_program()
                && !image.functions[each].names[0].starts_with("st_")
                && !entries.contains(&each)
                && !constructors.contains(&each)
        });
        let starters: Vec<FunctionIndex> = starters.collect();

        let reset = image.function_behind(image.entry).filter(|_| image.target.is_bare_metal());
        let constructor_caller = image.function_named(CONSTRUCTOR_CALLER).or(reset);
        for (index, (node, frame)) in self.nodes.iter_mut().zip(frames).enumerate() {
            let Some(depth) = frame.indirect_call.filter(|_| !node.is_program()) else { continue };
            match node.name.as_str() {
                name if TASK_CALLERS.contains(&name) => node.add_calls(tasks.iter().copied(), depth),
                name if MAIN_CALLERS.contains(&name) => node.add_calls(main, depth),
                _ if Some(index) == constructor_caller => node.add_calls(constructors.iter().copied(), depth),
                _ if node.origin == Origin::Runtime && constructors.contains(&index) => {
                    node.add_calls(starters.iter().copied(), depth)
                }
                _ if node.origin == Origin::Foreign => node.add_calls(frame.pointers.iter().copied(), depth),
                _ => {}
            }
        }

        // Any other pointer may lead to any C function whose address is taken: the C library's to a
        // stream's functions, and the runtime's to the hooks that a host has installed.
        let leads_to_program = self.callers_of_program();
        let is_foreign =
            |each: &FunctionIndex| self.nodes[*each].origin == Origin::Foreign && Some(*each) != reset;
        let pointed_to = taken.iter().copied().filter(is_foreign).filter(|each| !constructors.contains(each));
        let (mut callbacks, plain): (Vec<_>, Vec<_>) = pointed_to.partition(|&each| leads_to_program[each]);
        callbacks.extend(handlers.iter().copied().filter(is_foreign).filter(|&each| leads_to_program[each]));
        let is_default_main = |&main: &FunctionIndex| {
            self.nodes[main].calls.iter().any(|&(callee, _)| self.nodes[callee].name == "ferrule_entry")
        };
        let host_main = image.function_named("main").filter(|main| !is_default_main(main));
        let has_hooks = HOOK_SETTERS.iter().any(|name| image.symbol(name).is_some());
        for (index, (node, frame)) in self.nodes.iter_mut().zip(frames).enumerate() {
            let guesses = match node.origin {
                Origin::Foreign => Some(index) != constructor_caller,
                Origin::Runtime => has_hooks,
                Origin::Program(_) => false,
            };
            if let Some(depth) = frame.indirect_call.filter(|_| guesses) {
                node.add_calls(plain.iter().copied(), depth);
            }
        }

        let own_constructors = constructors.iter().copied().filter(|&each| leads_to_program[each]);
        self.roots = reset
            .into_iter()
            .chain(host_main)
            .chain(entries)
            .chain(own_constructors)
            .chain(starters)
            .collect();
        let reached = self.reachable(&self.roots);
        callbacks.retain(|&each| !reached.contains(&each) && self.nodes[each].name != "main");
        self.roots.extend(&callbacks);
        self.callbacks = callbacks;
    }

    /// For each function, whether it is the program's or may call one of the program's.
    fn callers_of_program(&self) -> Vec<bool> {
        let mut callers = vec![Vec::new(); self.nodes.len()];
        for (caller, node) in self.nodes.iter().enumerate() {
            node.calls.iter().for_each(|&(callee, _)| callers[callee].push(caller));
        }
        let mut leads = vec![false; self.nodes.len()];
        let mut pending: Vec<_> =
            (0..self.nodes.len()).filter(|&each| self.nodes[each].is_program()).collect();
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut leads[function], true) {
                pending.extend(&callers[function]);
            }
        }
        leads
    }

    /// `roots` and all that they may call.
    pub fn reachable(&self, roots: &[FunctionIndex]) -> BTreeSet<FunctionIndex> {
        let (mut reached, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(function) = pending.pop() {
            if reached.insert(function) {
                pending.extend(self.nodes[function].calls.iter().map(|&(callee, _)| callee));
            }
        }
        reached
    }
}

impl Node {
    pub fn is_program(&self) -> bool {
        matches!(self.origin, Origin::Program(_))
    }

    pub fn source_function(&self) -> Option<FunctionId> {
        if let Origin::Program(id) = self.origin { id } else { None }
    }

    fn add_calls(&mut self, callees: impl IntoIterator<Item = FunctionIndex>, depth: u64) {
        let mut seen = FxHashSet::default();
        self.calls
            .extend(callees.into_iter().filter(|&callee| seen.insert(callee)).map(|callee| (callee, depth)));
    }
}

/// A function's name for the user, and its origin.
fn identify(symbols: &[String], source: &Source<'_>, runtime: &FxHashSet<String>) -> (String, Origin) {
    if let Some(id) = symbols.iter().find_map(|symbol| source.function(symbol)) {
        let task = source.program.tasks.iter().find(|task| task.run == id);
        let name = task
            .map_or_else(|| source.program.function(id).name.clone(), |task| format!("task {}", task.name));
        return (name, Origin::Program(Some(id)));
    }
    let symbol = &symbols[0];
    // The compiler's own functions are called `purpose.N`.
    let is_numbered = symbol.split_once('.').is_some_and(|(_, number)| number.parse::<u32>().is_ok());
    let origin = if symbol.starts_with("st_") || symbol.starts_with("ferrule.") || is_numbered {
        Origin::Program(None)
    } else if runtime.contains(symbol) {
        Origin::Runtime
    } else {
        Origin::Foreign
    };
    (symbol.clone(), origin)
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

fn interrupt_handlers(image: &Image) -> BTreeSet<FunctionIndex> {
    let table = vector_table(image);
    let vectors = image.word_addresses(table.start, table.end);
    vectors.filter_map(|address| image.function_behind(image.word(address)?)).collect()
}

/// The functions whose address is in the code, or in any data but the vector table.
fn address_taken(image: &Image, frames: &[Frame]) -> BTreeSet<FunctionIndex> {
    let vectors = vector_table(image);
    let mut taken: BTreeSet<_> = frames.iter().flat_map(|frame| frame.pointers.iter().copied()).collect();
    for section in &image.sections {
        let addresses = image.word_addresses(section.address, section.address + section.bytes.len() as u64);
        let data = addresses
            .filter(|address| !vectors.contains(address) && image.function_around(*address).is_none());
        taken.extend(data.filter_map(|address| image.function_behind(image.word(address)?)));
    }
    taken
}
