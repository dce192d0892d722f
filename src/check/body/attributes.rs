//! The code that CODESYS's attributes ask for.

use super::Body;
use crate::check::definitions::{RoutineId, VarId, attribute, start_slot};
use crate::check::{Checked, Context, Reported};
use crate::ir::build::{after, boolean, int, read, when};
use crate::ir::{Arm, BinaryOp, Expr, Linkage, Place, Stmt};
use crate::source::Span;
use crate::syntax::ast::Section;
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    /// `to_string`: the name of a value, or its number if it has none.
    pub(super) fn name_of_value(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        let values = self.defs.enumeration_of(self.types, value.ty).ok_or(Reported)?;
        let (mut named, mut before) = (self.types.enumerators(values).to_vec(), Vec::new());
        named.sort_by_key(|&(_, number)| number);
        named.dedup_by_key(|&mut (_, number)| number);
        if let Some((name, _)) = named.iter().find(|&&(_, number)| Some(number) == value.as_int()) {
            return Ok(self.string_constant(name.as_str()));
        }
        let selector = self.stabilize_value(value, &mut before);
        let number = self.as_text(selector.clone(), span)?;
        let longest = named
            .iter()
            .map(|(name, _)| name.as_str().len() as u64)
            .fold(self.types.size(number.ty), u64::max);
        let ty = self.types.string(false, longest);
        let text = self.temporary(ty);
        let arms = named
            .into_iter()
            .map(|(name, number)| Arm {
                ranges: vec![(number, number)],
                body: vec![Stmt::Assign(text.clone(), self.string_constant(name.as_str()))],
            })
            .collect();
        before.push(Stmt::Case { selector, arms, otherwise: vec![Stmt::Assign(text.clone(), number)] });
        Ok(after(before, read(text)))
    }

    /// `initialize_on_call`: an input that a call leaves out gets its initial value again.
    pub(super) fn initialize_on_call(
        &mut self,
        instance: &Place,
        id: VarId,
        site: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let variable = &self.defs[id];
        if variable.section == Section::Input
            && !variable.by_address
            && attribute(variable.attributes, "INITIALIZE_ON_CALL").is_some()
        {
            let param = self.decls().param(id)?;
            let (place, value) = (
                self.variable_place(id, Some(instance.clone()), param.ident)?,
                self.default_argument(&param, site)?,
            );
            self.assign(place, value, out);
        }
        Ok(())
    }

    /// `instance-path`: stores the path of each instance in a static variable, which `path` names.
    pub(super) fn store_paths(
        &mut self,
        place: Place,
        path: Vec<Expr>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        if !self.types.contents(place.ty).instance {
            return Ok(());
        }
        if let Kind::Array { element, dimensions } = self.types.kind(place.ty).clone() {
            let length = self.types.as_array(place.ty).ok_or(Reported)?.1;
            return self.for_each_index(length, out, |cx, index, body| {
                let (mut path, mut stride) = (path, length);
                for (dimension, sign) in
                    dimensions.iter().zip(["["].into_iter().chain(std::iter::repeat(",")))
                {
                    stride /= dimension.length();
                    let offset = cx.ir().binary_with(
                        BinaryOp::Remainder,
                        cx.ir().binary_with(BinaryOp::Divide, index.clone(), stride),
                        dimension.length(),
                    );
                    let subscript = cx.ir().binary(BinaryOp::Add, offset, int(TypeId::DINT, dimension.low));
                    path.extend([cx.string_constant(sign), cx.as_text(subscript, span)?]);
                }
                path.push(cx.string_constant("]"));
                let each = cx.ir().element(place, index, element);
                cx.store_paths(each, path, span, body)
            });
        }
        let variables = self.defs.lineage(place.ty).flat_map(|block| &block.variables.in_order);
        for id in variables
            .copied()
            .filter(|&id| attribute(self.defs[id].attributes, "INSTANCE-PATH").is_some())
            .collect::<Vec<_>>()
        {
            let member = self.variable_place(id, Some(place.clone()), self.defs[id].ident)?;
            if matches!(self.types.as_string(member.ty), Some((false, _))) {
                out.push(Stmt::Assign(member, self.concat(path.clone(), span)?));
            }
        }
        for index in 0..self.types.members(place.ty).len() {
            let name = format!(".{}", self.types.members(place.ty)[index].name);
            let (member, name) = (self.ir().member(place.clone(), index as u32), self.string_constant(&name));
            self.store_paths(member, [path.clone(), vec![name]].concat(), span, out)?;
        }
        Ok(())
    }

    /// `call_after_global_init_slot` on methods: has them called for each instance in a static
    /// variable, if `starting`, which starts that, has run.
    pub(super) fn call_in_slots(
        &mut self,
        variable: &Place,
        span: Span,
        starting: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let mut started = None;
        for slot in self.defs.start_slots().to_vec() {
            let (mut body, mut calls) = (self.body(), Vec::new());
            body.slot_calls(variable.clone(), slot, span, &mut calls)?;
            if !calls.is_empty() {
                let symbol = format!("started.{}", body.program.globals().len());
                let flag = *started.get_or_insert_with(|| {
                    body.program.add_variable_data(symbol, Linkage::Private, TypeId::BOOL)
                });
                let calls = vec![when(read(body.program.global_place(flag)), calls)];
                let step = body.into_procedure("slot", span, calls);
                self.program.startup.slots.push((slot, span, step));
            }
        }
        starting.extend(started.map(|flag| Stmt::Assign(self.program.global_place(flag), boolean(true))));
        Ok(())
    }

    fn slot_calls(&mut self, place: Place, slot: u32, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        if !self.types.contents(place.ty).instance {
            return Ok(());
        }
        let mut result = Ok(());
        self.for_parts([place.clone()], out, &mut |cx, [part], _, out| {
            result = result.and(cx.slot_calls(part, slot, span, out))
        });
        let methods = self.defs.methods_with(place.ty, |pou| start_slot(&pou.attributes) == Some(slot));
        self.call_methods(&place, methods, span, out).and(result)
    }

    /// `call_after_global_init_slot` on a function.
    pub fn call_in_slot(mut self, function: RoutineId, slot: u32, span: Span) -> Checked<()> {
        let call = Stmt::Evaluate(self.call_without_arguments(function, span)?);
        let step = self.add_procedure("slot", span, vec![call]);
        self.program.startup.slots.push((slot, span, step));
        Ok(())
    }
}
