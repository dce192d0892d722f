//! Matching a call's arguments to the callee's parameters.

use super::CallSite;
use crate::check::body::Body;
use crate::check::definitions::{Direction, Param};
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Def, Problem, Reported, Rule, all};
use crate::syntax::ast::{Argument, ArgumentKind, BinaryOp, ExprKind, Ident};
use crate::types::TypeId;

/// What a call is matched against.
pub struct Callable<'p> {
    pub name: String,
    pub declared: Ident,
    pub params: &'p [Param],
    pub is_variadic: bool,
    /// For an instance: its block. It keeps its inputs from the call before.
    pub block: Option<TypeId>,
    /// Its `VAR_IN_OUT`s may be connected already.
    pub is_running: bool,
    /// Its declaration did not parse whole, so it may have more parameters.
    pub is_damaged: bool,
}

/// Which argument goes to which parameter.
pub struct Binding<'a> {
    /// Each argument that has a value, with its parameter's index, in the order written.
    pub given: Vec<(usize, &'a Argument)>,
    /// Variable arguments.
    pub extra: Vec<&'a Argument>,
}

impl<'a> Body<'_, 'a> {
    pub(super) fn bind(&mut self, callable: &Callable, site: CallSite<'_, 'a>) -> Checked<Binding<'a>> {
        let is_compared = |argument: &&Argument| self.compared_parameter(callable, argument);
        if let Some(ident) = site.arguments.iter().find_map(is_compared) {
            return self.error(ident.span, Problem::ComparedParameter { name: ident.name });
        }
        let result = match callable.is_damaged {
            true => Err(Reported),
            false => self.match_arguments(callable, site),
        };
        result.inspect_err(|_| self.check_arguments_alone(site.arguments.iter().copied()))
    }

    /// `IN` in `timer(IN = TRUE)`, unless it is a variable too.
    fn compared_parameter(&self, callable: &Callable, argument: &Argument) -> Option<Ident> {
        let (ArgumentKind::Positional, ExprKind::Chain { first, rest }) =
            (argument.kind, &argument.value.as_ref()?.kind)
        else {
            return None;
        };
        let ExprKind::Name(name) = first.kind else { return None };
        let is_unknown = || self.resolver().resolve(name, |layer| layer <= Layer::Enumerator).is_none();
        (rest[0].op == BinaryOp::Equal
            && callable.params.iter().any(|param| param.ident.name == name)
            && is_unknown())
        .then_some(Ident { name, span: first.span })
    }

    fn match_arguments(&mut self, callable: &Callable, site: CallSite<'_, 'a>) -> Checked<Binding<'a>> {
        let params = callable.params;
        let is_positional = |argument: &Argument| matches!(argument.kind, ArgumentKind::Positional);
        let positional = site.arguments.iter().filter(|argument| is_positional(argument)).count();
        let inputs = params.iter().filter(|param| param.direction != Direction::Output).count();
        // The standard lists outputs too in a call without names. Most calls leave them out.
        let lists_outputs = positional > inputs && !callable.is_variadic;
        let mut taken: Vec<Option<&Argument>> = vec![None; params.len()];
        let mut binding = Binding { given: Vec::new(), extra: Vec::new() };
        let named = all(site.arguments.iter().map(|&argument| self.named_parameter(callable, argument)));
        let named = named?;
        let skips_named = self.has(Rule::LooseArguments) || callable.is_variadic;
        let mut free = (0..params.len()).filter(|&index| !(skips_named && named.contains(&Some(index))));
        let mut follows_named = false;
        all(site.arguments.iter().zip(&named).map(|(&argument, &index)| {
            if index.is_none() && follows_named && !callable.is_variadic {
                self.permit(Rule::LooseArguments, argument.span, |_| Problem::PositionalAfterNamed)?;
            }
            follows_named |= index.is_some();
            let is_listed = |index: &usize| {
                params[*index].direction != Direction::Output
                    || (lists_outputs && self.defs[params[*index].variable].written.is_some())
            };
            match index.or_else(|| free.find(is_listed)) {
                Some(index) => {
                    if let Some(first) = taken[index].replace(argument) {
                        return self.error(
                            argument.span,
                            Problem::GivenTwice { name: params[index].ident.name, first: first.span },
                        );
                    }
                    binding.given.extend(argument.value.is_some().then_some((index, argument)));
                }
                None if callable.is_variadic => binding.extra.push(argument),
                None => {
                    let (name, declared) = (callable.name.clone(), Some(callable.declared.span));
                    return self.error(
                        site.span,
                        Problem::TooManyArguments { name, wanted: inputs, found: positional, declared },
                    );
                }
            }
            Ok(())
        }))?;
        let is_all_positional = positional > 0 && positional == site.arguments.len();
        for (index, param) in params.iter().enumerate() {
            if taken[index].is_none_or(|argument| argument.value.is_none()) {
                self.check_omitted(callable, param, is_all_positional, site)?;
            }
        }
        Ok(binding)
    }

    fn check_omitted(
        &mut self,
        callable: &Callable,
        param: &Param,
        is_all_positional: bool,
        site: CallSite,
    ) -> Checked<()> {
        let variable = &self.defs[param.variable];

        let (callee, name, declared) = (callable.name.clone(), param.ident.name, param.ident.span);
        if variable.must_be_given() && !callable.is_running {
            return self.error(site.span, Problem::MissingInOut { callee, name, declared });
        }
        if is_all_positional
            && param.direction != Direction::Output
            && callable.block.is_none()
            && variable.initial.is_none()
        {
            return self.permit(Rule::LooseArguments, site.span, |_| Problem::MissingArgument {
                callee,
                name,
                declared: Some(declared),
            });
        }
        Ok(())
    }

    fn named_parameter(&mut self, callable: &Callable, argument: &Argument) -> Checked<Option<usize>> {
        let (ident, is_output) = match argument.kind {
            ArgumentKind::Positional => return Ok(None),
            ArgumentKind::Input(name) => (name, false),
            ArgumentKind::Output { name, .. } => (name, true),
        };
        let params = callable.params;
        let member = || callable.block.and_then(|block| self.defs.member_variable(block, ident));
        let found = params.iter().position(|param| param.ident.name == ident.name);
        let Some(index) = found.or_else(|| params.iter().position(|param| Some(param.variable) == member()))
        else {
            if let Some(block) = callable.block.filter(|&block| self.defs.has_vendor_name(block, ident)) {
                return Err(self.decls().unknown_member(block, ident));
            }
            let names: Vec<_> = params.iter().map(|param| param.ident.name).collect();
            let similar = self.suggest(ident.name, |_| names.clone());
            return self.error(
                ident.span,
                Problem::UnknownParameter { callee: callable.name.clone(), name: ident.name, similar, names },
            );
        };
        self.index.record(ident.span, Def::Variable(params[index].variable));
        match (params[index].direction, is_output) {
            (Direction::Output, false) => self.error(ident.span, Problem::OutputAsInput { name: ident.name }),
            (Direction::Input | Direction::InputByRef | Direction::InOut, true) => {
                self.error(ident.span, Problem::InputAsOutput { name: ident.name })
            }
            _ => Ok(Some(index)),
        }
    }
}
