//! The program as it is put together: its globals and functions, and what it does at start-up.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rule;
use crate::check::definitions::{DeclId, Definitions, ImageAddress};
use crate::ir::build::{constant, int, overlay, part, start_of};
use crate::ir::{
    Agreement, Call, Declaration, Entry, Expr, ExprKind, Function, FunctionId, Global, GlobalId, Init,
    Linkage, Place, PlaceKind, Program, Run, Task, Test, Value, fold,
};
use crate::source::{FileId, Span};
use crate::syntax::ast::Area;
use crate::types::{TypeId, Types};

/// The IR made so far. Globals and functions are reached by their ids.
#[derive(Default)]
pub struct ProgramBuilder {
    globals: Vec<Global>,
    functions: Vec<Function>,
    /// The values of the globals that never change.
    constants: FxHashMap<GlobalId, Init>,
    /// The compiler's own data that is made at most once, by symbol.
    made_once: FxHashMap<String, GlobalId>,
    /// For each area of the process image that is used: its bytes, and how many are needed.
    areas: [Option<(GlobalId, u64)>; 3],
    pub startup: Startup,
    pub eno: EnoTracking,
}

/// What the finished tables say of a program, besides its globals and functions.
pub struct Parts {
    pub constructors: Vec<FunctionId>,
    pub declarations: Vec<Declaration>,
    pub agreements: Vec<Agreement>,
    pub used_files: FxHashSet<FileId>,
    pub entry: Entry,
    pub tests: Vec<Test>,
    pub tasks: Vec<Task>,
}

impl std::ops::Index<GlobalId> for ProgramBuilder {
    type Output = Global;

    fn index(&self, id: GlobalId) -> &Global {
        &self.globals[id.0 as usize]
    }
}

impl std::ops::IndexMut<GlobalId> for ProgramBuilder {
    fn index_mut(&mut self, id: GlobalId) -> &mut Global {
        &mut self.globals[id.0 as usize]
    }
}

impl std::ops::Index<FunctionId> for ProgramBuilder {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl std::ops::IndexMut<FunctionId> for ProgramBuilder {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0 as usize]
    }
}

/// What the program does with the `ENO` of instances that have no member for it.
#[derive(Default)]
pub struct EnoTracking {
    /// Some file in sight reads one, so every call notes its outcome.
    pub is_read: bool,
    /// The instances whose `ENO` this object reads (`true`), or which it calls without noting it.
    pub subjects: FxHashMap<String, bool>,
}

/// The steps of start-up, in order. `FERRULE_STAGES` counts them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Finds the programs that something runs. It is repeated until no object finds more.
    ProgramsInUse,
    /// `VAR_CONFIG` places variables in the process image.
    Addresses,
    /// Located globals get their constant values.
    Image,
    Globals,
    /// The `VAR_STAT` of functions and methods.
    Statics,
    ConfiguredPrograms,
    /// The instances that programs' own names stand for.
    NamedPrograms,
    /// `VAR_CONFIG` gives values.
    Values,
    /// `call_after_init`, where it has waited for those.
    AfterValues,
    /// `call_after_global_init_slot`.
    Slots,
}

/// What this object does at start-up.
#[derive(Default)]
pub struct Startup {
    /// Complete this object's static data, and depend on nothing.
    pub data_initializers: Vec<FunctionId>,
    pub steps: Vec<(Stage, Span, FunctionId)>,
    /// The steps of `Stage::Slots`, each with its slot.
    pub slots: Vec<(u32, Span, FunctionId)>,
    /// Each program that code names, after the program whose code that is, if it is one's.
    pub named: BTreeSet<(Option<DeclId>, DeclId)>,
    /// The programs that this object's configuration makes instances of.
    pub configured: Vec<DeclId>,
}

impl ProgramBuilder {
    /// `reads_eno` says that some file in sight reads an instance's `ENO`.
    pub fn new(reads_eno: bool) -> Self {
        Self { eno: EnoTracking { is_read: reads_eno, ..EnoTracking::default() }, ..Self::default() }
    }

    /// The whole program.
    pub fn finish(self, types: Types, defs: &Definitions, parts: Parts) -> Program {
        let Parts { constructors, declarations, agreements, used_files, entry, tests, tasks } = parts;
        let Self { globals, functions, .. } = self;
        let (located, has_typed_references) =
            (defs.located_variables(), !defs.options().dialect.has(Rule::RawPointers));
        Program {
            types,
            globals,
            functions,
            constructors,
            declarations,
            agreements,
            used_files,
            located,
            has_typed_references,
            entry,
            tests,
            tasks,
        }
    }

    /// Every global so far, in the order of their ids.
    pub fn globals(&self) -> &[Global] {
        &self.globals
    }

    /// Every function so far, in the order of their ids.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The input, output and memory areas that are used, each with its size.
    pub fn areas(&self) -> [Option<(GlobalId, u64)>; 3] {
        self.areas
    }

    /// Adds a function, whose body may follow later.
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// Notes that a global always has this value.
    pub fn set_constant(&mut self, global: GlobalId, value: Init) {
        self.constants.insert(global, value);
    }

    /// What a place holds, if it lies in a constant.
    pub fn constant_at(&self, types: &Types, place: &Place) -> Option<Init> {
        fold::at(types, &self.constants, place)
    }

