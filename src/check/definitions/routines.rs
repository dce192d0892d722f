//! Whatever has a body: functions, methods, actions, accessors, tests and blocks' own bodies.

use std::rc::Rc;

use super::{Accessor, DeclId, DeclKind, Definitions, Env, Query, Space, VarId, VariableList, attribute};
use crate::check::{Checked, Context, Declarations, Def, Problem, all};
use crate::ir::{Function, FunctionId, Linkage, Parameter, Passing};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, Access, Ident, PouKind, Section, TypeKind};
use crate::types::{TypeId, Types};

/// Indexes the definitions' routines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoutineId(pub usize);

/// Anything that has code: a function, a block's body, a method, an accessor, an action or a test.
pub struct Routine<'a> {
    pub pou: &'a ast::Pou,
    pub env: Env,
    pub name: String,
    pub symbol: String,
    pub is_external: bool,
    /// Its body has been checked, so the index knows its names.
    pub is_checked: bool,
    pub variables: VariableList,
    /// The variable that has the routine's name.
    pub result: Option<VarId>,
    /// A generic function's types. The function as written has them all as `ERROR`.
    pub bindings: Vec<(Name, TypeId)>,
    /// For an instance of a generic function: the first call, and how many instances led to it.
    pub instantiated: Option<(Span, u32)>,
    pub signature: Option<Rc<Signature>>,
}

impl Routine<'_> {
    /// Whether it is what a call of an instance runs.
    pub fn is_body(&self) -> bool {
        matches!(self.pou.kind, PouKind::FunctionBlock | PouKind::Program)
    }

    /// Whether it has no code of its own, and must be overridden.
    pub fn is_abstract(&self) -> bool {
        self.pou.is_abstract && !self.is_body()
    }

    /// Whether a derived block can override it.
    pub fn is_virtual(&self) -> bool {
        self.is_body()
            || (self.pou.access != Some(Access::Private) && self.pou.name.name.upper() != "FB_INIT")
    }

    /// Whether it is a generic function as written, and not an instance of one.
    pub fn is_template(&self) -> bool {
        !self.bindings.is_empty() && self.instantiated.is_none()
    }

    /// Its name among its block's symbols.
    pub fn member_name(&self) -> String {
        member_name(self.pou)
    }
}

fn member_name(pou: &ast::Pou) -> String {
    match pou.kind {
        PouKind::FunctionBlock | PouKind::Program => "call".to_owned(),
        PouKind::Getter => format!("get_{}", pou.name.name),
        PouKind::Setter => format!("set_{}", pou.name.name),
        _ => format!("m_{}", pou.name.name),
    }
}

/// A routine's parameters and result, once their types are known.
pub struct Signature {
    pub function: FunctionId,
    pub params: Vec<Param>,
    pub result: Option<TypeId>,
    pub variadic: Option<Variadic>,
}

/// One parameter of a signature.
#[derive(Clone, Copy)]
pub struct Param {
    pub ident: Ident,
    pub variable: VarId,
    pub ty: TypeId,
    pub direction: Direction,
}

/// Which way a parameter's value travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    /// `VAR_INPUT {ref}` and `VAR_IN_OUT CONSTANT`: by address, but any value will do.
    InputByRef,
    InOut,
    Output,
}

/// The variable arguments of an `{external}` function.
#[derive(Clone, Copy)]
pub struct Variadic {
    pub element: Option<TypeId>,
    /// Passed as a count and the address of an array.
    pub sized: bool,
}

impl<'a> Definitions<'a> {
    /// The parameter that a variable is, without resolving its type.
    pub fn untyped_param(&self, id: VarId) -> Param {
        let variable = &self[id];
        let direction = match variable.section {
            Section::InOut if variable.constant => Direction::InputByRef,
            Section::InOut => Direction::InOut,
            Section::Output => Direction::Output,
            _ if variable.by_address => Direction::InputByRef,
            _ => Direction::Input,
        };
        Param { ident: variable.ident, variable: id, ty: TypeId::ERROR, direction }
    }

    /// The variables that a call names, and then `args : ...` if it comes last.
    pub fn parameter_variables(&self, id: RoutineId) -> (Vec<VarId>, Option<&'a ast::TypeExpr>) {
        let routine = &self[id];
        let mut variables: Vec<_> =
            routine.variables.in_order.iter().copied().filter(|id| self[*id].is_parameter()).collect();
        let last = variables.last().and_then(|id| self[*id].written);
        let variadic =
            last.filter(|written| routine.is_external && matches!(written.kind, TypeKind::Variadic { .. }));
        if variadic.is_some() {
            variables.pop();
        }
        (variables, variadic)
    }

