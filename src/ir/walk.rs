//! Visiting every node of a piece of code.

use super::{Expr, ExprKind, Place, PlaceKind, Stmt, Text};

/// Any piece of code, for a walk over all of them.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Stmt(&'a Stmt),
    Expr(&'a Expr),
    Place(&'a Place),
}

impl<'a> Node<'a> {
    /// Calls `visit` for this node and all under it, parents first.
    pub fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        visit(self);
        match self {
            Self::Stmt(statement) => walk_statement(statement, visit),
            Self::Expr(expr) => walk_expr(expr, visit),
            Self::Place(place) => walk_place(place, visit),
        }
    }

    /// Whether the test holds for it or for anything inside it.
    pub fn any(self, mut test: impl FnMut(Node<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found = found || test(node));
        found
    }
}

/// Visits every node of the statements.
pub fn walk<'a>(statements: &'a [Stmt], visit: &mut impl FnMut(Node<'a>)) {
    for statement in statements {
        Node::Stmt(statement).walk(visit);
    }
}

fn walk_all<'a>(exprs: impl IntoIterator<Item = &'a Expr>, visit: &mut impl FnMut(Node<'a>)) {
    for expr in exprs {
        Node::Expr(expr).walk(visit);
    }
}

fn walk_statement<'a>(statement: &'a Stmt, visit: &mut impl FnMut(Node<'a>)) {
    match statement {
        Stmt::At(_) | Stmt::Exit | Stmt::Continue | Stmt::Return => {}
        Stmt::Assign(place, value) => {
            Node::Place(place).walk(visit);
            walk_all([value], visit);
        }
        Stmt::Initialize(place, _) => Node::Place(place).walk(visit),
        Stmt::Evaluate(value) | Stmt::FailTest(_, value) => walk_all([value], visit),
        Stmt::Print(values) | Stmt::Fault(_, values) => walk_all(values, visit),
        Stmt::If { branches, otherwise } => {
            for (condition, body) in branches {
                walk_all([condition], visit);
                walk(body, visit);
            }
            walk(otherwise, visit);
        }
        Stmt::Case { selector, arms, otherwise } => {
            walk_all([selector], visit);
            arms.iter().for_each(|arm| walk(&arm.body, visit));
            walk(otherwise, visit);
        }
        Stmt::Loop { body, next } => {
            walk(body, visit);
            walk(next, visit);
        }
        Stmt::For(counted) => {
            Node::Place(&counted.control).walk(visit);
            walk_all([&counted.start, &counted.limit, &counted.step], visit);
            walk(&counted.body, visit);
        }
    }
}

fn walk_expr<'a>(expr: &'a Expr, visit: &mut impl FnMut(Node<'a>)) {
    match &expr.kind {
        ExprKind::Const(_) => {}
        ExprKind::Load(place) | ExprKind::AddressOf(place) => Node::Place(place).walk(visit),
        ExprKind::TextAddress(one)
        | ExprKind::Unary(_, one)
        | ExprKind::NonZero(one, _)
        | ExprKind::Allocate(one) => walk_all([&**one], visit),
        ExprKind::Binary(_, two) | ExprKind::Compare(_, two) | ExprKind::CheckedBinary(_, two, _) => {
            walk_all(&**two, visit)
        }
        ExprKind::Conditional(three) | ExprKind::Select(three) | ExprKind::InRange(three, _) => {
            walk_all(&**three, visit);
        }
        ExprKind::Call(call) => walk_all(call.arguments.iter().chain(&call.through), visit),
        ExprKind::Runtime(_, arguments) => walk_all(arguments, visit),
        ExprKind::Text(text) => walk_all(text.operands(), visit),
        ExprKind::After(statements, value) => {
            walk(statements, visit);
            walk_all([&**value], visit);
        }
    }
}

fn walk_place<'a>(place: &'a Place, visit: &mut impl FnMut(Node<'a>)) {
    if let PlaceKind::After { statements, .. } = &place.kind {
        walk(statements, visit);
    }
    if let Some(base) = place.base() {
        Node::Place(base).walk(visit);
    }
    if let PlaceKind::Deref { pointer: inner, .. }
    | PlaceKind::Element { index: inner, .. }
    | PlaceKind::Part { shift: inner, .. } = &place.kind
    {
        walk_all([&**inner], visit);
    }
}

/// Lists a `Text`'s operands in the order of evaluation, by shared or by mutable reference.
macro_rules! operands {
    ($text:expr, $iter:ident) => {
        match $text {
            Text::Concat(parts) => parts.$iter().collect(),
            Text::Middle { text, count, position, .. } => vec![text, count, position],
            Text::Right { text, count, .. } => vec![text, count],
            Text::Splice { text, insert, count, position, .. } => vec![text, insert, count, position],
            Text::Find { text, wanted, .. } => vec![text, wanted],
            Text::Length { text, .. } | Text::First(text) => vec![text],
        }
    };
}

impl Text {
    /// Its operands, in the order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        operands!(self, iter)
    }

    /// Its operands, in the order of evaluation.
    pub fn operands_mut(&mut self) -> Vec<&mut Expr> {
        operands!(self, iter_mut)
    }
}
