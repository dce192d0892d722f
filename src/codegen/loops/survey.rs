//! What a loop's body can change.

use rustc_hash::FxHashSet;

use crate::codegen::aliasing::{Memory, Region, storage_of};
use crate::codegen::function::Emitter;
use crate::ir::{Expr, ExprKind, GlobalId, LocalId, Node, Place, PlaceKind, Stmt};

/// A variable that can be named with no address being worked out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::codegen) enum Variable {
    /// Of this frame.
    Local(LocalId),
    /// A scalar member of `THIS`.
    Member(u32),
    /// A scalar.
    Global(GlobalId),
}

#[derive(Default)]
pub(super) struct Survey<'p> {
    /// The members and globals that are assigned by name, in order.
    pub assigned: Vec<(Variable, &'p Place)>,
    written: FxHashSet<Variable>,
    /// Members that are also reached in another instance, which might be this one.
    shared: FxHashSet<Region>,
    /// It calls, or goes through a reference that could be to any variable.
    is_open: bool,
    pub has_loop: bool,
    pub size: usize,
}

impl<'p> Emitter<'_, '_, 'p> {
    pub(in crate::codegen) fn variable_at(&self, place: &Place) -> Option<Variable> {
        match &place.kind {
            PlaceKind::Local(local) => self.owns(*local).then_some(Variable::Local(*local)),
            _ if self.types.scalar(place.ty).is_none() => None,
            PlaceKind::Member { base, index } if self.is_this(base) && self.types.is_block(base.ty) => {
                Some(Variable::Member(*index))
            }
            PlaceKind::Global(global) => Some(Variable::Global(*global)),
            _ => None,
        }
    }

    pub(super) fn survey(&self, parts: &[&'p [Stmt]]) -> Survey<'p> {
        let mut survey = Survey::default();
        for statements in parts {
            crate::ir::walk(statements, &mut |node| {
                survey.size += 1;
                match node {
                    Node::Expr(Expr { kind: ExprKind::Call(_), .. }) => survey.is_open = true,
                    Node::Expr(Expr { kind: ExprKind::Load(place), .. }) => {
                        self.note(place, false, &mut survey)
                    }
                    Node::Stmt(Stmt::Assign(place, _) | Stmt::Initialize(place, _)) => {
                        self.note(place, true, &mut survey)
                    }
                    Node::Stmt(Stmt::For(counted)) => self.note(&counted.control, true, &mut survey),
                    _ => {}
                }
                survey.has_loop |= matches!(node, Node::Stmt(Stmt::For(_) | Stmt::Loop { .. }));
            });
        }
        survey
    }

    pub(super) fn note(&self, place: &'p Place, is_write: bool, survey: &mut Survey<'p>) {
        let place = storage_of(place);
        let own = self.variable_at(place.root()).filter(|variable| matches!(variable, Variable::Local(_)));
        if let Some(variable) = own.or(self.variable_at(place)) {
            if is_write && survey.written.insert(variable) && own.is_none() {
                survey.assigned.push((variable, place));
            }
            return;
        }
        let is_simple = self.types.scalar(place.ty).is_some() || self.types.as_string(place.ty).is_some();
        match self.memory_of(place) {
            Memory::Variable(region) => _ = survey.shared.insert(region),
            Memory::Inside(_) if is_simple => {}
            Memory::Inside(_) | Memory::Unknown => survey.is_open = true,
        }
    }

    /// Whether the loop reaches the variable by its name alone.
    pub(super) fn is_private_to(&self, survey: &Survey, place: &Place) -> bool {
        match (self.variable_at(place.root()), self.variable_at(place)) {
            (Some(Variable::Local(local)), _) => !self.lent_locals().contains(&local),
            (_, Some(_)) => {
                !survey.is_open
                    && matches!(self.memory_of(place), Memory::Variable(region) if !survey.shared.contains(&region))
            }
            (_, None) => false,
        }
    }

    /// Whether the place holds one value throughout the loop, and can be read before it.
    pub(super) fn is_steady(&self, survey: &Survey, place: &Place) -> bool {
        let is_fixed = place.outwards().all(|each| {
            matches!(each.kind, PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Member { .. })
        });
        // Only a call can give an `ARRAY[*]` other bounds.
        if let Some(bounds) =
            place.base().filter(|base| is_fixed && self.types.as_open_array(base.ty).is_some())
        {
            return !survey.is_open || matches!(bounds.kind, PlaceKind::Local(_));
        }
        let variable = self.variable_at(place.root()).or(self.variable_at(place));
        is_fixed
            && self.is_private_to(survey, place)
            && variable.is_some_and(|variable| !survey.written.contains(&variable))
    }

    /// The locals whose address is taken anywhere in the function.
    fn lent_locals(&self) -> &FxHashSet<LocalId> {
        self.lent.get_or_init(|| {
            let mut lent = FxHashSet::default();
            crate::ir::walk(&self.body.statements, &mut |node| {
                if let Node::Expr(Expr { kind: ExprKind::AddressOf(place), .. }) = node
                    && let PlaceKind::Local(local) = place.root().kind
                {
                    lent.insert(local);
                }
            });
            lent
        })
    }
}
