//! Putting dates and times together, and taking them apart.

use chrono::NaiveDate;

use super::BoundCall;
use crate::check::body::{Body, DAY, Operand};
use crate::check::{Checked, Context, Problem, Reported, all};
use crate::diagnostics::Advice;
use crate::ir::build::{after, int, nothing, overlay, read, retyped, runtime};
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

impl<'a> Body<'_, 'a> {
    /// During a scan the time stands still in `ferrule_clock`.
    pub(super) fn clock(&mut self, ty: TypeId) -> Expr {
        let clock = self.program.once("ferrule_clock", |program, symbol| {
            program.workspace(self.types, symbol, Linkage::Imported, 2)
        });
        let [time, flags] = [(0, ty), (8, TypeId::WORD)]
            .map(|(offset, ty)| read(overlay(self.program.global_place(clock), offset, ty)));
        let stands_still = self.ir().compare_with(Comparison::NotEqual, flags, 0);
        self.ir().conditional(stands_still, time, runtime(ty, "ferrule_now", Vec::new()))
    }

    pub(super) fn concat_date_and_time(&mut self, date: Expr, time: Expr) -> Expr {
        let ty = TypeId::time(TimeKind::DateAndTime, time.ty == TypeId::LTOD);
        self.ir().binary(BinaryOp::Add, retyped(date, ty), retyped(time, ty))
    }

    pub(super) fn compose(&mut self, ty: TypeId, call: BoundCall<'a>) -> Checked<Expr> {
        let (mut before, span) = (Vec::new(), call.span);
        let mut fields: Vec<Expr> = call
            .operands
            .into_iter()
            .map(|field| self.stabilize_value(self.ir().as_count(field.expr), &mut before))
            .collect();
        let mut total = int(TypeId::LINT, 0);
        if !matches!(self.types.time_kind(ty), Some((TimeKind::TimeOfDay, _))) {
            let days = self.days_from_date(fields.drain(..3).collect(), span, &mut before);
            total = self.ir().binary_with(BinaryOp::Multiply, self.ir().cast(days, TypeId::LINT), DAY);
        }
        let mut clock = int(TypeId::LINT, 0);
        for (field, (name, count, unit)) in fields.into_iter().zip(CLOCK_FIELDS) {
            let field = self.ir().within(field, (0, (count - 1).into()), span, |value| {
                format!("{name} {value} is outside 0..{}", count - 1)
            });
            clock = self.ir().binary(
                BinaryOp::Add,
                clock,
                self.ir().binary_with(BinaryOp::Multiply, field, unit),
            );
        }
        let (total, clock) =
            (self.stabilize_value(total, &mut before), self.stabilize_value(clock, &mut before));
        // The last day that a date can hold ends early.
        let is_late = self.compare(
            Comparison::Greater,
            total.clone(),
            self.ir().binary(BinaryOp::Subtract, int(TypeId::LINT, i64::MAX), clock.clone()),
        );
        self.ir().fault_if(
            is_late,
            span,
            "the time is after the last that a DT can hold".to_owned(),
            Vec::new(),
            &mut before,
        );
        Ok(after(before, retyped(self.ir().binary(BinaryOp::Add, total, clock), ty)))
    }

    fn days_from_date(&mut self, fields: Vec<Expr>, span: Span, out: &mut Vec<Stmt>) -> Expr {
        let known = || {
            let [year, month, day] =
                [0, 1, 2].map(|index| fields[index].as_int().and_then(|field| u32::try_from(field).ok()));
            let days = NaiveDate::from_ymd_opt(year?.try_into().ok()?, month?, day?)?.to_epoch_days();
            i64::from(days).checked_mul(DAY).map(|_| int(TypeId::DINT, days))
        };
        known().unwrap_or_else(|| {
            let days =
                self.stabilize_value(runtime(TypeId::DINT, "ferrule_days_from_date", fields.clone()), out);
            let is_invalid = self.ir().compare_with(Comparison::Equal, days.clone(), i32::MIN);
            self.ir().fault_if(
                is_invalid,
                span,
                "%d-%d-%d is no date from 1677-09-22 to 2262-04-11".to_owned(),
                fields,
                out,
            );
            days
        })
    }

    pub fn split(&mut self, mut call: BoundCall<'a>) -> Checked<Expr> {
        let [value] = call.values()?;
        let (kind, _) = self.types.time_kind(value.ty).ok_or(Reported)?;
        let (mut before, mut afterwards, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let value = self.stabilize_value(retyped(value, TypeId::LINT), &mut before);
        if kind != TimeKind::TimeOfDay {
            let days = self.floor_quotient(value.clone(), DAY);
            let date = self.stabilize_value(
                runtime(TypeId::DINT, "ferrule_date_from_days", vec![self.ir().cast(days, TypeId::DINT)]),
                &mut before,
            );
            fields.extend(
                [(10_000, 10_000, 2262), (100, 100, 12), (1, 100, 31)]
                    .map(|(unit, count, most)| (date.clone(), unit, count, most)),
            );
        }
        if kind != TimeKind::Date {
            let clock = self.floor_remainder(value, DAY);
            let clock = self.stabilize_value(clock, &mut before);
            fields.extend(CLOCK_FIELDS.map(|(_, count, unit)| (clock.clone(), unit, count, count - 1)));
        }
        let outputs = fields
            .into_iter()
            .enumerate()
            .filter_map(|(index, field)| Some((call.source(index + 1)?, field)));
        all(outputs.map(|(source, (whole, unit, count, most))| {
            let target = self.writable_place(source)?;
            let ty = self.require_integer(Operand::new(int(target.ty, 0), source.span))?.ty;
            if !self.types.fits(most.into(), ty) {
                return self.error(source.span, Problem::NarrowOutput { ty: self.show(ty), most });
            }
            let field = self.ir().binary_with(
                BinaryOp::Remainder,
                self.ir().binary_with(BinaryOp::Divide, whole, unit),
                count,
            );
            let field = self.coerce(
                Operand::new(self.ir().cast(field, self.types.base(ty)), source.span),
                ty,
                call.span,
            )?;
            afterwards.push(Stmt::Assign(self.stabilize_place(target, &mut before), field));
            Ok(())
        }))?;
        before.extend(afterwards);
        Ok(after(before, nothing()))
    }

    /// 0 is Sunday.
    pub(super) fn day_of_week(&mut self, mut call: BoundCall<'a>) -> Checked<Operand> {
        const THURSDAY: i64 = 4;
        let [value] = call.values()?;
        if matches!(self.types.time_kind(value.ty), Some((TimeKind::TimeOfDay, _))) {
            return self.error(
                call.span,
                Problem::Mismatch {
                    found: self.show(value.ty),
                    wanted: "DATE".to_owned(),
                    advice: Advice::None,
                },
            );
        }
        let days = self.floor_quotient(retyped(value, TypeId::LINT), DAY);
        let weekday = self.floor_remainder(
            self.ir().binary_with(BinaryOp::Add, self.ir().cast(days, TypeId::DINT), THURSDAY),
            7,
        );
        Ok(self.in_context(weekday, call.hint, call.span))
    }
}
