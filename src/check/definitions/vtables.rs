//! Vtables.
//!
//! An instance starts with the address of its class's vtable (`ferrule_class`, then its methods).
//! For each interface it has one more member, which points to a table of that member's offset and
//! the interface's methods. An interface value is the address of that member.
//!
//! A body or a method may use an `ENO` that the one which it replaces does not have. The vtable then
//! holds an adapter without that parameter, and the class lists the rest among its interfaces, under
//! an identity made of the method's name.

use super::{Accessor, Definitions, RoutineId, attribute};
use crate::check::{Checked, Context, Declarations, Reported};
use crate::ir::build::start_of;
use crate::ir::{GlobalId, Linkage, Value};
use crate::source::{Name, Origin};
use crate::types::TypeId;

impl Definitions<'_> {
    /// The oldest method in this slot of the class, whose signature the slot has.
    pub fn first_in_slot(&self, ty: TypeId, slot: usize) -> Option<RoutineId> {
        self.lineage(ty).map_while(|block| block.slots.get(slot).copied()).last()
    }

    /// Each method of the class that answers an interface's, beside that.
    fn implementations(&self, ty: TypeId, interface: TypeId) -> Vec<(Option<RoutineId>, Option<RoutineId>)> {
        let answer = |&promise: &RoutineId| {
            let wanted = self[promise].pou;
            (self.find_method(ty, wanted.name.name, Accessor::of(wanted)), Some(promise))
        };
        self.block(interface).iter().flat_map(|block| &block.slots).map(answer).collect()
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

    fn interfaces_with_members(&self, ty: TypeId) -> Vec<(TypeId, u32)> {
        let pairs = self
            .block(ty)
            .map(|block| block.interfaces.iter().copied().zip(block.interface_members.iter().copied()));
        pairs.into_iter().flatten().collect()
    }
}

impl Declarations<'_, '_> {
    /// Whether `method` has an `ENO` that it does not declare, and `model` has none.
    pub fn adds_eno(&mut self, method: RoutineId, model: Option<RoutineId>) -> bool {
        let Some(model) = model.filter(|&model| model != method) else { return false };
        let [own, theirs] = [method, model].map(|routine| self.eno_parameter(routine));
        own.is_some_and(|own| self.defs[own].written.is_none()) && theirs.is_none()
    }

    /// The key under which a vtable lists the `ENO` that a derived block or an override adds.
    pub fn eno_identity(&mut self, method: Option<RoutineId>) -> Value {
        let symbol =
            format!("ferrule.eno.{}", method.map_or("", |method| self.defs[method].pou.name.name.upper()));
        start_of(self.program.identity(&symbol))
    }

    /// A class's table, or an interface's identity.
    pub fn table_of(&mut self, ty: TypeId) -> Checked<GlobalId> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        if let Some(known) = block.table {
            return Ok(known);
        }
        let (ty, span, symbol) = (block.ty, block.pou.name.span, self.defs.block_symbol(ty));
        let table = if self.types.is_interface(ty) {
            self.program.identity(&format!("{symbol}.identity"))
        } else {
            self.complete(ty, span)?;
            let linkage = self.defs.table_linkage(ty);
            let cells = if linkage == Linkage::Imported { Vec::new() } else { self.class_cells(ty)? };
            self.program.table(self.types, &format!("{symbol}.class"), linkage, cells)
        };
        self.update_block(ty, |block| block.table = Some(table));
        Ok(table)
    }

    fn class_cells(&mut self, ty: TypeId) -> Checked<Vec<Value>> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (base, slots) = (block.base, block.slots.clone());
        let mut implementations = Vec::new();
        for (interface, index) in self.defs.interfaces_with_members(ty) {
            let offset = self.types.members(ty)[index as usize].offset;
            implementations.extend([start_of(self.table_of(interface)?), Value::Int(offset.into())]);
        }
        let methods: Vec<_> = slots
            .into_iter()
            .enumerate()
            .map(|(slot, method)| (Some(method), self.defs.first_in_slot(ty, slot)))
            .collect();
        let promised = self
            .defs
            .interfaces_with_members(ty)
            .into_iter()
            .flat_map(|(interface, _)| self.defs.implementations(ty, interface));
        for (method, model) in methods.iter().copied().chain(promised).collect::<Vec<_>>() {
            if let Some(method) = method.filter(|&method| self.adds_eno(method, model)) {
                implementations
                    .extend([self.eno_identity(Some(method)), self.method_cell(Some(method), None)]);
            }
        }
        let oldest = self.defs.lineage(ty).last().map_or(ty, |block| block.ty);
        if let Some(index) = self
            .defs
            .eno_member(self.types, ty)
            .filter(|_| self.defs.block_variable(oldest, Name::new("ENO")).is_none())
        {
            let offset = self.types.members(ty)[index as usize].offset;
            implementations.extend([self.eno_identity(None), Value::Int(offset.into())]);
        }
        let list = if implementations.is_empty() {
            self.program.once("interfaces", |program, symbol| {
                program.table(self.types, &symbol, Linkage::Private, vec![Value::Int(0); 2])
            })
        } else {
            implementations.extend([Value::Int(0), Value::Int(0)]);
            self.program.table(self.types, "interfaces", Linkage::Private, implementations)
        };
        let base = base.map(|base| self.table_of(base)).transpose()?;
        let mut cells = vec![base.map_or(Value::Int(0), start_of), start_of(list)];
        cells.extend(methods.into_iter().map(|(method, model)| self.method_cell(method, model)));
        Ok(cells)
    }

    /// The method with the signature of `model`. Null if it is abstract, or its mistake is reported.
    fn method_cell(&mut self, method: Option<RoutineId>, model: Option<RoutineId>) -> Value {
        let concrete = method.filter(|method| !self.defs[*method].is_abstract());
        let Some((method, Ok(signature))) = concrete.map(|method| (method, self.signature(method))) else {
            return Value::Int(0);
        };
        Value::Function(if self.adds_eno(method, model) {
            self.body().into_adapter(signature.function)
        } else {
            signature.function
        })
    }

    /// The members of an instance that point to tables, and those tables.
    pub fn dispatch_members(&mut self, ty: TypeId) -> Checked<Vec<(u32, GlobalId)>> {
        if !self.defs.has_class(ty) {
            return Ok(Vec::new());
        }
        let mut members = vec![(0, self.table_of(ty)?)];
        let linkage = self.defs.table_linkage(ty);
        for (interface, index) in self.defs.interfaces_with_members(ty) {
            let symbol = format!("{}.{}", self.defs.block_symbol(ty), self.defs.block_symbol(interface));
            if let Some(known) = self.program.made_once(&symbol) {
                members.push((index, known));
                continue;
            }
            let mut cells = vec![Value::Int(self.types.members(ty)[index as usize].offset.into())];
            for (method, promise) in self.defs.implementations(ty, interface) {
                cells.push(self.method_cell(method, promise));
            }
            let table = self
                .program
                .once(&symbol, |program, symbol| program.table(self.types, &symbol, linkage, cells));
            members.push((index, table));
        }
        Ok(members)
    }
}
