//! Copying values that hold block instances.
//!
//! An instance is more than its value. Its vtable pointers may be a derived type's, an `AT %I*`
//! variable may lie elsewhere, and a connection may not last as long as the copy. A copy is made by
//! `duplicate`, into new room, or by `assign`, over a variable. The elements of an `ARRAY[*]` are
//! copied as bytes, and then go through `detach`.

use super::Receiver;
use crate::check::Context;
use crate::check::body::Body;
use crate::ir::build::{self, deref, int, read, start_of, when};
use crate::ir::{BinaryOp, Comparison, CountedLoop, Expr, ExprKind, Place, Stmt};
use crate::types::{Role, TypeId};

impl Body<'_, '_> {
    /// Whether copying its bytes would make a wrong instance.
    pub fn needs_careful_copy(&self, value: &Expr) -> bool {
        self.types.contents(value.ty).movable || self.may_be_derived(value) || self.holds_listed_eno(value.ty)
    }

    /// Whether it is an instance whose real type may be a derived one.
    pub fn may_be_derived(&self, value: &Expr) -> bool {
        let is_dynamic = |place: &Place| matches!(self.receiver(place.clone()), Receiver::Dynamic(_));
        self.types.is_block(value.ty) && value.as_place().is_some_and(is_dynamic)
    }

    /// Copies a value into room of the call's own, whose bytes mean nothing yet.
    pub fn duplicate(&mut self, room: Place, mut value: Expr, out: &mut Vec<Stmt>) {
        let may_be_derived = self.may_be_derived(&value);
        let mut source = None;
        if self.holds_listed_eno(room.ty) || (may_be_derived && self.program.eno.is_read) {
            let place = self.materialize(value);
            value = read(source.insert(Place { ty: room.ty, ..self.stabilize_place(place, out) }).clone());
        }
        out.push(Stmt::Assign(room.clone(), value));
        if may_be_derived {
            for (index, table) in self.decls().dispatch_members(room.ty).unwrap_or_default() {
                let own = build::constant(TypeId::ADDRESS, start_of(table));
                out.push(Stmt::Assign(self.ir().member(room.clone(), index), own));
            }
        }
        if let Some(source) = source {
            self.copy_eno(&source, &room, out);
            self.for_parts([source, room.clone()], out, &mut |cx, [from, to], _, out| {
                cx.copy_listed_enos(from, to, out)
            });
        }
        self.detach(room, out);
    }

    /// In a copy of an instance's bytes, takes each `AT %I*` variable into the copy's own room.
    pub fn detach(&mut self, copy: Place, out: &mut Vec<Stmt>) {
        if !self.types.contents(copy.ty).movable {
            return;
        }
        for (pointer, own) in self.defs.movable_members(copy.ty) {
            let placed = self.movable_place(copy.clone(), pointer, own);
            let [own, address, bit] =
                [own, pointer, pointer + 1].map(|index| self.ir().member(copy.clone(), index));
            out.push(Stmt::Assign(own, read(placed)));
            out.extend([address, bit].map(|place| Stmt::Assign(place.clone(), int(place.ty, 0))));
        }
        self.for_parts([copy], out, &mut |cx, [part], _, out| cx.detach(part, out));
    }

    /// Copies a value over a variable, which keeps its type and its addresses.
    pub fn assign(&mut self, place: Place, value: Expr, out: &mut Vec<Stmt>) {
        if let Some((is_placed, bit, byte)) = self.movable_bit(&place, out) {
            let value = self.stabilize_value(value, out);
            let [then, otherwise] = [bit, byte].map(|place| vec![Stmt::Assign(place, value.clone())]);
            return out.push(Stmt::If { branches: vec![(is_placed, then)], otherwise });
        }
        let contents = self.types.contents(place.ty);
        if !(self.types.is_block(place.ty)
            || contents.movable
            || contents.connection
            || self.holds_listed_eno(place.ty))
        {
            return out.push(Stmt::Assign(place, value));
        }
        let source = self.materialize(value);
        let (place, source) = (self.stabilize_place(place, out), self.stabilize_place(source, out));

        let source = Place { ty: place.ty, ..source };
        self.assign_parts(source.clone(), place.clone(), out);
        self.end_copied_connections(place, &source, out);
    }

    fn assign_parts(&mut self, source: Place, place: Place, out: &mut Vec<Stmt>) {
        self.copy_eno(&source, &place, out);
        self.for_parts([source, place], out, &mut |cx, [from, to], role, out| {
            let contents = cx.types.contents(to.ty);
            match role {
                // An edge's memory is part of the value.
                Role::Hidden if to.ty != TypeId::BOOL => {}
                _ if contents.movable || cx.holds_listed_eno(to.ty) => cx.assign_parts(from, to, out),

                _ => out.push(Stmt::Assign(to, read(from))),
            }
        });
    }

