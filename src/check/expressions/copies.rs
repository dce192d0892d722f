//! Copying values that hold block instances.
//!
//! Some members of an instance are no part of its value: those that point to dispatch tables, which
//! may be a derived type's, and those that say where an `AT %I*` variable lies.

use crate::check::Checker;
use crate::check::build::{int, read};
use crate::check::declarations::Receiver;
use crate::ir::{CountedLoop, Expr, Place, Stmt};
use crate::types::{Role, TypeId};

impl Checker<'_> {
    /// Whether copying its bytes would make a wrong instance.
    pub(in crate::check) fn needs_careful_copy(&self, value: &Expr) -> bool {
        let is_dynamic = |place: &Place| matches!(self.receiver(place.clone()), Receiver::Dynamic(_));
        self.contents(value.ty).movable
            || (self.types.is_block(value.ty) && value.as_place().is_some_and(is_dynamic))
    }

    pub(in crate::check) fn copy_instances(&mut self, place: Place, value: Expr, out: &mut Vec<Stmt>) {
        let source = self.materialize(value);
        let (place, source) = (self.pin(place, out), self.pin(source, out));
        self.copy_parts(Place { ty: place.ty, ..source }, place, out);
    }

    fn copy_parts(&mut self, source: Place, place: Place, out: &mut Vec<Stmt>) {
        self.for_parts([source, place], out, &mut |checker, [from, to], role, out| match role {
            // An edge's memory is part of the value.
            Role::Hidden if to.ty != TypeId::BOOL => {}
            _ if checker.contents(to.ty).movable => checker.copy_parts(from, to, out),
            _ => out.push(Stmt::Assign(to, read(from))),
        });
    }

    /// Points each `AT %I*` variable in a new value at the room that it has in its own instance.
    pub(in crate::check) fn settle_movables(&mut self, place: Place, out: &mut Vec<Stmt>) {
        if !self.contents(place.ty).movable {
            return;
        }
        for (pointer, own) in self.movable_members(place.ty) {
            let address = self.address(self.member(place.clone(), own));
            out.push(Stmt::Assign(self.member(place.clone(), pointer), address));
        }
        self.for_parts([place], out, &mut |checker, [part], _, out| checker.settle_movables(part, out));
    }

    /// Goes through the members, or in a loop the elements, of pinned places of one type.
    pub(in crate::check) fn for_parts<const N: usize>(
        &mut self,
        places: [Place; N],
        out: &mut Vec<Stmt>,
        visit: &mut Visitor<'_, Self, N>,
    ) {
        let ty = places[0].ty;
        let Some((element, length)) = self.types.as_array(ty) else {
            for index in 0..self.types.members(ty).len() {
                let (members, role) = (
                    places.clone().map(|place| self.member(place, index as u32)),
                    self.types.members(ty)[index].role,
                );
                visit(self, members, role, out);
            }
            return;
        };
        self.for_each_index(length, out, |checker, index, body| {
            let elements = places.map(|place| checker.element(place, index.clone(), element));
            visit(checker, elements, Role::Variable, body);
        });
    }

    /// A loop from 0 up to `length`, unless its body comes out empty.
    pub(in crate::check) fn for_each_index<T>(
        &mut self,
        length: u64,
        out: &mut Vec<Stmt>,
        fill: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>) -> T,
    ) -> T {
        let (control, mut body) = (self.temporary(TypeId::DINT), Vec::new());
        let result = fill(self, read(control.clone()), &mut body);
        if !body.is_empty() {
            let [start, limit, step] = [0, length - 1, 1].map(|value| int(TypeId::DINT, value));
            out.push(Stmt::For(Box::new(CountedLoop { control, start, limit, step, body })));
        }
        result
    }
}

type Visitor<'v, C, const N: usize> = dyn FnMut(&mut C, [Place; N], Role, &mut Vec<Stmt>) + 'v;
