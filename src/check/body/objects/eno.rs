//! An instance's `ENO`.
//!
//! A block that declares or uses `ENO` has a member for it. Any other has no room for one, so if the
//! program reads `x.ENO`, the outcome of the last call is kept in bit 0 of the instance's vtable
//! pointer. The runtime keeps a list for the few instances that have no vtable.

use super::Receiver;
use crate::check::Context;
use crate::check::body::Body;
use crate::check::definitions::VarId;
use crate::ir::build::{self, after, boolean, deref, int, overlay, read, runtime, when};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Node, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::ast::PouKind;
use crate::types::TypeId;

/// In the byte of `ENO` when a base's body starts: the derived body has made it `FALSE`.
const STAYS_FALSE: i128 = 0x80;

impl Body<'_, '_> {
    fn is_tracked(&self, ty: TypeId) -> bool {
        self.defs.block(ty).is_some_and(|block| block.pou.kind != PouKind::Class)
            && self.defs.block_variable(ty, Name::new("ENO")).is_none()
    }

    /// Whether the value holds an instance whose `ENO` is in the runtime's list, and so not in its bytes.
    pub fn holds_listed_eno(&self, ty: TypeId) -> bool {
        let ty = self.types.innermost_element(ty);
        self.program.eno.is_read
            && self.types.contents(ty).instance
            && ((self.is_tracked(ty) && !self.defs.has_class(ty))
                || self.types.members(ty).iter().any(|member| self.holds_listed_eno(member.ty)))
    }

    /// Completes a copy of the bytes of one pinned place to another.
    pub(super) fn copy_listed_enos(&mut self, source: Place, target: Place, out: &mut Vec<Stmt>) {
        if self.holds_listed_eno(target.ty) {
            self.copy_eno(&source, &target, out);
            self.for_parts([source, target], out, &mut |cx, [from, to], _, out| {
                cx.copy_listed_enos(from, to, out)
            });
        }
    }

    /// Notes whether a pinned instance's call is made, for `x.ENO`.
    pub fn note_call(&mut self, instance: &Place, is_made: bool, out: &mut Vec<Stmt>) {
        if self.is_tracked(instance.ty) && self.program.eno.is_read {
            out.push(self.store_outcome(instance, boolean(is_made)));
        } else if self.is_tracked(instance.ty)
            && !(self.owns(instance)
                && instance.outwards().all(|place| !matches!(place.kind, PlaceKind::Member { .. })))
        {
            let subject = self.eno_subject(instance);
            self.program.eno.subjects.insert(subject, false);
        }
    }

    /// What another object would know the instance as: a member, a global, or just one of its type.
    fn eno_subject(&self, instance: &Place) -> String {
        let mut outwards = instance.outwards();
        let holder =
            outwards.find(|place| !matches!(place.kind, PlaceKind::Element { .. } | PlaceKind::After { .. }));
        match holder.map(|place| &place.kind) {
            Some(PlaceKind::Member { base, index }) => {
                let owner = self
                    .defs
                    .lineage(base.ty)
                    .map(|block| block.ty)
                    .filter(|&ty| self.types.members(ty).len() > *index as usize)
                    .last();
                format!(
                    "{}.{}",
                    self.show(owner.unwrap_or(self.types.canonical(base.ty))),
                    self.types.members(base.ty)[*index as usize].name
                )
            }
            Some(PlaceKind::Global(global)) => self.program[*global].symbol.clone(),
            _ => self.show(self.types.canonical(instance.ty)),
        }
    }

    /// An instance's value includes the outcome of its last call.
    pub(super) fn copy_eno(&mut self, source: &Place, target: &Place, out: &mut Vec<Stmt>) {
        if self.program.eno.is_read && self.is_tracked(target.ty) {
            let mut outcome = self.outcome(source, Span::default());
            if matches!(self.receiver(source.clone()), Receiver::Dynamic(_)) {
                let result = self.store_in_temporary(outcome, out);
                self.read_derived_eno(source, result.clone(), out);
                outcome = read(result);
            }
            out.push(self.store_outcome(target, outcome));
        }
    }

