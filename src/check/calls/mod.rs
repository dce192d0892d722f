//! Calls: of functions, methods, properties and block instances.

mod binding;
mod constant_inputs;
mod enable;
mod generic;
mod instances;
mod passing;
mod routines;

pub(super) use constant_inputs::ConstantInputs;
pub(super) use instances::Entrance;

use super::declarations::{Accessor, DeclKind, Receiver, Space};
use super::expressions::{Entity, Guard, Hint, Lvalue, Operand};
use super::{Checked, Checker, Problem, Reported, standard};
use crate::ir::Place;
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Argument, ExprKind, Ident};
use crate::types::{Kind, TypeId};
use enable::Gated;

/// A call as it is written, less any `EN` and `ENO` that the callee does not declare.
#[derive(Clone, Copy)]
pub(super) struct Site<'s, 'a> {
    pub arguments: &'s [&'a Argument],
    /// Holds `TRUE`, and is read after the call, if that asks for an `ENO` which the callee does not declare.
    pub eno: Option<&'s Place>,
    pub hint: Hint,
    pub span: Span,
}

impl<'s, 'a> Site<'s, 'a> {
    /// A call that the compiler makes by itself.
    pub fn implicit(arguments: &'s [&'a Argument], span: Span) -> Self {
        Self { arguments, eno: None, hint: Hint::None, span }
    }
}

