//! Declared variables, of every section: their types, and where each lives.

use rustc_hash::FxHashMap;

use super::{DeclId, DeclKind, Env, Space, Spot, attribute};
use crate::check::build::{self, deref, part};
use crate::check::demand::Goal;
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::ir::{Comparison, Expr, ExprKind, GlobalId, Init, Place, PlaceKind, Stmt};
use crate::source::Name;
use crate::syntax::ast::{
    self, Access, Edge, Ident, Initializer, Location, PouKind, Section, TypeExpr, TypeKind,
};
use crate::types::{Kind, ReferenceKind, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::check) struct VarId(pub usize);

#[derive(Clone)]
pub(in crate::check) struct Variable<'a> {
    pub ident: Ident,
    pub env: Env,
    pub section: Section,
    pub constant: bool,
    pub retain: Option<bool>,
    pub access: Option<Access>,
    /// `VAR_INPUT {ref}`.
    pub by_address: bool,
    pub external: bool,
    /// `None` for an `ENO` that the body uses without declaring.
    pub written: Option<&'a TypeExpr>,
    pub location: Option<&'a Location>,
    pub edge: Option<Edge>,
    pub initial: Option<&'a Initializer>,
    /// For a global.
    pub decl: Option<DeclId>,
    /// The first of `a, b, c : T`, which resolves the type for them all.
    leader: VarId,
    pub ty: Option<TypeId>,
    /// For an `ARRAY[*]`: its elements' type as written, which may have a default of its own.
    pub element_type: Option<TypeId>,
    value: Option<Init>,
    pub storage: Option<Storage>,
}

#[derive(Clone)]
pub(in crate::check) enum Storage {
    /// In its routine's frame.
    Local(Place),
    Member(u32),
    /// The member holds its address.
    Indirect(u32),
    /// `R_EDGE` and `F_EDGE`: the input, what it was at the last call, and what the body sees.
    Edge {
        input: u32,
        last: u32,
        pulse: u32,
    },
    /// `AT %I*`: the member that holds its address, and its own room, where it lies while that is null.
    Movable {
        pointer: u32,
        own: u32,
    },
    Global(GlobalId),
    Image(Spot),
}

impl Variable<'_> {
    /// `AT %IX0.0 : BOOL`.
    pub fn is_anonymous(&self) -> bool {
        self.ident.name.as_str().starts_with('%')
    }

    pub fn is_parameter(&self) -> bool {
        matches!(self.section, Section::Input | Section::Output | Section::InOut)
    }

    /// A parameter that no call can leave out: a `VAR_IN_OUT` or an `ARRAY[*]`.
    pub fn must_be_given(&self) -> bool {
        self.section == Section::InOut
            || self.written.is_some_and(|written| matches!(written.kind, TypeKind::OpenArray { .. }))
    }

    /// Its value is known when compiling. `VAR_INPUT CONSTANT` is merely read-only.
    pub fn is_fixed(&self) -> bool {
        self.constant && !self.is_parameter() && self.section != Section::External && !self.external
    }
}

/// The variables of one unit, by name and in order.
#[derive(Default)]
pub(in crate::check) struct VariableList {
    pub by_name: FxHashMap<Name, VarId>,
    pub in_order: Vec<VarId>,
}

impl<'a> Checker<'a> {
    pub(super) fn add_variable(
        &mut self,
        ident: Ident,
        section: Section,
        written: Option<&'a TypeExpr>,
        env: Env,
    ) -> VarId {
        let id = VarId(self.variables.len());
        self.variables.push(Variable {
            ident,
            env,
            section,
            constant: false,
            retain: None,
            access: None,
            by_address: false,
            external: false,
            written,
            location: None,
            edge: None,
            initial: None,
            decl: None,
            leader: id,
            ty: None,
            element_type: None,
            value: None,
            storage: None,
        });
        id
    }

