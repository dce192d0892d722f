//! The names that could be written at the cursor.

use rustc_hash::FxHashSet;

use super::context::{Context, Target};
use super::{Cursor, Snapshot, SymbolKind};
use crate::check::{DeclKind, Def, Space};
use crate::source::Name;
use crate::syntax::ast::{Access, PouKind, Section};
use crate::syntax::{Kind, Token};
use crate::types::{self, Role, TypeId};

/// One suggestion. The editor filters them by what is typed so far.
pub struct Completion {
    pub name: Name,
    pub kind: SymbolKind,
    /// Its type, if it has one.
    pub detail: Option<String>,
    /// Written after the name: ` := ` for an input.
    pub suffix: &'static str,
}

impl Completion {
    fn new(name: Name, kind: SymbolKind, detail: Option<String>) -> Self {
        Self { name, kind, detail, suffix: "" }
    }
}

impl Snapshot<'_, '_> {
    /// The suggestions for the cursor, a call's parameters first.
    pub fn completions(self, cursor: Cursor) -> Vec<Completion> {
        let Some(context) = Context::at(self, cursor) else { return Vec::new() };
        let mut tokens = &context.tokens[..];
        if let [before @ .., last] = tokens
            && last.end == cursor.offset
        {
            match last.kind {
                Kind::Bad | Kind::Number | Kind::Time | Kind::Address => return Vec::new(),
                kind if kind.is_name() || kind.is_reserved() => tokens = before,
                _ => {}
            }
        }
        let mut found = match tokens {
            [base @ .., last] if last.kind == Kind::Dot => context.members(base),
            [base @ .., last] if last.kind == Kind::Hash => context.values_of_type(base),
            _ => context.parameters(tokens).into_iter().chain(context.names_in_sight()).collect(),
        };
        let mut seen = FxHashSet::default();
        found.retain(|each| !each.name.as_str().starts_with('%') && seen.insert((each.name, each.suffix)));
        found
    }
}

impl Context<'_, '_> {
    /// At the start of an argument: the parameters that the call has not named yet.
    fn parameters(&self, tokens: &[Token]) -> Vec<Completion> {
        let call =
            self.open_call(tokens).filter(|call| call.arguments.last().is_some_and(|it| it.is_empty()));
        let Some(call) = call else { return Vec::new() };
        let given: Vec<_> =
            call.arguments.iter().filter_map(|argument| self.argument_name(argument)).collect();
        let parameters = self.snapshot.signature(call.callee).into_iter().flat_map(|it| it.parameters);
        parameters
            .filter(|parameter| !given.contains(&parameter.name))
            .map(|parameter| Completion {
                suffix: if parameter.is_output { " => " } else { " := " },
                ..Completion::new(parameter.name, SymbolKind::Field, parameter.ty)
            })
            .collect()
    }

    fn names_in_sight(&self) -> Vec<Completion> {
        let resolver = self.resolver();
        let mut names = resolver.value_names();
        names.extend(resolver.visible_names(self.env.scope, Space::Types));
        names.extend(resolver.visible_names(self.env.scope, Space::Namespaces));
        names.extend(TypeId::all_elementary().map(|ty| Name::new(&self.snapshot.types().show(ty))));
        names.sort_unstable_by_key(|name| (name.upper(), name.as_str()));
        let meant =
            |name| self.describe(name, resolver.resolve(name, |_| true).map_or(Def::Standard, |it| it.1));
        let keywords = Kind::KEYWORDS.iter().map(|kind| Name::new(kind.spelling()));
        let keywords = keywords.map(|word| Completion::new(word, SymbolKind::Keyword, None));
        names.into_iter().map(meant).chain(keywords).collect()
    }

