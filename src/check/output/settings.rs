//! `VAR_CONFIG`: addresses and initial values for one instance's variables.

use rustc_hash::FxHashSet;

use super::configuration::Schedule;
use crate::check::build::{boolean, int, overlay, read, when};
use crate::check::declarations::{DeclKind, Occasion, Space, Storage, VarId};
use crate::check::expressions::Guard;
use crate::check::frame::Frame;
use crate::check::objects::Stage;
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::ir::{Comparison, GlobalId, Place, PlaceKind, Stmt};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, ExprKind, Ident, InstanceSetting, Location};
use crate::types::{Dimension, Kind, TypeId};

/// The `AT %I*` variables that have an address, by where their pointers lie.
type Placed = FxHashSet<(GlobalId, u64)>;

impl<'a> Checker<'a> {
    pub(super) fn apply_settings(&mut self, schedule: Option<&Schedule>, has_main: bool) {
        let (mut placed, errors) = (Placed::default(), self.error_count());
        for (setting, scope) in self.symbols.settings.clone() {
            let (span, is_ours) = (setting.path.span, self.origin(setting.path.span) == Origin::Source);
            for stage in
                [Stage::Addresses, Stage::Values].into_iter().filter(|_| is_ours || schedule.is_some())
            {
                let (mut frame, mut statements) = (Frame::new(scope.into()), Vec::new());
                frame.sees_everything = true;
                let placed = (stage == Stage::Addresses).then_some(&mut placed);
                let (result, frame) =
                    self.in_frame(frame, |checker| checker.apply_setting(setting, placed, &mut statements));
                if result.is_ok() && is_ours {
                    self.at_startup(stage, span, frame, statements);
                }
            }
        }
        let has_movables =
            self.variables.iter().any(|variable| matches!(variable.storage, Some(Storage::Movable { .. })));
        let sees_all = schedule.is_some()
            || (has_main
                && self
                    .symbols
                    .settings
                    .iter()
                    .all(|(each, _)| self.origin(each.path.span) == Origin::Source));
        if !has_movables || !sees_all || self.error_count() > errors || self.has(Rule::LooseLocations) {
            return;
        }
        for &(decl, _) in schedule.iter().flat_map(|schedule| &schedule.instances) {
            let Ident { name, span } = self.symbols[decl].ident;
            let instance = self.program_instance(decl).map(|instance| self.global_place(instance));
            if let Some((path, declared)) =
                instance.ok().and_then(|place| self.first_unplaced(place, name.to_string(), &placed))
            {
                let _ = self.permit(Rule::LooseLocations, span, |_| Problem::Unplaced { path, declared });
            }
        }
        for id in self.symbols.ids() {
            let (DeclKind::Global(variable), Ident { name, span }) =
                (self.symbols[id].kind, self.symbols[id].ident)
            else {
                continue;
            };
            if let Some(Storage::Global(global)) = self.variables[variable.0].storage
                && let Some((path, declared)) =
                    self.first_unplaced(self.global_place(global), name.to_string(), &placed)
            {
                self.report(span, Problem::UnplacedInGlobal { path, declared });
            }
        }
    }

    fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|each| each.is_error()).count()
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
        if let Some(guard @ Guard::Constant(_)) =
            self.guard_of(variable, &place).filter(|_| self.is_constant(&place))
        {
            return Err(self.refuse_write(guard, span));
        }
        if let Some(placed) = placed {
            if setting.initial.is_some() && self.contents(instance.root().ty).after_init {
                out.extend(self.awaits_values(instance.root()).map(|flag| Stmt::Assign(flag, boolean(true))));
            }
            return setting
                .address
                .as_ref()
                .map_or(Ok(()), |address| self.give_address(instance, variable, address, placed, out));
        }
        match &setting.initial {
            // An instance is alive by now, so the value is laid over what it holds.
            Some(initial) if self.contents(ty).instance => self.store_over(place, initial, out),
            Some(initial) => {
                self.bring_to_life(Place { ty, ..place }, Some(initial), Occasion::Declaration, span, out)
            }
            None => Ok(()),
        }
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
        } else {
            self.copy_unless_zero(own, place, out);
        }
        out.push(Stmt::Assign(
            holder,
            self.address(overlay(self.global_place(spot.area), spot.offset, TypeId::BYTE)),
        ));
        out.push(Stmt::Assign(bit, int(TypeId::USINT, spot.bit.unwrap_or(0))));
        Ok(())
    }

    /// Carries over the value that a declaration further out gave. The image starts as zero, so a zero
    /// that was not asked for must not undo another variable's value.
    fn copy_unless_zero(&mut self, from: Place, to: Place, out: &mut Vec<Stmt>) {
        if to.is_part() {
            return out.push(when(read(from), vec![Stmt::Assign(to, boolean(true))]));
        }
        let size = self.types.size(from.ty);
        let bytes = self.types.vector(TypeId::BYTE, size);
        self.for_each_index(size, out, |checker, index, body| {
            let [from, to] = [from, to]
                .map(|place| checker.element(overlay(place, 0, bytes), index.clone(), TypeId::BYTE));
            body.push(when(
                checker.compare_with(Comparison::NotEqual, read(from.clone()), 0),
                vec![Stmt::Assign(to, read(from))],
            ));
        });
    }

    fn key_of(&self, place: &Place) -> Option<(GlobalId, u64)> {
        match place.root().kind {
            PlaceKind::Global(global) => Some((global, place.offset(&self.types)?)),
            _ => None,
        }
    }

    /// The path and the declaration of the first `AT %I*` variable under `place` that has no address.
    fn first_unplaced(&self, place: Place, path: String, placed: &Placed) -> Option<(String, Span)> {
        if !self.contents(place.ty).movable {
            return None;
        }
        if let Kind::Array { element, dimensions } = self.types.kind(place.ty) {
            return (0..Dimension::count(dimensions)).find_map(|index| {
                let subscript = if let [only] = **dimensions {
                    (only.low + index as i64).to_string()
                } else {
                    "…".to_owned()
                };
                let each = self.element(place.clone(), int(TypeId::DINT, index), *element);
                self.first_unplaced(each, format!("{path}[{subscript}]"), placed)
            });
        }
        let members = self.types.members(place.ty);
        let is_unplaced = |&(pointer, _): &(u32, u32)| {
            self.key_of(&self.member(place.clone(), pointer)).is_some_and(|key| !placed.contains(&key))
        };
        if let Some((_, own)) = self.movable_members(place.ty).into_iter().find(is_unplaced) {
            return Some((format!("{path}.{}", members[own as usize].name), members[own as usize].span));
        }
        members.iter().zip(0..).find_map(|(member, index)| {
            self.first_unplaced(self.member(place.clone(), index), format!("{path}.{}", member.name), placed)
        })
    }
}
