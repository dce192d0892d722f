//! The names of types that nobody declares: elementary, vendors' and generic ones.

use super::Resolver;
use crate::check::definitions::{Generic, ScopeId, Space, core_name};
use crate::check::{Def, Rule};
use crate::source::Name;
use crate::syntax::ast::{self, PouKind, Section};
use crate::types::TypeId;

impl Resolver<'_, '_> {
    /// A function's type parameters, and what each admits; `None` where that is misspelled.
    pub fn generic_names(self, pou: &ast::Pou, scope: ScopeId) -> Vec<(Name, Option<Generic>)> {
        let mut names: Vec<_> =
            pou.generics.iter().map(|(name, bound)| (name.name, Generic::named(bound.name))).collect();
        let parameters = pou
            .blocks
            .iter()
            .filter(|block| matches!(block.section, Section::Input | Section::InOut | Section::Output));
        for name in parameters.flat_map(|block| &block.declarations).filter_map(|decl| core_name(&decl.ty)) {
            if let Some(generic) = Generic::named(name)
                && !names.iter().any(|&(known, _)| known == name)
                && self.find(scope, Space::Types, name).is_none()
                && !self.describes_inputs(pou)
            {
                names.push((name, Some(generic)));
            }
        }
        names
    }

    /// CODESYS's `BIT`: in a structure, eight of them share a byte.
    pub fn is_bit_type(self, ty: &ast::TypeExpr) -> bool {
        matches!(&ty.kind, ast::TypeKind::Named(path) if path.len() == 1 && path[0].name.upper() == "BIT"
            && self.find(self.env.scope, Space::Types, path[0].name).is_none())
    }

    /// An elementary type, or what a generic function's type stands for in this instance.
    pub fn built_in_type(self, name: Name) -> Option<TypeId> {
        TypeId::elementary(name.upper()).or_else(|| {
            let bindings = &self.defs[self.env.routine?].bindings;
            bindings.iter().find(|(bound, _)| *bound == name).map(|&(_, ty)| ty)
        })
    }

    /// What a name is for which `built_in_type` gives `ty`.
    pub fn built_in_def(self, name: Name, ty: TypeId) -> Def {
        let generics = self.env.routine.iter().flat_map(|routine| &self.defs[*routine].pou.generics);
        match generics.map(|(declared, _)| declared).find(|declared| declared.name == name) {
            Some(declared) => Def::TypeParameter(declared.span),
            None if TypeId::elementary(name.upper()).is_some() => Def::BuiltInType(ty),
            None => Def::Standard,
        }
    }

    /// The types that CODESYS and TwinCAT build in, unless the program declares its own.
    pub fn vendor_type(self, name: Name) -> Option<TypeId> {
        match name.upper() {
            "BIT" => Some(TypeId::BOOL),
            "PVOID" => Some(TypeId::ADDRESS),
            "__XINT" | "XINT" => Some(self.types.word(true)),
            "__UXINT" | "UXINT" => Some(self.types.word(false)),
            "__XWORD" | "XWORD" => {
                Some(TypeId::bit_string(self.defs.options().target.pointer_size() as u32 * 8))
            }
            _ => None,
        }
    }

    /// Whether the unit's `ANY` inputs are CODESYS's descriptors, and do not make it generic.
    pub fn describes_inputs(self, pou: &ast::Pou) -> bool {
        let asks = |each: &ast::Expr| matches!(each.kind, ast::ExprKind::Member { member, .. } if matches!(member.name.upper(), "PVALUE" | "DISIZE" | "TYPECLASS"));
        let is_description = |ty: &ast::TypeExpr| matches!(&ty.kind, ast::TypeKind::Named(path) if path.last().is_some_and(|name| name.name.upper() == "ANYTYPE"));
        let kept = pou
            .blocks
            .iter()
            .filter(|block| block.section != Section::Input)
            .flat_map(|block| &block.declarations);
        let keeps_one = || kept.clone().map(|each| &each.ty).chain(&pou.result).any(is_description);
        self.has(Rule::VendorLibrary) && (pou.kind != PouKind::Function || keeps_one() || pou.any_expr(&asks))
    }
}