    /// The runtime's list may still hold an instance that lay here before.
    pub(super) fn forget_outcome(&mut self, instance: &Place, out: &mut Vec<Stmt>) {
        if self.program.eno.is_read && self.is_tracked(instance.ty) && !self.defs.has_class(instance.ty) {
            out.push(self.store_outcome(instance, boolean(false)));
        }
    }

    /// Takes the call's own instances off the runtime's list when it returns.
    pub fn forget_own_outcomes(&mut self) {
        let mut statements = Vec::new();
        for place in self.local_places() {
            if self.owns(&place) {
                self.forget_outcomes(place, &mut statements);
            }
        }
        self.epilogue.extend(statements);
    }

    fn forget_outcomes(&mut self, place: Place, out: &mut Vec<Stmt>) {
        if self.holds_listed_eno(place.ty) {
            self.forget_outcome(&place, out);
            self.for_parts([place], out, &mut |cx, [part], _, out| cx.forget_outcomes(part, out));
        }
    }

    fn store_outcome(&mut self, instance: &Place, outcome: Expr) -> Stmt {
        if !self.defs.has_class(instance.ty) {
            let arguments = [self.list_key(instance), vec![self.ir().cast(outcome, TypeId::DINT)]].concat();
            return Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_set_eno", arguments));
        }
        let pointer = self.ir().member(instance.clone(), 0);
        let table = self.without_flag(read(pointer.clone()));
        Stmt::Assign(
            pointer,
            self.ir().binary(BinaryOp::Offset, table, self.ir().cast(outcome, self.types.word(true))),
        )
    }

    fn outcome(&mut self, instance: &Place, span: Span) -> Expr {
        if self.defs.has_class(instance.ty) {
            let flag = self.flag_of(read(self.ir().member(instance.clone(), 0)));
            return self.ir().compare_with(Comparison::NotEqual, flag, 0);
        }
        let (answer, mut before) =
            (runtime(TypeId::DINT, "ferrule_eno", self.list_key(instance)), Vec::new());
        let answer = self.stabilize_value(answer, &mut before);
        let is_lost = self.ir().compare_with(Comparison::Less, answer.clone(), 0);
        let message = "too many FINAL blocks and programs have no ENO of their own: declare it in VAR_OUTPUT";
        before.push(when(is_lost, vec![Stmt::Fault(build::fault(span, message), Vec::new())]));
        after(before, self.ir().compare_with(Comparison::NotEqual, answer, 0))
    }

    /// An instance may start with another, so the depth of nesting tells them apart.
    fn list_key(&mut self, instance: &Place) -> Vec<Expr> {
        let first_member = |&ty: &TypeId| {
            self.types.members(self.types.innermost_element(ty)).first().map(|member| member.ty)
        };
        let depth = std::iter::successors(Some(instance.ty), first_member).count();
        vec![self.address(instance.clone()), int(TypeId::DINT, depth as u32)]
    }

    /// The bit of a vtable pointer that holds `ENO`.
    fn flag_of(&self, vtable: Expr) -> Expr {
        self.ir().binary_with(BinaryOp::And, self.ir().cast(vtable, self.types.word(true)), 1)
    }

    /// The address of the vtable that an instance's first member points to. It is evaluated twice.
    pub(super) fn without_flag(&self, vtable: Expr) -> Expr {
        self.ir().binary(
            BinaryOp::Offset,
            vtable.clone(),
            self.ir().unary(UnaryOp::Negate, self.flag_of(vtable)),
        )
    }

    /// `x.ENO`, for a block that has no variable of that name.
    pub fn tracked_eno(&mut self, instance: Place, span: Span) -> Expr {
        let lent = self.defs.lineage(instance.ty).map(|block| self.show(block.ty));
        let subjects: Vec<_> =
            lent.chain([self.eno_subject(&instance)]).map(|subject| (subject, true)).collect();
        self.program.eno.subjects.extend(subjects);
        let mut before = Vec::new();
        let instance = self.stabilize_place(instance, &mut before);
        let outcome = self.outcome(&instance, span);
        let result = self.store_in_temporary(outcome, &mut before);
        self.read_derived_eno(&instance, result.clone(), &mut before);
        after(before, read(result))
    }

