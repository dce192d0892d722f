//! How long a block's `VAR_IN_OUT` or `{ref}` input stays connected.
//!
//! An instance holds the variable's address in a member, its *holder*. That must be null before the
//! variable is gone. Where the variable's home is not known when compiling, the runtime says whether
//! it is static.

use super::Receiver;
use crate::check::Context;
use crate::check::body::{Body, is_same_place};
use crate::check::definitions::{Storage, VarId};
use crate::ir::build::{self, group, int, read, runtime, when};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Linkage, LocalId, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Origin;
use crate::types::{Role, TypeId};

/// Where a variable that is lent to an instance lives.
pub enum Lifetime {
    Static,
    /// In a temporary of this statement, which holds a value that is constant or not.
    Temporary {
        place: Place,
        is_constant: bool,
    },
    /// In this variable of the call.
    Call(Place),
    /// In the instance whose code this is.
    This,
    /// Somewhere that outlasts the call.
    Caller,
    /// In a temporary or elsewhere, as it turns out.
    Unknown,
}

impl Body<'_, '_> {
    /// `lent` is what is stored in the holder: an address, or an `ARRAY[*]`'s bounds.
    pub fn lifetime_of(&self, lent: &Expr) -> Lifetime {
        match &lent.kind {
            ExprKind::Const(_) => Lifetime::Static,
            ExprKind::After(statements, address) => match (self.lifetime_of(address), &statements[..]) {
                (Lifetime::Temporary { place, .. }, [Stmt::Assign(_, value)]) => {
                    Lifetime::Temporary { place, is_constant: value.as_const().is_some() }
                }
                (home, _) => home,
            },
            ExprKind::AddressOf(place) => match place.root() {
                Place { kind: PlaceKind::Global(_), .. } => Lifetime::Static,
                root if self.is_temporary(root) => {
                    Lifetime::Temporary { place: root.clone(), is_constant: false }
                }
                root if self.owns(root) => Lifetime::Call(root.clone()),
                root if self.is_this(root) => Lifetime::This,
                _ => Lifetime::Caller,
            },
            ExprKind::Load(bounds) => match &bounds.kind {
                PlaceKind::After { statements, .. } => match statements.first() {
                    Some(Stmt::Assign(_, first_element)) => self.lifetime_of(first_element),
                    _ => Lifetime::Unknown,
                },
                _ => Lifetime::Caller,
            },
            _ => Lifetime::Unknown,
        }
    }

    /// Whether the place is the running body's own instance.
    pub fn is_this(&self, place: &Place) -> bool {
        self.this.as_ref().is_some_and(|this| is_same_place(this, place))
    }

    /// What follows a call of `instance` that connected the parameter `id`, through `holder`, to a variable.
    pub fn end_connection(
        &mut self,
        instance: &Place,
        id: VarId,
        holder: Place,
        home: Lifetime,
        out: &mut Vec<Stmt>,
    ) {
        // A later call may leave a `{ref}` input out.
        let is_kept = self.defs[id].by_address && self.types.as_open_array(holder.ty).is_none();
        let has_other_entrances = matches!(self.receiver(instance.clone()), Receiver::Dynamic(_))
            || self
                .defs
                .lineage(instance.ty)
                .any(|block| !block.methods_in_order.is_empty() || block.base.is_some());
        let (is_running, is_fixed) = (self.is_this(instance), self.is_fixed_place(&holder));
        match home {
            Lifetime::Static => {}
            Lifetime::Temporary { place, is_constant } if is_kept => {
                self.keep_value(holder, place, is_constant, out)
            }
            Lifetime::Temporary { .. } if is_running => {
                let disconnect = self.disconnect_unless_static(holder);
                self.epilogue.push(disconnect);
            }
            Lifetime::Call(_) | Lifetime::This | Lifetime::Caller if self.owns(instance) => {}
            Lifetime::Call(variable) if is_running || (is_kept && is_fixed) => {
                let disconnect = self.disconnect_from(holder, variable);
                self.epilogue.push(disconnect);
            }
            Lifetime::Call(_) if is_kept => out.push(self.disconnect(holder)),
            _ if is_running || !has_other_entrances => {}
            Lifetime::Temporary { .. } | Lifetime::Call(_) => out.push(self.disconnect(holder)),
            Lifetime::This if self.is_this(instance.root()) => {}
            // If both are on the stack, the call that owns the variable's instance disconnects them.
            Lifetime::This => {
                let address = self.address(holder.clone());
                let (is_static, disconnect) =
                    (self.is_static(address), self.disconnect_unless_static(holder));
                out.push(when(is_static, vec![disconnect]));
            }
            Lifetime::Caller | Lifetime::Unknown => out.push(self.disconnect_unless_static(holder)),
        }
    }

    /// Whether the place can be found again at the end of the call.
    fn is_fixed_place(&self, place: &Place) -> bool {
        place.offset(self.types).is_some() && !matches!(place.root().kind, PlaceKind::Deref { .. })
    }

