//! Statements that can never run.

use super::{Findings, walk};
use crate::diagnostics::LintProblem;
use crate::source::Span;
use crate::syntax::ast::{Stmt, StmtKind};

/// Reports the first statement of each list that follows a sure way out.
pub fn unreachable_code(list: &[Stmt], found: &mut Findings) {
    // A jump may lead to any label, and so to whatever follows it.
    let mut has_jumps = false;
    walk::statements(list, &mut |each| has_jumps |= !walk::is_structured(each) && !is_way_out(each));
    if !has_jumps {
        way_out(list, found);
    }
}

fn is_way_out(statement: &Stmt) -> bool {
    matches!(statement.kind, StmtKind::Return | StmtKind::Exit | StmtKind::Continue)
}

/// The statement that keeps control from reaching the list's end, if there is one.
fn way_out(list: &[Stmt], found: &mut Findings) -> Option<Span> {
    for (position, statement) in list.iter().enumerate() {
        let bodies = walk::bodies(statement);
        let leaving = bodies.iter().filter(|body| way_out(body, found).is_some()).count();
        let is_choice = matches!(statement.kind, StmtKind::If { .. } | StmtKind::Case { .. });
        if is_way_out(statement) || (is_choice && leaving == bodies.len()) {
            // A second `RETURN` for good measure loses nothing.
            if let Some(next) = list[position + 1..].iter().find(|next| !is_way_out(next)) {
                found.push((next.span, LintProblem::Unreachable { after: statement.span, is_choice }));
            }
            return Some(statement.span);
        }
    }
    None
}
