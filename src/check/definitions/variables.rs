//! Declared variables, of every section: their types, and where each lives.

use rustc_hash::FxHashMap;

use super::{DeclId, DeclKind, Definitions, Env, ImageAddress, Query, Space, attribute};
use crate::check::{Checked, Context, Declarations, Def, Problem, Reported, Rule};
use crate::ir::{GlobalId, Init, Value};
use crate::source::Name;
use crate::syntax::ast::{
    self, Access, Edge, Ident, Initializer, Location, PouKind, Section, TypeExpr, TypeKind,
};
use crate::types::{Kind, ReferenceKind, Scalar, TypeId, Types};

/// Indexes the definitions' variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// A declared variable, of any section. Its type and storage are filled in on demand.
#[derive(Clone)]
pub struct Variable<'a> {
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
    pub attributes: &'a [ast::Attribute],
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

/// Where a variable lies that belongs to no call.
#[derive(Clone, Copy)]
pub enum Storage {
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
    Image(ImageAddress),
}

impl Variable<'_> {
    /// `AT %IX0.0 : BOOL`.
    pub fn is_anonymous(&self) -> bool {
        self.ident.name.as_str().starts_with('%')
    }

    /// A constant's value, if it is a number or a string and is resolved.
    pub fn constant_value(&self, types: &Types) -> Option<Value> {
        match (self.value.as_ref().filter(|_| self.is_fixed())?, types.scalar(self.ty?)) {
            (Init::Value(value), _) => Some(value.clone()),
            (Init::Zero, Some(Scalar::Real { .. })) => Some(Value::Real(0.0)),
            (Init::Zero, Some(_)) => Some(Value::Int(0)),
            _ => None,
        }
    }

    /// Whether a call can pass it.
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
pub struct VariableList {
    pub by_name: FxHashMap<Name, VarId>,
    pub in_order: Vec<VarId>,
}

impl Definitions<'_> {
    /// A variable's member in its instance, if it holds its value there.
    pub fn member_index(&self, id: VarId) -> Checked<Option<u32>> {
        match self[id].storage {
            Some(
                Storage::Member(index)
                | Storage::Edge { input: index, .. }
                | Storage::Movable { own: index, .. },
            ) => Ok(Some(index)),
            None if matches!(self[id].ty, None | Some(TypeId::ERROR)) => Err(Reported),
            _ => Ok(None),
        }
    }
}

