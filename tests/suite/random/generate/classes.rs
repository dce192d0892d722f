//! Interfaces, classes, function blocks and programs.

use std::rc::Rc;

use super::declarations::leaf_count;
use super::places::Route;
use super::{Feature, Generator};
use crate::random::declarations::{
    At, BATCH_SIZE, Class, ClassKind, Interface, Member, Role, Section, Signature, Variable,
};
use crate::random::types::{DINT, Packing, Shape, Type};

/// A method or a body that is declared, and still needs its statements.
pub type Pending = (Type, Rc<Signature>);

impl Generator {
    pub(super) fn declare_classes(&mut self) -> Vec<Pending> {
        let mut pending = Vec::new();
        if self.has(Feature::Interfaces) {
            (0..self.random.u32(1..=3)).for_each(|_| self.declare_interface());
        }
        let count = if self.is_plain() { self.pick(&[0, 0, 1]) } else { self.pick(&[1, 2, 2, 3, 3]) };
        for _ in 0..count + u32::from(self.has(Feature::Inheritance) && count < 3) {
            let ty = self.declare_class(&mut pending);
            self.prefer(ty.clone());
            if self.percent(30) {
                let container = self.container_of(&ty);
                self.prefer(container);
            }
            if self.uses(Feature::References, 60) {
                self.prefer_reference_to(&ty);
            }
            if self.percent(50) && !self.is_plain() {
                self.declare_global(&ty);
            }
        }
        if !self.is_plain() && self.percent(15) {
            // It has no instances, whose start-up code would depend on whether anything calls it.
            let variables = [Section::Input, Section::Output, Section::Local].map(|section| {
                let ty = self.type_that(|ty| !ty.has_instances());
                self.variable(section, &ty)
            });
            let (ty, body) = self.declare_program(variables.into());
            let instance = Variable::new(&ty.to_string(), &ty, Section::NamedProgram);
            Route::to(&instance).explore(&mut self.scope);
            self.program.globals.push(instance);
            pending.push((ty, body));
        }
        if self.uses(Feature::Located, 20) {
            // Nothing runs this one, so its initial value must stay out of the process image.
            let variable = self.located_variable(Section::Local, true);
            self.declare_program(vec![variable]);
        }
        pending
    }

    fn declare_interface(&mut self) {
        let mut bases = self.palette.clone();
        bases.retain(|each| matches!(each, Type::Interface(_)) && self.percent(40));
        let mut methods = methods_of(&bases);
        methods.extend(self.new_methods(bases.is_empty()));
        let ty = Type::Interface(Rc::new(Interface { name: self.name("I"), bases, methods }));
        self.program.types.push(ty.clone());
        self.prefer(ty);
    }

    fn declare_class(&mut self, pending: &mut Vec<Pending>) -> Type {
        let name = self.name("B");
        let extensible =
            self.program.types.iter().filter(|ty| ty.class().is_some_and(|class| !class.is_final));
        let base = self.random.choice(extensible.cloned().collect::<Vec<_>>());
        let base = base.filter(|_| self.uses(Feature::Inheritance, 70));
        let inherited = base.as_ref().and_then(Type::class);
        let is_block = inherited.is_some_and(|base| base.kind == ClassKind::Block)
            || self.is_plain()
            || self.percent(75);
        let mut interfaces = self.program.types.clone();
        interfaces.retain(|each| matches!(each, Type::Interface(_)) && self.percent(50));

        let mut members = inherited.map_or(Vec::new(), |base| base.members.clone());
        if is_block && inherited.is_none_or(|base| base.body.is_none()) {
            self.add_eno(&mut members);
        }
        self.add_members(&mut members, is_block);

        let mut methods = inherited.map_or(Vec::new(), |base| base.methods.clone());
        let mut own = methods.clone();
        own.retain(|_| self.percent(60));
        for method in methods_of(&interfaces).into_iter().chain(self.new_methods(!is_block && base.is_none()))
        {
            if !methods.iter().any(|each| Rc::ptr_eq(each, &method)) {
                methods.push(method.clone());
                own.push(method);
            }
        }
        let fb_init = self.uses(Feature::StartUpCode, 70).then(|| self.fb_init());
        let mut after_init = inherited.and_then(|base| base.after_init.clone());
        if self.uses(Feature::StartUpCode, 40) {
            let new = Signature::new(&format!("M{}", self.number()), Role::AfterInit, self.names);
            own.push(after_init.get_or_insert(new.into()).clone());
        }
        let body = is_block.then(|| {
            let (declares_en, declares_eno) = match inherited.and_then(|base| base.body.as_ref()) {
                Some(body) => (body.declares_en, body.declares_eno),
                None => (self.uses(Feature::Enable, 15), self.uses(Feature::Enable, 20)),
            };
            Rc::new(Signature { declares_en, declares_eno, ..self.body_signature(&name, &members) })
        });
        own.extend(fb_init.iter().chain(&body).cloned());

        let (kind, size) = (if is_block { ClassKind::Block } else { ClassKind::Class }, end_of(&members));
        let is_final = self.percent(15);
        let class =
            Class { kind, is_final, base, interfaces, members, size, methods, body, fb_init, after_init };
        let ty = self.declare_type(name, Shape::Class(class));
        pending.extend(own.into_iter().map(|signature| (ty.clone(), signature)));
        ty
    }

