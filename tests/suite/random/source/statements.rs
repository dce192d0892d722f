use super::expressions::untyped;
use super::{Form, Writer, joined};
use crate::oracle::spelling::quoted;
use crate::random::tree::{Action, Expression, Statement};
use crate::random::types::{Type, Value};

impl Writer<'_> {
    /// Each line that can fault ends in its statement's label.
    pub(super) fn statements(&mut self, statements: &[Statement], depth: usize) {
        let program = self.program;
        for Statement { label, action } in statements.iter().filter(|each| program.has_statement(each)) {
            let indent = "    ".repeat(depth);
            let line = |text: &str| format!("{indent}{text} // {label}\n");
            let opening = self.opening(action);
            self.text += &line(&opening);
            let closing = match action {
                Action::If(_, then, otherwise) => {
                    self.statements(then, depth + 1);
                    self.otherwise(otherwise, depth);
                    "END_IF;".to_owned()
                }
                Action::Case(selector, arms, otherwise) => {
                    let bound = |number| untyped(&selector.ty, &Value::Integer(number));
                    for (ranges, body) in arms {
                        let labels = joined(ranges, ", ", |&(low, high)| {
                            if low == high { bound(low) } else { format!("{}..{}", bound(low), bound(high)) }
                        });
                        self.text += &format!("{indent}{labels}:\n");
                        self.statements(body, depth + 1);
                    }
                    self.otherwise(otherwise, depth);
                    "END_CASE;".to_owned()
                }
                Action::For(counted) => {
                    self.statements(&counted.body, depth + 1);
                    "END_FOR;".to_owned()
                }
                Action::While(_, body) => {
                    self.statements(body, depth + 1);
                    "END_WHILE;".to_owned()
                }
                Action::Repeat(body, until) => {
                    self.statements(body, depth + 1);
                    format!("UNTIL {} END_REPEAT;", self.expression(until))
                }
                _ => continue,
            };
            self.text += &line(&closing);
        }
    }

    fn otherwise(&mut self, body: &[Statement], depth: usize) {
        if body.iter().any(|each| self.program.has_statement(each)) {
            self.text += &format!("{}ELSE\n", "    ".repeat(depth));
            self.statements(body, depth + 1);
        }
    }

    fn opening(&mut self, action: &Action) -> String {
        match action {
            Action::Assign(place, value) => {
                let value = self.stored(value, &place.ty);
                format!("{} := {value};", self.place(place))
            }
            Action::Attempt(place, value) => format!("{} ?= {};", self.place(place), self.expression(value)),
            Action::SetCharacter { text, position, character } => {
                let literal =
                    quoted(&character.to_string(), matches!(text.ty, Type::Text { wide: true, .. }));
                format!("{}[{}] := {literal};", self.place(text), self.expression(position))
            }
            Action::Print(values) => {
                format!("PRINT({});", joined(values, ", ", |each| self.stored(each, &each.ty)))
            }
            Action::Call(call) => self.call(call) + ";",
            Action::If(condition, ..) => format!("IF {} THEN", self.expression(condition)),
            Action::Case(selector, ..) => format!("CASE {} OF", self.expression(selector)),
            Action::For(counted) => {
                let (start, limit) = (self.expression(&counted.start), self.expression(&counted.limit));
                let step = counted.step.as_ref().map(|step| format!(" BY {}", self.expression(step)));
                format!(
                    "FOR {} := {start} TO {limit}{} DO",
                    self.place(&counted.counter),
                    step.unwrap_or_default()
                )
            }
            Action::While(condition, _) => format!("WHILE {} DO", self.expression(condition)),
            Action::Repeat(..) => "REPEAT".to_owned(),
            Action::Exit => "EXIT;".to_owned(),
            Action::Continue => "CONTINUE;".to_owned(),
            Action::Return => "RETURN;".to_owned(),
        }
    }

    /// In the constant form, a constant value moves to a declaration.
    fn stored(&mut self, value: &Expression, ty: &Type) -> String {
        let text = self.expression(value);
        if self.form == Form::Variables || !value.is_constant() || value.involves_text() || ty.is_address() {
            return text;
        }
        let name = format!("c{}_{}", self.constants.len(), self.program.seed);
        self.constants.push(format!("{name} : {ty} := {text};"));
        name
    }
}
