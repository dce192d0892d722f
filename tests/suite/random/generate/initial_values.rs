//! Initial values, and the array and structure values of statements.

use std::rc::Rc;

use super::places::Route;
use super::{Allowed, Feature, Generator};
use crate::random::declarations::{At, Member, Section};
use crate::random::tree::{Expression, Initial, Kind};
use crate::random::types::{Packing, Shape, Type, element_count};

/// What the single values of an initial value may be.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    Literals,
    /// Also the addresses of globals.
    Globals,
    /// Also the addresses of the variables that are declared beside this one.
    Neighbours,
    /// Any expressions, as in a statement.
    Computed,
}

impl Generator {
    /// There may be none: an overlap has no initial value, and a reference may have nothing to refer to.
    pub(super) fn initial_value(&mut self, ty: &Type, parts: Parts) -> Option<Initial> {
        match ty.shape() {
            Some(Shape::Structure(Packing::Overlap, _)) => None,
            Some(Shape::Array { bounds, element }) => self.elements(element, element_count(bounds), parts),
            Some(Shape::Structure(..) | Shape::Class(_)) => {
                let has_code = self.has(Feature::StartUpCode);
                let takes_value = |each: &&Rc<Member>| {
                    each.is_public()
                        && !matches!(each.variable.at, At::Fixed(_))
                        && !(has_code && may_be_stored_again(each))
                };
                let members = self.random.choose_multiple(ty.members().iter().filter(takes_value), 2);
                let with_value = |member: &Rc<Member>| {
                    Some((member.clone(), self.initial_value(&member.variable.ty, parts)?))
                };
                let values: Vec<_> = members.into_iter().filter_map(with_value).collect();
                (!values.is_empty()).then_some(Initial::Members(values))
            }
            _ => self.single_value(ty, parts).map(Initial::Single),
        }
    }

    fn elements(&mut self, element: &Type, mut left: usize, parts: Parts) -> Option<Initial> {
        let mut runs = Vec::new();
        while left > 0 && (runs.is_empty() || self.percent(85)) {
            let count = if left > 6 || self.percent(30) { self.random.usize(1..=left) } else { 1 };
            // Nothing says how often a repeated expression is evaluated.
            let parts = if count > 1 && parts == Parts::Computed { Parts::Literals } else { parts };
            runs.push((count, if self.percent(85) { self.initial_value(element, parts) } else { None }));
            left -= count;
        }
        runs.iter().any(|(_, value)| value.is_some()).then_some(Initial::Elements(runs))
    }

    fn single_value(&mut self, ty: &Type, parts: Parts) -> Option<Expression> {
        match parts {
            Parts::Computed => self.stored_value(ty, 1),
            _ if !ty.is_address() => {
                Some(Expression { ty: ty.base().clone(), kind: Kind::Untyped(self.value(ty)) })
            }
            Parts::Literals => None,
            _ => {
                let suits = |route: &Route| {
                    let is_near = parts == Parts::Neighbours
                        && !route.section.is_lent()
                        && route.section != Section::Result;
                    (route.section == Section::Global || is_near) && !route.is_shared
                };
                self.referring_to_own(true, |this| this.address_of(ty, suits, 0))
            }
        }
    }

    /// An array or structure value in a statement.
    pub(super) fn aggregate_value(&mut self, ty: &Type) -> Option<Expression> {
        if ty.takes_arguments() {
            return None;
        }
        // `FB_init` sees only the constant parts, and an operand is constant in one form alone.
        let (allowed, parts) = match ty.has_start_up_code() {
            true => (Allowed::Constants, Parts::Literals),
            false => (Allowed::Calls, Parts::Computed),
        };
        let value = self.allowing(allowed, |this| this.initial_value(ty, parts))?;
        Some(Expression { ty: ty.clone(), kind: Kind::Aggregate(value.into()) })
    }
}

/// Whether it is open if the member's own initial value is stored again, over one from further out. That depends on
/// whether it takes code to start the member, which is certain only with an `FB_init`.
fn may_be_stored_again(Member { variable, .. }: &Member) -> bool {
    let ty = &variable.ty;
    let may_take_code = ty.is_aggregate() && (ty.has_instances() || ty.contains(&Type::is_address));
    may_take_code && !ty.has_fb_init() && (variable.initial.is_some() || ty.initial().is_some())
}