enum Callee {
    Declared(Entity),
    Standard(standard::Found, Ident),
}

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a ast::Expr,
        arguments: &'a [Argument],
        hint: Hint,
        span: Span,
    ) -> Checked<Operand> {
        if let ExprKind::Name(name) = callee.kind
            && !self.is_declared_callable(name)
            && self.find_variable(name).or(self.global_variable(name)).is_none()
            && let Some(result) = self.vendor_call(Ident { name, span: callee.span }, span)
        {
            return result;
        }
        let target = self.callee(callee);
        let target = target.inspect_err(|_| self.check_arguments_alone(arguments))?;
        let gated = match &target {
            Callee::Declared(entity) => self.gated(entity),
            Callee::Standard(..) => Gated::default(),
        };
        self.with_enable(arguments, gated, hint, span, |checker, site| match target {
            Callee::Standard(found, ident) => checker.call_standard(found, ident, site),
            Callee::Declared(Entity::Function(decl)) => checker.call_declared_function(decl, site),
            Callee::Declared(Entity::Method(receiver, action))
                if checker.routines[action.0].pou.kind == ast::PouKind::Action =>
            {
                checker.call_instance(receiver, Entrance::Action(action), site)
            }
            Callee::Declared(Entity::Method(receiver, method)) => {
                checker.call_routine(method, Some(receiver), site, Vec::new())
            }
            Callee::Declared(Entity::Super(place)) => {
                checker.call_instance(Receiver::Exact(place), Entrance::Super, site)
            }
            Callee::Declared(Entity::Place(instance)) => {
                checker.call_instance(checker.receiver(instance.place), Entrance::Body, site)
            }
            Callee::Declared(_) => Err(Reported),
        })
    }

    pub(super) fn check_arguments_alone(&mut self, arguments: impl IntoIterator<Item = &'a Argument>) {
        arguments
            .into_iter()
            .filter_map(|argument| argument.value.as_ref())
            .for_each(|value| self.check_alone(value));
    }

    /// Whether a user's declaration hides the standard function of this name.
    pub(super) fn is_declared_callable(&self, name: Name) -> bool {
        let env = self.frame.env;
        let global = self.find(env.scope, Space::Values, name);
        env.block.is_some_and(|block| self.find_method(block, name, Accessor::Call).is_some())
            || global.is_some_and(|(decl, _)| !matches!(self.symbols[decl].kind, DeclKind::Global(_)))
    }

    fn callee(&mut self, source: &'a ast::Expr) -> Checked<Callee> {
        let name = match &source.kind {
            &ExprKind::Name(name) => Some(Ident { name, span: source.span }),
            ExprKind::Member { base, member } => Some(*member).filter(|member| {
                matches!(base.kind, ExprKind::Name(name) if self.is_library_qualifier(self.frame.env.scope, Ident { name, span: base.span }, member.name))
            }),
            _ => None,
        };
        if let Some(callee) = name
            .map(|name| self.callable_named(name, !matches!(source.kind, ExprKind::Name(_))))
            .transpose()?
            .flatten()
        {
            return Ok(callee);
        }
        let entity = match source.kind {
            // An enumerator is never what is called.
            ExprKind::Name(name)
                if !self.types_listing(name).is_empty()
                    && self.find_variable(name).or(self.global_variable(name)).is_none() =>
            {
                let ident = Ident { name, span: source.span };
                self.qualifier(ident)?.ok_or_else(|| self.unknown_name(ident, Hint::None))?
            }
            _ => self.entity(source, Hint::None)?,
        };
        let (what, span) = (self.quote(source.span), source.span);
        match self.followed(entity, span)? {
            Entity::Place(instance) if self.types.is_block(instance.place.ty) => {
                self.complete(instance.place.ty, span)?;
                match instance.guard {
                    Some(guard @ Guard::Constant(_)) => Err(self.refuse_write(guard, span)),
                    guard => {
                        self.warn_of_change(guard, span);
                        Ok(Callee::Declared(Entity::Place(instance)))
                    }
                }
            }
            entity @ (Entity::Function(_) | Entity::Method(..) | Entity::Super(_)) => {
                Ok(Callee::Declared(entity))
            }
            Entity::Type(ty) if self.types.is_block(ty) => {
                self.error(span, Problem::TypeAsInstance { name: what })
            }
            Entity::Type(ty) => {
                let conversion = self
                    .conversion_name(TypeId::DINT, self.types.base(ty))
                    .map(|_| format!("TO_{}", what.to_uppercase()));
                self.error(span, Problem::TypeCalled { name: what, conversion })
            }
            other => {
                let ty = self.value_of(other, span)?.ty;
                let is_array = matches!(self.types.kind(ty), Kind::Array { .. } | Kind::String { .. });
                self.error(
                    span,
                    Problem::NotCallable {
                        what,
                        ty: self.show(ty),
                        is_array,
                        is_reference: self.as_reference(ty).is_some(),
                    },
                )
            }
        }
    }

    /// A variable hides a function only if it can be called itself, so a function can call
    /// itself, and `len := LEN(s)` works.
    fn callable_named(&mut self, ident: Ident, is_qualified: bool) -> Checked<Option<Callee>> {
        let scope = self.frame.env.scope;
        let own_result = self.frame.env.routine.and_then(|routine| self.routines[routine.0].result);
        let variable = self
            .find_variable(ident.name)
            .or_else(|| self.global_variable(ident.name).filter(|_| !self.is_declared_callable(ident.name)));
        if let Some(variable) = variable.filter(|&variable| Some(variable) != own_result && !is_qualified) {
            let ty = self.variable_type(variable)?;
            if self.types.is_block(self.auto_target(ty).unwrap_or(ty)) || ty == TypeId::ERROR {
                return Ok(None);
            }
        }
        if let Some(method @ Entity::Method(..)) = if is_qualified { None } else { self.own_member(ident)? } {
            return Ok(Some(Callee::Declared(method)));
        }
        if let Some(decl) = self.lookup(scope, Space::Values, ident)?
            && matches!(self.symbols[decl].kind, DeclKind::Pou(_))
        {
            return Ok(Some(Callee::Declared(Entity::Function(decl))));
        }
        if self.find(scope, Space::Types, ident.name).is_some() && variable.is_none() {
            return Ok(None);
        }
        Ok(self.find_standard(ident.name).map(|found| Callee::Standard(found, ident)))
    }

    fn gated(&mut self, callee: &Entity) -> Gated {
        let parameters = match callee {
            Entity::Function(decl) => {
                let routine = self.function_routine(*decl);
                self.parameter_variables(routine).0
            }
            Entity::Method(_, method) => {
                // An override gets its base's `ENO` with its signature. A failure is reported again by the call.
                let _ = self.signature(*method);
                self.parameter_variables(*method).0
            }
            Entity::Place(Lvalue { place, .. }) | Entity::Super(place) => self.instance_parameters(place.ty),
            _ => Vec::new(),
        };
        let instance = if let Entity::Place(lvalue) = callee { Some(lvalue.place.clone()) } else { None };
        Gated { parameters, instance }
    }
}
