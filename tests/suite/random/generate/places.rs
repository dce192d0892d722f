//! Variables, and their members, elements and parts.

use std::rc::Rc;

use super::{Allowed, Generator};
use crate::random::declarations::{Area, At, Member, Section, Variable};
use crate::random::tree::{CallResult, Expression, Function, Operator, Place, Root, Step};
use crate::random::types::{DINT, Range, Shape, Type, Value};

/// A place whose subscripts are still to be chosen.
#[derive(Clone)]
pub struct Route {
    pub place: Place,
    /// That of the variable, or of the running instance's member, at which the route starts.
    pub section: Section,
    pub writable: bool,
    /// Its life ends with the call.
    pub is_own: bool,
    /// It follows a reference or a connection, or lies at a fixed address: other variables may share its bytes.
    pub is_shared: bool,
    /// It is a bit, or part of a value.
    pub has_no_address: bool,
}

impl Route {
    pub fn to(variable: &Variable) -> Self {
        use Section::*;
        let route = Self {
            place: Place::of(variable),
            section: variable.section,
            writable: !matches!(variable.section, Counter | InOutConstant),
            is_own: !matches!(variable.section, Global | NamedProgram | Configured | Static | InOut),
            is_shared: false,
            has_no_address: false,
        };
        route.at(variable.at)
    }

    /// To a member of the running instance.
    pub fn to_member(member: &Rc<Member>, is_spelled: bool) -> Self {
        let Variable { ty, section, .. } = &member.variable;
        let route = Self::to(&member.variable);
        Self {
            place: Place::at(Root::This { is_spelled }, ty).member(member),
            writable: route.writable && *section != Section::InputByRef,
            is_own: false,
            is_shared: route.is_shared || section.is_lent(),
            ..route
        }
    }

    pub fn at(self, at: At) -> Self {
        let has_no_address = self.has_no_address || (at != At::Nowhere && self.place.ty == Type::Bool);
        match at {
            At::Fixed(address) => Self {
                is_shared: true,
                writable: self.writable && address.area != Area::Input,
                has_no_address,
                ..self
            },
            _ => Self { has_no_address, ..self },
        }
    }

    /// Whether it is `THIS` alone, or a `PROGRAM`'s name, which can be called but not assigned.
    pub fn is_keyword_like(&self) -> bool {
        let is_named = matches!(self.place.root, Root::This { .. }) || self.section == Section::NamedProgram;
        is_named && self.place.steps.is_empty()
    }

    pub fn makes_call(&self) -> bool {
        matches!(self.place.root, Root::Result(_))
    }

    pub fn is_assignable(&self) -> bool {
        self.writable && !self.is_keyword_like() && !matches!(self.place.ty, Type::Open { .. })
    }

    /// Whether it has an address that may be lent or referred to.
    pub fn is_addressable(&self) -> bool {
        !self.has_no_address && !self.place.is_packed()
    }

    /// Whether it may refer to the call's own variables.
    pub fn ends_with_call(&self) -> bool {
        self.is_own && matches!(self.section, Section::Local | Section::Temporary)
    }

    /// Adds this route, and each that continues it.
    pub fn explore(self, routes: &mut Vec<Self>) {
        let ty = &self.place.ty;
        if let Some((_, element)) = ty.array() {
            Self { place: self.place.then(Step::Element(Vec::new()), element), ..self }.explore(routes);
        }
        for member in ty.members().iter().filter(|member| member.is_readable()) {
            let writable =
                self.writable && matches!(member.variable.section, Section::Input | Section::Local);
            // An instance may keep its `ENO` in a spare bit.
            let has_no_address = self.has_no_address || member.variable.section == Section::Eno;
            Self { place: self.place.member(member), writable, has_no_address, ..self }
                .at(member.variable.at)
                .explore(routes);
        }
        if let Type::Reference { target, .. } = ty
            && !self.place.steps.iter().any(|step| matches!(step, Step::Dereference))
        {
            let place = self.place.then(Step::Dereference, target);
            Self { place, writable: true, is_own: false, is_shared: true, has_no_address: false, ..self }
                .explore(routes);
        }
        routes.push(self);
    }
}

