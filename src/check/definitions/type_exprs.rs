//! From a type as written to a `TypeId`. A record's members wait until its layout is needed.

use super::{DeclId, DeclKind, Definitions, Derivation, Generic, Query, Space, StructSource, attribute};
use crate::check::{Checked, Context, Declarations, Def, Problem, Reported, Rule, all};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Ident, TypeExpr, TypeKind};
use crate::types::{
    Dimension, Kind, MAX_SIZE, Member, RecordBuilder, RecordKind, ReferenceKind, Role, TypeId, Types,
};

impl Definitions<'_> {
    /// The problem with a number that the type cannot hold.
    pub fn unfitting(&self, types: &Types, value: i128, ty: TypeId) -> Problem {
        let (low, high) = types.range_of(ty);
        let is_bits = matches!(types.base_kind(ty), Kind::Bits { .. });
        let sized = |bits| {
            if is_bits && value >= 0 {
                TypeId::bit_string(bits)
            } else {
                TypeId::integer(bits, low < 0 || value < 0)
            }
        };
        let wider = [8, 16, 32, 64].map(sized).into_iter().find(|&wider| types.fits(value, wider));
        Problem::DoesNotFit {
            value,
            ty: types.show(ty),
            low,
            high,
            wider: wider.map(|wider| types.show(wider)),
        }
    }
}

