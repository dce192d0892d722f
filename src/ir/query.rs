//! Questions that the checker and the code generator both ask of places and expressions.

use super::{Expr, ExprKind, GlobalId, LocalId, Node, Place, PlaceKind, Stmt, Value};
use crate::types::Types;

impl Place {
    /// The place that this one lies in.
    pub fn base(&self) -> Option<&Place> {
        match &self.kind {
            PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Deref { .. } => None,
            PlaceKind::Member { base, .. }
            | PlaceKind::Element { base, .. }
            | PlaceKind::Overlay { base, .. }
            | PlaceKind::Part { base, .. }
            | PlaceKind::After { place: base, .. } => Some(base),
        }
    }

    /// This place, and each that it lies in.
    pub fn outwards(&self) -> impl Iterator<Item = &Place> {
        std::iter::successors(Some(self), |place| place.base())
    }

    /// The variable or the dereference that this place lies in.
    pub fn root(&self) -> &Place {
        self.outwards().last().unwrap_or(self)
    }

    /// The local that the place is, as a whole.
    pub fn as_local(&self) -> Option<LocalId> {
        if let PlaceKind::Local(local) = self.kind { Some(local) } else { None }
    }

    /// Whether it is some bits of a wider variable, and so has no address.
    pub fn is_part(&self) -> bool {
        self.outwards().any(|place| matches!(place.kind, PlaceKind::Part { .. }))
    }

    /// What its address is sure to be a multiple of.
    pub fn alignment(&self, types: &Types) -> u64 {
        let shifted = |base: &Place, offset: u64| 1 << (base.alignment(types) | offset).trailing_zeros();
        match &self.kind {
            PlaceKind::Deref { aligned: false, .. } => 1,
            PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Deref { .. } => {
                types.layout(self.ty).align
            }
            PlaceKind::Member { base, index } => {
                shifted(base, types.members(base.ty)[*index as usize].offset)
            }
            PlaceKind::Element { base, stride: offset, .. } | PlaceKind::Overlay { base, offset } => {
                shifted(base, *offset)
            }
            PlaceKind::Part { base, .. } | PlaceKind::After { place: base, .. } => base.alignment(types),
        }
    }

    /// How many bytes into its root it lies, if that is fixed.
    pub fn offset(&self, types: &Types) -> Option<u64> {
        self.outwards().try_fold(0, |sum, place| {
            Some(match &place.kind {
                PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Deref { .. } => sum,
                PlaceKind::Member { base, index } => sum + types.members(base.ty)[*index as usize].offset,
                PlaceKind::Element { index, stride, .. } => {
                    sum.checked_add(u64::try_from(index.as_int()?).ok()?.checked_mul(*stride)?)?
                }
                PlaceKind::Overlay { offset, .. } => sum + offset,
                PlaceKind::Part { .. } | PlaceKind::After { .. } => return None,
            })
        })
    }

    /// The global that it lies in and how far into that, if both are fixed.
    pub fn global_offset(&self, types: &Types) -> Option<(GlobalId, u64)> {
        match self.root().kind {
            PlaceKind::Global(global) => Some((global, self.offset(types)?)),
            _ => None,
        }
    }
}

impl Expr {
    /// Its value, if it is a constant.
    pub fn as_const(&self) -> Option<&Value> {
        match &self.kind {
            ExprKind::Const(value) => Some(value),
            _ => None,
        }
    }

    /// Its value, if it is an integer constant.
    pub fn as_int(&self) -> Option<i128> {
        match self.kind {
            ExprKind::Const(Value::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// Its code units, if it is a string constant.
    pub fn as_text(&self) -> Option<&[u16]> {
        match &self.kind {
            ExprKind::Const(Value::Text(units)) => Some(units),
            _ => None,
        }
    }

    /// The place, if it only reads one.
    pub fn as_place(&self) -> Option<&Place> {
        match &self.kind {
            ExprKind::Load(place) => Some(place),
            _ => None,
        }
    }
}

impl Node<'_> {
    /// Whether evaluating it may change a variable or the world outside. Everything that keeps an
    /// order of evaluation asks this. A store to a place that `is_scratch` does not count.
    pub fn may_have_effect(self, is_scratch: impl Fn(&Place) -> bool) -> bool {
        self.any(|node| match node {
            Node::Expr(expr) => matches!(expr.kind, ExprKind::Call(_)),
            Node::Stmt(Stmt::Print(_) | Stmt::FailTest(..)) => true,
            Node::Stmt(statement) => statement.target().is_some_and(|place| !is_scratch(place)),
            Node::Place(_) => false,
        })
    }
}

impl Stmt {
    /// The place that the statement itself stores to.
    pub fn target(&self) -> Option<&Place> {
        match self {
            Self::Assign(place, _) | Self::Initialize(place, _) => Some(place),
            Self::For(counted) => Some(&counted.control),
            _ => None,
        }
    }
}
