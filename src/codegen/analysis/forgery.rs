//! Whether a program can put a byte other than 0 or 1 in a `BOOL`. If not, a load needs no test.

use rustc_hash::FxHashSet;

use super::exposure::{final_value, is_runtime_table};
use super::is_foreign;
use crate::codegen::data::for_each_value;
use crate::ir::{Expr, ExprKind, Linkage, Node, PlaceKind, Program, Stmt, Value, walk};
use crate::types::{Kind, TypeId, Types};

/// For a whole program whose references are typed. Only C and overlapping variables can do it.
pub(super) fn may_forge_bools(program: &Program) -> bool {
    let mut search = Search { types: &program.types, seen: FxHashSet::default() };
    let mut foreign = program.globals.iter().filter(|global| is_foreign(&global.symbol, global.linkage));
    let mut may_forge = foreign.any(|global| search.leads_to_bool(global.ty));
    // The address of a part of a global is a constant, which no longer says which member it is of.
    let mut visited = FxHashSet::default();
    let is_in_image = |value: &Value| matches!(value, Value::Address { global, .. } if program.global(*global).linkage == Linkage::Common);
    for global in &program.globals {
        may_forge = may_forge || search.overlaps_bool(global.ty, &mut visited);
        if !is_runtime_table(program, global) {
            for_each_value(&global.initial, &mut |value| may_forge |= is_in_image(value));
        }
    }
    let mut given_to_runtime = FxHashSet::default();
    for body in program.functions.iter().filter_map(|function| function.body.as_ref()) {
        walk(&body.statements, &mut |node| {
            may_forge = may_forge
                || match node {
                    Node::Place(place) => match &place.kind {
                        PlaceKind::Member { base, .. } => {
                            program.types.record(base.ty).is_some_and(|record| record.kind.shares_bytes())
                                && search.leads_to_bool(place.ty)
                        }
                        PlaceKind::Overlay { base, .. } => {
                            search.leads_to_bool(place.ty) || search.leads_to_bool(base.ty)
                        }
                        _ => false,
                    },
                    Node::Expr(Expr { kind: ExprKind::Runtime(_, arguments), .. }) => {
                        given_to_runtime.extend(arguments.iter().map(std::ptr::from_ref));
                        false
                    }
                    Node::Expr(expr @ Expr { kind: ExprKind::Const(value), .. }) => {
                        is_in_image(value) && !given_to_runtime.contains(&std::ptr::from_ref(expr))
                    }
                    Node::Stmt(Stmt::Initialize(_, init)) => {
                        let mut points_into_image = false;
                        for_each_value(init, &mut |value| points_into_image |= is_in_image(value));
                        points_into_image
                    }
                    Node::Expr(expr @ Expr { kind: ExprKind::Call(call), .. }) => {
                        let callee = program.function(call.function);
                        is_foreign(&callee.symbol, callee.linkage)
                            && call.arguments.iter().chain([expr]).any(|value| search.lends_bool(value))
                    }
                    _ => false,
                }
        });
    }
    // C may also be a method that is reached through a vtable.
    let mut methods =
        program.functions.iter().filter(|function| is_foreign(&function.symbol, function.linkage));
    may_forge || methods.any(|function| super::exposure::receiver_type(function).is_some())
}

struct Search<'p> {
    types: &'p Types,
    /// The first `BOOL` that is found ends the search, so these have none.
    seen: FxHashSet<TypeId>,
}

impl Search<'_> {
    /// Whether a value of the type has a `BOOL` that shares its byte with another member.
    fn overlaps_bool(&mut self, ty: TypeId, visited: &mut FxHashSet<TypeId>) -> bool {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match self.types.record(ty) {
                _ if !visited.insert(ty) => {}
                Some(record) if record.kind.shares_bytes() && self.leads_to_bool(ty) => return true,
                Some(record) => pending.extend(record.members.iter().map(|member| member.ty)),
                None => pending.extend(self.types.as_array(ty).map(|(element, _)| element)),
            }
        }
        false
    }

    fn lends_bool(&mut self, value: &Expr) -> bool {
        matches!(self.types.kind(value.ty), Kind::Reference { .. } | Kind::Interface(_))
            && !matches!(final_value(value).kind, ExprKind::TextAddress(_))
            && self.leads_to_bool(value.ty)
    }

    fn leads_to_bool(&mut self, ty: TypeId) -> bool {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match self.types.base_kind(ty) {
                // A block may be of a derived type, and `__VOID` of any.
                Kind::Bool | Kind::Void | Kind::Interface(_) => return true,
                _ if self.types.is_block(ty) => return true,
                _ if !self.seen.insert(ty) => {}
                Kind::Array { element: inner, .. } | Kind::Reference { target: inner, .. } => {
                    pending.push(*inner)
                }
                _ => pending.extend(self.types.members(ty).iter().map(|member| member.ty)),
            }
        }
        false
    }
}
