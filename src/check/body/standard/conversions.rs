//! The explicit conversions, derived from the two types' kinds.

use super::{Conversion, ConversionKind};
use crate::check::body::{Body, CallSite, DAY, Hint, Operand};
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::ir::build::after;
use crate::ir::build::{int, retyped};
use crate::ir::fold::conversions::FORMAT_SIZE;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Runtime};
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::types::{Kind, TimeKind, TypeId};

enum Support {
    Standard,
    Under(Rule),
    None,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn call_conversion(
        &mut self,
        conversion: Conversion,
        name: Ident,
        site: CallSite<'_, 'a>,
    ) -> Checked<Operand> {
        use super::table::{Input, Op, Standard};
        const SIGNATURE: Standard =
            Standard { name: "", inputs: &[("IN", Input::Raw)], extensible: false, op: Op::Move };
        let source =
            self.bind_call(&SIGNATURE, None, name, site, &mut Vec::new())?.source(0).ok_or(Reported)?;
        let value = match conversion.from {
            Some(from) => self.conversion_input(from, source, site.span)?,
            None => {
                let hint = if conversion.kind == ConversionKind::FromBcd {
                    Hint::Beside(TypeId::LWORD)
                } else {
                    Hint::None
                };
                self.value(source, hint).map(|value| self.truncate_to_own_type(value))?
            }
        };
        if conversion.from == Some(TypeId::ERROR) || conversion.to == Some(TypeId::ERROR) {
            return Err(Reported);
        }
        let span = site.span;
        let result = match (conversion.kind, conversion.to) {
            (ConversionKind::Truncate, to) => return self.truncate(value, to, site.hint, span),
            (ConversionKind::ToBcd, to) => self.encode_bcd(value, to, site.hint, span)?,
            (_, None) => return Err(Reported),
            (ConversionKind::FromBcd, Some(to)) => self.decode_bcd(value, to, span)?,
            (ConversionKind::Plain, Some(to))
                if self.defs.enumeration_of(self.types, to).is_some()
                    || self.types.base(to) != self.types.canonical(to) =>
            {
                self.convert_to_derived(value, to, span)?
            }
            (ConversionKind::Plain, Some(to)) => self.convert(value, self.types.canonical(to), span)?,
        };
        Ok(Operand::new(result, span))
    }

    fn conversion_input(
        &mut self,
        from: TypeId,
        source: &'a crate::syntax::ast::Expr,
        site: Span,
    ) -> Checked<Expr> {
        let value = self.value(source, Hint::Stored(from))?;
        self.coerce(value, from, site)
    }

    /// To a subrange, named values or an enumeration: the value must be one of the type's.
    fn convert_to_derived(&mut self, value: Expr, to: TypeId, span: Span) -> Checked<Expr> {
        let Kind::Enum(values) = *self.types.kind(to) else {
            let converted = self.convert(value, self.types.base(to), span)?;
            return self.coerce(Operand::new(converted, span), to, span);
        };
        if !self.types.is_integral(value.ty) && !self.types.same(value.ty, to) {
            return self.error(span, Problem::NoConversion { from: self.show(value.ty), to: self.show(to) });
        }
        let last = self.types.enumerators(values).len() as i128 - 1;
        if let Some(value) = value.as_int().filter(|value| !(0..=last).contains(value)) {
            return self
                .error(span, Problem::OutsideSubrange { value, ty: self.show(to), low: 0, high: last });
        }
        let checked =
            self.ir().within(value, (0, last), span, |value| format!("value {value} is outside 0..{last}"));
        Ok(self.ir().cast(checked, to))
    }

