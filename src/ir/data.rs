//! Constants and initial values.

use std::sync::Arc;

use super::{FunctionId, GlobalId};

/// A constant that is no array or record. Its type is known from where it stands.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Also a `BOOL`, a character, a time or an enumerator; in the type's range. As a pointer it
    /// is that address, so `NULL` is 0.
    Int(i128),
    /// A `REAL` is already rounded to single precision.
    Real(f64),
    /// Bytes or UTF-16 units, none of them zero.
    Text(Arc<[u16]>),
    Address {
        global: GlobalId,
        offset: u64,
    },
    Function(FunctionId),
}

/// An initial value. Its size follows the source's, not the variable's.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Init {
    /// All bytes zero.
    #[default]
    Zero,
    Value(Value),
    /// One for each member.
    Record(Arc<[Init]>),
    /// Runs that together cover every element.
    Array(Arc<[Run]>),
}

/// A stretch of an array's elements.
#[derive(Clone, Debug, PartialEq)]
pub enum Run {
    /// One value, this many times.
    Same(Init, u64),
    /// A list of runs, this many times.
    Cycle(Arc<[Run]>, u64),
}

impl Run {
    /// How many elements it covers.
    pub fn length(&self) -> u64 {
        match self {
            Self::Same(_, times) => *times,
            Self::Cycle(runs, times) => Self::total(runs).saturating_mul(*times),
        }
    }

    /// How many elements the runs cover.
    pub fn total(runs: &[Run]) -> u64 {
        runs.iter().fold(0, |sum, run| sum.saturating_add(run.length()))
    }

    /// The elements from `start` up to `end`.
    pub fn slice(runs: &[Run], start: u64, end: u64) -> Vec<Run> {
        let mut kept = Vec::new();
        let mut at = 0u64;
        for run in runs {
            let (from, to) = (start.saturating_sub(at), end.saturating_sub(at).min(run.length()));
            at = at.saturating_add(run.length());
            match run {
                _ if from >= to => {}
                Run::Same(value, _) => kept.push(Run::Same(value.clone(), to - from)),
                Run::Cycle(inner, _) => {
                    let period = Run::total(inner);
                    let (first, last) = (from.div_ceil(period), to / period);
                    if first > last {
                        kept.extend(Self::slice(inner, from % period, to % period));
                        continue;
                    }
                    if from % period != 0 {
                        kept.extend(Self::slice(inner, from % period, period));
                    }
                    if last > first {
                        kept.push(Run::Cycle(inner.clone(), last - first));
                    }
                    kept.extend(Self::slice(inner, 0, to % period));
                }
            }
        }
        kept
    }

    fn is_zero(&self) -> bool {
        match self {
            Self::Same(init, _) => init.is_zero(),
            Self::Cycle(runs, _) => runs.iter().all(Self::is_zero),
        }
    }

    fn element(runs: &[Run], mut index: u64) -> Init {
        for run in runs {
            match run {
                _ if index >= run.length() => index -= run.length(),
                Self::Same(init, _) => return init.clone(),
                Self::Cycle(inner, _) => return Self::element(inner, index % Self::total(inner)),
            }
        }
        Init::Zero
    }
}

/// The constructors turn whatever is all zero into `Zero`, so that nobody has to look inside.
impl Init {
    /// A scalar or a string.
    pub fn value(value: Value) -> Self {
        match &value {
            Value::Int(0) => Self::Zero,
            Value::Real(real) if real.to_bits() == 0 => Self::Zero,
            Value::Text(units) if units.is_empty() => Self::Zero,
            _ => Self::Value(value),
        }
    }

    /// A record, from its members in order.
    pub fn record(members: Vec<Init>) -> Self {
        if members.iter().all(Self::is_zero) { Self::Zero } else { Self::Record(members.into()) }
    }

    /// An array, from runs of its elements in order.
    pub fn array(runs: Vec<Run>) -> Self {
        if runs.iter().all(Run::is_zero) { Self::Zero } else { Self::Array(runs.into()) }
    }

    /// Whether all its bytes are zero.
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Zero)
    }

    /// The value of one member of a record.
    pub fn member(&self, index: u32) -> Init {
        match self {
            Self::Record(members) => members.get(index as usize).cloned().unwrap_or_default(),
            _ => Self::Zero,
        }
    }

    /// The element at this position, counted from 0 in row-major order.
    pub fn element(&self, index: u64) -> Init {
        match self {
            Self::Array(runs) => Run::element(runs, index),
            _ => Self::Zero,
        }
    }
}
