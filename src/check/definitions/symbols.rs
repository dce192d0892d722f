//! Collecting the top-level declarations of all files into namespaces.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{RoutineId, VarId, attribute};
use crate::check::{Context, Declarations, Def, Problem, Rule};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, Ident, Item, PouKind};
use crate::types::Kind;
use crate::types::{QualifiedName, TypeId};

/// Indexes the top-level declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclId(usize);

/// Indexes the scopes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ScopeId(pub usize);

/// Indexes the namespaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamespaceId(pub usize);

impl NamespaceId {
    /// Searched last, so that a user's declaration hides the library's.
    pub const LIBRARY: Self = Self(0);
    pub const GLOBAL: Self = Self(1);
}

/// Where a piece of source stands, which decides what its names mean.
#[derive(Clone, Copy, Default)]
pub struct Env {
    pub scope: ScopeId,
    pub block: Option<TypeId>,
    pub routine: Option<RoutineId>,
}

impl From<ScopeId> for Env {
    fn from(scope: ScopeId) -> Self {
        Self { scope, block: None, routine: None }
    }
}

/// Types and values have names apart, so `motor : Motor` is fine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Namespaces,
    Types,
    Values,
}

pub struct Decl<'a> {
    pub name: QualifiedName,
    pub ident: Ident,
    pub kind: DeclKind<'a>,
    pub scope: ScopeId,
    pub namespace: NamespaceId,
    pub internal: bool,
    /// It is in a library that this dialect does not have.
    pub is_foreign: bool,
    /// Set once a type or a block is resolved.
    pub ty: Option<TypeId>,
    /// Set once a function is used.
    pub routine: Option<RoutineId>,
}

