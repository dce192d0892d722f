//! Matching arguments to a standard function's inputs, and checking them against the table.

use super::{BoundCall, Input, Op, Standard};
use crate::check::body::{Body, CallSite, Hint, Operand, is_comparison};
use crate::check::definitions::Generic;
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all};
use crate::diagnostics::Advice;
use crate::ir::Expr;
use crate::ir::{Init, Stmt};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Argument, ArgumentKind, BinaryOp, Ident};
use crate::types::{Kind, TypeId};

/// CODESYS's names for the string functions' inputs.
const VENDOR_NAMES: [(&str, &str); 6] =
    [("STR", "IN"), ("STR1", "IN1"), ("STR2", "IN2"), ("SIZE", "L"), ("LEN", "L"), ("POS", "P")];

impl Standard {
    fn input(&self, index: usize) -> Input {
        self.inputs[index.min(self.inputs.len() - 1)].1
    }

    fn is_required(&self, index: usize) -> bool {
        !matches!(self.input(index), Input::Optional | Input::Output)
    }

    fn missing(&self, callee: Ident, index: usize) -> Problem {
        Problem::MissingArgument {
            callee: callee.name.to_string(),
            name: self.input_name(index),
            declared: None,
        }
    }

    /// The number in the last input's name, and that input's index.
    fn numbering(&self) -> Option<(usize, usize)> {
        let (name, _) = self.inputs.last().filter(|_| self.extensible)?;
        Some((name.strip_prefix("IN")?.parse().ok()?, self.inputs.len() - 1))
    }

    fn input_name(&self, index: usize) -> Name {
        match self.numbering() {
            Some((number, last)) if index > last => Name::new(&format!("IN{}", number + index - last)),
            _ => Name::new(self.inputs[index].0),
        }
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.inputs.iter().position(|(each, _)| *each == name).or_else(|| {
            let number: usize = name.strip_prefix("IN")?.parse().ok()?;
            match self.numbering() {
                Some((first, last)) => number.checked_sub(first).and_then(|more| more.checked_add(last)),
                None => matches!(self.op, Op::ConcatDateAndTime)
                    .then(|| number.checked_sub(1).filter(|&index| index < 2))?,
            }
        })
    }
}

