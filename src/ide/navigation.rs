//! Definitions, implementations and references. A thing is identified by the span of its declared name.

use rustc_hash::FxHashSet;

use super::{Cursor, Snapshot};
use crate::check::{Block, Def, RoutineId};
use crate::source::{Name, Span};
use crate::syntax::ast::PouKind;
use crate::types::{Kind, TypeId};

impl<'s, 'a> Snapshot<'s, 'a> {
    /// Where the name at the cursor is declared.
    pub fn definition(self, cursor: Cursor) -> Option<Span> {
        let (span, def) = self.meaning_at(cursor)?;
        self.declaration(span, def)
    }

    /// Where `def` is declared, which the name at `used` means. What is built in has no such place.
    pub(super) fn declaration(self, used: Span, def: Def) -> Option<Span> {
        let defs = self.defs();
        match def {
            Def::Variable(id) => {
                let variable = &defs[defs.global_behind(self.types(), id)];
                variable.written.map(|_| variable.ident.span)
            }
            Def::Routine(id) => Some(defs[id].pou.name.span),
            Def::Declaration(id) => Some(defs[id].ident.span),
            Def::Member(span)
            | Def::TypeParameter(span)
            | Def::ConfigurationPart(span)
            | Def::Label(span) => Some(span),
            Def::Enumerator(ty) => defs.enumerator_declaration(self.types(), ty, self.name_at(used)),
            Def::BuiltInType(_) | Def::This | Def::Super | Def::Standard => None,
        }
    }

    /// The blocks that extend or implement the one at the cursor, or the methods that override the one there.
    pub fn implementations(self, cursor: Cursor) -> Vec<Span> {
        let defs = self.defs();
        let Some((_, def)) = self.meaning_at(cursor) else { return Vec::new() };
        let (owner, method) = match def {
            Def::Declaration(id) => (defs[id].ty, None),
            Def::Routine(id) => (defs[id].env.block, Some(defs[id].pou.name)),
            Def::Variable(id) => {
                (defs[id].ty.filter(|&ty| matches!(self.types().kind(ty), Kind::Interface(_))), None)
            }
            _ => (None, None),
        };
        let heirs = defs.blocks().iter().filter(|block| {
            block.pou.kind != PouKind::Interface
                && self.ancestors(block.ty).skip(1).any(|it| Some(it.ty) == owner)
        });
        let mut found: Vec<Span> = match method {
            None => heirs.map(|block| block.pou.name.span).collect(),
            Some(method) => heirs
                .filter_map(|heir| {
                    defs.lineage(heir.ty).find_map(|it| self.methods_named(it, method.name).next())
                })
                .map(|id| defs[id].pou.name.span)
                .filter(|&span| span != method.span)
                .collect(),
        };
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Every place that names what the cursor is on. Methods that override one another count as one.
    pub fn references(self, cursor: Cursor, with_declarations: bool) -> Vec<Span> {
        let Some((span, def)) = self.meaning_at(cursor) else { return Vec::new() };
        let declarations = self.declarations_like(span, def);
        let mut found: Vec<Span> = (self.analysis.index.meanings().iter())
            .filter(|&&(used, def)| self.declaration(used, def).is_some_and(|it| declarations.contains(&it)))
            .map(|&(used, _)| self.last_word(used))
            .filter(|used| with_declarations || !declarations.contains(used))
            .collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Its declaration, and those that must keep the same name: overrides, accessors and their parameters.
    pub(super) fn declarations_like(self, used: Span, def: Def) -> FxHashSet<Span> {
        let defs = self.defs();
        let mut spans: FxHashSet<Span> = self.declaration(used, def).into_iter().collect();
        let (method, parameter) = match def {
            Def::Routine(id) => (id, None),
            Def::Variable(id) => match defs[id].env.routine {
                Some(routine) if defs[routine].pou.name.span == defs[id].ident.span => (routine, None),
                Some(routine) if defs[id].is_parameter() => (routine, Some(defs[id].ident.name)),
                _ => return spans,
            },
            _ => return spans,
        };
        spans.extend(self.overriding_family(method).into_iter().filter_map(|id| match parameter {
            None => Some(defs[id].pou.name.span),
            Some(name) => defs[id].variables.by_name.get(&name).map(|&variable| defs[variable].ident.span),
        }));
        spans
    }

    /// The methods that are tied to this one, because some block inherits or implements both.
    fn overriding_family(self, method: RoutineId) -> FxHashSet<RoutineId> {
        let name = self.defs()[method].pou.name.name;
        let inherited = |block: &Block| -> Vec<RoutineId> {
            self.ancestors(block.ty).flat_map(|ancestor| self.methods_named(ancestor, name)).collect()
        };
        let mut groups: Vec<_> = self.defs().blocks().iter().map(inherited).collect();
        let mut family = FxHashSet::from_iter([method]);
        while let Some(at) = groups.iter().position(|group| group.iter().any(|id| family.contains(id))) {
            family.extend(groups.swap_remove(at));
        }
        family
    }

    /// The block itself, its bases, and then its interfaces.
    pub(super) fn ancestors(self, ty: TypeId) -> impl Iterator<Item = &'s Block<'a>> {
        let defs = self.defs();
        let interfaces = defs.block(ty).into_iter().flat_map(|block| &block.interfaces);
        defs.lineage(ty).chain(interfaces.filter_map(|&interface| defs.block(interface)))
    }

    /// A block's own method of this name, or its property's accessors.
    pub(super) fn methods_named(self, block: &'s Block<'a>, name: Name) -> impl Iterator<Item = RoutineId> {
        block.methods_in_order.iter().copied().filter(move |&id| self.defs()[id].pou.name.name == name)
    }
}
