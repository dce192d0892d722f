//! What an executable runs: the tests, `main`, or the scan cycle.

use super::Tables;
use crate::check::definitions::{DeclId, DeclKind, NamespaceId, Space};
use crate::check::{Checked, Context, Problem};
use crate::ir::build::{self, int, read, runtime, start_of};
use crate::ir::{Entry, Expr, ExprKind, Linkage, Node, Parameter, Passing, Stmt, Task, Test, Value};
use crate::source::{Name, Origin, Span};
use crate::types::{Kind, MAX_SIZE, TypeId};

impl Tables<'_, '_> {
    pub(super) fn entry_point(&mut self) -> (Entry, Vec<Test>, Vec<Task>) {
        let (tests, cells) = self.check_tests();
        let is_program = |id: &DeclId| {
            self.defs.declares_program(*id) && self.defs.origin(self.defs[*id].ident.span) != Origin::Library
        };
        let programs: Vec<DeclId> = self.defs.symbols().ids().filter(is_program).collect();
        let main = self.defs.symbols().entry(NamespaceId::GLOBAL, Space::Values, Name::new("main"));
        let main = main.filter(|&main| matches!(self.defs[main].kind, DeclKind::Pou(_)));
        let is_ours = |cx: &Self, id: DeclId| cx.defs.origin(cx.defs[id].ident.span) == Origin::Source;
        let candidates = programs.iter().filter(|id| !self.defs.is_on_demand(self.defs[**id].ident.span));
        let lone = match candidates.copied().collect::<Vec<_>>()[..] {
            [only]
                if main.is_none() && self.defs.symbols().configurations.is_empty() && is_ours(self, only) =>
            {
                Some(only)
            }
            _ => None,
        };
        let schedule = self.schedule(&programs, lone, main.is_some());
        self.decls().check_bodies();
        if self.defs.options().tests {
            let table = build::constant(
                TypeId::ADDRESS,
                start_of(self.program.table(self.types, "tests", Linkage::Private, cells)),
            );
            self.define_entry(
                "ferrule_run_test",
                vec![table, int(self.types.word(false), tests.len() as u64)],
                Span::default(),
            );
            return (Entry::Tests, tests, Vec::new());
        }
        let scans = schedule.is_some();
        if !scans && !main.is_some_and(|main| is_ours(self, main)) {
            self.define_reflection(None, main.is_some());
        }
        let tasks = schedule.map(|schedule| self.define_schedule(schedule)).unwrap_or_default();
        let entry = match main.filter(|&main| is_ours(self, main)) {
            Some(main) => {
                // A mistake in it is reported, and then nothing is built.
                let _ = self.define_main(main);
                self.has_entry("main", Linkage::Exported);
                Entry::Main
            }
            None if scans => Entry::Scan,
            None => {
                Entry::None { programs: programs.into_iter().map(|id| self.defs[id].name.clone()).collect() }
            }
        };
        (entry, Vec::new(), tasks)
    }

    fn check_tests(&mut self) -> (Vec<Test>, Vec<Value>) {
        let (mut tests, mut cells) = (Vec::new(), Vec::new());
        for (pou, scope) in self.defs.symbols().tests.clone() {
            if self.defs.origin(pou.name.span) == Origin::Source {
                let routine = self.decls().declare_routine(pou, scope.into(), None, Vec::new());
                cells.extend(
                    self.decls()
                        .check_routine(routine)
                        .and_then(|()| self.decls().signature(routine))
                        .map(|signature| Value::Function(signature.function)),
                );
                tests.push(Test { title: pou.name.name.to_string(), span: pou.name.span });
            }
        }
        (tests, cells)
    }

    fn define_main(&mut self, main: DeclId) -> Checked<()> {
        let (routine, span) = (self.decls().function_routine(main), self.defs[main].ident.span);
        let signature = self.decls().signature(routine)?;
        let takes_arguments =
            signature.params.iter().any(|param| self.defs[param.variable].written.is_some());
        let gives_status = signature
            .result
            .is_none_or(|ty| matches!(self.types.base_kind(ty), Kind::Int { .. } | Kind::Bits { .. }));
        if takes_arguments || !gives_status || self.defs[routine].is_template() {
            return self.error(span, Problem::BadMain);
        }
        let mut body = self.body_in(self.defs[main].scope.into());
        let (status, call) = (body.add_result(TypeId::DINT), body.call_without_arguments(routine, span)?);
        let statements = match signature.result {
            Some(_) => vec![Stmt::Assign(status, body.ir().cast(call, TypeId::DINT))],
            None => vec![Stmt::Evaluate(call), Stmt::Assign(status, int(TypeId::DINT, 0))],
        };
        let runner = body.into_function("ferrule.main".to_owned(), Linkage::Private, span, statements);
        self.define_entry(
            "ferrule_run_main",
            vec![build::constant(TypeId::ADDRESS, Value::Function(runner))],
            span,
        );
        Ok(())
    }

    /// `ferrule_entry`, which hands the command line to one of the runtime's functions.
    fn define_entry(&mut self, runner: &'static str, details: Vec<Expr>, span: Span) {
        let (stack, mut body) = (int(self.types.word(false), self.stack_need()), self.body());
        let command_line = [("argc", TypeId::DINT), ("argv", TypeId::ADDRESS)].map(|(name, ty)| {
            read(body.add_parameter(Parameter { name: Name::new(name), ty, passing: Passing::Value }, span))
        });
        let arguments = command_line.into_iter().chain(details).chain([stack]).collect();
        let statements =
            vec![Stmt::Assign(body.add_result(TypeId::DINT), runtime(TypeId::DINT, runner, arguments))];
        body.into_function("ferrule_entry".to_owned(), Linkage::Exported, span, statements);
    }

    /// Enough stack for every function to be active at once, if none has a large variable to speak of.
    pub(super) fn stack_need(&self) -> u64 {
        const NOTICEABLE: u64 = 4096;
        let size = |ty| Some(self.types.size(ty)).filter(|&size| size >= NOTICEABLE).unwrap_or(0);
        let has_long_strings = self.types.largest(|kind| matches!(kind, Kind::String { .. })) >= NOTICEABLE;
        let largest_array = self.types.largest(|kind| matches!(kind, Kind::Array { .. })).min(MAX_SIZE);
        let mut total = 0u64;
        for (function, body) in
            self.program.functions().iter().filter_map(|function| Some((function, function.body.as_ref()?)))
        {
            let is_copied = |index: usize| {
                function.parameters.get(index).is_none_or(|parameter| parameter.passing == Passing::Input)
            };
            total += body
                .locals
                .iter()
                .enumerate()
                .filter(|&(index, _)| is_copied(index))
                .map(|(_, local)| size(local.ty))
                .sum::<u64>();
            // An operation on strings may need a buffer.
            let mut largest = 0;
            for statement in body.statements.iter().filter(|_| has_long_strings) {
                let mut needed = 0;
                Node::Stmt(statement).walk(&mut |node| {
                    if let Node::Expr(Expr { ty, kind: ExprKind::Text(_) | ExprKind::Runtime(..) }) = node {
                        needed += size(*ty);
                    }
                });
                largest = needed.max(largest);
            }
            let mut copies = body.copied_arrays.len() as u64;
            if body.locals.iter().any(|each| self.types.as_open_array(each.ty).is_some()) {
                crate::ir::walk(&body.statements, &mut |node| {
                    copies += u64::from(matches!(node, Node::Expr(Expr { kind: ExprKind::Allocate(_), .. })))
                });
            }
            total += largest + copies * largest_array;
        }
        total.min(self.types.range_of(self.types.word(true)).1 as u64)
    }
}