impl<'a> Body<'_, 'a> {
    /// Arguments that are written in another order than the inputs' are evaluated in `before`.
    pub(super) fn bind_call(
        &mut self,
        function: &Standard,
        only: Option<TypeId>,
        name: Ident,
        site: CallSite<'_, 'a>,
        before: &mut Vec<Stmt>,
    ) -> Checked<BoundCall<'a>> {
        let arguments = self
            .arrange(function, name, site)
            .inspect_err(|_| self.check_arguments_alone(site.arguments.iter().copied()))?;
        let inputs = arguments.iter().enumerate().filter_map(|(index, argument)| {
            let input = match (function.input(index), only) {
                (Input::Shared(_) | Input::Operand, Some(ty)) => Input::Fixed(ty),
                (input, _) => input,
            };
            Some((input, (*argument)?.value.as_ref()?))
                .filter(|_| !matches!(input, Input::Raw | Input::Optional | Input::Output))
        });
        let inputs: Vec<(Input, &ast::Expr)> = inputs.collect();
        let keeps_type = match function.op {
            Op::Operator(op) => !is_comparison(op),
            Op::Text(_) | Op::Assert(_) => false,
            _ => true,
        };
        let mut operands =
            self.inputs(function.op, &inputs, if keeps_type { site.hint } else { Hint::None }, site.span)?;
        let operands_types: Vec<TypeId> = operands.iter().map(|operand| operand.ty).collect();
        if !inputs.is_sorted_by_key(|(_, source)| source.span) {
            let mut in_writing: Vec<&mut Operand> = operands.iter_mut().collect();
            in_writing.sort_by_key(|operand| operand.span);
            for operand in in_writing {
                operand.expr = self.stabilize_value(operand.expr.clone(), before);
            }
        }
        for index in
            (0..arguments.len()).filter(|&index| function.is_required(index) && arguments[index].is_none())
        {
            let peer = inputs.iter().position(|(input, _)| *input == function.input(index) || only.is_some());
            let ty = match function.input(index) {
                Input::Fixed(ty) => ty,
                Input::Own(Generic::Int) => TypeId::DINT,
                _ => match peer.map(|peer| operands_types[peer]) {
                    Some(ty) => ty,
                    None => return self.error(site.span, function.missing(name, index)),
                },
            };
            self.report(
                site.span,
                Problem::DefaultedInput { callee: name.name, name: function.input_name(index) },
            );
            operands.insert(index, Operand::new(self.init_as_expr(Init::Zero, ty), site.span));
        }
        Ok(BoundCall { name, arguments, operands, hint: site.hint, span: site.span })
    }

    fn arrange(
        &mut self,
        function: &Standard,
        callee: Ident,
        site: CallSite<'_, 'a>,
    ) -> Checked<Vec<Option<&'a Argument>>> {
        let count = site.arguments.len();
        if count > function.inputs.len() && !function.extensible {
            let (name, wanted) = (callee.name.to_string(), function.inputs.len());
            return self
                .error(site.span, Problem::TooManyArguments { name, wanted, found: count, declared: None });
        }
        let mut slots: Vec<Option<&Argument>> = vec![None; count.max(function.inputs.len())];
        let mut next = 0;
        all(site.arguments.iter().map(|&argument| {
            let index = match argument.kind {
                ArgumentKind::Positional => {
                    next += slots[next..].iter().take_while(|slot| slot.is_some()).count();
                    next
                }
                ArgumentKind::Input(name) => self.named_input(function, callee, name, false)?,
                ArgumentKind::Output { name, .. } => self.named_input(function, callee, name, true)?,
            };
            // A number past the end leaves a gap before it, which is reported below.
            match slots.get_mut(index).and_then(|slot| slot.replace(argument)) {
                Some(first) => self.error(
                    argument.span,
                    Problem::GivenTwice { name: function.input_name(index), first: first.span },
                ),
                None => Ok(()),
            }
        }))?;
        if function.extensible
            && count == 1
            && slots[0].is_some()
            && matches!(
                function.op,
                Op::Text(_) | Op::Extreme(_) | Op::Operator(BinaryOp::Add | BinaryOp::Multiply)
            )
        {
            self.permit(Rule::LooseArguments, site.span, |_| function.missing(callee, 1))?;
            slots.pop();
        }
        // In a call with names, a value that is left out is its type's default.
        let is_formal = count > 0
            && !function.extensible
            && site.arguments.iter().all(|argument| !matches!(argument.kind, ArgumentKind::Positional));
        let is_missing = |&(index, slot): &(usize, &Option<&Argument>)| match slot {
            _ if !function.is_required(index) => false,
            Some(argument) => argument.value.is_none(),
            None => !is_formal || function.input(index) == Input::Raw,
        };
        match slots.iter().enumerate().find(is_missing) {
            Some((index, _)) => self.error(site.span, function.missing(callee, index)),
            None => Ok(slots),
        }
    }

    fn named_input(
        &mut self,
        function: &Standard,
        callee: Ident,
        ident: Ident,
        is_output: bool,
    ) -> Checked<usize> {
        let problem = |cx: &Self| {
            let names: Vec<Name> = function.inputs.iter().map(|(name, _)| Name::new(name)).collect();
            Problem::UnknownParameter {
                callee: callee.name.to_string(),
                name: ident.name,
                similar: cx.suggest(ident.name, |_| names.clone()),
                names,
            }
        };
        let vendor = VENDOR_NAMES
            .iter()
            .find(|(vendor, _)| *vendor == ident.name.upper() && matches!(function.op, Op::Text(_)));
        let index = match (
            function.index_of(ident.name.upper()),
            vendor.and_then(|(_, standard)| function.index_of(standard)),
        ) {
            (Some(index), _) => index,
            (None, Some(index)) => {
                self.permit(Rule::VendorParameterNames, ident.span, problem).map(|()| index)?
            }
            (None, None) => return self.error(ident.span, problem(self)),
        };
        self.index.record(ident.span, Def::Standard);
        match (function.input(index) == Input::Output, is_output) {
            (true, false) => self.error(ident.span, Problem::OutputAsInput { name: ident.name }),
            (false, true) => self.error(ident.span, Problem::InputAsOutput { name: ident.name }),
            _ => Ok(index),
        }
    }

    fn inputs(
        &mut self,
        op: Op,
        inputs: &[(Input, &'a ast::Expr)],
        hint: Hint,
        site: Span,
    ) -> Checked<Vec<Operand>> {
        let is_peer = |input: Input| matches!(input, Input::Shared(_) | Input::Operand);
        let sources: Vec<_> =
            inputs.iter().filter(|(input, _)| is_peer(*input)).map(|&(_, source)| source).collect();
        let peers = self.unify_operands(&sources, hint).and_then(|peers| {
            match inputs.iter().find(|(input, _)| is_peer(*input)) {
                Some(&(Input::Shared(generic), source)) => match self.in_register(op, source, &peers[0]) {
                    Some(wide) => self
                        .share(generic, peers, hint)
                        .map(|shared| vec![Operand { expr: wide, ..shared[0].clone() }]),
                    None => self.share(generic, peers, hint),
                },
                _ => Ok(peers),
            }
        });
        let mut peers = peers.map(Vec::into_iter);
        all(inputs.iter().map(|&(input, source)| match input {
            Input::Fixed(ty) => {
                self.value_stored_at(ty, source, site).map(|value| Operand::new(value, source.span))
            }
            Input::Own(Generic::Int) => {
                self.integer(source, Hint::None).map(|count| Operand::new(count.expr, count.span))
            }
            Input::Own(generic) => {
                let value = self.value(source, Hint::None)?;
                Ok(self.share(generic, vec![value], Hint::None)?.remove(0))
            }
            _ => peers.as_mut().ok().and_then(Iterator::next).ok_or(Reported),
        }))
    }

    /// CODESYS works out `ABS` of a narrow integer, and a left shift of a narrow expression, in 32 bits.
    fn in_register(&self, op: Op, mut source: &ast::Expr, value: &Operand) -> Option<Expr> {
        while let ast::ExprKind::Paren(inner) = &source.kind {
            source = inner;
        }
        let is_narrow = self.types.is_integral(value.ty) && self.types.width(value.ty) < 32 && !value.untyped;
        let is_unsigned = is_narrow && self.types.range_of(value.ty).0 == 0;
        let ty = match op {
            Op::Abs if is_narrow => TypeId::DINT,
            Op::Shift(crate::ir::BinaryOp::ShiftLeft)
                if is_unsigned && matches!(source.kind, ast::ExprKind::Chain { .. }) =>
            {
                TypeId::UDINT
            }
            _ => return None,
        };
        self.has(Rule::RegisterArithmetic).then(|| self.ir().cast(value.expr.clone(), ty))
    }

    /// Converts the operands to one type, which belongs to `generic`.
    fn share(&mut self, generic: Generic, operands: Vec<Operand>, hint: Hint) -> Checked<Vec<Operand>> {
        let mut operands: Vec<Operand> =
            operands.into_iter().map(|operand| self.literal_for(generic, operand, hint)).collect();
        // Integers on their way to a real stay integers, of a type that converts to it.
        let is_small = |operand: &Operand| {
            operand.untyped
                && self.types.is_integral(operand.ty)
                && operand.expr.as_int().is_some_and(|value| self.types.fits(value, TypeId::INT))
        };
        if hint.ty().is_some_and(|ty| self.types.is_real(ty))
            && generic.admits(self.types.kind(TypeId::INT))
            && operands.iter().all(is_small)
        {
            operands =
                operands.into_iter().map(|operand| self.give_literal_type(operand, TypeId::INT)).collect();
        }
        if generic == Generic::Chars {
            let strangers = operands
                .iter()
                .filter(|operand| !generic.admits(self.types.kind(operand.ty)))
                .cloned()
                .collect::<Vec<_>>();
            all(strangers.into_iter().map(|operand| self.admit_loosely(generic, operand.ty, operand.span)))?;
        }
        let mut ty = self.shared_type(&operands)?;
        // A function that gives one of its inputs gives a value of the subrange that they all have.
        let gives_input = matches!(generic, Generic::Any | Generic::Elementary);
        let is_own =
            |operand: &Operand| self.types.same(operand.ty, operands[0].ty) && operand.expr.ty == operand.ty;
        if gives_input
            && self.defs.limits_of(self.types, operands[0].ty).is_some()
            && operands.iter().all(is_own)
        {
            return Ok(operands);
        }
        let whole = Operand { ty, ..operands[0].clone() };
        match (generic, self.real_type_for(&Operand { untyped: false, ..whole }, hint)) {
            (Generic::Real, Some(real)) => ty = real,
            (Generic::Elementary, _) if matches!(self.types.kind(ty), Kind::Enum(_)) => {}
            _ if generic.admits(self.types.kind(ty)) && self.types.as_open_array(ty).is_none() => {}
            _ => self.admit_loosely(generic, ty, operands[0].span)?,
        }
        all(operands.into_iter().map(|operand| {
            let (untyped, span) = (operand.untyped, operand.span);
            let settled =
                if untyped { operand } else { Operand::new(self.truncate_to_own_type(operand), span) };
            let expr = match self.types.is_number(ty)
                && !self.types.widens(settled.ty, ty)
                && self.has(Rule::LooseConversions)
            {
                true => self.ir().cast(settled.expr, ty),
                false => self.coerce(settled, ty, span)?,
            };
            Ok(Operand { untyped, ..Operand::new(expr, span) })
        }))
    }

    /// An untyped literal as a type that `generic` admits, if there is one.
    pub fn literal_for(&self, generic: Generic, operand: Operand, hint: Hint) -> Operand {
        if !operand.untyped || (generic.admits(self.types.kind(operand.ty)) && operand.ty != TypeId::BOOL) {
            return operand;
        }
        let usual = [
            TypeId::DINT,
            TypeId::UDINT,
            TypeId::ULINT,
            TypeId::DWORD,
            TypeId::LWORD,
            TypeId::LREAL,
            TypeId::CHAR,
            TypeId::WCHAR,
        ];
        let mut candidates = hint
            .ty()
            .map(|ty| self.types.base(ty))
            .into_iter()
            .chain(usual)
            .filter(|&ty| generic.admits(self.types.kind(ty)));
        candidates
            .find_map(|ty| {
                Some(self.give_literal_type(operand.clone(), ty)).filter(|adapted| adapted.ty == ty)
            })
            .unwrap_or(operand)
    }

    /// The type in which values meet that are passed for one generic type.
    pub fn shared_type(&mut self, operands: &[Operand]) -> Checked<TypeId> {
        let (literals, typed): (Vec<&Operand>, Vec<&Operand>) =
            operands.iter().partition(|operand| operand.untyped || operand.ty == TypeId::NULL);
        let mut all = typed.into_iter().chain(literals);
        let first = all.next().ok_or(Reported)?;
        let mut shared = Operand { ty: self.types.base(first.ty), ..first.clone() };
        for next in all.filter(|next| next.ty != TypeId::NULL) {
            let (a, b) = self.match_literals(shared, next.clone());
            if self.types.is_interface(a.ty)
                && (self.decls().derives_from(a.ty, b.ty) || self.decls().derives_from(b.ty, a.ty))
            {
                shared = if self.decls().derives_from(a.ty, b.ty) { b } else { a };
                continue;
            }
            let ty = self.operator_type(a.ty, b.ty, b.span, |cx| Problem::NoSharedType {
                first: (a.span, cx.show_operand(&a)),
                second: cx.show_operand(&b),
                advice: cx.advice_for_pair(&a, &b),
            })?;
            shared = if b.ty == ty && a.ty != ty && a.untyped { b } else { Operand { ty, ..a } };
        }
        Ok(shared.ty)
    }

    /// For a type that the standard does not count to `generic`.
    pub fn admit_loosely(&mut self, generic: Generic, ty: TypeId, span: Span) -> Checked<()> {
        let problem = |cx: &Self| Problem::NotInGeneric {
            ty: cx.show(ty),
            generic: generic.name(),
            members: generic.members(),
            advice: match cx
                .conversion_name(cx.types.base(ty), TypeId::STRING)
                .filter(|_| matches!(generic, Generic::Chars | Generic::String))
            {
                Some(_) => Advice::Convert { function: "TO_STRING".to_owned(), what: cx.quote(span) },
                None => Advice::None,
            },
        };
        match (generic, self.types.base_kind(ty)) {
            (Generic::Bit, Kind::Int { .. }) => self.permit(Rule::BitOperationsOnIntegers, span, problem),
            (
                Generic::Int | Generic::Num | Generic::Magnitude,
                Kind::Int { .. } | Kind::Bits { .. } | Kind::Enum(_),
            )
            | (Generic::Unsigned, Kind::Bits { .. }) => self.permit(Rule::LooseConversions, span, problem),
            _ => self.error(span, problem(self)),
        }
    }
}
