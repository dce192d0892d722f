//! Initial values: what a declaration writes, laid over its type's defaults.

use rustc_hash::FxHashMap;

use super::{Accessor, DeclKind, Receiver, Space};
use crate::check::build::{after, int, nothing, place_after};
use crate::check::{Checked, Checker, Problem, Reported, Rule, all};
use crate::ir::{ExprKind, Init, Place, Run, Stmt};
use crate::source::Span;
use crate::syntax::ast::{self, ArgumentKind, ArrayItem, Ident, Initializer, Section};
use crate::types::{Dimension, Kind, RecordKind, TypeId};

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
struct Filling<'t> {
    element: TypeId,
    length: u64,
    /// What the elements hold before.
    beneath: &'t Init,
    target: Option<&'t Target>,
    next: u64,
    /// The dimensions that are not yet inside brackets of their own.
    rows: &'t [Dimension],
}

impl Filling<'_> {
    /// The values that the elements from `start` up to `end` hold before.
    fn kept(&self, start: u64, end: u64) -> Vec<Run> {
        let mut runs =
            if let Init::Array(old) = self.beneath { Run::slice(old, start, end) } else { Vec::new() };
        let rest = end - start - Run::total(&runs);
        runs.extend((rest > 0).then_some(Run::Same(Init::Zero, rest)));
        runs
    }
}

/// A value that is computed is written once for each element, up to this many.
const MOST_COMPUTED_REPEATS: u64 = 4096;

impl<'a> Checker<'a> {
    /// A variable's initial value. With a `place`, statements in `out` complete it there: `FB_init`
    /// calls, and values that are not known when compiling.
    pub(in crate::check) fn initial_value(
        &mut self,
        ty: TypeId,
        initial: Option<&'a Initializer>,
        place: Option<&Place>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        let default = self.default_of(ty, span)?;
        let before = out.len();
        if let Some(place) = place {
            self.start(place.clone(), span, out)?;
        }
        let target = place.map(|place| Target {
            place: place.clone(),
            everything: out.len() > before,
            is_statement: false,
        });
        let value = match initial {
            Some(initial) => self.lay_over(ty, default, initial, target.as_ref(), out)?,
            None => default,
        };
        if let Some(place) = place.filter(|_| self.types.is_block(ty)) {
            self.call_after_init(place.clone(), span, out)?;
        }
        Ok(value)
    }

    /// A statement that stores an initial value, also in a bit.
    pub(in crate::check) fn initialize(&mut self, place: Place, init: Init) -> Stmt {
        if self.types.scalar(place.ty).is_some() {
            return Stmt::Assign(place.clone(), self.init_as_expr(init, place.ty));
        }
        let mut statements = vec![Stmt::Initialize(place.clone(), init)];
        self.settle_movables(place, &mut statements);
        if statements.len() == 1 {
            statements.remove(0)
        } else {
            Stmt::Evaluate(after(statements, nothing()))
        }
    }

    /// An array or structure value in a statement.
    pub(in crate::check) fn aggregate(&mut self, ty: TypeId, value: &'a Initializer) -> Checked<Place> {
        self.require_storable(ty, value.span())?;
        let (default, place) = (self.default_of(ty, value.span())?, self.temporary(ty));
        let mut statements = Vec::new();
        let target = Target { place: place.clone(), everything: false, is_statement: true };
        let init = self.lay_over(ty, default, value, Some(&target), &mut statements)?;
        statements.insert(0, self.initialize(place.clone(), init));
        Ok(place_after(statements, place))
    }

    /// Stores a type's own initial value again, after start-up code has run over it.
    pub(super) fn store_again(
        &mut self,
        place: Place,
        initial: &'a Initializer,
        out: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let target = Target { place, everything: true, is_statement: false };
        self.lay_over(target.place.ty, Init::Zero, initial, Some(&target), out).map(drop)
    }

    pub(super) fn constant_over(
        &mut self,
        ty: TypeId,
        beneath: Init,
        initial: &'a Initializer,
    ) -> Checked<Init> {
        self.lay_over(ty, beneath, initial, None, &mut Vec::new())
    }

