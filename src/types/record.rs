//! Structures and block instances, and where their members lie.

use super::{Layout, TypeId};
use crate::source::{Name, Span};

/// Which declaration a record comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    /// Laid out as the target's C ABI does.
    Struct,
    /// `STRUCT` with `AT`, `BIT` members or `pack_mode`.
    Packed,
    /// `STRUCT OVERLAP`: packed, and members may share bytes.
    Overlap,
    /// `UNION`: as C's.
    Union,
    FunctionBlock,
    Class,
    Program,
    /// What an `ARRAY[*]` parameter carries: the first element's address, then each dimension's
    /// lower and upper bound as `DINT`.
    Bounds,
}

impl RecordKind {
    /// Whether its values are instances.
    pub fn is_block(self) -> bool {
        matches!(self, Self::FunctionBlock | Self::Class | Self::Program)
    }

    /// Whether its members may overlap.
    pub fn shares_bytes(self) -> bool {
        matches!(self, Self::Overlap | Self::Union)
    }
}

/// What a member is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A structure's member, or a block's `VAR`.
    Variable,
    Input,
    Output,
    /// Holds the argument's address (or its `Bounds`).
    InOut,
    /// Made by the compiler: a dispatch table's address, or an edge's memory.
    Hidden,
}

/// A member of a record, with its offset.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: Name,
    pub span: Span,
    pub ty: TypeId,
    pub offset: u64,
    /// For `AT %Xn.m`: m.
    pub bit: Option<u8>,
    pub role: Role,
    /// `Some(true)` for `RETAIN`, `Some(false)` for `NON_RETAIN`.
    pub retain: Option<bool>,
}

/// The members and the layout of a structure, a union or an instance.
#[derive(Clone, Debug)]
pub struct Record {
    pub kind: RecordKind,
    /// The type that this one extends. Its members come first, at the same offsets.
    pub base: Option<TypeId>,
    pub members: Vec<Member>,
    pub layout: Layout,
    pub contents: Contents,
}

/// What a type holds, at any depth.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contents {
    pub instance: bool,
    pub reference: bool,
    /// A variable that is declared `AT %I*`.
    pub movable: bool,
    /// A block's `VAR_IN_OUT` or `{ref}` input.
    pub connection: bool,
    /// An instance with a `call_after_init` method.
    pub after_init: bool,
}

/// Places members one after another.
pub struct RecordBuilder {
    record: Record,
    /// No member is aligned to more than this.
    alignment_cap: u64,
    /// Where the previous member ended.
    next: u64,
}

impl RecordBuilder {
    pub fn new(kind: RecordKind, alignment_cap: u64) -> Self {
        let layout = Layout { size: 0, align: 1 };
        Self {
            record: Record { kind, base: None, members: Vec::new(), layout, contents: Contents::default() },
            alignment_cap,
            next: 0,
        }
    }

    /// Starts with all of `base`, its end padding included.
    pub fn extend(&mut self, base: TypeId, inherited: &Record) {
        self.record.base = Some(base);
        self.record.members.clone_from(&inherited.members);
        self.record.layout = inherited.layout;
        self.next = inherited.layout.size;
    }

    /// Adds `member`, at `offset` if one is given, and returns its index.
    pub fn add(&mut self, mut member: Member, layout: Layout, offset: Option<u64>) -> u32 {
        let align = layout.align.min(self.alignment_cap);
        member.offset = match offset {
            Some(offset) => offset,
            None if self.record.kind.shares_bytes() => 0,
            None => round_up(self.next, align),
        };
        self.next = member.offset.saturating_add(layout.size);
        let whole = &mut self.record.layout;
        whole.size = whole.size.max(self.next);
        whole.align = whole.align.max(align);
        self.record.members.push(member);
        self.record.members.len() as u32 - 1
    }

    /// The byte and the bit for a member of one bit: the next in the previous member's byte, if there is one.
    pub fn next_bit(&self) -> (u64, Option<u8>) {
        match self.record.members.last() {
            _ if self.record.kind.shares_bytes() => (0, Some(0)),
            Some(&Member { offset, bit: Some(bit @ ..7), .. }) => (offset, Some(bit + 1)),
            _ => (self.next, Some(0)),
        }
    }

    /// The members so far.
    pub fn members(&self) -> &[Member] {
        &self.record.members
    }

    /// The record, with its size rounded up to its alignment.
    pub fn finish(mut self) -> Record {
        let layout = &mut self.record.layout;
        // C++ has no empty object, and each instance needs an address of its own.
        layout.size = round_up(layout.size.max(1), layout.align);
        self.record
    }
}

fn round_up(offset: u64, align: u64) -> u64 {
    offset.checked_next_multiple_of(align).unwrap_or(u64::MAX)
}
