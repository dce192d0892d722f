//! Statements, and the bodies that they make up.

mod assignment;
mod bodies;
mod case;
mod jumps;
mod loops;

use super::{Body, Entity, Hint};
use crate::check::{CURRENT_SPAN, Checked, Context, Problem, Rule, all};
use crate::ir::{Expr, ExprKind, Stmt};
use crate::syntax::ast::{self, StmtKind};
pub use jumps::Jumps;
use jumps::Leave;

impl<'a> Body<'_, 'a> {
    fn statements(&mut self, source: &'a [ast::Stmt]) -> Vec<Stmt> {
        if source.iter().any(|each| matches!(each.kind, StmtKind::Label(_))) {
            self.labelled_statements(source)
        } else {
            self.plain_statements(source)
        }
    }

    fn plain_statements(&mut self, source: &'a [ast::Stmt]) -> Vec<Stmt> {
        let mut out = Vec::with_capacity(2 * source.len());
        for statement in source {
            CURRENT_SPAN.set(Some(statement.span));
            out.push(Stmt::At(statement.span));
            // A failure has been reported, and the next statement is independent of it.
            self.has_failed |= self.releasing_temporaries(|cx| cx.statement(statement, &mut out)).is_err();
        }
        out
    }

    fn statement(&mut self, source: &'a ast::Stmt, out: &mut Vec<Stmt>) -> Checked<()> {
        match &source.kind {
            StmtKind::Assign { target, op, value } => self.assignment(target, *op, value, out)?,
            StmtKind::AssignChain { targets, value } => self.assignment_chain(targets, value, out)?,
            StmtKind::Jump(label) => self.jump(*label, source.span, out)?,
            StmtKind::Label(_) => {}
            StmtKind::Expr(expr) => self.expression_statement(expr, out)?,
            StmtKind::If { branches, otherwise } => {
                let branches = all(branches.iter().enumerate().map(|(index, (source, body))| {
                    let (condition, body) = (self.condition(source), self.statements(body));
                    Ok((if index > 0 { located(condition?, source) } else { condition? }, body))
                }));
                let otherwise = self.statements(otherwise);
                out.push(Stmt::If { branches: branches?, otherwise });
            }
            StmtKind::Case { selector, arms, otherwise } => self.case(selector, arms, otherwise, out)?,
            StmtKind::For(source) => self.for_loop(source, out)?,
            StmtKind::While { condition, body } => self.while_loop(condition, body, out)?,
            StmtKind::Repeat { body, until } => self.repeat_loop(body, until, out)?,
            StmtKind::Exit | StmtKind::Continue if self.loop_depth == 0 => {
                return self.error(
                    source.span,
                    Problem::OutsideLoop { is_exit: matches!(source.kind, StmtKind::Exit) },
                );
            }
            StmtKind::Exit => self.leave(Leave::Exit, out),
            StmtKind::Continue => self.leave(Leave::Continue, out),
            StmtKind::Return => out.push(Stmt::Return),
        }
        if matches!(source.kind, StmtKind::For(_) | StmtKind::While { .. } | StmtKind::Repeat { .. }) {
            self.pass_on_jump(out);
        }
        Ok(())
    }

    fn expression_statement(&mut self, source: &'a ast::Expr, out: &mut Vec<Stmt>) -> Checked<()> {
        let (what, span) = (|cx: &Self| cx.quote(source.span), source.span);
        let value = match self.entity(source, Hint::None)? {
            Entity::Value(value) if matches!(source.kind, ast::ExprKind::Call { .. }) => value.expr,
            // CODESYS calls an instance or an action by its name alone.
            Entity::Place(instance)
                if self.types.is_block(instance.place.ty) && self.has(Rule::LooseArguments) =>
            {
                self.call(source, &[], Hint::None, span)?.expr
            }
            Entity::Method(..) | Entity::Function(_) => {
                self.permit(Rule::LooseArguments, span, |cx| Problem::NotCalled { what: what(cx) })?;
                self.call(source, &[], Hint::None, span)?.expr
            }
            other => {
                let value = self.value_of(other, span)?;
                self.report(
                    span,
                    Problem::NoEffect { what: what(self), is_instance: self.types.is_block(value.ty) },
                );
                value.expr
            }
        };
        evaluate(value, out);
        Ok(())
    }
}

/// Evaluates for the effects alone.
pub fn evaluate(value: Expr, out: &mut Vec<Stmt>) {
    match value.kind {
        ExprKind::Const(_) => {}
        ExprKind::After(statements, value) => {
            out.extend(statements);
            evaluate(*value, out);
        }
        _ => out.push(Stmt::Evaluate(value)),
    }
}

/// A condition that a debugger stops at, though it starts no statement.
pub fn located(condition: Expr, source: &ast::Expr) -> Expr {
    Expr { ty: condition.ty, kind: ExprKind::After(vec![Stmt::At(source.span)], Box::new(condition)) }
}