    fn support(&self, from: TypeId, to: TypeId) -> Support {
        use Kind::{Bits, Bool, Char, Enum, Int, Real, String, Time};
        match (self.types.base_kind(from), self.types.base_kind(to)) {
            (Bits { bits: a }, Real { bits: b }) | (Real { bits: a }, Bits { bits: b }) if a != b => {
                Support::Under(Rule::ConvertBitStringsAsNumbers)
            }
            (
                Bool | Int { .. } | Bits { .. } | Real { .. } | Enum(_),
                Bool | Int { .. } | Bits { .. } | Real { .. } | String { .. },
            )
            | (Int { .. } | Bits { .. } | Char { .. } | String { .. }, Char { .. })
            | (Char { .. } | Time { .. } | String { .. }, Int { .. } | Bits { .. } | String { .. })
            | (Int { .. } | Bits { .. } | Real { .. } | String { .. }, Time { .. })
            | (Time { .. } | String { .. }, Real { .. })
            | (String { .. }, Bool)
            | (Int { .. }, Enum(_)) => Support::Standard,
            (Time { kind: a, .. }, Time { kind: b, .. }) => match (a, b) {
                (TimeKind::DateAndTime, TimeKind::Date | TimeKind::TimeOfDay)
                | (TimeKind::Date, TimeKind::DateAndTime) => Support::Standard,
                _ if a == b => Support::Standard,
                _ => Support::Under(Rule::LooseTime),
            },
            (Time { .. }, Bool) | (Bool, Time { .. }) => Support::Under(Rule::LooseTime),
            (
                Kind::Reference { .. },
                Bool | Int { .. } | Bits { .. } | Real { .. } | Time { .. } | String { .. },
            )
            | (Int { .. } | Bits { .. }, Kind::Reference { .. }) => Support::Under(Rule::RawPointers),
            _ => Support::None,
        }
    }

    /// The function that converts between two base types, if there is one.
    pub fn conversion_name(&self, from: TypeId, to: TypeId) -> Option<String> {
        let exists = match self.support(from, to) {
            Support::Standard => true,
            Support::Under(rule) => {
                self.has(rule) && self.types.as_reference(from).or(self.types.as_reference(to)).is_none()
            }
            Support::None => false,
        };
        let plain = |ty| match self.types.as_string(ty) {
            Some((wide, _)) => Some(self.show(if wide { TypeId::WSTRING } else { TypeId::STRING })),
            None => self
                .types
                .name(ty)
                .map_or(self.defs.enumeration_of(self.types, ty).is_none(), |name| name.0.len() == 1)
                .then(|| self.show(ty)),
        };
        let to = plain(to).filter(|_| exists)?;
        Some(match plain(from).filter(|_| self.defs.enumeration_of(self.types, from).is_none()) {
            Some(from) => format!("{from}_TO_{to}"),
            None => format!("TO_{to}"),
        })
    }

