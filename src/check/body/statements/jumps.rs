//! `JMP` and labels, as structured code.
//!
//! A list of statements that has labels becomes a loop over its stretches. A jump stores its label's
//! number in a variable, and leaves loop after loop until it is in the one that has the label.

use crate::check::body::Body;
use crate::check::{Checked, Context, Def, Problem, Rule};
use crate::ir::build::{int, read, when};
use crate::ir::{BinaryOp, Comparison, Expr, Place, Stmt, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::{self, Ident, StmtKind};
use crate::types::TypeId;

/// The labels that a body's jumps can reach.
#[derive(Default)]
pub struct Jumps {
    /// The number of the label that is being jumped to, or 0.
    pending: Option<Place>,
    /// Each label's number is one more than its index.
    labels: Vec<Ident>,
    /// For each open list: its labels, and how many of the program's own loops are around it.
    open: Vec<(std::ops::Range<usize>, u32)>,
}

/// `EXIT` and `CONTINUE` must get past the loops that labels make, so they count as jumps.
#[derive(Clone, Copy)]
pub(super) enum Leave {
    Exit = -1,
    Continue = -2,
}

impl Leave {
    fn statement(self) -> Stmt {
        match self {
            Self::Exit => Stmt::Exit,
            Self::Continue => Stmt::Continue,
        }
    }
}

impl<'a> Body<'_, 'a> {
    pub(super) fn labelled_statements(&mut self, source: &'a [ast::Stmt]) -> Vec<Stmt> {
        let label_of = |statement: &ast::Stmt| {
            if let StmtKind::Label(label) = statement.kind { Some(label) } else { None }
        };
        let first = self.jumps.labels.len();
        for label in source.iter().filter_map(label_of) {
            if let Some(&earlier) = self.jumps.labels.iter().find(|earlier| earlier.name == label.name) {
                self.report_duplicate(label, earlier);
            }
            self.index.record(label.span, Def::Label(label.span));
            self.jumps.labels.push(label);
        }
        let own = first..self.jumps.labels.len();
        self.jumps.open.push((own.clone(), self.loop_depth));
        let (mut pass, mut number) = (Vec::new(), first as i128);
        for stretch in source.chunk_by(|_, next| label_of(next).is_none()) {
            if label_of(&stretch[0]).is_some() {
                number += 1;
                pass.push(when(self.pending_is(Comparison::Equal, number), vec![self.set_pending(0)]));
            }
            pass.push(when(self.pending_is(Comparison::Equal, 0), self.plain_statements(stretch)));
        }
        pass.push(Stmt::Exit);
        self.jumps.open.pop();

        let (above, within) = (
            self.pending_is(Comparison::Greater, own.start as i128),
            self.pending_is(Comparison::LessOrEqual, own.end as i128),
        );
        let is_elsewhere = self.ir().unary(UnaryOp::Not, self.ir().binary(BinaryOp::And, above, within));
        let body = vec![Stmt::Loop { body: pass, next: Vec::new() }, when(is_elsewhere, vec![Stmt::Exit])];
        let mut out = vec![Stmt::Loop { body, next: Vec::new() }];
        if self.loop_depth > 0 && !self.is_among_labels() {
            for leave in [Leave::Exit, Leave::Continue] {
                out.push(when(
                    self.pending_is(Comparison::Equal, leave as i128),
                    vec![self.set_pending(0), leave.statement()],
                ));
            }
        }
        self.pass_on_jump(&mut out);
        out
    }

    pub(super) fn jump(&mut self, label: Ident, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        self.permit(Rule::Jumps, span, |_| Problem::Jump)?;
        let mut reachable = self.jumps.open.iter().flat_map(|(labels, _)| labels.clone());
        let Some(index) = reachable.find(|&index| self.jumps.labels[index].name == label.name) else {
            return self.error(label.span, Problem::JumpIntoBlock { name: label.name });
        };
        self.index.record(label.span, Def::Label(self.jumps.labels[index].span));
        out.extend([self.set_pending(index as i128 + 1), Stmt::Exit]);
        Ok(())
    }

    pub(super) fn leave(&mut self, leave: Leave, out: &mut Vec<Stmt>) {
        match self.is_among_labels() {
            true => out.extend([self.set_pending(leave as i128), Stmt::Exit]),
            false => out.push(leave.statement()),
        }
    }

    /// After a loop: goes on leaving, if a jump left it.
    pub(super) fn pass_on_jump(&mut self, out: &mut Vec<Stmt>) {
        if !self.jumps.open.is_empty() {
            out.push(when(self.pending_is(Comparison::NotEqual, 0), vec![Stmt::Exit]));
        }
    }

    /// Whether the innermost loop of the IR is one that labels made.
    fn is_among_labels(&self) -> bool {
        self.jumps.open.last().is_some_and(|&(_, depth)| depth == self.loop_depth)
    }

    fn pending(&mut self) -> Place {
        self.jumps.pending.clone().unwrap_or_else(|| {
            let pending = self.add_local(None, TypeId::DINT);
            self.prologue.push(Stmt::Assign(pending.clone(), int(TypeId::DINT, 0)));
            self.jumps.pending.insert(pending).clone()
        })
    }

    fn pending_is(&mut self, op: Comparison, number: i128) -> Expr {
        let pending = read(self.pending());
        self.ir().compare_with(op, pending, number)
    }

    fn set_pending(&mut self, number: i128) -> Stmt {
        Stmt::Assign(self.pending(), int(TypeId::DINT, number))
    }
}
