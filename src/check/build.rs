//! Building IR. Whatever is made of constants is folded on the way.

use std::sync::Arc;

use super::{Checker, Checks, constant};
use crate::ir::{
    BinaryOp, Call, Comparison, Expr, ExprKind, Fault, FunctionId, Global, GlobalId, Init, Linkage, Node,
    Place, PlaceKind, Run, Runtime, Stmt, Text, UnaryOp, Value,
};
use crate::source::Span;
use crate::types::{ReferenceKind, Scalar, TypeId};

pub(super) fn constant(ty: TypeId, value: Value) -> Expr {
    Expr { ty, kind: ExprKind::Const(value) }
}

pub(super) fn int(ty: TypeId, value: impl Into<i128>) -> Expr {
    constant(ty, Value::Int(value.into()))
}

pub(super) fn boolean(value: bool) -> Expr {
    int(TypeId::BOOL, value)
}

/// The same value under another name for its type.
pub(super) fn retyped(expr: Expr, ty: TypeId) -> Expr {
    Expr { ty, ..expr }
}

/// Reads the place when the program runs, even if it is a constant.
pub(super) fn read(place: Place) -> Expr {
    Expr { ty: place.ty, kind: ExprKind::Load(Box::new(place)) }
}

pub(super) fn after(mut statements: Vec<Stmt>, value: Expr) -> Expr {
    match value.kind {
        _ if statements.is_empty() => value,
        ExprKind::Load(place) => retyped(read(place_after(statements, *place)), value.ty),
        ExprKind::After(more, inner) => {
            statements.extend(more);
            Expr { ty: value.ty, kind: ExprKind::After(statements, inner) }
        }
        _ => Expr { ty: value.ty, kind: ExprKind::After(statements, Box::new(value)) },
    }
}

pub(super) fn place_after(statements: Vec<Stmt>, place: Place) -> Place {
    if statements.is_empty() {
        return place;
    }
    Place { ty: place.ty, kind: PlaceKind::After { statements, place: Box::new(place) } }
}

/// The value of a call that has none.
pub(super) fn nothing() -> Expr {
    int(TypeId::VOID, 0)
}

pub(super) fn when(condition: Expr, then: Vec<Stmt>) -> Stmt {
    Stmt::If { branches: vec![(condition, then)], otherwise: Vec::new() }
}

pub(super) fn group(statements: Vec<Stmt>) -> Stmt {
    Stmt::Evaluate(after(statements, nothing()))
}

pub(super) fn fault(span: Span, message: impl Into<Arc<str>>) -> Fault {
    Fault { span, message: message.into() }
}

pub(super) fn runtime(ty: TypeId, name: &'static str, arguments: Vec<Expr>) -> Expr {
    Expr { ty, kind: ExprKind::Runtime(Runtime(name), arguments) }
}

pub(super) fn deref(pointer: Expr, ty: TypeId, aligned: bool) -> Place {
    Place { ty, kind: PlaceKind::Deref { pointer: Box::new(pointer), aligned } }
}

pub(super) fn part(base: Place, shift: Expr, ty: TypeId) -> Place {
    Place { ty, kind: PlaceKind::Part { base: Box::new(base), shift: Box::new(shift) } }
}

pub(super) fn overlay(base: Place, offset: u64, ty: TypeId) -> Place {
    Place { ty, kind: PlaceKind::Overlay { base: Box::new(base), offset } }
}