    /// Moves the value that a `{ref}` input was given from its temporary to room that lasts.
    ///
    /// An instance has no room for it, so the call has: in the frame for one of the call's own
    /// instances, and else static. Static room serves the first instance that comes, or all of them
    /// if the value is a constant. Any other is disconnected.
    fn keep_value(&mut self, holder: Place, value: Place, is_constant: bool, out: &mut Vec<Stmt>) {
        let is_own = self.owns(&holder) && self.is_fixed_place(&holder);
        let room = if is_own { self.add_local(None, value.ty) } else { self.static_room(value.ty) };
        let address = build::retyped(self.address(room.clone()), holder.ty);
        let mut keep = vec![Stmt::Assign(room, read(value)), Stmt::Assign(holder.clone(), address)];
        if is_own || is_constant {
            return out.extend(keep);
        }
        let (owner, claimant) = (
            self.static_room(TypeId::ADDRESS),
            build::retyped(self.address(holder.clone()), TypeId::ADDRESS),
        );
        let is_free = self.ir().compare_with(Comparison::Equal, read(owner.clone()), 0);
        let is_ours = self.compare(Comparison::Equal, read(owner.clone()), claimant.clone());
        keep.push(Stmt::Assign(owner, claimant));
        let branches = vec![(self.ir().binary(BinaryOp::Or, is_free, is_ours), keep)];
        out.push(Stmt::If { branches, otherwise: vec![self.disconnect(holder)] });
    }

    fn static_room(&mut self, ty: TypeId) -> Place {
        let room = self.program.add_variable_data(
            format!("kept.{}", self.program.globals().len()),
            Linkage::Private,
            ty,
        );
        self.program.global_place(room)
    }

    /// Makes any later use a fault: of a null address, or of an index outside 1..0.
    fn disconnect(&mut self, holder: Place) -> Stmt {
        if self.types.as_open_array(holder.ty).is_none() {
            return Stmt::Assign(holder.clone(), int(holder.ty, 0));
        }
        let empty = [(1, 1), (2, 0)].map(|(field, bound)| {
            Stmt::Assign(self.ir().member(holder.clone(), field), int(TypeId::DINT, bound))
        });
        group(empty.into())
    }

    pub(super) fn disconnect_unless_static(&mut self, holder: Place) -> Stmt {
        let is_static = self.is_static(self.connected_address(&holder));
        when(self.ir().unary(UnaryOp::Not, is_static), vec![self.disconnect(holder)])
    }

    /// Disconnects the holder if it points into the variable.
    fn disconnect_from(&mut self, holder: Place, variable: Place) -> Stmt {
        let (word, size) = (self.types.word(false), self.types.size(variable.ty));
        let [address, start] =
            [self.connected_address(&holder), self.address(variable)].map(|each| self.ir().cast(each, word));
        let is_inside = self.ir().compare_with(
            Comparison::Less,
            self.ir().binary(BinaryOp::Subtract, address, start),
            size,
        );
        when(is_inside, vec![self.disconnect(holder)])
    }

    fn connected_address(&self, holder: &Place) -> Expr {
        read(if self.types.as_open_array(holder.ty).is_some() {
            self.ir().member(holder.clone(), 0)
        } else {
            holder.clone()
        })
    }

    fn is_static(&mut self, address: Expr) -> Expr {
        self.ir().compare_with(
            Comparison::NotEqual,
            runtime(TypeId::DINT, "ferrule_is_static", vec![address]),
            0,
        )
    }

    /// The call's own instances end with it, and may have lent their variables to the caller's.
    pub fn end_lent_members(&mut self) {
        let locals = self.locals.iter().zip(0..).filter(|(local, _)| local.name.is_some());
        let places =
            locals.map(|(local, index)| Place { ty: local.ty, kind: PlaceKind::Local(LocalId(index)) });
        let (own, callers): (Vec<_>, Vec<_>) =
            places.filter(|place| self.types.contents(place.ty).instance).partition(|place| self.owns(place));
        let is_standard = |place: &Place| {
            self.defs
                .block(self.types.innermost_element(place.ty))
                .is_some_and(|block| self.defs.origin(block.pou.name.span) == Origin::Library)
        };
        let own: Vec<Place> = own.into_iter().filter(|place| !is_standard(place)).collect();
        let mut statements = Vec::new();
        for place in callers.into_iter().filter(|_| !own.is_empty()) {
            self.disconnect_all(place, &own, &mut statements);
        }
        self.epilogue.extend(statements);
    }

    fn disconnect_all(&mut self, place: Place, variables: &[Place], out: &mut Vec<Stmt>) {
        if self.types.contents(place.ty).connection {
            self.for_parts([place], out, &mut |cx, [part], role, out| match role {
                Role::InOut => {
                    out.extend(variables.iter().map(|each| cx.disconnect_from(part.clone(), each.clone())))
                }
                _ => cx.disconnect_all(part, variables, out),
            });
        }
    }

    /// A body reads its `VAR_IN_OUT`s through copies of their holders. After a call on its own
    /// instance, which may have connected them anew, it takes those copies again.
    pub fn refresh_connections(&mut self, instance: &Place, out: &mut Vec<Stmt>) {
        if self.borrowed.is_empty() || !self.is_this(instance) {
            return;
        }
        let Some(this) = self.this.clone() else { return };
        for id in self.defs.instance_parameters(this.ty) {
            if let (Some(copy), Some(Storage::Indirect(index) | Storage::Member(index))) =
                (self.borrowed.get(&id).cloned(), &self.defs[id].storage)
            {
                let holder = self.ir().member(this.clone(), *index);
                let is_connected = match self.types.as_open_array(holder.ty) {
                    Some(_) => {
                        let [low, high] = [1, 2].map(|field| read(self.ir().member(holder.clone(), field)));
                        self.compare(Comparison::LessOrEqual, low, high)
                    }
                    None => self.ir().compare_with(Comparison::NotEqual, read(holder.clone()), 0),
                };
                out.push(when(is_connected, vec![Stmt::Assign(copy, read(holder))]));
            }
        }
    }
}
