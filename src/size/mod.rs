//! `ferrule size`: the flash, RAM and worst-case stack of a linked program.
//!
//! The figures come from the executable, so they include the runtime, libgcc and the C library as
//! they were really linked. `frames` reads each function's frame from its instructions, `graph` adds
//! the targets of indirect calls, and `stack` finds the deepest path.

mod decode;
mod frames;
mod graph;
mod image;
mod pointers;
mod report;
mod source;
mod stack;

use std::collections::BTreeSet;

use object::read::archive::ArchiveFile;
use object::{Object as _, ObjectSymbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{GlobalId, Program};
use crate::types::{RecordKind, Role};
use graph::{Gap, Graph};
use image::{FunctionIndex, Image};
pub use report::Report;
use report::{Memory, Task, Usage, Variable};
use source::Source;
use stack::Depths;

/// How many variables are listed.
const LARGEST_VARIABLES: usize = 10;
/// Below this size, a C variable is more likely the C library's than worth a look.
const SMALLEST_C_VARIABLE: u64 = 32;

/// Why an executable cannot be measured.
pub enum Error {
    Unreadable(object::Error),
    Stripped,
}

/// A linked program, and what it was made from.
pub struct Subject<'a> {
    /// With its symbols, and on bare metal its relocations.
    pub executable: &'a [u8],
    pub program: &'a Program,
    /// The runtime's archive.
    pub runtime: &'a [u8],
    /// For a library: the functions that a stack may start with.
    pub exported: &'a [String],
    /// Code from objects may have been inlined into the program's functions, which its IR does not show.
    pub has_inlined_objects: bool,
}

/// Works out the flash, RAM and stack that the program needs.
pub fn measure(subject: &Subject<'_>) -> Result<Report, Error> {
    let &Subject { executable, program, runtime, exported, .. } = subject;
    let image = Image::read(executable, program.types.target()).map_err(Error::Unreadable)?;
    if image.functions.is_empty() {
        return Err(Error::Stripped);
    }
    let source = Source::new(subject);
    let externals = externals(&image, &source);
    let runtime = runtime_symbols(runtime).map_err(Error::Unreadable)?;
    let frames = frames::frames(&image);
    let mut graph = Graph::new(&image, &frames, &source, &runtime, &externals.keys().copied().collect());
    graph.roots.extend(exported.iter().filter_map(|symbol| image.function_named(symbol)));
    let measurer = Measurer { image: &image, source: &source, graph: &graph, depths: Depths::new(&graph) };

    // A linker script may set room aside for these, but they are not the program's variables.
    let sections =
        || image.sections.iter().filter(|each| !each.name.contains("stack") && !each.name.contains("heap"));
    let mut external: Vec<String> = externals.into_values().map(str::to_owned).collect();
    external.sort();
    Ok(Report {
        triple: image.target.triple(),
        total: Usage {
            flash: sections().map(|section| section.bytes.len() as u64).sum(),
            ram: sections().filter(|section| section.is_ram).map(|section| section.size).sum(),
            stack: measurer.depths.worst(&graph.roots),
        },
        tasks: graph
            .tasks
            .iter()
            .map(|task| Task { name: task.name.clone(), usage: measurer.usage(&task.functions) })
            .collect(),
        variables: measurer.largest_variables(&runtime),
        external,
        not_counted: measurer.not_counted(),
    })
}

/// The symbol and the name of each `{external}` function that the linked code may call.
fn externals<'a>(image: &Image, source: &Source<'a>) -> FxHashMap<&'a str, &'a str> {
    let symbols = image.functions.iter().flat_map(|function| &function.names);
    let called = source.reachable(symbols.filter_map(|symbol| source.function(symbol))).into_iter();
    let external = called.filter(|&id| source.is_external(id)).map(|id| source.program.function(id));
    // One that is only included is in the image, as an object's Structured Text.
    let is_included = |symbol: &str| symbol.starts_with("st_") && image.function_named(symbol).is_some();
    external.filter(|each| !is_included(&each.symbol)).map(|each| (&*each.symbol, &*each.name)).collect()
}

/// The names of the runtime's functions and variables, but for the defaults that the user may replace.
fn runtime_symbols(archive: &[u8]) -> object::Result<FxHashSet<String>> {
    let mut names = FxHashSet::default();
    for member in ArchiveFile::parse(archive)?.members() {
        let file = object::File::parse(member?.data(archive)?)?;
        let defined = file.symbols().filter(|each| each.is_definition() && !each.is_weak());
        names.extend(defined.filter_map(|symbol| symbol.name().ok()).map(str::to_owned));
    }
    Ok(names)
}

