//! `VAR_CONFIG`: addresses and initial values for one instance's variables.

use rustc_hash::FxHashSet;

use super::configuration::Schedule;
use crate::check::build::{int, overlay, read};
use crate::check::declarations::{Space, Storage, VarId};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::ir::{GlobalId, Place, PlaceKind, Stmt};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, ExprKind, Ident, InstanceSetting, Location};
use crate::types::{Dimension, Kind, TypeId};

/// The `AT %I*` variables that have an address, by where their pointers lie.
type Placed = FxHashSet<(GlobalId, u64)>;

impl<'a> Checker<'a> {
    pub(super) fn apply_settings(&mut self, schedule: Option<&Schedule>) {
        let (mut placed, reported) = (Placed::default(), self.diagnostics.len());
        for (setting, scope) in self.symbols.settings.clone() {
            let (span, is_ours) = (setting.path.span, self.origin(setting.path.span) == Origin::Source);
            // Addresses are given before any `FB_init` runs, and values after.
            for gives_address in [true, false].into_iter().filter(|_| is_ours || schedule.is_some()) {
                let (mut frame, mut statements) = (Frame::new(scope.into()), Vec::new());
                frame.sees_everything = true;
                let placed = gives_address.then_some(&mut placed);
                let (result, frame) =
                    self.in_frame(frame, |checker| checker.apply_setting(setting, placed, &mut statements));
                if result.is_ok() && is_ours && !statements.is_empty() {
                    let function = self.procedure("setting", span, frame, statements);
                    if gives_address { &mut self.fillers } else { &mut self.constructors }.push(function);
                }
            }
        }
        let has_movables =
            self.variables.iter().any(|variable| matches!(variable.storage, Some(Storage::Movable { .. })));
        let Some(schedule) = schedule.filter(|_| {
            has_movables && self.diagnostics.len() == reported && !self.has(Rule::LooseLocations)
        }) else {
            return;
        };
        for &(decl, _) in &schedule.instances {
            let (Ok(instance), Ident { name, span }) =
                (self.program_instance(decl), self.symbols[decl].ident)
            else {
                continue;
            };
            let _ = self.require_placed(self.global_place(instance), name.to_string(), span, &placed);
        }
    }

    /// With `placed` its address, and else its initial value.
    fn apply_setting(
        &mut self,
        setting: &'a InstanceSetting,
        placed: Option<&mut Placed>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (ty, span) = (self.resolve_type(&setting.ty), setting.path.span);
        let ExprKind::Member { base, member } = &setting.path.kind else {
            return self.error(span, Problem::BadSetting);
        };
        let instance = self.setting_path(base)?;
        if !self.types.is_block(instance.ty) || instance.offset(&self.types).is_none() {
            return self.error(base.span, Problem::BadSetting);
        }
        let variable = self
            .member_variable(instance.ty, *member)
            .ok_or_else(|| self.unknown_member(instance.ty, *member))?;
        let (ty, place) = (ty?, self.variable_place(variable, Some(instance.clone()), *member)?);
        if !self.types.same(ty, place.ty) {
            return self.error(
                setting.ty.span,
                Problem::NotIdentical {
                    found: self.show(ty),
                    wanted: self.show(place.ty),
                    role: "a VAR_CONFIG entry",
                },
            );
        }
        if self.variables[variable.0].is_fixed()
            || matches!(self.variables[variable.0].storage, Some(Storage::Indirect(_)))
        {
            return self.error(span, Problem::BadSetting);
        }
        if let Some(placed) = placed {
            return setting
                .address
                .as_ref()
                .map_or(Ok(()), |address| self.give_address(instance, variable, address, placed, out));
        }
        if setting.initial.is_some() {
            let mut computed = Vec::new();
            let init = self.initial_value(ty, setting.initial.as_ref(), Some(&place), span, &mut computed)?;
            out.push(self.initialize(place, init));
            out.extend(computed);
        }
        Ok(())
    }

    /// A path may start with its configuration's and its resource's name.
    fn setting_path(&mut self, path: &'a ast::Expr) -> Checked<Place> {
        match &path.kind {
            ExprKind::Member { base, member } if self.is_resource_path(base) => {
                self.resource_member(base, *member)
            }
            ExprKind::Member { base, member } => {
                let outer = self.setting_path(base)?;
                self.member_of_place(outer, *member, base.span)
            }
            ExprKind::Index { base, subscripts } => {
                let outer = self.setting_path(base);
                self.element_of_place(outer.map(Into::into), base, subscripts, path.span)
                    .and_then(|element| self.lvalue_of(element, path.span))
                    .map(|lvalue| lvalue.place)
            }
            _ => self.writable_place(path),
        }
    }

