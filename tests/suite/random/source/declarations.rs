use std::rc::Rc;

use super::{Writer, joined};
use crate::random::declarations::{
    Area, At, Class, ClassKind, Interface, Member, Role, Routine, Section, Setting, Signature, Variable,
};
use crate::random::tree::Initial;
use crate::random::types::{Packing, Shape, Type};

impl Writer<'_> {
    /// Each declaration that may stand in any file, with its name. The model knows this order.
    pub(super) fn declarations(&mut self) -> Vec<(String, String)> {
        let program = self.program;
        let mut all = Vec::new();
        for ty in program.types.iter().filter(|ty| program.has(&ty.to_string())) {
            self.type_declaration(ty);
            all.push((ty.to_string(), std::mem::take(&mut self.text)));
        }
        for global in program.globals.iter().filter(|each| each.section == Section::Global) {
            self.variable(global, "VAR_GLOBAL");
            all.push((global.name.to_string(), std::mem::take(&mut self.text)));
        }
        for routine in program.routines.iter().filter(|each| program.has_routine(each)) {
            let name = program.home_of(routine);
            // The instances of a generic function have one text.
            if program.stands_alone(routine) && all.iter().all(|each| each.0 != name) {
                self.routine(routine, &name);
                all.push((name, std::mem::take(&mut self.text)));
            }
        }
        all.push(("operands".to_owned(), self.operands()));
        all
    }

    fn type_declaration(&mut self, ty: &Type) {
        let definition = match (ty, ty.shape()) {
            (Type::Interface(interface), _) => return self.interface(interface),
            (_, Some(Shape::Class(class))) => return self.class(ty, class),
            (_, Some(Shape::Enumeration { count })) => {
                format!("({})", joined(0..*count, ", ", |index| format!("V{index}")))
            }
            (_, Some(Shape::Subrange { base, range: (low, high) })) => format!("{base}({low}..{high})"),
            (_, Some(Shape::Array { bounds, element })) => {
                format!(
                    "ARRAY[{}] OF {element}",
                    joined(bounds, ", ", |(low, high)| format!("{low}..{high}"))
                )
            }
            (_, Some(Shape::Structure(packing, members))) => {
                let overlap = if *packing == Packing::Overlap { " OVERLAP" } else { "" };
                format!("STRUCT{overlap} {} END_STRUCT", joined(members, " ", |each| self.member(each)))
            }
            (_, None) => unreachable!("{ty} needs no declaration"),
        };
        self.text += &format!("TYPE {ty} : {definition}{}; END_TYPE\n", self.assigned(ty.initial()));
    }

    fn member(&self, member: &Member) -> String {
        let position = match (member.packing, member.bit) {
            (Packing::Natural, _) => String::new(),
            (_, Some(bit)) => format!(" AT %X{}.{bit}", member.offset),
            (_, None) => format!(" AT %B{}", member.offset),
        };
        self.declaration(&member.variable, &position)
    }

    fn interface(&mut self, Interface { name, bases, methods }: &Interface) {
        self.text += &format!("INTERFACE {name}{}\n", self.listed("EXTENDS", bases));
        for method in methods {
            if self.program.has(&method.name) && !bases.iter().any(|base| has_method(base, method)) {
                self.heading(method, &method.name, "");
                self.text += &format!("{}\n", keywords(method).1);
            }
        }
        self.text += "END_INTERFACE\n";
    }

    fn listed<'t>(&self, keyword: &str, types: impl IntoIterator<Item = &'t Type>) -> String {
        let names = joined(types.into_iter().filter(|ty| self.is_listed(ty)), ", ", Type::to_string);
        if names.is_empty() { names } else { format!(" {keyword} {names}") }
    }

    /// An omitted interface can leave a list, unless a class would then lose one of its bases.
    fn is_listed(&self, ty: &Type) -> bool {
        let Type::Interface(interface) = ty else { return true };
        self.program.has(&interface.name) || interface.bases.iter().any(|base| self.is_listed(base))
    }

    fn class(&mut self, ty: &Type, class: &Class) {
        let keyword = match class.kind {
            ClassKind::Block => "FUNCTION_BLOCK",
            ClassKind::Class => "CLASS",
            ClassKind::Program => "PROGRAM",
        };
        let modifier = if class.is_final { " FINAL" } else { "" };
        let relations = self.listed("EXTENDS", &class.base) + &self.listed("IMPLEMENTS", &class.interfaces);
        self.text += &format!("{keyword}{modifier} {ty}{relations}\n");
        let inherits_body = class.base.as_ref().and_then(Type::class).is_some_and(|base| base.body.is_some());
        if let Some(body) = class.body.as_ref().filter(|_| !inherits_body) {
            self.en_and_eno(body);
        }
        for member in &ty.members()[class.base.as_ref().map_or(0, |base| base.members().len())..] {
            self.variable(&member.variable, "VAR PUBLIC");
        }
        let program = self.program;
        let own = program
            .routines
            .iter()
            .filter(|each| each.owner.as_ref() == Some(ty) && program.has_routine(each));
        let (body, methods): (Vec<_>, _) = own.partition(|each| each.signature.role == Role::Body);
        body.iter().flat_map(|body| &body.locals).for_each(|local| self.variable(local, "VAR_TEMP"));
        for method in methods {
            if !program.stands_alone(method) {
                self.routine(method, &method.signature.name);
            }
        }
        body.iter().for_each(|body| self.body(body));
        self.text += &format!("END_{keyword}\n");
    }

    fn routine(&mut self, routine: &Routine, name: &str) {
        let base = routine.owner.as_ref().and_then(|owner| owner.class()?.base.as_ref());
        let overrides = base.is_some_and(|base| has_method(base, &routine.signature));
        if routine.signature.role == Role::AfterInit {
            self.text += "{attribute 'call_after_init'}\n";
        }
        self.heading(&routine.signature, name, if overrides { " OVERRIDE" } else { "" });
        routine.locals.iter().for_each(|local| self.variable(local, "VAR"));
        self.body(routine);
        self.text += &format!("{}\n", keywords(&routine.signature).1);
    }

    fn heading(&mut self, signature: &Signature, name: &str, modifier: &str) {
        let is_setter = signature.role == Role::Setter;
        let value = if is_setter { signature.parameters.first() } else { signature.result.as_ref() };
        let ty = value.map(|value| format!(" : {}", type_name(value))).unwrap_or_default();
        let generic =
            signature.constraint.map(|constraint| format!("<T : {constraint}>")).unwrap_or_default();
        self.text += &format!("{}{modifier} {name}{generic}{ty}\n", keywords(signature).0);
        self.en_and_eno(signature);
        signature.parameters.iter().filter(|_| !is_setter).for_each(|each| self.variable(each, "VAR"));
    }

    fn en_and_eno(&mut self, signature: &Signature) {
        if signature.declares_en {
            self.text += "VAR_INPUT EN : BOOL := TRUE; END_VAR\n";
        }
        if signature.declares_eno {
            self.text += "VAR_OUTPUT ENO : BOOL; END_VAR\n";
        }
    }

    fn body(&mut self, routine: &Routine) {
        if std::ptr::eq(routine, self.program.main()) {
            let seed = self.program.seed;
            if routine.owner.is_some() {
                self.text += &format!("    IF chosen_seed() <> {seed} THEN RETURN; END_IF;\n");
            }
            self.text += &format!("    hide(in{seed}.anchor);\n");
        }
        self.statements(&routine.body, 1);
    }

    /// `own` is the section for a variable that is nothing special where it stands.
    fn variable(&mut self, variable: &Variable, own: &str) {
        let keyword = match variable.section {
            Section::Static => "VAR_STAT",
            Section::Input => "VAR_INPUT",
            Section::InputByRef => "VAR_INPUT {ref}",
            Section::Output => "VAR_OUTPUT",
            Section::InOut => "VAR_IN_OUT",
            Section::InOutConstant => "VAR_IN_OUT CONSTANT",
            Section::Eno => return,
            _ => own,
        };
        let position = match variable.at {
            At::Nowhere => String::new(),
            At::Fixed(address) => format!(" AT {}", self.address(address, &variable.ty)),
            At::Incomplete => format!(" AT %{}*", Area::Output.letter()),
        };
        if self.program.has(&variable.name) {
            self.text += &format!("{keyword} {} END_VAR\n", self.declaration(variable, &position));
        }
    }

    fn declaration(&self, variable: &Variable, position: &str) -> String {
        let mut arguments = self.arguments(&variable.fb_init_arguments, true).join(", ");
        if !arguments.is_empty() {
            arguments = format!("({arguments})");
        }
        let initial = self.assigned(self.program.initial_value(variable));
        format!("{}{position} : {}{arguments}{initial};", variable.name, type_name(variable))
    }

    fn assigned(&self, initial: Option<&Initial>) -> String {
        initial.map(|value| format!(" := {}", self.initial(value))).unwrap_or_default()
    }

    /// The program's lines of `VAR_CONFIG`.
    pub(super) fn settings(&self) -> String {
        let mut lines = String::new();
        for setting in self.program.settings.iter().filter(|each| self.program.has_setting(each)) {
            let Setting { place, address, .. } = setting;
            let at = address
                .map(|address| format!(" AT {}", self.address(address, &place.ty)))
                .unwrap_or_default();
            let value = self.assigned(self.program.configured_value(setting));
            if !at.is_empty() || !value.is_empty() {
                lines += &format!("    {}{at} : {}{value};\n", self.place(place), place.ty);
            }
        }
        lines
    }
}

fn has_method(ty: &Type, method: &Rc<Signature>) -> bool {
    let is_it = |each: &Rc<Signature>| Rc::ptr_eq(each, method);
    match ty {
        Type::Interface(interface) => interface.methods.iter().any(is_it),
        _ => ty.class().is_some_and(|class| class.methods.iter().chain(&class.after_init).any(is_it)),
    }
}

fn keywords(signature: &Signature) -> (&'static str, &'static str) {
    match signature.role {
        Role::Function => ("FUNCTION", "END_FUNCTION"),
        Role::Getter => ("PROPERTY_GET", "END_PROPERTY"),
        Role::Setter => ("PROPERTY_SET", "END_PROPERTY"),
        _ => ("METHOD", "END_METHOD"),
    }
}

fn type_name(variable: &Variable) -> String {
    match (&variable.ty, variable.is_generic) {
        (Type::Open { .. }, true) => "ARRAY[*] OF T".to_owned(),
        (_, true) => "T".to_owned(),
        (ty, false) => ty.to_string(),
    }
}
