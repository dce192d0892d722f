use super::{Form, Writer, joined};
use crate::oracle::spelling::quoted;
use crate::random::model::shown;
use crate::random::tree::{Argument, Call, Expression, Function, Kind, Operator, Place, RoutineKind, Step};
use crate::random::types::{Type, Value};

const UNARY: u8 = 8;

impl Writer {
    pub(super) fn expression(&self, expression: &Expression) -> String {
        let ty = &expression.ty;
        match &expression.kind {
            Kind::Literal(value) if matches!(ty, Type::Time | Type::Text { .. } | Type::Derived(_)) => {
                untyped(ty, value)
            }
            Kind::Literal(value) => format!("{ty}#{}", untyped(ty, value)),
            Kind::Untyped(value) => untyped(ty, value),
            Kind::Operand { index, hidden: false, .. } if self.form == Form::Constants => {
                format!("k{index}_{}", self.seed)
            }
            Kind::Operand { index, .. } => format!("in{}.k{index}", self.seed),
            Kind::Read(place) => self.place(place),
            Kind::Character(text, position) => format!("{}[{}]", self.place(text), self.expression(position)),
            Kind::Negate(operand) => format!("-({})", self.expression(operand)),
            Kind::Not(operand) => format!("NOT {}", self.operand(operand, UNARY)),
            Kind::Binary(operator, left, right) => {
                let (symbol, level) = symbol_and_precedence(*operator);
                format!("{} {symbol} {}", self.operand(left, level), self.operand(right, level + 1))
            }
            Kind::Standard(function, arguments) => {
                let name = function_name(*function, &arguments[0].ty, ty);
                format!("{name}({})", joined(arguments, ", ", |each| self.expression(each)))
            }
            Kind::Call(call) => self.call(call),
        }
    }

    /// Has brackets only where precedence needs them.
    fn operand(&self, expression: &Expression, lowest: u8) -> String {
        let text = self.expression(expression);
        match expression.kind {
            Kind::Binary(operator, ..) if symbol_and_precedence(operator).1 < lowest => format!("({text})"),
            _ => text,
        }
    }

    pub(super) fn place(&self, place: &Place) -> String {
        let steps = joined(&place.steps, "", |step| match step {
            Step::Member(member) => format!(".{}", member.variable.name),
            Step::Element { subscripts, .. } => {
                format!("[{}]", joined(subscripts, ", ", |each| self.expression(each)))
            }
            Step::Part { bits: 1, index } if index % 2 == 0 => format!(".{index}"),
            Step::Part { bits: 1, index } => format!(".%X{index}"),
            Step::Part { bits: 8, index } => format!(".%B{index}"),
            Step::Part { bits: 16, index } => format!(".%W{index}"),
            Step::Part { index, .. } => format!(".%D{index}"),
        });
        format!("{}{steps}", place.root)
    }

    pub(super) fn call(&self, call: &Call) -> String {
        let callee = match (&call.instance, &call.routine.kind) {
            (Some(instance), RoutineKind::Method) => {
                format!("{}.{}", self.place(instance), call.routine.name)
            }
            (Some(instance), _) => self.place(instance),
            (None, _) => call.routine.name.clone(),
        };
        let arguments = joined(&call.arguments, ", ", |(parameter, argument)| {
            let (arrow, text) = match argument {
                Argument::Input(value) => (":=", self.expression(value)),
                Argument::InOut(place) => (":=", self.place(place)),
                Argument::Output(place) => ("=>", self.place(place)),
            };
            if call.named { format!("{} {arrow} {text}", parameter.name) } else { text }
        });
        format!("{callee}({arguments})")
    }
}

/// A literal, with no type if it needs none.
pub fn untyped(ty: &Type, value: &Value) -> String {
    match (ty.base(), value) {
        (Type::Text { wide, .. }, _) => quoted(value.text(), *wide),
        (Type::Derived(_), _) => format!("{ty}#{}", shown(ty, value)),
        (Type::Bits(_), _) => format!("16#{:X}", value.integer()),
        _ => shown(ty, value),
    }
}

fn function_name(function: Function, from: &Type, to: &Type) -> String {
    let to = to.to_string();
    let to = to.split('[').next().unwrap_or_default();
    match function {
        Function::Convert => format!("{from}_TO_{to}"),
        Function::To => format!("TO_{to}"),
        Function::Trunc => format!("{from}_TRUNC_{to}"),
        _ => format!("{function:?}").to_uppercase(),
    }
}

fn symbol_and_precedence(operator: Operator) -> (&'static str, u8) {
    match operator {
        Operator::Or => ("OR", 1),
        Operator::Xor => ("XOR", 2),
        Operator::And => ("AND", 3),
        Operator::Equal => ("=", 4),
        Operator::Unequal => ("<>", 4),
        Operator::Less => ("<", 5),
        Operator::LessOrEqual => ("<=", 5),
        Operator::Greater => (">", 5),
        Operator::GreaterOrEqual => (">=", 5),
        Operator::Add => ("+", 6),
        Operator::Subtract => ("-", 6),
        Operator::Multiply => ("*", 7),
        Operator::Divide => ("/", 7),
        Operator::Modulo => ("MOD", 7),
    }
}
