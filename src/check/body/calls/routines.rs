//! Calls of functions, methods and property accessors.

use super::{Binding, CallSite, Callable};
use crate::check::body::{Body, Hint, Operand, Receiver, ValuePosition};
use crate::check::definitions::{Accessor, Direction, Param, RoutineId, Signature, Variable};
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all, call_sites};
use crate::ir::build::{after, boolean, nothing, read};
use crate::ir::{Comparison, Expr, Function, FunctionId, Linkage, Node, Parameter, Passing, Place, Stmt};
use crate::source::Origin;
use crate::source::{Name, Span};
use crate::syntax::ast::{Argument, ArgumentKind, Ident};
use crate::types::TypeId;

/// A call in the making.
#[derive(Default)]
struct PendingCall {
    /// For each parameter that has one, in the order of evaluation.
    arguments: Vec<(usize, Expr)>,
    extra: Vec<Expr>,
    /// Stores the outputs and what was copied in.
    afterwards: Vec<Stmt>,
    /// Takes the `ENO` of an override, if the method that is named has none.
    eno: Option<Place>,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn bind_routine(
        &mut self,
        routine: RoutineId,
        params: &[Param],
        site: CallSite<'_, 'a>,
    ) -> Checked<Binding<'a>> {
        let is_variadic = self.defs.parameter_variables(routine).1.is_some();
        let routine = &self.defs[routine];
        let (name, declared, is_damaged) = (routine.name.clone(), routine.pou.name, routine.pou.damaged);
        self.bind(
            &Callable { name, declared, params, is_variadic, block: None, is_running: false, is_damaged },
            site,
        )
    }

    /// `checked` holds the inputs that were already checked to find a generic function's types.
    pub(super) fn call_routine(
        &mut self,
        routine: RoutineId,
        receiver: Option<Receiver>,
        site: CallSite<'_, 'a>,
        checked: Vec<(usize, Operand)>,
    ) -> Checked<Operand> {
        let signature = self
            .decls()
            .signature(routine)
            .inspect_err(|_| self.check_arguments_alone(site.arguments.iter().copied()))?;
        let binding = self.bind_routine(routine, &signature.params, site)?;
        let plan = PendingCall {
            eno: site.eno.cloned(),
            ..self.plan(routine, &signature, &binding, checked, site.span)?
        };
        self.emit_call(routine, &signature, receiver, plan, site.span)
    }

    /// A call that the compiler makes, in which every input takes its default.
    pub fn call_without_arguments(&mut self, routine: RoutineId, span: Span) -> Checked<Expr> {
        self.call_routine(routine, None, CallSite::implicit(&[], span), Vec::new()).map(|call| call.expr)
    }

    fn plan(
        &mut self,
        routine: RoutineId,
        signature: &Signature,
        binding: &Binding<'a>,
        mut checked: Vec<(usize, Operand)>,
        site: Span,
    ) -> Checked<PendingCall> {
        let mut plan = PendingCall::default();
        let is_external = self.defs[routine].is_external;
        let arguments = all(binding.given.iter().map(|&(index, argument)| {
            let (param, source) = (&signature.params[index], argument.value.as_ref().ok_or(Reported)?);
            let ready =
                checked.iter().position(|(each, _)| *each == index).map(|at| checked.swap_remove(at).1);
            let value = match (param.direction, ready) {
                (Direction::Output, _)
                    if self.types.as_open_array(param.ty).is_some()
                        && !is_external
                        && !self.has(Rule::SharedOpenInputs) =>
                {
                    self.open_output(param, source, site, &mut plan.afterwards)
                }
                _ if self.types.as_open_array(param.ty).is_some() => {
                    self.borrow(param, source, is_external, site, &mut plan.afterwards)
                }
                (Direction::Input, Some(ready)) => self.coerce(ready, param.ty, site),
                (Direction::Input, None) => self.value_stored_at(param.ty, source, site),
                (Direction::InputByRef | Direction::InOut, _) => {
                    self.borrow(param, source, is_external, site, &mut plan.afterwards)
                }
                (Direction::Output, _) => self.output_argument(param, argument, site, &mut plan.afterwards),
            };
            Ok((index, value?))
        }));
        let element = signature.variadic.and_then(|variadic| variadic.element);
        let extra =
            all(binding.extra.iter().filter_map(|argument| argument.value.as_ref()).map(
                |source| match element {
                    Some(ty) => self.value_stored_at(ty, source, site),
                    None => self.value(source, Hint::None).map(|value| self.truncate_to_own_type(value)),
                },
            ));
        (plan.arguments, plan.extra) = (arguments?, extra?);
        Ok(plan)
    }

    /// The callee writes a temporary, so the target can be of any type and in any place.
    fn output_argument(
        &mut self,
        param: &Param,
        argument: &'a Argument,
        site: Span,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        let (output, mut before) = (self.temporary(param.ty), Vec::new());
        self.connect_output(argument, read(output.clone()), site, &mut before, afterwards)?;
        Ok(after(before, self.address(output)))
    }

    fn emit_call(
        &mut self,
        routine: RoutineId,
        signature: &Signature,
        receiver: Option<Receiver>,
        mut plan: PendingCall,
        span: Span,
    ) -> Checked<Operand> {
        let (mut before, mut afterwards) = (Vec::new(), Vec::new());
        if matches!(receiver, Some(Receiver::Exact(_))) && self.defs[routine].is_abstract() {
            return self.error(span, Problem::AbstractCall { name: self.defs[routine].name.clone() });
        }
        if let Some(Receiver::Exact(instance) | Receiver::Dynamic(instance)) = &receiver {
            self.refresh_connections(instance, &mut afterwards);
        }
        let (this, through) =
            receiver.map(|receiver| self.dispatch(receiver, routine, span, &mut before)).transpose()?.unzip();
        let result =
            signature.result.filter(|&ty| self.types.scalar(ty).is_none()).map(|ty| self.temporary(ty));
        let mut arguments: Vec<Expr> =
            result.clone().map(|result| self.address(result)).into_iter().chain(this.clone()).collect();
        afterwards.append(&mut plan.afterwards);
        let eno = plan.eno.take();
        arguments.extend(self.passed_arguments(signature, plan, span, &mut before)?);
        let call = match (this, through.flatten(), eno) {
            (Some(this), Some(through), Some(eno)) => {
                let with_eno = self.added_eno(this, Some(routine));
                self.call_either(signature.function, [with_eno, through], arguments, eno)
            }
            (_, through, _) => self.program.call_function(signature.function, through, arguments),
        };
        let value = match result {
            None if afterwards.is_empty() => call,
            None if signature.result.is_some() => read(self.store_in_temporary(call, &mut before)),
            _ => {
                before.push(Stmt::Evaluate(call));
                result.map_or(nothing(), read)
            }
        };
        before.extend(afterwards);
        Ok(Operand::new(after(before, value), span))
    }

    /// A dynamic call of the first address, with `eno` as one more argument, or if that is null of the second.
    fn call_either(
        &mut self,
        plain: FunctionId,
        [with_eno, without]: [Expr; 2],
        arguments: Vec<Expr>,
        eno: Place,
    ) -> Expr {
        let (model, mut before) = (&self.program[plain], Vec::new());
        let output = Parameter { name: Name::new("ENO"), ty: TypeId::BOOL, passing: Passing::Output };
        let extended = self.program.add_function(Function {
            symbol: format!("{}.eno", model.symbol),
            name: model.name.clone(),
            parameters: model.parameters.iter().cloned().chain([output]).collect(),
            linkage: Linkage::Imported,
            body: None,
            ..*model
        });
        let arguments: Vec<Expr> =
            arguments.into_iter().map(|value| self.stabilize_value(value, &mut before)).collect();
        let (with_eno, eno) = (self.stabilize_value(with_eno, &mut before), self.address(eno));
        let has_eno = self.ir().compare_with(Comparison::NotEqual, with_eno.clone(), 0);
        let first = self.program.call_function(
            extended,
            Some(with_eno),
            arguments.iter().cloned().chain([eno]).collect(),
        );
        let second = self.program.call_function(plain, Some(without), arguments);
        if first.ty != TypeId::VOID {
            return after(before, self.ir().conditional(has_eno, first, second));
        }
        before.push(Stmt::If {
            branches: vec![(has_eno, vec![Stmt::Evaluate(first)])],
            otherwise: vec![Stmt::Evaluate(second)],
        });
        after(before, nothing())
    }

    /// The scalars that the callee takes, in its order. What was left out comes to life after the
    /// written arguments are evaluated.
    fn passed_arguments(
        &mut self,
        signature: &Signature,
        mut plan: PendingCall,
        site: Span,
        before: &mut Vec<Stmt>,
    ) -> Checked<Vec<Expr>> {
        let is_given = |index: &usize| plan.arguments.iter().any(|(given, _)| given == index);
        let left_out: Vec<usize> = match plan.arguments.len() == signature.params.len() {
            true => Vec::new(),
            false => (0..signature.params.len()).filter(|index| !is_given(index)).collect(),
        };
        let defaults = all(left_out
            .into_iter()
            .map(|index| Ok((index, self.default_argument(&signature.params[index], site)?))))?;
        let (with_effects, plain): (Vec<_>, Vec<_>) =
            defaults.into_iter().partition(|(_, value)| self.has_effects(Node::Expr(value)));
        plan.arguments.extend(with_effects);
        let is_in_order = plan.arguments.is_sorted_by_key(|&(index, _)| index);
        let written = || plan.arguments.iter().map(|(_, value)| value).chain(&plan.extra);
        let has_aggregate = written().any(|value| self.types.scalar(value.ty).is_none());
        let last_effect = written()
            .enumerate()
            .filter(|(_, value)| has_aggregate && self.has_effects(Node::Expr(value)))
            .map(|(at, _)| at)
            .last();
        let (mut passed, given): (Vec<Option<Expr>>, _) =
            (vec![None; signature.params.len()], plan.arguments.len());
        for (at, (index, value)) in plan.arguments.into_iter().enumerate() {
            let value = self.as_passed(&signature.params[index], value, last_effect > Some(at));
            passed[index] = Some(if is_in_order { value } else { self.stabilize_value(value, before) });
        }
        for (index, value) in plain {
            passed[index] = Some(self.as_passed(&signature.params[index], value, false));
        }
        let mut arguments: Vec<Expr> = passed.into_iter().flatten().collect();
        match signature.variadic {
            Some(variadic) if variadic.sized => {
                let element =
                    variadic.element.or(plan.extra.first().map(|first| first.ty)).unwrap_or(TypeId::DINT);
                arguments.extend(self.sized_arguments(plan.extra, element));
            }
            _ => arguments.extend(
                plan.extra
                    .into_iter()
                    .zip(given..)
                    .map(|(value, at)| self.promoted(value, last_effect > Some(at))),
            ),
        }
        Ok(arguments)
    }

    /// `shielded` says that a later argument may change the variable before the callee has read it.
    fn as_passed(&mut self, param: &Param, value: Expr, shielded: bool) -> Expr {
        if self.defs.passing(self.types, param) != Passing::Input {
            return value;
        }
        let is_copy = param.direction == Direction::Input && !self.has(Rule::SharedOpenInputs);
        let value = match self.types.as_open_array(param.ty) {
            Some(_) if shielded && is_copy => self.copied_array(value),
            _ => value,
        };
        self.input_address(value, param.ty, shielded)
    }

    /// What stands for an argument that is left out: a value, or for what is passed by address an address.
    pub fn default_argument(&mut self, param: &Param, site: Span) -> Checked<Expr> {
        if param.ident.name.upper() == call_sites::PARAMETER
            && self.defs.origin(param.ident.span) == Origin::Library
        {
            return Ok(crate::ir::build::int(param.ty, call_sites::number_of(site)));
        }
        if param.direction == Direction::Output {
            let unused = self.temporary(param.ty);
            return Ok(self.address(unused));
        }
        let (id, mut before) = (param.variable, Vec::new());
        self.decls().require_storable(param.ty, site)?;
        let default = self.decls().variable_value(id)?;
        if param.direction == Direction::Input && !self.needs_code_to_start(param.ty) {
            return Ok(self.init_as_expr(default, param.ty));
        }
        if self.open_defaults.contains(&id) {
            return self.error(
                param.ident.span,
                Problem::EndlessDefault { name: param.ident.name, ty: self.show(param.ty) },
            );
        }
        let (copy, Variable { initial, env, .. }) = (self.temporary(param.ty), self.defs[id].clone());
        self.open_defaults.push(id);
        let result = self.in_env(env, |cx| {
            cx.bring_to_life(copy.clone(), initial, ValuePosition::Declaration, site, &mut before)
        });
        self.open_defaults.pop();
        result?;
        Ok(after(before, if param.direction == Direction::Input { read(copy) } else { self.address(copy) }))
    }

    /// Reads a property, or with a `value` writes it.
    pub fn call_accessor(
        &mut self,
        receiver: Receiver,
        ident: Ident,
        half: Accessor,
        value: Option<Operand>,
        span: Span,
    ) -> Checked<Operand> {
        let routine = self.accessor(receiver.ty(), ident, half)?;
        let (signature, mut plan) = (self.decls().signature(routine)?, PendingCall::default());
        self.index.record(
            span,
            signature.params.first().map(|param| param.ty).or(signature.result).unwrap_or(TypeId::VOID),
        );
        if let (Some(value), Some(param)) = (value, signature.params.first()) {
            plan.arguments.push((
                0,
                if self.types.auto_target(value.ty).is_some() {
                    value.expr
                } else {
                    self.coerce(value, param.ty, span)?
                },
            ));
        }
        self.emit_call(routine, &signature, Some(receiver), plan, span)
    }

    pub fn accessor(&mut self, ty: TypeId, ident: Ident, half: Accessor) -> Checked<RoutineId> {
        let Some(routine) = self.defs.find_method(ty, ident.name, half) else {
            return self.error(
                ident.span,
                Problem::MissingAccessor { name: ident.name, is_write: half == Accessor::Set },
            );
        };
        self.index.record(ident.span, Def::Routine(routine));
        self.require_method_access(routine, ident).map(|()| routine)
    }

    /// Matches a declaration's arguments to an `FB_init`. An ancestor's gets those that it has names for.
    pub fn bind_initializer(
        &mut self,
        method: RoutineId,
        arguments: &'a [Argument],
        is_ancestor: bool,
        span: Span,
    ) -> Checked<Binding<'a>> {
        let signature = self.decls().signature(method)?;
        // CODESYS puts two flags first: that this is a cold start, and that it is no online change.
        let is_flag = |param: &&Param| matches!(param.ident.name.upper(), "BINITRETAINS" | "BINCOPYCODE");
        let flags = signature.params.iter().take_while(is_flag).count();
        let own = &signature.params[flags..];
        let is_known = |(at, argument): &(usize, &Argument)| match argument.kind {
            ArgumentKind::Input(name) => own.iter().any(|param| param.ident.name == name.name),
            _ => *at < own.len(),
        };
        let arguments: Vec<_> = arguments
            .iter()
            .enumerate()
            .filter(|each| !is_ancestor || is_known(each))
            .map(|(_, each)| each)
            .collect();
        let mut binding = self.bind_routine(method, own, CallSite::implicit(&arguments, span))?;
        binding.given.iter_mut().for_each(|(index, _)| *index += flags);
        Ok(binding)
    }

    /// Calls `FB_init` with a declaration's arguments, or a `call_after_init` method with none.
    pub fn call_initializer(
        &mut self,
        method: RoutineId,
        instance: Receiver,
        arguments: &'a [Argument],
        is_ancestor: bool,
        span: Span,
    ) -> Checked<Expr> {
        let (signature, binding) =
            (self.decls().signature(method)?, self.bind_initializer(method, arguments, is_ancestor, span)?);
        let mut plan = self.plan(method, &signature, &binding, Vec::new(), span)?;
        if signature
            .params
            .first()
            .is_some_and(|first| first.ident.name.upper() == "BINITRETAINS" && first.ty == TypeId::BOOL)
        {
            plan.arguments.insert(0, (0, boolean(true)));
        }
        self.emit_call(method, &signature, Some(instance), plan, span).map(|call| call.expr)
    }
}
