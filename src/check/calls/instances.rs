//! Calls of block instances: the inputs are stored, the body runs, the outputs are read.

use super::Site;
use super::binding::Callable;
use crate::check::build::{after, nothing, read};
use crate::check::declarations::{Direction, Param, Receiver, Storage, VarId};
use crate::check::expressions::Operand;
use crate::check::{Checked, Checker, Problem, Reported, all};
use crate::ir::{BinaryOp, Place, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::Argument;
use crate::types::TypeId;

impl<'a> Checker<'a> {
    /// The inherited ones first.
    pub(in crate::check) fn instance_parameters(&self, ty: TypeId) -> Vec<VarId> {
        let blocks: Vec<_> = self.lineage(ty).collect();
        let variables = blocks.into_iter().rev().flat_map(|block| &block.variables.in_order);
        variables.copied().filter(|id| self.variables[id.0].is_parameter()).collect()
    }

    pub(in crate::check) fn call_instance(
        &mut self,
        receiver: Receiver,
        is_super: bool,
        site: Site<'_, 'a>,
    ) -> Checked<Operand> {
        let ty = receiver.ty();
        let block = self.block(ty).ok_or(Reported)?;
        let (declared, body) = (block.pou.name, block.body);
        let Some(body) = body else {
            self.check_arguments_alone(site.arguments.iter().copied());
            return self.error(site.span, Problem::ClassCalled { ty: self.show(ty) });
        };
        let params: Vec<Param> =
            self.instance_parameters(ty).into_iter().map(|id| self.untyped_param(id)).collect();
        let is_damaged = self
            .lineage(ty)
            .any(|block| block.pou.damaged || (!block.has_ancestry && !block.pou.extends.is_empty()));
        let callable = Callable {
            name: self.show(ty),
            declared,
            params: &params,
            is_variadic: false,
            block: Some(ty),
            is_super,
            is_damaged,
        };
        let binding = self.bind(&callable, site)?;
        let (mut before, mut afterwards) = (Vec::new(), Vec::new());
        let (instance, receiver) = match receiver {
            Receiver::Dynamic(place) => {
                (self.pin(place, &mut before), Receiver::Dynamic as fn(Place) -> Receiver)
            }
            Receiver::Exact(place) => {
                (self.pin(place, &mut before), Receiver::Exact as fn(Place) -> Receiver)
            }
            Receiver::Interface(_) => return Err(Reported),
        };
        all(binding.given.iter().map(|&(index, argument)| {
            self.connect(&instance, params[index].variable, argument, site.span, &mut before, &mut afterwards)
        }))?;
        if is_super {
            self.repeat_edges(&instance, &params, &mut before);
        }
        let function = self.signature(body)?.function;
        let (this, through) = self.dispatch(receiver(instance), body, site.span, &mut before)?;
        before.push(Stmt::Evaluate(self.call_function(function, through, vec![this])));
        before.extend(afterwards);
        Ok(Operand::new(after(before, nothing()), site.span))
    }

    fn connect(
        &mut self,
        instance: &Place,
        id: VarId,
        argument: &'a Argument,
        site: Span,
        before: &mut Vec<Stmt>,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let source = argument.value.as_ref().ok_or(Reported)?;
        let param = self.param(id).inspect_err(|_| self.check_alone(source))?;
        if let (Direction::InOut | Direction::Lent, Some(Storage::Indirect(index) | Storage::Member(index))) =
            (param.direction, self.variables[id.0].storage.clone())
        {
            let borrowed = self.borrow(&param, source, false, site, afterwards)?;
            before.push(Stmt::Assign(self.member(instance.clone(), index), borrowed));
            return Ok(());
        }
        let place = self.variable_place(id, Some(instance.clone()), param.ident)?;
        if param.direction == Direction::Output {
            return self.connect_output(argument, read(place), site, before, afterwards);
        }
        let value = self.value_stored_at(param.ty, source, site)?;
        // An address passed to a call is as safe as a `VAR_IN_OUT`.
        match self.types.scalar(param.ty) {
            Some(_) => before.push(Stmt::Assign(place, value)),
            None => self.store(place, value, site, before),
        }
        Ok(())
    }

    /// The base's body looks for edges again, and must find the ones that this call found.
    fn repeat_edges(&mut self, instance: &Place, params: &[Param], out: &mut Vec<Stmt>) {
        for param in params {
            if let Some(Storage::Edge { last, pulse, .. }) = self.variables[param.variable.0].storage {
                let (last, pulse) =
                    (self.member(instance.clone(), last), self.member(instance.clone(), pulse));
                out.push(Stmt::Assign(
                    last.clone(),
                    self.binary(BinaryOp::And, read(last), self.unary(UnaryOp::Not, read(pulse))),
                ));
            }
        }
    }
}
