//! `VAR` blocks, and the declarations in them and in structures.

use super::blocks::block;
use super::prelude::*;
use super::recovery::{self, Within};
use super::{aggregates, operands, types};
use crate::types::TypeId;

/// var_block = section {qualifier} {declaration} `END_VAR`
///
/// A block that has no meaning here is reported, and gives nothing.
pub fn var_block<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, Option<VarBlock>> {
    let variables = step(heading)
        .then(declarations(expression, ty))
        .map(|(heading, declarations)| Some(VarBlock { declarations, ..heading }));
    let refused = step(|input| {
        let kind = input.kind();
        input.note(match kind {
            Kind::VarAccess => SyntaxProblem::Unsupported {
                what: "`VAR_ACCESS`",
                advice: "share the variables through `VAR_GLOBAL`, which a C host can reach",
            },
            _ => SyntaxProblem::Misplaced {
                what: "`VAR_CONFIG`",
                place: "here",
                advice: "move it into the `CONFIGURATION`, after its resources",
            },
        });
        input.bump();
        while !input.ahead().is_sync_token() {
            input.bump();
        }
        None
    });
    block(dispatch!(|input| Kind::VarAccess | Kind::VarConfig => refused, _ => variables))
        .map(|(block, _)| block)
        .boxed()
}

pub fn access(kind: Kind) -> Option<Access> {
    match kind {
        Kind::Public => Some(Access::Public),
        Kind::Protected => Some(Access::Protected),
        Kind::Private => Some(Access::Private),
        Kind::Internal => Some(Access::Internal),
        _ => None,
    }
}

/// Makes the choice that the next word stands for, unless an earlier word made another.
pub fn choose<T: PartialEq>(input: &mut Cursor<'_, '_>, choice: &mut Option<(T, Span)>, value: T) {
    match choice {
        Some((chosen, earlier)) if *chosen != value => {
            let word = input.text().to_owned();
            input.note(SyntaxProblem::Conflict { word, earlier: *earlier });
        }
        _ => *choice = Some((value, input.here())),
    }
}

/// qualifier = `CONSTANT` | `RETAIN` | `PERSISTENT` | `NON_RETAIN` | access
fn heading(input: &mut Cursor<'_, '_>) -> VarBlock {
    let (first, span) = (input.ahead().position, input.here());
    let mut attributes = input.attributes_since(first).to_vec();
    let section = match input.bump().kind {
        Kind::VarInput => Section::Input,
        Kind::VarOutput => Section::Output,
        Kind::VarInOut => Section::InOut,
        Kind::VarTemp => Section::Temp,
        Kind::VarGlobal => Section::Global,
        Kind::VarExternal => Section::External,
        Kind::VarStat => Section::Static,
        Kind::VarInst => Section::Instance,
        _ => Section::Var,
    };
    input.shared().recovering = false;
    let (mut constant, mut retain, mut chosen_access) = (false, None, None);
    while input.kind().is_qualifier() && !matches!(input.nth(1), Kind::Colon | Kind::Comma) {
        match access(input.kind()) {
            Some(access) => choose(input, &mut chosen_access, access),
            None if input.kind() == Kind::Constant => constant = true,
            None => {
                let is_retained = input.kind() != Kind::NonRetain;
                choose(input, &mut retain, is_retained);
            }
        }
        input.bump();
    }
    let by_address =
        input.attributes_since(first + 1).iter().filter(|attribute| attribute.name.upper() == "REF");
    attributes.extend(by_address.cloned());
    let (retain, access) = (retain.map(|(retain, _)| retain), chosen_access.map(|(access, _)| access));
    VarBlock { section, span, constant, retain, access, attributes, declarations: Vec::new() }
}

/// The declarations go on, if one plainly starts here or their closing keyword is still to come.
pub fn has_more_declarations(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    if ahead.kind().is_name() && ahead.is_being_declared() {
        return true;
    }
    let sync = next_sync_token(input);
    sync.position > ahead.position && matches!(sync.kind(), Kind::EndVar | Kind::EndStruct | Kind::EndUnion)
}

pub fn next_sync_token<'t>(input: &mut Cursor<'t, '_>) -> Ahead<'t> {
    let ahead = input.ahead();
    let searched = &mut input.shared().sync_search;
    let mut sync = Ahead { position: ahead.position.max(*searched), ..ahead };
    while !sync.is_sync_token() {
        sync = sync.after(1);
    }
    *searched = sync.position;
    sync
}

/// `INT count`, as C declares it.
pub fn starts_with_type(input: &mut Cursor<'_, '_>) -> bool {
    let next = input.ahead().after(1);
    next.kind().is_name() && next.kind() != Kind::At && !next.starts_line() && is_elementary(input.text())
}

/// A type's name that ends a declaration, and so cannot be what is declared.
fn is_lone_type(input: &mut Cursor<'_, '_>) -> bool {
    let next = input.ahead().after(1);
    if next.kind() != Kind::Semicolon && !next.kind().is_closer() {
        return false;
    }
    let word = input.text().to_ascii_uppercase();
    is_elementary(&word) || word == "ANY" || word.starts_with("ANY_")
}

