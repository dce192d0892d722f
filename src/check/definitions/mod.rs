//! What the program declares, and the queries that resolve it: types, layouts, signatures and values.
//!
//! Declarations are resolved on demand, so their order never matters, and of included files and the
//! library only what is used is looked at. Bodies are checked from a queue.

mod attributes;
mod blocks;
mod constant_inputs;
mod defaults;
mod enumerations;
mod generics;
mod globals;
mod inheritance;
mod layout;
mod located;
mod lookup;
mod loose_addresses;
mod projects;
mod queries;
mod routines;
mod symbols;
mod type_exprs;
mod usage;
mod variables;
mod vendor;
mod vtables;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolver::Resolver;
use super::{CURRENT_SPAN, Checked, Context, Declarations, Def, Options};
use crate::ir::GlobalId;
use crate::source::{Name, Origin, Sources, Span};
use crate::syntax::ast::{Attribute, PouKind, Section};
use crate::types::{TypeId, Types};
pub use attributes::start_slot;
pub use blocks::{Accessor, Block};
pub use constant_inputs::{ConstantInputs, Holder};
pub use generics::{Generic, core_name};
pub use layout::{Derivation, StructSource, TypeFacts};
pub use located::ImageAddress;
pub use queries::{Queries, Query};
pub use routines::{Direction, Param, Routine, RoutineId, Signature, this_parameter};
pub use symbols::{Decl, DeclId, DeclKind, Env, NamespaceId, Scope, ScopeId, Space, Symbols};
pub use variables::{Storage, VarId, Variable, VariableList};

/// Every declaration, as far as it is resolved. Others read it by id; only this module changes it.
pub struct Definitions<'a> {
    sources: &'a Sources,
    options: Options,
    symbols: Symbols<'a>,
    variables: Vec<Variable<'a>>,
    routines: Vec<Routine<'a>>,
    blocks: Vec<Block<'a>>,
    /// For the type of each of `blocks`, and for each alias of one.
    block_indexes: FxHashMap<TypeId, usize>,
    facts: TypeFacts<'a>,
    program_instances: FxHashMap<DeclId, GlobalId>,
    /// Of generic functions, by their types.
    instances: FxHashMap<(DeclId, Vec<TypeId>), RoutineId>,
    has_endless_instances: bool,
    /// `__SYSTEM.AnyType`, once it is used.
    any_type: Option<TypeId>,
    library_qualifiers: FxHashSet<Name>,
    constant_inputs: ConstantInputs,
    start_attributes: attributes::StartAttributes,
    queries: Queries,
    usage: usage::Usage,
    unchecked_bodies: VecDeque<RoutineId>,
}

impl<'a> Definitions<'a> {
    pub fn new(sources: &'a Sources, options: Options) -> Self {
        Self {
            sources,
            options,
            symbols: Symbols::new(),
            variables: Vec::new(),
            routines: Vec::new(),
            blocks: Vec::new(),
            block_indexes: FxHashMap::default(),
            facts: TypeFacts::default(),
            program_instances: FxHashMap::default(),
            instances: FxHashMap::default(),
            has_endless_instances: false,
            any_type: None,
            library_qualifiers: FxHashSet::default(),
            constant_inputs: ConstantInputs::default(),
            start_attributes: attributes::StartAttributes::default(),
            queries: Queries::default(),
            usage: usage::Usage::default(),
            unchecked_bodies: VecDeque::new(),
        }
    }

    /// The files that the declarations come from.
    pub fn sources(&self) -> &'a Sources {
        self.sources
    }

    /// The dialect and the target that they are read for.
    pub fn options(&self) -> Options {
        self.options
    }

    /// The namespaces and scopes, with their top-level declarations.
    pub fn symbols(&self) -> &Symbols<'a> {
        &self.symbols
    }

    /// Every variable that is declared so far, in the order of their ids.
    pub fn variables(&self) -> &[Variable<'a>] {
        &self.variables
    }

    /// Every routine that is declared so far, in the order of their ids.
    pub fn routines(&self) -> &[Routine<'a>] {
        &self.routines
    }

    /// The global that a `VAR_EXTERNAL` stands for; any other variable is itself.
    pub fn global_behind(&self, types: &Types, id: VarId) -> VarId {
        let Variable { section, env, ident, .. } = self[id];
        let global = || Resolver::new(self, types, env.scope.into()).variable_named(ident.name);
        if section == Section::External { global().unwrap_or(id) } else { id }
    }

    /// Every block that is declared so far.
    pub fn blocks(&self) -> &[Block<'a>] {
        &self.blocks
    }

    /// What a name means that finds this declaration.
    pub fn def_of(&self, decl: DeclId) -> Def {
        if let DeclKind::Global(variable) = self[decl].kind {
            Def::Variable(variable)
        } else {
            Def::Declaration(decl)
        }
    }

    /// The instance that a program's name or a `PROGRAM` line stands for, once it is made.
    pub fn instance_of_program(&self, decl: DeclId) -> Option<GlobalId> {
        self.program_instances.get(&decl).copied()
    }

    /// Whether it is what CODESYS makes of an `ANY` input.
    pub fn is_any_type(&self, ty: TypeId) -> bool {
        self.any_type == Some(ty)
    }

    /// The variables whose own type lists a value of this name.
    pub fn listing_variables(&self, name: Name) -> &[VarId] {
        self.facts.listed_by.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Whether the type's values must be qualified.
    pub fn is_qualified_only(&self, ty: TypeId) -> bool {
        self.facts.qualified_only.contains(&ty)
    }
}