impl Checker<'_> {
    pub(super) fn make(&self, ty: TypeId, kind: ExprKind) -> Expr {
        constant::fold(&self.types, Expr { ty, kind })
    }

    pub(super) fn unary(&self, op: UnaryOp, operand: Expr) -> Expr {
        self.make(operand.ty, ExprKind::Unary(op, Box::new(operand)))
    }

    pub(super) fn binary(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        self.make(left.ty, ExprKind::Binary(op, Box::new([left, right])))
    }

    /// An operation with a constant of the same type.
    pub(super) fn binary_with(&self, op: BinaryOp, left: Expr, right: impl Into<i128>) -> Expr {
        let right = int(left.ty, right);
        self.binary(op, left, right)
    }

    pub(super) fn compare(&mut self, op: Comparison, mut left: Expr, mut right: Expr) -> Expr {
        self.keep_order(vec![&mut left, &mut right]);
        self.make(TypeId::BOOL, ExprKind::Compare(op, Box::new([left, right])))
    }

    pub(super) fn compare_with(&mut self, op: Comparison, left: Expr, right: impl Into<i128>) -> Expr {
        let right = int(left.ty, right);
        self.compare(op, left, right)
    }

    pub(super) fn conditional(&self, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.make(then.ty, ExprKind::Conditional(Box::new([condition, then, otherwise])))
    }

    /// The same number as another scalar type.
    pub(super) fn cast(&self, value: Expr, ty: TypeId) -> Expr {
        if self.types.scalar(value.ty) == self.types.scalar(ty) {
            return retyped(value, ty);
        }
        self.make(ty, ExprKind::Unary(UnaryOp::Convert, Box::new(value)))
    }

    pub(super) fn text(&mut self, ty: TypeId, mut operation: Text) -> Expr {
        self.keep_order(operation.operands_mut());
        self.make(ty, ExprKind::Text(Box::new(operation)))
    }

    pub(super) fn text_constant(&mut self, wide: bool, units: impl IntoIterator<Item = u16>) -> Expr {
        let units: Arc<[u16]> = units.into_iter().take_while(|&unit| unit != 0).collect();
        let ty = self.types.string(wide, units.len().max(1) as u64);
        constant(ty, Value::Text(units))
    }

    pub(super) fn string_constant(&mut self, text: &str) -> Expr {
        self.text_constant(false, text.bytes().map(u16::from))
    }

    pub(super) fn call_function(
        &self,
        function: FunctionId,
        through: Option<Expr>,
        arguments: Vec<Expr>,
    ) -> Expr {
        let ty = self.functions[function.0 as usize].result.unwrap_or(TypeId::VOID);
        Expr { ty, kind: ExprKind::Call(Box::new(Call { function, through, arguments })) }
    }

    /// `value` if it lies within the limits, else a fault, unless checks are off.
    pub(super) fn in_range(&self, value: Expr, low: Expr, high: Expr, fault: Fault) -> Expr {
        if !self.checks(Checks::Default) {
            return value;
        }
        self.make(value.ty, ExprKind::InRange(Box::new([value, low, high]), Box::new(fault)))
    }

    /// Likewise for fixed limits, which `value`'s type need not hold. `describe` words the fault
    /// around the placeholder that it is given.
    pub(super) fn within(
        &self,
        value: Expr,
        (low, high): (i128, i128),
        span: Span,
        describe: impl FnOnce(&str) -> String,
    ) -> Expr {
        let (ty, (least, most)) = (value.ty, self.range_of(value.ty));
        if low <= least && most <= high {
            return value;
        }
        let fault = fault(span, describe(if least < 0 { "%d" } else { "%u" }));
        if low > most || high < least {
            // No value passes: limits in the wrong order say so.
            return self.in_range(value, int(ty, 1), int(ty, 0), fault);
        }
        self.in_range(value, int(ty, low.max(least)), int(ty, high.min(most)), fault)
    }

    pub(super) fn non_zero(&self, value: Expr, span: Span, message: impl Into<Arc<str>>) -> Expr {
        if !self.checks(Checks::Default) {
            return value;
        }
        self.make(value.ty, ExprKind::NonZero(Box::new(value), Box::new(fault(span, message))))
    }

    /// The values that a type's representation can hold.
    pub(super) fn range_of(&self, ty: TypeId) -> (i128, i128) {
        self.types.scalar(ty).and_then(Scalar::range).unwrap_or((0, 0))
    }

    pub(super) fn fits(&self, value: i128, ty: TypeId) -> bool {
        let (low, high) = self.range_of(ty);
        (low..=high).contains(&value)
    }

    /// The integer type as wide as a pointer.
    pub(super) fn word(&self, signed: bool) -> TypeId {
        TypeId::integer(self.options.target.pointer_size() as u32 * 8, signed)
    }

    pub(super) fn member(&self, base: Place, index: u32) -> Place {
        let member = &self.types.members(base.ty)[index as usize];
        let (ty, bit) = (member.ty, member.bit);
        let kind = PlaceKind::Member { base: Box::new(base), index };
        match bit {
            Some(bit) => part(Place { ty: TypeId::BYTE, kind }, int(TypeId::DINT, bit), ty),
            None => Place { ty, kind },
        }
    }

    pub(super) fn element(&self, base: Place, index: Expr, ty: TypeId) -> Place {
        let stride = self.types.size(ty);
        Place { ty, kind: PlaceKind::Element { base: Box::new(base), index: Box::new(index), stride } }
    }

    pub(super) fn global_place(&self, global: GlobalId) -> Place {
        Place { ty: self.globals[global.0 as usize].ty, kind: PlaceKind::Global(global) }
    }

    /// The value at the place: a constant if it is known.
    pub(super) fn load(&self, place: Place) -> Expr {
        let mut before = Vec::new();
        if let Some((is_placed, bit, byte)) = self.movable_bit(&place, &mut before) {
            return after(before, self.conditional(is_placed, read(bit), read(byte)));
        }
        let known = constant::at(&self.types, &self.constants, &place)
            .and_then(|init| self.init_as_constant(init, place.ty));
        known.unwrap_or_else(|| read(place))
    }

    /// `None` for an array or a record.
    pub(super) fn init_as_constant(&self, init: Init, ty: TypeId) -> Option<Expr> {
        let value = match (init, self.types.scalar(ty)) {
            (Init::Value(value), _) => value,
            (Init::Zero, Some(Scalar::Real { .. })) => Value::Real(0.0),
            (Init::Zero, Some(_)) => Value::Int(0),
            (Init::Zero, None) if self.types.as_string(ty).is_some() => Value::Text(Arc::from([])),
            _ => return None,
        };
        Some(constant(ty, value))
    }

    /// An initial value as an expression, of any type.
    pub(super) fn init_as_expr(&mut self, init: Init, ty: TypeId) -> Expr {
        self.init_as_constant(init.clone(), ty).unwrap_or_else(|| {
            let place = self.temporary(ty);
            after(vec![self.initialize(place.clone(), init)], read(place))
        })
    }

    pub(super) fn address(&mut self, place: Place) -> Expr {
        let ty = self.types.reference(ReferenceKind::Ref, place.ty);
        match (&place.root().kind, place.offset(&self.types)) {
            (&PlaceKind::Global(global), Some(offset)) => constant(ty, Value::Address { global, offset }),
            _ => Expr { ty, kind: ExprKind::AddressOf(Box::new(place)) },
        }
    }

    /// Evaluates `value` into a temporary now.
    pub(super) fn hold(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Place {
        let place = self.temporary(value.ty);
        self.duplicate(place.clone(), value, out);
        place
    }

    /// Evaluates `value` now, and gives an expression that can stand for it any number of times.
    pub(super) fn spill(&mut self, value: Expr, out: &mut Vec<Stmt>) -> Expr {
        if value.as_const().is_some() { value } else { read(self.hold(value, out)) }
    }

    /// Finds the place now, and gives one that can stand for it any number of times.
    pub(super) fn pin(&mut self, place: Place, out: &mut Vec<Stmt>) -> Place {
        let kind = match place.kind {
            PlaceKind::Local(_) | PlaceKind::Global(_) => return place,
            PlaceKind::After { statements, place } => {
                out.extend(statements);
                return self.pin(*place, out);
            }
            PlaceKind::Deref { pointer, aligned } => {
                PlaceKind::Deref { pointer: Box::new(self.spill(*pointer, out)), aligned }
            }
            PlaceKind::Member { base, index } => {
                PlaceKind::Member { base: Box::new(self.pin(*base, out)), index }
            }
            PlaceKind::Overlay { base, offset } => {
                PlaceKind::Overlay { base: Box::new(self.pin(*base, out)), offset }
            }
            PlaceKind::Element { base, index, stride } => PlaceKind::Element {
                base: Box::new(self.pin(*base, out)),
                index: Box::new(self.spill(*index, out)),
                stride,
            },
            PlaceKind::Part { base, shift } => PlaceKind::Part {
                base: Box::new(self.pin(*base, out)),
                shift: Box::new(self.spill(*shift, out)),
            },
        };
        Place { ty: place.ty, kind }
    }

    /// The place that holds `value`: its own, or a temporary.
    pub(super) fn materialize(&mut self, value: Expr) -> Place {
        if let ExprKind::Load(place) = value.kind {
            return Place { ty: value.ty, ..*place };
        }
        let mut statements = Vec::new();
        let place = self.hold(value, &mut statements);
        place_after(statements, place)
    }

    /// Whether evaluating it may change a variable.
    pub(super) fn has_effects(&self, node: Node) -> bool {
        node.may_have_effect(|place| self.frame.is_temporary(place))
    }

    /// A string operand is read only when its operation runs. This copies each that a later operand
    /// might change before then.
    pub(super) fn keep_order(&mut self, mut operands: Vec<&mut Expr>) {
        let is_variable_text = |checker: &Self, operand: &Expr| {
            checker.types.as_string(operand.ty).is_some() && operand.as_const().is_none()
        };
        let Some(first) = operands.iter().position(|operand| is_variable_text(self, operand)) else { return };
        let later = operands[first + 1..].iter().rposition(|operand| self.has_effects(Node::Expr(operand)));
        for operand in &mut operands[first..later.map_or(first, |later| first + 1 + later)] {
            if is_variable_text(self, operand) {
                let mut statements = Vec::new();
                let copy = self.spill(std::mem::replace(*operand, nothing()), &mut statements);
                **operand = after(statements, copy);
            }
        }
    }

    pub(super) fn add_global(&mut self, global: Global) -> GlobalId {
        self.globals.push(global);
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// Bytes of the compiler's own, or the runtime's, that start as zero.
    pub(super) fn workspace(&mut self, symbol: String, linkage: Linkage, words: u64) -> GlobalId {
        let ty = self.types.vector(TypeId::LWORD, words);
        self.add_variable_data(symbol, linkage, ty)
    }

    /// A byte that starts as zero, and is one for all the objects that name it.
    pub(super) fn shared_flag(&mut self, symbol: String) -> Place {
        let known = self.shared.get(&symbol).copied();
        let flag =
            known.unwrap_or_else(|| self.add_variable_data(symbol.clone(), Linkage::Common, TypeId::BOOL));
        self.shared.insert(symbol, flag);
        self.global_place(flag)
    }

    /// A variable of the compiler's own that starts as zero.
    pub(super) fn add_variable_data(&mut self, symbol: String, linkage: Linkage, ty: TypeId) -> GlobalId {
        self.add_global(Global { symbol, name: None, ty, initial: Init::Zero, constant: false, linkage })
    }

    /// The node of a list that the runtime keeps: room for its link, and then `cells`.
    pub(super) fn list_node(&mut self, symbol: &str, cells: Vec<Value>) -> Expr {
        let node = self.table(symbol, Linkage::Private, [vec![Value::Int(0)], cells].concat());
        self.globals[node.0 as usize].constant = false;
        constant(TypeId::ADDRESS, start_of(node))
    }

    /// Constant data of the compiler's own. A private one's symbol is made unique.
    pub(super) fn data(&mut self, symbol: &str, linkage: Linkage, ty: TypeId, initial: Init) -> GlobalId {
        let symbol = if linkage == Linkage::Private {
            format!("{symbol}.{}", self.globals.len())
        } else {
            symbol.to_owned()
        };
        self.add_global(Global { symbol, name: None, ty, initial, constant: true, linkage })
    }

    /// A constant table of cells as wide as a pointer, as the runtime reads them.
    pub(super) fn table(&mut self, symbol: &str, linkage: Linkage, cells: Vec<Value>) -> GlobalId {
        let ty = self.types.vector(TypeId::ADDRESS, cells.len().max(1) as u64);
        let initial = Init::array(cells.into_iter().map(|cell| Run::Same(Init::value(cell), 1)).collect());
        self.data(symbol, linkage, ty, initial)
    }

    /// The address of a C string.
    pub(super) fn c_string(&mut self, text: &str) -> Value {
        let ty = self.types.string(false, text.len() as u64);
        let initial = Init::value(Value::Text(text.bytes().map(u16::from).collect()));
        start_of(self.data("name", Linkage::Private, ty, initial))
    }
}

pub(super) fn start_of(global: GlobalId) -> Value {
    Value::Address { global, offset: 0 }
}
