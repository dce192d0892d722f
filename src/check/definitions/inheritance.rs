//! `EXTENDS` and `IMPLEMENTS`: who derives from whom, and the rules for overriding.

use super::{Accessor, Definitions, Direction, Param, Query, RoutineId};
use crate::check::{Checked, Context, Declarations, Problem, Reported, Rule, all};
use crate::source::Name;
use crate::syntax::ast::{Access, Path, PouKind, Section};
use crate::types::TypeId;

impl Definitions<'_> {
    /// Whether two routines answer the same call: two bodies, or two methods of one name.
    pub fn same_slot(&self, a: RoutineId, b: RoutineId) -> bool {
        let [a, b] = [a, b].map(|routine| &self[routine]);
        if a.is_body() || b.is_body() {
            return a.is_body() == b.is_body();
        }
        a.pou.name.name == b.pou.name.name && Accessor::of(a.pou) == Accessor::of(b.pou)
    }
}

impl Declarations<'_, '_> {
    /// Resolves the block's base and interfaces, and numbers its methods.
    pub fn ancestry(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        if block.has_ancestry {
            return Ok(());
        }
        let (pou, ty) = (block.pou, block.ty);
        self.run_query(Query::Ancestry(ty), pou.name, block.env.scope.into(), |cx| {
            let is_interface = pou.kind == PouKind::Interface;
            let (bases, listed) =
                if is_interface { (&[][..], &pou.extends) } else { (&pou.extends[..], &pou.implements) };
            if let Some(second) = bases.get(1) {
                return cx.error(second[0].span, Problem::ExtraBase { unit: pou.kind.describe() });
            }
            if let Some(first) =
                pou.implements.first().filter(|_| is_interface || pou.kind == PouKind::Program)
            {
                return cx.error(first[0].span, Problem::MisplacedImplements { unit: pou.kind.describe() });
            }
            let base = bases.first().map(|path| cx.base_block(ty, path)).transpose();
            let listed = all(listed.iter().map(|path| cx.listed_interface(path)));
            let (base, listed) = (base?, listed?);
            let mut interfaces = base
                .and_then(|base| cx.defs.block(base))
                .map(|base| base.interfaces.clone())
                .unwrap_or_default();
            for interface in listed {
                for &each in cx.defs.block(interface).ok_or(Reported)?.interfaces.iter().chain([&interface]) {
                    if !interfaces.contains(&each) {
                        interfaces.push(each);
                    }
                }
            }
            cx.update_block(ty, |block| {
                (block.base, block.interfaces, block.has_ancestry) = (base, interfaces, true)
            });
            cx.share_eno(ty);
            cx.number_methods(ty)
        })
    }

    /// A body that uses `ENO` without declaring it means its base's, if that has one.
    fn share_eno(&mut self, ty: TypeId) {
        let (name, base) = (Name::new("ENO"), self.defs.block(ty).and_then(|block| block.base));
        let own = self.defs.block(ty).and_then(|block| block.variables.by_name.get(&name).copied());
        let is_inherited = base.is_some_and(|base| self.defs.block_variable(base, name).is_some());
        if let Some(own) = own.filter(|own| is_inherited && self.defs[*own].written.is_none()) {
            self.update_block(ty, |block| {
                block.variables.by_name.remove(&name);
                block.variables.in_order.retain(|&each| each != own);
            });
        }
    }

    fn base_block(&mut self, ty: TypeId, path: &Path) -> Checked<TypeId> {
        let (base, span) = (self.named_type(path)?, path[0].span);
        let pou = self.defs.block(ty).ok_or(Reported)?.pou;
        match (pou.kind, self.defs.block(base).map(|base| base.pou)) {
            (_, Some(base)) if base.is_final => {
                self.error(span, Problem::FinalBase { name: base.name.name, declared: base.name.span })
            }
            (PouKind::FunctionBlock | PouKind::Class, Some(other))
                if other.kind == PouKind::Class || other.kind == pou.kind =>
            {
                self.ancestry(base).map(|()| self.types.canonical(base))
            }
            _ => self.error(span, Problem::WrongBase { name: pou.name.name, base: self.show(base) }),
        }
    }

    fn listed_interface(&mut self, path: &Path) -> Checked<TypeId> {
        let ty = self.named_type(path)?;
        if !self.types.is_interface(ty) {
            return self.error(path[0].span, Problem::NotAnInterface { ty: self.show(ty) });
        }
        self.ancestry(ty).map(|()| self.types.canonical(ty))
    }

    /// Whether `ty` is `ancestor`, or extends or implements it.
    pub fn derives_from(&mut self, ty: TypeId, ancestor: TypeId) -> bool {
        let ancestor = self.types.canonical(ancestor);
        self.defs.block(ty).is_some()
            && self.ancestry(ty).is_ok()
            && self.defs.lineage(ty).any(|block| block.ty == ancestor || block.interfaces.contains(&ancestor))
    }