fn is_elementary(word: &str) -> bool {
    TypeId::elementary(&word.to_ascii_uppercase()).is_some()
}

/// declaration = [name {`,` name}] [`AT` location] `:` type [`R_EDGE` | `F_EDGE`] initial_value `;`
pub fn declarations<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, Vec<VarDecl>> {
    let is_named = when(|input| !(input.kind() == Kind::At && input.nth(1) == Kind::Address));
    let names =
        is_named.ignore_then(name("a variable's name").with_commas()).or_not().map(Option::unwrap_or_default);
    let address = step(|input| {
        let address = operands::address(input);
        input.shared().recovering |= address.is_none();
        address.map(Location::Address)
    });
    let location = token(Kind::At)
        .ignore_then(dispatch!(|input| Kind::Address => address, _ => expression.clone().map(Location::Alias).map(Some)))
        .or_not()
        .map(Option::flatten);
    let edge =
        token(Kind::RisingEdge).to(Edge::Rising).or(token(Kind::FallingEdge).to(Edge::Falling)).or_not();
    let attributes = step(|input| {
        let first = input.ahead().position;
        Box::from(input.attributes_since(first))
    });
    let declaration =
        group((attributes, names, location, step(colon), ty, edge, aggregates::initial_value(expression)))
            .finish(|(attributes, names, location, (), mut ty, edge, initial), input| {
                if end_declaration(input) {
                    return Some(VarDecl { names, location, ty, edge, initial, attributes });
                }
                types::replace_with_error_type(input, &mut ty);
                Some(VarDecl { names, location: None, ty, edge: None, initial: None, attributes })
            });
    let entry = dispatch!(|input|
        Kind::Semicolon => skip(1).map(|()| None),
        kind if kind.is_name() && starts_with_type(input) => step(type_first),
        kind if kind.is_name() && !input.nth(1).follows_variable() && !is_lone_type(input) => declaration,
        _ => step(skip_invalid),
    );
    when(has_more_declarations).ignore_then(entry).many_kept()
}

/// The `:` between a name and its type.
pub fn colon(input: &mut Cursor<'_, '_>) {
    if input.eat(Kind::Colon) {
        return;
    }
    let kind = input.kind();
    if is_lone_type(input) {
        // Only the `:` is missing, so the declaration stands.
        let was_recovering = input.shared().recovering;
        input.expected("`:` and a type");
        input.shared().recovering = was_recovering;
        return;
    }
    if kind.is_name() && input.ahead().is_being_declared() && !input.ahead().starts_line() {
        let gap = input.gap();
        input.report(
            gap,
            SyntaxProblem::MissingWord { word: ",", after: "this name, which cannot hold a space" },
        );
    } else {
        input.expected("`:` and a type");
    }
    // What follows may be the name, and what came before it the type.
    if kind.is_name() && !is_elementary(input.text()) {
        let name = Name::new(input.text());
        input.shared().lost_names.push(name);
        input.shared().damaged = true;
    }
    if matches!(kind, Kind::Equal | Kind::Assign) {
        input.bump();
    }
}

/// The `;` after a declaration, which `END_STRUCT` makes optional. Tells whether all was sound.
pub fn end_declaration(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    if ahead.previous().kind.is_closer() || input.shared().blocks.has_just_failed(ahead.position) {
        input.eat(Kind::Semicolon);
        return !std::mem::take(&mut input.shared().recovering);
    }
    recovery::terminate(input, Within::Declaration)
}

fn type_first(input: &mut Cursor<'_, '_>) -> Option<VarDecl> {
    let name = input.ahead().token(1).text(input.shared().source.text);
    let instead = format!("{name} : {};", input.text().to_ascii_uppercase());
    input.report_here(SyntaxProblem::TypeBeforeName { instead });
    input.bump();
    keep_first_name(input)
}

fn skip_invalid(input: &mut Cursor<'_, '_>) -> Option<VarDecl> {
    if input.ahead().name_then(Kind::Assign) {
        // This may be a statement as well as a declaration, so its name is not declared again.
        recovery::discard(input, Within::Declaration);
        input.unexpected("`:` and a type");
    } else if input.ahead().name_then(Kind::OpenBracket) {
        input.report_here(SyntaxProblem::ArrayBounds);
        return keep_first_name(input);
    } else {
        input.unexpected("a declaration such as `count : INT;`");
        recovery::discard(input, Within::Declaration);
    }
    recovery::skip_rest(input, Within::Declaration);
    None
}

fn keep_first_name(input: &mut Cursor<'_, '_>) -> Option<VarDecl> {
    let name = input.take_name();
    recovery::skip_rest(input, Within::Declaration);
    let ty = TypeExpr { kind: TypeKind::Error, span: name.span };
    Some(VarDecl {
        names: vec![name],
        location: None,
        ty,
        edge: None,
        initial: None,
        attributes: Box::default(),
    })
}
