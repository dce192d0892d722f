//! Calls of the program's own functions, blocks and methods.

use std::rc::Rc;

use super::places::Route;
use super::{Allowed, Generator};
use crate::random::tree::{Action, Argument, Call, Expression, Kind, Place, Routine, RoutineKind};
use crate::random::types::{Section, Type, Variable};

impl Generator {
    pub(super) fn call_giving(&mut self, wanted: impl Fn(&Type) -> bool, depth: u32) -> Option<Expression> {
        let call = self.call(|routine| result_type(routine).is_some_and(&wanted), depth)?;
        Some(Expression { ty: result_type(&call.routine)?.base().clone(), kind: Kind::Call(call.into()) })
    }

    pub(super) fn call(&mut self, suitable: impl Fn(&Routine) -> bool, depth: u32) -> Option<Call> {
        let mut callees = self.callees();
        callees.retain(|(routine, _)| self.allowed == Allowed::Calls && suitable(routine));
        let (routine, instance) = self.random.choice(callees)?;
        let is_parameter =
            |each: &&Variable| matches!(each.section, Section::Input | Section::InOut | Section::Output);
        let mut parameters: Vec<_> = routine.variables.iter().filter(is_parameter).cloned().collect();
        let named = self.percent(60) || parameters.iter().any(|each| each.section == Section::Output);
        if named {
            self.random.shuffle(&mut parameters);
            parameters.retain(|each| each.section == Section::InOut || self.percent(85));
        }
        // A packed member is copied in and out, so nothing else in the call may reach it.
        let may_be_packed = parameters.iter().all(|each| each.section != Section::Output);
        let mut arguments = Vec::new();
        for parameter in parameters {
            let ty = &parameter.ty;
            let argument = match parameter.section {
                Section::Input => Argument::Input(self.stored_value(ty, depth)?),
                Section::Output => {
                    Argument::Output(self.any_place(|to| to.writable && ty.converts_to(&to.place.ty), 0)?)
                }
                _ => {
                    let is_private = |route: &Route| route.section == Section::Local && instance.is_none();
                    let is_safe =
                        |route: &Route| !route.place.is_packed() || (may_be_packed && is_private(route));
                    let suits = |route: &Route| route.writable && route.place.ty == *ty && is_safe(route);
                    Argument::InOut(self.any_place(suits, depth)?)
                }
            };
            arguments.push((parameter, argument));
        }
        Some(Call { routine, instance, named, arguments })
    }

    fn callees(&self) -> Vec<(Rc<Routine>, Option<Place>)> {
        let mut callees = Vec::new();
        for routine in &self.routines {
            let RoutineKind::Block { method } = &routine.kind else {
                callees.push((routine.clone(), None));
                continue;
            };
            let is_instance =
                |each: &&Variable| matches!(&each.ty, Type::Derived(ty) if ty.name == routine.name);
            for instance in self.scope.iter().filter(is_instance) {
                callees.extend(
                    [routine].into_iter().chain(method).map(|each| (each.clone(), Some(Place::of(instance)))),
                );
            }
        }
        callees
    }
}

pub fn printing_result(call: Call) -> Action {
    match result_type(&call.routine).filter(|ty| !ty.is_aggregate()) {
        Some(ty) => Action::Print(vec![Expression { ty: ty.base().clone(), kind: Kind::Call(call.into()) }]),
        None => Action::Call(call),
    }
}

fn result_type(routine: &Routine) -> Option<&Type> {
    routine.variables.iter().find(|each| each.section == Section::Result).map(|result| &result.ty)
}
