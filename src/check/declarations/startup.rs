//! The default value of each type, and the code that completes one when a variable comes to life.

use super::layout::Derivation;
use super::{Accessor, Receiver, Storage};
use crate::check::build::{self};
use crate::check::demand::Goal;
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported, all};
use crate::ir::{Init, Linkage, Place, Run, Stmt, Value};
use crate::source::{Name, Span};
use crate::syntax::ast::{Argument, Ident, Section};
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
        let mut statements = Vec::new();
        let mut members = Vec::new();
        if let Some(base) = self.types.record(ty).and_then(|record| record.base) {
            let inherited = self.default_of(base, span)?;
            members.extend((0..self.types.members(base).len() as u32).map(|index| inherited.member(index)));
            self.call_setup(Place { ty: base, ..this.clone() }, &mut statements);
        }
        let (result, frame) = self.in_frame(frame, |checker| match checker.types.is_block(ty) {
            true => checker.block_defaults(this, &mut members, &mut statements),
            false => checker.struct_defaults(this, &mut members, &mut statements),
        });
        result?;
        if !statements.is_empty() {
            let symbol = format!("setup.{}.{}", ident.name, self.functions.len());
            let setup = self.synthesize(symbol, Linkage::Private, ident.span, frame, statements);
            self.facts.setups.insert(ty, setup);
        }
        Ok(Init::record(members))
    }

    fn struct_defaults(&mut self, this: Place, members: &mut Vec<Init>, out: &mut Vec<Stmt>) -> Checked<()> {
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
                _ => self.initial_value(place.ty, initial, Some(&place), span, out),
            };
            members.push(value.unwrap_or_default());
        }
        Ok(())
    }

    fn block_defaults(&mut self, this: Place, members: &mut Vec<Init>, out: &mut Vec<Stmt>) -> Checked<()> {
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
                let init =
                    self.initial_value(ty, initial, Some(&place), span, &mut computed).unwrap_or_default();
                out.extend(self.located_initial(place, init, initial.is_some()).into_iter().chain(computed));
            } else if let Ok(Some(index)) = self.member_index(id)
                && variable.section != Section::InOut
            {
                let place = self.member(this.clone(), index);
                members[index as usize] =
                    self.initial_value(place.ty, initial, Some(&place), span, out).unwrap_or_default();
            }
        }
        Ok(())
    }

    /// The source of the members' types and initial values, if the record has a set-up function.
    pub(in crate::check) fn set_up_from(&self, ty: TypeId) -> Vec<Span> {
        let of_struct = self.facts.structs.get(&ty).into_iter().flat_map(|known| &known.source.members);
        let of_block = self
            .blocks
            .get(&ty)
            .into_iter()
            .flat_map(|block| &block.pou.blocks)
            .filter(|block| block.section != Section::Temp);
        let members = of_struct
            .chain(of_block.flat_map(|block| &block.declarations))
            .filter(|_| self.facts.setups.contains_key(&ty));
        members
            .map(|member| {
                member.initial.as_ref().map_or(member.ty.span, |initial| member.ty.span.to(initial.span()))
            })
            .collect()
    }

    fn call_setup(&mut self, place: Place, out: &mut Vec<Stmt>) {
        if let Some(&setup) = self.facts.setups.get(&self.types.canonical(place.ty)) {
            let instance = self.address(place);
            out.push(Stmt::Evaluate(self.call_function(setup, None, vec![instance])));
        }
    }

    /// Completes the default value that `place` holds: runs what set-up and `FB_init` there is.
    pub(in crate::check) fn start(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        if self.types.record(self.innermost_element(place.ty)).is_none() {
            return Ok(());
        }
        let before = out.len();
        self.start_parts(place.clone(), span, out)?;
        let written: Vec<_> =
            self.derivations_of(place.ty).filter_map(|each| Some((each.initial?, each.env))).collect();
        for (initial, env) in written.into_iter().rev().filter(|_| out.len() > before).collect::<Vec<_>>() {
            let outer = std::mem::replace(&mut self.frame.env, env);
            let stored = self.store_again(place.clone(), initial, out);
            self.frame.env = outer;
            stored?;
        }
        Ok(())
    }

    /// How the type differs from its base, how that does from its own, and so on.
    fn derivations_of(&self, ty: TypeId) -> impl Iterator<Item = &Derivation<'a>> {
        std::iter::successors(self.facts.derivations.get(&ty), |each| self.facts.derivations.get(&each.base?))
    }

    fn start_parts(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let Some((element, length)) = self.types.as_array(place.ty) else {
            self.call_setup(place.clone(), out);
            return self.call_fb_init(place, span, out);
        };
        self.for_each_index(length, out, |checker, index, body| {
            let each = checker.element(place, index, element);
            checker.start(each.clone(), span, body)?;
            checker.call_after_init(each, span, body)
        })
    }

    pub(super) fn call_after_init(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let methods = self
            .lineage(place.ty)
            .flat_map(|block| &block.methods_in_order)
            .map(|method| self.routines[method.0].pou);
        let mut names: Vec<Name> = methods
            .filter(|pou| super::attribute(&pou.attributes, "CALL_AFTER_INIT").is_some())
            .map(|pou| pou.name.name)
            .collect();
        names.dedup();
        for method in names
            .into_iter()
            .rev()
            .filter_map(|name| self.find_method(place.ty, name, Accessor::Call))
            .collect::<Vec<_>>()
        {
            out.push(Stmt::Evaluate(self.call_initializer(
                method,
                Receiver::Exact(place.clone()),
                &[],
                false,
                span,
            )?));
        }
        Ok(())
    }

    /// As in CODESYS, each ancestor's `FB_init` runs too, the oldest first.
    fn call_fb_init(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        let given =
            self.derivations_of(place.ty).find_map(|each| Some((each.arguments?, each.env, each.ident.span)));
        let (arguments, env, span): (&'a [Argument], _, _) = given.unwrap_or((&[], self.frame.env, span));
        let ident = Ident { name: Name::new("FB_init"), span };
        let methods: Vec<_> = self
            .lineage(place.ty)
            .filter_map(|block| block.methods.get(&(ident.name, Accessor::Call)).copied())
            .collect();
        if methods.is_empty() && !arguments.is_empty() {
            return Err(self.unknown_member(place.ty, ident));
        }
        // Each ancestor's call evaluates the arguments anew.
        let mut values = arguments.iter().filter_map(|argument| argument.value.as_ref());
        if let Some(call) = values.find(|value| methods.len() > 1 && self.makes_call(value)) {
            return self.error(call.span, Problem::NotConstant { what: self.quote(call.span) });
        }
        let outer = std::mem::replace(&mut self.frame.env, env);
        let calls = all(methods.into_iter().enumerate().rev().map(|(age, method)| {
            self.call_initializer(method, Receiver::Exact(place.clone()), arguments, age > 0, span)
                .map(Stmt::Evaluate)
        }));
        self.frame.env = outer;
        out.extend(calls?);
        Ok(())
    }
}
