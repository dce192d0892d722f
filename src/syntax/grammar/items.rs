//! The contents of a file or a namespace.

use super::blocks::block;
use super::headings::{Heading, using};
use super::prelude::*;
use super::recovery::{self, Within};
use super::units::{self, Parts, starts_member};
use super::{configurations, expressions, statements, types, variables};

enum Entry {
    Items(Vec<Item>),
    Usings(Vec<Path>),
    /// Members outside their unit, and the owner that `ACTIONS` gave them.
    Members(Option<Ident>, Vec<Heading>),
}

fn one(item: Item) -> Entry {
    Entry::Items(vec![item])
}

fn all<T>(wrap: fn(T) -> Item) -> impl Fn(Vec<T>) -> Entry + Clone {
    move |found| Entry::Items(found.into_iter().map(wrap).collect())
}

/// file = module
/// module = {unit | member | actions | type_block | var_block | settings | configuration | namespace | using}
pub fn file<'t>() -> Rule<'t, Module> {
    let expression = expressions::expression();
    let ty = types::type_expr(expression.clone());
    let var_block = variables::var_block(expression.clone(), ty.clone());
    let statements = statements::statements(expression.clone(), var_block.clone());
    let settings = configurations::settings(expression.clone(), ty.clone());
    let configuration =
        configurations::configuration(expression.clone(), var_block.clone(), settings.clone());
    let type_block = types::type_block(expression, ty.clone());
    let parts = Parts { ty, var_block, statements };
    let member = units::member(&parts);
    let globals =
        parts.var_block.clone().map(|block| Entry::Items(block.map(Item::Globals).into_iter().collect()));

    recursive(|module| {
        let is = |input: &mut Cursor<'t, '_>, keyword| input.ahead().unit() == Some(keyword);
        let entry = dispatch!(|input|
            Kind::Semicolon => skip(1).map(|()| Entry::Items(Vec::new())),
            Kind::VarGlobal | Kind::VarAccess => globals,
            Kind::VarConfig => settings.map(all(Item::InstanceSetting)),
            Kind::Using if input.ahead().starts_using() => using().map(Entry::Usings),
            Kind::Configuration if is(input, Kind::Configuration) => configuration.map(Item::Configuration).map(one),
            Kind::Actions if is(input, Kind::Actions) => actions(member.clone()),
            _ if is(input, Kind::Type) => type_block.map(all(Item::Type)),
            _ if is(input, Kind::Namespace) => namespace(module.boxed()),
            _ if starts_member(input.ahead()) => member.clone().map(|members| Entry::Members(None, members)),
            _ if starts_unit(input.ahead()) => units::unit(&parts, member).map(Item::Pou).map(one),
            _ if !ends_module(input) => step(outside_units),
        );
        entry.many().finish(assemble)
    })
    .boxed()
}

fn starts_unit(ahead: Ahead<'_>) -> bool {
    use Kind::*;
    matches!(ahead.unit(), Some(Function | FunctionBlock | Program | Class | Interface))
        || ahead.kind() == Test && ahead.nth(1) == Text
}

fn ends_module(input: &mut Cursor<'_, '_>) -> bool {
    match input.kind() {
        Kind::EndNamespace | Kind::AnyEnd => input.shared().blocks.is_open(Kind::EndNamespace),
        kind => kind == Kind::EndOfFile,
    }
}

/// A member that names no owner belongs to the unit before it.
fn assemble(entries: Vec<Entry>, input: &mut Cursor<'_, '_>) -> Module {
    let mut module = Module::default();
    let mut last_unit = None;
    for entry in entries {
        match entry {
            Entry::Items(items) => {
                if let Some(Item::Pou(pou)) = items.last() {
                    last_unit = Some(pou.name);
                }
                module.items.extend(items);
            }
            Entry::Usings(paths) => module.usings.extend(paths),
            Entry::Members(container, members) => {
                for Heading { owner, pou: member } in members {
                    match owner.or(container).or(last_unit) {
                        Some(owner) => module.items.push(Item::Detached { owner, member }),
                        None => input.shared().note(member.name.span, SyntaxProblem::Misplaced {
                            what: "a method, an action or a property",
                            place: "outside a function block",
                            advice: "move it into its `FUNCTION_BLOCK`, or name its owner: `METHOD Motor.Start`",
                        }),
                    }
                }
            }
        }
    }
    module
}

/// namespace = `NAMESPACE` [`INTERNAL`] path module `END_NAMESPACE`
fn namespace<'t>(module: Rule<'t, Module>) -> Rule<'t, Entry> {
    let visibility = || step(types::take_visibility);
    block(group((visibility(), skip(1), visibility(), path("the namespace's name"), module)))
        .map(|((before, (), after, path, module), _)| {
            one(Item::Namespace(Namespace { path, internal: before || after, module }))
        })
        .nested(Nesting::Namespaces, || Entry::Items(Vec::new()))
}

/// actions = `ACTIONS` [name] {action} `END_ACTIONS`
fn actions<'t>(member: Rule<'t, Vec<Heading>>) -> Rule<'t, Entry> {
    let has_owner = when(|input| input.kind().is_name() && !starts_member(input.ahead()));
    let owner = has_owner.ignore_then(name("the unit's name")).or_not();
    let entry = dispatch!(|input| Kind::Semicolon => skip(1).map(|()| Vec::new()), _ if starts_member(input.ahead()) => member);
    block(group((skip(1), owner, entry.many())))
        .map(|(((), owner, members), _)| Entry::Members(owner, members.into_iter().flatten().collect()))
        .boxed()
}

/// Reports a run of text outside any unit once, and skips to the next unit.
fn outside_units(input: &mut Cursor<'_, '_>) -> Entry {
    let ahead = input.ahead();
    let misplaced = |what, advice| SyntaxProblem::Misplaced {
        what,
        place: "outside a program, a function or a function block",
        advice,
    };
    input.shared().recovering = false;
    if ahead.kind().is_closer() {
        let word = input.text().to_owned();
        input.report_here(SyntaxProblem::Unmatched { word });
    } else if ahead.kind().opens_variables() || ahead.kind().is_name() && ahead.is_being_declared() {
        let advice =
            "move it into a `PROGRAM`, or declare global variables in `VAR_GLOBAL` and types in `TYPE`";
        input.report_here(misplaced("this declaration", advice));
    } else if ahead.kind().opens_statement() || ahead.kind().is_name() && ahead.nth(1).follows_variable() {
        input.report_here(misplaced(
            "a statement",
            "put it between `PROGRAM Main` and `END_PROGRAM`, or in a `FUNCTION`",
        ));
    } else {
        input.unexpected("`PROGRAM`, `FUNCTION`, `FUNCTION_BLOCK`, `TYPE` or another declaration");
    }
    loop {
        recovery::discard(input, Within::Declaration);
        let ahead = input.ahead();
        // Prose may mention a keyword, but seldom at the start of a line or after a closer.
        let is_placed = ahead.starts_line() || !ahead.previous().kind.is_name();
        if ends_module(input)
            || is_placed
                && (ahead.kind() == Kind::VarGlobal || ahead.unit().is_some() && !starts_member(ahead))
        {
            break;
        }
    }
    input.shared().recovering = false;
    Entry::Items(Vec::new())
}
