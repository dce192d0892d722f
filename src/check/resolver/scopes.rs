//! Looking through scopes: a routine's variables, namespaces and `USING`.

use super::Resolver;
use crate::check::body::standard;
use crate::check::definitions::{DeclId, DeclKind, Env, NamespaceId, Scope, ScopeId, Space, VarId};
use crate::source::Name;
use crate::syntax::ast::Ident;

impl<'r> Resolver<'r, '_> {
    /// The declared types in sight that have a value of this name.
    pub fn types_listing(self, name: Name) -> Vec<DeclId> {
        let namespaces = self.visible_namespaces(self.env.scope);
        let mut found: Vec<DeclId> = namespaces
            .filter_map(|namespace| self.defs.symbols().namespaces[namespace.0].enumerators.get(&name))
            .flatten()
            .copied()
            .collect();
        found.sort_unstable();
        found.dedup();
        let is_visible = |decl: &DeclId| self.is_visible(self.env.scope, *decl);
        if found.iter().any(is_visible) {
            found.retain(is_visible);
        }
        found
    }

    /// The variables in sight whose own type lists a value of this name.
    pub fn variables_listing(self, name: Name) -> Vec<VarId> {
        let is_in_sight = |id: &VarId| match self.defs[*id].env {
            Env { routine: None, block: Some(owner), .. } => {
                self.env.block.is_some_and(|block| self.defs.lineage(block).any(|block| block.ty == owner))
            }
            Env { routine, .. } => routine.is_none() || routine == self.env.routine,
        };
        self.defs.listing_variables(name).iter().copied().filter(is_in_sight).collect()
    }

    fn scopes_outwards(self, scope: ScopeId) -> impl Iterator<Item = &'r Scope> {
        let scopes = &self.defs.symbols().scopes;
        std::iter::successors(Some(&scopes[scope.0]), |scope| scope.parent.map(|parent| &scopes[parent.0]))
    }

    /// Every namespace whose names `scope` sees, the nearest first.
    pub fn visible_namespaces(self, scope: ScopeId) -> impl Iterator<Item = NamespaceId> {
        self.scopes_outwards(scope)
            .flat_map(|scope| std::iter::once(scope.namespace).chain(scope.usings.iter().copied()))
    }

    /// The nearest declaration, and a second one if `USING` brings in two. `USING` does not bring in
    /// an `INTERNAL` one, but that is the answer if there is no other, so that its use can be refused.
    pub fn find(self, from: ScopeId, space: Space, name: Name) -> Option<(DeclId, Option<DeclId>)> {
        let (is_user, mut internal) = (self.defs.symbols().namespace_of(from) != NamespaceId::LIBRARY, None);
        let found = self.scopes_outwards(from).find_map(|scope| {
            if let Some(own) = self.defs.symbols().entry(scope.namespace, space, name) {
                let is_hidden = is_user
                    && scope.namespace == NamespaceId::LIBRARY
                    && (self.defs[own].internal || self.defs[own].is_foreign);
                return (!is_hidden).then_some((own, None));
            }
            let used = scope
                .usings
                .iter()
                .filter_map(|&namespace| self.defs.symbols().entry(namespace, space, name));
            internal = internal.or(used.clone().next());
            let mut used = used.filter(|&decl| self.is_visible(from, decl));
            let first = used.next()?;
            Some((first, used.find(|&other| other != first)))
        });
        let is_standard = || space == Space::Values && standard::is_listed(name);
        found.or(internal.filter(|_| !is_standard()).map(|decl| (decl, None)))
    }

    /// The declared type that a path names, if any, without making it count as used.
    pub fn find_type(self, from: ScopeId, path: &[Ident]) -> Option<DeclId> {
        let (name, symbols) = (path.last()?.name, self.defs.symbols());
        let qualifier =
            path.iter().rev().nth(1).and_then(|last| self.find(from, Space::Namespaces, last.name));
        match qualifier.map(|(decl, _)| self.defs[decl].kind) {
            Some(DeclKind::Namespace(namespace)) => symbols.member(namespace, Space::Types, name),
            _ => self.find(from, Space::Types, name).map(|(decl, _)| decl),
        }
    }

    /// Whether `INTERNAL` lets the declaration be used from this scope.
    pub fn is_visible(self, from: ScopeId, decl: DeclId) -> bool {
        !self.defs[decl].internal || self.is_inside(from, self.defs[decl].namespace)
    }

    /// Whether the scope lies in the namespace, at any depth.
    pub fn is_inside(self, scope: ScopeId, namespace: NamespaceId) -> bool {
        self.scopes_outwards(scope).any(|scope| scope.namespace == namespace)
    }

    /// The full name of a declaration in a namespace that is not in sight.
    pub fn declared_elsewhere(self, name: Name, space: Space) -> Option<String> {
        let mut inner = (NamespaceId::GLOBAL.0 + 1..self.defs.symbols().namespaces.len()).map(NamespaceId);
        inner
            .find_map(|namespace| self.defs.symbols().entry(namespace, space, name))
            .filter(|&decl| !self.defs[decl].is_foreign)
            .map(|decl| self.defs[decl].name.to_string())
    }

    /// The public names of one namespace, in no order.
    pub fn names_in(self, namespace: NamespaceId, space: Space) -> Vec<Name> {
        let entries = self.defs.symbols().namespaces[namespace.0].entries.iter();
        entries
            .filter(|&(key, &decl)| {
                key.0 == space && !self.defs[decl].internal && !self.defs[decl].is_foreign
            })
            .map(|(key, _)| key.1)
            .collect()
    }

    /// The public names of every namespace in sight, in no order.
    pub fn visible_names(self, scope: ScopeId, space: Space) -> Vec<Name> {
        self.visible_namespaces(scope).flat_map(|namespace| self.names_in(namespace, space)).collect()
    }

    /// The variable that a bare name means here, globals aside.
    pub fn find_variable(self, name: Name) -> Option<VarId> {
        let Env { routine, block, .. } = self.env;
        let own = routine.and_then(|routine| self.defs[routine].variables.by_name.get(&name).copied());
        own.or_else(|| self.defs.block_variable(block?, name))
    }
}