    fn lay_over(
        &mut self,
        ty: TypeId,
        beneath: Init,
        initial: &'a Initializer,
        target: Option<&Target>,
        out: &mut Vec<Stmt>,
    ) -> Checked<Init> {
        if ty == TypeId::ERROR {
            return Err(Reported);
        }
        let kind = self.types.record(ty).map(|record| record.kind);
        match initial {
            _ if kind == Some(RecordKind::Overlap) && !target.is_some_and(|target| target.is_statement) => {
                self.error(initial.span(), Problem::OverlapInitialValue)
            }
            Initializer::Expr(value) => self.single_value(ty, beneath, value, target, out),
            Initializer::Array { items, span } if self.types.as_array(ty).is_some() => {
                self.array_value(ty, &beneath, items, *span, target, out)
            }
            Initializer::Struct { members, .. } if kind.is_some() => {
                self.record_value(ty, &beneath, members, target, out)
            }
            Initializer::Array { span, .. } => {
                self.error(*span, Problem::WrongInitializer { ty: self.show(ty), is_list: true })
            }
            Initializer::Struct { span, .. } => {
                self.error(*span, Problem::WrongInitializer { ty: self.show(ty), is_list: false })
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
            ExprKind::Const(constant) => Some(Init::value(self.cut_to_fit(constant.clone(), ty))),
            ExprKind::Load(place) => crate::check::constant::at(&self.types, &self.constants, place),
            _ => None,
        };
        let problem = |checker: &Self| Problem::NotConstant { what: checker.quote(source.span) };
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
        written: &'a [(Ident, Initializer)],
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
        all(written.iter().map(|(ident, value)| {
            if let (Some(target), Some(_), Initializer::Expr(value)) =
                (target, self.find_method(ty, ident.name, Accessor::Set), value)
            {
                return self.set_property(
                    Receiver::Exact(target.place.clone()),
                    *ident,
                    value,
                    ident.span,
                    out,
                );
            }
            let index = self.initializable_member(ty, *ident)?;
            if let Some(first) = seen.insert(index, ident.span) {
                return self.error(ident.span, Problem::GivenTwice { name: ident.name, first });
            }
            let target = target.map(|target| target.at(self.member(target.place.clone(), index)));
            let (member, slot) = (self.types.members(ty)[index as usize].ty, &mut members[index as usize]);
            *slot = self.lay_over(member, std::mem::take(slot), value, target.as_ref(), out)?;
            Ok(())
        }))?;
        Ok(Init::record(members))
    }

    fn initializable_member(&mut self, ty: TypeId, ident: Ident) -> Checked<u32> {
        if !self.types.is_block(ty) {
            return self.struct_member(ty, ident);
        }
        let variable = self.member_variable(ty, ident).ok_or_else(|| self.unknown_member(ty, ident))?;
        if let Some(access @ (ast::Access::Private | ast::Access::Protected)) =
            self.variables[variable.0].access
        {
            self.require_access(
                access,
                self.variables[variable.0].env,
                self.variables[variable.0].ident,
                ident,
            )?;
        }
        match self.member_index(variable)? {
            Some(index) if self.variables[variable.0].section != Section::InOut => Ok(index),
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
        let mut filling = Filling { element, length, beneath, target, next: 0, rows: &dimensions };
        self.row(&mut filling, items, span, out).map(Init::array)
    }

    /// Items in brackets, which stand for all of the dimensions that are left.
    fn row(
        &mut self,
        filling: &mut Filling,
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
        filling: &mut Filling,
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
                self.repeated(filling, count, out, |checker, filling, out| {
                    checker.array_items(filling, items, out)
                })
            }
            // The rows of a multi-dimensional array may stand in brackets of their own.
            ArrayItem::One(Initializer::Array { items, span })
                if self.types.as_array(filling.element).is_none() && !filling.rows.is_empty() =>
            {
                self.row(filling, items, *span, out)
            }
            ArrayItem::One(Initializer::Expr(ast::Expr {
                kind: ast::ExprKind::Call { callee, arguments },
                ..
            })) if self.is_named_count(callee, arguments) => {
                self.repeated(filling, callee, out, |checker, filling, out| {
                    checker.called_items(filling, arguments, out)
                })
            }
            ArrayItem::One(value) => self.array_element(filling, |checker, ty, beneath, target| {
                checker.lay_over(ty, beneath, value, target, out)
            }),
        }))?;
        Ok(parts.concat())
    }

    /// `N(0)` reads as a call, unless `N` is a constant.
    fn is_named_count(&self, callee: &ast::Expr, arguments: &[ast::Argument]) -> bool {
        let is_variable = match callee.kind {
            ast::ExprKind::Name(name) => {
                let global = self.find(self.frame.env.scope, Space::Values, name);
                self.find_variable(name).is_some()
                    || global.is_some_and(|(decl, _)| matches!(self.symbols[decl].kind, DeclKind::Global(_)))
            }
            _ => true,
        };
        is_variable && !arguments.iter().any(|argument| matches!(argument.kind, ArgumentKind::Output { .. }))
    }

    /// What stands in the parentheses of `N(…)`: values, or the members of one structure.
    fn called_items(
        &mut self,
        filling: &mut Filling,
        arguments: &'a [ast::Argument],
        out: &mut Vec<Stmt>,
    ) -> Checked<Vec<Run>> {
        if arguments.iter().all(|argument| matches!(argument.kind, ArgumentKind::Input(_))) {
            return self.array_element(filling, |checker, ty, mut value, target| {
                for argument in arguments {
                    let (ArgumentKind::Input(name), Some(source)) = (argument.kind, &argument.value) else {
                        continue;
                    };
                    if checker.types.record(ty).is_none() {
                        return checker.error(
                            argument.span,
                            Problem::WrongInitializer { ty: checker.show(ty), is_list: false },
                        );
                    }
                    let index = checker.initializable_member(ty, name)?;
                    let mut members: Vec<Init> = (0..checker.types.members(ty).len() as u32)
                        .map(|index| value.member(index))
                        .collect();
                    let target = target.map(|target| target.at(checker.member(target.place.clone(), index)));
                    let member = checker.types.members(ty)[index as usize].ty;
                    members[index as usize] =
                        checker.single_value(member, value.member(index), source, target.as_ref(), out)?;
                    value = Init::record(members);
                }
                Ok(value)
            });
        }
        let parts = all(arguments.iter().map(|argument| match (argument.kind, &argument.value) {
            (ArgumentKind::Positional, Some(value)) => self
                .array_element(filling, |checker, ty, beneath, target| {
                    checker.single_value(ty, beneath, value, target, out)
                }),
            _ => self.error(
                argument.span,
                Problem::WrongInitializer { ty: self.show(filling.element), is_list: false },
            ),
        }))?;
        Ok(parts.concat())
    }

    fn array_element(
        &mut self,
        filling: &mut Filling,
        value: impl FnOnce(&mut Self, TypeId, Init, Option<&Target>) -> Checked<Init>,
    ) -> Checked<Vec<Run>> {
        let index = filling.next;
        filling.next = index.saturating_add(1);
        let target = filling.target.map(|target| match index < filling.length {
            true => target.at(self.element(target.place.clone(), int(TypeId::DINT, index), filling.element)),
            false => target.at(self.temporary(filling.element)),
        });
        let beneath =
            if self.has_parts(filling.element) { filling.beneath.element(index) } else { Init::Zero };
        Ok(vec![Run::Same(value(self, filling.element, beneath, target.as_ref())?, 1)])
    }

    /// Whether a value can leave some of the one beneath it.
    fn has_parts(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Kind::Array { .. } | Kind::Record(_))
    }

    fn repeat_count(&mut self, count: &'a ast::Expr) -> Checked<u64> {
        let times = self.constant_integer(count)?;
        u64::try_from(times).or_else(|_| self.error(count.span, Problem::NegativeRepeat { times }))
    }

    fn repeated(
        &mut self,
        filling: &mut Filling,
        count: &'a ast::Expr,
        out: &mut Vec<Stmt>,
        mut once: impl FnMut(&mut Self, &mut Filling, &mut Vec<Stmt>) -> Checked<Vec<Run>>,
    ) -> Checked<Vec<Run>> {
        let times = self.repeat_count(count);
        let (start, before) = (filling.next, out.len());
        let mut runs = once(self, filling, out)?;
        let (times, each) = (times?, filling.next - start);
        let end = start.saturating_add(each.saturating_mul(times));
        // Each pass differs if it stores something, or is laid over elements that differ.
        let is_uniform = !self.has_parts(filling.element)
            || !matches!(filling.beneath, Init::Array(old) if old.len() > 1 || matches!(old[0], Run::Cycle(..)));
        if times == 0 {
            out.truncate(before);
        } else if out.len() > before || !is_uniform {
            if end.min(filling.length).saturating_sub(start) > MOST_COMPUTED_REPEATS {
                return self
                    .error(count.span, Problem::TooManyComputedValues { most: MOST_COMPUTED_REPEATS });
            }
            while filling.next < end.min(filling.length) {
                runs.extend(once(self, filling, out)?);
            }
            filling.next = end;
            return Ok(runs);
        }
        filling.next = end;
        Ok(match &runs[..] {
            _ if end == start => Vec::new(),
            [Run::Same(value, once)] => vec![Run::Same(value.clone(), once.saturating_mul(times))],
            _ => vec![Run::Cycle(runs.into(), times)],
        })
    }
}
