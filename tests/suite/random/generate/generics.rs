//! Generic functions.
//!
//! One is made anew for each type that `T` stands for, from the same random numbers and with no choice that depends
//! on the type. So all have one text, and the model runs them as it runs any function.

use std::rc::Rc;

use super::Generator;
use crate::random::declarations::{Role, Routine, Section, Signature, Variable};
use crate::random::tree::{Action, Expression, For, Function, Kind, Operator, Place, Statement, Step};
use crate::random::types::{DINT, NUMBERS, Type};

/// What a body may do with a `T`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Constraint {
    Any,
    Elementary,
    Number,
}

/// What the statements of one generic function work with.
struct Template {
    ty: Type,
    constraint: Constraint,
    places: Vec<Place>,
    flag: Place,
}

impl Generator {
    pub(super) fn define_generic_function(&mut self) {
        let constraint = self.pick(&[Constraint::Any, Constraint::Elementary, Constraint::Number]);
        // A subrange or a string would not be the `T` that the arguments decide on.
        let is_own_type = |ty: &Type| ty.base() == ty && !ty.is_address() && !matches!(ty, Type::Text { .. });
        // Arrays of one shape are one `T`, whatever their defaults.
        let has_own_default = |ty: &Type| ty.array().is_some() && ty.initial().is_some();
        let admits = |ty: &Type| match constraint {
            Constraint::Any => is_own_type(ty) && !ty.takes_arguments() && !ty.contains(&has_own_default),
            Constraint::Elementary => is_own_type(ty) && ty.shape().is_none(),
            Constraint::Number => NUMBERS.contains(ty),
        };
        let mut types = vec![self.type_that(admits), self.type_that(admits)];
        types.dedup();
        for ty in &types {
            let array = self.array_of(ty, &[3]);
            self.wanted.extend([ty.clone(), array]);
        }
        let (name, random, names) = (self.name("G"), self.random.clone(), self.names);
        for ty in types {
            (self.random, self.names) = (random.clone(), names);
            let routine = self.generic_instance(&name, ty, constraint);
            self.functions.push(routine.signature.clone());
            self.program.routines.push(routine);
        }
    }

    fn generic_variable(&mut self, ty: &Type, section: Section) -> Variable {
        Variable { is_generic: true, ..Variable::new(&format!("v{}", self.number()), ty, section) }
    }

    fn generic_instance(&mut self, name: &str, ty: Type, constraint: Constraint) -> Routine {
        let mut sections = vec![Section::Input];
        sections.extend(
            [Section::Input, Section::InOut, Section::Output].into_iter().filter(|_| self.percent(40)),
        );
        let mut parameters: Vec<_> =
            sections.into_iter().map(|each| self.generic_variable(&ty, each)).collect();
        let result = Variable { name: name.into(), ..self.generic_variable(&ty, Section::Result) };
        let local = self.generic_variable(&ty, Section::Local);
        let [flag, counter, calls] =
            [(Type::Bool, Section::Input), (DINT, Section::Counter), (DINT, Section::Static)]
                .map(|(ty, section)| Variable::new(&format!("v{}", self.number()), &ty, section));
        let places = parameters.iter().chain([&local, &result]).map(Place::of).collect();
        let mut template = Template { ty: ty.clone(), constraint, places, flag: Place::of(&flag) };

        let one_more =
            Expression::binary(&DINT, Operator::Add, Place::of(&calls).read(), Expression::untyped(&DINT, 1));
        let mut body = vec![
            self.labelled(Action::Assign(Place::of(&calls), one_more)),
            self.labelled(Action::Print(vec![Place::of(&calls).read()])),
            self.generic_statement(&template),
        ];
        if self.percent(60) {
            let section = self.pick(&[Section::Input, Section::InOut, Section::InOut]);
            let list = self.generic_variable(&Type::Open { rank: 1, element: ty.clone().into() }, section);
            let element = Place::of(&list).then(Step::Element(vec![Place::of(&counter).read()]), &ty);
            template.places.extend([element.clone(), element]);
            let passes = vec![self.generic_statement(&template), self.generic_statement(&template)];
            template.places.truncate(template.places.len() - 2);
            body.push(
                self.labelled(Action::For(
                    For::over(Place::of(&counter), &Place::of(&list), 0, passes).into(),
                )),
            );
            parameters.push(list);
        }
        let value = self.generic_value(&template);
        body.push(self.labelled(Action::Assign(Place::of(&result), value)));

        parameters.push(flag);
        let signature = Signature {
            parameters,
            result: Some(result),
            constraint: Some(match constraint {
                Constraint::Any => "ANY",
                Constraint::Elementary => "ANY_ELEMENTARY",
                Constraint::Number => "ANY_NUM",
            }),
            ..Signature::new(name, Role::Function, 0)
        };
        Routine { signature: Rc::new(signature), owner: None, locals: vec![local, counter, calls], body }
    }

    fn generic_statement(&mut self, template: &Template) -> Statement {
        let (target, value) = (self.pick(&template.places), self.generic_value(template));
        let mut action = Action::Assign(target.clone(), value);
        if template.constraint >= Constraint::Elementary && self.percent(40) {
            let other = self.pick(&template.places).read();
            let is_less = Expression::binary(&Type::Bool, Operator::Less, target.clone().read(), other);
            let otherwise = self.labelled(Action::Print(vec![target.read()]));
            action = Action::If(is_less, vec![self.labelled(action)], vec![otherwise]);
        }
        self.labelled(action)
    }

    fn generic_value(&mut self, Template { ty, constraint, places, flag }: &Template) -> Expression {
        let (one, other) = (self.pick(places).read(), self.pick(places).read());
        let standard =
            |function, arguments| Expression { ty: ty.clone(), kind: Kind::Standard(function, arguments) };
        match self.random.u32(..6) {
            0 => standard(Function::Sel, vec![flag.clone().read(), one, other]),
            1 if *constraint >= Constraint::Elementary => standard(Function::Max, vec![one, other]),
            2 if *constraint == Constraint::Number => {
                Expression::binary(ty, Operator::Add, one, Expression::untyped(ty, 7))
            }
            3 | 4 if *constraint == Constraint::Number => Expression::binary(
                ty,
                self.pick(&[Operator::Add, Operator::Subtract, Operator::Multiply]),
                one,
                other,
            ),
            _ => one,
        }
    }
}
