//! Declarations: what names stand for, and the types, layouts and initial values that they give.

mod blocks;
mod defaults;
mod enumerations;
mod generics;
mod globals;
mod inheritance;
mod initial;
mod layout;
mod located;
mod lookup;
mod routines;

mod symbols;
mod type_exprs;
mod variables;

pub(super) use super::objects::Receiver;
pub(super) use blocks::{Accessor, Block};
pub(super) use generics::{Generic, core_name};
pub(super) use initial::Occasion;
pub(super) use layout::TypeFacts;
pub(super) use located::{Image, Spot};
pub(super) use routines::{Direction, Param, Routine, RoutineId, Signature};
pub(super) use symbols::{DeclId, DeclKind, Env, NamespaceId, ScopeId, Space, Symbols};
pub(super) use variables::{Storage, VarId, Variable};

use super::{Checked, Checker};
use crate::source::{Origin, Span};
use crate::syntax::ast::{Attribute, PouKind};

impl Checker<'_> {
    /// Resolves all that the sources declare, whether or not anything uses it.
    pub(super) fn check_declarations(&mut self) {
        for id in self.symbols.ids() {
            if self.origin(self.symbols[id].ident.span) == Origin::Source {
                // A failure has been reported, and the next declaration is independent of it.
                let _ = self.check_declaration(id);
            } else if self
                .symbols
                .detached
                .get(&id)
                .is_some_and(|members| members.iter().any(|each| self.is_ours(each.name.span)))
            {
                let _ = self.declared_type(id).and_then(|ty| self.check_own_methods(ty));
            }
        }
        self.check_bodies();
    }

    fn check_declaration(&mut self, id: DeclId) -> Checked<()> {
        let span = self.symbols[id].ident.span;
        match self.symbols[id].kind {
            DeclKind::Namespace(_) | DeclKind::Instance(_) => Ok(()),
            DeclKind::Type(_) => {
                let ty = self.declared_type(id)?;
                self.complete(ty, span)?;
                self.default_of(ty, span).map(drop)
            }
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => {
                let routine = self.function_routine(id);
                self.check_routine(routine)
            }
            DeclKind::Pou(_) => {
                let ty = self.declared_type(id)?;
                self.check_block(ty)
            }
            DeclKind::Global(variable) => self.check_variable(variable),
        }
    }

    pub(super) fn origin(&self, span: Span) -> Origin {
        self.sources.file(span.file).origin
    }

    /// Whether this object is to hold what is written there.
    pub(super) fn is_ours(&self, span: Span) -> bool {
        self.origin(span) == Origin::Source
    }
}

/// The attribute with this name, which is in capitals.
pub(super) fn attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.upper() == name)
}
