//! How long a block's `VAR_IN_OUT` or `{ref}` input stays connected.
//!
//! An instance holds the variable's address in a member, its *holder*. That must be null before the
//! variable is gone. Where the variable's home is not known when compiling, the runtime says whether
//! it is static.

use super::Receiver;
use crate::check::Checker;
use crate::check::build::{self, group, int, read, runtime, when};
use crate::check::declarations::{Storage, VarId};
use crate::check::expressions::is_same_place;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Linkage, LocalId, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::Origin;
use crate::types::{Role, TypeId};

/// Where a variable that is lent to an instance lives.
pub(in crate::check) enum Home {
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

impl Checker<'_> {
    /// `lent` is what is stored in the holder: an address, or an `ARRAY[*]`'s bounds.
    pub(in crate::check) fn home_of(&self, lent: &Expr) -> Home {
        match &lent.kind {
            ExprKind::Const(_) => Home::Static,
            ExprKind::After(statements, address) => match (self.home_of(address), &statements[..]) {
                (Home::Temporary { place, .. }, [Stmt::Assign(_, value)]) => {
                    Home::Temporary { place, is_constant: value.as_const().is_some() }
                }
                (home, _) => home,
            },
            ExprKind::AddressOf(place) => match place.root() {
                Place { kind: PlaceKind::Global(_), .. } => Home::Static,
                root if self.frame.is_temporary(root) => {
                    Home::Temporary { place: root.clone(), is_constant: false }
                }
                root if self.frame.owns(root) => Home::Call(root.clone()),
                root if self.is_this(root) => Home::This,
                _ => Home::Caller,
            },
            ExprKind::Load(bounds) => match &bounds.kind {
                PlaceKind::After { statements, .. } => match statements.first() {
                    Some(Stmt::Assign(_, first_element)) => self.home_of(first_element),
                    _ => Home::Unknown,
                },
                _ => Home::Caller,
            },
            _ => Home::Unknown,
        }
    }

    pub(in crate::check) fn is_this(&self, place: &Place) -> bool {
        self.frame.this.as_ref().is_some_and(|this| is_same_place(this, place))
    }

    /// What follows a call of `instance` that connected the parameter `id`, through `holder`, to a variable.
    pub(in crate::check) fn end_connection(
        &mut self,
        instance: &Place,
        id: VarId,
        holder: Place,
        home: Home,
        out: &mut Vec<Stmt>,
    ) {
        // A later call may leave a `{ref}` input out.
        let is_kept = self.variables[id.0].by_address && self.types.as_open_array(holder.ty).is_none();
        let has_other_entrances = matches!(self.receiver(instance.clone()), Receiver::Dynamic(_))
            || self
                .lineage(instance.ty)
                .any(|block| !block.methods_in_order.is_empty() || block.base.is_some());
        let (is_running, is_fixed) = (self.is_this(instance), self.is_fixed_place(&holder));
        match home {
            Home::Static => {}
            Home::Temporary { place, is_constant } if is_kept => {
                self.keep_value(holder, place, is_constant, out)
            }
            Home::Temporary { .. } if is_running => {
                let disconnect = self.disconnect_unless_static(holder);
                self.frame.epilogue.push(disconnect);
            }
            Home::Call(_) | Home::This | Home::Caller if self.frame.owns(instance) => {}
            Home::Call(variable) if is_running || (is_kept && is_fixed) => {
                let disconnect = self.disconnect_from(holder, variable);
                self.frame.epilogue.push(disconnect);
            }
            Home::Call(_) if is_kept => out.push(self.disconnect(holder)),
            _ if is_running || !has_other_entrances => {}
            Home::Temporary { .. } | Home::Call(_) => out.push(self.disconnect(holder)),
            Home::This if self.is_this(instance.root()) => {}
            // If both are on the stack, the call that owns the variable's instance disconnects them.
            Home::This => {
                let address = self.address(holder.clone());
                let (is_static, disconnect) =
                    (self.is_static(address), self.disconnect_unless_static(holder));
                out.push(when(is_static, vec![disconnect]));
            }
            Home::Caller | Home::Unknown => out.push(self.disconnect_unless_static(holder)),
        }
    }

    /// Whether the place can be found again at the end of the call.
    fn is_fixed_place(&self, place: &Place) -> bool {
        place.offset(&self.types).is_some() && !matches!(place.root().kind, PlaceKind::Deref { .. })
    }

    /// Moves the value that a `{ref}` input was given from its temporary to room that lasts.
    ///
    /// An instance has no room for it, so the call has: in the frame for one of the call's own
    /// instances, and else static. Static room serves the first instance that comes, or all of them
    /// if the value is a constant. Any other is disconnected.
    fn keep_value(&mut self, holder: Place, value: Place, is_constant: bool, out: &mut Vec<Stmt>) {
        let is_own = self.frame.owns(&holder) && self.is_fixed_place(&holder);
        let room = if is_own { self.frame.add_local(None, value.ty) } else { self.static_room(value.ty) };
        let address = build::retyped(self.address(room.clone()), holder.ty);
        let mut keep = vec![Stmt::Assign(room, read(value)), Stmt::Assign(holder.clone(), address)];
        if is_own || is_constant {
            return out.extend(keep);
        }
        let (owner, claimant) = (
            self.static_room(TypeId::ADDRESS),
            build::retyped(self.address(holder.clone()), TypeId::ADDRESS),
        );
        let is_free = self.compare_with(Comparison::Equal, read(owner.clone()), 0);
        let is_ours = self.compare(Comparison::Equal, read(owner.clone()), claimant.clone());
        keep.push(Stmt::Assign(owner, claimant));
        let branches = vec![(self.binary(BinaryOp::Or, is_free, is_ours), keep)];
        out.push(Stmt::If { branches, otherwise: vec![self.disconnect(holder)] });
    }