    fn number_methods(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        let mut slots = block
            .base
            .and_then(|base| self.defs.block(base))
            .map(|base| base.slots.clone())
            .unwrap_or_default();
        let extended = block
            .interfaces
            .iter()
            .filter(|_| block.pou.kind == PouKind::Interface)
            .filter_map(|&each| self.defs.block(each));
        let inherited = extended.flat_map(|each| &each.methods_in_order);
        let mut count = slots.len();
        for (&routine, is_own) in inherited
            .map(|each| (each, false))
            .chain(block.body.iter().chain(&block.methods_in_order).map(|each| (each, true)))
        {
            // Only inherited slots can match, so a block with thousands of methods stays quick.
            match slots[..count].iter().position(|&other| self.defs.same_slot(routine, other)) {
                _ if !self.defs[routine].is_virtual() => {}
                Some(slot) => slots[slot] = routine,
                None => slots.push(routine),
            }
            if !is_own {
                count = slots.len();
            }
        }
        self.update_block(ty, |block| block.slots = slots);
        Ok(())
    }

    pub(super) fn check_inheritance(&mut self, ty: TypeId) {
        let Some(block) = self.defs.block(ty) else { return };
        let (pou, base, interfaces) = (block.pou, block.base, block.interfaces.clone());
        let (methods, slots, variables) =
            (block.methods_in_order.clone(), block.slots.clone(), block.variables.in_order.clone());
        if pou.is_abstract && pou.is_final {
            self.report(pou.name.span, Problem::AbstractAndFinal { name: pou.name.name });
        }
        for id in variables {
            let variable = &self.defs[id];
            let inherited = base
                .and_then(|base| self.defs.block_variable(base, variable.ident.name))
                .map(|first| &self.defs[first]);
            if let Some(first) =
                inherited.filter(|first| first.written.is_some() && variable.written.is_some())
                && (first.section != Section::External || variable.section != first.section)
            {
                self.report_duplicate(variable.ident, first.ident);
            }
        }
        self.warn_of_hidden_members(ty);
        methods.into_iter().for_each(|method| self.check_override(ty, method));
        if pou.kind == PouKind::Interface || pou.damaged {
            return;
        }
        for method in slots.into_iter().map(|slot| self.defs[slot].pou).collect::<Vec<_>>() {
            if method.is_abstract && !pou.is_abstract && method.kind != PouKind::FunctionBlock {
                let problem = Problem::AbstractLeft {
                    name: pou.name.name,
                    method: method.name.name,
                    declared: method.name.span,
                };
                self.report(pou.name.span, problem);
            }
        }
        interfaces.into_iter().for_each(|interface| self.check_implementation(ty, interface));
    }

    /// A variable, a method and a property cannot share a name in one block, and had better not in two.
    fn warn_of_hidden_members(&mut self, ty: TypeId) {
        let Some((block, base)) = self.defs.block(ty).and_then(|block| Some((block, block.base?))) else {
            return;
        };
        let inherited = |name, accessors: &[Accessor]| {
            let mut methods =
                accessors.iter().filter_map(|&accessor| self.defs.find_method(base, name, accessor));
            methods.find(|method| self.defs[*method].is_virtual()).map(|method| self.defs[method].pou.name)
        };
        let variables = block.variables.in_order.iter().map(|id| self.defs[*id].ident);
        let variables =
            variables.map(|own| (own, inherited(own.name, &[Accessor::Call, Accessor::Get, Accessor::Set])));
        let methods = block.methods_in_order.iter().map(|id| self.defs[*id].pou).map(|pou| {
            let others = if Accessor::of(pou) == Accessor::Call {
                &[Accessor::Get, Accessor::Set][..]
            } else {
                &[Accessor::Call]
            };
            let variable = self.defs.block_variable(base, pou.name.name).map(|id| self.defs[id].ident);
            (pou.name, variable.or_else(|| inherited(pou.name.name, others)))
        });
        for (own, first) in
            variables.chain(methods).filter_map(|(own, first)| Some((own, first?))).collect::<Vec<_>>()
        {
            self.report(own.span, Problem::HidesInherited { name: own.name, first: first.span });
        }
    }