    /// How the C ABI passes the parameter.
    pub fn passing(&self, types: &Types, param: &Param) -> Passing {
        match param.direction {
            _ if types.as_open_array(param.ty).is_some() => Passing::Input,
            Direction::Input if types.scalar(param.ty).is_some() => Passing::Value,
            Direction::Input => Passing::Input,
            Direction::InputByRef | Direction::InOut => Passing::InOut,
            Direction::Output => Passing::Output,
        }
    }
}

impl<'a> Declarations<'_, 'a> {
    /// A function as it is written; for a generic one, with its types unknown.
    pub fn function_routine(&mut self, decl: DeclId) -> RoutineId {
        match (self.defs[decl].routine, self.defs[decl].kind) {
            (None, DeclKind::Pou(pou)) => {
                let bindings = self
                    .resolver()
                    .generic_names(pou, self.defs[decl].scope)
                    .into_iter()
                    .map(|(name, _)| (name, TypeId::ERROR))
                    .collect();
                let routine = self.declare_routine(pou, self.defs[decl].scope.into(), Some(decl), bindings);
                *self.defs.symbols[decl].routine.insert(routine)
            }
            (known, _) => known.unwrap_or_else(|| unreachable!("only a function has a routine")),
        }
    }

    /// Adds a routine and its variables. `bindings` are the types of a generic instance.
    pub fn declare_routine(
        &mut self,
        pou: &'a ast::Pou,
        outer: Env,
        decl: Option<DeclId>,
        bindings: Vec<(Name, TypeId)>,
    ) -> RoutineId {
        let id = RoutineId(self.defs.routines.len());
        if decl.is_none() {
            self.index.record(pou.name.span, Def::Routine(id));
        }
        for (name, bound) in &pou.generics {
            self.index.record(name.span, Def::TypeParameter(name.span));
            self.index.record(bound.span, Def::Standard);
        }
        let owner = outer.block.and_then(|block| self.defs.block(block)).map(|block| block.pou);
        let is_body = matches!(pou.kind, PouKind::FunctionBlock | PouKind::Program);
        let mut env = Env { routine: Some(id), ..outer };
        if owner.is_some() && !is_body {
            env.scope = self.defs.symbols.add_scope(
                outer.scope,
                self.defs.symbols.namespace_of(outer.scope),
                &pou.usings,
            );
            self.resolve_usings();
        }
        let mut variables = VariableList::default();
        let section = if pou.kind == PouKind::Setter { Section::Input } else { Section::Var };
        let result =
            pou.result.as_ref().map(|written| self.add_variable(pou.name, section, Some(written), env));
        result.into_iter().for_each(|result| self.add_to_list(&mut variables, result));
        // An action runs as part of its block's body, so it has the same temporaries.
        let shared =
            owner.filter(|_| is_body || pou.kind == PouKind::Action).map_or(&[][..], |owner| &owner.blocks);
        let own = if is_body { &[][..] } else { &pou.blocks };
        own.iter().for_each(|block| self.check_section(block, pou.kind));
        for block in shared
            .iter()
            .filter(|block| block.section == Section::Temp)
            .chain(own.iter().filter(|block| block.section != Section::Global))
        {
            for variable in self.declare_variables(block, env) {
                self.add_to_list(&mut variables, variable);
                let ident = self.defs[variable].ident;
                if let Some(first) = outer
                    .block
                    .filter(|_| is_body)
                    .and_then(|block| self.defs.block_variable(block, ident.name))
                {
                    self.report_duplicate(ident, self.defs[first].ident);
                }
            }
        }
        if pou.uses_eno && matches!(pou.kind, PouKind::Function | PouKind::Method) {
            self.declare_implicit_eno(&mut variables, pou, env);
        }
        let is_external =
            [Some(pou), owner].iter().flatten().any(|pou| attribute(&pou.attributes, "EXTERNAL").is_some());
        let (name, symbol) = self.routine_names(pou, outer, decl, is_external);
        let result = result.filter(|_| pou.kind != PouKind::Setter);
        self.defs.routines.push(Routine {
            pou,
            env,
            name,
            symbol,
            is_external,
            variables,
            result,
            bindings,
            is_checked: false,
            instantiated: None,
            signature: None,
        });
        id
    }

    /// Its name for people, and its symbol.
    fn routine_names(
        &self,
        pou: &ast::Pou,
        outer: Env,
        decl: Option<DeclId>,
        is_external: bool,
    ) -> (String, String) {
        let own = pou.name.name;
        match (decl.map(|decl| &self.defs[decl].name), outer.block) {
            (Some(name), _) if is_external => (name.to_string(), own.to_string()),
            (Some(name), _) if self.defs.origin(pou.name.span) == Origin::Library => {
                (name.to_string(), format!("ferrule.{own}"))
            }
            (Some(name), _) => (name.to_string(), name.symbol()),
            (None, Some(block)) => {
                let is_body = matches!(pou.kind, PouKind::FunctionBlock | PouKind::Program);
                let name = if is_body { self.show(block) } else { format!("{}.{own}", self.show(block)) };
                let symbol = if is_external {
                    name.replace('.', "__")
                } else {
                    format!("{}__{}", self.defs.block_symbol(block), member_name(pou))
                };
                (name, symbol)
            }
            (None, None) => (own.to_string(), format!("test.{}", self.defs.routines.len())),
        }
    }

    /// Resolves a routine of these sources, and queues its body.
    pub fn check_routine(&mut self, id: RoutineId) -> Checked<()> {
        let routine = &self.defs[id];
        let pou = routine.pou;
        let in_interface = routine.env.block.is_some_and(|block| self.types.is_interface(block));
        if in_interface && matches!(pou.access, Some(Access::Private | Access::Protected)) {
            self.report(pou.name.span, Problem::HiddenPromise { name: pou.name.name });
        } else if (in_interface || routine.is_abstract()) && !routine.is_virtual() {
            self.report(pou.name.span, Problem::NeverOverridden { name: pou.name.name });
        }
        let routine = &self.defs[id];
        if let Some(first) = pou.body.first() {
            if routine.is_abstract() || in_interface {
                self.report(first.span, Problem::AbstractBody { name: pou.name.name });
            } else if routine.is_external {
                self.report(first.span, Problem::ExternalBody { name: pou.name.name });
            }
        }
        if let Some((generic, _)) = pou.generics.first().filter(|_| pou.kind != PouKind::Function) {
            return self.error(generic.span, Problem::MisplacedGeneric { name: generic.name });
        }
        if self.defs[id].is_template() {
            self.check_template(id)?;
        }
        let signature = self.signature(id);
        let is_queued = signature
            .as_ref()
            .is_ok_and(|signature| self.program[signature.function].linkage != Linkage::Imported);
        if !is_queued {
            // What can be checked of its variables and statements still is.
            self.defs.unchecked_bodies.push_back(id);
        }
        signature.map(drop)
    }

    /// The parameter that a variable is.
    pub fn param(&mut self, id: VarId) -> Checked<Param> {
        Ok(Param { ty: self.stored_type(id)?, ..self.defs.untyped_param(id) })
    }

    /// The first use also queues the body, if this object is to hold it.
    pub fn signature(&mut self, id: RoutineId) -> Checked<Rc<Signature>> {
        let routine = &self.defs[id];
        if let Some(known) = &routine.signature {
            return Ok(known.clone());
        }
        let signature =
            Rc::new(self.run_query(Query::Signature(id), routine.pou.name, routine.env, |cx| {
                cx.resolve_signature(id)
            })?);
        self.defs.routines[id.0].signature = Some(signature.clone());
        if self.program[signature.function].linkage != Linkage::Imported {
            self.defs.unchecked_bodies.push_back(id);
        }
        Ok(signature)
    }

    /// The routine's parameter `ENO`, declared or not.
    pub(super) fn eno_parameter(&mut self, id: RoutineId) -> Option<VarId> {
        let signature = self.signature(id).ok()?;
        signature.params.iter().find(|param| param.ident.name.upper() == "ENO").map(|param| param.variable)
    }

    /// A method has the undeclared `ENO` of the one that it overrides, whether it uses it or not.
    fn inherit_eno(&mut self, id: RoutineId) -> Option<()> {
        let Routine { pou, env, .. } = self.defs[id];
        let ty = env.block.filter(|_| pou.kind == PouKind::Method)?;
        self.ancestry(ty).ok()?;
        let overridden = self.defs.find_method(self.defs.block(ty)?.base?, pou.name.name, Accessor::Call)?;
        let eno = self.defs[overridden].is_virtual().then(|| self.eno_parameter(overridden))??;
        if self.defs[eno].written.is_none() {
            let mut variables = std::mem::take(&mut self.defs.routines[id.0].variables);
            self.declare_implicit_eno(&mut variables, pou, env);
            self.defs.routines[id.0].variables = variables;
        }
        Some(())
    }

    fn resolve_signature(&mut self, id: RoutineId) -> Checked<Signature> {
        self.inherit_eno(id);
        let (variables, variadic) = self.defs.parameter_variables(id);
        let params = all(variables.into_iter().map(|variable| self.param(variable)));
        let result = self.defs[id].result.map(|result| self.result_type(result)).transpose();
        let variadic = match variadic.map(|written| &written.kind) {
            Some(TypeKind::Variadic { element, sized }) => Some(Variadic {
                element: element.as_ref().map(|element| self.resolve_type(element)).transpose()?,
                sized: *sized,
            }),
            _ => None,
        };
        let (params, result) = (params?, result?.flatten());
        let routine = &self.defs[id];
        let by_address = result.filter(|&ty| self.types.scalar(ty).is_none());
        let mut parameters: Vec<_> = by_address
            .map(|ty| Parameter { name: routine.pou.name.name, ty, passing: Passing::Result })
            .into_iter()
            .collect();
        parameters.extend(routine.env.block.map(this_parameter));
        parameters.extend(params.iter().map(|param| Parameter {
            name: param.ident.name,
            ty: param.ty,
            passing: self.defs.passing(self.types, param),
        }));
        if variadic.is_some_and(|variadic| variadic.sized) {
            let extra = [("count", TypeId::DINT), ("values", TypeId::ADDRESS)];
            parameters.extend(extra.map(|(name, ty)| Parameter {
                name: Name::new(name),
                ty,
                passing: Passing::Value,
            }));
        }
        let function = Function {
            symbol: routine.symbol.clone(),
            name: routine.name.clone(),
            span: routine.pou.name.span,
            is_written: true,
            parameters,
            result: result.filter(|_| by_address.is_none()),
            variadic: variadic.is_some_and(|variadic| !variadic.sized),
            linkage: self.routine_linkage(routine),
            body: None,
        };
        Ok(Signature { function: self.program.add_function(function), params, result, variadic })
    }

    /// RuSTy writes `: VOID` for no result.
    fn result_type(&mut self, result: VarId) -> Checked<Option<TypeId>> {
        if let Some(ast::TypeExpr { kind: TypeKind::Named(path), .. }) = self.defs[result].written
            && matches!(path[0].name.upper(), "VOID" | "__VOID")
            && self.resolver().find(self.env.scope, Space::Types, path[0].name).is_none()
        {
            self.defs.variables[result.0].ty = Some(TypeId::VOID);
            self.index.record(path[0].span, Def::BuiltInType(TypeId::VOID));
            return Ok(None);
        }
        self.stored_type(result).map(Some)
    }

    fn routine_linkage(&self, routine: &Routine) -> Linkage {
        let in_interface = routine.env.block.is_some_and(|block| self.types.is_interface(block));
        match self.defs.origin(routine.pou.name.span) {
            _ if routine.is_external || routine.is_abstract() || in_interface => Linkage::Imported,
            _ if !routine.bindings.is_empty() || routine.pou.kind == PouKind::Test => Linkage::Private,
            Origin::Source => Linkage::Exported,
            Origin::Included => Linkage::Imported,
            Origin::Library => Linkage::Private,
        }
    }

    /// `(INT, VAR_IN_OUT REAL) : BOOL`.
    pub(super) fn describe_signature(&self, signature: &Signature) -> String {
        let describe = |param: &Param| {
            let section = match param.direction {
                Direction::Input => "",
                Direction::InputByRef => "{ref} ",
                Direction::InOut => "VAR_IN_OUT ",
                Direction::Output => "VAR_OUTPUT ",
            };
            format!("{section}{}", self.show(param.ty))
        };
        let params: Vec<String> = signature
            .params
            .iter()
            .map(describe)
            .chain(signature.variadic.map(|_| "...".to_owned()))
            .collect();
        format!(
            "({}){}",
            params.join(", "),
            signature.result.map(|ty| format!(" : {}", self.show(ty))).unwrap_or_default()
        )
    }
}

/// The parameter for the instance of a block's body or method.
pub fn this_parameter(ty: TypeId) -> Parameter {
    Parameter { name: Name::new("THIS"), ty, passing: Passing::This }
}
