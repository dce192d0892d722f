//! Calls of the program's own functions, blocks, methods and properties.

use std::rc::Rc;

use super::places::Route;
use super::{Allowed, Feature, Generator};
use crate::random::declarations::{Role, Section, Signature, Variable};
use crate::random::tree::{Action, Argument, Call, Expression, Kind, Place, Receiver, Root};
use crate::random::types::Type;

impl Generator {
    pub(super) fn call_giving(&mut self, wanted: impl Fn(&Type) -> bool, depth: u32) -> Option<Expression> {
        let gives =
            |signature: &Signature| signature.result.as_ref().is_some_and(|result| wanted(&result.ty));
        result_of(self.call(gives, depth)?)
    }

    /// A call that is `suitable`, as a statement that uses the result.
    pub(super) fn call_statement(&mut self, suitable: impl Fn(&Signature) -> bool) -> Option<Action> {
        let call = self.call(suitable, 2)?;
        Some(self.using_result(call))
    }

    pub(super) fn using_result(&mut self, call: Call) -> Action {
        let Some(result) = result_of(call.clone()) else { return Action::Call(call) };
        if result.ty.is_printable() {
            return Action::Print(vec![result]);
        }
        match self.any_place(|route| route.is_assignable() && result.ty.converts_to(&route.place.ty), 1) {
            Some(target) => Action::Assign(target, result),
            None => Action::Call(call),
        }
    }

    fn call(&mut self, suitable: impl Fn(&Signature) -> bool, depth: u32) -> Option<Call> {
        if self.allowed < Allowed::Calls {
            return None;
        }
        let (caller, may_recurse) = (self.context.signature.clone()?, self.percent(4));
        let may_call = |callee: &Signature| {
            (callee.rank < caller.rank || may_recurse)
                && (callee.is_self_contained || !caller.is_self_contained)
        };
        let functions = self.functions.iter().map(|function| (function, None));
        let members =
            self.scope.iter().flat_map(|route| callable(route).map(move |each| (each, Some(route))));
        let callees: Vec<_> =
            functions.chain(members).filter(|(each, _)| may_call(each) && suitable(each)).collect();
        // First the routine, so that one with many instances is no likelier.
        let mut distinct: Vec<_> = callees.iter().map(|(signature, _)| *signature).collect();
        distinct.sort_by_key(|signature| (signature.rank, &signature.name));
        distinct.dedup_by(|one, other| Rc::ptr_eq(one, other));
        let signature = self.random.choice(distinct)?.clone();
        let routes: Vec<_> = callees.iter().filter(|(each, _)| Rc::ptr_eq(each, &signature)).collect();
        let route = self.random.choice(routes)?.1.cloned();

        let has_enable = matches!(signature.role, Role::Function | Role::Body | Role::Method);
        // What a block's own `EN` means when a call leaves it out is not stated.
        let is_gated = (signature.declares_en && signature.role == Role::Body)
            || (has_enable && self.uses(Feature::Enable, 35));
        if is_gated && route.as_ref().is_some_and(Route::makes_call) {
            return None;
        }
        let allowed = if is_gated { Allowed::Variables } else { Allowed::Calls };
        let receiver = route
            .as_ref()
            .map(|route| self.allowing(allowed, |this| this.receiver(route, &signature, depth)));
        let enable = is_gated.then(|| self.exactly(&Type::Bool, depth.min(1)));
        let is_bool = |route: &Route| route.writable && route.place.ty == Type::Bool;
        let eno = if has_enable && self.uses(Feature::Enable, 35) { self.quiet_place(is_bool) } else { None };
        let call = Call {
            receiver: receiver.map_or(Receiver::None, Receiver::Object),
            named: is_gated || eno.is_some() || self.percent(60),
            signature,
            enable,
            arguments: Vec::new(),
            eno,
        };
        self.with_arguments(call, route.is_some_and(|route| route.ends_with_call()), depth)
    }

    /// `SUPER()`, or `SUPER.Method()` in an override of that method.
    pub(super) fn super_call(&mut self) -> Option<Call> {
        let (own, base) =
            (self.context.signature.clone()?, self.context.owner.as_ref()?.class()?.base.clone()?);
        let class = base.class()?;
        let signature = class.methods.iter().chain(&class.body).find(|each| each.matches(&own))?.clone();
        let (receiver, arguments) = (Receiver::Super(base), Vec::new());
        self.with_arguments(
            Call { signature, receiver, named: true, enable: None, arguments, eno: None },
            false,
            1,
        )
    }

