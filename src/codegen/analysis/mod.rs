//! What can be proved of the typed IR before LLVM sees it: which places may be the same memory,
//! which variables a pointer can reach, and what a call or a loop reads and writes.

mod effects;
mod exposure;
mod footprints;
mod forgery;

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use effects::{Access, CLOCK_FUNCTION, Effects};
pub(super) use footprints::{Footprint, Memory, Region, Root, Scope, is_same_place};

use crate::ir::{FunctionId, GlobalId, Linkage, Parameter, Passing, Program};
use crate::types::TypeId;
use effects::Summary;
use exposure::Exposure;

/// Stands for "some reference may lead to memory of another type", beside the regions' names.
const RAW_POINTERS: &str = "raw pointers";
/// Likewise for "one task may interrupt another".
const PREEMPTION: &str = "pre-emption";

/// Likewise for "a `BOOL` may hold any byte".
const FORGED_BOOLS: &str = "forged BOOLs";

/// Among the assumptions if any region is.
pub(super) const ANY_REGION: &str = "any region";

/// The results of the analyses that cover the whole program.
pub(super) struct Facts<'p> {
    pub program: &'p Program,
    /// `None` if code that is not seen here may take the address of any variable.
    exposure: Option<Exposure>,
    /// Whether the configuration has tasks of different priorities.
    has_preemption: bool,
    may_forge_bools: bool,
    /// With `--lto`, the link can verify what is assumed of other objects' functions.
    pub assumes_callees: bool,
    /// With pre-emption: the members that several functions assign.
    contended: FxHashSet<Region>,
    /// For globals that share a symbol, the one that stands for them all.
    synonyms: FxHashMap<GlobalId, GlobalId>,
    summaries: Vec<Option<Summary>>,
    holds_block: Mutex<FxHashMap<TypeId, bool>>,
    trust: Mutex<Trust>,
}

/// What the generated code relies on other objects not to do.
#[derive(Default)]
struct Trust {
    hidden: FxHashSet<Region>,
    typed_references: bool,
    one_priority: bool,
    normalized_bools: bool,
    contained: FxHashSet<FunctionId>,
}

impl<'p> Facts<'p> {
    /// `is_whole` says that no other code names the program's variables or calls its functions.
    pub fn new(program: &'p Program, is_whole: bool) -> Self {
        let mut facts = Self {
            program,
            exposure: None,
            has_preemption: crate::tasks::has_priorities(program),
            may_forge_bools: !is_whole || !program.has_typed_references || forgery::may_forge_bools(program),
            assumes_callees: false,
            contended: FxHashSet::default(),
            synonyms: synonyms(program),
            summaries: (0..program.functions.len()).map(|_| None).collect(),
            holds_block: Mutex::default(),
            trust: Mutex::default(),
        };
        facts.exposure = is_whole.then(|| Exposure::of(&facts));
        if facts.has_preemption {
            facts.contended = exposure::assigned_by_several(&facts);
        }
        facts
    }

    /// Works out what a call of each function does. Callees come before their callers in `order`.
    pub fn summarize(&mut self, order: &[FunctionId]) {
        for &id in order {
            self.summaries[id.0 as usize] = Summary::of(self, id);
        }
    }

    fn trust(&self) -> MutexGuard<'_, Trust> {
        self.trust.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The global that defines the symbol of this one, or that first declares it.
    pub fn canonical_global(&self, id: GlobalId) -> GlobalId {
        self.synonyms.get(&id).copied().unwrap_or(id)
    }

    /// Takes it that another object's function changes only its instance and its arguments, and says
    /// so; or says that the function is no such one.
    fn assume_contained(&self, id: FunctionId) -> bool {
        let function = self.program.function(id);
        let is_ours =
            function.linkage == Linkage::Imported && !is_foreign(&function.symbol, function.linkage);
        // One that is lent an ARRAY[*] may write it through a pointer.
        let is_lent = |parameter: &Parameter| {
            parameter.passing == Passing::InOut && self.program.types.as_open_array(parameter.ty).is_some()
        };
        let is_assumed = is_ours && !function.parameters.iter().any(is_lent);
        if is_assumed {
            self.trust().contained.insert(id);
        }
        is_assumed
    }

    /// The symbols of the functions here of which another object must not assume that.
    pub fn uncontained(&self) -> impl Iterator<Item = String> {
        let functions = self.program.functions.iter().zip(&self.summaries);
        let shared = functions
            .filter(|(function, _)| !matches!(function.linkage, Linkage::Imported | Linkage::Private));
        let uncontained =
            shared.filter(|(_, summary)| !summary.as_ref().is_some_and(|summary| summary.is_contained));
        uncontained.map(|(function, _)| function.symbol.clone())
    }

    /// Whether something may reach the variable other than by its name.
    pub fn is_exposed(&self, region: Region) -> bool {
        let is_hidden = self.exposure.as_ref().is_some_and(|exposure| !exposure.regions.contains(&region));
        if is_hidden {
            let mut trust = self.trust();
            trust.hidden.insert(region);
            // Another object's raw pointer could move to a member from its neighbour.
            trust.typed_references |=
                self.program.has_typed_references && matches!(region, Region::Member(..));
        }
        !is_hidden
    }

