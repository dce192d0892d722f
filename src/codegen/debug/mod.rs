//! `-g`: DWARF, with variables as Structured Text declares them.

mod dwarf;
mod paths;
mod types;

use inkwell::module::{FlagBehavior, Module};
use inkwell::values::PointerValue;
use rustc_hash::FxHashMap;

use super::function::Emitter;
use super::unit::Unit;
use super::{Built, CURRENT_SPAN};
use crate::ir::{GlobalId, LocalId, Located, Passing, Program};
use crate::source::{FileId, Origin, Sources, Span};
use crate::types::{Kind, Role, TypeId};
use dwarf::{Dwarf, Line, Node};
pub use paths::PrefixMap;

pub(super) struct DebugInfo {
    dwarf: Dwarf,
    directory: String,
    prefix_map: PrefixMap,
    files: FxHashMap<FileId, Node>,
    types: FxHashMap<TypeId, Node>,
    /// Records that have a placeholder and no members yet.
    unfinished: Vec<(TypeId, Node)>,
    /// Of the function that is being emitted: its scope, and its file if it stands in one.
    scope: (Node, Option<FileId>),
}

pub(super) struct DebugScope((Node, Option<FileId>));

impl DebugInfo {
    pub fn new(
        module: &Module,
        sources: &Sources,
        directory: &str,
        prefix_map: &PrefixMap,
        is_optimized: bool,
    ) -> Self {
        let number = |value| module.get_context().i32_type().const_int(value, false);
        module.add_basic_value_flag(
            "Debug Info Version",
            FlagBehavior::Warning,
            number(inkwell::debug_info::debug_metadata_version().into()),
        );
        module.add_basic_value_flag("Dwarf Version", FlagBehavior::Warning, number(4));
        let first =
            sources.iter().find(|(_, file)| file.origin == Origin::Source).map_or("", |(_, file)| &file.name);
        let directory = prefix_map.apply(directory);
        Self {
            dwarf: Dwarf::new(module, &prefix_map.apply(first), &directory, is_optimized),
            directory,
            prefix_map: prefix_map.clone(),
            files: FxHashMap::default(),
            types: FxHashMap::default(),
            unfinished: Vec::new(),
            scope: (Node::VOID, None),
        }
    }

    pub fn finish(mut self, program: &Program) {
        self.finish_records(&program.types);
    }

    fn line(&mut self, sources: &Sources, span: Span) -> Line {
        let file = *self.files.entry(span.file).or_insert_with(|| {
            self.dwarf.file(&self.prefix_map.apply(&sources.file(span.file).name), &self.directory)
        });
        Line(file, sources.position(span).line)
    }
}

impl<'ctx> Unit<'ctx, '_> {
    /// A global that this part defines, or the variables in an area of the process image.
    pub fn describe_global(&mut self, id: GlobalId, address: PointerValue<'ctx>) {
        let (global, Some(debug)) = (self.program.global(id), &mut self.debug) else { return };
        if let Some((name, span)) = global.name {
            let (line, ty) = (debug.line(self.sources, span), debug.describe(self.types, global.ty));
            debug.dwarf.global(address, &[], None, name.as_str(), line, ty);
        }
        for located in
            self.program.located.iter().filter(|located| located.area == id && located.owner.is_none())
        {
            self.describe_located(located, address, None);
        }
    }

    fn describe_located(&mut self, located: &Located, area: PointerValue<'ctx>, scope: Option<Node>) {
        use dwarf::{AND, CONSTU, DEREF_SIZE, PLUS_UCONST, SHR, STACK_VALUE};
        let Some(debug) = &mut self.debug else { return };
        let mut path = vec![PLUS_UCONST, located.offset];
        path.extend(
            located
                .bit
                .into_iter()
                .flat_map(|bit| [DEREF_SIZE, 1, CONSTU, bit.into(), SHR, CONSTU, 1, AND, STACK_VALUE]),
        );
        let (line, ty) = (debug.line(self.sources, located.span), debug.describe(self.types, located.ty));
        debug.dwarf.global(area, &path, scope, located.name.as_str(), line, ty);
    }
}

impl<'ctx> Emitter<'_, 'ctx, '_> {
    /// What comes before the first statement has no line, so a breakpoint on the function stops after it.
    pub fn describe_function(&mut self) {
        let (function, sources, Some(debug)) = (self.function, self.unit.sources, &mut self.unit.debug)
        else {
            return;
        };
        let is_written = function.is_written && sources.file(function.span.file).origin != Origin::Library;
        let Line(file, line) = debug.line(sources, function.span);
        let signature = [function.result.map_or(Node::VOID, |ty| debug.describe(self.types, ty))];
        let scope = debug.dwarf.function(
            self.value,
            &function.name,
            Line(file, if is_written { line } else { 0 }),
            &signature,
        );
        debug.scope = (scope, is_written.then_some(function.span.file));
    }

