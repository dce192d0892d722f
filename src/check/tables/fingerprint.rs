//! A hash of what other objects rely on in a declaration: layouts, signatures and constant values.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::Tables;
use crate::check::Context;
use crate::check::definitions::{DeclId, DeclKind, Direction, RoutineId, Storage, VarId, Variable};
use crate::check::definitions::{attribute, start_slot};
use crate::ir::{Init, Run, Value};
use crate::source::Origin;
use crate::source::{FileId, Span};
use crate::syntax::Spelling;
use crate::syntax::ast::{Location, PouKind, Section};
use crate::types::{Kind, TypeId};

/// FNV-1a over formatted text. Objects from different releases must agree, so it is spelled out.
struct Hash(u64);

impl Hash {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn number(&mut self, number: impl Into<i128>) -> &mut Self {
        let number = number.into();
        self.0 = [number as u64, (number >> 64) as u64]
            .iter()
            .fold(self.0, |hash, part| (hash ^ part).wrapping_mul(0x100_0000_01b3).rotate_left(29));
        self
    }

    /// Names, in which letter case does not count.
    fn text(&mut self, text: impl std::fmt::Display) -> &mut Self {
        let _ = write!(self, "{text};");
        self
    }

    fn bytes(&mut self, bytes: impl Iterator<Item = u8>) {
        self.0 = bytes.fold(self.0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }
}

impl Write for Hash {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.bytes(text.bytes().map(|byte| byte.to_ascii_uppercase()));
        Ok(())
    }
}

/// The fingerprints that are computed so far.
#[derive(Default)]
pub struct Hashes {
    types: FxHashMap<TypeId, u64>,
    files: FxHashMap<FileId, Spelling>,
    /// Initial values share their parts, so each part is hashed once. Holding it keeps its address its own.
    records: FxHashMap<*const Init, (Init, u64)>,
}

impl Tables<'_, '_> {
    pub(super) fn fingerprint(&mut self, id: DeclId, hashes: &mut Hashes) -> u64 {
        let (span, mut hash) = (self.defs[id].ident.span, Hash::new());
        match (self.defs[id].kind, self.defs[id].ty) {
            (DeclKind::Global(variable), _) => self.hash_variable(variable, &mut hash, hashes),
            (DeclKind::Pou(pou), _) if pou.kind == PouKind::Function => {
                let routine = self.decls().function_routine(id);
                match self.defs[routine].is_template() {
                    // Each object holds instances of its own, made from the text.
                    true => self.hash_tokens(span.to(pou.end), &mut hash, hashes),
                    false => self.hash_routine(routine, &mut hash, hashes),
                }
            }
            (_, Some(ty)) => {
                hash.number(self.hash_type(ty, span, hashes));
                let Some(block) = self.defs.block(ty) else { return hash.0 };
                for parent in block.base.iter().chain(&block.interfaces) {
                    hash.text(self.show(*parent));
                }
                for variable in self.defs.instance_variables(ty).iter().map(|id| &self.defs[*id]) {
                    hash.number(variable.constant)
                        .number(variable.by_address)
                        .text(format_args!("{:?}", variable.edge));
                }
                for method in self.defs.after_init_methods(ty) {
                    hash.text(self.defs[method].pou.name.name);
                }
                let (methods, variables) =
                    ([&block.slots[..], &block.methods_in_order].concat(), block.variables.in_order.clone());
                for method in methods {
                    hash.text(self.defs[method].member_name()).number(self.defs[method].pou.is_final);
                    hash.number(start_slot(&self.defs[method].pou.attributes).unwrap_or(0));
                    self.hash_routine(method, &mut hash, hashes);
                }
                let is_shared = |variable: &Variable| {
                    variable.is_fixed() || variable.section == Section::Static || variable.location.is_some()
                };
                for variable in variables
                    .into_iter()
                    .filter(|variable| is_shared(&self.defs[*variable]))
                    .collect::<Vec<_>>()
                {
                    self.hash_variable(variable, &mut hash, hashes);
                }
            }
            _ => {
                let ty =
                    self.defs.instance_of_program(id).map_or(TypeId::ERROR, |global| self.program[global].ty);
                hash.number(self.hash_type(ty, span, hashes));
            }
        }
        hash.0
    }

    /// Code that each object compiles for itself counts by its tokens.
    fn hash_tokens(&self, span: Span, hash: &mut Hash, hashes: &mut Hashes) {
        let file = hashes
            .files
            .entry(span.file)
            .or_insert_with(|| Spelling::of(span.file, self.defs.sources().file(span.file)));
        file.within(span).for_each(|word| hash.bytes(word.bytes().chain([0])));
    }

    fn hash_variable(&mut self, id: VarId, hash: &mut Hash, hashes: &mut Hashes) {
        let (ident, is_fixed) = (self.defs[id].ident, self.defs[id].is_fixed());
        let ty = self.decls().variable_type(id).unwrap_or(TypeId::ERROR);
        hash.text(ident.name)
            .number(is_fixed)
            .text(format_args!("{:?}", self.defs[id].retain))
            .number(self.hash_type(ty, ident.span, hashes));
        if let Some(Location::Alias(other)) = self.defs[id].location {
            return self.hash_tokens(other.span, hash, hashes);
        }
        if let Ok(Some(Storage::Image(image_address))) = self.decls().static_storage(id) {
            hash.text(&self.program[image_address.area].symbol)
                .number(image_address.offset)
                .number(image_address.bit.unwrap_or(8));
        }
        if is_fixed && let Ok(value) = self.decls().variable_value(id) {
            hash.number(self.hash_init(&value, hashes));
        }
    }

