//! Initial values: what a declaration writes, laid over its type's defaults.

use rustc_hash::FxHashMap;

use super::{Body, Entity, Hint, Receiver};
use crate::check::definitions::Accessor;
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all};
use crate::ir::build::{int, place_after, read};
use crate::ir::{BinaryOp, CountedLoop, Expr, ExprKind, Init, Place, Run, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, ArgumentKind, ArrayItem, Ident, Initializer, Section};
use crate::types::{Dimension, Kind, RecordKind, TypeId};

/// Where a value is written, which decides what it may be made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValuePosition {
    Declaration,
    Statement,
}

/// A value as it is written, whether it parsed as an initial value or as an expression.
enum ValueSyntax<'a> {
    Value(&'a ast::Expr),
    Elements(&'a [ArrayItem], Span),
    Members(Vec<(Ident, ValueSyntax<'a>)>, Span),
}

impl<'a> From<&'a Initializer> for ValueSyntax<'a> {
    fn from(initial: &'a Initializer) -> Self {
        match initial {
            Initializer::Expr(value) => value.into(),
            Initializer::Array { items, span } => Self::Elements(items, *span),
            Initializer::Struct { members, span } => {
                Self::Members(members.iter().map(|(name, value)| (*name, value.into())).collect(), *span)
            }
        }
    }
}

impl<'a> From<&'a ast::Expr> for ValueSyntax<'a> {
    fn from(value: &'a ast::Expr) -> Self {
        match &value.kind {
            ast::ExprKind::Aggregate(inner) => Self::from(&**inner),
            _ => Self::Value(value),
        }
    }
}

impl ValueSyntax<'_> {
    fn span(&self) -> Span {
        match self {
            Self::Value(value) => value.span,
            Self::Elements(_, span) | Self::Members(_, span) => *span,
        }
    }
}

/// Where the parts of an initial value go that are not constants.
#[derive(Clone)]
struct Target {
    place: Place,
    /// Constants are stored too, because `FB_init` has run over the static ones.
    everything: bool,
    /// This is an assignment: any value may stand here.
    is_statement: bool,
}

impl Target {
    fn at(&self, place: Place) -> Self {
        Self { place, ..*self }
    }
}

/// An array's items as they are laid over its elements.
struct ArrayInitializer<'t> {
    element: TypeId,
    length: u64,
    /// What the elements hold before.
    beneath: &'t Init,
    target: Option<&'t Target>,
    next: u64,
    /// Added to each element's index by the loops of the repeats around it.
    shift: Expr,
    /// The dimensions that are not yet inside brackets of their own.
    rows: &'t [Dimension],
}

impl ArrayInitializer<'_> {
    /// How many elements in a row, from this one, hold one value before.
    fn alike_from(&self, index: u64) -> u64 {
        let Init::Array(old) = self.beneath else { return u64::MAX };
        match Run::slice(old, index, u64::MAX).as_slice() {
            [] | [Run::Same(..)] => u64::MAX,
            [Run::Same(_, count), ..] => *count,
            [Run::Cycle(..), ..] => 1,
        }
    }
    /// The values that the elements from `start` up to `end` hold before.
    fn kept(&self, start: u64, end: u64) -> Vec<Run> {
        let mut runs =
            if let Init::Array(old) = self.beneath { Run::slice(old, start, end) } else { Vec::new() };
        let rest = end - start - Run::total(&runs);
        runs.extend((rest > 0).then_some(Run::Same(Init::Zero, rest)));
        runs
    }
}

/// A repeated value is worked out once for each stretch of defaults that it lies over, up to this many.
const MOST_DIFFERENT_REPEATS: u64 = 4096;

