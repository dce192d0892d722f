//! Coming to life. Every variable, element, member, temporary and left-out input goes through
//! [`Body::start`], which holds the order that docs/instances.md states.

use super::Receiver;
use crate::check::Rule;
use crate::check::body::{Body, Entity, Hint, Lvalue, Operand, ValuePosition};
use crate::check::definitions::{Direction, Env, RoutineId};
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Problem, all};
use crate::ir::BinaryOp;
use crate::ir::build::int;
use crate::ir::build::{boolean, read, when};
use crate::ir::{Expr, Init, Parameter, Passing, Place, Stmt, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::ast::{Argument, ArgumentKind, ExprKind, Ident, Initializer, Section};
use crate::types::TypeId;

impl<'a> Body<'_, 'a> {
    /// Gives a place whose bytes mean nothing yet its first value.
    pub fn bring_to_life(
        &mut self,
        place: Place,
        initial: Option<&'a Initializer>,
        position: ValuePosition,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let mut rest = Vec::new();
        let bytes = self.start(place.clone(), initial, position, &boolean(false), span, &mut rest)?;
        out.push(self.initialize(place, bytes));
        out.extend(rest);
        Ok(())
    }

    /// Gives the constant part of a variable's first value, which the caller stores first. `out`
    /// does the rest: it starts the parts, calls `FB_init`, stores the written values over what
    /// that left, and calls `call_after_init`.
    ///
    /// If `waits` is true when the program runs, values from further out are still to come, and
    /// whoever stores those calls `call_after_init`.
    pub fn start(
        &mut self,
        place: Place,
        initial: Option<&'a Initializer>,
        position: ValuePosition,
        waits: &Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let (ty, before) = (place.ty, out.len());
        let default = self.decls().default_of(ty, span)?;
        let mut of_type: Vec<_> =
            self.defs.derivations_of(ty).filter_map(|each| Some((each.initial?, each.env))).collect();
        let parts_wait = of_type
            .iter()
            .map(|&(value, _)| value)
            .chain(initial)
            .any(|value| self.reaches_after_init(ty, value));
        self.construct(place.clone(), &if parts_wait { boolean(true) } else { waits.clone() }, span, out)?;
        let has_run = out.len() > before;
        while let Some((value, env)) = of_type.pop().filter(|_| has_run) {
            self.in_env(env, |cx| cx.store_over(place.clone(), value, out))?;
        }
        let bytes = match initial {
            // There `FB_init` does not see the declaration's values.
            Some(initial)
                if has_run && self.types.contents(ty).instance && self.has(Rule::LevelByLevelStart) =>
            {
                self.written_value(place.clone(), default.clone(), initial, position, true, out)
                    .map(|_| default)?
            }
            Some(initial) => self.written_value(place.clone(), default, initial, position, has_run, out)?,
            None => default,
        };
        if self.types.contents(ty).after_init && waits.as_int() != Some(1) {
            let mut calls = Vec::new();
            self.call_after_init(place, parts_wait, span, &mut calls)?;
            match waits.as_int() {
                Some(_) => out.extend(calls),
                None => out.push(when(self.ir().unary(UnaryOp::Not, waits.clone()), calls)),
            }
        }
        Ok(bytes)
    }

    /// Starts each element or member, and then calls the instance's own `FB_init`.
    fn construct(&mut self, place: Place, waits: &Expr, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        if self.types.record(self.types.innermost_element(place.ty)).is_none() {
            return Ok(());
        }
        let Some((element, length)) = self.types.as_array(place.ty) else {
            self.forget_outcome(&place, out);
            return self.set_up(place, waits, span, out);
        };
        let listed = self.defs.element_types(place.ty).to_vec();
        for (&ty, index) in listed.iter().zip(0..) {
            let each = self.ir().element(place.clone(), int(TypeId::DINT, index), ty);
            self.start(each, None, ValuePosition::Declaration, waits, span, out)?;
        }
        let rest = length - listed.len() as u64;
        if rest == 0 {
            return Ok(());
        }
        self.for_each_index(rest, out, |cx, index, body| {
            let index = if listed.is_empty() {
                index
            } else {
                cx.ir().binary_with(BinaryOp::Add, index, listed.len() as u64)
            };
            let each = cx.ir().element(place, index, element);
            cx.start(each, None, ValuePosition::Declaration, waits, span, body).map(drop)
        })
    }

    /// The `waits` of a record's set-up function: a parameter, if anything in the record could wait.
    pub(super) fn waits_parameter(&mut self, ty: TypeId, span: Span) -> Expr {
        if !self.types.contents(ty).after_init {
            return boolean(false);
        }
        let parameter = Parameter { name: Name::new("waits"), ty: TypeId::BOOL, passing: Passing::Value };
        read(self.add_parameter(parameter, span))
    }

    /// Whether more than constant bytes go into the type's default, which is known.
    pub fn needs_code_to_start(&self, ty: TypeId) -> bool {
        self.types.contents(ty).instance
            || self.defs.setup_of(self.types.canonical(self.types.innermost_element(ty))).is_some()
    }

    /// Calls the record's set-up function, if it has one.
    pub(super) fn call_setup(&mut self, place: Place, waits: &Expr, out: &mut Vec<Stmt>) {
        let Some(setup) = self.defs.setup_of(self.types.canonical(place.ty)) else { return };
        let (waits, mut afterwards) =
            (self.types.contents(place.ty).after_init.then(|| waits.clone()), Vec::new());
        let record = self.lend(place.clone(), place.ty, &mut afterwards);
        out.push(Stmt::Evaluate(self.program.call_function(
            setup,
            None,
            [record].into_iter().chain(waits).collect(),
        )));
        out.extend(afterwards);
    }

    /// Calls a record's set-up functions and `FB_init` methods. Each ancestor's runs too, the oldest first.
    fn set_up(&mut self, place: Place, waits: &Expr, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let given = self
            .defs
            .derivations_of(place.ty)
            .find_map(|each| Some((each.arguments?, each.env, each.ident.span)));
        let (mut arguments, env, span): (&'a [Argument], _, _) = given.unwrap_or((&[], self.env, span));
        let mut methods = self.defs.methods_named(place.ty, "FB_init");
        if methods.is_empty() && !arguments.is_empty() {
            return Err(self.decls().unknown_member(place.ty, Ident { name: Name::new("FB_init"), span }));
        }
        if !self.can_evaluate(arguments, env) {
            self.report(span, Problem::ArgumentsOutOfReach { ty: self.show(place.ty) });
            arguments = &[];
            methods.retain(|_| !self.defs.needs_init_arguments(place.ty));
        }
        let mut levels = vec![place.ty];
        if self.has(Rule::LevelByLevelStart) {
            levels.extend(self.defs.lineage(place.ty).skip(1).map(|block| block.ty));
        }
        // Sets up each level that is left, up to the one that declares the method.
        let mut reach = |cx: &mut Self, method: Option<RoutineId>, out: &mut Vec<Stmt>| {
            let owner = method.and_then(|method| cx.defs[method].env.block);
            let depth = |ty| cx.defs.lineage(ty).count();
            let is_due = |ty: TypeId| {
                owner.is_none_or(|owner| depth(ty) <= depth(owner)) || !cx.has(Rule::LevelByLevelStart)
            };
            let due: Vec<_> = std::iter::from_fn(|| levels.pop_if(|&mut ty| is_due(ty))).collect();
            due.into_iter().for_each(|ty| cx.call_setup(Place { ty, ..place.clone() }, waits, out));
        };
        reach(self, methods.last().copied(), out);
        let known = self.evaluated.len();
        let calls = self.in_env(env, |cx| {
            if let [youngest, ref older @ ..] = methods[..]
                && !older.is_empty()
            {
                cx.evaluate_once(youngest, older, arguments, span, out)?;
            }
            all(methods.into_iter().enumerate().rev().map(|(age, method)| {
                let instance = Receiver::Exact(place.clone());
                reach(cx, Some(method), out);
                cx.call_initializer(method, instance, arguments, age > 0, span)
                    .map(|call| out.push(Stmt::Evaluate(call)))
            }))
        });
        self.evaluated.truncate(known);
        reach(self, None, out);
        calls.map(drop)
    }

    /// Whether the variables that a declaration's `FB_init` arguments name can be reached from here.
    /// They cannot when a value is made for another unit's variable.
    fn can_evaluate(&mut self, arguments: &[Argument], env: Env) -> bool {
        let (here, this) = (self.routine, self.this.as_ref().map(|this| this.ty));
        let has_instance =
            this.zip(env.block).is_some_and(|(this, owner)| self.decls().derives_from(this, owner));
        self.in_env(env, |cx| {
            let is_out_of_reach = |name: Name| match cx.resolver().find_variable(name).map(|id| &cx.defs[id])
            {
                Some(variable)
                    if variable.is_fixed()
                        || matches!(variable.section, Section::Static | Section::External) =>
                {
                    false
                }
                // Start-up code refuses such a name as not constant.
                Some(_) if cx.is_startup => false,
                Some(variable) if variable.env.routine.is_some() => variable.env.routine != here,
                Some(_) => !has_instance,
                None => {
                    !has_instance
                        && !cx.is_startup
                        && cx.resolver().resolve(name, |layer| layer < Layer::Global).is_some()
                }
            };
            !arguments.iter().any(|argument| {
                argument.any_expr(&|each| matches!(each.kind, ExprKind::Name(name) if is_out_of_reach(name)))
            })
        })
    }

    /// Evaluates the arguments now, so that the `FB_init` of every ancestor gets the same ones.
    fn evaluate_once(
        &mut self,
        method: RoutineId,
        older: &[RoutineId],
        arguments: &'a [Argument],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let signature = self.decls().signature(method)?;
        let mut other_types = Vec::new();
        for &ancestor in older {
            let params = self.decls().signature(ancestor)?.params.clone();
            let given = self.bind_initializer(ancestor, arguments, true, span)?.given;
            other_types.extend(given.into_iter().map(|(index, argument)| (argument.span, params[index].ty)));
        }
        for (index, argument) in self.bind_initializer(method, arguments, false, span)?.given {
            let (param, Some(source)) = (signature.params[index], &argument.value) else { continue };
            // Its type may come from its context, so each method must read it for itself.
            let is_other = |&(at, ty): &(Span, TypeId)| at == argument.span && !self.types.same(ty, param.ty);
            if other_types.iter().any(is_other)
                && !argument.any_expr(&|each| matches!(each.kind, ExprKind::Call { .. }))
            {
                continue;
            }
            let needs_variable = param.direction != Direction::Input
                || self.types.auto_target(param.ty).is_some()
                || self.types.is_interface(param.ty)
                || self.defs.is_any_type(param.ty)
                || self.types.as_open_array(param.ty).is_some();
            let entity = match needs_variable {
                _ if matches!(argument.kind, ArgumentKind::Output { .. }) => continue,
                true => self.entity(source, Hint::Stored(param.ty))?,
                false => Entity::Value(self.value(source, Hint::Stored(param.ty))?),
            };
            let entity = match entity {
                Entity::Place(lvalue) => {
                    Entity::Place(Lvalue { place: self.stabilize_place(lvalue.place, out), ..lvalue })
                }
                Entity::Value(value) if value.expr.as_const().is_none() && value.ty != TypeId::VOID => {
                    Entity::Value(Operand { expr: self.stabilize_value(value.expr, out), ..value })
                }
                _ => continue,
            };
            self.evaluated.push((source.span, entity));
        }
        Ok(())
    }

    /// Whether a written value may set something in an element or a member that has `call_after_init`.
    fn reaches_after_init(&self, ty: TypeId, value: &Initializer) -> bool {
        if !self.types.contents(ty).after_init {
            return false;
        }
        let mut waiting =
            self.types.members(ty).iter().filter(|member| self.types.contents(member.ty).after_init);
        match value {
            Initializer::Struct { members, .. } => {
                waiting.any(|member| members.iter().any(|(ident, _)| ident.name == member.name))
            }
            Initializer::Array { .. } | Initializer::Expr(_) => true,
        }
    }

    /// Calls the instance's `call_after_init` methods, and `with_parts` first those of all inside it.
    pub(super) fn call_after_init(
        &mut self,
        place: Place,
        with_parts: bool,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let mut result = Ok(());
        if with_parts {
            self.for_parts([place.clone()], out, &mut |cx, [part], _, out| {
                if cx.types.contents(part.ty).after_init {
                    result = result.and(cx.call_after_init(part, true, span, out));
                }
            });
        }
        self.call_methods(&place, self.defs.after_init_methods(place.ty), span, out).and(result)
    }

    /// Calls each of the methods, with no arguments, on a pinned instance of exactly its type.
    pub fn call_methods(
        &mut self,
        instance: &Place,
        methods: Vec<RoutineId>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        for method in methods {
            let call = self.call_initializer(method, Receiver::Exact(instance.clone()), &[], false, span)?;
            out.push(Stmt::Evaluate(call));
        }
        Ok(())
    }
}
