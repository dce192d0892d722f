//! Of a TwinCAT project, only what is used is compiled. This finds out what that is.

use rustc_hash::FxHashSet;

use super::{DeclId, DeclKind, Definitions, NamespaceId, RoutineId, Space, attribute};
use crate::check::{Context, Declarations};
use crate::source::{FileId, Name, Origin, ProjectKind, Span};
use crate::syntax::ast::{self, Item, PouKind, TypeKind};

/// What is known so far about the use of the projects' declarations.
#[derive(Default)]
pub struct Usage {
    /// Something says what runs. Otherwise all of a project that is no library is wanted.
    has_entry: bool,
    /// The declarations that nothing has used yet.
    waiting: Vec<DeclId>,
    /// The files that hold something which is used.
    files: FxHashSet<FileId>,
    /// The names of the methods, properties and actions that are called.
    called: FxHashSet<Name>,
    /// The members of blocks in use that have none of those names.
    uncalled: Vec<RoutineId>,
    /// Those that were never called, once that is certain.
    left_out: Option<FxHashSet<RoutineId>>,
}

impl Usage {
    /// Notes that something in this file is used.
    pub(super) fn touch(&mut self, file: FileId) {
        self.files.insert(file);
    }
}

impl Definitions<'_> {
    /// Whether what is written there is compiled only if it is used.
    pub fn is_on_demand(&self, span: Span) -> bool {
        self.project_of(span).is_some_and(|project| match project.kind {
            ProjectKind::Loose => false,
            ProjectKind::Application { .. } => self.usage.has_entry,
            _ => true,
        })
    }

    /// Whether it is a project's declaration that nothing has used.
    pub fn is_unused(&self, id: DeclId) -> bool {
        let is_resolved = match self[id].kind {
            DeclKind::Global(variable) => self[variable].ty.is_some(),
            _ => self[id].ty.is_some() || self[id].routine.is_some(),
        };
        !is_resolved && self.is_on_demand(self[id].ident.span)
    }

    /// Whether the routine is a member that nothing calls, so that its code is not looked at.
    pub fn is_left_out(&self, routine: RoutineId) -> bool {
        self.usage.left_out.as_ref().is_some_and(|left_out| left_out.contains(&routine))
    }

    /// Whether the span lies in an object that nothing uses.
    pub fn is_in_unused_file(&self, span: Span, modules: &[ast::Module]) -> bool {
        // An object that is too damaged to declare anything may be what a name was meant for.
        let module = &modules[span.file.0 as usize];
        let is_understood = module.lost_names.is_empty()
            && module.items.iter().any(|item| !matches!(item, Item::Configuration(_)));
        is_understood && self.is_on_demand(span) && !self.usage.files.contains(&span.file)
    }

    /// Whether the span lies in a member that nothing calls.
    pub fn is_in_uncalled_member(&self, span: Span) -> bool {
        let mut members = self.usage.left_out.iter().flatten().map(|&routine| self[routine].pou);
        members.any(|pou| pou.name.span.to(pou.end).contains(span))
    }

    /// Decides what is compiled only on demand, once the declarations are collected.
    pub(super) fn plan_usage(&mut self, modules: &[ast::Module]) {
        if self.symbols.projects.is_empty() {
            return;
        }
        let is_outside = |id: DeclId| self[id].namespace == NamespaceId::GLOBAL;
        self.usage.has_entry = self.options.tests
            || !self.symbols.configurations.is_empty()
            || self.symbols.entry(NamespaceId::GLOBAL, Space::Values, Name::new("main")).is_some()
            || self.symbols.ids().any(|id| is_outside(id) && self.declares_program(id));
        let waits = |&id: &DeclId| {
            let span = self[id].ident.span;
            let is_defined_here = match self.origin(span) {
                Origin::Source => true,
                Origin::Library => matches!(self[id].kind, DeclKind::Global(_)),
                Origin::Included => false,
            };
            is_defined_here && self.is_on_demand(span) && !matches!(self[id].kind, DeclKind::Namespace(_))
        };
        self.usage.waiting = self.symbols.ids().filter(waits).collect();
        for ((id, file), module) in self.sources.iter().zip(modules) {
            let kind = file.project.map(|project| self.sources.project(project).kind);
            let is_application = matches!(kind, Some(ProjectKind::Application { .. }));
            if is_application && module.items.iter().any(is_seen_from_outside) {
                self.usage.touch(id);
            }
        }
    }

    /// Sets a member's body aside if nothing has called one of its name so far.
    pub(super) fn sets_aside(&mut self, routine: RoutineId) -> bool {
        let pou = self[routine].pou;
        let is_member =
            matches!(pou.kind, PouKind::Method | PouKind::Action | PouKind::Getter | PouKind::Setter);
        let is_uncalled = is_member
            && self.usage.left_out.is_none()
            && self.is_on_demand(pou.name.span)
            && !self.usage.called.contains(&pou.name.name)
            // These are called without being named.
            && !matches!(pou.name.name.upper(), "FB_INIT" | "FB_EXIT")
            && !pou.attributes.iter().any(|each| each.name.upper().starts_with("CALL_"));
        self.usage.uncalled.extend(is_uncalled.then_some(routine));
        is_uncalled
    }
}

