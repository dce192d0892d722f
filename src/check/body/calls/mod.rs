//! Calls: of functions, methods, properties and block instances.

mod binding;
mod enable;
mod generic;
mod instances;
mod passing;
mod routines;

use super::{Body, Entity, Hint, Lvalue, Operand, ReadOnlyReason, Receiver};
use crate::check::body::standard;
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Def, Problem, Reported};
use crate::ir::Place;
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Ident};
use crate::types::{Kind, TypeId};
pub use binding::{Binding, Callable};
pub use enable::EnableParameters;
pub use instances::CallTarget;

/// A call as it is written, less any `EN` and `ENO` that the callee does not declare.
#[derive(Clone, Copy)]
pub struct CallSite<'s, 'a> {
    pub arguments: &'s [&'a Argument],
    /// Holds `TRUE`, and is read after the call, if that asks for an `ENO` which the callee does not declare.
    pub eno: Option<&'s Place>,
    pub hint: Hint,
    pub span: Span,
}

impl<'s, 'a> CallSite<'s, 'a> {
    /// A call that the compiler makes by itself.
    pub fn implicit(arguments: &'s [&'a Argument], span: Span) -> Self {
        Self { arguments, eno: None, hint: Hint::None, span }
    }
}

enum Callee {
    Declared(Entity),
    Standard(standard::Found, Ident),
}

impl<'a> Body<'_, 'a> {
    /// Checks a call of anything: a function, a method, an instance or a standard function.
    pub fn call(
        &mut self,
        callee: &'a ast::Expr,
        arguments: &'a [Argument],
        hint: Hint,
        span: Span,
    ) -> Checked<Operand> {
        if let ExprKind::Name(name) = callee.kind
            && !self.resolver().is_declared_callable(name)
            && self.resolver().variable_named(name).is_none()
            && let Some(result) = self.vendor_call(Ident { name, span: callee.span }, arguments, span)
        {
            return result;
        }
        let target = self.callee(callee);
        let target = target.inspect_err(|_| self.check_arguments_alone(arguments))?;
        let gated = match &target {
            Callee::Declared(entity) => self.enable_parameters(entity),
            Callee::Standard(..) => EnableParameters::default(),
        };
        self.with_enable(arguments, gated, hint, span, |cx, site| match target {
            Callee::Standard(found, ident) => cx.call_standard(found, ident, site),
            Callee::Declared(Entity::Function(decl)) => cx.call_declared_function(decl, site),
            Callee::Declared(Entity::Method(receiver, action))
                if cx.defs[action].pou.kind == ast::PouKind::Action =>
            {
                cx.call_instance(receiver, CallTarget::Action(action), site)
            }
            Callee::Declared(Entity::Method(receiver, method)) => {
                cx.call_routine(method, Some(receiver), site, Vec::new())
            }
            Callee::Declared(Entity::Super(place)) => {
                cx.call_instance(Receiver::Exact(place), CallTarget::Super, site)
            }
            Callee::Declared(Entity::Place(instance)) => {
                cx.call_instance(cx.receiver(instance.place), CallTarget::Body, site)
            }
            Callee::Declared(_) => Err(Reported),
        })
    }

    pub fn check_arguments_alone(&mut self, arguments: impl IntoIterator<Item = &'a Argument>) {
        arguments
            .into_iter()
            .filter_map(|argument| argument.value.as_ref())
            .for_each(|value| self.check_alone(value));
    }

    fn callee(&mut self, source: &'a ast::Expr) -> Checked<Callee> {
        let name = match &source.kind {
            &ExprKind::Name(name) => Some((Ident { name, span: source.span }, Layer::Local)),
            ExprKind::Member { base, member } => Some((*member, Layer::Function)).filter(|_| {
                matches!(base.kind, ExprKind::Name(name) if self.decls().skip_library_qualifier(Ident { name, span: base.span }, member.name))
            }),
            _ => None,
        };
        if let ExprKind::Member { base, member } = &source.kind
            && matches!(base.kind, ExprKind::Name(name) if self.decls().leaves_to_standard(Ident { name, span: base.span }, member.name))
            && let Some(found) = self.find_standard(member.name)
        {
            self.index.record(member.span, Def::Standard);
            return Ok(Callee::Standard(found, *member));
        }
        let entity =
            match name.map(|(ident, nearest)| self.callable_named(ident, nearest)).transpose()?.flatten() {
                Some(Callee::Declared(entity)) => entity,
                Some(standard) => return Ok(standard),
                // An enumerator is never what is called.
                None => match name.filter(|&(_, nearest)| nearest == Layer::Local) {
                    Some((ident, _)) => {
                        self.name_among(ident, Hint::None, &|layer| layer != Layer::Enumerator)?
                    }
                    None => self.entity(source, Hint::None)?,
                },
            };
        let (what, span) = (self.quote(source.span), source.span);
        match self.autoderef(entity, span)? {
            Entity::Place(instance) if self.types.is_block(instance.place.ty) => {
                self.decls().complete(instance.place.ty, span)?;
                match instance.read_only {
                    Some(read_only @ ReadOnlyReason::Constant(_)) => Err(self.refuse_write(read_only, span)),
                    read_only => {
                        self.warn_of_change(read_only, span);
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
                        is_reference: self.types.as_reference(ty).is_some(),
                    },
                )
            }
        }
    }

    /// What can be called by this name, in the layers from `nearest` on. A variable hides a function
    /// only if it can be called itself, so a function can call itself, and `len := LEN(s)` works.
    fn callable_named(&mut self, ident: Ident, nearest: Layer) -> Checked<Option<Callee>> {
        let own_result = self.env.routine.and_then(|routine| self.defs[routine].result);
        let variable = self.resolver().variable_named(ident.name);
        let ty = variable
            .filter(|&id| Some(id) != own_result)
            .map(|id| self.decls().variable_type(id))
            .transpose()?;
        let is_instance = ty.is_some_and(|ty| {
            self.types.is_block(self.types.auto_target(ty).unwrap_or(ty)) || ty == TypeId::ERROR
        });
        let can_be_called = |layer| match layer {
            Layer::Local | Layer::Global => is_instance,
            Layer::Instance | Layer::Method | Layer::Function => true,
            Layer::Type => variable.is_none(),
            _ => false,
        };
        if let Some((layer, def)) =
            self.resolver().resolve(ident.name, |layer| layer >= nearest && can_be_called(layer))
        {
            return self.entity_of(layer, def, ident).map(|entity| Some(Callee::Declared(entity)));
        }
        let standard =
            self.find_standard(ident.name).inspect(|_| self.index.record(ident.span, Def::Standard));
        Ok(standard.map(|found| Callee::Standard(found, ident)))
    }

    fn enable_parameters(&mut self, callee: &Entity) -> EnableParameters {
        let parameters = match callee {
            Entity::Function(decl) => {
                let routine = self.decls().function_routine(*decl);
                self.defs.parameter_variables(routine).0
            }
            Entity::Method(_, method) => {
                // An override gets its base's `ENO` with its signature. A failure is reported again by the call.
                let _ = self.decls().signature(*method);
                self.defs.parameter_variables(*method).0
            }
            Entity::Place(Lvalue { place, .. }) | Entity::Super(place) => {
                self.defs.instance_parameters(place.ty)
            }
            _ => Vec::new(),
        };
        let instance = if let Entity::Place(lvalue) = callee { Some(lvalue.place.clone()) } else { None };
        EnableParameters { parameters, instance }
    }
}
