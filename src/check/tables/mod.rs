//! What is made once everything is checked: the entry point, the runtime's tables, and the list of
//! declarations.

mod configuration;
mod entry;
mod fingerprint;
mod project_tasks;
mod reflection;
mod settings;
mod startup;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Declarations, Index, Parts, ProgramBuilder, Reporter};
use crate::check::Problem;
use crate::check::definitions::{Block, DeclId, DeclKind, Definitions, Env, Storage};
use crate::check::resolver::Resolver;
use crate::diagnostics::Diagnostic;
use crate::ir::{Agreement, Declaration, DeclarationKind, Linkage, Located};
use crate::source::{FileId, Origin};
use crate::syntax::ast::PouKind;
use crate::types::{QualifiedName, Types};
pub use configuration::Schedule;

/// The context in which the finished definitions become the program's tables. It may still resolve
/// an included declaration that only they need.
pub struct Tables<'c, 'a> {
    types: &'c mut Types,
    defs: &'c mut Definitions<'a>,
    program: &'c mut ProgramBuilder,
    reporter: &'c mut Reporter,
    index: &'c mut Index,
}

impl<'c, 'a> Tables<'c, 'a> {
    pub fn new(Declarations { types, defs, program, reporter, index, .. }: Declarations<'c, 'a>) -> Self {
        Self { types, defs, program, reporter, index }
    }
}

impl<'a> Context<'a> for Tables<'_, 'a> {
    fn decls(&mut self) -> Declarations<'_, 'a> {
        let Self { types, defs, program, reporter, index } = self;
        Declarations { types, defs, program, reporter, index, env: Env::default() }
    }

    fn resolver(&self) -> Resolver<'_, 'a> {
        Resolver::new(self.defs, self.types, Env::default())
    }

    fn reporter(&self) -> &Reporter {
        self.reporter
    }
}

impl Tables<'_, '_> {
    /// Makes the entry point and the runtime's tables, and says what the program is made of.
    pub fn finish(mut self) -> Parts {
        let (entry, tests, tasks) = self.entry_point();
        self.decls().check_bodies();
        self.decls().leave_out_uncalled();
        self.decls().check_constant_inputs();
        let (mut declarations, mut agreements) = (Vec::new(), Vec::new());
        if self.reporter.error_count() == 0 {
            (declarations, agreements) = (self.declarations(), self.agreements());
            self.decls().check_bodies();
            self.refuse_symbol_clashes();
        }
        let (constructors, used_files) = (self.finish_startup(), self.used_files(&declarations));
        Parts { constructors, declarations, agreements, used_files, entry, tests, tasks }
    }

