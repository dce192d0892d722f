//! The default value of each type, and for a record the set-up function that brings its members to life.

use super::layout::Derivation;
use super::{Occasion, Storage};
use crate::check::build::{self};
use crate::check::demand::Goal;
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported};
use crate::ir::{Expr, Init, Linkage, Place, Run, Stmt, Value};
use crate::source::Span;
use crate::syntax::ast::Section;
use crate::types::{Kind, RecordKind, TypeId};

impl<'a> Checker<'a> {
    pub(in crate::check) fn default_of(&mut self, ty: TypeId, span: Span) -> Checked<Init> {
        if let Some(known) = self.facts.defaults.get(&ty) {
            return Ok(known.clone());
        }
        self.complete(ty, span)?;
        let value = match self.facts.derivations.get(&ty).copied() {
            Some(Derivation { base, initial, env, ident, .. }) => {
                self.pursue(Goal::Default(ty), ident, env, |checker| {
                    let beneath = match base {
                        Some(base) => checker.default_of(base, span)?,
                        None => checker.natural_default(ty, span)?,
                    };
                    // Its own declaration names its values bare, even if they are `qualified_only`.
                    checker.frame.open_enumeration = Some(ty).filter(|_| base.is_none());
                    // The type stays usable if its initial value is wrong.
                    let written =
                        initial.and_then(|initial| checker.constant_over(ty, beneath.clone(), initial).ok());
                    Ok(written.unwrap_or(beneath))
                })?
            }
            None => match self.blocks.get(&ty) {
                Some(block) => self.pursue(Goal::Default(ty), block.pou.name, block.env, |checker| {
                    checker.natural_default(ty, span)
                })?,
                None => self.natural_default(ty, span)?,
            },
        };
        self.facts.defaults.insert(ty, value.clone());
        Ok(value)
    }

    fn natural_default(&mut self, ty: TypeId, span: Span) -> Checked<Init> {
        if let Some(values) = self.enumeration_of(ty) {
            let (first, _) = *self.types.enumerators(values).first().ok_or(Reported)?;
            return self.facts.enumerators.get(&(values, first)).cloned().map(Init::value).ok_or(Reported);
        }
        Ok(match *self.types.kind(ty) {
            Kind::Subrange { low, .. } => Init::value(Value::Int(low)),
            Kind::Array { element, .. } => {
                let length = self.types.as_array(ty).ok_or(Reported)?.1;
                Init::array(vec![Run::Same(self.default_of(element, span)?, length)])
            }
            Kind::Record(_) => self.record_default(ty, span)?,
            _ => Init::Zero,
        })
    }

    /// Also makes the record's set-up function, if it needs one.
    fn record_default(&mut self, ty: TypeId, span: Span) -> Checked<Init> {
        let (env, ident) = match (self.facts.structs.get(&ty), self.blocks.get(&ty)) {
            (Some(known), _) => (known.env, known.ident),
            (_, Some(block)) => (block.env, block.pou.name),
            _ => return Ok(Init::Zero),
        };
        let mut frame = Frame::running(env);
        let this = frame.add_this(ty, ident.span);
        let (waits, mut statements, mut members) =
            (self.waits_parameter(ty, &mut frame, ident.span), Vec::new(), Vec::new());
        if let Some(base) = self.types.record(ty).and_then(|record| record.base) {
            let inherited = self.default_of(base, span)?;
            members.extend((0..self.types.members(base).len() as u32).map(|index| inherited.member(index)));
            self.call_setup(Place { ty: base, ..this.clone() }, &waits, &mut statements);
        }
        let (result, frame) = self.in_frame(frame, |checker| match checker.types.is_block(ty) {
            true => checker.block_defaults(this, &waits, &mut members, &mut statements),
            false => checker.struct_defaults(this, &waits, &mut members, &mut statements),
        });
        result?;
        if !statements.is_empty() {
            let symbol = format!("setup.{}.{}", ident.name, self.functions.len());
            let setup = self.synthesize(symbol, Linkage::Private, ident.span, frame, statements);
            self.facts.setups.insert(ty, setup);
        }
        Ok(Init::record(members))
    }

