//! Calls of block instances: the inputs are stored, the body runs, the outputs are read.

use super::EnableParameters;
use super::{CallSite, Callable};
use crate::check::Rule;
use crate::check::body::Hint;
use crate::check::body::{Body, Operand, Receiver, evaluate};
use crate::check::definitions::{DeclId, Direction, Param, RoutineId, Storage, VarId};
use crate::check::{Checked, Context, Problem, Reported, all};
use crate::ir::build::{after, nothing, read};
use crate::ir::{BinaryOp, Expr, ExprKind, Node, Passing, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::Argument;

/// What a call of an instance runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CallTarget {
    Body,
    /// The base's body, from a derived one.
    Super,
    /// It takes its block's parameters.
    Action(RoutineId),
}

/// An argument: what finds its variable, and what it stores in the instance.
#[derive(Default)]
struct Connection {
    before: Vec<Stmt>,
    store: Option<(Place, Expr)>,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn call_instance(
        &mut self,
        receiver: Receiver,
        entrance: CallTarget,
        site: CallSite<'_, 'a>,
    ) -> Checked<Operand> {
        let ty = receiver.ty();
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (declared, body) = (
            block.pou.name,
            if let CallTarget::Action(action) = entrance { Some(action) } else { block.body },
        );
        let Some(body) = body else {
            self.check_arguments_alone(site.arguments.iter().copied());
            return self.error(site.span, Problem::ClassCalled { ty: self.show(ty) });
        };
        let params: Vec<Param> =
            self.defs.instance_parameters(ty).into_iter().map(|id| self.defs.untyped_param(id)).collect();
        let is_damaged = self.defs.is_damaged(ty);
        let callable = Callable {
            name: self.show(ty),
            declared,
            params: &params,
            is_variadic: false,
            block: Some(ty),
            is_running: entrance != CallTarget::Body,
            is_damaged,
        };
        let binding = self.bind(&callable, site)?;
        let (mut before, mut afterwards) = (Vec::new(), Vec::new());
        let (instance, receiver) = match receiver {
            Receiver::Dynamic(place) => {
                (self.stabilize_place(place, &mut before), Receiver::Dynamic as fn(Place) -> Receiver)
            }
            Receiver::Exact(place) => {
                (self.stabilize_place(place, &mut before), Receiver::Exact as fn(Place) -> Receiver)
            }
            Receiver::Interface(_) => return Err(Reported),
        };
        let connections = all(binding.given.iter().map(|&(index, argument)| {
            self.connect(&instance, params[index].variable, argument, site.span, &mut afterwards)
        }))?;
        self.store_inputs(&instance, connections, site.span, &mut before);
        if entrance == CallTarget::Body && self.has(Rule::VendorAttributes) {
            let is_given = |index: usize| binding.given.iter().any(|&(given, _)| given == index);
            for (_, param) in params.iter().enumerate().filter(|&(index, _)| !is_given(index)) {
                self.initialize_on_call(&instance, param.variable, site.span, &mut before)?;
            }
        }
        if entrance == CallTarget::Super {
            self.repeat_edges(&instance, &params, &mut before);
        }
        let function = self.decls().signature(body)?.function;
        let (this, through) = self.dispatch(receiver(instance.clone()), body, site.span, &mut before)?;
        let call = Stmt::Evaluate(self.program.call_function(function, through, vec![this]));
        match entrance {
            CallTarget::Body => {
                self.note_call(&instance, true, &mut before);
                before.push(call);
                if let Some(eno) = site.eno {
                    self.read_derived_eno(&instance, eno.clone(), &mut before);
                }
            }
            CallTarget::Super => self.keeping_eno(&instance, call, &mut before),
            CallTarget::Action(_) => before.push(call),
        }
        self.refresh_connections(&instance, &mut before);
        before.extend(afterwards);
        Ok(Operand::new(after(before, nothing()), site.span))
    }

    /// Calls a program's instance as a task does, with the connections of its `PROGRAM` line.
    pub fn call_program(
        &mut self,
        decl: DeclId,
        arguments: &'a [Argument],
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (instance, span) = (self.decls().program_instance(decl)?, self.defs[decl].ident.span);
        let instance = self.program.global_place(instance);
        let callee = EnableParameters {
            parameters: self.defs.instance_parameters(instance.ty),
            instance: Some(instance.clone()),
        };
        let call = self.with_enable(arguments, callee, Hint::None, span, |cx, site| {
            cx.call_instance(Receiver::Exact(instance), CallTarget::Body, site)
        })?;
        out.push(Stmt::At(span));
        evaluate(call.expr, out);
        Ok(())
    }