    fn hash_routine(&mut self, id: RoutineId, hash: &mut Hash, hashes: &mut Hashes) {
        let Ok(signature) = self.decls().signature(id) else { return };
        let span = self.defs[id].pou.name.span;
        hash.number(signature.variadic.is_some())
            .number(signature.result.map_or(0, |ty| self.hash_type(ty, span, hashes)));
        // Each file may declare a C function in its own words.
        let is_external = self.defs[id].is_external;
        for param in &signature.params {
            hash.number(param.direction as u8).number(self.hash_type(param.ty, span, hashes));
            let has_default = matches!(param.direction, Direction::Input | Direction::InputByRef)
                && self.defs[param.variable].initial.is_some();
            if !is_external {
                hash.text(param.ident.name).number(self.defs[param.variable].constant);
            }
            // The caller brings an input that it leaves out to life.
            if let Some(initial) =
                self.defs[param.variable].initial.filter(|_| self.types.contents(param.ty).instance)
            {
                self.hash_tokens(initial.span(), hash, hashes);
            }
            if !is_external
                && has_default
                && let Ok(default) = self.decls().variable_value(param.variable)
            {
                hash.number(self.hash_init(&default, hashes));
            }
        }
    }

    fn hash_type(&mut self, ty: TypeId, span: Span, hashes: &mut Hashes) -> u64 {
        if let Some(&known) = hashes.types.get(&ty) {
            return known;
        }
        let mut hash = Hash::new();
        hash.text(self.show(ty));
        if self.defs.block(ty).is_some() {
            let _ = self.decls().ancestry(ty);
        }
        let default = self.decls().default_of(ty, span).unwrap_or_default();
        // What is not written may differ between the dialects, as the standard blocks do, and their objects still link.
        let is_library = |span: Span| self.defs.origin(span) == Origin::Library;
        if self.defs.block(ty).is_some_and(|block| is_library(block.pou.name.span))
            && self.defs.derivations_of(ty).all(|each| is_library(each.ident.span))
        {
            return hash.number(self.types.size(ty)).0;
        }
        for (member, initial) in self.defs.written_defaults(self.types, ty) {
            let (part, value) = member.map_or((ty, default.clone()), |index| {
                (self.types.members(ty)[index as usize].ty, default.member(index))
            });
            hash.number(member.unwrap_or(u32::MAX));
            match self.types.has_parts(part) {
                true => self.hash_tokens(initial.span(), &mut hash, hashes),
                false => _ = hash.number(self.hash_init(&value, hashes)),
            }
        }
        // Callers and owners make the code that these ask for.
        for variable in self.defs.instance_variables(ty).into_iter().map(|id| &self.defs[id]) {
            for name in ["INITIALIZE_ON_CALL", "INSTANCE-PATH"]
                .into_iter()
                .filter(|name| attribute(variable.attributes, name).is_some())
            {
                hash.text(variable.ident.name).text(name);
            }
        }
        // Each object has set-up code of its own, made from the declarations' text.
        self.defs
            .set_up_from(self.types, ty)
            .into_iter()
            .for_each(|span| self.hash_tokens(span, &mut hash, hashes));
        // What a reference points to counts by name: it has a fingerprint of its own.
        let parts: Vec<TypeId> = match self.types.kind(ty).clone() {
            _ if self.types.canonical(ty) != ty && self.types.as_array(ty).is_none() => {
                vec![self.types.canonical(ty)]
            }
            Kind::Array { element, dimensions } => {
                dimensions.iter().for_each(|each| _ = hash.number(each.low).number(each.high));
                vec![element]
            }
            Kind::Enum(values) | Kind::Named { values, .. } => {
                self.types
                    .enumerators(values)
                    .iter()
                    .for_each(|&(name, value)| _ = hash.text(name).number(value));
                Some(self.types.base(ty)).filter(|&base| base != ty).into_iter().collect()
            }
            _ => {
                for member in self.types.members(ty) {
                    hash.text(member.name)
                        .number(member.offset)
                        .number(member.bit.unwrap_or(8))
                        .number(member.role as u8)
                        .text(format_args!("{:?}", member.retain));
                }
                self.types.members(ty).iter().map(|member| member.ty).collect()
            }
        };
        for part in parts {
            hash.number(stacker::maybe_grow(1 << 20, 16 << 20, || self.hash_type(part, span, hashes)));
        }
        hashes.types.insert(ty, hash.number(self.types.size(ty)).0);
        hash.0
    }

    fn hash_init(&self, init: &Init, hashes: &mut Hashes) -> u64 {
        let mut hash = Hash::new();
        match init {
            Init::Zero => {}
            Init::Value(Value::Int(number)) => _ = hash.number(*number),
            Init::Value(Value::Real(number)) => _ = hash.number(number.to_bits()),
            Init::Value(Value::Text(units)) => units.iter().for_each(|&unit| _ = hash.number(unit)),
            Init::Value(Value::Address { global, offset }) => {
                _ = hash
                    .text(self.program[*global].name.map_or("", |(name, _)| name.as_str()))
                    .number(*offset)
            }
            Init::Value(Value::Function(_)) => {}
            Init::Array(runs) => self.hash_runs(runs, &mut hash, hashes),
            Init::Record(members) => {
                if let Some(&(_, known)) = hashes.records.get(&members.as_ptr()) {
                    return known;
                }
                members.iter().for_each(|member| _ = hash.number(self.hash_init(member, hashes)));
                hashes.records.insert(members.as_ptr(), (init.clone(), hash.0));
            }
        }
        hash.0
    }

    fn hash_runs(&self, runs: &[Run], hash: &mut Hash, hashes: &mut Hashes) {
        for run in runs {
            match run {
                Run::Same(value, _) => _ = hash.number(self.hash_init(value, hashes)),
                Run::Cycle(inner, _) => self.hash_runs(inner, hash, hashes),
            }
            hash.number(run.length());
        }
    }
}
