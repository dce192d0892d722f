//! A record's set-up function, which brings its members to life.

use crate::check::Rule;
use crate::check::body::{Body, ValuePosition};
use crate::check::definitions::Storage;
use crate::check::{Checked, Context, Problem, Reported};
use crate::ir::{Expr, FunctionId, Init, Place, Stmt, Value, build};
use crate::syntax::ast::{Ident, Section};
use crate::types::{RecordKind, TypeId};

impl Body<'_, '_> {
    /// The constant values of a record's members, and the set-up function that does the rest, if any is left.
    pub fn start_members(mut self, ty: TypeId, ident: Ident) -> Checked<(Vec<Init>, Option<FunctionId>)> {
        self.is_startup = true;
        let this = self.add_this(ty, ident.span);
        let (waits, mut statements, mut members) =
            (self.waits_parameter(ty, ident.span), Vec::new(), Vec::new());
        if let Some(base) = self.types.record(ty).and_then(|record| record.base) {
            let inherited = self.decls().default_of(base, ident.span)?;
            members.extend((0..self.types.members(base).len() as u32).map(|index| inherited.member(index)));
            if !(self.types.is_block(ty) && self.has(Rule::LevelByLevelStart)) {
                self.call_setup(Place { ty: base, ..this.clone() }, &waits, &mut statements);
            }
        }
        match self.types.is_block(ty) {
            true => self.block_defaults(this, &waits, &mut members, &mut statements)?,
            false => self.struct_defaults(this, &waits, &mut members, &mut statements)?,
        }
        let purpose = format!("setup.{}", ident.name);
        Ok((members, (!statements.is_empty()).then(|| self.into_procedure(&purpose, ident.span, statements))))
    }

    fn struct_defaults(
        &mut self,
        this: Place,
        waits: &Expr,
        members: &mut Vec<Init>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let kind = self.types.record(this.ty).ok_or(Reported)?.kind;
        self.structure = Some(this.clone()).filter(|_| self.has(Rule::ComputedInitialValues));
        for initial in self.defs.member_initials(this.ty) {
            let index = members.len() as u32;
            let (place, span) =
                (self.ir().member(this.clone(), index), self.types.members(this.ty)[index as usize].span);
            let value = match initial {
                None if kind.shares_bytes() => Ok(Init::Zero),
                Some(initial) if kind == RecordKind::Overlap => {
                    self.error(initial.span(), Problem::OverlapInitialValue)
                }
                Some(initial) if kind == RecordKind::Union && !members.iter().all(Init::is_zero) => {
                    self.error(initial.span(), Problem::SecondUnionValue)
                }
                _ => self.start(place, initial, ValuePosition::Declaration, waits, span, out),
            };
            members.push(value.unwrap_or_default());
        }
        Ok(())
    }

    fn block_defaults(
        &mut self,
        this: Place,
        waits: &Expr,
        members: &mut Vec<Init>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        members.resize(self.types.members(this.ty).len(), Init::Zero);
        for (index, table) in self.decls().dispatch_members(this.ty)? {
            members[index as usize] = Init::value(build::start_of(table));
        }
        for id in self.defs.instance_variables(this.ty) {
            let variable = self.defs[id].clone();
            let (initial, span) = (variable.initial, variable.ident.span);
            self.env = variable.env;
            // Until it is connected an `ARRAY[*]` has no element: its first bounds are 1..0.
            if let Some(Storage::Member(index)) = variable.storage
                && let Some((_, dimensions)) = variable.ty.and_then(|ty| self.types.as_open_array(ty))
            {
                let bound = |field| Init::value(Value::Int((field == 1).into()));
                members[index as usize] = Init::record((0..=2 * dimensions).map(bound).collect());
                continue;
            }
            if let (Ok(Some(Storage::Image(image_address))), Ok(ty)) =
                (self.decls().static_storage(id), self.decls().variable_type(id))
            {
                let (place, mut computed) = (self.program.image_place(image_address, ty), Vec::new());
                let init = self
                    .start(place.clone(), initial, ValuePosition::Declaration, waits, span, &mut computed)
                    .unwrap_or_default();
                out.extend(self.located_initial(place, init, initial.is_some()).into_iter().chain(computed));
            } else if let Ok(Some(index)) = self.defs.member_index(id)
                && variable.section != Section::InOut
            {
                let place = self.member_place(this.clone(), index);
                members[index as usize] = self
                    .start(place, initial, ValuePosition::Declaration, waits, span, out)
                    .unwrap_or_default();
            }
        }
        Ok(())
    }
}