impl<'a> Declarations<'_, 'a> {
    /// The type that a `TYPE`, a block or an interface declares.
    pub fn declared_type(&mut self, id: DeclId) -> Checked<TypeId> {
        if let Some(ty) = self.defs[id].ty {
            return Ok(ty);
        }
        let (ident, env) = (self.defs[id].ident, self.defs[id].scope.into());
        let decl = match self.defs[id].kind {
            DeclKind::Type(decl) => decl,
            DeclKind::Pou(pou) => return Ok(self.declare_block(id, pou)),
            _ => return Err(Reported),
        };
        let result = self.run_query(Query::Type(id), ident, env, |cx| {
            let resolved = cx.resolve_declared(&decl.ty, Some(id))?;
            let name = cx.defs[id].name.clone();
            let (ty, base) = match cx.types.name(resolved) {
                Some(own) if *own == name => (resolved, None),
                _ => (cx.declare_alias(Some(name), resolved), Some(resolved)),
            };
            let initial = decl.initial.as_ref();
            cx.defs.facts.derivations.insert(ty, Derivation { base, initial, arguments: None, env, ident });
            Ok(ty)
        });
        self.defs.symbols[id].ty = result.ok();
        result
    }

    /// The type that is written.
    pub fn resolve_type(&mut self, ty: &'a TypeExpr) -> Checked<TypeId> {
        self.resolve_declared(ty, None)
    }

    /// `decl` names the type if `ty` makes a new one.
    fn resolve_declared(&mut self, ty: &'a TypeExpr, decl: Option<DeclId>) -> Checked<TypeId> {
        match &ty.kind {
            TypeKind::Error => Err(Reported),
            TypeKind::Named(path) => self.named_type(path),
            TypeKind::String { wide, length } => self.string_type(*wide, length),
            TypeKind::Subrange { base, range } => self.subrange_type(base, range, ty.span),
            TypeKind::Enumeration { base, .. } => {
                let base = base.as_ref().map(|base| self.named_type(base)).transpose()?;
                self.enumeration_type(ty, base, decl)
            }
            TypeKind::Applied { base, arguments } => {
                let base = self.named_type(base)?;
                if !self.types.is_block(base) {
                    return self.enumeration_type(ty, Some(base), decl);
                }
                Ok(self.with_init_arguments(base, arguments, ty.span))
            }
            TypeKind::AppliedEach { lists, .. } => {
                self.error(ty.span, Problem::ArgumentListCount { lists: lists.len(), length: 0 })
            }
            TypeKind::Array { ranges, element } => {
                let dimensions = all(ranges.iter().map(|range| self.dimension(range)));
                let (span, element, lists) = match &element.kind {
                    TypeKind::AppliedEach { base, lists } => {
                        (element.span, self.named_type(base)?, &lists[..])
                    }
                    _ => (element.span, self.resolve_type(element)?, &[][..]),
                };
                self.refuse_void(element, ty.span)?;
                let array = self.types.intern(Kind::Array { element, dimensions: dimensions?.into() });
                let length = self.types.as_array(array).ok_or(Reported)?.1;
                if lists.is_empty() {
                    return Ok(array);
                }
                if !self.types.is_block(element) {
                    return self.error(span, Problem::NotABlock { name: self.show(element) });
                }
                if lists.len() as u64 > length {
                    return self.error(span, Problem::ArgumentListCount { lists: lists.len(), length });
                }
                let (alias, each) = (
                    self.types.alias(None, array),
                    lists.iter().map(|list| self.with_init_arguments(element, list, span)).collect(),
                );
                self.defs.facts.element_types.insert(alias, each);
                Ok(alias)
            }
            TypeKind::Struct(source) => Ok(self.declare_struct(source, ty.span, decl)),
            TypeKind::Reference { kind, target } => {
                let target = self.resolve_type(target)?;
                let kind = match kind {
                    ast::ReferenceKind::RefTo => ReferenceKind::Ref,
                    ast::ReferenceKind::PointerTo => ReferenceKind::Pointer,
                    ast::ReferenceKind::ReferenceTo => ReferenceKind::Auto,
                };
                if self.types.auto_target(target).is_some() {
                    return self.error(ty.span, Problem::ReferenceToReference);
                }
                Ok(self.types.reference(kind, target))
            }
            TypeKind::OpenArray { .. } => self.error(ty.span, Problem::MisplacedOpenArray),
            TypeKind::Variadic { .. } => self.error(ty.span, Problem::MisplacedVariadic),
        }
    }

    /// A block's type, with the arguments that its `FB_init` gets.
    pub fn with_init_arguments(
        &mut self,
        base: TypeId,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> TypeId {
        let (alias, env) = (self.declare_alias(self.types.name(base).cloned(), base), self.env);
        let ident = Ident { name: Name::new("FB_init"), span };
        self.defs.facts.derivations.insert(
            alias,
            Derivation { base: Some(base), initial: None, arguments: Some(arguments), env, ident },
        );
        alias
    }

    /// The type that a name or a path stands for.
    pub fn named_type(&mut self, path: &[Ident]) -> Checked<TypeId> {
        if let [ident] = path {
            if let Some(ty) = self.resolver().built_in_type(ident.name) {
                self.index.record(ident.span, self.resolver().built_in_def(ident.name, ty));
                return if ty == TypeId::ERROR { Err(Reported) } else { Ok(ty) };
            }
            if self.resolver().find(self.env.scope, Space::Types, ident.name).is_none() {
                if Generic::named(ident.name).is_some() {
                    let env = self.env;
                    let unit = env
                        .routine
                        .map(|routine| self.defs[routine].pou)
                        .or(env.block.and_then(|block| Some(self.defs.block(block)?.pou)));
                    if unit.is_some_and(|unit| self.resolver().describes_inputs(unit)) {
                        self.index.record(ident.span, Def::Standard);
                        return self.any_type(ident.span);
                    }
                    return self.error(ident.span, Problem::MisplacedGeneric { name: ident.name });
                }
                if let Some(ty) = self.resolver().vendor_type(ident.name) {
                    self.index.record(ident.span, Def::BuiltInType(ty));
                    return Ok(ty);
                }
            }
        }
        let decl = self.lookup_path(self.env.scope, Space::Types, path)?;
        self.declared_type(decl)
    }

    /// The type `STRING[length]` or `WSTRING[length]`.
    pub fn string_type(&mut self, wide: bool, length: &'a ast::Expr) -> Checked<TypeId> {
        let capacity = self.body().constant_integer(length)?;
        match capacity {
            ..0 => return self.error(length.span, Problem::EmptyString { length: capacity }),
            0 => self.permit(Rule::VendorStrings, length.span, |_| Problem::EmptyString { length: 0 })?,
            _ => {}
        }
        let ty = self.types.string(wide, capacity as u64);
        if self.types.size(ty) > MAX_SIZE {
            return self.error(length.span, Problem::TooLarge { ty: self.show(ty) });
        }
        Ok(ty)
    }

    fn limits(&mut self, range: &'a ast::Range, within: TypeId) -> Checked<(i128, i128)> {
        let [low, high] = [&range.low, &range.high].map(|limit| {
            let value = self.body().constant_integer(limit)?;
            if !self.types.fits(value, within) {
                let (low, high) = self.types.range_of(within);
                return self.error(
                    limit.span,
                    Problem::DoesNotFit { value, ty: self.show(within), low, high, wider: None },
                );
            }
            Ok(value)
        });
        let (low, high) = (low?, high?);
        if low > high {
            return self.error(range.low.span.to(range.high.span), Problem::BackwardRange { low, high });
        }
        Ok((low, high))
    }

    fn dimension(&mut self, range: &'a ast::Range) -> Checked<Dimension> {
        let (low, high) = self.limits(range, TypeId::DINT)?;
        Ok(Dimension { low: low as i64, high: high as i64 })
    }

    fn subrange_type(&mut self, base: &[Ident], range: &'a ast::Range, span: Span) -> Checked<TypeId> {
        let written = self.named_type(base)?;
        let base = self.types.base(written);
        let problem = |cx: &Self| Problem::SubrangeBase { ty: cx.show(written) };
        match self.types.kind(base) {
            Kind::Int { .. } => {}
            Kind::Bits { .. } => self.permit(Rule::ArithmeticOnBitStrings, span, problem)?,
            _ => return self.error(span, problem(self)),
        }
        let (low, high) = self.limits(range, base)?;
        for limit in [low, high] {
            self.require_in_subrange(limit, written, span)?;
        }
        Ok(self.types.intern(Kind::Subrange { base, low, high }))
    }

    fn declare_struct(&mut self, source: &'a ast::Struct, span: Span, decl: Option<DeclId>) -> TypeId {
        let attributes = match decl.map(|decl| self.defs[decl].kind) {
            Some(DeclKind::Type(decl)) => &decl.attributes[..],
            _ => &[],
        };
        if let Some(span) = source.qualifier {
            self.report(span, Problem::IgnoredAttribute { name: self.quote(span), has_dialect: false });
        }
        let packing = attribute(attributes, "PACK_MODE");
        let kind = match source {
            ast::Struct { union: true, .. } => RecordKind::Union,
            ast::Struct { overlap: true, .. } => RecordKind::Overlap,
            _ if packing.is_some() || source.members.iter().any(super::layout::is_placed) => {
                RecordKind::Packed
            }
            _ if source.members.iter().any(|member| self.resolver().is_bit_type(&member.ty)) => {
                RecordKind::Packed
            }
            _ => RecordKind::Struct,
        };
        let ident = decl.map_or(Ident { name: Name::new("STRUCT"), span }, |decl| self.defs[decl].ident);
        let ty = self.types.declare_record(decl.map(|decl| self.defs[decl].name.clone()), kind);
        self.defs
            .facts
            .structs
            .insert(ty, StructSource { source, packing, env: self.env, ident, initials: Vec::new() });
        ty
    }

    /// The record that an `ARRAY[*]` parameter is passed as.
    pub(super) fn open_array_type(&mut self, element: TypeId, dimensions: u32, span: Span) -> TypeId {
        let element = self.types.canonical(element);
        if let Some(&known) = self.defs.facts.open_arrays.get(&(element, dimensions)) {
            return known;
        }
        let bounds = (1..=dimensions)
            .flat_map(|n| [format!("lower{n}"), format!("upper{n}")])
            .map(|name| (name, TypeId::DINT));
        let first = ("elements".to_owned(), self.types.reference(ReferenceKind::Ref, element));
        let mut builder = RecordBuilder::new(RecordKind::Bounds, u64::MAX);
        for (name, ty) in std::iter::once(first).chain(bounds) {
            let member = Member {
                name: Name::new(&name),
                span,
                ty,
                offset: 0,
                bit: None,
                role: Role::Variable,
                retain: None,
            };
            builder.add(member, self.types.layout(ty), None);
        }
        let ty = self.types.declare_record(None, RecordKind::Bounds);
        self.types.define_record(ty, builder.finish());
        self.defs.facts.open_arrays.insert((element, dimensions), ty);
        ty
    }

    pub(super) fn refuse_void(&mut self, ty: TypeId, span: Span) -> Checked<()> {
        if *self.types.kind(ty) == Kind::Void { self.error(span, Problem::VoidValue) } else { Ok(()) }
    }

    /// Refuses a constant outside the type's subrange, if it has one.
    pub fn require_in_subrange(&mut self, value: i128, ty: TypeId, span: Span) -> Checked<()> {
        match *self.types.kind(ty) {
            Kind::Subrange { low, high, .. } if !(low..=high).contains(&value) => {
                self.error(span, Problem::OutsideSubrange { value, ty: self.show(ty), low, high })
            }
            _ => {
                if let Some((low, high)) =
                    self.defs.limits_of(self.types, ty).filter(|&(low, high)| !(low..=high).contains(&value))
                {
                    self.report(span, Problem::OutsideNamedValues { value, ty: self.show(ty), low, high });
                }
                Ok(())
            }
        }
    }

    /// Reports a number that the type cannot hold.
    pub fn does_not_fit(&mut self, span: Span, value: i128, ty: TypeId) -> Reported {
        self.report(span, self.defs.unfitting(self.types, value, ty))
    }
}