/// What a top-level declaration declares.
#[derive(Clone, Copy)]
pub enum DeclKind<'a> {
    Namespace(NamespaceId),
    Type(&'a ast::TypeDecl),
    Pou(&'a ast::Pou),
    Global(VarId),
    /// A configuration's program instance.
    Instance(&'a ast::ProgramInstance),
}

/// The names that are declared directly in one namespace.
#[derive(Default)]
pub struct Namespace {
    pub path: Vec<Name>,
    pub entries: FxHashMap<(Space, Name), DeclId>,
    /// The types that have a value of each name.
    pub enumerators: FxHashMap<Name, Vec<DeclId>>,
    /// Where a name is looked for that a project's namespace qualifies and does not hold.
    pub fallbacks: Vec<NamespaceId>,
}

/// A stretch of source that sees one namespace and some `USING`s, inside another scope.
pub struct Scope {
    pub namespace: NamespaceId,
    pub usings: Vec<NamespaceId>,
    pub parent: Option<ScopeId>,
}

/// The top-level declarations of all files, collected before anything is resolved.
#[derive(Default)]
pub struct Symbols<'a> {
    decls: Vec<Decl<'a>>,
    pub namespaces: Vec<Namespace>,
    pub scopes: Vec<Scope>,
    /// For each project of the sources.
    pub(super) projects: Vec<super::projects::ProjectNames>,
    pub(super) unresolved_usings: Vec<(ScopeId, &'a ast::Path)>,
    /// Actions and methods written outside their block.
    pub detached: FxHashMap<DeclId, Vec<&'a ast::Pou>>,
    pub tests: Vec<(&'a ast::Pou, ScopeId)>,
    pub configurations: Vec<(&'a ast::Configuration, ScopeId)>,
    /// The configurations' program instances, by where their names stand.
    pub instances: FxHashMap<Span, DeclId>,
    pub settings: Vec<(&'a ast::InstanceSetting, ScopeId)>,
    /// May have been declared in text that did not parse.
    pub lost_names: FxHashSet<Name>,
    /// `{external}` functions that are declared more than once, which is fine if they agree.
    pub redeclared: Vec<(DeclId, DeclId)>,

    pub redeclared_later: FxHashSet<DeclId>,
}

impl<'a> Symbols<'a> {
    pub fn new() -> Self {
        let library = Scope { namespace: NamespaceId::LIBRARY, usings: Vec::new(), parent: None };
        Self {
            namespaces: vec![Namespace::default(), Namespace::default()],
            scopes: vec![library],
            ..Self::default()
        }
    }

    /// Every declaration, in the order of the sources.
    pub fn ids(&self) -> impl Iterator<Item = DeclId> + use<> {
        (0..self.decls.len()).map(DeclId)
    }

    pub fn add_scope(&mut self, parent: ScopeId, namespace: NamespaceId, usings: &'a [ast::Path]) -> ScopeId {
        if usings.is_empty() && namespace == self.namespace_of(parent) {
            return parent;
        }
        let id = ScopeId(self.scopes.len());
        self.scopes.push(Scope { namespace, usings: Vec::new(), parent: Some(parent) });
        self.unresolved_usings.extend(usings.iter().map(|path| (id, path)));
        id
    }

    /// The namespace that the scope's own declarations go into.
    pub fn namespace_of(&self, scope: ScopeId) -> NamespaceId {
        self.scopes[scope.0].namespace
    }

    /// The namespace's own declaration of this name.
    pub fn entry(&self, namespace: NamespaceId, space: Space, name: Name) -> Option<DeclId> {
        self.namespaces[namespace.0].entries.get(&(space, name)).copied()
    }

    fn add(
        &mut self,
        ident: Ident,
        kind: DeclKind<'a>,
        scope: ScopeId,
        namespace: NamespaceId,
        internal: bool,
    ) -> DeclId {
        let name = QualifiedName([&self.namespaces[namespace.0].path[..], &[ident.name]].concat());
        self.decls.push(Decl {
            name,
            ident,
            kind,
            scope,
            namespace,
            internal,
            is_foreign: false,
            ty: None,
            routine: None,
        });
        DeclId(self.decls.len() - 1)
    }

    /// The namespace of this name inside `outer`; it may be continued any number of times.
    pub(super) fn open_namespace(
        &mut self,
        outer: NamespaceId,
        ident: Ident,
        scope: ScopeId,
        internal: bool,
    ) -> NamespaceId {
        if let Some(known) = self.entry(outer, Space::Namespaces, ident.name)
            && let DeclKind::Namespace(id) = self[known].kind
        {
            return id;
        }
        let id = NamespaceId(self.namespaces.len());
        let decl = self.add(ident, DeclKind::Namespace(id), scope, outer, internal);
        self.namespaces.push(Namespace { path: self[decl].name.0.clone(), ..Namespace::default() });
        self.namespaces[outer.0].entries.insert((Space::Namespaces, ident.name), decl);
        id
    }
}

impl<'a> Index<DeclId> for Symbols<'a> {
    type Output = Decl<'a>;

    fn index(&self, id: DeclId) -> &Decl<'a> {
        &self.decls[id.0]
    }
}

impl IndexMut<DeclId> for Symbols<'_> {
    fn index_mut(&mut self, id: DeclId) -> &mut Self::Output {
        &mut self.decls[id.0]
    }
}

type Detached<'a> = Vec<(Ident, &'a ast::Pou, ScopeId)>;

impl<'a> Declarations<'_, 'a> {
    /// Enters every file's top-level declarations into the symbols.
    pub fn collect(&mut self, modules: &'a [ast::Module]) {
        let (mut detached, outside) = (Vec::new(), self.defs.open_projects(modules));
        for ((_, file), module) in self.defs.sources.iter().zip(modules) {
            let namespace =
                if file.origin == Origin::Library { NamespaceId::LIBRARY } else { NamespaceId::GLOBAL };
            let own = file.project.map(|project| self.defs.symbols.projects[project.0].scope);
            let outer = own.or(outside.filter(|_| file.origin != Origin::Library));
            let namespace = outer.map_or(namespace, |outer| self.defs.symbols.namespace_of(outer));
            let scope = self.defs.symbols.add_scope(outer.unwrap_or_default(), namespace, &module.usings);
            self.collect_module(module, scope, &mut detached);
        }
        self.defs.plan_usage(modules);
        for id in self.defs.symbols.ids().filter(|_| !self.has(Rule::VendorLibrary)).collect::<Vec<_>>() {
            self.defs.symbols[id].is_foreign =
                self.defs.sources.file(self.defs[id].ident.span.file).is_vendor_library;
        }
        self.resolve_usings();
        for (owner, member, scope) in detached {
            let Ok(decl) = self.lookup_path(scope, Space::Types, &[owner]) else { continue };
            match self.defs[decl].kind {
                DeclKind::Pou(_) => self.defs.symbols.detached.entry(decl).or_default().push(member),
                _ => drop(self.report(owner.span, Problem::NotABlock { name: owner.name.to_string() })),
            }
        }
    }

    fn collect_module(&mut self, module: &'a ast::Module, scope: ScopeId, detached: &mut Detached<'a>) {
        let namespace = self.defs.symbols.namespace_of(scope);
        for &span in &module.old_spellings {
            let _ = self.permit(Rule::SecondEditionNames, span, |_| Problem::OldSpelling);
        }
        self.defs.symbols.lost_names.extend(&module.lost_names);
        self.collect_attributes(&module.attributes);
        for item in &module.items {
            match item {
                Item::Namespace(inner) => {
                    let mut scope = scope;
                    for (index, &part) in inner.path.iter().enumerate() {
                        let is_last = index + 1 == inner.path.len();
                        let outer = self.defs.symbols.namespace_of(scope);
                        let id =
                            self.defs.symbols.open_namespace(outer, part, scope, inner.internal && is_last);
                        let decl = self.defs.symbols.entry(outer, Space::Namespaces, part.name);
                        decl.into_iter()
                            .for_each(|decl| self.index.record(part.span, Def::Declaration(decl)));
                        scope = self.defs.symbols.add_scope(
                            scope,
                            id,
                            if is_last { &inner.module.usings } else { &[] },
                        );
                    }
                    self.collect_module(&inner.module, scope, detached);
                }
                Item::Type(decl) => self.collect_type(decl, scope),
                Item::Globals(block) => self.collect_globals(block, scope),
                Item::Pou(pou) if self.repeats_standard(pou) => {
                    let declarations = pou.blocks.iter().flat_map(|block| &block.declarations);
                    let names = declarations
                        .flat_map(|each| each.names.iter().map(|name| name.span).chain([each.ty.span]));
                    names.chain([pou.name.span]).for_each(|span| self.index.record(span, Def::Standard));
                }
                Item::Pou(pou) => {
                    let scope = self.defs.symbols.add_scope(scope, namespace, &pou.usings);
                    for block in pou.blocks.iter().filter(|block| block.section == ast::Section::Global) {
                        self.collect_globals(block, scope);
                    }
                    if pou.kind == PouKind::Test {
                        self.defs.symbols.tests.push((pou, scope));
                        continue;
                    }
                    let space = if pou.kind == PouKind::Function { Space::Values } else { Space::Types };
                    let internal = pou.access == Some(ast::Access::Internal);
                    let id = self.defs.symbols.add(pou.name, DeclKind::Pou(pou), scope, namespace, internal);
                    self.enter(namespace, space, id);
                }
                Item::Detached { owner, member } => detached.push((*owner, member, scope)),
                Item::Configuration(configuration) => self.collect_configuration(configuration, scope),
                Item::InstanceSetting(setting) => self.defs.symbols.settings.push((setting, scope)),
            }
        }
    }

    fn collect_type(&mut self, decl: &'a ast::TypeDecl, scope: ScopeId) {
        let namespace = self.defs.symbols.namespace_of(scope);
        let id = self.defs.symbols.add(decl.name, DeclKind::Type(decl), scope, namespace, decl.internal);
        self.enter(namespace, Space::Types, id);
        for name in super::enumerations::listed_names(&decl.ty) {
            self.defs.symbols.namespaces[namespace.0].enumerators.entry(name).or_default().push(id);
        }
    }

    /// In CODESYS a file of globals is a list with the file's name, which may qualify them.
    fn collect_globals(&mut self, block: &'a ast::VarBlock, scope: ScopeId) {
        let namespace = self.defs.symbols.namespace_of(scope);
        let qualified_only = attribute(&block.attributes, "QUALIFIED_ONLY").is_some();
        let list = self
            .defs
            .sources
            .file(block.span.file)
            .list_name
            .map(|name| Ident { name, span: block.span })
            .filter(|_| {
                namespace != NamespaceId::LIBRARY && (qualified_only || self.has(Rule::NamedGlobalLists))
            });
        let list = list.map(|name| self.defs.symbols.open_namespace(namespace, name, scope, false));
        let home = list.filter(|_| qualified_only || self.defs.is_twincat(block.span)).unwrap_or(namespace);
        let inner = self.defs.symbols.add_scope(scope, home, &[]);
        for variable in self.declare_variables(block, inner.into()) {
            let ident = self.defs[variable].ident;
            let id = self.defs.symbols.add(ident, DeclKind::Global(variable), inner, home, false);
            self.defs.variables[variable.0].decl = Some(id);
            if !self.defs[variable].is_anonymous() {
                self.enter(home, Space::Values, id);
            }
            if let Some(list) = list {
                self.defs.symbols.namespaces[list.0].entries.entry((Space::Values, ident.name)).or_insert(id);
            }
        }
    }

    fn collect_configuration(&mut self, configuration: &'a ast::Configuration, scope: ScopeId) {
        let namespace = self.defs.symbols.namespace_of(scope);
        self.defs.symbols.configurations.push((configuration, scope));
        if self.defs.is_twincat(configuration.name.span) {
            return;
        }
        self.defs.symbols.settings.extend(configuration.settings.iter().map(|setting| (setting, scope)));
        let resources = &configuration.resources;
        let tasks = resources.iter().flat_map(|resource| &resource.tasks).map(|task| task.name);
        for name in
            resources.iter().filter_map(|resource| resource.name).chain(tasks).chain([configuration.name])
        {
            self.index.record(name.span, Def::ConfigurationPart(name.span));
        }
        for block in
            configuration.globals.iter().chain(resources.iter().flat_map(|resource| &resource.globals))
        {
            self.collect_globals(block, scope);
        }
        for (resource, instance) in
            resources.iter().flat_map(|resource| resource.programs.iter().map(move |each| (resource, each)))
        {
            // A name that an earlier resource has taken goes by its resource's too: `second.main`.
            let rival = self
                .defs
                .symbols
                .entry(namespace, Space::Values, instance.name.name)
                .map(|rival| self.defs[rival].kind);
            let is_elsewhere =
                |other: &ast::ProgramInstance| !resource.programs.iter().any(|own| std::ptr::eq(own, other));
            let home = match (rival, resource.name) {
                (Some(DeclKind::Instance(other)), Some(name)) if is_elsewhere(other) => {
                    self.defs.symbols.open_namespace(namespace, name, scope, false)
                }
                _ => namespace,
            };
            let id = self.defs.symbols.add(instance.name, DeclKind::Instance(instance), scope, home, false);
            self.defs.symbols.instances.insert(instance.name.span, id);
            self.enter(home, Space::Values, id);
        }
    }

    fn enter(&mut self, namespace: NamespaceId, space: Space, id: DeclId) {
        let ident = self.defs[id].ident;
        self.index.record(ident.span, self.defs.def_of(id));
        let is_unit = |id: DeclId| matches!(self.defs[id].kind, DeclKind::Pou(_) | DeclKind::Type(_));
        let other_space = if space == Space::Types { Space::Values } else { Space::Types };
        let rival = self
            .defs
            .symbols
            .entry(namespace, other_space, ident.name)
            .filter(|&other| is_unit(other) && is_unit(id));
        let Some(first) = self.defs.symbols.entry(namespace, space, ident.name).or(rival) else {
            if !matches!(self.defs[id].kind, DeclKind::Global(_)) {
                self.refuse_reserved(ident);
            }
            self.defs.symbols.namespaces[namespace.0].entries.insert((space, ident.name), id);
            return;
        };
        if self.defs.sources.file(ident.span.file).is_vendor_library
            && self.defs.origin(self.defs[first].ident.span) == Origin::Library
        {
            // The vendors' own form of a standard block takes its place.
            if self.has(Rule::VendorLibrary) {
                self.defs.symbols.namespaces[namespace.0].entries.insert((space, ident.name), id);
            }
            return;
        }
        let is_external = |id: DeclId| {
            matches!(self.defs[id].kind, DeclKind::Pou(pou)
                if pou.kind == PouKind::Function && attribute(&pou.attributes, "EXTERNAL").is_some())
        };
        if is_external(first) && is_external(id) {
            self.defs.symbols.redeclared.push((first, id));
            self.defs.symbols.redeclared_later.insert(id);
        } else if self.defs.origin(ident.span) != Origin::Library {
            // A stand-in replaces what a built-in library declares after it.
            self.report_duplicate(ident, self.defs[first].ident);
            self.defs.symbols.namespaces[namespace.0].entries.entry((space, ident.name)).or_insert(id);
        }
    }

    pub(super) fn refuse_reserved(&mut self, ident: Ident) {
        let upper = ident.name.upper();
        if let Some(ty) = TypeId::elementary(upper) {
            let problem = |cx: &Self| Problem::ReservedTypeName { name: ident.name, ty: cx.show(ty) };
            // The name still works as a variable's, so nothing follows from this.
            let _ = match self.types.kind(ty) {
                Kind::Time { long: true, .. } | Kind::Char { .. } => {
                    self.permit(Rule::SecondEditionNames, ident.span, problem)
                }
                _ => self.error(ident.span, problem(self)),
            };
        } else if matches!(upper, "THIS" | "SUPER") {
            self.report(ident.span, Problem::ReservedWord { name: ident.name });
        }
    }
}