    /// A `PROGRAM` with these variables, and no methods.
    pub(super) fn declare_program(&mut self, variables: Vec<Variable>) -> Pending {
        let (name, mut members) = (self.name("P"), Vec::new());
        self.add_eno(&mut members);
        variables.into_iter().for_each(|variable| add_member(&mut members, variable));
        let body = Rc::new(self.body_signature(&name, &members));
        let class = Class {
            kind: ClassKind::Program,
            is_final: false,
            base: None,
            interfaces: Vec::new(),
            size: end_of(&members),
            members,
            methods: Vec::new(),
            body: Some(body.clone()),
            fb_init: None,
            after_init: None,
        };
        (self.declare_type(name, Shape::Class(class)), body)
    }

    /// A single `x.ENO` changes the code of every call in an executable, so every other batch has none.
    fn add_eno(&self, members: &mut Vec<Rc<Member>>) {
        if self.has(Feature::Enable) && self.program.seed / BATCH_SIZE % 2 == 1 {
            let variable = Variable::new("ENO", &Type::Bool, Section::Eno);
            members.push(Rc::new(Member { variable, packing: Packing::Natural, offset: 0, bit: None }));
        }
    }

    /// Each member's initial value may refer to those before it.
    fn add_members(&mut self, members: &mut Vec<Rc<Member>>, is_block: bool) {
        let outer = self.scope.len();
        let mut sections = vec![Section::Local; self.random.usize(1..=2)];
        if is_block {
            sections[0] = Section::Input;
            let optional = [(Section::Output, 70), (Section::Input, 30), (Section::InOut, 45)];
            sections
                .extend(optional.into_iter().filter(|&(_, chance)| self.percent(chance)).map(|each| each.0));
        }
        for section in sections {
            let variable = match section {
                Section::InOut => self.lent_parameter(),
                _ if is_block && self.uses(Feature::Located, 10) => self.located_variable(section, false),
                _ if is_block
                    && (self.uses(Feature::Located, 10) || self.uses(Feature::Configuration, 20)) =>
                {
                    let ty = self.located_type();
                    Variable { at: At::Incomplete, ..self.variable(section, &ty) }
                }
                _ => {
                    let ty = self.type_that(|ty| leaf_count(ty) <= 8);
                    self.variable_among_neighbours(section, &ty)
                }
            };
            add_member(members, variable);
            members
                .last()
                .into_iter()
                .for_each(|last| Route::to_member(last, false).explore(&mut self.scope));
        }
        if self.percent(40) {
            add_member(members, Variable::new(&format!("v{}", self.number()), &DINT, Section::Counter));
        }
        self.scope.truncate(outer);
    }

    fn body_signature(&mut self, name: &str, members: &[Rc<Member>]) -> Signature {
        let variables = members.iter().map(|member| member.variable.clone());
        let parameters = variables.filter(|each| each.section.is_parameter()).collect();
        Signature { parameters, ..Signature::new(name, Role::Body, self.number()) }
    }

    fn fb_init(&mut self) -> Rc<Signature> {
        let ty = self.type_that(Type::is_printable);
        let parameters = if self.percent(40) { vec![self.variable(Section::Input, &ty)] } else { Vec::new() };
        Rc::new(Signature { parameters, ..Signature::new("FB_init", Role::FbInit, self.number()) })
    }

    fn new_methods(&mut self, needs_one: bool) -> Vec<Rc<Signature>> {
        let mut methods = Vec::new();
        if needs_one || self.percent(55) {
            let name = format!("M{}", self.number());
            let is_self_contained = self.uses(Feature::StartUpCode, 40);
            methods.push(Signature { is_self_contained, ..self.signature(&name, Role::Method) });
        }
        if self.uses(Feature::Properties, 50) {
            let (name, ty) = (format!("Q{}", self.number()), self.type_that(|ty| leaf_count(ty) <= 8));
            let result = Some(Variable::new(&name, &ty, Section::Result));
            methods.push(Signature { result, ..Signature::new(&name, Role::Getter, self.number()) });
            if self.percent(70) {
                let parameters = vec![Variable::new(&name, &ty, Section::Input)];
                methods.push(Signature { parameters, ..Signature::new(&name, Role::Setter, self.number()) });
            }
        }
        methods.into_iter().map(Rc::new).collect()
    }
}

/// The methods of all these interfaces, each once.
fn methods_of(interfaces: &[Type]) -> Vec<Rc<Signature>> {
    let mut methods = Vec::new();
    for ty in interfaces {
        if let Type::Interface(interface) = ty {
            methods.extend(interface.methods.iter().cloned());
        }
    }
    methods.sort_by_key(|method| method.rank);
    methods.dedup_by_key(|method| method.rank);
    methods
}

/// The first byte of an instance is its `ENO`, so an instance never has the address of one inside it.
fn end_of(members: &[Rc<Member>]) -> usize {
    members.iter().map(|member| member.end()).max().unwrap_or(1)
}

fn add_member(members: &mut Vec<Rc<Member>>, variable: Variable) {
    members.push(Rc::new(Member { variable, packing: Packing::Natural, offset: end_of(members), bit: None }));
}
