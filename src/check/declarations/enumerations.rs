//! Enumerations and named values: declaring them, and finding what a bare value's name means.

use rustc_hash::FxHashMap;

use super::{DeclId, DeclKind, Generic, attribute};
use crate::check::build::{constant, int};
use crate::check::{Checked, Checker, Problem, Reported};
use crate::ir::{Expr, Init};
use crate::source::Name;
use crate::syntax::ast::{self, ArgumentKind, ExprKind, Ident, TypeExpr, TypeKind};
use crate::types::{EnumId, Kind, TypeId};

/// The names that a type as written lists, or its elements' type does.
pub(super) fn listed_names(mut ty: &TypeExpr) -> impl Iterator<Item = Name> {
    while let TypeKind::Array { element, .. } = &ty.kind {
        ty = element;
    }
    listed_values(ty).into_iter().flatten().map(|(ident, _)| ident.name)
}

/// The values that a type lists in parentheses, if that is what they can be.
fn listed_values(ty: &TypeExpr) -> Option<Vec<(Ident, Option<&ast::Expr>)>> {
    match &ty.kind {
        TypeKind::Enumeration { values, .. } => {
            Some(values.iter().map(|(name, value)| (*name, value.as_ref())).collect())
        }
        TypeKind::Applied { arguments, .. } => arguments
            .iter()
            .map(|argument| match (argument.kind, &argument.value) {
                (ArgumentKind::Input(name), Some(value)) => Some((name, Some(value))),
                (ArgumentKind::Positional, &Some(ast::Expr { kind: ExprKind::Name(name), span })) => {
                    Some((Ident { name, span }, None))
                }
                _ => None,
            })
            .collect(),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn enumeration_type(
        &mut self,
        source: &'a TypeExpr,
        base: Option<TypeId>,
        decl: Option<DeclId>,
    ) -> Checked<TypeId> {
        let Some(values) = listed_values(source).filter(|values| !values.is_empty()) else {
            return self.error(source.span, Problem::BadValueList);
        };
        let base = base.or(values.iter().any(|(_, value)| value.is_some()).then_some(TypeId::DINT));
        let is_counted = base.is_none_or(|base| self.is_integral(base));
        if let Some(base) = base.filter(|&base| !Generic::Elementary.admits(self.types.base_kind(base))) {
            return self.error(source.span, Problem::NamedValuesBase { ty: self.show(base) });
        }
        let id = self.types.add_enumeration();
        let kind =
            base.map_or(Kind::Enum(id), |base| Kind::Named { base: self.types.base(base), values: id });
        let name = decl.map(|decl| self.symbols[decl].name.clone());
        let ty = match base.filter(|_| !is_counted) {
            Some(base) => self.types.alias(name, base),
            None => self.types.declare(name, kind),
        };
        self.facts.listings.extend((!is_counted).then_some((ty, id)));
        if let Some(decl) = decl {
            // A later value may name an earlier one through the type.
            self.symbols[decl].ty = Some(ty);
            if matches!(self.symbols[decl].kind, DeclKind::Type(decl) if attribute(&decl.attributes, "QUALIFIED_ONLY").is_some())
            {
                self.facts.qualified_only.insert(ty);
            }
        }
        let outer = self.frame.open_enumeration.replace(ty);
        let mut seen = FxHashMap::default();
        let mut next = 0;
        for (ident, written) in values {
            if let Some(first) = seen.insert(ident.name, ident) {
                self.report_duplicate(ident, first);
            }
            let value = match (written, base) {
                (Some(written), Some(base)) => self.constant_of(written, base),
                _ if !is_counted => self.error(
                    ident.span,
                    Problem::UnnumberedValue { name: ident.name, ty: self.show(self.types.base(ty)) },
                ),
                _ if self.fits(next, ty) => Ok(int(ty, next)),
                _ => Err(self.does_not_fit(ident.span, next, self.types.base(ty))),
            };
            let value = value.unwrap_or_else(|_| self.init_as_expr(Init::Zero, ty));
            let number = value.as_int().unwrap_or(0);
            self.types.add_enumerator(id, ident.name, number);
            self.facts
                .enumerators
                .extend(value.as_const().map(|value| ((id, ident.name), self.cut_to_fit(value.clone(), ty))));
            next = number + 1;
        }
        self.frame.open_enumeration = outer;
        // A value that is counted past the subrange widens it.
        if let Some((low, high)) = base.and_then(|base| self.limits_of(base)) {
            let values = self.types.enumerators(id).iter().map(|&(_, value)| value);
            self.facts
                .limits
                .insert(ty, values.fold((low, high), |(low, high), value| (low.min(value), high.max(value))));
        }
        Ok(ty)
    }

    /// The lowest and highest value of a subrange, or of named values over one.
    pub(in crate::check) fn limits_of(&self, ty: TypeId) -> Option<(i128, i128)> {
        match *self.types.kind(ty) {
            Kind::Subrange { low, high, .. } => Some((low, high)),
            Kind::Named { .. } => self.facts.limits.get(&self.types.canonical(ty)).copied(),
            _ => None,
        }
    }

    /// The values of an `INTERNAL` type are meant to stay in its namespace too.
    pub(in crate::check) fn warn_if_internal(&mut self, decl: DeclId, used: Ident) {
        if !self.is_visible(self.frame.env.scope, decl) {
            let Ident { name: ty, span: declared } = self.symbols[decl].ident;
            self.report(used.span, Problem::InternalValue { name: used.name, ty, declared });
        }
    }

    pub(in crate::check) fn enumeration_of(&self, ty: TypeId) -> Option<EnumId> {
        match *self.types.kind(ty) {
            Kind::Enum(id) | Kind::Named { values: id, .. } => Some(id),
            _ => self.facts.listings.get(&ty).copied(),
        }
    }

    pub(in crate::check) fn enumerator(&self, ty: TypeId, name: Name) -> Option<Expr> {
        self.facts.enumerators.get(&(self.enumeration_of(ty)?, name)).map(|value| constant(ty, value.clone()))
    }

    /// `Type#Value` and `Type.Value`.
    pub(in crate::check) fn qualified_enumerator(&mut self, ty: TypeId, ident: Ident) -> Checked<Expr> {
        if let Some(value) = self.enumerator(ty, ident.name) {
            return Ok(value);
        }
        let values = self.enumeration_of(ty).map_or(&[][..], |id| self.types.enumerators(id));
        let names: Vec<Name> = values.iter().map(|&(name, _)| name).collect();
        let similar = self.suggest(ident.name, |_| names.clone());
        self.error(
            ident.span,
            Problem::UnknownEnumerator { ty: self.show(ty), name: ident.name, similar, names },
        )
    }

    /// The declared types in sight that have a value of this name.
    pub(in crate::check) fn types_listing(&self, name: Name) -> Vec<DeclId> {
        let namespaces = self.visible_namespaces(self.frame.env.scope);
        let mut found: Vec<DeclId> = namespaces
            .filter_map(|namespace| self.symbols.namespaces[namespace.0].enumerators.get(&name))
            .flatten()
            .copied()
            .collect();
        found.sort_unstable();
        found.dedup();
        let is_visible = |decl: &DeclId| self.is_visible(self.frame.env.scope, *decl);
        if found.iter().any(is_visible) {
            found.retain(is_visible);
        }
        found
    }

    /// What a bare name means where its context does not say; `None` if no type lists it.
    pub(in crate::check) fn unqualified_enumerator(
        &mut self,
        ident: Ident,
        wanted: Option<TypeId>,
    ) -> Checked<Option<Expr>> {
        let mut types = Vec::new();
        let env = self.frame.env;
        for variable in self.facts.listed_by.get(&ident.name).cloned().unwrap_or_default() {
            let home = self.variables[variable.0].env;
            let is_in_sight = match (home.routine, home.block) {
                (None, Some(owner)) => {
                    env.block.is_some_and(|block| self.lineage(block).any(|block| block.ty == owner))
                }
                (routine, _) => routine.is_none() || routine == env.routine,
            };
            if is_in_sight {
                types.push(self.variable_type(variable)?);
            }
        }
        if types.is_empty() {
            for decl in self.types_listing(ident.name) {
                self.warn_if_internal(decl, ident);
                types.push(self.declared_type(decl)?);
            }
        }
        types.dedup();
        let mut found: Vec<Expr> = types
            .into_iter()
            .filter_map(|ty| self.enumerator(self.innermost_element(ty), ident.name))
            .collect();
        if found.iter().any(|value| !self.facts.qualified_only.contains(&value.ty)) {
            found.retain(|value| !self.facts.qualified_only.contains(&value.ty));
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

    pub(in crate::check) fn bare_enumerator(&mut self, value: Expr, ident: Ident) -> Checked<Expr> {
        if self.facts.qualified_only.contains(&self.types.canonical(value.ty)) {
            return self
                .error(ident.span, Problem::QualifiedOnly { ty: self.show(value.ty), name: ident.name });
        }
        Ok(value)
    }
}
