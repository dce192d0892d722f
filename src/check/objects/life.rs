//! Coming to life. Every variable, element, member, temporary and left-out input goes through
//! [`Checker::start`], which holds the order that docs/language.md states.

use super::Receiver;
use crate::check::build::{boolean, read, when};
use crate::check::declarations::{Accessor, Direction, Env, Occasion, RoutineId, attribute};
use crate::check::expressions::{Entity, Hint, Lvalue, Operand};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, all};
use crate::ir::{Expr, Init, Parameter, Passing, Place, Stmt, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::ast::{Argument, ArgumentKind, ExprKind, Ident, Initializer, Section};
use crate::types::TypeId;

impl<'a> Checker<'a> {
    /// Gives a place whose bytes mean nothing yet its first value.
    pub(in crate::check) fn bring_to_life(
        &mut self,
        place: Place,
        initial: Option<&'a Initializer>,
        occasion: Occasion,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let mut rest = Vec::new();
        let bytes = self.start(place.clone(), initial, occasion, &boolean(false), span, &mut rest)?;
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
    pub(in crate::check) fn start(
        &mut self,
        place: Place,
        initial: Option<&'a Initializer>,
        occasion: Occasion,
        waits: &Expr,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let (ty, before) = (place.ty, out.len());
        let default = self.default_of(ty, span)?;
        let mut of_type: Vec<_> =
            self.derivations_of(ty).filter_map(|each| Some((each.initial?, each.env))).collect();
        let parts_wait = of_type
            .iter()
            .map(|&(value, _)| value)
            .chain(initial)
            .any(|value| self.reaches_after_init(ty, value));
        self.construct(place.clone(), &if parts_wait { boolean(true) } else { waits.clone() }, span, out)?;
        let has_run = out.len() > before;
        while let Some((value, env)) = of_type.pop().filter(|_| has_run) {
            self.in_env(env, |checker| checker.store_over(place.clone(), value, out))?;
        }
        let bytes = match initial {
            Some(initial) => self.written_value(place.clone(), default, initial, occasion, has_run, out)?,
            None => default,
        };
        if self.contents(ty).after_init && waits.as_int() != Some(1) {
            let mut calls = Vec::new();
            self.call_after_init(place, parts_wait, span, &mut calls)?;
            match waits.as_int() {
                Some(_) => out.extend(calls),
                None => out.push(when(self.unary(UnaryOp::Not, waits.clone()), calls)),
            }
        }
        Ok(bytes)
    }

    /// Starts each element or member, and then calls the instance's own `FB_init`.
    fn construct(&mut self, place: Place, waits: &Expr, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        if self.types.record(self.innermost_element(place.ty)).is_none() {
            return Ok(());
        }
        let Some((element, length)) = self.types.as_array(place.ty) else {
            self.forget_outcome(&place, out);
            self.call_setup(place.clone(), waits, out);
            return self.call_fb_init(place, span, out);
        };
        self.for_each_index(length, out, |checker, index, body| {
            let each = checker.element(place, index, element);
            checker.start(each, None, Occasion::Declaration, waits, span, body).map(drop)
        })
    }

    /// The `waits` of a record's set-up function: a parameter, if anything in the record could wait.
    pub(in crate::check) fn waits_parameter(&self, ty: TypeId, frame: &mut Frame, span: Span) -> Expr {
        if !self.contents(ty).after_init {
            return boolean(false);
        }
        let parameter = Parameter { name: Name::new("waits"), ty: TypeId::BOOL, passing: Passing::Value };
        read(frame.add_parameter(parameter, span))
    }

    /// Whether more than constant bytes go into the type's default, which is known.
    pub(in crate::check) fn needs_code_to_start(&self, ty: TypeId) -> bool {
        self.contents(ty).instance
            || self.facts.setups.contains_key(&self.types.canonical(self.innermost_element(ty)))
    }

    /// Calls the record's set-up function, if it has one.
    pub(in crate::check) fn call_setup(&mut self, place: Place, waits: &Expr, out: &mut Vec<Stmt>) {
        let Some(&setup) = self.facts.setups.get(&self.types.canonical(place.ty)) else { return };
        let (waits, mut afterwards) = (self.contents(place.ty).after_init.then(|| waits.clone()), Vec::new());
        let record = self.lend(place.clone(), place.ty, &mut afterwards);
        out.push(Stmt::Evaluate(self.call_function(
            setup,
            None,
            [record].into_iter().chain(waits).collect(),
        )));
        out.extend(afterwards);
    }

    /// The block's `FB_init` and its ancestors', the youngest first.
    fn fb_init_methods(&self, ty: TypeId) -> Vec<RoutineId> {
        let key = (Name::new("FB_init"), Accessor::Call);
        self.lineage(ty).filter_map(|block| block.methods.get(&key).copied()).collect()
    }

    /// Whether every declaration of an instance must give `FB_init` a variable.
    pub(in crate::check) fn needs_init_arguments(&self, ty: TypeId) -> bool {
        let mut parameters =
            self.fb_init_methods(ty).into_iter().flat_map(|method| self.parameter_variables(method).0);
        parameters.any(|id| self.variables[id.0].must_be_given())
    }

    /// As in CODESYS, each ancestor's `FB_init` runs too, the oldest first.
    fn call_fb_init(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let given =
            self.derivations_of(place.ty).find_map(|each| Some((each.arguments?, each.env, each.ident.span)));
        let (arguments, env, span): (&'a [Argument], _, _) = given.unwrap_or((&[], self.frame.env, span));
        let methods = self.fb_init_methods(place.ty);
        if methods.is_empty() && !arguments.is_empty() {
            return Err(self.unknown_member(place.ty, Ident { name: Name::new("FB_init"), span }));
        }
        if !self.can_evaluate(arguments, env) {
            self.report(span, Problem::ArgumentsOutOfReach { ty: self.show(place.ty) });
            return Ok(());
        }
        let known = self.frame.evaluated.len();
        let calls = self.in_env(env, |checker| {
            if let [youngest, _, ..] = methods[..] {
                checker.evaluate_once(youngest, arguments, span, out)?;
            }
            all(methods.into_iter().enumerate().rev().map(|(age, method)| {
                let instance = Receiver::Exact(place.clone());
                checker.call_initializer(method, instance, arguments, age > 0, span).map(Stmt::Evaluate)
            }))
        });
        self.frame.evaluated.truncate(known);
        out.extend(calls?);
        Ok(())
    }

    /// Whether the variables that a declaration's `FB_init` arguments name can be reached from here.
    /// They cannot when a value is made for another unit's variable.
    fn can_evaluate(&mut self, arguments: &[Argument], env: Env) -> bool {
        let (here, this) = (self.frame.routine, self.frame.this.as_ref().map(|this| this.ty));
        let has_instance = this.zip(env.block).is_some_and(|(this, owner)| self.derives_from(this, owner));
        self.in_env(env, |checker| {
            let is_out_of_reach =
                |name: Name| match checker.find_variable(name).map(|id| &checker.variables[id.0]) {
                    Some(variable)
                        if variable.is_fixed()
                            || matches!(variable.section, Section::Static | Section::External) =>
                    {
                        false
                    }
                    // Start-up code refuses such a name as not constant.
                    Some(_) if checker.frame.runs => false,
                    Some(variable) if variable.env.routine.is_some() => variable.env.routine != here,
                    Some(_) => !has_instance,
                    None => {
                        !has_instance
                            && !checker.frame.runs
                            && (name.upper() == "THIS" || checker.has_member_named(name))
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
        arguments: &'a [Argument],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let signature = self.signature(method)?;
        for (index, argument) in self.bind_initializer(method, arguments, false, span)?.given {
            let (param, Some(source)) = (signature.params[index], &argument.value) else { continue };
            let needs_variable = param.direction != Direction::Input
                || self.auto_target(param.ty).is_some()
                || self.is_interface(param.ty)
                || self.any_type == Some(param.ty)
                || self.types.as_open_array(param.ty).is_some();
            let entity = match needs_variable {
                _ if matches!(argument.kind, ArgumentKind::Output { .. }) => continue,
                true => self.entity(source, Hint::Stored(param.ty))?,
                false => Entity::Value(self.value(source, Hint::Stored(param.ty))?),
            };
            let entity = match entity {
                Entity::Place(lvalue) => {
                    Entity::Place(Lvalue { place: self.pin(lvalue.place, out), ..lvalue })
                }
                Entity::Value(value) if value.expr.as_const().is_none() && value.ty != TypeId::VOID => {
                    Entity::Value(Operand { expr: self.spill(value.expr, out), ..value })
                }
                _ => continue,
            };
            self.frame.evaluated.push((source.span, entity));
        }
        Ok(())
    }

    /// The names of a block's `call_after_init` methods: a base's first, and each once.
    pub(in crate::check) fn after_init_methods(&self, ty: TypeId) -> Vec<Name> {
        let mut names = Vec::new();
        for block in self.lineage(ty).collect::<Vec<_>>().into_iter().rev() {
            for pou in block.methods_in_order.iter().map(|method| self.routines[method.0].pou) {
                if attribute(&pou.attributes, "CALL_AFTER_INIT").is_some() && !names.contains(&pou.name.name)
                {
                    names.push(pou.name.name);
                }
            }
        }
        names
    }

    /// Whether a written value may set something in an element or a member that has `call_after_init`.
    fn reaches_after_init(&self, ty: TypeId, value: &Initializer) -> bool {
        if !self.contents(ty).after_init {
            return false;
        }
        let mut waiting = self.types.members(ty).iter().filter(|member| self.contents(member.ty).after_init);
        match value {
            Initializer::Struct { members, .. } => {
                waiting.any(|member| members.iter().any(|(ident, _)| ident.name == member.name))
            }
            Initializer::Array { .. } | Initializer::Expr(_) => true,
        }
    }

    /// Calls the instance's `call_after_init` methods, and `with_parts` first those of all inside it.
    pub(in crate::check) fn call_after_init(
        &mut self,
        place: Place,
        with_parts: bool,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let mut result = Ok(());
        if with_parts {
            self.for_parts([place.clone()], out, &mut |checker, [part], _, out| {
                if checker.contents(part.ty).after_init {
                    result = result.and(checker.call_after_init(part, true, span, out));
                }
            });
        }
        for name in self.after_init_methods(place.ty) {
            if let Some(method) = self.find_method(place.ty, name, Accessor::Call) {
                let call = self.call_initializer(method, Receiver::Exact(place.clone()), &[], false, span)?;
                out.push(Stmt::Evaluate(call));
            }
        }
        result
    }
}
