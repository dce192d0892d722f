//! Dispatch tables, and calls and conversions that go through them.
//!
//! An instance starts with the address of its class's table (`ferrule_class`, then its methods).
//! For each interface it has one more member, which points to a table of that member's offset and
//! the interface's methods. An interface value is the address of that member.

use super::{Accessor, RoutineId, attribute};
use crate::check::build::{self, after, deref, int, runtime, start_of};
use crate::check::{Checked, Checker, Reported};
use crate::ir::{
    BinaryOp, Comparison, Expr, GlobalId, Init, Linkage, Place, PlaceKind, Stmt, UnaryOp, Value,
};
use crate::source::{Origin, Span};
use crate::types::TypeId;

const CLASS_HEADER: usize = 2;
const INTERFACE_HEADER: usize = 1;

/// Whose method is called.
#[derive(Clone)]
pub(in crate::check) enum Receiver {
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

impl Checker<'_> {
    pub(in crate::check) fn receiver(&self, instance: Place) -> Receiver {
        let direct = instance
            .outwards()
            .find(|place| !matches!(place.kind, PlaceKind::After { .. }))
            .unwrap_or(&instance);
        let is_borrowed =
            matches!(direct.kind, PlaceKind::Deref { .. } | PlaceKind::Local(_)) && !self.frame.owns(direct);
        let can_be_extended =
            self.has_class(instance.ty) && self.block(instance.ty).is_some_and(|block| !block.pou.is_final);
        if is_borrowed && can_be_extended { Receiver::Dynamic(instance) } else { Receiver::Exact(instance) }
    }