    fn describe(&self, name: Name, def: Def) -> Completion {
        let (snapshot, defs) = (self.snapshot, self.snapshot.defs());
        let of_pou = |pou: &crate::syntax::ast::Pou| {
            (SymbolKind::of(pou.kind), pou.result.as_ref().map(|ty| snapshot.excerpt(ty.span)))
        };
        let (kind, detail) = match def {
            Def::Variable(id) => {
                let kind = if defs[id].is_fixed() { SymbolKind::Constant } else { SymbolKind::Variable };
                (kind, defs[id].written.map(|ty| snapshot.excerpt(ty.span)))
            }
            Def::Routine(id) => of_pou(defs[id].pou),
            Def::Declaration(id) => match defs[id].kind {
                DeclKind::Pou(pou) => of_pou(pou),
                DeclKind::Namespace(_) => (SymbolKind::Namespace, None),
                DeclKind::Type(_) => (SymbolKind::Type, None),
                DeclKind::Global(_) | DeclKind::Instance(_) => (SymbolKind::Variable, None),
            },
            Def::Enumerator(_) => (SymbolKind::Enumerator, None),
            Def::BuiltInType(_) => (SymbolKind::Type, None),
            _ if Kind::of_word(name.as_str()).is_literal() => (SymbolKind::Keyword, None),
            _ => (SymbolKind::Function, None),
        };
        Completion::new(name, kind, detail)
    }

    fn members(&self, base: &[Token]) -> Vec<Completion> {
        let (defs, types) = (self.snapshot.defs(), self.snapshot.types());
        match self.target(base) {
            Some(Target::Value(ty)) if defs.block(ty).is_some() => self.block_members(ty),
            Some(Target::Value(ty)) => (types.members(ty).iter())
                .filter(|member| member.role != Role::Hidden && types.as_open_array(ty).is_none())
                .map(|member| Completion::new(member.name, SymbolKind::Field, Some(types.show(member.ty))))
                .collect(),
            Some(Target::Type(ty)) => self.enumerators(ty),
            Some(Target::Namespace(namespace)) => {
                let entries = defs.symbols().namespaces[namespace.0].entries.values().copied();
                let mut visible: Vec<_> =
                    entries.filter(|&id| self.resolver().is_visible(self.env.scope, id)).collect();
                visible.sort_unstable();
                visible.into_iter().map(|id| self.describe(defs[id].ident.name, defs.def_of(id))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// From outside a block, only what it offers to others. A test sees everything.
    fn block_members(&self, ty: TypeId) -> Vec<Completion> {
        let defs = self.snapshot.defs();
        let is_in_test = self.env.routine.is_some_and(|routine| defs[routine].pou.kind == PouKind::Test);
        let mut found = Vec::new();
        for block in self.snapshot.ancestors(ty) {
            let is_heir = self.env.block.is_some_and(|own| defs.lineage(own).any(|it| it.ty == block.ty));
            let allows = |access| match access {
                Access::Public | Access::Internal => true,
                Access::Protected => is_heir || is_in_test,
                Access::Private => self.env.block == Some(block.ty) || is_in_test,
            };
            for &id in &block.variables.in_order {
                let is_offered = defs[id].is_parameter() || block.pou.kind == PouKind::Program;
                let default = if is_offered { Access::Public } else { Access::Protected };
                if defs[id].section != Section::External && allows(defs[id].access.unwrap_or(default)) {
                    found.push(self.describe(defs[id].ident.name, Def::Variable(id)));
                }
            }
            for &id in &block.methods_in_order {
                if allows(defs[id].pou.access.unwrap_or(Access::Public)) {
                    found.push(self.describe(defs[id].pou.name.name, Def::Routine(id)));
                }
            }
        }
        found
    }

    /// Before `#` a name is a type's, even if a variable has it too.
    fn values_of_type(&self, base: &[Token]) -> Vec<Completion> {
        let found =
            base.last().and_then(|&last| self.resolver().find(self.env.scope, Space::Types, self.name(last)));
        match (self.target(base), found.and_then(|(id, _)| self.snapshot.defs()[id].ty)) {
            (Some(Target::Type(ty)), _) | (_, Some(ty)) => self.enumerators(ty),
            _ => Vec::new(),
        }
    }

    fn enumerators(&self, ty: TypeId) -> Vec<Completion> {
        let types = self.snapshot.types();
        let (types::Kind::Enum(values) | types::Kind::Named { values, .. }) = *types.kind(ty) else {
            return Vec::new();
        };
        let names = types.enumerators(values).iter();
        names.map(|&(name, _)| Completion::new(name, SymbolKind::Enumerator, Some(types.show(ty)))).collect()
    }
}
