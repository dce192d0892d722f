//! Queries: resolving each thing once, when it is first needed, and noticing when it needs itself.

use rustc_hash::FxHashMap;

use super::{DeclId, Env, RoutineId, VarId};
use crate::check::{CURRENT_SPAN, Checked, Context, Declarations, Problem, Reported};
use crate::syntax::ast::Ident;
use crate::types::TypeId;

/// One fact about a declaration that is worked out on demand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Query {
    Type(DeclId),
    Ancestry(TypeId),
    Layout(TypeId),
    Default(TypeId),
    VariableType(VarId),
    VariableValue(VarId),
    Signature(RoutineId),
}

#[derive(Default)]
pub struct Queries {
    /// Those being worked on, outermost first.
    stack: Vec<Ident>,
    states: FxHashMap<Query, State>,
}

#[derive(Clone, Copy)]
enum State {
    /// At this place in the stack.
    Working(usize),
    Failed,
}

impl<'a> Declarations<'_, 'a> {
    /// Names `step` in any cycle that `work` runs into.
    pub(super) fn by_way_of<T>(&mut self, step: Option<Ident>, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.defs.queries.stack.len();
        self.defs.queries.stack.extend(step);
        let result = work(self);
        self.defs.queries.stack.truncate(depth);
        result
    }

    /// Runs `work` with names meaning what they do in `env`. The caller keeps a good result and does
    /// not ask again; a failure is remembered here.
    pub(super) fn run_query<T>(
        &mut self,
        query: Query,
        subject: Ident,
        env: Env,
        work: impl FnOnce(&mut Declarations<'_, 'a>) -> Checked<T>,
    ) -> Checked<T> {
        self.defs.usage.touch(subject.span.file);
        let queries = &mut self.defs.queries;
        match queries.states.get(&query) {
            Some(State::Failed) => return Err(Reported),
            Some(&State::Working(start)) => {
                queries.states.insert(query, State::Failed);
                let mut steps: Vec<_> =
                    queries.stack[start..].iter().map(|step| (step.name, step.span)).collect();
                steps.dedup();
                return self.error(
                    subject.span,
                    Problem::Cycle { steps, is_layout: matches!(query, Query::Layout(_)) },
                );
            }
            None => {}
        }
        queries.states.insert(query, State::Working(queries.stack.len()));
        queries.stack.push(subject);
        let outer_span = CURRENT_SPAN.replace(Some(subject.span));
        // Declarations may depend on one another in chains of any length.
        let result = stacker::maybe_grow(8 << 20, 32 << 20, || work(&mut self.at(env)));
        CURRENT_SPAN.set(outer_span);
        self.defs.queries.stack.pop();
        match result {
            Ok(_) => self.defs.queries.states.remove(&query),
            Err(_) => self.defs.queries.states.insert(query, State::Failed),
        };
        result
    }
}