impl Generator {
    /// A route that is `suitable`. The routine's own variables are the likeliest.
    pub(super) fn any_route(&mut self, suitable: impl Fn(&Route) -> bool) -> Option<Route> {
        let routes: Vec<_> = self
            .scope
            .iter()
            .filter(|route| (self.allowed == Allowed::Calls || !route.makes_call()) && suitable(route))
            .collect();
        let later = self.random.choice(0..routes.len())?.max(self.random.usize(..routes.len()));
        Some(routes[later].clone())
    }

    /// While `make` runs, places may start from the result of some call, as in `Last(list)^.value`.
    pub(super) fn reaching_into_result<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let Some(call) = self.call_giving(|ty| !ty.is_printable(), 1) else { return make(self) };
        let (ty, root) = (call.ty.clone(), Root::Result(CallResult(call.into())));
        let route = Route::to(&Variable::new("", &ty, Section::InOutConstant));
        Route { place: Place::at(root.clone(), &ty), has_no_address: true, ..route }.explore(&mut self.scope);
        let made = make(self);
        self.scope.retain(|route| route.place.root != root);
        made
    }

    /// A place that is `suitable`. With a `depth` of 0 its subscripts are literals.
    pub(super) fn any_place(&mut self, suitable: impl Fn(&Route) -> bool, depth: u32) -> Option<Place> {
        let route = self.any_route(suitable)?;
        Some(self.follow(&route, depth))
    }

    /// Chooses the route's subscripts.
    pub(super) fn follow(&mut self, route: &Route, depth: u32) -> Place {
        let mut place = Place::at(route.place.root.clone(), &route.place.root_type);
        for step in &route.place.steps {
            place = match (step, &place.ty, place.ty.array()) {
                (Step::Member(member), ..) => place.member(member),
                (Step::Dereference, Type::Reference { target, .. }, _) => {
                    self.context.followed.push(place.clone());
                    place.then(Step::Dereference, target)
                }
                (_, _, Some((rank, element))) => {
                    let subscripts = (0..rank).map(|dimension| self.subscript_of(&place, dimension, depth));
                    place.then(Step::Element(subscripts.collect()), element)
                }
                _ => unreachable!("a route has members, references and elements"),
            };
        }
        place
    }

    fn subscript_of(&mut self, array: &Place, dimension: usize, depth: u32) -> Expression {
        if let Some(counter) =
            self.running_index(&array.ty, dimension).filter(|_| depth > 0 && self.percent(75))
        {
            return counter.read();
        }
        if let Some(Shape::Array { bounds, .. }) = array.ty.shape() {
            return self.subscript(bounds[dimension], depth);
        }
        let is_upper = self.percent(50);
        let bound = Expression::bound(array, dimension, is_upper);
        let (operator, distance) =
            (if is_upper { Operator::Subtract } else { Operator::Add }, self.pick(&[1, 1, 2]));
        match self.percent(50) {
            true => bound,
            false => Expression::binary(&DINT, operator, bound, Expression::untyped(&DINT, distance)),
        }
    }

    /// A `BOOL` or a bit string within a wider bit string, perhaps by way of a part in between.
    pub(super) fn part(&mut self, ty: &Type, written: bool, depth: u32) -> Option<Place> {
        let wanted = match ty {
            Type::Bool => 1,
            Type::Bits(bits) => *bits,
            _ => return None,
        };
        let has_part = |Route { place, .. }: &Route| {
            matches!(place.ty, Type::Bits(bits) if bits > wanted) && !matches!(place.root, Root::Direct(_))
        };
        let mut place = self.any_place(|route| has_part(route) && (route.writable || !written), depth)?;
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
        let subscript = match self.random.u32(..20) {
            0 => self.expression(&ty, depth - 1),
            1 => {
                let outside = ty.wrap(self.pick(&[low - 1, high + 1, number + (1 << 32)]));
                self.given(&ty, Value::Integer(outside))
            }
            2..9 => {
                let inner = self.exactly(&ty, depth - 1);
                let arguments = vec![Expression::untyped(&ty, low), inner, Expression::untyped(&ty, high)];
                self.standard(&ty, Function::Limit, arguments)
            }
            _ => self.given(&ty, Value::Integer(number)),
        };
        self.hidden_if(subscript, |value| !(low..=high).contains(&value.integer()))
    }

    /// A place whose subscripts have no effects.
    pub(super) fn quiet_place(&mut self, suitable: impl Fn(&Route) -> bool) -> Option<Place> {
        self.allowing(Allowed::Variables, |this| this.any_place(suitable, 1))
    }
}
