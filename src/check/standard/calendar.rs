//! Putting dates and times together, and taking them apart.

use chrono::NaiveDate;

use super::Given;
use crate::check::build::{after, int, nothing, overlay, read, retyped, runtime};
use crate::check::expressions::{DAY, Operand};
use crate::check::{Checked, Checker, Problem, Reported, all};
use crate::diagnostics::Advice;
use crate::ir::{BinaryOp, Comparison, Expr, Linkage, Stmt};
use crate::source::Span;
use crate::types::{TimeKind, TypeId};

/// Each field of a time of day: its name, how many make the next, and its nanoseconds.
const CLOCK_FIELDS: [(&str, i64, i64); 4] = [
    ("hour", 24, 3_600_000_000_000),
    ("minute", 60, 60_000_000_000),
    ("second", 60, 1_000_000_000),
    ("millisecond", 1000, 1_000_000),
];

impl<'a> Checker<'a> {
    /// During a scan the time stands still in `ferrule_clock`.
    pub(super) fn clock(&mut self, ty: TypeId) -> Expr {
        let clock =
            self.clock.unwrap_or_else(|| self.workspace("ferrule_clock".to_owned(), Linkage::Imported, 2));
        self.clock = Some(clock);
        let [time, flags] = [(0, ty), (8, TypeId::WORD)]
            .map(|(offset, ty)| read(overlay(self.global_place(clock), offset, ty)));
        let stands_still = self.compare_with(Comparison::NotEqual, flags, 0);
        self.conditional(stands_still, time, runtime(ty, "ferrule_now", Vec::new()))
    }

    pub(super) fn concat_date_and_time(&mut self, date: Expr, time: Expr) -> Expr {
        let ty = TypeId::time(TimeKind::DateAndTime, time.ty == TypeId::LTOD);
        self.binary(BinaryOp::Add, retyped(date, ty), retyped(time, ty))
    }

    pub(super) fn compose(&mut self, ty: TypeId, given: Given<'a>) -> Checked<Expr> {
        let (mut before, span) = (Vec::new(), given.span);
        let mut fields: Vec<Expr> = given
            .operands
            .into_iter()
            .map(|field| self.spill(self.as_count(field.expr), &mut before))
            .collect();
        let mut total = int(TypeId::LINT, 0);
        if !matches!(self.time_kind(ty), Some((TimeKind::TimeOfDay, _))) {
            let days = self.days_from_date(fields.drain(..3).collect(), span, &mut before);
            total = self.binary_with(BinaryOp::Multiply, self.cast(days, TypeId::LINT), DAY);
        }
        let mut clock = int(TypeId::LINT, 0);
        for (field, (name, count, unit)) in fields.into_iter().zip(CLOCK_FIELDS) {
            let field = self.within(field, (0, (count - 1).into()), span, |value| {
                format!("{name} {value} is outside 0..{}", count - 1)
            });
            clock = self.binary(BinaryOp::Add, clock, self.binary_with(BinaryOp::Multiply, field, unit));
        }
        let (total, clock) = (self.spill(total, &mut before), self.spill(clock, &mut before));
        // The last day that a date can hold ends early.
        let is_late = self.compare(
            Comparison::Greater,
            total.clone(),
            self.binary(BinaryOp::Subtract, int(TypeId::LINT, i64::MAX), clock.clone()),
        );
        self.fault_if(
            is_late,
            span,
            "the time is after the last that a DT can hold".to_owned(),
            Vec::new(),
            &mut before,
        );
        Ok(after(before, retyped(self.binary(BinaryOp::Add, total, clock), ty)))
    }

    fn days_from_date(&mut self, fields: Vec<Expr>, span: Span, out: &mut Vec<Stmt>) -> Expr {
        let known = || {
            let [year, month, day] =
                [0, 1, 2].map(|index| fields[index].as_int().and_then(|field| u32::try_from(field).ok()));
            let days = NaiveDate::from_ymd_opt(year?.try_into().ok()?, month?, day?)?.to_epoch_days();
            i64::from(days).checked_mul(DAY).map(|_| int(TypeId::DINT, days))
        };
        known().unwrap_or_else(|| {
            let days = self.spill(runtime(TypeId::DINT, "ferrule_days_from_date", fields.clone()), out);
            let is_invalid = self.compare_with(Comparison::Equal, days.clone(), i32::MIN);
            self.fault_if(
                is_invalid,
                span,
                "%d-%d-%d is no date from 1677-09-22 to 2262-04-11".to_owned(),
                fields,
                out,
            );
            days
        })
    }

    pub(super) fn split(&mut self, mut given: Given<'a>) -> Checked<Expr> {
        let [value] = given.values()?;
        let (kind, _) = self.time_kind(value.ty).ok_or(Reported)?;
        let (mut before, mut afterwards, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let value = self.spill(retyped(value, TypeId::LINT), &mut before);
        if kind != TimeKind::TimeOfDay {
            let days = self.floor_quotient(value.clone(), DAY);
            let date = self.spill(
                runtime(TypeId::DINT, "ferrule_date_from_days", vec![self.cast(days, TypeId::DINT)]),
                &mut before,
            );
            fields.extend(
                [(10_000, 10_000, 2262), (100, 100, 12), (1, 100, 31)]
                    .map(|(unit, count, most)| (date.clone(), unit, count, most)),
            );
        }
        if kind != TimeKind::Date {
            let clock = self.floor_remainder(value, DAY);
            let clock = self.spill(clock, &mut before);
            fields.extend(CLOCK_FIELDS.map(|(_, count, unit)| (clock.clone(), unit, count, count - 1)));
        }
        let outputs = fields
            .into_iter()
            .enumerate()
            .filter_map(|(index, field)| Some((given.source(index + 1)?, field)));
        all(outputs.map(|(source, (whole, unit, count, most))| {
            let target = self.writable_place(source)?;
            let ty = self.require_integer(Operand::new(int(target.ty, 0), source.span))?.ty;
            if !self.fits(most.into(), ty) {
                return self.error(source.span, Problem::NarrowOutput { ty: self.show(ty), most });
            }
            let field =
                self.binary_with(BinaryOp::Remainder, self.binary_with(BinaryOp::Divide, whole, unit), count);
            let field = self.coerce(
                Operand::new(self.cast(field, self.types.base(ty)), source.span),
                ty,
                given.span,
            )?;
            afterwards.push(Stmt::Assign(self.pin(target, &mut before), field));
            Ok(())
        }))?;
        before.extend(afterwards);
        Ok(after(before, nothing()))
    }

    /// 0 is Sunday.
    pub(super) fn day_of_week(&mut self, mut given: Given<'a>) -> Checked<Operand> {
        const THURSDAY: i64 = 4;
        let [value] = given.values()?;
        if matches!(self.time_kind(value.ty), Some((TimeKind::TimeOfDay, _))) {
            return self.error(
                given.span,
                Problem::Mismatch {
                    found: self.show(value.ty),
                    wanted: "DATE".to_owned(),
                    advice: Advice::None,
                },
            );
        }
        let days = self.floor_quotient(retyped(value, TypeId::LINT), DAY);
        let weekday =
            self.floor_remainder(self.binary_with(BinaryOp::Add, self.cast(days, TypeId::DINT), THURSDAY), 7);
        Ok(self.in_context(weekday, given.hint, given.span))
    }
}