    /// Finds the receiver now. Gives the instance's address, and for a dynamic call the method's.
    pub(in crate::check) fn dispatch(
        &mut self,
        receiver: Receiver,
        method: RoutineId,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<(Expr, Option<Expr>)> {
        let slots = &self.block(receiver.ty()).ok_or(Reported)?.slots;
        let slot = slots
            .iter()
            .position(|&other| other == method)
            .or_else(|| slots.iter().position(|&other| self.same_slot(method, other)));
        match (receiver, slot) {
            (Receiver::Interface(value), slot) => {
                let value = self.non_zero(value, span, "call through a null interface");
                let value = self.spill(value, out);
                let address = self.table_cell(value.clone(), INTERFACE_HEADER + slot.ok_or(Reported)?);
                Ok((self.instance_behind(value), Some(address)))
            }
            (Receiver::Dynamic(place), Some(slot))
                if self.routines[method.0].is_virtual() && !self.routines[method.0].pou.is_final =>
            {
                let place = self.pin(place, out);
                let instance = self.address(place);
                Ok((instance.clone(), Some(self.table_cell(instance, CLASS_HEADER + slot))))
            }
            (Receiver::Exact(place) | Receiver::Dynamic(place), _) => {
                let place = self.pin(place, out);
                Ok((self.address(place), None))
            }
        }
    }

    /// A cell of the table whose address is stored at `holder`.
    fn table_cell(&mut self, holder: Expr, index: usize) -> Expr {
        let table = build::read(deref(holder, TypeId::ADDRESS, true));
        let cells = deref(table, self.types.vector(TypeId::ADDRESS, index as u64 + 1), true);
        build::read(self.element(cells, int(TypeId::DINT, index as i32), TypeId::ADDRESS))
    }

    /// `interface` is not null, and can be evaluated twice.
    fn instance_behind(&mut self, interface: Expr) -> Expr {
        let table = build::read(deref(interface.clone(), TypeId::ADDRESS, true));
        let offset = build::read(deref(table, self.word(true), true));
        let back = self.unary(UnaryOp::Negate, offset);
        self.binary(BinaryOp::Offset, build::retyped(interface, TypeId::ADDRESS), back)
    }

    /// The address of the instance behind an interface value, or null.
    pub(in crate::check) fn instance_of(&mut self, interface: Expr) -> Expr {
        let mut before = Vec::new();
        let value = self.spill(interface, &mut before);
        let is_null = self.compare_with(Comparison::Equal, value.clone(), 0);
        let instance = self.instance_behind(value);
        after(before, self.conditional(is_null, int(TypeId::ADDRESS, 0), instance))
    }

    /// An instance as an interface that it implements.
    pub(in crate::check) fn as_interface(&mut self, instance: Place, interface: TypeId) -> Checked<Expr> {
        let block = self.block(instance.ty).ok_or(Reported)?;
        let position = block.interfaces.iter().position(|&each| self.types.same(each, interface));
        let index =
            position.and_then(|position| block.interface_members.get(position).copied()).ok_or(Reported)?;
        let address = self.address(self.member(instance, index));
        Ok(build::retyped(address, interface))
    }

    /// Asks the running program whether the instance at an address, which may be null, is a
    /// `wanted`: a block or an interface. The answer has type `ty`.
    pub(in crate::check) fn query(&mut self, instance: Expr, wanted: TypeId, ty: TypeId) -> Checked<Expr> {
        let function = if self.is_interface(wanted) { "ferrule_as_interface" } else { "ferrule_as_class" };
        let table = build::constant(TypeId::ADDRESS, start_of(self.table_of(wanted)?));
        Ok(runtime(ty, function, vec![instance, table]))
    }

    fn table_linkage(&self, ty: TypeId) -> Linkage {
        match self
            .block(ty)
            .map(|block| (self.origin(block.pou.name.span), attribute(&block.pou.attributes, "EXTERNAL")))
        {
            Some((Origin::Source, None)) => Linkage::Exported,
            Some((Origin::Included, None)) => Linkage::Imported,
            _ => Linkage::Shared,
        }
    }

    /// A class's table, or an interface's identity.
    fn table_of(&mut self, ty: TypeId) -> Checked<GlobalId> {
        let block = self.block(ty).ok_or(Reported)?;
        if let Some(known) = block.table {
            return Ok(known);
        }
        let (ty, span, symbol) = (block.ty, block.pou.name.span, self.block_symbol(ty));
        let table = if self.is_interface(ty) {
            self.data(
                &format!("{symbol}.identity"),
                Linkage::Shared,
                TypeId::BYTE,
                Init::value(Value::Int(1)),
            )
        } else {
            self.complete(ty, span)?;
            let linkage = self.table_linkage(ty);
            let cells = if linkage == Linkage::Imported { Vec::new() } else { self.class_cells(ty)? };
            self.table(&format!("{symbol}.class"), linkage, cells)
        };
        self.update_block(ty, |block| block.table = Some(table));
        Ok(table)
    }

    fn class_cells(&mut self, ty: TypeId) -> Checked<Vec<Value>> {
        let block = self.block(ty).ok_or(Reported)?;
        let (base, slots) = (block.base, block.slots.clone());
        let mut implementations = Vec::new();
        for (interface, index) in self.interfaces_with_members(ty) {
            let offset = self.types.members(ty)[index as usize].offset;
            implementations.extend([start_of(self.table_of(interface)?), Value::Int(offset.into())]);
        }
        let list = if implementations.is_empty() {
            self.empty_interface_list()
        } else {
            implementations.extend([Value::Int(0), Value::Int(0)]);
            self.table("interfaces", Linkage::Private, implementations)
        };
        let base = base.map(|base| self.table_of(base)).transpose()?;
        let mut cells = vec![base.map_or(Value::Int(0), start_of), start_of(list)];
        cells.extend(slots.into_iter().map(|slot| self.method_cell(Some(slot))));
        Ok(cells)
    }

    fn empty_interface_list(&mut self) -> GlobalId {
        let list = self
            .no_interfaces
            .unwrap_or_else(|| self.table("interfaces", Linkage::Private, vec![Value::Int(0); 2]));
        *self.no_interfaces.insert(list)
    }

    /// Null for a method that is abstract, or whose mistake is reported.
    fn method_cell(&mut self, method: Option<RoutineId>) -> Value {
        let concrete = method.filter(|method| !self.routines[method.0].is_abstract());
        concrete
            .and_then(|method| self.signature(method).ok())
            .map_or(Value::Int(0), |signature| Value::Function(signature.function))
    }

    fn interfaces_with_members(&self, ty: TypeId) -> Vec<(TypeId, u32)> {
        let pairs = self
            .block(ty)
            .map(|block| block.interfaces.iter().copied().zip(block.interface_members.iter().copied()));
        pairs.into_iter().flatten().collect()
    }

    /// The members of an instance that point to tables, and those tables.
    pub(super) fn dispatch_members(&mut self, ty: TypeId) -> Checked<Vec<(u32, GlobalId)>> {
        if !self.has_class(ty) {
            return Ok(Vec::new());
        }
        let mut members = vec![(0, self.table_of(ty)?)];
        let linkage = self.table_linkage(ty);
        for (interface, index) in self.interfaces_with_members(ty) {
            let mut cells = vec![Value::Int(self.types.members(ty)[index as usize].offset.into())];
            for promise in self.block(interface).ok_or(Reported)?.slots.clone() {
                let wanted = self.routines[promise.0].pou;
                cells.push(self.method_cell(self.find_method(ty, wanted.name.name, Accessor::of(wanted))));
            }
            let symbol = format!("{}.{}", self.block_symbol(ty), self.block_symbol(interface));
            members.push((index, self.table(&symbol, linkage, cells)));
        }
        Ok(members)
    }
}
