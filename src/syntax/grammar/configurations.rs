//! Configurations, with their resources, tasks and program instances.

use super::blocks::block;
use super::prelude::*;
use super::recovery::{self, Within};
use super::{aggregates, operands, variables};

enum Entry {
    Globals(VarBlock),
    Settings(Vec<InstanceSetting>),
    Task(Task),
    Program(ProgramInstance),
    Resource(Ident, Vec<Entry>),
    Nothing,
}

/// configuration = `CONFIGURATION` name {entry | resource} `END_CONFIGURATION`
/// resource = `RESOURCE` name [`ON` name] {entry} `END_RESOURCE`
/// entry = var_block | settings | task | program
pub fn configuration<'t>(
    expression: Rule<'t, Expr>,
    var_block: Rule<'t, Option<VarBlock>>,
    settings: Rule<'t, Vec<InstanceSetting>>,
) -> Rule<'t, Configuration> {
    let has_arguments = when(|input| input.kind() == Kind::OpenParen);
    let arguments = has_arguments
        .ignore_then(operands::arguments(expression))
        .or_not()
        .map(Option::unwrap_or_default)
        .boxed();
    let entry = dispatch!(|input|
        Kind::Semicolon => skip(1).map(|()| Entry::Nothing),
        Kind::VarConfig => settings.map(Entry::Settings),
        kind if kind.opens_variables() => var_block.finish(globals),
        Kind::Task => task(arguments.clone()),
        Kind::Program if is_instance(input.ahead()) => program(arguments),
        _ if !ends_entries(input) => step(skip_invalid),
    )
    .boxed();
    let processor = token(Kind::On).ignore_then(name("the kind of processor, such as `PLC`")).or_not();
    let resource =
        block(group((token(Kind::Resource), name("the resource's name"), processor, entry.clone().many())))
            .map(|(((), name, _, entries), _)| Entry::Resource(name, entries));
    block(group((skip(1), name("the configuration's name"), entry.or(resource).many())))
        .with_damage()
        .map(|((((), name, entries), _), damaged)| {
            let mut configuration = Configuration {
                name,
                globals: Vec::new(),
                resources: Vec::new(),
                settings: Vec::new(),
                damaged,
            };
            let mut unnamed = gather(&mut configuration, None, entries);
            configuration.globals = std::mem::take(&mut unnamed.globals);
            if !unnamed.tasks.is_empty() || !unnamed.programs.is_empty() {
                configuration.resources.push(unnamed);
            }
            configuration
        })
        .boxed()
}

fn gather(configuration: &mut Configuration, name: Option<Ident>, entries: Vec<Entry>) -> Resource {
    let mut resource = Resource { name, globals: Vec::new(), tasks: Vec::new(), programs: Vec::new() };
    for entry in entries {
        match entry {
            Entry::Globals(block) => resource.globals.push(block),
            Entry::Settings(settings) => configuration.settings.extend(settings),
            Entry::Task(task) => resource.tasks.push(task),
            Entry::Program(program) => resource.programs.push(program),
            Entry::Resource(name, entries) => {
                let inner = gather(configuration, Some(name), entries);
                configuration.resources.push(inner);
            }
            Entry::Nothing => {}
        }
    }
    resource
}

fn globals(block: Option<VarBlock>, input: &mut Cursor<'_, '_>) -> Entry {
    let Some(block) = block else { return Entry::Nothing };
    if block.section != Section::Global {
        let problem = SyntaxProblem::Misplaced {
            what: "this block",
            place: "in a configuration",
            advice: "write `VAR_GLOBAL`",
        };
        input.shared().note(block.span, problem);
    }
    Entry::Globals(VarBlock { section: Section::Global, ..block })
}

/// Tells an instance from the declaration of a program after a missing `END_CONFIGURATION`.
fn is_instance(ahead: Ahead<'_>) -> bool {
    matches!(ahead.nth(2), Kind::With | Kind::Colon | Kind::Semicolon)
        || ahead.nth(2).is_name() && !ahead.token(2).starts_line
}

fn ends_entries(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    ahead.kind() == Kind::Resource || ahead.unit().is_some() || input.shared().blocks.is_ended_by(ahead)
}

fn skip_invalid(input: &mut Cursor<'_, '_>) -> Entry {
    input.unexpected("`TASK`, `PROGRAM`, `RESOURCE` or `VAR_GLOBAL`");
    recovery::discard(input, Within::Declaration);
    recovery::skip_rest(input, Within::Declaration);
    Entry::Nothing
}

/// A broken entry is dropped, and its configuration marked.
fn end_entry(input: &mut Cursor<'_, '_>, name: Ident, entry: Entry) -> Entry {
    if recovery::terminate(input, Within::Declaration) {
        return entry;
    }
    input.shared().lost_names.push(name.name);
    input.shared().damaged = true;
    Entry::Nothing
}

/// task = `TASK` name arguments `;`
fn task<'t>(arguments: Rule<'t, Vec<Argument>>) -> Rule<'t, Entry> {
    group((skip(1), name("the task's name"), arguments))
        .finish(|((), name, arguments), input| end_entry(input, name, Entry::Task(Task { name, arguments })))
}

/// program = `PROGRAM` [`RETAIN` | `NON_RETAIN`] name [`WITH` name] `:` path [arguments] `;`
fn program<'t>(arguments: Rule<'t, Vec<Argument>>) -> Rule<'t, Entry> {
    let retain = when(|input| !matches!(input.nth(1), Kind::With | Kind::Colon))
        .ignore_then(token(Kind::Retain).to(true).or(token(Kind::NonRetain).to(false)))
        .or_not();
    let task = token(Kind::With).ignore_then(name("a task's name")).or_not();
    let ty =
        expect(Kind::Colon, "`:` and the name of a `PROGRAM`").ignore_then(path("the name of a `PROGRAM`"));
    group((skip(1), retain, name("the instance's name"), task, ty, arguments)).finish(
        |((), retain, name, task, ty, arguments), input| {
            end_entry(input, name, Entry::Program(ProgramInstance { name, retain, task, ty, arguments }))
        },
    )
}

/// settings = `VAR_CONFIG` {variable [`AT` address] `:` type initial_value `;`} `END_VAR`
pub fn settings<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, Vec<InstanceSetting>> {
    let address = token(Kind::At).ignore_then(step(|input| {
        if input.kind() != Kind::Address {
            input.expected("an address such as `%QX0.1`");
            return None;
        }
        let address = operands::address(input);
        input.shared().recovering |= address.is_none();
        address
    }));
    let setting = group((
        expression.clone(),
        address.or_not(),
        step(variables::colon),
        ty,
        aggregates::initial_value(expression),
    ))
    .finish(|(path, address, (), ty, initial), input| {
        variables::end_declaration(input).then(|| InstanceSetting {
            path,
            address: address.flatten(),
            ty,
            initial,
        })
    });
    let entry = dispatch!(|input|
        Kind::Semicolon => skip(1).map(|()| None),
        kind if kind.is_name() => setting,
        _ => step(|input| {
            input.unexpected("the path of an instance's variable");
            input.bump();
            recovery::skip_rest(input, Within::Declaration);
            None
        }),
    );
    block(skip(1).ignore_then(when(variables::has_more_declarations).ignore_then(entry).many_kept()))
        .map(|(settings, _)| settings)
        .boxed()
}
