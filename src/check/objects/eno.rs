//! An instance's `ENO`.
//!
//! A block that declares or uses `ENO` has a member for it. Any other has no room for one, so if the
//! program reads `x.ENO`, the outcome of the last call is kept in bit 0 of the instance's vtable
//! pointer. The runtime keeps a list for the few instances that have no vtable.

use rustc_hash::FxHashMap;

use super::Receiver;
use crate::check::build::{self, after, boolean, deref, int, overlay, read, runtime, when};
use crate::check::declarations::{Storage, VarId};
use crate::check::{Checker, Rule};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, GlobalId, Node, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::ast::Section;
use crate::types::TypeId;

/// In the byte of `ENO` when a base's body starts: the derived body has made it `FALSE`.
const STAYS_FALSE: i128 = 0x80;

/// What the program does with the `ENO` of instances that have no member for it.
#[derive(Default)]
pub(in crate::check) struct EnoTracking {
    /// Some file in sight reads one, so every call notes its outcome.
    pub is_read: bool,
    /// The globals whose `ENO` this object reads (`true`), or which it calls without noting it.
    pub globals: FxHashMap<GlobalId, bool>,
}

impl Checker<'_> {
    /// The block's `ENO` variable, if it has one that the language gives its meaning.
    pub(in crate::check) fn eno_variable(&self, ty: TypeId) -> Option<VarId> {
        self.block_variable(ty, Name::new("ENO")).filter(|&id| self.is_enable_output(id))
    }

    /// Whether a variable called `ENO` is the language's, and not an ordinary one.
    pub(in crate::check) fn is_enable_output(&self, id: VarId) -> bool {
        let variable = &self.variables[id.0];
        let is_bool = variable.ty.is_some_and(|ty| self.types.base(ty) == TypeId::BOOL);
        variable.section == Section::Output
            && (variable.written.is_none() || (is_bool && !self.has(Rule::PlainEnable)))
    }

    /// The index of the member that holds the block's `ENO`.
    pub(super) fn eno_member(&self, ty: TypeId) -> Option<u32> {
        match self.variables[self.eno_variable(ty)?.0].storage {
            Some(Storage::Member(index)) => Some(index),
            _ => None,
        }
    }

    fn is_tracked(&self, ty: TypeId) -> bool {
        self.types.is_block(ty) && self.block_variable(ty, Name::new("ENO")).is_none()
    }

    /// Notes whether a pinned instance's call is made, for `x.ENO`.
    pub(in crate::check) fn note_call(&mut self, instance: &Place, is_made: bool, out: &mut Vec<Stmt>) {
        match instance.root().kind {
            _ if !self.is_tracked(instance.ty) => {}
            _ if self.eno.is_read => out.push(self.store_outcome(instance, boolean(is_made))),
            PlaceKind::Global(global) => _ = self.eno.globals.insert(global, false),
            _ => {}
        }
    }

    /// An instance's value includes the outcome of its last call.
    pub(super) fn copy_eno(&mut self, source: &Place, target: &Place, out: &mut Vec<Stmt>) {
        if self.eno.is_read && self.is_tracked(target.ty) {
            let outcome = self.outcome(source, self.frame.body.end);
            out.push(self.store_outcome(target, outcome));
        }
    }

    /// The runtime's list may still hold an instance that lay here before.
    pub(super) fn forget_outcome(&mut self, instance: &Place, out: &mut Vec<Stmt>) {
        if self.eno.is_read && self.is_tracked(instance.ty) && !self.has_class(instance.ty) {
            out.push(self.store_outcome(instance, boolean(false)));
        }
    }

    fn store_outcome(&mut self, instance: &Place, outcome: Expr) -> Stmt {
        if !self.has_class(instance.ty) {
            let arguments = [self.list_key(instance), vec![self.cast(outcome, TypeId::DINT)]].concat();
            return Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_set_eno", arguments));
        }
        let pointer = self.member(instance.clone(), 0);
        let table = self.without_flag(read(pointer.clone()));
        Stmt::Assign(pointer, self.binary(BinaryOp::Offset, table, self.cast(outcome, self.word(true))))
    }

    fn outcome(&mut self, instance: &Place, span: Span) -> Expr {
        if self.has_class(instance.ty) {
            let flag = self.flag_of(read(self.member(instance.clone(), 0)));
            return self.compare_with(Comparison::NotEqual, flag, 0);
        }
        let (answer, mut before) =
            (runtime(TypeId::DINT, "ferrule_eno", self.list_key(instance)), Vec::new());
        let answer = self.spill(answer, &mut before);
        let is_lost = self.compare_with(Comparison::Less, answer.clone(), 0);
        let message = "too many FINAL blocks and programs have no ENO of their own: declare it in VAR_OUTPUT";
        before.push(when(is_lost, vec![Stmt::Fault(build::fault(span, message), Vec::new())]));
        after(before, self.compare_with(Comparison::NotEqual, answer, 0))
    }

    /// An instance may start with another, so the depth of nesting tells them apart.
    fn list_key(&mut self, instance: &Place) -> Vec<Expr> {
        let first_member =
            |&ty: &TypeId| self.types.members(self.innermost_element(ty)).first().map(|member| member.ty);
        let depth = std::iter::successors(Some(instance.ty), first_member).count();
        vec![self.address(instance.clone()), int(TypeId::DINT, depth as u32)]
    }

    fn flag_of(&self, vtable: Expr) -> Expr {
        self.binary_with(BinaryOp::And, self.cast(vtable, self.word(true)), 1)
    }

    /// The address of the vtable that an instance's first member points to. It is evaluated twice.
    pub(super) fn without_flag(&self, vtable: Expr) -> Expr {
        self.binary(BinaryOp::Offset, vtable.clone(), self.unary(UnaryOp::Negate, self.flag_of(vtable)))
    }

    /// `x.ENO`, for a block that has no variable of that name.
    pub(in crate::check) fn tracked_eno(&mut self, instance: Place, span: Span) -> Expr {
        if let PlaceKind::Global(global) = instance.root().kind {
            self.eno.globals.insert(global, true);
        }
        let mut before = Vec::new();
        let instance = self.pin(instance, &mut before);
        let outcome = self.outcome(&instance, span);
        let result = self.hold(outcome, &mut before);
        self.read_derived_eno(&instance, result.clone(), &mut before);
        after(before, read(result))
    }

    /// Stores the instance's `ENO` in `result`, if its real type has one and its declared type does not.
    pub(in crate::check) fn read_derived_eno(
        &mut self,
        instance: &Place,
        result: Place,
        out: &mut Vec<Stmt>,
    ) {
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
        let offset = self.spill(self.cast(offset, self.word(true)), out);
        let has_one = self.compare_with(Comparison::NotEqual, offset.clone(), 0);
        out.push(when(
            has_one,
            vec![action(deref(self.binary(BinaryOp::Offset, address, offset), TypeId::BOOL, true))],
        ));
    }

    /// What a call with `EN := FALSE` leaves in its instance: `ENO`, and the input `en` if that is declared.
    ///
    /// `EN` may be guarding the way to the instance, as in `p^(EN := p <> NULL)`. So nothing is stored
    /// if finding it would fault, or might have an effect.
    pub(in crate::check) fn note_skipped_call(
        &mut self,
        instance: Place,
        en: Option<VarId>,
        out: &mut Vec<Stmt>,
    ) {
        let mut body = Vec::new();
        let Some(instance) = self.find_without_fault(instance, &mut body) else { return };
        let found = body.len();
        let instance = self.pin(instance, &mut body);
        let pinned = body.len();
        for id in en.into_iter().chain(self.eno_variable(instance.ty)) {
            let place = self.variable_place(id, Some(instance.clone()), self.variables[id.0].ident);
            body.extend(place.map(|place| Stmt::Assign(place, boolean(false))));
        }
        if self.eno.is_read && self.is_tracked(instance.ty) {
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
                out.push(when(self.compare_with(Comparison::Equal, inner.clone(), 0), vec![Stmt::Exit]));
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
            ExprKind::Exact(op, operands, _) => {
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
                Stmt::Assign(place, value) if self.frame.is_temporary(&place) => {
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
                        kind: ExprKind::InRange(..) | ExprKind::NonZero(..) | ExprKind::Exact(..),
                        ..
                    })
            )
        };
        !self.has_effects(node) && !node.any(is_check)
    }

    /// What a block's body starts its `ENO` with: `TRUE`, unless it runs as `SUPER()` of a body that made it `FALSE`.
    pub(in crate::check) fn first_eno(&mut self, this: Place) -> Expr {
        match self.eno_member(this.ty).filter(|_| self.has_class(this.ty)) {
            Some(index) => {
                let byte = overlay(self.member(this, index), 0, TypeId::BYTE);
                self.compare_with(Comparison::NotEqual, read(byte), STAYS_FALSE)
            }
            None => boolean(true),
        }
    }

    /// Makes the call `SUPER()`, which goes on with the `ENO` that the derived body has so far.
    pub(in crate::check) fn keeping_eno(&mut self, base: &Place, call: Stmt, out: &mut Vec<Stmt>) {
        let Some(index) = self.eno_member(base.ty) else { return out.push(call) };
        let eno = self.member(base.clone(), index);
        let byte = overlay(eno.clone(), 0, TypeId::BYTE);
        let mark = Stmt::Assign(byte.clone(), int(TypeId::BYTE, STAYS_FALSE));
        out.extend([when(self.unary(UnaryOp::Not, read(eno.clone())), vec![mark]), call]);
        // A body that C provides leaves the mark there.
        out.push(when(
            self.compare_with(Comparison::Equal, read(byte), STAYS_FALSE),
            vec![Stmt::Assign(eno, boolean(false))],
        ));
    }
}