    fn connect(
        &mut self,
        instance: &Place,
        id: VarId,
        argument: &'a Argument,
        site: Span,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<Connection> {
        let source = argument.value.as_ref().ok_or(Reported)?;
        let param = self.decls().param(id).inspect_err(|_| self.check_alone(source))?;
        let mut connection = Connection::default();
        if let (
            Direction::InOut | Direction::InputByRef,
            Some(Storage::Indirect(index) | Storage::Member(index)),
        ) = (param.direction, self.defs[id].storage)
        {
            let (holder, borrowed) = (
                self.ir().member(instance.clone(), index),
                self.borrow(&param, source, false, site, afterwards)?,
            );
            let known = self.holder_at(&holder);
            self.decls().note_lent_constant(id, known, &borrowed);
            self.end_connection(instance, id, holder.clone(), self.lifetime_of(&borrowed), afterwards);
            connection.store = Some((holder, borrowed));
            return Ok(connection);
        }
        let place = self.variable_place(id, Some(instance.clone()), param.ident)?;
        match param.direction {
            Direction::Output => {
                self.connect_output(argument, read(place), site, &mut connection.before, afterwards)?
            }
            _ => connection.store = Some((place, self.value_stored_at(param.ty, source, site)?)),
        }
        Ok(connection)
    }

    /// Every argument is evaluated before any is stored, unless nobody could tell.
    fn store_inputs(
        &mut self,
        instance: &Place,
        connections: Vec<Connection>,
        site: Span,
        out: &mut Vec<Stmt>,
    ) {
        // A located input has other names, which any argument might use.
        let is_member = |place: &Place| matches!(place.kind, PlaceKind::Member { .. });
        let has_other_names =
            connections.iter().filter_map(|each| each.store.as_ref()).any(|(place, _)| !is_member(place));
        let is_akin = |ty| {
            self.defs.lineage(ty).any(|seen| self.defs.lineage(instance.ty).any(|own| own.ty == seen.ty))
        };
        let sees_instance = |node: Node| match node {
            Node::Expr(Expr { kind: ExprKind::Load(_), ty }) => {
                has_other_names || self.types.contents(*ty).instance
            }
            Node::Place(place) => match place.kind {
                PlaceKind::Deref { .. } => true,
                PlaceKind::Local(local) if matches!(self.passing_of(local), Some(Passing::InOut)) => true,
                _ => is_akin(place.ty),
            },
            Node::Expr(_) | Node::Stmt(_) => false,
        };
        let looks = |each: &Connection| {
            let mut nodes = each
                .before
                .iter()
                .map(Node::Stmt)
                .chain(each.store.iter().map(|(_, value)| Node::Expr(value)));
            nodes.any(|node| self.has_effects(node) || node.any(sees_instance))
        };
        let (waiting, mut held) = (connections.iter().rposition(looks).unwrap_or(0), Vec::new());
        for (index, Connection { before, store }) in connections.into_iter().enumerate() {
            out.extend(before);
            let Some((place, value)) = store else { continue };
            // The last that looks is stored in its turn too, since two inputs may share an address.
            let (value, list) = match index < waiting || (index == waiting && has_other_names) {
                true => (self.stabilize_value(value, out), &mut held),
                false if held.is_empty() || !has_other_names => (value, &mut *out),
                false => (value, &mut held),
            };
            // An address that is passed to a call is as safe as a `VAR_IN_OUT`.
            if self.types.contents(place.ty).instance {
                self.store(place, value, site, list)
            } else {
                list.push(Stmt::Assign(place, value))
            }
        }
        out.extend(held);
    }

    /// The base's body looks for edges again, and must find the ones that this call found.
    fn repeat_edges(&mut self, instance: &Place, params: &[Param], out: &mut Vec<Stmt>) {
        for param in params {
            if let Some(Storage::Edge { last, pulse, .. }) = self.defs[param.variable].storage {
                let (last, pulse) =
                    (self.ir().member(instance.clone(), last), self.ir().member(instance.clone(), pulse));
                out.push(Stmt::Assign(
                    last.clone(),
                    self.ir().binary(BinaryOp::And, read(last), self.ir().unary(UnaryOp::Not, read(pulse))),
                ));
            }
        }
    }
}
