//! Which faults are looked for at run time.

/// A kind of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// A subscript, a string position or a bit number.
    Bounds,
    Subrange,
    /// A subrange in one of TwinCAT's files, which is checked only on request.
    TwinCatSubrange,
    Null,
    Division,
    /// Any other value that an operation cannot take, such as a real too large for its integer.
    Value,
    Overflow,
}

/// A set of kinds of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checks(u8);

impl Checks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u8::MAX);
    pub const DEFAULT: Self = Self::ALL.with(Check::Overflow, false).with(Check::TwinCatSubrange, false);

    /// The same set with one kind switched on or off.
    pub const fn with(self, check: Check, is_on: bool) -> Self {
        let bit = 1 << check as u8;
        Self(if is_on { self.0 | bit } else { self.0 & !bit })
    }

    /// Whether this kind is looked for.
    pub fn has(self, check: Check) -> bool {
        self.0 & (1 << check as u8) != 0
    }
}
