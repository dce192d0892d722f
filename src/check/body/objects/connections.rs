//! How long a block's `VAR_IN_OUT` or `{ref}` input stays connected.
//!
//! An instance holds the variable's address in a member, its *holder*. That must be null before the
//! variable is gone. Where the variable's home is not known when compiling, the runtime says whether
//! it is static.

use super::Receiver;
use crate::check::body::{Body, is_same_place};
use crate::check::definitions::{Storage, VarId};
use crate::check::{Context, Rule};
use crate::ir::build::{self, group, int, read, runtime, when};
use crate::ir::{
    BinaryOp, Comparison, Expr, ExprKind, Linkage, LocalId, Passing, Place, PlaceKind, Stmt, UnaryOp,
};
use crate::source::Origin;
use crate::types::{ReferenceKind, Role, TypeId};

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
    /// In a variable that this call was given.
    Argument,
    /// Somewhere else that outlasts the call.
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
                Place { kind: PlaceKind::Local(_), .. } => Lifetime::Argument,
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
        // In CODESYS the variable can be reached from outside, as `block.parameter`.
        let is_reachable = has_other_entrances || is_kept || self.has(Rule::OpenInstances);
        let is_running = self.is_this(instance);
        let unless_static = |cx: &mut Self, holder| vec![cx.disconnect_unless_static(holder)];
        match home {
            Lifetime::Static => {}
            Lifetime::Temporary { place, is_constant } if is_kept => {
                self.keep_value(holder, place, is_constant && self.defs[id].constant, out)
            }
            Lifetime::Temporary { .. } | Lifetime::Argument if is_running => {
                self.at_return(holder, out, unless_static)
            }
            Lifetime::Call(_) | Lifetime::This | Lifetime::Argument | Lifetime::Caller
                if self.owns(instance) => {}
            _ if !is_running && !is_reachable => {}
            Lifetime::Call(variable) if is_running || is_kept || !has_other_entrances => {
                self.at_return(holder, out, |cx, holder| vec![cx.disconnect_from(holder, variable.clone())])
            }
            _ if is_running => {}
            Lifetime::Temporary { .. } | Lifetime::Unknown | Lifetime::Caller | Lifetime::This
                if !has_other_entrances && !is_kept => {}
            // What a reference leads to may be this call's own, unless it is static.
            Lifetime::Call(variable) if matches!(instance.root().kind, PlaceKind::Deref { .. }) => {
                let address = self.address(holder.clone());
                let (is_static, disconnect) = (self.is_static(address), self.disconnect(holder.clone()));
                out.push(when(is_static, vec![disconnect]));
                self.at_return(holder, out, |cx, holder| vec![cx.disconnect_from(holder, variable.clone())]);
            }
            Lifetime::Temporary { .. } | Lifetime::Call(_) => out.push(self.disconnect(holder)),
            Lifetime::This if self.is_this(instance.root()) => {}
            // If both are on the stack, the call that owns the variable's instance disconnects them.
            Lifetime::This => {
                let address = self.address(holder.clone());
                let (is_static, disconnect) =
                    (self.is_static(address), self.disconnect_unless_static(holder));
                out.push(when(is_static, vec![disconnect]));
            }

            Lifetime::Argument | Lifetime::Caller => self.at_return(holder, out, unless_static),
            Lifetime::Unknown => out.push(self.disconnect_unless_static(holder)),
        }
    }

    /// Has `end` run on a pinned place when this call returns, if `out` has run. Where that is
    /// another place each time, the one before is ended then.
    pub(super) fn at_return(
        &mut self,
        place: Place,
        out: &mut Vec<Stmt>,
        end: impl Fn(&mut Self, Place) -> Vec<Stmt>,
    ) {
        let is_fixed = self.is_fixed_place(&place);
        let pending = self.add_local(None, if is_fixed { TypeId::BOOL } else { TypeId::ADDRESS });
        let is_pending = self.ir().compare_with(Comparison::NotEqual, read(pending.clone()), 0);
        self.prologue.push(Stmt::Assign(pending.clone(), int(pending.ty, 0)));
        let ending = if is_fixed {
            out.push(Stmt::Assign(pending, int(TypeId::BOOL, 1)));
            when(is_pending, end(self, place))
        } else {
            let ending = when(is_pending, end(self, build::deref(read(pending.clone()), place.ty, true)));
            let address = build::retyped(self.address(place), TypeId::ADDRESS);
            let is_another = self.compare(Comparison::NotEqual, read(pending.clone()), address.clone());
            out.extend([when(is_another, vec![ending.clone()]), Stmt::Assign(pending, address)]);
            ending
        };
        self.epilogue.push(ending);
    }

    /// Ends the connections that a pinned copy may not keep, once `source` is copied to it.
    pub(super) fn end_copied_connections(&mut self, copy: Place, source: &Place, out: &mut Vec<Stmt>) {
        if !self.types.contents(copy.ty).connection || is_same_place(copy.root(), source.root()) {
            return;
        }
        if self.is_temporary(source) {
            self.disconnect_all(copy.clone(), std::slice::from_ref(source.root()), out);
        }
        let passing = copy.root().as_local().and_then(|local| self.passing_of(local));
        if matches!(passing, Some(Passing::Result | Passing::Output)) {
            // The caller copies it again, by its own rules.
            let own: Vec<_> = self
                .local_places()
                .into_iter()
                .filter(|each| self.owns(each) && !self.is_temporary(each))
                .collect();
            self.at_return(copy, out, |cx, copy| {
                let mut ends = Vec::new();
                cx.disconnect_all(copy, &own, &mut ends);
                ends
            });
        } else if !self.owns(&copy) {
            self.at_return(copy, out, Self::keep_static_connections);
        }
    }

    fn keep_static_connections(&mut self, place: Place) -> Vec<Stmt> {
        let mut out = Vec::new();
        self.for_holders(place, &mut out, &|cx, holder| vec![cx.disconnect_unless_static(holder)]);
        out
    }

    fn for_holders(
        &mut self,
        place: Place,
        out: &mut Vec<Stmt>,
        end: &dyn Fn(&mut Self, Place) -> Vec<Stmt>,
    ) {
        if self.types.contents(place.ty).connection {
            self.for_parts([place], out, &mut |cx, [part], role, out| match role {
                Role::InOut => out.extend(end(cx, part)),
                _ => cx.for_holders(part, out, end),
            });
        }
    }

    pub(super) fn local_places(&self) -> Vec<Place> {
        let locals = self.locals.iter().zip(0..);
        locals.map(|(local, index)| Place { ty: local.ty, kind: PlaceKind::Local(LocalId(index)) }).collect()
    }

    /// Whether the place can be found again at the end of the call.
    fn is_fixed_place(&self, place: &Place) -> bool {
        place.offset(self.types).is_some() && !matches!(place.root().kind, PlaceKind::Deref { .. })
    }

    /// Moves the value that a `{ref}` input was given from its temporary to room that lasts.
    ///
    /// An instance has no room for it, so the call has, in its frame. When the call returns the value
    /// moves on to static room, which serves the first instance that comes; any other is disconnected.
    /// A value that never changes serves them all.
    fn keep_value(&mut self, holder: Place, value: Place, is_constant: bool, out: &mut Vec<Stmt>) {
        let room = if is_constant { self.static_room(value.ty) } else { self.add_local(None, value.ty) };
        if !(is_constant || self.owns(&holder) && self.is_fixed_place(&holder)) {
            let (lasting, owner) = (self.static_room(value.ty), self.static_room(TypeId::ADDRESS));
            self.at_return(holder.clone(), out, |cx, holder| {
                let [claimant, kept] = [holder.clone(), room.clone()]
                    .map(|place| build::retyped(cx.address(place), TypeId::ADDRESS));
                let is_free = cx.ir().compare_with(Comparison::Equal, read(owner.clone()), 0);
                let is_ours = cx.compare(Comparison::Equal, read(owner.clone()), claimant.clone());
                let mut claim = cx.move_value(&holder, &room, &lasting);
                claim.extend(cx.keep_static_connections(lasting.clone()));
                claim.push(Stmt::Assign(owner.clone(), claimant));
                let branches = vec![(cx.ir().binary(BinaryOp::Or, is_free, is_ours), claim)];
                let is_kept = cx.compare(
                    Comparison::Equal,
                    build::retyped(read(holder.clone()), TypeId::ADDRESS),
                    kept,
                );
                vec![when(is_kept, vec![Stmt::If { branches, otherwise: vec![cx.disconnect(holder)] }])]
            });
        }
        out.extend(self.move_value(&holder, &value, &room));
    }

    fn move_value(&mut self, holder: &Place, from: &Place, to: &Place) -> Vec<Stmt> {
        let (mut out, address) = (Vec::new(), build::retyped(self.address(to.clone()), holder.ty));
        self.duplicate(to.clone(), read(from.clone()), &mut out);
        out.push(Stmt::Assign(holder.clone(), address));
        out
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

    fn disconnect_unless_static(&mut self, holder: Place) -> Stmt {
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
        let places = self.local_places();
        let ends = |place: &Place| {
            self.owns(place) || self.result.as_ref().is_some_and(|result| is_same_place(result, place))
        };
        let (own, callers): (Vec<_>, Vec<_>) =
            places.iter().filter(|place| self.types.contents(place.ty).instance).cloned().partition(ends);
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
        // The body may change a reference that it is given, so that is kept.
        for input in places.into_iter().take(self.parameters.len()).filter(|_| !own.is_empty()) {
            let Some((ReferenceKind::Ref, target)) = self.types.as_reference(input.ty) else { continue };
            if self.types.contents(target).connection && self.owns(&input) && !self.has(Rule::RawPointers) {
                let (given, mut body) = (self.add_local(None, input.ty), Vec::new());
                self.prologue.push(Stmt::Assign(given.clone(), read(input)));
                self.disconnect_all(build::deref(read(given.clone()), target, true), &own, &mut body);
                let is_set = self.ir().compare_with(Comparison::NotEqual, read(given), 0);
                self.epilogue.push(when(is_set, body));
            }
        }
    }

    fn disconnect_all(&mut self, place: Place, variables: &[Place], out: &mut Vec<Stmt>) {
        self.for_holders(place, out, &|cx, holder| {
            variables.iter().map(|each| cx.disconnect_from(holder.clone(), each.clone())).collect()
        });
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