impl<'a> std::ops::Index<DeclId> for Definitions<'a> {
    type Output = Decl<'a>;

    fn index(&self, id: DeclId) -> &Decl<'a> {
        &self.symbols[id]
    }
}

impl<'a> std::ops::Index<VarId> for Definitions<'a> {
    type Output = Variable<'a>;

    fn index(&self, id: VarId) -> &Variable<'a> {
        &self.variables[id.0]
    }
}

impl<'a> std::ops::Index<RoutineId> for Definitions<'a> {
    type Output = Routine<'a>;

    fn index(&self, id: RoutineId) -> &Routine<'a> {
        &self.routines[id.0]
    }
}

impl Definitions<'_> {
    /// Whether the span lies in a source, an included file or the library.
    pub fn origin(&self, span: Span) -> Origin {
        self.sources.file(span.file).origin
    }

    /// Whether this object is to hold what is written there.
    fn is_ours(&self, span: Span) -> bool {
        self.origin(span) == Origin::Source
    }
}

impl Declarations<'_, '_> {
    /// Resolves all that the sources declare, whether or not anything uses it.
    pub fn check_declarations(&mut self) {
        for id in self.defs.symbols.ids() {
            if self.defs.is_on_demand(self.defs[id].ident.span) {
                continue;
            }
            if self.defs.origin(self.defs[id].ident.span) == Origin::Source {
                // A failure has been reported, and the next declaration is independent of it.
                let _ = self.check_declaration(id);
            } else if self
                .defs
                .symbols
                .detached
                .get(&id)
                .is_some_and(|members| members.iter().any(|each| self.defs.is_ours(each.name.span)))
            {
                let _ = self.declared_type(id).and_then(|ty| self.check_own_methods(ty));
            }
        }
        self.check_bodies();
        for (first, second) in std::mem::take(&mut self.defs.symbols.redeclared) {
            if let Some((first, second)) = self.defs[first].routine.zip(self.defs[second].routine) {
                self.require_same_signature(second, first);
            }
        }
    }

    fn check_declaration(&mut self, id: DeclId) -> Checked<()> {
        let span = self.defs[id].ident.span;
        match self.defs[id].kind {
            DeclKind::Namespace(_) | DeclKind::Instance(_) => Ok(()),
            DeclKind::Type(_) => {
                let ty = self.declared_type(id)?;
                self.complete(ty, span)?;
                self.default_of(ty, span).map(drop)
            }
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => {
                let routine = self.function_routine(id);
                self.check_routine(routine)?;
                match start_slot(&pou.attributes).filter(|slot| self.defs.start_slots().contains(slot)) {
                    Some(slot) => self.body().call_in_slot(routine, slot, span),
                    None => Ok(()),
                }
            }
            DeclKind::Pou(_) => {
                let ty = self.declared_type(id)?;
                self.check_block(ty)
            }
            DeclKind::Global(variable) => self.check_variable(variable),
        }
    }

    /// Checks the bodies that wait, and all that those bring into use.
    pub fn check_bodies(&mut self) {
        self.check_queued_bodies();
        while self.check_newly_used() {
            self.check_queued_bodies();
        }
    }

    fn check_queued_bodies(&mut self) {
        while let Some(id) = self.defs.unchecked_bodies.pop_front() {
            if self.defs.sets_aside(id) {
                continue;
            }
            let Routine { pou, env, instantiated, .. } = self.defs[id];
            CURRENT_SPAN.set(Some(pou.name.span));
            let reported = self.reporter.diagnostics().len();
            self.body_in(env).lower_routine(id);
            self.defs.routines[id.0].is_checked = true;
            if let Some((call, _)) = instantiated {
                self.reporter.relate_since(
                    reported,
                    call,
                    &format!("`{}` is needed for this call", self.defs[id].name),
                );
            }
        }
    }
}

/// The attribute with this name, which is in capitals.
pub fn attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.upper() == name)
}