/// Whether it is a list of globals that matters even if no code names it.
fn is_seen_from_outside(item: &Item) -> bool {
    matches!(item, Item::Globals(block) if block.retain == Some(true)
        || attribute(&block.attributes, "LINKALWAYS").is_some()
        || block.declarations.iter().any(|each| each.location.is_some()))
}

impl Declarations<'_, '_> {
    /// Notes a call of a member, which may reach any member of its name.
    pub fn note_call(&mut self, member: RoutineId) {
        if !self.defs.symbols.projects.is_empty() {
            self.defs.usage.called.insert(self.defs[member].pou.name.name);
        }
    }

    /// Checks the declarations that have come into use, and queues the members that have come to
    /// be called. Says whether there were any.
    pub(super) fn check_newly_used(&mut self) -> bool {
        let waiting = std::mem::take(&mut self.defs.usage.waiting);
        let (used, waiting): (Vec<_>, _) =
            waiting.into_iter().partition(|&id| !self.defs.is_unused(id) || self.lives_with_its_list(id));
        self.defs.usage.waiting = waiting;
        for &id in &used {
            self.defs.usage.touch(self.defs[id].ident.span.file);
            // A failure has been reported, and the next declaration is independent of it.
            let _ = self.check_declaration(id);
        }
        let uncalled = std::mem::take(&mut self.defs.usage.uncalled);
        let (called, uncalled): (Vec<_>, _) = uncalled
            .into_iter()
            .partition(|&id| self.defs.usage.called.contains(&self.defs[id].pou.name.name));
        self.defs.usage.uncalled = uncalled;
        self.defs.unchecked_bodies.extend(&called);
        !used.is_empty() || !self.defs.unchecked_bodies.is_empty()
    }

    /// Whether a variable that no code names still comes to life: a TcUnit suite always, and in a
    /// list that is in use one that can be seen from outside or whose `FB_init` may be all it is for.
    fn lives_with_its_list(&self, id: DeclId) -> bool {
        let DeclKind::Global(variable) = self.defs[id].kind else { return false };
        let (variable, span) = (&self.defs[variable], self.defs[id].ident.span);
        let Some(mut ty) = variable.written.filter(|_| self.defs.is_ours(span) && !variable.constant) else {
            return false;
        };
        while let TypeKind::Array { element, .. } = &ty.kind {
            ty = element;
        }
        let is_in_use = self.defs.usage.files.contains(&span.file);
        let (TypeKind::Named(path) | TypeKind::Applied { base: path, .. }) = &ty.kind else {
            return is_in_use && matches!(ty.kind, TypeKind::String { .. });
        };
        let resolver = self.resolver();
        let Some(decl) = resolver.find_type(self.defs[id].scope, path) else {
            return is_in_use && resolver.built_in_type(path[0].name).is_some();
        };
        match self.first_with_fb_init(decl) {
            Some(block) if self.defs.origin(self.defs[block].ident.span) == Origin::Library => {
                is_in_use
                    || self.defs.project_of(span).is_some_and(|project| project.kind != ProjectKind::Library)
            }
            block => {
                is_in_use && (block.is_some() || variable.retain == Some(true) || variable.location.is_some())
            }
        }
    }

    /// The block or the nearest of its bases that has an `FB_init`. Nothing is resolved to find it.
    fn first_with_fb_init(&self, decl: DeclId) -> Option<DeclId> {
        // The bases may go round in a circle.
        const LONGEST_LINEAGE: usize = 100;
        let pou_of =
            |decl: DeclId| if let DeclKind::Pou(pou) = self.defs[decl].kind { Some(pou) } else { None };
        let base_of =
            |&decl: &DeclId| self.resolver().find_type(self.defs[decl].scope, pou_of(decl)?.extends.first()?);
        std::iter::successors(Some(decl), base_of).take(LONGEST_LINEAGE).find(|&decl| {
            pou_of(decl).is_some_and(|pou| pou.members.iter().any(|each| each.name.name.upper() == "FB_INIT"))
        })
    }

    /// Gives the members that nothing calls their bodies, which only fault: a vtable names them.
    pub fn leave_out_uncalled(&mut self) {
        let uncalled = std::mem::take(&mut self.defs.usage.uncalled);
        self.defs.usage.left_out = Some(uncalled.iter().copied().collect());
        self.defs.unchecked_bodies.extend(uncalled);
        self.check_bodies();
    }
}