    pub(super) fn declare_variables(&mut self, block: &'a ast::VarBlock, env: Env) -> Vec<VarId> {
        let mut ids = Vec::new();
        for decl in &block.declarations {
            let anonymous = decl.names.is_empty().then(|| Ident { name: Name::new("%"), span: decl.ty.span });
            let leader = VarId(self.variables.len());
            for name in super::enumerations::listed_names(&decl.ty) {
                self.facts.listed_by.entry(name).or_default().push(leader);
            }
            for ident in decl.names.iter().copied().chain(anonymous) {
                self.refuse_reserved(ident);
                let id = self.add_variable(ident, block.section, Some(&decl.ty), env);
                let variable = &mut self.variables[id.0];
                (variable.constant, variable.retain, variable.access) =
                    (block.constant, block.retain, block.access);
                variable.by_address =
                    block.section == Section::Input && attribute(&block.attributes, "REF").is_some();
                variable.external = attribute(&block.attributes, "EXTERNAL").is_some();
                (variable.location, variable.edge, variable.initial) =
                    (decl.location.as_ref(), decl.edge, decl.initial.as_ref());
                variable.leader = leader;
                ids.push(id);
            }
        }
        ids
    }

    pub(super) fn enlist(&mut self, list: &mut VariableList, id: VarId) {
        let ident = self.variables[id.0].ident;
        list.in_order.push(id);
        if self.variables[id.0].is_anonymous() {
            return;
        }
        let first = *list.by_name.entry(ident.name).or_insert(id);
        if first != id {
            self.report_duplicate(ident, self.variables[first.0].ident);
        }
    }

    /// Declares the `ENO` that a body uses, unless it is declared.
    pub(super) fn declare_implicit_eno(&mut self, list: &mut VariableList, pou: &ast::Pou, env: Env) {
        let name = Name::new("ENO");
        if !list.by_name.contains_key(&name) {
            let id = self.add_variable(Ident { name, span: pou.name.span }, Section::Output, None, env);
            self.enlist(list, id);
        }
    }

    /// Refuses a section or a qualifier that this kind of unit cannot have.
    pub(super) fn check_section(&mut self, block: &ast::VarBlock, unit: PouKind) {
        let has_instance = matches!(unit, PouKind::FunctionBlock | PouKind::Program | PouKind::Class);
        let allowed = match block.section {
            _ if unit == PouKind::Interface => false,
            Section::Var | Section::External | Section::Static => true,
            Section::Temp => unit != PouKind::Class,
            Section::Input | Section::Output | Section::InOut => {
                matches!(
                    unit,
                    PouKind::Function | PouKind::FunctionBlock | PouKind::Program | PouKind::Method
                )
            }
            Section::Instance => matches!(unit, PouKind::Method | PouKind::Getter | PouKind::Setter),
            Section::Global => unit == PouKind::Program,
        };
        let is_kept =
            has_instance && matches!(block.section, Section::Var | Section::Input | Section::Output);
        if !allowed {
            self.report(block.span, Problem::MisplacedSection { section: self.quote(block.span), unit });
        } else if block.retain == Some(true)
            && !is_kept
            && !matches!(block.section, Section::Instance | Section::External | Section::Global)
        {
            self.report(block.span, Problem::MisplacedRetain);
        } else if block.constant && block.section == Section::Output {
            self.report(block.span, Problem::ConstantOutput);
        }
    }

