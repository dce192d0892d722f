//! What is made once everything is checked: the entry point, the runtime's tables, and the list of
//! declarations.

mod configuration;
mod entry;
mod fingerprint;
mod reflection;
mod settings;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{Block, DeclId, DeclKind, Storage};
use super::{Checker, Problem, Rule};
use crate::diagnostics::Diagnostic;
use crate::ir::{Agreement, Declaration, DeclarationKind, Linkage, Located, Program};
use crate::source::{FileId, Origin};
use crate::syntax::ast::PouKind;
use crate::types::QualifiedName;

impl Checker<'_> {
    pub(super) fn finish(mut self) -> (Program, Vec<Diagnostic>) {
        for (first, second) in std::mem::take(&mut self.symbols.redeclared) {
            if self.symbols[first].routine.is_some() && self.symbols[second].routine.is_some() {
                let (first, second) = (self.function_routine(first), self.function_routine(second));
                self.require_same_signature(second, first);
            }
        }
        let (entry, tests, tasks) = self.entry_point();
        self.check_bodies();
        self.check_constant_inputs();
        let (mut declarations, mut agreements) = (Vec::new(), Vec::new());
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            declarations = self.declarations();
            agreements = self.agreements();
            self.check_bodies();
            self.refuse_symbol_clashes();
        }
        let has_typed_references = !self.has(Rule::RawPointers);
        let located = self.located_variables();
        let (constructors, used_files) = (self.finish_startup(), self.used_files(&declarations));
        // A generic function is checked once for each instance, and a few expressions twice.
        let mut seen = FxHashSet::default();
        self.diagnostics.retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.code)));
        for diagnostic in &mut self.diagnostics {
            // Nobody can open the library's files.
            diagnostic
                .wording
                .related
                .retain(|(span, _)| self.sources.file(span.file).origin != Origin::Library);
        }
        let Self { types, globals, functions, diagnostics, .. } = self;
        (
            Program {
                types,
                globals,
                functions,
                constructors,
                declarations,
                agreements,
                used_files,
                located,
                has_typed_references,
                entry,
                tests,
                tasks,
            },
            diagnostics,
        )
    }

    fn declarations(&mut self) -> Vec<Declaration> {
        let mut found = FxHashMap::default();
        let mut hashes = fingerprint::Hashes::default();
        // Describing an included declaration may bring more of them into use.
        loop {
            let fresh: Vec<DeclId> =
                self.symbols.ids().filter(|id| !found.contains_key(id) && self.is_in_use(*id)).collect();
            if fresh.is_empty() {
                break;
            }
            for id in fresh {
                let (name, span) = (self.symbols[id].name.clone(), self.symbols[id].ident.span);
                let fingerprint = self.fingerprint(id, &mut hashes);
                found.insert(
                    id,
                    self.declaration_kind(id).map(|kind| Declaration { name, span, kind, fingerprint }),
                );
            }
        }
        let mut declarations: Vec<_> =
            self.symbols.ids().filter_map(|id| found.remove(&id).flatten()).collect();
        // A block's located variables are in no instance. Its own fingerprint covers them.
        for Located { name, span, owner, ty, area, offset, bit } in self.located_variables() {
            if let Some(owner) = owner.and_then(|owner| self.types.name(owner)) {
                let name = QualifiedName([&owner.0[..], &[name]].concat());
                declarations.push(Declaration {
                    name,
                    span,
                    kind: DeclarationKind::Located { ty, image: area, offset, bit },
                    fingerprint: 0,
                });
            }
        }
        declarations
    }

    /// The files that hold something which this object relies on.
    fn used_files(&self, declarations: &[Declaration]) -> FxHashSet<FileId> {
        let methods = self.blocks.values().flat_map(|block| &block.methods_in_order);
        let detached = methods.map(|method| self.routines[method.0].pou.name.span.file);
        declarations.iter().map(Declaration::file).chain(detached).collect()
    }

    fn agreements(&self) -> Vec<Agreement> {
        let globals = self.eno.globals.iter().map(|(global, &is_read)| Agreement::Eno {
            variable: self.globals[global.0 as usize].symbol.clone(),
            is_read,
        });
        let is_new = |block: &&Block| {
            let is_changed =
                !self.movable_members(block.ty).is_empty() || (self.eno.is_read && self.has_class(block.ty));
            is_changed && self.origin(block.pou.name.span) != Origin::Library
        };
        let blocks = self
            .blocks
            .values()
            .filter(is_new)
            .map(|block| Agreement::NotFirstRelease(self.symbols[block.decl].name.to_string()));
        let mut agreements: Vec<_> = globals.chain(blocks).collect();
        agreements.sort();
        agreements
    }

    fn is_in_use(&self, id: DeclId) -> bool {
        let decl = &self.symbols[id];
        let is_resolved = match decl.kind {
            DeclKind::Namespace(_) => return false,
            DeclKind::Global(variable) if self.variables[variable.0].is_anonymous() => return false,
            DeclKind::Global(variable) => self.variables[variable.0].ty.is_some(),
            DeclKind::Instance(_) => self.program_instances.contains_key(&id),
            DeclKind::Type(_) | DeclKind::Pou(_) => decl.ty.is_some() || decl.routine.is_some(),
        };
        let is_repeat = self.symbols.redeclared_later.contains(&id);
        is_resolved && !is_repeat && self.origin(decl.ident.span) != Origin::Library
    }

    fn declaration_kind(&mut self, id: DeclId) -> Option<DeclarationKind> {
        let decl = &self.symbols[id];
        Some(match decl.kind {
            DeclKind::Namespace(_) => return None,
            DeclKind::Instance(_) => DeclarationKind::Global(*self.program_instances.get(&id)?),
            DeclKind::Global(variable) => match self.static_storage(variable).ok()?? {
                Storage::Global(global) => DeclarationKind::Global(global),
                Storage::Image(spot) => DeclarationKind::Located {
                    ty: self.variables[variable.0].ty?,
                    image: spot.area,
                    offset: spot.offset,
                    bit: spot.bit,
                },
                _ => return None,
            },
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => match &self.routines[decl.routine?.0] {
                routine if routine.is_template() => DeclarationKind::Generic,
                routine => DeclarationKind::Function(routine.signature.as_ref()?.function),
            },
            DeclKind::Pou(pou) if pou.kind != PouKind::Interface => {
                let block = self.block(decl.ty?)?;
                let routines =
                    block.body.iter().chain(&block.methods_in_order).map(|routine| &self.routines[routine.0]);
                let own = routines
                    .filter(|routine| !routine.is_abstract())
                    .filter_map(|routine| Some(routine.signature.as_ref()?.function));
                let functions = block.initializer.into_iter().chain(own).collect();
                DeclarationKind::Block {
                    ty: block.ty,
                    functions,
                    instance: self.program_instances.get(&id).copied(),
                }
            }
            DeclKind::Type(_) | DeclKind::Pou(_) => DeclarationKind::Type(decl.ty?),
        })
    }

    /// Names may hold `__`, which also joins the parts of a symbol.
    fn refuse_symbol_clashes(&mut self) {
        let functions = self
            .functions
            .iter()
            .map(|function| (&function.symbol, function.linkage, Some(function.span), true));
        let globals = self
            .globals
            .iter()
            .map(|global| (&global.symbol, global.linkage, global.name.map(|(_, span)| span), false));
        let (mut seen, mut clashes) = (FxHashMap::default(), Vec::new());
        for (symbol, linkage, span, is_function) in
            functions.chain(globals).filter(|&(_, linkage, ..)| linkage != Linkage::Private)
        {
            // Two declarations may name one C function, or one that this program defines.
            let is_foreign = linkage == Linkage::Imported;
            if let Some((first, was_foreign, was_function)) =
                seen.insert(symbol, (span, is_foreign, is_function))
                && !((is_foreign || was_foreign) && is_function == was_function)
                && let Some(span) = span.or(first)
            {
                clashes.push(Diagnostic::new(
                    span,
                    Problem::SymbolClash { symbol: symbol.clone(), first: first.unwrap_or(span) },
                ));
            }
        }
        self.diagnostics.extend(clashes);
    }
}
