//! The default value of each type.

use super::{Definitions, Derivation, Query};
use crate::check::Rule;
use crate::check::{Checked, Context, Declarations, Reported};
use crate::ir::{FunctionId, Init, Run, Value};
use crate::source::Span;
use crate::syntax::ast::{Initializer, Section};
use crate::types::{Kind, TypeId, Types};

impl<'a> Definitions<'a> {
    /// The function that brings a record's members to life, if constant bytes are not enough.
    pub fn setup_of(&self, record: TypeId) -> Option<FunctionId> {
        self.facts.setups.get(&record).copied()
    }

    /// The initial values of a structure's own members, once it is laid out.
    pub fn member_initials(&self, ty: TypeId) -> Vec<Option<&'a Initializer>> {
        self.facts.structs.get(&ty).map_or(Vec::new(), |known| known.initials.clone())
    }

    /// Where all is written that an object turns into start-up code of its own for this type: the
    /// members' types and initial values, and the type's own `FB_init` arguments and initial value.
    pub fn set_up_from(&self, types: &Types, ty: TypeId) -> Vec<Span> {
        let of_struct = self.facts.structs.get(&ty).into_iter().flat_map(|known| &known.source.members);
        let sections =
            self.block(ty).filter(|block| block.ty == ty).into_iter().flat_map(|block| &block.pou.blocks);
        let of_block =
            sections.filter(|block| block.section != Section::Temp).flat_map(|block| &block.declarations);
        let members = of_struct.chain(of_block).filter(|_| {
            self.lineage(ty)
                .map(|block| block.ty)
                .chain([ty])
                .any(|each| self.facts.setups.contains_key(&each))
        });
        let members = members.map(|member| {
            member.initial.as_ref().map_or(member.ty.span, |initial| member.ty.span.to(initial.span()))
        });
        let own = self.facts.derivations.get(&ty).filter(|_| types.contents(ty).instance);
        let arguments = self
            .element_types(ty)
            .iter()
            .chain([&ty])
            .flat_map(|&ty| self.derivations_of(ty))
            .flat_map(|each| each.arguments.into_iter().flatten());
        let value = own.and_then(|own| own.initial).map(|initial| initial.span());
        members.chain(arguments.map(|argument| argument.span)).chain(value).collect()
    }

    /// The initial values that are written for the type itself, or for the member with that number.
    pub fn written_defaults(&self, types: &Types, ty: TypeId) -> Vec<(Option<u32>, &'a Initializer)> {
        let own = self.facts.derivations.get(&ty).and_then(|own| Some((None, own.initial?)));
        let initials = self.member_initials(ty);
        let first = types.members(ty).len().saturating_sub(initials.len()) as u32;
        let of_struct =
            initials.into_iter().zip(first..).filter_map(|(initial, index)| Some((Some(index), initial?)));
        let variables = self.instance_variables(ty).into_iter();
        let of_block =
            variables.filter_map(|id| Some((Some(self.member_index(id).ok()??), self[id].initial?)));
        own.into_iter().chain(of_struct).chain(of_block).collect()
    }

    /// For an array that lists `FB_init` arguments for its first elements, the type of each of those.
    pub fn element_types(&self, ty: TypeId) -> &[TypeId] {
        let mut aliases = [ty].into_iter().chain(self.derivations_of(ty).filter_map(|each| each.base));
        aliases.find_map(|ty| self.facts.element_types.get(&ty)).map_or(&[], Vec::as_slice)
    }

    /// How the type differs from its base, how that does from its own, and so on.
    pub fn derivations_of(&self, ty: TypeId) -> impl Iterator<Item = &Derivation<'a>> {
        std::iter::successors(self.facts.derivations.get(&ty), |each| self.facts.derivations.get(&each.base?))
    }
}

impl Declarations<'_, '_> {
    /// The constant part of what a variable of the type holds when no value is given.
    pub fn default_of(&mut self, ty: TypeId, span: Span) -> Checked<Init> {
        if let Some(known) = self.defs.facts.defaults.get(&ty) {
            return Ok(known.clone());
        }
        self.complete(ty, span)?;
        let value = match self.defs.facts.derivations.get(&ty).copied() {
            Some(Derivation { base, initial, env, ident, .. }) => {
                self.run_query(Query::Default(ty), ident, env, |cx| {
                    let beneath = match base {
                        Some(base) => cx.default_of(base, span)?,
                        None => cx.natural_default(ty, span)?,
                    };
                    // Its own declaration names its values bare, even if they are `qualified_only`.
                    let mut body = cx.body().listing(Some(ty).filter(|_| base.is_none()));
                    // The type stays usable if its initial value is wrong.
                    let written =
                        initial.and_then(|initial| body.constant_over(ty, beneath.clone(), initial).ok());
                    Ok(written.unwrap_or(beneath))
                })?
            }
            None => match self.defs.block(ty) {
                Some(block) => self.run_query(Query::Default(ty), block.pou.name, block.env, |cx| {
                    cx.natural_default(ty, span)
                })?,
                None => self.natural_default(ty, span)?,
            },
        };
        self.defs.facts.defaults.insert(ty, value.clone());
        Ok(value)
    }

    fn natural_default(&mut self, ty: TypeId, span: Span) -> Checked<Init> {
        if let Some(values) = self.defs.enumeration_of(self.types, ty) {
            let listed = self.types.enumerators(values);
            let is_zero = |&&(_, number): &&(_, i128)| {
                number == 0 && self.types.is_integral(ty) && self.has(Rule::ZeroDefaults)
            };
            let (first, _) = *listed.iter().find(is_zero).or(listed.first()).ok_or(Reported)?;
            return self
                .defs
                .facts
                .enumerators
                .get(&(values, first))
                .cloned()
                .map(Init::value)
                .ok_or(Reported);
        }
        Ok(match *self.types.kind(ty) {
            Kind::Subrange { low: ..=0, high: 0.., .. } if self.has(Rule::ZeroDefaults) => Init::Zero,
            Kind::Subrange { low, .. } => Init::value(Value::Int(low)),
            Kind::Array { element, .. } => {
                let length = self.types.as_array(ty).ok_or(Reported)?.1;
                Init::array(vec![Run::Same(self.default_of(element, span)?, length)])
            }
            Kind::Record(_) => self.record_default(ty)?,
            _ => Init::Zero,
        })
    }

    /// Also makes the record's set-up function, if it needs one.
    fn record_default(&mut self, ty: TypeId) -> Checked<Init> {
        let (env, ident) = match (self.defs.facts.structs.get(&ty), self.defs.block(ty)) {
            (Some(known), _) => (known.env, known.ident),
            (_, Some(block)) => (block.env, block.pou.name),
            _ => return Ok(Init::Zero),
        };
        let (members, setup) = self.body_in(env).start_members(ty, ident)?;
        self.defs.facts.setups.extend(setup.map(|setup| (ty, setup)));
        Ok(Init::record(members))
    }
}
