//! Constant strings. They are held as 16-bit units, also when each is a byte.

use crate::ir::{Expr, Measure, Text, Value};
use crate::types::Types;

/// Longer results are left to the program, so that constants cannot double without end.
const LONGEST_RESULT: usize = 1 << 20;

/// Each character's code, and how many units it takes.
pub fn characters(units: &[u16], wide: bool) -> Vec<(u32, usize)> {
    if wide {
        let decoded = char::decode_utf16(units.iter().copied());
        return decoded
            .map(|unit| {
                unit.map_or_else(|lone| (lone.unpaired_surrogate().into(), 1), |c| (c.into(), c.len_utf16()))
            })
            .collect();
    }
    let bytes: Vec<u8> = units.iter().map(|&unit| unit as u8).collect();
    let mut found = Vec::new();
    for chunk in bytes.utf8_chunks() {
        found.extend(chunk.valid().chars().map(|c| (u32::from(c), c.len_utf8())));
        found.extend(chunk.invalid().iter().map(|&byte| (u32::from(byte), 1)));
    }
    found
}

/// The whole characters that fit.
pub fn truncate(units: &[u16], wide: bool, capacity: u64) -> &[u16] {
    if units.len() as u64 <= capacity {
        return units;
    }
    let ends = boundaries(units, wide, Measure::Characters);
    &units[..ends[ends.partition_point(|&end| end as u64 <= capacity) - 1]]
}

/// Where each position starts, and then the length.
fn boundaries(units: &[u16], wide: bool, measure: Measure) -> Vec<usize> {
    if measure == Measure::Units {
        return (0..=units.len()).collect();
    }
    let mut ends = vec![0];
    for (_, length) in characters(units, wide) {
        ends.push(ends[ends.len() - 1] + length);
    }
    ends
}

/// The result of a string operation, if its operands are constant.
pub fn evaluate(types: &Types, operation: &Text) -> Option<Value> {
    let operands = operation.operands();
    operands.iter().try_for_each(|operand| operand.as_const().map(drop))?;
    let (wide, _) = types.as_string(operands.first()?.ty)?;
    let units = operands[0].as_text()?;
    let range = |position: i128, count: i128, measure| {
        let ends = boundaries(units, wide, measure);
        let at = |position: i128| ends[(position - 1).clamp(0, ends.len() as i128 - 1) as usize];
        at(position)..at(position + count.max(0))
    };
    let joined = |parts: &[&[u16]]| {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        (length <= LONGEST_RESULT).then(|| Value::Text(parts.concat().into()))
    };
    let length = |measure| boundaries(units, wide, measure).len() as i128 - 1;
    match operation {
        Text::Concat(parts) => joined(&parts.iter().map(Expr::as_text).collect::<Option<Vec<_>>>()?),
        Text::Middle { count, position, measure, .. } => {
            joined(&[&units[range(position.as_int()?, count.as_int()?, *measure)]])
        }
        Text::Right { count, measure, .. } => {
            let count = count.as_int()?;
            joined(&[&units[range(length(*measure) - count + 1, count, *measure)]])
        }
        Text::Splice { insert, count, position, measure, .. } => {
            let gap = range(position.as_int()?, count.as_int()?, *measure);
            joined(&[&units[..gap.start], insert.as_text()?, &units[gap.end..]])
        }
        Text::Length { measure, .. } => Some(Value::Int(length(*measure))),
        Text::Find { wanted, measure, .. } => {
            let (wanted, ends) = (wanted.as_text()?, boundaries(units, wide, *measure));
            let matches = |&at: &usize| {
                units[at..].starts_with(wanted) && ends.binary_search(&(at + wanted.len())).is_ok()
            };
            let found = ends.iter().position(matches).filter(|_| !wanted.is_empty());
            Some(Value::Int(found.map_or(0, |index| index as i128 + 1)))
        }
        Text::First(_) => {
            Some(Value::Int(characters(units, wide).first().map_or(0, |&(code, _)| code.into())))
        }
    }
}

/// The runtime's conversions of constants.
pub fn evaluate_runtime(function: &str, arguments: &[Expr]) -> Option<Value> {
    let first = arguments.first()?;
    let utf8 = |text: String| Value::Text(text.bytes().filter(|&byte| byte != 0).map(u16::from).collect());
    Some(match function {
        "ferrule_string_encode" => utf8(char::from(first.as_int()? as u8).into()),
        "ferrule_wstring_encode" => {
            Value::Text(Some(first.as_int()? as u16).into_iter().filter(|&unit| unit != 0).collect())
        }
        "ferrule_format_signed" | "ferrule_format_unsigned" => utf8(first.as_int()?.to_string()),
        "ferrule_narrow" => utf8(String::from_utf16_lossy(first.as_text()?)),
        "ferrule_widen" => {
            let text: String = characters(first.as_text()?, false)
                .iter()
                .filter_map(|&(code, _)| char::from_u32(code))
                .collect();
            Value::Text(text.encode_utf16().collect())
        }
        _ => super::conversions::evaluate(function, arguments)?,
    })
}