    fn check_override(&mut self, ty: TypeId, method: RoutineId) {
        let pou = self.defs[method].pou;
        let (name, span, accessor) = (pou.name.name, pou.name.span, Accessor::of(pou));
        let Some(block) = self.defs.block(ty) else { return };
        let promised =
            block.interfaces.iter().find_map(|&interface| self.defs.find_method(interface, name, accessor));
        let is_interface = block.pou.kind == PouKind::Interface;
        let inherited = block
            .base
            .and_then(|base| self.defs.find_method(base, name, accessor))
            .or(promised.filter(|_| is_interface));
        let is_dynamic = self.has(Rule::VendorLibrary)
            && super::attribute(&block.pou.attributes, "ENABLE_DYNAMIC_CREATION").is_some();
        if name.upper() == "FB_REINIT" || (name.upper() == "FB_EXIT" && !is_dynamic) {
            self.report(span, Problem::NeverCalled { name });
        }
        if pou.is_abstract && pou.is_final {
            self.report(span, Problem::AbstractAndFinal { name });
        }
        let Some(old) = inherited.filter(|old| self.defs[*old].is_virtual()) else {
            if pou.is_override && promised.is_none() && name.upper() != "FB_INIT" {
                let similar = self.suggest(name, |cx| {
                    cx.defs
                        .lineage(ty)
                        .skip(1)
                        .flat_map(|base| base.methods.keys().map(|key| key.0))
                        .collect()
                });
                self.report(span, Problem::NothingToOverride { name, similar });
            }
            return;
        };
        let (before, declared) = (self.defs[old].pou, self.defs[old].pou.name.span);
        if before.is_final {
            self.report(span, Problem::FinalMethod { name, declared });
        } else if !self.defs[method].is_virtual()
            || (pou.access == Some(Access::Protected) && before.access != pou.access)
        {
            self.report(span, Problem::NarrowedAccess { name, declared });
        } else if !pou.is_override && !before.is_abstract && !is_interface && pou.kind == PouKind::Method {
            // The method still counts as an override, so nothing follows from this.
            let _ = self.permit(Rule::SilentOverride, span, |_| Problem::MissingOverride { name, declared });
        }
        self.require_same_signature(method, old);
    }

    fn check_implementation(&mut self, ty: TypeId, interface: TypeId) {
        let (Some(block), Some(promises)) = (self.defs.block(ty), self.defs.block(interface)) else { return };
        let pou = block.pou;
        for promise in promises.methods_in_order.clone() {
            let wanted = self.defs[promise].pou;
            let (method, declared) = (wanted.name.name, wanted.name.span);
            let Some(found) = self.defs.find_method(ty, method, Accessor::of(wanted)) else {
                if !pou.is_abstract {
                    let problem = Problem::NotImplemented {
                        name: pou.name.name,
                        interface: self.show(interface),
                        method,
                        kind: wanted.kind.describe(),
                        declared,
                    };
                    self.report(pou.name.span, problem);
                }
                continue;
            };
            let own = self.defs[found].pou;
            if matches!(own.access, Some(Access::Private | Access::Protected)) {
                self.report(own.name.span, Problem::NarrowedAccess { name: method, declared });
            }
            self.require_same_signature(found, promise);
        }
    }

    pub(super) fn require_same_signature(&mut self, routine: RoutineId, model: RoutineId) {
        let (Ok(ours), Ok(theirs)) = (self.signature(routine), self.signature(model)) else { return };
        let params = &ours.params[..ours.params.len() - usize::from(self.adds_eno(routine, Some(model)))];
        for (position, (own, other)) in params.iter().zip(&theirs.params).enumerate() {
            let is_lent = own.direction == Direction::InputByRef && other.direction == Direction::InputByRef;
            if is_lent && self.defs[other.variable].constant && !self.defs[own.variable].constant {
                self.note_writable_override(routine, position, other.variable);
            }
        }
        let are_alike = |(a, b): (&Param, &Param)| a.direction == b.direction && self.types.same(a.ty, b.ty);
        let results_match = match (ours.result, theirs.result) {
            (Some(a), Some(b)) => self.types.same(a, b),
            (a, b) => a == b,
        };
        let counts_match =
            params.len() == theirs.params.len() && ours.variadic.is_some() == theirs.variadic.is_some();
        let is_moved = |(index, param): (usize, &Param)| {
            theirs
                .params
                .iter()
                .position(|other| other.ident.name == param.ident.name)
                .is_some_and(|at| at != index)
        };
        if let Some((_, moved)) = ours.params.iter().enumerate().find(|&each| counts_match && is_moved(each))
        {
            self.report(
                moved.ident.span,
                Problem::MovedParameter { name: moved.ident.name, declared: self.defs[model].pou.name.span },
            );
        } else if !(results_match && counts_match && ours.params.iter().zip(&theirs.params).all(are_alike)) {
            let (ident, declared) = (self.defs[routine].pou.name, self.defs[model].pou.name.span);
            let (found, wanted) = (self.describe_signature(&ours), self.describe_signature(&theirs));
            self.report(ident.span, Problem::SignatureMismatch { name: ident.name, found, wanted, declared });
        }
    }

    /// Whether a variable of type `found` can be used in place as a `wanted`.
    pub fn can_stand_for(&mut self, found: TypeId, wanted: TypeId) -> bool {
        let is_roomy_string = matches!((self.types.as_string(found), self.types.as_string(wanted)), (Some(a), Some(b)) if a.0 == b.0 && a.1 >= b.1);
        self.types.is_same_in_memory(found, wanted)
            || (self.types.is_block(wanted) && self.derives_from(found, wanted))
            || std::iter::successors(Some(found), |&ty| self.types.record(ty)?.base)
                .any(|ty| self.types.same(ty, wanted))
            || (is_roomy_string && self.has(Rule::LooseArguments))
    }
}