    fn declarations(&mut self) -> Vec<Declaration> {
        let mut found = FxHashMap::default();
        let mut hashes = fingerprint::Hashes::default();
        // Describing an included declaration may bring more of them into use.
        loop {
            let fresh: Vec<DeclId> = self
                .defs
                .symbols()
                .ids()
                .filter(|id| !found.contains_key(id) && self.is_in_use(*id))
                .collect();
            if fresh.is_empty() {
                break;
            }
            for id in fresh {
                let (name, span) = (self.defs[id].name.clone(), self.defs[id].ident.span);
                let fingerprint = self.fingerprint(id, &mut hashes);
                found.insert(
                    id,
                    self.declaration_kind(id).map(|kind| Declaration { name, span, kind, fingerprint }),
                );
            }
        }
        let mut declarations: Vec<_> =
            self.defs.symbols().ids().filter_map(|id| found.remove(&id).flatten()).collect();
        // A block's located variables are in no instance. Its own fingerprint covers them.
        for Located { name, span, owner, ty, area, offset, bit } in self.defs.located_variables() {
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
        let methods = self.defs.blocks().iter().flat_map(|block| &block.methods_in_order);
        let detached = methods.map(|method| self.defs[*method].pou.name.span.file);
        declarations.iter().map(Declaration::file).chain(detached).collect()
    }

    fn agreements(&self) -> Vec<Agreement> {
        let globals = self
            .program
            .eno
            .subjects
            .iter()
            .map(|(subject, &is_read)| Agreement::Eno { variable: subject.clone(), is_read });
        let is_new = |block: &&Block| {
            let is_changed = !self.defs.movable_members(block.ty).is_empty()
                || (self.program.eno.is_read
                    && self.defs.has_class(block.ty)
                    && self
                        .defs
                        .eno_member(
                            self.types,
                            self.defs.lineage(block.ty).last().map_or(block.ty, |oldest| oldest.ty),
                        )
                        .is_none());
            is_changed && self.defs.origin(block.pou.name.span) != Origin::Library
        };
        let blocks = self
            .defs
            .blocks()
            .iter()
            .filter(is_new)
            .map(|block| Agreement::NotFirstRelease(self.defs[block.decl].name.to_string()));
        let mut agreements: Vec<_> = globals.chain(blocks).collect();
        agreements.sort();
        agreements
    }

    fn is_in_use(&self, id: DeclId) -> bool {
        let decl = &self.defs[id];
        let is_resolved = match decl.kind {
            DeclKind::Namespace(_) => return false,
            DeclKind::Global(variable) if self.defs[variable].is_anonymous() => return false,
            DeclKind::Global(variable) => self.defs[variable].ty.is_some(),
            DeclKind::Instance(_) => self.defs.instance_of_program(id).is_some(),
            DeclKind::Type(_) | DeclKind::Pou(_) => decl.ty.is_some() || decl.routine.is_some(),
        };
        let is_repeat = self.defs.symbols().redeclared_later.contains(&id);
        is_resolved && !is_repeat && self.defs.origin(decl.ident.span) != Origin::Library
    }

    fn declaration_kind(&mut self, id: DeclId) -> Option<DeclarationKind> {
        let decl = &self.defs[id];
        Some(match decl.kind {
            DeclKind::Namespace(_) => return None,
            DeclKind::Instance(_) => DeclarationKind::Global(self.defs.instance_of_program(id)?),
            DeclKind::Global(variable) => match self.decls().static_storage(variable).ok()?? {
                Storage::Global(global) => DeclarationKind::Global(global),
                Storage::Image(image_address) => DeclarationKind::Located {
                    ty: self.defs[variable].ty?,
                    image: image_address.area,
                    offset: image_address.offset,
                    bit: image_address.bit,
                },
                _ => return None,
            },
            DeclKind::Pou(pou) if pou.kind == PouKind::Function => match &self.defs[decl.routine?] {
                routine if routine.is_template() => DeclarationKind::Generic,
                routine => DeclarationKind::Function(routine.signature.as_ref()?.function),
            },
            DeclKind::Pou(pou) if pou.kind != PouKind::Interface => {
                let block = self.defs.block(decl.ty?)?;
                let routines =
                    block.body.iter().chain(&block.methods_in_order).map(|routine| &self.defs[*routine]);
                let own = routines
                    .filter(|routine| !routine.is_abstract())
                    .filter_map(|routine| Some(routine.signature.as_ref()?.function));
                let functions = block.initializer.into_iter().chain(own).collect();
                DeclarationKind::Block {
                    ty: block.ty,
                    functions,
                    instance: self.defs.instance_of_program(id),
                }
            }
            DeclKind::Type(_) | DeclKind::Pou(_) => DeclarationKind::Type(decl.ty?),
        })
    }

    /// Names may hold `__`, which also joins the parts of a symbol.
    fn refuse_symbol_clashes(&mut self) {
        let functions = self
            .program
            .functions()
            .iter()
            .map(|function| (&function.symbol, function.linkage, Some(function.span), true));
        let globals = self
            .program
            .globals()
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
        self.reporter.extend(clashes);
    }
}
