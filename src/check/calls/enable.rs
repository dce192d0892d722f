//! `EN` and `ENO`, which every call accepts.

use super::Site;
use crate::check::build::{after, boolean, nothing, read};
use crate::check::declarations::VarId;
use crate::check::expressions::{Hint, Operand};
use crate::check::{Checked, Checker, Problem};
use crate::ir::Stmt;
use crate::source::Span;
use crate::syntax::ast::{Argument, ArgumentKind};
use crate::types::TypeId;

impl<'a> Checker<'a> {
    /// Makes the call only if `EN` is true. A call that is not made gives its type's default, sets
    /// `ENO` to `FALSE`, and changes nothing else.
    pub(super) fn with_enable(
        &mut self,
        arguments: &'a [Argument],
        declared: &[VarId],
        hint: Hint,
        span: Span,
        call: impl FnOnce(&mut Self, Site<'_, 'a>) -> Checked<Operand>,
    ) -> Checked<Operand> {
        let declares =
            |name| declared.iter().any(|variable| self.variables[variable.0].ident.name.upper() == name);
        let (declares_en, declares_eno) = (declares("EN"), declares("ENO"));
        let is_en = |argument: &&Argument| {
            !declares_en && matches!(argument.kind, ArgumentKind::Input(name) if name.name.upper() == "EN")
        };
        let is_eno = |argument: &&Argument| matches!(argument.kind, ArgumentKind::Output { name, .. } if name.name.upper() == "ENO");
        let (enable, report) = (self.only(arguments, is_en)?, self.only(arguments, is_eno)?);
        let others: Vec<_> = arguments
            .iter()
            .filter(|argument| !is_en(argument) && (declares_eno || !is_eno(argument)))
            .collect();
        let enabled = enable
            .and_then(|enable| enable.value.as_ref())
            .map(|source| self.value_for(TypeId::BOOL, source))
            .transpose();
        let result = call(self, Site { arguments: &others, hint, span });
        let (enabled, result) = (enabled?, result?);
        if enabled.is_none() && (declares_eno || report.is_none()) {
            return Ok(result);
        }
        let (mut made, mut skipped, ty) = (Vec::new(), Vec::new(), result.expr.ty);
        let value = if ty == TypeId::VOID {
            made.push(Stmt::Evaluate(result.expr));
            nothing()
        } else {
            let (kept, default) = (self.hold(result.expr, &mut made), self.default_of(ty, span)?);
            skipped.push(self.initialize(kept.clone(), default));
            read(kept)
        };
        let (mut statements, mut afterwards) = (Vec::new(), Vec::new());
        let enabled = self.spill(enabled.unwrap_or(boolean(true)), &mut statements);
        // A callee that has an `ENO` stores it itself, when it is called.
        if let Some(report) = report.filter(|_| declares_eno) {
            self.connect_output(report, boolean(false), span, &mut skipped, &mut afterwards)?;
            skipped.append(&mut afterwards);
        } else if let Some(report) = report {
            self.connect_output(report, enabled.clone(), span, &mut statements, &mut afterwards)?;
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
