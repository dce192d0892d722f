//! One entry of `VAR_CONFIG`: the variable that its path names, and its address or value.

use rustc_hash::FxHashSet;

use super::{Body, ReadOnlyReason, ValuePosition};
use crate::check::definitions::{Space, Storage, VarId};
use crate::check::{Checked, Context, Def, Problem, Reported, Rule};
use crate::ir::PlaceKind;
use crate::ir::build::{boolean, int, overlay, read, when};
use crate::ir::{Comparison, GlobalId, Place, Stmt};
use crate::source::Name;
use crate::syntax::ast::{self, ExprKind, Ident, InstanceSetting, Location};
use crate::types::TypeId;

/// The `AT %I*` variables that have an address, by where their pointers lie.
pub type Placed = FxHashSet<(GlobalId, u64)>;

impl<'a> Body<'_, 'a> {
    /// With `placed` its address, and else its initial value.
    pub fn apply_setting(
        &mut self,
        setting: &'a InstanceSetting,
        placed: Option<&mut Placed>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        self.sees_everything = true;
        let (ty, span) = (self.decls().resolve_type(&setting.ty), setting.path.span);
        let ExprKind::Member { base, member } = &setting.path.kind else {
            return self.error(span, Problem::BadSetting);
        };
        let instance = self.setting_path(base)?;
        if !self.types.is_block(instance.ty) || instance.offset(self.types).is_none() {
            return self.error(base.span, Problem::BadSetting);
        }
        let variable = self
            .defs
            .member_variable(instance.ty, *member)
            .ok_or_else(|| self.decls().unknown_member(instance.ty, *member))?;
        self.index.record(member.span, Def::Variable(variable));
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
        if self.defs[variable].is_fixed() || matches!(self.defs[variable].storage, Some(Storage::Indirect(_)))
        {
            return self.error(span, Problem::BadSetting);
        }
        if let Some(read_only @ ReadOnlyReason::Constant(_)) =
            self.read_only_reason(variable, &place).filter(|_| self.program.is_constant(&place))
        {
            return Err(self.refuse_write(read_only, span));
        }
        if let Some(placed) = placed {
            // A placed variable is reached through its address, and a shared one lies outside its instance.
            let root = if matches!(place.root().kind, PlaceKind::Global(_)) {
                place.root()
            } else {
                instance.root()
            };
            if setting.initial.is_some() && self.types.contents(root.ty).after_init {
                out.extend(self.awaits_values(root).map(|flag| Stmt::Assign(flag, boolean(true))));
            }
            return setting
                .address
                .as_ref()
                .map_or(Ok(()), |address| self.give_address(instance, variable, address, placed, out));
        }
        match &setting.initial {
            // An instance is alive by now, so the value is laid over what it holds.
            Some(initial) if self.types.contents(ty).instance => self.store_over(place, initial, out),
            Some(initial) => self.bring_to_life(
                Place { ty, ..place },
                Some(initial),
                ValuePosition::Declaration,
                span,
                out,
            ),
            None => Ok(()),
        }
    }

    /// A path may start with its configuration's and its resource's name.
    fn setting_path(&mut self, path: &'a ast::Expr) -> Checked<Place> {
        match &path.kind {
            ExprKind::Member { base, member } if self.is_resource_path(base) => {
                self.record_resource_path(base);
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
            self.defs.symbols().configurations.iter().flat_map(|(configuration, _)| &configuration.resources);
        let mut programs = resources
            .filter(|resource| resource.name.map(|own| own.name) == name)
            .flat_map(|resource| &resource.programs);
        match programs
            .find(|program| program.name.name == member.name)
            .and_then(|program| self.defs.symbols().instances.get(&program.name.span))
        {
            Some(&decl) => {
                self.index.record(member.span, Def::Declaration(decl));
                self.decls().program_instance(decl).map(|instance| self.program.global_place(instance))
            }
            None => self.declared_place(member),
        }
    }

    fn is_resource_path(&self, path: &ast::Expr) -> bool {
        let configurations =
            || self.defs.symbols().configurations.iter().map(|(configuration, _)| configuration);
        let is_resource = |name: Name| {
            configurations()
                .flat_map(|each| &each.resources)
                .any(|resource| resource.name.is_some_and(|own| own.name == name))
        };
        match &path.kind {
            ExprKind::Name(name) => {
                is_resource(*name)
                    || (configurations().any(|each| each.name.name == *name)
                        && self.resolver().find(self.env.scope, Space::Values, *name).is_none())
            }
            ExprKind::Member { base, member } => is_resource(member.name) && self.is_resource_path(base),
            _ => false,
        }
    }

    fn record_resource_path(&mut self, path: &ast::Expr) {
        let (name, span) = match &path.kind {
            ExprKind::Member { base, member } => {
                self.record_resource_path(base);
                (Some(member.name), member.span)
            }
            &ExprKind::Name(name) => (Some(name), path.span),
            _ => (None, path.span),
        };
        let parts = self.defs.symbols().configurations.iter().flat_map(|(each, _)| {
            each.resources.iter().filter_map(|resource| resource.name).chain([each.name])
        });
        parts
            .filter(|part| Some(part.name) == name)
            .take(1)
            .for_each(|part| self.index.record(span, Def::ConfigurationPart(part.span)));
    }

    fn give_address(
        &mut self,
        instance: Place,
        id: VarId,
        address: &ast::Address,
        placed: &mut Placed,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let variable = self.defs[id].clone();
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
            [pointer, pointer + 1, own].map(|index| self.ir().member(instance.clone(), index));
        if !placed.insert(holder.global_offset(self.types).ok_or(Reported)?) {
            return self.error(address.span, Problem::PlacedTwice { name: variable.ident.name });
        }
        let image_address = self.decls().locate(address, own.ty)?;
        let place = self.program.image_place(image_address, own.ty);
        if variable.initial.is_some() || !self.decls().default_of(own.ty, address.span)?.is_zero() {
            out.push(Stmt::Assign(place, read(own)));
        } else {
            self.copy_unless_zero(own, place, out);
        }
        out.push(Stmt::Assign(
            holder,
            self.address(overlay(
                self.program.global_place(image_address.area),
                image_address.offset,
                TypeId::BYTE,
            )),
        ));
        out.push(Stmt::Assign(bit, int(TypeId::USINT, image_address.bit.unwrap_or(0))));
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
        self.for_each_index(size, out, |cx, index, body| {
            let [from, to] = [from, to]
                .map(|place| cx.ir().element(overlay(place, 0, bytes), index.clone(), TypeId::BYTE));
            body.push(when(
                cx.ir().compare_with(Comparison::NotEqual, read(from.clone()), 0),
                vec![Stmt::Assign(to, read(from))],
            ));
        });
    }
}
