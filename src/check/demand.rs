//! Resolving each thing once, when it is first needed, and noticing when it needs itself.

use rustc_hash::FxHashMap;

use super::declarations::{DeclId, Env, RoutineId, VarId};
use super::frame::Frame;
use super::{CURRENT_SPAN, Checked, Checker, Problem, Reported};
use crate::syntax::ast::Ident;
use crate::types::TypeId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    Type(DeclId),
    Ancestry(TypeId),
    Layout(TypeId),
    Default(TypeId),
    VariableType(VarId),
    VariableValue(VarId),
    Signature(RoutineId),
}

#[derive(Default)]
pub(super) struct Goals {
    /// Those being worked on, outermost first.
    stack: Vec<Ident>,
    states: FxHashMap<Goal, State>,
}

#[derive(Clone, Copy)]
enum State {
    /// At this place in the stack.
    Working(usize),
    Failed,
}

impl Checker<'_> {
    /// Names `step` in any cycle that `work` runs into.
    pub(super) fn by_way_of<T>(&mut self, step: Option<Ident>, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.goals.stack.len();
        self.goals.stack.extend(step);
        let result = work(self);
        self.goals.stack.truncate(depth);
        result
    }

    /// Runs `work` in a fresh frame for `env`. The caller keeps a good result and does not ask
    /// again; a failure is remembered here.
    pub(super) fn pursue<T>(
        &mut self,
        goal: Goal,
        subject: Ident,
        env: Env,
        work: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        match self.goals.states.get(&goal) {
            Some(State::Failed) => return Err(Reported),
            Some(&State::Working(start)) => {
                self.goals.states.insert(goal, State::Failed);
                let mut steps: Vec<_> =
                    self.goals.stack[start..].iter().map(|step| (step.name, step.span)).collect();
                steps.dedup();
                return self.error(
                    subject.span,
                    Problem::Cycle { steps, is_layout: matches!(goal, Goal::Layout(_)) },
                );
            }
            None => {}
        }
        self.goals.states.insert(goal, State::Working(self.goals.stack.len()));
        self.goals.stack.push(subject);
        let outer_span = CURRENT_SPAN.replace(Some(subject.span));
        // Declarations may depend on one another in chains of any length.
        let (result, _) = stacker::maybe_grow(8 << 20, 32 << 20, || self.in_frame(Frame::new(env), work));
        CURRENT_SPAN.set(outer_span);
        self.goals.stack.pop();
        match result {
            Ok(_) => self.goals.states.remove(&goal),
            Err(_) => self.goals.states.insert(goal, State::Failed),
        };
        result
    }
}