    /// The type as declared; for an `ARRAY[*]`, the record of its bounds. It need not be complete.
    pub(in crate::check) fn variable_type(&mut self, id: VarId) -> Checked<TypeId> {
        let variable = &self.variables[id.0];
        if let Some(ty) = variable.ty {
            return Ok(ty);
        }
        let (is_parameter, leader) = (variable.is_parameter(), variable.leader);
        let ty = match variable.written {
            None => TypeId::BOOL,
            Some(_) if leader != id => {
                let ty = self.variable_type(leader)?;
                self.variables[id.0].element_type = self.variables[leader.0].element_type;
                ty
            }
            Some(written) => {
                self.pursue(Goal::VariableType(id), variable.ident, variable.env, |checker| {
                    match &written.kind {
                        TypeKind::OpenArray { dimensions, element } if is_parameter => {
                            let element = checker.resolve_type(element)?;
                            checker.refuse_void(element, written.span)?;
                            checker.variables[id.0].element_type = Some(element);
                            Ok(checker.open_array_type(element, *dimensions, written.span))
                        }
                        _ => checker.resolve_type(written),
                    }
                })?
            }
        };
        self.variables[id.0].ty = Some(ty);
        Ok(ty)
    }

    /// The type of a variable that holds its value itself.
    pub(in crate::check) fn stored_type(&mut self, id: VarId) -> Checked<TypeId> {
        let ty = self.variable_type(id)?;
        let variable = &self.variables[id.0];
        if ty == TypeId::ERROR {
            return Err(Reported);
        }
        let span = variable.written.map_or(variable.ident.span, |written| written.span);
        let is_borrowed = variable.section == Section::InOut || variable.by_address;
        if is_borrowed {
            self.refuse_void(ty, span).and_then(|()| self.complete(ty, span))
        } else {
            self.require_storable(ty, span)
        }?;
        Ok(ty)
    }

    /// The value of a constant, or the default of an input.
    pub(in crate::check) fn variable_value(&mut self, id: VarId) -> Checked<Init> {
        let Variable { ident, env, initial, ref value, .. } = self.variables[id.0];
        if let Some(value) = value {
            return Ok(value.clone());
        }
        let value = self.pursue(Goal::VariableValue(id), ident, env, |checker| {
            let ty = checker.stored_type(id)?;
            let default = checker.default_of(ty, ident.span)?;
            initial.map_or(Ok(default.clone()), |initial| checker.constant_over(ty, default, initial))
        })?;
        self.variables[id.0].value = Some(value.clone());
        Ok(value)
    }

    /// Reports what is wrong with a variable's declaration, but for what its unit finds.
    pub(in crate::check) fn check_variable(&mut self, id: VarId) -> Checked<()> {
        let variable = self.variables[id.0].clone();
        let (span, name) = (variable.ident.span, variable.ident.name);
        let ty = self.variable_type(id)?;
        if ty == TypeId::ERROR {
            return Err(Reported);
        }
        let in_block = variable.env.block.is_some() && variable.env.routine.is_none();
        if variable.edge.is_some()
            && !(in_block && variable.section == Section::Input && *self.types.kind(ty) == Kind::Bool)
        {
            self.report(span, Problem::MisplacedEdge);
        }
        let is_open = self.types.as_open_array(ty).is_some();
        if let Some(initial) = variable.initial
            && (is_open
                || variable.external
                || matches!(variable.section, Section::InOut | Section::External))
        {
            if variable.section != Section::InOut {
                return self.error(initial.span(), Problem::BorrowedInitialValue { name });
            }
            self.permit(Rule::LooseArguments, initial.span(), |_| Problem::BorrowedInitialValue { name })?;
            self.report(initial.span(), Problem::UnusedInitialValue { name });
        }
        if is_open && in_block && variable.section != Section::InOut && !variable.by_address {
            return self.error(span, Problem::MisplacedOpenArray);
        }
        if let Some(location) = variable.location {
            self.check_location(id, location, ty)?;
        }
        if variable.section == Section::External {
            return self.external_target(id).map(drop);
        }
        if variable.is_fixed() {
            self.variable_value(id)?;
            if self.contents(ty).instance {
                return self.error(span, Problem::ConstantInstance { name });
            }
        }
        if matches!(variable.section, Section::Global | Section::Static)
            && variable.location.is_none_or(|at| !matches!(at, Location::Alias(_)))
        {
            self.define_global(id)?;
        }
        Ok(())
    }

