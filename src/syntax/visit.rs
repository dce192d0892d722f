//! Searching the expressions in a piece of the syntax tree.

use super::ast::{Argument, ArrayItem, Expr, ExprKind, Initializer, Location, Pou, Stmt, StmtKind, VarDecl};

/// Says whether an expression is what a search is for.
type Test<'t> = &'t dyn Fn(&Expr) -> bool;

impl Pou {
    /// Whether an expression in its body or in its variables' declarations passes the test.
    pub fn any_expr(&self, test: Test) -> bool {
        let in_declaration = |decl: &VarDecl| {
            decl.initial.as_ref().is_some_and(|initial| initial.any_expr(test))
                || matches!(&decl.location, Some(Location::Alias(other)) if other.any(test))
        };
        in_statements(&self.body, test)
            || self.blocks.iter().flat_map(|block| &block.declarations).any(in_declaration)
    }
}

impl Initializer {
    fn any_expr(&self, test: Test) -> bool {
        match self {
            Self::Expr(value) => value.any(test),
            Self::Array { items, .. } => in_items(items, test),
            Self::Struct { members, .. } => members.iter().any(|(_, value)| value.any_expr(test)),
        }
    }
}

impl Argument {
    /// Whether its value, or an expression inside that, passes the test.
    pub fn any_expr(&self, test: Test) -> bool {
        self.value.as_ref().is_some_and(|value| value.any(test))
    }
}

impl Expr {
    fn any(&self, test: Test) -> bool {
        test(self)
            || match &self.kind {
                ExprKind::Typed { value: inner, .. }
                | ExprKind::Member { base: inner, .. }
                | ExprKind::Unary { operand: inner, .. }
                | ExprKind::Deref(inner)
                | ExprKind::Paren(inner) => inner.any(test),
                ExprKind::Part { base: first, index: second, .. }
                | ExprKind::Assign { target: first, value: second } => first.any(test) || second.any(test),
                ExprKind::Index { base, subscripts } => {
                    base.any(test) || subscripts.iter().any(|each| each.any(test))
                }
                ExprKind::Call { callee, arguments } => {
                    callee.any(test) || arguments.iter().any(|argument| argument.any_expr(test))
                }
                ExprKind::Chain { first, rest } => {
                    first.any(test) || rest.iter().any(|link| link.operand.any(test))
                }
                ExprKind::Aggregate(value) => value.any_expr(test),
                ExprKind::Literal(_)
                | ExprKind::Name(_)
                | ExprKind::GlobalName(_)
                | ExprKind::Address(_)
                | ExprKind::Type(_)
                | ExprKind::Error => false,
            }
    }
}

fn in_items(items: &[ArrayItem], test: Test) -> bool {
    items.iter().any(|item| match item {
        ArrayItem::One(value) => value.any_expr(test),
        ArrayItem::Repeat { count, items } => count.any(test) || in_items(items, test),
    })
}

fn in_statements(statements: &[Stmt], test: Test) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        StmtKind::Assign { target, value, .. } => target.any(test) || value.any(test),
        StmtKind::AssignChain { targets, value } => {
            targets.iter().any(|(target, _)| target.any(test)) || value.any(test)
        }
        StmtKind::Expr(value) => value.any(test),
        StmtKind::If { branches, otherwise } => {
            branches.iter().any(|(condition, body)| condition.any(test) || in_statements(body, test))
                || in_statements(otherwise, test)
        }
        StmtKind::Case { selector, arms, otherwise } => {
            selector.any(test)
                || arms.iter().any(|arm| in_statements(&arm.body, test))
                || in_statements(otherwise, test)
        }
        StmtKind::For(counted) => {
            let mut heading =
                [&counted.control, &counted.start, &counted.limit].into_iter().chain(&counted.step);
            heading.any(|part| part.any(test)) || in_statements(&counted.body, test)
        }
        StmtKind::While { condition, body } | StmtKind::Repeat { body, until: condition } => {
            condition.any(test) || in_statements(body, test)
        }
        StmtKind::Exit | StmtKind::Continue | StmtKind::Return | StmtKind::Jump(_) | StmtKind::Label(_) => {
            false
        }
    })
}
