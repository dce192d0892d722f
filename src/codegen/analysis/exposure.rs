//! Escape analysis: the scalar globals and members whose address the program lets out.
//!
//! A pointer to an array or a string is taken to stay inside it. One to any other member may move
//! through the whole instance, as code that clears a row of members does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::footprints::{Region, storage_of};
use super::{Facts, innermost_element, is_foreign};
use crate::ir::{
    Call, Expr, ExprKind, Function, Global, GlobalId, Init, Node, Passing, Place, PlaceKind, Program, Stmt,
    Value, walk,
};
use crate::types::{Role, TypeId};

#[derive(Default)]
pub(super) struct Exposure {
    pub regions: FxHashSet<Region>,
    /// The records of which every member is exposed.
    pub records: FxHashSet<TypeId>,
    /// The blocks that directly extend each block.
    derived: FxHashMap<TypeId, FxHashSet<TypeId>>,
}

/// What an address is taken for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// To run a block's code, which names each member that it uses.
    Receiver,
    /// For a parameter, which stands for that one variable.
    Argument,
    Pointer,
}

impl Exposure {
    pub fn of(facts: &Facts) -> Self {
        let (program, mut exposure) = (facts.program, Self::default());
        for function in &program.functions {
            exposure.note_lineage(facts, function);
        }
        for function in &program.functions {
            match &function.body {
                Some(body) => exposure.scan(facts, &body.statements),
                None if is_foreign(&function.symbol, function.linkage) => {
                    receiver_type(function).into_iter().for_each(|ty| exposure.expose_type(facts, ty))
                }
                None => {}
            }
        }
        for (id, global) in (0..).map(GlobalId).zip(&program.globals) {
            if is_foreign(&global.symbol, global.linkage) || facts.synonyms.contains_key(&id) {
                exposure.expose_global(facts, id);
            }
            if !is_runtime_table(program, global) {
                exposure.scan_init(facts, &global.initial);
            }
        }
        exposure
    }

    /// The blocks that others extend, and that this program does not expose.
    pub fn hidden_bases(&self) -> impl Iterator<Item = TypeId> {
        self.derived.keys().copied().filter(|base| !self.records.contains(base))
    }

    fn note_lineage(&mut self, facts: &Facts, function: &Function) {
        let types = &facts.program.types;
        let Some(mut block) = receiver_type(function).map(|ty| types.canonical(ty)) else { return };
        while let Some(base) = types.record(block).and_then(|record| record.base) {
            if !self.derived.entry(types.canonical(base)).or_default().insert(block) {
                return;
            }
            block = types.canonical(base);
        }
    }

    fn scan(&mut self, facts: &Facts, statements: &[Stmt]) {
        // A node is visited before its operands, and leaves word here of what it does with them.
        let mut purposes: FxHashMap<*const Expr, Purpose> = FxHashMap::default();
        walk(statements, &mut |node| match node {
            Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => {
                purposes.extend(argument_purposes(facts, call))
            }
            Node::Stmt(Stmt::Assign(place, value)) if is_in_out_member(facts, place) => {
                purposes.insert(final_value(value), Purpose::Argument);
            }
            // This reads an instance's vtable.
            Node::Place(Place { ty: TypeId::ADDRESS, kind: PlaceKind::Deref { pointer, aligned: true } }) => {
                purposes.insert(final_value(pointer), Purpose::Receiver);
            }
            Node::Place(Place { kind: PlaceKind::Overlay { base, .. }, .. }) => {
                self.expose_place(facts, base, Purpose::Argument)
            }
            Node::Stmt(Stmt::Initialize(_, init)) => self.scan_init(facts, init),
            Node::Expr(expr @ Expr { kind: ExprKind::AddressOf(place), .. }) => {
                match purposes.remove(&std::ptr::from_ref(expr)).unwrap_or(Purpose::Pointer) {
                    Purpose::Receiver if facts.program.types.is_block(place.ty) => {}
                    // With raw pointers the callee may take its parameter's address, and move on from there.
                    Purpose::Argument if !facts.program.has_typed_references => {
                        self.expose_place(facts, place, Purpose::Pointer)
                    }
                    purpose => self.expose_place(facts, place, purpose),
                }
            }
            Node::Expr(expr @ Expr { kind: ExprKind::Const(Value::Address { global, .. }), .. }) => {
                let is_receiver = purposes.remove(&std::ptr::from_ref(expr)) == Some(Purpose::Receiver);
                if !is_receiver || !facts.holds_block(facts.program.global(*global).ty) {
                    self.expose_global(facts, *global);
                }
            }
            _ => {}
        });
    }