    /// Stores the instance's `ENO` in `result`, if its real type has one and its declared type does not.
    pub fn read_derived_eno(&mut self, instance: &Place, result: Place, out: &mut Vec<Stmt>) {
        self.with_derived_eno(instance, out, |eno| Stmt::Assign(result, read(eno)));
    }

    fn with_derived_eno(
        &mut self,
        instance: &Place,
        out: &mut Vec<Stmt>,
        action: impl FnOnce(Place) -> Stmt,
    ) {
        if !matches!(self.receiver(instance.clone()), Receiver::Dynamic(_)) {
            return;
        }
        let address = self.address(instance.clone());
        let offset = self.added_eno(address.clone(), None);
        let offset = self.stabilize_value(self.ir().cast(offset, self.types.word(true)), out);
        let has_one = self.ir().compare_with(Comparison::NotEqual, offset.clone(), 0);
        out.push(when(
            has_one,
            vec![action(deref(self.ir().binary(BinaryOp::Offset, address, offset), TypeId::BOOL, true))],
        ));
    }

    /// What a call with `EN := FALSE` leaves in its instance: `ENO`, and the input `en` if that is declared.
    ///
    /// `EN` may be guarding the way to the instance, as in `p^(EN := p <> NULL)`. So nothing is stored
    /// if finding it would fault, or might have an effect.
    pub fn note_skipped_call(&mut self, instance: Place, en: Option<VarId>, out: &mut Vec<Stmt>) {
        let mut body = Vec::new();
        let Some(instance) = self.find_without_fault(instance, &mut body) else { return };
        let found = body.len();
        let instance = self.stabilize_place(instance, &mut body);
        let pinned = body.len();
        for id in en.into_iter().chain(self.defs.eno_variable(self.types, instance.ty)) {
            let place = self.variable_place(id, Some(instance.clone()), self.defs[id].ident);
            body.extend(place.map(|place| Stmt::Assign(place, boolean(false))));
        }
        if self.program.eno.is_read && self.is_tracked(instance.ty) {
            self.with_derived_eno(&instance, &mut body, |eno| Stmt::Assign(eno, boolean(false)));
        }
        self.note_call(&instance, false, &mut body);
        if body.len() > pinned && found == 0 {
            out.extend(body);
        } else if body.len() > pinned {
            body.push(Stmt::Exit);
            out.push(Stmt::Loop { body, next: Vec::new() });
        }
    }

    /// The place with its checks moved to `out`, where each that fails is an `Exit`.
    fn find_without_fault(&mut self, place: Place, out: &mut Vec<Stmt>) -> Option<Place> {
        let kind = match place.kind {
            PlaceKind::Member { base, index } => {
                PlaceKind::Member { base: Box::new(self.find_without_fault(*base, out)?), index }
            }
            PlaceKind::Element { base, index, stride } => PlaceKind::Element {
                base: Box::new(self.find_without_fault(*base, out)?),
                index: Box::new(self.evaluate_without_fault(*index, out)?),
                stride,
            },
            PlaceKind::Deref { pointer, aligned } => {
                PlaceKind::Deref { pointer: Box::new(self.evaluate_without_fault(*pointer, out)?), aligned }
            }
            PlaceKind::After { statements, place } => {
                self.run_without_fault(statements, out)?;
                return self.find_without_fault(*place, out);
            }
            _ => return self.is_harmless_node(Node::Place(&place)).then_some(place),
        };
        Some(Place { ty: place.ty, kind })
    }

