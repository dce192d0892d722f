//! Parameters that are passed by address and are `CONSTANT`: a caller may lend them read-only data.
//!
//! A few ways of writing to one get past the callee's own rules. Each is a warning, and an error once
//! it is seen to reach such data.

use super::{RoutineId, VarId};
use crate::check::{Context, Declarations, Problem};
use crate::ir::{Expr, ExprKind, GlobalId, LocalId, Node, PlaceKind, Value};
use crate::source::Span;

/// Which instance's input is meant, where that is fixed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Global(GlobalId, u64),
    Local(RoutineId, LocalId, u64),
}

/// What the bodies have shown, to be judged when all of them are checked.
#[derive(Default)]
pub struct ConstantInputs {
    /// The blocks' parameters that some call connects to read-only data.
    given_constants: Vec<(VarId, Option<Holder>)>,
    /// Where such a parameter is assigned from outside its block.
    writes: Vec<(VarId, Option<Holder>, Span)>,
    /// A method's writable parameter, by its position, and the `CONSTANT` one that it overrides.
    overrides: Vec<(RoutineId, usize, VarId)>,
}

impl Declarations<'_, '_> {
    /// Notes what is given to a `CONSTANT` input that stands for a variable elsewhere.
    pub fn note_lent_constant(&mut self, id: VarId, holder: Option<Holder>, lent: &Expr) {
        let is_read_only = Node::Expr(lent).any(|node| match node {
            Node::Expr(Expr { kind: ExprKind::Const(Value::Address { global, .. }), .. }) => {
                self.program[*global].constant
                    || self.program.is_constant(&self.program.global_place(*global))
            }
            _ => false,
        });
        if is_read_only {
            self.defs.constant_inputs.given_constants.push((id, holder));
        }
    }

    /// Notes that code outside its block writes through this input.
    pub fn note_outside_write(&mut self, id: VarId, holder: Option<Holder>, span: Span) {
        self.defs.constant_inputs.writes.push((id, holder, span));
    }

    pub(super) fn note_writable_override(&mut self, method: RoutineId, position: usize, overridden: VarId) {
        self.defs.constant_inputs.overrides.push((method, position, overridden));
    }

    /// Compares the two kinds of note, once every body is checked.
    pub fn check_constant_inputs(&mut self) {
        let ConstantInputs { given_constants, writes, overrides } =
            std::mem::take(&mut self.defs.constant_inputs);
        let may_meet = |a: Option<Holder>, b: Option<Holder>| a.zip(b).is_none_or(|(a, b)| a == b);
        let writes = writes.into_iter().map(|(id, holder, span)| {
            (id, span, given_constants.iter().any(|&(given, other)| given == id && may_meet(holder, other)))
        });
        let overrides = overrides.into_iter().filter_map(|(method, position, overridden)| {
            let signature = self.defs[method].signature.as_ref()?;
            let function = &self.program[signature.function];
            let local = LocalId((function.parameters.len() - signature.params.len() + position) as u32);
            let assigns = |node: Node| matches!(node, Node::Stmt(statement)
                if statement.target().is_some_and(|place| matches!(place.root().kind, PlaceKind::Local(each) if each == local)));
            let is_assigned = function.body.iter().flat_map(|body| &body.statements).any(|each| Node::Stmt(each).any(assigns));
            Some((overridden, signature.params[position].ident.span, is_assigned))
        });
        for (id, span, is_certain) in writes.chain(overrides).collect::<Vec<_>>() {
            let (name, declared) = (self.defs[id].ident.name, self.defs[id].ident.span);
            self.report(
                span,
                if is_certain {
                    Problem::WriteToInput { name, declared }
                } else {
                    Problem::ReadOnlyMayChange { name, declared }
                },
            );
        }
    }
}