    /// The global that `once` has made for this symbol.
    pub fn made_once(&self, symbol: &str) -> Option<GlobalId> {
        self.made_once.get(symbol).copied()
    }

    /// The global that `make` makes for this symbol the first time.
    pub fn once(&mut self, symbol: &str, make: impl FnOnce(&mut Self, String) -> GlobalId) -> GlobalId {
        self.made_once(symbol).unwrap_or_else(|| {
            let global = make(self, symbol.to_owned());
            self.made_once.insert(symbol.to_owned(), global);
            global
        })
    }

    /// A byte that only has an address, which is the same in every object.
    pub fn identity(&mut self, symbol: &str) -> GlobalId {
        self.once(symbol, |program, symbol| {
            program.data(&symbol, Linkage::Shared, TypeId::BYTE, Init::value(Value::Int(1)))
        })
    }

    /// The bytes of an area of the process image, which is then at least this large.
    pub fn reserve(&mut self, types: &mut Types, area: Area, size: u64) -> GlobalId {
        let (global, needed) = self.areas[area as usize].unwrap_or_else(|| {
            let symbol = format!("ferrule_area_{}", ["input", "output", "memory"][area as usize]);
            (self.workspace(types, symbol, Linkage::Common, 1), 0)
        });
        self.areas[area as usize] = Some((global, needed.max(size)));
        global
    }
    /// A call of the function, or of the code at `through`, which has the same signature.
    pub fn call_function(&self, function: FunctionId, through: Option<Expr>, arguments: Vec<Expr>) -> Expr {
        let ty = self[function].result.unwrap_or(TypeId::VOID);
        Expr { ty, kind: ExprKind::Call(Box::new(Call { function, through, arguments })) }
    }

    /// The whole of a global.
    pub fn global_place(&self, global: GlobalId) -> Place {
        Place { ty: self[global].ty, kind: PlaceKind::Global(global) }
    }

    /// Adds a global.
    pub fn add_global(&mut self, global: Global) -> GlobalId {
        self.globals.push(global);
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// Bytes of the compiler's own, or the runtime's, that start as zero.
    pub fn workspace(&mut self, types: &mut Types, symbol: String, linkage: Linkage, words: u64) -> GlobalId {
        let ty = types.vector(TypeId::LWORD, words);
        self.add_variable_data(symbol, linkage, ty)
    }

    /// A byte that starts as zero, and is one for all the objects that name it.
    pub fn shared_flag(&mut self, symbol: String) -> Place {
        let flag = self.once(&symbol, |program, symbol| {
            program.add_variable_data(symbol, Linkage::Common, TypeId::BOOL)
        });
        self.global_place(flag)
    }

    /// A variable of the compiler's own that starts as zero.
    pub fn add_variable_data(&mut self, symbol: String, linkage: Linkage, ty: TypeId) -> GlobalId {
        self.add_global(Global { symbol, name: None, ty, initial: Init::Zero, constant: false, linkage })
    }

    /// The node of a list that the runtime keeps: room for its link, and then `cells`.
    pub fn list_node(&mut self, types: &mut Types, symbol: &str, cells: Vec<Value>) -> Expr {
        let node = self.table(types, symbol, Linkage::Private, [vec![Value::Int(0)], cells].concat());
        self[node].constant = false;
        constant(TypeId::ADDRESS, start_of(node))
    }

    /// Constant data of the compiler's own. A private one's symbol is made unique.
    pub fn data(&mut self, symbol: &str, linkage: Linkage, ty: TypeId, initial: Init) -> GlobalId {
        let symbol = if linkage == Linkage::Private {
            format!("{symbol}.{}", self.globals.len())
        } else {
            symbol.to_owned()
        };
        self.add_global(Global { symbol, name: None, ty, initial, constant: true, linkage })
    }

    /// A constant table of cells as wide as a pointer, as the runtime reads them.
    pub fn table(
        &mut self,
        types: &mut Types,
        symbol: &str,
        linkage: Linkage,
        cells: Vec<Value>,
    ) -> GlobalId {
        let ty = types.vector(TypeId::ADDRESS, cells.len().max(1) as u64);
        let initial = Init::array(cells.into_iter().map(|cell| Run::Same(Init::value(cell), 1)).collect());
        self.data(symbol, linkage, ty, initial)
    }

    /// The address of a C string.
    pub fn c_string(&mut self, types: &mut Types, text: &str) -> Value {
        let ty = types.string(false, text.len() as u64);
        let initial = Init::value(Value::Text(text.bytes().map(u16::from).collect()));
        start_of(self.data("name", Linkage::Private, ty, initial))
    }

    /// The variable of this type at an address in the process image.
    pub fn image_place(&self, image_address: ImageAddress, ty: TypeId) -> Place {
        let bytes = |ty| overlay(self.global_place(image_address.area), image_address.offset, ty);
        image_address
            .bit
            .map_or_else(|| bytes(ty), |bit| part(bytes(TypeId::BYTE), int(TypeId::DINT, bit), ty))
    }

    /// Whether the place lies in a constant.
    pub fn is_constant(&self, place: &Place) -> bool {
        matches!(place.root().kind, PlaceKind::Global(global) if self.constants.contains_key(&global))
    }
}