    fn evaluate_without_fault(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Option<Expr> {
        let kind = match value.kind {
            ExprKind::Load(place) => ExprKind::Load(Box::new(self.find_without_fault(*place, out)?)),
            ExprKind::AddressOf(place) => {
                ExprKind::AddressOf(Box::new(self.find_without_fault(*place, out)?))
            }
            ExprKind::Unary(op, operand) => {
                ExprKind::Unary(op, Box::new(self.evaluate_without_fault(*operand, out)?))
            }
            ExprKind::Binary(op, operands) => {
                let [a, b] = operands.map(|operand| self.evaluate_without_fault(operand, out));
                ExprKind::Binary(op, Box::new([a?, b?]))
            }
            ExprKind::NonZero(inner, _) => {
                let inner = self.evaluate_without_fault(*inner, out)?;
                out.push(when(self.ir().compare_with(Comparison::Equal, inner.clone(), 0), vec![Stmt::Exit]));
                inner.kind
            }
            ExprKind::InRange(operands, _) => {
                let [inner, low, high] = operands.map(|operand| self.evaluate_without_fault(operand, out));
                let inner = inner?;
                for (order, limit) in [(Comparison::Less, low?), (Comparison::Greater, high?)] {
                    out.push(when(self.compare(order, inner.clone(), limit), vec![Stmt::Exit]));
                }
                inner.kind
            }
            ExprKind::CheckedBinary(op, operands, _) => {
                return self.evaluate_without_fault(
                    Expr { ty: value.ty, kind: ExprKind::Binary(op, operands) },
                    out,
                );
            }
            ExprKind::After(statements, inner) => {
                self.run_without_fault(statements, out)?;
                self.evaluate_without_fault(*inner, out)?.kind
            }
            _ => return self.is_harmless_node(Node::Expr(&value)).then_some(value),
        };
        Some(Expr { ty: value.ty, kind })
    }

    fn run_without_fault(&mut self, statements: Vec<Stmt>, out: &mut Vec<Stmt>) -> Option<()> {
        for statement in statements {
            let statement = match statement {
                Stmt::Assign(place, value) if self.is_temporary(&place) => {
                    Stmt::Assign(place, self.evaluate_without_fault(value, out)?)
                }
                Stmt::If { mut branches, .. } if matches!(&branches[..], [(_, body)] if matches!(body[..], [Stmt::Fault(..)])) => {
                    when(self.evaluate_without_fault(branches.remove(0).0, out)?, vec![Stmt::Exit])
                }
                _ => return None,
            };
            out.push(statement);
        }
        Some(())
    }

    fn is_harmless_node(&self, node: Node) -> bool {
        let is_check = |node: Node| {
            matches!(
                node,
                Node::Stmt(Stmt::Fault(..))
                    | Node::Expr(Expr {
                        kind: ExprKind::InRange(..) | ExprKind::NonZero(..) | ExprKind::CheckedBinary(..),
                        ..
                    })
            )
        };
        !self.has_effects(node) && !node.any(is_check)
    }

    /// What a block's body starts its `ENO` with: `TRUE`, unless it runs as `SUPER()` of a body that made it `FALSE`.
    pub fn first_eno(&mut self, this: Place) -> Expr {
        match self.defs.eno_member(self.types, this.ty).filter(|_| self.defs.has_class(this.ty)) {
            Some(index) => {
                let byte = overlay(self.ir().member(this, index), 0, TypeId::BYTE);
                self.ir().compare_with(Comparison::NotEqual, read(byte), STAYS_FALSE)
            }
            None => boolean(true),
        }
    }

    /// Makes the call `SUPER()`, which goes on with the `ENO` that the derived body has so far.
    pub fn keeping_eno(&mut self, base: &Place, call: Stmt, out: &mut Vec<Stmt>) {
        let Some(index) = self.defs.eno_member(self.types, base.ty) else {
            // One in the process image has no room for the mark.
            let located = self
                .defs
                .eno_variable(self.types, base.ty)
                .and_then(|id| self.variable_place(id, Some(base.clone()), self.defs[id].ident).ok());
            let Some(eno) = located else { return out.push(call) };
            let before = self.stabilize_value(self.load(eno.clone()), out);
            let mut restore = Vec::new();
            self.assign(eno, boolean(false), &mut restore);
            return out.extend([call, when(self.ir().unary(UnaryOp::Not, before), restore)]);
        };
        let eno = self.ir().member(base.clone(), index);
        let byte = overlay(eno.clone(), 0, TypeId::BYTE);
        let mark = Stmt::Assign(byte.clone(), int(TypeId::BYTE, STAYS_FALSE));
        out.extend([when(self.ir().unary(UnaryOp::Not, read(eno.clone())), vec![mark]), call]);
        // A body that C provides leaves the mark there.
        out.push(when(
            self.ir().compare_with(Comparison::Equal, read(byte), STAYS_FALSE),
            vec![Stmt::Assign(eno, boolean(false))],
        ));
    }
}
