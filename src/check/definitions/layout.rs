//! Completing types: laying out structures, and refusing what cannot be stored.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Env, Query, VarId};
use crate::check::{Checked, Context, Declarations, Def, Problem, Reported, Rule, all};
use crate::ir::{FunctionId, Init, Value};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Ident, Initializer, Location, Width};
use crate::types::{
    Contents, EnumId, Kind, MAX_SIZE, Member, Record, RecordBuilder, RecordKind, Role, TypeId,
};

/// What the cx knows of types beyond their layout.
#[derive(Default)]
pub struct TypeFacts<'a> {
    pub(super) derivations: FxHashMap<TypeId, Derivation<'a>>,
    pub(super) structs: FxHashMap<TypeId, StructSource<'a>>,
    laid_out: FxHashSet<TypeId>,
    pub(super) defaults: FxHashMap<TypeId, Init>,
    /// For the records whose default value is not all static data: what completes it.
    pub(super) setups: FxHashMap<TypeId, FunctionId>,
    pub(super) open_arrays: FxHashMap<(TypeId, u32), TypeId>,
    pub(super) enumerators: FxHashMap<(EnumId, Name), Value>,
    pub(super) enumerator_spans: FxHashMap<(EnumId, Name), Span>,
    /// Named values whose base is no integer. Such a type is an alias of its base.
    pub(super) listings: FxHashMap<TypeId, EnumId>,
    /// The variables whose own type lists each name.
    pub(super) listed_by: FxHashMap<Name, Vec<VarId>>,
    /// The limits of named values whose base is a subrange.
    pub(super) limits: FxHashMap<TypeId, (i128, i128)>,
    /// Reported already, or holding what is.
    too_large: FxHashSet<TypeId>,
    pub(super) qualified_only: FxHashSet<TypeId>,
    pub(super) shows_names: FxHashSet<TypeId>,
    /// For an array whose elements have `FB_init` arguments of their own: the type of each.
    pub(super) element_types: FxHashMap<TypeId, Vec<TypeId>>,
    member_indexes: FxHashMap<(TypeId, Name), u32>,
}

/// How a type differs from the one that it is made from.
#[derive(Clone, Copy)]
pub struct Derivation<'a> {
    /// `None` if the declaration made a new type.
    pub base: Option<TypeId>,
    pub initial: Option<&'a Initializer>,
    /// For `FB_init`.
    pub arguments: Option<&'a [ast::Argument]>,
    pub env: Env,
    pub ident: Ident,
}

#[derive(Clone)]
pub struct StructSource<'a> {
    pub source: &'a ast::Struct,
    pub packing: Option<&'a ast::Attribute>,
    pub env: Env,
    pub ident: Ident,
    /// Of the members that are not inherited, once it is laid out.
    pub initials: Vec<Option<&'a Initializer>>,
}

/// `%Bn` and `%Xn.m`: a byte, and maybe a bit of it.
type RelativeAddress = (u64, Option<u8>);

