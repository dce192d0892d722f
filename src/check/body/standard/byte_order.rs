//! Reversing the order of bytes: of a number, and of each one in a string, an array or a structure.

use super::BoundCall;
use crate::check::body::Body;
use crate::check::{Checked, Context, Problem};
use crate::ir::build::{after, read};
use crate::ir::{Expr, Place, Stmt};
use crate::source::Span;
use crate::types::{Kind, RecordKind, Scalar, TypeId};

impl<'a> Body<'_, 'a> {
    /// With `swaps` false the value only has to be of a type that has a byte order.
    pub(super) fn byte_order(&mut self, mut call: BoundCall<'a>, swaps: bool) -> Checked<Expr> {
        let [value] = call.values()?;
        if matches!(self.types.scalar(value.ty), Some(scalar) if scalar != Scalar::Pointer) {
            let value = if self.defs.limits_of(self.types, value.ty).is_some() {
                self.ir().cast(value.clone(), self.types.base(value.ty))
            } else {
                value
            };
            return Ok(if swaps { self.ir().swapped(value) } else { value });
        }
        let mut before = Vec::new();
        let copy = self.store_in_temporary(value.clone(), &mut before);
        self.swap_in_place(copy.clone(), call.span, &mut before)?;
        Ok(if swaps { after(before, read(copy)) } else { value })
    }

    fn swap_in_place(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let is_plain_record = self
            .types
            .record(place.ty)
            .is_some_and(|record| matches!(record.kind, RecordKind::Struct | RecordKind::Packed));
        let (element, length) = match *self.types.kind(place.ty) {
            _ if self.types.contents(place.ty).reference => {
                return self.error(span, Problem::NoByteOrder { ty: self.show(place.ty) });
            }
            Kind::String { wide: false, .. } => return Ok(()),
            Kind::String { capacity, .. } => (TypeId::WORD, capacity),
            Kind::Array { .. } => self.types.as_array(place.ty).unwrap_or((TypeId::ERROR, 1)),
            Kind::Record(_) if is_plain_record => {
                let mut members = 0..self.types.members(place.ty).len() as u32;
                return members.try_for_each(|index| {
                    self.swap_in_place(self.ir().member(place.clone(), index), span, out)
                });
            }
            Kind::Record(_) => return self.error(span, Problem::NoByteOrder { ty: self.show(place.ty) }),
            _ => {
                out.push(Stmt::Assign(place.clone(), self.ir().swapped(read(place))));
                return Ok(());
            }
        };
        self.for_each_index(length, out, |cx, index, body| {
            cx.swap_in_place(cx.ir().element(place, index, element), span, body)
        })
    }
}