    /// The scope of the function that is being emitted, to go back to after another.
    pub fn debug_scope(&self) -> Option<DebugScope> {
        self.unit.debug.as_ref().map(|debug| DebugScope(debug.scope))
    }

    pub fn resume_debug_scope(&mut self, scope: Option<DebugScope>) {
        if let (Some(debug), Some(DebugScope(scope))) = (&mut self.unit.debug, scope) {
            debug.scope = scope;
        }
    }

    /// A call that might be inlined must have a location, if only line 0.
    pub fn locate_call(&self) {
        if let Some(debug) = self
            .unit
            .debug
            .as_ref()
            .filter(|debug| debug.scope.1.is_none() || self.position == self.function.span)
        {
            debug.dwarf.set_location(&self.builder, debug.scope.0, 0, 0);
        }
    }

    /// The code that follows comes from here.
    pub fn mark(&mut self, span: Span) {
        self.position = span;
        CURRENT_SPAN.set(Some(span));
        if let Some(debug) = self.unit.debug.as_ref().filter(|debug| debug.scope.1 == Some(span.file)) {
            let position = self.unit.sources.position(span);
            debug.dwarf.set_location(&self.builder, debug.scope.0, position.line, position.column);
        }
    }

    pub fn describe_locals(&mut self) -> Built<()> {
        if self.unit.debug.as_ref().is_none_or(|debug| debug.scope.1.is_none()) {
            return Ok(());
        }
        for (index, local) in self.body.locals.iter().enumerate() {
            let (Some((name, span)), Some(address)) = (local.name, self.locals[index]) else { continue };
            let passing = self.function.parameters.get(index).map(|parameter| parameter.passing);
            let number = passing.filter(|&passing| passing != Passing::Result).map(|_| index as u32 + 1);
            if self.scope.owns(LocalId(index as u32)) {
                self.describe_variable(name.as_str(), span, local.ty, number, (address, &[]))?;
                continue;
            }
            let holder = self.private_buffer(self.unit.target.pointer_size())?;
            self.builder.build_store(holder, address)?;
            self.describe_variable(name.as_str(), span, local.ty, number, (holder, &[dwarf::DEREF]))?;
            if passing == Some(Passing::This) {
                self.describe_members(local.ty, holder)?;
            }
        }
        Ok(())
    }

    /// Inside a block its variables go by their own names.
    fn describe_members(&mut self, block: TypeId, this: PointerValue<'ctx>) -> Built<()> {
        use dwarf::{DEREF, PLUS_UCONST};
        let (types, body) = (self.types, self.body);
        let is_hidden = |name| body.locals.iter().any(|local| local.name.is_some_and(|(own, _)| own == name));
        for member in types
            .members(block)
            .iter()
            .filter(|member| member.role != Role::Hidden && !is_hidden(member.name))
        {
            let path = [DEREF, PLUS_UCONST, member.offset, DEREF];
            let (ty, path) = match (member.role, types.kind(member.ty)) {
                (Role::InOut, &Kind::Reference { target, .. }) => (target, &path[..]),
                _ => (member.ty, &path[..3]),
            };
            self.describe_variable(member.name.as_str(), member.span, ty, None, (this, path))?;
        }
        let is_own = |located: &&Located| {
            located.owner.is_some_and(|owner| {
                std::iter::successors(Some(block), |&ty| types.record(ty)?.base).any(|ty| ty == owner)
            })
        };
        for located in self.unit.program.located.iter().filter(is_own) {
            let (area, scope) =
                (self.unit.global(located.area), self.unit.debug.as_ref().map(|debug| debug.scope.0));
            self.unit.describe_located(located, area, scope);
        }
        Ok(())
    }

    fn describe_variable(
        &mut self,
        name: &str,
        span: Span,
        ty: TypeId,
        number: Option<u32>,
        (address, path): (PointerValue<'ctx>, &[u64]),
    ) -> Built<()> {
        let block = self.current_block()?;
        if let Some(debug) = &mut self.unit.debug {
            let (line, ty, (scope, _)) =
                (debug.line(self.unit.sources, span), debug.describe(self.types, ty), debug.scope);
            debug.dwarf.declare(
                debug.dwarf.variable(scope, name, line, ty, number),
                address,
                path,
                scope,
                block,
            );
        }
        Ok(())
    }
}
