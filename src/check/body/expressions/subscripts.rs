//! Subscripts: of arrays, of `ARRAY[*]`, of strings, and of pointers.

use super::{Entity, Hint, Lvalue, Operand};
use crate::check::body::Body;
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all};
use crate::ir::build::{self, after, deref, fault, int};
use crate::ir::{BinaryOp, Check, Comparison, Expr, Measure, Place, Stmt, Text};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::types::{Dimension, Kind, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn subscript(
        &mut self,
        base: &'a ast::Expr,
        subscripts: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Entity> {
        if let (ExprKind::Name(name), [length]) = (&base.kind, subscripts)
            && let wide @ ("STRING" | "WSTRING") = name.upper()
        {
            self.index.record(base.span, Def::Standard);
            return self.decls().string_type(wide == "WSTRING", length).map(Entity::Type);
        }
        let whole = self.place(base);
        self.element_of_place(whole, base, subscripts, span)
    }

    /// `whole` is what `base` stands for.
    pub fn element_of_place(
        &mut self,
        whole: Checked<Lvalue>,
        base: &ast::Expr,
        subscripts: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Entity> {
        let indexes = all(subscripts.iter().map(|subscript| self.integer(subscript, Hint::None)));
        let (whole, mut indexes) = (whole?, indexes?);
        let ty = whole.place.ty;
        let wanted = match (self.types.kind(ty), self.types.as_open_array(ty)) {
            (_, Some((_, dimensions))) => dimensions,
            (Kind::Array { dimensions, .. }, _) => dimensions.len(),
            (Kind::String { .. } | Kind::Reference { .. }, _) => 1,
            _ => {
                return self.error(
                    base.span,
                    Problem::NotAnArray { what: self.quote(base.span), ty: self.show(ty) },
                );
            }
        };
        if indexes.len() != wanted {
            return self
                .error(span, Problem::SubscriptCount { ty: self.show(ty), wanted, found: indexes.len() });
        }
        let place = match self.types.kind(ty).clone() {
            Kind::Array { element, dimensions } => {
                self.array_element_at(whole.place, element, &dimensions, indexes)?
            }
            Kind::String { wide, capacity } if self.has(Rule::StringsAreArrays) => {
                let unit = if wide { TypeId::WORD } else { TypeId::BYTE };
                self.array_element_at(
                    whole.place,
                    unit,
                    &[Dimension { low: 0, high: capacity as i64 }],
                    indexes,
                )?
            }
            Kind::String { capacity, .. } => {
                let position = indexes.remove(0);
                if position.expr.as_int() == Some(0) {
                    self.permit(Rule::StringsAreArrays, position.span, |_| Problem::IndexOutOfRange {
                        value: 0,
                        low: 1,
                        high: capacity.into(),
                    })?;
                }
                self.refuse_constant_outside(&position, 1, capacity.into())?;
                return Ok(Entity::Character { text: whole, position });
            }
            Kind::Reference { target, .. } => {
                self.permit(Rule::RawPointers, span, |cx| Problem::PointerSubscript {
                    what: cx.quote(base.span),
                })?;
                let first = self.target_of(self.load(whole.place), base.span, span)?;
                let (address, index) =
                    (self.address(first), self.ir().cast(indexes.remove(0).expr, self.types.word(true)));
                let offset = self.ir().binary_with(BinaryOp::Multiply, index, self.types.size(target));
                let aligned = self.types.contents(target).instance;
                return Ok(Entity::Place(
                    deref(self.ir().binary(BinaryOp::Offset, address, offset), target, aligned).into(),
                ));
            }
            _ => {
                // The type as it is written may have a default of its own, which a value for the element starts from.
                let variable = if let ExprKind::Name(name) = base.kind {
                    self.resolver().variable_named(name)
                } else {
                    None
                };
                let element = self.open_array_element(whole.place, indexes, span)?;
                Place {
                    ty: variable.and_then(|id| self.defs[id].element_type).unwrap_or(element.ty),
                    ..element
                }
            }
        };
        Ok(Entity::Place(Lvalue { place, read_only: whole.read_only }))
    }

    fn refuse_constant_outside(&mut self, index: &Operand, low: i128, high: i128) -> Checked<()> {
        match index.expr.as_int() {
            Some(value) if !(low..=high).contains(&value) => {
                self.error(index.span, Problem::IndexOutOfRange { value, low, high })
            }
            _ => Ok(()),
        }
    }

    fn array_element_at(
        &mut self,
        array: Place,
        element: TypeId,
        dimensions: &[Dimension],
        indexes: Vec<Operand>,
    ) -> Checked<Place> {
        let offsets = all(indexes.into_iter().zip(dimensions).map(|(index, &Dimension { low, high })| {
            self.refuse_constant_outside(&index, low.into(), high.into())?;
            let index = self.ir().checking(Check::Bounds).within(
                index.expr,
                (low.into(), high.into()),
                index.span,
                |value| format!("index {value} is outside {low}..{high}"),
            );
            let index = self.ir().cast(index, self.types.word(true));
            Ok(if low == 0 { index } else { self.ir().binary_with(BinaryOp::Subtract, index, low) })
        }))?;
        let mut flat: Option<Expr> = None;
        for (offset, dimension) in offsets.into_iter().zip(dimensions) {
            flat = Some(match flat {
                Some(rows) => self.ir().binary(
                    BinaryOp::Add,
                    self.ir().binary_with(BinaryOp::Multiply, rows, dimension.length()),
                    offset,
                ),
                None => offset,
            });
        }
        Ok(self.ir().element(array, flat.unwrap_or(int(TypeId::DINT, 0)), element))
    }

    fn open_array_element(&mut self, bounds: Place, indexes: Vec<Operand>, span: Span) -> Checked<Place> {
        let (mut before, word) = (Vec::new(), self.types.word(true));
        let bounds = self.stabilize_place(bounds, &mut before);
        let field = |cx: &Self, index: u32| build::read(cx.ir().member(bounds.clone(), index));
        let mut flat = int(word, 0);
        for (dimension, index) in (0..).zip(indexes) {
            let (low, high) = (field(self, 1 + 2 * dimension), field(self, 2 + 2 * dimension));
            let (site, wide) =
                (index.span, self.types.common_type(index.expr.ty, TypeId::DINT).unwrap_or(TypeId::LINT));
            let index = if wide == TypeId::LINT {
                self.ir().as_count(index.expr)
            } else {
                self.ir().cast(index.expr, wide)
            };
            let outside = fault(site, "index %d is outside %d..%d");
            let index = self.ir().checking(Check::Bounds).in_range(
                index,
                self.ir().cast(low.clone(), wide),
                self.ir().cast(high.clone(), wide),
                outside,
            );
            let [index, low, high] = [index, low, high].map(|value| self.ir().cast(value, word));
            let length = self.ir().binary_with(
                BinaryOp::Add,
                self.ir().binary(BinaryOp::Subtract, high, low.clone()),
                1,
            );
            let offset = self.ir().binary(BinaryOp::Subtract, index, low);
            flat = if dimension == 0 {
                offset
            } else {
                self.ir().binary(BinaryOp::Add, self.ir().binary(BinaryOp::Multiply, flat, length), offset)
            };
        }
        let (element, _) = self.types.as_open_array(bounds.ty).ok_or(Reported)?;
        self.decls().complete(element, span)?;
        let elements = deref(field(self, 0), self.types.vector(element, 1), true);
        Ok(build::place_after(before, self.ir().element(elements, flat, element)))
    }

    /// A character's position, which must lie in the text as it is now.
    fn checked_position(&mut self, text: Expr, position: Operand, out: &mut Vec<Stmt>) -> Expr {
        let wanted = self.stabilize_value(self.ir().as_count(position.expr), out);
        let length = self.text(TypeId::DINT, Text::Length { text, measure: Measure::Characters });
        let outside = fault(position.span, "index %d is outside %d..%d");
        let checked = self.ir().checking(Check::Bounds).in_range(
            wanted,
            int(TypeId::LINT, 1),
            self.ir().cast(length, TypeId::LINT),
            outside,
        );
        self.stabilize_value(checked, out)
    }

    pub(super) fn read_character(&mut self, text: Place, position: Operand, span: Span) -> Checked<Operand> {
        let (mut before, (wide, _)) = (Vec::new(), self.types.as_string(text.ty).unwrap_or_default());
        let text = self.stabilize_place(text, &mut before);
        let text = self.load(text);
        let position = self.checked_position(text.clone(), position, &mut before);
        let one = self.text(
            text.ty,
            Text::Middle { text, count: int(TypeId::LINT, 1), position, measure: Measure::Characters },
        );
        Ok(Operand::new(after(before, self.first_character(one, TypeId::character(wide), span)), span))
    }

    /// The first character of a string, or a fault if `ty` cannot hold it.
    pub fn first_character(&mut self, text: Expr, ty: TypeId, span: Span) -> Expr {
        let code = self.text(TypeId::UDINT, Text::First(text));
        let code = self.ir().within(code, self.types.range_of(ty), span, |_| {
            format!("the character %x does not fit in a {}", self.show(ty))
        });
        self.ir().cast(code, ty)
    }

    pub fn write_character(
        &mut self,
        text: Place,
        position: Operand,
        value: impl FnOnce(&mut Self, TypeId) -> Checked<Expr>,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let (wide, capacity) = self.types.as_string(text.ty).unwrap_or_default();
        let text = self.stabilize_place(text, out);
        let position = self.checked_position(build::read(text.clone()), position, out);
        let character = value(self, TypeId::character(wide))?;
        let character = self.stabilize_value(character, out);
        // A zero ends the string there.
        let is_zero = self.ir().compare_with(Comparison::Equal, character.clone(), 0);
        let count = self.ir().conditional(is_zero, int(TypeId::LINT, capacity), int(TypeId::LINT, 1));
        let insert = self.character_text(character);
        let ty = self.types.string(wide, capacity + 2);
        let spliced = self.text(
            ty,
            Text::Splice {
                text: build::read(text.clone()),
                insert,
                count,
                position,
                measure: Measure::Characters,
            },
        );
        out.push(Stmt::Assign(text, spliced));
        Ok(())
    }
}
