use std::rc::Rc;

use super::{Form, Writer, joined};
use crate::oracle::spelling::quoted;
use crate::random::declarations::{Address, BATCH_SIZE, IMAGE_SIZE, Member, Role, Variable};
use crate::random::model::shown;
use crate::random::tree::{
    Argument, Call, Expression, Function, Initial, Kind, Operator, Place, Receiver, Root, Step,
};
use crate::random::types::{NUMBERS, Type, Value};

const UNARY: u8 = 8;

impl Writer<'_> {
    pub(super) fn expression(&self, expression: &Expression) -> String {
        let ty = &expression.ty;
        match &expression.kind {
            Kind::Literal(value) if NUMBERS.contains(ty) || matches!(ty, Type::Bool | Type::Bits(_)) => {
                format!("{ty}#{}", untyped(ty, value))
            }
            Kind::Literal(value) | Kind::Untyped(value) => untyped(ty, value),
            Kind::Operand { index, hidden, .. } => {
                self.used_operands.borrow_mut().insert(*index);
                let (seed, is_constant) = (self.program.seed, !hidden && self.form == Form::Constants);
                if is_constant { format!("k{index}_{seed}") } else { format!("in{seed}.k{index}") }
            }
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
            Kind::AddressOf(place) => match ty {
                Type::Reference { is_pointer: false, .. } => format!("REF({})", self.place(place)),
                Type::Reference { is_pointer: true, .. } => format!("ADR({})", self.place(place)),
                _ => self.place(place),
            },
            Kind::Bound { array, dimension, is_upper } => {
                format!(
                    "{}_BOUND({}, {})",
                    if *is_upper { "UPPER" } else { "LOWER" },
                    self.place(array),
                    dimension + 1
                )
            }
            Kind::Aggregate(value) => self.initial(value),
            Kind::Move(enable, place) => {
                format!("MOVE(EN := {}, IN := {})", self.expression(enable), self.place(place))
            }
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
            Step::Element(subscripts) => {
                format!("[{}]", joined(subscripts, ", ", |each| self.expression(each)))
            }
            Step::Dereference => "^".to_owned(),
            Step::Part { bits: 1, index } if index % 2 == 0 => format!(".{index}"),
            Step::Part { bits: 1, index } => format!(".%X{index}"),
            Step::Part { bits: 8, index } => format!(".%B{index}"),
            Step::Part { bits: 16, index } => format!(".%W{index}"),
            Step::Part { index, .. } => format!(".%D{index}"),
        });
        match &place.root {
            Root::Variable(name) => format!("{name}{steps}"),
            Root::This { is_spelled: true } => format!("THIS{steps}"),
            Root::This { is_spelled: false } => steps.trim_start_matches('.').to_owned(),
            Root::Result(call) => self.expression(&call.0) + &steps,
            Root::Direct(address) => self.address(*address, &place.ty),
        }
    }

    pub(super) fn address(&self, Address { area, offset, bit }: Address, ty: &Type) -> String {
        let (area, offset) = (area.letter(), (self.program.seed % BATCH_SIZE) as usize * IMAGE_SIZE + offset);
        match bit {
            Some(bit) => format!("%{area}X{offset}.{bit}"),
            None => {
                format!("%{area}{}{}", ["B", "W", "D", "L"][ty.size().ilog2() as usize], offset / ty.size())
            }
        }
    }

    pub(super) fn initial(&self, initial: &Initial) -> String {
        match initial {
            Initial::Single(value) => self.expression(value),
            Initial::Members(members) => {
                let member = |(member, value): &(Rc<Member>, _)| {
                    format!("{} := {}", member.variable.name, self.initial(value))
                };
                format!("({})", joined(members, ", ", member))
            }
            Initial::Elements(runs) => {
                let runs = joined(runs, ", ", |run| match run {
                    (1, Some(value)) => self.initial(value),
                    (count, Some(value)) => format!("{count}({})", self.initial(value)),
                    (count, None) => format!("{count}()"),
                });
                format!("[{runs}]")
            }
        }
    }

    pub(super) fn call(&self, call: &Call) -> String {
        let receiver = match &call.receiver {
            Receiver::None => String::new(),
            Receiver::Object(place) => self.place(place),
            Receiver::Super(_) => "SUPER".to_owned(),
        };
        let member = match receiver.is_empty() {
            true => call.signature.name.to_string(),
            false => format!("{receiver}.{}", call.signature.name),
        };
        let callee = match call.signature.role {
            Role::Getter => return member,
            Role::Setter => {
                return format!("{member} := {}", self.arguments(&call.arguments, false).concat());
            }
            Role::Body => receiver,
            _ => member,
        };
        let enable = call.enable.iter().map(|enable| format!("EN := {}", self.expression(enable)));
        let eno = call.eno.iter().map(|place| format!("ENO => {}", self.place(place)));
        let arguments: Vec<_> =
            enable.chain(self.arguments(&call.arguments, call.named)).chain(eno).collect();
        format!("{callee}({})", arguments.join(", "))
    }

    pub(super) fn arguments(&self, arguments: &[(Variable, Argument)], named: bool) -> Vec<String> {
        let spell = |(parameter, argument): &(Variable, Argument)| {
            let (arrow, text) = match argument {
                Argument::Value(value) => (":=", self.expression(value)),
                Argument::Variable(place) => (":=", self.place(place)),
                Argument::Output(place) => ("=>", self.place(place)),
            };
            if named { format!("{} {arrow} {text}", parameter.name) } else { text }
        };
        arguments.iter().filter(|(parameter, _)| self.program.has(&parameter.name)).map(spell).collect()
    }
}

/// A literal, with no type if it needs none.
pub fn untyped(ty: &Type, value: &Value) -> String {
    match (ty.base(), value) {
        (Type::Text { wide, .. }, _) => quoted(value.text(), *wide),
        _ if ty.is_address() => "NULL".to_owned(),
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
        Function::ConcatDate => "CONCAT_DATE".to_owned(),
        Function::ConcatDateTod => "CONCAT_DATE_TOD".to_owned(),
        Function::DayOfWeek => "DAY_OF_WEEK".to_owned(),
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
