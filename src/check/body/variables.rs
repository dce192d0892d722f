//! From a variable to its place.

use super::Body;
use crate::check::definitions::{Storage, VarId};
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{self, deref, part};
use crate::ir::{Check, Comparison, Expr, ExprKind, Node, Place, PlaceKind, Stmt};
use crate::syntax::ast::{self, Address, Ident, Location, Section, Width};
use crate::types::{Kind, TypeId};

impl<'a> Body<'_, 'a> {
    /// An address in an expression.
    pub(super) fn direct_address(&mut self, address: &Address) -> Checked<Place> {
        let declared =
            if self.has(Rule::LooseLocations) { self.decls().type_declared_at(address)? } else { None };
        let ty = declared.unwrap_or(address.width.unwrap_or(Width::Bit).ty());
        self.decls().locate(address, ty).map(|image_address| self.program.image_place(image_address, ty))
    }

    /// The variable's place: in `instance` if it is a member and one is given, else as its own
    /// unit sees it.
    pub fn variable_place(&mut self, id: VarId, instance: Option<Place>, at: Ident) -> Checked<Place> {
        let variable = &self.defs[id];
        let is_inside = instance.is_none();
        if variable.section == Section::External {
            let global = self.decls().external_target(id)?;
            return self.variable_place(global, None, at);
        }
        if let Some(Location::Alias(other)) = variable.location {
            return self.aliased_place(id, other, instance);
        }
        let ty = self.decls().variable_type(id)?;
        if let Some(local) = self.variables_in_frame.get(&id) {
            return Ok(local.clone());
        }
        let storage = self.decls().static_storage(id)?.or(self.defs[id].storage);
        let holder = instance.or_else(|| self.this.clone());
        Ok(match (storage, holder) {
            (Some(Storage::Global(global)), holder) => {
                self.shared_member(holder, self.program.global_place(global))
            }
            (Some(Storage::Image(address)), holder) => {
                self.shared_member(holder, self.program.image_place(address, ty))
            }

            (Some(Storage::Member(index)), Some(holder)) => {
                self.connection_member(id, holder, index, is_inside)
            }
            (Some(Storage::Edge { input, pulse, .. }), Some(holder)) => {
                self.ir().member(holder, if is_inside { pulse } else { input })
            }
            (Some(Storage::Indirect(index)), Some(holder)) => {
                self.decls().complete(ty, at.span)?;
                let pointer = self.connection_member(id, holder, index, is_inside);
                let message = format!("the VAR_IN_OUT {} is not connected", at.name);
                deref(
                    self.ir().checking(Check::Null).non_zero(build::read(pointer), at.span, message),
                    ty,
                    true,
                )
            }
            (Some(Storage::Movable { pointer, own }), Some(holder)) => {
                self.movable_place(holder, pointer, own)
            }
            _ if self.is_startup => {
                return self.error(at.span, Problem::NotConstant { what: at.name.to_string() });
            }
            // A constant expression can only ask for its size. Anything else is refused as not constant.
            _ => self.decls().stored_type(id).map(|ty| self.add_local(None, ty))?,
        })
    }

    /// A variable that all instances share. The way to the instance is evaluated all the same, though
    /// for a constant only if it calls something, so that `fb.N` stays constant.
    fn shared_member(&mut self, instance: Option<Place>, shared: Place) -> Place {
        let mut before = Vec::new();
        let is_needed = |instance: &Place| {
            let mut calls = false;
            Node::Place(instance)
                .walk(&mut |node| calls |= matches!(node, Node::Expr(Expr { kind: ExprKind::Call(_), .. })));
            calls || !(self.is_startup || self.program.is_constant(&shared))
        };
        if let Some(instance) = instance.filter(is_needed) {
            self.stabilize_place(instance, &mut before);
        }
        build::place_after(before, shared)
    }

    /// A block's body reads what its `VAR_IN_OUT`s are connected to from copies of its own.
    fn connection_member(&self, id: VarId, holder: Place, index: u32, is_inside: bool) -> Place {
        self.borrowed
            .get(&id)
            .filter(|_| is_inside)
            .cloned()
            .unwrap_or_else(|| self.ir().member(holder, index))
    }

    /// Where an `AT %I*` variable lies: at the address that it was given, or else in its own room.
    pub(super) fn movable_place(&mut self, holder: Place, pointer: u32, own: u32) -> Place {
        let mut before = Vec::new();
        let holder = self.stabilize_place(holder, &mut before);
        let (given, room) =
            (build::read(self.ir().member(holder.clone(), pointer)), self.ir().member(holder.clone(), own));
        let (ty, is_placed) = (room.ty, self.ir().compare_with(Comparison::NotEqual, given.clone(), 0));
        let room = build::retyped(self.address(room), TypeId::ADDRESS);
        let address = self.ir().make(TypeId::ADDRESS, ExprKind::Select(Box::new([is_placed, given, room])));
        let place = match self.types.kind(ty) {
            Kind::Bool => part(
                deref(address, TypeId::BYTE, true),
                build::read(self.ir().member(holder, pointer + 1)),
                ty,
            ),
            _ => deref(address, ty, false),
        };
        build::place_after(before, place)
    }

    /// An `AT %I* : BOOL` is a bit once it is placed, and until then a whole byte, as any `BOOL` is.
    /// If the place is one, gives the test for being placed, the bit, and the byte.
    pub(super) fn movable_bit(&self, place: &Place, out: &mut Vec<Stmt>) -> Option<(Expr, Place, Place)> {
        let (before, bit) = match &place.kind {
            PlaceKind::After { statements, place } => (&statements[..], &**place),
            _ => (&[][..], place),
        };
        let PlaceKind::Part { base, shift } = &bit.kind else { return None };
        let PlaceKind::Deref { pointer, .. } = &base.kind else { return None };
        let (ExprKind::Select(choice), TypeId::USINT) = (&pointer.kind, shift.ty) else { return None };
        out.extend_from_slice(before);
        Some((choice[0].clone(), bit.clone(), deref(choice[2].clone(), bit.ty, true)))
    }

    /// `alias AT other : T` names the place that `other` is.
    fn aliased_place(&mut self, id: VarId, other: &'a ast::Expr, instance: Option<Place>) -> Checked<Place> {
        let (ty, env) = (self.decls().variable_type(id)?, self.defs[id].env);
        self.decls().check_alias(id, other)?;
        let this = instance.or_else(|| self.this.clone());
        let outer = (std::mem::replace(&mut self.env, env), std::mem::replace(&mut self.this, this));
        let target = self.writable_place(other);
        (self.env, self.this) = outer;
        let place = target?;
        if !self.types.same(place.ty, ty) {
            return self.error(
                other.span,
                Problem::NotIdentical { found: self.show(place.ty), wanted: self.show(ty), role: "an alias" },
            );
        }
        Ok(place)
    }
}
