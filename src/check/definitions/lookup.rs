//! Looking a declaration up on behalf of a use of it, and saying so if there is none.

use super::{DeclId, DeclKind, Env, NamespaceId, ScopeId, Space};
use crate::check::{Checked, Context, Declarations, Problem, Reported, Rule};
use crate::diagnostics::{Diagnostic, PARTIAL_LIBRARIES, translation};
use crate::source::Name;
use crate::syntax::ast::Ident;
use crate::types::TypeId;

impl Declarations<'_, '_> {
    pub(super) fn resolve_usings(&mut self) {
        for (scope, path) in std::mem::take(&mut self.defs.symbols.unresolved_usings) {
            if let Ok(decl) = self.lookup_path(scope, Space::Namespaces, path)
                && let DeclKind::Namespace(namespace) = self.defs[decl].kind
            {
                self.defs.symbols.scopes[scope.0].usings.push(namespace);
            }
        }
    }

    /// The declaration that a name finds from a scope. An ambiguous or hidden one is reported.
    pub fn lookup(&mut self, scope: ScopeId, space: Space, ident: Ident) -> Checked<Option<DeclId>> {
        match self.resolver().find(scope, space, ident.name) {
            None => Ok(None),
            Some((decl, None)) => self.require_visible(scope, decl, ident).map(Some),
            Some((first, Some(second))) => {
                let candidates = [first, second].map(|decl| self.defs[decl].name.to_string()).to_vec();
                self.error(ident.span, Problem::Ambiguous { name: ident.name, candidates })
            }
        }
    }

    /// Refuses an `INTERNAL` declaration that is used outside its namespace.
    pub fn require_visible(&mut self, scope: ScopeId, decl: DeclId, ident: Ident) -> Checked<DeclId> {
        self.index.record(ident.span, self.defs.def_of(decl));
        if !self.resolver().is_visible(scope, decl) {
            let declared = self.defs[decl].ident.span;
            return self
                .error(ident.span, Problem::Inaccessible { name: ident.name, access: "INTERNAL", declared });
        }
        Ok(decl)
    }

    /// The declaration at the end of a path of namespaces, or an error.
    pub fn lookup_path(&mut self, scope: ScopeId, space: Space, path: &[Ident]) -> Checked<DeclId> {
        let is_qualified = path.len() > 1
            && self.at(Env { scope, ..self.env }).skip_library_qualifier(path[0], path[1].name);
        // The project may have a block of its own by a standard block's name.
        let scope = if is_qualified && self.defs.names_standard_library(path[0]) {
            ScopeId::default()
        } else {
            scope
        };
        let (path, mut found) = (&path[usize::from(is_qualified)..], None);
        for (index, &ident) in path.iter().enumerate() {
            let space = if index + 1 == path.len() { space } else { Space::Namespaces };
            let within = match found.map(|decl: DeclId| self.defs[decl].kind) {
                Some(DeclKind::Namespace(namespace)) => Some(namespace),
                _ => None,
            };
            let next = match within {
                Some(namespace) => self.defs.symbols.member(namespace, space, ident.name),
                None => self.lookup(scope, space, ident)?,
            };
            let next = next.ok_or_else(|| self.unknown_declaration(scope, within, space, ident))?;
            found = Some(self.require_visible(scope, next, ident)?);
        }
        found.ok_or(Reported)
    }

    /// Reports a name that nothing declares, and suggests one.
    pub fn unknown_declaration(
        &mut self,
        scope: ScopeId,
        within: Option<NamespaceId>,
        space: Space,
        ident: Ident,
    ) -> Reported {
        if self.defs.symbols.lost_names.contains(&ident.name) {
            return Reported;
        }
        let similar = translation(ident.name.upper(), space == Space::Types).or_else(|| {
            self.suggest(ident.name, |cx| {
                let mut names = match within {
                    Some(namespace) => cx.resolver().names_in(namespace, space),
                    None => cx.resolver().visible_names(scope, space),
                };
                if space == Space::Types && within.is_none() {
                    names.extend(TypeId::all_elementary().map(|ty| Name::new(&cx.show(ty))));
                }
                names
            })
        });
        if let Some(reported) = within.and_then(|_| self.report_library_gap(ident, within, false)) {
            return reported;
        }
        let (name, elsewhere) = (ident.name, self.resolver().declared_elsewhere(ident.name, space));
        let problem = match space {
            Space::Namespaces => Problem::UnknownNamespace { name, similar },
            Space::Types => Problem::UnknownType { name, similar, elsewhere },
            Space::Values => Problem::UnknownName { name, similar, elsewhere },
        };
        self.report_unknown(ident, problem)
    }

    /// Reports an unknown name, once for each line that it stands on.
    pub fn report_unknown(&mut self, ident: Ident, problem: Problem) -> Reported {
        let line = (ident.name, ident.span.file, self.defs.sources.position(ident.span).line);
        if !self.reporter.is_new_unknown(line) {
            return Reported;
        }
        let has_guess = !matches!(
            problem,
            Problem::UnknownName { similar: None, elsewhere: None, .. }
                | Problem::UnknownType { elsewhere: None, .. }
                | Problem::UnknownNamespace { similar: None, .. }
        );
        if let Some(reported) = self.report_library_gap(ident, None, has_guess) {
            return reported;
        }
        if !has_guess && self.defs.may_miss_built_in(ident.span) {
            let mut diagnostic = Diagnostic::new(ident.span, problem);
            diagnostic.wording = diagnostic.wording.help(PARTIAL_LIBRARIES);
            self.reporter.extend([diagnostic]);
            return Reported;
        }
        if self.is_vendor_name(ident.name) && !self.has(Rule::VendorLibrary) {
            return self.permit(Rule::VendorLibrary, ident.span, |_| problem).err().unwrap_or(Reported);
        }
        self.report(ident.span, problem)
    }
}
