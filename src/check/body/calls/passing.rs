//! Turning one argument into what the callee receives: a value, or an address.

use crate::check::body::{Body, Entity, Hint, Lvalue, Operand, ReadOnlyReason, Receiver, ValuePosition};
use crate::check::definitions::{Accessor, Direction, Param};
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::diagnostics::Advice;
use crate::ir::build::{self, after, int, read, when};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Init, Linkage, Place, PlaceKind, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ArgumentKind};
use crate::types::{Kind, Scalar, TypeId};

impl<'a> Body<'_, 'a> {
    /// The address of a string, array or structure input. `shielded` asks for a copy, because a
    /// later argument might change the variable before the callee has read it.
    pub(super) fn input_address(&mut self, value: Expr, ty: TypeId, shielded: bool) -> Expr {
        let capacity = |ty| self.types.as_string(ty).map(|(_, capacity)| capacity);
        if value.as_text().is_some_and(|text| Some(text.len() as u64) <= capacity(ty)) {
            return Expr { ty: TypeId::ADDRESS, kind: ExprKind::TextAddress(Box::new(value)) };
        }
        match value.as_place() {
            Some(place)
                if !self.needs_careful_copy(&value)
                    && capacity(place.ty) == capacity(ty)
                    && self.is_aligned(place)
                    && (!shielded || self.is_temporary(place)) =>
            {
                let place = self.materialize(value);
                self.address(place)
            }
            _ => self.address_of_copy(value, ty),
        }
    }

    fn address_of_copy(&mut self, value: Expr, ty: TypeId) -> Expr {
        let (copy, mut before) = (self.temporary(ty), Vec::new());
        self.duplicate(copy.clone(), value, &mut before);
        after(before, self.address(copy))
    }

    /// What is passed for a `VAR_IN_OUT`, a `{ref}` input or an `ARRAY[*]`: an address, or the bounds.
    pub(super) fn borrow(
        &mut self,
        param: &Param,
        source: &'a ast::Expr,
        is_external: bool,
        site: Span,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        let is_open = self.types.as_open_array(param.ty).is_some();
        let entity = self.entity(source, if is_open { Hint::None } else { Hint::Stored(param.ty) })?;
        let is_read_only =
            self.defs[param.variable].constant || (is_open && param.direction == Direction::Input);
        let lvalue = match self.autoderef(entity, source.span)? {
            Entity::Place(lvalue) => lvalue,
            other if param.direction == Direction::InputByRef && !is_open => {
                let value = self.value_of(other, source.span)?;
                return self.lend_value(value, param, is_external, site);
            }
            other if is_read_only => self.lvalue_of(other, source.span)?,
            _ => {
                return self.error(
                    source.span,
                    Problem::InOutNeedsVariable { name: param.ident.name, what: self.quote(source.span) },
                );
            }
        };
        let found = lvalue.place.ty;
        let is_c_string = is_external
            && matches!((self.types.as_string(found), self.types.as_string(param.ty)), (Some(a), Some(b)) if a.0 == b.0);
        let fits = is_open
            || self.decls().can_stand_for(found, param.ty)
            || (is_c_string && param.direction == Direction::InputByRef);
        // An abstract type has no copy that could stand in for it.
        if fits
            && self.defs.is_abstract(param.ty)
            && param.direction == Direction::InputByRef
            && !is_read_only
        {
            self.warn_of_change(lvalue.read_only, source.span);
            return Ok(self.address(lvalue.place));
        }
        let may_write = !is_read_only && (param.direction == Direction::InOut || lvalue.read_only.is_none());
        if param.direction == Direction::InputByRef
            && !is_open
            && (!fits || !(may_write || is_read_only || is_external))
        {
            return self.lend_value(
                Operand::new(self.load(lvalue.place), source.span),
                param,
                is_external,
                site,
            );
        }
        let place = match lvalue {
            Lvalue { read_only: Some(ReadOnlyReason::Value), .. } if !is_read_only => {
                return self.error(
                    source.span,
                    Problem::InOutNeedsVariable { name: param.ident.name, what: self.quote(source.span) },
                );
            }
            Lvalue { read_only: Some(ReadOnlyReason::Constant(constant)), place }
                if may_write && self.has(Rule::LooseConstants) =>
            {
                self.report(
                    source.span,
                    Problem::ConstantLent { name: constant.name, declared: constant.span },
                );
                let mut before = Vec::new();
                let copy = self.store_in_temporary(read(place), &mut before);
                build::place_after(before, copy)
            }
            _ if may_write || (is_open && !is_read_only && !is_external) => {
                self.writable(lvalue, source.span)?
            }
            // There the callee may write to the caller's array.
            Lvalue { read_only: Some(ReadOnlyReason::Constant(_)), .. }
                if is_open && !is_external && self.has(Rule::SharedOpenInputs) =>
            {
                let mut before = Vec::new();
                let copy = self.store_in_temporary(read(lvalue.place), &mut before);
                build::place_after(before, copy)
            }
            _ => lvalue.place,
        };
        let mut discarded = Vec::new();
        let write_back = if may_write { afterwards } else { &mut discarded };
        if is_open {
            return self.bounds_of(place, param.ty, source.span, write_back);
        }
        if !fits {
            self.require_loose_match(found, param.ty, source.span)?;
            if self.types.size(found) != self.types.size(param.ty) {
                self.report(
                    source.span,
                    Problem::LentCopy { found: self.show(found), wanted: self.show(param.ty) },
                );
            }
        }
        Ok(self.lend(place, if fits { found } else { param.ty }, write_back))
    }

    /// CODESYS passes strings of any length, and integers of one size, for one another.
    fn require_loose_match(&mut self, found: TypeId, wanted: TypeId, span: Span) -> Checked<()> {
        let problem = |cx: &Self| Problem::NotIdentical {
            found: cx.show(found),
            wanted: cx.show(wanted),
            role: "a VAR_IN_OUT",
        };
        let is_plain =
            |ty| self.types.is_integral(ty) && !matches!(self.types.kind(ty), Kind::Subrange { .. });
        match (self.types.as_string(found), self.types.as_string(wanted)) {
            (Some(a), Some(b)) if a.0 == b.0 => self.permit(Rule::LooseArguments, span, problem),
            _ if self.types.as_reference(found).is_some() && self.types.as_reference(wanted).is_some() => {
                self.permit(Rule::RawPointers, span, problem)
            }
            _ if is_plain(found)
                && is_plain(wanted)
                && self.types.width(found) == self.types.width(wanted) =>
            {
                self.permit(Rule::LooseArguments, span, problem)
            }
            _ => self.error(span, problem(self)),
        }
    }

    /// C reads a string of any length, so one passed to it is not cut.
    fn lend_value(&mut self, value: Operand, param: &Param, is_external: bool, site: Span) -> Checked<Expr> {
        // An instance that a selection gives is lent where it lies, with its real type.
        let is_constant = self.defs[param.variable].constant;
        if self.types.is_block(param.ty)
            && (is_constant || self.defs.is_abstract(param.ty))
            && self.decls().can_stand_for(value.ty, param.ty)
        {
            let instance = self.materialize(value.expr);
            return Ok(self.address(instance));
        }
        let (ty, value) = (param.ty, self.coerce(value, param.ty, site)?);
        if let Some(constant) = value.as_const().filter(|_| is_constant && !is_external) {
            let data = self.program.data(
                "lent",
                Linkage::Private,
                ty,
                Init::value(self.ir().cut_to_fit(constant.clone(), ty)),
            );
            return Ok(self.address(self.program.global_place(data)));
        }
        let is_c_string = is_external && self.types.as_string(ty).is_some();
        if is_c_string && value.as_text().is_some() {
            return Ok(self.input_address(value.clone(), value.ty, false));
        }
        let ty = if is_c_string && self.types.size(value.ty) > self.types.size(ty) { value.ty } else { ty };
        Ok(self.address_of_copy(value, ty))
    }

    /// The address of the place as a `ty`, or of a copy that `afterwards` stores back.
    pub fn lend(&mut self, place: Place, ty: TypeId, afterwards: &mut Vec<Stmt>) -> Expr {
        let is_same_size = self.types.size(place.ty) == self.types.size(ty);
        if is_same_size && self.is_aligned(&place) {
            return self.address(place);
        }
        let mut before = Vec::new();
        if let Some((is_placed, bit, byte)) = self.movable_bit(&place, &mut before) {
            let mut write_back = Vec::new();
            let bit = self.stabilize_place(bit, &mut before);
            let (copy, own) = (self.lend(bit, ty, &mut write_back), self.address(byte));
            afterwards.push(when(is_placed.clone(), write_back));
            return after(before, self.ir().conditional(is_placed, copy, own));
        }
        let (place, copy) = (self.stabilize_place(place, &mut before), self.temporary(ty));
        let (copy_in, copy_out) = (
            Stmt::Assign(copy.clone(), read(place.clone())),
            Stmt::Assign(place.clone(), read(copy.clone())),
        );
        if place.is_part()
            || !is_same_size
            || !matches!(place.root().kind, PlaceKind::Deref { aligned: false, .. })
        {
            before.push(copy_in);
            afterwards.push(copy_out);
            return after(before, self.address(copy));
        }
        // A pointer is nearly always aligned, and what it points to may be less than its type says.
        let (address, spare) = (self.address(place), self.address(copy));
        let low_bits = self.ir().binary_with(
            BinaryOp::And,
            self.ir().cast(address.clone(), self.types.word(false)),
            self.types.layout(ty).align - 1,
        );
        let is_misaligned = self.ir().compare_with(Comparison::NotEqual, low_bits, 0);
        before.push(when(is_misaligned.clone(), vec![copy_in]));
        afterwards.push(when(is_misaligned.clone(), vec![copy_out]));
        after(before, self.ir().conditional(is_misaligned, spare, address))
    }

    /// The bounds of a copy, for an `ARRAY[*]` input that a later argument might change.
    pub(super) fn copied_array(&mut self, bounds: Expr) -> Expr {
        let mut before = Vec::new();
        let original = self.store_in_temporary(bounds, &mut before);
        let copy = self.open_array_like(&original, &mut before);
        self.for_open_elements([original, copy.clone()], &mut before, |cx, [from, to], body| {
            body.push(Stmt::Assign(to.clone(), read(from)));
            cx.detach(to, body);
        });
        after(before, read(copy))
    }

    /// The bounds of an `ARRAY[*]` output: new elements, which are copied to the target afterwards.
    pub(super) fn open_output(
        &mut self,
        param: &Param,
        source: &'a ast::Expr,
        site: Span,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        let (mut before, mut write_back) = (Vec::new(), Vec::new());
        let target = self.borrow(param, source, false, site, &mut write_back)?;
        let target = self.store_in_temporary(target, &mut before);
        let output = self.open_array_like(&target, &mut before);
        let written = self.defs[param.variable].element_type;
        self.for_open_elements([output.clone()], &mut before, |cx, [each], body| {
            cx.bring_to_life(
                Place { ty: written.unwrap_or(each.ty), ..each },
                None,
                ValuePosition::Declaration,
                site,
                body,
            )
        })?;
        self.for_open_elements([output.clone(), target], afterwards, |cx, [from, to], body| {
            cx.assign(to, read(from), body)
        });
        afterwards.extend(write_back);
        Ok(after(before, read(output)))
    }

    fn bounds_of(
        &mut self,
        array: Place,
        open: TypeId,
        span: Span,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        if self.types.same(array.ty, open) {
            return Ok(read(array));
        }
        let (wanted, count) = self.types.as_open_array(open).ok_or(Reported)?;
        let dimensions = match self.types.kind(array.ty) {
            Kind::Array { element, dimensions }
                if self.types.is_same_in_memory(*element, wanted) && dimensions.len() == count =>
            {
                dimensions.clone()
            }
            _ => {
                return self.error(
                    span,
                    Problem::Mismatch {
                        found: self.show(array.ty),
                        wanted: self.show(open),
                        advice: Advice::None,
                    },
                );
            }
        };
        let (bounds, ty) = (self.temporary(open), array.ty);
        let limits = dimensions
            .iter()
            .flat_map(|dimension| [dimension.low, dimension.high])
            .map(|limit| int(TypeId::DINT, limit));
        let fields = std::iter::once(self.lend(array, ty, afterwards)).chain(limits);
        let filling = fields
            .zip(0..)
            .map(|(value, index)| Stmt::Assign(self.ir().member(bounds.clone(), index), value))
            .collect();
        Ok(after(filling, read(bounds)))
    }

    /// Finds the target of `name => target` now, and stores `value` in it afterwards.
    pub(super) fn connect_output(
        &mut self,
        argument: &'a Argument,
        value: Expr,
        site: Span,
        before: &mut Vec<Stmt>,
        afterwards: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let Some(source) = &argument.value else { return Ok(()) };
        let mut value = Operand::new(value, argument.span);
        if let ArgumentKind::Output { negated: true, .. } = argument.kind {
            value = self.complement(value)?;
        }
        let entity = self.entity(source, Hint::None)?;
        if let Entity::Character { text, position } = entity {
            let text = self.writable(text, source.span)?;
            let (text, position) = (
                self.stabilize_place(text, before),
                Operand { expr: self.stabilize_value(position.expr, before), ..position },
            );
            return self.write_character(text, position, |cx, ty| cx.coerce(value, ty, site), afterwards);
        }
        if let Entity::Property(receiver, ident) = entity {
            let receiver = match receiver {
                Receiver::Exact(place) => Receiver::Exact(self.stabilize_place(place, before)),
                Receiver::Dynamic(place) => Receiver::Dynamic(self.stabilize_place(place, before)),
                Receiver::Interface(value) => Receiver::Interface(self.stabilize_value(value, before)),
            };
            let call = self.call_accessor(receiver, ident, Accessor::Set, Some(value), site)?;
            afterwards.push(Stmt::Evaluate(call.expr));
            return Ok(());
        }
        let target =
            self.lvalue_of(entity, source.span).and_then(|target| self.writable(target, source.span))?;
        let (value, target) = (self.coerce(value, target.ty, site)?, self.stabilize_place(target, before));
        self.store(target, value, site, afterwards);
        Ok(())
    }

    /// A variable argument, as C promotes it.
    pub(super) fn promoted(&mut self, value: Expr, shielded: bool) -> Expr {
        match self.types.scalar(value.ty) {
            Some(Scalar::Real { .. }) => self.ir().cast(value, TypeId::LREAL),
            Some(Scalar::Bool | Scalar::Int { bits: 8 | 16, .. }) => self.ir().cast(value, TypeId::DINT),
            Some(_) => value,
            None => self.input_address(value.clone(), value.ty, shielded),
        }
    }

    /// `{sized}` variable arguments: how many there are, and the address of an array of them.
    pub(super) fn sized_arguments(&mut self, values: Vec<Expr>, element: TypeId) -> [Expr; 2] {
        let is_scalar = self.types.scalar(element).is_some();
        let cell = if is_scalar { element } else { TypeId::ADDRESS };
        let ty = self.types.vector(cell, values.len().max(1) as u64);
        let (array, mut filling) = (self.temporary(ty), Vec::new());
        for (value, index) in values.into_iter().zip(0..) {
            let value = if is_scalar { value } else { self.promoted(value, true) };
            filling
                .push(Stmt::Assign(self.ir().element(array.clone(), int(TypeId::DINT, index), cell), value));
        }
        [
            int(TypeId::DINT, filling.len() as i32),
            after(filling, build::retyped(self.address(array), TypeId::ADDRESS)),
        ]
    }
}
