//! Dates, times of day, and the two together.

use super::Generator;
use crate::oracle::calendar::{DAY, SECOND, midnight};
use crate::random::tree::{Expression, Function, Operator};
use crate::random::types::{CALENDAR, DINT, Type, Value};

impl Generator {
    /// Favours the ends of months and days, and the years around 1970 and the centuries.
    pub(super) fn moment(&mut self, ty: &Type) -> i128 {
        let any_year = self.random.i128(1680..2260);
        let (year, month) =
            (self.pick(&[1900, 1969, 1970, 2000, 2024, 2100, any_year, any_year]), self.random.i128(1..=12));
        let first = midnight(year, self.pick(&[1, 3, month]), 1).expect("every month has a first day");
        let date = first + DAY * self.pick(&[-1, -1, 0, 0, 14, 27]);
        let any_time = self.random.i128(0..DAY);
        let time = self.pick(&[0, DAY - 1, any_time, any_time / SECOND * SECOND, any_time / SECOND * SECOND]);
        match ty {
            Type::Date => date,
            Type::TimeOfDay => time,
            _ => date + time,
        }
    }

    pub(super) fn calendar_expression(&mut self, ty: &Type, depth: u32) -> Expression {
        match (ty, self.random.u32(..10)) {
            (Type::Date, 0..4) => {
                let fields = [(1890, 2110), (0, 12), (26, 31)].map(|(low, high)| {
                    let field = Value::Integer(self.random.i128(low..=high));
                    self.given(&Type::Signed(16), field)
                });
                self.standard(ty, Function::ConcatDate, fields.into())
            }
            (Type::Date, _) | (Type::TimeOfDay, 0..4) => self.converted_from(&Type::DateAndTime, ty, depth),
            (Type::DateAndTime, 0..2) => {
                let from = self.pick(&[Type::Date, DINT, Type::Unsigned(32)]);
                self.converted_from(&from, ty, depth)
            }
            (Type::DateAndTime, 2..4) => {
                let parts = vec![self.exactly(&Type::Date, depth), self.exactly(&Type::TimeOfDay, depth)];
                self.standard(ty, Function::ConcatDateTod, parts)
            }
            _ => {
                let operands = vec![self.exactly(ty, depth), self.exactly(&Type::Time, depth)];
                let operator = self.pick(&[Operator::Add, Operator::Subtract]);
                self.binary(ty, operator, operands)
            }
        }
    }

    fn converted_from(&mut self, from: &Type, to: &Type, depth: u32) -> Expression {
        let value = self.exactly(from, depth);
        self.converted(value, to)
    }

    pub(super) fn difference_of_moments(&mut self, depth: u32) -> Expression {
        let ty = self.pick(&CALENDAR);
        let operands = vec![self.exactly(&ty, depth), self.exactly(&ty, depth)];
        self.binary(&Type::Time, Operator::Subtract, operands)
    }
}