    /// The global that a `VAR_EXTERNAL` names.
    pub(in crate::check) fn external_target(&mut self, id: VarId) -> Checked<VarId> {
        let Variable { ident, env, .. } = self.variables[id.0];
        let decl = self.lookup_path(env.scope, Space::Values, &[ident])?;
        let DeclKind::Global(global) = self.symbols[decl].kind else {
            return self.error(ident.span, Problem::NotAVariable { what: ident.name.to_string() });
        };
        let (ours, theirs) = (self.variable_type(id)?, self.variable_type(global)?);
        if !self.types.same(ours, theirs) {
            let declared = self.variables[global.0].ident.span;
            return self.error(
                ident.span,
                Problem::ExternalMismatch {
                    name: ident.name,
                    ours: self.show(ours),
                    theirs: self.show(theirs),
                    declared,
                },
            );
        }
        Ok(global)
    }

    /// The variable's place: in `instance` if it is a member and one is given, else as its own
    /// unit sees it.
    pub(in crate::check) fn variable_place(
        &mut self,
        id: VarId,
        instance: Option<Place>,
        at: Ident,
    ) -> Checked<Place> {
        let variable = &self.variables[id.0];
        let (env, is_inside) = (variable.env, instance.is_none());
        if variable.section == Section::External {
            let global = self.external_target(id)?;
            return self.variable_place(global, None, at);
        }
        if let Some(Location::Alias(other)) = variable.location {
            return self.aliased_place(id, other, instance);
        }
        let ty = self.variable_type(id)?;
        let storage = self.static_storage(id)?.or_else(|| self.variables[id.0].storage.clone());
        let holder = instance.or_else(|| self.frame.this.clone());
        Ok(match (storage, holder) {
            (Some(Storage::Global(global)), _) => self.global_place(global),
            (Some(Storage::Image(spot)), _) => self.image_place(spot, ty),
            (Some(Storage::Local(place)), _) if self.frame.routine == env.routine => place,
            (Some(Storage::Member(index)), Some(holder)) => self.held_member(id, holder, index, is_inside),
            (Some(Storage::Edge { input, pulse, .. }), Some(holder)) => {
                self.member(holder, if is_inside { pulse } else { input })
            }
            (Some(Storage::Indirect(index)), Some(holder)) => {
                self.complete(ty, at.span)?;
                let pointer = self.held_member(id, holder, index, is_inside);
                let message = format!("the VAR_IN_OUT {} is not connected", at.name);
                deref(self.non_zero(build::read(pointer), at.span, message), ty, true)
            }
            (Some(Storage::Movable { pointer, own }), Some(holder)) => {
                self.movable_place(holder, pointer, own)
            }
            _ if self.frame.runs => {
                return self.error(at.span, Problem::NotConstant { what: at.name.to_string() });
            }
            // A constant expression can only ask for its size. Anything else is refused as not constant.
            _ => self.stored_type(id).map(|ty| self.frame.add_local(None, ty))?,
        })
    }

    /// A block's body reads what its `VAR_IN_OUT`s are connected to from copies of its own.
    fn held_member(&self, id: VarId, holder: Place, index: u32, is_inside: bool) -> Place {
        self.frame
            .borrowed
            .get(&id)
            .filter(|_| is_inside)
            .cloned()
            .unwrap_or_else(|| self.member(holder, index))
    }

    /// Where an `AT %I*` variable lies: at the address that it was given, or else in its own room.
    pub(in crate::check) fn movable_place(&mut self, holder: Place, pointer: u32, own: u32) -> Place {
        let mut before = Vec::new();
        let holder = self.pin(holder, &mut before);
        let (given, room) =
            (build::read(self.member(holder.clone(), pointer)), self.member(holder.clone(), own));
        let (ty, is_placed) = (room.ty, self.compare_with(Comparison::NotEqual, given.clone(), 0));
        let room = build::retyped(self.address(room), TypeId::ADDRESS);
        let address = self.make(TypeId::ADDRESS, ExprKind::Select(Box::new([is_placed, given, room])));
        let place = match self.types.kind(ty) {
            Kind::Bool => {
                part(deref(address, TypeId::BYTE, true), build::read(self.member(holder, pointer + 1)), ty)
            }
            _ => deref(address, ty, false),
        };
        build::place_after(before, place)
    }

