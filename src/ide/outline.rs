//! The declarations of a file, as a tree.

use super::Snapshot;
use crate::source::{FileId, Name, Span};
use crate::syntax::ast::{
    Configuration, Ident, Item, Module, Pou, PouKind, TypeDecl, TypeKind, VarBlock, VarDecl,
};

/// What sort of thing a name is, for the editor's icons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Namespace,
    Type,
    Enumeration,
    Enumerator,
    Block,
    Interface,
    Function,
    Method,
    Property,
    Field,
    Variable,
    Constant,
    Keyword,
}

impl SymbolKind {
    pub(super) fn of(kind: PouKind) -> Self {
        match kind {
            PouKind::Function | PouKind::Test => Self::Function,
            PouKind::FunctionBlock | PouKind::Program | PouKind::Class => Self::Block,
            PouKind::Interface => Self::Interface,
            PouKind::Method | PouKind::Action => Self::Method,
            PouKind::Getter | PouKind::Setter => Self::Property,
        }
    }
}

/// A declaration, with those inside it.
pub struct Symbol {
    pub name: Ident,
    pub kind: SymbolKind,
    /// From its name to its end.
    pub extent: Span,
    pub children: Vec<Symbol>,
}

impl Symbol {
    fn new(name: Ident, kind: SymbolKind, last: Span, mut children: Vec<Symbol>) -> Self {
        children.retain(|child| !child.name.name.as_str().trim().is_empty());
        children.sort_by_key(|child| child.name.span);
        let end = children.iter().map(|child| child.extent.end).fold(name.span.end.max(last.end), u32::max);
        Self { name, kind, extent: Span { end, ..name.span }, children }
    }

    fn leaf(name: Ident, kind: SymbolKind) -> Self {
        Self::new(name, kind, name.span, Vec::new())
    }
}

impl Snapshot<'_, '_> {
    /// What a file declares.
    pub fn outline(self, file: FileId) -> Vec<Symbol> {
        module(&self.modules[file.0 as usize])
    }

    /// A file's declarations whose names hold the letters of `query` in order, each with the name of the one
    /// around it. A unit's own variables are left out.
    pub fn search(self, file: FileId, query: &str) -> Vec<(Symbol, Option<Name>)> {
        let query = query.to_ascii_uppercase();
        let mut pending: Vec<_> = self.outline(file).into_iter().rev().map(|symbol| (symbol, None)).collect();
        let mut found = Vec::new();
        while let Some((mut symbol, container)) = pending.pop() {
            let is_wanted = |child: &Symbol| {
                symbol.kind == SymbolKind::Namespace
                    || !matches!(child.kind, SymbolKind::Variable | SymbolKind::Constant)
            };
            let children = std::mem::take(&mut symbol.children).into_iter().rev().filter(is_wanted);
            pending.extend(children.map(|child| (child, Some(symbol.name.name))));
            let mut letters = symbol.name.name.upper().chars();
            if query.chars().all(|wanted| letters.any(|letter| letter == wanted)) {
                found.push((symbol, container));
            }
        }
        found
    }
}

fn module(module: &Module) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for item in &module.items {
        match item {
            Item::Namespace(namespace) => symbols.extend(namespace.path.last().map(|&name| {
                Symbol::new(name, SymbolKind::Namespace, name.span, self::module(&namespace.module))
            })),
            Item::Type(declaration) => symbols.push(declared_type(declaration)),
            Item::Globals(block) => symbols.extend(variables(block)),
            Item::Pou(pou) | Item::Detached { member: pou, .. } => symbols.push(unit(pou)),
            Item::Configuration(it) => symbols.push(configuration(it)),
            Item::InstanceSetting(_) => {}
        }
    }
    symbols.retain(|symbol| !symbol.name.name.as_str().trim().is_empty());
    symbols
}

fn unit(pou: &Pou) -> Symbol {
    let mut members: Vec<_> = pou.members.iter().map(unit).collect();
    // A property's accessors share its name.
    members.dedup_by(|second, first| {
        let is_same = second.name.span == first.name.span;
        first.extent.end = first.extent.end.max(if is_same { second.extent.end } else { 0 });
        is_same
    });
    members.extend(pou.blocks.iter().flat_map(variables));
    Symbol::new(pou.name, SymbolKind::of(pou.kind), pou.end, members)
}

fn declared_type(declaration: &TypeDecl) -> Symbol {
    let (kind, children) = match &declaration.ty.kind {
        TypeKind::Struct(record) => {
            (SymbolKind::Type, record.members.iter().flat_map(|it| names(it, SymbolKind::Field)).collect())
        }
        TypeKind::Enumeration { values, .. } => {
            let values = values.iter().map(|&(name, _)| Symbol::leaf(name, SymbolKind::Enumerator));
            (SymbolKind::Enumeration, values.collect())
        }
        _ => (SymbolKind::Type, Vec::new()),
    };
    Symbol::new(declaration.name, kind, declaration.ty.span, children)
}

fn configuration(configuration: &Configuration) -> Symbol {
    let mut children: Vec<_> = configuration.globals.iter().flat_map(variables).collect();
    for resource in &configuration.resources {
        children.extend(resource.globals.iter().flat_map(variables));
        children.extend(resource.tasks.iter().map(|task| Symbol::leaf(task.name, SymbolKind::Field)));
        children.extend(resource.programs.iter().map(|it| Symbol::leaf(it.name, SymbolKind::Variable)));
    }
    Symbol::new(configuration.name, SymbolKind::Namespace, configuration.name.span, children)
}

fn variables(block: &VarBlock) -> impl Iterator<Item = Symbol> {
    let kind = if block.constant { SymbolKind::Constant } else { SymbolKind::Variable };
    block.declarations.iter().flat_map(move |declaration| names(declaration, kind))
}

fn names(declaration: &VarDecl, kind: SymbolKind) -> impl Iterator<Item = Symbol> {
    declaration.names.iter().map(move |&name| Symbol::new(name, kind, declaration.ty.span, Vec::new()))
}
