//! The values of enumerations, bare or qualified, in expressions.

use crate::check::body::Body;
use crate::check::definitions::DeclId;
use crate::check::{Checked, Context, Def, Problem, Reported};
use crate::ir::Expr;
use crate::source::Name;
use crate::syntax::ast::Ident;
use crate::types::TypeId;

impl Body<'_, '_> {
    /// The values of an `INTERNAL` type are meant to stay in its namespace too.
    pub(super) fn warn_if_internal(&mut self, decl: DeclId, used: Ident) {
        if !self.resolver().is_visible(self.env.scope, decl) {
            let Ident { name: ty, span: declared } = self.defs[decl].ident;
            self.report(used.span, Problem::InternalValue { name: used.name, ty, declared });
        }
    }

    /// `Type#Value` and `Type.Value`.
    pub(super) fn qualified_enumerator(&mut self, ty: TypeId, ident: Ident) -> Checked<Expr> {
        if let Some(value) = self.defs.enumerator(self.types, ty, ident.name) {
            self.index.record(ident.span, Def::Enumerator(ty));
            return Ok(value);
        }
        let values =
            self.defs.enumeration_of(self.types, ty).map_or(&[][..], |id| self.types.enumerators(id));
        let names: Vec<Name> = values.iter().map(|&(name, _)| name).collect();
        let similar = self.suggest(ident.name, |_| names.clone());
        self.error(
            ident.span,
            Problem::UnknownEnumerator { ty: self.show(ty), name: ident.name, similar, names },
        )
    }

    /// What a bare name means where its context does not say; `None` if no type lists it.
    pub(super) fn unqualified_enumerator(
        &mut self,
        ident: Ident,
        wanted: Option<TypeId>,
    ) -> Checked<Option<Expr>> {
        let mut types = Vec::new();
        for variable in self.resolver().variables_listing(ident.name) {
            types.push(self.decls().variable_type(variable)?);
        }
        if types.is_empty() {
            for decl in self.resolver().types_listing(ident.name) {
                self.warn_if_internal(decl, ident);
                types.push(self.decls().declared_type(decl)?);
            }
        }
        types.dedup();
        let mut found: Vec<Expr> = types
            .into_iter()
            .filter_map(|ty| self.defs.enumerator(self.types, self.types.innermost_element(ty), ident.name))
            .collect();
        if found.iter().any(|value| !self.defs.is_qualified_only(value.ty)) {
            found.retain(|value| !self.defs.is_qualified_only(value.ty));
        }
        match found.len() {
            0 => Ok(None),
            1 => self.bare_enumerator(found.remove(0), ident).map(Some),
            _ if wanted == Some(TypeId::ERROR) => Err(Reported),
            _ => {
                let candidates =
                    found.iter().map(|value| format!("{}#{}", self.show(value.ty), ident.name)).collect();
                self.error(ident.span, Problem::Ambiguous { name: ident.name, candidates })
            }
        }
    }

    pub(super) fn bare_enumerator(&mut self, value: Expr, ident: Ident) -> Checked<Expr> {
        self.index.record(ident.span, Def::Enumerator(value.ty));
        if self.defs.is_qualified_only(self.types.canonical(value.ty)) {
            return self
                .error(ident.span, Problem::QualifiedOnly { ty: self.show(value.ty), name: ident.name });
        }
        Ok(value)
    }
}