impl<'a> Declarations<'_, 'a> {
    pub(super) fn add_variable(
        &mut self,
        ident: Ident,
        section: Section,
        written: Option<&'a TypeExpr>,
        env: Env,
    ) -> VarId {
        let id = VarId(self.defs.variables.len());
        if written.is_some() && !ident.name.as_str().starts_with('%') {
            self.index.record(ident.span, Def::Variable(id));
        }
        self.defs.variables.push(Variable {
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
            attributes: &[],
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
            let leader = VarId(self.defs.variables.len());
            for name in super::enumerations::listed_names(&decl.ty) {
                self.defs.facts.listed_by.entry(name).or_default().push(leader);
            }
            let is_constant = block.constant && !self.is_twincat_instance(&decl.ty, env);
            for ident in decl.names.iter().copied().chain(anonymous) {
                self.refuse_reserved(ident);
                let id = self.add_variable(ident, block.section, Some(&decl.ty), env);
                let variable = &mut self.defs.variables[id.0];
                (variable.constant, variable.retain, variable.access) =
                    (is_constant, block.retain, block.access);
                variable.by_address =
                    block.section == Section::Input && attribute(&block.attributes, "REF").is_some();
                variable.external = attribute(&block.attributes, "EXTERNAL").is_some();
                (variable.location, variable.edge, variable.initial) =
                    (decl.location.as_ref(), decl.edge, decl.initial.as_ref());
                (variable.leader, variable.attributes) = (leader, &decl.attributes);
                ids.push(id);
            }
        }
        ids
    }

    pub(super) fn add_to_list(&mut self, list: &mut VariableList, id: VarId) {
        let ident = self.defs[id].ident;
        list.in_order.push(id);
        if self.defs[id].is_anonymous() {
            return;
        }
        let first = *list.by_name.entry(ident.name).or_insert(id);
        if first != id {
            self.report_duplicate(ident, self.defs[first].ident);
        }
    }

    /// Declares the `ENO` that a body uses, unless it is declared.
    pub(super) fn declare_implicit_eno(&mut self, list: &mut VariableList, pou: &ast::Pou, env: Env) {
        let name = Name::new("ENO");
        if !list.by_name.contains_key(&name) {
            let id = self.add_variable(Ident { name, span: pou.name.span }, Section::Output, None, env);
            self.add_to_list(list, id);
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
            self.report(
                block.span,
                Problem::MisplacedSection { section: self.quote(block.span), unit: unit.describe() },
            );
        } else if block.retain == Some(true)
            && !is_kept
            && !matches!(block.section, Section::Instance | Section::External | Section::Global)
        {
            self.report(block.span, Problem::MisplacedRetain);
        } else if block.constant && block.section == Section::Output {
            let _ = self.permit(Rule::LooseConstants, block.span, |_| Problem::ConstantOutput);
        }
    }

    /// The type as declared; for an `ARRAY[*]`, the record of its bounds. It need not be complete.
    pub fn variable_type(&mut self, id: VarId) -> Checked<TypeId> {
        let variable = &self.defs[id];
        if let Some(ty) = variable.ty {
            return Ok(ty);
        }
        let (is_parameter, leader) = (variable.is_parameter(), variable.leader);
        let ty = match variable.written {
            None => TypeId::BOOL,
            Some(_) if leader != id => {
                let ty = self.variable_type(leader)?;
                self.defs.variables[id.0].element_type = self.defs[leader].element_type;
                ty
            }
            Some(written) => self.run_query(Query::VariableType(id), variable.ident, variable.env, |cx| {
                match &written.kind {
                    TypeKind::OpenArray { dimensions, element } if is_parameter => {
                        let element = cx.resolve_type(element)?;
                        cx.refuse_void(element, written.span)?;
                        cx.defs.variables[id.0].element_type = Some(element);
                        Ok(cx.open_array_type(element, *dimensions, written.span))
                    }
                    _ => cx.resolve_type(written),
                }
            })?,
        };
        self.defs.variables[id.0].ty = Some(ty);
        Ok(ty)
    }

    /// The type of a variable that holds its value itself.
    pub fn stored_type(&mut self, id: VarId) -> Checked<TypeId> {
        let ty = self.variable_type(id)?;
        let variable = &self.defs[id];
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
    pub fn variable_value(&mut self, id: VarId) -> Checked<Init> {
        let Variable { ident, env, initial, ref value, .. } = self.defs[id];
        if let Some(value) = value {
            return Ok(value.clone());
        }
        let value = self.run_query(Query::VariableValue(id), ident, env, |cx| {
            let ty = cx.stored_type(id)?;
            let default = cx.default_of(ty, ident.span)?;
            initial.map_or(Ok(default.clone()), |initial| cx.body().constant_over(ty, default, initial))
        })?;
        self.defs.variables[id.0].value = Some(value.clone());
        Ok(value)
    }

    /// Reports what is wrong with a variable's declaration, but for what its unit finds.
    pub fn check_variable(&mut self, id: VarId) -> Checked<()> {
        let variable = self.defs[id].clone();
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
            if self.types.contents(ty).instance {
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
    pub fn external_target(&mut self, id: VarId) -> Checked<VarId> {
        let Variable { ident, env, .. } = self.defs[id];
        let decl = self.lookup_path(env.scope, Space::Values, &[ident])?;
        let DeclKind::Global(global) = self.defs[decl].kind else {
            return self.error(ident.span, Problem::NotAVariable { what: ident.name.to_string() });
        };
        let (ours, theirs) = (self.variable_type(id)?, self.variable_type(global)?);
        if !self.types.same(ours, theirs) {
            let declared = self.defs[global].ident.span;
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

    /// Checks what `alias AT other` names, which must not lead back to the alias.
    pub fn check_alias(&mut self, id: VarId, other: &'a ast::Expr) -> Checked<()> {
        let Variable { ident, env, .. } = self.defs[id];
        self.run_query(Query::VariableValue(id), ident, env, |cx| cx.body().place(other).map(drop))
    }

    /// The type of the member that holds a `VAR_IN_OUT`.
    pub(super) fn borrowed_type(&mut self, ty: TypeId) -> TypeId {
        if self.types.as_open_array(ty).is_some() { ty } else { self.types.reference(ReferenceKind::Ref, ty) }
    }
}
