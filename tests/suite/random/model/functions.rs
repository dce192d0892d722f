//! The standard functions and explicit conversions.

use std::cmp::Ordering;

use super::expressions::{as_real_in, compare, rounded};
use super::{Machine, Outcome, Stop, shown, undecided_if};
use crate::oracle::calendar::{self, DAY, SECOND};
use crate::oracle::strings;
use crate::random::tree::{Expression, Function};
use crate::random::types::{Type, Value};

const MILLISECOND: i128 = 1_000_000;

impl Machine<'_> {
    pub(super) fn standard(
        &mut self,
        ty: &Type,
        function: Function,
        arguments: &[Expression],
    ) -> Outcome<Value> {
        use Function::*;
        let mut values = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let is_selector = index == 0 && matches!(function, Sel | Mux);
            let is_choice = !is_selector && matches!(function, Min | Max | Limit | Sel | Mux);
            values.push(match function {
                _ if matches!(argument.ty, Type::Text { .. }) => self.evaluate(argument)?,
                Convert | To | Abs => self.passed(argument, &argument.ty)?,
                _ if is_choice && argument.ty == *ty => self.passed(argument, ty)?,
                _ if is_choice => as_real_in(ty, self.uncontested(argument)?),
                _ => self.uncontested(argument)?,
            });
        }
        let number = |index: usize| values[index].integer();
        let text = |index: usize| values[index].text();
        Ok(match (function, &values[0]) {
            (Convert | To, value) => self.converted(value.clone(), &arguments[0].ty, ty)?,
            (Trunc, Value::Real(real)) => self.whole(real.trunc(), ty)?,
            (Sqrt, Value::Real(real)) => rounded(ty, real.sqrt()),
            (Abs, Value::Real(real)) => Value::Real(real.abs()),
            (Trunc | Sqrt, _) => unreachable!("the argument is a real"),
            (Abs, _) => self.overflowed(ty, number(0).abs())?,
            (Min, _) => extreme(&values, Ordering::Less)?,
            (Max, _) => extreme(&values, Ordering::Greater)?,
            (Limit, _) => {
                extreme(&[extreme(&values[..2], Ordering::Greater)?, values[2].clone()], Ordering::Less)?
            }
            (Sel | Mux, _) => {
                match usize::try_from(number(0)).ok().and_then(|index| values[1..].get(index)) {
                    Some(value) => value.clone(),
                    None => return Err(Stop::Fault),
                }
            }
            (Shl | Shr | Rol | Ror, _) => Value::Integer(shifted(ty, function, number(0), number(1))?),
            (Len, _) => Value::Integer(strings::len(text(0))),
            (Find, _) => Value::Integer(strings::find(text(0), text(1))),
            (Left, _) => Value::Text(strings::left(text(0), number(1))),
            (Right, _) => Value::Text(strings::right(text(0), number(1))),
            (Mid, _) => Value::Text(strings::mid(text(0), number(1), number(2))),
            (Concat, _) => Value::Text(values.iter().map(Value::text).collect()),
            (Insert, _) => Value::Text(strings::insert(text(0), text(1), number(2))),
            (Delete, _) => Value::Text(strings::delete(text(0), number(1), number(2))),
            (Replace, _) => Value::Text(strings::replace(text(0), text(1), number(2), number(3))),
            (ConcatDate, _) => {
                in_range(calendar::midnight(number(0), number(1), number(2)).ok_or(Stop::Fault)?)?
            }
            (ConcatDateTod, _) => in_range(number(0) + number(1))?,
            (DayOfWeek, _) => Value::Integer(calendar::day_of_week(number(0))),
        })
    }

    fn converted(&self, value: Value, from: &Type, to: &Type) -> Outcome<Value> {
        Ok(match (from, to, value) {
            (_, Type::Text { .. }, value) => Value::Text(shown(from, &value)),
            (Type::Bits(32), Type::Real(_), bits) => {
                Value::Real(f32::from_bits(bits.integer() as u32).into())
            }
            (Type::Bits(_), Type::Real(_), bits) => Value::Real(f64::from_bits(bits.integer() as u64)),
            (_, Type::Real(_), value) => as_real_in(to, value),
            (_, Type::Bits(_), Value::Real(real)) if real.is_nan() => return Err(Stop::Undecided),
            (_, Type::Bits(32), Value::Real(real)) => Value::Integer((real as f32).to_bits().into()),
            (_, Type::Bits(_), Value::Real(real)) => Value::Integer(real.to_bits().into()),
            (_, _, Value::Real(real)) => self.whole(real.round_ties_even(), to)?,
            (_, Type::TimeOfDay, moment) => Value::Integer(to.wrap(moment.integer())),
            (_, Type::Date, moment) => in_range(moment.integer().div_euclid(DAY) * DAY)?,
            (Type::Date, Type::DateAndTime, midnight) => midnight,
            (_, Type::DateAndTime, seconds) => in_range(seconds.integer() * SECOND)?,
            (Type::Date | Type::DateAndTime, _, moment) => {
                // Nothing says which way a part of a second before 1970 is rounded.
                undecided_if(moment.integer() % SECOND < 0)?;
                Value::Integer(to.wrap(moment.integer() / SECOND))
            }
            (Type::Time | Type::TimeOfDay, _, span) => Value::Integer(to.wrap(span.integer() / MILLISECOND)),
            (_, Type::Time, count) => {
                undecided_if(!to.holds(count.integer() * MILLISECOND))?;
                Value::Integer(count.integer() * MILLISECOND)
            }
            (_, _, value) => {
                // Nothing says whether the sign fills a wider bit string.
                undecided_if(matches!(to, Type::Bits(bits) if *bits > from.bits()) && value.integer() < 0)?;
                Value::Integer(to.wrap(value.integer()))
            }
        })
    }

    fn whole(&self, real: f64, to: &Type) -> Outcome<Value> {
        if real.is_nan() || !to.holds(real as i128) {
            Err(Stop::Fault)
        } else {
            Ok(Value::Integer(real as i128))
        }
    }
}

/// Nothing says what becomes of a moment outside the calendar.
fn in_range(moment: i128) -> Outcome<Value> {
    undecided_if(!Type::DateAndTime.holds(moment))?;
    Ok(Value::Integer(moment))
}

fn extreme(values: &[Value], wanted: Ordering) -> Outcome<Value> {
    let mut best = &values[0];
    for value in &values[1..] {
        let order = compare(value, best).ok_or(Stop::Undecided)?;
        if let (Value::Real(a), Value::Real(b), Ordering::Equal) = (value, best, order) {
            undecided_if(a.is_sign_negative() != b.is_sign_negative())?;
        }
        if order == wanted {
            best = value;
        }
    }
    Ok(best.clone())
}

fn shifted(ty: &Type, function: Function, bits: i128, count: i128) -> Outcome<i128> {
    let width = i128::from(ty.bits());
    let rotated = |left: i128| bits << left | bits >> (width - left);
    Ok(ty.wrap(match function {
        Function::Shl | Function::Shr if !(0..width).contains(&count) => 0,
        Function::Shl => bits << count,
        Function::Shr => bits >> count,
        _ if count < 0 => return Err(Stop::Undecided),
        Function::Rol => rotated(count % width),
        _ => rotated((-count).rem_euclid(width)),
    }))
}
