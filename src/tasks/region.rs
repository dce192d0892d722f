//! Where in memory a place may lie.

use crate::ir::{GlobalId, LocalId};

/// A function as it is called with certain addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextId(pub usize);

/// A whole variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Base {
    Global(GlobalId),
    Local(ContextId, u32),
}

impl Base {
    pub fn local(context: ContextId, local: LocalId) -> Self {
        Self::Local(context, local.0)
    }
}

/// A strided interval: `size` bytes that start at `offset`, or a multiple of `stride` after it, but at
/// most `spread` after it. Only an index that is not constant gives it a spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Region {
    pub base: Base,
    pub offset: u64,
    pub size: u64,
    pub stride: u64,
    pub spread: u64,
}

impl Region {
    pub fn exact(base: Base, offset: u64, size: u64) -> Self {
        Self { base, offset, size, stride: 0, spread: 0 }
    }

    pub fn part(self, offset: u64, size: u64) -> Self {
        Self { offset: self.offset.saturating_add(offset), size, ..self }
    }

    /// Any one of the elements that fill this region.
    pub fn any_element(self, size: u64) -> Self {
        match self.size.saturating_sub(size) {
            0 => Self { size, ..self },
            more => Self {
                size,
                stride: gcd(self.stride, size),
                spread: self.spread.saturating_add(more),
                ..self
            },
        }
    }

    /// The same, in every place where `other` may start.
    pub fn spread_like(self, other: Self) -> Self {
        Self {
            stride: gcd(self.stride, other.stride),
            spread: self.spread.saturating_add(other.spread),
            ..self
        }
    }

    pub fn end(self) -> u64 {
        self.offset.saturating_add(self.spread).saturating_add(self.size)
    }

    pub fn starts(self) -> impl Iterator<Item = u64> {
        (self.offset..=self.offset.saturating_add(self.spread)).step_by(self.stride.max(1) as usize)
    }

    pub fn may_overlap(self, other: Self) -> bool {
        if self.base != other.base || self.offset >= other.end() || other.offset >= self.end() {
            return false;
        }
        // Two members of an array's elements never meet, whichever elements they are in.
        let period = gcd(self.stride, other.stride);
        if period == 0 {
            return true;
        }
        let ahead = (other.offset % period + period - self.offset % period) % period;
        ahead < self.size || period - ahead < other.size
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
