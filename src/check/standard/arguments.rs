//! Matching arguments to a standard function's inputs, and checking them against the table.

use super::Given;
use super::table::{Input, Op, Standard};
use crate::check::calls::Site;
use crate::check::declarations::Generic;
use crate::check::expressions::{Hint, Operand};
use crate::check::{Checked, Checker, Problem, Reported, Rule, all};
use crate::ir::Stmt;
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

impl<'a> Checker<'a> {
    /// Arguments that are written in another order than the inputs' are evaluated in `before`.
    pub(super) fn given(
        &mut self,
        function: &Standard,
        only: Option<TypeId>,
        name: Ident,
        site: Site<'_, 'a>,
        before: &mut Vec<Stmt>,
    ) -> Checked<Given<'a>> {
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
            Op::Operator(op) => !crate::check::expressions::is_comparison(op),
            Op::Text(_) | Op::Assert(_) => false,
            _ => true,
        };
        let mut operands =
            self.inputs(&inputs, if keeps_type { site.hint } else { Hint::None }, site.span)?;
        if !inputs.is_sorted_by_key(|(_, source)| source.span) {
            let mut in_writing: Vec<&mut Operand> = operands.iter_mut().collect();
            in_writing.sort_by_key(|operand| operand.span);
            for operand in in_writing {
                operand.expr = self.spill(operand.expr.clone(), before);
            }
        }
        Ok(Given { name, arguments, operands, hint: site.hint, span: site.span })
    }

    fn arrange(
        &mut self,
        function: &Standard,
        callee: Ident,
        site: Site<'_, 'a>,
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
        // One argument is enough where there may be any number.
        if function.extensible
            && count == 1
            && slots.len() == 2
            && matches!(
                function.op,
                Op::Text(_) | Op::Extreme(_) | Op::Operator(BinaryOp::Add | BinaryOp::Multiply)
            )
        {
            slots.pop();
        }
        let is_missing = |&(index, slot): &(usize, &Option<&Argument>)| {
            slot.is_none_or(|argument| argument.value.is_none())
                && !matches!(function.input(index), Input::Optional | Input::Output)
        };
        match slots.iter().enumerate().find(is_missing) {
            Some((index, _)) => self.error(
                site.span,
                Problem::MissingArgument {
                    callee: callee.name.to_string(),
                    name: function.input_name(index),
                    declared: None,
                },
            ),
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
        let problem = |checker: &Self| {
            let names: Vec<Name> = function.inputs.iter().map(|(name, _)| Name::new(name)).collect();
            Problem::UnknownParameter {
                callee: callee.name.to_string(),
                name: ident.name,
                similar: checker.suggest(ident.name, |_| names.clone()),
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
        match (function.input(index) == Input::Output, is_output) {
            (true, false) => self.error(ident.span, Problem::OutputAsInput { name: ident.name }),
            (false, true) => self.error(ident.span, Problem::InputAsOutput { name: ident.name }),
            _ => Ok(index),
        }
    }

    fn inputs(&mut self, inputs: &[(Input, &'a ast::Expr)], hint: Hint, site: Span) -> Checked<Vec<Operand>> {
        let is_peer = |input: Input| matches!(input, Input::Shared(_) | Input::Operand);
        let sources: Vec<_> =
            inputs.iter().filter(|(input, _)| is_peer(*input)).map(|&(_, source)| source).collect();
        let peers = self.peers(&sources, hint).and_then(|peers| {
            match inputs.iter().find(|(input, _)| is_peer(*input)) {
                Some(&(Input::Shared(generic), _)) => self.share(generic, peers, hint),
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

    /// Converts the operands to one type, which belongs to `generic`.
    fn share(&mut self, generic: Generic, operands: Vec<Operand>, hint: Hint) -> Checked<Vec<Operand>> {
        let operands: Vec<Operand> =
            operands.into_iter().map(|operand| self.literal_for(generic, operand, hint)).collect();
        let mut ty = self.shared_type(&operands)?;
        let whole = Operand { ty, ..operands[0].clone() };
        match (generic, self.real_type_for(&Operand { untyped: false, ..whole }, hint)) {
            (Generic::Real, Some(real)) => ty = real,
            (Generic::Elementary, _) if matches!(self.types.kind(ty), Kind::Enum(_)) => {}
            _ if generic.admits(self.types.kind(ty)) && self.types.as_open_array(ty).is_none() => {}
            _ => self.admit_loosely(generic, ty, operands[0].span)?,
        }
        all(operands.into_iter().map(|operand| {
            let (untyped, span) = (operand.untyped, operand.span);
            let settled = if untyped { operand } else { Operand::new(self.settle(operand), span) };
            let expr = match self.is_number(ty)
                && !self.widens(settled.ty, ty)
                && self.has(Rule::LooseConversions)
            {
                true => self.cast(settled.expr, ty),
                false => self.coerce(settled, ty, span)?,
            };
            Ok(Operand { untyped, ..Operand::new(expr, span) })
        }))
    }

    /// An untyped literal as a type that `generic` admits, if there is one.
    pub(in crate::check) fn literal_for(&self, generic: Generic, operand: Operand, hint: Hint) -> Operand {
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
            .find_map(|ty| Some(self.adapt(operand.clone(), ty)).filter(|adapted| adapted.ty == ty))
            .unwrap_or(operand)
    }

    /// The type in which values meet that are passed for one generic type.
    pub(in crate::check) fn shared_type(&mut self, operands: &[Operand]) -> Checked<TypeId> {
        let (literals, typed): (Vec<&Operand>, Vec<&Operand>) =
            operands.iter().partition(|operand| operand.untyped || operand.ty == TypeId::NULL);
        let mut all = typed.into_iter().chain(literals);
        let first = all.next().ok_or(Reported)?;
        let mut shared = Operand { ty: self.types.base(first.ty), ..first.clone() };
        for next in all.filter(|next| next.ty != TypeId::NULL) {
            let (a, b) = self.match_literals(shared, next.clone());
            let ty = self.operator_type(a.ty, b.ty, b.span, |checker| Problem::NoSharedType {
                first: (a.span, checker.show(a.ty)),
                second: checker.show(b.ty),
                conversion: checker.conversion_name(checker.types.base(b.ty), checker.types.base(a.ty)),
            })?;
            shared = if b.ty == ty && a.ty != ty && a.untyped { b } else { Operand { ty, ..a } };
        }
        Ok(shared.ty)
    }

    /// For a type that the standard does not count to `generic`.
    pub(in crate::check) fn admit_loosely(
        &mut self,
        generic: Generic,
        ty: TypeId,
        span: Span,
    ) -> Checked<()> {
        let problem = |checker: &Self| Problem::NotInGeneric {
            ty: checker.show(ty),
            generic: generic.name(),
            members: generic.members(),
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