impl<'a> Body<'_, 'a> {
    /// `beneath` with a written value laid over it. What is not constant is stored by statements in
    /// `out`, and so is the rest if code `has_run` over the place.
    pub(super) fn written_value(
        &mut self,
        place: Place,
        beneath: Init,
        initial: &'a Initializer,
        position: ValuePosition,
        has_run: bool,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let target =
            Target { place, everything: has_run, is_statement: position == ValuePosition::Statement };
        self.lay_over(target.place.ty, beneath, initial.into(), Some(&target), out)
    }

    /// A statement that stores an initial value, also in a bit.
    pub(super) fn initialize(&mut self, place: Place, init: Init) -> Stmt {
        match self.types.scalar(place.ty) {
            Some(_) => Stmt::Assign(place.clone(), self.init_as_expr(init, place.ty)),
            None => Stmt::Initialize(place, init),
        }
    }

    /// An array or structure value in a statement.
    pub(super) fn aggregate(&mut self, ty: TypeId, value: &'a Initializer) -> Checked<Place> {
        self.decls().require_storable(ty, value.span())?;
        let (place, mut statements) = (self.temporary(ty), Vec::new());
        self.bring_to_life(
            place.clone(),
            Some(value),
            ValuePosition::Statement,
            value.span(),
            &mut statements,
        )?;
        Ok(place_after(statements, place))
    }

    /// Stores what a value writes in a variable that is alive already, and leaves the rest alone.
    pub(super) fn store_over(
        &mut self,
        place: Place,
        initial: &'a Initializer,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        self.written_value(place, Init::Zero, initial, ValuePosition::Declaration, true, out).map(drop)
    }

    /// A constant initial value, laid over what the variable would hold without it.
    pub fn constant_over(&mut self, ty: TypeId, beneath: Init, initial: &'a Initializer) -> Checked<Init> {
        self.lay_over(ty, beneath, initial.into(), None, &mut Vec::new())
    }

    fn lay_over(
        &mut self,
        ty: TypeId,
        beneath: Init,
        written: ValueSyntax<'a>,
        target: Option<&Target>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        if ty == TypeId::ERROR {
            return Err(Reported);
        }
        let (kind, span) = (self.types.record(ty).map(|record| record.kind), written.span());
        match written {
            _ if kind == Some(RecordKind::Overlap) && !target.is_some_and(|target| target.is_statement) => {
                self.error(span, Problem::OverlapInitialValue)
            }
            ValueSyntax::Value(value) => self.single_value(ty, beneath, value, target, out),
            ValueSyntax::Elements(items, _) if self.types.as_array(ty).is_some() => {
                self.array_value(ty, &beneath, items, span, target, out)
            }
            ValueSyntax::Members(members, _) if kind.is_some() => {
                self.record_value(ty, &beneath, members, target, out)
            }
            ValueSyntax::Elements(..) => {
                self.error(span, Problem::WrongInitializer { ty: self.show(ty), is_list: true })
            }
            ValueSyntax::Members(..) => {
                self.error(span, Problem::WrongInitializer { ty: self.show(ty), is_list: false })
            }
        }
    }

    fn single_value(
        &mut self,
        ty: TypeId,
        beneath: Init,
        source: &'a ast::Expr,
        target: Option<&Target>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let is_statement = target.is_some_and(|target| target.is_statement);
        if !is_statement {
            self.refuse_long_literal(source, ty)?;
        }
        let value = self.value_for(ty, source)?;
        let known = match &value.kind {
            ExprKind::Const(constant) => Some(Init::value(self.ir().cut_to_fit(constant.clone(), ty))),
            ExprKind::Load(place) => self.program.constant_at(self.types, place),
            _ => None,
        };
        let problem = |cx: &Self| Problem::NotConstant { what: cx.quote(source.span) };
        match (known, target) {
            (Some(known), Some(Target { everything: false, .. }) | None) => Ok(known),
            (None, None) => self.error(source.span, problem(self)),
            (known, Some(target)) => {
                if known.is_none() && !is_statement && !matches!(value.kind, ExprKind::AddressOf(_)) {
                    self.permit(Rule::ComputedInitialValues, source.span, problem)?;
                }
                self.store(target.place.clone(), value, source.span, out);
                Ok(known.unwrap_or(beneath))
            }
        }
    }

    fn record_value(
        &mut self,
        ty: TypeId,
        beneath: &Init,
        written: Vec<(Ident, ValueSyntax<'a>)>,
        target: Option<&Target>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let shares_bytes = self.types.record(ty).is_some_and(|record| record.kind.shares_bytes());
        if let Some((second, _)) = written.get(1).filter(|_| shares_bytes) {
            return self.error(second.span, Problem::SecondUnionValue);
        }
        let count = self.types.members(ty).len() as u32;
        let mut members: Vec<Init> =
            (0..count).map(|index| if shares_bytes { Init::Zero } else { beneath.member(index) }).collect();
        let mut seen = FxHashMap::default();
        all(written.into_iter().map(|(ident, value)| {
            if let (Some(target), Some(_), ValueSyntax::Value(value)) =
                (target, self.defs.find_method(ty, ident.name, Accessor::Set), &value)
            {
                return self.set_property(
                    Receiver::Exact(target.place.clone()),
                    ident,
                    value,
                    ident.span,
                    out,
                );
            }
            let index = self.initializable_member(ty, ident)?;
            if let Some(first) = seen.insert(index, ident.span) {
                return self.error(ident.span, Problem::GivenTwice { name: ident.name, first });
            }
            let target = target.map(|target| target.at(self.member_place(target.place.clone(), index)));
            let (member, slot) = (self.types.members(ty)[index as usize].ty, &mut members[index as usize]);
            *slot = self.lay_over(member, std::mem::take(slot), value, target.as_ref(), out)?;
            Ok(())
        }))?;
        Ok(Init::record(members))
    }

    fn initializable_member(&mut self, ty: TypeId, ident: Ident) -> Checked<u32> {
        if !self.types.is_block(ty) {
            return self.decls().struct_member(ty, ident);
        }
        let variable =
            self.defs.member_variable(ty, ident).ok_or_else(|| self.decls().unknown_member(ty, ident))?;
        self.index.record(ident.span, Def::Variable(variable));
        if let Some(access @ (ast::Access::Private | ast::Access::Protected)) = self.defs[variable].access {
            self.require_access(access, self.defs[variable].env, self.defs[variable].ident, ident)?;
        }
        match self.defs.member_index(variable)? {
            Some(index) if self.defs[variable].section != Section::InOut => Ok(index),
            _ => self.error(ident.span, Problem::BorrowedInitialValue { name: ident.name }),
        }
    }

    fn array_value(
        &mut self,
        ty: TypeId,
        beneath: &Init,
        items: &'a [ArrayItem],
        span: Span,
        target: Option<&Target>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let (element, length) = self.types.as_array(ty).ok_or(Reported)?;
        let Kind::Array { dimensions, .. } = self.types.kind(ty).clone() else { return Err(Reported) };
        let mut filling = ArrayInitializer {
            element,
            length,
            beneath,
            target,
            next: 0,
            shift: int(TypeId::DINT, 0),
            rows: &dimensions,
        };
        self.row(&mut filling, items, span, out).map(Init::array)
    }

    /// Items in brackets, which stand for all of the dimensions that are left.
    fn row(
        &mut self,
        filling: &mut ArrayInitializer,
        items: &'a [ArrayItem],
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        let (start, length, dimensions) = (filling.next, Dimension::count(filling.rows), filling.rows);
        let end = start.saturating_add(length);
        // What the row has too many of is stored nowhere.
        let outer_length = filling.length;
        (filling.rows, filling.length) = (&dimensions[1..], end.min(outer_length));
        let runs = self.array_items(filling, items, out);
        let given = std::mem::replace(&mut filling.next, end).saturating_sub(start);
        (filling.rows, filling.length) = (dimensions, outer_length);
        let mut runs = runs?;
        if given > length {
            self.report(span, Problem::TooManyValues { given, length });
            runs = Run::slice(&runs, 0, length);
        } else if given < length {
            self.report(span, Problem::TooFewValues { given, length });
            runs.extend(filling.kept(start + given, end));
        }
        Ok(runs)
    }

    fn array_items(
        &mut self,
        filling: &mut ArrayInitializer,
        items: &'a [ArrayItem],
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        let parts = all(items.iter().map(|item| match item {
            ArrayItem::Repeat { count, items } if items.is_empty() => {
                let times = self.repeat_count(count)?;
                let start = filling.next;
                filling.next = start.saturating_add(times);
                Ok(filling.kept(start, filling.next))
            }
            ArrayItem::Repeat { count, items } => {
                self.repeated(filling, count, out, |cx, filling, out| cx.array_items(filling, items, out))
            }
            ArrayItem::One(value) => self.array_item(filling, value.into(), out),
        }))?;
        Ok(parts.concat())
    }

    fn array_item(
        &mut self,
        filling: &mut ArrayInitializer,
        item: ValueSyntax<'a>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        match item {
            // The rows of a multi-dimensional array may stand in brackets of their own.
            ValueSyntax::Elements(items, span)
                if self.types.as_array(filling.element).is_none() && !filling.rows.is_empty() =>
            {
                self.row(filling, items, span, out)
            }
            ValueSyntax::Value(ast::Expr { kind: ast::ExprKind::Call { callee, arguments }, .. })
                if self.check_named_count(callee, arguments) =>
            {
                self.repeated(filling, callee, out, |cx, filling, out| {
                    cx.called_items(filling, arguments, out)
                })
            }
            value => self.array_element(filling, value, out),
        }
    }

    /// Checks what stands before the parenthesis of `N(0)`, and says whether it is a count and not a callee.
    fn check_named_count(&mut self, callee: &'a ast::Expr, arguments: &[ast::Argument]) -> bool {
        let is_variable = match callee.kind {
            ast::ExprKind::Name(name) => {
                // A function's own name is its result's variable too.
                let result = self.env.routine.and_then(|routine| self.defs[routine].result);
                self.resolver().variable_named(name).is_some_and(|id| Some(id) != result)
            }
            _ => !matches!(self.entity(callee, Hint::LOST), Ok(Entity::Method(..) | Entity::Function(_))),
        };
        is_variable && !arguments.iter().any(|argument| matches!(argument.kind, ArgumentKind::Output { .. }))
    }

    /// What stands in the parentheses of `N(…)`: values, or the members of one structure.
    fn called_items(
        &mut self,
        filling: &mut ArrayInitializer,
        arguments: &'a [ast::Argument],
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        let [first, last] =
            [arguments.first(), arguments.last()].map(|argument| argument.map(|each| each.span));
        let Some((first, last)) = first.zip(last) else {
            filling.next = filling.next.saturating_add(1);
            return Ok(filling.kept(filling.next - 1, filling.next));
        };
        if arguments.iter().all(|argument| matches!(argument.kind, ArgumentKind::Input(_))) {
            let mut members: Vec<(Ident, ValueSyntax)> = Vec::new();
            for argument in arguments {
                let (ArgumentKind::Input(name), Some(value)) = (argument.kind, &argument.value) else {
                    continue;
                };
                if let Some(at) = members.iter().position(|(other, _)| other.name == name.name) {
                    let (first, _) = members.remove(at);
                    self.report(name.span, Problem::LastValueCounts { name: name.name, first: first.span });
                    if self.types.record(filling.element).is_some() {
                        let _ = self.initializable_member(filling.element, first);
                    }
                }
                members.push((name, value.into()));
            }
            return self.array_item(filling, ValueSyntax::Members(members, first.to(last)), out);
        }
        let parts = all(arguments.iter().map(|argument| match (argument.kind, &argument.value) {
            (ArgumentKind::Positional, Some(value)) => self.array_item(filling, value.into(), out),
            _ => self.error(
                argument.span,
                Problem::WrongInitializer { ty: self.show(filling.element), is_list: false },
            ),
        }))?;
        Ok(parts.concat())
    }

    fn array_element(
        &mut self,
        filling: &mut ArrayInitializer,
        value: ValueSyntax<'a>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        let (index, ty) = (filling.next, filling.element);
        filling.next = index.saturating_add(1);
        let target = filling.target.map(|target| match index < filling.length {
            true => {
                let position = self.ir().binary_with(BinaryOp::Add, filling.shift.clone(), index);
                target.at(self.ir().element(target.place.clone(), position, ty))
            }
            false => target.at(self.temporary(ty)),
        });
        let beneath = if self.types.has_parts(ty) { filling.beneath.element(index) } else { Init::Zero };
        Ok(vec![Run::Same(self.lay_over(ty, beneath, value, target.as_ref(), out)?, 1)])
    }

    fn repeat_count(&mut self, count: &'a ast::Expr) -> Checked<u64> {
        let times = self.constant_integer(count)?;
        u64::try_from(times).or_else(|_| self.error(count.span, Problem::NegativeRepeat { times }))
    }

    /// What is stored for a repeated item is stored in a loop, so its code does not grow with the count.
    fn repeated(
        &mut self,
        filling: &mut ArrayInitializer,
        count: &'a ast::Expr,
        out: &mut Vec<Stmt>,
        mut once: impl FnMut(&mut Self, &mut ArrayInitializer, &mut Vec<Stmt>) -> Checked<Vec<Run>>,
    ) -> Checked<Vec<Run>> {
        let (times, start, mut pass) = (self.repeat_count(count), filling.next, Vec::new());
        let offset = self.temporary(TypeId::DINT);
        let shifted = self.ir().binary(BinaryOp::Add, filling.shift.clone(), read(offset.clone()));
        let outer_shift = std::mem::replace(&mut filling.shift, shifted);
        let first = once(self, filling, &mut pass);
        filling.shift = outer_shift;
        let (times, first, each) = (times?, first?, filling.next - start);
        let end = start.saturating_add(each.saturating_mul(times));
        let inside = end.min(filling.length).saturating_sub(start);
        let whole_passes = inside.checked_div(each).unwrap_or(0);
        let stores = !pass.is_empty();
        if stores && whole_passes > 0 {
            let [start, limit, step] =
                [0, (whole_passes - 1) * each, each].map(|value| int(TypeId::DINT, value));
            out.push(Stmt::For(Box::new(CountedLoop { control: offset, start, limit, step, body: pass })));
        }
        if stores && whole_passes * each < inside {
            filling.next = start + whole_passes * each;
            once(self, filling, out)?;
        }
        // The constant part differs from one pass to the next only where the elements beneath do.
        let (mut runs, mut value, mut at) = (Vec::new(), first, start);
        for _ in 0..=MOST_DIFFERENT_REPEATS {
            let alike = if self.types.has_parts(filling.element) { filling.alike_from(at) } else { u64::MAX };
            let passes = (alike.min(end - at) / each.max(1)).max(1);
            at = at.saturating_add(passes.saturating_mul(each));
            match &value[..] {
                _ if end == start => {}
                [Run::Same(value, once)] => runs.push(Run::Same(value.clone(), once.saturating_mul(passes))),
                _ => runs.push(Run::Cycle(value.into(), passes)),
            }
            if at >= end {
                filling.next = end;
                return Ok(runs);
            }
            filling.next = at;
            value = once(self, filling, &mut Vec::new())?;
        }
        self.error(count.span, Problem::TooManyComputedValues { most: MOST_DIFFERENT_REPEATS })
    }
}
