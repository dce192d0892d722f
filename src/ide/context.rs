//! What stands before the cursor. Code that is being typed seldom parses, so this reads tokens.

use super::{Cursor, Snapshot};
use crate::check::{DeclId, DeclKind, Def, Env, NamespaceId, Resolver, RoutineId, Space};
use crate::source::Name;
use crate::syntax::ast::{Pou, PouKind};
use crate::syntax::{self, Kind, Token};
use crate::types::{self, TypeId};

/// The tokens before a cursor, and the scope that it is in.
pub struct Context<'s, 'a> {
    pub snapshot: Snapshot<'s, 'a>,
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub env: Env,
}

/// What a path such as `line.motors[2]` stands for.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    Value(TypeId),
    Type(TypeId),
    Namespace(NamespaceId),
    /// A function or a method, with the type of its result if that is known.
    Callable(&'a Pou, Option<TypeId>),
    Standard(Name),
}

/// The innermost call whose parenthesis is open at the cursor.
pub struct OpenCall<'c, 'a> {
    pub callee: Target<'a>,
    /// The tokens of each argument so far; the last is the one at the cursor.
    pub arguments: Vec<&'c [Token]>,
}

impl<'s, 'a> Context<'s, 'a> {
    /// There is none inside a comment.
    pub fn at(snapshot: Snapshot<'s, 'a>, cursor: Cursor) -> Option<Self> {
        let file = snapshot.sources().file(cursor.file);
        let text = file.text.get(..cursor.offset as usize)?;
        let lexed = syntax::lex_with(cursor.file, text, &file.defines);
        let is_in_comment = lexed.cut_short.is_some()
            || lexed
                .trivia
                .last()
                .is_some_and(|last| last.end == text.len() && text[last.clone()].starts_with("//"));
        (!is_in_comment).then(|| Self { snapshot, text, tokens: lexed.tokens, env: env_at(snapshot, cursor) })
    }

    pub fn resolver(&self) -> Resolver<'s, 'a> {
        Resolver::new(self.snapshot.defs(), self.snapshot.types(), self.env)
    }

    pub fn name(&self, token: Token) -> Name {
        Name::new(token.text(self.text).trim_matches('`'))
    }

