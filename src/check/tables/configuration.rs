//! `CONFIGURATION`: tasks, and the program instances that they run.

use super::Tables;
use crate::check::definitions::{DeclId, ScopeId};
use crate::check::{Checked, Context, Def, Problem, Reported, all};
use crate::ir::build::start_of;
use crate::ir::{self, FunctionId, Linkage, Stmt, Value};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, Argument, ArgumentKind, Ident};
use crate::types::TypeId;

/// What a lone `PROGRAM` is scanned at.
const DEFAULT_INTERVAL: i128 = 10_000_000;

pub struct Schedule {
    tasks: Vec<Task>,
    /// The program instances, with their `RETAIN` or `NON_RETAIN`.
    pub instances: Vec<(DeclId, Option<bool>)>,
    linkage: Linkage,
    span: Span,
}

struct Task {
    name: Name,
    span: Span,
    interval: i128,
    priority: i128,
    trigger: Option<FunctionId>,
    run: FunctionId,
}

impl<'a> Tables<'_, 'a> {
    /// Checks the configuration, and makes every program instance of these sources.
    pub(super) fn schedule(
        &mut self,
        programs: &[DeclId],
        lone: Option<DeclId>,
        has_main: bool,
    ) -> Option<Schedule> {
        let all = self.defs.symbols().configurations.iter().copied();
        let (of_projects, configurations): (Vec<_>, Vec<_>) =
            all.partition(|(configuration, _)| self.defs.is_twincat(configuration.name.span));
        for (second, _) in configurations.iter().skip(1) {
            self.report(
                second.name.span,
                Problem::SecondConfiguration { first: configurations[0].0.name.span },
            );
        }
        let ours = configurations
            .first()
            .filter(|(configuration, _)| self.defs.origin(configuration.name.span) == Origin::Source);
        let mut schedule = ours.map(|&(configuration, scope)| self.configured(configuration, scope));
        if configurations.is_empty() && !has_main {
            schedule = self.project_schedule(&of_projects);
        }
        self.decls().check_bodies();
        let named = programs.iter().filter(|program| self.defs.instance_of_program(**program).is_some());
        schedule
            .iter_mut()
            .for_each(|schedule| schedule.instances.extend(named.clone().map(|&program| (program, None))));
        if schedule.is_some() {
            self.has_entry("configuration", Linkage::Exported);
        }
        let schedule = schedule.or_else(|| self.lone_program(lone?).ok());
        self.apply_settings(schedule.as_ref(), has_main);
        self.decls().check_bodies();
        let has_entry =
            has_main || self.defs.options().tests || !self.defs.symbols().configurations.is_empty();
        for &program in programs {
            if self.defs.origin(self.defs[program].ident.span) == Origin::Source
                && !self.defs.is_unused(program)
            {
                self.start_named_program(program, has_entry);
            }
        }
        schedule
    }

    fn lone_program(&mut self, program: DeclId) -> Checked<Schedule> {
        let (Ident { name, span }, scope) = (self.defs[program].ident, self.defs[program].scope);
        let run = self.task_body(&[(program, &[])], scope, span)?;
        let tasks = vec![Task { name, span, interval: DEFAULT_INTERVAL, priority: 0, trigger: None, run }];
        // Another object's configuration takes over.
        Ok(Schedule { tasks, instances: vec![(program, None)], linkage: Linkage::Weak, span })
    }

    /// The tasks of the TwinCAT projects, if they have any.
    fn project_schedule(&mut self, configurations: &[(&'a ast::Configuration, ScopeId)]) -> Option<Schedule> {
        let span = configurations.first()?.0.name.span;
        let resources = || {
            configurations
                .iter()
                .flat_map(|&(each, scope)| each.resources.iter().map(move |resource| (resource, scope)))
        };
        // What the programs use decides what the tasks call, so they are checked first.
        for (resource, scope) in resources() {
            resource.programs.iter().for_each(|line| _ = self.called_program(line, scope));
        }
        self.decls().check_bodies();
        let mut tasks = Vec::new();
        for (resource, scope) in resources() {
            let calls = self.project_calls(resource, scope);
            for source in &resource.tasks {
                let run = self.task_body(&calls, scope, source.name.span);
                tasks.extend(self.task(source, scope, run));
            }
        }
        tasks.sort_by_key(|task| task.priority);
        Some(Schedule { tasks, instances: Vec::new(), linkage: Linkage::Exported, span })
    }

    fn configured(&mut self, configuration: &'a ast::Configuration, scope: ScopeId) -> Schedule {
        let mut schedule = Schedule {
            tasks: Vec::new(),
            instances: Vec::new(),
            linkage: Linkage::Exported,
            span: configuration.name.span,
        };
        for resource in &configuration.resources {
            // One list for each task, and one for the programs that name none.
            let mut runs = vec![Vec::new(); resource.tasks.len() + 1];
            for instance in &resource.programs {
                let Some(&decl) = self.defs.symbols().instances.get(&instance.name.span) else { continue };
                if self.body().start_configured_instance(decl).is_ok() {
                    schedule.instances.push((decl, instance.retain));
                    if let Ok(task) = self.task_index(resource, instance.task, configuration.damaged) {
                        runs[task].push((decl, &instance.arguments[..]));
                    }
                }
            }
            for (index, (source, programs)) in resource.tasks.iter().zip(&runs).enumerate() {
                if let Some(first) =
                    resource.tasks[..index].iter().find(|other| other.name.name == source.name.name)
                {
                    self.report_duplicate(source.name, first.name);
                }
                let run = self.task_body(programs, scope, source.name.span);
                schedule.tasks.extend(self.task(source, scope, run));
            }
            if let Some(programs) = runs.last().filter(|programs| !programs.is_empty()) {
                let run = self.task_body(programs, scope, schedule.span);
                schedule.tasks.extend(run.map(|run| Task {
                    name: configuration.name.name,
                    span: configuration.name.span,
                    interval: 0,
                    priority: i128::MAX,
                    trigger: None,
                    run,
                }));
            }
        }
        if configuration.resources.iter().all(|resource| resource.programs.is_empty())
            && !configuration.damaged
        {
            self.report(schedule.span, Problem::IdleConfiguration { name: configuration.name.name });
        }
        schedule.tasks.sort_by_key(|task| task.priority);
        schedule
    }

    fn task_index(
        &mut self,
        resource: &ast::Resource,
        task: Option<Ident>,
        is_damaged: bool,
    ) -> Checked<usize> {
        let Some(Ident { name, span }) = task else { return Ok(resource.tasks.len()) };
        let found = resource.tasks.iter().position(|task| task.name.name == name);
        found.into_iter().for_each(|index| {
            self.index.record(span, Def::ConfigurationPart(resource.tasks[index].name.span))
        });
        found.ok_or_else(|| match is_damaged {
            true => Reported,
            false => self.report(
                span,
                Problem::UnknownTask {
                    name,
                    similar: self
                        .suggest(name, |_| resource.tasks.iter().map(|task| task.name.name).collect()),
                },
            ),
        })
    }

    fn task(&mut self, source: &'a ast::Task, scope: ScopeId, run: Checked<FunctionId>) -> Checked<Task> {
        let (mut interval, mut priority, mut trigger) = (0, 0, None);
        all(source.arguments.iter().enumerate().map(|(index, argument)| {
            let (ArgumentKind::Input(setting), Some(value)) = (argument.kind, &argument.value) else {
                return self.error(argument.span, Problem::BadTaskSetting);
            };
            if let Some(first) = source.arguments[..index]
                .iter()
                .find(|other| matches!(other.kind, ArgumentKind::Input(name) if name.name == setting.name))
            {
                return self
                    .error(setting.span, Problem::GivenTwice { name: setting.name, first: first.span });
            }
            self.index.record(setting.span, Def::Standard);
            let number = match setting.name.upper() {
                "INTERVAL" => &mut interval,
                "PRIORITY" => &mut priority,
                "SINGLE" => return self.trigger(value, scope).map(|function| trigger = Some(function)),
                _ => return self.error(setting.span, Problem::BadTaskSetting),
            };
            *number = match setting.name.upper() {
                "INTERVAL" => {
                    self.body_in(scope.into()).constant_of(value, TypeId::TIME)?.as_int().ok_or(Reported)?
                }
                _ => self.body_in(scope.into()).constant_integer(value)?,
            };
            if *number < 0 {
                self.error(value.span, Problem::NegativeTaskSetting { name: setting.name })
            } else {
                Ok(())
            }
        }))?;
        Ok(Task { name: source.name.name, span: source.name.span, interval, priority, trigger, run: run? })
    }

    fn trigger(&mut self, source: &'a ast::Expr, scope: ScopeId) -> Checked<FunctionId> {
        let mut body = self.body_in(scope.into());
        let (level, condition) = (body.add_result(TypeId::DINT), body.condition(source)?);
        let statements = vec![Stmt::Assign(level, body.ir().cast(condition, TypeId::DINT))];
        Ok(body.into_procedure("trigger", source.span, statements))
    }

    /// Calls each instance with its connections.
    fn task_body(
        &mut self,
        programs: &[(DeclId, &'a [Argument])],
        scope: ScopeId,
        span: Span,
    ) -> Checked<FunctionId> {
        let (mut body, mut statements) = (self.body_in(scope.into()), Vec::new());
        all(programs.iter().map(|&(decl, arguments)| body.call_program(decl, arguments, &mut statements)))?;
        Ok(body.into_procedure("task", span, statements))
    }

    /// `ferrule_configuration`, and on Linux `ferrule_variables`.
    pub(super) fn define_schedule(&mut self, schedule: Schedule) -> Vec<ir::Task> {
        let mut cells = Vec::new();
        for (index, task) in schedule.tasks.iter().enumerate() {
            let state =
                self.program.workspace(self.types, format!("ferrule.task.{index}"), Linkage::Shared, 4);
            cells.extend([
                self.program.c_string(self.types, task.name.as_str()),
                Value::Int(task.interval & 0xFFFF_FFFF),
                Value::Int(task.interval >> 32),
            ]);
            cells.extend([
                task.trigger.map_or(Value::Int(0), Value::Function),
                Value::Function(task.run),
                start_of(state),
            ]);
        }
        let (tasks, position) = (
            self.program.table(self.types, "tasks", Linkage::Private, cells),
            self.defs.sources().position(schedule.span),
        );
        let file = self.program.c_string(self.types, &self.defs.sources().file(schedule.span.file).name);
        let [count, stack, line, column] =
            [schedule.tasks.len() as u64, self.stack_need(), position.line.into(), position.column.into()]
                .map(|number| Value::Int(number.into()));
        self.program.table(
            self.types,
            "ferrule_configuration",
            schedule.linkage,
            vec![start_of(tasks), count, stack, file, line, column],
        );
        self.define_reflection(Some((&schedule.instances, schedule.linkage)), false);
        let ranks = schedule.tasks.chunk_by(|a, b| a.priority == b.priority).zip(0..);
        ranks
            .flat_map(|(tasks, rank)| {
                tasks.iter().map(move |&Task { name, span, run, .. }| ir::Task { name, span, rank, run })
            })
            .collect()
    }
}
