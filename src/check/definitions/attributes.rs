//! CODESYS's attributes: which are obeyed, and which must not be skipped in silence.

use super::{Accessor, Definitions, RoutineId, attribute};
use crate::check::{Context, Declarations, Problem, Rule};
use crate::source::Origin;
use crate::syntax::ast::{self, Attribute};
use crate::types::{Kind, TypeId, Types};

const SLOT: &str = "CALL_AFTER_GLOBAL_INIT_SLOT";

/// Obeyed under [`Rule::VendorAttributes`].
const OBEYED: [&str; 4] = [SLOT, "INITIALIZE_ON_CALL", "INSTANCE-PATH", "TO_STRING"];

/// These change what a program does, and no dialect obeys them.
const IGNORED: [&str; 14] = [
    "CALL_BEFORE_GLOBAL_EXIT_SLOT",
    "GLOBAL_INIT_SLOT",
    "INIT_NAMESPACE",
    "IS_CONNECTED",
    "MINIMAL_INPUT_SIZE",
    "NO-EXIT",
    "NO_VIRTUAL_ACTIONS",
    "SUBSEQUENT",
    "TCCALLAFTEROUTPUTUPDATE",
    "TCINITSYMBOL",
    "TCLINKTO",
    "TCRETAIN",
    "TCSWAPDWORD",
    "TCSWAPWORD",
];

/// What the attributes of all files ask of start-up.
#[derive(Default)]
pub struct StartAttributes {
    has_instance_paths: bool,
    slots: Vec<u32>,
}

/// The number in a routine's `call_after_global_init_slot`.
pub fn start_slot(attributes: &[Attribute]) -> Option<u32> {
    attribute(attributes, SLOT)?.value.as_ref()?.trim().parse().ok()
}

impl Definitions<'_> {
    /// Whether any variable asks for its instance's path.
    pub fn has_instance_paths(&self) -> bool {
        self.start_attributes.has_instance_paths
    }

    /// The slots in which some routine asks to be called at start-up.
    pub fn start_slots(&self) -> &[u32] {
        &self.start_attributes.slots
    }

    /// Whether `TO_STRING` gives the names of the type's numbered values.
    pub fn shows_names(&self, types: &Types, ty: TypeId) -> bool {
        matches!(types.kind(ty), Kind::Named { .. }) && self.facts.shows_names.contains(&types.canonical(ty))
    }

    /// The methods that pass the test in the block or in a base, each as the block overrides it.
    pub fn methods_with(&self, ty: TypeId, test: impl Fn(&ast::Pou) -> bool) -> Vec<RoutineId> {
        let blocks: Vec<_> = self.lineage(ty).collect();
        let declared =
            blocks.into_iter().rev().flat_map(|block| &block.methods_in_order).map(|&id| self[id].pou);
        let mut methods = Vec::new();
        for method in declared
            .filter(|pou| test(pou))
            .filter_map(|pou| self.find_method(ty, pou.name.name, Accessor::Call))
        {
            if !methods.contains(&method) {
                methods.push(method);
            }
        }
        methods
    }
}

impl Declarations<'_, '_> {
    pub(super) fn collect_attributes(&mut self, attributes: &[Attribute]) {
        for each in attributes {
            let (name, slot) = (each.name.upper(), start_slot(std::slice::from_ref(each)));
            let can_obey = OBEYED.contains(&name) && (name != SLOT || slot.is_some());
            if can_obey && self.has(Rule::VendorAttributes) {
                let known = &mut self.defs.start_attributes;
                known.has_instance_paths |= name == "INSTANCE-PATH";
                known.slots.extend(slot.filter(|slot| !known.slots.contains(slot)));
            } else if (OBEYED.contains(&name) || IGNORED.contains(&name))
                && self.defs.origin(each.span) == Origin::Source
            {
                self.report(
                    each.span,
                    Problem::IgnoredAttribute { name: each.name.to_string(), has_dialect: can_obey },
                );
            }
        }
    }
}