    fn receiver(&mut self, route: &Route, callee: &Signature, depth: u32) -> Place {
        let mut place = self.follow(route, depth);
        if place.ty.is_address() {
            self.context.followed.push(place.clone());
        }
        if let (Root::This { is_spelled }, []) = (&mut place.root, &place.steps[..]) {
            // Inside a routine, its own name is a variable.
            let is_own_name = self.context.signature.as_ref().is_some_and(|own| own.name == callee.name);
            *is_spelled = is_own_name || self.percent(40);
        }
        place
    }

    fn with_arguments(&mut self, mut call: Call, receiver_ends_with_call: bool, depth: u32) -> Option<Call> {
        let signature = call.signature.clone();
        let mut parameters = signature.parameters.clone();
        call.named |= signature.declares_en
            || signature.declares_eno
            || parameters.iter().any(|each| each.section == Section::Output);
        if call.named && signature.role != Role::Setter {
            let keeps_connections =
                matches!(call.receiver, Receiver::Super(_)) && signature.role == Role::Body;
            let is_required = |each: &Variable| {
                let is_in_out = matches!(each.section, Section::InOut | Section::InOutConstant);
                !keeps_connections && (is_in_out || each.is_generic || matches!(each.ty, Type::Open { .. }))
            };
            self.random.shuffle(&mut parameters);
            parameters
                .retain(|each| is_required(each) || self.percent(if keeps_connections { 30 } else { 70 }));
        }
        let keeps_inputs = matches!(signature.role, Role::Body | Role::Setter) && !receiver_ends_with_call;
        for parameter in parameters {
            let argument =
                self.referring_to_own(!keeps_inputs, |this| this.argument(&parameter, &signature, depth))?;
            call.arguments.push((parameter, argument));
        }
        Some(call)
    }

    fn argument(&mut self, parameter: &Variable, callee: &Signature, depth: u32) -> Option<Argument> {
        let (ty, is_open) = (&parameter.ty, matches!(parameter.ty, Type::Open { .. }));
        // The argument for a `T` decides what `T` is.
        let fits = |route: &Route| match parameter.is_generic && !is_open {
            true => route.place.ty == *ty,
            false => route.place.ty.lends_as(ty) && route.section != Section::NamedProgram,
        };
        Some(match parameter.section {
            Section::Input if is_open => {
                Argument::Variable(self.any_place(|route| fits(route) && !route.has_no_address, depth)?)
            }
            Section::Input if parameter.is_generic && ty.is_printable() => {
                let value = self.exactly(ty, depth);
                Argument::Value(self.storable(value, ty))
            }
            Section::Input if parameter.is_generic => Argument::Value(self.any_place(fits, depth)?.read()),
            Section::Input => Argument::Value(self.stored_value(ty, depth)?),
            Section::Output if is_open => {
                Argument::Output(self.any_place(|to| to.writable && to.is_addressable() && fits(to), depth)?)
            }
            Section::Output => Argument::Output(
                self.any_place(|to| to.is_assignable() && ty.converts_to(&to.place.ty), depth)?,
            ),
            Section::InOutConstant | Section::InputByRef if ty.is_printable() && self.percent(30) => {
                Argument::Value(Expression { ty: ty.base().clone(), kind: Kind::Untyped(self.value(ty)) })
            }
            section => {
                // A packed member is copied in and out, which a block's connection would outlast.
                let may_copy = section == Section::InOut && callee.role != Role::Body && !is_open;
                let suits = |route: &Route| {
                    let has_address = route.is_addressable() || (may_copy && route.place.is_packed());
                    fits(route) && has_address && (route.writable || section == Section::InOutConstant)
                };
                Argument::Variable(self.any_place(suits, depth)?)
            }
        })
    }
}

/// The methods and properties of the instance or the interface that a route leads to, and its body.
fn callable(route: &Route) -> impl Iterator<Item = &Rc<Signature>> {
    // `THIS()` is no call, and a routine's own name calls the routine, not the instance that it returns.
    let is_special = matches!(route.place.root, Root::This { .. }) || route.section == Section::Result;
    let has_body = !is_special || !route.place.steps.is_empty();
    let (methods, body) = match (&route.place.ty, route.place.ty.class()) {
        (Type::Interface(interface), _) => (&interface.methods[..], None),
        (_, Some(class)) if route.writable => (&class.methods[..], class.body.as_ref().filter(|_| has_body)),
        _ => (&[][..], None),
    };
    methods.iter().chain(body)
}

fn result_of(call: Call) -> Option<Expression> {
    let ty = call.signature.result.as_ref()?.ty.base().clone();
    Some(Expression { ty, kind: Kind::Call(call.into()) })
}