    /// `to` is an elementary type.
    pub fn convert(&mut self, value: Expr, to: TypeId, span: Span) -> Checked<Expr> {
        let problem = |cx: &Self| Problem::NoConversion { from: cx.show(value.ty), to: cx.show(to) };
        match self.support(value.ty, to) {
            Support::Standard => {}
            Support::Under(rule) => self.permit(rule, span, problem)?,
            Support::None => return self.error(span, problem(self)),
        }
        let copies_bits = !self.has(Rule::ConvertBitStringsAsNumbers);
        Ok(match (self.types.base_kind(value.ty).clone(), self.types.kind(to).clone()) {
            (
                Kind::Reference { .. },
                Kind::Bool | Kind::Real { .. } | Kind::Time { .. } | Kind::String { .. },
            ) => self.convert(self.ir().cast(value, self.types.word(false)), to, span)?,
            (Kind::String { .. }, Kind::Bool) if self.has(Rule::VendorStrings) => {
                let (text, mut before) = (self.with_width(value, false), Vec::new());
                let text = self.stabilize_value(text, &mut before);
                let [upper, lower] = ["TRUE", "true"].map(|word| {
                    let word = self.string_constant(word);
                    self.compare(Comparison::Equal, text.clone(), word)
                });
                after(before, self.ir().binary(BinaryOp::Or, upper, lower))
            }
            (_, Kind::String { wide, .. }) => {
                let text = if self.defs.shows_names(self.types, value.ty) {
                    self.name_of_value(value, span)
                } else {
                    self.as_text(value, span)
                }?;
                self.with_width(text, wide)
            }
            (Kind::String { .. }, Kind::Char { .. }) => self.first_character(value, to, span),
            (Kind::String { .. }, _) => {
                let text = self.with_width(value, false);
                self.parse(text, to)
            }
            (Kind::Char { .. }, Kind::Char { .. }) => {
                let code = self.ir().within(value, self.types.range_of(to), span, |_| {
                    "the character %x does not fit in a CHAR".to_owned()
                });
                self.ir().cast(code, to)
            }
            (Kind::Time { kind: from, .. }, Kind::Time { kind, .. }) => {
                retyped(self.between_times(value, from, kind), to)
            }
            (Kind::Time { .. }, _) => self.time_to_number(value, to),
            (_, Kind::Time { kind, .. }) => {
                let time = self.number_to_time(value, to, span);
                // A date is a whole day, and a time of day lies within one.
                if self.has(Rule::LooseTime) {
                    time
                } else {
                    self.between_times(time, TimeKind::DateAndTime, kind)
                }
            }
            (Kind::Bits { .. }, Kind::Real { .. }) | (Kind::Real { .. }, Kind::Bits { .. })
                if copies_bits =>
            {
                self.ir().reinterpret(value, to)
            }
            (Kind::Bits { .. }, Kind::Bool) if copies_bits => {
                self.ir().cast(self.ir().binary_with(BinaryOp::And, value, 1), to)
            }
            (Kind::Real { .. }, Kind::Bool) => {
                self.compare(Comparison::NotEqual, value.clone(), self.ir().real(value.ty, 0.0))
            }
            (Kind::Real { .. }, Kind::Int { .. } | Kind::Bits { .. }) => {
                self.warn_of_certain_fault(&value, to, span);
                self.round_to_integer(value, to, span)
            }
            _ => self.ir().cast(value, to),
        })
    }

    fn between_times(&mut self, value: Expr, from: TimeKind, to: TimeKind) -> Expr {
        match (from, to) {
            _ if from == to => value,
            (_, TimeKind::Date) => {
                let days = self.floor_quotient(value, DAY);
                self.ir().binary_with(BinaryOp::Multiply, days, DAY)
            }
            (_, TimeKind::TimeOfDay) => self.floor_remainder(value, DAY),
            _ => value,
        }
    }

    /// The nanoseconds in the unit that a time type counts as a number.
    fn time_unit(&self, ty: TypeId) -> i64 {
        match self.types.time_kind(ty) {
            Some((TimeKind::Duration | TimeKind::TimeOfDay, false)) => 1_000_000,
            Some((_, false)) => 1_000_000_000,
            _ => 1,
        }
    }

    fn time_to_number(&mut self, value: Expr, to: TypeId) -> Expr {
        let (unit, is_duration) = (
            self.time_unit(value.ty),
            matches!(self.types.time_kind(value.ty), Some((TimeKind::Duration, _))),
        );
        let count = match unit {
            1 => value,
            _ if self.types.is_real(to) => self.ir().binary(
                BinaryOp::Divide,
                self.ir().cast(value, TypeId::LREAL),
                self.ir().real(TypeId::LREAL, unit as f64),
            ),
            _ if is_duration => self.ir().binary_with(BinaryOp::Divide, value, unit),
            _ => self.floor_quotient(value, unit),
        };
        self.ir().cast(count, to)
    }

    fn number_to_time(&mut self, value: Expr, to: TypeId, span: Span) -> Expr {
        let unit = self.time_unit(to);
        if !self.types.is_real(value.ty) {
            return self.ir().exact(BinaryOp::Multiply, self.ir().cast(value, to), int(to, unit), span);
        }
        let value = self.ir().cast(value, TypeId::LREAL);
        if self.has(Rule::RoundHalfAway) {
            // There the short types hold whole units only.
            let units = self.round_to_integer(value, to, span);
            return self.ir().binary_with(BinaryOp::Multiply, units, unit);
        }
        self.round_to_integer(
            self.ir().binary(BinaryOp::Multiply, value, self.ir().real(TypeId::LREAL, unit as f64)),
            to,
            span,
        )
    }