    /// What the path stands for that ends with the last of `tokens`.
    pub fn target(&self, tokens: &[Token]) -> Option<Target<'a>> {
        const LONGEST_PATH: usize = 500;
        let (&last, before) = tokens[tokens.len().saturating_sub(LONGEST_PATH)..].split_last()?;
        let types = self.snapshot.types();
        let target = match last.kind {
            kind if kind.is_name() => match before {
                [base @ .., dot]
                    if dot.kind == Kind::Dot && base.last().is_some_and(|it| it.kind.ends_operand()) =>
                {
                    self.member(self.target(base)?, self.name(last))?
                }
                _ => self.bare_name(self.name(last))?,
            },
            Kind::Caret => match self.target(before)? {
                // `THIS^` is the instance too.
                Target::Value(ty) => Target::Value(types.as_reference(ty).map_or(ty, |(_, target)| target)),
                _ => return None,
            },
            Kind::CloseBracket | Kind::CloseParen => match self.target(&before[..open_bracket(before)?])? {
                Target::Callable(_, result) => Target::Value(result?),
                Target::Value(ty) => Target::Value(match *types.kind(ty) {
                    types::Kind::Array { element, .. } | types::Kind::Reference { target: element, .. } => {
                        element
                    }
                    _ => types.as_open_array(ty)?.0,
                }),
                _ => return None,
            },
            _ => return None,
        };
        Some(match target {
            Target::Value(ty) => Target::Value(types.auto_target(ty).unwrap_or(ty)),
            other => other,
        })
    }

    fn bare_name(&self, name: Name) -> Option<Target<'a>> {
        let defs = self.snapshot.defs();
        match self.resolver().resolve(name, |_| true).map(|(_, def)| def) {
            Some(Def::Variable(id)) => defs[id].ty.map(Target::Value),
            Some(Def::Routine(id)) => self.routine(id),
            Some(Def::Declaration(id)) => self.declared(id),
            Some(Def::This) => self.env.block.map(Target::Value),
            Some(Def::Super) => defs.block(self.env.block?)?.base.map(Target::Value),
            _ => Some(Target::Standard(name)),
        }
    }

    fn routine(&self, id: RoutineId) -> Option<Target<'a>> {
        let defs = self.snapshot.defs();
        let pou = defs[id].pou;
        let result = defs[id].variables.by_name.get(&pou.name.name).and_then(|&result| defs[result].ty);
        match pou.kind {
            PouKind::Getter | PouKind::Setter => result.map(Target::Value),
            _ => Some(Target::Callable(pou, result)),
        }
    }

    fn declared(&self, id: DeclId) -> Option<Target<'a>> {
        let defs = self.snapshot.defs();
        match defs[id].kind {
            DeclKind::Namespace(namespace) => Some(Target::Namespace(namespace)),
            DeclKind::Global(variable) => defs[variable].ty.map(Target::Value),
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => {
                defs[id].routine.map_or(Some(Target::Callable(pou, None)), |routine| self.routine(routine))
            }
            DeclKind::Pou(pou) if pou.kind == PouKind::Program => defs[id].ty.map(Target::Value),
            DeclKind::Instance(_) => {
                let instance = defs.instance_of_program(id)?;
                Some(Target::Value(self.snapshot.analysis.program.globals[instance.0 as usize].ty))
            }
            DeclKind::Pou(_) | DeclKind::Type(_) => defs[id].ty.map(Target::Type),
        }
    }

    fn member(&self, base: Target<'a>, name: Name) -> Option<Target<'a>> {
        let (snapshot, defs) = (self.snapshot, self.snapshot.defs());
        match base {
            Target::Namespace(namespace) => {
                let mut spaces = [Space::Values, Space::Types, Space::Namespaces].into_iter();
                self.declared(spaces.find_map(|space| defs.symbols().entry(namespace, space, name))?)
            }
            Target::Value(ty) if defs.block(ty).is_some() => match defs.block_variable(ty, name) {
                Some(variable) => defs[variable].ty.map(Target::Value),
                None => self
                    .routine(snapshot.ancestors(ty).find_map(|it| snapshot.methods_named(it, name).next())?),
            },
            Target::Value(ty) => {
                snapshot.types().members(ty).iter().find(|it| it.name == name).map(|it| Target::Value(it.ty))
            }
            _ => None,
        }
    }

    /// The call around the end of `tokens`.
    pub fn open_call<'c>(&self, tokens: &'c [Token]) -> Option<OpenCall<'c, 'a>> {
        let mut open = open_bracket(tokens)?;
        // Past subscripts, and parentheses that only group.
        while tokens[open].kind != Kind::OpenParen || !tokens[..open].last()?.kind.ends_operand() {
            open = open_bracket(&tokens[..open])?;
        }
        let callee = match self.target(&tokens[..open])? {
            // Inside a function its name is its result, until it is called.
            Target::Value(ty) if self.snapshot.defs().block(ty).is_none() => {
                self.routine(self.env.routine?)?
            }
            other => other,
        };
        let mut depth = 0;
        let arguments = tokens[open + 1..].split(|token| {
            depth += nesting(token.kind);
            depth == 0 && token.kind == Kind::Comma
        });
        Some(OpenCall { callee, arguments: arguments.collect() })
    }
}

fn nesting(kind: Kind) -> i32 {
    match kind {
        Kind::OpenParen | Kind::OpenBracket => 1,
        Kind::CloseParen | Kind::CloseBracket => -1,
        _ => 0,
    }
}

/// The position of the last bracket of the statement that is not closed.
fn open_bracket(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    let statement = tokens.iter().enumerate().rev();
    let mut statement = statement.take_while(|(_, it)| it.kind != Kind::Semicolon && !it.kind.is_closer());
    statement.find_map(|(position, token)| {
        depth += nesting(token.kind);
        (depth == 1).then_some(position)
    })
}

/// The scope of the innermost unit around the cursor, or else that of the declaration before it.
fn env_at(snapshot: Snapshot, Cursor { file, offset }: Cursor) -> Env {
    let defs = snapshot.defs();
    let is_around = |pou: &Pou| {
        let is_closed = || snapshot.sources().text(pou.end).to_ascii_uppercase().starts_with("END");
        pou.name.span.file == file && pou.name.span.start <= offset && (offset < pou.end.end || !is_closed())
    };
    let routines = defs.routines().iter().filter(|routine| routine.instantiated.is_none());
    let blocks = defs.blocks().iter().map(|block| (block.pou, block.env));
    let units = blocks.chain(routines.map(|routine| (routine.pou, routine.env)));
    let innermost = units.filter(|(pou, _)| is_around(pou)).max_by_key(|(pou, _)| pou.name.span.start);
    innermost.map(|(_, env)| env).unwrap_or_else(|| {
        let declarations = defs.symbols().ids().map(|id| &defs[id]);
        let before =
            declarations.filter(|it| it.ident.span.file == file && it.ident.span.start <= offset).last();
        let global = defs.symbols().scopes.iter().position(|scope| scope.namespace == NamespaceId::GLOBAL);
        before.map_or(crate::check::ScopeId(global.unwrap_or(0)), |it| it.scope).into()
    })
}