    /// Whether every reference leads to memory of its own type. One object in the `codesys` dialect
    /// is enough to break that, so it is known only of a whole program.
    fn has_typed_references(&self) -> bool {
        let is_typed = self.exposure.is_some() && self.program.has_typed_references;
        if is_typed {
            self.trust().typed_references = true;
        }
        is_typed
    }

    /// Whether a `BOOL` in this memory is sure to be 0 or 1.
    pub fn is_normalized(&self, memory: Memory) -> bool {
        if !self.may_forge_bools {
            self.trust().normalized_bools = true;
        }
        !self.may_forge_bools || matches!(memory, Memory::Variable(region) if !self.is_exposed(region))
    }

    /// Whether no task can interrupt another.
    fn has_one_priority(&self) -> bool {
        let has_one = self.exposure.is_some() && !self.has_preemption;
        if has_one {
            self.trust().one_priority = true;
        }
        has_one
    }

    /// Whether a value of the type is a block's instance, or contains one.
    pub fn holds_block(&self, ty: TypeId) -> bool {
        let types = &self.program.types;
        let ty = innermost_element(self.program, ty);
        if types.record(ty).is_none() || types.is_block(ty) {
            return types.is_block(ty);
        }
        let known = || self.holds_block.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&holds) = known().get(&ty) {
            return holds;
        }
        let holds = types.members(ty).iter().any(|member| self.holds_block(member.ty));
        known().insert(ty, holds);
        holds
    }

    /// The region of a record's member, which the records that inherit it share.
    fn member_region(&self, record: TypeId, index: u32) -> Region {
        let types = &self.program.types;
        let lineage = std::iter::successors(Some(record), |&ty| types.record(ty)?.base);
        let owner = lineage.take_while(|&ty| (index as usize) < types.members(ty).len()).last();
        Region::Member(types.canonical(owner.unwrap_or(record)), index)
    }

    /// A name that the region has in every object. Regions that differ may share one.
    pub fn name_of(&self, region: Region) -> String {
        match region {
            Region::Global(id) => self.program.global(id).symbol.to_uppercase(),
            Region::Member(record, index) => format!("{}.{index}", self.record_name(record)),
        }
    }

    fn record_name(&self, record: TypeId) -> String {
        self.program.types.name(record).map_or_else(String::new, |name| name.symbol().to_uppercase())
    }

    /// The names of what this program does that another's optimised code may rule out.
    pub fn hazards(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        if let Some(exposure) = &self.exposure {
            names.extend(exposure.regions.iter().map(|&region| self.name_of(region)));
            names.extend(exposure.records.iter().map(|&record| self.record_name(record)));
        }
        names.extend((!self.program.has_typed_references).then(|| RAW_POINTERS.to_owned()));
        names.extend(self.may_forge_bools.then(|| FORGED_BOOLS.to_owned()));
        names.extend(self.has_preemption.then(|| PREEMPTION.to_owned()));
        names
    }

    /// The names of the blocks that others extend, and whose address this program does not let out.
    pub fn hidden_bases(&self) -> BTreeSet<String> {
        self.exposure.iter().flat_map(Exposure::hidden_bases).map(|base| self.record_name(base)).collect()
    }

    /// The names of the hazards that the code generated so far has ruled out.
    pub fn assumptions(&self) -> BTreeSet<String> {
        let trust = self.trust();
        let mut names: BTreeSet<String> = trust.hidden.iter().map(|&region| self.name_of(region)).collect();
        names.extend((!trust.hidden.is_empty()).then(|| ANY_REGION.to_owned()));
        names.extend(trust.contained.iter().map(|&id| self.program.function(id).symbol.clone()));
        names.extend(trust.typed_references.then(|| RAW_POINTERS.to_owned()));
        names.extend(trust.normalized_bools.then(|| FORGED_BOOLS.to_owned()));
        names.extend(trust.one_priority.then(|| PREEMPTION.to_owned()));
        names
    }
}

/// Whether a symbol belongs to C, or to anything else that keeps none of the language's rules.
fn is_foreign(symbol: &str, linkage: Linkage) -> bool {
    linkage == Linkage::Imported && !symbol.starts_with("st_")
}

fn innermost_element(program: &Program, mut ty: TypeId) -> TypeId {
    while let Some((element, _)) = program.types.as_array(ty) {
        ty = element;
    }
    ty
}

/// `{external}` can declare one symbol twice, or declare one that the program defines.
pub(super) fn synonyms(program: &Program) -> FxHashMap<GlobalId, GlobalId> {
    let globals = || (0..).map(GlobalId).zip(&program.globals);
    let mut declared: FxHashMap<&str, Vec<GlobalId>> = FxHashMap::default();
    for (id, global) in globals().filter(|(_, global)| global.linkage == Linkage::Imported) {
        declared.entry(&global.symbol).or_default().push(id);
    }
    for (id, global) in
        globals().filter(|(_, each)| !matches!(each.linkage, Linkage::Imported | Linkage::Private))
    {
        if let Some(group) = declared.get_mut(&*global.symbol) {
            group.insert(0, id);
        }
    }
    let groups = declared.values().filter(|group| group.len() > 1);
    groups.flat_map(|group| group.iter().map(|&id| (id, group[0]))).collect()
}
