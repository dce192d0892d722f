//! Places: what can be assigned, what may not be, and storing.

use super::{Entity, Hint};
use crate::check::body::Body;
use crate::check::definitions::Holder;
use crate::check::definitions::{Accessor, VarId};
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::ir::{Expr, ExprKind, Place, PlaceKind, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

#[derive(Clone)]
pub struct Lvalue {
    pub place: Place,
    pub read_only: Option<ReadOnlyReason>,
}

/// Why a place may not be written.
#[derive(Clone, Copy)]
pub enum ReadOnlyReason {
    Constant(Ident),
    /// An input that its own unit may only read.
    Input(Ident),
    /// Another instance's.
    Output(Ident),
    /// Another instance's `CONSTANT` input that stands for a variable elsewhere.
    LentInput(VarId),
    /// A result, held in a temporary.
    Value,
}

impl From<Place> for Lvalue {
    fn from(place: Place) -> Self {
        Self { place, read_only: None }
    }
}

impl<'a> Body<'_, 'a> {
    /// Reads a property, and follows a `REFERENCE TO`.
    pub fn autoderef(&mut self, entity: Entity, span: Span) -> Checked<Entity> {
        let entity = match entity {
            Entity::Property(receiver, ident) => {
                Entity::Value(self.call_accessor(receiver, ident, Accessor::Get, None, span)?)
            }
            other => other,
        };
        let reference = match &entity {
            Entity::Place(lvalue) if self.types.auto_target(lvalue.place.ty).is_some() => {
                self.load(lvalue.place.clone())
            }
            Entity::Value(value) if self.types.auto_target(value.ty).is_some() => value.expr.clone(),
            _ => return Ok(entity),
        };
        self.target_of(reference, span, span).map(|place| Entity::Place(place.into()))
    }

    /// The place of a variable, or of a temporary that holds a value.
    pub fn lvalue_of(&mut self, entity: Entity, span: Span) -> Checked<Lvalue> {
        match self.autoderef(entity, span)? {
            Entity::Place(lvalue) => Ok(lvalue),
            Entity::Super(place) => Ok(place.into()),
            other => {
                let value = self.value_of(other, span)?;
                let value = self.truncate_to_own_type(value);
                Ok(Lvalue { place: self.materialize(value), read_only: Some(ReadOnlyReason::Value) })
            }
        }
    }

    /// Checks an expression that must name a variable or a part of one.
    pub fn place(&mut self, source: &'a ast::Expr) -> Checked<Lvalue> {
        let entity = self.entity(source, Hint::None)?;
        self.lvalue_of(entity, source.span)
    }

    pub fn writable_place(&mut self, source: &'a ast::Expr) -> Checked<Place> {
        let lvalue = self.place(source)?;
        self.writable(lvalue, source.span)
    }

    pub fn writable(&mut self, lvalue: Lvalue, span: Span) -> Checked<Place> {
        match lvalue.read_only {
            Some(ReadOnlyReason::Output(output)) => {
                self.permit(Rule::OpenInstances, span, |_| Problem::WriteToOutput {
                    name: output.name,
                    declared: output.span,
                })?;
            }
            Some(ReadOnlyReason::LentInput(input)) => {
                let holder = match &lvalue.place.root().kind {
                    PlaceKind::Deref { pointer, .. } => {
                        pointer_place(pointer).and_then(|place| self.holder_at(place))
                    }
                    _ => None,
                };
                self.decls().note_outside_write(input, holder, span);
            }
            Some(read_only) => return Err(self.refuse_write(read_only, span)),
            None => {}
        }
        if let Some(loop_span) = self.mark_control_assigned(&lvalue.place) {
            self.permit(Rule::LiveLoops, span, |cx| Problem::WriteToControl {
                name: cx.quote(loop_span),
                loop_span,
            })?;
        }
        Ok(lvalue.place)
    }

    /// Which instance's member the place is, if that is fixed.
    pub fn holder_at(&self, place: &Place) -> Option<Holder> {
        let offset = place.offset(self.types)?;
        match place.root().kind {
            PlaceKind::Global(global) => Some(Holder::Global(global, offset)),
            PlaceKind::Local(local) if self.passing_of(local).is_none() && !self.is_temporary(place) => {
                Some(Holder::Local(self.routine?, local, offset))
            }
            _ => None,
        }
    }

    /// Where the `FOR` stands that counts with this place, if one does.
    pub(super) fn mark_control_assigned(&mut self, place: &Place) -> Option<Span> {
        let control = self
            .controls
            .iter_mut()
            .find(|control| place.outwards().any(|each| is_same_place(each, &control.place)))?;
        control.assigned = true;
        Some(control.span)
    }

    pub fn refuse_write(&mut self, read_only: ReadOnlyReason, span: Span) -> Reported {
        let problem = match read_only {
            ReadOnlyReason::Constant(ident) => {
                Problem::WriteToConstant { name: ident.name, declared: ident.span }
            }
            ReadOnlyReason::Input(ident) => Problem::WriteToInput { name: ident.name, declared: ident.span },
            ReadOnlyReason::Output(ident) => {
                Problem::WriteToOutput { name: ident.name, declared: ident.span }
            }
            ReadOnlyReason::Value | ReadOnlyReason::LentInput(_) => {
                Problem::NotAVariable { what: self.quote(span) }
            }
        };
        self.report(span, problem)
    }

    /// Assigns a value that is already converted for the place.
    pub fn store(&mut self, place: Place, value: Expr, span: Span, out: &mut Vec<Stmt>) {
        self.refuse_escape(&place, &value, span);
        self.assign(place, value, out);
    }

    /// Whether the place has an address that a plain reference to its type could hold.
    pub fn is_aligned(&self, place: &Place) -> bool {
        !place.is_part() && place.alignment(self.types) >= self.types.layout(place.ty).align
    }

    /// Running an instance's code may change it.
    pub fn warn_of_change(&mut self, read_only: Option<ReadOnlyReason>, span: Span) {
        if let Some(ReadOnlyReason::Input(input)) = read_only {
            self.report(span, Problem::ReadOnlyMayChange { name: input.name, declared: input.span });
        }
    }
}

/// Whether two places are sure to be one, going by how they are written.
pub fn is_same_place(a: &Place, b: &Place) -> bool {
    let same_base = || a.base().zip(b.base()).is_some_and(|(a, b)| is_same_place(a, b));
    match (&a.kind, &b.kind) {
        (PlaceKind::Local(a), PlaceKind::Local(b)) => a == b,
        (PlaceKind::Global(a), PlaceKind::Global(b)) => a == b,
        (PlaceKind::Member { index: a, .. }, PlaceKind::Member { index: b, .. }) => a == b && same_base(),
        (PlaceKind::Overlay { offset: a, .. }, PlaceKind::Overlay { offset: b, .. }) => a == b && same_base(),
        (PlaceKind::Element { index: a, .. }, PlaceKind::Element { index: b, .. }) => {
            a.as_int().is_some() && a.as_int() == b.as_int() && same_base()
        }
        (PlaceKind::Deref { pointer: a, .. }, PlaceKind::Deref { pointer: b, .. }) => {
            pointer_place(a).zip(pointer_place(b)).is_some_and(|(a, b)| is_same_place(a, b))
        }
        _ => false,
    }
}

fn pointer_place(pointer: &Expr) -> Option<&Place> {
    match &pointer.kind {
        ExprKind::NonZero(inner, _) => inner.as_place(),
        _ => pointer.as_place(),
    }
}