impl<'a> Declarations<'_, 'a> {
    /// Lays out the records in `ty`, after which its size is known.
    pub fn complete(&mut self, ty: TypeId, span: Span) -> Checked<()> {
        let record = self.types.canonical(self.types.innermost_element(ty));
        if self.types.record(record).is_some() && !self.defs.facts.laid_out.contains(&record) {
            if let Some(source) = self.defs.facts.structs.get(&record).cloned() {
                let alias =
                    self.defs.facts.derivations.get(&ty).map(|alias| alias.ident).filter(|_| ty != record);
                let lay_out = |cx: &mut Declarations<'_, 'a>| cx.lay_out_struct(record, &source);
                self.by_way_of(alias, |cx| {
                    cx.run_query(Query::Layout(record), source.ident, source.env, lay_out)
                })?;
            } else if let Some(block) = self.defs.block(record) {
                self.run_query(Query::Layout(record), block.pou.name, block.env, |cx| {
                    cx.lay_out_block(record)
                })?;
            }
        }
        if self.types.size(ty) > MAX_SIZE {
            if !self.defs.facts.too_large.insert(ty) {
                return Err(Reported);
            }
            let declared =
                self.defs.facts.derivations.get(&ty).map_or(span, |derivation| derivation.ident.span);
            return self.error(declared, Problem::TooLarge { ty: self.show(ty) });
        }
        Ok(())
    }

    /// Completes the type of a variable or a member, which must be one that can hold a value.
    pub fn require_storable(&mut self, ty: TypeId, span: Span) -> Checked<()> {
        self.refuse_void(ty, span)?;
        self.complete(ty, span)?;
        match self.defs.block(self.types.innermost_element(ty)) {
            Some(block) if block.pou.is_abstract && block.pou.kind != ast::PouKind::Interface => {
                self.error(span, Problem::AbstractInstance { name: block.pou.name.name })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn finish_record(&mut self, ty: TypeId, builder: RecordBuilder, ident: Ident) -> Checked<()> {
        let record = builder.finish();
        if record.layout.size > MAX_SIZE {
            self.defs.facts.too_large.insert(ty);
            let name = self.types.name(ty).map_or("this structure".to_owned(), ToString::to_string);
            return self.error(ident.span, Problem::TooLarge { ty: name });
        }
        let holds = |wanted: fn(Contents) -> bool| {
            record.members.iter().any(|member| wanted(self.types.contents(member.ty)))
        };
        let contents = Contents {
            instance: record.kind.is_block() || holds(|contents| contents.instance),
            reference: holds(|contents| contents.reference),
            movable: holds(|contents| contents.movable) || !self.defs.movable_members(ty).is_empty(),
            connection: holds(|contents| contents.connection)
                || record.members.iter().any(|member| member.role == Role::InOut),
            after_init: holds(|contents| contents.after_init) || !self.defs.after_init_methods(ty).is_empty(),
        };
        self.defs.facts.laid_out.insert(ty);
        self.types.define_record(ty, Record { contents, ..record });
        Ok(())
    }

    /// The type must be a complete structure.
    pub fn struct_member(&mut self, ty: TypeId, ident: Ident) -> Checked<u32> {
        let record = self.types.canonical(ty);
        if let Some(&index) = self.defs.facts.member_indexes.get(&(record, ident.name)) {
            self.index.record(ident.span, Def::Member(self.types.members(record)[index as usize].span));
            return Ok(index);
        }
        if self.defs.facts.structs.get(&record).is_some_and(|known| known.source.damaged) {
            return Err(Reported);
        }
        let names: Vec<Name> = self.types.members(ty).iter().map(|member| member.name).collect();
        let similar = self.suggest(ident.name, |_| names.clone());
        self.error(ident.span, Problem::UnknownMember { ty: self.show(ty), name: ident.name, similar, names })
    }

    fn lay_out_struct(&mut self, ty: TypeId, known: &StructSource<'a>) -> Checked<()> {
        let kind = self.types.record(ty).ok_or(Reported)?.kind;
        let is_placed = known.source.overlap || known.source.members.iter().any(self::is_placed);
        let cap = match known.packing {
            _ if is_placed => 1,
            Some(packing) => self.pack_mode(packing)?,
            None => u64::MAX,
        };
        let mut builder = RecordBuilder::new(kind, cap);
        if let Some(path) = &known.source.base {
            let (base, span) = (self.named_type(path)?, path[0].span);
            self.complete(base, span)?;
            match self.types.record(base) {
                Some(record) if record.kind == kind => builder.extend(base, record),
                _ => {
                    return self
                        .error(span, Problem::WrongBase { name: known.ident.name, base: self.show(base) });
                }
            }
        }
        let (mut initials, were_too_large) = (Vec::new(), self.defs.facts.too_large.len());
        for decl in &known.source.members {
            // A member that failed stays, with no type, so that the others can still be used.
            let (member_type, place) =
                self.member_type_and_place(decl, kind).unwrap_or((TypeId::ERROR, None));
            for &ident in &decl.names {
                self.refuse_reserved(ident);
                self.index.record(ident.span, Def::Member(ident.span));
                let place =
                    place.or_else(|| self.resolver().is_bit_type(&decl.ty).then(|| builder.next_bit()));
                let bit = place.and_then(|(_, bit)| bit);
                let member = Member {
                    name: ident.name,
                    span: ident.span,
                    ty: member_type,
                    offset: 0,
                    bit,
                    role: Role::Variable,
                    retain: None,
                };
                builder.add(member, self.types.layout(member_type), place.map(|(offset, _)| offset));
                initials.push(decl.initial.as_ref());
            }
        }
        for (index, member) in builder.members().iter().enumerate() {
            let first =
                *self.defs.facts.member_indexes.entry((ty, member.name)).or_insert(index as u32) as usize;
            if first != index {
                let [first, second] = [&builder.members()[first], member]
                    .map(|each| Ident { name: each.name, span: each.span });
                self.report_duplicate(second, first);
            }
        }
        if self.defs.facts.too_large.len() > were_too_large {
            self.defs.facts.too_large.insert(ty);
            return Err(Reported);
        }
        if kind == RecordKind::Packed {
            self.refuse_overlaps(builder.members());
        }
        self.defs.facts.structs.entry(ty).and_modify(|known| known.initials = initials);
        self.finish_record(ty, builder, known.ident)
    }

    fn pack_mode(&mut self, packing: &ast::Attribute) -> Checked<u64> {
        match packing.value.as_deref().map(str::trim) {
            Some("0" | "1") => Ok(1),
            Some("2") => Ok(2),
            Some("4") => Ok(4),
            Some("8") => Ok(8),
            _ => self.error(packing.span, Problem::BadPackMode),
        }
    }

    fn member_type_and_place(
        &mut self,
        decl: &'a ast::VarDecl,
        kind: RecordKind,
    ) -> Checked<(TypeId, Option<RelativeAddress>)> {
        let (ty, span) = (self.resolve_type(&decl.ty)?, decl.ty.span);
        self.require_storable(ty, span)?;
        let contents = self.types.contents(ty);
        let mut checks = Vec::new();
        if decl.edge.is_some() {
            checks.push(self.error(span, Problem::MisplacedEdge));
        }
        if decl.names.is_empty() {
            checks.push(self.error(span, Problem::UnnamedMember));
        }
        if contents.instance && kind != RecordKind::Struct {
            checks.push(self.error(span, Problem::PackedInstance { ty: self.show(ty) }));
        } else if contents.reference && kind == RecordKind::Overlap {
            checks.push(self.error(span, Problem::OverlappingReference { ty: self.show(ty) }));
        } else if contents.reference && kind == RecordKind::Union {
            checks.push(
                self.permit(Rule::RawPointers, span, |cx| Problem::OverlappingReference { ty: cx.show(ty) }),
            );
        }
        // TwinCAT marks a member for its own I/O mapping with `AT %I*`.
        if let Some(Location::Address(address)) = decl.location.as_ref().filter(|_| !self::is_placed(decl)) {
            checks.push(self.permit(Rule::LooseLocations, address.span, |_| Problem::BadRelativeAddress));
        }
        let place = decl
            .location
            .as_ref()
            .filter(|_| self::is_placed(decl))
            .map(|location| self.relative_address(location, ty))
            .transpose();
        all(checks)?;
        Ok((ty, place?))
    }

    fn relative_address(&mut self, location: &ast::Location, ty: TypeId) -> Checked<RelativeAddress> {
        let address = match location {
            Location::Address(address) => address,
            Location::Alias(other) => return self.error(other.span, Problem::BadRelativeAddress),
        };
        match (address.area, address.width, &address.numbers[..]) {
            (None, Some(Width::Byte), &[byte]) => Ok((byte, None)),
            (None, Some(Width::Bit), &[byte, bit]) => {
                Ok((byte, Some(self.bit_of_byte(bit, ty, address.span)?)))
            }
            (None, Some(Width::Bit), &[byte]) => Ok((byte, Some(self.bit_of_byte(0, ty, address.span)?))),
            _ => self.error(address.span, Problem::BadRelativeAddress),
        }
    }

    fn bit_of_byte(&mut self, bit: u64, ty: TypeId, span: Span) -> Checked<u8> {
        if bit > 7 {
            return self.error(span, Problem::NoSuchBit { bit });
        }
        if *self.types.kind(ty) != Kind::Bool {
            return self.error(span, Problem::BitIsNotBool { ty: self.show(ty) });
        }
        Ok(bit as u8)
    }

    fn refuse_overlaps(&mut self, members: &[Member]) {
        let bits = |member: &Member| {
            let start = u128::from(member.offset) * 8 + u128::from(member.bit.unwrap_or(0));
            (start, start + if member.bit.is_some() { 1 } else { u128::from(self.types.size(member.ty)) * 8 })
        };
        if members.iter().any(|member| member.ty == TypeId::ERROR) {
            return;
        }
        let mut ranges: Vec<_> = members.iter().map(|member| (bits(member), member)).collect();
        ranges.sort_by_key(|&(range, _)| range);
        let mut furthest: Option<(u128, &Member)> = None;
        for ((start, end), member) in ranges {
            if let Some((_, other)) = furthest.filter(|&(reach, _)| start < reach) {
                let (first, second) =
                    if other.span < member.span { (other, member) } else { (member, other) };
                self.report(
                    second.span,
                    Problem::MembersOverlap { name: second.name, other: first.name, first: first.span },
                );
            }
            if furthest.is_none_or(|(reach, _)| end > reach) {
                furthest = Some((end, member));
            }
        }
    }
}

/// Whether the member says where it lies in its structure.
pub fn is_placed(member: &ast::VarDecl) -> bool {
    !matches!(&member.location, None | Some(Location::Address(ast::Address { area: Some(_), .. })))
        || matches!(&member.location, Some(Location::Address(address)) if !address.numbers.is_empty())
}
