//! Calls of users' generic functions: finding the types from the arguments.

use super::{Binding, CallSite};
use crate::check::body::{Body, Hint, Operand};
use crate::check::definitions::{DeclId, Direction, Generic, Param, RoutineId, core_name};
use crate::check::{Checked, Context, Problem, Reported, all};
use crate::diagnostics::Advice;
use crate::source::{Name, Span};
use crate::syntax::ast::{self, TypeExpr, TypeKind};
use crate::types::{DEFAULT_CAPACITY, Kind, TypeId};

/// An argument whose parameter names a generic type.
struct GenericArgument<'a> {
    /// `None` for a variable argument.
    index: Option<usize>,
    source: &'a ast::Expr,
    pattern: &'a TypeExpr,
    direction: Direction,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn call_declared_function(
        &mut self,
        decl: DeclId,
        site: CallSite<'_, 'a>,
    ) -> Checked<Operand> {
        let template = self.decls().function_routine(decl);
        if !self.defs[template].is_template() {
            return self.call_routine(template, None, site, Vec::new());
        }
        let params: Vec<Param> = self
            .defs
            .parameter_variables(template)
            .0
            .into_iter()
            .map(|id| self.defs.untyped_param(id))
            .collect();
        let binding = self.bind_routine(template, &params, site)?;
        let pou = self.defs[template].pou;
        let mut checked = Vec::new();
        let bindings = all(self.resolver().generic_names(pou, self.defs[decl].scope).into_iter().map(
            |(name, generic)| {
                let clues = self.generic_arguments(template, &params, &binding, name);
                let is_result = pou.result.as_ref().is_some_and(|result| {
                    matches!(result.kind, TypeKind::Named(_)) && core_name(result) == Some(name)
                });
                let hint = if is_result { site.hint } else { Hint::None };
                let Some((ty, span)) =
                    self.infer(&clues, generic.ok_or(Reported)?, hint, site.span, &mut checked)?
                else {
                    return self.error(site.span, Problem::UndecidedGeneric { callee: pou.name.name, name });
                };
                self.require_member_of(generic.ok_or(Reported)?, ty, span).map(|()| (name, ty))
            },
        ));
        let bindings = bindings.inspect_err(|_| self.check_plain_arguments(&params, &binding, template))?;
        let instance = self.decls().instantiate(decl, bindings, site.span)?;
        self.call_routine(instance, None, site, checked)
    }

    fn check_plain_arguments(&mut self, params: &[Param], binding: &Binding<'a>, template: RoutineId) {
        let is_generic = |cx: &Self, index: usize| {
            let core = cx.defs[params[index].variable].written.and_then(core_name);
            cx.defs[template].bindings.iter().any(|&(name, _)| Some(name) == core)
        };
        let plain: Vec<_> = binding
            .given
            .iter()
            .filter(|(index, _)| !is_generic(self, *index))
            .map(|&(_, argument)| argument)
            .collect();
        self.check_arguments_alone(plain);
    }

    fn generic_arguments(
        &self,
        template: RoutineId,
        params: &[Param],
        binding: &Binding<'a>,
        name: Name,
    ) -> Vec<GenericArgument<'a>> {
        let given = binding.given.iter().filter_map(|&(index, argument)| {
            let (pattern, direction) = (self.defs[params[index].variable].written?, params[index].direction);
            Some(GenericArgument { index: Some(index), source: argument.value.as_ref()?, pattern, direction })
        });
        let extra = binding.extra.iter().filter_map(|argument| {
            match &self.defs.parameter_variables(template).1?.kind {
                TypeKind::Variadic { element, .. } => Some(GenericArgument {
                    index: None,
                    source: argument.value.as_ref()?,
                    pattern: element.as_ref()?,
                    direction: Direction::Input,
                }),
                _ => None,
            }
        });
        given.chain(extra).filter(|clue| core_name(clue.pattern) == Some(name)).collect()
    }

    /// The type, and the argument that decided it. A variable passed by address decides alone.
    fn infer(
        &mut self,
        clues: &[GenericArgument<'a>],
        generic: Generic,
        hint: Hint,
        site: Span,
        checked: &mut Vec<(usize, Operand)>,
    ) -> Checked<Option<(TypeId, Span)>> {
        let is_value = |clue: &&GenericArgument| {
            matches!(clue.pattern.kind, TypeKind::Named(_))
                && matches!(clue.direction, Direction::Input | Direction::InputByRef)
        };
        let values: Vec<&GenericArgument> = clues.iter().filter(is_value).collect();
        let exact = clues
            .iter()
            .filter(|clue| !is_value(clue))
            .find(|clue| clue.direction != Direction::Output || values.is_empty());
        if let Some(clue) = exact {
            let found = self.value(clue.source, Hint::None)?.ty;
            return match self.type_at_core(clue.pattern, found) {
                Some(ty) => Ok(Some((self.types.canonical(ty), clue.source.span))),
                None => self.error(
                    clue.source.span,
                    Problem::Mismatch {
                        found: self.show(found),
                        wanted: self.quote(clue.pattern.span),
                        advice: Advice::None,
                    },
                ),
            };
        }
        let hint = if hint.ty().is_some_and(|ty| generic.admits(self.types.base_kind(ty))) {
            hint
        } else {
            Hint::None
        };
        if values.is_empty() {
            return Ok(hint.ty().map(|ty| (self.types.base(ty), site)));
        }
        let operands =
            self.unify_operands(&values.iter().map(|clue| clue.source).collect::<Vec<_>>(), hint)?;
        let operands_are_literals = operands.iter().all(|operand| operand.untyped);
        let operands: Vec<Operand> = operands
            .into_iter()
            .map(|operand| match hint.ty() {
                Some(ty) if self.types.is_real(ty) && operands_are_literals => {
                    self.give_literal_type(operand, ty)
                }
                _ => self.literal_for(generic, operand, hint),
            })
            .collect();
        for operand in operands.iter().filter(|operand| !operand.untyped) {
            self.require_member_of(generic, operand.ty, operand.span)?;
        }
        let mut ty = self.shared_type(&operands)?;
        if operands.iter().all(|operand| {
            matches!(self.types.kind(operand.ty), Kind::Named { .. })
                && self.types.same(operand.ty, operands[0].ty)
        }) {
            ty = self.types.canonical(operands[0].ty);
        }
        // A literal's own length is no limit that anybody chose.
        if let Some((wide, capacity)) = self
            .types
            .as_string(ty)
            .filter(|_| operands.iter().any(|operand| operand.expr.as_place().is_none()))
        {
            ty = self.types.string(wide, capacity.max(DEFAULT_CAPACITY));
        }
        let span = operands[0].span;
        for (clue, operand) in values.into_iter().zip(operands) {
            let settled = if operand.untyped {
                operand
            } else {
                Operand::new(self.truncate_to_own_type(operand), clue.source.span)
            };
            checked.extend(clue.index.map(|index| (index, settled)));
        }
        Ok(Some((ty, span)))
    }

    fn type_at_core(&self, pattern: &TypeExpr, found: TypeId) -> Option<TypeId> {
        match &pattern.kind {
            TypeKind::OpenArray { element, .. } | TypeKind::Array { element, .. } => {
                let inner = self
                    .types
                    .as_array(found)
                    .map(|(inner, _)| inner)
                    .or(self.types.as_open_array(found).map(|(inner, _)| inner));
                self.type_at_core(element, inner?)
            }
            TypeKind::Reference { target, kind: ast::ReferenceKind::ReferenceTo } => {
                self.type_at_core(target, found)
            }
            TypeKind::Reference { target, .. } => {
                self.type_at_core(target, self.types.as_reference(found)?.1)
            }
            _ => Some(found),
        }
    }

    /// A subrange counts as its base. Named values are a derived type.
    fn require_member_of(&mut self, generic: Generic, ty: TypeId, span: Span) -> Checked<()> {
        let kind = match self.types.kind(ty) {
            Kind::Subrange { .. } => self.types.base_kind(ty),
            other => other,
        };
        if generic.admits(kind) && self.types.as_open_array(ty).is_none() {
            Ok(())
        } else {
            self.admit_loosely(generic, ty, span)
        }
    }
}
