//! Declaring enumerations and named values.

use rustc_hash::FxHashMap;

use super::{DeclId, DeclKind, Definitions, Generic, attribute};
use crate::check::Rule;
use crate::check::{Checked, Context, Declarations, Def, Problem, Reported};
use crate::ir::build::{constant, int};
use crate::ir::{Expr, Init};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, ArgumentKind, ExprKind, Ident, TypeExpr, TypeKind};
use crate::types::{EnumId, Kind, TypeId, Types};

/// The names that a type as written lists, or its elements' type does.
pub fn listed_names(mut ty: &TypeExpr) -> impl Iterator<Item = Name> {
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

impl Definitions<'_> {
    /// The lowest and highest value of a subrange, or of named values over one.
    pub fn limits_of(&self, types: &Types, ty: TypeId) -> Option<(i128, i128)> {
        match *types.kind(ty) {
            Kind::Subrange { low, high, .. } => Some((low, high)),
            Kind::Named { .. } => self.facts.limits.get(&types.canonical(ty)).copied(),
            _ => None,
        }
    }

    /// The list of named values that the type has, if any.
    pub fn enumeration_of(&self, types: &Types, ty: TypeId) -> Option<EnumId> {
        match *types.kind(ty) {
            Kind::Enum(id) | Kind::Named { values: id, .. } => Some(id),
            _ => self.facts.listings.get(&ty).copied(),
        }
    }

    /// Where the type's value of this name is declared.
    pub fn enumerator_declaration(&self, types: &Types, ty: TypeId, name: Name) -> Option<Span> {
        self.facts.enumerator_spans.get(&(self.enumeration_of(types, ty)?, name)).copied()
    }

    /// The type's value of this name.
    pub fn enumerator(&self, types: &Types, ty: TypeId, name: Name) -> Option<Expr> {
        self.facts
            .enumerators
            .get(&(self.enumeration_of(types, ty)?, name))
            .map(|value| constant(ty, value.clone()))
    }
}

impl<'a> Declarations<'_, 'a> {
    pub(super) fn enumeration_type(
        &mut self,
        source: &'a TypeExpr,
        base: Option<TypeId>,
        decl: Option<DeclId>,
    ) -> Checked<TypeId> {
        let Some(values) = listed_values(source).filter(|values| !values.is_empty()) else {
            return self.error(source.span, Problem::BadValueList);
        };
        let base = base.or(self.defs.is_twincat(source.span).then_some(TypeId::INT));
        let base = base.or(values.iter().any(|(_, value)| value.is_some()).then_some(TypeId::DINT));
        let is_counted = base.is_none_or(|base| self.types.is_integral(base));
        if let Some(base) = base.filter(|&base| !Generic::Elementary.admits(self.types.base_kind(base))) {
            return self.error(source.span, Problem::NamedValuesBase { ty: self.show(base) });
        }
        let id = self.types.add_enumeration();
        let kind =
            base.map_or(Kind::Enum(id), |base| Kind::Named { base: self.types.base(base), values: id });
        let name = decl.map(|decl| self.defs[decl].name.clone());
        let ty = match base.filter(|_| !is_counted) {
            Some(base) => self.types.alias(name, base),
            None => self.types.declare(name, kind),
        };
        self.defs.facts.listings.extend((!is_counted).then_some((ty, id)));
        if let Some(decl) = decl {
            // A later value may name an earlier one through the type.
            self.defs.symbols[decl].ty = Some(ty);
            if matches!(self.defs[decl].kind, DeclKind::Type(decl) if attribute(&decl.attributes, "QUALIFIED_ONLY").is_some())
            {
                self.defs.facts.qualified_only.insert(ty);
            }
            if matches!(self.defs[decl].kind, DeclKind::Type(decl) if attribute(&decl.attributes, "TO_STRING").is_some())
                && self.has(Rule::VendorAttributes)
            {
                self.defs.facts.shows_names.insert(ty);
            }
        }

        let mut seen = FxHashMap::default();
        let mut next = 0;
        for (ident, written) in values {
            if let Some(first) = seen.insert(ident.name, ident) {
                self.report_duplicate(ident, first);
            }
            let value = match (written, base) {
                (Some(written), Some(base)) => self.body().listing(Some(ty)).constant_of(written, base),
                _ if !is_counted => self.error(
                    ident.span,
                    Problem::UnnumberedValue { name: ident.name, ty: self.show(self.types.base(ty)) },
                ),
                _ if self.types.fits(next, ty) => Ok(int(ty, next)),
                _ => Err(self.does_not_fit(ident.span, next, self.types.base(ty))),
            };
            let value = value.ok().or_else(|| self.ir().init_as_constant(Init::Zero, ty)).ok_or(Reported)?;
            let number = value.as_int().unwrap_or(0);
            self.types.add_enumerator(id, ident.name, number);
            let value = value.as_const().map(|value| self.ir().cut_to_fit(value.clone(), ty));
            self.defs.facts.enumerators.extend(value.map(|value| ((id, ident.name), value)));
            self.defs.facts.enumerator_spans.insert((id, ident.name), ident.span);
            self.index.record(ident.span, Def::Enumerator(ty));
            next = number + 1;
        }

        // A value that is counted past the subrange widens it.
        if let Some((low, high)) = base.and_then(|base| self.defs.limits_of(self.types, base)) {
            let values = self.types.enumerators(id).iter().map(|&(_, value)| value);
            self.defs
                .facts
                .limits
                .insert(ty, values.fold((low, high), |(low, high), value| (low.min(value), high.max(value))));
        }
        Ok(ty)
    }
}
