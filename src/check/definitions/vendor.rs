//! Names that other compilers provide: their libraries', and their types'.

use super::{NamespaceId, ScopeId, Space, attribute};
use crate::check::body::standard;
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Declarations, Def, Problem, Rule};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, Ident};
use crate::types::TypeId;

impl Declarations<'_, '_> {
    /// Whether `--dialect codesys` would know this name.
    pub(super) fn is_vendor_name(&self, name: Name) -> bool {
        let entries = [Space::Values, Space::Types, Space::Namespaces]
            .map(|space| self.defs.symbols.entry(NamespaceId::LIBRARY, space, name));
        entries.into_iter().flatten().any(|decl| self.defs[decl].is_foreign)
    }

    /// RuSTy has programs declare the standard functions and blocks that they use, as `{external}`.
    /// C's own are told apart by their lower case.
    pub(super) fn repeats_standard(&self, pou: &ast::Pou) -> bool {
        let name = pou.name.name;
        let in_library = |space| {
            self.defs
                .symbols
                .entry(NamespaceId::LIBRARY, space, name)
                .is_some_and(|decl| !self.defs[decl].internal)
        };
        self.has(Rule::VendorLibrary)
            && attribute(&pou.attributes, "EXTERNAL").is_some()
            && self.defs.origin(pou.name.span) != Origin::Library
            && name.as_str() == name.upper()
            && (standard::is_listed(name) || in_library(Space::Types) || in_library(Space::Values))
    }

    /// Whether `qualifier.name` is a name that is in sight, behind the name of the library that it came from.
    fn is_library_qualifier(&self, qualifier: Name, name: Name) -> bool {
        self.has(Rule::VendorLibrary)
            && self.resolver().resolve(qualifier, |layer| layer != Layer::Enumerator).is_none()
            && (self.resolver().resolve(name, Layer::is_declaration).is_some() || standard::is_listed(name))
    }

    /// Says whether the qualifier is a library's name, and the first time warns that it is dropped.
    pub fn skip_library_qualifier(&mut self, qualifier: Ident, name: Name) -> bool {
        if !self.is_library_qualifier(qualifier.name, name) {
            return false;
        }
        self.index.record(qualifier.span, Def::Standard);
        if self.defs.library_qualifiers.insert(qualifier.name) {
            self.report(qualifier.span, Problem::LibraryQualifier { name: qualifier.name });
        }
        true
    }

    pub(super) fn any_type(&mut self, span: Span) -> Checked<TypeId> {
        let path = ["__SYSTEM", "AnyType"].map(|name| Ident { name: Name::new(name), span });
        let decl = self.lookup_path(ScopeId::default(), Space::Types, &path)?;
        let ty = self.declared_type(decl)?;
        self.complete(ty, span).map(|()| *self.defs.any_type.insert(ty))
    }
}
