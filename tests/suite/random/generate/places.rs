//! Variables, and their members, elements and parts.

use super::{Allowed, Generator};
use crate::random::tree::{Action, Expression, Function, Place, Statement, Step};
use crate::random::types::{DINT, Range, Section, Shape, Type, Value};

/// A place whose subscripts are still to be chosen.
#[derive(Clone)]
pub struct Route {
    pub place: Place,
    pub section: Section,
    pub writable: bool,
}

impl Generator {
    /// A place that is `suitable`. With a `depth` of 0 its subscripts are literals.
    pub(super) fn any_place(&mut self, suitable: impl Fn(&Route) -> bool, depth: u32) -> Option<Place> {
        let mut routes = Vec::new();
        for variable in &self.scope {
            let writable = !matches!(variable.section, Section::Counter | Section::Input);
            explore(Route { place: Place::of(variable), section: variable.section, writable }, &mut routes);
        }
        let mut place = self.random.choice(routes.into_iter().filter(suitable).collect::<Vec<_>>())?.place;
        for step in &mut place.steps {
            if let Step::Element { bounds, subscripts, .. } = step {
                *subscripts = bounds.iter().map(|&bound| self.subscript(bound, depth)).collect();
            }
        }
        Some(place)
    }

    /// A `BOOL` or a bit string within a wider bit string, perhaps by way of a part in between.
    pub(super) fn part(&mut self, ty: &Type, written: bool, depth: u32) -> Option<Place> {
        let wanted = match ty {
            Type::Bool => 1,
            Type::Bits(bits) => *bits,
            _ => return None,
        };
        let is_wider = |route: &Route| matches!(route.place.ty, Type::Bits(bits) if bits > wanted);
        let mut place = self.any_place(|route| is_wider(route) && (route.writable || !written), depth)?;
        for bits in [32, 16, 8, 1] {
            if bits == wanted || (bits > wanted && bits < place.ty.bits() && self.percent(25)) {
                let index = self.random.u32(..place.ty.bits() / bits);
                place = place
                    .then(Step::Part { bits, index }, &if bits == 1 { Type::Bool } else { Type::Bits(bits) });
            }
        }
        Some(place)
    }

    /// An integer that mostly lies in the range.
    pub(super) fn subscript(&mut self, (low, high): Range, depth: u32) -> Expression {
        let number = self.random.i128(low..=high);
        if depth == 0 {
            return Expression::untyped(&DINT, number);
        }
        let ty = self.type_that(|ty| ty.is_integer() && ty.holds(low) && ty.holds(high));
        let subscript = self.allowing(Allowed::Variables, |this| match this.random.u32(..20) {
            0 => this.expression(&ty, depth - 1),
            1 => {
                let outside = ty.wrap(this.pick(&[low - 1, high + 1, number + (1 << 32)]));
                this.given(&ty, Value::Integer(outside))
            }
            2..9 => {
                let inner = this.exactly(&ty, depth - 1);
                let arguments = vec![Expression::untyped(&ty, low), inner, Expression::untyped(&ty, high)];
                this.standard(&ty, Function::Limit, arguments)
            }
            _ => this.given(&ty, Value::Integer(number)),
        });
        self.hidden_if(subscript, |value| !(low..=high).contains(&value.integer()))
    }

    pub(super) fn print_every_variable(&mut self) -> Vec<Statement> {
        let mut leaves = Vec::new();
        self.scope.iter().for_each(|variable| read_leaves(Place::of(variable), &mut leaves));
        leaves.chunks(8).map(|line| self.labelled(Action::Print(line.to_vec()))).collect()
    }
}

fn explore(route: Route, routes: &mut Vec<Route>) {
    let mut descend = |step, ty: &Type, writable: bool| {
        explore(
            Route { place: route.place.then(step, ty), writable: route.writable && writable, ..route },
            routes,
        );
    };
    match route.place.ty.shape() {
        Some(Shape::Array { bounds, element }) => {
            let step = Step::Element { bounds: bounds.clone(), size: element.size(), subscripts: Vec::new() };
            descend(step, element, true);
        }
        Some(Shape::Structure(_, members)) => {
            members
                .iter()
                .for_each(|member| descend(Step::Member(member.clone()), &member.variable.ty, true));
        }
        Some(Shape::Block(members)) => {
            for member in members {
                if let section @ (Section::Input | Section::Output) = member.variable.section {
                    descend(Step::Member(member.clone()), &member.variable.ty, section == Section::Input);
                }
            }
            return;
        }
        _ => {}
    }
    routes.push(route);
}

fn read_leaves(place: Place, leaves: &mut Vec<Expression>) {
    match place.ty.shape() {
        Some(Shape::Array { bounds, element }) => {
            let all = bounds.iter().fold(vec![Vec::new()], |outer, &(low, high)| {
                let longer = |start: Vec<Expression>| {
                    (low..=high)
                        .map(move |index| [start.clone(), vec![Expression::untyped(&DINT, index)]].concat())
                };
                outer.into_iter().flat_map(longer).collect()
            });
            for subscripts in all {
                let step = Step::Element { bounds: bounds.clone(), size: element.size(), subscripts };
                read_leaves(place.then(step, element), leaves);
            }
        }
        Some(shape @ (Shape::Structure(_, members) | Shape::Block(members))) => {
            for member in members {
                let is_parameter = matches!(member.variable.section, Section::Input | Section::Output);
                if is_parameter || matches!(shape, Shape::Structure(..)) {
                    read_leaves(place.then(Step::Member(member.clone()), &member.variable.ty), leaves);
                }
            }
        }
        _ => leaves.push(place.read()),
    }
}