    fn resource_member(&mut self, path: &ast::Expr, member: Ident) -> Checked<Place> {
        let name = match &path.kind {
            ExprKind::Member { member, .. } => Some(member.name),
            &ExprKind::Name(name) => Some(name),
            _ => None,
        };
        let resources =
            self.symbols.configurations.iter().flat_map(|(configuration, _)| &configuration.resources);
        let mut programs = resources
            .filter(|resource| resource.name.map(|own| own.name) == name)
            .flat_map(|resource| &resource.programs);
        match programs
            .find(|program| program.name.name == member.name)
            .and_then(|program| self.symbols.instances.get(&program.name.span))
        {
            Some(&decl) => self.program_instance(decl).map(|instance| self.global_place(instance)),
            None => self.declared_place(member),
        }
    }

    fn is_resource_path(&self, path: &ast::Expr) -> bool {
        let configurations = || self.symbols.configurations.iter().map(|(configuration, _)| configuration);
        let is_resource = |name: Name| {
            configurations()
                .flat_map(|each| &each.resources)
                .any(|resource| resource.name.is_some_and(|own| own.name == name))
        };
        match &path.kind {
            ExprKind::Name(name) => {
                is_resource(*name)
                    || (configurations().any(|each| each.name.name == *name)
                        && self.find(self.frame.env.scope, Space::Values, *name).is_none())
            }
            ExprKind::Member { base, member } => is_resource(member.name) && self.is_resource_path(base),
            _ => false,
        }
    }

    fn give_address(
        &mut self,
        instance: Place,
        id: VarId,
        address: &ast::Address,
        placed: &mut Placed,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let variable = self.variables[id.0].clone();
        let (Some(Storage::Movable { pointer, own }), Some(Location::Address(declared))) =
            (variable.storage, variable.location)
        else {
            return self.error(
                address.span,
                Problem::NotMovable { name: variable.ident.name, declared: variable.ident.span },
            );
        };
        if declared.area != address.area {
            let (name, area) = (variable.ident.name, self.quote(declared.span));
            self.permit(Rule::LooseLocations, address.span, |_| Problem::WrongArea {
                name,
                area,
                declared: declared.span,
            })?;
        }
        let [holder, bit, own] =
            [pointer, pointer + 1, own].map(|index| self.member(instance.clone(), index));
        if !placed.insert(self.key_of(&holder).ok_or(Reported)?) {
            return self.error(address.span, Problem::PlacedTwice { name: variable.ident.name });
        }
        let spot = self.locate(address, own.ty)?;
        let place = self.image_place(spot, own.ty);
        if variable.initial.is_some() || !self.default_of(own.ty, address.span)?.is_zero() {
            out.push(Stmt::Assign(place, read(own)));
        }
        out.push(Stmt::Assign(
            holder,
            self.address(overlay(self.global_place(spot.area), spot.offset, TypeId::BYTE)),
        ));
        out.push(Stmt::Assign(bit, int(TypeId::USINT, spot.bit.unwrap_or(0))));
        Ok(())
    }

    fn key_of(&self, place: &Place) -> Option<(GlobalId, u64)> {
        match place.root().kind {
            PlaceKind::Global(global) => Some((global, place.offset(&self.types)?)),
            _ => None,
        }
    }

    /// Reports the first `AT %I*` variable under `place` that has no address.
    fn require_placed(&mut self, place: Place, path: String, span: Span, placed: &Placed) -> Checked<()> {
        if !self.contents(place.ty).movable {
            return Ok(());
        }
        if let Kind::Array { element, dimensions } = self.types.kind(place.ty).clone() {
            return (0..Dimension::count(&dimensions)).try_for_each(|index| {
                let subscript = if let [only] = *dimensions {
                    (only.low + index as i64).to_string()
                } else {
                    "…".to_owned()
                };
                self.require_placed(
                    self.element(place.clone(), int(TypeId::DINT, index), element),
                    format!("{path}[{subscript}]"),
                    span,
                    placed,
                )
            });
        }
        for id in
            self.lineage(place.ty).flat_map(|block| &block.variables.in_order).copied().collect::<Vec<_>>()
        {
            let Ident { name, span: declared } = self.variables[id.0].ident;
            if let Some(Storage::Movable { pointer, .. }) = self.variables[id.0].storage
                && self.key_of(&self.member(place.clone(), pointer)).is_some_and(|key| !placed.contains(&key))
            {
                return self.permit(Rule::LooseLocations, span, |_| Problem::Unplaced {
                    path: format!("{path}.{name}"),
                    declared,
                });
            }
        }
        (0..self.types.members(place.ty).len()).try_for_each(|index| {
            let path = format!("{path}.{}", self.types.members(place.ty)[index].name);
            self.require_placed(self.member(place.clone(), index as u32), path, span, placed)
        })
    }
}
