//! Making IR that needs no knowledge of types.

use std::sync::Arc;

use super::{Expr, ExprKind, Fault, GlobalId, Place, PlaceKind, Runtime, Stmt, Value};
use crate::source::Span;
use crate::types::TypeId;

/// A constant of this type.
pub fn constant(ty: TypeId, value: Value) -> Expr {
    Expr { ty, kind: ExprKind::Const(value) }
}

/// An integer constant of this type.
pub fn int(ty: TypeId, value: impl Into<i128>) -> Expr {
    constant(ty, Value::Int(value.into()))
}

/// `TRUE` or `FALSE`.
pub fn boolean(value: bool) -> Expr {
    int(TypeId::BOOL, value)
}

/// The same value under another name for its type.
pub fn retyped(expr: Expr, ty: TypeId) -> Expr {
    Expr { ty, ..expr }
}

/// Reads the place when the program runs, even if it is a constant.
pub fn read(place: Place) -> Expr {
    Expr { ty: place.ty, kind: ExprKind::Load(Box::new(place)) }
}

/// The value once the statements have run.
pub fn after(mut statements: Vec<Stmt>, value: Expr) -> Expr {
    match value.kind {
        _ if statements.is_empty() => value,
        ExprKind::Load(place) => retyped(read(place_after(statements, *place)), value.ty),
        ExprKind::After(more, inner) => {
            statements.extend(more);
            Expr { ty: value.ty, kind: ExprKind::After(statements, inner) }
        }
        _ => Expr { ty: value.ty, kind: ExprKind::After(statements, Box::new(value)) },
    }
}

/// The place once the statements have run.
pub fn place_after(statements: Vec<Stmt>, place: Place) -> Place {
    if statements.is_empty() {
        return place;
    }
    Place { ty: place.ty, kind: PlaceKind::After { statements, place: Box::new(place) } }
}

/// The value of a call that has none.
pub fn nothing() -> Expr {
    int(TypeId::VOID, 0)
}

/// An `IF` with one branch.
pub fn when(condition: Expr, then: Vec<Stmt>) -> Stmt {
    Stmt::If { branches: vec![(condition, then)], otherwise: Vec::new() }
}

/// Several statements as one.
pub fn group(statements: Vec<Stmt>) -> Stmt {
    Stmt::Evaluate(after(statements, nothing()))
}

/// What a failed check prints, and where it points.
pub fn fault(span: Span, message: impl Into<Arc<str>>) -> Fault {
    Fault { span, message: message.into() }
}

/// A call of a function of the C runtime.
pub fn runtime(ty: TypeId, name: &'static str, arguments: Vec<Expr>) -> Expr {
    Expr { ty, kind: ExprKind::Runtime(Runtime(name), arguments) }
}

/// The variable that a pointer points to.
pub fn deref(pointer: Expr, ty: TypeId, aligned: bool) -> Place {
    Place { ty, kind: PlaceKind::Deref { pointer: Box::new(pointer), aligned } }
}

/// The bits of `base` that start `shift` bits up, as wide as `ty`.
pub fn part(base: Place, shift: Expr, ty: TypeId) -> Place {
    Place { ty, kind: PlaceKind::Part { base: Box::new(base), shift: Box::new(shift) } }
}

/// The bytes at `offset` in `base`, seen as another type.
pub fn overlay(base: Place, offset: u64, ty: TypeId) -> Place {
    Place { ty, kind: PlaceKind::Overlay { base: Box::new(base), offset } }
}

/// A global's address, as a constant.
pub fn start_of(global: GlobalId) -> Value {
    Value::Address { global, offset: 0 }
}