    pub(super) fn parse(&mut self, text: Expr, to: TypeId) -> Expr {
        let (function, ty) = match *self.types.kind(to) {
            Kind::Bool => ("ferrule_parse_bool", TypeId::DINT),
            Kind::Real { bits: 32 } => ("ferrule_parse_real", to),
            Kind::Real { .. } => ("ferrule_parse_lreal", to),
            Kind::Time { kind: TimeKind::Duration, .. } => ("ferrule_parse_duration", to),
            Kind::Time { kind: TimeKind::Date, .. } => ("ferrule_parse_date", to),
            Kind::Time { kind: TimeKind::TimeOfDay, .. } => ("ferrule_parse_time_of_day", to),
            Kind::Time { .. } => ("ferrule_parse_date_and_time", to),
            _ => ("ferrule_parse_integer", TypeId::LINT),
        };
        self.ir().cast(self.ir().make(ty, ExprKind::Runtime(Runtime(function), vec![text])), to)
    }

    /// The value as `TO_STRING` writes it; a wide character or string stays wide.
    pub fn as_text(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        let mut capacity = FORMAT_SIZE as u64;
        let (function, arguments) = match *self.types.base_kind(value.ty) {
            Kind::String { .. } => return Ok(value),
            Kind::Char { .. } => return Ok(self.character_text(value)),
            Kind::Bool => {
                let (no, yes) = (self.string_constant("FALSE"), self.string_constant("TRUE"));
                return Ok(self.ir().make(no.ty, ExprKind::Select(Box::new([value, yes, no]))));
            }
            Kind::Int { signed: true, .. } => {
                ("ferrule_format_signed", vec![self.ir().cast(value, TypeId::LINT)])
            }
            Kind::Int { .. } | Kind::Bits { .. } => {
                ("ferrule_format_unsigned", vec![self.ir().cast(value, TypeId::ULINT)])
            }
            Kind::Real { bits } => {
                (if bits == 32 { "ferrule_format_real" } else { "ferrule_format_lreal" }, vec![value])
            }
            Kind::Time { kind, long } => {
                let function = match kind {
                    TimeKind::Duration => "ferrule_format_duration",
                    TimeKind::Date => "ferrule_format_date",
                    TimeKind::TimeOfDay => "ferrule_format_time_of_day",
                    TimeKind::DateAndTime => "ferrule_format_date_and_time",
                };
                (function, vec![value, int(TypeId::DINT, long)])
            }
            Kind::Enum(values) => {
                let names: Vec<&str> =
                    self.types.enumerators(values).iter().map(|(name, _)| name.as_str()).collect();
                if let Some(name) = value.as_int().and_then(|value| names.get(usize::try_from(value).ok()?)) {
                    return Ok(self.string_constant(name));
                }
                capacity = names.iter().map(|name| name.len() as u64).fold(capacity, u64::max);
                ("ferrule_format_enum", vec![value, self.string_constant(&names.join(","))])
            }
            _ => return self.error(span, Problem::NotPrintable { ty: self.show(value.ty) }),
        };
        let ty = self.types.string(false, capacity);
        Ok(self.ir().make(ty, ExprKind::Runtime(Runtime(function), arguments)))
    }

    pub(super) fn with_width(&mut self, text: Expr, wide: bool) -> Expr {
        let (function, capacity) = match self.types.as_string(text.ty) {
            Some((false, capacity)) if wide => ("ferrule_widen", capacity),
            Some((true, capacity)) if !wide => ("ferrule_narrow", 3 * capacity),
            _ => return text,
        };
        let ty = self.types.string(wide, capacity);
        self.ir().make(ty, ExprKind::Runtime(Runtime(function), vec![text]))
    }
}
