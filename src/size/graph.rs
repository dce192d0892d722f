//! The call graph of an image, with every function that each indirect call may reach.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::Frame;
use super::image::{FunctionIndex, Image};
use super::pointers::{Pointers, Task};
use super::source::Source;
use crate::ir::FunctionId;

/// The runtime's functions that call a task through its pointer, and those that so call `FUNCTION main`.
const TASK_CALLERS: [&str; 2] = ["ferrule_run_due_tasks", "ferrule_run_task"];
const MAIN_CALLERS: [&str; 2] = ["ferrule_run_guarded", "ferrule_run_main"];
/// The runtime calls no hook unless one of these is linked.
const HOOK_SETTERS: [&str; 3] = ["ferrule_set_io", "ferrule_set_clock", "ferrule_set_fault_handler"];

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

/// Something about a function's use of the stack that its code does not tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    DynamicFrame,
    /// It makes a dynamic call, and some classes have no IR.
    UnknownTargets,
    UnknownCode,
    /// On Linux, C calls through a pointer. With the C library linked in, that could go almost anywhere.
    IndirectCall,
    /// It calls a shared library.
    OutsideCall,
}

/// Who may call whom, and at what depth.
pub struct Graph {
    /// In the order of the image's functions.
    pub nodes: Vec<Node>,
    pub tasks: Vec<Task>,
    /// Where a stack starts.
    pub roots: Vec<FunctionIndex>,
    /// What leads to the program, and is entered by an interrupt or through a pointer in C.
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
            Self { nodes: nodes.collect(), tasks: Vec::new(), roots: Vec::new(), callbacks: Vec::new() };
        graph.complete_program(image, frames, source);
        let is_external = |callee: FunctionIndex| {
            image.functions[callee].names.iter().any(|name| externals.contains(&**name))
        };
        for node in graph.nodes.iter_mut().filter(|node| node.is_program()) {
            node.calls.retain(|&(callee, _)| !is_external(callee));
        }
        let pointers = Pointers::find(image, |symbol| source.global(symbol).is_some() || is_compiled(symbol));
        graph.add_known_calls(image, frames, &pointers);
        graph.add_guessed_calls(image, frames, &pointers);
        graph.tasks = pointers.tasks;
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
        let is_partly_unknown =
            !source.is_complete || image.variables.iter().any(|variable| is_unknown_class(&variable.name));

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
            node.gaps.extend((id.is_none() || is_partly_unknown).then_some(Gap::UnknownTargets));
        }
        for (node, frame) in self.nodes.iter_mut().zip(frames) {
            let copies = node.frame - frame.size;
            node.calls.iter_mut().for_each(|(_, depth)| *depth += copies);
        }
    }

    /// Adds the indirect calls of the runtime and of C whose targets are known, and finds the roots.
    fn add_known_calls(&mut self, image: &Image, frames: &[Frame], pointers: &Pointers) {
        let main = image.function_named("ferrule.main");
        let tasks: Vec<FunctionIndex> =
            pointers.tasks.iter().flat_map(|task| task.functions.clone()).collect();
        // What else the program hands to the runtime, but for methods, is there to be called at the start.
        let is_starter = |each: &FunctionIndex| {
            self.nodes[*each].is_program()
                && !image.functions[*each].names[0].starts_with("st_")
                && !tasks.contains(each)
                && !pointers.constructors.contains(each)
        };
        let starters: Vec<FunctionIndex> = pointers.in_program.iter().copied().filter(is_starter).collect();

        for (index, (node, frame)) in self.nodes.iter_mut().zip(frames).enumerate() {
            let Some(depth) = frame.indirect_call.filter(|_| !node.is_program()) else { continue };
            // To save space, a compiler calls a function through a register if it calls it often.
            node.add_calls(frame.pointers.iter().copied(), depth);
            match node.name.as_str() {
                name if TASK_CALLERS.contains(&name) => node.add_calls(tasks.iter().copied(), depth),
                name if MAIN_CALLERS.contains(&name) => node.add_calls(main, depth),
                _ if Some(index) == constructor_caller(image) => {
                    node.add_calls(pointers.constructors.iter().copied(), depth)
                }
                _ if node.origin == Origin::Runtime && pointers.constructors.contains(&index) => {
                    node.add_calls(starters.iter().copied(), depth)
                }
                _ => {}
            }
        }

        // On Linux the runtime's `main` is no root: it gives the program a stack of its own.
        let entry = image.function_named("ferrule_entry");
        let is_hosts =
            |&main: &FunctionIndex| self.nodes[main].calls.iter().all(|&(callee, _)| Some(callee) != entry);
        let host_main = image.function_named("main").filter(is_hosts);
        let leads_to_program = self.callers_of_program();
        let constructors = pointers.constructors.iter().copied().filter(|&each| leads_to_program[each]);
        self.roots =
            reset(image).into_iter().chain(host_main).chain(main).chain(tasks).chain(constructors).collect();
        self.roots.extend(starters);
    }

    /// Lets any other indirect call reach any C function whose address is taken: the C library's a
    /// stream's functions, and the runtime's a host's hooks. One that leads to the program would make
    /// cycles that are not there, so it becomes a root instead.
    fn add_guessed_calls(&mut self, image: &Image, frames: &[Frame], pointers: &Pointers) {
        let leads_to_program = self.callers_of_program();
        let in_code = self.nodes.iter().zip(frames).filter(|(node, _)| node.origin == Origin::Foreign);
        let mut taken: BTreeSet<FunctionIndex> =
            in_code.flat_map(|(_, frame)| &frame.pointers).chain(&pointers.in_c).copied().collect();
        let is_started_otherwise = |each: FunctionIndex| {
            [reset(image), image.function_named("main")].contains(&Some(each))
                || pointers.constructors.contains(&each)
        };
        taken.retain(|&each| self.nodes[each].origin != Origin::Runtime && !is_started_otherwise(each));
        let (mut callbacks, plain): (BTreeSet<_>, BTreeSet<_>) =
            taken.into_iter().partition(|&each| leads_to_program[each]);
        callbacks.extend(
            pointers.handlers.iter().filter(|&&each| leads_to_program[each] && !is_started_otherwise(each)),
        );

        let has_hooks = HOOK_SETTERS.iter().any(|name| image.symbol(name).is_some());
        for (index, (node, frame)) in self.nodes.iter_mut().zip(frames).enumerate() {
            let is_unknown = match node.origin {
                Origin::Foreign => Some(index) != constructor_caller(image),
                Origin::Runtime => has_hooks,
                Origin::Program(_) => false,
            };
            match frame.indirect_call.filter(|_| is_unknown) {
                Some(depth) if image.target.is_bare_metal() => node.add_calls(plain.iter().copied(), depth),
                Some(_) => node.gaps.push(Gap::IndirectCall),
                None => {}
            }
        }
        self.roots.extend(&callbacks);
        self.callbacks = callbacks.into_iter().collect();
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
    let origin = if is_compiled(symbol) {
        Origin::Program(None)
    } else if runtime.contains(symbol) {
        Origin::Runtime
    } else {
        Origin::Foreign
    };
    (symbol.clone(), origin)
}

/// Whether a symbol is of a form that the compiler makes: its private ones are called `purpose.N`.
fn is_compiled(symbol: &str) -> bool {
    let is_numbered = symbol.split_once('.').is_some_and(|(purpose, number)| {
        purpose.bytes().all(|byte| byte.is_ascii_lowercase()) && number.parse::<u32>().is_ok()
    });
    is_numbered
        || ["st_", "ferrule."].iter().any(|prefix| symbol.starts_with(prefix))
        || symbol == "ferrule_configuration"
}

/// Where a Cortex-M starts.
fn reset(image: &Image) -> Option<FunctionIndex> {
    image.function_behind(image.entry).filter(|_| image.target.is_bare_metal())
}

/// The C library's function for it, or else start-up code that does it by itself.
fn constructor_caller(image: &Image) -> Option<FunctionIndex> {
    image.function_named("__libc_init_array").or_else(|| reset(image))
}