struct Measurer<'a> {
    image: &'a Image,
    source: &'a Source<'a>,
    graph: &'a Graph,
    depths: Depths<'a>,
}

impl Measurer<'_> {
    /// The code that `roots` reach, the variables that it names, and their stack.
    fn usage(&self, roots: &[FunctionIndex]) -> Usage {
        let code = self.graph.reachable(roots).into_iter().map(|each| &self.image.functions[each]);
        let mut usage = Usage {
            flash: code.map(|each| each.end - each.start).sum(),
            ram: 0,
            stack: self.depths.worst(roots),
        };
        let ids = roots.iter().filter_map(|&root| self.graph.nodes[root].source_function());
        let named = self.source.variables(ids);
        for variable in &self.image.variables {
            let is_named = self.source.global(&variable.name).is_some_and(|id| named.contains(&id));
            if let Some(section) = self.image.section_at(variable.address).filter(|_| is_named) {
                usage.flash += if section.bytes.is_empty() { 0 } else { variable.size };
                usage.ram += if section.is_ram { variable.size } else { 0 };
            }
        }
        usage
    }

    /// The program's, and those of C that are in RAM. The user can do nothing about the runtime's.
    fn largest_variables(&self, runtime: &FxHashSet<String>) -> Vec<Variable> {
        let mut variables = Vec::new();
        let mut seen = FxHashSet::default();
        for symbol in self.image.variables.iter().filter(|symbol| symbol.size > 0) {
            let is_ram = self.image.section_at(symbol.address).is_some_and(|section| section.is_ram);
            let memory = if is_ram { Memory::Ram } else { Memory::Flash };
            let is_users = !symbol.name.starts_with('_') && !runtime.contains(&symbol.name);
            match self.source.global(&symbol.name) {
                Some(id) if seen.insert(id) => variables
                    .extend(self.parts(id).into_iter().map(|(name, size)| Variable { name, size, memory })),
                None if is_ram && is_users && symbol.size >= SMALLEST_C_VARIABLE => {
                    variables.push(Variable { name: symbol.name.clone(), size: symbol.size, memory })
                }
                _ => {}
            }
        }
        variables.sort_by(|a, b| b.size.cmp(&a.size).then_with(|| a.name.cmp(&b.name)));
        variables.truncate(LARGEST_VARIABLES);
        variables
    }

    /// A global's name and size, or for a program's instance those of its variables. The compiler's own
    /// tables have none.
    fn parts(&self, id: GlobalId) -> Vec<(String, u64)> {
        let (global, types) = (self.source.program.global(id), &self.source.program.types);
        let name = match (global.name, global.symbol.strip_prefix("ferrule_area_")) {
            (Some((name, _)), _) => name.to_string(),
            (None, Some(area)) => format!("the process image's {area} area"),
            (None, None) => return Vec::new(),
        };
        let Some(record) = types.record(global.ty).filter(|record| record.kind == RecordKind::Program) else {
            return vec![(name, types.size(global.ty))];
        };
        let declared = record.members.iter().filter(|member| member.role != Role::Hidden);
        declared.map(|member| (format!("{name}.{}", member.name), types.size(member.ty))).collect()
    }

    /// What else the stack's bound leaves out, in words.
    fn not_counted(&self) -> Vec<String> {
        let mut omissions = BTreeSet::new();
        for function in self.graph.reachable(&self.graph.roots) {
            let node = &self.graph.nodes[function];
            if node.gaps.contains(&Gap::OutsideCall) {
                omissions.insert(match self.image.target.is_bare_metal() {
                    true => format!("code without a symbol that `{}` calls", node.name),
                    false => "the C library, and any other shared library".to_owned(),
                });
            }
            if node.gaps.contains(&Gap::IndirectCall) {
                omissions.insert("calls through pointers in C".to_owned());
            }
            if !node.is_program() && node.gaps.contains(&Gap::DynamicFrame) {
                omissions.insert(format!("what `{}` allocates at run time", node.name));
            }
            if !node.is_program() && node.gaps.contains(&Gap::UnknownCode) {
                omissions.insert(format!("an instruction in `{}` that cannot be decoded", node.name));
            }
            if !node.is_program()
                && self.depths.starts_cycle(function)
                && self.depths.worst(&[function]).bytes().is_some()
            {
                omissions
                    .insert(format!("recursion in C, around `{}`: each function counts once", node.name));
            }
        }
        let callbacks = self.graph.callbacks.iter().map(|&each| &self.graph.nodes[each].name);
        omissions
            .extend(callbacks.map(|name| {
                format!("what is on the stack when an interrupt or a pointer leads to `{name}`")
            }));
        omissions.into_iter().collect()
    }
}
