//! Finding top-level declarations by name, through namespaces and `USING`.

use super::symbols::Scope;
use super::{DeclId, DeclKind, NamespaceId, ScopeId, Space};
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::diagnostics::translation;
use crate::source::Name;
use crate::syntax::ast::Ident;
use crate::types::TypeId;

/// Past this many diagnostics nobody reads suggestions, and finding them takes time.
const MOST_SUGGESTIONS: usize = 200;

impl Checker<'_> {
    pub(super) fn resolve_usings(&mut self) {
        for (scope, path) in std::mem::take(&mut self.symbols.unresolved_usings) {
            if let Ok(decl) = self.lookup_path(scope, Space::Namespaces, path)
                && let DeclKind::Namespace(namespace) = self.symbols[decl].kind
            {
                self.symbols.scopes[scope.0].usings.push(namespace);
            }
        }
    }

    fn scopes_outwards(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        let scopes = &self.symbols.scopes;
        std::iter::successors(Some(&scopes[scope.0]), |scope| scope.parent.map(|parent| &scopes[parent.0]))
    }

    /// Every namespace whose names `scope` sees, the nearest first.
    pub(in crate::check) fn visible_namespaces(&self, scope: ScopeId) -> impl Iterator<Item = NamespaceId> {
        self.scopes_outwards(scope)
            .flat_map(|scope| std::iter::once(scope.namespace).chain(scope.usings.iter().copied()))
    }

    /// The nearest declaration, and a second one if `USING` brings in two. `USING` does not bring in
    /// an `INTERNAL` one, but that is the answer if there is no other, so that its use can be refused.
    pub(in crate::check) fn find(
        &self,
        from: ScopeId,
        space: Space,
        name: Name,
    ) -> Option<(DeclId, Option<DeclId>)> {
        let (is_user, mut internal) = (self.symbols.namespace_of(from) != NamespaceId::LIBRARY, None);
        let found = self.scopes_outwards(from).find_map(|scope| {
            if let Some(own) = self.symbols.entry(scope.namespace, space, name) {
                let is_hidden = is_user
                    && scope.namespace == NamespaceId::LIBRARY
                    && (self.symbols[own].internal || self.symbols[own].is_foreign);
                return (!is_hidden).then_some((own, None));
            }
            let used =
                scope.usings.iter().filter_map(|&namespace| self.symbols.entry(namespace, space, name));
            internal = internal.or(used.clone().next());
            let mut used = used.filter(|&decl| self.is_visible(from, decl));
            let first = used.next()?;
            Some((first, used.find(|&other| other != first)))
        });
        let is_standard = || space == Space::Values && crate::check::standard::is_listed(name);
        found.or(internal.filter(|_| !is_standard()).map(|decl| (decl, None)))
    }

    pub(in crate::check) fn is_visible(&self, from: ScopeId, decl: DeclId) -> bool {
        !self.symbols[decl].internal || self.is_inside(from, self.symbols[decl].namespace)
    }

    pub(in crate::check) fn lookup(
        &mut self,
        scope: ScopeId,
        space: Space,
        ident: Ident,
    ) -> Checked<Option<DeclId>> {
        match self.find(scope, space, ident.name) {
            None => Ok(None),
            Some((decl, None)) => self.require_visible(scope, decl, ident).map(Some),
            Some((first, Some(second))) => {
                let candidates = [first, second].map(|decl| self.symbols[decl].name.to_string()).to_vec();
                self.error(ident.span, Problem::Ambiguous { name: ident.name, candidates })
            }
        }
    }

    pub(in crate::check) fn require_visible(
        &mut self,
        scope: ScopeId,
        decl: DeclId,
        ident: Ident,
    ) -> Checked<DeclId> {
        if !self.is_visible(scope, decl) {
            let declared = self.symbols[decl].ident.span;
            return self
                .error(ident.span, Problem::Inaccessible { name: ident.name, access: "INTERNAL", declared });
        }
        Ok(decl)
    }

    pub(in crate::check) fn is_inside(&self, scope: ScopeId, namespace: NamespaceId) -> bool {
        self.scopes_outwards(scope).any(|scope| scope.namespace == namespace)
    }

    /// The declaration at the end of a path of namespaces, or an error.
    pub(in crate::check) fn lookup_path(
        &mut self,
        scope: ScopeId,
        space: Space,
        path: &[Ident],
    ) -> Checked<DeclId> {
        let is_qualified = path.len() > 1 && self.is_library_qualifier(scope, path[0], path[1].name);
        let (path, mut found) = (&path[usize::from(is_qualified)..], None);
        for (index, &ident) in path.iter().enumerate() {
            let space = if index + 1 == path.len() { space } else { Space::Namespaces };
            let within = match found.map(|decl: DeclId| self.symbols[decl].kind) {
                Some(DeclKind::Namespace(namespace)) => Some(namespace),
                _ => None,
            };
            let next = match within {
                Some(namespace) => self.symbols.entry(namespace, space, ident.name),
                None => self.lookup(scope, space, ident)?,
            };
            let next = next.ok_or_else(|| self.unknown_declaration(scope, within, space, ident))?;
            found = Some(self.require_visible(scope, next, ident)?);
        }
        found.ok_or(Reported)
    }

    pub(in crate::check) fn unknown_declaration(
        &mut self,
        scope: ScopeId,
        within: Option<NamespaceId>,
        space: Space,
        ident: Ident,
    ) -> Reported {
        if self.symbols.lost_names.contains(&ident.name) {
            return Reported;
        }
        let similar = translation(ident.name.upper(), space == Space::Types).or_else(|| {
            self.suggest(ident.name, |checker| {
                let mut names = match within {
                    Some(namespace) => checker.names_in(namespace, space),
                    None => checker.visible_names(scope, space),
                };
                if space == Space::Types && within.is_none() {
                    names.extend(TypeId::all_elementary().map(|ty| Name::new(&checker.show(ty))));
                }
                names
            })
        });
        let (name, elsewhere) = (ident.name, self.declared_elsewhere(ident.name, space));
        let problem = match space {
            Space::Namespaces => Problem::UnknownNamespace { name, similar },
            Space::Types => Problem::UnknownType { name, similar, elsewhere },
            Space::Values => Problem::UnknownName { name, similar, elsewhere },
        };
        self.report_unknown(ident, problem)
    }

    pub(in crate::check) fn report_unknown(&mut self, ident: Ident, problem: Problem) -> Reported {
        let line = (ident.name, ident.span.file, self.sources.position(ident.span).line);
        if self.frame.undeclared_controls.contains(&ident.name) || !self.symbols.unknown_names.insert(line) {
            return Reported;
        }
        if self.is_vendor_name(ident.name) && !self.has(Rule::VendorLibrary) {
            return self.permit(Rule::VendorLibrary, ident.span, |_| problem).err().unwrap_or(Reported);
        }
        self.report(ident.span, problem)
    }

    /// The full name of a declaration in a namespace that is not in sight.
    pub(in crate::check) fn declared_elsewhere(&self, name: Name, space: Space) -> Option<String> {
        let mut inner = (NamespaceId::GLOBAL.0 + 1..self.symbols.namespaces.len()).map(NamespaceId);
        inner
            .find_map(|namespace| self.symbols.entry(namespace, space, name))
            .filter(|&decl| !self.symbols[decl].is_foreign)
            .map(|decl| self.symbols[decl].name.to_string())
    }

    fn names_in(&self, namespace: NamespaceId, space: Space) -> Vec<Name> {
        let entries = self.symbols.namespaces[namespace.0].entries.iter();
        entries
            .filter(|&(key, &decl)| {
                key.0 == space && !self.symbols[decl].internal && !self.symbols[decl].is_foreign
            })
            .map(|(key, _)| key.1)
            .collect()
    }

    pub(in crate::check) fn visible_names(&self, scope: ScopeId, space: Space) -> Vec<Name> {
        self.visible_namespaces(scope).flat_map(|namespace| self.names_in(namespace, space)).collect()
    }

    /// The candidate that `name` is most likely a slip for.
    pub(in crate::check) fn suggest(
        &self,
        name: Name,
        candidates: impl FnOnce(&Self) -> Vec<Name>,
    ) -> Option<Name> {
        const LONGEST_NAME: usize = 200;
        let wanted = name.upper();
        if self.diagnostics.len() > MOST_SUGGESTIONS || wanted.len() > LONGEST_NAME {
            return None;
        }
        let allowed = (wanted.len() / 3).min(3);
        let near = candidates(self)
            .into_iter()
            .filter(|other| other.upper().len().abs_diff(wanted.len()) <= allowed);
        let scored = near.map(|other| (strsim::osa_distance(wanted, other.upper()), other));
        let close = scored.filter(|(distance, _)| (1..=allowed).contains(distance));
        close.min_by_key(|&(distance, other)| (distance, other.as_str())).map(|(_, other)| other)
    }
}
