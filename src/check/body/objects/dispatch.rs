//! Calls and conversions that go through vtables, which `definitions/vtables.rs` describes.

use crate::check::body::Body;
use crate::check::definitions::RoutineId;
use crate::check::{Checked, Context, Reported};
use crate::ir::build::{self, after, deref, int, runtime, start_of};
use crate::ir::{BinaryOp, Check, Comparison, Expr, FunctionId, Passing, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Span;
use crate::types::TypeId;

const CLASS_HEADER: usize = 2;

const INTERFACE_HEADER: usize = 1;

/// Whose method is called.
#[derive(Clone)]
pub enum Receiver {
    /// An instance of exactly its declared type, or `SUPER`.
    Exact(Place),
    /// An instance that may be of a derived type.
    Dynamic(Place),
    Interface(Expr),
}

impl Receiver {
    pub fn ty(&self) -> TypeId {
        match self {
            Self::Exact(place) | Self::Dynamic(place) => place.ty,
            Self::Interface(value) => value.ty,
        }
    }
}

impl Body<'_, '_> {
    pub fn receiver(&self, instance: Place) -> Receiver {
        let direct = instance
            .outwards()
            .find(|place| !matches!(place.kind, PlaceKind::After { .. }))
            .unwrap_or(&instance);
        let is_borrowed =
            matches!(direct.kind, PlaceKind::Deref { .. } | PlaceKind::Local(_)) && !self.owns(direct);
        let can_be_extended = self.defs.has_class(instance.ty)
            && self.defs.block(instance.ty).is_some_and(|block| !block.pou.is_final);
        if is_borrowed && can_be_extended { Receiver::Dynamic(instance) } else { Receiver::Exact(instance) }
    }

    /// Finds the receiver now. Gives the instance's address, and for a dynamic call the method's.
    pub fn dispatch(
        &mut self,
        receiver: Receiver,
        method: RoutineId,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<(Expr, Option<Expr>)> {
        self.decls().note_call(method);
        let ty = receiver.ty();
        let slots = &self.defs.block(ty).ok_or(Reported)?.slots;
        let slot = slots
            .iter()
            .position(|&other| other == method)
            .or_else(|| slots.iter().position(|&other| self.defs.same_slot(method, other)));
        match (receiver, slot) {
            (Receiver::Interface(value), slot) => {
                let value =
                    self.ir().checking(Check::Null).non_zero(value, span, "call through a null interface");
                let value = self.stabilize_value(value, out);
                let table = build::read(deref(value.clone(), TypeId::ADDRESS, true));
                let address = self.table_cell(table, INTERFACE_HEADER + slot.ok_or(Reported)?);
                Ok((self.instance_behind(value), Some(address)))
            }
            (Receiver::Dynamic(place), Some(slot))
                if self.defs[method].is_virtual() && !self.defs[method].pou.is_final =>
            {
                let place = self.stabilize_place(place, out);
                let instance = self.address(place);
                let first = self.defs.first_in_slot(ty, slot);
                let address = if self.decls().adds_eno(method, first) {
                    self.added_eno(instance.clone(), Some(method))
                } else {
                    let table =
                        self.without_flag(build::read(deref(instance.clone(), TypeId::ADDRESS, true)));
                    self.table_cell(table, CLASS_HEADER + slot)
                };
                Ok((instance, Some(address)))
            }
            (Receiver::Exact(place) | Receiver::Dynamic(place), _) => {
                let place = self.stabilize_place(place, out);
                Ok((self.address(place), None))
            }
        }
    }

    fn table_cell(&mut self, table: Expr, index: usize) -> Expr {
        let cells = deref(table, self.types.vector(TypeId::ADDRESS, index as u64 + 1), true);
        build::read(self.ir().element(cells, int(TypeId::DINT, index as i32), TypeId::ADDRESS))
    }

    /// What the class of the instance at an address lists for an added `ENO`, or null: the address of
    /// the method that has it, or with no `method` the offset of the body's.
    pub fn added_eno(&mut self, instance: Expr, method: Option<RoutineId>) -> Expr {
        let identity = build::constant(TypeId::ADDRESS, self.decls().eno_identity(method));
        runtime(TypeId::ADDRESS, "ferrule_class_entry", vec![instance, identity])
    }

    /// Makes the function that calls a method, and drops its last parameter: the `ENO`.
    pub fn into_adapter(mut self, method: FunctionId) -> FunctionId {
        let function = &self.program[method];
        let (span, result, mut parameters) = (function.span, function.result, function.parameters.clone());
        let (purpose, mut arguments) = (format!("{}.adapter", function.symbol), Vec::new());
        parameters.pop();
        for parameter in parameters {
            let (is_value, place) =
                (parameter.passing == Passing::Value, self.add_parameter(parameter, span));
            arguments.push(if is_value { build::read(place) } else { self.address(place) });
        }
        let eno = self.add_local(None, TypeId::BOOL);
        arguments.push(self.address(eno));
        let call = self.program.call_function(method, None, arguments);
        let statement = match result {
            Some(ty) => Stmt::Assign(self.add_result(ty), call),
            None => Stmt::Evaluate(call),
        };
        self.into_procedure(&purpose, span, vec![statement])
    }

    /// `interface` is not null, and can be evaluated twice.
    fn instance_behind(&mut self, interface: Expr) -> Expr {
        let table = build::read(deref(interface.clone(), TypeId::ADDRESS, true));
        let offset = build::read(deref(table, self.types.word(true), true));
        let back = self.ir().unary(UnaryOp::Negate, offset);
        self.ir().binary(BinaryOp::Offset, build::retyped(interface, TypeId::ADDRESS), back)
    }

    /// The address of the instance behind an interface value, or null.
    pub fn instance_of(&mut self, interface: Expr) -> Expr {
        let mut before = Vec::new();
        let value = self.stabilize_value(interface, &mut before);
        let is_null = self.ir().compare_with(Comparison::Equal, value.clone(), 0);
        let instance = self.instance_behind(value);
        after(before, self.ir().conditional(is_null, int(TypeId::ADDRESS, 0), instance))
    }

    /// An instance as an interface that it implements.
    pub fn as_interface(&mut self, instance: Place, interface: TypeId) -> Checked<Expr> {
        let block = self.defs.block(instance.ty).ok_or(Reported)?;
        let position = block.interfaces.iter().position(|&each| self.types.same(each, interface));
        let index =
            position.and_then(|position| block.interface_members.get(position).copied()).ok_or(Reported)?;
        let address = self.address(self.ir().member(instance, index));
        Ok(build::retyped(address, interface))
    }

    /// Asks the running program whether the instance at an address, which may be null, is a
    /// `wanted`: a block or an interface. The answer has type `ty`.
    pub fn query(&mut self, instance: Expr, wanted: TypeId, ty: TypeId) -> Checked<Expr> {
        let function =
            if self.types.is_interface(wanted) { "ferrule_as_interface" } else { "ferrule_as_class" };
        let table = build::constant(TypeId::ADDRESS, start_of(self.decls().table_of(wanted)?));
        Ok(runtime(ty, function, vec![instance, table]))
    }
}