    /// An `AT %I* : BOOL` is a bit once it is placed, and until then a whole byte, as any `BOOL` is.
    /// If the place is one, gives the test for being placed, the bit, and the byte.
    pub(in crate::check) fn movable_bit(
        &self,
        place: &Place,
        out: &mut Vec<Stmt>,
    ) -> Option<(Expr, Place, Place)> {
        let (before, bit) = match &place.kind {
            PlaceKind::After { statements, place } => (&statements[..], &**place),
            _ => (&[][..], place),
        };
        let PlaceKind::Part { base, shift } = &bit.kind else { return None };
        let PlaceKind::Deref { pointer, .. } = &base.kind else { return None };
        let (ExprKind::Select(choice), TypeId::USINT) = (&pointer.kind, shift.ty) else { return None };
        out.extend_from_slice(before);
        Some((choice[0].clone(), bit.clone(), deref(choice[2].clone(), bit.ty, true)))
    }

    /// `alias AT other : T` names the place that `other` is.
    fn aliased_place(&mut self, id: VarId, other: &'a ast::Expr, instance: Option<Place>) -> Checked<Place> {
        let (ty, Variable { ident, env, .. }) = (self.variable_type(id)?, self.variables[id.0].clone());
        self.pursue(Goal::VariableValue(id), ident, env, |checker| checker.place(other).map(drop))?;
        let this = instance.or_else(|| self.frame.this.clone());
        let outer =
            (std::mem::replace(&mut self.frame.env, env), std::mem::replace(&mut self.frame.this, this));
        let target = self.writable_place(other);
        (self.frame.env, self.frame.this) = outer;
        let place = target?;
        if !self.types.same(place.ty, ty) {
            return self.error(
                other.span,
                Problem::NotIdentical { found: self.show(place.ty), wanted: self.show(ty), role: "an alias" },
            );
        }
        Ok(place)
    }

    /// The type of the member that holds a `VAR_IN_OUT`.
    pub(super) fn borrowed_type(&mut self, ty: TypeId) -> TypeId {
        if self.types.as_open_array(ty).is_some() { ty } else { self.types.reference(ReferenceKind::Ref, ty) }
    }

    /// The variable that a bare name means here, globals aside.
    pub(in crate::check) fn find_variable(&self, name: Name) -> Option<VarId> {
        let Env { routine, block, .. } = self.frame.env;
        let own = routine.and_then(|routine| self.routines[routine.0].variables.by_name.get(&name).copied());
        own.or_else(|| self.block_variable(block?, name))
    }

    pub(in crate::check) fn variables_in_sight(&self) -> Vec<VarId> {
        let Env { routine, block, .. } = self.frame.env;
        let own = routine.iter().flat_map(|routine| &self.routines[routine.0].variables.in_order);
        let shared =
            block.iter().flat_map(|&block| self.lineage(block)).flat_map(|block| &block.variables.in_order);
        own.chain(shared).copied().collect()
    }

    /// A variable's member in its instance, if it holds its value there.
    pub(in crate::check) fn member_index(&self, id: VarId) -> Checked<Option<u32>> {
        match self.variables[id.0].storage {
            Some(
                Storage::Member(index)
                | Storage::Edge { input: index, .. }
                | Storage::Movable { own: index, .. },
            ) => Ok(Some(index)),
            None if matches!(self.variables[id.0].ty, None | Some(TypeId::ERROR)) => Err(Reported),
            _ => Ok(None),
        }
    }
}
