//! `VAR_CONFIG`: addresses and initial values for one instance's variables.

use super::{Schedule, Tables};
use crate::check::body::Placed;
use crate::check::definitions::{DeclKind, Storage};
use crate::check::{Context, Problem, Rule, Stage};
use crate::ir::Place;
use crate::ir::build::int;
use crate::source::{Origin, Span};
use crate::syntax::ast::Ident;
use crate::types::{Dimension, Kind, TypeId};

impl Tables<'_, '_> {
    pub(super) fn apply_settings(&mut self, schedule: Option<&Schedule>, has_main: bool) {
        let (mut placed, errors) = (Placed::default(), self.reporter.error_count());
        for (setting, scope) in self.defs.symbols().settings.clone() {
            let (span, is_ours) = (setting.path.span, self.defs.origin(setting.path.span) == Origin::Source);
            for stage in [Stage::Addresses, Stage::Values]
                .into_iter()
                .filter(|_| is_ours || has_main || schedule.is_some())
            {
                let (mut body, mut statements) = (self.body_in(scope.into()), Vec::new());
                let placed = (stage == Stage::Addresses).then_some(&mut placed);
                if body.apply_setting(setting, placed, &mut statements).is_ok() && is_ours {
                    body.at_startup(stage, span, statements);
                }
            }
        }
        let has_movables = self
            .defs
            .variables()
            .iter()
            .any(|variable| matches!(variable.storage, Some(Storage::Movable { .. })));
        let sees_all = schedule.is_some()
            || (has_main
                && self
                    .defs
                    .symbols()
                    .settings
                    .iter()
                    .all(|(each, _)| self.defs.origin(each.path.span) == Origin::Source));
        if !has_movables
            || !sees_all
            || self.reporter.error_count() > errors
            || self.has(Rule::LooseLocations)
        {
            return;
        }
        for &(decl, _) in schedule.iter().flat_map(|schedule| &schedule.instances) {
            let Ident { name, span } = self.defs[decl].ident;
            let instance =
                self.decls().program_instance(decl).map(|instance| self.program.global_place(instance));
            if let Some((path, declared)) =
                instance.ok().and_then(|place| self.first_unplaced(place, name.to_string(), &placed))
            {
                let _ = self.permit(Rule::LooseLocations, span, |_| Problem::Unplaced { path, declared });
            }
        }
        for id in self.defs.symbols().ids() {
            let (DeclKind::Global(variable), Ident { name, span }) =
                (self.defs[id].kind, self.defs[id].ident)
            else {
                continue;
            };
            if let Some(Storage::Global(global)) = self.defs[variable].storage
                && let Some((path, declared)) =
                    self.first_unplaced(self.program.global_place(global), name.to_string(), &placed)
            {
                self.report(span, Problem::UnplacedInGlobal { path, declared });
            }
        }
    }

    /// The path and the declaration of the first `AT %I*` variable under `place` that has no address.
    fn first_unplaced(&self, place: Place, path: String, placed: &Placed) -> Option<(String, Span)> {
        if !self.types.contents(place.ty).movable {
            return None;
        }
        if let Kind::Array { element, dimensions } = self.types.kind(place.ty) {
            return (0..Dimension::count(dimensions)).find_map(|index| {
                let subscript = if let [only] = **dimensions {
                    (only.low + index as i64).to_string()
                } else {
                    "…".to_owned()
                };
                let each = self.ir().element(place.clone(), int(TypeId::DINT, index), *element);
                self.first_unplaced(each, format!("{path}[{subscript}]"), placed)
            });
        }
        let members = self.types.members(place.ty);
        let is_unplaced = |&(pointer, _): &(u32, u32)| {
            self.ir()
                .member(place.clone(), pointer)
                .global_offset(self.types)
                .is_some_and(|key| !placed.contains(&key))
        };
        if let Some((_, own)) = self.defs.movable_members(place.ty).into_iter().find(is_unplaced) {
            return Some((format!("{path}.{}", members[own as usize].name), members[own as usize].span));
        }
        members.iter().zip(0..).find_map(|(member, index)| {
            self.first_unplaced(
                self.ir().member(place.clone(), index),
                format!("{path}.{}", member.name),
                placed,
            )
        })
    }
}
