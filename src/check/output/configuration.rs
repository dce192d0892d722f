//! `CONFIGURATION`: tasks, and the program instances that they run.

use crate::check::build::start_of;
use crate::check::calls::{Entrance, Site};
use crate::check::declarations::{DeclId, Receiver, ScopeId};

use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported, all, statements};
use crate::ir::{self, FunctionId, Linkage, Stmt, Value};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{self, Argument, ArgumentKind, Ident};
use crate::types::TypeId;

/// What a lone `PROGRAM` is scanned at.
const DEFAULT_INTERVAL: i128 = 10_000_000;

pub(super) struct Schedule {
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

impl<'a> Checker<'a> {
    /// Checks the configuration, and makes every program instance of these sources.
    pub(super) fn schedule(
        &mut self,
        programs: &[DeclId],
        lone: Option<DeclId>,
        has_main: bool,
    ) -> Option<Schedule> {
        let configurations = self.symbols.configurations.clone();
        for (second, _) in configurations.iter().skip(1) {
            self.report(
                second.name.span,
                Problem::SecondConfiguration { first: configurations[0].0.name.span },
            );
        }
        let ours = configurations
            .first()
            .filter(|(configuration, _)| self.origin(configuration.name.span) == Origin::Source);
        let mut schedule = ours.map(|&(configuration, scope)| self.configured(configuration, scope));
        self.check_bodies();
        let named = programs.iter().filter(|program| self.program_instances.contains_key(program));
        schedule
            .iter_mut()
            .for_each(|schedule| schedule.instances.extend(named.clone().map(|&program| (program, None))));
        if schedule.is_some() {
            self.has_configuration(Linkage::Exported);
        }
        let schedule = schedule.or_else(|| self.lone_program(lone?).ok());
        self.apply_settings(schedule.as_ref(), has_main);
        self.check_bodies();
        let has_entry = has_main || self.options.tests || !configurations.is_empty();
        for &program in programs {
            if self.origin(self.symbols[program].ident.span) == Origin::Source {
                // A mistake in it is reported already.
                let _ = self.define_named_instance(program, has_entry);
            }
        }
        schedule
    }

    fn lone_program(&mut self, program: DeclId) -> Checked<Schedule> {
        let (Ident { name, span }, scope) = (self.symbols[program].ident, self.symbols[program].scope);
        let run = self.task_body(&[(program, &[])], scope, span)?;
        let tasks = vec![Task { name, span, interval: DEFAULT_INTERVAL, priority: 0, trigger: None, run }];
        // Another object's configuration takes over.
        Ok(Schedule { tasks, instances: vec![(program, None)], linkage: Linkage::Weak, span })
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
                let Some(&decl) = self.symbols.instances.get(&instance.name.span) else { continue };
                if self.define_configured_instance(decl).is_ok() {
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
                schedule
                    .tasks
                    .extend(self.in_frame(Frame::new(scope.into()), |checker| checker.task(source, run)).0);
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
        resource.tasks.iter().position(|task| task.name.name == name).ok_or_else(|| match is_damaged {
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

    fn task(&mut self, source: &'a ast::Task, run: Checked<FunctionId>) -> Checked<Task> {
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
            let number = match setting.name.upper() {
                "INTERVAL" => &mut interval,
                "PRIORITY" => &mut priority,
                "SINGLE" => return self.trigger(value).map(|function| trigger = Some(function)),
                _ => return self.error(setting.span, Problem::BadTaskSetting),
            };
            *number = match setting.name.upper() {
                "INTERVAL" => self.constant_of(value, TypeId::TIME)?.as_int().ok_or(Reported)?,
                _ => self.constant_integer(value)?,
            };
            if *number < 0 {
                self.error(value.span, Problem::NegativeTaskSetting { name: setting.name })
            } else {
                Ok(())
            }
        }))?;
        Ok(Task { name: source.name.name, span: source.name.span, interval, priority, trigger, run: run? })
    }

    fn trigger(&mut self, source: &'a ast::Expr) -> Checked<FunctionId> {
        let mut frame = Frame::new(self.frame.env);
        let level = frame.add_local(None, TypeId::DINT);
        frame.result = Some(level.clone());
        let (condition, frame) = self.in_frame(frame, |checker| checker.condition(source));
        let statements = vec![Stmt::Assign(level, self.cast(condition?, TypeId::DINT))];
        Ok(self.procedure("trigger", source.span, frame, statements))
    }

    /// Calls each instance with its connections.
    fn task_body(
        &mut self,
        programs: &[(DeclId, &'a [Argument])],
        scope: ScopeId,
        span: Span,
    ) -> Checked<FunctionId> {
        let mut body = Vec::new();
        let (result, frame) = self.in_frame(Frame::new(scope.into()), |checker| {
            all(programs.iter().map(|&(decl, arguments)| {
                let (instance, span) = (checker.program_instance(decl)?, checker.symbols[decl].ident.span);
                let arguments = &arguments.iter().collect::<Vec<_>>();
                let call = checker.call_instance(
                    Receiver::Exact(checker.global_place(instance)),
                    Entrance::Body,
                    Site::implicit(arguments, span),
                )?;
                body.push(Stmt::At(span));
                statements::evaluate(call.expr, &mut body);
                Ok(())
            }))
        });
        result.map(|_| self.procedure("task", span, frame, body))
    }

    /// `ferrule_configuration`, and on Linux `ferrule_variables`.
    pub(super) fn define_schedule(&mut self, schedule: Schedule) -> Vec<ir::Task> {
        let mut cells = Vec::new();
        for (index, task) in schedule.tasks.iter().enumerate() {
            let state = self.workspace(format!("ferrule.task.{index}"), Linkage::Shared, 4);
            cells.extend([
                self.c_string(task.name.as_str()),
                Value::Int(task.interval & 0xFFFF_FFFF),
                Value::Int(task.interval >> 32),
            ]);
            cells.extend([
                task.trigger.map_or(Value::Int(0), Value::Function),
                Value::Function(task.run),
                start_of(state),
            ]);
        }
        let (tasks, position) =
            (self.table("tasks", Linkage::Private, cells), self.sources.position(schedule.span));
        let file = self.c_string(&self.sources.file(schedule.span.file).name);
        let [count, stack, line, column] =
            [schedule.tasks.len() as u64, self.stack_need(), position.line.into(), position.column.into()]
                .map(|number| Value::Int(number.into()));
        self.table(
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
