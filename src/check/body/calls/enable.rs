//! `EN` and `ENO`, which every call accepts.

use super::CallSite;
use crate::check::body::{Body, Entity, Hint, Operand, ValuePosition};
use crate::check::definitions::VarId;
use crate::check::{Checked, Context, Def, Problem, Rule};
use crate::ir::build::{after, boolean, nothing, read};
use crate::ir::{Place, Stmt};
use crate::source::Span;
use crate::syntax::ast::{Argument, ArgumentKind, Section};
use crate::types::TypeId;

/// What `EN` and `ENO` need to know of a callee.
#[derive(Default)]
pub struct EnableParameters {
    pub parameters: Vec<VarId>,
    /// The instance, if it is its body that is called.
    pub instance: Option<Place>,
}

impl<'a> Body<'_, 'a> {
    /// Whether a variable called `EN` is the language's, and not an ordinary input.
    pub fn is_enable_input(&mut self, id: VarId) -> bool {
        let variable = &self.defs[id];
        variable.section == Section::Input
            && !variable.by_address
            && variable.edge.is_none()
            && !self.has(Rule::PlainEnable)
            && self.decls().variable_type(id).is_ok_and(|ty| self.types.base(ty) == TypeId::BOOL)
    }

    /// Makes the call only if `EN` is true. A call that is not made gives its type's default, sets
    /// `ENO` to `FALSE`, and changes nothing else.
    pub(super) fn with_enable(
        &mut self,
        arguments: &'a [Argument],
        callee: EnableParameters,
        hint: Hint,
        span: Span,
        call: impl FnOnce(&mut Self, CallSite<'_, 'a>) -> Checked<Operand>,
    ) -> Checked<Operand> {
        let [declared_en, declared_eno] = ["EN", "ENO"].map(|name| {
            callee.parameters.iter().copied().find(|id| self.defs[*id].ident.name.upper() == name)
        });
        let declares_eno = declared_eno.is_some();
        let is_gate = declared_en.is_none_or(|id| self.is_enable_input(id));
        let position = callee.parameters.iter().position(|&id| Some(id) == declared_en);
        let by_position = position.and_then(|position| arguments.get(position));
        let reports_call = declared_eno.is_none_or(|id| {
            self.decls().variable_type(id).is_ok_and(|ty| self.types.base(ty) == TypeId::BOOL)
        });
        let is_en = |argument: &&Argument| match argument.kind {
            ArgumentKind::Input(name) => is_gate && name.name.upper() == "EN",
            ArgumentKind::Positional => {
                is_gate && by_position.is_some_and(|first| std::ptr::eq(first, *argument))
            }
            ArgumentKind::Output { .. } => false,
        };
        let is_eno = |argument: &&Argument| matches!(argument.kind, ArgumentKind::Output { name, .. } if name.name.upper() == "ENO");
        let found =
            self.only(arguments, is_en).and_then(|enable| Ok((enable, self.only(arguments, is_eno)?)));
        let (enable, report) = found.inspect_err(|_| self.check_arguments_alone(arguments))?;
        let is_passed = |argument: &&Argument| {
            (declared_en.is_some() || !is_en(argument)) && (declares_eno || !is_eno(argument))
        };
        let passed: Vec<_> = arguments.iter().filter(is_passed).collect();
        for argument in arguments.iter().filter(|argument| !is_passed(argument)) {
            if let ArgumentKind::Input(name) | ArgumentKind::Output { name, .. } = argument.kind {
                self.index.record(name.span, Def::Standard);
            }
        }
        let condition = enable.and_then(|enable| enable.value.as_ref());
        let enabled = condition.map(|source| self.value_for(TypeId::BOOL, source)).transpose();
        let eno = report.filter(|_| !declares_eno).map(|_| self.temporary(TypeId::BOOL));

        // A callee that declares `EN` is passed what it is known to be.
        let known = self.evaluated.len();
        self.evaluated.extend(
            condition.map(|source| (source.span, Entity::Value(Operand::new(boolean(true), source.span)))),
        );
        let result = call(self, CallSite { arguments: &passed, eno: eno.as_ref(), hint, span });
        self.evaluated.truncate(known);
        let (enabled, result) = (enabled?, result?);
        if enabled.is_none() && eno.is_none() {
            return Ok(result);
        }

        let (mut made, mut skipped, mut statements, mut afterwards) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let can_be_skipped = enabled.is_some();
        let value = if result.expr.ty == TypeId::VOID {
            made.push(Stmt::Evaluate(result.expr));
            nothing()
        } else {
            let kept = self.store_in_temporary(result.expr, &mut made);
            if can_be_skipped {
                self.bring_to_life(kept.clone(), None, ValuePosition::Declaration, span, &mut skipped)?;
            }
            read(kept)
        };
        if let Some(instance) = callee.instance.filter(|_| can_be_skipped) {
            self.note_skipped_call(instance, declared_en, &mut skipped);
        }
        let enabled = self.stabilize_value(enabled.unwrap_or(boolean(true)), &mut statements);
        match (report, eno) {
            (Some(report), Some(eno)) => {
                statements.push(Stmt::Assign(eno.clone(), enabled.clone()));
                self.connect_output(report, read(eno), span, &mut statements, &mut afterwards)?;
            }
            // A callee that has an `ENO` stores it itself, when it is called.
            (Some(report), None) if reports_call => {
                self.connect_output(report, boolean(false), span, &mut skipped, &mut afterwards)?;
                skipped.append(&mut afterwards);
            }
            _ => {}
        }
        statements.push(Stmt::If { branches: vec![(enabled, made)], otherwise: skipped });
        statements.extend(afterwards);
        Ok(Operand { expr: after(statements, value), untyped: false, ..result })
    }

    fn only(
        &mut self,
        arguments: &'a [Argument],
        wanted: impl Fn(&&Argument) -> bool,
    ) -> Checked<Option<&'a Argument>> {
        let mut found = arguments.iter().filter(wanted);
        match (found.next(), found.next().map(|second| (second.kind, second.span))) {
            (Some(first), Some((ArgumentKind::Input(name) | ArgumentKind::Output { name, .. }, span))) => {
                self.error(span, Problem::GivenTwice { name: name.name, first: first.span })
            }
            (first, _) => Ok(first),
        }
    }
}