    fn scan_init(&mut self, facts: &Facts, init: &Init) {
        crate::codegen::data::for_each_value(init, &mut |value| {
            if let Value::Address { global, .. } = *value {
                self.expose_global(facts, global);
            }
        });
    }

    fn expose_place(&mut self, facts: &Facts, place: &Place, purpose: Purpose) {
        let types = &facts.program.types;
        self.expose_type(facts, place.ty);
        for place in place.outwards() {
            let is_bounded = types.as_array(place.ty).is_some() || types.as_string(place.ty).is_some();
            match &place.kind {
                _ if is_bounded => return self.expose_type(facts, place.ty),
                PlaceKind::Global(global) => self.expose_global(facts, *global),
                PlaceKind::Member { base, index } if purpose == Purpose::Argument => {
                    self.regions.insert(facts.member_region(base.ty, *index));
                    return;
                }
                PlaceKind::Member { base, .. } => {
                    self.expose_type(facts, base.ty);
                    if types.is_block(base.ty) {
                        return;
                    }
                }
                _ => {}
            }
        }
    }

    fn expose_global(&mut self, facts: &Facts, id: GlobalId) {
        self.regions.insert(Region::Global(id));
        self.expose_type(facts, facts.program.global(id).ty);
    }

    /// A reference to a block may turn out to be one to any block that extends it.
    fn expose_type(&mut self, facts: &Facts, ty: TypeId) {
        let (types, mut pending) = (&facts.program.types, vec![ty]);
        while let Some(ty) = pending.pop() {
            let ty = types.canonical(innermost_element(facts.program, ty));
            if !facts.holds_block(ty) || !self.records.insert(ty) {
                continue;
            }
            for (index, member) in (0..).zip(types.members(ty)) {
                self.regions.insert(facts.member_region(ty, index));
                pending.push(member.ty);
            }
            pending.extend(self.derived.get(&ty).into_iter().flatten());
        }
    }
}

/// The members that more than one function assigns by name, in whole or in an element.
pub(super) fn assigned_by_several(facts: &Facts) -> FxHashSet<Region> {
    let (mut writers, mut contended) = (FxHashMap::default(), FxHashSet::default());
    for (number, function) in facts.program.functions.iter().enumerate() {
        let statements = function.body.as_ref().map_or(&[][..], |body| &body.statements);
        walk(statements, &mut |node| {
            if let Node::Stmt(Stmt::Assign(place, _)) = node
                && let Some(PlaceKind::Member { base, index }) = storage_of(place)
                    .outwards()
                    .map(|each| &each.kind)
                    .find(|kind| matches!(kind, PlaceKind::Member { .. }))
            {
                let region = facts.member_region(base.ty, *index);
                if *writers.entry(region).or_insert(number) != number {
                    contended.insert(region);
                }
            }
        });
    }
    contended
}

/// The runtime's tables list every variable, but it stores only valid values, between scans.
pub(super) fn is_runtime_table(program: &Program, global: &Global) -> bool {
    global.name.is_none()
        && program.types.as_array(global.ty).is_some_and(|(cell, _)| cell == TypeId::ADDRESS)
}

pub(super) fn receiver_type(function: &Function) -> Option<TypeId> {
    function.parameters.iter().find(|parameter| parameter.passing == Passing::This).map(|this| this.ty)
}

fn argument_purposes(facts: &Facts, call: &Call) -> impl Iterator<Item = (*const Expr, Purpose)> {
    let parameters = &facts.program.function(call.function).parameters;
    call.arguments.iter().zip(parameters).filter_map(|(argument, parameter)| {
        let purpose = match parameter.passing {
            Passing::Value => return None,
            Passing::This if facts.program.types.is_block(parameter.ty) => Purpose::Receiver,
            _ => Purpose::Argument,
        };
        Some((std::ptr::from_ref(final_value(argument)), purpose))
    })
}

fn is_in_out_member(facts: &Facts, place: &Place) -> bool {
    matches!(&place.kind, PlaceKind::Member { base, index }
        if facts.program.types.members(base.ty)[*index as usize].role == Role::InOut)
}

/// The expression that gives the value, once any statements before it have run.
pub(super) fn final_value(mut expr: &Expr) -> &Expr {
    while let ExprKind::After(_, inner) = &expr.kind {
        expr = inner;
    }
    expr
}