    /// A member's variable, wherever that lies.
    pub fn member_place(&mut self, record: Place, index: u32) -> Place {
        let is_movable = self.types.contents(record.ty).movable;
        match is_movable
            .then(|| self.defs.movable_members(record.ty).into_iter().find(|&(_, own)| own == index))
        {
            Some(Some((pointer, own))) => self.movable_place(record, pointer, own),
            _ => self.ir().member(record, index),
        }
    }

    /// Goes through the members, or in a loop the elements, of pinned places of one type.
    pub fn for_parts<const N: usize>(
        &mut self,
        places: [Place; N],
        out: &mut Vec<Stmt>,
        visit: &mut Visitor<'_, Self, N>,
    ) {
        let ty = places[0].ty;
        let Some((element, length)) = self.types.as_array(ty) else {
            for index in 0..self.types.members(ty).len() {
                let members = places.clone().map(|place| self.member_place(place, index as u32));
                visit(self, members, self.types.members(ty)[index].role, out);
            }
            return;
        };
        self.for_each_index(length, out, |cx, index, body| {
            let elements = places.map(|place| cx.ir().element(place, index.clone(), element));
            visit(cx, elements, Role::Variable, body);
        });
    }

    /// A loop from 0 up to `length`, unless its body comes out empty.
    pub fn for_each_index<T>(
        &mut self,
        length: u64,
        out: &mut Vec<Stmt>,
        fill: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>) -> T,
    ) -> T {
        self.count_up(int(TypeId::DINT, length), out, fill)
    }

    pub fn count_up<T>(
        &mut self,
        count: Expr,
        out: &mut Vec<Stmt>,
        fill: impl FnOnce(&mut Self, Expr, &mut Vec<Stmt>) -> T,
    ) -> T {
        let (control, mut body) = (self.temporary(TypeId::DINT), Vec::new());
        let result = fill(self, read(control.clone()), &mut body);
        if !body.is_empty() {
            let (start, step) = (int(TypeId::DINT, 0), int(TypeId::DINT, 1));
            let limit = self.ir().binary_with(BinaryOp::Subtract, count, 1);
            out.push(Stmt::For(Box::new(CountedLoop { control, start, limit, step, body })));
        }
        result
    }

    /// Goes through the elements of pinned `ARRAY[*]`s that have the same bounds.
    pub fn for_open_elements<const N: usize, T>(
        &mut self,
        arrays: [Place; N],
        out: &mut Vec<Stmt>,
        visit: impl FnOnce(&mut Self, [Place; N], &mut Vec<Stmt>) -> T,
    ) -> T {
        let (element, _) = self.types.as_open_array(arrays[0].ty).unwrap_or((TypeId::ERROR, 0));
        let row = self.types.vector(element, 1);
        self.count_up(self.element_count(&arrays[0]), out, |cx, index, body| {
            let elements = arrays.map(|bounds| {
                cx.ir().element(deref(read(cx.ir().member(bounds, 0)), row, true), index.clone(), element)
            });
            visit(cx, elements, body)
        })
    }

    fn element_count(&self, bounds: &Place) -> Expr {
        let dimensions = self.types.as_open_array(bounds.ty).map_or(0, |(_, dimensions)| dimensions as u32);
        (0..dimensions).fold(int(TypeId::DINT, 1), |count, dimension| {
            let [low, high] =
                [1, 2].map(|field| read(self.ir().member(bounds.clone(), 2 * dimension + field)));
            let length =
                self.ir().binary_with(BinaryOp::Add, self.ir().binary(BinaryOp::Subtract, high, low), 1);
            self.ir().binary(BinaryOp::Multiply, count, length)
        })
    }

    /// An `ARRAY[*]` with the bounds of a pinned one, and room of its own on the stack. The room is
    /// kept for the next time that this code runs, so a loop does not fill the stack.
    pub fn open_array_like(&mut self, model: &Place, out: &mut Vec<Stmt>) -> Place {
        let (word, bounds) = (self.types.word(false), self.temporary(model.ty));
        let (element, _) = self.types.as_open_array(model.ty).unwrap_or((TypeId::ERROR, 0));
        let first = self.ir().member(bounds.clone(), 0);
        let (room, capacity) = (self.add_local(None, first.ty), self.add_local(None, word));
        self.prologue.extend([&room, &capacity].map(|place| Stmt::Assign(place.clone(), int(place.ty, 0))));
        let size = self.ir().binary_with(
            BinaryOp::Multiply,
            self.ir().cast(self.element_count(model), word),
            self.types.size(element),
        );
        let is_too_small = self.compare(Comparison::Less, read(capacity.clone()), size.clone());
        let more = Expr { ty: first.ty, kind: ExprKind::Allocate(Box::new(size.clone())) };
        out.push(when(is_too_small, vec![Stmt::Assign(room.clone(), more), Stmt::Assign(capacity, size)]));
        out.extend([Stmt::Assign(bounds.clone(), read(model.clone())), Stmt::Assign(first, read(room))]);
        bounds
    }
}

type Visitor<'v, C, const N: usize> = dyn FnMut(&mut C, [Place; N], Role, &mut Vec<Stmt>) + 'v;
