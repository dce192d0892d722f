//! Dispatch tables, and calls and conversions that go through them.
//!
//! An instance starts with the address of its class's table (`ferrule_class`, then its methods).
//! For each interface it has one more member, which points to a table of that member's offset and
//! the interface's methods. An interface value is the address of that member.
//!
//! A body or a method may use an `ENO` that the one which it replaces does not have. The table then
//! holds an adapter without that parameter, and the class lists the rest among its interfaces, under
//! an identity made of the method's name.

use crate::check::build::{self, after, deref, int, runtime, start_of};
use crate::check::declarations::{Accessor, RoutineId, attribute};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Reported};
use crate::ir::{
    BinaryOp, Comparison, Expr, GlobalId, Init, Linkage, Place, PlaceKind, Stmt, UnaryOp, Value,
};
use crate::ir::{FunctionId, Passing};
use crate::source::Name;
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
        let ty = receiver.ty();
        let slots = &self.block(ty).ok_or(Reported)?.slots;
        let slot = slots
            .iter()
            .position(|&other| other == method)
            .or_else(|| slots.iter().position(|&other| self.same_slot(method, other)));
        match (receiver, slot) {
            (Receiver::Interface(value), slot) => {
                let value = self.non_zero(value, span, "call through a null interface");
                let value = self.spill(value, out);
                let table = build::read(deref(value.clone(), TypeId::ADDRESS, true));
                let address = self.table_cell(table, INTERFACE_HEADER + slot.ok_or(Reported)?);
                Ok((self.instance_behind(value), Some(address)))
            }
            (Receiver::Dynamic(place), Some(slot))
                if self.routines[method.0].is_virtual() && !self.routines[method.0].pou.is_final =>
            {
                let place = self.pin(place, out);
                let instance = self.address(place);
                let address = if self.adds_eno(method, self.first_in_slot(ty, slot)) {
                    self.added_eno(instance.clone(), Some(method))
                } else {
                    let table =
                        self.without_flag(build::read(deref(instance.clone(), TypeId::ADDRESS, true)));
                    self.table_cell(table, CLASS_HEADER + slot)
                };
                Ok((instance, Some(address)))
            }
            (Receiver::Exact(place) | Receiver::Dynamic(place), _) => {
                let place = self.pin(place, out);
                Ok((self.address(place), None))
            }
        }
    }

    fn table_cell(&mut self, table: Expr, index: usize) -> Expr {
        let cells = deref(table, self.types.vector(TypeId::ADDRESS, index as u64 + 1), true);
        build::read(self.element(cells, int(TypeId::DINT, index as i32), TypeId::ADDRESS))
    }

    /// The oldest method in this slot of the class, whose signature the slot has.
    fn first_in_slot(&self, ty: TypeId, slot: usize) -> Option<RoutineId> {
        self.lineage(ty).map_while(|block| block.slots.get(slot).copied()).last()
    }

    /// Whether `method` has an `ENO` that it does not declare, and `model` has none.
    pub(in crate::check) fn adds_eno(&mut self, method: RoutineId, model: Option<RoutineId>) -> bool {
        let Some(model) = model.filter(|&model| model != method) else { return false };
        let [own, theirs] = [method, model].map(|routine| self.eno_parameter(routine));
        own.is_some_and(|own| self.variables[own.0].written.is_none()) && theirs.is_none()
    }

    /// What the class of the instance at an address lists for an added `ENO`, or null: the address of
    /// the method that has it, or with no `method` the offset of the body's.
    pub(in crate::check) fn added_eno(&mut self, instance: Expr, method: Option<RoutineId>) -> Expr {
        let identity = build::constant(TypeId::ADDRESS, self.eno_identity(method));
        runtime(TypeId::ADDRESS, "ferrule_class_entry", vec![instance, identity])
    }

    fn eno_identity(&mut self, method: Option<RoutineId>) -> Value {
        let symbol = format!(
            "ferrule.eno.{}",
            method.map_or("", |method| self.routines[method.0].pou.name.name.upper())
        );
        let known = self.shared.get(&symbol).copied();
        let identity = known
            .unwrap_or_else(|| self.data(&symbol, Linkage::Shared, TypeId::BYTE, Init::value(Value::Int(1))));
        self.shared.insert(symbol, identity);
        start_of(identity)
    }

    /// A function that calls a method, and drops its last parameter: the `ENO`.
    fn adapter(&mut self, method: FunctionId) -> FunctionId {
        let function = &self.functions[method.0 as usize];
        let (span, result, mut parameters) = (function.span, function.result, function.parameters.clone());
        let (symbol, mut frame) =
            (format!("{}.adapter.{}", function.symbol, self.functions.len()), Frame::default());
        parameters.pop();
        let mut arguments = Vec::new();
        for parameter in parameters {
            let (is_value, place) =
                (parameter.passing == Passing::Value, frame.add_parameter(parameter, span));
            arguments.push(if is_value { build::read(place) } else { self.address(place) });
        }
        arguments.push(self.address(frame.add_local(None, TypeId::BOOL)));
        frame.result = result.map(|ty| frame.add_local(None, ty));
        let call = self.call_function(method, None, arguments);
        let statement = match frame.result.clone() {
            Some(result) => Stmt::Assign(result, call),
            None => Stmt::Evaluate(call),
        };
        self.synthesize(symbol, Linkage::Private, span, frame, vec![statement])
    }

    /// Each method of the class that answers an interface's, beside that.
    fn implementations(&self, ty: TypeId, interface: TypeId) -> Vec<(Option<RoutineId>, Option<RoutineId>)> {
        let answer = |&promise: &RoutineId| {
            let wanted = self.routines[promise.0].pou;
            (self.find_method(ty, wanted.name.name, Accessor::of(wanted)), Some(promise))
        };
        self.block(interface).iter().flat_map(|block| &block.slots).map(answer).collect()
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
        let methods: Vec<_> = slots
            .into_iter()
            .enumerate()
            .map(|(slot, method)| (Some(method), self.first_in_slot(ty, slot)))
            .collect();
        let promised = self
            .interfaces_with_members(ty)
            .into_iter()
            .flat_map(|(interface, _)| self.implementations(ty, interface));
        for (method, model) in methods.iter().copied().chain(promised).collect::<Vec<_>>() {
            if let Some(method) = method.filter(|&method| self.adds_eno(method, model)) {
                implementations
                    .extend([self.eno_identity(Some(method)), self.method_cell(Some(method), None)]);
            }
        }
        let oldest = self.lineage(ty).last().map_or(ty, |block| block.ty);
        if let Some(index) =
            self.eno_member(ty).filter(|_| self.block_variable(oldest, Name::new("ENO")).is_none())
        {
            let offset = self.types.members(ty)[index as usize].offset;
            implementations.extend([self.eno_identity(None), Value::Int(offset.into())]);
        }
        let list = if implementations.is_empty() {
            self.empty_interface_list()
        } else {
            implementations.extend([Value::Int(0), Value::Int(0)]);
            self.table("interfaces", Linkage::Private, implementations)
        };
        let base = base.map(|base| self.table_of(base)).transpose()?;
        let mut cells = vec![base.map_or(Value::Int(0), start_of), start_of(list)];
        cells.extend(methods.into_iter().map(|(method, model)| self.method_cell(method, model)));
        Ok(cells)
    }

    fn empty_interface_list(&mut self) -> GlobalId {
        let list = self
            .no_interfaces
            .unwrap_or_else(|| self.table("interfaces", Linkage::Private, vec![Value::Int(0); 2]));
        *self.no_interfaces.insert(list)
    }

    /// The method with the signature of `model`. Null if it is abstract, or its mistake is reported.
    fn method_cell(&mut self, method: Option<RoutineId>, model: Option<RoutineId>) -> Value {
        let concrete = method.filter(|method| !self.routines[method.0].is_abstract());
        let Some((method, Ok(signature))) = concrete.map(|method| (method, self.signature(method))) else {
            return Value::Int(0);
        };
        Value::Function(if self.adds_eno(method, model) {
            self.adapter(signature.function)
        } else {
            signature.function
        })
    }

    fn interfaces_with_members(&self, ty: TypeId) -> Vec<(TypeId, u32)> {
        let pairs = self
            .block(ty)
            .map(|block| block.interfaces.iter().copied().zip(block.interface_members.iter().copied()));
        pairs.into_iter().flatten().collect()
    }

    /// The members of an instance that point to tables, and those tables.
    pub(in crate::check) fn dispatch_members(&mut self, ty: TypeId) -> Checked<Vec<(u32, GlobalId)>> {
        if !self.has_class(ty) {
            return Ok(Vec::new());
        }
        let mut members = vec![(0, self.table_of(ty)?)];
        let linkage = self.table_linkage(ty);
        for (interface, index) in self.interfaces_with_members(ty) {
            let symbol = format!("{}.{}", self.block_symbol(ty), self.block_symbol(interface));
            if let Some(&known) = self.shared.get(&symbol) {
                members.push((index, known));
                continue;
            }
            let mut cells = vec![Value::Int(self.types.members(ty)[index as usize].offset.into())];
            for (method, promise) in self.implementations(ty, interface) {
                cells.push(self.method_cell(method, promise));
            }
            let table = self.table(&symbol, linkage, cells);
            self.shared.insert(symbol, table);
            members.push((index, table));
        }
        Ok(members)
    }
}
