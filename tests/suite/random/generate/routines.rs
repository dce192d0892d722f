//! Signatures, and the variables and statements of functions, methods and bodies.

use std::rc::Rc;

use super::classes::Pending;
use super::declarations::leaf_count;
use super::places::Route;
use super::{Context, Feature, Generator};
use crate::random::declarations::{ClassKind, Role, Routine, Section, Signature, Variable};
use crate::random::tree::{Action, Expression, Operator, Place, Root, Statement};
use crate::random::types::{LINT, Type};

impl Generator {
    pub(super) fn signature(&mut self, name: &str, role: Role) -> Signature {
        let mut parameters = Vec::new();
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]) {
            parameters.push(self.lent_parameter());
        }
        for (section, count) in
            [(Section::Input, self.pick(&[0, 1, 1, 2])), (Section::Output, self.pick(&[0, 0, 1]))]
        {
            for _ in 0..count {
                let ty = self.open_array_type(20).unwrap_or_else(|| self.type_that(|_| true));
                parameters.push(self.variable(section, &ty));
            }
        }
        self.random.shuffle(&mut parameters);
        let result =
            self.percent(85).then(|| Variable::new(name, &self.type_that(|_| true), Section::Result));
        let (declares_en, declares_eno) = match role {
            Role::Function => (self.uses(Feature::Enable, 15), self.uses(Feature::Enable, 20)),
            _ => (false, false),
        };
        Signature {
            parameters,
            result,
            declares_en,
            declares_eno,
            ..Signature::new(name, role, self.number())
        }
    }

    pub(super) fn lent_parameter(&mut self) -> Variable {
        if let Some(open) = self.open_array_type(35) {
            return self.variable(Section::InOut, &open);
        }
        // The type of a global can be passed anywhere.
        let global = self.any_route(|route| route.section == Section::Global && route.writable);
        let ty = match global.filter(|_| self.percent(50)) {
            Some(route) => route.place.ty,
            None => self.type_that(|_| true),
        };
        self.wanted.push(ty.clone());
        let others = [Section::InOutConstant, Section::InputByRef];
        let section = if self.uses(Feature::Lending, 50) { self.pick(&others) } else { Section::InOut };
        self.variable(section, &ty)
    }

    fn open_array_type(&mut self, chance: u32) -> Option<Type> {
        let arrays: Vec<_> = self.palette.iter().filter(|ty| ty.array().is_some()).cloned().collect();
        let array = self.random.choice(arrays).filter(|_| self.uses(Feature::OpenArrays, chance))?;
        let (rank, element) = array.array()?;
        self.wanted.push(array.clone());
        Some(Type::Open { rank, element: element.clone().into() })
    }

    pub(super) fn declare_functions(&mut self) {
        for _ in 0..self.pick(&[0, 1, 1, 2, 2]) {
            let name = self.name("F");
            // A low rank lets methods call it.
            let function = Signature {
                rank: self.random.u32(..=2 * self.names),
                ..self.signature(&name, Role::Function)
            };
            self.functions.push(function.into());
        }
    }

    pub(super) fn define_routines(&mut self, methods: Vec<Pending>) {
        let functions: Vec<_> = self.functions.iter().map(|function| (None, function.clone())).collect();
        if self.has(Feature::Generics) {
            self.define_generic_function();
        }
        for (owner, signature) in
            methods.into_iter().map(|(owner, each)| (Some(owner), each)).chain(functions)
        {
            self.define(signature, owner, Self::routine_body);
        }
    }

    /// Adds a routine, for which `make` declares the locals and gives the statements.
    fn define(
        &mut self,
        signature: Rc<Signature>,
        owner: Option<Type>,
        make: impl FnOnce(&mut Self) -> Vec<Statement>,
    ) {
        let globals = self.scope.clone();
        self.context =
            Context { signature: Some(signature.clone()), owner: owner.clone(), ..Context::default() };
        if signature.is_self_contained {
            self.scope.retain(|route| !route.place.root_type.has_instances());
            self.scope.iter_mut().for_each(|route| route.writable = false);
        }
        if let Some(owner) = &owner {
            self.see_members(owner);
        }
        if signature.role != Role::Body {
            let variables = signature.parameters.iter().chain(&signature.result);
            variables.for_each(|variable| Route::to(variable).explore(&mut self.scope));
        }
        if signature.is_self_contained {
            self.scope.retain(|route| !route.is_shared && !route.place.ty.contains(&Type::is_address));
        }
        let body = make(self);
        let locals = std::mem::take(&mut self.context).locals;
        self.program.routines.push(Routine { signature, owner, locals, body });
        self.scope = globals;
    }

    fn see_members(&mut self, owner: &Type) {
        let is_program = is_program(owner);
        if !is_program {
            let route = Route::to(&Variable::new("", owner, Section::InOut));
            self.scope.push(Route { place: Place::at(Root::This { is_spelled: true }, owner), ..route });
        }
        for member in owner.members().iter().filter(|member| member.variable.section != Section::Eno) {
            let is_counter = member.variable.section == Section::Counter;
            let route = Route::to_member(member, !is_program && !is_counter && self.percent(20));
            if is_counter {
                self.context.spare_counter = Some(route.place.clone());
            }
            route.explore(&mut self.scope);
        }
    }

    pub(super) fn declare_local(&mut self, variable: Variable) -> Place {
        Route::to(&variable).explore(&mut self.scope);
        let place = Place::of(&variable);
        self.context.locals.push(variable);
        place
    }

    fn routine_body(&mut self) -> Vec<Statement> {
        let signature = self.context.signature.clone().expect("a routine is being made");
        // Those of a program would start only if something calls it.
        let may_have_statics =
            !signature.is_self_contained && !self.context.owner.as_ref().is_some_and(is_program);
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]) {
            // Start-up code that made an instance of its own class would never end.
            let is_simple = |ty: &Type| !ty.contains(&|ty| ty.class().is_some() || ty.is_address());
            let ty =
                self.type_that(|ty| leaf_count(ty) <= 12 && (!signature.is_self_contained || is_simple(ty)));
            let variable = match signature.role {
                _ if may_have_statics && self.uses(Feature::Statics, 40) => {
                    self.variable(Section::Static, &ty)
                }
                Role::Body => self.variable_among_neighbours(Section::Temporary, &ty),
                _ => self.variable_among_neighbours(Section::Local, &ty),
            };
            self.declare_local(variable);
        }
        let mut body = Vec::new();
        if matches!(signature.role, Role::FbInit | Role::AfterInit) {
            body.extend(self.count_run());
        }
        if !self.is_plain() {
            body.push(self.print_entry());
        }
        body.extend(self.statements(if signature.role == Role::Body { 2..=3 } else { 1..=2 }, 1));
        if let Some(call) = self.super_call().filter(|_| self.percent(60)) {
            let action = self.using_result(call);
            let statement = self.labelled(action);
            body.insert(self.random.usize(..=body.len()), statement);
        }
        if let Some(result) = &signature.result
            && let Some(value) = self.stored_value(&result.ty, 2)
        {
            let last = self.labelled(Action::Assign(Place::of(result), value));
            body.insert(self.pick(&[0, body.len(), body.len()]), last);
        }
        body
    }

    /// Mixes a number into the tally, which so shows what start-up code has run, and in which order.
    fn count_run(&mut self) -> Option<Statement> {
        let tally = Place::of(self.tally.as_ref()?);
        let steps =
            [(Operator::Multiply, 31), (Operator::Add, self.names.into()), (Operator::Modulo, 1_000_003)];
        let mixed = steps.into_iter().fold(tally.clone().read(), |value, (operator, number)| {
            Expression::binary(&LINT, operator, value, Expression::untyped(&LINT, number))
        });
        Some(self.labelled(Action::Assign(tally, mixed)))
    }

    /// Gives the number of statements at the end that are there only to fault.
    pub(super) fn define_main(&mut self) -> usize {
        let is_configured = self.has(Feature::Configuration);
        let mut types: Vec<Type> = (0..2).map(|_| self.type_that(|_| true)).collect();
        for ty in std::mem::take(&mut self.wanted) {
            if !types.contains(&ty) {
                types.push(ty);
            }
        }
        let mut ending = 0;
        if is_configured {
            let mut variables: Vec<_> = types.iter().map(|ty| self.variable(Section::Local, ty)).collect();
            variables
                .extend(self.uses(Feature::Located, 50).then(|| self.located_variable(Section::Local, true)));
            let (ty, body) = self.declare_program(variables);
            let instance = Variable::new(&self.name("cell"), &ty, Section::Configured);
            self.program.globals.push(instance);
            self.configure();
            let signature = Signature { rank: u32::MAX, ..(*body).clone() };
            self.define(signature.into(), Some(ty), |this| this.main_body(&mut ending));
        } else {
            let signature =
                Signature::new(&format!("Program{}", self.program.seed), Role::Function, u32::MAX);
            self.define(signature.into(), None, |this| {
                for ty in &types {
                    let variable = this.variable_among_neighbours(Section::Local, ty);
                    this.declare_local(variable);
                }
                this.main_body(&mut ending)
            });
        }
        ending
    }

    fn main_body(&mut self, ending: &mut usize) -> Vec<Statement> {
        self.context.in_main = true;
        let mut body = Vec::new();
        for _ in 0..3 {
            body.extend(self.guarded(|this| this.assignment(|route| route.place.ty.is_address())));
        }
        let mut callees: Vec<_> = self.program.routines.iter().map(|each| each.signature.clone()).collect();
        self.random.shuffle(&mut callees);
        for callee in callees.iter().take(6) {
            body.extend(self.guarded(|this| this.call_statement(|each| std::ptr::eq(each, &**callee))));
            if self.percent(40) {
                body.extend(self.statement(1));
            }
        }
        body.extend(self.statements(2..=3, 2));
        if self.is_plain() || self.percent(25) {
            body.push(self.print_formulas());
        }
        body.extend(self.print_every_variable());
        if self.percent(35) {
            let last = self.statements(8..=8, 1);
            *ending = last.len();
            body.extend(last);
        }
        body
    }
}

fn is_program(ty: &Type) -> bool {
    ty.class().is_some_and(|class| class.kind == ClassKind::Program)
}