    fn struct_defaults(
        &mut self,
        this: Place,
        waits: &Expr,
        members: &mut Vec<Init>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let kind = self.types.record(this.ty).ok_or(Reported)?.kind;
        for initial in self.facts.structs.get(&this.ty).ok_or(Reported)?.initials.clone() {
            let index = members.len() as u32;
            let (place, span) =
                (self.member(this.clone(), index), self.types.members(this.ty)[index as usize].span);
            let value = match initial {
                None if kind.shares_bytes() => Ok(Init::Zero),
                Some(initial) if kind == RecordKind::Overlap => {
                    self.error(initial.span(), Problem::OverlapInitialValue)
                }
                Some(initial) if kind == RecordKind::Union && !members.iter().all(Init::is_zero) => {
                    self.error(initial.span(), Problem::SecondUnionValue)
                }
                _ => self.start(place, initial, Occasion::Declaration, waits, span, out),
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
        for (index, table) in self.dispatch_members(this.ty)? {
            members[index as usize] = Init::value(build::start_of(table));
        }
        for id in self.instance_variables(this.ty) {
            let variable = self.variables[id.0].clone();
            let (initial, span) = (variable.initial, variable.ident.span);
            self.frame.env = variable.env;
            // Until it is connected an `ARRAY[*]` has no element: its first bounds are 1..0.
            if let Some(Storage::Member(index)) = variable.storage
                && let Some((_, dimensions)) = variable.ty.and_then(|ty| self.types.as_open_array(ty))
            {
                let bound = |field| Init::value(Value::Int((field == 1).into()));
                members[index as usize] = Init::record((0..=2 * dimensions).map(bound).collect());
                continue;
            }
            if let (Ok(Some(Storage::Image(spot))), Ok(ty)) =
                (self.static_storage(id), self.variable_type(id))
            {
                let (place, mut computed) = (self.image_place(spot, ty), Vec::new());
                let init = self
                    .start(place.clone(), initial, Occasion::Declaration, waits, span, &mut computed)
                    .unwrap_or_default();
                out.extend(self.located_initial(place, init, initial.is_some()).into_iter().chain(computed));
            } else if let Ok(Some(index)) = self.member_index(id)
                && variable.section != Section::InOut
            {
                let place = self.member_place(this.clone(), index);
                members[index as usize] =
                    self.start(place, initial, Occasion::Declaration, waits, span, out).unwrap_or_default();
            }
        }
        Ok(())
    }

    /// Where all is written that an object turns into start-up code of its own for this type: the
    /// members' types and initial values, and the type's own `FB_init` arguments and initial value.
    pub(in crate::check) fn set_up_from(&self, ty: TypeId) -> Vec<Span> {
        let of_struct = self.facts.structs.get(&ty).into_iter().flat_map(|known| &known.source.members);
        let sections = self.blocks.get(&ty).into_iter().flat_map(|block| &block.pou.blocks);
        let of_block =
            sections.filter(|block| block.section != Section::Temp).flat_map(|block| &block.declarations);
        let members = of_struct.chain(of_block).filter(|_| self.facts.setups.contains_key(&ty));
        let members = members.map(|member| {
            member.initial.as_ref().map_or(member.ty.span, |initial| member.ty.span.to(initial.span()))
        });
        let own = self.facts.derivations.get(&ty).filter(|_| self.contents(ty).instance);
        let arguments = self.derivations_of(ty).flat_map(|each| each.arguments.into_iter().flatten());
        let value = own.and_then(|own| own.initial).map(|initial| initial.span());
        members.chain(arguments.map(|argument| argument.span)).chain(value).collect()
    }

    /// How the type differs from its base, how that does from its own, and so on.
    pub(in crate::check) fn derivations_of(&self, ty: TypeId) -> impl Iterator<Item = &Derivation<'a>> {
        std::iter::successors(self.facts.derivations.get(&ty), |each| self.facts.derivations.get(&each.base?))
    }
}