    fn static_room(&mut self, ty: TypeId) -> Place {
        let room = self.add_variable_data(format!("kept.{}", self.globals.len()), Linkage::Private, ty);
        self.global_place(room)
    }

    /// Makes any later use a fault: of a null address, or of an index outside 1..0.
    fn disconnect(&mut self, holder: Place) -> Stmt {
        if self.types.as_open_array(holder.ty).is_none() {
            return Stmt::Assign(holder.clone(), int(holder.ty, 0));
        }
        let empty = [(1, 1), (2, 0)]
            .map(|(field, bound)| Stmt::Assign(self.member(holder.clone(), field), int(TypeId::DINT, bound)));
        group(empty.into())
    }

    pub(super) fn disconnect_unless_static(&mut self, holder: Place) -> Stmt {
        let is_static = self.is_static(self.connected_address(&holder));
        when(self.unary(UnaryOp::Not, is_static), vec![self.disconnect(holder)])
    }

    /// Disconnects the holder if it points into the variable.
    fn disconnect_from(&mut self, holder: Place, variable: Place) -> Stmt {
        let (word, size) = (self.word(false), self.types.size(variable.ty));
        let [address, start] =
            [self.connected_address(&holder), self.address(variable)].map(|each| self.cast(each, word));
        let is_inside =
            self.compare_with(Comparison::Less, self.binary(BinaryOp::Subtract, address, start), size);
        when(is_inside, vec![self.disconnect(holder)])
    }

    fn connected_address(&self, holder: &Place) -> Expr {
        read(if self.types.as_open_array(holder.ty).is_some() {
            self.member(holder.clone(), 0)
        } else {
            holder.clone()
        })
    }

    fn is_static(&mut self, address: Expr) -> Expr {
        self.compare_with(Comparison::NotEqual, runtime(TypeId::DINT, "ferrule_is_static", vec![address]), 0)
    }

    /// The call's own instances end with it, and may have lent their variables to the caller's.
    pub(in crate::check) fn end_lent_members(&mut self) {
        let locals = self.frame.body.locals.iter().zip(0..).filter(|(local, _)| local.name.is_some());
        let places =
            locals.map(|(local, index)| Place { ty: local.ty, kind: PlaceKind::Local(LocalId(index)) });
        let (own, callers): (Vec<_>, Vec<_>) =
            places.filter(|place| self.contents(place.ty).instance).partition(|place| self.frame.owns(place));
        let is_standard = |place: &Place| {
            self.block(self.innermost_element(place.ty))
                .is_some_and(|block| self.origin(block.pou.name.span) == Origin::Library)
        };
        let own: Vec<Place> = own.into_iter().filter(|place| !is_standard(place)).collect();
        let mut statements = Vec::new();
        for place in callers.into_iter().filter(|_| !own.is_empty()) {
            self.disconnect_all(place, &own, &mut statements);
        }
        self.frame.epilogue.extend(statements);
    }

    fn disconnect_all(&mut self, place: Place, variables: &[Place], out: &mut Vec<Stmt>) {
        if self.contents(place.ty).connection {
            self.for_parts([place], out, &mut |checker, [part], role, out| match role {
                Role::InOut => out
                    .extend(variables.iter().map(|each| checker.disconnect_from(part.clone(), each.clone()))),
                _ => checker.disconnect_all(part, variables, out),
            });
        }
    }

    /// A body reads its `VAR_IN_OUT`s through copies of their holders. After a call on its own
    /// instance, which may have connected them anew, it takes those copies again.
    pub(in crate::check) fn refresh_connections(&mut self, instance: &Place, out: &mut Vec<Stmt>) {
        if self.frame.borrowed.is_empty() || !self.is_this(instance) {
            return;
        }
        let Some(this) = self.frame.this.clone() else { return };
        for id in self.instance_parameters(this.ty) {
            if let (Some(copy), Some(Storage::Indirect(index) | Storage::Member(index))) =
                (self.frame.borrowed.get(&id).cloned(), &self.variables[id.0].storage)
            {
                let holder = self.member(this.clone(), *index);
                let is_connected = match self.types.as_open_array(holder.ty) {
                    Some(_) => {
                        let [low, high] = [1, 2].map(|field| read(self.member(holder.clone(), field)));
                        self.compare(Comparison::LessOrEqual, low, high)
                    }
                    None => self.compare_with(Comparison::NotEqual, read(holder.clone()), 0),
                };
                out.push(when(is_connected, vec![Stmt::Assign(copy, read(holder))]));
            }
        }
    }
}
